"""The sheet of one pile's static test, whose title names the pile and the kind of test, as in appendix C of JGJ 106."""

import re
from dataclasses import replace
from functools import partial
from itertools import chain, islice, takewhile

from ifc_io.tables.headings import Heading
from ifc_io.tables.record_columns import holds_steps, recognise
from ifc_io.tables.sheets import Line, Sheet
from ifc_io.tables.table import Table, find_table
from schemas.text import Text

_PILE = re.compile(r"(?i)(?:(?:测试|试验|试)?桩编?号|pile (?:no\.?|id))\s*[:：]?\s*([^\s,;，；()（）]+)")
_KINDS = {
    "composite": "复合地基(?!.{0,3}增强体)|composite",
    "plate": "平板|plate",
    "anchor": "锚杆|锚索|土钉|anchor",
    "lateral": "水平|lateral",
    "uplift": "抗拔|上拔|uplift",
    "compression": "抗压|静载|静荷载|compression|static",
}
_READ = ("composite", "lateral", "uplift", "compression")
"""Plates and anchors are of several kinds, which a title does not tell apart."""
_TITLE_ROWS = 12
_COLUMNS = ("load", "displacement", "state", "date", "note")


def _joined(row: list[str]) -> str:
    return " ".join(dict.fromkeys(filter(None, row)))


def _is_heading(row: list[str]) -> bool:
    return any(recognise(Heading.of(cell)) == "load" for cell in row[:200])


def _pile_in(row: list[str]) -> str | None:
    """The name may follow its label in the same cell or in the next."""
    found = _PILE.search(_joined(row))
    return found[1] if found else None


def titled_steps(sheet: Sheet) -> Table | None:
    """Returns the steps under a title as a table that names the pile in each row. A later title begins another test."""
    above = list(takewhile(lambda line: not _is_heading(line[1]), islice(sheet.rows(), _TITLE_ROWS)))
    if len(above) == _TITLE_ROWS or not (pile := next(filter(None, (_pile_in(row) for _, row in above)), None)):
        return None
    # In one cell, a title that has 桩号 in a cell of its own is not taken for the top of the heading.
    titles = [(line, [_joined(row)]) for line, row in above]
    titled = replace(sheet, source=lambda: chain(titles, islice(sheet.rows(), len(titles), None)))
    table = find_table(titled, recognise, holds_steps, lambda cell: cell in ("本级", "累计"))
    if table is None or "element" in table or "point" in table or "test" in table:
        return None
    table.refuse_repeats(but=("ignored", "note"))
    headings = " ".join(each.written for each in table.headings)
    if (kind := _kind_in(" ".join([sheet.name, *table.titles, headings]))) not in _READ:
        return None
    is_trial = "设计依据" in " ".join(table.titles)
    keys = [key for key in _COLUMNS if key in table]
    for key, unit in (("load", "kN"), ("displacement", "mm")):
        table.refuse_title_units(table.columns[key], unit)
    units = {key: table.headings[table.columns[key]].unit for key in keys}
    heading = ["element", "test", "purpose", *(f"{key} ({units[key]})" if units[key] else key for key in keys)]
    rows: list[Line] = [(table.line, heading)]
    for line, cells in table.cells():
        if other := _pile_in(cells):
            pile = other
            if (_kind_in(" ".join(cells)) or kind) != kind:
                problem = Text("the sheet holds tests of several kinds", "该表包含多种试验")
                raise sheet.error(problem, Text("Give each kind its own sheet.", "请每种试验单独成表。"), line)
        else:
            own = [cells[table.columns[key]] for key in keys]
            # A load stands only beside its first reading.
            own[0] = own[0] or (rows[-1][1][3] if own[1] and rows[-1][1][0] == pile else "")
            rows.append((line, [pile, kind, "design" if is_trial else "", *own]))
    table.report_unknown()
    recast = Table(replace(sheet, source=partial(iter, rows), stated_marks=sheet.marks), rows[:1], 1, recognise)
    recast.notices += table.notices
    return recast


def _kind_in(words: str) -> str:
    return next((kind for kind, pattern in _KINDS.items() if re.search(pattern, words.casefold())), "")
