"""Settlement of pile groups under the soft-soil standard's 7.3, which leaves most of it to JGJ 94."""

from design.checks.common.foundations import CAPS
from design.checks.piles import gates, head_forces, piles
from design.checks.piles.cap_effect import cap_effect_factor, net_area, soil_value
from design.checks.piles.forces import CHARACTERISTIC
from design.checks.piles.layout import plan_of
from design.checks.piles.method import PILES
from design.checks.piles.piles import is_sparse
from design.checks.settlement import jgj94, pile_limits, pile_settlement
from design.checks.settlement.method import PILE_SETTLEMENT, GroupFacts, PileSettlementMethod
from design.checks.settlement.softsoil.sparse_piles import on_sparse_piles
from design.clauses.outcomes import Comparison
from design.engine.registry import analysis, cases_if, check
from design.engine.working import Working
from design.standards.jgj94 import settlement as jgj94_settlement
from design.standards.softsoil import piles as softsoil
from schemas.loads import Combination


def _is_required(w: Working, facts: GroupFacts) -> bool:
    return w.run(softsoil.needs_settlement, facts.grade, is_sparse(w), facts.irregular, facts.weak_below)


PILE_SETTLEMENT["softsoil"] = PileSettlementMethod(
    is_required=_is_required,
    of_group=jgj94.of_group,
    on_sparse_piles=on_sparse_piles,
    from_mindlin=jgj94.from_mindlin,
    stress_at_depth=jgj94_settlement.stress_at_depth,
    depth_ratio=jgj94_settlement.DEPTH_RATIO,
    is_close_group=jgj94.is_close_group,
    counts_whole_load=jgj94.counts_whole_load,
    has_even_friction=True,
    allowable=jgj94_settlement.ALLOWABLE,
)
pile_limits.register(softsoil.LIMITS, softsoil.allowable_limit)
analysis(softsoil.group_settlement, *CAPS, "pile", only_if=gates.carries)(pile_settlement.show_usual_settlement)
analysis(softsoil.sparse_settlement, *CAPS, only_if=pile_limits.MAY_BE_SPARSE)(pile_settlement.show_sparse_settlement)

_sparse_loads = cases_if(is_sparse, CHARACTERISTIC, pile_settlement.NOT_SPARSE)


@check(softsoil.cap_area_limit, *CAPS, over=_sparse_loads, only_if=pile_limits.MAY_BE_SPARSE)
def check_sparse_area(w: Working, combination: Combination) -> Comparison:
    area, N = net_area(w) * plan_of(w).count, head_forces.group_forces(w, combination).loads.N
    return w.run(softsoil.cap_area_limit, area, 0.6, N, soil_value(w))


@check(softsoil.pile_count_limit, *CAPS, over=_sparse_loads, only_if=pile_limits.MAY_BE_SPARSE)
def check_sparse_count(w: Working, combination: Combination) -> Comparison:
    count, N, capacity = plan_of(w).count, head_forces.group_forces(w, combination).loads.N, PILES[w.standard].capacity
    R_a = capacity(w.on(min(piles.members(w), key=capacity).element))
    return w.run(softsoil.pile_count_limit, count, N, cap_effect_factor(w), soil_value(w), count * net_area(w), R_a)
