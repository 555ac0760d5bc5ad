"""A cap and its piles as the m method sees them (appendix L)."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bridges import approach_fill, bents, earth, ground, pile_types, springs
from design.checks.bridges.springs import Equivalent
from design.checks.common import soils
from design.checks.piles import piles
from design.clauses.outcomes import NotApplicable, NotChecked, OutOfRange
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working, attempt
from design.mechanics.spatial_piles import SpatialGroup
from design.standards.jtg3363 import m_method, pile_groups, plane_piles
from design.standards.jtg3363.m_method import RIGID, Springs, Tip
from design.standards.jtg3363.pile_capacity import SOCKET
from design.standards.jtg3363.pile_groups import Pile, Section
from geometry.plane import enclosing_box
from schemas.elements import Element
from schemas.solids import Array
from schemas.text import Text

_NO_SPREAD_ANGLE = Text(
    "Where a layer has no friction angle, the spacing alone sets the area under a pile's tip spring.",
    "土层未给出内摩擦角时，桩底弹簧的受力面积仅按桩距确定。",
)
_NO_FRICTION_ANGLE = Text(
    "phi is not given for every layer, so the spacing alone sets it", "未给出全部土层的内摩擦角，仅按桩距取值"
)
_TWO_PRESSURES = Text("`bridge.shaft_pressure` needs two numbers.", "`bridge.shaft_pressure` 需要两个数值。")
_NOT_HELD = Text("The ground does not hold the piles.", "桩周土不能约束基桩。")


class Arrangement(NamedTuple):
    """For a force along `angle` and one across it: the most piles in line, their clear distance, and the tightest row."""

    angle: float
    in_line: tuple[int, int]
    spacing: tuple[float, float]
    abreast: tuple[tuple[int, float], tuple[int, float]]


class Lateral(NamedTuple):
    """`equivalent` is None where each layer has its own springs."""

    section: Section
    alpha_h: float
    equivalent: Equivalent | None
    listed: bool
    C_0: float


def _lines(along: Array, across: Array, d: float) -> tuple[int, float, tuple[int, float]]:
    """Piles less than d + 1 apart across the force shadow each other, by their projected spacing (L.0.1)."""
    most, closest, tightest = 1, math.inf, (1, d)
    for u, v in zip(along, across, strict=True):
        gaps = np.diff(np.sort(along[np.abs(across - v) < d + 1 - 1e-6]))
        gaps = gaps[gaps > d / 2]
        most, closest = max(most, len(gaps) + 1), min(closest, float(gaps.min(initial=math.inf)))
        row = across[np.abs(along - u) <= d / 2]
        if len(row) > 1 and (tightest[0] == 1 or (np.ptp(row) + d + 1) / len(row) < (tightest[1] + 1) / tightest[0]):
            tightest = (len(row), float(np.ptp(row)) + d)
    return most, closest, tightest


def head_offsets(w: Working) -> Array:
    """The places of the pile heads from the group's centroid, in the model's axes."""
    layout = piles.group_of(w).layout
    cos, sin = math.cos(layout.angle), math.sin(layout.angle)
    return np.column_stack([layout.x * cos - layout.y * sin, layout.x * sin + layout.y * cos])


@shared
def arrangement(w: Working) -> Arrangement:
    """Of the piles under a cap, or of the row in which a pile with no cap stands."""
    if w.element.kind == "pile":
        return _row_arrangement(w.site, bents.row_of(w))
    return _arranged(head_offsets(w), max(w.site.shaft(each).d for each in piles.group_of(w).piles))


@site_wide
def _row_arrangement(site: Site, row: tuple[Element, ...]) -> Arrangement:
    heads = np.array([site.shaft(each).head[:2] for each in row])
    return _arranged(heads - heads.mean(axis=0), max(site.shaft(each).d for each in row))


def _arranged(points: Array, d: float) -> Arrangement:
    angle = enclosing_box(shapely.multipoints(points.round(6))).angle if len(points) > 1 else 0.0
    angle = round((angle + math.pi / 4) % (math.pi / 2) - math.pi / 4, 7)
    u, v = (points @ np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])).T
    first, second = _lines(u, v, d), _lines(v, u, d)
    return Arrangement(math.degrees(angle), (first[0], second[0]), (first[1], second[1]), (first[2], second[2]))


def _widths(w: Working, h: float) -> tuple[float, float]:
    section, found = piles.shaft(w), arrangement(piles.carrier(w.aside()))
    widths = []
    for n, spacing, (abreast, B) in zip(found.in_line, found.spacing, found.abreast, strict=True):
        w.terms(s=spacing, d=section.d)
        k = w.run(m_method.shadowing, n, max(spacing - section.d, 0.0), section.d, h) if n > 1 else 1.0
        widths.append(round(w.run(m_method.width, k, 0.9 if section.is_round else 1.0, section.d, abreast, B), 6))
    return widths[0], widths[1]


def _bearing_area(w: Working, h: float) -> float:
    section = piles.shaft(w)
    if pile_types.is_end_bearing(w):
        return section.base_area
    try:
        S = pile_types.tip_spacing(w)
    except NotApplicable:
        S = 1e3
    if all(w.soil_optional(layer.soil, "phi", if_absent=_NO_SPREAD_ANGLE) is not None for layer in pile_types.along(w)):
        phi = ground.layer_mean(w, "phi", pile_types.line(w), section.tip[2])
        return max(w.run(plane_piles.spread_area, section.d, h, phi, max(S, section.d)), section.base_area)
    return w.assume("A_0", math.pi * S**2 / 4 if 6 * section.d >= S else section.base_area, "m²", _NO_FRICTION_ANGLE)


@shared
def free_length(w: Working) -> float:
    return w.measured("l_0", (piles.top_level(w) - pile_types.line(w)) / piles.shaft(w).cos_rake)


def embedded_length(w: Working) -> float:
    return (pile_types.line(w) - pile_types.tip_level(w)) / piles.shaft(w).cos_rake


def shortening_share(w: Working) -> float:
    return 1.0 if pile_types.is_end_bearing(w) else 2 / 3 if pile_types.is_driven(w) else 0.5


@shared
def axial_spring(w: Working) -> tuple[float, float]:
    """The axial stiffness ρPP of a pile, and the subgrade reaction C0 under its tip."""
    h = embedded_length(w)
    C_0, EA = springs.base_subgrade(w, pile_types.tip_soil(w), h), pile_types.rigidities(w).EA
    return w.run(plane_piles.axial_stiffness, free_length(w), shortening_share(w), h, EA, C_0, _bearing_area(w, h)), C_0


@shared
def lateral(w: Working) -> Lateral:
    """A pile's springs. It has one equivalent m, unless rock or a cave lies within the depth that decides m."""
    shaft, line, whole = piles.shaft(w), pile_types.line(w), w.measured("h", embedded_length(w))
    EI, (rho_PP, C_0), b_1 = pile_types.rigidities(w).EI, axial_spring(w), _widths(w, whole)
    cover = (line - pile_types.rock_level(w)) / shaft.cos_rake
    tip: Tip = "socket" if whole - cover > SOCKET + 1e-6 else "rock" if pile_types.is_on_rock(w) else "soil"
    h, tip_spring = cover if tip == "socket" else whole, C_0 * pile_types.gross_inertia(w)
    h_m = min(2 * (shaft.d + 1), h * shaft.cos_rake)
    near = [each.soil for each in w.profile().between(line, line - h_m)]
    if (
        h < shaft.d
        or w.optional("bridge.layering") == "layers"
        or any(springs.is_rock(w, each) or soils.soil_type(each) == "cavity" for each in near)
    ):
        layers = springs.layered(w, line, shaft.tip[2], shaft.cos_rake)
        m = max(max(each.m, each.C / each.bottom) for each in layers) or 1.0
        section = Section(EI, rho_PP, b_1, m, whole, free_length(w), tip, tip_spring, layers)
        listed = any(not springs.is_rock(w, soil) and not ground.is_surveyed(w, soil, "m") for soil in near)
        weakest = min((each.m for each in layers if each.m), default=m)
        return Lateral(section, whole * m_method.deformation_coefficient(weakest, min(b_1), EI), None, listed, C_0)
    found = springs.equivalent(w, line, h_m)
    if h * m_method.deformation_coefficient(found.m, min(b_1), EI) <= RIGID and h * shaft.cos_rake > h_m:
        found = springs.equivalent(w, line, h * shaft.cos_rake)
    alpha = min(w.run(m_method.deformation_coefficient, found.m, each, EI) for each in dict.fromkeys(b_1))
    return Lateral(
        Section(EI, rho_PP, b_1, found.m, h, free_length(w), tip, tip_spring, socket=whole - h),
        alpha * h,
        found,
        found.listed,
        C_0,
    )


def greatest_lever(w: Working) -> float:
    """Moment over shear at a fixed head, if the layers with no known springs give no support. At most the pile's length."""
    shaft, line, layers = piles.shaft(w), pile_types.line(w), list[Springs]()
    for layer in pile_types.along(w):
        found = attempt(springs.layered, w, layer.top, layer.bottom, 1.0)
        own = Springs(0.0) if isinstance(found, NotChecked) else found[0]
        layers.append(replace(own, bottom=line - layer.bottom))
    if not any((each.m or each.C) for each in layers):
        return piles.length(w)
    l_0, EI, b_1 = free_length(w), pile_types.rigidities(w).EI, min(_widths(w, line - shaft.tip[2]))
    try:
        (_, hm), (_, mm) = m_method.in_layers(EI, b_1, tuple(layers), 0.0).flexibility
    except (ArithmeticError, ValueError):
        return piles.length(w)
    return min(float((l_0**2 / (2 * EI) + mm * l_0 + hm) / (l_0 / EI + mm)), piles.length(w))


@shared
def shaft_pressure(w: Working) -> tuple[float, float, float]:
    """The earth pressure on a pile at its head and at the ground, and its direction: as given, or from the fill."""
    cap = piles.carrier(w)
    if pressures := w.optional("bridge.shaft_pressure") or cap.optional("bridge.shaft_pressure"):
        if len(pressures) != 2:
            raise OutOfRange(_TWO_PRESSURES)
        return pressures[0], pressures[1], approach_fill.span_direction(cap)
    return earth.on_shaft(cap, piles.shaft(w).d, piles.top_level(w), pile_types.line(w)) or (0.0, 0.0, 0.0)


def _pile(w: Working, x: float, y: float, gamma_E: float) -> Pile:
    shaft, (q_1, q_2, angle) = piles.shaft(w), shaft_pressure(w)
    rake = [(shaft.tip[axis] - shaft.head[axis]) / (shaft.head[2] - shaft.tip[2]) for axis in (0, 1)]
    return Pile(x, y, lateral(w).section, rake[0], rake[1], gamma_E * q_1, gamma_E * q_2, angle)


def _cap_side(w: Working, angle: float) -> Array | None:
    shape = w.element.shape
    if (
        w.element.kind == "pile"
        or not w.flag("bridge.cap_resistance")
        or (depth := ground.local_line(w) - shape.z_bottom) < 0.01
    ):
        return None
    turn = np.radians([angle + 90, angle])
    across = np.ptp(shapely.get_coordinates(shape.outline) @ np.array([np.cos(turn), np.sin(turn)]), axis=0)
    widths = [
        w.run(m_method.width, 1.0, 1.0 if shape.plan_area > 0.95 * across.prod() else 0.9, float(each))
        for each in across
    ]
    m = springs.equivalent(w, ground.local_line(w), depth).m
    return pile_groups.cap_side(m, widths, depth, min(depth, shape.height), angle)


def assembled(w: Working, gamma_E: float = 1.0) -> SpatialGroup:
    return _assembled(w, gamma_E)


@shared
def _assembled(w: Working, gamma_E: float) -> SpatialGroup:
    """The cap on its piles. The working shows the first pile's springs; each other pile shows its own.

    gamma_E is the factor on the earth that presses on the shafts.
    """
    group, angle = piles.group_of(w).piles, arrangement(w).angle
    records = [w.on(group[0]), *(w.aside(each) for each in group[1:])]
    members = [_pile(record, x, y, gamma_E) for record, (x, y) in zip(records, head_offsets(w).tolist(), strict=True)]
    try:
        return pile_groups.assemble(members, angle, _cap_side(w, angle))
    except (ArithmeticError, ValueError):
        raise OutOfRange(_NOT_HELD) from None
