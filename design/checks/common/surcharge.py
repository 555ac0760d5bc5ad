"""The surcharge beside a base as it will be after digging, as a depth of soil. Of unequal sides the least counts."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.common import deeper_digs
from design.checks.common.basements import has_basement, slabs_of, top_of
from design.checks.common.digs import without_small_holes
from design.checks.common.foundations import base_of, embedment, weight
from design.checks.common.loaded_zones import Zone, load_on, weight_on, zones_of
from design.checks.common.places import Place, is_read_at_centroid, samples_over, whole, zone_at
from design.clauses.outcomes import Missing, NotChecked
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working, attempt
from design.standards.mechanics import statics
from geometry.bases import rays_from
from geometry.plane import Face, rings_of
from geometry.shapes import section
from schemas.elements import Element
from schemas.ground import WATER_UNIT_WEIGHT
from schemas.solids import Array, Plan
from schemas.text import Text

NARROWEST_BAND = Threshold(
    "narrowest band of surcharge", 0.5, "",
    Text(
        "the surcharge is the least mean over a band beside the base, from this many widths of the base out to two",
        "基础侧面超载取宽度自此倍数基宽至 2 倍基宽范围内平均值的最小者",
    ),
)  # fmt: skip
HALF_BAY = Threshold(
    "floor round a basement's pad", 5.0, "m",
    Text("with no slab modelled, a basement's floor reaches this far round each of its pads and caps", "未建底板时，地下室地面按自各独立基础、承台外扩此距离计"),
)  # fmt: skip
STEPS_OUT, PIT_LEVELS = 64, 8
_FROM_THE_FLOOR = Text(
    "Pads and strips under a basement count their depth from its floor: model its slab, or give `bearing.depth`.",
    "地下室下的独立基础、条形基础埋深应自室内地面算起：请建出底板，或用 `bearing.depth` 给出。",
)
_BELOW_FLOOR = Text("counted from the basement's floor", "自地下室室内地面算起")
_BELOW_GROUND_FLOOR = Text("counted from the ground floor, which is below the collars", "自低于孔口的首层地面算起")
_LOW_SIDE = Text("the cover on the low side", "取地面较低一侧的埋深")
_LEAST_SIDE = Text("the surcharge on the lightest side", "超载最小一侧的超载")
_UNLOADED = Text(
    "A slab with no loads surcharges its neighbours by its own weight alone.",
    "未给荷载的底板仅以自重作为相邻基础的超载。",
)


class Cover(NamedTuple):
    """The depth that counts. Where a side governs, `gamma` is the unit weight of its soil over the depth `of_soil`."""

    depth: float
    gamma: float | None = None
    of_soil: float = 0.0


class _Hollow(NamedTuple):
    """Where something else than the natural ground lies beside a base, and what it presses at the base's level."""

    name: str
    plan: Plan
    q: float


def mean_weight(w: Working, depth: float) -> float:
    """The mean effective unit weight of the natural soil over a depth above the base."""
    profile, base = w.natural_profile(), w.element.shape.z_bottom
    if depth > 0 and w.element.kind == "raft":  # The book finds a pad's from its own ground.
        w.weights(base + depth, base, profile)
    return (w.overburden(base, profile) - w.overburden(base + depth, profile)) / depth if depth > 0 else 0.0


def _soil_up_to(w: Working, level: float) -> float:
    """The effective weight of the soil from the base up to a level; negative for a lower one."""
    profile = w.natural_profile()
    return w.overburden(w.element.shape.z_bottom, profile) - w.overburden(max(level, profile.end), profile)


def _least_pressures(w: Working) -> list[tuple[str, Plan, float]]:
    """What a raft presses on the ground, zone by zone, under the lightest of its unfactored loads."""
    given = w.optional_combinations("characteristic", "quasi_permanent", "dead", if_absent=_UNLOADED)
    if zones := zones_of(w):
        forces = (min(load_on(w, zone, each).F for each in given) + weight_on(w, zone) for zone in zones)
        return [(zone.name, zone.face.plan, N / zone.area) for zone, N in zip(zones, forces, strict=True)]
    N = min((sum(load.N for load in each.loads) for each in given), default=0.0)
    return [(w.element.label, without_small_holes(w.element.shape.outline), (N + weight(w)) / base_of(w).area)]


@shared
def _pressures_of(w: Working) -> list[tuple[str, Plan, float]]:
    """At a slab's underside. One on piles, or a waterproof one, passes on only its own weight."""
    shape = w.element.shape
    if not (w.site.piles_of(w.element) or w.element.is_waterproof):
        if not isinstance(found := attempt(_least_pressures, w), NotChecked):
            return found
    elif not has_basement(w):
        return []
    water = w.natural_profile().water_level
    uplift = 0.0 if water is None else WATER_UNIT_WEIGHT * max(water - shape.z_bottom, 0.0)
    own = w.number("concrete.gamma") * shape.volume / shape.plan_area + (w.optional("flotation.ballast") or 0.0)
    return [(w.element.label, without_small_holes(w.element.shape.outline), own - uplift)]


def _slabs(w: Working, plan: Plan, reach: float) -> Iterator[_Hollow]:
    """The floor over a pad is no neighbour: the depth counts from it."""
    base, space = w.element.shape.z_bottom, deeper_digs.WORKING_SPACE.value
    for slab in deeper_digs.slabs_near(w, plan, reach):
        if deeper_digs.is_deeper(w, slab) and top_of(w.site, slab) < base - deeper_digs.DEEPER.value:
            if not deeper_digs.is_sump(w, slab.shape.outline) and has_basement(w.aside(slab)):
                yield _Hollow(slab.label, slab.shape.outline, 0.0)
        elif not deeper_digs.floor_over(w):
            # A joint or a pour strip holds no soil.
            gap = space if space >= slab.shape.outline.distance(plan) > 0 else 0.0
            for name, part, p in _pressures_of(w.aside(slab)):
                q = max(p, 0.0) + _soil_up_to(w, slab.shape.z_bottom)
                yield _Hollow(name, part.buffer(gap, join_style="mitre") if gap else part, q)


def _unmodelled_floors(w: Working, plan: Plan, reach: float) -> Iterator[_Hollow]:
    """Beside a raft: the basement of pads and caps that the basis puts in one, where the model has no slab."""
    if w.element not in slabs_of(w.site) or not w.site.is_given_anywhere("building.basements"):
        return
    for other in w.site.near(plan, reach + HALF_BAY.value, "footing", "pile_cap"):
        outline = other.shape.outline
        if other not in slabs_of(w.site) and (on := w.aside(other)).optional("building.basements"):
            if not any(each.shape.outline.intersection(outline.buffer(0.2)).length > outline.length / 2 for each in deeper_digs.slabs_near(on, outline, deeper_digs.TOUCHING)):  # fmt: skip
                floor = outline.buffer(w.threshold(HALF_BAY), join_style="mitre")
                yield _Hollow(other.label, floor, _soil_up_to(w, other.shape.z_top))


def _pits(w: Working, plan: Plan, reach: float) -> Iterator[_Hollow]:
    """The base's own pit is filled in again, except where it goes deeper."""
    base = w.element.shape.z_bottom
    for pit in w.site.near(plan, reach, "pit"):
        shape = pit.shape
        if shape.outline.intersects(plan.representative_point()):
            if not (deep := deeper_digs.deep_part(w, pit)).intersects(plan):
                yield _Hollow(pit.label, deep, 0.0)
        elif shape.z_top > base:
            for level in np.linspace(max(shape.z_bottom, base), shape.z_top, PIT_LEVELS, endpoint=False).tolist():
                yield _Hollow(pit.label, section(shape.solids, level + 1e-6), _soil_up_to(w, level))


def _lightest_side(face: Face, reach: float, hollows: list[_Hollow], natural: float) -> tuple[float, str]:
    """The least mean surcharge over half a width along an edge and at least as far out from it, and what lies there."""
    out = (np.arange(STEPS_OUT) + 0.5) * reach / STEPS_OUT
    least, name = natural, ""
    for ring in rings_of(face.plan):
        starts, directions = rays_from(ring, face.width / 8)
        x, y = np.moveaxis(starts[:, None] + out[:, None] * directions[:, None], -1, 0)
        q, owner = np.full(x.shape, natural), np.full(x.shape, -1)
        for number, hollow in enumerate(hollows):
            lighter = shapely.intersects_xy(hollow.plan, x, y) & (q > hollow.q)
            q[lighter], owner[lighter] = max(hollow.q, 0.0), number
        counts = np.logical_and.accumulate(~shapely.contains_xy(face.plan, x, y), axis=1)
        window = max(round(len(starts) * face.width / 2 / shapely.LinearRing(ring).length), 1)
        sums, shares = (
            _bands(each, window)[:, out >= NARROWEST_BAND.value * face.width - reach / STEPS_OUT]
            for each in (q * counts, counts)
        )
        means = np.divide(sums, shares, out=np.full(sums.shape, natural), where=shares > 0)
        if means.min() < least - 1e-6:
            rays = (np.arange(window) + means.min(axis=1).argmin()) % len(starts)
            least, name = float(means.min()), hollows[owner[rays].ravel()[q[rays].argmin()]].name
    return least, name


def _bands(values: Array, window: int) -> Array:
    """Sums over some neighbouring rays of a ring, and from the edge outward."""
    along = np.cumsum(np.vstack([np.zeros_like(values[:1]), values, values[: window - 1]]), axis=0, dtype=float)
    return np.cumsum(along[window:] - along[:-window], axis=1)


@site_wide
def _low_side(site: Site, element: Element, zone: Zone | None) -> Place:
    samples = samples_over(site, element, zone)
    plan = zone.face.plan if zone else element.shape.contact
    on_edge = np.flatnonzero(shapely.dwithin(plan.boundary, shapely.points(samples.points), 0.05))
    return samples.place(int(min(on_edge, key=lambda index: round(samples.columns[index].level, 3))))


@shared
def _cover(w: Working, zone: Zone | None) -> Cover:
    """Of the whole base, or of a zone of a raft. The depth is infinite where nothing but the place's own ground limits it."""
    base, natural, found = w.element.shape.z_bottom, w, Cover(np.inf)
    if zone or not is_read_at_centroid(w):
        low = _low_side(w.site, w.element, zone)
        if (level := w.aside().at(low).natural_profile().level) < w.natural_profile().level - 1e-3:
            natural, found = w.at(low), Cover(w.given("d", max(level - base, 0.0), "m", "derived", low.id, _LOW_SIDE))
    stated = w.optional("bearing.depth")
    if floor := deeper_digs.floor_over(w.aside()):
        below = w.given("d", top_of(w.site, floor) - base, "m", "model", floor.placed_label, _BELOW_FLOOR)
        found = Cover(min(found.depth, below))
    elif stated is None and w.element.kind in ("footing", "ground_beam") and not w.site.piles_of(w.element):
        sunken = w.site.project.sunken_floor
        if w.optional("building.basements") or (sunken is not None and base < sunken < natural.profile().level):
            w.cannot_pass(Missing(_FROM_THE_FLOOR, ask="bearing.depth"))
    if stated is not None:
        found = Cover(min(found.depth, float(stated)))
    elif (cut := w.site.project.buried_floor) is not None and base < cut and w.optional("ground_level") is None:
        found = Cover(min(found.depth, w.given("d", cut - base, "m", "model", why=_BELOW_GROUND_FLOOR)))
    depth = min(found.depth, max(w.natural_profile().level - base, 0.0))
    if natural is not w:
        found = Cover(found.depth, mean_weight(natural, depth), depth)
    if not (slabs_of(w.site) or w.site.has_kind("pit")) or depth <= 0:
        return found
    return _beside_hollows(w, zone, natural, depth) or found


def _beside_hollows(w: Working, zone: Zone | None, natural: Working, depth: float) -> Cover | None:
    face, scratch = zone.face if zone else base_of(w), w.aside()
    reach = 2 * face.width
    hollows = [each for find in (_slabs, _unmodelled_floors, _pits) for each in find(scratch, face.plan, reach)]
    if zone:
        hollows += (_Hollow(*each) for each in _pressures_of(scratch) if each[1] is not zone.face.plan)
    if not hollows:
        return None
    gamma = mean_weight(natural, depth)
    if not (lighter := [each for each in hollows if each.q < gamma * depth - 1e-6]) or gamma <= 0:
        return None
    q, name = _lightest_side(face, reach, lighter, gamma * depth)
    if not name:
        return None
    w.threshold(NARROWEST_BAND)
    w.given("q", q, "kPa", "derived", name, _LEAST_SIDE)
    return Cover(w.run(statics.equivalent_depth, q, gamma), gamma, depth)


def _cover_at(w: Working) -> Cover:
    """A wall's strip has the surcharge of its whole grid."""
    zone = zone_at(w)
    return _cover(whole(w), None if zone is None or zone.is_strip else zone)


@shared
def surcharge_depth(w: Working) -> float:
    """d of the depth correction: the soil's cover on the low side, below a basement's floor, or what a neighbour presses."""
    return min(embedment(w), _cover_at(w).depth)


@shared
def surcharge_weight(w: Working) -> float:
    """γm over that depth: of the soil on the side that governs, or of the place's own if that is lighter."""
    if (gamma := _cover_at(w).gamma) is None:
        return mean_weight(w, surcharge_depth(w))
    return min(gamma, mean_weight(w, min(embedment(w), _cover_at(w).of_soil)))


def overburden_at(w: Working, level: float) -> float:
    """The effective stress at the base or below it, under that surcharge."""
    return surcharge_weight(w) * surcharge_depth(w) + w.overburden(level) - w.overburden(w.element.shape.z_bottom)
