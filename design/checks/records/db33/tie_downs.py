"""How many anchors hold foundations down, and with what force. The soft-soil standard's tests use these too."""

import math

import shapely

from design.checks.footings.db33.tie_downs import HELD, anchors_of, capacity_of
from design.checks.measured import as_built
from design.engine import ledger
from design.engine.lots import in_lot
from design.engine.registry import measure
from design.engine.working import Working


@measure("built.tie_down", "Number of anchors under foundations", "基础锚杆数量", type="integer")
def tie_downs(w: Working) -> int:
    placed = sum(len(anchors_of(w.aside(each))) for each in in_lot(w, w.site.of_kind("footing", "raft")))
    return max(placed, len(in_lot(w, w.site.of_kind("tie_down"))))


@measure(
    "tie_down.design_capacity",
    "Characteristic capacity of an anchor in the design",
    "设计采用的锚杆抗拔承载力特征值",
    "kN",
)
def design_capacity(w: Working) -> float:
    """What the design counts on from an anchor, or from the weakest under a foundation, to the kilonewton below."""
    at = w.site.shaft(w.element).head[:2] if w.element.kind == "tie_down" else None
    found: list[float] = []
    for each in w.site.near(shapely.Point(at), 0.0, *HELD) if at else [w.element] * (w.element.kind in HELD):
        held = as_built.as_designed(w.on(each))
        own = (anchor for anchor in anchors_of(held) if at in (None, anchor.at))
        found += [capacity_of(held.aside(), anchor) for anchor in own]
    if not found:
        raise ledger.missing_record("design_load", ledger.Spot(w.element))
    return math.floor(min(found))
