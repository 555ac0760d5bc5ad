"""The combinations and materials with which JTG 3362 checks a section (5.1.2, 6.4.1)."""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from design.checks.bridges import actions, bents, pile_forces
from design.checks.bridges.actions import Weight
from design.checks.common.specimens import grade_as_built
from design.clauses.outcomes import Ask, Comparison, Missing, OutOfRange
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3362 import materials
from schemas.loads import Combination
from schemas.solids import Array
from schemas.text import Text

_GREATEST_FACTOR = Threshold(
    "greatest factor on a bridge's loads", 1.4, "",
    Text("with no basic combination, a section passes if it carries the characteristic ones times this", "未给出基本组合时，能承受该倍数的标准组合的截面判为通过"),
)  # fmt: skip
_NO_BASIC = Text(
    "With no basic combination, a section is checked under the characteristic ones times the greatest factor.",
    "未给出基本组合时，按标准组合乘以最大分项系数验算截面。",
)
_NEEDS_BASIC = Text(
    "The section does not carry 1.4 times the characteristic loads: give the basic combinations, or load cases.",
    "截面不能承受 1.4 倍的标准组合：请给出基本组合，或按工况给出荷载。",
)
_UNLISTED_GRADE = Text(
    "JTG 3362 has no strengths for this grade: use C25 or better, with HPB300, HRB400 or HRB500.",
    "JTG 3362 未列该强度等级：请采用 C25 及以上混凝土，及 HPB300、HRB400 或 HRB500 钢筋。",
)


class Design(NamedTuple):
    """A combination with the heavy or the light weight. One that `is_unfactored` stands in for a basic one."""

    loads: Combination
    weight: Weight
    is_unfactored: bool = False

    @property
    def combination(self) -> str:
        return self.loads.combination

    @property
    def factor(self) -> float:
        """On the forces that harm."""
        return _GREATEST_FACTOR.value if self.is_unfactored else 1.0


def _weights(combination: Combination) -> tuple[Weight, ...]:
    """A basic combination that was made from load cases shows whether its weight harms or helps."""
    if combination.kind != "basic" or not combination.recipe:
        return "heavy", "light"
    return ("heavy",) if combination.recipe.actions[0].gamma > 1 else ("light",)


@shared
def designs(w: Working) -> list[Design]:
    """On a cap, or a pile with none. Impacts and earthquakes act as they are given.

    A ready row has no part in the basic combinations of load cases. Ready basic rows may lack it, so it acts as given too.
    """
    basic = bents.loaded(w).optional_combinations("basic", if_absent=_NO_BASIC)
    service = actions.as_given(bents.loaded(w)) if basic else actions.combinations(w)
    rare = [each for each in service if each.kind in ("accidental", "seismic")]
    unfactored = [each for each in service if each.kind == "construction" or not (basic or each in rare)]
    ready = [each for each in service if basic and each.kind == "characteristic" and not each.recipe]
    if all(each.recipe for each in basic):
        unfactored, ready = unfactored + ready, []
    found = [Design(each, weight) for each in (*basic, *rare, *ready) for weight in _weights(each)]
    return found + [Design(each, weight, True) for each in unfactored for weight in _weights(each)]


@shared
def _at_rest(w: Working) -> Array:
    """No less than each pile's force under permanent actions, as far as the combinations show it."""
    cases = [each for each in designs(w) if each.is_unfactored and each.weight == "light"]
    known = [each for each in cases if actions.stage_of(w.aside(), each.loads) == "permanent"]
    forces = np.array([pile_forces.axial_forces(w, each.loads, "light")[1] for each in known or cases])
    return np.asarray(np.maximum(forces.max(axis=0), 0.0 if known else max(forces.mean(axis=1).max(), 0.0)))


def least_forces(w: Working, case: Design, factor: float) -> Array:
    """The least compression in each pile. The factor is on what lifts a pile, and not on the weight that holds it."""
    least = pile_forces.axial_forces(w, case.loads, case.weight)[1]
    if factor == 1:
        return least
    return np.asarray(least - (factor - 1) * np.maximum(w.quietly(_at_rest) - least, 0.0))


def importance(w: Working, case: Design) -> float:
    if case.loads.kind in ("accidental", "seismic"):
        return 1.0
    return w.given("gamma_0", float(w.optional("bridge.importance") or 1.1), "", "derived")


def proved(w: Working, case: Design, compare: Callable[[Working, float], Comparison]) -> Comparison:
    """Compares under a factor on the forces. Between the least and the greatest factor, the basic loads must decide."""
    if not case.is_unfactored:
        return compare(w, 1.0)
    if compare(w.aside(), case.factor).holds or case.loads.kind == "construction":
        return compare(w, w.threshold(_GREATEST_FACTOR))
    w.cannot_pass(Missing(_NEEDS_BASIC, ask=Ask("loads", "basic")))
    return compare(w, 1.0)


@shared
def concrete(w: Working) -> materials.Concrete:
    families = ("pile-strength",) if w.element.kind == "pile" else ()
    if (grade := grade_as_built(w, w.setting("concrete.grade"), *families)) not in materials.CONCRETES:
        raise OutOfRange(_UNLISTED_GRADE)
    return w.run(materials.concrete, cast("materials.ConcreteGrade", grade))


@shared
def steel(w: Working) -> materials.Steel:
    if (grade := w.setting("steel.grade")) not in materials.STEELS:
        raise OutOfRange(_UNLISTED_GRADE)
    return w.run(materials.steel, grade)
