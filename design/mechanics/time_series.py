"""Rates and intervals of readings over time. Days rise, and need not be evenly spaced."""

import numpy as np

from schemas.solids import Array


def last_rates(days: Array, values: Array, count: int) -> list[float]:
    """Per day, over the last intervals between readings. Those of one day count as one, lest noise pass for movement."""
    kept = [len(days) - 1]
    while len(kept) <= count and (at := int(np.searchsorted(days, days[kept[0]] - 0.7, side="right")) - 1) >= 0:
        kept.insert(0, at)
    return [float(each) for each in (np.diff(values[kept]) / np.diff(days[kept])).round(6)]


def greatest_rate(days: Array, values: Array) -> float:
    """Per day. Readings less than a day apart are compared over a whole day, lest noise pass for movement."""
    before = np.interp(days - 1, days, values)
    after = np.interp(days + 1, days, values)
    return float(max(np.abs(values - before).max(), np.abs(after - values).max()))


def sustained_rate(days: Array, values: Array, count: int = 3) -> tuple[float, float]:
    """The greatest rate that was reached in one direction on each of `count` days in a row, and the last of them."""
    # Days are counted from every reading, since any one grid of them can cut a run in two.
    ends = np.unique(np.add.outer(days, np.arange(count + 1)))
    ends = ends[(ends >= days[0] + count - 1e-6) & (ends <= days[-1] + 1e-6)]
    if not len(ends):
        return 0.0, float(days[-1])
    runs = np.diff(np.interp(np.add.outer(ends, np.arange(-count, 1)), days, values))
    rates = np.maximum(np.maximum(runs.min(axis=1), -runs.max(axis=1)), 0.0).round(9)
    at = len(rates) - 1 - int(rates[::-1].argmax())
    return float(rates[at]), float(ends[at])


def rate_over_last(days: Array, values: Array, span: float) -> float:
    """The greatest mean rate from any reading of the last `span` days, at least half of it old, to the latest."""
    starts = np.append(days[(days > days[-1] - span) & (days <= days[-1] - span / 2)], days[-1] - span)
    return float(np.max(np.abs(values[-1] - np.interp(starts, days, values)) / (days[-1] - starts)))


def outline(days: Array, values: Array, most: int = 120) -> tuple[Array, Array]:
    """Few enough points to draw, with the ends and every peak."""
    if len(days) <= most:
        return days, values
    edges = np.linspace(0, len(days), most // 2 + 1).astype(int)
    kept = {0, len(days) - 1}
    for start, end in zip(edges[:-1], edges[1:], strict=True):
        kept |= {start + int(values[start:end].argmin()), start + int(values[start:end].argmax())}
    return days[sorted(kept)], values[sorted(kept)]
