"""What each element of a model is, by class, type, name and shape together."""

import math
import re
from dataclasses import dataclass, replace
from functools import cache
from statistics import median
from typing import Any

import shapely
from shapely.errors import GEOSException

from geometry.forms import foot_ratio, has_form, separate
from geometry.plane import equivalent_sides
from geometry.shapes import measure, measure_prisms
from ifc_io import limits
from ifc_io.model.direct import body_of
from ifc_io.model.document import Document, text_of
from ifc_io.model.geotech_sets import settings_from
from ifc_io.model.properties import Properties
from ifc_io.model.standard_sets import element_settings
from schemas import vocabulary
from schemas.basis import Basis
from schemas.elements import Element, Identity
from schemas.frozen import frozen
from schemas.solids import Shape, Solid
from schemas.text import Text
from schemas.vocabulary import Kind

RAFT_AREA, RAFT_WIDTH = 50.0, 5.0
STATED = "the basis or Geotech_Design says so"
_SPLIT_KINDS = ("footing", "raft", "pile_cap", "pile")
_SUPERSTRUCTURE = ("column", "structural_wall")
_STOREY = 8.0
"""Columns and walls placed higher than this above every foundation are not measured."""
_DIGITS = re.compile(r"\d+")
_IS_BASE = re.compile(r"footing|\b(pad|base|raft|cap)\b|基础|承台|筏")
_ONLY_MENTIONED = ("wall", "cushion", "treated_zone")
"""A footing by class and by name is one, though its name also says what it carries or stands on."""
_THICKEST_BLINDING = 0.2
_NOT_STRUCTURE = re.compile(
    r"blinding|lean concrete|垫层|sauberkeit|formwork|模板|bekisting|insulation|保温|防水|bolt|螺栓"
)


@dataclass(frozen=True, slots=True)
class _Claim:
    kind: Kind
    evidence: str
    by_class: bool = False


@frozen
class _Candidate:
    entity: Any
    identity: Identity
    claims: list[_Claim]
    settings: dict[str, Any]


@cache
def _words(kind: Kind) -> re.Pattern[str]:
    return re.compile("|".join(kind.words) or "(?!)")


def recognise(document: Document, properties: Properties, basis: Basis) -> list[Element]:
    candidates = _Candidates(document, properties, basis).found()
    above = [each for each in candidates if each.claims[0].kind.name in _SUPERSTRUCTURE and len(each.claims) == 1]
    skipped = {id(each) for each in above}
    elements = _measured(document, [each for each in candidates if id(each) not in skipped])
    highest = max((each.shape.z_top for each in elements), default=math.inf)
    elements += _measured(document, [each for each in above if document.level_of(each.entity) <= highest + _STOREY])
    return _without_strays(document, sorted(elements, key=lambda each: each.identity.step_id))


def _measured(document: Document, candidates: list[_Candidate]) -> list[Element]:
    solids = document.solids_of(each.entity for each in candidates)
    prisms = measure_prisms(solids)
    extents = dict(zip(prisms, shapely.bounds([each.outline for each in prisms.values()]).tolist(), strict=True))
    elements: list[Element] = []
    for each in candidates:
        try:
            key = each.identity.step_id
            shape = prisms.get(key) or _shape_of(document, each, solids[key])
            _require_plausible(shape, *extents.get(key) or shape.outline.bounds)
            elements += _elements_of(document, each, shape)
        except (ValueError, GEOSException) as error:
            _refuse(document, each.identity, each.claims[0], "unmeasured", str(error))
    return elements


def _shape_of(document: Document, candidate: _Candidate, solids: list[Solid] | str) -> Shape:
    if isinstance(solids, str) and candidate.claims[0].kind.outlines:
        solids = document.outline_of(candidate.entity) or solids
    if isinstance(solids, str):
        raise ValueError(solids)
    return measure(solids)


def _in_scope(basis: Basis, setting: str, needed: tuple[str, ...]) -> bool:
    scopes = [basis.get(setting), *(each.settings[setting] for each in basis.overrides if setting in each.settings)]
    return not needed or any(scope is None or set(scope) & set(needed) for scope in scopes)


class _Candidates:
    def __init__(self, document: Document, properties: Properties, basis: Basis) -> None:
        self.document, self.properties, self.basis = document, properties, basis
        wanted = [
            kind
            for kind in vocabulary.kinds().values()
            if _in_scope(basis, "checks", kind.families) and _in_scope(basis, "standard", kind.standards)
        ]
        self.kinds = sorted(wanted, key=lambda kind: -kind.priority)
        self._claims: dict[tuple[str, str, str, tuple[str, ...]], list[_Claim]] = {}

    def found(self) -> list[_Candidate]:
        """A whole or its parts, never both."""
        document = self.document
        every = map(self._candidate, document.all("IfcElement", "IfcSpatialZone", "IfcAnnotation"))
        found = {each.identity.step_id: each for each in every if each}
        for key in [key for key in found if key in document.parts]:
            if whole := found.get(key):
                inside = [found[part] for part in self._descendants(key) if part in found]
                own = [part for part in inside if not part.claims[0].kind.context]
                has_body = body_of(whole.entity) is not None
                differ = [part for part in own if part.claims[0].kind is not whole.claims[0].kind]
                if own and not has_body and (differ or whole.entity.is_a("IfcElementAssembly")):
                    del found[key]
                else:
                    for part in inside:
                        if not has_body or part.claims[0].kind is whole.claims[0].kind:
                            del found[part.entity.id()]
        return list(found.values())

    def _descendants(self, key: int) -> set[int]:
        seen, pending = {key}, [key]
        while pending:
            new = {part.id() for part in self.document.parts.get(pending.pop(), ())} - seen
            seen |= new
            pending += new
        return seen - {key}

    def _candidate(self, entity: Any) -> _Candidate | None:
        if "IfcFeatureElement" in (lineage := self.document.lineage(entity)) and not _is_excavation(entity, lineage):
            return None
        identity = self.document.identity(entity)
        claims = self._claims_for(identity, lineage)
        settings = settings_from(self.properties.of(entity, "Geotech_Design"))
        stated = settings.get("kind")
        if self.basis.overrides:
            stated = self.basis.overrides_for(identity, claims[0].kind.name if claims else "").get("kind", stated)
        if stated:
            claims = [] if stated == "ignore" else [_Claim(vocabulary.kinds()[stated], STATED, by_class=True)]
        if not claims:
            return None
        return _Candidate(
            entity, identity, claims, element_settings(self.document, self.properties, entity, identity) | settings
        )

    def _claims_for(self, identity: Identity, lineage: tuple[str, ...]) -> list[_Claim]:
        key = (
            identity.ifc_class,
            identity.predefined_type,
            _DIGITS.sub("0", f"{identity.name} | {identity.type_name}"),
            identity.within,
        )
        if key not in self._claims:
            words = re.sub(r"(?<=[a-z])(?=[A-Z])|_|(?<=[A-Za-z])(?=\d)", " ", key[2]).casefold()
            names = {*lineage, *(f"{name}.{identity.predefined_type}" for name in lineage)}
            claims: list[_Claim] = []
            for kind in self.kinds:
                classed = next((name for name in kind.classes if name in names), None)
                may_host = classed or names & {*kind.hosts, *(name.partition(".")[0] for name in kind.classes)}
                word = _words(kind).search(words) if may_host else None
                if word and kind.name in (*_SPLIT_KINDS, "ground_beam") and _NOT_STRUCTURE.search(words):
                    word = None
                evidence = [f"class {classed}" if classed else "", f"'{word[0].strip()}' in its name" if word else ""]
                if names & set(kind.made_of) and (
                    whole := _words(kind).search(f"{words} {' '.join(key[3])}".casefold())
                ):
                    claims.insert(0, _Claim(kind, f"'{whole[0]}' in its name or its assembly's"))
                elif classed or word:
                    claims.append(_Claim(kind, " and ".join(filter(None, evidence)), bool(classed)))
            if any(each.by_class and each.kind.name == "footing" for each in claims) and _IS_BASE.search(words):
                claims = [each for each in claims if each.kind.name not in _ONLY_MENTIONED]
            self._claims[key] = claims
        return self._claims[key]


def _is_excavation(feature: Any, lineage: tuple[str, ...]) -> bool:
    """Any other feature only shapes an element."""
    pit = vocabulary.kinds().get("pit")
    return "IfcEarthworksCut" in lineage or bool(pit and _words(pit).search(text_of(feature[2]).casefold()))


def _require_plausible(shape: Shape, x0: float, y0: float, x1: float, y1: float) -> None:
    size = max(x1 - x0, y1 - y0, shape.height)
    if not limits.SMALLEST_ELEMENT_M <= size <= limits.LARGEST_ELEMENT_M or abs(shape.z_bottom) > 12_000:
        raise ValueError(f"it measures {size:.4g} m at level {shape.z_bottom:.4g} m; the length unit may be wrong")


def _elements_of(document: Document, candidate: _Candidate, shape: Shape) -> list[Element]:
    first = candidate.claims[0]

    def element(kind: str, reason: str, shape: Shape, part: str = "") -> Element:
        return Element(candidate.identity, kind, reason, shape, candidate.settings, part)

    if first.kind.name in _SPLIT_KINDS:
        is_thin = first.evidence != STATED and shape.height <= _THICKEST_BLINDING + 1e-6
        if is_thin and _NOT_STRUCTURE.search(candidate.identity.name.casefold()):
            _refuse(document, candidate.identity, replace(first, by_class=False), "wrong-shape", "it is a thin layer")
            return []
        bodies, piles = separate(shape)
        if piles:
            found = [("pile_cap", body) for body in bodies] + [("pile", pile) for pile in piles]
            reason = f"{first.evidence}; one element holds {len(piles)} piles" + (" and their cap" if bodies else "")
            return [
                element(kind, reason, each, str(number) if number else "")
                for number, (kind, each) in enumerate(found, 0 if bodies else 1)
            ]
    elif first.kind.forms == ("shaft",) or first.kind.name == "drain":
        bodies, shafts = separate(shape)
        if shafts and not bodies:
            reason = f"{first.evidence}; one of {len(shafts)} shafts in one element"
            return [element(first.kind.name, reason, each, str(number)) for number, each in enumerate(shafts, 1)]
    for claim in candidate.claims:
        if claim.evidence == STATED or not claim.kind.forms:
            return [element(claim.kind.name, claim.evidence, shape)]
        for form in claim.kind.forms:
            if has_form(shape, form):
                kind = _refined(claim.kind.name, candidate.identity, shape)
                return [element(kind, f"{claim.evidence}; shaped as a {'slab' if kind == 'raft' else form}", shape)]
    for claim in candidate.claims:
        if claim.by_class and _may_be(claim.kind.name, shape):
            return [element(claim.kind.name, f"{claim.evidence}; its shape allows it", shape)]
    _refuse(document, candidate.identity, first, "wrong-shape", f"its shape is no {' or '.join(first.kind.forms)}")
    return []


def _may_be(kind: str, shape: Shape) -> bool:
    """A short belled pile and a pad with a tall stem look alike, so the class decides."""
    if kind == "pile":
        return 1.5 < foot_ratio(shape) <= 12 and shape.height >= 1.5 * math.sqrt(shape.plan_area)
    return kind in ("footing", "pile_cap") and (shape.height <= 2.5 or foot_ratio(shape) > 4)


def _refined(kind: str, identity: Identity, shape: Shape) -> str:
    is_wide = kind == "footing" and shape.plan_area >= RAFT_AREA and equivalent_sides(shape.outline)[0] >= RAFT_WIDTH
    return "raft" if is_wide and identity.ifc_class != "IfcFooting" else kind


def _refuse(document: Document, identity: Identity, claim: _Claim, code: str, why: str) -> None:
    """What its class calls a foundation, or what could not be looked at, may be a real one: the run cannot pass."""
    if claim.kind.context and not claim.kind.words:
        return
    name = identity.name.strip() or identity.global_id
    text = Text(
        f"{name} (#{identity.step_id} in {document.name}) looks like a {claim.kind.title.en.lower()} ({claim.evidence}), "
        f'but {why}. It is not checked: mend it, or give its `kind` (or "ignore") in an override.',
        f"{name}（{document.name} 的 #{identity.step_id}）疑似{claim.kind.title.zh}，但无法采用（{why}），未验算："
        '请修改模型，或在 override 中指定其 `kind`（或 "ignore"）。',
    )
    is_tie = claim.kind.name == "ground_beam"
    blocking = not claim.kind.context and (claim.by_class or (code != "wrong-shape" and not is_tie))
    document.notify(code, text, identity.global_id, blocking=blocking)


def _without_strays(document: Document, elements: list[Element]) -> list[Element]:
    if len(elements) < 3:
        return elements
    x, y = (median(each.shape.centroid[axis] for each in elements) for axis in (0, 1))
    kept = []
    for each in elements:
        away = abs(complex(each.shape.centroid[0] - x, each.shape.centroid[1] - y))
        if away <= limits.FARTHEST_ELEMENT_M:
            kept.append(each)
        else:
            claim = _Claim(vocabulary.kinds()[each.kind], each.reason)
            _refuse(
                document, each.identity, claim, "absurd-position", f"it stands {away / 1000:.0f} km from the others"
            )
    return kept
