"""Every name that input may use: settings, soil parameters, record quantities and element kinds.

Each subject declares its own in a TOML file of this folder.
"""

import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from typing import Any, Literal

from schemas.errors import Invalid, reason_of
from schemas.standards import CHECKED
from schemas.text import Text, nearest

TermType = Literal["number", "integer", "flag", "text", "choice", "texts", "numbers", "points", "tables"]
_FLAGS = {"true": True, "yes": True, "是": True, "false": False, "no": False, "否": False}


@dataclass(frozen=True, slots=True)
class Term:
    """A named input. `min` and `max` bound what is physically possible, not what a standard allows.

    `safe_end` is the one to take of a range; `aliases` are other headings for it. `if_absent` says what a check takes
    to be so where it is not given; with neither that nor a `default`, a check that reads it waits for it. `example` is
    a usual value, which a question shows. `may_clear` marks one whose absence is read on the safe side: a check that
    fails without it asks for it. `asked_with` are asked along with it, since most of its answers need them.
    """

    name: str
    title: Text
    type: TermType = "number"
    unit: str = ""
    min: float = -math.inf
    max: float = math.inf
    choices: tuple[str, ...] = ()
    default: Any = None
    required: bool = False
    if_absent: Text | None = None
    example: Any = None
    may_clear: bool = False
    asked_with: tuple[str, ...] = ()
    safe_end: Literal["low", "high"] = "low"
    aliases: tuple[str, ...] = ()
    spellings: Mapping[str, str] = field(default_factory=dict)
    fields: Mapping[str, "Term"] = field(default_factory=dict)

    @property
    def label(self) -> Text:
        """What an error calls it. A user who writes Chinese may never have seen its name."""
        return Text(self.name, f"“{self.title.zh}”（{self.name}）")

    def accept(self, value: Any) -> Any:
        """The value in its plain form; `Invalid` says what is wrong with it."""
        match self.type:
            case "number" | "integer":
                return self._number(value)
            case "flag":
                if (flag := _FLAGS.get(str(value).strip().lower())) is None:
                    raise Invalid(f"{value!r} is neither true nor false", f"{value!r} 既不是 true，也不是 false")
                return flag
            case "text" | "choice":
                return self._word(value)
            case "texts":
                return tuple(self._word(word) for word in (value if isinstance(value, list | tuple) else [value]))
            case "numbers":
                return tuple(self._number(number) for number in _listed(value))
            case "points":
                if any(len(_listed(point)) != 2 for point in _listed(value)):
                    raise Invalid(
                        "each point needs two numbers, as in [[0, 0], [4, 0]]",
                        "每个点须有两个数值，如 [[0, 0], [4, 0]]",
                    )
                return tuple((self._number(x), self._number(y)) for x, y in value)
            case "tables":
                return tuple(self._table(row) for row in _listed(value))

    def _number(self, value: Any) -> float:
        if isinstance(value, str):
            raise Invalid(
                f"{value!r} is not a finite number (write the number alone, without quotes or a unit)",
                f"{value!r} 不是数值（请只写数字，不加引号和单位）",
            )
        if isinstance(value, bool) or not isinstance(value, int | float) or not -1e300 < value < 1e300:
            raise Invalid(f"{value!r} is not a finite number", f"{value!r} 不是有限的数值")
        if not self.min <= value <= self.max:
            least, most = f"{self.min:g}", f"{self.max:g} {self.unit}".rstrip()
            raise Invalid(f"{value:g} is outside {least} to {most}", f"{value:g} 超出 {least} 至 {most} 的范围")
        if self.type == "integer" and value != int(value):
            raise Invalid(f"{value:g} is not a whole number", f"{value:g} 不是整数")
        return int(value) if self.type == "integer" else float(value)

    def _word(self, value: Any) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise Invalid(f"{value!r} is not text", f"{value!r} 不是文字")
        word = str(value).strip()
        if not self.choices:
            return word
        known = {choice.lower(): choice for choice in self.choices} | dict(self.spellings)
        if word.lower() not in known:
            guess = nearest(word, self.choices)
            hint = f" (did you mean '{guess}'?)" if guess else ""
            hint_zh = f"（是否应为“{guess}”？）" if guess else ""
            raise Invalid(
                f"'{word}' is not one of {', '.join(self.choices)}{hint}",
                f"“{word}”不是以下取值之一：{', '.join(self.choices)}{hint_zh}",
            )
        return known[word.lower()]

    def _table(self, row: Any) -> dict[str, Any]:
        if not isinstance(row, dict):
            raise Invalid(
                f"{row!r} is not a table with the keys {', '.join(self.fields)}",
                f"{row!r} 不是含有键 {', '.join(self.fields)} 的表",
            )
        accepted = {name: term.default for name, term in self.fields.items() if term.default is not None}
        for name, value in row.items():
            if name not in self.fields:
                guess = nearest(name, self.fields)
                hint = f"did you mean '{guess}'?" if guess else f"its keys are {', '.join(self.fields)}"
                hint_zh = f"是否应为“{guess}”？" if guess else f"可用的键有 {', '.join(self.fields)}"
                raise Invalid(f"unknown key '{name}' ({hint})", f"无法识别键“{name}”（{hint_zh}）")
            try:
                accepted[name] = self.fields[name].accept(value)
            except ValueError as error:
                raise Invalid(f"{name}: {error}", f"{name}：{reason_of(error).zh}") from None
        if absent := [name for name, term in self.fields.items() if term.required and name not in accepted]:
            raise Invalid(f"an entry lacks {', '.join(absent)}", f"有一个条目缺少 {', '.join(absent)}")
        return accepted


@dataclass(frozen=True, slots=True)
class Kind:
    """A kind of element, and the evidence by which a model's elements are recognised as one.

    `classes` ("IfcPile", "IfcSlab.BASESLAB") are evidence alone; `words` (regular expressions on the name
    and type name) count on these classes and on `hosts`. Either way the shape must have one of the `forms`.
    The highest `priority` wins, but an element of a class in `made_of` belongs to this kind first if the words fit it
    or what holds it. A `context` kind informs other checks and is reported only where one is made
    on it. A kind with `families` or `standards` is read only when one of them is in scope. With
    `outlines`, a closed curve with no solid is read too, as a thin prism. A context kind that
    `expects_checks` is named as left out where none applies.
    """

    name: str
    title: Text
    classes: tuple[str, ...] = ()
    hosts: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    forms: tuple[str, ...] = ()
    priority: int = 0
    context: bool = False
    families: tuple[str, ...] = ()
    standards: tuple[str, ...] = ()
    made_of: tuple[str, ...] = ()
    outlines: bool = False
    expects_checks: bool = False


def _listed(value: Any) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise Invalid(f"{value!r} is not a list in square brackets", f"{value!r} 不是方括号括起的列表")
    return list(value)


def _arguments(name: str, entry: dict[str, Any]) -> dict[str, Any]:
    rest: dict[str, Any] = {key: tuple(value) if isinstance(value, list) else value for key, value in entry.items()}
    return {"name": name, "title": Text(rest.pop("en"), rest.pop("zh")), **rest}


def _term(name: str, entry: dict[str, Any]) -> Term:
    arguments = _arguments(name, entry)
    arguments["fields"] = {key: _term(key, part) for key, part in entry.get("fields", {}).items()}
    if "if_absent" in entry:
        arguments["if_absent"] = Text(*entry["if_absent"])
    arguments.setdefault("type", "choice" if "choices" in entry else "tables" if "fields" in entry else "number")
    return Term(**arguments)


@cache
def _declared() -> dict[str, dict[str, Any]]:
    sections: dict[str, dict[str, Any]] = {"settings": {}, "soil": {}, "records": {}, "kinds": {}, "families": {}}
    for path in sorted(files(__name__).iterdir(), key=lambda path: path.name):
        if path.name.endswith(".toml"):
            for section, entries in tomllib.loads(path.read_text(encoding="utf-8")).items():
                if twice := sections[section].keys() & entries.keys():
                    raise RuntimeError(f"{path.name} declares {sorted(twice)} again")
                sections[section] |= entries
    return sections


@cache
def families() -> dict[str, Text]:
    return {name: Text(**title) for name, title in _declared()["families"].items()}


@cache
def kinds() -> dict[str, Kind]:
    return {name: Kind(**_arguments(name, entry)) for name, entry in _declared()["kinds"].items()}


@cache
def settings() -> dict[str, Term]:
    declared = dict(_declared()["settings"])
    declared["standard"] = declared["standard"] | {"choices": list(CHECKED)}
    declared["checks"] = declared["checks"] | {"choices": list(families())}
    declared["kind"] = declared["kind"] | {"choices": [*kinds(), "ignore"]}
    return {name: _term(name, entry) for name, entry in declared.items()}


@cache
def soil_parameters() -> dict[str, Term]:
    return {name: _term(name, entry) for name, entry in _declared()["soil"].items()}


@cache
def record_quantities() -> dict[str, Term]:
    return {name: _term(name, entry) for name, entry in _declared()["records"].items()}
