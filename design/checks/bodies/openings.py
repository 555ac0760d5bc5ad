"""What the openings in a slab, pad or cap take from a critical section in punching (GB 50010 6.5.2)."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from design.checks.bodies.mesh import Mesh
from design.checks.bodies.recesses import recesses_beside
from design.checks.bodies.voids import Void
from design.engine.site import Site, site_wide
from design.mechanics.plate import Indices
from design.standards.gb50010.concrete import OPENING_REACH
from geometry.plane import equivalent_sides, polygons_of
from schemas.solids import Array, Plan
from schemas.text import Text

SHORTENED = Text(
    "The critical section lacks what lies between the tangents to an opening nearby (GB 50010 6.5.2).",
    "临界截面周长已扣除至邻近孔洞两条切线之间的长度（GB 50010 第 6.5.2 条）。",
)

Shadows = tuple[tuple[Plan, float], ...]
"""Sectors that do not overlap, each with the share of the effective depth that is lost in it."""


@site_wide
def _openings(_: Site, mesh: Mesh) -> shapely.STRtree:
    return shapely.STRtree([shapely.Polygon(ring) for part in polygons_of(mesh.grid.plan) for ring in part.interiors])


def _sector(opening: Plan, loaded: Plan, reach: float) -> Plan:
    """Between the tangents from the middle of a loaded area to an opening."""
    middle = np.array(loaded.centroid.coords[0])
    out = np.array(opening.centroid.coords[0]) - middle
    axes = np.array([out, out[::-1] * (-1, 1)]) / np.hypot(*out)
    along, across = axes @ (shapely.get_coordinates(opening) - middle).T
    across = across * max(math.sqrt(np.ptp(along) / np.ptp(across)), 1.0)  # The note to figure 6.5.2.
    angles = np.arctan2(across, along)
    fan = np.linspace(angles.min(), angles.max(), 5)
    rim = (loaded.length + reach) * np.column_stack([np.cos(fan), np.sin(fan)]) @ axes
    return shapely.Polygon(middle + np.vstack([(0, 0), rim]))


def _shadows(openings: Iterable[tuple[Plan, float]], loaded: Plan, reach: float) -> Shadows:
    """Each opening comes with its share of the depth. Where sectors overlap, the deeper counts."""
    found, taken = [], shapely.Polygon()
    for opening, share in sorted(openings, key=lambda each: -each[1]):
        if share > 1e-3 and opening.area > 1e-4 and opening.centroid.distance(loaded.centroid) > 1e-3:
            sector = shapely.make_valid(_sector(opening, loaded, reach))
            found.append((sector - taken, share))
            taken = taken | sector
    return tuple(found)


def shadows_of_openings(site: Site, mesh: Mesh, loaded: Plan, h_0: float, h: float | None = None) -> Shadows:
    """In the body's axes: those of the openings near a loaded area, and of the recesses that are thinner than `h`.

    One that is wider than the clause reaches is a courtyard, whose side is an edge of the slab.
    """
    tree, reach = _openings(site, mesh), OPENING_REACH * h_0
    found = [
        (opening, 1.0)
        for opening in tree.geometries[tree.query(loaded, "dwithin", distance=reach)]
        if equivalent_sides(opening)[0] <= reach and not loaded.convex_hull.contains(opening.centroid)
    ]
    if h is not None:
        voids = (each.void for each in recesses_beside(site, mesh, loaded, reach))
        found += [(void.plan, min(void.share(h - h_0), (h - void.low) / h_0)) for void in voids]
    return _shadows(found, loaded, reach)


def shadows_of_voids(voids: Sequence[Void], loaded: Plan, h_0: float, a_s: float) -> Shadows:
    """The same in a pad or cap under one column."""
    reach = OPENING_REACH * h_0
    near = (each for each in voids if each.plan.dwithin(loaded, reach))
    found = ((part, void.share(a_s)) for void in near for part in polygons_of(void.plan - loaded.convex_hull))
    return _shadows(found, loaded, reach)


def length_lost(shadows: Shadows, lines: np.ndarray) -> Array:
    """Of each line, by the depth that is lost."""
    return np.asarray(
        sum((share * shapely.length(shapely.intersection(lines, e)) for e, share in shadows), np.zeros(len(lines)))
    )


def near_openings(site: Site, mesh: Mesh, places: Array, reach: Array) -> Indices:
    """Those of some places, in the body's axes, that have an opening within their reach."""
    return np.unique(_openings(site, mesh).query(shapely.points(places), "dwithin", distance=reach)[0])


def length_outside(shadows: Shadows, segments: Array) -> float:
    lines = np.asarray(shapely.linestrings(segments))
    return max(float((shapely.length(lines) - length_lost(shadows, lines)).sum()), 1e-3)
