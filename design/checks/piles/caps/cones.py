"""The cones by which a column, wall or step may punch a cap: each side runs to a pile's edge, or at 45°."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from shapely import affinity

from design.checks.bodies.openings import Shadows, length_lost
from design.checks.bodies.punches import grown
from schemas.solids import Array, Plan

_MOST_SPANS = 3
_SAME_ROW = 0.03
_WAYS = np.array([(0.0, -1.0), (1.0, 0.0), (0.0, 1.0), (-1.0, 0.0)])
"""The sides in the order of their edges, anticlockwise from the one that runs along +x."""


class Cones(NamedTuple):
    """One row for each cone: the span of each side, its length at half depth inside the cap, and each pile's share inside.

    `areas` are those of their feet. `box` has the sides of a top that is a rectangle, whose spans follow `_WAYS`.
    """

    spans: Array
    lengths: Array
    shares: Array
    areas: Array
    box: tuple[float, float] | None

    def strengths(self, h_0: float) -> Array:
        """In proportion to their capacities, by which the worst is chosen."""
        return np.asarray((self.lengths / (np.clip(self.spans / h_0, 0.25, 1) + 0.2)).sum(axis=1))


class Concrete(NamedTuple):
    """The `solid` part has the cone's whole depth. The rest of the `whole` body has only a `share` of it.

    Some depth is `lost` behind openings.
    """

    solid: Plan
    whole: Plan
    share: float = 0.0
    lost: Shadows = ()

    def along(self, lines: np.ndarray) -> Array:
        """The length of each line, by the depth that it cuts."""
        deep = self._inside(lines, self.solid)
        shallow = self._inside(lines, self.whole) - deep if self.share else 0.0
        return np.asarray(deep + self.share * shallow)

    def _inside(self, lines: np.ndarray, plan: Plan) -> Array:
        parts = shapely.intersection(lines, plan)
        return np.maximum(shapely.length(parts) - length_lost(self.lost, parts), 0.0)


def spans_to(gaps: Array, h_0: float, *, at_45: bool) -> list[float]:
    """The span to each row of piles, but none flatter than 45°."""
    found: list[float] = []
    for gap in sorted(np.maximum(gaps[gaps < h_0], 0.0).tolist()):
        if not found or gap > found[-1] + _SAME_ROW:
            found.append(gap)
    if len(found) > _MOST_SPANS:
        found = [found[at] for at in np.linspace(0, len(found) - 1, _MOST_SPANS).round().astype(int)]
    return found + [h_0] * bool(at_45 or not found or (gaps >= h_0).any())


def shares_in(feet: np.ndarray, places: Array, sides: Array) -> Array:
    """A pile on the edge of a cone's foot counts by the part that is inside."""
    bounds, low, high = shapely.bounds(feet), places - sides[:, None] / 2, places + sides[:, None] / 2
    shares = np.zeros((len(feet), len(places)))
    near = np.flatnonzero(((high > bounds[:, :2].min(axis=0)) & (low < bounds[:, 2:].max(axis=0))).all(axis=1))
    start, end = np.maximum(bounds[:, None, :2], low[near]), np.minimum(bounds[:, None, 2:], high[near])
    areas = np.maximum(end - start, 0.0).prod(axis=2)
    is_cut = (areas > 0) & (shapely.area(feet) < 0.9999 * (bounds[:, 2:] - bounds[:, :2]).prod(axis=1))[:, None]
    parts = shapely.intersection(feet[np.nonzero(is_cut)[0]], shapely.box(*start[is_cut].T, *end[is_cut].T))
    areas[is_cut] = shapely.area(parts)
    shares[:, near] = areas / sides[near] ** 2
    return shares


def _widened(corners: Array, by: Array) -> Array:
    """The corners of a convex figure that has moved out by a distance on each side, for each row of distances."""
    edges = np.roll(corners, -1, axis=0) - corners
    across, up = by[:, 1] + by[:, 3], by[:, 0] + by[:, 2]
    added = np.column_stack([across, up, across, up])[:, :, None] * np.roll(_WAYS, -1, axis=0)
    angles = np.concatenate([np.arctan2(edges[:, 1], edges[:, 0]).round(6) % (2 * math.pi), np.arange(4) * math.pi / 2])
    every = np.concatenate([np.broadcast_to(edges, (len(by), *edges.shape)), added], axis=1)[:, np.argsort(angles)]
    start = corners[np.argmin(angles[:-4])] - by[:, [3, 0]]
    return np.concatenate([start[:, None], start[:, None] + np.cumsum(every, axis=1)], axis=1)


def _by_sides(top: Plan, plan: Concrete, places: Array, sides: Array, h_0: float, is_raft: bool) -> Cones:
    """On a raft a side may also run out to an edge nearby."""
    low, high = np.reshape(top.bounds, (2, 2))
    beyond = (places - high) @ np.maximum(_WAYS, 0).T + (places - low) @ np.minimum(_WAYS, 0).T
    gaps = beyond - sides[:, None] / 2
    is_near, choices = (gaps.max(axis=1) < h_0) | (not is_raft), []
    for at, way in enumerate(_WAYS):
        own = spans_to(gaps[is_near & (beyond[:, at] > 0), at], h_0, at_45=is_raft)
        out = h_0 + (high - low) @ np.abs(way[::-1]) / 2
        is_open = is_raft and not shapely.intersects_xy(
            plan.whole, *((low + high) / 2 + way * ((high - low) / 2 + out))
        )
        choices.append(own + [out + 1e-3] * is_open)
    reach = np.array(list(product(*choices)))
    reach = reach[~((reach[:, :2] > h_0) & (reach[:, 2:] > h_0)).any(axis=1)]
    corners = shapely.get_coordinates(shapely.orient_polygons(top))[:-1]
    feet = shapely.convex_hull(shapely.linestrings(_widened(corners, reach)))
    ring = _widened(corners, np.where(reach > h_0, reach, np.clip(reach, 0.25 * h_0, h_0) / 2))
    runs = np.diff(ring, axis=1)
    lengths = np.linalg.norm(runs, axis=2)
    facing = np.maximum(runs[:, :, ::-1] * (1, -1) / np.maximum(lengths, 1e-9)[:, :, None] @ _WAYS.T, 0.0)
    spans = np.minimum((facing * reach[:, None]).sum(axis=2), h_0)
    if plan.lost or not plan.solid.covers(shapely.box(*ring.min(axis=(0, 1)), *ring.max(axis=(0, 1)))):
        pieces, inverse = np.unique(
            np.concatenate([ring[:, :-1], ring[:, 1:]], axis=2).reshape(-1, 4), axis=0, return_inverse=True
        )
        lengths = plan.along(shapely.linestrings(pieces.reshape(-1, 2, 2)))[inverse].reshape(lengths.shape)
    box = None
    if len(corners) == 4 and top.area > 0.999 * top.envelope.area:
        spans, lengths, box = (
            np.minimum(reach, h_0),
            (facing * lengths[:, :, None]).sum(axis=1),
            tuple((high - low).tolist()),
        )
    return Cones(spans, lengths, shares_in(feet, places, sides), np.minimum(shapely.area(feet), plan.whole.area), box)


def _all_round(
    top: Plan, plan: Concrete, places: Array, sides: Array, h_0: float, spans: list[float] | None = None
) -> Cones:
    """With one span on all sides."""
    spans = spans or spans_to(gaps_to(top, places, sides), h_0, at_45=True)
    feet = np.array([grown(top, span) for span in spans])
    lengths = plan.along(shapely.boundary([grown(top, max(span, 0.25 * h_0) / 2) for span in spans]))
    return Cones(np.array([spans]).T, np.array([lengths]).T, shares_in(feet, places, sides), shapely.area(feet), None)


def gaps_to(top: Plan, places: Array, sides: Array) -> Array:
    """From a figure to the edge of each pile that stands outside it."""
    is_outside = ~shapely.intersects_xy(top, *places.T)
    low, high = (places + sign * sides[:, None] / 2 for sign in (-1, 1))
    return np.asarray(shapely.distance(shapely.box(*low[is_outside].T, *high[is_outside].T), top))


def angle_of(top: Plan) -> float:
    """That of a figure's longest face, within 45° of the x axis."""
    runs = np.concatenate(
        [np.diff(shapely.get_coordinates(ring), axis=0) for ring in shapely.get_rings(shapely.get_parts(top))]
    )
    x, y = runs[np.hypot(*runs.T).round(6).argmax()]
    return round((math.atan2(y, x) + math.pi / 4) % (math.pi / 2) - math.pi / 4, 6)


def cones_under(
    top: Plan, plan: Concrete, places: Array, sides: Array, h_0: float, *, is_raft: bool, at_45: bool = False
) -> list[Cones]:
    """In the axes of the top's own faces. An L or T punches by its own outline, and by the shortest one round it."""
    if angle := angle_of(top):
        cos, sin = math.cos(angle), math.sin(angle)
        top, solid, whole, *lost = (
            affinity.affine_transform(each, (cos, sin, -sin, cos, 0, 0))
            for each in (top, *plan[:2], *(sector for sector, _ in plan.lost))
        )
        plan = Concrete(solid, whole, plan.share, tuple(zip(lost, (share for _, share in plan.lost), strict=True)))
        places = places @ np.array([[cos, -sin], [sin, cos]])
    hull = top.envelope if top.convex_hull.area > 0.999 * top.envelope.area else top.convex_hull.simplify(0.005)
    if is_raft:
        around = grown(hull.envelope, 2 * h_0 + hull.length / 4)
        plan = plan._replace(solid=plan.solid.intersection(around), whole=plan.whole.intersection(around))
    tops = [hull, *([top] if top.area < 0.98 * hull.area and top.geom_type == "Polygon" else [])]
    if at_45:
        found = [_all_round(each, plan, places, sides, h_0, [h_0]) for each in tops]
    else:
        found = [_by_sides(hull, plan, places, sides, h_0, is_raft)]
        if len(tops) > 1 or found[0].box is None:
            found += [_all_round(each, plan, places, sides, h_0) for each in tops]
    kept = [(each, each.lengths.sum(axis=1) > 0.01) for each in found]
    return [
        Cones(e.spans[cuts], e.lengths[cuts], e.shares[cuts], e.areas[cuts], e.box) for e, cuts in kept if cuts.any()
    ]
