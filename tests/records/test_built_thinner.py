"""Pits and columns that were built thin, short in part or out of place, against the same works modelled so."""

from dataclasses import replace

import pytest
import shapely

from tests.excavations.pits import CLAY, bar, frustum, ground, pile_row, tie, wall
from tests.records.sites import FIRM, box_pit, cfg, checked, found, notices
from tests.support import borehole, element_of, load, pad, prism, project

BARS = "wall = { bars = 16, bar_diameter = 22, bar_spacing = 150, links = 785 }\n"


def pit(elements, basis, checks='["excavation"]'):
    text = f'standard = "db42"\nchecks = {checks}\nconcrete.grade = "C30"\nsteel.grade = "HRB400"\n{basis}'
    return project(elements, *ground((replace(CLAY, values={**CLAY.values, "bond": 55}), 50)), (), text)


def strutted(walls):
    struts = [bar(f"Z{n}", "strut", (1.2 + 4 * n, 0, -1.5), (1.2 + 4 * n, -12, -1.5)) for n in range(4)]
    return pit([*walls, *struts], f"pit = {{ depth = 7, grade = 2 }}\n{BARS}")


def bending(results):
    return next(each for each in found(results, "db42:6.3.5") if each.part)


@pytest.mark.parametrize(
    ("designed", "thin", "row"),
    [
        (pile_row(toe=-16.0), pile_row(toe=-16.0, d=0.7), "P5,,diameter,700,mm"),
        ([wall()], [wall(box=(0, 0, 18, 0.6))], "地连墙,W3,section_deviation,-200,mm"),
    ],
)
def test_a_thin_wall_has_the_strength_of_one_modelled_so_and_the_moment_of_the_design(designed, thin, row):
    built = checked(strutted(designed), [f"{row},,"])
    assert bending(built).capacity == pytest.approx(bending(checked(strutted(thin))).capacity, rel=1e-3)
    assert bending(built).demand == pytest.approx(bending(checked(strutted(designed))).demand)
    assert not notices(built, "record-adverse")


@pytest.mark.sweep
def test_a_thin_pile_weakens_a_double_row_from_either_row():
    elements = [*pile_row(toe=-16.0), *pile_row(toe=-16.0, y=3.4, name="Q"), frustum("坑", (0, -12, 14.4, 0), -6, 0, 0)]
    design = pit(elements, "pit.grade = 2\nwall = { bars = 16, bar_diameter = 22, tie_width = 0.8, tie_depth = 0.8 }")
    whole, front, rear = (
        bending(checked(design, rows)).capacity for rows in ([], ["P5,,diameter,600,mm,,"], ["Q5,,diameter,600,mm,,"])
    )
    assert rear == pytest.approx(front) and rear < 0.75 * whole


@pytest.mark.sweep
@pytest.mark.parametrize("rows", [["P5,,tip_level,-10,m,,"], [f"M{n},,diameter,100,mm,," for n in range(1, 6)]])
def test_weakness_elsewhere_relieves_no_anchor(rows):
    anchors = [tie(f"M{n}", "anchor", (1.2 + 2.4 * n, 0, -2), 22, 20) for n in range(6)]
    basis = f"pit = {{ depth = 7, grade = 2 }}\n{BARS}anchor = {{ free_length = 7, area = 420, f_y = 1320 }}"
    design = pit([*pile_row(toe=-15.0), *anchors], basis)
    before, after = (element_of(checked(design, own), "M0").values["Nk_kN"] for own in ([], rows))
    assert after >= before


@pytest.mark.sweep
def test_thin_nails_count_in_the_slip_circle():
    def nailed(hole):
        heads = [(2 + 1.5 * n, 12 + 0.3 * (6 - z), -z) for z in (1, 2.4, 3.8, 5.2) for n in range(8)]
        nails = [tie(f"T{n}", "nail", head, 7, 15, hole) for n, head in enumerate(heads)]
        basis = "pit.grade = 3\nanchor = { area = 380, f_y = 360 }"
        return pit([frustum("坑", (0, 0, 15, 12), -6, 0, 1.8), *nails], basis, '["excavation", "stability"]')

    built = checked(nailed(0.12), [f"T{n},,diameter,80,mm,," for n in range(32) if n % 8 not in (0, 7)])
    ratios = [[each.utilisation for each in found(e, "db42:6.12.6")] for e in (built, checked(nailed(0.08)))]
    assert ratios[0] and ratios[0] == pytest.approx(ratios[1], rel=0.01)


@pytest.mark.sweep
def test_short_inserts_count_as_the_toe_of_a_mixed_wall():
    def embedment(toe, rows=()):
        basis = f'pit = {{ depth = 5, grade = 2 }}\nwall = {{ type = "mixed", toe = {toe}, spacing = 1.2, I = 0.002 }}'
        results = checked(pit(box_pit("SMW", t=0.85, toe=-14.0), basis), rows)
        return [(each.status, each.utilisation) for each in found(results, "db42:6.2.6")]

    rows = [f"{side},,steel_length_deviation,-4,m,," for side in "NSEW"]
    assert embedment(-13, rows) == embedment(-9) != embedment(-13)


@pytest.mark.parametrize(
    ("spot", "bad", "good", "checks"),
    [("site,,dig_depth", "7.4,m", "7.2,m", "monitoring"), ("site,,overdig", "400,mm", "100,mm", "construction"),
     ("Z1,,top_level", "-1.6,m", "-1.15,m", "excavation"), ("Z1,,section_deviation", "-30,mm", "-10,mm", "construction")],
)  # fmt: skip
def test_a_pit_that_was_not_built_as_checked_cannot_pass(spot, bad, good, checks):
    design = pit(strutted([wall()]).elements, "pit = { depth = 7, grade = 2 }", f'["{checks}"]')
    said = [bool(notices(checked(design, [f"{spot},{each},,"]), "record-adverse")) for each in (bad, good)]
    assert said == [True, False]


@pytest.mark.parametrize(
    ("row", "modelled"), [("区,12,diameter,320,mm", {"d": 0.32}), ("R,12,tip_level,-12,m", {"bottom": -12.0})]
)
def test_a_point_of_a_zone_is_one_of_its_columns(row, modelled):
    def f_spk(d=0.4, bottom=-17.0, rows=()):
        zone = prism("区", "treated_zone", shapely.box(-4, -4, 4, 4), bottom, -2.0)
        basis = (
            f'standard = "db33"\ngrade = "B"\nchecks = ["bearing"]\nmattress.thickness = 0.3\n[treatment]\nd = {d}\n'
        )
        basis += 'method = "rigid"\nspacing = 1.6\npattern = "square"\nlambda = 0.9\nbeta = 0.95\nalpha = 1.0\nfsk = 150\nfcu = 30000\neta = 0.25'
        elements, holes = [pad("R", (4.8, 4.8), -2.0, 0.8, kind="raft"), zone], [borehole(("1", 16), ("2", 60))]
        return element_of(checked(project(elements, holes, FIRM, [load("R", 7000)], basis), rows), "R").values[
            "fspk_kPa"
        ]

    assert f_spk(rows=[f"{row},,"]) == pytest.approx(f_spk(**modelled)) != f_spk()


def test_moved_columns_tilt_their_base_as_the_same_moment_would():
    basis = 'building = { structure = "frame", height = 30 }'
    design = cfg(basis, "db33", '["bearing", "settlement"]', 6000.0)
    built = element_of(checked(design, [f"CFG-R{n},,offset_x,180,mm,," for n in range(1, 10)]), "R").values
    share = built["replacement_ratio"] * built["column_Ra_kN"] / 0.12566 / built["fspk_kPa"]
    loads = (load("R", 6000), load("R", 6000, "quasi_permanent", "Q1", My=6000 * share * 0.18))
    tilted = checked(replace(design, loads=loads))
    assert built["tilt"] == pytest.approx(element_of(tilted, "R").values["tilt"], rel=0.01) and built["tilt"] > 1e-4
