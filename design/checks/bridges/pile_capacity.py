"""A pile's capacity in compression and in tension (6.3.3 to 6.3.9, 9.5)."""

from typing import Any, Literal, NamedTuple

from design.checks.bridges import branches, ground, pile_resistances, pile_types
from design.checks.common import soils
from design.checks.measured.tested_tips import within_plates
from design.checks.piles import piles
from design.clauses.clause import Clause
from design.clauses.outcomes import Comparison
from design.engine.profile import Layer
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.standards.jtg3363 import pile_capacity, pile_tables
from design.standards.jtg3363.pile_tables import RockFactors
from schemas.ground import Soil
from schemas.text import Text

_WEATHERED = Text("the weathering is not given, so it is taken as moderate", "未给出风化程度，按中风化计")
_TESTED_BEFORE_SCOUR = Text(
    "The tested capacity is reduced by what the soil above the local scour line gave.",
    "试验承载力已扣除局部冲刷线以上土层提供的抗力。",
)
_ABOVE_CAVE = Text(
    "The friction above the cave is left out; `bridge.friction_above_caves` counts it.",
    "未计被穿溶洞以上的侧摩阻力；可用 `bridge.friction_above_caves` 计入。",
)


class Sides(NamedTuple):
    layers: list[Layer]
    q_ik: list[float]
    l_i: list[float]


def _gripping(w: Working, top: float | None, *cuts: float, bell: bool = True) -> list[Layer]:
    """The layers that grip the shaft, below `top` and any cave. A bell, and in soil 2 d above it, carries no friction."""
    section = piles.shaft(w)
    lowest = section.tip[2]
    if bell and section.base_height and pile_types.method(w) != "branch_plate":
        lowest += section.base_height + (0.0 if pile_types.is_on_rock(w) else 2 * section.d)
    layers = [
        each
        for each in pile_types.along(w, top, lowest, *cuts)
        if each.middle > lowest and (top is None or each.middle < top)
    ]
    caves = [each.bottom for each in layers if soils.soil_type(each.soil) == "cavity"]
    if caves and not w.flag("bridge.friction_above_caves"):
        w.note(_ABOVE_CAVE)
        return [each for each in layers if each.middle < caves[-1]]
    return layers


def sides(w: Working, layers: list[Layer]) -> Sides:
    cos = piles.shaft(w).cos_rake
    w.terms(z_u=[each.top for each in layers], z_l=[each.bottom for each in layers], k_r=1 / cos)
    return Sides(
        layers, [pile_resistances.friction(w, each) for each in layers], [each.thickness / cos for each in layers]
    )


def _perimeter(w: Working) -> float:
    return w.measured("u", piles.shaft(w).perimeter)


def _tip_area(w: Working) -> float:
    return w.measured("A_p", piles.shaft(w).base_area, "m²")


def _bored(w: Working, top: float | None) -> float:
    found = sides(w, _gripping(w, top))
    return w.run(
        pile_capacity.bored, _perimeter(w), found.q_ik, found.l_i, _tip_area(w), pile_resistances.tip_bearing(w)[0]
    )


def _grouted(w: Working, top: float | None) -> float:
    """Ra of a grouted pile. Grout reaches the short end of each printed length, and enhances a layer only once."""
    tip, is_wet, zones = pile_types.tip_level(w), w.profile().is_submerged, []
    for level in ([tip] if w.flag("piles.grouted") else []) + [
        tip + each for each in w.optional("piles.side_grouting") or ()
    ]:
        zones.append((level, level + 10) if is_wet(level + 5) else (level if is_wet(level) else level - 5, level + 5))
    found = sides(w, _gripping(w, top, *(end for zone in zones for end in zone)))
    beta_si = [
        pile_resistances.enhancement(w, each.soil).beta_s
        if any(low < each.middle < high for low, high in zones)
        else 1.0
        for each in found.layers
    ]
    q_r, soil = pile_resistances.tip_bearing(w)
    beta_p = pile_resistances.enhancement(w, soil).beta_p if w.flag("piles.grouted") else 1.0
    return w.run(pile_capacity.grouted, _perimeter(w), beta_si, found.q_ik, found.l_i, beta_p, _tip_area(w), q_r)


def _driven(w: Working, top: float | None) -> float:
    found, (q_rk, soil) = sides(w, _gripping(w, top)), pile_resistances.tip_bearing(w)
    alpha_i, alpha_r = (
        [pile_resistances.vibration(w, each.soil) for each in found.layers],
        pile_resistances.vibration(w, soil),
    )
    lam_p = pile_resistances.plug_factor(w)
    return w.run(
        pile_capacity.driven, _perimeter(w), alpha_i, found.q_ik, found.l_i, alpha_r, lam_p, _tip_area(w), q_rk
    )


def rock_factors(w: Working, soil: Soil) -> RockFactors:
    grades = [soils.weathering(each) for each in (soil, pile_types.tip_soil(w))]
    if grades[0] is None:
        w.assume("weathering", "moderate", "", _WEATHERED, soil.label)
    h_r = (pile_types.rock_level(w) - pile_types.tip_level(w)) / piles.shaft(w).cos_rake
    w.terms(z_r=pile_types.rock_level(w), z_p=pile_types.tip_level(w), k_r=1 / piles.shaft(w).cos_rake)
    is_moderate = any(grade in (None, "moderate") for grade in grades)
    return w.run(
        pile_tables.rock_factors, ground.integrity_of(w, soil), h_r, pile_types.method(w) == "bored", is_moderate
    )


def _on_rock(w: Working, top: float | None) -> float:
    layers, soil, section = _gripping(w, top), pile_types.tip_soil(w), piles.shaft(w)
    rock = [each for each in layers if pile_types.is_sound_rock(w, each.soil)]
    cover, f_rk = sides(w, [each for each in layers if each not in rock]), 1000 * w.soil(soil, "frk")
    area = _tip_area(w) * (1.0 if w.flag("piles.filled") else pile_resistances.plug_factor(w))
    c_1 = rock_factors(w, soil).c_1
    return w.run(
        pile_capacity.on_rock, c_1, area, within_plates(w, soil, "f_rk", f_rk, 1 / c_1), _perimeter(w),
        [rock_factors(w, each.soil).c_2 for each in rock], [each.thickness / section.cos_rake for each in rock],
        [1000 * w.soil(each.soil, "frk") for each in rock], w.run(pile_tables.cover_factor, f_rk), cover.q_ik, cover.l_i,
    )  # fmt: skip


def _branched_sides(w: Working, top: float | None) -> Sides:
    """Each branch takes 1.5 times its height from the layers that it stands in."""
    found = sides(w, _gripping(w, top))
    lost = [
        sum(1.5 * max(min(each.top, layer.top) - max(each.bottom, layer.bottom), 0.0) for each in branches.branches(w))
        for layer in found.layers
    ]
    return found._replace(l_i=[max(length - less, 0.0) for length, less in zip(found.l_i, lost, strict=True)])


def _branched(w: Working, top: float | None) -> float:
    found, tip = _branched_sides(w, top), pile_types.tip_level(w)
    bearing = [each for each in branches.branches(w) if top is None or each.top <= top]
    q_rj = [
        pile_resistances.bored_bearing(w, w.profile().at(each.bottom).soil, max(each.bottom, tip)) for each in bearing
    ]
    A_p, q_r = w.measured("A_p", piles.shaft(w).gross_area, "m²"), pile_resistances.tip_bearing(w)[0]
    return w.run(
        pile_capacity.branched, _perimeter(w), found.q_ik, found.l_i, [each.area for each in bearing], q_rj, A_p, q_r
    )


_WAYS = {
    pile_capacity.bored_limit: _bored, pile_capacity.grouted_limit: _grouted, pile_capacity.driven_limit: _driven,
    pile_capacity.rock_limit: _on_rock, pile_capacity.branched_limit: _branched,
}  # fmt: skip


@shared
def criterion(w: Working) -> Clause[Any, Comparison]:
    """The clause that this pile falls under."""
    if pile_types.is_on_rock(w):
        return pile_capacity.rock_limit
    if pile_types.is_driven(w):
        return pile_capacity.driven_limit
    if pile_types.method(w) == "branch_plate":
        return pile_capacity.branched_limit
    is_grouted = w.flag("piles.grouted") or w.optional("piles.side_grouting")
    return pile_capacity.grouted_limit if is_grouted else pile_capacity.bored_limit


def capacity_below(w: Working, top: float | None) -> float:
    return _WAYS[criterion(w)](w, top)


@shared
def shaft_resistance(w: Working) -> float:
    """What the shaft carries in the capacity, without any gain from grouting or plates."""
    layers, shaft = _gripping(w, None), piles.shaft(w)
    rock = [each for each in layers if pile_types.is_on_rock(w) and pile_types.is_sound_rock(w, each.soil)]
    cover = sides(w, [each for each in layers if each not in rock])
    friction = sum(pile_resistances.vibration(w, e.soil) * q * l for e, q, l in zip(*cover, strict=True)) / 2
    if pile_types.is_on_rock(w):
        friction *= w.run(pile_tables.cover_factor, 1000 * w.soil(pile_types.tip_soil(w), "frk"))
    socket = sum(
        rock_factors(w, e.soil).c_2 * e.thickness / shaft.cos_rake * 1000 * w.soil(e.soil, "frk") for e in rock
    )
    return shaft.perimeter * (friction + socket)


def _estimated_loss(w: Working) -> float:
    return capacity_below(w.under("low"), None) - capacity_below(w, None)


def _tested(w: Working, name: Literal["Ra", "Rta"]) -> float | None:
    """What load tests prove after scour. They are made in the present bed, whose soil above the local line is lost."""
    if (value := piles.tested(w, name)) is None or ground.stated_line(w) is None:
        return value
    level, line = w.profile().level, ground.local_line(w)
    if line >= min(level, piles.top_level(w)) or w.flag("bridge.tests_net_of_scour"):
        return value
    lost, loss = sides(w, w.profile().between(level, pile_types.line(w))), attempt(_estimated_loss, w.aside())
    Delta_R = loss if name == "Ra" and isinstance(loss, float) else 0.0
    w.note(_TESTED_BEFORE_SCOUR)
    k = 0.5 if name == "Ra" else 0.3
    return w.run(pile_capacity.after_scour, value, k, _perimeter(w), lost.q_ik, lost.l_i, Delta_R)


@shared
def capacity(w: Working) -> float:
    """The capacity Ra in compression. A tested value replaces the estimate."""
    value = float(capacity_below(w, None) if (tested := _tested(w, "Ra")) is None else tested)
    w.value("Ra_kN", value)
    return value


@shared
def tension_capacity(w: Working) -> float:
    """The capacity Rt in tension. A bell grips with its own perimeter over 5 d."""
    section, profile = piles.shaft(w), w.profile()
    if (value := _tested(w, "Rta")) is not None:
        w.value("Rt_kN", value)
        return value
    if pile_types.method(w) == "branch_plate":
        found = _branched_sides(w, None)
        above = [(each, profile.at(each.top + 0.01).soil) for each in branches.branches(w)]
        held = [(each, soil) for each, soil in above if branches.suits(w, soil)]
        q_rj = [pile_resistances.bored_bearing(w, soil, each.top) for each, soil in held]
        areas = [each.area for each, _ in held]
        value = w.run(pile_capacity.branched_tension, _perimeter(w), found.q_ik, found.l_i, areas, q_rj)
    else:
        wide = section.tip[2] + 5 * section.d
        found = sides(w, _gripping(w, None, *([wide] if section.base_height else []), bell=False))
        u_i = [section.perimeter * (section.base_d / section.d if each.middle < wide else 1.0) for each in found.layers]
        alpha_i = [pile_resistances.vibration(w, each.soil) for each in found.layers]
        value = w.run(pile_capacity.tension, u_i, alpha_i, found.q_ik, found.l_i)
    w.value("Rt_kN", value)
    return float(value)
