"""Settlement of pile groups under DB33 10.3 and 10.5: by Mindlin's stresses, or as a block at the tips."""

from collections.abc import Callable

import numpy as np
import shapely
from shapely import affinity

from design.checks.common.basements import slabs_of
from design.checks.common.foundations import CAPS
from design.checks.common.site_stress import fill_pressure
from design.checks.piles import gates, piles
from design.checks.piles.ground import bearing_layer, is_bedrock, is_firm, layers_below
from design.checks.piles.layout import shortest
from design.checks.settlement import pile_blocks, pile_group, pile_limits, pile_settlement
from design.checks.settlement.carried import is_wide
from design.checks.settlement.jgj94 import counts_whole_load, is_close_group, show_one_pile
from design.checks.settlement.method import (
    PILE_SETTLEMENT,
    Block,
    GroupFacts,
    GroupSettlement,
    MindlinSum,
    Part,
    PileSettlementMethod,
    Spacing,
)
from design.checks.settlement.pile_mindlin import by_mindlin
from design.checks.settlement.softsoil.sparse_piles import on_sparse_piles
from design.clauses.outcomes import Comparison, NotApplicable, OutOfRange
from design.engine.registry import analysis, check, gate
from design.engine.working import Working
from design.mechanics.boussinesq import LoadedArea, StressField
from design.standards.db33 import pile_settlement as db33
from design.standards.db33 import settlement
from geometry.plane import equivalent_sides
from schemas.text import Text

_TOO_SPARSE = Text(
    'The block holds for groups at up to 6 diameters: set `piles.settlement_method = "mindlin"`.',
    '实体深基础法仅适用于桩距不大于 6d 的群桩：请设置 `piles.settlement_method = "mindlin"`。',
)
_OFF_EXAMPLES = Text(
    "The group lies outside the range of the examples that formula 10.3.4-2 was fitted to.",
    "该桩群超出式 10.3.4-2 算例的范围。",
)
_NO_GAIN = Text(
    "raised, so that the stiffer ground below does not lessen the settlement of that above",
    "予以提高，使下部较硬土层不致减小上部土层的沉降",
)
_TOTAL_ANGLE = Text("The load on a pile group spreads at the layer's angle phi.", "群桩的应力扩散角按土层的 phi 计算。")
_AS_BLOCK = Text("The basis chooses the equivalent block.", "设计依据选用实体深基础法。")


def _is_required(w: Working, facts: GroupFacts) -> bool:
    """10.3.1 and 10.3.2."""
    if facts.grade == "B" and (facts.weak_below or facts.irregular):
        return True
    group = piles.members(w)
    socketed = all(is_bedrock(bearing_layer(pile).soil) for pile in group)
    firm = all(is_firm(layer.soil) for pile in group for layer in (bearing_layer(pile), *layers_below(pile)))
    return not w.run(db33.is_exempt, facts.grade, socketed, facts.end_bearing, firm and not facts.weak_below)


def _by_transfer(w: Working, tower: Part | None = None) -> LoadedArea:
    part = tower or pile_blocks.whole(w)
    cap, plan, length = part.block, part.layout, piles.length(part.shortest)
    S_a = w.run(db33.mean_spacing, cap.plan.area, plan.count)
    if not (108 <= plan.count <= 209 and 52 <= length / plan.d <= 110 and 3.5 <= S_a / plan.d <= 4.8):
        w.note(_OFF_EXAMPLES)
    psi_t = w.run(db33.transfer_coefficient, S_a, plan.d, length, plan.count)
    return LoadedArea(cap.plan, cap.level, w.run(db33.transferred_stress, psi_t, cap.pressure))


def _by_spreading(w: Working, tower: Part | None = None) -> LoadedArea:
    part = tower or pile_blocks.whole(w)
    cap, box, pile = part.block, part.layout.box, part.shortest
    layers = piles.layers_along(pile)
    angles = [
        w.soil_optional(layer.soil, "phi_eff", if_absent=_TOTAL_ANGLE) or w.soil(layer.soil, "phi") for layer in layers
    ]
    phi = float(np.average(angles, weights=[layer.thickness for layer in layers]))
    a, b = (w.run(db33.block_side, side, piles.length(pile), phi) for side in (box.length, box.width))
    base = affinity.rotate(shapely.box(-a / 2, -b / 2, a / 2, b / 2), box.angle, use_radians=True)
    pressure = w.run(db33.spread_stress, cap.pressure, cap.plan.area, a, b)
    return LoadedArea(affinity.translate(base, *box.centre), cap.level, pressure)


def _share_of_cap(block: LoadedArea, part: Part, depth: float) -> float:
    """The block's stress down to a depth, over that of the cap's own outline and pressure at the tips."""
    own, of_cap = (StressField([e]).below(*part.centre).integral(e.level - depth)[0] for e in (block, part.block))
    return float(own / of_cap) if of_cap > 0 else 1.0


def _by_block(w: Working, tower: Part | None, block_of: Callable[..., LoadedArea]) -> GroupSettlement:
    """10.3.4."""
    part = tower or pile_blocks.whole(w)
    if part.layout.count == 1 or not w.run(db33.block_spacing, part.spacing, part.layout.d).holds:
        if part.by_mindlin:
            return part.by_mindlin
        raise OutOfRange(_TOO_SPARSE)
    block, others, ground = block_of(w, part), pile_blocks.from_neighbours(w, block_of, part), part.ground
    vertical = StressField([block]).below(*part.centre) + others
    is_alone = not (others.edges.size or others.points.size)
    depth = w.optional("settlement_depth") or pile_blocks.depth_by_slice(ground, vertical, block, is_alone=is_alone)
    found = pile_blocks.layer_sum(ground, vertical, block.level, depth, fill_pressure(w))
    psi = w.optional("piles.settlement_psi") or w.run(db33.block_factor, found.modulus)
    w.value("s_prime_mm", found.total)
    w.value("Es_bar_MPa", found.modulus)
    total = w.run(db33.block_settlement, psi, found.total)
    reach = pile_blocks.reach_of(ground.aside(), vertical, block, depth)
    way = None
    if is_wide(w.site, w.element):
        way = Block(psi * _share_of_cap(block, part, reach), reach, part.block.plan.area / part.layout.count)
    return GroupSettlement(total, psi, depth, total * pile_blocks.relieved_share(w, found, part), block=way)


def _of_group(w: Working, tower: Part | None) -> GroupSettlement:
    if (way := w.setting("piles.settlement_method")) == "mindlin":
        return (tower and tower.by_mindlin) or by_mindlin(w)
    return _by_block(w, tower, _by_transfer if way == "transfer" else _by_spreading)


def _counts_whole_load(w: Working, zone: Spacing | None) -> bool:
    """5.2.10 asks for the recompression under a deep basement. 10.3 gives no way for piles, so a raft takes JGJ 94's."""
    return w.element in slabs_of(w.site) and counts_whole_load(w, zone)


def _factor(w: Working, found: MindlinSum) -> float:
    """Stiff ground can lower the table's factor by more than it adds to the sum. More load must not settle less."""
    psi, areas, least = w.run(db33.mindlin_factor, found.modulus), found.areas, found.least
    if psi == 1 or least >= len(areas) or areas[:least].sum() <= 0:
        return psi
    sums = (areas / found.moduli).cumsum()[least - 1 :]
    greatest = float((db33.mindlin_factors(areas.cumsum()[least - 1 :] / sums) * sums).max() / sums[-1])
    return w.assume("psi_pm", greatest, "", _NO_GAIN) if greatest > psi + 1e-9 else psi


def _from_mindlin(w: Working, found: MindlinSum) -> tuple[float, float]:
    if found.shown_level is not None:
        w.run(db33.pile_stress, *show_one_pile(w, found.shown_level))
    psi = w.optional("piles.settlement_psi") or _factor(w, found)
    return w.run(db33.mindlin_settlement, psi, found.s_prime), psi


PILE_SETTLEMENT["db33"] = PileSettlementMethod(
    is_required=_is_required,
    of_group=_of_group,
    on_sparse_piles=on_sparse_piles,  # 10.5.5 prints no formula; the soft-soil standard prints JGJ 94's.
    from_mindlin=_from_mindlin,
    stress_at_depth=db33.stress_at_depth,
    depth_ratio=db33.DEPTH_RATIO,
    has_even_friction=False,
    has_mindlin_for_groups=True,
    mindlin_factor=db33.mindlin_factor,
    is_close_group=is_close_group,
    counts_whole_load=_counts_whole_load,
)
pile_limits.register(db33.LIMITS, db33.allowable_limit)


@gate("The settlement is found by Mindlin's stresses.", "沉降按明德林应力公式计算。")
def _uses_block(w: Working) -> bool:
    return bool(w.setting("piles.settlement_method") != "mindlin")


@analysis(db33.mindlin_settlement, *CAPS, "pile", only_if=gates.carries)
def by_stresses(w: Working) -> None:
    if _uses_block.holds(w):
        raise NotApplicable(_AS_BLOCK)
    pile_settlement.show_usual_settlement(w)


analysis(db33.block_settlement, *CAPS, "pile", only_if=_uses_block)(pile_settlement.show_usual_settlement)
analysis(db33.sparse_settlement, *CAPS, only_if=pile_limits.MAY_BE_SPARSE)(pile_settlement.show_sparse_settlement)


@check(db33.sparse_length, *CAPS, only_if=pile_limits.MAY_BE_SPARSE)
def check_sparse_length(w: Working) -> Comparison:
    if not (pile_group.has_sparse_piles(w) and w.site.piles_of(w.element)):
        raise NotApplicable(pile_settlement.NOT_SPARSE)
    width = min(max(equivalent_sides(w.element.shape.outline)[0], 1.0), 30.0)
    return w.run(db33.sparse_length, piles.length(shortest(w)), w.run(settlement.depth_from_width, width))
