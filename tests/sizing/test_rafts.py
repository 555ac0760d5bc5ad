"""Piles under rafts and walls, and foundations that are modelled in pieces."""

import math
from itertools import combinations, product

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.spatial.distance import pdist

from design.engine.site import Site
from design.mechanics.support_choice import Limits, Supported, stiff_cap, thinned, with_added
from design.sizing.pile_groups import groups_of
from geometry import pile_places
from ifc_io.project import read_project
from tests.sizing.sites import CLAY, Sketch, built, row
from tests.support import check_of

AXIAL = 'checks = ["pile-axial"]\npiles.method = "bored"\n'
TESTED = AXIAL + "piles.Ra = 1000\n"
BEARING = 'checks = ["bearing"]'


def test_changing_the_piles_gives_what_a_new_analysis_would():
    rng = np.random.default_rng(1)
    root, loads, k = rng.normal(size=(9, 9)), rng.normal(size=(9, 2)), 3.0
    was, now = np.arange(9) < 5, np.arange(9) % 2 == 0
    flexibility = np.linalg.inv(root @ root.T + np.diag(k * was))
    changed = Supported(flexibility, flexibility @ loads, k, was).on(now)
    assert changed.sunk == approx(np.linalg.solve(root @ root.T + np.diag(k * now), loads))


@pytest.mark.parametrize("seed", range(4))
def test_as_few_piles_are_added_as_by_trying_every_choice(seed):
    rng, places = np.random.default_rng(seed), np.array([*product((-3, -1, 1, 3), (-2, 0, 2))], dtype=float)
    corners, limits = (np.abs(places) == (3, 2)).all(axis=1), Limits(100, 120, 10)
    start = stiff_cap(places, 1.0, corners, rng.uniform(500, 750) * np.array([[1], *rng.uniform(-0.5, 0.5, (2, 1))]))
    choices = (
        np.isin(range(12), more) | corners for n in range(9) for more in combinations(np.flatnonzero(~corners), n)
    )
    fewest = next(each.sum() for each in choices if start.on(each).excess(limits) <= 1)
    more = with_added(start, limits, np.zeros((0, 2), dtype=int), np.ones(12))
    left = thinned(more, limits, ~corners, np.zeros(12))
    assert left.sum() == fewest and start.on(left).excess(limits) <= 1 and left[corners].all()


@pytest.mark.parametrize("degrees", [0, 37])
def test_every_grid_keeps_the_spacing_and_stays_in_the_room(degrees):
    room = shapely.affinity.rotate(shapely.box(0, 0, 18, 9).difference(shapely.box(10, 5, 18, 9)), degrees)
    for points in pile_places.lattices(room, 1.8):
        assert len(points) > 35 and pdist(points).min() >= 1.8 - 1e-6
        assert shapely.distance(room, shapely.points(points)).max() < 2e-3


def raft(places, thickness=1.0):
    """10.2 by 6.6 m, under two cross walls."""
    model = Sketch().prism("IfcSlab", "R", (-5.1, -3.3, 5.1, 3.3), -1 - thickness, -1, predefined="BASESLAB")
    for name, x in (("W1", -2.7), ("W2", 2.7)):
        model.wall(name, (x - 0.15, -2.85, x + 0.15, 2.85))
    return model.piles(places, -1 - thickness)


def centres(run):
    return np.array([each.shape.centroid for each in built(run, "pile")])


def test_piles_are_added_under_the_walls_and_the_present_ones_stay():
    run = raft([*product((-4.5, 0, 4.5), (-2.7, 2.7))]).size([row("W1", 3300), row("W2", 3300)], TESTED)
    (proposal,), places = run.results.sizing.proposals, centres(run)
    # The raft and the soil on it weigh 67.3 m² × 2 m × 20 = 2,693 kN, so that ten piles are the fewest.
    assert (run.results.status, run.proposed.results.status, proposal.changes) == (
        "fail",
        "pass",
        {"pile_count": (6, 10)},
    )
    assert np.abs(places[6:, 0]) == approx(2.7, abs=0.31) and pdist(places).min() >= 1.8 - 1e-3
    assert "6 stay, 0 move, 4 are added" in proposal.message and len(proposal.positions_xy_m) == 10


@pytest.mark.sweep
def test_piles_that_stand_away_from_the_load_are_moved_and_keep_their_ids():
    run = raft([*product((-4.5, -2.7, -0.9), (-2.7, -0.9, 0.9, 2.7))]).size([row("W1", 3300), row("W2", 3300)], TESTED)
    was = {each.global_id for each in run.project.elements if each.kind == "pile"}
    assert run.proposed.results.status == "pass" and pdist(centres(run)).min() >= 1.8 - 1e-3
    assert {each.global_id for each in built(run, "pile")} <= was and centres(run)[:, 0].max() > 2


@pytest.mark.sweep
def test_needless_tested_piles_are_taken_away():
    places = [*product(np.linspace(-4.5, 4.5, 6), np.linspace(-2.7, 2.7, 4))]
    run = raft(places).size([row("W1", 3300), row("W2", 3300)], TESTED)
    (proposal,) = run.results.sizing.proposals
    assert (proposal.purpose, run.proposed.results.status) == ("saving", "pass") and 10 <= len(centres(run)) <= 12
    assert proposal.concrete_m3 == approx((len(centres(run)) - 24) * 20.05 * math.pi * 0.09, abs=0.01)


@pytest.mark.sweep
def test_piles_gather_where_a_wall_pulls():
    basis = TESTED.replace('"pile-axial"', '"pile-axial", "uplift"') + "piles.Rta = 200\n"
    run = raft([*product((-4.5, 0, 4.5), (-2.7, 2.7))]).size([row("W1", -3000), row("W2", 1000)], basis)
    assert run.results.status == "fail" and run.proposed.results.status == "pass"
    # About the far edge, (3000 × 7.2 − 1000 × 1.8 − 2693 × 4.5) / 9 m = 853 kN pull on the near one.
    pulls = [-each.values["reaction_min_kN"] for each in run.proposed.results.elements if each.kind == "pile"]
    assert sum(max(each, 0) for each in pulls) == approx(853, rel=0.02) and (centres(run)[:, 0] < -2).sum() >= 3


@pytest.mark.sweep
def test_where_there_is_no_room_the_clause_and_the_trials_are_named():
    run = raft([*product((-4.5, 0, 4.5), (-2.7, 2.7))]).size([row("W1", 30000), row("W2", 30000)], TESTED)
    (proposal,) = run.results.sizing.proposals
    assert (proposal.purpose, run.proposed) == ("none", None) and proposal.blocked_by.startswith("db33:10.2.2")
    assert "It was tried in" in proposal.message and "number of piles 6 →" in proposal.message


def test_of_a_pad_in_two_elements_only_the_lower_grows():
    model = (
        Sketch().prism("IfcFooting", "J", (-1, -1, 1, 1), -1.5, -1.1, predefined="PAD_FOOTING").column("KZ", 0, 0, -0.7)
    )
    run = model.prism("IfcFooting", "step", (-0.6, -0.6, 0.6, 0.6), -1.1, -0.7).size([row("KZ", 1000)], BEARING)
    assert {each.name: each.shape.plan_area for each in built(run, "footing")} == approx({"J": 2.5**2, "step": 1.2**2})
    assert run.proposed.results.status == "pass" and len(run.results.sizing.proposals[0].members) == 1


def test_a_pad_in_two_halves_grows_at_its_outer_edges():
    model = (
        Sketch()
        .prism("IfcFooting", "A", (-1, -1, 0.2, 1), -1.5, -0.9, predefined="PAD_FOOTING")
        .column("KZ", 0, 0, -0.9)
    )
    run = model.prism("IfcFooting", "B", (0.2, -1, 1, 1), -1.5, -0.9, predefined="PAD_FOOTING").size(
        [row("KZ", 1000)], BEARING
    )
    found = [each.shape.outline.bounds for each in built(run, "footing")]
    assert np.array(found) == approx(np.array([(-1.25, -1.25, 0.2, 1.25), (0.2, -1.25, 1.25, 1.25)]))
    assert run.proposed.results.status == "pass"


@pytest.mark.sweep
def test_a_raft_that_is_joined_with_its_pit_is_mended():
    model = raft([*product((-4.5, -2.7, 2.7, 4.5), (-2.7, 0, 2.7))])
    model.prism("IfcSlab", "Pit", (-1.5, -1.5, 1.5, 1.5), -3, -2, predefined="BASESLAB")
    run = model.size([row("W1", 6000), row("W2", 6000)], AXIAL)
    (proposal,) = run.results.sizing.proposals
    assert (proposal.name, proposal.purpose, run.proposed.results.status) == ("R", "fix", "pass")


def test_levelling_lengthens_the_inner_piles_which_settle_most():
    places = [*product(np.linspace(-4.5, 4.5, 6), np.linspace(-2.7, 2.7, 4))]
    rows = [row(name, 6000, kind) for name in ("W1", "W2") for kind in ("characteristic", "quasi_permanent")]
    project, _ = read_project(raft(places).inputs(rows, AXIAL))
    (group,) = groups_of(Site(project), set())
    tips = {e.shape.centroid: e.shape.z_bottom for new in group.change((("core", 4),)).swaps.values() for e in new}
    by_distance = [tips[at] for at in sorted(tips, key=lambda at: math.hypot(*at))[1:]]
    assert by_distance[:4] == [-24] * 4 and by_distance[-4:] == [-22] * 4


@pytest.mark.sweep
def test_one_element_on_two_levels_is_rebuilt_with_both():
    model = Sketch().column("A", 2, 0, -0.9).column("B", 10, 0, -1.7)
    levels = [model.extrusion(model.rectangle(8, 1.2), 0.6, at) for at in ((2, 0, -1.5), (10, 0, -2.3))]
    levels.append(model.extrusion(model.rectangle(0.6, 1.2), 0.8, (6.3, 0, -1.7)))
    model.element("IfcFooting", "TJ", levels, predefined="STRIP_FOOTING", material="C30")
    run = model.size([row("A", 2200), row("B", 1000)], BEARING)
    (strip,) = built(run, "footing")
    assert (run.results.status, run.proposed.results.status) == ("fail", "pass")
    assert strip.shape.z_bottom == approx(-2.3) and strip.shape.outline.covers(
        shapely.box(-2, -0.6, 14, 0.6).buffer(-1e-6)
    )


@pytest.mark.sweep
def test_a_raft_that_sags_is_levelled_by_longer_piles_under_its_heavy_column():
    model, rows = Sketch().prism("IfcSlab", "R", (-9, -3, 9, 3), -1.6, -1, predefined="BASESLAB"), []
    for x, N in ((-7.5, 800), (0, 7000), (7.5, 800)):
        model.column(f"C{x}", x, 0)
        rows += [row(f"C{x}", N, kind) for kind in ("characteristic", "quasi_permanent")]
    model.piles([*product((-7.5, -1.8, 0, 1.8, 7.5), (-1.8, 1.8))], -1.6, -16.6)
    basis = AXIAL.replace("axial", "settlement") + 'grade = "B"\nbuilding = { structure = "frame", height = 20 }'
    run = model.size(rows, basis, CLAY.replace(",8,", ",4,"), (("1", 90),))
    (proposal,) = run.results.sizing.proposals
    was, now = (check_of(each.results, "R", "db33:5.2.4-differential") for each in (run, run.proposed))
    assert was.demand > 0.002 * 7500 >= now.demand and run.proposed.results.status == "pass"
    assert proposal.changes.keys() == {"core_length_m"}
    longer = proposal.changes["core_length_m"][1] - 15
    for each in built(run, "pile"):
        assert each.shape.z_bottom == approx(-16.6 - longer * (abs(each.shape.centroid[0]) < 2))
    assert proposal.concrete_m3 == approx(6 * math.pi * 0.09 * longer, abs=0.01)


@pytest.mark.sweep
def test_a_waterproof_slab_that_floats_grows_downward_and_its_pads_stay():
    model, rows = Sketch().prism("IfcSlab", "防水板", (0, 0, 12, 12), -4.25, -4, predefined="BASESLAB"), []
    for x, y in product((3, 9), repeat=2):
        model.prism("IfcFooting", f"J{x}{y}", (x - 1.2, y - 1.2, x + 1.2, y + 1.2), -4.8, -4, predefined="PAD_FOOTING")
        model.column(f"C{x}{y}", x, y, -4)
        rows.append(row(f"C{x}{y}", 900, "dead"))
    basis = 'checks = ["uplift"]\nwater_level = -1\nflotation = { level = -1, construction_level = -6 }\n'
    run = model.size(rows, basis + 'steel.grade = "HRB400"\nconcrete.cover = 0.05')
    (proposal,) = run.results.sizing.proposals
    # With V m³ of concrete, 3600 + 25 V ≥ 1.05 × 10 × (144 × 3 + V) needs 64.6 m³, or a slab of 0.381 m.
    assert proposal.changes == {"thickness_m": (0.25, 0.4), "base_level_m": (-4.25, -4.4)}
    assert (run.results.status, run.proposed.results.status) == ("fail", "pass")
    found, volume = check_of(run.proposed.results, "防水板", "db33:9.8.1"), 144 * 0.4 + 4 * 2.4**2 * 0.4
    assert (found.demand, found.capacity) == approx((10.5 * (144 * 3 + volume), 3600 + 25 * volume))
    assert [each.shape.z_bottom for each in built(run, "footing")] == approx([-4.8] * 4)


@pytest.mark.sweep
def test_piles_that_overrides_name_can_be_taken_away():
    places = [*product(np.linspace(-4.5, 4.5, 6), np.linspace(-2.7, 2.7, 4))]
    named = "".join(f'[[override]]\nmatch.name = "P{n}"\npiles.Ra = {1000 + n % 2}\n' for n in range(1, 25))
    run = raft(places).size([row("W1", 3300), row("W2", 3300)], AXIAL + named)
    assert run.proposed.results.status == "pass" and len(run.proposed.project.basis.overrides) == len(centres(run)) < 24
