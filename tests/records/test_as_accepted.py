"""A low recorded design value excuses the acceptance tests, and then holds the checks to what they bore."""

import pytest

from tests.records.sites import FIRM, checked, piled, site, sound
from tests.support import borehole, element_of, load, pad


@pytest.mark.parametrize(("result", "expected"), [(1000, 500), (4000, None)])
def test_high_strain_results_speak_for_like_piles(result, expected):
    rows = ["site,,design_load,400,kN,,", f"CT-1,,high_strain,{result},kN,,"]
    estimate, found = (element_of(checked(piled(), own), "CT-2").values["Ra_kN"] for own in ([], rows))
    assert found == pytest.approx(expected or estimate)


@pytest.mark.parametrize(("top", "expected"), [(120, 60), (300, 120)])
def test_anchors_hold_half_of_what_they_were_pulled_to(top, expected):
    text = 'standard = "db33"\ngrade = "B"\nchecks = ["uplift"]\nflotation.level = 0\n'
    text += "tie_down = { ultimate = 240, spacing = 2, length = 10, diameter = 0.18 }"
    project = site(
        [pad("R", (8, 8), -5.0, 0.6, kind="raft")], text + "\nbuilding.basements = 1", [load("R", 500, "dead", "D")]
    )
    results = checked(project, ["site,,design_load,60,kN,,"], sound("R,M1", top, "anchor_acceptance"))
    assert element_of(results, "R").values["Rt_kN"] == pytest.approx(expected)


@pytest.mark.parametrize(("top", "lost"), [(300, 50), (400, 0)])
def test_a_cushion_bears_half_of_what_its_plates_bore(top, lost):
    text = 'standard = "db33"\ngrade = "B"\nchecks = ["bearing"]\n'
    text += 'cushion = { material = "sand_stone", fak = 200, compaction = 0.97, gamma = 20 }'
    elements = [pad("J", (3, 3), -2.0, 0.8), pad("换填垫层", (7, 7), -4.0, 2.0, kind="cushion")]
    project = site(elements, text, [load("J", 800)], soils=FIRM, holes=[borehole(("1", 60))])
    rows = ["site,,plate_size,1,m,,", "site,,design_pressure,150,kPa,,"]
    designed, tested = checked(project), checked(project, rows, sound("换填垫层,P1", top, "plate"))
    assert element_of(designed, "J").values["fa_kPa"] - element_of(tested, "J").values["fa_kPa"] == pytest.approx(lost)


def test_one_static_test_that_stopped_at_the_design_value_speaks_for_like_piles():
    results = checked(piled(), ["CT-1,,design_load,400,kN,,"], sound("CT-1", 800))
    assert element_of(results, "CT-2").values["Ra_kN"] == pytest.approx(400)
