"""Warm child processes, each held to a time and a memory limit."""

import json
import logging
import os
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from schemas.text import Text
from service.disk import DISK_FULL, DiskFull
from service.jobs.orders import JobError
from service.logs import log

COMMAND = (sys.executable, "-P", "-m", "service.jobs.child")
_ROOT = str(Path(__file__).parents[2])
_START_SECONDS = 300.0
_WATCH_SECONDS = 0.25
_MOST_JOBS = 500
_SECRETS = ("IFCGROUND_", "AWS_", "FSSPEC_", "PG")

Watch = Callable[[dict[str, Any] | None], bool]
"""Called a few times a second with the latest progress; returns False to give the job up."""


class Abandoned(Exception):
    pass


@dataclass(frozen=True, slots=True)
class Limits:
    seconds: float = 900.0
    memory_bytes: int = 8 << 30


class _Child:
    def __init__(self, command: Sequence[str], limits: Limits) -> None:
        environment = {name: value for name, value in os.environ.items() if not name.startswith(_SECRETS)}
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, (_ROOT, os.environ.get("PYTHONPATH"))))
        environment.setdefault("OPENBLAS_NUM_THREADS", "1")
        self.process = subprocess.Popen(
            [*command, str(os.getpid()), str(limits.memory_bytes)],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment,
        )  # fmt: skip
        self.limits, self.jobs_done, self.is_ready = limits, 0, False
        self._messages: queue.Queue[dict[str, Any] | None] = queue.Queue()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        assert self.process.stdout
        with suppress(OSError, ValueError), self.process.stdout as lines:
            for line in lines:
                self._messages.put(json.loads(line))
        self._messages.put(None)

    def _family(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            if self.process.poll() is None:
                own = psutil.Process(self.process.pid)
                return [own, *own.children(recursive=True)]
        return []

    def memory(self, *, with_family: bool = True) -> int:
        total = 0
        with suppress(psutil.Error):
            for member in self._family() if with_family else [psutil.Process(self.process.pid)]:
                total += member.memory_info().rss
        return total

    def kill(self) -> None:
        for member in self._family():
            with suppress(psutil.Error):
                member.kill()
        self.process.wait()
        with suppress(OSError):
            assert self.process.stdin
            self.process.stdin.close()

    def ask(self, request: dict[str, Any], watch: Watch) -> Any:
        if not self.is_ready:
            self._await(_START_SECONDS, watch)
            self.is_ready = True
        assert self.process.stdin
        with suppress(OSError, ValueError):  # a dead child shows in the answer
            self.process.stdin.write(json.dumps(request).encode() + b"\n")
            self.process.stdin.flush()
        self.jobs_done += 1
        return self._await(self.limits.seconds, watch)

    def _await(self, seconds: float, watch: Watch) -> Any:
        deadline, next_look, progress = time.monotonic() + seconds, time.monotonic() + _WATCH_SECONDS, None
        while True:
            try:
                message = self._messages.get(timeout=max(min(next_look, deadline) - time.monotonic(), 0))
            except queue.Empty:
                message = {}
            if message is None:
                self.kill()
                raise JobError(
                    "crash",
                    Text(
                        f"The checking process died (exit code {self.process.returncode}).",
                        f"验算进程异常退出（退出码 {self.process.returncode}）。",
                    ),
                )
            if "answer" in message:
                return message["answer"]
            if "error" in message:
                if "traceback" in message:
                    log("fault in a job", logging.ERROR, traceback=message["traceback"])
                code, en, zh = message["error"]
                if code == DISK_FULL:
                    raise DiskFull
                raise self._out_of_memory() if code == "memory-limit" else JobError(code, Text(en, zh))
            progress = message.get("progress", progress)
            if time.monotonic() >= deadline:
                remedy = "Export only what the check needs, or raise --time-limit."
                raise JobError(
                    "time-limit",
                    Text(
                        f"The job did not end within the time limit of {seconds:g} s. {remedy}",
                        f"任务未能在 {seconds:g} s 的时限内结束。请只导出验算所需的内容，或调大 --time-limit。",
                    ),
                )
            if time.monotonic() >= next_look:
                if self.memory() > self.limits.memory_bytes:
                    raise self._out_of_memory()
                if not watch(progress):
                    raise Abandoned
                next_look = time.monotonic() + _WATCH_SECONDS

    def _out_of_memory(self) -> JobError:
        limit, remedy = self.limits.memory_bytes >> 20, "Export only what the check needs, or raise --memory-limit."
        return JobError(
            "memory-limit",
            Text(
                f"The job needs more than the memory limit of {limit} MB. {remedy}",
                f"任务所需内存超过 {limit} MB 的上限。请只导出验算所需的内容，或调大 --memory-limit。",
            ),
        )


class Children:
    """Grows to as many children as there are callers at once."""

    def __init__(self, limits: Limits, command: Sequence[str] = COMMAND) -> None:
        self.limits, self.command = limits, command
        self._idle: list[_Child] = []
        self._busy: set[_Child] = set()
        self._lock = threading.Lock()
        self._is_closed = False
        # Linux ends a child with the thread that started it, so one lasting thread starts them all.
        self._starter = ThreadPoolExecutor(1, "child-starter")

    def _start(self) -> _Child:
        return self._starter.submit(_Child, self.command, self.limits).result()

    def warm(self) -> None:
        with self._lock:
            if not self._idle and not self._is_closed:
                self._idle.append(self._start())

    def ask(self, request: dict[str, Any], watch: Watch = lambda _: True) -> Any:
        """The child's answer. Raises JobError, or Abandoned if `watch` or `close` gave it up."""
        with self._lock:
            if self._is_closed:
                raise Abandoned
            self._idle = [child for child in self._idle if child.process.poll() is None]
            child = self._idle.pop() if self._idle else self._start()
            self._busy.add(child)
        is_sound = False
        try:
            answer = child.ask(request, watch)
            is_sound = True
            return answer
        except JobError as error:
            if self._is_closed:
                raise Abandoned from None
            is_sound = error.code in ("input", "version")
            raise
        finally:
            self._release(child, is_sound)

    def _release(self, child: _Child, is_sound: bool) -> None:
        is_worn = child.jobs_done >= _MOST_JOBS or child.memory(with_family=False) > self.limits.memory_bytes / 2
        with self._lock:
            self._busy.discard(child)
            if is_sound and not is_worn and not self._is_closed:
                self._idle.append(child)
                return
        child.kill()
        self.warm()

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            everyone = [*self._idle, *self._busy]
        for child in everyone:
            child.kill()
        self._starter.shutdown()
