"""Proposals against sizes worked out in closed form."""

import json
import math
from importlib.resources import files

import ifcopenshell
import ifcopenshell.util.element
import numpy as np
from lxml import etree
from pytest import approx

from design.engine.run import check_project
from design.sizing.proposals import size_project
from geometry.layouts import GROUP_COUNTS, denser_lattice, group_layout, nearest_spacing
from tests.support import EXAMPLES, borehole, command, load, pad, pile, project, soil

BEARING = 'checks = ["bearing"]\n'
# With no corrections a square pad needs b² ≥ N / (200 − 20 × 1.5), and going deeper only adds weight.
FLAT = [soil("1", "黏土", gamma=18, fak=200, eta_b=0, eta_d=0, Es=8)]
DEEP = [borehole(("1", 80))]


def sized(*args, **kwargs):
    given = project(*args, **kwargs)
    sizing = size_project(given, check_project(given))
    return sizing, {each.name: each for each in sizing.proposals}


def side_for(N):
    return math.ceil(10 * math.sqrt(N / 170)) / 10


def test_the_least_plan_that_passes_and_the_most_that_can_be_saved():
    pads = [pad("small", (2, 2)), pad("large", (3.5, 3.5), at=(20, 0)), pad("right", (2.5, 2.5), at=(40, 0))]
    sizing, found = sized(pads, DEEP, FLAT, [load(each.name, 1000) for each in pads], BEARING)
    assert (found["small"].purpose, found["small"].changes["width_m"]) == ("fix", (2, side_for(1000)))
    assert (found["large"].purpose, found["large"].concrete_m3) == ("saving", approx((2.5**2 - 3.5**2) * 0.6))
    assert "right" not in found and sizing.status == "pass" and pads[0].shape.plan_area == 4


def test_like_elements_share_a_few_types():
    forces = range(800, 2000, 130)
    pads = [pad(f"J{N}", (2, 2), at=(N / 20, 0)) for N in forces]
    sizing, found = sized(pads, DEEP, FLAT, [load(f"J{N}", N) for N in forces], BEARING)
    assert len({each.type for each in found.values()}) == 3 and sizing.status == "pass"
    assert all(found[f"J{N}"].changes["width_m"][1] >= side_for(N) for N in forces)


def test_a_neighbour_in_the_way_is_named_with_the_clause():
    pads = [pad("J", (2, 2)), pad("next", (2.5, 2.5), at=(2.5, 0))]
    sizing, found = sized(pads, DEEP, FLAT, [load("J", 2000), load("next", 1000)], BEARING)
    assert (found["J"].purpose, found["J"].blocked_by, sizing.status) == ("none", "db33:5.1.1-1", "fail")
    assert "clash with next" in found["J"].message


def test_two_that_grow_towards_each_other_do_not_both_get_the_room():
    pads = [pad("A", (2, 2)), pad("B", (2, 2), at=(2.4, 0))]
    sizing, found = sized(pads, DEEP, FLAT, [load("A", 1000), load("B", 1000)], BEARING)
    along_x = [
        each.changes.get("length_m" if "along x" in each.message else "width_m", (2, 2))[1] for each in found.values()
    ]
    assert sizing.status == "pass" and sum(along_x) / 2 <= 2.4 - 0.05
    assert sorted("length runs" in each.message for each in found.values()) == [False, True]


def test_a_footing_goes_down_to_firm_ground_where_no_plan_would_do():
    ground = [soil("0", "淤泥", gamma=16, fak=20), soil("1", "黏土", gamma=18, fak=400, eta_b=0, eta_d=0)]
    _, found = sized([pad(size=(2, 2))], [borehole(("0", 2.45), ("1", 40))], ground, [load(N=1200)], BEARING)
    assert found["J"].changes == {"base_level_m": (-1.5, -2.5)}


def group(N, basis="", depth=80):
    piles = [pile(f"P{x}{y}", (x, y)) for x in (-1, 1) for y in (-1, 1)]
    cap = pad("J", (3.2, 3.2), bottom=-2, height=1.2, kind="pile_cap")
    ground = [soil("1", "中砂", "中密", gamma=19, qsa=30, qpa=100, fak=250, Es=20)]
    scope = 'checks = ["pile-axial"]\ngamma_G = 0\nconcrete.grade = "C40"\npiles.method = "bored"\n'
    return sized([cap, *piles], [borehole(("1", depth))], ground, [load(N=N)], scope + basis)[1]["J"]


def test_piles_grow_by_half_metres():
    needed = (1300 - 100 * math.pi * 0.09) / (30 * math.pi * 0.6)
    assert group(4 * 1300).changes == {"pile_length_m": (20, math.ceil(2 * needed) / 2)}


def test_a_tested_pile_is_not_lengthened_and_the_borehole_is_not_outrun():
    assert group(4 * 1300, "piles.Ra = 1100").changes["pile_count"] == (4, 5)
    assert "pile_length_m" not in group(4 * 1300, depth=24).changes


def test_layouts_keep_their_spacing():
    for count in GROUP_COUNTS:
        spots = group_layout(count, 1.8)
        assert (len(spots), nearest_spacing(spots), *spots.mean(axis=0)) == approx((count, 1.8, 0, 0))
    field = np.indices((6, 6)).reshape(2, -1).T * 1.5
    denser = denser_lattice(field, 0.8)
    assert nearest_spacing(denser) == 1.2 and denser.min() <= 0 and denser.max() >= 7.5


def test_size_on_the_example(tmp_path):
    folder = EXAMPLES / "coastal_building"
    (tmp_path / "basis.toml").write_text('checks = ["bearing"]')
    options = ["--loads", folder / "loads.csv", "--basis", tmp_path / "basis.toml", "--out", tmp_path]
    ended = command("size", folder / "building_revised.ifc", *options)
    sizing = json.loads((tmp_path / "results.json").read_text("utf-8"))["sizing"]
    fix = sizing["proposals"][0]
    assert (ended.code, sizing["status"], fix["name"]) == (1, "pass", "J-3") and fix["message"] in ended.out
    checked, original = tmp_path / "building_revised.checked.ifc", (folder / "building_revised.ifc").read_bytes()
    assert checked.read_bytes().startswith(original[: original.rindex(b"ENDSEC")])
    model = ifcopenshell.open(str(checked))
    assert (
        ifcopenshell.util.element.get_pset(model.by_guid(fix["global_id"]), "Geotech_Proposal")["Proposal"]
        == fix["message"]
    )
    etree.XMLSchema(etree.XML((files("schemas") / "report-1.xsd").read_bytes())).assertValid(
        etree.parse(tmp_path / "report.xml")
    )
