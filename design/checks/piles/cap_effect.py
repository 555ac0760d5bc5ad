"""The share of the load that the soil under a cap carries (JGJ 94 5.2.5)."""

import math

from design.checks.piles import piles
from design.checks.piles.drag import is_dragged
from design.checks.piles.ground import (
    bearing_layer,
    class_of,
    is_bedrock,
    is_collapsible,
    is_sensitive,
    is_unconsolidated,
    liquefiable_between,
)
from design.checks.piles.layout import mean_spacing, plan_of, shortest
from design.checks.piles.method import is_end_bearing
from design.clauses.outcomes import OutOfRange
from design.engine.profile import Layer
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jgj94 import axial
from geometry.plane import equivalent_sides
from schemas.text import Text

_LOW_END = Text("table 5.2.5, the low end", "表 5.2.5，取低值")


def _layers_under(w: Working) -> list[Layer]:
    base, width = w.element.shape.z_bottom, equivalent_sides(w.element.shape.outline)[0]
    return w.profile().between(base, base - min(width / 2, 5.0))


def soil_value(w: Working) -> float:
    """f_ak over half the cap's width below it, and no more than 5 m."""
    if not (layers := _layers_under(w)):
        raise OutOfRange(Text("The cap does not rest on the ground.", "承台未置于地基土上。"))
    return sum(w.soil(each.soil, "fak") * each.thickness for each in layers) / sum(each.thickness for each in layers)


def spacing_ratio(w: Working) -> float:
    """s_a/d: by the spacing of a square grid, and else by the cap's area."""
    plan = plan_of(w)
    by_area = math.sqrt(w.element.shape.plan_area / plan.count)
    is_square = plan.rows > 1 and plan.count == plan.rows * plan.lines
    is_square = is_square and math.isclose((plan.box.length - plan.d) / (plan.lines - 1), mean_spacing(w), rel_tol=0.05)
    return (mean_spacing(w) if is_square else by_area) / plan.d


def _may_sink(w: Working) -> bool:
    layers = _layers_under(w)
    if w.element.shape.z_bottom > w.profile().level or is_dragged(shortest(w)):
        return True
    if liquefiable_between(w, w.element.shape.z_bottom, -math.inf):
        return True
    return any(is_collapsible(each.soil) or is_unconsolidated(each.soil) or is_sensitive(each.soil) for each in layers)


def _bears_on_tips(w: Working) -> bool:
    """End-bearing piles settle too little to load the soil. Settlement-reducing piles are friction piles unless on rock."""
    return any(
        pile.flag("piles.end_bearing")
        or is_bedrock(bearing_layer(pile).soil)
        or (not piles.is_sparse(w) and is_end_bearing(pile))
        for pile in piles.members(w)
    )


@shared
def cap_effect_factor(w: Working) -> float:
    """η_c of a cap; zero unless the basis names a structure that suits it and the ground stays under the cap."""
    structure = w.optional("piles.cap_effect")
    if structure is None or not w.run(axial.structure_suits, structure):
        return 0.0
    plan, pile = plan_of(w), shortest(w)
    is_strip = plan.rows == 1 and (plan.count > 3 or (plan.count == 3 and w.element.kind == "ground_beam"))
    count = max(plan.count, 4) if piles.is_sparse(w) or is_strip else plan.count
    if not w.run(axial.cap_may_share, _bears_on_tips(w), count, _may_sink(w)):
        return 0.0
    if (given := w.optional("piles.eta_c")) is not None:
        return float(given)
    width, layers, profile = equivalent_sides(w.element.shape.outline)[0], _layers_under(w), w.profile()
    soft = any(
        class_of(each.soil) == "soft" or (class_of(each.soil) == "clay" and profile.is_submerged(each.bottom))
        for each in layers
    )
    ratios = spacing_ratio(w), width / piles.length(pile)
    factor = w.run(axial.cap_effect_factor, *ratios, is_strip and width >= 1.5 * plan.d, soft)
    return w.assume("eta_c", factor, "", _LOW_END)


def net_area(w: Working) -> float:
    """The cap's area for each pile, less the pile's section."""
    sections = [piles.shaft(pile).gross_area for pile in piles.members(w)]
    mean = sum(sections) / len(sections)
    return w.run(axial.net_cap_area, w.element.shape.plan_area, len(sections), mean)


def with_cap_effect(w: Working, R_a: float, *, seismic: bool = False) -> float:
    """A pile's capacity with its share of the soil under the cap. In an earthquake the soil's value is not raised, as ζa = 1."""
    if piles.sharing_structure(w) is None or (cap := piles.carrier(w)).element is w.element:
        return R_a
    if not (eta_c := cap_effect_factor(cap)):
        return R_a
    if seismic:
        return w.run(axial.with_seismic_cap_effect, R_a, eta_c, soil_value(cap), net_area(cap), 1.0)
    found = w.run(axial.with_cap_effect, R_a, eta_c, soil_value(cap), net_area(cap))
    w.value("R_kN", found)
    return found
