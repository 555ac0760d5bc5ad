"""Each pile's capacity: in general (10.2.3), and for driven-tube, rammed-base and plate piles (10.6)."""

import math
from collections.abc import Sequence

from design.checks.piles import piles
from design.checks.piles.db33 import plates
from design.checks.piles.db33.resistances import friction, tip_resistance
from design.checks.piles.ground import (
    Band,
    Friction,
    bearing_area,
    bearing_layer,
    class_of,
    friction_top,
    less_friction,
    tip_level,
)
from design.checks.piles.method import Estimate
from design.clauses.outcomes import Missing, NotChecked, OutOfRange
from design.engine.registry import measure
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.standards.db33 import pile_capacity, pile_types
from schemas.text import Text

_NO_BULB = Text(
    "Model the rammed base, or give `piles.ramming` = [d0, H, h, c].",
    "请建立夯扩头模型，或给出 `piles.ramming` = [d0, H, h, c]。",
)
_PLATE_IN_BAND = Text("A plate lies in soil that settles or liquefies.", "承力盘位于沉降或液化的土层中。")
_NO_CONE = Text("Ramming brings no gain in a layer with no qc.", "未给出 qc 的土层不计夯扩的提高作用。")
_NO_GAIN = Text(
    "table R.0.1 needs q_c in silt, sand or silty clay, so no gain is taken",
    "表 R.0.1 需粉土、砂土或粉质黏土的 qc，故不计提高",
)


def growth(w: Working) -> float:
    """The shaft's diameter over the modelled one, which is the tube's where it is driven twice."""
    if piles.stated_method(w) != "driven_tube" or not w.flag("piles.redriven"):
        return 1.0
    return w.run(pile_types.tube_diameter, d := piles.shaft(w).d, True) / d


def _ramming_factor(w: Working, name: str) -> float:
    if (given := w.optional(f"piles.ramming_{name}")) is not None:
        return float(given)
    soil = bearing_layer(w).soil
    if class_of(soil) not in ("sand", "silt", "clay") or w.soil_optional(soil, "qc", if_absent=_NO_CONE) is None:
        return w.assume(name, 1.0, "", _NO_GAIN)
    if class_of(soil) == "clay":
        row = w.run(pile_types.ramming, "silty_clay", w.soil(soil, "qc"), w.soil_optional(soil, "Ip") or 17.0)
    else:
        row = w.run(pile_types.ramming, "sand_or_silt", w.soil(soil, "qc"))
    return w.assume(name, float(getattr(row, name)), "", Text("table R.0.1", "表 R.0.1"), soil.label)


@measure("pile.rammed_D", "Diameter of the rammed base", "夯扩头直径", "m")
@shared
def rammed_diameter(w: Working) -> float:
    section = piles.shaft(w)
    if section.base_height:
        return section.base_d
    if isinstance(ramming := attempt(w.setting, "piles.ramming"), NotChecked) or len(ramming) not in (3, 4):
        raise Missing(_NO_BULB, ask="piles.ramming")
    return max(w.run(pile_types.rammed_diameter, _ramming_factor(w, "eta"), *ramming), section.d)


def _columns(found: list[Friction]) -> tuple[list[float], list[float]]:
    return [each.q for each in found], [each.length for each in found]


def shaft_resistances(w: Working, top: float | None = None) -> tuple[list[float], list[float]]:
    """q_sia and l_i from the cap, or from a lower level. An enlarged base and 2d above it carry no friction."""
    return _columns(friction(w, math.inf if top is None else top, friction_top(w)))


@shared
def estimate(w: Working) -> Estimate:
    piles.require_ground(w)
    section, method, q_pa = piles.shaft(w), piles.stated_method(w), tip_resistance(w)
    if method == "rammed_base":
        D, beta = rammed_diameter(w), _ramming_factor(w, "beta")
        shaft = _columns(friction(w, math.inf, tip_level(w) + section.base_height))
        return Estimate(
            w.run(pile_types.rammed_capacity, section.d, *shaft, beta, D, q_pa), beta * q_pa * math.pi * D**2 / 4
        )
    if method == "branch_plate":
        shaft, on_plates = _columns(plates.friction_between_plates(w)), plates.plates_bearing(w)
        R_a = w.run(pile_types.plate_capacity, section.perimeter, *shaft, on_plates, q_pa, section.gross_area)
        lowest = sum(map(math.prod, plates.bearing(w, False)[-1:]))
        return Estimate(R_a, q_pa * section.gross_area + lowest)
    grown = growth(w)
    area = w.measured("A_p", bearing_area(w) * grown**2, "m²")
    if w.flag("piles.tip_only"):
        return Estimate(w.run(pile_capacity.rock_capacity, q_pa, area), q_pa * area)
    perimeter = w.measured("u_p", section.perimeter * grown)
    return Estimate(w.run(pile_capacity.capacity, q_pa, area, perimeter, *shaft_resistances(w)), q_pa * area)


@shared
def capacity(w: Working) -> float:
    """R_a. A tested value replaces the estimate."""
    value = piles.tested(w, "Ra") or estimate(w).R_a
    w.value("Ra_kN", value)
    return value


def _counted_friction(w: Working, top: float, bottom: float) -> list[Friction]:
    grown = growth(w.aside())
    return [each.scaled(grown) for each in friction(w, top, max(bottom, tip_level(w)))]


def capacity_without(w: Working, bands: Sequence[Band]) -> float:
    """R_a less the friction that settling or liquefied soil no longer gives."""
    if w.flag("piles.tip_only") and piles.tested(w.aside(), "Ra") is None:
        return capacity(w)
    if piles.stated_method(w) == "branch_plate":
        lost = [band for band in bands if band.share < 1]
        if any(band.bottom < plate.middle < band.top for plate in plates.plates_of(w) for band in lost):
            raise OutOfRange(_PLATE_IN_BAND)
    return less_friction(w, capacity(w), bands, _counted_friction)
