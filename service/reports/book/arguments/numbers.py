"""The numbers that a reader of one working has before them: its inputs, its earlier lines and the element's sizes."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, pairwise, takewhile
from typing import Any

import numpy as np
import shapely

from design.engine import catalogue
from design.mechanics import pile_group
from geometry.piles import shaft_of
from geometry.plane import enclosing_box, own_angle
from schemas.results import ElementResult, Geometry, Given, Step, Terms, Trace
from schemas.solids import XY, Array, Prism, Shaft
from service.reports.book.arguments.ways import agrees
from service.reports.book.derivations import FORCES, WORKED_OUT
from service.reports.layout import Layout
from service.reports.wording import NOISE

SYMBOLS = {
    "c": ("concrete.cover",),
    "d_b": ("bar_diameter", "top_bar_diameter"),
    "s_b": ("bar_spacing", "top_bar_spacing"),
    "d_v": ("piles.spiral_diameter",),
    "s_v": ("piles.spiral_pitch",),
    "n_b": ("bars",),
    "n_d": ("piles.dowels",),
    "d_d": ("piles.dowel_diameter",),
    "E_a": ("anchor.E",), "A_a": ("anchor.area",), "E_r": ("anchor.grout_E",),
    "gamma_0": ("building.gamma_0",),
    "A_s1": ("support.steel",),
    "Delta_A": ("footing.extra_steel",),
    "gamma_c": ("concrete.gamma",),
    "z_g": ("ground level", "ground_level"),
    "z_w": ("water level", "water_level", "low_water_level", "flotation.level", "flood level"),
    "z_s": ("bridge.local_scour_level", "bridge.general_scour_level"),
    "z_f": ("floor level", "level of the inner pit"),
    "z_p": ("toe level", "tip level", "bottom of treatment"),
    "F": ("N",),
    "d_f": ("dewatering.screen",),
    "F_h": ("support force",),
    "s_e": ("settlement by digging",),
    "i_e": ("tilt by digging",),
    "i_w": ("tilt by wells",),
    "s_w": ("settlement by wells",),
    "t": ("piles.wall",),
    "M_k": ("M in the frame",),
    "N_hk": ("N in the frame",),
    "M_x": ("Mx",), "M_y": ("My",), "H_x": ("Hx",), "H_y": ("Hy",),
    "f_ak": ("fak",), "q_sa": ("qsa",), "E_s": ("Es",),
}  # fmt: skip
"""The symbols under which sums take the inputs that go by words. A setting's last part will do."""
_COLUMNS = {"Es (MPa)": "E_si", "Δs (mm)": "Delta_s_i", "Own load (mm)": "s_1", "Other loads (mm)": "s_2", "z (m)": "z_i", "ᾱ": "alpha_bar_i"}  # fmt: skip
"""The symbols under which sums take the columns of a working's tables."""
_MOST_CANDIDATES = 10


def numbers_in(value: Any) -> Iterator[float]:
    if isinstance(value, dict | list | tuple):
        for each in value.values() if isinstance(value, dict) else value:
            yield from numbers_in(each)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        yield float(value)


def is_stated(name: str, value: float, stated: list[tuple[str, float]]) -> bool:
    """A round number is easily met by chance, so it counts only under its own name."""
    is_round = agrees(round(value, 2), value)
    return abs(value) < NOISE or any(
        agrees(abs(each), abs(value)) and (own == name or not is_round) for own, each in stated
    )


def _results_of(step: Step) -> Iterable[tuple[str, Any]]:
    return (
        step.result.items() if isinstance(step.result, dict) else [(catalogue.clause(step.clause).gives, step.result)]
    )


def _by_symbol(givens: Iterable[Given]) -> dict[str, list[float]]:
    found: dict[str, list[float]] = defaultdict(list)
    for given in givens:
        for name in dict.fromkeys((given.name, given.name.rpartition(".")[2])):
            found[name] += numbers_in(given.value)
    for symbol, names in SYMBOLS.items():
        found[symbol] = [value for name in (*names, symbol) for value in found.get(name, ())]
    return found


def _turned(points: Array, angle: float) -> Array:
    return np.asarray(points @ np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]))


class Numbers:
    def __init__(self, layout: Layout, element: ElementResult, trace: Trace, steps: Sequence[Step]) -> None:
        self.layout, self.element, self.trace, self.steps = layout, element, trace, steps
        self.carrier = layout.carrier(element)

    @cached_property
    def _givens(self) -> dict[str, list[float]]:
        return _by_symbol(self.trace.inputs)

    @cached_property
    def inputs(self) -> list[tuple[str, float]]:
        """The numbers that need no sum. One that a check worked out is no input, unless it says how."""
        givens = _by_symbol(each for each in self.trace.inputs if self._is_input(each))
        return [(name, value) for name, values in givens.items() for value in values]

    def _is_input(self, given: Given) -> bool:
        is_load = given.name in FORCES and given.of
        return given.name not in WORKED_OUT and bool(
            given.origin != "derived" or given.why or is_load or given.name == "gamma_0"
        )

    @cached_property
    def _shafts(self) -> list[Geometry]:
        """One of each size of pile; or the element itself, where it has no piles."""
        piles = self.layout.piles(self.element) or [self.element]
        shapes = (each.geometry for each in piles if each.geometry)
        return list({(each.width_m, each.z_bottom_m, each.z_top_m): each for each in shapes}.values())

    @cached_property
    def _sections(self) -> list[Shaft]:
        """A belled or hollow pile's section is not in its result."""
        piles = self.layout.piles(self.carrier)[:_MOST_CANDIDATES]
        sizes = {(each.geometry.width_m, each.geometry.plan_area_m2): each for each in piles if each.geometry}
        return [shaft_of(pile.shape) for pile in map(self.layout.modelled, sizes.values()) if pile]

    @cached_property
    def terms(self) -> list[Terms]:
        """What the check kept; then each table by its columns, and row by row, with j for the row above."""
        found = list(self.trace.terms)
        for table in self.trace.tables:
            cells = zip(table.headings, zip(*table.rows, strict=True), strict=False)
            columns = {_COLUMNS[each.en]: list(numbers_in(own)) for each, own in cells if each.en in _COLUMNS}
            found.append({**columns})
            if "alpha_bar_i" in columns:
                columns |= {f"{name}_j": [0.0, *columns[f"{name}_i"][:-1]] for name in ("z", "alpha_bar")}
                found += [dict(zip(columns, each, strict=True)) for each in zip(*columns.values(), strict=False)]
        return found

    @cached_property
    def _other_piles(self) -> list[tuple[Geometry, float]]:
        """The site's piles with the undersides of their caps: a slab is also held down by those of its neighbours."""
        pairs = ((each.geometry, self.layout.carrier(each).geometry) for each in self.layout.shafts[:_MOST_CANDIDATES])
        return [(pile, cap.z_bottom_m) for pile, cap in pairs if pile and cap]

    @cached_property
    def _spots(self) -> list[XY]:
        return [each.geometry.centroid_xy_m for each in self.layout.piles(self.carrier) if each.geometry]

    def _distances(self, angle: float) -> dict[str, list[float]]:
        """The piles' distances along turned axes: from their centroid, and from each column. The least first."""
        centroid = np.mean(self._spots, axis=0)
        stems = [each.shape.centroid for each in self.layout.stems_on(self.carrier)[:_MOST_CANDIDATES]]
        found: dict[str, list[float]] = {}
        for mark, origins in (("g", [centroid]), ("p", stems or [centroid])):
            offsets = _turned(np.concatenate([np.subtract(self._spots, each) for each in origins]), angle)
            for axis, own in zip("xy", np.abs(offsets).T, strict=True):
                found[f"{axis}_{mark}"] = np.unique(own.round(5)).tolist()[:_MOST_CANDIDATES]
        return found

    @cached_property
    def _places(self) -> dict[str, list[float]]:
        """Along the group's axes that are nearest to the model's."""
        if not self._spots:
            return {}
        return self._distances((pile_group.layout_of(self._spots).angle + np.pi / 4) % (np.pi / 2) - np.pi / 4)

    @cached_property
    def axes(self) -> set[int]:
        """The cap's axes along which the check measured."""
        return {int(axis) for kept in self.trace.terms for axis in numbers_in(kept.get("axis"))} or {0, 1}

    @cached_property
    def in_plan(self) -> dict[str, list[float]]:
        """The piles' distances, and the sides of the cap and its columns, each along its own one of the check's axes."""
        if not self._spots or (cap := self.layout.modelled(self.carrier)) is None:
            return {}
        kept = (angle for each in self.trace.terms for angle in numbers_in(each.get("turn")))
        angle = next(kept, own_angle(enclosing_box(cap.shape.outline)))
        found = self._distances(angle)
        for names, elements in ((("L", "B"), [cap]), (("h_c", "b_c"), self.layout.stems_on(self.carrier))):
            plans = (shapely.get_coordinates(each.shape.outline) for each in elements[:_MOST_CANDIDATES])
            sides = [np.ptp(_turned(each, angle), axis=0).round(5).tolist() for each in plans]
            found |= {name: list(dict.fromkeys(each[at] for each in sides)) for at, name in enumerate(names)}
        return found

    def _measured(self, name: str) -> list[float]:
        """What takes some work to find, and so is found only for a sum that names it."""
        if name in ("h_c", "b_c", "l_c"):
            return self.layout.stem_sides(self.carrier)
        if name == "a_u":
            boxes = [enclosing_box(each.plan) for each in self.layout.solids(self.carrier) if isinstance(each, Prism)]
            return [round(side, 5) for box in boxes for side in (box.length, box.width)]
        if name == "d":
            others = (pile.diameter_m or pile.width_m for pile, _ in self._other_piles)
            return [*(each.d for each in self._sections), *others]
        if name == "d_1":
            return [math.sqrt(4 * max(each.gross_area - each.net_area, 0.0) / math.pi) for each in self._sections]
        return self._places.get(name, []) if name in ("x_p", "y_p", "x_g", "y_g") else []

    @cached_property
    def sizes(self) -> dict[str, list[float]]:
        """What the schedules and sketches show."""
        if (shape := self.carrier.geometry) is None:
            return {}
        sides = [shape.length_m, shape.width_m]
        return {
            "B": sides[::-1], "L": sides, "h": [shape.z_top_m - shape.z_bottom_m], "z_b": [shape.z_bottom_m],
            "z_t": [shape.z_top_m],
            "d": [each.diameter_m or each.width_m for each in self._shafts],
            "z_p": [each.z_bottom_m for each in self._shafts],
            "l": [each.z_top_m - each.z_bottom_m for each in self._shafts],
            "n": [len(self.layout.piles(self.carrier))],
        }  # fmt: skip

    def before(self, step: Step) -> list[Step]:
        """The nearest first."""
        return list(takewhile(lambda each: each is not step, self.steps))[::-1]

    def results_before(self, step: Step) -> list[tuple[str, float]]:
        pairs = (pair for each in self.before(step) for pair in _results_of(each))
        return [(name, number) for name, value in pairs for number in numbers_in(value)]

    def derived_for(self, step: Step, name: str) -> list[float]:
        """The results of the lines that the book has put just before a step. That of h0 explains no span cut to it."""
        lines = takewhile(lambda each: each not in self.trace.steps, self.before(step))
        added = (each for each in lines if catalogue.clause(each.clause).gives != "h_0" or name.startswith("h"))
        return [number for each in added for number in numbers_in(each.result)]

    def stated_before(self, step: Step) -> list[tuple[str, float]]:
        """The inputs of the working, and the results of its earlier lines, with their names."""
        return [*self.inputs, *self.results_before(step)]

    def candidates(self, step: Step, name: str) -> list[float]:
        """What a symbol in a sum may stand for, the likeliest first."""
        name = name.removesuffix("_prime")  # A second number of one name, or one that the sum's own result replaces.
        found = list(numbers_in(step.inputs.get(name)))
        found += [value for own, value in self.results_before(step) if own == name]
        found += [*self._givens.get(name, ()), *self.sizes.get(name, ())]
        found += self._measured(name)
        found += [value for each in self.steps for value in numbers_in(each.inputs.get(name))]
        return list(dict.fromkeys(found))[:_MOST_CANDIDATES]

    def levels_along(self, step: Step, lengths: list[float]) -> list[tuple[str, float, float]]:
        """Each length's layer, top and bottom: as the check kept them, or else from a known level to a pile's tip."""
        for kept in self.trace.terms:
            tops, bottoms = list(numbers_in(kept.get("z_u"))), list(numbers_in(kept.get("z_l")))
            if len(tops) == len(lengths) and all(map(agrees, np.subtract(tops, bottoms), lengths)):
                return list(zip(self._layers(step, lengths), tops, bottoms, strict=True))
        heads = [each.z_top_m for each in self._shafts]
        lines = [z for name in ("z_s", "z_g", "z_f", "top of treatment") for z in self._givens.get(name, ())]
        tops, tips = [*self.sizes.get("z_b", ()), *heads, *lines], [*self.sizes.get("z_p", ()), *self._givens["z_p"]]
        reach = sum(lengths)
        own = [top for top in tops if any(agrees(top - tip, reach) for tip in tips)]
        for top in own or [top for pile, top in self._other_piles if agrees(top - pile.z_bottom_m, reach)]:
            levels = pairwise(accumulate(lengths, lambda level, length: level - length, initial=top))
            return [(name, *pair) for name, pair in zip(self._layers(step, lengths), levels, strict=True)]
        return []

    def _layers(self, step: Step, lengths: list[float]) -> list[str]:
        """By the shaft resistance beside each length. Layers that share a value stay unnamed."""
        owners = defaultdict(set)
        for given in self.trace.inputs:
            if given.of and given.name in ("qsa", "qsk"):
                owners[given.value].add(given.of)
        lists = (each for name, each in step.inputs.items() if name.startswith("q") and isinstance(each, list))
        beside = next((each for each in lists if len(each) == len(lengths)), [-1.0] * len(lengths))
        return [min(owners[q]) if len(owners[q]) == 1 else "" for q in beside]
