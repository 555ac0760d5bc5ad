"""What the readings under a preload say of its final settlement and consolidation."""

from functools import partial
from typing import Any, NamedTuple

from design.checks.improvement import fields
from design.checks.improvement.preloading import all_stages, require_preloading
from design.clauses.clause import Clause
from design.clauses.outcomes import Cases, Comparison, OutOfRange
from design.engine import ledger
from design.engine.ledger import Placed, days_of, ledger_of
from design.engine.registry import analysis, check
from design.engine.sharing import shared
from design.engine.working import Working
from schemas.records import Readings
from schemas.text import Text

_TOO_EARLY = Text("Give settlements read under the full preload.", "请给出满载之后的实测沉降。")
_NO_READINGS = Text("No settlement has been read under the full preload.", "尚无满载后的实测沉降。")


class Forecasting(NamedTuple):
    """The clauses by which a standard judges the readings."""

    forecast: Clause[..., Any]
    degree: Clause[..., float]
    limit: Clause[..., Comparison]


class Plate(NamedTuple):
    """A settlement plate of the records. With `placed` empty, it stands for the readings of the basis."""

    placed: Placed[Readings] | None

    @property
    def detail(self) -> str:
        return self.placed.spot.label if self.placed else ""


def _plates(w: Working) -> Cases[Plate]:
    """Returns the plates that can be judged. Recorded ones count once the records say that the load is complete."""
    require_preloading(w)
    recorded = ledger_of(w.site).on(w.element, "settlement")
    plates = [Plate(placed) for placed in recorded if _full_load(w, placed) is not None]
    return Cases(plates or [Plate(None)] * (w.optional("preload.readings") is not None), _NO_READINGS)


def _full_load(w: Working, plate: Placed[Readings]) -> float | None:
    for each in ledger_of(w.site).around(plate.spot, "full_load"):
        if each.record.values.any():
            ledger.use(w, each)
            return float(days_of(each)[each.record.values > 0][-1])
    return None


def _readings(w: Working, plate: Plate) -> list[tuple[float, float]]:
    """Returns days and settlements under the full load. A survey may count a settlement as negative."""
    if not (placed := plate.placed):
        full = max(stage.end for stage in all_stages(w))
        return sorted((day, value) for day, value in w.setting("preload.readings") if day >= full)
    ledger.use(w, placed)
    days, values = days_of(placed) - (_full_load(w, placed) or 0.0), placed.record.values
    values = values if values[-1] >= 0 else -values
    w.given("record.settlement", float(values[-1]), "mm", "record", plate.detail)
    return [(day, value) for day, value in zip(days.tolist(), values.tolist(), strict=True) if day >= 0]


@shared
def _forecast(w: Working, clauses: Forecasting, plate: Plate) -> tuple[float, float]:
    """Returns the last reading and the final settlement."""
    if not (later := _readings(w, plate)):
        raise OutOfRange(_TOO_EARLY)
    (start, first), *rest = later
    found = w.run(clauses.forecast, first, [day - start for day, _ in rest], [value for _, value in rest])
    return later[-1][1], found.S_final


def _final_from_readings(clauses: Forecasting, w: Working) -> None:
    """Reports the values of the least consolidated plate."""
    slowest = min(_plates(w), key=lambda plate: clauses.degree(*_forecast(w.aside(), clauses, plate)))
    last, final = _forecast(w, clauses, slowest)
    w.value("settlement_final_from_readings_mm", final)
    w.value("consolidation_from_readings", w.run(clauses.degree, last, final))


def _check_degree(clauses: Forecasting, w: Working, plate: Plate) -> Comparison:
    degree = w.run(clauses.degree, *_forecast(w, clauses, plate))
    return w.run(clauses.limit, degree, w.number("preload.target"))


def register(standard: str, clauses: Forecasting) -> None:
    analysis(clauses.forecast, fields.ZONE, standard=standard)(partial(_final_from_readings, clauses))
    check(clauses.limit, fields.ZONE, over=_plates, standard=standard)(partial(_check_degree, clauses))
