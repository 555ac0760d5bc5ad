"""Slip circles under a permanent fill on treated ground."""

from dataclasses import replace

from design.checks.common.surface_loads import surface_loads
from design.checks.improvement import methods, preloading, zones
from design.checks.improvement.columns import zone_ratio
from design.checks.improvement.practice import PRACTICE
from design.checks.improvement.stability import (
    TOO_NARROW,
    fill_section,
    fill_weight,
    fill_width,
    is_undrained,
    slip_of,
    strength_gains,
    strength_of,
    strength_reduction,
)
from design.clauses.maths import atan, tan
from design.clauses.outcomes import Comparison, NotApplicable, OutOfRange
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics.consolidation import placed
from design.mechanics.slip_circle import Slip
from design.mechanics.slip_section import Section, Zone
from design.standards.jgj79 import composite as jgj79_composite
from design.standards.jgj79 import preloading as jgj79
from schemas.elements import Element
from schemas.ground import WATER_UNIT_WEIGHT
from schemas.text import Text

_NO_FILL = Text("The zone carries no permanent fill or yard load.", "处理区上没有永久填土或堆载。")
_ON_PILES = Text("The piles of a net carry all its fill, and are checked for it.", "桩网的填土全部由桩承担，另行验算。")
_FROM_SURFACE_LOADS = Text("the greatest of `surface_loads` on the zone", "取处理区上 `surface_loads` 的最大值")


def composite_zones(
    w: Working, zone: Element, span: tuple[float, float], levels: tuple[float, float], m: float
) -> list[Zone]:
    """Returns the strength of each layer with a zone's columns in it.

    Bonded columns count by friction once broken, and draw no more than their share of stress.
    """
    profile, on = w.natural_profile(), w.on(zone)
    method, phi_p = zones.method_of(on), zones.holder(on, "treatment.phi").number("treatment.phi")
    n = zones.holder(on, "treatment.n").number("treatment.n") if method in methods.GRANULAR else 1.0
    practice = PRACTICE[w.standard]
    clause = practice.vibro_strength if method == "vibro" else practice.composite_strength
    found = []
    for layer in profile.between(*levels, profile.water_level):
        (c, phi), friction = strength_of(w, layer.soil), phi_p
        if profile.water_level is not None and profile.is_submerged(layer.top) and is_undrained(w, layer.soil):
            # The slices weigh in total stress here, and friction acts on the effective.
            effective, head = (
                w.overburden(layer.middle, profile),
                min(profile.water_level, profile.level) - layer.middle,
            )
            friction = atan(tan(phi_p) * effective / (effective + WATER_UNIT_WEIGHT * head))
            w.given("phi_p in total stress", friction, "°", "derived", layer.soil.label)
        phi_sp, c_sp = w.run(clause, m, n, friction, phi, c, w.element is zone)
        found.append(Zone(*span, layer.top, layer.bottom, c_sp, phi_sp))
    return found


def permanent_fill(w: Working) -> tuple[float, float]:
    """Returns the height of the fill on a zone, and the load on top of it."""
    height, is_yard = w.optional("embankment.height") or 0.0, not zones.foundations_on(w)
    if (stated := w.optional("embankment.load")) is not None:
        return height, stated
    if is_yard and not height:
        if on_it := [area.pressure for area in surface_loads(w.site) if zones.stands_on(w, area.plan)]:
            return 0.0, w.given("embankment.load", max(on_it), "kPa", "derived", why=_FROM_SURFACE_LOADS)
        # Granular columns that carry no foundation are there for a yard, whose stability must be checked.
        if zones.method_of(w) in methods.GRANULAR:
            return 0.0, w.number("embankment.load")
    return height, 0.0


def _strengthened(w: Working, height: float, load: float) -> Section:
    """Returns the treated ground under a permanent fill. Preloaded soil counts with its gain at unloading."""
    method, span = zones.method_of(w), (0.0, fill_width(w))
    if method in methods.COLUMNS:
        treated = composite_zones(w, w.element, span, zones.levels_of(w), zone_ratio(w))
        return replace(fill_section(w, height, load), zones=tuple(treated))
    if method in methods.PRELOADING:
        day, stages = w.number("preload.duration"), preloading.surcharge_stages(w)
        surcharge = float(placed(jgj79.history(stages), day)[0]) if stages else 0.0
        run = surcharge / fill_weight(w) * w.number("embankment.slope") if surcharge else 0.0
        if 2 * run >= span[1]:
            raise OutOfRange(TOO_NARROW)
        return replace(
            fill_section(w, height, load, strength_reduction(w)), zones=strength_gains(w, day, surcharge, run)
        )
    improved = Zone(*span, *zones.levels_of(w), w.number("treatment.c"), w.number("treatment.phi"))
    return replace(fill_section(w, height, load), zones=(improved,))


def check_permanent_fill(w: Working) -> Comparison:
    if zones.require_method(w, *methods.ALL) == "pile_net":
        raise NotApplicable(_ON_PILES)
    if not any(fill := permanent_fill(w)):
        raise NotApplicable(_NO_FILL)
    factor = slip_of(w, _strengthened(w, *fill)).factor
    w.value("slip_safety_factor", factor)
    return w.run(jgj79_composite.slip_limit, factor)


@shared
def _natural_slip(w: Working, height: float, load: float, is_water: bool = False) -> Slip:
    return slip_of(w, fill_section(w, height, load, water=is_water))


def slips_untreated(w: Working) -> bool:
    """Whether the zone's permanent fill would lack its safety against slip on the untreated ground."""
    return any(fill := permanent_fill(w)) and not jgj79_composite.slip_limit(_natural_slip(w, *fill).factor).holds


def lowest_natural_slip(w: Working) -> float:
    """Returns the level that the critical circle reaches in the untreated ground, under the fill or the surcharge."""
    method, fill = zones.method_of(w), permanent_fill(w)
    slips = [_natural_slip(w, *fill)] if any(fill) else []
    if method in methods.SURCHARGE:
        height = sum(stage.load for stage in preloading.surcharge_stages(w)) / fill_weight(w)
        slips.append(_natural_slip(w, height, 0.0, method == "water"))
    slips = slips or [_natural_slip(w, 0.0, w.number("embankment.load"))]
    return min(slip.lowest for slip in slips)
