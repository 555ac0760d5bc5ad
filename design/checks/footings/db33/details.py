"""What the detailing rules of chapter 9 measure on any footing, and on pads and strips."""

import numpy as np
import shapely

from design.checks.bodies.voids import formed
from design.checks.common.basements import is_slab, slabs_of
from design.checks.common.buildings import building_of, buildings_of, stated
from design.checks.common.deeper_digs import TOUCHING, is_sump
from design.checks.common.forms import Tier, columns_on, form_of
from design.checks.common.foundations import SPREAD, base_of, embedment, rests_on_ground
from design.checks.common.liquefiable import stated_intensity
from design.checks.common.materials import concrete_of
from design.checks.common.places import worst_ground
from design.checks.common.supports import supports_on
from design.checks.footings.db33 import bars
from design.checks.footings.db33.strips import web_of
from design.clauses.outcomes import Missing, NotApplicable
from design.engine.inputs import Threshold
from design.engine.registry import measure
from design.engine.site import Site, site_wide
from design.engine.working import Working
from schemas.elements import Element
from schemas.solids import Array
from schemas.text import Text

for _name in (
    "footing.bar_diameter",
    "footing.blinding",
    "concrete.cover",
    "basement.roof",
    "basement.wall_horizontal_diameter",
    "basement.wall_horizontal_spacing",
    "basement.wall_vertical_diameter",
    "basement.wall_vertical_spacing",
):
    stated(_name, required=True)
stated("building.podium_of")
stated(
    "footing.blinding_strength",
    if_absent=Text(
        "The recommended grade of a footing's blinding is not checked.", "未检查基础垫层混凝土强度等级的“宜”条文。"
    ),
)

RAFT_WIDTH = Threshold(
    "raft width", 5.0, "m",
    Text("a slab this wide, under four columns and walls or more, is detailed as a raft", "达到此宽度且支承不少于四个柱、墙的底板按筏形基础的构造要求检查"),
)  # fmt: skip
PILED_RAFT_AREA = Threshold(
    "piled raft area", 100.0, "m²",
    Text("a cap this large, under half of its building or more, is a piled raft", "达到此面积且不小于建筑平面一半的承台按桩筏基础计"),
)  # fmt: skip

_DUG = ("footing", "raft", "ground_beam", "pile_cap")
_NO_DEEPER = Text("No deeper base is nearer than the difference in level.", "没有净距小于基底高差的较深基础。")
_NO_EXISTING = Text("No foundation of the model is marked as an existing one.", "模型中没有标为既有基础的构件。")
_IS_EXISTING = Text("It is an existing foundation.", "该基础为既有基础。")
_NO_STEPS = Text("It is not stepped.", "不是阶梯形基础。")
_NO_COLUMN = Text("No column stands on it.", "其上无柱。")
_NO_SPAN = Text("Fewer than two columns stand on it.", "其上的柱少于两根。")


def to_the_mm(value: float) -> float:
    return round(float(value), 3)


@measure("footing.bears", "The element bears on the ground", "构件支承于地基上", type="flag")
def bears(w: Working) -> bool:
    return rests_on_ground(w)


@measure("footing.f_cuk", "Concrete grade as a number", "混凝土强度等级", "MPa")
def cube_strength(w: Working) -> float:
    return concrete_of(w).f_cuk


@measure("footing.d", "Depth of the base", "基础埋置深度", "m")
def depth(w: Working) -> float:
    return to_the_mm(embedment(worst_ground(w, lambda there: -embedment(there))))


@measure("footing.seismic_zone", "A seismic intensity is given", "位于抗震设防区", type="flag")
def in_seismic_zone(w: Working) -> bool:
    return stated_intensity(w) is not None


@measure("footing.is_raft", "The foundation is a raft, on the ground or on piles", "筏形基础或桩筏基础", type="flag")
def is_raft(w: Working) -> bool:
    if w.element.kind == "raft" or not is_slab(w):
        return w.element.kind == "raft"
    if w.element.kind == "footing":
        return base_of(w).width >= w.threshold(RAFT_WIDTH) and len(supports_on(w)) >= 4
    building, area = building_of(w), w.element.shape.plan_area
    if building is None or area < w.threshold(PILED_RAFT_AREA):
        return False
    slabs = (each for each in w.site.body_of(w.element) if each in slabs_of(w.site) and w.site.piles_of(each))
    return max(area, sum(each.shape.plan_area for each in slabs)) >= 0.5 * building.hull.area


@site_wide
def _existing(site: Site) -> list[Element]:
    return [base for base in site.of_kind(*SPREAD) if site.optional("building.existing", base)]


@measure(
    "footing.below_existing",
    "Depth below an existing base nearer than twice that depth",
    "低于邻近既有基础的深度（净距小于其 2 倍时）",
    "m",
)
def below_existing(w: Working) -> float:
    if w.flag("building.existing"):
        raise NotApplicable(_IS_EXISTING)
    shape, found = w.element.shape, []
    for other in _existing(w.site):
        step = other.shape.z_bottom - shape.z_bottom
        found.append(step if other.shape.outline.distance(shape.outline) < 2 * step else 0.0)
    if not found:
        raise NotApplicable(_NO_EXISTING)
    return to_the_mm(max(found))


@site_wide
def _lowest_base(site: Site) -> float:
    return min(each.shape.z_bottom for each in site.of_kind(*_DUG))


def _undercuts(w: Working, other: Element, step: float) -> bool:
    """A base that is cast against a deeper one is a step in the concrete, and a slab spans its sumps."""
    shape = w.element.shape
    clear = other.shape.outline.distance(shape.outline)
    is_joined = clear <= TOUCHING and other.shape.z_top >= shape.z_bottom - TOUCHING
    return clear < step and not is_joined and not is_sump(w, other.shape.outline)


@measure(
    "footing.above_neighbour",
    "Height above another base nearer than that height",
    "高于相邻基础底面的高差（净距小于高差时）",
    "m",
)
def above_neighbour(w: Working) -> float:
    base = w.element.shape.z_bottom
    if (reach := base - _lowest_base(w.site)) > 0:
        near = ((other, base - other.shape.z_bottom) for other in w.site.near(w.element.shape.outline, reach, *_DUG))
        if steps := [step for other, step in near if step > 0 and _undercuts(w, other, step)]:
            return to_the_mm(max(steps))
    raise NotApplicable(_NO_DEEPER)


@measure(
    "footing.below_tower", "Depth of the podium's base below the tower's", "裙房筏板底面低于主楼筏板底面的深度", "m"
)
def below_tower(w: Working) -> float:
    if (tower := buildings_of(w.site).get(name := w.setting("building.podium_of"))) is None:
        raise Missing(
            Text(f"No foundation has the `building.name` '{name}'.", f"没有 `building.name` 为“{name}”的基础。")
        )
    return to_the_mm(max(each.shape.z_bottom for each in tower.foundations) - w.element.shape.z_bottom)


@measure("footing.side_ratio", "Long over short side", "基底长短边之比")
def side_ratio(w: Working) -> float:
    return to_the_mm(base_of(w).length / base_of(w).width)


def margins_between(inner: shapely.Geometry, outer: shapely.Geometry) -> Array:
    """The distances from one enclosing rectangle to the other, on the four sides."""
    return (np.array(inner.bounds) - outer.bounds) * (1, 1, -1, -1)


def _body(w: Working) -> list[Tier]:
    """The tiers without a stub of the column, or a short column, on top."""
    tiers, columns = list(formed(w).tiers), columns_on(w)
    while len(tiers) > 1 and columns and not tiers[-1].is_sloped:
        margin, top = (
            margins_between(shapely.union_all([each.plan for each in columns]), tiers[-1].foot).max(),
            tiers[-1],
        )
        if margin > 0.01 and (margin > 0.2 or top.high - top.low <= 0.5):
            break
        tiers.pop()
    return tiers


@measure("footing.sloped", "The top slopes", "锥形基础", type="flag")
def is_sloped(w: Working) -> bool:
    return any(tier.is_sloped for tier in formed(w).tiers)


@measure("footing.edge", "Height of the edge", "边缘高度", "m")
def edge_height(w: Working) -> float:
    return 0.0 if formed(w).tiers[0].is_sloped else to_the_mm(formed(w).tiers[0].high)


@measure("footing.slope", "Steepest slope of the top", "顶面的最大坡度")
def top_slope(w: Working) -> float:
    runs = [(tier, margins_between(tier.head, tier.foot)) for tier in formed(w).tiers if tier.is_sloped]
    return to_the_mm(
        max(((tier.high - tier.low) / run[run > 0.01].min() for tier, run in runs if run.max() > 0.01), default=0.0)
    )


def _step_heights(w: Working) -> list[float]:
    if len(tiers := _body(w)) < 2 or is_sloped(w):
        raise NotApplicable(_NO_STEPS)
    return [to_the_mm(tier.high - tier.low) for tier in tiers]


@measure("footing.step", "Height of the step farthest from 0.4 m", "偏离 0.4 m 最多的台阶高度", "m")
def step_height(w: Working) -> float:
    return max(_step_heights(w), key=lambda height: abs(height - 0.4))


@measure("footing.step_width", "Greatest projection of one step", "每阶的最大伸出宽度", "m")
def step_width(w: Working) -> float:
    if len(tiers := formed(w).tiers) < 2:
        raise NotApplicable(_NO_STEPS)
    return to_the_mm(
        max(margins_between(upper.foot, lower.head).max() for lower, upper in zip(tiers, tiers[1:], strict=False))
    )


@measure("footing.top_margin", "Top of the footing beyond the column", "基础顶面每边大于柱截面的宽度", "m")
def top_margin(w: Working) -> float:
    """A side flush with the base's edge, as at a boundary, does not count."""
    if not (columns := columns_on(w)):
        raise NotApplicable(_NO_COLUMN)
    margins, to_edge = (margins_between(columns[0].plan, plan) for plan in (_body(w)[-1].head, formed(w).tiers[0].foot))
    return to_the_mm(min(margins[to_edge > 0.05], default=0.0))


def _pedestal(w: Working) -> tuple[float, float]:
    if not (columns := columns_on(w)):
        raise NotApplicable(_NO_COLUMN)
    top = formed(w).tiers[-1]
    return to_the_mm(top.high - top.low), to_the_mm(margins_between(columns[0].plan, top.foot).max())


@measure("footing.h_1", "Height of the column's foot", "柱脚高度", "m")
def pedestal_height(w: Working) -> float:
    return _pedestal(w)[0]


@measure("footing.b_1", "Projection of the column's foot", "柱脚宽出柱边的宽度", "m")
def pedestal_projection(w: Working) -> float:
    return _pedestal(w)[1]


def _bar_sizes(w: Working) -> list[tuple[float, float]]:
    """The diameter and spacing of each layer. Only a slab has top bars, and its bending check waits for them."""
    sizes = [bars.bar_size(w, "long"), bars.bar_size(w, "short")]
    if sizes[0] != sizes[1] and form_of(w.aside()) == "wall_strip":
        return sizes[1:]  # Those along it only spread the load, and have rules of their own.
    return [*sizes, bars.bar_size(w, "top")] if form_of(w.aside()) == "slab" and bars.has_top_bars(w) else sizes


@measure("footing.least_bar", "Diameter of the thinnest main bar", "受力钢筋的最小直径", "mm")
def least_bar(w: Working) -> float:
    return min(diameter for diameter, _ in _bar_sizes(w))


@measure("footing.closest_bars", "Least spacing of the main bars", "受力钢筋的最小间距", "mm")
def closest_bars(w: Working) -> float:
    return min(spacing for _, spacing in _bar_sizes(w))


@measure("footing.widest_bars", "Greatest spacing of the main bars", "受力钢筋的最大间距", "mm")
def widest_bars(w: Working) -> float:
    return max(spacing for _, spacing in _bar_sizes(w))


@measure("footing.main_steel", "Main steel across a strip", "条形基础每延米的受力钢筋面积", "mm²/m")
def main_steel(w: Working) -> float:
    return bars.steel_given(w, "short")


def _column_places(w: Working) -> Array:
    if len(columns := columns_on(w)) < 2:
        raise NotApplicable(_NO_SPAN)
    return np.sort([each.centre[0] for each in columns])


@measure("footing.span", "Greatest spacing of the columns on a strip", "条形基础上的最大柱距", "m")
def span(w: Working) -> float:
    return to_the_mm(np.diff(_column_places(w)).max())


@measure("footing.beam_depth", "Depth of the beam", "基础梁高度", "m")
def beam_depth(w: Working) -> float:
    return to_the_mm(web_of(w).h)


@measure("footing.overhang_ratio", "End overhang over the first span", "端部外伸长度与第一跨距之比")
def overhang_ratio(w: Working) -> float:
    places, half = _column_places(w), base_of(w).length / 2
    spans = np.maximum(np.diff(places), 0.01)
    return to_the_mm(min((places[0] + half) / spans[0], (half - places[-1]) / spans[-1]))


@measure("footing.flange", "Thickness of the flange at its root", "翼板根部厚度", "m")
def flange(w: Working) -> float:
    tiers = formed(w).tiers
    return to_the_mm(tiers[1].high if len(tiers) > 1 and tiers[1].is_sloped else tiers[0].high)
