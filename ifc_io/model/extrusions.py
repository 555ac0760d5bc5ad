"""Extruded profiles put in their places, all of a model's at once."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from geometry.shapes import as_prism, swept
from schemas.solids import XYZ, Array, Prism, Solid

_AT_ONCE = 500
"""So that the corners of one lot stay in the cache."""


class Profile(NamedTuple):
    outer: Array
    holes: tuple[Array, ...] = ()
    diameter: float | None = None


class Extrusion(NamedTuple):
    """In the file's units. `position` places the profile in its product, and `frame` the product in the model."""

    profile: Profile
    position: Array
    along: XYZ
    frame: Array


def upright_prisms(extrusions: Sequence[Extrusion], metres: float) -> list[Prism | None]:
    """None for each that is not level and plumb."""
    if not extrusions:
        return []
    profiles, positions, alongs, owners = zip(*extrusions, strict=True)
    with np.errstate(invalid="ignore", over="ignore"):
        frames = np.array(owners) @ np.array(positions)
        rises = np.einsum("nij,nj->ni", frames[:, :3, :3], np.array(alongs))
    is_upright = (np.abs(frames[:, 2, :2]).sum(axis=1) <= 1e-9 * metres) & (np.abs(rises[:, :2]).sum(axis=1) <= 1e-7)
    by_corners = defaultdict(list)
    for index in np.flatnonzero(is_upright & np.isfinite(frames).all(axis=(1, 2))).tolist():
        by_corners[len(profiles[index].outer), index // _AT_ONCE].append(index)
    turns, shifts = frames[:, :2, :2].transpose(0, 2, 1), frames[:, None, :2, 3]
    levels = np.sort([frames[:, 2, 3], frames[:, 2, 3] + rises[:, 2]], axis=0).T.tolist()
    scales = np.hypot(frames[:, 0, 0], frames[:, 1, 0]).tolist()
    found: list[Prism | None] = [None] * len(extrusions)
    for alike in by_corners.values():
        plans = shapely.polygons(np.array([profiles[at].outer for at in alike]) @ turns[alike] + shifts[alike])
        for at, plan in zip(alike, plans.tolist(), strict=True):
            _, holes, diameter = profiles[at]
            if holes:
                plan = shapely.Polygon(plan.exterior, [hole @ turns[at] + shifts[at] for hole in holes])
            found[at] = Prism(plan, levels[at][0], levels[at][1], diameter and diameter * scales[at])
    return found


def leaning(extrusion: Extrusion) -> Solid:
    """A profile that stands on edge may still make an upright prism."""
    frame, (outer, holes, _) = extrusion.frame @ extrusion.position, extrusion.profile
    mesh = swept(shapely.Polygon(outer, holes), frame, frame[:3, :3] @ extrusion.along)
    return as_prism(mesh) or mesh
