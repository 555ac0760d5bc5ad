"""Surveys that name a pile under `point` or only by where it stands, and what lies under its tip."""

import pytest

from tests.records.sites import CLAY, ROCK, checked, daily, notices, piled, site
from tests.records.test_measured_settlement import sheets
from tests.support import element_of, load, pile, soil


def placed(spot, x, y, *values):
    return [f"{spot},{each},," for each in (f"x,{x},m", f"y,{y},m", *values)]


def greatest(rows):
    results = checked(piled(), rows)
    assert not notices(results, "record-unmatched")
    return max(element_of(results, f"CT-{n}").values["reaction_max_kN"] for n in range(1, 5))


@pytest.mark.parametrize(
    "rows",
    [
        ["CT,CT-3,offset_x,400,mm,,"],
        ["CT-3,17,offset_x,400,mm,,"],
        ["CT-3,head,offset_x,400,mm,,", "CT-3,again,offset_x,30,mm,,"],
        placed("CT,CT-3", 1.4, 1),
        placed("CT,17#", 1.4, 1),
        placed(",ZH17", 1.4, 1),
        placed(",17", 1, 1, "offset_x,400,mm"),
        placed("CT,17", 1.4, 1, "offset_x,400,mm"),
        placed("site,17", 1.4, 1, "top_level,-2,m"),
    ],
)
def test_an_offset_at_a_point_moves_the_pile_that_stands_there(rows):
    assert greatest(rows) == pytest.approx(greatest(["CT-3,,offset_x,400,mm,,"])) != greatest([])


@pytest.mark.parametrize(
    "rows",
    [
        ["CT,17,offset_x,150,mm,,"],
        placed("CT,17", 0, 1),
        placed(",17", 0, 1, "offset_y,150,mm"),
        placed(",17", 9, 9, "offset_x,150,mm"),
    ],
)
def test_an_offset_of_no_known_pile_bars_a_pass(rows):
    results = checked(piled(), rows)
    assert results.status == "not_checked" and "'17'" in notices(results, "record-unmatched")[0].message


@pytest.mark.parametrize("value", ["top_level,-1.01,m", "cube_strength,35,MPa"])
def test_a_point_on_the_cap_itself_moves_no_pile(value):
    assert greatest(placed("CT,17", 1.4, 1, value)) == greatest([])


def test_the_place_of_a_settlement_point_moves_no_pile():
    assert greatest(placed("CT,CJ1", 1.4, 1)) == greatest([])
    assert greatest([*placed("CT,CT-3", 1.4, 1), *daily("CT,CT-3", "settlement", [0, 1])]) == greatest([])


@pytest.mark.parametrize("cell", ["45*", "▲45", "45 ※", "*45.0"])
def test_a_marked_reading_is_read_with_a_notice(cell):
    values = f"point,quantity,value,unit\nD1,ground_settlement,{cell},mm"
    for text in (f"地表沉降(mm)\n测点,日期,累计\nD1,2025-03-02,{cell}", values):
        assert sheets(text) == ({("D1", "ground_settlement"): [45]}, ["record-marked"])


@pytest.mark.parametrize(
    ("title", "point", "said"),
    [("3号测斜孔 (mm)", "3", []), ("测斜 CX1", "CX1", ["monitoring-title"]), ("CX-2 测斜成果表 A2区 单位:mm", "CX-2", []),
     ("深层水平位移 J3 (mm) 仪器:CX-901", "J3", [])],
)  # fmt: skip
def test_a_title_names_its_tube(title, point, said):
    found = sheets(f"{title}\n深度(m),2025-03-01,2025-03-02\n4,0,66")
    assert found == ({(point, "wall_displacement"): [0, 66]}, said)


def capacity(standard, soils, sediment, rows=()):
    basis = f'standard = "{standard}"\ngrade = "B"\nchecks = ["pile-axial"]\npiles.method = "bored"\npiles.sediment = {sediment}'
    piles = [pile(name, (x, 0), 1.0, -2.0, -22.0) for name, x in (("P", 0), ("Q", 9))]
    results = checked(site(piles, basis, [load("P"), load("Q")], (("1", 20), ("3", 60)), soils), rows)
    return [element_of(results, name).values.get("Ra_kN") for name in "PQ"]


def test_recorded_sediment_sets_the_cleaning_factor_of_a_bridge_pile():
    soils = [CLAY, soil("3", "中砂", "中密", gamma=20, phi=30, c=0, Es=20, qsk=50)]
    (thick, _), (_, clean) = capacity("jtg3363", soils, 0.25), capacity("jtg3363", soils, 0.05)
    assert capacity("jtg3363", soils, 0.05, ["P,,sediment,250,mm,,", "Q,,sediment,10,mm,,"]) == [thick, clean]
    assert thick < clean


def test_rock_under_recorded_sediment_does_not_give_its_own_bearing_value():
    soils = [CLAY, soil("3", "中风化砂岩", **{k: v for k, v in ROCK.values.items() if k not in ("qpa", "qpk")})]
    (dirty, _), (_, clean) = capacity("db33", soils, 0.05), capacity("db33", soils, 0)
    assert capacity("db33", soils, 0, ["P,,sediment,40,mm,,"]) == [dirty, clean] and dirty != clean
