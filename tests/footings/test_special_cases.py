"""Cores, pedestals, torsion, prestressed anchors, joints and the soft-soil standard's own rules."""

import pytest

from tests.footings.building import CLAY, DEEP, box, column, column_loads, statuses, stepped, wall
from tests.support import borehole, check_of, element_of, load, pad, prism, run, soil

STRENGTH = 'checks = ["footing-structure"]\nconcrete.grade = "C30"\nfooting.subgrade_modulus = 100\n'


def lasting(name, N, **others):
    return load(name, N, "quasi_permanent", "Q", **others)


def test_a_core_punches_as_one_with_a_lower_strength():
    core = prism("core", "structural_wall", box((4, 4)).difference(box((3.4, 3.4))), -1.0, 3)
    results = run([pad("R", (10, 10), -2, 1.0, kind="raft"), core], DEEP, [CLAY], [load("R", 20000, "basic")], STRENGTH)
    found = check_of(results, "R", "db33:9.6.3-core")
    assert found.demand == pytest.approx(200 * (100 - 5.9**2) / (4 * 4.95 * 0.95), rel=0.015)
    assert found.capacity == pytest.approx(0.7 * (1 - 0.02 / 1.2) * 1430 / 1.25)


def test_a_slab_is_punched_round_its_pedestal():
    elements = [stepped(((5, 5), 0.3), ((1.6, 1.6), 0.7), name="R", bottom=-2, kind="raft"), column(foot=-1)]
    found = check_of(run(elements, DEEP, [CLAY], [load("R", 2500, "basic")], STRENGTH), "R", "db33:9.6.3-punching")
    assert (found.demand, found.status) == (pytest.approx(100 * (25 - 2.1**2) / (4 * 1.85 * 0.25), rel=0.005), "fail")


@pytest.mark.parametrize(("Mx", "status"), [(30, "pass"), (60, "pass"), (500, "fail")])
def test_a_twisted_strip(Mx, status):
    # Wt = 0.5² × (4.5 − 0.5) / 6 = 0.167 m³, so up to 0.175 ft Wt = 41.7 kN·m needs no steel of its own.
    stems = [column(at=(x, 0), foot=-0.5, name=f"C{x}") for x in (-3, 3)]
    loads = column_loads([(-3, 0), (3, 0)], 800, element="J", Mx=Mx)
    results = run([stepped(((8, 1.5), 0.3), ((8, 0.5), 1.2), bottom=-2), *stems], DEEP, [CLAY], loads, STRENGTH)
    assert check_of(results, "J", "db33:9.5.1-torsion").status == status
    links = check_of(results, "J", "db33:9.5.1-links")
    assert (links and links.status) == (None if Mx < 41.7 else "not_checked")


def twisted(torques, steel, standard="db33"):
    """A web of 0.5 by 1.5 m, with h0 = 1.41 m and a core of 0.38 by 1.38 m."""
    places = [(4 * n - 2 * (len(torques) - 1), 0) for n in range(len(torques))]
    stems = [column(at=at, foot=-0.5, name=f"C{at[0]}") for at in places]
    loads = [load("J", 800, "basic", x=x, y=y, Mx=Mx) for (x, y), Mx in zip(places, torques, strict=True)]
    beam = stepped(((4 * len(torques), 1.5), 0.3), ((4 * len(torques), 0.5), 1.2), bottom=-2)
    basis = (
        f'standard = "{standard}"\n{STRENGTH}steel.grade = "HRB400"\nconcrete.cover = 0.04\nfooting.bar_diameter = 20\n'
    )
    return run([beam, *stems], DEEP, [CLAY], loads, basis + steel)


@pytest.mark.parametrize(("standard", "clause"), [("db33", "9.5.1"), ("gb50007", "8.3.2")])
@pytest.mark.parametrize(("legs", "status"), [(2, "pass"), (4, "fail")])
def test_the_outer_legs_take_the_torque_and_each_face_half_of_its_bars(standard, clause, legs, status):
    steel = f"footing.beam_links = 2000\nfooting.beam_legs = {legs}\nfooting.beam_top_steel = 2600\nfooting.beam_bottom_steel = 3000"
    results = twisted([250, 250], steel, standard)
    links, bending = (check_of(results, "J", f"{standard}:{clause}-{part}") for part in ("links", "bending"))
    # βt is 1, and the concrete's half share of 353 kN leaves little of the shear of about 360 kN.
    leg = (250e6 - 0.35 * 1.43 * 500**2 * 4000 / 6) / (1.2 * 1.2**0.5 * 360 * 380 * 1380) * 1000
    assert (links.status, links.demand) == (status, pytest.approx(legs * leg, abs=100))
    assert (bending.status, bending.demand) == ("fail", pytest.approx(1500 + 1.2 * leg * 3.52 / 2))


def test_a_small_torque_needs_the_least_links_and_bars():
    results = twisted(
        [60, 60], "footing.beam_links = 550\nfooting.beam_top_steel = 2000\nfooting.beam_bottom_steel = 2000"
    )
    links, bending = (check_of(results, "J", f"db33:9.5.1-{part}") for part in ("links", "bending"))
    assert (links.status, links.demand) == ("fail", pytest.approx(0.28 * 1.43 / 360 * 500 * 1000))
    least = 0.6 * (60 / (360 * 0.5)) ** 0.5 * 1.43 / 360 * 500 * 1500
    assert bending.demand == pytest.approx(1500 + least / 2, rel=0.02)


def test_opposed_torques_add_up_between_their_columns():
    found = check_of(twisted([100, 100, -100, -100], ""), "J", "db33:9.5.1-torsion")
    assert found.demand == pytest.approx((360 / (0.5 * 1.41) + 200 / (0.8 / 6)) / 1000, rel=0.03)


def test_a_hard_pressed_plain_collar_is_checked_in_shear_and_by_its_projection():
    basis = STRENGTH + 'footing.material = "concrete"\nfooting.old_width = 0.3'
    elements = [pad(size=(10, 1.2), height=0.5), wall((10, 0.3), foot=-1.0)]
    results = run(elements, DEEP, [CLAY], [load(N=4200), load(N=6000, kind="basic")], basis)
    shear, collar = (check_of(results, "J", f"db33:{id}") for id in ("9.3.1-shear", "14.4.6"))
    assert (shear.demand, shear.capacity) == pytest.approx((500 * 0.45, 0.366 * 1430 * 0.5))
    assert (collar.demand, collar.capacity, collar.status) == (pytest.approx(0.45), pytest.approx(0.4), "fail")


def test_prestressed_anchors_bond_below_their_free_length_and_punch_the_slab():
    basis = 'checks = ["uplift"]\ngrade = "B"\nconcrete.grade = "C30"\nflotation.level = 0\n[tie_down]\nspacing = 3\n'
    basis += "diameter = 0.2\nlength = 14\nfree_length = 4\nplate = 0.25\nlock_off = 30"
    results = run([pad("R", (9, 9), -4, 0.4, kind="raft")], DEEP, [CLAY], [load("R", 2000, "dead")], basis)
    raft, punching = element_of(results, "R"), check_of(results, "R", "db33:J.0.17")
    assert raft.values["Rt_kN"] == pytest.approx(0.8 * 0.6283 * 10 * 20 / 2, rel=1e-3)
    assert check_of(results, "R", "db33:9.8.4").demand == pytest.approx(1.05 * (3240 - 9 * raft.values["Rt_kN"]))
    assert punching.capacity == pytest.approx(0.7 * 1430 * 4 * 0.6 * 0.35)
    assert [statuses(raft)[id] for id in ("J.0.7-test", "J.0.11-cover", "J.0.12-lock-off")] == ["warning"] * 3


def test_two_buildings_at_a_joint_have_its_rules_and_no_least_distance():
    basis = 'standard = ["db33", "softsoil"]\nchecks = ["settlement"]\nsettlement_depth = 8\nbuilding.storeys = 4\n'
    basis += 'building.joint_width = 70\n[[override]]\nmatch = { name = "B" }\nbuilding.name = "B"'
    elements = [pad("A", (4, 4)), pad("B", (4, 4), at=(4.1, 0))]
    found = statuses(element_of(run(elements, DEEP, [CLAY], [lasting("A", 500), lasting("B", 3000)], basis), "A"))
    assert [found.get(id) for id in ("13.2.2", "5.2.5-width", "5.2.5-differential", "13.2.3")] == [
        "fail",
        "warning",
        "warning",
        None,
    ]


def test_a_floor_load_tilts_a_workshops_footing_and_limits_its_crane():
    basis = 'standard = ["db33", "softsoil"]\nchecks = ["settlement"]\nsettlement_depth = 10\nsettlement.psi = 1\n'
    basis += "surface_loads = [{ outline = [[0, -900], [900, -900], [900, 900], [0, 900]], pressure = 60 }]\n"
    basis += '[building]\nstructure = "bent"\ncrane = 320\ncrane_duty = 6\ncrane_headroom = 0.3\ncrane_clearance = 0.25'
    pad_on_mud = element_of(
        run([pad()], DEEP, [soil("1", "淤泥质黏土", gamma=17, Es=3, fak=70)], [lasting("J", 200)], basis), "J"
    )
    assert pad_on_mud.values["surface_loads_mm"] == pytest.approx(0.5 * 60 * 10 / 3, rel=1e-3)
    expected = {"5.2.14": "warning", "13.3.10-headroom": "warning", "13.3.10-clearance": "pass", "13.3.11": "warning"}
    assert expected.items() <= statuses(pad_on_mud).items()
    raft = run([pad(kind="raft")], DEEP, [CLAY], [lasting("J", 200)], basis)
    assert statuses(element_of(raft, "J"))["13.3.11"] == "warning"


@pytest.mark.parametrize(("fak", "vs", "status"), [(69, 150, "warning"), (70, 89, "warning"), (70, 90, "pass")])
def test_seismic_subsidence_of_soft_soil(fak, vs, status):
    basis = 'standard = "softsoil"\nchecks = ["seismic"]\nseismic.pga = 0.1'
    results = run([pad()], DEEP, [soil("1", "淤泥", gamma=17, fak=fak, vs=vs)], [], basis)
    assert check_of(results, "J", "softsoil:3.1.3").status == status


@pytest.mark.parametrize(("x", "status"), [(3, "warning"), (5, "pass")])
def test_a_new_base_below_an_existing_one_keeps_twice_the_step_away(x, status):
    basis = STRENGTH + '[[override]]\nmatch = { name = "old" }\nbuilding.existing = true'
    assert (
        check_of(run([pad(bottom=-2.5), pad("old", at=(x, 0))], DEEP, [CLAY], [], basis), "J", "db33:9.2.5").status
        == status
    )


def test_a_stated_depth_runs_through_stiff_gravel_and_a_short_borehole_may_hide_sand():
    layers, hole = [CLAY, soil("2", "卵石", gamma=21, Es=90)], borehole(("1", 3.5), ("2", 12), water_depth=1)
    ran = run([pad()], [hole], layers, [lasting("J", 600)], 'checks = ["settlement"]\nsettlement_depth = 6')
    assert element_of(ran, "J").values["zn_m"] == 6
    short = run([pad()], [borehole(("1", 6), water_depth=1)], [CLAY], [], 'checks = ["seismic"]\nseismic.pga = 0.1')
    assert "too short" in check_of(short, "J", "db33:15.3.5").message
