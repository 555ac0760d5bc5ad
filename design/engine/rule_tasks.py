"""The one engine for numeric rules: each row becomes a task like any other check.

The first name of a record, load test or count in a rule leads it: the rule applies only where that is recorded.
"""

import re
from collections.abc import Iterator
from functools import partial
from itertools import takewhile
from typing import Any

import numpy as np

from design.clauses.outcomes import Ask, Cases, Comparison, Missing, NotApplicable, NotChecked
from design.clauses.rules import Expression, Lookup, Rule
from design.engine.conditions import unmet
from design.engine.facts import COUNTS, FROM_RECORDS, RecordCase, counted, fact, fact_at
from design.engine.ledger import Placed, Spot, ledger_of, not_recorded, using
from design.engine.lots import LotCase, building_lot, in_lot, lots_by
from design.engine.registry import MEASURES, Gate, Task, Verdict
from design.engine.sharing import shared
from design.engine.verdicts import Undecided
from design.engine.working import Working, attempt
from schemas import vocabulary
from schemas.records import LoadTest, Readings
from schemas.text import Text, figure, some

_LEAD = re.compile(rf"(?<![\w.])(?:{'|'.join(FROM_RECORDS)})\.[\w.]+")
_EACH_VALUE = 12
"""A longer series is judged by its least and greatest value, of which one governs any bound."""


_NOT_DEMANDED = Text(
    "No such test is recorded yet, and `records.complete` does not call the records complete.",
    "尚无此类检测记录，且未以 `records.complete` 声明记录已齐全。",
)
UNPLACED = Text(
    "Enough points are recorded, but some do not say where they are: give each its `element`, or its `x` and `y`.",
    "测点总数已够，但部分测点未注明位置：请在 `element` 列注明所在构件或建筑，或给出 `x`、`y`。",
)
_NO_LOAD_TEST = Text("No load test is recorded for it.", "没有其载荷试验记录。")


def lead_of(rule: Rule) -> str:
    """The first name of a record, load test or count in a rule; empty if it has none."""
    found = _LEAD.search(f"{rule.tests[0].text} {rule.when.text if rule.when else ''}")
    return found[0] if found else ""


def task_of(rule: Rule) -> Task:
    task, lead = partial(Task, rule, rule.standard, rule.family, rule.subjects), lead_of(rule)
    if not lead:
        return task(partial(_judge, rule), None, True, _gates_of(rule), rule)
    if lead.partition(".")[0] in COUNTS:
        gates = (Gate(partial(_counts_apply, rule), _NOT_DEMANDED),)
        return task(
            partial(_judge_count, rule, lead), lambda w: Cases(lots_by(w.site, rule.per), _NOT_DEMANDED), True, gates
        )
    of_tests = any(name.startswith("test.") for name in rule.names)
    unrecorded = _unrecorded(lead, of_tests)

    def cases(w: Working) -> Cases[RecordCase]:
        return Cases(_record_cases(lead, of_tests, w), unrecorded)

    return task(partial(_judge_record, rule), cases, True, (Gate(partial(_is_recorded, lead), unrecorded),))


def _gates_of(rule: Rule) -> tuple[Gate, ...]:
    """The first conditions of a rule, as far as settings alone decide them."""

    def is_of_settings(condition: Expression) -> bool:
        return all(name in vocabulary.settings() and name not in MEASURES for name in condition.names)

    def holds(condition: Expression, w: Working) -> Any:
        return condition(partial(fact, w))

    return tuple(Gate(partial(holds, each), unmet(each)) for each in takewhile(is_of_settings, rule.conditions))


def _unrecorded(lead: str, of_tests: bool) -> Text:
    head, quantity, *_ = lead.split(".")
    if head == "test":
        return _NO_LOAD_TEST
    if of_tests:
        return Text(f"No `{quantity}` is recorded for a load test of it.", f"没有其载荷试验的 `{quantity}` 记录。")
    return not_recorded(quantity)


def _judge(rule: Rule, w: Working, find: Lookup | None = None) -> Verdict:
    used: dict[str, Any] = {}

    def lookup(name: str) -> Any:
        used[name] = find(name) if find else fact(w, name)
        return used[name]

    try:
        for condition in rule.conditions:
            if not condition(lookup):
                raise NotApplicable(unmet(condition))
    except NotChecked as reason:
        raise Undecided.of(reason) from None
    return w.ran(rule, used, rule.judge(lookup))


def _is_recorded(lead: str, w: Working) -> bool:
    """Whether any element of this kind may have the record that leads a rule."""
    if not w.site.project.records:
        return False
    records, kind, (head, quantity, *_) = ledger_of(w.site), w.element.kind, lead.split(".")
    if head == "test":
        return records.has_tests(kind)
    return records.has(kind, quantity) or (records.has("site", quantity) and records.has_tests(kind))


def _record_cases(lead: str, of_tests: bool, w: Working) -> Iterator[RecordCase]:
    records, (head, quantity, *whole) = ledger_of(w.site), lead.split(".")
    if not of_tests:
        for placed in records.on(w.element, quantity):
            yield from _values(placed.spot, placed, None, bool(whole))
    for test in records.tests.get(w.element, ()) if of_tests else ():
        if head == "test":
            yield RecordCase(test.spot, test=test)
        for placed in records.around(test.spot, quantity) if head != "test" else ():
            yield from _values(test.spot, placed, test, bool(whole))


def _values(spot: Spot, placed: Placed[Readings], test: Placed[LoadTest] | None, whole: bool) -> Iterator[RecordCase]:
    """The cases of one series: the whole of it, or each of its values."""
    if whole:
        yield RecordCase(spot, placed, 0.0, test, placed.detail)
        return
    values, firsts = np.unique(placed.record.values, return_index=True)
    for at in range(len(values)) if len(values) <= _EACH_VALUE else (0, -1):
        date = placed.record.dates[firsts[at]]
        detail = " ".join(filter(None, (placed.detail, "" if np.isnat(date) else str(date)[:10])))
        yield RecordCase(spot, placed, float(values[at]), test, detail)


def _judge_record(rule: Rule, w: Working, case: RecordCase) -> Verdict:
    records: list[Placed[Any]] = [each for each in (case.readings, case.test) if each]
    return using(w, records, partial(_judge, rule, w, lambda name: fact_at(w, name, case)))


def _counts_apply(rule: Rule, w: Working) -> bool:
    """Counts wait for the first record, unless the basis calls the records complete or names their family."""
    return bool(w.site.project.records or _is_complete(rule, w) or w.is_named_in_scope(rule.family))


def _is_complete(rule: Rule, w: Working) -> bool:
    """A building may be handed over before the rest of its site."""
    if w.flag("records.complete"):
        return True
    if not (rule.per and w.site.is_given_anywhere("records.complete")):
        return False
    own = in_lot(w, w.site.of_kind("footing", "raft", "pile_cap", "pile", "treatment_column", "tie_down"))
    return any(w.aside(each).flag("records.complete") for each in own)


@shared
def _could_suffice(site: Working, rule: Rule, lead: str) -> set[Spot]:
    """The points that are in no lot for want of a place, if they could make up what all the lots lack."""
    lots = [site.aside(case.subject) for case in lots_by(site.site, rule.per)]
    if len(lots) < 2 or rule.force != "shall" or not lead.startswith("points."):
        return set()
    spots = {each.spot for each in counted(site, lead)} - {each.spot for lot in lots for each in counted(lot, lead)}
    spots = {spot for spot in spots if not spot.of and (spot, "x") not in ledger_of(site.site).at}
    verdicts = (attempt(_judge, rule, lot) for lot in lots if spots)
    lacking = sum(max(each.demand - each.capacity, 0) for each in verdicts if isinstance(each, Comparison))
    return spots if lacking <= len(spots) else set()


def _judge_count(rule: Rule, lead: str, site: Working, case: LotCase) -> Verdict:
    """Tests of which a building has none may be still to come, unless the basis calls the records complete."""
    w, begun = site.on(case.subject), counted(site, lead)
    if building := building_lot(w):
        begun = [each for each in begun if building.holds(each.spot)]
    if begun or _is_complete(rule, w):
        verdict = attempt(_judge, rule, w)
        names = (name for name in rule.names if name.partition(".")[0] in COUNTS)
        ledger_of(w.site).counted.update(each.record for name in names for each in counted(w, name))
        if isinstance(verdict, NotChecked):
            raise verdict
        if isinstance(verdict, Comparison) and not verdict.holds and (spots := _could_suffice(site, rule, lead)):
            raise Missing(UNPLACED, Text.same(some(sorted(spot.label for spot in spots))), Ask("records", "x"))
        return verdict
    verdict = attempt(_judge, rule, w.aside())
    if isinstance(verdict, NotChecked):
        cause = verdict.cause
        _await(rule, w, case, Text(f"not yet known [{cause.en}]", f"尚不能确定〔{cause.zh}〕"))
    elif isinstance(verdict, Comparison) and not verdict.holds:
        _await(rule, w, case, Text.same(figure(verdict.demand)))
    raise NotApplicable(_NOT_DEMANDED)


def _await(rule: Rule, w: Working, case: LotCase, number: Text) -> None:
    """Enters a count in the notice of tests that are still to come."""
    en, zh = (f" [{case.part}]", f"〔{case.part}〕") if case.part else ("", "")
    text = Text(f"{rule.title.en}{en}: {number.en} ({rule.id})", f"{rule.title.zh}{zh}：{number.zh}（{rule.id}）")
    ledger_of(w.site).awaited[f"{rule.id}{en}"] = text
