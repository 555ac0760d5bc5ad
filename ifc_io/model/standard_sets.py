"""Settings that a model gives in IFC's own terms: materials, standard property sets and reinforcing meshes."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import Any

from ifc_io.model.document import Document
from ifc_io.model.properties import Properties
from ifc_io.model.quantities import Property
from schemas import vocabulary
from schemas.elements import Identity

_GRADE = re.compile(r"(?<![A-Za-z])C[1-8][05](?![\d/])")


def grade_in(words: str) -> str | None:
    return found[0] if (found := _GRADE.search(words)) else None


def element_settings(document: Document, properties: Properties, identity: Identity) -> dict[str, Any]:
    found: dict[str, Any] = {"piles.method": "bored"} if identity.predefined_type == "BORED" else {}
    words = identity.material
    for each in properties.on(identity.step_id, "Pset_ConcreteElementGeneral"):
        words = f"{each.text('StrengthClass')} {words}"
        if cover := each.get("ConcreteCoverAtMainBars", "ConcreteCover"):
            found["concrete.cover"] = _cover(document, cover)
    if grade := grade_in(words):
        found["concrete.grade"] = grade
    parts = document.parts.get(identity.step_id)
    if parts and (meshes := [part for part in parts if part.is_a("IfcReinforcingMesh")]):
        found |= _lightest_bars(meshes, 1000 * document.units.length)
    return plausible(found)


def _cover(document: Document, item: Property) -> Any:
    """A bare number is in the project's unit, as IFC has it, or else in metres: only one can be a cover."""
    with suppress(ValueError):
        if item.dimension is not None or not isinstance(value := item.number(), int | float):
            return item.in_unit("m")
        return _accepted("concrete.cover", round(value * document.units.length, 9)) or value
    return None


def building_settings(document: Document, properties: Properties) -> dict[str, Any]:
    sets = [each for place in document.all("IfcBuilding") for each in properties.of(place, "Pset_BuildingCommon")]
    counts = [item.value for each in sets if (item := each.get("NumberOfStoreys")) and isinstance(item.value, int)]
    return plausible({"building.storeys": max(counts)}) if any(counts) else {}


def _lightest_bars(meshes: list[Any], millimetres: float) -> dict[str, float]:
    """Which mesh lies at the bottom and which way it runs is not read, so the lightest layer stands for all."""
    layers = [
        (getattr(mesh, f"{way}BarNominalDiameter"), getattr(mesh, f"{way}BarSpacing"))
        for mesh in meshes
        for way in ("Longitudinal", "Transverse")
    ]
    if not all(diameter and spacing for diameter, spacing in layers):
        return {}
    diameter, spacing = min(layers, key=lambda layer: layer[0] ** 2 / layer[1])
    return {"footing.bar_diameter": diameter * millimetres, "footing.bar_spacing": spacing * millimetres}


def plausible(given: dict[str, Any]) -> dict[str, Any]:
    """These sets are written for other ends, so a value that does not fit is passed over and asked for if needed."""
    return {
        name: accepted
        for name, value in given.items()
        if isinstance(value, str | int | float) and (accepted := _accepted(name, value)) is not None
    }


@lru_cache(maxsize=256, typed=True)
def _accepted(name: str, value: str | float) -> Any:
    with suppress(ValueError):
        return vocabulary.settings()[name].accept(value)
    return None
