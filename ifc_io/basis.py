"""The design basis, from TOML."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any

from ifc_io.files import File
from ifc_io.tables.decoding import decode
from ifc_io.toml_faults import not_toml
from schemas import vocabulary
from schemas.basis import MATCH_KEYS, Basis, Override
from schemas.errors import InputError, Invalid, reason_of, suggestion
from schemas.text import Text, nearest


def read_basis(file: File) -> Basis:
    text = decode(file)
    try:
        table = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise not_toml(file.name, text, error, 'grade = "B"') from None
    rows = table.pop("override", [])
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise InputError(
            file.name,
            Text("`override` is not a list of tables", "`override` 不是表的列表"),
            Text("Begin each with [[override]].", "每条请以 [[override]] 开头。"),
        )
    if "kind" in table:
        raise InputError(
            file.name,
            Text("`kind` stands outside an override", "`kind` 写在了 override 之外"),
            Text("Put it in an [[override]] with a `match`.", "请将其写入带 `match` 的 [[override]]。"),
        )
    overrides = tuple(_override(file.name, text, number, row) for number, row in enumerate(rows, 1))
    return Basis(_settings(file.name, text, table), overrides)


def accept_setting(name: str, value: Any, file: str, place: str) -> Any:
    known = vocabulary.settings()
    if name not in known:
        same_end = [other for other in known if other.endswith(f".{name.rpartition('.')[2]}")]
        guess = nearest(name, known) or next(iter(same_end), None)
        # A key that is added at the end of the file falls into its last table.
        tails = (name.split(".", at)[-1] for at in range(1, name.count(".") + 1))
        if bare := next((tail for tail in tails if tail in known and tail != "kind"), None):
            raise InputError(
                file,
                Text(f"unknown key '{name}'", f"无法识别键“{name}”"),
                Text(f"Move '{bare}' above the first [table].", f"请将“{bare}”移到第一个 [表] 之前。"),
                place,
            )
        remedy = (
            Text(f"Did you mean '{guess}'?", f"是否应为“{guess}”？")
            if guess
            else Text(
                "`ifcground init` writes a basis with the keys in use.", "`ifcground init` 可生成含常用键的设计依据。"
            )
        )
        raise InputError(file, Text(f"unknown key '{name}'", f"无法识别键“{name}”"), remedy, place)
    try:
        accepted = known[name].accept(value)
        if accepted == () and name in ("standard", "checks"):
            raise Invalid("the list is empty", "列表为空")
    except ValueError as error:
        raise InputError(
            file,
            reason_of(error, name),
            Text(f"Correct it: {known[name].title.en}.", f"请更正：{known[name].title.zh}。"),
            place,
        ) from None
    return accepted


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict) and prefix + key not in vocabulary.settings():
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def _settings(file: str, text: str, table: Mapping[str, Any], within: str = "") -> dict[str, Any]:
    found = {}
    for name, value in _flattened(table):
        try:
            found[name] = accept_setting(name, value, file, within)
        except InputError as error:
            key = re.search(rf"(?m)^[^#\n]*\b{re.escape(name.rpartition('.')[2])}\s*=", text)
            line = f"line {text.count(chr(10), 0, key.start()) + 1}" if key else ""
            raise InputError(file, error.texts[0], error.texts[1], within or line) from None
    return found


def _override(file: str, text: str, number: int, row: dict[str, Any]) -> Override:
    place, match = f"override {number}", row.pop("match", None)
    if not isinstance(match, dict) or not match:
        raise InputError(
            file,
            Text("it has no `match`", "缺少 `match`"),
            Text('Add one, such as match = { name = "CT-*" }.', '请补充，如 match = { name = "CT-*" }。'),
            place,
        )
    patterns = {}
    for key, value in match.items():
        if key not in MATCH_KEYS:
            remedy = suggestion(
                key, MATCH_KEYS, Text(f"Match on {', '.join(MATCH_KEYS)}.", f"可匹配的键有 {', '.join(MATCH_KEYS)}。")
            )
            raise InputError(
                file, Text(f"unknown key '{key}' in `match`", f"无法识别 `match` 中的键“{key}”"), remedy, place
            )
        patterns[key] = tuple(map(str, value if isinstance(value, list) else [value]))
    return Override(patterns, _settings(file, text, row, place))
