"""Two pads that face each other across a joint, made into one combined pad. Each element becomes its half of it."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from design.engine.site import Site
from design.sizing import limits
from design.sizing.changes import rounded_up
from design.sizing.clashes import CLEARANCE, SOLIDS
from design.sizing.footings import LEAST_WIDTH, LEDGE, off_centre
from design.sizing.plans import PLAN_STEP, Outline, length_runs
from design.sizing.proposals import number, utilisation_of
from geometry.plane import enclosing_box, polygons_of
from geometry.shapes import break_levels, measure, merged
from schemas.elements import Element
from schemas.project import Project
from schemas.rebuilding import Rebuild
from schemas.results import Proposal, Results, Sizing, worst
from schemas.solids import Array, Plan, Prism
from schemas.text import Text

WIDEST_JOINT, HIGHEST_STEP, _PEDESTAL_LEDGE = 1.0, 1.5, 0.05
_FIRST_AREA = 0.6
"""The share of the two pads' area at which the combined one starts, since sizing makes it grow."""

_ON_A_PEDESTAL = Text("What stood on the higher pad stands on a pedestal.", "原较高基础上的柱、墙改设于短柱上。")
_NOT_AT_SETTLEMENT_JOINTS = Text(
    "Do not adopt it at a settlement joint, where the foundations must stay apart.",
    "沉降缝两侧的基础须断开，不得采用此方案。",
)

Bounds = tuple[float, float, float, float]


class Pair(NamedTuple):
    pads: tuple[Element, Element]
    halves: tuple[Element, ...]
    is_centred: bool

    @property
    def ids(self) -> list[str]:
        return [each.global_id for each in self.pads]


def pairs_at_joints(site: Site, failing: Collection[str]) -> list[Pair]:
    """`failing` are GlobalIds. A failing pad is paired with the nearest that its load leans towards."""
    pairs, taken = list[Pair](), set[Element]()
    for pad in site.of_kind("footing"):
        if pad.global_id not in failing or pad in taken or not (_is_free(site, pad) and off_centre(site, pad)):
            continue
        load, middle = (shapely.Point(each) for each in (min(limits.load_points(site, pad)), pad.shape.centroid))
        near = (e for e in site.near(pad.shape.outline, WIDEST_JOINT, "footing") if e is not pad and e not in taken)
        facing = [e for e in near if e.shape.outline.distance(load) < e.shape.outline.distance(middle)]
        for other in sorted(facing, key=lambda each: each.shape.outline.distance(load)):
            is_near_level = abs(other.shape.z_top - pad.shape.z_top) <= HIGHEST_STEP
            if is_near_level and _is_free(site, other) and (pair := _paired(site, (pad, other))):
                pairs.append(pair)
                taken |= {pad, other}
                break
    return pairs


def _is_free(site: Site, pad: Element) -> bool:
    """A rectangle on natural ground, with one load and modelled columns or walls, that is cast alone and not yet built."""
    existing = site.settings_of(pad).get("building.existing")
    return (
        not (pad.members or pad.part or pad.cut_from or site.piles_of(pad) or (existing and existing.value))
        and len(site.body_of(pad)) == len(limits.load_points(site, pad)) == 1
        and bool(limits.standing_on(site, pad))
        and Outline.of(pad.shape).is_rectangle
        and not (limits.is_recorded(site, pad) or limits.is_on_treated_ground(site, pad))
    )


def _load(site: Site, pad: Element) -> float:
    every = list(site.combinations_of(pad))
    given = [each for each in every if each.kind == "characteristic"] or every
    return max(1.0, *(sum(load.N for load in each.loads) for each in given))


def _paired(site: Site, pads: tuple[Element, Element]) -> Pair | None:
    """A rectangle about their loads, or as near as the neighbours allow, cut between the columns. None with no room."""
    points = np.array([min(limits.load_points(site, each)) for each in pads])
    centre = np.average(points, axis=0, weights=[_load(site, each) for each in pads])
    angle, (dx, dy) = enclosing_box(pads[0].shape.outline).angle, points[1] - points[0]
    angle += math.pi / 2 * round((math.atan2(dy, dx) - angle) / (math.pi / 2))
    axes = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    stems = ([each.shape.outline for each in limits.standing_on(site, pad)] for pad in pads)
    feet = [(shapely.get_coordinates(own) - centre) @ axes.T for own in stems]
    near, far = feet[0][:, 0].max(), feet[1][:, 0].min()
    sides = np.maximum(2 * (np.abs(np.vstack(feet)).max(axis=0) + LEDGE), LEAST_WIDTH)
    area = _FIRST_AREA * sum(each.shape.plan_area for each in pads)
    more = max((math.sqrt((sides[0] - sides[1]) ** 2 + 4 * area) - sides.sum()) / 2, 0.0)
    a, b = (rounded_up(each + more, PLAN_STEP) / 2 for each in sides.tolist())

    def placed(xy: Array) -> Array:
        return np.asarray(xy @ axes + centre)

    whole, seat = (-a, -b, a, b), shapely.multipoints(np.vstack(feet)).envelope.buffer(LEDGE - 1e-6, join_style="mitre")
    bounds: Bounds | None = whole
    for other in site.near(shapely.transform(shapely.box(*whole), placed), CLEARANCE, *SOLIDS):
        if bounds and other not in pads and other.kind != "ground_beam":
            bounds = _clear_of(bounds, shapely.transform(other.shape.outline, lambda xy: (xy - centre) @ axes.T), seat)
    if far < near - 1e-3 or bounds is None:
        return None
    (x_0, y_0, x_1, y_1), cut = bounds, (near + far) / 2
    plans = [shapely.transform(shapely.box(start, y_0, end, y_1), placed) for start, end in ((x_0, cut), (cut, x_1))]
    base, top = min(each.shape.z_bottom for each in pads), min(each.shape.z_top for each in pads)
    halves = (
        replace(pad, shape=measure([Prism(plan, base, top), *_pedestals(site, pad, plan, top)]))
        for pad, plan in zip(pads, plans, strict=True)
    )
    return Pair(pads, tuple(halves), bounds == whole)


def _clear_of(bounds: Bounds, other: Plan, seat: Plan) -> Bounds | None:
    """The largest rectangle that keeps clear of a neighbour by giving up one side, and still holds the seat."""
    if shapely.box(*bounds).distance(other) >= CLEARANCE:
        return bounds
    (x_0, y_0, x_1, y_1), (left, low, right, high) = bounds, other.bounds

    def by(overlap: float) -> float:
        return rounded_up(overlap + CLEARANCE, PLAN_STEP)

    options = [
        (x_0 + by(right - x_0), y_0, x_1, y_1), (x_0, y_0 + by(high - y_0), x_1, y_1),
        (x_0, y_0, x_1 - by(x_1 - left), y_1), (x_0, y_0, x_1, y_1 - by(y_1 - low)),
    ]  # fmt: skip
    holding = (e for e in options if e[0] < e[2] and e[1] < e[3] and shapely.box(*e).covers(seat))
    return max(holding, key=lambda each: shapely.box(*each).area, default=None)


def _pedestals(site: Site, pad: Element, plan: Plan, top: float) -> list[Prism]:
    """They reach up to where the higher pad's top was, so that its loads act where they did."""
    if pad.shape.z_top < top + 1e-3:
        return []
    feet = merged(
        [each.shape.outline.buffer(_PEDESTAL_LEDGE, join_style="mitre") for each in limits.standing_on(site, pad)]
    )
    return [Prism(part, top, pad.shape.z_top) for part in polygons_of(feet.intersection(plan))]


def rebuild_with_pairs(pairs: Sequence[Pair]) -> Rebuild:
    return Rebuild({pad: (half,) for each in pairs for pad, half in zip(each.pads, each.halves, strict=True)})


def with_combined_pads(sizing: Sizing, pairs: Sequence[Pair], built: Project, proof: Results) -> Sizing:
    """One proposal for each pair, against the user's model. `built` and `proof` are the proposed files, read and checked."""
    ids = {each for pair in pairs for each in pair.ids}
    sized = {each.global_id: each for each in sizing.proposals}
    halves = {each.global_id: each for element in built.elements for each in element.modelled}
    new = []
    for pair in pairs:
        (pad, other), shapes = pair.pads, [halves[each].shape for each in pair.ids]
        box = enclosing_box(shapely.union_all([each.outline for each in shapes]).convex_hull)
        was, shape = enclosing_box(pad.shape.outline), shapes[0]
        sizes = {
            "length_m": (was.length, box.length),
            "width_m": (was.width, box.width),
            "thickness_m": (pad.shape.height, break_levels(shape.solids)[1] - shape.z_bottom),
            "base_level_m": (pad.shape.z_bottom, shape.z_bottom),
        }
        length, width, thickness, level = (number(after) for _, after in sizes.values())
        volume = round(sum(each.volume for each in shapes) - pad.shape.volume - other.shape.volume, 2)
        where = Text(", centred on their loads", "，形心对准荷载合力") if pair.is_centred else Text.same("")
        what = Text(
            f"Join it with {other.label} into one combined pad{where.en}: {length} × {width} × {thickness} m "
            f"with its base at {level} m ({volume:+g} m³). The two elements become its halves, and are cast as one.",
            f"与 {other.label} 合并为联合基础{where.zh}：{length} × {width} × {thickness} m，基底标高 {level} m"
            f"（{volume:+g} m³）。两个构件各为其一半，整体浇筑。",
        )
        is_stepped = abs(pad.shape.z_top - other.shape.z_top) >= 1e-3
        checks = [check for each in proof.elements if each.global_id in pair.ids for check in each.checks]
        status = worst(check.status for check in checks)
        unmet = [e for e in checks if e.status == status != "pass"][:1]
        why = [Text(f"{e.id} is not met. {e.message}", f"{e.id} 未满足。{e.message_zh}") for e in unmet]
        text = Text.join(
            [what, *[_ON_A_PEDESTAL] * is_stepped, length_runs(box.angle), _NOT_AT_SETTLEMENT_JOINTS, *why]
        )
        changes = {name: both for each in pair.ids if each in sized for name, both in sized[each].changes.items()}
        changes |= {name: (round(before, 3), round(after, 3)) for name, (before, after) in sizes.items()}
        new.append(
            Proposal(
                pad.global_id, pad.name, "fix", text.en, text.zh, status, changes,
                volume, utilisation=utilisation_of(checks), members=(other.global_id,),
            )
        )  # fmt: skip
    proposals = [*new, *(each for each in sizing.proposals if each.global_id not in ids)]
    return replace(sizing, proposals=tuple(sorted(proposals, key=lambda e: ("none", "fix", "saving").index(e.purpose))))
