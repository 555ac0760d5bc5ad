"""A check or an analysis worked in full. What the book has shown once, it refers to."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from design.clauses.display import Worked, plain_text, worked
from design.clauses.notation import is_number
from design.engine import catalogue
from schemas.exhibits import Diagram, Table
from schemas.results import NOT_FROM_USER, Analysis, Check, ElementResult, Given, Step, Trace
from schemas.text import Text, some
from service.reports.book import cells
from service.reports.book.arguments import Arguments, where
from service.reports.book.arguments.sources import as_it_ran
from service.reports.book.clause_words import in_own_words
from service.reports.book.derivations import with_derivations, with_true_origin
from service.reports.book.document import (
    Block,
    Column,
    Content,
    Equations,
    Grid,
    Inline,
    Link,
    Outline,
    Paragraph,
    Styled,
    Verdict,
    anchor_of,
)
from service.reports.book.widths import PAGE, wanted_widths
from service.reports.digest import gravity
from service.reports.layout import Layout
from service.reports.wording import NOISE, Wording, is_own_figure, ratio

ABOUT_STEPS = "The steps below "
"""How a note begins that stands before the steps, and belongs only with them."""
_REPEATS_IN_FULL = 3
_MOST_CASES = 5
_MOST_ROWS = 150
_MOST_OWNERS = 6
_MOST_ROWS_IN_MAIN_TEXT, _MOST_DIAGRAMS_IN_MAIN_TEXT = 16, 4
_FEWEST_ROWS_HALVED = 10
_STEMS = dict(zip("ABCD", "甲乙丙丁", strict=True))
_GRADED = {"grade": "级", "least": "级", "category": "类"}
_STRIP_UNITS = {"q": "kPa", "distance": "m", "width": "m", "depth": "m"}
_SQUEEZE = 1.2
"""Columns can do with less than they want, by their padding and by wrapping their headings."""


class Workings:
    def __init__(self, outline: Outline, wording: Wording, layout: Layout) -> None:
        self.outline, self.wording, self.layout = outline, wording, layout
        self._numbers: dict[int, str] = {}
        self._results: dict[tuple[Any, ...], str] = {}
        self._shown_steps: dict[tuple[int, str], str] = {}
        self._shown_exhibits: dict[Table | Diagram, str] = {}
        self._shown_inputs: set[tuple[int, Given | Text]] = set()
        self.put_off: dict[Table | Diagram, str] = {}
        """The long tables and further diagrams of the main text's workings, with the sections that they belong to."""

    def copy(self) -> "Workings":
        """To try a working without entering it as shown."""
        other = self.aside()
        other._shown_steps, other._shown_exhibits = self._shown_steps.copy(), self._shown_exhibits.copy()
        other._shown_inputs = self._shown_inputs.copy()
        return other

    def aside(self) -> "Workings":
        """For a working that refers to no other, and that no other refers to."""
        return Workings(self.outline, self.wording, self.layout)

    def number_of(self, of: Check | Analysis) -> str:
        """The section that works it in full; empty if none does."""
        return self._numbers.get(id(of), "")

    def number_for(self, check: Check) -> str:
        """The section that works it, or the same result for another element that shares it."""
        return self.number_of(check) or self._results.get(result_of(check), "")

    def working(self, element: ElementResult, of: Check | Analysis) -> list[Block]:
        blocks = list(self._check(element, of) if isinstance(of, Check) else self._analysis(element, of))
        self._numbers[id(of)] = self.outline.number
        self._results.setdefault(result_of(of), self.outline.number)
        return blocks

    def _analysis(self, element: ElementResult, analysis: Analysis) -> Iterator[Block]:
        analysis = as_it_ran(analysis)
        yield self.outline.heading(3, self._titled(analysis))
        yield Paragraph(self._subject(element, analysis), "lead")
        yield from self.trace(element, analysis.working, analysis.id)
        yield from self._exhibits(element, analysis.working)

    def _check(self, element: ElementResult, check: Check) -> Iterator[Block]:
        wording = self.wording
        yield self.outline.heading(3, self._titled(check))
        yield Paragraph(self._subject(element, check), "lead")
        yield from self.trace(element, check.working, check.id)
        if check.status == "not_checked" or check.demand is None:
            found = "" if check.status == "pass" else wording.reason(check)
        else:
            found = cells.sides(check) + wording(", ratio ", "，比值 ") + ratio(check.utilisation)
        yield Paragraph((Verdict(check.status), "\u2002", found), "conclusion")
        if check.cases:
            yield Paragraph(self._cases(check), "small")
        yield from self._exhibits(element, check.working, check)

    def _titled(self, of: Check | Analysis) -> str:
        title, part = self.wording.title(of.id), self.wording.label(of.part or "")
        return self.wording(f"{title} ({part})", f"{title}（{part}）") if part else title

    def _subject(self, element: ElementResult, of: Check | Analysis) -> tuple[Inline, ...]:
        wording, is_recalled = self.wording, catalogue.clause(of.id).evidence == "recall"
        (position,) = self.layout.positions([element])
        name = wording.element(element) + (f" ({position})" if position else "")
        parts = [wording.reference(of.id), wording("element ", "构件 ") + name][: 1 + bool(element.geometry)]
        if isinstance(of, Check):
            parts += [wording("combination ", "荷载组合 ") + wording.label(of.combination)] if of.combination else []
            is_recalled = of.is_recalled
        return Styled(wording("; ", "；").join(parts), "faint"), *cells.flag(is_recalled, wording)

    def _cases(self, check: Check) -> str:
        gravest = sorted(check.cases, key=gravity, reverse=True)[:_MOST_CASES]
        listed = []
        for case in gravest:
            found, label = ratio(case.utilisation), self.wording.label(case.label)
            label = label[1:-1] if re.fullmatch(r"\([^()]*\)", label) else label
            found += "" if case.status == "pass" else f" {self.wording.status(case.status)}"
            listed.append(self.wording(f"{found} ({label})", f"{found}（{label}）") if label else found)
        listed += ["…"] if len(check.cases) > _MOST_CASES else []
        lead = self.wording(f"Ratios of the {len(check.cases)} cases: ", f"共 {len(check.cases)} 种工况，比值：")
        return lead + self.wording("; ", "；").join(listed)

    def trace(self, element: ElementResult, trace: Trace, clause: str = "") -> Iterator[Block]:
        wording = self.wording
        if fresh := [given for given in trace.inputs if (id(element), given) not in self._shown_inputs]:
            self._shown_inputs.update((id(element), given) for given in fresh)
            yield self._inputs([with_true_origin(self.layout, each) for each in fresh])
        steps = with_derivations(self.layout, element, trace)
        yield from self._notes(element, [note for note in trace.notes if note.en.startswith(ABOUT_STEPS)])
        yield from self._steps(element, steps, clause, Arguments(self.layout, element, trace, steps, wording))
        yield from self._notes(element, trace.notes)

    def _notes(self, element: ElementResult, notes: Sequence[Text]) -> Iterator[Block]:
        if fresh := [note for note in notes if (id(element), note) not in self._shown_inputs]:
            self._shown_inputs.update((id(element), note) for note in fresh)
            yield Paragraph(cells.with_symbols(self.wording(" ", "").join(map(self.wording.say, fresh))))

    def _exhibits(self, element: ElementResult, trace: Trace, check: Check | None = None) -> Iterator[Block]:
        wording = self.wording
        earlier = {
            self._shown_exhibits[each] for each in (*trace.tables, *trace.diagrams) if each in self._shown_exhibits
        }
        every: list[Table | Diagram] = [*trace.tables, *trace.diagrams]
        fresh = [each for each in dict.fromkeys(every) if each not in self._shown_exhibits]
        if not self.outline.is_in_appendices:
            long: list[Table | Diagram] = [each for each in fresh if isinstance(each, Table) and self._is_long(each)]
            telling = _telling([each for each in fresh if isinstance(each, Diagram)], check)
            new = [each for each in telling if (id(element), each.title) not in self._shown_inputs]
            kept = new[-_MOST_DIAGRAMS_IN_MAIN_TEXT:]
            self._shown_inputs.update((id(element), each.title) for each in kept)
            long += [each for each in fresh if isinstance(each, Diagram) and each not in kept]
            fresh = [each for each in fresh if each not in long]
            self.put_off |= {each: self.outline.number for each in long if each not in self.put_off}
            if titles := wording.comma.join(dict.fromkeys(wording.say(each.title) for each in long)):
                yield Paragraph(
                    wording(
                        f"More in the appendices and in report.html: {titles}.",
                        f"其余图表（{titles}）见附录或 report.html。",
                    ),
                    "small",
                )
            for exhibit in fresh:
                self.put_off.pop(exhibit, None)
        yield from self._shown(fresh)
        if earlier:
            yield Paragraph((wording("Tables and figures: see ", "图表见 "), *self._links(sorted(earlier))), "small")

    def _is_long(self, table: Table) -> bool:
        if not _MOST_ROWS_IN_MAIN_TEXT < len(table.rows) <= 2 * _MOST_ROWS_IN_MAIN_TEXT:
            return len(table.rows) > _MOST_ROWS_IN_MAIN_TEXT
        return len(_in_two_halves(cells.exhibit_table(table, self.wording), self.wording).rows) == len(table.rows)

    def _shown(self, exhibits: list[Table | Diagram]) -> Iterator[Block]:
        wording = self.wording
        self._shown_exhibits |= dict.fromkeys(exhibits, self.outline.number)
        for table in (each for each in exhibits if isinstance(each, Table)):
            yield _in_two_halves(cells.exhibit_table(replace(table, rows=table.rows[:_MOST_ROWS]), wording), wording)
            if (more := len(table.rows) - _MOST_ROWS) > 0:
                text = wording(f"… and {more:,} more rows in report.html.", f"… 另有 {more:,} 行，见 report.html。")
                yield Paragraph(text, "small")
        yield from cells.figures([each for each in exhibits if isinstance(each, Diagram)], wording)

    def what_was_put_off(self) -> Iterator[Block]:
        """An appendix with the tables and diagrams that the main text left out."""
        for number in dict.fromkeys(self.put_off.values()):
            yield self.outline.heading(2, self.wording(f"To section {number}", f"第 {number} 节的图表"))
            yield from self._shown([exhibit for exhibit, own in self.put_off.items() if own == number])

    def _inputs(self, givens: list[Given]) -> Block:
        """One row for all that has one owner and one origin. A row or two make a sentence."""
        wording = self.wording
        alike: dict[tuple[str, Inline], list[Inline]] = {}
        for given in givens:
            name, of, value, _ = cells.given_row(given, wording)
            source, _, why = wording.origin(given).partition(wording(": ", "："))
            origin: Inline = Styled(source, "strong") if given.origin in NOT_FROM_USER else source
            said = cells.with_symbols(wording(f" ({why})", f"（{why}）")) if why and not is_own_figure(given) else ()
            reason = [Styled(each, "faint") if isinstance(each, str) else each for each in said]
            alike.setdefault((of, origin), []).extend((wording(";  ", "；"), *name, " = ", value, *reason))
        if len(alike) <= 2:
            sentence: list[Inline] = []
            for (of, origin), listed in alike.items():
                owner = of + wording("; ", "；") if of else ""
                sentence += [*listed, wording(" (", "（"), owner, origin, wording(")", "）")]
            return Paragraph((*sentence[1:], wording(".", "。")))
        headings = wording("Inputs,Of,Origin", "计算参数,所属,来源").split(",")
        columns = [Column(text) for text in headings]
        owners: dict[tuple[Content, Inline], list[str]] = {}
        for (of, origin), listed in alike.items():
            owners.setdefault((tuple(listed[1:]), origin), []).append(of)
        return Grid(columns, [[inputs, _owners(of, wording), origin] for (inputs, origin), of in owners.items()])

    def _links(self, numbers: list[str]) -> list[Inline]:
        found: list[Inline] = []
        for number in numbers:
            found += [self.wording.comma, Link(number, anchor_of(number))]
        return found[1:]

    def _steps(
        self, element: ElementResult, steps: tuple[Step, ...], own: str, arguments: Arguments
    ) -> Iterator[Block]:
        """A formula that runs for every layer or slice is worked once, and then tabulated."""
        distinct = {step.clause + plain_text(catalogue.clause(step.clause), step): step for step in steps}
        fresh, earlier = [], []
        for key, step in distinct.items():
            if step.clause != own and (number := self._shown_steps.get((id(element), key))):
                earlier.append((step, number))
            else:
                self._shown_steps.setdefault((id(element), key), self.outline.number)
                fresh.append(step)
        if earlier:
            yield Paragraph(self._recalled(earlier, fresh))
        counts, tabulated, taken_up = Counter(step.clause for step in fresh), set(), _numbers_into(fresh)
        previous = own if len(fresh) == 1 else ""
        for step in fresh:
            if step.clause in tabulated:
                continue
            if step.clause != previous:
                yield Paragraph(cells.clause_line(previous := step.clause, self.wording), "lead")
            alike = (
                [each for each in fresh if each.clause == step.clause] if counts[step.clause] > _REPEATS_IN_FULL else []
            )
            if table := alike and self._tabulated(alike):
                tabulated.add(step.clause)
                step = next((each for each in alike if is_number(each.result) and each.result in taken_up), step)
            clause = catalogue.clause(step.clause)
            shown = _without_noise(worked(clause, self._graded(self._with_units(step))))
            yield Equations(in_own_words(clause, shown) if self.wording.is_chinese else shown)
            if unexplained := arguments.of(step):
                yield where(clause, unexplained, self.wording)
            if table:
                yield table

    def _with_units(self, step: Step) -> Step:
        """Strips of surcharge are recorded as bare numbers."""
        strips = step.result if isinstance(step.result, list | tuple) else ()
        if not strips or not all(isinstance(each, dict) and _STRIP_UNITS.keys() <= each.keys() for each in strips):
            return step
        shown = [
            each | {name: cells.with_unit(self.wording.value(each[name]), unit) for name, unit in _STRIP_UNITS.items()}
            for each in strips
        ]
        return Step(step.clause, step.inputs, shown)

    def _graded(self, step: Step) -> Step:
        """A table's design grade or seismic category, which Chinese counts 甲, 乙, 丙 and the code A, B, C."""
        clause = catalogue.clause(step.clause)
        if not self.wording.is_chinese or clause.kind != "table":
            return step

        def spelt(name: str, value: Any) -> Any:
            is_letter = name in _GRADED and isinstance(value, str) and value in _STEMS
            return _STEMS[value] + _GRADED[name] if is_letter else value

        inputs = {name: spelt(name, value) for name, value in step.inputs.items()}
        return Step(step.clause, inputs, spelt(clause.gives, step.result))

    def _recalled(self, earlier: list[tuple[Step, str]], fresh: list[Step]) -> tuple[Inline, ...]:
        """Of the steps shown before, the results that this working takes up."""
        wording = self.wording
        wanted, numbers = _numbers_into(fresh), {number for _, number in earlier}
        links = self._links(sorted(numbers, key=catalogue.clause_order))
        results: list[Inline] = []
        for step, _ in earlier:
            clause = catalogue.clause(step.clause)
            if clause.gives and is_number(step.result) and step.result in wanted:
                wanted.remove(step.result)
                value = cells.with_unit(wording.value(step.result), clause.unit)
                # A pit's grade is not the setting of that name.
                is_graded = clause.gives in _GRADED
                name = (wording.title(step.clause),) if is_graded else cells.quantity(wording.named(clause.gives))
                results += [wording(", ", "，"), *name, f" = {value}"]
        if not results:
            return wording("Earlier steps: see ", "前序计算见 "), *links, wording(".", "。")
        return wording("From ", "由 "), *links, wording(": ", " 得："), *results[1:], wording(".", "。")

    def _tabulated(self, steps: list[Step]) -> Grid | None:
        wording, clause = self.wording, catalogue.clause(steps[0].clause)
        rows = [
            step.inputs | (step.result if isinstance(step.result, dict) else {f"{clause.gives} ": step.result})
            for step in steps
        ]
        names = [name for name in rows[0] if name != "strict" and any(each.get(name) != rows[0][name] for each in rows)]
        if not 0 < len(names) <= 10 or any(isinstance(each.get(name), list | dict) for each in rows for name in names):
            return None
        columns = []
        for name in names:
            unit = clause.parameters[name].unit if name in clause.parameters else clause.unit
            columns.append(Column(cells.heading(wording.named(name.strip() or "result", unit)), "center"))
        body: list[list[Content]] = [[wording.value(each.get(name)) for name in names] for each in rows]
        return Grid(columns, body, wording("The same for each case in turn", "依次代入各组数值"))


def result_of(of: Check | Analysis) -> tuple[Any, ...]:
    """The same for the elements that share one calculation, as the parts of a body share its flotation."""
    if isinstance(of, Analysis) or not of.demand or not of.capacity:
        return (id(of),)
    return of.id, of.part, of.status, round(of.demand, 9), round(of.capacity, 9)


def _telling(diagrams: list[Diagram], check: Check | None) -> list[Diagram]:
    """One of each title, as a check draws its diagrams again for each stage, combination and direction.

    It is the one whose legend has the check's own number, or else the first.
    """
    numbers = [f"{side:.3f}" for side in (check.demand, check.capacity) if side] if check else []
    chosen = {each.title: each for each in reversed(diagrams)}
    for diagram in diagrams:
        if any(number in series.label.en for series in diagram.series if series.label for number in numbers):
            chosen[diagram.title] = diagram
    # Curves down a shaft say nothing of the pressure under it.
    return [each for each in chosen.values() if each.to_scale or not check or check.family != "bearing"]


def _numbers_into(steps: list[Step]) -> set[float]:
    """0 and 1 are too common to tell where they came from."""
    return {value for step in steps for value in step.inputs.values() if is_number(value)} - {0, 1}


def _owners(listed: list[str], wording: Wording) -> str:
    """A large raft reads its ground between many sets of boreholes."""
    names = list(dict.fromkeys(name for each in listed for name in each.split(", ")))
    is_of_holes = len(listed) > _MOST_OWNERS or any(", " in each and each[0] != "(" for each in listed)
    return some(names, _MOST_OWNERS) if is_of_holes else wording.comma.join(listed)


def _without_noise(shown: Worked) -> Worked:
    """What is left of a difference of equal numbers is nought."""
    return shown._replace(values=tuple(map(_cleaned, shown.values)))


def _cleaned(value: Any, least: float = NOISE) -> Any:
    """A point's coordinate is nought beside a far greater one."""
    if isinstance(value, list):
        is_point = len(value) == 2 and all(type(each) is float for each in value)
        return [_cleaned(each, max(1e-5 * max(map(abs, value)), NOISE) if is_point else NOISE) for each in value]
    return 0.0 if type(value) is float and abs(value) < least else value


def _in_two_halves(grid: Grid, wording: Wording) -> Grid:
    """A long and narrow table goes on beside itself."""
    if len(grid.rows) < _FEWEST_ROWS_HALVED or any(len(row) != len(grid.columns) for row in grid.rows):
        return grid
    if 2 * sum(wanted_widths(grid, wording)) > _SQUEEZE * PAGE:
        return grid
    half = -(-len(grid.rows) // 2)
    pairs = zip_longest(grid.rows[:half], grid.rows[half:], fillvalue=())
    return Grid([*grid.columns, *grid.columns], [[*left, *right] for left, right in pairs], grid.caption)
