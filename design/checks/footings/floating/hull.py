"""The concrete that floats as one: slabs with the caps, pads and beams that are cast with them. Overlaps count once."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from design.checks.common.basements import slabs_of
from design.checks.common.forms import frame_of
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.mechanics.plate import Indices
from geometry.bodies import NARROWEST_JOINT
from geometry.plane import enclosing_box, equivalent_sides, polygons_of
from geometry.volumes import Slice, cast_solids, slices_of, undersides
from schemas.elements import Element
from schemas.solids import Array, Plan

_TOUCHING, _ON_TOP = 0.1, 0.5
_LEAST_AREA = 1e-4
_WIDEST_BAND = 3.0


@dataclass(frozen=True, slots=True, eq=False)
class Hull:
    """`parts` are all its foundations, with the `slabs` first. `home` is the place among those of each part's own slab."""

    slabs: tuple[Element, ...]
    parts: tuple[Element, ...]
    home: dict[Element, int]


@dataclass(frozen=True, slots=True, eq=False)
class Tiles:
    """A hull's plan in pieces of one underside, one top and one slab. Over a piece that is not `hollow`, water stands too."""

    tree: shapely.STRtree
    areas: Array
    bottom: Array
    top: Array
    thickness: Array
    slab: Indices
    hollow: NDArray[np.bool_]

    def heads(self, levels: tuple[float, ...]) -> Array:
        """The head that lifts each piece, from the water level at each slab."""
        level = np.array(levels)[self.slab]
        return np.maximum(np.where(self.hollow, level, np.minimum(level, self.top)) - self.bottom, 0.0)


class Portion(NamedTuple):
    """A part of a hull's plan, as the tiles that it covers and its area on each."""

    tiles: Indices
    areas: Array

    @property
    def area(self) -> float:
        return float(self.areas.sum())

    def total(self, by_tile: Array) -> float:
        return float(by_tile[self.tiles] @ self.areas)


def _lying_on(site: Site, slab: Element) -> list[Element]:
    """The smaller foundations and the beams that a slab touches from above or below."""
    shape = slab.shape
    return [
        each
        for each in site.near(shape.outline, 0.0, "footing", "pile_cap", "ground_beam")
        if each.shape.z_top >= shape.z_bottom - _TOUCHING
        and each.shape.z_bottom <= shape.z_top + _TOUCHING
        and each not in slabs_of(site)
        and shapely.intersects_xy(shape.outline, *each.shape.centroid)
    ]


@site_wide
def _hulls(site: Site) -> dict[Element, Hull]:
    found: dict[Element, Hull] = {}
    for first in site.of_kind("raft", "footing", "pile_cap"):
        if first in found or first not in slabs_of(site):
            continue
        slabs = tuple(each for each in site.body_of(first) if each in slabs_of(site))
        others = (*site.body_of(first), *(each for slab in slabs for each in _lying_on(site, slab)))
        parts = tuple(each for each in dict.fromkeys((*slabs, *others)) if each not in found)
        nearest = shapely.STRtree([slab.shape.outline for slab in slabs]).nearest(
            [e.shape.outline.centroid for e in parts]
        )
        home = dict(zip(parts, nearest.tolist(), strict=True)) | {slab: at for at, slab in enumerate(slabs)}
        found |= dict.fromkeys(parts, Hull(slabs, parts, home))
    return found


def hull_of(site: Site, foundation: Element) -> Hull | None:
    """None for a foundation that is cast with no slab."""
    return _hulls(site).get(foundation)


def _grounds(hull: Hull) -> list[Plan]:
    """Each slab's share of the plan, with its caps and pads. Where two overlap, the deeper has it."""
    found: dict[int, Plan] = {}
    for at in sorted(range(len(hull.slabs)), key=lambda at: hull.slabs[at].shape.z_bottom):
        own = shapely.union_all([each.shape.outline for each in hull.parts if hull.home[each] == at])
        found[at] = own.difference(shapely.union_all(list(found.values()))) if found else own
    return [found[at] for at in range(len(hull.slabs))]


def _is_band(slab: Element) -> bool:
    """Whether it is a ring, a grid or a long run of strips, which only its area makes a slab."""
    return slab.kind != "raft" and equivalent_sides(slab.shape.outline)[0] <= _WIDEST_BAND


def _hollow(site: Site, hull: Hull) -> Plan:
    """What the basement takes up. Its slabs may stop at the caps and strips, while its walls stand farther out on them."""
    slabs = [each for each in hull.slabs if not _is_band(each)] or list(hull.slabs)
    floor = shapely.union_all([slab.shape.outline for slab in slabs])
    within, found = floor.convex_hull, [floor]
    shapely.prepare(within)
    for part in (each for each in hull.parts if each not in slabs and not within.covers(each.shape.outline)):
        plan, top = part.shape.outline, part.shape.z_top
        if (edge := floor.intersection(plan.buffer(NARROWEST_JOINT, join_style="mitre"))).is_empty:
            continue
        over = (each.shape for each in site.near(plan, 0.0, "structural_wall", "column"))
        standing = [each.outline for each in over if each.z_bottom <= top + _ON_TOP < each.z_top]
        if not standing and not floor.intersects(plan.representative_point()):
            standing = [plan]
        # A strip that leaves the basement takes none of it along.
        width = equivalent_sides(plan)[0] if part in hull.slabs else enclosing_box(plan).width
        beside = plan.intersection(edge.buffer(width, join_style="mitre"))
        frame = frame_of(Working(site, part))
        notch = shapely.transform(frame.figure(edge).envelope, frame.to_model)
        found += [beside.intersection(each) for each in (notch, *standing)]
    return shapely.GeometryCollection(found).convex_hull


def _overlay(first: list[Plan], second: list[Plan]) -> list[tuple[int, int, Plan]]:
    """The polygons that one of each list have in common, with their places in the lists."""
    ones, others = shapely.STRtree(second).query(first, "intersects")
    common = shapely.intersection(np.array(first, dtype=object)[ones], np.array(second, dtype=object)[others])
    pairs = zip(ones.tolist(), others.tolist(), common, strict=True)
    return [(a, b, each) for a, b, plan in pairs for each in polygons_of(plan) if each.area > _LEAST_AREA]


@site_wide
def tiles_of(site: Site, hull: Hull) -> Tiles:
    slices = slices_of([solid for each in hull.parts for solid in cast_solids(each.shape)])
    below = [(slices[at].bottom, each) for at, plan in undersides(slices) for each in polygons_of(plan)]
    turned = undersides([Slice(each.plan, -each.top, -each.bottom) for each in slices])
    above = [(slices[at].top, each) for at, plan in turned for each in polygons_of(plan)]
    levelled = _overlay([plan for _, plan in below], [plan for _, plan in above])
    within, grounds = _hollow(site, hull), _grounds(hull)
    regions = [plan.intersection(within) for plan in grounds] + [plan.difference(within) for plan in grounds]
    pieces = _overlay([plan for _, _, plan in levelled], regions)
    plans, region = np.array([plan for _, _, plan in pieces], dtype=object), np.array([at for _, at, _ in pieces])
    bottom, top = np.array([(below[levelled[at][0]][0], above[levelled[at][1]][0]) for at, _, _ in pieces]).T
    x, y = shapely.get_coordinates(shapely.point_on_surface(plans)).T
    thickness = np.sum([(each.top - each.bottom) * shapely.intersects_xy(each.plan, x, y) for each in slices], axis=0)
    count = len(grounds)
    return Tiles(shapely.STRtree(plans), shapely.area(plans), bottom, top, thickness, region % count, region < count)


def whole_portion(tiles: Tiles, slab: int | None = None) -> Portion:
    """All of a hull, or one slab's share of it."""
    own = np.arange(len(tiles.areas)) if slab is None else np.flatnonzero(tiles.slab == slab)
    return Portion(own, tiles.areas[own])


def portions_of(tiles: Tiles, plans: list[Plan]) -> list[Portion]:
    own, under = tiles.tree.query(plans, "intersects")
    areas = shapely.area(shapely.intersection(np.array(plans, dtype=object)[own], tiles.tree.geometries[under]))
    cuts = np.searchsorted(own, np.arange(1, len(plans)))
    return list(map(Portion, np.split(under, cuts), np.split(areas, cuts)))
