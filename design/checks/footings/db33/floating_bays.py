"""A hull under water, zone by zone (9.8.3)."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.common.basements import SLAB_AREA
from design.checks.footings.db33.floating import (
    Holder,
    Part,
    balance,
    by_capacity,
    has_holders,
    holders,
    judged,
    own_hull,
    require_under_water,
)
from design.checks.footings.floating.hull import tiles_of
from design.checks.footings.floating.plan import plan_of_zones
from design.checks.footings.floating.water import flood_of
from design.checks.footings.floating.weights import NO_DEAD_LOAD, dead_loads
from design.checks.footings.floating.zones import Zone, Zoning, holds_itself, lift_on, zoning_of
from design.clauses.outcomes import Cases, Comparison, Missing, NotApplicable
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import flotation
from schemas.exhibits import Diagram
from schemas.solids import XY, Array
from schemas.text import Text

BY_COLUMN = Text(
    "Local flotation needs the dead load of each column and wall: give a row for each, with its x and y.",
    "局部抗浮验算需要各柱、墙的恒荷载：请逐一给出，并注明其 x、y。",
)
_ONE_BAY = Text(
    "It has one support, or is small and has one load, so the check of the whole slab covers it.",
    "底板仅有一个支承，或面积较小且仅有一个荷载，整体抗浮验算已涵盖。",
)
_HEAVY_SLAB = Text("The slab's own weight holds it down everywhere.", "底板自重在各处均满足抗浮要求。")


class Bay(NamedTuple):
    """A zone as a case of one slab, with a place `at` on both."""

    zone: Zone
    weighed: Part
    at: XY

    @property
    def detail(self) -> str:
        return self.zone.name


def parts_of(zoning: Zoning, counted: Sequence[Holder], are_needed: Sequence[bool]) -> list[Part]:
    """Each zone, with the holders in it if it needs any."""
    parts = [Part(zone.portion, zone.F) for zone in zoning.zones]
    if not counted:
        return parts
    holding = zoning.holding(np.array([each.acts_at for each in counted]))
    held, excess = (zoning.sums(holding, row).tolist() for row in np.array([(e.R_t, e.excess) for e in counted]).T)

    def holders_in(at: int) -> dict[str, Array]:
        return by_capacity(counted, (holding == at).mean(axis=0))

    return [
        part._replace(held=held[at], excess=excess[at], holders=partial(holders_in, at)) if are_needed[at] else part
        for at, part in enumerate(parts)
    ]


@shared
def _weighed(w: Working) -> tuple[Zoning, list[Part]]:
    """On a hull's first slab."""
    hull = own_hull(w)
    if (loads := dead_loads(w, hull)) is None:
        raise NO_DEAD_LOAD
    zoning, lift = zoning_of(w, hull, loads), lift_on(w, hull, flood_of(w, hull).worst)
    are_light = [zone.portion.total(lift) > zone.F / w.number("flotation.factor") for zone in zoning.zones]
    return zoning, parts_of(zoning, holders(w) if any(are_light) and has_holders(w) else [], are_light)


def place_on_slab(w: Working, zone: Zone) -> XY | None:
    """A point of a zone on this slab's share of the hull; None if they only touch."""
    hull, (under, areas) = own_hull(w), zone.portion
    tiles = tiles_of(w.site, hull)
    own = np.where(tiles.slab[under] == hull.home[w.element], areas, 0.0)
    if own.sum() <= 0.01 * areas.sum():
        return None
    point = shapely.point_on_surface(zone.plan.intersection(tiles.tree.geometries[under[own.argmax()]]))
    return point.x, point.y


def light_zones(w: Working) -> Cases[Bay]:
    """The zones of a slab that needs more than its own weight to hold it down."""
    require_under_water(w)
    hull = own_hull(w)
    if holds_itself(w, hull, hull.home[w.element], lift_on(w, hull, flood_of(w, hull).worst)):
        raise NotApplicable(_HEAVY_SLAB)
    zoning, parts = _weighed(w.on(hull.slabs[0]))
    if len(parts) == 1 and not _hides_bays(w, zoning.zones[0]):
        raise NotApplicable(_ONE_BAY)
    places = (place_on_slab(w, zone) for zone in zoning.zones)
    every = zip(zoning.zones, parts, places, strict=True)
    return Cases((Bay(zone, part, at) for zone, part, at in every if at), _ONE_BAY)


def _hides_bays(w: Working, zone: Zone) -> bool:
    """Whether one resultant stands for all the loads on much of this slab."""
    return zone.lumped_on is w.element and w.element.shape.plan_area >= 2 * w.threshold(SLAB_AREA)


def _plan(w: Working, zoning: Zoning, parts: list[Part]) -> Diagram:
    hull = own_hull(w)
    known = flood_of(w, hull).known
    found = [balance(w, flotation.local_limit, part, known) for part in parts]
    alone = [balance(w, flotation.local_limit, Part(*part[:2]), known) for part in parts]
    # The lift over all that holds it, on whichever side the formula has the holders.
    ratios = [a.demand / max(e.capacity + a.demand - e.demand, 1e-9) for e, a in zip(found, alone, strict=True)]
    places = [each.at for each in holders(w)] if any(part.held for part in parts) else []
    return plan_of_zones(w.site, hull, zoning.zones, ratios, [each.holds for each in alone], places)


def locally(w: Working, bay: Bay) -> Comparison:
    hull = own_hull(w)
    zoning, parts = _weighed(w.on(hull.slabs[0]))
    found = judged(w, flotation.local_limit, bay.weighed)
    if bay.zone.is_unloaded and not found.holds:
        raise Missing(BY_COLUMN, Text.same(bay.detail))
    if _hides_bays(w, bay.zone):
        w.cannot_pass(Missing(BY_COLUMN))
    if len(parts) > 1:
        w.show(lambda: _plan(w.aside(), zoning, parts))
    return found
