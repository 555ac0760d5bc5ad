"""Quick ways to a record's attributes, for the reading that is repeated for each element."""

from collections.abc import Callable
from typing import Any

import ifcopenshell

attribute: Callable[[Any, int], Any] = ifcopenshell.entity_instance.get_argument
"""As `record[index]`, in a third of the time. Positions are the same in every schema."""

_FORWARD = 1


def named(record: Any, name: str) -> Any:
    """None where the class has no such attribute. `getattr` would first import the schema's rules, to look there."""
    return (
        attribute(record, record.get_argument_index(name)) if record.get_attribute_category(name) == _FORWARD else None
    )
