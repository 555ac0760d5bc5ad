"""Settlement of piles by JGJ 94 5.5 and 5.6. GB 50007's checks see the piles beside their footings settle in the same way."""

from functools import partial

from design.checks.bodies.analysis import PILE_YIELDING
from design.checks.bodies.springs import GROUP_RESPONSE
from design.checks.common.foundations import CAPS
from design.checks.piles import gates, piles
from design.checks.piles.ground import bearing_layer, is_bedrock
from design.checks.piles.method import PILES
from design.checks.piles.piles import is_sparse
from design.checks.settlement import jgj94, pile_limits, pile_settlement
from design.checks.settlement.method import PILE_SETTLEMENT, GroupFacts, PileSettlementMethod
from design.checks.settlement.pile_group import group_response
from design.checks.settlement.pile_yielding import yielding_of_heads
from design.checks.settlement.softsoil.piles import check_sparse_area, check_sparse_count
from design.checks.settlement.softsoil.sparse_piles import on_sparse_piles
from design.engine.registry import analysis, borrow
from design.engine.working import Working, attempt
from design.standards.gb50007 import deformation
from design.standards.jgj94 import general, settlement


def _bears_on_its_tip(pile: Working) -> bool:
    found = PILES[pile.standard].estimate(pile)
    return found.on_tip > found.R_a / 2


def _is_required(w: Working, facts: GroupFacts) -> bool:
    """GB 50007 asks for more than JGJ 94 does: the settlement of friction piles."""
    if w.run(settlement.needs_settlement, facts.grade, is_sparse(w), facts.irregular, facts.weak_below):
        return True
    if "gb50007" not in w.site.standards_of(w.element):
        return False
    group = piles.members(w)
    socketed = all(is_bedrock(bearing_layer(pile).soil) for pile in group)
    end_bearing = facts.end_bearing or all(attempt(_bears_on_its_tip, pile.aside()) is True for pile in group)
    return w.run(deformation.piles_need_settlement, facts.grade, socketed, end_bearing)


PILE_SETTLEMENT["gb50007"] = PileSettlementMethod(
    is_required=_is_required,
    of_group=jgj94.of_group,
    on_sparse_piles=partial(on_sparse_piles, usual_psi=1.0),
    from_mindlin=jgj94.from_mindlin,
    stress_at_depth=settlement.stress_at_depth,
    depth_ratio=settlement.DEPTH_RATIO,
    is_close_group=jgj94.is_close_group,
    counts_whole_load=jgj94.counts_whole_load,
    has_even_friction=True,
    allowable=settlement.ALLOWABLE,
)
# Every building standard inherits these springs.
GROUP_RESPONSE["gb50007"], PILE_YIELDING["gb50007"] = group_response, yielding_of_heads

pile_limits.register(general.LIMITS, general.allowable_limit, footings_by="gb50007")
analysis(settlement.group_settlement, *CAPS, "pile", only_if=gates.carries)(pile_settlement.show_usual_settlement)
analysis(settlement.sparse_settlement, *CAPS, only_if=pile_limits.MAY_BE_SPARSE)(pile_settlement.show_sparse_settlement)
borrow("jgj94", "softsoil", check_sparse_area, check_sparse_count)
