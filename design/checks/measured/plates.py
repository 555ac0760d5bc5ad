"""Plate tests of soil and rock: the plate, the layer under it, and the value that a test gives."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from design.checks.measured import as_built, curves, likeness
from design.checks.measured.curves import Test
from design.clauses.clause import Clause
from design.clauses.outcomes import Comparison
from design.engine import ledger
from design.engine.by_standard import ByStandard
from design.engine.ledger import ledger_of
from design.engine.tested_shafts import once_each
from design.engine.working import Working
from design.standards.gb50007 import load_tests as gb50007
from design.standards.jgj79 import load_tests as jgj79
from schemas.ground import Soil
from schemas.text import Text, figure

ON_LAYERS = ("plate", "deep_plate", "rock_plate")
LOW_END = Text("the low end of the standard's range", "取规范范围的低值")
_PRESCRIBED = Text("the plate that the standard prescribes", "按规范规定的承压板")
_SQUARE = Text(
    "A plate of which only the area is recorded is square, which gives the smaller width.",
    "仅记录面积的承压板按方形计，其宽度较小。",
)


class PlateClauses(NamedTuple):
    """For one kind of plate test: the clauses that read one test, combine several, and compare the design."""

    kind: str
    one: Clause[..., float]
    several: Clause[..., float]
    criterion: Clause[..., Comparison]


NATIONAL = {
    "plate": PlateClauses("plate", gb50007.shallow_plate, gb50007.layer_of_tests, gb50007.shallow_confirms),
    "deep_plate": PlateClauses("deep_plate", gb50007.deep_plate, gb50007.layer_of_tests, gb50007.deep_confirms),
    "rock_plate": PlateClauses("rock_plate", gb50007.rock_plate, gb50007.rock_of_tests, gb50007.rock_confirms),
    "composite": PlateClauses("composite", jgj79.composite_plate, gb50007.layer_of_tests, jgj79.composite_confirms),
}
CLAUSES = ByStandard[dict[str, PlateClauses]]("plate tests", "平板载荷试验")


def plate_size(w: Working, test: Test) -> float:
    """The plate's diameter or side. One of which only the area is recorded is square, which gives the smaller width."""
    records = ledger_of(w.site)
    if not records.around(test.spot, "plate_size"):
        if records.around(test.spot, "plate_area"):
            ledger.assume_unrecorded(w, test.spot, "plate_size", _SQUARE)
            return math.sqrt(ledger.required(w, test.spot, "plate_area"))
        if test.record.kind in gb50007.PLATE_SIZES:
            return w.assume("b", gb50007.PLATE_SIZES[test.record.kind], "m", _PRESCRIBED)
    return float(ledger.required(w, test.spot, "plate_size"))


def soil_under(w: Working) -> Soil:
    """The natural layer under a base, or under a pile's tip as built."""
    is_pile = w.element.kind == "pile"
    level = as_built.shaft(w, w.site.shaft(w.element)).tip[2] if is_pile else w.element.shape.z_bottom
    return w.natural_profile().at(level).soil


def soil_of(w: Working, test: Test) -> Soil | None:
    """The natural layer that a plate stands on."""
    if test.spot.element.kind in ("pile", "footing", "raft"):
        return soil_under(w.aside(test.spot.element))
    return ledger_of(w.site).layer_of(test.spot)


def value_of(w: Working, clauses: PlateClauses, test: Test) -> float:
    """The bearing value that one test of soil or rock gives."""
    course = curves.taken(w, test)
    if clauses.kind == "rock_plate":
        return w.run(clauses.one, course.loads, course.moves, course.proportional, course.not_borne)
    ratio = w.assume("s/b", gb50007.PLATE_RATIO, "", LOW_END)
    return w.run(
        clauses.one, course.loads, course.moves, plate_size(w, test), course.proportional, course.not_borne, ratio
    )


def showed_a_limit(test: Test, value: float) -> bool:
    safety = gb50007.ROCK_SAFETY if test.record.kind == "rock_plate" else gb50007.SOIL_SAFETY
    return bool(value < curves.course_of(test).loads[-1] / safety * (1 - 1e-9))


def limits_of(w: Working, tests: Sequence[Test]) -> list[tuple[Test, float]]:
    """Of the tests on one ground, those that showed a limit, each with what it leaves that ground."""
    clauses, found = CLAUSES.get(w.standard) or NATIONAL, []
    for kind in ON_LAYERS:
        values = {test: value_of(w, clauses[kind], test) for test in tests if test.record.kind == kind}
        together = [] if kind == "rock_plate" else once_each(list(values), list(values.values()))
        found += [(test, likeness.credited(own, together)) for test, own in values.items() if showed_a_limit(test, own)]
    return found


def note_limit(w: Working, test: Test, name: str, value: float, of: str) -> None:
    """Says in the working that a plate lowers a value."""
    left, label = f"{name} = {figure(value)} kPa", test.spot.label
    en = f"The plate test {label} reached its limit, which leaves {of} with {left}."
    w.note(Text(en, f"载荷试验 {label} 已达极限，{of} 取 {left}。"))
