"""A group of friction piles as one block (6.3.11, appendix N)."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely import affinity

from design.checks.bridges import approach_fill, bases, bearing_values, ground, pile_model, pile_types, pressures
from design.checks.bridges.pile_forces import pile_loads
from design.checks.common.foundations import CAPS, AtBase, UnderlyingCase
from design.checks.piles import piles
from design.clauses.maths import atan
from design.clauses.outcomes import Cases, Comparison, Fails, Missing, NotApplicable
from design.engine.asking import missing_soil_value
from design.engine.registry import check
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3363 import pile_capacity
from geometry.plane import Face, face_of
from schemas.loads import Combination
from schemas.text import Text

_NO_SPREAD = Text(
    "The load of a pile group does not spread in a layer that has no friction angle.",
    "未给出内摩擦角的土层不计群桩的应力扩散。",
)
_NOT_A_BLOCK = Text(
    "It applies to nine or more friction piles, in several rows and no more than 6 d apart.",
    "仅适用于 9 根及以上、中距不大于 6 倍桩径的多排摩擦型桩。",
)
_NOT_CLOSE = Text(
    "It applies to a group of friction piles no more than 6 d apart.", "仅适用于中距不大于 6 倍桩径的摩擦型群桩。"
)


class Block(NamedTuple):
    """A block, with its base at the highest tip. `gamma_bar` includes the piles. `doubt` names a layer with no friction angle."""

    face: Face
    level: float
    top: float
    gamma_bar: float
    doubt: Missing | None


@shared
def acts_as_one(w: Working) -> bool:
    """Whether the group has friction piles with tips no more than 6 d apart."""
    group = [w.aside(each) for each in piles.group_of(w).piles]
    if len(group) < 2 or all(map(pile_types.is_end_bearing, group)):
        return False
    return any(pile_types.tip_spacing(each) <= pile_capacity.BLOCK_SPACING * piles.diameter(each) for each in group)


@shared
def block_of(w: Working) -> Block:
    group = piles.group_of(w)
    shafts, turn = [w.site.shaft(each) for each in group.piles], pile_model.arrangement(w).angle
    level, top = max(each.tip[2] for each in shafts), min(w.element.shape.z_bottom, ground.general_line(w))
    pile_types.line(w.aside(max(group.piles, key=lambda each: w.site.shaft(each).tip[2])))
    l, d, layers = top - level, min(each.d for each in shafts), w.profile().between(top, level)
    angles = [(layer, w.soil_optional(layer.soil, "phi", if_absent=_NO_SPREAD)) for layer in layers]
    phi = sum((angle or 0.0) * layer.thickness for layer, angle in angles) / l
    doubt = next((missing_soil_value(layer.soil, "phi") for layer, angle in angles if angle is None), None)
    cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
    upper, lower = (
        (np.array([each.xy_at(z) for each in shafts]) - group.layout.centroid) @ np.array([[cos, -sin], [sin, cos]])
        for z in (top, level)
    )
    spreads = np.maximum(np.ptp(lower, axis=0) - np.ptp(upper, axis=0), 0.0) / (2 * l)
    a, b = (
        w.run(pile_capacity.block_side, float(L_0), d, l, phi, atan(rake))
        for L_0, rake in zip(np.ptp(upper, axis=0), spreads, strict=True)
    )
    u, v = (lower.min(axis=0) + lower.max(axis=0)) / 2
    plan = affinity.rotate(shapely.box(u - a / 2, v - b / 2, u + a / 2, v + b / 2), turn, origin=(0, 0))
    extra = sum(pile_types.net_weight(w.aside(each)) for each in group.piles)
    gamma = ground.weight_above(w, top, level, w.profile().at(level).soil)
    w.terms(phi_i=[angle or 0.0 for _, angle in angles], h_i=[layer.thickness for layer in layers])

    w.terms(gamma_m=gamma, Sigma_G_p=extra, a=a, b=b, l=l)
    return Block(
        face_of(affinity.translate(plan, *group.layout.centroid)), level, top, gamma + extra / (a * b * l), doubt
    )


def pressure_under(w: Working, combination: Combination) -> tuple[float, AtBase]:
    """The mean pressure, and loads that give it with the moment at the cap's underside."""
    block, shape = block_of(w), w.element.shape
    loads, line = bases.with_weight(w, combination, block.face.centroid, "heavy"), ground.general_line(w)
    gamma = ground.weight_above(w, line, block.top, w.profile().at(block.level).soil)
    A_c, A = min(shape.plan_area, block.face.area), block.face.area
    p = w.run(
        pile_capacity.block_pressure, block.gamma_bar, block.top - block.level, gamma, line - block.top, A_c, loads.N, A
    )
    if p <= 0:
        raise Fails(bases.LIFTED)
    return p, loads._replace(F=p * A, G=0.0)


def _block_loads(w: Working) -> Cases[Combination]:
    group = piles.group_of(w)
    has_rows = len(group.piles) >= pile_capacity.BLOCK_PILES and group.layout.sum_x2 and group.layout.sum_y2
    if not (has_rows and acts_as_one(w)):
        raise NotApplicable(_NOT_A_BLOCK)
    return pile_loads(w)


def _proved(w: Working, found: Comparison) -> Comparison:
    """A block too narrow for want of a friction angle can pass, but cannot fail."""
    if not found.holds and (doubt := block_of(w).doubt):
        raise doubt
    return found


@shared
def _value(w: Working) -> float:
    block = block_of(w)
    f_a = bearing_values.value_at(w, w.profile().at(block.level).soil, block.level, block.face.width)
    w.value("block_fa_kPa", f_a)
    return f_a


@check(pile_capacity.block_mean_limit, *CAPS, over=_block_loads)
def check_mean_pressure(w: Working, combination: Combination) -> Comparison:
    block, (p, _) = block_of(w), pressure_under(w, combination)
    if fill := approach_fill.stress(w, block.face.plan, block.level):
        p += w.given("mean fill stress", fill.mean, "kPa", "derived")
    return _proved(w, w.run(pile_capacity.block_mean_limit, p, _value(w)))


@check(pile_capacity.block_edge_limit, *CAPS, over=_block_loads)
def check_edge_pressure(w: Working, combination: Combination) -> Comparison:
    block, (p, loads) = block_of(w), pressure_under(w, combination)
    fill = approach_fill.stress(w, block.face.plan, block.level)
    p_max = pressures.with_fill(w, block.face, loads, pressures.greatest(w, block.face, loads, p), fill)
    f_R = bearing_values.factored(w, combination, _value(w), w.profile().at(block.level).soil)
    return _proved(w, w.run(pile_capacity.block_edge_limit, p_max, f_R))


def _underlying_cases(w: Working) -> Cases[UnderlyingCase]:
    """A weak layer is checked under a close group of any number of piles.

    The block is so wide that the boreholes are not asked to reach its whole stressed depth.
    """
    if not acts_as_one(w):
        raise NotApplicable(_NOT_CLOSE)
    combinations, block = pile_loads(w), block_of(w)
    cases = pressures.underlying_cases(w, block.face, block.level, combinations)
    return Cases((case for case in cases if case.layer), pressures.NO_WEAK_LAYER)


@check(pile_capacity.block_underlying_limit, *CAPS, over=_underlying_cases)
def check_underlying_layer(w: Working, case: UnderlyingCase) -> Comparison:
    block, (p, loads) = block_of(w), pressure_under(w, case.loads)
    found = pressures.on_underlying(w, block.face, block.level, case, p, pressures.greatest(w, block.face, loads, p))
    return _proved(w, w.run(pile_capacity.block_underlying_limit, *found))
