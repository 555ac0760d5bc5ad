"""Plain footings of any plan (9.3), and plain collars that widen old ones (14.4.6)."""

from design.checks.common.forms import Case
from design.checks.common.foundations import SPREAD, base_of, is_strip
from design.checks.common.loaded_zones import load_on, weight_on
from design.checks.common.materials import concrete_of
from design.checks.footings.db33.bearing import CHARACTERISTIC, mean_pressure
from design.checks.footings.db33.faces import Flange, flanges_by_wall, net_pressure, sides_of, under_wall
from design.checks.footings.db33.pads import NO_PROJECTION, require_form, strength_loads
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.registry import check, gate
from design.engine.working import Working
from design.standards.db33 import footings
from schemas.loads import Combination
from schemas.text import Text

_LIGHTLY_PRESSED = Text("Its mean pressure is at most 300 kPa.", "基底平均压力不大于 300 kPa。")


@gate("It is not of plain concrete.", "不是素混凝土基础。")
def _is_plain_concrete(w: Working) -> bool:
    return bool(w.setting("footing.material") == "concrete")


@gate("It is not an old footing widened by a collar.", "不是用混凝土套加宽的既有基础。")
def _is_widened(w: Working) -> bool:
    return bool(w.optional("footing.old_width"))


def _steps(w: Working) -> list[Flange]:
    face = base_of(w)
    if face.has_four_sides and not is_strip(w) and face.length < 3 * face.width:
        return [Flange(side.name, side.projection, side.h) for side in sides_of(w)]
    return flanges_by_wall(w)


def _at_each_step(w: Working, combinations: list[Combination]) -> Cases[Case[Flange]]:
    return Cases((Case(loads, step, step.name) for loads in combinations for step in _steps(w)), NO_PROJECTION)


def _service_cases(w: Working) -> Cases[Case[Flange]]:
    require_form(w, "plain")
    return _at_each_step(w, w.combinations("characteristic"))


def _pressure(w: Working, case: Case[Flange]) -> float:
    if (zone := case.place.zone) is None:
        return mean_pressure(w, case.loads)
    p_k = (load_on(w, zone, case.loads).F + weight_on(w, zone)) / zone.area
    return w.given("p_k", p_k, "kPa", "derived", zone.name)


@check(footings.plain_height_limit, *SPREAD, over=_service_cases)
def check_height(w: Working, case: Case[Flange]) -> Comparison:
    H_0, b_2 = w.measured("H_0", case.place.h), w.measured("b_2", case.place.projection)
    ratio = w.run(footings.step_ratio, w.setting("footing.material"), _pressure(w, case))
    return w.run(footings.plain_height_limit, H_0, b_2, ratio)


def _hard_pressed_cases(w: Working) -> Cases[Case[Flange]]:
    if all(_pressure(w, case) <= footings.HARD_PRESSED for case in _service_cases(w)):
        raise NotApplicable(_LIGHTLY_PRESSED)
    return _at_each_step(w, strength_loads(w))


@check(footings.plain_shear_limit, *SPREAD, over=_hard_pressed_cases, only_if=_is_plain_concrete)
def check_shear(w: Working, case: Case[Flange]) -> Comparison:
    flange = case.place._replace(towards=None)
    p_j = sum(under_wall(w, case.loads, flange)) if flange.zone else net_pressure(w, case.loads).greatest
    V_s = p_j * flange.projection
    return w.run(footings.plain_shear_limit, V_s, concrete_of(w).f_t, case.place.h)


@check(footings.collar_limit, *SPREAD, over=CHARACTERISTIC, only_if=_is_widened)
def check_collar(w: Working, combination: Combination) -> Comparison:
    ratio = w.run(footings.step_ratio, "concrete", mean_pressure(w, combination))
    return w.run(footings.collar_limit, base_of(w).widest, w.number("footing.old_width"), w.element.shape.height, ratio)
