"""Whether the items that a pit or slope needs are monitored."""

from collections.abc import Callable
from functools import partial
from typing import Any, cast

from design.checks.excavations import pit_measures
from design.checks.excavations.layout import is_beam, layout_of
from design.checks.excavations.neighbours import neighbours_of
from design.checks.records.amounts import BUILDINGS
from design.clauses.clause import Clause
from design.clauses.outcomes import Ask, Cases, Fails, Missing, NotApplicable
from design.engine import ledger
from design.engine.ledger import Spot, ledger_of
from design.engine.lots import LotCase, in_lot, lot_of, lots_by
from design.engine.registry import Gate, check, measure
from design.engine.rule_tasks import UNPLACED
from design.engine.working import Working
from design.standards.jgj120.retaining import Grade
from schemas import vocabulary
from schemas.exhibits import Table
from schemas.text import Text, some

SLOPE_ITEMS = ("slope_displacement", "slope_deep_displacement")
_NEEDS = {
    "required": Text("required", "应测"), "advised": Text("advised", "宜测"), "optional": Text("optional", "选测"),
    "none": Text("not needed", "不测"),
}  # fmt: skip
_NOT_MONITORED = Text(
    "No such readings are recorded yet, and `records.complete` does not call the records complete.",
    "尚无此类监测记录，且未以 `records.complete` 声明记录已齐全。",
)
_NO_SLOPE = Text("No slope is monitored.", "无边坡监测。")


def is_monitored(items: tuple[str, ...]) -> Gate:
    """For `only_if=`: one of these items is read somewhere, or the basis calls the records complete."""
    return Gate(
        lambda w: (w.site.project.records and any(ledger_of(w.site).everywhere(*items))) or w.flag("records.complete"),
        _NOT_MONITORED,
    )


def _neighbour_forms(w: Working) -> set[str]:
    """What stands near the works. A model seldom holds the pipes and roads, so only the basis can say that none does."""
    sections = layout_of(w.site).sections
    stated = w.or_doubt(w.aside().setting, "pit.neighbours") or ()
    return {row["form"] for row in stated} | {
        each.form for section in sections for each in neighbours_of(w.aside(), section)
    }


def _exists(w: Working, item: str) -> bool:
    """Whether there is anything of this kind to watch."""
    own = w.aside()
    if item.startswith("neighbour_") and item != "neighbour_crack":
        return bool(_neighbour_forms(w) & set(BUILDINGS))
    if item == "pipe_displacement":
        return "pipeline" in _neighbour_forms(w)
    if item in ("wall_displacement", "wall_stress"):
        return any(is_beam(own, section) for section in pit_measures.own_sections(own))
    if item.startswith("water_"):
        is_dry = w.site.boreholes and all(hole.water_level is None for hole in w.site.boreholes)
        return not is_dry or own.optional("water_level") is not None
    kind = {"strut": "strut", "waling": "waling", "anchor": "anchor", "post": "king_post"}.get(item.partition("_")[0])
    return kind is None or bool(in_lot(w, w.site.of_kind(kind)))


def pit_grade(w: Working) -> Grade:
    return cast("Grade", w.given("pit.importance", pit_measures.importance(w), "", "derived"))


def _points(w: Working, item: str) -> set[Spot]:
    """Those of the pit that is being judged. Neighbours and services may lie beside several, and count for all."""
    spots, lot = {series.spot for series in ledger_of(w.site).everywhere(item)}, lot_of(w)
    if lot is None or item.startswith(("neighbour_", "pipe_")):
        return spots
    return {spot for spot in spots if lot.holds(spot) or spot == Spot(w.site.whole)}


def _unplaced(w: Working, item: str) -> set[Spot]:
    """The points that may be of any pit."""
    records = ledger_of(w.site)
    spots = (series.spot for series in records.everywhere(item))
    return {spot for spot in spots if spot.element.kind == "site" and (spot, "x") not in records.at}


def _check_pit(table: Clause[..., Any], items: tuple[str, ...], site: Working, case: LotCase) -> bool:
    """A pit of which nothing is recorded may be dug later, unless the basis calls the records complete."""
    w = site.on(case.subject)
    if (lot := lot_of(w)) and not site.flag("records.complete"):
        begun = ledger_of(w.site).everywhere(*items, "dig_depth")
        if not any(lot.holds(each.spot) for each in begun) and not any(_unplaced(w, item) for item in items):
            raise NotApplicable(_NOT_MONITORED)
    return _check_items(table, items, pit_grade, w)


def _check_items(
    table: Clause[..., Any], items: tuple[str, ...], grade_of: Callable[[Working], Grade], w: Working
) -> bool:
    grade, records, titles = grade_of(w), ledger_of(w.site), vocabulary.record_quantities()
    counts = {item: len(_points(w, item)) for item in items}
    # Whether there is anything to watch matters only for a required item that is not read.
    needs = {item: table(item, grade) for item in items}
    needs = {
        item: need
        for item, need in needs.items()
        if counts[item] or _exists(w if need == "required" else w.aside(), item)
    }
    ledger.use(w, *records.everywhere(*[item for item in needs if item == "danger_signs"]))
    headings = (Text("Item", "监测项目"), Text("Quantity", "记录名称"), Text("Need", "要求"), Text("Points", "测点数"))
    rows = tuple((titles[item].title, item, _NEEDS[need], counts[item]) for item, need in needs.items())
    w.show(Table(Text("Items monitored", "监测项目"), headings, rows))
    if absent := [item for item, need in needs.items() if need == "required" and not counts[item]]:
        if all(spots := [_unplaced(w, item) for item in absent]):
            raise Missing(
                UNPLACED, Text.same(some(sorted({e.label for own in spots for e in own}))), Ask("records", "x")
            )
        raise Fails(
            Text(f"No readings of {', '.join(absent)}.", f"缺少{'、'.join(titles[item].title.zh for item in absent)}。")
        )
    return True


@measure("monitoring.slope_grade_given", "A slope is monitored", "有边坡监测", type="flag")
def has_slope(w: Working) -> bool:
    """The records hold readings of a slope, or the basis gives its grade."""
    return any(ledger_of(w.site).everywhere(*SLOPE_ITEMS)) or w.optional("monitoring.slope_grade") is not None


def _slope_grade(w: Working) -> Grade:
    if not has_slope(w):
        raise NotApplicable(_NO_SLOPE)
    return cast("Grade", w.setting("monitoring.slope_grade"))


def register_pit(table: Clause[..., Any], items: tuple[str, ...]) -> None:
    """Checks that each pit has readings of each item that a standard's table requires."""

    def pits(w: Working) -> Cases[LotCase]:
        return Cases(lots_by(w.site, "pit"), _NOT_MONITORED)

    check(table, "site", over=pits, only_if=is_monitored(items))(partial(_check_pit, table, items))


def register_slope(table: Clause[..., Any], items: tuple[str, ...]) -> None:
    """As `register_pit`, for a slope."""
    check(table, "site", only_if=is_monitored(SLOPE_ITEMS))(partial(_check_items, table, items, _slope_grade))
