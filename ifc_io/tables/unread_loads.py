"""Sheets from which no load was read, though they seem to hold some."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from ifc_io.tables.cells import is_number
from ifc_io.tables.headings import Heading
from ifc_io.tables.load_columns import FORCES, VERTICAL, LoadColumns, per_of
from ifc_io.tables.sheets import Sheet
from schemas.elements import Element
from schemas.loads import Load
from schemas.results import Notice
from schemas.spellings import unpunctuated
from schemas.text import Text, some

_ROWS = 5000
_OF_A_PROGRAM = re.compile(r"(?i)table: |表格?: |story$")
_SAID_ELSEWHERE = re.compile("(?i)base reactions|joint loads")
_A_FORCE = re.compile(r"(?i)[荷恒活风雪]载|[轴剪反拉压]力|[弯扭力]矩|重量?$|\b(load|weight|force|reaction|axial|shear|moment)s?\b")  # fmt: skip
_NO_LOAD = re.compile(
    r"(?i)序号|页|日期|版本|系数|承载力|截面|尺寸|标高|坐标|[长宽高厚深]度?$|直径|[桩根层]数|数量|[配钢纵箍主角]筋|等级"
    r"|轴压比|保护层|间距|[桩孔内外]径|转角|角度|偏心距|面积|体积|^(no\.?|#|d|[abh][\dxy]?|l[xy])$"
    r"|\b(page|date|rev|revision|factor|capacity|size|width|depth|length|height|level|count)\b"
    r"|\b(thickness|dia|diameter|spacing|qty|quantity|grade|elevation|angle|rotation|offset|bars?|rebars?)\b|^(concrete )?cover$"
)
_A_LOAD = re.compile(r"(?i)(荷载|\bloads?)$")
_A_SUM = re.compile(r"(?i)[合总]计|^[总Σ∑]|\b(total|sum)\b")
_NAMING = ("element", "wall", "column", "grid", "joint", "unique")


def about_unread_sheets(
    sheets: Sequence[Sheet], columns: LoadColumns, loads: Sequence[Load], elements: Sequence[Element]
) -> list[Notice]:
    """Returns a notice that bars a pass for each sheet with figures under a force's heading, or beside a support's name."""
    if not (sheets := [each for each in sheets if not _is_exported(each)]):
        return []
    written = {load.element for load in loads} | {name for e in elements for name in (e.name, e.identity.tag)}
    names, notices = {unpunctuated(name) for name in written if name and not is_number(name)}, []
    for sheet in sheets:
        if found := some(dict.fromkeys(f"'{each[:30]}'" for each in _like_loads(sheet, columns, names))):
            en = f"{sheet.title}: the figures under {found} may be loads, and are not read. Head them N, with the columns `element` and `kind`; if they are no loads, list those headings in loads.ignore_columns, or hide the sheet."
            zh = f"{sheet.title}：{found} 下的数值可能是荷载，但未被读取。请将其表头改为 N，并给出“构件”“类别”两列；若不是荷载，请将这些表头列入 loads.ignore_columns，或隐藏该工作表。"
            notices.append(Notice.of("load-sheet-unread", Text(en, zh), blocking=True))
    return notices


def _is_exported(sheet: Sheet) -> bool:
    """An analysis program's other tables tell of the same loads as its reactions."""
    lead = next((row[0] for _, row in sheet.rows()), "")
    return bool(_OF_A_PROGRAM.match(lead) or _SAID_ELSEWHERE.search(f"{sheet.name} {lead}"))


def _like_loads(sheet: Sheet, columns: LoadColumns, names: set[str]) -> Iterator[str]:
    """The headings over such figures. A column's heading is its cell in the last row with no figure and no support."""
    above: dict[int, str] = {}
    judged: dict[tuple[str, bool], bool] = {}
    naming: set[int] = set()
    length: int | None = None
    for _, row in islice(sheet.rows(), _ROWS):
        figures = [at for at, cell in enumerate(row) if is_number(cell)]
        named = {at for at, cell in enumerate(row) if unpunctuated(re.split("[~、,]", cell)[0]) in names}
        if not figures:
            if len(named) != 1 and (not above or len(set(filter(None, row))) > 1):
                above |= {at: cell for at, cell in enumerate(row) if cell}
                naming = {at for at, cell in above.items() if columns.recognise(Heading.of(cell[:200])) in _NAMING}
                letters = {cell.casefold(): at for at, cell in above.items()}
                # L is a length beside B, and a live load beside D or G.
                length = letters.get("l") if "b" in letters and letters.keys().isdisjoint("dg") else None
            continue
        is_named = bool(named) or any(row[at] for at in naming if at < len(row))
        for at in (each for each in figures if each not in naming and each != length):
            if (key := (above.get(at, ""), is_named)) not in judged:
                judged[key] = unpunctuated(key[0]) in names or _may_head_loads(key[0], columns, is_named=is_named)
                if judged[key]:
                    yield key[0] or row[at]


def _may_head_loads(cell: str, columns: LoadColumns, *, is_named: bool) -> bool:
    """With no support beside it, a load on each square metre is a note of what the design allowed for."""
    heading = Heading.of(cell[:200])
    words, key = "".join(heading.parts), columns.recognise(heading) if heading.parts else None
    if key and key not in (*FORCES, *VERTICAL, "Fz", "combination"):
        return False
    is_a_load = _A_LOAD.search(words) and heading.unit and per_of(heading.unit) is not None
    if _NO_LOAD.search(words) and not is_a_load:
        return False
    if key == "combination" and not _A_FORCE.fullmatch(words):
        return False
    if is_named:
        return not re.fullmatch("(?i)[cm]?m[²³23]?|%|°|mpa|根|个", heading.unit)
    if _A_SUM.search(words):
        return False
    return per_of(heading.unit) == "" if heading.unit else key in (*FORCES, "Fz")
