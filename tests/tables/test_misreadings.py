"""Logs and soil tables that could be read as better ground than they describe."""

import pytest

from ifc_io.tables.boreholes import read_borehole_files
from ifc_io.tables.soils import read_soils
from schemas.errors import InputError
from tests.tables.files import basis, codes, text, workbook

COLLARS = text("borehole,x,y,collar\nZK1,0,0,0\n")


def bottoms(*files):
    (hole,), _ = read_borehole_files([COLLARS, *files], basis())
    return [each.bottom for each in hole.strata]


@pytest.mark.parametrize(
    "heading",
    ["压缩模量 Es (x100kPa)", "黏聚力(0.1MPa)", "黏聚力 c (tsf)", "渗透系数(×10-6)", "内摩擦角 tanφ", "承载力 fspk", "侧阻力特征值(10kPa)"],
)  # fmt: skip
def test_known_words_with_an_unknown_unit_or_symbol_give_no_value(heading):
    (soil,), notices = read_soils(text(f"层号,{heading},压缩模量(100-200kPa)\n1,2,5\n"), basis())
    assert soil.values == {"Es": 5} and "unknown-column" in codes(notices)


def test_only_a_known_statistic_gives_a_value():
    table = "layer,statistic,c\n1,Mean,12\n1,Maximum,30\n"
    assert read_soils(text(table), basis())[0][0].values == {"c": 12}
    with pytest.raises(InputError, match="line 4.*statistic 'n'"):
        read_soils(text(table + "1,n,24\n"), basis())


def test_a_water_content_shown_in_per_cent_keeps_its_size():
    def formatted(book):
        book.active["B2"].number_format = "0.00%"

    (soil,), _ = read_soils(workbook({"Soils": [["layer", "w"], [1, 0.453]]}, change=formatted), basis())
    assert soil.values == {"w": 45.3}


@pytest.mark.parametrize(("title", "expected"), [("深厚软土场地分层表", [-2, -9]), ("土层厚度表", [-2, -11])])
def test_a_matrix_holds_thicknesses_only_if_its_title_says_so(title, expected):
    assert bottoms(text(f"{title}\n层号,ZK1\n1,2\n2,9\n")) == expected


def test_a_thickness_counts_once():
    rows = [
        ["孔号", "层号", "层厚", "深度", "标贯击数"],
        ["ZK1", 1, 4, 1.5, 8],
        ["ZK1", None, None, 3, 9],
        ["ZK1", 2, 4, 6, 20],
    ]
    assert bottoms(workbook({"Log": rows}, merged=["B2:B3", "C2:C3"])) == [-4, -8]
    log = text("borehole,layer,thickness\nZK1,1,4\nZK1,2,4\n")
    with pytest.raises(InputError, match="given twice"):
        bottoms(log, log)


@pytest.mark.parametrize(
    ("log", "problem"),
    [("borehole,layer,depth\nZK1,1,0\nZK1,2,6\n", "tops"), ("Depths (units: ft)\nborehole,layer,bottom\nZK1,1,30\n", "units in ft")],
)  # fmt: skip
def test_depths_that_may_mean_something_else_are_refused(log, problem):
    with pytest.raises(InputError, match=problem):
        bottoms(text(log))
