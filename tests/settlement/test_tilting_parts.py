"""The parts of a raft that tilt by themselves, and a tower with its garage on a plain raft."""

from dataclasses import replace
from itertools import product

import pytest
import shapely
from pytest import approx

from design.checks.common.tower_plans import tower_plans
from design.checks.settlement.tilting_parts import has_podium, tilting_parts
from tests.bodies.models import block, column, site_of, wall, working
from tests.settlement.coupled import coupled
from tests.settlement.garages import Garage
from tests.settlement.test_garages import figures
from tests.support import borehole, check_of, element_of, load, pile, prism, run, soil

BAY = 8


def framed(bays, pressure):
    """Columns on the grid's lines, each with the floor nearest to it. The raft passes them by 1.5 m."""
    parts, loads = [block("R", "raft", -1.5, -1.5, BAY * bays[0] + 1.5, BAY * bays[1] + 1.5, -4.5, -3)], []
    for i, j in product(range(bays[0] + 1), range(bays[1] + 1)):
        beside = [(a, b) for a in (i - 1, i) for b in (j - 1, j) if 0 <= a < bays[0] and 0 <= b < bays[1]]
        parts.append(column(f"C{i}-{j}", BAY * i, BAY * j, foot=-3))
        loads.append(load(f"C{i}-{j}", sum(pressure(*at) for at in beside) * BAY**2 / 4, "quasi_permanent"))
    return parts, loads


def raft(*args, **kwargs):
    return working(site_of(*args, **kwargs), "R")


def likeness(w, plan):
    return max(((each & plan).area / (each | plan).area for each in tilting_parts(w)), default=0.0)


@pytest.mark.parametrize("podium", [340, 380])
def test_a_tower_that_is_barely_heavier_than_its_podium_is_found(podium):
    w = raft(*framed((8, 3), lambda i, _: 430 if i < 3 else podium))
    assert likeness(w, shapely.box(0, 0, 24, 24)) > 0.65


def test_so_is_one_in_the_shape_of_an_l():
    w = raft(*framed((8, 7), lambda i, j: 430 if min(i, j) < 2 and max(i, j) < 5 else 370))
    assert likeness(w, shapely.box(0, 0, 40, 16) | shapely.box(0, 0, 16, 40)) > 0.6


def test_a_block_of_shear_walls_is_found_though_it_is_no_heavier():
    parts, loads = framed((8, 3), lambda i, _: 0 if i < 3 else 300)
    parts = [each for each in parts if each.kind == "raft" or each.shape.centroid[0] > 20]
    parts += [wall(f"W{x}", x - 0.1, 0, x + 0.1, 24, foot=-3) for x in range(0, 24, 4)]
    loads = [e for e in loads if e.N] + [load(f"W{x}", 300 * 96, "quasi_permanent") for x in range(0, 24, 4)]
    assert likeness(raft(parts, loads), shapely.box(0, 0, 20, 24)) > 0.95


def walled(xs):
    """Cross walls of 24 m under 400 kPa, on a raft that passes them by 1.5 m."""
    walls = [wall(f"W{x}", x - 0.1, 0, x + 0.1, 24, foot=-3) for x in xs]
    return walls, [load(each.name, 400 * 96, "quasi_permanent") for each in walls]


def test_towers_of_walls_with_one_bay_between_them_are_two():
    parts, loads = framed((10, 3), lambda i, _: 50 * (i > 6))
    walls, on_walls = walled([*range(0, 21, 4), *range(28, 49, 4)])
    parts = [each for each in parts if each.kind == "raft" or each.shape.centroid[0] > 50]
    found = tower_plans(raft(parts + walls, [each for each in loads if each.N] + on_walls))
    assert sorted(each.centroid.x for each in found) == approx([10, 38], abs=1)


def test_the_ledge_round_a_tower_of_walls_is_no_podium():
    walls, loads = walled(range(0, 41, 4))
    assert not has_podium(raft([block("R", "raft", -2, -2, 42, 26, -4.5, -3), *walls], loads))


def test_lighter_outer_walls_make_no_tower_of_the_rest():
    walls, loads = walled(range(0, 41, 4))
    loads = [load(each.element, each.N / (4 if each.element == "W0" else 1), "quasi_permanent") for each in loads]
    assert not tower_plans(raft([block("R", "raft", -0.4, -1.5, 41.5, 25.5, -4.5, -3), *walls], loads))


def test_an_l_shaped_raft_on_piles_settles_no_less_than_one_of_its_limbs_would():
    def settlement(plan):
        spots = [at for at in product(range(1, 30, 2), repeat=2) if shapely.contains_xy(plan, *at)]
        parts = [prism("R", "pile_cap", plan, -3, -2), *(pile(f"P{at}", at, top=-2.95) for at in spots)]
        basis = 'standard = "jgj94"\nchecks = ["pile-settlement"]\npiles = { psi_e = 0.4, tip_share = 0.2 }'
        loads = [load("R", 300 * plan.area, "quasi_permanent")]
        results = run(parts, [borehole(("1", 150))], [soil("1", gamma=19, Es=12)], loads, basis)
        return element_of(results, "R").values["settlement_mm"]

    limb = shapely.box(0, 0, 30, 8)
    assert 1 < settlement(limb | shapely.box(0, 0, 8, 30)) / settlement(limb) < 1.5


@pytest.mark.parametrize("own", ['name = "A"', "storeys = 18", "height = 55"])
def test_named_columns_are_a_building_of_their_own(own):
    basis = f'[[override]]\nmatch = {{ name = "C[0-2]-*" }}\nbuilding.{own}'
    assert likeness(raft(*framed((8, 3), lambda *_: 300), basis), shapely.box(0, 0, 16, 24)) > 0.9


@pytest.mark.parametrize(("bays", "is_cut"), [(6, False), (7, True)])
def test_an_even_raft_is_one_building_unless_it_is_too_long(bays, is_cut):
    w = raft(*framed((bays, 2), lambda *_: 300))
    offsets = [abs(each.centroid.x - BAY * bays / 2) for each in tilting_parts(w)]
    assert max(offsets, default=0.0) == approx(BAY * bays / 4 * is_cut, abs=2)


@pytest.mark.parametrize(("rest", "bays", "expected"), [(50, 3, True), (250, 3, False), (250, 7, True)])
def test_the_frame_round_a_core_is_no_podium(rest, bays, expected):
    assert has_podium(raft(*framed((bays, 3), lambda i, j: 2000 if i == j == 1 else rest))) is expected


def on_ground(parts, loads, more="", Es=30):
    basis = """
        standard = "gb50007"
        checks = ["settlement"]
        concrete.grade = "C30"
        settlement = { psi = 1.0 }
        building.height = 70
        building.structure = "frame"
    """
    return run(parts, [borehole(("1", 150))], [soil("1", gamma=19, Es=Es, fak=400)], loads, basis + more)


def test_a_tower_on_a_plain_raft_has_its_own_settlement_and_the_limit_towards_its_podium():
    """With the lasting loads alone. The mean pressure would give a third of the tower's settlement."""
    parts, loads = framed((7, 2), lambda i, _: 450 if i < 2 else 50)
    found, with_both = (on_ground(parts, e) for e in (loads, loads + [load(e.element, e.N) for e in loads]))
    settlement, podium = (check_of(found, "R", f"gb50007:{id}") for id in ("5.3.1-settlement", "8.4.22"))
    assert settlement.demand == approx(check_of(with_both, "R", settlement.id).demand) and settlement.demand > 100
    assert (podium.status, podium.capacity) == ("fail", approx(BAY))


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("Es", "more", "status"),
    [
        (120, "", "pass"),
        (12, "", "not_checked"),
        (12, 'building.name = "A"', "pass"),
        (12, '[[override]]\nmatch = { name = "C[0-2]-[0-2]" }\nbuilding.name = "B"', "fail"),
    ],
)
def test_an_even_raft_does_not_pass_unasked_if_a_frame_on_its_corner_would_tilt_too_far(Es, more, status):
    parts, loads = framed((5, 4), lambda *_: 400)
    parts[0] = block("R", "raft", -1.5, -1.5, 41.5, 33.5, -3.8, -3)
    found = check_of(on_ground(parts, loads, more, Es), "R", "gb50007:5.3.1-tilt")
    assert found.status == status and ("building.name" in found.message) == (status == "not_checked")


@pytest.mark.sweep
def test_the_step_to_a_garage_on_sparse_piles_adds_no_slope_to_its_tower():
    """The equivalent action may scale the coupled solution's tilt as it does its settlement, but not by more."""
    site = replace(Garage(), bays=(6, 5), towers=((0, 0, 4, 2, 480),), pressure=55, depth=5.3, standard="jgj94", Es=9)
    (tilt, settlement, _), expected = figures(site.checked()), coupled(site)
    assert expected[0] < tilt < expected[0] * settlement / expected[1] * 1.2
