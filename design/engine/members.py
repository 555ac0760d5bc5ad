"""The results of a joined foundation, given back to the elements that the user modelled."""

from dataclasses import replace

from design.engine.checker import Finding
from schemas.elements import Element
from schemas.results import Check, Trace
from schemas.text import Text


def place_of(piece: Element) -> str:
    """How the checks of one level of an element end their `part`."""
    x, y = piece.shape.outline.representative_point().coords[0]
    return f"({x:z.1f}, {y:z.1f}, {piece.shape.z_bottom:z.2f})"


def _of_level(finding: Finding, piece: Element) -> Finding:
    """An element that is checked level by level has each check once for each, so the check says which."""
    if not isinstance(check := finding.result, Check):
        return finding
    place = place_of(piece)
    return Finding(
        finding.place, replace(check, part=f"{check.part or ''} {place}".strip()), finding.values, finding.member
    )


def findings_of_members(joined: Element, findings: list[Finding]) -> dict[Element, list[Finding]]:
    """What was found at a place goes to the member there. The rest holds for all, and the first shows its working."""
    members = joined.modelled
    lead, label = members[0], members[0].placed_label
    if joined.cut_from:
        findings = [_of_level(finding, joined) for finding in findings]
    see_lead = Trace(notes=(Text(f"It is checked as part of {label}, which shows the working.", f"与 {label} 一并验算，计算过程见该构件。"),))  # fmt: skip
    found: dict[Element, list[Finding]] = {member: [] for member in members}
    for finding in findings:
        found[finding.member or lead].append(finding)
        if finding.member is None and isinstance(check := finding.result, Check):
            brief = Finding(finding.place, replace(check, working=see_lead, cases=()), finding.values)
            for member in members[1:]:
                found[member].append(brief)
        elif finding.member is None and "settlement_mm" in finding.values:
            for member in members[1:]:
                found[member].append(Finding(finding.place, replace(finding.result, working=see_lead), finding.values))
    return found
