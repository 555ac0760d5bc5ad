"""Burial, lasting eccentricity, overturning and sliding of footings and caissons (5.1.1, 5.2.5, 5.4)."""

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
import shapely

from design.checks.bridges import actions, bases, bearing, earth, embedded_caisson, ground, scour, substructure
from design.checks.bridges.actions import Weight
from design.checks.bridges.bases import SPREAD
from design.checks.common import foundations, soils
from design.checks.common.places import on_each_part, worst_part
from design.clauses.outcomes import Cases, Comparison, NotApplicable, NotChecked
from design.engine.by_standard import ByStandard
from design.engine.registry import check, measure
from design.engine.verdicts import Undecided
from design.engine.working import Working, attempt
from design.standards.jtg3363 import basic, classification, footings
from design.standards.jtg3363.footings import Sole
from schemas.ground import Soil
from schemas.loads import Combination
from schemas.text import Text

CUSHION_SOLE = ByStandard[Callable[[Working], Sole]]("friction on a cushion", "垫层上的基底摩擦")
"""Filled by ground improvement: the row of table 5.4.2 for the cushion under a base."""

_ANY_SIZE = Text(
    "The burial below scour is held to that of an extra-large bridge, which suits any.",
    "冲刷线以下的埋深按特大桥的要求验算，适用于各类桥梁。",
)
_ON_ROCK = Text("The base rests on rock.", "基底为岩石。")
_NOT_ABUTMENT = Text("It is not an abutment.", "该基础不是桥台。")
_NO_SPREAD_PIER = Text("No pier stands on a footing or a caisson.", "没有采用扩大基础或沉井的桥墩。")
_PAVED = Text("The bed is paved, so the depth below the paving is checked.", "河床有铺砌层，按铺砌层以下的埋深验算。")
_CULVERT = Text(
    "It belongs to a culvert, and this limit is for piers and abutments.", "该基础属于涵洞，此限值仅用于桥梁墩台。"
)
_NO_SCOUR = Text("It stands on land, and no scour line is given for it.", "该基础位于陆上，且未给出冲刷线。")
_IN_ROCK = Text("It stands in a rock bed, so its embedment in the rock is checked.", "位于岩石河床，按嵌岩深度验算。")
_IN_SOIL = Text("Its burial is checked as in a bed of soil.", "其埋深按非岩石河床验算。")
_IN_STABILITY = Text("It is checked in the family stability.", "该项在 stability 类别中验算。")
_NONE_PERMANENT = Text(
    "No combination is known as permanent, and the family stability is out of scope.",
    "没有已知的永久作用组合，且 stability 不在验算范围内。",
)
_HELD = Text(
    "The soil beside the caisson holds it, so its side pressure is checked.", "沉井计入井侧土抗力，按侧面土压力验算。"
)
_NO_MOMENT = Text("No moment acts on the base.", "基底不受弯矩作用。")
_NO_PUSH = Text("No horizontal force acts on the base.", "基底不受水平力作用。")
_NO_EMBANKMENT = Text("No embankment stands behind it.", "其后没有路堤。")
_GOOD_GROUND = Text(
    "An abutment with no soft soil under it is not checked for sliding with its embankment.",
    "其下无软土的桥台不验算与路堤同时滑动。",
)


class Tipping(NamedTuple):
    loads: Combination
    weight: Weight

    @property
    def combination(self) -> str:
        return self.loads.combination


@measure("bridge.paved", "The bed is paved", "河床有铺砌层", type="flag")
def is_paved(w: Working) -> bool:
    return ground.is_paved(w)


@measure("bridge.base_level", "Level of the underside", "基础或承台底面标高", "m")
def base_level(w: Working) -> float:
    return round(w.element.shape.z_bottom, 3)


@measure("bridge.burial", "Depth of the base in soil, below any scour", "基底在局部冲刷线或地面以下的埋深", "m")
def burial(w: Working) -> float:
    foundations.require_on_ground(w)
    if ground.is_bedrock(w.profile().at(w.element.shape.z_bottom).soil):
        raise NotApplicable(_ON_ROCK)
    return round(ground.local_line(w) - w.element.shape.z_bottom, 3)


@measure("bridge.pier_base_level", "Level of the nearest pier's base", "相邻桥墩的基底标高", "m")
def pier_base_level(w: Working) -> float:
    piers = [each for each in w.site.of_kind(*SPREAD) if substructure.support_type(w.aside(each)) == "pier"]
    if substructure.required_support(w) != "abutment":
        raise NotApplicable(_NOT_ABUTMENT)
    if not piers:
        raise NotApplicable(_NO_SPREAD_PIER)
    return round(min(piers, key=lambda each: each.shape.outline.distance(w.element.shape.outline)).shape.z_bottom, 3)


def _require_scour(w: Working) -> None:
    """Ends a check of burial unless this is a pier or an abutment in a bed that scours."""
    foundations.require_on_ground(w)
    if ground.is_paved(w):
        raise NotApplicable(_PAVED)
    if substructure.is_culvert(w):
        raise NotApplicable(_CULVERT)
    if not scour.is_scoured(w):
        raise NotApplicable(_NO_SCOUR)


def _in_rock_bed(w: Working) -> bool:
    """Whether the base is on rock, and less deep below the scour line than a bed of soil would need."""
    profile, base = w.profile(), w.element.shape.z_bottom
    if not ground.is_bedrock(profile.at(base).soil):
        return False
    if ground.is_bedrock(profile.layers[0].soil):
        return True
    w.number("bridge.local_scour_level")
    line, size = ground.local_line(w), w.optional("bridge.size", if_absent=_ANY_SIZE)
    if ground.is_bedrock(profile.at(line).soil):
        return True
    return not footings.scour_burial(line - base, profile.level - line, size in (None, "extra_large")).holds


def _scour_burial(w: Working) -> tuple[float, float, bool]:
    """The depth below the local scour line, the depth of scour, and whether the bridge counts as extra large."""
    _require_scour(w)
    if _in_rock_bed(w):
        raise NotApplicable(_IN_ROCK)
    scour.show(w)
    w.number("bridge.local_scour_level")
    h, h_s = round(ground.local_line(w) - w.element.shape.z_bottom, 3), w.profile().level - ground.local_line(w)
    if footings.scour_burial(h, h_s, True).holds and w.optional("bridge.size", if_absent=_ANY_SIZE) is None:
        return h, h_s, True
    return h, h_s, w.setting("bridge.size") == "extra_large"


@check(footings.scour_burial, *foundations.SPREAD, "pile")
def check_burial(w: Working) -> Comparison:
    return w.run(footings.scour_burial, *_scour_burial(w))


@check(footings.caisson_burial, "caisson")
def check_caisson_burial(w: Working) -> Comparison:
    return w.run(footings.caisson_burial, *_scour_burial(w))


@check(footings.rock_embedment, *SPREAD, "pile")
def check_rock_embedment(w: Working) -> Comparison:
    _require_scour(w)
    if isinstance(in_rock := attempt(_in_rock_bed, w), NotChecked):
        raise Undecided.of(in_rock)
    if not in_rock:
        raise NotApplicable(_IN_SOIL)
    base, line = w.element.shape.z_bottom, ground.local_line(w)
    top = min(base, line)
    for layer in reversed(w.profile().between(line, base)):
        if not ground.is_bedrock(layer.soil):
            break
        top = layer.top
    scour.show(w)
    return w.run(footings.rock_embedment, w.measured("h_r", round(top - base, 3)), w.number("bridge.rock_embedment"))


def _lasting_loads(w: Working) -> Cases[Combination]:
    """The permanent combinations. If none is named as permanent, any may be: the check then passes only if all do."""
    foundations.require_on_ground(w)
    if substructure.is_culvert(w):
        raise NotApplicable(_CULVERT)
    if bearing.bed_of(w) != "soil":
        raise NotApplicable(_ON_ROCK)
    stages = [(loads, actions.stage_of(w, loads)) for loads in actions.combinations(w)]
    permanent, everyday = ([loads for loads, stage in stages if stage == wanted] for wanted in actions.EVERYDAY)
    if not (permanent or everyday):
        raise actions.no_permanent()
    return Cases(permanent or everyday, _NONE_PERMANENT)


def _known_lasting_loads(w: Working) -> Cases[Combination]:
    """A scope with bearing alone still holds the combinations that are known as permanent to their limit."""
    if w.in_scope("stability"):
        raise NotApplicable(_IN_STABILITY)
    if not any(actions.stage_of(w, loads) == "permanent" for loads in bases.spread_loads(w)):
        raise NotApplicable(_NONE_PERMANENT)
    return _lasting_loads(w)


@check(footings.permanent_eccentricity_limit, *SPREAD, over=_known_lasting_loads, family="bearing")
@check(footings.permanent_eccentricity_limit, *SPREAD, over=_lasting_loads)
def check_lasting_eccentricity(w: Working, combination: Combination) -> Comparison:
    e_0, rho = bearing.eccentricity(w, combination)
    support = substructure.required_support(w) if 0.1 * rho < e_0 <= 0.75 * rho else substructure.support_type(w)
    found = w.run(footings.permanent_eccentricity_limit, e_0, rho, support == "abutment")
    if not found.holds and actions.stage_of(w, combination) != "permanent":
        raise actions.no_permanent()
    return found


def _tipping_cases(w: Working) -> Cases[Tipping]:
    """Table 5.4.3 has its stricter limits without buoyancy, and its lower ones with it."""
    if embedded_caisson.is_held(w):
        raise NotApplicable(_HELD)
    cases = []
    for loads in bases.spread_loads(w):
        if actions.stage_of(w, loads) in actions.EVERYDAY:
            cases.append(Tipping(loads, "dry"))
        cases.append(Tipping(loads, "light"))
    return Cases(cases, _NO_PUSH)


def _least_factor(w: Working, case: Tipping, against: Literal["overturning", "sliding"]) -> float:
    stage = actions.stage_of(w, case.loads)
    return w.run(
        footings.least_factor, against, "full" if stage in actions.EVERYDAY and case.weight == "light" else stage
    )


@check(footings.overturning_limit, *SPREAD, over=_tipping_cases)
def check_overturning(w: Working, case: Tipping) -> Comparison:
    face, loads = bases.face(w), bases.loads_on_base(w, case.loads, case.weight)
    if (e_0 := math.hypot(*loads.eccentricity)) < 1e-6:
        raise NotApplicable(_NO_MOMENT)
    far = np.array(loads.eccentricity) / e_0 * face.plan.length
    s = face.plan.convex_hull.intersection(shapely.LineString([face.centroid, face.centroid + far])).length
    w.terms(N=loads.N, M_x=loads.Mx, M_y=loads.My)
    k_0 = w.run(footings.overturning_factor, w.measured("s", s), w.given("e_0", float(e_0), "m", "derived"))
    w.value("k0", k_0)
    return w.run(footings.overturning_limit, k_0, _least_factor(w, case, "overturning"))


def _listed_friction(w: Working, soil: Soil) -> float | None:
    if ground.is_cushion(w, soil):
        return w.run(footings.friction, CUSHION_SOLE[w.standard](w))
    kind = ground.type_of(w, soil)
    sole: Sole | None = "sand" if kind in soils.SANDS else "gravel" if kind in soils.GRAVELS else None
    if kind in (*ground.COHESIVE, *soils.SILTS) and kind != "peat":
        sole = "fine"
    elif kind == "rock" and soils.weathering(soil) != "complete":
        hardness = ground.by_indices(w, soil, classification.hardness, f_rk="frk") if ground.is_bedrock(soil) else None
        sole = "hard_rock" if hardness == "hard" else "fairly_hard_rock" if hardness == "fairly_hard" else "soft_rock"
    return w.run(footings.friction, sole) if sole else None


def _friction(w: Working) -> float:
    soil = bases.bearing_soil(w)
    return ground.given_or_listed(w, soil, "mu", "", lambda: _listed_friction(w, soil), "its name", "土名")


@check(footings.sliding_limit, *SPREAD, over=_tipping_cases)
def check_sliding(w: Working, case: Tipping) -> Comparison:
    loads = bases.loads_on_base(w, case.loads, case.weight)
    if loads.H < 1e-6:
        raise NotApplicable(_NO_PUSH)
    parts = (*(case.loads.cases or (case.loads,)), earth.loads(w, case.loads, case.weight))
    signs = (*(case.loads.recipe.factors if case.loads.recipe else (1.0,)), 1.0)
    earth.show(w)
    along = [
        sign * (row.Hx * loads.Hx + row.Hy * loads.Hy) / loads.H
        for part, sign in zip(parts, signs, strict=True)
        for row in part.loads
    ]
    mu, held = _friction(worst_part(w, lambda there: -_friction(there))), -sum(H for H in along if H < 0)
    k_c = w.run(footings.sliding_factor, mu, loads.N, loads.H + held, held)
    w.value("kc", k_c)
    k = _least_factor(w, case, "sliding")
    w.run(basic.stability, k, mu * loads.N + held, loads.H + held)
    return w.run(footings.sliding_limit, k_c, k)


@check(footings.embankment_sliding, *SPREAD, "pile_cap", "pile")
def check_sliding_with_embankment(w: Working) -> Comparison:
    """Checks an abutment over soft soil, and any other abutment for which the factor is given."""
    if w.site.cap_of(w.element):
        raise NotApplicable(substructure.UNDER_CAP)
    if not w.site.piles_of(w.element):
        foundations.require_on_ground(w)
    if (support := substructure.support_type(w)) not in ("abutment", None):
        raise NotApplicable(_NOT_ABUTMENT)
    if (height := substructure.stated_fill_height(w)) == 0 or (support is None and height is None):
        raise NotApplicable(_NO_EMBANKMENT)
    is_poor = any(
        ground.is_soft(w.aside(), layer.soil) for there in on_each_part(w) for layer in there.profile().layers
    )
    if not is_poor and w.optional("bridge.embankment_factor", if_absent=_GOOD_GROUND) is None:
        raise NotApplicable(_GOOD_GROUND)
    return w.run(footings.embankment_sliding, w.number("bridge.embankment_factor"))
