"""The arithmetic between a model and the standards' formulas, which the calculation book writes out for a checker."""

import math
from collections.abc import Sequence
from typing import Annotated

from design.clauses.clause import Clauses
from design.clauses.maths import cos, sin, sqrt
from design.clauses.units import (
    Area,
    Count,
    Force,
    Length,
    Millimetres,
    Moment,
    Number,
    Offset,
    Pressure,
    SectionModulus,
    Size,
    SteelArea,
    Unit,
    UnitWeight,
    Volume,
    Within,
)

clauses = Clauses("mechanics", "general", evidence="example")

Turn = Annotated[float, Unit("°"), Within(-360, 360)]
SomeArea = Annotated[float, Unit("m²"), Within(1e-6)]


@clauses.formula("area", "Area of the base", "基底面积", "A")
def area(b: Length, l: Length) -> Area:
    return b * l


@clauses.formula("section-modulus", "Section modulus of the base", "基底抵抗矩", "W")
def section_modulus(a: Length, b: Length) -> SectionModulus:
    """b is the side along which the pressure varies."""
    return a * b**2 / 6


@clauses.formula("circle-area", "Area of a round pile", "桩端面积", "A_p")
def circle_area(d: Length) -> Area:
    return math.pi * d**2 / 4


@clauses.formula("perimeter", "Perimeter of a round pile", "桩身周长", "u_p")
def perimeter(d: Length) -> Length:
    return math.pi * d


@clauses.formula("depth", "Depth, from the levels of ground and base", "埋深（地面标高减基底标高）", "d")
def depth(z_g: Offset, z_b: Offset) -> Offset:
    return z_g - z_b


@clauses.formula("depth-under-water", "Depth of the base under water", "基底在水位以下的深度", "h_w")
def depth_under_water(z_w: Offset, z_b: Offset) -> Offset:
    return z_w - z_b


@clauses.formula("distance-below", "Distance from the base down to the layer", "基底至下卧层顶面的距离", "z")
def distance_below(z_b: Offset, z_t: Offset) -> Offset:
    return z_b - z_t


@clauses.formula("moment-x", "Moment about x at the underside", "底面处绕 x 轴的力矩", "M_x_prime")
def moment_x(M_x: Moment, H_y: Force, h: Length, N: Force = 0, e_y: Offset = 0) -> Moment:
    """h is the foundation's height, and e_y the offset of N from the centroid of the base or the piles."""
    if e_y != 0:
        return M_x - H_y * h - N * e_y
    return M_x - H_y * h


@clauses.formula("moment-y", "Moment about y at the underside", "底面处绕 y 轴的力矩", "M_y_prime")
def moment_y(M_y: Moment, H_x: Force, h: Length, N: Force = 0, e_x: Offset = 0) -> Moment:
    if e_x != 0:
        return M_y + H_x * h + N * e_x
    return M_y + H_x * h


@clauses.formula("turned-x", "Moment about the foundation's own x axis", "绕基础主轴 x 的力矩", "M_xk")
def turned_x(M_x_prime: Moment, M_y_prime: Moment, alpha: Turn) -> Moment:
    return M_x_prime * cos(alpha) + M_y_prime * sin(alpha)


@clauses.formula("turned-y", "Moment about the foundation's own y axis", "绕基础主轴 y 的力矩", "M_yk")
def turned_y(M_x_prime: Moment, M_y_prime: Moment, alpha: Turn) -> Moment:
    return M_y_prime * cos(alpha) - M_x_prime * sin(alpha)


@clauses.formula("horizontal", "Resultant horizontal force", "水平力的合力", "H_k")
def horizontal(H_x: Force, H_y: Force) -> Force:
    return math.sqrt(H_x**2 + H_y**2)


@clauses.formula("squares-x", "Piles' squared distances along x", "各桩至形心距离的平方和（x 向）", "Sigma_x2")
def squares_x(n: Sequence[Count], x: Sequence[Offset]) -> Area:
    """n_i piles stand at each distance x_i."""
    return sum(n_i * x_i**2 for n_i, x_i in zip(n, x, strict=True))


@clauses.formula("squares-y", "Piles' squared distances along y", "各桩至形心距离的平方和（y 向）", "Sigma_y2")
def squares_y(n: Sequence[Count], y: Sequence[Offset]) -> Area:
    return sum(n_i * y_i**2 for n_i, y_i in zip(n, y, strict=True))


@clauses.formula("buoyant", "Buoyant unit weight of the soil", "土的浮重度", "gamma")
def buoyant(gamma_sat: UnitWeight) -> Annotated[float, Unit("kN/m³")]:
    return gamma_sat - 10


@clauses.formula(
    "mean-weight", "Mean unit weight above, buoyant under water", "以上各土层的加权平均重度（水下取浮重度）", "gamma_m"
)
def mean_weight(gamma: Sequence[UnitWeight], h: Sequence[Length], d: Size) -> UnitWeight:
    return sum(gamma_i * h_i for gamma_i, h_i in zip(gamma, h, strict=True)) / d


@clauses.formula(
    "saturated-weight",
    "Mean unit weight above, saturated under water",
    "以上各土层的加权平均重度（水下取饱和重度）",
    "gamma_m",
)
def saturated_weight(gamma: Sequence[UnitWeight], h: Sequence[Length], d: Size) -> UnitWeight:
    return sum(gamma_i * h_i for gamma_i, h_i in zip(gamma, h, strict=True)) / d


@clauses.formula("soil-on-ledges", "Weight of the soil on the ledges", "襟边以上的土重", "G_s")
def soil_on_ledges(gamma_m: UnitWeight, V_s: Volume) -> Force:
    return gamma_m * V_s


@clauses.formula("overburden", "Weight of the soil above, buoyant under water", "土的自重压力（水下取浮重度）", "p_c")
def overburden(gamma: Sequence[UnitWeight], h: Sequence[Length]) -> Pressure:
    return sum(gamma_i * h_i for gamma_i, h_i in zip(gamma, h, strict=True))


@clauses.formula(
    "effective-depth", "Depth to the middle of the two layers of bars", "有效高度（至两层钢筋的中间）", "h_0"
)
def effective_depth(h: Length, c: Length, d: Millimetres) -> Offset:
    return h - c - d / 1000


@clauses.formula("bar-area", "Steel across the section", "截面内的实配钢筋面积", "A_s")
def bar_area(d: Millimetres, s: Annotated[float, Unit("mm"), Within(1)], b: Length) -> SteelArea:
    return math.pi * d**2 / 4 * 1000 * b / s


@clauses.formula("net-pressure", "Net pressure at a point of the base", "基底计算点处的净反力", "p_j")
def net_pressure(
    N: Force, a: Size, b: Size, M_x: Moment, y: Offset, M_y: Moment, x: Offset
) -> Annotated[float, Unit("kPa")]:
    """The base is a along x by b along y, and the point lies at x, y from its centre."""
    return N / (a * b) - 12 * M_x * y / (a * b**3) + 12 * M_y * x / (b * a**3)


@clauses.formula("gross-pressure", "Mean pressure with the foundation's weight", "计入自重的基底平均压力", "p")
def gross_pressure(N: Force, G_k: Force, A: SomeArea) -> Annotated[float, Unit("kPa")]:
    return (N + G_k) / A


@clauses.formula("pad-shear", "Shear from the mean net pressure", "平均净反力产生的剪力", "V_s")
def pad_shear(N: Force, a: Size, a_1: Length) -> Force:
    """The section lies a_1 from the edge of a base that is a long in that direction."""
    return N * a_1 / a


@clauses.formula("pile-reaction", "Net reaction of a pile", "基桩净反力", "N_i")
def pile_reaction(
    N: Force,
    n: Annotated[int, Within(1)],
    M_x: Moment,
    y: Offset,
    Sigma_y2: SomeArea,
    M_y: Moment,
    x: Offset,
    Sigma_x2: SomeArea,
) -> Force:
    return N / n - M_x * y / Sigma_y2 + M_y * x / Sigma_x2


@clauses.formula("piles-beyond", "Reactions of the piles beyond the section", "截面以外各桩的净反力之和", "V")
def piles_beyond(N: Sequence[Force]) -> Force:
    return sum(N_i for N_i in N)


@clauses.formula("square-side", "Side of the square that stands for a round pile", "圆桩换算为方桩的边长", "b_p")
def square_side(k: Number, d: Length) -> Length:
    return k * d


@clauses.formula("clear-span", "Span from the column's face to the pile's", "柱边至桩内边缘的水平距离", "a")
def clear_span(x: Length, h_c: Length, b_p: Length) -> Offset:
    """x lies between the centres of the pile and the column, whose side along it is h_c."""
    return x - h_c / 2 - b_p / 2


@clauses.formula("corner-reach", "From the pile's inner face to the cap's edge", "角桩内边缘至承台外边缘的距离", "c")
def corner_reach(l: Length, x: Length, b_p: Length) -> Offset:
    """The pile stands x from the middle of a cap that is l long."""
    return l / 2 - x + b_p / 2


@clauses.formula(
    "pile-force", "Design force of a pile, with the cap's weight", "计入承台及其上土重的桩顶轴力设计值", "N"
)
def pile_force(N_i: Force, gamma_G: Number, G_k: Force, n: Annotated[int, Within(1)]) -> Force:
    return N_i + gamma_G * G_k / n


@clauses.formula("added-load", "Added load on each pile", "单桩的平均附加荷载", "Q")
def added_load(N: Force, G_k: Force, p_c: Pressure, A: SomeArea, n: Annotated[int, Within(1)]) -> Force:
    return (N + G_k - p_c * A) / n


@clauses.formula("confined-head", "Head above the aquifer's top", "承压水头高度（水头标高减含水层顶标高）", "H_w")
def confined_head(z_w: Offset, z_a: Offset) -> Offset:
    return z_w - z_a


@clauses.formula(
    "aquifer-cover", "Soil between floor and aquifer", "坑底至含水层顶的土层厚度（坑底标高减含水层顶标高）", "D"
)
def aquifer_cover(z_b: Offset, z_a: Offset) -> Offset:
    return z_b - z_a


@clauses.formula("design-moment", "Design moment", "弯矩设计值", "M_0")
def design_moment(gamma: Number, M_k: Moment) -> Moment:
    return gamma * M_k


@clauses.formula("effect-ratio", "Governing effect over its resistance", "起控制作用的效应与抗力之比", "S_over_R")
def effect_ratio(S: Number, R: Annotated[float, Within(1e-6)]) -> Number:
    return S / R


@clauses.formula("eccentricity", "Eccentricity of the resultant on the base", "基底合力偏心距", "e_0")
def eccentricity(M_x: Moment, M_y: Moment, N: Annotated[float, Unit("kN"), Within(1e-6)]) -> Length:
    return sqrt(M_x**2 + M_y**2) / N


@clauses.formula("caisson-filling", "Weight of a caisson's plug and filling", "封底混凝土与井孔填料的重力", "G_s")
def caisson_filling(gamma_c: UnitWeight, V_c: Volume, gamma: Number, V: Volume) -> Force:
    return gamma_c * V_c + gamma * V


@clauses.formula("slip-factor", "Resistance over the net driving force", "安全系数（抗滑力比扣除反压后的下滑力）", "K")
def slip_factor(resisting: Number, driving: Number, counterweight: Number, held: Number = 0) -> Number:
    """Forces are per metre run."""
    if held != 0:
        return (resisting + held) / (driving - counterweight)
    return resisting / (driving - counterweight)


@clauses.formula(
    "slip-factor-counterweight",
    "Resistance and counterweight over the driving force",
    "安全系数（反压计入抗滑力）",
    "K",
)
def slip_factor_with_counterweight(
    resisting: Number, driving: Number, counterweight: Number, held: Number = 0
) -> Number:
    """Forces are per metre run."""
    if held != 0:
        return (resisting + counterweight + held) / driving
    return (resisting + counterweight) / driving
