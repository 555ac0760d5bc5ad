"""Strips that are cast together, as one figure with its runs and its walls, however they were cut into elements."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.common.foundations import SPREAD, base_of, is_strip, rests_on_ground
from design.checks.common.loaded_zones import WIDEST_STRIP, spread_through, strip_under
from design.checks.common.supports import supports_on
from design.engine.joining import is_strip_like
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.loading.targets import is_resultant
from geometry.bodies import closed
from geometry.footprints import Run, runs_of
from geometry.plane import Face, enclosing_box, face_of, polygons_of
from geometry.shapes import section
from schemas.elements import Element
from schemas.loads import Combination
from schemas.solids import Array, Plan

_AS_NEAR = 0.02
_PARALLEL = math.cos(math.radians(20))

_STRAIGHT = 0.95
"""A lone strip that fills this share of its enclosing rectangle is straight."""


class Grid(NamedTuple):
    members: tuple[Element, ...]
    face: Face
    runs: list[Run]


class Wall(NamedTuple):
    """A straight wall with the strip under it. `hosts` are the members that it runs along, the chief one first.

    `own_area` is that of the strip, less the other walls' strips that cross it beyond the wall's ends.
    """

    plan: Plan
    strip: Plan
    hosts: list[Element]
    own_area: float


def _is_strip(w: Working) -> bool:
    return base_of(w).widest <= WIDEST_STRIP and (is_strip(w) or is_strip_like(w.element))


@site_wide
def _grid(site: Site, first: Element) -> Grid | None:
    body = [Working(site, each) for each in site.body_of(first)]
    bases = [w for w in body if w.element.kind in SPREAD and not site.piles_of(w.element) and rests_on_ground(w)]
    if not (strips := [w for w in bases if _is_strip(w)]):
        return None
    # A stub between two strips is too short to look like one.
    members = tuple(w.element for w in (bases if all(w.element.kind == "footing" for w in body) else strips))
    face = face_of(closed([each.shape.contact for each in members]))
    if face.has_four_sides or face.widest > WIDEST_STRIP or not (runs := runs_of(face.plan, face.widest)):
        return None
    # A notch bends no strip, and a plane through points so nearly in line would take their dish for a tilt.
    box = enclosing_box(face.plan)
    if len(members) == 1 and face.area > _STRAIGHT * box.width * box.length and box.width <= face.widest + 0.05:
        return None
    return Grid(members, face, runs)


def grid_of(w: Working) -> Grid | None:
    """None for a base that is no part of a grid, ring or bend of strips."""
    if len(body := w.site.body_of(w.element)) == 1 and base_of(w.aside()).has_four_sides:
        return None
    found = _grid(w.site, body[0])
    return found if found and w.element in found.members else None


@site_wide
def walls_on(site: Site, first: Element) -> list[Wall]:
    """Those of the grid that has this member."""
    grid, found = grid_of(Working(site, first)), list[tuple[Plan, Plan, Array, list[Element]]]()
    assert grid
    members = [Working(site, each) for each in grid.members]
    standing: dict[Element, list[Element]] = {}
    for w in members:
        for support in (each for each in supports_on(w) if each.is_wall and each.element):
            assert support.element
            is_along = enclosing_box(support.plan).length > base_of(w).widest + _AS_NEAR
            standing.setdefault(support.element, []).extend([w.element] * is_along)
    beyond, top = max(*map(spread_through, members), grid.face.widest / 2), max(e.shape.z_top for e in grid.members)
    for wall, hosts in standing.items():
        whole = section(wall.shape.solids, max(wall.shape.z_bottom, top) + 0.01)
        for plan in polygons_of(whole & grid.face.plan):
            shares = {each: (each.shape.outline & plan).area for each in hosts}
            own = sorted((each for each in hosts if shares[each] > 0), key=lambda each: -shares[each])
            if own and (strip := strip_under(grid.face.plan, plan, beyond)) and strip[0].area > 0:
                found.append((plan, *strip, own))
    strips, ways = shapely.STRtree([e[1] for e in found]), np.array([e[2] / np.hypot(*e[2]) for e in found])
    walls = []
    for (plan, strip, half, own), way in zip(found, ways, strict=True):
        near, middle = strips.query(strip), np.array(enclosing_box(plan).centre)
        crossing = shapely.union_all(strips.geometries[near[np.abs(ways[near] @ way) < _PARALLEL]], grid_size=1e-4)
        beside = shapely.LineString([middle - half, middle + half]).buffer(grid.face.widest, cap_style="flat")
        walls.append(Wall(plan, strip, own, strip.area - (strip & (crossing - beside)).area))
    return walls


def loads_by_wall(walls: list[Wall], loads: dict[Element, Combination]) -> tuple[Array, float]:
    """The force on each wall, and that on none. A load where walls meet is that of the one whose middle is nearest."""
    tree, forces, unplaced = shapely.STRtree([each.plan for each in walls]), np.zeros(len(walls)), 0.0
    middles = shapely.get_coordinates(shapely.centroid(tree.geometries))
    for member, combination in loads.items():
        own = {at for at in tree.query(member.shape.outline).tolist() if member in walls[at].hosts}
        for load in combination.loads:
            near = own.intersection(tree.query(shapely.Point(load.x, load.y), "dwithin", _AS_NEAR).tolist())
            if not near or (len(combination.loads) == 1 < len(own) and is_resultant(member, (load.x, load.y))):
                unplaced += load.N
                continue
            gaps = {at: math.dist(middles[at], (load.x, load.y)) for at in near}
            nearest = [at for at, gap in gaps.items() if gap <= min(gaps.values()) + _AS_NEAR]
            forces[nearest] += load.N / len(nearest)
    return forces, unplaced
