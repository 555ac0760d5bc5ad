"""Boreholes in tables: collars, layers (in rows, or as a matrix), water levels and field tests."""

import re
from collections.abc import Collection, Iterator
from typing import Literal

from ifc_io.tables import layers
from ifc_io.tables.cells import NO_VALUE, Continued
from ifc_io.tables.headings import Heading, by_patterns, squeezed
from ifc_io.tables.logs import Interval, Log, Logs, Water, Where
from ifc_io.tables.sheets import Sheet
from ifc_io.tables.table import Row, Table, find_table
from schemas.ground import FieldTest, layer_key, split_layer

HOLE = (
    "(bore|drill)?hole(id|no|name|number)?|bh(id|no)?|boring(id|no)?|locaid|(钻孔|勘探[点孔]|勘察孔)(编?号|名称)?|孔号"
)
_COORDINATE = "(坐标|coord(inate)?)?"
_WATER = "(稳定|静止)?(地下)?水位"
recognise = by_patterns(
    {
        "borehole": HOLE,
        "east": f"{_COORDINATE}[xy]?{_COORDINATE}(east(ing)?|e|东向?){_COORDINATE}[xye]?",
        "north": f"{_COORDINATE}[xy]?{_COORDINATE}(north(ing)?|北向?){_COORDINATE}[xyn]?|[xy]{_COORDINATE}n|坐标[xy]?n|n坐标",
        "x": f"{_COORDINATE}x{_COORDINATE}",
        "y": f"{_COORDINATE}y{_COORDINATE}",
        "collar": "collar(level|elevation|z)?|ground(level|elevation)|elevation|gl|z|(孔口|地面)?(标高|高程)",
        "water_depth": f"(ground)?water(table)?depth|depthtowater|{_WATER}(埋深|深度)",
        "water_level": f"(ground)?water(table)?(level|elevation)|{_WATER}(标高|高程)",
        "struck_depth": "初见水位(埋深|深度)?|waterstrike(depth)?",
        "water": f"{_WATER}|gwl|(ground)?water(table)?",
        "water_type": "(地下水|水位)类型.*",
        "water_nature": "地下水性质.*",
        "bottom_depth": "(bottom|base)(depth)?|depth(to|base|bottom)|to(depth)?|层?底板?(深度?|埋深)|分层深度",
        "bottom_level": "(bottom|base)(level|elevation)|层?底板?(标高|高程)",
        "top_depth": "top(depth)?|depth(from|top)|from(depth)?|层?顶板?(深度?|埋深)",
        "thickness": "(layer)?thickness|层厚度?|(分层|[土地]层)?厚度",
        "depth": "(test)?depth|(试验点?的?底?|标贯|测试)?深度",
        "spt": "n|spt(n|blows)?(value)?|nvalue|blows|(实测)?(标贯|标准贯入)(实测)?(锤?击数)?n?|实测击数n?",
        "probe": "n635|(重型)?(动探|动力触探)(击数)?(n635)?",
        "qc": "(锥[尖头]阻力|coneresistance)(qc)?|qc",
        "fs": "(侧壁摩?[阻擦]力|sleevefriction)(fs)?|fs",
        "ps": "比贯入阻力(ps)?|ps",
        **layers.PATTERNS,
        "ignored": f"{layers.REMARKS}|.*日期|date|(勘探点|钻孔)(类型|性质)|type|孔深|(勘探|钻孔)深度|(total|hole|final)depth|杆长|地下水位层号",
    }
)
_TESTS: dict[Literal["spt", "probe", "qc", "fs", "ps"], str] = {
    "spt": "",
    "probe": "",
    "qc": "kPa",
    "fs": "kPa",
    "ps": "kPa",
}
_BOTTOMS = {"bottom_depth", "bottom_level", "thickness"}
_WATERS = {"water_depth", "water_level", "struck_depth", "water"}
_DRY = re.compile(r"(?i)dry|none|not encountered|未见.*|无水|干孔?|未测.*")
_HOLE_NAME = re.compile(r"[^\W\d_]{0,4}[ _#-]?\d{1,5}(?:[-_.]\d{1,3})?[A-Za-z#'号]?")


def _suffices(keys: Collection[str]) -> bool:
    return "borehole" in keys and len(set(keys) - {"ignored"}) > 1


def read_sheet(sheet: Sheet, logs: Logs) -> bool:
    """False if it is no borehole table."""
    table = find_table(sheet, recognise, lambda keys: _suffices(keys) or "layer" in keys or "name" in keys, _qualifies)
    if table is None:
        return False
    axes_known = "east" in table or "north" in table
    _settle_keys(table)
    keys = table.columns.keys()
    has_layers = bool(keys & {"layer", "name"})
    if has_layers and not keys & _BOTTOMS and not keys & {"x", "y", "collar"} and (holes := _matrix_columns(table)):
        _read_matrix(table, holes, logs)
    elif "borehole" in keys and keys & {"x", "y", "collar", *_BOTTOMS, *_WATERS, *_TESTS}:
        _read_rows(table, logs, axes_known)
    else:
        return False
    table.report_unknown()
    logs.notices += table.notices
    return True


def _qualifies(cell: str) -> bool:
    return cell in ("埋深", "坐标")


def _settle_keys(table: Table) -> None:
    """What depends on the other columns: N beside E is a northing, and a depth beside a layer is its bottom."""
    keys = set(table.columns)
    renamed = {"east": "x", "north": "y"}
    if "east" in keys and "north" not in keys:
        renamed["spt"] = "y"
    if keys & {"layer", "name"} and not keys & {*_BOTTOMS, *_TESTS} - renamed.keys():
        renamed["depth"] = "bottom_depth"
    table.rename(renamed)
    table.refuse_repeats(but=["ignored", "state"])


def _where(row: Row) -> Where:
    return Where(row.table.sheet.file, row.place[len(row.table.sheet.file) + 2 :])


def _by_hole(table: Table, logs: Logs) -> Iterator[tuple[Log, Row]]:
    """A hole's name may stand only in its first row."""
    log = None
    for row in table.rows():
        if name := row.text("borehole"):
            log = logs.of(name, _where(row))
        elif log is None:
            raise row.error("the row names no borehole", "Give its name.")
        yield log, row


def _read_rows(table: Table, logs: Logs, axes_known: bool) -> None:
    keys = table.columns.keys()
    if "water" in keys:
        heading = table.headings[table.columns["water"]].written
        raise table.error(
            f"'{heading}' may be a depth or a level", "Call it water_depth (水位埋深) or water_level (水位标高)."
        )
    has_layers = bool(keys & {"layer", "name"})
    if has_layers != bool(keys & _BOTTOMS) and not keys & _TESTS.keys():
        raise table.error(f"it has no column {'bottom_depth' if has_layers else 'layer'}", "Add it to the heading.")
    tests = [kind for kind in _TESTS if kind in keys and "depth" in keys]
    table.rename({kind: None for kind in _TESTS if kind not in tests})
    layer_columns = {} if has_layers or "collar" not in keys else _layer_columns(table)
    log = None
    for log, row in _by_hole(table, logs):
        where = _where(row)
        log.locate(where, **{name: row.optional(name, "m") for name in ("x", "y", "collar")})
        log.axes_known |= axes_known
        log.waters += _waters(row)
        if has_layers and keys & _BOTTOMS:
            log.intervals += _interval(row)
        for at, (key, name) in layer_columns.items():
            if row.cells[at] not in NO_VALUE:
                log.intervals.append(Interval(where, key, name, depth=row.read(at, row.cells[at], "m")))
        for kind in tests:
            if cell := row.text(kind):
                value = row.read(table.columns[kind], cell.lstrip(">≥ "), _TESTS[kind])
                logs.add_test(log, FieldTest(kind, _test_depth(row), value))
    if log is None:
        table.notify("table-empty", "it lists no borehole.", "未列出任何钻孔。")


def _test_depth(row: Row) -> float:
    """The bottom of a test given as 2.15-2.45."""
    span = re.fullmatch(r"[\d.,]+ ?[-~] ?([\d.,]+)", row.text("depth"))
    return row.read(row.table.columns["depth"], span[1], "m") if span else row.number("depth", "m")


def _waters(row: Row) -> list[Water]:
    is_first = bool(re.match(r"0|初见", row.text("water_type")))
    is_confined = bool(re.match(r"3|承压|confined", row.text("water_nature")) or "承压" in row.text("water_type"))
    return [
        Water(row.number(key, "m"), key == "water_level", key != "struck_depth" and not is_first, is_confined)
        for key in ("water_depth", "water_level", "struck_depth")
        if row.text(key) and not _DRY.fullmatch(row.text(key))
    ]


def _interval(row: Row) -> list[Interval]:
    key, name = layers.layer_of(row)
    depth, level, thickness = bottoms = [
        row.optional(column, "m") for column in ("bottom_depth", "bottom_level", "thickness")
    ]
    if not key and bottoms == [None] * 3:
        return []
    if not key:
        raise row.error("the row has a depth but no layer", "Give the layer's number.")
    if all(isinstance(cell, Continued) for column in _BOTTOMS if (cell := row.text(column))) and any(bottoms):
        return []
    if depth == 0 and _bare_depth(row.table):
        raise row.error("a layer's depth is 0, so the depths may be those of the tops", "Give bottom_depth (层底深度).")
    states = (
        cell for cell, of in zip(row.cells, row.table.keys, strict=False) if of == "state" and cell not in NO_VALUE
    )
    return [Interval(_where(row), key, name, " ".join(states), depth, level, thickness, row.optional("top_depth", "m"))]


def _bare_depth(table: Table) -> bool:
    return recognise(table.headings[table.columns["bottom_depth"]]) == "depth"


def _unknown(table: Table) -> Iterator[tuple[int, str]]:
    return ((at, each.parts[-1]) for at, each in enumerate(table.headings) if each.parts and not table.keys[at])


def _layer_columns(table: Table) -> dict[int, tuple[str, str]]:
    """A hole to a row, and a column of bottom depths for each numbered layer."""
    found = {at: split_layer(words) for at, words in _unknown(table) if re.match(r"\d", layer_key(words))}
    for at in found:
        table.keys[at] = "ignored"
    return found


def _matrix_columns(table: Table) -> dict[int, str]:
    """A layer to a row, and a column for each hole. Symbols such as E0 or a12 mark a table of soil parameters."""
    found = {at: words for at, words in _unknown(table) if _HOLE_NAME.fullmatch(words)}
    return found if 2 * len(found) >= len(list(_unknown(table))) else {}


def _read_matrix(table: Table, holes: dict[int, str], logs: Logs) -> None:
    """Cells are bottom depths, unless the title or the corner column calls them levels or thicknesses."""
    rows = list(table.rows())
    labels = [*table.titles, table.sheet.name, *(row.text("borehole") for row in rows[:1])]
    said = squeezed(" ".join([*labels, *(part for at in holes for part in table.headings[at].groups)])).casefold()
    measure = (
        "level"
        if re.search("[底层]标高|底高程|bottomlevel", said)
        else "thickness"
        if re.search("层厚|厚度|thickness", said)
        else "depth"
    )
    measure = "depth" if re.search("深度|埋深|depth", said) else measure
    if re.search("层顶|顶板", said):
        raise table.error("the matrix gives the tops of layers", "Give their bottom depths (层底深度).")
    for at in holes:
        table.keys[at] = "ignored"
    for row in rows:
        (key, name), where = layers.layer_of(row), _where(row)
        located = recognise(Heading.of(key))
        for at, hole in holes.items():
            if row.cells[at] in NO_VALUE:
                continue
            if not key:
                raise row.error("the row has depths but no layer", "Give the layer's number.")
            log, value = logs.of(hole, where), row.read(at, row.cells[at], "m")
            if located in ("x", "y", "collar", "east", "north"):
                log.locate(where, **{{"east": "x", "north": "y"}.get(located, located): value})
                log.axes_known |= located in ("east", "north")
            elif located in ("water_depth", "water_level"):
                log.waters.append(Water(value, located == "water_level"))
            elif located != "ignored":
                log.intervals.append(Interval(where, key, name, row.text("state"), **{measure: value}))
