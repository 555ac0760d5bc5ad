"""How deep below the tips Mindlin's sum runs. No condition here lets more load on a group shorten it."""

import math
from collections.abc import Callable
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from design.checks.common.compressible import NOT_SOFTER
from design.checks.piles.ground import class_of
from design.checks.settlement.method import PILE_SETTLEMENT
from design.checks.settlement.pile_stress import Stresses, Sublayers
from design.engine.inputs import Threshold
from design.engine.profile import Profile
from design.engine.working import Working
from schemas.solids import Array
from schemas.text import Text

NEIGHBOURS_RATIO = Threshold(
    "neighbours' stress",
    0.02,
    "",
    Text(
        "the sum under piles runs to the peak of the neighbours' stress, if that exceeds this share of the overburden",
        "相邻基础引起的应力峰值超过自重应力的此比例时，桩基沉降计算至该峰值处",
    ),
)
LEAST_STRAIN = Threshold(
    "least strain",
    0.5,
    "mm/m",
    Text(
        "a softer layer deep under piles counts as far as it shortens by this much",
        "桩端以下深部较软土层计算至其压缩量小于此值处",
    ),
)

_TO_THE_PEAK = Text(
    "The stress from the neighbours still grows at the standard's depth, or the load is light, so the sum runs on to "
    "the peak of that stress, and for at least a diameter.",
    "标准规定的计算深度处相邻基础引起的应力仍随深度增大，或荷载较小，故计算至该应力的峰值处，且不小于一倍桩径。",
)
_THROUGH_SOFTER = Text(
    "A much softer layer lies below the standard's calculation depth, so the sum runs on into it.",
    "标准规定的计算深度以下存在明显较软的土层，故继续向下计算。",
)


class Depth(NamedTuple):
    """Below the tips: how far the sum runs, how far it would under any load, and how far without the neighbours' peak."""

    summed: float
    least: float
    own: float


def overburdens(w: Working, profile: Profile, levels: Array) -> Array:
    """The effective stress at falling levels."""
    layers = profile.between(profile.level, float(levels[-1]), profile.water_level)
    weights = [each.thickness * w.unit_weight(each.soil, submerged=profile.is_submerged(each.top)) for each in layers]
    return np.interp(-levels, [-profile.level, *[-each.bottom for each in layers]], [0.0, *accumulate(weights)])


def _last_crossing(depths: Array, excess: Array, bottom: float) -> float:
    """The depth below which a quantity stays negative, between the middles of sublayers; at most `bottom`."""
    if not len(over := (excess > 0).nonzero()[0]):
        return 0.0
    at = min(int(over[-1]), len(depths) - 2)
    if at < 0:
        return bottom
    above, below, upper, lower = excess.item(at), excess.item(at + 1), depths.item(at), depths.item(at + 1)
    return bottom if above <= below else min(float(upper + above / (above - below) * (lower - upper)), bottom)


def _to_peak(w: Working, ground: Sublayers, stress: Stresses, overburden: Array) -> float:
    """That of the neighbours' stress, which does not move with the group's own load.

    From half the threshold the sum runs part of the way, so that like caps side by side do not settle a step apart.
    """
    ratio = w.site.threshold(NEIGHBOURS_RATIO)
    if stress.total is stress.own:
        return 0.0
    others = (stress.total - stress.own).round(6)
    peak = int(others.argmax())
    share = min(float(2 * others[peak] / (ratio * overburden[peak])) - 1, 1.0)
    if not peak or share <= 0:
        return 0.0
    if peak == len(others) - 1:
        return share * float(ground.cuts[-1])
    near, depths = others[peak - 1 : peak + 2], ground.tip - ground.levels[peak - 1 : peak + 2]
    slopes, middles = (near[1:] - near[:-1]) / (depths[1:] - depths[:-1]), (depths[1:] + depths[:-1]) / 2
    return share * _last_crossing(middles, slopes, math.inf)


def _into_softer(w: Working, ground: Sublayers, stress: Array) -> float:
    bearing, scratch = ground.layers[0].soil, w.aside()
    limit = scratch.number("piles.softer_ratio") * w.soil(bearing, "Es")
    for index in range(len(ground.layers) - 1, 0, -1):
        layer = ground.layers[index]
        if (scratch.soil_optional(layer.soil, "Es", if_absent=NOT_SOFTER) or limit) < limit or (
            limit and class_of(layer.soil) == "soft" != class_of(bearing)
        ):
            excess = stress - w.threshold(LEAST_STRAIN) * w.soil(layer.soil, "Es")
            near = ground.owner <= index
            depth = _last_crossing(ground.tip - ground.levels[near], excess[near], ground.tip - layer.bottom)
            if depth > ground.tip - layer.top:
                return depth
    return 0.0


def depth_of(
    w: Working,
    profile: Profile,
    ground: Sublayers,
    stress: Stresses,
    diameter: float,
    overburden_of: Callable[[Working], Array] | None = None,
) -> Depth:
    """To where the stress falls to the standard's share of the overburden, past the neighbours' peak, into softer layers.

    `overburden_of` gives the overburden in these sublayers, where several sums share it.
    """
    bottom = float(ground.cuts[-1])
    if w.optional("settlement_depth") is not None:
        return Depth(bottom, bottom, bottom)
    overburden = overburden_of(w) if overburden_of else overburdens(w, profile, ground.levels)
    method, depths = PILE_SETTLEMENT[w.standard], ground.tip - ground.levels
    printed = _last_crossing(depths, stress.total - method.depth_ratio * overburden, bottom)
    least = min(max(_to_peak(w, ground, stress, overburden), diameter), bottom)
    depth = min(max(printed, least, softer := _into_softer(w, ground, stress.total)), bottom)
    if printed > bottom - 1e-3 and not ground.on_rigid:
        raise profile.too_short(profile.end - 1)
    # Ground that the standard does not ask for is missed only if it is soft, or the stress nears the standard's share.
    is_missed = softer > bottom - 1e-3 or 2 * stress.total[-1] > method.depth_ratio * overburden[-1]
    if depth > bottom - 1e-3 and not ground.on_rigid and is_missed:
        w.cannot_pass(profile.too_short(profile.end - 1))
    if depth > printed:
        w.note(_THROUGH_SOFTER if softer > least else _TO_THE_PEAK)
    w.run(method.stress_at_depth, float(np.interp(depth, depths, overburden)))
    return Depth(depth, least, min(max(printed, diameter, softer), bottom))
