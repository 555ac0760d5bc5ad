"""Geotech_Result on each checked element, appended as text so that every record of the user's stays as it was."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ifc_io.model import step
from ifc_io.model.document import Document
from schemas import VERSION
from schemas.results import SEVERITY, ElementResult, Proposal, Value
from schemas.standards import CHECKED

RESULT_SET, PROPOSAL_SET = "Geotech_Result", "Geotech_Proposal"
_MAKER = "ifcground"
_FIGURES = 7
_RECORD = re.compile(rb"/\*.*?\*/|#(\d+)\s*=(?:'[^']*'|[^';])*;(?:\r?\n)?", re.DOTALL)

# By the ending of a value's name: its measure, and its unit as (type, prefix, name) powers.
_KILONEWTON, _METRE = ("FORCEUNIT", ".KILO.", "NEWTON"), ("LENGTHUNIT", "$", "METRE")
_MEASURES: dict[str, tuple[str, str, dict[tuple[str, str, str], int]]] = {
    "kNm_m": ("IFCLINEARMOMENTMEASURE", "LINEARMOMENTUNIT", {_KILONEWTON: 1}),
    "kN_m": ("IFCLINEARFORCEMEASURE", "LINEARFORCEUNIT", {_KILONEWTON: 1, _METRE: -1}),
    "kNm": ("IFCTORQUEMEASURE", "TORQUEUNIT", {_KILONEWTON: 1, _METRE: 1}),
    "kN": ("IFCFORCEMEASURE", "", {_KILONEWTON: 1}),
    "kPa": ("IFCPRESSUREMEASURE", "", {("PRESSUREUNIT", ".KILO.", "PASCAL"): 1}),
    "MPa": ("IFCPRESSUREMEASURE", "", {("PRESSUREUNIT", ".MEGA.", "PASCAL"): 1}),
    "mm2": ("IFCAREAMEASURE", "", {("AREAUNIT", ".MILLI.", "SQUARE_METRE"): 1}),
    "m2": ("IFCAREAMEASURE", "", {("AREAUNIT", "$", "SQUARE_METRE"): 1}),
    "m3": ("IFCVOLUMEMEASURE", "", {("VOLUMEUNIT", "$", "CUBIC_METRE"): 1}),
    "mm": ("IFCLENGTHMEASURE", "", {("LENGTHUNIT", ".MILLI.", "METRE"): 1}),
    "m": ("IFCLENGTHMEASURE", "", {_METRE: 1}),
}
# A quotient that has no measure here, such as mm2_m, must not pass for a length.
_ENDING = re.compile(rf"_(?:({'|'.join(_MEASURES)})|(?:mm2|mm|m3|kN|kNm|kPa)_(?:m|m2|m3|d|rad))$")


@dataclass(frozen=True, slots=True)
class Target:
    """A model to write into. `stale` are the records of an earlier check, which give way to the new ones."""

    name: str
    original: bytes
    schema: str
    next_id: int
    stale: frozenset[int]


def target_of(document: Document) -> Target:
    stale = _earlier_results(document)
    highest = document.file.get_max_id()
    if document.faults:  # A record that the parser dropped, or a dangling reference, may have a higher number.
        highest = max(map(int, re.findall(r"#(\d{1,15})(?=\s*[=,)])", document.source.text)), default=highest)
    while highest in stale:
        highest -= 1
    return Target(document.name, document.source.original, document.source.schema, highest + 1, frozenset(stale))


def _earlier_results(document: Document) -> set[int]:
    """Our sets, their relationships, and whatever only they refer to."""
    if RESULT_SET not in document.source.text:
        return set()
    file = document.file
    relationships = document.all("IfcRelDefinesByProperties")
    layer = [each for each in relationships if getattr(each[5], "Name", None) in (RESULT_SET, PROPOSAL_SET)]
    stale = {each.id() for each in layer}
    while layer:
        referred = {
            each.id(): each for entity in layer for each in file.traverse(entity, max_levels=1)[1:] if each.id()
        }
        layer = [
            each
            for key, each in referred.items()
            if key not in stale and _is_ours(each) and all(user.id() in stale for user in file.get_inverse(each))
        ]
        stale |= {each.id() for each in layer}
    return stale


def _is_ours(entity: Any) -> bool:
    return not entity.is_a("IfcObjectDefinition")


def _severity(result: ElementResult) -> tuple[int, float]:
    return SEVERITY[result.status], result.utilisation or 0.0


def with_results(target: Target, elements: Iterable[ElementResult], proposals: Iterable[Proposal] = ()) -> bytes:
    """An IFC element that holds several of ours gets the worst of their results."""
    by_record = defaultdict(list)
    for element in elements:
        by_record[element.step_id].append(element)
    writer = _Writer(target)
    for step_id, parts in by_record.items():
        writer.attach(step_id, max(parts, key=_severity) if len(parts) > 1 else parts[0])
    records = {(part.global_id, part.name): step_id for step_id, parts in by_record.items() for part in parts}
    by_id, listed = {global_id: step_id for (global_id, _), step_id in records.items()}, list(proposals)[::-1]
    covered = {by_id.get(member): each for each in listed for member in each.members}
    for record, proposal in (covered | {records.get((each.global_id, each.name)): each for each in listed}).items():
        if record is not None:
            writer.propose(record, proposal, is_lead=records.get((proposal.global_id, proposal.name)) == record)
    data = target.original
    if target.stale:
        data = _RECORD.sub(lambda record: b"" if record[1] and int(record[1]) in target.stale else record[0], data)
    end = data.rindex(b"ENDSEC", 0, data.rindex(b"END-ISO-10303-21"))
    newline = "\r\n" if b"\r\n" in data[:4096] else "\n"
    added = "".join([f"#{number}={record};{newline}" for number, record in enumerate(writer.records, target.next_id)])
    return b"".join([memoryview(data)[:end], added.encode("ascii"), memoryview(data)[end:]])


_string = lru_cache(maxsize=1024)(step.string)


@lru_cache(maxsize=256)
def _standards_of(*clauses: str) -> str:
    cited = dict.fromkeys(clause.partition(":")[0] for clause in clauses)
    return ", ".join([CHECKED[name].number.en for name in cited if name in CHECKED])


def _words(value: str) -> str:
    return f"{'IFCLABEL' if len(value) <= 255 else 'IFCTEXT'}({_string(value)})"


class _Writer(step.Records):
    def __init__(self, target: Target) -> None:
        self.target = target
        super().__init__(target.next_id)
        self._history = ""
        self._number_forms: dict[str, tuple[str, str]] = {}

    def history(self) -> str:
        """One of our own, which IFC2X3 requires. It has no date, so that equal inputs give equal files."""
        if not self._history:
            maker = self.add(f"IFCORGANIZATION($,'{_MAKER}',$,$,$)")
            person = self.add(f"IFCPERSON('{_MAKER}','{_MAKER}',$,$,$,$,$,$)")
            user = self.add(f"IFCPERSONANDORGANIZATION({person},{maker},$)")
            program = self.add(f"IFCAPPLICATION({maker},'{VERSION}','{_MAKER}','{_MAKER}')")
            self._history = self.add(f"IFCOWNERHISTORY({user},{program},$,.NOCHANGE.,$,$,$,0)")
        return self._history

    def attach(self, step_id: int, result: ElementResult) -> None:
        values: dict[str, Value | None] = {
            "Status": result.status,
            "Utilisation": result.utilisation,
            "GoverningCheck": result.governing_check,
            "Standard": _standards_of(*[check.id for check in result.checks]),
            **result.values,
        }
        self._set(step_id, result.global_id, RESULT_SET, values)

    def propose(self, step_id: int, proposal: Proposal, *, is_lead: bool) -> None:
        """The concrete stands on one of the elements that share a proposal, so that a schedule can add it up."""
        values: dict[str, Value | None] = {
            "Purpose": proposal.purpose,
            "Proposal": proposal.message,
            "Type": proposal.type,
            "StatusAfter": proposal.status,
            "BlockedBy": proposal.blocked_by,
            "Concrete_m3": proposal.concrete_m3 if is_lead else None,
            **{name: after for name, (_, after) in proposal.changes.items()},
        }
        self._set(step_id, proposal.global_id, PROPOSAL_SET, values)

    def _set(self, step_id: int, global_id: str, title: str, values: dict[str, Value | None]) -> None:
        history = self.history()
        members = ",".join([self._property(name, value) for name, value in values.items()])
        seed = f"{global_id} {step_id} {title}"
        own = self.add(f"IFCPROPERTYSET('{step.global_id(seed)}',{history},'{title}',$,({members}))")
        self.add(f"IFCRELDEFINESBYPROPERTIES('{step.global_id(seed + ' link')}',{history},$,$,(#{step_id}),{own})")

    def _property(self, name: str, value: Value | None) -> str:
        if isinstance(value, float) and math.isfinite(value):
            start, end = self._number_forms.get(name) or self._number_form(name)
            return self.add(start + step.real(value, _FIGURES) + end)
        if value is None or value == "" or isinstance(value, float):
            typed = "$"
        elif isinstance(value, str):
            typed = _words(value)
        elif isinstance(value, bool):
            typed = f"IFCBOOLEAN(.{'T' if value else 'F'}.)"
        elif (ending := _ENDING.search(name)) and ending[1]:
            return self._property(name, float(value))
        else:
            typed = f"IFCINTEGER({value})"
        return self.add(f"IFCPROPERTYSINGLEVALUE({_string(name)},$,{typed},$)")

    def _number_form(self, name: str) -> tuple[str, str]:
        """The record before and after the number."""
        measure, unit = "IFCRATIOMEASURE" if name == "Utilisation" else "IFCREAL", "$"
        if (ending := _ENDING.search(name)) and ending[1]:
            measure, derived, powers = _MEASURES[ending[1]]
            unit = self._unit(derived, powers)
        self._number_forms[name] = f"IFCPROPERTYSINGLEVALUE({step.string(name)},$,{measure}(", f"),{unit})"
        return self._number_forms[name]

    def _unit(self, derived: str, powers: dict[tuple[str, str, str], int]) -> str:
        named = [self.once(f"IFCSIUNIT(*,.{kind}.,{prefix},.{name}.)") for kind, prefix, name in powers]
        if not derived:
            return named[0]
        factors = list(zip(named, powers.values(), strict=True))
        if len(factors) == 1:  # A derived unit needs more than one factor: kN·m/m.
            metre = self._unit("", {_METRE: 1})
            factors += [(metre, 1), (metre, -1)]
        parts = ",".join(self.once(f"IFCDERIVEDUNITELEMENT({unit},{power})") for unit, power in factors)
        return self.once(
            f"IFCDERIVEDUNIT(({parts}),.{derived}.,${',$' if self.target.schema.startswith('IFC4X3') else ''})"
        )
