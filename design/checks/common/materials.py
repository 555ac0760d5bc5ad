"""An element's concrete and steel, from its grades."""

from typing import Literal

from design.checks.common.specimens import grade_as_built
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.gb50010 import concrete
from schemas.text import Text

_NO_GRADE = Text(
    "With no grade given, specimens do not lower a stated capacity.",
    "未给出混凝土强度等级时，试块强度不折减给定的承载力。",
)


def grade_of(w: Working) -> concrete.ConcreteGrade:
    """The grade that a check of strength takes: the design's, unless specimens fell short of it."""
    return grade_as_built(w, w.setting("concrete.grade"))


@shared
def concrete_of(w: Working) -> concrete.Concrete:
    return w.run(concrete.concrete_strengths, grade_of(w))


def stated_with_concrete(w: Working, stated: float, strength: Literal["f_c", "f_t"]) -> float:
    """A stated capacity falls with a strength of the concrete, where specimens missed the design's grade."""
    if not (w.site.project.records.readings and (grade := w.optional("concrete.grade", if_absent=_NO_GRADE))):
        return stated
    if (built := grade_as_built(w, grade)) == grade:
        return stated
    weak, designed = (getattr(concrete.concrete_strengths(each), strength) for each in (built, grade))
    return stated * float(w.given(f"share of {strength} as built", weak / designed, "", "record"))


@shared
def steel_of(w: Working) -> concrete.Steel:
    return w.run(concrete.steel_strengths, w.setting("steel.grade"))
