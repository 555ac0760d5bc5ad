"""What a working shows, and that no doubt is lost between shared results."""

import pytest

from design.clauses.outcomes import Missing, OutOfRange
from design.engine.entries import shown
from design.engine.sharing import shared
from design.engine.site import Site
from design.engine.working import Working
from design.standards.db33 import settlement_limits
from schemas.text import Text
from tests.support import borehole, pad, project

DOUBT = OutOfRange(Text.same("doubt"))
HOLE = borehole(("1", 30))


@pytest.fixture
def w():
    site = Site(project([pad(), pad("K", at=(9, 0))], [HOLE]))
    return Working(site, site.elements[0], None, "db33")


def names(w):
    return [given.name for given in shown(w.entries)[0].inputs]


@shared
def doubted(w):
    w.measured("a", 1.0)
    w.cannot_pass(DOUBT)
    return 7


@shared
def outer(w, factor):
    w.measured("b", 2.0)
    return factor * doubted(w)


def test_a_shared_result_shows_once_in_each_working_that_uses_it(w):
    assert (outer(w, 2), doubted(w), outer(w, factor=3)) == (14, 7, 21)
    assert names(w) == ["b", "a"]
    doubted(later := w.aside())
    assert (names(later), later.doubts, w.doubts) == (["a"], [DOUBT], [DOUBT])


def test_a_quiet_result_brings_its_doubt_and_a_scratch_record_nothing(w):
    outer(w.aside(), 2)
    assert not w.entries
    assert w.quietly(outer, 2) == 14
    assert (names(w), w.doubts) == ([], [DOUBT])


def test_a_result_is_shared_only_by_one_element_ground_and_standard(w):
    calls = []

    @shared
    def counted(w):
        calls.append(w.measured("a", 1.0))
        raise Missing(Text.same("absent"))

    others = [w.aside(w.site.elements[1]), Working(w.site, w.element, HOLE, "db33"), Working(w.site, w.element)]
    for each in (w, w.aside(), w.aside(w.element), *others):
        with pytest.raises(Missing):
            counted(each)
        assert names(each) == ["a"]
    assert len(calls) == 4


def test_a_remembered_table_row_keeps_its_own_inputs_and_range(w):
    for height in (20.0, 80.0, 20.0):
        w.run(settlement_limits.allowable_tilt, height, False)
    steps = shown(w.entries)[0].steps
    assert [(next(iter(step.inputs.values())), step.result) for step in steps] == [
        (20, 0.004),
        (80, 0.0025),
        (20, 0.004),
    ]
    for _ in range(2):
        with pytest.raises(OutOfRange):
            w.run(settlement_limits.allowable_tilt, -1.0, False)
