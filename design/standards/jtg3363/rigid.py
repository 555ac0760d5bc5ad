"""Rigid piles and caissons, with αh ≤ 2.5 (appendix M)."""

from dataclasses import dataclass, field
from typing import Annotated

import numpy as np

from design.clauses.clause import Clauses
from design.clauses.maths import cos, tan
from design.clauses.outcomes import Comparison, at_most
from design.clauses.tables import Grid
from design.clauses.units import (
    POSITIVE,
    Angle,
    Area,
    Factor,
    Force,
    Fraction,
    Length,
    Millimetres,
    Moment,
    Pressure,
    SectionModulus,
    Size,
    Strength,
    UnitWeight,
    Within,
)
from design.mechanics.spatial_piles import Shaft
from design.standards.jtg3363.m_method import RIGID, Growth, Subgrade
from design.standards.jtg3363.plane_piles import Radians, shaft_diagrams
from schemas.exhibits import Exhibit

clauses = Clauses("jtg3363", "pile-lateral")

# The columns are h/λ, so that the printed ∞ is 0.
_ALPHA_H, _INVERSE = (1.6, 1.8, 2.0, 2.2, 2.4, 2.5), (0, 1 / 5, 1 / 3, 1 / 2, 1)
_K_1, _K_2 = (
    Grid("M.0.3", _ALPHA_H, _INVERSE, [row[::-1] for row in cells], column_ends="hold")
    for cells in (
        ((1.0, 1.0, 1.0, 1.0, 1.0), (1.0, 1.1, 1.1, 1.1, 1.1), (1.1, 1.1, 1.1, 1.1, 1.2),
         (1.1, 1.2, 1.2, 1.2, 1.2), (1.1, 1.2, 1.3, 1.3, 1.3), (1.2, 1.3, 1.4, 1.4, 1.4)),
        ((1.0, 1.1, 1.1, 1.1, 1.1), (1.1, 1.2, 1.2, 1.2, 1.3), (1.2, 1.3, 1.4, 1.4, 1.4),
         (1.2, 1.5, 1.6, 1.6, 1.7), (1.3, 1.8, 1.9, 1.9, 2.0), (1.4, 1.9, 2.1, 2.2, 2.3)),
    )
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class RigidResponse:
    """`x_0` is ω·z0. `H_1` is the force that the rock takes at the base, and `M_b` the moment on the base."""

    omega: Radians
    z_0: Length
    x_0: Millimetres
    p_h3: Pressure
    p_h: Pressure
    p_max: Pressure
    p_min: Pressure
    M_b: Moment
    M_max: Moment
    H_1: Force
    shaft: Shaft = field(repr=False)

    def exhibits(self) -> list[Exhibit]:
        return shaft_diagrams(self.shaft, is_rigid=True)


@clauses.method("M.0.1", "Rigid pile or caisson in the ground", "刚性桩、沉井的位移及作用效应")
def rigid_body(
    N: Force, H: Force, M: Moment, h: Size, b_1: Size, d: Size, A_0: Area, W_0: SectionModulus, m: Growth,
    C_0: Annotated[Subgrade, POSITIVE], on_rock: bool = False,
) -> RigidResponse:  # fmt: skip
    """M is the whole moment about the base's centroid, and d the base's side along the force.

    The printed forms are multiplied through by H, so that they also hold where H is zero.
    """
    beta = m * h / C_0
    if on_rock:
        omega = 12 * beta * M / (m * h * (beta * b_1 * h**3 + 6 * d * W_0))
        x_0 = omega * h
    else:
        omega = 12 * beta * (3 * M - H * h) / (m * h * (beta * b_1 * h**3 + 18 * d * W_0))
        x_0 = 2 * H / (m * b_1 * h**2) + 2 * omega * h / 3
    z = np.linspace(0, h, 31)
    x = x_0 - omega * z
    shear = H - m * b_1 * z**2 * (x_0 / 2 - omega * z / 3)
    moment = M - H * (h - z) - m * b_1 * z**3 * (x_0 / 6 - omega * z / 12)
    edge = C_0 * abs(omega) * d / 2
    return RigidResponse(
        omega, x_0 / omega if omega else h, 1000 * x_0, m * h / 3 * (x_0 - omega * h / 3), m * h * (x_0 - omega * h),
        N / A_0 + edge, N / A_0 - edge, float(moment[-1]), float(np.abs(moment).max()),
        -float(shear[-1]) if on_rock else 0.0, Shaft(z, x[None], moment[None], shear[None], (m * b_1 * z * x)[None]),
    )  # fmt: skip


@clauses.formula("M.0.2", "Pressure on the side of a rigid foundation", "刚性基础侧面水平压力")
def side_pressure_limit(
    p_z: Pressure, z: Length, gamma: UnitWeight, phi: Annotated[Angle, Within(0, 70)], c: Strength, eta_1: Fraction,
    eta_2: Annotated[float, Within(0.2, 1)],
) -> Comparison:  # fmt: skip
    """At z = h/3 and z = h. η2 = 1 − 0.8·Mg/M, with Mg the moment of the structure's own weight."""
    return at_most(abs(p_z), eta_1 * eta_2 * 4 / cos(phi) * (gamma * z * tan(phi) + c))


@clauses.formula("M.0.3", "Displacement of the pier's top on a rigid foundation", "刚性基础的墩台顶水平位移", "Delta")
def top_displacement(
    alpha_h: Annotated[float, Within(0, RIGID)], h_over_lam: Factor, x_0: Millimetres, omega: Radians, l_0: Length,
    delta_0: Millimetres = 0,
) -> Millimetres:  # fmt: skip
    """x_0 is ω·z0. h_over_lam is zero under an eccentric vertical force alone."""
    k_1 = _K_1(alpha_h, h_over_lam) if alpha_h >= 1.6 else 1
    k_2 = _K_2(alpha_h, h_over_lam) if alpha_h >= 1.6 else 1
    return k_1 * x_0 + 1000 * k_2 * omega * l_0 + delta_0


@clauses.formula(
    "M.0.3-limit", "Displacement of the pier's top", "墩台顶水平位移", source="substituted", evidence="text"
)
def top_displacement_limit(Delta: Millimetres, Delta_max: Millimetres) -> Comparison:
    """The standard sets no limit: it is the basis's."""
    return at_most(Delta, Delta_max)
