"""What a working holds, and how that becomes the plain data of a result."""

from collections.abc import Callable
from typing import Any

import numpy as np
from msgspec import Struct

from design.clauses.clause import Clause
from design.clauses.outcomes import NotChecked
from design.clauses.steps import exhibits_of, step_of
from schemas.elements import Element
from schemas.exhibits import Diagram, Exhibit, Table
from schemas.results import Given, Step, Terms, Trace, Value
from schemas.text import Text

Entries = dict[Any, Any]
"""In order. An input is keyed by its name, owner and value, so that merging two records repeats nothing."""

ON_CASES = "on_cases"
"""The key of a note that goes from the choice of a check's cases to the working of each."""
DOUBTED = "doubted"
"""The key that is present where some entry is a doubt, which spares the search in all other records."""


class Ran(Struct, eq=False):
    """Turned into plain data only if its case governs."""

    clause: Clause[..., Any]
    inputs: dict[str, Any]
    result: Any
    step: Step | None = None


class Reported(Struct, frozen=True, eq=False):
    element: Element
    name: str
    value: Value


class Later(Struct, frozen=True, eq=False):
    draw: Callable[[], Exhibit]


class Noted(Struct, frozen=True, eq=False):
    """The terms of a sum, or a function that finds them if their case governs."""

    numbers: dict[str, Any] | Callable[[], dict[str, Any]]

    def terms(self) -> Terms:
        numbers = self.numbers() if callable(self.numbers) else self.numbers
        return {name: np.asarray(value, dtype=float).tolist() for name, value in numbers.items()}


def doubts_in(entries: Entries) -> list[NotChecked]:
    return [each for each in entries.values() if isinstance(each, NotChecked)] if DOUBTED in entries else []


def shown(entries: Entries) -> tuple[Trace, list[Clause[..., Any]], list[Reported]]:
    """The entries as data, the clauses that ran or that it rests on, and the values reported."""
    inputs, steps, clauses, reported, notes, exhibits = [], [], [], [], [], []
    terms: tuple[Terms, ...] = ()
    for entry in entries.values():
        if (kind := type(entry)) is Given:
            inputs.append(entry)
        elif kind is Ran:
            clause = entry.clause
            if entry.step is None:
                entry.step = step_of(clause, entry.inputs, entry.result)
            steps.append(entry.step)
            clauses.append(clause)
            if clause.kind == "method":
                exhibits += exhibits_of(entry.result)
        elif kind is Reported:
            reported.append(entry)
        elif kind is Text:
            notes.append(entry)
        elif kind is Later:
            exhibits.append(entry.draw())
        elif kind is Noted:
            terms += () if (found := entry.terms()) in terms else (found,)
        elif isinstance(entry, Table | Diagram):
            exhibits.append(entry)
        elif isinstance(entry, Clause):
            clauses.append(entry)
    tables = tuple([each for each in exhibits if isinstance(each, Table)]) if exhibits else ()
    diagrams = tuple([each for each in exhibits if isinstance(each, Diagram)]) if exhibits else ()
    return Trace(tuple(inputs), tuple(steps), tuple(notes), tables, diagrams, terms), clauses, reported
