"""How far a force on one pile lowers the others: by Mindlin's stresses, or as part of a block at the tips."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import product

import numpy as np
import shapely
from numpy.typing import NDArray

from design.checks.settlement.pile_stress import PiledSite
from design.mechanics.boussinesq import LoadedArea, StressField
from design.mechanics.mindlin import Indices, Piles, pile_stress, under_axes
from schemas.solids import Array

CUTS = np.concatenate([[0.0], np.geomspace(0.05, 200, 39)])
"""Depths below the tips, in m."""
_MIDDLES = (CUTS[1:] + CUTS[:-1]) / 2
_RADII = np.concatenate([[0.0], np.geomspace(0.5, 600, 72)])
_LIKE_TIPS = 3.0
"""Tips within about this many metres spread a force alike."""


def _sorts(tips: Array, middle: float) -> Iterator[tuple[Indices, int]]:
    """Places among some tips that are alike, and the one that stands for them."""
    steps = np.round((tips - middle) / _LIKE_TIPS)
    for step in np.unique(steps):
        own = np.flatnonzero(steps == step)
        yield own, int(own[tips[own].argsort(kind="stable")[len(own) // 2]])


@lru_cache(maxsize=256)
def _from_pile(lower: float, length: float, alpha: float, beta: float, nearest: float, poisson: float) -> Array:
    """The stress of a kN at `_RADII` and between `CUTS`, which start so much `lower` than the pile's tip."""
    pile = Piles(np.zeros((1, 2)), *np.array([[length], [0.0], [alpha], [beta], [max(1 - alpha - beta, 0.0)]]))
    r = np.maximum(_RADII, nearest)[:, None]
    return pile_stress(pile, np.zeros(len(r), np.intp), r, -(lower + _MIDDLES)[None], poisson)


@lru_cache(maxsize=256)
def _from_block(lower: float, area: float) -> Array:
    """The same for a kN that is spread over a circle of that area at the tip."""
    circle = shapely.Point(0, 0).buffer(math.sqrt(area / math.pi))
    field = StressField([LoadedArea(circle, 0.0, 1 / circle.area)])
    return np.array([np.diff(field.below(r, 0.0).integral(-(lower + CUTS))) for r in _RADII.tolist()]) / np.diff(CUTS)


def _table(site: PiledSite, sinking: int, loaded: int, area: float | None) -> Array:
    unit = site.unit
    lower = round(float(unit.tip[loaded] - unit.tip[sinking]), 1)
    if area:
        return _from_block(lower, max(round(area, 1), 0.1))
    assert unit.radii is not None
    length, alpha, beta = unit.head[loaded] - unit.tip[loaded], unit.on_tip[loaded], unit.uniform[loaded]
    return _from_pile(lower, *np.round([length, alpha, beta, 2 * unit.radii[loaded, 1]], 2).tolist(), site.poisson)


def influences(site: PiledSite, loaded: Indices, compliances: Array, area: float | None) -> NDArray[np.float32]:
    """In mm under each pile of a group, for a kN on each `loaded` pile of the site. The group's own come first in those.

    `compliances` has a row for each pile of the group: what a kPa between each two of `CUTS` adds to its settlement.
    `area` is that of a block for each of its piles, and None for Mindlin's stresses.
    """
    count, (x, y), tips = len(compliances), site.unit.xy[loaded].T, site.unit.tip[loaded]
    found, middle = np.empty((count, len(loaded)), np.float32), float(np.median(tips[:count]))
    for (sinking, one), (pressing, other) in product(_sorts(tips[:count], middle), _sorts(tips, middle)):
        table, xs, ys = _table(site, loaded[one], loaded[other], area), x[pressing], y[pressing]
        for at, by_distance in zip(sinking.tolist(), compliances[sinking] @ table.T, strict=True):
            found[at, pressing] = np.interp(np.hypot(xs - x[at], ys - y[at]), _RADII, by_distance)
    if not area:
        alone = under_axes(site.unit, loaded[:count], tips[:count, None] - _MIDDLES, site.poisson)
        np.fill_diagonal(found, (compliances * alone).sum(axis=1))
    return found
