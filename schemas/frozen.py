"""Immutable data of which a large site makes hundreds of thousands."""

from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """A hashable dataclass that mypy holds immutable. `frozen=True` would make each one four times as slowly."""
    return dataclass(cls, slots=True, unsafe_hash=True)


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def frozen_by_identity(cls: type[T]) -> type[T]:
    """The same, equal only to itself."""
    return dataclass(cls, slots=True, eq=False)
