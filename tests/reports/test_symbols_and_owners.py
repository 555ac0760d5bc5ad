"""Each number in the book stands under its own symbol, unit and element, and once."""

from dataclasses import replace

import pytest

from design.clauses.display import worked
from design.engine import catalogue
from design.engine.run import check_project
from schemas.results import Given, Step, Trace
from schemas.text import Text
from service.reports.book import findings
from service.reports.book.arguments import rows
from service.reports.book.arguments.ways import typeset, way_of
from service.reports.book.comparison import values_once
from service.reports.book.document import Equations, Outline, Paragraph
from service.reports.book.plain_words import BookWording
from service.reports.book.workings import Workings
from service.reports.digest import Digest
from service.reports.layout import Layout
from tests.reports.samples import CLAY, in_words
from tests.reports.test_arguments import footing, said
from tests.support import borehole, load, pad, pile, project


def test_an_angle_has_its_degree_sign_inside_max_and_before_its_divisor():
    clause, inputs = catalogue.clause("jtg3363:N.0.2-4"), {"L_0": 3.2, "d": 1.2, "l": 26, "phi_bar": 26, "alpha": 0}
    layout, _ = worked(clause, Step(clause.id, inputs, clause.function(**inputs)))
    assert repr(layout.forms[-1].numbers.math).count("°") == 2
    assert "60°/2" in in_words((typeset(way_of("tan(theta / 2)"), {"theta": 60.0}),), BookWording("en"))


def test_an_argument_named_for_one_axis_of_a_pair_has_no_sum_along_the_other():
    pairs = {"a_x": 0, "a_y": 1, "b_x": 0, "b_y": 1, "c_1": 0, "c_2": 1, "a_1x": 0, "a_1y": 1}
    found = [
        (name, each)
        for id, name, meaning in rows()
        if name in pairs and id != "jtg3362:8.5.5-7"
        for each in meaning.sums
    ]
    assert len(found) > 15 and all(way_of(each).axes <= {pairs[name]} for name, each in found)


@pytest.mark.parametrize("is_long_in_x", [True, False])
def test_equal_edge_distances_are_each_worked_along_their_own_axis(is_long_in_x):
    """The cap is 5.4 by 3.4 m, and its piles stand 0.7 m inside both edges."""
    turn = 1 if is_long_in_x else -1
    piles = [pile(f"P{x}{y}", at=(x, y)[::turn]) for x in (-2, 2) for y in (-1, 1)]
    cap = pad("CT", size=(5.4, 3.4)[::turn], bottom=-2.0, kind="pile_cap")
    given = project([cap, *piles], [borehole(("1", 60))], [CLAY], [], 'checks = ["pile-detailing"]')
    layout = Layout(Digest(check_project(given)), given)
    element = next(each for each in layout.results.elements if each.name == "CT")
    c = 0.7 + 0.4 * layout.piles(element)[0].geometry.diameter_m
    step = Step("db64:4.1.4-pile-punching", {"c_1": c, "c_2": c + 1e-9}, None)
    text = said(layout, element, Trace(steps=(step,)))[step.clause]
    assert "c1 = L/2 − xg + 0.8d/2 = 5.4/2 − 2 +" in text and "c2 = B/2 − yg + 0.8d/2 = 3.4/2 − 1 +" in text


def test_steps_under_a_unit_load_are_explained_before_they_are_shown():
    raft = pad("R", size=(14, 9), kind="raft")
    loads = [load("R", 900, "characteristic", "C", x=x, y=0.0) for x in (-4.0, 4.0)]
    given = project([raft], [borehole(("1", 60))], [CLAY], loads, 'grade = "B"\nchecks = ["bearing"]')
    layout, wording = Layout(Digest(check_project(given)), given), BookWording("en")
    (element,) = layout.results.elements
    trace = next(each for each in element.traces if any(given.name == "k" for given in each.inputs))
    blocks = list(Workings(Outline(), wording, layout).trace(element, trace))
    told = [at for at, each in enumerate(blocks) if isinstance(each, Paragraph) and "under 1 kPa" in repr(each)]
    assert len(told) == 1 and told[0] < next(at for at, each in enumerate(blocks) if isinstance(each, Equations))


def test_a_value_is_listed_once_unless_the_standards_differ():
    values = {"Qk_kN": 5.0, "jgj94:Qk_kN": 5.0, "Ra_kN": 7.0, "jgj94:Ra_kN": 8.0}
    assert list(values_once(replace(footing().results.elements[0], values=values))) == ["Qk_kN", "Ra_kN", "jgj94:Ra_kN"]


def test_a_derived_value_names_the_element_in_whose_working_it_stands():
    results, value = footing().results, Given("G_k", 146.0, "kN", "derived", why=Text.same("with its ties"))
    element = results.elements[0]
    element = replace(element, checks=(replace(element.checks[0], working=Trace(inputs=(value,))),))
    (grid,) = findings.assumed(replace(results, elements=(element,), assumed=(value,)), BookWording("en"))
    assert [row[1] for row in grid.rows] == ["J"]
