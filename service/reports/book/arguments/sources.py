"""Where an argument comes from that has no sum: the model, the standard, the basis, another working or an analysis."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial
from heapq import nsmallest
from itertools import chain

from design.engine import catalogue
from schemas.exhibits import Diagram, Exhibit, Table
from schemas.results import Analysis, Check, ElementResult, Step
from schemas.text import Text
from service.reports.book.arguments.numbers import Numbers, numbers_in
from service.reports.book.arguments.ways import agrees
from service.reports.wording import Wording

ELSEWHERE, ANALYSIS = "elsewhere", "analysis"
_INPUTS = {
    "model": Text("measured on the model", "量自模型"),
    "standard": Text("by the standard", "按规范取值"),
    "given": Text("as given or assumed", "按输入或所列假定取值"),
}
_MOST_ELEMENTS, _MOST_NEIGHBOURS = 400, 9


def is_source(text: str) -> bool:
    return text.partition(":")[0] in (*_INPUTS, ELSEWHERE, ANALYSIS)


def as_it_ran(analysis: Analysis) -> Analysis:
    """Under the title of the formula that took the place of its own, as a confined aquifer's inflow does."""
    own, ran = catalogue.clause(analysis.id), [catalogue.clause(step.clause) for step in analysis.working.steps]
    if own.kind != "formula" or not own.gives or any(each.function is own.function for each in ran):
        return analysis
    others = [each.id for each in ran if each.gives == own.gives and each.family == own.family]
    return replace(analysis, id=others[-1]) if others else analysis


def _lists(table: Table, values: list[float]) -> bool:
    cells = list(numbers_in(table.rows))
    return all(any(math.isclose(abs(each), abs(value), rel_tol=2e-4) for each in cells) for value in values)


def _shows(exhibit: Exhibit, values: list[float]) -> bool:
    """A table must list the numbers, and a curve pass through them. A plan is read by eye."""
    if isinstance(exhibit, Table):
        return _lists(exhibit, values)
    drawn = [abs(each) for series in exhibit.series for point in series.points for each in point]
    return exhibit.to_scale or all(any(math.isclose(e, abs(value), rel_tol=2e-3) for e in drawn) for value in values)


class Sources:
    """Of one working. A source that names another place is given only where that place is found."""

    def __init__(self, numbers: Numbers, wording: Wording) -> None:
        self.numbers, self.wording = numbers, wording

    def of(self, source: str, step: Step, values: list[float]) -> str:
        kind, _, title = source.partition(": ")
        if kind == ELSEWHERE:
            return self._elsewhere(step, values)
        return self._analysis(title, values) if kind == ANALYSIS else self.wording.say(_INPUTS[kind])

    def in_full(self, step: Step) -> str:
        """Of elements that share a calculation, one shows it whole, and the others its last step."""
        if len(self.numbers.trace.steps) == 1:
            for element, each in self._workings():
                if len(each.working.steps) > 1 and step in each.working.steps:
                    return self._see(element, self._title(each))
        return ""

    @cached_property
    def _others(self) -> list[ElementResult]:
        """Those at this element's level first, as the struts of one frame are."""
        own = self.numbers.carrier.geometry
        found = [each for each in self.numbers.layout.results.subjects if not each.cap]
        return sorted(found, key=lambda e: abs(e.geometry.z_top_m - own.z_top_m) if e.geometry and own else 0.0)

    @cached_property
    def _neighbours(self) -> list[ElementResult]:
        """A pile under a cap takes nothing from another foundation."""
        if self.numbers.element.cap or not (own := self.numbers.carrier.geometry):
            return []
        apart = {id(e): math.dist(e.geometry.centroid_xy_m, own.centroid_xy_m) for e in self._others if e.geometry}
        return nsmallest(_MOST_NEIGHBOURS, self._others, key=lambda each: apart.get(id(each), math.inf))

    def _workings(self, others: list[ElementResult] | None = None) -> Iterator[tuple[ElementResult, Check | Analysis]]:
        """Of this element, its cap and the cap's piles, and then of others."""
        numbers = self.numbers
        near = [numbers.element, numbers.carrier, *numbers.layout.piles(numbers.carrier)[:_MOST_ELEMENTS]]
        for element in (*near, *(self._others[:_MOST_ELEMENTS] if others is None else others)):
            workings: tuple[Check | Analysis, ...] = (*element.analyses, *element.checks)
            yield from ((element, each) for each in workings)

    def _title(self, of: Check | Analysis) -> str:
        return self.wording.title((as_it_ran(of) if isinstance(of, Analysis) else of).id)

    def _see(self, element: ElementResult, title: str) -> str:
        wording, name = self.wording, self.wording.element(element)
        if element is self.numbers.element:
            return wording(f"see “{title}”", f"见“{title}”")
        return wording(f"see “{title}” of {name}", f"见 {name} 的“{title}”")

    def _elsewhere(self, step: Step, values: list[float]) -> str:
        """An earlier line, a table or another working that has the number. A table's cell may be rounded."""
        numbers, wording = self.numbers, self.wording

        def gives(other: Step) -> bool:
            if isinstance(other.result, dict) and "demand" in other.result:
                return False  # A comparison only repeats its arguments.
            return all(any(agrees(abs(each), abs(value)) for each in numbers_in(other.result)) for value in values)

        lists = partial(_lists, values=values)
        if earlier := next(filter(gives, numbers.before(step)), None):
            return wording("from “{}” above", "见上式“{}”").format(wording.title(earlier.clause))
        if table := next(filter(lists, numbers.trace.tables), None):
            return self._see(numbers.element, wording.say(table.title))
        for element, each in self._workings(self._neighbours):
            if each.working != numbers.trace and any(map(gives, each.working.steps)):
                return self._see(element, self._title(each))
            if element is numbers.element and (table := next(filter(lists, each.working.tables), None)):
                return self._see(element, wording.say(table.title))
        return ""

    def _analysis(self, titles: str, values: list[float]) -> str:
        """`titles` are the English beginnings of the tables or diagrams that show it, with a bar between them."""
        numbers, wording = self.numbers, self.wording
        lead = wording("from a numerical analysis", "由数值分析求得")
        for wanted in filter(None, titles.split("|")):
            traces = chain([(numbers.element, numbers.trace)], ((e, of.working) for e, of in self._workings()))
            for element, trace in traces:
                exhibits: tuple[Exhibit, ...] = (*trace.tables, *trace.diagrams)
                for exhibit in (each for each in exhibits if each.title.en.startswith(wanted) and _shows(each, values)):
                    if element is numbers.element or element is numbers.carrier or self._lies_in(exhibit):
                        return lead + wording("; ", "，参") + self._see(element, wording.say(exhibit.title))
        return lead

    def _lies_in(self, exhibit: Exhibit) -> bool:
        """Another element's plan shows this one's analysis only if this one stands on it."""
        if not (isinstance(exhibit, Diagram) and exhibit.to_scale and (shape := self.numbers.carrier.geometry)):
            return False
        points = [point for series in exhibit.series for point in series.points]
        axes = zip(shape.centroid_xy_m, zip(*points, strict=True), strict=False)
        return bool(points) and all(min(along) <= at <= max(along) for at, along in axes)
