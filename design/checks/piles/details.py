"""What the detailing rules ask of a pile's section, its bars and its place in the group."""

import math
from collections import defaultdict

import numpy as np
import shapely

from design.checks.common.materials import concrete_of, steel_of
from design.checks.piles import ground, piles, sections
from design.checks.piles.layout import plan_of
from design.checks.piles.method import PILES, is_eased_as_end_bearing, is_end_bearing
from design.checks.piles.raft_zones import pieces_of
from design.clauses.outcomes import NotApplicable
from design.engine.inputs import Threshold
from design.engine.registry import measure
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.standards.gb50010 import concrete
from design.standards.jgj94 import lateral
from schemas.elements import Element
from schemas.text import Text

LEAST_FOR_COVERAGE = Threshold(
    "piles that outline a building",
    20,
    "",
    Text("fewer piles give no plan coverage", "桩数少于该值时不计算布桩平面系数"),
)

_NO_BASE = Text("The pile has no enlarged base.", "该桩无扩底。")
_NOT_JACKED = Text("The pile is not jacked from anchors.", "非锚杆静压桩。")
_LEVEL_TIPS = Text("The tips of the group are at one level.", "同一承台各桩桩端标高相同。")
_FEW_PILES = Text("The building has too few piles to outline an area.", "桩数过少，不计算布桩平面系数。")
_NOT_SHOWN_ENOUGH = Text(
    "The pile's bars are not shown to be enough for any earthquake.", "未能表明桩身配筋在任何烈度下均满足抗震构造。"
)
_DISPLACEMENT: dict[str, lateral.Displacement] = {
    "precast": "full", "prestressed": "full", "driven_tube": "full", "rammed_base": "rammed", "enlarged_base": "rammed",
}  # fmt: skip


@measure("pile.hollow", "The pile is hollow", "空心桩", type="flag")
def hollow(w: Working) -> bool:
    return piles.is_hollow(piles.shaft(w))


measure("pile.wall", "Wall of the hollow pile", "空心桩壁厚", "mm")(sections.wall_of)


@measure("pile.is_hollow_type", "A hollow prestressed pile", "预应力空心桩", type="flag")
def is_hollow_type(w: Working) -> bool:
    return w.setting("piles.method") == "prestressed" and sections.is_hollow_type(w)


@measure("pile.D", "Diameter of the base", "桩端直径", "m")
def base_diameter(w: Working) -> float:
    """A type of pile that always has a wider base waits for its size, if the model shows none."""
    if not piles.shaft(w).base_height:
        method = piles.stated_method(w)
        if method in ("enlarged_base", "rammed_base") or (method is None and w.optional("piles.base")):
            w.number("piles.base_diameter")
    return piles.base_diameter(w)


@measure("pile.bell_slope", "Overhang of the base over its height", "扩底侧面斜率 a/h")
def bell_slope(w: Working) -> float:
    if not (section := piles.shaft(w)).base_height:
        raise NotApplicable(_NO_BASE)
    return round((section.base_d - section.d) / 2 / section.base_height, 3)


@measure("pile.head_embedment", "Length of the head inside the cap", "桩顶嵌入承台的长度", "mm")
def head_embedment(w: Working) -> float:
    if w.site.cap_of(w.element) is None:
        raise NotApplicable(piles.NO_CAP)
    return round(1000 * (piles.shaft(w).head[2] - piles.top_level(w)))


@measure("pile.cap_f_cuk", "Cube strength of the cap's concrete", "承台混凝土强度等级", "MPa")
def cap_strength(w: Working) -> float:
    if (cap := w.site.cap_of(w.element)) is None:
        raise NotApplicable(piles.NO_CAP)
    return cube_strength(w.on(cap))


@measure("pile.f_cuk", "Cube strength of the concrete", "混凝土强度等级", "MPa")
def cube_strength(w: Working) -> float:
    return float(w.setting("concrete.grade")[1:])


@measure("pile.rho", "Steel ratio at the head", "桩身配筋率", "%")
def steel_ratio(w: Working) -> float:
    return 100 * sections.steel_ratio(w)


@measure("pile.cage", "Length of the cage below the cap", "钢筋笼长度", "m")
def cage(w: Working) -> float:
    return min(w.number("piles.cage_length"), piles.length(w))


def has_full_cage(w: Working) -> bool:
    """Whether the basis gives a cage down to the tip."""
    return bool((w.optional("piles.cage_length", if_absent=_NOT_SHOWN_ENOUGH) or 0) >= piles.length(w))


def has_close_spiral(w: Working) -> bool:
    """Whether the basis gives a close spiral over the top five diameters."""
    return bool((w.optional("piles.close_spiral", if_absent=_NOT_SHOWN_ENOUGH) or 0) >= 5 * piles.shaft(w).d - 1e-6)


@measure("pile.bar_pitch", "Spacing of the main bars round the cage", "主筋间距", "mm")
def bar_pitch(w: Working) -> float:
    section = piles.shaft(w)
    across = 1000 * (section.d - 2 * w.number("concrete.cover")) - w.number("piles.bar_diameter")
    return (math.pi if section.is_round else 4) * across / w.number("piles.bars")


@measure("pile.bending_depth", "4/α, the length that horizontal load bends", "桩的弹性长度 4/α", "m")
def bending_depth(w: Working) -> float:
    return sections.free_length(w) + 4 / sections.deformation_coefficient(
        w, sections.surface_of(w), stiff_is_worse=True
    )


@measure("pile.tension_strength", "Design strength of the bars in tension", "桩身受拉承载力设计值", "kN")
def tension_strength(w: Working) -> float:
    return w.run(concrete.tension_strength, steel_of(w).f_y, sections.bar_area(w))


@measure("pile.head_rupture", "Ultimate strength of the bars into the cap", "桩顶连接钢筋的极限抗拉力", "kN")
def head_rupture(w: Working) -> float:
    return w.run(concrete.ultimate_strength, w.setting("steel.grade")) * sections.head_bars(w)[0] / 1000


@measure("pile.uplift_capacity", "Characteristic uplift capacity of the pile alone", "单桩竖向抗拔承载力特征值", "kN")
def uplift_capacity(w: Working) -> float:
    return PILES[w.standard].single_uplift(w)


measure("pile.own_weight", "Weight of the pile, less buoyancy", "单桩自重（扣除浮力）", "kN")(ground.own_weight)


@measure("pile.tension_anchorage", "Anchorage length of the bars in tension, by GB 50010", "受拉钢筋的锚固长度", "m")
def tension_anchorage(w: Working) -> float:
    grade, f_t = w.setting("steel.grade"), concrete_of(piles.carrier(w)).f_t
    w.terms(f_y=concrete.steel_strengths(grade).f_y, f_t=min(f_t, 2.04), d_b=sections.head_bars(w)[1])
    return concrete.anchorage_length(sections.head_bars(w)[1], grade, f_t)


measure("pile.mostly_on_tip", "An end-bearing pile", "端承型桩", type="flag")(is_end_bearing)
measure(
    "pile.end_bearing",
    "End-bearing by the basis, and not denied by the ground",
    "设计依据注明且与地层相符的端承桩",
    type="flag",
)(is_eased_as_end_bearing)


@measure("pile.jacking_ratio", "Final jacking force over R_a", "压桩力与单桩承载力特征值之比")
def jacking_ratio(w: Working) -> float:
    if (force := w.optional("piles.jacking_force")) is None:
        raise NotApplicable(_NOT_JACKED)
    return float(force) / PILES[w.standard].capacity(w)


@measure(
    "pile.large_group",
    "Friction piles, nine or more in three rows or more",
    "不少于 3 排且不少于 9 根的摩擦型桩基",
    type="flag",
)
def large_group(w: Working) -> bool:
    return plan_of(piles.carrier(w)).is_large and not is_eased_as_end_bearing(w)


@measure("pile.many", "The group has more than two rows or more than nine piles", "超过两排或超过 9 根", type="flag")
def many(w: Working) -> bool:
    return (plan := plan_of(piles.carrier(w))).rows > 2 or plan.count > 9


@measure("pile.s_least", "Least spacing by JGJ 94", "JGJ 94 规定的最小中心距", "m")
def least_spacing(w: Working) -> float:
    method, d, D = w.setting("piles.method"), piles.diameter(w), base_diameter(w)
    kind = _DISPLACEMENT.get(method, "under_reamed" if d < D else "none")
    if method == "steel" or sections.is_hollow_type(w):
        kind = "full" if ground.may_be_closed(w) else "partial"
    return w.run(lateral.least_spacing, kind, large_group(w), ground.through_saturated_clay(w), d, D)


@shared
def _tips(w: Working) -> tuple[np.ndarray, np.ndarray]:
    """The levels and places of a cap's tips, and then those of the other pieces of its raft."""
    pieces = [] if w.element.kind == "pile" else pieces_of(w)
    caps = [w, *(w.aside(each) for each in pieces if each is not w.element)]
    levels = [ground.tip_level(pile) for cap in caps for pile in piles.members(cap)]
    return np.array(levels), np.vstack([plan_of(cap).centres for cap in caps])


@measure(
    "pile.tip_step",
    "Difference of tip levels over the distance, to the piles of the cap",
    "同一承台桩端标高差与中心距之比",
)
def tip_step(w: Working) -> float:
    cap, index = piles.carrier(w), piles.place_in_group(w)
    tips, centres = _tips(cap)
    if np.ptp(tips) < 1e-3:
        raise NotApplicable(_LEVEL_TIPS)
    return float((np.abs(tips - tips[index]) / np.maximum(np.hypot(*(centres - centres[index]).T), 1e-3)).max())


@measure("pile.coverage", "Pile sections over the area that the building's piles outline", "布桩平面系数", "%")
def coverage(w: Working) -> float:
    if (found := _coverages(w.site).get(w.element)) is None:
        raise NotApplicable(_FEW_PILES)
    return found


@site_wide
def _coverages(site: Site) -> dict[Element, float]:
    buildings, found = defaultdict(list), dict[Element, float]()
    for pile in site.of_kind("pile"):
        buildings[site.optional("building.name", site.cap_of(pile) or pile)].append(pile)
    for members in (each for each in buildings.values() if len(each) >= site.threshold(LEAST_FOR_COVERAGE)):
        shafts = [site.shaft(pile) for pile in members]
        hull = shapely.multipoints([each.head[:2] for each in shafts]).convex_hull
        area = hull.buffer(shafts[0].d / 2, join_style="mitre").area
        found |= dict.fromkeys(members, 100 * sum(each.gross_area for each in shafts) / area)
    return found
