"""How many tests a treated zone has had: as the basis states, or as the records show."""

from functools import partial

from design.checks.improvement import fields, tested_plates, zones
from design.checks.improvement.layout_measures import has_any
from design.clauses.outcomes import NotApplicable
from design.engine import ledger
from design.engine.ledger import Spot, ledger_of
from design.engine.registry import measure
from design.engine.stated import is_stated
from design.engine.tested_shafts import loaded_by, point_of
from design.engine.working import Working
from schemas.text import Text
from schemas.vocabulary import settings

_NOT_TESTED = Text(
    "No setting under `acceptance` is given, so the tests of the treatment are taken as still to come.",
    "未给出 `acceptance` 下的任何设置，按地基处理尚未检验考虑。",
)
_NO_REST = Text("No `rest_time` is recorded for its tests.", "没有其试验的 `rest_time` 记录。")
_COUNTED = {
    "plate_tests": ("plate", "composite"),
    "column_tests": ("compression",),
    "soundings": ("sounding",),
    "heads": ("diameter", "diameter_deviation", "position_deviation"),
    "integrity_tests": ("low_strain",),
}


@measure("zone.is_tested", "Its acceptance tests are given, or are due", "已给出或应有检验资料", type="flag")
def is_tested(w: Working) -> bool:
    return w.flag("records.complete") or has_any(w, "acceptance", _NOT_TESTED)


def _recorded(w: Working, quantities: tuple[str, ...]) -> int:
    """At how many spots of the zone. A site with one zone has there the points that name no element."""
    records, field = ledger_of(w.site), fields.field_of(w)
    own = {w.element, *(field.members if field else ()), *zones.foundations_on(w)}
    own |= {w.site.whole} if len(w.site.of_kind(fields.ZONE)) == 1 else set()
    tests = [each for each in records.all_tests(*quantities) if not each.record.trial]
    tests = [each for each in tests if each.spot.element in own or tested_plates.zone_of(w, each) is w.element]
    readings = [each for each in records.everywhere(*quantities) if each.spot.element in own]
    records.counted.update(each.record for each in readings)
    return len({*map(loaded_by, tests), *map(point_of, readings)})


def _count(name: str, w: Working) -> int:
    """Complete records need no stated count: what they lack was not done."""
    recorded, setting = _recorded(w, _COUNTED[name]), f"acceptance.{name}"
    if not is_stated(w, setting) and (recorded or w.flag("records.complete")):
        return recorded
    return max(int(w.number(setting)), recorded)


def _wait(w: Working) -> float:
    if is_stated(w, "acceptance.wait") or not w.flag("records.complete"):
        return w.number("acceptance.wait")
    if not ledger_of(w.site).around(Spot(w.element), "rest_time"):
        raise NotApplicable(_NO_REST)
    return float(ledger.required(w, Spot(w.element), "rest_time"))


for _name in (*_COUNTED, "wait"):
    _term = settings()[f"acceptance.{_name}"]
    measure(_term.name, _term.title.en, _term.title.zh, _term.unit, _term.type)(
        partial(_count, _name) if _name in _COUNTED else _wait
    )
