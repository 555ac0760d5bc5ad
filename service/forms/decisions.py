"""The checks that an engineer may decide, and the decisions file with what was decided."""

import math
import tomllib
from collections import Counter, defaultdict
from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from ifc_io.decisions import read_decisions
from ifc_io.files import File
from ifc_io.tables.decoding import decode
from schemas.results import SEVERITY, Check, DecisionResult, ElementResult, Results, Status
from service.decisions import refuse_unknown_clauses
from service.decisions.fingerprints import fingerprint
from service.forms.toml_edits import Entry, rewritten
from service.reports.digest import gravity
from service.reports.identities import Identities
from service.reports.marks import PlacedNames, marked
from service.reports.wording import Wording

MOST_OF_A_CHECK = 200


@dataclass(frozen=True, slots=True)
class OpenCase:
    """`element`, `part`, `up_to` and `inputs` are what a decision must say to cover it as it is now."""

    name: str
    key: str
    message: str
    utilisation: float | None
    element: str | None
    part: str | None
    up_to: float | None
    inputs: str | None


@dataclass(frozen=True, slots=True)
class OpenCheck:
    """A clause that fails or is not checked on `count` elements with no decision. `cases` are the gravest."""

    id: str
    title: str
    citation: str
    status: Status
    count: int
    cases: list[OpenCase]


@dataclass(frozen=True, slots=True)
class Undecided:
    """`titles` are those of the decided checks, by id."""

    checks: list[OpenCheck]
    decisions: tuple[DecisionResult, ...]
    titles: dict[str, str]


@dataclass(frozen=True, slots=True, kw_only=True)
class NewDecision:
    element: str | None = None
    check: str
    part: str | None = None
    kind: Literal["accepted", "studied"]
    up_to: float | None = None
    inputs: str | None = None
    by: str
    date: str | None = None
    reason: str


@dataclass(frozen=True, slots=True)
class Withdrawal:
    """The decision with this number, from 1, for one of the elements that it names."""

    number: int
    element: str | None = None


@dataclass(frozen=True, slots=True)
class DecisionEdits:
    """A new decision takes the place of an earlier one on the same element and check."""

    add: list[NewDecision] = field(default_factory=list)
    withdraw: list[Withdrawal] = field(default_factory=list)


def undecided(results: Results, wording: Wording) -> Undecided:
    identities, marks = Identities(results), marked(results)
    placed = PlacedNames(results.elements, marks)
    bearers = Counter(name for each in results.elements for name in {each.name.strip(), each.tag.strip()})
    found: dict[tuple[str, Status], list[tuple[ElementResult, Check]]] = defaultdict(list)
    for element in results.subjects:
        for check in element.checks:
            if check.status in ("fail", "not_checked") and not check.decision:
                found[check.id, check.status].append((element, check))

    def case(element: ElementResult, check: Check) -> OpenCase:
        # A name outlasts a new export, which may change every GlobalId.
        own = next((name for name in (element.name.strip(), element.tag.strip()) if name and bearers[name] == 1), None)
        ratio = check.utilisation if check.status == "fail" else None
        limit = math.ceil(ratio * 100) / 100 if ratio is not None and ratio < 99 else None
        return OpenCase(
            " ".join(filter(None, (marks.get(id(element)), wording.element(element, check.part)))),
            identities.key(element), placed(wording.reason(check)), check.utilisation,
            None if element is results.site else own or element.global_id, check.part, limit,
            None if limit else fingerprint(check, element, identities.cap(element)),
        )  # fmt: skip

    checks = []
    for (clause, status), pairs in sorted(found.items(), key=lambda item: -SEVERITY[item[0][1]]):
        gravest = sorted(pairs, key=lambda pair: gravity(pair[1]), reverse=True)[:MOST_OF_A_CHECK]
        cases = [case(*pair) for pair in gravest]
        checks.append(OpenCheck(clause, wording.title(clause), wording.cite(clause), status, len(pairs), cases))
    return Undecided(checks, results.decisions, {each.check: wording.title(each.check) for each in results.decisions})


def decisions_with(stored: File | None, edits: DecisionEdits) -> bytes:
    name, text = (stored.name, decode(stored)) if stored else ("decisions.toml", "")
    gone = {(each.number, each.element) for each in edits.withdraw}
    renewed = {(each.element, each.check, each.part, each.kind) for each in edits.add}
    for each in read_decisions(stored) if stored else ():
        if (each.element, each.check, each.part, each.kind) in renewed:
            gone.add((each.number, each.element))
    entries = []
    for place, row in enumerate(tomllib.loads(text).get("decision", [])):
        named: list[Any] = row["element"] if isinstance(row.get("element"), list) else [row.get("element")]
        left = [each for each in named if (place + 1, None if each is None else str(each).strip()) not in gone]
        if left:
            entries.append(Entry(row if left == named else row | {"element": left}, place))
    entries += [Entry({key: value for key, value in asdict(new).items() if value is not None}) for new in edits.add]
    data = rewritten(text, {}, "decision", entries, lambda _: "").lstrip("\n").encode(errors="replace")
    refuse_unknown_clauses(read_decisions(File(name, data)), name)
    return data
