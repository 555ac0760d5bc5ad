"""The strength of a pile's shaft: concrete (10.2.8, 10.5.4), steel (10.6.30, 10.6.31), buckling and lifting."""

import math
from collections.abc import Hashable

from design.checks.common.foundations import BASIC_OVER_CHARACTERISTIC, CAPS
from design.checks.common.materials import concrete_of
from design.checks.piles import gates, piles, sections
from design.checks.piles.db33.capacity import growth
from design.checks.piles.drag import is_dragged
from design.checks.piles.forces import design_force, design_loads
from design.checks.piles.method import PILES
from design.checks.piles.piles import is_sparse
from design.checks.piles.pull import is_pulled
from design.checks.piles.sections import PRECAST, with_concrete
from design.checks.piles.shafts import ShaftCheck
from design.checks.piles.uplift import judged_in_tension
from design.clauses.outcomes import Cases, Comparison, NotApplicable, OutOfRange
from design.engine.registry import Gate, check, gate, measure
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import pile_shaft, pile_types
from design.standards.gb50010.concrete import Concrete
from schemas.loads import Combination
from schemas.text import Text

_LOW_END = Text("the safe end of the clause's range", "取条文范围的不利值")
_USUAL_LIFE = Text("the usual design life", "取一般设计使用年限")
_MAKINGS: dict[str, pile_shaft.Making] = {"precast": "precast", "prestressed": "prestressed"}
_NOT_SPARSE = Text("The piles are not settlement-reducing piles.", "非减沉复合疏桩。")
_NOT_STEEL = Text("The pile is not a steel pipe.", "该桩不是钢管桩。")
_BY_RATE = Text("A steel pipe corrodes at the standard's rate.", "钢管桩腐蚀厚度按标准的腐蚀速率计算。")


def _is_steel(w: Working) -> bool:
    return piles.stated_method(w) == "steel"


of_steel = Gate(_is_steel, _NOT_STEEL)


def _force(w: Working, combination: Combination) -> float:
    """The design force: at the neutral point where there is downdrag."""
    force = design_force(w, combination)
    return force + BASIC_OVER_CHARACTERISTIC * PILES[w.standard].downdrag(w) if is_dragged(w) else force


def condition_factor(w: Working) -> float:
    method = piles.stated_method(w)
    making = _MAKINGS.get(method or "", "cast_in_place")
    if (given := w.optional("piles.psi_c")) is not None:
        if given > (highest := pile_shaft.HIGHEST_CONDITION_FACTOR[making]):
            en = f"`piles.psi_c` may not exceed {highest} for this pile type (10.2.8)."
            raise OutOfRange(Text(en, f"该桩型的 `piles.psi_c` 不应大于 {highest}（10.2.8）。"))
        return float(given)
    return w.assume("psi_c", w.run(pile_shaft.condition_factor, making if method else "prestressed"), "", _LOW_END)


def _concrete_strength(w: Working, Q: float, xi: float | None = None) -> Comparison:
    psi_c, area = condition_factor(w), sections.concrete_area(w) * growth(w) ** 2

    def strength(w: Working, mix: Concrete) -> Comparison:
        if xi is None:
            return w.run(pile_shaft.shaft_strength, Q, psi_c, area, mix.f_c)
        return w.run(pile_shaft.sparse_strength, Q, xi, psi_c, area, mix.f_c)

    return with_concrete(w, strength)


def _plain_strength(w: Working, combination: Combination) -> Comparison:
    if _is_steel(w):
        raise NotApplicable(sections.OF_STEEL)
    return _concrete_strength(w, _force(w, combination))


def _section(w: Working) -> Hashable | None:
    return None if _is_steel(w) or is_dragged(w) else (sections.concrete_section(w), growth(w))


_CONCRETE = ShaftCheck(_plain_strength, _section)
check(
    pile_shaft.shaft_strength, *CAPS, "pile", over=_CONCRETE.cases, only_if=sections.of_concrete, also="pile-strength"
)(_CONCRETE.judge)


def _sparse_loads(w: Working) -> Cases[Combination]:
    if not is_sparse(w):
        raise NotApplicable(_NOT_SPARSE)
    if _is_steel(w):
        raise NotApplicable(sections.OF_STEEL)
    return design_loads(w)


@check(
    pile_shaft.sparse_strength,
    "pile",
    over=_sparse_loads,
    only_if=gates.given("piles.cap_effect", otherwise=_NOT_SPARSE),
    also="pile-strength",
)
def check_sparse(w: Working, combination: Combination) -> Comparison:
    xi = w.optional("piles.overload") or w.assume("xi", 1.6, "", _LOW_END)
    return _concrete_strength(w, _force(w, combination), xi)


@shared
def _corrosion(w: Working) -> float:
    """The wall lost on the worst stretch, and on both faces unless the pipe is closed or filled."""
    if (given := w.optional("piles.corrosion", if_absent=_BY_RATE)) is not None:
        return float(given)
    years = w.optional("building.life") or w.assume("building.life", 50.0, "a", _USUAL_LIFE)
    water, top = w.profile().water_level, piles.top_level(w)
    exposure: pile_types.Exposure = "above_water"
    if water is not None and top > water - 1:
        exposure = "fluctuating"
    elif water is not None:
        exposure = "below_water"
    elif sections.free_length(w):
        exposure = "air"
    faces = 1 if w.optional("piles.plug") == 1 or w.flag("piles.filled") else 2
    return faces * w.run(pile_types.corrosion, exposure, years)


@measure("pile.effective_wall", "Wall of the pipe after corrosion", "钢管桩有效壁厚", "mm")
def effective_wall(w: Working) -> float:
    return max(sections.wall_of(w) - _corrosion(w), 0.0)


def pipe_strength(w: Working) -> float:
    if (wall := sections.wall_of(w)) > 40:
        raise OutOfRange(Text("Pipe walls over 40 mm are not covered.", "不适用于壁厚大于 40 mm 的钢管。"))
    return float(pile_types.PIPE_STEEL[w.setting("piles.pipe_steel")][wall > 16])


def pipe_section(w: Working) -> tuple[float, float, float]:
    """The steel's design strength, and the area and modulus of the section that corrosion leaves."""
    f, bore = pipe_strength(w), sections.bore_of(w)
    d = bore + effective_wall(w) / 500
    return f, math.pi * (d**2 - bore**2) / 4, math.pi * (d**4 - bore**4) / (32 * d)


def steel_strength(w: Working, Q: float, *, with_filling: bool = True) -> Comparison:
    f, left, bore = pipe_strength(w), effective_wall(w) / 1000, sections.bore_of(w)
    if left <= 0:
        return Comparison(Q, 0.0)
    area = w.measured("A′", math.pi * (bore + left) * left, "m²")
    if with_filling and w.flag("piles.filled"):
        return w.run(pile_types.filled_strength, Q, f, area, min(concrete_of(w).f_c, 23.1), math.pi * bore**2 / 4)
    psi = w.optional("piles.psi_c") or w.assume("psi", 0.6, "", _LOW_END)
    return w.run(pile_types.steel_strength, Q, psi, f, area)


@check(pile_types.steel_strength, "pile", over=design_loads, only_if=of_steel, also="pile-strength")
def check_steel(w: Working, combination: Combination) -> Comparison:
    """In compression, or in tension if that is worse. The concrete in a pipe takes no pull."""
    pressed = steel_strength(w, _force(w, combination))
    if not (pressed.holds and is_pulled(w)):
        return pressed
    pulled = judged_in_tension(own := w.aside(), lambda w, pull: steel_strength(w, pull, with_filling=False))
    if pulled.holds and not own.doubts and (pulled.utilisation or 0) <= (pressed.utilisation or 0):
        return pressed
    w.include(own)
    return pulled


def _buckling_loads(w: Working) -> Cases[Combination]:
    """10.1.3 asks for the check in very soft soil; a pile under a high cap needs it no less."""
    if not ((sections.is_slender(w) and sections.unsupported_length(w)) or sections.free_length(w)):
        raise NotApplicable(sections.HELD_BY_THE_GROUND)
    return design_loads(w)


@check(pile_shaft.buckling_limit, "pile", over=_buckling_loads, only_if=sections.buckling, also="pile-strength")
def check_buckling(w: Working, combination: Combination) -> Comparison:
    Q = _force(w, combination)
    section = steel_strength(w, Q) if _is_steel(w) else _concrete_strength(w, Q)
    return w.run(pile_shaft.buckling_limit, Q, sections.buckling_factor(w), section.capacity)


@gate("The pile is not of precast concrete.", "该桩不是混凝土预制桩。")
def is_precast(w: Working) -> bool:
    return w.setting("piles.method") in PRECAST


@check(pile_types.lifting_limit, "pile", only_if=is_precast)
def check_lifting(w: Working) -> Comparison:
    method = w.setting("piles.method")
    weight = w.number("concrete.gamma") * piles.shaft(w).net_area
    length = min(w.number("piles.segment"), piles.shaft(w).length)
    moment = w.run(pile_types.lifting_moment, weight, length, w.setting("piles.lifting_points"))
    strength = w.number("piles.lifting_strength") if method == "prestressed" else sections.bending_strength(w)
    return w.run(pile_types.lifting_limit, moment, strength)
