"""An element's findings as plain lines, for issue trackers and CI."""

from schemas.results import Check, ElementResult, Results, Status
from schemas.text import Text


def label(element: ElementResult) -> str:
    return element.name.strip() or element.global_id


def checks_with(element: ElementResult, *statuses: Status) -> list[Check]:
    """The governing one first."""
    found = [check for check in element.checks if check.status in statuses]
    return sorted(found, key=lambda check: (check.id != element.governing_check, statuses.index(check.status)))


def line(check: Check, language: str) -> str:
    utilisation = "" if check.utilisation is None else f"{check.utilisation:.0%}"
    notes = ", ".join(filter(None, (utilisation, check.combination)))
    return f"{check.id} {Text(check.message, check.message_zh)[language]}" + (f" ({notes})" if notes else "")


def proposals(results: Results, language: str) -> dict[str, str]:
    """What `size` suggests, by GlobalId."""
    found = results.sizing.by_element if results.sizing else {}
    return {global_id: Text(each.message, each.message_zh)[language] for global_id, each in found.items()}
