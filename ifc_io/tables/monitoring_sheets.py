"""The sheets that monitoring firms deliver, recast as a table with a row for each value.

They have a column for each date, a column for each point, or this period's change and the total side by side.
"""

import math
import re
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice, pairwise, zip_longest
from typing import NamedTuple

from ifc_io.tables.cells import NO_VALUE, is_number, parse_number
from ifc_io.tables.dates import PART_OF_DAY, DayOrder, order_in, parse_date
from ifc_io.tables.headings import Heading, is_unit_cell, split_unit, squeezed
from ifc_io.tables.monitoring_alarms import alarms_in, alarms_in_cell, alarms_of
from ifc_io.tables.monitoring_titles import hinted_in, names_a_quantity, point_in, quantity_under
from ifc_io.tables.monitoring_totals import Key, Reading, Totals, minute_of
from ifc_io.tables.record_columns import recognise, timed
from ifc_io.tables.record_marks import Marked
from ifc_io.tables.record_quantities import monitored_in, quantity_of
from ifc_io.tables.sheets import Line, Sheet
from ifc_io.tables.table import Table
from ifc_io.tables.units import parse_unit
from schemas import vocabulary
from schemas.basis import Basis
from schemas.errors import reason_of
from schemas.records import CRACKS, FORCES, MOVEMENTS, WATER_LEVELS
from schemas.text import Text, some

_TITLE_ROWS = 60
_HEADING = ["element", "point", "quantity", "value", "unit", "date", "depth", "note"]
_LEVEL = r"(高程|标高|埋深|水位(深度)?|level|elevation)(?!.*(变化|变幅|升降|降深|累计|change|监测|观测|monitor))"
_ROLES = {
    "mouth": r"[管孔井]口.*(高程|标高)",
    "first_level": rf"(初始|初测|首次|上次|前次|initial|previous).*({_LEVEL})",
    "rate_alarm": r"^(?!.*预警)(?=.*(速率|速度|日|rate)).*(报警值|警戒值|控制值|alarm|limit)",
    "alarm": r"^(?!.*(本次|单次|预警)).*(报警值|警戒值|控制值|alarm|limit)",
    "other": r"速率|速度|上次|前次|初始|初值|间隔|天数|设计|design|报警|预警|控制值|rate|previous|initial|days|alarm|limit",
    "level": _LEVEL,
    "total": r"累计|累积|总沉降|总位移|cumulative|total|accumulated",
    "change": r"本次|本期|单次|this|increment|change",
}
_DATE = re.compile(
    r"(?i)(?:\d{4} ?[-/.年] ?\d{1,2} ?[-/.月] ?\d{1,2}(?: ?日)?|\d{1,2}[-/.]\d{1,2}[-/.]\d{4})"
    rf"(?:(?: |(?<=日))(?:[上下]午)?\d{{1,2}}:\d\d(?: ?[ap]m)?| ?(?:{PART_OF_DAY}))?"
)
_TITLE_UNIT = re.compile(r"(?i)[(\[]([^()\[\]]{1,8})[)\]]|(?:单位|units?) ?[:=] ?([^\s,;)]{1,8})")
_SUMMARY = re.compile(
    r"(?i)平均.*|最[大小].*|(mean|average|max|min)\w*|(观测|记录)[人者]员?|"
    r"工况|(施工|工程|形象)(进度|状态|工况|情况|阶段)|(荷载|加荷)情况|天气|层数|(观测)?[次期]数|期次"
)
_NOT_READ = re.compile(
    r"(?i)(测点)?[已被]?(破坏|损坏|毁坏?|遮挡|覆盖|掩埋|占压)|未(观?测|布设?)|destroyed|damaged|covered|blocked|not (read|measured)"
)
_NO_YEAR = re.compile(r"\d{1,2} ?月 ?\d{1,2} ?日?")
_LOST = re.compile(r"(?i)破坏|损坏|毁|destroyed|damaged")
_TUBE = re.compile(r"(?i)(?:[测孔]点?编?号|测点|测斜[孔管]|point|tube) ?[:：] ?([^\s,;()]+)")
_OF_CHANGE = re.compile(r"(?i)变化|变幅|升降|降深|增量|change|increment")
_OF_A_CRACK = re.compile(r"(?i)长度|length|形态|走向")
_TO_WATER = re.compile("埋深|深度")
_WIDTH = re.compile(r"(?i)^(?!.*(变化|增量|累计|change)).*(宽度|缝宽|[测量]值|测试值|读数|width)")
_READ_WHOLE = re.compile(r"(?i)宽度|缝宽|width|轴力|拉力|force")
_RAW = re.compile(r"本次(观?测量?|测试|实测)?(值|读数|坐标)")
_PER_DAY = re.compile(r"(?i)([mc]?m|kN|kPa) ?/ ?(?:d|天|日)")
_AXIS = re.compile(r"(?i)(?<![a-z])[xy](?![a-z])")
_FALLEN = 0.25
"""A settlement that ends this share below its peak has fallen back."""
_MAY_RISE = ("wall_top", "post", "layer")
_SOUNDED = re.compile(r"(?i)已?报警|已?超限|已?(超过?|达到?)(报警|警戒|控制)值?|alarm(ed)?|exceeded")
_ALARMS = ("alarm", "rate_alarm")
_OF_ROW = ("first_level", *_ALARMS)
"""These columns hold for every date of their row."""


class _Column(NamedTuple):
    """A column of readings. The heading may give its date or its point, which the row then does not."""

    at: int
    role: str
    words: str
    unit: str
    date: str
    point: str


def _role(words: str) -> str:
    text = squeezed(words).casefold()
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, text)), "")


def _date_in(cell: str) -> str:
    """The date that a heading is or holds, as in 第3次 2024-03-10."""
    with suppress(ValueError):
        parse_date(cell, "day_first")
        return cell
    return found[0] if (found := _DATE.search(cell)) else ""


def _spread(row: list[str], lower: list[str]) -> list[str]:
    """A heading over several columns is saved only over the first."""
    found: list[str] = []
    for cell, under in zip_longest(row, lower, fillvalue=""):
        found.append(cell or (found[-1] if found and under else ""))
    return found


def _stacks(lines: list[Line], start: int) -> list[list[str]]:
    """The cells of each column's heading, which may fill three rows."""
    rows = [lines[start][1]]
    lead = next(at for at, cell in enumerate(rows[0]) if cell)
    for _, row in lines[start + 1 : start + 3]:
        under = "".join(row[lead : lead + 1])
        is_of_dates = under and _key([under]) == "date" and any(map(_date_in, row))
        if not (under in ("", rows[0][lead]) or is_of_dates) or any(is_number(e) and not _date_in(e) for e in row):
            break
        rows.append(row)
    spread = [_spread(row, lower) for row, lower in zip(rows, [*rows[1:], list[str]()], strict=True)]
    return [list(stack) for stack in zip_longest(*spread, fillvalue="")]


def _key(stack: list[str]) -> str | None:
    key = next(filter(None, (recognise(Heading.of(cell)) for cell in stack if cell)), None)
    return key if key in ("element", "point", "date", "time", "depth", "note", "quantity", "unit", "ignored") else None


def _column(at: int, stack: list[str], *, names_points: bool) -> _Column | None:
    cells = list(dict.fromkeys(filter(None, stack)))
    date = timed(next(filter(None, map(_date_in, cells)), ""), cells[-1])
    units = [cell.strip("()[]") if is_unit_cell(cell.strip("()")) else split_unit(cell)[1] for cell in cells]
    words = " ".join(split_unit(cell)[0] for cell in cells)
    point = next((split_unit(e)[0] for e in cells if not (_role(e) or names_a_quantity(e) or is_unit_cell(e))), "")
    role, unit = _role(words), next(filter(parse_unit, units), "")
    if not (role or date or names_points) and _READ_WHOLE.search(words):
        role = "total"
    if role in _ALARMS:
        is_rate = role == "rate_alarm" or bool(_PER_DAY.search(" ".join(cells)))
        unit = next((found[1] for cell in cells if (found := _PER_DAY.search(cell))), unit)
        return _Column(at, "rate_alarm" if is_rate else role, words, unit, date, point * names_points)
    if (
        role in ("other", "mouth")
        or _OF_A_CRACK.search(words)
        or (names_points and (not point or _SUMMARY.fullmatch(point)))
    ):
        return None
    return _Column(at, role, words, unit, date, point * names_points) if role or date or names_points else None


def _columns(stacks: dict[int, list[str]], *, names_points: bool) -> list[_Column]:
    return [column for at, stack in stacks.items() if (column := _column(at, stack, names_points=names_points))]


def _without_raw_readings(columns: list[_Column], title: str) -> list[_Column]:
    """本次值 beside 本次变化量 and a total is what the instrument read. Of a force or a crack, it is the value itself."""
    changes = [each for each in columns if each.role == "change" and _OF_CHANGE.search(each.words)]
    if not (changes and any(each.role == "total" for each in columns)):
        return columns
    return [
        each
        for each in columns
        if not _RAW.search(each.words) or quantity_under(title, each.words)[0] in (*FORCES, *CRACKS)
    ]


class _Layout:
    """What the heading at one row of a sheet says."""

    def __init__(self, sheet: Sheet, lines: list[Line], start: int) -> None:
        stacks = _stacks(lines, start)
        self.sheet, self.line, height = sheet, lines[start][0], len(stacks[0])
        self.table = partial(Table, sheet, lines[: start + height], height, recognise)
        self.title = " ".join([sheet.name, *(" ".join(filter(None, row)) for _, row in lines[:start])])
        keys = [None if any(map(_date_in, stack)) else _key(stack) for stack in stacks]
        self.keys = {key: at for at, key in reversed(list(enumerate(keys))) if key}
        self.point = "".join(_TUBE.findall(self.title)[-1:]) if not self.keys.keys() & {"element", "point"} else ""
        names_points = "date" in self.keys and not self.keys.keys() & {"element", "point"} and not self.point
        others = {at: stack for at, stack in enumerate(stacks) if any(stack) and not keys[at]}
        self.columns = _columns(others, names_points=names_points)
        if not (self.point or self.keys.keys() & {"element", "point"} or any(e.point for e in self.columns)):
            if (point := point_in(self.title)) and self.keys.keys() & {"depth", "date"}:
                self.point, names_points, self.columns = point, False, _columns(others, names_points=False)
        if any(each.role == "level" and not _TO_WATER.search(each.words) for each in self.columns):
            self.columns = [each for each in self.columns if not _TO_WATER.search(each.words)]
        self.columns = _without_raw_readings(self.columns, self.title)
        self.guessed: dict[str, None] = {}
        """The quantities that only a bare title or heading gave."""
        self.names = [at for at, key in enumerate(keys) if key == "point"]
        self.flags = [at for at, stack in others.items() if re.search("是否(报警|超)", "".join(stack))]
        self.sum = None
        if any(each.date for each in self.columns):
            self.sum = next((each for each in self.columns if each.role == "total" and not each.date), None)
            self.columns = [each for each in self.columns if each.date or each.role in _OF_ROW]
        is_named = names_points or self.point or self.keys.keys() & {"element", "point"}
        is_plain = names_points and not names_a_quantity(" ".join([self.title, *(e.words for e in self.columns)]))
        self.suffices = bool(is_named and any(e.role not in _OF_ROW for e in self.columns) and not is_plain)

    def role_of(self, column: _Column) -> str:
        """A column that does not say what it holds is as the title says, and else a total."""
        said = [role for role in ("total", "change", "level") if re.search(_ROLES[role], self.title.casefold())]
        if not (column.role or said or _OF_CHANGE.search(self.title)) and hinted_in(self.title) in WATER_LEVELS:
            return "level" if self.unit_of(column) == "m" else "total"
        return column.role or next(iter(said), "total")

    def quantity_of(self, column: _Column, written: str) -> str:
        found, is_guessed = (written, False) if written else quantity_under(self.title, column.words)
        if not found and column.role in ("level", *_OF_ROW):
            beside = {quantity_under(self.title, each.words)[0] for each in self.columns} - {None}
            found = beside.pop() if len(beside) == 1 else None
        if found and is_guessed:
            self.guessed[found] = None
        if not found:
            remedy = Text(
                "Name it in the title or the heading, as in 累计沉降量 (mm), or add a column `quantity`.",
                "请在表名或表头中注明，如“累计沉降量 (mm)”，或增加“监测项目”列。",
            )
            raise self.sheet.error(
                Text("the sheet does not say what was measured", "表中未注明监测项目"), remedy, self.line
            )
        return found

    def name_at(self, column: _Column) -> int | None:
        """Where lists stand side by side, the column that names this one's points."""
        return max((at for at in self.names if at < column.at), default=None) if len(self.names) > 1 else None

    def unit_of(self, column: _Column) -> str:
        said = (a or b for a, b in _TITLE_UNIT.findall(self.title))
        return column.unit or next(filter(parse_unit, said), "")


def _number(table: Table, line: int, cell: str, unit: str) -> float:
    try:
        return parse_number(cell, table.sheet.marks, unit)
    except ValueError as error:
        remedy = Text("Correct it, or leave it empty.", "请更正或留空。")
        raise table.sheet.error(reason_of(error, f"'{cell[:40]}'"), remedy, line) from None


def _as_forces(table: Table, row: list[tuple[_Column, Reading]], title: str) -> list[tuple[_Column, Reading]]:
    """本次轴力 is the force itself, which counts before its change since the first reading."""
    whole = [
        (column, each._replace(role="total"))
        for column, each in row
        if each.role in ("total", "change") and not _OF_CHANGE.search(column.words if column.role else title)
    ]
    if not whole and (changes := [each for column, each in row if column.role and each.role in ("total", "change")]):
        problem = Text("the sheet gives only how a force has changed", "表中仅有内力或压力的变化量")
        remedy = Text("Add the force itself, as in 本次轴力 (kN).", "请增加实测值列，如“本次轴力 (kN)”。")
        raise table.sheet.error(problem, remedy, changes[0].line)
    if not whole or len({(each.date, column.role) for column, each in whole}) > len({each.date for _, each in whole}):
        return row
    return whole + [pair for pair in row if pair[1].role not in ("total", "change")]


def _as_widths(table: Table, row: list[tuple[_Column, Reading]], title: str) -> list[tuple[_Column, Reading]]:
    """本次宽度 is a crack's width itself. Where a sheet has only its change, that stands for it, whichever way it went."""
    dated = [pair for pair in row if pair[1].role in ("total", "change")]
    rest = [pair for pair in row if pair not in dated]
    if whole := [(column, e._replace(role="total")) for column, e in dated if _WIDTH.search(column.words)]:
        return whole + rest
    if any(_OF_CHANGE.search(column.words if column.role else title) for column, _ in dated):
        en = "it gives only how the cracks have changed, which is held against their alarms. Add 本次宽度 to judge their widths."
        table.notify(
            "monitoring-cracks", en, "表中仅有裂缝变化量，按变化量与报警值比较。如需按宽度判定，请增加“本次宽度”列。"
        )
    return row


def _one_each(table: Table, row: list[tuple[_Column, Reading]]) -> list[Reading]:
    """One reading for each date and role. Movements along x and y give their resultant."""
    found: dict[tuple[str, str], tuple[_Column, Reading]] = {}
    for column, reading in row:
        first, earlier = found.setdefault(key := (reading.date, reading.role), (column, reading))
        if first is column or reading.role in ("lost", *_OF_ROW):
            continue
        axes = {axis.casefold() for each in (first, column) for axis in _AXIS.findall(each.words)}
        if len(axes) == 2 and reading.role == "total":
            found[key] = column, reading._replace(value=math.hypot(earlier.mm, reading.mm) / reading.scale)
        elif len(axes) == 2:
            found[key] = column, reading._replace(role="part")
        elif first.date:  # A date that heads two columns was read twice.
            found[reading.date, f"{reading.role} {column.at}"] = column, reading
        elif not math.isclose(earlier.mm, reading.mm):
            raise table.sheet.error(
                Text(
                    f"the columns '{first.words[:40]}' and '{column.words[:40]}' hold the same quantity",
                    f"“{first.words[:40]}”与“{column.words[:40]}”两列为同一项目",
                ),
                Text("Name each quantity in its heading, or keep one.", "请在表头分别注明监测项目，或只保留一列。"),
                reading.line,
            )
    if parts := [each for _, each in found.values() if each.role == "part" and (each.date, "total") not in found]:
        problem = Text("the movements along x and y have no totals", "x、y 方向的位移没有累计值")
        raise table.sheet.error(problem, Text("Add the columns of totals (累计).", "请增加累计值列。"), parts[0].line)
    return [each for _, each in found.values() if each.role != "part"]


def _summed_up(table: Table, name: str, row: list[Reading], cell: str, unit: str) -> list[Reading]:
    """A total at the end of a row of dates shows whether those hold totals or changes."""
    if not (is_number(cell) and (dated := [each for each in row if each.role == "total"])):
        return row
    total = abs(_number(table, dated[0].line, cell, unit))
    if total <= 1.01 * max(abs(each.value) for each in dated) + 0.05:
        return row
    if math.isclose(abs(sum(each.value for each in dated)), total, rel_tol=0.02):
        return [each._replace(role="change") if each.role == "total" else each for each in row]
    en = f"the total of {name} is more than any of its readings, and is not their sum. Give the total for each date."
    zh = f"{name} 的累计值大于各次读数，且不等于各次之和。请给出每个日期的累计值。"
    table.notify("monitoring-totals", en, zh, blocking=True)
    return row


def _in_millimetres(table: Table, found: dict[Key, list[Reading]]) -> dict[Key, list[Reading]]:
    """An inclinometer's sheet often gives no unit. Movements of more than 1 are not in metres."""
    every = [each for readings in found.values() for each in readings]
    is_of_tubes = all(depth and quantity in MOVEMENTS for _, _, quantity, depth in found)
    if not is_of_tubes or any(each.unit for each in every) or not any(abs(each.value) > 1 for each in every):
        return found
    table.notify("monitoring-title", "it gives no unit, and is read in mm.", "表中未注明单位，按 mm 读取。")
    return {key: [each._replace(unit="mm") for each in readings] for key, readings in found.items()}


def _is_unsaid(layout: _Layout) -> bool:
    """Whether nothing in a sheet says that it holds totals, changes or levels."""
    if layout.sum or any(each.role not in ("", *_OF_ROW) for each in layout.columns):
        return False
    if (at := layout.keys.get("quantity")) is not None and all(_role(row[at]) for _, row in layout.table().cells()):
        return False
    return not any(re.search(_ROLES[role], layout.title.casefold()) for role in ("total", "change", "level"))


def _doubt_totals(table: Table, found: dict[Key, list[Reading]], order: DayOrder | None) -> None:
    """Settlements that no heading calls totals, and of which most fall back, may be each period's change."""
    every = [
        [abs(e.mm) for e in sorted(readings, key=lambda e: minute_of(e.date, order)) if e.role == "total"]
        for key, readings in found.items()
        if key[2].endswith("settlement") and not key[2].startswith(_MAY_RISE)
    ]
    every = [sizes for sizes in every if len(sizes) > 2]
    fallen = [max(sizes) - sizes[-1] >= max(1.0, _FALLEN * max(sizes)) for sizes in every]
    if 2 * sum(fallen) > len(fallen):
        en = "most of its settlements fall back, so they may be each period's change and not totals. Write 本次 or 累计 in its title."
        zh = "多数测点的沉降值先增后减，可能为本次沉降量而非累计值。请在表名中注明“本次”或“累计”。"
        table.notify("monitoring-totals", en, zh, blocking=True)


def _readings(layout: _Layout, table: Table) -> dict[Key, list[Reading]]:
    """A name or date that is merged over several rows stands in the first."""
    found: dict[Key, list[Reading]] = {}
    unread: dict[str, None] = {}
    sounded: dict[str, None] = {}
    marked = Marked(table)
    said = dict.fromkeys(("element", "point", "date", "quantity"), "") | {"point": layout.point}
    of_sheet = "".join(_DATE.findall(layout.title)[-1:])
    kinds = {each: (layout.role_of(each), layout.unit_of(each), layout.name_at(each)) for each in layout.columns}
    for line, cells in table.cells():
        own = {key: cells[at] for key, at in layout.keys.items() if cells[at] not in NO_VALUE}
        if own.keys() & {"element", "point"}:
            said |= {"element": "", "point": ""}
        said |= {key: own[key] for key in said if key in own}
        row: dict[Key, list[tuple[_Column, Reading]]] = {}
        written = said["quantity"]
        of_row = _role(written) if _role(written) in ("total", "change") else ""
        term, _, its_unit = quantity_of(written)
        written = term.name if term and not (of_row or its_unit) else written
        for column, (role, in_heading, name_at) in kinds.items():
            point, cell = column.point or (name_at is not None and cells[name_at]) or said["point"], cells[column.at]
            if cell in NO_VALUE or any(map(_SUMMARY.fullmatch, (said["element"], point, said["date"]))):
                continue
            unit, cell = in_heading or own.get("unit", ""), marked.bare(cell, line)
            if is_unread := bool(_NOT_READ.fullmatch(cell)):
                unread[point or said["element"]] = None
            if role in _ALARMS:
                cell = cell.lstrip("±≥≤<> ")
            in_words = alarms_in_cell(cell, unit) if role in _ALARMS else []
            if (is_unread and not _LOST.search(cell)) or (role in _OF_ROW and not (in_words or is_number(cell))):
                continue
            quantity = layout.quantity_of(column, (monitored_in(written) or "") if of_row else written)
            date, value = (
                column.date or timed(said["date"] or of_sheet, own.get("time", "")),
                0.0 if is_unread or in_words else _number(table, line, cell, unit),
            )
            reading = Reading(line, date, "lost" if is_unread else of_row or role, value, unit, own.get("note", ""))
            parts = [reading._replace(role=e.role, value=e.value, unit=e.unit) for e in in_words] or [reading]
            row.setdefault((said["element"], point, quantity, own.get("depth", "")), []).extend(
                (column, e) for e in parts
            )
        # Where each point has a column, that of an alarm holds for them all.
        for key in [key for key in row if not any(key[:2]) and all(e.role in _ALARMS for _, e in row[key])]:
            shared = row.pop(key)
            for every in (every for other, every in row.items() if other[2] == key[2]):
                every += shared
        if any(map(_SOUNDED.fullmatch, cells)) or any(cells[at] in ("是", "yes") for at in layout.flags):
            sounded[said["point"] or said["element"] or said["date"]] = None
        for key, every in row.items():
            own_columns = _as_widths(table, every, layout.title) if key[2] in CRACKS else every
            readings = _one_each(table, _as_forces(table, every, layout.title) if key[2] in FORCES else own_columns)
            if total := layout.sum:
                readings = _summed_up(
                    table, key[1] or key[0], readings, marked.bare(cells[total.at], line), layout.unit_of(total)
                )
            found.setdefault(key, []).extend(readings)
    marked.report()
    if names := some(sounded, 20):
        en = f"it says that {names} have reached an alarm. Resolve that, and correct the sheet."
        table.notify("monitoring-alarm", en, f"表中注明 {names} 已报警。请处理后更正该表。", blocking=True)
    for name in layout.guessed:
        title = vocabulary.record_quantities()[name].title
        en = f"the title does not name the quantity in full, and it is read as `{name}`: {title.en}. A column `quantity` can name another."
        table.notify(
            "monitoring-title",
            en,
            f"表名未写明监测项目全称，按“{title.zh}”（`{name}`）读取。如有不符，请增加“监测项目”列。",
        )
    if names := some(unread, 20):
        en = f"some readings of {names} are marked as destroyed or not taken, and are left out."
        table.notify("monitoring-unread", en, f"{names} 的部分读数注明测点破坏或未测，未予采用。")
    return found


def _add_noted_alarms(layout: _Layout, found: dict[Key, list[Reading]]) -> None:
    """Each series takes the alarms that the sheet's titles and notes give for its quantity."""
    lines = ((line, " ".join(row)) for line, row in layout.sheet.rows())
    noted = {each: line for line, text in lines for each in alarms_in(text)}
    of_each = {key[2]: alarms_of(key[2], list(noted), layout.title) for key in found}
    for key, readings in found.items():
        for role in _ALARMS if readings else ():
            own = (
                Reading(noted[e], readings[0].date, role, e.value, e.unit, "")
                for e in of_each[key[2]]
                if e.role == role
            )
            if not any(each.role == role for each in readings):
                readings += sorted(own, key=lambda each: each.mm)[:1]


def _layout_of(sheet: Sheet) -> _Layout | None:
    lines = list(islice(sheet.rows(), _TITLE_ROWS))
    layouts = (_Layout(sheet, lines, at) for at, (_, row) in enumerate(lines) if len(set(filter(None, row))) > 1)
    if (layout := next((each for each in layouts if each.suffices), None)) is None:
        for line, row in lines:
            if sum(bool(_NO_YEAR.fullmatch(cell)) for cell in row) > 1 and any(_key([e]) == "point" for e in row if e):
                problem = Text("the dates in its heading have no year", "表头中的日期没有年份")
                raise sheet.error(problem, Text("Write them as 2025-03-01.", "请写成 2025-03-01 的形式。"), line)
    return layout


def _blocks(sheet: Sheet, first: _Layout) -> list[_Layout]:
    """A sheet may repeat its heading further down. A block whose title names no quantity continues the first."""
    lines = [each for each in sheet.rows() if any(each[1])]
    leads = [next(filter(None, row)) for _, row in lines]
    top, starts = next(at for at, (line, _) in enumerate(lines) if line == first.line), [0]
    for at in range(top + 1, len(lines)):
        if leads[at] == leads[top] != leads[at - 1]:
            while len(set(filter(None, lines[at - 1][1]))) == 1:
                at -= 1
            starts.append(at)
    found = []
    for start, end in pairwise([*starts, len(lines)]):
        block = lines[start:end]
        if start and not names_a_quantity(" ".join(leads[start : leads.index(leads[top], start)])):
            block = [*lines[:top], *block]
        if (layout := _layout_of(replace(sheet, source=partial(iter, block), stated_marks=sheet.marks))) is None:
            return [first]
        found.append(layout)
    return found


def monitoring_table(sheet: Sheet, basis: Basis, totals: Totals) -> Table | None:
    """A monitoring sheet as a table of values, whose rows keep their line numbers. None if the sheet is not one.

    It has its rows once `totals` has written them.
    """
    if (first := _layout_of(sheet)) is None:
        return None
    rows: list[Line] = [(first.line, _HEADING)]
    table = Table(replace(sheet, source=partial(iter, rows), stated_marks=sheet.marks), rows[:1], 1, recognise)
    for layout in _blocks(sheet, first):
        series = _in_millimetres(source := layout.table(), _readings(layout, source))
        order = basis.get("records.dates") or order_in(e.date for own in series.values() for e in own)
        if _is_unsaid(layout):
            _doubt_totals(source, series, order)
            for key in series:
                if key[2].endswith("settlement"):
                    totals.doubt(key)
        _add_noted_alarms(layout, series)
        table.notices += dict.fromkeys(source.notices)
        for key, readings in series.items():
            totals.add(key, readings, table, rows, order, layout.title)
    return table
