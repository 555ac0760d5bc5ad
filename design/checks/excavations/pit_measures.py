"""What rules may ask of a pit. A wall or support answers for its deepest section, and the site for the deepest of all."""

from contextlib import suppress
from math import dist

import numpy as np

from design.checks.common import soils
from design.checks.excavations import dewatering
from design.checks.excavations.aquifers import aquifers_of
from design.checks.excavations.cut_offs import curtains_at, cut_off_toe
from design.checks.excavations.depth import bases_in, depth_of, floor_of, lowest_floor, profile_of
from design.checks.excavations.grades import grade_of
from design.checks.excavations.ground import is_weak, surcharge, thickness_where
from design.checks.excavations.layout import HOLDS_NO_PIT, NO_PIT, form_of, is_beam, layout_of
from design.checks.excavations.method import method_of
from design.checks.excavations.walls import support_levels
from design.checks.excavations.water import is_sealed
from design.checks.excavations.wells import NO_WELLS, is_pumped, water_margin, wells_of
from design.clauses.outcomes import Cases, Missing, NotApplicable, NotChecked
from design.engine.facts import term_of
from design.engine.lots import lot_of
from design.engine.registry import measure
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from geometry.pits.gaps import re_entrant_corners
from geometry.pits.parts import DesignSection
from schemas.solids import XY
from schemas.text import Text

SUPPORTS = ("cantilever", "anchored", "strutted", "ring", "double_row", "cement_soil", "nails", "open")

_NO_FULL_CUT_OFF = Text("No cut-off passes through an aquifer under the floor.", "没有穿透坑底含水层的落底式帷幕。")
_NO_CORNER = Text("The pit has no re-entrant corner with struts.", "基坑没有设内支撑的阳角。")
_ONE_WELL = Text("There is only one well.", "仅有一口井。")
_NO_RECHARGE = Text("There is no recharge well beside a pumped one.", "没有与降水井并存的回灌井。")
_NO_COLUMNS = Text("It is not one of a row of round columns.", "不是成排的圆形帷幕桩。")


def own_sections(w: Working) -> Cases[DesignSection]:
    """The sections that an element belongs to; for the site, all of them, or those of the pit that is being counted."""
    layout = layout_of(w.site)
    if lot := lot_of(w):
        own = {id(section) for each in lot.members for section in layout.of.get(each, ())}
        return Cases([each for each in layout.sections if id(each) in own] or layout.sections, NO_PIT)
    if w.element.kind == "site":
        return Cases(layout.sections, NO_PIT)
    return Cases(layout.of.get(w.element, ()), HOLDS_NO_PIT)


@shared
def governing(w: Working) -> DesignSection:
    """The deepest of an element's sections. One of unknown depth counts as the deepest, so that it is asked about."""

    def depth(section: DesignSection) -> float:
        found = attempt(depth_of, w.aside(), section)
        return np.inf if isinstance(found, NotChecked) else found

    return max(own_sections(w), key=depth)


def _is_given(setting: str) -> None:
    """Lets a rule apply only where the basis describes an optional feature."""
    title = term_of(setting).title

    @measure(f"given.{setting.replace('.', '_')}", f"Given: {title.en}", f"已给出：{title.zh}", type="flag")
    def is_given(w: Working) -> bool:
        return w.optional(setting) is not None


for _setting in (
    "pit.stockpile_distance", "pit.grouting_below_foundations", "pit.grouting_below_pipes",
    "wall.facing", "dewatering.sand_content", "dewatering.recharge_wells", "support.preload", "pit.displacement_limit",
):  # fmt: skip
    _is_given(_setting)


@measure("pit.exists", "It is part of a pit", "属于基坑", type="flag")
def exists(w: Working) -> bool:
    layout = layout_of(w.site)
    return bool(layout.sections) if w.element.kind == "site" else w.element in layout.of


@measure("pit.H", "Depth of the pit", "基坑开挖深度", "m")
def depth(w: Working) -> float:
    return depth_of(w.aside(), governing(w))


@measure("pit.importance", "Grade of the pit under the standard", "基坑等级", type="integer")
def importance(w: Working) -> int:
    return min(grade_of(w.aside(), each) for each in own_sections(w))


@measure("pit.support", "How the side is held", "支护型式", choices=SUPPORTS)
def support(w: Working) -> str:
    section = governing(w)
    if not is_beam(w, section):
        return form_of(w, section)
    if section.rear or section.rows:
        return "double_row" if section.rear else "strutted" if section.rows_of("strut") else "anchored"
    return "ring" if section.pit.diameter else "strutted" if support_levels(w.aside(), section) else "cantilever"


@measure("pit.levels", "Levels of support", "支撑（锚杆）层数", type="integer")
def levels(w: Working) -> int:
    return len(support_levels(w.aside(), governing(w)))


@measure(
    "pit.unbalanced_corners",
    "Re-entrant corners with struts on one face and fewer levels of support on the other",
    "两个方向支撑道数不等的阳角数",
    type="integer",
)
def unbalanced_corners(w: Working) -> int:
    corners = [pair for pair in re_entrant_corners(own_sections(w)) if any(each.rows_of("strut") for each in pair)]
    return sum(len(one.rows) != len(other.rows) for one, other in Cases(corners, _NO_CORNER))


@measure("pit.q", "Surcharge at the edge", "坑边超载", "kPa")
def edge_surcharge(w: Working) -> float:
    """A printed minimum is no design value, so the rule that holds the surcharge to it waits for one."""
    leads, is_asked = [w.on(section.lead) for section in own_sections(w)], method_of(w).surcharge_is_a_minimum
    return min(lead.number("pit.surcharge") if is_asked else surcharge(lead) for lead in leads)


@measure(
    "pit.soft_thickness", "Thickness of mud and muddy soil within twice the depth", "两倍坑深范围内的软土厚度", "m"
)
def soft_thickness(w: Working) -> float:
    return max(
        thickness_where(profile_of(w.aside(), each), 0, 2 * depth_of(w.aside(), each)) for each in own_sections(w)
    )


@measure("pit.weak_floor", "The floor is in soft or weak soil", "坑底位于软弱土层", type="flag")
def weak_floor(w: Working) -> bool:
    section = governing(w)
    return is_weak(w, profile_of(w.aside(), section).at(floor_of(w.aside(), section)).soil)


@measure("pit.has_basement", "Foundations stand in the pit", "坑内有基础", type="flag")
def has_basement(w: Working) -> bool:
    return any(bases_in(w, each) for each in own_sections(w))


@measure("pit.has_curtain", "The side has a cut-off", "设有截水帷幕", type="flag")
def has_curtain(w: Working) -> bool:
    return any(
        curtains_at(w.site, each) or w.on(each.lead).optional("curtain.toe") is not None for each in own_sections(w)
    )


@measure("pit.drawdown", "How far the water stands above the floor", "地下水位高出坑底的高度", "m")
def drawdown(w: Working) -> float:
    w, heights = w.aside(), [0.0]
    for section in own_sections(w):
        profile, floor = profile_of(w, section), lowest_floor(w, section)
        dug = [layer.soil for layer in profile.layers if layer.top >= floor and "head_level" in layer.soil.values]
        levels = [profile.water_level, *(w.soil(soil, "head_level") for soil in dug)]
        heights += [level - floor for level in levels if level is not None]
    return max(heights)


@measure("pit.margin", "Depth of the lowered water below the floor", "降水后水位低于坑底的深度", "m")
def margin(w: Working) -> float:
    return water_margin(w)


@measure("pit.method", "How the water is lowered", "地下水控制方法", choices=("none", "sump", "wellpoints", "wells"))
def method(w: Working) -> str:
    own_sections(w)
    if given := w.optional("dewatering.method"):
        return str(given)
    return "wells" if is_pumped(w) else w.setting("dewatering.method") if drawdown(w) else "none"


@measure(
    "pit.sand_may_run",
    "Silt or sand under water is dug into, with no cut-off",
    "无帷幕且开挖水下粉土、砂土",
    type="flag",
)
def sand_may_run(w: Working) -> bool:
    w = w.aside()
    return any(
        each.top >= floor_of(w, section) < each.head and cut_off_toe(w, section) is None
        for section in own_sections(w)
        for each in aquifers_of(w, section)
    )


@measure(
    "pit.floor_is_open_to_water",
    "The floor lies under water in silt, sand or gravel that no cut-off seals",
    "坑底位于未被帷幕隔断的水下粉土、砂土或碎石土中",
    type="flag",
)
def floor_is_open_to_water(w: Working) -> bool:
    w = w.aside()
    return any(
        each.holds(floor) and floor < each.head and not is_sealed(w, section, each)
        for section in own_sections(w)
        for floor in (floor_of(w, section), lowest_floor(w, section))
        for each in aquifers_of(w, section)
        if any(soils.soil_type(layer.soil) != "fill" for layer in each.layers)
    )


@measure("pit.cut_off_penetration", "Depth of a full cut-off in the aquitard", "落底式帷幕进入隔水层的深度", "m")
def cut_off_penetration(w: Working) -> float:
    """The depth below the aquifer that the floor lies in or above. A hanging cut-off has none."""
    w, found = w.aside(), []
    for section in own_sections(w):
        aquifer = next(
            (each for each in aquifers_of(w, section) if each.bottom < floor_of(w, section) < each.head), None
        )
        if aquifer and (toe := cut_off_toe(w, section)) is not None and toe <= aquifer.bottom:
            found.append(aquifer.bottom - toe)
    return min(Cases(found, _NO_FULL_CUT_OFF))


def _wells(w: Working) -> list[XY]:
    if not (found := wells_of(w)):
        raise Missing(NO_WELLS, ask="dewatering.wells")
    return [well.at for well in found]


@measure("pit.wells", "Wells", "降水井数", type="integer")
def wells(w: Working) -> int:
    return len(wells_of(w))


@measure("pit.wells_needed", "Wells that the inflow needs", "计算所需井数")
def wells_needed(w: Working) -> float:
    found = []
    for dig in dewatering.digs(w):
        with suppress(NotApplicable):
            found.append(float(np.ceil(dewatering.wells_needed(w.aside(), dig))))
    return sum(Cases(found, dewatering.NOTHING_TO_PUMP))


@measure("pit.well_spacing", "Greatest distance from a well to its nearest neighbour", "井点的最大间距", "m")
def well_spacing(w: Working) -> float:
    if len(points := np.array(_wells(w))) < 2:
        raise NotApplicable(_ONE_WELL)
    return float(np.sort(np.linalg.norm(points[:, None] - points, axis=2), axis=1)[:, 1].max())


@measure(
    "pit.recharge_distance", "Least distance from a recharge well to a pumped one", "回灌井距降水井的最小距离", "m"
)
def recharge_distance(w: Working) -> float:
    distances = (dist(one, other.at) for one in w.setting("dewatering.recharge_wells") for other in wells_of(w))
    return min(Cases(distances, _NO_RECHARGE))


@measure("curtain.overlap", "Overlap of a cut-off column with its nearest neighbour", "帷幕桩的搭接宽度", "mm")
def overlap(w: Working) -> float:
    shape = w.element.shape
    diameter = 2 * (shape.plan_area / np.pi) ** 0.5
    others = [
        each.shape
        for each in w.site.near(shape.outline, diameter, "curtain", "retaining_pile")
        if each is not w.element
    ]
    if not others or shape.outline.length > 1.05 * np.pi * diameter:
        raise NotApplicable(_NO_COLUMNS)
    laps = sorted(
        diameter / 2 + (each.plan_area / np.pi) ** 0.5 - dist(shape.centroid, each.centroid) for each in others
    )
    return round(1000 * float(laps[-min(2, len(laps))] if len(laps) > 1 and laps[-2] > -diameter / 2 else laps[-1]))


@measure("footing.k", "Permeability under the base", "基底土的渗透系数", "cm/s")
def base_permeability(w: Working) -> float:
    return w.soil(w.profile().at(w.element.shape.z_bottom).soil, "k") / 864
