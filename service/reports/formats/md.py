"""summary.md: short enough for a comment on a pull request."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from schemas.results import Results, Status
from schemas.text import Text
from service.diff import Diff, summary
from service.pipeline import Run
from service.reports import accounts, decisions, findings
from service.reports.terminal import STATUS_WORDS
from service.reports.wording import Wording

MOST_ROWS = 20
_LONGEST_CELL = 400
_ELEMENT, _MESSAGE = Text("Element", "构件"), Text("Message", "说明")
_ELEMENTS, _CAUSE = Text("Elements", "构件"), Text("Cause", "原因")


class Table(NamedTuple):
    """`total` is given where a row may stand for several elements."""

    title: Text
    headings: Sequence[Text]
    rows: list[Sequence[str]]
    total: int = 0


def escaped(text: str) -> str:
    """A name from a model makes no markup, link or mention."""
    text = re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", text)
    text = text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}…"
    text = re.sub(r"[\\`*_\[\]<>|&~$!]", r"\\\g<0>", text)
    return re.sub(r"(?i)@|#(?=\d)|:(?=//)|www(?=\.)", "\\g<0>\u2060", text)


def files(run: Run, language: str) -> dict[str, bytes]:
    results, wording = run.results, Wording(language)
    counts = Counter(element.status for element in results.elements)
    tally = ", ".join(f"{counts[status]} {word[language]}" for status, word in STATUS_WORDS.items() if counts[status])
    total = Text(f"{len(results.elements)} elements", f"{len(results.elements)} 个构件")[language]
    lines = [f"## ifcground: {STATUS_WORDS[results.status][language]}", "", f"{total}: {tally}." if tally else total]
    if scope := findings.scope(results, wording):
        lines.append(scope)
    if left := decisions.what_is_left(results, wording):
        lines.append(left)
    tables = list(_findings(results, wording))
    if diff := run.diff:
        lines.append(f"**{summary.verdict(diff)[language]}**")
        tables = [*_changes(diff, wording), *tables]
    for title, headings, rows, number in tables:
        if rows:
            lines += ["", f"### {title[language]} ({number or len(rows)})", ""]
            lines += [_row([each[language] for each in headings]), _row(["---"] * len(headings))]
            lines += [_row(list(map(escaped, row))) for row in rows[:MOST_ROWS]]
            if (more := len(rows) - MOST_ROWS) > 0:
                lines += ["", Text(f"… and {more} more in the reports.", f"… 另有 {more} 项，见报告。")[language]]
    return {"summary.md": "\n".join([*lines, ""]).encode(errors="replace")}


def _row(cells: Sequence[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _changes(diff: Diff, wording: Wording) -> Iterator[Table]:
    language = wording.language
    shared = summary.shared_causes(diff, language, MOST_ROWS)
    yield Table(summary.SHARED, (Text("No.", "序号"), _CAUSE, _ELEMENTS), list(shared))
    yield Table(
        summary.LOST, (_CAUSE, _ELEMENTS, Text("Clauses", "条文")), list(summary.losses(diff, language)), diff.unwatched
    )
    for title, changes in summary.sections(diff):
        rows: list[Sequence[str]] = [
            (
                row.name(language),
                summary.transition(row.change, language),
                row.causes,
            )
            for row in summary.rows(diff, changes, language, MOST_ROWS)
        ]
        yield Table(title, (_ELEMENT, Text("Status", "状态"), _CAUSE), rows, len(changes))
    yield Table(summary.NEWLY_MISSING, (_MESSAGE,), [(wording.message(each),) for each in diff.notices])


def _findings(results: Results, wording: Wording) -> Iterator[Table]:
    def checks(status: Status) -> list[Sequence[str]]:
        found = [(element, check) for element in results.subjects for check in findings.checks_with(element, status)]
        found.sort(key=lambda pair: (bool(pair[1].decision), pair[0].cap is not None, -(pair[1].utilisation or 1e9)))
        return [(wording.element(element), findings.line(check, wording)) for element, check in found]

    yield Table(Text("Fails", "不满足"), (_ELEMENT, _MESSAGE), checks("fail"))
    decided = decisions.entries(results, wording)
    yield Table(decisions.TITLE, (_MESSAGE,), [(decisions.line(entry, wording),) for entry in decided])
    proposals = results.sizing.proposals if results.sizing else ()
    rows: list[Sequence[str]] = [(wording.element(each), wording.message(each)) for each in proposals]
    yield Table(Text("Proposals", "建议"), (_ELEMENT, _MESSAGE), rows)
    yield Table(
        Text("Questions", "待补充的输入"), (_MESSAGE,), [(accounts.sentence(e, wording),) for e in results.questions]
    )
    unasked = [notice for notice in results.notices if not accounts.is_asked(notice, results)]
    notices = [(wording.message(each),) for each in sorted(unasked, key=findings.is_missing, reverse=True)]
    yield Table(Text("Missing inputs and notices", "缺少的资料与提示"), (_MESSAGE,), list(notices))
    yield Table(Text("Warnings", "警告"), (_ELEMENT, _MESSAGE), checks("warning"))
