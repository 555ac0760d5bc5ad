"""Foundations for columns and walls that have none."""

import math

import pytest
import shapely
from pytest import approx

from benchmarks import designing
from tests.sizing.sites import CLAY, Sketch, built, row
from tests.sizing.test_proposed_model import SCHEMAS, faults

BASIS = 'checks = ["bearing", "pile-axial"]\npiles.method = "bored"\n'
PILES = BASIS + "first_design.pile_diameter = 0.6\n"


def proposals(run):
    return {each.name: each for each in run.results.sizing.proposals}


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_light_column_gets_a_pad_and_a_heavy_one_piles(schema):
    model = Sketch(schema).column("light", 0, 0).column("heavy", 7, 0).column("idle", 20, 0)
    run = model.prism("IfcColumn", "upper", (-0.25, -0.25, 0.25, 0.25), 4, 8).size(
        [row("light", 900), row("heavy", 5000)], PILES
    )
    found, (pad,) = proposals(run), built(run, "footing")
    assert (run.results.status, run.results.sizing.status, found.keys()) == ("not_checked", "pass", {"J-N1", "CT-N2"})
    # 900 / (200 − 20 × 1.3) = 5.17 m², and a pile carries 500 × 0.283 + 20 × 1.885 kN for each metre.
    assert pad.shape.plan_area == approx(2.3**2) and pad.shape.z_top == -1 and pad.shape.centroid == approx((0, 0))
    cap = found["CT-N2"].changes
    assert 5000 < cap["pile_count"][1] * (141.4 + 37.7 * cap["pile_length_m"][1]) < 1.15 * 5000
    new = [each for each in run.proposed.project.elements if each.kind != "column"]
    assert sum(each.concrete_m3 for each in found.values()) == approx(sum(e.shape.volume for e in new), abs=0.02)
    assert faults(run.proposed.models[0].data) == []


def test_a_cap_that_needs_a_further_pile_is_laid_out_again():
    """Four piles 1.8 m apart: (2,400 + 270) / 4 + 500 = 1,168 kN is 1.2 × (141.4 + 37.7 × 22.06)."""
    rows, basis = [row("KZ", 2400, Mx=900, My=900)], PILES + 'first_design.foundation = "piles"'
    (cap,) = proposals(Sketch().column("KZ", 0, 0).size(rows, basis)).values()
    assert [cap.changes[name][1] for name in ("pile_count", "pile_length_m", "length_m", "width_m")] == [4, 22.5, 3, 3]


def test_many_pads_come_in_a_few_types():
    model = Sketch()
    for at in range(9):
        model.column(f"KZ{at}", 8 * at, 0)
    found = proposals(model.size([row(f"KZ{at}", 400 + 150 * at) for at in range(9)], BASIS)).values()
    assert len({each.type for each in found}) <= 3 and {each.status for each in found} == {"pass"}


def test_a_column_that_ends_at_the_ground_stands_on_a_pedestal_and_may_hold_its_own_load():
    sets = {"Geotech_Load": {"N": 900.0, "kind": "characteristic"}}
    run = Sketch().column("KZ", 0, 0, 0.0, sets=sets).size([], BASIS + "first_design.depth = 1.5")
    (pad,) = built(run, "footing")
    assert (pad.shape.z_top, pad.shape.z_bottom, run.results.sizing.status) == (0, approx(-1.5), "pass")
    assert pad.shape.volume == approx(pad.shape.plan_area * 0.3 + 0.6**2 * 1.2)


def test_close_columns_share_a_pad_about_their_load():
    run = Sketch().column("A", 0, 0).column("B", 1.5, 0).size([row("A", 500), row("B", 1000)], BASIS)
    (pad,) = built(run, "footing")
    assert pad.shape.centroid == approx((1, 0), abs=1e-3) and run.results.sizing.status == "pass"


def box_of_walls():
    model = Sketch().wall("S", (0, 0, 12, 0.2)).wall("N", (0, 7.8, 12, 8))
    return model.wall("W", (0, 0.2, 0.2, 7.8)).wall("E", (11.8, 0.2, 12, 7.8))


@pytest.mark.parametrize("foundation", ["pad", pytest.param("piles", marks=pytest.mark.sweep)])
def test_walls_that_meet_get_one_foundation_that_follows_them(foundation):
    rows = [row("S", 2400), row("N", 2400), row("W", 1520), row("E", 1520)]
    run = box_of_walls().size(rows, PILES + f'first_design.foundation = "{foundation}"')
    (base,) = built(run, "footing") + built(run, "pile_cap") + built(run, "raft")
    assert run.results.sizing.status == "pass" and not base.shape.outline.contains(shapely.Point(6, 4))
    assert bool(built(run, "pile")) == (foundation == "piles")


@pytest.mark.sweep
def test_a_turned_wall_gets_rows_of_the_designated_pile():
    wall = shapely.affinity.rotate(shapely.box(-3, -0.1, 3, 0.1), 30)
    basis = 'checks = ["pile-axial"]\nfirst_design = { foundation = "piles", pile_length = 20 }\n'
    run = (
        Sketch().wall("Q", wall).size([row("Q", 6000)], basis + 'piles = { designation = "PHC 500 AB 100", Ra = 1000 }')
    )
    piles, (cap,) = built(run, "pile"), built(run, "pile_cap")
    assert run.results.sizing.status == "pass" and len(piles) == 8 and cap.shape.outline.contains(wall)
    assert [each.shape.volume for each in piles] == approx([math.pi * (0.25**2 - 0.15**2) * 20.05] * 8)


SOFT = CLAY.replace("\n1,", "\n0,淤泥,16,20,0,0,2,5,\n1,") + "2,黏土,18,200,0,0,8,20,500\n"
CRUST = (("2", 2.0), ("0", 12), ("1", 60))


@pytest.mark.sweep
def test_a_pad_over_mud_gives_way_to_piles_or_says_how_to_name_one():
    run = Sketch().column("KZ", 0, 0).size([row("KZ", 2500)], PILES, SOFT, CRUST)
    assert (list(proposals(run)), run.results.sizing.status) == (["CT-N1"], "pass")
    (pad,) = proposals(Sketch().column("KZ", 0, 0).size([row("KZ", 2500)], BASIS, SOFT, CRUST)).values()
    assert (pad.purpose, pad.status) == ("none", "fail") and pad.blocked_by in pad.message
    assert "first_design.pile_diameter" in pad.message


@pytest.mark.sweep
def test_what_is_said_of_a_column_holds_for_its_foundation():
    basis = (
        PILES
        + '[[override]]\nmatch = { name = "B" }\nfirst_design = { foundation = "piles", pile_length = 15 }\npiles.Ra = 300'
    )
    run = Sketch().column("A", 0, 0).column("B", 9, 0).size([row("A", 900), row("B", 900)], basis)
    assert list(proposals(run)) == ["J-N1", "CT-N2"] and run.results.sizing.status == "pass"
    assert [each.values["Ra_kN"] for each in run.proposed.results.elements if each.kind == "pile"] == [300] * 4


@pytest.mark.sweep
def test_the_first_examples_columns_get_a_design_that_passes_with_less_concrete():
    status, concrete, of_example, types = designing.first_design()
    assert status == "pass" and concrete <= of_example and types <= 6


STRONG = PILES.replace("0.6", "0.8") + 'first_design.foundation = "piles"\nfirst_design.pile_length = 25\n'


def frame(places, degrees=0.0):
    model = Sketch()
    for at, (x, y) in enumerate(places):
        plan = shapely.box(x - 0.25, y - 0.25, x + 0.25, y + 0.25)
        model.prism("IfcColumn", f"K{at}", shapely.affinity.rotate(plan, degrees, origin=(0, 0)), -1, 4)
    return model


@pytest.mark.parametrize("degrees", [0, pytest.param(37, marks=pytest.mark.sweep)])
def test_light_columns_get_one_or_two_piles_and_ties_that_take_their_moments(degrees):
    """A pile carries 500 × 0.503 + 20 × 2.513 × 25 = 1,508 kN."""
    rows = [row(f"K{at}", N, Mx=100 * (at == 0)) for at, N in enumerate((1200, 1200, 2400, 2400))]
    run = frame([(0, 0), (6, 0), (0, 6), (6, 6)], degrees).size(rows, STRONG)
    counts = [each.changes["pile_count"][1] for each in proposals(run).values() if each.changes]
    assert (counts, len(built(run, "ground_beam")), run.proposed.results.status) == ([1, 1, 2, 2], 4, "pass")
    if not degrees:
        # 135 kN·m over a lever of 0.26 m, and half of a pull of 324 kN, need 1,892 mm² at 360 MPa. That is over 1.5 %,
        # so the beam is 0.45 m deep and needs 1,660 mm².
        assert b"footing.beam_top_steel = 1800" in run.proposed.basis.data
        assert max(each.shape.height for each in built(run, "ground_beam")) == approx(0.45)


@pytest.mark.parametrize(
    ("places", "My", "more", "count"),
    [([(0, 0)], 0, "", 3), ([(0, 0), (7, 0)], 0, "", 2), ([(0, 0), (7, 0)], 250, "", 3),
     ([(0, 0), (7, 0)], 0, "piles.tie_beams = false", 3)],
)  # fmt: skip
def test_a_cap_has_fewer_than_three_piles_only_where_a_tie_can_hold_it(places, My, more, count):
    run = frame(places).size([row(f"K{at}", 900, My=My) for at in range(len(places))], STRONG + more)
    piles = built(run, "pile")
    assert len(piles) == count * len(places) and run.proposed.results.status == "pass"
    if count == 2:
        assert sorted(each.shape.centroid[0] for each in piles) == approx([0, 0, 7, 7], abs=1e-3)


@pytest.mark.sweep
def test_pads_that_would_cover_most_of_an_l_shaped_plan_become_a_raft_of_that_shape():
    places = [(4 * i, 4 * j) for i in range(4) for j in range(4) if min(i, j) < 2]
    run = frame(places, 20).size([row(f"K{at}", 2000) for at in range(12)], BASIS)
    (raft,), notch = built(run, "raft"), shapely.affinity.rotate(shapely.Point(11, 11), 20, origin=(0, 0))
    assert run.proposed.results.status == "pass" and "New raft" in proposals(run)["FB-N1"].message
    assert not raft.shape.outline.contains(notch) and raft.shape.plan_area > 24000 / 174
    assert faults(run.proposed.models[0].data) == []


@pytest.mark.sweep
def test_pads_that_have_no_room_to_grow_become_one():
    """Each starts at 2.4 m, but under its moment needs about 3.4 m by 3.4 m, among columns 2.7 m apart."""
    run = frame([(0, 0), (2.7, 0)]).size([row(f"K{at}", 900, My=700) for at in range(2)], BASIS)
    (proposal,) = proposals(run).values()
    assert "combined pad under K0, K1" in proposal.message and run.proposed.results.status == "pass"


@pytest.mark.sweep
@pytest.mark.parametrize("count", [3, 4])
def test_modelled_beams_serve_as_ties_and_only_the_missing_are_added(count):
    model = frame([(0, 0), (6, 0), (0, 6), (6, 6)])
    along, across = (
        [(0.25, at - 0.15, 5.75, at + 0.15) for at in (0, 6)],
        [(at - 0.15, 0.25, at + 0.15, 5.75) for at in (0, 6)],
    )
    for plan in (along + across)[:count]:
        model.prism("IfcBeam", "JLL1", plan, -1.0, -0.4)
    run = model.size([row(f"K{at}", 1200, Mx=50) for at in range(4)], STRONG)
    assert (len(built(run, "pile")), len(built(run, "ground_beam")), run.proposed.results.status) == (4, 4, "pass")


@pytest.mark.sweep
def test_ties_lie_within_the_depth_of_the_higher_cap():
    model = Sketch().column("K0", 0, 0).column("K1", 14, 0, -3.0).column("K2", 0, 6).column("K3", 14, 6, -3.0)
    run = model.size([row(f"K{at}", 900, My=100) for at in range(4)], STRONG)
    for tie in built(run, "ground_beam"):
        ends = (e.shape for e in built(run, "pile_cap") if e.shape.outline.intersects(tie.shape.outline))
        higher = max(ends, key=lambda each: each.z_top)
        assert tie.shape.z_top == approx(higher.z_top) and tie.shape.z_bottom > higher.z_bottom - 1e-3
    assert max(each.shape.height for each in built(run, "ground_beam")) == approx(0.95)


@pytest.mark.sweep
@pytest.mark.parametrize("pile", ["", "first_design.pile_diameter = 0.6"])
def test_a_light_column_beside_a_heavy_wall_is_linked_to_it_unless_the_wall_can_have_piles(pile):
    model = Sketch().wall("W", (0, 0, 6, 0.24)).column("A", 3, 4)
    rows = [row(name, N, kind, Mx) for name, N, Mx in (("W", 1900, 0), ("A", 120, 25)) for kind in ("characteristic", "quasi_permanent")]  # fmt: skip
    basis = 'checks = ["bearing", "settlement", "pile-axial", "pile-settlement"]\ngrade = "B"\npiles.method = "bored"\n'
    run = model.size(rows, f'{basis}building = {{ structure = "frame", storeys = 4, height = 14 }}\n{pile}')
    (base,) = built(run, "footing") + built(run, "raft")
    assert run.proposed.results.status == "pass" and len(built(run, "pile_cap")) == bool(pile)
    assert base.shape.outline.contains(shapely.Point(3, 0.12)) != bool(pile)


@pytest.mark.sweep
def test_a_new_cap_under_a_long_wall_holds_its_corner_piles():
    rows = [row("Q", 6000, Mx=100, My=2500), row("Q", 8100, "basic", Mx=135, My=3375)]
    soils = "layer,name,gamma,fak,Es,qsa,qpa\n1,黏土,19,180,9,25,600\n2,中砂,20,320,35,40,1100\n"
    basis = PILES.replace("bearing", "pile-cap") + 'first_design.foundation = "piles"'
    run = Sketch().wall("Q", (-2.5, -0.125, 2.5, 0.125)).size(rows, basis, soils, (("1", 18), ("2", 60)))
    (cap,) = (each for each in run.proposed.results.elements if each.name == "CT-N1")
    (found,) = (each for each in cap.checks if each.id == "db33:10.4.1-pile-punching")
    assert found.status == "pass" and any("c_1" in step.inputs for step in found.working.steps)
