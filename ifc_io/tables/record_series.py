"""The readings of all tables, joined into one series for each spot and quantity."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ifc_io.tables.record_values import OF_WHOLE_ELEMENTS
from schemas.errors import InputError
from schemas.ground import layer_key
from schemas.records import OF_LAYERS, Readings

_ONE_AT_A_TIME = frozenset([
    *OF_WHOLE_ELEMENTS, "x", "y", "tip_deviation", "alarm_total", "alarm_rate", "alarm_tilt", "control_force",
    "control_pressure", "design_load", "design_pressure", "design_grout_pressure", "planned_load", "plate_size",
    "plate_area", "rest_time", "existing_settlement", "allowed_settlement", "pipe_type", "on_piles", "process", "shifts",
    "lifts",
])  # fmt: skip
"""Checks take the latest of these, so the order of rows must not decide."""


def joined(tables: Sequence[list[Readings]]) -> tuple[Readings, ...]:
    """Reports from the site overlap, so what an earlier table has given is not counted again."""
    carriers: dict[tuple[str, str], set[str]] = defaultdict(set)
    for each in (each for table in tables for each in table if each.element and each.point):
        carriers[_folded(each.point), each.quantity].add(each.element)
    spots: dict[tuple[object, ...], dict[int, list[Readings]]] = defaultdict(lambda: defaultdict(list))
    for number, table in enumerate(tables):
        for each in table:
            known = carriers.get((_folded(each.point), each.quantity), ())
            if not each.element and len(known) == 1 and not each.quantity.startswith(OF_LAYERS):
                each = replace(each, element=next(iter(known)))
            # A point with no element may be a GlobalId, in which case matters.
            point = each.point if len(each.point) == 22 else _folded(each.point)
            spots[each.element, point, each.quantity, each.depth][number].append(each)
    series = [_once_each([_chained(parts) for parts in by_table.values()]) for by_table in spots.values()]
    for each in series:
        _refuse_contradiction(each)
    return _pooled(series)


def _folded(point: str) -> str:
    return "".join(point.casefold().split())


def _chained(parts: list[Readings]) -> Readings:
    values, dates = np.concatenate([each.values for each in parts]), np.concatenate([each.dates for each in parts])
    order = np.argsort(dates, kind="stable")
    return replace(parts[0], values=values[order], dates=dates[order])


def _once_each(parts: list[Readings]) -> Readings:
    if len(parts) == 1:
        return parts[0]
    kept: Counter[tuple[int, float]] = Counter()
    for each in parts:
        for reading, count in Counter(
            zip(each.dates.view(np.int64).tolist(), each.values.tolist(), strict=True)
        ).items():
            kept[reading] = max(kept[reading], count)
    dates, values = zip(*kept.elements(), strict=True)
    return _chained([replace(parts[0], values=np.array(values), dates=np.array(dates, np.int64).view("datetime64[m]"))])


def _refuse_contradiction(series: Readings) -> None:
    if series.quantity not in _ONE_AT_A_TIME:
        return
    is_undated = np.isnat(series.dates[-1])
    if np.ptp(series.values if is_undated else series.values[series.dates == series.dates[-1]]):
        problem = (
            f"{series.point or series.element} has several values of {series.quantity}, and no date says which holds"
        )
        raise InputError(series.place, problem, "Keep one, date each, or give each its own `point`.")


def _pooled(series: Iterable[Readings]) -> tuple[Readings, ...]:
    """The samples of a layer are one series, whatever their names and depths."""
    others, samples = [], defaultdict(list)
    for each in series:
        if each.quantity.startswith(OF_LAYERS):
            layer = each.element or each.point
            samples[layer_key(layer), each.quantity].append(replace(each, element=layer, point="", depth=None))
        else:
            others.append(each)
    return (*others, *map(_chained, samples.values()))
