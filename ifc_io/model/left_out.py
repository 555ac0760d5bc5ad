"""Notices that name the solids near foundations which no analysis takes. None of them keeps a run from passing."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import shapely

from geometry.piles import HEAD_GAP
from geometry.plane import equivalent_sides
from geometry.undersides import whole_of
from ifc_io.model.bases_by_place import is_base_shaped
from ifc_io.model.claims import FOUNDATIONS
from ifc_io.model.leftovers import Leftover, has_minor_name
from ifc_io.model.neighbours import (
    STEMS,
    TOUCHING,
    PlanIndex,
    covered_share,
    is_at_foundation_level,
    of_kind,
    stands_on,
)
from ifc_io.model.recognition import THICKEST_BLINDING
from schemas.elements import Element
from schemas.results import Notice
from schemas.text import Text, some

PIT_PARTS = ("pit", "wall", "retaining_pile")
_SMALLEST_SOLID = 0.5
_MOST_NAMED = 12


class _Reason(NamedTuple):
    code: str
    en: str
    zh: str


_SOLID_EN = 'No check allows for them: judge their effect, then give their `kind` (or "ignore") in an override.'
_SOLID_ZH = '各项验算均未考虑：请判断其影响，并在 override 中指定其 `kind`（或 "ignore"）。'
_BASE_EN = 'They are not checked; `kind = "{}"` in an override does that.'
_BASE_ZH = '这些实体未验算；如需验算请在 override 中指定 `kind = "{}"`。'
_UNDER = _Reason(
    "left-out-solid",
    f"These solids lie under a foundation: NAMES. {_SOLID_EN}",
    f"以下实体位于基础之下：NAMES。{_SOLID_ZH}",
)
_AGAINST = _Reason(
    "left-out-solid",
    f"These solids lie in or against a foundation: NAMES. {_SOLID_EN}",
    f"以下实体位于基础之内或紧贴基础：NAMES。{_SOLID_ZH}",
)
_BESIDE_PIT = _Reason(
    "left-out-solid",
    f"These solids lie in the ground beside or under a pit or retaining wall: NAMES. {_SOLID_EN}",
    f"以下实体位于基坑或挡墙旁侧或其下的土中：NAMES。{_SOLID_ZH}",
)
_IN_PIT = _Reason(
    "left-out-solid", f"These solids lie inside a pit: NAMES. {_SOLID_EN}", f"以下实体位于基坑之内：NAMES。{_SOLID_ZH}"
)
_ON_PILES = _Reason(
    "left-out-base",
    f"These solids rest on piles that have no cap: NAMES. {_BASE_EN.format('pile_cap')}",
    f"以下实体支承于无承台的桩上：NAMES。{_BASE_ZH.format('pile_cap')}",
)
_LIKE_FOOTING = _Reason(
    "left-out-base",
    f"These solids are shaped as footings and lie on nothing at foundation level: NAMES. {_BASE_EN.format('footing')}",
    f"以下实体形似基础，位于基础标高且其下无支承：NAMES。{_BASE_ZH.format('footing')}",
)
_UNFOUNDED = _Reason(
    "left-out-support",
    "These columns or walls come down to foundation level and stand on no foundation: NAMES. Nothing under them is "
    "checked: model their foundations, or give the `kind` of what they stand on in an override.",
    "以下柱或墙伸至基础标高，但其下没有基础：NAMES。其下部未作任何验算：请补建基础，或在 override 中指定其支承构件的 `kind`。",
)
_ORDER = (_UNFOUNDED, _LIKE_FOOTING, _ON_PILES, _UNDER, _AGAINST, _BESIDE_PIT, _IN_PIT)


def _edges(stem: Element, raft: Element) -> bool:
    """Whether a wall comes down to a raft's underside along its edge. The checks take the raft to run under it."""
    own, slab = stem.shape, raft.shape
    if abs(own.z_bottom - slab.z_bottom) > 0.05 or own.z_top <= slab.z_top:
        return False
    return bool((own.outline.boundary & slab.outline.buffer(0.01)).length >= 0.4 * own.outline.length)


def left_out_notices(elements: Sequence[Element], leftovers: Sequence[Leftover]) -> list[Notice]:
    """One notice for each reason, with the largest solids first."""
    places, groups = _Places(elements), defaultdict(list)
    for solid in leftovers:
        if not (solid.is_minor or solid.refusal) and (reason := places.of_leftover(solid)):
            groups[reason].append(solid.element)
    for stem, reason in places.unfounded(of_kind(elements, *STEMS)).items():
        groups[reason].append(stem)
    notices = []
    for reason in filter(groups.__contains__, _ORDER):
        names = _counted(sorted(groups[reason], key=lambda element: -round(element.shape.volume, 3)))
        notices.append(Notice.of(reason.code, Text(*(words.replace("NAMES", names) for words in reason[1:]))))
    return notices


def _counted(elements: list[Element]) -> str:
    """Namesakes go by their places, unless they would crowd other names out of the list."""
    alike: dict[str, list[Element]] = defaultdict(list)
    for element in elements:
        alike[element.placed_label if len(elements) <= _MOST_NAMED else element.label].append(element)
    return some(
        (f"{name} (×{len(own)})" if len(own) > 1 else own[0].placed_label for name, own in alike.items()), _MOST_NAMED
    )


class _Places:
    def __init__(self, elements: Sequence[Element]) -> None:
        self.foundations = PlanIndex(of_kind(elements, *FOUNDATIONS))
        self.pit_parts = PlanIndex(of_kind(elements, *PIT_PARTS))
        self.reach = max((part.shape.height for part in self.pit_parts.elements), default=0.0)
        self.cuts = of_kind(elements, "pit")
        self.inside = shapely.GeometryCollection([part.shape.outline for part in self.pit_parts.elements]).convex_hull

    def of_leftover(self, solid: Leftover) -> _Reason | None:
        shape = solid.element.shape
        if max(equivalent_sides(shape.outline)[1], shape.height) < _SMALLEST_SOLID:
            return None
        near = self.foundations.touching(shape, TOUCHING)
        bases = [foundation for foundation in near if foundation.kind != "pile"]
        is_layer = solid.is_structural and shape.height <= THICKEST_BLINDING + 1e-6
        over = [base for base in bases if shape.z_top <= base.shape.z_bottom + TOUCHING]
        if is_layer and any(
            base.kind == "ground_beam" or abs(shape.z_top - whole_of(base.shape).z_bottom) <= TOUCHING for base in over
        ):
            return None  # Blinding or a floor, whatever it is called.
        if over and covered_share(shape, over) > 0:
            return _UNDER
        if solid.is_structural and not bases and any(stands_on(shape, pile, HEAD_GAP) for pile in near):
            return _ON_PILES
        if any(
            shape.z_bottom < foundation.shape.z_top - TOUCHING and shape.z_top > foundation.shape.z_bottom - TOUCHING
            for foundation in near
        ):
            return _AGAINST
        if solid.is_structural and not near and self._is_like_footing(solid.element):
            return _LIKE_FOOTING
        return self._by_pit(solid.element)

    def _is_like_footing(self, element: Element) -> bool:
        return is_at_foundation_level(element.shape, self.foundations) and is_base_shaped(element.shape)

    def _by_pit(self, element: Element) -> _Reason | None:
        """The ground within a wall's or a pit's height of it belongs to the pit."""
        shape = element.shape
        parts = self.pit_parts.touching(shape, self.reach) if self.pit_parts.elements else []
        is_within = self.inside.contains(shape.outline)
        if not any(
            shape.z_bottom < part.shape.z_top - HEAD_GAP
            and (is_within or shapely.dwithin(shape.outline, part.shape.outline, part.shape.height))
            for part in parts or (self.pit_parts.elements if is_within else ())
        ):
            return None
        is_under_floor = bool(self.cuts) and all(shape.z_top < cut.shape.z_bottom - HEAD_GAP for cut in self.cuts)
        return _IN_PIT if is_within and not is_under_floor else _BESIDE_PIT

    def unfounded(self, stems: list[Element]) -> dict[Element, _Reason]:
        """The columns and walls at foundation level that stand neither on a foundation nor on one another."""
        if not self.foundations.elements:
            return {}
        touched = self.foundations.touching_each(stems)
        touched_walls = self.pit_parts.touching_each(stems)
        found: dict[Element, _Reason] = {}
        founded, bare = [], []
        for stem in stems:
            near = touched.get(stem, [])
            under = [foundation for foundation in near if stands_on(stem.shape, foundation, 1e3)]
            if (
                under
                and (len(under) > 1 or stem.kind == "column" or covered_share(stem.shape, under) > 0.3)
                or any(_edges(stem, base) for base in near if base.kind == "raft")
            ):
                founded.append(stem)
            elif any(stem.shape.z_top <= base.shape.z_bottom + TOUCHING for base in near if base.kind != "pile"):
                found[stem] = _UNDER
            elif not any(part.kind != "pit" for part in touched_walls.get(stem, ())):
                bare.append(stem)
        every, columns = (
            PlanIndex(stems if bare else []),
            PlanIndex(_lowest(of_kind(founded, "column")) if bare else []),
        )
        for stem in bare:
            shape = stem.shape
            # Where the other columns begin at the ground floor, one that begins there has come down as far as they.
            like = columns.nearest(shape) if stem.kind == "column" else None
            is_as_low = like is not None and shape.z_bottom <= like.shape.z_bottom + TOUCHING
            if not (is_as_low or is_at_foundation_level(shape, self.foundations, HEAD_GAP)):
                continue
            lower = [other for other in every.touching(shape) if other.shape.z_bottom < shape.z_bottom - TOUCHING]
            if covered_share(shape, lower) < 0.5:
                found[stem] = _LIKE_FOOTING if self._is_like_footing(stem) else _UNFOUNDED
        return {stem: reason for stem, reason in found.items() if not has_minor_name(stem.identity)}


def _lowest(columns: list[Element]) -> list[Element]:
    """Of the storeys of each column, the lowest."""
    stacked = PlanIndex(columns).touching_each(columns)
    return [
        column
        for column in columns
        if not any(other.shape.z_bottom < column.shape.z_bottom - TOUCHING for other in stacked[column])
    ]
