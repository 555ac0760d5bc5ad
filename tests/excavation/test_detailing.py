"""DB42's rules on how walls and nails are built."""

import pytest

from tests.excavation.pits import CLAY, check, pile_row, tie, wall
from tests.support import check_of, soil

SCOPE = 'checks = ["excavation"]\npit = { depth = 4, grade = 3 }\n'
MUD = soil("0", "淤泥", gamma=16, c=10, phi=5)


def status(results, name, number):
    return (found := check_of(results, name, f"db42:{number}")) and found.status


@pytest.mark.parametrize(
    ("second_pair", "lowest", "expected"), [(3.4, 3.7, "pass"), (5.0, 3.7, "warning"), (3.4, 3.9, "warning")]
)
def test_a_near_neighbour_does_not_hide_a_wide_gap_between_nails(second_pair, lowest, expected):
    places = [(x, z) for x in (0.7, 1.9, second_pair, second_pair + 1.2) for z in (1.0, 2.2, lowest)]
    nails = [tie(f"T{x}-{z}", "nail", (x, (4 - z) / 3.732, -z), 7, 15, 0.12) for x, z in places]
    results = check(nails, SCOPE)
    assert (status(results, "T1.9-2.2", "6.12.3-spacing"), status(results, "T1.9-2.2", "6.12.3-widest")) == (
        "pass",
        expected,
    )


@pytest.mark.parametrize(
    ("name", "cement", "expected"),
    [("旋喷水泥土墙", 30, "pass"), ("旋喷水泥土墙", 25, "warning"), ("搅拌桩墙", 25, None)],
)
def test_a_jet_grouted_wall_needs_more_cement(name, cement, expected):
    results = check([wall(name, (0, 0, 16, 5), -7)], SCOPE + f"wall.cement_ratio = {cement}")
    assert status(results, name, "6.11.4-cement-jet") == expected


@pytest.mark.parametrize(("top", "width", "expected"), [(MUD, 6.3, "pass"), (MUD, 6.2, "warning"), (CLAY, 4.2, None)])
def test_a_cement_soil_wall_is_wider_in_soft_soil(top, width, expected):
    results = check([wall("水泥土挡墙", (0, 0, 16, width), -7)], SCOPE, [(top, 3), (CLAY, 40)])
    assert (status(results, "水泥土挡墙", "6.11.4-width"), status(results, "水泥土挡墙", "6.11.4-width-soft")) == (
        "pass",
        expected,
    )


@pytest.mark.parametrize(("water", "expected"), [(8, "warning"), (13, None)])
def test_a_pile_that_meets_water_below_the_floor_is_cast_under_water(water, expected):
    basis = SCOPE + '[[override]]\nmatch = { name = "P*" }\nconcrete.grade = "C25"'
    assert status(check(pile_row(4), basis, water=water), "P1", "6.3.5-concrete-wet") == expected


@pytest.mark.parametrize(("bars", "expected"), [(6, "pass"), (5, "not_checked")])
def test_the_ring_formula_needs_six_bars(bars, expected):
    basis = SCOPE + f"wall = {{ bars = {bars}, bar_diameter = 32 }}"
    assert status(check(pile_row(4), basis), "P1", "6.3.5") == expected
