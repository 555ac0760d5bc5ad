"""Axial forces against the piles' capacities in compression and tension (6.3.3 to 6.3.9, 9.5)."""

from typing import Any

import numpy as np

from design.checks.bridges import actions, bents, earth, pile_capacity, pile_model, pile_types, responses, scour
from design.checks.bridges.actions import Weight
from design.checks.common.foundations import CAPS
from design.checks.measured import as_built
from design.checks.piles import piles
from design.clauses.clause import Clause
from design.clauses.outcomes import Cases, Comparison, Fails, Missing, NotApplicable, NotChecked, OutOfRange
from design.engine.registry import analysis, check
from design.engine.sharing import shared
from design.engine.verdicts import Undecided
from design.engine.working import Working, attempt
from design.standards.jtg3363 import basic
from design.standards.jtg3363 import pile_capacity as clauses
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
_OTHER_FORMULA = Text(
    "Another clause gives the capacity of this type of pile, with this ground at its tip.",
    "该桩型及桩端持力层的承载力由其他条文验算。",
)


def pile_loads(w: Working) -> Cases[Combination]:
    piles.group_of(cap := piles.carrier(w))
    return actions.combinations(cap)


@shared
def _is_plain(w: Working) -> bool:
    """Whether statics can share the load: the piles are equal and vertical, with no earth pressure on them."""
    group = piles.group_of(w).piles
    shafts = [w.site.shaft(each) for each in group]
    is_pushed = any(any(pile_model.shaft_pressure(w.aside(each))[:2]) for each in group)
    sizes = np.ptp([(each.d, each.tip[2]) for each in shafts], axis=0)
    return not is_pushed and bool(sizes.max() < 0.01) and all(each.cos_rake > 0.99999 for each in shafts)


@shared
def _greatest_lever(w: Working) -> float:
    return max(pile_model.greatest_lever(each) for each in piles.members(w))


def _spare_capacities(w: Working, combination: Combination) -> list[float]:
    """The force that each pile of the group may take at its head."""
    gamma_R = resistance_factor(w.aside(), combination)
    return [gamma_R * pile_capacity.capacity(pile) - pile_types.net_weight(pile) for pile in piles.members(w)]


def _safe_bounds(w: Working, combination: Combination, case: Weight) -> tuple[Array, Array] | None:
    """Forces that no value of the missing springs could exceed. It is None unless the piles hold even those."""
    layout, loads, members = piles.group_of(w).layout, responses.loads_on_group(w, combination, case), piles.members(w)
    z, room = attempt(_greatest_lever, w.aside()), attempt(_spare_capacities, w, combination)
    if isinstance(z, NotChecked) or isinstance(room, NotChecked):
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
    group, loads = piles.group_of(w), responses.loads_on_group(w, combination, case)
    by_statics = group.layout.forces(loads.N, *group.layout.turned(loads.Mx, loads.My))
    cosines = np.array([w.site.shaft(each).cos_rake for each in group.piles])
    is_vertical = bool(cosines.min() > 0.99999)
    if w.element.kind == "pile" and is_vertical and w.site.bent_of(w.element) and not bents.loaded_beam(w):
        own = responses.loads_on_head(w, combination, case).N  # A tie beam may add to a pile's load, but relieves none.
        return np.maximum(by_statics, own), np.minimum(by_statics, own)
    if (_is_plain(w) and loads.H < 1e-9) or (len(group.piles) == 1 and is_vertical):
        return by_statics, by_statics
    if isinstance(by_springs := attempt(responses.axial_forces, w, combination, case), NotChecked):
        if isinstance(by_springs, Missing) and _is_plain(w) and (bounds := _safe_bounds(w, combination, case)):
            return bounds
        w.cannot_pass(by_springs)
        return by_statics / cosines, by_statics / cosines
    if is_vertical:
        return np.maximum(by_statics, by_springs), np.minimum(by_statics, by_springs)
    return by_springs, by_springs


def force_in(w: Working, combination: Combination, case: Weight = "heavy") -> float:
    """The greatest compression under the heavy weight, and the least under the light one."""
    forces = axial_forces(piles.carrier(w), combination, case)[case != "heavy"]
    return w.given("N_i", float(forces[piles.place_in_group(w)]), "kN", "derived")


def resistance_factor(w: Working, combination: Combination) -> float:
    if combination.kind == "seismic":
        return actions.seismic_factor(w)
    return w.run(basic.pile_factor, actions.stage_of(piles.carrier(w), combination))


def _require_conditions(w: Working, force: float) -> None:
    if force < 0 and not w.in_scope("uplift") and -force > pile_types.buoyant_weight(w):
        w.cannot_pass(OutOfRange(_IN_TENSION))
    if pile_types.is_on_rock(w) and pile_types.method(w) == "bored" and piles.tested(w, "Ra") is None:
        sediment = w.or_doubt(w.number, "piles.sediment")
        if sediment is not None and as_built.sediment(w, sediment) > (0.05 if piles.diameter(w) <= 1.5 else 0.1) + 1e-9:
            w.cannot_pass(OutOfRange(_DIRTY_SOCKET))


def _require_clause(w: Working, limit: Clause[Any, Comparison]) -> None:
    """Ends the check unless the pile falls under this clause. What hides the clause is reported as for a bored pile."""
    is_first = limit is clauses.bored_limit
    try:
        criterion = pile_capacity.criterion(w.aside())
    except NotChecked as reason:
        raise reason if is_first else Undecided.of(reason) from None
    except Fails:
        if is_first:
            raise
        raise NotApplicable(_OTHER_FORMULA) from None
    if criterion is not limit:
        raise NotApplicable(_OTHER_FORMULA)


def _register(limit: Clause[Any, Comparison], formula: Clause[..., float]) -> None:
    @analysis(formula, "pile")
    def find_capacity(w: Working) -> None:
        _require_clause(w, limit)
        pile_capacity.capacity(w)

    def loads(w: Working) -> Cases[Combination]:
        _require_clause(w, limit)
        return pile_loads(w)

    @check(limit, "pile", over=loads)
    def check_compression(w: Working, combination: Combination) -> Comparison:
        R_a, force = pile_capacity.capacity(w), force_in(w, combination)
        _require_conditions(w, force)
        w.value("N_kN", force)
        w.value("N_combination", combination.combination)
        return w.run(limit, force, pile_types.net_weight(w), resistance_factor(w, combination), R_a)


_register(clauses.bored_limit, clauses.bored)
_register(clauses.grouted_limit, clauses.grouted)
_register(clauses.driven_limit, clauses.driven)
_register(clauses.rock_limit, clauses.on_rock)
_register(clauses.branched_limit, clauses.branched)


@shared
def _greatest_force(w: Working) -> tuple[float, str]:
    """The greatest force in any pile, and its combination."""
    forces = [(float(axial_forces(w, each, "heavy")[0].max()), each.combination) for each in pile_loads(w)]
    return max(forces, key=lambda each: each[0])


@check(basic.factored_resistance, *CAPS, over=pile_loads)
def check_group(w: Working, combination: Combination) -> Comparison:
    group, (most, least) = piles.group_of(w).piles, axial_forces(w, combination, "heavy")
    loads = most + [pile_types.net_weight(w.aside(each)) for each in group]
    index = int((loads / np.maximum([pile_capacity.capacity(w.aside(each)) for each in group], 1e-9)).argmax())
    worst = w.on(group[index])
    _require_conditions(worst, float(least.min()))
    w.value("pile_count", len(group))
    scour.show(w)
    earth.show(w)
    N_max, its_combination = _greatest_force(w.aside())
    w.value("Nmax_kN", N_max)
    w.value("Nmax_combination", its_combination)
    S = force_in(worst, combination) + pile_types.net_weight(worst)
    return w.run(basic.factored_resistance, S, resistance_factor(w, combination), pile_capacity.capacity(worst))


@check(clauses.tension_limit, "pile", over=pile_loads)
def check_tension(w: Working, combination: Combination) -> Comparison:
    pull, G_p = max(-force_in(w, combination, "light"), 0.0), pile_types.buoyant_weight(w)
    if pull <= G_p:
        return w.run(clauses.tension_limit, pull, G_p, 0.0)
    may_pull = actions.stage_of(piles.carrier(w), combination) not in actions.EVERYDAY or pile_types.is_end_bearing(w)
    return w.run(clauses.tension_limit, pull, G_p, pile_capacity.tension_capacity(w) if may_pull else 0.0)
