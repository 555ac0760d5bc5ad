"""A slab that stops at its strips, caps or beams, against the buoyancy and weight of the concrete as it is cast."""

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import affinity

from design.checks.bodies import analysis
from design.checks.bodies.held import held_forces
from design.checks.footings.db33.rafts import panels_of
from tests.bodies.models import CLAY, HOLES, SPRINGS, block, column, piles_at, site_of, wall, working
from tests.support import check_of, load, prism, run, step_of

BASIS = 'checks = ["uplift"]\nbuilding.basements = 1\nflotation.level = -1\n'


def turned(elements, degrees=20):
    shapes = ((e, affinity.rotate(e.shape.outline, degrees, (0, 0))) for e in elements)
    return [prism(e.name, e.kind, plan, e.shape.z_bottom, e.shape.z_top) for e, plan in shapes]


def slab_less(plan, others, name="防水板", bottom=-5.4):
    rest = plan - shapely.union_all([each.shape.outline for each in others])
    return [prism(f"{name}{at or ''}", "raft", part, bottom, -5) for at, part in enumerate(shapely.get_parts(rest))]


def buoyancy(elements):
    loads = [load(each.name, 100, "dead", "D") for each in elements if each.kind in ("column", "structural_wall")]
    found = check_of(run(turned(elements), HOLES, [CLAY], loads, BASIS), "防水板", "db33:9.8.1")
    return step_of(found, "db33:9.8.1-buoyancy").result


@pytest.mark.parametrize("inset", [0, 0.3, 0.95])
def test_a_basement_reaches_to_its_walls_wherever_the_slab_stops(inset):
    sides = [
        (-0.65, -0.65, 10.65, 0.95),
        (-0.65, 7.05, 10.65, 8.65),
        (-0.65, 0.95, 0.95, 7.05),
        (9.05, 0.95, 10.65, 7.05),
    ]
    faces = [(0, 0, 10, 0.3), (0, 7.7, 10, 8), (0, 0.3, 0.3, 7.7), (9.7, 0.3, 10, 7.7)]
    elements = [block("防水板", "raft", inset, inset, 10 - inset, 8 - inset, -5.4)]
    elements += [block(f"T{at}", "footing", *each, -5.7) for at, each in enumerate(sides)]
    elements += [wall(f"W{at}", *each) for at, each in enumerate(faces)]
    assert buoyancy(elements) == approx(44 * 80 + 3 * (80 - 8.1 * 6.1) + 7 * (11.3 * 9.3 - 80), rel=1e-4)


def frame(xs=(0, 6, 12), side=2.0):
    spots, half = [(x, y) for x in xs for y in (0, 6)], side / 2
    pads = [block(f"J{x}-{y}", "footing", x - half, y - half, x + half, y + half) for x, y in spots]
    beams = [block(f"X{x}-{y}", "ground_beam", x + half, y - 0.3, x + 6 - half, y + 0.3, -5.8) for x, y in spots[:-2]]
    beams += [block(f"Y{x}", "ground_beam", x - 0.3, half, x + 0.3, 6 - half, -5.8) for x in xs]
    return pads, beams, [column(f"C{x}-{y}", x, y) for x, y in spots]


def test_a_pad_that_takes_the_corner_of_a_slab_is_under_the_basement():
    pads, _, columns = frame()
    assert buoyancy([*slab_less(shapely.box(-1, -1, 13, 7), pads), *pads, *columns]) == approx(
        44 * 112 + 6 * 24, rel=1e-4
    )


def test_panels_between_beams_float_with_the_beams():
    pads, beams, columns = frame()
    panels = slab_less(shapely.box(-0.3, -0.3, 12.3, 6.3), [*pads, *beams])
    area, on_pads = 12.6 * 6.6, 4 * 1.3**2 + 2 * 2 * 1.3
    expected = 44 * area + 6 * on_pads + 10 * (24 - on_pads) + 4 * 7 * 0.6 * 4
    assert len(panels) == 2 and buoyancy([*panels, *pads, *beams, *columns]) == approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "bottom", "is_one"),
    [("筏板", -5.25, True), ("底板", -5.4, True), ("底板", -5.25, False), ("防水板", -5.4, False)],
)
def test_panels_between_loaded_beams_are_one_raft_unless_the_beams_may_be_strips(name, bottom, is_one):
    beams = [block(f"X{y}", "ground_beam", -0.3, y - 0.3, 12.3, y + 0.3) for y in (0, 6)]
    beams += [block(f"Y{x}", "ground_beam", x - 0.3, 0.3, x + 0.3, 5.7) for x in (0, 6, 12)]
    panels = slab_less(shapely.box(-0.3, -0.3, 12.3, 6.3), beams, name, bottom)
    areas = [e.shape.plan_area for e in site_of(turned([*panels, *beams, *frame()[2]])).of_kind("raft")]
    assert areas == approx([12.6 * 6.6] if is_one else [5.4**2] * 2, rel=1e-4)


def test_panels_that_pass_for_pads_are_one_raft_with_their_beams():
    beams = [block(f"X{y}", "ground_beam", -0.3, y - 0.3, 12.3, y + 0.3) for y in (0, 6)]
    beams += [block(f"Y{x}", "ground_beam", x - 0.3, 0.3, x + 0.3, 5.7) for x in (0, 6, 12)]
    panels = [block(f"B{x}", "footing", x + 0.3, 0.3, x + 5.7, 5.7, -5.4) for x in (0, 6)]
    site = site_of(turned([*panels, *beams, *frame()[2]]))
    assert [e.shape.plan_area for e in site.of_kind("raft", "footing")] == approx([12.6 * 6.6], rel=1e-4)
    assert site.of_kind("raft")


def test_a_tie_that_leaves_a_raft_adds_nothing_to_it():
    elements = [block("筏板", "raft", 0, 0, 10, 8, -5.5), block("DL", "ground_beam", 9.5, 3, 16, 3.4)]
    assert site_of(elements).of_kind("raft")[0].shape.plan_area == approx(80)


def under_water(elements):
    columns = [each for each in elements if each.kind == "column"]
    loads = [load(each.name, 3000, "dead", "D") for each in columns]
    basis = BASIS + 'concrete = { grade = "C30", cover = 0.05 }\nfooting.bar_diameter = 20'
    return run(turned(elements), HOLES, [CLAY], loads, basis)


@pytest.mark.parametrize(("is_cut", "has_pedestal"), [(False, False), (True, False), (False, True)])
def test_a_slab_over_sunk_pads_is_held_by_its_columns_alone(is_cut, has_pedestal):
    """Four columns share the water alike."""
    spots = [(x, y) for x in (-2.5, 2.5) for y in (-2.5, 2.5)]
    columns = [column(f"C{at}", x, y, foot=-5 if has_pedestal else -6) for at, (x, y) in enumerate(spots)]
    pads = [block(f"J{at}", "footing", x - 1.5, y - 1.5, x + 1.5, y + 1.5, -6.8, -6) for at, (x, y) in enumerate(spots)]
    pads += [
        block(f"S{x}{y}", "footing", x - 0.3, y - 0.3, x + 0.3, y + 0.3, -6, -5.4) for x, y in spots if has_pedestal
    ]
    results = under_water([*slab_less(shapely.box(-5, -5, 5, 5), columns * is_cut), *pads, *columns])
    stress = step_of(check_of(results, "防水板", "db33:9.8.5-punching"), "db33:9.6.3-stress").inputs
    assert (stress["u_m"], stress["F_l"]) == approx((4 * 0.93, (1.4 * 44 - 10) * (25 - 1.26**2)), rel=0.01)
    assert check_of(results, "防水板", "db33:9.8.1").status == "pass"
    assert [e.name for e in results.subjects if e.checks and e.kind != "site"] == ["防水板"]


@pytest.mark.parametrize(("foot", "area"), [(-5.5, 80), (-5, 9.4 * 7.4), (-8, 9.4 * 7.4)])
def test_a_raft_runs_under_the_walls_that_come_down_to_its_underside(foot, area):
    faces = [(0, 0, 10, 0.3), (0, 7.7, 10, 8), (0, 0.3, 0.3, 7.7), (9.7, 0.3, 10, 7.7)]
    walls = [wall(f"W{at}", *each, foot, 6) for at, each in enumerate(faces)]
    site = site_of(turned([block("筏板", "raft", 0.3, 0.3, 9.7, 7.7, -5.5), *walls]))
    assert site.of_kind("raft")[0].shape.plan_area == approx(area, rel=1e-4)


def test_a_long_beam_floats_with_the_slab_though_its_middle_lies_in_a_pad():
    pads, _, columns = frame()
    beams = [block(f"X{y}", "ground_beam", -0.3, y - 0.3, 12.3, y + 0.3, -5.8) for y in (0, 6)]
    plan, rest = shapely.box(-0.3, -0.3, 12.3, 6.3), [*pads, *beams, *columns]
    assert buoyancy([*slab_less(plan, [*pads, *beams]), *rest]) == approx(
        buoyancy([*slab_less(plan, []), *rest]), rel=1e-4
    )


@pytest.mark.parametrize("has_inner_column", [False, True])
def test_a_bay_with_a_column_in_it_is_no_panel(has_inner_column):
    faces = [(0, 0, 9, 0.5), (0, 8.5, 9, 9), (0, 0.5, 0.5, 8.5), (8.5, 0.5, 9, 8.5)]
    beams = [block(f"L{at}", "ground_beam", *each, -5.3, -4.5) for at, each in enumerate(faces)]
    columns = [column(f"C{x}{y}", x, y, 0.5, -4.5) for x in (0.25, 8.75) for y in (0.25, 8.75)]
    columns += [column("C", 4.5, 4.5)] * has_inner_column
    site = site_of([block("筏板", "raft", 0, 0, 9, 9, -5.3), *beams, *columns])
    assert [each.short for each in panels_of(working(site, "筏板"))] == approx([] if has_inner_column else [8])


@pytest.mark.parametrize("step", [1.2, 2.2])
def test_the_upper_step_of_a_sunk_pad_punches_the_slab_as_a_drop(step):
    spots, half = [(x, y) for x in (-2.5, 2.5) for y in (-2.5, 2.5)], step / 2
    pads = [block(f"J{x}{y}", "footing", x - 1.5, y - 1.5, x + 1.5, y + 1.5, -6.4, -5.9) for x, y in spots]
    pads += [block(f"S{x}{y}", "footing", x - half, y - half, x + half, y + half, -5.9, -5.4) for x, y in spots]
    columns = [column(f"C{x}{y}", x, y, 0.4) for x, y in spots]
    results = under_water([block("底板", "raft", -5, -5, 5, 5, -5.4), *pads, *columns])
    stress = step_of(check_of(results, "底板", "db33:9.8.5-punching"), "db33:9.6.3-stress").inputs
    assert (stress["u_m"], stress["F_l"]) == approx((4 * (step - 0.33), (1.4 * 44 - 10) * (25 - step**2)), rel=0.02)


@pytest.mark.parametrize(
    ("basis", "is_held"), [("", False), ("building.basements = 1", True), ("footing.waterproof_slab = true", True)]
)
def test_an_unnamed_slab_over_sunk_pads_is_held_by_them_in_a_basement(basis, is_held):
    pads = [block(f"J{x}", "footing", x - 1.5, -1.5, x + 1.5, 1.5, -6.8, -6) for x in (-3, 3)]
    elements = [block("底板", "raft", -6, -3, 6, 3, -5.4), *pads, *(column(f"C{x}", x, 0, foot=-6) for x in (-3, 3))]
    site = site_of(elements, basis=basis)
    assert len(site.body_of(site.of_kind("raft")[0])) == (3 if is_held else 1)


@pytest.mark.parametrize("start", [0.15, 0.6])
def test_a_wall_lets_the_slab_turn_wherever_the_mesh_is_cut(start):
    """A slab between two walls, 6 m apart, has q l²/8. The far end of one wall may put a line of the mesh along the other."""
    walls = [wall("A", 0, 0, 0.3, 30), wall("B", 6, 0, 6.3, 30), wall("E", start, 29.8, 0.9, 30)]
    site = site_of([block("筏板", "raft", 0, 0, 6.3, 30, -5.4), *walls], basis='concrete.grade = "C30"')
    w = working(site, "筏板")
    mesh = analysis.mesh(w)
    held = held_forces(w, mesh, [np.full(len(mesh.owner), 50.0)], np.zeros((0, 2)), np.zeros(0))[0]
    assert np.abs(held.moments).max(axis=(0, 1))[
        mesh.grid.cell_at(mesh.frame.points(np.array([[3.15, 12.0]])))
    ] == approx(50 * 6**2 / 8, rel=0.05)


def test_each_piece_of_a_piled_raft_has_its_cracks_checked_both_ways():
    def cracks(pieces):
        columns = [column(f"C{x}", x, 3.6) for x in (2.4, 9.6)]
        loads = [load(each.name, N, "dead", "D") for each, N in zip(columns, (1500, 5000), strict=True)]
        piles = piles_at([1.2, 3.6, 6, 8.4, 10.8], [1.2, 3.6, 6])
        basis = SPRINGS + 'standard = "jgj94"\nchecks = ["pile-cap"]\nsteel.grade = "HRB400"\nconcrete.cover = 0.05\n'
        basis += "footing = { bar_diameter = 20, bar_spacing = 150, top_bar_diameter = 20, top_bar_spacing = 150 }"
        results, found = run([*pieces, *columns, *piles], HOLES, [CLAY], loads, basis), {}
        for check in (e for each in results.subjects for e in each.checks if e.id == "jgj94:3.1.6-cap"):
            found[check.part] = max(check.demand, found.get(check.part, 0))
        return [found["bottom x"], found["bottom y"]]

    whole = cracks([block("R", "pile_cap", 0, 0, 12, 7.2)])
    assert cracks([block("R", "pile_cap", 0, 0, 7.2, 7.2), block("S", "pile_cap", 7.2, 0, 12, 7.2)]) == approx(
        whole, rel=0.01
    )


@pytest.mark.parametrize("inset", [0, 0.95])
def test_the_ledge_of_a_ring_of_strips_is_no_part_of_the_basement(inset):
    """The ring is as large as a raft. Water stands on its ledge, so only the concrete floats there."""
    ring = shapely.box(-0.65, -0.65, 20.65, 14.65) - shapely.box(0.95, 0.95, 19.05, 13.05)
    faces = [(0, 0, 20, 0.3), (0, 13.7, 20, 14), (0, 0.3, 0.3, 13.7), (19.7, 0.3, 20, 13.7)]
    elements = [
        block("防水板", "raft", inset, inset, 20 - inset, 14 - inset, -5.4),
        prism("T", "footing", ring, -5.7, -5),
    ]
    elements += [wall(f"W{at}", *each) for at, each in enumerate(faces)]
    assert buoyancy(elements) == approx(44 * 280 + 3 * (280 - 18.1 * 12.1) + 7 * (21.3 * 15.3 - 280), rel=1e-4)
