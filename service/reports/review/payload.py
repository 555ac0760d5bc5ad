"""The results as the page's script reads them.

The index has a row for each element. Workings lie in compressed blocks that open only when an element is chosen,
and each formula, label and phrase is sent once.
"""

import base64
import zlib
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache, partial
from math import isfinite
from operator import attrgetter
from typing import Any

from design.clauses.display import Layout, worked
from design.clauses.notation import is_number, plain_value
from design.engine import catalogue
from schemas.exhibits import Diagram, Table
from schemas.results import SEVERITY, Analysis, Check, ElementResult, Geometry, Given, Step, Trace
from service.diff import Change, Diff
from service.reports import decisions
from service.reports.book import cells
from service.reports.book.comparison import side_by_side
from service.reports.book.web import blocks_html, content_html
from service.reports.digest import Digest, gravity
from service.reports.drawing.scene import STATUS_COLOURS, earth
from service.reports.equations.mathml import step_html
from service.reports.json_file import encode
from service.reports.repeats import by_identity, made_once
from service.reports.review.phrases import PHRASES
from service.reports.review.titles import TitledWording
from service.reports.wording import MARKS, RECALLED, STATUSES, Wording, after_number, standard_of

_MOST_CASES = 100
BLOCK = 200
"""Elements to a block."""


class _Pool:
    """Things that recur, each made once and then known by its place."""

    def __init__(self) -> None:
        self.items: list[Any] = []
        self._places: dict[Hashable, int] = {}

    def place(self, key: Hashable, make: Callable[[Any], Any], source: Any) -> int:
        if (place := self._places.get(key)) is None:
            item = make(source)
            place = self._places[key] = len(self.items)
            self.items.append(item)
        return place


class Payload:
    def __init__(self, digest: Digest, diff: Diff | None, wording: Wording) -> None:
        results = digest.results
        self.results, self.wording = results, wording
        self.diff = diff
        self.identities, self._marks = digest.identities, digest.marks
        self._place_of = {id(element): place for place, element in enumerate(results.subjects)}
        changed = (*self.diff.changed, *self.diff.added) if self.diff else ()
        self._changes = self.identities.by_key(changed)
        self._titled = TitledWording(wording.language, digest)
        self._proposals = {key: self._titled.message(each) for key, each in self.identities.proposals().items()}
        self._clauses, self._layouts, self._labels, self._values = (_Pool() for _ in range(4))
        self._parts: dict[bytes, int] = {}
        self._places: dict[int, int] = {}
        self._note = lru_cache(maxsize=4096)(self._titled.say)
        self._label = lru_cache(maxsize=4096)(wording.label)
        self._input_forms: dict[tuple[Any, ...], tuple[int, str | None]] = {}

    def workings(self) -> list[str]:
        subjects = self.results.subjects
        blocks = (self._block(subjects[start : start + BLOCK]) for start in range(0, len(subjects), BLOCK))
        return [base64.b64encode(zlib.compress(block, 2)).decode() for block in blocks]

    def _block(self, elements: Sequence[ElementResult]) -> bytes:
        """Checks and the entries of workings are its parts. Equal ones are one part, whichever process made them."""
        checks = by_identity([element.checks for element in elements])
        traces = [check.working for check in checks.values()]
        traces += [analysis.working for element in elements for analysis in element.analyses]
        self._parts, self._places = {}, {}
        makers: dict[str, Callable[[Any], Any]] = {
            "inputs": self._given,
            "steps": self._step,
            "diagrams": self._exhibit,
            "tables": self._exhibit,
        }
        for entries, make in makers.items():
            self._places |= made_once(map(attrgetter(entries), traces), partial(self._placed, make))
        self._places.update(zip(checks, self._placed(self._check, checks.values()), strict=True))
        listed = encode(list(map(self._working, elements)))
        return b'{"elements":%b,"parts":[%b]}' % (listed, b",".join(self._parts))

    def _placed(self, make: Callable[[Any], Any], sources: Iterable[Any]) -> list[int]:
        parts = self._parts
        return [parts.setdefault(data, len(parts)) for data in map(encode, map(make, sources))]

    def _places_of(self, sources: Iterable[Any]) -> list[int]:
        return list(map(self._places.__getitem__, map(id, sources)))

    def index(self) -> dict[str, Any]:
        """Call it after `workings`, which fills the pools."""
        results, wording = self.results, self.wording
        layers = [soil.layer for soil in results.soils]
        logged = dict.fromkeys([*layers, *(layer.layer for hole in results.boreholes for layer in hole.layers)])
        names = {soil.layer: soil.name for soil in results.soils if soil.name != soil.layer}
        return {
            "block": BLOCK,
            "elements": [self._row(element) for element in results.subjects],
            "leftOut": [_plan_shape(each.geometry) for each in results.scope.elements_left_out],
            "boreholes": results.boreholes,
            "layers": [[key, f"{key} {names.get(key, '')}".strip(), f"#{earth(key, layers)}"] for key in logged],
            "kinds": {kind: wording.kind(kind) for kind in dict.fromkeys(each.kind for each in results.subjects)},
            "statuses": {
                status: [wording.status(status), MARKS[status], *(f"#{each}" for each in STATUS_COLOURS[status])]
                for status in STATUSES
            },
            "recalled": wording.say(RECALLED),
            "phrases": {name: wording.say(text) for name, text in PHRASES.items()},
            "clauses": self._clauses.items,
            "layouts": self._layouts.items,
            "labels": self._labels.items,
            "values": self._values.items,
        }

    def _clause(self, id: str) -> int:
        return self._clauses.place(id, self._describe_clause, id)

    def _describe_clause(self, id: str) -> list[Any]:
        clause = catalogue.clause(id)
        return [id, self.wording.title(id), self.wording.reference(id), int(clause.evidence == "recall"), clause.kind]

    def _row(self, element: ElementResult) -> list[Any]:
        change = self._changes.get(key := self.identities.key(element))
        return [
            key, self.wording.element(element), element.tag, element.kind, element.status,
            _rounded(element.utilisation), self._clause(element.governing_check) if element.governing_check else None,
            [self._clause(check.id) for check in element.checks if check.status != "pass"],
            self._place_of.get(id(self.identities.cap(element))), change and change.change,
            element.geometry and _plan_shape(element.geometry), SEVERITY[element.undecided] <= SEVERITY["warning"] < SEVERITY[element.status],
            list(dict.fromkeys(check.part for check in element.checks if check.part)), self._marks.get(id(element)),
        ]  # fmt: skip

    def _working(self, element: ElementResult) -> dict[str, Any]:
        own = self.identities.key(element)
        wording, change, ground = self.wording, self._changes.get(own), element.ground
        compared = side_by_side(element, wording)
        return {
            "compared": compared and blocks_html([compared], wording),
            "values": [
                [self._values.place(key, self._value_label, key), wording.value(value, 4)]
                for key, value in element.values.items()
                if not compared and (standard_of(key)[1] == key or standard_of(key)[1] not in element.values)
            ],
            "loads": [
                [each.combination, wording.word(each.kind), each.N, each.Mx, each.My, each.Hx, each.Hy]
                for each in element.loads
            ],
            "ground": ground,
            "proposal": self._proposals.get(own),
            "checks": self._places_of(element.checks),
            "analyses": [self._analysis(analysis) for analysis in element.analyses],
            "change": change and self._change(change),
        }

    def _value_label(self, key: str) -> list[str]:
        named = self.wording.reported(key)
        return [content_html(cells.quantity(named), self.wording), named.unit]

    def _title(self, clause: str) -> str:
        """A baseline may name a clause that this version does not have."""
        try:
            return self.wording.title(clause)
        except KeyError:
            return clause

    def _change(self, change: Change) -> dict[str, Any]:
        checks = [
            [
                self._title(each.id),
                each.part and self.wording.label(each.part),
                each.before,
                each.utilisation_before,
                each.after,
                each.utilisation_after,
            ]
            for each in change.checks
        ]
        causes = change.causes_in(self.wording.language)
        return {"before": change.before, "ratio": change.utilisation_before, "causes": causes, "checks": checks}

    def _check(self, check: Check) -> list[Any]:
        listed = (
            check.cases
            if len(check.cases) <= _MOST_CASES
            else sorted(check.cases, key=gravity)[: -_MOST_CASES - 1 : -1]
        )
        cases = [[self._label(case.label), case.status, _rounded(case.utilisation)] for case in listed]
        return [
            self._clause(check.id), check.part and self.wording.label(check.part), self._trace(check.working), check.status, _rounded(check.utilisation),
            check.combination, int(check.is_recalled), self._titled.message(check), cases,
            check.decision and [check.decision.kind, decisions.sentence(check.decision, self.wording)],
        ]  # fmt: skip

    def _analysis(self, analysis: Analysis) -> list[Any]:
        return [
            self._clause(analysis.id),
            analysis.part and self.wording.label(analysis.part),
            self._trace(analysis.working),
        ]

    def _trace(self, trace: Trace) -> list[list[Any]]:
        return [
            self._places_of(trace.inputs),
            self._places_of(trace.steps),
            list(map(self._note, trace.notes)) if trace.notes else [],
            self._places_of(trace.diagrams + trace.tables) if trace.diagrams or trace.tables else [],
        ]

    def _given(self, given: Given) -> list[Any]:
        value, why = given.value, given.why and given.why.en
        is_figure = type(value) is float and isfinite(value)
        key = (given.name, given.unit, given.origin, bool(given.of), why, None if is_figure else repr(value))
        if (form := self._input_forms.get(key)) is None:
            label = self._labels.place(key[:5], self._given_label, given)
            form = self._input_forms[key] = label, None if is_figure else self.wording.given_value(given)
        return [form[0], self._label(given.of), value if is_figure else form[1]]

    def _given_label(self, given: Given) -> list[str]:
        name, _, _, origin = (content_html(cell, self.wording) for cell in cells.given_row(given, self._titled))
        return [name, after_number(given.unit), origin]

    def _step(self, step: Step) -> list[Any]:
        layout, values = worked(catalogue.clause(step.clause), step)
        shown = [
            value if (type(value) is float and isfinite(value)) or type(value) is int else self._slot(value)
            for value in values
        ]
        return [self._layouts.place(layout, self._layout, (step.clause, layout)), *shown]

    def _slot(self, value: Any) -> Any:
        """A number is written by the page, or here as a string; words come in a list."""
        return plain_value(value).replace("inf", "∞") if is_number(value) else [self.wording.value(value)]

    def _layout(self, of: tuple[str, Layout]) -> list[Any]:
        return [self._clause(of[0]), step_html(of[1], self.wording)]

    def _exhibit(self, exhibit: Table | Diagram) -> str:
        if isinstance(exhibit, Table):
            return blocks_html([cells.exhibit_table(exhibit, self.wording)], self.wording)
        return blocks_html(cells.figures([exhibit], self.wording), self.wording)


def _rounded(utilisation: float | None) -> float | None:
    """Whatever is over 1 stays over 1."""
    if utilisation is None:
        return None
    return max(round(utilisation, 4), 1.0001) if utilisation > 1 + 1e-9 else round(utilisation, 4)


def _plan_shape(geometry: Geometry) -> list[Any]:
    x, y = geometry.centroid_xy_m
    return [round(x, 3), round(y, 3), geometry.z_bottom_m, geometry.z_top_m, geometry.diameter_m or geometry.outline]
