"""GB 50007 8.5.18 to 8.5.21, which JGJ 94 shares: bending, punching and shear of a cap.

Forces are design values without the weight of the cap and its backfill.
"""

from collections.abc import Sequence
from typing import Annotated

from design.clauses.clause import Clauses
from design.clauses.maths import clamp, sqrt, tan
from design.clauses.outcomes import Comparison, at_most
from design.clauses.units import (
    POSITIVE,
    Angle,
    Force,
    Fraction,
    Length,
    Megapascals,
    Moment,
    Size,
    SteelArea,
    Unit,
    Within,
)

clauses = Clauses("gb50007", "pile-cap", "substituted")

Inertia = Annotated[float, Unit("m⁴"), POSITIVE]

SQUARE_SIDE = 0.8
"""In diameters: the side of the square that stands for a round pile in JGJ 94, which has the same perimeter."""
COVER_WITHOUT_BLINDING = 0.07
"""In m (8.5.17)."""
SEISMIC_LOAD_FACTOR = 1.4
"""GB 55002's greatest partial factor of a seismic combination, which turns the standard one into a design one."""
COMPRESSION_IN_EARTHQUAKE = 0.8
"""GB 55002's γRE for concrete in compression."""


@clauses.formula("8.5.18-1", "Moment at the column's face", "柱边截面弯矩", "M", follows="jgj94:5.9.2")
def section_moment(N: Sequence[Force], x: Sequence[Length]) -> Moment:
    return sum(N_i * x_i for N_i, x_i in zip(N, x, strict=True))


@clauses.formula("8.5.18-3", "Moment in a band of a three-pile cap", "三桩承台板带弯矩", "M", follows="jgj94:5.9.2")
def band_moment(N_max: Force, s: Size, c: Length, alpha: Annotated[float, Within(0.5, 1)] = 1.0) -> Moment:
    """s is the band's pile spacing, and alpha the short spacing over the long one: 1 for an equilateral cap."""
    return N_max / 3 * (s - 0.75 / sqrt(4 - alpha**2) * c)


@clauses.formula("8.2.12-cap", "Steel for the cap's moment", "承台受弯所需钢筋面积", "A_s", evidence="example")
def steel_needed(M: Moment, f_y: Megapascals, h_0: Size) -> SteelArea:
    return 1000 * M / (0.9 * f_y * h_0)


@clauses.formula("8.5.18", "Bending of the cap", "承台受弯", evidence="example")
def bending_limit(M: Moment, f_y: Megapascals, A_s: SteelArea, h_0: Size, M_u: Moment) -> Comparison:
    """M_u is the section's own strength, which governs where it is heavily reinforced."""
    return at_most(M, min(0.9 * f_y * A_s * h_0 / 1000, M_u))


@clauses.formula("8.5.19-1", "Punching of the cap by the column", "柱对承台的冲切", follows="jgj94:5.9.7")
def column_punching(
    F_l: Force, h_c: Size, b_c: Size, a_x: Length, a_y: Length, beta_hp: Fraction, f_t: Megapascals, h_0: Size,
    share: Fraction = 1.0,
) -> Comparison:  # fmt: skip
    """h_c lies along x. `share` is how much of the cone's perimeter is inside the cap."""
    a_0x: Length = clamp(a_x, 0.25 * h_0, h_0)
    a_0y: Length = clamp(a_y, 0.25 * h_0, h_0)
    alpha_0x = 0.84 / (a_0x / h_0 + 0.2)
    alpha_0y = 0.84 / (a_0y / h_0 + 0.2)
    return at_most(F_l, share * 2 * (alpha_0x * (b_c + a_0y) + alpha_0y * (h_c + a_0x)) * beta_hp * 1000 * f_t * h_0)


@clauses.formula(
    "8.5.19-sides",
    "Punching of the cap on a cone with unequal sides",
    "各边冲跨不等的锥体对承台的冲切",
    follows="jgj94:5.9.7",
)
def cone_punching(
    F_l: Force, a_0: Sequence[Length], u_m: Sequence[Length], beta_hp: Fraction, f_t: Megapascals, h_0: Size
) -> Comparison:
    """Each side has its own span, and its own length at half depth inside the cap."""
    u: Length = sum(0.84 / (clamp(a_0i / h_0, 0.25, 1) + 0.2) * u_mi for a_0i, u_mi in zip(a_0, u_m, strict=True))
    return at_most(F_l, u * beta_hp * 1000 * f_t * h_0)


@clauses.formula("8.5.19-5", "Punching of the cap by a corner pile", "角桩对承台的冲切", follows="jgj94:5.9.8")
def corner_punching(
    N_l: Force, c_1: Size, c_2: Size, a_1x: Length, a_1y: Length, beta_hp: Fraction, f_t: Megapascals, h_0: Size,
    share: Fraction = 1.0,
) -> Comparison:  # fmt: skip
    """The cone is no flatter than 45°, so a span ends at h_0. `share` is what openings leave of the section."""
    alpha_1x = 0.56 / (clamp(a_1x / h_0, 0.25, 1) + 0.2)
    alpha_1y = 0.56 / (clamp(a_1y / h_0, 0.25, 1) + 0.2)
    u: Length = alpha_1x * (c_2 + min(a_1y, h_0) / 2) + alpha_1y * (c_1 + min(a_1x, h_0) / 2)
    if share < 1:
        return at_most(N_l, share * u * beta_hp * 1000 * f_t * h_0)
    return at_most(N_l, u * beta_hp * 1000 * f_t * h_0)


@clauses.formula("8.5.19-8", "Punching of a three-pile cap by a pile", "三桩承台的角桩冲切", follows="jgj94:5.9.8")
def triangle_punching(
    N_l: Force, c: Size, a_1: Length, theta: Annotated[Angle, Within(1, 150)], beta_hp: Fraction, f_t: Megapascals,
    h_0: Size, share: Fraction = 1.0,
) -> Comparison:  # fmt: skip
    """`share` is what openings leave of the section."""
    alpha_1 = 0.56 / (clamp(a_1 / h_0, 0.25, 1) + 0.2)
    if share < 1:
        return at_most(N_l, share * alpha_1 * (2 * c + min(a_1, h_0)) * tan(theta / 2) * beta_hp * 1000 * f_t * h_0)
    return at_most(N_l, alpha_1 * (2 * c + min(a_1, h_0)) * tan(theta / 2) * beta_hp * 1000 * f_t * h_0)


@clauses.formula("8.5.19-pile", "Punching of a raft by one pile", "基桩对筏形承台的冲切", follows="jgj94:5.9.8")
def pile_punching(N_l: Force, u_m: Size, beta_hp: Fraction, f_t: Megapascals, h_0: Size) -> Comparison:
    """u_m runs h_0/2 from the pile, as far as it is inside the cap."""
    return at_most(N_l, 0.7 * u_m * beta_hp * 1000 * f_t * h_0)


@clauses.formula(
    "8.5.19-group", "Punching of a raft by the piles between its walls", "桩群对筏形承台的冲切", follows="jgj94:5.9.8"
)
def group_punching(
    N_l: Force, a_0: Sequence[Length], u_m: Sequence[Length], beta_hp: Fraction, f_t: Megapascals, h_0: Size
) -> Comparison:
    """JGJ 94 5.9.8-9, side by side. N_l is the sum over the group, and each span runs from its piles to a wall."""
    u: Length = sum(0.84 / (clamp(a_0i / h_0, 0.25, 1) + 0.2) * u_mi for a_0i, u_mi in zip(a_0, u_m, strict=True))
    return at_most(N_l, u * beta_hp * 1000 * f_t * h_0)


@clauses.formula(
    "8.4.7-cap",
    "Punching force with the core's moment",
    "计入核心筒不平衡弯矩的等效冲切力",
    "F_leq",
    follows="gb50010:F.0.1",
)
def equivalent_force(
    F_l: Force, u_m: Size, h_0: Size, c_x: Size, c_y: Size, M_x: Moment, e_y: Length, I_x: Inertia, M_y: Moment,
    e_x: Length, I_y: Inertia,
) -> Force:  # fmt: skip
    """It gives the greatest shear stress all round. c are the section's sides, and e reach its farthest point."""
    alpha_sx = 1 - 1 / (1 + 2 / 3 * sqrt(c_y / c_x))
    alpha_sy = 1 - 1 / (1 + 2 / 3 * sqrt(c_x / c_y))
    return F_l + u_m * h_0 * (alpha_sx * abs(M_x) * e_y / I_x + alpha_sy * abs(M_y) * e_x / I_y)


@clauses.formula("8.4.8-cap", "Punching of a piled raft by the core", "核心筒对筏形承台的冲切", evidence="example")
def core_punching(F_l: Force, u_m: Size, beta_hp: Fraction, f_t: Megapascals, h_0: Size) -> Comparison:
    return at_most(F_l, 0.7 * beta_hp * 1000 * f_t / 1.25 * u_m * h_0)


@clauses.formula("8.5.21", "Shear of the cap", "承台受剪", follows="jgj94:5.9.10")
def shear_limit(
    V: Force, a: Length, beta_hs: Fraction, f_t: Megapascals, b_0: Size, h_0: Size, V_s: Force = 0.0
) -> Comparison:
    """V_s is what the links of a cap beam add. They count only with a span ratio of 1.5 or more (JGJ 94 5.9.14)."""
    beta = 1.75 / (clamp(a / h_0, 0.25, 3) + 1)
    if V_s > 0:
        V_cs: Force = 1.75 / (clamp(a / h_0, 1.5, 3) + 1) * 1000 * f_t * b_0 * h_0 + V_s
        return at_most(V, max(beta_hs * beta * 1000 * f_t * b_0 * h_0, V_cs))
    return at_most(V, beta_hs * beta * 1000 * f_t * b_0 * h_0)


@clauses.formula("8.5.22", "Local bearing on the cap", "承台局部受压", follows="jgj94:5.9.15")
def bearing_limit(F_l: Force, F_u: Force) -> Comparison:
    return at_most(F_l, F_u)
