"""What kind of pile it is, and the ground that it stands in."""

import math
from typing import NamedTuple

from design.checks.bridges import ground, springs
from design.checks.common import soils
from design.checks.piles import piles, sections
from design.clauses.outcomes import Fails, NotApplicable, OutOfRange
from design.engine.profile import Layer
from design.engine.registry import measure
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3363 import m_method, pile_capacity
from schemas.ground import WATER_UNIT_WEIGHT, Soil
from schemas.text import Text

BORED = ("bored", "hand_dug", "branch_plate")
DRIVEN = ("precast", "prestressed", "steel")
STEEL_MODULUS, STEEL_WEIGHT = 2.06e8, 78.5

_BY_TYPE = {"BORED": "bored", "DRIVEN": "precast"}
_NOT_COVERED = Text(
    "JTG 3363 covers bored, dug, precast, steel and branch-and-plate piles only: check `piles.method`.",
    "JTG 3363 仅适用于钻（挖）孔桩、沉桩、钢管桩和挤扩支盘桩：请核对 `piles.method`。",
)
_AS_MODELLED = Text(
    "A pile is bored or precast, as its type in the model says.", "桩型按模型中的类型取钻孔桩或预制桩。"
)
_NOT_VIBRATED = Text("Driven piles are hammered or jacked, and not vibrated.", "沉桩按锤击或静压计，不按振动下沉计。")
_ON_ROCK_ONLY = Text("A pile is end-bearing only if its tip stands on rock.", "仅桩端支承于岩石的桩按端承型桩计。")
_NO_RELIEF = Text(
    "A layer with no unit weight takes nothing off the weight of a pile.", "未给出重度的土层不从桩重中扣除置换土重。"
)
_NO_OTHER_PILE = Text("The pile is the only one of its group.", "该桩为单桩，无同组基桩。")
_SCOURED_OUT = Text("The pile does not reach below the scour line.", "桩未进入局部冲刷线以下。")


class Rigidities(NamedTuple):
    EA: float
    EI: float


@measure("bridge.pile_method", "Pile type", "桩型", choices=(*BORED, *DRIVEN))
@shared
def method(w: Working) -> str:
    modelled = _BY_TYPE.get(w.element.identity.predefined_type)
    if modelled and w.optional("piles.method", if_absent=_AS_MODELLED) is None:
        return w.given("piles.method", modelled, "", "model")
    if (found := w.setting("piles.method")) not in (*BORED, *DRIVEN):
        raise OutOfRange(_NOT_COVERED, ask="piles.method")
    return str(found)


def is_driven(w: Working) -> bool:
    return method(w) in DRIVEN


@measure("bridge.pile_vibrated", "The pile is sunk by vibration", "振动沉桩", type="flag")
def is_vibrated(w: Working) -> bool:
    return is_driven(w) and w.optional("piles.installation", if_absent=_NOT_VIBRATED) == "vibrated"


def tip_level(w: Working) -> float:
    return piles.shaft(w).tip[2]


@shared
def line(w: Working) -> float:
    """Where the ground starts to hold the shaft: the cap's underside or the local scour line, whichever is lower."""
    piles.layers_along(w)
    if (level := min(piles.top_level(w), ground.local_line(w))) < tip_level(w) + 0.01:
        raise Fails(_SCOURED_OUT)
    return level


def along(w: Working, *cuts: float | None) -> list[Layer]:
    return w.profile().between(line(w), tip_level(w), *cuts)


def tip_soil(w: Working) -> Soil:
    line(w)
    return w.profile().at(tip_level(w)).soil


def is_sound_rock(w: Working, soil: Soil) -> bool:
    """Whether a pile treats a layer as rock. Rock under 2 MPa is soil to it, and so is rock with fa0 or qpk and no frk."""
    if not ground.is_bedrock(soil):
        return False
    if "frk" in soil.values:
        return soil.values["frk"] >= 2
    return not (ground.is_surveyed(w, soil, "fa0") or ground.is_surveyed(w, soil, "qpk"))


def is_on_rock(w: Working) -> bool:
    return is_sound_rock(w, tip_soil(w))


@measure("bridge.pile_end_bearing", "The pile is end-bearing", "端承型桩", type="flag")
@shared
def is_end_bearing(w: Working) -> bool:
    stated = w.optional("piles.end_bearing", if_absent=_ON_ROCK_ONLY)
    return is_on_rock(w) if stated is None else bool(stated)


@shared
def rock_level(w: Working) -> float:
    """The top of the rock that the tip stands in, below the scour line and any cave."""
    level = tip_level(w)
    for layer in reversed(along(w) if is_on_rock(w) else []):
        if not is_sound_rock(w, layer.soil):
            break
        level = layer.top
    return level


@measure("bridge.pile_wall", "Wall of a hollow pile", "空心桩壁厚", "mm")
def wall(w: Working) -> float:
    return sections.wall_of(w)


def bore(w: Working) -> float:
    """The inner diameter of a hollow pile. A steel pile waits for its wall."""
    if method(w) == "steel":
        wall(w)
    return sections.bore_of(w)


def gross_inertia(w: Working) -> float:
    section = piles.shaft(w)
    return section.gross_area**2 / (4 * math.pi if section.is_round else 12)


@shared
def rigidities(w: Working) -> Rigidities:
    """Concrete bends with 0.8 of its gross stiffness; steel and filled tubes with all of theirs."""
    inner, gross = bore(w), piles.shaft(w).gross_area
    core_area, core_inertia = math.pi * inner**2 / 4, math.pi * inner**4 / 64
    area, inertia = gross - core_area, gross_inertia(w) - core_inertia
    if method(w) != "steel":
        E_c = springs.concrete_modulus(w)
        return Rigidities(E_c * area, w.run(m_method.rigidity, E_c, inertia, w.number("bridge.stiffness_factor")))
    if not w.flag("piles.filled"):
        return Rigidities(STEEL_MODULUS * area, w.run(m_method.rigidity, STEEL_MODULUS, inertia, 1.0))
    E_c = springs.concrete_modulus(w)
    pairs = ((core_area, area), (core_inertia, inertia))
    return Rigidities(*(w.run(m_method.composite_stiffness, E_c, core, STEEL_MODULUS, tube) for core, tube in pairs))


def _material(w: Working) -> tuple[float, float]:
    """The mean unit weight and the area of the section."""
    gross, core = piles.shaft(w).gross_area, math.pi * bore(w) ** 2 / 4
    if method(w) != "steel":
        return w.number("concrete.gamma"), gross - core
    if w.flag("piles.filled"):
        return (STEEL_WEIGHT * (gross - core) + w.number("concrete.gamma") * core) / gross, gross
    return STEEL_WEIGHT, gross - core


@shared
def net_weight(w: Working) -> float:
    """The pile's weight less that of the soil it replaces. A cave, or a layer with no unit weight, takes nothing off."""
    section, profile, (gamma, area) = piles.shaft(w), w.profile(), _material(w)
    layers = [
        layer
        for layer in along(w, profile.water_level)
        if soils.soil_type(layer.soil) != "cavity"
        and w.aside().soil_optional(layer.soil, "gamma", if_absent=_NO_RELIEF)
    ]
    weights = [ground.total_weight(w, each.soil, profile.is_submerged(each.top)) for each in layers]
    bell = max(w.element.shape.volume - section.gross_area * section.length, 0.0) if section.base_height else 0.0
    w.terms(z_u=[each.top for each in layers], z_l=[each.bottom for each in layers], k_r=1 / section.cos_rake)
    w.terms(l=piles.length(w), V_b=bell)
    volume = area * piles.length(w) + bell
    return w.run(
        pile_capacity.net_weight, gamma, volume, area, weights, [each.thickness / section.cos_rake for each in layers]
    )


def buoyant_weight(w: Working) -> float:
    (gamma, area), water, length = _material(w), ground.in_flood(w).water_level, piles.length(w)
    wet = 0.0 if water is None else min(max(water - tip_level(w), 0.0) / piles.shaft(w).cos_rake, length)
    w.terms(A=area, gamma_c=gamma, l=length, l_w=wet)
    return w.given("G_p", area * (gamma * length - WATER_UNIT_WEIGHT * wet), "kN", "derived")


@measure("bridge.pile_tip_spacing", "Distance to the nearest pile of the group, at the tip", "桩端处的中距", "m")
@shared
def tip_spacing(w: Working) -> float:
    """The distance to the nearest pile of the group, at the higher of the two tips."""
    own, cap = piles.shaft(w), w.site.cap_of(w.element)
    others = [w.site.shaft(each) for each in (w.site.piles_of(cap) if cap else ()) if each is not w.element]
    if all(each.cos_rake > 0.99999 for each in (own, *others)):
        return piles.spacing(w)
    if not others:
        raise NotApplicable(_NO_OTHER_PILE)
    levels = [max(own.tip[2], other.tip[2]) for other in others]
    return round(min(math.dist(own.xy_at(z), other.xy_at(z)) for other, z in zip(others, levels, strict=True)), 3)
