"""JGJ 94's methods for the settlement of a group: the equivalent action, or Mindlin's stresses with the shaft's shortening."""

import numpy as np

from design.checks.common.site_stress import fill_pressure
from design.checks.piles import piles
from design.checks.piles.ground import bearing_layer, class_of, tip_level
from design.checks.piles.jgj94.grouting import is_tip_grouted
from design.checks.piles.layout import mean_spacing, plan_of, shortest
from design.checks.piles.method import PILES
from design.checks.piles.piles import is_sparse
from design.checks.piles.sections import PRECAST
from design.checks.settlement import pile_blocks
from design.checks.settlement.method import Block, GroupSettlement, MindlinSum, Part, Spacing
from design.checks.settlement.pile_mindlin import by_mindlin
from design.checks.settlement.pile_stress import central_piles, pile_rows, piled_site, shares
from design.clauses.clause import Clause
from design.clauses.outcomes import OutOfRange
from design.engine.working import Working
from design.mechanics.boussinesq import StressField
from design.standards.gb50010 import concrete
from design.standards.jgj94 import settlement as jgj94
from geometry.plane import enclosing_box
from schemas.text import Text

_STEEL_MODULUS = 206e3

_BOTH_WAYS = Text(
    "With no `piles.psi_e` given, the greater counts of the equivalent action by JGJ 94 appendix E and Mindlin's stresses "
    "from all piles, with the diameter counted.",
    "未给出 `piles.psi_e` 时，取等效作用分层总和法（按 JGJ 94 附录 E）与考虑桩径影响的明德林解两者的较大值。",
)
_SQUEEZED = Text(
    "precast piles in saturated soil: the low end of JGJ 94 5.5.11; `piles.settlement_psi` replaces it",
    "饱和土中的预制桩，取 JGJ 94 第 5.5.11 条挤土效应系数的低值；可用 `piles.settlement_psi` 代替",
)
_WHOLE_LOAD = Text(
    "The basement is over 5 m deep, so the whole load counts as added, for the recompression (JGJ 94 5.5.14).",
    "地下室埋深超过 5 m，取总荷载为考虑回弹再压缩的等代附加荷载（JGJ 94 第 5.5.14 条）。",
)
_ON_TIP = Text("the tip's part", "其中的总端阻力")
_ESTIMATED = Text("estimated from the soil values", "按土层参数估算")
_ONE_TERM = Text(
    "The stress is taken on a pile's axis with its diameter counted (JGJ 94 appendix F). The coefficients are shown "
    "for that pile itself, in the first sublayer.",
    "应力取基桩轴线处并考虑桩径影响（JGJ 94 附录 F）；应力影响系数以该桩自身、第一分层为例。",
)
_THREE_TERMS = Text(
    "`piles.psi_e_terms` needs three numbers: C0, C1 and C2.", "`piles.psi_e_terms` 应为三个数：C0、C1、C2。"
)
_SOFTEST_CONCRETE = Text(
    "With no type or grade given, the shaft shortens as concrete of C25 does.",
    "未给出桩型或强度等级时，桩身压缩按 C25 混凝土计算。",
)


def is_close_group(w: Working, zone: Spacing | None) -> bool:
    """Several rows at up to 6 diameters."""
    if zone:
        return zone.layout.rows > 1 and zone.s_a <= 6 * zone.layout.d + 1e-6
    return plan_of(w).rows > 1 and mean_spacing(w) <= 6 * plan_of(w).d + 1e-6


def counts_whole_load(w: Working, zone: Spacing | None) -> bool:
    """Single piles, rows and piles far apart do not hold down the floor of a deep dig."""
    depth = round(w.profile().level - w.element.shape.z_bottom, 3)
    if depth <= jgj94.DEEP_BASEMENT or is_close_group(w, zone) or is_sparse(w):
        return False
    w.note(_WHOLE_LOAD)
    return True


def of_group(w: Working, tower: Part | None, stress_at_depth: Clause[..., float] | None = None) -> GroupSettlement:
    """`stress_at_depth` is the standard's own clause for the depth of the equivalent action, if it prints one."""
    own = tower.by_mindlin if tower else None
    if is_close_group(w, Spacing(tower.layout, tower.spacing) if tower else None):
        scratch = w.aside()
        if scratch.optional("piles.psi_e") is not None or scratch.optional("piles.psi_e_terms") is not None:
            return _by_equivalent_action(w, tower, stress_at_depth)
        w.note(_BOTH_WAYS)
        as_block = w.or_doubt(_by_equivalent_action, w.aside(), tower, stress_at_depth)
        if as_block and as_block.total > (own or by_mindlin(w.aside())).total:
            return _by_equivalent_action(w, tower, stress_at_depth)
        if as_block:
            return (own or by_mindlin(w))._replace(block=as_block.block)
    return own or by_mindlin(w)


def _equivalent_factor(w: Working, part: Part) -> float:
    if (given := w.optional("piles.psi_e")) is not None:
        return float(given)
    plan, box = part.layout, enclosing_box(part.block.plan)
    is_grid = plan.rows * plan.lines == plan.count
    n_b = plan.rows if is_grid else max(w.run(jgj94.piles_across, plan.count, box.width, box.length), 1.0)
    if (terms := w.optional("piles.psi_e_terms")) is None:
        s_a = part.spacing if is_grid else (part.block.plan.area / plan.count) ** 0.5
        return w.run(jgj94.tabled_factor, n_b, s_a, plan.d, piles.length(part.shortest), box.length, box.width)
    if len(terms) != 3:
        raise OutOfRange(_THREE_TERMS)
    return w.run(jgj94.equivalent_factor, n_b, *terms)


def _empirical_factor(w: Working, modulus: float, tips: float) -> float:
    psi, water = w.run(jgj94.empirical_factor, modulus), w.profile().water_level
    if water is not None and water > tips and piles.stated_method(shortest(w)) in PRECAST:
        return psi * w.assume("squeezing", jgj94.LEAST_SQUEEZING, "", _SQUEEZED)
    if w.site.is_given("piles.grouted") and all(map(is_tip_grouted, group := piles.members(w))):
        granular = all(class_of(bearing_layer(pile).soil) in ("sand", "gravel") for pile in group)
        return psi * w.run(jgj94.grouting_factor, granular)
    return psi


def _by_equivalent_action(
    w: Working, tower: Part | None, stress_at_depth: Clause[..., float] | None
) -> GroupSettlement:
    part = tower or pile_blocks.whole(w)
    block, others = part.block, pile_blocks.from_neighbours(w, pile_blocks.cap_at_tips, part)
    own, ground = StressField([block]).below(*part.centre), part.ground
    if (depth := w.optional("settlement_depth")) is None:
        depth = pile_blocks.depth_by_stress(ground, own + others, block.level, jgj94.DEPTH_RATIO)
        if stress_at_depth:
            w.run(stress_at_depth, ground.overburden(block.level - depth))
    found = pile_blocks.layer_sum(ground, own + others, block.level, depth, fill_pressure(w))
    alone = pile_blocks.layer_sum(ground.aside(), own, block.level, depth, 0.0).total
    s_prime = w.run(jgj94.with_neighbours, alone, found.total - alone)
    psi = w.optional("piles.settlement_psi") or _empirical_factor(w, found.modulus, block.level)
    w.value("s_prime_mm", s_prime)
    w.value("Es_bar_MPa", found.modulus)
    total = w.run(jgj94.group_settlement, psi, psi_e := _equivalent_factor(w, part), s_prime)
    reach = pile_blocks.reach_of(ground.aside(), own + others, block, depth, jgj94.DEPTH_RATIO)
    way = Block(psi * psi_e, reach, block.plan.area / part.layout.count)
    return GroupSettlement(total, psi, depth, total * pile_blocks.relieved_share(w, found, part), block=way)


def _shortening(w: Working, load: float) -> float:
    """Of the group's longest pile."""
    pile = min(piles.members(w), key=tip_level)
    section, length = piles.shaft(pile), piles.length(pile)
    if pile.optional("piles.method", if_absent=_SOFTEST_CONCRETE) == "steel":
        modulus = _STEEL_MODULUS
    else:
        grade = w.on(pile.element).optional("concrete.grade", if_absent=_SOFTEST_CONCRETE)
        modulus = concrete.concrete_strengths(grade or "C25").E_c
    is_end_bearing = pile.flag("piles.end_bearing") or shares(pile.aside())[0] > 0.5
    xi_e = 1.0 if is_end_bearing else float(np.interp(length / section.d, *jgj94.FRICTION_SHORTENING))
    return w.run(jgj94.shortening, xi_e, load, length, modulus, section.net_area)


def show_one_pile(w: Working, level: float) -> tuple[float, ...]:
    """The central pile's own coefficients at a level, so that the table can be followed: Q, l, α, β and the three I."""
    _, _, head, tip, Q, alpha, beta, shaft, base = pile_rows(w)[index := central_piles(w)[0]]
    if (pile := w.aside(piles.members(w)[index].element)).optional("piles.tip_share") is None:
        R_a, on_tip = PILES[w.standard].estimate(pile)
        w.given("R_a", R_a, "kN", "derived", pile.element.placed_label, _ESTIMATED)
        w.given("R_p", on_tip, "kN", "derived", pile.element.placed_label, _ON_TIP)
    length, mu = head - tip, piled_site(w.site, w.standard).poisson
    w.note(_ONE_TERM)
    terms = ((jgj94.tip_coefficient, base), (jgj94.uniform_coefficient, shaft), (jgj94.growing_coefficient, shaft))
    w.terms(lambda: {"z_t": head, "z_p": tip, "z": level, "d": 2 * shaft, "D": 2 * base})
    found = [w.run(clause, (head - level) / length, 0.0, length / (2 * radius), mu) for clause, radius in terms]
    return Q, length, alpha, beta, *found


def from_mindlin(w: Working, found: MindlinSum) -> tuple[float, float]:
    """With no empirical factor but the project's, and with the shortening of the shaft."""
    if found.shown_level is not None:
        show_one_pile(w, found.shown_level)
    psi = w.optional("piles.settlement_psi") or 1.0
    return w.run(jgj94.mindlin_settlement, psi, found.s_prime, _shortening(w, found.load)), psi
