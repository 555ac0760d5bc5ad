"""A weak layer below the tips of a group (JGJ 94 5.4.1), for the three building standards."""

from typing import NamedTuple

from design.checks.piles import gates, head_forces, piles
from design.checks.piles.drag import is_dragged, neutral_level
from design.checks.piles.forces import CHARACTERISTIC
from design.checks.piles.ground import bearing_layer, class_of, soil_weight, tip_level, weak_layers
from design.checks.piles.layout import mean_spacing, plan_of
from design.checks.piles.measures import NO_WEAK_LAYER
from design.checks.piles.method import PILES, carries_below
from design.clauses.outcomes import Cases, Comparison, OutOfRange
from design.engine.profile import Layer
from design.engine.working import Working
from design.standards.jgj94 import axial
from schemas.elements import Element
from schemas.loads import Combination
from schemas.text import Text

_CAVITY = Text(
    "A cavity lies below the pile tips: its roof needs a study of its own.",
    "桩端以下存在洞穴：应专门分析其顶板稳定性。",
)


class WeakLayer(NamedTuple):
    loads: Combination
    pile: Element
    layer: Layer

    @property
    def combination(self) -> str:
        return self.loads.combination

    @property
    def detail(self) -> str:
        return self.layer.soil.label


def cases(w: Working) -> Cases[WeakLayer]:
    """Each weak soil once, at the pile whose tip comes nearest to it, under each characteristic combination."""
    gates.require_carrier(w)
    found = [
        (tip_level(pile) - layer.top, pile.element, layer) for pile in piles.members(w) for layer in weak_layers(pile)
    ]
    nearest = {layer.soil: (pile, layer) for _, pile, layer in sorted(found, key=lambda each: -each[0])}
    every = (WeakLayer(loads, pile, layer) for pile, layer in nearest.values() for loads in CHARACTERISTIC(w))
    return Cases(every, NO_WEAK_LAYER)


def _ultimate_friction(w: Working) -> tuple[list[float], list[float]]:
    """Ground that settles or collapses past the piles holds none of their load."""
    top = neutral_level(w) if is_dragged(w) else piles.top_level(w)
    if (loess := carries_below(w)) is not None:
        top = min(top, loess)
    found = PILES[w.standard].ultimate_friction(w, top, tip_level(w))
    return [stretch.q for stretch in found], [stretch.length for stretch in found]


def check_weak_layer(w: Working, case: WeakLayer) -> Comparison:
    if class_of(case.layer.soil) == "cavity":
        raise OutOfRange(_CAVITY)
    pile, plan, weak = w.on(case.pile), plan_of(w), case.layer
    A_0, B_0 = w.measured("A_0", plan.box.length), w.measured("B_0", plan.box.width)
    top, t = piles.top_level(pile), w.measured("t", tip_level(pile) - weak.top)
    # The softest of the layers between spreads the load least.
    above = [each.soil for each in pile.profile().between(tip_level(pile), weak.top)] or [bearing_layer(pile).soil]
    ratio = min(w.soil(soil, "Es") for soil in above if soil is not weak.soil) / w.soil(weak.soil, "Es")
    theta = w.run(axial.spread_angle, ratio, t / B_0)
    N = head_forces.group_forces(w, case.loads).loads.N
    stress = w.run(axial.weak_layer_stress, N, A_0, B_0, *_ultimate_friction(pile), t, theta)
    if plan.count > 1 and (alone := _under_one_pile(w, case, theta, t)) > stress:
        w.note(Text("The piles stand so far apart that one alone governs.", "桩距较大，由单桩控制。"))
        stress = alone
    z = min(top, pile.profile().level) - weak.top
    gamma_m = soil_weight(pile, top, weak.top) / z
    f_az = w.run(axial.weak_layer_value, w.soil(weak.soil, "fak"), gamma_m, z)
    return w.run(axial.weak_layer_limit, stress, gamma_m, z, f_az)


def _under_one_pile(w: Working, case: WeakLayer, theta: float, t: float) -> float:
    """The block formula holds up to a spacing of 6d. Beyond it each pile punches on its own."""
    pile, d = w.aside(case.pile), plan_of(w).d
    if mean_spacing(w) <= 6 * d:
        return 0.0
    side = piles.shaft(pile).perimeter / 4
    return w.run(
        axial.weak_layer_stress, head_forces.force_on(pile, case.loads), side, side, *_ultimate_friction(pile), t, theta
    )
