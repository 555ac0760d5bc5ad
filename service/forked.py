"""A second core for work on what is already in memory. Nothing depends on getting one."""

import mmap
import os
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import takewhile
from typing import TypeVar

T = TypeVar("T")

LARGE_SITE = 1000


def can_fork() -> bool:
    """Only Linux forks safely, and only a process with one thread."""
    return sys.platform == "linux" and threading.active_count() == 1 and len(os.sched_getaffinity(0)) > 1


def is_worth_it(elements: int) -> bool:
    return elements >= LARGE_SITE and can_fork()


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
        with suppress(EOFError, OSError):  # OSError: it died halfway through its answer.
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


@contextmanager
def shared_out(
    pieces: Sequence[Callable[[], bytes]], save: Callable[[Iterable[bytes]], object]
) -> Iterator[Callable[[], list[bytes]]]:
    """A copy of this process makes and saves pieces from the front. Gives what makes the rest here, from the back.

    No lock is needed: the copy says how many it saved, and where the two meet a piece may be made twice.
    """
    is_taken = mmap.mmap(-1, len(pieces))

    def take(order: Iterable[int], taken: list[int]) -> Iterator[bytes]:
        for index in takewhile(lambda index: not is_taken[index], order):
            is_taken[index] = 1
            taken.append(index)
            yield pieces[index]()

    def from_front() -> int:
        taken: list[int] = []
        save(take(range(len(pieces)), taken))
        return len(taken)

    def rest() -> list[bytes]:
        last = list(take(reversed(range(len(pieces))), []))[::-1]
        first, saved = len(pieces) - len(last), count_saved()
        return [pieces[index]() if index < first else last[index - first] for index in range(saved, len(pieces))]

    with is_taken, meanwhile(from_front) as count_saved:
        yield rest
