"""The columns and walls that stand on a foundation."""

import math
import re
from typing import NamedTuple

import numpy as np
import shapely
from shapely import affinity

from design.checks.common.materials import concrete_of
from design.clauses.outcomes import Missing
from design.engine.sharing import shared
from design.engine.working import Working
from geometry.footprints import walls_along
from geometry.plane import enclosing_box, face_of, polygons_of
from geometry.shapes import section
from schemas.elements import Element
from schemas.loads import COMBINATION_KINDS
from schemas.solids import XY, Plan
from schemas.text import Text

TOUCHING = 0.1
LARGEST_GAP = 3.0
"""Models often start a column at the ground floor, and leave out the stub below it."""

NO_SUPPORT = Text(
    "No column or wall stands on the foundation: model it, or give `column.size` or `column.wall_thickness`.",
    "基础上没有柱或墙：请建立其模型，或给出 `column.size` 或 `column.wall_thickness`。",
)
_IN_THE_MIDDLE = Text(
    "With no load to place it, the column of `column.size` stands in the middle of its foundation.",
    "无荷载确定其位置时，`column.size` 所述的柱位于基础中心。",
)
_GRADE_UNKNOWN = Text(
    "A column or wall with no concrete grade of its own may be stronger than its foundation.",
    "未单独给出混凝土强度等级的柱、墙，按其强度可能高于基础计。",
)
_MASONRY = re.compile("砖|砌|brick|block|masonry", re.IGNORECASE)
_CONCRETE = re.compile("混凝土|砼|concrete|b[eé]ton|hormig", re.IGNORECASE)


class Support(NamedTuple):
    """A column or wall, with its section where it meets the foundation. One from the basis has no `element`."""

    name: str
    plan: Plan
    is_wall: bool
    element: Element | None = None

    @property
    def centre(self) -> XY:
        return self.plan.centroid.x, self.plan.centroid.y

    @property
    def is_masonry(self) -> bool:
        """Whether the model's material says so."""
        return bool(self.element and _MASONRY.search(self.element.identity.material))


def _standing(w: Working, kind: str, gap: float) -> list[Support]:
    shape, found = w.element.shape, list[Support]()
    for each in sorted(w.site.near(shape.outline, 0.0, kind), key=lambda each: each.shape.z_bottom):
        foot = max(each.shape.z_bottom, shape.z_top)
        if foot > shape.z_top + gap or each.shape.z_top < foot + TOUCHING:
            continue
        whole = section(each.shape.solids, foot + 0.01)
        parts = polygons_of(whole.intersection(shape.outline))
        plan = parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)
        stands_on_it = plan.area > (0.5 * whole.area if kind == "column" else 0.02)
        # Without a grid, two turned walls that only touch can be found to overlap wholly.
        others = np.array([other.plan for other in found], dtype=object)
        shared_parts = shapely.intersection(others[shapely.intersects(others, plan)], plan, grid_size=1e-6)
        if stands_on_it and not (shapely.area(shared_parts) > 0.5 * plan.area).any():
            found.append(Support(each.placed_label, plan, kind != "column", each))
    return found


def _described(w: Working) -> list[Support]:
    """The wall or columns that the basis describes. A column stands wherever a load acts, or else in the middle."""
    shape = w.element.shape
    size, thickness = w.optional("column.size"), w.optional("column.wall_thickness")
    if not (size or thickness):
        return []
    box = enclosing_box(shape.outline)
    is_bent = w.element.kind == "footing" and shape.plan_area < 0.8 * box.width * box.length
    if thickness and is_bent and not size:
        if not (walls := walls_along(shape.outline, face_of(shape.outline).widest, thickness)).is_empty:
            return [Support("wall", walls, True)]
    if thickness and not (size and box.length < 3 * box.width):
        (x, y), half = box.centre, box.length / 2
        wall = shapely.box(x - half, y - thickness / 2, x + half, y + thickness / 2)
        return [Support("wall", affinity.rotate(wall, box.angle, use_radians=True), True)]
    combinations = w.optional_combinations(*COMBINATION_KINDS, "dead", if_absent=_IN_THE_MIDDLE)
    loads = (load for combination in combinations for load in combination.brought)
    places = sorted({(round(load.x, 3), round(load.y, 3)) for load in loads}) or [shape.centroid]
    turn = (math.degrees(box.angle) + 45) % 90 - 45 if shape.plan_area > 0.99 * box.width * box.length else 0
    half_x, half_y = size[0] / 2, size[-1] / 2
    return [
        Support(f"({x:g}, {y:g})", affinity.rotate(shapely.box(x - half_x, y - half_y, x + half_x, y + half_y), turn), False)
        for x, y in places
    ]  # fmt: skip


@shared
def supports_on(w: Working) -> list[Support]:
    """Columns first, then walls. The basis's sizes stand in only where the model shows neither. May be empty."""
    found = _standing(w, "column", LARGEST_GAP)
    found += _standing(w, "structural_wall", TOUCHING)
    return found or _described(w) or _standing(w, "structural_wall", LARGEST_GAP)


def required_supports(w: Working) -> list[Support]:
    if not (found := supports_on(w)):
        box = enclosing_box(w.element.shape.outline)
        is_long = box.length >= 3 * box.width and not w.site.piles_of(w.element)
        raise Missing(NO_SUPPORT, ask="column.wall_thickness" if is_long else "column.size")
    return found


def _own_grade(w: Working, support: Support) -> str | None:
    """A column's or wall's concrete grade. The project's general grade is the foundations', and says nothing of it."""
    if support.element is None:
        return None
    grade: str | None = w.site.optional("concrete.grade", support.element, if_absent=_GRADE_UNKNOWN)
    return None if grade == w.site.optional("concrete.grade", if_absent=_GRADE_UNKNOWN) else grade


def is_of_concrete(w: Working, support: Support) -> bool:
    """Whether its material or its own grade shows that a column or wall is of concrete."""
    if support.element is None or support.is_masonry:
        return False
    return bool(_CONCRETE.search(support.element.identity.material) or _own_grade(w, support))


def may_be_stronger(w: Working, support: Support) -> bool:
    """False only for a column or wall that is known to be no stronger than the foundation's concrete."""
    if support.is_masonry:
        return False
    return (grade := _own_grade(w, support)) is None or int(grade[1:]) > concrete_of(w).f_cuk
