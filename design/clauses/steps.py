"""A clause's inputs and result as plain data that JSON can hold."""

from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from design.clauses.clause import Clause
from design.clauses.outcomes import Comparison
from schemas.exhibits import Diagram, Exhibit, Table
from schemas.results import Step
from schemas.text import Text

LONGEST_SHOWN = 40
"""A method's longer arrays belong in its diagrams, not in its list of numbers."""

SCALARS = frozenset((float, int, str, bool, type(None)))


def plain(value: Any, longest: int | None = None) -> Any:
    if type(value) in SCALARS:
        return value
    if type(value) is Comparison:
        return {"demand": float(value.demand), "capacity": float(value.capacity), "strict": value.strict}
    if type(value) is list and longest is None:
        return value.copy() if SCALARS.issuperset(map(type, value)) else [plain(item) for item in value]
    if isinstance(value, Text):
        return value.en
    if isinstance(value, np.generic):
        return value.item()
    if hasattr(value, "_asdict"):
        return plain(value._asdict(), longest)
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name), longest) for field in fields(value) if field.repr}
    if isinstance(value, dict):
        return {str(key): plain(item, longest) for key, item in value.items()}
    if isinstance(value, list | tuple | np.ndarray):
        count = value.size if isinstance(value, np.ndarray) else len(value)
        if longest is not None and count > longest:
            return f"[{count}]"
        return value.tolist() if isinstance(value, np.ndarray) else [plain(item, longest) for item in value]
    return str(value)


def step_of(clause: Clause[..., Any], inputs: dict[str, Any], result: Any) -> Step:
    longest = LONGEST_SHOWN if clause.kind == "method" else None
    if not SCALARS.issuperset(map(type, inputs.values())):
        inputs = {name: value if type(value) is float else plain(value, longest) for name, value in inputs.items()}
    return Step(clause.id, inputs, result if type(result) is float else plain(result, longest))


def exhibits_of(result: Any) -> list[Exhibit]:
    found = list(result.exhibits()) if hasattr(result, "exhibits") else []
    return [exhibit for exhibit in found if isinstance(exhibit, Table | Diagram)]
