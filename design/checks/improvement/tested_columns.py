"""The capacity of bonded columns, with what load tests and as-built records say of it."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from design.checks.improvement import fields, methods, moved, zones
from design.checks.improvement.columns import (
    STRENGTHS,
    Columns,
    columns_of,
    is_weaker_than_designed,
    tested_capacity,
    whole_zone,
)
from design.checks.improvement.practice import PRACTICE
from design.checks.measured import accepted, as_built, curves, likeness, oversized, tested_piles, tested_tips
from design.checks.measured.curves import Test
from design.checks.measured.likeness import Bound, Likeness, Shortfall
from design.clauses.outcomes import NotChecked
from design.engine import ledger
from design.engine.ledger import Spot, ledger_of
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.tested_shafts import count_of, once_each, site_of_test
from design.engine.working import Working, attempt
from design.standards.jgj106 import load_tests as jgj106
from schemas.elements import Element
from schemas.records import LoadTest
from schemas.text import Text

AS_BUILT = Text(
    "the stated value, reduced as the estimate is by what the records show",
    "给定值按实测记录引起的估算值降低比例折减",
)
_TRIALS_NEEDED = 3


class TestedColumn(NamedTuple):
    test: Test
    likeness: Likeness
    estimate: float | None
    result: float
    gain: float


def likeness_of(w: Working, columns: Columns) -> Likeness:
    x, y = columns.points.mean(axis=0).tolist() if len(columns.points) else w.element.shape.centroid
    sizes, top = (columns.section.d, columns.section.base_d), max(columns.top, columns.tip + 0.01)
    return likeness.described(
        w.aside(), (columns.method,), sizes, (x, y, top), (x, y, columns.tip), bears=not columns.is_granular
    )


@site_wide
def _of_designed_strength(site: Site) -> Site:
    records = site.project.records
    others = tuple(each for each in records.readings if each.quantity not in STRENGTHS)
    return site if len(others) == len(records.readings) else site.without("", replace(records, readings=others))


def estimate_of(w: Working, columns: Columns) -> float | None:
    """The estimate by which columns are compared. Weak specimens would level it, and so hide a difference in ground.

    A granular column fails by bulging near its head, so only its section counts.
    """
    if columns.is_granular:
        return columns.section.gross_area
    on = Working(_of_designed_strength(w.site), w.element, w.borehole, w.standard, w.water)
    found = attempt(PRACTICE[w.standard].column_capacity, on, columns)
    return None if isinstance(found, NotChecked) else found


def columns_at(w: Working, element: Element) -> tuple[Working, Columns] | None:
    """A modelled column or a zone as the columns of the foundation over it, or else of its zone."""
    if (zone := element if element.kind == fields.ZONE else fields.zone_of(w.site, element)) is None:
        return None
    on = w.aside(zone)
    if zones.known_method(on) not in (*methods.COLUMNS, "pile_net"):
        return None
    bases = (base for base in zones.foundations_on(on) if base.shape.outline.intersects(element.shape.outline))
    holder = w.aside(next(bases, zone))
    every = whole_zone(on) if holder.element is zone else columns_of(holder, zone)
    if element is zone or (field := fields.field_of(on)) is None:
        return holder, every
    at = field.places[element]
    top, tip = min(float(field.tops[at]), every.top), float(field.tips[at])
    return holder, Columns(zone, every.method, every.section, top, tip, np.array([at]), field.points[[at]])


def _gain(w: Working, columns: Columns, spot: Spot) -> float:
    """The factor by which the column at a spot was built stronger than the model's. A high head is in the mattress."""
    excess = oversized.excess_at(w, spot, columns.section.d)._replace(higher=0.0)
    if not any(excess):
        return 1.0
    section = as_built.thinned(columns.section, -excess.thicker)
    larger = replace(columns, section=section, tip=columns.tip - excess.longer, deeper=excess.longer)
    built, own = estimate_of(w, larger), estimate_of(w, columns)
    return max(built / own, 1.0) if built and own else excess.by_size(columns.section.d, columns.top - columns.tip)


def excess_capacity(w: Working, spot: Spot) -> float:
    """How much more than the model's the bonded column at a spot is estimated to carry, as it was built."""
    if not w.site.project.records.readings or spot.element.kind not in ("treatment_column", fields.ZONE):
        return 0.0
    if (there := columns_at(w, spot.element)) is None or there[1].is_granular or (gain := _gain(*there, spot)) <= 1:
        return 0.0
    return (gain - 1) * (estimate_of(*there) or tested_capacity(*there) or 0.0)


@site_wide
def _tested(site: Site, standard: str) -> list[TestedColumn]:
    found = []
    for test in ledger_of(site).all_tests("compression"):
        w = Working(site, test.spot.element, None, standard)
        if w.element.kind in ("treatment_column", fields.ZONE) and (there := columns_at(w, w.element)):
            result, gain = tested_piles.result_of(w, test), _gain(*there, test.spot)
            built = columns_at(Working(site_of_test(site, test.spot), w.element, None, standard), w.element) or there
            found.append(TestedColumn(test, likeness_of(*built), estimate_of(*built), result, gain))
    return found


def _standing_for(w: Working, own: Likeness, estimate: float | None) -> list[TestedColumn]:
    def stands(tested: TestedColumn) -> bool:
        ratio = estimate / tested.estimate if estimate and tested.estimate else None
        return likeness.is_like(w.site, own, tested.likeness, ratio)

    return list(filter(stands, _tested(w.site, w.standard)))


def _ratios(own: Likeness, estimate: float | None, tested: list[TestedColumn]) -> list[float]:
    return [likeness.ratio_of(own, estimate, each.likeness, each.estimate) for each in tested]


def standing_for(w: Working, columns: Columns) -> list[Test]:
    """The tests of single columns that are shown to be like these."""
    return [each.test for each in _standing_for(w, likeness_of(w, columns), estimate_of(w, columns))]


@site_wide
def _shortfalls(site: Site, standard: str) -> list[Shortfall]:
    found = []
    for test, tested, estimate, result, gain in _tested(site, standard):
        if tested_piles.reached_its_limit(w := Working(site, test.spot.element, None, standard), test):
            like = _standing_for(w, tested, estimate)
            results = [each.result * min(gain / each.gain, 1.0) for each in like]
            results = likeness.in_proportion(site, results, _ratios(tested, estimate, like))
            proved = likeness.credited(result, once_each([each.test for each in like], results))
            found.append(Shortfall(test, tested, jgj106.characteristic(proved), estimate, gain))
    return found


@site_wide
def _low_by_high_strain(site: Site, standard: str) -> list[Shortfall]:
    """The high-strain tests of bonded columns that show less than the design counts on."""
    found = []
    for each in ledger_of(site).everywhere("high_strain"):
        w = Working(site, each.spot.element, None, standard)
        there = columns_at(w, w.element) if w.element.kind in ("treatment_column", fields.ZONE) else None
        if there and not there[1].is_granular:
            proved, estimate = jgj106.characteristic(float(each.record.values.min())), estimate_of(*there)
            gain = _gain(*there, each.spot)
            if proved / gain < math.floor(tested_capacity(*there) or estimate or 0.0):
                found.append(Shortfall(each, likeness_of(*there), proved, estimate, gain))
    return found


def bound_on(w: Working, columns: Columns) -> Bound | None:
    """The most that failed tests leave each of these columns."""
    if not w.site.project.records:
        return None
    if not (failed := [*_shortfalls(w.site, w.standard), *_low_by_high_strain(w.site, w.standard)]):
        return None
    return likeness.bound_of(likeness_of(w, columns), estimate_of(w, columns), failed)


def _say_nothing(w: Working, columns: Columns, trials: list[Test]) -> bool:
    """Whether sound trials bore the estimate, and fall short only since they were made on larger columns."""
    own = [each for each in _tested(w.site, w.standard) if each.test in trials]
    if (estimate := estimate_of(w, columns)) is None or any(tested_piles.reached_its_limit(w, test) for test in trials):
        return False
    reduced, whole = min(each.result / each.gain for each in own), min(each.result for each in own)
    return jgj106.characteristic(reduced) < estimate <= jgj106.characteristic(whole)


def _by_trials(w: Working, columns: Columns) -> float | None:
    """Tests made for the design give the capacity. Those made to accept the works stop at what it asked."""
    if not (w.site.project.records.tests and _tested(w.site, w.standard)):
        return None
    if count_of(trials := [test for test in standing_for(w, columns) if test.record.trial]) < _TRIALS_NEEDED:
        return None
    gains = {each.test: each.gain for each in _tested(w.site, w.standard)}
    if max(gains[test] for test in trials) > 1 and _say_nothing(w.aside(), columns, trials):
        return None
    values = [
        oversized.reduced(w, test.spot.label, tested_piles.result_of(w.on(test.spot.element), test), gains[test])
        for test in trials
    ]
    value, own = _combined(w, once_each(trials, values)), w.aside()
    tested, estimate = [each for each in _tested(w.site, w.standard) if each.test in trials], estimate_of(w, columns)
    if (scaled := likeness.in_proportion(w.site, values, _ratios(likeness_of(w, columns), estimate, tested))) != values:
        is_sound = not (columns.is_granular or any(tested_piles.reached_its_limit(own, test) for test in trials))
        value = likeness.for_weaker(w, value, _combined(own, once_each(trials, scaled)), estimate if is_sound else None)
    return curves.replacing(w, "Ra", value, trials)


def _combined(w: Working, values: list[float]) -> float:
    ultimate = curves.combined(w, values, lambda: w.run(jgj106.ultimate_of_tests, values, False, _TRIALS_NEEDED))
    return w.run(jgj106.characteristic, ultimate)


def is_not_as_designed(w: Working, columns: Columns) -> bool:
    """Whether the records may show these columns to be shorter, thinner or weaker than the design's."""
    if not w.site.project.records.readings:
        return False
    field = fields.field_of(w.aside(columns.zone))
    of_zone = ledger_of(w.site).on(columns.zone, *as_built.ENDS, *as_built.DIAMETERS)
    differs = field.differs(columns.places) if field else bool(of_zone)
    return differs or is_weaker_than_designed(w.aside(), columns)


def is_lowered_at_tips(w: Working, columns: Columns) -> bool:
    """Whether a failed plate may have stood on the layer that bonded columns bear on."""
    if columns.is_granular or not (w.site.project.records.tests and tested_tips.failed(w)):
        return False
    return any(tested_tips.may_speak(w, w.natural_profile().at(columns.tip).soil, e) for e, _ in tested_tips.failed(w))


def is_doubted(w: Working, columns: Columns) -> bool:
    """Whether any record may lower what these columns carry."""
    if is_lowered_at_tips(w, columns):
        return True
    return is_not_as_designed(w, columns) or bound_on(w, columns) is not None or bool(moved.astray(w, columns))


def as_designed(w: Working, columns: Columns) -> tuple[Working, Columns]:
    """The same columns on a site that has no records."""
    designed = as_built.as_designed(w)
    return designed, whole_zone(designed) if w.element is columns.zone else columns_of(designed, columns.zone)


def _as_accepted(w: Working, columns: Columns) -> accepted.Best:
    if columns.is_granular or not w.site.project.records.tests:
        return None
    proved = {
        each.test: jgj106.characteristic(each.result)
        for each in _tested(w.site, w.standard)
        if not each.test.record.trial
        and columns.zone in (each.test.spot.element, fields.zone_of(w.site, each.test.spot.element))
    }
    return accepted.best_of(w, proved, "design_load")


@shared
def capacity(w: Working, columns: Columns) -> float:
    """Returns R_a: stated, or from trials, or else the running standard's estimate; and no more than failed tests leave."""
    estimate = PRACTICE[w.standard].column_capacity
    if (value := tested_capacity(w, columns)) is None:
        value = _by_trials(w, columns) or estimate(w, columns)
    elif is_not_as_designed(w, columns) or is_lowered_at_tips(w, columns):
        share = estimate(w, columns) / estimate(*as_designed(w, columns))
        value = w.given("R_a", value * min(share, 1.0), "kN", "derived", columns.zone.placed_label, AS_BUILT)
    if (bound := bound_on(w, columns)) and bound.value < value:
        if isinstance(bound.by.test.record, LoadTest):
            tested_piles.result_of(w.on(bound.by.test.spot.element), bound.by.test)
        elif w.in_scope("bearing"):
            ledger.use(w, *(each.test for each in _low_by_high_strain(w.site, w.standard)))
        value = likeness.bounded(w, "Ra", "kN", bound)
    return accepted.within(w, "Ra", "kN", value, _as_accepted(w, columns))


def designed_capacity(w: Working, columns: Columns) -> float:
    """Returns the R_a that the columns must be strong enough for. A record that lowers R_a does not ease that."""
    value = capacity(own := w.aside(), columns)
    may_be_less = is_doubted(w, columns) or _as_accepted(w, columns) is not None
    if may_be_less and not isinstance(designed := attempt(capacity, *as_designed(w, columns)), NotChecked):
        if designed > value:
            return w.given("R_a", designed, "kN", "derived", columns.zone.placed_label)
    w.include(own)
    return value
