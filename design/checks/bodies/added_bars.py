"""Bars that are added to a slab's mesh by zone, and the moments that its bars are asked to carry."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bodies.slab import Slab, Zone, extra_steel, slab_of
from design.checks.common.basements import SLAB_AREA
from design.checks.common.forms import frame_of
from design.clauses.outcomes import OutOfRange
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.mechanics.plate import Indices
from schemas.solids import Array
from schemas.text import Text

ADDED = "footing.added_bars"

_ALIGNED = math.cos(math.radians(5))
_NO_AREA = Text(
    f"A zone of `{ADDED}` encloses no area: give three or more `corners`, in order round it.",
    f"`{ADDED}` 中有一个区域未围成面积：请沿周边依次给出三个或更多的 `corners`。",
)
_ASKEW = Text(
    "Added bars that run along neither side of the slab are not counted.", "不平行于底板任一边的附加钢筋不予计入。"
)
_COUNTED = Text("added bars as they count at the level of the mesh", "附加钢筋（已折算至通长钢筋所在高度）")


class Added(NamedTuple):
    """By cell of a zone: the steel beyond the mesh in mm² a metre, and the thickest added bar in mm."""

    areas: Array
    diameters: Array

    def worst_cells(self, demands: Array) -> Indices:
        """The cell with the greatest demand among each set of cells that have the same bars."""
        order = np.argsort(-demands, kind="stable")
        bars = np.column_stack([self.areas, self.diameters])[order].round(1)
        return np.asarray(order[np.sort(np.unique(bars, axis=0, return_index=True)[1])])


class Demand(NamedTuple):
    """The moments that a check asks one layer to carry in each cell of a zone, for its strength or for its cracks.

    `cover` is the concrete under the bottom bars, in m, and `least` the steel that each cell must have.
    """

    w: Working
    zone: Zone
    axis: int
    top: bool
    moments: Array
    cover: float
    is_for_cracks: bool = False
    least: Array | None = None


@site_wide
def demands_on(_: Site) -> list[Demand]:
    return []


def tell(demand: Demand) -> None:
    """Where bars are being chosen, keeps what a check asks of them, so that they are chosen for just that."""
    if demand.w.site.is_choosing_bars:
        demands_on(demand.w.site).append(demand)


@shared
def thickness_for_least_steel(w: Working, is_top: bool) -> Array:
    """By cell, and none in a rib. The slab's own mesh runs on over a drop, under an upstand and round a pit."""
    slab = slab_of(w)
    thickness = slab.thickness * (slab.rib_width == 0)
    for step in slab.steps:
        if step.is_fold or (step.is_upstand != is_top and step.plan.area < w.threshold(SLAB_AREA)):
            within = shapely.intersects_xy(step.plan, *slab.mesh.inside[slab.cells].T)
            thickness[within] = np.minimum(thickness[within], step.around)
    return np.asarray(thickness)


def lever_share(mesh: tuple[float, float], diameter: float, bars_a_metre: float, depths: Array) -> Array:
    """The share of their area by which added bars count: thicker ones, and a second layer, have a shorter lever arm.

    They lie between the mesh's bars while the gaps stay 30 mm and 1.5 diameters wide (GB 50010 9.2.1).
    """
    thickest = max(mesh[0], diameter)
    gap = 1000 / (1000 / mesh[1] + bars_a_metre) - (mesh[0] + diameter) / 2
    inset = thickest - mesh[0] if gap >= max(30.0, 1.5 * thickest) else 2 * thickest + 25
    return np.asarray(np.clip(1 - inset / 1000 / np.maximum(depths, 0.01), 0.0, 1.0))


@site_wide
def _marks_in_cells(_: Site, slab: Slab) -> Array:
    """Four points of each cell, near its corners. Bars count in a cell only if their zone holds all four."""
    reach = 0.45 * slab.mesh.grid.sides[slab.cells]
    points = slab.centres[:, None] + reach[:, None] * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    is_on_slab = shapely.intersects_xy(slab.plan, points[..., 0], points[..., 1])
    return slab.mesh.frame.to_model(np.where(is_on_slab[..., None], points, slab.mesh.inside[slab.cells][:, None]))


def added_in(w: Working, zone: Zone, axis: int, *, top: bool, depths: Array, by_zone: bool = True) -> Added:
    """What lies in each cell of a zone beside the mesh, along one of the foundation's axes. Zones that overlap add up."""
    own, count = w.on(zone.over if top else zone.under), len(zone.cells)
    found = Added(np.zeros(count) if top else extra_steel(w, zone), np.zeros(count))
    if not (by_zone and (rows := [row for row in own.optional(ADDED) or () if (row["face"] == "top") == top])):
        return found
    points, areas, bars = _marks_in_cells(w.site, slab_of(w))[zone.cells], np.zeros(count), np.zeros(count)
    for row in rows:
        if len(row["corners"]) < 3 or not (plan := shapely.Polygon(row["corners"])).is_valid:
            raise OutOfRange(_NO_AREA)
        if "direction" in row:
            turn = math.radians(row["direction"]) - frame_of(w).angle
            along = abs(math.cos(turn)), abs(math.sin(turn))
            if max(along) < _ALIGNED:
                w.note(_ASKEW)
            if along[axis] < _ALIGNED:
                continue
        within = shapely.intersects_xy(plan, *points.T).all(axis=0)
        areas[within] += 250 * math.pi * row["diameter"] ** 2 / row["spacing"]
        bars[within] += 1000 / row["spacing"]
        found.diameters[within] = np.maximum(found.diameters[within], row["diameter"])
    mesh = _mesh_bars(own, axis, top=top)
    for diameter, number in np.unique(np.column_stack([found.diameters, bars])[bars > 0], axis=0).tolist():
        alike = (found.diameters == diameter) & (bars == number)
        found.areas[alike] += areas[alike] * lever_share(mesh, diameter, number, depths[alike])
    return found


def _mesh_bars(w: Working, axis: int, *, top: bool) -> tuple[float, float]:
    diameter, spacing = (
        (not top and axis and w.optional(f"footing.short_bar_{size}")) or w.number(f"footing.{'top_' * top}bar_{size}")
        for size in ("diameter", "spacing")
    )
    return float(diameter), float(spacing)


def show_added(w: Working, added: Added, at: int) -> None:
    """Shows what a cell has beyond its mesh, where bars are added by zone."""
    if added.diameters[at]:
        w.given("A_s added", float(added.areas[at]), "mm²/m", "derived", why=_COUNTED)
