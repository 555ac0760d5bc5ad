"""An anchor or nail traced in space, to where it leaves the soil: in a basement, a foundation, a pile or the open air."""

from dataclasses import replace

import numpy as np
import shapely

from design.checks.common.basements import slabs_of
from design.checks.excavations.depth import floor_of, profile_of, whole_profile
from design.checks.excavations.layout import layout_of
from design.checks.excavations.members import axis
from design.checks.excavations.neighbours import BUILDINGS_ON_GROUND, Neighbour, near_and_far
from design.clauses.outcomes import Missing
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working
from geometry.pits.parts import DesignSection
from schemas.solids import Array
from schemas.text import Text

_STEP = 0.1
_HEAD = 1.0
"""So much of a bar may stand out of the face, in m."""
_BUILDINGS = (*BUILDINGS_ON_GROUND, "piled_building")
"""Down to its founding depth a building is in the way, whether or not it is said to have a basement."""
_BURIED = {
    "transit": Threshold(
        "least size of a tunnel", 6.0, "m", Text("a tunnel is as high as it is wide, and no less than this", "隧道高度按其宽度计，且不小于此值"),
    ),
    "pipeline": Threshold(
        "least size of a pipeline", 0.5, "m", Text("a pipeline is as high as it is wide, and no less than this", "管线高度按其宽度计，且不小于此值"),
    ),
}  # fmt: skip
_OVER_TRANSIT = Text(
    "The bar passes over the floor of a railway: in `pit.neighbours`, give `basement = true` for a station or a box, "
    "or `basement = false` for a tunnel under soil.",
    "杆体从轨道交通结构底板上方穿过：请在 `pit.neighbours` 中对车站或明挖结构给出 `basement = true`，对覆土下的隧道给出 `basement = false`。",
)
_AIR = Text("the open air", "临空面")


def _in_neighbour(w: Working, section: DesignSection, neighbour: Neighbour, points: Array) -> Array:
    """A slab has rooms over it, while soil lies over a pad."""
    if base := neighbour.element:
        low, high = base.shape.z_bottom, np.inf if base in slabs_of(w.site) else base.shape.z_top
    else:
        low, high = whole_profile(w, section).level - neighbour.depth, np.inf
    near, far = neighbour.span or (0.0, 0.0)
    if not neighbour.basement and (least := _BURIED.get(neighbour.form)):
        far = far if far > near else near + least.value
        high = low + max(neighbour.width or 0.0, w.site.threshold(least))
    if neighbour.plan is not None and neighbour.plan.area:
        is_within = shapely.contains_xy(neighbour.plan, *points[:, :2].T)
    else:
        offsets = (points[:, :2] - section.middle) @ section.normal
        is_within = (offsets > near) & ((offsets < far) | (far <= near))
        if neighbour.plan is not None:
            is_within &= shapely.dwithin(neighbour.plan, shapely.points(points[:, :2]), far - near + _STEP)
    return np.asarray(is_within & (points[:, 2] > low) & (points[:, 2] < high))


def _in_air(w: Working, section: DesignSection, points: Array) -> Array:
    """In a pit again, as beyond a re-entrant corner; or above ground that falls away."""
    layout, found = layout_of(w.site), np.zeros(len(points), bool)
    for cut in layout.cuts:
        found |= cut.holds(points)
    for pit in layout.pits:
        is_within = shapely.contains_xy(pit.outline, *points[:, :2].T)
        if pit.closed and (is_within & ~np.logical_and.accumulate(is_within)).any():
            if sides := [each for each in layout.sides_of(pit) if each.walls]:
                found |= is_within & (points[:, 2] > min(floor_of(w, each) for each in sides))
    ground = w.site.ground
    if not w.borehole and points[:, 2].max() > min(hole.collar for hole in ground.boreholes):
        levels = np.array([column.level for column in ground.at_points(np.vstack([section.middle, points[::10, :2]]))])
        # Fill behind the side is as thick as at the side.
        fill = max(profile_of(w, section).level - levels[0], 0.0)
        found |= points[:, 2] > np.repeat(levels[1:] + fill, 10)[: len(points)]
    # The head may stand out of the face.
    return np.asarray(found & ~np.logical_and.accumulate(found))


@shared
def length_in_soil(w: Working, section: DesignSection) -> float:
    """How far from its head the bar stays in the ground. Nothing beyond counts, as it cannot be drilled or grouted."""
    bar, own = axis(w), w.aside()
    along = np.arange(_STEP / 2, bar.length, _STEP)
    points = bar.head + np.outer(along / bar.length, np.subtract(bar.end, bar.head))
    met = [(_in_air(own, section, points), _AIR)]
    near = [each for each in near_and_far(own, section) if each.distance < bar.length + 5]
    met += [
        (_in_neighbour(own, section, each, points), Text.same(each.name))
        for each in near
        if each.basement or each.form in (*_BUILDINGS, *_BURIED)
    ]
    for each in (each for each in near if each.form == "transit" and each.basement is None):
        if _in_neighbour(own, section, replace(each, basement=True), points).any():
            w.cannot_pass(Missing(_OVER_TRANSIT, Text.same(each.name), "pit.neighbours"))
    for pile in w.site.near(bar.line, 0, "pile"):
        is_level = (points[:, 2] > pile.shape.z_bottom) & (points[:, 2] < pile.shape.z_top)
        is_behind = (points[:, :2] - bar.head[:2]) @ section.normal > _HEAD
        met.append(
            (
                is_level & is_behind & shapely.contains_xy(pile.shape.outline, *points[:, :2].T),
                Text.same(pile.placed_label),
            )
        )
    if not (firsts := [(float(along[blocked.argmax()]) - _STEP / 2, what) for blocked, what in met if blocked.any()]):
        return bar.length
    length, what = min(firsts, key=lambda first: first[0])
    label = w.element.label
    w.note(
        Text(
            f"{label} meets {what.en} {length:.1f} m from its head.", f"{label} 在距锚头 {length:.1f} m 处遇{what.zh}。"
        )
    )
    return w.measured("l in soil", length)
