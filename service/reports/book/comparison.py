"""An element's values under several standards, side by side."""

from schemas.results import ElementResult, Value
from schemas.standards import CHECKED
from service.reports.book import cells
from service.reports.book.document import Column, Content, Grid
from service.reports.wording import Wording, standard_of


def values_once(element: ElementResult) -> dict[str, Value]:
    """Without those of one standard that only repeat the element's own."""
    values = element.values
    return {
        key: value for key, value in values.items() if (name := standard_of(key)[1]) == key or values.get(name) != value
    }


def side_by_side(element: ElementResult, wording: Wording, *, only_shared: bool = False) -> Grid | None:
    """None unless values are given by several standards, as `db64:Ra_kN`. `only_shared` keeps those that several give."""
    by_standard: dict[str, dict[str, Value]] = {}
    for key, value in element.values.items():
        standard, name = standard_of(key)
        if standard:
            by_standard.setdefault(standard, {})[name] = value
    if len(by_standard) < 2:
        return None
    rows: list[list[Content]] = []
    for name in dict.fromkeys(name for values in by_standard.values() for name in values):
        if only_shared and sum(name in values for values in by_standard.values()) < 2:
            continue
        named = wording.reported(name)
        figures = [wording.value(values[name], 4) if name in values else "–" for values in by_standard.values()]
        rows.append([cells.quantity(named), named.unit, *figures])
    headings = [Column(wording.say(CHECKED[standard].number), "right") for standard in by_standard]
    return Grid([Column(wording.element(element)), Column(wording("Unit", "单位")), *headings], rows) if rows else None
