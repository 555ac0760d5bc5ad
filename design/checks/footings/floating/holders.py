"""The piles and anchors that may hold a hull down, and what each holds when it stands in the water that lifts the hull."""

from collections.abc import Callable

import numpy as np

from design.checks.bodies.springs import PILE_UPLIFT
from design.checks.common.supports import supports_on
from design.checks.footings.floating.hull import Hull
from design.engine.by_standard import ByStandard
from design.engine.joining import is_strip_like
from design.engine.sharing import shared
from design.engine.working import Working
from schemas.elements import Element
from schemas.solids import Array

PILE_TIE = ByStandard[Callable[[Working], float]]("piles in uplift", "抗拔桩")
"""Filled by piles: the unfactored pull that a pile's bars are shown to carry down to its tip, in kN."""


def piles_under(w: Working, hull: Hull) -> list[Element]:
    return [pile for part in hull.parts for pile in w.site.piles_of(part)]


def pile_places(w: Working, hull: Hull) -> Array:
    """Where each of `piles_under` holds the hull. A cap under one column brings all its piles to that column."""
    found = []
    for part in hull.parts:
        if piles := w.site.piles_of(part):
            is_compact = part not in hull.slabs and not is_strip_like(part)
            columns = [each for each in supports_on(w.aside(part)) if not each.is_wall] if is_compact else []
            found += [columns[0].centre if len(columns) == 1 else w.site.shaft(pile).head[:2] for pile in piles]
    return np.array(found, dtype=float).reshape(-1, 2)


def submerged(w: Working, hull: Hull, levels: tuple[float, ...], foundation: Element) -> Working:
    """A working under the water that lifts a foundation's slab. A slab that stays dry leaves it in the ground water."""
    level = levels[hull.home[foundation]]
    return w.under(level if np.isfinite(level) else "high")


def pile_capacities(w: Working, hull: Hull, levels: tuple[float, ...]) -> Array:
    """What each of `piles_under` may hold. The working shows the weakest."""
    return _pile_capacities(w.on(hull.slabs[0]), hull, levels)


@shared
def _pile_capacities(w: Working, hull: Hull, levels: tuple[float, ...]) -> Array:
    capacity = PILE_UPLIFT[w.standard]
    piles = [submerged(w.on(pile), hull, levels, part) for part in hull.parts for pile in w.site.piles_of(part)]
    found = np.array([pile.quietly(capacity) for pile in piles], dtype=float)
    if piles:
        w.given("n", len(piles), "", "model")
        capacity(piles[int(found.argmin())])
    return found
