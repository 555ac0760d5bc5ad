"""The words in which the terminal and the CI reports give a diff."""

from collections.abc import Iterator

from schemas.results import Status
from schemas.text import Text
from service.diff.changes import Change, Diff
from service.reports.findings import percent
from service.reports.terminal import STATUS_WORDS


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
    count = diff.unwatched
    en = f"{count} of the baseline's elements {'is' if count == 1 else 'are'} no longer checked, or only in part."
    return Text.join([_regressions(diff), Text(en, f"基准中有 {count} 个构件不再验算或仅部分验算。")])


def _regressions(diff: Diff) -> Text:
    count = len(diff.regressions) + len(diff.notices)
    if not count:
        return Text(f"No regression; {diff.unchanged} unchanged.", f"无退步；{diff.unchanged} 个构件无变化。")
    noun = "regression" if count == 1 else "regressions"
    return Text(f"{count} {noun}; {diff.unchanged} unchanged.", f"{count} 项退步；{diff.unchanged} 个构件无变化。")


def lines(diff: Diff, language: str, most: int) -> Iterator[str]:
    for title, changes in sections(diff):
        yield f"{title[language]} ({len(changes)})"
        for change in changes[:most]:
            name = change.name.strip() or change.global_id
            effects = f" ({change.effects[0]})" if change.effects and _looks_the_same(change) else ""
            causes = Text("; ", "；")[language].join(change.causes_in(language))
            yield f"  {name}  {transition(change, language)}{effects}{Text(': ', '：')[language]}{causes}"
            for check in [check for check in change.checks if check.regression][:3]:
                yield f"    {check.id}  {Text(check.message, check.message_zh)[language]}"
        if (more := len(changes) - most) > 0:
            yield Text(f"  … and {more} more", f"  … 另有 {more} 项")[language]
    if diff.notices:
        yield f"{Text('Newly missing', '新增缺项')[language]} ({len(diff.notices)})"
        yield from (f"  {Text(each.message, each.message_zh)[language]}" for each in diff.notices[:most])
    yield verdict(diff)[language]
