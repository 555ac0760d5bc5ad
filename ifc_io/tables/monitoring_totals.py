"""The totals of monitored points, from the totals, changes and levels of every sheet of a run."""

from collections import Counter, defaultdict
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ifc_io.tables.dates import DayOrder, parse_date
from ifc_io.tables.monitoring_namesakes import Subject, prefixes, subject_of
from ifc_io.tables.record_values import said_in
from ifc_io.tables.sheets import Line
from ifc_io.tables.table import Table
from ifc_io.tables.units import factor
from schemas.records import CRACKS, MOVED, Readings
from schemas.text import Text, figure

Key = tuple[str, str, str, str]
"""Element, point, quantity and depth."""

_SLACK = 1.0
"""In mm: by this much rounding may part a total from the last total and this period's change."""
_ROUNDING = 0.051
_STANDS_FOR = {"alarm": "alarm_total", "rate_alarm": "alarm_rate"}


class Reading(NamedTuple):
    """`role` is total, change, level, first_level, alarm, rate_alarm, or lost for a point that is marked as destroyed."""

    line: int
    date: str
    role: str
    value: float
    unit: str
    note: str

    @property
    def scale(self) -> float:
        return factor(self.unit, "mm") or 1.0

    @property
    def mm(self) -> float:
        return self.value * self.scale


class _Entry(NamedTuple):
    reading: Reading
    key: Key
    table: Table
    rows: list[Line]

    def write(self, mm: float) -> None:
        """The mark of a decimal is the sheet's own, so the value is written with none."""
        (element, point, quantity, depth), own = self.key, self.reading
        mm = abs(mm) if quantity in CRACKS else mm  # One that has closed is held to its alarm alike.
        whole, rest = divmod(billionths := round(mm / own.scale * 1e9), 10**9)
        cell = f"{billionths}e-9" if rest else str(whole)
        self.rows.append((own.line, [element, point, quantity, cell, own.unit, own.date, depth, own.note]))

    @property
    def name(self) -> str:
        return self.key[1] or self.key[0]


_Round = dict[str, list[_Entry]]
"""What the sheets give for one point at one time, by role. Of several, the last is a correction."""


class _Series(NamedTuple):
    """What one sheet gives for one point, with the minute of each reading."""

    key: Key
    dated: list[tuple[int, Reading]]
    table: Table
    rows: list[Line]
    subject: Subject


def minute_of(date: str, order: DayOrder | None) -> int:
    with suppress(ValueError):  # The table of values reports a date that is none.
        return parse_date(date, order)
    return 0


def _folded(name: str) -> str:
    return "".join(name.casefold().split())


def _name_of(key: Key) -> tuple[str, ...]:
    return _folded(key[1] or key[0]), key[0] * bool(key[1]), *key[2:]


class Totals:
    """A firm delivers a sheet for each period, so a change or a level means nothing without the sheets before it."""

    def __init__(self) -> None:
        self.points: dict[tuple[str, ...], dict[tuple[int, int], _Round]] = defaultdict(dict)
        self.tables: set[int] = set()
        """The identities of the tables that wait for `write`."""
        self.waiting: dict[tuple[str, ...], list[_Series]] = defaultdict(list)
        self.maybe_changes: set[tuple[str, str]] = set()
        self.alarms: dict[tuple[str, str, str], float] = {}
        """As `Records.sheet_alarms`."""

    def doubt(self, key: Key) -> None:
        """Marks a series that is read as totals, though its sheet does not say so."""
        self.maybe_changes.add((_folded(key[1] or key[0]), key[2]))

    def add(
        self, key: Key, readings: list[Reading], table: Table, rows: list[Line], order: DayOrder | None, title: str
    ) -> None:
        """`write` will put the totals of these readings into `rows`."""
        self.tables.add(id(table))
        dated = [(minute_of(each.date, order), each) for each in readings]
        self.waiting[_name_of(key)].append(_Series(key, dated, table, rows, subject_of(title, key[2])))

    def _part(self, namesakes: list[_Series], described: set[str]) -> None:
        """Enters the series of one name, under longer names if they are of different points."""
        read = ((e.subject, at, r.mm) for e in namesakes for at, r in e.dated if r.role in ("total", "change", "level"))
        before = prefixes(read) if len({each.subject for each in namesakes}) > 1 else {}
        for each in namesakes:
            element, point, quantity, depth = each.key
            if before.get(each.subject):
                old = point or element
                new = f"{before[each.subject]} {old}"
                en = f"sheets with different titles each have a point {old}. This one is called '{new}': give its place and limits under that name."
                zh = f"表名不同的多张表中均有测点 {old}。本表测点按“{new}”计，请以此名称给出其位置及报警值。"
                is_adrift = _folded(old) in described and _folded(new) not in described
                each.table.notify("monitoring-namesake", en, zh, blocking=is_adrift)
                each = each._replace(key=(element if point else "", new, quantity, depth))
            self._enter(each)

    def _enter(self, series: _Series) -> None:
        key, dated, table, rows, _ = series
        rounds = self.points[_name_of(key)]
        seen: Counter[tuple[int, str]] = Counter()
        for minute, each in dated:
            corrects, hour = said_in(each.note)
            minute += 0 if minute % 1440 else 60 * hour
            seen[minute, each.role] += not (corrects and seen[minute, each.role])
            own = rounds.setdefault((minute, seen[minute, each.role]), {})
            own.setdefault(each.role, []).append(_Entry(each, key, table, rows))
            if each.role in _STANDS_FOR and each.value and key[2] in MOVED and factor(each.unit, "mm"):
                name = _folded(key[1] or key[0]), key[2], _STANDS_FOR[each.role]
                self.alarms[name] = min(abs(each.mm), self.alarms.get(name, np.inf))

    def write(self, others: list[Readings]) -> None:
        """`others` are from tables of values, whose totals a sheet of changes may go on from."""
        described = {_folded(each.point) for each in others if each.quantity not in MOVED}
        for namesakes in self.waiting.values():
            self._part(namesakes, described)
        earlier: dict[tuple[str, ...], list[tuple[int, float]]] = defaultdict(list)
        for each in others if self.points else ():
            if each.quantity in MOVED and not np.isnat(each.dates).any():
                depth = "" if each.depth is None else f"{each.depth:g}"
                for element in {each.element, "" if each.point else each.element}:
                    own = earlier[_name_of((element, each.point, each.quantity, depth))]
                    own += zip(each.dates.view(np.int64).tolist(), each.values.tolist(), strict=True)
        for name, rounds in self.points.items():
            before = [each for each in earlier.get(name, ()) if rounds and each[0] < min(rounds)[0]]
            _History(max(before)[1] if before else None).write([rounds[at] for at in sorted(rounds)])


class _History:
    """One point through time, in mm. `carried` is what it had moved when its totals began again."""

    def __init__(self, start: float | None) -> None:
        self.start, self.total, self.carried = start, start or 0.0, 0.0
        self.datum: float | None = None
        self.last: _Entry | None = None
        self.is_lost = False
        self.named: set[str] = set()

    def write(self, rounds: list[_Round]) -> None:
        alarms = [each[-1] for own in rounds if (each := own.get("alarm"))]
        is_lone = sum(not own.keys().isdisjoint(("total", "level", "change")) for own in rounds) == 1
        for own in rounds:
            if self.datum is None and "first_level" in own:
                self.datum = own["first_level"][-1].reading.mm + self.total
            if role := next((role for role in ("total", "level", "change") if role in own), None):
                if role != "total" and is_lone and (self.start if role == "change" else self.datum) is None:
                    return _refuse_lone_change(own)
                self._take(own, role)
                if alarms:
                    self._hold_to(alarms[-1])
            self.is_lost |= "lost" in own
        return None

    def _take(self, own: _Round, role: str) -> None:
        entries, change = own[role], own["change"][-1].reading.mm if "change" in own else None
        if role == "total":
            self._compare(entries[-1], change)
            totals = [self.carried + each.reading.mm for each in entries]
        elif role == "level":
            if self.datum is None or self.is_lost:
                self.datum = entries[-1].reading.mm + self.total + abs(change or 0.0)
            totals = [self.datum - each.reading.mm for each in entries]
        else:
            totals = [self.total + each.reading.mm for each in entries]
        for each, total in zip(entries, totals, strict=True):
            each.write(total)
        self.total, self.last, self.is_lost = totals[-1], entries[-1], False
        if role == "total" and "level" in own:
            self.datum = own["level"][-1].reading.mm + abs(self.total)

    def _compare(self, entry: _Entry, change: float | None) -> None:
        """Totals begin again where one is only its own change, or is less after the point was destroyed."""
        before, after, name, date = self.total - self.carried, entry.reading.mm, entry.name, entry.reading.date
        if self.last is None or self.last.reading.date == date or factor(entry.reading.unit, "mm") is None:
            return
        apart = 0.0 if change is None else abs(after - before) - abs(change)
        is_only_change = change is not None and abs(apart) > _SLACK and abs(after - change) <= _ROUNDING
        if entry.key[2] in MOVED and (is_only_change or (self.is_lost and abs(after) < abs(before) - _ROUNDING)):
            self.carried, moved = self.total, figure(self.total)
            en = f"the totals of {name} begin again on {date}, so its datum is taken as reset, and {moved} mm is added to them."
            entry.table.notify(
                "monitoring-reset", en, f"{name} 的累计值自 {date} 重新起算，按基准重设计，均累加 {moved} mm。"
            )
        elif abs(apart) > _SLACK and self.last.table is entry.table:
            en = f"the total of {name} on {date} is not the last total and this period's change. The total is used."
            zh = f"{name} 于 {date} 的累计值与上次累计值加本次变化量不符，按累计值采用。"
            if apart < 0:
                en, zh = f"{en} It may be too small: correct one of them.", f"{zh}累计值可能偏小，请更正。"
            self._name(entry, "monitoring-totals", en, zh, blocking=apart < 0)

    def _hold_to(self, alarm: _Entry) -> None:
        if 0 < abs(alarm.reading.mm) <= abs(self.total):
            value = f"{figure(abs(alarm.reading.value))} {alarm.reading.unit}"
            en = f"{alarm.name} has reached the sheet's own alarm of {value}. Record the designer's as `alarm_total`, and take the sheet's out."
            zh = f"{alarm.name} 已达到表中所列报警值 {value}。请以 `alarm_total` 记录设计报警值，并删去表中的报警值。"
            self._name(alarm, "monitoring-alarm", en, zh, blocking=True)

    def _name(self, entry: _Entry, code: str, en: str, zh: str, *, blocking: bool) -> None:
        if (said := f"{code} {blocking}") not in self.named:
            self.named.add(said)
            entry.table.notify(code, en, zh, blocking=blocking)


def _refuse_lone_change(own: _Round) -> None:
    for each in own.get("change", ()):
        if each.reading.value:
            problem = Text(f"{each.name} has only this period's change", f"{each.name} 仅有本次变化量")
            remedy = Text("Add the column of totals (累计).", "请增加累计值列。")
            raise each.table.sheet.error(problem, remedy, each.reading.line)
        each.write(0.0)
