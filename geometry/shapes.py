"""An element's solids to its outline, contact face, volume and horizontal sections."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import TypeVar

import numpy as np
import shapely
from shapely import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry

from geometry.plane import diameter_if_round, polygons_of, rings_of
from schemas.solids import Array, Mesh, Plan, Prism, Shape, Solid

Key = TypeVar("Key")

_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])

GRID = 1e-6
LEVEL_TOLERANCE = 0.005
STEEPEST_BASE = 0.05


def measure(solids: Sequence[Solid]) -> Shape:
    """Raises ValueError if the solids enclose nothing."""
    if len(solids) == 1 and isinstance(prism := solids[0], Prism):
        outline = contact = prism.plan
        z_bottom, z_top = prism.z_bottom, prism.z_top
        area = outline.area
        volume = area * (z_top - z_bottom)
    else:
        if not solids:
            raise ValueError("it has no solid")
        bottoms, tops = zip(*map(_levels, solids), strict=True)
        z_bottom, z_top = min(bottoms), max(tops)
        outline = merged([_shadow(solid) for solid in solids])
        contact = merged([_underside(solid, z_bottom) for solid in solids])
        area = outline.area
        volume = _volume(solids)
    if not (area > 1e-8 and z_top > z_bottom):
        raise ValueError("its solid has no volume")
    x, y, _, _ = shapely.bounds(shapely.centroid(outline)).tolist()
    return Shape(tuple(solids), z_bottom, z_top, outline, contact, area, (x, y), volume)


def measure_prisms(bodies: Mapping[Key, Sequence[Solid] | str]) -> dict[Key, Shape]:
    """As `measure`, at once, for those bodies that are one sound prism."""
    prisms = {key: body[0] for key, body in bodies.items() if len(body) == 1 and isinstance(body[0], Prism)}
    plans = np.array([prism.plan for prism in prisms.values()], dtype=object)
    measures = zip(shapely.area(plans).tolist(), shapely.bounds(shapely.centroid(plans))[:, :2].tolist(), strict=True)
    return {
        key: Shape((e,), e.z_bottom, e.z_top, e.plan, e.plan, area, (x, y), area * (e.z_top - e.z_bottom))
        for (key, e), (area, (x, y)) in zip(prisms.items(), measures, strict=True)
        if area > 1e-8 and e.z_top > e.z_bottom
    }


def merged(figures: Sequence[BaseGeometry] | Array) -> Plan:
    """One clean figure, without the slivers and the straight-line corners that triangles leave."""
    union = shapely.union_all(figures, grid_size=GRID)
    parts = [
        Polygon(part.exterior, [hole for hole in part.interiors if Polygon(hole).area > 10 * GRID * hole.length])
        for part in polygons_of(shapely.simplify(union, 3 * GRID))
    ]
    return parts[0] if len(parts) == 1 else MultiPolygon(parts)


def section(solids: Sequence[Solid], z: float) -> Plan:
    """The horizontal cut at a level."""
    cuts = [
        solid.plan if isinstance(solid, Prism) else _cut(solid, z)
        for solid in solids
        if _levels(solid)[0] <= z < _levels(solid)[1]
    ]
    return cuts[0] if len(cuts) == 1 else merged(cuts)


def break_levels(solids: Sequence[Solid]) -> list[float]:
    """The levels, upward, between which the section changes smoothly."""
    levels = [_levels(solid) if isinstance(solid, Prism) else solid.vertices[:, 2] for solid in solids]
    ordered = np.unique(np.concatenate(levels))
    return [float(z) for z in ordered[np.diff(ordered, prepend=-np.inf) > 1e-4]]


def volume_between(shape: Shape, bottom: float, top: float) -> float:
    if bottom <= shape.z_bottom and top >= shape.z_top:
        return shape.volume
    return _integrated(shape.solids, max(bottom, shape.z_bottom), min(top, shape.z_top))


def swept(profile: Polygon, frame: Array, direction: Array) -> Mesh:
    """A profile in the xy plane of a 4×4 frame, extruded along a vector in the model's axes."""
    caps = shapely.get_coordinates(shapely.orient_polygons(shapely.constrained_delaunay_triangles(profile)))
    rings = rings_of(profile)
    flat = np.vstack([caps.reshape(-1, 4, 2)[:, :3].reshape(-1, 2), *rings])
    count = len(flat)
    base = flat @ frame[:3, :2].T + frame[:3, 3]
    start = count - sum(map(len, rings))
    lid = np.arange(start).reshape(-1, 3)
    triangles = [lid[:, ::-1], lid + count]
    for ring in rings:
        here = start + np.arange(len(ring))
        after = np.roll(here, -1)
        triangles += [np.c_[here, after, after + count], np.c_[here, after + count, here + count]]
        start += len(ring)
    return Mesh(np.vstack([base, base + direction]), np.vstack(triangles))


def as_prism(mesh: Mesh, metres: float = 1.0) -> Prism | None:
    """The upright prism, in metres, that a mesh of level and plumb faces between two levels amounts to."""
    vertices = mesh.vertices * metres
    heights = vertices[:, 2]
    bottom, top = float(heights.min()), float(heights.max())
    is_low = heights < bottom + GRID
    if top - bottom < 2 * GRID or not (is_low | (heights > top - GRID)).all():
        return None
    corners, low_count = vertices[mesh.triangles], is_low[mesh.triangles].sum(axis=1)
    normals = _normals(corners)
    sides = normals[low_count % 3 != 0]
    if not len(sides) or (np.abs(sides[:, 2]) > 1e-6 * np.abs(sides[:, :2]).sum(axis=1) + 1e-12).any():
        return None
    floor = corners[low_count == 3][:, :, :2]
    plan = shapely.simplify(shapely.convex_hull(shapely.linestrings(vertices[:, :2])), 3 * GRID)
    # A union of triangles is slow, and needless where floor and sides have just the areas of the hull's.
    floor_area, side_area = np.abs(normals[low_count == 3, 2]).sum() / 2, np.hypot(*sides[:, :2].T).sum() / 2
    if not (
        math.isclose(floor_area, plan.area, rel_tol=1e-6)
        and math.isclose(side_area, plan.length * (top - bottom), rel_tol=1e-6)
    ):
        plan = merged(shapely.polygons(floor))
    if not isinstance(plan, Polygon) or plan.is_empty:
        return None
    return Prism(plan, bottom, top, diameter_if_round(plan))


def _levels(solid: Solid) -> tuple[float, float]:
    if isinstance(solid, Prism):
        return solid.z_bottom, solid.z_top
    return float(solid.vertices[:, 2].min()), float(solid.vertices[:, 2].max())


def _normals(corners: Array) -> Array:
    a, b = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return a[:, _NEXT] * b[:, _LAST] - a[:, _LAST] * b[:, _NEXT]


def _shadow(solid: Solid) -> BaseGeometry:
    if isinstance(solid, Prism):
        return solid.plan
    corners = (solid.vertices - solid.vertices[0])[solid.triangles]
    normals = _normals(corners)
    if len(corners) * len(solid.vertices) < 400_000 and _is_convex(solid, corners, normals):
        return shapely.multipoints(solid.vertices[:, :2]).convex_hull
    return merged(shapely.polygons(solid.vertices[solid.triangles][np.abs(normals[:, 2]) > 1e-11][:, :, :2]))


def _is_convex(mesh: Mesh, corners: Array, normals: Array) -> bool:
    """Closed, with all vertices on one side of every face."""
    sizes = np.linalg.norm(normals, axis=1)
    heights = (mesh.vertices - mesh.vertices[0]) @ normals.T - np.einsum("ij,ij->i", corners[:, 0], normals)
    one_side = (heights.max(axis=0) <= GRID * sizes) | (heights.min(axis=0) >= -GRID * sizes)
    return bool(one_side.all() and np.abs(normals.sum(axis=0)).max() < 1e-6 * sizes.sum())


def _underside(solid: Solid, z_bottom: float) -> BaseGeometry:
    """The level faces at the lowest level, and a slightly tilted plane that reaches it."""
    if isinstance(solid, Prism):
        return solid.plan if solid.z_bottom <= z_bottom + LEVEL_TOLERANCE else Polygon()
    corners = solid.vertices[solid.triangles]
    normals = _normals(corners)
    level = (np.hypot(normals[:, 0], normals[:, 1]) <= STEEPEST_BASE * np.abs(normals[:, 2])) & (normals[:, 2] != 0)
    corners, normals = corners[level], normals[level]
    lowest = corners[:, :, 2].min(axis=1) <= z_bottom + LEVEL_TOLERANCE
    if not lowest.any():
        return Polygon()
    seed = int(np.argmax(np.abs(normals[:, 2]) * lowest))
    off_plane = (corners - corners[seed, 0]) @ (normals[seed] / np.linalg.norm(normals[seed]))
    return merged(shapely.polygons(corners[np.abs(off_plane).max(axis=1) <= LEVEL_TOLERANCE][:, :, :2]))


def _cut(mesh: Mesh, z: float) -> Plan:
    corners = mesh.vertices[mesh.triangles]
    above = corners[:, :, 2] > z
    crossing = above != np.roll(above, -1, axis=1)
    if not crossing.any():
        return Polygon()
    start, end = corners[crossing], np.roll(corners, -1, axis=1)[crossing]
    # Taking each edge upward gives neighbouring triangles the very same point.
    low, high = np.where(start[:, 2:] < end[:, 2:], (start, end), (end, start))
    points = low[:, :2] + (z - low[:, 2:]) / (high[:, 2:] - low[:, 2:]) * (high[:, :2] - low[:, :2])
    segments = points.reshape(-1, 2, 2)
    lines = shapely.union_all(shapely.linestrings(segments), grid_size=GRID)
    cells = shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))
    downward_first = above[crossing].reshape(-1, 2)[:, 0]
    directed = np.where(downward_first[:, None, None], segments, segments[:, ::-1])
    return merged([cell for cell in cells if _is_solid(directed, cell)])


def _is_solid(segments: Array, cell: Polygon) -> bool:
    """By winding number, which also holds for overlapping shells; by parity where the faces point both ways."""
    a, b = np.moveaxis(segments - shapely.get_coordinates(cell.representative_point())[0], 1, 0)
    side = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
    up, down = (a[:, 1] <= 0) & (b[:, 1] > 0) & (side > 0), (b[:, 1] <= 0) & (a[:, 1] > 0) & (side < 0)
    closes = np.abs((b - a).sum(axis=0)).max() < 1e-6
    return bool(up.sum() != down.sum() if closes else (up.sum() + down.sum()) % 2)


def _volume(solids: Sequence[Solid]) -> float:
    if len(solids) == 1 and isinstance(mesh := solids[0], Mesh):
        corners = (mesh.vertices - mesh.vertices[0])[mesh.triangles]
        normals = _normals(corners)
        if np.abs(normals.sum(axis=0)).max() < 1e-6 * np.abs(normals).sum():
            return abs(float(np.einsum("ij,ij", corners[:, 0], normals))) / 6
    levels = break_levels(solids)
    return _integrated(solids, levels[0], levels[-1])


def _integrated(solids: Sequence[Solid], bottom: float, top: float) -> float:
    """Two Gauss points between break levels are exact for flat-faced solids, and count overlaps once."""
    if top <= bottom:
        return 0.0
    inner = [z for z in break_levels(solids) if bottom < z < top]
    levels = [bottom, *inner[:: len(inner) // 12 + 1], top]
    offsets = (0.5,) if all(isinstance(solid, Prism) for solid in solids) else (0.21132486540519, 0.78867513459481)
    return sum(
        (high - low) / len(offsets) * section(solids, low + offset * (high - low)).area
        for low, high in pairwise(levels)
        for offset in offsets
    )
