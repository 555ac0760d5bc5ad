"""The plan of a site's settlements, with contours over piled and spread foundations alike."""

from collections.abc import Callable

import numpy as np
import shapely

from design.checks.bodies import analysis
from design.checks.bodies.mesh import Body
from design.checks.bodies.plans import plan_of_cells
from design.checks.common.buildings import each_building
from design.checks.common.forms import frame_of
from design.checks.common.layer_sums import centre_of
from design.checks.common.plans import plan_diagram, through
from design.checks.common.slabs import sample_points
from design.checks.common.surface_loads import surface_loads
from design.checks.settlement import pile_settlement, places
from design.checks.settlement.carried import is_wide
from design.checks.settlement.stiffness import through_body
from design.clauses.outcomes import NotApplicable, NotChecked
from design.engine.working import Working, attempt
from design.mechanics.contours import contours
from geometry.plane import rings_of
from schemas.elements import Element
from schemas.exhibits import Diagram
from schemas.solids import XY
from schemas.text import Text

WIDE = 50.0
"""A foundation of this area, in m², is drawn with its own dishing."""
MOST_OUTLINES = 1000
"""More foundations than this would hide the contours, so only the wide ones are drawn."""
MOST_BODIES = 8
_NOTHING_TO_DRAW = Text("No settlement of a foundation was computed.", "没有已算出沉降的基础。")
_DRAWN_WITH_BASES = Text(
    "The plan of settlement is drawn with that of the footings.", "沉降等值线与天然地基基础一并绘制。"
)

Counts = Callable[[Working], bool]


def _settlements_over(w: Working, counts: Counts | None) -> dict[XY, float]:
    shape, is_piled = w.element.shape, bool(w.site.piles_of(w.element))
    if not (pile_settlement.is_checked(w) if is_piled else counts and counts(w)):
        return {}
    centre = shape.centroid if is_piled else centre_of(w)
    if shape.plan_area < WIDE or not is_wide(w.site, w.element):
        return {
            centre: float(places.settlements_at(w, None, np.array([centre]))[0, 0])
            if places.is_tied(w)
            else places.at_centre(w, None)[0]
        }
    around = frame_of(w).to_model(sample_points(frame_of(w).figure(shape.outline if is_piled else shape.contact)))
    points = np.vstack([centre, around]).round(3)
    return dict(zip(map(tuple, points.tolist()), places.settlements_at(w, None, points)[0].tolist(), strict=True))


def _plan_of_body(w: Working) -> Diagram:
    mesh = analysis.mesh(w)
    found = through_body(w, None, mesh.frame.to_model(mesh.inside))[0]
    title = Text(
        f"Settlement of {w.element.placed_label} and all cast with it (mm)",
        f"{w.element.placed_label} 及与其连为一体的基础的沉降（mm）",
    )
    # A slab that is taken as limp sags far more than it really does.
    cells = np.flatnonzero(~(analysis.is_in_waterproof_slab(mesh) & analysis.may_hang(w.site, mesh.body)))
    return plan_of_cells(w.site, mesh, title, cells, found[cells])


def _show_bodies(w: Working, elements: list[Element]) -> None:
    """The largest bodies that are analysed as plates, each under the name of its largest foundation."""
    bodies: dict[Body, Working] = {}
    for each in map(w.aside, sorted(elements, key=lambda each: -each.shape.plan_area)):
        if (each.element.shape.plan_area >= WIDE or places.is_tied(each)) and attempt(
            analysis.is_analysed, each
        ) is True:
            bodies.setdefault(analysis.body_of(each), each)
    for each in list(bodies.values())[:MOST_BODIES]:
        if not isinstance(plan := attempt(_plan_of_body, each), NotChecked):
            w.show(plan)


def show_plan(w: Working, counts: Counts | None) -> None:
    """Contours between the foundations' centres, and over wide ones. `counts` picks the bases on the ground."""
    found, known = dict[XY, float](), []
    elements = [element for building in each_building(w) for element in building.foundations]
    for element in elements:
        # A foundation whose settlement is unknown gives the reason in its own results.
        if not isinstance(own := attempt(_settlements_over, w.aside(element), counts), NotChecked) and own:
            found |= own
            known.append(element)
    if not found:
        raise NotApplicable(_NOTHING_TO_DRAW)
    drawn = [each for each in elements if len(elements) <= MOST_OUTLINES or each.shape.plan_area >= WIDE]
    series = [through(ring, "structure") for element in drawn for ring in rings_of(element.shape.outline)[:1]]
    for area in surface_loads(w.site):
        series.append(through(shapely.get_coordinates(area.plan), "dashed", label=Text("Surface load", "地面荷载")))
    lines = contours(np.array(list(found)), np.array(list(found.values())))
    series += [through(line, "contour", level) for level, line in lines]
    w.value("greatest_settlement_mm", max(found.values()))
    w.show(plan_diagram(Text("Settlement (mm)", "沉降等值线（mm）"), series))
    _show_bodies(w, known)


def show_plan_of_piles(w: Working, *, footings_by: str) -> None:
    """Where the standard that draws it with the footings is not chosen, or their settlement is out of scope."""
    if footings_by in w.site.standards_of() and w.in_scope("settlement"):
        raise NotApplicable(_DRAWN_WITH_BASES)
    show_plan(w, None)
