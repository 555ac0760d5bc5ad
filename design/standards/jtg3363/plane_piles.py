"""The standard's plane formulas for single rows and for groups of vertical piles (L.0.3, L.0.4, L.0.6, L.0.7)."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated, NamedTuple

import numpy as np

from design.clauses.clause import Clauses
from design.clauses.maths import pi, tan
from design.clauses.units import (
    POSITIVE,
    Angle,
    Area,
    Count,
    Factor,
    Force,
    Length,
    LineForce,
    Millimetres,
    Moment,
    Offset,
    Size,
    Unit,
    Within,
)
from design.mechanics.spatial_piles import Embedded, Shaft
from design.standards.jtg3363 import m_method
from design.standards.jtg3363.m_method import LONG, Flexibility, Growth, Rigidity, Springs, Subgrade
from schemas.errors import Invalid
from schemas.exhibits import Diagram, Exhibit, Series
from schemas.text import Text

clauses = Clauses("jtg3363", "pile-lateral")

Radians = Annotated[float, Unit("rad")]
Stiffness = Annotated[float, Unit("kN/m"), POSITIVE]

_MOST_POINTS = 120


def shaft_diagrams(
    shaft: Shaft, labels: Sequence[Text | None] = (None,), tip: float = 0.0, *, is_rigid: bool = False
) -> list[Exhibit]:
    """From the head to the `tip`. A plane in which nothing happens is left out. A rigid shaft may be a caisson."""
    body = "基础" if is_rigid else "桩身"
    quantities = (
        (Text("Displacement of the shaft", f"{body}水平位移"), "x (mm)", 1000 * shaft.x),
        (Text("Bending moment in the shaft", f"{body}弯矩"), "M (kN·m)", shaft.moment),
        (Text("Shear in the shaft", f"{body}剪力"), "Q (kN)", shaft.shear),
        (Text("Soil reaction on the shaft", f"{body}侧面的土抗力"), "p (kN/m)", shaft.reaction),
    )
    sizes = np.abs(shaft.moment).max(axis=1)
    shown = [plane for plane in range(len(labels)) if sizes[plane] >= 1e-6 * sizes.max()]
    depth = Text("Depth below the ground or scour line (m)", "地面或局部冲刷线以下深度 (m)")
    rows = np.unique([*range(0, len(shaft.z), len(shaft.z) // _MOST_POINTS + 1), len(shaft.z) - 1])
    z, end = shaft.z[rows], float(shaft.z[-1])
    pile = [Series.of(Text("Shaft, from head to tip", f"{body}（自顶至底）"), (0, 0), (z[0], max(tip, end)), "dashed")]
    if tip > end + 0.01:
        held = Text("Held below this depth", "此深度以下按嵌固计")
        pile += [Series.of(held, (0,), (end,), "points"), Series.of(Text("Tip", "桩端"), (0,), (tip,), "points")]
    return [
        Diagram(
            title, Text.same(axis), depth,
            (*(Series.of(labels[plane], values[plane, rows], z) for plane in shown), *pile), y_down=True,
        )
        for title, axis, values in quantities
    ]  # fmt: skip


@dataclass(frozen=True, slots=True)
class SingleRow:
    H_0: Force
    M_0: Moment
    x_0: Millimetres
    phi_0: Radians
    M_max: Moment
    z_M: Length
    Delta: Millimetres
    shaft: Shaft = field(repr=False)

    def exhibits(self) -> list[Exhibit]:
        return shaft_diagrams(self.shaft)


def _single_row(ground: Embedded, H_0: float, M_0: float, height: float = 0.0, own: float = 0.0) -> SingleRow:
    x_0, lean = (ground.flexibility @ (H_0, M_0)).tolist()
    values = H_0 * ground.unit[0] + M_0 * ground.unit[1]
    peak = int(np.abs(values[1]).argmax())
    return SingleRow(
        H_0, M_0, 1000 * x_0, -lean, float(values[1, peak]), float(ground.z[peak]), 1000 * (x_0 + lean * height + own),
        Shaft(ground.z, *values[:, None]),
    )  # fmt: skip


@clauses.method("L.0.4", "Single row under head loads and earth pressure", "单排桩柱式桥台的作用效应及位移")
def abutment_row(
    m: Growth, b_1: Size, EI: Rigidity, h: Size, H: Force, M: Moment = 0, h_1: Length = 0, h_2: Length = 0,
    E_1I_1: Rigidity | None = None, socketed: bool = False, k_h: Factor = 0,
    q_1: LineForce = 0, q_2: LineForce = 0, q_3: LineForce = 0, q_4: LineForce = 0,
) -> SingleRow:  # fmt: skip
    """A column h_2 high stands on a pile h_1 above the scour line; q runs q_1 to q_2 down h_2, and q_3 to q_4 down h_1."""
    alpha, upper = m_method.deformation_coefficient(m, b_1, EI), E_1I_1 or EI
    n = upper / EI
    H_0 = H + (q_1 + q_2) * h_2 / 2 + (q_3 + q_4) * h_1 / 2
    M_0 = M + H * (h_1 + h_2) + h_2 * ((2 * q_1 + q_2) * h_2 + 3 * (q_1 + q_2) * h_1) / 6 + (2 * q_3 + q_4) * h_1**2 / 6
    bending = (
        H * ((n * h_1**3 + h_2**3) / 3 + n * h_1 * h_2 * (h_1 + h_2)) + M * (h_2**2 + n * h_1 * (2 * h_2 + h_1)) / 2
    )
    bending += q_1 * (11 * h_2**4 + n * h_1 * h_2 * (40 * h_2**2 + 20 * h_1**2 + 50 * h_1 * h_2)) / 120
    bending += q_2 * (h_2**4 + n * h_1 * h_2 * (5 * h_2**2 + 10 * h_1 * h_2 + 5 * h_1**2)) / 30
    bending += n * h_1**3 * (q_3 * (11 * h_1 + 15 * h_2) + q_4 * (4 * h_1 + 5 * h_2)) / 120
    z = np.linspace(0, min(h, LONG / alpha), 161)
    ground = m_method.in_uniform_ground(alpha, EI, m_method.flexibility(alpha, EI, h, socketed, k_h), z)
    return _single_row(ground, H_0, M_0, h_1 + h_2, bending / upper)


@clauses.method("L.0.3", "Single row under head loads", "单排桩柱式桥墩的作用效应及位移")
def pier_row(
    m: Growth, b_1: Size, EI: Rigidity, h: Size, H: Force, M: Moment = 0, h_1: Length = 0, h_2: Length = 0,
    E_1I_1: Rigidity | None = None, socketed: bool = False, k_h: Factor = 0,
) -> SingleRow:  # fmt: skip
    """A free head; a longer pile counts down to αh = 4, as the standard says."""
    return abutment_row(m, b_1, EI, h, H, M, h_1, h_2, E_1I_1, socketed, k_h)


@clauses.method(
    "L.0.3-layers",
    "Free-headed pile on each layer's own springs",
    "按各土层弹簧计算的自由桩头单桩",
    source="substituted",
    evidence="example",
)
def layered_pile(b_1: Size, EI: Rigidity, layers: Sequence[Springs], H_0: Force, M_0: Moment = 0) -> SingleRow:
    """Over the whole length, which ends at the last layer's bottom."""
    if not layers:
        raise Invalid("there is no layer", "没有土层")
    return _single_row(m_method.in_layers(EI, b_1, layers), H_0, M_0)


@clauses.formula("L.0.6-A0", "Area that bears at the tip of a friction pile", "摩擦桩桩底受压面积", "A_0")
def spread_area(d: Size, h: Length, phi_bar: Annotated[Angle, Within(0, 70)], S: Size) -> Area:
    """S is the spacing at the tips."""
    return min(pi * (d / 2 + h * tan(phi_bar / 4)) ** 2, pi * S**2 / 4)


@clauses.formula("L.0.6-rho", "Axial stiffness of a pile", "桩顶轴向刚度", "rho_PP")
def axial_stiffness(
    l_0: Length, xi: Annotated[float, Within(0.5, 1)], h: Length, EA: Annotated[Force, POSITIVE],
    C_0: Annotated[Subgrade, POSITIVE], A_0: Area,
) -> Stiffness:  # fmt: skip
    """ξ is 1 for end-bearing piles, 2/3 for driven and 1/2 for bored friction piles."""
    return 1 / ((l_0 + xi * h) / EA + 1 / (C_0 * A_0))


@dataclass(frozen=True, slots=True)
class Row:
    """`count` piles at x; q_1 and q_2 are the earth pressure on each at its head and at the ground."""

    x: Offset
    count: Count
    q_1: LineForce = 0.0
    q_2: LineForce = 0.0


class PlaneGroup(NamedTuple):
    """The forces at the heads have an entry for each row."""

    rho_HH: Stiffness
    rho_MH: Force
    rho_MM: Moment
    c: Millimetres
    a: Millimetres
    beta: Radians
    N_i: list[Force]
    Q_i: list[Force]
    M_i: list[Moment]


def _held_head(delta: Flexibility, EI: float, l_0: float, q_1: float, q_2: float) -> list[float]:
    """Q_q and M_q, which keep the head of a pile under earth pressure from moving."""
    HH, MH, MM = delta
    M_l, Q_l = (q_1 / 2 + (q_2 - q_1) / 6) * l_0**2, (q_1 + q_2) * l_0 / 2
    left = [
        [l_0**3 / (6 * EI) - l_0 * MH - HH, l_0**2 / (2 * EI) - MH],
        [l_0**2 / (2 * EI) + l_0 * MM + MH, l_0 / EI + MM],
    ]
    right = [
        M_l * MH + Q_l * HH - (q_1 / 24 + (q_2 - q_1) / 120) * l_0**4 / EI,
        -M_l * MM - Q_l * MH - (q_1 / 6 + (q_2 - q_1) / 24) * l_0**3 / EI,
    ]
    return [float(value) for value in np.linalg.solve(left, right)]


@clauses.method(
    "L.0.7", "Rows of piles with earth pressure, asymmetry or a buried cap", "多排竖直桩桥台及不对称、低承台桩基"
)
def general_rows(
    rows: Sequence[Row], m: Growth, b_1: Size, EI: Rigidity, h: Size, l_0: Length, rho_PP: Stiffness,
    P: Force, H: Force, M: Moment, socketed: bool = False, k_h: Factor = 0, b_c: Length = 0, h_c: Length = 0,
) -> PlaneGroup:  # fmt: skip
    """Loads act at x = 0 on the cap's underside. A buried cap has the calculation width b_c and the depth h_c."""
    delta = m_method.flexibility(m_method.deformation_coefficient(m, b_1, EI), EI, h, socketed, k_h)
    HH = l_0**3 / (3 * EI) + delta.delta_MM * l_0**2 + 2 * delta.delta_MH * l_0 + delta.delta_HH
    MH, MM = l_0**2 / (2 * EI) + delta.delta_MM * l_0 + delta.delta_MH, l_0 / EI + delta.delta_MM
    rho_HH, rho_MH, rho_MM = (each / (HH * MM - MH**2) for each in (MM, MH, HH))
    x, K = np.array([row.x for row in rows]), np.array([row.count for row in rows])
    Q_q, M_q = np.array([_held_head(delta, EI, l_0, row.q_1, row.q_2) for row in rows]).T
    n, side = K.sum(), b_c * m * h_c**2
    coupling, offset = -n * rho_MH + side * h_c / 6, rho_PP * (K @ x)
    gamma = [
        [n * rho_PP, 0, offset],
        [0, n * rho_HH + side / 2, coupling],
        [offset, coupling, n * rho_MM + rho_PP * (K @ x**2) + side * h_c**2 / 12],
    ]
    c, a, beta = np.linalg.solve(gamma, [P, H - K @ Q_q, M - K @ M_q]).tolist()
    heads = ((c + beta * x) * rho_PP, a * rho_HH - beta * rho_MH + Q_q, beta * rho_MM - a * rho_MH + M_q)
    return PlaneGroup(rho_HH, rho_MH, rho_MM, 1000 * c, 1000 * a, beta, *(each.tolist() for each in heads))


@clauses.method("L.0.6", "Rows of vertical piles under a high cap", "多排竖直桩高承台桥墩的作用效应及位移")
def pier_rows(
    x_i: Sequence[Offset], K_i: Sequence[Count], m: Growth, b_1: Size, EI: Rigidity, h: Size, l_0: Length,
    rho_PP: Stiffness, P: Force, H: Force, M: Moment, socketed: bool = False, k_h: Factor = 0,
) -> PlaneGroup:  # fmt: skip
    """K_i piles stand in the row at x_i."""
    rows = [Row(x, count) for x, count in zip(x_i, K_i, strict=True)]
    return general_rows(rows, m, b_1, EI, h, l_0, rho_PP, P, H, M, socketed, k_h)
