"""The ground beside and below a pile, as the building standards tell its kinds apart."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from msgspec import Struct

from design.checks.common import soils
from design.checks.common.liquefiable import DEEPEST, Liquefiable, liquefiable_layers
from design.checks.measured import as_built
from design.checks.piles import piles
from design.clauses.outcomes import Missing, NotChecked
from design.engine.profile import Layer
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working, attempt
from design.standards.jgj94 import axial
from geometry.shapes import volume_between
from schemas.ground import WATER_UNIT_WEIGHT, Soil
from schemas.text import Text

SoilClass = Literal["fill", "soft", "clay", "silt", "loess", "sand", "gravel", "rock", "cavity", "unknown"]

COLLAPSIBLE = 0.015
_COMPARED_BY = ("fak", "Es", "qpk", "qpa")
NO_RESISTANCE = Text(
    "A resistance that the soil table lacks is converted if the basis allows, or is the low end of the standard's table.",
    "土层参数表未给出的桩侧、桩端阻力，按设计依据允许的换算或标准表中低值取用。",
)
_NOT_COMPARED = Text(
    "A layer below the tips is compared with the bearing layer by fak, Es or tip resistance, whichever both have. "
    "With none, it is weak only if it is soft soil, or soil under rock.",
    "下卧层与持力层依次按 fak、Es、端阻力比较；均无时，仅软土及岩层下的土层按软弱下卧层计。",
)
_STILL_SETTLING = "欠固结|未固结|未完成(自重)?固结|un(der)?-?consolidated"
_CLASSES: dict[soils.SoilType, SoilClass] = {"fill": "fill", "loess": "loess", "rock": "rock", "cavity": "cavity"}
_CLASSES |= dict.fromkeys(soils.CLAYS, "clay")
_CLASSES |= dict.fromkeys(soils.SILTS, "silt")
_CLASSES |= dict.fromkeys(soils.SANDS, "sand")
_CLASSES |= dict.fromkeys(soils.GRAVELS, "gravel")


class Band(NamedTuple):
    """Between two levels, the share of the friction that stays."""

    top: float
    bottom: float
    share: float


class Friction(Struct, frozen=True, gc=False):
    """A stretch of shaft with one resistance; `length` is along the axis."""

    layer: Layer
    q: float
    length: float

    def scaled(self, factor: float) -> "Friction":
        return Friction(self.layer, self.q * factor, self.length)


FrictionBetween = Callable[[Working, float, float], list[Friction]]


@lru_cache(maxsize=4096)
def class_of(soil: Soil) -> SoilClass:
    return "soft" if soils.is_soft_soil(soil) else _CLASSES.get(soils.soil_type(soil), "unknown")


def named_class(soil: Soil) -> SoilClass:
    if (found := class_of(soil)) == "unknown":
        en = f"Give layer {soil.label} a soil name, such as 粉质黏土 or medium sand, in the soil table."
        raise Missing(Text(en, f"请在土层参数表中给出土层 {soil.label} 的土名。"))
    return found


def _says(soil: Soil, pattern: str) -> bool:
    return bool(re.search(pattern, f"{soil.name or soil.layer} {soil.state}".casefold()))


@lru_cache(maxsize=4096)
def is_unconsolidated(soil: Soil) -> bool:
    """Loose, recent or waste fill, or soil that is still settling under its own weight."""
    if soil.values.get("OCR", 1) < 1 or _says(soil, _STILL_SETTLING) or is_new_fill(soil):
        return True
    return class_of(soil) == "fill" and _says(soil, "松散|杂填|垃圾|loose|waste|miscellaneous")


@lru_cache(maxsize=4096)
def is_new_fill(soil: Soil) -> bool:
    """Fill that was placed so lately that it still flows, or that the ground under it still settles."""
    if class_of(soil) != "fill":
        return False
    if soils.consistency(soil) == "flowing":
        return True
    return soil.values.get("OCR", 1) < 1 or _says(soil, f"新近|新填|recent|\\bnew|{_STILL_SETTLING}")


def is_collapsible(soil: Soil) -> bool:
    if "delta_s" in soil.values:
        return soil.values["delta_s"] >= COLLAPSIBLE or collapses_unloaded(soil)
    return collapses_unloaded(soil) or _says(soil, "(?<![非无不具])湿陷|(?<!non-)(?<!non )collapsible")


@lru_cache(maxsize=4096)
def collapses_unloaded(soil: Soil) -> bool:
    if "delta_zs" in soil.values:
        return soil.values["delta_zs"] >= COLLAPSIBLE
    return _says(soil, "(?<!非)自重湿陷|(?<!non-)(?<!non )self[- ]weight")


def is_sensitive(soil: Soil) -> bool:
    """Whether the soil is highly sensitive: it loses most of its strength when piling disturbs it."""
    return soil.values["St"] > 4 if "St" in soil.values else _says(soil, "高灵敏|highly sensitive|quick clay")


def is_yielding(soil: Soil) -> bool:
    """Soft soil, and natural soil that is highly compressible."""
    return class_of(soil) == "soft" or (class_of(soil) != "fill" and soils.is_highly_compressible(soil))


def is_firm(soil: Soil) -> bool:
    """Stiff or hard clay, medium dense or dense silt or sand, gravel, or rock."""
    kind = class_of(soil)
    if kind == "clay":
        return soil.values["IL"] <= 0.25 if "IL" in soil.values else soils.consistency(soil) in ("stiff", "hard")
    return kind in ("gravel", "rock") or (kind in ("silt", "sand") and soils.density(soil) in ("medium_dense", "dense"))


def is_bedrock(soil: Soil) -> bool:
    """Rock that is no more than moderately weathered."""
    return class_of(soil) == "rock" and soils.weathering(soil) not in ("complete", "strong")


def built_tip(w: Working) -> tuple[float, float, float]:
    """The tip as modelled, or as high as the records say that the pile stopped."""
    return as_built.shaft(w, w.site.shaft(w.element)).tip


@shared
def tip_level(w: Working) -> float:
    return built_tip(w)[2]


@shared
def bearing_layer(w: Working) -> Layer:
    return w.profile().at(tip_level(w))


def layers_below(w: Working) -> list[Layer]:
    """The layers under the bearing layer, as far as the boreholes go."""
    bearing = bearing_layer(w)
    return [layer for layer in w.profile().layers if layer.top <= bearing.bottom + 1e-9]


@site_wide
def is_much_weaker(site: Site, soil: Soil, bearing: Soil) -> bool:
    """Whether a layer is soft, highly compressible or a cavity, or has under a third of the bearing layer's strength."""
    if class_of(soil) in ("soft", "cavity") and class_of(bearing) != "soft":
        return True
    if is_yielding(soil) and not is_yielding(bearing):
        return True
    w = Working(site, site.whole)
    for name in _COMPARED_BY:
        own = w.soil_optional(soil, name, if_absent=_NOT_COMPARED)
        if own is not None and (above := w.soil_optional(bearing, name, if_absent=_NOT_COMPARED)) is not None:
            return own < above / axial.WEAK_LAYER_RATIO
    return is_bedrock(bearing) and class_of(soil) not in ("rock", "gravel")


@shared
def weak_layers(w: Working) -> list[Layer]:
    """The layers below the tip that are much weaker than the bearing layer."""
    profile = w.profile()
    bearing = profile.at(tip_level(w))
    below = (layer for layer in profile.layers if layer.top <= bearing.bottom + 1e-9)
    return [layer for layer in below if is_much_weaker(w.site, layer.soil, bearing.soil)]


def bearing_area(w: Working) -> float:
    """The area on which the tip bears. An open pipe needs its wall for that."""
    section = piles.shaft(w)
    if isinstance(unknown := attempt(piles.require_bore, w), NotChecked) and w.optional("piles.plug") != 1:
        if section.base_area <= section.gross_area:
            raise unknown
    return piles.tip_area(w)


def liquefiable_between(w: Working, top: float, bottom: float) -> list[Liquefiable]:
    """The liquefiable layers between two levels. The earthquake is asked for only if sand or silt lies there."""
    profile = w.profile()
    deepest = max(bottom, profile.level - DEEPEST, profile.end)
    if not any(class_of(layer.soil) in ("sand", "silt", "fill") for layer in profile.between(top, deepest)):
        return []
    return [found for found in liquefiable_layers(w) if found.layer.bottom < top and found.layer.top > bottom]


def through_saturated_clay(w: Working) -> bool:
    profile = w.profile()
    wet = (layer for layer in piles.layers_along(w, profile.water_level) if profile.is_submerged(layer.top))
    return any(class_of(layer.soil) in ("clay", "soft", "unknown") for layer in wet) or any(
        class_of(layer.soil) == "soft" for layer in piles.layers_along(w)
    )


def is_dry_hole(w: Working) -> bool:
    """Whether a pile is dug by hand, or bored in a hole that is stated to be dry and ends above the water."""
    if (method := piles.stated_method(w)) != "bored" or not w.flag("piles.dry_hole"):
        return method == "hand_dug"
    water = w.profile().water_level
    return water is None or water <= tip_level(w)


def friction_top(w: Working) -> float:
    """Where friction ends above an enlarged base: the base and 2d over it carry none."""
    section = piles.shaft(w)
    return section.tip[2] + (section.base_height + 2 * section.d if section.base_height else 0.0)


def stretches(
    w: Working, top: float, bottom: float, resistance: Callable[[Layer], float], *cuts: float | None
) -> list[Friction]:
    """The shaft between two levels. Neighbouring stretches of one soil and one resistance are joined."""
    cos = piles.shaft(w).cos_rake
    found: list[Friction] = []
    for layer in piles.layers_along(w, top, bottom, *cuts):
        if bottom < (layer.top + layer.bottom) / 2 < top:
            q = resistance(layer)
            if found and found[-1].q == q and found[-1].layer.soil is layer.soil:
                layer = Layer(layer.soil, found.pop().layer.top, layer.bottom)
            found.append(Friction(layer, q, (layer.top - layer.bottom) / cos))
    return found


def less_friction(w: Working, R_a: float, bands: Sequence[Band], friction: FrictionBetween) -> float:
    """A capacity, tested or estimated, without the characteristic friction that the bands take from it."""
    levels = sorted({level for band in bands for level in (band.top, band.bottom)}, reverse=True)
    lost: list[tuple[float, Friction]] = []
    for top, bottom in pairwise(levels):
        if (share := min((each.share for each in bands if each.top >= top > each.bottom), default=1.0)) < 1:
            lost += [(share, each) for each in friction(w, top, bottom) if each.q > 0]
    if not lost:
        return R_a
    shares, q, lengths = [share for share, _ in lost], [each.q for _, each in lost], [each.length for _, each in lost]
    w.levels([each.layer for _, each in lost])
    return w.run(axial.less_friction, R_a, piles.shaft(w).perimeter, shares, q, lengths)


def soil_weight(w: Working, top: float, bottom: float) -> float:
    """The effective weight of the ground between two levels, in kPa."""
    profile = w.profile()
    return sum(
        layer.thickness * w.unit_weight(layer.soil, submerged=profile.is_submerged(layer.top))
        for layer in profile.between(top, bottom, profile.water_level)
    )


def may_be_closed(w: Working) -> bool:
    """Whether a hollow pile has a closed end, for the checks to which that is the worse case."""
    return w.optional("piles.plug") in (None, 1)


@shared
def own_weight(w: Working, with_base: bool = True) -> float:
    """The weight of the pile below its cap, less buoyancy."""
    piles.require_bore(w)
    section, water = piles.shaft(w), w.profile().water_level
    top, tip = piles.top_level(w), section.tip[2]
    flooded = tip if water is None else min(max(water, tip), top)
    if with_base and w.site.shaft(w.element).base_height:
        volumes = [volume_between(w.element.shape, tip, level) for level in (top, flooded)]
    else:
        volumes = [section.net_area * (level - tip) / section.cos_rake for level in (top, flooded)]
    gamma = 78.5 if piles.stated_method(w) == "steel" and piles.is_hollow(section) else w.number("concrete.gamma")
    # The water outside a closed pipe lifts its bore as well.
    is_sealed = piles.is_hollow(section) and flooded > tip and may_be_closed(w)
    sealed = (section.gross_area - section.net_area) * (flooded - tip) if is_sealed else 0
    return w.measured("G_p", gamma * volumes[0] - WATER_UNIT_WEIGHT * (volumes[1] + sealed), "kN")
