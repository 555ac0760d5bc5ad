"""The works as drawings and schedules see them: marks, buildings, types, grid positions and true shapes."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import Any

import numpy as np
import shapely

from geometry.grid_references import grid_references
from geometry.plane import enclosing_box
from geometry.undersides import whole_of
from schemas.elements import Element
from schemas.project import Project
from schemas.results import ElementResult, Geometry
from schemas.solids import XY, Plan, Prism, Solid
from schemas.standards import STANDARDS
from schemas.text import Text
from service.reports.digest import Digest
from service.reports.marks import marked
from service.reports.wording import Wording

STEMS = ("column", "structural_wall", "pier", "abutment")
SLENDER = ("pile", "retaining_pile", "king_post", "anchor", "nail", "tie_down", "treatment_column", "drain", "well")
_FORMS = {
    "piled_raft": Text("Piled raft", "桩筏基础"),
    "waterproof_slab": Text("Waterproof slab", "防水板"),
}
_FOUNDATIONS = ("footing", "raft", "pile_cap", "pile", "ground_beam", "caisson")
_SLABS = ("raft", "piled_raft", "waterproof_slab")
_RAFT_PILES, _RAFT_AREA = 20, 100.0
_STEM_REACH = 1.5
"""In m above the highest foundation: a column or wall that starts higher belongs to an upper storey."""


@dataclass(frozen=True, slots=True)
class Type:
    """Elements of one building and form with the same size and levels. `number` counts through the whole site."""

    number: int
    building: str
    form: str
    members: list[ElementResult]

    @property
    def label(self) -> str:
        return f"T{self.number}"

    @property
    def geometry(self) -> Geometry:
        assert self.members[0].geometry
        return self.members[0].geometry


def plan_of(geometry: Geometry) -> Plan:
    """A ring inside another is a hole."""
    if not geometry.outline:
        return shapely.Point(geometry.centroid_xy_m).buffer(geometry.width_m / 2)
    plan, *others = (shapely.make_valid(shapely.Polygon(ring)) for ring in geometry.outline)
    for other in others:
        plan = plan.symmetric_difference(other)
    return plan


def form_title(form: str, wording: Wording) -> str:
    return wording.say(_FORMS[form]) if form in _FORMS else wording.kind(form)


class Layout:
    """In its `results`, an element that needs a mark has it as its name. Without a project there are only results."""

    def __init__(self, digest: Digest, project: Project | None = None) -> None:
        self.project, self.digest = project or Project(), digest
        self.model_names: dict[int, str] = {}
        if marks := marked(digest.results):
            before = digest.results.elements
            after = tuple(replace(each, name=marks[id(each)]) if id(each) in marks else each for each in before)
            self.model_names = {id(new): old.name for old, new in zip(before, after, strict=True) if new is not old}
            self.digest = Digest(replace(digest.results, elements=after))
        self.results = self.digest.results
        self._buildings: dict[int, str] = {}

    @cached_property
    def _modelled(self) -> dict[tuple[int, int, str], Element]:
        return {(e.identity.model, e.identity.step_id, e.global_id): e for e in self.project.elements}

    @cached_property
    def load_names(self) -> frozenset[str]:
        """The load cases and combinations that the user gave."""
        return frozenset(each.combination for each in self.results.load_totals)

    @cached_property
    def is_pit_alone(self) -> bool:
        """Whether the works are an excavation, with no foundation among them."""
        kinds = {each.kind for each in self.results.elements}
        has_pit = "pit" in kinds or bool(self.results.site and "pit_depth_m" in self.results.site.values)
        return has_pit and kinds.isdisjoint(_FOUNDATIONS)

    def modelled(self, element: ElementResult) -> Element | None:
        return self._modelled.get((element.model, element.step_id, element.global_id))

    @cached_property
    def _caps(self) -> dict[int, ElementResult]:
        find = self.digest.identities.cap
        return {id(each): cap for each in self.results.elements if each.cap and (cap := find(each))}

    def carrier(self, element: ElementResult) -> ElementResult:
        """A pile's cap; any other element itself."""
        return self._caps.get(id(element), element)

    @cached_property
    def _piles(self) -> dict[int, list[ElementResult]]:
        found = defaultdict(list)
        for element in self.results.elements:
            if cap := self._caps.get(id(element)):
                found[id(cap)].append(element)
        return found

    def piles(self, cap: ElementResult) -> list[ElementResult]:
        return self._piles.get(id(cap), [])

    def setting(self, element: ElementResult, name: str) -> Any:
        """What the basis or the model states for an element; None if neither does."""
        if (modelled := self.modelled(element)) is None:
            return self.results.basis.get(name)
        basis, cap = self.project.basis, self._caps.get(id(element))
        if cap and name.startswith("piles.") and (over := self.modelled(cap)):
            overrides = basis.overrides_for(over.identity, over.kind) | basis.overrides_for(modelled.identity, "pile")
            own = {**over.settings, **modelled.settings}
            return overrides.get(name) or basis.stated(name, modelled.identity, modelled.kind, own)
        return basis.stated(name, modelled.identity, modelled.kind, modelled.settings)

    def building(self, element: ElementResult) -> str:
        carrier = self.carrier(element)
        if id(carrier) not in self._buildings:
            self._buildings[id(carrier)] = str(self.setting(carrier, "building.name") or "")
        return self._buildings[id(carrier)]

    @cached_property
    def _forms(self) -> dict[int, str]:
        """A lift pit or a drop inside a piled raft counts with it."""
        results, forms = self.results, {}
        if any(notice.code == "waterproof-slab" for notice in results.notices):
            for slab in (each for each in results.elements if each.kind == "raft" and not self.piles(each)):
                if not any(check.family in ("bearing", "settlement") for check in slab.checks):
                    forms[id(slab)] = "waterproof_slab"
        if all(STANDARDS[name].works == "bridges" for name in results.scope.standards):
            return forms
        caps = [(each, each.geometry) for each in results.elements if each.geometry and self.piles(each)]
        rafts = [
            shapely.Polygon(shape.outline[0]) if shape.outline else plan_of(shape)
            for cap, shape in caps
            if len(self.piles(cap)) >= _RAFT_PILES or shape.plan_area_m2 >= _RAFT_AREA
            if forms.setdefault(id(cap), "piled_raft")
        ]
        if rafts:
            centres = shapely.points([shape.centroid_xy_m for _, shape in caps])
            forms |= {id(caps[at][0]): "piled_raft" for at in shapely.STRtree(rafts).query(centres, "within")[0]}
        return forms

    def form(self, element: ElementResult) -> str:
        """Its kind, or the engineer's word where that is more exact."""
        return self._forms.get(id(element), element.kind)

    @cached_property
    def types(self) -> list[Type]:
        """By building, the heaviest first; in each, caps and footings before piles."""
        alike: dict[tuple[Any, ...], list[ElementResult]] = defaultdict(list)
        varies = self._varying("concrete.grade", "piles.method")
        caps, piles, forms = self._caps, self._piles, self._forms
        buildings = {id(each): self.building(each) for each in self.results.elements if id(each) not in caps}
        centimetres = cache(lambda *size: tuple([int(each * 100 + 1e6 + 0.5) for each in size]))
        for element in self.results.elements:
            if shape := element.geometry:
                size = centimetres(shape.width_m, shape.length_m, shape.z_bottom_m, shape.z_top_m, shape.volume_m3)
                own, stated = id(element), [self.setting(element, name) for name in varies] if varies else ()
                building = buildings.get(id(caps.get(own, element)), "")
                alike[building, forms.get(own, element.kind), len(piles.get(own, ())), *stated, *size].append(element)
        volumes: Counter[Any] = Counter()
        for (building, form, *_), members in alike.items():
            volume = len(members) * (members[0].geometry.volume_m3 if members[0].geometry else 0.0)
            volumes.update({building: round(volume), (building, form): 0 if members[0].cap else round(volume)})

        def rank(key: tuple[Any, ...]) -> tuple[Any, ...]:
            return -volumes[key[0]], key[0], -volumes[key[:2]], key[1], -len(alike[key]) * (key[-1] - 1e6), key[-5:]

        return [Type(at, key[0], key[1], alike[key]) for at, key in enumerate(sorted(alike, key=rank), 1)]

    def _varying(self, *names: str) -> list[str]:
        """Those of these settings that may differ between elements."""
        overridden = {name for override in self.project.basis.overrides for name in override.settings}
        return [
            name
            for name in names
            if name in overridden or len({each.settings.get(name) for each in self.project.elements} - {None}) > 1
        ]

    @cached_property
    def _types(self) -> dict[int, Type]:
        return {id(member): type for type in self.types for member in type.members}

    def type_of(self, element: ElementResult) -> Type | None:
        return self._types.get(id(element))

    def positions(self, elements: Sequence[ElementResult]) -> list[str]:
        """On the model's grid, as B/3; empty where it has none."""
        places = [each.geometry.centroid_xy_m if each.geometry else (0.0, 0.0) for each in elements]
        found = grid_references(places, self.project.grid) if self.project.grid else [""] * len(places)
        return [position if each.geometry else "" for each, position in zip(elements, found, strict=True)]

    def solids(self, element: ElementResult) -> Sequence[Solid]:
        """As modelled; from results alone, its outline between its levels."""
        if modelled := self.modelled(element):
            return whole_of(modelled.shape).solids
        if (shape := element.geometry) is None:
            return ()
        parts = [part for part in shapely.get_parts(plan_of(shape)) if isinstance(part, shapely.Polygon)]
        return [Prism(part, shape.z_bottom_m, shape.z_top_m, shape.diameter_m) for part in parts]

    @cached_property
    def stems(self) -> list[Element]:
        """The columns and walls that stand on the foundations."""
        top = max((each.geometry.z_top_m for each in self.results.elements if each.geometry), default=0.0)
        return [
            each for each in self.project.elements if each.kind in STEMS and each.shape.z_bottom < top + _STEM_REACH
        ]

    @cached_property
    def basement(self) -> Plan:
        """In plan: the slabs of buildings with a basement and the caps among them, as far as their outermost stems."""
        bases = [
            each for each in self.results.elements if each.geometry and each.kind in ("raft", "pile_cap", "footing")
        ]
        floors = [each for each in bases if self.form(each) in _SLABS and self.setting(each, "building.basements")]
        if not floors or not self.stems:
            return shapely.Polygon()
        slabs = shapely.union_all([plan_of(each.geometry) for each in floors if each.geometry])
        plans = [plan_of(each.geometry) for each in bases if each.geometry]
        whole = shapely.union_all([plan.buffer(0.01) for plan in plans if plan.dwithin(slabs, 0.01)])
        on_it = [self.stems[at].shape.outline for at in self._stem_tree.query(whole, "contains")]
        return whole & shapely.GeometryCollection(on_it).convex_hull

    @cached_property
    def _stem_tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.points([each.shape.centroid for each in self.stems] or np.empty((0, 2))))

    def stems_on(self, element: ElementResult) -> list[Element]:
        on_it = self._stem_tree.query(plan_of(element.geometry), "contains") if element.geometry else []
        return [self.stems[at] for at in sorted(on_it)]

    @cached_property
    def shafts(self) -> list[ElementResult]:
        """One pile of each size and level."""
        piles = (each for each in self.results.elements if each.kind == "pile")
        return list({(at.width_m, at.z_bottom_m, at.z_top_m): each for each in piles if (at := each.geometry)}.values())

    def stem_sides(self, element: ElementResult) -> list[float]:
        """The sides in plan of the columns and walls that stand on a foundation."""
        boxes = [enclosing_box(each.shape.outline) for each in self.stems_on(element)]
        return list(dict.fromkeys(round(side, 5) for box in boxes for side in (box.length, box.width)))

    @cached_property
    def extent(self) -> list[XY]:
        """Points whose hull holds every foundation."""
        shapes = [each.geometry for each in self.results.elements if not each.cap]
        shapes += [each.geometry for each in self.results.scope.elements_left_out]
        points = [point for shape in shapes if shape for point in corners(shape)]
        return (
            [(x, y) for x, y in shapely.get_coordinates(shapely.multipoints(points).convex_hull).tolist()]
            if points
            else []
        )


def corners(geometry: Geometry) -> list[XY]:
    (x, y), radius = geometry.centroid_xy_m, (geometry.diameter_m or 0.0) / 2
    square = [(x - radius, y - radius), (x + radius, y - radius), (x + radius, y + radius), (x - radius, y + radius)]
    return [point for ring in geometry.outline for point in ring] or square
