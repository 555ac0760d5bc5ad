"""The sheets of testing firms, whose titles say what the columns do not."""

import pytest

from schemas.errors import InputError
from tests.records.test_record_tables import from_text

HEADING = "加载级,油压(MPa),荷载(kN),本级沉降(mm),累计沉降(mm)\n"
STEPS = "1,5,600,1.0,1.0\n,,,0.1,1.1\n2,8,900,0.9,2.0\n3,10,1200,58,60\n"


@pytest.mark.parametrize(
    ("title", "kind"),
    [
        ("单桩竖向抗压静载试验记录表\n工程名称,某厂房,桩号,ZH1", "compression"),
        ("单桩竖向抗拔静载试验 桩号：ZH1", "uplift"),
        ("复合地基增强体单桩静载试验 试桩编号:ZH1", "compression"),
    ],
)
def test_a_title_names_the_pile_and_the_kind_of_test(title, kind):
    (test,) = from_text(f"{title}\n{HEADING}{STEPS}")[0].tests
    assert (test.element, test.kind) == ("ZH1", kind)
    assert [(each.load, each.displacements[-1]) for each in test.steps] == [(600, 1.1), (900, 2), (1200, 60)]


def test_a_further_title_begins_another_test_of_the_same_kind():
    first = f"单桩抗压静载试验 桩号:A\n{HEADING}{STEPS}"
    assert [each.element for each in from_text(first + first.replace(":A", ":B"))[0].tests] == ["A", "B"]
    with pytest.raises(InputError, match="several kinds"):
        from_text(first + first.replace(":A", ":B").replace("抗压", "抗拔"))


@pytest.mark.parametrize(
    ("title", "heading", "quantity", "value"),
    [
        ("混凝土试块抗压强度汇总表", "抗压强度代表值(MPa)", "cube_strength", 2),
        ("水泥土搅拌桩钻芯检测结果", "芯样无侧限抗压强度(MPa)", "core_strength", 2000),
        ("搅拌桩试块报告", "无侧限抗压强度(MPa)", "specimen_strength", 2000),
        ("锚杆注浆体试块", "28d抗压强度(MPa)", "grout_strength", 2),
    ],
)
def test_a_title_says_what_was_crushed(title, heading, quantity, value):
    (found,) = from_text(f"{title}\n桩号,{heading}\nP1,2\n")[0].readings
    assert (found.quantity, found.values.tolist()) == (quantity, [value])


def test_a_strength_of_nothing_known_bars_a_pass():
    notices = from_text("桩号,实际桩长(m),抗压强度(MPa)\nP1,20,2\n")[1]
    assert [each.code for each in notices if each.blocking] == ["record-unknown"]


def test_a_summary_gives_the_design_load():
    records = from_text("桩号,设计特征值(kN),最大加载量(kN),最大沉降量(mm)\nP1,1450,2900,12\n")[0]
    assert [(each.quantity, each.values.tolist()) for each in records.readings] == [("design_load", [1450])]
    assert len(records.tests) == 1


@pytest.mark.parametrize(
    ("title", "unit", "kind"),
    [
        ("复合地基静载荷试验汇总表", "kPa", "composite"),
        ("单桩复合地基载荷试验", "kPa", "composite"),
        ("复合地基增强体单桩静载试验", "kN", "compression"),
        ("浅层平板载荷试验", "kPa", "plate"),
        ("锚杆验收试验", "kN", "uplift"),
    ],
)
def test_a_summary_of_plates_or_anchors(title, unit, kind):
    text = f"{title}\n试验点号,最大加载({unit}),总沉降量(mm),承载力特征值({unit})\nA,500,12,250\nB,400,60,150\n"
    whole, broken = from_text(text)[0].tests
    assert (whole.kind, whole.steps[-1].load, broken.steps[0].load) == (kind, 500, 300)
    assert broken.steps[-1].state == "failed" != whole.steps[-1].state


@pytest.mark.parametrize(
    ("headings", "is_barred"),
    [("孔深(m),桩径(m)", True), ("孔深(m),检测桩长(m)", False), ("保护桩长(m),有效桩长(m)", False)],
)
def test_the_depth_of_a_hole_bars_a_pass_unless_the_length_is_given(headings, is_barred):
    assert any(each.blocking for each in from_text(f"桩号,{headings}\nP1,18,1\n")[1]) == is_barred
