"""Base pressure and soft underlying layers of footings and rafts (5.1)."""

import math
from collections.abc import Sequence

from design.checks.common import soils
from design.checks.common.crossings import COUNTED_ONCE, crossed_area
from design.checks.common.foundations import (
    SPREAD,
    AtBase,
    at_base,
    base_of,
    contact_pressure,
    spread_loads,
)
from design.checks.common.loaded_zones import load_on, weight_on
from design.checks.common.moved_support import support_offset, with_moved_support
from design.checks.common.places import Place, face_at, is_strip_at, place_of, standing_at, whole
from design.checks.common.surcharge import overburden_at, surcharge_depth
from design.checks.footings.base_cases import BaseCase, at_its_place, mean_at, over_base, over_layers, pressure_at
from design.checks.footings.db33 import bearing_values, tie_downs
from design.checks.footings.db33.bearing_values import also_if_soft, bearing_value
from design.checks.footings.deep_parts import spreading_depth
from design.checks.footings.method import FOOTINGS
from design.checks.footings.plate_pressures import analysed_at
from design.checks.footings.wall_pressures import with_walls
from design.clauses.maths import tan
from design.clauses.outcomes import Cases, Comparison, Fails, NotChecked, OutOfRange
from design.engine.profile import Layer
from design.engine.registry import check
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.mechanics.contact import pressure_under
from design.standards.db33 import bearing
from design.standards.mechanics.statics import OVERTURNS
from schemas.loads import Combination
from schemas.text import Text

CHARACTERISTIC = spread_loads("characteristic")
_SAME_PRESSURE = 1.002
"""An analysed pressure up to this many times the printed one differs only by its mesh."""

_LIFTED = Text("The foundation is in net uplift: nothing holds it down.", "基础承受净上拔力，无法平衡。")
_TOO_ECCENTRIC = Text(
    "The value from shear strength holds only for an eccentricity up to 0.033 b: give fak and use the corrected value.",
    "按抗剪强度确定承载力仅适用于偏心距不大于 0.033b 的情形：请给出 fak 并采用修正值。",
)
_NO_WEAK_LAYER = Text(
    "No layer below is soft or weaker than the bearing layer, or would be overloaded with no spreading.",
    "下卧层中无软土或弱于持力层的土层，且不计应力扩散亦不超载。",
)
_NO_FAK = Text(
    "An underlying layer with no bearing value is waited for within the stressed depth, and does not govern below it.",
    "无承载力指标的下卧层：在主要受力层范围内待其给出，其下不起控制作用。",
)
_THERE = Text("the plane pressure where the ground is like this", "该处地层范围内按直线分布的最大压力")
_ANALYSED_MEAN = Text("the mean of the analysed pressure, which is the greater", "整体分析所得压力的平均值较大，取该值")
_ANALYSED_GREATEST = Text(
    "the greatest analysed pressure, averaged over a square", "整体分析所得压力按正方形范围平均后的最大值"
)
_ANALYSED_EDGE = Text(
    "the edge pressure, with what the analysis adds to the mean", "边缘压力，另计整体分析所得平均压力的增量"
)
_CROWDED = Text(
    "the greatest pressure is multiplied by the strip's whole area over its area with crossings counted once",
    "最大压力乘以该系数，即条形基础全面积与交叉处仅计一次的面积之比",
)
_NO_ANGLE = Text(
    "The spread angle through the layer comes from the standard's table.", "该土层的压力扩散角按标准查表取值。"
)


def loads_on_base(w: Working, combination: Combination) -> AtBase:
    return at_base(own := whole(w), combination, base_of(own).centroid)


@shared
def _mean_of_base(w: Working, combination: Combination) -> float:
    loads, own = loads_on_base(w, combination), base_of(w).area
    if loads.N <= 0 and not tie_downs.anchors_of(w):
        raise Fails(_LIFTED)
    if loads.N <= 0:
        loads = tie_downs.with_pull(w, loads)
    if area := crossed_area(w):
        return w.run(bearing.mean_pressure, loads.F, loads.G * area / own, area)
    return w.run(bearing.mean_pressure, loads.F, loads.G, own)


def _printed_mean(w: Working, place: Place | None, combination: Combination) -> float:
    if place is None:
        return _mean_of_base(w, combination)
    if zone := place.zone:
        F, why = load_on(w, zone, combination).F, COUNTED_ONCE if zone.is_strip else None
        area = w.given("A", zone.area, "m²", "derived", zone.name, why)
        p_k = w.run(bearing.mean_pressure, w.given("F_k", F, "kN", "derived", zone.name), weight_on(w, zone), area)
    else:
        p_k = _mean_of_base(w, combination)
    there = pressure_at(w, place, combination)
    return w.given("p_k", there, "kPa", "derived", place.id, _THERE) if there < p_k - 1e-6 else p_k


def _printed_greatest(w: Working, place: Place | None, combination: Combination) -> float:
    if place is None:
        return _greatest_of_base(w, combination)
    there = pressure_at(w, place, combination)
    if place.zone:
        _printed_mean(w, place, combination)
    elif (p_kmax := _greatest_of_base(w, combination)) <= there + 1e-6:
        return p_kmax
    return w.given("p_kmax", there, "kPa", "derived", place.id, _THERE)


def mean_pressure(w: Working, combination: Combination) -> float:
    """p_k of the base, or of the place that the working is turned to: the printed one, or the analysed if greater."""
    p_k = _printed_mean(whole(w), place := place_of(w), combination)
    if (found := analysed_at(w, place, combination)) and found.mean > _SAME_PRESSURE * p_k:
        return w.given("p_k", found.mean, "kPa", "derived", why=_ANALYSED_MEAN)
    return p_k


def greatest_pressure(w: Working, combination: Combination) -> float:
    """p_kmax likewise, on the columns of treated ground as they were built."""
    p_kmax = _greatest_as_designed(w, combination)
    if support_offset(own := whole(w)) is None:
        return p_kmax
    return with_moved_support(own, base_of(own), loads_on_base(w, combination), p_kmax)


def _greatest_as_designed(w: Working, combination: Combination) -> float:
    """What the rest of a body adds to the mean pressure, it adds at the edge too."""
    p_kmax = _printed_greatest(whole(w), place := place_of(w), combination)
    if found := analysed_at(w, place, combination):
        added = found.mean - _printed_mean(whole(w), place, combination)
        if found.greatest > max(_SAME_PRESSURE * p_kmax, p_kmax + added):
            return w.given("p_kmax", found.greatest, "kPa", "derived", why=_ANALYSED_GREATEST)
        if p_kmax + added > _SAME_PRESSURE * p_kmax:
            return w.given("p_kmax", p_kmax + added, "kPa", "derived", why=_ANALYSED_EDGE)
    return p_kmax


def _edge_pressure(w: Working, loads: AtBase) -> float:
    """The greatest pressure with no anchors, infinite where the base overturns. One that only floats has none."""
    if loads.N <= 0:
        return math.inf if loads.Mx or loads.My else 0.0
    found = pressure_under(base_of(w).rings, loads.N, loads.eccentricity)
    return found.p_max if found else math.inf


@shared
def _greatest_of_base(w: Working, combination: Combination) -> float:
    """Anchors count once they lower it, if they can take their pull."""
    loads, p_k = loads_on_base(w, combination), _mean_of_base(w, combination)
    if loads.N <= 0 or (tie_downs.anchors_of(w.aside()) and _anchors_help(w.aside(), loads)):
        held = tie_downs.with_pull(w, loads)
        return contact_pressure(w, held).p_max if held.N > 1e-6 else 0.0
    return _unheld_pressure(w, loads, p_k)


def _anchors_help(w: Working, loads: AtBase) -> bool:
    if (alone := _edge_pressure(w, loads)) == math.inf:
        return True
    if alone <= 2 * loads.N / base_of(w).area:
        return False
    # Anchors that fail, or whose capacity is unknown, are left out: the pressure without them is the greater.
    try:
        held = attempt(tie_downs.with_pull, w, loads)
    except Fails:
        return False
    return not isinstance(held, NotChecked) and _edge_pressure(w, held) < alone


def _unheld_pressure(w: Working, loads: AtBase, p_k: float) -> float:
    """p_kmax by the printed formulas where they hold, and by the contact solver for other outlines and biaxial lift-off."""
    face = base_of(w)
    e_long, e_short = (abs(e) for e in face.along_axes(*loads.eccentricity))
    if face.is_rectangle and e_long / face.length + e_short / face.width <= 1 / 6:
        bending = (loads.N * e_short, face.W_short, loads.N * e_long, face.W_long)
        w.run(bearing.least_pressure, p_k, *bending)
        return w.run(bearing.greatest_pressure, p_k, *bending)
    crowding = w.given("k", p_k * face.area / loads.N, "", "derived", why=_CROWDED) if crossed_area(w) else 1.0
    if face.is_rectangle and min(e_long, e_short) < 1e-7:
        along, across = (face.length, face.width) if e_long > e_short else (face.width, face.length)
        if (a := along / 2 - w.measured("e", max(e_long, e_short))) <= 1e-6:
            raise Fails(OVERTURNS)
        return crowding * w.run(bearing.lift_off_pressure, loads.F, loads.G, across, a)
    return crowding * contact_pressure(w, loads).p_max


def value_under(w: Working, combination: Combination) -> float:
    """f_a, where its method holds for these loads."""
    value, face = bearing_value(w), base_of(whole(w))
    if w.optional("bearing.method") == "strength":
        loads = loads_on_base(w, combination)
        if math.hypot(loads.Mx, loads.My) > bearing.GREATEST_ECCENTRICITY * face.width * max(loads.N, 0.0):
            w.cannot_pass(OutOfRange(_TOO_ECCENTRIC))
    return value


@check(bearing.mean_pressure_limit, *SPREAD, over=over_base(CHARACTERISTIC))
@at_its_place
def check_mean_pressure(w: Working, combination: Combination) -> Comparison:
    p_k = mean_pressure(w, combination)
    w.value("pk_kPa", p_k)
    return also_if_soft(w, w.run(bearing.mean_pressure_limit, p_k, value_under(w, combination)))


@check(bearing.edge_pressure_limit, *SPREAD, over=over_base(CHARACTERISTIC, at_edge=True))
@at_its_place
def check_edge_pressure(w: Working, combination: Combination) -> Comparison:
    p_kmax = with_walls(w, combination, greatest_pressure(w, combination))
    w.value("pkmax_kPa", p_kmax)
    return also_if_soft(w, w.run(bearing.edge_pressure_limit, p_kmax, value_under(w, combination)))


def _refuse_cavity(layer: Layer) -> None:
    if soils.soil_type(layer.soil) == "cavity":
        raise OutOfRange(
            Text(
                "A cavity lies under the base: it is no underlying layer, and needs a study of its own.",
                "基底下存在洞穴，不能按软弱下卧层验算，应专门分析。",
            )
        )


@shared
def _layer_value(w: Working, layer: Layer) -> float:
    _refuse_cavity(layer)
    if bearing_values.uses_rock_strength(w, layer.soil):
        return bearing_values.rock_value(w, layer.soil)
    f_ak, depth, z = w.soil(layer.soil, "fak"), surcharge_depth(w), w.element.shape.z_bottom - layer.top
    eta_d, d_0 = bearing_values.corrections(w, layer.soil, layer.top).eta_d, bearing_values.depth_start(w, layer.soil)
    gamma_m = overburden_at(w, layer.top) / (depth + z)
    return w.run(FOOTINGS[w.standard].soft_layer_value, f_ak, eta_d, gamma_m, depth, z, *d_0)


def _unspread(w: Working, combination: Combination) -> float:
    """The mean pressure, and none where the base is lifted."""
    return mean_pressure(w, combination) if loads_on_base(w, combination).N > 0 else 0.0


def _may_govern(w: Working, layer: Layer, combinations: Sequence[Combination]) -> bool:
    """A layer weaker than the bearing one, and any other that would fail if the load did not spread at all."""
    base = w.element.shape.z_bottom
    own = w.soil_optional(layer.soil, "fak", if_absent=_NO_FAK)
    if own is not None and own < (w.soil_optional(w.profile().at(base).soil, "fak", if_absent=_NO_FAK) or 0.0):
        return True
    if soils.is_soft_soil(layer.soil):
        return True
    if isinstance(f_az := attempt(_layer_value, w, layer), NotChecked):  # The check then gives the reason.
        return base - layer.top < bearing_values.stressed_depth(w)
    if place := place_of(w):
        p_k = max(mean_at(w, place, each) for each in combinations)
    else:
        p_k = max(_unspread(w.aside(), each) for each in combinations)
    return p_k - overburden_at(w, base) + overburden_at(w, layer.top) > f_az


def lower_layers(w: Working, combinations: Sequence[Combination]) -> Cases[Layer | None]:
    """Each layer that may govern, and None for the unknown ground below a borehole that is too short.

    Only the centroid's boreholes need reach the stressed depth: the others count as far as they go.
    """
    profile, base = w.profile(), w.element.shape.z_bottom
    below = profile.layers[profile.layers.index(profile.at(base)) + 1 :]
    found: list[Layer | None] = [layer for layer in below if _may_govern(w, layer, combinations)]
    last = profile.layers[-1].soil
    ends_in_rock = soils.soil_type(last) == "rock" and soils.weathering(last) not in ("complete", "strong")
    if profile.end > base - bearing_values.stressed_depth(w) + 1e-6 and not ends_in_rock and not place_of(w):
        found.append(None)
    return Cases(found, _NO_WEAK_LAYER)


def underlying_cases(w: Working) -> Cases[BaseCase]:
    return over_layers(w, CHARACTERISTIC(w), lower_layers)


def _spread(w: Working, theta: float, p_k: float, p_c: float, z: float) -> float:
    face = face_at(w)
    if is_strip_at(w):
        return w.run(bearing.strip_spread, face.widest, p_k, p_c, z, theta)
    if face.is_rectangle:
        return w.run(bearing.rectangle_spread, face.width, face.length, p_k, p_c, z, theta)
    widened = face.plan.buffer(z * tan(theta), join_style="mitre", mitre_limit=1.5)
    return w.run(bearing.outline_spread, face.area, p_k, p_c, widened.area)


def _added_pressure(w: Working, layer: Layer, p_k: float, p_c: float, z: float) -> float:
    """Several layers above count with the modulus of springs in series; a cushion brings its own angle."""
    method, upper = FOOTINGS[w.standard], w.profile().between(layer.top + z, layer.top)
    if upper and all(w.aside().soil_optional(each.soil, "theta", if_absent=_NO_ANGLE) is not None for each in upper):
        return _spread(w, min(w.soil(each.soil, "theta") for each in upper), p_k, p_c, z)
    ratio = 1.0
    if (depth_ratio := z / face_at(w).widest) >= 0.25 - 1e-9:
        ratio = z / sum(each.thickness / w.soil(each.soil, "Es") for each in upper) / w.soil(layer.soil, "Es")
        w.terms(
            h_i=[each.thickness for each in upper],
            E_si=[w.soil(each.soil, "Es") for each in upper],
            E_s2=w.soil(layer.soil, "Es"),
        )
        if method.beyond_table and (p_z := method.beyond_table(w, ratio, p_k, p_c, z)) is not None:
            return p_z
    return _spread(w, w.run(method.spread_angle, ratio, depth_ratio), p_k, p_c, z)


@check(bearing.soft_layer_limit, *SPREAD, over=underlying_cases)
def check_underlying_layer(w: Working, case: BaseCase) -> Comparison:
    w = standing_at(w, case.place)
    base, layer = w.element.shape.z_bottom, case.layer
    if layer is None:
        raise w.profile().too_short(base - bearing_values.stressed_depth(w))
    _refuse_cavity(layer)
    p_k, p_c, z = mean_pressure(w, case.loads), overburden_at(w, base), spreading_depth(w, layer.top)
    p_z = _added_pressure(w, layer, p_k, p_c, z)
    if w.element.kind == "raft":  # The book finds a pad's from its own ground.
        w.terms(p_c=p_c, z_u=layer.top + z, z_l=layer.top)
        w.weights(base, layer.top)
    return w.run(bearing.soft_layer_limit, p_z, overburden_at(w, layer.top), _layer_value(w, layer))
