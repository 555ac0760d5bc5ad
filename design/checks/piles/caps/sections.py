"""A cap in its own axes: its piles, its depth along any line, its bars, and its design loads."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bodies.strength import NO_EARTHQUAKE
from design.checks.bodies.voids import formed
from design.checks.common.forms import Tier, frame_of, standing, thickness_at
from design.checks.piles import piles
from design.checks.piles.caps.method import CAP_METHODS
from design.checks.piles.layout import plan_of
from design.clauses.outcomes import OutOfRange
from design.engine.likeness import alike
from design.engine.sharing import shared
from design.engine.working import Working
from design.loading.combinations import joined
from design.standards.gb50007 import pile_caps
from geometry.plane import enclosing_box
from schemas.elements import Element
from schemas.loads import Combination
from schemas.solids import Array, Plan
from schemas.text import Text

_COVER = Text("that of a cap with no blinding", "按无垫层的承台取值")
_DEEP_BARS = Text(
    "A cap's effective depth allows for a deep cover and large bars.",
    "承台有效高度按较厚的保护层和较大直径的钢筋计算。",
)
_MESH_ALONG = Text("A narrow cap's lengthwise bars are those of its mesh.", "条形承台的纵向钢筋按其钢筋网取值。")

_BARS = Text(
    "no bars are given, so large ones are assumed for the effective depth", "未给出钢筋，按较大直径计算有效高度"
)
_TOO_THIN = Text("The cap is no thicker than its cover.", "承台厚度不大于保护层厚度。")


class Cap(NamedTuple):
    """`sides` are those of the squares that stand for the piles; `a_s` reaches the middle of the bottom mesh."""

    plan: Plan
    places: Array
    sides: Array
    a_s: float


class Cut(NamedTuple):
    """A vertical section: `b` is its width at the bars, and `b_0` that of the rectangle with its effective area."""

    b: float
    b_0: float
    h_0: float


@alike
def head_embedment(w: Working) -> float:
    return max(piles.shaft(pile).head[2] - piles.top_level(pile) for pile in piles.members(w))


def square_sides(w: Working) -> Array:
    """The side of the square that stands for each pile."""
    ratio = CAP_METHODS[w.standard].square_side
    return np.array([each.d * (ratio if each.is_round else 1.0) for each in map(piles.shaft, piles.members(w))])


@shared
def bar_depth(w: Working, member: Element) -> float:
    """The height of the bottom mesh's middle in one of the cap's modelled elements."""
    cover, bar = (w.on(member).optional(e, if_absent=_DEEP_BARS) for e in ("concrete.cover", "footing.bar_diameter"))
    cover = cover or w.assume("concrete.cover", pile_caps.COVER_WITHOUT_BLINDING, "m", _COVER)
    bar = bar or w.assume("footing.bar_diameter", 25.0, "mm", _BARS)
    # A pile drawn far into the cap is taken as cut off at the usual 100 mm.
    return float(max(cover, min(head_embedment(w), 0.1)) + bar / 1000)


@alike
def cap_of(w: Working) -> Cap:
    frame, places, a_s = frame_of(w), plan_of(w).centres, bar_depth(w, w.element)
    return Cap(frame.figure(w.element.shape.outline), frame.points(places).round(6), square_sides(w), a_s)


@shared
def pile_squares(w: Working) -> np.ndarray:
    """The square that stands for each pile, in the cap's axes."""
    cap = cap_of(w)
    return np.asarray(shapely.box(*(cap.places - cap.sides[:, None] / 2).T, *(cap.places + cap.sides[:, None] / 2).T))


def effective_depth(w: Working, thickness: float, member: Element | None = None) -> float:
    if (h_0 := thickness - (bar_depth(w, member) if member else cap_of(w).a_s)) <= 0.01:
        raise OutOfRange(_TOO_THIN)
    return h_0


@alike
def thickness_under(w: Working, x: float, y: float) -> float:
    return round(float(thickness_at(w, np.array([[x, y]]))[0]), 6)


def _filled(w: Working) -> list[Tier] | None:
    return formed(w).tiers if formed(w).voids else None


@alike
def formed_thickness(w: Working, x: float, y: float) -> float:
    """As it would be without the cap's voids."""
    return round(float(thickness_at(w, np.array([[x, y]]), _filled(w))[0]), 6)


def formed_plan(w: Working) -> Plan:
    """In the cap's axes, without the holes that are its voids."""
    plan = cap_of(w).plan
    return plan | formed(w).tiers[0].foot if formed(w).voids else plan


@alike
def cut_at(w: Working, axis: int, at: float) -> Cut:
    """The vertical section square to an axis, at a place along it, before its voids are taken from it."""
    cap, tiers = cap_of(w), formed(w).tiers
    ends = np.array([[at, -1e4], [at, 1e4]])[:, :: 1 - 2 * axis]
    line = formed_plan(w).intersection(shapely.LineString(ends))
    if line.length < 1e-3:
        raise OutOfRange(Text("The column overhangs the cap.", "柱超出承台范围。"))
    if len(tiers) == 1 and not tiers[0].is_sloped:
        return Cut(line.length, line.length, effective_depth(w, w.element.shape.height))
    points = shapely.line_interpolate_point(line, (np.arange(200) + 0.5) / 200, normalized=True)
    depths = np.maximum(thickness_at(w, shapely.get_coordinates(points), _filled(w)) - cap.a_s, 0.0)
    h_0 = effective_depth(w, float(depths.max()) + cap.a_s)
    return Cut(line.length, line.length * float(depths.mean()) / h_0, h_0)


def box_of(plan: Plan) -> Array:
    """The lower and upper corner of a section. A round or turned column counts as the square of its area."""
    low, high = np.array(plan.bounds).reshape(2, 2)
    shrink = math.sqrt(plan.area / float(np.prod(high - low))) if plan.area > 0.99 * plan.convex_hull.area else 1.0
    return np.asarray((low + high) / 2 + np.outer([-0.5, 0.5], shrink * (high - low)))


def bottom_bars(w: Working, size: str, axis: int) -> float:
    """The `diameter` or `spacing` of the bottom bars that run along an axis, in mm."""
    return float((axis and w.optional(f"footing.short_bar_{size}")) or w.number(f"footing.bar_{size}"))


def largest_bar(w: Working) -> float:
    """The diameter of bars that are given only by their area."""
    return float(
        w.optional("footing.bar_diameter", if_absent=_DEEP_BARS) or w.assume("footing.bar_diameter", 25.0, "mm", _BARS)
    )


def mesh_area(w: Working, axis: int, *, top: bool = False) -> float:
    """The area of the bars that run along an axis, in mm² a metre."""
    diameter, spacing = (
        w.number(f"footing.top_bar_{size}") if top else bottom_bars(w, size, axis) for size in ("diameter", "spacing")
    )
    return 250 * math.pi * diameter**2 / spacing


def has_beam_bars(w: Working, setting: str) -> bool:
    """Whether this setting holds the lengthwise bars: always in a beam, and in a narrow cap if it is given."""
    return w.element.kind == "ground_beam" or (is_strip(w) and bool(w.optional(setting, if_absent=_MESH_ALONG)))


@alike
def is_strip(w: Working) -> bool:
    """Whether the cap is a beam, or long and narrow on one or two rows of piles."""
    box = enclosing_box(w.element.shape.outline)
    return w.element.kind == "ground_beam" or (
        plan_of(w).rows <= 2 and box.length >= (3 if plan_of(w).lines > 2 else 4) * box.width
    )


@alike
def is_isolated(w: Working) -> bool:
    """Under one column, or one wall that is shorter than the group. Any other cap bends as a plate on its piles."""
    supports, plan = standing(w), plan_of(w)
    if len(supports) > 1:
        return plan.count == 1
    return plan.count <= 2 or enclosing_box(supports[0].plan).length <= plan.box.length - 2 * plan.d


def design_loads(w: Working) -> Sequence[Combination]:
    """The basic and seismic combinations of a cap that has piles."""
    piles.group_of(w)
    return joined(w.load_table("basic"), w.optional_load_table("seismic", if_absent=NO_EARTHQUAKE))


def load_factor(w: Working, combination: Combination, *, bending: bool = False, bearing: bool = False) -> float:
    if combination.kind == "seismic":
        return w.run(CAP_METHODS[w.standard].seismic_factor, pile_caps.SEISMIC_LOAD_FACTOR, bending, bearing)
    return w.number("building.gamma_0")
