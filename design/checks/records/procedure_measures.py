"""What rules may ask of a load test. A test whose readings are not timed says nothing of holds or stability."""

import math
from itertools import pairwise
from typing import get_args

import numpy as np

from design.checks.improvement import columns, composite, tested_columns, tested_plates
from design.checks.measured import tested_anchors, tested_piles
from design.checks.measured.curves import Test, course_of, hourly_movement
from design.checks.measured.plates import plate_size
from design.checks.records import tested_ground
from design.checks.records.designed_for import anchor_design_load, design_capacity, uplift_capacity
from design.clauses.outcomes import NotApplicable
from design.engine import ledger
from design.engine.facts import fact
from design.engine.facts import load_test_measure as measure
from design.engine.ledger import ledger_of
from design.engine.working import Working
from design.mechanics.load_curves import lowest
from schemas.records import PILE_TESTS, PLATE_TESTS, LoadStep, TestKind
from schemas.text import Text

_ENDED_EARLY = Text(
    "The test failed, and no `planned_load` is recorded to compare its steps with.",
    "试验已破坏，且未记录用于比较分级的 `planned_load`。",
)
_SUMMARY = Text("Only a summary of the test is recorded, without its steps.", "试验仅有汇总结果，没有分级记录。")
_NOT_UNLOADED = Text("The test records no unloading.", "试验没有卸载记录。")
_NOT_TIMED = Text("The test's readings are not timed in `minutes`.", "试验读数未给出 `minutes` 时间。")
_REST_UNKNOWN = Text(
    "No `rest_time` is recorded, nor the dates of both installation and test.",
    "未记录 `rest_time`，也没有成桩及试验日期。",
)
_NO_ZONE = Text("The test is not placed on treated ground of the model.", "试验未归属于模型中的处理地基。")
_ROUND = Text(
    "A plate of which only the size is recorded is round, which gives the smaller area.",
    "仅记录尺寸的承压板按圆形计，其面积较小。",
)

measure("test.kind", "Kind of test", "试验类型", type="choice", choices=get_args(TestKind))(
    lambda w, test: test.record.kind
)
measure("test.trial", "It is made for the design", "为设计提供依据的试验", type="flag")(
    lambda w, test: test.record.trial
)
measure("test.size", "Width of the plate", "承压板宽度", "m")(plate_size)
measure("test.on", "Ground under the plate", "受检地基", type="choice", choices=get_args(tested_ground.Ground))(
    tested_ground.ground_of
)


@measure("test.greatest", "Greatest load of the test", "最大加载量")
def greatest(w: Working, test: Test) -> float:
    return course_of(test).loads[-1]


@measure("test.borne", "Greatest load that was borne", "试验承受的最大荷载")
def borne(w: Working, test: Test) -> float:
    on, course = w.aside(test.spot.element), course_of(test)
    if test.record.kind in ("compression", "uplift"):
        return tested_piles.result_of(on, test)
    if test.record.kind in (*PLATE_TESTS, "lateral"):
        return lowest(course.loads[-1], course.curve.before(course.not_borne), course.curve.plunge(5))
    return tested_anchors.ultimate_of(on, test)


@measure("test.failed", "The test reached a limit", "试验已达到极限状态", type="flag")
def failed(w: Working, test: Test) -> bool:
    return borne(w, test) < greatest(w, test)


@measure("test.moved", "Greatest displacement", "最大位移", "mm")
def moved(w: Working, test: Test) -> float:
    return max(course_of(test).moves)


def _column_capacity(w: Working) -> float:
    """The stated capacity of a column; else what the design counts on, to the kilonewton below."""
    there = tested_columns.columns_at(w, w.element)
    if there is None or w.optional("treatment.Ra"):
        return w.number("treatment.Ra")
    base, tested = there
    every = columns.whole_zone(base) if base.element is tested.zone else columns.columns_of(base, tested.zone)
    if tested.is_granular:
        return math.floor(composite.granular_load(base, every))
    return math.floor(tested_columns.designed_capacity(base, every))


@measure("test.design", "Characteristic value that the design needs", "设计要求的承载力特征值")
def design(w: Working, test: Test) -> float:
    if test.record.kind in PLATE_TESTS:
        return tested_ground.design_pressure(w, test)
    if (stated := ledger.optional(w, test.spot, "design_load")) is not None:
        return float(stated)
    if test.record.kind == "compression":
        return design_capacity(w) if w.element.kind == "pile" else _column_capacity(w)
    if test.record.kind in PILE_TESTS:
        found = uplift_capacity(w) if test.record.kind == "uplift" else None
    else:
        found = anchor_design_load(w) if w.element.kind in ("anchor", "nail") else fact(w, "tie_down.design_capacity")
    if found is None:
        raise ledger.missing_record("design_load", test.spot)
    return float(found)


@measure("test.planned", "Greatest load that was planned", "预估最大试验荷载")
def planned(w: Working, test: Test) -> float:
    """The recorded `planned_load`; else the greatest load, unless the test ended early."""
    if test.record.kind not in PLATE_TESTS and (stated := ledger.optional(w, test.spot, "planned_load")):
        return float(stated)
    if failed(w, test) and test.record.kind != "anchor":
        raise NotApplicable(_ENDED_EARLY)
    return greatest(w, test)


def _loads_applied(test: Test) -> list[float]:
    if test.record.is_summary:
        raise NotApplicable(_SUMMARY)
    return course_of(test).loads


@measure("test.steps", "Steps of loading", "加载级数", type="integer")
def steps(w: Working, test: Test) -> int:
    return len(_loads_applied(test))


@measure("test.step", "Greatest step after the first", "第一级以后的最大级差")
def step(w: Working, test: Test) -> float:
    return float(np.diff(_loads_applied(test)).max())


@measure(
    "test.step_share", "Greatest step after the first, as a share of the planned load", "级差占预估最大荷载的比例", "%"
)
def step_share(w: Working, test: Test) -> float:
    return round(100 * step(w, test) / planned(w, test))


@measure("test.first_share", "First step, as a share of the planned load", "第一级荷载占预估最大荷载的比例", "%")
def first_share(w: Working, test: Test) -> float:
    return round(100 * _loads_applied(test)[0] / planned(w, test))


@measure("test.unloading_ratio", "Greatest step of unloading over that of loading", "卸载级差与加载级差之比")
def unloading_ratio(w: Working, test: Test) -> float:
    if (drop := -np.diff([each.load for each in test.record.steps]).min()) <= 0:
        raise NotApplicable(_NOT_UNLOADED)
    return round(float(drop) / step(w, test), 1)


@measure("test.cycles", "Cycles of loading", "加卸载循环数", type="integer")
def cycles(w: Working, test: Test) -> int:
    rises = np.diff([0.0, *(each.load for each in test.record.steps), 0.0]) > 0
    return int((rises[:-1] & ~rises[1:]).sum())


@measure("test.growth", "Greatest ratio of a step's slope to the last", "本级与前一级位移增量（按单位荷载）之比")
def growth(w: Working, test: Test) -> float:
    return min(float(course_of(test).curve.growths().max()), 1000.0)


def _timed(w: Working, test: Test, readings: int = 1) -> list[LoadStep]:
    """The steps that were borne and have at least this many timed readings."""
    limit = borne(w, test)
    found = [each for each in course_of(test).steps if each.load <= limit and len(each.minutes) >= readings]
    if not found:
        raise NotApplicable(_NOT_TIMED)
    return found


@measure("test.hold", "Shortest time that a load was held", "每级荷载的最短维持时间", "min")
def hold(w: Working, test: Test) -> float:
    return min(each.minutes[-1] for each in _timed(w, test))


@measure("test.longest_hold", "Longest wait for a step that counts as borne", "各级荷载达到稳定的最长时间", "min")
def longest_hold(w: Working, test: Test) -> float:
    return max(each.minutes[-1] for each in _timed(w, test))


@measure("test.interval", "Longest interval between readings", "最长测读间隔", "min")
def interval(w: Working, test: Test) -> float:
    return max(b - a for each in _timed(w, test, 2) for a, b in pairwise((0.0, *each.minutes)))


@measure("test.readings", "Fewest readings of a step", "每级荷载的最少测读次数", type="integer")
def readings(w: Working, test: Test) -> int:
    return min(len(each.minutes) for each in _timed(w, test))


@measure("test.creep", "Movement in each of a step's last two hours", "每级荷载最后两小时的位移速率", "mm/h")
def creep(w: Working, test: Test) -> float:
    return max(hourly_movement(each, 2) for each in _timed(w, test, 2))


@measure(
    "test.drift", "Movement under a load that was held less than two hours", "持荷不足两小时的荷载级的位移增量", "mm"
)
def drift(w: Working, test: Test) -> float:
    brief = [each.displacements for each in _timed(w, test, 2) if each.minutes[-1] < 120]
    return round(max((each[-1] - each[0] for each in brief), default=0.0), 6)


@measure("test.last_changes", "Greatest of a step's last three changes", "每级荷载最后三次读数之差", "mm")
def last_changes(w: Working, test: Test) -> float:
    return max(float(np.abs(np.diff(each.displacements[-4:])).max().round(6)) for each in _timed(w, test, 2))


@measure("test.rest", "Time from installation to the test", "休止时间", "d")
def rest(w: Working, test: Test) -> float:
    if (stated := ledger.optional(w, test.spot, "rest_time")) is not None:
        return float(stated)
    installed = ledger_of(w.site).around(test.spot, "installed")
    if not installed or test.record.date is None:
        raise NotApplicable(_REST_UNKNOWN)
    ledger.use(w, *installed)
    return float(np.floor(test.record.date.astype(np.int64) / 1440) - np.floor(ledger.days_of(installed[-1])[-1]))


@measure("test.area", "Area of the plate", "承压板面积", "m²")
def area(w: Working, test: Test) -> float:
    stated = ledger.optional(w, test.spot, "plate_area", if_absent=_ROUND)
    return round(np.pi * plate_size(w, test) ** 2 / 4, 2) if stated is None else float(stated)


@measure("test.cell", "Ground to one column", "单桩处理面积", "m²")
def cell(w: Working, test: Test) -> float:
    if (zone := tested_plates.zone_of(w, test)) is None:
        raise NotApplicable(_NO_ZONE)
    return round(columns.cell_area(w.aside(zone)), 2)


measure("test.plate", "Area of the plate on composite ground", "复合地基承压板面积", "m²")(tested_plates.plate_area)


@measure("test.least_plate", "Area of plate that one column needs", "单桩处理面积所需的承压板面积", "m²")
def least_plate(w: Working, test: Test) -> float:
    if (least := tested_plates.least_area(w, test)) is None:
        raise NotApplicable(_NO_ZONE)
    return least
