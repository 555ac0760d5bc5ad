"""The strength of an uplift anchor's tendon, grout and head, and the pull on a footing's rock anchors."""

import math
from typing import NamedTuple

import numpy as np

from design.checks.bodies import analysis
from design.checks.bodies.slab import slab_of
from design.checks.common.foundations import at_base
from design.checks.common.materials import concrete_of, steel_of
from design.checks.footings.db33 import bars
from design.checks.footings.db33.tie_downs import (
    HELD,
    NO_ANCHORS,
    ONE_ROW,
    against_water,
    anchors_of,
    capacities,
    cover,
    diameter,
    in_rock_footing,
    is_prestressed,
    least_bond,
    may_have_anchors,
)
from design.checks.footings.floating.pulls import liftings_of
from design.checks.footings.floating.water import flooded
from design.clauses.outcomes import Cases, Comparison, Missing, NotApplicable
from design.engine.registry import cases_if, check
from design.engine.working import Working
from design.mechanics.pile_group import layout_of
from design.standards.db33 import combinations, flotation, footings
from design.standards.gb50010 import concrete
from geometry.levels import levels_at
from schemas.loads import Combination
from schemas.solids import Array
from schemas.text import Text

_NOT_AGAINST_WATER = Text("It is not a slab that anchors hold against water.", "不是设抗浮锚杆的底板。")
_NOT_ON_ROCK_ANCHORS = Text("It is not a footing anchored to rock.", "不是岩石锚杆基础。")
_PRESTRESSED = Text("Its anchors are prestressed, so their grout does not crack.", "锚杆为预应力锚杆，注浆体不开裂。")
_NOT_PRESTRESSED = Text(
    "Its anchors are not prestressed, and have no bearing plates.", "锚杆为非预应力锚杆，无锚垫板。"
)
_NOT_ANALYSED = Text(
    "No analysis of the slab under its columns' and walls' own loads pulls on its anchors.",
    "底板未按各柱、墙的荷载整体分析，或分析中锚杆不受拉。",
)
_ONLY_WATER = Text(
    "Only the water pulls on the anchors of a slab with no load.", "未给荷载的底板，其锚杆仅承受水浮力。"
)
_ANALYSED_PULL = Text("the analysed pull, which is the greater", "整体分析所得的拔力较大，取该值")
_NO_CAPACITY = Text("Its anchors are given no capacity, and so no pull.", "锚杆不计承载力，因而不受拉。")


def _require_slab_anchors(w: Working) -> None:
    if not against_water(w):
        raise NotApplicable(_NOT_AGAINST_WATER)


def _tendon_area(w: Working) -> float:
    """A seven-wire strand fills about 77 % of its circle."""
    fill = 0.77 if w.setting("tie_down.tendon") == "strand" else 1.0
    return fill * w.number("tie_down.bars") * math.pi * w.number("tie_down.bar_diameter") ** 2 / 4


def _with_importance(w: Working) -> float:
    """The greatest R_t times γ0, from which the design tension follows."""
    return w.run(combinations.with_importance, w.number("building.gamma_0"), max(capacities(w)))


@check(flotation.tendon_limit, *HELD, only_if=may_have_anchors)
def check_tendon(w: Working) -> Comparison:
    if not anchors_of(w):
        raise NotApplicable(NO_ANCHORS)
    needs_own = w.setting("tie_down.tendon") == "strand"
    f_y = w.number("tie_down.f_y") if needs_own else w.optional("tie_down.f_y") or steel_of(w).f_y
    return w.run(flotation.tendon_limit, _tendon_area(w), _with_importance(w), f_y)


@check(flotation.bond_length_limit, *HELD, only_if=may_have_anchors)
def check_tendon_bond(w: Working) -> Comparison:
    _require_slab_anchors(w)
    count = w.setting("tie_down.bars")
    f_b = w.run(flotation.tendon_bond, w.setting("tie_down.tendon"), w.number("tie_down.grout"), count)
    return w.run(
        flotation.bond_length_limit, least_bond(w), _with_importance(w), w.number("tie_down.bar_diameter"), count, f_b
    )


@check(flotation.anchor_crack_limit, *HELD, only_if=may_have_anchors)
def check_anchor_cracks(w: Working) -> Comparison:
    """The grout cracks as concrete of the same class would, under the anchor's full capacity."""
    _require_slab_anchors(w)
    if is_prestressed(w):
        raise NotApplicable(_PRESTRESSED)
    if not (R_t := max(capacities(w))):
        raise NotApplicable(_NO_CAPACITY)
    area, grade = _tendon_area(w), f"C{min(max(int(w.number('tie_down.grout') // 5) * 5, 15), 80)}"
    f_tk = w.run(concrete.concrete_strengths, grade).f_tk  # type: ignore[arg-type]
    ratio, size = (
        area / (250_000 * math.pi * diameter(w) ** 2),
        w.number("tie_down.bar_diameter") * w.number("tie_down.bars") ** 0.5,
    )
    w.terms(d=diameter(w))
    width = w.run(concrete.crack_width, 2.7, 1000 * R_t / area, 200_000.0, f_tk, max(cover(w), 0.0), size, ratio)
    return w.run(flotation.anchor_crack_limit, width, w.number("footing.crack_limit"))


def _thinnest_at_anchors(w: Working) -> float:
    """Where their places are not known, the thinnest part of the slab."""
    shape = w.element.shape
    if shape.volume >= 0.999 * shape.plan_area * shape.height:
        return shape.volume / shape.plan_area
    places = np.array([each.at for each in anchors_of(w)]).reshape(-1, 2)
    depths = levels_at(shape.solids, places)[2] if len(places) else np.zeros(0)
    return float(depths[depths > 0].min() if depths.any() else slab_of(w).thickness.min())


@check(flotation.head_punching_limit, *HELD, only_if=may_have_anchors)
def check_head_punching(w: Working) -> Comparison:
    _require_slab_anchors(w)
    if not is_prestressed(w):
        raise NotApplicable(_NOT_PRESTRESSED)
    h = _thinnest_at_anchors(w)

    def judge(w: Working, h_0: float) -> Comparison:
        beta_hp, u_m = w.run(footings.punching_size_factor, h), 4 * (w.number("tie_down.plate") + h_0)
        strength = w.run(concrete.punching_strength, beta_hp, concrete_of(w).f_t, u_m, h_0)
        return w.run(flotation.head_punching_limit, strength, _with_importance(w))

    return bars.at_depth(w, h, judge)


class Pulls(NamedTuple):
    combination: str
    pulls: Array


def analysed_pulls(w: Working) -> Cases[Pulls]:
    """Under flotation, and under the combinations with wind or earthquake."""
    _require_slab_anchors(w)
    found = [Pulls(each.name, each.on_anchors[w.element]) for each in liftings_of(w) if w.element in each.on_anchors]
    if capacities(w) and analysis.is_analysed(w):
        given = w.optional_combinations("characteristic", "seismic", if_absent=_ONLY_WATER)
        swaying = [each for each in given if not each.actions or each.actions & {"wind", "earthquake", "crane"}]
        found += [Pulls(each.combination, analysis.anchor_pulls(flooded(w), each)) for each in swaying]
    return Cases((each for each in found if each.pulls.max() > 0), _NOT_ANALYSED)


@check(flotation.slab_anchor_limit, *HELD, over=analysed_pulls, only_if=may_have_anchors)
def check_analysed_pull(w: Working, case: Pulls) -> Comparison:
    R_t = capacities(w)
    worst = int((case.pulls / np.maximum(R_t, 1.0)).argmax())
    place = "({:.1f}, {:.1f})".format(*anchors_of(w)[worst].at)
    pull = w.given("N_t", float(case.pulls[worst]), "kN", "derived", place)
    return w.run(flotation.slab_anchor_limit, pull if R_t[worst] else 0.0, R_t[worst])


_ANCHORED_LOADS = cases_if(in_rock_footing, lambda w: w.combinations("characteristic"), _NOT_ON_ROCK_ANCHORS)


@check(flotation.pull_limit, *HELD, over=_ANCHORED_LOADS, only_if=may_have_anchors)
def check_anchor_pull(w: Working, combination: Combination) -> Comparison:
    anchors, R_t = anchors_of(w), capacities(w)
    layout = layout_of(np.array([each.at for each in anchors]))
    loads = at_base(w, combination, layout.centroid)
    M_x, M_y = layout.turned(loads.Mx, loads.My)
    if layout.unresisted(M_x, M_y) > 0.02 * abs(loads.N):
        w.cannot_pass(Missing(ONE_ROW))
    worst = int((-layout.forces(loads.N, M_x, M_y) / np.maximum(R_t, 1e-9)).argmax())
    x, y = float(layout.x[worst]), float(layout.y[worst])
    pull = w.run(flotation.anchor_pull, loads.F, loads.G, len(anchors), M_x, y, layout.sum_y2, M_y, x, layout.sum_x2)
    if analysis.is_analysed(w):
        pulls = analysis.anchor_pulls(w, combination)
        at = int((shares := pulls / np.maximum(R_t, 1e-9)).argmax())
        if shares[at] > max(pull, 0.0) / max(R_t[worst], 1e-9):
            place = "({:.1f}, {:.1f})".format(*anchors[at].at)
            pull, worst = w.given("N_t", float(pulls[at]), "kN", "derived", place, _ANALYSED_PULL), at
    return w.run(flotation.pull_limit, pull, R_t[worst])
