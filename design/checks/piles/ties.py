"""The tie beams that leave a cap, and how they share a moment which its piles cannot take by axial force."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.common.carried_beams import can_carry
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.site import Site
from design.engine.working import Working
from design.mechanics.pile_group import Layout
from geometry.plane import enclosing_box, polygons_of
from schemas.elements import Element
from schemas.solids import Array, Plan
from schemas.text import Text

TOLERATED_OFFSET = Threshold(
    "offset of a load from its piles",
    0.02,
    "m",
    Text("a load this near to a single pile or a row acts on it", "荷载与单桩或单排桩轴线的偏距不大于该值时视为对中"),
)
TOUCHING = 0.05
_SUPPORTS = ("pile_cap", "footing", "raft")
_LEAST_SPREAD = 0.25
"""Beams hold a cap about an axis if the squares of their cosines to it add up to this: one beam within 60°."""


class Span(NamedTuple):
    """A tie from a cap to its next support. `along` points away from the cap, and `length` runs between their middles.

    `far` are the foundations that carry its other end.
    """

    beam: Element
    along: tuple[float, float]
    length: float
    b: float
    h: float
    far: tuple[Element, ...] = ()


def is_level_with(cap: Element, beam: Element) -> bool:
    return cap.shape.z_bottom < beam.shape.z_top and beam.shape.z_bottom < cap.shape.z_top + 1.001


def _ends(site: Site, beam: Element) -> list[Element]:
    return [each for each in site.near(beam.shape.outline, TOUCHING, *_SUPPORTS) if is_level_with(each, beam)]


def _framing(site: Site, beam: Element) -> list[Element]:
    """The beams, columns and walls that meet it."""
    near, own = site.near(beam.shape.outline, TOUCHING, "ground_beam", "column", "structural_wall"), beam.shape
    return [e for e in near if e is not beam and e.shape.z_bottom < own.z_top - 1e-3 and own.z_bottom < e.shape.z_top]


@shared
def spans_of(w: Working) -> list[Span]:
    """On a cap. A beam that runs through it has a span on each side, and one that ends in the air has none."""
    site, cap, spans = w.site, w.element, list[Span]()
    for beam in site.near(cap.shape.outline, TOUCHING, "ground_beam"):
        if beam is cap or site.piles_of(beam) or not is_level_with(cap, beam):
            continue
        if beam.shape.z_top - beam.shape.height / 2 < cap.shape.z_bottom - 1e-3:  # Most of it passes under the cap.
            continue
        plan, whole, ends = beam.shape.outline, enclosing_box(beam.shape.outline), _ends(site, beam)
        others = [e.shape.outline for e in (*ends, *_framing(site, beam)) if e is not cap]
        for part in polygons_of(plan - shapely.union_all([each.shape.outline for each in ends])):
            far = shapely.intersection(part, shapely.buffer(others, TOUCHING)) if others else ()
            if part.distance(cap.shape.outline) > TOUCHING or not any(
                each.distance(cap.shape.outline) > TOUCHING for each in far if not each.is_empty
            ):
                continue
            box = whole if plan.area > 0.8 * whole.length * whole.width else enclosing_box(part)
            length = 2 * math.dist(cap.shape.centroid, part.centroid.coords[0])
            cos, sin = math.cos(box.angle), math.sin(box.angle)
            away = np.subtract(part.centroid.coords[0], cap.shape.centroid) @ (cos, sin)
            along, section = (
                (cos, sin) if away >= 0 else (-cos, -sin),
                (round(box.width, 3), round(beam.shape.height, 3)),
            )
            spans.append(Span(beam, along, length, *section, _far_ends(site, cap, beam, part)))
    return spans


def _far_ends(site: Site, cap: Element, beam: Element, part: Plan) -> tuple[Element, ...]:
    """The foundations at a span's other end, or else those of the beams on which it ends."""
    near = (*site.near(part, TOUCHING, *_SUPPORTS), *filter(site.piles_of, site.near(part, TOUCHING, "ground_beam")))
    if found := [each for each in near if each is not cap and can_carry(each, beam)]:
        return tuple(found)
    for other in _framing(site, beam):
        end = part.intersection(other.shape.outline.buffer(TOUCHING))
        if not end.is_empty and end.distance(cap.shape.outline) > TOUCHING:
            found += sorted(_ends(site, other), key=lambda each: each.shape.outline.distance(end))[:2]
    return tuple(dict.fromkeys(found))


def unresisted(layout: Layout, loads: Array) -> Array:
    """For rows of N, Mx and My: the moment that the piles cannot take by axial force, less what is tolerated."""
    Mx, My = (np.array(layout.turned(1, 0)) * loads[:, 1:2] + np.array(layout.turned(0, 1)) * loads[:, 2:3]).T
    left = np.hypot(Mx * (not layout.sum_y2), My * (not layout.sum_x2))
    return np.asarray(left - TOLERATED_OFFSET.value * abs(loads[:, 0]))


def shares(spans: list[Span], layout: Layout) -> Array | None:
    """For each span, its moment from a unit Mx and My, by its stiffness. None where they leave an axis unheld."""
    cos, sin = math.cos(layout.angle), math.sin(layout.angle)
    free = [way for way, held in (((cos, sin), layout.sum_x2), ((-sin, cos), layout.sum_y2)) if not held]
    if not (spans and free):
        return None
    cosines = np.array([each.along for each in spans]) @ np.transpose(free)
    if np.linalg.eigvalsh(cosines.T @ cosines).min() < _LEAST_SPREAD:
        return None
    stiff = cosines * np.array([[each.b * each.h**3 / each.length] for each in spans])
    # My tips a cap towards x, and Mx away from y.
    return np.asarray(stiff @ np.linalg.solve(cosines.T @ stiff, np.array(free) @ [[0, 1], [-1, 0]]))
