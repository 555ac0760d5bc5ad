"""The bars of a footing or raft as the model or the basis gives them, and the effective depth that they leave."""

import math
from collections.abc import Callable
from typing import Literal

from design.checks.common.materials import grade_of
from design.clauses.outcomes import Comparison, Fails, OutOfRange
from design.engine.asking import missing_setting
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.standards.db33 import footings
from design.standards.gb50010 import concrete
from schemas.text import Text

BarLayer = Literal["long", "short", "top"]

DEEPEST_COVER = Threshold(
    "deepest cover", 0.07, "m",
    Text("where no cover is given, a pass must also hold with this one", "未给出保护层厚度时，按此值验算亦满足方可通过"),
)  # fmt: skip
THICKEST_BAR = Threshold(
    "thickest bar", 25.0, "mm",
    Text("where no bars are given, a pass must also hold with this size", "未给出钢筋时，按此直径验算亦满足方可通过"),
)  # fmt: skip

_LEAST = Text("the least that the standard allows", "取标准允许的最小值")
_DEPTH_UNKNOWN = Text(
    "A footing's effective depth is shown for the least cover and bars, and a pass must also hold for large ones.",
    "基础有效高度按最小保护层和最小钢筋直径列出；按较大值验算亦满足方可通过。",
)
_STEEL_NEEDED = Text(
    "The steel needed is reported, and the check of that steel waits for it.",
    "仅给出所需配筋，该配筋的验算待其给出后进行。",
)
_PREFERRED = Text("the usual grade", "取常用牌号")
_NO_GRADE = Text("The steel that a footing needs is reported for HRB400.", "基础所需配筋按 HRB400 计算。")
_TOO_THIN = Text(
    "The concrete is no thicker than its cover: check the model and `concrete.cover`.",
    "混凝土厚度不大于保护层：请核对模型及 `concrete.cover`。",
)


@shared
def _cover_and_bar(w: Working) -> tuple[float | None, float | None]:
    return (
        w.optional("concrete.cover", if_absent=_DEPTH_UNKNOWN),
        w.optional("footing.bar_diameter", if_absent=_DEPTH_UNKNOWN),
    )


@shared
def bar_depth(w: Working) -> float:
    """The height from the underside to the middle of the two layers of bars; the least possible, if it is not given."""
    cover, diameter = _cover_and_bar(w)
    cover = cover or w.assume("concrete.cover", footings.LEAST_COVER, "m", _LEAST)
    diameter = diameter or w.assume("footing.bar_diameter", footings.LEAST_BAR, "mm", _LEAST)
    return float(cover + diameter / 1000)


def effective_depth(w: Working, h: float) -> float:
    if (h_0 := h - bar_depth(w)) <= 0.005:
        raise OutOfRange(_TOO_THIN)
    return h_0


def at_depth(w: Working, h: float, judge: Callable[[Working, float], Comparison]) -> Comparison:
    """Judges a section of thickness h by `judge(w, h_0)`. It waits for the cover and bars only if they can make it fail."""
    found, (cover, diameter) = judge(w, effective_depth(w, h)), _cover_and_bar(w)
    if not (cover and diameter) and found.holds:
        h_0 = h - (cover or w.threshold(DEEPEST_COVER)) - (diameter or w.threshold(THICKEST_BAR)) / 1000
        if h_0 <= 0.005 or not _holds(w.aside(), h_0, judge):
            for name, value in (("concrete.cover", cover), ("footing.bar_diameter", diameter)):
                if not value:
                    w.cannot_pass(missing_setting(name))
    return found


def _holds(w: Working, h_0: float, judge: Callable[[Working, float], Comparison]) -> bool:
    try:
        found = attempt(judge, w, h_0)
    except Fails:
        return False
    return isinstance(found, Comparison) and found.holds and not w.doubts


def _is_given(w: Working, *names: str) -> bool:
    return any(w.aside().optional(f"footing.{name}", if_absent=_STEEL_NEEDED) is not None for name in names)


def has_bottom_bars(w: Working) -> bool:
    return _is_given(w, "bar_diameter", "bar_spacing")


def has_top_bars(w: Working) -> bool:
    return _is_given(w, "top_bar_diameter", "top_bar_spacing")


def has_beam_steel(w: Working) -> bool:
    return _is_given(w, "beam_bottom_steel", "beam_top_steel")


@shared
def steel_grade(w: Working) -> concrete.SteelGrade:
    """The grade for the steel needed. A check of steel that is given calls `require_grade`."""
    grade: concrete.SteelGrade | None = w.optional("steel.grade", if_absent=_NO_GRADE)
    return grade or w.assume("steel.grade", "HRB400", "", _PREFERRED)


def require_grade(w: Working) -> None:
    w.setting("steel.grade")


@shared
def yield_strength(w: Working) -> float:
    return w.run(concrete.steel_strengths, steel_grade(w)).f_y


def bar_size(w: Working, layer: BarLayer) -> tuple[float, float]:
    """The diameter and spacing of a layer of bars, in mm. The check waits for them."""
    if layer == "short":
        return (
            w.optional("footing.short_bar_diameter") or w.number("footing.bar_diameter"),
            w.optional("footing.short_bar_spacing") or w.number("footing.bar_spacing"),
        )
    prefix = "footing.top_bar" if layer == "top" else "footing.bar"
    return w.number(f"{prefix}_diameter"), w.number(f"{prefix}_spacing")


def steel_given(w: Working, layer: BarLayer) -> float:
    """The area of a layer of bars, in mm² a metre."""
    diameter, spacing = bar_size(w, layer)
    return 250 * math.pi * diameter**2 / spacing


def steel_for(w: Working, M: float, b: float, h_0: float) -> float:
    """The steel that a moment needs by GB 50010, which fails a section that is too shallow."""
    grade = grade_of(w)
    mix, xi_b = concrete.concrete_strengths(grade), concrete.balanced_depth(grade, steel_grade(w))
    return w.run(concrete.steel_for_moment, max(M, 0.0), mix.alpha_1, mix.f_c, b, h_0, yield_strength(w), xi_b)
