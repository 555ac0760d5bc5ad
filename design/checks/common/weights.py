"""What a foundation weighs with all that lies on it, less buoyancy: under backfill, or under a hollow basement."""

import math
from typing import NamedTuple

from design.checks.common.basements import floor_level, is_slab, ledge_of
from design.checks.common.carried_beams import seat_of_beams, shares_of_beams
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.standards.mechanics import statics
from geometry.shapes import volume_between
from geometry.volumes import cast_solids, slices_of, undersides
from schemas.elements import Element
from schemas.ground import WATER_UNIT_WEIGHT
from schemas.solids import XY, Plan
from schemas.text import Text

_HOLLOW = Text(
    "a basement is hollow: soil lies only up to its floor and outside its walls, unless `gamma_G` is given",
    "地下室按空腔计：未给出 `gamma_G` 时，仅计地下室地面以下及外墙以外的填土",
)
_WITH_BEAMS = Text("with the weight G_b of the beams that it carries", "含所承担的连系梁自重 G_b")


class Cover(NamedTuple):
    """A uniform load on a part of a foundation's plan, in kPa."""

    plan: Plan
    q: float


class _Cast(NamedTuple):
    """The volume of an element's concrete with its drops and pits, and the area and level of each underside."""

    volume: float
    undersides: list[tuple[float, float]]

    def displaced(self, water: float | None) -> float:
        return 0.0 if water is None else sum(area * max(water - level, 0.0) for area, level in self.undersides)


@site_wide
def _cast(_: Site, base: Element) -> _Cast:
    slices = slices_of(solids := cast_solids(base.shape))
    volume = base.shape.volume if solids is base.shape.solids else sum(e.plan.area * (e.top - e.bottom) for e in slices)
    return _Cast(volume, [(plan.area, slices[at].bottom) for at, plan in undersides(slices)])


def _hollow_floor(w: Working) -> float | None:
    """A stated `gamma_G` allows for the hollow already."""
    return None if w.is_stated("gamma_G") else floor_level(w.aside())


def _surface(w: Working) -> float:
    natural, finished = w.profile().level, w.optional("ground_level")
    return float(max(natural if finished is None else finished, w.element.shape.z_bottom))


def _ledge(w: Working, floor: float) -> tuple[Plan, float]:
    """The part outside the walls, and the height of the backfill on it above the floor."""
    return ledge_of(w), max(_surface(w) - floor, 0.0)


def _under_basement(w: Working, floor: float) -> float:
    shape, cast, (ledge, height) = w.element.shape, _cast(w.site, w.element), _ledge(w, floor)
    floor_level(w)  # Shows why it is a basement's.
    w.assume("basement", "hollow", "", _HOLLOW)
    below_floor = shape.plan_area * (floor - shape.z_bottom) - volume_between(shape, shape.z_bottom, floor)
    soil = round(ledge.area * height + (0.0 if is_slab(w) else max(below_floor, 0.0)), 6)
    return w.run(
        statics.basement_weight,
        w.number("concrete.gamma"), w.measured("V", cast.volume, "m³"),
        w.optional("flotation.ballast") or 0.0, shape.plan_area,
        w.number("gamma_G") if soil else 0.0, w.measured("V_s", soil, "m³"),
        w.measured("V_w", cast.displaced(w.profile().water_level), "m³"),
    )  # fmt: skip


@shared
def weight(w: Working) -> float:
    """G_k, with the beams that the foundation carries."""
    own = _own_weight(w)
    if not (w.site.has_kind("ground_beam") and (beams := weight_of_beams(w))):
        return own
    return w.given("G_k", own + beams, "kN", "derived", why=_WITH_BEAMS)


@shared
def weight_of_beams(w: Working) -> float:
    """Its share of the beams that do not bear on the ground, without what lies in its own concrete or backfill."""
    if not (shares := shares_of_beams(w.site).get(w.element)):
        return 0.0
    shape, floor, table = w.element.shape, _hollow_floor(w), w.profile().water_level
    held_to = max(shape.z_top, _surface(w) if floor is None else -math.inf if is_slab(w) else floor)
    volume = flooded = 0.0
    for beam, area, is_over in shares:
        low, high = beam.shape.z_bottom, beam.shape.z_top
        solid = area * beam.shape.volume / (beam.shape.plan_area * beam.shape.height)
        outside = [(low, min(high, shape.z_bottom)), (max(low, held_to), high)] if is_over else [(low, high)]
        for bottom, top in outside:
            volume += solid * max(top - bottom, 0.0)
            is_indoors = is_over and floor is not None and bottom >= held_to
            flooded += 0.0 if table is None or is_indoors else solid * max(min(top, table) - bottom, 0.0)
    if volume < 1e-4:
        return 0.0
    V_b, V_bw = w.measured("V_b", volume, "m³"), w.measured("V_bw", flooded, "m³")
    return w.run(statics.beam_weight, w.number("concrete.gamma"), V_b, V_bw)


def _own_weight(w: Working) -> float:
    """Outside a basement, backfill reaches finished ground and any concrete above that is added."""
    if (floor := _hollow_floor(w)) is not None:
        return _under_basement(w, floor)
    shape, level, table = w.element.shape, _surface(w), w.profile().water_level
    water = shape.z_bottom if table is None else max(table, shape.z_bottom)
    above = volume_between(shape, level, shape.z_top) if shape.z_top > level + 1e-6 else 0.0
    exposed = (w.number("concrete.gamma"), above, volume_between(shape, level, water)) if above else ()
    depth, flooded = level - shape.z_bottom, min(water, level) - shape.z_bottom
    return w.run(statics.foundation_weight, w.number("gamma_G"), shape.plan_area, depth, flooded, *exposed)


@shared
def ledge_cover(w: Working) -> Cover | None:
    """The backfill outside a hollow basement's walls."""
    if (floor := _hollow_floor(w)) is None:
        return None
    ledge, height = _ledge(w, floor)
    return Cover(ledge, w.number("gamma_G") * height) if ledge.area * height > 1e-6 else None


@shared
def lever_of_weight(w: Working) -> XY:
    """The first moments of the weight about the plan's centroid, in x and y: a ledge may lie on one side only,
    and beams bring their weight to a column that may stand off the middle."""
    forces = []
    if ledge := ledge_cover(w.aside()):
        forces.append((ledge.q * ledge.plan.area, ledge.plan.centroid.coords[0]))
    if w.site.has_kind("ground_beam") and (beams := weight_of_beams(w.aside())):
        forces.append((beams, seat_of_beams(w.site, w.element)))
    if not forces:
        return 0.0, 0.0
    x, y = w.element.shape.centroid
    return sum(G * (at[0] - x) for G, at in forces), sum(G * (at[1] - y) for G, at in forces)


@shared
def beside_concrete(w: Working) -> list[Cover]:
    """The loads that make up `weight` with the concrete at `concrete.gamma` and the water's pressure on the underside.

    They add where they overlap. The first covers the whole plan, and is negative where `gamma_G` weighs less than concrete.
    """
    shape, cast, ledge = w.element.shape, _cast(w.site, w.element), ledge_cover(w)
    dry = weight(w) + WATER_UNIT_WEIGHT * cast.displaced(w.profile().water_level)
    rest = dry - w.number("concrete.gamma") * cast.volume - (ledge.q * ledge.plan.area if ledge else 0.0)
    return [Cover(shape.outline, rest / shape.plan_area), *([ledge] if ledge else [])]
