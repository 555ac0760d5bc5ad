"""The loads that hold a hull down, and what its own concrete and ballast weigh."""

from collections.abc import Callable

import numpy as np

from design.checks.footings.floating.hull import Hull, tiles_of
from design.clauses.outcomes import Ask, Missing
from design.engine.sharing import shared
from design.engine.working import Working
from schemas.elements import Element
from schemas.loads import COMBINATION_KINDS, Combination
from schemas.solids import Array
from schemas.text import Text

Loads = tuple[tuple[Element, Combination], ...]
"""What acts on each loaded part of a hull at one time."""

_SERVICE = ("characteristic", "quasi_permanent")

_NO_OWN_LOAD = Text(
    "A slab, pad or beam with no load adds no weight against flotation.",
    "未给荷载的底板、基础或梁不计上部结构的抗浮自重。",
)
_NOT_COUNTED = Text("Loads that may include live load do not hold a slab down.", "可能含活荷载的组合不计入抗浮自重。")
NO_DEAD_LOAD = Missing(
    Text(
        "Flotation needs the self-weight without live load: give loads of kind dead, or name it in `flotation.combination`.",
        "抗浮验算需要不含活荷载的自重：请给出 dead 工况，或用 `flotation.combination` 指定。",
    ),
    ask=Ask("loads", "dead"),
)
BARE_SLAB = Text("During construction the slab has only its own weight.", "施工阶段仅计底板自重。")


def _total(combination: Combination) -> float:
    return sum(load.N for load in combination.loads)


def total_of(loads: Loads | None) -> float:
    return sum(_total(combination) for _, combination in loads or ())


def _lightest(w: Working, hull: Hull, kinds: tuple[str, ...], fits: Callable[[Combination], bool]) -> Loads | None:
    """The lightest loads that fit, on each part. None if any that is loaded has none."""
    found = []
    for part in map(w.on, hull.parts):
        if not part.has_loads(if_absent=_NO_OWN_LOAD):
            continue
        combinations = part.optional_combinations(*kinds, if_absent=_NOT_COUNTED)
        pool = [*combinations, *(case for each in combinations for case in each.cases)]
        if (lightest := min(filter(fits, pool), key=_total, default=None)) is None:
            return None
        found.append((part.element, lightest))
    return _shown(w, tuple(found)) or None


def _shown(w: Working, loads: Loads) -> Loads:
    """Shows the sum of each case or combination."""
    for name, origin in dict.fromkeys((each.combination, each.origin) for _, each in loads):
        total = sum(_total(each) for _, each in loads if (each.combination, each.origin) == (name, origin))
        w.given("N", total, "kN", origin, name)
    return loads


def dead_loads(w: Working, hull: Hull) -> Loads | None:
    """The self-weight of the structure on a hull; None where it is not given apart from live load."""
    return _dead_loads(w.on(hull.slabs[0]), hull)


@shared
def _dead_loads(w: Working, hull: Hull) -> Loads | None:
    named = (w.on(slab).optional("flotation.combination") for slab in hull.slabs)
    if not (names := [name for name in named if name]):
        return _lightest(w, hull, ("characteristic", "dead"), lambda each: each.actions - {"earth"} == {"dead"})
    folded = {name.casefold() for name in names}
    if found := _lightest(w, hull, (*COMBINATION_KINDS, "dead"), lambda each: each.combination.casefold() in folded):
        return found
    raise Missing(
        Text(
            f"The loads have no combination '{names[0]}', which `flotation.combination` names.",
            f"荷载中没有 `flotation.combination` 指定的“{names[0]}”。",
        )
    )


def service_loads(w: Working, hull: Hull) -> Loads | None:
    """The lightest loads in service, which the self-weight cannot exceed."""
    return _lightest(w, hull, _SERVICE, lambda each: each.kind in _SERVICE)


def stages_of(w: Working, hull: Hull) -> dict[str, Loads]:
    """The loads of each stage of construction, by its name. With none given, the hull is bare."""
    found: dict[str, Loads] = {}
    for part in map(w.on, hull.parts):
        for each in part.optional_combinations("construction", if_absent=BARE_SLAB):
            found[each.combination] = (*found.get(each.combination, ()), (part.element, each))
    return found or {"": ()}


def ballast_on(w: Working, hull: Hull) -> Array:
    """On each tile, in kPa."""
    tiles = tiles_of(w.site, hull)
    by_slab = np.array([w.on(slab).optional("flotation.ballast") or 0.0 for slab in hull.slabs])
    return np.asarray(by_slab[tiles.slab] * tiles.hollow)


def weight_on(w: Working, hull: Hull, *, has_ballast: bool = True) -> Array:
    """The concrete and the ballast on each tile, in kPa."""
    concrete = w.number("concrete.gamma") * tiles_of(w.site, hull).thickness
    return concrete + ballast_on(w, hull) if has_ballast else concrete
