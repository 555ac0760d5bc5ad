"""Which checks of a changed site stand in a change's way."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

from design.clauses.rules import Rule
from design.engine import catalogue
from design.engine.registry import TASKS
from schemas.elements import Element
from schemas.results import SEVERITY, Check, Results

_NOTICEABLE = 1.005
_SETTLING = ("settlement", "pile-settlement")
_RELATIVE = re.compile(r"-(differential|crane|tilt|local-tilt)$|^jtg3363:5\.3\.3$")
_OF_GROUND = (
    "bearing",
    "pile-axial",
    "pile-detailing",
    "special-ground",
    "seismic",
    "excavation",
    "groundwater",
    "stability",
)

Shortfalls = dict[str, float | None]


class _AllButSettlement:
    def __contains__(self, id: object) -> bool:
        return id not in _settlement_clauses()


ALL_BUT_SETTLEMENT = _AllButSettlement()


@cache
def _settlement_clauses() -> set[str]:
    catalogue.load_checks()
    return {task.clause.id for task in TASKS if task.family in _SETTLING}


class Obstacle(NamedTuple):
    """`element` is the model's, whatever stands in its place."""

    element: Element
    check: Check

    @property
    def is_coupled(self) -> bool:
        """The sizes of the neighbours bear on it."""
        return self.check.family in _SETTLING

    @property
    def is_relative(self) -> bool:
        """It bounds a difference in settlement, so the remedy may lie at another element."""
        return self.is_coupled and is_relative(self.check.id)

    @property
    def is_a_doubt(self) -> bool:
        """A missed recommendation, or a difference in settlement whose limit waits for the kind of structure."""
        check = self.check
        return check.status == "warning" or (check.status == "not_checked" and "`building.structure`" in check.message)

    @property
    def is_of_ground(self) -> bool:
        return self.check.family in _OF_GROUND

    def reads(self, prefix: str) -> bool:
        return any(each.name.startswith(prefix) and not each.is_absent for each in self.check.working.inputs)

    @property
    def is_afloat(self) -> bool:
        return self.check.family == "uplift" and self.check.status == "fail"

    @property
    def is_of_an_anchor(self) -> bool:
        """It concerns the make of an uplift anchor, and not how many there are."""
        rule = catalogue.clause(self.check.id)
        is_ruled = isinstance(rule, Rule) and any(name.startswith("tie_down.") for name in rule.names)
        return is_ruled or self.reads("tie_down.bar")

    @property
    def asks_for_a_test(self) -> bool:
        """It recommends that uplift anchors be tested, which no design of new ones can have done."""
        rule = catalogue.clause(self.check.id) if self.check.status == "warning" else None
        return isinstance(rule, Rule) and "stated.tie_down.ultimate" in rule.names

    @property
    def is_of_strength(self) -> bool:
        return self.check.family == "footing-structure"

    @property
    def is_printed(self) -> bool:
        """It must hold by the printed formulas too, so a size that fails those needs no analysis."""
        return self.check.family in ("bearing", "pile-axial", "pile-detailing", "seismic")

    @property
    def needs_whole_site(self) -> bool:
        """A building's tilt and a deck's grade reach over any distance, and so do a pit and a treated zone."""
        is_overall = self.check.id.endswith("-tilt") or self.check.id == "jtg3363:5.3.3"
        return is_overall or self.element.kind not in ("footing", "raft", "ground_beam", "pile_cap", "pile")


def is_relative(clause: str) -> bool:
    """Whether a clause of settlement bounds a difference or a tilt."""
    return bool(_RELATIVE.search(clause))


def failed_by_ground(results: Results) -> set[str]:
    """The names of the elements that fail in bearing or in settlement."""
    families = (*_OF_GROUND, *_SETTLING)
    return {e.name for e in results.elements if any(c.status == "fail" and c.family in families for c in e.checks)}


def unmet(now: Sequence[Check], before: Sequence[Check], *, to_the_letter: bool = False) -> list[Check]:
    """What a changed element fails, and what has become worse."""
    worse = worsened(now, before, to_the_letter=to_the_letter)
    return [each for each in now if each.status == "fail"] + [e for e in worse if e.status != "fail" or not now]


def settling_beyond(element: Element, settlement: float | None, target: float) -> list[Obstacle]:
    """A search's own aim, in the form of a check. It is never reported."""
    if settlement is not None and settlement <= target:
        return []
    ratio = None if settlement is None or target <= 0 else settlement / target
    return [Obstacle(element, Check("aim", "fail", settlement, target, "mm", ratio, None, "", "", _SETTLING[0]))]


def worsened(now: Sequence[Check], before: Sequence[Check], *, to_the_letter: bool = False) -> list[Check]:
    """What has become a failure, a warning or unchecked. `to_the_letter` adds what was missed and is now missed by more.

    A failure that can no longer be checked has not been mended, and losing every check is no way to pass.
    """
    if not now:
        return [each for each in before if each.status == "fail"]
    if not (unmet := [each for each in now if each.status != "pass"]):
        return []
    was, has = (Counter((each.id, each.status) for each in checks) for checks in (before, unmet))

    def is_worse(check: Check) -> bool:
        if not was[key := (check.id, check.status)]:
            return True
        if check.status == "not_checked":
            return bool(was[check.id, "fail"]) and has[key] > was[key]
        most = max(each.utilisation or 0.0 for each in before if each.id == check.id)
        return to_the_letter and (has[key] > was[key] or (check.utilisation or 0.0) > _NOTICEABLE * most)

    return [each for each in unmet if is_worse(each)]


def worst_first(obstacles: Iterable[Obstacle]) -> list[Obstacle]:
    return sorted(obstacles, key=lambda each: (-SEVERITY[each.check.status], -(each.check.utilisation or 0.0)))


def shortfalls(obstacles: Iterable[Obstacle]) -> Shortfalls:
    """By clause, the worst ratio; None where the clause gives none."""
    found: Shortfalls = {}
    for _, check in worst_first(obstacles):
        found.setdefault(check.id, None if check.utilisation is None else round(check.utilisation, 7))
    return found
