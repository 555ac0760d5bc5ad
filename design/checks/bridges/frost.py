"""The frost depth, and the burial of foundations below it (5.1.2, 6.1.3, 6.1.4, appendix E)."""

import re
from typing import NamedTuple

from design.checks.bridges import ground
from design.checks.bridges.bases import SPREAD
from design.checks.common import foundations, soils
from design.checks.common.places import worst_part
from design.clauses.outcomes import Comparison, NotApplicable
from design.engine.registry import Gate, check, measure
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3363 import frost
from design.standards.jtg3363 import pile_capacity as pile_clauses
from design.standards.jtg3363.frost import FrostSoil
from schemas.ground import Soil
from schemas.text import Text

FROST_ROWS: dict[str, FrostSoil] = {
    "silty_sand": "silty_sand", "sand": "silty_sand", "fine_sand": "fine_sand", "loess": "silt",
    **dict.fromkeys(ground.COHESIVE, "clay"), **dict.fromkeys(soils.SILTS, "silt"), **dict.fromkeys(soils.GRAVELS, "gravel"),
    **dict.fromkeys(("medium_sand", "coarse_sand", "gravelly_sand"), "coarse_sand"),
}  # fmt: skip
_PERMAFROST = r"多年冻土|永冻|永久冻土|permafrost"
_FROZEN = r"(?<![不非])冻[土胀]|frozen"
_DEEPEST_ROW = Text("the soil has no row in the frost tables, so that of gravel", "冻深表中无该土类，按碎石土取值")
NO_FROST = Text("The ground does not freeze: `frost.z0` is zero or not given.", "地基不冻结：`frost.z0` 为零或未给出。")
_NO_HEAVE = Text("The soil within the frost depth does not heave.", "冻深范围内为不冻胀土。")
_ON_ROCK = Text("The base rests on rock, which does not heave.", "基底为不冻胀的岩石。")
_ABOVE_GROUND = Text("The cap stands above the ground.", "承台位于地面以上。")
_NO_PERMAFROST = Text("There is no permafrost.", "按无多年冻土计。")


class Frost(NamedTuple):
    """The standard and the design depth; the worst heave class within it; and each soil there with its class."""

    z_0: float
    z_d: float
    heave: int
    soils: list[tuple[Soil, int]]


def frost_row(w: Working, soil: Soil) -> FrostSoil:
    return FROST_ROWS.get(ground.type_of(w, soil)) or w.assume("frost row", "gravel", "", _DEEPEST_ROW, soil.label)


def fines_of(w: Working, soil: Soil) -> float:
    coarse = w.soil_optional(soil, "over_0075")
    return 100.0 if coarse is None else 100 - coarse


def plastic_limit(w: Working, soil: Soil, row: FrostSoil) -> float:
    return w.soil(soil, "wP") if row == "clay" else 0.0


def _is_mostly_filling(w: Working, soil: Soil) -> bool:
    """With over 40 % of filling, a gravel heaves as its filling does (table E.0.2, note 5), of which no input tells."""
    skeleton = w.soil_optional(soil, "skeleton") or w.soil_optional(soil, "over_2")
    return skeleton is not None and skeleton < 60


def _heave_class(w: Working, soil: Soil, z_d: float) -> int:
    if (ratio := w.soil_optional(soil, "heave_ratio")) is not None:
        return w.run(frost.heave_by_ratio, ratio)
    if ground.is_bedrock(soil):
        return 1
    if (row := FROST_ROWS.get(ground.type_of(w, soil))) is None or (row == "gravel" and _is_mostly_filling(w, soil)):
        return w.run(frost.heave_by_ratio, w.soil(soil, "heave_ratio"))
    profile, fines = w.profile(), fines_of(w, soil)
    z = 99.0 if profile.water_level is None else profile.level - z_d - profile.water_level
    w.terms(z_g=profile.level, z_d=z_d, z_w=profile.water_level or 0.0)
    if frost.heave_class(row, 1000.0, z, fines) == 1:
        return w.run(frost.heave_class, row, 0.0, z, fines)
    return w.run(
        frost.heave_class, row, w.soil(soil, "w"), z, fines, plastic_limit(w, soil, row), soil.values.get("Ip", 0.0)
    )


def _is_logged(w: Working, words: str) -> bool:
    return any(re.search(words, f"{soil.name} {soil.state}".casefold()) for soil in w.site.soils.values())


def permafrost_level(w: Working) -> float | None:
    """The top of any permafrost. It is asked for where its temperature is given, or a layer is named as permafrost."""
    level = w.optional("frost.permafrost_level")
    if level is None and (
        _is_logged(w, _PERMAFROST) or w.optional("frost.temperature", if_absent=_NO_PERMAFROST) is not None
    ):
        return w.number("frost.permafrost_level")
    return None if level is None else float(level)


def _standard_depth(w: Working) -> float:
    """z0, or zero where the ground does not freeze. It is asked for where another input shows that it does."""
    if (z_0 := w.optional("frost.z0")) is not None:
        return float(z_0)
    may_heave = _is_logged(w, _FROZEN) or any(
        soil.values.keys() & {"heave_ratio", "tau_sk"} for soil in w.site.soils.values()
    )
    if may_heave or w.optional("bridge.ice_level") is not None or permafrost_level(w) is not None:
        return w.number("frost.z0")
    return 0.0


FREEZES = Gate(_standard_depth, NO_FROST)


@shared
def frost_of(w: Working) -> Frost:
    """The frost depth that the worst layer within it gives. A layer's heave class is found at its unreduced depth."""
    if not (z_0 := _standard_depth(w)):
        raise NotApplicable(NO_FROST)
    profile, setting = w.profile(), (w.setting("frost.surroundings"), w.setting("frost.aspect"))
    profile.at(profile.level)
    z_d, found = 0.0, list[tuple[Soil, int]]()
    for layer in profile.layers:
        if found and profile.level - layer.top >= z_d:
            break
        row = frost_row(w, layer.soil)
        heave = _heave_class(w, layer.soil, frost.design_depth(z_0, row, 1, *setting))
        z_d = max(z_d, w.run(frost.design_depth, z_0, row, heave, *setting))
        found.append((layer.soil, heave))
    profile.reach(profile.level - z_d)
    w.value("zd_m", z_d)
    return Frost(z_0, z_d, max(heave for _, heave in found), found)


def _heaving(w: Working) -> Frost:
    worst = worst_part(w, lambda there: frost_of(there).heave + frost_of(there).z_d / 100)
    if (found := frost_of(worst)).heave == 1:
        raise NotApplicable(_NO_HEAVE)
    return found


def _burial(w: Working) -> Comparison:
    """The burial against the frost depth. The statical system is asked for only where it decides."""
    found, h = _heaving(w), w.profile().level - w.element.shape.z_bottom
    if ground.is_bedrock(w.profile().at(w.element.shape.z_bottom).soil):
        raise NotApplicable(_ON_ROCK)
    is_deep = h >= found.z_d + 0.25
    determinate = not is_deep and w.setting("bridge.system") == "determinate"
    return w.run(frost.frost_burial, h, found.z_d, found.z_0, found.heave, determinate)


@check(frost.frost_burial, *SPREAD, only_if=FREEZES)
def check_burial(w: Working) -> Comparison:
    foundations.require_on_ground(w)
    return _burial(w)


@check(pile_clauses.cap_burial, "pile_cap", only_if=FREEZES)
def check_cap_burial(w: Working) -> Comparison:
    if w.element.shape.z_bottom > w.profile().level:
        raise NotApplicable(_ABOVE_GROUND)
    found = _burial(w)
    return w.run(pile_clauses.cap_burial, found.capacity, found.demand)


@measure(
    "bridge.clear_of_heave",
    "The beam lies above the ground or below the heaving layer",
    "横系梁位于地面以上或冻胀层以下",
    type="flag",
)
def is_clear_of_heave(w: Working) -> bool:
    found, shape, level = _heaving(w), w.element.shape, w.profile().level
    return shape.z_bottom > level or shape.z_top <= level - found.z_d
