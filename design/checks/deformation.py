"""Differences of settlement: between columns, along walls and across a building, against their limits.

The checks serve every standard that has table 5.2.4, and piled foundations too once `piled_settlement` knows theirs.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np
import shapely

from design.checks import slabs
from design.checks.buildings import Building, building_of, buildings_of, cite, is_high_rise
from design.checks.forms import columns_on, frame_of, patches_of
from design.checks.foundations import base_of
from design.checks.settling import centre_of, depth_under, settled, settlement_at, vertical_under
from design.checks.site_stress import lasting_combination
from design.checks.supports import Support, supports_on
from design.clauses.outcomes import Comparison, Missing, NotApplicable, Outcome
from design.engine.site import Site, site_wide
from design.engine.working import Working, shared
from design.mechanics.boussinesq import StressField, sloping_load
from design.mechanics.plate import PlateResult
from design.standards.db33 import settlement_limits as limits
from geometry.plane import enclosing_box
from schemas.elements import Element
from schemas.loads import Combination
from schemas.solids import XY, Array
from schemas.text import Text

WIDEST_BAY = 9.0
"""Columns of a bent that stand farther apart than this are taken to face each other across the span."""
FARTHEST_WALL = 30.0
_STRICTEST = Text(
    "The type of structure is not given, so the limit is the strictest that any could have.",
    "未给出结构类型，按各类结构中最严的允许值验算。",
)
PILED: list[Callable[[Working], float]] = []


class Station(NamedTuple):
    """Where a column stands, or a point of a wall. It settles as a base's centre, a plate, or the ground there."""

    element: Element
    name: str
    at: XY
    settles_as: Literal["centre", "plate", "ground"] = "centre"


class Pair(NamedTuple):
    own: Station
    other: Station
    combination: str | None

    @property
    def detail(self) -> str:
        return f"{self.own.name} – {self.other.name}"

    @property
    def distance(self) -> float:
        return math.dist(self.own.at, self.other.at)


def piled_settlement(function: Callable[[Working], float]) -> Callable[[Working], float]:
    """Registers how far a cap settles, in mm."""
    PILED.append(function)
    return function


def centre_settlement(w: Working, combination: str | None = None) -> float:
    if not w.site.piles_of(w.element):
        return settled(w, lasting_combination(w, combination)).total
    if not PILED:
        raise Missing(Text("The settlement of the piled neighbour is not known.", "相邻桩基的沉降未知。"))
    return PILED[0](w)


def _walls_on(site: Site, element: Element) -> list[Support]:
    if not site.of_kind("structural_wall") or site.piles_of(element):
        return []
    return [each for each in supports_on(Working(site, element)) if each.is_wall]


def _to_walls(site: Site, building: Building, stations: list[Station]) -> Iterator[tuple[Station, Station]]:
    """Each column and the nearest point of a wall, with no other column in the circle between them nor a wall across."""
    walls = [(element, wall) for element in building.foundations for wall in _walls_on(site, element)]
    on_plates = {each.element for each in stations if each.settles_as == "plate"}
    walled = {element for element, _ in walls if not any(not e.is_wall for e in supports_on(Working(site, element)))}
    columns = [each for each in stations if each.element not in walled and not site.piles_of(each.element)]
    if not (walls and columns):
        return
    points = shapely.STRtree(shapely.points([each.at for each in columns]))
    plans = shapely.STRtree([wall.plan for _, wall in walls])
    for element, wall in walls:
        near = np.sort(points.query(wall.plan, "dwithin", FARTHEST_WALL))
        lines = shapely.shortest_line(points.geometries[near], wall.plan)
        lengths = shapely.length(lines)
        within = np.bincount(points.query(shapely.centroid(lines), "dwithin", 0.51 * lengths)[0], minlength=len(lines))
        for at in np.flatnonzero((within == 1) & (lengths > 1.0)).tolist():
            clear = shapely.LineString(shapely.line_interpolate_point(lines[at], [0.5, -0.01]).tolist())
            if not len(plans.query(clear, "intersects")):
                x, y = lines[at].coords[1]
                yield (
                    columns[near[at]],
                    Station(element, wall.name, (x, y), "plate" if element in on_plates else "ground"),
                )


def _stations_on(site: Site, element: Element) -> list[Station]:
    shape = element.shape
    if not site.piles_of(element) and shape.plan_area > 2:
        places = {(load.x, load.y) for each in site.combinations_of(element) for load in each.loads}
        least = 1 if element.kind == "raft" and _walls_on(site, element) else 2
        if len(places) > 1 or (site.of_kind("column") and len(site.near(shape.outline, 0.0, "column")) >= least):
            w = Working(site, element)
            try:
                columns = columns_on(w)
            except Missing:
                return [Station(element, f"({x:g}, {y:g})", (x, y), "plate") for x, y in sorted(places)]
            if len(columns) >= least:
                centres = frame_of(w).to_model(np.array([each.centre for each in columns])).tolist()
                return [Station(element, each.name, tuple(centres[at]), "plate") for at, each in enumerate(columns)]
    return [Station(element, element.label, shape.centroid)]


@site_wide
def _adjacent(site: Site) -> dict[Element, list[tuple[Station, Station]]]:
    """Columns with no third one in the circle between them: the neighbours along the grid's lines."""
    found = defaultdict(list)
    for building in buildings_of(site).values():
        by_place = {station.at: station for element in building.foundations for station in _stations_on(site, element)}
        for column, wall in _to_walls(site, building, list(by_place.values())):
            found[column.element].append((column, wall))
        if len(by_place) < 2:
            continue
        points = shapely.points(list(by_place))
        edges = shapely.get_parts(shapely.delaunay_triangles(shapely.multipoints(points), only_edges=True))
        within = shapely.STRtree(points).query(shapely.centroid(edges), "dwithin", 0.51 * shapely.length(edges))[0]
        for ends in shapely.get_coordinates(edges[np.bincount(within) == 2]).reshape(-1, 2, 2).tolist():
            one, other = by_place[tuple(ends[0])], by_place[tuple(ends[1])]
            found[one.element].append((one, other))
            if other.element is not one.element:
                found[other.element].append((other, one))
    return found


def _names(w: Working) -> list[str | None]:
    return [None] if w.site.piles_of(w.element) else [each.combination for each in w.combinations("quasi_permanent")]


@site_wide
def _settle_all(site: Site, standard: str) -> None:
    """Pairs need every centre in the end, and each stage runs faster in one loop than between other checks."""
    workings = [
        Working(site, each, None, standard)
        for each in _adjacent(site)
        if not site.piles_of(each) and standard in site.settings_of(each).get("standard", (site.basis.standards,))[0]
    ]
    for stage in (vertical_under, depth_under, settled):
        for w in workings:
            with suppress(Outcome):  # it is remembered, and raised again for the check that asks
                stage(w, lasting_combination(w, None))


def adjacent_pairs(w: Working) -> list[Pair]:
    if not w.site.piles_of(w.element):
        _settle_all(w.site, w.standard)
    return [Pair(own, other, name) for own, other in _adjacent(w.site).get(w.element, ()) for name in _names(w)]


@shared
def _settled_plate(w: Working, combination: Combination) -> PlateResult:
    """The plate rests on springs under which an even load would settle it as the layers say."""
    patches, grid, scratch = list(patches_of(w, combination).values()), slabs.slab_of(w).grid, w.aside()
    settled(w, combination)
    flexible = slabs.field_over(w, grid.nodes, lambda at: settlement_at(scratch, combination, at))
    pressure = max(sum(patch.N for patch in patches) / base_of(w).area, 1.0)
    plate = slabs.plate_of(w, np.minimum(1000 * pressure / np.maximum(flexible, 1e-6), slabs.STIFFEST_GROUND))
    return slabs.solve(w, plate, patches)


@shared
def _in_brief(w: Working, combination: str | None) -> tuple[float, bool]:
    """The centre's settlement and whether the soil is highly compressible, with its doubts but not its working."""
    found = w.quietly(centre_settlement, combination)
    is_soft = (
        not w.site.piles_of(w.element)
        and settled(w.aside(), lasting_combination(w, combination)).is_highly_compressible
    )
    return found, is_soft


def _turned_to(w: Working, element: Element) -> Working:
    """The same record, in the other element's own ground."""
    other = Working(w.site, element, None, w.standard)
    other.entries = w.entries
    return other


@shared
def _at_centre(w: Working, combination: str | None) -> float:
    return w.given("s", _in_brief(w, combination)[0], "mm", "derived", w.element.label)


def _at_station(w: Working, station: Station, combination: str | None) -> float:
    if station.settles_as == "centre":
        return _at_centre(w if station.element is w.element else _turned_to(w, station.element), combination)
    own = w if station.element is w.element else _turned_to(w, station.element)
    if station.settles_as == "plate":
        plate = _settled_plate(own, lasting_combination(own, combination))
        found = 1000 * float(plate.deflection_at(frame_of(own).points(np.array([station.at])))[0])
    else:
        _in_brief(own, combination)
        found = settlement_at(own.aside(), lasting_combination(own.aside(), combination), station.at)
    return w.given("s", found, "mm", "derived", station.name)


def settlements_of(w: Working, pair: Pair) -> tuple[float, float, float]:
    """Both ends, and the distance between them."""
    return _at_station(w, pair.own, pair.combination), _at_station(w, pair.other, pair.combination), pair.distance


@shared
def governing(w: Working) -> limits.Governing:
    """While the structure's type is unknown, every measure that the foundation's shape allows."""
    if (structure := w.optional("building.structure")) is None:
        return limits.Governing(
            not w.site.piles_of(w.element) and enclosing_box(w.element.shape.outline).length >= 6, True, True
        )
    return limits.Governing(*cite(w, limits.governing_measures, structure, w.optional("building.storeys") in (0, 1)))


def _for_any_structure(w: Working, found: Comparison) -> Comparison:
    """Within the strictest limit it passes whatever the structure; beyond it, the structure must be known."""
    if w.optional("building.structure") is None:
        if not found.holds:
            w.setting("building.structure")
        w.note(_STRICTEST)
    return found


def _is_soft(w: Working, combination: str | None) -> bool:
    return _in_brief(w, combination)[1]


@shared
def _allowable_ratio(w: Working, structure: str, combination: str | None) -> float:
    ratio = float(cite(w, limits.allowable_ratio, structure, _is_soft(w, combination)))
    return min(ratio, w.optional("settlement.allowable_ratio") or ratio)


def column_pairs(w: Working) -> list[Pair]:
    return adjacent_pairs(w) if governing(w).differential else []


def differential_within(w: Working, pair: Pair) -> Comparison:
    structure, building = w.optional("building.structure"), building_of(w)
    if structure == "infilled_frame" and building:
        reach = base_of(w).length / 2 if pair.own.settles_as == "centre" else 2.0
        middle = shapely.Point(np.mean([pair.own.at, pair.other.at], axis=0))
        is_simple = building.hull.area > 0.95 * building.box.width * building.box.length
        structure = "frame" if is_simple and building.hull.exterior.distance(middle) > reach + 2 else structure
    s_1, s_2, distance = settlements_of(w, pair)
    w.value("differential_mm", abs(s_1 - s_2))
    ratio = _allowable_ratio(w, structure or "infilled_frame", pair.combination)
    return _for_any_structure(w, cite(w, limits.differential_limit, s_1, s_2, distance, ratio))


def crane_pairs(w: Working) -> list[Pair]:
    return adjacent_pairs(w) if w.optional("building.crane") else []


def crane_within(w: Working, pair: Pair) -> Comparison:
    return cite(w, limits.crane_limit, *settlements_of(w, pair), pair.distance > WIDEST_BAY)


def settlement_within(w: Working, *, any_structure: bool = False) -> Comparison | None:
    """The centre's settlement stands for the mean, which it does not understate.

    `any_structure` says that the differences are also checked while the structure is unknown.
    """
    structure = w.optional("building.structure") if any_structure else w.setting("building.structure")
    s = _at_station(w, Station(w.element, w.element.label, w.element.shape.centroid), None)
    if structure in ("bent", None):
        allowed = cite(w, limits.allowable_settlement, "bent", 0.0, _is_soft(w, None))
    elif structure in limits.TOWERS:
        allowed = cite(w, limits.allowable_settlement, structure, w.number("building.height"))
    elif structure != "masonry" and _is_known_high_rise(w, must_know=s > limits.allowable_settlement(structure)):
        allowed = cite(w, limits.allowable_settlement, structure)
    else:
        return None
    return _for_any_structure(w, cite(w, limits.settlement_limit, s, allowed))


def _is_known_high_rise(w: Working, *, must_know: bool) -> bool:
    try:
        return is_high_rise(w)
    except Missing:
        if must_know:
            raise
        return False


@shared
def _along_walls(w: Working, combination: Combination) -> tuple[Array, Array]:
    """Points about 2 m apart along the middle of a strip or over a raft, and their settlements."""
    face, frame = base_of(w), frame_of(w)
    plan = frame.figure(face.plan)
    if face.is_rectangle and face.width <= 4:
        count = max(round(face.length / 2), 1)
        points = np.column_stack([((np.arange(count) + 0.5) / count - 0.5) * face.length, np.zeros(count)])
    else:
        core = plan.buffer(-0.45 * min(face.width, 4.0), join_style="mitre")
        points = shapely.get_coordinates(shapely.segmentize(core if not core.is_empty else plan, 2.0))
    points, scratch = np.unique(frame.to_model(points).round(3), axis=0), w.aside()
    settled(w, combination)
    return points, np.array([settlement_at(scratch, combination, (x, y)) for x, y in points.tolist()])


def local_tilt_within(w: Working, combination: Combination) -> Comparison | None:
    """Over all pairs of points 6 to 10 m apart; where the building has none, over those from 3 m."""
    (own, s_own), building = _along_walls(w, combination), building_of(w)
    points, values = [], []
    for element in w.site.near(w.element.shape.outline, 10.0, "footing", "raft", "ground_beam"):
        if building and building_of(other := Working(w.site, element, None, w.standard)) is building:
            if not w.site.piles_of(element):
                found = _along_walls(other, lasting_combination(other, combination.combination))
                points.append(found[0])
                values.append(found[1])
    s_all, distance = np.concatenate(values), np.linalg.norm(own[:, None] - np.vstack(points), axis=2)
    counted = (distance >= 6 - 1e-3) & (distance <= 10 + 1e-3)
    if not (counted := counted if counted.any() else (distance >= 3) & (distance < 6)).any():
        return None
    ratios = np.where(counted, np.abs(s_own[:, None] - s_all) / np.maximum(distance, 1), -1)
    one, two = np.unravel_index(ratios.argmax(), ratios.shape)
    w.value("local_tilt", float(ratios.max()) / 1000)
    allowed = _allowable_ratio(w, "masonry", combination.combination)
    ends = float(s_own[one]), float(s_all[two]), float(distance[one, two])
    return _for_any_structure(w, cite(w, limits.local_tilt_limit, allowed, *ends))


@shared
def own_tilt(w: Working, combination: Combination) -> float:
    """From the ends of the base's two axes, under the eccentric load, the neighbours and the ground at each end."""
    face, frame, shape = base_of(w), frame_of(w), w.element.shape
    loads = combination.about(*face.centroid, shape.z_bottom)
    along, across = face.along_axes(loads.My, -loads.Mx)
    gradient = complex(along / face.I_long, across / face.I_short) * complex(math.cos(face.angle), math.sin(face.angle))
    slope = (
        sloping_load(face.plan, shape.z_bottom, (gradient.real, gradient.imag), face.centroid)
        if abs(gradient) > 1e-6
        else []
    )
    extra, plan, slopes = StressField(slope) if slope else None, frame.figure(face.plan), []
    x, y = frame.points(np.array(face.centroid if face.plan.convex_hull.area < 1.2 * face.area else centre_of(w)))
    for line in ([(x - 1e4, y), (x + 1e4, y)], [(x, y - 1e4), (x, y + 1e4)]):
        crossing = shapely.get_coordinates(plan.intersection(shapely.LineString(line)))
        ends = frame.to_model(np.array([crossing.min(axis=0), crossing.max(axis=0)]))
        s_1, s_2 = (
            w.given("s", settlement_at(w, combination, (a, b), extra), "mm", "derived", f"({a:.2f}, {b:.2f})")
            for a, b in ends.tolist()
        )
        slopes.append((s_2 - s_1) / (1000 * math.dist(*ends)))
    return math.hypot(*slopes)


def allowable_tilt(w: Working, tilt: float) -> float:
    """A tilt within the strictest row needs no height."""
    if tilt <= limits.STRICTEST_TILT and None in (w.optional("building.height"), w.optional("building.structure")):
        return w.assume(
            "tilt_a",
            limits.STRICTEST_TILT,
            "",
            Text("the strictest row, as the height or the structure is not given", "未给出高度或结构类型，取最严限值"),
        )
    is_tower = w.setting("building.structure") in limits.TOWERS
    return float(cite(w, limits.allowable_tilt, w.number("building.height"), is_tower))


@site_wide
def _group_tilt(site: Site, standard: str, name: str, combination: str | None) -> float:
    """The slope of the plane that fits the foundations' settlements best."""
    elements = buildings_of(site)[name].foundations
    values = np.array([centre_settlement(Working(site, each, None, standard), combination) for each in elements])
    places = np.array([each.shape.centroid for each in elements])
    slope = np.linalg.lstsq(places - places.mean(axis=0), values - values.mean(), rcond=0.02)[0]
    return float(np.hypot(*slope)) / 1000


def _tilts_alone(w: Working, building: Building) -> bool:
    return len(building.foundations) == 1 or w.element.shape.plan_area > 0.5 * building.hull.area


def tilt_within(w: Working, combination: Combination | None = None) -> Comparison | None:
    """A raft tilts by itself; separate foundations tilt as a group, and each reports the group's tilt."""
    if not governing(w).tilt or (building := building_of(w)) is None:
        return None
    if combination and (_tilts_alone(w, building) or w.element.kind == "raft"):
        tilt = own_tilt(w, combination)
    elif len(building.foundations) > 1:
        tilt = w.given(
            "tilt",
            _group_tilt(w.site, w.standard, building.name, combination.combination if combination else None),
            "",
            "derived",
        )
    else:
        raise NotApplicable
    w.value("tilt", tilt)
    return cite(w, limits.tilt_limit, tilt, allowable_tilt(w, tilt))
