"""What every report asks of the results: the worst case of each clause, and what a signer must look at."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from design.engine import catalogue
from schemas.results import SEVERITY, CaseResult, Check, ElementResult, Results, Status, Trace
from service.reports.identities import Identities
from service.reports.marks import PlacedNames, marked


def gravity(of: Check | ElementResult | CaseResult) -> tuple[int, float]:
    """A failure that has no ratio, such as overturning, is the gravest."""
    if of.utilisation is None:
        return SEVERITY[of.status], math.inf if of.status in ("fail", "warning") else -1.0
    return SEVERITY[of.status], of.utilisation


def fullness(trace: Trace) -> int:
    """Of elements that share one calculation, as the piles of a wall do, only one may carry its working."""
    return len(trace.steps) + len(trace.tables) + len(trace.diagrams)


@dataclass(slots=True)
class Tally:
    """One clause over many elements. `worst` is the gravest case that was worked out, if any was."""

    element: ElementResult
    worst: Check
    rank: tuple[bool, tuple[int, float], int]
    counts: Counter[Status] = field(default_factory=Counter)
    unchecked: tuple[ElementResult, Check] | None = None

    @property
    def witness(self) -> tuple[ElementResult, Check]:
        """A case that has the tally's status, to be named beside it."""
        return self.unchecked if self.unchecked and self.status == "not_checked" else (self.element, self.worst)

    @property
    def status(self) -> Status:
        return max(self.counts, key=SEVERITY.__getitem__)

    @property
    def gravity(self) -> tuple[int, bool, float]:
        """A resistance says more than a detailing rule that is met to the letter."""
        return SEVERITY[self.status], catalogue.clause(self.worst.id).kind != "rule", gravity(self.worst)[1]


def _rank(check: Check) -> tuple[bool, tuple[int, float], int]:
    return check.status != "not_checked", gravity(check), fullness(check.working)


def tallies(elements: Iterable[ElementResult], *, by_part: bool = False) -> list[Tally]:
    """In the order of the clauses."""
    found: dict[tuple[str, str | None], Tally] = {}
    for element in elements:
        for check in element.checks:
            key = (check.id, check.part if by_part else None)
            if (tally := found.get(key)) is None:
                tally = found[key] = Tally(element, check, _rank(check))
            elif check is not (worst := tally.worst):
                # Most differ from the worst only by a lower ratio, which is quick to see.
                is_lower = check.status == worst.status and 0 < (check.utilisation or 0) < (worst.utilisation or 0)
                if not is_lower and (rank := _rank(check)) > tally.rank:
                    tally.element, tally.worst, tally.rank = element, check, rank
            tally.counts[check.status] += 1
            if check.status == "not_checked" and not tally.unchecked:
                tally.unchecked = element, check
    return sorted(found.values(), key=lambda tally: catalogue.clause_order(tally.worst.id))


class Digest:
    def __init__(self, results: Results) -> None:
        self.results = results

    @cached_property
    def identities(self) -> Identities:
        return Identities(self.results)

    @cached_property
    def marks(self) -> dict[int, str]:
        return marked(self.results)

    @cached_property
    def names_and_marks(self) -> dict[str, tuple[str, str]]:
        """For a GlobalId that one marked element bears: what notices call it, and its mark."""
        elements = self.results.elements if self.marks else ()
        bearers = Counter(each.global_id for each in elements)
        return {
            each.global_id: (each.name.strip() or each.global_id, self.marks[id(each)])
            for each in elements
            if id(each) in self.marks and bearers[each.global_id] == 1
        }

    @cached_property
    def placed_names(self) -> PlacedNames:
        return PlacedNames(self.results.elements, self.marks)

    @cached_property
    def tallies(self) -> list[Tally]:
        return tallies(self.results.subjects)

    @cached_property
    def clauses_used(self) -> list[str]:
        subjects = self.results.subjects
        used = {tally.worst.id for tally in self.tallies if tally.worst.status != "not_checked"}
        used |= {analysis.id for element in subjects for analysis in element.analyses}
        used |= {step.clause for element in subjects for trace in element.traces for step in trace.steps}
        return sorted(used, key=catalogue.clause_order)
