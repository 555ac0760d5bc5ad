"""The foundations that a first design starts from. They are thin and rather small, since sizing makes them grow."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import count
from operator import add
from typing import Literal

import shapely

from design.engine.products import DESIGNATION
from design.engine.site import Site
from design.sizing.changes import rounded_up
from design.sizing.families import FEWEST_TYPES, best_types
from design.sizing.first import joining, plans
from design.sizing.first.links import Links, Support
from design.sizing.first.pile_types import PileType, capacities, inherited, pile_type
from design.sizing.first.stems import Stems, foot_of
from design.sizing.plans import PLAN_STEP
from geometry.bodies import groups_of
from geometry.plane import enclosing_box, polygons_of
from geometry.shapes import measure
from schemas.basis import Override
from schemas.elements import Element, Identity
from schemas.rebuilding import Addition, Rebuild
from schemas.solids import Plan, Prism
from schemas.text import Text

PAD_THICKNESS, CAP_THICKNESS, COVER = 0.3, 0.5, 0.5
_FIRST_SIDE = 0.75
"""The share of its estimated side at which a pad starts."""
_MOST_OF_BAY, _WIDEST_PAD = 0.65, 8.0
"""A pad wider than this share of the distance to the next column, or than this in metres, gives way to piles."""
_ROW, _RAFT = 2.0, 50.0
"""Columns within so many metres of each other across stand in one row. A slab of so many m² under several is a raft."""
_WITH_THE_CAP = 1.05
_MOST_PILES = 2000
MOST_SLENDER, _TIES = 60, 1.5
"""A pile is made no longer than so many diameters to do without others, and a cap's ties take about so many m³."""

_MODELLED_AS = {"cap": ("IfcFooting", "PILE_CAP", "pile_cap"), "raft": ("IfcSlab", "BASESLAB", "raft")}

_NO_PILE = Text(
    "To have piles tried, give `first_design.pile_diameter` or `piles.designation`.",
    "如需试用桩基，请给出 `first_design.pile_diameter` 或 `piles.designation`。",
)
_NO_CAPACITY = Text(
    "Piles were not tried, since their capacity is not known: give `piles.method` and the layers' resistances, "
    "or `piles.Ra` with `first_design.pile_length`.",
    "单桩承载力未知，未试用桩基：请给出 `piles.method` 及各土层的侧阻、端阻，或同时给出 `piles.Ra` 和 `first_design.pile_length`。",
)


@dataclass(frozen=True)
class Seed:
    """`why_no_piles` says what keeps a pad from being replaced by piles."""

    stems: Stems
    plan: Plan
    piled: plans.Piled | None = None
    pile: PileType | None = None
    length: float = 0.0
    name: str = ""
    why_no_piles: Text | None = None
    tie_depth: float = 0.0

    @property
    def thickness(self) -> float:
        if self.pile and self.leans_on_ties:  # It must pass the column's moments on to its ties.
            return max(CAP_THICKNESS, rounded_up(self.pile.d, PLAN_STEP), self.tie_depth)
        return CAP_THICKNESS if self.piled else PAD_THICKNESS

    @property
    def top(self) -> float:
        return _top(self.stems, self.thickness)

    @property
    def leans_on_ties(self) -> bool:
        return self.piled is not None and len(self.piled.spots) < 3

    @property
    def form(self) -> Literal["cap", "pad", "combined", "strip", "raft"]:
        stems = self.stems
        if self.piled or (len(stems.elements) == 1 and not stems.has_walls):
            return "cap" if self.piled else "pad"
        if stems.has_walls:
            is_slab = self.plan.area > 0.9 * self.plan.convex_hull.area and enclosing_box(stems.plan.convex_hull).width > _ROW  # fmt: skip
            return "raft" if is_slab and self.plan.area >= _RAFT else "strip"
        if enclosing_box(stems.plan.convex_hull).width > _ROW and len(stems.elements) > 3 and self.plan.area >= _RAFT:
            return "raft"
        return (
            "strip" if len(stems.elements) > 3 and enclosing_box(stems.plan.convex_hull).width <= _ROW else "combined"
        )

    @property
    def may_take_piles(self) -> bool:
        return not (self.piled or self.why_no_piles or self.stems.setting("first_design.foundation") == "pad")


@dataclass
class Lessons:
    """What earlier designs have shown of some columns: that they need piles, three or more, or a shared foundation."""

    on_piles: set[Element] = field(default_factory=set)
    on_three: set[Element] = field(default_factory=set)
    sharing: set[tuple[Element, Element]] = field(default_factory=set)
    linked: set[Element] = field(default_factory=set)
    """These share for the sake of their settlement, and are first tried with only a narrow strip between their bases."""
    pile_counts: dict[Element, int] = field(default_factory=dict)
    """These ended on more piles than they began with, so shorter ones may do."""

    def count_piles(self, seeds: list[Seed], counts: Mapping[str, float]) -> bool:
        """Notes, only once, the caps that were given further piles. Says whether there were any."""
        if self.pile_counts:
            return False
        for seed in seeds:
            if seed.piled and seed.pile and not seed.pile.length and counts.get(seed.name, 0) > len(seed.piled.spots):
                self.pile_counts[seed.stems.elements[0]] = int(counts[seed.name])
        return bool(self.pile_counts)

    def may_link(self, stems: Stems) -> bool:
        return not self.linked.isdisjoint(stems.elements)

    @property
    def _state(self) -> tuple[int, ...]:
        return len(self.on_piles), len(self.on_three), len(self.sharing), len(self.linked)

    def learn(
        self, seeds: list[Seed], failed: Collection[str], sinking: Collection[str], uneven: Collection[str]
    ) -> bool:
        """By name, the seeds that did not pass: all, those that the ground failed, and those that a difference in
        settlement held back. Says whether any of it is new."""
        known, plans = self._state, [each.plan for each in seeds]
        for at, seed in ((at, each) for at, each in enumerate(seeds) if each.name in failed):
            heavier = [each for each in seeds if each.stems.N > seed.stems.N and seed.name in uneven]
            other = min(heavier, key=lambda each: each.plan.distance(seed.plan), default=None)
            if self.may_link(seed.stems) and len(seed.stems.loads) > 1 and not other:
                self.linked.difference_update(seed.stems.elements)
            elif other and other.may_take_piles:  # It is the heavier that settles too far.
                self.on_piles.update(other.stems.elements)
            elif seed.may_take_piles:
                self.on_piles.update(seed.stems.elements)
            elif other and not (seed.piled or other.piled):
                self.sharing.add((seed.stems.elements[0], other.stems.elements[0]))
                self.linked.update(seed.stems.elements)
            elif seed.leans_on_ties:
                self.on_three.update(seed.stems.elements)
            elif seed.name in sinking:
                self.sharing |= {(seed.stems.elements[0], seeds[e].stems.elements[0]) for e in joining.crowding(plans, at)}  # fmt: skip
        return known != self._state


class Seeds:
    """What piles carry is found once, since the design may be made again with more of them."""

    def __init__(self, site: Site, unfounded: list[Stems]) -> None:
        self.site, self.unfounded = site, unfounded
        self._capacities: dict[PileType, dict[float, float]] = {}
        self._tree = shapely.STRtree([each.plan for each in unfounded])

    def sown(self, lessons: Lessons) -> list[Seed]:
        """Stems whose foundations would run into each other, or leave little ground between them, get one together."""
        groups = self.unfounded
        while True:
            seeds = self._seeds(groups, lessons)
            homes = {element: at for at, each in enumerate(seeds) for element in each.stems.elements}
            free = [not each.piled and each.stems.setting("first_design.foundation") != "pad" for each in seeds]
            pairs = [
                *joining.meeting([e.plan for e in seeds], free),
                *((homes[a], homes[b]) for a, b in lessons.sharing),
            ]
            joined = groups_of(range(len(seeds)), pairs)
            if len(joined) == len(seeds):
                return self._named(self._started_small(seeds, lessons))
            groups = [reduce(add, (seeds[at].stems for at in each)) for each in joined]

    def _seeds(self, groups: list[Stems], lessons: Lessons) -> list[Seed]:
        seeds, piled = [], defaultdict[PileType, list[tuple[Stems, Support]]](list)
        links, on_piles = Links(groups), lessons.on_piles
        for at, stems in enumerate(groups):
            plan = plans.spread_plan(stems, _area(stems), may_link=lessons.may_link(stems))
            wanted = stems.setting("first_design.foundation")
            needs_piles = (
                wanted == "piles" or not on_piles.isdisjoint(stems.elements) or not self._has_room(stems, plan)
            )
            pile = pile_type(stems)
            if pile and needs_piles and wanted != "pad" and self._carried(pile):
                support = links.support(at) if lessons.on_three.isdisjoint(stems.elements) else Support()
                fewest = max(support.fewest, lessons.pile_counts.get(stems.elements[0], 0))
                piled[pile].append((stems, support._replace(fewest=fewest)))
            else:
                why = _NO_PILE if not pile else _NO_CAPACITY if needs_piles and wanted != "pad" else None
                seeds.append(Seed(stems, plan, why_no_piles=why))
        for pile, own in piled.items():
            seeds += _on_piles(own, pile, self._carried(pile))
        order = {each.elements[0]: at for at, each in enumerate(self.unfounded)}
        return sorted(seeds, key=lambda each: order[each.stems.elements[0]])

    def _carried(self, pile: PileType) -> dict[float, float]:
        if pile not in self._capacities:
            own = [each for each in self.unfounded if pile_type(each) == pile]
            self._capacities[pile] = capacities(own, [_top(e, CAP_THICKNESS) - CAP_THICKNESS for e in own], pile)
        return self._capacities[pile]

    def _has_room(self, stems: Stems, plan: Plan) -> bool:
        """Neighbours so close that any pads of theirs would be one do not count."""
        reach = (plan.area - stems.plan.area) / (plan.length + stems.plan.length) * 2
        near = (self.unfounded[at] for at in self._tree.query(stems.plan, "dwithin", 2 * reach / _MOST_OF_BAY))
        gaps = (each.plan.distance(stems.plan) for each in near if each.elements[0] not in stems.elements)
        return 2 * reach <= _WIDEST_PAD and all(gap < 2.0 for gap in gaps)

    def _started_small(self, seeds: list[Seed], lessons: Lessons) -> list[Seed]:
        """Pads under one column start from a few sizes, so that they end in a few types."""
        single = [e for e in seeds if not e.piled and len(e.stems.elements) == 1 and not e.stems.has_walls]
        sides = {id(each): rounded_up(_FIRST_SIDE * math.sqrt(each.plan.area), PLAN_STEP) for each in single}
        types = [-each for each in best_types(Counter(-side for side in sides.values()), FEWEST_TYPES)]

        def area(seed: Seed) -> float:
            if id(seed) not in sides:
                return _FIRST_SIDE * seed.plan.area
            return max(side for side in types if side <= sides[id(seed)]) ** 2

        def started(seed: Seed) -> Seed:
            return replace(seed, plan=plans.spread_plan(seed.stems, area(seed), may_link=lessons.may_link(seed.stems)))

        return [each if each.piled else started(each) for each in seeds]

    def _named(self, seeds: list[Seed]) -> list[Seed]:
        taken = {each.identity.name.casefold() for e in self.site.project.elements for each in e.modelled}
        taken |= {load.element.casefold() for load in self.site.project.loads}
        numbers = (n for n in count(1) if taken.isdisjoint((f"j-n{n}", f"ct-n{n}", f"fb-n{n}")))
        letters = {"cap": "CT", "raft": "FB"}
        return [replace(each, name=f"{letters.get(each.form, 'J')}-N{next(numbers)}") for each in seeds]


def _top(stems: Stems, thickness: float) -> float:
    foot, ground = min(each.shape.z_bottom for each in stems.elements), stems.ground
    if (seat := _top_of_mattress(stems)) is not None:
        return round(seat + thickness, 6)
    top = foot if foot <= ground - 0.2 else ground - COVER
    top = min(top, ground - (stems.setting("first_design.depth") or 0.0) + thickness)
    return top if top == foot else -rounded_up(-top, 0.05)


def _top_of_mattress(stems: Stems) -> float | None:
    """On treated ground a base rests on the mattress, whether that is modelled or only stated."""
    site, foot = stems.site, min(each.shape.z_bottom for each in stems.elements)
    if drawn := [each.shape.z_top for each in site.near(stems.plan, 0.0, "cushion") if each.shape.z_top < foot]:
        return max(drawn)
    columns = [each for each in site.near(stems.plan, 1.5, "treatment_column") if each.shape.z_top < foot]
    if not columns or not (stated := site.settings_of(columns[0]).find("mattress.thickness")):
        return None
    return float(max(each.shape.z_top for each in columns) + stated.value)


def _area(stems: Stems) -> float:
    """By the best `fak` within a metre of the base, uncorrected. With none, the search starts from the least pad."""
    base, profile = _top(stems, PAD_THICKNESS) - PAD_THICKNESS, stems.site.profile_at(*stems.centre, stems.elements[0])
    layers = (each for each in profile.layers if each.bottom < base and each.top > base - 1.0)
    f_ak = max((each.soil.values.get("fak", 0.0) for each in layers), default=0.0)
    return stems.N / (0.85 * f_ak) if f_ak else 0.0


def _on_piles(supported: list[tuple[Stems, Support]], pile: PileType, carried: dict[float, float]) -> Iterator[Seed]:
    """The length that needs least concrete sets the numbers. Caps with one number then get the least length that does."""
    laid: dict[tuple[int, int], plans.Piled] = {}
    every, supports = [stems for stems, _ in supported], {id(stems): support for stems, support in supported}
    stout = max((each for each in carried if each <= (pile.length or MOST_SLENDER * pile.d)), default=min(carried))

    def layout(stems: Stems, length: float) -> plans.Piled:
        needed, if_stout = (math.ceil(_WITH_THE_CAP * stems.N / carried[each]) for each in (length, min(length, stout)))
        key = id(stems), min(max(needed, min(if_stout, 3), supports[id(stems)].fewest), _MOST_PILES)
        if key not in laid:
            laid[key] = plans.piled_plan(stems, pile, key[1], supports[id(stems)])
        return laid[key]

    def shortest(length: float, among: list[Stems]) -> dict[int, float]:
        most: dict[int, float] = defaultdict(float)
        for stems in among:
            number = len(layout(stems, length).spots)
            most[number] = max(most[number], _WITH_THE_CAP * stems.N / number)
        return {
            n: min((each for each, R_a in carried.items() if R_a >= load), default=length) for n, load in most.items()
        }

    sample, area = every[:: len(every) // 40 + 1], pile.area

    def concrete(length: float) -> float:
        lengths, layouts = shortest(length, sample), [(stems, layout(stems, length)) for stems in sample]
        # A cap is about as thick as punching asks, which grows with the root of its load.
        caps = sum(each.plan.area * max(0.016 * math.sqrt(stems.N / len(stems.loads)), CAP_THICKNESS) for stems, each in layouts)  # fmt: skip
        ties = _TIES * sum(len(each.spots) < 3 for _, each in layouts)
        return caps + ties + sum(len(each.spots) * lengths[len(each.spots)] * area for _, each in layouts)

    useful = [length for length in carried if carried[length] >= 0.2 * max(carried.values())]
    lengths = shortest(best := min(useful, key=concrete), every)
    for stems in every:
        found = layout(stems, best)
        yield Seed(stems, found.plan, found, pile, lengths[len(found.spots)])


def rebuild_with(seeds: list[Seed]) -> Rebuild:
    additions, names, settings = list[Addition](), defaultdict[str, list[str]](list), {}
    for seed in seeds:
        stem, elements = seed.stems.elements[0], list(_elements(seed))
        additions += [Addition(each, stem) for each in elements]
        own = seed.stems.site.basis.overrides_for(elements[0].identity, elements[0].kind)
        if taken := {name: value for name, value in inherited(seed.stems).items() if name not in own}:
            settings[repr(taken)] = taken
            names[repr(taken)].append(seed.name)
    overrides = tuple(Override({"name": tuple(names[key])}, each) for key, each in settings.items())
    return Rebuild(additions=tuple(additions), overrides=overrides)


def _elements(seed: Seed) -> Iterator[Element]:
    """A pedestal reaches up to a column that ends higher, so that its loads act where they did."""
    stems, top, base = seed.stems, seed.top, round(seed.top - seed.thickness, 6)
    grade = stems.setting("concrete.grade") or ""
    solids = [Prism(part, base, top) for part in polygons_of(seed.plan)]
    for each in (each for each in stems.elements if each.shape.z_bottom > top + 1e-3):
        solids += [Prism(part, top, each.shape.z_bottom) for part in polygons_of(foot_of(each).buffer(0.05, join_style="mitre"))]  # fmt: skip

    ifc_class, form, kind = _MODELLED_AS.get(seed.form, ("IfcFooting", "PAD_FOOTING", "footing"))
    form = "STRIP_FOOTING" if seed.form == "strip" and stems.has_walls else form
    yield Element(_identity(seed, seed.name, ifc_class, form, grade), kind, "", measure(solids))
    yield from piles_of(seed, base)


def piles_of(seed: Seed, head: float) -> Iterator[Element]:
    if seed.piled and seed.pile:
        material = "" if seed.stems.setting(DESIGNATION) else seed.stems.setting("concrete.grade") or ""
        for number, (x, y) in enumerate(seed.piled.spots.tolist(), 1):
            name, shape = f"ZH-{seed.name.partition('-')[2]}-{number}", seed.pile.shape((x, y), head, seed.length, seed.piled.angle)  # fmt: skip
            yield Element(_identity(seed, name, "IfcPile", "NOTDEFINED", material), "pile", "", shape)


def _identity(seed: Seed, name: str, ifc_class: str, form: str, material: str) -> Identity:
    return Identity(f"{seed.stems.elements[0].global_id} {name}", name, "", ifc_class, form, material=material)
