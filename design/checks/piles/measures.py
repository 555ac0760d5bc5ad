"""What the detailing rules ask of the ground at a pile, and of its loads."""

import math
from collections.abc import Sequence
from typing import get_args

import numpy as np

from design.checks.common import soils
from design.checks.common.liquefiable import intensity, stated_intensity
from design.checks.piles import ground, head_forces, piles
from design.checks.piles.details import has_full_cage
from design.checks.piles.drag import NOT_DRAGGED, is_dragged, settling_layers
from design.checks.piles.method import PILES, collapse_at
from design.checks.piles.piles import is_sparse
from design.checks.piles.pull import is_pulled
from design.clauses.outcomes import NotApplicable, NotChecked
from design.engine.inputs import Threshold
from design.engine.registry import measure
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from schemas.loads import Combination
from schemas.text import Text

LARGE_PUSH = Threshold(
    "large horizontal load",
    0.05,
    "",
    Text(
        "a horizontal load over this share of the vertical one is large", "水平力与竖向力之比大于该值视为水平荷载较大"
    ),
)
DEEP_PIT = Threshold(
    "pit dug after piling",
    5.0,
    "m",
    Text(
        "a cap this far below the ground lies in a pit that is dug after piling", "承台底埋深达到该值时按先成桩后开挖计"
    ),
)

NO_WEAK_LAYER = Text("The boreholes show no weak layer below the pile tips.", "钻孔揭示桩端以下无软弱下卧层。")
_NO_LOESS = Text("The boreholes show no collapsible soil.", "钻孔未揭示湿陷性土。")
_NO_WEAK_SOIL = Text("No soft or liquefiable soil lies below the cap.", "承台底以下无软土或液化土层。")
_NO_LOOSE_SOIL = Text("The pile passes no loose or collapsing soil.", "桩身未穿越松散、欠固结或自重湿陷性土层。")
_NO_SEISMIC_LOADS = Text(
    "The intensity decides whether piles are designed for earthquakes.", "按设防烈度确定桩基是否进行抗震设计。"
)
_ANY_EARTHQUAKE = Text(
    "no intensity is given, and the pile's bars are enough for any", "未给出设防烈度，桩身配筋在任何烈度下均满足"
)

measure("pile.pulled", "The pile resists uplift", "抗拔桩", type="flag")(is_pulled)
measure("pile.dragged", "The ground drags the pile down", "桩受负摩阻力", type="flag")(is_dragged)
measure("pile.sparse", "A settlement-reducing pile", "减沉复合疏桩", type="flag")(is_sparse)
measure("pile.saturated_clay", "It passes through saturated clay", "穿越饱和黏性土", type="flag")(
    ground.through_saturated_clay
)


@measure("pile.bearing_soil", "Kind of the bearing layer", "桩端持力层类别", choices=get_args(ground.SoilClass))
def bearing_soil(w: Working) -> str:
    return ground.named_class(ground.bearing_layer(w).soil)


@measure(
    "pile.bearing_firm", "The bearing layer is stiff or at least medium dense", "持力层为硬塑或中密以上", type="flag"
)
def bearing_firm(w: Working) -> bool:
    return ground.is_firm(ground.bearing_layer(w).soil)


@measure(
    "pile.bearing_weak",
    "The bearing layer is soft, highly compressible or fill",
    "持力层为软土、高压缩性土或填土",
    type="flag",
)
def bearing_weak(w: Working) -> bool:
    return ground.is_yielding(soil := ground.bearing_layer(w).soil) or ground.class_of(soil) == "fill"


@measure("pile.bearing_thickness", "Thickness of the bearing layer", "持力层厚度", "m")
def bearing_thickness(w: Working) -> float:
    return ground.bearing_layer(w).thickness


@measure("pile.socketed", "The tip is in bedrock", "桩端嵌岩", type="flag")
def socketed(w: Working) -> bool:
    return ground.is_bedrock(ground.bearing_layer(w).soil)


@measure("pile.socket", "Depth into bedrock", "嵌岩深度", "m")
def socket(w: Working) -> float:
    return sum(layer.thickness for layer in piles.layers_along(w) if ground.is_bedrock(layer.soil))


@measure(
    "pile.socket_needs_diameter",
    "Moderately weathered rock with little weathered cover under soft soil",
    "软土下强风化带薄的中等风化岩",
    type="flag",
)
def socket_needs_diameter(w: Working) -> bool:
    along = piles.layers_along(w)
    cover = sum(
        each.thickness for each in along if ground.class_of(each.soil) == "rock" and not ground.is_bedrock(each.soil)
    )
    moderate = soils.weathering(ground.bearing_layer(w).soil) not in ("slight", "fresh")
    return moderate and cover < 2 * piles.shaft(w).d and soft_length(w) > 0


@measure("pile.embedment", "Depth into the bearing layer", "桩端进入持力层的深度", "m")
def embedment(w: Working) -> float:
    return round(max(min(ground.bearing_layer(w).top, piles.top_level(w)) - ground.tip_level(w), 0.0), 3)


@measure("pile.above_weak", "Firm ground between the tip and a weak layer", "桩端至软弱下卧层顶面的厚度", "m")
def above_weak(w: Working) -> float:
    if not (weak := ground.weak_layers(w)):
        raise NotApplicable(NO_WEAK_LAYER)
    return ground.tip_level(w) - weak[0].top


@measure("pile.sound_rock", "Rock below the tip with no weak seam or cavity", "桩端以下无软弱夹层及洞穴的岩体厚度", "m")
def sound_rock(w: Working) -> float:
    tip, profile = ground.tip_level(w), w.profile()
    for layer in ground.layers_below(w):
        if not ground.is_bedrock(layer.soil) or soils.integrity(layer.soil) in ("very_broken", "broken"):
            return tip - layer.top
    profile.reach(tip - max(3 * piles.shaft(w).d, 5.0))
    return tip - profile.end


@measure(
    "pile.tip_unfit",
    "The tip is in liquefiable, collapsible or soft soil",
    "桩端位于液化土、湿陷性土或软土中",
    type="flag",
)
def tip_unfit(w: Working) -> bool:
    soil, tip = ground.bearing_layer(w).soil, ground.tip_level(w)
    if ground.class_of(soil) == "soft" or ground.is_collapsible(soil):
        return True
    return bool(ground.liquefiable_between(w, tip, tip - 0.01))


@measure("pile.below_loess", "Length of the pile below the collapsible soil", "桩端在湿陷性土层底面以下的深度", "m")
def below_loess(w: Working) -> float:
    if not (loess := [layer for layer in w.profile().layers if ground.is_collapsible(layer.soil)]):
        raise NotApplicable(_NO_LOESS)
    return loess[-1].bottom - ground.tip_level(w)


@measure("pile.depth", "Depth of the tip below the ground", "桩端埋深", "m")
def depth(w: Working) -> float:
    return w.profile().level - ground.tip_level(w)


@measure("pile.soft_length", "Length in mud or muddy soil", "穿越淤泥、淤泥质土的长度", "m")
def soft_length(w: Working) -> float:
    return sum(layer.thickness for layer in piles.layers_along(w) if ground.class_of(layer.soil) == "soft")


@measure("pile.hard_length", "Length through stiff or dense layers above the bearing layer", "穿越硬土层的厚度", "m")
def hard_length(w: Working) -> float:
    return sum(layer.thickness for layer in piles.layers_along(w)[:-1] if ground.is_firm(layer.soil))


@measure(
    "pile.obstructed_length",
    "Length through boulders, dense gravel or bedrock above the bearing layer",
    "穿越漂石、密实碎石土或基岩的厚度",
    "m",
)
def obstructed_length(w: Working) -> float:
    return sum(
        layer.thickness
        for layer in piles.layers_along(w)[:-1]
        if ground.is_bedrock(layer.soil)
        or soils.soil_type(layer.soil) == "boulder"
        or (ground.class_of(layer.soil) == "gravel" and soils.density(layer.soil) in ("medium_dense", "dense"))
    )


@measure("pile.wet_length", "Length below the water table", "地下水位以下的桩长", "m")
def wet_length(w: Working) -> float:
    water = w.profile().water_level
    return 0.0 if water is None else max(min(water, piles.top_level(w)) - ground.tip_level(w), 0.0)


@measure(
    "pile.wet_granular_length",
    "Length in sand or gravel below the water table",
    "地下水位以下砂土、碎石土中的桩长",
    "m",
)
def wet_granular_length(w: Working) -> float:
    profile = w.profile()
    layers = (each for each in piles.layers_along(w, profile.water_level) if profile.is_submerged(each.top))
    return sum(each.thickness for each in layers if ground.class_of(each.soil) in ("sand", "gravel", "silt"))


@measure("pile.excavation", "Depth of the pit that is dug after piling", "先成桩后开挖的基坑深度", "m")
def excavation(w: Working) -> float:
    """As the basis says; else the depth of the cap's underside, if that is deep."""
    if (stated := w.optional("piles.before_excavation")) is not None:
        return float(stated)
    depth = round(w.profile().level - piles.top_level(w), 3)
    return depth if depth >= w.threshold(DEEP_PIT) else 0.0


@measure("pile.basements", "Storeys below ground, if given", "地下室层数（已给出时）")
def basements(w: Working) -> float:
    return float(w.optional("building.basements") or 0)


def given_seismic_loads(w: Working) -> Sequence[Combination]:
    """The seismic combinations on a cap, or on a pile that has none. There may be none."""
    return w.optional_load_table("seismic", if_absent=_NO_SEISMIC_LOADS)


@measure("pile.seismic", "The pile is designed for earthquakes", "抗震桩基", type="flag")
def seismic(w: Working) -> bool:
    """With seismic loads, or from intensity 7. A pile whose bars are enough for any intensity does not wait for it."""
    if given_seismic_loads(piles.carrier(w)):
        return True
    if stated_intensity(w) is None and all(is_provided(w) for is_provided in PILES[w.standard].seismic_details):
        return w.assume("seismic design", True, "", _ANY_EARTHQUAKE)
    return intensity(w) >= 7


@shared
@shared
def is_heavily_pushed(w: Working) -> bool:
    """On a cap: whether the horizontal load of any characteristic combination is large; with none, of any basic one."""
    given = w.load_table("characteristic", "basic")
    N, _, _, Hx, Hy = head_forces.loads_on(w, w.every_combination().of(("characteristic",)) or given).T
    return bool((pushes := np.hypot(Hx, Hy)).any() and (pushes > w.threshold(LARGE_PUSH) * np.abs(N)).any())


@measure("pile.pushed", "The horizontal load is large", "承受较大水平荷载", type="flag")
def pushed(w: Working) -> bool:
    return is_heavily_pushed(piles.carrier(w))


@measure(
    "pile.weak_depth",
    "Length down to the bottom of the soft or liquefiable soil",
    "承台底至软土或液化土层底的深度",
    "m",
)
def weak_depth(w: Working) -> float:
    top = piles.top_level(w)
    bottom = min(
        (layer.bottom for layer in piles.layers_along(w) if ground.class_of(layer.soil) == "soft"), default=top
    )
    liquefiable = attempt(ground.liquefiable_between, w, bottom, -math.inf)
    if not isinstance(liquefiable, NotChecked):
        bottom = min((found.layer.bottom for found in liquefiable), default=bottom)
    elif has_full_cage(w):
        # The worst case, which a full cage meets: all the ground down to the tip liquefies.
        bottom = ground.tip_level(w)
    else:
        raise liquefiable
    if bottom >= top:
        raise NotApplicable(_NO_WEAK_SOIL)
    return top - bottom


@measure(
    "pile.settling_depth",
    "Length down to the bottom of the loose or collapsing soil that drags the pile down",
    "承台底至产生负摩阻力的松散、欠固结或自重湿陷性土层底的深度",
    "m",
)
def settling_depth(w: Working) -> float:
    """Soft soil is left to `pile.weak_depth`."""
    loess, dragged = collapse_at(w), is_dragged(w)
    if not (loess or dragged):
        raise NotApplicable(NOT_DRAGGED)
    bottoms = [layer.bottom for layer in settling_layers(w) if dragged and ground.class_of(layer.soil) != "soft"]
    bottoms += [loess.bottom] if loess else []
    if (length := piles.top_level(w) - min(bottoms, default=math.inf)) <= 0:
        raise NotApplicable(_NO_LOOSE_SOIL)
    return length


@measure(
    "pile.stable_is_firm",
    "The soil below it is gravel, coarse sand, dense silt or hard clay",
    "其下稳定土层为碎石土、砾粗中砂、密实粉土或坚硬黏性土",
    type="flag",
)
def stable_is_firm(w: Working) -> bool:
    return is_very_firm(w, piles.top_level(w) - weak_depth(w))


def is_very_firm(w: Working, level: float) -> bool:
    soil = w.profile().at(level).soil
    kind = ground.class_of(soil)
    if kind == "clay":
        return soil.values["IL"] <= 0 if "IL" in soil.values else soils.consistency(soil) == "hard"
    coarse = soils.soil_type(soil) in ("medium_sand", "coarse_sand", "gravelly_sand")
    return coarse or kind in ("gravel", "rock") or (kind == "silt" and soils.density(soil) == "dense")


@measure(
    "pile.range_end",
    "1 for the upper end of ranges such as (2 to 3) d, 0 for the lower",
    "（2～3）d 等范围取上限为 1，下限为 0",
)
def range_end(w: Working) -> float:
    return float(w.setting("piles.range_end") == "upper")
