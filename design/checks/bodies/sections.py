"""Moments and shears on a foundation's sections, from its body's forces: averaged over a width, or summed along a cut."""

from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bodies.slab import Slab, averaging, least_bay, slab_of, supports_of
from design.checks.bodies.strength import Forces
from design.checks.common.forms import frame_of
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics.plate import Indices
from schemas.solids import Array
from schemas.text import Text

Factors = tuple[float, float]
"""On the forces of basic and of seismic states."""

SLIGHT_HOGGING = Threshold(
    "slight hogging", 0.1, "",
    Text("below this share of the cracking moment, the top of a cap, pad or strip needs no bars for bending", "小于开裂弯矩此比例的负弯矩不要求承台或基础顶面配筋"),
)  # fmt: skip

WATERPROOF_STRIP = Threshold(
    "strip of a waterproof slab", 0.25, "",
    Text("its moments are averaged over at least this share of the least bay", "防水板弯矩的平均宽度不小于最小柱距的此比例"),
)  # fmt: skip


class Envelope(NamedTuple):
    """The greatest force a metre in each of a slab's cells, and the state that gives it."""

    values: Array
    states: Indices

    @staticmethod
    def of(by_state: Array) -> "Envelope":
        """From one column for each state."""
        states = by_state.argmax(axis=1)
        return Envelope(by_state[np.arange(len(states)), states].astype(float), states)


class Cut(NamedTuple):
    """A vertical section through a foundation. M stretches the underside; M and V have one value for each state."""

    cells: Indices
    lengths: Array
    M: Array
    V: Array


def _bending(forces: Forces, cells: Indices, one: Array, other: Array) -> Array:
    """The moment on the faces square to one direction, along another, by cell and state."""
    weights = np.array([one[0] * other[0], one[1] * other[1], one[0] * other[1] + one[1] * other[0]])
    return np.asarray(
        sum(np.float32(k) * forces.moments[:, at, cells].T for at, k in enumerate(weights) if abs(k) > 1e-9)
    )


def _shear(forces: Forces, cells: Indices, way: Array) -> Array:
    return np.asarray(sum(np.float32(k) * forces.shears[:, at, cells].T for at, k in enumerate(way) if abs(k) > 1e-9))


def averaging_reach(w: Working, usual: Array) -> Array:
    """How far to each side a moment is averaged. A thin slab has elastic peaks at the corners of its pads."""
    return np.maximum(usual, w.threshold(WATERPROOF_STRIP) * least_bay(w) / 2) if w.element.is_waterproof else usual


def moments_along(slab: Slab, forces: Forces, factors: Factors, axis: int, reach: float | Array) -> list[Envelope]:
    """Wood and Armer's moments for the bottom and the top bars along one of the foundation's axes."""
    along, across, scale = slab.direction(axis), slab.direction(1 - axis), forces.factors(factors).astype(np.float32)
    direct, twist = _bending(forces, slab.cells, along, along), np.abs(_bending(forces, slab.cells, along, across))
    mean = averaging(slab, axis, reach)
    return [Envelope.of(mean @ np.maximum(twist + sign * direct, 0) * scale) for sign in (1, -1)]


def _line(w: Working, axis: int, at: float) -> Array:
    ends = np.array([[at, -1e4], [at, 1e4]])[:, :: 1 - 2 * axis]
    return slab_of(w).mesh.frame.points(frame_of(w).to_model(ends))


@shared
def cells_along(w: Working, axis: int, at: float, side: int) -> tuple[Indices, Array]:
    """The slab's cells just to one side of a section square to one of its own axes, and the section's length in each."""
    slab = slab_of(w)
    grid, line, way = slab.mesh.grid, _line(w, axis, at + side * 2e-3), slab.direction(axis)
    sides = grid.sides[slab.cells]
    own = np.flatnonzero(np.abs((slab.centres - line.mean(axis=0)) @ way) < sides @ np.abs(way) / 2)
    if np.abs(way).max() > 1 - 1e-9 and (grid.share[slab.cells[own]] == 1).all():
        return own, sides[own] @ np.abs(way[::-1])
    lengths = shapely.length(
        shapely.intersection(grid.boxes[slab.cells[own]], slab.plan.intersection(shapely.LineString(line)))
    )
    return own[lengths > 1e-6], lengths[lengths > 1e-6]


@shared
def cut_at(w: Working, forces: Forces, axis: int, at: float, side: int) -> Cut:
    slab, (own, lengths) = slab_of(w), cells_along(w, axis, at, side)
    cells, way = slab.cells[own], slab.direction(axis)
    shears = _shear(forces, cells, way)
    # A cell's moment is that at its middle, and changes by its shear on the way to the cut.
    arms = (_line(w, axis, at).mean(axis=0) - slab.centres[own]) @ way
    return Cut(own, lengths, lengths @ (_bending(forces, cells, way, way) + arms[:, None] * shears), lengths @ shears)


@shared
def _gaps_to_supports(w: Working) -> Array:
    slab = slab_of(w)
    faces = shapely.STRtree([*supports_of(w).geometries, *(rib.plan for rib in slab.ribs)])
    return np.asarray(faces.query_nearest(shapely.points(slab.centres), return_distance=True, all_matches=False)[1])


@shared
def clear_of_supports(w: Working, a_s: float) -> np.ndarray:
    """The slab's cells from the last one within h0 of a column, wall or rib outward."""
    slab, gaps = slab_of(w), _gaps_to_supports(w)
    return np.asarray((gaps > 0) & (gaps + slab.mesh.grid.sides[slab.cells].max(axis=1) > slab.thickness - a_s))


def _in_line_with_supports(w: Working, axis: int) -> Array:
    """The cells on which an average across an axis is centred on a column, wall or rib."""
    slab = slab_of(w)
    across = 1 - int(np.abs(slab.direction(axis)).argmax())
    plans = [*supports_of(w).geometries[supports_of(w).query(slab.plan.envelope)], *(rib.plan for rib in slab.ribs)]
    bounds, half = shapely.bounds(plans).reshape(-1, 4), slab.mesh.grid.sides[slab.cells, across] / 2
    begun = np.searchsorted(np.sort(bounds[:, across]), slab.centres[:, across] + half - 1e-6)
    return np.asarray(begun > np.searchsorted(np.sort(bounds[:, across + 2]), slab.centres[:, across] - half + 1e-6))


@shared
def shears_of(w: Working, forces: Forces, factors: Factors, a_s: float) -> Envelope:
    """The shear in either direction, averaged over the least bay. Within h0 of a support it goes there by a strut."""
    slab, scale, found = slab_of(w), forces.factors(factors).astype(np.float32), []
    for axis in (0, 1):
        shears = _shear(forces, slab.cells, slab.direction(axis)) * clear_of_supports(w, a_s)[:, None]
        mean = averaging(slab, axis, least_bay(w) / 2) @ shears
        found.append(np.abs(mean) * scale * _in_line_with_supports(w, axis)[:, None])
    return Envelope.of(np.maximum(*found))


def worst_in_shear(w: Working, shears: Envelope, cells: Indices, a_s: float) -> int | None:
    """Of some of the slab's cells, the one clear of the supports whose shear is the most for its depth."""
    if not len(cells := cells[clear_of_supports(w, a_s)[cells] & (shears.values[cells] > 0)]):
        return None
    depths = np.maximum(slab_of(w).thickness[cells] - a_s, 0.01)
    return int(cells[(shears.values[cells] / (depths * np.clip(depths, 0.8, 2) ** -0.25)).argmax()])
