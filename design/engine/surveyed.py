"""The piles and columns that a survey names only by where they stand."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection

import numpy as np
import shapely

from design.engine.inputs import Threshold
from design.engine.site import Site
from schemas.elements import Element
from schemas.records import MONITORED
from schemas.solids import Array
from schemas.spellings import folded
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
_NUMBER_OF_A_PILE = re.compile(r"(?i)(zh?|p|pile|cfg|桩位?)?[-_ #]*\d[-\d]*[#号]?桩?")
_AGAIN = re.compile(
    r"(?i)[-_ (（]*(复[测压试检]|重[测做]|再次加载|第.次(加载|试验)?|retest(ed)?|reload(ed)?)\d?[)）]?$"
)
_TESTED = {
    "compression": ("pile", "treatment_column"),
    "uplift": ("pile", "tie_down"),
    "lateral": ("pile",),
    "composite": ("treatment_column",),
    **dict.fromkeys(("anchor", "rock_anchor", "anchor_acceptance"), ("pile", "tie_down")),
}
"""The shafts on which each kind of test is made."""

Named = tuple[str, str]
"""An element and a point, as a record writes them."""


def watched_points(site: Site) -> set[Named]:
    """The points that are monitored or load-tested. Their x and y place the point, and no shaft."""
    records = site.project.records
    found = {(each.element, each.point) for each in records.readings if each.quantity in MONITORED}
    return found | {(each.element, each.point) for each in records.tests}


def is_top_of(base: Element, level: float) -> bool:
    """Whether a level at a cap or raft is that of its top, and not of a head under it."""
    return base.kind != "site" and level > (base.shape.z_top + base.shape.z_bottom) / 2


def shafts_at_points(site: Site, of_shafts: Collection[str]) -> dict[Named, Element | None]:
    """For each point of a survey of shafts, the one that stands at its x and y; None if no one does.

    Such a point has a record of a shaft, or is numbered as piles are and has no other record. Its coordinates may be
    the design's, or those as built, from which the offsets lead back to the design's.
    """
    values: dict[Named, dict[str, float]] = defaultdict(dict)
    for each in site.project.records.readings:
        if each.point:
            values[each.element, each.point][each.quantity] = float(each.values[-1])
    watched = watched_points(site)
    placed = {
        named: own
        for named, own in values.items()
        if own.keys() >= set(PLACES) and named not in watched
        if not own.keys().isdisjoint(of_shafts) or (len(own) == len(PLACES) and _NUMBER_OF_A_PILE.fullmatch(named[1]))
    }
    if not placed or not (shafts := site.of_kind(*SURVEYED)):
        return {}
    nearest = _finder(site, shafts)
    found: dict[Named, Element | None] = {}
    for named, own in placed.items():
        at = np.array([own[name] for name in PLACES])
        if "top_level" in own and any(
            is_top_of(base, own["top_level"]) for base in site.near(shapely.Point(at), 0.0, "pile_cap", "raft")
        ):
            continue
        found[named] = nearest(np.array([at, at - [own.get(name, 0.0) / 1000 for name in OFFSETS]]))
    return found


def _finder(site: Site, shafts: list[Element]) -> Callable[[Array], Element | None]:
    """Finds the shaft that stands at any of some places, if that is beyond doubt."""
    heads = np.array([site.shaft(each).head[:2] if each.kind == "pile" else each.shape.centroid for each in shafts])
    tree, reach = shapely.STRtree(shapely.points(heads)), site.threshold(_REACH)

    def nearest(places: Array) -> Element | None:
        near = np.unique(tree.query(shapely.points(places), "dwithin", 2 * reach)[1])
        away = np.linalg.norm(heads[near][:, None] - places, axis=2).min(axis=1)
        first, second, *_ = *np.sort(away), np.inf, np.inf
        return shafts[near[away.argmin()]] if first <= reach and second > max(2 * first, 0.01) else None

    return nearest


def key_of(element: str, point: str) -> Named:
    """A point that stands alone may be written in either column."""
    return (folded(element), folded(point)) if point else ("", folded(element))


def first_name(point: str) -> str:
    """Returns a tested point's folded name, without a word such as 复测 that marks a repeat."""
    return folded(_AGAIN.sub("", point))


def tested_shafts(site: Site) -> dict[Named, Element]:
    """By `key_of`: the shaft that stands at the x and y of each load-tested point."""
    records = site.project.records
    tested = {key_of(each.element, each.point): each.kind for each in records.tests if each.kind in _TESTED}
    places: dict[Named, dict[str, float]] = defaultdict(dict)
    for each in records.readings if tested else ():
        if each.quantity in PLACES and (key := key_of(each.element, each.point)) in tested:
            places[key][each.quantity] = float(each.values[-1])
    if not places or not (shafts := site.of_kind("pile", "treatment_column", "tie_down")):
        return {}
    nearest = _finder(site, shafts)
    found = {key: nearest(np.array([[at["x"], at["y"]]])) for key, at in places.items() if len(at) == len(PLACES)}
    return {key: shaft for key, shaft in found.items() if shaft and shaft.kind in _TESTED[tested[key]]}
