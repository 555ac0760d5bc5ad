"""The branches and plates of a squeezed pile, and where they stand (9.5)."""

import math
import re
from itertools import pairwise

from design.checks.bridges import bearing_values, ground, pile_types
from design.checks.common import soils
from design.checks.piles import piles
from design.clauses.outcomes import Missing, NotApplicable, NotChecked, OutOfRange
from design.engine.registry import measure
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.standards.jtg3363 import classification
from design.standards.jtg3363.pile_capacity import BRANCH_SPACING, STAGGERED_SPACING
from geometry.bulges import Bulge, bulges_of
from schemas.ground import Soil
from schemas.text import Text

_AS_MODELLED = Text("A pile has the branches and plates that its solid shows.", "支、盘按桩的模型取用。")
_NOT_BRANCHED = Text("It is not a branch-and-plate pile.", "该桩不是挤扩支盘桩。")
_ONE_LEVEL = Text("The pile has branches or a plate at one level only.", "该桩仅在一个标高设支或盘。")
_NO_WEAK_LAYER = Text(
    "The boreholes show no weak layer below the lowest branch.", "钻孔未揭示最下支、盘以下有软弱土层。"
)
_NONE = Text(
    "Model the pile's branches and plates, or list them with their diameters in `piles.plates`.",
    "请建出桩的支、盘，或在 `piles.plates` 中列出并给出直径。",
)
_OUTSIDE = Text(
    "Each branch or plate must be wider than the shaft and lie in the ground above the tip.",
    "支、盘应大于桩径，且位于桩端以上的土层中。",
)


def _described(w: Working) -> list[Bulge]:
    shaft, found = piles.shaft(w), []
    for row in w.optional("piles.plates", if_absent=_AS_MODELLED) or ():
        if "diameter" not in row or ("arms" in row and "area" not in row):
            raise Missing(_NONE, ask="piles.plates")
        middle, D = piles.top_level(w) - row["depth"], row["diameter"]
        area = row.get("area", math.pi * D**2 / 4 - shaft.gross_area)
        found.append(
            Bulge(
                middle - row["height"] / 2, middle + row["height"] / 2, D, (D - shaft.d) / 2, area, row.get("arms", 0)
            )
        )
    return sorted(found)


@shared
def branches(w: Working) -> list[Bulge]:
    """The pile's branches and plates, from the lowest up."""
    if pile_types.method(w) != "branch_plate":
        raise NotApplicable(_NOT_BRANCHED)
    if not (found := bulges_of(w.element.shape, piles.shaft(w)) or _described(w)):
        raise Missing(_NONE, ask="piles.plates")
    if any(
        each.r <= 0 or each.bottom < pile_types.tip_level(w) - 1e-3 or each.top > pile_types.line(w) for each in found
    ):
        raise OutOfRange(_OUTSIDE)
    return found


def suits(w: Working, soil: Soil) -> bool:
    kind = ground.type_of(w, soil)
    is_expansive = ground.by_indices(w, soil, classification.is_expansive, delta_ef="free_swell")
    if is_expansive is None:
        is_expansive = bool(re.search("(?<![非无不])膨胀|(?<!non-)expansive", ground.words_of(soil)))
    if is_expansive or ground.is_soft(w, soil):
        return False
    if kind in soils.CLAYS:
        return ground.consistency_of(w, soil) in ("plastic", "stiff", "hard")
    return kind == "rock" or (
        kind in (*ground.COARSE, *soils.SILTS) and ground.density_of(w, soil) in ("medium_dense", "dense")
    )


@measure("bridge.branch_soil", "All branches and plates stand in suitable soil", "支、盘均位于适宜土层", type="flag")
def in_suitable_soil(w: Working) -> bool:
    return all(suits(w, w.profile().at(each.bottom).soil) for each in branches(w))


@measure("bridge.branch_D", "Greatest diameter of the branches and plates", "支盘最大直径", "m")
def greatest_diameter(w: Working) -> float:
    return round(max(each.D for each in branches(w)), 3)


@measure(
    "bridge.branch_layer",
    "Thickness of the bearing layer over 6 r for a plate, or 4 r for a branch",
    "持力层厚度与 6 倍盘环宽（4 倍支长）之比",
)
def layer_ratio(w: Working) -> float:
    return min(w.profile().at(each.bottom).thickness / ((4 if each.arms else 6) * each.r) for each in branches(w))


@measure(
    "bridge.branch_entry",
    "Entry into the bearing layer over the height, or half of it in hard ground",
    "进入持力层深度与支盘高度（硬土取其半）之比",
)
def entry_ratio(w: Working) -> float:
    ratios = []
    for each in branches(w):
        layer = w.profile().at(each.bottom)
        share = 0.5 if ground.type_of(w, layer.soil) in (*soils.GRAVELS, "rock") else 1.0
        ratios.append((layer.top - each.bottom) / (share * each.height))
    return min(ratios)


@measure("bridge.branch_spacing", "Vertical spacing over the least allowed", "支、盘竖向间距与最小间距之比")
def spacing_ratio(w: Working) -> float:
    """Sets of branches with equally many arms are taken as staggered."""
    if len(found := branches(w)) < 2:
        raise NotApplicable(_ONE_LEVEL)
    return min(
        (upper.bottom - lower.bottom) / (max(lower.r, upper.r) * (STAGGERED_SPACING.get(lower.arms, BRANCH_SPACING) if lower.arms == upper.arms else BRANCH_SPACING))
        for lower, upper in pairwise(found)
    )  # fmt: skip


@measure(
    "bridge.branch_above_weak",
    "Height of the lowest branch over a weak layer, in arm lengths",
    "最下支盘距软弱下卧层的距离与支长之比",
)
def above_weak_layer(w: Working) -> float:
    lowest, profile = branches(w)[0], w.profile()
    own = bearing_values.basic_value(w, profile.at(lowest.bottom).soil, lowest.bottom)
    for layer in (each for each in profile.layers if each.top < lowest.bottom):
        value = attempt(bearing_values.basic_value, w.aside(), layer.soil, layer.top)
        # Soil with no bearing value counts as weak.
        bears_less = not ground.is_bedrock(layer.soil) if isinstance(value, NotChecked) else value < own / 2
        if bears_less or ground.is_soft(w, layer.soil):
            return (lowest.bottom - layer.top) / lowest.r
    raise NotApplicable(_NO_WEAK_LAYER)
