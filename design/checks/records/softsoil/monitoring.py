"""The soft-soil standard's own limits on a wall (8.4.7) and on neighbours (9.2.3, 9.2.4), and what it has watched."""

from functools import partial

from design.checks.excavations.layout import layout_of
from design.checks.records.alarms import AT_PITS, Watch, design_limit, watching
from design.checks.records.amounts import NEIGHBOURS_UNKNOWN, displacement_length, neighbouring_buildings, piling_grade
from design.checks.records.readings import peak
from design.clauses.outcomes import Comparison, NotApplicable
from design.engine import ledger
from design.engine.ledger import Spot, days_of, ledger_of, not_recorded
from design.engine.lots import in_lot
from design.engine.registry import measure
from design.engine.working import Working
from design.mechanics.time_series import last_rates
from design.standards.softsoil import site_work as softsoil
from schemas.records import OF_WALLS
from schemas.text import Text

_NO_WALL_READINGS = Text("No displacement of a wall is recorded for it.", "没有其支护结构位移记录。")
_NO_LIMIT = Text("The design sets no limit on the displacement at this point.", "设计未规定该测点处的位移限值。")
_TOO_FEW = Text("Its readings give fewer than four rates.", "读数不足以得到四个位移速率。")
_NO_PILING = Text(
    "The works are a pit with no displacement piles, so the pit's alarms bound its neighbours.",
    "本工程为基坑且无挤土桩，邻近建筑按基坑报警值控制。",
)
_FOUNDATION_KNOWN = Text("The records say what the neighbour stands on.", "记录已给出邻近建筑的基础形式。")


@measure("monitoring.of_piling", "Piles of grade A or B", "甲、乙级建筑的桩基", type="flag")
def of_piling(w: Working) -> bool:
    return bool(in_lot(w, w.site.of_kind("pile"))) and piling_grade(w) != "C"


@measure("monitoring.of_verticality", "Verticality is monitored on the site", "场地内进行垂直度监测", type="flag")
def of_verticality(w: Working) -> bool:
    return any(ledger_of(w.site).everywhere("building_verticality"))


def _are_neighbours_watched(quantity: str, w: Working) -> bool:
    """9.2.3 asks for it beside piling. Beside a pit, the table of monitored items does."""
    return any(ledger_of(w.site).everywhere(quantity)) or bool(w.site.has_kind("pile") and neighbouring_buildings(w))


measure("monitoring.of_neighbour_settlement", "Neighbours' settlement is monitored", "监测邻近建筑沉降", type="flag")(
    partial(_are_neighbours_watched, "neighbour_settlement")
)
measure("monitoring.of_neighbour_tilt", "Neighbours' tilt is monitored", "监测邻近建筑倾斜", type="flag")(
    partial(_are_neighbours_watched, "neighbour_tilt")
)


def bounds_by_rule(w: Working, quantity: str) -> bool:
    """The rules 9.2.4 bound buried services, and 9.2.3 bounds the neighbours of works with no pit."""
    if w.element.kind not in ("site", *AT_PITS):
        return False
    return quantity == "pipe_displacement" or (quantity == "neighbour_settlement" and not layout_of(w.site).sections)


@watching(softsoil.below_limit, OF_WALLS, _NO_WALL_READINGS)
def check_design_limit(w: Working, case: Watch) -> Comparison:
    if (limit := design_limit(w, case.series.spot)) is None:
        raise NotApplicable(_NO_LIMIT)
    return w.run(softsoil.below_limit, peak(w, case.series), limit)


@watching(softsoil.converges, OF_WALLS, _NO_WALL_READINGS)
def check_convergence(w: Working, case: Watch) -> bool:
    values = case.series.record.values
    if len(values) < 5 or len(rates := last_rates(days_of(case.series), values, 4)) < 4:
        raise NotApplicable(_TOO_FEW)
    w.given("last daily rate", rates[-1], "mm/d", "record", case.part)
    return w.run(softsoil.converges, rates)


def _is_described_as_piled(w: Working, spot: Spot) -> bool:
    rows = (w.optional("pit.neighbours", if_absent=NEIGHBOURS_UNKNOWN) or ()) if spot.of else ()
    return any(row.get("name") == spot.of and row["form"] == "piled_building" for row in rows)


@watching(softsoil.below_piled_limit, ("neighbour_settlement",), not_recorded("neighbour_settlement"))
def check_unknown_foundation(w: Working, case: Watch) -> Comparison:
    """The rule 9.2.3 allows more to a neighbour that is not on piles, which the records must then say."""
    spot = case.series.spot
    if layout_of(w.site).sections and not displacement_length(w):
        raise NotApplicable(_NO_PILING)
    is_piled = _is_described_as_piled(w, spot)
    if not is_piled and ledger.recorded(w, spot, "on_piles"):
        raise NotApplicable(_FOUNDATION_KNOWN)
    found = w.run(softsoil.below_piled_limit, peak(w, case.series))
    if not (found.holds or is_piled):
        raise ledger.missing_record("on_piles", spot)
    return found
