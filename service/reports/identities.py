"""Real models repeat GlobalIds, and a report must not say of one element what holds for its copy."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Protocol, TypeVar

from schemas.results import ElementResult, Proposal, Results


class _Named(Protocol):
    @property
    def global_id(self) -> str: ...
    @property
    def name(self) -> str: ...


T = TypeVar("T", bound=_Named)


class Identities:
    def __init__(self, results: Results) -> None:
        self._results = results
        self._bearers: dict[str, list[ElementResult]] = defaultdict(list)
        self._keys: dict[int, str] = {}
        for element in results.subjects:
            (bearers := self._bearers[element.global_id]).append(element)
            self._keys[id(element)] = element.global_id + (f"~{len(bearers)}" if len(bearers) > 1 else "")

    def key(self, element: ElementResult) -> str:
        """The GlobalId, followed by ~2, ~3 … where it is repeated."""
        return self._keys[id(element)]

    def find(self, global_id: str | None, name: str | None = None) -> ElementResult | None:
        """None unless exactly one element can be meant."""
        found = self._bearers.get(global_id or "", [])
        found = [each for each in found if each.name == name] if len(found) > 1 else found
        return found[0] if len(found) == 1 else None

    def cap(self, pile: ElementResult) -> ElementResult | None:
        """Of several with its cap's GlobalId, the nearest."""
        found = self._bearers.get(pile.cap, []) if pile.cap else []
        if len(found) < 2 or not (shape := pile.geometry):
            return found[0] if found else None
        return min(
            found,
            key=lambda each: (
                math.dist(shape.centroid_xy_m, each.geometry.centroid_xy_m)
                if each.geometry and not each.cap
                else math.inf
            ),
        )

    def by_key(self, items: Iterable[T]) -> dict[str, T]:
        """Changes or proposals, by their element's key; of two for one element, the last."""
        return {self.key(owner): each for each in items if (owner := self.find(each.global_id, each.name))}

    def proposals(self) -> dict[str, Proposal]:
        """By key: an element's own proposal, or else the one that covers it."""
        listed = self._results.sizing.proposals[::-1] if self._results.sizing else ()
        covered = {member: each for each in listed for member in each.members if self.find(member)}
        return covered | self.by_key(listed)
