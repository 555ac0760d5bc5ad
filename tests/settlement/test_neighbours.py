"""A neighbour on the site hides neither a block's tilt nor a tower's difference from its podium."""

import math

import pytest
from pytest import approx
from scipy.optimize import brentq

from tests.piles.piled import CLAY, checked, column, grid, ground, group, values
from tests.settlement.quadrature import from_group, integral
from tests.settlement.test_pile_settlement import FAMILY, lasting
from tests.settlement.test_structure import CONCRETE, DIFFERENTIAL, TILT
from tests.support import check_of, pad

WALLS = 'building = { structure = "shear_wall", storeys = 22, height = 65 }\n'


@pytest.mark.parametrize(("N", "start", "expected"), [(1500, 60, "fail"), (1500, 20, "fail"), (600, 60, "pass")])
def test_a_block_keeps_its_tilt_beside_another_with_no_name(N, start, expected):
    spots = {f"F{x + dx}-{y}": (x + dx, y) for x in (0, start) for dx in (0, 8) for y in (0, 8)}
    loads = [lasting(name, N if x == 8 else 550) for name, (x, _) in spots.items()]
    elements = [pad(name, (3, 3), at=at) for name, at in spots.items()]
    results = checked("settlement", elements, loads, ground((40, CLAY | {"Es": 5})), WALLS)
    light, heavy = (values(results, name)["settlement_mm"] for name in ("F0-0", "F8-0"))
    found = check_of(results, "F0-0", TILT)
    assert found.status == expected and found.demand == approx((heavy - light) / 8000, rel=0.01)


def test_a_piled_raft_tilts_between_its_edges_towards_a_neighbour():
    spots = grid(5, 5, 2.4)
    elements = [*group(spots, (12, 12)), *group(spots, (12, 12), name="K", at=(13, 0))]
    basis = WALLS + "gamma_G = 19\nsettlement_depth = 10\npiles.psi_e = 0.5\npiles.settlement_psi = 1.0"
    site = ground((80, CLAY | {"Es": 10}))
    results = checked(FAMILY, elements, [lasting(N=43200), lasting("K", 43200)], site, basis, "jgj94")

    def corner(a, z):
        R = math.hypot(a, 6, z)
        return (math.atan(6 * a / (z * R)) + 6 * a * z / R * (1 / (a * a + z * z) + 1 / (36 + z * z))) / (2 * math.pi)

    def by_neighbour(x):
        return 0.5 * 300 / 10 * sum(0.2 * (corner(19 - x, z / 20) - corner(7 - x, z / 20)) for z in range(1, 200, 2))

    expected = (by_neighbour(6) - by_neighbour(-6)) / 12000
    assert expected > 1.1 * (by_neighbour(4.8) - by_neighbour(-4.8)) / 9600
    assert check_of(results, "J", "jgj94:5.5.1-tilt").demand == approx(expected, rel=0.01)


def test_the_drag_below_the_standards_depth_does_not_hide_a_podium_caps_difference():
    walls = [column(f"W{x}", (0.3, 8), (x, 0), kind="structural_wall") for x in (-4, 4)]
    cap = [*group([(0, 0)], (1.2, 1.2), name="K", at=(12, 0)), column(at=(12, 0))]
    basis = CONCRETE + "piles.tip_share = 0.2\ngamma_G = 19\n"
    basis += 'building = { structure = "frame_wall", storeys = 20, height = 60 }'
    loads = [lasting("W-4", 15000), lasting("W4", 15000), lasting("K", 500)]
    results = checked(FAMILY, [*group(grid(4, 4, 2.4), (9.6, 9.6)), *walls, *cap], loads, basis=basis)

    def stress(z):
        return 500 * from_group(z, [(12, 0)], (12, 0)) + 1875 * from_group(z, grid(4, 4, 2.4), (12, 0))

    bottom = brentq(lambda z: stress([z])[0] - 0.1 * 19 * (2 + z), 20.2, 24)
    expected = integral(stress, 20, bottom) / 10
    ends = [each.value for each in check_of(results, "K", DIFFERENTIAL).working.inputs if each.name == "s"]
    assert values(results, "K")["settlement_mm"] > 2 * expected and min(ends) == approx(expected, rel=0.02)


@pytest.mark.parametrize(
    ("structure", "gap", "name", "expected"),
    [("shear_wall", 8, "", "pass"), ("shear_wall", 5, "", "fail"), ("frame", 8, "", "fail"), ("frame", 13, "", "pass"),
     ("shear_wall", 8, ', name = "A"', "fail")],
)  # fmt: skip
def test_a_level_raft_shares_no_plane_with_a_distant_one_that_has_no_name(structure, gap, name, expected):
    rafts = [pad(each, (12, 12), at=(x, 0), kind="raft") for each, x in (("A", 0), ("B", 12 + gap))]
    basis = f'building = {{ structure = "{structure}", storeys = 22, height = 65{name} }}'
    loads = [lasting("A", 12000), lasting("B", 33000)]
    results = checked("settlement", rafts, loads, ground((6, CLAY | {"Es": 4}), (40, CLAY | {"Es": 60})), basis)
    light, heavy = (values(results, each)["settlement_mm"] for each in "AB")
    between, found = (heavy - light) / (1000 * (12 + gap)), check_of(results, "A", TILT)
    assert between > 0.0025 and found.status == expected
    assert found.demand == approx(between, rel=0.02) if expected == "fail" else found.demand < between / 10


@pytest.mark.parametrize("at", [(13, 0), (0, 13)])
def test_a_load_that_stands_towards_a_neighbour_steepens_a_piled_rafts_tilt(at):
    spots, site = grid(5, 5, 2.4), ground((80, CLAY | {"Es": 10}))
    rafts = [*group(spots, (12, 12)), *group(spots, (12, 12), name="K", at=at)]
    basis = WALLS + "gamma_G = 19\nsettlement_depth = 10\npiles.psi_e = 0.5\npiles.settlement_psi = 1.0"

    def tilt(share):
        elements = [*rafts, column("Z", at=(share * at[0], share * at[1]))]
        results = checked(FAMILY, elements, [lasting("Z", 43200), lasting("K", 43200)], site, basis, "jgj94")
        return check_of(results, "J", "jgj94:5.5.1-tilt").demand

    assert tilt(-0.002) < tilt(0) < tilt(0.002)
