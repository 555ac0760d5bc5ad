"""Pile caps (8.5). Sizes are in m, steel in mm², strengths in MPa."""

from collections.abc import Sequence
from typing import Annotated

from design.clauses.clause import Clauses
from design.clauses.maths import atan, clamp, cos, cot, sin, sqrt
from design.clauses.outcomes import Comparison, at_least, at_most
from design.clauses.units import (
    POSITIVE,
    Angle,
    Area,
    Factor,
    Force,
    Length,
    Megapascals,
    Moment,
    Percent,
    Size,
    SteelArea,
)

clauses = Clauses("jtg3362", "pile-cap")

SQUARE_SIDE = 0.8
"""Of a round pile, in diameters."""


@clauses.formula("8.5.2-1", "Width of the section", "承台截面计算宽度", "b_s")
def effective_width(B: Size, D: Size, s_i: Sequence[Length]) -> Length:
    """s_i are the spacings along the section. Where they are equal and over 3 D, this is 2a + 3D(n − 1)."""
    return B - sum(max(s - 3 * D, 0) for s in s_i)


@clauses.formula("8.5.2-2", "Moment at the pier's face", "承台计算截面的弯矩设计值", "M_d")
def face_moment(N_i: Sequence[Force], x_i: Sequence[Length]) -> Moment:
    """N_i is the greatest force in a row times its number of piles."""
    return sum(N * x for N, x in zip(N_i, x_i, strict=True))


@clauses.formula("8.5.2", "Bending of the cap", "承台正截面抗弯承载力")
def bending_limit(M_d: Moment, gamma_0: Factor, M_u: Moment) -> Comparison:
    return at_most(gamma_0 * M_d, M_u)


@clauses.formula(
    "8.5.2-top", "Bending of the cap that stretches its top", "承台顶面受拉时的抗弯承载力", source="substituted"
)
def hogging_limit(M_d: Moment, gamma_0: Factor, M_u: Moment) -> Comparison:
    return at_most(gamma_0 * M_d, M_u)


@clauses.formula(
    "8.5.2-plain", "Bending strength with no bars", "素混凝土截面的抗弯承载力", "M_u", source="substituted"
)
def plain_strength(f_td: Megapascals, b: Size, h: Size) -> Moment:
    """An elastic section at the strength that GB 50010 allows plain concrete."""
    return 550 * f_td * b * h**2 / 6


@clauses.formula("8.5.3", "Shear in the cap", "承台斜截面抗剪承载力")
def shear_limit(
    V_d: Force, gamma_0: Factor, f_cuk: Megapascals, A_s: SteelArea, b_s: Size, h_0: Size, a: Length
) -> Comparison:
    P = min(A_s / (10000 * b_s * h_0), 2.5)
    m = max(a / h_0, 0.5)
    return at_most(gamma_0 * V_d, 90 * (2 + 0.6 * P) / m * sqrt(f_cuk) * b_s * h_0)


@clauses.formula("8.5.4-T", "Force in the tie", "拉杆内力设计值", "T_d")
def tie_force(N_i: Sequence[Force], x_i: Sequence[Length], h_0: Size) -> Force:
    return sum(N * (0.15 * h_0 + x) / h_0 for N, x in zip(N_i, x_i, strict=True))


@clauses.formula("8.5.4-6", "Tie of the cap", "承台拉杆承载力")
def tie_limit(T_d: Force, gamma_0: Factor, f_sd: Megapascals, A_s: SteelArea) -> Comparison:
    return at_most(gamma_0 * T_d, f_sd * A_s / 1000)


@clauses.formula("8.5.4-2", "Strength of the strut", "混凝土压杆的等效抗压强度设计值", "f_ce")
def strut_strength(
    f_cuk: Megapascals,
    f_cd: Megapascals,
    T_d: Force,
    A_s: Annotated[SteelArea, POSITIVE],
    E_s: Megapascals,
    x: Length,
    h_0: Size,
) -> Megapascals:
    beta_c = 1.3 if f_cuk <= 50 else 1.35
    theta: Angle = atan(h_0 / (0.15 * h_0 + x))
    epsilon_s = 1000 * max(T_d, 0) / (A_s * E_s)
    epsilon_1 = epsilon_s + (epsilon_s + 0.002) * cot(theta) ** 2
    return min(beta_c * f_cd / (0.8 + 170 * epsilon_1), 0.85 * beta_c * f_cd)


@clauses.formula("8.5.4-1", "Strut of the cap", "承台斜压杆承载力")
def strut_limit(
    N_d: Force, gamma_0: Factor, x: Length, h_0: Size, b: Size, s: Length, d: Length, b_s: Size, f_ce: Megapascals
) -> Comparison:
    """b is the side of a pile, s the height of the tie's bars above the underside, and d their diameter."""
    theta: Angle = atan(h_0 / (0.15 * h_0 + x))
    t: Length = b * sin(theta) + (s + 6 * d) * cos(theta)
    return at_most(gamma_0 * N_d / sin(theta), 1000 * t * b_s * f_ce)


@clauses.formula("8.5.4-ratio", "Steel ratio of the cap's tie", "承台拉杆的配筋率")
def least_tie(rho: Percent) -> Comparison:
    return at_least(rho, 0.15)


@clauses.formula("8.5.5-1", "Punching of the cap by a pier", "墩台向下冲切承台的承载力")
def pier_punching(
    F_ld: Force, gamma_0: Factor, f_td: Megapascals, h_0: Size, a_i: Sequence[Length], u_i: Sequence[Length]
) -> Comparison:
    """Each face of the cone has its span a_i and its mean length u_i."""
    R: Force = 600 * f_td * h_0 * sum(1.2 / (clamp(a / h_0, 0.2, 1) + 0.2) * u for a, u in zip(a_i, u_i, strict=True))
    return at_most(gamma_0 * F_ld, R)


@clauses.formula("8.5.5-4", "Punching of the cap by a corner pile", "角桩向上冲切承台的承载力")
def corner_punching(
    F_ld: Force, gamma_0: Factor, f_td: Megapascals, h_0: Size, a_x: Length, a_y: Length, b_x: Length, b_y: Length
) -> Comparison:
    alpha_x = 0.8 / (clamp(a_x / h_0, 0.2, 1) + 0.2)
    alpha_y = 0.8 / (clamp(a_y / h_0, 0.2, 1) + 0.2)
    return at_most(gamma_0 * F_ld, 600 * f_td * h_0 * (alpha_x * (b_y + a_y / 2) + alpha_y * (b_x + a_x / 2)))


@clauses.formula("8.5.5-7", "Punching of the cap by an edge pile", "边桩向上冲切承台的承载力")
def edge_punching(
    F_ld: Force, gamma_0: Factor, f_td: Megapascals, h_0: Size, a_x: Length, b_x: Length, b_p: Size
) -> Comparison:
    alpha_x = 0.8 / (clamp(a_x / h_0, 0.2, 1) + 0.2)
    return at_most(gamma_0 * F_ld, 600 * f_td * h_0 * (alpha_x * (b_p + h_0) + 0.667 * (2 * b_x + a_x)))


@clauses.formula("8.5.6", "Local bearing on the cap", "承台局部承压承载力")
def local_bearing(
    F_ld: Force, gamma_0: Factor, f_cuk: Megapascals, f_cd: Megapascals, A_l: Area, A_b: Area
) -> Comparison:
    """Formula 5.7.2-1, with no mesh counted."""
    eta_s = min(1 - 0.008 * (f_cuk - 50), 1)
    return at_most(gamma_0 * F_ld, 900 * eta_s * sqrt(A_b / A_l) * f_cd * A_l)
