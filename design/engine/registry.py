"""How a module under `design.checks` says what it checks and what rules may ask of an element."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeVar

from design.clauses.clause import Clause
from design.clauses.outcomes import Comparison
from schemas.elements import Element
from schemas.text import Text
from schemas.vocabulary import Term, TermType

if TYPE_CHECKING:
    from design.engine.profile import Profile
    from design.engine.site import Site
    from design.engine.working import Working

T = TypeVar("T")
Function = TypeVar("Function", bound=Callable[..., Any])
Verdict = Comparison | bool | None
Cases = Callable[["Working"], Iterable[Any]]
Gate = Callable[["Site", str], bool]
Inference = Callable[["Site"], Iterable[tuple[Element, Element]]]
GroundModifier = Callable[["Working", "Profile"], "Profile"]


@dataclass(frozen=True, slots=True)
class Task:
    clause: Clause[..., Any]
    standard: str
    family: str
    kinds: tuple[str, ...]
    function: Callable[..., Any]
    over: Cases | None
    gives_verdict: bool
    only_if: Gate | None = None


@dataclass(frozen=True, slots=True)
class Measure:
    term: Term
    function: Callable[["Working"], Any]


TASKS: list[Task] = []
MEASURES: dict[str, Measure] = {}
GROUND_MODIFIERS: list[tuple[GroundModifier, Callable[["Site"], bool]]] = []
INFERENCES: list[Inference] = []


def _registering(gives_verdict: bool) -> Callable[..., Callable[[Function], Function]]:
    def register(
        clause: Clause[..., Any],
        *kinds: str,
        over: Cases | None = None,
        standard: str = "",
        family: str = "",
        only_if: Gate | None = None,
    ) -> Callable[[Function], Function]:
        def decorate(function: Function) -> Function:
            owner, scope = standard or clause.standard, family or clause.family
            TASKS.append(Task(clause, owner, scope, kinds, function, over, gives_verdict, only_if))
            return function

        return decorate

    return register


check = _registering(gives_verdict=True)
"""`@check(clause, *kinds, over=cases)` on `f(w)`, or on `f(w, case)` for each of `cases(w)`.

The function returns a Comparison, a bool, or None where the clause does not apply. The governing case is reported.
A case's `combination` and `detail` attributes label it; cases with different `part` attributes are reported apart.
`standard` names the standard that asks for the check where the clause is a parent's.
`only_if(site, kind)` is asked once a run, and spares a large site the tasks that can apply to none of its elements.
"""

analysis = _registering(gives_verdict=False)
"""The same for a calculation that gives values through `w.value` and no verdict. If it cannot run, it is not_checked."""


def cases_if(applies: Callable[["Working"], Any], cases: Cases) -> Cases:
    """For `over=`: none for an element to which the check does not apply."""
    return lambda w: cases(w) if applies(w) else []


def measure(
    name: str, en: str, zh: str, unit: str = "", type: TermType = "number", choices: tuple[str, ...] = ()
) -> Callable[[Callable[["Working"], T]], Callable[["Working"], T]]:
    """Gives rules a quantity by name. The function may raise NotApplicable or NotChecked."""

    def decorate(function: Callable[["Working"], T]) -> Callable[["Working"], T]:
        if name in MEASURES:
            raise RuntimeError(f"measure {name} is defined twice")
        MEASURES[name] = Measure(
            Term(name, Text(en, zh), "choice" if choices else type, unit, choices=choices), function
        )
        return function

    return decorate


def ground_modifier(only_if: Callable[["Site"], bool]) -> Callable[[GroundModifier], GroundModifier]:
    """Changes the ground that every check of an element sees, as treatment does."""

    def decorate(function: GroundModifier) -> GroundModifier:
        GROUND_MODIFIERS.append((function, only_if))
        return function

    return decorate


def inferred_elements(function: Inference) -> Inference:
    """Adds subjects that the model only implies. Each comes with the element whose settings it shares."""
    INFERENCES.append(function)
    return function
