"""One job, from its row to its stored files."""

import logging
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

import sqlalchemy as sa

from schemas.text import Text
from service import outputs
from service.disk import DISK_FULL, is_disk_full
from service.jobs import orders
from service.jobs.children import Abandoned, Children, Watch
from service.jobs.orders import JobError, Order
from service.logs import log
from service.store import Store
from service.store.blobs import Blob, Damaged
from service.store.jobs import Enqueue, Job, Output
from service.store.revisions import Revision

T = TypeVar("T")

MOST_ATTEMPTS = 3
_FILES_AT_ONCE = 4
_SAVE_PROGRESS_SECONDS = 0.5
_IDLE_BASELINE_SECONDS = 3.0
_FIRST_PAUSE_SECONDS, _LONGEST_PAUSE_SECONDS = 0.5, 20.0


def patiently(action: Callable[[], T]) -> T:
    """A database that is away for an hour must not cost an accepted revision."""
    pause = 0.5
    while True:
        try:
            return action()
        except sa.exc.OperationalError as error:
            event = "waiting for room on the disk" if is_disk_full(error) else "waiting for the database"
            log(event, logging.WARNING, reason=str(error.orig))
            time.sleep(pause)
            pause = min(2 * pause, 15.0)


class _Turns:
    """A job that was under way when a process died runs alone, so that only the guilty one uses up its attempts."""

    def __init__(self) -> None:
        self._door, self._changed, self._running = threading.Lock(), threading.Condition(), 0

    @contextmanager
    def take(self, most: int, *, alone: bool) -> Iterator[None]:
        with ExitStack() as door:
            door.enter_context(self._door)
            with self._changed:
                self._changed.wait_for(lambda: self._running < (1 if alone else most))
                self._running += 1
            if not alone:
                door.close()
            try:
                yield
            finally:
                with self._changed:
                    self._running -= 1
                    self._changed.notify_all()

    def wait_until_idle(self, seconds: float) -> None:
        with self._changed:
            self._changed.wait_for(lambda: self._running == 0, seconds)


class Executor:
    def __init__(self, store: Store, children: Children, worker: str, scratch: Path, notify: Enqueue) -> None:
        self.store, self.children, self.worker, self.scratch, self.notify = store, children, worker, scratch, notify
        self._turns = _Turns()
        self._stopping = threading.Event()

    def run(self, id: str, at_once: int = 2) -> bool:
        """Returns once the job has ended or is gone; or False, if this worker is stopping.

        On a starved machine DBOS can hand out more than `at_once` jobs, so that limit is held here too.
        """
        pause = _FIRST_PAUSE_SECONDS
        while (job := patiently(lambda: self.store.jobs.get(id))) and not job.has_ended:
            if job.attempts >= MOST_ATTEMPTS:
                message = (
                    f"The process that ran this job died {job.attempts} times, so the input is taken to be the cause."
                )
                self.fail(
                    id,
                    JobError(
                        "crash",
                        Text(
                            f"{message} It may need more memory than the machine has.",
                            f"运行该任务的进程已异常退出 {job.attempts} 次，故认为原因在于输入。其所需内存可能超过本机的内存。",
                        ),
                    ),
                )
                continue
            if not self._await_baseline(job, at_once):
                return False
            try:
                with self._turns.take(at_once, alone=job.attempts > 0):
                    if self._stopping.is_set():
                        return False
                    self.store.room.require()
                    self._attempt(job)
            except OSError as error:
                if not is_disk_full(error):
                    raise
                self._wait_for_room(job, pause)
                pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)
        return True

    def _await_baseline(self, job: Job, at_once: int) -> bool:
        """Decisions are held against the baseline's results. False if this worker is stopping."""

        def awaited() -> Job | None:
            revision = self.store.revisions.get(job.id)
            baseline = self.store.revisions.previous(revision) if revision and revision.has_decisions else None
            return baseline.job if baseline and not baseline.job.has_ended else None

        idle_since = time.monotonic()
        while baseline := patiently(awaited):
            if baseline.state == "running":
                idle_since = time.monotonic()
            elif time.monotonic() - idle_since > _IDLE_BASELINE_SECONDS:
                self.run(baseline.id, at_once)  # Jobs that wait for it may hold every place that it could have.
            if self._stopping.wait(0.1):
                return False
        return True

    def _wait_for_room(self, job: Job, seconds: float) -> None:
        """However long the disk stays full, the job is not given up."""
        self.store.room.note_full()
        log("waiting for room on the disk", logging.WARNING, job=job.id, folder=str(self.store.folder))
        with suppress(sa.exc.OperationalError):
            self.store.jobs.hold(job.id, DISK_FULL)
        self._stopping.wait(seconds)

    def stop(self) -> None:
        self._stopping.set()
        self.children.close()
        self._turns.wait_until_idle(5.0)

    def fail(self, id: str, error: JobError) -> None:
        job = patiently(lambda: self.store.jobs.get(id))
        message = error.message[job.language if job else "en"]
        if patiently(lambda: self.store.jobs.fail(id, error.code, message, self.notify)):
            log("job failed", logging.WARNING, job=id, code=error.code, reason=error.message.en)

    def _attempt(self, job: Job) -> None:
        jobs, started = self.store.jobs, time.monotonic()
        patiently(lambda: jobs.begin(job.id, self.worker))
        try:
            with tempfile.TemporaryDirectory(dir=self.scratch, ignore_cleanup_errors=True) as folder:
                if (order := patiently(lambda: self._order(job, Path(folder)))) is None:
                    return None
                answer = self.children.ask({"kind": job.kind, "order": asdict(order)}, self._watch(job))
                files = patiently(lambda: self._store_files(job, answer["files"]))
                if patiently(lambda: jobs.succeed(job.id, files, answer, self.notify, order.baseline_id)):
                    self.store.room.note_written()
                    seconds = round(time.monotonic() - started, 3)
                    log("job done", job=job.id, kind=job.kind, status=answer["status"], seconds=seconds)
                else:
                    patiently(lambda: jobs.put_back(job.id, is_blameless=True))
        except Damaged as error:
            message = Text(
                f"The stored file {error} is damaged. Send its content again, or restore a backup.",
                f"存储的文件 {error} 已损坏。请重新发送其内容，或从备份恢复。",
            )
            self.fail(job.id, JobError("fault", message))
        except JobError as error:
            if error.code != "crash":
                return self.fail(job.id, error)
            log("child died", logging.WARNING, job=job.id, attempt=job.attempts + 1, reason=error.message.en)
        except Exception as error:
            patiently(lambda: jobs.put_back(job.id, is_blameless=True))
            if not isinstance(error, Abandoned):
                raise

    def _order(self, job: Job, folder: Path) -> Order | None:
        revisions = self.store.revisions
        if (revision := revisions.get(job.revision)) is None:
            return None

        def fetched(blob: Blob) -> str:
            self.store.blobs.fetch(blob, folder / blob.key)
            return str(folder / blob.key)

        def results_of(other: Revision | None) -> str | None:
            return fetched(other.output("json").blob) if other else None

        checked: Revision | None = revision
        if job.kind == "render":
            formats, baseline = [job.format], revisions.previous(revision, done=True)
            if revision.job.state == "error":
                checked = None
        else:
            formats = [*outputs.DEFAULT_FORMATS, *([orders.DIFF] if revision.expires is None else [])]
            checked, baseline = (
                None if revision.has_decisions else revisions.twin(revision),
                revisions.previous(revision),
            )
            if baseline and baseline.job.state != "done":
                if revision.has_decisions:
                    raise Abandoned  # Its baseline changed a moment ago, so it waits again.
                # Files that show what changed are made at their first request instead.
                formats, baseline = [each for each in formats if each in orders.WITHOUT_BASELINE], None
        needed = () if set(formats) <= set(orders.FROM_RESULTS_ALONE) else revision.inputs
        inputs = [(each.role, each.name, fetched(each.blob)) for each in needed]
        return Order(
            str(folder), inputs, formats, job.language or revision.job.language,
            results_of(checked), results_of(baseline), baseline.id if baseline else None, revision.is_strict,
        )  # fmt: skip

    def _watch(self, job: Job) -> Watch:
        saved = 0.0

        def watch(progress: dict[str, Any] | None) -> bool:
            nonlocal saved
            if time.monotonic() - saved >= _SAVE_PROGRESS_SECONDS:
                saved = time.monotonic()
                with suppress(sa.exc.OperationalError):
                    return self.store.jobs.advance(job.id, progress)
            return True

        return watch

    def _store_files(self, job: Job, files: list[tuple[str, str, str]]) -> list[Output]:
        with ExitStack() as stack:
            streams = [stack.enter_context(Path(path).open("rb")) for _, _, path in files]
            blobs = self.store.blobs.put(streams, _FILES_AT_ONCE)
        return [
            Output(format, "" if format in orders.IN_NO_LANGUAGE else job.language, name, blob)
            for (format, name, _), blob in zip(files, blobs, strict=True)
        ]
