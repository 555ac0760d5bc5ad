"""A section's layers, water and surcharges, as the standard that is running wants them."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import Literal

import numpy as np
import shapely

from design.checks.common import soils
from design.checks.excavations.aquifers import PERMEABLE, aquifers_of, texture
from design.checks.excavations.cut_offs import cut_off_toe
from design.checks.excavations.depth import depth_of, floor_of, is_a_floor, profile_of, toe_of
from design.checks.excavations.faces import cut_back, wall_back
from design.checks.excavations.layout import per_section
from design.checks.excavations.method import Purpose, formulas_of, method_of, stated_or_usual
from design.checks.excavations.neighbours import Neighbour, are_side_by_side, loading, neighbours_of
from design.checks.excavations.water import covered_aquifers, doubt_lowering, is_relieved, opened_aquifers
from design.checks.excavations.wells import is_pumped, margin_achieved, wells_of
from design.clauses.maths import tan
from design.clauses.outcomes import Missing, NotApplicable, NotChecked
from design.engine.profile import Layer, Profile
from design.engine.working import Working, attempt
from design.mechanics.lateral_pressure import (
    Retained,
    SlopedTop,
    SoilLayer,
    Step,
    Strip,
    active_thrust,
    mean_over,
    weight_between,
)
from design.standards.jgj120 import excavation as jgj120
from geometry.pits.parts import DesignSection
from schemas.ground import Soil
from schemas.text import Text

_TOTAL_FOR_EFFECTIVE = Text("no effective strength is given, so c and phi stand in", "未给出有效应力指标，以 c、φ 代替")
_NO_EFFECTIVE = Text(
    "Against a pit's side, c and phi stand in for the effective strength.", "基坑验算中以 c、φ 代替有效应力指标。"
)
_NO_EFFECTIVE_COHESION = Text("The soil has no effective cohesion.", "有效黏聚力按 0 取用。")
_NO_UNDRAINED = Text(
    "For slip and heave of mud, c and phi stand in for the undrained strength.",
    "软土的整体稳定与抗隆起验算以 c、φ 代替不排水强度。",
)
_WEAK_BY_NAME = Text(
    "At a pit, a layer is weak only if its name or state says so.", "基坑验算中仅按土名与状态判定软弱土层。"
)
ROCK_BY_CLASS = Text(
    "A rock's friction angle follows from its `rock_class`.", "岩体的内摩擦角按 `rock_class` 取等效值。"
)
_EMPIRICAL_M = Text("In front of a pit's wall, m follows from c and phi.", "基坑内侧土的 m 值按 c、φ 由经验公式确定。")
_NORMALLY_CONSOLIDATED = Text(
    "For the pressure at rest, the layer is normally consolidated.", "静止土压力按正常固结土计算。"
)
_ENDS_ABOVE = Text(
    "The ground of a pit or slope is taken only down to this layer; a check that needs more waits for it.",
    "基坑与边坡的计算地层取至该层顶面；需要更深地层的验算另行提示。",
)
_SHORT_PIT = Text(
    "An inner pit that is shorter than its distance from the side counts as a trench, with its depth cut in that ratio.",
    "坑中坑沿坑边的长度小于其至坑边的距离时，按通长沟槽计，深度按两者之比折减。",
)
_HANGING = Text(
    "Wells pump inside a hanging cut-off, so the water pressure behind it falls to that inside at its foot.",
    "悬挂式帷幕内降水，主动侧水压力向帷幕底线性过渡至坑内水压力。",
)
_XI = Text("the low end of DB42 C.0.1 for this soil", "取 DB42 C.0.1 对该类土的低值")


def is_weak(w: Working, soil: Soil) -> bool:
    """Whether a layer is mud, soft clay, or natural soil of a low bearing value."""
    if soils.is_soft_soil(soil) or soils.consistency(soil) in ("flowing", "soft") or soil.values.get("IL", 0) > 0.75:
        return True
    if soils.soil_type(soil) in ("fill", "rock"):
        return False
    bearing = w.aside().soil_optional(soil, "fak", if_absent=_WEAK_BY_NAME)
    return bearing is not None and bearing < formulas_of(w).weak_bearing_value


def weak_thickness(w: Working, profile: Profile, top: float, bottom: float) -> float:
    return thickness_where(profile, top, bottom, lambda soil: is_weak(w, soil))


def thickness_where(
    profile: Profile, top: float, bottom: float, test: Callable[[Soil], bool] = soils.is_soft_soil
) -> float:
    """The thickness of the layers that pass a test between two depths, as far as the ground is known."""
    layers = profile.between(profile.level - top, max(profile.level - bottom, profile.end))
    return sum(layer.thickness for layer in layers if test(layer.soil))


def rock_class(given: float) -> Literal[1, 2, 3, 4]:
    return 1 if given <= 1 else 2 if given <= 2 else 3 if given <= 3 else 4


def _is_separate(w: Working, soil: Soil, purpose: Purpose) -> bool:
    if (given := w.soil_optional(soil, "separate")) is not None:
        return given > 0.5
    method = method_of(w)
    if method.strength_of_mud and soils.is_soft_soil(soil):
        return method.strength_of_mud(purpose) == "effective"
    return method.water_is_separate(texture(w, soil), True)


def friction_by_class(w: Working, soil: Soil) -> float | None:
    """The equivalent friction angle of a layer that has a `rock_class` and no phi."""
    if "rock_class" not in soil.values or w.aside().soil_optional(soil, "phi", if_absent=ROCK_BY_CLASS) is not None:
        return None
    return w.run(formulas_of(w).equivalent_friction, rock_class(w.soil(soil, "rock_class")))


def _strength(w: Working, soil: Soil, purpose: Purpose, separate: bool) -> tuple[float, float]:
    method = method_of(w)
    if soils.soil_type(soil) == "rock" and (phi := friction_by_class(w, soil)) is not None:
        return 0.0, phi
    is_undrained = (
        method.strength_of_mud and method.strength_of_mud(purpose) == "undrained" and soils.is_soft_soil(soil)
    )
    if is_undrained and (undrained := w.soil_optional(soil, "cu", if_absent=_NO_UNDRAINED)) is not None:
        return undrained, 0.0
    if separate and (purpose == "pressure" or not method.slips_in_total_stress):
        if (phi := w.soil_optional(soil, "phi_eff", if_absent=_NO_EFFECTIVE)) is not None:
            return w.soil_optional(soil, "c_eff", if_absent=_NO_EFFECTIVE_COHESION) or 0.0, phi
        w.assume("strength", "c, phi", "", _TOTAL_FOR_EFFECTIVE, soil.label)
    return w.soil(soil, "c"), w.soil(soil, "phi")


def _subgrade(w: Working, soil: Soil) -> float:
    if (m := w.soil_optional(soil, "m", if_absent=_EMPIRICAL_M)) is not None:
        return m
    formulas = formulas_of(w)
    if (xi := w.soil_optional(soil, "m_factor")) is None:
        is_stiff = "老黏" in soil.name.replace("粘", "黏") or (
            soils.soil_type(soil) in soils.GRAVELS and soils.density(soil) in ("medium_dense", "dense")
        )
        soft, ordinary, stiff = method_of(w).m_factors
        xi = w.assume("xi", soft if soils.is_soft_soil(soil) else stiff if is_stiff else ordinary, "", _XI, soil.label)
    moved = stated_or_usual(w, "pit.m_displacement", formulas.m_displacement)
    return w.run(formulas.empirical_m, xi, *_strength(w, soil, "pressure", False), moved)


def _at_rest(w: Working, soil: Soil, phi: float) -> float | None:
    """None leaves the coefficient at 1 − sin φ."""
    given, formula = w.soil_optional(soil, "K0"), method_of(w).overconsolidated_at_rest
    if given is None and formula and (w.soil_optional(soil, "OCR", if_absent=_NORMALLY_CONSOLIDATED) or 1) > 1:
        return w.run(formula, phi, True)
    return given


def _head_of(w: Working, profile: Profile, layer: Layer) -> float | None:
    """A layer's own head, or else that of the silt, sand or gravel that it is one aquifer with."""
    if (own := w.soil_optional(layer.soil, "head_level")) is not None:
        return own
    for is_permeable, run in groupby(profile.layers, key=lambda each: soils.soil_type(each.soil) in PERMEABLE):
        stack = [each.soil for each in run]
        if is_permeable and any(soil is layer.soil for soil in stack):
            return max((w.soil(soil, "head_level") for soil in stack if "head_level" in soil.values), default=None)
    return None


def _layer(w: Working, profile: Profile, layer: Layer, purpose: Purpose, with_springs: bool) -> SoilLayer:
    soil, head = layer.soil, _head_of(w, profile, layer)
    separate = (profile.is_submerged(layer.top) or head is not None) and _is_separate(w, soil, purpose)
    c, phi = _strength(w, soil, purpose, separate)
    at_rest = _at_rest(w, soil, phi)
    stands = (
        soils.soil_type(soil) == "rock"
        and soils.weathering(soil) in ("moderate", "slight", "fresh")
        and w.flag("pit.sound_rock")
    )
    return SoilLayer(
        round(profile.level - layer.bottom, 6), w.soil(soil, "gamma"), c, phi, separate, _subgrade(w, soil) if with_springs else 0.0,
        w.soil_optional(soil, "gamma_sat"), at_rest, None if head is None else profile.level - head, 0.0, stands, soil.label,
    )  # fmt: skip


def _is_described(w: Working, soil: Soil) -> bool:
    """Whether a layer has a weight and some strength. One that lies deeper than needed is not asked for them."""
    own = w.aside()
    has_strength = "rock_class" in soil.values if soils.soil_type(soil) == "rock" else False
    return own.soil_optional(soil, "gamma", if_absent=_ENDS_ABOVE) is not None and (
        has_strength
        or any(own.soil_optional(soil, name, if_absent=_ENDS_ABOVE) is not None for name in ("phi", "phi_eff", "cu"))
    )


def layers_of(
    w: Working, profile: Profile, needed: float, purpose: Purpose, with_springs: bool = False
) -> tuple[SoilLayer, ...]:
    """The layers down to the depth needed, and on below it for as long as they have values. See `what_ends`."""
    profile.reach(profile.level - needed - 0.01)
    found: list[SoilLayer] = []
    for layer in profile.between(profile.level, profile.end, profile.water_level):
        if profile.level - layer.top < needed + 0.01:
            found.append(_layer(w, profile, layer, purpose, with_springs))
        elif _is_described(w, layer.soil) and not isinstance(
            deeper := attempt(_layer, w, profile, layer, purpose, with_springs), NotChecked
        ):
            found.append(deeper)
        else:
            break
    return tuple(found)


def what_ends(w: Working, profile: Profile, depth: float) -> NotChecked | None:
    """Why nothing is known below a depth; None where that is rock."""
    if profile.level - depth <= profile.end + 0.01:
        return None if soils.soil_type(profile.layers[-1].soil) == "rock" else profile.too_short(profile.end - 1)
    soil = profile.at(profile.level - depth).soil
    if soils.soil_type(soil) == "rock":
        return None
    cause = Text(
        f"Give gamma, c and phi for layer {soil.label} in the soil table.",
        f"请在土层参数表中给出土层 {soil.label} 的 gamma、c 与 phi。",
    )
    ends = (attempt(w.aside().soil, soil, name) for name in ("gamma", "c", "phi"))
    return Missing(cause, ask=next((end.ask for end in ends if isinstance(end, NotChecked)), None))


def doubt_weak_layers(w: Working, profile: Profile, ground: Retained, bottom: float) -> None:
    """A weak layer above the depth `bottom` must not drop out of a check because its values are absent."""
    known_to = ground.layers[-1].bottom
    if (
        known_to < bottom
        and weak_thickness(w, profile, known_to, bottom)
        and (reason := what_ends(w, profile, known_to))
    ):
        w.cannot_pass(reason)


def surcharge(w: Working) -> float:
    """The surcharge behind a side. Where the standard prints none, a side that fails without any still fails."""
    if usual := method_of(w).surcharge:
        return stated_or_usual(w, "pit.surcharge", usual)
    return w.or_doubt(w.number, "pit.surcharge") or 0.0


def _higher_ground(w: Working, section: DesignSection, gamma: float) -> float:
    """Fill up to `ground_level`, or ground that rises within one depth behind the side, as a surcharge."""
    if section.top is not None:
        return 0.0
    level, depth = profile_of(w, section).level, depth_of(w, section)
    x, y = (at + depth * normal for at, normal in zip(section.middle, section.normal, strict=True))
    highest = w.optional("ground_level")
    if highest is None:
        highest = level if w.borehole else w.site.ground.at(x, y).level
    return (
        w.given("weight of higher ground", gamma * (highest - level), "kPa", "derived")
        if highest > level + 0.1
        else 0.0
    )


def keep_layers(w: Working, ground: Retained, top: float, bottom: float) -> None:
    """Keeps the soils between two depths, for the book's weights and means."""

    def terms() -> dict[str, list[float]]:
        water = bottom if ground.water is None else ground.water
        cuts = np.unique(np.clip([top, water, *(each.bottom for each in ground.layers)], top, bottom)).tolist()
        layers = [next(each for each in ground.layers if each.bottom > z) for z in cuts[:-1]]
        gammas = [(e.gamma_sat or e.gamma) if z >= water else e.gamma for e, z in zip(layers, cuts, strict=False)]
        return {"h_i": np.diff(cuts).tolist(), "gamma_i": gammas, "phi_i": [each.phi for each in layers]}

    w.terms(terms)


def _strips(w: Working, section: DesignSection, ground: Retained, reach: float) -> Retained:
    """The ground with the net pressure of each neighbour. Those that stand side by side share a lane."""
    strips: list[Strip] = []
    places: list[tuple[int, int]] = []
    lanes: list[list[Neighbour]] = []
    spread = method_of(w).strip_load
    for each in loading(w, section, reach):
        assert each.span is not None and each.q is not None
        gross = w.given("q", each.q, "kPa", "derived" if each.element else "basis", each.name)
        if (q := gross - weight_between(ground, 0, each.depth)) <= 0:
            continue
        free = (at for at, lane in enumerate(lanes) if all(are_side_by_side(section, each, other) for other in lane))
        if (lane := next(free, len(lanes))) == len(lanes):
            lanes.append([])
        load = (q, each.span[0], each.span[1] - each.span[0], each.depth)
        keep_layers(w, ground, 0, each.depth)
        own = w.run(spread, *load, ground.depth) if spread else [Strip(*load)]
        strips += own
        places += [(lane, len(lanes[lane]))] * len(own)
        lanes[lane].append(each)
    return replace(ground, strips=tuple(strips), lanes=tuple(places) if any(at for _, at in places) else ())


def _steps(w: Working, section: DesignSection, ground: Retained) -> Iterator[Step]:
    """The drops to the inner pits in front of the side."""
    profile = profile_of(w, section)
    for (foot, low), *_, (brow, rim) in section.steps:
        if (bottom := profile.level - low) < ground.depth + 0.05:
            continue
        if bottom >= ground.layers[-1].bottom:
            raise what_ends(w, profile, ground.layers[-1].bottom) or profile.too_short(low - 1)
        toe = 0.0 if section.walls else section.face[0][0]
        phi = mean_over(ground.layers, ground.depth, bottom, lambda layer: layer.phi)
        w.measured("level of the inner pit", low)
        if not is_a_floor(w, section, low):
            w.note(_SHORT_PIT)
        away = w.measured("distance of the inner pit", max(toe - brow, 0.0))
        yield Step(max(profile.level - rim, ground.depth), bottom, away, max(toe - foot, away), tan(45 - phi / 2))


def _sloped_top(w: Working, section: DesignSection, ground: Retained) -> SlopedTop | None:
    if not (face := cut_back(w, section)):
        return None
    back, bare = wall_back(section), replace(ground, surcharge=0.0, strips=(), lanes=())
    points = tuple((max(x - back, 0.0), depth) for x, depth in face)
    return w.run(jgj120.sloped_top, points, active_thrust(bare, face[0][1]).force)


def _with_seepage(w: Working, section: DesignSection, ground: Retained) -> Retained:
    """Where wells pump inside a cut-off that hangs in the aquifer, the head behind it falls towards its foot."""
    if not (method_of(w).seeps_under_curtain and is_pumped(w) and ground.water is not None):
        return ground
    level, floor = profile_of(w, section).level, floor_of(w, section)
    aquifer = next((each for each in aquifers_of(w, section) if each.holds(floor) and each.head > floor), None)
    if not aquifer or (foot := cut_off_toe(w, section)) is None:
        return ground
    is_drawn_down = any(section.pit.outline.contains(shapely.Point(well.at)) for well in wells_of(w))
    if not is_drawn_down or not aquifer.bottom < min(foot, level - toe_of(w, section)) or foot >= floor:
        return ground
    w.note(_HANGING)
    return replace(ground, seepage_depth=level - foot, seepage_top=level - aquifer.top)


def _with_covered_heads(w: Working, section: DesignSection, ground: Retained) -> Retained:
    """Sumps do not drain confined water, even where it is dug into, so it keeps its head unless wells lower that."""
    level, layers = profile_of(w, section).level, list(ground.layers)
    if not any(layer.separate and layer.bottom > ground.depth for layer in layers):
        return ground
    floors = [level - ground.depth, *(step[0][1] for step in section.steps)]
    opened = [each for floor in floors for each in opened_aquifers(w.aside(), section, floor)]
    for aquifer, head in [*covered_aquifers(w.aside(), section), *((each, each.head) for each in opened)]:
        for at, layer in enumerate(layers):
            if layer.separate and level - aquifer.top + 1e-4 < layer.bottom < level - aquifer.bottom + 1e-4:
                own = level - aquifer.head if layer.head is None else layer.head
                relieved = level - head if is_relieved(w.aside(), section, aquifer, head) else None
                relieved = None if relieved is None else max(relieved, own)
                layers[at] = replace(layer, head=own, relieved=relieved, keeps_head=aquifer in opened)
    return replace(ground, layers=tuple(layers))


def _wet(w: Working, section: DesignSection, ground: Retained) -> Retained:
    """The ground with its water. Wells that drain a pit's floor drain the faces inside it too."""
    profile = profile_of(w, section)
    if profile.water_level is None and all(layer.head is None for layer in ground.layers):
        return ground
    doubt_lowering(w, section)
    margin = margin_achieved(w)
    water = None if profile.water_level is None else profile.level - profile.water_level
    if section.top is not None and water is not None:
        water = max(water, ground.depth + margin if section.is_step and is_pumped(w) else margin)
    ground = replace(ground, water=water, drawdown=margin)
    return _with_covered_heads(w, section, ground) if section.foot is None else ground


@per_section
def ground_of(
    w: Working, section: DesignSection, purpose: Purpose = "pressure", with_springs: bool = False
) -> Retained:
    profile, depth = profile_of(w, section), depth_of(w, section)
    needed = max(depth, toe_of(w, section)) if section.walls else depth
    layers = layers_of(w, profile, needed, purpose, with_springs)
    ground = _wet(w, section, Retained(layers, depth, surcharge(w) + _higher_ground(w, section, layers[0].gamma)))
    ground = _strips(w, section, ground, needed if purpose == "pressure" else 2 * needed + depth)
    ground = replace(ground, steps=tuple(_steps(w, section, ground)))
    if purpose != "pressure" or not section.walls:
        return ground
    ground = replace(ground, at_rest=w.flag("pit.at_rest"), sloped_top=_sloped_top(w, section, ground))
    ground, phi = _with_seepage(w, section, ground), mean_over(layers, 0, depth, lambda layer: layer.phi)
    if (top := w.optional("pit.berm_level")) is not None:
        with suppress(NotApplicable):
            ground = replace(
                ground, berm=w.run(formulas_of(w).berm, profile.level - top, depth, w.number("pit.berm_width"), phi)
            )
    basement = next((each for each in neighbours_of(w, section) if each.basement and each.span and each.depth), None)
    if basement and basement.distance and (reading := w.optional("pit.narrow_soil")):
        with suppress(NotApplicable):
            narrow = w.run(
                formulas_of(w).narrow_soil, basement.distance, basement.depth, depth, phi, reading == "as_printed"
            )
            ground = replace(ground, narrow=narrow)
    return ground
