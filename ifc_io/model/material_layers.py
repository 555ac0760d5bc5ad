"""A base that is modelled with its blinding, bed or finishes as layers. They add nothing to its strength."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from geometry.plane import polygons_of
from geometry.shapes import measure
from geometry.undersides import between
from ifc_io.model.claims import BASES
from ifc_io.model.direct import bodies_of
from ifc_io.model.document import MALFORMED, Document, text_of
from ifc_io.model.neighbours import STEMS, TOUCHING, PlanIndex, of_kind
from ifc_io.model.reader import Model
from ifc_io.model.standard_sets import grade_in, plausible
from schemas.elements import Element
from schemas.results import Notice
from schemas.solids import Prism
from schemas.text import Text, some

_LEAN = re.compile(r"blinding|\blean\b|[垫墊][层層]|sauberkeit|(?<![a-z])c1[05](?![\d/])")
_LOOSE = re.compile(r"gravel|\bsand\b|hardcore|crushed|sub-?base|[碎卵砂]石|砂砾|[中粗]砂|灰土|素土")
_CONCRETE = re.compile(r"concrete|beton|混凝土|砼")
_FINISH = re.compile(
    r"screed|finish|topping|insulation|membrane|mortar|\btiles?\b|\b[ex]ps\b|estrich|dämm"
    r"|找[平坡]|[保防]护层|面层|砂浆|保温|挤塑|聚苯|卷材|涂[料膜]|防水层|地砖|细石|回填"
)
_SAME = 0.005


class _Layer(NamedTuple):
    material: str
    thickness: float

    @property
    def is_bed(self) -> bool:
        words = self.material.casefold()
        return bool(_LEAN.search(words) or (_LOOSE.search(words) and not (self.is_concrete or _FINISH.search(words))))

    @property
    def is_concrete(self) -> bool:
        return bool(_CONCRETE.search(self.material.casefold()))

    @property
    def bears(self) -> bool:
        return not (self.is_bed or _FINISH.search(self.material.casefold()))


class _Core(NamedTuple):
    """The thickness of what lies below and above it."""

    material: str
    below: float
    above: float


def without_layers(elements: list[Element], models: Sequence[Model]) -> tuple[list[Element], list[Notice]]:
    """Columns and walls that stood on a finish go down through it."""
    cores: dict[Element, Element] = {}
    regraded: dict[Element, Element] = {}
    for base in of_kind(elements, *BASES):
        document = models[base.identity.model].leftovers.document
        try:
            core = None if base.part else _core_of(document, base)
        except (ValueError, *MALFORMED):
            continue
        if core and not (core.below or core.above):
            regraded[base] = replace(base, settings=_with_grade(base, core.material))
        elif core:
            shape = between(base.shape, base.shape.z_bottom + core.below, base.shape.z_top - core.above)
            cores[base] = replace(base, shape=shape, settings=_with_grade(base, core.material))
    if not cores:
        return [regraded.get(each, each) for each in elements], []
    names = some(f"{each.label} ({core.shape.height:.2f} m)" for each, core in cores.items())
    en = f"By their materials, these have layers of blinding, bedding or finish. Only the rest is checked, with the thickness shown: {names}. Give the weight of a heavy finish as a load."
    zh = f"按材料判断，以下基础含有垫层或面层等构造层，仅验算其余部分（括号内为其厚度）：{names}。较重的面层请作为荷载给出。"
    changed = regraded | cores | _lengthened(of_kind(elements, *STEMS), cores)
    return [changed.get(each, each) for each in elements], [Notice.of("blinding", Text(en, zh))]


def _core_of(document: Document, base: Element) -> _Core | None:
    """Exporters list layers either way up, so the bed shows which side is below. With none, the rest is taken as on top."""
    layers = _layers_of(document, base.identity.step_id, base.shape.height)
    bearing = [at for at, e in enumerate(layers) if e.bears or (e.is_concrete and e.thickness > base.shape.height / 2)]
    if not bearing:
        return None
    sides = [layers[: bearing[0]], layers[bearing[-1] + 1 :]]
    first, last = (sum(layer.thickness for layer in side) for side in sides)
    material = max((layers[at] for at in bearing), key=lambda layer: layer.thickness).material
    if first + last <= _SAME:
        return None
    if abs(sum(layer.thickness for layer in layers) - base.shape.height) > _SAME:
        return _Core(material, 0.0, 0.0)  # They are its type's, and do not describe this solid.
    if any(layer.is_bed for layer in sides[1]):
        return _Core(material, last, first)
    if any(layer.is_bed for layer in sides[0]):
        return _Core(material, first, last)
    return _Core(material, 0.0, first + last)


def _layers_of(document: Document, key: int, height: float) -> list[_Layer]:
    """From the element's parts, its layer set, or its constituents' fractions."""
    if key in document.parts and not bodies_of(document.file.by_id(key)):
        return _of_parts(document, [each for each in document.parts[key] if each.is_a("IfcBuildingElementPart")])
    kind = document.types.get(key)
    material = document.materials.get(key) or (kind and document.materials.get(kind.id()))
    if material is None or (form := material.is_a()) == "IfcMaterial":
        return []
    if form == "IfcMaterialConstituentSet":
        return [_Layer(_words(each), (each.Fraction or 0.0) * height) for each in material.MaterialConstituents or ()]
    material = material.ForLayerSet if form == "IfcMaterialLayerSetUsage" else material
    layers = material.MaterialLayers if material.is_a("IfcMaterialLayerSet") else ()
    return [_Layer(_words(each), each.LayerThickness * document.units.length) for each in layers]


def _of_parts(document: Document, parts: list[Any]) -> list[_Layer]:
    found = []
    for part, solids in zip(parts, document.solids_of(parts).values(), strict=True):
        if not isinstance(solids, str):
            shape, identity = measure(solids), document.identity(part)
            found.append((-shape.z_top, _Layer(identity.material or identity.name, shape.height)))
    return [layer for _, layer in sorted(found)]


def _words(layer: Any) -> str:
    return f"{text_of(layer.Material and layer.Material.Name)} {text_of(getattr(layer, 'Name', ''))}"


def _with_grade(base: Element, material: str) -> dict[str, Any]:
    """The first layer's grade has stood for the whole, and may be the blinding's."""
    settings = dict(base.settings)
    if settings.get("concrete.grade") == grade_in(base.identity.material):
        settings.pop("concrete.grade", None)
        settings |= plausible({"concrete.grade": grade}) if (grade := grade_in(material)) else {}
    return settings


def _lengthened(stems: list[Element], cores: dict[Element, Element]) -> dict[Element, Element]:
    found = {}
    for stem, bases in PlanIndex(list(cores)).touching_each(stems).items():
        foot = stem.shape.z_bottom
        tops = [cores[base].shape.z_top for base in bases if foot <= base.shape.z_top + TOUCHING]
        if tops and max(tops) < foot - _SAME:
            stubs = [Prism(plan, max(tops), foot) for plan in polygons_of(stem.shape.contact)]
            found[stem] = replace(stem, shape=measure([*stem.shape.solids, *stubs]))
    return found
