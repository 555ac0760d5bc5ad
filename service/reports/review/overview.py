"""What the page shows until an element is chosen: changes, gaps, and the worst case of each clause."""

from collections.abc import Iterator
from urllib.parse import quote

from schemas.results import Results
from service.diff import Diff, summary
from service.reports.book import accounts, cells, decisions, findings
from service.reports.book.document import (
    Block,
    Break,
    Column,
    Content,
    Grid,
    Heading,
    Inline,
    Link,
    Paragraph,
    Styled,
    Verdict,
)
from service.reports.book.load_totals import load_totals
from service.reports.decisions import TITLE
from service.reports.digest import Digest
from service.reports.review.titles import TitledWording
from service.reports.wording import Wording, ratio

_MOST_REGRESSIONS, _MOST_CHANGES, _MOST_SHARED = 100, 8, 20


def overview(digest: Digest, diff: Diff | None, wording: Wording) -> Iterator[Block]:
    results, titled = digest.results, TitledWording(wording.language, digest)
    yield Paragraph(findings.conclusion(results, wording), "conclusion")
    if diff:
        yield from _changes(diff, digest, wording)
    for title, blocks in (
        (wording.say(TITLE), list(decisions.table(results, wording))),
        (wording("Proposed sizes", "尺寸调整建议"), list(findings.proposals(results, titled))),
        (wording("Questions", "待补充的输入"), list(accounts.questions(results, titled))),
        (wording("Not checked", "未验算事项"), list(findings.gaps(results, titled))),
        (wording("The worst case of each check", "各项验算的最不利情形"), _worst_cases(digest, wording)),
        (wording("Loads", "荷载"), list(load_totals(results, wording))),
        (wording("Notices", "提示"), list(findings.notices(results, titled))),
        (
            wording("Assumed values", "假定值"),
            [*findings.assumed(results, titled), *accounts.absences(results, titled, with_keys=not wording.is_chinese)],
        ),
        (wording("Does not apply", "不适用的条文"), list(accounts.not_applicable(results, titled))),
        (wording("Formulas to confirm", "待核对的公式"), list(findings.doubtful(digest, wording))),
        (wording("Inputs", "输入文件"), _inputs(results, wording)),
    ):
        if blocks:
            yield Heading(2, "", title)
            yield from blocks


def _link(name: str, key: str, clause: str = "") -> Link:
    return Link(name, f"element={quote(key)}" + (f"&check={quote(clause)}" if clause else ""))


def _worst_cases(digest: Digest, wording: Wording) -> list[Block]:
    columns = [
        Column(wording("Check", "验算项目")),
        Column(wording("Worst element", "控制构件")),
        Column(wording("Ratio", "比值"), "right"),
        Column(wording("Result", "结论")),
    ]
    rows: list[list[Content]] = []
    for tally in sorted(digest.tallies, key=lambda each: each.gravity, reverse=True):
        (element, check), total = tally.witness, sum(tally.counts.values())
        share = Styled(f" {tally.counts[tally.status]}/{total}", "faint")
        title = (wording.title(check.id), *cells.flag(check.is_recalled, wording), Break())
        rows.append(
            [
                (*title, Styled(wording.cite(check.id), "faint")),
                _link(
                    digest.marks.get(id(element)) or wording.element(element), digest.identities.key(element), check.id
                ),
                ratio(check.utilisation),
                (Verdict(tally.status), share) if total > 1 else Verdict(tally.status),
            ]
        )
    return [Grid(columns, rows)] if rows else []


def _changes(diff: Diff, digest: Digest, wording: Wording) -> Iterator[Block]:
    identities = digest.identities
    yield Heading(2, "", wording("Since the baseline", "与基准版本相比"))
    yield Paragraph(wording.say(summary.verdict(diff)))
    language, columns = wording.language, [Column(""), Column(""), Column("")]
    if shared := summary.shared_causes(diff, language, _MOST_SHARED):
        yield Grid(columns, [list(map(wording.placed, row)) for row in shared], wording.say(summary.SHARED))
    if lost := summary.losses(diff, language):
        yield Grid(
            columns,
            [list(map(wording.placed, row)) for row in lost[:_MOST_REGRESSIONS]],
            f"{wording.say(summary.LOST)} ({diff.unwatched})",
        )
    for title, changes in summary.sections(diff):
        rows: list[list[Content]] = []
        most = _MOST_REGRESSIONS if changes[0].regression or not changes[0].after else _MOST_CHANGES
        listed = summary.rows(diff, changes, language, _MOST_SHARED)
        for row in listed[:most]:
            change = row.change
            name = summary.label_of(change, language)
            states: list[Inline] = []
            for status, utilisation in (
                (change.before, change.utilisation_before),
                (change.after, change.utilisation_after),
            ):
                if status:
                    states += [" → ", Verdict(status), "" if utilisation is None else f" {ratio(utilisation)}"]
            element = identities.find(change.global_id, change.name) if change.after else None
            named = _link(digest.marks.get(id(element), name), identities.key(element)) if element else name
            rows.append(
                [(named, wording.placed(row.and_others(language))), tuple(states[1:]), wording.placed(row.causes)]
            )
        yield Grid(columns, rows, f"{wording.say(title)} ({len(changes)})")
        if more := sum(1 + len(row.others) for row in listed[most:]):
            yield Paragraph(wording(f"… and {more:,} more.", f"… 另有 {more:,} 个。"), "small")


def _inputs(results: Results, wording: Wording) -> list[Block]:
    rows: list[list[Content]] = [[each.name, Styled(each.sha256, "code")] for each in results.inputs]
    program = Paragraph(f"{results.program} {results.version}", "small")
    return [Grid([Column(wording("File", "文件")), Column("SHA-256")], rows), program] if rows else [program]
