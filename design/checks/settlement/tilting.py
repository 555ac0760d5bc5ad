"""The overall tilt of a base or of a building's foundations together, against its limit."""

import math
from collections.abc import Callable
from itertools import compress, pairwise

import numpy as np
import shapely

from design.checks.bodies import analysis
from design.checks.common.basements import slabs_of
from design.checks.common.forms import frame_of
from design.checks.common.foundations import at_base, base_of
from design.checks.common.layer_sums import centre_of
from design.checks.common.loaded_zones import zones_of
from design.checks.common.moved_support import moments_about_support
from design.checks.common.parts import block_of, part_of, within_span_of
from design.checks.common.site_stress import lasting_combination
from design.checks.common.strip_grids import Grid, grid_of
from design.checks.common.tower_plans import tower_plans, tower_ratio
from design.checks.piles import piles
from design.checks.settlement import pile_blocks, places
from design.checks.settlement.carried import is_wide
from design.checks.settlement.grid_settling import along_grid
from design.checks.settlement.method import allowable_for
from design.checks.settlement.pile_group import at_piles
from design.checks.settlement.pile_influence import CUTS
from design.checks.settlement.pile_zones import zones_on
from design.checks.settlement.settling import has_varied_ground, points_over, settled, settlements_at
from design.checks.settlement.stated_depth import at_full_depth, left_out, under_piles
from design.checks.settlement.stiffness import in_further_way
from design.checks.settlement.tilting_parts import has_podium, tilting_parts
from design.checks.settlement.uneven_pressure import unevenness
from design.checks.settlement.unseen_parts import require_named_parts
from design.clauses.outcomes import Comparison, NotApplicable, NotChecked
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.mechanics.boussinesq import LoadedArea, StressField, sloping_load
from design.standards.gb50007.settlement import STRICTEST_TILT, TOWERS, Limits
from geometry.plane import enclosing_box, polygons_of
from schemas.elements import Element
from schemas.loads import Combination
from schemas.solids import XY, Array, Plan
from schemas.text import Text

GroupOf = Callable[[Site, Element], tuple[Element, ...]]
"""The foundations that tilt with one."""

TOWER_LOADS = Threshold(
    "tower's loads",
    3.0,
    "",
    Text(
        "foundations that each carry this many times the load of any other in their building, or parts of a slab with that on each m², are a tower's",
        "荷载均达到本建筑其余各基础此倍数的一组基础，或单位面积荷载达到此倍数的筏板区域，按主楼计",
    ),
)
NO_TILT_LIMIT = Text(
    "Overall tilt is limited only for towers and buildings of several storeys.",
    "仅多层、高层建筑和高耸结构由整体倾斜控制。",
)
_FILLS_RECTANGLE = 0.75
"""As a circle does. The corners of a plan that fills less, such as an L, settle unalike on any ground."""
_ONE_FACTOR = Text("with the empirical factor of the centre", "按基础中点的沉降计算经验系数")
_OVER_BASE = Text(
    "from the plane that fits the whole base or its corners, as the ground differs between the ends of its axes",
    "两轴端点之间地基不均匀，按整个基底或其角点沉降的拟合平面计算",
)
_ONE_PILE = Text(
    "A foundation on one pile, with no others in its building, has no tilt to compute.",
    "单桩基础且本建筑无其他基础，无法定义整体倾斜。",
)
_STRICTEST_ROW = Text(
    "With no height or type of structure given, the tilt is held to the strictest row of the table.",
    "未给出高度或结构类型时，整体倾斜按表中最严限值控制。",
)


def _eccentric(w: Working, combination: Combination) -> StressField | None:
    """The slope that the loads' moment gives to the pressure under a base."""
    face, shape = base_of(w), w.element.shape
    loads = combination.about(*face.centroid, shape.z_bottom)
    return _sloping(w, moments_about_support(w, loads.N, (loads.My, -loads.Mx)), shape.z_bottom)


def _sloping(w: Working, moments: XY, level: float) -> StressField | None:
    face = base_of(w)
    along, across = face.along_axes(*moments)
    gradient = complex(along / face.I_long, across / face.I_short) * complex(math.cos(face.angle), math.sin(face.angle))
    if abs(gradient) <= 1e-6:
        return None
    return StressField(sloping_load(face.plan, level, (gradient.real, gradient.imag), face.centroid))


def _axes(w: Working) -> list[Array]:
    """The ends of a base's two axes."""
    face, frame = base_of(w), frame_of(w)
    plan = frame.figure(face.plan)
    x, y = frame.points(np.array(face.centroid if face.plan.convex_hull.area < 1.2 * face.area else centre_of(w)))
    lines = ([(x - 1e4, y), (x + 1e4, y)], [(x, y - 1e4), (x, y + 1e4)])
    crossings = (shapely.get_coordinates(plan.intersection(shapely.LineString(line))) for line in lines)
    return [frame.to_model(np.array([each.min(axis=0), each.max(axis=0)])) for each in crossings]


@shared
def _share_at_ends(w: Working) -> float:
    """The base's own stress under the ends of its axes over its mean, which makes a plane comparable with those ends."""
    base, scratch = w.element.shape.z_bottom, w.aside()
    own = StressField([LoadedArea(base_of(scratch).plan, base, 1.0)])
    levels = base - np.array([0.0, max(settled(scratch, lasting_combination(scratch, None)).ground.depth, 1.0)])
    ends, inner = (
        np.mean([np.ptp(own.below(x, y).integral(levels)) for x, y in points.tolist()])
        for points in (np.vstack(_axes(scratch)), points_over(w))
    )
    return float(ends / inner)


def _slope_off_axes(w: Working, settlements: Callable[[Array], Array]) -> float:
    """Through the whole base, or the corners of one that fills its rectangle: a lens off both axes tilts it too."""
    outline = w.element.shape.outline
    found, box = _share_at_ends(w) * _slope(points_over(w), settlements(points_over(w))), outline.oriented_envelope
    if outline.area < _FILLS_RECTANGLE * box.area:
        return found
    corners = shapely.get_coordinates(shapely.shortest_line(shapely.points(box.exterior.coords[:4]), outline))[1::2]
    return max(found, _slope(corners, settlements(corners)))


def _tilt_over_base(w: Working, combination: Combination) -> float:
    extra = _eccentric(w.aside(), combination)
    return _slope_off_axes(
        w, lambda points: np.array([settlements_at(w, combination, (x, y), extra) for x, y in points.tolist()]).T
    )


@shared
def own_tilt(w: Working, combination: Combination) -> float:
    """From the ends of the base's two axes, under the eccentric load, the neighbours and the ground at each end."""
    extra, centre, slopes = _eccentric(w, combination), settled(w, combination), []
    for ends in _axes(w):
        spots = [(a, b) for a, b in ends.tolist()]
        own, found = (
            np.array([settlements_at(w, combination, at, extra, psi=psi) for at in spots])
            for psi in (None, centre.psi if centre.ground.layers else None)
        )
        is_steeper = np.ptp(found[:, 0]) > np.ptp(own[:, 0]) + 0.01
        found = found if is_steeper else own
        for s, (a, b) in zip(found[:, 0].tolist(), spots, strict=True):
            w.given("s", s, "mm", "derived", f"({a:.2f}, {b:.2f})", _ONE_FACTOR if is_steeper else None)
        slopes.append((found[1] - found[0]) / (1000 * math.dist(*ends)))
    tilt = float(np.hypot(*slopes).max())
    if has_varied_ground(w) and (over_base := _tilt_over_base(w, combination)) > tilt + 1e-6:
        return w.given("tilt", over_base, "", "derived", why=_OVER_BASE)
    return tilt


def allowable_tilt(w: Working, tilt: float) -> float:
    """A tilt within the strictest row needs no height."""
    names = ("building.height", "building.structure")
    if tilt <= STRICTEST_TILT and any(w.optional(name, if_absent=_STRICTEST_ROW) is None for name in names):
        return w.given("tilt_a", STRICTEST_TILT, "", "standard")
    is_tower = w.setting("building.structure") in TOWERS
    return float(w.run(allowable_for(w).tilt, w.number("building.height"), is_tower))


def _slope(points: Array, settlements: Array) -> float:
    """Of the plane that fits best: the steeper of that in full and that with the dig's unloading."""
    return float(np.hypot(*places.plane_through(points, settlements).T).max()) / 1000


def _heavy(loads: list[float], factor: float) -> list[bool]:
    """Those above the first wide gap, from the heaviest down; all, where there is none."""
    falling = sorted(loads, reverse=True)
    least = next((load for load, lighter in pairwise(falling) if load >= factor * lighter), falling[-1])
    return [load >= least for load in loads]


def _round_rim(plan: Plan) -> Array:
    """Points at equal steps along a plan's own edge. A hull round an L would cross its podium."""
    rim = shapely.MultiLineString([each.exterior for each in polygons_of(plan)])
    return shapely.get_coordinates(shapely.line_interpolate_point(rim, np.arange(48) / 48, normalized=True))


def _further_tilt(w: Working, combination: str | None, rim: Array) -> float:
    found = w.or_doubt(in_further_way, w, combination, rim)
    return 0.0 if found is None else _slope(rim, found[1])


def _tilt_of_tower_on(w: Working, combination: Combination) -> float:
    """The steepest of the towers on a slab, each by itself: twins that lean towards or away from each other would cancel."""
    plans = list(w.quietly(tilting_parts))
    # What is cast with it may hold up one side.
    if is_wide(w.site, w.element) and places.is_tied(w) and not (plans and _has_light_podium(w)):
        plans.append(w.element.shape.outline)
    name, outline = combination.combination, w.element.shape.outline
    rims = [_round_rim(each.intersection(outline)) for each in plans]
    tilts = [_slope(rim, places.settlements_at(w, name, rim)) for rim in rims]
    if w.site.piles_of(w.element) and w.element in slabs_of(w.site):
        tilts += [_further_tilt(w, name, rim) for rim in rims or [_round_rim(outline)]]
    return max(tilts, default=0.0)


def _has_light_podium(w: Working) -> bool:
    """The step from its towers down to such a podium is no tilt."""
    return w.quietly(has_podium) and tower_ratio(w.aside(), w.quietly(tower_plans)) >= w.threshold(TOWER_LOADS)


def _tilts_on_ground(w: Working, combination: Combination) -> list[float]:
    if _has_light_podium(w) and w.quietly(analysis.is_analysed):
        return [w.given("tilt", _tilt_of_tower_on(w, combination), "", "derived")]
    return [own_tilt(w, combination), _tilt_of_tower_on(w, combination)]


def _tilt_on_piles(w: Working) -> float:
    """The plane through a cap's piles, or a tower's own tilt. A slab that is cast with others tilts only with them."""
    of_towers = _tilt_of_tower_on(w, lasting_combination(w, None))
    if (w.element in slabs_of(w.site) and places.is_tied(w)) or (zones_on(w) and _has_light_podium(w)):
        return of_towers
    found = w.quietly(at_piles)
    return max(_slope(found.places, found.both), _between_end_piles(w), of_towers)


def _between_end_piles(w: Working) -> float:
    """At the ends of a lone raft's axes, as the standards define tilt. A neighbour tilts them more than it does the plane.

    A block also settles at the raft's very edges, on the ground of those piles, and the steeper reading counts.
    """
    outline = w.element.shape.outline
    if w.element not in slabs_of(w.site) or outline.area < _FILLS_RECTANGLE * outline.oriented_envelope.area:
        return 0.0
    has_light_part = w.quietly(has_podium)
    if has_light_part or zones_on(w):
        return 0.0
    found, slopes, at_edges = w.quietly(at_piles), [], []
    for ends in _axes(w.aside()):
        along = (ends[1] - ends[0]) / math.dist(*ends)
        distances = np.linalg.norm(found.places - ends[:, None], axis=2)
        near = distances <= distances.min(axis=1, keepdims=True) + 0.01
        shares = near / near.sum(axis=1, keepdims=True)
        step = shares[1] - shares[0]
        if (span := step @ found.places @ along) < math.dist(*ends) / 2:
            return 0.0
        slopes.append(found.both @ step / (1000 * span))
        if found.area is not None:
            one, other = (
                w.quietly(_by_corner_points, *ends[0].tolist()),
                w.quietly(_by_corner_points, *ends[1].tolist()),
            )
            grounds = shares @ found.compliances
            at_edges.append((other @ grounds[1] - one @ grounds[0]) / (1000 * math.dist(*ends)))
    return max(float(np.hypot(*slopes).max()), math.hypot(*at_edges))


@shared
def _by_corner_points(w: Working, x: float, y: float) -> Array:
    """The stress between each two of `CUTS` under a point of a block, whose pressure slopes with the moment on its piles."""
    part = pile_blocks.whole(w)._replace(centre=(x, y))
    stress = StressField([part.block]).below(x, y) + pile_blocks.from_neighbours(w, pile_blocks.cap_at_tips, part)
    loads = at_base(w, lasting_combination(w, None), piles.group_of(w).layout.centroid)
    if extra := _sloping(w, (loads.My, -loads.Mx), part.block.level):
        stress += extra.below(x, y)
    return np.diff(stress.integral(part.block.level - CUTS)) / np.diff(CUTS)


@site_wide
def _towers(site: Site, standard: str, first: Element) -> frozenset[Element]:
    """The heaviest foundations of a part. A garage's slab may carry as much as a tower's, but not on each m²."""
    part, factor = part_of(site, first), site.threshold(TOWER_LOADS)
    loads = {e: sum(load.N for load in lasting_combination(Working(site, e, None, standard), None).loads) for e in part}
    pressures = {e: loads[e] / e.shape.plan_area for e in part if e in slabs_of(site)}
    least = max(pressures.values(), default=0.0) / factor
    kept = {e: load for e, load in loads.items() if pressures.get(e, least) >= least}
    return frozenset(compress(kept, _heavy(list(kept.values()), factor)))


def _ends_of(site: Site, element: Element) -> Array | None:
    """The ends of a long foundation, or the middles of a wide one's sides. None where it settles as one point."""
    if not is_wide(site, element):
        return None
    box = enclosing_box(outline := element.shape.outline)
    along = np.array([math.cos(box.angle), math.sin(box.angle)])
    arms = np.array([along * box.length, along[::-1] * (-box.width, box.width)])[: 1 + (box.length < 2 * box.width)] / 2
    sides = shapely.points(box.centre + np.vstack([arms, -arms]))
    return shapely.get_coordinates(shapely.shortest_line(sides, outline))[1::2]


def _at_ends(w: Working, combination: str | None, ends: Array) -> Array:
    """An analysis, or the loads of its zones, place a base's pressure. Any other's slopes with its moment."""
    if bool(w.site.piles_of(w.element)) or w.quietly(analysis.is_analysed) or zones_of(w):
        return places.settlements_at(w, combination, ends)
    extra = _eccentric(scratch := w.aside(), loads := lasting_combination(w.aside(), combination))
    return np.array([settlements_at(scratch, loads, (x, y), extra) for x, y in ends.tolist()]).T


def _placed_grid(w: Working) -> Grid | None:
    """A grid whose loads show how each of its strips presses. Any other tilts as one base under its resultant."""
    if w.site.piles_of(w.element) or not (grid := grid_of(w)):
        return None
    return grid if len(grid.members) > 1 or unevenness(w.aside(), lasting_combination(w.aside(), None)) else None


def _slope_over(
    workings: list[Working],
    at_centre: Callable[[Working], Array],
    at_ends: Callable[[Working, Array], Array],
    over_grid: Callable[[Working, Grid], tuple[Array, Array]],
) -> float:
    """Through the centres of some foundations, or, if that is steeper, with each long one counted by its ends.

    The centres of strips that lie side by side say nothing of the tilt along them. A grid counts once, by its points.
    """
    grids, centres, spread = {}, [], []
    for w in workings:
        centre = np.array([w.element.shape.centroid]), at_centre(w).reshape(-1, 1)
        if not (grid := _placed_grid(w)):
            centres.append(centre)
            spread.append(centre if (ends := _ends_of(w.site, w.element)) is None else (ends, at_ends(w, ends)))
        elif grid.members[0] not in grids:
            grids[grid.members[0]] = over_grid(w, grid)
    is_any_long = any(one is not other for one, other in zip(centres, spread, strict=True))
    ways = ([*grids.values(), *each] for each in ([centres, spread] if is_any_long else [centres]))
    return max(_slope(np.vstack([at for at, _ in e]), np.hstack([s for _, s in e])) for e in ways)


def _left_out_of_grid(w: Working, grid: Grid) -> tuple[Array, Array]:
    points = along_grid(w, grid, None)[0]
    nearest = shapely.STRtree([each.shape.outline for each in grid.members]).nearest(shapely.points(points))
    found = np.zeros((1, len(points)))
    for at in np.unique(nearest).tolist():
        found[0, nearest == at] = left_out(w.aside(grid.members[at]), points[nearest == at])
    return points, found


@site_wide
def _group_tilt(
    site: Site, standard: str, first: Element, combination: str | None, group_of: GroupOf, *, of_tower: bool
) -> tuple[float, list[NotChecked]]:
    """The slope of the plane through the settlements of a part's foundations, its tower's or a block's, and the doubts about them."""
    group, leader = group_of(site, first), part_of(site, first)[0]
    elements = [e for e in group if not of_tower or e in _towers(site, standard, leader)]
    workings = [Working(site, element, None, standard) for element in elements]
    tilt = _slope_over(
        workings,
        lambda w: np.array(places.at_centre(w, combination)),
        lambda w, ends: _at_ends(w, combination, ends),
        lambda w, grid: along_grid(w, grid, combination),
    )
    return tilt, [doubt for w in workings for doubt in w.doubts][:1]


@site_wide
def _plan_area(site: Site, first: Element) -> float:
    return float(shapely.GeometryCollection([each.shape.outline for each in part_of(site, first)]).convex_hull.area)


def _with_others(w: Working, combination: str | None, group_of: GroupOf = part_of, *, of_tower: bool = False) -> float:
    first = group_of(w.site, w.element)[0]
    tilt, doubts = _group_tilt(w.site, w.standard, first, combination, group_of, of_tower=of_tower)
    for doubt in doubts:
        w.cannot_pass(doubt)
    return w.given("tilt", tilt, "", "derived")


@site_wide
def _tilt_left_out(site: Site, standard: str, first: Element, is_slab: bool) -> float:
    """That of the ground below a stated depth: between the ends of a slab's axes, or the foundations of a part."""
    if is_slab and site.piles_of(first):
        return float(under_piles(Working(site, first, None, standard), _tilt_on_piles))
    if is_slab:
        corners = shapely.get_coordinates(shapely.oriented_envelope(first.shape.outline))
        points = (corners[:-1] + corners[1:]) / 2
        at_ends = _slope(points, left_out(w := Working(site, first, None, standard), points)[None])
        if not has_varied_ground(w):
            return at_ends
        return max(at_ends, _slope_off_axes(w, lambda points: left_out(w, points)[None]))
    return _left_out_over(site, standard, part_of(site, first))


def _left_out_over(site: Site, standard: str, group: tuple[Element, ...]) -> float:
    workings = [Working(site, each, None, standard) for each in group]
    return _slope_over(workings, left_out, lambda w, ends: left_out(w, ends)[None], _left_out_of_grid)


@site_wide
def _left_out_of_block(site: Site, standard: str, first: Element) -> float:
    return _left_out_over(site, standard, block_of(site, first))


def tilt_within(limits: Limits, w: Working, combination: Combination | None = None) -> Comparison:
    """A slab tilts by itself, and separate foundations as a group. A tower keeps its tilt whatever stands round it."""
    site, part, name = w.site, part_of(w.site, w.element), combination.combination if combination else None
    tower = (w.or_doubt(_towers, site, w.standard, part[0]) if len(part) > 1 else None) or frozenset()
    is_slab = w.element in slabs_of(site) or w.element.shape.plan_area > 0.5 * _plan_area(site, part[0])
    tilts = []
    if grid := _placed_grid(w):
        is_slab = False
        tilts.append(w.given("tilt", _slope(*along_grid(w, grid, name)), "", "derived"))
    elif (is_slab or tower == {w.element}) and len(site.piles_of(w.element)) != 1:
        tilts += _tilts_on_ground(w, combination) if combination else [_tilt_on_piles(w)]
    block: tuple[Element, ...] = ()
    if len(part) > 1 and not (is_slab and tilts):
        tilts.append(_with_others(w, name))
        if block := block_of(site, w.element):
            tilts.append(_with_others(w, name, block_of))
    if w.element in tower and is_slab:
        if any(each in tower and each is not w.element for each in within_span_of(site, w.element)):
            tilts.append(_with_others(w, name, within_span_of, of_tower=True))
    elif w.element in tower and 2 < len(tower) < len(part):
        tilts.append(_with_others(w, name, of_tower=True))
    if not tilts:
        raise NotApplicable(_ONE_PILE)
    w.value("tilt", tilt := max(tilts))
    found = w.run(limits.tilt, tilt, allowed := allowable_tilt(w, tilt))
    if found.holds and is_slab:
        require_named_parts(w, name, allowed)

    def deeper() -> float:
        of_block = _left_out_of_block(site, w.standard, block[0]) if block else 0.0
        return tilt + max(of_block, _tilt_left_out(site, w.standard, w.element if is_slab else part[0], is_slab))

    return at_full_depth(w, found, deeper)
