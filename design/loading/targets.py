"""Which foundation a load acts on, and where."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence

import shapely

from design.loading.findings import Findings
from schemas import vocabulary
from schemas.elements import Element
from schemas.loads import Load
from schemas.solids import XY

EDGE_TOLERANCE = 0.05
BEARERS = ("footing", "raft", "pile_cap", "caisson")
_RANK = dict.fromkeys(BEARERS, 0) | {"ground_beam": 1, "pile": 2}
"""The kinds that take a load given by position, in order of preference."""
_ABOVE = ("column", "structural_wall")

Target = tuple[Element, XY]
Spellings = Callable[[Element], set[str]]


def folded(name: str) -> str:
    """Case, width and spacing do not count; nor does the .0 that a script puts after a numeric tag."""
    text = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


_NAMES: list[tuple[Spellings, Callable[[str], str]]] = [
    (lambda each: {each.global_id, each.identity.global_id}, str),
    (lambda each: {each.identity.tag}, str),
    (lambda each: {each.name, each.identity.name}, str),
    (lambda each: {folded(each.identity.tag)}, folded),
    (lambda each: {folded(each.name), folded(each.identity.name)}, folded),
]


class Finder:
    def __init__(self, elements: Sequence[Element], capped: set[Element], findings: Findings) -> None:
        self.findings, self.capped = findings, capped
        self.free = [each for each in elements if each.kind in _RANK and each not in capped]
        self.tree = shapely.STRtree([each.shape.outline for each in self.free])
        self.owners = {(each.identity.model, each.identity.step_id): each for each in reversed(elements)}
        self.nameable = [each for each in elements if each.kind in _ABOVE or not vocabulary.kinds()[each.kind].context]
        self._indexes: dict[Spellings, dict[str, list[Element]]] = {}
        self._found: dict[object, list[Target]] = {}

    def targets(self, load: Load) -> list[Target]:
        """A name that several elements share loads each of them, unless a position picks one."""
        if (key := (load.element, load.x, load.y, load.owner)) not in self._found:
            self._found[key] = self._find(load)
        return self._found[key]

    def _named(self, load: Load) -> list[Element]:
        """By GlobalId, then Tag, then Name; a foundation before the piles under it or the column on it."""
        if load.owner in self.owners:
            return [self.owners[load.owner]]
        first: list[Element] = []
        for spellings, spelled in _NAMES:
            found = self._index(spellings).get(spelled(load.element), [])
            if direct := [each for each in found if not self._passes_on(each)]:
                return direct
            first = first or found
        return first

    def _index(self, spellings: Spellings) -> dict[str, list[Element]]:
        if spellings not in self._indexes:
            index = self._indexes[spellings] = defaultdict(list)
            for each in self.nameable:
                for key in spellings(each):
                    index[key].append(each)
            index.pop("", None)
        return self._indexes[spellings]

    def _passes_on(self, element: Element) -> bool:
        return element in self.capped or element.kind in _ABOVE

    def _find(self, load: Load) -> list[Target]:
        named = self._named(load)
        if load.x is None or load.y is None:
            if named and self._passes_on(named[0]):
                return self._passed_down(load, named)
            if len(named) > 1:
                self.findings.add("load-shared-name", f"{load.element} ({len(named)})")
            return [(each, each.shape.centroid) for each in named]
        at, named = (load.x, load.y), [each for each in named if not self._passes_on(each)]
        if len(named) == 1:
            if not shapely.dwithin(named[0].shape.outline.convex_hull, shapely.Point(at), EDGE_TOLERANCE):
                self.findings.add("load-outside", f"{named[0].label} ({at[0]:.2f}, {at[1]:.2f})")
            return [(named[0], at)]
        found = self._under(at, named)
        if found and load.element and not named:
            self.findings.add("load-by-position", load.element)
        return found

    def _passed_down(self, load: Load, named: list[Element]) -> list[Target]:
        """The storeys of one column share a name and a spot."""
        spots = {tuple(round(value, 1) for value in each.shape.centroid): each for each in named}
        found = [self._under(each.shape.centroid, []) for each in spots.values()]
        if any(found):
            self.findings.add("load-passed-down", load.element)
            if len(spots) > 1:
                self.findings.add("load-shared-name", f"{load.element} ({len(spots)})")
            if not all(found):
                self.findings.add("load-unmatched", load.element)
        return [target for targets in found for target in targets]

    def _under(self, at: XY, among: list[Element]) -> list[Target]:
        point = shapely.Point(at)
        near = [self.free[index] for index in self.tree.query(point, predicate="dwithin", distance=EDGE_TOLERANCE)]
        near = [each for each in near if not among or each in among]
        if len(near) > 1:
            fit = {each: (_RANK[each.kind], not each.shape.outline.intersects(point)) for each in near}
            near = [each for each in near if fit[each] == min(fit.values())]
            near.sort(key=lambda each: (each.shape.z_bottom, each.global_id))
        if len(near) > 1:
            self.findings.add("load-overlap", f"({at[0]:.2f}, {at[1]:.2f})")
        return [(each, at) for each in near[:1]]
