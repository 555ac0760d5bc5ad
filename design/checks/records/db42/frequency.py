"""How often each point of a pit is read, by the depth dug (10.5.3)."""

from bisect import bisect_right
from typing import cast, get_args

import numpy as np

from design.checks.excavations import pit_measures
from design.checks.records.frequency import Visits, calendar_of, dates_of, longest_wait, on_visits
from design.checks.records.monitored_items import pit_grade
from design.clauses.outcomes import Ask, Comparison, Missing
from design.engine import ledger
from design.engine.ledger import Spot, days_of, ledger_of
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db42 import monitoring as db42
from schemas.solids import Array
from schemas.text import Text

_DEPTH_UNKNOWN = Text(
    "Record `dig_depth` more often, from 0: between its dates the pit may have been deep enough to need more readings.",
    "请自 0 起加密记录 `dig_depth`：两次记录之间的开挖深度可能已要求更高的监测频率。",
)


@shared
def _pit_intervals(w: Working, required: bool, first: float, last: float, ahead: bool) -> Array:
    """The interval that holds on each day from `first` to `last`.

    Between two records of the depth the earlier counts; with `ahead`, the later, which the pit may have reached.
    """
    dug = sorted(
        (float(day), float(depth))
        for each in ledger_of(w.site).everywhere("dig_depth")
        for day, depth in zip(np.floor(days_of(each)), each.record.values, strict=True)
    )
    ledger.use(w, *ledger_of(w.site).everywhere("dig_depth"))
    H, slab, removals = (
        pit_measures.depth(w),
        max(dates_of(w, "slab_cast"), default=np.inf),
        dates_of(w, "strut_removal"),
    )
    days, depths = [day for day, _ in dug], np.maximum.accumulate([0.0, *(depth for _, depth in dug)])

    def interval(day: float) -> float:
        known = bisect_right(days, day)
        share = min(depths[min(known + (ahead and day not in days), len(days))] / H, 1.0)
        if any(0 <= day - each < 3 for each in removals):
            return db42.longest_interval(required, "strut_removal")
        return db42.longest_interval(
            required, "later" if day >= slab + 3 else "digging" if share else "support", float(share)
        )

    return np.array([interval(day) for day in np.arange(first, last + 1)])


@on_visits(db42.interval_within, get_args(db42.Item))
def check_frequency(w: Working, case: Visits) -> Comparison:
    """Without the depths dug, only daily readings can pass, and only a wait of over a week can fail."""
    required = db42.need_of(cast("db42.Item", case.quantity), pit_grade(w)) == "required"
    if required and not any(ledger_of(w.site).everywhere("dig_depth")):
        strictest, easiest = (db42.longest_interval(True, stage) for stage in ("digging", "later"))
        if not (is_daily := np.diff(case.days).max() <= strictest):
            w.cannot_pass(ledger.missing_record("dig_depth", Spot(w.site.whole)))
        allowed = np.full(len(calendar_of(case.days)), strictest if is_daily else easiest)
    else:
        first, last = float(case.days[0]), float(case.days[-1])
        allowed, if_deeper = (_pit_intervals(w, required, first, last, ahead) for ahead in (False, True))
        if not longest_wait(w.aside(), db42.interval_within, case.days, if_deeper).holds:
            w.cannot_pass(Missing(_DEPTH_UNKNOWN, ask=Ask("records", "dig_depth")))
    return longest_wait(w, db42.interval_within, case.days, allowed)
