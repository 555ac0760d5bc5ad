"""Each pile's capacity from ultimate resistances: plain, enlarged or socketed."""

import math
from collections.abc import Sequence

from design.checks.common import soils
from design.checks.measured.tested_tips import within_plates
from design.checks.piles import piles, sections
from design.checks.piles.ground import (
    Band,
    Friction,
    bearing_area,
    bearing_layer,
    class_of,
    friction_top,
    is_bedrock,
    less_friction,
    tip_level,
)
from design.checks.piles.jgj94 import grouting
from design.checks.piles.jgj94.resistances import friction, resistance
from design.checks.piles.method import PILES, Estimate, carries_below, lost_to_heave
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.gb50007.load_tests import SOIL_SAFETY
from design.standards.jgj94 import axial, resistances
from schemas.ground import Soil
from schemas.text import Text

_SOCKETED = Text("A tip in sound rock with no qpk bears as a socket.", "完整基岩未给出 qpk 时按嵌岩桩计算。")
_TAKEN_AS_INTACT = Text(
    "the survey does not say, and the formula for a socket holds only for intact or fairly intact rock",
    "勘察资料未给出完整程度，嵌岩桩公式仅适用于完整、较完整基岩",
)
_AS_SOFT_ROCK = Text("the table is for soft rock, so f_rk is held at 15 MPa", "表中仅有软岩，frk 按 15 MPa 取用")


def _is_cohesive(soil: Soil) -> bool:
    """Fill and weathered rock take the sand's factors, which are the lower."""
    return class_of(soil) in ("clay", "silt", "soft", "loess")


def _is_driven(w: Working) -> bool:
    """The size factors are for the loosening round a wide hole, which a driven pile does not have."""
    return piles.stated_method(w) in (*sections.PRECAST, "steel")


def _size_factor(w: Working, soil: Soil) -> float:
    if (d := piles.shaft(w).d) <= resistances.LARGE_DIAMETER or _is_driven(w):
        return 1.0
    return w.run(axial.shaft_size_factor, d, _is_cohesive(soil))


def _grouted_shaft(w: Working) -> float:
    found = grouting.with_gains(w, friction(w, math.inf, friction_top(w), carries_below(w)))
    factors, gains = [_size_factor(w, each.layer.soil) for _, each in found], [gain for gain, _ in found]
    columns = factors, gains, [each.q for _, each in found], [each.length for _, each in found]
    return w.run(resistances.grouted_friction, w.measured("u", piles.shaft(w).perimeter), *columns)


def _shaft_capacity(w: Working, bottom: float) -> float:
    found = friction(w, math.inf, bottom, carries_below(w))
    factors = [_size_factor(w, each.layer.soil) for each in found]
    columns = factors, [each.q for each in found], [each.length for each in found]
    if found and (found[0].layer.top, found[-1].layer.bottom) != (piles.top_level(w), tip_level(w)):
        w.levels([each.layer for each in found])
    return w.run(axial.ultimate_friction, w.measured("u", piles.shaft(w).perimeter), *columns)


def socket_top(w: Working) -> float | None:
    """Where a pile enters the intact or fairly intact bedrock that it ends in; None if it ends in anything else."""
    soil = bearing_layer(w).soil
    if not (is_bedrock(soil) and "frk" in soil.values) or w.soil_optional(soil, "qpk", if_absent=_SOCKETED) is not None:
        return None
    if soils.integrity(soil) in ("very_broken", "broken", "fairly_broken"):
        return None
    level = tip_level(w)
    for layer in reversed(piles.layers_along(w)):
        if not (is_bedrock(layer.soil) and layer.soil.values.get("frk", 0) >= soil.values["frk"]):
            break
        level = layer.top
    return level


def _socketed(w: Working, top: float) -> tuple[float, float]:
    """ζr comes from straight shafts, so it bears on the shaft's own area."""
    section, soil = piles.shaft(w), bearing_layer(w).soil
    if (f_rk := w.soil(soil, "frk")) > axial.SOFT_ROCK and not PILES[w.standard].hard_sockets:
        f_rk = w.assume("frk", axial.SOFT_ROCK, "MPa", _AS_SOFT_ROCK, soil.label)
    if soils.integrity(soil) is None:
        w.assume("integrity", "fairly_intact", "", _TAKEN_AS_INTACT, soil.label)
    depth = w.measured("h_r", top - section.tip[2])
    table = resistances.hard_socket_factor if f_rk > axial.SOFT_ROCK else axial.socket_factor
    zeta_r = w.run(table, depth / section.d, f_rk, w.flag("piles.dry_hole") or grouting.is_tip_grouted(w))
    Q_sk = _shaft_capacity(w, max(top, friction_top(w)))
    strength = 1000 * f_rk
    if w.site.project.records.tests:
        # With no socket, ζr·frk is the tip's ultimate resistance, which is what a plate tests.
        strength = within_plates(w, soil, "frk", strength, SOIL_SAFETY / w.aside().run(table, 0.0, f_rk, False))
    return w.run(axial.socketed, Q_sk, zeta_r, strength, section.gross_area), Q_sk


def _tip_area(w: Working) -> float:
    """With no `piles.plug`, a driven pipe is open, and plugs as far as it has entered the bearing layer."""
    area, section = bearing_area(w), piles.shaft(w)
    if not piles.is_hollow(section) or section.base_height or not _is_driven(w) or w.optional("piles.plug") is not None:
        return w.measured("A_p", area, "m²")
    h_b = max(min(bearing_layer(w).top, piles.top_level(w)) - tip_level(w), 0.0)
    lam_p = w.run(resistances.plug_factor, w.measured("h_b", h_b), section.d)
    if piles.stated_method(w) == "steel":
        return w.given("A_p", lam_p * section.gross_area, "m²", "derived")
    return w.run(resistances.open_area, section.net_area, lam_p, section.gross_area - section.net_area)


def _in_soil(w: Working) -> tuple[float, float]:
    section, below = piles.shaft(w), [layer.soil for layer in piles.tip_layers(w)]
    tips = [(grouting.tip_gain(w, e), within_plates(w, e, "qpk", resistance(w, e, "qpk"), SOIL_SAFETY)) for e in below]
    (beta_p, q_pk), has_friction = min(tips, key=math.prod), not w.flag("piles.tip_only")
    is_exempt = section.d > resistances.LARGE_DIAMETER and not section.base_height and _is_driven(w)
    psi_p = 1.0 if is_exempt else w.run(axial.tip_size_factor, section.base_d, all(map(_is_cohesive, below)))
    if grouting.reaches(w):
        w.note(grouting.NEEDS_TESTS)
        Q_sk = _grouted_shaft(w) if has_friction else 0.0
        return w.run(resistances.grouted, Q_sk, psi_p, beta_p, q_pk, _tip_area(w)), Q_sk
    Q_sk = _shaft_capacity(w, friction_top(w)) if has_friction else 0.0
    return w.run(axial.ultimate, Q_sk, psi_p, q_pk, _tip_area(w)), Q_sk


@shared
def estimate_by_resistances(w: Working) -> Estimate:
    piles.layers_along(w)
    Q_uk, Q_sk = _in_soil(w) if (top := socket_top(w)) is None else _socketed(w, top)
    K = w.number("piles.safety_factor")
    w.value("Quk_kN", Q_uk)
    return Estimate(w.run(axial.characteristic, Q_uk, K), (Q_uk - Q_sk) / K)


@shared
def tested_or_estimated(w: Working) -> float:
    """R_a. A tested value replaces the estimate."""
    if (value := piles.tested(w, "Ra")) is None:
        value = PILES[w.standard].estimate(w).R_a
    elif (level := lost_to_heave(w)) is not None:
        value = without_friction(w, value, [Band(piles.top_level(w), level, 0.0)], None)
    w.value("Ra_kN", value)
    return value


def without_friction(w: Working, R_a: float, bands: Sequence[Band], none_above: float | None) -> float:
    """A capacity less the characteristic friction that it counted in the bands, below `none_above`."""

    def counted(w: Working, top: float, bottom: float) -> list[Friction]:
        if piles.tested(w.aside(), "Ra") is None and w.flag("piles.tip_only"):
            return []
        found, K = friction(w, top, max(bottom, friction_top(w)), none_above), w.number("piles.safety_factor")
        if grouting.reaches(w):
            found = [stretch.scaled(gain) for gain, stretch in grouting.with_gains(w, found)]
        return [stretch.scaled(_size_factor(w, stretch.layer.soil) / K) for stretch in found]

    return less_friction(w, R_a, bands, counted)


def capacity_without(w: Working, bands: Sequence[Band]) -> float:
    """R_a less the friction that settling or liquefied soil no longer gives."""
    R_a = PILES[w.standard].capacity(w)
    return without_friction(w, R_a, bands, carries_below(w)) if bands else R_a
