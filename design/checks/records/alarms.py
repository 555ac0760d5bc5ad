"""Readings at a pit against their alarm values, beside what the analysis predicted."""

from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import shapely

from design.checks.excavation.depth import depth_of
from design.checks.excavation.grades import displacement_limit, grade_of
from design.checks.excavation.layout import is_beam, layout_of
from design.checks.excavation.neighbours import are_known, neighbours_of
from design.checks.excavation.wall_model import analysis_of
from design.checks.records.designed_for import anchor_design_load
from design.checks.records.readings import AT_PITS, Registrar, Series, draw, has_readings, peak, readings_of
from design.clauses.clause import Clause
from design.clauses.outcomes import Comparison, NotApplicable, Outcome
from design.engine import ledger
from design.engine.ledger import Spot, date_text, days_of, ledger_of
from design.engine.registry import analysis, check
from design.engine.site import Site
from design.engine.working import Working, shared
from design.mechanics.time_series import daily_changes, sustained_rate
from design.standards.db33 import site_work as db33
from design.standards.db42 import monitoring as db42
from design.standards.softsoil import site_work as softsoil
from geometry.pits.parts import DesignSection
from schemas import vocabulary
from schemas.exhibits import Cell, Table
from schemas.text import Text

OF_WALLS = ("wall_top_displacement", "wall_displacement")
MOVEMENTS = (
    *OF_WALLS, "wall_top_settlement", "soil_displacement", "ground_settlement", "layer_settlement", "floor_heave",
    "post_settlement", "neighbour_settlement", "neighbour_displacement", "pipe_displacement", "support_crack",
    "neighbour_crack", "water_change", "water_change_inside", "slope_displacement", "slope_deep_displacement",
)  # fmt: skip
FORCES = ("strut_force", "anchor_force", "post_force", "waling_force", "wall_stress", "earth_pressure", "pore_pressure")

_WATCHED: dict[str, db42.Watched] = {
    "neighbour_settlement": "building", "neighbour_displacement": "building", "water_change": "water",
}  # fmt: skip
_PIPES: dict[str, db42.Watched] = {"gravity": "gravity_pipe", "flexible": "flexible_pipe"}
_ALARM = Text("Alarm", "报警值")
_ANY_PIPE = Text(
    "`pipe_type` is not recorded, so the most sensitive is taken", "未记录 `pipe_type`，按最敏感的管线考虑"
)


class Watch(NamedTuple):
    """Each quantity of each point is reported apart; of a tube, the depth that governs."""

    series: Series

    @property
    def part(self) -> str:
        return f"{self.series.part or ''} {self.series.record.quantity}".strip()

    @property
    def detail(self) -> str:
        return self.series.detail


def _watches(quantities: tuple[str, ...], w: Working) -> list[Watch]:
    return [Watch(series) for series in readings_of(*quantities)(w)]


def _watching(clause: Clause[..., Any], quantities: tuple[str, ...], **options: Any) -> Registrar:
    return check(clause, *AT_PITS, over=partial(_watches, quantities), only_if=has_readings(*quantities), **options)


def _designers(w: Working, spot: Spot, quantity: str) -> float | None:
    """For the point or its element. One value for the whole site would suit no two items."""
    found = ledger_of(w.site).around(spot, quantity)
    return ledger.optional(w, spot, quantity) if found and found[0].spot != Spot(w.site.whole) else None


@shared
def _sections(w: Working, spot: Spot) -> list[DesignSection]:
    """Those of the point's element, else the nearest to its position, else all."""
    layout = layout_of(w.site)
    if found := layout.of.get(spot.element) if spot.element.kind != "pit" else None:
        return found
    x, y = (ledger.optional(w, spot, axis) for axis in "xy")
    if x is None or y is None or not layout.sections:
        return layout.sections
    return [min(layout.sections, key=lambda each: each.line.distance(shapely.Point(x, y)))]


@shared
def _wall_alarm(w: Working, section: DesignSection) -> db42.Alarm | None:
    own = w.aside()
    H, around = (
        depth_of(own, section),
        [each.distance for each in neighbours_of(own, section) if each.importance != "minor"],
    )
    distance = min(around, default=10 * H) if are_known(own, section) else 0.0
    with suppress(NotApplicable):
        return w.run(db42.alarm_values, "wall", grade_of(own, section), distance, H)
    return None


@shared
def _table_alarm(w: Working, spot: Spot, quantity: str) -> db42.Alarm | None:
    if quantity in OF_WALLS:
        alarms = {each: alarm for each in _sections(w, spot) if (alarm := _wall_alarm(w.aside(each.lead), each))}
        strictest = min(alarms, key=lambda each: alarms[each].total, default=None)
        return _wall_alarm(w.on(strictest.lead), strictest) if strictest else None
    if quantity == "pipe_displacement":
        kind = ledger.optional(w, spot, "pipe_type") or w.assume("record.pipe_type", "pressure", "", _ANY_PIPE)
        return w.run(db42.alarm_values, _PIPES.get(kind, "pressure_pipe"))
    return w.run(db42.alarm_values, _WATCHED[quantity]) if quantity in _WATCHED else None


@shared
def _predicted(w: Working, spot: Spot) -> float | None:
    with suppress(Outcome):
        own = w.aside()
        return max(
            (analysis_of(own, each).displacement for each in _sections(own, spot) if is_beam(own, each)), default=None
        )
    return None


@shared
def _design_limit(w: Working, spot: Spot) -> float | None:
    limits = []
    for section in _sections(w, spot):
        with suppress(NotApplicable):
            limits.append(displacement_limit(w.aside(), section))
    return w.given("displacement limit", min(limits), "mm", "derived") if limits else None


def _against(clause: Clause[..., Comparison], w: Working, series: Series, alarm: float | None) -> Comparison:
    predicted = _predicted(w, series.spot) if series.record.quantity in OF_WALLS else None
    draw(w, series, *([] if alarm is None else [(_ALARM, alarm)]), predicted=predicted)
    if alarm is None:
        raise ledger.missing_record("alarm_total", series.spot)
    return w.run(clause, peak(w, series), alarm)


@_watching(db42.total_below, MOVEMENTS)
def check_total(w: Working, case: Watch) -> Comparison:
    spot = case.series.spot
    if (alarm := _designers(w, spot, "alarm_total")) is None and (
        table := _table_alarm(w, spot, case.series.record.quantity)
    ):
        alarm = table.total
    return _against(db42.total_below, w, case.series, alarm)


def check_designers_total(clause: Clause[..., Comparison], w: Working, case: Watch) -> Comparison | None:
    """A wall's alarm can be no higher than the design's limit. The soft-soil standard bounds services itself."""
    spot, quantity = case.series.spot, case.series.record.quantity
    alarm = _designers(w, spot, "alarm_total")
    if alarm is None and quantity in OF_WALLS:
        alarm = _design_limit(w, spot)
    is_bounded = quantity == "pipe_displacement" or (
        quantity == "neighbour_settlement" and not layout_of(w.site).sections
    )
    if alarm is None and w.standard == "softsoil" and is_bounded:
        return None
    return _against(clause, w, case.series, alarm)


for _clause in (db33.below_alarm, softsoil.below_alarm):
    _watching(_clause, MOVEMENTS)(partial(check_designers_total, _clause))


def check_rate(w: Working, case: Watch) -> Comparison | None:
    spot, series = case.series.spot, case.series
    alarm = _designers(w, spot, "alarm_rate")
    if alarm is None and w.standard == "db42" and (table := _table_alarm(w, spot, series.record.quantity)):
        alarm = table.rate
    if alarm is None or len(series.record.values) < 2:
        return None
    days, values = days_of(series), series.record.values
    if window := w.optional("monitoring.window"):
        start = max(int(np.searchsorted(days, days[-1] - window, side="right")) - 1, 0)
        days, values = days[start:], values[start:]
    if days[-1] - days[0] < 3 - 1e-6:
        return None
    draw(w, series)
    rate, day = sustained_rate(days, values)
    w.given("rate on three days", rate, "mm/d", "record", case.part)
    w.note(Text(f"The three days end on {date_text(day)}.", f"连续三天止于 {date_text(day)}。"))
    return w.run(db42.rate_below, rate, alarm)


def check_force(w: Working, case: Watch) -> Comparison:
    series = case.series
    name = "control_force" if series.record.quantity.endswith("force") else "control_pressure"
    control = _designers(w, series.spot, name)
    if control is None and series.record.quantity == "anchor_force" and w.element.kind in ("anchor", "nail"):
        control = w.given("N_k", anchor_design_load(w), "kN", "derived")
    draw(w, series, *([] if control is None else [(_ALARM, 0.8 * control)]))
    if control is None:
        raise ledger.missing_record(name, series.spot)
    return w.run(db42.force_below, peak(w, series), control)


# The other two leave rates and forces to the design, and borrow DB42's way of judging them.
for _standard in ("db42", "db33", "softsoil"):
    _watching(db42.rate_below, MOVEMENTS, standard=_standard)(check_rate)
    _watching(db42.force_below, FORCES, standard=_standard)(check_force)


@_watching(softsoil.below_limit, OF_WALLS)
def check_design_limit(w: Working, case: Watch) -> Comparison | None:
    limit = _design_limit(w, case.series.spot)
    return None if limit is None else w.run(softsoil.below_limit, peak(w, case.series), limit)


@_watching(softsoil.converges, OF_WALLS)
def check_convergence(w: Working, case: Watch) -> bool | None:
    if len(case.series.record.values) < 5:
        return None
    rates = daily_changes(days_of(case.series), case.series.record.values)[-4:].round(6).tolist()
    w.given("last daily rate", rates[-1] if rates else 0.0, "mm/d", "record", case.part)
    return w.run(softsoil.converges, rates) if len(rates) == 4 else None


@_watching(db33.total_settlement, ("neighbour_settlement",))
def check_neighbour(w: Working, case: Watch) -> Comparison | None:
    spot, records = case.series.spot, ledger_of(w.site)
    if not (records.around(spot, "existing_settlement") or records.around(spot, "allowed_settlement")):
        return None
    existing, allowed = (ledger.required(w, spot, name) for name in ("existing_settlement", "allowed_settlement"))
    return w.run(db33.total_settlement, abs(existing), peak(w, case.series), allowed)


def _has_movements(site: Site, kind: str) -> bool:
    return bool(site.project.records) and any(ledger_of(site).everywhere(*MOVEMENTS))


@analysis(db42.rate, "site", only_if=_has_movements)
def daily_report(w: Working) -> None:
    """Of a tube, the depth that has moved most."""
    latest: dict[tuple[Spot, str], Series] = {}
    for each in ledger_of(w.site).everywhere(*MOVEMENTS):
        other = latest.setdefault(key := (each.spot, each.record.quantity), each)
        latest[key] = max(other, each, key=lambda series: abs(series.record.values[-1]))
    headings = (
        Text("Point", "测点"), Text("Item", "监测项目"), Text("Date", "日期"), Text("Total (mm)", "累计值（mm）"),
        Text("Change (mm)", "本次变化（mm）"), Text("Rate (mm/d)", "变化速率（mm/d）"),
    )  # fmt: skip
    w.show(Table(Text("Latest readings", "监测当日报表"), headings, tuple(map(_report_row, latest.values()))))


def _report_row(series: Series) -> tuple[Cell, ...]:
    values, dates = series.record.values[-2:].tolist(), series.record.dates[-2:]
    title, is_dated = vocabulary.record_quantities()[series.record.quantity].title, not np.isnat(dates[-1])
    span = float((dates[-1] - dates[0]).astype(np.int64)) / 1440 if is_dated else 0.0
    change, rate = (
        (round(values[1] - values[0], 3), round(db42.rate(values[1], values[0], span), 3)) if span else (None, None)
    )
    return (
        f"{series.spot.label} {series.detail}".strip(),
        title,
        str(dates[-1])[:10] if is_dated else None,
        values[-1],
        change,
        rate,
    )
