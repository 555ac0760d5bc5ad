"""What an element's class, name and stated `kind` claim it to be, before its shape is measured."""

import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from ifc_io.model.direct import body_of
from ifc_io.model.document import Document, text_of
from ifc_io.model.geotech_sets import settings_from
from ifc_io.model.properties import Properties
from ifc_io.model.standard_sets import element_settings
from ifc_io.model.statuses import is_named_to_go, read_statuses
from schemas import vocabulary
from schemas.basis import Basis
from schemas.elements import Identity
from schemas.numerous import numerous
from schemas.text import Text, some
from schemas.vocabulary import Kind

STATED = "the basis or Geotech_Design says so"
BASES = ("footing", "raft", "pile_cap", "ground_beam")
FOUNDATIONS = (*BASES, "caisson", "pile")
NOT_STRUCTURE = re.compile(
    r"blinding|lean concrete|垫层|sauberkeit|formwork|模板|bekisting|insulation|保温|防水|bolt|螺栓"
)
BEARS_ANYWAY = Text(
    "`load_bearing = true` in an override of the basis counts them.",
    "如需计入，可在设计依据的 override 中指定 `load_bearing = true`。",
)
_CARRYING = (*FOUNDATIONS, "column", "structural_wall", "pier", "abutment", "treatment_column", "tie_down")
"""The works of a pit are demolished too, but only once they have done what they are checked for."""
_DIGITS = re.compile(r"\d+")
_WORD_BREAKS = re.compile(r"(?<=[a-z])(?=[A-Z])|_|(?<=[A-Za-z])(?=\d)")
_IS_BASE = re.compile(r"footing|\b(pad|base|raft|cap)\b|基础|承台|筏")
_ONLY_MENTIONED = ("wall", "cushion", "treated_zone")
"""A footing by class and by name is one, though its name also says what it carries or stands on."""
_MOST_NAMED = 30
_SIMPLIFIED = str.maketrans("礎樁臺獨條牆樑墊層", "础桩台独条墙梁垫层")


@dataclass(frozen=True, slots=True)
class Claim:
    kind: Kind
    evidence: str
    by_class: bool = False


@numerous
class Candidate:
    """An element of the model with its claims, the strongest first. It may have none."""

    entity: Any
    identity: Identity
    claims: list[Claim]


@cache
def pattern_of(kind: Kind) -> re.Pattern[str]:
    return re.compile("|".join(kind.words) or "(?!)")


def words_of(identity: Identity) -> str:
    """The name and type name in lower case, with run-together words parted, as the vocabulary's patterns expect."""
    return (
        _WORD_BREAKS.sub(" ", _DIGITS.sub("0", f"{identity.name} | {identity.type_name}"))
        .casefold()
        .translate(_SIMPLIFIED)
    )


def label_of(identity: Identity) -> str:
    return identity.name.strip() or identity.global_id


def _in_scope(basis: Basis, setting: str, needed: tuple[str, ...]) -> bool:
    scopes = [basis.get(setting), *(each.settings[setting] for each in basis.overrides if setting in each.settings)]
    return not needed or any(scope is None or set(scope) & set(needed) for scope in scopes)


class Candidates:
    """Sorts a model's elements into the `claimed`, the `unclaimed` and the ignored. All keys are STEP ids.

    The `demolished` are among those ignored by the model. `wholes` gives, for a part that is not counted by itself, the claimed element that it belongs to.
    """

    def __init__(self, document: Document, properties: Properties, basis: Basis) -> None:
        self.document, self.properties, self.basis = document, properties, basis
        wanted = [
            kind
            for kind in vocabulary.kinds().values()
            if _in_scope(basis, "checks", kind.families) and _in_scope(basis, "standard", kind.standards)
        ]
        self._kinds = sorted(wanted, key=lambda kind: -kind.priority)
        self._claims: dict[tuple[str, str, str, tuple[str, ...]], list[Claim]] = {}
        self._restated: dict[Kind, list[Identity]] = {}
        self.claimed: dict[int, Candidate] = {}
        self.unclaimed: dict[int, Candidate] = {}
        self.ignored_by_basis: dict[int, Candidate] = {}
        self.ignored_by_model: dict[int, Candidate] = {}
        self.wholes: dict[int, int] = {}
        self.statuses, self.demolished = read_statuses(document, properties), document.gone
        for entity in document.all("IfcElement", "IfcSpatialZone", "IfcAnnotation"):
            self._sort(entity)
        self._keep_whole_or_parts()
        self._name_those_taken_out()

    def settings_of(self, candidate: Candidate) -> dict[str, Any]:
        standard = element_settings(self.document, self.properties, candidate.identity)
        return standard | settings_from(self.properties.on(candidate.identity.step_id, "Geotech_Design"))

    def taken_out(self) -> list[Candidate]:
        return list((self.ignored_by_basis | self.ignored_by_model).values())

    def _sort(self, entity: Any) -> None:
        if "IfcFeatureElement" in (lineage := self.document.lineage(entity)) and not _is_excavation(entity, lineage):
            return
        identity = self.document.identity(entity)
        key, claims = identity.step_id, self._claims_for(identity, lineage)
        own = settings_from(self.properties.on(key, "Geotech_Design"))
        by_model, by_basis = own.get("kind"), None
        if self.basis.overrides:
            by_basis = self.basis.overrides_for(identity, claims[0].kind.name if claims else "").get("kind")
        if (stated := by_basis or by_model) == "ignore":
            (self.ignored_by_basis if by_basis else self.ignored_by_model)[key] = Candidate(entity, identity, claims)
            return
        if stated:
            kind = vocabulary.kinds()[stated]
            if not by_basis and _hides_it(kind, claims):
                self._restated.setdefault(kind, []).append(identity)
            claims = [Claim(kind, STATED, by_class=True)]
        is_to_go = key in self.statuses.demolished or (bool(claims) and is_named_to_go(identity.name))
        if is_to_go and (not claims or claims[0].kind.name in _CARRYING):
            if not self.basis.stated("load_bearing", identity, claims[0].kind.name if claims else "", own):
                self.ignored_by_model[key] = Candidate(entity, identity, claims)
                self.demolished.add(key)
                return
        (self.claimed if claims else self.unclaimed)[key] = Candidate(entity, identity, claims)

    def _keep_whole_or_parts(self) -> None:
        found = self.claimed
        for key in [key for key in found if key in self.document.parts]:
            if not (whole := found.get(key)):
                continue
            below = self.document.descendants(key)
            inside = [found[part] for part in below if part in found]
            own = [part for part in inside if not part.claims[0].kind.context]
            has_body = body_of(whole.entity) is not None
            differ = [part for part in own if part.claims[0].kind is not whole.claims[0].kind]
            if own and not has_body and (differ or whole.entity.is_a("IfcElementAssembly")):
                del found[key]
                continue
            for part in inside:
                if not has_body or part.claims[0].kind is whole.claims[0].kind:
                    del found[part.identity.step_id]
            self.wholes |= {part: key for part in below if part not in found}
            for step_id in () if has_body else below:
                self.unclaimed.pop(step_id, None)

    def _name_those_taken_out(self) -> None:
        if names := _listed([each.identity for each in self.ignored_by_basis.values()]):
            en = f'The basis takes these out of the checks with kind = "ignore": {names}.'
            self.document.notify("left-out-by-basis", Text(en, f"设计依据指定以下构件不参与验算：{names}。"))
        gone = [self.ignored_by_model[key] for key in sorted(self.demolished)]
        gone.sort(key=lambda each: not (each.claims and each.claims[0].kind.name in FOUNDATIONS))
        if names := _listed([each.identity for each in gone]):
            en = f"The model marks these as to be demolished, so they carry nothing and are not checked: {names}."
            zh = f"以下构件在模型中被标记为拆除，不计其承载作用，也不予验算：{names}。"
            self.document.notify("demolished", Text.join([Text(en, zh), BEARS_ANYWAY]))
        if names := _listed([e.identity for key, e in self.ignored_by_model.items() if key not in self.demolished]):
            en = f'Their own Geotech_Design takes these out of the checks with kind = "ignore": {names}.'
            self._say_model_decided(en, f'以下构件被其自身的 Geotech_Design 以 kind = "ignore" 排除：{names}。')
        for kind, identities in self._restated.items():
            names = _listed(identities)
            en = f'Their own Geotech_Design gives these kind = "{kind.name}", so they are not checked as foundations: {names}.'
            zh = f'以下构件被其自身的 Geotech_Design 指定为{kind.title.zh}（kind = "{kind.name}"），未按基础验算：{names}。'
            self._say_model_decided(en, zh)

    def _say_model_decided(self, en: str, zh: str) -> None:
        remedy = Text(
            "An override in the basis can give another `kind`.", "可在设计依据的 override 中另行指定 `kind`。"
        )
        self.document.notify("left-out-by-model", Text.join([Text(en, zh), remedy]))

    def _claims_for(self, identity: Identity, lineage: tuple[str, ...]) -> list[Claim]:
        spelling = _DIGITS.sub("0", f"{identity.name} | {identity.type_name}")
        if (key := (identity.ifc_class, identity.predefined_type, spelling, identity.within)) not in self._claims:
            words = words_of(identity)
            names = {*lineage, *(f"{name}.{identity.predefined_type}" for name in lineage)}
            claims: list[Claim] = []
            for kind in self._kinds:
                classed = next((name for name in kind.classes if name in names), None)
                may_host = classed or names & {*kind.hosts, *(name.partition(".")[0] for name in kind.classes)}
                word = pattern_of(kind).search(words) if may_host else None
                if word and kind.name in (*BASES, "pile") and NOT_STRUCTURE.search(words):
                    word = None
                evidence = [f"class {classed}" if classed else "", f"'{word[0].strip()}' in its name" if word else ""]
                if names & set(kind.made_of) and (
                    whole := pattern_of(kind).search(f"{words} {' '.join(identity.within)}".casefold())
                ):
                    claims.insert(0, Claim(kind, f"'{whole[0]}' in its name or its assembly's"))
                elif classed or word:
                    claims.append(Claim(kind, " and ".join(filter(None, evidence)), bool(classed)))
            if any(each.by_class and each.kind.name == "footing" for each in claims) and _IS_BASE.search(words):
                claims = [each for each in claims if each.kind.name not in _ONLY_MENTIONED]
            self._claims[key] = claims
        return self._claims[key]


def _hides_it(stated: Kind, claims: list[Claim]) -> bool:
    """Whether a stated kind takes an element out of the checks that it would otherwise get."""
    claimed = claims[0].kind if claims else None
    if claimed is stated or stated.name in FOUNDATIONS:
        return False
    if claimed and claimed.name in FOUNDATIONS:
        return True
    return stated.context and (not stated.words or any(not claim.kind.context for claim in claims))


def _listed(identities: list[Identity]) -> str:
    return some(map(label_of, identities), _MOST_NAMED)


def _is_excavation(feature: Any, lineage: tuple[str, ...]) -> bool:
    """Any other feature only shapes an element."""
    pit = vocabulary.kinds().get("pit")
    return "IfcEarthworksCut" in lineage or bool(pit and pattern_of(pit).search(text_of(feature[2]).casefold()))
