"""A base whose underside has more than one level: a shear key, a lift pit, a step, or blinding."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from geometry.plane import enclosing_box, polygons_of
from geometry.shapes import break_levels, measure, section
from schemas.numerous import numerous_by_identity
from schemas.solids import Mesh, Prism, Shape, Solid

MAIN_SHARE = 0.7
"""A level that has this much of the plan is the underside."""
THINNEST_SLAB, _SLIGHT_STEP, _HIGHEST_STEP = 0.25, 0.15, 6.0
_HAIR, _LEAST_LEVEL = 1e-4, 0.25


@numerous_by_identity
class Seated(Shape):
    """A base as it is checked, without what hangs below its main underside."""

    whole: Shape


class Ledge(NamedTuple):
    level: float
    share: float


def whole_of(shape: Shape) -> Shape:
    return shape.whole if isinstance(shape, Seated) else shape


def upper_underside(shape: Shape, highest: float = _HIGHEST_STEP) -> Ledge | None:
    """The largest level underside above the lowest, where the lowest is not the main one and this one matters."""
    if shape.contact.area >= MAIN_SHARE * shape.plan_area:
        return None
    levels = [z for z in break_levels(shape.solids)[1:-1] if z < shape.z_bottom + highest][:60]
    ledges = []
    for z in levels:
        above, below = section(shape.solids, z + _HAIR), section(shape.solids, z - _HAIR)
        ledges.append(Ledge(z, above.difference(below).difference(shape.contact).area / shape.plan_area))
    return max((each for each in ledges if each.share > 0.1), key=lambda each: each.share, default=None)


def seated(shape: Shape, ledge: Ledge, *, is_slab: bool = False) -> Seated | None:
    """None unless the slab is plainly what bears: a floor on edge beams or a plate on a stem is not."""
    drop = ledge.level - shape.z_bottom
    is_minor = ledge.share >= MAIN_SHARE and (is_slab or drop <= enclosing_box(shape.outline).width / 2)
    if not (is_minor or drop <= _SLIGHT_STEP):
        return None
    solids = [each for solid in shape.solids for each in _above(solid, ledge.level)]
    for well in polygons_of(shape.outline.difference(section(shape.solids, ledge.level + _HAIR))):
        # The floor of a pit lies below the underside; it is counted at that level, with its own thickness.
        if well.area > 0.01 and (floor := _thickness(shape, well.representative_point())):
            solids.append(Prism(well, ledge.level, min(ledge.level + floor, shape.z_top)))
    volume = measure(solids).volume
    if volume < THINNEST_SLAB * shape.plan_area:
        return None
    plan = shape.outline
    return Seated(tuple(solids), ledge.level, shape.z_top, plan, plan, shape.plan_area, shape.centroid, volume, shape)


def by_level(shape: Shape) -> list[Shape]:
    """The part over each level underside, the lowest first. A sloping haunch goes with the level above it."""
    levels, taken, found = break_levels(shape.solids)[:60], shapely.Polygon(), []
    slices = [(low, high, section(shape.solids, (low + high) / 2)) for low, high in pairwise(levels)]
    for z in levels[:-1]:
        above = section(shape.solids, z + _HAIR)
        if above.difference(section(shape.solids, z - _HAIR)).difference(taken).area < _LEAST_LEVEL:
            continue
        for plan in (each for each in polygons_of(above.difference(taken)) if each.area >= _LEAST_LEVEL):
            over = ((plan if low == z else plan.intersection(cut), low, high) for low, high, cut in slices if low >= z)
            found.append(
                measure([Prism(e, low, high) for cut, low, high in over for e in polygons_of(cut) if e.area > 0.01])
            )
        taken = taken.union(above)
    return found if sum(each.plan_area for each in found) > 0.98 * shape.plan_area else [shape]


def without_blinding(shape: Shape) -> Seated | None:
    """A layer too thin for a footing's edge, and a little wider than what stands on it, spreads no load."""
    if len(shape.solids) == 1 and isinstance(shape.solids[0], Prism):
        return None
    levels = break_levels(shape.solids)
    if len(levels) < 3 or levels[1] - levels[0] > _SLIGHT_STEP + _HAIR:
        return None
    plan = section(shape.solids, levels[1] + _HAIR)
    share = plan.area / max(shape.contact.area, _HAIR)
    if share > 0.995 or (share < 0.5 and not plan.buffer(0.21, join_style="mitre").covers(shape.contact)):
        return None
    solids: list[Solid] = [Prism(part, levels[1], levels[1] + _HAIR / 2) for part in polygons_of(plan)]
    for solid in shape.solids:
        if isinstance(solid, Prism):
            solids += _above(solid, levels[1])
        elif len(kept := solid.triangles[solid.vertices[solid.triangles][:, :, 2].max(axis=1) > levels[1] + _HAIR]):
            used, triangles = np.unique(kept, return_inverse=True)
            solids += _above(Mesh(solid.vertices[used], triangles.reshape(-1, 3)), levels[1])
    top = measure(solids)
    return Seated(
        top.solids, top.z_bottom, top.z_top, top.outline, plan, top.plan_area, top.centroid, top.volume, shape
    )


def between(shape: Shape, bottom: float, top: float) -> Shape:
    """A slab with upright sides, between two levels."""
    solids: list[Solid] = []
    for solid in (each for whole in shape.solids for each in _above(whole, bottom)):
        if isinstance(solid, Prism):
            solids += [replace(solid, z_top=min(solid.z_top, top))] if solid.z_bottom < top - _HAIR else []
        elif solid.vertices[:, 2].min() < top - _HAIR:
            solids.append(Mesh(np.minimum(solid.vertices, (np.inf, np.inf, top)), solid.triangles))
    return measure(solids)


def _above(solid: Solid, level: float) -> list[Solid]:
    if isinstance(solid, Prism):
        is_left = solid.z_top > level + _HAIR
        return [Prism(solid.plan, max(solid.z_bottom, level), solid.z_top, solid.diameter)] if is_left else []
    raised = np.maximum(solid.vertices, (-np.inf, -np.inf, level))
    return [Mesh(raised, solid.triangles)] if raised[:, 2].max() > level + _HAIR else []


def _thickness(shape: Shape, point: shapely.Point) -> float:
    stretches = pairwise(break_levels(shape.solids))
    return sum(high - low for low, high in stretches if section(shape.solids, (low + high) / 2).intersects(point))
