"""Immutable data of which a large site makes over a million."""

from dataclasses import MISSING, dataclass, field, fields
from typing import Any, TypeVar, dataclass_transform

import msgspec

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """A frozen dataclass to those who use it, and underneath a msgspec struct, which is far quicker to make."""
    return _as_struct(cls, eq=True)


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def frozen_by_identity(cls: type[T]) -> type[T]:
    """The same, equal only to itself."""
    return _as_struct(cls, eq=False)


def _as_struct(cls: Any, *, eq: bool) -> Any:
    """It keeps the dataclass's description of its fields, by which `replace`, `fields` and pydantic know one."""
    body = {name: value for name, value in vars(cls).items() if name not in ("__dict__", "__weakref__")}
    cls.__doc__ = cls.__doc__ or cls.__name__  # Or else `dataclass` takes a while to write one.
    described = dataclass(cls, init=False, repr=False, eq=False, match_args=False)
    if issubclass(described, msgspec.Struct):  # By inheritance.
        return described
    for each in fields(described):
        if each.default_factory is not MISSING:
            body[each.name] = msgspec.field(default_factory=each.default_factory)
        elif each.default is not MISSING:
            body[each.name] = each.default
    body |= {name: getattr(described, name) for name in ("__dataclass_fields__", "__dataclass_params__")}
    return msgspec.StructMeta(cls.__name__, (msgspec.Struct,), body, frozen=True, eq=eq)
