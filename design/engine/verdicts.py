"""One task on one element: every case is tried, and the governing one becomes the result."""

import math
from collections import defaultdict
from typing import Any

import numpy as np

from design.clauses.outcomes import Comparison, Fails, NotApplicable, NotChecked, OutOfRange
from design.engine.entries import DOUBTED, Entries, Reported, doubts_in, shown
from design.engine.registry import Task
from design.engine.working import Working
from schemas.frozen import frozen
from schemas.results import SEVERITY, Analysis, CaseResult, Check, Source, Status
from schemas.text import Text, digits_apart, figure

_DOUBT: dict[Source, int] = {"printed": 0, "reconstructed": 1, "substituted": 2}
_MIRRORED = {"<": ">", "≤": "≥", ">": "<", "≥": "≤"}
_ONE_CASE: list[Any] = [None]
_NOT_A_NUMBER = OutOfRange(Text("The calculation gave no finite number.", "计算未得到有限数值。"))


@frozen
class Trial:
    """One case as it ended. `outcome` is True for an analysis that ran."""

    outcome: Comparison | bool | NotChecked | Fails
    status: Status
    entries: Entries
    case: Any
    borehole: str
    part: str | None
    comparison: Comparison | None = None
    utilisation: float | None = None

    @property
    def label(self) -> str:
        names = (getattr(self.case, "combination", ""), getattr(self.case, "detail", ""), self.borehole)
        return " · ".join(filter(None, names))

    def severity(self) -> tuple[int, float]:
        if (ratio := self.utilisation) is None:
            ratio = math.inf if self.status != "pass" else 0.0
        return SEVERITY[self.status], ratio


def trials_of(task: Task, grounds: list[Working]) -> list[list[Trial]]:
    """The cases of each part, under each ground that is to be checked."""
    trials = _trials(task, grounds[0])
    if len(grounds) > 1 and task.gives_verdict:
        trials += [trial for ground in grounds[1:] for trial in _trials(task, ground)]
    if len(trials) < 2:
        return [trials] if trials else []
    parts: dict[str | None, list[Trial]] = defaultdict(list)
    for trial in trials:
        parts[trial.part].append(trial)
    return list(parts.values())


def _trials(task: Task, ground: Working) -> list[Trial]:
    hole, over, function = ground.borehole.id if ground.borehole else "", task.over, task.function
    try:
        cases = list(over(ground.aside())) if over else _ONE_CASE
    except NotApplicable:
        return []
    except (NotChecked, Fails) as reason:
        return [_judged(task, reason, {}, None, hole)]
    trials = []
    for case in cases:
        w = ground.aside()
        try:
            outcome = function(w, case) if over else function(w)
            if not task.gives_verdict:
                outcome = True if w.entries else None
        except NotApplicable:
            continue
        except (NotChecked, Fails) as reason:
            outcome = reason
        if outcome is not None:
            trials.append(_judged(task, outcome, w.entries, case, hole))
    return trials


def _judged(task: Task, outcome: Any, entries: Entries, case: Any, hole: str) -> Trial:
    part, comparison, utilisation = getattr(case, "part", None), None, None
    if type(outcome) is Comparison:
        if not (math.isfinite(outcome.demand) and math.isfinite(outcome.capacity)):
            return Trial(_NOT_A_NUMBER, "not_checked", entries, case, hole, part)
        comparison, holds, utilisation = outcome, outcome.holds, outcome.utilisation
    elif type(outcome) is bool or type(outcome) is np.bool:
        holds = bool(outcome)
    elif isinstance(outcome, NotChecked):
        return Trial(outcome, "not_checked", entries, case, hole, part)
    elif isinstance(outcome, Fails):
        holds = False
    else:
        raise TypeError(f"the check of {task.clause.id} returned {outcome!r}, which is no verdict")
    status: Status = "pass" if holds else "fail" if task.clause.force == "shall" else "warning"
    if DOUBTED in entries and status != "fail":
        outcome, status = doubts_in(entries)[0], "not_checked"
    return Trial(outcome, status, entries, case, hole, part, comparison, utilisation)


def result_of(task: Task, governing: Trial, trials: list[Trial]) -> tuple[Check | Analysis, list[Reported]]:
    """With the values that the governing case reports."""
    trace, clauses, reported = shown(governing.entries)
    clause, comparison = task.clause, governing.comparison
    if not task.gives_verdict and governing.status == "pass":
        return Analysis(clause.id, trace, governing.part), reported
    source = clause.source
    for each in clauses:
        if each.source != "printed" and _DOUBT[each.source] > _DOUBT[source]:
            source = each.source
    en, zh = _message(task, governing)
    return Check(
        clause.id, governing.status,
        float(comparison.demand) if comparison else None, float(comparison.capacity) if comparison else None,
        clause.unit, None if governing.utilisation is None else float(governing.utilisation),
        getattr(governing.case, "combination", None), en, zh, task.family, source, governing.part, trace,
        tuple([CaseResult(each.label, each.status, each.utilisation) for each in trials]) if len(trials) > 1 else (),
    ), reported  # fmt: skip


def _message(task: Task, trial: Trial) -> tuple[str, str]:
    en, zh, outcome = task.clause.title.en, task.clause.title.zh, trial.outcome
    if (detail := getattr(trial.case, "detail", "")) or trial.part or trial.borehole:
        where = ", ".join(filter(None, (trial.part, detail, trial.borehole)))
        en, zh = f"{en} ({where})", f"{zh}（{where}）"
    if type(outcome) is not Comparison:
        if isinstance(outcome, NotChecked | Fails):
            return f"{en}: {outcome.text.en}", f"{zh}：{outcome.text.zh}"
        return f"{en}: {'met' if outcome else 'not met'}.", f"{zh}：{'满足' if outcome else '不满足'}。"
    holds = trial.status == "pass"
    sign = ("<" if holds else "≥") if outcome.strict else ("≤" if holds else ">")
    value, limit = outcome.demand, outcome.capacity
    if outcome.is_minimum:
        value, sign, limit = limit, _MIRRORED[sign], value
    digits = digits_apart(value, limit) if sign in "<>" else 4
    numbers = f"{figure(value, digits)} {sign} {figure(limit, digits)} {task.clause.unit}".rstrip()
    return f"{en}: {numbers}.", f"{zh}：{numbers}，{'满足' if holds else '不满足'}。"
