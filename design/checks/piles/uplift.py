"""A pile's uplift capacity under whichever building standard is running, and the bars that carry the pull."""

import math
from collections.abc import Callable

import numpy as np

from design.checks.common.foundations import BASIC_OVER_CHARACTERISTIC
from design.checks.common.materials import steel_of
from design.checks.piles import head_forces, piles
from design.checks.piles.details import has_full_cage
from design.checks.piles.forces import design_loads
from design.checks.piles.layout import plan_of
from design.checks.piles.method import PILES
from design.checks.piles.pull import (
    BY_FLOTATION,
    NOT_PULLED,
    is_pulled,
    least_forces,
    liftings,
    unfactored_loads,
    wettest,
)
from design.checks.piles.sections import bar_area, head_bars, is_hollow_type, tendon_strength
from design.clauses.outcomes import Comparison, NotApplicable
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jgj94 import axial
from schemas.solids import Array
from schemas.text import Text

_WATER_LEADS = Text(
    "the water is a variable action: its pressure times `flotation.water_factor`, less the dead load without a factor",
    "水浮力按可变作用计：水压力乘以 `flotation.water_factor`，扣除不乘分项系数的恒荷载",
)


def uplift_capacity(w: Working) -> float:
    """What one pile may hold, with its own weight: alone or as its share of the block, whichever is less."""
    cap, method = piles.carrier(w), PILES[w.standard]
    single = method.single_uplift(w)
    return min(single, method.block_uplift(cap)) if plan_of(cap).count > 1 else single


@shared
def _design_pulls(w: Working) -> Array:
    """On a cap, without γ0. The basic combinations may leave out the one that pulls, so 1.35 times any other counts too."""
    given = design_loads(w), unfactored_loads(w)
    basic, others = (w.quietly(least_forces, each) for each in given)
    for loads, least, factor in zip(given, (basic, others), (1.0, BASIC_OVER_CHARACTERISTIC), strict=True):
        if least.min(initial=0.0) < 0:
            worst = loads[int(least.min(axis=1).argmin())]
            at_base, n = head_forces.group_forces(wettest(w.aside(), worst), worst).loads, least.shape[1]
            w.terms(k=factor, F=at_base.F, G=at_base.G, n=n, Delta_N=at_base.N / n - least.min())
    return np.asarray(-np.vstack([basic, BASIC_OVER_CHARACTERISTIC * others]).min(axis=0))


def judged_in_tension(w: Working, judge: Callable[[Working, float], Comparison]) -> Comparison:
    """Judges a pile for which `is_pulled` holds under its design pull, which flotation may give."""
    gamma_0, cos, floating = w.number("building.gamma_0"), piles.shaft(w).cos_rake, liftings(w)
    factor = BASIC_OVER_CHARACTERISTIC * gamma_0
    pull = gamma_0 * float(_design_pulls(piles.carrier(w))[piles.place_in_group(w)]) / cos
    if by_water := max((each.pulls.get(w.element, 0.0) / cos for each in floating), default=0.0):
        pull = max(pull, factor * w.given("N_k", by_water, "kN", "derived", why=BY_FLOTATION))
        if (factored := max(each.factored[0].get(w.element, 0.0) for each in floating) / cos) * gamma_0 > pull:
            pull = gamma_0 * w.given("N_w", factored, "kN", "derived", why=_WATER_LEADS)
    if pull <= 0:  # An uplift pile that nothing given pulls is designed for all that it may take.
        pull = factor * uplift_capacity(w)
    for each in floating:
        most = factor * each.most.get(w.element, 0.0) / cos
        most = most and max(most, gamma_0 * each.factored[1].get(w.element, 0.0) / cos)
        if most > pull and not judge(w.aside(), most).holds:
            w.cannot_pass(each.doubt)
    return judge(w, w.given("N", pull, "kN", "derived"))


def bars_in_tension(w: Working) -> tuple[float, float]:
    """The strength and area of the main bars, or of a hollow pile's dowels if these hold less."""
    main = tendon_strength(w), bar_area(w)
    return min(main, (steel_of(w).f_y, head_bars(w)[0]), key=math.prod) if is_hollow_type(w) else main


def _bars(w: Working, pull: float) -> Comparison:
    return w.run(axial.tension_strength, pull, *bars_in_tension(w))


def check_bars_in_tension(w: Working) -> Comparison:
    if not is_pulled(w):
        raise NotApplicable(NOT_PULLED)
    return judged_in_tension(w, _bars)


def tie_strength(w: Working) -> float:
    """The unfactored pull that a concrete pile's bars carry to its tip."""
    if w.setting("piles.method") not in ("precast", "prestressed") and not has_full_cage(w):
        return 0.0
    return _bars(w, 0.0).capacity / (BASIC_OVER_CHARACTERISTIC * w.number("building.gamma_0"))
