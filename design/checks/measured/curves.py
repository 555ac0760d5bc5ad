"""A load test as the clauses take it, and as the book draws it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from design.clauses.outcomes import Cases, OutOfRange
from design.engine import ledger
from design.engine.inputs import Threshold
from design.engine.ledger import Placed, ledger_of
from design.engine.registry import Gate
from design.engine.working import Working
from design.mechanics.load_curves import LoadCurve
from design.standards.gb50007.load_tests import ANCHOR_CREEP, CREEP_MINUTES, LONGEST_HOLD, STABLE_RATE
from schemas.exhibits import Diagram, Series, Table
from schemas.records import LoadStep, LoadTest
from schemas.text import Text, figure, some

Test = Placed[LoadTest]

_PLAIN_CHANGE = Threshold(
    "least movement of a last step that runs on", 0.1, "mm",
    Text("a smaller change between two readings may be the gauge's noise", "两次读数之差小于此值时视为测表误差"),
)  # fmt: skip
_STATES = {
    "": None,
    "stable": Text("stable", "稳定"),
    "proportional": Text("proportional limit", "比例界限（临界荷载）"),
    "unstable": Text("not stable", "未稳定"),
    "failed": Text("failed", "破坏"),
}


class Course(NamedTuple):
    """The steps of a test's first loading. `not_borne` and `proportional` are loads that the tester or readings mark."""

    steps: list[LoadStep]
    loads: list[float]
    moves: list[float]
    not_borne: float | None
    proportional: float | None

    @property
    def curve(self) -> LoadCurve:
        return LoadCurve.of(self.loads, self.moves)


def not_tested(*kinds: str) -> Text:
    """The reason why a clause on these kinds of load test does not apply."""
    en, zh = (word.join(f"`{kind}`" for kind in kinds) for word in (" or ", " 或 "))
    return Text(f"No load test of kind {en} is recorded for it.", f"没有其 {zh} 载荷试验记录。")


def tests_on(*kinds: str) -> Callable[[Working], Cases[Test]]:
    """For `over=`: an element's load tests of these kinds."""
    reason = not_tested(*kinds)

    def cases(w: Working) -> Cases[Test]:
        return Cases((test for test in ledger_of(w.site).tests.get(w.element, ()) if test.record.kind in kinds), reason)

    return cases


def has_tests(*kinds: str) -> Gate:
    """For `only_if=`: any element of this kind has such a load test."""
    return Gate(
        lambda w: w.site.project.records.tests and ledger_of(w.site).has_tests(w.element.kind, *kinds),
        not_tested(*kinds),
    )


def hourly_movement(step: LoadStep, hours: int) -> float:
    """The greatest movement in any one of the last hours of a timed step."""
    times = step.minutes[-1] - 60 * np.arange(hours + 1)
    return float(np.abs(np.diff(np.interp(times, step.minutes, step.displacements))).max().round(6))


def _is_not_borne(step: LoadStep, kind: str) -> bool:
    if step.state in ("unstable", "failed") or len(step.minutes) < 2:
        return step.state in ("unstable", "failed")
    if "anchor" in kind:
        earlier = np.interp(step.minutes[-1] - CREEP_MINUTES, step.minutes, step.displacements)
        return bool(step.displacements[-1] - earlier >= ANCHOR_CREEP)
    return step.minutes[-1] >= LONGEST_HOLD and hourly_movement(step, 1) >= STABLE_RATE


def _runs_on(step: LoadStep) -> bool:
    """Whether a step was still moving at its last reading, and no slower than before."""
    if len(step.minutes) < 3:
        return False
    changes = np.diff(step.displacements[-3:]).round(6)
    before, last = 60 * changes / np.diff(step.minutes[-3:])
    return bool(changes[-1] >= _PLAIN_CHANGE.value and last >= max(before - 1e-9, STABLE_RATE))


def course_of(test: Test) -> Course:
    """Each load of a test with its greatest displacement before a higher load came.

    Later readings count because the jack's load falls back in a plunge.
    """
    all_steps, steps, moves = test.record.steps, list[LoadStep](), list[float]()
    for step in all_steps:
        if step.load > (steps[-1].load if steps else 0.0):
            steps.append(step)
            moves.append(max(step.displacements))
        elif steps:
            moves[-1] = max(moves[-1], *step.displacements)
    if len(steps) < 2:
        raise OutOfRange(Text("Give a test's loads in the order in which they rose.", "请按加载顺序给出各级荷载。"))
    not_borne = [step.load for step in all_steps if _is_not_borne(step, test.record.kind)]
    not_borne += [steps[-1].load] * _runs_on(steps[-1])
    proportional = [step.load for step in all_steps if step.state == "proportional"]
    return Course(
        steps, [step.load for step in steps], moves, min(not_borne, default=None), min(proportional, default=None)
    )


def taken(w: Working, test: Test) -> Course:
    """A test's course, entered in the working and counted as used."""
    course = course_of(test)
    ledger.use(w, test)
    if len(course.steps[-1].minutes) > 2:
        w.threshold(_PLAIN_CHANGE)
    w.given("greatest test load", course.loads[-1], test.record.unit, "record", test.spot.label)
    w.given("greatest test displacement", course.moves[-1], "mm", "record", test.spot.label)
    return course


def diagram(tests: Sequence[Test], mark: Text | None = None, load: float | None = None) -> Diagram:
    series = []
    for test in tests:
        points = [(0.0, 0.0), *((step.load, step.displacements[-1]) for step in test.record.steps)]
        series += [Series(Text.same(test.spot.label), tuple(points), style) for style in ("line", "points")]
    if load is not None:
        farthest = max(y for each in series for _, y in each.points)
        series.append(Series.of(mark, (load, load), (0, farthest), "limit"))
    unit = tests[0].record.unit
    return Diagram(
        Text("Load against displacement", "荷载–位移曲线"), Text(f"Load ({unit})", f"荷载（{unit}）"),
        Text("Displacement (mm)", "位移（mm）"), tuple(series), y_down=True,
    )  # fmt: skip


def table(test: Test) -> Table:
    unit, steps = test.record.unit, test.record.steps
    headings = (
        Text(f"Load ({unit})", f"荷载（{unit}）"), Text("Held (min)", "历时（min）"), Text("Step (mm)", "本级位移（mm）"),
        Text("Total (mm)", "累计位移（mm）"), Text("State", "状态"),
    )  # fmt: skip
    totals = [0.0, *(step.displacements[-1] for step in steps)]
    rows = (
        (step.load, step.minutes[-1] if step.minutes else None, round(after - before, 3), after, _STATES[step.state])
        for step, before, after in zip(steps, totals, totals[1:], strict=False)
    )
    if test.record.is_summary:
        en, zh = (
            f"Load test of {test.spot.label}, drawn from its summary",
            f"{test.spot.label} 载荷试验（按汇总结果推定）",
        )
        return Table(Text(en, zh), headings, tuple(rows))
    return Table(Text(f"Load test of {test.spot.label}", f"{test.spot.label} 载荷试验"), headings, tuple(rows))


def combined(w: Working, values: Sequence[float], statistic: Callable[[], float]) -> float:
    """The value of several tests. If they are too few or too scattered it is their least, which cannot pass."""
    value = w.or_doubt(statistic)
    return min(values) if value is None else value


def replacing(w: Working, name: str, value: float, tests: Sequence[Test]) -> float:
    """Says in the working that a tested value replaces the estimate."""
    names = some(test.spot.label for test in tests)
    w.given(name, value, "kN", "record", names)
    en = f"{name} = {figure(value)} kN comes from the load tests of {names}, in place of the estimate."
    w.note(Text(en, f"{name} = {figure(value)} kN 由 {names} 的静载试验确定，取代估算值。"))
    w.value(f"{name}_tested_on", names)
    return value
