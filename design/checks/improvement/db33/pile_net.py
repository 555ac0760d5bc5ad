"""A fill on capped piles under a geogrid (DB33 8.11)."""

import numpy as np

from design.checks.common import soils
from design.checks.common.compressible import rigid_level
from design.checks.common.materials import concrete_of
from design.checks.improvement import columns, fields, tested_columns, zones
from design.checks.improvement.layout_measures import mattress
from design.clauses.outcomes import Comparison, NotApplicable, OutOfRange
from design.engine.profile import ON_BOUNDARY
from design.engine.registry import analysis, check
from design.engine.sharing import shared
from design.engine.stated import is_stated
from design.engine.working import Working
from design.mechanics.boussinesq import LoadedArea, StressField
from design.mechanics.summation import LayerSum, depth_by_stress, sum_layers
from design.standards.db33 import pile_net, pile_shaft
from design.standards.db33 import settlement as db33
from design.standards.jgj79.preloading import STRESS_RATIO
from schemas.solids import Array
from schemas.text import Text

_ANY_PILE = Text("10.2.8, the lowest of any type of pile", "10.2.8，取各桩型的最低值")
_HIGH_ROW = Text("table 5.2.5, the row with the higher factors", "表 5.2.5，取系数较大的一行")
_FIRM_GROUND = Text(
    "No soft soil, fill or loess lies beside the piles, so the ground under the geogrid does not go on settling.",
    "桩间没有软土、填土或黄土，加筋体下的地基不会持续沉降。",
)
_NO_LIMIT = Text("The standard sets no limit, and the basis gives none.", "规范及设计依据均未给出沉降允许值。")
_BY_STRESS = Text(
    "Settlement under a pile net is summed down to where the added stress is a tenth of the overburden.",
    "桩网复合地基的沉降计算至附加应力为自重应力 0.1 倍的深度。",
)
_TABULATED = Text(
    "The settlement factor of a pile net is that of table 5.2.5.", "桩网复合地基的沉降计算经验系数按表 5.2.5 取值。"
)


def lowest_condition_factor(w: Working) -> float:
    """Returns ψ_c for a pile in treated ground, whose type the basis does not give."""
    return w.assume("psi_c", pile_shaft.condition_factor("prestressed"), "", _ANY_PILE)


def _spacing(w: Working) -> float:
    zones.require_method(w, "pile_net")
    if not (layout := zones.grid_of(w)).is_grid:
        raise OutOfRange(Text("8.11 holds for piles on a regular grid.", "8.11 仅适用于规则布桩。"))
    return layout.across


@shared
def _pile_load(w: Working) -> float:
    _spacing(w)
    fill = w.number("embankment.gamma"), w.number("embankment.height"), w.number("embankment.load")
    return w.run(pile_net.pile_load, *fill, columns.cell_area(w))


def _on_cap(w: Working) -> tuple[float, float, float]:
    load = _pile_load(w)
    return w.run(pile_net.cap_pressure, load, w.number("net.cap")), w.number("net.cap"), zones.section_of(w).d


def _arch(w: Working) -> float:
    return w.run(pile_net.arch_height, _spacing(w), w.number("net.cap"), w.number("embankment.phi"))


@check(pile_net.pile_limit, fields.ZONE)
def check_pile(w: Working) -> Comparison:
    load, capacity = _pile_load(w), tested_columns.capacity(w, columns.whole_zone(w))
    w.value("column_Ra_kN", capacity)
    return w.run(pile_net.pile_limit, load, capacity)


@check(pile_net.cap_punching, fields.ZONE)
def check_cap_punching(w: Working) -> Comparison:
    return w.run(pile_net.cap_punching, *_on_cap(w), w.number("net.cap_depth"), concrete_of(w).f_t)


@check(pile_net.cap_bending, fields.ZONE)
def check_cap_bending(w: Working) -> Comparison:
    on_cap = _on_cap(w)
    return w.run(pile_net.cap_bending, w.number("net.cap_moment"), *on_cap)


@check(pile_net.fill_limit, fields.ZONE)
def check_fill_height(w: Working) -> Comparison:
    """`embankment.height` runs from the caps, and so includes the cushion."""
    arch, cushion = _arch(w), w.measured("h_1", mattress(w))
    return w.run(pile_net.fill_limit, max(w.number("embankment.height") - cushion, 0.0), arch, cushion)


@check(pile_net.geogrid_limit, fields.ZONE)
def check_geogrid(w: Working) -> Comparison:
    """The geogrid is checked where the ground between the piles may go on settling."""
    spacing = _spacing(w)
    beside = [layer.soil for layer in w.natural_profile().between(*zones.levels_of(w))]
    if not any(soils.is_soft_soil(soil) or soils.soil_type(soil) in ("fill", "loess", "unknown") for soil in beside):
        raise NotApplicable(_FIRM_GROUND)
    gamma, raised = w.number("embankment.gamma"), not w.flag("net.printed_arch")
    tension = w.run(pile_net.geogrid_tension, gamma, _arch(w), spacing, w.number("net.cap"), raised)
    if not 1 <= len(layers := w.setting("net.strength")) <= 2:
        raise OutOfRange(Text("8.11.12 covers one or two layers of geogrid.", "8.11.12 仅适用于一层或两层加筋体。"))
    return w.run(
        pile_net.geogrid_limit, tension, w.run(pile_net.two_layer_strength, *layers) if layers[1:] else layers[0]
    )


def _piles(w: Working) -> Working:
    """Turns the working to where the piles' concrete grade is: on them if they are modelled, else on the zone."""
    field = fields.field_of(w)
    return w.on(field.members[0]) if field and is_stated(w.on(field.members[0]), "concrete.grade") else w


@check(pile_net.shaft_limit, fields.ZONE)
def check_shaft(w: Working) -> Comparison:
    load, psi_c = _pile_load(w), lowest_condition_factor(w)
    return w.run(pile_net.shaft_limit, load, psi_c, zones.section_of(w).net_area, concrete_of(_piles(w)).f_c)


def _sum_beneath(w: Working, pressure: float, tip: float) -> LayerSum | None:
    """Returns the compression of the layers under the tips, at the middle of the zone. None on a rigid layer."""
    profile, plan = w.natural_profile(), w.element.shape.outline
    middle = plan.centroid if plan.contains(plan.centroid) else plan.representative_point()
    vertical = StressField([LoadedArea(plan, tip, pressure)]).below(middle.x, middle.y)
    profile.at(tip)
    if (floor := max(rigid := rigid_level(profile), profile.end)) >= tip - ON_BOUNDARY:
        return None

    def overburden(depths: Array) -> Array:
        return np.array([w.aside().overburden(tip - depth, profile) for depth in depths])

    if (depth := w.optional("settlement_depth", if_absent=_BY_STRESS)) is None:
        depth = depth_by_stress(lambda z: vertical.stress(tip - z), overburden, STRESS_RATIO, tip - floor)
    if depth is None and rigid < profile.end:
        raise profile.too_short(profile.end - 1.0)
    layers = profile.between(tip, floor if depth is None else max(tip - depth, rigid))
    if not layers:
        return None
    w.given("z_n", tip - layers[-1].bottom, "m", "derived")
    moduli = [w.soil(each.soil, "Es") for each in layers]
    return sum_layers(lambda z: vertical.integral(tip - z), [tip - each.bottom for each in layers], moduli)


@analysis(pile_net.settlement, fields.ZONE)
@shared
def settlement(w: Working) -> float:
    load, (top, tip) = _pile_load(w), zones.levels_of(w)
    beneath = _sum_beneath(w, w.given("p_0", load / columns.cell_area(w), "kPa", "derived"), tip)
    psi_s = w.optional("settlement.psi", if_absent=_TABULATED)
    if psi_s is None:
        psi_s = (
            w.run(db33.empirical_factor, beneath.modulus, w.assume("p0/fak", 1.0, "", _HIGH_ROW)) if beneath else 1.0
        )
    shaft = concrete_of(_piles(w)).E_c, zones.section_of(w).net_area
    total = w.run(pile_net.settlement, load, top - tip, *shaft, psi_s, beneath.total if beneath else 0.0)
    w.value("settlement_mm", total)
    return total


@check(pile_net.settlement_limit, fields.ZONE)
def check_settlement(w: Working) -> Comparison:
    zones.require_method(w, "pile_net")
    if (limit := w.optional("embankment.max_settlement")) is None:
        raise NotApplicable(_NO_LIMIT)
    return w.run(pile_net.settlement_limit, settlement(w), limit)
