"""Composite ground under DB64 (chapter 6), which follows JGJ 79."""

from design.checks.common import soils
from design.checks.common.foundations import SPREAD
from design.checks.common.site_stress import lasting_combination
from design.checks.footings.base_cases import at_its_place, over_base
from design.checks.footings.db33 import bearing as spread
from design.checks.footings.treated import treated_bearing_value
from design.checks.improvement import bearing, footing_slip, jgj79, zones
from design.checks.improvement.db33.practice import DB33
from design.checks.improvement.fields import ZONE
from design.checks.improvement.ground_measures import treated_layers
from design.checks.improvement.practice import PRACTICE
from design.checks.improvement.settlement import layer_sum
from design.checks.settlement.settling import settled
from design.clauses.outcomes import Comparison, NotApplicable
from design.engine.registry import analysis, check
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db64 import composite as db64
from design.standards.jgj79 import composite as parent
from schemas.ground import Soil
from schemas.loads import Combination
from schemas.text import Text

_HALVED = Text("6.2.5, half of the ultimate value", "6.2.5，取极限标准值的一半")
_NO_ULTIMATE = Text("With no qsk, the shaft resistance on columns is asked for.", "无 qsk 时，应给出增强体侧阻力。")
_TABULATED = Text(
    "The settlement factor of composite ground is that of JGJ 79's table.",
    "复合地基沉降计算经验系数按 JGJ 79 查表确定。",
)
_TRIED = Text("A field trial has shown that the method suits this ground.", "已通过现场试验确定其适用性。")


def _friction(w: Working, soil: Soil, method: str) -> float | None:
    if method != "enlarged_base" or (ultimate := w.soil_optional(soil, "qsk", if_absent=_NO_ULTIMATE)) is None:
        return None
    return w.assume("q_s", db64.FRICTION_SHARE * ultimate, "kPa", _HALVED, soil.label)


PRACTICE["db64"] = jgj79.as_jgj79(
    column_friction=_friction,
    # The standard prints none of these, so DB33's are borrowed.
    base=DB33.base,
    composite_strength=DB33.composite_strength,
    vibro_strength=DB33.vibro_strength,
    cushion_angle=DB33.cushion_angle,
    spreading=DB33.spreading,
)

bearing.register_pressure(db64.pressure_limit)
bearing.register_beneath("db64")
bearing.register_column_strength("db64")
footing_slip.register("db64", on_slopes=True)
jgj79.register_zones("db64")


@check(
    parent.edge_limit,
    *SPREAD,
    over=over_base(bearing.loads_on_treated, at_edge=True),
    standard="db64",
    only_if=zones.if_treated,
)
@at_its_place
def check_edge_pressure(w: Working, combination: Combination) -> Comparison:
    """DB64 has no chapter on spread foundations that would check the edge pressure."""
    return w.run(parent.edge_limit, spread.greatest_pressure(w, combination), treated_bearing_value(w))


@analysis(db64.settlement, *SPREAD, only_if=zones.if_treated)
@shared
def settlement(w: Working) -> float:
    bearing.require_columns(w)
    layers = layer_sum(w)
    # The general sum takes another factor, so only its doubts carry over.
    w.quietly(lambda own: settled(own, lasting_combination(w, None)))
    w.given("z_n", float(layers.bottoms[-1]), "m", "derived")
    psi_s = w.optional("settlement.psi", if_absent=_TABULATED) or w.run(parent.settlement_factor, layers.modulus)
    w.value("settlement_mm", total := w.run(db64.settlement, psi_s, layers.total))
    return total


@check(db64.settlement_limit, *SPREAD, only_if=zones.if_treated)
def check_settlement(w: Working) -> Comparison:
    """The check waits for the allowable settlement, since no other check of DB64 limits that of composite ground."""
    return w.run(db64.settlement_limit, settlement(w), w.number("settlement.allowable"))


def _table_row(soil: Soil) -> db64.Ground:
    kind = soils.soil_type(soil)
    if kind == "fill":
        return "plain_fill" if "素" in soil.name or "plain" in soil.name.casefold() else "other"
    if kind in soils.SOFT:
        return "peat" if kind == "peat" else "muddy"
    if kind in (*soils.SILTS, "loess"):
        return "silt"
    return "clay" if kind in soils.CLAYS else "sand" if kind in soils.SANDS else "other"


@check(db64.suits, ZONE)
def check_soils(w: Working) -> bool:
    """The last layer is judged only if it is soft, since the tips may be toed into anything firm."""
    zones.require_method(w, "enlarged_base")
    if w.flag("treatment.trial"):
        raise NotApplicable(_TRIED)
    layers = [layer.soil for layer in treated_layers(w)]
    judged = [*layers[:-1], *filter(soils.is_soft_soil, layers[-1:])]
    return False not in [w.run(db64.suits, row) for row in dict.fromkeys(map(_table_row, judged))]
