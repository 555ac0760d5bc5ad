"""The bearing value of composite ground under one base, and the strength that its columns need."""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import shapely

from design.checks.common.foundations import SPREAD
from design.checks.common.moved_support import SUPPORT_OFFSETS
from design.checks.footings.treated import weight_above
from design.checks.improvement import fields, methods, moved, tested_columns, tested_plates, zones
from design.checks.improvement.columns import (
    OVERLAP,
    Columns,
    columns_of,
    cube_strength,
    factor,
    plan_on,
    replacement_ratio,
    setting_holder,
    value_name,
)
from design.checks.improvement.practice import PRACTICE, SafeEnd
from design.checks.improvement.tested import tested_value
from design.checks.improvement.tested_columns import AS_BUILT, capacity
from design.checks.measured import accepted, as_built, likeness, plates
from design.checks.measured.curves import Test
from design.checks.measured.likeness import Bound, Shortfall
from design.clauses.outcomes import Comparison, NotChecked, OutOfRange
from design.engine.ledger import ledger_of
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.standards.jgj79 import composite as jgj79
from geometry.plane import rings_of
from schemas.exhibits import Diagram, Series
from schemas.ground import Soil
from schemas.solids import XY
from schemas.text import Text

_MOST_DRAWN = 1500

_NATURAL = Text("the natural soil's value, since the columns do not displace it", "成桩不挤土，取天然地基承载力特征值")
_AS_TESTED = Text(
    "Where a layer has no bearing value, a failed plate on it gives that of the soil between columns.",
    "土层未给出承载力时，桩间土承载力按该层已达极限的载荷试验取值。",
)
_TOO_MIXED = Text(
    "No formula covers this mix of columns under one base: give the tested value as `treatment.fak`.",
    "同一基础下的桩型组合没有适用的公式：请用 `treatment.fak` 给出载荷试验值。",
)


@dataclass(frozen=True, eq=False)
class Inclusions:
    """Columns spread over the whole base. Where like ones stand side by side, the weakest stands for all."""

    kinds: tuple[Columns, ...]
    m: float

    @property
    def first(self) -> Columns:
        return self.kinds[0]

    @property
    def tip(self) -> float:
        return max(each.tip for each in self.kinds)


def _covers(w: Working, kinds: list[Columns]) -> bool:
    if not all(len(each.points) for each in kinds):
        return True
    points = np.vstack([each.points for each in kinds])
    return zones.are_spread_over(w, plan_on(w, points), points)


def _are_doubles(w: Working, one: Columns, other: Columns) -> bool:
    """Whether columns stand in each other's place, or a zone is drawn over like columns."""
    if not (len(one.points) and len(other.points)):
        return one.method == other.method and not fields.is_other_length(w.site, abs(one.tip - other.tip))
    tree, reach = shapely.STRtree(shapely.points(one.points)), (one.section.d + other.section.d) / 2 - 2e-3
    return bool(tree.query(shapely.points(other.points), predicate="dwithin", distance=reach).size)


def is_under_all(w: Working, columns: Columns) -> bool:
    """Whether columns serve the whole base, and not only the treated part of it."""
    plan = w.element.shape.outline
    if len(columns.points):
        return zones.are_spread_over(w, plan, columns.points)
    return zones.covers(zones.outline_of(w.aside(columns.zone)), plan)


def _plan(w: Working, kinds: list[Columns]) -> Diagram:
    series = [
        Series.of(Text("Base", "基底"), ring[:, 0], ring[:, 1], "structure")
        for ring in rings_of(w.element.shape.outline)
    ]
    series += [
        Series.of(Text.same(each.zone.placed_label), each.points[:, 0], each.points[:, 1], "points") for each in kinds
    ]
    return Diagram(
        Text("Columns under the base", "基底下的增强体"), Text.same("x (m)"), Text.same("y (m)"), tuple(series), True
    )


@shared
def inclusions_under(w: Working) -> tuple[Inclusions, ...]:
    """Returns the columns under a base: rigid, then flexible, then granular; of two alike, the longer first."""
    under = [zone for zone in zones.zones_under(w) if zones.method_of(w.aside(zone)) in methods.COLUMNS]
    kinds = [
        each
        for each in (columns_of(w, zone) for zone in under)
        if each.tip < w.element.shape.z_bottom - zones.LEAST_REACH
    ]
    kinds.sort(key=lambda each: (each.is_granular, each.method not in methods.RIGID, each.tip))
    if not kinds:
        return ()
    if 0 < sum(len(each.points) for each in kinds) <= _MOST_DRAWN:
        w.show(lambda: _plan(w, kinds))
    if any(_are_doubles(w, *pair) for pair in combinations(kinds, 2)):
        raise OutOfRange(OVERLAP)
    if not _covers(w, kinds):
        raise zones.partly_treated(kinds[0].zone)
    if len(kinds) == 1 or all(_covers(w, [each]) for each in kinds):
        return tuple(Inclusions((e,), replacement_ratio(w, e.points, e) * moved.share_left(w, [e])) for e in kinds)
    if len({each.method for each in kinds}) > 1 or not all(len(each.points) for each in kinds):
        raise OutOfRange(
            Text(
                "Columns of different methods serve different parts of the base: spread each kind over all of it.",
                "不同工法的增强体分别位于基底的不同部位：各桩型均应布满基底。",
            )
        )
    thinnest = min(kinds, key=lambda each: each.section.gross_area)
    m = replacement_ratio(w, np.vstack([each.points for each in kinds]), thinnest)
    return (Inclusions(tuple(kinds), m * moved.share_left(w, kinds)),)


def is_rigid_flexible(sets: tuple[Inclusions, ...]) -> bool:
    return len(sets) == 2 and sets[0].first.method in methods.RIGID and sets[1].first.method in methods.FLEXIBLE


def column_terms(w: Working, inclusions: Inclusions) -> tuple[float, float, float]:
    """Returns m, R_a and A_p of the kind that carries the least stress."""
    weakest = min(inclusions.kinds, key=lambda kind: capacity(w.aside(), kind) / kind.section.gross_area)
    return inclusions.m, capacity(w, weakest), weakest.section.gross_area


def least_factor(w: Working, inclusions: Inclusions, name: str, safe_end: SafeEnd | None = None) -> float:
    return min(factor(w, kind, name, safe_end) for kind in inclusions.kinds)


def soil_at_heads(w: Working) -> Soil:
    return w.natural_profile().at(min(kind.top for each in inclusions_under(w) for kind in each.kinds)).soil


def tested(w: Working, name: str) -> float | None:
    """Returns the least tested value of the columns' zones, if each of them has one."""
    kinds = [kind for each in inclusions_under(w) for kind in each.kinds]
    values = [tested_value(setting_holder(w, kind, name), name) for kind in kinds]
    return None if None in values else min(each for each in values if each is not None)


def _failed_on_soil(w: Working) -> list[tuple[Test, float, bool]]:
    if not (w.site.project.records.tests and ledger_of(w.site).all_tests("plate")):
        return []
    own = [kind.zone for each in inclusions_under(w) for kind in each.kinds]
    return tested_plates.failed_on_soil(w, own, soil_at_heads(w))


@shared
def soil_value(w: Working) -> float:
    """Returns f_sk, within what failed plates leave. One on untreated soil lowers it as it lowers that layer."""
    designed, found = designed_soil_value(w), []
    for test, proved, is_natural in _failed_on_soil(w):
        natural = w.soil_optional(soil_at_heads(w), value_name(w), if_absent=_AS_TESTED) if is_natural else None
        found.append((proved * max(designed / (natural or designed), 1.0), test))
    if not found or (least := min(found, key=lambda each: each[0]))[0] >= designed:
        return designed
    plates.note_limit(w, least[1], "f_sk", least[0], soil_at_heads(w).label)
    return w.given("f_sk", least[0], "kPa", "record", least[1].spot.label)


def designed_soil_value(w: Working) -> float:
    """Returns f_sk, the bearing value that the design gives the soil between the columns."""
    sets = inclusions_under(w)
    holders = [setting_holder(w, kind, "treatment.fsk") for inclusions in sets for kind in inclusions.kinds]
    if PRACTICE[w.standard].keeps_natural_soil(sets):
        if None in (stated := [holder.optional("treatment.fsk") for holder in holders]):
            soil = soil_at_heads(w)
            natural = w.assume("f_sk", w.soil(soil, value_name(w)), "kPa", _NATURAL, soil.label)
            stated = [natural if value is None else value for value in stated]
        return float(min(stated))
    return min(holder.number("treatment.fsk") for holder in holders)


def are_flexible(sets: tuple[Inclusions, ...]) -> bool:
    return all(inclusions.first.method in methods.FLEXIBLE for inclusions in sets)


def _stress_ratio(w: Working, inclusions: Inclusions, safe_n: SafeEnd | None) -> float:
    """Returns n. A granular column carries n·f_sk, which is no more than failed tests of single columns leave it."""
    n = least_factor(w, inclusions, "n", safe_n)
    for kind in inclusions.kinds:
        if bound := tested_columns.bound_on(w, kind):
            at_ratio_one = soil_value(w.aside()) * kind.section.gross_area
            if bound.value < n * at_ratio_one:
                n = likeness.bounded(w, "Ra", "kN", bound) / at_ratio_one
                w.given("n", n, "", "record", bound.by.test.spot.label)
    for test, proved, _ in _failed_on_soil(w):
        if test.spot.element.kind == "treatment_column" and proved < n * (f_sk := soil_value(w.aside())):
            n = w.given("n", proved / f_sk, "", "record", test.spot.label)
    return n


def granular_load(w: Working, columns: Columns) -> float:
    """Returns what the design puts on a granular column: n·f_sk over its section, or more if a stated f_spk needs it."""
    w = as_built.as_designed(w)
    is_zone = w.element is columns.zone
    f_sk = w.number("treatment.fsk") if is_zone else designed_soil_value(w)
    stress = factor(w, columns, "n") * f_sk
    if not is_zone and len(sets := inclusions_under(w)) == 1 and (stated := tested(w, "treatment.fak")):
        stress = max(stress, f_sk + (stated - f_sk) / sets[0].m)
    return stress * zones.section_of(w.aside(columns.zone)).gross_area


def parent_value(w: Working, sets: tuple[Inclusions, ...], f_sk: float, safe_n: SafeEnd | None = None) -> float:
    """Returns f_spk by JGJ 79, for one kind of column or two."""
    one, *others = sets
    if one.first.is_granular and not others:
        return w.run(jgj79.granular_value, one.m, _stress_ratio(w, one, safe_n), f_sk)
    if len(sets) > 2 or one.first.is_granular:
        raise OutOfRange(_TOO_MIXED, ask="treatment.fak")
    first, beta = (least_factor(w, one, "lambda"), *column_terms(w, one)), least_factor(w, one, "beta")
    if not others:
        return w.run(jgj79.bonded_value, *first, beta, f_sk)
    if (other := others[0]).first.is_granular:
        return w.run(jgj79.bonded_and_granular_value, *first, other.m, _stress_ratio(w, other, safe_n), beta, f_sk)
    second = least_factor(w, other, "lambda"), *column_terms(w, other)
    return w.run(jgj79.two_bonded_value, *first, *second, min(beta, least_factor(w, other, "beta")), f_sk)


@shared
def composite_value(w: Working, sets: tuple[Inclusions, ...], f_sk: float) -> float:
    """Returns f_spk with only these of the base's columns, as at a depth where the shorter ones have ended."""
    return PRACTICE[w.standard].composite_value(w, sets, f_sk)


def _estimate(w: Working) -> float:
    return composite_value(w, inclusions_under(w), soil_value(w))


@shared
def value_before_plates(w: Working) -> float:
    """Returns f_spk by the columns. A stated value replaces the estimate, and falls as records make that fall."""
    sets = inclusions_under(w)
    if (value := tested(w, "treatment.fak")) is None:
        value = _estimate(w)
        if not sets[0].first.is_granular:
            w.value("column_Ra_kN", column_terms(w, sets[0])[1])
    elif _failed_on_soil(w) or any(tested_columns.is_doubted(w, kind) for each in sets for kind in each.kinds):
        share = _estimate(w) / _estimate(as_built.as_designed(w))
        value = w.given("f_spk", value * min(share, 1.0), "kPa", "derived", why=AS_BUILT)
    return value


def bound_by_plates(w: Working) -> Bound | None:
    """A plate that showed its limit bounds all ground that may be like its own."""
    first, value, shortfalls = inclusions_under(w)[0].first, value_before_plates(w.aside()), []
    own = tested_columns.likeness_of(w, first)
    for test, zone, proved in w.or_doubt(tested_plates.failed_plates, w.site, w.standard) or ():
        bases = tested_plates.bases_of(w, test)
        there = w.aside(bases[0]) if bases and w.element not in bases else w.aside()
        if not bases and zone and zones.known_method(w.aside(zone)) not in (None, first.method):
            continue
        if isinstance(sets := attempt(inclusions_under, there), NotChecked):
            there, sets = w.aside(), inclusions_under(w)
        if sets:
            estimate = attempt(value_before_plates, there)
            tested_ground = tested_columns.likeness_of(there, sets[0].first)
            expected, gain = value if isinstance(estimate, NotChecked) else estimate, 1.0
            if more := tested_columns.excess_capacity(there, test.spot):
                gain += more / tested_plates.plate_area(there, test) / expected
            shortfalls.append(Shortfall(test, tested_ground, proved, expected, gain))
    return likeness.bound_of(replace(own, tip=None), value, shortfalls)


def _within_plates(w: Working, value: float) -> float:
    if (bound := bound_by_plates(w)) is None or bound.value >= value:
        return value
    tested_plates.value_of(w, bound.by.test)
    return likeness.bounded(w, "fspk", "kPa", bound)


@shared
def base_value(w: Working) -> float:
    """Returns f_spk at the heads of the columns."""
    value = float(value_before_plates(w))
    if w.site.project.records.tests:
        value = accepted.within(w, "fspk", "kPa", _within_plates(w, value), tested_plates.as_accepted(w))
    w.value("fspk_kPa", value)
    w.value("replacement_ratio", sum(each.m for each in inclusions_under(w)))
    return value


def share_kept(w: Working) -> float:
    """Returns the share of a base's designed f_spk that the records leave it."""
    if not w.site.project.records or isinstance(designed := attempt(base_value, as_built.as_designed(w)), NotChecked):
        return 1.0
    return min(base_value(w.aside()) / designed, 1.0)


def _load_share(w: Working, inclusions: Inclusions) -> float:
    """Returns the share of the load that columns carry, at most."""
    if inclusions.first.is_granular:
        m, n = inclusions.m, max(factor(w, kind, "n") for kind in inclusions.kinds)
        return m * n / (1 + m * (n - 1))
    m, R_a, A_p = column_terms(w, inclusions)
    return min(m * R_a / A_p / value_before_plates(w), 1.0)


@shared
def _support_offset(w: Working) -> XY:
    """Returns how far the centre of a base's support has moved with its columns. The soil's share stays where it was."""
    offset = np.zeros(2)
    is_on_columns = w.site.of_kind("treatment_column") and w.element.kind in SPREAD
    for each in w.quietly(inclusions_under) if is_on_columns else ():
        if (shift := moved.shift_of(w, each.kinds)).any():
            share = attempt(_load_share, w.aside(), each)
            offset += shift * w.given("columns' share", 1.0 if isinstance(share, NotChecked) else share, "", "derived")
    if np.abs(offset).max() < 1e-4:
        return 0.0, 0.0
    x, y = offset.tolist()
    return w.given("x of the support", x, "m", "record"), w.given("y of the support", y, "m", "record")


SUPPORT_OFFSETS.append(_support_offset)


def bonded_columns(w: Working) -> list[Columns]:
    return [kind for each in inclusions_under(w) for kind in each.kinds if not kind.is_granular]


def is_corrected_for_depth(w: Working) -> bool:
    return weight_above(w)[1] > jgj79.UNCORRECTED_DEPTH


def column_strength(w: Working, columns: Columns) -> Comparison:
    """Checks the strength of bonded columns by JGJ 79."""
    R_a = tested_columns.designed_capacity(w, columns)
    terms = cube_strength(w, columns), factor(w, columns, "lambda"), R_a, columns.section.net_area
    if not is_corrected_for_depth(w):
        return w.run(jgj79.strength_limit, *terms)
    gamma_m, depth = weight_above(w)
    f_spa = w.run(jgj79.corrected_value, base_value(w), gamma_m, depth)
    return w.run(jgj79.corrected_strength_limit, *terms, gamma_m, depth, f_spa)
