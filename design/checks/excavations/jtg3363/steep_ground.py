"""Bridge foundations on steep ground (JTG 3363 9.3)."""

import math
from dataclasses import replace
from typing import Literal, NamedTuple

from design.checks.bridges import bents, ground
from design.checks.common import soils
from design.checks.excavations.slope_sections import section_through, slip_factor
from design.clauses.maths import tan
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.profile import Profile
from design.engine.registry import Gate, check
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics.slip_section import Section, Surcharge, Thrust
from design.standards.jtg3363 import diaphragm_walls as jtg
from geometry.plane import equivalent_sides
from schemas.text import Text

_ON_SLOPES = ("footing", "raft", "caisson", "pile_cap", "pile")
_NOT_STEEP = Text("The ground is not steep.", "不是陡坡地基。")
_IN_ROCK = Text("Its base lies in rock.", "基底位于岩层中。")
_UNDER_A_CAP = Text("The slope is checked under the pile's cap.", "陡坡稳定性在其承台处验算。")
_NO_EARTHQUAKE = Text(
    "Steep ground is checked in an earthquake only if `seismic.intensity`, `seismic.pga` or `slope.kh` is given.",
    "仅在给出 `seismic.intensity`、`seismic.pga` 或 `slope.kh` 时验算陡坡地基的地震工况。",
)


def _may_be_steep(w: Working) -> bool:
    return w.optional("slope.angle") is not None or w.flag("slope.may_slide") or ground.is_hilly(w.site)


_MAY_BE_STEEP = Gate(_may_be_steep, _NOT_STEEP)


@shared
def steep_angle(w: Working) -> float:
    """The slope as given, else from the boreholes' collars. NotApplicable on ground that is not steep."""
    angle = ground.slope_angle(w) if ground.is_hilly(w.site) else w.number("slope.angle")
    if not w.run(jtg.is_steep, min(angle, 89.0), w.flag("slope.may_slide")):
        raise NotApplicable(_NOT_STEEP)
    return float(angle)


def _width(w: Working) -> float:
    return w.site.shaft(w.element).d if w.element.kind == "pile" else equivalent_sides(w.element.shape.outline)[0]


@check(jtg.slope_embedment, "footing", "raft", "caisson", "pile", only_if=_MAY_BE_STEEP)
def check_embedment_on_slope(w: Working) -> Comparison:
    """The depth is measured at the downhill edge, which is the safer reading of the lost figure."""
    angle, profile, width = steep_angle(w), w.natural_profile(), _width(w)
    if soils.soil_type(profile.at(w.element.shape.z_bottom).soil) == "rock":
        raise NotApplicable(_IN_ROCK)
    return w.run(jtg.slope_embedment, profile.level - width / 2 * tan(angle) - w.element.shape.z_bottom, width, angle)


class Condition(NamedTuple):
    detail: Literal["natural", "rain", "rain_and_earthquake"]


def conditions(w: Working) -> Cases[Condition]:
    if w.site.cap_of(w.element):
        raise NotApplicable(_UNDER_A_CAP)
    steep_angle(w)
    found = [Condition("natural"), Condition("rain")]
    if _is_seismic(w):
        found.append(Condition("rain_and_earthquake"))
    return Cases(found, _NOT_STEEP)


def _is_seismic(w: Working) -> bool:
    """Whether the basis gives any measure of an earthquake."""
    return any(w.optional(name, if_absent=_NO_EARTHQUAKE) for name in ("seismic.intensity", "seismic.pga", "slope.kh"))


def _soaked(w: Working, profile: Profile, section: Section) -> Section:
    """Saturated weights throughout, and the strengths after rain above the water table."""
    strata = []
    for stratum in section.strata:
        layer = profile.at(stratum.bottom + 0.005)
        if not profile.is_submerged(stratum.bottom + 0.005) and soils.soil_type(layer.soil) != "rock":
            stratum = replace(stratum, c=w.soil(layer.soil, "c_rain"), phi=w.soil(layer.soil, "phi_rain"))
        strata.append(replace(stratum, gamma=stratum.gamma_sat or stratum.gamma))
    return replace(section, strata=tuple(strata))


@check(jtg.slope_stability, *_ON_SLOPES, over=conditions, only_if=_MAY_BE_STEEP)
def check_steep_ground(w: Working, condition: Condition) -> Comparison:
    """Piles give no support. They carry the vertical load to their tips; the horizontal one pushes downhill."""
    angle, profile, shape = steep_angle(w), w.natural_profile(), w.element.shape
    above, below = w.number("slope.above"), w.number("slope.below")
    surface = ((-below / tan(angle), profile.level - below), (above / tan(angle), profile.level + above))
    section = section_through(w, profile, surface)
    loads = [each.loads for each in bents.loaded(w).combinations("characteristic")]
    width, length = _width(w), shape.plan_area / _width(w) if w.element.kind != "pile" else _width(w)
    vertical = max(sum(load.N for load in each) for each in loads) / (width * length)
    push = max(math.hypot(sum(load.Hx for load in each), sum(load.Hy for load in each)) for each in loads) / length
    base = min([shape.z_bottom, *(pile.shape.z_bottom for pile in w.site.piles_of(w.element))])
    bearing = Surcharge(max(vertical, 0.0), -width / 2, width / 2, base)
    section = replace(
        section, surcharges=(bearing,), thrusts=(Thrust(-push, 0.0, min(shape.z_top, profile.level) - 0.01),)
    )
    if condition.detail != "natural":
        section = _soaked(w, profile, section)
    if condition.detail == "rain_and_earthquake":
        section = replace(section, kh=w.number("slope.kh"))
    return w.run(jtg.slope_stability, slip_factor(w, profile, section), w.run(jtg.slope_factor, condition.detail))
