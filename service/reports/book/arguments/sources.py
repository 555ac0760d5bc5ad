"""Where an argument comes from that has no sum: the model, the standard, the basis, another working or an analysis."""

from collections.abc import Iterator
from itertools import chain, islice

from schemas.results import Analysis, Check, ElementResult, Step
from schemas.text import Text
from service.reports.book.arguments.numbers import Numbers, is_stated, numbers_in, results_of
from service.reports.wording import Wording

ELSEWHERE, ANALYSIS = "elsewhere", "analysis"
_INPUTS = {
    "model": Text("measured on the model", "量自模型"),
    "standard": Text("by the standard", "按规范取值"),
    "given": Text("as given", "按输入取值"),
}
_MOST_ELEMENTS = 400


def is_source(text: str) -> bool:
    return text.partition(":")[0] in (*_INPUTS, ELSEWHERE, ANALYSIS)


class Sources:
    """Of one working. A source that names another place is given only where that place is found."""

    def __init__(self, numbers: Numbers, wording: Wording) -> None:
        self.numbers, self.wording = numbers, wording

    def of(self, source: str, name: str, values: list[float]) -> str:
        kind, _, title = source.partition(": ")
        if kind == ELSEWHERE:
            return self._elsewhere(name, values)
        return self._analysis(title) if kind == ANALYSIS else self.wording.say(_INPUTS[kind])

    def in_full(self, step: Step) -> str:
        """Of elements that share a calculation, one shows it whole, and the others its last step."""
        if len(self.numbers.trace.steps) == 1:
            for element, each in self._workings():
                if len(each.working.steps) > 1 and step in each.working.steps:
                    return self._see(element, self.wording.title(each.id))
        return ""

    def _workings(self) -> Iterator[tuple[ElementResult, Check | Analysis]]:
        """The nearest first."""
        numbers, layout = self.numbers, self.numbers.layout
        others = (each for each in layout.results.subjects if not each.cap)
        elements = chain((numbers.element, numbers.carrier), layout.piles(numbers.carrier), others)
        for element in islice(elements, _MOST_ELEMENTS):
            yield from ((element, each) for each in (*element.analyses, *element.checks))

    def _see(self, element: ElementResult, title: str) -> str:
        wording, name = self.wording, self.wording.element(element)
        if element is self.numbers.element:
            return wording(f"see “{title}”", f"见“{title}”")
        return wording(f"see “{title}” of {name}", f"见 {name} 的“{title}”")

    def _elsewhere(self, name: str, values: list[float]) -> str:
        def holds(stated: list[tuple[str, float]]) -> bool:
            return all(is_stated(name, each, stated) for each in values)

        for table in self.numbers.trace.tables:
            if holds([(name, cell) for cell in numbers_in(table.rows)]):
                return self._see(self.numbers.element, self.wording.say(table.title))
        for element, each in self._workings():
            if each.working == self.numbers.trace:
                continue
            results = (pair for step in each.working.steps for pair in results_of(step))
            if holds([(own, number) for own, value in results for number in numbers_in(value)]):
                return self._see(element, self.wording.title(each.id))
            for table in each.working.tables:
                if holds([("", cell) for cell in numbers_in(table.rows)]):
                    return self._see(element, self.wording.say(table.title))
        return ""

    def _analysis(self, titles: str) -> str:
        """`titles` are the English beginnings of the tables or diagrams that show it, with a bar between them."""
        wording, lead = self.wording, self.wording("from a numerical analysis", "数值分析结果")
        traces = chain([(self.numbers.element, self.numbers.trace)], ((e, of.working) for e, of in self._workings()))
        for element, trace in traces if titles else ():
            for title in [*(each.title for each in trace.tables), *(each.title for each in trace.diagrams)]:
                if title.en.startswith(tuple(titles.split("|"))):
                    return lead + wording(", ", "，") + self._see(element, wording.say(title))
        return lead
