"""Shear of caps: on whole sections at the faces of what stands on them, and locally in a raft."""

from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bodies import analysis, punches
from design.checks.bodies import sections as plate
from design.checks.bodies.slab import concrete_in, named, slab_of, zone_at
from design.checks.bodies.voids import NARROWED, formed, lost_between, without_voids
from design.checks.common.basements import is_slab
from design.checks.common.materials import concrete_of, steel_of
from design.checks.piles.caps import reactions, sections
from design.checks.piles.caps.bending import NO_PILE_BEYOND, Side, cut_of, sides_of
from design.checks.piles.caps.reactions import Reactions, State
from design.checks.piles.caps.sections import Cut
from design.clauses.outcomes import Cases, Comparison
from design.engine.likeness import alike
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.gb50007 import pile_caps
from design.standards.gb50010 import concrete
from schemas.solids import XY, Array

_SLAB_SPAN = 1.5
"""In effective depths: from this span on, a slab has the strength of GB 50010 6.3.3."""


class Place(NamedTuple):
    """A section in one state: its shear before the factor, and its span. On a raft it lies at a `cell` of the slab."""

    state: State
    detail: str
    V: float
    a: float
    cut: Cut
    is_along_beam: bool = False
    cell: int | None = None
    at: XY | None = None
    axis: int | None = None

    @property
    def combination(self) -> str:
        return self.state.loads.combination


def _weakness(a: Array, h_0: float) -> Array:
    return np.asarray(np.clip(a / h_0, 0.25, 3) + 1)


@alike
def _beyond(w: Working, side: Side) -> Array:
    """The share of each pile that lies beyond a section; all of it once its centre does."""
    arms = side.arms(w)
    return np.where(arms > 0, 1.0, np.clip(0.5 + arms / sections.cap_of(w).sides, 0, 1))


def _pushing(w: Working, found: Reactions, side: Side) -> Array:
    """By state: all that pushes up beyond a section, less the loads there. In a larger body only its analysis knows."""
    if found.forces and len(analysis.body_of(w)) > 1:
        return -side.side * plate.cut_at(w, found.forces, *side).V
    pushing = found.Q @ _beyond(w, side)
    if found.forces:
        forces, grid = found.forces, slab_of(w).mesh.grid
        outside = shapely.box(*np.array([[side.at, -1e4], [side.side * 1e4, 1e4]])[:, :: 1 - 2 * side.axis].ravel())
        shares = np.clip(0.5 + side.side * (grid.centres[:, side.axis] - side.at) / grid.sides[:, side.axis], 0, 1)
        pushing += forces.pressure @ (shares * grid.areas).astype(np.float32)
        pushing -= punches.loads_within(forces, outside, np.zeros(2))[:, 0]
    return np.asarray(pushing)


@alike
def _rows(w: Working, side: Side) -> tuple[Array, Array]:
    """The span to each row of piles beyond a section, and for each row the piles' shares that lie nearer."""
    exact, beyond = np.maximum(side.arms(w) - sections.cap_of(w).sides / 2, 0), _beyond(w, side)
    gaps = exact.round(2)
    rows = np.unique(gaps[beyond > 0])[: None if sections.is_isolated(w) else 1]
    return np.array([exact[gaps == row].max() for row in rows]), beyond * (gaps < rows[:, None])


def _of_cap(w: Working, side: Side) -> list[Place]:
    """From the face to each row of piles in turn, under that row and those beyond it."""
    cut, (spans, nearer), places = cut_of(w, side), _rows(w, side), []
    is_along = side.axis == 0 and sections.is_strip(w)
    for found in reactions.every(w):
        shears = np.abs(_pushing(w, found, side)[:, None] - found.Q @ nearer.T)
        ratios = shears * _weakness(spans, cut.h_0)
        # Links help the long spans alone, so along a beam any row may govern.
        for rows in np.arange(len(spans)).reshape((-1, 1) if is_along else (1, -1)):
            for state in reactions.governing(w, found, ratios[:, rows].max(axis=1)):
                row = rows[ratios[state.index_in_body, rows].argmax()]
                V = float(shears[state.index_in_body, row])
                places.append(Place(state, side.name, V, float(spans[row]), cut, is_along, axis=side.axis))
    return places


def _across_raft(w: Working, side: Side) -> list[Place]:
    """To the nearest row, on the mean depth of the whole section."""
    slab, found = slab_of(w), reactions.analysed(w)
    cells, lengths = plate.cells_along(w, *side)
    if not len(cells):
        return []
    cell, b = int(cells[lengths.argmax()]), float(lengths.sum())
    h_0 = sections.effective_depth(w, float(slab.thickness[cells] @ lengths) / b, zone_at(w, cell).under)
    (state,) = reactions.governing(w, found, shears := np.abs(_pushing(w, found, side)))
    V, a, is_along = (
        float(shears[state.index_in_body]),
        float(_rows(w, side)[0][0]),
        side.axis == 0 and sections.is_strip(w),
    )
    b_0 = b
    if is_along and (voids := without_voids(w).voids):  # The shear lasts to the nearest pile.
        end = side.at + side.side * (a + float(sections.cap_of(w).sides.max()) / 2)
        lost = lost_between(voids, 0, side.outside, end, sections.cap_of(w).a_s).area
        b_0 = min(b, max(sections.cut_at(w, 0, side.outside).b - lost / h_0, 1e-3))
    return [Place(state, side.name, V, a, Cut(b, b_0, h_0), is_along, cell, slab.place(cell))]


@shared
def _local(w: Working) -> list[Place]:
    """The worst metre of each zone of a raft, from h0 beyond its columns and walls and at each change of thickness."""
    slab, found, places = slab_of(w), reactions.analysed(w), []
    if not is_slab(w) or sections.is_strip(w) or found.forces is None:
        return []
    a_s = sections.cap_of(w).a_s
    shears, scale = plate.shears_of(w, found.forces, reactions.factors(w, found.forces), a_s), reactions.scale(w, found)
    for zone in slab.zones:
        if (cell := plate.worst_in_shear(w, shears, zone.cells, a_s)) is not None:
            h_0, state = sections.effective_depth(w, float(slab.thickness[cell]), zone.under), int(shears.states[cell])
            V, at = float(shears.values[cell] / scale[state]), slab.place(cell)
            places.append(
                Place(found.state(state), named(at), V, _SLAB_SPAN * h_0, Cut(1.0, 1.0, h_0), False, cell, at)
            )
    return places


def places(w: Working) -> Cases[Place]:
    sections.design_loads(w)
    if sections.is_isolated(w):
        return Cases((place for side in sides_of(w) for place in _of_cap(w, side)), NO_PILE_BEYOND)
    return Cases([*(place for side in sides_of(w) for place in _across_raft(w, side)), *_local(w)], NO_PILE_BEYOND)


def check_shear(w: Working, place: Place) -> Comparison:
    reactions.in_piles(w, place.state)  # Shows the loads.
    sections.cap_of(w)
    if place.axis is not None:
        w.terms(axis=place.axis)
    if formed(w).voids and place.cell is None:
        w.note(NARROWED)
    cut, mix = place.cut, concrete_of(w) if place.cell is None else concrete_in(w, zone_at(w, place.cell))
    V, beta_hs, links = reactions.factor(w, place.state) * place.V, w.run(concrete.shear_size_factor, cut.h_0), 0.0
    if place.is_along_beam and (a_sv := w.optional("footing.beam_links")):
        limit = concrete.shear_section_limit(mix.beta_c, mix.f_c, cut.b_0, cut.h_0)
        plain = concrete.slab_shear_strength(1.0, mix.f_t, cut.b_0, cut.h_0)
        links = min(concrete.beam_shear_strength(mix.f_t, cut.b_0, cut.h_0, steel_of(w).f_y, a_sv), limit) - plain
    return w.run(pile_caps.shear_limit, V, place.a, beta_hs, mix.f_t, cut.b_0, cut.h_0, links)
