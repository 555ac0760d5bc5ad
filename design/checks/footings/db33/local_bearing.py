"""Local bearing on a footing or raft under columns and walls of stronger concrete (9.1.4)."""

import shapely

from design.checks.common.forms import Case, form_of, inner_box, patches_of, standing, tiers_of
from design.checks.common.foundations import SPREAD
from design.checks.common.materials import concrete_of
from design.checks.common.supports import Support, may_be_stronger
from design.checks.footings.db33.pads import require_form, strength_loads
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.registry import check
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import footings
from design.standards.gb50007.pile_caps import SEISMIC_LOAD_FACTOR
from design.standards.gb50010 import concrete
from geometry.plane import equivalent_sides
from schemas.text import Text

_NOT_STRONGER = Text(
    "No loaded column or wall on it is of stronger concrete.", "其上承重柱、墙的混凝土强度等级均不高于基础。"
)


def _cases(w: Working) -> Cases[Case[Support]]:
    """Every column and loaded wall, but those known to be no stronger. A strip's walls share its load evenly."""
    require_form(w, "pad", "wall_strip", "column_strip", "slab")
    if not (supports := [support for support in standing(w) if may_be_stronger(w, support)]):
        raise NotApplicable(_NOT_STRONGER)
    combinations = strength_loads(w, SEISMIC_LOAD_FACTOR)  # Local bearing has γRE = 1.
    if form_of(w) == "wall_strip":
        walls = Support("", shapely.union_all([support.plan for support in standing(w)]), is_wall=True)
        return Cases((Case(loads, walls, "") for loads in combinations), _NOT_STRONGER)
    cases = (Case(loads, support, support.name) for support in supports for loads in combinations)
    return Cases((case for case in cases if case.place in patches_of(w, case.loads)), _NOT_STRONGER)


@shared
def _spread_ratio(w: Working, support: Support) -> float:
    """A_b over A_l. The load spreads by up to the section's short side each way, concentrically and within the top."""
    tiers = tiers_of(w)
    top = next((tier.head for tier in reversed(tiers) if not tier.is_sloped), tiers[0].foot)
    low, high = inner_box(support.plan)
    if support.plan.area < 0.9 * support.plan.convex_hull.area and support.is_wall:  # Walls that turn or branch.
        reach = min(equivalent_sides(support.plan)[0], top.boundary.distance(support.plan))
        return float(support.plan.buffer(reach, join_style="mitre").area / support.plan.area)
    sides = high - low
    short = min(sides.min(), equivalent_sides(support.plan)[0]) if support.is_wall else sides.min()
    room = [min(low[axis] - top.bounds[axis], top.bounds[axis + 2] - high[axis], short) for axis in (0, 1)]
    w.terms(h_c=sides[0], b_c=sides[1], c_x=max(room[0], 0), c_y=max(room[1], 0))
    return float((sides[0] + 2 * max(room[0], 0)) * (sides[1] + 2 * max(room[1], 0)) / sides.prod())


@check(footings.local_bearing_limit, *SPREAD, over=_cases)
def check_local_bearing(w: Working, case: Case[Support]) -> Comparison:
    support = case.place
    A_l = w.measured("A_l", support.plan.area, "m²")
    is_whole = form_of(w) == "wall_strip"
    N = sum(load.N for load in case.loads.loads) if is_whole else patches_of(w, case.loads)[support].N
    w.terms(N_i=N)
    strength = w.run(
        concrete.local_bearing_strength, concrete_of(w).f_c, A_l, A_l * max(_spread_ratio(w, support), 1.0)
    )
    return w.run(footings.local_bearing_limit, w.number("building.gamma_0") * N, strength)
