"""The forces in a pile group against the piles' capacities (10.2.1, 10.2.2), with downdrag (10.2.9)."""

import math

from design.checks.common.foundations import CAPS
from design.checks.piles import piles
from design.checks.piles.cap_effect import with_cap_effect
from design.checks.piles.db33.capacity import capacity, capacity_without, estimate, growth
from design.checks.piles.db33.resistances import friction
from design.checks.piles.drag import dragged_loads, dragging, neutral_level, surface_load
from design.checks.piles.forces import Forces, compression_for_mean
from design.checks.piles.ground import Band
from design.checks.piles.layout import mean_spacing, plan_of, shortest
from design.checks.piles.piles import is_sparse
from design.clauses.outcomes import Comparison, NotApplicable
from design.engine.registry import analysis, check
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import pile_capacity, pile_shaft, pile_types
from schemas.loads import Combination
from schemas.text import Text

_FULLY_MOBILISED = Text("10.2.9 gives 0 to 1.0: the safe end", "10.2.9 取 0～1.0，取不利值")
_SMALL_GROUP = Text("Fewer than nine piles are not taken as a block.", "少于 9 根桩，不视作实体深基础。")
_TWICE_QSA = Text(
    "Negative friction stops at twice the characteristic friction.", "负摩阻力以侧阻力特征值的两倍为上限。"
)
_NO_SURCHARGE = Text(
    "With no surface load 10.2.9-3 gives no more than the characteristic friction, half of what the soil can exert.",
    "无地面堆载时式 10.2.9-3 所得不超过侧阻力特征值，仅为极限侧阻力的一半。",
)


def _capacity(w: Working) -> float:
    """Only settlement-reducing piles count on the soil under their cap."""
    return with_cap_effect(w, capacity(w)) if is_sparse(w) else capacity(w)


FORCES = Forces(pile_capacity.mean_force, pile_capacity.pile_force, _capacity)


@analysis(pile_shaft.may_be_block, *CAPS)
def classify_group(w: Working) -> None:
    """The standard gives no capacity for the block, so this only tells the engineer that the choice is open."""
    if len(w.site.piles_of(w.element)) < 9:
        raise NotApplicable(_SMALL_GROUP)
    plan, pile = plan_of(w), shortest(w)
    ratio = mean_spacing(w) / plan.d
    if piles.stated_method(pile) == "branch_plate" and piles.tested(pile, "Ra") is None:
        found = estimate(pile.aside())
        w.run(pile_types.plates_may_be_block, min(found.on_tip / found.R_a, 1.0), plan.is_large, ratio)
    else:
        is_strip = w.element.kind == "ground_beam" or plan.box.length > 5 * plan.box.width
        w.run(pile_shaft.may_be_block, pile.flag("piles.end_bearing"), plan.count, plan.rows, is_strip, ratio)


@shared
def downdrag(w: Working) -> float:
    """Q_g, with one stress point in each layer above the neutral point."""
    q, found = surface_load(w), friction(w, math.inf, neutral_level(w))
    drag = []
    if not q:
        w.note(_NO_SURCHARGE)
    for each in found:
        soil, q_sia = each.layer.soil, abs(each.q)
        psi_f = w.soil_optional(soil, "psi_f")
        psi_f = w.assume("psi_f", 1.0, "", _FULLY_MOBILISED, soil.label) if psi_f is None else psi_f
        ultimate = abs(w.soil_optional(soil, "qsk", if_absent=_TWICE_QSA) or 2 * q_sia)
        w.weights(w.profile().level, each.layer.middle)
        drag.append(w.run(pile_shaft.negative_friction, psi_f, q, w.overburden(each.layer.middle), q_sia, ultimate))
    w.levels([each.layer for each in found])
    total = w.run(pile_shaft.downdrag, piles.shaft(w).perimeter * growth(w), drag, [each.length for each in found])
    w.value("Qg_kN", total)
    return total


@check(pile_shaft.downdrag_limit, "pile", over=dragged_loads, only_if=dragging)
def check_downdrag(w: Working, combination: Combination) -> Comparison:
    below = capacity_without(w, [Band(piles.top_level(w), neutral_level(w), 0.0)])
    return w.run(pile_shaft.downdrag_limit, compression_for_mean(w, combination), downdrag(w), below)
