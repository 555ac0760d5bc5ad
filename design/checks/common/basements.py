"""Which foundations lie under a basement, which is hollow, and what backfill is really on them."""

import shapely

from design.engine.inputs import Threshold
from design.engine.registry import measure
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from geometry.plane import polygons_of
from geometry.volumes import main_top
from schemas.elements import Element
from schemas.solids import Plan
from schemas.standards import STANDARDS
from schemas.text import Text

BASEMENT_DEPTH = Threshold(
    "basement depth", 2.0, "m",
    Text("a slab whose top lies this far below ground is a basement's", "顶面低于地面达此深度的底板按地下室底板计"),
)  # fmt: skip
SLAB_AREA = Threshold(
    "slab area", 50.0, "m²",
    Text("a footing or cap this large is a slab, which may have a hollow above it", "达到此面积的基础或承台按底板计，其上可能为空腔"),
)  # fmt: skip
WIDEST_LEDGE = Threshold(
    "widest ledge", 4.0, "m",
    Text("backfill lies on a base that juts no farther than this beyond a basement's walls", "基础挑出地下室外墙不超过此宽度时，其上按有回填土计"),
)  # fmt: skip

_BASES = ("footing", "raft", "pile_cap", "ground_beam")
_TOUCHING = 0.05
_WIDEST_GAP = 1.2
"""A column or a door of this width leaves a ring of walls closed."""
_LEAST_ENCLOSED = 0.4
"""Walls that enclose less of the concrete under them are a core, and not the perimeter."""


@site_wide
def slabs_of(site: Site) -> frozenset[Element]:
    """The rafts, and the footings and caps that are as large as one."""
    others = site.of_kind("footing", "pile_cap")
    least = site.threshold(SLAB_AREA) if others else 0.0
    return frozenset([*site.of_kind("raft"), *(other for other in others if other.shape.plan_area >= least)])


def is_slab(w: Working) -> bool:
    """Whether the element is a raft, on piles or not. A pad has no hollow above it to float."""
    return w.element.kind == "raft" or w.element in slabs_of(w.site)


@site_wide
def top_of(_: Site, base: Element) -> float:
    return main_top(base.shape)


def _lies_deep(w: Working, floor: float) -> bool:
    return w.profile().level - floor >= w.threshold(BASEMENT_DEPTH)


@measure("raft.basement", "The slab is a basement's", "地下室底板", type="flag")
def has_basement(w: Working) -> bool:
    if (storeys := w.optional("building.basements")) is not None:
        return bool(storeys)
    return _lies_deep(w, top_of(w.site, w.element))


@site_wide
def _within_edge(_: Site, slab: Element) -> Plan:
    """A slab's outline with the holes that are cut for its pads and caps."""
    return _filled(slab.shape.outline)


def _filled(plan: Plan) -> Plan:
    return shapely.union_all([shapely.Polygon(each.exterior) for each in polygons_of(plan)])


@shared
def _slab_over(w: Working) -> Element | None:
    """The basement's slab that lies over a pad or cap, or is cast round it or against it."""
    if not (slabs := slabs_of(w.site)):
        return None
    shape = w.element.shape
    for other in w.site.near(shape.outline, _TOUCHING, "raft", "footing", "pile_cap"):
        if other in slabs and other is not w.element and other.shape.z_top >= shape.z_bottom:
            is_level = other.shape.z_bottom - _TOUCHING <= shape.z_top <= other.shape.z_top + 0.5
            is_within = _within_edge(w.site, other).intersects(shape.outline.representative_point())
            if (is_level or is_within) and has_basement(w.aside(other)):
                return other
    return None


def _is_for_bridges(standard: str) -> bool:
    """A bridge has no basement."""
    return standard in STANDARDS and STANDARDS[standard].works == "bridges"


@shared
def floor_level(w: Working) -> float | None:
    """The level of the basement's floor over a foundation; None where the ground is filled back over it.

    With no slab in the model, the floor lies `bearing.depth` above the base, or else on the concrete.
    """
    shape = w.element.shape
    if w.element.kind not in _BASES or _is_for_bridges(w.standard):
        return None
    if is_slab(w):
        return top_of(w.site, w.element) if has_basement(w) else None
    if (storeys := w.optional("building.basements")) == 0:
        return None
    if slab := _slab_over(w):
        return top_of(w.site, slab)
    if (depth := w.optional("bearing.depth")) is None and not storeys:
        return None
    floor: float = max(shape.z_top, shape.z_bottom + (depth or 0.0))
    return floor if _lies_deep(w, floor) else None


def _stands_on_a_base(site: Site, wall: Element) -> bool:
    under = site.near(wall.shape.outline, 0.0, *_BASES)
    return any(wall.shape.z_bottom <= base.shape.z_top + 0.5 < wall.shape.z_top for base in under)


def _grown(plan: Plan, by: float) -> Plan:
    return plan.buffer(by, join_style="mitre")


@site_wide
def _ledges(site: Site) -> shapely.STRtree:
    """The parts of the foundations that jut beyond a closed ring of perimeter walls."""
    walls = [each.shape.outline for each in site.of_kind("structural_wall") if _stands_on_a_base(site, each)]
    rings = polygons_of(shapely.union_all([_grown(each, _WIDEST_GAP / 2) for each in walls])) if walls else []
    if not (closed := [_grown(_filled(ring), -_WIDEST_GAP / 2) for ring in rings if ring.interiors]):
        return shapely.STRtree([])
    enclosed, half, found = shapely.union_all(closed), site.threshold(WIDEST_LEDGE) / 2, []
    bases = shapely.union_all([_grown(each.shape.outline, _TOUCHING) for each in site.of_kind(*_BASES)])
    for piece in polygons_of(_grown(bases, -_TOUCHING)):
        if (outside := piece.difference(enclosed)).area <= (1 - _LEAST_ENCLOSED) * piece.area:
            narrow = outside.difference(_grown(_grown(outside, -half), half + 1e-6))
            found += [each for each in polygons_of(narrow) if each.distance(enclosed) < _TOUCHING]
    return shapely.STRtree(found)


def ledge_of(w: Working) -> Plan:
    """The part of a foundation outside its basement's walls. It is empty where the model shows no ring of them."""
    ledges, outline = _ledges(w.site), w.element.shape.outline
    return shapely.union_all(ledges.geometries[ledges.query(outline)]).intersection(outline)
