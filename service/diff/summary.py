"""The words in which the terminal and the CI reports give a diff."""

import math
import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from schemas.results import Status
from schemas.text import Text, some
from service.diff.changes import Cause, Change, CheckChange, Diff
from service.diff.coverage import Loss
from service.reports.findings import percent
from service.reports.terminal import STATUS_WORDS

SHARED, LOST = Text("Shared causes", "共同原因"), Text("No longer checked", "不再验算")
NEWLY_MISSING = Text("Newly missing", "新增缺项")
_SITE = Text("Site", "场地")
_SHARED_BY, _FOLDED_FROM = 3, 4


def sections(diff: Diff) -> Iterator[tuple[Text, list[Change]]]:
    """Those that are not empty, the gravest first."""
    others = [change for change in diff.changed if change.change == "changed"]
    for title, changes in (
        (Text("Newly failing", "新增不满足"), [change for change in diff.changed if change.change == "newly_failing"]),
        (Text("Other regressions", "其他退步"), [change for change in others if change.regression]),
        (Text("Fixed", "已修正"), [change for change in diff.changed if change.change == "fixed"]),
        (Text("Changed", "有变化"), [change for change in others if not change.regression]),
        (Text("Added", "新增"), sorted(diff.added, key=lambda change: not change.regression)),
        (Text("Removed", "已删除"), list(diff.removed)),
    ):
        if changes:
            yield title, changes


def transition(change: Change, language: str) -> str:
    """As in "pass 67% → fail 124%"."""

    def side(status: Status, utilisation: float | None) -> str:
        return STATUS_WORDS[status][language] + ("" if utilisation is None else f" {percent(utilisation)}")

    sides = ((change.before, change.utilisation_before), (change.after, change.utilisation_after))
    return " → ".join(side(status, utilisation) for status, utilisation in sides if status)


def _looks_the_same(change: Change) -> bool:
    before, after = (round(100 * (each or 0)) for each in (change.utilisation_before, change.utilisation_after))
    return change.before == change.after and before == after


def verdict(diff: Diff) -> Text:
    """What is no longer checked cannot regress, so it is named beside the verdict."""
    if not diff.unwatched:
        return _regressions(diff)
    sentences, has_site = [_regressions(diff)], any(each.kind == "site" for each in diff.lost)
    if count := diff.unwatched - has_site:
        en = f"{count} of the baseline's elements {'is' if count == 1 else 'are'} no longer checked, or only in part."
        sentences.append(Text(en, f"基准中有 {count} 个构件不再验算或仅部分验算。"))
    if has_site:
        sentences.append(Text("Some checks of the site are no longer made.", "场地有验算项目不再进行。"))
    if diff.strict:
        en = "That stops a strict gate: restore the checks, or accept these results as the baseline."
        sentences.append(Text(en, "严格模式下不予通过：请恢复这些验算，或将本次结果确认为新的基准。"))
    return Text.join(sentences)


def _regressions(diff: Diff) -> Text:
    count = len(diff.regressions) + len(diff.notices)
    if not count:
        return Text(f"No regression; {diff.unchanged} unchanged.", f"无退步；{diff.unchanged} 个构件无变化。")
    noun = "regression" if count == 1 else "regressions"
    return Text(f"{count} {noun}; {diff.unchanged} unchanged.", f"{count} 项退步；{diff.unchanged} 个构件无变化。")


class Row(NamedTuple):
    """One change, or the gravest of several that are alike, with the others."""

    change: Change
    causes: str
    others: list[Change]

    def name(self, language: str) -> str:
        return label_of(self.change, language) + self.and_others(language)

    def and_others(self, language: str) -> str:
        if not (count := len(self.others)):
            return ""
        names = some(dict.fromkeys(label_of(each, language) for each in self.others), 3)
        return Text(f" and {count} more ({names})", f" 及另外 {count} 个（{names}）")[language]


def label_of(of: Change | Loss, language: str) -> str:
    return _SITE[language] if of.kind == "site" else of.label or of.name.strip() or of.global_id


def _shared(diff: Diff) -> list[Cause]:
    """An edit to one element stays in that element's row, however many neighbours feel it."""
    return [cause for cause in diff.causes if cause.elements - cause.neighbours >= _SHARED_BY]


def shared_causes(diff: Diff, language: str, most: int) -> list[tuple[str, str, str]]:
    """The mark by which rows refer to each, its words, and how far it reaches. The gravest is first."""
    found = []
    of_site = [cause for change in diff.changed if change.kind == "site" for cause in change.causes]
    for number, each in enumerate(_shared(diff)[:most], 1):
        has_site = any(cause == each.cause or cause.endswith(f": {each.cause}") for cause in of_site)
        count = each.elements - has_site
        reach = Text(f"{count} element{'s' * (count != 1)}", f"{count} 个构件")[language]
        reach += Text(" and the site", "及场地")[language] * has_site
        if each.regressions:
            reach += Text(f", {each.regressions} of them worse", f"，其中 {each.regressions} 个退步")[language]
        found.append((f"[{number}]", Text(each.cause, each.cause_zh)[language], reach))
    return found


def rows(diff: Diff, changes: list[Change], language: str, most_shared: int) -> list[Row]:
    """A shared cause is given by its mark, and changes with the same causes, statuses and clauses make one row."""
    marks = {cause: mark for mark, cause, _ in shared_causes(diff, language, most_shared)}
    either = "|".join(map(re.escape, sorted(marks, key=len, reverse=True))) or "(?!)"
    shared = re.compile(f"(?:^|(?<=[:,] )|(?<=[：，]))(?:{either})(?=$|, |，)")
    alike: dict[Hashable, list[Change]] = defaultdict(list)
    for change in changes:
        clauses = frozenset(check.id for check in change.checks if check.regression)
        alike[change.kind, change.before, change.after, change.causes, clauses].append(change)
    found = []
    for group in alike.values():
        marked = [shared.sub(lambda found: marks[found[0]], each) for each in group[0].causes_in(language)]
        causes = Text("; ", "；")[language].join(marked)
        if len(group) < _FOLDED_FROM:
            found += [Row(each, causes, []) for each in group]
        else:
            gravest = max(
                group, key=lambda each: math.inf if each.utilisation_after is None else each.utilisation_after
            )
            found.append(Row(gravest, causes, [each for each in group if each is not gravest]))
    return found


def losses(diff: Diff, language: str) -> list[tuple[str, str, str]]:
    """Each reason for lost coverage, with its elements and their clauses."""
    alike: dict[str, list[Loss]] = defaultdict(list)
    for loss in diff.lost:
        alike[Text(loss.reason, loss.reason_zh)[language]].append(loss)
    return [
        (
            reason,
            some(label_of(each, language) for each in group),
            some(dict.fromkeys(id for each in group for id in each.checks), 4),
        )
        for reason, group in alike.items()
    ]


def check_line(check: CheckChange, language: str) -> str:
    note = Text(f" ({check.note})", f"（{check.note_zh}）")[language] if check.note else ""
    return f"{check.id}  {Text(check.message, check.message_zh)[language]}{note}"


def lines(diff: Diff, language: str, most: int) -> Iterator[str]:
    colon = Text(": ", "：")[language]
    if shared := shared_causes(diff, language, most):
        yield f"{SHARED[language]} ({len(shared)})"
        yield from (f"  {mark} {cause}{colon}{reach}" for mark, cause, reach in shared)
    for title, changes in sections(diff):
        yield f"{title[language]} ({len(changes)})"
        listed = rows(diff, changes, language, most)
        for row in listed[:most]:
            change = row.change
            effects = f" ({change.effects[0]})" if change.effects and _looks_the_same(change) else ""
            yield f"  {row.name(language)}  {transition(change, language)}{effects}{colon}{row.causes}"
            yield from [f"    {check_line(check, language)}" for check in change.checks if check.regression][:3]
        if more := sum(1 + len(row.others) for row in listed[most:]):
            yield Text(f"  … and {more} more", f"  … 另有 {more} 项")[language]
    if diff.lost:
        yield f"{LOST[language]} ({diff.unwatched})"
        for reason, names, clauses in losses(diff, language)[:most]:
            yield f"  {names}{colon}{reason}" + (f" ({clauses})" if clauses else "")
    if diff.notices:
        yield f"{NEWLY_MISSING[language]} ({len(diff.notices)})"
        yield from (f"  {Text(each.message, each.message_zh)[language]}" for each in diff.notices[:most])
    yield verdict(diff)[language]
