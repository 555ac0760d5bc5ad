"""The pull that flotation puts on each pile and anchor: its share of its zone's need, or more by the body's analysis."""

from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bodies import analysis
from design.checks.bodies.loads import Acting
from design.checks.bodies.springs import ANCHORS
from design.checks.footings.floating.holders import pile_capacities, pile_places, piles_under, submerged
from design.checks.footings.floating.hull import Hull, hull_of, tiles_of, whole_portion
from design.checks.footings.floating.water import Levels, flood_of, stage_levels
from design.checks.footings.floating.weights import (
    NO_DEAD_LOAD,
    Loads,
    dead_loads,
    service_loads,
    stages_of,
    total_of,
    weight_on,
)
from design.checks.footings.floating.zones import holds_itself, lift_on, zoning_of
from design.clauses.outcomes import Missing, NotChecked
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from schemas.elements import Element
from schemas.ground import WATER_UNIT_WEIGHT
from schemas.solids import XY, Array
from schemas.text import Text

LEAST_DEAD_SHARE = Threshold(
    "least share of dead load", 0.5, "",
    Text("with no dead load given, piles are not pulled by flotation if this share of the lightest load holds the slab down", "未给出恒荷载时，若最小荷载的该比例即满足抗浮，则桩不作抗浮桩"),
)  # fmt: skip

_LEAST_PULL = 1.0
"""In kN: less is the noise of a mesh."""
_WATER_UNKNOWN = Text(
    "With neither boreholes nor a flood level, no water pulls on the piles.",
    "无钻孔且未给出抗浮设防水位时，不计水浮力对桩的拉力。",
)


class Lifting(NamedTuple):
    """One state of a hull under water. `pulls` are those that the inputs prove, by pile, and `most` those that they leave
    open, for the reason `doubt`. `on_anchors` is by foundation, and comes from the analysis alone.

    `factored` has the like of `pulls` and `most` with the load factor on the water, and none on the weight.
    """

    name: str
    is_in_service: bool
    hull: Hull
    levels: Levels
    pulls: dict[Element, float]
    most: dict[Element, float]
    doubt: Missing
    on_anchors: dict[Element, Array]
    factored: tuple[dict[Element, float], dict[Element, float]] = ({}, {})

    def around(self, w: Working, foundation: Element) -> Working:
        return submerged(w, self.hull, self.levels, foundation)


class _State(NamedTuple):
    levels: Levels
    loads: Loads
    share: float
    layout: Loads
    has_ballast: bool = True
    water_factor: float | None = None
    """Given for strength, where it takes the place of the factor of safety."""


def _anchors_of(w: Working) -> list[tuple[XY, float]]:
    return ANCHORS[w.standard](w)


def _anchors(w: Working, hull: Hull) -> list[tuple[XY, float]]:
    """Anchors of unknown capacity relieve no pile."""
    found = (attempt(_anchors_of, w.aside(part)) for part in hull.parts)
    return [anchor for own in found if isinstance(own, list) for anchor in own]


def _by_zones(w: Working, hull: Hull, state: _State, lift: Array) -> Array:
    """What flotation counts on from each pile. Those of one zone share by their capacities, or alike if these are unknown."""
    zoning = zoning_of(w, hull, state.loads, state.layout)
    factor = state.share / (1.0 if state.water_factor else w.number("flotation.factor"))
    needs = np.maximum([zone.portion.total(lift) - factor * zone.F for zone in zoning.zones], 0.0)
    places = pile_places(w, hull)
    if not (needs.any() and len(places)):
        return np.zeros(len(places))
    found = attempt(pile_capacities, w.aside(), hull, state.levels)
    anchors = [] if isinstance(found, NotChecked) else _anchors(w, hull)
    own = np.ones(len(places)) if isinstance(found, NotChecked) else np.maximum(found, 1e-6)
    capacities = np.concatenate([own, [R_t for _, R_t in anchors]])
    holding = zoning.holding(np.vstack([places, *(at for at, _ in anchors)]))
    held = zoning.sums(holding, capacities)
    used = np.divide(needs, held, out=np.zeros(len(held)), where=held > 0)[holding].mean(axis=0)
    if needs[held == 0].any():  # A zone with no pile hangs on the others.
        need = whole_portion(tiles_of(w.site, hull)).total(lift) - factor * total_of(state.loads)
        used = np.maximum(used, need / capacities.sum())
    return np.asarray(used[: len(own)] * own)


def _net_lift(w: Working, hull: Hull, state: _State) -> Array:
    water = (state.water_factor or 1.0) * WATER_UNIT_WEIGHT * tiles_of(w.site, hull).heads(state.levels)
    return water - weight_on(w, hull, has_ballast=state.has_ballast)


def _by_analysis(w: Working, hull: Hull, state: _State) -> tuple[dict[Element, float], dict[Element, Array]]:
    """The pulls on the piles and on the anchors. A hull that finds no rest fails by its zones."""
    slab, tiles = w.aside(hull.slabs[0]), tiles_of(w.site, hull)
    if not analysis.is_analysed(slab) or not {part for part, _ in state.loads} <= set(analysis.body_of(slab)):
        return {}, {}
    if isinstance(mesh := attempt(analysis.mesh, slab), NotChecked):
        return {}, {}
    pressure = -_net_lift(w, hull, state)[tiles.tree.nearest(shapely.points(mesh.frame.to_model(mesh.inside)))]
    acting = Acting("flotation", ((state.share, frozenset(state.loads)),), abs(total_of(state.loads)))
    if not isinstance(found := attempt(analysis.forces_under, slab, acting, pressure), tuple):
        return {}, {}
    springs, pulls = found[0].springs, -found[1]
    on_piles = (zip(w.site.piles_of(part), pulls[rows].tolist(), strict=True) for part, rows in springs.rows.items())
    return (
        {pile: pull for own in on_piles for pile, pull in own if pull >= _LEAST_PULL},
        {part: pulls[rows] for part, rows in springs.anchor_rows.items() if len(pulls[rows])},
    )


def _pulls(w: Working, hull: Hull, state: _State) -> tuple[dict[Element, float], dict[Element, Array]]:
    lift = lift_on(w, hull, state.levels, has_ballast=state.has_ballast)
    if all(holds_itself(w, hull, at, lift) for at in range(len(hull.slabs))):
        return {}, {}
    found, on_anchors = _by_analysis(w, hull, state)
    lift = _net_lift(w, hull, state) if state.water_factor else lift
    for pile, pull in zip(piles_under(w, hull), _by_zones(w, hull, state, lift).tolist(), strict=True):
        if pull > found.get(pile, 1e-6):
            found[pile] = pull
    return found, on_anchors


def _in_service(w: Working, hull: Hull) -> Lifting:
    """With no dead load given, only the combinations themselves can prove a pull."""
    flood = flood_of(w, hull)
    if dead := dead_loads(w, hull):
        pulls, on_anchors = _pulls(w, hull, _State(flood.known, dead, 1.0, dead))
        most = pulls if flood.worst == flood.known else _pulls(w, hull, _State(flood.worst, dead, 1.0, dead))[0]
        factored = {
            levels: _pulls(w, hull, _State(levels, dead, 1.0, dead, True, w.number("flotation.water_factor")))[0]
            for levels in (dict.fromkeys((flood.known, flood.worst)) if most else ())
        }
        both = factored.get(flood.known, {}), factored.get(flood.worst, {})
        return Lifting("flotation", True, hull, flood.worst, pulls, most, flood.doubt, on_anchors, both)
    loads = service_loads(w, hull) or ()
    share = w.threshold(LEAST_DEAD_SHARE) if total_of(loads) > 0 else 0.0
    most = _pulls(w, hull, _State(flood.worst, loads, share, loads))[0]
    return Lifting("flotation", True, hull, flood.worst, {}, most, NO_DEAD_LOAD, {})


@shared
def _liftings(w: Working, hull: Hull) -> list[Lifting]:
    if w.or_assume("flotation.level", _WATER_UNKNOWN, lambda: flood_of(w, hull)) is None:
        return []
    found = [_in_service(w, hull)]
    if levels := stage_levels(w, hull):
        for name, loads in stages_of(w, hull).items():
            pulls, on_anchors = _pulls(w, hull, _State(levels, loads, 1.0, dead_loads(w, hull) or loads, False))
            found.append(
                Lifting(
                    f"flotation, {name or 'bare slab'}", False, hull, levels, pulls, pulls, NO_DEAD_LOAD, on_anchors
                )
            )
    return found


def liftings_of(w: Working) -> list[Lifting]:
    """On a foundation: the states of its hull in service and during construction. There are none without a slab."""
    if (hull := hull_of(w.site, w.element)) is None:
        return []
    return _liftings(w.aside(hull.slabs[0]).under("high"), hull)
