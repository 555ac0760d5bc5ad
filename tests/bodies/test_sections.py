"""Punching, shear and steel of bodies. The values are closed forms of GB 50007 and statics, model-computed."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import affinity

from design.checks.bodies.slab import slab_of
from design.checks.piles.caps import cones
from design.standards.db33 import rafts
from design.standards.gb50007 import pile_caps
from geometry.shapes import measure
from schemas.elements import Element, Identity
from schemas.solids import Prism
from tests.bodies.models import CLAY, HOLES, block, column, piles_at, site_of, wall, working
from tests.support import check_of, element_of, load, pile, prism, run, step_of

BARS = """concrete = { grade = "C30", cover = 0.05 }
steel.grade = "HRB400"
footing = { bar_diameter = 20, bar_spacing = 150, top_bar_diameter = 20, top_bar_spacing = 150, subgrade_modulus = 100 }
"""
CAPS = 'checks = ["pile-cap"]\npiles.stiffness = 200000\n' + BARS
SPREAD = 'checks = ["footing-structure"]\n' + BARS
MESH = math.pi * 100 / 0.15
F_T, SIDE = 1430, 0.886 * 0.6


def checked(elements, loads, basis):
    return run(elements, HOLES, [CLAY], loads, basis)


def basic(name, N, **others):
    return load(name, N, "basic", "B", **others)


def pair(check):
    return check.demand, check.capacity


def part_of(results, name, id, part):
    return next(each for each in element_of(results, name).checks if (each.id, each.part) == (id, part))


def given(check, name):
    return next(each.value for each in check.working.inputs if each.name == name)


def strength(A_s, h_0, f_c=14_300):
    return 0.36 * A_s * (h_0 - 0.36 * A_s / (2 * f_c))


def with_drops(how, kind="raft"):
    """A slab of 0.5 m under two columns 8 m apart, with drops of 3 m that are 0.5 m deeper."""
    slab, drops = shapely.box(-8, -4, 8, 4), [shapely.box(x - 1.5, -1.5, x + 1.5, 1.5) for x in (-4, 4)]
    if how == "one":
        solids = [Prism(slab, -5.5, -5), *(Prism(each, -6, -5.5) for each in drops)]
        return [Element(Identity("Raft", "Raft"), kind, "test", measure(solids))]
    slab, top = slab.difference(shapely.union_all(drops)) if how == "cut" else slab, -5.5 if how == "below" else -5
    return [prism("Raft", kind, slab, -5.5, -5), *(prism(f"D{n}", kind, e, -6, top) for n, e in enumerate(drops))]


ON_DROPS, HEAVY = [column("A", -4, 0), column("B", 4, 0)], [basic("A", 6400), basic("B", 6400)]
TWO = [column("A", -3, 0), column("B", 3, 0)]
ON_TWO = [basic("A", 3600), basic("B", 3600)]


@pytest.mark.parametrize("how", ["one", "below", "through", "cut"])
def test_a_drop_ends_its_cone_at_its_edge_however_it_is_modelled(how):
    """The pressure is 100 kPa. The section lies h0/2 inside the drop."""
    results = checked([*with_drops(how), *ON_DROPS], HEAVY, SPREAD)
    found = check_of(results, "Raft", "db33:9.6.3-punching")
    assert pair(found) == approx((100 * (64 - 9) / (4 * 2.57 * 0.43), 0.7 * F_T), rel=0.005)
    if how != "one":
        through_both = check_of(results, "D0", "db33:9.6.3-punching")
        assert through_both.demand == approx(100 * (64 - 2.46**2) / (4 * 1.53 * 0.93), rel=0.005)


def test_an_upstand_starts_its_cone_at_its_edge():
    upstands = [block(f"U{x}", "raft", x - 1.5, -1.5, x + 1.5, 1.5, -5.5, -5) for x in (-4, 4)]
    results = checked([block("Raft", "raft", -8, -4, 8, 4, -6, -5.5), *upstands, *ON_DROPS], HEAVY, SPREAD)
    found = check_of(results, "Raft", "db33:9.6.3-punching")
    assert found.demand == approx(100 * (64 - 3.86**2) / (4 * 3.43 * 0.43), rel=0.005)


def test_a_drop_has_its_own_bottom_bars_and_the_weaker_grade_decides():
    own = '[[override]]\nmatch = { name = "D*" }\nfooting.bar_diameter = 28\nconcrete.grade = "C%d"'
    for grade, f_t in ((40, F_T), (25, 1270)):
        results = checked([*with_drops("below"), *ON_DROPS], HEAVY, SPREAD + own % grade)
        assert check_of(results, "D0", "db33:9.6.3-punching").capacity == approx(0.7 * (1 - 0.2 / 12) * f_t)
    assert check_of(results, "Raft", "db33:9.6.3-punching").capacity == approx(0.7 * F_T)
    assert check_of(results, "Raft", "db33:9.6.3-bending").capacity == approx(MESH)
    assert check_of(results, "D0", "db33:9.6.3-bending").capacity == approx(MESH * 1.96)


def test_a_column_punches_through_its_drop_and_slab_together_on_piles():
    piles = piles_at((-5, -3, 3, 5), (-1, 1))
    results = checked([*with_drops("below", "pile_cap"), *ON_DROPS, *piles], HEAVY, CAPS)
    a, h_0 = 0.7 - SIDE / 2, 0.93
    capacity = 4 * 0.84 / (a / h_0 + 0.2) * (0.6 + a) * (1 - 0.2 / 12) * F_T * h_0
    assert pair(check_of(results, "D0", "db33:10.4.1-punching")) == approx((6400, capacity), rel=1e-3)
    assert check_of(results, "Raft", "db33:10.4.1-punching").demand < 100


@pytest.mark.parametrize(("extra", "status"), [(0, "fail"), (4000, "pass")])
def test_extra_steel_counts_in_a_drop_on_piles(extra, status):
    elements = [*with_drops("below", "pile_cap"), *ON_DROPS, *piles_at((-5, -3, 3, 5), (-1, 1))]
    basis = CAPS + f'[[override]]\nmatch = {{ name = "D*" }}\nfooting.extra_steel = {extra}'
    found = part_of(checked(elements, HEAVY, basis), "D0", "db33:10.4.4", "bottom y")
    assert (found.status, found.capacity) == (status, approx(strength(MESH + extra, 0.93)))


def test_one_near_pile_does_not_strengthen_the_other_sides():
    """The 45° cone holds the near pile, and has 0.7 on all sides."""
    softer = '[[override]]\nmatch = { name = "N" }\npiles.stiffness = 100000'
    piles = [*piles_at((-6, 0, 6), (-2.5, 2.5)), pile("N", (3.6, 0.6), top=-5.95, tip=-26)]
    results = checked(
        [block("R", "pile_cap", -7, -3.5, 7, 3.5), *TWO, *piles], [basic("A", 500), basic("B", 7500)], CAPS + softer
    )
    found = check_of(results, "R", "db33:10.4.1-punching")
    assert found.capacity == approx(0.7 * 4 * 1.53 * (1 - 0.2 / 12) * F_T * 0.93)
    assert found.status == "fail" and 6000 < found.demand < 7000


def test_each_side_of_a_column_off_the_middle_of_its_cap_has_its_own_span():
    elements = [block("J", "pile_cap", -1.7, -1.7, 1.7, 1.7), column("C", 0.25, 0), *piles_at((-1.1, 1.1), (-1.1, 1.1))]
    found = check_of(checked(elements, [basic("C", 4000)], CAPS), "J", "db33:10.4.1-punching")
    near, a_y, far = (gap - SIDE / 2 for gap in (0.55, 0.8, 1.05))
    beta = [0.84 / (a / 0.93 + 0.2) for a in (near, a_y, far)]
    u = (beta[0] + beta[2]) * (0.6 + a_y) + 2 * beta[1] * (0.6 + (near + far) / 2)
    assert pair(found) == approx((4000, u * (1 - 0.2 / 12) * F_T * 0.93), rel=1e-3)


def test_the_second_row_of_piles_has_a_cone_of_its_own():
    spots = (-1.9, -0.6, 0.6, 1.9)
    elements = [block("J", "pile_cap", -2.5, -2.5, 2.5, 2.5), column("C", 0, 0), *piles_at(spots, spots)]
    found = check_of(checked(elements, [basic("C", 8000)], CAPS), "J", "db33:10.4.1-punching")
    assert pair(found) == approx((6000, 0.7 * 4 * 1.53 * (1 - 0.2 / 12) * F_T * 0.93))


@pytest.mark.parametrize("degrees", [0, 30])
def test_an_l_shaped_wall_has_cones_round_its_legs_and_across_its_elbow(degrees):
    legs = affinity.rotate(shapely.box(0, 0, 3, 0.2).union(shapely.box(0, 0, 0.2, 3)), degrees, (0, 0))
    elbow = shapely.get_coordinates(affinity.rotate(shapely.Point(1.2, 1.2), degrees, (0, 0)))
    plan = cones.Concrete(shapely.box(-20, -20, 20, 20), shapely.box(-20, -20, 20, 20))
    _, hull, own = cones.cones_under(legs, plan, elbow, np.array([0.4]), 0.5, is_raft=True)
    assert (own.lengths.item(), own.shares.item()) == approx((12 + 4 * 0.5, 0))
    assert hull.shares.item() == approx(1)
    assert hull.lengths.item() == approx(6.4 + 2.8 * 2**0.5 + 0.5 * (3 + 2 * math.tan(math.pi / 8)))


def test_a_cone_runs_out_to_an_edge_nearby():
    """The edge lies 0.5 m from the face, so three sides are shorter than four."""
    elements = [block("R", "pile_cap", -7, -3.5, 3.8, 3.5), *TWO, *piles_at((-6, 0, 3), (-2.5, 2.5))]
    found = check_of(checked(elements, [basic("A", 500), basic("B", 3000)], CAPS), "R", "db33:10.4.1-punching")
    u_m = 1.53 + 2 * (0.465 + 0.6 + 0.5)
    assert pair(found) == approx((3000, 0.7 * u_m * (1 - 0.2 / 12) * F_T * 0.93), rel=1e-3)


def test_twin_columns_share_one_cone():
    twins = [column("A", -0.35, 0), column("B", 0.35, 0)]
    results = checked([block("R", "raft", -4, -4, 4, 4), *twins], [basic("A", 3200), basic("B", 3200)], SPREAD)
    expected = 100 * (64 - 3.16 * 2.46) / (2 * (2.23 + 1.53) * 0.93)
    assert check_of(results, "R", "db33:9.6.3-punching").demand == approx(expected, rel=0.005)


@pytest.mark.parametrize(("shift", "status"), [(0, "pass"), (3000, "fail")])
def test_a_cores_moment_enters_its_punching_on_piles(shift, status):
    """8.4.7 for a square section of side c: a share of 0.4, and I = c h0³/6 + 2 c³ h0/3."""
    walls = [
        wall("W", -2, -2, -1.7, 2),
        wall("E", 1.7, -2, 2, 2),
        wall("S", -1.7, -2, 1.7, -1.7),
        wall("N", -1.7, 1.7, 1.7, 2),
    ]
    loads = [basic("W", 3200 - shift), basic("E", 3200 + shift), basic("S", 3200), basic("N", 3200)]
    elements = [block("R", "pile_cap", -5, -5, 5, 5), *walls, *piles_at((-4, 4), (-4, 4))]
    found, c, h_0 = check_of(checked(elements, loads, CAPS), "R", "db33:10.4.5"), 4.93, 0.93
    stress = 12_800 / (4 * c * h_0) + 0.4 * 3.7 * shift * c / 2 / (c * h_0**3 / 6 + 2 * c**3 * h_0 / 3)
    assert (found.status, found.demand) == (status, approx(stress * 4 * c * h_0, rel=1e-3))


def test_a_piled_raft_is_sheared_beside_a_wall_and_not_on_its_whole_width():
    """A wall of 4 m carries 750 kN/m to piles on one side; the raft is three times as wide."""
    elements = [block("R", "pile_cap", -3, -6, 3, 6, -5.5), wall("W", -0.1, -2, 0.1, 2), column("C", 2, 5, 0.4)]
    piles = piles_at((-2, 2), (-1.5, 0, 1.5), head=-5.45)
    found = check_of(checked([*elements, *piles], [basic("W", 6000), basic("C", 1)], CAPS), "R", "db33:10.4.1-shear")
    assert found.status == "fail" and found.capacity == approx(0.7 * F_T * 0.43) and 450 < found.demand < 750


def cantilevers(kind="footing"):
    """A pad of 3 m in a waterproof slab of its own width, which juts 2 m to each side and weighs 7.5 kPa."""
    return [
        block("防水板", "raft", -3.5, -1.5, 3.5, 1.5, -5.3),
        block("J", kind, -1.5, -1.5, 1.5, 1.5),
        column("C", 0, 0),
    ]


def moments(check):
    return {row[0].en: row[2] for row in check.working.tables[0].rows}


def test_a_waterproof_slab_bends_both_ways_and_gives_its_pad_a_moment():
    results = checked(cantilevers(), [basic("C", 2000)], SPREAD + "flotation.level = -1.3")
    up, under_pad = 1.4 * 40 - 7.5, 1.4 * 47 - 25
    slab = moments(check_of(results, "防水板", "db33:9.6.3-bending"))
    assert slab["Bottom, along the long side"] == approx(up * 2, rel=0.16)
    assert slab["Top, along the long side"] == approx(1.3 * 7.5 * 2, rel=0.16)
    ground = (2000 - up * 12 - under_pad * 9) / 9
    on_pad = moments(check_of(results, "J", "db33:9.6.3-bending"))
    assert on_pad["Bottom, along the long side"] == approx((ground + under_pad) * 1.2**2 / 2 + up * 2 * 2.2, rel=0.02)


@pytest.mark.parametrize(("level", "status"), [(-5.3, "pass"), (-0.3, "fail")])
def test_and_gives_a_cap_a_moment_but_no_more_shear(level, status):
    basis = CAPS.replace("bar_diameter = 20", "bar_diameter = 14", 1) + f"flotation.level = {level}"
    results = checked([*cantilevers("pile_cap"), *piles_at((-0.9, 0.9), (-0.9, 0.9))], [basic("C", 2800)], basis)
    up, under_cap = (max(14 * (level - bottom) - g, 0) for bottom, g in ((-5.3, 7.5), (-6, 25)))
    in_piles = 2800 - 12 * up - 9 * under_cap
    wet = in_piles / 2 * 0.6 + 3 * (under_cap * 1.2**2 / 2 + up * 2 * 2.2)
    found = check_of(results, "J", "db33:10.4.1-bending")
    assert (found.status, found.demand) == (status, approx(max(wet, 1400 * 0.6), rel=0.02))
    assert check_of(results, "J", "db33:10.4.1-shear").demand == approx(1400, rel=0.01)


def test_water_punches_a_waterproof_slab_round_its_pads_and_the_pads_round_their_columns():
    slab = block("防水板", "raft", -4, -4, 4, 4, -5.3)
    basis = 'checks = ["uplift"]\nflotation.level = -0.3\n' + BARS
    results = checked([slab, *cantilevers()[1:]], [load("C", 4000, "dead", "D")], basis)
    up, under_pad = 1.4 * 50 - 7.5, 1.4 * 57 - 25
    assert check_of(results, "防水板", "db33:9.8.5-punching").demand == approx(up * 55 / (4 * 2.77 * 0.23), rel=0.005)
    force = up * 55 + under_pad * (9 - 2.46**2)
    assert check_of(results, "J", "db33:9.8.5-punching").demand == approx(force / (4 * 1.53 * 0.93), rel=0.005)


def test_a_piled_raft_shows_the_plan_of_its_moments():
    elements = [block("R", "pile_cap", -7, -3.5, 7, 3.5), *TWO, *piles_at((-6, 0, 6), (-2.5, 2.5))]
    found = part_of(checked(elements, ON_TWO, CAPS), "R", "db33:10.4.4", "bottom y")
    (plan,) = found.working.diagrams
    levels = [each.value for each in plan.series if each.style == "contour"]
    assert 0.75 * found.demand < max(levels) <= found.demand == approx(given(found, "M"))


def test_a_column_at_the_centroid_of_a_raft_with_drops_keeps_its_load():
    drops = [block(f"D{x}", "raft", x - 1.5, -1.5, x + 1.5, 1.5, -6, -5.5) for x in (-8, 0, 8)]
    columns = [column(f"C{x}", x, 0) for x in (-8, 0, 8)]
    results = checked(
        [block("Raft", "raft", -12, -4, 12, 4, -5.5), *drops, *columns], [basic(e.name, 6400) for e in columns], SPREAD
    )
    assert check_of(results, "D0", "db33:9.6.3-punching").demand == approx(
        100 * (64 - 2.46**2) / (4 * 1.53 * 0.93), rel=0.005
    )


def test_the_rim_of_a_pit_is_no_rib_and_needs_only_the_least_steel_of_its_slab():
    pit = shapely.box(-1, -1, 1, 1)
    raft = prism("Raft", "raft", shapely.box(-8, -4, 8, 4).difference(pit), -6, -5)
    results = checked(
        [raft, block("Pit", "raft", -2, -2, 2, 2, -7, -6), *ON_DROPS], [basic("A", 500), basic("B", 500)], SPREAD
    )
    assert pair(check_of(results, "Pit", "db33:9.6.3-bending")) == approx((1500, MESH))
    assert check_of(results, "Raft", "db33:9.6.2-beam-shear") is None


@pytest.mark.parametrize(("level", "moment"), [(-0.3, 3 * 62.5 * 2 * 2.2), (-5.3, None)])
def test_a_slab_bends_a_cap_that_has_no_pile_beyond_its_column(level, moment):
    """The piles stand across the cap, and govern while the slab is dry."""
    elements = [*cantilevers("pile_cap"), *piles_at((0,), (-0.9, 0.9))]
    found = check_of(
        checked(elements, [basic("C", 1500)], CAPS + f"flotation.level = {level}"), "J", "db33:10.4.1-bending"
    )
    under_cap = 3 * (14 * 5.7 - 25) * 1.2**2 / 2
    assert found.demand == approx(moment + under_cap if moment else 750 * 0.6, rel=0.03)


def test_a_cap_under_a_raft_with_columns_of_its_own_counts_the_rafts_thickness():
    cap, piles = block("J", "pile_cap", -5.5, -1.5, -2.5, 1.5, -6, -5.5), piles_at((-5, -3), (-1, 1))
    results = checked([block("Raft", "raft", -8, -4, 8, 4, -5.5), cap, *ON_DROPS, *piles], HEAVY, CAPS)
    assert step_of(check_of(results, "J", "db33:10.4.1-punching"), "db33:10.4.1-punching").inputs["h_0"] == approx(0.93)


def room(half):
    """Four walls of 0.3 m round a square."""
    ends = [(-half - 0.3, -half), (half, half + 0.3)]
    along = [wall(f"X{n}", -half - 0.3, a, half + 0.3, b) for n, (a, b) in enumerate(ends)]
    return along + [wall(f"Y{n}", a, -half, b, half) for n, (a, b) in enumerate(ends)]


@pytest.mark.parametrize(("share", "status"), [(0.98, "pass"), (1.02, "fail")])
def test_the_piles_in_a_room_punch_together(share, status):
    """JGJ 94 5.9.8-9 by hand, with h0 = 0.73 m. One pile alone is at 70 % of 5.9.8-8."""
    b, a = 1.8 + SIDE, 1.8 - (1.8 + SIDE) / 2
    capacity = 4 * 0.84 / (a / 0.73 + 0.2) * (b + a) * F_T * 0.73
    elements = [block("R", "pile_cap", -3, -3, 3, 3, -5.8), *piles_at([-0.9, 0.9], [-0.9, 0.9], -5.75), *room(1.8)]
    results = checked(elements, [basic(each.name, share * capacity / 4) for each in room(1.8)], CAPS)
    found = check_of(results, "R", "db33:10.4.1-pile-punching")
    assert found.status == status and pair(found) == approx((share * capacity, capacity), rel=0.002)


def walled_caps(degrees, loaded_walls):
    """Four caps that are cut out of a waterproof slab, under corner columns in a ring of walls."""
    spots = [(x, y) for x in (0, 6) for y in (0, 6)]
    caps = [block(f"J{n}", "pile_cap", x - 1.5, y - 1.5, x + 1.5, y + 1.5) for n, (x, y) in enumerate(spots)]
    caps.append(block("J4", "pile_cap", 1.9, -1.5, 4.1, 0.7))
    slab = shapely.box(-1.5, -1.5, 7.5, 7.5).difference(shapely.union_all([each.shape.outline for each in caps]))
    walls = [wall("S", -0.3, -0.3, 6.3, 0), wall("W", -0.3, 0, 0, 6), wall("N", -0.3, 6, 6.3, 6.3)]
    columns = [column(f"C{n}", *at) for n, at in enumerate([*spots, (3, -0.4)])]
    elements = [
        prism(e.name, e.kind, affinity.rotate(e.shape.outline, degrees, (0, 0)), e.shape.z_bottom, e.shape.z_top)
        for e in (*caps, prism("防水板", "raft", slab, -5.4, -5), *walls, *columns)
    ]
    places = [(x + a, y + b) for x, y in spots for a in (-0.9, 0.9) for b in (-0.9, 0.9)] + [(3, -0.4)]
    turned = shapely.get_coordinates(affinity.rotate(shapely.multipoints(places), degrees, (0, 0))).tolist()
    elements += [pile(f"P{n}", at, top=-5.95, tip=-26) for n, at in enumerate(turned)]
    return checked(elements, [basic(e.name, 1000) for e in (*columns, *(walls if loaded_walls else ()))], CAPS)


@pytest.mark.parametrize(("degrees", "loaded_walls"), [(0, False), (-63, True)])
def test_caps_under_basement_walls_reach_a_verdict(degrees, loaded_walls):
    """The middle of the south wall's part on the slab lies on a cap, and a column stands at the middle of each cap."""
    assert check_of(walled_caps(degrees, loaded_walls), "J0", "db33:10.4.1-shear").status == "pass"


@pytest.mark.parametrize(("floor", "ribs"), [(-5.0, 0), (-6.5, 1)])
def test_a_riser_to_a_higher_slab_is_no_rib(floor, ribs):
    solids = [Prism(shapely.box(0, 0, 10, 10), -7.8, -6.5), Prism(shapely.box(9.4, 0, 10, 10), -6.5, -5)]
    raft = Element(Identity("R", "R"), "raft", "test", measure(solids))
    elements = [raft, block("防水板", "raft", 10, 0, 20, 10, floor - 0.4, floor), column("A", 5, 5, foot=-6.5)]
    assert len(slab_of(working(site_of(elements), "R")).ribs) == ribs


def test_the_ledge_of_a_pit_adds_nothing_to_the_slab_over_it():
    """The floor reaches on under column B, 1 m below the slab. The pressure is 100 kPa."""
    well = shapely.box(-1, -1, 1, 1)
    solids = [Prism(shapely.box(-1.3, -1.5, 5.5, 1.5), -7, -6.5), Prism(well.buffer(0.3, join_style="mitre") - well, -6.5, -5)]  # fmt: skip
    pit = Element(Identity("Pit", "Pit"), "raft", "test", measure(solids))
    results = checked(
        [prism("Raft", "raft", shapely.box(-8, -4, 8, 4) - well, -5.5, -5), pit, *ON_DROPS], HEAVY, SPREAD
    )
    found = [check_of(results, name, "db33:9.6.3-punching").demand for name in ("Raft", "Pit")]
    assert found == approx([100 * (64 - 1.46**2) / (4 * 1.03 * 0.43)] * 2, rel=0.01)


def test_an_opening_beside_a_column_takes_the_section_between_its_tangents():
    """The tangents to a square of 0.8 m whose near side is 0.8 m from the middle cut half of one side."""
    slab = shapely.box(-6, -3, 6, 3) - shapely.union_all(
        [shapely.box(x - 0.4, -0.4, x + 0.4, 0.4) for x in (-4.2, 4.2)]
    )
    found = check_of(
        checked([prism("Raft", "raft", slab, -5.5, -5), *TWO], ON_TWO, SPREAD), "Raft", "db33:9.6.3-punching"
    )
    assert step_of(found, rafts.punching_stress.id).inputs["u_m"] == approx(3.5 * 1.03)


def test_an_opening_weakens_the_cone_of_a_column_on_piles_by_its_share():
    def capacity(*openings):
        slab = prism("Raft", "pile_cap", shapely.box(-6, -3, 6, 3) - shapely.union_all(openings), -5.5, -5)
        elements = [slab, *TWO, *piles_at((-5, -1, 1, 5), (-2, 2), -5.45)]
        return check_of(checked(elements, ON_TWO, CAPS), "Raft", "db33:10.4.1-punching").capacity

    assert capacity(shapely.box(3.8, -0.4, 4.6, 0.4)) == approx(3.5 / 4 * capacity(shapely.Point(0, 0).buffer(0)))


def test_an_opening_beside_a_pile_takes_the_section_between_its_tangents():
    """As beside a column, each of four like piles loses half of one side."""
    holes = shapely.union_all(
        [shapely.box(x - 0.4, y - 0.4, x + 0.4, y + 0.4) for x in (-3.3, 3.3) for y in (-1.8, 1.8)]
    )

    def worst(x, y):
        slab = prism("Raft", "pile_cap", shapely.box(-x, -y, x, y) - holes, -5.5, -5)
        results = checked([slab, *TWO, *piles_at((-4.5, 4.5), (-1.8, 1.8), -5.45)], ON_TWO, CAPS)
        return check_of(results, "Raft", "db33:10.4.1-pile-punching")

    assert step_of(worst(8, 5), pile_caps.pile_punching.id).inputs["u_m"] == approx(3.5 * (SIDE + 0.43), rel=1e-3)
    # Nearer the edges they punch as corner piles, and lose the same length.
    assert worst(6, 3).capacity == approx(0.56 / 1.2 * (1.5 + 1.2 + (SIDE + 0.43) / 2) * F_T * 0.43, rel=1e-3)


def test_an_opening_beside_a_core_on_piles_takes_the_section_between_its_tangents():
    """The tangents to a square of 1 m whose near side is 3 m from the middle cut a sixth of one side of 4.93 m."""
    walls = [wall("W", -2, -2, -1.7, 2), wall("E", 1.7, -2, 2, 2), wall("S", -1.7, -2, 1.7, -1.7), wall("N", -1.7, 1.7, 1.7, 2)]  # fmt: skip
    slab = prism("R", "pile_cap", shapely.box(-5, -5, 5, 5) - shapely.box(3, -0.5, 4, 0.5), -6, -5)
    results = checked([slab, *walls, *piles_at((-4, 4), (-4, 4))], [basic(each.name, 3200) for each in walls], CAPS)
    assert step_of(check_of(results, "R", "db33:10.4.5"), "db33:10.4.5").inputs["u_m"] == approx(
        (4 - 1 / 6) * 4.93, rel=1e-3
    )


def test_an_unloaded_partition_does_not_hold_a_waterproof_slab_down():
    def moment(*materials):
        walls = [prism("W", "structural_wall", shapely.box(1.5, -0.1, 3.4, 0.1), -5, -1, material=e) for e in materials]
        walls += [
            prism("V", "structural_wall", shapely.box(-3.4, -0.1, 1.5, 0.1), -5, -1, material=e) for e in materials
        ]
        results = checked([*cantilevers(), *walls], [basic("C", 2000)], SPREAD + "flotation.level = -1.3")
        return moments(check_of(results, "防水板", "db33:9.6.3-bending"))["Bottom, along the long side"]

    assert moment("") == approx(moment())
    assert moment("") == approx((1.4 * 40 - 7.5) * 2, rel=0.16) and moment("混凝土") != approx(moment(), rel=0.1)


def under_walls(basis=SPREAD, material=None, thickness=0.2, N=0):
    walls = [prism("W", "structural_wall", shapely.box(-2.7, -thickness / 2, 2.7, thickness / 2), -5, -1, material=material)]  # fmt: skip
    elements = [block("Raft", "raft", -4, -1.5, 4, 1.5, -5.6), *TWO, *walls * (material is not None)]
    results = checked(elements, [basic("A", 900), basic("B", 900), *[basic("W", N)] * bool(N)], basis)
    return next(each.value for each in check_of(results, "Raft", "db33:9.6.3-shear").working.inputs if each.name == "V_s"), element_of(results, "Raft").values["As_top_mm2_per_m"]  # fmt: skip


@pytest.mark.parametrize(("material", "thickness"), [("", 0.2), ("砌块", 0.3)])
def test_a_partition_does_nothing_for_the_raft_under_it(material, thickness):
    assert under_walls(material=material, thickness=thickness) == approx(under_walls())


@pytest.mark.parametrize(
    "wall", [{"material": "混凝土"}, {"material": "", "thickness": 0.25}, {"material": "", "N": 1}]
)
def test_a_wall_that_is_of_concrete_or_thick_or_loaded_stiffens_the_raft(wall):
    assert under_walls(**wall)[1] < 0.8 * under_walls()[1]


def test_masonry_between_columns_spares_the_raft_no_shear_though_it_has_a_load():
    assert under_walls(material="砌块", N=1) == approx(under_walls(), rel=0.03)


def test_the_walls_of_a_masonry_building_do_not_stiffen_its_raft():
    found = under_walls(SPREAD + 'building.structure = "masonry"', "", N=1)
    assert found[1] == approx(under_walls()[1], rel=0.03)


@pytest.mark.parametrize(("opening", "has_panel"), [(0.5, True), (2.0, False)])
def test_the_open_bay_between_crossing_strips_is_no_panel(opening, has_panel):
    def ring(outer, inner):
        return shapely.box(-outer, -outer, outer, outer) - shapely.box(-inner, -inner, inner, inner)

    solids = [Prism(ring(4, opening), -6, -5.7), Prism(ring(3.3, 2.7), -5.7, -5)]
    columns = [column(f"C{x}{y}", x, y) for x in (-3, 3) for y in (-3, 3)]
    grid = Element(Identity("G", "G"), "footing", "test", measure(solids))
    results = checked([grid, *columns], [basic(each.name, 900) for each in columns], SPREAD)
    assert (check_of(results, "G", rafts.panel_punching_limit.id) is not None) == has_panel


def test_a_floor_whose_anchors_wait_for_their_bond_does_not_fail_for_want_of_them():
    basis = 'standard = "gb50007"\n' + SPREAD.replace("= 20", "= 12") + "flotation.level = -1.3\n"
    anchors = "tie_down = { spacing = 1.5, diameter = 0.18, length = 12 }"
    bare, anchored = (
        check_of(checked(cantilevers(), [basic("C", 2000)], basis + each), "防水板", "gb50007:8.4.14-bending")
        for each in ("", anchors)
    )
    assert (bare.status, anchored.status) == ("fail", "not_checked") and "frbk" in anchored.message
