"""Piles in tension, alone and as a block."""

import math

from design.checks.piles import piles, pull
from design.checks.piles.ground import Band, Friction, less_friction, own_weight, soil_weight, tip_level
from design.checks.piles.jgj94.resistances import friction
from design.checks.piles.layout import block_weight, plan_of, shortest
from design.checks.piles.method import carries_below, lost_to_heave
from design.checks.piles.seismic import less_liquefied
from design.clauses.outcomes import Comparison
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jgj94 import axial
from schemas.loads import Combination
from schemas.text import Text

_SHORT_END = Text("the table gives 4 to 10 diameters: the safe end", "表中为 4～10 倍桩径，取不利值")


def _factors(w: Working, found: list[Friction]) -> list[float]:
    return [pull.uplift_factor(w, each.layer.soil, axial.uplift_factor, ("sand", "clay", "silt")) for each in found]


def _wide_up_to(w: Working) -> float:
    """The level up to which the soil shears round the base's diameter."""
    section = piles.shaft(w)
    if not section.base_height:
        return section.tip[2]
    diameters = w.optional("piles.uplift_base_length") or w.assume("piles.uplift_base_length", 4.0, "", _SHORT_END)
    return float(min(section.tip[2] + diameters * section.d, piles.top_level(w)))


@shared
def alone(w: Working) -> tuple[float, float]:
    """T_uk, and the weight of the pile with the soil that its base lifts. The base's own concrete counts as soil."""
    section, wide, tip = piles.shaft(w), _wide_up_to(w), tip_level(w)
    weight = own_weight(w, False) + (section.base_area - section.gross_area) * soil_weight(w, wide, tip)
    if tested := piles.tested(w, "Rta"):
        # A test has lifted that soil already.
        lost = [] if (level := lost_to_heave(w)) is None else [Band(piles.top_level(w), level, 0.0)]
        return less_friction(w, 2 * tested, lost, friction), own_weight(w, False)
    pull.note_need_of_tests(w)
    upper, lower = friction(w, math.inf, wide, carries_below(w)), friction(w, wide, tip, carries_below(w))
    found, perimeters = upper + lower, [section.perimeter] * len(upper) + [math.pi * section.base_d] * len(lower)
    columns = _factors(w, found), [each.q for each in found], perimeters, [each.length for each in found]
    return w.run(axial.single_uplift, *columns), weight


@shared
def in_block(w: Working) -> tuple[float, float]:
    """On a cap: T_gk, and each pile's share of the block's weight."""
    plan, pile = plan_of(w), shortest(w)
    found = friction(pile, math.inf, tip_level(pile), carries_below(pile))
    columns = _factors(pile, found), [each.q for each in found], [each.length for each in found]
    perimeter = w.measured("u_l", plan.outline.length)
    return w.run(axial.block_uplift, plan.count, perimeter, *columns), block_weight(w)


def _during(w: Working, combination: Combination, T: float, block_perimeter: float | None = None) -> float:
    """T_uk, or T_gk with the block's perimeter for each pile, as the combination leaves it."""

    def holding(w: Working, top: float, bottom: float) -> list[Friction]:
        section, found = piles.shaft(w), friction(w, top, bottom, carries_below(w))
        perimeter = block_perimeter or section.perimeter * (
            section.base_d / section.d if bottom < _wide_up_to(w) else 1
        )
        pairs = zip(found, _factors(w, found), strict=True)
        return [each.scaled(perimeter / section.perimeter * factor) for each, factor in pairs]

    return less_liquefied(w, combination, T, holding)


def single_capacity(w: Working) -> float:
    T_uk, G_p = alone(w)
    w.value("Ra_uplift_kN", T_uk / 2 + G_p)
    return T_uk / 2 + G_p


def block_capacity(w: Working) -> float:
    T_gk, G_gp = in_block(w)
    w.value("Ra_uplift_block_kN", T_gk / 2 + G_gp)
    return T_gk / 2 + G_gp


def check_single(w: Working, case: pull.Pulling) -> Comparison:
    def resisting(pile: Working) -> tuple[float, float]:
        single_capacity(pile)
        return _during(pile, case.loads, alone(pile)[0]), alone(pile)[1]

    w = pull.under(w, case)
    pile = w.on(pull.most_pulled(w, case, lambda pile: (found := resisting(pile))[0] / 2 + found[1]))
    return pull.judged(pile, case, [pile], lambda w, N: w.run(axial.single_uplift_limit, N, *resisting(w)))


def check_block(w: Working, case: pull.Pulling) -> Comparison:
    w = pull.on_group(w, case)
    block_capacity(w)
    (T_gk, G_gp), plan = in_block(w), plan_of(w)
    T_gk = _during(shortest(w), case.loads, T_gk, plan.outline.length / plan.count)
    return pull.judged(w, case, piles.members(w), lambda w, N: w.run(axial.block_uplift_limit, N, T_gk, G_gp))
