"""Forces against capacities, downdrag, and the strength of the shaft."""

import math
from collections.abc import Hashable

import numpy as np

from design.checks.common.foundations import BASIC_OVER_CHARACTERISTIC
from design.checks.common.liquefiable import stated_intensity
from design.checks.common.materials import steel_of
from design.checks.piles import piles, sections
from design.checks.piles.cap_effect import with_cap_effect
from design.checks.piles.drag import dragging_layers, is_dragged, neutral_level, surface_load
from design.checks.piles.forces import (
    Forces,
    compression_for_mean,
    design_force,
)
from design.checks.piles.ground import Band, class_of, is_dry_hole, named_class, soil_weight, tip_level
from design.checks.piles.jgj94.grouting import side_gain
from design.checks.piles.jgj94.resistances import FILL_WITHOUT_FRICTION, resistance
from design.checks.piles.layout import mean_spacing, plan_of
from design.checks.piles.method import PILES, collapse_at, is_end_bearing
from design.checks.piles.seismic import liquefied_bands
from design.checks.piles.shafts import ShaftCheck
from design.clauses.outcomes import Comparison, NotApplicable, NotChecked, OutOfRange
from design.engine.asking import missing_boreholes
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.standards.gb50010.concrete import Concrete
from design.standards.jgj94 import axial
from schemas.ground import Soil
from schemas.loads import Combination
from schemas.text import Text

_HIGH_END = Text("the high end of JGJ 94's range", "取 JGJ 94 表中大值")
_LOW_END = Text("the low end of JGJ 94's range for this pile type", "按 JGJ 94 取该桩型的低值")
_STEEL_PIPE = Text(
    "This standard has no strength for a steel pipe pile: add `jgj94` or `db33` to `standard`.",
    "本标准未规定钢管桩的桩身强度：请在 `standard` 中加入 `jgj94` 或 `db33`。",
)
_FRICTION_PILE = Text(
    "It is a friction pile, which only loses its friction above the neutral point.",
    "摩擦型桩仅扣除中性点以上的侧阻力。",
)
_NO_SPIRAL = Text("The bars add nothing to the shaft's strength.", "桩身受压承载力不计纵向主筋。")


def _capacity(w: Working) -> float:
    return with_cap_effect(w, PILES[w.standard].capacity(w))


FORCES = Forces(axial.mean_force, axial.pile_force, _capacity)


def _drag_factor(w: Working, soil: Soil) -> float:
    if (given := w.soil_optional(soil, "xi_n")) is not None:
        return given
    kind = named_class(soil)
    row: axial.Settling = kind if kind in ("soft", "clay", "silt", "loess") else "sand"
    return w.assume("xi_n", w.run(axial.drag_factor, row), "", _HIGH_END, soil.label)


def _group_factor(w: Working, q_n: float, gamma_m: float) -> float:
    """η_n, by the mean spacing each way. Only a group of several rows shields its piles."""
    cap = piles.carrier(w)
    if (plan := plan_of(cap)).rows == 1 or q_n <= 0:
        return 1.0
    along = max((plan.box.length - plan.d) / (plan.lines - 1), mean_spacing(cap))
    across = max((plan.box.width - plan.d) / (plan.rows - 1), mean_spacing(cap))
    return w.run(axial.drag_group_factor, along, across, piles.shaft(w).d, q_n, gamma_m)


@shared
def downdrag(w: Working) -> float:
    """Q_g. The overburden counts from the ground surface, as for a pile at the edge of its group."""
    p, layers = surface_load(w), dragging_layers(w, w.profile().water_level)
    if not layers:
        return 0.0
    q_n = []
    for layer in layers:
        factor, stress = _drag_factor(w, layer.soil), w.overburden(layer.middle)
        unlimited = class_of(layer.soil) == "fill" and not w.soil_optional(
            layer.soil, "qsk", if_absent=FILL_WITHOUT_FRICTION
        )
        limit = factor * (p + stress) if unlimited else abs(resistance(w, layer.soil, "qsk")) * side_gain(w, layer)
        q_n.append(w.run(axial.negative_friction, factor, p, stress, limit))
    lengths, depth = [layer.thickness for layer in layers], layers[0].top - layers[-1].bottom
    eta_n = _group_factor(
        w, float(np.dot(q_n, lengths)) / depth, soil_weight(w, layers[0].top, layers[-1].bottom) / depth
    )
    total = w.run(axial.downdrag, eta_n, piles.shaft(w).perimeter, q_n, lengths)
    w.value("Qg_kN", total)
    return total


def _below_neutral_point(w: Working) -> float:
    return PILES[w.standard].capacity_without(w, [Band(piles.top_level(w), neutral_level(w), 0.0)])


def check_without_friction(w: Working, combination: Combination) -> Comparison:
    return w.run(axial.friction_pile_limit, compression_for_mean(w, combination), _below_neutral_point(w))


def check_downdrag(w: Working, combination: Combination) -> Comparison:
    """For end-bearing piles. A pile that holds with the drag need not be shown to be one."""
    if (on_tip := attempt(is_end_bearing, w)) is False:
        raise NotApplicable(_FRICTION_PILE)
    found = w.run(axial.end_bearing_limit, compression_for_mean(w, combination), downdrag(w), _below_neutral_point(w))
    if isinstance(on_tip, NotChecked) and not found.holds:
        raise on_tip
    return found


def _condition_range(w: Working, in_soft_region: bool) -> tuple[float, float]:
    ranges = axial.CONDITION_FACTORS
    if (method := piles.stated_method(w)) is None:
        return ranges["displacing_soft_soil"][0], ranges["dry"][1]
    if method in sections.PRECAST:
        return ranges["precast"]
    if method in ("bored", "hand_dug", "branch_plate"):
        return ranges["dry" if is_dry_hole(w) else "cast"]
    is_soft = in_soft_region or not w.site.boreholes or any(class_of(soil) == "soft" for soil in w.site.soils.values())
    return ranges["displacing_soft_soil" if is_soft else "cast"]


def condition_factor(w: Working, in_soft_region: bool = False) -> float:
    """A stated factor counts up to the highest that the pile's type may have."""
    low, high = _condition_range(w, in_soft_region)
    if given := w.optional("piles.psi_c"):
        return float(given) if given <= high else w.assume("psi_c", high, "", _HIGH_END)
    return w.assume("psi_c", low, "", _LOW_END)


def _counted_bars(w: Working) -> tuple[float, float]:
    """f_y′ and A_s within a close spiral over the top 5d. Under downdrag the greatest force lies below that spiral."""
    spiral = w.optional("piles.close_spiral", if_absent=_NO_SPIRAL) or 0
    if spiral < 5 * piles.shaft(w).d - 1e-6 or is_dragged(w) or collapse_at(w) or sections.is_hollow_type(w):
        return 0.0, 0.0
    return steel_of(w).f_y_prime, sections.bar_area(w)


def liquefied_length(w: Working, bottom: float) -> float:
    """The length of liquefiable soil down to a level, each layer counted by the share that it loses (table 5.8.4-1)."""
    if not w.in_scope("seismic") or (stated_intensity(w) or 0) < 7 or not w.quietly(liquefied_bands):
        return 0.0
    top, bottom = sections.surface_of(w) - sections.unsupported_length(w), max(bottom, tip_level(w))
    return sum(
        (1 - band.share) * max(min(band.top, top) - max(band.bottom, bottom), 0.0) for band in liquefied_bands(w)
    )


def buckling_factor(w: Working) -> float:
    return sections.buckling_factor(w, liquefied_length(w, -math.inf))


def may_buckle(w: Working) -> bool:
    """Whether part of the shaft stands free, or in very soft or liquefiable soil."""
    if not w.site.boreholes:
        w.cannot_pass(missing_boreholes())
        return False
    lengths, test = (sections.unsupported_length(w), sections.free_length(w)), PILES[w.standard].buckling_test
    return (any(lengths) and (test is None or w.run(test, *lengths))) or liquefied_length(w, -math.inf) > 0


def shaft_force(w: Working, combination: Combination) -> float:
    """The greatest design force along the shaft, with any downdrag."""
    drag = downdrag(w) if is_dragged(w) else 0.0
    if loess := collapse_at(w):
        drag = max(drag, piles.shaft(w).perimeter * loess.q_n * (piles.top_level(w) - loess.bottom))
        w.terms(u=piles.shaft(w).perimeter, q_n=loess.q_n, Z=piles.top_level(w) - loess.bottom)
    return design_force(w, combination) + BASIC_OVER_CHARACTERISTIC * drag


def _shaft_strength(w: Working, combination: Combination) -> Comparison:
    if piles.stated_method(w) == "steel":
        raise NotApplicable(sections.OF_STEEL) if PILES[w.standard].checks_steel else OutOfRange(_STEEL_PIPE)
    N, psi_c, bars = shaft_force(w, combination), PILES[w.standard].condition_factor(w), _counted_bars(w)
    phi = buckling_factor(w) if may_buckle(w) else 1.0

    def strength(w: Working, mix: Concrete) -> Comparison:
        return w.run(axial.shaft_strength, N, psi_c, mix.f_c, sections.concrete_area(w), *bars, phi)

    return sections.with_concrete(w, strength)


def _section(w: Working) -> Hashable | None:
    if is_dragged(w) or collapse_at(w) or may_buckle(w):
        return None
    return sections.concrete_section(w), _counted_bars(w), is_dry_hole(w)


SHAFT = ShaftCheck(_shaft_strength, _section)
