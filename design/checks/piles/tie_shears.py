"""The end shears of tie beams that carry loads, and of those that take a moment, which lift the cap at one end."""

import math
from collections.abc import Sequence

import numpy as np

from design.checks.common.carried_beams import caps_under, shares_of_beams
from design.checks.common.foundations import BASIC_OVER_CHARACTERISTIC
from design.checks.piles import piles
from design.checks.piles.ties import Span, shares, spans_of, unresisted
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.loading.combinations import resultants
from schemas.elements import Element
from schemas.loads import Combination
from schemas.solids import XY, Array
from schemas.spellings import folded
from schemas.text import Text

_SPANS = Text(
    "The piles take the loads of a beam between their caps. "
    "Its strength as a span is checked only with the tie beams of DB33 or JGJ 94: otherwise design it for that.",
    "承台之间基础梁上的荷载计入桩顶作用。该梁作为跨梁的承载力仅随 DB33 或 JGJ 94 的连系梁验算，否则请另行设计。",
)


@shared
def handed_to(w: Working) -> list[tuple[Span, Array]]:
    """On a cap: each span that takes its moment, with the span's moment from a unit Mx and My."""
    layout = piles.group_of(w).layout
    if (layout.sum_x2 and layout.sum_y2) or not w.flag("piles.tie_beams"):
        return []
    parts = shares(spans := spans_of(w), layout)
    return [] if parts is None else list(zip(spans, parts, strict=True))


def turning_loads(w: Working, given: Sequence[Combination]) -> Array:
    """On a cap: the resultants at its underside, and zeros for a combination that leaves no moment to the ties."""
    layout = piles.group_of(w).layout
    loads = resultants(given, (*layout.centroid, w.element.shape.z_bottom))
    return np.asarray(loads * (unresisted(layout, loads) > 1e-6)[:, None])


@site_wide
def _levers(site: Site) -> dict[Element, dict[Element, Array]]:
    """For each foundation, the force on it from a unit Mx and My on each cap. The forces of one moment add up to zero."""
    found: dict[Element, dict[Element, Array]] = {}
    caps = site.of_kind("pile_cap", "ground_beam") if site.is_given("piles.tie_beams") else []
    for cap in filter(site.piles_of, caps):
        for span, part in handed_to(Working(site, cap)):
            for base, share in ((cap, -1.0), *((far, 1 / len(span.far)) for far in span.far)):
                own = found.setdefault(base, {})
                own[cap] = own.get(cap, 0.0) + share * part / span.length
    return found


@site_wide
def _moments(site: Site, cap: Element, kind: str) -> tuple[list[str], Array]:
    """The names of a cap's combinations of one kind, and the Mx and My that each leaves to the ties."""
    if not (given := (w := Working(site, cap)).every_combination().of((kind,))):
        return [""], np.zeros((1, 2))
    return [folded(each.combination) for each in given], turning_loads(w, given)[:, 1:3]


@site_wide
def _from_neighbours(site: Site, base: Element, kind: str) -> tuple[dict[str, XY], XY]:
    """The greatest and the least force that other caps put on a base: by combination, and for one that none of them has."""
    each_cap = list[tuple[dict[str, float], float, float]]()
    for cap, lever in _levers(site)[base].items():
        if cap is not base:
            names, moments = _moments(site, cap, kind)
            forces = (moments @ lever).tolist()
            each_cap.append((dict(zip(names, forces, strict=True)), max(forces), min(forces)))

    def summed(name: str) -> XY:
        return sum(V.get(name, most) for V, most, _ in each_cap), sum(V.get(name, least) for V, _, least in each_cap)

    return {name: summed(name) for name in {name for V, _, _ in each_cap for name in V}}, summed("")


@site_wide
def _from_loaded(site: Site, cap: Element) -> dict[Element, dict[str, dict[str, float]]]:
    """For each loaded beam that ends on a cap: the cap's part of its load, by kind and name of combination."""
    areas, found = dict[Element, float](), {}
    for beam, area, _ in shares_of_beams(site).get(cap, ()):
        areas[beam] = areas.get(beam, 0.0) + area
    for beam, area in areas.items():
        if (given := Working(site, beam).every_combination()) and (caps := caps_under(site, beam)):
            site.notify("load-on-ties", _SPANS)
            forces: dict[str, dict[str, float]] = {}
            for each in given:
                parts = (load.N * _part(beam, area, caps, cap, (load.x, load.y)) for load in each.loads)
                forces.setdefault(each.kind, {})[folded(each.combination)] = max(sum(parts), 0.0)
            found[beam] = forces
    return found


def _part(beam: Element, area: float, caps: list[Element], cap: Element, at: XY) -> float:
    """A load at the beam's middle lies all along it. Any other goes to the two nearest caps by the lever rule."""
    if math.dist(at, beam.shape.centroid) < 0.3:
        return area / beam.shape.plan_area
    away = dict(sorted(((e, math.dist(at, e.shape.centroid)) for e in caps), key=lambda pair: pair[1])[:2])
    return 1 - away[cap] / sum(away.values()) if cap in away else 0.0


def _carried(forces: dict[str, dict[str, float]], combination: Combination) -> float:
    factor, plain = combination.scaled or (1.0, combination)
    if named := forces.get(plain.kind):
        return factor * named.get(folded(plain.combination), max(named.values()))
    usual = forces.get("characteristic") or {"": max(max(each.values()) for each in forces.values())}
    return factor * max(usual.values()) * (BASIC_OVER_CHARACTERISTIC if plain.kind == "basic" else 1.0)


def loads_from(w: Working, beam: Element, given: Sequence[Combination]) -> list[float]:
    """On a cap, by combination: its part of the load on one beam. Empty if that has none."""
    forces = _from_loaded(w.site, w.element).get(beam)
    return [_carried(forces, each) for each in given] if forces else []


def loads_on_ties(w: Working, given: Sequence[Combination]) -> Array:
    """On a cap, by combination: its part of the loads on all the beams that end on it."""
    carried = np.zeros(len(given))
    for beam, forces in _from_loaded(w.site, w.element).items():
        for kind in forces.keys() & {each.kind for each in given} or forces:
            w.aside(beam).load_table(kind)  # The account of loads then knows that the piles took them.
        carried += [_carried(forces, each) for each in given]
    return carried


def end_shears(w: Working, given: Sequence[Combination]) -> tuple[Array, Array]:
    """On a cap, by combination: what the ties press it down with, and what they lift it with. Neither is negative.

    A neighbour acts in its combination of the same name, or else in its worst of that kind.
    """
    carried = loads_on_ties(w, given)
    if not (given and (levers := _levers(w.site).get(w.element))):
        return carried, np.zeros(len(given))
    rows = []
    for combination in given:
        factor, plain = combination.scaled or (1.0, combination)
        named, worst = _from_neighbours(w.site, w.element, plain.kind)
        most, least = named.get(folded(plain.combination), worst)
        rows.append((factor * most, factor * least))
    extremes = np.array(rows)
    if w.element in levers:
        extremes += (turning_loads(w.aside(), given)[:, 1:3] @ levers[w.element])[:, None]
    return carried + np.maximum(extremes[:, 0], 0.0), np.maximum(-extremes[:, 1], 0.0)
