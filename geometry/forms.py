"""What a shape looks like, and the cap and piles that one shape may hold."""

import math

import numpy as np
import shapely

from geometry.plane import diameter_if_round, enclosing_box, equivalent_sides, polygons_of
from geometry.shapes import break_levels, measure, section
from schemas.solids import Mesh, Plan, Prism, Shape, Solid


def has_form(shape: Shape, form: str) -> bool:
    """A shape may have several: an upright `shaft` or `panel`; a lying `beam`, `slab` or `block`; a `bar` any way up."""
    if form == "any":
        return True
    if form == "bar":
        return _reach(shape) >= 5 * math.sqrt(shape.volume / _reach(shape))
    if form == "shaft":
        return _is_shaft(shape)
    width, length = equivalent_sides(shape.outline)
    if form == "panel":
        return shape.height >= 1.5 * width and length >= 3 * width
    if form == "beam":
        return length >= 2.5 * width and length >= 2 * shape.height and width <= 3
    if form == "slab":
        return width >= 5 * shape.height
    return not _is_shaft(shape) and not has_form(shape, "panel")


def _reach(shape: Shape) -> float:
    return math.hypot(enclosing_box(shape.outline).length, shape.height)


def _is_shaft(shape: Shape) -> bool:
    if shape.height < 1.8 * math.sqrt(shape.volume / shape.height):
        return False
    first = shape.solids[0]
    if len(shape.solids) == 1 and isinstance(first, Prism) and first.diameter:
        return shape.height >= 1.5 * first.diameter
    cut = section(shape.solids, shape.z_bottom + 0.53 * shape.height)
    if len(polygons_of(cut)) != 1:
        return False
    box = enclosing_box(cut)
    # A pad with a tall stem is slender too, but its foot is far wider than any enlarged base.
    has_foot = shape.contact.area > 4 * cut.area and shape.height < 3 * math.sqrt(shape.contact.area)
    return box.length <= 3.5 * box.width and shape.height >= 1.5 * box.length and not has_foot


def foot_ratio(shape: Shape) -> float:
    """How many times its stem's section an upright shape's underside is; 0 if it has no one stem."""
    cut = section(shape.solids, shape.z_bottom + 0.77 * shape.height)
    return float(shape.contact.area / cut.area) if len(polygons_of(cut)) == 1 else 0.0


def separate(shape: Shape) -> tuple[list[Shape], list[Shape]]:
    """The bodies that stand apart in one element, and the piles that hang under them or stand alone."""
    if len(shape.solids) == 1 and isinstance(shape.solids[0], Prism):
        return [shape], []
    levels = break_levels(shape.solids)
    bodies = _measurable([part for solid in shape.solids for part in _components(solid)])
    low = [body for body in bodies if body.z_top < shape.z_top - 0.05 and body.z_bottom < shape.z_top - 2.0]
    if found := _cap_and_piles(bodies, low):
        return found
    if len(bodies) > 1:  # Piles may run up through their cap, and a column may stand on it.
        widest = max(bodies, key=lambda body: body.contact.area)
        if found := _cap_and_piles(bodies, [body for body in bodies if body.z_bottom < widest.z_bottom - 0.05]):
            return found
    if len(gathered := _gathered(bodies)) > 1:
        return ([], gathered) if all(map(_is_shaft, gathered)) else (gathered, [])
    return _cut_off_piles(shape, levels) or ([shape], [])


def _cap_and_piles(bodies: list[Shape], low: list[Shape]) -> tuple[list[Shape], list[Shape]] | None:
    if not low or len(low) == len(bodies):
        return None
    caps = _gathered([body for body in bodies if body not in low])
    underside = min(cap.z_bottom for cap in caps)

    def hangs(each: Shape) -> bool:
        return _is_shaft(each) and underside - each.z_bottom > max(1.5, 2.5 * math.sqrt(each.volume / each.height))

    if any(map(_is_shaft, caps)):
        return None
    # Raked piles pass under each other in plan, so they cannot be gathered.
    return next(((caps, shafts) for shafts in (_gathered(low), low) if all(map(hangs, shafts))), None)


def _measurable(solids: list[Solid]) -> list[Shape]:
    try:
        return [measure([solid]) for solid in solids] if 1 < len(solids) <= 2000 else []
    except ValueError:
        return []


def _gathered(bodies: list[Shape]) -> list[Shape]:
    """Bodies whose plans touch are one."""
    if not bodies:
        return []
    islands = polygons_of(shapely.union_all(shapely.buffer([body.outline for body in bodies], 0.01)))
    island, body = shapely.STRtree([body.outline for body in bodies]).query(islands, predicate="intersects")
    found = [measure([s for at in body[island == index] for s in bodies[at].solids]) for index in range(len(islands))]
    return sorted(found, key=lambda shape: (round(shape.centroid[0], 3), round(shape.centroid[1], 3)))


def _components(solid: Solid) -> list[Solid]:
    if isinstance(solid, Prism):
        return [solid]
    # Faces may each have their own copies of a corner.
    vertices, welded = np.unique(solid.vertices.round(7), axis=0, return_inverse=True)
    solid = Mesh(vertices, welded.reshape(-1)[solid.triangles])
    labels = np.arange(len(solid.vertices))
    while True:
        lowest = labels[solid.triangles].min(axis=1)
        spread = labels.copy()
        np.minimum.at(spread, solid.triangles, lowest[:, None])
        spread = spread[spread]
        if (spread == labels).all():
            break
        labels = spread
    parts: list[Solid] = []
    for label in np.unique(lowest):
        used, triangles = np.unique(solid.triangles[lowest == label], return_inverse=True)
        parts.append(Mesh(solid.vertices[used], triangles.reshape(-1, 3)))
    return parts


def _cut_off_piles(shape: Shape, levels: list[float]) -> tuple[list[Shape], list[Shape]] | None:
    """For a cap fused with its piles: below some level the section falls to a few slender legs."""
    if shape.height < 2.5 or len(levels) > 40:
        return None
    for level in reversed(levels[1:-1]):
        upper, lower = section(shape.solids, level + 1e-3), section(shape.solids, level - 1e-3)
        legs = polygons_of(lower)
        if (
            legs
            and upper.area > 1.8 * lower.area
            and level - shape.z_bottom > 3 * math.sqrt(max(leg.area for leg in legs))
        ):
            cap = _cap_above(shape, level, upper)
            if _is_shaft(cap):
                continue
            piles = [_leg(shape, leg, level) for leg in sorted(legs, key=lambda leg: leg.centroid.coords[0])]
            return [cap], piles
    return None


def _cap_above(shape: Shape, level: float, underside: Plan) -> Shape:
    """Steps, slopes and a pedestal are kept, since the cap's thickness decides its strength."""
    top = next(z for z in [*break_levels(shape.solids), math.inf] if z > level + 1e-3)
    is_plain = all(
        abs(section(shape.solids, z - 1e-3).area - underside.area) < 1e-4 * underside.area for z in (top, shape.z_top)
    )
    solids: list[Solid] = [
        Prism(part, level, shape.z_top if is_plain else level + 1e-3) for part in polygons_of(underside)
    ]
    for solid in () if is_plain else shape.solids:
        if isinstance(solid, Prism):
            solids += [solid] if solid.z_bottom > level - 1e-3 else []
        elif len(kept := solid.triangles[solid.vertices[solid.triangles][:, :, 2].min(axis=1) > level - 1e-3]):
            used, triangles = np.unique(kept, return_inverse=True)
            solids.append(Mesh(solid.vertices[used], triangles.reshape(-1, 3)))
    return measure(solids)


def _leg(shape: Shape, head: shapely.Polygon, level: float) -> Shape:
    """The part of the solids below a level that is joined to this section."""
    below: list[Solid] = []
    for solid in shape.solids:
        if isinstance(solid, Mesh):
            kept = solid.triangles[solid.vertices[solid.triangles][:, :, 2].min(axis=1) < level - 1e-3]
            below += _components(Mesh(solid.vertices, kept)) if len(kept) else []
        elif solid.z_bottom < level - 1e-3:
            below.append(solid)
    own = [solid for solid in below if section([solid], level - 1e-3).intersects(head.representative_point())]
    return measure(own) if own else measure([Prism(head, shape.z_bottom, level, diameter_if_round(head))])
