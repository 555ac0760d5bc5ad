"""What differs between the building standards in the settlement of piles."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from design.checks.piles.layout import Plan
from design.clauses.clause import Clause
from design.engine.by_standard import ByStandard
from design.engine.working import Working
from design.mechanics.boussinesq import LoadedArea
from design.standards.gb50007.settlement import ALLOWABLE, Allowable
from schemas.solids import XY, Array


class Block(NamedTuple):
    """How a block method settles any point: by `factor` times the sum under the cap's added pressure at the tips.

    `reach` is the depth of that sum where no rock ends it, and `area` that of the cap for each pile.
    """

    factor: float
    reach: float
    area: float


class GroupSettlement(NamedTuple):
    """The settlement in mm, its empirical factor, and the depth of the sum.

    `relief` is the part that the dig of a basement may spare it. `shortening` is the shaft's part in Mindlin's method,
    and None in any other. `block` is there if the standard has one for the group, even where Mindlin's sum gives more.
    `dragged` is the part below the standard's depth, which is summed only to reach the peak of the neighbours' stress.
    """

    total: float
    psi: float
    depth: float
    relief: float = 0.0
    shortening: float | None = None
    block: Block | None = None
    dragged: float = 0.0


class MindlinSum(NamedTuple):
    """The compression below a group's tips. `areas` are stress times thickness, and `moduli` Es, by sublayer.

    `least` sublayers would be summed under any load. `shown_level` is that of the first, if the working shows it in full.
    `load` is that on a pile.
    """

    s_prime: float
    modulus: float
    areas: Array
    moduli: Array
    least: int
    shown_level: float | None
    load: float


class Spacing(NamedTuple):
    """How some piles stand in plan, and the mean distance from each to the next."""

    layout: Plan
    s_a: float


class Part(NamedTuple):
    """Piles that settle as one group: all those of a cap, or a tower's on a raft that also carries a podium.

    `block` is their plan and added pressure at the tips, and `ground` the working whose profile lies under them.
    A tower has the rest of its raft `beside` it, and may bring its own sum `by_mindlin`.
    """

    block: LoadedArea
    layout: Plan
    spacing: float
    shortest: Working
    ground: Working
    centre: XY
    beside: tuple[LoadedArea, ...] = ()
    by_mindlin: GroupSettlement | None = None


class GroupFacts(NamedTuple):
    """What decides whether a pile group needs a settlement check. A fact that is not shown has its worse value."""

    grade: Any
    end_bearing: bool
    irregular: bool
    """The building has a complex shape or uneven loads."""
    weak_below: bool


@dataclass(frozen=True, eq=False)
class PileSettlementMethod:
    """One standard's way with the settlement of piles. Each function takes the working of a cap or of a lone pile."""

    is_required: Callable[[Working, GroupFacts], bool]
    of_group: Callable[[Working, Part | None], GroupSettlement]
    """Of the whole group, or of a tower's part of it."""
    on_sparse_piles: Callable[[Working], GroupSettlement]
    from_mindlin: Callable[[Working, MindlinSum], tuple[float, float]]
    """The settlement and its empirical factor."""
    stress_at_depth: Clause[..., float]
    """The added stress at which Mindlin's sum ends, from the overburden."""
    depth_ratio: float
    """The same, as a share of the overburden."""
    has_even_friction: bool
    """The friction is spread evenly along the shaft; else it grows with depth."""
    is_close_group: Callable[[Working, Spacing | None], bool]
    """Whether the piles, or some of them, stand close enough to settle as a block."""
    mindlin_factor: Clause[..., float] | None = None
    """The empirical factor by the modulus, where Mindlin's method has one."""
    has_mindlin_for_groups: bool = False
    """Whether the standard prints Mindlin's sum for close piles too, with its depth found pile by pile."""
    counts_whole_load: Callable[[Working, Spacing | None], bool] = lambda *_: False
    """Whether the ground that a cap, or a zone of it, replaces is left in its load, to stand for the recompression."""
    allowable: Allowable = ALLOWABLE


PILE_SETTLEMENT = ByStandard[PileSettlementMethod]("the settlement of piles", "桩基沉降")


def allowable_for(w: Working) -> Allowable:
    """The tables of allowable deformation for this foundation, which may differ where it stands on piles."""
    return PILE_SETTLEMENT[w.standard].allowable if w.site.piles_of(w.element) else ALLOWABLE
