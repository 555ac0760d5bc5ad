"""The "where" under a formula: each argument that no input and no earlier line gives, with what it is and its sum.

The TOML files of this folder have a table for one or more clauses, which serves their reprints too. A row is
`argument = [English, Chinese, *sums]`; several arguments may share one, and a sum that begins `b_y = ` then serves
that argument alone. A sum is shown only where it gives the very
number that the check used. In its place, `"levels"` lists the levels between which lengths along a pile lie.
After " | ", the words give the key to the symbols of a sum. Where no sum fits, a source says where the number comes from: `"model"`, `"standard"`, `"given"`, `"elsewhere"`, or
`"analysis: "` with the beginning of the title of what shows it. A row with `"summed"` is shown only where a sum fits.
Sums may take what a check kept with `w.terms`.
In a sum, `x_p` and `y_p` are a pile's distances from a column's centre, `x_g` and `y_g` from the group's, and `a_u` a step's side.
Beside them, `L` and `h_c` lie along the cap's x, and `B` and `b_c` along its y. A check that keeps an `axis` gets no sum along the other.
"""

import re
import tomllib
from collections.abc import Iterator, Sequence
from functools import cache, partial
from importlib.resources import files
from itertools import filterfalse
from typing import Any, NamedTuple

from design.clauses import notation
from design.clauses.clause import Clause
from design.clauses.typeset import EQUALS, Math, row
from design.engine import catalogue
from schemas.results import ElementResult, Step, Trace
from schemas.text import Text
from service.reports.book import cells
from service.reports.book.arguments.numbers import Numbers, is_stated, numbers_in
from service.reports.book.arguments.sources import Sources, is_source
from service.reports.book.arguments.ways import fitted, typeset, way_of
from service.reports.book.clause_words import word_in
from service.reports.book.document import Inline, Paragraph
from service.reports.drawing.logs import level
from service.reports.layout import Layout
from service.reports.wording import NOISE, Wording

LEVELS = "levels"
_SUMMED = "summed"
_MOST_SUMS = 6
_REPLACING = {"G_k": ("G_k_prime + G_b",)}
"""The sums of inputs that replace an earlier result, in whatever formula."""
_BODY = "analysis: Greatest pile reactions|Base pressure by the analysis"
"""The source of an analysed value that replaces a printed formula's result."""


class Meaning(NamedTuple):
    words: Text
    sums: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()
    needs_sum: bool = False

    def said(self, names: Sequence[str] = ()) -> Text:
        """With the key to a sum's own symbols only where a sum with one of them is shown."""
        (en, _, key), (zh, _, key_zh) = self.words.en.partition(" | "), self.words.zh.partition(" | ")
        is_wanted = not set(re.findall(r"\w+", key)).isdisjoint(names)
        return Text(f"{en}; {key}", f"{zh}，{key_zh}") if is_wanted else Text(en, zh)


class Argument(NamedTuple):
    name: str
    value: Any
    words: Text
    sum: Math | None = None
    levels: Sequence[tuple[str, float, float]] = ()
    source: str = ""


def rows() -> Iterator[tuple[str, str, Meaning]]:
    """Clause, argument and meaning, as the files give them."""
    for path in sorted(files(__package__).iterdir(), key=lambda path: path.name):
        if path.name.endswith(".toml"):
            for ids, table in tomllib.loads(path.read_text(encoding="utf-8")).items():
                for names, (en, zh, *sums) in table.items():
                    owned = [each.rpartition(" = ") for each in filterfalse(is_source, sums) if each != _SUMMED]
                    for name in names.split():
                        ways = tuple(way for owner, _, way in owned if owner in ("", name))
                        meaning = Meaning(Text(en, zh), ways, tuple(filter(is_source, sums)), _SUMMED in sums)
                        yield from ((id, name, meaning) for id in ids.split())


def _key(clause: Clause[..., Any], name: str) -> tuple[Any, ...]:
    """A reprint has its parent's function and title."""
    return clause.function, clause.title, name


@cache
def _meanings() -> dict[tuple[Any, ...], Meaning]:
    return {_key(catalogue.clause(id), name): meaning for id, name, meaning in rows()}


class Arguments:
    """Of one working. Each is explained once, under the first formula that takes it."""

    def __init__(
        self, layout: Layout, element: ElementResult, trace: Trace, steps: Sequence[Step], wording: Wording
    ) -> None:
        self.numbers, self.trace = Numbers(layout, element, trace, steps), trace
        self._sources = Sources(self.numbers, wording)
        self.told: list[tuple[str, float]] = []

    def of(self, step: Step) -> list[Argument]:
        clause, found = catalogue.clause(step.clause), list[Argument]()
        stated = self.numbers.stated_before(step)
        for name, value in step.inputs.items():
            values, lines = list(numbers_in(value)), self.numbers.derived_for(step, name)
            if all(is_stated(name, each, [*self.told, *((name, line) for line in lines)]) for each in values):
                continue
            if why := self._in_place_of_result(step, name, value):
                source = self._sources.of(_BODY, step, values) if "analys" in why.en else ""
                summed = self._with_sums(step, name, Meaning(why, _REPLACING.get(name, ())))
                found += summed or [Argument(name, value, why, source=source)]
            elif (meaning := _meanings().get(_key(clause, name))) and not all(
                is_stated(name, each, stated) for each in values
            ):
                found += self._explained(step, name, meaning)
            else:
                continue
            self.told += [(name, each) for each in values]
        return found

    def _in_place_of_result(self, step: Step, name: str, value: Any) -> Text | None:
        """Why an input stands for the symbol to which an earlier line gave another value."""
        why = next((each.why for each in self.trace.inputs if (each.name, each.value) == (name, value)), None)
        earlier = [each for own, each in self.numbers.results_before(step) if own == name] if why else []
        return why if earlier and value not in earlier else None

    def _explained(self, step: Step, name: str, meaning: Meaning) -> list[Argument]:
        value = step.inputs[name]
        values = list(numbers_in(value))
        if LEVELS in meaning.sums and (levels := self.numbers.levels_along(step, values)):
            return [Argument(name, value, meaning.said(), levels=levels)]
        if (found := self._with_sums(step, name, meaning)) or meaning.needs_sum:
            return found
        sources = (self._sources.of(each, step, values) for each in meaning.sources)
        source = self._sources.in_full(step) or next(filter(None, sources), "")
        return [Argument(name, value, meaning.said(), source=source)]

    def _with_sums(self, step: Step, name: str, meaning: Meaning) -> list[Argument]:
        """A list gets one sum over lists, or a sum for each of its few different numbers, or none."""
        value, candidates = step.inputs[name], cache(partial(self.numbers.candidates, step))
        ways, values = [way_of(each) for each in meaning.sums if each != LEVELS], list(numbers_in(value))
        ways = [way for way in ways if way.axes <= self.numbers.axes]

        def along_axes(symbol: str) -> list[float]:
            return self.numbers.in_plan[symbol] if symbol in self.numbers.in_plan else candidates(symbol)

        def with_sum(used: float | list[float]) -> Argument:
            tried = (
                (way, fitted(way, used, along_axes if way.axes else candidates, self.numbers.terms)) for way in ways
            )
            fits = ((way, named) for way, named in tried if named)
            shown = (Argument(name, used, meaning.said(way.names), typeset(way, named)) for way, named in fits)
            return next(shown, Argument(name, used, meaning.said()))

        if isinstance(value, list) and len(values) > 1 and self.trace.terms and (whole := with_sum(values)).sum:
            return [whole]
        numbers = list({round(each, 5): each for each in values if abs(each) > NOISE}.values())
        found = list(map(with_sum, numbers)) if len(numbers) <= _MOST_SUMS else []
        return found if all(each.sum for each in found) else []


def where(clause: Clause[..., Any], arguments: list[Argument], wording: Wording) -> Paragraph:
    """Arguments that share their words stand together before them."""
    alike: dict[tuple[Text, str], list[Argument]] = {}
    for argument in arguments:
        alike.setdefault((argument.words, argument.source), []).append(argument)
    content: list[Inline] = [wording("where ", "式中：")]
    for (words, source), listed in alike.items():
        for argument in listed:
            content += [*_equation(clause, argument, wording), wording(", ", "，")]
        content += cells.with_symbols(wording.say(words) + _levels(listed[0], wording))
        content += [wording(f" ({source})", f"（{source}）")] if source else []
        content.append(wording("; ", "；"))
    return Paragraph((*content[:-1], wording(".", "。")), "where")


def _equation(clause: Clause[..., Any], argument: Argument, wording: Wording) -> tuple[Inline, ...]:
    """A list's numbers stand in the formula."""
    name, value, found = argument.name, argument.value, argument.sum
    symbol = notation.symbol(word_in(clause, name) if wording.is_chinese else name)
    if not isinstance(value, int | float):
        return (row(symbol, EQUALS, found) if found else symbol,)
    unit = clause.parameters[name].unit if name in clause.parameters else ""
    unit = unit or (clause.unit if "." in name else "")  # A rule's measure has the rule's unit.
    left = row(symbol, EQUALS, found) if found else symbol
    return left, f" = {cells.with_unit(wording.value(value), unit)}"


def _levels(argument: Argument, wording: Wording) -> str:
    to = wording(" to ", "～")
    listed = wording.comma.join(f"{name} {level(top)}{to}{level(low)}".strip() for name, top, low in argument.levels)
    return wording(f" (levels: {listed})", f"（标高：{listed}）") if listed else ""
