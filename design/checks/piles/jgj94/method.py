"""JGJ 94's way with piles, which its children start from, and the checks that they share."""

from dataclasses import dataclass

from design.checks.bodies.springs import PILE_UPLIFT
from design.checks.common.foundations import CAPS
from design.checks.footings.floating.holders import PILE_TIE
from design.checks.piles import details, drag, gates, lateral, pull, registration
from design.checks.piles.jgj94 import capacity, forces, resistances, uplift
from design.checks.piles.method import PileMethod
from design.checks.piles.registration import Limit, PileClauses
from design.checks.piles.uplift import tie_strength, uplift_capacity
from design.engine.registry import check
from design.standards.db33.pile_shaft import subgrade_from_test

JGJ94 = PileMethod(
    estimate=capacity.estimate_by_resistances,
    capacity=capacity.tested_or_estimated,
    capacity_without=capacity.capacity_without,
    forces=forces.FORCES,
    ultimate_friction=resistances.friction,
    downdrag=forces.downdrag,
    single_uplift=uplift.single_capacity,
    block_uplift=uplift.block_capacity,
    uplift_capacity=uplift_capacity,
    horizontal_capacity=lateral.single_capacity,
    group_horizontal_capacity=lateral.group_capacity,
    subgrade_from_test=subgrade_from_test,
    axial_force_holds_sideways=True,
    condition_factor=forces.condition_factor,
    seismic_cap_effect=True,
    seismic_details=(details.has_close_spiral, details.has_full_cage),
)


@dataclass(frozen=True, kw_only=True)
class Jgj94Clauses(PileClauses):
    """A child's numbers for the checks that follow JGJ 94."""

    friction_pile: Limit
    end_bearing: Limit
    shaft: Limit
    single_uplift: Limit
    block_uplift: Limit
    horizontal: Limit


def register(clauses: Jgj94Clauses) -> None:
    registration.register(clauses)
    check(clauses.friction_pile, "pile", over=drag.dragged_loads, only_if=drag.dragging)(forces.check_without_friction)
    check(clauses.end_bearing, "pile", over=drag.dragged_loads, only_if=drag.dragging)(forces.check_downdrag)
    check(clauses.shaft, *CAPS, "pile", over=forces.SHAFT.cases, also="pile-strength")(forces.SHAFT.judge)
    check(clauses.single_uplift, *CAPS, "pile", over=pull.pulling_cases)(uplift.check_single)
    check(clauses.block_uplift, *CAPS, over=pull.group_pulling_cases)(uplift.check_block)
    check(clauses.horizontal, *CAPS, "pile", over=lateral.pushing_loads, only_if=gates.carries)(lateral.check_in_group)


PILE_UPLIFT["gb50007"] = uplift_capacity
PILE_TIE["gb50007"] = tie_strength
