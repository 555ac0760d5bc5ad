"""Tests of shafts that were built larger than the model's, and tests placed by x and y. Expected values are closed forms."""

import math

import pytest

from tests.records.sites import cfg, checked, plunging, sound
from tests.records.test_built_weaker import anchored, pull_out
from tests.records.test_likeness import GIRTH, at_a, capacity, estimate, two_caps
from tests.support import element_of

AXIAL = '["pile-axial"]'


@pytest.mark.parametrize(
    ("row", "built"),
    [
        ("tip_level,-22.4,m", estimate(4)),
        ("tip_level,-25,m", estimate(4, 23)),
        ("length_deviation,3,m", estimate(4, 23)),
        ("diameter,640,mm", estimate(4)),
        ("diameter,660,mm", 1.1 * estimate(4) + 0.11 * 1000 * math.pi * 0.09),
        ("top_level,-1.2,m", estimate(4)),
        ("top_level,0,m", estimate(4) + GIRTH * 7 * 2),
    ],
)
def test_good_tests_of_larger_piles_count_in_proportion(row, built):
    results = checked(two_caps(checks=AXIAL), [f"A-{n},,{row},," for n in (1, 2, 3)], at_a(sound, 4000))
    assert capacity(results, "B-1") == pytest.approx(2000 * estimate(4) / built, rel=2e-3)


def test_a_pile_as_long_as_the_tested_ones_keeps_their_result():
    rows = [f"{name},,tip_level,-25,m,," for name in ("A-1", "A-2", "A-3", "B-1")]
    assert capacity(checked(two_caps(checks=AXIAL), rows, at_a(sound, 4000)), "B-1") == pytest.approx(2000)


def test_sound_tests_of_longer_piles_do_not_lower_the_estimate():
    rows = [f"A-{n},,tip_level,-25,m,," for n in (1, 2, 3)]
    results = checked(two_caps(checks=AXIAL), rows, at_a(sound, 2.02 * estimate(4)))
    assert capacity(results, "B-1") == pytest.approx(estimate(4), rel=2e-3)


def test_a_failed_longer_trial_bounds_in_proportion():
    steps = plunging("A-1,SZ1", proved := 2 * estimate(4), purpose="design")
    results = checked(two_caps(checks=AXIAL), ["A-1,SZ1,tip_level,-27,m,,"], steps)
    assert capacity(results, "B-1") == pytest.approx(proved / 2 * estimate(4) / estimate(4, 25), rel=2e-3)


def test_trials_of_longer_columns_count_in_proportion():
    steps = [row for n in (1, 2, 3) for row in sound(f"CFG-R{n}", 2000, purpose="design")]
    results = checked(cfg(), [f"CFG-R{n},,tip_level,-20,m,," for n in (1, 2, 3)], steps)
    designed = math.pi * (0.4 * (25 * 14 + 40) + 0.04 * 1000)
    expected = 1000 * designed / (designed + math.pi * 0.4 * 40 * 3)
    assert element_of(results, "R").values["column_Ra_kN"] == pytest.approx(expected, rel=2e-3)


def test_a_failed_plate_on_a_longer_column_bounds_in_proportion():
    steps, size = plunging("CFG-R5", 600, "composite"), "site,,plate_size,1.6,m,,"
    plain, longer = (checked(cfg(), [size, *more], steps) for more in ([], ["CFG-R5,,tip_level,-20,m,,"]))
    R_a, m = math.pi * (0.4 * (25 * 14 + 40) + 0.04 * 1000), math.pi * 0.04 / 2.56
    f_spk = 0.9 * R_a / 2.56 + 0.95 * (1 - m) * 150
    ratio = element_of(longer, "R").values["fspk_kPa"] / element_of(plain, "R").values["fspk_kPa"]
    assert ratio == pytest.approx(f_spk / (f_spk + math.pi * 0.4 * 40 * 3 / 2.56), rel=2e-3)


@pytest.mark.parametrize(("purpose", "expected"), [("", estimate(4)), ("design", 2000)])
def test_a_working_pile_that_is_loaded_again_counts_once(purpose, expected):
    steps = [row for n in (1, 2, 3) for row in sound(f"A-1,T{n}", 4000, purpose=purpose)]
    assert capacity(checked(two_caps(checks=AXIAL), steps=steps), "B-1") == pytest.approx(expected, rel=2e-3)


def test_basic_tests_of_longer_anchors_count_by_their_bond():
    steps = [row for n in (3, 4, 5) for row in sound(f"M{n}", 600, "anchor")]
    results = checked(anchored(), [f"M{n},,length_deviation,7,m,," for n in (3, 4, 5)], steps)
    assert pull_out(results) == pytest.approx(600 * 14 / 21, rel=2e-3)


@pytest.mark.parametrize("named", [",SZ1", "B,SZ1", "site,SZ1"])
def test_a_test_with_only_a_place_is_of_the_pile_there(named):
    results = checked(two_caps(checks=AXIAL), [f"{named},x,61.1,m,,", f"{named},y,1,m,,"], plunging(named, 1200))
    assert capacity(results, "A-1") == pytest.approx(600, rel=2e-3)
    assert not [each for each in results.notices if each.blocking]


def test_a_failed_test_at_no_pile_still_bars_a_pass():
    results = checked(two_caps(checks=AXIAL), [",SZ1,x,30,m,,", ",SZ1,y,1,m,,"], plunging(",SZ1", 1200))
    assert results.status == "not_checked"
