"""Which foundation a load acts on, and where."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

import shapely

from design.loading.findings import Findings
from design.loading.names import OtherNames
from design.loading.walls import Parts, on_own_strips
from geometry.plane import enclosing_box, polygons_of
from geometry.shapes import merged
from schemas import vocabulary
from schemas.elements import Element, located
from schemas.loads import Load
from schemas.project import Project
from schemas.solids import XY, Plan
from schemas.spellings import folded, listed_in
from schemas.standards import STANDARDS

EDGE_TOLERANCE = 0.05
SAME_SPOT = 0.5
"""An analysis model's joint may lie this far from the middle of its column."""
BEARERS = ("footing", "raft", "pile_cap", "caisson")
_RANK = dict.fromkeys(BEARERS, 0) | {"ground_beam": 1, "pile": 2}
"""The kinds that take a load given by position, in order of preference."""
ABOVE = ("column", "structural_wall", "pier", "abutment")
TAKERS = (*_RANK, "bent_cap", "wall")
"""The kinds whose loads some check reads."""
_LARGE_SHARE = 0.5
"""A wall is spread over two foundations if the second holds this much of what the first does."""
_STUB = 3.0
"""Models often start a column at the ground floor, and leave out the stub below it."""
_LARGEST_PAD = 50.0
"""A row that names a larger base with several supports is their resultant."""
_HAIR = 1e-5

Spellings = Callable[[Element], set[str]]


class Target(NamedTuple):
    """`foot` is the level at which the column or wall that brings the load begins.

    `along` are the foundations that share a wall, each with its part of the wall's plan.
    `source` is the modelled element that the load names, whose length or area a line or area load takes.
    """

    element: Element
    at: XY
    foot: float | None = None
    along: tuple[tuple[Element, Plan], ...] = ()
    source: Element | None = None


_NAMES: list[tuple[Spellings, Callable[[str], str]]] = [
    (lambda each: {each.global_id, each.identity.global_id}, str),
    (lambda each: {each.identity.tag}, str),
    (lambda each: {each.name, each.identity.name}, str),
    (lambda each: {folded(each.identity.tag)}, folded),
    (lambda each: {folded(each.name), folded(each.identity.name)}, folded),
]


def middle_of(base: Element, member: Element) -> XY:
    """A member's centroid. Where a ring and what it surrounds have the same, a hair keeps their loads apart."""
    (x, y), earlier = member.shape.centroid, takewhile(lambda each: each is not member, base.members)
    return x + _HAIR * sum(math.dist(each.shape.centroid, (x, y)) < _HAIR for each in earlier), y


def is_resultant(base: Element, at: XY) -> Element | None:
    """The modelled element at whose centroid a load acts, as one does that names it and has no position."""
    near = (each for each in base.members or (base,) if math.dist(each.shape.centroid, at) < 100 * _HAIR)
    return next((each for each in near if math.dist(middle_of(base, each), at) < _HAIR / 10), None)


class Finder:
    def __init__(self, project: Project, capped: set[Element], findings: Findings) -> None:
        self.findings, self.capped, self.ignored = findings, capped, project.ignored
        self._joined = {member: each for each in project.elements for member in each.members}
        elements = [member for each in project.elements for member in each.members or (each,)]
        self._pieces: dict[Element | None, list[Element]] = defaultdict(list)
        for piece in (each for each in elements if each.cut_from):
            self._pieces[piece.cut_from].append(piece)
        self._stems = [each for each in elements if each.kind in ABOVE]
        self._stem_tree = shapely.STRtree([each.shape.outline for each in self._stems])
        self._is_bridge = any(STANDARDS[name].works == "bridges" for name in project.basis.standards)
        self.free = [each for each in project.elements if each.kind in _RANK and each not in capped]
        self.tree = shapely.STRtree([each.shape.outline for each in self.free])
        self.owners = {(each.identity.model, each.identity.step_id): each for each in reversed(elements)}
        self.nameable = [
            each for each in elements if each.kind in (*ABOVE, *TAKERS) or not vocabulary.kinds()[each.kind].context
        ]
        self._indexes: dict[Spellings, dict[str, list[Element]]] = {}
        self._found: dict[object, list[Target]] = {}
        self._other_names = OtherNames(self.nameable, project.grid, self._called)
        self._meant: dict[str, list[Element]] = {}

    def read_names(self, loads: Sequence[Load]) -> Sequence[Load]:
        """Learns what the names that no element has may mean. A list or range becomes a row for each of its names."""
        names = dict.fromkeys(load.element for load in loads if load.x is None and load.owner not in self.owners)
        if not (unknown := [e for e in names if e and not self._called(e) and not self._names_ignored(e)]):
            return loads
        lists = {e: own for e in unknown if len(own := listed_in(e)) > 1 and not self._other_names.meant_by(e)}
        single = dict.fromkeys(each for name in names for each in lists.get(name, [name]))
        self._meant = self._other_names.meanings(name for name in single if not self._names_ignored(name))
        for name, meant in self._meant.items():
            self.findings.add("load-name-read", f"{name} = {meant[0].placed_label}")
        for name, own in lists.items():
            self.findings.add("load-name-list", f"{name} ({len(own)})")
        rows: list[Load] = []
        for load in loads:
            is_list = load.x is None and load.element in lists
            rows += [replace(load, element=name) for name in lists[load.element]] if is_list else [load]
        return rows

    def targets(self, load: Load) -> list[Target]:
        """A name that several elements share loads each of them, unless a position picks one."""
        if (key := (load.element, load.x, load.y, load.owner)) not in self._found:
            found, names_a_base = self._find(load), any(not self._passes_on(each) for each in self._named(load))
            self._found[key] = found if names_a_base else [self._along_wall(each) for each in found]
        return self._found[key]

    def target_on(self, source: Element, load: Load) -> Target | None:
        """Where a load acts that lies along the whole of a wall or base."""
        if source.kind not in ABOVE:
            return self._on_whole(source)._replace(source=source)
        return next(iter(self._passed_down(load, [source])), None)

    def label(self, load: Load) -> str:
        """What a notice calls a load: the name of what carries it, else its element and position as given."""
        if load.owner in self.owners:
            return self.owners[load.owner].placed_label
        return load.carrier or (
            load.element if load.x is None or load.y is None else located(load.element, (load.x, load.y))
        )

    def is_passed_down(self, load: Load) -> bool:
        """Whether it is given on a column or the like, and not on the foundation itself."""
        return bool(load.carrier) or any(map(self._passes_on, self._named(load)))

    def _named(self, load: Load) -> list[Element]:
        if load.owner in self.owners:
            return self._pieces.get(self.owners[load.owner].cut_from) or [self.owners[load.owner]]
        return self._meant.get(load.element) or self._called(load.element)

    def _called(self, name: str) -> list[Element]:
        """By GlobalId, then Tag, then Name; a foundation before the piles under it or the column on it."""
        first: list[Element] = []
        for spellings, spelled in _NAMES:
            found = self._index(spellings).get(spelled(name), [])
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
        return element in self.capped or element.kind in ABOVE

    def _find(self, load: Load) -> list[Target]:
        named = self._named(load)
        if load.x is None or load.y is None:
            if named and self._passes_on(named[0]):
                return self._passed_down(load, named)
            named = list(dict.fromkeys(each.cut_from or each for each in named))
            if len(named) > 1:
                self.findings.add("load-shared-name", f"{load.element} ({len(named)})")
            if not named:
                self._report_lost(load, self._names_ignored(load.element))
            return [self._on_whole(each)._replace(source=each) for each in named]
        stems = [each for each in named if each.kind in ABOVE]
        at, named = (load.x, load.y), [each for each in named if not self._passes_on(each)]
        named = list(dict.fromkeys(self._joined.get(each, each) for each in named))
        if len(named) == 1:
            if not shapely.dwithin(named[0].shape.outline.convex_hull, shapely.Point(at), EDGE_TOLERANCE):
                self.findings.add("load-outside", located(named[0].label, at))
            if math.dist(at, named[0].shape.centroid) < 0.005 and math.dist(at, self._stem_point(named[0])) > 0.05:
                self.findings.add("load-off-column", named[0].placed_label)
            return [Target(named[0], at)]
        if not (found := self._under(at, named)):
            self._report_lost(load, not named and self._is_on_ignored(at))
        point = shapely.Point(at)
        if feet := [each.shape.z_bottom for each in stems if shapely.dwithin(each.shape.outline, point, SAME_SPOT)]:
            return [target._replace(foot=min(feet)) for target in found]
        if found and load.element and not named:
            self.findings.add("load-by-position", load.element)
        return found

    def _on_whole(self, base: Element) -> Target:
        """A load with no position. The levels of one element share it as a plane of pressure, but for a waterproof slab."""
        along = tuple((self._joined.get(each, each), each.shape.outline) for each in self._pieces.get(base, ()))
        along = tuple(each for each in along if not each[0].is_waterproof) or along
        return Target(along[0][0] if along else self._joined.get(base, base), self._bearing_point(base), along=along)

    def levels_of(self, base: Element) -> list[tuple[Element, Element]]:
        """The pieces that the checks take a modelled element as, each after the foundation that it is part of."""
        return [(self._joined.get(each, each), each) for each in self._pieces.get(base.cut_from or base) or [base]]

    def standing_on(self, base: Element, figure: shapely.Geometry) -> list[Element]:
        """The columns and walls that meet a figure and begin at a base, or a stub's height above it."""
        top = self._joined.get(base, base).shape.z_top
        near = (self._stems[index] for index in sorted(self._stem_tree.query(figure, predicate="intersects")))
        reaches = (e for e in near if e.shape.z_bottom <= top + (_STUB if e.kind == "column" else 0.1))
        return [each for each in reaches if each.shape.z_top > top + 0.1]

    def _bearing_point(self, base: Element) -> XY:
        """Where a load with no position acts: through the only column or wall, else at the centroid."""
        if (at := self._stem_point(base)) != middle_of(self._joined.get(base, base), base):
            self.findings.add("load-at-column", base.placed_label)
        return at

    def _stem_point(self, base: Element) -> XY:
        plan, centroid = base.shape.outline, middle_of(self._joined.get(base, base), base)
        if not self._stems or self._is_bridge or base.kind not in (*BEARERS, "ground_beam"):
            return centroid
        parts = [(each, each.shape.outline.intersection(plan)) for each in self.standing_on(base, plan)]
        columns = [part for e, part in parts if e.kind == "column" and part.area > 0.5 * e.shape.plan_area]
        walls = [part for each, part in parts if each.kind != "column" and part.area > 0.02]
        box = enclosing_box(plan)
        if box.length >= 3 * box.width and walls:
            # Cross walls end on a strip, and its own wall runs along it.
            along = shapely.union_all([part for part in walls if enclosing_box(part).length > 1.5 * box.width])
            if along.is_empty or columns:
                return centroid
            standing = along
        elif (
            not (columns or walls)
            or len(polygons_of(standing := shapely.union_all(columns or walls))) > 1
            or base.shape.plan_area > _LARGEST_PAD
            and (walls and columns or len(walls) > 1)
        ):
            return centroid
        x, y = standing.centroid.coords[0]
        return centroid if math.dist((x, y), centroid) <= 0.005 else (x, y)

    def _along_wall(self, target: Target) -> Target:
        """A load at the middle of a wall that runs over several foundations is shared among them."""
        if not self._stems or target.along or target.element.kind not in (*BEARERS, "ground_beam"):
            return target
        standing = self.standing_on(target.element, shapely.Point(target.at).buffer(SAME_SPOT, 2))
        is_on_column = any(e.kind == "column" and math.dist(e.shape.centroid, target.at) <= SAME_SPOT for e in standing)
        walls = [e for e in standing if e.kind != "column" and math.dist(e.shape.centroid, target.at) <= SAME_SPOT]
        return target if is_on_column or len(walls) != 1 else self._shared(target, walls[0]) or target

    def _shared(self, target: Target, wall: Element) -> Target | None:
        """None where the wall stands on the target's foundation alone, or largely on none."""
        if len(parts := self._parts_of(wall)) < 2:
            # The middle of a wall may lie on a strip that only crosses its own.
            is_other = bool(parts) and parts[0][0] is not target.element and parts[0][0].kind == target.element.kind
            return target._replace(element=parts[0][0]) if is_other else None
        along, (dx, dy) = on_own_strips(wall, parts)
        if len(along) > 1:
            self.findings.add("load-along-wall", wall.placed_label)
        return target._replace(at=(target.at[0] + dx, target.at[1] + dy), along=along)

    def _parts_of(self, wall: Element) -> Parts:
        """The wall's plan on each foundation under it; none unless they carry nearly all of it."""
        plan, found = wall.shape.outline, []
        under = (self.free[index] for index in self.tree.query(plan, predicate="intersects"))
        bases = [e for e in under if e.kind != "pile" and e.shape.z_bottom < wall.shape.z_bottom <= e.shape.z_top + 0.5]
        # Where strips cross, the wall is on the one that holds more of it.
        bases.sort(key=lambda e: (e.is_waterproof, _RANK[e.kind], -round(plan.intersection(e.shape.outline).area, 6)))
        for base in bases:
            if (part := merged([plan.intersection(base.shape.outline)])).area > 0.02:
                found.append((base, part))
                plan = plan.difference(base.shape.outline)
        return tuple(found) if plan.area <= 0.1 * wall.shape.plan_area else ()

    def _passed_down(self, load: Load, named: list[Element]) -> list[Target]:
        """The storeys of one column share a name and a spot."""
        downward = sorted(named, key=lambda each: -each.shape.z_bottom)
        spots = {tuple(round(value, 1) for value in each.shape.centroid): each for each in downward}
        found = [[e._replace(source=stem) for e in self._under_stem(stem)] for stem in spots.values()]
        if any(found):
            self.findings.add("load-passed-down", self.label(load))
            if len(spots) > 1:
                self.findings.add("load-shared-name", f"{load.element} ({len(spots)})")
        for stem, targets in zip(spots.values(), found, strict=True):
            if not targets:
                self._report_lost(load, self._is_on_ignored(stem.shape.centroid))
        return [target for targets in found for target in targets]

    def _report_lost(self, load: Load, is_left_out: bool) -> None:
        self.findings.add("left-out-load" if is_left_out else "load-unmatched", self.label(load))

    def _is_on_ignored(self, at: XY) -> bool:
        return any(shapely.dwithin(each.shape.outline, shapely.Point(at), EDGE_TOLERANCE) for each in self.ignored)

    def _names_ignored(self, name: str) -> bool:
        """An ignored plinth or copy over a foundation that is checked does not take its load away."""
        named = [each for each in self.ignored if any(spelled(name) in own(each) - {""} for own, spelled in _NAMES)]
        under = (self.tree.query(shapely.Point(each.shape.centroid), predicate="intersects") for each in named)
        return bool(named) and all(self.free[index].kind == "pile" for indexes in under for index in indexes)

    def _under_stem(self, stem: Element) -> list[Target]:
        found = self._under(stem.shape.centroid, [])
        if not found and stem.kind == "structural_wall":
            # The centroid of a bent wall lies beside the strips that carry it.
            found = [Target(base, stem.shape.centroid) for base, _ in self._parts_of(stem)[:1]]
        if not found or stem.kind not in ABOVE:
            return found
        plan, base = stem.shape.outline, found[0].element.shape.outline
        if stem.kind != "column" and (shared := self._shared(found[0], stem)):
            return [shared._replace(foot=stem.shape.z_bottom)]
        if not base.covers(plan):
            rest, held = plan.difference(base), plan.intersection(base).area
            others = [self.free[index] for index in self.tree.query(rest, predicate="intersects")]
            shares = [
                rest.intersection(other.shape.outline).area
                for other in others
                if other.kind != "pile" and not other.is_waterproof
            ]
            if found[0].element.kind != "pile" and any(share > _LARGE_SHARE * held for share in shares):
                self.findings.add("load-spread", stem.placed_label)
        return [found[0]._replace(foot=stem.shape.z_bottom)]

    def _under(self, at: XY, among: list[Element]) -> list[Target]:
        point = shapely.Point(at)
        near = [self.free[index] for index in self.tree.query(point, predicate="dwithin", distance=EDGE_TOLERANCE)]
        near = [each for each in near if not among or each in among]
        if len(near) > 1:
            fit = {e: (_RANK[e.kind], not e.shape.outline.intersects(point), e.is_waterproof) for e in near}
            near = [each for each in near if fit[each] == min(fit.values())]
            near.sort(key=lambda each: (each.shape.z_bottom, each.global_id))
        if len(near) > 1:
            self.findings.add("load-overlap", located("", at))
        return [Target(each, at) for each in near[:1]]
