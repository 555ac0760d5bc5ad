"""Side pressure and displacement of rigid piles and of caissons that the soil holds (appendix M)."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from design.checks.bridges import (
    actions,
    bases,
    embedded_caisson,
    ground,
    lateral,
    pile_model,
    pile_types,
    substructure,
)
from design.checks.bridges.pile_forces import pile_loads
from design.checks.piles import piles
from design.clauses.outcomes import Cases, Comparison, Missing, NotApplicable, NotChecked
from design.engine.registry import Over, analysis, check
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.standards.jtg3363 import m_method, pile_groups, rigid
from design.standards.jtg3363.rigid import RigidResponse
from schemas.loads import Combination
from schemas.solids import Array
from schemas.text import Text

_NOT_HELD = Text(
    "A caisson's displacement follows from the soil beside it: set `caisson.side_resistance = true`.",
    "沉井的位移需按井侧土抗力计算：请设置 `caisson.side_resistance = true`。",
)
_NO_SIDE_SOIL = Text("The soil beside the caisson is not counted.", "未计井侧土的弹性抗力。")
_NOT_RIGID = Text("The pile is not rigid: it is socketed, or αh exceeds 2.5.", "该桩不是刚性桩：桩嵌岩或 αh 大于 2.5。")
_THRUST_ARCH = Text(
    "For the side pressure the bridge is taken as a thrust arch, which is the worse case.",
    "验算侧面土压力时按较不利的推力拱桥计。",
)


class SidePoint(NamedTuple):
    """A case of side pressure: at a third of the embedded depth, or at the base."""

    loads: Combination
    at_base: bool

    @property
    def combination(self) -> str:
        return self.loads.combination

    @property
    def part(self) -> str:
        return "h" if self.at_base else "h/3"


class Body(NamedTuple):
    """`moment` is the whole one about the base."""

    line: float
    h: float
    moment: float
    responses: list[RigidResponse]


@shared
def _caisson(w: Working, combination: Combination) -> Body:
    face = bases.face(w)
    planes, loads = embedded_caisson.planes(w, face), bases.with_weight(w, combination, face.centroid, "heavy")
    responses = [embedded_caisson.response(w, face, each, loads) for each in planes]
    return Body(w.element.shape.z_bottom + planes[0].h, planes[0].h, math.hypot(loads.Mx, loads.My), responses)


@shared
def _pile(w: Working, combination: Combination) -> Body:
    shaft, found, forces = piles.shaft(w), pile_model.lateral(w), lateral.own_response(w, combination).at_ground
    h, W_0 = found.section.h, 2 * pile_types.gross_inertia(w) / shaft.d
    m = found.equivalent.m if found.equivalent else found.section.m
    responses = [
        (w if abs(H) + abs(M) > 1e-6 else w.aside()).run(
            rigid.rigid_body, 0.0, H, M + H * h, h, b_1, shaft.d, shaft.gross_area, W_0, m, found.C_0, found.section.tip == "rock"
        )
        for (H, M), b_1 in zip(forces.tolist(), found.section.b_1, strict=True)
    ]  # fmt: skip
    return Body(pile_types.line(w), h, float(np.hypot(*(forces[:, 1] + h * forces[:, 0]))), responses)


def _body(w: Working, combination: Combination) -> Body:
    return (_pile if w.element.kind == "pile" else _caisson)(w, combination)


def _held_loads(w: Working) -> Cases[Combination]:
    if not embedded_caisson.is_held(w):
        raise NotApplicable(_NO_SIDE_SOIL)
    return actions.combinations(w)


def _rigid_pile_loads(w: Working) -> Cases[Combination]:
    found = pile_model.lateral(w)
    if found.alpha_h > m_method.RIGID or found.section.tip == "socket":
        raise NotApplicable(_NOT_RIGID)
    return pile_loads(w)


def _side_points(w: Working) -> Cases[SidePoint]:
    combinations = _held_loads(w) if w.element.kind == "caisson" else _rigid_pile_loads(w)
    return Cases((SidePoint(loads, at_base) for loads in combinations for at_base in (False, True)), _NOT_RIGID)


def _with_factors(w: Working, moment: float, compare: Callable[[Working, float, float], Comparison]) -> Comparison:
    """Compares with η1 and η2. What they depend on is asked for only where their least values fail."""
    eta_1 = 0.7 if w.optional("bridge.system", if_absent=_THRUST_ARCH) in (None, "thrust_arch") else 1.0
    if isinstance(permanent := attempt(actions.permanent, piles.carrier(w).aside()), NotChecked):
        if not compare(w.aside(), 1.0, 1.0).holds:
            return compare(w, 1.0, 1.0)
        if not compare(w.aside(), eta_1, 0.2).holds:
            raise permanent
        return compare(w, eta_1, 0.2)
    lasting = max(_body(w.aside(), combination).moment for combination in permanent)
    eta_2 = max(1 - 0.8 * lasting / moment, 0.2) if moment else 1.0
    if not compare(w.aside(), eta_1, eta_2).holds and compare(w.aside(), 1.0, eta_2).holds:
        w.setting("bridge.system")
    return compare(w, eta_1, eta_2)


@check(rigid.side_pressure_limit, "pile", "caisson", over=_side_points)
def check_side_pressure(w: Working, case: SidePoint) -> Comparison:
    body = _body(w, case.loads)
    z, p_z = (
        body.h if case.at_base else body.h / 3,
        math.hypot(*(each.p_h if case.at_base else each.p_h3 for each in body.responses)),
    )
    gamma = ground.mean_weight(w, body.line, body.line - z, True)
    phi, c = (ground.layer_mean(w, name, body.line, body.line - z) for name in ("phi", "c"))
    return _with_factors(
        w, body.moment, lambda v, eta_1, eta_2: v.run(rigid.side_pressure_limit, p_z, z, gamma, phi, c, eta_1, eta_2)
    )


def _listed_loads(listed: bool) -> Over:
    def cases(w: Working) -> Cases[Combination]:
        combinations = _held_loads(w)
        lateral.require_source_of_m(embedded_caisson.planes(w, bases.face(w))[0].listed, listed)
        return combinations

    return cases


def _at_ground(w: Working, combination: Combination) -> float:
    x_0 = math.hypot(*(each.x_0 for each in _caisson(w, combination).responses))
    w.value("x0_mm", x_0)
    return x_0


@check(m_method.table_displacement_limit, "caisson", over=_listed_loads(True))
def check_displacement_for_table(w: Working, combination: Combination) -> Comparison:
    return lateral.within_table(w, _at_ground(w, combination))


@check(m_method.displacement_limit, "caisson", over=_listed_loads(False))
def check_displacement(w: Working, combination: Combination) -> Comparison:
    return w.run(m_method.displacement_limit, _at_ground(w, combination))


def _top_displacement(w: Working, combination: Combination) -> float:
    face, body = bases.face(w), _caisson(w, combination)
    loads, l_0 = (
        bases.with_weight(w, combination, face.centroid, "heavy"),
        max(substructure.top_level(w) - body.line, 0.0),
    )
    parts = []
    for plane, found in zip(embedded_caisson.planes(w, face), body.responses, strict=True):
        H, M = plane.loads(loads)
        if abs(H) + abs(M) > 1e-6:
            ratio = min(max(H * plane.h / M, 0.0), 1.0) if M else 1.0
            parts.append(w.run(rigid.top_displacement, plane.alpha_h, ratio, found.x_0, found.omega, l_0))
    return math.hypot(*parts) + lateral.pier_deflection(w)


def _stiffness(w: Working) -> Array:
    """The stiffness about the centre of the base. With no friction under it, a round caisson resists no torque."""
    face = bases.face(w)
    first, second = embedded_caisson.planes(w, face)
    found = pile_groups.cap_side(first.m, (first.b_1, second.b_1), first.h, first.h, math.degrees(first.angle))
    found[2, 2] = first.C_0 * face.area
    for plane in (first, second):
        axis = np.array([-math.sin(plane.angle), math.cos(plane.angle)])
        found[3:5, 3:5] += plane.C_0 * plane.W_0 * plane.d / 2 * np.outer(axis, axis)
        found[5, 5] += plane.m * plane.h**2 / 2 * plane.b_1**3 / 12 * (1.0 if face.is_rectangle else 0.0)
    return found


@analysis(rigid.top_displacement, "caisson")
@shared
def top_displacement(w: Working) -> float:
    combinations = _held_loads(w)
    lateral.report_stiffness(w, stiffness := _stiffness(w))
    w.show(pile_groups.stiffness_table(stiffness))
    Delta = _top_displacement(w, max(combinations, key=lambda each: _top_displacement(w.aside(), each)))
    w.value("top_displacement_mm", Delta)
    return Delta


@check(rigid.top_displacement_limit, "caisson")
def check_top_displacement(w: Working) -> Comparison:
    limit = lateral.top_limit(w)
    if not embedded_caisson.is_held(w):
        raise Missing(_NOT_HELD, ask="caisson.side_resistance")
    return w.run(rigid.top_displacement_limit, top_displacement(w), limit)
