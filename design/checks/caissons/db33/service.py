"""A caisson in service: bearing, soft layers, settlement, overturning and sliding (11.1.3, 11.2.4)."""

import math
from dataclasses import replace

import numpy as np
import shapely

from design.checks.common import caissons, compressible, foundations, soils
from design.checks.common.foundations import AtBase, UnderlyingCase
from design.checks.common.layer_sums import empirical_factor
from design.checks.common.site_stress import NEIGHBOURHOOD, lasting_combination, site_stress
from design.checks.footings.db33 import bearing_values
from design.clauses.outcomes import Ask, Cases, Comparison, Fails, Missing, NotApplicable, NotChecked
from design.engine.asking import missing_soil_value
from design.engine.profile import Layer
from design.engine.registry import check
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.mechanics import boussinesq, summation
from design.mechanics.boussinesq import LoadedArea, StressField
from design.standards.db33 import bearing, settlement, settlement_limits
from design.standards.db33 import caissons as clauses
from geometry.plane import Face, face_of
from schemas.ground import Soil
from schemas.loads import Combination
from schemas.solids import Array
from schemas.text import Text, some

_FLOATS = Text("The caisson is in net uplift: nothing holds it down.", "沉井承受净上拔力，无法平衡。")
_BASE_ALONE = Text(
    "The soil beside the caisson is left out; `caisson.side_resistance` counts it.",
    "未计井侧土抗力；可用 `caisson.side_resistance` 计入。",
)
_NO_WEAKER = Text(
    "Below a caisson's stressed depth, a layer that is not soft and has no fak is no weaker than the bearing layer.",
    "沉井主要受力层以下、未给出 fak 的非软土层，按不弱于持力层计。",
)
_NO_WEAK_LAYER = Text(
    "The boreholes show no soft or weaker layer below the caisson.", "钻孔未揭示沉井以下有软弱下卧层。"
)
_BELOW_THE_DEPTH = Text(
    "A layer with no compression modulus does not settle, if it lies below the calculation depth.",
    "位于沉降计算深度以下且未给出压缩模量的土层不计沉降。",
)
_LIMIT_FROM_TABLE = Text("A caisson's settlement is held to table 5.2.4.", "沉井的沉降按表 5.2.4 控制。")
_ONLY_OVER_WEAK = Text(
    "A caisson with no quasi-permanent loads is checked for settlement only over a weak layer.",
    "未给出准永久组合的沉井，仅在有软弱下卧层时验算沉降。",
)
_NO_PUSH = Text("No horizontal force acts on the caisson.", "沉井不受水平力作用。")
_NO_MOMENT = Text("No moment acts on the caisson's base.", "沉井底面不受弯矩作用。")
_UNKNOWN_NEIGHBOUR = Text(
    "The settlement leaves out a neighbour whose pressure is unknown: give every foundation quasi_permanent loads.",
    "沉降计算未计入基底压力未知的相邻基础：请给出各基础的准永久组合荷载。",
)


@shared
def _face(w: Working) -> Face:
    return face_of(caissons.shape_of(w).foot)


@shared
def service_weight(w: Working) -> float:
    """The caisson's weight with its filling and any soil on top, less buoyancy."""
    shape, profile = w.element.shape, w.profile()
    cover = w.overburden(shape.z_top) * caissons.shape_of(w).foot.area if shape.z_top < profile.level else 0.0
    weight = (
        w.number("concrete.gamma") * shape.volume
        + caissons.added_weight(w)
        + cover
        - caissons.displaced(w, profile.water_level)
    )
    return w.given("G_k", weight, "kN", "derived")


def vertical(w: Working, combination: Combination) -> float:
    foundations.record_loads(w, combination)
    return sum(load.N for load in combination.loads)


def _value(w: Working, soil: Soil, level: float, b: float) -> float:
    if bearing_values.uses_rock_strength(w, soil):
        return bearing_values.rock_value(w, soil)
    d, factors = w.profile().level - level, bearing_values.corrections(w, soil, level)
    gamma, gamma_m = (
        w.unit_weight(soil, submerged=w.profile().is_submerged(level)),
        bearing_values.mean_unit_weight(w, level, d),
    )
    d_0 = bearing_values.starting_depth(w, soil)
    return w.run(bearing.corrected_value, w.soil(soil, "fak"), factors.eta_b, gamma, b, factors.eta_d, gamma_m, d, d_0)


def service_loads(w: Working) -> Cases[Combination]:
    """A shaft or a tank that carries nothing says so with a load of zero."""
    return w.combinations("characteristic")


@check(clauses.bearing, "caisson", over=service_loads)
def check_bearing(w: Working, combination: Combination) -> Comparison:
    face, base = _face(w), w.profile().level - caissons.depth(w)
    if vertical(w, combination) < 0 and _on_base(w, combination).N <= 0:
        raise Fails(_FLOATS)
    w.value("fa_kPa", f_a := _value(w, w.profile().at(base).soil, base, face.width))
    return w.run(clauses.bearing, vertical(w, combination), service_weight(w), f_a, w.measured("A", face.area, "m²"))


def _stressed_depth(w: Working) -> float:
    """The depth to which the ground must be known, as under a pad or a raft (4.3.2)."""
    return max(5.0, 1.5 * min(_face(w).width, 5.0), _face(w).width)


def _weak_layers(w: Working) -> list[Layer]:
    """The layers that are soft or weaker than the bearing layer, or have no fak within the stressed depth."""
    profile, base = w.profile(), w.element.shape.z_bottom
    own, *below = profile.layers[profile.layers.index(profile.at(base)) :]

    def f_ak(layer: Layer) -> float | None:
        return w.aside().soil_optional(layer.soil, "fak", if_absent=_NO_WEAKER)

    def is_weak(layer: Layer) -> bool:
        if (value := f_ak(layer)) is not None:
            return value < (f_ak(own) or math.inf)
        return not compressible.is_bedrock(layer.soil) and base - layer.top < _stressed_depth(w)

    return [layer for layer in below if soils.is_soft_soil(layer.soil) or is_weak(layer)]


def _is_log_short(w: Working) -> bool:
    """Whether the boreholes end in soil within the stressed depth, so that a weak layer may lie unseen."""
    profile = w.profile()
    is_short = profile.end > w.element.shape.z_bottom - _stressed_depth(w) + 1e-6
    return is_short and not compressible.is_bedrock(profile.layers[-1].soil)


def _underlying_cases(w: Working) -> Cases[UnderlyingCase]:
    layers: list[Layer | None] = [*_weak_layers(w), *([None] if _is_log_short(w) else [])]
    return Cases((UnderlyingCase(loads, layer) for layer in layers for loads in service_loads(w)), _NO_WEAK_LAYER)


@check(clauses.soft_layer, "caisson", over=_underlying_cases)
def check_soft_layer(w: Working, case: UnderlyingCase) -> Comparison:
    face, base = _face(w), w.element.shape.z_bottom
    if case.layer is None:
        raise w.profile().too_short(base - _stressed_depth(w))
    p_k, top = (vertical(w, case.loads) + service_weight(w)) / face.area, case.layer.top
    alpha = float(boussinesq.stress_coefficient(face.plan, face.centroid, base - top)[0])
    return w.run(
        clauses.soft_layer, p_k, w.overburden(base), alpha, w.overburden(top), _value(w, case.layer.soil, top, 3.0)
    )


@shared
def _added_pressure(w: Working) -> float:
    p = (vertical(w, lasting_combination(w, None)) + service_weight(w)) / _face(w).area
    return w.run(settlement.added_pressure, p, w.overburden(w.element.shape.z_bottom))


def _stress_integral(w: Working) -> summation.OverDepth:
    """The integral of the added stress under the centre, from all caissons and the site's other loads."""
    face, base, site = _face(w), w.element.shape.z_bottom, site_stress(w.site, w.standard)
    areas, unknown = [LoadedArea(face.plan, base, _added_pressure(w))], list(site.unknown)
    for other in (w.aside(each) for each in w.site.of_kind("caisson") if each is not w.element):
        if isinstance(pressure := attempt(_added_pressure, other), NotChecked):
            unknown.append(other.element)
        else:
            areas.append(LoadedArea(_face(other).plan, other.element.shape.z_bottom, pressure))
    if near := [each.placed_label for each in unknown if each.shape.outline.distance(face.plan) <= NEIGHBOURHOOD]:
        w.cannot_pass(Missing(_UNKNOWN_NEIGHBOUR, Text.same(some(near)), Ask("loads", "quasi_permanent")))
    below = StressField(areas).below(*face.centroid) + site.below(*face.centroid)
    return lambda z: below.integral(base - z)


def _calculation_depth(w: Working, integral: summation.OverDepth) -> float:
    if (stated := w.optional("settlement_depth")) is not None:
        return float(stated)
    profile, base = w.profile(), w.element.shape.z_bottom
    rigid = compressible.rigid_level(profile)
    layers = profile.between(base, max(rigid, profile.end))
    lacking = [layer for layer in layers if not w.aside().soil_optional(layer.soil, "Es", if_absent=_BELOW_THE_DEPTH)]
    known = layers[: layers.index(lacking[0])] if lacking else layers
    if lacking and (not known or any(layer.soil is weak.soil for layer in lacking for weak in _weak_layers(w))):
        raise missing_soil_value(lacking[0].soil, "Es")
    bottoms, moduli = [base - each.bottom for each in known], [each.soil.values["Es"] for each in known]
    step = w.run(settlement.slice_thickness, _face(w).widest)
    if known and (found := summation.last_slice(integral, bottoms, moduli, step)):
        w.run(settlement.slice_limit, found.last_slice, found.total)
        return found.depth
    if lacking:
        raise missing_soil_value(lacking[0].soil, "Es")
    if rigid == -math.inf:
        raise profile.too_short(profile.end - 1.0)
    return max(base - rigid, 0.0)


def _settlement(w: Working) -> tuple[float, bool]:
    """The settlement at the centre, and whether highly compressible soil gives most of it."""
    integral = _stress_integral(w)
    ground = compressible.layers_to(w, w.profile(), _calculation_depth(w, integral))
    moduli = ground.moduli.tolist()
    if not moduli or (found := summation.sum_layers(integral, ground.bottoms, moduli)).total <= 0:
        return 0.0, False
    areas = np.maximum(found.areas, 1e-12).tolist()
    psi = empirical_factor(w, w.run(settlement.equivalent_modulus, areas, moduli), _added_pressure(w), ground)
    w.value("zn_m", ground.depth)
    s = w.run(settlement.final_settlement, psi, w.run(clauses.layer_sum, areas, moduli))
    if ground.on_rigid:
        s = w.run(settlement.over_rigid_layer, w.run(settlement.rigid_layer_factor, ground.depth, _face(w).widest), s)
    soft = sum(
        part for part, each in zip(found.parts, ground.layers, strict=True) if soils.is_highly_compressible(each.soil)
    )
    return s, bool(2 * soft > found.total)


@check(clauses.settlement_limit, "caisson")
def check_settlement(w: Working) -> Comparison:
    """Checks a caisson over a weak layer, and any caisson that has a limit or quasi-permanent loads."""
    allowed = w.optional("settlement.allowable", if_absent=_LIMIT_FROM_TABLE)
    if not (allowed or _weak_layers(w) or w.optional_combinations("quasi_permanent", if_absent=_ONLY_OVER_WEAK)):
        if _is_log_short(w):
            raise w.profile().too_short(w.element.shape.z_bottom - _stressed_depth(w))
        raise NotApplicable(_ONLY_OVER_WEAK)
    s, is_soft = _settlement(w)
    w.value("settlement_mm", s)
    if allowed is None:
        allowed = w.run(settlement_limits.allowable_settlement, "bent", 0.0, is_soft)
        if s > allowed and (structure := w.setting("building.structure")) != "bent":
            height = w.number("building.height") if structure in settlement_limits.TOWERS else 0.0
            allowed = w.run(settlement_limits.allowable_settlement, structure, height)
    return w.run(clauses.settlement_limit, s, allowed)


def _on_base(w: Working, combination: Combination) -> AtBase:
    """The loads on the base, with the buoyancy of the highest water."""
    rise = caissons.highest_uplift(w) - caissons.displaced(w, w.profile().water_level)
    loads = foundations.at_base(w, combination, _face(w).centroid, 0.0)
    return loads._replace(G=service_weight(w) - max(rise, 0.0))


def _side_resistance(w: Working, direction: Array) -> tuple[float, float]:
    """The force of the soil in front less that behind, and its moment about the base."""
    if not w.flag("caisson.side_resistance"):
        w.note(_BASE_ALONE)
        return 0.0, 0.0
    profile, shape = w.profile(), w.element.shape
    width = float(np.ptp(shapely.get_coordinates(caissons.shape_of(w).top) @ (-direction[1], direction[0])))
    water = max((each for each in (caissons.flood_level(w), profile.water_level) if each is not None), default=None)
    flooded, force, moment = replace(profile, water=water), 0.0, 0.0
    for layer in profile.between(min(profile.level, shape.z_top), shape.z_bottom, water):
        phi, h = w.soil(layer.soil, "phi"), layer.thickness
        upper, lower = (
            w.run(clauses.net_side_pressure, w.overburden(z, flooded), phi) for z in (layer.top, layer.bottom)
        )
        part = width * h * (upper + lower) / 2
        force, moment = (
            force + part,
            moment + part * (layer.bottom - shape.z_bottom) + width * h**2 * (2 * upper + lower) / 6,
        )
    return force, moment


@check(clauses.sliding, "caisson", over=service_loads)
def check_sliding(w: Working, combination: Combination) -> Comparison:
    if (loads := _on_base(w, combination)).H < 1e-6:
        raise NotApplicable(_NO_PUSH)
    if loads.N <= 0:
        raise Fails(_FLOATS)
    E = _side_resistance(w, np.array([loads.Hx, loads.Hy]) / loads.H)[0]
    mu = w.soil(w.profile().at(w.element.shape.z_bottom).soil, "mu")
    return w.run(clauses.sliding, mu, loads.N, E, loads.H)


@check(clauses.overturning, "caisson", over=service_loads)
def check_overturning(w: Working, combination: Combination) -> Comparison:
    face, loads = _face(w), _on_base(w, combination)
    if (M := math.hypot(loads.Mx, loads.My)) < 1e-6:
        raise NotApplicable(_NO_MOMENT)
    if loads.N <= 0:
        raise Fails(_FLOATS)
    direction = np.array([loads.My, -loads.Mx]) / M
    ray = shapely.LineString([face.centroid, face.centroid + direction * face.plan.length])
    s = w.measured("s", face.plan.convex_hull.intersection(ray).length)
    return w.run(clauses.overturning, loads.N, s, _side_resistance(w, direction)[1], M)
