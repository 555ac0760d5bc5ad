"""Axial forces against the piles' capacities: compression, tension and downdrag (6.3.2 to 6.3.9, 9.5)."""

from typing import Any, Literal

import numpy as np

from design import soils
from design.checks import piles
from design.checks.foundations import CAPS
from design.checks.jtg3363 import (
    actions,
    approach_fill,
    ground,
    pile_capacity,
    pile_model,
    pile_resistances,
    pile_types,
    scour,
)
from design.checks.jtg3363.bases import Weight
from design.checks.pile_ground import collapses_unloaded
from design.clauses.clause import Clause
from design.clauses.outcomes import Comparison, Missing, NotApplicable, NotChecked, Outcome, OutOfRange
from design.engine.profile import Layer
from design.engine.registry import analysis, check
from design.engine.working import Working, shared
from design.standards.jtg3363 import basic, pile_tables
from design.standards.jtg3363 import pile_capacity as clauses
from schemas.ground import Soil
from schemas.loads import Combination
from schemas.solids import Array
from schemas.text import Text

_IN_TENSION = Text(
    "A pile is in tension: add the family uplift to `checks`.", "桩承受拉力：请在 `checks` 中加入 uplift。"
)
_NO_SPRINGS = Text(
    "m is not known for every layer: those without it give no support, and the cap does not turn",
    "部分土层的 m 值未知：不计其抗力，并按承台不转动取值",
)
_DIRTY_SOCKET = Text(
    "The factors of table 6.3.7-1 need sediment of at most 50 mm (100 mm where d > 1.5 m).",
    "表 6.3.7-1 的系数要求沉渣厚度不大于 50 mm（d > 1.5 m 时 100 mm）。",
)
_NO_SETTLING_SOIL = Text(
    "No soft or loose layer shows where the settling soil ends: give `piles.neutral_depth`.",
    "无法由土层判定沉降土层的下限：请给出 `piles.neutral_depth`。",
)


def pile_loads(w: Working) -> list[Combination]:
    piles.group_of(cap := piles.carrier(w))
    return actions.combinations(cap)


@shared
def _is_plain(w: Working) -> bool:
    """Equal vertical piles with no earth pressure on them, which statics can share a load among."""
    group = piles.group_of(w).piles
    shafts = [w.site.shaft(each) for each in group]
    is_pushed = any(w.aside(each).optional("bridge.shaft_pressure") for each in (w.element, *group))
    sizes = np.ptp([(each.d, each.tip[2]) for each in shafts], axis=0)
    return not is_pushed and bool(sizes.max() < 0.01) and all(each.cos_rake > 0.99999 for each in shafts)


@shared
def _greatest_lever(w: Working) -> float:
    return max(pile_model.greatest_lever(each) for each in piles.members(w))


def _safe_bounds(w: Working, combination: Combination, case: Weight) -> tuple[Array, Array] | None:
    """Forces that no value of the missing springs could exceed, if the piles hold even those."""
    layout, loads, members = piles.group_of(w).layout, pile_model.loads_on_group(w, combination, case), piles.members(w)
    try:
        z = _greatest_lever(w.aside())
        gamma_R = _factor(w.aside(), combination)
        room = [gamma_R * pile_capacity.capacity(each) - pile_types.net_weight(each) for each in members]
    except NotChecked:
        return None
    moments = ((0.0, 0.0), (loads.Mx, loads.My), (loads.Mx - loads.Hy * z, loads.My + loads.Hx * z))
    forces = np.array([layout.forces(loads.N, *layout.turned(*each)) for each in moments])
    most, least = forces.max(axis=0), forces.min(axis=0)
    if (most > room).any() or (-least > [pile_types.buoyant_weight(each) for each in members]).any():
        return None
    w.assume("lever of H below the cap", z, "m", _NO_SPRINGS)
    return most, least


@shared
def axial_forces(w: Working, combination: Combination, case: Weight) -> tuple[Array, Array]:
    """The greatest and the least compression in each pile: of statics, and of the m method where that differs."""
    group, loads = piles.group_of(w), pile_model.loads_on_group(w, combination, case)
    by_statics = group.layout.forces(loads.N, *group.layout.turned(loads.Mx, loads.My))
    cosines = np.array([w.site.shaft(each).cos_rake for each in group.piles])
    is_vertical = bool(cosines.min() > 0.99999)
    if (_is_plain(w) and loads.H < 1e-9) or (len(group.piles) == 1 and is_vertical):
        return by_statics, by_statics
    try:
        by_springs = pile_model.axial_forces(w, combination, case)
    except NotChecked as reason:
        if isinstance(reason, Missing) and _is_plain(w) and (bounds := _safe_bounds(w, combination, case)):
            return bounds
        w.cannot_pass(reason)
        return by_statics / cosines, by_statics / cosines
    if is_vertical:
        return np.maximum(by_statics, by_springs), np.minimum(by_statics, by_springs)
    return by_springs, by_springs


def force_in(w: Working, combination: Combination, case: Weight = "heavy") -> float:
    """The greatest compression under the heavy weight, and the least under the light one."""
    forces = axial_forces(piles.carrier(w), combination, case)[case != "heavy"]
    return w.given("N_i", float(forces[piles.place_in_group(w)]), "kN", "derived")


def _factor(w: Working, combination: Combination) -> float:
    return w.run(basic.pile_factor, actions.stage_of(piles.carrier(w), combination))


def _require_conditions(w: Working, force: float) -> None:
    if force < 0 and "uplift" not in (w.optional("checks") or ("uplift",)) and -force > pile_types.buoyant_weight(w):
        w.cannot_pass(OutOfRange(_IN_TENSION))
    sediment = w.optional("piles.sediment") or 0.0
    if pile_types.is_on_rock(w) and pile_types.method(w) == "bored" and piles.tested(w, "Ra") is None:
        if sediment > (0.05 if piles.diameter(w) <= 1.5 else 0.1) + 1e-9:
            w.cannot_pass(OutOfRange(_DIRTY_SOCKET))


def _falls_under(w: Working, limit: Clause[Any, Comparison]) -> bool:
    """A pile whose type or ground is unknown is reported once, as a bored pile."""
    try:
        return pile_capacity.criterion(w.aside()) is limit
    except NotApplicable:
        return False
    except Outcome:
        return limit is clauses.bored_limit


def _register(limit: Clause[Any, Comparison], formula: Clause[..., float]) -> None:
    @analysis(formula, "pile")
    def find_capacity(w: Working) -> None:
        if _falls_under(w, limit):
            pile_capacity.capacity(w)

    @check(limit, "pile", over=lambda w: pile_loads(w) if _falls_under(w, limit) else [])
    def check_compression(w: Working, combination: Combination) -> Comparison:
        R_a, force = pile_capacity.capacity(w), force_in(w, combination)
        _require_conditions(w, force)
        w.value("N_kN", force)
        return w.run(limit, force, pile_types.net_weight(w), _factor(w, combination), R_a)


_register(clauses.bored_limit, clauses.bored)
_register(clauses.grouted_limit, clauses.grouted)
_register(clauses.driven_limit, clauses.driven)
_register(clauses.rock_limit, clauses.on_rock)
_register(clauses.branched_limit, clauses.branched)


@shared
def _greatest_force(w: Working) -> float:
    return max(float(axial_forces(w, each, "heavy")[0].max()) for each in pile_loads(w))


@check(basic.factored_resistance, *CAPS, over=pile_loads)
def check_group(w: Working, combination: Combination) -> Comparison:
    group, (most, least) = piles.group_of(w).piles, axial_forces(w, combination, "heavy")
    loads = most + [pile_types.net_weight(w.aside(each)) for each in group]
    index = int((loads / np.maximum([pile_capacity.capacity(w.aside(each)) for each in group], 1e-9)).argmax())
    worst = w.on(group[index])
    _require_conditions(worst, float(least.min()))
    w.value("pile_count", len(group))
    scour.show(w)
    w.value("Nmax_kN", _greatest_force(w.aside()))
    S = force_in(worst, combination) + pile_types.net_weight(worst)
    return w.run(basic.factored_resistance, S, _factor(w, combination), pile_capacity.capacity(worst))


@check(clauses.tension_limit, "pile", over=pile_loads)
def check_tension(w: Working, combination: Combination) -> Comparison:
    pull, G_p = max(-force_in(w, combination, "light"), 0.0), pile_types.buoyant_weight(w)
    if pull <= G_p:
        return w.run(clauses.tension_limit, pull, G_p, 0.0)
    may_pull = actions.stage_of(piles.carrier(w), combination) not in actions.EVERYDAY or pile_types.is_end_bearing(w)
    return w.run(clauses.tension_limit, pull, G_p, pile_capacity.tension_capacity(w) if may_pull else 0.0)


def _settles_unloaded(soil: Soil) -> bool:
    """Loess that collapses under its own weight, or a layer to which the survey gives a negative friction."""
    return collapses_unloaded(soil) or soil.values.get("qsk", 0) < 0


def _settles(w: Working, soil: Soil) -> bool:
    is_loose = soils.soil_type(soil) == "fill" or soils.density(soil) == "loose"
    return is_loose or ground.is_soft(w, soil) or _settles_unloaded(soil)


def _surcharge(w: Working) -> float:
    cap = piles.carrier(w)
    if (given := w.optional("piles.surcharge")) is not None:
        return float(given)
    finished = w.optional("ground_level")
    if (finished is not None and finished > w.profile().level + 0.5) or w.optional("surface_loads"):
        return w.number("piles.surcharge")
    height = approach_fill.fill_height(cap)
    return height * cap.number("bridge.fill_gamma") if height else 0.0


@shared
def _settling_layers(w: Working) -> list[Layer] | None:
    """None where no downdrag acts: it needs soft soil under a surcharge, self-weight collapsible loess, or the basis's word."""
    if (stated := w.optional("piles.downdrag")) is False:
        return None
    layers = [each for each in pile_types.along(w) if _settles(w.aside(), each.soil)]
    if stated or any(_settles_unloaded(each.soil) for each in layers):
        return layers
    return layers if any(ground.is_soft(w.aside(), each.soil) for each in layers) and _surcharge(w) > 0 else None


def _neutral_level(w: Working, settling: list[Layer]) -> float:
    if (depth := w.optional("piles.neutral_depth")) is not None:
        return max(piles.top_level(w) - float(depth), pile_types.tip_level(w))
    if not settling:
        raise Missing(_NO_SETTLING_SOIL)
    kind, line = ground.type_of(w, pile_types.tip_soil(w)), pile_types.line(w)
    tip: Literal["fine", "sand", "gravel", "rock"] = (
        "sand" if kind in soils.SANDS else "gravel" if kind in soils.GRAVELS else "rock" if kind == "rock" else "fine"
    )
    in_loess = any(collapses_unloaded(each.soil) for each in settling)
    return line - w.run(pile_tables.neutral_ratio, tip, in_loess) * (line - settling[-1].bottom)


def _drag_coefficient(w: Working, soil: Soil) -> float:
    if (given := w.soil_optional(soil, "xi_n")) is not None:
        return given
    kind = ground.type_of(w, soil)
    row: Literal["soft", "fine", "sand", "loess"] = (
        "sand" if kind in (*ground.COARSE, "fill", "unknown") else "loess" if kind == "loess" else "fine"
    )
    return w.run(
        pile_tables.drag_coefficient,
        "soft" if ground.is_soft(w, soil) else row,
        pile_types.is_driven(w) or kind == "fill",
    )


@shared
def _downdrag(w: Working) -> tuple[float, float]:
    """Nn, at most the weight of the soil round the pile and what lies on it; and the capacity below the neutral point."""
    neutral, surface, p = _neutral_level(w, _settling_layers(w) or []), ground.local_line(w), _surcharge(w)
    layers = w.profile().between(pile_types.line(w), neutral, w.profile().water_level)
    N_n = w.run(
        clauses.downdrag, piles.shaft(w).perimeter, [_drag_coefficient(w, each.soil) for each in layers], p,
        [ground.mean_weight(w, surface, each.bottom, True) for each in layers], [surface - each.middle for each in layers],
        [pile_resistances.friction(w, each) or abs(each.soil.values.get("qsk", 0.0)) for each in layers], [each.thickness for each in layers],
    )  # fmt: skip
    if len(piles.group_of(piles.carrier(w.aside())).piles) > 1:
        stress = p + ground.mean_weight(w, surface, neutral, True) * (surface - neutral)
        N_n = min(N_n, w.given("tributary weight", stress * piles.spacing(w) ** 2, "kN", "derived"))
    w.value("Nn_kN", N_n)
    return N_n, pile_capacity.capacity_below(w, neutral)


def _dragged_loads(w: Working) -> list[Combination]:
    suspect = w.optional("piles.downdrag") or any(_settles(w, soil) for soil in w.site.soils.values())
    return pile_loads(w) if suspect and _settling_layers(w) is not None else []


@check(clauses.downdrag_limit, "pile", over=_dragged_loads)
def check_downdrag(w: Working, combination: Combination) -> Comparison:
    N_n, R_a = _downdrag(w)
    return w.run(
        clauses.downdrag_limit, force_in(w, combination), pile_types.net_weight(w), N_n, _factor(w, combination), R_a
    )
