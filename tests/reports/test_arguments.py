"""Every number in a formula is an input, a size, an earlier result, or is explained under the formula."""

import math
from functools import cache

import pytest
import shapely

from design.engine import catalogue
from design.engine.run import check_project
from schemas.exhibits import Table
from schemas.results import Given, Step, Trace
from schemas.text import Text
from service.reports.book.arguments import LEVELS, Arguments, rows, where
from service.reports.book.arguments.ways import typeset, way_of
from service.reports.book.derivations import with_derivations
from service.reports.book.plain_words import BookWording
from service.reports.digest import Digest
from service.reports.layout import Layout
from tests.reports.samples import CLAY, in_words
from tests.reports.test_book_order import hall
from tests.reports.test_derivations import BARS, column
from tests.support import borehole, load, pad, pile, prism, project, soil


def said(layout, element, trace, language="en"):
    """The book's "where" under each formula, by its clause."""
    steps, wording = with_derivations(layout, element, trace), BookWording(language)
    arguments = Arguments(layout, element, trace, steps, wording)
    found = ((step, arguments.of(step)) for step in steps)
    return {
        step.clause: in_words(where(catalogue.clause(step.clause), listed, wording).content, wording)
        for step, listed in found
        if listed
    }


def working(layout, name, clause):
    element = next(each for each in layout.results.elements if each.name == name)
    return layout, element, next(each.working for each in (*element.checks, *element.analyses) if each.id == clause)


@cache
def footing():
    basis = f'grade = "C"\nchecks = ["footing-structure"]\n{BARS}'
    loads = [load("J", 800, "basic", "B1")]
    given = project([pad(size=(2.3, 2.3)), column()], [borehole(("1", 60))], [CLAY], loads, basis)
    return Layout(Digest(check_project(given)), given)


def test_every_row_names_an_argument_of_its_clause_and_its_sums_can_be_set():
    for id, name, meaning in rows():
        assert name in catalogue.clause(id).parameters, (id, name)
        for way in (way_of(each) for each in meaning.sums if each != LEVELS):
            assert typeset(way, dict.fromkeys(way.names, 2.0)) and way.names


def test_a_cantilever_is_worked_from_the_sides_of_pad_and_column():
    assert "a1 = (L − hc)/2 = (2.3 − 0.4)/2 = 0.95 m" in said(*working(footing(), "J", "db33:9.4.7"))["db33:9.4.6-1"]


def test_a_sum_that_does_not_give_the_number_used_is_left_out():
    layout, element, _ = working(footing(), "J", "db33:9.4.7")
    text = said(layout, element, Trace(steps=(Step("db33:9.4.6-1", {"a_1": 0.951}, 1.0),)))["db33:9.4.6-1"]
    assert text.startswith("where a1 = 0.951 m, the cantilever")


def test_an_input_that_replaces_an_earlier_result_says_why():
    layout, element, _ = working(footing(), "J", "db33:9.4.7")
    steps = Step("db33:10.2.1-1", {}, 250.0), Step("db33:10.2.2-1", {"Q_k": 430.0}, None)
    given = Given("Q_k", 430.0, "kN", "derived", why=Text.same("from the plate"))
    assert said(layout, element, Trace((given,), steps)) == {"db33:10.2.2-1": "where Qk = 430 kN, from the plate."}


def test_the_lengths_along_a_pile_come_with_their_layers_and_levels():
    results, given = hall()
    text = said(*working(Layout(Digest(results), given), "CT", "db33:10.2.2-1"), "zh")["db33:10.2.3-1"]
    top_of_sand = 10 + 4 * 6 / 30  # at x = 1, where the piles have least of it
    assert f"1 粉质黏土 −2.00～−{top_of_sand:.2f}、2 中砂 −{top_of_sand:.2f}～−22.00" in text


def test_mindlins_tip_share_and_the_weight_at_the_calculation_depth_are_worked():
    piles = [pile(f"P{x}{y}", (2.0 * x - 1, 2.0 * y - 1)) for x in (0, 1) for y in (0, 1)]
    clay = soil("1", "粉质黏土", "可塑", gamma=19, Es=8, qsa=20, qpa=500)
    given = project(
        [pad("CT", (3.6, 3.6), -2.0, 1.0, kind="pile_cap"), *piles], [borehole(("1", 80), water_depth=1)], [clay],
        [load("CT", 3000, "quasi_permanent")], 'grade = "A"\nchecks = ["pile-settlement"]\npiles.method = "bored"',
    )  # fmt: skip
    layout, cap, trace = working(Layout(Digest(check_project(given)), given), "CT", "db33:10.3.5")
    on_tip, on_shaft = 500 * math.pi * 0.09, 20 * math.pi * 0.6 * 20
    sum = f"α = Rp/Ra = {on_tip:.5g}/{on_tip + on_shaft:.5g} = {on_tip / (on_tip + on_shaft):.5g}"
    assert sum in said(layout, cap, trace)["db33:10.3.6-1"]
    weights = [each.result for each in with_derivations(layout, cap, trace) if each.clause == "mechanics:overburden"]
    assert pytest.approx(19 + 9 * (21 + cap.values["zn_m"])) in weights


def test_a_caps_lever_arms_are_worked_from_the_piles_places_and_a_span_cut_to_h0_is_explained():
    piles = [pile(f"P{x}{y}", (3.6 * x - 1.8, 2.0 * y - 1)) for x in (0, 1) for y in (0, 1)]
    elements = [pad("CT", (4.8, 3.2), -2.0, 1.0, kind="pile_cap"), *piles, column(0.6, -1.0)]
    basis = f'standard = "jgj94"\ngrade = "C"\nchecks = ["pile-cap", "pile-axial"]\npiles.method = "bored"\n{BARS}'
    given = project(elements, [borehole(("1", 60))], [CLAY], [load("CT", 4000, "basic", "B1")], basis)
    layout = Layout(Digest(check_project(given)), given)
    assert "x = xp − hc/2 = 1.8 − 0.6/2 = 1.5 m" in said(*working(layout, "CT", "jgj94:5.9.1"))["jgj94:5.9.2-1"]
    assert "ax = 0.93 m, from its face" in said(*working(layout, "CT", "jgj94:5.9.7-4"))["jgj94:5.9.7-4"]


def test_a_mean_over_layers_is_added_up_from_the_terms_that_give_it():
    layout, element, _ = working(footing(), "J", "db33:9.4.7")
    steps = (Step("db42:6.4.9", {"phi": 13.5}, 1.0),)
    other, own = {"phi_i": [30.0, 14.0], "h_i": [1.0, 2.0]}, {"phi_i": [12.0, 14.0], "h_i": [1.5, 4.5]}
    text = said(layout, element, Trace(steps=steps, terms=(other, own)))["db42:6.4.9"]
    assert "φ = Σ(φi hi)/Σhi = (12 × 1.5 + 14 × 4.5)/(1.5 + 4.5) = 13.5°".replace(" ", "") in text.replace(" ", "")
    assert "Σ" not in said(layout, element, Trace(steps=steps, terms=(other,)))["db42:6.4.9"]


def test_a_three_pile_caps_corner_is_worked_from_the_piles_distance_to_the_edges():
    spots = [(1.2 * math.sin(turn), 1.2 * math.cos(turn)) for turn in (0, 2 * math.pi / 3, 4 * math.pi / 3)]
    cap = prism("CT", "pile_cap", shapely.Polygon(spots).buffer(0.6, join_style="mitre"), -2.0, -1.0)
    elements = [cap, *(pile(f"P{at}", spot) for at, spot in enumerate(spots)), column(0.6, -1.0)]
    basis = f'grade = "C"\nchecks = ["pile-cap"]\npiles.method = "bored"\n{BARS}'
    given = project(elements, [borehole(("1", 60))], [CLAY], [load("CT", 2400, "basic", "B1")], basis)
    layout = Layout(Digest(check_project(given)), given)
    text = said(*working(layout, "CT", "db33:10.4.1-pile-punching"))["gb50007:8.5.19-8"]
    assert f"= 0.6/tan(60°/2) + 0.5316/2 = {0.6 * math.sqrt(3) + 0.886 * 0.3:.5g} m" in text
    assert "its centre is se from the cap's edges" in text


def test_a_number_from_another_working_names_it_only_where_it_is_found_there():
    results, given = hall()
    layout = Layout(Digest(results), given)
    element = next(each for each in layout.results.elements if each.cap)
    _, _, trace = working(layout, element.name, "db33:10.2.2")
    assert "” of CT)" in said(layout, element, trace)["db33:10.2.2"]
    stray = Trace(steps=(Step("db33:10.2.2", {"Q_k": 123.456}, None),))
    assert "CT" not in said(layout, element, stray)["db33:10.2.2"]


def test_a_table_is_named_only_where_it_lists_the_number():
    layout, element, _ = working(footing(), "J", "db33:9.4.7")
    steps = (Step("jtg3363:L.0.2", {"x_0": 1.2186}, None),)

    def text(listed):
        table = Table(Text.same("Forces at the pile heads"), (Text.same("x0"),), ((listed,),))
        return said(layout, element, Trace(steps=steps, tables=(table,)))[steps[0].clause]

    assert "see “Forces at the pile heads”" in text(1.2186)
    assert text(1.006).endswith("(from a numerical analysis).")
