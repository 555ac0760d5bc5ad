"""An engineer's decisions, from TOML."""

import datetime
import math
import re
import tomllib
from typing import Any

from ifc_io.files import File
from ifc_io.tables.decoding import decode
from ifc_io.toml_faults import not_toml
from schemas.errors import InputError, suggestion
from schemas.results import Decision
from schemas.text import Text

_KEYS = ("element", "check", "part", "kind", "up_to", "inputs", "count", "by", "date", "reason")
_KINDS = ("accepted", "studied")
_REQUIRED = {
    "check": Text(
        'Name the clause as the results do: check = "db33:5.1.1-2".',
        '请按验算结果中的写法填写条文：check = "db33:5.1.1-2"。',
    ),
    "kind": Text(
        'Write kind = "accepted" for a known failure, or kind = "studied" for a check that was made elsewhere.',
        '已知的不满足项写 kind = "accepted"，已另行验算的写 kind = "studied"。',
    ),
    "by": Text('Say who decided: by = "…".', '请注明决定人：by = "…"。'),
    "reason": Text('Say why: reason = "…".', '请注明理由：reason = "…"。'),
}
_GREATEST_RATIO = 100.0
"""Anything greater is a percentage, which would accept every failure."""


def read_decisions(file: File) -> tuple[Decision, ...]:
    """One for each element that a [[decision]] names."""
    text = decode(file)
    try:
        table = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError, ValueError) as error:
        raise not_toml(file.name, text, error, 'kind = "accepted"') from None
    rows = table.pop("decision", [])
    for key in table:
        raise InputError(
            file.name,
            Text(f"unknown key '{key}'", f"无法识别键“{key}”"),
            Text("Begin each decision with [[decision]].", "每条请以 [[decision]] 开头。"),
        )
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise InputError(
            file.name,
            Text("`decision` is not a list of tables", "`decision` 不是表的列表"),
            Text("Begin each with [[decision]].", "每条请以 [[decision]] 开头。"),
        )
    found: dict[tuple[str | None, str, str | None, str], Decision] = {}
    for number, row in enumerate(rows, 1):
        for each in _Row(file.name, number, row).decisions():
            first = found.setdefault((each.element, each.check, each.part, each.kind), each)
            if first.number != number:
                problem = Text(
                    f"it decides {each.check} of {each.element or 'the site'} again",
                    f"对{each.element or '场地'}的 {each.check} 重复作出了决定",
                )
                raise InputError(
                    file.name,
                    problem,
                    Text(f"Keep this or decision {first.number}.", f"本条与第 {first.number} 条请只保留其一。"),
                    f"decision {number}",
                )
    return tuple(found.values())


class _Row:
    def __init__(self, file: str, number: int, row: dict[str, Any]) -> None:
        self.file, self.number, self.row = file, number, row

    def error(self, problem: Text, remedy: Text) -> InputError:
        return InputError(self.file, problem, remedy, f"decision {self.number}")

    def decisions(self) -> list[Decision]:
        for key in self.row:
            if key not in _KEYS:
                remedy = suggestion(
                    key, _KEYS, Text(f"The keys are {', '.join(_KEYS)}.", f"可用的键有 {', '.join(_KEYS)}。")
                )
                raise self.error(Text(f"unknown key '{key}'", f"无法识别键“{key}”"), remedy)
        check, kind, by, reason = map(self.required, _REQUIRED)
        if kind not in _KINDS:
            raise self.error(Text(f"there is no kind '{kind}'", f"没有“{kind}”这种类别"), _REQUIRED["kind"])
        inputs, count = self.text("inputs"), self.row.get("count", 1)
        if inputs is not None and not re.fullmatch(r"[0-9a-f]{12}( [0-9a-f]{12})*", inputs):
            raise self.error(
                Text(f"inputs: '{inputs}' is no fingerprint", f"inputs：“{inputs}”不是指纹"),
                Text("Copy it from a notice of the run, or delete it.", "请从验算的提示中复制，或将其删除。"),
            )
        if type(count) is not int or count < 1:
            raise self.error(
                Text("count: it is not a whole number above 0", "count：不是正整数"),
                Text("Give the number of elements of that name.", "请填写同名构件的数量。"),
            )
        part, up_to, date = self.text("part"), self.up_to(), self.text("date") or ""
        return [
            Decision(self.number, element, check, part, "accepted" if kind == "accepted" else "studied",
                     up_to, inputs, count, by, date, reason)
            for element in self.elements()
        ]  # fmt: skip

    def words(self, key: str, value: Any) -> str:
        """A Tag is often a bare number, and TOML has dates of its own."""
        if type(value) not in (str, int, datetime.date) or not str(value).strip():
            raise self.error(
                Text(f"{key}: it is empty, or not text", f"{key}：为空，或不是文字"),
                Text(f'Write it in straight quotes: {key} = "…".', f'请用半角双引号括起：{key} = "…"。'),
            )
        return str(value).strip()

    def text(self, key: str) -> str | None:
        value = self.row.get(key)
        if key == "inputs" and isinstance(value, list):
            return " ".join(self.words(key, each) for each in value)
        return None if value is None else self.words(key, value)

    def required(self, key: str) -> str:
        if (found := self.text(key)) is None:
            raise self.error(Text(f"it has no `{key}`", f"缺少 `{key}`"), _REQUIRED[key])
        return found

    def elements(self) -> list[str | None]:
        given = self.row.get("element")
        if isinstance(given, list) and given:
            return [self.words("element", each) for each in given]
        return [self.text("element")]

    def up_to(self) -> float | None:
        if (value := self.row.get("up_to")) is None:
            return None
        if type(value) not in (int, float) or not (math.isfinite(value) and 0 < value < _GREATEST_RATIO):
            raise self.error(
                Text(f"up_to: {value!r} is no utilisation", f"up_to：{value!r} 不是利用率"),
                Text("Give a ratio, such as up_to = 1.12 for 112%.", "请填写比值，如 112% 写成 up_to = 1.12。"),
            )
        return float(value)
