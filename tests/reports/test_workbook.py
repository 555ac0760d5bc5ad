import io
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from service.reports.formats import xlsx
from tests.reports.samples import HOSTILE, pads, rendered, with_everything


def sheets(results, language="en"):
    workbook = openpyxl.load_workbook(io.BytesIO(rendered(results, "xlsx", language)))
    return {
        sheet.title: [dict(zip(next(sheet.values), row, strict=True)) for row in sheet.values][1:] for sheet in workbook
    }


def test_a_row_for_each_element_and_each_check_with_numbers_as_numbers():
    found = sheets(pads())
    assert [(row["Element"], row["Status"], row["pk_kPa"]) for row in found["Elements"]] == [
        ("J-1", "Pass", 180), ("J-2", "Fail", 280), ("J-3", "Not checked", None), ("J-4", "Pass", 130),
    ]  # fmt: skip
    assert len(found["Checks"]) == sum(len(element.checks) for element in pads().elements)
    [row] = [row for row in found["Checks"] if (row["Element"], row["Check"]) == ("J-2", "db33:5.1.1-1")]
    assert (row["Demand"], row["Capacity"], row["Utilisation"]) == pytest.approx((280, 210.4, 280 / 210.4))
    assert [row["N (kN)"] for row in found["Loads"]] == [900, 1500, 600]


def test_it_speaks_chinese():
    assert {(row["类别"], row["结论"]) for row in sheets(pads(), "zh")["构件"]} == {
        ("扩展基础", status) for status in ("满足", "不满足", "未验算")
    }


def test_a_users_text_is_no_formula_and_no_link():
    archive = zipfile.ZipFile(io.BytesIO(rendered(with_everything(), "xlsx")))
    pages = [archive.read(name) for name in archive.namelist() if "worksheets/sheet" in name]
    assert not any(b"<f>" in page or b"<f " in page or b"hyperlink" in page for page in pages)
    assert sheets(with_everything())["Elements"][1]["Element"].startswith(HOSTILE[:-1])


@pytest.mark.parametrize("name", ["<r>A & B</r>", "<r><t>J-9</t></r>"])
def test_a_name_that_looks_like_the_workbooks_own_markup_stays_text(name):
    assert sheets(pads(name=name))["Elements"][0]["Element"] == name


def test_a_ratio_just_over_one_is_not_displayed_as_one():
    elements = tuple(replace(pads().elements[1], utilisation=each) for each in (1.0003, 1.25))
    sheet = openpyxl.load_workbook(io.BytesIO(rendered(replace(pads(), elements=elements), "xlsx")))["Elements"]
    assert [cell.number_format for cell in sheet["F"][1:]] == ["General", "0.000"]


def test_parts_and_choices_are_in_chinese_too():
    element = pads().elements[0]
    checks = (replace(element.checks[0], part="CX1 wall_displacement"),)
    found = sheets(replace(pads(), elements=(replace(element, values={"support": "pier"}, checks=checks),)), "zh")
    assert (found["构件"][0]["支承\nsupport"], found["验算"][0]["部位"]) == ("桥墩", "CX1 支护结构深层水平位移")


def test_a_sheet_that_is_too_long_goes_on_in_another(monkeypatch):
    monkeypatch.setattr(xlsx, "MOST_ROWS", 3)
    found = sheets(pads())
    assert [row["Element"] for row in found["Elements"] + found["Elements 2"]] == ["J-1", "J-2", "J-3", "J-4"]
