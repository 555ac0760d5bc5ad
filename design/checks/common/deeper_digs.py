"""The basements and pits that take away the logged soil under a base, or over it."""

from typing import NamedTuple

import shapely

from design.checks.common.basements import SLAB_AREA, has_basement, ledge_of, slabs_of, top_of
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from geometry.pits.outline import band_of
from geometry.plane import polygons_of
from geometry.shapes import section
from schemas.elements import Element
from schemas.solids import Plan
from schemas.text import Text

DEEPER = Threshold(
    "depth of a deeper dig", 1.0, "m",
    Text("a slab or pit this far below a base has taken away the soil beside it and under it", "低于基底达此值的底板或基坑，按已挖除该基础旁及其下的原状土计"),
)  # fmt: skip
WORKING_SPACE = Threshold(
    "working space", 1.0, "m",
    Text("a basement is dug this much wider than its slab", "地下室基坑按自底板边外扩此宽度计"),
)  # fmt: skip
BATTER = Threshold(
    "batter of a dig", 0.5, "",
    Text("with no wall or pit modelled, a basement's dig widens by this for each metre of height", "未建围护墙或基坑时，地下室基坑按此坡率放坡"),
)  # fmt: skip
TOUCHING = 0.1
LEAST_OVERLAP = 0.05
"""In m²."""
FARTHEST = 20.0
"""No dig's backfill reaches farther from its slab, in m."""


class Dig(NamedTuple):
    """A deeper basement or pit. At the base's level it has dug away `plan`, and left `hollow` empty."""

    element: Element
    plan: Plan
    hollow: Plan


def slabs_near(w: Working, plan: Plan, distance: float) -> list[Element]:
    if not (slabs := slabs_of(w.site)):
        return []
    near = w.site.near(plan, distance, "raft", "footing", "pile_cap")
    return [other for other in near if other in slabs and other is not w.element]


@shared
def floor_over(w: Working) -> Element | None:
    """The lowest basement slab that covers a pad or strip, or is cast round it."""
    shape = w.element.shape
    if w.element.kind not in ("footing", "ground_beam") or w.site.piles_of(w.element):
        return None
    floors = [
        other
        for other in slabs_near(w, shape.outline, TOUCHING)
        if top_of(w.site, other) >= shape.z_bottom
        and (w.element not in slabs_of(w.site) or other.shape.z_bottom > shape.z_bottom + TOUCHING)
        and has_basement(w.aside(other))
    ]
    return min(floors, key=lambda slab: top_of(w.site, slab), default=None)


def is_deeper(w: Working, slab: Element) -> bool:
    """Whether a slab lies wholly below the base. One that reaches up to it is a step in the concrete."""
    base = w.element.shape.z_bottom
    return slab.shape.z_top < base - TOUCHING and slab.shape.z_bottom < base - w.threshold(DEEPER)


@site_wide
def _walls(site: Site) -> Plan:
    walls = site.of_kind("wall", "retaining_pile")
    return band_of(walls) if walls else shapely.Polygon()


def is_sump(w: Working, plan: Plan) -> bool:
    """A lift pit or sump under a slab, which spans it."""
    outline = shapely.MultiPolygon([shapely.Polygon(each.exterior) for each in polygons_of(w.element.shape.outline)])
    is_under = w.element in slabs_of(w.site) and outline.intersects(plan.representative_point())
    return is_under and plan.area < w.threshold(SLAB_AREA)


def _dig_of(w: Working, slab: Element) -> Dig:
    """A modelled pit shows its own sides, and a retaining wall ends the dig."""
    outline, base, space = slab.shape.outline, w.element.shape.z_bottom, w.threshold(WORKING_SPACE)
    is_drawn = bool(w.site.near(outline.representative_point(), 0.0, "pit"))
    dug = outline.buffer(space + (0.0 if is_drawn else w.threshold(BATTER) * (base - slab.shape.z_bottom)))
    dug = shapely.MultiPolygon([each for each in polygons_of(dug - _walls(w.site)) if each.intersects(outline)])
    is_hollow = top_of(w.site, slab) < base - w.threshold(DEEPER) and has_basement(w.aside(slab))
    return Dig(slab, dug, outline - ledge_of(w.aside(slab)) if is_hollow else shapely.Polygon())


def deep_part(w: Working, pit: Element) -> Plan:
    """The part of a pit whose floor lies well below the base."""
    level = w.element.shape.z_bottom - w.threshold(DEEPER)
    parts = polygons_of(section(pit.shape.solids, level)) if pit.shape.z_bottom < level else []
    return shapely.MultiPolygon([part for part in parts if not is_sump(w, part)])


@site_wide
def _lowest_floor(site: Site) -> float:
    return min((each.shape.z_bottom for each in (*slabs_of(site), *site.of_kind("pit"))), default=float("inf"))


def digs_under(w: Working) -> list[Dig]:
    """The deeper basements and pits over which a part of the base lies."""
    shape = w.element.shape
    if _lowest_floor(w.site) >= shape.z_bottom - DEEPER.value:
        return []
    slabs = (each for each in slabs_near(w, shape.contact, FARTHEST) if is_deeper(w, each))
    digs = [_dig_of(w, slab) for slab in slabs if not is_sump(w, slab.shape.outline)]
    digs += [Dig(pit, deep_part(w, pit), shapely.Polygon()) for pit in w.site.near(shape.contact, 0.0, "pit")]
    return [dig for dig in digs if (dig.plan & shape.contact).area > LEAST_OVERLAP]
