"""A bridge's footing on a cushion of sand and gravel (JTG 3363 9.1.4, 9.1.6)."""

from design.checks.bridges import approach_fill, bases, bearing_values, settlement, stability
from design.checks.common.foundations import SPREAD, base_of
from design.checks.common.places import on_each_part, place_of
from design.checks.footings.base_cases import NO_PLACE, BaseCase
from design.checks.improvement import bearing, cushions
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.registry import check
from design.engine.working import Working
from design.standards.jtg3363 import weak_ground
from design.standards.jtg3363.footings import Sole
from schemas.text import Text

_WITH_IMPROVEMENT = Text("It is checked with the ground improvement.", "已在地基处理验算中完成。")


def _loads(w: Working) -> Cases[BaseCase]:
    """Each cushion under a base that has several, or has one under only a part, is checked at its own place."""
    bearing.replacement_under(w)
    places = [place_of(there) for there in on_each_part(w) if cushions.cushion_under(there.aside())]
    return Cases((BaseCase(loads, place) for place in places for loads in bases.spread_loads(w)), NO_PLACE)


def _loads_if_left_out(w: Working) -> Cases[BaseCase]:
    """The bearing family relies on this check for the soil under a cushion."""
    loads = _loads(w)
    if w.in_scope("improvement"):
        raise NotApplicable(_WITH_IMPROVEMENT)
    return loads


@check(weak_ground.underside_limit, *SPREAD, over=_loads)
@check(weak_ground.underside_limit, *SPREAD, over=_loads_if_left_out, family="bearing")
def check_underside(w: Working, case: BaseCase) -> Comparison:
    face, combination = base_of(w), case.loads
    p, w = bases.loads_on_base(w, combination).N / face.area, w.at(case.place) if case.place else w
    cushion = bearing.replacement_under(w)
    p_0k, p_gk = bearing.pressure_beneath(w, cushion, p)
    if fill := approach_fill.stress(w, face.plan, cushion.bottom):
        p_0k += w.given("fill stress", max(fill.rear, fill.front), "kPa", "derived")
    soil = w.profile().at(cushion.bottom).soil
    f_a = bearing_values.value_at(w, soil, cushion.bottom, face.width)
    gamma_R = bearing_values.resistance_factor(w, combination, f_a, soil)
    return w.run(weak_ground.underside_limit, p_0k, p_gk, gamma_R, f_a)


def _with_cushion(w: Working, p_0: float, s_s: float) -> float:
    """The settlement under the added pressure p_0, where the soil beneath the cushion settles by s_s."""
    cushion, base = bearing.replacement_under(w), w.element.shape.z_bottom
    p_top = max(p_0 + w.overburden(base), 0.0)
    p_bottom, modulus = sum(bearing.pressure_beneath(w, cushion, p_top)), w.soil(w.profile().at(base).soil, "Es")
    s_cu = w.run(weak_ground.cushion_compression, p_top, max(p_bottom, 0.0), cushion.z, modulus)
    return w.run(weak_ground.cushion_settlement, s_cu, s_s)


def _sole(w: Working) -> Sole:
    """A mixture counts as its finer part."""
    material = cushions.material_of(w.on(bearing.replacement_under(w).element))
    return "gravel" if material == "stone" else "sand" if material in ("sand", "sand_stone") else "fine"


settlement.WITH_CUSHION["jtg3363"] = _with_cushion
stability.CUSHION_SOLE["jtg3363"] = _sole
