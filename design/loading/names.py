"""Names in a table of loads that no element has as written: lists, ranges, other punctuation and grid references."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import permutations

from geometry.grid_references import grid_references
from schemas.elements import Element
from schemas.grids import GridAxis
from schemas.spellings import folded, unpunctuated

_BETWEEN_AXES = ("/", "-", "×", "x", "交", ",")
_AT_A_CROSSING = (("column", "pier"), ("structural_wall", "abutment"), ("footing", "pile_cap", "caisson"))
"""What a grid reference means, in order of preference."""
_SAME_STOREY = 1.0


def _as_reference(name: str) -> str:
    return re.sub("轴线?| ", "", folded(name)).replace("–", "-")


class OtherNames:
    """Finds what a name means where it can mean only one thing. `exactly` gives the elements that have a name."""

    def __init__(
        self, elements: Sequence[Element], grid: Sequence[GridAxis], exactly: Callable[[str], list[Element]]
    ) -> None:
        self._elements, self._grid, self._exactly = elements, grid, exactly

    def meanings(self, names: Iterable[str]) -> dict[str, list[Element]]:
        """A table that has both KZ1 and KZ-1 may mean two things by them, so KZ-1 is then not read."""
        spellings: dict[str, set[str]] = defaultdict(set)
        for name in (names := list(names)):
            spellings[unpunctuated(name)].add(folded(name))
        alone = (name for name in names if len(spellings[unpunctuated(name)]) == 1 and not self._exactly(name))
        return {name: found for name in alone if (found := self.meant_by(name))}

    def meant_by(self, name: str) -> list[Element]:
        alike, placed = self._spellings.get(unpunctuated(name), set()), self._at_reference(name)
        if len(alike) != 1:
            return [] if alike else placed
        named = self._exactly(next(iter(alike)))
        return named if set(placed) <= set(named) else []

    @cached_property
    def _spellings(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = defaultdict(set)
        for each in self._elements:
            for name in {each.identity.tag, each.name, each.identity.name} - {""}:
                found[unpunctuated(name)].add(folded(name))
        return found

    def _at_reference(self, name: str) -> list[Element]:
        there = self._references.get(_as_reference(name), [])
        for kinds in _AT_A_CROSSING:
            if own := [each for each in there if each.kind in kinds]:
                foot = min(each.shape.z_bottom for each in own)
                lowest = [each for each in own if each.shape.z_bottom < foot + _SAME_STOREY]
                return lowest if len(lowest) == 1 else []
        return []

    @cached_property
    def _references(self) -> dict[str, list[Element]]:
        supports = [each for each in self._elements if any(each.kind in kinds for kinds in _AT_A_CROSSING)]
        places, families = [each.shape.centroid for each in supports], sorted({axis.family for axis in self._grid})
        tags = [grid_references(places, [axis for axis in self._grid if axis.family == each]) for each in families]
        found: dict[str, list[Element]] = defaultdict(list)
        for support, *own in zip(supports, *tags, strict=True):
            if len(parts := [_as_reference(tag) for tag in own if tag]) > 1:
                written = {mark.join(order) for order in permutations(parts) for mark in _BETWEEN_AXES}
                if parts[0].isdigit() != parts[1].isdigit():
                    written |= set(map("".join, permutations(parts)))
                for reference in written:
                    found[reference].append(support)
        return found
