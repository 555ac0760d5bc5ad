"""The lines between an element's inputs and the numbers in its formulas, such as M + H·h, W and γm.

Checks do this arithmetic without recording it, which keeps a large run small. The book works it again from the
results, and shows a line only where it gives the very number that the check used.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice, pairwise, permutations, product, takewhile
from typing import Any

from design.checks.piles.caps.method import CAP_METHODS
from design.clauses.clause import Clause
from design.clauses.forms import field_units
from design.clauses.notation import is_number
from design.clauses.outcomes import Outcome
from design.clauses.steps import step_of
from design.engine import catalogue
from design.mechanics import pile_group
from design.standards.mechanics import by_hand
from geometry.caissons import caisson_of
from geometry.plane import enclosing_box
from schemas.ground import WATER_UNIT_WEIGHT, layer_key
from schemas.results import ElementResult, Given, Step, Trace
from schemas.solids import Prism
from service.reports.layout import Layout, plan_of

Ways = Iterator[list[Step]]
"""Ways in which a number may have come about. Each ends with the step that gives it."""

_WATER_LEVELS = ("water level", "water_level", "low_water_level", "flotation.level", "flood level")
_SCOUR_LEVELS = ("bridge.general_scour_level", "bridge.local_scour_level")
FORCES = ("N", "Mx", "My", "Hx", "Hy")
_MOST_OF_A_LIST, _MOST_PILES = 4, 16
_DEEPEST_PILE_HEAD = 0.1
_WEIGHT_FACTORS = (1.0, 0.0, 1.35)


def _ran(clause: Clause[..., Any], *args: Any) -> Step:
    return step_of(clause, *clause.evaluate(args, {}))


def _agrees(found: float, used: float) -> bool:
    """Signs are left aside: a formula may take a moment's size. Results hold lengths to a hundredth of a millimetre."""
    return math.isclose(abs(found), abs(used), rel_tol=3e-5, abs_tol=2e-5)


def _way_to(used: float, ways: Ways) -> list[Step]:
    try:
        return next((way for way in ways if _agrees(way[-1].result, used)), [])
    except Outcome:  # A number outside a formula's range did not come about that way.
        return []


def _is_unit_weight(step: Step) -> bool:
    """γ is also a load factor."""
    parameter = catalogue.clause(step.clause).parameters.get("gamma")
    return parameter is not None and parameter.unit == "kN/m³"


def with_derivations(layout: Layout, element: ElementResult, trace: Trace) -> tuple[Step, ...]:
    """The steps of a working, each after the lines that give its inputs."""
    if not (carrier := layout.carrier(element)).geometry:
        return trace.steps
    facts, steps, known = _Facts(layout, carrier, element, trace), list[Step](), {0.0}
    for step in trace.steps:
        facts.step = step
        for name in filter(_WAYS.__contains__, step.inputs):
            if name == "gamma" and not _is_unit_weight(step):
                continue
            value = step.inputs[name]
            for used in value if isinstance(value, list) and len(value) <= _MOST_OF_A_LIST else [value]:
                if is_number(used) and used not in known:
                    steps += [line for line in _way_to(float(used), _WAYS[name](facts)) if line not in steps]
        steps.append(step)
        known.update([step.result] if is_number(step.result) else ())
    return tuple(steps)


WORKED_OUT = ("pile.s_least", "pile.tension_anchorage")
"""Measures of rules that are recorded as the model's, though a formula gives them."""


def with_true_origin(layout: Layout, given: Given) -> Given:
    """A combination's forces are recorded with the origin of its load cases, though no table or model holds them."""
    is_force = given.name in FORCES and given.unit.startswith("kN") and given.origin in ("table", "model")
    is_made = is_force and given.of and layout.load_names and given.of not in layout.load_names
    return replace(given, origin="derived") if is_made or given.name in WORKED_OUT else given


class _Facts:
    def __init__(self, layout: Layout, carrier: ElementResult, element: ElementResult, trace: Trace) -> None:
        assert carrier.geometry
        self.layout, self.carrier, self.trace, self.shape = layout, carrier, trace, carrier.geometry
        self.step = Step("", {}, None)
        """The step whose inputs are sought."""
        self.piles = [each.geometry for each in layout.piles(carrier) or [element] if each.geometry]

    def given(self, *names: str) -> list[float]:
        values = (each.value for each in self.trace.inputs if each.name in names)
        return list(dict.fromkeys(float(each) for each in values if is_number(each)))[:4]

    @cached_property
    def loads(self) -> list[dict[str, float]]:
        """The forces on top, for each combination that the working names."""
        found: dict[str, dict[str, float]] = {}
        for each in self.trace.inputs:
            if each.name in FORCES and is_number(each.value):
                found.setdefault(each.of, dict.fromkeys(FORCES, 0.0))[each.name] = float(each.value)
        return list(found.values())

    @cached_property
    def group(self) -> pile_group.Layout | None:
        is_piled = bool(self.layout.piles(self.carrier))
        return pile_group.layout_of(each.centroid_xy_m for each in self.piles) if is_piled else None

    def areas(self) -> Ways:
        yield [_ran(by_hand.area, self.shape.width_m, self.shape.length_m)]

    def moduli(self) -> Ways:
        sides = self.shape.width_m, self.shape.length_m
        yield from ([_ran(by_hand.section_modulus, *each)] for each in (sides, sides[::-1]))

    def of_round_piles(self, clause: Clause[..., Any]) -> Ways:
        yield from ([_ran(clause, d)] for d in dict.fromkeys(each.diameter_m for each in self.piles) if d)

    def depths(self) -> Ways:
        if "b_1" in self.step.inputs or catalogue.clause(self.step.clause).gives == "b_1":
            return  # Beside a calculation width, d is a side or a diameter.
        for level in self.given("ground level", "ground_level"):
            yield [_ran(by_hand.depth, level, self.shape.z_bottom_m)]

    def depths_under_water(self) -> Ways:
        yield from ([_ran(by_hand.depth_under_water, z, self.shape.z_bottom_m)] for z in self.given(*_WATER_LEVELS))

    @cached_property
    def lower_tops(self) -> list[float]:
        layers = self.carrier.ground.layers if self.carrier.ground else ()
        return [layer.top_m for layer in layers if layer.top_m < self.shape.z_bottom_m]

    def distances_below(self) -> Ways:
        yield from ([_ran(by_hand.distance_below, self.shape.z_bottom_m, top)] for top in self.lower_tops)

    def horizontals(self) -> Ways:
        yield from ([_ran(by_hand.horizontal, e["Hx"], e["Hy"])] for e in self.loads if e["Hx"] and e["Hy"])

    def _at_underside(self, load: dict[str, float], N: float) -> list[Step]:
        """The two moments about the centroid of the base, or of the piles."""
        shape, height = self.shape, round(self.shape.z_top_m - self.shape.z_bottom_m, 6)
        centre = self.group.centroid if self.group else shape.centroid_xy_m
        e_x, e_y = (
            round(a - b, 6) if abs(a - b) > 1e-5 else 0 for a, b in zip(shape.centroid_xy_m, centre, strict=True)
        )
        return [
            _ran(by_hand.moment_x, load["Mx"], load["Hy"], height, N, e_y),
            _ran(by_hand.moment_y, load["My"], load["Hx"], height, N, e_x),
        ]

    @cached_property
    def angle(self) -> float:
        """In degrees, from x to the principal axis of the piles, or to the length of the base."""
        if self.group:
            return math.degrees(self.group.angle)
        modelled = self.layout.modelled(self.carrier)
        return math.degrees(enclosing_box(modelled.shape.outline if modelled else plan_of(self.shape)).angle)

    @cached_property
    def weight(self) -> float:
        """The foundation's own, and that of the beams that it carries."""
        found = [(catalogue.clause(step.clause).gives, step.result) for step in self.trace.steps]
        return sum(next((G for gives, G in found if gives == name and is_number(G)), 0.0) for name in ("G_k", "G_b"))

    def moments(self, about: int) -> Ways:
        """At the underside, and then about the foundation's own axes."""
        for load in self.loads:
            for N in dict.fromkeys(load["N"] + factor * self.weight for factor in _WEIGHT_FACTORS):
                both = self._at_underside(load, N)
                yield [both[about]]
                for alpha in (self.angle, self.angle - 90):
                    yield [*both, _ran((by_hand.turned_x, by_hand.turned_y)[about], *(e.result for e in both), alpha)]

    def _net_loads(self, alpha: float) -> Iterator[tuple[list[Step], float, float, float]]:
        """N with no weight and the moments about axes at this angle, after the lines that give those."""
        for load in self.loads:
            lines = self._at_underside(load, load["N"])
            if abs(alpha) > 1e-4:
                lines += [
                    _ran(each, lines[0].result, lines[1].result, alpha) for each in (by_hand.turned_x, by_hand.turned_y)
                ]
            least = 1e-6 * abs(load["N"])  # Places are known to a micrometre.
            M_x, M_y = (line.result if abs(line.result) > least else 0.0 for line in lines[-2:])
            yield [line for line in lines if abs(line.result) > least], load["N"], M_x, M_y

    def pressures(self) -> Ways:
        """The mean with the weight; and net, at a corner, or where the section of this step meets an edge or the axis."""
        for load in self.loads if self.weight else ():
            yield [_ran(by_hand.gross_pressure, load["N"], self.weight, self.shape.plan_area_m2)]
        quarters = round(self.angle / 90)
        a, b = (self.shape.length_m, self.shape.width_m)[:: -1 if quarters % 2 else 1]
        inside = [0.0, *(each for each in [self.step.inputs.get("a_1")] if isinstance(each, float))]
        xs, ys = ([side * (size / 2 - by) for by in inside for side in (1, -1)] + [0.0] for size in (a, b))
        for lines, N, M_x, M_y in () if self.group else self._net_loads(self.angle - 90 * quarters):
            for x, y in product(xs if M_y else [0.0], ys if M_x else [0.0]):
                yield [*lines, _ran(by_hand.net_pressure, N, a, b, M_x, y, M_y, x)]

    def pad_shears(self) -> Ways:
        for load, a, a_1 in product(self.loads, (self.shape.length_m, self.shape.width_m), self.given("a_1")):
            yield [_ran(by_hand.pad_shear, load["N"], a, a_1)]

    def _reactions(self) -> Iterator[tuple[list[Step], list[Step]]]:
        """For each combination: the lines that lead to the piles' net reactions, and those reactions."""
        if (group := self.group) and len(self.piles) <= _MOST_PILES and group.sum_x2 and group.sum_y2:
            squares = [line for axis in (0, 1) for way in self.squares(axis) for line in way]
            places = zip(group.x.round(5).tolist(), group.y.round(5).tolist(), strict=True)
            for (lines, N, M_x, M_y), spots in product(self._net_loads(self.angle), [list(places)]):
                terms = [(M_x, y * bool(M_x), group.sum_y2, M_y, x * bool(M_y), group.sum_x2) for x, y in spots]
                yield [*lines, *squares], [_ran(by_hand.pile_reaction, N, len(spots), *each) for each in terms]

    def reactions(self) -> Ways:
        yield from ([*lines, reaction] for lines, reactions in self._reactions() for reaction in reactions)

    def pile_forces(self) -> Ways:
        for way in self.reactions() if self.weight else ():
            for factor in filter(None, _WEIGHT_FACTORS):
                yield [*way, _ran(by_hand.pile_force, way[-1].result, factor, self.weight, len(self.piles))]

    def cap_shears(self) -> Ways:
        """The piles on one side of a section are the first few along an axis."""
        for lines, reactions in self._reactions():
            assert self.group
            for along, side in product((self.group.x, self.group.y), (1, -1)):
                order = [reactions[at] for at in (side * along).argsort().tolist()]
                for count in range(1, len(order)):
                    yield [*lines, *order[:count], _ran(by_hand.piles_beyond, [each.result for each in order[:count]])]

    def _square_piles(self) -> Iterator[tuple[list[Step], float, float]]:
        """The side of a pile and its distance from the cap's middle along an axis, after the line that gives that side."""
        if not self.group or len(self.piles) > _MOST_PILES:
            return
        standards = self.layout.results.scope.standards
        ratios = dict.fromkeys(method.square_side for each in standards if (method := CAP_METHODS.get(each)))
        places = sorted({round(abs(each), 5) for each in (*self.group.x.tolist(), *self.group.y.tolist())})
        for d, width in dict.fromkeys((each.diameter_m, each.width_m) for each in self.piles):
            for lines in [[_ran(by_hand.square_side, k, d)] for k in ratios] if d else [[]]:
                yield from ((lines, lines[0].result if lines else width, x) for x in places)

    def clear_spans(self) -> Ways:
        """The column's sides are in the working of its punching."""
        steps = (step for each in self.carrier.checks for step in each.working.steps)
        sides = dict.fromkeys(
            step.inputs.get(name) for step in steps if "b_c" in step.inputs for name in ("h_c", "b_c")
        )
        for (lines, b_p, x), h_c in product(self._square_piles(), filter(is_number, sides)):
            yield [*lines, _ran(by_hand.clear_span, x, h_c, b_p)]

    def corner_reaches(self) -> Ways:
        for (lines, b_p, x), side in product(self._square_piles(), (self.shape.length_m, self.shape.width_m)):
            yield [*lines, _ran(by_hand.corner_reach, side, x, b_p)]

    def effective_depths(self) -> Ways:
        heights = [*self.given("h"), self.shape.z_top_m - self.shape.z_bottom_m, *self._heights_of_steps()]
        covers = [*self.given("concrete.cover"), *[_DEEPEST_PILE_HEAD][: bool(self.group)]]
        for h, c, d in product(heights, covers, self.given("footing.bar_diameter", "footing.top_bar_diameter")):
            yield [_ran(by_hand.effective_depth, round(h, 6), c, d)]

    def _heights_of_steps(self) -> list[float]:
        solids = self.layout.solids(self.carrier)
        return [each.z_top - self.shape.z_bottom_m for each in solids if isinstance(each, Prism)]

    def bar_areas(self) -> Ways:
        for layer in ("footing.bar", "footing.top_bar"):
            bars = product(self.given(f"{layer}_diameter"), self.given(f"{layer}_spacing"))
            for (d, s), b in product(bars, (self.shape.width_m, self.shape.length_m, 1.0)):
                yield [_ran(by_hand.bar_area, d, s, b)]

    def squares(self, axis: int) -> Ways:
        if self.group:
            rows = Counter(round(abs(each), 5) for each in (self.group.x, self.group.y)[axis].tolist())
            distances = sorted(rows.keys() - {0.0})
            yield [_ran((by_hand.squares_x, by_hand.squares_y)[axis], [rows[each] for each in distances], distances)]

    def _soil(self, layer: str) -> dict[str, float]:
        return next((s.values for s in self.layout.results.soils if layer_key(s.layer) == layer_key(layer)), {})

    def _column(self, top: float, bottom: float, water: float, lift: float) -> tuple[list[float], list[float]]:
        """Unit weights and thicknesses between two levels. Under water, `lift` comes off the saturated weight."""
        weights, thicknesses = [], []
        for layer in self.carrier.ground.layers if self.carrier.ground else ():
            high, low = min(layer.top_m, top), max(layer.bottom_m, bottom)
            for upper, lower in pairwise((high, water, low) if low < water < high else (high, low)):
                if upper > lower + 1e-9:
                    dry = (soil := self._soil(layer.layer)).get("gamma", 0.0)
                    weights.append(soil.get("gamma_sat", dry) - lift if upper <= water + 1e-6 else dry)
                    thicknesses.append(upper - lower)
        return weights, thicknesses

    def _columns_of_soil(self, lift: float = WATER_UNIT_WEIGHT) -> Iterator[tuple[list[float], list[float]]]:
        """From the ground or a scour line: down to the base, to each layer below it, to the tips and to zn under them."""
        holes = {each.of for each in self.trace.inputs if each.name == "ground level"}
        if holes and ", ".join(self.carrier.ground.boreholes if self.carrier.ground else ()) not in holes:
            return  # The working stands on other ground, and the element's own could agree with it only by chance.
        tips = list(dict.fromkeys([*self.given("tip level"), *(e.z_bottom_m for e in self.piles)]))[:_MOST_OF_A_LIST]
        reach = [value for key, value in self.carrier.values.items() if key.endswith("zn_m") and type(value) is float]
        bottoms = [self.shape.z_bottom_m, *self.lower_tops, *tips, *(tip - z_n for tip in tips for z_n in reach)]
        for top, water in product((math.inf, *self.given(*_SCOUR_LEVELS)), self.given(*_WATER_LEVELS) or [-math.inf]):
            columns = (self._column(top, bottom, water, lift) for bottom in dict.fromkeys(bottoms))
            yield from ((weights, thicknesses) for weights, thicknesses in columns if weights and min(weights) > 0)

    def saturated_weights(self) -> Ways:
        yield from ([_ran(by_hand.saturated_weight, *each, sum(each[1]))] for each in self._columns_of_soil(0.0))

    def soil_on_ledges(self) -> Ways:
        for V_s, (gamma_m,) in product(self.given("V_s"), list(self.saturated_weights())):
            yield [gamma_m, _ran(by_hand.soil_on_ledges, gamma_m.result, V_s)]

    def mean_weights(self) -> Ways:
        yield from ([_ran(by_hand.mean_weight, *each, sum(each[1]))] for each in self._columns_of_soil())

    def overburdens(self) -> Ways:
        yield from ([_ran(by_hand.overburden, *each)] for each in self._columns_of_soil())

    def added_loads(self) -> Ways:
        count = len(self.layout.piles(self.carrier)) or int(max(self.given("n"), default=0))
        for load, (p_c,) in product(self.loads, islice(self.overburdens(), 1) if count else ()):
            yield [p_c, _ran(by_hand.added_load, load["N"], self.weight, p_c.result, self.shape.plan_area_m2, count)]

    def slip_factors(self) -> Ways:
        names = ("resisting", "driving", "counterweight", "held")
        for found in (step.result for step in self.trace.steps):
            if isinstance(found, dict) and all(is_number(found.get(name)) for name in names):
                is_added = found.get("method") == "counterweight"
                formula = by_hand.slip_factor_with_counterweight if is_added else by_hand.slip_factor
                yield [_ran(formula, *(found[name] for name in names))]

    def _aquifers(self) -> Iterator[tuple[Step, Step]]:
        """The head and the cover. The aquifer's top is not recorded: it is the level on which the two agree."""
        H_w, D = self.step.inputs.get("H_w"), self.step.inputs.get("D")
        if isinstance(H_w, float) and isinstance(D, float):
            heads = [*self.given("dewatering.head"), *self.given("head_level"), *self.given(*_WATER_LEVELS)]
            for z_w, z_b in product(heads, self.given("floor level")):
                if math.isclose(z_w - H_w, z_a := z_b - D, abs_tol=2e-5):
                    yield _ran(by_hand.confined_head, z_w, z_a), _ran(by_hand.aquifer_cover, z_b, z_a)

    def confined_heads(self) -> Ways:
        yield from ([head] for head, _ in self._aquifers())

    def aquifer_covers(self) -> Ways:
        yield from ([cover] for _, cover in self._aquifers())

    def _recorded(self, unit: str) -> list[float]:
        """The inputs, and the results before this step, that have a unit."""
        found: list[Any] = [each.value for each in self.trace.inputs if each.unit == unit]
        for step in takewhile(lambda each: each is not self.step, self.trace.steps):
            clause = catalogue.clause(step.clause)
            if isinstance(step.result, dict):
                found += [step.result.get(name) for name, own in field_units(clause).items() if own == unit]
            elif clause.unit == unit:
                found.append(step.result)
        return list(dict.fromkeys(float(each) for each in found if is_number(each) and float(each) > 1e-6))

    def design_moments(self) -> Ways:
        for step in self.trace.steps:
            if (clause := catalogue.clause(step.clause)).gives == "gamma" and not clause.unit:
                yield from ([_ran(by_hand.design_moment, step.result, M)] for M in self._recorded("kN·m"))

    def effect_ratios(self) -> Ways:
        for unit in ("kN·m", "kN", "MPa"):
            yield from ([_ran(by_hand.effect_ratio, S, R)] for S, R in permutations(self._recorded(unit), 2))

    def eccentricities(self) -> Ways:
        """Of a caisson, from the moments that the soil at its sides leaves to the base."""
        planes = [step for step in self.trace.steps if isinstance(step.result, dict) and "M_b" in step.result]
        for one, other in pairwise(planes):
            moments = abs(one.result["M_b"]), abs(other.result["M_b"])
            yield [_ran(by_hand.eccentricity, *moments, one.inputs.get("N", 0.0))]

    def fillings(self) -> Ways:
        """A caisson's wells hold the plug, and the filling above it."""
        weights = list(product(self.given("concrete.gamma"), self.given("caisson.fill_gamma")))
        if weights and (modelled := self.layout.modelled(self.carrier)):
            caisson = caisson_of(modelled.shape)
            closed = sum(self.given("plug") or [*self.given("caisson.plug")[:1], *self.given("caisson.slab")[:1]])
            V_c, V = caisson.void_volume(0, closed), caisson.void_volume(closed, caisson.height)
            yield from ([_ran(by_hand.caisson_filling, gamma_c, V_c, gamma, V)] for gamma_c, gamma in weights)

    def buoyant_weights(self) -> Ways:
        yield from ([_ran(by_hand.buoyant, each)] for each in self.given("gamma_sat") or self.given("gamma"))


_WAYS: dict[str, Callable[[_Facts], Ways]] = {
    "A": _Facts.areas,
    "A_p": lambda facts: facts.of_round_piles(by_hand.circle_area),
    "d": _Facts.depths,
    "h_w": _Facts.depths_under_water,
    "z": _Facts.distances_below,
    "H_k": _Facts.horizontals,
    "Sigma_x2": lambda facts: facts.squares(0),
    "Sigma_y2": lambda facts: facts.squares(1),
    "K": _Facts.slip_factors,
    "Q": lambda facts: chain(facts.added_loads(), facts.pile_forces()),
    "H_w": _Facts.confined_heads,
    "D": _Facts.aquifer_covers,
    "M_0": _Facts.design_moments,
    "S_over_R": _Facts.effect_ratios,
    "G_s": lambda facts: chain(facts.fillings(), facts.soil_on_ledges()),
    "e_0": _Facts.eccentricities,
    "h_0": _Facts.effective_depths,
    "V_s": _Facts.pad_shears,
    "V": _Facts.cap_shears,
    "N": lambda facts: chain(facts.reactions(), facts.pile_forces()),
    "N_k": _Facts.pile_forces,
    **dict.fromkeys(("N_l", "N_max", "F_l"), _Facts.reactions),
    **dict.fromkeys(("A_s", "A_sp"), _Facts.bar_areas),
    **dict.fromkeys(("p", "p_j", "p_jmax", "p_max", "p_min"), _Facts.pressures),
    **dict.fromkeys(("a", "a_x", "a_y", "a_1x", "a_1y"), _Facts.clear_spans),
    **dict.fromkeys(("c_1", "c_2"), _Facts.corner_reaches),
    "gamma": lambda facts: chain(facts.buoyant_weights(), facts.mean_weights(), facts.saturated_weights()),
    "gamma_2": lambda facts: chain(facts.mean_weights(), facts.saturated_weights()),
    "gamma_m": _Facts.mean_weights,
    **dict.fromkeys(("u_p", "u"), lambda facts: facts.of_round_piles(by_hand.perimeter)),
    **dict.fromkeys(("W", "W_x", "W_y"), _Facts.moduli),
    **dict.fromkeys(("M_xk", "M_x"), lambda facts: facts.moments(0)),
    **dict.fromkeys(("M_yk", "M_y"), lambda facts: facts.moments(1)),
    **dict.fromkeys(("p_c", "p_cz", "sigma_c"), _Facts.overburdens),
}
