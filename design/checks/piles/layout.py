"""A pile group in plan: its outline, rows and mean spacing."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.checks.measured import as_built
from design.checks.piles import piles
from design.checks.piles.ground import own_weight, soil_weight, tip_level
from design.engine.sharing import shared
from design.engine.working import Working
from geometry.plane import Box, axes_at, enclosing_box
from schemas.solids import Array


@dataclass(frozen=True, slots=True)
class Plan:
    """`outline` runs round the outer faces. `rows` are counted across the box, and `lines` along it."""

    centres: Array
    outline: BaseGeometry
    box: Box
    rows: int
    lines: int
    d: float

    @property
    def count(self) -> int:
        return len(self.centres)

    @property
    def is_large(self) -> bool:
        return self.count >= 9 and self.rows >= 3


def centres_of(w: Working) -> Array:
    level = w.element.shape.z_top if w.element.kind == "pile" else w.element.shape.z_bottom
    return np.array([as_built.position(w, pile, level) for pile in piles.group_of(w).piles])


def _lines(offsets: Array, d: float) -> int:
    count, last = 0, -math.inf
    for offset in np.sort(offsets):
        if offset - last > d:
            count, last = count + 1, offset
    return count


@shared
def plan_of(w: Working) -> Plan:
    """The plan of a cap's piles, or of a pile that has no cap."""
    centres, d = centres_of(w), max(w.site.shaft(pile).d for pile in piles.group_of(w).piles)
    return plan_through(centres, d, None if w.element.kind == "pile" else w.element.shape.outline)


def plan_through(centres: Array, d: float, cap: BaseGeometry | None) -> Plan:
    hull = shapely.multipoints(np.unique(centres, axis=0)).convex_hull
    angle = enclosing_box(hull).angle if len(centres) > 1 else 0.0
    axes = axes_at(angle)
    along, across = axes @ (centres - centres[0]).T
    corners = shapely.box(along.min() - d / 2, across.min() - d / 2, along.max() + d / 2, across.max() + d / 2)
    rectangle = shapely.transform(corners, lambda xy: xy @ axes + centres[0])
    # GEOS divides by zero, harmlessly, at the corners of a hull that lie in line.
    with np.errstate(divide="ignore", invalid="ignore"):
        outline = rectangle.intersection(hull.buffer(d / 2, join_style="mitre")) if np.ptp(across) > 0.01 else rectangle
    if cap is not None and (inside := outline.intersection(cap)).area < 0.9 * outline.area:
        outline = inside
    box = Box(float(np.ptp(across)) + d, float(np.ptp(along)) + d, angle, (rectangle.centroid.x, rectangle.centroid.y))
    rows, lines = sorted((_lines(across, d), _lines(along, d)))
    return Plan(centres, outline, box, rows, lines, d)


def spacing_of(centres: Array, which: np.ndarray | slice = slice(None)) -> float:
    """The mean distance from each pile, or from some of them, to its nearest fellow; infinite for a lone pile."""
    if len(centres) == 1:
        return math.inf
    tree = shapely.STRtree(points := shapely.points(centres))
    distances = tree.query_nearest(points[which], exclusive=True, all_matches=False, return_distance=True)[1]
    return round(float(distances.mean()), 3) if len(distances) else 0.0


@shared
def mean_spacing(w: Working) -> float:
    return math.inf if plan_of(w).count == 1 else w.measured("s_a", spacing_of(plan_of(w).centres))


def shortest(w: Working) -> Working:
    """The working of the group's pile whose tip is highest."""
    return w.on(max(piles.members(w), key=tip_level).element)


@shared
def block_weight(w: Working) -> float:
    """The weight of piles and soil inside the outline, down to the highest tip and less buoyancy, for each pile."""
    plan, pile = plan_of(w), shortest(w)
    soil = soil_weight(pile, piles.top_level(pile), tip_level(pile))
    between = max(plan.outline.area / plan.count - piles.shaft(pile).gross_area, 0.0)
    return w.measured("G_gp", soil * between + own_weight(pile.aside(), with_base=False), "kN")
