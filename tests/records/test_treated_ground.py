"""Tests and as-built records of CFG columns reach the raft's checks. Expected values are closed forms."""

import math
from dataclasses import replace

import pytest

from tests.records.sites import cfg, checked, curve, found, notices, one, piled, plunging, sound
from tests.support import element_of, pad

AREA, GIRTH, M = math.pi * 0.04, math.pi * 0.4, math.pi * 0.04 / 1.6**2
R_A = GIRTH * (25 * 14 + 40) + 1000 * AREA
PLATE = ["site,,plate_size,1.6,m,,"]
EVERY = '["bearing", "improvement", "load-test"]'


def composite(R_a):
    return 0.9 * M * R_a / AREA + 0.95 * (1 - M) * 150


def raft(results):
    return element_of(results, "R")


def columns(test, top, purpose=""):
    return [row for n in (1, 5, 9) for row in test(f"CFG-R{n}", top, purpose=purpose)]


def plates(test, top):
    return [row for n in (1, 2, 3) for row in test(f"R,F{n}", top, "composite")]


def test_the_design_passes_with_no_records():
    found = raft(checked(cfg()))
    assert (found.status, found.values["fspk_kPa"]) == ("pass", pytest.approx(composite(R_A), rel=0.01))


@pytest.mark.parametrize("stated", ["", "treatment.Ra = 615"])
def test_failed_columns_lower_the_bearing_value_whatever_is_stated(stated):
    basis = f'[[override]]\nmatch = {{ name = "*" }}\n{stated}' if stated else ""
    found = raft(checked(cfg(basis), steps=columns(plunging, 600)))
    assert (found.status, found.values["fspk_kPa"]) == ("fail", pytest.approx(composite(300), rel=0.01))


@pytest.mark.parametrize(("purpose", "R_a"), [("design", 700), ("", R_A)])
def test_only_trials_raise_a_column(purpose, R_a):
    values = raft(checked(cfg(), steps=columns(sound, 1400, purpose))).values
    assert values["column_Ra_kN"] == pytest.approx(R_a, rel=0.01)


def test_short_columns_carry_less_and_settle_more():
    project = cfg("building.structure = 'frame'", checks='["bearing", "improvement", "settlement"]')
    designed = raft(checked(project))
    built = raft(checked(project, [f"CFG-R{n},,tip_level,-11,m,," for n in range(1, 10)]))
    assert built.values["column_Ra_kN"] == pytest.approx(GIRTH * 25 * 9 + 300 * AREA, rel=0.01)
    assert built.status == "fail" and built.values["settlement_mm"] > 1.2 * designed.values["settlement_mm"]


@pytest.mark.parametrize("row", ["Z,,tip_level,-11,m", "Z,S1,length_deviation,-6,m"])
def test_a_grid_that_is_not_modelled_is_as_short_as_its_shortest_record(row):
    grid = 'treatment = { method = "rigid", d = 0.4, spacing = 1.6, pattern = "square" }'
    project = cfg(f'[[override]]\nmatch = {{ name = "Z" }}\n{grid}')
    project = replace(project, elements=(project.elements[0], pad("Z", (6, 6), -17, 15, kind="treated_zone")))
    built = raft(checked(project, [f"{row},,"]))
    assert (built.status, built.values["column_Ra_kN"]) == ("fail", pytest.approx(GIRTH * 25 * 9 + 300 * AREA))


@pytest.mark.parametrize(("tip", "status"), [(-9, "fail"), (-15.8, "not_checked")])
def test_columns_that_stop_in_a_layer_with_no_tip_resistance_fail_if_the_designed_one_would_not_save_them(tip, status):
    clay, *others = (project := cfg()).soils
    clay = replace(clay, values={name: value for name, value in clay.values.items() if name != "qpa"})
    assert raft(checked(replace(project, soils=(clay, *others)), [f"CFG-R1,,tip_level,{tip},m,,"])).status == status


def test_columns_may_be_tested_as_points_of_their_raft():
    steps = [row for n in range(3) for row in plunging(f"R,S{n}", 600, purpose="design")]
    assert raft(checked(cfg(checks=EVERY), steps=steps)).values["column_Ra_kN"] == pytest.approx(300, rel=0.01)


@pytest.mark.parametrize(("build", "name"), [(piled, "CT-1"), (cfg, "CFG-R1")])
@pytest.mark.parametrize(("borne", "blocks"), [(600, True), (4000, False)])
def test_a_trial_below_the_design_bars_a_pass_though_only_tests_are_in_scope(build, name, borne, blocks):
    steps = [row for n in range(3) for row in plunging(f"{name},S{n}", borne, purpose="design")]
    assert bool(notices(checked(build(checks='["load-test"]'), steps=steps), "record-adverse")) == blocks


@pytest.mark.parametrize(("level", "status"), [(-2.1, "pass"), (-3.5, "not_checked")])
def test_a_column_that_stops_well_below_its_mattress_bars_a_pass(level, status):
    assert checked(cfg(), [f"CFG-R1,,top_level,{level},m,,"]).status == status


def test_a_stated_bearing_value_falls_as_the_estimate_does():
    project = cfg('[[override]]\nmatch = { name = "*" }\ntreatment.fak = 400')
    values = raft(checked(project, steps=columns(plunging, 600))).values
    assert values["fspk_kPa"] == pytest.approx(400 * composite(300) / composite(R_A), rel=0.01)


@pytest.mark.parametrize(("strength", "passes"), [(9, False), (25, True)])
def test_the_weakest_specimen_is_the_columns_strength(strength, passes):
    """The columns need 4 λ Ra / Ap = 17.6 MPa, and a little more for depth."""
    results = checked(cfg(), [f"CFG-R1,,cube_strength,{strength},MPa,,", "CFG-R2,,cube_strength,33,MPa,,"])
    assert (raft(results).status == "pass") == passes


@pytest.mark.parametrize(("size", "status"), [(1.6, "pass"), (1.57, "pass"), (1.5, "fail"), (0.5, "fail")])
def test_a_plate_must_cover_the_ground_to_one_column(size, status):
    results = checked(cfg(checks=EVERY), [f"site,,plate_size,{size},m,,"], plates(sound, 800))
    assert {each.status for each in found(results, "softsoil:9.3.5-composite")} == {status}
    assert (one(results, "jgj79:B.0.10-design").status == "pass") == (status == "pass")


@pytest.mark.parametrize(("basis", "value"), [("", 400), ("tests.composite_ratio = 0.006", 320)])
def test_a_plate_on_rigid_columns_in_clay_is_read_at_one_per_cent(basis, value):
    """It settles 3 mm for each 100 kPa up to 800 kPa, and 0.006 b is 9.6 mm."""
    loads = range(100, 801, 100)
    steps = [row for n in (1, 2, 3) for row in curve(f"R,F{n}", "composite", loads, [0.03 * p for p in loads])]
    assert one(checked(cfg(basis, checks=EVERY), PLATE, steps), "jgj79:B.0.10-design").capacity == pytest.approx(value)


@pytest.mark.parametrize(
    ("standard", "missed"),
    [
        ("softsoil", {"9.3.4-columns", "9.3.4-integrity", "9.3.4-strength"}),
        ("db33", {"8.1.4-columns-tested", "8.1.4-integrity-tested", "8.1.4-strength-tested"}),
    ],
)
def test_at_handover_plates_alone_do_not_accept_bonded_columns(standard, missed):
    def failed(basis, values=(), steps=()):
        project = cfg(basis, standard, '["load-test"]', others=[pad("褥垫层", (5.4, 5.4), -2.3, 0.3, kind="cushion")])
        checks = checked(project, [*PLATE, *values], [*plates(sound, 800), *steps]).site.checks
        return {each.id.partition(":")[2] for each in checks if each.status == "fail"}

    assert failed("") == set()
    assert failed("records.complete = true\nacceptance.column_tests = 3") == missed
    values = [f"CFG-R{n},,{row},," for n in range(1, 10) for row in ("low_strain,1,", "cube_strength,32,MPa")]
    assert failed("records.complete = true", values, columns(sound, 1400)) == set()


@pytest.mark.parametrize(("side", "status"), [(5.4, "pass"), (2.0, "fail")])
def test_a_mattress_must_cover_its_raft(side, status):
    results = checked(cfg(others=[pad("褥垫层", (side, side), -2.3, 0.3, kind="cushion")]))
    assert one(results, "softsoil:6.6.9-present").status == status


@pytest.mark.parametrize(("bottom", "holds"), [(-2.3, True), (-2.05, False)])
def test_a_raft_that_is_drawn_into_its_mattress_leaves_less_of_it(bottom, holds):
    results = checked(cfg(others=[pad("褥垫层", (5.4, 5.4), bottom, 0.3, kind="cushion")]))
    assert (one(results, "softsoil:6.6.9-thickness").status == "pass") == holds


@pytest.mark.parametrize(("grade", "blocks"), [(2, False), (4, True)])
def test_a_broken_column_bars_a_pass(grade, blocks):
    results = checked(cfg(checks=EVERY), [f"CFG-R{n},,low_strain,{grade if n == 5 else 1},,," for n in range(1, 10)])
    assert (results.status != "pass") == blocks


@pytest.mark.parametrize(
    ("row", "blocks"),
    [("low_strain,4,", True), ("low_strain,2,", False), ("sediment,400,mm", True), ("verticality,3,%", True)],
)
def test_an_adverse_record_outside_the_scope_bars_a_pass(row, blocks):
    results = checked(piled(checks='["pile-axial"]'), [f"CT-1,,{row},,"])
    assert (results.status, bool(notices(results, "record-adverse"))) == ("not_checked" if blocks else "pass", blocks)


@pytest.mark.parametrize(
    ("row", "steps", "expected"),
    [
        ("design_load,400,kN", columns(sound, 800), composite(400)),
        ("design_pressure,250,kPa", plates(sound, 500), 250),
        ("design_pressure,250,kPa", plates(sound, 800), composite(R_A)),
    ],
    ids=["columns", "plates", "plates that went further"],
)
def test_a_low_recorded_design_value_leaves_only_what_the_tests_bore(row, steps, expected):
    found = raft(checked(cfg(checks=EVERY), [*PLATE, f"site,,{row},,"], steps))
    assert found.values["fspk_kPa"] == pytest.approx(expected, rel=0.01)
    assert (found.status == "pass") == (expected > 300)
