"""A project's revisions as they are read: each lies on a branch, follows a parent, and is compared with a baseline."""

import json
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote

from schemas.errors import Invalid
from service.store.blobs import Blob
from service.store.database import Transaction
from service.store.jobs import Job, Output, read_job
from service.store.names import LATEST, MAIN, is_line

ROLES = ("model", "boreholes", "soils", "loads", "records", "basis", "decisions")
SINGLE_ROLES = ("soils", "basis", "decisions")


class Unusable(Invalid):
    """A request names what the project does not have, or has twice. The message says which, and the remedy."""


@dataclass(frozen=True, slots=True)
class Input:
    role: str
    name: str
    blob: Blob


@dataclass(frozen=True, slots=True)
class Revision:
    """`parent` is the revision that it follows. One that `is_pinned` hands its `baseline` on to the next."""

    id: str
    project: str
    number: int
    fingerprint: str
    expires: float | None
    status: str | None
    counts: dict[str, int]
    version: str | None
    job: Job
    inputs: tuple[Input, ...]
    outputs: tuple[Output, ...]
    branch: str
    label: str | None
    parent: str | None
    baseline: str | None
    is_pinned: bool
    dropped: tuple[str, ...]
    is_strict: bool
    undecided: str | None

    @property
    def has_decisions(self) -> bool:
        """Its results then depend on its baseline too, since a decision lapses when inputs change."""
        return any(each.role == "decisions" for each in self.inputs)

    @property
    def url(self) -> str:
        """Its path in the API."""
        if self.expires is not None:
            return f"/v1/checks/{self.id}"
        return f"/v1/projects/{quote(self.project)}/revisions/{self.id}"

    def file_url(self, name: str) -> str:
        return f"{self.url}/files/{quote(name)}"

    def input_url(self, position: int) -> str:
        name = self.inputs[position].name
        is_shared = sum(each.name == name for each in self.inputs) > 1
        return f"{self.url}/inputs/{quote(name)}" + (f"?position={position}" if is_shared else "")

    def output(self, format: str) -> Output:
        return next(each for each in self.outputs if each.format == format)


def load(transaction: Transaction, id: str | None) -> Revision | None:
    """The job is read first and the row last, so a job that is done has its files and its status."""
    if id is None or (job := read_job(transaction, id)) is None:
        return None
    inputs = transaction.rows("SELECT * FROM inputs WHERE revision = :id ORDER BY position", id=id)
    outputs = transaction.rows("SELECT * FROM outputs WHERE revision = :id ORDER BY name", id=id)
    if (row := transaction.first("SELECT * FROM revisions WHERE id = :id", id=id)) is None:
        return None
    is_done = job.state == "done"
    return Revision(
        id, row.project, row.number, row.fingerprint, row.expires, row.status if is_done else None,
        json.loads(row.counts) if is_done else {}, row.version, job,
        tuple(Input(each.role, each.name, Blob(each.blob, each.sha256, each.size)) for each in inputs),
        tuple(Output(each.format, each.language, each.name, Blob(each.blob, each.sha256, each.size)) for each in outputs),
        row.branch, row.label, row.parent, row.baseline, bool(row.pinned), tuple(json.loads(row.dropped)),
        bool(row.is_strict), row.undecided if is_done else None,
    )  # fmt: skip


def select(transaction: Transaction, project: str, condition: str, limit: int, **values: Any) -> list[Revision]:
    """The newest first. The condition may read the revision `r` and its job `j`."""
    sql = (
        "SELECT r.id FROM revisions r JOIN jobs j ON j.id = r.id "
        f"WHERE r.project = :project AND {condition} ORDER BY r.number DESC LIMIT :limit"
    )
    found = [load(transaction, row.id) for row in transaction.rows(sql, project=project, limit=limit, **values)]
    return [revision for revision in found if revision]


def newest(transaction: Transaction, project: str, condition: str = "1 = 1", **values: Any) -> Revision | None:
    return next(iter(select(transaction, project, condition, 1, **values)), None)


def latest(transaction: Transaction, project: str, branch: str | None = None) -> Revision | None:
    """The last on the branch. With none named it is the main branch, or any branch of a project that lacks it."""
    found = newest(transaction, project, "r.branch = :branch", branch=branch or MAIN)
    return found if found or branch else newest(transaction, project)


def named(transaction: Transaction, project: str, name: str, *, or_branch: bool = False) -> Revision | None:
    """The revision with this id or number, or the newest with this label or on this branch."""
    if name == LATEST:
        return latest(transaction, project)
    if not is_line(name):  # PostgreSQL refuses to look for text with a NUL in it
        return None
    if (by_id := load(transaction, name)) and by_id.project == project:
        return by_id
    is_number = name.isascii() and name.isdigit() and len(name) < 10
    readings = [
        newest(transaction, project, "r.number = :number", number=int(name)) if is_number else None,
        newest(transaction, project, "r.label = :label", label=name),
        latest(transaction, project, name) if or_branch else None,
    ]
    found = {each.id: each for each in readings if each}
    if len(found) > 1:
        raise Unusable(
            f"'{name}' names more than one revision. Give the id: {' or '.join(found)}.",
            f"“{name}”对应多个版本。请给出 id：{' 或 '.join(found)}。",
        )
    return next(iter(found.values()), None)


def compared_with(transaction: Transaction, revision: Revision, *, done: bool = False) -> Revision | None:
    """Its baseline; or if that has no results, the last before it that has, or may yet have them."""
    found = load(transaction, revision.baseline)
    while found and (found.job.state == "error" or (done and found.job.state != "done")):
        found = load(transaction, found.parent)
    return found


def compared_against(transaction: Transaction, revision: Revision) -> list[Revision]:
    """Those that are compared with this one."""
    found, waiting = [], [revision.id]
    while waiting:
        id = waiting.pop()
        found += transaction.rows("SELECT id FROM revisions WHERE baseline = :id", id=id)
        sql = "SELECT r.id FROM revisions r JOIN jobs j ON j.id = r.id WHERE r.parent = :id AND j.state = 'error'"
        waiting += [row.id for row in transaction.rows(sql, id=id)]
    return [each for row in found if (each := load(transaction, row.id))]
