"""The corner piles of a cap or raft that is analysed as a plate, and the measures of their cones (JGJ 94 5.9.8)."""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from schemas.solids import Array, Plan

_LEAST_TURN = math.radians(20)
"""An outline that turns by less has no corner there."""
_TOUCH = 1e-3


class Corner(NamedTuple):
    """The rows of `ways` point from the pile's `inner` corner to the two edges. `edges` are c1, c2; `spans` a1x, a1y."""

    index_of_pile: int
    inner: Array
    ways: Array
    edges: Array
    spans: Array


def _nearest_to_corners(outline: Plan, places: Array) -> Iterator[tuple[int, Array]]:
    """The pile nearest each salient corner, with the ways out along and across the corner's longer side."""
    for part in shapely.get_parts(outline):
        ring = part.simplify(0.02).exterior
        points = shapely.get_coordinates(ring if ring.is_ccw else ring.reverse())
        runs = np.diff(points, axis=0)
        for point, before, after in zip(points[:-1], np.roll(runs, 1, axis=0), runs, strict=True):
            if math.atan2(before[0] * after[1] - before[1] * after[0], before @ after) < _LEAST_TURN:
                continue
            a, b = np.hypot(*before), np.hypot(*after)
            x, y = before / a if a >= b else after / b
            ways = np.array([[x, y], [-y, x]] if abs(x) >= abs(y) else [[-y, x], [x, y]])
            yield int(np.hypot(*(places - point).T).argmin()), ways * np.sign(ways @ (before / a - after / b))[:, None]


def corner_piles(outline: Plan, places: Array) -> list[tuple[int, Array]]:
    """Those at the outline's corners, and the outermost on each diagonal, which a rounded outline also has."""
    diagonal = [(int((places @ way).argmax()), np.diag(way)) for way in product((1.0, -1.0), repeat=2)]
    found = (*_nearest_to_corners(outline, places), *diagonal)
    return list({(at, *ways.round(2).ravel().tolist()): (at, ways) for at, ways in found}.values())


def _to_edge(outline: Plan, start: Array, way: Array) -> float:
    inside = shapely.get_parts(outline.intersection(shapely.LineString([start, start + 1e3 * way])))
    return float(inside[shapely.distance(inside, shapely.Point(start)).argmin()].length) if len(inside) else 0.0


def measured(index: int, inner: Array, ways: Array, outline: Plan, above: Plan, h_0: float) -> Corner:
    """A span ends at a face of what stands `above` if that lies within the 45° line, and else at h0.

    A wall that runs past the pile has no face across its own length, so it shortens one span only.
    """
    c_1, c_2 = (max(_to_edge(outline, inner, way), _TOUCH) for way in ways)
    own = shapely.transform(above, lambda points: (points - inner) @ ways.T)

    def gaps(*box: float) -> Array:
        part = own.intersection(shapely.box(*box))
        return np.abs(part.bounds[2:]) if part.area else np.full(2, h_0)

    spans = np.array([gaps(-h_0, _TOUCH, 0, c_2)[0], gaps(_TOUCH, -h_0, c_1, 0)[1]])
    if spans.min() > _TOUCH:
        spans = np.minimum(spans, gaps(*(_TOUCH - spans), 0, 0))
    return Corner(index, inner, ways, np.array([c_1, c_2]), spans)


def legs(corner: Corner, h_0: float) -> tuple[Array, Array]:
    """The two sides of the section at half depth, with their strengths in proportion."""
    start = corner.inner - corner.spans / 2 @ corner.ways
    ends = start + corner.ways * (corner.edges + corner.spans / 2)[:, None]
    return np.array([[start, end] for end in ends]), 1 / (np.clip(corner.spans[::-1] / h_0, 0.25, 1) + 0.2)
