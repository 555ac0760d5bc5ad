"""A project to its results."""

from collections import defaultdict
from collections.abc import Callable, Container, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

from design import catalogue
from design.clauses.outcomes import NotChecked
from design.engine import describe
from design.engine.gaps import Waiting, give_scope_notices
from design.engine.record_notices import give_record_notices
from design.engine.registry import INFERENCES, TASKS, Task
from design.engine.rule_tasks import Undecided, task_of
from design.engine.site import Site
from design.engine.verdicts import Trial, result_of, trials_of
from design.engine.working import Working
from schemas import VERSION, vocabulary
from schemas.elements import Element
from schemas.project import Project
from schemas.results import (
    NOT_FROM_USER,
    SEVERITY,
    Analysis,
    Check,
    ElementResult,
    LeftOut,
    Results,
    Scope,
    Status,
    Trace,
    Value,
    worst,
)
from schemas.standards import CHECKED
from schemas.text import Text

Progress = Callable[[int, int], None]


_AT_ONCE = 500


@dataclass(slots=True)
class _Found:
    """What one element's tasks have given so far. `undecided` holds the causes that its rules already wait for."""

    element: Element
    checks: list[Check] = field(default_factory=list)
    analyses: list[Analysis] = field(default_factory=list)
    values: dict[str, Value] = field(default_factory=dict)
    undecided: set[tuple[str, Text]] = field(default_factory=set)


_Subject = tuple[_Found, list[Working], dict[str, Value]]
"""An element under one standard: the grounds that it is checked on, and the values that it has reported."""


def check_project(project: Project, progress: Progress | None = None) -> Results:
    return check_site(Site(project), progress)


def check_site(site: Site, progress: Progress | None = None) -> Results:
    return _Run(site).results(progress)


def element_checker(site: Site) -> Callable[[Element, Container[str] | None], list[Check]]:
    """Checks one element at a time, with all the others acting on it: against the clauses of these ids, or all."""
    run = _Run(site)
    return lambda element, only: run.check([element], only)[0].checks


@lru_cache(maxsize=64)
def _tasks(standard: str, families: tuple[str, ...] | None) -> list[Task]:
    tasks = [task for task in TASKS if task.standard == standard and (families is None or task.family in families)]
    tasks += map(task_of, catalogue.rules(standard, families))
    return sorted(tasks, key=lambda task: catalogue.clause_order(task.clause.id))


class _Run:
    def __init__(self, site: Site) -> None:
        self.site = site
        catalogue.load_checks()
        for infer in INFERENCES:
            site.add(list(infer(site)))

        self._standards = site.basis.standards
        self.waiting = Waiting()
        self._plans: dict[tuple[str, tuple[str, ...], tuple[str, ...] | None], dict[str, list[Task]]] = {}

    def results(self, progress: Progress | None) -> Results:
        site, basis = self.site, self.site.basis
        site.combinations_of(site.whole)  # so that loads which land on nothing are reported whatever the scope
        elements, left_out = [], []
        for start in range(0, len(site.elements), _AT_ONCE):
            for found in self.check(site.elements[start : start + _AT_ONCE]):
                element = found.element
                if found.checks or self._is_unchecked(element) or found.analyses:
                    elements.append(self._result(found))
                elif not (kind := vocabulary.kinds()[element.kind]).context or kind.expects_checks:
                    left_out.append(LeftOut(element.global_id, element.name, element.kind, describe.geometry(element)))
            if progress:
                progress(min(start + _AT_ONCE, len(site.elements)), len(site.elements))
        (found,) = self.check([site.whole])
        whole = self._result(found) if found.checks or found.analyses else None
        subjects = [whole, *elements] if whole else elements
        self.waiting.notify(site)
        give_scope_notices(site, subjects, left_out)
        standards = {standard for plan in self._plans.values() for standard in plan}
        give_record_notices(site, (rule for standard in standards for rule in catalogue.rules(standard)))
        statuses = [subject.status for subject in subjects] if elements or found.checks else ["not_checked"]
        statuses += ["not_checked" for notice in site.notices if notice.blocking]
        covered = tuple(name for name in vocabulary.families() if basis.covers(name))
        assumed = {
            id(given): given
            for subject in subjects
            for trace in subject.traces
            for given in trace.inputs
            if given.why is not None or given.origin in NOT_FROM_USER
        }
        return Results(
            version=VERSION,
            status=worst(statuses),  # type: ignore[arg-type]
            notices=tuple(sorted(site.notices, key=lambda notice: not notice.blocking)),
            inputs=site.project.files,
            basis=describe.basis(basis),
            scope=Scope(
                basis.standards,
                covered,
                tuple(name for name in vocabulary.families() if name not in covered),
                tuple(left_out),
            ),
            assumed=tuple(dict.fromkeys(assumed.values())),
            boreholes=tuple(map(describe.borehole, site.boreholes)),
            soils=tuple(map(describe.soil, site.soils.values())),
            site=whole,
            elements=tuple(elements),
        )

    def _scope(self, element: Element) -> tuple[tuple[str, ...], tuple[str, ...] | None]:
        settings = self.site.settings_of(element)
        standards = settings["standard"][0] if "standard" in settings else self._standards
        return tuple(dict.fromkeys(standards)), settings.get("checks", (None,))[0]

    def _plan(self, element: Element) -> dict[str, list[Task]]:
        """The tasks of each standard."""
        standards, families = self._scope(element)
        key = (element.kind, standards, families)
        if key not in self._plans:
            self._plans[key] = {
                standard: [
                    task
                    for task in _tasks(standard, families)
                    if element.kind in task.kinds and (task.only_if is None or task.only_if(self.site, element.kind))
                ]
                for standard in standards
            }
        return self._plans[key]

    def _grounds(self, element: Element, standard: str) -> list[Working]:
        grounds = [w := Working(self.site, element, None, standard)]
        if w.settings.get("ground", ("",))[0] == "envelope":
            with suppress(NotChecked):
                holes = self.site.profile_of(element).boreholes
                grounds += [Working(self.site, element, hole, standard) for hole in holes]
        return grounds

    def check(self, elements: Sequence[Element], only: Container[str] | None = None) -> list[_Found]:
        """Each task runs through all like elements in turn, which is quicker than each element through all tasks."""
        every, alike = [_Found(element) for element in elements], defaultdict(list)
        for found in every:
            alike[found.element.kind, id(self.site.settings_of(found.element))].append(found)
        for group in alike.values():
            plan = self._plan(group[0].element)
            for standard, tasks in plan.items():
                subjects: list[_Subject] = [(found, self._grounds(found.element, standard), {}) for found in group]
                for task in tasks:
                    if only is None or task.clause.id in only:
                        self._apply(task, subjects)
                for found, _, values in subjects:
                    _add_values(found, values, standard if len(plan) > 1 else "")
        for found in every:
            if found.analyses and found.checks:
                found.analyses = [each for each in found.analyses if not _is_repeated(each.working, found.checks)]
        return every

    def _apply(self, task: Task, subjects: list[_Subject]) -> None:
        """Of the values of one name, the first task's last one stands."""
        tried = [(found, trials, values) for found, grounds, values in subjects for trials in trials_of(task, grounds)]
        for found, trials, values in tried:
            governing = max(trials, key=Trial.severity) if len(trials) > 1 else trials[0]
            if isinstance(reason := governing.outcome, NotChecked):
                self.waiting.add(reason, found.element)
                if isinstance(reason, Undecided) and (task.family, reason.cause) in found.undecided:
                    continue
                found.undecided.add((task.family, reason.cause))
            result, reported = result_of(task, governing, trials)
            if isinstance(result, Check):
                found.checks.append(result)
            else:
                found.analyses.append(result)
            if reported:
                values |= {e.name: e.value for e in reported if e.element is found.element and e.name not in values}

    def _must_be_checked(self, element: Element) -> bool:
        return self._scope(element)[1] is None and not vocabulary.kinds()[element.kind].context

    def _is_unchecked(self, element: Element) -> bool:
        """With no scope given, a foundation that no clause reaches must not slip through. A tie beam is none."""
        is_tie = element.kind == "ground_beam" and not self.site.combinations_of(element)
        if is_tie or not self._must_be_checked(element):
            return False
        standards = self._scope(element)[0]
        title = vocabulary.kinds()[element.kind].title
        en, zh = (", ".join(CHECKED[name].number[language] for name in standards) for language in ("en", "zh"))
        self.site.notify(
            "no-clause",
            Text(
                f"{en} has no check for the kind '{element.kind}': add a standard that has, or set kind = \"ignore\".",
                f'{zh} 没有适用于{title.zh}的验算：请增加适用的标准，或设置 kind = "ignore"。',
            ),
        )
        return True

    def _result(self, found: _Found) -> ElementResult:
        element = found.element
        governing = found.checks[0] if len(found.checks) == 1 else max(found.checks, key=_weight, default=None)
        status: Status = governing.status if governing else "not_checked"
        if found.analyses and not found.checks and not self._must_be_checked(element):
            status = "pass"
        cap = self.site.cap_of(element)
        is_site = element is self.site.whole
        return ElementResult(
            element.global_id, element.name, element.kind, status, None if is_site else describe.geometry(element),
            found.values, tuple(found.checks), tuple(found.analyses),
            governing.utilisation if governing else None, governing.id if governing else None,
            element.identity.tag, element.identity.model, element.identity.step_id, cap.global_id if cap else None,
            describe.loads(self.site, element), None if cap or is_site else describe.ground(self.site, element),
        )  # fmt: skip


def _add_values(found: _Found, values: dict[str, Value], standard: str) -> None:
    """Where several standards give one value, the first has the plain name and each also has its own."""
    if not standard:
        found.values = values
        return
    for name, value in values.items():
        found.values.setdefault(name, value)
        found.values[f"{standard}:{name}"] = value


def _weight(check: Check) -> tuple[int, bool, float]:
    """Among passes, a resistance says more than a detailing rule that is met to the letter."""
    is_rule = catalogue.clause(check.id).kind == "rule"
    unmeasured = 0.0 if check.status == "pass" else 1e9 if check.status == "fail" else -1.0
    return SEVERITY[check.status], not is_rule, unmeasured if check.utilisation is None else check.utilisation


def _is_repeated(trace: Trace, checks: list[Check]) -> bool:
    """An analysis that the element's checks already show in full need not stand twice."""
    if trace.tables or trace.diagrams or trace.notes or not trace.steps:
        return False
    return {id(step) for check in checks for step in check.working.steps}.issuperset(map(id, trace.steps))
