"""A slab that the modeller cut round its beams, columns or walls runs on through them, as it is cast."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from geometry.bodies import NARROWEST_JOINT, joined_shape
from geometry.levels import levels_at
from geometry.plane import equivalent_sides, polygons_of
from geometry.shapes import measure
from geometry.undersides import whole_of
from schemas.elements import Element
from schemas.solids import Plan, Prism

_THROUGH = ("ground_beam", "column", "structural_wall")
_FLUSH, _SLIVER = 0.05, 1e-3
_ALONGSIDE = 3.0
"""A slab's edge follows a beam for this many of its widths. A tie that leaves the slab or crosses it does not."""
_ROUND_COLUMN = 0.4
"""A slab's edge follows this share of a column that stands in its corner or side."""
_WIDEST_STRIP = 3.0
_FRAMED = 0.7
"""Beams run along this share of a panel's edge."""
_THINNEST_RAFT = 0.3
"""A thinner slab above the underside of loaded beams is a floor between strips, unless it is named as a raft."""


class _Beams:
    def __init__(self, elements: Sequence[Element]) -> None:
        self._elements = elements
        self._tree = shapely.STRtree([each.shape.outline for each in elements])

    def _near(self, plan: Plan, *kinds: str) -> list[Element]:
        found = sorted(self._tree.query(plan, "dwithin", NARROWEST_JOINT - 1e-6).tolist())
        return [each for at in found if (each := self._elements[at]).kind in kinds]

    def along(self, slab: Element) -> list[tuple[Element, float, float]]:
        """The beams, columns and walls that fill the slab's whole depth at an edge, each with the slab's underside and top there."""
        plan, found = slab.shape.outline, []
        for beam in self._near(plan.boundary, *_THROUGH):
            own = beam.shape
            if own.z_bottom > slab.shape.z_top - _FLUSH:
                continue
            edge = plan.boundary & own.outline.buffer(NARROWEST_JOINT, join_style="mitre")
            least = _ROUND_COLUMN * own.outline.length if beam.kind == "column" else _ALONGSIDE * _width(beam)
            if edge.length < least or (own.outline - plan).area < _SLIVER:
                continue
            beside = (plan & edge.buffer(2 * _FLUSH)).representative_point()
            bottom, top = (float(e[0]) for e in levels_at(whole_of(slab.shape).solids, np.array(beside.coords))[:2])
            if own.z_bottom - _FLUSH <= bottom < top <= own.z_top + _FLUSH:
                found.append((beam, bottom, top))
        return found

    def _off_bases(self, beam: Element, kind: str) -> bool:
        """Whether a column or pile meets the beam where no pad or cap is."""
        plan = beam.shape.outline
        spots = (shapely.Point(each.shape.centroid) for each in self._near(plan, kind))
        return any(plan.intersects(spot) and not self._near(spot, "footing", "pile_cap") for spot in spots)

    def has_base(self, stem: Element) -> bool:
        spot, foot = stem.shape.outline.representative_point(), stem.shape.z_bottom
        return any(each.shape.z_bottom < foot - _FLUSH for each in self._near(spot, "footing", "pile_cap", "raft"))

    def is_piled(self, beam: Element) -> bool:
        return self._off_bases(beam, "pile")

    def may_be_strip(self, beam: Element) -> bool:
        """Whether it has columns of its own, or spans between no pads or caps."""
        return self._off_bases(beam, "column") or not self._is_framed(beam)

    def _is_framed(self, beam: Element) -> bool:
        met = self._near(beam.shape.outline, "ground_beam")
        return any(self._near(each.shape.outline, "footing", "pile_cap") for each in met)


def _width(beam: Element) -> float:
    return equivalent_sides(beam.shape.outline)[0]


def panels_among(footings: Sequence[Element], elements: Sequence[Element]) -> list[Element]:
    """The slabs that are small enough to pass for pads, but carry nothing and have beams all round."""
    if not (footings and (beams := [each.shape.outline for each in elements if each.kind == "ground_beam"])):
        return []
    plans, ribs = np.array([each.shape.outline for each in footings]), shapely.STRtree(beams)
    stems = shapely.points(np.reshape([e.shape.centroid for e in elements if e.kind == "column"], (-1, 2)))
    found = []
    for at in np.setdiff1d(np.arange(len(plans)), shapely.STRtree(stems).query(plans, "contains")[0]).tolist():
        if _width(footings[at]) < _WIDEST_STRIP or footings[at].shape.height < _THINNEST_RAFT - 1e-6:
            continue
        near = ribs.geometries[ribs.query(plans[at], "dwithin", NARROWEST_JOINT)]
        if (plans[at].boundary & shapely.union_all(shapely.buffer(near, NARROWEST_JOINT))).length >= _FRAMED * plans[
            at
        ].length:
            found.append(footings[at])
    return found


def through_beams(
    slabs: Sequence[Element],
    elements: Sequence[Element],
    settings_of: Callable[[Element], Mapping[str, Any] | None],
    is_waterproof: Callable[[Element, Mapping[str, Any]], bool | None],
) -> dict[Element, Element]:
    """The slabs that grow. A bridge's has no settings, and does not. A beam that is a foundation itself stays apart."""
    if not slabs:
        return {}
    beams, found, filled = _Beams(elements), {}, dict[Element, Plan]()
    for slab in sorted(slabs, key=lambda each: round(each.shape.z_bottom, 3)):
        if not (along := beams.along(slab)) or (settings := settings_of(slab)) is None:
            continue
        said, added = is_waterproof(slab, settings), []
        reach = slab.shape.outline.buffer(max(_width(e) for e, _, _ in along) + NARROWEST_JOINT, join_style="mitre")
        for beam, bottom, top in along:
            is_solid = top - bottom >= _THINNEST_RAFT - 1e-6 or bottom <= beam.shape.z_bottom + _FLUSH
            is_raft = is_solid if said is None else not said
            if beam.kind == "ground_beam":
                is_cast = not beams.is_piled(beam) and (is_raft or not beams.may_be_strip(beam))
            else:  # One that goes on down stands on something else, which a waterproof slab relies on.
                is_cast = bool(said) or abs(beam.shape.z_bottom - bottom) <= _FLUSH and not beams.has_base(beam)
            if not is_cast:
                continue
            # A beam is one rib from end to end, also through the caps on its way.
            own = (
                beam.shape.outline & (beam.shape.outline & reach).convex_hull.buffer(1e-6, join_style="mitre")
            ) - filled.get(beam, shapely.Polygon())
            filled[beam] = shapely.union(own, filled[beam]) if beam in filled else own
            added += [Prism(part, bottom, top) for part in polygons_of(own) if part.area > _SLIVER]
        if added:
            found[slab] = replace(slab, shape=joined_shape([slab.shape, measure(added)]))
    return found
