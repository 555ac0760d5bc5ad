"""Registers one check function under each of several clauses."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

from design.checks.excavations.gaps import report_gaps
from design.checks.excavations.layout import CARRIERS, on_carriers, sections_of
from design.checks.excavations.short_walls import at_both_lengths
from design.clauses.clause import Clause
from design.clauses.outcomes import Comparison, Fails, NotApplicable
from design.engine.entries import Reported
from design.engine.registry import Over, check
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from geometry.pits.parts import DesignSection

Criterion = Clause[..., Comparison]
SectionCheck = Callable[[Working, DesignSection, Criterion], Comparison]
MemberCheck = TypeVar("MemberCheck", bound=Callable[..., Comparison])
_WORST: dict[str, Callable[[list[float]], float]] = {
    "slip_factor": min, "heave_factor": min, "embedment_m": min,
    "As_needed_mm2": max, "head_lowering_needed_m": max, "displacement_mm": max,
}  # fmt: skip
"""An element that carries several sections reports the worst of these values."""


def _reported(w: Working) -> list[tuple[str, float]]:
    own = (each for each in w.entries.values() if isinstance(each, Reported) and each.element is w.element)
    return [
        (each.name, float(each.value)) for each in own if each.name in _WORST and isinstance(each.value, int | float)
    ]


def _on_section(function: SectionCheck, clause: Criterion) -> Callable[[Working, DesignSection], Any]:
    def judge(w: Working, section: DesignSection) -> Comparison:
        report_gaps(w.aside(w.site.whole))
        return at_both_lengths(w, section, lambda own, side: function(own, side, clause))

    carried = on_carriers(judge)

    @shared
    def worst_values(w: Working) -> dict[str, float]:
        found: dict[str, list[float]] = defaultdict(list)
        for section in sections_of(w):
            # A section of another form excuses only itself.
            with suppress(Fails, NotApplicable):
                attempt(carried, own := w.aside(), section)
            for name, value in _reported(own):
                found[name].append(value)
        return {name: _WORST[name](values) for name, values in found.items()}

    def run(w: Working, section: DesignSection) -> Comparison:
        outcome = carried(w, section)
        if len(sections_of(w)) > 1 and _reported(w):
            for name, value in worst_values(w.aside()).items():
                w.value(name, value)
        return outcome

    return run


def section_check(*clauses: Criterion) -> Callable[[SectionCheck], SectionCheck]:
    """Registers `f(w, section, clause)` for each design section."""

    def decorate(function: SectionCheck) -> SectionCheck:
        for clause in clauses:
            check(clause, *CARRIERS, over=sections_of)(_on_section(function, clause))
        return function

    return decorate


def member_check(clause: Criterion, *kinds: str, over: Over | None = None) -> Callable[[MemberCheck], MemberCheck]:
    """Registers `f(w, clause=...)`, or `f(w, case, clause=...)`, for each element of these kinds."""

    def decorate(function: MemberCheck) -> MemberCheck:
        check(clause, *kinds, over=over)(partial(function, clause=clause))
        return function

    return decorate
