"""The book's words: a reviewer has no basis file, so settings go by their titles and clauses by their numbers."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from design.clauses import notation
from design.clauses.typeset import GREEK
from schemas import vocabulary
from schemas.loads import CASE_KINDS
from schemas.results import Given, Notice
from schemas.standards import STANDARDS
from schemas.text import Text
from schemas.vocabulary import Term
from service.reports.book.clause_words import choice_of
from service.reports.wording import Named, Wording, brief

_KEY = re.compile(
    r"`(?P<quoted>[A-Za-z_][\w.]*)(?: = (?P<value>[^`]+))?`"
    r"|(?<![\w./:-])(?P<bare>[a-z]+\.[a-zA-Z_][A-Za-z0-9_]*)(?![A-Za-z0-9_])"
    rf"|(?P<clause>(?:{'|'.join(STANDARDS)}):[A-Z\d][\w.-]*\w)",
    re.ASCII,
)
_STATED = re.compile(r'(?<![\w.`])`?([a-z_]{4,}|[a-z]+\.\w+)`? = (true|false|"\w+")(?!`)', re.ASCII)
_SPELT = re.compile(r"(?<![\w.])(?:psi|gamma|phi|zeta|eta|beta|alpha|nu)(?=_[A-Za-z]\b|\b)", re.ASCII)
_IN_CHINESE = re.compile(
    r"(?<=[\u3001-\u9fff，；：]) ?\"?([a-z][a-z_-]{2,})\"?(?: ?(?=[\u3001-\u9fff，；：（）])|$)|\[\[([a-z.]+)\]\]"
)
_LOAD_KIND = re.compile(rf" \(({'|'.join(CASE_KINDS)})\)")
_CASE_IN_SUM = re.compile(rf"(?:^|(?<=[+−] )|(?<=\d ))(?:{'|'.join(CASE_KINDS)})(?=$|,| [+−·])")
_TRAFFIC_ON_FILL = re.compile(r"(?:^|(?<=\+ ))q(?=$|,| ·)")
_HOW_TO_FILL_IN = re.compile(
    r"（[01]）或.*|（[^（）]*(?:时|填 |可用|空列表|取 \d|即通长|否则|false|是为|为不计|模型标高)[^（）]*）"
)
_HOW_TO_GIVE = re.compile(r"[，；]可[用在] ?“[^”]+” ?(?:给出|中另行指定)$")
_GIVEN_HOLDS = re.compile("“已给出(?:： ?| “)([^“”]+)”?”成立")
_HYPHEN_FOR_MINUS = re.compile(r"(?:^|(?<=[(=,高] )|(?<=[(=]))-(?=\d+\.\d)")
_WORDY_KEY = re.compile(r"(?:\.may_|\bm_[a-z]{5})")
_LOAD_TESTS = {"compression": "竖向抗压", "uplift": "竖向抗拔", "horizontal": "水平", "lateral": "水平"}
_TRUTHS = {"true": True, "false": False}
_BASIS_WORDS = {
    "override": "分构件参数",
    "water_depth": "水位埋深",
    "bottom_depth": "层底深度",
    "quantity": "监测项目",
    "confirmed": "已确认",
    "works": "施工参数",
    "element": "构件",
    "corners": "角点",
    "basement": "明挖结构",
}


@cache
def _titles() -> dict[Text, Term]:
    return {
        term.title: term for terms in (vocabulary.settings(), vocabulary.soil_parameters()) for term in terms.values()
    }


@cache
def _fields() -> dict[str, Term]:
    """Those of the settings that are lists of tables."""
    return {name: field for term in vocabulary.settings().values() for name, field in term.fields.items()}


class BookWording(Wording):
    def __init__(
        self,
        language: str,
        marks: Mapping[str, tuple[str, str]] | None = None,
        cases: frozenset[str] = frozenset(),
        placed: Callable[[str], str] = str,
    ) -> None:
        """`marks` has the name in the model and the mark for a GlobalId. `cases` are the user's names for loads."""
        super().__init__(language, placed)
        self.marks, self.cases = marks or {}, cases

    def say(self, text: Text) -> str:
        words = _signed(self._zoned(self.plain(super().say(text))))
        if not self.is_chinese or words.isascii():
            return words
        if term := _titles().get(text):  # A title also helps to fill in a form, which a reviewer does not do.
            words = _HOW_TO_FILL_IN.sub("", words.partition("：")[0] if term.choices else words)
        words = _GIVEN_HOLDS.sub(r"已给出“\1”", words)
        return self._in_chinese(_HOW_TO_GIVE.sub("", words))

    def _in_chinese(self, words: str) -> str:
        return _IN_CHINESE.sub(self._translated, _SPELT.sub(lambda found: GREEK[found[0]], words))

    def _translated(self, found: re.Match[str]) -> str:
        """A name from the code that stands bare in a Chinese sentence. A short one may be a symbol."""
        name = found[1] or found[2]
        if name in GREEK:
            return GREEK[name]
        if name in _TRUTHS:
            return f"“{self.value(_TRUTHS[name])}”"
        if name in vocabulary.families():
            return self.family(name)
        if term := self._term(name):
            return found[0] if len(name) < 4 and notation.is_symbol(name) else f"“{self._brief(term)}”"
        word = _BASIS_WORDS.get(name) or self.word(name)
        return found[0] if word.isascii() else word

    def _term(self, name: str) -> Term | None:
        lists = vocabulary.settings(), vocabulary.record_quantities(), vocabulary.soil_parameters()
        found = next((each[name] for each in lists if name in each), None)
        return found or (None if name in _BASIS_WORDS else _fields().get(name))

    def message(self, of: Any) -> str:
        text = _SPELT.sub(lambda found: GREEK[found[0]], self._zoned(self.plain(super().message(of))))
        if self.is_chinese:
            text = _LOAD_KIND.sub(lambda found: f"（{self.word(found[1])}）", text)
            text = self._in_chinese(re.sub(rf"\b(?:{'|'.join(CASE_KINDS)})（([^（）]+)）", self._case, text))
        return self.with_marks(text, of)

    def _case(self, found: re.Match[str]) -> str:
        """A case that is named after its kind needs no other name."""
        return found[1] if self.word(found[0].partition("（")[0]) == found[1] else found[0]

    def marked(self, global_id: str, name: str) -> str:
        return self.marks.get(global_id, ("", name))[1]

    def with_marks(self, text: str, notice: object) -> str:
        """A name that several elements bear becomes the mark of each that the notice lists, in turn."""
        if not (isinstance(notice, Notice) and self.marks):
            return text
        waiting: dict[str, list[str]] = {}
        for name, mark in (self.marks[each] for each in notice.named if each in self.marks):
            waiting.setdefault(name, []).append(mark)
        if waiting:
            names = "|".join(map(_alone, sorted(waiting, key=len, reverse=True)))
            text = re.sub(names, lambda found: (waiting[found[0]] or [found[0]]).pop(0), text)
        name, mark = self.marks.get(notice.global_id or "", ("", ""))
        if mark and notice.global_id not in notice.named:
            text, count = re.subn(_alone(name), lambda _: mark, text, count=1)
            text = text if count else f"{mark}{self(': ', '：')}{text}"
        bearers: dict[str, list[str]] = {}
        for name, mark in (each for each in self.marks.values() if each[0] in text):
            bearers.setdefault(name, []).append(mark)
        for name in sorted((name for name, marks in bearers.items() if len(marks) == 1), key=len, reverse=True):
            text = re.sub(_alone(name), bearers[name][0], text)
        return text

    def named(self, name: str, unit: str = "", term: Term | None = None) -> Named:
        """Beside a title, a symbol made of the words of a key adds nothing."""
        found = super().named(name, unit, term)
        return found._replace(symbol=None) if found.title and _WORDY_KEY.search(name) else found

    def sentence(self, text: Text) -> str:
        return super().sentence(Text(text.en if self.is_chinese else self.say(text), self.say(text)))

    def element(self, element: Any, part: str | None = None) -> str:
        return self._zoned(super().element(element, part))

    def _zoned(self, name: str) -> str:
        return name.replace(" #zone", self(" (zone)", " 加固区"))

    def label(self, text: str) -> str:
        return _signed(super().label(self._zoned(self._with_cases(text))))

    def given_value(self, given: Given) -> str:
        shown = super().given_value(given)
        if type(given.value) is not str:
            return shown
        return _signed(self._with_cases(_SPELT.sub(lambda found: GREEK[found[0]], shown)))

    def _accepted(self, term: Term, value: Any) -> str:
        return (self.is_chinese and choice_of(term.name, value)) or super()._accepted(term, value)

    def _with_cases(self, name: str) -> str:
        """A combination's name, in which the cases that are named after their kinds are translated."""
        if "q" not in self.cases:
            name = _TRAFFIC_ON_FILL.sub(self("traffic on the fill", "台后车辆荷载"), name)
        return _CASE_IN_SUM.sub(lambda found: self.word(found[0]), name) if self.is_chinese else name

    def plain(self, words: str) -> str:
        words = _STATED.sub(r"`\1 = \2`", words) if "=" in words else words
        return _KEY.sub(self._titled, words) if "`" in words or "." in words else words

    def _titled(self, found: re.Match[str]) -> str:
        if found["clause"]:
            return self.cite(found["clause"])
        name = found["quoted"] or found["bare"]
        if name in _LOAD_TESTS and self.is_chinese and "载荷试验记录" in found.string:
            return f"“{_LOAD_TESTS[name]}”"
        if name in _TRUTHS and self.is_chinese:
            return f"“{self.value(_TRUTHS[name])}”"
        if found["quoted"] and name in STANDARDS:
            return self.cite(f"{name}:")
        if found["quoted"] in vocabulary.families() and name not in vocabulary.settings():
            return f"“{self.family(name)}”"
        term = self._term(name) if found["quoted"] else vocabulary.settings().get(name)
        if term is None and (found["bare"] or not self.is_chinese):
            return found[0] if found["bare"] else self.word(found[0].strip("`"))
        title = brief(term.title[self.language]).replace("`", "") if term else _BASIS_WORDS.get(name, self.word(name))
        if found["value"] is None:
            return f"“{title}”"
        value = _TRUTHS.get(found["value"], found["value"].strip('"'))
        return f"“{title}” = {self._accepted(term, value) if term else self.value(value)}"


def _signed(text: str) -> str:
    """Coordinates and levels get a true minus, at which no line breaks, and nought gets none."""
    return re.sub(r"−(?=0\.0+(?!\d))", "", _HYPHEN_FOR_MINUS.sub("−", text)) if "-" in text else text


def _alone(name: str) -> str:
    """A pattern for a name that is no part of a longer one."""
    return rf"(?<![A-Za-z0-9_-]){re.escape(name)}(?![A-Za-z0-9_-])"
