"""The checks of piles that every building standard has, registered under one standard's own clauses."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from design.checks.common.foundations import CAPS
from design.checks.piles import cracks, gates, head_forces, reactions, seismic, stability, uplift, weak_layer
from design.checks.piles.forces import own_loads
from design.checks.piles.method import PILES
from design.checks.piles.sections import of_concrete
from design.clauses.clause import Clause
from design.clauses.outcomes import Cases, Comparison
from design.engine.registry import analysis, check
from design.engine.working import Working
from schemas.loads import Combination

Limit = Clause[..., Comparison]


@dataclass(frozen=True, kw_only=True)
class PileClauses:
    """A standard's numbers for those checks."""

    capacity: Clause[..., Any]
    mean_force: Limit
    greatest_force: Limit
    own_force: Limit
    weak_layer: Limit
    tension: Limit
    crack_width: Limit
    crack_stress: Limit
    slope: Limit
    seismic_mean: Limit
    seismic_greatest: Limit
    seismic_horizontal: Limit


def _capacity(w: Working) -> float:
    return PILES[w.standard].capacity(w)


def _for_mean(w: Working) -> Cases[Combination]:
    return PILES[w.standard].forces.loads_for_mean(w, "characteristic")


def _for_greatest(w: Working) -> Cases[Combination]:
    return PILES[w.standard].forces.loads_for_greatest(w, "characteristic")


def _check_mean(limit: Limit, w: Working, combination: Combination) -> Comparison:
    forces = PILES[w.standard].forces
    w.value("Qk_kN", forces.mean(w, combination, forces.most_used_in_mean(w, combination)))
    return forces.check_mean(w, combination, limit)


def _check_greatest(limit: Limit, w: Working, combination: Combination) -> Comparison:
    reactions.show(w)
    w.value("Qkmax_kN", float(head_forces.force_range(w, combination)[1].max()))
    return PILES[w.standard].forces.check_greatest(w, combination, limit)


def _check_own(limit: Limit, w: Working, combination: Combination) -> Comparison:
    reactions.report(w)
    return PILES[w.standard].forces.check_own(w, combination, limit)


def register(clauses: PileClauses) -> None:
    analysis(clauses.capacity, "pile")(_capacity)
    check(clauses.mean_force, *CAPS, over=_for_mean)(partial(_check_mean, clauses.mean_force))
    check(clauses.greatest_force, *CAPS, over=_for_greatest)(partial(_check_greatest, clauses.greatest_force))
    check(clauses.own_force, "pile", over=own_loads)(partial(_check_own, clauses.own_force))
    check(clauses.weak_layer, *CAPS, "pile", over=weak_layer.cases, only_if=gates.carries)(weak_layer.check_weak_layer)
    check(clauses.tension, "pile", only_if=of_concrete, also="pile-strength")(uplift.check_bars_in_tension)
    check_cracks = partial(cracks.check_cracks, clauses.crack_width, clauses.crack_stress)
    check(clauses.crack_width, "pile", over=cracks.service_pulls, only_if=cracks.may_crack, also="pile-strength")(
        check_cracks
    )
    check(clauses.crack_stress, "pile", over=cracks.service_pulls, only_if=cracks.may_not_crack, also="pile-strength")(
        check_cracks
    )
    check(clauses.slope, *CAPS, "pile", only_if=stability.sloping)(partial(stability.check_slope, clauses.slope))
    for limit, function, over in (
        (clauses.seismic_mean, seismic.check_mean, seismic.loads_for_mean),
        (clauses.seismic_greatest, seismic.check_greatest, seismic.loads_for_greatest),
        (clauses.seismic_horizontal, seismic.check_horizontal, seismic.loads_for_horizontal),
    ):
        check(limit, *CAPS, "pile", over=over, only_if=gates.carries)(partial(function, limit))
