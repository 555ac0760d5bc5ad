"""How far a pile group settles by its standard's method, in its middle and pile by pile."""

from typing import NamedTuple

import numpy as np

from design.checks.common.foundations import weight
from design.checks.common.site_stress import lasting_combination
from design.checks.piles import piles
from design.checks.piles.piles import is_sparse
from design.checks.piles.raft_zones import in_podium, pieces_of
from design.checks.settlement.carried import is_wide
from design.checks.settlement.method import PILE_SETTLEMENT, Block, GroupSettlement
from design.checks.settlement.pile_blocks import tower_part
from design.checks.settlement.pile_field import (
    AtPiles,
    Summing,
    as_block,
    at_centre,
    free_settlements,
    one_raft,
    pile_loads,
    without_dish,
    zone_loads,
)
from design.checks.settlement.pile_mindlin import by_mindlin, exceeds_lone_pile, of_lone_pile
from design.checks.settlement.pile_stress import added_load, central_piles, counts_whole_load, dug_ground
from design.checks.settlement.pile_towers import Group, Tower, towers_on
from design.checks.settlement.pile_zones import unlike_zones
from design.clauses.outcomes import NotChecked
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from schemas.solids import Array
from schemas.text import Text

LEAST_STRESS = Threshold(
    "least stress in a pile",
    1000.0,
    "kPa",
    Text(
        "the spring of a pile that is loaded more lightly, or is pulled, is found as for this stress in its shaft",
        "桩身应力小于此值或受拉的基桩，按此应力确定其弹簧刚度",
    ),
)
_SOFTER = 1.05
_AS_ONE_PILE = Text(
    "that of one of its piles alone under the same load, as a group settles no less",
    "取同一荷载下单桩的沉降量，群桩沉降不小于此值",
)
_AS_FIRST_TOWER = Text(
    "The piles of tower and podium differ in length or spacing, so the formulas are taken for the heaviest tower, "
    "with the rest of the raft as its neighbour.",
    "主楼与裙房的桩长或桩距不同，故按荷载最大的主楼计算，筏板其余部分作为相邻荷载。",
)
_NO_LONE_PILE = Text(
    "Without the piles' resistances or `piles.tip_share`, a block's settlement is not held against that of one pile alone.",
    "未给出桩的侧阻、端阻或 `piles.tip_share` 时，实体深基础的沉降不与单桩沉降比较。",
)


def _at_least_one_pile(w: Working, found: GroupSettlement) -> GroupSettlement:
    """A block, or a factor that falls with the stiffness of deep ground, may give a group less than one of its piles."""
    if found.shortening is not None:
        if found.psi >= 1 or w.optional("piles.settlement_psi"):
            return found
        if not (w.site.tries_everything or unlike_zones(w)) and exceeds_lone_pile(w.aside(), found):
            return found
    lone = w.or_assume("lone pile", _NO_LONE_PILE, lambda: of_lone_pile(w.aside()))
    if lone is None or lone <= found.total + 1e-6:
        return found
    return found._replace(total=w.given("s", lone, "mm", "derived", why=_AS_ONE_PILE), block=None)


@shared
def settled(w: Working) -> GroupSettlement:
    """By the standard's formulas: at the piles in the middle of a cap, or under a pile that has none."""
    method, zones = PILE_SETTLEMENT[w.standard], unlike_zones(w)
    if has_sparse_piles(w):
        found = method.on_sparse_piles(w)
    else:
        if zones:
            w.note(_AS_FIRST_TOWER)
        found = _at_least_one_pile(w, method.of_group(w, tower_part(w, 0) if zones else None))
    if counts_whole_load(scratch := w.aside()) and (ground := dug_ground(scratch)):
        load = zones[0].load * w.element.shape.plan_area / zones[0].plan.area if zones else added_load(scratch)
        found = found._replace(relief=max(found.relief, found.total * ground / max(load, ground)))
    for name, value in (("settlement_mm", found.total), ("zn_m", found.depth), ("psi_s", found.psi)):
        w.value(name, value)
    if found.relief:
        w.value("settlement_unloaded_mm", found.total - found.relief)
    return found


def towers_of(w: Working) -> list[Tower]:
    return w.or_doubt(towers_on, w) or []


class Leading(NamedTuple):
    """What the groups that settle most give to all the slabs of their body, so that it matters not how that is cut.

    `block` is None where none of them settles as one. `scale` brings Mindlin's sum to the first one's figure.
    """

    summing: Summing
    scale: float
    block: Block | None
    is_by_mindlin: bool
    is_close: bool

    @property
    def governing_block(self) -> Block | None:
        return None if self.is_by_mindlin else self.block


@shared
def _groups_of(w: Working) -> list[Group]:
    """A foundation's towers, or else itself."""
    if towers := w.quietly(towers_of):
        return [tower.group for tower in towers]
    is_close = PILE_SETTLEMENT[w.standard].is_close_group(w.aside(), None)
    return [Group(w.quietly(settled), w.quietly(by_mindlin), is_close)]


def _is_podium(w: Working) -> bool:
    """A podium leads no more as a slab of its own than it does as a zone of its tower's raft."""
    return (is_light := in_podium(w.aside())) is not None and bool(is_light.all())


@shared
def leading(w: Working) -> Leading:
    """Of blocks that settle at least half as much as the first group, the deepest sum and the greatest factor count."""
    groups = [] if _is_podium(w) else list(_groups_of(w))
    for other in (w.on(each) for each in one_raft(w) if each is not w.element):
        groups += [] if _is_podium(other) else w.or_doubt(_groups_of, other) or []
    groups = groups or _groups_of(w)
    first = max(groups, key=lambda group: group.settled.total)
    groups = [group for group in groups if 2 * group.settled.total >= first.settled.total] or [first]
    blocks = [block for group in groups if (block := group.settled.block)]
    block = None
    if blocks and first.settled.total > 0 and is_wide(w.site, w.element):
        area = (first.settled.block or blocks[0]).area
        block = Block(max(each.factor for each in blocks), max(each.reach for each in blocks), area)
    summing = Summing(first.by_mindlin.depth, first.by_mindlin.psi)
    scale = first.settled.total / first.by_mindlin.total if first.by_mindlin.total > 0 else 1.0
    return Leading(summing, scale, block, first.settled.shortening is not None, first.is_close)


def by_stresses(w: Working) -> AtPiles:
    """Mindlin's sums, at the size of the standard's figure. A block is greater for its depth, so it does not raise them."""
    lead = leading(w)
    return free_settlements(w, lead.summing).scaled(min(lead.scale, 1.0) if lead.governing_block else lead.scale)


@shared
def at_piles(w: Working) -> AtPiles:
    """By the stresses, depth and factor of the standard's method."""
    return as_block(w, block) if (block := leading(w).governing_block) else by_stresses(w)


def has_sparse_piles(w: Working) -> bool:
    return w.element.kind != "pile" and is_sparse(w)


@shared
def is_read_by_pile(w: Working) -> bool:
    """Mindlin's sum is. A block has one figure, unless it has a tower, or piles that add no load or stand on softer ground."""
    if (found := w.quietly(settled)).shortening is not None:
        return True
    if not is_wide(w.site, w.element):
        return False
    if w.quietly(towers_of):
        return True
    if (loads := w.or_doubt(pile_loads, w)) is not None and loads.added.min() <= 0 < loads.added.max():
        return True
    if not found.block or len(w.site.ground.boreholes) < 2:
        return False
    if (even := w.or_doubt(lambda: without_dish(w, at_centre(w)))) is None:
        return False
    return bool(even.settlements.max() > _SOFTER * even.settlements[central_piles(w.aside())].mean())


def _mean_settlement(w: Working) -> float:
    """Of a wide cap's piles. Each also counts by its added load, so that a light garage does not hide its tower."""
    sinking, loads = w.quietly(at_piles).settlements, w.quietly(pile_loads).added
    if w.quietly(towers_of):  # They have figures of their own.
        return float(sinking.mean())
    return float(max(sinking.mean(), sinking @ loads / max(loads.sum(), 1.0)))


def limited_settlement(w: Working) -> float:
    """What is held against the limit: the greatest of the centre's, the mean of a wide cap's piles, and each tower's."""
    found = w.quietly(settled).total
    if not (is_wide(w.site, w.element) and w.quietly(is_read_by_pile)):
        return found
    return max(found, _mean_settlement(w), *(each.settlement for each in w.quietly(towers_of)))


def settlement_of(w: Working) -> float:
    """The analysis holds the working; a check takes only the figure and any doubt about it."""
    return w.quietly(settled).total


def _sinking(w: Working) -> Array:
    """Of the ground under a wide cap's piles. The group that settles most sets the depth and the method for them all."""
    lead = leading(w)
    even = without_dish(w, lead.summing)
    shortening = even.shafts * np.concatenate([zone_loads(w.on(each)) for each in pieces_of(w)]).mean()
    return np.asarray(lead.scale * even.settlements - shortening * lead.is_by_mindlin)


@shared
def _load_on_shafts(w: Working) -> float:
    """The lasting load of a raft's pieces on each m² of their piles' shafts, with the least stress in each pile."""
    pieces = [w.on(each) for each in pieces_of(w)]
    N = sum(load.N for piece in pieces for load in lasting_combination(piece, None).loads)
    shafts = [w.site.shaft(pile) for piece in pieces for pile in piles.group_of(piece).piles]
    least = w.threshold(LEAST_STRESS) * sum(each.gross_area for each in shafts)
    return max(N + sum(map(weight, pieces)), N, least) / sum(each.perimeter * each.length for each in shafts)


def group_response(w: Working) -> Array:
    """How far the ground lets each pile sink for a kN, in mm: the springs of its body.

    Over a raft, however it is cut, they have its mean settlement, and vary with the ground under each pile.
    A group with little load of its own sinks with its neighbours, which does not make it soft.
    """
    found, shafts = settled(w.aside()), map(w.site.shaft, piles.group_of(w).piles)
    loads = _load_on_shafts(w.on(pieces_of(w)[0])) * np.array([each.perimeter * each.length for each in shafts])
    if is_wide(w.site, w.element) and not isinstance(sinking := attempt(_sinking, w.aside()), NotChecked):
        return np.asarray(np.maximum(sinking, 0.0) / loads)
    return np.asarray(max(found.total - (found.shortening or 0.0), 0.0) / loads)
