"""The plates of a branch-and-plate pile: where they are, and what they bear (10.6.44, 10.6.46)."""

import math
from typing import Any, NamedTuple

from design.checks.common import soils
from design.checks.piles import piles
from design.checks.piles.db33.resistances import friction, resistance
from design.checks.piles.ground import Friction, class_of, is_firm, tip_level
from design.clauses.outcomes import Missing, OutOfRange
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import pile_types
from geometry.bulges import bulges_of
from schemas.ground import Soil
from schemas.text import Text

_NO_PLATES = Text(
    "The model shows no plate on the pile: model them, or give `piles.plates`.",
    "模型中未见承力盘：请建模，或给出 `piles.plates`。",
)
_OFF_THE_PILE = Text(
    "A plate of `piles.plates` lies outside the pile's length.", "`piles.plates` 中的盘位于桩长范围之外。"
)
_UNSAFE_END = Text("10.6.46, the safe end", "10.6.46，取不利值")
_LOST_HEIGHTS = {"clay": 1.2, "silt": 1.2, "sand": 1.8, "gravel": 1.8}


class Plate(NamedTuple):
    """A branch is not round, and bears nothing."""

    top: float
    bottom: float
    D: float
    is_branch: bool = False

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


def _modelled(w: Working) -> list[Plate]:
    return [
        Plate(each.top, each.bottom, round(each.D, 2), each.arms > 0)
        for each in bulges_of(w.element.shape, piles.shaft(w))
    ]


def _described(w: Working) -> list[Plate]:
    found, top = [], piles.top_level(w)
    for row in w.optional("piles.plates") or ():
        middle, half = top - row["depth"], row["height"] / 2
        if middle - half < tip_level(w) or middle + half > top:
            raise OutOfRange(_OFF_THE_PILE)
        if (D := row.get("diameter")) is None:
            soil = w.profile().at(middle).soil
            closes = class_of(soil) == "clay" and soil.values.get("IL", 0.0 if is_firm(soil) else 1.0) > 0.4
            D = w.run(pile_types.plate_diameter, piles.diameter(w), closes)
        found.append(Plate(middle + half, middle - half, D, "arms" in row))
    return found


@shared
def plates_of(w: Working) -> list[Plate]:
    """Plates and branches, from the top down."""
    if not (found := _modelled(w) or _described(w)):
        raise Missing(_NO_PLATES, ask="piles.plates")
    return sorted(found, key=lambda plate: -plate.top)


def soils_at(w: Working, top: float, bottom: float) -> list[Soil]:
    return [layer.soil for layer in w.profile().between(top, bottom) if layer.thickness > 1e-3]


def _factor(w: Working, soil: Soil) -> float:
    if (given := w.soil_optional(soil, "psi_plate")) is not None:
        return given
    kind = class_of(soil)
    row: Any = kind
    if kind == "clay":
        plastic = soil.values.get("IL", 0) > 0.25 or soils.consistency(soil) == "plastic"
        row = "plastic_clay" if plastic else "stiff_clay"
    elif kind not in ("silt", "sand", "gravel"):
        return w.soil(soil, "psi_plate")
    factor = w.run(pile_types.plate_factor, row)
    return w.assume("psi_plate", factor, "", _UNSAFE_END, soil.label)


@shared
def bearing(w: Working, upward: bool = False) -> list[tuple[float, float, float]]:
    """ψ_p, q_pa and A_p of each plate, in the weakest soil that its bearing face touches."""
    found, shaft_area = [], piles.shaft(w).gross_area
    for plate in (each for each in plates_of(w) if not each.is_branch):
        face = (plate.top, plate.middle) if upward else (plate.middle, plate.bottom)
        depth = w.profile().level - plate.middle
        pairs = [(_factor(w, soil), resistance(w, soil, "qpa", depth)) for soil in soils_at(w, *face)]
        found.append((*min(pairs, key=math.prod), math.pi * plate.D**2 / 4 - shaft_area))
    return found


def plates_bearing(w: Working, upward: bool = False) -> float:
    rows = bearing(w, upward)
    return w.run(pile_types.plates_bearing, *([row[column] for row in rows] for column in range(3)))


def friction_between_plates(w: Working) -> list[Friction]:
    found = []
    for each in friction(w, piles.top_level(w), tip_level(w)):
        soil = each.layer.soil
        inside = (
            plate
            for plate in plates_of(w)
            if not plate.is_branch and each.layer.bottom < plate.middle <= each.layer.top
        )
        if heights := sum(plate.top - plate.bottom for plate in inside):
            k = w.soil_optional(soil, "k_plate")
            k = k or w.assume("k_plate", _LOST_HEIGHTS.get(class_of(soil), 1.2), "", _UNSAFE_END, soil.label)
            each = Friction(each.layer, each.q, w.run(pile_types.length_between_plates, each.length, k, heights))
        found.append(each)
    return found
