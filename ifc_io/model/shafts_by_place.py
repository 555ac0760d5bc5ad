"""A shaft under a base is a pile, or a question that keeps the run from passing, whatever its class and name."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import shapely
from shapely.errors import GEOSException

from geometry.forms import has_form, separate
from geometry.piles import HEAD_GAP, shaft_of
from geometry.undersides import whole_of
from ifc_io.model.claims import BASES, STATED, pattern_of, words_of
from ifc_io.model.leftovers import Leftover
from ifc_io.model.neighbours import STEMS, TOUCHING, PlanIndex, of_kind, stands_on
from schemas import vocabulary
from schemas.elements import Element
from schemas.results import Notice
from schemas.solids import Shaft, Shape
from schemas.text import Text, some

SHORTEST_SHAFT = 1.0
"""What reaches less far than this below a base is a stub or a key."""
_SHORTEST_PILE = 3.0
_THINNEST_SHAFT, _THINNEST_PILE = 0.1, 0.2
"""Bolts and rods are thinner than the first. Between the two, anchors and micropiles look alike."""
_THINNEST_MATTRESS = 0.15
_ZONES = ("cushion", "treated_zone")
_SUMP = re.compile(r"\b(sump|pit|manhole|chamber)\b|集水|电梯|检查井")
_HANGS = "a shaft that hangs under a foundation and stands on none"

_UNMEASURED = Text("their shapes could not be measured", "其形状无法量测")
_OTHERWISE = Text("their class or name says that they are something else", "其类别或名称表明是其他构件")
_GAP = Text(
    "their heads stop short of it or under a cushion, as those of treatment columns do",
    "其顶部未达基底或位于褥垫层之下，与复合地基增强体相似",
)
_THROUGH = Text("they run up through it", "其向上穿过基础")
_SHORT = Text(f"they reach less than {_SHORTEST_PILE:g} m below it", f"其伸入基底以下不足 {_SHORTEST_PILE:g} m")
_ON_FLOOR = Text("they stand on a slab that is not recognised", "其下端支承于未被识别的板上")
_THIN = Text("they are as thin as anchors", "其截面细小，与锚杆相似")


class ShaftFinder:
    """`piles` gives what each shaft becomes, and `doubtful` holds the solids that `notices` ask about."""

    def __init__(self, elements: Sequence[Element], leftovers: Sequence[Leftover]) -> None:
        self.piles: dict[Element, list[Element]] = {}
        self.doubtful: set[Element] = set()
        self._questions: dict[Text, list[str]] = defaultdict(list)
        self._bases = PlanIndex(of_kind(elements, *BASES))
        self._cushions = PlanIndex([each for each in of_kind(elements, "cushion") if has_form(each.shape, "slab")])
        self._floors = PlanIndex([each.element for each in leftovers if each.element.identity.ifc_class == "IfcSlab"])
        self._walls = PlanIndex(of_kind(elements, "structural_wall"))
        solids = {each: Leftover(each) for each in of_kind(elements, *STEMS, *_ZONES) if each.reason != STATED}
        unasked = [solid for solid in leftovers if solid.is_exact or not (solid.refusal and solid.refusal.blocking)]
        solids |= {solid.element: solid for solid in unasked if not _is_anchor(solid.element)}
        deep = [
            solids[element]
            for element, bases in self._bases.touching_each(list(solids)).items()
            if any(element.shape.z_bottom < base.shape.z_bottom - SHORTEST_SHAFT for base in bases)
        ]
        hanging = {solid: shafts for solid in deep if (shafts := self._shafts_under_bases(solid))}
        undecided = {solid: doubt for solid, shafts in hanging.items() if (doubt := self._take(solid, shafts))}
        self._take_lower_segments(elements, [solid for solid, doubt in undecided.items() if doubt is _GAP])
        for solid, doubt in undecided.items():
            if solid.element not in self.piles:
                self.doubtful.add(solid.element)
                self._questions[doubt].append(solid.element.placed_label)

    def notices(self) -> list[Notice]:
        found = []
        for doubt, labels in self._questions.items():
            names = some(labels, 12)
            en = (
                f"Shafts stand under a foundation and may be its piles, but {doubt.en}: {names}. Give their `kind` in "
                'an override: "pile", "treatment_column", "tie_down", "column" or "ignore".'
            )
            zh = (
                f"以下竖向杆件位于基础之下，可能是其基桩，但{doubt.zh}：{names}。请在 override 中指定其 `kind`："
                '"pile"、"treatment_column"、"tie_down"、"column" 或 "ignore"。'
            )
            found.append(Notice.of("shaft-unexplained", Text(en, zh), blocking=True))
        return found

    def _shafts_under_bases(self, solid: Leftover) -> list[tuple[Shape, Shaft, Element | None]]:
        """Each shaft of a solid with the base over it. Empty unless at least one has a base."""
        shape, found = solid.element.shape, []
        if shape.height < SHORTEST_SHAFT or self._is_piece_of_wall(solid.element):
            return []
        with suppress(ValueError, GEOSException):  # One with no closed section is named as left out.
            for part in separate(shape)[1] or ([shape] if has_form(shape, "shaft") else []):
                if (shaft := shaft_of(part)).d >= _THINNEST_SHAFT - 1e-6:
                    found.append((part, shaft, self._base_over(solid, part, shaft)))
        return found if any(base for _, _, base in found) else []

    def _is_piece_of_wall(self, element: Element) -> bool:
        """A short length of a lift pit's or a basement's wall is slender too, but it joins other walls."""
        shape = element.shape
        return element.kind == "structural_wall" and any(
            abs(wall.shape.z_bottom - shape.z_bottom) < SHORTEST_SHAFT and has_form(wall.shape, "panel")
            for wall in self._walls.touching(shape, TOUCHING)
            if wall is not element
        )

    def _base_over(self, solid: Leftover, shape: Shape, shaft: Shaft) -> Element | None:
        head = shapely.Point(shaft.head[:2])
        bases = [base for base in self._bases.touching(shape) if base.shape.outline.intersects(head)]
        if any(stands_on(shape, base, 1e3) for base in bases):
            return None
        # A column passes a tie beam on its way down, and a pipe or a borehole passes through any base.
        may_pass = _is_otherwise(solid)
        over = [
            base
            for base in bases
            if shaft.tip[2] < base.shape.z_bottom - SHORTEST_SHAFT
            and (shaft.head[2] <= base.shape.z_top + TOUCHING or not (may_pass or base.kind == "ground_beam"))
        ]
        base = min(over, key=lambda base: base.shape.z_bottom, default=None)
        if base and may_pass:
            is_like_pile = shaft.d >= _THINNEST_PILE - 1e-6 and shaft.length >= _SHORTEST_PILE
            return base if is_like_pile and shaft.head[2] >= base.shape.z_bottom - HEAD_GAP else None
        return base

    def _take(self, solid: Leftover, shafts: list[tuple[Shape, Shaft, Element | None]]) -> Text | None:
        """Takes a solid as piles, or returns the reason to doubt it."""
        element = solid.element
        if not solid.is_exact:
            return _UNMEASURED
        if _is_otherwise(solid) or element.kind in _ZONES or _holds_more(element, shafts):
            return _OTHERWISE
        for shape, shaft, base in shafts:
            if base and (doubt := self._doubt(element, shape, shaft, base)):
                return doubt
        self.piles[element] = [
            replace(element, kind="pile", reason=_HANGS, shape=shape, part=str(number) if len(shafts) > 1 else "")
            for number, (shape, _, _) in enumerate(shafts, 1)
        ]
        return None

    def _doubt(self, element: Element, shape: Shape, shaft: Shaft, base: Element) -> Text | None:
        underside, is_column = whole_of(base.shape).z_bottom, element.kind == "column"
        gap = underside - shaft.head[2]
        is_cushioned = gap > 0.01 and any(
            cushion.shape.z_bottom < underside and cushion.shape.z_top > shaft.head[2]
            for cushion in self._cushions.touching(shape)
        )
        if is_cushioned or gap > (HEAD_GAP if is_column else _THINNEST_MATTRESS - 1e-3):
            return _GAP
        if shaft.head[2] > base.shape.z_top + TOUCHING:
            return _THROUGH
        if any(
            abs(floor.shape.z_top - shape.z_bottom) <= TOUCHING and has_form(floor.shape, "slab")
            for floor in self._floors.touching(shape)
        ):
            return _ON_FLOOR
        if shaft.d < _THINNEST_PILE - 1e-6 and not is_column:
            return _THIN
        return _SHORT if shaft.tip[2] > underside - _SHORTEST_PILE else None

    def _take_lower_segments(self, elements: Sequence[Element], solids: list[Leftover]) -> None:
        """A shaft that begins at a pile's tip goes on from it."""
        upper = [*of_kind(elements, "pile"), *(pile for piles in self.piles.values() for pile in piles)]
        waiting = [solid.element for solid in solids if has_form(solid.element.shape, "shaft")]
        while upper and waiting:
            lower = [
                segment
                for segment, piles in PlanIndex(upper).touching_each(waiting).items()
                if any(abs(pile.shape.z_bottom - segment.shape.z_top) <= TOUCHING for pile in piles)
            ]
            reason = "a shaft that goes on from the tip of a pile"
            self.piles |= {segment: [replace(segment, kind="pile", reason=reason)] for segment in lower}
            upper, waiting = lower, [segment for segment in waiting if segment not in self.piles]


def _holds_more(element: Element, shafts: list[tuple[Shape, Shaft, Element | None]]) -> bool:
    """Whether the element holds more than these shafts, such as a cap of its own."""
    return sum(shape.volume for shape, _, _ in shafts) < 0.98 * element.shape.volume


def _is_otherwise(solid: Leftover) -> bool:
    """Whether its class or name says that it is no part of the structure."""
    return solid.is_minor or not solid.is_structural or bool(_SUMP.search(words_of(solid.element.identity)))


def _is_anchor(element: Element) -> bool:
    """Anchors carry no compression, so it is safe to leave one out and say so."""
    if element.identity.ifc_class == "IfcTendon":
        return True
    words = words_of(element.identity)
    return any(pattern_of(vocabulary.kinds()[kind]).search(words) for kind in ("anchor", "nail", "tie_down"))
