"""Weak ground below the tip or socket of any pile (6.3.11, 5.2.6)."""

import math

import numpy as np
import shapely

from design.checks.bridges import bearing_values, bents, block, ground, pile_capacity, pile_types, pressures
from design.checks.bridges.pile_forces import force_in, pile_loads
from design.checks.common import soils
from design.checks.common.foundations import UnderlyingCase
from design.checks.piles import piles
from design.clauses.outcomes import Cases, Comparison
from design.engine.inputs import Threshold
from design.engine.profile import Layer
from design.engine.registry import check
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics.boussinesq import LoadedArea, StressField
from design.standards.jtg3363 import pile_capacity as clauses
from design.standards.jtg3363 import plane_piles
from geometry.plane import circle_points, face_of
from schemas.text import Text

_KNOWN_BELOW = Threshold(
    "ground below a tip", 3.0, "m",
    Text("the ground must be known this far below a pile's tip, or three diameters if that is less", "桩端以下此深度（且不大于 3 倍桩径）内的地层应已知"),
)  # fmt: skip
_NO_SPREAD = Text(
    "A pile's load does not spread in a layer that has no friction angle.", "未给出内摩擦角的土层不计桩的应力扩散。"
)


def _circle(w: Working, area: float) -> shapely.Polygon:
    return shapely.Polygon(circle_points(math.sqrt(area / math.pi), piles.shaft(w).tip[:2]))


def _is_examined(w: Working, layer: Layer) -> bool:
    """A cave belongs to 9.4.4, and sound rock that is no weaker than the tip's ground carries what that does."""
    if soils.soil_type(layer.soil) == "cavity":
        return False
    if not pile_types.is_sound_rock(w, layer.soil):
        return True
    return pile_types.is_on_rock(w) and w.soil(layer.soil, "frk") < w.soil(pile_types.tip_soil(w), "frk")


def _cases(w: Working) -> Cases[UnderlyingCase]:
    combinations, shaft, profile = pile_loads(w), piles.shaft(w), w.profile()
    tip, face = shaft.tip[2], face_of(_circle(w, shaft.base_area))
    pile_types.line(w)
    w.or_doubt(profile.reach, tip - min(w.threshold(_KNOWN_BELOW), 3 * shaft.base_d))
    layers = (case.layer for case in pressures.underlying_cases(w, face, tip, combinations[:1]))
    weak = [layer for layer in layers if layer and _is_examined(w, layer)]
    return Cases((UnderlyingCase(each, layer) for layer in weak for each in combinations), pressures.NO_WEAK_LAYER)


@shared
def _spread_share(w: Working, z: float) -> float:
    """The stress at the depth z below the tip from a unit load on this pile and on each of its neighbours.

    Each spreads its load at φ/4 over its length, as in appendix N.
    """
    shaft, along = piles.shaft(w), pile_types.along(w)
    h = sum(layer.thickness for layer in along)
    phi = sum((w.soil_optional(e.soil, "phi", if_absent=_NO_SPREAD) or 0.0) * e.thickness for e in along) / h
    A_0 = max(w.run(plane_piles.spread_area, shaft.d, h, phi, 1e3), shaft.base_area)
    cap, circle = w.site.cap_of(w.element), _circle(w, A_0)
    offsets = (np.subtract(w.site.shaft(e).tip, shaft.tip) for e in (w.site.piles_of(cap) if cap else bents.row_of(w)))
    areas = [LoadedArea(shapely.transform(circle, each[:2].__add__), 0.0, 1 / A_0) for each in offsets]
    return float(StressField(areas, np.inf).below(*shaft.tip[:2]).stress(np.array([-z]))[0])


@check(clauses.below_tip_limit, "pile", over=_cases)
def check_below_tip(w: Working, case: UnderlyingCase) -> Comparison:
    """The greater of two stresses counts: from what the shaft leaves to the tip, and from the piles' whole loads."""
    assert case.layer
    shaft, line, (soil, level) = piles.shaft(w), ground.general_line(w), (case.layer.soil, case.layer.top)
    N, z = max(force_in(w, case.loads) + pile_types.net_weight(w), 0.0), w.measured("z", shaft.tip[2] - level)
    R_s = w.given("R_s", w.quietly(pile_capacity.shaft_resistance), "kN", "derived")
    sigma = w.run(clauses.tip_stress, N, R_s, shaft.base_area, z)
    cap = piles.carrier(w.aside())
    if cap.element is w.element or not block.acts_as_one(cap):  # A close group's whole load is checked on its cap.
        sigma = max(sigma, w.given("sigma_N", N * _spread_share(w, z), "kPa", "derived"))
    gamma, f_a = ground.weight_above(w, line, level, soil), bearing_values.value_at(w, soil, level, shaft.base_d)
    f_a = w.run(clauses.deep_value, f_a, bearing_values.basic_value(w, soil, level), gamma, line - level)
    return w.run(clauses.below_tip_limit, sigma, gamma, line - level, bearing_values.factored(w, case.loads, f_a, soil))
