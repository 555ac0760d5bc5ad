"""A pile that no test stands for cannot be trusted to carry more than a longer one that failed."""

from collections.abc import Callable
from functools import partial

from design.checks.db33 import pile_capacity as db33
from design.checks.jgj94 import capacity as jgj94
from design.checks.jtg3363 import pile_capacity as jtg
from design.checks.records import tested_piles
from design.checks.records.curves import has_tests
from design.clauses.outcomes import Missing
from design.engine.registry import analysis
from design.engine.working import Working
from design.standards.national import load_tests as national
from schemas.text import Text, figure

_CONTRADICTED = Text(
    "A longer pile of the same kind tested below this one's capacity: test one of this length, or give a lower `piles.Ra`.",
    "同类较长桩的试验承载力低于本桩的取值：请对本桩长的桩进行试验，或给出较低的 `piles.Ra`。",
)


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
    analysis(
        national.characteristic,
        "pile",
        standard=_standard,
        family="pile-axial",
        only_if=has_tests("compression"),
    )(partial(_compare, _capacity))
