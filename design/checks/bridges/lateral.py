"""Displacements, forces and stiffness of piles and held caissons, and their limits (6.3.8, appendices L and M)."""

import math
from typing import NamedTuple

import numpy as np

from design.checks.bridges import (
    frames,
    ground,
    pile_capacity,
    pile_forces,
    pile_model,
    pile_resistances,
    pile_types,
    responses,
    substructure,
)
from design.checks.bridges.actions import Weight
from design.checks.bridges.pile_forces import pile_loads
from design.checks.common.foundations import CAPS
from design.checks.piles import piles
from design.clauses.outcomes import Cases, Comparison, Fails, NotApplicable, NotChecked, OutOfRange
from design.engine.registry import Over, analysis, check
from design.engine.sharing import shared
from design.engine.verdicts import Undecided
from design.engine.working import Working, attempt
from design.mechanics.spatial_piles import Shaft
from design.standards.jtg3363 import classification, footings, m_method, pile_groups, rigid
from design.standards.jtg3363 import pile_capacity as capacities
from design.standards.jtg3363.pile_groups import GroupResponse
from schemas.loads import Combination
from schemas.solids import Array
from schemas.text import Text

_STIFFNESS_VALUES = ("Kx_kN_m", "Ky_kN_m", "Kz_kN_m", "Krx_kNm_rad", "Kry_kNm_rad", "Krz_kNm_rad")
_JOINTED = Text("that of jointed rock", "按节理发育的岩石取值")
_TIP_LIFTS = Text("The tip is lifted off the rock while it is bent.", "桩底受弯且脱离岩面。")
_BEYOND_TABLE = Text(
    "Table L.0.2-1 holds only up to 6 mm at the ground: give a reduced m in the soil table, or stiffen the foundation.",
    "表 L.0.2-1 仅适用于地面处位移不超过 6 mm：请在土层参数表中给出折减后的 m 值，或加大基础刚度。",
)
_RIGID_PIER = Text(
    "The displacement of a pier's top leaves out its own bending.", "墩台顶位移未计墩台身自身的弯曲变形。"
)
_NO_PIER = Text("No pier is modelled on it, and its top has no limit.", "其上未建墩台身，且未给出墩台顶位移限值。")
_NO_TOP_LIMIT = Text(
    "The basis sets no limit to the displacement of the pier's top.", "设计依据未给出墩台顶水平位移限值。"
)
_M_GIVEN = Text(
    "m is given for the soil, so the limit of table L.0.2-1 does not hold.", "m 值已给出，不受表 L.0.2-1 的位移限制。"
)
_M_LISTED = Text(
    "m comes from table L.0.2-1, whose own limit is checked.", "m 值取自表 L.0.2-1，按该表的位移限值验算。"
)
_NO_SOCKET = Text("The pile is not socketed in rock.", "该桩未嵌入岩石。")
_TIP_DOES_NOT_TURN = Text(
    "The tip does not turn: the pile is socketed, or αh exceeds 3.5.", "桩底不转动：桩嵌岩或 αh 大于 3.5。"
)


class OwnResponse(NamedTuple):
    shaft: Shaft
    at_ground: Array
    x_0: float


def own_response(w: Working, combination: Combination, case: Weight = "heavy") -> OwnResponse:
    """A pile's part in its group's response, whose working stands on the cap."""
    found, index = piles.carrier(w).quietly(responses.response, combination, case), piles.place_in_group(w)
    pile_model.lateral(w)
    at_ground = found.group.at_ground(index, found.heads[index])
    H_0, M_0 = np.hypot(*at_ground).tolist()
    w.given("H_0", H_0, "kN", "derived")
    w.given("M_0", M_0, "kN·m", "derived")
    return OwnResponse(found.shafts[index], at_ground, found.x_0i[index])


def greatest_moment(w: Working, combination: Combination, case: Weight = "heavy") -> float:
    """The greatest moment in a pile. Its peak in the ground is corrected where two layers share one m."""
    found, equivalent = own_response(w, combination, case), pile_model.lateral(w).equivalent
    moments = np.hypot(*found.shaft.moment)
    if equivalent and len(equivalent.m_i) == 2 and moments.max() > 0:
        buried = found.shaft.z > 0
        H_0, M_0 = found.at_ground[int(np.abs(found.shaft.moment[:, buried]).max(axis=1).argmax())].tolist()
        w.terms(z_u=pile_types.line(w), z_l=pile_types.line(w) - equivalent.h_i[0])
        xi = w.run(
            m_method.moment_factor,
            H_0,
            M_0,
            equivalent.m_i[0],
            equivalent.m_i[1],
            equivalent.h_i[0],
            sum(equivalent.h_i),
        )
        if H_0 * M_0 >= 0 or xi > 1:
            moments = np.where(buried, xi * moments, moments)
    return float(moments.max())


def report_stiffness(w: Working, stiffness: Array) -> None:
    for name, value in zip(_STIFFNESS_VALUES, np.diag(stiffness).tolist(), strict=True):
        w.value(name, value)


@shared
def _most_bending(w: Working) -> Combination:
    return max(pile_loads(w), key=lambda each: max(responses.response(w.aside(), each).M_i))


def _analyse_group(w: Working) -> None:
    report_stiffness(w, pile_model.assembled(w).stiffness)
    combination = _most_bending(w)
    w.given("combination", combination.combination, "", "derived")
    responses.response(w, combination)
    frames.show(w, combination)
    moved = [responses.response(w.aside(), each) for each in pile_loads(w)]
    w.value("u_mm", max(math.hypot(*each.u[:2]) for each in moved))
    w.value("rotation_rad", max(math.hypot(*each.theta[:2]) for each in moved))


@analysis(pile_groups.spatial_group, *CAPS, "pile")
def analyse_group(w: Working) -> None:
    if w.site.cap_of(w.element):
        raise NotApplicable(substructure.UNDER_CAP)
    _analyse_group(w)


@analysis(m_method.flexibility, "pile")
def analyse_pile(w: Working) -> None:
    """Finds a pile's greatest moment and shear over all combinations, for the design of its section."""
    loads, found = pile_loads(w), pile_model.lateral(w)
    combination = max(loads, key=lambda each: greatest_moment(w.aside(), each))
    w.given("combination", combination.combination, "", "derived")
    w.value("alpha_h", found.alpha_h)
    w.value("Mmax_kNm", greatest_moment(w, combination))
    w.value("Mmax_combination", combination.combination)
    shears = [float(np.hypot(*own_response(w.aside(), each).shaft.shear).max()) for each in loads]
    w.value("Qmax_kN", max(shears))
    w.value("Qmax_combination", loads[int(np.argmax(shears))].combination)


def require_source_of_m(is_listed: bool, listed: bool) -> None:
    """Ends the check of the displacement limit that belongs to the other source of m: the table, or the survey."""
    if is_listed != listed:
        raise NotApplicable(_M_LISTED if is_listed else _M_GIVEN)


def _displacement_cases(listed: bool) -> Over:
    def cases(w: Working) -> Cases[Combination]:
        group = [w.element] if w.element.kind == "pile" else piles.group_of(w).piles
        is_listed = attempt(any, (pile_model.lateral(w.aside(pile)).listed for pile in group))
        if isinstance(is_listed, NotChecked):
            raise is_listed if listed else Undecided.of(is_listed)
        require_source_of_m(is_listed, listed)
        return pile_loads(w)

    return cases


def _displacement(w: Working, combination: Combination) -> float:
    if w.element.kind == "pile":
        x_0 = own_response(w, combination).x_0
    else:
        pile_model.assembled(w)
        x_0 = max(responses.response(w.aside(), combination).x_0i)
    w.value("x0_mm", x_0)
    w.value("x0_combination", combination.combination)
    return x_0


def within_table(w: Working, x_0: float) -> Comparison:
    """The limit bounds the table, not the foundation: beyond it nothing is proved either way."""
    if not (found := w.run(m_method.table_displacement_limit, x_0)).holds:
        w.cannot_pass(OutOfRange(_BEYOND_TABLE))
    return found


@check(m_method.table_displacement_limit, *CAPS, "pile", over=_displacement_cases(listed=True))
def check_displacement_for_table(w: Working, combination: Combination) -> Comparison:
    return within_table(w, _displacement(w, combination))


@check(m_method.displacement_limit, *CAPS, "pile", over=_displacement_cases(listed=False))
def check_displacement(w: Working, combination: Combination) -> Comparison:
    return w.run(m_method.displacement_limit, _displacement(w, combination))


def pier_deflection(w: Working) -> float:
    if w.optional("bridge.max_top_displacement") is not None:
        return w.number("bridge.pier_deflection")
    if (given := w.optional("bridge.pier_deflection", if_absent=_RIGID_PIER)) is None:
        w.note(_RIGID_PIER)
    return float(given or 0.0)


def top_limit(w: Working) -> float:
    if (limit := w.optional("bridge.max_top_displacement")) is None:
        raise NotApplicable(_NO_TOP_LIMIT)
    return float(limit)


def _top_displacement(w: Working, found: GroupResponse) -> float:
    """The displacement of the pier's top, along the direction in which it moves."""
    l = substructure.top_level(w) - (w.element.shape.z_top if w.element.kind == "pile" else w.element.shape.z_bottom)
    moved, lean = np.array(found.u[:2]), np.array([found.theta[1], -found.theta[0]])
    along = (top := moved + 1000 * l * lean) / max(float(np.hypot(*top)), 1e-12)
    return w.run(
        pile_groups.top_displacement, float(moved @ along), float(lean @ along), w.measured("l", l), pier_deflection(w)
    )


@shared
def top_displacement(w: Working) -> float:
    piles.group_of(w)
    if w.site.cap_of(w.element):
        raise NotApplicable(substructure.UNDER_CAP)
    if not (substructure.stems(w) or w.optional("bridge.max_top_displacement")):
        raise NotApplicable(_NO_PIER)
    moved = [responses.response(w.aside(), each) for each in pile_loads(w)]
    Delta = _top_displacement(w, max(moved, key=lambda each: _top_displacement(w.aside(), each)))
    w.value("top_displacement_mm", Delta)
    return Delta


analysis(pile_groups.top_displacement, *CAPS, "pile")(top_displacement)


@check(rigid.top_displacement_limit, *CAPS, "pile")
def check_top_displacement(w: Working) -> Comparison:
    limit = top_limit(w)
    return w.run(rigid.top_displacement_limit, top_displacement(w), limit)


def _socket_loads(w: Working) -> Cases[Combination]:
    """A pile on rock with under 0.5 m of socket is designed as resting on it."""
    if pile_types.rock_level(w) - pile_types.tip_level(w) < capacities.SOCKET - 1e-6:
        raise NotApplicable(_NO_SOCKET)
    return pile_loads(w)


@check(capacities.socket_limit, "pile", over=_socket_loads)
def check_socket(w: Working, combination: Combination) -> Comparison:
    section, shaft, level = piles.shaft(w), own_response(w, combination).shaft, pile_types.rock_level(w)
    z = (pile_types.line(w) - level) / section.cos_rake - 1e-6
    H, M = (float(np.interp(z, shaft.z, np.hypot(*each), right=0.0)) for each in (shaft.shear, shaft.moment))
    rocks = [each.soil for each in w.profile().between(level, section.tip[2])]
    if (beta := w.optional("bridge.socket_beta")) is None:
        grades = {ground.by_indices(w, each, classification.jointing, spacing="joint_spacing") for each in rocks}
        beta = 1.0 if grades == {"undeveloped"} else w.assume("beta", 0.5, "", _JOINTED)
    f_rk = 1000 * min(w.soil(each, "frk") for each in rocks)
    if section.is_round:
        h_r = w.run(capacities.round_socket, H, M, beta, f_rk, section.d)
    else:
        h_r = w.run(capacities.rectangular_socket, H, M, beta, f_rk, section.gross_area / section.d)
    return w.run(capacities.socket_limit, w.measured("h", (level - section.tip[2]) / section.cos_rake), h_r)


def _short_pile_loads(w: Working) -> Cases[Combination]:
    found = pile_model.lateral(w)
    if found.section.tip == "socket" or found.alpha_h > 3.5:
        raise NotApplicable(_TIP_DOES_NOT_TURN)
    return pile_loads(w)


@check(m_method.tip_pressure_limit, "pile", over=_short_pile_loads)
def check_tip_pressure(w: Working, combination: Combination) -> Comparison:
    section, soil = piles.shaft(w), pile_types.tip_soil(w)
    M = float(np.hypot(*own_response(w, combination).shaft.moment[:, -1]))
    N, A_0 = pile_forces.force_in(w, combination), section.base_area
    W_0 = A_0 * section.base_d / (8 if section.is_round else 6)
    if not pile_types.is_on_rock(w):
        grip = pile_capacity.sides(w, pile_types.along(w))
        N += pile_types.net_weight(w) - w.given(
            "T_k", section.perimeter * float(np.dot(grip.q_ik, grip.l_i)), "kN", "derived"
        )
        limit = pile_resistances.tip_bearing(w)[0] * pile_resistances.vibration(w, soil)
        return w.run(m_method.tip_pressure_limit, w.run(m_method.tip_pressure, max(N, 0.0), A_0, M, W_0), limit)
    N += w.number("concrete.gamma") * w.element.shape.volume
    if M * A_0 <= N * W_0:
        p_max = w.run(m_method.tip_pressure, N, A_0, M, W_0)
    elif N <= 0 or (n := M / N / section.base_d) >= 0.5:
        raise Fails(_TIP_LIFTS)
    else:
        factor = w.run(footings.circle_factor, n) if section.is_round else w.run(footings.rectangle_factor, n, 0.0)
        p_max = w.run(footings.redistributed_pressure, factor, N, A_0)
    return w.run(
        m_method.tip_pressure_limit, p_max, pile_capacity.rock_factors(w, soil).c_1 * 1000 * w.soil(soil, "frk")
    )
