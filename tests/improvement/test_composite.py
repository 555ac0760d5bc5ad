"""Columns under a base, from the layout to the checks that see the treated ground.

Expected values are model-computed from the printed formulas, unless a test names another source.
"""

import math
import random
from dataclasses import replace

import pytest
import shapely

from design.standards.db33 import composite as db33
from geometry.plane import circle_points
from geometry.shapes import measure
from schemas.solids import Prism
from tests.improvement.sites import MIXING, SOFT_LOG, SOFT_SOILS, columns, grid, on_soft_ground, raft, verdicts, zone_of
from tests.support import borehole, check_of, element_of, load, pad, prism, run, soil, step_of

BEARING = "db33:5.1.1-1"


def values(results):
    return element_of(results, "R").values


def test_a_raft_that_fails_on_natural_soil_passes_on_mixed_columns():
    """The values are model-computed from DB33 8.1.4, 8.1.5 and 8.6.5."""
    site = [raft(), *columns(grid())]
    treated, natural = on_soft_ground(site, MIXING), on_soft_ground(site, MIXING + "credit = false")
    check = check_of(treated, "R", BEARING)
    assert (check_of(natural, "R", BEARING).status, check.status) == ("fail", "pass")
    expected = {"column_Ra_kN": 123.7, "replacement_ratio": 0.16181, "fspk_kPa": 123.73, "fa_kPa": 131.53}
    assert {name: values(treated)[name] for name in expected} == pytest.approx(expected, rel=1e-3)
    assert step_of(check, "db33:8.1.4-3").result == pytest.approx(182.41, rel=1e-3)
    assert step_of(check, "db33:8.1.4-5").result == pytest.approx(4.5685, rel=1e-3)
    assert {given.origin for given in check.working.inputs if given.name == "fak" and "′" in given.of} == {"derived"}


def test_a_zone_with_a_grid_gives_what_its_modelled_columns_give():
    zone = prism("搅拌桩加固区", "treated_zone", shapely.box(-6, -6, 6, 6), -13.6, -1.6)
    results = on_soft_ground([raft(), zone], MIXING + 'd = 0.5\nspacing = 1.1\npattern = "square"')
    assert values(results)["fa_kPa"] == pytest.approx(131.53, rel=1e-3)


def test_a_published_exercise_on_cfg_columns():
    """The values are the answers of a published exercise on JGJ 79-2002 9.2.5 and 9.2.6."""
    soils = [soil("1", "粉质黏土", gamma=19, fak=150, Es=6, qsa=28, qpa=700)]
    basis = "[treatment]\nalpha = 1\nbeta = 0.8\nfsk = 150\neta = 0.25\nfcu = 25000"
    site = [raft(14), *columns(grid(s=1.75), "CFG桩", 0.4, tip=-17.6)]
    found = values(on_soft_ground(site, basis, soils=soils, log=[("1", 60)]))
    assert (found["column_Ra_kN"], found["replacement_ratio"], found["fspk_kPa"]) == pytest.approx(
        (651.34, 0.0411, 330), rel=0.012
    )


def on_softsoil_columns(fcu, checks='["improvement"]'):
    soils = [
        soil("1", "黏土", gamma=12, fak=60, Es=3, qs_column=12),
        soil("2", "淤泥质黏土", gamma=17, fak=60, Es=2, qs_column=7),
        soil("3", "粉质黏土", gamma=19, fak=140, Es=6, qs_column=18),
    ]
    basis = f'standard = "softsoil"\n[treatment]\nalpha = 0.5\nlambda = 1.0\nbeta = 0.3\nfsk = 60\nfcu = {fcu}'
    site = [pad("R", (9.6, 8 * 1.2 * math.sqrt(0.75)), -2.0), *columns(grid(s=1.2, triangle=True), top=-2, tip=-14)]
    return on_soft_ground(site, basis, soils=soils, log=[("1", 4), ("2", 12), ("3", 60)], checks=checks)


def test_mixed_columns_under_the_soft_soil_standard():
    """The values are model-computed from JGJ 79 7.1.5 and 7.1.6."""
    results = on_softsoil_columns(4400)
    expected = {"column_Ra_kN": 195.96, "replacement_ratio": 0.15747, "fspk_kPa": 172.32, "fa_kPa": 190.32}
    assert {name: values(results)[name] for name in expected} == pytest.approx(expected, rel=1e-3)
    assert check_of(results, "R", "softsoil:6.6.4-2").demand == pytest.approx(4369.6, rel=1e-3)
    assert check_of(results, "R", "softsoil:6.6.2").status == "pass"


def test_columns_too_weak_fail_and_nothing_passes_on_their_capacity():
    found = verdicts(element_of(on_softsoil_columns(4300), "R"))
    assert (found["softsoil:6.6.4-2"], found["softsoil:6.6.2"]) == ("fail", "not_checked")


def test_db64_enlarged_bases():
    """The values are model-computed from DB64 6.2.5, with the base's area in Ra and the shaft's elsewhere."""

    def belled(number, at):
        parts = [
            Prism(shapely.Polygon(circle_points(d / 2, at)), *levels, d)
            for d, levels in ((0.4, (-13.5, -4)), (0.7, (-14.5, -13.5)))
        ]
        return replace(columns([at], f"挤扩桩增强体{number}")[0], shape=measure(parts))

    points = [(1.8 * (i - 2), 2.0 * (j - 2)) for i in range(5) for j in range(5)]
    soils = [
        soil(name, "粉土", gamma=17, fak=140, Es=8, qsk=qsk, qpa=1500)
        for name, qsk in (("1", 56), ("2", 60), ("3", 72))
    ]
    basis = 'standard = "db64"\n[treatment]\nalpha = 1\nlambda = 0.85\nbeta = 0.95\nfsk = 140\nfcu = 30000'
    site = [pad("R", (9, 10), -4.0), *(belled(*each) for each in enumerate(points))]
    results = on_soft_ground(site, basis, soils=soils, log=[("1", 8), ("2", 12), ("3", 60)], checks='["improvement"]')
    expected = {"column_Ra_kN": 900.47, "replacement_ratio": 0.034807, "fspk_kPa": 340.37, "fa_kPa": 399.87}
    assert {name: values(results)[name] for name in expected} == pytest.approx(expected, rel=1e-3)
    assert check_of(results, "R", "db64:6.2.5-4").demand == pytest.approx(27989, rel=1e-3)
    assert {verdicts(zone_of(results))[f"db64:{id}"] for id in ("6.1.1", "6.2.2-base", "6.2.3-close")} == {"pass"}


def test_each_standard_uses_its_own_formula_in_one_run():
    basis = 'standard = ["db33", "softsoil"]' + MIXING.replace("1800", "5000") + "lambda = 0.8"
    found = values(on_soft_ground([raft(), *columns(grid())], basis, checks='["improvement"]'))
    column, between = 0.16181 * 182.41 / 0.19635, 0.4 * (1 - 0.16181) * 65
    assert (found["db33:fspk_kPa"], found["softsoil:fspk_kPa"]) == pytest.approx(
        (column + between, 0.8 * column + between), rel=1e-3
    )


@pytest.mark.parametrize("left_out", ["beta", "fcu"])
def test_a_factor_of_local_experience_is_asked_for_by_name(left_out):
    basis = "\n".join(line for line in MIXING.splitlines() if not line.startswith(left_out))
    check = check_of(on_soft_ground([raft(), *columns(grid())], basis, N=100), "R", BEARING)
    assert check.status == "not_checked" and f"treatment.{left_out}" in check.message


def test_printed_ranges_give_their_safe_ends_and_are_listed():
    bare = [replace(each, values={k: v for k, v in each.values.items() if k != "qs_column"}) for each in SOFT_SOILS]
    results = on_soft_ground([raft(), *columns(grid(), "粉喷桩")], "[treatment]\nbeta = 0.4\nfcu = 9000", soils=bare)
    assumed = {(each.name, each.value) for each in results.assumed}
    assert {("alpha", 0.4), ("eta", 0.25), ("q_sa", 6), ("q_sa", 12)} <= assumed
    assert values(results)["column_Ra_kN"] == pytest.approx(
        math.pi * 0.5 * (24 + 48 + 24) + 0.4 * 0.19635 * 130, rel=1e-4
    )


def test_granular_columns_and_their_rows_beyond_a_raft():
    def found(count):
        return on_soft_ground([raft(), *columns(grid((count, count)), "碎石桩", 0.6)], "[treatment]\nn = 3\nfsk = 70")

    assert values(found(12))["fspk_kPa"] == pytest.approx((1 + 2 * (0.6 / 1.243) ** 2) * 70)
    assert [verdicts(zone_of(found(count)))["db33:8.4.5-raft"] for count in (10, 12)] == ["fail", "pass"]


def test_rigid_with_flexible_piles():
    points = grid()
    rigid = [at for number, at in enumerate(points) if number // 8 % 2 == number % 2 == 0]
    soils = [replace(each, values={**each.values, "qpa": 800.0}) for each in SOFT_SOILS]
    site = [raft(), *columns(rigid, "刚性桩", 0.4, tip=-25.6), *columns([at for at in points if at not in rigid])]
    results = on_soft_ground(site, MIXING.replace("alpha = 0.5\n", ""), soils=soils)
    R_1 = math.pi * 0.4 * (24 + 56 + 14 * 14) + 800 * 0.12566
    m_1, m_2 = 16 * 0.12566 / 8.8**2, 48 * 0.19635 / 8.8**2
    expected = 0.8 * m_1 * R_1 / 0.12566 + 0.75 * m_2 * 630 + 0.5 * (1 - m_1 - m_2) * 65
    assert values(results)["fspk_kPa"] == pytest.approx(expected, rel=5e-3)
    assert check_of(results, "R", "db33:8.9.7").capacity == pytest.approx(16 * R_1 / (7000 + 32 * 8.8**2), rel=1e-3)
    parts = next(each for each in element_of(results, "R").analyses if each.id == "db33:8.9.10").working.steps[-1]
    assert min(parts.inputs.values()) > 0 and parts.result == pytest.approx(values(results)["settlement_mm"])
    found = verdicts(zone_of(results, "刚性桩"))
    assert (found["db33:8.9.3"], found["db33:8.9.4"], found["db33:8.9.5"]) == ("pass", "pass", "warning")


@pytest.mark.parametrize(
    ("conventional", "composite", "share"), [(114, 62, 54), (116, 61, 53), (105, 58, 55), (109, 59, 54)]
)
def test_share_of_the_rigid_piles(conventional, composite, share):
    """The shares are printed in table 8.9.3 of DB33's commentary."""
    assert 100 * db33.rigid_share(composite, 1000.0, 1000.0 * conventional).capacity == pytest.approx(share, rel=0.012)


def test_doubled_columns_add_nothing():
    check = check_of(on_soft_ground([raft(), *columns(grid() * 2)], MIXING, N=100), "R", BEARING)
    assert check.status == "not_checked" and "overlap" in check.message


def test_an_irregular_layout_never_beats_the_same_columns_evenly_spread():
    rng = random.Random(4)
    points = [(x + rng.uniform(-0.25, 0.25), y + rng.uniform(-0.25, 0.25)) for x, y in grid()]
    results = on_soft_ground([raft(), *columns(points)], MIXING)
    assert zone_of(results).values["pattern"] == "irregular"
    assert 0.15 < values(results)["replacement_ratio"] < 64 * 0.19635 / 8.8**2


def test_columns_that_stop_in_mud_leave_the_layer_beneath_to_fail():
    site = [raft(), *columns(grid(), tip=-3.8)]
    for checks, id in (('["bearing"]', "db33:5.1.7"), ('["improvement"]', "db33:8.1.6")):
        results = on_soft_ground(site, MIXING + "fak = 200", N=11000, checks=checks)
        assert check_of(results, "R", id).status == "fail"


@pytest.mark.parametrize("checks", ['["bearing"]', '["bearing", "improvement"]'])
def test_the_soft_soil_standard_checks_beneath_the_tips_in_either_scope(checks):
    site, basis = [raft(), *columns(grid(), tip=-3.8)], 'standard = "softsoil"\ntreatment.fak = 200'
    found = element_of(on_soft_ground(site, basis, N=11000, checks=checks), "R")
    assert [check.status for check in found.checks if check.id == "jgj79:3.0.5"] == ["fail"]
    assert found.values["fa_kPa"] == pytest.approx(200 + 13 * 1.1)


def test_a_crust_does_not_hide_weaker_treated_mud():
    soils = [replace(SOFT_SOILS[0], values={**SOFT_SOILS[0].values, "fak": 200.0}), *SOFT_SOILS[1:]]
    found = verdicts(element_of(on_soft_ground([raft(), *columns(grid())], MIXING, N=10500, soils=soils), "R"))
    assert (found[BEARING], found["db33:5.1.7"]) == ("pass", "fail")


def test_the_column_in_the_deepest_mud_governs():
    holes = [borehole(*SOFT_LOG, at=(-3.85, 0)), borehole(("1", 3.6), ("2", 20), ("3", 60), id="ZK2", at=(3.85, 0))]
    results = run(
        [raft(), *columns(grid())],
        holes,
        SOFT_SOILS,
        [load("R")],
        'checks = ["bearing"]' + MIXING.replace("1800", "9000"),
    )
    assert values(results)["column_Ra_kN"] == pytest.approx(math.pi * 0.5 * (24 + 70) + 0.5 * 0.19635 * 65, rel=1e-3)


def test_a_foundation_beside_the_columns_stays_on_natural_ground():
    results = on_soft_ground([raft(), *columns(grid(at=(30, 0)))], MIXING)
    assert "fspk_kPa" not in values(results) and check_of(results, "R", BEARING).status == "fail"


def test_columns_that_start_far_below_the_base_leave_the_soil_above_them_natural():
    results = on_soft_ground([raft(), *columns(grid(), top=-3.0)], MIXING)
    assert check_of(results, "R", BEARING).capacity == pytest.approx(65 + 13 * 0.6)


def test_rules_on_mixed_columns_run_once_for_the_field():
    def found(content, tip):
        basis = MIXING + f"cement_content = {content}\n[mattress]\nthickness = 0.3"
        results = on_soft_ground([raft(), *columns(grid(), tip=tip)], basis)
        assert [each.kind for each in results.elements] == ["raft", "treated_zone"]
        return [verdicts(zone_of(results))[f"db33:{id}"] for id in ("8.6.3-content", "8.6.4", "8.1.4-mattress")]

    assert found(15, -15.0) == ["pass", "pass", "pass"]
    assert found(14, -15.1) == ["warning", "warning", "pass"]


def test_test_counts_apply_once_tests_are_given():
    site = [raft(), *columns(grid())]
    assert "db33:16.2.21-plates" not in verdicts(zone_of(on_soft_ground(site, MIXING)))
    for count, status in ((2, "fail"), (3, "pass")):
        results = on_soft_ground(site, MIXING + f"[acceptance]\nplate_tests = {count}")
        assert verdicts(zone_of(results))["db33:16.2.21-plates"] == status


def stress_area(side, depth, steps=4000):
    """The integral of the stress coefficient under the middle of a square, from Newmark's corner formula."""
    total, a = 0.0, side / 2
    for z in ((step + 0.5) * depth / steps for step in range(steps)):
        R = math.sqrt(2 * a * a + z * z)
        total += 2 / math.pi * (math.atan(a * a / (z * R)) + 2 * a * a * z / (R * (a * a + z * z)))
    return total * depth / steps


def test_a_stated_depth_does_not_end_within_the_columns():
    basis = "settlement_depth = 4\n[treatment]\nfak = 130"
    assert values(on_soft_ground([raft(), *columns(grid())], basis, checks='["settlement"]'))["zn_m"] > 10


@pytest.mark.parametrize(
    ("standard", "family"), [("db33", "settlement"), ("softsoil", "settlement"), ("db64", "improvement")]
)
def test_settlement_sees_the_composite_modulus(standard, family):
    basis = f'standard = "{standard}"\nsettlement_depth = 20\n[treatment]\nfak = 130'
    found = values(on_soft_ground([raft(), *columns(grid())], basis, checks=f'["{family}"]'))
    A_1, A_2, A_3 = (stress_area(8.8, depth) for depth in (10, 12, 20))
    flexibility = A_1 / 4.8 + (A_2 - A_1) / 12 + (A_3 - A_2) / 6
    psi = found["psi_s"] if standard == "db33" else 1 - 0.3 * (A_3 / flexibility - 4) / 3
    assert found["settlement_mm"] == pytest.approx(psi * (7000 / 8.8**2 + 32 - 20.8) * flexibility, rel=2e-3)


def test_a_pushed_raft_is_checked_for_slip_and_stone_columns_help():
    def slip(d, Hx):
        site = [raft(), *columns(grid((16, 16)), "碎石桩", d)]
        results = on_soft_ground(site, "[treatment]\nn = 3\nfsk = 70\nphi = 38", checks='["improvement"]', Hx=Hx)
        return check_of(results, "R", "db33:8.1.7")

    assert slip(0.8, 900) is None
    assert slip(0.3, 2500).capacity < slip(0.3, 1000).capacity < slip(0.8, 1000).capacity
