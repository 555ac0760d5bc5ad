"""Collapsible loess and caves (9.2, 9.4). They apply where the boreholes show them."""

from typing import NamedTuple

from design.checks.bridges import bases, ground, pile_types, substructure
from design.checks.bridges.bases import SPREAD
from design.checks.common import foundations, soils
from design.checks.common.places import on_each_part
from design.checks.piles import piles
from design.checks.piles.ground import is_collapsible
from design.clauses.outcomes import Comparison, NotApplicable
from design.engine.asking import missing_boreholes
from design.engine.inputs import Threshold
from design.engine.profile import Layer
from design.engine.registry import analysis, check, measure
from design.engine.sharing import shared
from design.engine.verdicts import Undecided
from design.engine.working import Working
from design.standards.jtg3363 import loess
from design.standards.jtg3363.loess import COLLAPSES, SELF_WEIGHT_TYPE
from schemas.ground import Soil
from schemas.text import Text

_NO_LOESS = Text("The boreholes show no collapsible soil here.", "钻孔未揭示该处有湿陷性土。")
_CLASS_D = Text("A structure of class D needs no depth of treatment.", "D 类结构物不要求处理深度。")
_NO_CAVE = Text("The boreholes show no cave below it.", "钻孔未揭示其下有洞穴。")
_BEARING_ON_ROCK = Threshold(
    "bearing beside a cave", 1.0, "m",
    Text("a base that spans a cave needs this much bearing at each side", "跨越溶洞的基础每侧所需的支承长度"),
)  # fmt: skip


class Collapse(NamedTuple):
    """`depth` runs from the base to the bottom of the soil that collapses."""

    grade: int
    depth: float


def _may_collapse(soil: Soil) -> bool:
    """Loess collapses until δs or its name says otherwise: a small δzs only shows that it needs a load to do so."""
    if is_collapsible(soil) or "delta_s" in soil.values:
        return is_collapsible(soil)
    words = ground.words_of(soil)
    return soils.soil_type(soil) == "loess" and "非湿陷" not in words and "non-collapsible" not in words


def _require_logs(w: Working) -> None:
    """Only boreholes can show that a foundation has no special ground."""
    foundations.require_on_ground(w)
    if not w.site.boreholes:
        raise Undecided.of(missing_boreholes())


@shared
def collapse(w: Working) -> Collapse:
    """The collapse of the natural ground, from the base or the pile's tip down."""
    _require_logs(w)
    if not any(map(_may_collapse, w.site.soils.values())):
        raise NotApplicable(_NO_LOESS)
    profile, base = w.natural_profile(), w.element.shape.z_bottom
    if not (suspect := [each for each in profile.layers if _may_collapse(each.soil)]):
        raise NotApplicable(_NO_LOESS)
    if suspect[-1] is profile.layers[-1]:
        raise profile.too_short(profile.end - 1)
    beta_0 = w.run(loess.regional_factor, w.setting("loess.region"))
    Delta_zs = w.run(
        loess.self_weight_collapse,
        beta_0,
        [w.soil(each.soil, "delta_zs") for each in suspect],
        [each.thickness for each in suspect],
    )
    counted: list[tuple[float, Layer]] = []
    for layer in profile.between(base, profile.end, base - 5, base - 10):
        depth = base - layer.middle
        beta = 1.5 if depth < 5 else 1.0 if depth < 10 else beta_0 if Delta_zs > SELF_WEIGHT_TYPE else 0.0
        if (
            beta
            and _may_collapse(layer.soil)
            and w.soil(layer.soil, "delta_s" if depth < 10 else "delta_zs") >= COLLAPSES
        ):
            counted.append((beta, layer))
    Delta_s = w.run(
        loess.collapse, [beta for beta, _ in counted], [w.soil(each.soil, "delta_s") for _, each in counted],
        [each.thickness for _, each in counted],
    )  # fmt: skip
    grade = w.run(loess.collapse_grade, Delta_zs, Delta_s)
    w.value("self_weight_collapse_mm", Delta_zs)
    w.value("collapse_mm", Delta_s)
    w.value("collapse_grade", grade)
    return Collapse(grade, max(base - suspect[-1].bottom, 0.0))


analysis(loess.collapse, *SPREAD, "pile")(collapse)


def _structure_class(w: Working) -> str:
    if stated := w.optional("loess.structure_class"):
        return str(stated)
    cap = piles.carrier(w)
    is_high = substructure.top_level(cap) - w.profile().level >= loess.HIGH_PIER
    if is_high or substructure.is_culvert(cap):
        return "A" if is_high else str(w.setting("loess.structure_class"))
    return "B" if w.setting("bridge.system") == "determinate" else "A"


@check(loess.treatment_limit, *SPREAD, "pile")
def check_treatment(w: Working) -> Comparison:
    """Class A, and class B of grade IV in permanent water, must leave no collapsible soil below."""
    found, base = collapse(w), w.element.shape.z_bottom
    if found.depth == 0:
        return w.run(loess.treatment_limit, 0.0, 0.0)
    structure, flow = _structure_class(w), w.setting("loess.flow")
    if structure == "D":
        raise NotApplicable(_CLASS_D)
    if structure == "A" or (structure, flow, found.grade) == ("B", "permanent", 4):
        return w.run(loess.treatment_limit, 0.0, found.depth)
    needed = min(w.run(loess.treatment_depth, "B" if structure == "B" else "C", flow, found.grade), found.depth)
    treated = min(
        max((base - each.bottom for each in there.profile().layers if each.soil.origin == "derived"), default=0.0)
        for there in on_each_part(w)
    )
    return w.run(loess.treatment_limit, treated if treated > 0 else w.optional("loess.treated_depth") or 0.0, needed)


@shared
def _cave_below(w: Working) -> Layer:
    """The first cave under the base or the tip, in any borehole round it: interpolation would thin a cave away."""
    _require_logs(w)
    if not any(soils.soil_type(soil) == "cavity" for soil in w.site.soils.values()):
        raise NotApplicable(_NO_CAVE)
    base, profile = w.element.shape.z_bottom, w.profile()
    profiles = [profile, *(w.site.profile_of(w.element, hole) for hole in profile.boreholes)]
    caves = [
        layer
        for each in profiles
        for layer in each.layers
        if soils.soil_type(layer.soil) == "cavity" and layer.bottom < base
    ]
    if not caves:
        raise NotApplicable(_NO_CAVE)
    return max(caves, key=lambda each: each.top)


@measure("bridge.cave_roof", "Ground between the base or tip and the cave below", "基底或桩端以下的溶洞顶板厚度", "m")
def cave_roof(w: Working) -> float:
    return round(max(w.element.shape.z_bottom - _cave_below(w).top, 0.0), 3)


@measure("bridge.base_width", "Width of the base", "基础宽度", "m")
def base_width(w: Working) -> float:
    return round(bases.face(w).widest, 3)


@measure("bridge.socket", "Depth of the pile in rock", "嵌岩深度", "m")
def socket_depth(w: Working) -> float:
    return round(pile_types.rock_level(w) - pile_types.tip_level(w), 3)


@measure(
    "bridge.spans_cave",
    "The base spans the cave with a metre or more of bearing at each side",
    "基础跨越溶洞且两侧支承长度不小于 1 m",
    type="flag",
)
def spans_cave(w: Working) -> bool:
    if (bearing := w.optional("karst.beam_bearing")) is None:
        return False
    return bool(
        bearing >= w.threshold(_BEARING_ON_ROCK) and bases.face(w).width >= w.number("karst.span") + 2 * bearing
    )
