"""A hull under water as a whole: what lifts it and what holds it down. Other standards borrow this."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from design.checks.common.basements import is_slab, slabs_of
from design.checks.footings.db33 import tie_downs
from design.checks.footings.db33.anchored_ground import ground_weights
from design.checks.footings.floating.holders import pile_capacities, pile_places, piles_under
from design.checks.footings.floating.hull import Hull, Portion, hull_of, tiles_of, whole_portion
from design.checks.footings.floating.water import Levels, flood_of, is_under_water, water_heads
from design.checks.footings.floating.weights import NO_DEAD_LOAD, ballast_on, dead_loads, service_loads, total_of
from design.clauses.clause import Clause
from design.clauses.outcomes import Comparison, Missing, NotApplicable, OutOfRange
from design.engine.registry import gate
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import flotation
from schemas.elements import Element
from schemas.solids import XY, Array
from schemas.text import Text, some

NOT_A_SLAB = Text(
    "It is a pad, strip or cap, with no hollow above it to float.", "为独立基础、条形基础或承台，其上无可上浮的空腔。"
)
DRY = Text("The water does not rise above its base.", "地下水位不高于基底。")
_NEEDS_HOLDERS = Text(
    "Its weight alone does not hold it down, so it is checked with its piles or anchors.",
    "仅靠自重不满足抗浮要求，按设抗浮构件验算。",
)
_NO_HOLDERS = Text("It has no piles or anchors, so it is checked by its weight.", "未设桩或锚杆，按自重抗浮验算。")
_HEAVY_ENOUGH = Text("Its weight alone holds it down.", "仅靠自重即满足抗浮要求。")
_NO_SLAB = Text(
    "The basement lies in water, but the model has no slab to check for flotation: model its floor as a raft.",
    "地下室位于水位以下，但模型中没有可验算抗浮的底板：请将底板建为筏板。",
)
GROUND_LIFTS = Text(
    "The anchors hold more than the ground between them weighs: lengthen them, or prove the group's stability apart.",
    "锚杆承载力大于其间岩土的浮重：请加长锚杆，或另行验算群锚整体稳定性。",
)


class Holder(NamedTuple):
    """A pile or an anchor, which holds its hull down at `acts_at`.

    `excess` is the part of an anchor's capacity that its share of the ground does not weigh.
    """

    at: XY
    acts_at: XY
    R_t: float
    excess: float = 0.0
    pile: Element | None = None


class Part(NamedTuple):
    """A hull or a part of it, with the dead load on it and the sum of its holders' capacities."""

    portion: Portion
    F: float
    held: float = 0.0
    excess: float = 0.0
    holders: Callable[[], dict[str, Array]] | None = None
    """Their different capacities, and how many have each, for the book."""


def require_under_water(w: Working) -> None:
    """Ends a check that concerns only slabs which water may lift."""
    if not is_under_water(w):
        raise NotApplicable(DRY if is_slab(w) else NOT_A_SLAB)


@gate(NOT_A_SLAB.en, NOT_A_SLAB.zh)
def may_be_slab(w: Working) -> bool:
    return any(slab.kind == w.element.kind for slab in slabs_of(w.site))


def own_hull(w: Working) -> Hull:
    if (hull := hull_of(w.site, w.element)) is None:
        raise NotApplicable(NOT_A_SLAB)
    return hull


def holders(w: Working) -> list[Holder]:
    """Those of the whole hull. Its piles stand in the water that lifts it."""
    return _holders(w.on(own_hull(w).slabs[0]))


@shared
def _holders(w: Working) -> list[Holder]:
    hull, found = own_hull(w), []
    for part in map(w.on, hull.parts):
        anchors = zip(tie_downs.anchors_of(part), tie_downs.capacities(part), ground_weights(part), strict=True)
        found += [Holder(e.at, e.at, R_t, max(R_t - W / w.number("flotation.factor"), 0.0)) for e, R_t, W in anchors]
    capacities = pile_capacities(w, hull, flood_of(w, hull).worst).tolist()
    piles = zip(piles_under(w, hull), pile_places(w, hull).tolist(), capacities, strict=True)
    return found + [Holder(w.site.shaft(pile).head[:2], (x, y), R_t, pile=pile) for pile, (x, y), R_t in piles]


def has_holders(w: Working) -> bool:
    parts = own_hull(w).parts
    return any(map(w.site.piles_of, parts)) or any(tie_downs.anchors_of(w.on(part)) for part in parts)


def by_capacity(holders: Sequence[Holder], shares: Array) -> dict[str, Array]:
    """The different capacities of the holders with a share in a part, and the sum of the shares of each."""
    values, which = np.unique(np.array([each.R_t for each in holders])[shares > 0].round(6), return_inverse=True)
    return {"R_ti": values, "n_i": np.bincount(which, shares[shares > 0])}


def _by_level(portion: Portion, name: str, by_tile: Array) -> dict[str, Array]:
    """The different values under a part, and the area that has each."""
    values, which = np.unique(by_tile[portion.tiles].round(6), return_inverse=True)
    return {name: values, "A_i": np.bincount(which, portion.areas).astype(float)}


def balance(
    w: Working, clause: Clause[..., Comparison], part: Part, levels: Levels, *, ballast: bool = True
) -> Comparison:
    """Sets the weight of a part, and its holders if the clause takes any, against the mean head of water under it."""
    hull, portion, factor = own_hull(w), part.portion, w.number("flotation.factor")
    tiles, area = tiles_of(w.site, hull), portion.area
    q = portion.total(ballast_on(w, hull)) / area if ballast else 0.0
    G_k = w.run(flotation.holding_weight, part.F, w.number("concrete.gamma"), portion.total(tiles.thickness), q, area)
    N_wk = w.run(flotation.buoyancy, portion.total(tiles.heads(levels)) / area, area)
    w.terms(lambda: _by_level(portion, "h_i", tiles.heads(levels)))
    w.terms(lambda: _by_level(portion, "t_i", tiles.thickness))
    if part.holders:
        w.terms(part.holders)
    held = (part.held,) if "Sigma_R_t" in clause.parameters else ()
    if part.excess and not w.aside().run(clause, G_k, N_wk, max(part.held - part.excess, 0.0), factor).holds:
        w.cannot_pass(OutOfRange(GROUND_LIFTS))
    return w.run(clause, G_k, N_wk, *held, factor)


def judged(w: Working, clause: Clause[..., Comparison], part: Part) -> Comparison:
    """Judges a part at the known level. A pass must also hold under the highest water that the inputs leave open."""
    known, worst, doubt = flood_of(w, own_hull(w))
    proven = part._replace(held=max(part.held - part.excess, 0.0))
    if worst != known and not balance(w.aside(), clause, proven, worst).holds:
        w.cannot_pass(doubt)
    return balance(w, clause, part, known)


def _all_of(w: Working, held: float = 0.0, excess: float = 0.0) -> Part:
    hull = own_hull(w)
    return Part(whole_portion(tiles_of(w.site, hull)), total_of(dead_loads(w, hull)), held, excess)


def _whole(w: Working, clause: Clause[..., Comparison], part: Part) -> Comparison:
    """Without the dead load, none is counted; if that fails, the lightest load given can still prove a failure."""
    hull = own_hull(w)
    if names := some(each.placed_label for each in hull.parts if each is not w.element):
        w.note(Text(f"It floats as one with {names}.", f"与 {names} 连为一体，按整体验算抗浮。"))
    if dead_loads(w, hull) is None and not balance(w.aside(), clause, part, flood_of(w, hull).worst).holds:
        if (loads := service_loads(w, hull)) is None:
            raise NO_DEAD_LOAD
        w.cannot_pass(NO_DEAD_LOAD)
        part = part._replace(F=total_of(loads))
    if (found := judged(w, clause, part)).demand > 0:
        w.value("flotation_factor", w.number("flotation.factor") * found.capacity / found.demand)
    return found


def _weight_suffices(w: Working) -> bool:
    return balance(w, flotation.flotation_limit, _all_of(w), flood_of(w, own_hull(w)).worst).holds


def _require_modelled_slab(w: Working) -> None:
    """A basement on pads or caps floats by its floor. With no slab in the model, nothing else would check that."""
    if not slabs_of(w.site) and w.optional("building.basements"):
        water, height = water_heads(w), w.element.shape.height
        if water.known > height:
            raise Missing(_NO_SLAB)
        if water.worst > height:
            raise water.doubt


def by_weight(w: Working) -> Comparison:
    """Checks a slab that has nothing but weight to hold it down, or needs nothing else."""
    _require_modelled_slab(w)
    require_under_water(w)
    if has_holders(w.aside()) and not _weight_suffices(w.aside()):
        raise NotApplicable(_NEEDS_HOLDERS)
    return _whole(w, flotation.flotation_limit, _all_of(w))


def held_down(w: Working) -> Comparison:
    """Checks a slab that needs its piles or anchors."""
    require_under_water(w)
    if not has_holders(w):
        raise NotApplicable(_NO_HOLDERS)
    if _weight_suffices(w.aside()):
        raise NotApplicable(_HEAVY_ENOUGH)
    capacities, factor = [holder.R_t for holder in holders(w)], w.number("flotation.factor")
    part = _all_of(w, sum(capacities), sum(holder.excess for holder in holders(w)))
    w.terms(partial(by_capacity, holders(w), np.ones(len(capacities))))
    found = _whole(w, flotation.held_down_limit, part)
    if min(capacities) > 0:
        alone = _whole(w.aside(), flotation.flotation_limit, part._replace(held=0.0, excess=0.0))
        needed = w.run(flotation.members_needed, alone.capacity, alone.demand / factor, min(capacities), factor)
        w.value("holders_needed", int(np.ceil(needed - 1e-9)))
    return found
