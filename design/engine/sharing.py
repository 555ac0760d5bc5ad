"""Results that are computed once for an element, and shown in the working of every check that uses them."""

import inspect
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, Concatenate, ParamSpec, Protocol, TypeVar, cast

from design.clauses.outcomes import Outcome
from design.engine.entries import Entries
from design.engine.site import Site


class Sharer(Protocol):
    """The part of a working that sharing needs."""

    site: Site
    entries: Entries
    memo: dict[Any, Any]

    def aside(self) -> "Sharer": ...


W = TypeVar("W", bound=Sharer)
P = ParamSpec("P")
T = TypeVar("T")

_OPEN_ENDED = inspect.CO_VARARGS | inspect.CO_VARKEYWORDS


def shared(function: Callable[Concatenate[W, P], T]) -> Callable[Concatenate[W, P], T]:
    """Computes once for each element, and shows in the working of every check that uses it.

    The arguments must be hashable.
    """

    run: Callable[..., T] = function

    def computed(w: Sharer, key: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        own, gauge = w.aside(), w.site.gauge
        reads, result, raised = gauge.reads, None, None
        try:
            result = run(own, *args, **kwargs) if args or kwargs else run(own)
        except Outcome as outcome:
            raised = outcome
        found = w.memo[key] = own.entries or None, result, raised, gauge.reads != reads
        return found

    def with_arguments(w: Sharer, /, *args: Any, **kwargs: Any) -> Any:
        key = (function, args, *kwargs.items()) if kwargs else (function, args)
        entries, result, raised, reads_water = w.memo.get(key) or computed(w, key, args, kwargs)
        if entries:
            w.entries |= entries
        if reads_water:
            w.site.gauge.reads += 1
        if raised is None:
            return result
        raise raised.with_traceback(None)

    def without_arguments(w: Sharer, /) -> Any:
        """Most calls come here, and packing no arguments would be half of their cost."""
        entries, result, raised, reads_water = w.memo.get(function) or computed(w, function, (), {})
        if entries:
            w.entries |= entries
        if reads_water:
            w.site.gauge.reads += 1
        if raised is None:
            return result
        raise raised.with_traceback(None)

    takes_more = _takes_more(function)
    return cast("Any", wraps(function)(with_arguments if takes_more else without_arguments))


def _takes_more(function: Callable[..., Any]) -> bool:
    """Than a working. `inspect.signature` would add a tenth to the time in which the checks load."""
    code = getattr(function, "__code__", None)
    return not code or code.co_argcount + code.co_kwonlyargcount != 1 or bool(code.co_flags & _OPEN_ENDED)


def in_advance(workings: Sequence[W], *stages: Callable[[W], Any]) -> None:
    """For shared results that all will need: each stage runs faster in one loop than between other work."""
    for stage in stages:
        for w in workings:
            try:  # noqa: SIM105
                stage(w)
            except Outcome:  # It is remembered, and raised again for the check that asks.
                pass
