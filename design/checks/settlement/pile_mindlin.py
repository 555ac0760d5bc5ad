"""Settlement of a pile group as a sum over sublayers of Mindlin's stresses, on the axes of its central piles."""

import numpy as np

from design.checks.common.digs import unloading_under
from design.checks.settlement.method import PILE_SETTLEMENT, GroupSettlement, MindlinSum
from design.checks.settlement.pile_depth import depth_of, overburdens
from design.checks.settlement.pile_stress import (
    Stresses,
    Sublayers,
    central_piles,
    central_profile,
    centre_stress,
    even_loads,
    group_centre,
    lone_stress,
    pile_rows,
    piled_site,
    sublayers_of,
)
from design.engine.sharing import shared
from design.engine.working import Working
from schemas.exhibits import Diagram, Series, Table
from schemas.solids import XY, Array
from schemas.text import Text

MOST_DRAWN = 300
"""Beyond this many piles on a site, the working lists soil layers in place of sublayers, and draws nothing."""
_THINNEST_ROW = 0.25
_ON_RIGID_LAYER = MindlinSum(0.0, 45.0, np.zeros(0), np.zeros(0), 0, None, 0.0)

_COMPRESSION = Text("Compression below the tips", "桩端以下的分层压缩量")
_HEADINGS = (Text("Layer", "土层"), *map(Text.same, ("z (m)", "σ (kPa)", "Es (MPa)", "Δs (mm)")))


def summed_to(w: Working, ground: Sublayers, depth: float) -> tuple[Array, Array]:
    """The thickness and the modulus of each sublayer down to a depth, which may cut the last."""
    count = min(max(int(ground.cuts.searchsorted(depth - 1e-9)), 1), len(ground.levels))
    layers, ends = ground.layers[: ground.owner[count - 1] + 1], np.minimum(ground.cuts[: count + 1], depth)
    return ends[1:] - ends[:-1], np.array([w.soil(layer.soil, "Es") for layer in layers])[ground.owner[:count]]


def relief_under(w: Working, at: XY, ground: Sublayers, stress: Array, compliances: Array) -> float:
    """The part of a sum that only puts back what the dig of a basement took away."""
    if (unloading := unloading_under(w, at)) is None:
        return 0.0
    count = len(compliances)
    return float(np.minimum(unloading.stress(ground.levels[:count]), stress[:count]) @ compliances)


def _table(ground: Sublayers, thicknesses: Array, found: MindlinSum, *, in_full: bool) -> Table:
    rows, top, area = [], 0.0, 0.0
    owners = [*ground.owner[: len(thicknesses)].tolist(), -1]
    parts = zip(thicknesses.cumsum().tolist(), found.areas.tolist(), found.moduli.tolist(), strict=True)
    for index, (bottom, part, modulus) in enumerate(parts):
        area += part
        if owners[index + 1] != owners[index] or (in_full and bottom - top > _THINNEST_ROW):
            label = ground.layers[owners[index]].soil.label
            rows.append((label, bottom, area / max(bottom - top, 1e-9), modulus, area / modulus))
            top, area = bottom, 0.0
    return Table(_COMPRESSION, _HEADINGS, tuple(rows))


def _diagram(ground: Sublayers, stress: Array) -> Diagram:
    curve = Series.of(Text("Added stress", "附加应力"), stress, (ground.tip - ground.levels)[: len(stress)])
    title, depth = (
        Text("Added stress on the axis of the central piles", "中心处基桩轴线上的附加应力"),
        Text("Depth below the tips (m)", "桩端以下深度 (m)"),
    )
    return Diagram(title, Text.same("σ (kPa)"), depth, (curve,), y_down=True)


def _load(w: Working) -> float:
    return even_loads(w)[central_piles(w)[0]]


@shared
def _overburdens(w: Working) -> Array:
    return overburdens(w, central_profile(w.aside()), sublayers_of(w.aside()).levels)


def _summed(w: Working, stresses: Stresses, *, is_shown: bool) -> GroupSettlement:
    ground, diameter = sublayers_of(w), 2 * pile_rows(w)[central_piles(w)[0]][-1]
    depth, least, own = depth_of(w, central_profile(w), ground, stresses, diameter, _overburdens)
    thicknesses, moduli = summed_to(w, ground, depth)
    stress = stresses.total[: len(moduli)]
    areas = stress * thicknesses
    s_prime = float((areas / moduli).sum())
    modulus = float(areas.sum() / s_prime if s_prime else moduli[0])
    in_full = is_shown and len(piled_site(w.site, w.standard).loads) <= MOST_DRAWN
    level = float(ground.levels[0]) if in_full else None
    found = MindlinSum(s_prime, modulus, areas, moduli, int(ground.cuts.searchsorted(least - 1e-9)), level, _load(w))
    w.show(lambda: _table(ground, thicknesses, found, in_full=in_full))
    if in_full:
        w.show(lambda: _diagram(ground, stress))
    w.value("Es_bar_MPa", modulus)
    total, psi = PILE_SETTLEMENT[w.standard].from_mindlin(w, found)
    w.value("s_prime_mm", s_prime)
    relief = relief_under(w, group_centre(w), ground, stress, thicknesses / moduli)
    dragged = 0.0
    if own < depth:
        below = thicknesses - np.clip(own - ground.cuts[: len(moduli)], 0.0, thicknesses)
        dragged = psi * float(stress @ (below / moduli))
    return GroupSettlement(total, psi, depth, psi * relief, total - psi * s_prime, dragged=dragged)


_MEAN_LOAD = Text("the mean added load on a pile of the group or zone", "该桩群或分区内单桩的平均附加荷载")


def _on_rigid_layer(w: Working) -> GroupSettlement:
    w.note(Text("The tips stand on a rigid layer.", "桩端置于刚性层上。"))
    total, psi = PILE_SETTLEMENT[w.standard].from_mindlin(w, _ON_RIGID_LAYER._replace(load=_load(w)))
    w.value("s_prime_mm", 0.0)
    return GroupSettlement(total, psi, 0.0, 0.0, total)


@shared
def by_mindlin(w: Working) -> GroupSettlement:
    """Each pile has the mean load of its group or zone. The standard's record turns the sum into a settlement."""
    w.given("Q", float(_load(w)), "kN", "derived", why=_MEAN_LOAD)
    return _summed(w, centre_stress(w), is_shown=True) if sublayers_of(w).layers else _on_rigid_layer(w)


def shortening_under(w: Working, load: float) -> float:
    """Of a pile's shaft, if the standard counts it."""
    return PILE_SETTLEMENT[w.standard].from_mindlin(w, _ON_RIGID_LAYER._replace(load=load))[0]


def exceeds_lone_pile(w: Working, found: GroupSettlement) -> bool:
    """Whether a group's sum is surely above `of_lone_pile`, which runs no deeper and has no factor above 1."""
    if not (ground := sublayers_of(w)).layers:
        return False
    count = len(moduli := summed_to(w, ground, found.depth)[1])
    whole = ground.cuts[1 : count + 1] - ground.cuts[:count]
    return bool(lone_stress(w).alone[:count] @ (whole / moduli) + (found.shortening or 0.0) < found.total)


def of_lone_pile(w: Working) -> float:
    """How far one of the group's central piles would settle under its load, with nothing else on the site."""
    return (_summed(w, lone_stress(w), is_shown=False) if sublayers_of(w).layers else _on_rigid_layer(w)).total
