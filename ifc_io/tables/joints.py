"""Where the joints of an analysis model stand in ours."""

import cmath
import math
from dataclasses import replace

from ifc_io.tables.table import Row, Table
from schemas.basis import Basis
from schemas.errors import InputError
from schemas.loads import Load
from schemas.solids import XY
from schemas.text import Text


class Joints:
    def __init__(self, basis: Basis) -> None:
        self.stated = {entry["joint"].casefold(): entry for entry in basis.get("loads.joints") or ()}
        if halves := [name for name, entry in self.stated.items() if ("x" in entry) != ("y" in entry)]:
            problem = Text(
                f"loads.joints: joint {halves[0]} has only one of x and y",
                f"loads.joints：节点 {halves[0]} 只给出了 x、y 之一",
            )
            raise InputError("basis", problem, Text("Give both.", "请同时给出两者。"))
        self.listed: dict[tuple[str, str], set[XY]] = {}

    def learn(self, table: Table) -> None:
        """From a table of joint coordinates. ETABS's table of objects and elements lists the joints of its mesh too."""
        names = {"unique": "object", "joint": "object_label"} if "object" in table else {}
        for row in table.rows():
            at = (round(row.number("x", "m"), 4), round(row.number("y", "m"), 4))
            is_meshed = bool(names) and row.text("object_type").casefold() not in ("joint", "point", "")
            for column in ("unique", "joint"):
                name = _label(row, "element" if is_meshed else names.get(column, column))
                if name and (not is_meshed or name.startswith("~")):
                    self.listed.setdefault((column, name.casefold()), set()).add(at)

    def locate(self, row: Row) -> tuple[str, float | None, float | None]:
        """The row's own element and position, else the basis's, else the coordinates table's, else its label as a name."""
        element, (x, y) = row.text("element"), position_of(row)
        if element and not (self.stated or self.listed):
            return element, x, y
        names = {column: _label(row, column) for column in ("unique", "joint") if row.text(column)}
        labels = [name for name in (_label(row, "joint"), _label(row, "unique"), element) if name]
        if entry := next(filter(None, (self.stated.get(name.casefold()) for name in labels)), None):
            return entry.get("element", ""), entry.get("x", x), entry.get("y", y)
        spots = next(filter(None, (self.listed.get((column, name.casefold())) for column, name in names.items())), None)
        if x is None and spots:
            if len(spots) > 1:
                raise row.error(
                    Text(f"joint {labels[0]} has several positions", f"节点 {labels[0]} 有多个位置"),
                    Text("Export its unique name too.", "请同时导出其唯一名称（Unique Name）。"),
                )
            x, y = next(iter(spots))
        if x is None and not labels:
            raise row.error(
                Text("the load has neither an element nor x and y", "荷载既无构件名称，也无 x、y"),
                Text(
                    "Give one or the other. The column of names may be headed `element`, or named in `loads.columns.element`.",
                    "请给出其中一种。名称所在列可用“构件”作表头，或在 `loads.columns.element` 中指定。",
                ),
            )
        return element or (labels[0] if x is None else ""), x, y


def position_of(row: Row) -> tuple[float | None, float | None]:
    x, y = row.optional("x", "m"), row.optional("y", "m")
    if (x is None) != (y is None):
        problem = Text("the load has only one of x and y", "荷载只给出了 x、y 之一")
        raise row.error(
            problem,
            Text("Give both, or name the element and give neither.", "请同时给出两者；或填写构件名称，两者均不给出。"),
        )
    return x, y


def _label(row: Row, column: str) -> str:
    return row.text(column).removesuffix(".0")


def into_model(loads: list[Load], basis: Basis) -> list[Load]:
    """From the axes that `loads.origin` and `loads.rotation` describe."""
    origin, degrees = basis.get("loads.origin") or (0.0, 0.0), basis.get("loads.rotation") or 0.0
    if len(origin) != 2:
        raise InputError(
            "basis",
            Text("loads.origin needs two numbers", "loads.origin 须为两个数值"),
            Text("Give it x and y, as in [12.5, 8].", "请给出 x、y，如 [12.5, 8]。"),
        )
    turn, shift = cmath.rect(1, math.radians(degrees)), complex(*origin)

    def moved(load: Load) -> Load:
        H, M = complex(load.Hx, load.Hy) * turn, complex(load.Mx, load.My) * turn
        load = replace(load, Hx=H.real, Hy=H.imag, Mx=M.real, My=M.imag)
        if load.x is None or load.y is None:
            return load
        at = complex(load.x, load.y) * turn + shift
        return replace(load, x=at.real, y=at.imag)

    return list(map(moved, loads)) if degrees or shift else loads
