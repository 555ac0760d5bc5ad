"""The stress that the embankment behind an abutment adds at its base or pile tips (5.2.1, appendix F)."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bridges import bents, substructure
from design.clauses.outcomes import Missing
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3363 import footings
from geometry.shapes import section
from schemas.solids import Array, Plan
from schemas.text import Text

_SIDE_BY_SIDE = Threshold(
    "abutments side by side", 8.0, "m",
    Text("abutments no further apart stand at one end of the bridge", "净距不大于此值的桥台按位于桥的同一端计"),
)  # fmt: skip
_LOW_STEM = Threshold(
    "low abutment", 3.0, "m",
    Text("an abutment that rises less above the ground has under 5 m of fill", "高出地面不足此值的桥台，填土按低于 5 m 计"),
)  # fmt: skip
CONE_SLOPE = Threshold(
    "slope of the cone", 1.5, "",
    Text("the cone rises by 1 in this from the base's front edge", "自基底前边缘起的锥坡坡率 1:m 中的 m"),
)  # fmt: skip

_SPILLS = Text(
    "the fill spills past a buried abutment, and falls from the top of its stem",
    "埋置式桥台的锥坡自台身顶部向前放坡",
)
_NO_DIRECTION = Text(
    "No other support shows which way the span lies: give `bridge.span_direction`.",
    "模型中没有其他墩台可判定桥跨方向：请给出 `bridge.span_direction`。",
)
_LOW_FILL = Text("the fill is as high as the modelled abutment", "填土高度取模型中桥台的高度")


class Fill(NamedTuple):
    """The added stress at the rear and the front edge; `forward` points to the span."""

    rear: float
    front: float
    forward: Array

    @property
    def mean(self) -> float:
        return (self.rear + self.front) / 2


@shared
def span_direction(w: Working) -> float:
    """The direction of the span in degrees: as given, or towards the nearest support that is not beside this one."""
    if (stated := w.optional("bridge.span_direction")) is not None:
        return float(stated)
    here = w.element.shape
    others = [
        other.shape.centroid
        for other in w.site.of_kind("footing", "raft", "pile_cap", "caisson", "pile")
        if other not in bents.beside(w)
        and not w.site.cap_of(other)
        and (
            substructure.support_type(w.aside(other)) != "abutment"
            or other.shape.outline.distance(here.outline) > w.threshold(_SIDE_BY_SIDE)
        )
    ]
    if not others:
        raise Missing(_NO_DIRECTION, ask="bridge.span_direction")
    x, y = np.subtract(min(others, key=lambda other: math.dist(other, here.centroid)), here.centroid)
    return w.measured("span direction", math.degrees(math.atan2(y, x)), "°")


@shared
def fill_height(w: Working) -> float:
    """The height of the approach fill, zero for a pier. An abutment must give it, unless its modelled stem shows that the fill is low."""
    support = substructure.support_type(w)
    if support in ("pier", "culvert"):
        return 0.0
    if (given := substructure.stated_fill_height(w)) is not None or support is None:
        return float(given or 0.0)
    rise = substructure.top_level(w) - w.profile().level
    if substructure.stems(w) and rise < w.threshold(_LOW_STEM):
        return w.assume("H_1", max(rise, 0.0), "m", _LOW_FILL)
    return w.number("bridge.fill_height")


def cone_height(w: Working, H_1: float, angle: float) -> float | None:
    """The cone's height over the base's front edge; negative where it ends on the toe, and None where there is none."""
    if (stated := w.optional("bridge.cone_height")) is not None:
        return float(stated) or None
    if w.element.kind == "pile" or not substructure.is_buried(w):
        return None
    forward = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
    highest = max(substructure.stems(w), key=lambda each: each.shape.z_top, default=w.element).shape
    crest = section(highest.solids, highest.z_top - 0.01)
    front, brow = (float((shapely.get_coordinates(each) @ forward).max()) for each in (w.element.shape.outline, crest))
    brow = brow if substructure.stems(w) else float(forward @ w.element.shape.centroid)
    return w.assume("H_2", H_1 - max(front - brow, 0.0) / w.threshold(CONE_SLOPE), "m", _SPILLS)


def stress(w: Working, plan: Plan, level: float) -> Fill | None:
    """The fill's stress under a plan figure at a level. It is None where the fill is lower than 5 m."""
    if (H_1 := fill_height(w)) < footings.HIGH_FILL:
        return None
    angle = math.radians(span_direction(w))
    forward = np.array([math.cos(angle), math.sin(angle)])
    b_a = w.measured("b_a", float(np.ptp(shapely.get_coordinates(plan) @ forward)))
    h, gamma = max(w.profile().level - level, 0.0), w.number("bridge.fill_gamma")
    H_2 = max(cone_height(w, H_1, span_direction(w)) or 0.0, 0.0)
    rear = w.run(footings.fill_stress, w.run(footings.fill_coefficient, h, H_1), gamma, H_1)
    alpha_2 = w.run(footings.cone_coefficient, h, H_1) if H_2 else 0.0
    return Fill(
        rear,
        w.run(footings.fill_stress, w.run(footings.fill_coefficient, h, H_1, b_a), gamma, H_1, alpha_2, H_2),
        forward,
    )
