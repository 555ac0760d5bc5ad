"""One IFC file to the foundations, boreholes, soils, loads and settings that it holds."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from geometry.frames import Move
from ifc_io.files import File
from ifc_io.model.actions import AppliedAction, find_actions
from ifc_io.model.attributes import attribute
from ifc_io.model.boreholes import read_boreholes
from ifc_io.model.claims import BASES
from ifc_io.model.document import Document, refusing_malformed
from ifc_io.model.fingerprints import modelled
from ifc_io.model.georeference import Georeference, read_georeference
from ifc_io.model.geotech_sets import settings_from
from ifc_io.model.leftovers import Leftover, Leftovers
from ifc_io.model.model_loads import Carrier, read_loads
from ifc_io.model.properties import Properties
from ifc_io.model.recognition import recognise
from ifc_io.model.source import normalise
from ifc_io.model.standard_sets import building_settings
from ifc_io.model.writeback import Target, target_of
from schemas.basis import Basis
from schemas.elements import Element
from schemas.ground import Borehole, Soil
from schemas.loads import Load
from schemas.results import Notice
from schemas.text import Text, some

_THICKEST_BASE = 100.0


@dataclass(frozen=True, slots=True)
class Model:
    """`move` has brought it into the project's coordinates. It is still to be applied to `loaded` and `leftovers`."""

    target: Target
    elements: list[Element]
    boreholes: list[Borehole]
    soils: list[Soil]
    loads: list[Load]
    settings: dict[str, Any]
    georeference: Georeference
    notices: list[Notice]
    carriers: list[Carrier]
    loaded: list[Leftover]
    leftovers: Leftovers
    actions: list[AppliedAction]
    move: Move = Move()


def read_model(file: File, basis: Basis, index: int = 0) -> Model:
    source = normalise(file, basis.get("model.encoding"))
    with refusing_malformed(file.name):
        return _read(Document(source, index), basis)


def _read(document: Document, basis: Basis) -> Model:
    properties = Properties(document)
    places = document.all("IfcProject") + document.all("IfcSite") + document.all("IfcBuilding", "IfcFacility")
    settings = settings_from([each for place in places for each in properties.of(place, "Geotech_Design")])
    settings = building_settings(document, properties) | settings
    boreholes, soils, in_boreholes = read_boreholes(document, properties)
    elements, leftovers = recognise(document, properties, replace(basis, from_model=settings))
    elements = [each for each in elements if each.identity.step_id not in in_boreholes]
    for key in in_boreholes:
        leftovers.pending.pop(key, None)
    loads, carriers, loaded = read_loads(elements, leftovers, replace(basis, from_model=settings))
    counts = Counter([attribute(each, 0) for each in document.file.by_type("IfcRoot")])
    if repeated := sorted([str(global_id) for global_id, count in counts.items() if count > 1]):
        en = f"{document.name} uses {len(repeated)} GlobalIds more than once ({some(repeated, 3)}); each element is kept."
        zh = f"{document.name} 有 {len(repeated)} 个 GlobalId 重复（{some(repeated, 3)}）；各构件均予保留。"
        document.notify("repeated-global-id", Text(en, zh))
    georeference = read_georeference(document, properties)
    _doubt_length_unit(document, elements)
    read = [each.identity.step_id for each in elements] + [each.identity.step_id for each in carriers]
    document.report_damage([*read, *in_boreholes])
    notices = list(dict.fromkeys(document.notices))
    target, actions = target_of(document, modelled(elements, properties)), find_actions(document, basis)
    return Model(
        target, elements, boreholes, soils, loads, settings, georeference, notices, carriers, loaded, leftovers, actions
    )


def _doubt_length_unit(document: Document, elements: list[Element]) -> None:
    """A small pad that is drawn in millimetres and read in metres is still within the limits of size."""
    name, most = document.name, _THICKEST_BASE
    if names := some(each.placed_label for each in elements if each.kind in BASES and each.shape.height > most):
        en = f"{name}: {names} would be over {most:g} m thick, so its length unit is wrong or missing. Export it again."
        zh = f"{name}：{names} 的厚度将超过 {most:g} m，其长度单位有误或缺失。请重新导出。"
        document.notify("unit-assumed", Text(en, zh), blocking=True)
    elif elements and not document.units.declared("LENGTHUNIT"):
        en = f"{name} declares no length unit, and was read in metres."
        document.notify("unit-assumed", Text(en, f"{name} 未声明长度单位，按米读取。"))
