"""What a stated calculation depth leaves out. It gives the values, but may hide no failure."""

from collections.abc import Callable
from functools import partial

import numpy as np

from design.checks.common.compressible import depth_of_slice, stated_depth
from design.checks.common.foundations import base_of
from design.checks.common.layer_sums import centre_of
from design.checks.common.site_stress import lasting_combination
from design.checks.common.softer_ground import depth_over_base
from design.checks.piles import piles
from design.checks.piles.ground import tip_level
from design.checks.settlement import pile_group, places
from design.checks.settlement.guessed_ground import by_standard, declare_guess
from design.checks.settlement.settling import Reach, integral_at, settlements_at
from design.clauses.outcomes import Comparison, OutOfRange
from design.engine.sharing import shared
from design.engine.working import Working
from schemas.solids import Array
from schemas.text import Text

_TOO_SHALLOW = Text(
    "It holds only because `settlement_depth` ends above the standard's depth: remove that setting, or deepen it.",
    "仅因 `settlement_depth` 小于标准规定的计算深度而满足：请删除或加大该设置。",
)


def _on_trial(w: Working) -> Working:
    return Working(by_standard(w.site), w.element, None, w.standard)


@shared
def _full_reach(w: Working) -> Reach | None:
    """By the last slice and into softer ground, if the stated depth ends above that."""
    if (stated := stated_depth(w)) is None:
        return None
    full, base, width = _on_trial(w), w.element.shape.z_bottom, base_of(w).widest
    integral = partial(integral_at, full, lasting_combination(full, None))
    depth = depth_over_base(full, integral, depth_of_slice(full, full.profile(), integral(centre_of(full)), width))
    if full.doubts:
        raise full.doubts[0]
    if depth <= stated:
        return None
    declare_guess(w, base - stated, base - depth)
    return Reach(depth, width)


def under_piles(w: Working, settlement: Callable[[Working], Array | float]) -> Array | float:
    """How much a settlement of piles grows if their sum runs on to the standard's depth."""
    if (stated := (scratch := w.aside()).optional("settlement_depth")) is None:
        return 0.0
    if (depth := pile_group.settled(full := _on_trial(w)).depth) <= stated:
        return 0.0
    tips = min(map(tip_level, piles.members(scratch)))
    declare_guess(w, tips - stated, tips - depth)
    return settlement(full) - settlement(scratch)


def left_out(w: Working, points: Array | None = None) -> Array:
    """The settlement between the stated depth and the standard's, in mm, at some points or at the centre.

    Where the ground below is not known, it is guessed; soft soil with no Es raises that reason.
    """
    scratch = w.aside()
    nothing = np.zeros(1 if points is None else len(points))
    if scratch.optional("settlement_depth") is None:
        return nothing
    if w.site.piles_of(w.element) or w.element.kind == "pile":
        if points is None:
            return nothing + under_piles(w, pile_group.limited_settlement)
        return nothing + under_piles(w, lambda each: places.settlements_at(each, None, points)[0])
    if (reach := _full_reach(scratch)) is None:
        return nothing
    spots = [centre_of(scratch)] if points is None else [(x, y) for x, y in points.tolist()]
    full, loads = _on_trial(w), lasting_combination(scratch, None)
    return np.array(
        [settlements_at(full, loads, at, reach=reach)[0] - settlements_at(scratch, loads, at)[0] for at in spots]
    )


def at_full_depth(w: Working, found: Comparison, deeper: Callable[[], float]) -> Comparison:
    """Keeps a deformation from passing if it would fail with what is `left_out`. `deeper` gives its demand then."""
    if not (found.holds and w.site.is_given_anywhere("settlement_depth")):
        return found
    if (demand := w.or_doubt(deeper)) is not None and demand > found.capacity:
        w.cannot_pass(OutOfRange(_TOO_SHALLOW, Text(f"It would be {demand:.4g}.", f"届时计算值为 {demand:.4g}。")))
    return found
