"""Where the columns and walls stand on a foundation, as far as its settlement needs to know."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.common.basements import slabs_of
from design.checks.common.buildings import building_standards
from design.checks.common.supports import supports_on
from design.engine.inputs import Threshold
from design.engine.site import Site, site_wide
from design.engine.working import Working
from geometry.plane import enclosing_box
from schemas.elements import Element
from schemas.solids import XY, Plan
from schemas.text import Text

COLUMN_LOADS = ("characteristic", "quasi_permanent")
LEAST_SPAN = Threshold(
    "least span",
    3.0,
    "m",
    Text(
        "a foundation whose columns and walls all stand within this distance settles as one point",
        "基础上各柱、墙均在此距离以内时，按一点的沉降计",
    ),
)
_BY_THE_MODEL = Text("Columns stand where the model shows them.", "柱的位置按模型确定。")
_SHORTEST_STRIP, _STRIP_RATIO, _WALL_FROM_EDGE = 6.0, 3.0, 0.5


class Carried(NamedTuple):
    """Columns and walls by name. Both are empty on a foundation that settles as one point.

    Where nothing shows what stands on a slab or strip, `is_guessed` says that `walls` is its own plan.
    """

    columns: tuple[tuple[str, XY], ...] = ()
    walls: tuple[tuple[str, Plan], ...] = ()
    is_guessed: bool = False

    @property
    def is_spread_out(self) -> bool:
        return bool(self.columns or self.walls)


_AT_ONE_POINT = Carried()


def _unknown(site: Site, element: Element, diagonal: float) -> Carried:
    """The outer wall of a building stands near the edge of its slab."""
    outline = element.shape.outline
    if element not in slabs_of(site):
        if diagonal < _SHORTEST_STRIP:
            return _AT_ONE_POINT
        if (box := enclosing_box(outline)).length < max(_SHORTEST_STRIP, _STRIP_RATIO * box.width):
            return _AT_ONE_POINT
    inner = outline.buffer(-min(_WALL_FROM_EDGE, 0.4 * outline.area / outline.length), join_style="mitre")
    return Carried((), ((element.placed_label, outline if inner.is_empty else inner),), True)


@site_wide
def carried_by(site: Site, element: Element) -> Carried:
    """Where the model shows no column or wall, a column stands at each load."""
    outline = element.shape.outline
    x0, y0, x1, y1 = outline.bounds
    if element.kind == "pile" or not (standards := building_standards(site, element)):
        return _AT_ONE_POINT
    if (diagonal := math.hypot(x1 - x0, y1 - y0)) < (least := site.threshold(LEAST_SPAN)):
        return _AT_ONE_POINT
    w = Working(site, element, None, standards[0])
    combinations = w.optional_load_table(*COLUMN_LOADS, if_absent=_BY_THE_MODEL)
    rows = w.every_combination().given if combinations else ()
    places = sorted({(round(load.x, 3), round(load.y, 3)) for each in rows for load in each.loads if not load.over})
    near = site.near(outline, 0.0, "column", "structural_wall")
    if len(places) < 2 and not near and outline.length < 2 * _SHORTEST_STRIP:
        return _AT_ONE_POINT
    if len(places) < 2 and [each.kind for each in near] == ["column"]:
        return _AT_ONE_POINT
    supports = supports_on(w)
    columns = [(each.name, each.centre) for each in supports if not each.is_wall]
    walls = [(each.name, each.plan) for each in supports if each.is_wall]
    if not supports and len(places) > 1:
        columns = [(f"({x:g}, {y:g})", (x, y)) for x, y in places]
    if not walls and len(places) < 2 and all(each.element is None for each in supports):
        return _unknown(site, element, diagonal)
    points = np.vstack(
        [np.reshape([at for _, at in columns], (-1, 2)), shapely.get_coordinates([p for _, p in walls] or None)]
    )
    if 2 * shapely.minimum_bounding_radius(shapely.multipoints(points)) < least - 1e-6:
        return _AT_ONE_POINT
    return Carried(tuple(columns), tuple(walls))


@site_wide
def is_wide(site: Site, element: Element) -> bool:
    """Whether a foundation's settlement is needed from place to place."""
    return element in slabs_of(site) or carried_by(site, element).is_spread_out
