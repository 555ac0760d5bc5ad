"""Piles in tension, alone and as a block (10.2.7, 10.6.48)."""

from design.checks.common.foundations import CAPS
from design.checks.piles import piles, pull
from design.checks.piles.db33 import plates
from design.checks.piles.db33.capacity import growth
from design.checks.piles.db33.resistances import friction
from design.checks.piles.ground import Friction, own_weight, tip_level
from design.checks.piles.layout import block_weight, plan_of, shortest
from design.checks.piles.seismic import less_liquefied
from design.clauses.outcomes import Comparison
from design.engine.registry import check
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import pile_shaft, pile_types
from schemas.loads import Combination


def _has_plates(w: Working) -> bool:
    return piles.stated_method(w) == "branch_plate"


def _factor(w: Working, stretch: Friction) -> float:
    return pull.uplift_factor(w, stretch.layer.soil, pile_shaft.uplift_factor, ("sand", "clay", "silt", "soft"))


def _columns(w: Working) -> tuple[list[float], list[float], list[float]]:
    found: list[Friction] = (
        plates.friction_between_plates(w) if _has_plates(w) else friction(w, piles.top_level(w), tip_level(w))
    )
    return [_factor(w, each) for each in found], [each.q for each in found], [each.length for each in found]


def _during(w: Working, combination: Combination, capacity: float, perimeter: float) -> float:
    """`perimeter` is that of the failure surface, for each pile."""
    scale = perimeter / piles.shaft(w).perimeter

    def holding(w: Working, top: float, bottom: float) -> list[Friction]:
        return [each.scaled(scale * _factor(w, each)) for each in friction(w, top, bottom)]

    return less_liquefied(w, combination, capacity, holding)


def _single_during(w: Working, combination: Combination) -> float:
    return _during(w, combination, single_capacity(w), piles.shaft(w).perimeter * growth(w.aside()))


@shared
def single_capacity(w: Working) -> float:
    weight, perimeter = own_weight(w, not _has_plates(w)), piles.shaft(w).perimeter * growth(w)
    if tested := piles.tested(w, "Rta"):
        value = tested + weight
    elif _has_plates(w):
        value = w.run(pile_types.plate_uplift, perimeter, *_columns(w), plates.plates_bearing(w, True), weight)
    else:
        value = w.run(pile_shaft.single_uplift, perimeter, *_columns(w), weight)
    if not tested:
        pull.note_need_of_tests(w)
    w.value("Ra_uplift_kN", value)
    return value


@shared
def block_capacity(w: Working) -> float:
    """On a cap: each pile's share of what the group holds as a block."""
    plan = plan_of(w)
    perimeter = w.measured("u_l", plan.outline.length)
    value = w.run(pile_shaft.block_uplift, plan.count, perimeter, *_columns(shortest(w)), block_weight(w))
    w.value("Ra_uplift_block_kN", value)
    return value


@check(pile_shaft.single_uplift, *CAPS, "pile", over=pull.pulling_cases)
def check_single(w: Working, case: pull.Pulling) -> Comparison:
    w = pull.under(w, case)
    pile = w.on(pull.most_pulled(w, case, lambda pile: _single_during(pile, case.loads)))
    return pull.judged(
        pile, case, [pile], lambda w, N: w.run(pile_shaft.uplift_limit, N, _single_during(w, case.loads))
    )


@check(pile_shaft.block_uplift, *CAPS, over=pull.group_pulling_cases)
def check_block(w: Working, case: pull.Pulling) -> Comparison:
    w = pull.on_group(w, case)
    capacity = _during(shortest(w), case.loads, block_capacity(w), plan_of(w).outline.length / plan_of(w).count)
    return pull.judged(w, case, piles.members(w), lambda w, N: w.run(pile_shaft.uplift_limit, N, capacity))
