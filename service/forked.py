"""A second core for work on results that are already in memory. Nothing depends on getting one."""

import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

T = TypeVar("T")


def can_fork() -> bool:
    """Only Linux forks safely, and only a process with one thread."""
    return sys.platform == "linux" and threading.active_count() == 1 and len(os.sched_getaffinity(0)) > 1


@contextmanager
def meanwhile(job: Callable[[], T]) -> Iterator[Callable[[], T]]:
    """Starts the job in a copy of this process, and gives what waits for its result.

    If the copy cannot start or gives no result, the job is run here instead, and so raises its errors here.
    """
    import multiprocessing

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def work() -> None:
        with suppress(BaseException):
            sender.send(job())

    def result() -> T:
        with suppress(EOFError):
            return receiver.recv()
        return job()

    child = context.Process(target=work, daemon=True)
    with sender, suppress(OSError):
        child.start()
    try:
        yield result
    finally:
        receiver.close()
        if child.pid:
            child.kill()
            child.join()
