"""Column headings, which may fill several rows and carry their units."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ifc_io.tables.cells import NO_VALUE
from ifc_io.tables.units import parse_unit

_BRACKETED = re.compile(r"[(\[【{]((?:[^()\[\]【】{}]|\([^()]*\))*)[)\]】}]")
_FORCE_WITH_UNIT = re.compile(r"N ?\(")
"""N (kN) is a heading, and no product of two units."""
_UNIT_WORDS = ("单位", "unit", "units", "text", "unitless", "无量纲")


@dataclass(frozen=True, slots=True)
class Heading:
    """`parts` run from the top row down, without units; `groups` are those of them that span other columns too."""

    parts: tuple[str, ...]
    unit: str = ""
    written: str = ""
    groups: tuple[str, ...] = ()

    @staticmethod
    def of(cell: str) -> "Heading":
        words, unit = split_unit(cell)
        return Heading((words,) if words else (), unit, cell)


Recogniser = Callable[[Heading], str | None]


def squeezed(words: str) -> str:
    """For comparing: no spaces, brackets or punctuation, and one spelling of 黏."""
    text = unicodedata.normalize("NFKC", words).replace("粘", "黏")
    return re.sub(r"[\s_\-.,:;·()\[\]【】{}*/、]", "", text)


def by_patterns(patterns: Mapping[str, str]) -> Recogniser:
    """Each key's regular expression must match a whole heading, squeezed and in lower case; the first wins."""
    compiled = {key: re.compile(pattern) for key, pattern in patterns.items()}

    def recognise(heading: Heading) -> str | None:
        for words in ("".join(heading.parts), *reversed(heading.parts)):
            text = squeezed(words).casefold()
            if key := next((key for key, pattern in compiled.items() if pattern.fullmatch(text)), None):
                return key
        return None

    return recognise


@lru_cache(maxsize=4096)
def split_unit(cell: str) -> tuple[str, str]:
    """'Es (MPa)', 'Es/MPa' and 'Es_MPa' all give Es and MPa."""
    cell = " ".join(cell[:200].split())
    for found in reversed(list(_BRACKETED.finditer(cell))):
        unit = re.sub(r"(?i)^(单位|units?):? ?", "", found[1].strip())
        is_northing = unit == "N" and re.match("(?i)[xy]|.*坐标", cell)
        if (parse_unit(unit) and not is_northing) or unit in NO_VALUE:
            return (cell[: found.start()] + cell[found.end() :]).strip(" /,"), "" if unit in NO_VALUE else unit
    for found in re.finditer(r"[/_, ]+|(?<=[\u4e00-\u9fff])(?=[kKM%°])|(?=[%°])", cell):
        words, unit = cell[: found.start()], cell[found.end() :]
        if (
            words
            and words.count("(") == words.count(")")
            and "[" not in words
            and _is_surely_unit(unit.replace("_", "/"))
        ):
            return words, unit.replace("_", "/")
    return cell, ""


def _is_surely_unit(text: str) -> bool:
    """Single letters are more often symbols or subscripts, as in gamma_d."""
    is_symbol = re.fullmatch(r"(?i)[ndshgt]{1,2}[\d.\-]*|m\d|in|min|days?|year|[年天]", text) or text == "M"
    return parse_unit(text) is not None and not is_symbol and not _FORCE_WITH_UNIT.match(text)


def is_unit_cell(cell: str) -> bool:
    if _FORCE_WITH_UNIT.match(cell):
        return False
    return cell in NO_VALUE or cell.casefold() in _UNIT_WORDS or parse_unit(cell.strip("[]")) is not None


def _is_unit_row(row: Sequence[str]) -> bool:
    filled = [cell for cell in row if cell]
    return 3 * sum(map(is_unit_cell, filled)) >= 2 * len(filled)


def _with_parts_apart(grid: list[list[str]]) -> list[list[str]]:
    """A row of units may also hold the parts of a merged heading, as qsia and qpa under 钻孔灌注桩. They get a row."""
    *upper, last = grid
    if not upper or not _is_unit_row(last):
        return grid
    parts = [""] * len(last)
    for j in range(1, len(last)):
        if not any(row[j] for row in upper) and not any(map(is_unit_cell, last[j - 1 : j + 1])):
            parts[j - 1 : j + 1] = last[j - 1 : j + 1]
    return (
        [*upper, parts, ["" if part else cell for part, cell in zip(parts, last, strict=True)]] if any(parts) else grid
    )


def join_rows(rows: Sequence[Sequence[str]]) -> list[Heading]:
    """One heading for each column. A group's name, saved only over its first column, is spread over the rest."""
    width = max(map(len, rows))
    padded = [[*row, *[""] * (width - len(row))] for row in rows]
    above = [[cell if cell != padded[at - 1][j] else "" for j, cell in enumerate(row)] for at, row in enumerate(padded)]
    grid = _with_parts_apart([padded[0], *above[1:]])
    units = [row for row in grid[1:] if _is_unit_row(row)]
    named = [grid[0], *(row for row in grid[1:] if not _is_unit_row(row))]
    for at, row in enumerate(named[:-1]):
        for j in range(1, width):
            has_parts = all(any(lower[k] for lower in named[at + 1 :]) for k in (j - 1, j))
            if not row[j] and has_parts and all(upper[j] == upper[j - 1] for upper in named[:at]):
                row[j] = row[j - 1]
    return [_column(named, units, j) for j in range(width)]


def _column(named: list[list[str]], units: list[list[str]], j: int) -> Heading:
    parts: list[str] = []
    groups, unit = [], ""
    for row in named:
        is_unit = bool(parts) and _is_surely_unit(row[j])
        words, own = ("", row[j]) if is_unit else split_unit(row[j])
        unit = own or unit
        if words not in NO_VALUE:
            parts.append(words)
            if row[j] in (*row[j - 1 : j], *row[j + 1 : j + 2]) and row is not named[-1]:
                groups.append(words)
    for row in units:
        if row[j] not in NO_VALUE and row[j].casefold() not in _UNIT_WORDS:
            unit = split_unit(row[j])[1] if row[j][0] in "([" else row[j]
            unit = unit or row[j].strip("()[]-")
    written = " ".join(row[j] for row in named if row[j])
    return Heading(tuple(parts), unit, " ".join(written.split()), tuple(groups))
