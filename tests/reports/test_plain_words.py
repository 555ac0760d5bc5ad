"""The Chinese book speaks in an engineer's words: no keys, no stray English, and marks for unclear names."""

import ast
import re
from dataclasses import replace
from pathlib import Path

import pytest

import design
from design.engine import catalogue
from design.engine.run import check_project
from schemas import vocabulary
from schemas.results import Inapplicable, Notice
from schemas.text import Text
from service.reports.book.compose import compose
from service.reports.book.document import Grid
from service.reports.book.plain_words import BookWording
from service.reports.book.web import book_body
from service.reports.digest import Digest
from service.reports.wording import Wording
from tests.reports.samples import CLAY
from tests.reports.test_book_order import blocks, hall, main_text, table, words
from tests.support import borehole, load, pad, project

_WORD = re.compile(r"[A-Za-z_.]*[a-z]{4}[A-Za-z_.]*|[a-z]{2,}_[a-z]{2,}")
_NAMES = r"Hsieh|Janbu|GlobalId|Geotech_\w+|ifcground( \w+)?|\w+\.(ifc|csv|toml|xlsx|docx|html|json|xml|dxf|out)"
_FOR_CALC_ALONE = ("calc.py", "calc_faults.py", "problems.py", "diaphragm_walls.py")


def english_in(text):
    return set(_WORD.findall(re.sub(_NAMES, "", text, flags=re.ASCII)))


def test_no_message_of_a_check_and_no_title_shows_a_key():
    catalogue.load_checks()
    terms = [*vocabulary.settings().values(), *vocabulary.soil_parameters().values()]
    texts = [
        text for term in terms if not term.name.startswith("cost.") for text in (term.title, term.if_absent) if text
    ]
    for path in Path(design.__path__[0]).rglob("*.py"):
        for line in path.read_text(encoding="utf-8").splitlines() if path.name not in _FOR_CALC_ALONE else ():
            chinese = re.findall(r"""(?<![fr])("[^"]*[，。；：][^"]*"(?=[,)]|$)|(?<= )'[^']*。')""", line)
            texts += [Text.same(ast.literal_eval(each)) for each in chinese if not re.search(r"[{\\|]", each)]
    say = BookWording("zh").say
    assert len(texts) > 2000 and {text.zh for text in texts if english_in(say(text))} == set()


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("请给出 `water_level`，或填入 water_depth 列。", "请给出 “设计地下水位”，或填入水位埋深列。"),
        ('请在 `checks` 中加入 "uplift"，以验算。', "请在 “{checks}” 中加入{uplift}，以验算。"),
        ("可给出 `wall.spacing`", "可给出 “桩间距”"),
        ("取低值，可用 `concrete.cover` 给出", "取低值"),
    ],
)
def test_keys_become_titles(written, read):
    wording = BookWording("zh")
    titles = {"checks": wording.short_title(vocabulary.settings()["checks"]), "uplift": wording.family("uplift")}
    assert wording.say(Text.same(written)) == read.format(**titles)


def test_a_title_loses_its_hint_for_the_form_and_keeps_its_meaning():
    say, settings = BookWording("zh").say, vocabulary.settings()
    assert say(settings["caisson.sinking"].title) == "下沉方式"
    assert say(settings["caisson.plug"].title) == "封底混凝土厚度"
    assert say(vocabulary.soil_parameters()["permeable"].title) == "透水"


def test_traffic_on_an_abutments_fill_is_named_unless_the_user_has_a_case_q():
    assert BookWording("zh").label("dead + q") == "恒载 + 台后车辆荷载"
    assert BookWording("zh", cases=frozenset("q")).label("dead + q") == "恒载 + q"


def test_a_notice_names_its_element_by_its_mark():
    long = "Structural Foundations 1800 x 1200"
    pads = [pad(name, at=(6.0 * at, 0)) for at, name in enumerate(("J-a", "J-b", long))]
    loads = [load(each.name, 500) for each in pads]
    given = project(pads, [borehole(("1", 60))], [CLAY], loads, 'grade = "C"\nchecks = ["bearing"]')
    results = check_project(given)
    elements = tuple(replace(each, name=each.name if each.name == long else "FUND") for each in results.elements)
    about = [
        ("FUND is wet.", elements[1].global_id),
        (f"Loads on {long} and FUND.", None),
        ("Odd.", elements[0].global_id),
    ]
    notices = tuple(Notice("any", text, text, id) for text, id in about)
    found = blocks(replace(results, elements=elements, notices=notices))
    cells = {words(row[-1]) for each in found if isinstance(each, Grid) for row in each.rows}
    assert {"J2 is wet.", "Loads on J3 and FUND.", "J1: Odd."} <= cells


def test_assumptions_go_by_subject_and_the_appendices_have_every_one():
    results, given = hall()
    found = blocks(results, given)
    subjects = dict(table(main_text(found), "Where an input was not given"))
    assert "load test" in subjects["Piles"] and "load test" not in subjects["Site and water"]
    later = {words(row[-1]) for each in found[len(main_text(found)) :] if isinstance(each, Grid) for row in each.rows}
    meanings = [BookWording("en").say(each.why).replace("`", "") for each in results.assumed if each.is_absent]
    assert all(any(cell.startswith(meaning) for cell in later) for meaning in meanings)


def test_elements_of_one_name_are_listed_by_their_marks():
    pads = [pad("FUND", at=(6.0 * at, 0.0)) for at in range(3)]
    pads = [replace(each, identity=replace(each.identity, global_id=f"G{at}")) for at, each in enumerate(pads)]
    given = project(pads, [borehole(("1", 60))], [CLAY], [], 'grade = "C"\nchecks = ["bearing"]')
    notice = Notice.of("load-absent", Text.same("FUND, FUND lack wind."), named=[pads[2], pads[0]])
    results = check_project(given)
    excused = Inapplicable("db33:5.1.7", "No weak layer.", 1, "", ("FUND",), (), ("G1",))
    book = compose(Digest(replace(results, notices=(notice,), not_applicable=(excused,))), Wording("en"), given)
    text = re.sub("<[^>]+>", " ", book_body(book, Wording("en")))
    assert "J3, J1 lack wind." in text and re.search(r"No weak layer\..*5\.1\.7\s+J2", text)


def test_coordinates_have_a_true_minus_and_users_names_keep_their_hyphens():
    assert BookWording("zh").label("CT-1.5 · (-3.10, -0.0) · x = -0.05") == "CT-1.5 · (−3.10, 0.0) · x = −0.05"
