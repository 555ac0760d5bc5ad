"""Seeded inputs for any clause, drawn from its own annotations."""

import math
import random
import types
from collections.abc import Sequence
from typing import Annotated, Literal, Union, get_args, get_origin, get_type_hints

from design.clauses.clause import Parameter, parameter_of
from design.clauses.outcomes import Outcome
from design.clauses.rules import Rule
from design.clauses.steps import step_of
from design.engine.facts import term_of


def sample(hint, rng, limits=None):
    limits = limits or parameter_of(hint)
    origin, arguments = get_origin(hint), get_args(hint)
    if origin is Annotated:
        return sample(arguments[0], rng, limits)
    if origin is Literal:
        return rng.choice(arguments)
    if origin in (Union, types.UnionType):
        return sample(rng.choice(arguments), rng)
    if origin in (Sequence, list) or (origin is tuple and arguments[-1] is ...):
        return [sample(arguments[0], rng) for _ in range(3)]
    if origin is tuple:
        return tuple(sample(argument, rng) for argument in arguments)
    if hint is type(None):
        return None
    if hint is bool:
        return rng.random() < 0.5
    if hint not in (int, float):
        return hint(**{name: sample(part, rng) for name, part in get_type_hints(hint, include_extras=True).items()})
    low = limits.low if math.isfinite(limits.low) else min(0.0, limits.high - 1)
    high = min(limits.high, low + rng.choice([0.9, 4, 40, 400]))
    if hint is int:
        return rng.randint(math.ceil(low), max(math.ceil(low), math.floor(high)))
    # Three figures print exactly, so that only a formula's own intermediate values are rounded in its display.
    return min(max(float(f"{rng.uniform(low + 0.05 * (high - low), high):.3g}"), low), high)


def _sample_term(term, rng):
    if term.type == "flag":
        return rng.random() < 0.5
    if term.choices:
        return rng.choice(term.choices) if term.type == "choice" else rng.sample(term.choices, 1)
    if term.type in ("text", "texts"):
        return "A" if term.type == "text" else ["A"]
    limits = Parameter(term.unit, max(term.min, 0.0) if term.max > 0 else term.min, term.max)
    if term.type == "numbers":
        return [sample(float, rng, limits) for _ in range(3)]
    return sample(int if term.type == "integer" else float, rng, limits)


def _sample_rule(rule, rng):
    """Like a real run, it records only the names that the rule asks for."""
    used = {}
    result = rule.judge(lambda name: used.setdefault(name, _sample_term(term_of(name), rng)))
    return step_of(rule, used, result)


def _sample_function(clause, rng):
    inputs = {name: sample(clause.hints[name], rng) for name in clause.parameters}
    return step_of(clause, inputs, clause(**inputs))


def sample_steps(clause, count=4):
    """Runs of the clause on inputs that it accepts."""
    rng, found = random.Random(clause.id), []
    for _ in range(3000):
        try:
            found.append(_sample_rule(clause, rng) if isinstance(clause, Rule) else _sample_function(clause, rng))
        except Outcome:
            continue
        if len(found) == count:
            break
    return found
