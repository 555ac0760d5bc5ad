"""The ground as the bridge standard reads it: soil grades, permeability, scour lines and unit weights."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from design.checks.common import soils
from design.checks.common.soils import Consistency, Density, Integrity, SoilType
from design.clauses.clause import Clause
from design.clauses.maths import atan
from design.clauses.outcomes import Ask, Missing, NotApplicable, OutOfRange
from design.engine.inputs import Threshold
from design.engine.profile import Profile
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.standards.jtg3363 import classification
from design.standards.jtg3363.classification import Age
from schemas import vocabulary
from schemas.ground import WATER_UNIT_WEIGHT, Soil
from schemas.text import Text

T = TypeVar("T")

COHESIVE: tuple[SoilType, ...] = (*soils.CLAYS, *soils.SOFT)
COARSE: tuple[SoilType, ...] = (*soils.SANDS, *soils.GRAVELS)
LOW_END = Text("the low end of the standard's table", "取规范表列低值")

_BY_TYPE = Text("by the soil's type: only clays are impermeable", "按土类判定：仅黏性土视为不透水")
_NO_SCOUR = Text("no scour line is given, so the bed is taken as stable", "未给出冲刷线，按无冲刷计")
_FROM_TABLE = Text(
    "Where the survey gives no value, the standard's table is entered with the layer's name, state and indices.",
    "勘察未给出时，按土名、状态及指标查规范表取值。",
)
_NO_INDEX = Text(
    "A layer that lacks this index is classed by its name, its state and its other indices.",
    "缺少该指标的土层按其名称、状态及其他指标分类。",
)
_NO_LOCAL_SCOUR = Text("Where no scour line is given, the bed does not scour.", "未给出冲刷线处按无冲刷计。")
_NO_ANGLE = Text("Treated ground with no spread angle is not a cushion.", "无扩散角的处理土层不按垫层计。")
_NO_HIGHER_WATER = Text("The river stands no higher than the design water level.", "河水位按不高于设计水位计。")
_BED_FLOODED = Text("a bed that scours is under water in a flood", "有冲刷的河床在洪水期位于水下")
_NO_RELIEF = Text("Buoyancy is not counted where it helps.", "不计有利的浮力。")
_BEFORE_SCOUR = Text("The river is low, and its bed is not scoured.", "低水位，河床未受冲刷。")
_HILLY = Threshold(
    "relief of a hilly site", 3.0, "m",
    Text("a site is level if its boreholes' collars differ by no more than this", "钻孔孔口高差不大于此值的场地按平坦场地考虑"),
)  # fmt: skip
_BROKEN = Text("the rock's integrity is not given, so it is taken as broken", "未给出岩体完整程度，按破碎计")


def words_of(soil: Soil) -> str:
    return f"{soil.name} {soil.state} {soil.layer}".replace("粘", "黏").casefold()


def index_of(w: Working, soil: Soil, name: str) -> float | None:
    """An index that only helps to class a layer, so that it may be absent. The working does not show it."""
    meaning = vocabulary.soil_parameters()[name].if_absent or _NO_INDEX
    return w.aside().soil_optional(soil, name, if_absent=meaning)


def is_surveyed(w: Working, soil: Soil, name: str) -> bool:
    """Whether the survey gives a design value, for which the standard's table would otherwise stand in."""
    return w.aside().soil_optional(soil, name, if_absent=_FROM_TABLE) is not None


def is_cushion(w: Working, soil: Soil) -> bool:
    """Whether a layer is a cushion: treated ground that spreads the load at an angle."""
    return soil.origin == "derived" and w.aside().soil_optional(soil, "theta", if_absent=_NO_ANGLE) is not None


def by_indices(w: Working, soil: Soil, clause: Clause[..., T], needed: int = 1, /, **names: str) -> T | None:
    """Runs a classification on soil values, if the first `needed` of them are given and it applies."""
    if all(index_of(w, soil, name) is not None for name in list(names.values())[:needed]):
        given = {symbol: name for symbol, name in names.items() if index_of(w, soil, name) is not None}
        with suppress(NotApplicable):
            return w.run(clause, **{symbol: w.soil(soil, name) for symbol, name in given.items()})
    return None


def type_of(w: Working, soil: Soil) -> SoilType:
    """The soil's type by its name, or by its grading and plasticity where the name says too little."""
    if (named := soils.soil_type(soil)) not in ("unknown", "sand"):
        return named
    gravel, sand = ("over_2", "over_20", "over_200"), ("over_0075", "over_025", "over_05", "over_2")
    return (
        by_indices(w, soil, classification.gravel_name, 1, **dict(zip(gravel, gravel, strict=True)))
        or by_indices(w, soil, classification.sand_name, 1, **dict(zip(sand, sand, strict=True)))
        or (named == "unknown" and by_indices(w, soil, classification.fine_soil_name, I_p="Ip"))
        or named
    )


def density_of(w: Working, soil: Soil) -> Density | None:
    if stated := soils.density(soil):
        return stated
    if (kind := type_of(w, soil)) in soils.GRAVELS:
        probed = by_indices(w, soil, classification.gravel_density, N_635="N635")
        return probed or by_indices(w, soil, classification.field_density, skeleton="skeleton")
    if kind in soils.SILTS:
        return by_indices(w, soil, classification.silt_density, e="e")
    return by_indices(w, soil, classification.sand_density, N="N")


def consistency_of(w: Working, soil: Soil) -> Consistency | None:
    found = by_indices(w, soil, classification.consistency, I_L="IL") or soils.consistency(soil)
    return found or ("flowing" if soils.soil_type(soil) in soils.SOFT else None)


def liquidity(w: Working, soil: Soil) -> float | None:
    """IL, or the wettest that the stated consistency allows."""
    if (given := w.soil_optional(soil, "IL")) is not None:
        return given
    state = consistency_of(w, soil)
    return {"hard": 0.0, "stiff": 0.25, "plastic": 0.75, "soft": 1.0, "flowing": 1.5}[state] if state else None


def age_of(w: Working, soil: Soil) -> Age:
    words = words_of(soil)
    if re.search("新近|recent", words):
        return w.run(classification.clay_age, "after_Q4")
    is_old = re.search(r"老(黏|粉质)|\bold\b|更新世|pleistocene|(?<![a-z])q[123](?!\d)", words) and "q4" not in words
    return w.run(classification.clay_age, "Q3") if is_old else "ordinary"


def integrity_of(w: Working, soil: Soil) -> Integrity:
    found = by_indices(w, soil, classification.integrity, K_v="integrity_index") or soils.integrity(soil)
    if not found and "joint_sets" in soil.values and "joint_spacing" in soil.values:
        found = w.run(classification.field_integrity, round(w.soil(soil, "joint_sets")), w.soil(soil, "joint_spacing"))
    return found or w.assume("integrity", "broken", "", _BROKEN, soil.label)


def is_bedrock(soil: Soil) -> bool:
    """Strongly and completely weathered rock is soil."""
    is_rock = soils.soil_type(soil) == "rock" and soils.weathering(soil) not in ("complete", "strong")
    return is_rock and soil.values.get("wave_ratio", 1.0) > 0.6


def is_soft(w: Working, soil: Soil) -> bool:
    if soil.origin == "derived" or soils.is_soft_soil(soil):
        return soil.origin != "derived"
    is_fine = soils.soil_type(soil) in (*soils.CLAYS, *soils.SILTS)
    return is_fine and bool(by_indices(w, soil, classification.is_soft, 2, w="w", e="e", w_L="wL", C_u="cu"))


def is_permeable(w: Working, soil: Soil) -> bool:
    if (stated := w.soil_optional(soil, "permeable")) is not None:
        return stated > 0
    return w.assume("permeable", type_of(w, soil) not in COHESIVE, "", _BY_TYPE, soil.label)


def needs(soil: Soil, value: str, en: str, zh: str, detail: Text | None = None) -> Missing:
    """Asks for a value that the standard's table could supply if the soil were described more fully."""
    return Missing(
        Text(
            f"Give {value} for layer {soil.label} in the soil table, or {en} for the standard's table.",
            f"请在土层参数表中给出土层 {soil.label} 的 {value}，或给出查规范表所需的{zh}。",
        ),
        detail,
        Ask("soils", value, soil.layer),
    )


def given_or_listed(
    w: Working, soil: Soil, name: str, unit: str, look_up: Callable[[], Any], en: str, zh: str
) -> float:
    """The survey's value, else the standard's. `look_up` gives None, or is out of range, where that has none."""
    if (value := w.soil_optional(soil, name, if_absent=_FROM_TABLE)) is not None:
        return value
    try:
        listed = look_up()
    except OutOfRange as reason:
        raise needs(soil, name, en, zh, reason.text) from None
    if listed is None:
        raise needs(soil, name, en, zh)
    return w.assume(name, float(listed), unit, LOW_END, soil.label)


def is_before_scour(w: Working) -> bool:
    """A bridge has two states: in flood with its bed scoured, and at low water with the bed as surveyed."""
    return w.water == "low"


def stated_local_line(w: Working) -> float | None:
    if is_before_scour(w):
        return None
    level = w.optional("bridge.local_scour_level", if_absent=_NO_LOCAL_SCOUR)
    return None if level is None else float(level)


@shared
def stated_line(w: Working) -> float | None:
    """The general scour line of the basis. A local line given alone stands in for it."""
    level = w.optional("bridge.general_scour_level")
    return stated_local_line(w) if level is None or is_before_scour(w) else float(level)


def is_paved(w: Working) -> bool:
    return w.optional("bridge.paving_level") is not None


@shared
def general_line(w: Working) -> float:
    """The general scour line, else the ground.

    In open water on an unpaved bed nothing passes without a line, unless the scope leaves out the checks of scour.
    """
    level = w.profile().level
    if is_before_scour(w):
        w.note(_BEFORE_SCOUR)
        return level
    if (scoured := stated_line(w)) is not None:
        return min(level, scoured)
    if not is_in_water(w):
        return level
    if w.in_scope("stability") and not is_paved(w):
        w.or_doubt(w.number, "bridge.local_scour_level")
    return w.assume("scour line", level, "m", _NO_SCOUR)


@shared
def local_line(w: Working) -> float:
    """The local scour line, else the ground. Where a general line is given, the local one must be too."""
    if is_before_scour(w) or w.optional("bridge.general_scour_level") is None:
        return general_line(w)
    return min(general_line(w), w.number("bridge.local_scour_level"))


def lowest_water(w: Working) -> float | None:
    """The level down to which buoyancy is certain, where the basis gives one."""
    given = (w.optional(name, if_absent=_NO_RELIEF) for name in ("bridge.low_water_level", "low_water_level"))
    return min((float(level) for level in given if level is not None), default=None)


def _highest_water(w: Working) -> float | None:
    """The design water level. The river's normal or low level stands in where it is higher."""
    if is_before_scour(w):
        return w.profile().water_level if (lowest := lowest_water(w)) is None else lowest
    river = (
        w.optional(name, if_absent=_NO_HIGHER_WATER) for name in ("bridge.normal_water_level", "bridge.low_water_level")
    )
    return max((level for level in (w.profile().water_level, *river) if level is not None), default=None)


@shared
def in_flood(w: Working) -> Profile:
    """The ground with its water at least up to the bed where that scours, though the boreholes found it dry."""
    profile = replace(w.profile(), water=_highest_water(w))
    if profile.is_submerged(profile.level) or stated_line(w) is None:
        return profile
    lines = (stated_line(w), stated_local_line(w))
    if not any(line is not None and line < profile.level for line in lines):
        return profile
    return replace(profile, water=w.assume("flood level", profile.level, "m", _BED_FLOODED))


def is_in_water(w: Working) -> bool:
    return (water := _highest_water(w)) is not None and water > w.profile().level + 0.01


def total_weight(w: Working, soil: Soil, submerged: bool) -> float:
    return w.unit_weight(soil, submerged=submerged) + (WATER_UNIT_WEIGHT if submerged else 0.0)


@shared
def mean_weight(w: Working, top: float, bottom: float, buoyant: bool, flooded: bool = True) -> float:
    """The mean unit weight of the soil between two levels. Under water it is buoyant, or else saturated."""
    profile, gammas, thicknesses = in_flood(w) if flooded else w.profile(), [], []
    for layer in profile.between(top, bottom, profile.water_level):
        if soils.soil_type(layer.soil) != "cavity":
            wet = profile.is_submerged(layer.top)
            gammas.append(w.unit_weight(layer.soil, submerged=wet) if buoyant else total_weight(w, layer.soil, wet))
            thicknesses.append(layer.thickness)
    w.terms(gamma_i=gammas, h_i=thicknesses)
    total = sum(gamma * h for gamma, h in zip(gammas, thicknesses, strict=True))
    return total / (top - bottom) if top - bottom > 1e-6 else 0.0


def weight_above(w: Working, line: float, level: float, bearing: Soil) -> float:
    """γ2, which follows the permeability of the bearing layer alone."""
    return mean_weight(w, line, level, in_flood(w).is_submerged(level) and is_permeable(w, bearing))


def layer_mean(w: Working, name: str, top: float, bottom: float) -> float:
    layers = w.profile().between(top, bottom)
    w.terms(**{f"{name}_i": [w.soil(each.soil, name) for each in layers]}, h_i=[each.thickness for each in layers])
    return sum(w.soil(layer.soil, name) * layer.thickness for layer in layers) / sum(each.thickness for each in layers)


@site_wide
def is_hilly(site: Site) -> bool:
    collars = [hole.collar for hole in site.boreholes]
    return len(collars) > 1 and float(np.ptp(collars)) > site.threshold(_HILLY)


@shared
def slope_angle(w: Working) -> float:
    """The slope of the ground as given, else from the boreholes' collars."""
    if (stated := w.optional("slope.angle")) is not None or not is_hilly(w.site):
        return float(stated or 0.0)
    x, y = w.element.shape.centroid
    points = np.array([(x + 2, y), (x - 2, y), (x, y + 2), (x, y - 2)])
    east, west, north, south = (each.level for each in w.site.ground.at_points(points))
    return w.measured("beta", atan(math.hypot(east - west, north - south) / 4), "°")
