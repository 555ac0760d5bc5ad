"""Which tasks apply to an element, and what they find."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import repeat
from typing import Any

from msgspec import Struct

from design.clauses.outcomes import NotChecked
from design.clauses.reprints import as_in
from design.engine import catalogue
from design.engine.clause_account import ClauseAccount
from design.engine.like_rules import KnownEnds
from design.engine.registry import INFERENCES, TASKS, Task
from design.engine.rule_tasks import task_of
from design.engine.site import Site
from design.engine.verdicts import Excused, Trial, Undecided, at_gates, result_of, trials_of
from design.engine.working import Working
from schemas.elements import Element
from schemas.results import Analysis, Check, Value
from schemas.standards import STANDARDS
from schemas.text import Text

Plan = dict[str, list[Task]]
"""The tasks of each standard."""


class Finding(Struct, frozen=True):
    """`place` is that of its task in the element's plan, and `values` are what it reports of the element.

    `member` is the part of a joined foundation at which its case lies.
    """

    place: int
    result: Check | Analysis
    values: dict[str, Value]
    member: Element | None = None


_Causes = set[tuple[str, Text]]
_Subject = tuple[list[Working], list[Finding], _Causes]
"""An element's grounds under one standard, its findings, and the causes that it already waits for in each family."""


@lru_cache(maxsize=64)
def tasks_of(standard: str, families: tuple[str, ...] | None) -> list[Task]:
    """A standard's own checks and rules in these families, and those that it takes over from its parent."""
    catalogue.load_checks()
    tasks = [
        task if families is None or task.family in families else replace(task, family=task.also)
        for task in TASKS
        if task.standard == standard and (families is None or task.family in families or task.also in families)
    ]
    rules, declared = catalogue.rules(standard, families), STANDARDS[standard]
    tasks += map(task_of, rules)
    if subjects := tuple(family for family in declared.subjects if families is None or family in families):
        own = {task.clause.id for task in tasks} | {rule.replaces for rule in rules}
        taken = (
            replace(e, standard=standard, clause=as_in(standard, e.clause)) for e in tasks_of(declared.parent, subjects)
        )
        tasks += [task for task in taken if task.clause.id not in own]
    return sorted(tasks, key=lambda task: catalogue.clause_order(task.clause.id))


class Checker:
    def __init__(self, site: Site, *, is_inferred: bool = False) -> None:
        """`is_inferred` says that the site has the elements that its model only implies already."""
        self.site = site
        catalogue.load_checks()
        for infer in () if is_inferred else INFERENCES:
            site.add(list(infer(site)))
        self.plans: dict[tuple[str, tuple[str, ...], tuple[str, ...] | None], Plan] = {}

    def scope(self, element: Element) -> tuple[tuple[str, ...], tuple[str, ...] | None]:
        """Its standards, and its families if they are given."""
        families = self.site.settings_of(element).find("checks")
        return self.site.standards_of(element), families.value if families else None

    def plan(self, element: Element) -> Plan:
        standards, families = self.scope(element)
        key = (element.kind, standards, families)
        if key not in self.plans:
            self.plans[key] = {
                standard: [task for task in tasks_of(standard, families) if element.kind in task.kinds]
                for standard in standards
            }
        return self.plans[key]

    def plans_of(self, elements: Sequence[Element]) -> list[Plan]:
        alike = {(element.kind, id(self.site.settings_of(element))): element for element in elements}
        return list(map(self.plan, alike.values()))

    def check(
        self, elements: Sequence[Element], is_wanted: Callable[[Task], bool], account: ClauseAccount
    ) -> list[list[Finding]]:
        """Each task runs through all like elements in turn, which is quicker than each element through all tasks."""
        every: list[list[Finding]] = [[] for _ in elements]
        alike: dict[tuple[str, int], list[tuple[Element, list[Finding], _Causes]]] = defaultdict(list)
        for element, findings in zip(elements, every, strict=True):
            alike[element.kind, id(self.site.settings_of(element))].append((element, findings, set()))
        for group in alike.values():
            plan, start = self.plan(group[0][0]), 0
            for standard, tasks in plan.items():
                if wanted := [(place, task) for place, task in enumerate(tasks, start) if is_wanted(task)]:
                    subjects = [(self._grounds(element, standard), found, causes) for element, found, causes in group]
                    for place, task in wanted:
                        _apply(task, place, subjects, account, standard if len(plan) > 1 else "")
                start += len(tasks)
        return every

    def _grounds(self, element: Element, standard: str) -> list[Working]:
        grounds = [w := Working(self.site, element, None, standard)]
        if (stated := w.settings.find("ground")) and stated.value == "envelope":
            with suppress(NotChecked):
                holes = self.site.profile_of(element).boreholes
                grounds += [Working(self.site, element, hole, standard) for hole in holes]
        return grounds


def _apply(task: Task, place: int, subjects: list[_Subject], account: ClauseAccount, standard: str) -> None:
    """Ends a task on each of some like elements: with a finding, or with an entry that says why it does not apply.

    `standard` is given where several apply: each value then also stands under that standard's name.
    """
    clause, for_all = task.clause.id, at_gates(task, subjects[0][0][0])
    if isinstance(for_all, Excused):
        account.excuse(clause, for_all.reason, [grounds[0].element for grounds, _, _ in subjects], for_all.read)
        return
    is_shared = (
        task.rule is not None
        and len(subjects) > 1
        and all(len(each[0]) == 1 for each in subjects)
        and not (for_all or subjects[0][0][0].site.tries_everything)
    )
    known = KnownEnds[Excused | Finding](task.rule) if task.rule and is_shared else None
    for grounds, findings, undecided in subjects:
        element, end = grounds[0].element, known.of(grounds[0]) if known else None
        if isinstance(end, Finding):
            findings.append(end)
            continue
        parts = end or ([[for_all]] if for_all else trials_of(task, grounds))
        if isinstance(parts, Excused):
            account.excuse(clause, parts.reason, [element], parts.read)
            if known and not end:
                known.add(grounds[0], parts)
            continue
        for member, trials in _by_member(grounds[0], parts) if element.members else zip(repeat(None), parts):
            governing = max(trials, key=Trial.severity) if len(trials) > 1 else trials[0]
            if isinstance(reason := governing.outcome, NotChecked):
                account.wait(clause, reason, element)
                # The question lists the further rules that wait for the same input.
                is_listed = task.clause.kind == "rule" and isinstance(reason, Undecided) and reason.ask
                if is_listed and (task.family, reason.cause) in undecided:
                    continue
                undecided.add((task.family, reason.cause))
            if remedies := governing.remedies:
                account.suggest(clause, remedies, element)
            result, reported = result_of(task, governing, trials)
            values = {each.name: each.value for each in reported if each.element is element} if reported else {}
            if standard:
                values = {key: value for name, value in values.items() for key in (name, f"{standard}:{name}")}
            findings.append(Finding(place, result, values, member))
            if known and governing.status != "not_checked" and not (values or remedies):
                known.add(grounds[0], findings[-1])


def _by_member(ground: Working, parts: list[list[Trial]]) -> Iterator[tuple[Element | None, list[Trial]]]:
    """The cases of each part, by the modelled element at their place. Those with no place are of all."""
    for trials in parts:
        places: list[Any] = [getattr(trial.case, "at", None) for trial in trials]
        if not all(type(at) is tuple for at in places):
            yield None, trials
            continue
        members = {at: ground.site.member_at(ground.element, at).modelled[0] for at in set(places) if at}
        found: dict[Element, list[Trial]] = defaultdict(list)
        for trial, at in zip(trials, places, strict=True):
            found[members[at]].append(trial)
        yield from found.items()
