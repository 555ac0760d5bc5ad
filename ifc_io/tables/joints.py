"""Where the joints of an analysis model stand in ours."""

import cmath
import math
from dataclasses import replace

from ifc_io.tables.table import Row, Table
from schemas.basis import Basis
from schemas.errors import InputError
from schemas.loads import Load
from schemas.solids import XY


class Joints:
    def __init__(self, basis: Basis) -> None:
        self.stated = {entry["joint"].casefold(): entry for entry in basis.get("loads.joints") or ()}
        if halves := [name for name, entry in self.stated.items() if ("x" in entry) != ("y" in entry)]:
            raise InputError("basis", f"loads.joints: joint {halves[0]} has only one of x and y", "Give both.")
        self.listed: dict[tuple[str, str], set[XY]] = {}

    def learn(self, table: Table) -> None:
        """From a table of joint coordinates."""
        for row in table.rows():
            at = (round(row.number("x", "m"), 4), round(row.number("y", "m"), 4))
            for column in ("unique", "joint"):
                if name := _label(row, column):
                    self.listed.setdefault((column, name.casefold()), set()).add(at)

    def locate(self, row: Row) -> tuple[str, float | None, float | None]:
        """The row's own element and position, else the basis's, else the coordinates table's, else its label as a name."""
        element, x, y = row.text("element"), row.optional("x", "m"), row.optional("y", "m")
        if (x is None) != (y is None):
            raise row.error("the load has only one of x and y", "Give both or neither.")
        if element and not (self.stated or self.listed):
            return element, x, y
        names = {column: _label(row, column) for column in ("unique", "joint") if row.text(column)}
        labels = [name for name in (_label(row, "joint"), _label(row, "unique"), element) if name]
        if entry := next(filter(None, (self.stated.get(name.casefold()) for name in labels)), None):
            return entry.get("element", ""), entry.get("x", x), entry.get("y", y)
        spots = next(filter(None, (self.listed.get((column, name.casefold())) for column, name in names.items())), None)
        if x is None and spots:
            if len(spots) > 1:
                raise row.error(f"joint {labels[0]} has several positions", "Export its unique name too.")
            x, y = next(iter(spots))
        if x is None and not labels:
            raise row.error("the load has neither an element nor x and y", "Give one or the other.")
        return element or (labels[0] if x is None else ""), x, y


def _label(row: Row, column: str) -> str:
    return row.text(column).removesuffix(".0")


def into_model(loads: list[Load], basis: Basis) -> list[Load]:
    """From the axes that `loads.origin` and `loads.rotation` describe."""
    origin, degrees = basis.get("loads.origin") or (0.0, 0.0), basis.get("loads.rotation") or 0.0
    if len(origin) != 2:
        raise InputError("basis", "loads.origin needs two numbers", "Write origin = [x, y].")
    turn, shift = cmath.rect(1, math.radians(degrees)), complex(*origin)

    def moved(load: Load) -> Load:
        H, M = complex(load.Hx, load.Hy) * turn, complex(load.Mx, load.My) * turn
        load = replace(load, Hx=H.real, Hy=H.imag, Mx=M.real, My=M.imag)
        if load.x is None or load.y is None:
            return load
        at = complex(load.x, load.y) * turn + shift
        return replace(load, x=at.real, y=at.imag)

    return list(map(moved, loads)) if degrees or shift else loads
