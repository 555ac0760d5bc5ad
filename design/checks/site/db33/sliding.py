"""Sliding: of a base that is pushed hard (6.6.8) or is a high-rise's on rock (9.2.3), and over a dipping rock face (6.3.2)."""

import math

import numpy as np

from design.checks.common import slipping, soils
from design.checks.common.compressible import is_bedrock, profile_under, rigid_level
from design.checks.common.foundations import NO_LOAD, SPREAD, AtBase, base_of, require_on_ground
from design.checks.common.places import worst_part
from design.checks.footings.db33.bearing import loads_on_base
from design.checks.footings.db33.bearing_values import stressed_depth
from design.checks.footings.floating.water import flooded, is_afloat
from design.checks.site.db33.earthquake import NO_SEISMIC_LOADS
from design.clauses.outcomes import Cases, Comparison, NotApplicable, OutOfRange
from design.engine.profile import Layer
from design.engine.registry import check, gate
from design.engine.sharing import shared
from design.engine.working import Working
from design.loading.combinations import resultants
from design.standards.db33 import ground_stability
from schemas.ground import WATER_UNIT_WEIGHT
from schemas.loads import Combination
from schemas.text import Text

_NOT_PUSHED_ON_ROCK = Text(
    "It is not the base of a high-rise or a tower, pushed sideways on rock.",
    "不是岩石地基上承受水平荷载的高层建筑或高耸结构基础。",
)
_NO_PUSH = Text("No base is pushed sideways.", "基础不承受水平荷载。")
_FRICTION_HOLDS = Text(
    "The lowest friction coefficient of the standard's table holds its horizontal loads, if it has any.",
    "无水平荷载，或按标准表列的最小摩擦系数已足以抵抗水平荷载。",
)
_NO_WEAK_FACE = Text(
    "No soft layer lies on dipping rock within the stressed zone.", "主要受力层范围内，倾斜岩面上无软弱层。"
)
_COMPOUND = Text(
    "The weak layer on the dipping rock needs an analysis of compound slip surfaces, which is not made here.",
    "倾斜岩面上的软弱层需进行复合滑动面稳定性分析，此处未予验算。",
)


@gate("The boreholes show no bedrock.", "钻孔未揭露基岩。")
def _has_rock(w: Working) -> bool:
    return any(map(is_bedrock, w.site.soils.values()))


def _lightest(w: Working, combination: Combination) -> AtBase:
    """Under the design flood. A basement keeps the ground water: the ground beside its walls holds it in a flood."""
    is_flooded = w.site.is_given_anywhere("flotation.level") and not is_afloat(w.aside())
    return loads_on_base(flooded(w) if is_flooded else w, combination)


def _pushing_loads(w: Working) -> Cases[Combination]:
    if not is_bedrock(w.profile().at(w.element.shape.z_bottom).soil):
        raise NotApplicable(_NOT_PUSHED_ON_ROCK)
    combinations = *w.combinations("characteristic"), *w.optional_combinations("seismic", if_absent=NO_SEISMIC_LOADS)
    return Cases((each for each in combinations if loads_on_base(w, each).H > 1e-6), _NOT_PUSHED_ON_ROCK)


def _pushed_on_rock(w: Working) -> Cases[Combination]:
    require_on_ground(w)
    return slipping.if_tall(w, _pushing_loads, _NOT_PUSHED_ON_ROCK)


@check(ground_stability.base_sliding_limit, *SPREAD, over=_pushed_on_rock, only_if=_has_rock)
def check_base_sliding(w: Working, combination: Combination) -> Comparison:
    loads, mu = _lightest(w, combination), w.soil(w.profile().at(w.element.shape.z_bottom).soil, "mu")
    return w.run(ground_stability.base_sliding_limit, loads.H, mu, loads.N)


def _pushed_hard(w: Working) -> Cases[Combination]:
    require_on_ground(w)
    given = w.optional_combinations("characteristic", if_absent=_NO_PUSH)
    N, _, _, Hx, Hy = resultants(given, (0.0, 0.0, 0.0)).T
    G = _lightest(w.aside(), NO_LOAD).N if (Hx.any() or Hy.any()) else 0.0
    rows = zip(given, np.hypot(Hx, Hy).tolist(), (N + G).tolist(), strict=True)
    limit, mu = ground_stability.base_friction_limit, ground_stability.LEAST_FRICTION
    return Cases((each for each, H, down in rows if H and not limit(H, mu, down).holds), _FRICTION_HOLDS)


def _friction(w: Working) -> float:
    """A cushion is no layer of the soil table, so the basis gives its friction."""
    soil = w.profile().at(w.element.shape.z_bottom).soil
    return w.number("cushion.mu") if (soil.origin, soil.name) == ("derived", "cushion") else w.soil(soil, "mu")


@check(ground_stability.base_friction_limit, *SPREAD, over=_pushed_hard)
def check_base_friction(w: Working, combination: Combination) -> Comparison:
    loads, mu = _lightest(w, combination), _friction(worst_part(w, lambda there: -_friction(there)))
    return w.run(ground_stability.base_friction_limit, loads.H, mu, loads.N)


@shared
def _weak_face(w: Working) -> tuple[Layer, float]:
    """The soft layer that lies on rock within the stressed zone, and the rock's dip in degrees."""
    require_on_ground(w)
    profile, base, (x, y) = w.profile(), w.element.shape.z_bottom, w.element.shape.centroid
    if not 0.01 < base - (rock := rigid_level(profile)) <= stressed_depth(w):
        raise NotApplicable(_NO_WEAK_FACE)
    layer = profile.between(base, rock)[-1]
    if not (soils.is_soft_soil(layer.soil) or soils.consistency(layer.soil) in ("flowing", "soft")):
        raise NotApplicable(_NO_WEAK_FACE)
    around = (rigid_level(profile_under(w, at)) for at in ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)))
    falls = [abs(level - rock) if math.isfinite(level) else 0.0 for level in around]
    if (dip := math.hypot(max(falls[:2]), max(falls[2:]))) <= ground_stability.STEEP_ROCK:
        raise NotApplicable(_NO_WEAK_FACE)
    return layer, w.measured("theta", math.degrees(math.atan(dip)), "°")


def _on_weak_face(w: Working) -> Cases[Combination]:
    _weak_face(w)
    return w.combinations("characteristic")


@check(ground_stability.rock_face_limit, *SPREAD, over=_on_weak_face, only_if=_has_rock)
def check_rock_face(w: Working, combination: Combination) -> Comparison:
    """The ground beside the block is left out, so a shortfall proves no failure; nor does a pass hold near a crest."""
    (layer, theta), loads, area = _weak_face(w), loads_on_base(w, combination), base_of(w).area
    base, water = w.element.shape.z_bottom, w.profile().water_level
    head = 0.0 if water is None else max(water - layer.bottom, 0.0)
    U = WATER_UNIT_WEIGHT * head * area
    W = loads.N + (w.overburden(layer.bottom) - w.overburden(base)) * area + U
    strength = w.soil(layer.soil, "c"), w.soil(layer.soil, "phi")
    found = w.run(ground_stability.rock_face_limit, W, U, loads.H, theta, area, *strength)
    if not found.holds:
        raise OutOfRange(_COMPOUND)
    if slipping.crest_near(w):
        w.cannot_pass(OutOfRange(_COMPOUND))
    return found
