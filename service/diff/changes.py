"""Two results to the list of their differences. `diff --json` is these classes, field for field."""

import re
from collections import defaultdict
from dataclasses import KW_ONLY, dataclass, replace
from itertools import chain
from typing import Literal

from schemas.results import Check, ElementResult, Notice, Results, Status, worst
from schemas.text import Text, some
from service.diff import differences
from service.diff.causes import NEIGHBOUR, Causes
from service.diff.coverage import Coverage, Loss
from service.diff.labels import Labels
from service.diff.matching import counterparts, match
from service.diff.notices import new_notices
from service.diff.regressions import LAPSED, WITHDRAWN, Made, Regressions

Verdict = Literal["newly_failing", "fixed", "changed", "added", "removed"]
_ORDER: dict[Verdict, int] = {"newly_failing": 0, "fixed": 1, "changed": 2}
_MET = ("pass", "warning")
_LEAST_MOVE = 0.005
_DELETED = Text("no longer in the model, or no longer recognised", "已从模型中删除，或不再被识别")


@dataclass(frozen=True, slots=True)
class CheckChange:
    """A status is null on the side where the check was not made. The message is the latest.

    `note` says why it is a regression, where the statuses and ratios do not show that.
    """

    id: str
    part: str | None
    before: Status | None
    after: Status | None
    utilisation_before: float | None
    utilisation_after: float | None
    regression: bool
    message: str
    message_zh: str
    note: str = ""
    note_zh: str = ""


@dataclass(frozen=True, slots=True)
class Change:
    """One element, or the site. `causes` are inputs that changed, and `effects` the main values that followed.

    `previous_global_id` is set where the element was found by its position. `label` is the name, with the place if it is shared.
    """

    global_id: str
    name: str
    kind: str
    change: Verdict
    before: Status | None
    after: Status | None
    regression: bool
    causes: tuple[str, ...]
    causes_zh: tuple[str, ...]
    effects: tuple[str, ...]
    utilisation_before: float | None
    utilisation_after: float | None
    checks: tuple[CheckChange, ...]
    previous_global_id: str | None = None
    label: str = ""

    def causes_in(self, language: str) -> tuple[str, ...]:
        return self.causes_zh if language == "zh" else self.causes


@dataclass(frozen=True, slots=True)
class Cause:
    """One cause, with the number of changed elements that name it, and of regressions among them.

    `neighbours` of them name it only as an edit to another element nearby.
    """

    cause: str
    cause_zh: str
    elements: int
    regressions: int
    neighbours: int


@dataclass(frozen=True, slots=True)
class Diff:
    """`gate` is the worst status that is new, or `pass`; `notices` are the blocking ones that are new.

    `unwatched` counts the elements that have lost coverage, and `lost` says how; that stops only a `strict` gate.
    `causes` are those of all changes, the one with the gravest effects first.
    """

    before: Status | None
    after: Status
    gate: Status
    changed: tuple[Change, ...]
    added: tuple[Change, ...]
    removed: tuple[Change, ...]
    notices: tuple[Notice, ...]
    unchanged: int
    unwatched: int
    _: KW_ONLY
    lost: tuple[Loss, ...] = ()
    causes: tuple[Cause, ...] = ()
    strict: bool = False

    @property
    def regressions(self) -> list[Change]:
        return [change for change in (*self.changed, *self.added) if change.regression]


def compare(old: Results | None, new: Results, *, strict: bool = False) -> Diff:
    """With no earlier results, every element is added."""
    return _Comparison(old or Results(status="not_checked", version=new.version), new, strict).diff(old)


class _Comparison:
    def __init__(self, old: Results, new: Results, strict: bool) -> None:
        self.old, self.new, self.strict = old, new, strict
        self._label = Labels(old, new)
        self.matching = matching = match(old, new)
        self.causes, self.regressions = Causes(old, new, matching), Regressions(old, new, strict=strict)
        coverage = Coverage(old, new, matching)
        self.losses = {id(each): coverage.losses(each, self._heirs(each)) for each in old.subjects}

    def _heirs(self, old: ElementResult) -> list[ElementResult]:
        if old is self.old.site:
            return [self.new.site] if self.new.site else []
        return self.matching.heirs_of(old)

    def diff(self, old: Results | None) -> Diff:
        matching = self.matching
        changed = [change for before, after in matching.pairs if (change := self._changed(before, after))]
        unchanged = len(matching.pairs) - len(changed)
        if site := self._site_change():
            changed.append(site)
        changed.sort(key=lambda change: (not change.regression, _ORDER[change.change], -move_of(change)))
        added, removed = list(map(self._added, matching.added)), list(map(self._removed, matching.removed))
        notices = new_notices(self.old, self.new, matching)
        lost = [losses for losses in self.losses.values() if losses]
        statuses: list[Status] = ["not_checked" if notices or (self.strict and lost) else "pass"]
        for change in (*changed, *added):
            if change.regression:
                fails = any(check.regression and check.after != "not_checked" for check in change.checks)
                statuses.append("fail" if fails else "not_checked")
        return Diff(
            old.status if old else None, self.new.status, worst(statuses), tuple(changed), tuple(added), tuple(removed),
            notices, unchanged, len(lost), lost=tuple(chain.from_iterable(lost)), causes=_ranked(changed),
            strict=self.strict,
        )  # fmt: skip

    def _site_change(self) -> Change | None:
        old, new = self.old.site, self.new.site
        if (known := new or old) is None:
            return None
        empty = replace(known, status="pass", checks=(), analyses=(), values={}, utilisation=None)
        change = self._changed(old or empty, new or empty)
        return change and replace(change, before=old.status if old else None, after=new.status if new else None)

    def _changed(self, old: ElementResult, new: ElementResult) -> Change | None:
        checks, effects = self._check_changes(old, new), differences.of_values(old, new)
        if not (checks or effects or old.status != new.status or self.causes.edits.get(id(new))):
            return None
        losses = self.losses.get(id(old), [])
        verdict: Verdict = "changed"
        decided = {check.id for check in new.checks if check.decision}
        if any((each.regression or each.id in decided) and each.after == "fail" != each.before for each in checks):
            verdict = "newly_failing"
        elif old.status == "fail" and not losses and all(each.status in _MET for each in (new, *self._heirs(old))):
            verdict = "fixed"
        leading = next((each for each in new.checks if checks and each.id == checks[0].id), None)
        notes = [note for each in checks if (note := Text(each.note, each.note_zh)) in (LAPSED, WITHDRAWN)]
        causes = self.causes.of(old, new, leading) or [*map(_reason, losses), *notes[:1]] or self.causes.elsewhere
        change = _change(self._label, verdict, old, new, causes, checks)
        return replace(change, effects=tuple(text.en for text in effects))

    def _added(self, new: ElementResult) -> Change:
        checks = tuple(each for each in self._check_changes(None, new) if each.after != "pass")
        names = some(map(self._label, self.matching.forebears_of(new)))
        cause = (
            Text(f"takes the place of {names}", f"取代 {names}") if names else Text("new in the results", "新增构件")
        )
        return _change(self._label, "added", None, new, [cause], checks)

    def _removed(self, old: ElementResult) -> Change:
        checks = tuple(_check_change(check, None, None) for check in old.checks if check.status != "pass")
        names = some(map(self._label, self.matching.heirs_of(old)))
        cause = Text(f"replaced by {names}", f"由 {names} 取代") if names else _DELETED
        return _change(self._label, "removed", old, None, list(map(_reason, self.losses[id(old)])) or [cause], checks)

    def _check_changes(self, old: ElementResult | None, new: ElementResult) -> tuple[CheckChange, ...]:
        """The gravest first."""
        earlier = self.matching.forebears_of(new) or ([old] if old else [])
        is_recut = any(each is not old or len(self.matching.heirs_of(each)) > 1 for each in earlier)
        found = []
        for a, b in counterparts(old.checks if old else (), new.checks):
            note = self.regressions.of(Made(old, a) if old and a else None, Made(new, b)) if b else None
            if b and note and note is not LAPSED:
                is_new = a is None and bool(earlier) and self.regressions.is_revealed(earlier, b)
                note = None if is_new or (is_recut and self._is_inherited(earlier, Made(new, b))) else note
            if note or a is None or b is None or _moved(a, b):
                found.append(_check_change(a, b, note))
        return tuple(sorted(found, key=lambda each: (not each.regression, each.before == each.after, -move_of(each))))

    def _is_inherited(self, earlier: list[ElementResult], made: Made) -> bool:
        """Cutting the concrete another way hands a known failure to another element."""
        return any(
            self.regressions.of(Made(element, check), made) is None
            for element in earlier
            for check in element.checks
            if check.id == made.check.id
        )


def _reason(loss: Loss) -> Text:
    return Text(loss.reason, loss.reason_zh)


def move_of(change: Change | CheckChange) -> float:
    """How far the utilisation went. Losing or gaining a ratio with another status counts as a whole."""
    if change.utilisation_before is None or change.utilisation_after is None:
        return float(change.before != change.after)
    return abs(change.utilisation_after - change.utilisation_before)


def _ranked(changed: list[Change]) -> tuple[Cause, ...]:
    """An edit counts once, also where an element names it as its cap's or its neighbour's."""
    chinese = {en: zh for change in changed for en, zh in zip(change.causes, change.causes_zh, strict=True)}
    edits = {
        cause: next((edit for at in re.finditer(": ", cause) if (edit := cause[at.end() :]) in chinese), cause)
        for cause in chinese
    }
    behind: dict[str, list[Change]] = defaultdict(list)
    for change in changed:
        for edit in dict.fromkeys(map(edits.__getitem__, change.causes)):
            behind[edit].append(change)

    def weight(edit: str) -> tuple[int, float, int]:
        led = [each for each in behind[edit] if edits[each.causes[0]] == edit]
        return sum(each.regression for each in led), sum(map(move_of, led)), len(behind[edit])

    return tuple(
        Cause(
            edit,
            chinese[edit],
            len(behind[edit]),
            sum(each.regression for each in behind[edit]),
            sum(each.causes[0].startswith(f"{NEIGHBOUR.en} ") for each in behind[edit]),
        )
        for edit in sorted(behind, key=weight, reverse=True)
        if not edit.endswith(differences.MORE_LOADS)
    )


def _change(
    label: Labels,
    verdict: Verdict,
    old: ElementResult | None,
    new: ElementResult | None,
    causes: list[Text],
    checks: tuple[CheckChange, ...],
) -> Change:
    element = new or old
    assert element
    has_no_clause = new is not None and new.status == "not_checked" and not new.checks
    return Change(
        element.global_id, element.name, element.kind, verdict, old.status if old else None, new.status if new else None,
        (has_no_clause and (old is None or old.status != "not_checked")) or any(check.regression for check in checks),
        tuple(cause.en for cause in causes), tuple(cause.zh for cause in causes), (),
        old.utilisation if old else None, new.utilisation if new else None, checks,
        old.global_id if old and old.global_id != element.global_id else None, label(element),
    )  # fmt: skip


def _check_change(old: Check | None, new: Check | None, note: Text | None) -> CheckChange:
    latest = new or old
    assert latest
    return CheckChange(
        latest.id, latest.part, old.status if old else None, new.status if new else None,
        old.utilisation if old else None, new.utilisation if new else None, note is not None,
        latest.message, latest.message_zh, note.en if note else "", note.zh if note else "",
    )  # fmt: skip


def _moved(old: Check, new: Check) -> bool:
    if old.status != new.status:
        return True
    if old.utilisation is not None and new.utilisation is not None:
        return abs(old.utilisation - new.utilisation) > _LEAST_MOVE
    return differences.differs(old.demand, new.demand) or differences.differs(old.capacity, new.capacity)
