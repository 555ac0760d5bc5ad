"""Bearing of footings and rafts on one layer or two (5.4.4, 5.4.5), and the rules on the bearing layer."""

from collections.abc import Sequence

from design.checks.common import soils
from design.checks.common.buildings import stated
from design.checks.common.foundations import SPREAD
from design.checks.common.places import face_at, grounds_under, is_strip_at, worst_ground, zone_at
from design.checks.common.surcharge import surcharge_depth, surcharge_weight
from design.checks.footings.base_cases import BaseCase, at_its_place, over_base, over_layers
from design.checks.footings.db33 import bearing_values
from design.checks.footings.db33.bearing import (
    CHARACTERISTIC,
    check_underlying_layer,
    greatest_pressure,
    loads_on_base,
    lower_layers,
    mean_pressure,
)
from design.checks.footings.db33.bearing_values import stressed_layers
from design.checks.footings.treated import treated_bearing_value
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.profile import Layer
from design.engine.registry import check, measure
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.softsoil import bearing
from schemas.ground import Soil
from schemas.loads import Combination
from schemas.text import Text

STEEPEST_PHI = 37.5
_FROM_FAK = Text(
    "The bearing value comes from fak, as 5.4.3 allows, corrected for width and depth.",
    "按 5.4.3，承载力由 fak 经深宽修正确定。",
)
_NO_STRENGTH = Text(
    "A bearing layer without both c and phi bears by its fak or frk.",
    "未同时给出 c 和 phi 的持力层按 fak 或 frk 确定承载力。",
)
_NO_VALUE = Text(
    "A bearing layer with no fak bears by its shear strength.", "未给出 fak 的持力层按抗剪强度确定承载力。"
)
_UNCOMPACTED = Text("Fill whose compaction is not given counts as uncompacted.", "未给出压实系数的填土按未压实计。")
_ON_TREATED_GROUND = Text(
    "It rests on treated ground, whose lower layers are checked with the treatment.",
    "基础置于处理地基上，其下卧层随地基处理验算。",
)
_IN_TWO_LAYERS = Text(
    "Its bearing value comes from shear strength, which counts a weak lower layer by 5.4.5.",
    "承载力按抗剪强度确定，已按 5.4.5 计入软弱下卧层。",
)
_NOT_ON_FILL = Text("It does not rest on untreated fill.", "持力层不是未处理的填土。")

stated("building.storeys", expected=True)


def _bearing_soil(w: Working) -> Soil:
    return w.profile().at(w.element.shape.z_bottom).soil


def _value(w: Working, c_k: float, phi_k: float, b: float, *, ultimate: bool = False) -> float:
    face, base, depth = face_at(w), w.element.shape.z_bottom, surcharge_depth(w)
    c_d, phi_d = w.run(bearing.design_strength, c_k, phi_k, ultimate)
    factors = w.run(bearing.factors, round(phi_d, 9))
    shape = w.run(bearing.shape_factors, 0.0 if is_strip_at(w) else min(face.width / face.length, 1.0), round(phi_d, 9))
    gamma = w.unit_weight(_bearing_soil(w), submerged=w.profile().is_submerged(base))
    return w.run(bearing.bearing_value, *factors, *shape, gamma, b, c_d, surcharge_weight(w), depth)


@shared
def _strength(w: Working) -> tuple[float, float]:
    """c and phi of the bearing layer, averaged with whichever layer within 0.7 b lowers the value most."""
    base, width, upper = w.element.shape.z_bottom, face_at(w).widest, _bearing_soil(w)
    own = w.soil(upper, "c"), min(w.soil(upper, "phi"), STEEPEST_PHI)
    lower = [
        each
        for each in w.profile().between(base, base - 0.7 * width - 2e-3)[1:]
        if soils.soil_type(each.soil) != "rock"
    ]
    pairs = [(*own, w.soil(e.soil, "c"), min(w.soil(e.soil, "phi"), STEEPEST_PHI), base - e.top, width) for e in lower]
    weakest = min(pairs, key=lambda pair: _value(w.aside(), *bearing.two_layer_strength(*pair), width), default=None)
    if weakest is None or _value(w.aside(), *bearing.two_layer_strength(*weakest), width) >= _value(
        w.aside(), *own, width
    ):
        return own
    return w.run(bearing.two_layer_strength, *weakest)


def _is_from_fak(w: Working) -> bool:
    """Whether the value comes from fak or frk. The standard prints no correction for them, so it borrows DB33's."""
    if (method := w.optional("bearing.method")) is not None:
        return bool(method != "strength")
    soil, scratch = _bearing_soil(w), w.aside()
    strengths = (scratch.soil_optional(soil, name, if_absent=_NO_STRENGTH) for name in ("c", "phi"))
    if soils.soil_type(soil) != "rock" and None not in strengths:
        return False
    return "frk" in soil.values or scratch.soil_optional(soil, "fak", if_absent=_NO_VALUE) is not None


def _lower_layers(w: Working, combinations: Sequence[Combination]) -> Cases[Layer | None]:
    """fak says nothing of the layers below, and 5.4.5 needs c and phi, which no cavity has."""
    if _bearing_soil(w).origin == "derived":
        raise NotApplicable(_ON_TREATED_GROUND)
    if not _is_from_fak(w):
        return Cases((each for each in stressed_layers(w) if soils.soil_type(each.soil) == "cavity"), _IN_TWO_LAYERS)
    return lower_layers(w, combinations)


def _underlying_cases(w: Working) -> Cases[BaseCase]:
    return over_layers(w, CHARACTERISTIC(w), _lower_layers)


check(bearing.soft_layer_limit, *SPREAD, over=_underlying_cases)(check_underlying_layer)


@shared
def bearing_value(w: Working, b: float) -> float:
    if _bearing_soil(w).origin == "derived":
        return treated_bearing_value(w)
    if _is_from_fak(w):
        w.note(_FROM_FAK)
        return bearing_values.bearing_value(w)
    c_k, phi_k = _strength(w)
    w.value("fa_kPa", value := _value(w, c_k, phi_k, b))
    if 0.8 * phi_k <= 25:
        w.value("fk_kPa", _value(w.aside(), c_k, phi_k, b, ultimate=True))
    return value


def _judged(w: Working, found: Comparison) -> Comparison:
    is_corrected = _bearing_soil(w).origin != "derived" and _is_from_fak(w)
    return bearing_values.also_if_soft(w, found) if is_corrected else found


@check(bearing.mean_pressure_limit, *SPREAD, over=over_base(CHARACTERISTIC))
@at_its_place
def check_mean_pressure(w: Working, combination: Combination) -> Comparison:
    w.value("pk_kPa", p_k := mean_pressure(w, combination))
    return _judged(w, w.run(bearing.mean_pressure_limit, p_k, bearing_value(w, face_at(w).width)))


@check(bearing.edge_pressure_limit, *SPREAD, over=over_base(CHARACTERISTIC, at_edge=True))
@at_its_place
def check_edge_pressure(w: Working, combination: Combination) -> Comparison:
    """b is the side along the moment; the short one where there are two moments, or none."""
    w.value("pkmax_kPa", p_kmax := greatest_pressure(w, combination))
    face = face_at(w)
    loads = loads_on_base(w, combination)
    along, across = (abs(M) > 1e-6 * abs(loads.N) for M in face.along_axes(loads.My, -loads.Mx))
    b = face.length if along and not across and face.is_rectangle and not (is_strip_at(w) or zone_at(w)) else face.width
    return _judged(w, w.run(bearing.edge_pressure_limit, p_kmax, bearing_value(w, b)))


def _is_mainly_soft_here(w: Working) -> bool:
    layers = stressed_layers(w)
    soft = sum(each.thickness for each in layers if soils.is_soft_soil(each.soil) and each.soil.origin != "derived")
    return 2 * soft > sum(each.thickness for each in layers)


@measure("footing.mainly_soft", "Soft soil is the main bearing layer", "以软土为主要持力层", type="flag")
def is_mainly_soft(w: Working) -> bool:
    return _is_mainly_soft_here(worst_ground(w, _is_mainly_soft_here))


def _natural_bearing_soils(w: Working) -> list[Soil]:
    """Each untreated soil on which a part of the base rests."""
    found = [_bearing_soil(w), *(there.quietly(_bearing_soil) for there in grounds_under(w)[1:])]
    return [soil for soil in found if soil.origin != "derived"]


@measure(
    "footing.on_mud", "The base rests on untreated mud or muddy soil", "持力层为未处理的淤泥或淤泥质土", type="flag"
)
def is_on_mud(w: Working) -> bool:
    return any(soils.is_soft_soil(soil) for soil in _natural_bearing_soils(w))


@measure("footing.fill_compaction", "Compaction of the fill under the base", "持力层填土的密实度")
def fill_compaction(w: Working) -> float:
    if not (fills := [soil for soil in _natural_bearing_soils(w) if soils.soil_type(soil) == "fill"]):
        raise NotApplicable(_NOT_ON_FILL)
    return min(w.soil_optional(soil, "compaction", if_absent=_UNCOMPACTED) or 0.0 for soil in fills)
