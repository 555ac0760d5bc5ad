"""A bridge's cap in its own axes: its piles, the piers on it, and its depth and bars."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely import affinity

from design.checks.bridges import pile_model, substructure
from design.checks.common import supports
from design.checks.piles import piles
from design.clauses.outcomes import OutOfRange
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3362 import caps
from geometry.levels import levels_at
from geometry.plane import enclosing_box, polygons_of
from schemas.solids import Array, Plan
from schemas.text import Text

_TOO_THIN = Text(
    "The cap is no deeper than its cover and the piles' heads: check the model and `concrete.cover`.",
    "承台厚度不大于保护层及桩顶埋入长度：请核对模型及 `concrete.cover`。",
)


class CapLayout(NamedTuple):
    """Plans are measured from the piles' centroid, with the first axis along `angle`.

    `piers` has the least and greatest corner of each pier's rectangle. `sides` are those of the piles as squares.
    `s` is the height of the bottom bars, and `h` the least depth over a pile.
    """

    angle: float
    plan: Plan
    heads: Array
    sides: Array
    D: float
    piers: Array
    h: float
    s: float

    @property
    def h_0(self) -> float:
        return self.h - self.s


def _rectangle(plan: Plan) -> Array:
    """A round or shaped pier is the rectangle of its proportions and area."""
    bounds = np.reshape(plan.bounds, (2, 2))
    middle, half = bounds.mean(axis=0), np.ptp(bounds, axis=0) / 2
    shrink = math.sqrt(plan.convex_hull.area / (4 * half.prod()))
    return np.array([middle - shrink * half, middle + shrink * half])


@shared
def layout_of(w: Working) -> CapLayout:
    group, shape = piles.group_of(w), w.element.shape
    stems = polygons_of(substructure.stem_plan(w)) or [
        part for each in supports.required_supports(w) for part in polygons_of(each.plan)
    ]
    box = enclosing_box(shape.outline)
    is_rectangle = shape.plan_area > 0.95 * box.width * box.length
    angle = box.angle if is_rectangle else math.radians(pile_model.arrangement(w.aside()).angle)
    (x, y), cos, sin = group.layout.centroid, math.cos(angle), math.sin(angle)

    def local(plan: Plan) -> Plan:
        return affinity.rotate(affinity.translate(plan, -x, -y), -angle, origin=(0, 0), use_radians=True)

    shafts, offsets = [w.site.shaft(each) for each in group.piles], pile_model.head_offsets(w)
    depths = levels_at(shape.solids, offsets + (x, y)).top - shape.z_bottom
    h = float(np.nan_to_num(depths, nan=shape.height).min())
    embedded = min(max(each.head[2] for each in shafts) - shape.z_bottom, 0.2)  # Bars pass round a deeper head.
    s = max(w.number("concrete.cover"), embedded) + w.number("footing.bar_diameter") / 1000
    if h <= s:
        raise OutOfRange(_TOO_THIN)
    w.measured("h_0", h - s)
    w.terms(turn=angle)
    sides = np.array([each.d * (caps.SQUARE_SIDE if each.is_round else 1.0) for each in shafts])
    piers = np.array([_rectangle(local(each)) for each in stems])
    heads = offsets @ np.array([[cos, -sin], [sin, cos]])
    return CapLayout(angle, local(shape.outline), heads, sides, min(each.d for each in shafts), piers, h, s)


def width_at(layout: CapLayout, axis: int, place: float) -> float:
    """The length of the cut across an axis."""
    ends = np.array([(place, -1e4), (place, 1e4)])
    return float(layout.plan.intersection(shapely.LineString(ends[:, ::-1] if axis else ends)).length)


def bottom_steel(w: Working, layout: CapLayout, axis: int) -> float:
    """The bars along an axis, in mm² a metre. The cap's short side may have bars of its own."""
    sizes = np.ptp(np.reshape(layout.plan.bounds, (2, 2)), axis=0)
    d, spacing = w.number("footing.bar_diameter"), w.number("footing.bar_spacing")
    steel = [d**2 / spacing] if sizes[axis] > sizes[1 - axis] - 0.01 else []
    if sizes[axis] < sizes[1 - axis] + 0.01:
        steel.append(
            (w.optional("footing.short_bar_diameter") or d) ** 2 / (w.optional("footing.short_bar_spacing") or spacing)
        )
    return float(250 * math.pi * min(steel) + (w.optional("footing.extra_steel") or 0.0))


def direction(layout: CapLayout, axis: int, sign: int) -> str:
    """The angle from the model's x axis, which names a side of the cap."""
    return f"{round(math.degrees(layout.angle) + 90 * axis + 90 * (1 - sign)) % 360}°"
