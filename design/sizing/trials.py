"""The site with some changes made, and the checks of its elements."""

import math
from collections import defaultdict, deque
from collections.abc import Callable, Collection, Container, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, TypeVar

import shapely

from design.checks.common.buildings import building_standards
from design.checks.common.foundations import CAPS, SPREAD
from design.checks.settlement.deformation import centre_settlement
from design.clauses.outcomes import NotChecked, Outcome
from design.engine.joining import BASES
from design.engine.members import place_of
from design.engine.run import check_site, element_checker
from design.engine.site import Site
from design.engine.working import Working
from design.sizing.changes import Change, Steps, Swaps
from design.sizing.obstacles import Obstacle, worsened
from schemas.basis import Override
from schemas.elements import Element
from schemas.loads import Combination
from schemas.project import Project
from schemas.results import Check, ElementResult, Results, Status, worst
from schemas.solids import Shaft

WIDE = 25.0
"""Metres. Loads farther off add little to a settlement."""

T = TypeVar("T")
Waiver = Callable[[Element, Check], Check]
"""Gives a check of one of the model's elements as the searches are to see it."""


class Trial(NamedTuple):
    """A subject's request: to be checked with these steps, against `only` some clauses or all, on so much of the site.

    `foreign` are clauses of other elements, which it must not make worse. `target` is a settlement to stay within.
    A rough one leaves out the analysis of bodies.
    """

    steps: Steps
    only: Container[str] | None
    reach: float
    foreign: Mapping[Element, set[str]] = {}
    target: float | None = None
    is_rough: bool = False


Trying = Generator[Trial, list[Obstacle], T]
"""A search yields its trials, so that one changed site can serve many."""


@dataclass(frozen=True, slots=True)
class Standing:
    """A check of the whole site: for each of the model's elements, the results of what stands in its place.

    `whole` is the check as it was made, and `raw` its results where some have since been waived.
    """

    status: Status
    results: dict[Element, list[ElementResult]]
    whole: Results
    raw: dict[Element, list[ElementResult]] | None = None

    @property
    def unwaived(self) -> "Standing":
        return self if self.raw is None else Standing(self.status, self.raw, self.whole)

    def checks(self, *elements: Element) -> list[Check]:
        return [check for each in elements for result in self.results.get(each, ()) for check in result.checks]

    def findings(self, element: Element) -> list[Obstacle]:
        return [Obstacle(element, check) for check in self.checks(element)]

    def settlement(self, element: Element) -> float | None:
        found = (each.values.get("settlement_mm") for each in self.results.get(element, ()))
        return next((float(each) for each in found if each is not None), None)


class Trials:
    def __init__(self, original: Site, results: Results, waiver: Waiver | None = None) -> None:
        self.original, self.waiver = original, waiver
        element_checker(original)  # adds the elements that the model only implies
        self.before = ChangedSite(original, original, {}, waiver).standing_from(results)
        self._order = {each: at for at, each in enumerate(original.project.elements)}
        self._surroundings: dict[tuple[Element, float], set[Element]] = {}
        self.overrides: list[Override] = []
        """These hold in every trial, and go into the proposed basis."""

    def overrides_with(self, changes: Iterable[Change]) -> tuple[Override, ...]:
        return (*self.overrides, *(each for change in changes for each in change.all_overrides))

    def site(
        self,
        changes: Iterable[Change],
        around: Collection[Element] = (),
        reach: float = math.inf,
        *,
        as_proof: bool = False,
        is_rough: bool = False,
    ) -> "ChangedSite":
        """With a finite reach, it holds only what lies so near to these elements. A proof measures new piles afresh."""
        original, project, changes = self.original, self.original.project, list(changes)
        swaps = {old: new for change in changes for old, new in change.swaps.items()}
        kept: Iterable[Element] = project.elements
        if reach < math.inf:
            kept = sorted(set().union(*(self._around(each, reach) for each in around)), key=self._order.__getitem__)
        elements, loads = list[Element](), {}
        for old in kept:
            elements += (new := swaps.get(old, (old,)))
            if new and (combinations := original.combinations_of(old)):
                loads[new[0]] = _carried(combinations, old, new[0])
        elements += [each.element for change in changes for each in change.additions]
        basis = replace(project.basis, overrides=(*project.basis.overrides, *self.overrides_with(changes)))
        notices = tuple(notice for notice in original.notices if notice.blocking)
        shafts = {} if as_proof else {new: shaft for change in changes for new, shaft in change.shafts.items()}
        changed = replace(project, elements=tuple(elements), notices=notices, basis=basis)
        site = _TrialSite(changed, loads, original, self._order, shafts)
        site.is_rough = is_rough
        return ChangedSite(original, site, swaps, self.waiver)

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree([each.shape.outline for each in self.original.project.elements])

    def _around(self, element: Element, reach: float) -> set[Element]:
        """No cap is parted from its piles, and no foundation from the beams that load it and their other ends."""
        if (element, reach) not in self._surroundings:
            site, found = self.original, self._tree.query(element.shape.outline, "dwithin", reach)
            near = {site.project.elements[at] for at in found}
            tied = {element}
            for _ in range(2 if site.has_kind("ground_beam") else 0):  # A neighbour shares its moment among its ties.
                beams = {beam for each in tied for beam in site.near(each.shape.outline, 0.3, "ground_beam")}
                tied = {base for beam in beams for base in site.near(beam.shape.outline, 0.3, *BASES)}
                near |= beams | tied
            near |= {cap for each in near if (cap := site.cap_of(each))}
            self._surroundings[element, reach] = near | {pile for each in near for pile in site.piles_of(each)}
        return self._surroundings[element, reach]


class _TrialSite(Site):
    """Takes from the original site what no change can alter."""

    def __init__(
        self,
        project: Project,
        loads: dict[Element, Sequence[Combination]],
        original: Site,
        unchanged: Container[Element],
        shafts: Mapping[Element, Shaft],
    ) -> None:
        super().__init__(project, loads)
        self._original, self._unchanged, self._known = original, unchanged, shafts
        self.boreholes, self.soils = original.boreholes, original.soils
        with suppress(NotChecked):
            self.ground = original.ground

    def shaft(self, element: Element) -> Shaft:
        if element in self._unchanged:
            return self._original.shaft(element)
        return self._known.get(element) or super().shaft(element)


class ChangedSite:
    def __init__(self, original: Site, site: Site, swaps: Swaps, waiver: Waiver | None = None) -> None:
        self._original, self.site, self._swaps, self._waiver = original, site, swaps, waiver
        self._check = element_checker(site)
        self._swaps[original.whole] = (site.whole,)
        were, are = (each.elements[len(each.project.elements) :] for each in (original, site))
        self._swaps |= dict.fromkeys(were, ())
        for new in are if were else ():
            self._swaps[min(were, key=lambda old: _unlikeness(old, new))] += (new,)

    def checks(self, element: Element, only: Container[str] | None = None) -> Iterator[list[Check]]:
        """Of each that stands in the place of one of the model's elements."""
        return (self._waived(element, self._check(new, only)) for new in self._swaps.get(element, (element,)))

    def _waived(self, element: Element, checks: Iterable[Check]) -> list[Check]:
        return [self._waiver(element, each) if self._waiver and each.status != "pass" else each for each in checks]

    def _result_waived(self, element: Element, result: ElementResult) -> ElementResult:
        if result.status == "pass" or not result.checks:
            return result
        checks = tuple(self._waived(element, result.checks))
        return replace(result, checks=checks, status=worst(each.status for each in checks))

    def harm(
        self, element: Element, ids: set[str], reference: Standing, *, to_the_letter: bool = False
    ) -> list[Obstacle]:
        """Which of these clauses are worse at an element."""
        return [
            Obstacle(element, check)
            for checks in filter(None, self.checks(element, ids))
            for check in worsened(checks, reference.checks(element), to_the_letter=to_the_letter)
        ]

    def settlement(self, element: Element) -> float | None:
        """Of a building's footing or cap, in mm."""
        site, (new, *_) = self.site, self._swaps.get(element, (element,))
        for standard in building_standards(site, new) if new.kind in (*SPREAD, *CAPS) else ():
            with suppress(Outcome):
                return centre_settlement(Working(site, new, None, standard))
        return None

    def standing(self) -> Standing:
        return self.standing_from(check_site(self.site))

    def standing_from(self, results: Results) -> Standing:
        origins = {new: old for old, each in self._swaps.items() for new in each}
        standing_for: dict[Element, list[Element]] = defaultdict(list)
        for each in (*self.site.elements, self.site.whole):
            for e in each.modelled:
                standing_for[e].append(each)
        named: dict[tuple[str, str, int, int], deque[list[Element]]] = defaultdict(deque)
        for e, own in standing_for.items():
            named[e.global_id, e.kind, e.identity.model, e.identity.step_id].append(own)
        found = defaultdict(list)
        for result in results.subjects:
            levels = named[result.global_id, result.kind, result.model, result.step_id].popleft()
            for each in levels:
                found[origins.get(each, each)].append(_of_level(result, each, levels) if len(levels) > 1 else result)
        seen = {element: [self._result_waived(element, each) for each in own] for element, own in found.items()}
        return Standing(results.status, seen, results, dict(found))


def _of_level(result: ElementResult, level: Element, levels: list[Element]) -> ElementResult:
    """An element on several levels has one result, and each level is sized for its own checks."""
    others = tuple(place_of(each) for each in levels if each is not level and each.cut_from)
    checks = tuple(each for each in result.checks if not (each.part or "").endswith(others))
    return replace(result, checks=checks, status=worst(each.status for each in checks) if checks else result.status)


def _unlikeness(old: Element, new: Element) -> float:
    """A zone that the model only implies is found anew round the changed columns."""
    return math.dist((*old.shape.centroid, old.shape.z_bottom), (*new.shape.centroid, new.shape.z_bottom))


def _carried(combinations: Sequence[Combination], old: Element, new: Element) -> Sequence[Combination]:
    """Loads stay where they were in space, unless the same table on the changed element gives a larger moment."""
    was, now = (*old.shape.centroid, old.shape.z_top), (*new.shape.centroid, new.shape.z_top)
    if math.dist(was, now) < 1e-6:
        return combinations

    def as_tabled(combination: Combination) -> Combination:
        loads = [
            replace(each, x=now[0], y=now[1]) if math.dist((each.x, each.y), was[:2]) < 1e-6 else each
            for each in combination.loads
        ]
        moved = tuple(replace(each, z=now[2]) for each in loads)
        cases = tuple(map(as_tabled, combination.cases))
        return Combination(
            combination.combination, combination.kind, moved, combination.origin, combination.recipe, cases
        )

    def moment(combination: Combination) -> float:
        at_base = combination.about(*now[:2], new.shape.z_bottom)
        return math.hypot(at_base.Mx, at_base.My)

    return [max(as_tabled(each), each, key=moment) for each in combinations]
