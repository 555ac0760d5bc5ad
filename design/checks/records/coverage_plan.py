"""Plans of which load tests stand for which piles, columns, anchors and bases, and where none does."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

import shapely

from design.checks.common.foundations import SPREAD, rests_on_ground
from design.checks.improvement import composite, tested_columns, tested_plates
from design.checks.measured import like_piles, tested_anchors, tested_piles
from design.checks.measured.curves import Test, not_tested
from design.checks.measured.likeness import Bound
from design.checks.records import tested_ground
from design.checks.records.adverse import has_failed
from design.clauses.outcomes import NotApplicable, NotChecked
from design.engine.ledger import ledger_of
from design.engine.registry import Gate, analysis
from design.engine.working import Working, attempt
from design.standards.jgj106 import load_tests as jgj106
from schemas.elements import Element
from schemas.exhibits import Diagram, Series, Table
from schemas.records import PLATE_TESTS
from schemas.text import Text, some

_UNTESTED = not_tested("compression", "uplift", "lateral", "anchor")
_TITLES = {
    "Ra": Text("Compression tests, and the piles that they stand for", "抗压静载试验及其代表的桩"),
    "Rta": Text("Uplift tests, and the piles that they stand for", "抗拔静载试验及其代表的桩"),
    "RHa": Text("Lateral tests, and the piles that they stand for", "水平静载试验及其代表的桩"),
}
_OF_COLUMNS = Text("Load tests, and the columns that they stand for", "单桩静载试验及其代表的增强体")
_OF_ANCHORS = Text("Pull-out tests, and the anchors that they stand for", "抗拔试验及其代表的锚杆")
_OF_PLATES = Text("Plate tests, and the foundations that they stand for", "平板载荷试验及其代表的基础")
_HEADINGS = Text("Tests", "试验"), Text("Number", "数量"), Text("Stand for", "代表的构件")
_FAILED = Text("Reached its limit", "已达极限")
_MOST_NAMED = 30
_PULLED = ("anchor", "rock_anchor", "anchor_acceptance")


class Cover(NamedTuple):
    """The tests that are shown to be like an element, and any other that failed and may be like it."""

    tests: tuple[Test, ...] = ()
    failed: Test | None = None

    @staticmethod
    def of(tests: Iterable[Test], bound: Bound | None) -> "Cover":
        own = tuple(tests)
        return Cover(own, bound.by.test if bound and bound.by.test not in own else None)

    @property
    def label(self) -> Text:
        names = some(test.spot.label for test in self.tests)
        en, zh = (names, names) if names else ("No test", "无代表性试验")
        if self.failed is None:
            return Text(en, zh)
        name = self.failed.spot.label
        return Text(f"{en}; {name} failed and may be like them", f"{zh}；{name} 已达极限，可能同类")


Covered = dict[Cover, list[Element]]


def _of_pile(name: str, w: Working) -> Cover:
    bound = None if tested_piles.is_shown_by_tests(w, name) else tested_piles.bound_on(w, name)
    return Cover.of(like_piles.standing_for(w, name), bound)


def _of_column(w: Working) -> Cover:
    there = tested_columns.columns_at(w, w.element)
    return Cover.of(tested_columns.standing_for(*there), tested_columns.bound_on(*there)) if there else Cover()


def _of_anchor(w: Working) -> Cover:
    return Cover.of(tested_anchors.standing_for(w), tested_anchors.bound_on(w))


def _of_base(w: Working) -> Cover:
    if composite.inclusions_under(w):
        return Cover.of(tested_plates.standing_for(w), composite.bound_by_plates(w))
    return Cover(tuple(tested_ground.standing_for(w)))


def _covered(w: Working, elements: Iterable[Element], cover_of: Callable[[Working], Cover]) -> Covered:
    found: Covered = defaultdict(list)
    for element in elements:
        cover = attempt(cover_of, w.aside(element))
        found[Cover() if isinstance(cover, NotChecked) else cover].append(element)
    return dict(sorted(found.items(), key=lambda each: (not each[0].tests, each[0] == Cover())))


def _plans(w: Working) -> Iterator[tuple[Text, Covered]]:
    records, of_kind = ledger_of(w.site), w.site.of_kind
    for name, kind in like_piles.KINDS.items():
        if records.has_tests("pile", kind):
            yield _TITLES[name], _covered(w, of_kind("pile"), partial(_of_pile, name))
    if any(records.has_tests(kind, "compression") for kind in ("treatment_column", "treated_zone")):
        yield _OF_COLUMNS, _covered(w, of_kind("treatment_column"), _of_column)
    if anchors := [kind for kind in ("anchor", "nail", "tie_down") if records.has_tests(kind, *_PULLED)]:
        yield _OF_ANCHORS, _covered(w, of_kind(*anchors), _of_anchor)
    if any(test.spot.element.kind != "pile" for test in records.all_tests(*PLATE_TESTS)):
        bases = [base for base in of_kind(*SPREAD) if not w.site.piles_of(base) and rests_on_ground(w.aside(base))]
        yield _OF_PLATES, _covered(w, bases, _of_base)


def _outline(element: Element) -> tuple[list[float], list[float]]:
    x, y = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(element.shape.outline)[0])[0]).T.tolist()
    return x, y


def _circle(element: Element, radius: float) -> tuple[list[float], list[float]]:
    x, y = shapely.get_coordinates(shapely.Point(element.shape.centroid).buffer(radius, 4)).T.tolist()
    return x, y


def _marks(w: Working, covered: Covered) -> Iterator[Series]:
    """Bases are filled. Shafts are dots over their foundations, and red where no test bears on them."""
    every = [element for own in covered.values() for element in own]
    if not (are_bases := every[0].kind in SPREAD):
        yield from (Series.of(None, *_outline(base), "structure") for base in w.site.of_kind(*SPREAD, "pile_cap"))
    ranks = {cover: rank for rank, cover in enumerate(covered, not next(iter(covered)).tests)}
    yield from (Series(None, (), "points", rank) for rank in (0, ranks.get(Cover(), len(covered) + 1)))
    for cover, own in covered.items():
        if are_bases:
            yield from (Series.of(cover.label, *_outline(base), "area") for base in own)
        else:
            x, y = zip(*(each.shape.centroid for each in own), strict=True)
            yield Series.of(cover.label, x, y, "points", ranks[cover])
    x0, y0, x1, y1 = shapely.total_bounds([each.shape.outline for each in every]).tolist()
    yield from _rings(w, covered, max((x1 - x0) / 80, (y1 - y0) / 50))


def _rings(w: Working, covered: Covered, radius: float) -> Iterator[Series]:
    """A named ring marks each tested element, and a second one each that failed."""
    tested: dict[Element, list[Test]] = defaultdict(list)
    for test in dict.fromkeys(test for cover in covered for test in (*cover.tests, cover.failed) if test):
        if test.spot.element.kind not in ("site", "treated_zone", "cushion"):
            tested[test.spot.element].append(test)
    for element, tests in tested.items():
        name = Text.same(some((test.spot.label for test in tests), 3)) if len(tested) <= _MOST_NAMED else None
        yield Series.of(name, *_circle(element, radius), "structure")
        if any(attempt(has_failed, w.aside(element), test) is True for test in tests):
            yield Series.of(_FAILED, *_circle(element, 1.6 * radius), "limit")


def show_plans(w: Working) -> None:
    if not (plans := [(title, covered) for title, covered in _plans(w) if covered]):
        raise NotApplicable(_UNTESTED)
    for title, covered in plans:
        rows = tuple((cover.label, len(own), some(each.placed_label for each in own)) for cover, own in covered.items())
        w.show(Table(title, _HEADINGS, rows))
        w.show(Diagram(title, Text.same("x (m)"), Text.same("y (m)"), tuple(_marks(w, covered)), to_scale=True))


def register(standard: str) -> None:
    """Draws the plans under a standard, on a site that has load tests."""
    is_tested = Gate(lambda w: w.site.project.records.tests, _UNTESTED)
    analysis(jgj106.ultimate_of_tests, "site", standard=standard, only_if=is_tested)(show_plans)
