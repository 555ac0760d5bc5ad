"""Measured settlement beside the predicted, and whether it has come to rest."""

from functools import partial

import shapely

from design.checks.common.buildings import buildings_of
from design.checks.records import measured_deformation
from design.checks.records.alarms import designers_value, position_of
from design.checks.records.continuity import abandoned
from design.checks.records.method import RECORDS
from design.checks.records.readings import Series, check_series, draw, peak, show_readings
from design.clauses.clause import Clause
from design.clauses.outcomes import Ask, Comparison, Missing, NotApplicable, Outcome
from design.engine import ledger
from design.engine.ledger import Spot, days_of
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics.time_series import rate_over_last
from design.standards.gb50007 import load_tests as gb50007
from schemas.elements import Element
from schemas.standards import STANDARDS
from schemas.text import Text

_BEARERS = ("footing", "raft", "pile_cap", "ground_beam", "caisson")
_WATCHED = ("site", "column", "structural_wall", "pile", "pier", "abutment", *_BEARERS)
_SPAN = 100.0
_UNBOUNDED = Text(
    "The model has no foundation for this settlement: name what it is read on under `element`, or give `alarm_total`.",
    "模型中没有与该沉降对应的基础：请在 `element` 列注明所在构件，或给出 `alarm_total`。",
)
_NOT_PREDICTED = Text(
    "No settlement is predicted here, so only its alarm bounds it.", "该处没有计算沉降，仅按报警值控制。"
)
NOT_COMPLETED = Text("The records do not call the building completed.", "记录未表明建筑已封顶或竣工。")
_TOO_BRIEF = Text("Its readings span less than 100 days.", "读数历时不足 100 天。")
_STOPPED = Text(
    "The point is no longer read, and had not been shown to be stable: read it again.",
    "该测点已停止观测，且此前未表明沉降稳定：请恢复观测。",
)
_NOT_COMPARED = Text(
    "A point on no one foundation is not compared with those that have no load.",
    "未注明所在基础的测点不与未给荷载的基础比较。",
)


def _foundations(w: Working, spot: Spot) -> list[Element]:
    """The foundation that a point stands on or nearest to; else all those of its building, or of the site."""
    element = w.site.cap_of(spot.element) or spot.element
    if element.kind in (*_BEARERS, "pile"):
        return [element]
    if spot.of and (building := buildings_of(w.site).get(spot.of)):
        found = list(building.foundations)
    else:
        every = w.site.of_kind(*_BEARERS)
        found = [base for base in every if w.aside(base).has_loads(if_absent=_NOT_COMPARED)] or every
    point = shapely.Point(element.shape.centroid) if element.kind != "site" else position_of(w, spot)
    if point is None or not found:
        return found
    return [min(found, key=lambda base: base.shape.outline.distance(point))]


@shared
def _predicted(w: Working) -> float:
    if (settlement := RECORDS[w.standard].settlement) is None:
        raise NotApplicable(_NOT_PREDICTED)
    return w.quietly(settlement)


def check_against_prediction(w: Working, series: Series) -> Comparison:
    try:
        if not (found := _foundations(w, series.spot)):
            if designers_value(w, series.spot, "alarm_total") is None:
                raise Missing(_UNBOUNDED, ask=Ask("records", "alarm_total"))
            raise NotApplicable(_NOT_PREDICTED)
        most = max(found, key=lambda base: _predicted(w.aside(base)))
        predicted = w.given("predicted settlement", _predicted(w.on(most)), "mm", "derived", most.placed_label)
    except Outcome:
        draw(w, series)
        raise
    draw(w, series, predicted=predicted)
    if not series.part:
        w.value("measured_settlement_mm", abs(float(series.record.values[-1])))
    return w.run(gb50007.settles_as_predicted, peak(w, series), predicted)


def check_stability(clause: Clause[..., Comparison], w: Working, series: Series) -> Comparison:
    """Only a completed building is judged, since one that still rises is meant to settle."""
    if not ledger.optional(w, series.spot, "completed"):
        raise NotApplicable(NOT_COMPLETED)
    days, has_stopped = days_of(series), series in abandoned(w.site)
    if (span := min(days[-1] - days[0], _SPAN)) < _SPAN and not has_stopped:
        raise NotApplicable(_TOO_BRIEF)
    if not span:
        raise Missing(_STOPPED)
    rate = rate_over_last(days, series.record.values, span)
    w.given("rate over 100 days", rate, "mm/d", "record", series.part or "")
    on_piles = any(base.kind == "pile" or w.site.piles_of(base) for base in _foundations(w, series.spot))
    if (found := w.run(clause, rate, on_piles)).holds and span < _SPAN:
        raise Missing(_STOPPED)
    if not found.holds:
        show_readings(w, series)
    return found


def register(standard: str, is_stable: Clause[..., Comparison] | None = None) -> None:
    """Compares each measured settlement with the predicted, and judges its stability if the standard does."""
    check_series(gb50007.settles_as_predicted, "settlement", *_WATCHED, standard=standard)(check_against_prediction)
    if STANDARDS[standard].works == "buildings":
        measured_deformation.register(standard)
    if is_stable:
        check_series(is_stable, "settlement", *_WATCHED, standard=standard)(partial(check_stability, is_stable))
