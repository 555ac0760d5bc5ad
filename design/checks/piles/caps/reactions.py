"""The design forces in a cap's piles: by the rigid formula under one column, and from its body's analysis."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from design.checks.bodies import analysis, strength
from design.checks.bodies.strength import Forces
from design.checks.common.forms import frame_of
from design.checks.piles import head_forces, piles
from design.checks.piles.caps import sections
from design.engine.sharing import shared
from design.engine.working import Working
from design.loading.combinations import greatest
from design.standards.gb50007.pile_caps import SEISMIC_LOAD_FACTOR
from schemas.loads import Combination
from schemas.solids import Array, Plan


class State(NamedTuple):
    """One combination on a rigid cap, or the state with this index in the body's `forces`."""

    loads: Combination
    forces: Forces | None = None
    index_in_body: int = 0


class Reactions(NamedTuple):
    """One row for each state. `Q` is the compression in each pile, without the weight of cap and backfill."""

    combinations: Sequence[Combination]
    Q: Array
    forces: Forces | None = None

    def state(self, at: int) -> State:
        return State(self.combinations[at], self.forces, at)


@shared
def _rigid(w: Working) -> Reactions:
    given = sections.design_loads(w)
    return Reactions(given, head_forces.with_ties(w, given, head_forces.rigid_forces(w.aside(), given, 0.0)[0]))


@shared
def analysed(w: Working) -> Reactions:
    piles.group_of(w)
    forces = strength.design_forces(w)
    return Reactions(forces.combinations, strength.pile_forces(w), forces)


def is_stiff(w: Working) -> bool:
    return sections.is_isolated(w) and not analysis.is_analysed(w)


def every(w: Working) -> list[Reactions]:
    """A cap under one column that is analysed must hold both ways."""
    if not sections.is_isolated(w):
        return [analysed(w)]
    return [_rigid(w), *([] if is_stiff(w) or (found := w.or_doubt(analysed, w)) is None else [found])]


@shared
def factors(w: Working, forces: Forces | None, *, bending: bool = False, bearing: bool = False) -> tuple[float, float]:
    """On basic and on seismic states. The body's seismic forces have their load factor already."""
    every = forces.combinations if forces else _rigid(w).combinations
    given = {each.kind: each for each in (every if forces else (every[0], every[-1]))}
    basic, seismic = (
        sections.load_factor(w.aside(), given[e], bending=bending, bearing=bearing) if e in given else 1.0
        for e in ("basic", "seismic")
    )
    return basic, seismic / (SEISMIC_LOAD_FACTOR if forces else 1.0)


@shared
def _scale(w: Working, forces: Forces | None, bending: bool, bearing: bool) -> Array:
    both = factors(w, forces, bending=bending, bearing=bearing)
    if forces:
        return np.array([both[each.kind == "seismic"] for each in forces.combinations])
    shaken = len(w.every_combination().of(("seismic",)))
    return np.repeat(both, (len(_rigid(w).combinations) - shaken, shaken))


def scale(w: Working, found: Reactions, *, bending: bool = False, bearing: bool = False) -> Array:
    """The factor on each state."""
    return _scale(w, found.forces, bending, bearing)


def governing(
    w: Working, found: Reactions, *demands: Array, bending: bool = False, bearing: bool = False
) -> list[State]:
    """The states in which the first demand is greatest, and each other that is ever positive."""
    scaled = [scale(w, found, bending=bending, bearing=bearing) * each for each in demands]
    rows = w.governing(range(len(found.combinations)), *scaled) if is_stiff(w) else greatest(*scaled)
    return [found.state(at) for at in rows]


def factor(w: Working, state: State, *, bending: bool = False, bearing: bool = False) -> float:
    """Shows the state, and returns the factor on its forces."""
    if state.forces is None:
        return sections.load_factor(w, state.loads, bending=bending, bearing=bearing)
    strength.design_forces(w).show(w, state.index_in_body)
    return sections.load_factor(w, state.loads, bending=bending, bearing=bearing) / (
        SEISMIC_LOAD_FACTOR if state.loads.kind == "seismic" else 1.0
    )


def in_piles(w: Working, state: State) -> Array:
    if state.forces is None:
        return head_forces.net_forces(w, state.loads)
    return np.asarray(analysed(w).Q[state.index_in_body])


def keep_terms(w: Working, state: State, factor: float, forces: Array, chosen: Any) -> None:
    """For the book: the rigid formula that gives the `chosen` piles' factored `forces`. F_0 has what the ties bring."""
    if state.forces is None:
        found, layout = head_forces.group_forces(w, state.loads, 0.0), piles.group_of(w).layout

        def terms() -> dict[str, Any]:
            from_ties = float((forces / factor - found.vertical)[chosen].mean()) * len(forces)
            return {
                "k": factor, "F_0": found.loads.N + from_ties, "n": len(forces), "M_x0": found.Mx, "M_y0": found.My,
                "x_j": layout.x[chosen].tolist(), "y_j": layout.y[chosen].tolist(),
                "Sigma_x2": layout.sum_x2, "Sigma_y2": layout.sum_y2,
            }  # fmt: skip

        w.terms(terms)


def in_body(w: Working, plan: Plan) -> Plan:
    """A figure of the cap's axes in those of its body."""
    return analysis.mesh(w).frame.figure(shapely.transform(plan, frame_of(w).to_model))


def in_cap(w: Working, plan: Plan) -> Plan:
    """A figure of the body's axes in those of the cap."""
    return frame_of(w).figure(shapely.transform(plan, analysis.mesh(w).frame.to_model))
