"""Pressure, eccentricity and weak layers under footings and caissons (5.2)."""

import math

from design.checks.bridges import (
    actions,
    approach_fill,
    bases,
    bearing_values,
    earth,
    ground,
    pressures,
    scour,
    substructure,
)
from design.checks.bridges.bases import SPREAD
from design.checks.common import foundations
from design.checks.common.foundations import AtBase, UnderlyingCase
from design.checks.common.moved_support import with_moved_support
from design.checks.common.places import Place, place_of, places_under, standing_at, whole
from design.checks.footings.base_cases import NO_PLACE, BaseCase
from design.clauses.outcomes import Ask, Cases, Comparison, Fails, Missing, NotApplicable
from design.engine.registry import analysis, check
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics import boussinesq
from design.mechanics.contact import pressure_under
from design.standards.jtg3363 import bearing_values as values
from design.standards.jtg3363 import footings
from design.standards.jtg3363.footings import Bed
from design.standards.mechanics.statics import OVERTURNS
from geometry.plane import Face
from schemas.exhibits import Diagram, Series
from schemas.loads import Combination
from schemas.text import Text

_UNTESTED = Text(
    "The base needs more than the 300 kPa that a clay may have without in-situ tests: give the tested fa0.",
    "基底压力需要黏性土 fa0 大于 300 kPa，应有原位测试依据：请给出实测的 fa0。",
)
_TABLES_FOR_SMALL = Text(
    "Only medium and small bridges may take fa0 from the tables or from cu (4.3.2, 4.3.5): give the tested fa0 alone.",
    "仅中小桥涵可查表或按 cu 确定承载力（4.3.2、4.3.5）：请给出并采用持力层的实测 fa0。",
)
_NOT_LARGE = Text(
    "The bridge is of medium size or smaller, so fa0 may come from the standard's tables.",
    "按中、小桥计，fa0 可查规范表确定。",
)
_NO_ULTIMATE = Text(
    "The survey gives no ultimate bearing capacity with which to compare fa0.",
    "勘察未给出可与 fa0 比较的地基极限承载力。",
)
_ARCH_THRUST = Text("The one-way thrust of an arch has no limit of eccentricity.", "拱桥单向推力作用下不限制偏心距。")


def _by_strength(w: Working) -> bool:
    return ground.is_soft(w, bases.bearing_soil(w)) and w.optional("bridge.soft_soil_m") is not None


@analysis(values.corrected_value, *SPREAD)
@shared
def bearing_value(w: Working) -> float | None:
    """The corrected bearing value fa. It is None where it depends on the loads."""
    face, soil = bases.face(w), bases.bearing_soil(w)
    if support := substructure.support_type(w):
        w.value("support", support)
    if _by_strength(w):
        return None
    f_a = bearing_values.value_at(w, soil, w.element.shape.z_bottom, face.width, bases.standing_water(w))
    if not ground.is_before_scour(w):
        w.value("fa_kPa", f_a)
    return f_a


def _value_under(w: Working, combination: Combination) -> float:
    if (f_a := bearing_value(w)) is not None:
        return f_a
    face, soil, loads = bases.face(w), bases.bearing_soil(w), bases.loads_on_base(whole(w), combination)
    e_long, e_short = face.along_axes(*loads.eccentricity)
    b, l = sorted((face.width - 2 * abs(e_short), face.length - 2 * abs(e_long)))
    if b <= 1e-6:
        raise Fails(OVERTURNS)
    line, base = ground.general_line(w), w.element.shape.z_bottom
    gamma_2, m = ground.weight_above(w, line, base, soil), w.number("bridge.soft_soil_m")
    f_a = w.run(values.soft_value_by_strength, m, w.soil(soil, "cu"), b, l, loads.H, gamma_2, max(line - base, 0.0))
    w.value("fa_kPa", f_a)
    return f_a


def _require_tests(w: Working, found: Comparison, f_a: float) -> Comparison:
    soil = bases.bearing_soil(w)
    excess = bearing_values.untested_excess(w, soil, w.element.shape.z_bottom)
    ask = Ask("soils", "fa0", soil.layer)
    if excess and found.demand > found.capacity * (1 - excess / f_a):
        w.cannot_pass(Missing(_UNTESTED, ask=ask))
    is_tested = ground.is_surveyed(w, soil, "fa0") and not _by_strength(w)
    if not is_tested and w.optional("bridge.size", if_absent=_NOT_LARGE) in ("large", "extra_large"):
        w.cannot_pass(Missing(_TABLES_FOR_SMALL, ask=ask))
    return found


@shared
def mean_pressure(w: Working, combination: Combination) -> float:
    loads = bases.loads_on_base(w, combination)
    return w.run(footings.mean_pressure, loads.F, loads.G, bases.face(w).area)


@shared
def greatest_pressure(w: Working, combination: Combination) -> float:
    face, loads = bases.face(w), bases.loads_on_base(w, combination)
    return with_moved_support(w, face, loads, pressures.greatest(w, face, loads, mean_pressure(w, combination)))


def _fill(w: Working) -> approach_fill.Fill | None:
    return approach_fill.stress(w, bases.face(w).plan, w.element.shape.z_bottom)


def _plan(face: Face, loads: AtBase) -> Diagram:
    outline = [Series.of(Text("Base", "基底"), ring[:, 0], ring[:, 1], "structure") for ring in face.rings]
    turns = (complex(math.cos(step * math.pi / 36), math.sin(step * math.pi / 36)) for step in range(73))
    kern = [turn * _kern(face, AtBase(1.0, 0.0, -turn.imag, turn.real, 0.0, 0.0)) for turn in turns]
    marks = (
        Series.of(Text("Kern", "截面核心"), [each.real for each in kern], [each.imag for each in kern], "limit"),
        Series(Text("Resultant", "合力点"), (loads.eccentricity,), "points"),
    )
    title = Text("The resultant on the base", "基底合力位置")
    return Diagram(title, Text.same("x (m)"), Text.same("y (m)"), (*outline, *marks), to_scale=True)


def _kern(face: Face, loads: AtBase) -> float:
    least = float(pressures.plane_pressures(face, loads).min())
    return footings.kern_radius(math.hypot(*loads.eccentricity), least, loads.N / face.area)


def eccentricity(w: Working, combination: Combination) -> tuple[float, float]:
    """The eccentricity e0 and the kern radius ρ, under the lighter weight."""
    face, loads = bases.face(w), bases.loads_on_base(w, combination, "light")
    w.show(lambda: _plan(face, loads))
    if (e_0 := math.hypot(*loads.eccentricity)) < 1e-6:
        return 0.0, face.W_short / face.area
    least = float(pressures.plane_pressures(face, loads).min())
    w.terms(N=loads.N, M_x=loads.Mx, M_y=loads.My)
    pressures.keep_moments(w, face, loads)
    return w.given("e_0", float(e_0), "m", "derived"), w.run(footings.kern_radius, e_0, least, loads.N / face.area)


def bed_of(w: Working) -> Bed:
    if not ground.is_bedrock(soil := bases.bearing_soil(w)):
        return "soil"
    return "intact_rock" if ground.integrity_of(w, soil) in ("intact", "fairly_intact") else "broken_rock"


@check(values.half_of_ultimate, *SPREAD)
def check_against_ultimate(w: Working) -> Comparison:
    foundations.require_on_ground(w)
    ultimates = (w.aside().soil_optional(soil, "fu", if_absent=_NO_ULTIMATE) for soil in w.site.soils.values())
    if not any(ultimates) or not w.soil_optional(soil := bases.bearing_soil(w), "fu", if_absent=_NO_ULTIMATE):
        raise NotApplicable(_NO_ULTIMATE)
    f_a0 = bearing_values.basic_value(w, soil, w.element.shape.z_bottom)
    return w.run(values.half_of_ultimate, f_a0, w.soil(soil, "fu"))


def _places(w: Working) -> tuple[Place, ...]:
    """A caisson is read at its centroid."""
    return () if w.element.kind == "caisson" else places_under(w, is_rigid=True)


def _over_base(w: Working) -> Cases[BaseCase]:
    given = bases.spread_loads(w)
    return Cases((BaseCase(e, place) for place in (None, *(w.or_doubt(_places, w) or ())) for e in given), NO_PLACE)


def _at_most_there(w: Working, case: BaseCase, p: float) -> float:
    """A pressure of the whole base, or less where a moment relieves the ground that is like the case's."""
    if case.place is None:
        return p
    face, loads = bases.face(w), bases.loads_on_base(w, case.loads)
    if (contact := pressure_under(face.rings, loads.N, loads.eccentricity)) is None:
        return p
    there = max(float(contact.plane[0] + ((case.place.points - face.centroid) @ contact.plane[1:]).max()), 0.0)
    return w.given("p", there, "kPa", "derived", case.place.id) if there < p - 1e-6 else p


@check(footings.mean_pressure_limit, *SPREAD, over=_over_base)
def check_mean_pressure(w: Working, case: BaseCase) -> Comparison:
    there = standing_at(w, case.place)
    p, f_a = _at_most_there(w, case, mean_pressure(w, case.loads)), _value_under(there, case.loads)
    if fill := _fill(w):
        w.terms(p_0=p, p_f=fill.mean)
        p += w.given("mean fill stress", fill.mean, "kPa", "derived")
    w.value("p_kPa", p)
    w.value("p_combination", case.loads.combination)
    earth.show(w)
    scour.show(w)
    return _require_tests(there, w.run(footings.mean_pressure_limit, p, f_a), f_a)


@check(footings.edge_pressure_limit, *SPREAD, over=_over_base)
def check_edge_pressure(w: Working, case: BaseCase) -> Comparison:
    combination, there = case.loads, standing_at(w, case.place)
    loads, f_a = bases.loads_on_base(w, combination), _value_under(there, combination)
    alone = greatest_pressure(w, combination)
    p_max = pressures.with_fill(w, bases.face(w), loads, alone, fill := _fill(w))
    p_max = p_max if fill else _at_most_there(w, case, p_max)
    w.value("pmax_kPa", p_max)
    w.value("pmax_combination", combination.combination)
    f_R = bearing_values.factored(there, combination, f_a, bases.bearing_soil(there))
    return _require_tests(there, w.run(footings.edge_pressure_limit, p_max, f_R), f_a)


@check(footings.eccentricity_limit, *SPREAD, over=bases.spread_loads)
def check_eccentricity(w: Working, combination: Combination) -> Comparison:
    if actions.is_named(w, combination, "bridge.thrust_combinations"):
        raise NotApplicable(_ARCH_THRUST)
    return w.run(footings.eccentricity_limit, *eccentricity(w, combination), bed_of(w))


def _underlying_cases(w: Working) -> Cases[BaseCase]:
    """Only the centroid's boreholes need reach the stressed depth."""
    combinations, base = bases.spread_loads(w), w.element.shape.z_bottom
    cases = (
        BaseCase(loads, place_of(there), layer)
        for there in (w, *map(w.at, _places(w)))
        for loads, layer in pressures.underlying_cases(there, bases.face(w), base, combinations)
        if layer or there is w
    )
    return Cases(cases, pressures.NO_WEAK_LAYER)


@shared
def _from_neighbours(w: Working, level: float) -> float:
    """The stress at a level from the supports near by, each with its heaviest load."""
    stress, face = 0.0, bases.face(w)
    for other in w.site.near(face.plan, footings.NEAR_SUPPORT - 1e-6, *SPREAD):
        v = w.aside(other)
        if other is not w.element and (base := other.shape.z_bottom) > level and foundations.rests_on_ground(v):
            loads, line = actions.combinations(v), max(ground.general_line(v), base)
            relief = ground.weight_above(v, line, base, bases.bearing_soil(v)) * (line - base)
            p_0 = max(max(mean_pressure(v, each) for each in loads) - relief, 0.0)
            stress += p_0 * float(boussinesq.stress_coefficient(bases.face(v).plan, face.centroid, base - level)[0])
    return stress


@check(footings.underlying_limit, *SPREAD, over=_underlying_cases)
def check_underlying_layer(w: Working, case: BaseCase) -> Comparison:
    p, p_max = mean_pressure(w, case.loads), greatest_pressure(w, case.loads)
    p_n = _from_neighbours(w, case.layer.top) if case.layer else 0.0
    there, lower = standing_at(w, case.place), UnderlyingCase(case.loads, case.layer)
    found = pressures.on_underlying(there, bases.face(w), w.element.shape.z_bottom, lower, p, p_max, p_n)
    return w.run(footings.underlying_limit, *found)
