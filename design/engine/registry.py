"""How a module under `design.checks` says what it checks and what rules may ask of an element."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from design.clauses.clause import Clause
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.clauses.reprints import as_in
from design.clauses.rules import Rule
from design.engine.site import Site
from design.engine.working import Working
from schemas.elements import Element
from schemas.text import Text
from schemas.vocabulary import Term, TermType

T = TypeVar("T")
Verdict = Comparison | bool
Checking = TypeVar("Checking", bound=Callable[..., Verdict])
Analysing = TypeVar("Analysing", bound=Callable[..., Any])
Over = Callable[[Working], Cases[Any]]
Inference = Callable[[Site], Iterable[tuple[Element, Element]]]


@dataclass(frozen=True, slots=True)
class Gate:
    """A condition that is asked once for all elements of one kind with the same settings, to spare a large site.

    So `holds` may read the settings, the kind and the site, but not the element's own shape, ground or loads.
    """

    holds: Callable[[Working], Any]
    otherwise: Text


@dataclass(frozen=True, slots=True)
class Task:
    """One clause, to be applied to each element of these kinds under one standard."""

    clause: Clause[..., Any]
    standard: str
    family: str
    kinds: tuple[str, ...]
    function: Callable[..., Any]
    over: Over | None
    gives_verdict: bool
    gates: tuple[Gate, ...] = ()
    rule: Rule | None = None
    """Set where the task is a rule of settings and measures alone."""
    also: str = ""
    """A second family, under which it runs where its own is out of scope."""


@dataclass(frozen=True, slots=True)
class Measure:
    term: Term
    function: Callable[[Working], Any]


TASKS: list[Task] = []
MEASURES: dict[str, Measure] = {}
INFERENCES: list[Inference] = []
REVIEWS: list[Callable[[Site], None]] = []


def check(
    clause: Clause[..., Any],
    *kinds: str,
    over: Over | None = None,
    standard: str = "",
    family: str = "",
    only_if: Gate | None = None,
    also: str = "",
) -> Callable[[Checking], Checking]:
    """Registers `f(w)`, or `f(w, case)` for each of `over(w)`, as the check of a clause.

    The function returns a Comparison or a bool, or raises NotApplicable with its reason. The governing case is reported.
    A case's `combination` and `detail` attributes label it; cases with different `part` attributes are reported apart.
    A case with a place `at`, as (x, y), is reported on the member of a joined foundation that lies there.
    `standard` names the standard that asks for the check where the clause is a parent's.
    `also` names a second family that asks for it.
    """
    return _registering(clause, standard, family, kinds, over, only_if, gives_verdict=True, also=also)


def analysis(
    clause: Clause[..., Any],
    *kinds: str,
    over: Over | None = None,
    standard: str = "",
    family: str = "",
    only_if: Gate | None = None,
) -> Callable[[Analysing], Analysing]:
    """Registers a calculation that gives values through `w.value` and no verdict. If it cannot run, it is not_checked."""
    return _registering(clause, standard, family, kinds, over, only_if, gives_verdict=False)


def _registering(
    clause: Clause[..., Any],
    standard: str,
    family: str,
    kinds: tuple[str, ...],
    over: Over | None,
    only_if: Gate | None,
    *,
    gives_verdict: bool,
    also: str = "",
) -> Callable[[Analysing], Analysing]:
    def register(function: Analysing) -> Analysing:
        owner, scope, gates = standard or clause.standard, family or clause.family, (only_if,) if only_if else ()
        TASKS.append(Task(clause, owner, scope, kinds, function, over, gives_verdict, gates, also=also))
        return function

    return register


def borrow(standard: str, lender: str, *functions: Callable[..., Any]) -> None:
    """Applies the checks that another standard has registered with these functions, under this one's own numbers."""
    for function in functions:
        lent = [task for task in TASKS if task.function is function and task.standard == lender]
        own = [replace(task, standard=standard, clause=as_in(standard, task.clause)) for task in lent]
        if not own or any(task.clause.standard == lender for task in own):
            raise RuntimeError(f"{lender} has no check {function.__name__}, or {standard} has no number for it")
        TASKS.extend(own)


def gate(en: str, zh: str) -> Callable[[Callable[[Working], Any]], Gate]:
    """Makes a Gate for `only_if=`. The words say why a clause does not apply where the function gives False."""
    return lambda holds: Gate(holds, Text(en, zh))


def cases_if(applies: Callable[[Working], Any], cases: Over, otherwise: Text) -> Over:
    """For `over=`: the cases of an element to which the check applies, and else the reason why it does not."""

    def over(w: Working) -> Cases[Any]:
        if not applies(w):
            raise NotApplicable(otherwise)
        return cases(w)

    return over


def measure(
    name: str, en: str, zh: str, unit: str = "", type: TermType = "number", choices: tuple[str, ...] = ()
) -> Callable[[Callable[[Working], T]], Callable[[Working], T]]:
    """Gives rules a quantity by name. The function may raise NotApplicable or NotChecked."""

    def decorate(function: Callable[[Working], T]) -> Callable[[Working], T]:
        if name in MEASURES:
            raise RuntimeError(f"measure {name} is defined twice")
        MEASURES[name] = Measure(
            Term(name, Text(en, zh), "choice" if choices else type, unit, choices=choices), function
        )
        return function

    return decorate


def inferred_elements(function: Inference) -> Inference:
    """Adds subjects that the model only implies. Each comes with the element whose settings it shares."""
    INFERENCES.append(function)
    return function


def review(function: Callable[[Site], None]) -> Callable[[Site], None]:
    """Runs after the checks, to give notice of what the data shows and no clause covers."""
    REVIEWS.append(function)
    return function
