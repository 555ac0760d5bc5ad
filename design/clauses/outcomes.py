"""How a clause ends: with a comparison, or with the reason why there is none."""

from dataclasses import field

from schemas.frozen import frozen
from schemas.text import Text

_ROUNDING = 1e-9


@frozen
class Comparison:
    """Holds when demand ≤ capacity. A required minimum is the demand, and what is provided the capacity."""

    demand: float
    capacity: float
    strict: bool = False
    is_minimum: bool = field(default=False, repr=False)

    @property
    def holds(self) -> bool:
        demand, capacity = self.demand, self.capacity
        if not self.strict and demand <= capacity:
            return True
        slack = _ROUNDING * max(abs(demand), abs(capacity))
        return bool(demand < capacity - slack if self.strict else demand <= capacity + slack)

    @property
    def utilisation(self) -> float | None:
        return (0.0 if self.demand < 0 else self.demand) / self.capacity if self.capacity > 0 else None


def at_most(value: float, limit: float) -> Comparison:
    return Comparison(value, limit)


def at_least(value: float, limit: float) -> Comparison:
    return Comparison(limit, value, is_minimum=True)


def below(value: float, limit: float) -> Comparison:
    return Comparison(value, limit, strict=True)


def above(value: float, limit: float) -> Comparison:
    return Comparison(limit, value, strict=True, is_minimum=True)


class Outcome(Exception):
    """A check ended without a comparison."""


class NotChecked(Outcome):
    """The check applies and cannot be made.

    `cause` says what to give and where, in the same words for every element, so that it is reported once;
    `detail` holds what differs from element to element.
    """

    code = "not-checked"

    def __init__(self, cause: Text, detail: Text | None = None) -> None:
        super().__init__(cause, detail)
        self.cause, self.detail = cause, detail

    @property
    def text(self) -> Text:
        return Text.join([self.cause, self.detail]) if self.detail else self.cause

    def __str__(self) -> str:
        return self.text.en


class Missing(NotChecked):
    code = "missing-input"


class OutOfRange(NotChecked):
    code = "out-of-range"


class Fails(Outcome):
    """A failure that has no ratio, such as a footing that overturns."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return self.text.en


class NotApplicable(Outcome):
    """The clause does not concern this element."""
