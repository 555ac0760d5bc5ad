"""The base of a footing, cap or caisson: its weight and the loads that reach it."""

import math

from design.checks.bridges import actions, earth, embedded_caisson, ground, substructure
from design.checks.bridges.actions import Weight
from design.checks.common import caissons, foundations
from design.checks.common.foundations import AtBase
from design.checks.common.places import worst_part
from design.clauses.outcomes import Cases, Fails
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3363 import bearing_values, footings
from geometry.plane import Face, face_of
from geometry.shapes import volume_between
from schemas.ground import WATER_UNIT_WEIGHT, Soil
from schemas.loads import Combination, PointLoad
from schemas.solids import XY, XYZ
from schemas.text import Text

SPREAD = (*foundations.SPREAD, "caisson")

LIFTED = Text("The foundation is in net uplift: nothing holds it down.", "基础承受净上拔力，无法平衡。")
_WHILE_SCOURING = Text(
    "Soil is weighed up to 3 m above the base: on its way down to the scour line, the bed adds weight there and no bearing value.",
    "襟边上的土计至基底以上 3 m：河床冲刷至冲刷线的过程中，该范围内的土只增加重力而不提高承载力。",
)
_UNDERMINED = Text("The base lies above the scour line: the river undermines it.", "基底高于冲刷线，将被淘空。")


def spread_loads(w: Working) -> Cases[Combination]:
    foundations.require_on_ground(w)
    return actions.combinations(w)


@shared
def face(w: Working) -> Face:
    """A caisson bears on its whole outline, through its plug."""
    if w.element.kind != "caisson":
        return foundations.base_of(w)
    found = face_of(caissons.shape_of(w).foot)
    w.measured("A", found.area, "m²")
    w.measured("b", found.width)
    w.measured("base level", w.element.shape.z_bottom)
    return found


def bearing_soil(w: Working) -> Soil:
    foundations.embedment(w)
    base = w.element.shape.z_bottom
    soil = w.profile().at(base).soil
    lines = (ground.general_line(w), ground.stated_local_line(w))
    if base > min(line for line in lines if line is not None) + 0.01 and not ground.is_bedrock(soil):
        raise Fails(_UNDERMINED)
    return soil


def _is_sealed(w: Working) -> bool:
    """Whether impermeable ground keeps the water from under the base. It never does under a cap."""
    on_piles = bool(w.site.piles_of(w.element))
    return not on_piles and not ground.is_permeable(w, w.profile().at(w.element.shape.z_bottom).soil)


def _sealed_part(w: Working) -> Working:
    """A base that is treated in part is heaviest with the ground that seals it."""
    return worst_part(w, _is_sealed)


@shared
def standing_water(w: Working) -> float:
    """The normal depth of water over impermeable ground. It adds to the bearing value, and weighs on the ledges."""
    normal, line = w.optional("bridge.normal_water_level"), ground.general_line(w)
    if normal is None and w.optional("water_level") is None and ground.is_in_water(w):
        normal = w.under("high").profile().water_level
    return float(normal - line) if normal is not None and normal > line and _is_sealed(w) else 0.0


def _solid_between(w: Working, low: float, high: float) -> float:
    shape = w.element.shape
    if high <= max(low, shape.z_bottom) or low >= shape.z_top:
        return 0.0
    if w.element.kind == "caisson":
        return caissons.shape_of(w).outer_volume(low - shape.z_bottom, high - shape.z_bottom)
    return volume_between(shape, low, high)


def _over_ledges(w: Working, low: float, high: float, certain: bool) -> float:
    """The volume that soil or water can fill over the base. With no stem modelled, none above the top is certain."""
    shape = w.element.shape
    area = caissons.shape_of(w).foot.area if w.element.kind == "caisson" else shape.plan_area
    stem = substructure.stem_plan(w).area or (area if certain else 0.0)
    low = max(low, shape.z_bottom)
    room = area * (high - low) - _solid_between(w, low, high) - stem * max(high - max(low, shape.z_top), 0.0)
    return room if room > 1e-6 else 0.0


@shared
def weight(w: Working, case: Weight, while_scouring: bool = False) -> float:
    """The weight of the concrete and of the soil on its ledges. Buoyancy counts where it harms; where it helps, only at low water."""
    shape, profile, is_heavy = w.element.shape, w.profile(), case == "heavy"
    finished = w.optional("ground_level")
    surface = ground.general_line(w) if is_heavy else ground.local_line(w)
    if is_heavy and w.site.piles_of(w.element):  # Piles are checked once: the bed may fill up again over their cap.
        surface = profile.level
    if while_scouring and surface < (passed := min(profile.level, shape.z_bottom + bearing_values.LEAST_DEPTH)):
        surface = passed
        w.note(_WHILE_SCOURING)
    if is_heavy and finished is not None and finished > profile.level:
        surface = finished
    carried = caissons.added_weight(w) if w.element.kind == "caisson" else 0.0
    concrete, soil = shape.volume, _over_ledges(w, shape.z_bottom, surface, not is_heavy)
    if w.element.kind != "caisson" and w.is_stated("gamma_G"):
        buried = _solid_between(w, shape.z_bottom, surface)
        concrete, carried = max(concrete - buried, 0.0), w.number("gamma_G") * w.measured("V_s", buried + soil, "m³")
    elif soil:
        natural = min(surface, profile.level)
        gamma = ground.mean_weight(w, natural, min(shape.z_bottom, natural - 0.01), False)
        carried += gamma * w.measured("V_s", soil, "m³")
    if is_heavy and (h_w := standing_water(_sealed_part(w))):
        carried += WATER_UNIT_WEIGHT * _over_ledges(w, surface, ground.general_line(w) + h_w, False)
    water = ground.lowest_water(w) if is_heavy else None
    if case == "light":
        water = ground.in_flood(w).water_level
    immersed = in_soil = of_stems = 0.0
    if water is not None and water > shape.z_bottom and not (is_heavy and _is_sealed(_sealed_part(w))):
        immersed = _solid_between(w, shape.z_bottom, water)
        immersed += (in_soil := _over_ledges(w, shape.z_bottom, min(water, surface), not is_heavy))
        if not is_heavy and water > shape.z_top and substructure.stems(w) and not w.flag("bridge.buoyancy_in_loads"):
            stems = (each.shape for each in substructure.stems(w) if each.shape.z_bottom < water)
            immersed += (of_stems := sum(volume_between(each, shape.z_top, water) for each in stems))
    w.terms(V_1=immersed - in_soil - of_stems, V_2=in_soil, V_3=of_stems)
    return w.run(footings.weight, w.number("concrete.gamma"), w.measured("V", concrete, "m³"), carried, immersed)


def with_earth(w: Working, loads: AtBase, combination: Combination, about: XYZ, case: Weight) -> AtBase:
    """Loads about a point, with what an abutment's fill adds to their combination."""
    if not (fill := earth.loads(w, combination, case)).loads:
        return loads
    more = fill.about(*about)
    w.terms(G_0=loads.G, G_i=[each.N for each in fill.loads])
    Hx, Hy = loads.Hx + more.Hx, loads.Hy + more.Hy
    return AtBase(loads.F, loads.G + more.N, loads.Mx + more.Mx, loads.My + more.My, Hx, Hy)


def with_weight(w: Working, combination: Combination, about: XY, case: Weight) -> AtBase:
    loads, (x, y) = foundations.at_base(w, combination, about, 0.0), w.element.shape.centroid
    while_scouring = case == "heavy" and combination.kind != "quasi_permanent" and w.element.kind != "caisson"
    loads = loads._replace(G=(G := actions.weight_factor(w, combination, case) * weight(w, case, while_scouring)))
    if w.element.kind != "caisson" and math.dist((x, y), about) >= 1e-6:
        loads = loads._replace(Mx=loads.Mx - G * (y - about[1]), My=loads.My + G * (x - about[0]))
    weighed = PointLoad(*(about if w.element.kind == "caisson" else (x, y)), w.element.shape.z_bottom, G)
    acting = (*combination.loads, weighed, *earth.loads(w, combination, case).loads)
    foundations.keep_loads(w, acting, about)
    return with_earth(w, loads, combination, (*about, w.element.shape.z_bottom), case)


@shared
def loads_on_base(w: Working, combination: Combination, case: Weight = "heavy") -> AtBase:
    """The loads on the base, less the moment that the soil beside a caisson takes, where that is counted."""
    loads = with_weight(w, combination, face(w).centroid, case)
    if loads.N <= 0:
        raise Fails(LIFTED)
    return embedded_caisson.relieved(w, face(w), loads) if embedded_caisson.is_held(w) else loads
