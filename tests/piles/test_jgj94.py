"""JGJ 94 in its own right. Expected values are closed forms of its formulas and cells of its tables."""

import math
from functools import partial

import pytest

from design.standards.jgj94 import heave, lateral, resistances, shaft
from ifc_io.files import File
from ifc_io.tables.readers import read_soils
from schemas.basis import Basis
from tests.piles import piled
from tests.piles.piled import CLAY, grid, ground, group, status, steps, transformed, values
from tests.records import sites
from tests.support import check_of, element_of, load

checked = partial(piled.checked, standard="jgj94")
near = partial(pytest.approx, rel=3e-3)
U, A = math.pi * 0.6, math.pi * 0.09
BORED = 'piles.method = "bored"\n'
MADE = (
    BORED + 'concrete.grade = "C30"\nconcrete.cover = 0.07\nsteel.grade = "HRB400"\n'
    "piles.bars = 8\npiles.bar_diameter = 16\npiles.cage_length = 100\n"
)


def ultimate(basis, site=piled.UNIFORM, **sizes):
    return values(checked("pile-axial", group(**sizes), site=site, basis=basis))["Quk_kN"]


@pytest.mark.parametrize(
    ("basis", "length", "beta_p"),
    [
        ("", 0, 1),
        ("piles.grouted = true", 12, 2.2),
        ("piles.grouted = true\npiles.side_grouting = [5]", 17, 2.2),
        ("piles.side_grouting = [15]", 5, 1),
        ("piles.grouted = true\npiles.dry_hole = true", 6, 0.6 * 2.2),
        ("piles.grouted = true\npiles.dry_hole = true\npiles.side_grouting = [13]", 18, 0.6 * 2.2),
    ],
)
def test_grout_strengthens_its_reach_once(basis, length, beta_p):
    assert ultimate(BORED + basis) == near(U * 60 * (20 + 0.4 * length) + beta_p * 2000 * A)


def test_the_surveys_gains_replace_the_tables_and_precast_piles_gain_nothing():
    site = ground((80, CLAY | {"beta_si": 1.2, "beta_p": 1.5}))
    assert ultimate(BORED + "piles.grouted = true", site) == near(U * 60 * (20 + 0.2 * 12) + 1.5 * 2000 * A)
    assert ultimate('piles.method = "precast"\npiles.grouted = true', site) == near(U * 60 * 20 + 2000 * A)


def test_downdrag_takes_the_grouted_friction_with_it():
    basis = BORED + "piles.grouted = true\npiles.neutral_depth = 10"
    found = check_of(checked("pile-axial", basis=basis), "P0", "jgj94:5.4.3-1")
    assert found.capacity == near((U * 60 * 1.4 * 10 + 2.2 * 2000 * A) / 2)


def test_grouting_lessens_the_equivalent_action():
    loads, basis = load(N=4000, kind="quasi_permanent"), BORED + "piles.psi_e = 1.0\n"
    plain, grouted = (
        values(checked("pile-settlement", loads=loads, basis=basis + more), "J")["settlement_mm"]
        for more in ("", "piles.grouted = true")
    )
    assert grouted == near(0.8 * plain)


@pytest.mark.parametrize(
    ("method", "plug", "embedded", "area"),
    [
        ("prestressed", "", 1.5, A - 0.6 * math.pi * 0.04),
        ("prestressed", "", 4.0, A - 0.2 * math.pi * 0.04),
        ("prestressed", "piles.plug = 0", 4.0, A - math.pi * 0.04),
        ("steel", "", 1.5, 0.4 * A),
        ("steel", "piles.plug = 1", 1.5, A),
    ],
)
def test_an_open_end_plugs_with_its_depth_in_the_bearing_layer(method, plug, embedded, area):
    site = ground((22 - embedded, CLAY), (80, CLAY | {"qpk": 5000}))
    assert ultimate(f'piles.method = "{method}"\npiles.wall = 100\n{plug}', site) == near(U * 60 * 20 + 5000 * area)


@pytest.mark.parametrize(("f_rk", "zeta"), [(15, 1.18), (22.5, 1.04), (30, 0.9), (60, 0.9)])
def test_sockets_in_soft_and_hard_rock(f_rk, zeta):
    site = ground((20.8, CLAY), (80, {"name": "中风化砂岩", "gamma": 24, "frk": f_rk}))
    assert ultimate(BORED, site) == near(U * 60 * 18.8 + zeta * 1000 * f_rk * A)


BARE = {"name": "粉质黏土", "gamma": 19, "IL": 0.6}


@pytest.mark.parametrize(
    ("basis", "q_s", "q_p"),
    [(BORED, 53, 600), (BORED + "piles.dry_hole = true", 53, 1000), ('piles.method = "precast"', 55, 1900)],
)
def test_resistances_from_the_tables(basis, q_s, q_p):
    assert ultimate(basis, ground((80, BARE))) == near(U * q_s * 20 + q_p * A)


def test_a_hole_below_the_water_is_not_dry_and_an_unknown_type_has_no_table():
    assert ultimate(BORED + "piles.dry_hole = true", ground((80, BARE), water=5)) == near(U * 53 * 20 + 600 * A)
    assert status(checked("pile-axial", site=ground((80, BARE))), "jgj94:5.2.1-1", "J") == "not_checked"


def test_the_lengths_of_the_table_of_tips_end_as_printed():
    tip = partial(resistances.tip_resistance, "medium_sand_dense")
    assert [tip("precast", l) for l in (9, 9.1, 16, 16.1, 30, 30.1)] == [4000, 5500, 5500, 6500, 6500, 7500]
    assert [tip("slurry", l) for l in (9.9, 10, 14.9, 15, 29.9, 30)] == [850, 1100, 1100, 1500, 1500, 1900]
    assert [tip("dry", l) for l in (5, 10, 15, 40)] == [1800, 2800, 3600, 3600]


def test_a_wide_dug_pile_has_a_table_of_its_own():
    found = ultimate('piles.method = "hand_dug"', ground((80, BARE)), d=1.0)
    assert found == near(math.pi * 0.8**0.2 * 53 * 20 + 0.8**0.25 * 800 * math.pi / 4)


@pytest.mark.parametrize(
    ("basis", "loads", "asked"),
    [
        ('grade = "C"', {"N": -2000, "Hx": 500}, set()),
        ('grade = "C"\npiles.grouted = true', {"N": 2000}, {"5.3.1"}),
        ('grade = "B"\nsurvey.complexity = "simple"', {"N": 2000}, set()),
        ('grade = "B"\nsurvey.complexity = "complex"', {"N": 2000, "Hx": 500}, {"5.3.1", "5.7.2"}),
        ('grade = "A"', {"N": -2000}, {"5.3.1", "5.4.6"}),
    ],
)
def test_which_capacities_need_static_tests(basis, loads, asked):
    basis = f'standard = "jgj94"\nchecks = ["load-test"]\nrecords.complete = true\n{BORED}{basis}'
    steps = sites.curve("P0", "compression", range(200, 2001, 200), range(1, 11))
    results = sites.checked(sites.site(group(), basis, [load(**loads)]), steps=steps)
    found = {check.id for each in results.subjects for check in each.checks if check.id.endswith("-tests")}
    assert found == {f"jgj94:{number}-tests" for number in asked}


def test_a_precast_pile_from_the_cone():
    sand = {"name": "中砂", "gamma": 19, "qc": 12000, "fs": 100}
    found = ultimate('piles.method = "precast"', ground((20.8, BARE | {"qc": 1000, "fs": 40}), (80, sand)))
    friction = 18.8 * 10.04 * 40**-0.55 * 40 + 1.2 * 5.05 * 100**-0.45 * 100
    assert found == near(U * friction + 0.5 * (6500 + 12000) / 2 * A)


@pytest.mark.parametrize(("more", "psi_c"), [("", 0.7), ("piles.dry_hole = true", 0.9), ("piles.psi_c = 0.9", 0.8)])
def test_the_factor_on_the_shaft(more, psi_c):
    assert check_of(checked("pile-axial", basis=MADE + more), "J", "jgj94:5.8.2").capacity == near(psi_c * 14300 * A)


@pytest.mark.parametrize(("upper", "psi_c"), [("粉质黏土", 0.7), ("淤泥质黏土", 0.6)])
def test_a_driven_tube_is_weaker_in_soft_ground(upper, psi_c):
    site = ground((5, CLAY | {"name": upper}), (80, CLAY))
    results = checked("pile-axial", site=site, basis=MADE.replace("bored", "driven_tube"))
    assert check_of(results, "J", "jgj94:5.8.2").capacity == near(psi_c * 14300 * A)


def test_liquefiable_soil_lets_a_shaft_buckle():
    loose = {"name": "细砂", "gamma": 19, "qsk": 20, "N": 3, "m": 6000}
    site = ground((14, loose), (80, CLAY | {"m": 20000}), water=1)
    basis = MADE + "seismic = { intensity = 8, pga = 0.2, group = 1 }"
    results = checked("pile-axial seismic", site=site, basis=basis)
    assert steps(results, "J", "jgj94:5.8.4-length")[0].result > 0.7 * 12
    assert check_of(results, "J", "jgj94:5.8.2").capacity < 0.8 * 0.7 * 14300 * A


def test_bending_and_shear_under_a_push():
    spiral = "piles.spiral_diameter = 8\npiles.spiral_pitch = 200"
    site, loads = ground((80, CLAY | {"m": 10000})), load(N=0, Hx=400, kind="basic")
    results = checked("pile-lateral", loads=loads, site=site, basis=MADE + spiral)
    alpha = (10000 * 1.26 / transformed(8, 16)[2]) ** 0.2
    bending, shear = (check_of(results, "J", f"jgj94:5.8.10-{name}") for name in ("bending", "shear"))
    assert bending.demand == pytest.approx(0.926 * 100 / alpha, rel=0.015)
    assert (shear.demand, shear.capacity) == near((100, 0.7 * 1430 * 0.528 * 0.48 + 270 * 502.7 * 0.48 / 1000))
    harder = checked("pile-lateral", loads=load(N=0, Hx=1200, kind="basic"), site=site, basis=MADE)
    assert [status(harder, f"jgj94:5.8.10-{name}", "J") for name in ("bending", "shear")] == ["fail", "not_checked"]
    harder = checked("pile-lateral", loads=load(N=0, Hx=1300, kind="basic"), site=site, basis=MADE + spiral)
    assert status(harder, "jgj94:5.8.10-shear", "J") == "fail"


def test_the_case_that_governs_bending_need_not_push_hardest():
    pushes = [(300, 3000), (280, -1200), (100, 5000), (200, 2000)]
    loads = [load(N=N, Hx=H, kind="basic", combination=f"B{at}") for at, (H, N) in enumerate(pushes)]
    results = checked("pile-lateral", loads=loads, site=ground((80, CLAY | {"m": 10000})), basis=MADE)
    assert check_of(results, "J", "jgj94:5.8.10-bending").combination == "B1"


def test_a_wide_group_takes_the_tabled_restraint():
    elements = group(grid(8, 8, 1.8), (15, 15))
    site, basis = ground((80, CLAY | {"m": 10000})), MADE + "piles.RHa = 100"
    found = check_of(checked("pile-lateral", elements, load(N=9000, Hx=500), site, basis), "J", "jgj94:5.7.1")
    assert found.capacity == near(100 * 3**0.57 / 3.9 * 2.05)
    assert [lateral.restraint_factor(each) for each in (2.4, 3.0, 3.5, 9)] == [1.44, 1.82, 2.0, 2.05]


def test_steel_pipes_reach_a_verdict():
    basis = 'piles = { method = "steel", wall = 9, pipe_steel = "Q355", corrosion = 2 }'
    results = checked("pile-axial pile-detailing", group(d=1.0), basis=basis)
    assert check_of(results, "P0", "jgj94:5.8.1-steel").capacity == near(0.6 * 305e3 * math.pi * 0.989 * 0.007)
    assert status(results, "jgj94:5.8.6") == "fail"
    assert status(results, "jgj94:5.8.2") is None
    assert shaft.local_buckling(3.5, 899, 305).holds
    assert [shaft.local_buckling(t, 900, 305).holds for t in (9.0, 9.2)] == [False, True]


def test_driving_stress_on_a_rigid_hammer_and_a_matched_cushion():
    """Both brackets are then 1 and 2, and the wave in the pile is half of that from the free fall."""
    found = shaft.driving_stress(False, 1.0, 0.2, 38000, 25, 0.2, 38000, 25, 1e9)
    assert found == near(math.sqrt(2 * 0.6 * 38e9 * 25e3) / 2 / 1e6)


SHORT = {"base": -0.5, "height": 0.5, "tip": -5.0}


def test_frost_takes_friction_and_lifts_a_light_pile():
    site, basis = ground((80, CLAY | {"heave_ratio": 8})), MADE + "frost.z0 = 2.5\n"
    results = checked("pile-axial uplift pile-detailing", group(**SHORT), load(N=100, kind="dead"), site, basis)
    assert values(results)["Quk_kN"] == near(U * 60 * 2.5 + 2000 * A)
    found = check_of(results, "P0", "jgj94:5.4.7")
    holding = 0.7 * 60 * U * 2.5 / 2 + (100 + 20 * 8) / 4 + 25 * A * 4.5
    assert (found.status, found.demand, found.capacity) == ("fail", near(0.9 * 120 * 1.3 * U * 2.5), near(holding))
    assert (status(results, "jgj94:3.4.3-depth"), status(results, "jgj94:3.4.3-bars")) == ("pass", "fail")
    tested = checked("pile-axial", group(**SHORT), site=site, basis=basis + "piles.Ra = 500")
    assert values(tested)["Ra_kN"] == near(500 - U * 30 * 2)


def test_live_load_does_not_hold_a_pile_against_frost():
    results = checked("uplift", group(**SHORT), load(N=9000), basis=MADE + "frost.z0 = 2.5")
    assert status(results, "jgj94:5.4.7") == "not_checked"
    assert status(checked("uplift pile-axial", basis=MADE + "frost.z0 = 1.5"), "jgj94:5.4.7") is None
    assert [heave.heave_stress(eta, False, False) for eta in (1, 3.5, 6, 12, 13)] == [0, 10, 30, 80, 200]
    assert [heave.depth_factor(z) for z in (2, 3, 3.1)] == [1, 0.9, 0.8]


def test_swelling_soil_lifts_a_pile():
    site, basis = ground((80, CLAY | {"q_e": 30})), MADE + "piles.swelling_depth = 3"
    results = checked("uplift pile-detailing", group(**SHORT), load(N=100, kind="dead"), site, basis)
    assert check_of(results, "P0", "jgj94:5.4.8").demand == near(U * 30 * 2.5)
    assert status(results, "jgj94:3.4.3-depth") == "fail"


@pytest.mark.parametrize(("water", "environment", "limit"), [(1, "2a", 0.3), (5, "2a", 0.2), (1, "2b", 0.2)])
def test_a_wider_crack_is_allowed_only_under_water_in_a_mild_environment(water, environment, limit):
    basis = MADE + f'footing.crack_limit = 0.4\npiles.environment = "{environment}"'
    results = checked("pile-detailing", loads=load(N=-1500), site=ground((80, CLAY), water=water), basis=basis)
    assert check_of(results, "P0", "jgj94:5.8.8-4").capacity == limit


def test_a_prestressed_pile_may_have_no_tension_in_environment_3():
    basis = 'piles.designation = "PHC 600 A 130"\npiles.environment = "3"\n'
    assert check_of(checked("pile-detailing", loads=load(N=-4000), basis=basis), "P0", "jgj94:5.8.8").capacity == 3.5
    eased = checked("pile-detailing", loads=load(N=-4000), basis=basis + "piles.crack_grade = 2")
    assert status(eased, "jgj94:3.5.3-grade") == "fail"


@pytest.mark.parametrize("headings", ["βsi,βp", "后注浆侧阻力增强系数βsi,后压浆桩端阻力提高系数"])
def test_a_surveys_gains_are_read(headings):
    table = File("soils.csv", f"层号,土名,重度,{headings}\n1,粉质黏土,19,1.5,2.3\n".encode())
    assert dict(read_soils(table, Basis())[0][0].values) == {"gamma": 19, "beta_si": 1.5, "beta_p": 2.3}


@pytest.mark.parametrize(
    ("standard", "bars", "cracks", "shaft"),
    [("jgj94", "5.8.7", "5.8.8-4", "5.8.2"), ("db33", "10.1.5-tension", "3.0.8-crack", "10.2.8-1")],
)
def test_the_family_of_strength_checks_a_pulled_or_crushed_shaft_once(standard, bars, cracks, shaft):
    def failed(families, N):
        results = checked(families, loads=load(N=N), basis=MADE, standard=standard)
        found = (each for name in ("J", "P0") for each in element_of(results, name).checks if each.status == "fail")
        return [(each.id.partition(":")[2], each.family) for each in found]

    assert {(bars, "pile-strength"), (cracks, "pile-strength")} <= set(failed("pile-strength", -9000))
    assert [family for id, family in failed("pile-strength pile-detailing", -9000) if id == bars] == ["pile-detailing"]
    assert (shaft, "pile-strength") in failed("pile-strength", 40000)
    assert not failed("pile-strength", -400)
