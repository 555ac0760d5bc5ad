"""A zone's vertical drains, and how fast they drain a layer."""

import math
from typing import NamedTuple

from design.checks.improvement import fields, methods, zones
from design.checks.improvement.practice import PRACTICE, SafeEnd, stated_or
from design.clauses.outcomes import OutOfRange
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jgj79 import preloading as jgj79
from geometry.fields import mean_cell_area
from geometry.plane import enclosing_box
from schemas.ground import Soil
from schemas.text import Text

CM_PER_S = 864.0
"""One cm/s, in m/d."""
_LEAST_COVER = Threshold(
    "share that drains cover", 0.95, "",
    Text("modelled drains must serve this share of their zone", "已建模排水体应覆盖的处理区面积比"),
)  # fmt: skip
_NO_PERMEABILITY = Text(
    "With neither kh nor k, a layer's permeability is the slow end of the standard's range.",
    "无 kh 及 k 时，渗透系数取规范范围的不利值。",
)
_AS_MODELLED = Text("The drains' size is measured from the model.", "排水体尺寸按模型量取。")


class Drains(NamedTuple):
    type: str
    d_w: float
    d_e: float
    length: float
    bottom: float

    @property
    def n(self) -> float:
        return self.d_e / self.d_w


def drain_setting(w: Working, name: str) -> Working:
    return zones.holder(w, f"drain.{name}")


@shared
def type_of(w: Working) -> str:
    field, holder = fields.field_of(w), drain_setting(w, "type")
    if field and holder.optional("drain.type") is None and (shown := methods.named(methods.DRAINS, field.members[0])):
        return w.given("drain.type", shown, "", "model", field.members[0].placed_label)
    return str(holder.setting("drain.type"))


def size_of(w: Working, name: str) -> float:
    """Returns `width`, `thickness` or `diameter` in mm. A stated size wins, since drains are often drawn as symbols."""
    field, holder = fields.field_of(w), drain_setting(w, name)
    if field:
        shape = field.members[0].shape
        box = enclosing_box(shape.outline)
        is_drawn = (name == "diameter") == (box.length < 5 * box.width)
        if is_drawn and holder.optional(f"drain.{name}", if_absent=_AS_MODELLED) is None:
            sizes = {"width": box.length, "thickness": box.width, "diameter": math.sqrt(4 * shape.plan_area / math.pi)}
            return w.measured(name, round(1000 * sizes[name], 1), "mm")
    return holder.number(f"drain.{name}")


def _diameter(w: Working) -> float:
    if type_of(w) != "band":
        return size_of(w, "diameter")
    return PRACTICE[w.standard].band_diameter(w, size_of(w, "width"), size_of(w, "thickness"))


def _cell_diameter(w: Working) -> float:
    layout, field = zones.grid_of(w), fields.field_of(w)
    if layout.is_grid:
        return w.run(PRACTICE[w.standard].drain_cell, layout.pattern, layout.along, layout.across)
    if not field or (area := mean_cell_area(field.points, layout)) is None:
        raise OutOfRange(Text("The drains stand in one line, not over an area.", "排水体仅有一排，未形成面状布置。"))
    return w.measured("d_e", math.sqrt(4 * area / math.pi))


@shared
def drains_of(w: Working) -> Drains | None:
    if type_of(w) == "none":
        return None
    top, bottom = zones.levels_of(w)
    served = zones.outline_of(w).buffer(_cell_diameter(w.aside())) if fields.field_of(w) else None
    if served and zones.share_on(w.element, served) < w.threshold(_LEAST_COVER):
        raise OutOfRange(
            Text(
                "The modelled drains cover only part of the zone: model them all, or none and give their grid.",
                "已建模的排水体未布满处理区：请全部建模，或不建模而给出其布置参数。",
            )
        )
    return Drains(type_of(w), _diameter(w) / 1000, _cell_diameter(w), top - bottom, bottom)


def permeability(w: Working, soil: Soil, slow_end: SafeEnd | None = None) -> float:
    """Returns a layer's horizontal permeability in cm/s: its kh, else its k, else the end of a printed range."""
    if (stated := w.soil_optional(soil, "kh")) is not None:
        return stated
    if general := w.soil_optional(soil, "k", if_absent=_NO_PERMEABILITY):
        return general / CM_PER_S
    return w.assume("K_h", slow_end.value, "cm/s", slow_end.why, soil.label) if slow_end else w.soil(soil, "kh")


def smear(w: Working, usual_ratio: SafeEnd | None = None, usual_contrast: SafeEnd | None = None) -> float:
    """Returns F_s."""
    if (ratio := stated_or(drain_setting(w, "smear_ratio"), "drain.smear_ratio", usual_ratio)) == 1:
        return 0.0
    contrast = stated_or(drain_setting(w, "smear_permeability"), "drain.smear_permeability", usual_contrast)
    return w.run(jgj79.smear_factor, contrast, ratio)


def flow_of(w: Working, drains: Drains) -> float:
    """Returns a band's discharge, or the permeability of a drain's sand."""
    name = "discharge" if drains.type == "band" else "k"
    return drain_setting(w, name).number(f"drain.{name}")


def parent_resistance(w: Working, drains: Drains, soil: Soil) -> float:
    """Returns F by JGJ 79."""
    k_h, F_s, flow = permeability(w, soil), smear(w), flow_of(w, drains)
    discharge = flow if drains.type == "band" else flow * math.pi * (100 * drains.d_w) ** 2 / 4
    return w.run(jgj79.spacing_factor, drains.n) + F_s + w.run(jgj79.well_factor, drains.length, k_h, discharge)


@shared
def radial_rate(w: Working, soil: Soil) -> float:
    """Returns β_r of a layer that the drains pass. Well resistance is never waived."""
    drains = drains_of(w)
    assert drains
    c_h = w.soil(soil, "ch")
    return w.run(jgj79.radial_rate, c_h, PRACTICE[w.standard].drain_resistance(w, drains, soil), drains.d_e)
