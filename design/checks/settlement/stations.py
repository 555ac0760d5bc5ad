"""The points whose settlements are compared: columns and walls with those next to them, whatever each stands on."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.common.parts import wholes_of
from design.checks.settlement.carried import LEAST_SPAN, carried_by
from design.engine.inputs import Threshold
from design.engine.site import Site, site_wide
from geometry.triangles import edges_of
from schemas.elements import Element
from schemas.solids import XY, Plan
from schemas.text import Text

FARTHEST_WALL = Threshold(
    "farthest wall",
    30.0,
    "m",
    Text("a column or wall is compared with the walls within this distance", "柱、墙与此距离以内的墙比较沉降差"),
)
_AT_A_WALL = 1.0
"""A column this near to a wall, in m, is part of it."""


class Station(NamedTuple):
    """Where a column stands, or a point of a wall; or the centre of a foundation that settles as one point."""

    element: Element
    name: str
    at: XY
    is_centre: bool = False
    is_wall: bool = False


class Pair(NamedTuple):
    """`part` sets the pairs within one piled foundation apart from those with its neighbours."""

    own: Station
    other: Station
    combination: str | None
    part: str | None = None

    @property
    def detail(self) -> str:
        return f"{self.own.name} – {self.other.name}"

    @property
    def distance(self) -> float:
        return math.dist(self.own.at, self.other.at)

    @property
    def at(self) -> XY:
        return self.own.at


def _columns_on(site: Site, element: Element) -> list[Station]:
    carried = carried_by(site, element)
    if carried.is_guessed or not carried.is_spread_out:
        return [Station(element, element.placed_label, element.shape.centroid, is_centre=True)]
    return [Station(element, name, at) for name, at in carried.columns]


def _middle(element: Element, name: str, plan: Plan) -> Station:
    x, y = shapely.shortest_line(plan.centroid, plan).coords[1]
    return Station(element, name, (x, y), is_wall=True)


def _to_walls(site: Site, foundations: list[Element], columns: list[Station]) -> Iterator[tuple[Station, Station]]:
    """Each column, and the middle of each wall, with the nearest point of a wall.

    No column may stand in the circle between them, nor a wall across.
    """
    walls = [(element, *wall) for element in foundations for wall in carried_by(site, element).walls]
    guessed = {element for element, _, _ in walls if carried_by(site, element).is_guessed}
    columns = [each for each in columns if each.element not in guessed]
    starts = columns + [_middle(*wall) for wall in walls if wall[0] not in guessed]
    if not (walls and starts):
        return
    points, plans = shapely.STRtree(shapely.points([e.at for e in starts])), shapely.STRtree([e[2] for e in walls])
    wall, start = points.query(plans.geometries, "dwithin", site.threshold(FARTHEST_WALL))
    lines = shapely.shortest_line(points.geometries[start], plans.geometries[wall])
    lengths, is_column = shapely.length(lines), start < len(columns)
    kept = lengths > np.where(is_column, _AT_A_WALL, site.threshold(LEAST_SPAN))
    wall, start, lines, lengths, is_column = (each[kept] for each in (wall, start, lines, lengths, is_column))
    line, inside = points.query(shapely.centroid(lines), "dwithin", 0.51 * lengths)
    is_clear = np.bincount(line[inside < len(columns)], minlength=len(lines)) == is_column
    ends = [shapely.get_coordinates(shapely.line_interpolate_point(lines, along)) for along in (0.5, -0.01)]
    is_clear[plans.query(shapely.linestrings(np.stack(ends, axis=1)), "intersects")[0]] = False
    for at in np.flatnonzero(is_clear).tolist():
        (element, name, _), (x, y) = walls[wall[at]], lines[at].coords[1]
        yield starts[start[at]], Station(element, name, (x, y), is_wall=True)


def adjacent_places(places: list[XY]) -> list[tuple[XY, XY]]:
    """Pairs with no third place in the circle between them: the neighbours along a grid's lines."""
    if len(places) < 2:
        return []
    points = shapely.points(places)
    edges = shapely.linestrings(edges_of(np.array(places)))
    within = shapely.STRtree(points).query(shapely.centroid(edges), "dwithin", 0.51 * shapely.length(edges))[0]
    ends = shapely.get_coordinates(edges[np.bincount(within) == 2]).reshape(-1, 2, 2).tolist()
    return [(tuple(one), tuple(other)) for one, other in ends]


@site_wide
def adjacent_stations(site: Site) -> dict[Element, list[tuple[Station, Station]]]:
    """For each foundation, its columns and walls with those next to them, in its building or in one joined to it."""
    found = defaultdict(list)
    for whole in wholes_of(site):
        by_place = {station.at: station for element in whole for station in _columns_on(site, element)}
        # A pair is reported at its first end, so that must not depend on how the site is turned.
        rank = {at: (station.name, number) for number, (at, station) in enumerate(by_place.items())}
        ends = (sorted(each, key=rank.__getitem__) for each in adjacent_places(list(by_place)))
        pairs = [(by_place[one], by_place[other]) for one, other in ends]
        for one, other in (*pairs, *_to_walls(site, whole, list(by_place.values()))):
            found[one.element].append((one, other))
            if other.element is not one.element:
                found[other.element].append((other, one))
    return found
