"""Permanent gravity retaining walls (DB33 6.6), from their own cross-section."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from design.checks.common import bedding, soils
from design.checks.common.surface_loads import surcharge_beside
from design.checks.excavations.ground import friction_by_class
from design.checks.excavations.layout import wall_form
from design.checks.excavations.slope_sections import section_through, slip_factor
from design.clauses.maths import atan, cos, tan
from design.clauses.outcomes import Cases, Comparison, Missing, NotChecked
from design.engine.registry import check, measure
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.mechanics.slip_section import Surcharge
from design.standards.db33 import bearing
from design.standards.db33 import slopes as db33
from design.standards.db42 import stability
from geometry.bars import corners_of
from geometry.plane import enclosing_box
from geometry.shapes import break_levels, section
from schemas.ground import Soil
from schemas.solids import Array
from schemas.text import Text

_NATURAL = Text(
    "the mean of the natural ground behind the wall, without its cohesion", "取墙后天然土层的平均值，不计黏聚力"
)
_MASONRY = Text(
    "plain concrete or stone masonry at its lightest; give `wall.gamma`",
    "素混凝土或砌石的较低重度，可用 `wall.gamma` 给出",
)
_WET = Text(
    "Water stands above a gravity wall's base: drain the backfill and set `wall.drained`.",
    "地下水位高于重力式挡墙基底：请设置墙后排水并给出 `wall.drained`。",
)
_NOT_GRAVITY = Text("It is not a permanent gravity wall.", "不是永久性重力式挡墙。")
_NO_SOFT_LAYER = Text(
    "No weaker layer lies within five widths of the wall's base.", "墙底以下五倍底宽范围内没有软弱下卧层。"
)
_MU_BY_TABLE = Text(
    "The friction under a gravity wall is the low end of DB33 table 6.6.8.",
    "重力式挡墙的基底摩擦系数取 DB33 表 6.6.8 的低值。",
)
_NO_SPREAD = Text("The pressure under a gravity wall does not spread with depth.", "重力式挡墙的基底压力不考虑扩散。")
_CLAYS: dict[str | None, db33.BaseSoil] = {"plastic": "plastic_clay", "stiff": "stiff_clay", "hard": "hard_clay"}


class Facing(NamedTuple):
    """The fill lies towards `sense` times the wall's normal."""

    sense: int
    detail: str


class Shape(NamedTuple):
    """For a metre: `x_0` is from the toe to the centroid, and `alpha` the back's angle from heel to top."""

    h: float
    b: float
    top: float
    area: float
    x_0: float
    alpha: float
    length: float


def _normal(w: Working) -> Array:
    angle = enclosing_box(w.element.shape.outline).angle
    return np.array([-math.sin(angle), math.cos(angle)])


def facings(w: Working) -> Cases[Facing]:
    return Cases(_facings(w) if wall_form(w.site, w.element) == "gravity" else (), _NOT_GRAVITY)


def _facings(w: Working) -> list[Facing]:
    """A wall is tried both ways round, unless the basis or the ground says which side is retained."""
    centre, normal = np.array(w.element.shape.centroid), _normal(w)
    if (point := w.optional("wall.fill_side")) is not None and len(point) == 2:
        return [Facing(1 if (np.array(point) - centre) @ normal > 0 else -1, "")]
    ahead, behind = (attempt(w.site.profile_at, *(centre + sense * 10 * normal)) for sense in (1, -1))
    rise = 0.0 if isinstance(ahead, NotChecked) or isinstance(behind, NotChecked) else ahead.level - behind.level
    if abs(rise) > w.element.shape.height / 4:
        return [Facing(1 if rise > 0 else -1, "")]
    return [Facing(1, "fill on the left"), Facing(-1, "fill on the right")]


@shared
def shape_of(w: Working, sense: int = 1) -> Shape:
    shape, normal, box = w.element.shape, sense * _normal(w), enclosing_box(w.element.shape.outline)
    if shape.plan_area < 0.9 * box.width * box.length:
        raise Missing(
            Text("Model a gravity wall as straight lengths of one section.", "请将重力式挡墙按等截面直线段分别建模。")
        )
    points = corners_of(shape)
    low, high = (
        points[np.abs(points[:, 2] - z) < 0.02 * shape.height + 0.01, :2] @ normal
        for z in (shape.z_bottom, shape.z_top)
    )
    levels = break_levels(shape.solids)
    heights = [
        (a + share * (b - a), (b - a) / 2)
        for a, b in zip(levels, levels[1:], strict=False)
        for share in (0.2113, 0.7887)
    ]
    cuts = [
        (cut.area * part, np.array(cut.centroid.coords[0]) @ normal)
        for z, part in heights
        if (cut := section(shape.solids, z)).area
    ]
    centre = sum(volume * x for volume, x in cuts) / sum(volume for volume, _ in cuts)
    back = 90 - atan(float(low.max() - high.max()) / shape.height)
    h, b = w.measured("h", shape.height), w.measured("b", float(np.ptp(low)))
    return Shape(h, b, float(np.ptp(high)), shape.volume / box.length, float(centre - low.min()), back, box.length)


class Loads(NamedTuple):
    wall: Shape
    G: float
    E_a: float
    z: float
    delta: float


def _fill(w: Working, name: str, parameter: str) -> float:
    if (given := w.optional(name)) is not None:
        return float(given)
    profile, shape = w.natural_profile(), w.element.shape
    layers = profile.between(shape.z_top, shape.z_bottom)
    if sum(layer.thickness for layer in layers) < 0.8 * shape.height:
        return w.number(name)

    def value(soil: Soil) -> float:
        is_by_class = parameter == "phi" and soils.soil_type(soil) == "rock"
        return (is_by_class and friction_by_class(w, soil)) or w.soil(soil, parameter)

    mean = sum(layer.thickness * value(layer.soil) for layer in layers) / sum(layer.thickness for layer in layers)
    return w.assume(name, mean, "°" if parameter == "phi" else "kN/m³", _NATURAL)


def _surcharge(w: Working, sense: int) -> float:
    """The stated surcharge, or that of `surface_loads` within the wall's height of it if that is more."""
    return max(w.number("wall.fill_surcharge"), surcharge_beside(w, w.element.shape.outline, shape_of(w, sense).h))


@shared
def _loads(w: Working, sense: int) -> Loads:
    wall, profile = shape_of(w, sense), w.natural_profile()
    if profile.is_submerged(w.element.shape.z_bottom + 0.05) and not w.flag("wall.drained"):
        w.cannot_pass(Missing(_WET, ask="wall.drained"))
    gamma, phi, beta = (
        _fill(w, "wall.fill_gamma", "gamma"),
        _fill(w, "wall.fill_phi", "phi"),
        w.number("wall.fill_slope"),
    )
    delta = w.run(db33.wall_friction, w.setting("wall.back"), phi)
    k_a = w.run(db33.coulomb, phi, wall.alpha, beta, delta)
    if (theta := w.optional("wall.rock_face")) is not None and theta > 45 + phi / 2:
        k_a = w.run(db33.finite_fill, phi, wall.alpha, beta, delta, theta)
    soil = w.run(db33.active_thrust, gamma, wall.h, k_a)
    load = soil * 2 * _surcharge(w, sense) / (gamma * wall.h)
    weight = wall.area * (w.optional("wall.gamma") or w.assume("wall.gamma", 22.0, "kN/m³", _MASONRY))
    if profile.water_level is not None and profile.water_level > (base := w.element.shape.z_bottom):
        # Water buoys the wall up as far as the ground in front holds it.
        front = w.or_doubt(w.number, "wall.front_level")
        weight -= 10 * wall.b * max(min(profile.water_level, base if front is None else front) - base, 0)
    w.value("Ea_kN_m", soil + load)
    return Loads(wall, max(weight, 0.0), soil + load, wall.h * (soil / 3 + load / 2) / (soil + load), delta)


def _under(w: Working) -> Soil:
    return w.natural_profile().at(w.element.shape.z_bottom).soil


def _friction(w: Working) -> float:
    soil = _under(w)
    kind, row = soils.soil_type(soil), None
    if kind in soils.CLAYS and soil.values.get("Ip", 0) <= 22:
        row = _CLAYS.get(soils.consistency(soil))
    elif kind in ("medium_sand", "coarse_sand", "gravelly_sand", "rock", *soils.GRAVELS, *soils.SILTS):
        row = "silt" if kind in soils.SILTS else "hard_rock" if soil.values.get("frk", 0) > 30 else "sand"
    if row is None:
        return w.soil(soil, "mu")
    if (given := w.soil_optional(soil, "mu", if_absent=_MU_BY_TABLE)) is not None:
        return given
    return w.assume(
        "mu", w.run(db33.base_friction, row), "", Text("the low end of table 6.6.8", "取表 6.6.8 的低值"), soil.label
    )


def _about_toe(found: Loads) -> tuple[float, float, float, float, float, float, float]:
    return found.G, found.wall.x_0, found.E_a, found.z, found.wall.b, found.wall.alpha, found.delta


@check(db33.sliding, "wall", over=facings)
def check_sliding(w: Working, facing: Facing) -> Comparison:
    found = _loads(w, facing.sense)
    return w.run(db33.sliding, _friction(w), found.G, found.E_a, found.wall.alpha, found.delta)


@check(db33.overturning, "wall", over=facings)
def check_overturning(w: Working, facing: Facing) -> Comparison:
    return w.run(db33.overturning, *_about_toe(_loads(w, facing.sense)))


@check(db33.eccentricity, "wall", over=facings)
def check_eccentricity(w: Working, facing: Facing) -> Comparison:
    found = _loads(w, facing.sense)
    return w.run(db33.eccentricity, w.run(db33.base_offset, *_about_toe(found)), found.wall.b)


@check(db33.bearing, "wall", over=facings)
def check_bearing(w: Working, facing: Facing) -> Comparison:
    found, soil, front = _loads(w, facing.sense), _under(w), w.optional("wall.front_level")
    depth = 0.0 if front is None else max(front - w.element.shape.z_bottom, 0.0)
    value = w.run(stability.corrected_bearing, w.soil(soil, "fak"), w.unit_weight(soil, submerged=True), depth)
    vertical = found.G + found.E_a * cos(found.wall.alpha - found.delta)
    return w.run(db33.bearing, value, vertical, w.run(db33.base_offset, *_about_toe(found)), found.wall.b)


@check(db33.wall_soft_layer, "wall", over=facings)
def check_soft_layer(w: Working, facing: Facing) -> Comparison:
    """Each weaker layer within five widths of the base, under the cover on the front side."""
    found, profile, base = _loads(w, facing.sense), w.natural_profile(), w.element.shape.z_bottom
    b, under, front = found.wall.b, _under(w), w.optional("wall.front_level")
    p_k = (found.G + found.E_a * cos(found.wall.alpha - found.delta)) / b
    d = 0.0 if front is None else max(front - base, 0.0)
    p_c = p_cz = d * w.unit_weight(under, submerged=True)
    cases = []
    for layer in profile.between(base, max(base - 5 * b, profile.end), profile.water_level):
        soil, z = layer.soil, base - layer.top
        if soils.soil_type(soil) == "rock":
            break
        if (f_ak := w.soil(soil, "fak")) < w.soil(under, "fak"):
            moduli = [w.soil_optional(each, "Es", if_absent=_NO_SPREAD) for each in (under, soil)]
            theta = w.run(bearing.spread_angle, moduli[0] / moduli[1], z / b) if moduli[0] and moduli[1] else 0.0
            p_z = w.run(bearing.strip_spread, b, p_k, p_c, z, theta)
            cases.append((p_z, p_cz, w.run(stability.corrected_bearing, f_ak, p_cz / max(d + z, 0.01), d + z)))
        p_cz += layer.thickness * w.unit_weight(soil, submerged=profile.is_submerged(layer.middle))
    worst = max(Cases(cases, _NO_SOFT_LAYER), key=lambda case: (case[0] + case[1]) / max(case[2], 1e-6))
    return w.run(db33.wall_soft_layer, *worst)


@check(db33.wall_slip, "wall", over=facings)
def check_overall(w: Working, facing: Facing) -> Comparison:
    """The wall's own excess weight stands on its base; the fill weighs what the top layer does."""
    found, profile, shape = _loads(w, facing.sense), w.natural_profile(), w.element.shape
    front, wall = w.optional("wall.front_level"), found.wall
    front, rise = shape.z_bottom if front is None else front, tan(w.number("wall.fill_slope")) * 3 * wall.h
    surface = ((0.0, front), (0.0, shape.z_top), (wall.b, shape.z_top), (wall.b + 3 * wall.h, shape.z_top + rise))
    ground = section_through(w, profile, surface)
    depths, (x, y) = (profile.level - each.bottom for each in ground.strata), facing.sense * _normal(w)
    ground = ground.dipping(bedding.falls_of(w, profile, depths, shape.centroid, (x, y)), wall.b / 2)
    excess = max(found.G / wall.b - ground.strata[0].gamma * wall.area / wall.b, 0.0)
    loads = (Surcharge(excess, 0.0, wall.b), Surcharge(_surcharge(w, facing.sense), wall.b))
    ground = replace(ground, surcharges=loads, enclose=((0.0, shape.z_bottom), (wall.b, shape.z_bottom)))
    return w.run(db33.wall_slip, slip_factor(w, profile, ground), db33.LEAST_SLIP_FACTOR)


@measure("wall.top_width", "Width of a gravity wall's top", "重力式挡墙的墙顶宽度", "m")
def top_width(w: Working) -> float:
    return shape_of(w.aside()).top


@measure("wall.on_rock", "It stands on rock", "墙底位于岩石", type="flag")
def on_rock(w: Working) -> bool:
    return soils.soil_type(w.natural_profile().at(w.element.shape.z_bottom).soil) == "rock"


@measure("wall.burial", "Depth of a gravity wall's base below the ground in front", "重力式挡墙的基础埋深", "m")
def burial(w: Working) -> float:
    return w.number("wall.front_level") - w.element.shape.z_bottom


@measure("wall.is_stone", "It is of stone masonry", "是否为砌石挡墙", type="flag")
def is_stone(w: Working) -> bool:
    words = w.element.identity.material.casefold()
    return w.optional("wall.material") == "stone" or any(word in words for word in ("砌", "条石", "块石", "masonry"))
