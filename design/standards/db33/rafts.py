"""Sections 9.5, 9.6 and 9.8.5: beams and slabs on the ground. The standard names the checks and prints no formulas.

Those of GB 50007 8.4 and GB 50010 stand in. Sizes are in m and strengths in MPa.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated, NamedTuple

import numpy as np
import shapely

from design.clauses.clause import Clauses
from design.clauses.maths import clamp, sqrt
from design.clauses.outcomes import Comparison, Fails, OutOfRange, at_least, at_most
from design.clauses.reprints import reprint, restate
from design.clauses.units import (
    NOT_NEGATIVE,
    POSITIVE,
    Factor,
    Force,
    Fraction,
    Length,
    Megapascals,
    Millimetres,
    Moment,
    Offset,
    Pressure,
    Size,
    SteelArea,
    Unit,
    Within,
)
from design.mechanics import beam_on_springs as beams
from design.mechanics.plate import Grid, Patch, Plate, PlateResult, Unsupported, grid_lines
from design.standards.db33.footings import LineMoment, strip_shear_limit
from design.standards.mechanics.statics import OVERTURNS
from schemas.exhibits import Diagram, Exhibit, Series
from schemas.text import Text

clauses = Clauses("db33", "footing-structure", "substituted")

LineSteel = Annotated[float, Unit("mm²/m"), NOT_NEGATIVE]
Shear = Annotated[float, Unit("kN"), NOT_NEGATIVE]
Torque = Annotated[float, Unit("kN·m"), POSITIVE]
Subgrade = Annotated[float, Unit("kN/m³"), POSITIVE]
Inertia = Annotated[float, Unit("m⁴"), POSITIVE]
OFF_THE_BASE = Text("A load lies off the foundation.", "荷载位于基础范围之外。")


class ColumnLoad(NamedTuple):
    """At x along a beam. M is positive where it presses the far end down."""

    x: Length
    N: Force
    M: Moment = 0.0
    width: Size = 0.4


@dataclass(frozen=True, slots=True)
class StripForces:
    """Sagging stretches the underside. The shear is at the columns' faces."""

    M_sagging: Moment
    M_hogging: Moment
    V_max: Force
    p_max: Pressure
    p_min: Pressure
    response: beams.Response = field(repr=False)

    @property
    def total_reaction(self) -> float:
        """The ground's, in kN. Each element's is the difference of the shears at its ends."""
        return float((self.response.shear[::2] - self.response.shear[1::2]).sum())

    def exhibits(self) -> list[Exhibit]:
        found, x = self.response, Text.same("x (m)")
        curves = (
            (Text("Moment in the beam", "基础梁弯矩"), "M (kN·m)", -found.moment),
            (Text("Shear in the beam", "基础梁剪力"), "V (kN)", found.shear),
            (Text("Reaction of the ground", "地基净反力"), "q (kN/m)", found.reaction),
        )
        return [
            Diagram(title, x, Text.same(unit), (Series.of(None, found.z, y),), y_down=True) for title, unit, y in curves
        ]


@clauses.method(
    "9.5.1", "Strip under columns, as a beam on elastic ground", "柱下条形基础按弹性地基梁计算", evidence="example"
)
def strip_forces(
    L: Annotated[Size, Within(0.1, 1000)], b: Size, EI: Annotated[float, Unit("kN·m²"), POSITIVE],
    k: Sequence[Subgrade], loads: Sequence[ColumnLoad], springs: Sequence[tuple[float, float]] = (),
    g: Pressure | None = None, anchors: Sequence[tuple[float, float]] = (),
) -> StripForces:  # fmt: skip
    """`k` holds one value, or several evenly along the beam. `springs` are pairs of x and kN/m, as for piles.

    With `g`, the weight on each square metre, the beam lifts off where the ground would pull by more. `anchors` are
    springs that pull only where it has lifted.
    """
    places = [*(load.x for load in loads), *(x for x, _ in (*springs, *anchors))]
    if not (k and loads) or any(not 0 <= x <= L for x in places):
        raise OutOfRange(OFF_THE_BASE)
    faces = [(max(load.x - load.width / 2, 0.0), min(load.x + load.width / 2, L)) for load in loads]
    marks = [*places, *(x for pair in faces for x in pair)]
    beam = beams.Beam(
        beams.nodes(L, [round(x, 2) for x in marks], 0.25), EI, lambda x: b * np.interp(x, np.linspace(0, L, len(k)), k),
        [beams.Support(min(round(x, 2), L), stiffness) for x, stiffness in springs],
    )  # fmt: skip
    forces = [beams.PointForce(min(round(load.x, 2), L), load.N, -load.M) for load in loads]
    if g is None and not anchors:
        found = beam.solve(forces=forces)
    else:
        g = g or 0.0
        # The weight alone has already pressed the beam down by g/k.
        ties = [
            beams.Support(min(round(x, 2), L), k_t, x0=-g / max(float(np.interp(x, np.linspace(0, L, len(k)), k)), 1.0))
            for x, k_t in anchors
        ]
        ground = b * np.interp((beam.z[1:] + beam.z[:-1]) / 2, np.linspace(0, L, len(k)), k)
        try:
            found = beams.with_lift_off(beam.z, EI, ground, beam.supports, forces, g * b, ties)
        except beams.Unsupported:
            raise Fails(OVERTURNS) from None
    clear = np.all([(found.z <= low + 0.006) | (found.z >= high - 0.006) for low, high in faces], axis=0)
    moments, pressures = -found.moment[clear], found.reaction / b
    sagging, hogging = max(float(moments.max()), 0.0), max(float(-moments.min()), 0.0)
    return StripForces(
        sagging, hogging, float(np.abs(found.shear[clear]).max()), float(pressures.max()), float(pressures.min()), found
    )


@clauses.formula(
    "9.5.1-shear", "Shear of the beam at a column's face", "柱边缘处基础梁的受剪承载力", follows="gb50010:6.3.4"
)
def beam_shear_limit(V: Force, V_u: Force) -> Comparison:
    return at_most(V, V_u)


@clauses.formula(
    "9.5.1-torsion", "Section of the beam in shear and torsion", "基础梁剪扭截面限制条件", follows="gb50010:6.4.1"
)
def torsion_limit(
    f_c: Annotated[float, Unit("MPa"), POSITIVE], V: Force, T: Moment, b: Size, h: Size, h_0: Size
) -> Comparison:
    W_t: Annotated[float, Unit("m³")] = min(b, h) ** 2 * (3 * max(b, h) - min(b, h)) / 6
    return at_most((V / (b * h_0) + T / (0.8 * W_t)) / 1000, 0.2 * f_c)


def slight_torque(f_t: float, b: float, h: float) -> float:
    """Up to this, in kN·m, a beam needs no steel for torsion (GB 50010 6.4.12)."""
    return 0.175 * 1000 * f_t * min(b, h) ** 2 * (3 * max(b, h) - min(b, h)) / 6


@clauses.formula(
    "9.5.1-twist",
    "Concrete's share in shear and torsion",
    "剪扭构件混凝土受扭承载力降低系数",
    "beta_t",
    follows="gb50010:6.4.8",
)
def torsion_factor(V: Shear, T: Torque, b: Size, h: Size, h_0: Size) -> Fraction:
    W_t: Annotated[float, Unit("m³")] = min(b, h) ** 2 * (3 * max(b, h) - min(b, h)) / 6
    return clamp(1.5 / (1 + 0.5 * V * W_t / (T * b * h_0)), 0.5, 1)


@clauses.formula(
    "9.5.1-leg", "One outer leg of the links for torsion", "受扭所需的单肢箍筋", "a_st1", follows="gb50010:6.4.8"
)
def torsion_leg(
    T: Torque, beta_t: Fraction, f_t: Megapascals, f_y: Megapascals, b: Size, h: Size, b_cor: Size, h_cor: Size
) -> LineSteel:
    """The longitudinal bars have ζ = 1.2 times the strength of the links."""
    W_t: Annotated[float, Unit("m³")] = min(b, h) ** 2 * (3 * max(b, h) - min(b, h)) / 6
    return 1000 * max(T - 0.35 * beta_t * 1000 * f_t * W_t, 0) / (1.2 * sqrt(1.2) * min(f_y, 360) * b_cor * h_cor)


@clauses.formula("9.5.1-stl", "Longitudinal bars for torsion", "受扭纵向钢筋", "A_stl", follows="gb50010:9.2.5")
def torsion_bars(
    a_st1: LineSteel,
    V: Shear,
    T: Torque,
    f_t: Megapascals,
    f_y: Megapascals,
    b: Size,
    h: Size,
    b_cor: Size,
    h_cor: Size,
) -> SteelArea:
    rho_tl = 0.6 * sqrt(T / max(V * b, T / 2)) * f_t / f_y
    return max(1.2 * min(f_y, 360) / f_y * a_st1 * 2 * (b_cor + h_cor), 10**6 * rho_tl * b * h)


@clauses.formula("9.5.1-links", "Links of the beam in shear and torsion", "基础梁的剪扭箍筋", follows="gb50010:6.4.8")
def torsion_links_limit(
    a_sv: LineSteel, n: Annotated[float, Within(2)], a_st1: LineSteel, V: Shear, beta_t: Fraction, f_t: Megapascals,
    f_y: Megapascals, b: Size, h_0: Size,
) -> Comparison:  # fmt: skip
    """a_sv has n equal legs. Only the outer two take torsion, and the least ratio is that of GB 50010 9.2.10."""
    a_v: LineSteel = 1000 * max(V - (1.5 - beta_t) * 0.7 * 1000 * f_t * b * h_0, 0) / (min(f_y, 360) * h_0)
    return at_least(a_sv, max(a_v + n * a_st1, 10**6 * 0.28 * f_t / min(f_y, 360) * b))


@clauses.formula("9.5.1-bending", "Steel of the beam", "基础梁的纵向钢筋", follows="gb50010:8.5.1")
def beam_steel_limit(
    A_sp: SteelArea, A_s: SteelArea, b: Size, h: Size, f_t: Megapascals, f_y: Megapascals
) -> Comparison:
    """With the least ratio of GB 50010 8.5.1."""
    return at_least(A_sp, max(A_s, 10**6 * max(0.002, 0.45 * f_t / f_y) * b * h))


rib_shear_limit = reprint("db33:9.6.2-beam-shear", beam_shear_limit, "substituted")
rib_steel_limit = reprint("db33:9.6.2-beam-bending", beam_steel_limit, "substituted")


class SlabLoad(NamedTuple):
    x: Offset
    y: Offset
    N: Force
    Mx: Moment = 0.0
    My: Moment = 0.0
    side: Size = 0.5


class SlabForces(NamedTuple):
    p_max: Pressure
    p_min: Pressure
    M_bottom: LineMoment
    M_top: LineMoment
    w_max: Millimetres

    @staticmethod
    def of(found: PlateResult) -> "SlabForces":
        moments, pressure = found.design_moments(), found.pressure
        extremes = (
            pressure.max(),
            pressure.min(),
            moments[:, :2].max(),
            moments[:, 2:].max(),
            1000 * found.deflection.max(),
        )
        return SlabForces(*map(float, extremes))


@clauses.method("9.6.4", "Raft as a plate on elastic ground", "筏板按弹性地基板计算", evidence="example")
def slab_forces(
    outline: Sequence[tuple[float, float]], h: Size, E_c: Megapascals, k: Subgrade, loads: Sequence[SlabLoad]
) -> SlabForces:
    """By finite elements, on ground that takes no tension. Pressures are net; moments are peaks, with twisting."""
    plan = shapely.Polygon(outline)
    if not (plan.is_valid and plan.area > 0 and all(plan.intersects(shapely.Point(each.x, each.y)) for each in loads)):
        raise OutOfRange(OFF_THE_BASE)
    (x0, y0, x1, y1), step = plan.bounds, sqrt(plan.envelope.area) / 60
    grid = Grid(plan, grid_lines(x0, x1, (), step), grid_lines(y0, y1, (), step))
    patches = [Patch(shapely.Point(e.x, e.y).buffer(e.side / 2, cap_style="square"), e.N, e.Mx, e.My) for e in loads]
    try:
        return SlabForces.of(Plate(grid, 1000 * E_c, h, k).solve(patches, hold=25 * h))
    except Unsupported:
        raise OutOfRange(
            Text("The ground does not hold the slab under these loads.", "在该荷载下筏板不能平衡。")
        ) from None


@clauses.formula(
    "9.6.3-stress", "Shear stress round a column", "柱下冲切临界截面上的最大剪应力", "tau_max", follows="gb50010:F.0.1"
)
def punching_stress(
    F_l: Force, u_m: Size, h_0: Size, c_x: Size, c_y: Size, M_x: Moment, e_y: Length, I_x: Inertia, M_y: Moment,
    e_x: Length, I_y: Inertia,
) -> Pressure:  # fmt: skip
    """c are the sides of the critical section, and e the distances from its centroid to its farthest point."""
    alpha_sx = 1 - 1 / (1 + 2 / 3 * sqrt(c_y / c_x))
    alpha_sy = 1 - 1 / (1 + 2 / 3 * sqrt(c_x / c_y))
    return F_l / (u_m * h_0) + alpha_sx * abs(M_x) * e_y / I_x + alpha_sy * abs(M_y) * e_x / I_y


@clauses.formula(
    "9.6.3-punching", "Punching of the slab", "筏板的受冲切承载力", evidence="example", follows="gb50007:8.4.7"
)
def punching_limit(
    tau_max: Pressure, beta_s: Annotated[float, Within(1)], beta_hp: Fraction, f_t: Megapascals
) -> Comparison:
    """beta_s is the loaded area's side ratio."""
    return at_most(tau_max, 0.7 * (0.4 + 1.2 / max(beta_s, 2)) * beta_hp * 1000 * f_t)


@clauses.formula(
    "9.6.3-core", "Punching under a core", "内筒下筏板的受冲切承载力", evidence="example", follows="gb50007:8.4.8"
)
def core_limit(tau_max: Pressure, beta_hp: Fraction, f_t: Megapascals) -> Comparison:
    return at_most(tau_max, 0.7 * beta_hp * 1000 * f_t / 1.25)


shear_limit = restate(
    "db33:9.6.3-shear",
    strip_shear_limit,
    {},
    title=Text("Shear of the slab", "筏板的受剪承载力"),
    source="substituted",
    follows="gb50010:6.3.3",
)


@clauses.formula("9.6.3-bending", "Steel of the slab", "筏板的配筋", follows="gb50010:8.5.2")
def steel_limit(A_sp: LineSteel, A_s: LineSteel, h: Size) -> Comparison:
    """With the 0.15 % of 9.6.5."""
    return at_least(A_sp, max(A_s, 1500 * h))


@clauses.formula(
    "9.6.2-punching", "Punching of a panel between beams", "梁板式筏基底板的受冲切承载力", follows="gb50010:6.5.1"
)
def panel_punching_limit(
    F_l: Force, beta_hp: Fraction, f_t: Megapascals, l_n1: Size, l_n2: Size, h_0: Size
) -> Comparison:
    u_m: Size = 2 * (l_n1 + l_n2 - 2 * h_0)
    return at_most(F_l, 0.7 * beta_hp * 1000 * f_t * u_m * h_0)


@clauses.formula("9.6.2-shear", "Shear of a panel between beams", "梁板式筏基底板的受剪承载力", follows="gb50010:6.3.3")
def panel_shear_limit(V_s: Force, beta_hs: Fraction, f_t: Megapascals, l_n2: Size, h_0: Size) -> Comparison:
    return at_most(V_s, 0.7 * beta_hs * 1000 * f_t * (l_n2 - 2 * h_0) * h_0)


class PanelForces(NamedTuple):
    F_l: Force
    V_s: Force


@clauses.formula("9.6.2", "Forces on a panel between beams", "梁板式筏基区格的冲切力与剪力", evidence="example")
def panel_forces(p_n: Pressure, l_n1: Size, l_n2: Size, h_0: Size) -> PanelForces:
    """l_n1 is the short clear span."""
    return PanelForces(p_n * (l_n1 - 2 * h_0) * (l_n2 - 2 * h_0), p_n * (l_n2 - l_n1 / 2 - h_0) * (l_n1 / 2 - h_0))


@clauses.formula(
    "9.8.5", "Net water pressure on the slab", "底板承受的净水浮力", "q", family="uplift", evidence="example"
)
def net_uplift(gamma_Q: Factor, h_w: Length, g: Pressure) -> Pressure:
    """g is the slab's weight and ballast."""
    return gamma_Q * 10 * h_w - g


@clauses.formula(
    "9.8.5-crack",
    "Crack width of the slab under water pressure",
    "水浮力作用下底板的裂缝宽度",
    family="uplift",
    follows="gb50010:7.1.1",
)
def crack_limit(w_max: Millimetres, w_lim: Millimetres) -> Comparison:
    return at_most(w_max, w_lim)


uplift_punching_limit = reprint("db33:9.8.5-punching", punching_limit, "substituted", "uplift")
uplift_shear_limit = reprint("db33:9.8.5-shear", shear_limit, "substituted", "uplift")
uplift_steel_limit = reprint("db33:9.8.5-bending", steel_limit, "substituted", "uplift")
uplift_rib_shear_limit = reprint("db33:9.8.5-beam-shear", beam_shear_limit, "substituted", "uplift")
uplift_rib_steel_limit = reprint("db33:9.8.5-beam-bending", beam_steel_limit, "substituted", "uplift")
