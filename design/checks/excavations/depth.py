"""The ground at a section, and the level of its floor."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.excavations.layout import BASES, LOW_STEP, form_of, is_left_out, layout_of, per_section
from design.checks.excavations.method import formulas_of
from design.checks.measured import as_built
from design.clauses.outcomes import Missing, OutOfRange
from design.engine import ledger
from design.engine.inputs import Threshold
from design.engine.ledger import Placed, ledger_of
from design.engine.profile import Profile
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working, attempt
from geometry.pits.parts import DesignSection, Floor
from schemas.elements import Element
from schemas.records import Readings
from schemas.text import Text

_NO_DEPTH = Text(
    "Give `pit.depth` or `pit.formation` in the basis, or model the excavation or the foundations in it.",
    "请在设计依据中给出 `pit.depth` 或 `pit.formation`，或在模型中建出基坑或坑内基础。",
)
_NOT_DUG = Text("The pit's floor is not below the ground: check the levels.", "坑底不低于地面：请核对标高。")
_BLINDING = Text("the usual blinding; give `footing.blinding`", "常用垫层厚度，可用 `footing.blinding` 给出")
_DEEPER = Text(
    "The model's pit is deeper than `pit.depth` or `pit.formation`: mend one of them.",
    "模型中的基坑深于 `pit.depth` 或 `pit.formation`：请修改其一。",
)
_BELOW_THE_CUT = Text(
    "A foundation beside the side lies below the modelled cut: deepen the cut, or model the inner pit.",
    "坑边基础低于模型中的开挖体底面：请加深开挖体，或建出坑中坑。",
)
_SHORTER = Text(
    "The model's wall ends above `wall.toe`: mend one of them.", "模型中的围护墙底高于 `wall.toe`：请修改其一。"
)
_BLINDING_AND_TRIM = 0.15
DUG = ("overdig", "dig_depth")
_OVERDUG = Text(
    "The records show digging beyond the design. The floor and each stage are taken as that much deeper.",
    "记录表明存在超挖，坑底及各开挖工况均按相应加深计算。",
)
_SLAB_AREA = Threshold(
    "area of a slab", 50.0, "m²",
    Text("a base of this area or more counts as a slab for the depth of the pit", "面积不小于此值的基础，在确定基坑深度时按底板考虑"),
)  # fmt: skip
_FILL = Threshold(
    "fill behind a pit", 0.5, "m",
    Text("a cut or wall that rises more than this above the boreholes' collars retains fill", "开挖体或围护墙高出孔口超过此值时，按墙后有填土考虑"),
)  # fmt: skip
_ABOVE_THE_LOGS = Text(
    "The pit is modelled from above the boreholes' collars: give the finished `ground_level`.",
    "模型中的基坑顶面高于钻孔孔口：请给出设计地面标高 `ground_level`。",
)
_AS_THE_TOP_LAYER = Text(
    "the top of the modelled pit; the fill above the collars has the values of the top layer",
    "取模型中基坑的顶面；孔口以上填土的参数同表层土",
)
_USUAL_BLINDING = Text(
    "The blinding under the foundations in a pit is 0.1 m thick.", "坑内基础的垫层厚度按 0.1 m 取用。"
)


def wall_top(w: Working, section: DesignSection) -> float:
    """The level of the top of a section's wall, with its capping beam."""
    wall = section.walls[0].shape
    caps = [each.shape for each in w.site.near(wall.outline, 0, "waling")]
    return max([wall.z_top, *(cap.z_top for cap in caps if cap.z_bottom <= wall.z_top + _BLINDING_AND_TRIM)])


def _modelled_ground(w: Working, section: DesignSection, is_stated: bool) -> float:
    """The highest level to which the model shows soil behind a side."""
    if section.walls:
        held = wall_top(w, section)
    else:
        held = max([-np.inf, *(row.level for row in section.rows)])
        held = max([held, *(each.shape.z_top for each in section.carriers if each.kind == "wall")])
    cuts = w.site.near(section.line, 1.0, "pit") if section.cut else []
    if not cuts:
        # A stated depth already says how much the side retains.
        return held if w.optional("pit.depth") is None else -np.inf
    cut = max(each.shape.z_top for each in cuts)
    if is_stated or cut <= held:
        return cut
    # On a slope, a cut is drawn up to the highest ground round it.
    around = w.site.ground.at_points(shapely.get_coordinates(section.pit.outline.simplify(1.0)))
    return cut if cut > max(column.level for column in around) + _FILL.value else held


@per_section
def whole_profile(w: Working, section: DesignSection) -> Profile:
    """The ground at a section from finished level: that of the logs, with any fill that the model shows on it."""
    profile, stated = _logged_profile(w, section), w.optional("ground_level")
    level = min(_modelled_ground(w, section, stated is not None), np.inf if stated is None else stated)
    if level <= profile.level + _FILL.value:
        return profile
    w.threshold(_FILL)
    if stated is None:
        detail = Text(
            f"The model reaches {level:.2f} m at {section.name}, and the logs start at {profile.level:.2f} m.",
            f"剖面 {section.name} 处模型顶面标高为 {level:.2f} m，孔口标高为 {profile.level:.2f} m。",
        )
        w.cannot_pass(Missing(_ABOVE_THE_LOGS, detail, "ground_level"))
    return profile.filled_to(w.assume("ground level", float(level), "m", _AS_THE_TOP_LAYER))


@per_section
def profile_of(w: Working, section: DesignSection) -> Profile:
    """The ground that a section retains. Inside a pit it starts at that pit's floor."""
    profile = whole_profile(w, section)
    return profile if section.top is None else profile.cut_to(w.measured("ground level", section.top))


def _logged_profile(w: Working, section: DesignSection) -> Profile:
    if w.borehole:
        return w.natural_profile()
    profile = w.site.profile_at(*section.middle, w.element)
    if section.walls and abs(profile.level - section.walls[0].shape.z_top) > 50:
        raise Missing(
            Text(
                "The boreholes' levels do not fit the wall's: give `site.datum`.",
                "钻孔标高与围护墙标高不符：请给出 `site.datum`。",
            ),
            ask="site.datum",
        )
    holes, origin = ", ".join(hole.id for hole in profile.boreholes), profile.shortest.origin
    w.given("ground level", profile.level, "m", origin, holes)
    if profile.water_level is None:
        why = Text(
            "no borehole gives a water level, so the ground is taken as dry", "各钻孔均未给出地下水位，按无地下水计"
        )
        w.given("water level", "none", "", "default", why=why)
    else:
        w.given("water level", profile.water_level, "m", origin, holes)
    return profile


def bases_in(w: Working, section: DesignSection) -> list[Element]:
    outline = section.pit.outline
    return [
        each for each in w.site.near(outline, 0, *BASES) if outline.contains(each.shape.outline.representative_point())
    ]


def _gap_over_side(section: DesignSection, caps: list[Element]) -> float:
    """The least clear spacing of the caps along the wall, over their side."""
    along = np.array([-section.normal[1], section.normal[0]])
    spans = np.array(
        sorted(tuple(np.sort(shapely.get_coordinates(cap.shape.outline) @ along)[[0, -1]]) for cap in caps)
    )
    gaps = (spans[1:, 0] - spans[:-1, 1]) / np.maximum(np.ptp(spans[1:], axis=1), np.ptp(spans[:-1], axis=1))
    return max(float(gaps.min()), 0.0) if gaps.size else 0.0


def _blinding(w: Working) -> float:
    given = w.optional("footing.blinding", if_absent=_USUAL_BLINDING)
    return w.assume("t_blinding", 0.1, "m", _BLINDING) if given is None else float(given)


def depth_by_foundations(w: Working, section: DesignSection) -> float | None:
    """The depth that the slabs and the row of caps nearest to the section need; None where the pit holds none."""
    bases = bases_in(w, section) if section.is_side else []
    if not bases:
        return None
    away = {each: each.shape.outline.distance(section.line) for each in bases}
    slabs = [
        base
        for base in bases
        if base.kind in ("raft", "ground_beam") or base.shape.plan_area >= w.site.threshold(_SLAB_AREA)
    ]
    nearest = min(away.values())
    slabs = [each for each in slabs if away[each] <= min(away[other] for other in slabs) + 2]
    caps = [each for each in bases if each not in slabs and away[each] <= nearest + 2]
    z_cap = w.measured("z_cap", min(each.shape.z_bottom for each in caps or slabs))
    z_slab = w.measured("z_slab", min((each.shape.z_bottom for each in slabs), default=z_cap))
    ratio = _gap_over_side(section, caps) if caps else 0.0
    return w.run(formulas_of(w).calculation_depth, profile_of(w, section).level, z_slab, z_cap, _blinding(w), ratio)


def is_a_floor(w: Working, section: DesignSection, level: float) -> bool:
    """Whether the cut has a floor at this level, so that what lies deeper at the side is an inner pit."""
    floors = (floor for cut in layout_of(w.site).cuts for floor in cut.floors if section.cut)
    return any(abs(z - level) <= _BLINDING_AND_TRIM and plan.intersects(section.pit.outline) for plan, z in floors)


def _doubt_cut(w: Working, section: DesignSection, depth: float) -> None:
    """The pit is dug to the foundations within one depth of a side, even where the cut is drawn above them."""
    floors = [floor for cut in layout_of(w.site).cuts for floor in cut.floors]
    level = profile_of(w, section).level
    for base in w.site.near(section.line, depth, *BASES):
        bottom, point = base.shape.z_bottom + _BLINDING_AND_TRIM, base.shape.outline.representative_point()
        if bottom >= level - depth or not section.pit.outline.contains(point):
            continue
        if not any(z <= bottom and plan.intersects(point) for plan, z in floors):
            if (depth_by_foundations(w.aside(), section) or 0.0) > depth + _BLINDING_AND_TRIM:
                w.cannot_pass(OutOfRange(_BELOW_THE_CUT, Text.same(base.placed_label)))
            return


@per_section
def designed_depth(w: Working, section: DesignSection) -> float:
    """H: the deeper of the basis and the modelled cut, else from the foundations or the foot of a facing."""
    level = profile_of(w, section).level
    if not section.is_side:
        foot = w.measured("floor level", section.cut[0][1] if section.foot is None else section.foot)
        return w.given("H", round(max(level - foot, 0.2), 6), "m", "derived", section.name)
    if (formation := w.optional("pit.formation")) is not None:
        depths = [level - formation]
    elif (depth := w.optional("pit.depth")) is not None:
        depths = [depth - (whole_profile(w, section).level - level)]
    elif section.cut:
        depths = [level - w.measured("floor level", section.cut[0][1])]
    else:
        depths = [found] if (found := depth_by_foundations(w, section)) is not None else []
        if form_of(w, section) in ("nails", "open") and section.lead.kind == "wall":
            depths.append(level - w.measured("floor level", section.face[0][1]))
    if not depths:
        raise Missing(_NO_DEPTH, ask="pit.depth")
    if max(depths) < 0.2:
        raise OutOfRange(_NOT_DUG, Text(f"The ground is at {level:.2f} m.", f"地面标高为 {level:.2f} m。"))
    if formation is not None or w.optional("pit.depth") is not None:
        modelled = level - section.cut[0][1] if section.cut else depth_by_foundations(w.aside(), section)
        if modelled is not None and modelled > depths[0] + _BLINDING_AND_TRIM:
            detail = Text(
                f"It is {modelled:.2f} m deep at {section.name}.", f"剖面 {section.name} 处深 {modelled:.2f} m。"
            )
            if not is_a_floor(w, section, level - depths[0]):
                w.cannot_pass(OutOfRange(_DEEPER, detail))
            depths += [modelled] if section.cut else []
    if section.cut:
        _doubt_cut(w, section, max(depths))
    return w.given("H", round(float(max(depths)), 6), "m", "derived", section.name)


def digging_records(site: Site, section: DesignSection) -> list[Placed[Readings]]:
    """Those of the site, of the pit that holds the section, and of its own walls and supports."""

    def is_own(element: Element) -> bool:
        if element.kind == "pit":
            return element.shape.outline.intersects(section.pit.outline)
        return element.kind == "site" or section in layout_of(site).of.get(element, ())

    return [each for each in ledger_of(site).everywhere(*DUG) if is_own(each.spot.element)]


def _deepest(w: Working, section: DesignSection) -> float:
    floor = profile_of(w, section).level - designed_depth(w, section)
    return whole_profile(w, section).level - min([floor, *(spot.level for spot in _spots_below(w, section, floor))])


@shared
def deepest_floor(w: Working, element: Element) -> float | None:
    """The greatest designed depth at an element's sides, or of the whole site if it is of no side."""
    layout = layout_of(w.site)
    sides = [each for each in layout.of.get(element) or layout.sections if each.foot is None]
    depths = (attempt(_deepest, w.aside(side.lead), side) for side in sides)
    return max((depth for depth in depths if isinstance(depth, float)), default=None)


def _excess(w: Working, record: Placed[Readings]) -> float:
    most = float(record.record.values.max())
    if record.record.quantity == "overdig":
        return most / 1000
    excess = most - (deepest_floor(w.aside(w.site.whole), record.spot.element) or most)
    return excess if excess > _BLINDING_AND_TRIM + 1e-9 else 0.0


@per_section
def overdig_of(w: Working, section: DesignSection) -> float:
    """How far the records show the digging to have gone beyond the design, in m. They do not say at which stage."""
    if not w.site.project.records.readings or section.foot is not None:
        return 0.0
    ledger.use(w, *(records := digging_records(w.site, section)))
    excesses = {each: _excess(w, each) for each in records}
    if (most := max(excesses.values(), default=0.0)) <= 0:
        return 0.0
    worst = max(excesses, key=excesses.__getitem__)
    ledger.given(w, worst, worst.record.values.max())
    w.note(_OVERDUG)
    return round(most, 6)


@per_section
def depth_of(w: Working, section: DesignSection) -> float:
    """H as designed, and any overdig."""
    depth, more = designed_depth(w, section), overdig_of(w, section)
    return w.given("H as dug", round(depth + more, 6), "m", "record", section.name) if more else depth


def floor_of(w: Working, section: DesignSection) -> float:
    return profile_of(w, section).level - depth_of(w, section)


class Spot(NamedTuple):
    """A level inside a pit. A local one is dug over no more than the area of a cap or a lift pit."""

    level: float
    is_local: bool


@site_wide
def _floors_by_side(site: Site) -> dict[DesignSection, list[tuple[Floor, bool]]]:
    """Each floor of the cuts, and each foundation in a pit, at the side nearest to it. The flag marks foundations."""
    layout, found = layout_of(site), defaultdict(list)
    sides = [each for each in layout.sections if each.is_side]
    floors = [(floor, False) for cut in layout.cuts for floor in cut.floors]
    floors += [(Floor(each.shape.outline, each.shape.z_bottom), True) for each in site.of_kind(*BASES)]
    if sides and floors:
        points = [floor.plan.representative_point() for floor, _ in floors]
        for each, point, at in zip(
            floors, points, shapely.STRtree([s.line for s in sides]).nearest(points), strict=True
        ):
            if sides[at].pit.outline.intersects(point):
                found[sides[at]].append(each)
    return found


def _spots_below(w: Working, section: DesignSection, floor: float) -> list[Spot]:
    found = set()
    for (plan, level), is_base in _floors_by_side(w.site).get(section, ()):
        if level < floor - 0.01 and not (is_left_out(w.site, "steps") and level < floor - LOW_STEP.value):
            level -= _blinding(w) if is_base else 0.0
            found.add(Spot(round(level, 3), plan.area < w.site.threshold(_SLAB_AREA)))
    return sorted(found)


@per_section
def low_spots(w: Working, section: DesignSection) -> list[Spot]:
    """The inner pits and foundations below a side's floor that lie nearer to it than to any other."""
    more = overdig_of(w, section)
    spots = _spots_below(w, section, floor_of(w, section) + more)
    return [spot._replace(level=round(spot.level - more, 3)) for spot in spots]


def lowest_floor(w: Working, section: DesignSection) -> float:
    return min([floor_of(w, section), *(spot.level for spot in low_spots(w, section))])


@shared
def _shortfall(w: Working, walls: tuple[Element, ...], ends: tuple[str, str] = as_built.ENDS) -> float:
    """A side is as short as the shortest of its walls or piles was built."""
    return max(as_built.shortfall(w.on(each), ends) for each in walls)


def toe_level(w: Working, walls: Sequence[Element]) -> float:
    """The level of the toe of like walls or piles, as built."""
    return walls[0].shape.z_bottom + (_shortfall(w, tuple(walls)) if w.site.project.records.readings else 0.0)


@per_section
def toe_of(w: Working, section: DesignSection) -> float:
    """The depth of the wall's toe: that of the inserts in a mixed wall."""
    if form_of(w, section) == "mixed":
        toe = w.number("wall.toe")
    elif (toe := w.optional("wall.toe")) is None:
        toe = w.measured("toe level", section.walls[0].shape.z_bottom)
    elif toe < section.walls[0].shape.z_bottom - _BLINDING_AND_TRIM:
        w.cannot_pass(OutOfRange(_SHORTER, Text.same(section.walls[0].placed_label)))
    if w.site.project.records.readings:
        if form_of(w, section) == "mixed":
            toe += _shortfall(w, tuple(section.walls), as_built.ENDS_OF_INSERTS)
        if (built := toe_level(w, section.walls)) > max(toe, section.walls[0].shape.z_bottom):
            toe = w.given("toe level as built", built, "m", "record")
    if not 0.2 <= (depth := profile_of(w, section).level - toe) <= 300:
        raise OutOfRange(
            Text(
                "The wall's toe is not plausibly deep in the ground: check the levels.",
                "围护墙底的深度不合理：请核对标高。",
            )
        )
    return float(depth)
