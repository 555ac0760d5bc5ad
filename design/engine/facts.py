"""What the names in a rule stand for.

pile.d, piles.method         a measure of the model, a setting
record.slump                 each recorded value; with .peak, .rate, .gap or .count, a figure of the whole series
has.slump                    whether that is recorded at the spot
test.steps                   a measure of each load test
tested.pile.sonic_or_core    how many elements of a kind have such a record or load test
samples.pile.cube_strength   how many such values they have
points.settlement            at how many spots it is recorded
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple, TypeVar, get_args

import numpy as np

from design.clauses.outcomes import NotApplicable
from design.engine import ledger
from design.engine.ledger import Placed, Spot, days_of, ledger_of
from design.engine.lots import lot_of
from design.engine.registry import MEASURES
from design.engine.sharing import shared
from design.engine.tested_shafts import loaded_by, point_of
from design.engine.working import Working
from design.mechanics.time_series import greatest_rate
from schemas import vocabulary
from schemas.records import LoadTest, Readings, TestKind
from schemas.text import Text
from schemas.vocabulary import Term

T = TypeVar("T")

COUNTS = ("tested", "samples", "points")
FROM_RECORDS = ("record", "has", "test", *COUNTS)
TEST_MEASURES: dict[str, tuple[Term, Callable[[Working, Placed[LoadTest]], Any]]] = {}
READ_ONCE = Text("It has been read only once.", "仅有一次读数。")

_FIGURES = {
    "peak": Text("greatest size", "最大值"),
    "rate": Text("greatest change in a day", "最大日变化量"),
    "gap": Text("longest interval", "最长观测间隔"),
    "count": Text("number of values", "数量"),
}
_COUNTED = {"tested": Text("Elements tested", "已检构件数"), "samples": Text("Values recorded", "已记录组数")}


class RecordCase(NamedTuple):
    """One case of a rule on records: a value, a whole series or a load test, at its spot."""

    spot: Spot
    readings: Placed[Readings] | None = None
    value: float = 0.0
    test: Placed[LoadTest] | None = None
    detail: str = ""

    @property
    def part(self) -> str | None:
        return self.spot.part


def load_test_measure(
    name: str, en: str, zh: str, unit: str = "", **details: Any
) -> Callable[[Callable[[Working, Placed[LoadTest]], T]], Callable[[Working, Placed[LoadTest]], T]]:
    """Gives rules a quantity of a load test, as `measure` gives one of an element."""

    def decorate(function: Callable[[Working, Placed[LoadTest]], T]) -> Callable[[Working, Placed[LoadTest]], T]:
        TEST_MEASURES[name] = Term(name, Text(en, zh), unit=unit, **details), function
        return function

    return decorate


def counted_by(name: str) -> list[str]:
    """The quantities and kinds of test that a count takes in."""
    return name.rpartition(".")[2].split("_or_")


@cache
def term_of(name: str) -> Term:
    """The title, type and unit of a name in a rule."""
    head, *rest = name.split(".")
    if name in MEASURES or head not in FROM_RECORDS:
        return MEASURES[name].term if name in MEASURES else vocabulary.settings()[name]
    if head == "test":
        return TEST_MEASURES[name][0]
    if head in COUNTS:
        known = {*vocabulary.record_quantities(), *get_args(TestKind)}
        if not known >= {each.removeprefix("trial_") if each not in known else each for each in counted_by(name)}:
            raise KeyError(name)
        return Term(name, _COUNTED.get(head, Text("Points recorded", "已记录测点数")), "integer", min=0)
    term = vocabulary.record_quantities()[rest[0]]
    if head == "has":
        return Term(name, Text(f"Recorded: {term.title.en}", f"已记录：{term.title.zh}"), "flag")
    if len(rest) == 1:
        return term
    words, unit = _FIGURES[rest[1]], {"peak": term.unit, "rate": f"{term.unit}/d", "gap": "d", "count": ""}[rest[1]]
    return Term(name, Text(f"{term.title.en}, {words.en}", f"{term.title.zh}（{words.zh}）"), unit=unit, min=0)


@shared
def fact(w: Working, name: str) -> Any:
    """The value of a measure, a setting or a count. An absent flag is false if the vocabulary says what that means."""
    if name in MEASURES:
        measure = MEASURES[name]
        return w.given(name, measure.function(w), measure.term.unit, "model")
    if name.partition(".")[0] in COUNTS:
        return w.given(name, _count(w, name), "", "record")
    term = vocabulary.settings()[name]
    return w.flag(name) if term.type == "flag" and not term.required else w.setting(name)


def counted(w: Working, name: str) -> list[Placed[Any]]:
    """The records behind a count."""
    records, quantities = ledger_of(w.site), counted_by(name)
    found: list[Placed[Any]] = [each for each in records.all_tests() if each.record.quantity in quantities]
    found += [
        each
        for each in records.everywhere(*quantities)
        if vocabulary.record_quantities()[each.record.quantity].type != "flag" or each.record.values[-1]
    ]
    if lot := lot_of(w):
        found = [each for each in found if lot.holds(each.spot)]
    if name.startswith("points."):
        return found
    # What was found of a trial shaft was not found of the one that it names.
    found = [each for each in found if isinstance(each.record, LoadTest) or each.spot not in records.trials]
    return [each for each in found if _counts_for(w, name, each.spot)]


def _counts_for(w: Working, name: str, spot: Spot) -> Spot | None:
    """What a record at this spot counts for, if anything.

    A pile counts for its cap. Anchors that only the basis places are points on their foundation.
    """
    kinds, element = name.split(".")[1].split("_or_"), spot.element
    if element.kind in kinds:
        return spot if element.kind in ("footing", "raft", "treated_zone") else Spot(element)
    cap = w.site.cap_of(element)
    return Spot(cap) if cap and kinds == [cap.kind] else None


def _count(w: Working, name: str) -> int:
    found = counted(w, name)
    if name.startswith("samples."):
        return sum(len(each.record.values) for each in found)
    spots = {loaded_by(each) if isinstance(each.record, LoadTest) else point_of(each) for each in found}
    return len(spots if name.startswith("points.") else {_counts_for(w, name, spot) for spot in spots})


def fact_at(w: Working, name: str, case: RecordCase) -> Any:
    """The value of any name in a rule on records."""
    head, *rest = name.split(".")
    if head == "test" and case.test:
        term, function = TEST_MEASURES[name]
        return w.given(name, function(w, case.test), term.unit, "record", case.part or "")
    if head == "has":
        return bool(ledger.recorded(w, case.spot, rest[0]))
    if head != "record":
        return fact(w, name)
    if case.readings and case.readings.record.quantity == rest[0]:
        if len(rest) == 1:
            return ledger.given(w, case.readings, case.value)
        return w.given(name, _of_series(case.readings, rest[1]), term_of(name).unit, "record", case.part or "")
    if term_of(name).type == "flag":
        return bool(ledger.optional(w, case.spot, rest[0]))
    return ledger.required(w, case.spot, rest[0])


def _of_series(placed: Placed[Readings], figure: str) -> float:
    """The peak, count, greatest rate or longest gap of a series of readings."""
    values = placed.record.values
    if figure in ("peak", "count"):
        return float(np.abs(values).max()) if figure == "peak" else len(values)
    days = days_of(placed)
    if days[-1] == days[0]:
        raise NotApplicable(READ_ONCE)
    return greatest_rate(days, values) if figure == "rate" else float(np.diff(np.floor(days)).max())
