"""A hull in zones: each column or wall holds down the part nearest to it, and no part that lies beyond its reach."""

import math
from collections.abc import Container
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.common.basements import SLAB_AREA
from design.checks.common.supports import Support, supports_on
from design.checks.footings.floating.hull import Hull, Portion, portions_of, tiles_of, whole_portion
from design.checks.footings.floating.water import Levels, flood_of
from design.checks.footings.floating.weights import Loads, weight_on
from design.clauses.outcomes import OutOfRange
from design.engine.inputs import Threshold
from design.engine.joining import is_strip_like
from design.engine.sharing import shared
from design.engine.working import Working
from design.loading.targets import is_resultant
from design.mechanics.plate import Indices
from geometry.nearest import nearest_cells
from geometry.plane import polygons_of
from schemas.elements import Element
from schemas.ground import WATER_UNIT_WEIGHT
from schemas.loads import PointLoad
from schemas.solids import XY, Array, Plan
from schemas.text import Text

REACH = Threshold(
    "reach of a support", 12.0, "m",
    Text("a column's or wall's weight holds no slab down beyond this distance", "超过此距离的底板不计柱、墙自重的抗浮作用"),
)  # fmt: skip

OVERHANG = Threshold(
    "overhang to a light wall", 4.0, "m",
    Text("the columns hold down a wall that is too light for its zone, if it stands between them or this near", "自重不足以抗浮的墙位于各柱之间或其外侧此距离以内时，由相邻柱共同抗浮"),
)  # fmt: skip

_NOT_DIVIDED = Text(
    "The slab could not be divided between its columns and walls: look for ones that were modelled twice.",
    "无法按柱、墙划分底板区格：请检查是否有重复建模的柱、墙。",
)
_ON_SUPPORT = 0.3
_TOUCHING = 0.05
_TIE, _NUDGE = 1e-3, 5e-3
_SEED_SPACING = 0.50037
"""No round length is a multiple of it, so rounding never decides how many seeds a face gets."""
_SHIFTS = 1e-3 * np.array([(1, 0.4), (-0.4, 1), (-1, -0.4), (0.4, -1)])


class Zone(NamedTuple):
    """`F` is the load on it. That may be a resultant `lumped_on` a slab, or none, where its column `is_unloaded`."""

    name: str
    plan: Plan
    portion: Portion
    F: float
    lumped_on: Element | None = None
    is_unloaded: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class Zoning:
    zones: list[Zone]
    tree: shapely.STRtree

    def holding(self, places: Array) -> Indices:
        """For each of four quarters of a pile or anchor, its zone: one on a border counts in parts."""
        return np.array([self.tree.nearest(shapely.points(places + shift)) for shift in _SHIFTS])

    def sums(self, holding: Indices, values: Array) -> Array:
        """A value of each pile or anchor, summed by zone."""
        return np.asarray(np.mean([np.bincount(each, values, len(self.zones)) for each in holding], axis=0))


@dataclass(slots=True, eq=False)
class _Figure:
    """What brings loads to the hull: a column, a wall, a bare point, or a foundation under its resultant."""

    plan: Plan
    is_long: bool
    foot: Plan | None = None
    """The pad or cap of a column."""
    lumped_on: Element | None = None
    loads: list[PointLoad] = field(default_factory=list)

    @property
    def rings(self) -> list[Array]:
        """Closed rows of points just inside its faces, so that two walls that meet share none."""
        inner = self.plan.buffer(-0.01 if self.lumped_on else -0.002, join_style="mitre").simplify(_TIE)
        rings = shapely.get_rings(shapely.get_parts(self.plan if inner.is_empty else inner))
        return [shapely.get_coordinates(each) for each in shapely.segmentize(rings, _SEED_SPACING)]


def _standing(w: Working, hull: Hull) -> dict[Element | Plan, _Figure]:
    """Each column and wall once, however many foundations it stands on."""
    found: dict[Element | Plan, _Figure] = {}
    for part in hull.parts:
        for support in supports_on(w.aside(part)):
            figure = found.setdefault(support.element or support.plan, _Figure(support.plan, support.is_wall))
            if figure.plan is not support.plan:
                figure.plan = figure.plan.union(support.plan)
            if part not in hull.slabs and part.kind != "ground_beam" and not is_strip_like(part):
                figure.foot = part.shape.outline
    return found


def _lumps(w: Working, part: Element, loads: tuple[PointLoad, ...]) -> dict[XY, Element]:
    """The modelled elements that have one resultant, and not just one column or wall to bring it, by its place."""
    found = {(load.x, load.y): is_resultant(part, (load.x, load.y)) for load in loads}
    if None in found.values():
        return {}
    supports = supports_on(w.aside(part))

    def count(member: Element) -> int:
        return sum(member.shape.outline.intersection(each.plan).area > 0.02 for each in supports)

    return {at: member for at, member in found.items() if member and count(member) != 1}


def _under(supports: list[Support], loads: tuple[PointLoad, ...]) -> list[Support | None]:
    """The middle of an L-shaped wall lies beside it. A column comes before the wall that it stands in."""
    if not supports:
        return [None] * len(loads)
    plans = [each.plan for each in supports]
    points, tree = shapely.points([(e.x, e.y) for e in loads]), shapely.STRtree([*plans, *shapely.centroid(plans)])
    own, near = tree.query_nearest(points, max_distance=_ON_SUPPORT)
    first = np.full(len(loads), len(supports))
    np.minimum.at(first, own, near % len(supports))
    return [supports[at] if at < len(supports) else None for at in first.tolist()]


def _figures(w: Working, hull: Hull, loads: Loads) -> tuple[list[_Figure], list[tuple[Plan, float]]]:
    """With the resultants that lie on a slab between columns, and are spread over it."""
    figures, spread = _standing(w, hull), list[tuple[Plan, float]]()
    has_points = any(not load.over for _, combination in loads for load in combination.loads)
    for part, combination in loads:
        spread += [(e.over, e.N / e.over.area) for e in combination.loads if e.over and has_points]
        if not (own := tuple([e for e in combination.loads if not (e.over and has_points)])):
            continue
        lumps = _lumps(w, part, own)
        for load, support in zip(own, _under(supports_on(w.aside(part)), own), strict=True):
            if member := lumps.get((load.x, load.y)):
                slab = part if part in hull.slabs else None
                figure = figures.setdefault(member, _Figure(member.shape.outline, is_long=True, lumped_on=slab))
            elif support:
                figure = figures[support.element or support.plan]
            else:
                figure = figures.setdefault(point := shapely.Point(load.x, load.y), _Figure(point, is_long=False))
            figure.loads.append(load)
    loaded = [each for each in figures.values() if each.loads]
    posts = shapely.STRtree([each.plan.centroid for each in loaded if not each.lumped_on])
    for lump in [each for each in loaded if each.lumped_on]:
        if (
            len(
                posts.query(
                    shapely.union_all([shapely.Polygon(e.exterior) for e in polygons_of(lump.plan)]), "contains"
                )
            )
            > 1
        ):
            loaded.remove(lump)
            spread.append((lump.plan, sum(load.N for load in lump.loads) / lump.plan.area))
    # A column with no load still has its bay, unless it is a post beside another. An unloaded wall has none.
    near, beside = shapely.STRtree([each.plan for each in loaded]), w.threshold(REACH) / 4
    bare = (each for key, each in figures.items() if isinstance(key, Element) and not each.loads and not each.is_long)
    return loaded + [each for each in bare if not len(near.query(each.plan, "dwithin", beside + _TIE))], spread


def _seeds(figures: list[_Figure], reach: float, light: Container[_Figure] = ()) -> tuple[Array, Indices, Array]:
    """Points with their figure and load. A wall spans between the columns that it or their caps touch, and goes to them.

    A `light` one goes to the nearest columns. A column counts from its centre, and the rest from all along their faces.
    """
    columns = np.array([at for at, each in enumerate(figures) if not each.is_long], dtype=int)
    feet = shapely.STRtree([figures[at].foot or figures[at].plan for at in columns])
    middles = shapely.get_coordinates(shapely.centroid([each.plan for each in figures]))
    places, owners, forces = [], [], []
    for at, figure in enumerate(figures):
        gap = reach if figure in light else _TOUCHING
        if figure.is_long and not figure.lumped_on and len(near := feet.query(figure.plan, "dwithin", gap + _TIE)):
            centres = middles[linked := columns[near]]
            seeds, shares = _by_length([_parted_midway(ring, centres) for ring in figure.rings])
            seeds, nearest, shares = _shared_out(seeds, shares, centres, reach)
            owner = np.where(nearest < 0, at, linked[nearest])
        else:
            seeds, shares = _by_length(figure.rings) if figure.is_long else (middles[[at]], np.ones(1))
            owner = np.full(len(seeds), at)
        places.append(seeds)
        owners.append(owner)
        forces.append(shares * sum(e.N for e in figure.loads))
    return np.vstack(places), np.concatenate(owners), np.concatenate(forces)


def _by_length(rings: list[Array]) -> tuple[Array, Array]:
    """The points of some rings, each with its share of their length."""
    sides = [np.linalg.norm(np.diff(ring, axis=0), axis=1) for ring in rings]
    lengths = np.concatenate([each + np.roll(each, 1) for each in sides])
    return np.vstack([ring[:-1] for ring in rings]), lengths / lengths.sum()


def _parted_midway(ring: Array, centres: Array) -> Array:
    """A ring with a point on either side of each place where it passes from one nearest centre to the next."""
    squares = ((ring[:, None] - centres) ** 2).sum(axis=2)
    nearest = squares.argmin(axis=1)
    at = np.flatnonzero(np.diff(nearest))
    before, after = (squares[end, nearest[at]] - squares[end, nearest[at + 1]] for end in (at, at + 1))
    sides = ring[at + 1] - ring[at]
    along, step = before / np.minimum(before - after, -1e-12), _NUDGE / np.linalg.norm(sides, axis=1)
    added = np.stack([ring[at] + np.clip(along + way * step, 0, 1)[:, None] * sides for way in (-1, 1)], axis=1)
    return np.insert(ring, np.repeat(at + 1, 2), added.reshape(-1, 2), axis=0)


def _shared_out(seeds: Array, shares: Array, centres: Array, reach: float) -> tuple[Array, Indices, Array]:
    """Seeds, each with its nearest centre (-1 beyond reach) and its share. One midway between centres is split among them."""
    gaps = np.linalg.norm(seeds[:, None] - centres, axis=2)
    least = gaps.min(axis=1)
    is_near = least <= reach + _TIE
    rows, nearest = np.nonzero((gaps <= least[:, None] + _TIE) & is_near[:, None])
    counts = np.bincount(rows)[rows]
    towards = (centres[nearest] - seeds[rows]) / np.maximum(gaps[rows, nearest], _NUDGE)[:, None]
    places, far = seeds[rows] + _NUDGE * towards * (counts > 1)[:, None], seeds[~is_near]
    return (
        np.vstack([places, far]),
        np.append(nearest, np.full(len(far), -1)),
        np.append(shares[rows] / counts, shares[~is_near]),
    )


def _nearest_parts(plan: Plan, seeds: Array, owners: Indices, count: int) -> Array:
    """A plan, divided by the owner of the nearest seed."""
    spots, first = np.unique(seeds.round(3), axis=0, return_index=True)
    if len(spots) == 1:
        return np.array([plan if at == owners[0] else shapely.Polygon() for at in range(count)], dtype=object)
    local = shapely.transform(plan, lambda xy: xy - spots[0])
    cells = nearest_cells(local, seeds[first] - spots[0])
    parts = shapely.intersection([shapely.union_all(cells[owners[first] == at]) for at in range(count)], local)
    if math.isclose(shapely.area(parts).sum(), local.area, rel_tol=1e-6):
        return np.asarray(shapely.transform(parts, lambda xy: xy + spots[0]))
    raise OutOfRange(_NOT_DIVIDED)


def _out_of_reach(w: Working, plan: Plan, figures: list[_Figure]) -> list[Plan]:
    """The parts far from every support, each with a margin, so that it is wide enough to have piles of its own."""
    reach = w.threshold(REACH)
    far = plan.difference(shapely.union_all([each.plan.buffer(reach, quad_segs=4) for each in figures]))
    large = [each.buffer(reach / 2, quad_segs=4) for each in polygons_of(far) if each.area >= w.threshold(SLAB_AREA)]
    return polygons_of(shapely.union_all(large).intersection(plan)) if large else []


def _name(plan: Plan) -> str:
    return "({:.1f}, {:.1f})".format(*plan.centroid.coords[0])


def zoning_of(w: Working, hull: Hull, loads: Loads, layout: Loads | None = None) -> Zoning:
    """`layout` places the zones where the loads themselves are too few to, as on a bare slab."""
    return _zoning(w.on(hull.slabs[0]), hull, loads, loads if layout is None else layout)


@shared
def _zoning(w: Working, hull: Hull, loads: Loads, layout: Loads) -> Zoning:
    if layout != loads:
        return _reloaded(w, hull, _zoning(w, hull, layout, layout), loads)
    tiles, (figures, spread) = tiles_of(w.site, hull), _figures(w, hull, loads)
    plan = shapely.union_all([each.shape.outline for each in hull.parts])
    if not figures:
        return Zoning([Zone(_name(plan), plan, whole_portion(tiles), 0.0)], shapely.STRtree([plan]))
    far = _out_of_reach(w, plan, figures)
    near = plan.difference(shapely.union_all(far)) if far else plan
    marks = [(_name(each.plan), each.lumped_on, not each.loads) for each in figures]
    marks += [(_name(each), None, False) for each in far]

    def divided(light: Container[_Figure]) -> list[Zone]:
        seeds, owners, forces = _seeds(figures, w.threshold(REACH), light)
        parts = _nearest_parts(near, seeds, owners, len(figures))
        plans = [*(shapely.MultiPolygon(polygons_of(each)) for each in parts), *far]
        F = np.bincount(owners, forces, len(plans)).astype(float)
        for slab, q in spread:
            F += q * shapely.area(shapely.intersection(plans, slab))
        every = zip(marks, plans, portions_of(tiles, plans), F.tolist(), strict=True)
        return [Zone(name, own, portion, N, on, bare) for (name, on, bare), own, portion, N in every]

    zones = divided(())
    if light := _light_walls(w, hull, figures, zones):
        zones = divided(light)
    zones = [each for each in zones if each.portion.area > 1e-6]
    return Zoning(zones, shapely.STRtree([each.plan for each in zones]))


def _light_walls(w: Working, hull: Hull, figures: list[_Figure], zones: list[Zone]) -> set[_Figure]:
    """The walls among the columns whose weight does not hold their own zones down. The slab spans past them."""
    columns = [each.plan for each in figures if not each.is_long]
    walls = [(e, zone) for e, zone in zip(figures, zones, strict=False) if e.is_long and not e.lumped_on]
    if not (columns and walls):
        return set()
    lift, factor = lift_on(w, hull, flood_of(w, hull).worst), w.number("flotation.factor")
    if not (light := [wall for wall, zone in walls if zone.portion.total(lift) > zone.F / factor]):
        return set()
    among = shapely.GeometryCollection(columns).convex_hull.buffer(w.threshold(OVERHANG) + _TIE, join_style="mitre")
    return {wall for wall in light if among.covers(wall.plan)}


def _reloaded(w: Working, hull: Hull, zoning: Zoning, loads: Loads) -> Zoning:
    """The same zones under other loads. A resultant is spread over its element."""
    F, plans = np.zeros(len(zoning.zones)), zoning.tree.geometries
    if loads:
        figures, spread = _figures(w, hull, loads)
        spread += [(e.plan, sum(load.N for load in e.loads) / e.plan.area) for e in figures if e.lumped_on]
        if rest := [each for each in figures if not each.lumped_on]:
            seeds, _, forces = _seeds(rest, 0.0)
            F += zoning.sums(zoning.holding(seeds), forces)
        for slab, q in spread:
            F += q * shapely.area(shapely.intersection(plans, slab))
    zones = [Zone(each.name, each.plan, each.portion, N) for each, N in zip(zoning.zones, F.tolist(), strict=True)]
    return Zoning(zones, zoning.tree)


def lift_on(w: Working, hull: Hull, levels: Levels, *, has_ballast: bool = True) -> Array:
    """On each tile, in kPa: the water's pressure, less the own weight that may be counted against it."""
    water = WATER_UNIT_WEIGHT * tiles_of(w.site, hull).heads(levels)
    return water - weight_on(w, hull, has_ballast=has_ballast) / w.number("flotation.factor")


def holds_itself(w: Working, hull: Hull, slab: int, lift: Array) -> bool:
    """Whether a slab's own weight suffices as a whole, and in each level part that is larger than a pit."""
    tiles = tiles_of(w.site, hull)
    own = whole_portion(tiles, slab)
    lifted = tiles.tree.geometries[own.tiles[lift[own.tiles] > 0]]
    largest = max((each.area for each in polygons_of(shapely.union_all(lifted))), default=0.0)
    return own.total(lift) <= 0 and (not largest or largest < w.threshold(SLAB_AREA))
