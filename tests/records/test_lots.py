"""Counts that the texts part by type, layer, building and neighbour."""

import pytest
import shapely

from tests.excavations.pits import frustum, tie
from tests.records.sites import checked, daily, found, site, sound
from tests.records.test_own_settings import TRIALS, basis, piled, raft, verdicts
from tests.support import pad, prism

WORKS = '"load-test", "construction"'
NEIGHBOURS = (
    'pit.neighbours = [{ name = "A", form = "shallow_building", distance = 9 }, '
    '{ name = "B", form = "shallow_building", distance = 12 }]\nrecords.complete = true'
)


def points(spot, quantity, count, unit="mm"):
    return [row for n in range(count) for row in daily(f"{spot},{spot}{n}", quantity, [0, 0.01], unit)]


def test_a_building_with_no_points_of_verticality_is_named():
    given = piled("softsoil", checks='"monitoring"')
    results = checked(given, points("E", "building_verticality", 4))
    assert verdicts(results, "softsoil:9.2.21") == {"E": (4, "pass"), "W": (4, "warning")}
    assert not found(checked(given), "softsoil:9.2.21")


@pytest.mark.parametrize(("id", "needed"), [("db33:10.1.6", 3), ("db64:7.2.1", 2)])
def test_trial_installations_of_one_building_do_not_count_for_another(id, needed):
    given = site([*raft("E", 60), *raft("W", 0)], basis(id.partition(":")[0], checks=WORKS).replace('"B"', '"A"'))
    results = checked(given, [f"E-{n},,trial_installation,yes,,," for n in range(6)])
    assert verdicts(results, id) == {"E": (needed, "pass"), "W": (needed, "fail")}


@pytest.mark.parametrize(("id", "expected"), [("db33:10.1.6", ["pass", "fail"]), ("softsoil:7.4.4", ["warning"])])
def test_trials_of_cast_piles_do_not_count_for_precast_ones(id, expected):
    text = basis(id.partition(":")[0], checks=WORKS).replace('"B"', '"A"').partition("[[")[0]
    text += '[[override]]\nmatch = { name = "W-*" }\npiles.method = "prestressed"'
    results = checked(
        site([*raft("E", 60), *raft("W", 0)], text), [f"E-{n},,trial_installation,yes,,," for n in range(6)]
    )
    assert sorted(each.status for each in found(results, id)) == sorted(expected)


def test_specimens_follow_the_shifts_of_each_building():
    given, cubes = piled("db64", checks=WORKS), [f"E-{n},,cube_strength,40,MPa,," for n in range(8)]
    pooled = checked(given, [*cubes, "site,,shifts,8,,,"])
    assert [each.status for each in found(pooled, "db64:7.2.16")] == ["pass"]
    assert verdicts(pooled, "db64:7.2.16-each") == {"E": (1, "pass"), "W": (1, "fail")}
    apart = checked(given, [*cubes, "W-0,,cube_strength,40,MPa,,", "East,,shifts,5,,,", "West,,shifts,3,,,"])
    assert verdicts(apart, "db64:7.2.16") == {"E": (5, "pass"), "W": (3, "fail")}


@pytest.mark.parametrize(
    ("west", "expected"),
    [("", {"E": (1, "pass"), "W": (1, "warning")}), ('grade = "C"', {"E": (1, "pass")})],
)
def test_piles_of_grades_a_and_b_are_watched_in_each_building(west, expected):
    results = checked(piled("softsoil", west, checks='"monitoring"'), daily("E-0,", "pile_heave", [0, 1]))
    assert verdicts(results, "softsoil:9.2.6") == expected
    assert [each.status for each in found(results, "softsoil:9.2.6-soil")] == ["warning"]


def test_heave_in_one_building_asks_static_tests_of_it_alone():
    results = checked(piled("db33"), daily("W-0,", "pile_heave", [0, 30]), TRIALS)
    assert verdicts(results, "db33:16.2.10") == {"W": (2, "fail")}


def test_caps_of_a_building_that_is_not_yet_tested_fail_nothing():
    results = checked(piled("jgj94", both=""), ["E-0,,low_strain,1,,,"])
    assert verdicts(results, "jgj94:9.4.5-caps") == {"E": (1, "pass")}


def test_a_grid_of_columns_under_two_buildings_is_parted_between_them():
    """The middles are 20 m apart. Columns at 1 m give 27 by 24 to the west and 17 by 24 to the east."""
    rafts = [pad(name, (10, 8), at=(x, 0), kind="raft") for name, x in (("E", 20), ("W", 0))]
    zone = prism("区", "treated_zone", shapely.box(-17, -12, 27, 12), -14, -2)
    grid = 'records.complete = true\ntreatment = { method = "rigid", d = 0.4, spacing = 1.0, pattern = "square" }'
    results = checked(site([*rafts, zone], basis("softsoil", both=grid)))
    demands = {name: demand for name, (demand, _) in verdicts(results, "softsoil:9.3.4-integrity").items()}
    assert demands == pytest.approx({"W": 65, "E": 41}, abs=1)


@pytest.mark.parametrize(("id", "short"), [("softsoil:9.2.17", "warning"), ("db33:16.3.8-points", "fail")])
def test_a_podium_needs_points_of_its_own(id, short):
    given = piled(id.partition(":")[0], 'building.podium_of = "East"', checks='"monitoring"')
    results = checked(given, points("E", "settlement", 12))
    assert {each.part: each.status for each in found(results, id)} == {"East": "pass", "West": short}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (points("A", "neighbour_settlement", 12), {"A": (6, "pass"), "B": (6, "fail")}),
        (points("site", "neighbour_settlement", 12), {None: (12, "pass")}),
        ([], {None: (12, "fail")}),
    ],
)
def test_points_on_one_neighbour_do_not_count_for_another(rows, expected):
    results = checked(piled("softsoil", both=NEIGHBOURS, checks='"monitoring"'), rows)
    assert {each.part: (each.demand, each.status) for each in found(results, "softsoil:9.2.3-points")} == expected


def test_nails_are_tested_in_each_layer():
    heads = [(2 + 1.5 * n, 12 + 0.3 * (6 - z), -z) for z in (1, 4.5) for n in range(4)]
    nails = [tie(f"T{n}", "nail", head, 6, 10, 0.12) for n, head in enumerate(heads)]
    text = f'standard = "db42"\nchecks = [{WORKS}]\npit.grade = 3'
    given = site([frustum("坑", (0, 0, 15, 12), -6, 0, 1.8), *nails], text, log=(("1", 3.5), ("2", 40)))
    steps = [row for n in range(3) for row in sound(f"T{n}", 100, "anchor_acceptance")]
    assert verdicts(checked(given, steps=steps), "db42:8.7.6") == {"1": (3, "pass"), "2": (3, "fail")}


@pytest.mark.parametrize(("count", "status"), [(1, "fail"), (2, "not_checked")])
def test_points_with_no_place_are_asked_for_one_if_there_are_enough(count, status):
    given = piled("db33", 'building.podium_of = "East"', checks='"monitoring"')
    results = checked(given, points("site", "settlement", count))
    assert [each.status for each in found(results, "db33:16.3.8-points")] == [status] * 2


@pytest.mark.parametrize(("x", "expected"), [(30, ["fail", "pass"]), (18, ["pass"])])
def test_unnamed_rafts_that_stand_apart_are_tested_apart(x, expected):
    text = basis("jgj94").partition("[[")[0].replace('building.name = "East"\n', "")
    steps = [row for n in range(3) for row in sound(f"E-{n}", 3000)]
    results = checked(site([*raft("E", x), *raft("W", 0)], text), steps=steps)
    assert sorted(each.status for each in found(results, "jgj94:9.4.3")) == expected


def test_a_level_raft_does_not_hide_the_tilt_of_another():
    text = 'standard = "db33"\nchecks = ["monitoring"]\nbuilding = { structure = "shear_wall", height = 48 }'
    rows = []
    for name, x, settled in (("W", 0, (20, 20)), ("E", 30, (15, 64))):
        for n, (east, north) in enumerate([(0, -4), (0, 4), (1, -4), (1, 4)]):
            spot = f"{name},{name}{n}"
            rows += [f"{spot},x,{x - 7 + 14 * east},m,,", f"{spot},y,{north},m,,"]
            rows += daily(spot, "settlement", [0, settled[east]])
    tilts = found(checked(site([*raft("W", 0), *raft("E", 30)], text), rows), "gb50007:5.3.4-measured-tilt")
    assert [each.demand for each in tilts if each.status == "fail"] == [pytest.approx(0.049 / 14)]
