"""Each pile's capacity: on a rammed base (5.2.2), from the tables of 5.2.7, and in loess (4.4.2)."""

from collections.abc import Sequence

from design.checks.footings.db33 import bearing_values
from design.checks.piles import piles
from design.checks.piles.db64.loess import collapse
from design.checks.piles.forces import CHARACTERISTIC, compression_for_mean
from design.checks.piles.ground import Band, bearing_layer, is_collapsible, soil_weight, tip_level
from design.checks.piles.jgj94 import capacity as jgj94
from design.checks.piles.method import Estimate
from design.clauses.outcomes import Comparison, Missing, NotChecked, OutOfRange
from design.engine.registry import cases_if, check
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.standards.db64 import pile_resistances as tables
from design.standards.db64 import piles as db64
from schemas.ground import Soil
from schemas.loads import Combination
from schemas.text import Text

_TIP_IN_LOESS = Text(
    "The tip stands in collapsible soil, which 4.4.2 forbids: lengthen the pile.",
    "桩端位于湿陷性土中，不符合 4.4.2：请加长桩。",
)
_NO_AREA = Text(
    "Table 5.2.2 has no row for the bearing soil: give `piles.Ae`.", "表 5.2.2 无此持力层：请给出 `piles.Ae`。"
)
_NO_COLLAPSE = Text("The site is not one of self-weight collapsible loess.", "非自重湿陷性黄土场地。")
_NO_RAMMING = Text("No set of the last three blows shows a rammed base.", "未给出三击贯入度，不据此判为夯击扩底。")


def tabled_resistance(w: Working, soil: Soil, name: str) -> float | None:
    """The low end of tables 5.2.7; None where they have no such cell."""
    # Collapsible soil counts as it is when soaked, which its natural state does not tell.
    if is_collapsible(soil) or not (row := tables.row_of(soil)):
        return None
    if name == "qsk":
        low = attempt(lambda: w.run(tables.shaft_resistance, row))
    else:
        low = attempt(lambda: w.run(tables.tip_resistance, row, piles.length(w)))
    if isinstance(low, NotChecked):
        return None
    return w.assume(name, low, "kPa", Text("tables 5.2.7, the low end", "表 5.2.7，取低值"), soil.label)


def is_rammed(w: Working) -> bool:
    """Whether the base is rammed: as the basis says, or as the pile type or the figures of the ramming show."""
    if base := w.optional("piles.base"):
        return bool(base == "rammed")
    if piles.stated_method(w) == "rammed_base" or w.optional("piles.Ae") is not None:
        return True
    return w.optional("piles.three_blows", if_absent=_NO_RAMMING) is not None


def _rammed(w: Working) -> float:
    piles.layers_along(w)
    profile, tip, soil = w.profile(), tip_level(w), bearing_layer(w).soil
    if (area := w.optional("piles.Ae")) is None:
        if (row := tables.area_row_of(soil)) is None:
            raise Missing(_NO_AREA, ask="piles.Ae")
        low = w.run(tables.equivalent_area, row, w.number("piles.three_blows"), piles.diameter(w))
        area = w.assume("A_e", low, "m²", Text("table 5.2.2, the low end", "表 5.2.2，取低值"), soil.label)
    z = w.measured("z", profile.level - tip)
    # DB64 refers to GB 50007's table of η_d, which DB33 prints.
    eta_d = bearing_values.corrections(w, soil, tip).eta_d
    f_a = w.run(db64.base_value, w.soil(soil, "fak"), eta_d, soil_weight(w, profile.level, tip) / z, z)
    return w.run(db64.rammed_capacity, f_a, area)


@shared
def estimate(w: Working) -> Estimate:
    return Estimate(R_a := _rammed(w), R_a) if is_rammed(w) else jgj94.estimate_by_resistances(w)


@shared
def capacity(w: Working) -> float:
    """R_a, less what collapsing loess takes. A tested value replaces the estimate."""
    tested = piles.tested(w, "Ra")
    value = tested or estimate(w).R_a
    if not (tested and w.flag("piles.soaked_test")):
        if is_collapsible(bearing_layer(w).soil):
            w.cannot_pass(OutOfRange(_TIP_IN_LOESS))
        if (loess := collapse(w)) and (Z := piles.top_level(w) - max(loess.bottom, tip_level(w))) > 0:
            if tested:
                value = jgj94.without_friction(w, value, [Band(piles.top_level(w), loess.bottom, 0.0)], None)
            w.terms(z_u=piles.top_level(w), z_l=max(loess.bottom, tip_level(w)))
            value = w.run(db64.loess_capacity, value, piles.shaft(w).perimeter, loess.q_n, Z)
    w.value("Ra_kN", value)
    return value


def capacity_without(w: Working, bands: Sequence[Band]) -> float:
    """The estimate for a rammed base counts no friction, so it loses none."""
    is_on_base = is_rammed(w.aside()) and piles.tested(w.aside(), "Ra") is None
    return capacity(w) if is_on_base else jgj94.capacity_without(w, bands)


@check(db64.loess_capacity, "pile", over=cases_if(collapse, CHARACTERISTIC, _NO_COLLAPSE))
def check_in_loess(w: Working, combination: Combination) -> Comparison:
    return w.run(db64.mean_force_limit, compression_for_mean(w, combination), capacity(w))
