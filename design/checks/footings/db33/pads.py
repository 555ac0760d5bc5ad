"""Punching, shear and bending of a pad under one column (9.4)."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np
import shapely

from design.checks.bodies.openings import SHORTENED, length_lost, shadows_of_voids
from design.checks.bodies.strength import NO_EARTHQUAKE
from design.checks.bodies.voids import formed
from design.checks.common.forms import Case, Form, form_of, frame_of, inner_box
from design.checks.common.foundations import SPREAD, base_of
from design.checks.common.materials import concrete_of
from design.checks.common.seismic_factor import seismic_factor_explained
from design.checks.footings.db33 import bars
from design.checks.footings.db33.faces import (
    NetPressure,
    Side,
    loaded_plans,
    net_pressure,
    net_width,
    sections_of,
    sides_of,
    width_of_bars,
)
from design.checks.footings.planes import planes_of
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.registry import analysis, check
from design.engine.sharing import shared
from design.engine.working import FEW_CASES, Working
from design.standards.db33 import footings
from design.standards.db33.footings import SEISMIC_FACTOR
from schemas.loads import Combination, PointLoad
from schemas.solids import Array
from schemas.text import Text

WAYS: tuple[bars.BarLayer, ...] = ("long", "short")

NO_PROJECTION = Text("It does not project beyond what stands on it.", "基础未伸出其上的柱或墙。")
HANGING = Text("from the anchors' pulls and the weight that hangs there", "由锚杆拉力及悬挂的自重产生")
_ANALYSED_AS: dict[Form, Text] = {
    "plain": Text("It is checked as a plain footing.", "按无筋扩展基础验算。"),
    "pad": Text("It is checked as a pad under one column.", "按柱下独立基础验算。"),
    "wall_strip": Text("It is checked as a strip under walls.", "按墙下条形基础验算。"),
    "column_strip": Text("It is checked as a beam under columns.", "按柱下条形基础验算。"),
    "slab": Text("It is checked as a slab.", "按筏板验算。"),
}
_CONE_COVERS_BASE = Text(
    "The punching cone reaches the edges of the base, or shear governs in its place.",
    "冲切破坏锥体达到基底边缘，或改由受剪控制。",
)
_CONE_INSIDE = Text(
    "The punching cone lies within the base, so punching governs in place of shear.",
    "冲切破坏锥体位于基底之内，按受冲切验算。",
)


@shared
def strength_loads(w: Working, seismic_factor: float = SEISMIC_FACTOR) -> Cases[Combination]:
    """The basic combinations, and the seismic ones as design values."""
    combinations = w.combinations("basic")
    if shaken := w.optional_combinations("seismic", if_absent=NO_EARTHQUAKE):
        w.note_on_cases(seismic_factor_explained(seismic_factor))
    for seismic in shaken:
        name = f"{seismic_factor:g} × ({seismic.combination})"
        loads = tuple(_factored(load, seismic_factor) for load in seismic.loads)
        combinations.append(Combination(name, "basic", loads, "derived"))
    return combinations


def _factored(load: PointLoad, factor: float) -> PointLoad:
    return replace(load, **{name: factor * getattr(load, name) for name in ("N", "Mx", "My", "Hx", "Hy", "Mz")})


def require_form(w: Working, *forms: Form) -> None:
    """Ends a check that concerns only foundations of these forms."""
    if (form := form_of(w)) not in forms:
        raise NotApplicable(_ANALYSED_AS[form])


def design_loads(*forms: Form) -> Callable[[Working], Cases[Combination]]:
    """For `over=`: the design combinations of a foundation of one of these forms."""

    def over(w: Working) -> Cases[Combination]:
        require_form(w, *forms)
        return strength_loads(w)

    return over


def _bending(w: Working, side: Side, planes: Array) -> tuple[Array, Array]:
    """`_moment` in full contact, to scale, for each plane; and where the pressure slopes only across, that at the face."""
    frame, centroid = frame_of(w), base_of(w).centroid
    middles = (sum(side.base_span) / 2, sum(side.span) / 2)
    points = frame.to_model(np.array([side.point(at, across) for at in (side.edge, side.face) for across in middles]))
    p_max, p = (planes[:, :1] + planes[:, 1:] @ (points - centroid).T).reshape(-1, 2, 2).max(axis=2).T
    is_printed = side.projection <= 2.5 * side.h + 1e-6 and abs(middles[0] - middles[1]) <= 0.05 * side.base_width
    at_edge, at_face = (3 * side.base_width + side.width, side.base_width + side.width) if is_printed else (2.0, 1.0)
    return at_edge * p_max + at_face * p, np.where(np.abs(p_max - p) < 1e-6 * p, p, 0.0)


@shared
def _cases_by(w: Working, demand: Literal["punching", "shear", "bending"]) -> Cases[Case[Side]]:
    """Each side under the combinations that can govern it. Any that lifts an edge is tried."""
    given, sides = design_loads("pad")(w), sides_of(w) if demand == "punching" else sections_of(w)
    rows = dict.fromkeys(sides, Cases(range(len(given)), NO_PROJECTION))
    if len(given) > FEW_CASES:
        found = planes_of(w, given, 0.0)
        plain = found.corners.max(axis=1) if demand == "punching" else found.planes[:, 0]
        for side in sides:
            measures = _bending(w, side, found.planes) if demand == "bending" else (plain,)
            rows[side] = w.governing(range(len(given)), *(np.where(found.lifts, 0.0, each) for each in measures))
            rows[side].extend(np.flatnonzero(found.lifts).tolist())
    pairs = sorted({(row, at) for at, side in enumerate(sides) for row in rows[side]})
    return Cases((Case(given[row], sides[at], sides[at].name) for row, at in pairs), NO_PROJECTION)


def _cases(w: Working) -> Cases[Case[Side]]:
    return _cases_by(w, "bending")


def _beside(side: Side, h_0: float) -> tuple[float, float]:
    """The base on either side of the cone's foot; negative where the cone overshoots it."""
    return side.span[0] - side.base_span[0] - h_0, side.base_span[1] - side.span[1] - h_0


def _or_hanging(w: Working, name: str, pressed: float, hanging: float) -> float:
    return w.given(name, hanging, "kN", "derived", why=HANGING) if hanging > pressed else pressed


@check(footings.punching_limit, *SPREAD, over=lambda w: _cases_by(w, "punching"))
def check_punching(w: Working, case: Case[Side]) -> Comparison:
    return bars.at_depth(w, w.measured("h", case.place.h), partial(_punching, case))


def _punching(case: Case[Side], w: Working, h_0: float) -> Comparison:
    side = case.place
    if side.projection <= h_0 + 1e-6 or not w.run(footings.cone_is_inside, side.base_width, side.width, h_0):
        raise NotApplicable(_CONE_COVERS_BASE)
    beside = _beside(side, h_0)
    a_b = side.width + 2 * h_0 + sum(min(v, 0.0) for v in beside)
    pressure, area = net_pressure(w, case.loads), (a_b, side.projection - h_0, *(max(v, 0.0) for v in beside))
    F_l = w.run(footings.punching_force, pressure.greatest, *area)
    if len(pressure.pulls):
        weight = footings.punching_force(max(-pressure.floor, 0.0), *area)
        F_l = _or_hanging(w, "F_l", F_l, weight + side.pull_on(pressure.pulls))
    beta_hp, a_m = w.run(footings.punching_size_factor, side.h), w.run(footings.cone_width, side.width, a_b)
    if lost := _lost_to_voids(w, side, h_0):
        w.note(SHORTENED)
        a_m = w.measured("a_m", max(a_m - lost, 1e-3))
    return w.run(footings.punching_limit, F_l, beta_hp, concrete_of(w).f_t, a_m, h_0)


def _lost_to_voids(w: Working, side: Side, h_0: float) -> float:
    """The length that voids take from the middle of one face of the cone."""
    if not (voids := formed(w).voids):
        return 0.0
    top = shapely.box(*inner_box(next(plan for _, plan, h in loaded_plans(w) if h == side.h)).ravel())
    at = side.face + math.copysign(h_0 / 2, side.edge - side.face)
    ends = (end + out / 2 for end, out in zip(side.span, _widening(side, h_0), strict=True))
    line = shapely.LineString([side.point(at, end) for end in ends])
    return float(length_lost(shadows_of_voids(voids, top, h_0, side.h - h_0), np.array([line]))[0])


def _widening(side: Side, h_0: float) -> tuple[float, float]:
    """How far each end of the cone's foot lies across from that of its top."""
    low, high = _beside(side, h_0)
    return -h_0 - min(low, 0.0), h_0 + min(high, 0.0)


@check(footings.shear_limit, *SPREAD, over=lambda w: _cases_by(w, "shear"))
def check_shear(w: Working, case: Case[Side]) -> Comparison:
    """Shear is checked on a narrow base, and where the column stands so far to one side that the cone overshoots."""
    side = case.place
    h_0 = bars.effective_depth(w, w.measured("h", side.h))
    own = next(e for e in sides_of(w) if (e.axis, e.edge, e.h) == (side.axis, side.edge, side.h))
    if w.run(footings.cone_is_inside, own.base_width, own.width, h_0) and min(_beside(own, h_0)) > 0:
        raise NotApplicable(_CONE_INSIDE)
    pressure, area = net_pressure(w, case.loads), w.measured("a_1", side.projection) * side.base_width
    V_s = pressure.mean * area
    if len(pulls := pressure.pulls):
        corners = [side.point(along, across) for along in (side.face, side.edge) for across in side.base_span]
        pressed = max(V_s, area * sum(map(pressure.at, corners)) / 4)
        V_s = _or_hanging(w, "V_s", pressed, float(pulls[side.arms(pulls) > 0, 2].sum()) - pressure.floor * area)

    def judge(w: Working, h_0: float) -> Comparison:
        beta_hs, A_0 = w.run(footings.shear_size_factor, h_0), net_width(w, side) * h_0
        return w.run(footings.shear_limit, V_s, beta_hs, concrete_of(w).f_t, A_0)

    return bars.at_depth(w, side.h, judge)


def _moment(w: Working, side: Side, pressure: NetPressure) -> float:
    """Each direction takes its own slope of the pressure, along the more loaded of the base's and the column's axes."""
    middles = (sum(side.base_span) / 2, sum(side.span) / 2)
    p_max, p = (max(pressure.at(side.point(along, across)) for across in middles) for along in (side.edge, side.face))
    is_centred = abs(middles[0] - middles[1]) <= 0.05 * side.base_width
    if pressure.least <= pressure.floor < 0:
        p_max, p = (
            sum(pressure.at(side.point(at, end)) for end in side.base_span) / 2 for at in (side.edge, side.face)
        )
    if side.projection > 2.5 * side.h + 1e-6 or pressure.least <= pressure.floor < 0 or not is_centred:
        return w.run(footings.cantilever_moment, side.projection, side.base_width, p_max, p)
    ends = [pressure.at(side.point(side.face, end)) for end in side.base_span]
    if abs(p_max - p) < 1e-6 * p < abs(ends[0] - ends[1]) and side.face * side.edge > 0:
        return w.run(
            footings.cross_moment,
            2 * abs(side.edge),
            2 * abs(side.face),
            side.base_width,
            side.width,
            max(ends),
            min(ends),
        )
    return w.run(footings.pad_moment, side.projection, side.base_width, side.width, p_max, p)


def _needs(w: Working, case: Case[Side], h_0: float | None = None) -> tuple[float, float]:
    """The steel for the moment and the least steel, over the whole width. Evenly spaced bars must fill the middle band."""
    side, face = case.place, base_of(w)
    h = w.measured("h", side.h)
    h_0, M = h_0 or bars.effective_depth(w, h), _moment(w, side, net_pressure(w, case.loads))
    b_0, A_s = net_width(w, side), w.run(footings.bending_steel, M, bars.yield_strength(w), h_0)
    # The lever arm of 0.9 h0 holds only while the compressed zone is shallow.
    if bars.steel_for(w.aside(), M, b_0, h_0) > A_s:
        A_s = bars.steel_for(w, M, b_0, h_0)
    if side.axis == 1 and (omega := face.length / face.width) >= 2 - 1e-6:
        A_s = omega * w.run(footings.band_steel, A_s, min(max(omega, 2.0), 3.0))
    return A_s, w.run(footings.least_steel, min(b_0, width_of_bars(side)) if any(side.lost) else b_0, h_0)


def _over_base(w: Working, case: Case[Side]) -> list[float]:
    """The same for an even mesh over the whole base, of which voids leave only a part."""
    return [each * (case.place.base_width / width_of_bars(case.place)) for each in _needs(w, case)]


@shared
def _worst(w: Working, axis: int) -> Case[Side] | None:
    cases = [case for case in _cases(w) if case.place.axis == axis]
    return max(cases, key=lambda case: (round(max(needs := _over_base(w.aside(), case)), 6), needs[0]), default=None)


@analysis(footings.bending_steel, *SPREAD)
def steel_needed(w: Working) -> None:
    require_form(w.aside(), "pad")
    for axis, way in enumerate(WAYS):
        if case := _worst(w, axis):
            w.value(f"As_{way}_mm2", max(_over_base(w, case)))
            moments = (
                _moment(w.aside(), each.place, net_pressure(w.aside(), each.loads))
                for each in _cases(w)
                if each.place.axis == axis
            )
            w.value(f"M_{way}_kNm", max(moments))


@check(footings.steel_limit, *SPREAD, over=_cases)
def check_steel(w: Working, case: Case[Side]) -> Comparison:
    provided = bars.steel_given(w, WAYS[case.place.axis]) * width_of_bars(case.place)
    bars.require_grade(w)

    def judge(w: Working, h_0: float) -> Comparison:
        A_s, A_smin = _needs(w, case, h_0)
        found = w.run(footings.steel_limit, provided, A_s, A_smin)
        return Comparison(found.demand, found.capacity, found.strict, found.is_minimum, tie_break=A_s)

    return bars.at_depth(w, case.place.h, judge)
