"""Bases out of which their piles or columns are cut, as programs export joined concrete so as to count it once."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import shapely

from geometry.forms import has_form
from geometry.piles import HEAD_GAP
from geometry.plane import polygons_of
from geometry.shapes import measure, merged, section
from geometry.volumes import Slice, slices_of
from ifc_io.model.claims import BASES
from ifc_io.model.leftovers import Leftover
from ifc_io.model.neighbours import STEMS, TOUCHING, PlanIndex, of_kind
from schemas.elements import Element
from schemas.results import Notice
from schemas.solids import Prism, Shape, Solid
from schemas.text import Text, some

_FILLED = 0.75
"""A round pile fills a little more than this of a square hole. Less is a sleeve, through which it passes freely."""
_SAME_AREA = 1e-3


def plug_holes(elements: list[Element], leftovers: Sequence[Leftover]) -> tuple[list[Element], list[Notice]]:
    """Closes each hole in an underside that a pile or a column fills. A socket that is open only at the top stays."""
    bases = of_kind(elements, *BASES)
    parts, owners = shapely.get_parts([base.shape.contact for base in bases], return_index=True) if bases else ([], [])
    if not bases or not (
        holed := [bases[at] for at in dict.fromkeys(owners[shapely.get_num_interior_rings(parts) > 0])]
    ):
        return elements, []
    shafts = [
        solid.element
        for solid in leftovers
        if solid.is_exact and solid.is_structural and not solid.is_minor and has_form(solid.element.shape, "shaft")
    ]
    fillers, whole, loose = PlanIndex([*of_kind(elements, "pile", *STEMS), *shafts]), {}, []
    for base in holed:
        if shape := _plugged(base.shape, fillers):
            whole[base] = replace(base, shape=shape)
        loose += _loose_piles(shape or base.shape, fillers)
    notices = []
    if names := some((base.label for base in whole), 12):
        en = f"The holes that their own piles or columns fill are taken as concrete in: {names}."
        notices.append(
            Notice.of("holes-filled", Text(en, f"以下基础中被桩或柱填满的孔洞按实体混凝土计：{names}。"), named=whole)
        )
    if names := some(loose, 12):
        en = (
            f"These piles end in a hole of a foundation that they do not fill, so it is not their cap: {names}. "
            "If they carry it, close the holes in the model."
        )
        zh = f"以下桩的桩顶位于基础的孔洞内且未将其填满，该基础不作为其承台：{names}。如其支承该基础，请在模型中封闭孔洞。"
        notices.append(Notice.of("pile-in-hole", Text(en, zh)))
    return [whole.get(each, each) for each in elements], notices


def _holes(plan: shapely.Geometry) -> list[shapely.Polygon]:
    return [shapely.Polygon(ring) for part in polygons_of(plan) for ring in part.interiors]


def _within(hole: shapely.Polygon, fillers: PlanIndex) -> list[Element]:
    return [fillers.elements[at] for at in sorted(fillers.tree.query(hole, "intersects"))]


def _is_filled(hole: shapely.Polygon, layer: Slice, fillers: PlanIndex) -> bool:
    """At its foot and at its head, perhaps by a pile at one and a column at the other. A tube counts as solid."""
    near, slack = _within(hole, fillers), min(TOUCHING, (layer.top - layer.bottom) / 2)
    for z in (layer.bottom + slack, (layer.bottom + layer.top) / 2, layer.top - slack):
        cuts = [section(each.shape.solids, z) for each in near if each.shape.z_bottom <= z < each.shape.z_top]
        filled = shapely.union_all([part.convex_hull for cut in cuts for part in polygons_of(cut)])
        if filled.intersection(hole).area < _FILLED * hole.area:
            return False
    return True


def _plugged(shape: Shape, fillers: PlanIndex) -> Shape | None:
    layers, rising = slices_of(shape.solids), _holes(shape.contact)
    plugs: list[list[shapely.Polygon]] = []
    for layer in layers:
        below = shapely.STRtree(rising)
        rising = [e for e in _holes(layer.plan) if len(below.query(e, "intersects")) and _is_filled(e, layer, fillers)]
        plugs.append(rising)
    if not any(plugs):
        return None
    if not _is_stepped(shape, layers):
        added = [Prism(hole, layer.bottom, layer.top) for layer, own in zip(layers, plugs, strict=True) for hole in own]
        return measure([*shape.solids, *added])
    steps: list[Slice] = []
    for layer, own in zip(layers, plugs, strict=True):
        plan = merged([_without(part, own) for part in polygons_of(layer.plan)])
        if steps and abs(steps[-1].top - layer.bottom) < 1e-4 and (steps[-1].plan ^ plan).area < _SAME_AREA:
            layer = layer._replace(bottom=steps.pop().bottom)
        steps.append(layer._replace(plan=plan))
    solids: list[Solid] = [Prism(part, step.bottom, step.top) for step in steps for part in polygons_of(step.plan)]
    return measure(solids)


def _is_stepped(shape: Shape, layers: list[Slice]) -> bool:
    """Whether its slices are its true form, as where no face slopes."""
    return all(isinstance(solid, Prism) for solid in shape.solids) or all(
        (section(shape.solids, 0.9 * layer.bottom + 0.1 * layer.top) ^ layer.plan).area < _SAME_AREA for layer in layers
    )


def _without(plan: shapely.Polygon, holes: list[shapely.Polygon]) -> shapely.Polygon:
    closed = {hole.exterior.coords[0] for hole in holes}
    return shapely.Polygon(plan.exterior, [ring for ring in plan.interiors if ring.coords[0] not in closed])


def _loose_piles(shape: Shape, fillers: PlanIndex) -> list[str]:
    inside = (
        [e for e in _within(hole, fillers) if hole.contains(e.shape.outline.centroid)] for hole in _holes(shape.outline)
    )
    return [
        pile.placed_label
        for pile in of_kind(chain.from_iterable(inside), "pile")
        if pile.shape.z_bottom < shape.z_bottom
        and shape.z_bottom - HEAD_GAP <= pile.shape.z_top <= shape.z_top + HEAD_GAP
    ]
