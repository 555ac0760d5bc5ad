"""The end shears of tie beams that take a moment: they press the cap at one end, and lift that at the other."""

from collections.abc import Sequence

import numpy as np

from design.checks.piles import piles
from design.checks.piles.ties import Span, shares, spans_of, unresisted
from design.engine.site import Site, site_wide
from design.engine.working import Working, shared
from design.loading.combinations import resultants
from design.loading.targets import folded
from schemas.elements import Element
from schemas.loads import Combination
from schemas.solids import Array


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
def _shears(
    site: Site, base: Element, cap: Element, kind: str
) -> tuple[dict[str, tuple[float, float]], tuple[float, float]]:
    """The greatest and least force that a neighbouring cap puts on a base: by its combinations' names, and over all."""
    if not (given := (w := Working(site, cap)).every_combination().of((kind,))):
        return {}, (0.0, 0.0)
    forces = (turning_loads(w, given)[:, 1:3] @ _levers(site)[base][cap]).tolist()
    return {folded(each.combination): (V, V) for each, V in zip(given, forces, strict=True)}, (max(forces), min(forces))


def end_shears(w: Working, given: Sequence[Combination]) -> tuple[Array, Array]:
    """On a cap, by combination: what the ties press it down with, and what they lift it with. Neither is negative.

    A neighbour acts in its combination of the same name, or else in its worst of that kind.
    """
    extremes, levers = np.zeros((len(given), 2)), _levers(w.site).get(w.element, {}) if given else {}
    if w.element in levers:
        extremes += (turning_loads(w.aside(), given)[:, 1:3] @ levers[w.element])[:, None]
    if neighbours := [cap for cap in levers if cap is not w.element]:
        for row, combination in enumerate(given):
            factor, plain = combination.scaled or (1.0, combination)
            name, found = folded(plain.combination), (_shears(w.site, w.element, e, plain.kind) for e in neighbours)
            extremes[row] += factor * np.sum([named.get(name, worst) for named, worst in found], axis=0)
    return np.maximum(extremes[:, 0], 0.0), np.maximum(-extremes[:, 1], 0.0)
