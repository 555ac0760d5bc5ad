"""What a sheet of records says outside the cells that are read: its remarks, footers and other columns.

Adverse words there bar a pass, and so does a result or a built size that the table itself does not give.
"""

import re
from collections.abc import Iterator, Sequence

from ifc_io.tables.adverse_words import Kind, adverse_in, answer_is_adverse, asks, folded, may_be_adverse
from ifc_io.tables.cells import is_number
from ifc_io.tables.headings import Heading
from ifc_io.tables.record_columns import recognise
from ifc_io.tables.record_quantities import quantity_of
from ifc_io.tables.sheets import Sheet
from ifc_io.tables.table import Table
from schemas.records import MONITORED, LoadTest
from schemas.results import Notice
from schemas.text import Text, some

_NAME = re.compile(r"[a-z]+\d*(?:-[a-z]*\d+)+|[a-z]+\d+|\d+(?=[#号])")
_NO_NAME = re.compile(r"(?:jgj|gb|db|c|m)\d{2,}(?:-\d{4})?|m[23]")
_FIGURE = re.compile(
    r"(?P<built>实际|实测|施工|有效|actual |measured |as.built )?"
    r"(?:(?P<ultimate>极限(?:承载力|荷载)?|\bqu|ultimate(?: load| capacity)?)|(?P<characteristic>特征值|fspk|fak|\bra)|(?P<load>承载力)"
    r"|桩长|长度|孔深|桩径|入土深度|入岩深度|偏位|桩[顶底端]标高|沉渣(?:厚度)?|强度|length|depth|diameter|offset)"
    r"(?:[值取为约仅只有是达至:= ]|is|of|only|was)*(?P<figure>-?\d+(?:\.\d+)?)"
)
_OF_DESIGN = re.compile(r"(?:设计|要求|允许|预估|保护|送桩|钢筋笼|护筒|design|required|allow)[^,;。\d]{0,14}$")
_QUESTION = re.compile(r"\w*是否\w*\??")
_NOT_READ = (None, "ignored", "note", "verdict", "element", "point", "state", "method")
_ROUNDING = 2.0
"""In kN or kPa."""
_REMEMBERED = 100_000


def _name(cell: str) -> str:
    return folded(cell).rstrip("#号")


def _has_failed(test: LoadTest) -> bool:
    return any(step.state in ("failed", "unstable") for step in test.steps)


def _borne(test: LoadTest) -> float:
    return max((step.load for step in test.steps if step.state not in ("failed", "unstable")), default=0.0)


def _is_heading(row: list[str]) -> bool:
    """A title such as 桩号,ZH1 is none."""
    if any(is_number(cell) or _NAME.fullmatch(folded(cell)) for cell in row):
        return False
    return any(recognise(Heading.of(cell)) in ("element", "point") for cell in row)


class _Unread:
    """`table` has the sheet's own columns, where they are known. `tests` are those of every sheet."""

    def __init__(self, sheet: Sheet, table: Table | None, tests: Sequence[LoadTest], is_monitoring: bool) -> None:
        self.sheet, self.table, self.is_monitoring = sheet, table, is_monitoring
        self.read = {at for at, key in enumerate(table.keys if table else ()) if key not in _NOT_READ}
        self.naming = [table.columns[key] for key in ("element", "point") if key in table] if table else []
        self.starts = {test.place: test for test in tests if test.place.startswith(f"{sheet.title}, ")}
        self.tests: dict[str, list[LoadTest]] = {}
        for test in tests:
            for name in filter(None, (test.element, test.point)):
                self.tests.setdefault(_name(name), []).append(test)
        self._figures: dict[str, set[float]] | None = None

    def found(self) -> Iterator[tuple[int, str, bool]]:
        """Yields each line and text that bars a pass, and whether it does so by its words and not by a figure."""
        harmless: set[str] = set()
        questions: dict[int, str] = {}
        running: LoadTest | None = None
        for line, row in self.sheet.rows():
            if self.starts:
                running = self.starts.get(self.sheet.place(line), None if running and running.is_summary else running)
            for at, question in questions.items():
                if at < len(row) and answer_is_adverse(question, row[at]):
                    if self._is_unexplained(adverse_in(question, is_general=False) or {"defect"}, row, "", running):
                        yield line, f"{question}: {row[at]}", True
            if harmless.issuperset(row):
                continue
            for at, cell in enumerate(row):
                if cell in harmless or at in self.read:
                    continue
                if is_number(cell) or not (may_be_adverse(cell) or asks(cell) or _FIGURE.search(folded(cell))):
                    if len(harmless) < _REMEMBERED:
                        harmless.add(cell)
                elif asks(cell) and (_QUESTION.fullmatch(cell) or self._is_heading(line, row)):
                    questions[at] = cell
                    if "是否" in cell and answer_is_adverse(cell, "".join(row[at + 1 : at + 2])):
                        yield line, f"{cell}: {row[at + 1]}", True
                elif self._is_unexplained(self._kinds(row, at), row, cell, running):
                    yield line, cell, True
                elif self._has_new_figure(row, cell, running):
                    yield line, cell, False

    def _is_heading(self, line: int, row: list[str]) -> bool:
        return bool(self.table and line == self.table.line) or _is_heading(row)

    def _names(self, row: list[str], cell: str) -> list[str]:
        """The piles that a text names, or else that of its row."""
        named = [name for name in _NAME.findall(folded(cell)) if not _NO_NAME.fullmatch(name) or self._is_known(name)]
        own = [row[at] for at in self.naming if at < len(row)] if self.naming else row[:1]
        return named + [_name(each) for each in own if each != cell and len(each) < 25 and re.search(r"\d", each)]

    def _is_known(self, name: str) -> bool:
        return name in self.tests or name in self._given()

    def _kinds(self, row: list[str], at: int) -> set[Kind]:
        """A legend or a count of none may fill several cells, so a row that is not a pile's is read whole."""
        if self._names(row[:at] + [""] + row[at + 1 :], "") and len(set(filter(None, row))) > 1:
            return adverse_in(row[at], is_general=False)
        if any(is_number(row[k]) for k in self.read if k < len(row)) and not re.search("计|注|说明", row[0]):
            return adverse_in(row[at], is_general=False)
        cells = (cell for k, cell in enumerate(row) if cell and row[k - 1 : k] != [cell])
        sentences = re.split("[;。]", " ".join("0," if cell == "0" else cell for cell in cells))
        return {kind for each in sentences for kind in adverse_in(each, is_general=not self._names([], each))}

    def _tests(self, row: list[str], cell: str, running: LoadTest | None) -> list[LoadTest]:
        named = [test for name in self._names(row, cell) for test in self.tests.get(name, ())]
        return named or ([running] if running else [])

    def _is_monitored(self, row: list[str]) -> bool:
        at = self.table.columns.get("quantity") if self.table else None
        term = quantity_of(row[at])[0] if at is not None and at < len(row) else None
        return self.is_monitoring or bool(term and term.name in MONITORED)

    def _is_unexplained(self, kinds: set[Kind], row: list[str], cell: str, running: LoadTest | None) -> bool:
        if "defect" in kinds or not kinds:
            return bool(kinds)
        if self._is_monitored(row):
            return "collapse" in kinds
        tests = self._tests(row, cell, running)
        failed = {(test.element, test.point) for test in tests if _has_failed(test)}
        return not tests or any((test.element, test.point) not in failed for test in tests)

    def _has_new_figure(self, row: list[str], cell: str, running: LoadTest | None) -> bool:
        text, names = folded(cell), self._names(row, cell)
        for found in _FIGURE.finditer(text) if not self._is_monitored(row) else ():
            if not found["built"] and _OF_DESIGN.search(text[: found.start()]):
                continue
            figure = float(found["figure"])
            is_load = found["ultimate"] or found["characteristic"] or found["load"]
            if is_load and (tests := self._tests(row, cell, running) or list(self.starts.values())):
                if figure * (2 if found["characteristic"] else 1) < min(map(_borne, tests)) - _ROUNDING:
                    return True
            elif given := [self._given()[name] for name in names if name in self._given()]:
                if any(figure not in each for each in given):
                    return True
            elif (found["built"] or names) and figure not in self._given().get("", ()):
                return True
        return False

    def _given(self) -> dict[str, set[float]]:
        """The figures that are read of each pile, and under no name those of all."""
        if self._figures is None:
            self._figures = {}
            for _, row in self.table.cells() if self.table else ():
                figures = {float(row[at]) for at in self.read if re.fullmatch(r"-?\d+(\.\d+)?", row[at])}
                for name in ("", *(_name(row[at]) for at in self.naming)):
                    self._figures.setdefault(name, set()).update(figures)
        return self._figures


def unread_notices(sheet: Sheet, table: Table | None, tests: Sequence[LoadTest], is_monitoring: bool) -> list[Notice]:
    """Returns the notices that bar a pass for what a sheet says where it is not read."""
    found = list(dict.fromkeys(_Unread(sheet, table, tests, is_monitoring).found()))
    notices = []
    for by_words, code in ((True, "record-adverse"), (False, "record-unknown")):
        if not (own := [(line, text[:80]) for line, text, is_words in found if is_words == by_words]):
            continue
        en = some(f"'{text}' ({sheet.row_word} {line})" for line, text in own)
        zh = some(f"“{text}”（第 {line} 行）" for line, text in own)
        if by_words:
            en = f"it says {en}, which tells against the works and which no check reads. Give the fact as a record, such as a class, a length or a failed step of load; or resolve it, and correct the sheet."
            zh = f"表中注明{zh}，属不利情况，但未参与验算。请将其写为记录（如完整性类别、桩长或破坏的荷载级）；或处理后更正该表。"
        else:
            en = f"{en} gives a result or a built size that is not read. Put the figure in its column, in the row of its pile."
            zh = f"{zh}给出了检测结果或实际尺寸，但未能读取。请将该数值填入该桩所在行的相应列。"
        notices.append(Notice.of(code, Text(f"{sheet.title}: {en}", f"{sheet.title}：{zh}"), blocking=True))
    return notices
