"""Settlements whose sheet does not say whether they are totals. They bar a pass where the other reading would not hold."""

from dataclasses import replace

import numpy as np

from design.checks.records import alarms, measured_deformation
from design.checks.records.method import RECORDS
from design.checks.records.partings import working_of
from design.checks.records.readings import Series
from design.engine.ledger import ledger_of
from design.engine.site import Site
from design.engine.working import attempt
from schemas.records import Readings
from schemas.text import Text, some

_PERIODS, _GROWTH, _NOISE = 6, 3.0, 0.05
"""Our own figures: so many readings that grow so many times, and never fall by this share of the last, are totals."""


def _accumulates(series: Readings) -> bool:
    moved = np.abs(series.values[series.values != 0])
    if len(moved) < _PERIODS:
        return False
    return bool(moved[-1] >= _GROWTH * moved[0] and (np.maximum.accumulate(moved) - moved).max() <= _NOISE * moved[-1])


def _may_be_changes(site: Site, series: Readings) -> bool:
    """A point may have been given its sheet's title before its name."""
    words = (series.point or series.element).casefold().split()
    names = ("".join(words[at:]) for at in range(len(words)))
    return any((name, series.quantity) in site.project.records.maybe_changes for name in names)


def _would_not_hold(summed: Site, series: Series) -> bool:
    """A completed building must be stable, which changes that do not fall would hide."""
    w = working_of(summed, series.spot.element)
    if series.record.quantity == "settlement" and ledger_of(summed).around(series.spot, "completed"):
        return bool(np.diff(series.record.values[-2:]).any())
    return RECORDS.get(w.standard) is not None and bool(attempt(alarms.may_sound, w, series))


def name_those_that_decide(site: Site) -> None:
    """Judges the doubtful series again as each period's change."""
    records = site.project.records
    if not records.maybe_changes:
        return
    bare = (each for each in records.readings if each.values[:-1].any() and _may_be_changes(site, each))
    doubtful = (each for each in bare if not _accumulates(each))
    if not (sums := {each: replace(each, values=each.values.cumsum(), uncorrected=None) for each in doubtful}):
        return
    summed = site.without("", replace(records, readings=tuple(sums.get(each, each) for each in records.readings)))
    every = ledger_of(summed).everywhere(*sorted({each.quantity for each in sums}))
    labels = [e.spot.label for e in every if _may_be_changes(site, e.record) and _would_not_hold(summed, e)]
    if beyond := measured_deformation.beyond_limits(summed):
        already = set(measured_deformation.beyond_limits(site))
        labels += [label for label in beyond if label not in already]
    if where := some(dict.fromkeys(labels)):
        en = f"A sheet does not say whether its settlements are totals, and they are read so. As each period's change, they may break a limit at {where}. Write 累计 (total) or 本次 (change) in its title."
        zh = f"观测表未注明沉降值是否为累计值，现按累计值读取；如为本次沉降量，则 {where} 可能超限。请在表名中注明“累计”或“本次”。"
        site.notify("monitoring-totals", Text(en, zh), blocking=True)
