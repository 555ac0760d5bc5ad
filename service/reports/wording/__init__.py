"""What reports call things in either language: statuses, kinds, inputs, values and the words in formulas."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from design.clauses import notation
from design.clauses.typeset import Math
from design.engine import catalogue
from design.engine.facts import term_of
from schemas import vocabulary
from schemas.results import NOT_GIVEN, Check, ElementResult, Evidence, Given, Origin, Results, Source, Status
from schemas.standards import STANDARDS, cite
from schemas.text import Text, figure
from schemas.vocabulary import Term
from service.reports.wording.glossary import chinese, glossary_entries, spaced

STATUSES: dict[Status, Text] = {
    "fail": Text("Fail", "不满足"),
    "not_checked": Text("Not checked", "未验算"),
    "warning": Text("Warning", "警告"),
    "pass": Text("Pass", "满足"),
}
MARKS: dict[Status, str] = {"fail": "✕", "not_checked": "?", "warning": "!", "pass": "✓"}
ORIGINS: dict[Origin, Text] = {
    "model": Text("model", "模型"),
    "table": Text("table", "输入表格"),
    "basis": Text("basis", "设计依据"),
    "record": Text("record", "现场记录"),
    "standard": Text("standard", "规范取值"),
    "default": Text("default", "程序默认"),
    "derived": Text("derived", "计算得出"),
}
SOURCES: dict[Source, Text] = {
    "printed": Text("", ""),
    "reconstructed": Text("reconstructed", "复原"),
    "substituted": Text("substituted", "引用"),
}
EVIDENCE: dict[Evidence, Text] = {
    "text": Text("the text", "规范原文"),
    "example": Text("a published example", "公开算例"),
    "recall": Text("nothing", "未经核对"),
}
RECALLED = Text("recalled", "待核对")
SOURCES_EXPLAINED = Text(
    "A reconstructed formula is damaged or doubtful in our copy of the standard. A substituted one comes from another "
    "standard or from mechanics. Those that were compared with nothing are marked as recalled wherever they appear: "
    "compare them with the printed standard before signing.",
    "复原：所据规范文本该处不清，公式系推定复原。引用：本规范未给出公式，采用其他标准或通用力学方法。"
    "未经核对者在正文中标注“待核对”，签署前请与正式出版的规范核对。",
)
NOISE = 1e-11
"""A smaller number is what rounding left of nought."""
_CONSTANTS = {"True": Text("yes", "是"), "False": Text("no", "否"), "None": Text("none", "无"), "": Text("none", "无")}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_UNIT_ENDINGS = {
    "kN_per_m": "kN/m", "kNm_per_m": "kN·m/m", "kN_m3": "kN/m³", "m3_per_d": "m³/d", "m3_d": "m³/d", "mm_per_d": "mm/d",
    "mm2_per_m": "mm²/m", "kNm_rad": "kN·m/rad", "kNm_m": "kN·m/m", "kN_m": "kN/m", "kNm": "kN·m", "kN": "kN", "kPa": "kPa", "MPa": "MPa", "mm2": "mm²",
    "mm": "mm", "m2": "m²", "m3": "m³", "m": "m", "deg": "°", "rad": "rad", "percent": "%", "pct": "%", "days": "d",
}  # fmt: skip


class Named(NamedTuple):
    """A quantity as a report shows it. It has a symbol, a title or both."""

    symbol: Math | None
    title: str
    unit: str = ""


def term_named(name: str) -> Term | None:
    catalogue.load_checks()
    try:
        return term_of(name)
    except KeyError:
        return None


def is_own_figure(given: Given) -> bool:
    """Whether it is a threshold of this program's. Its name is English, but its reason says what it is."""
    return given.origin == "default" and bool(given.why and given.why.en.startswith("ifcground's own figure"))


def brief(title: str) -> str:
    """Up to its first pause. Chinese has brackets in the middle of a phrase, as in 桩（型钢）间距."""
    return re.split(r"[,:;，：；]| \(", re.sub("（[01]）或.*|（[^（）]*）", "", title))[0] or title


def after_number(unit: str) -> str:
    """1/m would run into the number before it. A year is `a` in either language."""
    unit = unit.replace("years", "a")
    return f"{unit[2:]}⁻¹" if re.fullmatch("1/[A-Za-z]+", unit) else unit


def numeral(value: float, digits: int = notation.DIGITS) -> str:
    mantissa, _, exponent = figure(0.0 if abs(value) < NOISE else value, digits).partition("e")
    return mantissa.replace("-", "−").replace("inf", "∞") + (
        f"×10{str(int(exponent)).translate(_RAISED)}" if exponent else ""
    )


def reads_as_one(value: float) -> bool:
    """Over 1, though two decimals would not show it. As a float, 1.005 itself rounds down."""
    return 1 + 1e-9 < value <= 1.005


def ratio(value: float | None) -> str:
    """Never rounded down to 1.00, which would read as a pass."""
    if value is None:
        return "–"
    if reads_as_one(value):
        return f"{max(value, 1.001):.3f}"
    return f"{value:.2f}" if value < 100 else figure(value, 3)


class Wording:
    def __init__(self, language: str, placed: Callable[[str], str] = str) -> None:
        """`placed` puts marks for the shared names that a sentence gives with their places."""
        self.placed = placed
        self.language, self.is_chinese = language, language == "zh"
        self._words: dict[str, str] = {}
        self.comma = self(", ", "、")

    def __call__(self, en: str, zh: str) -> str:
        return zh if self.is_chinese else en

    def say(self, text: Text) -> str:
        return self.placed(text.zh if self.is_chinese else text.en)

    def sentence(self, text: Text) -> str:
        """A sentence of the engine's, with the choices and record quantities in it translated."""
        if not self.is_chinese:
            return self.placed(text.en).replace("`", "")

        def translated(found: re.Match[str]) -> str:
            term = vocabulary.record_quantities().get(found[1] or "")
            return self._brief(term) if term else self.word(found[1] or found[0])

        return re.sub(r"`([^`]+)`|(?<![\w.])[a-z][a-z_]{2,}(?![\w(])", translated, self.placed(text.zh), flags=re.ASCII)

    def status(self, status: Status) -> str:
        return self.say(STATUSES[status])

    def kind(self, name: str) -> str:
        kind = vocabulary.kinds().get(name)
        return self.say(kind.title) if kind else self.word(name)

    def family(self, name: str) -> str:
        return self.say(vocabulary.families().get(name, Text.same(name)))

    def cite(self, clause: str) -> str:
        """With the printed number alone: the rest of an id only tells its formulas apart."""
        return self.say(cite(printed(clause))).strip()

    def reference(self, clause: str) -> str:
        """The citation, and after it the clause of another standard that gives the formula."""
        own, follows = self.cite(clause), catalogue.clause(clause).follows
        if not follows or self.cite(follows) == own:
            return own
        return self(f"{own} (after {self.cite(follows)})", f"{own}（按 {self.cite(follows)}）")

    def title(self, clause: str) -> str:
        return self.say(catalogue.clause(clause).title)

    def message(self, of: Any) -> str:
        """Of a check, a notice or a proposal. A check names its part and case in brackets, in the code's words."""
        text = self.placed(self(of.message, of.message_zh))
        if not self.is_chinese or not isinstance(of, Check):
            return text
        return re.sub(
            "(?<=（)[^（）]+(?=）：)", lambda at: ", ".join(map(self.label, at[0].split(", "))), text, count=1
        )

    def reason(self, check: Check) -> str:
        """A check's message without the title that it starts with."""
        return self.message(check).removeprefix(self.title(check.id)).lstrip(":： ")

    def project(self, results: Results) -> str:
        models = [each.name for each in results.inputs if each.role == "model"]
        return str(results.basis.get("project.name") or self.comma.join(models) or self("Foundations", "地基基础"))

    def element(self, element: ElementResult | Any, part: str | None = None) -> str:
        """Or the element of a change or a proposal."""
        is_site = getattr(element, "kind", element.global_id) == "site"
        name = self.kind("site") if is_site else element.name.strip() or element.global_id
        return f"{name} · {self.label(part)}" if part else name

    def label(self, text: str) -> str:
        """Of a case or a place. Users' names are mixed with words such as `bottom`, which alone are translated."""
        if not re.search("[a-z]{3}", text := self.placed(text)):
            return text
        if text == "columns":  # As the name of a value, it counts the columns of treated ground.
            return self(text, "柱间")
        point, _, last = text.rpartition(" ")
        if point and text not in glossary_entries() and (quantity := vocabulary.record_quantities().get(last)):
            return f"{point} {self._brief(quantity)}"
        return (
            "".join([glossary_entries().get(part, part) for part in re.split("(, | · )", text)])
            if self.is_chinese
            else text
        )

    def word(self, name: str) -> str:
        """A name from the code, or a choice. What the glossary lacks stays as it is."""
        if name not in self._words:
            self._words[name] = self._word(name)
        return self._words[name]

    def _word(self, name: str) -> str:
        if name in _CONSTANTS:
            return self.say(_CONSTANTS[name])
        if "." in name and (term := term_named(name)):
            return re.sub("`([^`]+)`", lambda key: self.word(key[1]) if key[1] != name else name, self._brief(term))
        if not re.fullmatch(r"([a-z]|[A-Z][ _][a-z]+[ _])[\w .-]*", name, re.ASCII):  # a user's own text
            return name
        return (self.is_chinese and chinese(name)) or spaced(name)

    def value(self, value: Any, digits: int = notation.DIGITS) -> str:
        if notation.is_number(value):
            return value if isinstance(value, str) else numeral(value, digits)
        if isinstance(value, list | tuple):
            return "[" + ", ".join([self.value(item, digits) for item in value]) + "]"
        if isinstance(value, dict):
            return "(" + ", ".join([f"{self.word(k)} = {self.value(v, digits)}" for k, v in value.items()]) + ")"
        return self.say(value) if isinstance(value, Text) else self.word(str(value))

    def cell(self, value: Any) -> str:
        """Of an exhibit's table, where bare text may be a user's own."""
        return "" if value is None else self.label(value) if isinstance(value, str) else self.value(value, 4)

    def named(self, name: str, unit: str = "", term: Term | None = None) -> Named:
        symbol = notation.symbol(name) if notation.is_symbol(name) else None
        if term := term or term_named(name):
            return Named(symbol, self.say(term.title), unit)
        title = "" if symbol else self.word(name)
        return Named(symbol, title[:1].upper() + title[1:], unit)

    def given(self, given: Given) -> Named:
        """A soil parameter is told from a like-named length or force by its layer and its unit."""
        if given.is_absent and given.name.endswith("loads") and "." not in given.name and "_loads" not in given.name:
            kinds = [self.word(kind) for kind in given.name.removesuffix("loads").split() if kind != "or"]
            chinese_name = re.sub("载荷载$", "载", f"{'或'.join(kinds)}荷载")
            return Named(None, self(f"{' or '.join(kinds)} loads".strip().capitalize(), chinese_name), "")
        term = vocabulary.soil_parameters().get(given.name) if not given.is_absent or given.of else None
        if term and given.is_absent:
            return self.named(given.name, "", term)
        found = self.named(given.name, given.unit, term if term and given.of and term.unit == given.unit else None)
        if self.is_chinese and given.why and is_own_figure(given) and re.search("[a-z]{3}", found.title + given.name):
            return found._replace(title=given.why.zh.partition("：")[2])
        return found

    def marked(self, global_id: str, name: str) -> str:
        """An element's name in a list. Only the book has marks for these."""
        return name

    def given_value(self, given: Given) -> str:
        if given.is_absent:
            return self(NOT_GIVEN, "未给出")
        if type(given.value) is float and abs(given.value) < 1e-6 and given.unit.startswith(("kN", "kPa")):
            return "0"
        term = term_named(given.name)
        return self._accepted(term, given.value) if term else self.value(given.value)

    def setting(self, name: str, value: Any) -> str:
        """With its unit."""
        term = vocabulary.settings().get(name)
        return f"{self._accepted(term, value)} {after_number(term.unit)}".strip() if term else self.value(value)

    def short_title(self, term: Term) -> str:
        return self._brief(term)

    def choice(self, term: Term, value: str) -> str:
        return self._accepted(term, value)

    def _accepted(self, term: Term, value: Any) -> str:
        """Choices are translated, and a user's own text is not."""
        if term.type == "tables" and isinstance(value, list | tuple):
            return "\n".join([self._entry(term, entry) for entry in value])
        if term.type == "texts" and isinstance(value, list | tuple):
            return self.comma.join([self._accepted(term, word) for word in value])
        if not isinstance(value, str):
            return self.value(value, 10 if term.type in ("numbers", "points") else notation.DIGITS)
        if term.name == "standard":
            return self.cite(f"{value}:") if value in STANDARDS else value
        if term.name == "checks":
            return self.family(value)
        spelt = [word for word, choice in term.spellings.items() if choice == value and not word.isascii()]
        if self.is_chinese and spelt:
            return max(spelt, key=len) if len(value) == 1 else spelt[0]
        return self.word(value) if term.choices else value

    def _entry(self, term: Term, entry: dict[str, Any]) -> str:
        fields = [(term.fields[key], value) for key, value in entry.items() if key in term.fields]
        return self("; ", "；").join(
            [f"{self._brief(field)} {self._accepted(field, value)} {field.unit}".strip() for field, value in fields]
        )

    def _brief(self, term: Term) -> str:
        title = brief(self.say(term.title))
        return title[0].lower() + title[1:] if title[1:2].islower() else title

    def origin(self, given: Given) -> str:
        origin, term = self.say(ORIGINS[given.origin]), term_named(given.name)
        if self.is_chinese and given.why and is_own_figure(given) and given.why.zh.endswith(self.given(given).title):
            return given.why.zh.partition("：")[0]
        is_explained = given.why and not (term and given.why == term.title)
        return (
            f"{origin}{self(': ', '：')}{self.say(given.why).replace('`', '')}"
            if given.why and is_explained
            else origin
        )

    def reported(self, key: str) -> Named:
        """An element's value, such as Ra_kN or jtg3363:settlement_mm."""
        standard, name = standard_of(key)
        ending = next((each for each in _UNIT_ENDINGS if name.endswith(f"_{each}")), "")
        if not ending and name.endswith("_d") and not notation.is_symbol(name):
            name, ending = name.removesuffix("_d"), "days"
        found = self.named(name.removesuffix(f"_{ending}"), _UNIT_ENDINGS.get(ending, ""))
        return found._replace(title=f"{found.title} {self.cite(f'{standard}:')}".strip()) if standard else found


def standard_of(key: str) -> tuple[str, str]:
    """A value's standard, if it has one, and its name, in which a user's layer may bring a colon too."""
    standard, colon, name = key.partition(":")
    return (standard, name) if colon and standard in STANDARDS else ("", key)


def printed(clause: str) -> str:
    """db33:5.1.4-table as db33:5.1.4, and db33:5.1.1-2 as it is."""
    standard, _, number = clause.partition(":")
    kept = re.match(r"(?:\d+|[A-Z])(?:\.\d+)*(?:-\d+(?=-|$))*(?=-|$)", number)
    return f"{standard}:{kept[0] if kept else ''}"
