"""`schemas.frozen` data is a struct, and must still serve as a frozen dataclass."""

import copy
import pickle
from dataclasses import asdict, field, fields, replace

import pytest

from schemas.frozen import frozen, frozen_by_identity


@frozen
class Pair:
    left: float
    right: float = 2.0


@frozen_by_identity
class Holder:
    pair: Pair
    notes: list[str] = field(default_factory=list)


@frozen_by_identity
class Named(Holder):
    name: str = ""


def test_it_cannot_be_changed_but_can_be_replaced():
    with pytest.raises(AttributeError):
        Pair(1.0).left = 3.0
    assert replace(Pair(1.0), right=5.0) == Pair(1.0, 5.0) != Pair(1.0)
    assert asdict(replace(Named(Pair(1.0)), name="a")) == {"pair": {"left": 1, "right": 2}, "notes": [], "name": "a"}
    assert [each.name for each in fields(Holder)] == ["pair", "notes"]


def test_equal_values_are_one_key_and_holders_are_not():
    assert len({Pair(1.0), Pair(1.0), copy.deepcopy(Pair(1.0)), pickle.loads(pickle.dumps(Pair(1.0)))}) == 1
    one, other = Named(Pair(1.0)), Named(Pair(1.0))
    assert len({one, other}) == 2 and one.notes is not other.notes
