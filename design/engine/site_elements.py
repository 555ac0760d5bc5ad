"""The elements of a site, and which stands on or near which, each found once."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from design.clauses.outcomes import Missing, Outcome
from geometry.bents import Bent, find_bents
from geometry.levels import levels_at
from geometry.piles import find_caps, shaft_of
from geometry.shapes import measure
from geometry.undersides import whole_of
from schemas.elements import Element, Identity
from schemas.project import Project
from schemas.results import Notice
from schemas.solids import XY, Prism, Shaft
from schemas.text import Text

P = ParamSpec("P")
S = TypeVar("S", bound="SiteElements")
T = TypeVar("T")

CAN_CAP = ("pile_cap", "ground_beam")


class SiteElements:
    def __init__(self, project: Project) -> None:
        self.project, self.elements = project, project.elements
        self.notices: dict[Notice, None] = dict.fromkeys(project.notices)
        self.memo: dict[Any, Any] = {}
        self._shafts: dict[Element, Shaft] = {}

    def notify(
        self,
        code: str,
        text: Text,
        element: Element | None = None,
        *,
        blocking: bool = False,
        named: Iterable[Element] = (),
    ) -> None:
        self.notices[Notice.of(code, text, element.global_id if element else None, blocking=blocking, named=named)] = (
            None
        )

    @cached_property
    def whole(self) -> Element:
        """The subject of the checks that belong to no one element; it stands at the middle of them all."""
        shapes = [element.shape for element in self.elements]
        plan = (
            shapely.box(*shapely.total_bounds([shape.outline for shape in shapes]))
            if shapes
            else shapely.box(0, 0, 1, 1)
        )
        bottom, top = min((s.z_bottom for s in shapes), default=0.0), max((s.z_top for s in shapes), default=1.0)
        return Element(Identity("site", "Site"), "site", "", measure([Prism(plan, bottom, top)]))

    @cached_property
    def _by_kind(self) -> dict[str, list[Element]]:
        found = defaultdict(list)
        for element in self.elements:
            found[element.kind].append(element)
        return found

    def of_kind(self, *kinds: str) -> list[Element]:
        found: list[Element] = []
        for kind in kinds:
            found += self._by_kind.get(kind, ())
        return found

    def has_kind(self, *kinds: str) -> bool:
        return not self._by_kind.keys().isdisjoint(kinds)

    def near(self, figure: BaseGeometry, distance: float, *kinds: str) -> list[Element]:
        """Elements of these kinds whose outlines come within a distance of a plan figure."""
        elements, tree = _plan_index(self, kinds)
        if not elements:
            return []
        return [elements[index] for index in sorted(tree.query(figure, predicate="dwithin", distance=distance))]

    def member_at(self, element: Element, at: XY) -> Element:
        """The modelled element at a place of a joined foundation: the smallest there, or else the nearest."""
        if len(element.members) < 2:
            return element.members[0] if element.members else element
        near = _member_index(self, element).query_nearest(shapely.Point(at))
        return min((element.members[index] for index in near), key=lambda member: member.shape.plan_area)

    def shaft(self, element: Element) -> Shaft:
        if (found := self._shafts.get(element)) is None:
            try:
                found = self._shafts[element] = shaft_of(element.shape)
            except ValueError:
                cause = Text("Model the pile as one closed solid.", "请将桩建为一个封闭实体。")
                raise Missing(cause) from None
        return found

    @cached_property
    def _caps(self) -> dict[Element, Element]:
        piles = self.of_kind("pile")
        found = find_caps([self.shaft(pile) for pile in piles], self.of_kind(*CAN_CAP))
        return {pile: cap for pile, cap in zip(piles, found, strict=True) if cap}

    @cached_property
    def _piles(self) -> dict[Element, list[Element]]:
        found = defaultdict(list)
        for pile, cap in self._caps.items():
            found[cap].append(pile)
        return found

    def cap_of(self, pile: Element) -> Element | None:
        return self._caps.get(pile)

    def piles_of(self, cap: Element) -> list[Element]:
        return self._piles.get(cap, [])

    def underside_over(self, pile: Element) -> float | None:
        """The level at which a pile leaves its cap, under a drop or a pit too. None where it has no cap."""
        if (cap := self._caps.get(pile)) is None:
            return None
        solids = whole_of(cap.shape).solids
        is_plain = len(solids) == 1 and type(solids[0]) is Prism
        return cap.shape.z_bottom if is_plain else _undersides(self, cap)[pile]

    @cached_property
    def _bents(self) -> dict[Element, Bent]:
        ties, beams = self.of_kind("tie_beam"), self.of_kind("bent_cap")
        piles = [each for each in self.of_kind("pile") if not self.cap_of(each)] if ties or beams else []
        return find_bents(piles, self.of_kind("column", "pier", "abutment"), ties, beams)

    def bent_of(self, element: Element) -> Bent | None:
        """The frame that a pile with no cap, a tie beam or a cap beam belongs to."""
        return self._bents.get(element)


def site_wide(function: Callable[Concatenate[S, P], T]) -> Callable[Concatenate[S, P], T]:
    """Computes once a run, as for arrays over all elements. The arguments must be hashable."""

    @wraps(function)
    def once(site: S, /, *args: P.args, **kwargs: P.kwargs) -> T:
        key = (function, args, *kwargs.items()) if kwargs else (function, args) if args else function
        found: Any = site.memo.get(key)
        if found is None:
            try:
                found = function(site, *args, **kwargs), None
            except Outcome as outcome:
                found = None, outcome
            site.memo[key] = found
        result, raised = found
        if raised is not None:
            raise raised.with_traceback(None)
        return result

    return once


@site_wide
def _plan_index(site: SiteElements, kinds: tuple[str, ...]) -> tuple[list[Element], shapely.STRtree]:
    elements = site.of_kind(*kinds)
    return elements, shapely.STRtree([element.shape.outline for element in elements])


@site_wide
def _member_index(_: SiteElements, element: Element) -> shapely.STRtree:
    return shapely.STRtree([member.shape.outline for member in element.members])


@site_wide
def _undersides(site: SiteElements, cap: Element) -> dict[Element, float]:
    """Blinding, which the cap's own shape leaves out, is no part of it."""
    piles, shape = site.piles_of(cap), cap.shape
    found = levels_at(whole_of(shape).solids, np.array([site.shaft(pile).head[:2] for pile in piles])).bottom
    found = np.where(np.isnan(found) | (np.abs(found - shape.z_bottom) <= 0.151), shape.z_bottom, found)
    return dict(zip(piles, found.tolist(), strict=True))
