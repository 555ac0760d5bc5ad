"""Slip circles, heave, and the stability of double rows."""

from dataclasses import replace

import numpy as np
import shapely

from design.checks.common import bedding
from design.checks.excavations.depth import depth_of, overdig_of, profile_of, toe_of
from design.checks.excavations.faces import face_above, face_of, is_drawn_above, wall_back
from design.checks.excavations.ground import (
    doubt_weak_layers,
    ground_of,
    is_weak,
    keep_layers,
    weak_thickness,
    what_ends,
)
from design.checks.excavations.layout import layout_of, per_section
from design.checks.excavations.method import formulas_of, method_of
from design.checks.excavations.ties import side_of
from design.checks.excavations.wall_model import body_of
from design.clauses.outcomes import Missing, NotApplicable, OutOfRange
from design.engine.inputs import Threshold
from design.engine.profile import Profile
from design.engine.working import Working
from design.mechanics.ground_ties import PitSide
from design.mechanics.lateral_pressure import Retained, added_stress, layer_below, weight_between
from design.mechanics.slip_circle import Slip
from design.standards.jgj120 import excavation as jgj120
from geometry.pits.parts import DesignSection
from schemas.text import Text

_NO_WALL = Text("No wall holds this side.", "该侧没有围护墙。")
_FIRM_FLOOR = Text(
    "No weak layer lies within one depth of the pit below its floor.", "坑底以下一倍坑深范围内没有软弱土层。"
)
_NO_UPPER_FACE = Text(
    "The ground stands above the wall's top, and the model does not show how: model the cut with its slope, or the nails.",
    "地面高于围护墙顶，而模型未表示该段的做法：请建出带放坡的开挖体或土钉。",
)
_DEEP_ENOUGH = Threshold(
    "depth of a slip circle", 3.0, "",
    Text("ground that is known to this many depths below the floor, and one below a wall's toe, suffices for slip circles", "地层已知至坑底以下该倍数坑深且至墙底以下一倍坑深时，圆弧滑动验算不再要求加深钻孔"),
)  # fmt: skip
_LOW_CUT = Threshold(
    "cut above a wall", 1.0, "m",
    Text("a lower cut above a wall's top is not checked for a slip of its own", "墙顶以上放坡低于此高度时不单独验算其稳定性"),
)  # fmt: skip


def doubt_search(w: Working, slip: Slip, profile: Profile, known_to: float) -> None:
    """A critical circle that touches the end of the known ground, or of the section, proves nothing."""
    if slip.at_floor and (reason := what_ends(w, profile, known_to)):
        w.cannot_pass(reason)
    elif slip.at_edge and not slip.at_floor:
        w.cannot_pass(
            OutOfRange(
                Text(
                    "The critical circle reaches the end of the section: lengthen it.",
                    "最危险滑弧到达剖面端部：请加长剖面。",
                )
            )
        )


def _upper_slope(w: Working, section: DesignSection, side: PitSide) -> PitSide | None:
    """The face above a wall's top, which can slip by itself. One with nails or a wall has a section of its own."""
    face = face_above(w, section)
    if not face or face[0][1] <= w.site.threshold(_LOW_CUT) + 0.01:
        return None
    for other in layout_of(w.site).sections:
        is_above = other.foot is not None or (other.walls and other.pit is not section.pit)
        if is_above and other.line.dwithin(section.line, face[-1][0] + 2 * face[0][1]):
            if (offset := other.offset_of(section)) is not None and offset < 1:
                return None
    ground = replace(side.ground, depth=face[0][1], steps=())
    exit_at = min(face[0][0], wall_back(section))
    return PitSide(ground, face, setback=side.setback, edge=0.0, first_exit=exit_at, walls=side.walls)


def _upper_slip(w: Working, section: DesignSection, upper: PitSide, required: float) -> Slip | None:
    """A face that the model does not show is tried upright. If that does not stand, its slope is asked for."""
    own = w.aside()
    slip = own.run(method_of(w).slip, upper)
    if slip.factor < required and not is_drawn_above(w, section):
        height = upper.ground.depth
        detail = Text(
            f"Upright, its {height:.1f} m at {section.name} would have a factor of {slip.factor:.2f}.",
            f"剖面 {section.name} 处高 {height:.1f} m，按直立计安全系数为 {slip.factor:.2f}。",
        )
        w.cannot_pass(Missing(_NO_UPPER_FACE, detail))
        return None
    w.include(own)
    return slip


def _earlier_stages(w: Working, section: DesignSection, side: PitSide) -> list[PitSide]:
    """The side as dug to below each row of nails, before that row holds."""
    stages = []
    for count, bar in enumerate(side.bars):
        if (dig := min(bar.depth + w.number("pit.overdig") + overdig_of(w, section), side.ground.depth)) > 0.1:
            face = ((side.face_x(dig), dig), *(point for point in side.face if point[1] < dig))
            ground = replace(side.ground, depth=dig, steps=())
            stages.append(replace(side, ground=ground, face=face, bars=side.bars[:count]))
    return stages


def _within_floor(w: Working, section: DesignSection, side: PitSide) -> PitSide:
    """The circles of an inner pit's face end within that pit and the floor behind it.

    A longer one meets higher ground in front, or is a circle of the side behind it.
    """
    cuts, crest = layout_of(w.site).cuts, side.outline[-1][0]
    hollow = min((plan for cut in cuts for plan, rim in cut.hollows if rim == section.top), key=section.line.distance)
    floors = (each.plan for cut in cuts for each in cut.floors if each.level == section.top)
    ahead, behind = (
        (shapely.get_coordinates(plan) - section.middle) @ section.normal
        for plan in (hollow, min(floors, key=section.line.distance))
    )
    width = w.measured("width of the inner pit", float(-ahead.min()))
    bench = w.measured("width of the floor behind it", float(behind.max()))
    return replace(side, first_exit=-width, last_entry=crest + max(bench, 2 * side.ground.depth))


def _with_dips(w: Working, section: DesignSection, side: PitSide) -> PitSide:
    profile, at, into = profile_of(w, section), section.middle, section.normal
    falls = bedding.falls_of(w, profile, (layer.bottom for layer in side.ground.layers), at, into)
    if not any(falls):
        return side
    # A face with no wall counts its distances from its toe, and not from the section's line.
    line_at = 0.0 if section.walls else side.outline[-1][0] - max(x for x, _ in section.face)
    return replace(side, falls=falls, logged_at=line_at + bedding.logged_at(w, profile, at, at, into))


@per_section
def critical_slip(w: Working, section: DesignSection, required: float) -> Slip:
    method, side = method_of(w).slip, side_of(w, section)
    side = _with_dips(w, section, side)
    if section.foot is not None:
        side = replace(side, first_exit=0.0)
    elif section.is_step:
        side = _within_floor(w, section, side)
    found = [w.run(method, side)]
    if not section.walls and (stages := _earlier_stages(w, section, side)):
        trials = [(own := w.aside(), own.run(method, stage)) for stage in stages]
        own, slip = min(trials, key=lambda trial: trial[1].factor)
        w.include(own)
        found.append(slip)
    if section.walls and (upper := _upper_slope(w, section, side)):
        found += filter(None, [_upper_slip(w, section, upper, required)])
    ground = side.ground
    known_to, depth = ground.layers[-1].bottom, ground.depth
    for slip in found:
        for note in slip.notes():
            w.note(note)
        # In even clay the factor falls for ever as the circle grows, so no log would be deep enough.
        if not slip.at_floor or known_to < max((1 + w.threshold(_DEEP_ENOUGH)) * depth, (side.toe or 0) + depth):
            doubt_search(w, slip, profile_of(w, section), known_to)
    doubt_weak_layers(w, profile_of(w, section), ground, (side.toe or ground.depth) + ground.depth)
    return min(found, key=lambda slip: slip.factor)


def slip_factor_of(w: Working, section: DesignSection, required: float) -> float:
    factor = critical_slip(w, section, required).factor
    w.value("slip_factor", factor)
    return factor


def _weak_tops(w: Working, profile: Profile, ground: Retained, top: float, bottom: float) -> list[float]:
    """The depths at which weak layers begin, between two depths."""
    doubt_weak_layers(w, profile, ground, bottom)
    bottom = min(bottom, ground.layers[-1].bottom)
    return [
        profile.level - layer.top
        for layer in profile.between(profile.level - top, profile.level - bottom)
        if is_weak(w, layer.soil)
    ]


def _surcharge_at(ground: Retained, depth: float) -> float:
    return float(added_stress(ground, np.array([depth]))[0])


def heave_factor_of(w: Working, section: DesignSection) -> float:
    """The least factor against heave: at a wall's toe, and at each weak layer within one depth of the pit below it."""
    if not section.walls:
        raise NotApplicable(_NO_WALL)
    ground, profile = ground_of(w, section, "heave"), profile_of(w, section)
    toe, formula = max(toe_of(w, section), ground.depth), jgj120.heave_factor

    def inputs(depth: float) -> tuple[float, float, float, float, float, float, float]:
        under = layer_below(ground.layers, depth)
        floor = float(ground.floor_over(np.array([depth]), ground.depth)[0])
        inside = weight_between(ground, floor, depth) / (depth - floor) if depth > floor else 0.0
        return (
            weight_between(ground, 0, depth) / depth,
            depth,
            _surcharge_at(ground, depth),
            inside,
            max(depth - floor, 0.0),
            under.c,
            under.phi,
        )

    worst = min(
        map(inputs, [toe, *_weak_tops(w, profile, ground, toe, toe + ground.depth)]), key=lambda each: formula(*each)
    )
    depth, below_floor = worst[1], worst[4]
    keep_layers(w, ground, 0, depth)
    keep_layers(w, ground, depth - below_floor, depth)
    reaching = [each for each in ground.strips if each.band[0] <= depth <= each.band[1]]
    for strips in (reaching, *([each] for each in reaching)):
        rows = [(each.q, each.width, (each.band[1] - each.band[0] - each.width) / 2) for each in strips]
        w.terms(q=ground.surcharge, **dict(zip(("q_i", "b_i", "a_i"), zip(*rows, strict=True), strict=False)))
    factor = w.run(formula, *worst)
    w.value("heave_factor", factor)
    return factor


def slope_heave(w: Working, section: DesignSection) -> tuple[float, float]:
    """The load on the weakest layer under an open or nailed side, and what that layer can bear."""
    depth, profile = depth_of(w, section), profile_of(w, section)
    if not weak_thickness(w, profile, depth, 2 * depth):
        raise NotApplicable(_FIRM_FLOOR)
    ground, (x, z) = ground_of(w, section, "heave"), np.array(face_of(w, section)).T

    def loads(top: float) -> tuple[float, tuple[float, float, float, float]]:
        width, under = max(top, float(x[-1])), layer_below(ground.layers, top)
        columns = [weight_between(ground, float(np.interp(at, x, z)), top) for at in (np.arange(50) + 0.5) * width / 50]
        load = float(np.mean(columns)) * width + _surcharge_at(ground, top) * (width - x[-1])
        return load, (width, under.c, under.phi, weight_between(ground, depth, top))

    if not (tops := _weak_tops(w, profile, ground, depth, 2 * depth)):
        raise what_ends(w, profile, ground.layers[-1].bottom) or NotApplicable(_FIRM_FLOOR)
    capacity = formulas_of(w).soft_layer_capacity
    load, soil = max(map(loads, tops), key=lambda each: each[0] / max(capacity(*each[1]), 1e-9))
    return load, w.run(capacity, *soil)


def row_weight(w: Working, section: DesignSection) -> tuple[float, float]:
    """The weight of a metre of a double row and the soil within it, taken as all soil; and its overall width."""
    width = section.rear_distance + body_of(w, section).d
    top = max(profile_of(w, section).level - section.walls[0].shape.z_top, 0.0)
    return w.given(
        "G", width * weight_between(ground_of(w, section), top, toe_of(w, section)), "kN/m", "derived"
    ), width
