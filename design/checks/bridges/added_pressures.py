"""The added pressure that each support puts on the ground, at its base or its pile tips (5.3.4, 6.3.12)."""

import math
from typing import NamedTuple

import shapely

from design.checks.bridges import (
    approach_fill,
    bases,
    bents,
    block,
    ground,
    pile_model,
    pile_types,
    pressures,
    responses,
)
from design.checks.bridges.bases import SPREAD
from design.checks.common.foundations import CAPS
from design.checks.common.surface_loads import surface_loads
from design.checks.piles import piles
from design.clauses.outcomes import Fails, NotApplicable, NotChecked
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working, attempt
from design.mechanics.boussinesq import LoadedArea, StressField
from design.standards.jtg3363 import basic, footings, plane_piles, settlement
from geometry.plane import Face, face_of
from schemas.elements import Element
from schemas.loads import Combination
from schemas.text import Text

ON_ROCK = Text("It stands on rock, which does not settle.", "支承于岩石，不计地基沉降。")


class Loaded(NamedTuple):
    """`others` are the areas under the remaining piles of a wide group."""

    face: Face
    level: float
    p_0: float
    others: tuple[LoadedArea, ...] = ()


def heaviest_lasting(w: Working) -> Combination:
    return max(bents.loaded(w).combinations("quasi_permanent"), key=lambda each: sum(load.N for load in each.loads))


def is_spread(w: Working) -> bool:
    return w.element.kind in SPREAD and not w.site.piles_of(w.element)


def _under_tip(w: Working, P: float) -> LoadedArea:
    """The pile's load and net weight on the circle that φ/4 spreads them to, as in L.0.6 and appendix N."""
    shaft = piles.shaft(w)
    phi = ground.layer_mean(w, "phi", pile_types.line(w), shaft.tip[2])
    A_0 = max(w.run(plane_piles.spread_area, shaft.d, pile_model.embedded_length(w), phi, 1e3), shaft.base_area)
    # An octagon of equal area: every corner of every pile costs time in the stress field.
    plan = shapely.Point(shaft.tip[:2]).buffer(math.sqrt(A_0 / math.sqrt(8)), quad_segs=2)
    return LoadedArea(plan, shaft.tip[2], max(w.run(footings.mean_pressure, P, pile_types.net_weight(w), A_0), 0.0))


def middle_pile(w: Working) -> Element:
    """Of the shortest piles, the one that its neighbours load most."""
    group = piles.group_of(w)
    return min(
        group.piles,
        key=lambda each: (-round(each.shape.z_bottom, 2), math.dist(each.shape.centroid, group.layout.centroid)),
    )


def _loaded_by_piles(w: Working) -> Loaded:
    group, middle = piles.group_of(w).piles, middle_pile(w)
    if pile_types.is_on_rock(w.aside(middle)):
        raise NotApplicable(ON_ROCK)
    P = responses.loads_on_group(w, heaviest_lasting(w)).N / len(group)
    own = _under_tip(w.on(middle), P)
    fill = approach_fill.stress(w, own.plan, own.level)
    others = tuple(_under_tip(w.aside(each), P) for each in group if each is not middle)
    return Loaded(face_of(own.plan), own.level, own.pressure + (fill.mean if fill else 0.0), others)


@shared
def loaded_area(w: Working) -> Loaded:
    """The base, or the block at the tips, with its added pressure. The approach fill adds its mean stress."""
    if is_spread(w):
        face, level = bases.face(w), w.element.shape.z_bottom
        soil, loads = bases.bearing_soil(w), bases.loads_on_base(w, heaviest_lasting(w))
        p = w.run(footings.mean_pressure, w.run(basic.settling_force, loads.F, loads.G), 0.0, face.area)
    elif w.element.kind != "pile" and block.acts_as_one(w):
        found, (p, loads) = block.block_of(w), block.pressure_under(w, heaviest_lasting(w))
        if found.doubt:
            raise found.doubt
        face, level, soil = found.face, found.level, w.profile().at(found.level).soil
    else:
        return _loaded_by_piles(w)
    if (depth := w.optional("settlement_depth")) is not None and depth <= face.widest:
        p = pressures.acting(face, p, pressures.greatest(w, face, loads, p), depth)
    if fill := approach_fill.stress(w, face.plan, level):
        w.terms(p_0=p, p_f=fill.mean)
        p += w.given("mean fill stress", fill.mean, "kPa", "derived")
    line = max(ground.general_line(w), level)
    return Loaded(
        face, level, w.run(settlement.added_pressure, p, ground.weight_above(w, line, level, soil), line - level)
    )


@site_wide
def stress_field(site: Site, standard: str) -> tuple[StressField, dict[Element, NotChecked]]:
    """The surface loads and all foundations' added pressures, and why any is unknown."""
    areas, unknown = surface_loads(site), {}
    for element in site.of_kind(*dict.fromkeys((*SPREAD, *CAPS, "pile"))):
        if site.cap_of(element):
            continue
        try:
            found = attempt(loaded_area, Working(site, element, standard=standard))
        except (Fails, NotApplicable):  # It fails by itself, or it presses on no soil.
            continue
        if isinstance(found, NotChecked):
            unknown[element] = found
        else:
            areas += [LoadedArea(found.face.plan, found.level, found.p_0), *found.others]
    return StressField(areas), unknown
