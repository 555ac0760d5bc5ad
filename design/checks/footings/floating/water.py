"""The water that may lift a slab, and the flood level under which piles are pulled."""

import math
from typing import NamedTuple

from design.checks.common.basements import has_basement, is_slab
from design.checks.footings.floating.hull import Hull, hull_of
from design.clauses.outcomes import Missing
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from schemas.text import Text

Levels = tuple[float, ...]
"""The water level at each slab of a hull."""

_UP_TO_SURFACE = Text(
    "Under a basement, or a slab that lies in ground water, the water may rise to the surface. Other slabs stay dry.",
    "地下室底板及位于地下水位以下的底板，按水位可能升至地面计；其余底板不计浮力。",
)
_NO_FLOOD_LEVEL = Missing(
    Text(
        "Give the design flood level as `flotation.level`: neither the boreholes' water nor `water_level` stands for it.",
        "请用 `flotation.level` 给出抗浮设防水位：钻孔实测水位和 `water_level` 均不能代替。",
    ),
    ask="flotation.level",
)
_BELOW_GROUND_WATER = Missing(
    Text(
        "`flotation.level` lies below the ground water: raise it, or give a lower `water_level` if the water is lowered.",
        "`flotation.level` 低于地下水位：请予提高；若水位确已降低，请给出较低的 `water_level`。",
    )
)
_NO_STAGE_LEVEL = Text(
    "The water during construction may rise as high as in service.", "施工阶段的水位按可能达到使用阶段的最高水位计。"
)


class Water(NamedTuple):
    """The head above the base as best known, and the highest that the inputs leave open. `doubt` says why they differ."""

    known: float
    worst: float
    doubt: Missing


@shared
def water_heads(w: Working) -> Water:
    """Only a design flood level limits the water, and only if the ground water does not stand above it already."""
    base = w.element.shape.z_bottom
    if not w.site.boreholes:
        known = max(w.number("flotation.level") - base, 0.0)
        water = w.optional("water_level")
        return Water(known, known if water is None else max(known, water - base), _BELOW_GROUND_WATER)
    profile, finished = w.profile(), w.optional("ground_level")
    surface = (profile.level if finished is None else finished) - base
    found = 0.0 if profile.water is None else max(profile.water - base, 0.0)
    if (level := _flood_level(w)) is None:
        return Water(found, max(found, surface), _NO_FLOOD_LEVEL)
    known = max(level - base, 0.0)
    return Water(known, max(known, min(found, surface)), _BELOW_GROUND_WATER)


def _flood_level(w: Working) -> float | None:
    level: float | None = w.optional("flotation.level", if_absent=_UP_TO_SURFACE)
    return level


def is_under_water(w: Working) -> bool:
    """Whether water may lift a slab. A basement counts, even where no water was met, until a flood level shows it dry."""
    if not is_slab(w):
        return False
    water = water_heads(w)
    return water.worst > 0 if _flood_level(w) is not None else water.known > 0 or has_basement(w)


class Flood(NamedTuple):
    """As `Water`, for a whole hull and as levels."""

    known: Levels
    worst: Levels
    doubt: Missing


def flood_of(w: Working, hull: Hull) -> Flood:
    """Each slab has its own level, as on a slope."""
    known, worst, doubt = [], [], _NO_FLOOD_LEVEL
    for slab in map(w.on, hull.slabs):
        water, base = water_heads(slab), slab.element.shape.z_bottom if is_under_water(slab) else -math.inf
        known.append(base + water.known)
        worst.append(base + water.worst)
        doubt = water.doubt if worst[-1] > known[-1] else doubt
    return Flood(tuple(known), tuple(worst), doubt)


def stage_levels(w: Working, hull: Hull) -> Levels | None:
    """The water during construction. A slab for which none is given takes the highest of the others."""
    found = [w.on(slab).optional("flotation.construction_level", if_absent=_NO_STAGE_LEVEL) for slab in hull.slabs]
    given = [level for level in found if level is not None]
    return tuple(max(given) if level is None else level for level in found) if given else None


@shared
def is_afloat(w: Working) -> bool:
    """Whether a foundation is, or is cast with, a slab that water may lift."""
    hull = hull_of(w.site, w.element)
    return hull is not None and any(is_under_water(w.on(slab)) for slab in hull.slabs)


def flooded(w: Working) -> Working:
    """The same record under the design flood level, where one is given and stands above the ground water."""
    return w.under("flood") if w.site.is_given_anywhere("flotation.level") and _flood_is_higher(w.aside()) else w


@shared
def _flood_is_higher(w: Working) -> bool:
    if (level := _flood_level(w)) is None:
        return False
    found = attempt(lambda: w.site.profile_of(w.element, w.borehole).water)
    return found is None or (isinstance(found, float) and level > found)
