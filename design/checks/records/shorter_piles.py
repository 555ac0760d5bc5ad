"""A pile that no test stands for is not trusted with the capacity of a longer one."""

from collections.abc import Callable
from functools import partial

from design.checks.db33 import pile_capacity as db33
from design.checks.jgj94 import capacity as jgj94
from design.checks.jtg3363 import pile_capacity as jtg
from design.checks.records import as_built, tested_piles
from design.checks.records.curves import has_tests
from design.checks.records.readings import has_readings
from design.clauses.outcomes import Missing
from design.engine.registry import analysis
from design.engine.working import Working
from design.standards.national import load_tests as national
from schemas.text import Text, figure

_CONTRADICTED = Text(
    "A longer pile of the same kind tested below this one's capacity: test one of this length, or give a lower `piles.Ra`.",
    "同类较长桩的试验承载力低于本桩的取值：请对本桩长的桩进行试验，或给出较低的 `piles.Ra`。",
)
_STOPPED_SHORT = Text(
    "The pile stopped short, and `piles.Ra` is for its designed length: model it as built and give its own capacity.",
    "该桩未达设计桩长，而 `piles.Ra` 对应设计桩长：请按实际桩长建模并给出其承载力。",
)


def _doubt_stated(w: Working) -> None:
    own, modelled = w.aside(), w.site.shaft(w.element)
    short = as_built.shaft(own, modelled).tip[2] - modelled.tip[2]
    if short > tested_piles.SHORTER and own.optional("piles.Ra") and tested_piles.tested(own, "Ra") is None:
        raise Missing(_STOPPED_SHORT, Text.same(f"{figure(short)} m"))


def _compare(capacity: Callable[[Working], float], w: Working) -> None:
    own = w.aside()
    failed = [test for test in tested_piles.on_longer_piles(own) if tested_piles.reached_its_limit(own, test)]
    if not failed or tested_piles.tested(own, "Ra") is not None:
        return
    least = national.characteristic(min(tested_piles.result_of(own.on(each.spot.element), each) for each in failed))
    if (used := capacity(own)) > least:
        raise Missing(_CONTRADICTED, Text.same(f"{figure(used)} > {figure(least)} kN"))


for _standard, _capacity in (
    ("db33", db33.capacity),
    ("softsoil", jgj94.capacity),
    ("db64", jgj94.capacity),
    ("jtg3363", jtg.capacity),
):
    _on_piles = partial(analysis, national.characteristic, "pile", standard=_standard, family="pile-axial")
    _on_piles(only_if=has_tests("compression"))(partial(_compare, _capacity))
    _on_piles(only_if=has_readings("tip_deviation"))(_doubt_stated)
