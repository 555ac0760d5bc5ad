"""Where an upload goes in a project's history, what it inherits, and what it is compared with."""

import hashlib
import json
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from schemas import VERSION
from schemas.errors import Invalid
from schemas.text import some
from service.store import history
from service.store.database import Transaction
from service.store.history import ROLES, SINGLE_ROLES, Input, Revision, Unusable
from service.store.names import MAIN


class Outdated(Invalid):
    """The sender has not seen the latest revision. The message names it."""


@dataclass(frozen=True, slots=True)
class Submission:
    """One with `keep_seconds` belongs to no history: it inherits nothing, has no baseline, and expires."""

    project: str
    inputs: Sequence[Input]
    kind: str = "check"
    language: str | None = None
    clear: Collection[str] = ()
    keep_seconds: float | None = None
    branch: str = MAIN
    label: str | None = None
    baseline: str | None = None
    parent: str | None = None
    keep: Collection[str] = ()
    is_strict: bool | None = None


@dataclass(frozen=True, slots=True)
class Draft:
    """A revision that is yet to be stored. `dropped` names the parent's files that it no longer has."""

    inputs: list[Input]
    language: str
    fingerprint: str
    dropped: list[str]
    parent: str | None
    is_strict: bool
    baseline: str | None = None
    is_pinned: bool = False


def place(transaction: Transaction, submission: Submission, build: str) -> Draft | Revision:
    """The revision to make, or the one that this submission repeats."""
    project = submission.project
    if submission.keep_seconds is not None:
        draft = _after(None, submission, build)
        same = history.newest(transaction, project, "r.fingerprint = :print", print=draft.fingerprint)
        return same if same and _would_end_alike(same) else draft

    head = history.latest(transaction, project, submission.branch)
    parent = head or history.latest(transaction, project, MAIN)
    if submission.parent is not None:
        seen = history.named(transaction, project, submission.parent)
        if seen and head and head.parent == seen.id and _repeats(head, _after(seen, submission, build), submission):
            if submission.baseline is None or head.baseline == _baseline(transaction, submission, seen)[0]:
                return head  # The answer to the first attempt was lost.
        newest = head or (seen and history.latest(transaction, project, seen.branch)) or parent
        if seen is None or newest is None or seen.id != newest.id:
            raise _outdated(submission.parent, newest)
        parent = seen
    if parent is None and submission.baseline is not None:
        parent = history.named(transaction, project, submission.baseline, or_branch=True)

    draft = _after(parent, submission, build)
    baseline, is_pinned = _baseline(transaction, submission, parent)
    if head and _described(head.inputs) == _described(draft.inputs):
        # The same files are not compared with themselves unless the sender says so: that would clear a regression.
        is_own_label = submission.label is not None and submission.baseline == submission.label == head.label
        if is_own_label or not is_pinned:
            baseline = head.baseline
        if _repeats(head, draft, submission) and (baseline, is_pinned) == (head.baseline, head.is_pinned):
            return head
    return replace(draft, baseline=baseline, is_pinned=is_pinned)


def _baseline(transaction: Transaction, submission: Submission, parent: Revision | None) -> tuple[str | None, bool]:
    """The id of the revision to compare with, and whether the branch's next revisions are compared with it too."""
    project, name, before = submission.project, submission.baseline, parent.id if parent else None
    if name == submission.branch:
        return before, False
    if name is not None:
        found = history.named(transaction, project, name, or_branch=True)
        if found is None and name != MAIN:  # The first pull request may come before anything is on the main branch.
            remedy = "Give a revision's id, number or label, or a branch."
            raise Unusable(
                f"The project has no revision '{name}' to be the baseline. {remedy}",
                f"项目中没有可作为基准的版本“{name}”。请给出版本的 id、序号、标签或分支。",
            )
        if found and found.job.state == "error" and found.branch != name:
            raise Unusable(
                f"The baseline '{name}' ended in an error, so it has no results. Name another.",
                f"基准“{name}”因出错而结束，没有结果。请另选一个。",
            )
        return found.id if found else None, True
    if parent and parent.branch == submission.branch:
        return (parent.baseline, True) if parent.is_pinned else (before, False)
    return before, submission.branch != MAIN and history.newest(transaction, project) is not None


def _after(parent: Revision | None, submission: Submission, build: str) -> Draft:
    earlier = parent.inputs if parent else ()
    inputs = _inherited(earlier, submission)
    if not any(each.role == "model" for each in inputs):
        raise Unusable(
            "The field 'model' is missing, and there is no earlier revision to take it from.",
            "缺少字段“model”，且没有可沿用的先前版本。",
        )
    language = submission.language or (parent.job.language if parent else "en")
    is_strict = bool(parent and parent.is_strict) if submission.is_strict is None else submission.is_strict
    described = [build, submission.kind, language, _described(inputs), is_strict]
    fingerprint = hashlib.sha256(json.dumps(described).encode()).hexdigest()
    before, after = (Counter((each.role, each.name) for each in files) for files in (earlier, inputs))
    dropped = [name for _, name in (before - after).elements()]
    return Draft(inputs, language, fingerprint, dropped, parent.id if parent else None, is_strict)


def _described(inputs: Sequence[Input]) -> list[tuple[str, str, str]]:
    return [(each.role, each.name, each.blob.sha256) for each in inputs]


def _inherited(earlier: Sequence[Input], submission: Submission) -> list[Input]:
    """Beside kept files, a new one takes the place of its namesake, since the first model gives the coordinates."""
    names = dict.fromkeys(each.name for each in earlier)
    if unknown := [name for name in submission.keep if name not in names]:
        known = f"The previous revision has {some(names, 20)}." if names else "There is no earlier revision."
        zh = f"上一版本有 {some(names, 20)}。" if names else "没有先前的版本。"
        raise Unusable(f"There is no file '{unknown[0]}' to keep. {known}", f"没有可保留的文件“{unknown[0]}”。{zh}")
    inputs = []
    for role in ROLES:
        new, old = ([each for each in files if each.role == role] for files in (submission.inputs, earlier))
        if not new and role not in submission.clear:
            inputs += old
            continue
        carried = []
        for each in old if any(each.name in submission.keep for each in old) else ():
            if namesake := next((file for file in new if file.name == each.name), None):
                new.remove(namesake)
            if namesake or each.name in submission.keep:
                carried.append(namesake or each)
        if role in SINGLE_ROLES and carried and new:
            raise Unusable(
                f"The field '{role}' takes one file, so '{carried[0].name}' cannot be kept beside another.",
                f"字段“{role}”只接受一个文件，不能在新文件之外再保留“{carried[0].name}”。",
            )
        inputs += carried + new
    return inputs


def _repeats(revision: Revision, draft: Draft, submission: Submission) -> bool:
    is_same = revision.fingerprint == draft.fingerprint and submission.label in (None, revision.label)
    return is_same and _would_end_alike(revision)


def _would_end_alike(revision: Revision) -> bool:
    """An error is tried again, since limits, machines and versions change."""
    return revision.job.state != "error" and revision.version in (None, VERSION)


def _outdated(seen: str, latest: Revision | None) -> Outdated:
    if latest is None:
        return Outdated(
            f"The project has no revision '{seen}'. Nothing was accepted. Leave `parent` out.",
            f"项目中没有版本“{seen}”，本次请求未被受理。请省略 `parent`。",
        )
    return Outdated(
        f"The latest revision on '{latest.branch}' is number {latest.number} ({latest.id}), not '{seen}'. Nothing was "
        "accepted. Look at what it changed, then send again with it as `parent`.",
        f"分支“{latest.branch}”的最新版本是第 {latest.number} 版（{latest.id}），而不是“{seen}”，本次请求未被受理。请先查看其改动，再以它为 `parent` 重新发送。",
    )
