"""The slip circle under a foundation near a crest, or under a tall structure that is pushed sideways."""

import math
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
import shapely

from design.checks.common import bedding, soils
from design.checks.common.buildings import is_high_rise, shows_high_rise
from design.checks.common.compressible import is_bedrock
from design.checks.common.foundations import SPREAD, at_base, base_of, require_on_ground, rests_on_ground
from design.checks.common.surface_loads import surface_loads
from design.clauses.clause import Clause
from design.clauses.maths import cot, tan
from design.clauses.outcomes import Ask, Cases, Missing, NotApplicable, NotChecked, OutOfRange
from design.engine.by_standard import ByStandard
from design.engine.inputs import Threshold
from design.engine.profile import Layer
from design.engine.registry import Over
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics.slip_circle import Slip
from design.mechanics.slip_section import Section, Stratum, Surcharge, Thrust
from design.mechanics.slip_wedge import ALIKE, strength_at
from design.standards.gb50007.settlement import TOWERS
from schemas.loads import Combination
from schemas.solids import XY, Array
from schemas.text import Text

SLIP_CIRCLE = ByStandard[Clause[..., Slip]]("the slip circle under a foundation", "地基圆弧滑动稳定性")
"""Each standard's clause for finding the worst circle."""

STEEP_RISE = 2.0
RISE_OF_SLOPE = Threshold(
    "rise of a slope",
    STEEP_RISE,
    "m",
    Text(
        "boreholes show a slope where their collars differ by more than this, and steeply",
        "孔口高差大于此值且坡度较陡时视为存在边坡",
    ),
)
STEEP_GROUND = Threshold(
    "steep ground",
    0.2,
    "",
    Text("ground between two collars that is steeper than this is a slope", "孔口之间的地面坡度大于此值即属较陡"),
)
NEAR_A_CREST = Threshold(
    "reach of a slope",
    3.0,
    "",
    Text(
        "a foundation is near a slope within so many of its heights, plus 3.5 widths of the base",
        "基础至坡顶的距离不大于坡高的此倍数加 3.5 倍基底宽度时属边坡附近",
    ),
)
WEAK_DEPTH = Threshold(
    "depth of a weak layer",
    3.0,
    "",
    Text(
        "a slope's section takes in any weak layer within so many of its heights below the toe",
        "坡脚以下此倍数坡高范围内的软弱层均纳入计算断面",
    ),
)
_NOT_SHOWN_WEAK = Text(
    "Deep under a slope, a layer with no c or phi is weak only if it is soft soil.",
    "边坡深部未给出 c、phi 的土层，仅软土按软弱层计。",
)
NO_CREST = Text("No crest of a slope lies near it.", "基础附近没有边坡坡顶。")
_STANDS_CLEAR = Text(
    "No slope is near, and it is not the raft of a high-rise or the base of a tower, pushed sideways on soil.",
    "附近无边坡，且不是土质地基上承受水平荷载的高层建筑筏基或高耸结构基础。",
)
_NOT_A_TOWER = Text(
    "With no type of structure given, the building is not a tower.", "未给出结构类型时，不按高耸结构计。"
)
_UNCUT_ROCK = Text("No slip circle cuts rock that has no strength given.", "未给出抗剪强度的岩层，滑动面不切入其中。")
_GROUND_SLOPES = Text(
    "The boreholes' collars show a slope beside the foundation: describe it with `crest.line`, `crest.height` and `crest.angle`.",
    "钻孔孔口标高表明基础附近存在边坡：请用 `crest.line`、`crest.height`、`crest.angle` 描述。",
)
_ON_THE_CREST = Text(
    "The base crosses the crest, which the method does not cover.", "基础跨越坡顶线，不属于本方法的适用范围。"
)
_CUT_SHORT = Text("The worst slip circle reaches the end of the section.", "最危险滑动面到达计算断面的边界。")


class Crest(NamedTuple):
    """The nearest point of the crest, the unit vector to it, the clear distance a, and the base's side along it."""

    point: XY
    direction: XY
    a: float
    b: float


def _extent(plan: shapely.Geometry, origin: XY, direction: XY) -> Array:
    along = (shapely.get_coordinates(plan) - origin) @ direction
    return np.array([along.min(), along.max()])


def _ground_slopes(w: Working) -> bool:
    if not w.site.boreholes or w.optional("ground_level") is not None:
        return False
    pairs = (
        (abs(p.collar - q.collar), math.dist((p.x, p.y), (q.x, q.y))) for p, q in combinations(w.profile().boreholes, 2)
    )
    return any(
        rise > STEEP_RISE and rise > max(w.threshold(RISE_OF_SLOPE), w.threshold(STEEP_GROUND) * run)
        for rise, run in pairs
    )


@shared
def crest_near(w: Working) -> Crest | None:
    """The crest, if it lies within three heights of the slope and three and a half widths of the base."""
    if not rests_on_ground(w):
        return None
    if (points := w.optional("crest.line")) is None:
        if _ground_slopes(w) or w.optional("crest.height") is not None:
            raise Missing(_GROUND_SLOPES, ask="crest.line")
        return None
    if len(set(points)) < 2:
        raise Missing(Text("Give `crest.line` two or more points.", "`crest.line` 至少需要两个点。"))
    plan, line = base_of(w).plan, shapely.LineString(points)
    if (a := plan.distance(line)) > w.threshold(NEAR_A_CREST) * w.number("crest.height") + 3.5 * base_of(w).widest:
        return None
    if a < 1e-6:
        raise OutOfRange(_ON_THE_CREST)
    near, far = shapely.get_coordinates(shapely.shortest_line(plan, line))
    (x, y), (dx, dy) = far.tolist(), ((far - near) / a).tolist()
    return Crest((x, y), (dx, dy), w.measured("a", a), w.measured("b", np.ptp(_extent(plan, (x, y), (dx, dy)))))


def _fall(w: Working, layer: Layer, crest: Crest | None) -> float:
    """The drop of a layer's bottom in a metre towards the face: as stated, or else as the boreholes show it."""
    if crest is None or layer.bottom <= w.profile().end:
        return 0.0
    if (dip := w.optional("crest.dip")) is not None:
        return float(tan(dip))
    return bedding.fall_of(w, w.profile(), layer, crest.point, crest.direction)


def _under_weak_layers(w: Working, lowest: float, deepest: float) -> float:
    """The floor of a section that takes in each layer, down to `deepest`, that is weaker than one above it."""
    profile, firmest = w.profile(), list[Stratum]()
    for layer in profile.layers:
        soil = layer.soil
        if layer.top <= deepest:
            break
        c, phi = (w.soil_optional(soil, name, if_absent=_NOT_SHOWN_WEAK) for name in ("c", "phi"))
        if c is None or phi is None:
            if is_bedrock(soil):
                break
            is_weak = soils.is_soft_soil(soil)
        else:
            # The weight only ranks the layers, so a usual one serves.
            own, stress = Stratum(layer.bottom, 0.0, c, phi), 19 * (profile.level - layer.top)
            is_weak = any(strength_at(each, stress) > ALIKE * strength_at(own, stress) for each in firmest)
            firmest.append(own)
        if is_weak:
            lowest = min(lowest, max(layer.bottom - 0.1, deepest - 1.0))
    return lowest


def _strata(w: Working, lowest: float, crest: Crest | None) -> tuple[Stratum, ...]:
    """In total stress, but for sand and gravel, which drain. Rock with no strength given is a floor that no circle cuts."""
    profile, found = w.profile(), list[Stratum]()
    for layer in profile.between(profile.level, max(lowest, profile.end)):
        soil = layer.soil
        if found and is_bedrock(soil) and w.soil_optional(soil, "phi", if_absent=_UNCUT_ROCK) is None:
            break
        gamma = w.soil(soil, "gamma")
        found.append(
            Stratum(
                layer.bottom,
                gamma,
                w.soil(soil, "c"),
                w.soil(soil, "phi"),
                w.soil_optional(soil, "gamma_sat") or gamma,
                soils.soil_type(soil) in (*soils.SANDS, *soils.GRAVELS),
                soil.label,
                fall=_fall(w, layer, crest) if layer.bottom > lowest else 0.0,
            )
        )
    return tuple(found)


def _pressed(w: Working, combination: Combination, origin: XY, direction: XY) -> tuple[Surcharge, Thrust]:
    """The mean base pressure less the soil that the foundation replaces, and the push along the section."""
    face, base = base_of(w), w.element.shape.z_bottom
    loads, (left, right) = at_base(w, combination, face.centroid), _extent(face.plan, origin, direction).tolist()
    push = (loads.Hx * direction[0] + loads.Hy * direction[1]) * (right - left) / face.area
    return Surcharge(max(loads.N / face.area - w.overburden(base), 0.0), left, right, base), Thrust(
        push, (left + right) / 2, base + 0.01
    )


def _others(w: Working, name: str, origin: XY, direction: XY, reach: float) -> list[Surcharge]:
    """The foundations and surface loads behind the crest that the section cuts.

    A base that the section misses counts by its share of this one's width. Behind a cap, so do other caps, without their piles.
    """
    side = np.array([-direction[1], direction[0]])
    middle = origin + side * ((np.array(base_of(w).centroid) - origin) @ side)
    line, found = shapely.LineString([middle, middle - reach * np.array(direction)]), []
    across, kinds = _extent(base_of(w).plan, origin, (side[0], side[1])), ("pile_cap",) * (w.element.kind == "pile_cap")
    for each in w.site.near(line, float(np.abs(across - (middle - origin) @ side).max()), *SPREAD, *kinds):
        shared_width = np.ptp(np.clip(_extent(each.shape.outline, origin, (side[0], side[1])), *across))
        share = 1.0 if each.shape.outline.intersects(line) else float(shared_width / np.ptp(across))
        if each is not w.element and share > 0.01 and rests_on_ground(other := w.aside(each)):
            loads = max(
                other.combinations("characteristic"),
                key=lambda each: (each.combination == name, sum(e.N for e in each.loads)),
            )
            pressed = _pressed(other, loads, origin, direction)[0]
            found.append(replace(pressed, q=share * pressed.q))
    cuts = ((area.pressure, area.plan.intersection(line)) for area in surface_loads(w.site))
    return found + [Surcharge(q, *_extent(cut, origin, direction).tolist()) for q, cut in cuts if cut.length > 0]


def _factor(w: Working, surface: tuple[XY, ...], reach: float, crest: Crest | None, **loads: Any) -> float:
    """The least factor of safety. The section is deepened until the worst circle clears the floor of the section."""
    profile, toe, worst_circle = w.profile(), surface[-1][1], SLIP_CIRCLE[w.standard]
    profile.reach(toe - 0.5)
    water = () if profile.water_level is None else _water_line(surface, profile.water_level)
    first, brow, logged_at = toe - reach, None, 0.0
    if crest:
        first, brow = _under_weak_layers(w, first, toe - w.threshold(WEAK_DEPTH) * (profile.level - toe)), 0.0
        logged_at = bedding.logged_at(w, profile, w.element.shape.centroid, crest.point, crest.direction)
    for lowest in (first, profile.end):
        if (strata := _strata(w, lowest, crest))[-1].bottom > toe:
            rock = Ask("soils", "phi", profile.at(strata[-1].bottom).soil.layer)
            raise Missing(Text("Give c and phi for the rock in the slope.", "请给出边坡内岩层的 c、phi。"), ask=rock)
        slip = worst_circle(section := Section(surface, strata, water, logged_at=logged_at, **loads), brow)
        ends_in_rock = strata[-1].bottom > max(lowest, profile.end) + 1e-6
        if not slip.at_floor or ends_in_rock or lowest <= profile.end:
            break
    w.ran(worst_circle, {"crest": brow}, slip)
    for note in slip.notes():
        w.note(note)
    if slip.at_floor and not ends_in_rock:
        w.cannot_pass(profile.too_short(section.floor - 1.0))
    if slip.at_edge:
        w.cannot_pass(NotChecked(_CUT_SHORT))
    w.value("seismic_slip_factor" if section.kh else "slip_factor", slip.factor)
    return slip.factor


def _water_line(surface: tuple[XY, ...], level: float) -> tuple[XY, ...]:
    """Level behind the slope, and down its face from where it comes out."""
    points = [surface[0][0]]
    for (x0, y0), (x1, y1) in zip(surface, surface[1:], strict=False):
        points += [x0 + (x1 - x0) * (y0 - level) / (y0 - y1), x1] if y0 > level > y1 else [x1]
    xs, levels = np.array(surface).T
    return tuple((x, min(level, float(np.interp(x, xs, levels)))) for x in points)


@shared
def slope_factor(w: Working, combination: Combination | None, kh: float = 0.0) -> float:
    """With the foundations' loads, or of the slope by itself. An earthquake pushes with kh times the weight."""
    if (crest := crest_near(w)) is None:
        raise NotApplicable(NO_CREST)
    height, level = w.number("crest.height"), w.profile().level
    run, reach = max(height * cot(w.number("crest.angle")), 0.01), crest.a + crest.b + 5 * height + 10
    surface = ((-reach, level), (0.0, level), (run, level - height), (run + reach, level - height))
    if combination is None:
        return _factor(w, surface, height, crest, kh=kh)
    own, push = _pressed(w, combination, crest.point, crest.direction)
    surcharges = (own, *_others(w, combination.combination, crest.point, crest.direction, reach))
    return _factor(w, surface, max(height, crest.b), crest, surcharges=surcharges, thrusts=(push,), kh=kh)


def _is_tower(w: Working) -> bool:
    return w.optional("building.structure", if_absent=_NOT_A_TOWER) in TOWERS


def if_tall(w: Working, loads: Over, otherwise: Text) -> Cases[Combination]:
    """The loads of a tower or a high-rise. The height is asked for only once there are such loads."""
    if (is_tall := _is_tower(w) or shows_high_rise(w)) is False:
        raise NotApplicable(otherwise)
    found = loads(w)
    if not (is_tall or is_high_rise(w)):
        raise NotApplicable(otherwise)
    return found


def _pushes_on_soil(w: Working) -> Cases[Combination]:
    if is_bedrock(w.profile().at(w.element.shape.z_bottom).soil):
        raise NotApplicable(_STANDS_CLEAR)
    combinations = w.combinations("characteristic")
    return Cases((each for each in combinations if any(load.Hx or load.Hy for load in each.loads)), _STANDS_CLEAR)


def _pushing_loads(w: Working) -> Cases[Combination]:
    """Those with a horizontal force on the raft of a high-rise building, or on a tower's foundation."""
    if w.element.kind != "raft" and not _is_tower(w):
        raise NotApplicable(_STANDS_CLEAR)
    return if_tall(w, _pushes_on_soil, _STANDS_CLEAR)


def level_factor(w: Working, combination: Combination) -> float:
    """On level ground: circles under the whole base, with the load on the width that its eccentricity leaves."""
    face, base, level = base_of(w), w.element.shape.z_bottom, w.profile().level
    loads = at_base(w, combination, face.centroid)
    direction = (loads.Hx / loads.H, loads.Hy / loads.H) if loads.H else (1.0, 0.0)
    own, push = _pressed(w, combination, face.centroid, direction)
    width = own.right - own.left
    shift = min(max(float(np.dot(loads.eccentricity, direction)), 0.0), 0.45 * width) if loads.N > 0 else 0.0
    q = (own.q + w.overburden(base)) * width / (width - 2 * shift) - w.overburden(base)
    surface = ((-3 * width - 10, level), (4 * width + 10, level))
    pressed = Surcharge(q, own.left + 2 * shift, own.right, base)
    return _factor(
        w,
        surface,
        level - base + width,
        None,
        surcharges=(pressed,),
        thrusts=(push,),
        enclose=((own.left, base), (own.right, base)),
    )


def slip_cases(w: Working) -> Cases[Combination]:
    """For `over=`: the loads of a foundation near a crest, or those that push a tall structure."""
    require_on_ground(w)
    return w.combinations("characteristic") if crest_near(w) else _pushing_loads(w)


def slip_factor(w: Working, combination: Combination) -> float:
    return slope_factor(w, combination) if crest_near(w) else level_factor(w, combination)
