"""Readings that their author marked, as in 45* or ▲47."""

import re

from ifc_io.tables.table import Table
from schemas.text import some

_MARKS = "*＊※▲△★☆●◆!！ "
_NUMBER = re.compile(r"[-+−]?\.?\d.*")


class Marked:
    """The marked readings of one table. What a mark means is the author's to say, so a notice names each."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.found: dict[tuple[str, int], None] = {}

    def bare(self, cell: str, line: int) -> str:
        """A number without the marks before and after it. Any other cell stays as it is."""
        if (text := cell.strip(_MARKS)) == cell or not _NUMBER.fullmatch(text):
            return cell
        self.found[cell[:20], line] = None
        return text

    def report(self) -> None:
        if self.found:
            en = some(f"{cell} (row {line})" for cell, line in self.found)
            zh = some(f"{cell}（第 {line} 行）" for cell, line in self.found)
            self.table.notify(
                "record-marked",
                f"the readings {en} bear a mark, and are read without it. Find out what the mark means.",
                f"读数 {zh} 带有标记，按去掉标记后的数值读取。请核实标记的含义。",
            )
