"""Revisions with their inputs and outputs. A project is the revisions that bear its name."""

import hashlib
import json
import re
import secrets
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from schemas import VERSION
from service.store.blobs import Blob, Blobs
from service.store.database import Database, Transaction
from service.store.jobs import Admission, Job, Output, add_job, read_job

ROLES = ("model", "boreholes", "soils", "loads", "records", "basis")
PROJECT_RULE = "Use up to 100 letters, digits and _, with spaces, dots and hyphens after the first."
_WITH_JOB = "SELECT r.id FROM revisions r JOIN jobs j ON j.id = r.id"
_ROOT = Path(__file__).parents[2]
_DECIDING = ("schemas", "geometry", "design", "ifc_io")


def is_project_name(name: str) -> bool:
    return re.fullmatch(r"\w[\w .-]{0,99}", name) is not None and not name.endswith(" ")


@cache
def _build(root: Path) -> str:
    """A digest of the code that decides results. Two builds may bear one version, and one of them a wrong pass."""
    digest = hashlib.sha256()
    for path in sorted(
        path for name in _DECIDING for path in (root / name).rglob("*") if path.suffix in (".py", ".toml")
    ):
        digest.update(path.read_bytes())
    return digest.hexdigest()


class NoModel(Exception):
    pass


@dataclass(frozen=True, slots=True)
class Input:
    role: str
    name: str
    blob: Blob


@dataclass(frozen=True, slots=True)
class Submission:
    """One with `keep_seconds` belongs to no history: it inherits nothing, has no baseline, and expires."""

    project: str
    inputs: Sequence[Input]
    kind: str = "check"
    language: str | None = None
    clear: Collection[str] = ()
    keep_seconds: float | None = None


@dataclass(frozen=True, slots=True)
class Revision:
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

    @property
    def url(self) -> str:
        """Its path in the API."""
        if self.expires is not None:
            return f"/v1/checks/{self.id}"
        return f"/v1/projects/{quote(self.project)}/revisions/{self.id}"

    def file_url(self, name: str) -> str:
        return f"{self.url}/files/{quote(name)}"

    def output(self, format: str) -> Output:
        return next(each for each in self.outputs if each.format == format)


class Revisions:
    def __init__(self, database: Database, blobs: Blobs) -> None:
        self.database, self.blobs, self.build = database, blobs, _build(_ROOT)

    def accept(self, submission: Submission, admission: Admission) -> tuple[Revision, bool]:
        """The revision, and whether it is new. It and its place in the queue are committed together."""
        uploaded, kept = {each.blob.key for each in submission.inputs}, set()
        try:
            with self.database.write() as transaction:
                revision, is_new = self._accept(transaction, submission, admission)
                kept = {each.blob.key for each in revision.inputs}
                self.blobs.keep(transaction, uploaded & kept)
                self.blobs.discard(transaction, uploaded - kept)
                return revision, is_new
        except Exception:
            if not kept:  # else the commit failed, and may have taken effect all the same
                with self.database.write() as transaction:
                    self.blobs.discard(transaction, uploaded)
            raise

    def _accept(self, transaction: Transaction, submission: Submission, admission: Admission) -> tuple[Revision, bool]:
        project, is_single = submission.project, submission.keep_seconds is not None
        latest = _latest(transaction, project)
        parent = None if is_single else latest
        replaced = {each.role for each in submission.inputs} | set(submission.clear)
        inputs = [
            *submission.inputs,
            *(each for each in (parent.inputs if parent else ()) if each.role not in replaced),
        ]
        inputs.sort(key=lambda each: ROLES.index(each.role))
        if not any(each.role == "model" for each in inputs):
            raise NoModel
        language = submission.language or (parent.job.language if parent else "en")
        described = [
            self.build,
            submission.kind,
            language,
            [(each.role, each.name, each.blob.sha256) for each in inputs],
        ]
        fingerprint = hashlib.sha256(json.dumps(described).encode()).hexdigest()
        expires = None if submission.keep_seconds is None else transaction.now() + submission.keep_seconds

        same = _latest(transaction, project, "r.fingerprint = :print", print=fingerprint) if is_single else latest
        if same and same.fingerprint == fingerprint and _would_end_alike(same):
            transaction.run("UPDATE revisions SET expires = :expires WHERE id = :id", expires=expires, id=same.id)
            return same, False

        id, number = secrets.token_hex(8), latest.number + 1 if latest else 1
        row = {"id": id, "project": project, "number": number, "fingerprint": fingerprint, "expires": expires}
        transaction.insert("revisions", row)
        for position, each in enumerate(_stored_once(transaction, project, each) for each in inputs):
            row = {"revision": id, "position": position, "role": each.role, "name": each.name}
            transaction.insert(
                "inputs", row | {"sha256": each.blob.sha256, "size": each.blob.size, "blob": each.blob.key}
            )
        add_job(
            transaction, replace(admission, notify=False) if is_single else admission, id, id, submission.kind, language
        )
        return _select(transaction, "r.id = :id", id=id)[0], True

    def get(self, id: str) -> Revision | None:
        if not id.isalnum():  # PostgreSQL refuses to look for text with a NUL in it
            return None
        with self.database.read() as transaction:
            return next(iter(_select(transaction, "r.id = :id", id=id)), None)

    def of(self, project: str, limit: int, before: int | None = None) -> list[Revision]:
        """The newest first."""
        with self.database.read() as transaction:
            condition = "r.project = :project AND r.number < :before"
            return _select(transaction, condition, limit, project=project, before=before or 2**31 - 1)

    def projects(self) -> list[tuple[str, int]]:
        """Each name, with its number of revisions."""
        with self.database.read() as transaction:
            sql = "SELECT project, count(*) FROM revisions WHERE expires IS NULL GROUP BY project"
            return sorted((name, count) for name, count in transaction.rows(sql))

    def previous(self, revision: Revision, *, done: bool = False) -> Revision | None:
        """The one to compare with: the last before it that has results, or may yet have them."""
        if revision.expires is not None:
            return None
        condition = "r.number < :number AND " + ("j.state = 'done'" if done else "j.state != 'error'")
        with self.database.read() as transaction:
            return _latest(transaction, revision.project, condition, number=revision.number)

    def twin(self, revision: Revision) -> Revision | None:
        """Another of the project's revisions, with the same inputs and results from this program."""
        condition = "r.fingerprint = :print AND r.version = :version AND j.state = 'done'"
        with self.database.read() as transaction:
            return _latest(transaction, revision.project, condition, print=revision.fingerprint, version=VERSION)

    def delete(self, id: str, comparing: Callable[[Revision], Iterable[str]] = lambda _: ()) -> bool:
        """`comparing` gives those formats of the next revision that show this one; they are then made anew."""
        with self.database.write() as transaction:
            for doomed in _select(transaction, "r.id = :id AND j.state = 'done'", id=id):
                later = "r.project = :project AND r.number > :number AND j.state != 'error'"
                sql = f"{_WITH_JOB} WHERE {later} ORDER BY r.number LIMIT 1"
                row = transaction.first(sql, project=doomed.project, number=doomed.number)
                if following := row and _load(transaction, row.id):
                    self._forget(transaction, following, set(comparing(following)))
            return self._delete_in(transaction, "id = :id", id=id)

    def _forget(self, transaction: Transaction, revision: Revision, formats: Collection[str]) -> None:
        self.blobs.discard(transaction, [each.blob.key for each in revision.outputs if each.format in formats])
        same = "revision = :id AND format = :format"
        for format in formats:
            transaction.run(f"DELETE FROM outputs WHERE {same}", id=revision.id, format=format)
            transaction.run(f"DELETE FROM jobs WHERE {same} AND state = 'done'", id=revision.id, format=format)

    def delete_project(self, project: str) -> bool:
        return self._delete("project = :project", project=project)

    def delete_expired(self) -> None:
        self._delete("expires < :now AND id NOT IN (SELECT revision FROM jobs WHERE state IN ('queued', 'running'))")

    def _delete(self, condition: str, **values: Any) -> bool:
        with self.database.write() as transaction:
            return self._delete_in(transaction, condition, **values)

    def _delete_in(self, transaction: Transaction, condition: str, **values: Any) -> bool:
        values["now"] = transaction.now()
        doomed = f"revision IN (SELECT id FROM revisions WHERE {condition})"
        outputs = transaction.rows(f"SELECT blob FROM outputs WHERE {doomed}", **values)
        inputs = transaction.rows(f"SELECT DISTINCT sha256, blob FROM inputs WHERE {doomed}", **values)
        count = transaction.run(f"DELETE FROM revisions WHERE {condition}", **values)
        in_use = "SELECT 1 FROM inputs WHERE sha256 = :sha256 AND blob = :blob"
        unused = [row for row in inputs if not transaction.first(in_use, sha256=row.sha256, blob=row.blob)]
        self.blobs.discard(transaction, [row.blob for row in (*outputs, *unused)])
        return count > 0


def _would_end_alike(revision: Revision) -> bool:
    """An error is tried again, since limits, machines and versions change."""
    return revision.job.state != "error" and revision.version in (None, VERSION)


def _stored_once(transaction: Transaction, project: str, given: Input) -> Input:
    sql = "SELECT i.blob FROM inputs i JOIN revisions r ON r.id = i.revision WHERE i.sha256 = :sha AND r.project = :project"
    row = transaction.first(f"{sql} LIMIT 1", sha=given.blob.sha256, project=project)
    return replace(given, blob=replace(given.blob, key=row.blob)) if row else given


def _latest(transaction: Transaction, project: str, condition: str = "1 = 1", **values: Any) -> Revision | None:
    return next(iter(_select(transaction, f"r.project = :project AND {condition}", project=project, **values)), None)


def _select(transaction: Transaction, condition: str, limit: int = 1, **values: Any) -> list[Revision]:
    sql = f"{_WITH_JOB} WHERE {condition} ORDER BY r.number DESC LIMIT :limit"
    found = [_load(transaction, row.id) for row in transaction.rows(sql, limit=limit, **values)]
    return [revision for revision in found if revision]


def _load(transaction: Transaction, id: str) -> Revision | None:
    """The job is read first and the row last, so a job that is done has its files and its status."""
    job = read_job(transaction, id)
    inputs = transaction.rows("SELECT * FROM inputs WHERE revision = :id ORDER BY position", id=id)
    outputs = transaction.rows("SELECT * FROM outputs WHERE revision = :id ORDER BY name", id=id)
    row = transaction.first("SELECT * FROM revisions WHERE id = :id", id=id)
    if row is None or job is None:
        return None
    is_done = job.state == "done"
    return Revision(
        id, row.project, row.number, row.fingerprint, row.expires, row.status if is_done else None,
        json.loads(row.counts) if is_done else {}, row.version, job,
        tuple(Input(each.role, each.name, Blob(each.blob, each.sha256, each.size)) for each in inputs),
        tuple(Output(each.format, each.language, each.name, Blob(each.blob, each.sha256, each.size)) for each in outputs),
    )  # fmt: skip
