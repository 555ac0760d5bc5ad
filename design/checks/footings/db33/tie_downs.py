"""Anchors that hold a slab against water (appendix J) or a footing on rock (9.7): where they are and what they hold."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bodies.springs import ANCHORS
from design.checks.common import soils
from design.checks.common.basements import is_slab
from design.checks.common.buildings import stated
from design.checks.common.compressible import is_bedrock, profile_under
from design.checks.common.foundations import AtBase, base_of
from design.checks.footings.floating.hull import hull_of
from design.checks.footings.floating.water import is_afloat
from design.checks.footings.method import FOOTINGS
from design.checks.measured import as_built, tested_anchors
from design.clauses.outcomes import Fails, Missing, NotApplicable, OutOfRange
from design.engine.asking import missing_soil_value
from design.engine.profile import Layer
from design.engine.registry import gate, measure
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.mechanics.pile_group import layout_of
from design.standards.db33 import flotation
from schemas.ground import Soil
from schemas.solids import XY, Array
from schemas.text import Text

HELD = ("footing", "raft", "pile_cap")
BUNDLE_WIDTH = {1: 1.0, 2: 2.0, 3: 2.155}
"""The circle round touching bars, in bar diameters."""

_LOW_END = Text("the low end of the table's range", "取表列范围的低值")
_NO_BOND = Text("soft or unfit soil is given no bond", "软土及不得作为锚固层的土层不计粘结力")
ONE_ROW = Text("One anchor or one row of them cannot take this moment.", "单根或单排锚杆不能平衡该弯矩。")
_PULLED_OUT = Text("The base lifts, and its anchors cannot hold it.", "基底脱开，且锚杆抗拔承载力不足。")
_NOT_IN_ROCK = Text("The anchors of this footing do not reach rock.", "该基础的锚杆未进入岩层。")
_FROM_MODEL = Text("An uplift anchor's grout is as wide as the model shows it.", "抗拔锚杆的锚固体直径按模型取值。")
_NOT_UNFIT = Text(
    "Without it, a layer is fit to hold an uplift anchor unless its name or other indices say otherwise.",
    "无此指标时，除土名或其他指标表明不宜者外，土层按可作抗拔锚杆的锚固层计。",
)
_ONE_ANCHOR = Text("It has only one anchor.", "仅有一根锚杆。")
_LONG_BOND = Text(
    "The bond is longer than the 13 diameters that the standard counts: confirm it by test.",
    "锚固长度超过标准计入的 13 倍孔径，宜经试验确认。",
)
NO_ANCHORS = Text("It has no uplift anchors.", "未设抗拔锚杆。")

stated("tie_down.ultimate")


Anchor = tested_anchors.Place


@site_wide
def _has_anchors(site: Site) -> bool:
    return site.has_kind("tie_down") or site.is_given("tie_down.positions", "tie_down.spacing")


@gate(NO_ANCHORS.en, NO_ANCHORS.zh)
def may_have_anchors(w: Working) -> bool:
    return _has_anchors(w.site)


def _grid(plan: shapely.Polygon, spacing: float) -> list[XY]:
    """One anchor in the middle of each whole square."""
    x0, y0, x1, y1 = plan.bounds
    xs, ys = (
        (a + b) / 2 + spacing * (np.arange(n := int((b - a) / spacing + 1e-6)) - (n - 1) / 2)
        for a, b in ((x0, x1), (y0, y1))
    )
    return [(x, y) for x in xs.tolist() for y in ys.tolist()]


def _under_a_deeper_part(w: Working, at: XY, *, slabs_only: bool = False) -> bool:
    """Where foundations overlap, an anchor is the deepest one's."""
    if (hull := hull_of(w.site, w.element)) is None or len(hull.parts) == 1:
        return False
    over = (e for e in w.site.near(shapely.Point(at), 0.0, *HELD) if e in (hull.slabs if slabs_only else hull.home))
    return min(over, key=lambda each: each.shape.z_bottom, default=w.element) is not w.element


@shared
def anchors_of(w: Working) -> list[Anchor]:
    """The anchors under the foundation in the model, as long as they were built; else those that the basis places."""
    if not _has_anchors(w.site):
        return []
    shape, found = w.element.shape, []
    for each in w.site.near(shape.outline, 0.0, "tie_down"):
        shaft = w.site.shaft(each)
        if shaft.head[2] >= shape.z_bottom - 0.2 > shaft.tip[2] and shapely.intersects_xy(
            shape.outline, *shaft.head[:2]
        ):
            D = w.optional("tie_down.diameter", if_absent=_FROM_MODEL) or round(shaft.d, 3)
            designed, own = Anchor(shaft.head[:2], D, round(shape.z_bottom - shaft.tip[2], 3)), w.on(each)
            built = as_built.hole(own, D), round(max(designed.length - as_built.shortfall(own), 0.1), 3)
            found.append(designed if built == designed[1:3] else Anchor(designed.at, *built, designed[1:3]))
    if not found:
        spacing = w.optional("tie_down.spacing") if is_slab(w) else None
        stated = w.optional("tie_down.positions")
        places = stated or (_grid(shape.outline, spacing) if spacing else ())
        places = [at for at in dict.fromkeys(places) if shapely.intersects_xy(shape.outline, *at)]
        sizes = (w.number("tie_down.diameter"), w.number("tie_down.length")) if places else (0.0, 0.0)
        return [Anchor(at, *sizes) for at in places if not _under_a_deeper_part(w, at, slabs_only=not stated)]
    return [each for each in found if not _under_a_deeper_part(w, each.at)]


@shared
def _hold_a_floor(w: Working) -> bool:
    """Whether anchors are those of appendix J: under a slab, or in soil under a pad or cap that floats with one."""
    return is_slab(w) or (is_afloat(w) and not in_rock(w))


def _is_unfit(w: Working, soil: Soil) -> bool:
    """Whether J.0.1 forbids a permanent anchor to bond in this soil."""
    if (kind := soils.soil_type(soil)) in ("peat", "rock"):
        return kind == "peat"
    organic, w_L, D_r = (w.soil_optional(soil, name, if_absent=_NOT_UNFIT) for name in ("organic", "wL", "Dr"))
    return (
        (organic or 0.0) > flotation.UNFIT_ORGANIC
        or (w_L or 0.0) > flotation.UNFIT_LIQUID_LIMIT
        or (D_r is not None and D_r < flotation.UNFIT_DENSITY)
    )


@shared
def bonded_layers(w: Working, anchor: Anchor) -> list[Layer]:
    base, free = w.element.shape.z_bottom, w.number("tie_down.free_length") if is_prestressed(w) else 0.0
    return profile_under(w, anchor.at).between(base - free, base - anchor.length)


def _ultimate_bond(w: Working, soil: Soil) -> float:
    kind, is_unfit = soils.soil_type(soil), _is_unfit(w, soil)
    if not is_unfit and (given := w.soil_optional(soil, "frbk")) is not None:
        return given
    if is_unfit or soils.is_soft_soil(soil) or kind in ("fill", "cavity"):
        return w.assume("frbk", 0.0, "kPa", _NO_BOND, soil.label)
    if not FOOTINGS[w.standard].has_bond_tables:
        raise missing_soil_value(soil, "frbk")
    if kind == "rock" and "frk" in soil.values:
        return w.assume("frbk", w.run(flotation.bond_in_rock, w.soil(soil, "frk")).low, "kPa", _LOW_END, soil.label)
    state = soils.consistency(soil) if kind in soils.CLAYS else soils.density(soil)
    if state is None or kind not in (*soils.CLAYS, *soils.SANDS, *soils.GRAVELS):
        raise missing_soil_value(soil, "frbk")
    row = w.run(
        flotation.bond_in_soil, "clay" if kind in soils.CLAYS else "sand" if kind in soils.SANDS else "gravel", state
    )
    return w.assume("frbk", row.low, "kPa", _LOW_END, soil.label)


def _rock_bond(w: Working, soil: Soil) -> float:
    if (given := w.soil_optional(soil, "f_bond")) is not None:
        return given
    if not (low := w.run(flotation.rock_bond, w.soil(soil, "frk"))):
        raise missing_soil_value(soil, "f_bond")
    return w.assume("f_bond", low, "kPa", _LOW_END, soil.label)


def _ultimate_capacity(w: Working, anchor: Anchor, layers: list[Layer]) -> float:
    """J.0.7 has a formula for rock and one for soil. They do not add, as rock gives way before soil takes load."""
    bonded = [(soils.soil_type(each.soil) == "rock", each.thickness, _ultimate_bond(w, each.soil)) for each in layers]
    in_rock = sum(length * bond * (1 if is_rock else -1) for is_rock, length, bond in bonded) > 0
    counted = [each for each in bonded if each[0] == in_rock]
    return w.run(flotation.ultimate_capacity, anchor.D, [each[1] for each in counted], [each[2] for each in counted])


def capacity_of(w: Working, anchor: Anchor) -> float:
    """R_t of one anchor: from tests, or else from the ground. Grade A needs tests of a footing's rock anchors (9.7.3)."""
    if (tested := tested_anchors.ultimate(w, "tie_down.ultimate", anchor)) is not None:
        return w.run(flotation.anchor_capacity, tested)
    return tested_anchors.within_tests(w, _from_the_ground(w, anchor), anchor, share=0.5)


def _from_the_ground(w: Working, anchor: Anchor) -> float:
    layers = bonded_layers(w, anchor)
    if _hold_a_floor(w):
        return w.run(flotation.anchor_capacity, _ultimate_capacity(w, anchor, layers))
    if w.or_doubt(w.setting, "grade") == "A":
        w.setting("tie_down.ultimate")
    if not (rocks := [layer for layer in layers if is_bedrock(layer.soil)]):
        raise OutOfRange(_NOT_IN_ROCK)
    if sum(layer.thickness for layer in rocks) > flotation.LONGEST_ROCK_BOND * anchor.D:
        w.note(_LONG_BOND)
    return w.run(
        flotation.rock_anchor_capacity,
        anchor.D,
        [each.thickness for each in rocks],
        [_rock_bond(w, each.soil) for each in rocks],
    )


@shared
def capacities(w: Working) -> list[float]:
    """R_t of each anchor in its own ground. The working shows the weakest."""
    anchors = anchors_of(w)
    found = [capacity_of(w.aside(), each) for each in anchors]
    if found:
        w.given("n", len(found), "", "model")
        w.value("Rt_kN", capacity_of(w, anchors[int(np.argmin(found))]))
    return found


def as_springs(w: Working) -> list[tuple[XY, float]]:
    return [(anchor.at, R_t) for anchor, R_t in zip(anchors_of(w), capacities(w), strict=True)]


ANCHORS["db33"] = ANCHORS["softsoil"] = as_springs


class Held(NamedTuple):
    """Loads about the base's centroid with the pulls of its anchors, and whether those take all the moment asked of them."""

    loads: AtBase
    pulls: Array
    is_balanced: bool


def held_down(w: Working, loads: AtBase) -> Held:
    """The anchors that 9.7.2 puts in tension pull on the base, and the ground bears the rest."""
    places, centre = np.array([each.at for each in anchors_of(w)]), base_of(w).centroid
    layout = layout_of(places)
    dx, dy = np.subtract(layout.centroid, centre).tolist()
    M_x, M_y = layout.turned(loads.Mx + loads.N * dy, loads.My - loads.N * dx)
    pulls = np.maximum(-layout.forces(loads.N, M_x, M_y), 0.0)
    is_balanced = layout.unresisted(M_x, M_y) <= 0.02 * abs(loads.N)
    total, (M_y, M_x) = w.given("ΣN_t", float(pulls.sum()), "kN", "derived"), (pulls @ (places - centre)).tolist()
    return Held(loads._replace(F=loads.F + total, Mx=loads.Mx - M_x, My=loads.My + M_y), pulls, is_balanced)


def with_pull(w: Working, loads: AtBase) -> AtBase:
    """The loads of `held_down`, where the anchors can take their pulls."""
    held = held_down(w, loads)
    if (held.pulls > np.array(capacities(w)) * (1 + 1e-9)).any():
        raise Fails(_PULLED_OUT)
    if not held.is_balanced:
        w.cannot_pass(Missing(ONE_ROW))
    return held.loads


@measure("tie_down.against_water", "Anchors hold the slab against water", "设有抗浮锚杆", type="flag")
def against_water(w: Working) -> bool:
    return bool(anchors_of(w)) and _hold_a_floor(w)


@measure("tie_down.in_rock_footing", "The footing is anchored to rock", "岩石锚杆基础", type="flag")
def in_rock_footing(w: Working) -> bool:
    return bool(anchors_of(w)) and not _hold_a_floor(w)


@measure("tie_down.prestressed", "The anchors are prestressed", "预应力锚杆", type="flag")
def is_prestressed(w: Working) -> bool:
    return bool(w.optional("tie_down.free_length") or w.optional("tie_down.lock_off"))


@measure("tie_down.enlarged", "The anchors have enlarged ends", "扩体锚杆", type="flag")
def is_enlarged(w: Working) -> bool:
    return bool(w.optional("tie_down.bulb_length"))


@measure("tie_down.in_rock", "The anchors are bonded in rock", "岩石锚杆", type="flag")
def in_rock(w: Working) -> bool:
    return all(any(soils.soil_type(layer.soil) == "rock" for layer in bonded_layers(w, each)) for each in anchors_of(w))


@measure("tie_down.D", "Diameter of the thinnest anchor", "锚固体的最小直径", "m")
def diameter(w: Working) -> float:
    return min(each.D for each in anchors_of(w))


@measure("tie_down.s", "Least spacing of the anchors", "锚杆的最小间距", "m")
def spacing(w: Working) -> float:
    points = shapely.points([each.at for each in anchors_of(w)])
    if len(points) < 2:
        raise NotApplicable(_ONE_ANCHOR)
    return round(
        float(shapely.STRtree(points).query_nearest(points, exclusive=True, return_distance=True)[1].min(initial=1e3)),
        3,
    )


def _bond_lengths(w: Working) -> list[float]:
    """The bonded length of each anchor. Of a rock anchor, only the part in rock counts."""
    rock_only = in_rock(w)
    counted = (
        [e for e in bonded_layers(w, each) if not rock_only or soils.soil_type(e.soil) == "rock"]
        for each in anchors_of(w)
    )
    return [round(sum(layer.thickness for layer in layers), 3) for layers in counted]


@measure("tie_down.least_bond", "Least bonded length", "最小锚固段长度", "m")
def least_bond(w: Working) -> float:
    return min(_bond_lengths(w))


@measure("tie_down.most_bond", "Greatest bonded length", "最大锚固段长度", "m")
def most_bond(w: Working) -> float:
    return max(_bond_lengths(w))


@measure(
    "tie_down.in_unfit_soil",
    "Bonded length in organic, highly plastic or very loose soil",
    "位于有机质土、高液限土或极松散土中的锚固长度",
    "m",
)
def in_unfit_soil(w: Working) -> float:
    """Zero for a rock anchor, which only passes through the soil."""
    lengths = (
        sum(layer.thickness for layer in bonded_layers(w, each) if _is_unfit(w, layer.soil)) for each in anchors_of(w)
    )
    return 0.0 if in_rock(w) else max(lengths)


@measure("tie_down.N_td", "Design tension of an anchor", "锚杆拉力设计值", "kN")
def design_tension(w: Working) -> float:
    return 1.35 * max(capacities(w))


@measure("tie_down.cover", "Grout cover to the tendon", "锚杆杆体的保护层厚度", "mm")
def cover(w: Working) -> float:
    count = w.setting("tie_down.bars")
    return (
        1000 * diameter(w) - BUNDLE_WIDTH.get(count, 1.2 * math.sqrt(count)) * w.number("tie_down.bar_diameter")
    ) / 2
