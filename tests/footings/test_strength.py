"""Pads, strips and rafts from a model, against the reference cases and closed forms."""

import math

import pytest
import shapely
from shapely import affinity

from design.standards.db33 import footings, rafts
from tests.footings.building import (
    CLAY,
    DEEP,
    box,
    column,
    column_loads,
    raft_with_columns,
    sloped,
    statuses,
    stepped,
    wall,
)
from tests.support import check_of, element_of, load, pad, prism, run, step_of

SCOPE = 'checks = ["footing-structure"]\n'
C30 = SCOPE + 'concrete.grade = "C30"\n'
BARS = 'steel.grade = "HRB400"\nfooting.bar_diameter = {}\nfooting.bar_spacing = {}\nconcrete.cover = 0.04\n'


def basic(N, name="J", **others):
    return load(name, N, "basic", "B", **others)


def checked(elements, loads, basis=C30):
    return run(elements, DEEP, [CLAY], loads, basis)


@pytest.mark.parametrize("degrees", [0, 90, 208])
def test_case_db33_1_11_at_any_turn(degrees):
    footing, stem = (affinity.rotate(box(size), degrees) for size in ((3.6, 2.8), (0.6, 0.5)))
    turn = math.radians(degrees)
    elements = [prism("J", "footing", footing, -1.8, -0.9), prism("KZ", "column", stem, -0.9, 3)]
    results = checked(elements, [basic(2400, Mx=-380 * math.sin(turn), My=380 * math.cos(turn))])
    punching, found = check_of(results, "J", "db33:9.4.3-1"), element_of(results, "J").values
    assert (punching.demand, punching.capacity, punching.status) == (
        pytest.approx(520.6, rel=1e-3),
        pytest.approx(1139.1, rel=1e-3),
        "pass",
    )
    assert (found["M_long_kNm"], found["M_short_kNm"], found["As_long_mm2"]) == pytest.approx(
        (655.97, 409.35, 3570), rel=1e-3
    )
    assert footings.bending_steel(found["M_long_kNm"], 360, 0.85) == pytest.approx(2381.9, rel=1e-3)
    assert check_of(results, "J", "db33:9.4.4-1") is None


def test_published_case_footing_punching_eccentric():
    results = checked(
        [pad(size=(2, 2), height=0.5)], [basic(1000, My=120)], SCOPE + 'concrete.grade = "C20"\ncolumn.size = [0.4]'
    )
    found = check_of(results, "J", "db33:9.4.3-1")
    assert (found.demand, found.capacity) == pytest.approx((196, 294.5), rel=0.004)
    assert check_of(results, "J", "db33:9.1.3").status == "fail"


def test_published_case_footing_bending_eccentric():
    elements = [pad(size=(2.5, 2), height=1), column((0.5, 0.4), foot=-0.5)]
    results = checked(elements, [basic(1.35 * 750, My=1.35 * 60, Hx=1.35 * 20)])
    assert element_of(results, "J").values["M_long_kNm"] == pytest.approx(178.2, rel=1e-3)
    assert footings.pad_moment(1, 2, 0.4, 294.84, 253.37, 1.35 * 150, 5) == pytest.approx(178.2, rel=1e-3)


def test_a_thin_lower_step_governs_punching():
    # At the step h0 = 0.25: 222.2 kPa on 0.65 × 3 − 0.65², against 0.7 × 1430 × 1.45 × 0.25.
    results = checked([stepped(((3, 3), 0.3), ((1.2, 1.2), 0.5)), column(foot=-0.7)], [basic(2000)])
    found = check_of(results, "J", "db33:9.4.3-1")
    assert "h = 0.30 m" in found.message and (found.demand, found.capacity) == pytest.approx((339.4, 362.9), rel=1e-3)


def test_a_narrow_sloped_pad_is_checked_in_shear_on_its_equivalent_width():
    results = checked([sloped((3, 1.6), (0.5, 0.5), 0.25, 0.7), column(foot=-0.8)], [basic(1200)])
    found, area = check_of(results, "J", "db33:9.4.4-1"), 1.6 * 0.2 + 0.45 * (1.6 + 0.5) / 2
    assert (found.demand, found.capacity) == pytest.approx((1200 * 1.3 / 3, 0.7 * 1430 * area), rel=1e-3)
    assert statuses(element_of(results, "J"))["9.4.10-slope"] == "warning"


@pytest.mark.parametrize(("diameter", "status"), [(12, "fail"), (16, "pass")])
def test_the_steel_given_is_judged(diameter, status):
    results = checked([pad(size=(3, 3)), column()], [basic(2700)], C30 + BARS.format(diameter, 150))
    found, M = check_of(results, "J", "db33:9.4.7"), 300 * 2.6**2 * 6.4 / 24
    assert found.status == status and found.demand == pytest.approx(1000 * M / (0.9 * 360 * (0.56 - diameter / 1000)))


def test_lift_off_raises_the_pressure_and_a_pull_punches_upward():
    elements = [pad(size=(3, 2), height=0.4), column(foot=-1.1)]
    found = check_of(checked(elements, [basic(420, My=540)]), "J", "db33:9.4.3-1")
    assert step_of(found, "db33:9.4.3-3").inputs["p_j"] == pytest.approx(2 * 600 / (3 * 2 * 0.6) - 30)
    pulled = check_of(checked(elements, [basic(-50)]), "J", "db33:9.4.3-1")
    assert step_of(pulled, "db33:9.4.3-3").inputs["p_j"] == pytest.approx(50 / 6)


def test_a_footing_with_nothing_on_it_asks_for_its_column():
    results = checked([pad()], [basic(500)])
    assert "column.size" in check_of(results, "J", "db33:9.4.3-1").message
    assert not [id for id in statuses(element_of(results, "J")) if id.startswith(("9.5", "9.6"))]


def test_a_tall_pedestal_stands_for_its_column_and_bars_and_blinding_are_waited_for():
    found = statuses(element_of(checked([stepped(((2, 2), 0.4), ((0.6, 0.6), 0.9))], [basic(500)]), "J"))
    assert (found["9.4.3-1"], found["9.4.7"], found["9.4.10-blinding"]) == ("pass", "not_checked", "not_checked")


@pytest.mark.parametrize(("grade", "expected"), [("C50", 3 * 0.85 * 14300 * 0.16), ("C30", None)])
def test_local_bearing_under_a_stronger_column(grade, expected):
    found = check_of(
        checked(
            [pad(), column(**{"concrete.grade": grade})],
            [basic(900)],
            SCOPE + '[[override]]\nmatch = { name = "J" }\nconcrete.grade = "C30"',
        ),
        "J",
        "db33:9.1.4",
    )
    assert (found and found.capacity) == (expected and pytest.approx(expected))


@pytest.mark.parametrize(("masonry", "a_1"), [("false", 0.88), ("true", 0.94)])
def test_a_strip_under_a_wall(masonry, a_1):
    elements = [pad(size=(20, 2), height=0.35), wall((20, 0.24), foot=-1.15)]
    results = checked(elements, [basic(6000, Mx=400)], C30 + f"column.masonry = {masonry}")
    found = check_of(results, "J", "db33:9.4.5")
    assert (found.demand, found.capacity) == pytest.approx((150 * 0.88, 0.7 * 1430 * 0.3))
    assert element_of(results, "J").values["M_kNm_per_m"] == pytest.approx(a_1**2 * (2 * 180 + 180 - 30 * a_1) / 6)


def test_a_ring_of_strips_has_its_flanges_projection():
    ring, walls = box((11.6, 9.6)).difference(box((8.4, 6.4))), box((10.2, 8.2)).difference(box((9.8, 7.8)))
    elements = [prism("J", "footing", ring, -1.5, -1.1), prism("W", "structural_wall", walls, -1.1, 3)]
    assert check_of(checked(elements, [basic(100 * ring.area)]), "J", "db33:9.4.5").demand == pytest.approx(70)


@pytest.mark.parametrize(
    ("material", "N", "needed"), [("concrete", 1000, 0.45), ("concrete", 2500, 0.5625), ("brick", 1000, 0.675)]
)
def test_plain_footings_by_their_step_ratio(material, N, needed):
    elements = [pad(size=(10, 1.2), height=0.5), wall((10, 0.3), foot=-1.0)]
    found = check_of(checked(elements, [load(N=N)], C30 + f'footing.material = "{material}"'), "J", "db33:9.3.1")
    assert (found.demand, found.status) == (pytest.approx(needed), "pass" if needed <= 0.5 else "fail")


@pytest.mark.parametrize(("flange", "status"), [(0.25, "pass"), (0.3, "warning")])
def test_a_thick_flange_should_taper(flange, status):
    beam = stepped(((8, 1.5), flange), ((8, 0.5), 1.5 - flange), bottom=-2)
    elements = [beam, *(column(at=(x, 0), foot=-0.5, name=f"C{x}") for x in (-3, 3))]
    assert check_of(checked(elements, []), "J", "db33:9.5.2-taper").status == status


def test_a_stiff_beam_under_two_columns_has_the_moments_of_statics():
    elements = [
        stepped(((8, 1.5), 0.3), ((8, 0.5), 1.2), bottom=-2),
        *(column(at=(x, 0), foot=-0.5, name=f"C{x}") for x in (-3, 3)),
    ]
    loads = column_loads([(-3, 0), (3, 0)], 800, element="J")
    results = checked(elements, loads, C30 + "footing.subgrade_modulus = 1000")
    found = element_of(results, "J").values
    assert (found["M_hogging_kNm"], found["M_sagging_kNm"]) == pytest.approx((800, 200 * 0.8**2 / 2), rel=0.01)
    assert check_of(results, "J", "db33:9.5.1-shear").demand == pytest.approx(800 - 200 * 1.2, rel=0.01)
    assert check_of(results, "J", "db33:9.4.5").demand == pytest.approx(200 / 1.5 * 0.5, rel=0.01)


def test_a_long_beam_has_hetenyis_moment_and_a_moment_tilts_it_the_right_way():
    lam = (2 * 10000 / (4 * 5e5)) ** 0.25
    found = rafts.strip_forces(60, 2, 5e5, [10000], [rafts.ColumnLoad(30, 1000, width=0.01)])
    assert (found.M_sagging, found.p_max) == pytest.approx((1000 / (4 * lam), 1000 * lam / 4), rel=0.005)
    turned = rafts.strip_forces(4, 1, 1e9, [1000], [rafts.ColumnLoad(2, 400, 80)]).response.reaction
    assert (turned[0], turned[-1]) == pytest.approx((70, 130), rel=1e-3)


@pytest.fixture(scope="module")
def flat_raft():
    """Each column has a full bay round it on very soft ground, so the pressure is even."""
    elements, places = raft_with_columns(overhang=3)
    return checked(
        elements, column_loads(places, 2160), C30 + "footing.subgrade_modulus = 100\n" + BARS.format(14, 200)
    )


def test_a_flat_raft_punches_and_shears_as_an_even_pressure_gives(flat_raft):
    h_0, punching = 0.546, check_of(flat_raft, "R", "db33:9.6.3-punching")
    assert punching.demand == pytest.approx((2160 - 60 * (0.6 + 2 * h_0) ** 2) / (4 * (0.6 + h_0) * h_0), rel=0.003)
    assert (punching.capacity, punching.status) == (pytest.approx(1001), "pass")
    assert 60 * (3 - 0.3 - h_0) <= check_of(flat_raft, "R", "db33:9.6.3-shear").demand <= 60 * (3 - 0.3)


def test_a_flat_rafts_steel_is_judged_against_its_column_strips(flat_raft):
    whole_width = 60 * 3**2 / 2
    found = check_of(flat_raft, "R", "db33:9.6.3-bending")
    assert whole_width < found.working.tables[0].rows[0][2] < 1.6 * whole_width and found.status == "fail"


def test_a_corner_column_has_two_sides_and_a_fifth_more_force():
    elements, places = raft_with_columns(count=(2, 2), bay=4, overhang=0.3)
    found = check_of(
        checked(elements, column_loads(places, 500), C30 + "footing.subgrade_modulus = 100"), "R", "db33:9.6.3-punching"
    )
    given = step_of(found, "db33:9.6.3-stress").inputs
    assert (given["u_m"], given["F_l"]) == pytest.approx((2 * 0.875, 1.2 * (500 - 2000 / 4.6**2 * 1.15**2)), rel=0.002)
    side, h_0 = 0.875, 0.55
    assert given["I_x"] == pytest.approx(side * h_0**3 / 12 + 5 * side**3 * h_0 / 24, rel=1e-3)


def test_a_raft_with_one_total_load_is_not_checked():
    found = check_of(checked(raft_with_columns(bay=3, overhang=1)[0], [basic(9000, "R")]), "R", "db33:9.6.3-punching")
    assert found.status == "not_checked" and "each column" in found.message


def test_beams_on_a_raft_make_panels_and_take_the_columns():
    elements, places = raft_with_columns(count=(2, 2), bay=5, overhang=0.5, h=0.3, side=0.4)
    beams = [
        prism(f"B{n}", "ground_beam", affinity.rotate(box((5.5, 0.5), (0, 2.5)), 90 * n, (0, 0)), -2, -1)
        for n in range(4)
    ]
    results = checked(
        [*elements, *beams], column_loads(places, 900), C30 + "footing.subgrade_modulus = 100\nbuilding.storeys = 3"
    )
    assert check_of(results, "R", "db33:9.6.3-punching") is None
    assert check_of(results, "R", "db33:9.6.2-punching").demand == pytest.approx(100 * 4**2, rel=0.01)
    assert check_of(results, "R", "db33:9.6.2-shear").demand == pytest.approx(100 * 2 * 2, rel=0.01)
    assert 250 < check_of(results, "R", "db33:9.6.2-beam-shear").demand < 480
    assert statuses(element_of(results, "R"))["9.6.5-panel"] == "pass"


def test_a_round_pad_goes_to_the_finite_elements():
    disc = prism("J", "footing", shapely.Point(0, 0).buffer(1.5), -1.5, -0.9)
    found = check_of(
        checked([disc, column()], [basic(1500)], C30 + "footing.subgrade_modulus = 100"), "J", "db33:9.6.3-punching"
    )
    assert found.demand == pytest.approx(1500 * (1 - 1.5**2 / disc.shape.plan_area) / (4 * 0.95 * 0.55), rel=0.01)


@pytest.mark.parametrize(("length", "mesh", "status"), [(6.0, 8, "fail"), (6.0, 16, "pass"), (7.4, 8, "pass")])
def test_the_lengthwise_bars_carry_a_strip_beyond_the_end_of_its_wall(length, mesh, status):
    """200 kPa on a cantilever of 0.85 m. An end that is shorter than the depth does not bend."""
    elements = [pad(size=(7.7, 1.5), height=0.3), wall((length, 0.2), foot=-1.2)]
    basis = C30 + BARS.format(14, 100) + f"footing.mesh_diameter = {mesh}\nfooting.mesh_spacing = 200"
    results = checked(elements, [basic(200 * 7.7 * 1.5)], basis)
    steel = check_of(results, "J", "db33:9.4.7")
    assert steel.status == status
    if length == 6.0:
        assert steel.demand == pytest.approx(200 * 0.85**2 / 2 / (0.9 * 0.36 * 0.246))
    assert check_of(results, "J", "db33:9.4.5").demand == pytest.approx(200 * (0.85 if length == 6.0 else 0.65))


def test_each_free_end_of_crossing_strips_is_a_cantilever():
    walls, plan = box((12, 0.2)) | box((0.2, 12)), box((14, 1.4)) | box((1.4, 12))
    elements = [prism("J", "footing", plan, -1.5, -1.2), prism("W", "structural_wall", walls, -1.2, 3)]
    basis = C30 + BARS.format(14, 100) + "footing.mesh_diameter = 8\nfooting.mesh_spacing = 200"
    steel = check_of(checked(elements, [basic(150 * plan.area)], basis), "J", "db33:9.4.7")
    assert (steel.status, steel.demand) == ("fail", pytest.approx(150 / 2 / (0.9 * 0.36 * 0.246), rel=0.01))
