"""The plan of a new pad, strip or cap under some columns and walls, and the places of its piles."""

import itertools
import math
from typing import NamedTuple

import numpy as np
import shapely

from design.sizing.changes import rounded_up
from design.sizing.first.links import Support
from design.sizing.first.pile_types import PileType
from design.sizing.first.stems import Stems
from design.sizing.footings import LEAST_WIDTH, LEDGE
from design.sizing.plans import PLAN_STEP
from geometry import pile_places
from geometry.layouts import GROUP_COUNTS, group_layout
from geometry.plane import axes_at, polygons_of
from geometry.shapes import merged
from schemas.solids import XY, Array, Plan

_SPARE = 0.85
"""A raft follows the outline of its columns if that is less than this share of a rectangle round them."""
_SPARSE = 3.0
"""Stems are far apart if a rectangle round them is so many times the area that they need."""


class Piled(NamedTuple):
    plan: Plan
    spots: Array
    angle: float


def _rectangle(centre: XY, angle: float, length: float, width: float) -> Plan:
    return shapely.Polygon(
        np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (length / 2, width / 2) @ axes_at(angle) + centre
    )


def _extent(stems: Stems) -> tuple[float, float, float]:
    """The direction of the stems, and the sides of a rectangle about their load that holds them with a ledge."""
    angle = stems.angle
    offsets = (shapely.get_coordinates(stems.plan) - stems.centre) @ axes_at(angle).T
    length, width = 2 * (np.abs(offsets).max(axis=0) + LEDGE)
    return angle, max(float(length), LEAST_WIDTH), max(float(width), LEAST_WIDTH)


def _is_a_grid(stems: Stems) -> bool:
    """Walls that meet at corners and leave wide bays between them."""
    strips, slab = (each.buffer(1.0, join_style="mitre") for each in (stems.plan, stems.plan.convex_hull))
    return stems.has_walls and isinstance(strips, shapely.Polygon) and strips.area < 0.8 * slab.area


def _bays(stems: Stems) -> Plan | None:
    """The ground among many columns, without the notches of their outline. None unless they stand in rows both ways."""
    if len(stems.elements) < 5:
        return None
    turn = axes_at(stems.angle)
    local = shapely.transform(stems.plan, lambda xy: (xy - stems.centre) @ turn.T)
    boxes = shapely.envelope(shapely.get_parts(local))
    _, gaps = shapely.STRtree(boxes).query_nearest(boxes, exclusive=True, return_distance=True)
    for reach in gaps.max(initial=0.0) * np.array([0.55, 0.8, 1.1]):
        closed = shapely.union_all(shapely.buffer(boxes, reach, join_style="mitre")).buffer(1e-3 - reach, join_style="mitre")  # fmt: skip
        if isinstance(closed, shapely.Polygon) and closed.area > 0.5 * closed.convex_hull.area:
            whole = shapely.Polygon(closed.exterior).simplify(2e-3).buffer(-1e-3, join_style="mitre")
            return shapely.transform(whole, lambda xy: xy @ turn + stems.centre)
    return None


def spread_plan(stems: Stems, area: float, *, may_link: bool = False) -> Plan:
    """The least of at least this area: strips under a grid of walls, a square under one column, linked bases, or a slab."""
    if _is_a_grid(stems):
        margins = (LEDGE + at * PLAN_STEP / 2 for at in range(200))
        plans = (merged([stems.plan.buffer(margin, join_style="mitre")]) for margin in margins)
        return next((plan for plan in plans if plan.area >= area), stems.plan.convex_hull)
    angle, length, width = _extent(stems)
    if may_link and len(feet := polygons_of(stems.plan)) > 1 and length * width > _SPARSE * area > 0:
        if (linked := _linked(stems, feet, area)).area < 0.5 * length * width:
            return linked
    if len(stems.elements) == 1 and not stems.has_walls:
        length = width = max(length, width)
    elif (bays := _bays(stems)) and bays.buffer(LEDGE, join_style="mitre").area < _SPARE * length * width:
        margins = (LEDGE + at * PLAN_STEP / 2 for at in range(200))
        return next((plan for each in margins if (plan := bays.buffer(each, join_style="mitre")).area >= area), bays)
    more = max((math.sqrt((length - width) ** 2 + 4 * area) - length - width) / 2, 0.0)
    return _rectangle(stems.centre, angle, rounded_up(length + more, PLAN_STEP), rounded_up(width + more, PLAN_STEP))


def _linked(stems: Stems, feet: list[shapely.Polygon], area: float) -> Plan:
    """Under stems that stand far apart: a base for each by its load, and a narrow strip to the nearest heavier one."""
    loads = np.zeros(len(feet))
    for load in (load for each in stems.loads for load in each.loads):
        loads[shapely.distance(shapely.Point(load.x, load.y), feet).argmin()] += max(load.N, 0.0)
    parts, placed = [], list[Plan]()
    for at in np.argsort(-loads, kind="stable").tolist():
        plans = (feet[at].buffer(LEDGE + n * PLAN_STEP / 2, join_style="mitre") for n in itertools.count())
        parts.append(next(plan for plan in plans if plan.area >= area * loads[at] / max(loads.sum(), 1.0)))
        if placed:
            line = shapely.shortest_line(feet[at].centroid, shapely.union_all(placed))
            parts.append(line.buffer(LEAST_WIDTH / 2, cap_style="flat"))
        placed.append(feet[at] if stems.has_walls else feet[at].centroid)
    return merged(parts)


def piled_plan(stems: Stems, pile: PileType, count: int, support: Support) -> Piled:
    """On at least so many piles: a row under a grid of walls, a usual layout under one column, or else rows."""
    count, edge = max(count, support.fewest), max(pile.d, pile.d / 2 + LEDGE)
    angle, length, width = _extent(stems)
    if _is_a_grid(stems) and (spots := _along_walls(stems, pile, count)) is not None:
        plan = merged([stems.plan.buffer(rounded_up(edge, PLAN_STEP / 2), join_style="mitre")])
        return Piled(plan, spots, angle)
    if length <= pile.spacing + 2 * edge and count <= GROUP_COUNTS[-1]:
        number = next(each for each in (1, *GROUP_COUNTS) if each >= count)
        spots = group_layout(number, pile.spacing) if number > 1 else np.zeros((1, 2))
        spots = spots[:, ::-1] if number == 2 and support.turned else spots
        if number == 3:
            corners = shapely.MultiPoint(spots).convex_hull.buffer(edge, join_style="mitre", mitre_limit=1.0)
            corners = shapely.set_precision(corners.buffer(0.004, join_style="mitre"), 0.005)
            plan = shapely.transform(corners, lambda xy: xy @ axes_at(angle) + stems.centre)
            if plan.covers(stems.plan.buffer(LEDGE, join_style="mitre")):
                return Piled(plan, spots @ axes_at(angle) + stems.centre, angle)
    else:
        spots = _in_rows(count, pile, length - 2 * edge, width - 2 * edge)
    length, width = (rounded_up(each, PLAN_STEP) for each in np.maximum(2 * (np.abs(spots).max(axis=0) + edge), (length, width)))  # fmt: skip
    return Piled(_rectangle(stems.centre, angle, length, width), spots @ axes_at(angle) + stems.centre, angle)


def _in_rows(count: int, pile: PileType, length: float, width: float) -> Array:
    """The grid with the least cap and the fewest piles that reaches under all of a rectangle."""

    def spans(rows: int) -> tuple[int, float, float]:
        lines = max(math.ceil(count / rows), 2)
        return lines, max((lines - 1) * pile.spacing, length), max((rows - 1) * pile.spacing, width)

    def size(rows: int) -> float:
        lines, along, across = spans(rows)
        longest_span = max(along / (lines - 1), across / (rows - 1))
        return (along + 2 * pile.d) * (across + 2 * pile.d) + lines * rows * pile.spacing**2 + longest_span**2

    rows = min(range(2, count + 1), key=size)
    lines, along, across = spans(rows)
    return np.array([(x, y) for x in np.linspace(-along, along, lines) for y in np.linspace(-across, across, rows)]) / 2


def _along_walls(stems: Stems, pile: PileType, count: int) -> Array | None:
    """At the widest spacing that gives so many, with the corners first. None if one row is too few."""
    for spacing in pile.spacing * np.arange(2.0, 0.99, -0.1):
        points = pile_places.under_supports([stems.plan], pile.spacing / 4)
        far_first = points[np.argsort(-np.hypot(*(points - stems.centre).T).round(3), kind="stable")]
        if len(chosen := pile_places.packed(far_first, float(spacing))) >= count:
            return np.asarray(far_first[chosen])
    return None
