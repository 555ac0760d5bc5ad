"""The ground on which a base bears where it crosses or overlaps others: each part of it counts once."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.common.foundations import SPREAD, rests_on_ground
from design.engine.joining import is_strip_like
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from geometry.bodies import NARROWEST_JOINT, contacts, groups_of
from geometry.footprints import shared_areas
from geometry.plane import Box, enclosing_box, polygons_of
from schemas.elements import Element
from schemas.solids import Plan
from schemas.text import Text

COUNTED_ONCE = Text(
    "where bases cross, the area counts once and goes to those that press hardest",
    "基础相交处的面积不重复计入，并优先分配给基底压力较大者",
)
_UNLOADED = Text(
    "A base with no characteristic loads needs no part of a crossing.", "无标准组合荷载的基础不分担相交处的面积。"
)
_LEAST_ANGLE = math.radians(20)


class Crossed(NamedTuple):
    """`plan` runs on through the strips that a base ends at, and `area` is its share of that. `group` cross one another."""

    plan: Plan
    area: float
    group: tuple[Element, ...]


def _through(strip: Element, other: Element) -> Plan:
    """The part of another strip that a strip would cover if it ran on through it."""
    own, crossed = enclosing_box(strip.shape.outline), enclosing_box(other.shape.outline)
    if own.length < 1.5 * own.width and abs(math.sin(own.angle - crossed.angle)) < 0.7:  # A stub shows no direction.
        own = Box(own.length, own.width, own.angle + math.pi / 2, own.centre)
    if (sine := abs(math.sin(own.angle - crossed.angle))) < math.sin(_LEAST_ANGLE):
        return shapely.Polygon()
    half = (own.length / 2 + crossed.width / sine + NARROWEST_JOINT) * np.array(
        [math.cos(own.angle), math.sin(own.angle)]
    )
    return shapely.LineString([own.centre - half, own.centre + half]).buffer(own.width / 2, cap_style="flat") & other.shape.contact  # fmt: skip


def _is_strip(base: Element) -> bool:
    box = enclosing_box(base.shape.outline)
    return base.shape.plan_area > 0.9 * box.width * box.length and (
        is_strip_like(base) or base.identity.predefined_type == "STRIP_FOOTING"
    )


def _heaviest(w: Working) -> float:
    given = w.optional_combinations("characteristic", if_absent=_UNLOADED)
    return max((sum(load.N for load in each.loads) for each in given), default=0.0)


@site_wide
def crossed_bases(site: Site) -> dict[Element, Crossed]:
    """A strip that ends at the side of another reaches through it, so that it matters not how they were cut."""
    reaches: dict[Element, list[Plan]] = {}
    links = []
    for one, other, _, overlap in contacts([each for each in site.of_kind(*SPREAD) if not site.piles_of(each)]):
        is_on_it = overlap >= 0.9 * min(one.shape.plan_area, other.shape.plan_area)
        are_strips = _is_strip(one) and _is_strip(other)
        if (
            not is_on_it
            and (are_strips or overlap > 0.01)
            and all(rests_on_ground(Working(site, e)) for e in (one, other))
        ):
            links.append((one, other))
            for own, crossed in ((one, other), (other, one)):
                parts = reaches.setdefault(own, [own.shape.contact])
                parts += polygons_of(_through(own, crossed)) if are_strips else []
    found: dict[Element, Crossed] = {}
    for group in map(tuple, groups_of(reaches, links)):
        plans = [shapely.union_all(reaches[each], grid_size=1e-4) for each in group]
        forces = np.array([_heaviest(Working(site, each)) for each in group])
        shares = zip(group, plans, shared_areas(plans, forces).tolist(), strict=True)
        found |= {each: Crossed(plan, area, group) for each, plan, area in shares}
    return found


@shared
def crossed_area(w: Working) -> float | None:
    """The area that bears a base which shares ground with others. None where that is just its own."""
    own = crossed_bases(w.site).get(w.element)
    if own is None or math.isclose(own.area, w.element.shape.contact.area, rel_tol=1e-3):
        return None
    return w.given("A", own.area, "m²", "derived", w.element.placed_label, COUNTED_ONCE)
