"""How a base presses the ground other than evenly: wall by wall, a tower more than its wings, and once at a crossing."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.common.crossings import crossed_area, crossed_bases
from design.checks.common.foundations import base_of, weight
from design.checks.common.loaded_zones import load_on, weight_on, zones_of
from design.checks.common.site_stress import added_pressure, fill_pressure, lasting_combination, site_stress
from design.checks.common.strip_grids import grid_of, loads_by_wall, walls_on
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.mechanics.boussinesq import LoadedArea, StressField
from geometry.footprints import shared_areas
from geometry.plane import polygons_of
from schemas.elements import Element
from schemas.loads import Combination
from schemas.solids import XY, Array
from schemas.text import Text

_UNEVEN = Text(
    "Each wall's strip, or a tower and its wings, presses with its own loads, and a crossing counts once. "
    "What that changes is listed with the other loads.",
    "各墙下条形基础、主楼与裙房按各自荷载计算附加压力，相交处不重复计入；其与平均值之差列入相邻荷载。",
)
_SLIVER = 1e-3
_MOST_UNPLACED = 0.1
"""Where more of a grid's load than this stands on no straight wall, each element presses with its own."""


class _ByWalls(NamedTuple):
    """The strip of each wall with its added pressure, and what that adds to the site's even pressures."""

    strips: shapely.STRtree
    pressures: Array
    field: StressField


def _once(areas: Sequence[LoadedArea]) -> list[LoadedArea]:
    """Where areas overlap, the one that presses hardest bears, as it does in the sharing of a crossing."""
    falling = sorted(areas, key=lambda each: -each.pressure)
    tree, found = shapely.STRtree([each.plan for each in falling]), list[LoadedArea]()
    for at, area in enumerate(falling):
        harder = shapely.union_all([falling[other].plan for other in tree.query(area.plan) if other < at])
        found += [area._replace(plan=each) for each in polygons_of(area.plan - harder) if each.area > _SLIVER]
    return found


@shared
def _zone_pressures(w: Working, combination: Combination) -> list[float]:
    if not (zones := zones_of(w)):
        return []
    dug = w.overburden(w.element.shape.z_bottom)
    return [max((load_on(w, each, combination).F + weight_on(w, each)) / each.area - dug, 0.0) for each in zones]


def _crowding(w: Working, combination: Combination) -> float:
    area = crossed_area(w)
    return sum(load.N for load in combination.loads) * (1 / area - 1 / base_of(w).area) if area else 0.0


@site_wide
def _at_crossings(site: Site, standard: str, first: Element, combination: str) -> StressField:
    """It takes back the even pressure of each base of a group, and puts that on the shared areas in its place."""
    stress, crossed = site_stress(site, standard), crossed_bases(site)
    even, shared_out = [], []
    for base in (each for each in crossed[first].group if each in stress.elements):
        w, p = Working(site, base, None, standard), float(stress.pressures(combination)[stress.elements[base]])
        more = _crowding(w, lasting_combination(w, combination))
        even.append(LoadedArea(base.shape.contact, base.shape.z_bottom, -p))
        shared_out.append(LoadedArea(crossed[base].plan, base.shape.z_bottom, max(p + more, 0.0)))
    return StressField([*even, *_once(shared_out)])


@site_wide
def _wall_by_wall(site: Site, standard: str, first: Element, combination: str) -> _ByWalls | None:
    stress, grid = site_stress(site, standard), grid_of(Working(site, first))
    if not grid or not all(each in stress.elements for each in grid.members) or not (walls := walls_on(site, first)):
        return None
    members = {each: Working(site, each, None, standard) for each in grid.members}
    forces, unplaced = loads_by_wall(walls, {e: lasting_combination(w, combination) for e, w in members.items()})
    if abs(unplaced) >= _MOST_UNPLACED * (forces.sum() + unplaced):
        return None
    areas, hosts = shared_areas([each.strip for each in walls], forces), [members[each.hosts[0]] for each in walls]
    own = {w: weight(w) / base_of(w).area - w.overburden(w.element.shape.z_bottom) for w in members.values()}
    pressures = np.maximum(forces / areas + unplaced / areas.sum() + [own[w] for w in hosts], 0.0)
    strips = [
        LoadedArea(wall.strip, w.element.shape.z_bottom, max(p - fill_pressure(w), 0.0))
        for wall, w, p in zip(walls, hosts, pressures.tolist(), strict=True)
    ]
    even = stress.pressures(combination)
    taken_back = [LoadedArea(e.shape.contact, e.shape.z_bottom, -even[stress.elements[e]]) for e in grid.members]
    return _ByWalls(shapely.STRtree([e.plan for e in strips]), pressures, StressField([*taken_back, *_once(strips)]))


@shared
def _by_walls(w: Working, combination: Combination) -> _ByWalls | None:
    """Of a whole grid of strips, so that it matters not how the grid was cut."""
    return _wall_by_wall(w.site, w.standard, grid.members[0], combination.combination) if (grid := grid_of(w)) else None


@shared
def unevenness(w: Working, combination: Combination) -> StressField | None:
    """What is to be added to the site's even pressures, under this base."""
    if by_walls := _by_walls(w, combination):
        w.note(_UNEVEN)
        return by_walls.field
    if pressures := _zone_pressures(w, combination):
        w.note(_UNEVEN)
        level, mean = w.element.shape.z_bottom, added_pressure(w, combination)
        zones = zip(zones_of(w), pressures, strict=True)
        areas = [LoadedArea(zone.face.plan, level, p - mean) for zone, p in zones]
        if len(areas) == 1:
            # Beyond its only wall, a strip bears just its own weight.
            bare = max(weight(w) / base_of(w).area - w.overburden(level), 0.0)
            areas.append(LoadedArea(base_of(w).plan, level, bare - mean))
        return StressField(_once(areas))
    if own := crossed_bases(w.site).get(w.element):
        w.note(_UNEVEN)
        return _at_crossings(w.site, w.standard, own.group[0], combination.combination)
    return None


def pressure_at(w: Working, combination: Combination, at: XY) -> float:
    """The added pressure that chooses the empirical factor: that of the zone at a point, else the base's own."""
    if by_walls := _by_walls(w, combination):
        gap = by_walls.strips.query_nearest(point := shapely.Point(at), return_distance=True)[1][0]
        return float(by_walls.pressures[by_walls.strips.query(point, "dwithin", gap + _SLIVER)].max())
    if not (pressures := _zone_pressures(w, combination)):
        return max(added_pressure(w, combination) + _crowding(w, combination), 0.0)
    gaps = shapely.distance([zone.face.plan for zone in zones_of(w)], shapely.Point(at))
    return max(p for p, gap in zip(pressures, gaps, strict=True) if gap <= gaps.min() + _SLIVER)
