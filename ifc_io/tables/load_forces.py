"""The forces in a row of a load table, in kN and m: in all, on each metre or on each square metre."""

import re
from functools import cached_property

from ifc_io.tables.cells import parse_number, unit_after
from ifc_io.tables.load_columns import FORCES, VERTICAL, Layout, per_of, unit_per
from ifc_io.tables.noted_units import calls_it_spread
from ifc_io.tables.table import Row, Table
from ifc_io.tables.units import factor
from schemas.errors import InputError
from schemas.loads import Per
from schemas.text import Text, some

GREATEST = 1e9
"""In kN or kN·m; more than any structure weighs."""


class Forces:
    def __init__(self, table: Table, layout: Layout) -> None:
        self.table, self.bare = table, layout.bare
        self.signs = {key: sign for key, sign in layout.signs.items() if key in table}
        self._are_reactions = layout.are_reactions
        self._gaps: list[tuple[str, int, bool]] = []
        """The column and line of each shear or moment with no value, and whether it is said to be not available."""
        self._plain = [(key, sign, table.columns[key]) for key, sign in self.signs.items()]
        if (
            table.title_units
            or table.sheet.marks != "point"
            or "unit" in table
            or any(key not in FORCES or table.headings[at].unit != FORCES[key] for key, _, at in self._plain)
        ):
            self._plain = []

    def is_blank(self, row: Row) -> bool:
        return not any(map(row.text, self.signs))

    def of(self, row: Row) -> list[tuple[Per, dict[str, float]]]:
        """One load for each vertical force that is filled in. The other forces go with the first."""
        if plain := self._plain and self._plain_forces(row.cells):
            return [("", plain)]
        if not (filled := [key for key in VERTICAL if row.text(key)]):
            raise row.no_value(next((key for key in VERTICAL if key in self.table), "N"))
        stated = re.split(r"[,;、 ]", row.text("unit"))[0]
        found = [self._vertical(row, key, stated) for key in filled]
        per, forces = found[0]
        forces |= {key: self._beside(row, key, per, stated) for key in FORCES if key != "N" and row.text(key)}
        for key in (key for key in self.signs if key not in VERTICAL and not row.text(key)):
            self._gaps.append((key, row.line, row.cells[self.table.columns[key]].casefold() == "n/a"))
        if max(abs(force) for _, own in found for force in own.values()) > GREATEST:
            raise row.error(
                Text("a force is greater than any structure's", "荷载大于任何结构可能的数值"),
                Text("Check it, and give its unit in the heading.", "请核对数值，并在表头中注明单位。"),
            )
        return found

    def report_gaps(self) -> None:
        """People leave a zero out, but an analysis program does not."""
        gaps = [(key, line, is_lost) for key, line, is_lost in self._gaps if is_lost or self._are_reactions]
        if not gaps:
            return
        names, lines = (
            some(dict.fromkeys(self.table.written(key) for key, *_ in gaps)),
            some(dict.fromkeys(str(line) for _, line, _ in gaps)),
        )
        self.table.notify(
            "load-cell-empty",
            f"rows {lines} give no value of {names}, which is taken as 0. Write the force, or 0.",
            f"第 {lines} 行的 {names} 没有数值，按 0 取用。请填写该分量或 0。",
            blocking=self._are_reactions and any(is_lost for *_, is_lost in gaps),
        )

    def refuse_if_spread(self, row: Row, is_under_note: bool) -> None:
        """A wall's or slab's total that the table calls a line or area load would be taken many times too small."""
        if row.text("unit") or unit_after(row.text("N")):
            return
        for text in (*self._remarks(row), *(self._notes if is_under_note else ())):
            if calls_it_spread(text):
                raise row.error(
                    Text(
                        f"'{text[:60]}' speaks of line or area loads, and this row's N would be read as a total",
                        f"“{text[:60]}”提到线荷载或面荷载，而该行的 N 将按总荷载读取",
                    ),
                    Text(
                        "Write its unit in the cell, as in 120 kN/m or 1200 kN, or in a column `unit`.",
                        "请在单元格中注明单位，如 120 kN/m 或 1200 kN，或增加“单位”列。",
                    ),
                )

    def _remarks(self, row: Row) -> list[str]:
        return [row.cells[at] for at in self.table.unread if at < len(row.cells)]

    @cached_property
    def _notes(self) -> list[str]:
        """A table with a column of line or area loads needs no note to explain its N."""
        return [] if "line" in self.table or "area" in self.table else self.table.notes

    def _plain_forces(self, cells: list[str]) -> dict[str, float] | None:
        """A short way for a row of ordinary numbers that need no conversion."""
        try:
            forces = {key: sign * float(cells[at]) + 0.0 for key, sign, at in self._plain if "_" not in cells[at]}
        except ValueError:
            return None
        return forces if len(forces) == len(self.signs) and sum(map(abs, forces.values())) <= GREATEST else None

    def _number(self, row: Row, key: str, unit: str) -> float:
        try:
            return self.signs[key] * parse_number(row.text(key), self.table.sheet.marks, unit)
        except ValueError as error:
            raise row.no_number(self.table.columns[key], error) from None

    def _vertical(self, row: Row, key: str, stated: str) -> tuple[Per, dict[str, float]]:
        """In the cell's own unit, else that of the row's column `unit`, else the heading's."""
        unit = unit_after(row.text(key)) or stated or self.table.headings[self.table.columns[key]].unit
        if (per := per_of(unit)) is None or (key != "N" and not per and not unit_after(row.text(key))):
            raise self._wrong_unit(row, key, unit, unit_per("kN", VERTICAL[key]))
        return per, {"N": _scaled(self._number(row, key, unit), factor(unit, unit_per("kN", per)) or 1.0)}

    def _beside(self, row: Row, key: str, per: Per, stated: str) -> float:
        """A force with no unit of its own is on each metre if N is. One with a unit must say the same as N."""
        own, heading = unit_after(row.text(key)), self.table.headings[self.table.columns[key]]
        unit, wanted = own or heading.unit, unit_per(FORCES[key], per)
        if not own and key in self.bare:
            scale = factor(stated, unit_per("kN", per)) if stated else factor(unit, FORCES[key])
        else:
            scale = factor(unit, wanted)
        if (value := self._number(row, key, unit)) and scale is None or (not per and scale is None):
            raise self._wrong_unit(row, key, unit, wanted)
        return _scaled(value, scale or 1.0)

    def _wrong_unit(self, row: Row, key: str, unit: str, wanted: str) -> InputError:
        name = self.table.written(key)
        return row.error(
            Text(
                f"the unit '{unit}' of '{name}' cannot be turned into {wanted}",
                f"“{name}”的单位“{unit}”无法换算为 {wanted}",
            ),
            Text(
                f"Give it in {wanted}. A row's forces are all totals, or all on each metre or square metre.",
                f"请以 {wanted} 给出。同一行的各分量须同为总荷载、每延米荷载或面荷载。",
            ),
        )


def _scaled(value: float, scale: float) -> float:
    return (value if scale == 1 else float(f"{value * scale:.14g}")) + 0.0
