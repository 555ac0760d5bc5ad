"""Boreholes in tables: collars, layers (in rows, or as a matrix), water levels and field tests."""

import re
from collections.abc import Collection, Iterator
from typing import Literal

from ifc_io.tables import layers
from ifc_io.tables.cells import NO_VALUE, Continued, is_number, lengths_of
from ifc_io.tables.headings import Heading, by_patterns, squeezed
from ifc_io.tables.logs import Interval, Log, Logs, Water, Where, blows_so_far
from ifc_io.tables.noted_units import refuse_other_scale
from ifc_io.tables.seasonal_water import HIGH, LOW, high_water_in
from ifc_io.tables.sheets import Sheet
from ifc_io.tables.side_by_side import blocks_of
from ifc_io.tables.table import UNITS_IN_HEADINGS, Row, Table, find_table
from ifc_io.tables.units import ABOVE_DATUM, BELOW_GROUND, factor
from schemas.ground import FieldTest, layer_key, split_layer
from schemas.text import Text, some

HOLE = "(bore|drill)?hole(id|no|name|number)?|bh(id|no)?|boring(id|no)?|loca(tion)?id|pointid|(钻孔|勘探[点孔]|勘察孔)(编?号|名称)?|孔号"
_COORDINATE = "(坐标|coord(inate)?)?"
_WATER = "(实测|孔内|混合)?(地下水?|潜水)?的?(稳定|静止|静|混合)?(地下|潜)?水位|地下水|潜水|(stable|static|standing)?(ground)?water(table)?"
_STRUCK = "(地下水?)?初见(地下)?水位|waterstrike"
_CONFINED = "微?承压水?(稳定)?水?[位头]|(confined|artesian)(water)?(head)?"
_DEPTH, _LEVEL = "(埋深m?|深度?|埋藏深度|depth)", "(标高|高程|level|elevation)"
_ABSOLUTE = "绝对|黄海|吴淞|(19)?85(国家)?|国家85"
_SAYS_ABSOLUTE = re.compile(
    rf"(?i)({_ABSOLUTE})年?(标高|高程)|[高程]\(({_ABSOLUTE})|absolute (level|elevation)|\bm ?aod\b"
)
_SAYS_RELATIVE = re.compile(r"(?i)(?<![非是])相对于?((标高|高程)(?! ?±?0)|\)| ?±0)|relative (level|elevation)")
_SOME_WATER = (
    "(终孔稳定|勘察期间(稳定)?|24(h|小时)(稳定)?)(地下)?水位|(上层滞水|孔隙潜?水|(基岩)?裂隙水)(稳定)?(水?位)?"
)
_STAND_INS = {
    "x?": "locanate|横坐标[xy]?",
    "y?": "locanatn|纵坐标[xy]?",
    "collar?": "locagl|h|(collar|ground|surface)?(rl|elev)|reducedlevel|surface(elevation|level)|(孔口地面|自然地面|钻孔|孔顶|勘探点)(标高|高程)",
    "water_depth?": f"({_SOME_WATER}){_DEPTH}|depthtogw|gwdepth",
    "water_level?": f"({_SOME_WATER}){_LEVEL}",
    "layer?": "geologycode|geolgeol",
    "layer??": "legendcode|geolleg",
    "top_depth?": "geoltop|(深度)?自",
    "bottom_depth?": "geolbase|(深度)?至|起止深度|深度(范围|区间)",
    "thickness?": "揭[露示]厚度",
}
"""Rarer headings, in order. Each is read only where no other column has its meaning."""
_by_words = by_patterns(
    {
        "borehole": HOLE,
        "east": f"{_COORDINATE}[xy]?{_COORDINATE}(east(ing)?|e|东向?){_COORDINATE}[xye]?",
        "north": f"{_COORDINATE}[xy]?{_COORDINATE}(north(ing)?|北向?){_COORDINATE}[xyn]?|[xy]{_COORDINATE}n|坐标[xy]?n|n坐标",
        "x": f"{_COORDINATE}x{_COORDINATE}",
        "y": f"{_COORDINATE}y{_COORDINATE}",
        "collar": f"collar(level|elevation|z)?|ground(level|elevation)|elevation|gl|{_COORDINATE}z{_COORDINATE}|(孔口|地面)?({_ABSOLUTE}|相对)?(标高|高程)({_ABSOLUTE}|相对(标高|于?±0[.0]*)?)?(高程)?(系|基准)?[zh]?",
        "water_depth": f"({_WATER})(水位|level)?{_DEPTH}|depth(to|of)(ground)?water(table)?",
        # A well's "static water level" is as often a depth.
        "water_level": f"(?!sta.*level)({_WATER})(水位)?{_LEVEL}",
        "struck_depth": f"({_STRUCK}){_DEPTH}?",
        "struck_level": f"({_STRUCK}){_LEVEL}",
        "high_depth": f"({HIGH})({_WATER})(水位|level)?{_DEPTH}",
        "high_level": f"({HIGH})({_WATER})(标高|高程|elevation)",
        "low_depth": f"({LOW})({_WATER})(水位|level)?{_DEPTH}",
        "low_level": f"({LOW})({_WATER})(标高|高程|elevation)",
        "confined_depth": f"({_CONFINED}){_DEPTH}",
        "confined_level": f"({_CONFINED}){_LEVEL}",
        "water": f"(?!(地下|潜)水$)({_WATER})(level)?|gwl",
        "water_pair": f"({_WATER}){_DEPTH}{_LEVEL}",
        "water_type": "(地下水|水位)类型.*",
        "water_nature": "地下水性质.*",
        "aquifer": "地下水位层号|含水层(编?号)|aquifer",
        "inclination": "(钻孔)?(倾角|顶角|倾斜角?度?)|(hole)?(inclination|dip)",
        "bottom_depth": "(bottom|base)(depth)?|depth(to|base|bottom)|to(depth)?|层?底板?(深度?|埋深)|分层深度",
        "bottom_level": "(bottom|base)(level|elevation)|层?底板?(标高|高程)",
        "top_depth": "top(depth)?|depth(from|top)|from(depth)?|层?顶板?(深度?|埋深)",
        "thickness": "(layer)?thickness|层厚度?|(分层|[土地]层)?厚度",
        "depth": "(test)?depth|(试验[点段]?的?底?|标贯[点段]?|测试)?深度",
        "spt": "n|spt(n|blows)?(value)?|nvalue|blows|(实测)?(标贯|标准贯入)(实测)?(锤?击数)?n?|实测击数n?",
        "probe": "n635|(重型)?(动探|动力触探)(击数)?(n635)?",
        "qc": "(锥[尖头]阻力|coneresistance)(qc)?|qc",
        "fs": "(侧壁摩?[阻擦]力|sleevefriction)(fs)?|fs",
        "ps": "比贯入阻力(ps)?|ps",
        **layers.PATTERNS,
        **_STAND_INS,
        "ignored": f"{layers.REMARKS}|.*日期|date|(勘探点|钻孔)(类型|性质)|type|孔深|(勘探|钻孔|终孔|设计|探井)深度|(total|hole|final)depth|杆长",
    }
)
_LIKE_WATER = re.compile(
    r"水位|水头|地下水|[潜滞见]水|承压|^水深|水面(标高|高程)|water|phreatic|piezo|togw|^([gsr]?w[lt]|gw)(m|ft|depth|level|elev|$)"
)
_A_WATER_LEVEL = re.compile(
    r"(water(level|depth|table)|depthtowater|水位(埋深|深度|标高|高程))(?!.*(date|time|时间|变幅)$)"
)
_WATER_IN_WORDS = re.compile(
    r"(?i)(水位|地下水埋深|见水|water (level|table|depth|struck|at)|\b[gs]wl)[^\d,;。未无幅]{0,12}(?!(19|20)\d\d[年/.-])\d"
)
_OF_DEPTHS = re.compile(
    r"(?i)深度|埋深|厚度|层厚|标高|高程|尺寸|长度|depth|level|thick|length|\bf(ee)?t\b|^\W*(注|notes?)?\W*(表中|本表)?(单位|units?)"
)
_LIKE_A_DEPTH = re.compile(r"深度?$|层底|底板|层厚|厚度|depth|bottom|thick")
_HARMLESS = re.compile(
    r"[取试土]样|含水[量率]|变幅|温|范围|时间|套管|孔深|sample|content|temp|date|time|casing|total|final|added|loss|return"
)


_SEASONS = ("high", "low")
_KINDS_OF_WATER = ("water", "struck", "confined", *_SEASONS)
_MEASURED = (*_KINDS_OF_WATER, "bottom")
_AS_DEPTH = {f"{each}_level": f"{each}_depth" for each in _MEASURED} | {"water": "water_depth", "collar": None}
_AS_LEVEL = {f"{each}_depth": f"{each}_level" for each in _MEASURED} | {
    "water": "water_level", "top_depth": "ignored", "depth": None, "water_depth?": None, "bottom_depth?": None,
}  # fmt: skip
"""A unit such as m bgl or m AOD says which is meant, whatever the heading's words."""


def names_water(name: str) -> bool:
    """Whether a heading or a property's name may stand for a depth or level of water."""
    words = squeezed(name).casefold()
    return bool(_A_WATER_LEVEL.search(words) or (_LIKE_WATER.search(words) and not _HARMLESS.search(words)))


def recognise(heading: Heading) -> str | None:
    """A bare 标高 or 深度 is not the collar or a bottom where it stands under the name of something else."""
    key = _by_words(heading)
    if len(heading.parts) > 1 and key in ("collar", "depth") and key != _by_words(Heading(("".join(heading.parts),))):
        above = squeezed("".join(heading.parts[:-1])).casefold()
        if _LIKE_WATER.search(above) or re.search("[顶底]|[取试]样|top|bottom|base|sample", above):
            return None
    if key and BELOW_GROUND.match(heading.unit):
        return _AS_DEPTH.get(key, key)
    return _AS_LEVEL.get(key, key) if key and ABOVE_DATUM.match(heading.unit) else key


_TESTS: dict[Literal["spt", "probe", "qc", "fs", "ps"], str] = {
    "spt": "",
    "probe": "",
    "qc": "kPa",
    "fs": "kPa",
    "ps": "kPa",
}
_BOTTOMS = {"bottom_depth", "bottom_level", "thickness"}
_READINGS = [f"{water}_{measure}" for water in _KINDS_OF_WATER for measure in ("depth", "level")]
_WATERS = {*_READINGS, "water", "water_pair"}
_DRY = re.compile(r"(?i)dry|none|not encountered|未(见|遇|揭[露示]|发现).*|无(地下)?水|干孔?")
_ABSENT = re.compile(r"缺失?|尖灭")
_NOT_THROUGH = re.compile(r"^[>≥] ?|[ ,]*\(?未[揭钻]?穿\)?$")
"""The last layer goes on below the hole, and is known only that far."""
UNMEASURED = re.compile(r"(?i)未观?量?测.*|not (measured|recorded|observed)|n\.?[mr]\.?")
_HOLE_NAME = re.compile(r"[^\W\d_]{0,4}[ _#-]?\d{1,5}(?:[-_.]\d{1,3})?[A-Za-z#'号]?")


def _suffices(keys: Collection[str]) -> bool:
    return "borehole" in keys and len(set(keys) - {"ignored"}) > 1


def read_sheet(sheet: Sheet, logs: Logs) -> bool:
    """False if it is no borehole table."""
    left_out = {squeezed(each).casefold() for each in logs.basis.get("boreholes.ignore_columns") or ()}

    def meaning(heading: Heading) -> str | None:
        spellings = (heading.written, "".join(heading.parts)) if left_out else ()
        return "ignored" if any(squeezed(each).casefold() in left_out for each in spellings) else recognise(heading)

    whole = find_table(sheet, meaning, lambda keys: _suffices(keys) or "layer" in keys or "name" in keys, _qualifies)
    if not (whole := whole or find_table(sheet, meaning, lambda keys: "borehole" in keys, _qualifies)):
        return False
    was_read = [_read_table(table, hole, logs) for hole, table in blocks_of(whole)]
    logs.notices += dict.fromkeys(whole.notices)
    return any(was_read)


def _read_table(table: Table, hole: str, logs: Logs) -> bool:
    """`hole` is the name over a block of columns, if it has one."""
    _take_stand_ins(table)
    axes_known = "east" in table or "north" in table
    _settle_keys(table)
    keys = table.columns.keys()
    has_layers, is_read = bool(keys & {"layer", "name"}), True
    if has_layers and not keys & _BOTTOMS and not keys & {"x", "y", "collar"} and (holes := _matrix_columns(table)):
        _read_matrix(table, holes, logs)
    elif (hole or "borehole" in keys) and keys & {"x", "y", "collar", *_BOTTOMS, *_WATERS, *_TESTS}:
        _read_rows(table, hole, logs, axes_known)
    else:
        is_read = False
    if is_read or "borehole" in keys:
        _block_unread(table)
    if is_read:
        table.report_unknown()
        _heed_asides(table, logs)
    return is_read


def _heed_asides(table: Table, logs: Logs) -> None:
    """Notes and remarks may hold the water level, or the unit of the depths."""
    notes = set(table.notes)
    for text in table.asides:
        high = high_water_in(text)
        if high.is_unread or (high.depths and text not in notes):
            logs.has_unread_high_water = True
        elif high.depths:
            logs.high_water += [Water(depth, aquifer="1", season="high") for depth in high.depths]
            logs.report("borehole-water-season", f"'{text[:40]}'")
            continue
        if high.is_unread or _WATER_IN_WORDS.search(text):
            logs.report("borehole-water-remark", f"'{text[:40]}'")
            logs.has_own_remarks |= text not in notes
    if "collar" in table:
        collar = table.headings[table.columns["collar"]]
        logs.are_absolute |= any(map(_SAYS_ABSOLUTE.search, [collar.written, *table.notes]))
        logs.are_relative |= any(map(_SAYS_RELATIVE.search, [collar.written, *table.notes]))
    depths = {key: table.headings[at] for key, at in table.columns.items() if key in {*_BOTTOMS, *_READINGS}}
    in_feet = next((each for each in depths.values() if each.unit and factor(each.unit, "ft") == 1), None)
    for key in (key for key, heading in depths.items() if not heading.unit):
        table.refuse_title_units(table.columns[key], "m")
        refuse_other_scale(table, key, "m", _OF_DEPTHS)
        if in_feet:
            names = in_feet.written, depths[key].written
            raise table.error(
                Text(
                    "'{}' is in feet, and '{}' names no unit".format(*names),
                    "“{}”以英尺计，而“{}”列未注明单位".format(*names),
                ),
                UNITS_IN_HEADINGS,
            )


def _qualifies(cell: str) -> bool:
    return cell in ("埋深", "坐标")


def _take_stand_ins(table: Table) -> None:
    """An easting or northing stands in under that name. A level is the collar's only beside a position."""
    for weak in (key for key in _STAND_INS if key in table):
        key = weak.rstrip("?")
        rivals = {"x": ("x", "east"), "y": ("y", "north"), "layer": ("layer", "name")}.get(key, (key,))
        is_taken = table.keys.count(weak) == 1 and not any(each in table for each in rivals)
        if key == "collar":
            is_taken &= "x" in table or "east" in table
        if key == "bottom_depth":
            is_taken &= "depth" not in table
        table.rename({weak: {"x": "east", "y": "north"}.get(key, key) if is_taken else None})


def _settle_keys(table: Table) -> None:
    """What depends on the other columns: N beside E is a northing, and a depth beside a layer is its bottom."""
    keys = set(table.columns)
    renamed: dict[str, str | None] = {"east": "x", "north": "y"}
    if "east" in keys and "north" not in keys:
        renamed["spt"] = "y"
    if keys & {"layer", "name"} and not keys & {"bottom_depth", "bottom_level", *_TESTS} - renamed.keys():
        renamed["depth"] = "bottom_depth"
    if keys & {"layer", "name"} and "inclination" in keys and not keys & {"x", "east"}:
        renamed["inclination"] = None  # Beside layers alone, it may be their dip.
    table.rename(renamed)
    table.refuse_repeats(but=["ignored", "state"])
    measured = {"x", "y", "collar", "top_depth", "depth", *_BOTTOMS, *_READINGS, *filter(_TESTS.get, _TESTS)}
    table.refuse_unknown_units(measured, lambda words: recognise(Heading((words,))) is not None)


def _block_unread(table: Table) -> None:
    """To leave out water or a depth with only a notice could leave the ground dry, or a layer too thin."""
    has_layers, suspects = "layer" in table or "name" in table, {}
    for at, _ in _unknown(table):
        words = squeezed("".join(table.headings[at].parts)).casefold()
        if names_water(words) or (has_layers and _LIKE_A_DEPTH.search(words) and not _HARMLESS.search(words)):
            suspects[at] = table.headings[at].written
    rows = [cells for _, cells in table.cells()] if suspects else []
    if filled := [at for at in suspects if any(is_number(cells[at][:1]) or is_number(cells[at]) for cells in rows)]:
        names = some(f"'{suspects[at]}'" for at in filled)
        table.keys = ["ignored" if at in filled else key for at, key in enumerate(table.keys)]
        en = f"the columns {names} look like water or depth, and are not read. Call each water_depth, water_level, bottom_depth or thickness, or list it in `boreholes.ignore_columns`. High and low water go in one column, as 0.5~1.9."
        zh = f"{names} 各列像是水位或深度，但未被读取。请改名为水位埋深、水位标高、层底深度或层厚，或将其列入 `boreholes.ignore_columns`。高、低水位请合为一列，如 0.5~1.9。"
        table.notify("column-unread", en, zh, blocking=True)


def _where(row: Row) -> Where:
    return Where(row.table.sheet.file, row.place[len(row.table.sheet.file) + 2 :])


def _by_hole(table: Table, hole: str, logs: Logs) -> Iterator[tuple[Log, Row]]:
    """A hole's name may stand only in its first row. A block beside a longer one ends in empty rows."""
    log = None
    for row in table.rows():
        if name := row.text("borehole") or hole:
            log = logs.of(name, _where(row))
        elif not any(map(row.text, table.columns.keys() - {"ignored"})):
            continue
        elif log is None:
            raise row.error(Text("the row names no borehole", "该行没有孔号"), Text("Give its name.", "请填写孔号。"))
        if not hole or any(map(row.text, table.columns.keys() & {*_BOTTOMS, *_TESTS, *_WATERS, "x", "collar"})):
            yield log, row


def _read_rows(table: Table, hole: str, logs: Logs, axes_known: bool) -> None:
    keys = table.columns.keys()
    if "water" in keys:
        heading = table.headings[table.columns["water"]].written
        raise table.error(
            Text(f"'{heading}' may be a depth or a level", f"“{heading}”可能是埋深，也可能是标高"),
            Text("Call it water_depth (水位埋深) or water_level (水位标高).", "请将表头改为“水位埋深”或“水位标高”。"),
        )
    has_layers = bool(keys & {"layer", "name"})
    if has_layers != bool(keys & _BOTTOMS) and not keys & _TESTS.keys():
        en, zh = ("bottom_depth", "层底深度") if has_layers else ("layer", "层号")
        raise table.error(
            Text(f"it has no column {en}", f"表中没有{zh}列"), Text("Add it to the heading.", "请在表头中补充该列。")
        )
    tests = [kind for kind in _TESTS if kind in keys and "depth" in keys]
    table.rename({kind: None for kind in _TESTS if kind not in tests})
    layer_columns = {} if has_layers or "collar" not in keys else _layer_columns(table)
    log = None
    for log, row in _by_hole(table, hole, logs):
        with logs.reading(log):
            where = _where(row)
            log.locate(where, **{name: row.optional(name, "m") for name in ("x", "y", "collar")})
            log.axes_known |= axes_known
            log.waters += _waters(row, log, logs)
            if is_number(row.text("inclination").rstrip("°")):
                logs.incline(log, row.optional("inclination", "°"))
            if has_layers and keys & _BOTTOMS:
                log.intervals += _interval(row)
            for at, (key, name) in layer_columns.items():
                if (depth := _length(row, at)) is not None:
                    log.intervals.append(Interval(where, key, name, depth=depth))
            for kind in tests:
                if re.fullmatch("(?i)反弹|refusal", cell := row.text(kind)):
                    logs.report("borehole-reading", log.id)
                elif cell:
                    value = row.read(table.columns[kind], blows_so_far(cell), _TESTS[kind])
                    logs.add_test(log, FieldTest(kind, _test_depth(row), value))
    if log is None:
        table.notify("table-empty", "it lists no borehole.", "未列出任何钻孔。")


def _test_depth(row: Row) -> float:
    """The bottom of a test given as 2.15-2.45."""
    span = re.fullmatch(r"[\d.,]+ ?[-~] ?([\d.,]+)", row.text("depth"))
    return row.read(row.table.columns["depth"], span[1], "m") if span else row.number("depth", "m")


def _has_reading(cell: str, log: Log, logs: Logs) -> bool:
    """Water that nobody measured is not known to be absent."""
    if UNMEASURED.fullmatch(cell):
        logs.report("borehole-water-unmeasured", log.id)
        return False
    return bool(cell) and not _DRY.fullmatch(cell)


def _waters(row: Row, log: Log, logs: Logs) -> list[Water]:
    is_first = bool(re.match(r"0|初见", row.text("water_type")))
    is_confined = bool(re.match(r"3|承压|confined", row.text("water_nature")) or "承压" in row.text("water_type"))
    aquifer, columns = layers.joined_key(row.text("aquifer")) or "1", row.table.columns
    found = [
        _water(key, row, columns[key], is_first, is_confined, aquifer)
        for key in _READINGS
        if _has_reading(row.text(key), log, logs)
    ]
    if _has_reading(pair := row.text("water_pair"), log, logs):
        if len(cells := re.split(r" ?[/(] ?", pair.rstrip(")"))) != 2:
            raise row.error(
                Text(f"'{pair[:40]}' is not a depth and a level of water", f"“{pair[:40]}”不是水位的埋深和标高"),
                Text("Write both, as in 1.5/8.5.", "请同时填写两者，如 1.5/8.5。"),
            )
        for is_level, cell in zip((False, True), cells, strict=True):
            found.append(
                Water(row.read(columns["water_pair"], cell, "m"), is_level, not is_first, is_confined, aquifer)
            )
    return found


def _water(key: str, row: Row, at: int, is_first: bool = False, is_confined: bool = False, aquifer: str = "1") -> Water:
    """A cell may give a range, as in 0.5~1.9."""
    water, measure = key.split("_")
    cell = row.cells[at]
    ends = [row.read(at, end, "m") for end in lengths_of(cell, are_depths=measure != "level") or (cell,)]
    high, fall = max(ends) if measure == "level" else min(ends), round(max(ends) - min(ends), 9)
    is_standing = water != "struck" and not is_first
    season = water if water in _SEASONS else ""
    return Water(high, measure == "level", is_standing, is_confined or water == "confined", aquifer, fall, season)


def _length(row: Row, at: int | None) -> float | None:
    """A layer's bottom or thickness. None where the hole has no such layer, or does not reach through it."""
    if at is None or (cell := _NOT_THROUGH.sub("", row.cells[at])) in NO_VALUE or _ABSENT.fullmatch(cell):
        return None
    return row.read(at, cell, "m")


def _span(row: Row) -> list[float] | None:
    """A layer's top and bottom in one cell, as in 2.0~5.5, unless its heading speaks only of bottoms."""
    if not (ends := lengths_of(row.text("bottom_depth"), are_depths=True)):
        return None
    at = row.table.columns["bottom_depth"]
    return None if recognise(row.table.headings[at]) == "bottom_depth" else [row.read(at, end, "m") for end in ends]


def _interval(row: Row) -> list[Interval]:
    (key, name), columns = layers.layer_of(row), row.table.columns
    top, depth = _span(row) or (row.optional("top_depth", "m"), _length(row, columns.get("bottom_depth")))
    level, thickness = (_length(row, columns.get(each)) for each in ("bottom_level", "thickness"))
    bottoms = [depth, level, thickness]
    if bottoms == [None] * 3 and any(_ABSENT.fullmatch(row.text(each)) for each in _BOTTOMS):
        return []
    if not key and bottoms == [None] * 3:
        return []
    if not key:
        raise row.error(
            Text("the row has a depth but no layer", "该行有深度，但没有层号"),
            Text("Give the layer's number.", "请填写层号。"),
        )
    if all(isinstance(cell, Continued) for column in _BOTTOMS if (cell := row.text(column))) and any(bottoms):
        return []
    if depth == 0 and _bare_depth(row.table):
        raise row.error(
            Text(
                "a layer's depth is 0, so the depths may be those of the tops",
                "有一层的深度为 0，所给深度可能是层顶深度",
            ),
            Text("Replace that column with bottom_depth (层底深度).", "请将该列换为层底深度。"),
        )
    states = (
        cell for cell, of in zip(row.cells, row.table.keys, strict=False) if of == "state" and cell not in NO_VALUE
    )
    return [Interval(_where(row), key, name, " ".join(states), depth, level, thickness, top)]


def _bare_depth(table: Table) -> bool:
    return recognise(table.headings[table.columns["bottom_depth"]]) == "depth"


def _unknown(table: Table) -> Iterator[tuple[int, str]]:
    return ((at, each.parts[-1]) for at, each in enumerate(table.headings) if each.parts and not table.keys[at])


def _layer_columns(table: Table) -> dict[int, tuple[str, str]]:
    """A hole to a row, and a column of bottom depths for each numbered layer."""
    numbered = ((at, words) for at, words in _unknown(table) if re.match(r"\d", layer_key(words)))
    found = {at: split_layer(words) for at, words in numbered if not names_water("".join(table.headings[at].parts))}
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
        raise table.error(
            Text("the matrix gives the tops of layers", "表中给出的是层顶位置"),
            Text("Give their bottom depths, and call them 层底深度 in the title.", "请给出层底深度，并相应修改标题。"),
        )
    for at in holes:
        table.keys[at] = "ignored"
    for row in rows:
        (key, name), where = layers.layer_of(row), _where(row)
        located = None if (meaning := recognise(Heading.of(key))) in _STAND_INS else meaning
        if located in ("water", "water_pair") or (
            not located and re.search("水位|水头|water ?(level|table|depth)|gwl", key.casefold())
        ):
            raise row.error(
                Text(f"'{key}' may be a depth or a level", f"“{key}”可能是埋深，也可能是标高"),
                Text("Call it water_depth (水位埋深) or water_level (水位标高).", "请改名为水位埋深或水位标高。"),
            )
        for at, hole in holes.items():
            if row.cells[at] in NO_VALUE:
                continue
            if not key:
                raise row.error(
                    Text("the row has depths but no layer", "该行有深度，但没有层号"),
                    Text("Give the layer's number.", "请填写层号。"),
                )
            with logs.reading(log := logs.of(hole, where)):
                if located and located in _READINGS:
                    log.waters += [_water(located, row, at)] if _has_reading(row.cells[at], log, logs) else []
                    continue
                if (value := _length(row, at)) is None and _ABSENT.fullmatch(row.cells[at]):
                    continue
                if located in ("x", "y", "collar", "east", "north"):
                    log.locate(where, **{{"east": "x", "north": "y"}.get(located, located): value})
                    log.axes_known |= located in ("east", "north")
                elif located != "ignored":
                    log.intervals.append(Interval(where, key, name, row.text("state"), **{measure: value}))
