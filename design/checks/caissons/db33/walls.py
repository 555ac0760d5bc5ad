"""Forces in a caisson's wall and cutting edge while it is sunk, and their strength (11.1.5, 11.2.5 to 11.2.8)."""

import math
from typing import NamedTuple

import numpy as np

from design.checks.caissons.db33.service import service_loads
from design.checks.caissons.db33.sinking import BAR_CENTRE, IMPERMEABLE
from design.checks.common import caissons, foundations, soils
from design.checks.common.caissons import Stage
from design.checks.common.materials import concrete_of, grade_of, steel_of
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.registry import analysis, check
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import caissons as clauses
from design.standards.gb50010 import concrete
from design.standards.mechanics import caissons as caisson_statics
from geometry.plane import face_of
from schemas.ground import WATER_UNIT_WEIGHT
from schemas.loads import Combination
from schemas.text import Text

_NOT_ROUND = Text("The caisson is not round.", "沉井不是圆形。")
_NO_TENSION = Text("The wall is in compression all round.", "井壁全截面受压。")
_FACTORED = Text(
    "A caisson's design loads are its characteristic ones times `caisson.load_factor`.",
    "沉井的荷载设计值取标准组合乘以 `caisson.load_factor`。",
)


def _pressure(w: Working, z: float) -> float:
    profile, h_w, lam = w.profile(), caissons.water_depth(w, z), 1.0
    soil = profile.at(z + 2e-3).soil
    if h_w and w.setting("caisson.sinking") == "wet":
        h_w = min(h_w, w.number("caisson.head"))
    elif not soil.values.get("permeable", soils.soil_type(soil) not in IMPERMEABLE):
        lam = 0.7
    sigma = caissons.stress_beside(w, z)
    return w.run(
        clauses.side_pressure, sigma, w.soil(soil, "phi"), w.soil(soil, "c"), h_w, lam, w.number("caisson.load_factor")
    )


@shared
def _at_edge(w: Working) -> tuple[float, float]:
    """The pressures on the tip and the root of the cutting edge, at full depth."""
    base = w.profile().level - caissons.depth(w)
    return _pressure(w, base), _pressure(w, base + caissons.edge_of(w).h_1)


@shared
def _thrust(w: Working) -> tuple[float, float]:
    """The thrust H on the bevel and the weight g, in the stage at which the caisson is heaviest."""
    edge, stage = caissons.edge_of(w), max(caissons.stages(w), key=lambda each: caissons.line_weight(w.aside(), each))
    g = w.number("caisson.load_factor") * caissons.line_weight(w, stage)
    return w.run(clauses.bevel_thrust, g, edge.a, edge.h_1, edge.alpha), g


@analysis(clauses.inward_moment, "caisson")
@shared
def edge_moment(w: Working) -> float:
    edge = caissons.edge_of(w)
    w.value("edge_inward_kNm_m", inward := w.run(clauses.inward_moment, *_at_edge(w), edge.h_1))
    w.value("edge_outward_kNm_m", outward := w.run(clauses.outward_moment, *_thrust(w), edge.a, edge.h_1, edge.alpha))
    return max(inward, outward)


def _bending_strength(w: Working, steel: str, N: float = 0.0) -> float:
    A_s, a_s = w.number(steel), w.number("concrete.cover") + BAR_CENTRE
    grades, t = (grade_of(w), w.setting("steel.grade")), caissons.hollow(w).body.wall
    return w.run(concrete.rectangle_strength, *grades, 1.0, t, A_s, a_s, A_s, N)


@check(clauses.edge_strength, "caisson")
def check_edge(w: Working) -> Comparison:
    return w.run(clauses.edge_strength, edge_moment(w), _bending_strength(w, "caisson.vertical_steel"))


@analysis(clauses.hoop_tension, "caisson")
@shared
def hoop_tension(w: Working) -> float:
    if not (diameter := caissons.hollow(w).diameter):
        raise NotApplicable(_NOT_ROUND)
    edge = caissons.edge_of(w)
    w.value("hoop_tension_kN", N_1 := w.run(clauses.hoop_tension, _thrust(w)[0], diameter / 2 - (edge.a + edge.t) / 4))
    return N_1


@check(clauses.hoop_strength, "caisson")
def check_hoop(w: Working) -> Comparison:
    N_1, steel = hoop_tension(w), 2 * w.number("caisson.horizontal_steel") * caissons.edge_of(w).h_1
    return w.run(clauses.hoop_strength, N_1, w.run(concrete.tension_strength, steel_of(w).f_y, steel))


class Lift(NamedTuple):
    """The forces in the walls that span between the supports, with their number, thickness together, and span."""

    M: float
    V: float
    T: float
    walls: int
    b: float
    span: float


@analysis(clauses.first_lift, "caisson")
@shared
def first_lift(w: Working) -> Lift:
    """The forces in the first lift. A rectangle is supported in turn at its ends, near them, and at its middle."""
    factor, t = w.number("caisson.load_factor"), caissons.hollow(w).body.wall
    if r := caissons.wall_radius(w):
        g = factor * caissons.weight_at(w, Stage(1, caissons.lifts(w)[0], 0.0)) / (2 * math.pi * r)
        ring = w.run(clauses.on_four_supports, g, r)
        found = Lift(-ring.M_s, ring.V_s, ring.T, 1, t, math.pi * r / 2)
    else:
        beam = w.run(clauses.first_lift, *caissons.first_lift(w, factor), [1.0, w.number("caisson.supports"), 0.0])
        found = Lift(max(beam.M_hogging, beam.M_sagging), beam.V, 0.0, 2, 2 * t, sum(caissons.spans(w)[0]))
    w.value("first_lift_moment_kNm", found.M)
    return found


@check(clauses.lift_strength, "caisson")
def check_first_lift(w: Working) -> Comparison:
    found = first_lift(w)
    A_s = 2 * found.walls * w.number("caisson.horizontal_steel")
    return w.run(clauses.lift_strength, found.M, steel_of(w).f_y, A_s, caissons.lifts(w)[0], found.span)


@check(clauses.lift_shear, "caisson")
def check_first_lift_shear(w: Working) -> Comparison:
    found, h = first_lift(w), caissons.lifts(w)[0]
    return w.run(clauses.lift_shear, found.V, found.T, concrete_of(w).f_t, found.b, h)


def _design_loads(w: Working) -> Cases[Combination]:
    return w.combinations("basic") if w.optional_combinations("basic", if_absent=_FACTORED) else service_loads(w)


def _in_service(w: Working, combination: Combination, at_foot: bool, pressing: bool) -> tuple[float, float, float]:
    """N, A and the greatest bending stress of one sign, with no help from the soil beside the wall.

    Against tension a characteristic compression is not factored, and the wall is buoyant.
    """
    shape, face, gamma = w.element.shape, face_of(caissons.hollow(w).body.plan), w.number("concrete.gamma")
    foundations.record_loads(w, combination)
    loads, gamma_F = (
        combination.about(*face.centroid, shape.z_bottom if at_foot else shape.z_top),
        w.number("caisson.load_factor"),
    )
    factor = 1.0 if combination.kind == "basic" else gamma_F
    M_long, M_short = face.along_axes(factor * loads.My, -factor * loads.Mx)
    along, across = np.transpose([face.along_axes(x, y) for x, y in np.vstack(face.rings).tolist()])
    bending = M_long * along / face.I_long + M_short * across / face.I_short
    volume, A = caissons.hollow(w).shell_volume(0, shape.height) if at_foot else 0.0, w.measured("A", face.area, "m²")
    if pressing:
        return factor * loads.N + gamma_F * gamma * volume, A, max(float(bending.max()), 0.0)
    return min(loads.N, factor * loads.N) + (gamma - WATER_UNIT_WEIGHT) * volume, A, max(-float(bending.min()), 0.0)


@check(clauses.wall_compression, "caisson", over=_design_loads)
def check_wall_compression(w: Working, combination: Combination) -> Comparison:
    ends = (_in_service(w, combination, at_foot, pressing=True) for at_foot in (False, True))
    return w.run(clauses.wall_compression, *max(ends, key=lambda end: end[2] + end[0] / end[1]), concrete_of(w).f_c)


@check(clauses.wall_tension, "caisson", over=_design_loads)
def check_wall_tension(w: Working, combination: Combination) -> Comparison:
    ends = (_in_service(w, combination, at_foot, pressing=False) for at_foot in (False, True))
    N, A, sigma_M = max(ends, key=lambda end: end[2] - end[0] / end[1])
    if sigma_M <= N / A + 1e-6:
        raise NotApplicable(_NO_TENSION)
    t, A_s = caissons.hollow(w).body.wall, 2 * w.number("caisson.vertical_steel")
    return w.run(clauses.wall_tension, N, A, sigma_M, t, steel_of(w).f_y, A_s)


@analysis(clauses.even_hanging, "caisson")
@shared
def hanging_tension(w: Working) -> float:
    return caissons.hanging_tension(w, clauses.even_hanging, clauses.stepped_hanging, w.number("caisson.load_factor"))


@check(clauses.hanging_strength, "caisson")
def check_hanging(w: Working) -> Comparison:
    N, body = hanging_tension(w), caissons.hollow(w).body
    steel = 2 * w.number("caisson.vertical_steel") * body.outer.buffer(-body.wall / 2, join_style="mitre").length
    return w.run(clauses.hanging_strength, N, w.run(concrete.tension_strength, steel_of(w).f_y, steel))


@analysis(clauses.band_pressure, "caisson")
@shared
def wall_forces(w: Working) -> tuple[float, float]:
    """M and the least N for a metre of height: in the band above the edge, or wherever the pressure is greater."""
    edge, (lowest, *higher) = caissons.edge_of(w), caissons.wall_levels(w)
    band = w.run(clauses.band_pressure, *_at_edge(w), edge.h_1, _pressure(w, lowest), edge.t)
    p = max([band, *(_pressure(w.aside(), z) for z in higher)])
    if r := caissons.wall_radius(w):
        ring = w.run(clauses.ring, p, r)
        M, N = -ring.M_A, ring.N_B
    else:
        frame = w.run(caisson_statics.horizontal_frame, p, *caissons.frame(w))
        M, N = frame.M, frame.N_min
    w.value("wall_moment_kNm_m", M)
    return M, N


@check(clauses.wall_strength, "caisson")
def check_wall(w: Working) -> Comparison:
    M, N = wall_forces(w)
    accidental = N * max(0.02, caissons.hollow(w).body.wall / 30)
    return w.run(clauses.wall_strength, M + accidental, _bending_strength(w, "caisson.horizontal_steel", N))
