"""A foundation in its own axes: its steps and slopes, what stands on it, and which method its form calls for."""

import math
from collections.abc import Container
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, Literal, NamedTuple, TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.checks.common.buildings import is_masonry
from design.checks.common.foundations import base_of, is_strip, require_on_ground
from design.checks.common.supports import Support, required_supports, supports_on
from design.clauses.outcomes import Missing
from design.engine.registry import measure
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics.plate import Patch
from geometry.plane import enclosing_box, own_angle
from geometry.shapes import break_levels, section
from schemas.loads import Combination, PointLoad
from schemas.solids import XY, Array, Plan
from schemas.text import Text, some

Form = Literal["plain", "pad", "wall_strip", "column_strip", "slab"]
Place = TypeVar("Place")
Figure = TypeVar("Figure", bound=BaseGeometry)

ON_SUPPORT = 0.3
LOADS_BY_COLUMN = Text(
    "The slab or beam needs the load of each column and wall: give a row for each, with its x and y.",
    "筏板或基础梁的计算需要各柱、墙的荷载：请逐一给出，并注明其 x、y。",
)
_UNLOADED_WALL = Text("a wall with no load of its own carries nothing", "未给出荷载的墙按不承重计")


@dataclass(frozen=True, slots=True)
class Frame:
    """The foundation's own axes: x runs along the long side of its enclosing rectangle."""

    origin: XY
    angle: float

    @property
    def _axes(self) -> Array:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return np.array([[cos, -sin], [sin, cos]])

    def points(self, xy: Array) -> Array:
        return np.asarray((xy - self.origin) @ self._axes)

    def to_model(self, xy: Array) -> Array:
        return np.asarray(xy @ self._axes.T + self.origin)

    def figure(self, plan: Figure) -> Figure:
        return shapely.transform(plan, lambda xy: self.points(xy).round(7))

    def vector(self, x: float, y: float) -> XY:
        along, across = np.array([x, y]) @ self._axes
        return float(along), float(across)


class Case(NamedTuple, Generic[Place]):
    """One combination at one place: a side, a flange, a column or a panel."""

    loads: Combination
    place: Place
    detail: str

    @property
    def combination(self) -> str:
        return self.loads.combination


class Tier(NamedTuple):
    """Between two heights above the base, with its sections at both in the foundation's axes."""

    low: float
    high: float
    foot: Plan
    head: Plan

    @property
    def is_sloped(self) -> bool:
        return bool(self.head.area < 0.98 * self.foot.area)


@shared
def frame_of(w: Working) -> Frame:
    box = enclosing_box(w.element.shape.outline)
    return Frame(box.centre, own_angle(box))


def joined_tiers(tiers: list[Tier]) -> list[Tier]:
    """Upright tiers with the same section are one."""
    found = tiers[:1]
    for tier in tiers[1:]:
        last = found[-1]
        if not (tier.is_sloped or last.is_sloped) and last.head.symmetric_difference(tier.foot).area < 1e-3:
            tier = tier._replace(low=found.pop().low)
        found.append(tier)
    return found


@shared
def tiers_of(w: Working) -> list[Tier]:
    shape, frame, found = w.element.shape, frame_of(w), list[Tier]()
    for low, high in pairwise(break_levels(shape.solids)):
        foot, head = (frame.figure(section(shape.solids, z)) for z in (low + 2e-5, high - 2e-5))
        if not (foot.is_empty or head.is_empty):
            found.append(Tier(low - shape.z_bottom, high - shape.z_bottom, foot, head))
    return joined_tiers(found)


def thickness_at(w: Working, points: Array, filled: list[Tier] | None = None) -> Array:
    """The depth of concrete at points in the foundation's axes; under a slope, to an eighth of its rise.

    With the `filled` tiers of a foundation that has voids, it is the depth without them.
    """
    shape, total = w.element.shape, np.zeros(len(points))
    for tier in filled or tiers_of(w):
        count = 8 if tier.is_sloped else 1
        rise = (tier.high - tier.low) / count
        for at in range(count):
            z = shape.z_bottom + tier.low + (at + 1) * rise - 2e-5
            cut = frame_of(w).figure(section(shape.solids, z)) if tier.is_sloped else tier.foot
            total += rise * shapely.intersects_xy(cut.convex_hull if filled and tier.is_sloped else cut, *points.T)
    return total


def inner_box(plan: Plan) -> Array:
    """Low and high corner of the enclosing rectangle, shrunk to the same area, as for a round column."""
    low, high = np.reshape(plan.bounds, (2, 2))
    half = (high - low) / 2 * (plan.convex_hull.area / np.prod(high - low)) ** 0.5
    return np.array([(low + high) / 2 - half, (low + high) / 2 + half])


def _tall_pedestal(w: Working) -> Support | None:
    """A top step that is tall enough to hold the cone of a column, and so can stand for one."""
    if len(tiers := tiers_of(w)) < 2 or (top := tiers[-1]).is_sloped or top.high - top.low < top.foot.length / 8:
        return None
    return Support("pedestal", top.foot, is_wall=False)


def supports_or_pedestal(w: Working) -> list[Support]:
    """The columns and walls in the model's axes, or else a tall pedestal. May be empty."""
    if (found := supports_on(w)) or w.element.is_waterproof or not (pedestal := _tall_pedestal(w)):
        return found
    return [pedestal._replace(plan=shapely.transform(pedestal.plan, frame_of(w).to_model))]


@shared
def standing(w: Working) -> list[Support]:
    """The columns and walls in the foundation's axes, or else a tall pedestal. With neither, the check waits."""
    if not supports_on(w) and (pedestal := _tall_pedestal(w)):
        return [pedestal]
    return [support._replace(plan=frame_of(w).figure(support.plan)) for support in required_supports(w)]


def columns_on(w: Working) -> list[Support]:
    return [each for each in standing(w) if not each.is_wall]


@measure("footing.method", "How the foundation is analysed", "基础的计算方式", choices=("plain", "pad", "wall_strip", "column_strip", "slab"))  # fmt: skip
@shared
def form_of(w: Working) -> Form:
    """How the foundation is analysed. A form that the printed formulas do not cover is a slab, for finite elements."""
    require_on_ground(w)
    if w.element.kind == "raft":
        return "slab"
    if w.setting("footing.material") != "reinforced":
        return "plain"
    face = base_of(w)
    is_long = is_strip(w) or face.length >= 3 * face.width
    if not (supports_on(w) or _tall_pedestal(w)):  # The form's own checks then ask for what stands on it.
        return "wall_strip" if is_long else "pad" if face.has_four_sides else "slab"
    columns = columns_on(w)
    wall_length = sum(each.plan.length / 2 for each in standing(w) if each.is_wall)
    # The columns in a masonry wall only tie it together.
    if is_long and wall_length >= 0.7 * face.length and (not columns or is_masonry(w)):
        return "wall_strip"
    if face.has_four_sides and (len(columns) == 1 or len(standing(w)) == 1):
        return "pad" if face.length <= 6 * face.width else "column_strip"
    in_line = len(columns) > 1 and np.ptp([each.centre[1] for each in columns]) < 0.25 * face.width
    return "column_strip" if face.has_four_sides and is_long and in_line else "slab"


def require_loads_on(
    w: Working, supports: list[Support], carried: Container[Support | None], combination: Combination
) -> None:
    """Every column needs a load of its own; with no columns, most walls do."""
    columns = [each for each in supports if not each.is_wall]
    unloaded = [each for each in (columns or supports) if each not in carried]
    if unloaded and (columns or 2 * len(unloaded) >= len(supports)):
        names = some(each.name for each in unloaded)
        raise Missing(
            LOADS_BY_COLUMN,
            Text(
                f"{combination.combination} has none for {names}.", f"{combination.combination} 缺少 {names} 的荷载。"
            ),
        )
    if walls := [support.name for support in supports if support not in carried]:
        w.given("N", 0.0, "kN", "default", some(walls), _UNLOADED_WALL)


@shared
def patches_of(w: Working, combination: Combination) -> dict[Support, Patch]:
    """Each load on the column or wall that brings it, in the foundation's axes and about its underside."""
    frame, supports, shape = frame_of(w), standing(w), w.element.shape
    carried: dict[Support, list[PointLoad]] = {}
    places = shapely.points(frame.points(np.array([(load.x, load.y) for load in combination.brought])))
    plans = np.array([each.plan for each in supports])[None]
    # The middle of an L-shaped wall lies beside it.
    gaps = np.minimum(*(shapely.distance(places[:, None], each) for each in (plans, shapely.centroid(plans))))
    for load, row in zip(combination.brought, gaps, strict=True):
        if row.min() > ON_SUPPORT and len(supports) > 1:
            raise Missing(
                LOADS_BY_COLUMN,
                Text(f"Nothing stands at ({load.x:g}, {load.y:g}).", f"({load.x:g}, {load.y:g}) 处没有柱或墙。"),
            )
        carried.setdefault(supports[int(row.argmin())], []).append(load)
    require_loads_on(w, supports, carried, combination)
    patches = {}
    for support, loads in carried.items():
        x, y = frame.to_model(np.array(support.centre))
        total = Combination("", "", tuple(loads)).about(float(x), float(y), shape.z_bottom)
        patches[support] = Patch(support.plan, total.N, *frame.vector(total.Mx, total.My))
    return patches
