"""report.html in a real browser."""

import base64
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from design.clauses.display import worked
from design.engine import catalogue
from schemas.results import Notice, Proposal, Sizing
from schemas.text import Text
from service.reports.digest import Digest
from service.reports.equations.mathml import step_html
from service.reports.review.titles import TitledWording
from service.reports.wording import Wording
from tests.gate import job
from tests.records.sites import checked
from tests.records.test_measured_settlement import frame, read_until
from tests.reports.browser import OVERPRINTS
from tests.reports.samples import HOSTILE, pads, piled, rendered, with_everything
from tests.service.bench import need
from tests.service.processes import until
from tests.support import check_of

pytestmark = pytest.mark.system

NAMES = "#rows .row > :first-child"


def click_plan(browser, x, y):
    from selenium.webdriver import ActionChains

    script = "const [x, y] = plan.toScreen(...arguments); return [x - plan.width / 2, y - plan.height / 2]"
    offset = map(round, browser.driver.execute_script(script, x, y))
    ActionChains(browser.driver).move_to_element_with_offset(browser.one("canvas"), *offset).click().perform()


def test_a_click_on_the_plan_shows_the_section_and_the_working(browser):
    browser.open_file(rendered(pads(), "html"))
    assert browser.texts("#status") == ["✕ Fail"]
    browser.click("#zoom-in")
    click_plan(browser, 6.5, 1.0)
    browser.shows("#detail h2", "J-2")
    assert {"1 粉质黏土", "−3.00", "−1.50"} <= set(browser.texts("#detail .section text")) and browser.all(".water")
    assert "pk=Fk+GkA=1500+1806=280kPa" in browser.texts("#detail [open] .line")
    assert "280>210.4kPa" in browser.texts("#detail [open] .line")
    browser.click("#zoom-fit")
    click_plan(browser, 0, 0)
    browser.shows("#detail h2", "Borehole ZK1")
    browser.driver.back()
    browser.shows("#detail h2", "J-2")


def test_the_page_fills_a_formula_as_the_book_does(browser):
    browser.open_file(rendered(piled(1), "html"), "#element=CT-0&check=db33:10.2.2-2")
    browser.shows("#detail h2", "CT-0")
    steps = check_of(piled(1), "CT-0", "db33:10.2.2-2").working.steps
    shown = [worked(catalogue.clause(step.clause), step) for step in steps]
    in_book = [re.sub("<[^>]*>", "", step_html(layout, Wording("en"), values)) for layout, values in shown]
    assert browser.texts("#detail [open] .equations") == [
        each.replace("&gt;", ">").replace("&lt;", "<") for each in in_book
    ]


def test_the_table_sorts_filters_and_searches(browser):
    browser.open_file(rendered(pads(), "html"))
    assert browser.texts(NAMES) == ["J-2", "J-3", "J-1", "J-4"]
    browser.click('[data-sort="ratio"]')
    assert browser.texts(NAMES) == ["J-2", "J-1", "J-4", "J-3"]
    browser.click('[data-status="pass"]')
    assert browser.texts(NAMES) == ["J-1", "J-4"]
    browser.one("#search").send_keys("j-4")
    assert browser.texts(NAMES) == ["J-4"] and browser.texts("#count") == ["1 of 4"]
    browser.click("#rows .row")
    browser.shows("#detail h2", "J-4")


def test_search_finds_the_element_that_bears_a_monitored_point(browser):
    results = checked(frame(), [*read_until("J1,CJ-7", 6), *read_until("J2,CJ-8", 7)])
    browser.open_file(rendered(results, "html"))
    browser.one("#search").send_keys("cj-8")
    assert browser.texts(NAMES) == ["J2"]


def test_a_failing_element_is_marked_and_not_only_coloured(browser):
    """The middle of a passing footing is one flat tone; that of a failing one holds a sign."""
    browser.open_file(rendered(pads(), "html"))
    script = """const [x, y] = plan.toScreen(...arguments);
        return new Set(new Uint32Array(plan.pen.getImageData(x - 5, y - 5, 10, 10).data.buffer)).size"""
    assert browser.driver.execute_script(script, 6, 6) == 1 < browser.driver.execute_script(script, 6, 0)


def test_changes_since_a_baseline_show_in_chinese(browser):
    browser.open_file(rendered(pads(1400), "html", "zh", baseline=pads()))
    browser.shows("#overview caption", "新增不满足")
    browser.click("#changed")
    assert browser.texts(NAMES) == ["J-1新增不满足"]
    browser.click("#overview a", "J-1")
    browser.shows("#detail .cause", "1400")


def test_a_chinese_notice_gives_a_settings_title_and_its_choice_in_chinese():
    notice = Notice.of("input-unused", Text('`concrete.cover`, "walings"', '在 `concrete.cover` 中加入 "walings"。'))
    digest = Digest(pads())
    assert TitledWording("zh", digest).message(notice) == "在 “主筋保护层厚度” 中加入围檩。"
    assert TitledWording("en", digest).message(notice) == notice.message


def test_any_diagram_is_drawn_and_a_users_text_stays_text(browser):
    browser.open_file(rendered(with_everything(), "html"), "#element=site&check=all")
    browser.shows("#detail .check .title", "South")
    assert set(browser.texts("#detail figcaption")) == {"Bending", "Stability", "Settlement contours"}
    browser.click("#detail .check a", "J-2")
    browser.shows("#detail h2", "J-2")
    assert HOSTILE in browser.texts(NAMES)
    browser.click("#rows .row", "=1+1")
    browser.shows("#detail h2", HOSTILE)
    browser.click("#show-book")
    browser.shows(".cover .project", "</script>")
    assert not browser.all("img") and browser.driver.title != "1"


def test_ten_thousand_piles_have_few_rows_and_the_last_still_opens(browser):
    browser.open_file(rendered(piled(2500), "html"))
    assert browser.texts("#count") == ["12,500 of 12,500"] and len(browser.all("#rows .row")) < 60
    browser.one("#search").send_keys("P11-2499")
    browser.click("#rows .row")
    browser.shows("#detail h2", "P11-2499")
    assert browser.all("#detail .section") and browser.all("#detail math")


@pytest.mark.parametrize("format", ["html", "book"])
def test_printing_gives_the_book_on_a4(browser, tmp_path, format):
    browser.open_file(rendered(pads(), format, "zh"))
    printed = browser.driver.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})
    (tmp_path / "book.pdf").write_bytes(base64.b64decode(printed["data"]))
    command = [need(shutil.which("pdftotext"), "Poppler"), "-bbox", tmp_path / "book.pdf", "-"]
    pages = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.split("<page ")[1:]
    assert len(pages) > 4 and all(re.match(r'width="59[45]\.\d+" height="84[12]\.', page) for page in pages)
    assert "审定" in pages[0] and "设计依据" in pages[1] and not any("按比值" in page for page in pages)


def test_elements_that_share_a_global_id_each_open_their_own_working(browser):
    good, bad = (replace(each, global_id="same") for each in pads().elements[:2])
    sizing = Sizing("pass", (Proposal("same", good.name, "saving", "Could be smaller.", "", "pass"),))
    browser.open_file(
        rendered(replace(pads(), elements=(good, replace(bad, utilisation=1.005)), sizing=sizing), "html")
    )
    browser.shows("#rows .row", "1.005")
    browser.click("#rows .row", "J-2")
    browser.one("#detail h2")
    [text] = browser.texts("#detail")
    assert "280 > 210.4" in text and "Could be smaller" not in text and browser.texts("#detail .code") == ["same"]
    browser.click("#rows .row", "J-1")
    browser.shows("#detail", "Could be smaller")


def test_a_decision_shows_beside_its_check_and_in_the_overview(browser, tmp_path):
    written = job.decision(up_to=1.12, reason="<b>Crane</b>")
    ended = job.Job(tmp_path).check(loads=job.loads(job.force(1.1)), decisions=written, formats="json,html")
    browser.open_file((ended.files / "report.html").read_bytes())
    browser.shows("#overview td", "<b>Crane</b>")
    browser.click("#rows .row", "decided")
    browser.shows("#detail summary", "accepted")
    browser.shows("#detail .cause", "Accepted up to 112% by 李明: <b>Crane</b>")


def in_view(browser, selector):
    script = "const { top } = document.querySelector(arguments[0]).getBoundingClientRect(); return top > -1 && top < innerHeight - 60"
    return until(lambda: browser.all(selector) and browser.driver.execute_script(script, selector), 10)


def test_a_row_that_is_not_checked_opens_an_element_that_is_not_checked(browser):
    results = replace(pads(), elements=tuple(each for each in pads().elements if each.name != "J-2"))
    browser.open_file(rendered(results, "html"))
    row = next(row for row in browser.all("#overview tr:has(a)") if "Not checked" in row.text)
    assert "0.86" not in row.text
    browser.reach(row.find_element("css selector", "a")).click()
    browser.shows("#detail h2", "J-3")
    assert browser.texts("#detail .check[open] .conclusion .verdict") == ["? Not checked"]


def test_the_counts_are_of_elements_and_a_failing_run_never_ends_in_a_pass(browser):
    browser.open_file(rendered(with_everything(), "html"))
    conclusion = browser.texts("#overview .conclusion")[0]
    assert "Elements: 4 (1 fail, 1 not checked, 2 pass)" in conclusion and "site" not in conclusion
    assert browser.texts("[data-status]") == ["✕ Fail 1", "? Not checked 1", "✓ Pass 2"]
    assert browser.texts("#count") == ["4 of 4, and the site"]
    browser.click("#show-book")
    browser.shows(".cover", "Elements: 4 (1 fail, 1 not checked, 2 pass)")
    assert "as a whole" not in browser.texts("#book")[0]


@pytest.mark.parametrize("width", [1300, 390])
def test_links_scroll_to_what_they_name_and_back_returns_to_the_same_place(browser, width):
    browser.resize(width, 480)
    browser.open_file(rendered(with_everything(), "html"))
    top_of = "return Math.round(arguments[0].getBoundingClientRect().top)"
    link = browser.reach(browser.all("#overview .grid a")[-1])
    before = browser.driver.execute_script(top_of, link)
    link.click()
    in_view(browser, "#detail .check[open]")
    browser.driver.back()
    until(lambda: link.is_displayed() and browser.driver.execute_script(top_of, link) == before, 10)

    browser.driver.execute_script("location.hash = 'element=site&check=db33:5.1.8-any'")
    in_view(browser, '#detail [data-check="db33:5.1.8-any"][open]')
    note = browser.reach(browser.one('#detail [data-check="db33:5.1.8-any"] p a'))
    before = browser.driver.execute_script(top_of, note)
    note.click()
    browser.shows("#detail h2", "J-2")
    browser.driver.back()
    browser.shows("#detail h2", "Site")
    assert browser.driver.execute_script(top_of, note) == before

    browser.click("#show-book")
    browser.one(".contents a")
    entry = browser.reach(browser.all(".contents a")[-2])
    before = browser.driver.execute_script(top_of, entry)
    entry.click()
    in_view(browser, entry.get_dom_attribute("href"))
    browser.driver.back()
    until(lambda: browser.driver.execute_script(top_of, entry) == before, 10)


def test_on_a_phone_a_tap_shows_the_working_and_nothing_overprints(browser):
    browser.resize(390, 760)
    browser.open_file(rendered(with_everything(), "html"))
    assert browser.driver.execute_script(OVERPRINTS, "aside") == []
    for name in ("J-2", "Site"):
        browser.click("#rows .row", name)
        browser.shows("#detail h2", name)
        in_view(browser, "#detail .check[open] .conclusion")
        assert browser.driver.execute_script(OVERPRINTS, "aside") == []
    browser.click("#show-book")
    browser.one(".cover")
    assert browser.driver.execute_script(OVERPRINTS, "#book") == []
