"""What the readings under a preload say of its final settlement and consolidation."""

from typing import NamedTuple

from design.checks.improvement import fields
from design.checks.improvement.preloading import all_stages, require_preloading
from design.clauses.outcomes import Comparison, NotApplicable, OutOfRange
from design.engine import ledger
from design.engine.ledger import Placed, days_of, ledger_of
from design.engine.registry import analysis, check
from design.engine.working import Working, shared
from design.standards.softsoil import preloading as softsoil
from schemas.records import Readings
from schemas.text import Text

_TOO_EARLY = Text("Give settlements read under the full preload.", "请给出满载之后的实测沉降。")


class Plate(NamedTuple):
    """A settlement plate of the records, or with none the readings of the basis."""

    placed: Placed[Readings] | None

    @property
    def detail(self) -> str:
        return self.placed.spot.label if self.placed else ""


def _plates(w: Working) -> list[Plate]:
    """Recorded plates count once the records say that the load is complete: until then there is nothing to forecast."""
    records = ledger_of(w.site)
    found = [Plate(each) for each in records.on(w.element, "settlement") if _full_load(w, each) is not None]
    if found := found or [Plate(None)] * (w.peek("preload.readings") is not None):
        require_preloading(w)
    return found


def _full_load(w: Working, plate: Placed[Readings]) -> float | None:
    for each in ledger_of(w.site).around(plate.spot, "full_load"):
        if each.record.values.any():
            ledger.use(w, each)
            return float(days_of(each)[each.record.values > 0][-1])
    return None


def _readings(w: Working, plate: Plate) -> list[tuple[float, float]]:
    """Days and settlements under the full load. A survey may count a settlement as negative."""
    if not (placed := plate.placed):
        full = max(stage.end for stage in all_stages(w))
        return sorted((day, value) for day, value in w.setting("preload.readings") if day >= full)
    ledger.use(w, placed)
    days, values = days_of(placed) - (_full_load(w, placed) or 0.0), placed.record.values
    values = values if values[-1] >= 0 else -values
    w.given("record.settlement", float(values[-1]), "mm", "record", plate.detail)
    return [(day, value) for day, value in zip(days.tolist(), values.tolist(), strict=True) if day >= 0]


@shared
def _forecast(w: Working, plate: Plate) -> tuple[float, float]:
    """The last reading and the final settlement."""
    if not (later := _readings(w, plate)):
        raise OutOfRange(_TOO_EARLY)
    (start, first), *rest = later
    found = w.run(softsoil.forecast, first, [day - start for day, _ in rest], [value for _, value in rest])
    return later[-1][1], found.S_final


@analysis(softsoil.forecast, fields.ZONE)
@analysis(softsoil.forecast, fields.ZONE, standard="db33")
def final_from_readings(w: Working) -> None:
    """DB33 16.2.22 asks for the same and names no method. The values are those of the least consolidated plate."""
    if not (plates := _plates(w)):
        raise NotApplicable
    last, final = _forecast(w, min(plates, key=lambda each: softsoil.strain_degree(*_forecast(w.aside(), each))))
    w.value("settlement_final_from_readings_mm", final)
    w.value("consolidation_from_readings", w.run(softsoil.strain_degree, last, final))


@check(softsoil.measured_limit, fields.ZONE, over=_plates)
@check(softsoil.measured_limit, fields.ZONE, over=_plates, standard="db33")
def check_measured_degree(w: Working, plate: Plate) -> Comparison:
    degree = w.run(softsoil.strain_degree, *_forecast(w, plate))
    return w.run(softsoil.measured_limit, degree, w.number("preload.target"))


@analysis(softsoil.stress_degree, fields.ZONE)
def degree_from_pore_pressure(w: Working) -> None:
    if (dissipated := w.optional("preload.dissipated")) is not None:
        load, before = sum(stage.load for stage in all_stages(w)), w.number("preload.initial_excess")
        w.value("consolidation_from_pore_pressure", w.run(softsoil.stress_degree, dissipated, load, before))
