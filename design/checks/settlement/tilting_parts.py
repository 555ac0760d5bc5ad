"""The parts of a raft that may each carry a building with a tilt of its own, whether or not a tower stands out."""

import math
from collections import defaultdict
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.common.forms import frame_of
from design.checks.common.loaded_zones import NARROWEST_TOWER
from design.checks.common.supports import supports_on
from design.checks.common.tower_plans import (
    LEDGE,
    LIGHTEST_TOWER,
    Cells,
    blocks_over,
    leave_only_ledge,
    load_within,
    pressed_cells,
    tower_plans,
    wall_blocks,
)
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working
from geometry.plane import enclosing_box, polygons_of
from schemas.elements import Element
from schemas.solids import Array, Plan
from schemas.text import Text

LONGEST_TOWER = Threshold(
    "longest tower",
    80.0,
    "m",
    Text(
        "a longer building is taken to have joints, and its equal parts also tilt by themselves",
        "长度超过此值的建筑按设缝计，其各等分段另行验算整体倾斜",
    ),
)
LONGEST_FRAME = Threshold(
    "longest frame",
    55.0,
    "m",
    Text(
        "a longer building on columns may be two, and its equal parts also tilt by themselves",
        "长度超过此值的柱承重建筑可能为两个单体，其各等分段另行验算整体倾斜",
    ),
)
_CLEAR, _LEAST_STEP, _STEP_UP = 1.6, 1.2, 1.08
"""Times the pressure of the rest: from which a tower's plan is trusted, the rest is a podium, and a rectangle may be a tower."""
LEAST_AREA, _HALF_BAY, _WIDEST_BAY, _CORE_TO_EDGE = 200.0, 4.5, 12.0, 15.0
ONE_TOWER = 1200.0
"""A smaller raft, in m², has no room for a tower beside a podium that is nearly as heavy."""
_MOST_SQUARES, _MOST_RECTANGLES = 1200, 8
_OF_A_BUILDING = ("building.name", "building.storeys", "building.height")
_AS_ITS_RAFT = Text(
    "A column or wall with no building of its own belongs to that of its raft.",
    "未单独指定建筑单体的柱、墙属于其所在筏板的单体。",
)
_QUARTERS = np.array([(0.251, 0.249), (0.249, -0.251), (-0.249, 0.251), (-0.251, -0.249)])


class Raster(NamedTuple):
    """Squares along the raft's axes, with their middles in the model's axes and the pressure on each."""

    squares: np.ndarray
    middles: Array
    pressures: Array
    side: float

    def within(self, plan: Plan) -> np.ndarray:
        return np.asarray(shapely.intersects_xy(plan, *np.moveaxis(self.middles, -1, 0)))

    def plan_of(self, which: np.ndarray) -> list[Plan]:
        whole = shapely.union_all(shapely.buffer(self.squares[which], 1e-3, join_style="mitre"))
        return list(polygons_of(whole))


def _without_overhang(outline: Plan, cells: Cells) -> Array:
    """The slab beyond an outer column may have no floor above it, and makes any raft look like a tower with a light rim.

    So an outer cell counts as much of it as brings its pressure nearest to that of the inner cells beside it.
    """
    points, forces = shapely.points(cells.points), cells.pressures * cells.areas
    framed = shapely.multipoints(points).convex_hull & outline.buffer(-shapely.distance(outline.boundary, points).min())
    least = shapely.area(shapely.intersection(cells.plans, framed)) + 1e-9
    inner = np.flatnonzero(least >= 0.99 * cells.areas)
    outer, beside = shapely.STRtree(points[inner]).query(points, "dwithin", 3 * _HALF_BAY)
    force, area = (np.bincount(outer, each[inner[beside]], len(points)) for each in (forces, cells.areas))
    return np.asarray(np.maximum(np.minimum(force / np.maximum(area, 1e-9), forces / least), cells.pressures))


@shared
def raster_of(w: Working) -> Raster | None:
    if not (cells := pressed_cells(w)):
        return None
    frame, points, pressures = frame_of(w), cells.points, _without_overhang(w.element.shape.outline, cells)
    low, high = np.reshape(frame.figure(w.element.shape.outline).bounds, (2, 2))
    counts = np.maximum(((high - low) / max(math.sqrt((high - low).prod() / _MOST_SQUARES), 1.5)).round(), 1).astype(
        int
    )
    step = (high - low) / counts
    corners = low + step * np.indices(counts).reshape(2, -1).T
    squares = shapely.transform(shapely.box(*corners.T, *(corners + step).T), frame.to_model)
    middles = frame.to_model(corners + step / 2)
    # A square that lies between loads takes their mean.
    quarters = frame.to_model(((corners + step / 2)[:, None] + step * _QUARTERS).reshape(-1, 2))
    found = pressures[shapely.STRtree(shapely.points(points)).nearest(shapely.points(quarters))].reshape(*counts, -1)
    return Raster(squares.reshape(counts), middles.reshape(*counts, 2), found.mean(axis=2), float(step.min()))


def _best_rectangle(values: Array, is_open: np.ndarray, side: float) -> np.ndarray | None:
    """The open squares of the tower-sized rectangle whose mean stands most surely above that of the other open ones."""
    spans = [np.triu_indices(count + 1, max(round(NARROWEST_TOWER.value / side), 1)) for count in is_open.shape]
    (left, right), (low, high) = spans

    def sums(field: Array) -> Array:
        running = np.pad(field.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
        bands = running[right] - running[left]
        return np.asarray(bands[:, high] - bands[:, low])

    if not (len(left) and len(low) and (total := is_open.sum())):
        return None
    counts, excess = sums(is_open.astype(float)), sums((values - values[is_open].mean()) * is_open)
    is_sized = (np.minimum(counts, total - counts) * side**2 >= LEAST_AREA / 2) & (counts * side**2 >= LEAST_AREA)
    is_sized &= counts >= 0.7 * np.outer(right - left, high - low)
    scores = is_sized * excess / np.sqrt(np.maximum(counts * (total - counts), 1.0))
    if scores.max() <= 1e-9:
        return None
    x, y = np.unravel_index(scores.round(9).argmax(), scores.shape)
    found = np.zeros_like(is_open)
    found[left[x] : right[x], low[y] : high[y]] = True
    return np.asarray(found & is_open)


def _without_corner(raster: Raster, own: np.ndarray, outside: float) -> np.ndarray:
    """A rectangle round an L also holds a corner that is as light as what lies outside."""
    if (corner := _best_rectangle(-raster.pressures, own, raster.side)) is None:
        return own
    is_light = 2 * raster.pressures[corner].mean() < outside + raster.pressures[own & ~corner].mean()
    return own & ~corner if is_light else own


@shared
def _towers_above(w: Working, ratio: float) -> list[Plan]:
    if not (towers := tower_plans(w)) or not (raster := raster_of(w)):
        return []
    if not (is_rest := raster.within(w.element.shape.outline) & ~raster.within(shapely.union_all(towers))).any():
        return []
    pressures, least = raster.pressures, ratio * raster.pressures[is_rest].mean()
    return [tower for tower in towers if (own := raster.within(tower)).any() and pressures[own].mean() >= least]


def _slightly_heavier(w: Working) -> list[Plan]:
    """Outside the clear towers: rectangles that press a little harder than the rest. Like ones that touch are one building.

    Sums over whole rectangles show a small step that is lost among the pressures of single columns and walls.
    """
    if w.element.shape.plan_area < ONE_TOWER or not (raster := raster_of(w)):
        return []
    is_open, pressures = raster.within(w.element.shape.outline), raster.pressures
    least = np.full(is_open.shape, w.site.threshold(LIGHTEST_TOWER))
    for tower in _towers_above(w, _CLEAR):
        is_open &= ~raster.within(tower.buffer(_HALF_BAY - LEDGE, join_style="mitre"))
        # What adjoins a tower with under half of its load is its podium.
        beside = raster.within(tower.buffer(_HALF_BAY + raster.side, join_style="mitre"))
        least[beside] = np.maximum(least[beside], load_within(w, tower) / tower.area / 2)
    found = list[np.ndarray]()
    while len(found) < _MOST_RECTANGLES and (own := _best_rectangle(pressures, is_open, raster.side)) is not None:
        own = _without_corner(raster, own, outside := float(pressures[is_open & ~own].mean()))
        if pressures[own].mean() < max(_STEP_UP * outside, least.min()):
            break
        is_open = is_open & ~own
        found.append(own)
    found = [own for own in found if pressures[own].mean() >= least[own].max()]
    plans = list[Plan]()
    for own in found:
        like = np.any([e for e in found if _STEP_UP * pressures[e].mean() >= pressures[own].mean()], axis=0)
        plans += [plan for plan in raster.plan_of(like) if (raster.within(plan) & own).any()]
    return list(dict.fromkeys(plans))


def _named(w: Working) -> list[Plan]:
    """The columns and walls whose building has another name, height or count of storeys than their raft's."""
    if not (keys := [key for key in _OF_A_BUILDING if w.site.is_given_anywhere(key)]):
        return []

    def building_of(element: Element | None) -> tuple[object, ...]:
        return tuple(w.site.optional(key, element or w.element, if_absent=_AS_ITS_RAFT) for key in keys)

    own, groups = building_of(None), defaultdict(list)
    for support in supports_on(w):
        its = building_of(support.element)
        if any(value not in (None, of_raft) for value, of_raft in zip(its, own, strict=True)):
            groups[its].append(support.plan)
    return [plan for plans in groups.values() for plan in blocks_over(plans, _WIDEST_BAY)]


@shared
def _walled(w: Working) -> list[Plan]:
    """The heavy blocks of shear walls that are not already known as towers."""
    blocks = wall_blocks(w)
    least = w.site.threshold(LIGHTEST_TOWER)
    return [
        block
        for block in blocks
        if load_within(w, block.buffer(0.1)) >= least * block.area
        and not any((block & tower).area > 0.7 * block.area for tower in _towers_above(w, _CLEAR))
    ]


def _between_joints(w: Working, plan: Plan) -> list[Plan]:
    """Equal parts of a plan that is longer than a tower can be."""
    has_walls = 2 * sum((block & plan).area for block in wall_blocks(w)) > plan.area
    box, longest = enclosing_box(plan), w.site.threshold(LONGEST_TOWER if has_walls else LONGEST_FRAME)
    if box.length <= longest:
        return []
    sides = np.array([box.length, box.width])
    counts, (cos, sin) = np.ceil(sides / longest).astype(int), (math.cos(box.angle), math.sin(box.angle))
    parts = (
        shapely.box(*(sides * (np.array(at) / counts - 0.5)), *(sides * ((np.array(at) + 1) / counts - 0.5)))
        for at in product(*map(range, counts))
    )
    placed = (shapely.transform(part, lambda xy: xy @ [[cos, sin], [-sin, cos]] + box.centre) for part in parts)
    return [each for part in placed for each in polygons_of(part & plan) if each.area >= LEAST_AREA]


def sure_parts(w: Working) -> list[Plan]:
    """The buildings whose plans are beyond doubt: clear towers, blocks of walls, and those that are named."""
    return _towers_above(w, _CLEAR) + _walled(w) + _named(w)


@shared
def tilting_parts(w: Working) -> list[Plan]:
    """The towers, the parts that may be one, and the buildings that the columns and walls are named for."""
    outline, towers = w.element.shape.outline, tower_plans(w)
    if outline.area < 1.5 * LEAST_AREA:
        return towers
    found, named = towers + _slightly_heavier(w) + _walled(w), _named(w)
    unnamed = (plan for plan in found or [outline] if not shapely.intersects(plan, named).any())
    return found + named + [part for plan in unnamed for part in _between_joints(w, plan)]


def has_podium(w: Working) -> bool:
    """Whether what stands round the towers of a raft is lower. The one heavy bay round a core is the tower's own frame."""
    outline = w.element.shape.outline
    if not (towers := _towers_above(w, _LEAST_STEP)):
        return False
    if leave_only_ledge(w, towers):
        return False
    if len(towers) > 1 or not towers[0].buffer(_CORE_TO_EDGE, join_style="mitre").covers(outline):
        return True
    rest = outline.difference(towers[0])
    is_ring = outline.boundary.distance(towers[0]) > LEDGE
    return not is_ring or load_within(w, rest) < w.site.threshold(LIGHTEST_TOWER) * rest.area
