"""Like elements, so that thousands of piles make a few chapters."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from schemas.results import ElementResult
from service.reports.digest import gravity
from service.reports.wording import Wording

_MOST_SIZES = 3
_FEWEST_OF_A_SIZE = 5


@dataclass(frozen=True, slots=True)
class Group:
    title: str
    members: list[ElementResult]

    @property
    def governing(self) -> ElementResult:
        return max(self.members, key=gravity)


def size_of(element: ElementResult) -> str:
    if (shape := element.geometry) is None:
        return ""
    if shape.diameter_m:
        return f"⌀{shape.diameter_m:.2f} m"
    if element.kind in ("anchor", "nail"):  # In plan it is shortened by its inclination.
        return f"⌀{shape.width_m:.2f} m"
    return f"{shape.length_m:.2f} × {shape.width_m:.2f} m"


def _titled(kind: str, size: str, members: list[ElementResult], wording: Wording) -> str:
    if len(members) > 1 or not size:
        return f"{kind} {size}".strip()
    return kind + wording(": ", "：") + wording.element(members[0])


def groups_of(elements: Sequence[ElementResult], wording: Wording) -> list[Group]:
    """By kind and plan size, caps before their piles. Unless a kind has very few elements, rare sizes share a group."""
    kinds: dict[str, dict[str, list[ElementResult]]] = defaultdict(lambda: defaultdict(list))
    for element in sorted(elements, key=lambda each: each.cap is not None):
        kinds[element.kind][size_of(element)].append(element)
    found = []
    for kind, sizes in kinds.items():
        title, ranked = wording.kind(kind), sorted(sizes.items(), key=lambda pair: -len(pair[1]))
        is_few = sum(map(len, sizes.values())) <= _MOST_SIZES or len(sizes) == 1
        own = [pair for pair in ranked[:_MOST_SIZES] if is_few or len(pair[1]) >= _FEWEST_OF_A_SIZE]
        found += [Group(_titled(title, size, members, wording), members) for size, members in own]
        rare = {size for size, _ in ranked[len(own) :]}
        if rest := [each for each in elements if each.kind == kind and size_of(each) in rare]:
            others = wording(f"{title}, other sizes", f"{title}（其他尺寸）") if own else title
            found.append(Group(f"{title} {ranked[-1][0]}" if len(ranked) == len(own) + 1 else others, rest))
    return found
