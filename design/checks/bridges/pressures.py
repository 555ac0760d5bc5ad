"""The pressure under a rigid base, and what of it reaches the layers below (5.2)."""

import math
from collections.abc import Iterator

import numpy as np

from design.checks.bridges import approach_fill, bearing_values, ground
from design.checks.common import soils
from design.checks.common.foundations import AtBase, UnderlyingCase
from design.clauses.outcomes import Fails
from design.engine.inputs import Threshold
from design.engine.profile import Layer
from design.engine.working import Working, attempt
from design.mechanics import boussinesq
from design.standards.jtg3363 import footings, settlement
from design.standards.mechanics import statics
from geometry.plane import Face, diameter_if_round
from schemas.loads import Combination
from schemas.solids import Array
from schemas.text import Text

NO_WEAK_LAYER = Text(
    "The boreholes show no soft or weaker layer within reach of the load.", "钻孔揭示的荷载影响深度内没有软弱下卧层。"
)

_STRESSED = Threshold(
    "stressed depth", 1.5, "b",
    Text("the ground must be known this far below a base, and twice as far below a strip", "基底以下此深度内的地层应已知，条形基础加倍"),
)  # fmt: skip
_REACH = Threshold(
    "reach of the load", 3.0, "",
    Text("below so many stressed depths, only soft soil is a weak layer", "深于主要受力层厚度的此倍数时，仅软土按软弱下卧层计"),
)  # fmt: skip
_NO_WEAKER = Text(
    "Below the stressed depth, a layer that is not soft and has no bearing value is no weaker than the bearing layer.",
    "主要受力层以下、承载力未知的非软土层，按不弱于持力层计。",
)


def gradient(face: Face, loads: AtBase) -> Array:
    """The gradient of the plane pressure, in the model's axes."""
    e_long, e_short = face.along_axes(*loads.eccentricity)
    along, across = loads.N * e_long / face.I_long, loads.N * e_short / face.I_short
    cos, sin = math.cos(face.angle), math.sin(face.angle)
    return np.array([along * cos - across * sin, along * sin + across * cos])


def plane_pressures(face: Face, loads: AtBase) -> Array:
    """The plane pressures at the base's corners, negative for tension."""
    return np.asarray(loads.N / face.area + np.vstack(face.rings) @ gradient(face, loads))


def keep_moments(w: Working, face: Face, loads: AtBase) -> None:
    """Keeps the moments about a rectangle's own axes, for the book's sums of the pressures at its corners."""
    e_long, e_short = (abs(e) for e in face.along_axes(*loads.eccentricity))
    w.terms(N=loads.N, A=face.area, M_1=loads.N * e_short, W_1=face.W_short, M_2=loads.N * e_long, W_2=face.W_long)


def _redistributed(w: Working, face: Face, loads: AtBase) -> float:
    e_long, e_short = (abs(e) for e in face.along_axes(*loads.eccentricity))
    if face.is_rectangle and min(e_long, e_short) < 1e-7:
        b, a = (face.length, face.width) if e_long > e_short else (face.width, face.length)
        if (e_0 := max(e_long, e_short)) >= b / 2 - 1e-6:
            raise Fails(statics.OVERTURNS)
        return w.run(footings.lift_off_pressure, loads.N, b, e_0, a)
    if face.is_rectangle:
        factor = w.run(footings.rectangle_factor, min(e_long / face.length, 1), min(e_short / face.width, 1))
    elif len(face.rings) == 1 and (d := diameter_if_round(face.plan)):
        factor = w.run(footings.circle_factor, min(math.hypot(e_long, e_short) / d, 1))
    else:
        x, y = loads.eccentricity
        found = statics.solve_base(face.rings, loads.N, x, y)
        return w.ran(statics.no_tension_pressure, {"N": loads.N, "x": x, "y": y}, found).p_max
    return w.run(footings.redistributed_pressure, factor, loads.N, face.area)


def greatest(w: Working, face: Face, loads: AtBase, p: float) -> float:
    """The greatest pressure. Soil takes no tension either, though 5.2.5 allows lift-off only on rock."""
    corners = plane_pressures(face, loads)
    if corners.min() < -1e-9 * p:
        return _redistributed(w, face, loads)
    if not face.is_rectangle:
        bending = loads.N * math.hypot(*loads.eccentricity)
        W = bending / (corners.max() - p) if corners.max() > p * (1 + 1e-9) else face.W_short
        return w.run(footings.greatest_pressure, p, bending, float(W), 0.0, face.W_long)
    e_long, e_short = (abs(e) for e in face.along_axes(*loads.eccentricity))
    w.terms(a=face.length, b=face.width)
    return w.run(footings.greatest_pressure, p, loads.N * e_short, face.W_short, loads.N * e_long, face.W_long)


def with_fill(w: Working, face: Face, loads: AtBase, p_max: float, fill: approach_fill.Fill | None) -> float:
    """The more loaded half of the base has p_max at its edge, and the other its own greatest plane pressure."""
    if fill is None:
        return p_max
    corners, ahead = plane_pressures(face, loads), np.vstack(face.rings) @ fill.forward
    edges = [float(corners[ahead <= 0].max()), float(corners[ahead >= 0].max())]
    keep_moments(w, face, loads)
    edges[int(np.argmax(edges))] = p_max
    return w.run(footings.pressure_with_fill, edges, [fill.rear, fill.front])


def acting(face: Face, p: float, p_max: float, z: float) -> float:
    """The pressure that loads the depth z: the mean where z > b, else that at b/4 from the most loaded edge."""
    return p if z > face.widest else max((p + p_max) / 2, 0.75 * p_max if p_max > 2 * p else 0.0)


def stressed_depth(w: Working, face: Face) -> float:
    """The depth to which the ground must be known."""
    return (2 if face.is_strip else 1) * w.threshold(_STRESSED) * face.widest


def _is_weaker(w: Working, layer: Layer, bearing: Layer, level: float, face: Face) -> bool:
    """Whether a layer is weak. Soft soil is at any depth, and so is one with no value within the stressed depth."""
    if ground.is_soft(w, layer.soil):
        return True
    if (depth := (level - layer.top) / stressed_depth(w, face)) > w.threshold(_REACH):
        return False

    def bears_less() -> bool:
        if bearing_values.basic_value(w, layer.soil, layer.top) < bearing_values.basic_value(w, bearing.soil, level):
            return True
        if depth >= 1:
            return False
        own, other = (bearing_values.value_at(w, each.soil, layer.top, face.width) for each in (layer, bearing))
        return own < other and not ground.is_bedrock(layer.soil)

    if depth >= 1:
        return bool(w.or_assume("fa0", _NO_WEAKER, bears_less))
    # A layer whose value is unknown becomes a case, and its check then asks for that value.
    return attempt(bears_less) is not False


def underlying_cases(w: Working, face: Face, level: float, combinations: list[Combination]) -> Iterator[UnderlyingCase]:
    """The weak layers to check. A cavity deeper than three widths belongs to 9.4.3, and the layer under a cushion to 9.1.4."""
    profile = w.profile()
    below = profile.layers[profile.layers.index(profile.at(level)) :]
    for above, layer in zip(below, below[1:], strict=False):
        is_cushioned = ground.is_cushion(w, above.soil)
        is_void = soils.soil_type(layer.soil) == "cavity" and level - layer.top > 3 * face.widest
        if not (is_cushioned or is_void) and _is_weaker(w, layer, below[0], level, face):
            yield from (UnderlyingCase(each, layer) for each in combinations)
    if profile.end > level - stressed_depth(w, face) + 1e-6 and not ground.is_bedrock(below[-1].soil):
        yield UnderlyingCase(combinations[0], None)


def on_underlying(
    w: Working, face: Face, level: float, case: UnderlyingCase, p: float, p_max: float, p_n: float = 0.0
) -> tuple[float, float]:
    """pz and γR·fa at the top of a layer below a base at `level`. p_n is the stress from neighbours."""
    profile, layer = w.profile(), case.layer
    if layer is None:
        raise profile.too_short(level - stressed_depth(w, face))
    line, z = max(ground.general_line(w), level), w.measured("z", level - layer.top)
    f_a = bearing_values.value_at(w, layer.soil, layer.top, face.width)
    if face.is_rectangle:
        alpha = w.run(settlement.stress_coefficient, face.length, face.width, z)
    else:
        inside = face.plan.centroid if face.plan.contains(face.plan.centroid) else face.plan.representative_point()
        alpha = w.measured("alpha", boussinesq.stress_coefficient(face.plan, (inside.x, inside.y), z)[0], "")
    if fill := approach_fill.stress(w, face.plan, layer.top):
        p_n += max(fill.rear, fill.front)
    gamma_1 = ground.weight_above(w, line, layer.top, layer.soil)
    gamma_2 = ground.weight_above(w, line, level, profile.at(level).soil)
    p_z = w.run(footings.underlying_pressure, gamma_1, line - level, z, alpha, acting(face, p, p_max, z), gamma_2, p_n)
    return p_z, bearing_values.factored(w, case.loads, f_a, layer.soil)
