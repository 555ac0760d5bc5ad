"""A run makes millions of objects that all stay alive; looking for garbage among them costs a fifth of its time."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def keep_to_the_end(item: object) -> None:
    """Ties it into a cycle. While the collector is off, it is then not taken apart as the process ends."""
    cycle = [item]
    cycle.append(cycle)
