"""The top steel of a pad whose column pulls, or whose anchors do, so that they and its weight hang from it."""

from design.checks.bodies.sections import SLIGHT_HOGGING
from design.checks.common.forms import Case
from design.checks.common.foundations import SPREAD
from design.checks.common.materials import concrete_of
from design.checks.footings.db33 import bars
from design.checks.footings.db33.faces import Side, net_pressure, net_width, sections_of, width_of_bars
from design.checks.footings.db33.pads import HANGING, design_loads
from design.checks.footings.db33.tie_downs import anchors_of
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.registry import check
from design.engine.working import Working
from design.standards.db33 import footings
from schemas.loads import Combination
from schemas.text import Text

_NOT_PULLED = Text("No design combination pulls on the pad.", "各设计组合下柱对基础均无拔力。")
_SLIGHT = Text("The pull hardly puts the footing's top in tension.", "拔力在基础顶面引起的拉应力很小。")


def is_pulled(w: Working, combination: Combination) -> bool:
    """Whether a load pulls on a base, or the loads put its anchors in tension."""
    if any(load.N < 0 for load in combination.loads):
        return True
    return bool(anchors_of(w)) and len(net_pressure(w.aside(), combination).pulls) > 0


def top_steel_within(w: Working, M: float, width: float, b_0: float, h: float) -> Comparison:
    """Judges the top bars over a width of the base, whose section is `b_0` wide."""
    if w.threshold(SLIGHT_HOGGING) * 1000 * concrete_of(w).f_t * b_0 * h**2 / 6 >= M:
        raise NotApplicable(_SLIGHT)
    provided = bars.steel_given(w, "top") * width
    bars.require_grade(w)

    def judge(w: Working, h_0: float) -> Comparison:
        A_s = max(w.run(footings.bending_steel, M, bars.yield_strength(w), h_0), bars.steel_for(w.aside(), M, b_0, h_0))
        return w.run(footings.top_steel_limit, provided, A_s)

    return bars.at_depth(w, w.measured("h", h), judge)


def _pulling(w: Working) -> Cases[Case[Side]]:
    pulling = [each for each in design_loads("pad")(w) if is_pulled(w, each)]
    return Cases((Case(loads, side, side.name) for loads in pulling for side in sections_of(w)), _NOT_PULLED)


@check(footings.top_steel_limit, *SPREAD, over=_pulling)
def check_top_steel(w: Working, case: Case[Side]) -> Comparison:
    """The whole cantilever hangs with the greatest downward pressure on it."""
    side, pressure = case.place, net_pressure(w, case.loads)
    corners = (side.point(along, across) for along in (side.face, side.edge) for across in side.base_span)
    p = max(0.0, *(-pressure.at(corner) for corner in corners))
    M = w.run(footings.cantilever_moment, side.projection, side.base_width, p, p)
    if of_anchors := float(side.arms(pressure.pulls) @ pressure.pulls[:, 2]):
        M = w.given("M", M + of_anchors, "kN·m", "derived", why=HANGING)
    return top_steel_within(w, M, width_of_bars(side, top=True), net_width(w, side), side.h)
