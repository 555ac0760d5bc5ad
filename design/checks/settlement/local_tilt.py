"""The local tilt of masonry: the steepest slope between points 6 to 10 m apart along its foundations."""

import numpy as np

from design.checks.common.forms import frame_of
from design.checks.common.foundations import SPREAD, base_of
from design.checks.common.parts import are_joined
from design.checks.common.strip_grids import grid_of
from design.checks.piles.layout import plan_of
from design.checks.settlement import deformation, places
from design.checks.settlement.grid_settling import along_member
from design.checks.settlement.stated_depth import at_full_depth, left_out
from design.clauses.outcomes import Comparison, NotApplicable
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.gb50007.settlement import LOCAL_TILT_BASE, Limits
from geometry.footprints import points_along, points_round
from schemas.loads import Combination
from schemas.solids import Array
from schemas.text import Text

NOT_MASONRY = Text("Local tilt is limited only under masonry walls.", "仅砌体承重结构的墙下基础由局部倾斜控制。")
_TOO_SHORT = Text("The foundations here are too short to have a local tilt.", "此处基础长度过短，不存在局部倾斜。")
_SHORTEST, _LONGEST = LOCAL_TILT_BASE

Sampled = tuple[Array, Array]
"""Points in plan, and their settlements: a row in full, and a row with the dig's unloading."""


def _along_base(w: Working) -> Array:
    """Points about 2 m apart along the middle of a strip or round a raft."""
    face, frame = base_of(w), frame_of(w)
    if face.has_four_sides and face.width <= 4:
        points = points_along(-(half := np.array([face.length / 2, 0.0])), half)
    else:
        points = points_round(frame.figure(face.plan), face.width)
    return np.unique(frame.to_model(points).round(3), axis=0)


@shared
def _sampled(w: Working, combination: str | None) -> Sampled:
    """At the piles, or along a base. Masonry lends no stiffness that could be counted on, so both are taken as flexible."""
    if not w.site.piles_of(w.element) and (grid := grid_of(w)):
        return along_member(w, grid, combination)
    points = plan_of(w.aside()).centres if w.site.piles_of(w.element) else _along_base(w.aside())
    return points, places.freely_at(w, combination, points)


def _steepest(own: Sampled, near: list[Sampled]) -> tuple[float, float, float]:
    """Both settlements and their distance. Where no two points are 6 to 10 m apart, those from 3 m count, or any farther."""
    (points, s_own), s_near = own, np.hstack([values for _, values in near])
    distance = np.linalg.norm(points[:, None] - np.vstack([others for others, _ in near]), axis=2)
    counted = (distance >= _SHORTEST - 1e-3) & (distance <= _LONGEST + 1e-3)
    if not counted.any():
        counted = distance >= _SHORTEST / 2
    if not counted.any():
        raise NotApplicable(_TOO_SHORT)
    ones, twos = counted.nonzero()
    ratios = np.abs(s_own[:, ones] - s_near[:, twos]) / distance[counted]
    row, at = np.unravel_index(ratios.argmax(), ratios.shape)
    return float(s_own[row, ones[at]]), float(s_near[row, twos[at]]), float(distance[ones[at], twos[at]])


def along_walls(limits: Limits, w: Working, loads: Combination | None = None) -> Comparison:
    """On a foundation, and from it to those of its building within 10 m, whether on piles or on the ground."""
    name, near = (
        loads.combination if loads else None,
        w.site.near(w.element.shape.outline, _LONGEST, *SPREAD, "pile_cap"),
    )
    others = [deformation.turned_to(w, e) for e in near if e is not w.element and are_joined(w.site, w.element, e)]
    own = _sampled(w, name)
    s_1, s_2, distance = _steepest(own, [own, *(_sampled(other, name) for other in others)])
    w.value("local_tilt", abs(s_1 - s_2) / (1000 * distance))
    allowed = deformation.allowable_ratio(w, "masonry", deformation.is_on_soft_soil(w, name))

    def deeper() -> float:
        every = [(e, *_sampled(e.aside(), name)) for e in (w, *others)]
        full = [(points, np.maximum(values + left_out(e, points), 0.0)) for e, points, values in every]
        return limits.local_tilt(allowed, *_steepest(full[0], full)).demand

    found = w.run(limits.local_tilt, allowed, s_1, s_2, distance)
    return deformation.for_any_structure(w, at_full_depth(w, found, deeper))
