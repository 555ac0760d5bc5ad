"""The piles and columns that a survey names only by where they stand."""

from collections import defaultdict
from collections.abc import Collection

import numpy as np
import shapely

from design.engine.inputs import Threshold
from design.engine.site import Site
from schemas.elements import Element
from schemas.records import MONITORED
from schemas.text import Text

PLACES = ("x", "y")
OFFSETS = ("offset_x", "offset_y")
SURVEYED = ("pile", "treatment_column", "tie_down", "retaining_pile", "king_post")
_REACH = Threshold(
    "distance of a surveyed point from its shaft", 1.0, "m",
    Text(
        "a shaft's record that gives only x and y is of the shaft within this distance, if no other is half as near",
        "仅给出坐标的桩位记录归属于此距离内的桩，且其余各桩的距离应在其 2 倍以上",
    ),
)  # fmt: skip

Named = tuple[str, str]
"""An element and a point, as a record writes them."""


def watched_points(site: Site) -> set[Named]:
    """The points that are monitored or load-tested. Their x and y place the point, and no shaft."""
    records = site.project.records
    found = {(each.element, each.point) for each in records.readings if each.quantity in MONITORED}
    return found | {(each.element, each.point) for each in records.tests}


def shafts_at_points(site: Site, of_shafts: Collection[str]) -> dict[Named, Element]:
    """For each point with an x, a y and a record of a shaft, the one shaft that stands there.

    The coordinates may be the design's, or those as built, from which the offsets lead back to the design's.
    """
    values: dict[Named, dict[str, float]] = defaultdict(dict)
    for each in site.project.records.readings:
        if each.point and (each.quantity in of_shafts or each.quantity in (*PLACES, *OFFSETS)):
            values[each.element, each.point][each.quantity] = float(each.values[-1])
    placed = {named: own for named, own in values.items() if own.keys() > set(PLACES)}
    if not placed or not (shafts := site.of_kind(*SURVEYED)):
        return {}
    heads = np.array([site.shaft(each).head[:2] if each.kind == "pile" else each.shape.centroid for each in shafts])
    tree, reach, watched, found = (
        shapely.STRtree(shapely.points(heads)),
        site.threshold(_REACH),
        watched_points(site),
        {},
    )
    for named, own in placed.items():
        at = np.array([own[name] for name in PLACES])
        places = np.array([at, at - [own.get(name, 0.0) / 1000 for name in OFFSETS]])
        near = np.unique(tree.query(shapely.points(places), "dwithin", 2 * reach)[1])
        away = np.linalg.norm(heads[near][:, None] - places, axis=2).min(axis=1)
        first, second, *_ = *np.sort(away), np.inf, np.inf
        if first <= reach and second > max(2 * first, 0.01) and named not in watched:
            found[named] = shafts[near[away.argmin()]]
    return found
