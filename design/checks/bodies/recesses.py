"""The small sumps that are let into the top of an analysed body, and leave it thinner there."""

from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bodies.mesh import Mesh
from design.checks.bodies.voids import Void
from design.engine.inputs import Threshold
from design.engine.site import Site, site_wide
from design.mechanics.plate import Indices
from schemas.solids import Plan
from schemas.text import Text

LARGEST_RECESS = Threshold(
    "largest recess", 4.0, "m²",
    Text("a sump up to this area takes its sector from a punching section; a larger one thins all of it", "面积不大于此值的坑按其所对扇形折减冲切截面，更大者按整个截面减薄计"),
)  # fmt: skip
_LEAST_DEPTH = 0.02
_MOST_LEVELS = 12


class Recess(NamedTuple):
    """In the body's axes. The void's heights are the thicknesses under it and round it."""

    void: Void
    cells: Indices


@site_wide
def _recesses(site: Site, mesh: Mesh) -> list[Recess]:
    """From the highest level down, so that a sump with steps or slopes is found whole."""
    if np.ptp(mesh.top) <= _LEAST_DEPTH:
        return []
    from scipy import ndimage

    grid, found, is_taken = mesh.grid, list[Recess](), np.zeros(len(mesh.top), bool)
    at = np.searchsorted(grid.xs, grid.centres[:, 0]), np.searchsorted(grid.ys, grid.centres[:, 1])
    levels, level_of = np.unique(mesh.top.round(2), return_inverse=True)
    for level in np.sort(levels[np.argsort(-np.bincount(level_of, grid.areas))[:_MOST_LEVELS]])[::-1]:
        image = np.zeros((len(grid.xs) + 1, len(grid.ys) + 1), bool)
        image[at] = mesh.top < level - _LEAST_DEPTH
        labels = ndimage.label(image)[0]
        own, beside = labels[at], ndimage.maximum_filter(labels, 3)[at]
        for label in np.flatnonzero(np.bincount(own, grid.areas)[1:] <= LARGEST_RECESS.value + 1e-6) + 1:
            cells, around = np.flatnonzero(own == label), mesh.thickness[(beside == label) & (own == 0)]
            if not is_taken[cells].any() and len(around) and (left := mesh.thickness[cells].min()) < around.max():
                site.threshold(LARGEST_RECESS)
                plan, depth, is_taken[cells] = shapely.union_all(grid.boxes[cells]), float(around.max()), True
                found.append(Recess(Void(plan, float(left), depth, depth), cells))
    return found


@site_wide
def _tree(site: Site, mesh: Mesh) -> shapely.STRtree:
    return shapely.STRtree([each.void.plan for each in _recesses(site, mesh)])


def recesses_beside(site: Site, mesh: Mesh, loaded: Plan, reach: float) -> list[Recess]:
    """Those within reach of a loaded area, and wholly outside it."""
    if not (every := _recesses(site, mesh)):
        return []
    near = (every[at] for at in _tree(site, mesh).query(loaded, "dwithin", distance=reach))
    return [each for each in near if (each.void.plan & loaded.convex_hull).area < 1e-4]
