"""The spans between piles on which masonry walls stand: in a straight beam, a grid, or beams that are cut into pieces."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bodies.analysis import body_of
from design.checks.common.basements import is_slab
from design.checks.common.buildings import is_masonry
from design.checks.common.forms import frame_of, standing
from design.checks.common.supports import Support
from design.checks.piles import piles
from design.checks.piles.caps import sections
from design.engine.sharing import shared
from design.engine.working import Working
from schemas.solids import XY, Array

_NEIGHBOURS = 8


class Span(NamedTuple):
    """The clear span, how many lie in its line, the beam's width, its middle, and a wall on it."""

    L: float
    count_in_line: int
    b: float
    middle: XY
    wall: Support


def length_of(wall: Support) -> float:
    """That of the rectangle with the wall's area and perimeter, so that the wall may turn corners."""
    quarter = wall.plan.length / 4
    return float(quarter + math.sqrt(max(quarter**2 - wall.plan.area, 0.0)))


def _pairs(places: Array, sides: Array) -> list[tuple[int, int, int]]:
    """Each two piles with none between them, and the number of piles in their line."""
    found = set[tuple[int, int, int]]()
    for first, place in enumerate(places):
        offsets = places - place
        for second in np.argsort(distances := np.hypot(*offsets.T))[1 : _NEIGHBOURS + 1].tolist():
            x, y = offsets[second] / max(distances[second], 1e-6)
            along = (offsets @ (x, y))[np.abs(offsets @ (-y, x)) < sides / 2]
            if not ((along > 0.01) & (along < distances[second] - 0.01)).any():
                found.add((min(first, second), max(first, second), len(along)))
    return sorted(found)


@shared
def _spans(w: Working, walls: tuple[Support, ...]) -> list[Span]:
    """In the cap's axes. A span may end on a pile of a beam that joins this one."""
    frame, body, found = frame_of(w), body_of(w), []
    every = [pile for each in body for pile in w.site.piles_of(each)]
    places = frame.points(np.array([pile.shape.centroid for pile in every]).reshape(-1, 2))
    sides = np.array([math.sqrt(pile.shape.outline.convex_hull.area) for pile in every])
    own = shapely.transform(w.element.shape.outline, frame.points)
    whole = shapely.transform(shapely.union_all([each.shape.outline.buffer(0.05) for each in body]), frame.points)
    for first, second, in_line in _pairs(places, sides):
        line = shapely.LineString(places[[first, second]])
        if not whole.covers(line) or (part := line & own).length < line.length / 3:
            continue
        middle, (x, y) = np.array(part.centroid.coords[0]), places[second] - places[first]
        # Beams that cross the span make it look wider, so the least of three widths counts.
        cuts = (middle + share * part.length / line.length * np.array([x, y]) for share in (-0.25, 0.0, 0.25))
        widths = [
            piece.length
            for at in cuts
            for piece in shapely.get_parts(shapely.LineString([at + (-y, x), at - (-y, x)]) & own)
            if piece.distance(shapely.Point(at)) < 1e-6
        ]
        if widths and (b := min(widths)) < line.length:
            L, beam = max(line.length - (sides[first] + sides[second]) / 2, 0.01), line.buffer(b / 2, cap_style="flat")
            on_it = (
                wall for wall in walls if (wall.plan & beam).area * length_of(wall) > wall.plan.area * line.length / 3
            )
            found += [Span(L, in_line - 1, b, (middle[0], middle[1]), wall) for wall in on_it]
    return found


def _masonry_walls(w: Working) -> tuple[Support, ...]:
    """The model's material, `column.masonry` or the type of structure may each show that the walls are of masonry."""
    walls = tuple(support for support in standing(w) if support.is_wall)
    if walls and (w.flag("column.masonry") or is_masonry(w)):
        return walls
    return tuple(wall for wall in walls if wall.is_masonry)


def spans_of(w: Working) -> list[Span]:
    piles.group_of(w)  # A beam with no piles is no cap.
    may_have_walls = w.site.has_kind("structural_wall") or sections.is_strip(w)
    walls = _masonry_walls(w) if may_have_walls and not is_slab(w) else ()
    return _spans(w, walls) if walls else []
