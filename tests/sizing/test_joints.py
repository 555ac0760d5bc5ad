"""Pads that fail because their columns stand at a joint are made into one."""

import pytest
import shapely
from pytest import approx

from design.engine.site import Site
from design.sizing.joints import pairs_at_joints
from ifc_io.project import read_project
from tests.sizing.sites import Sketch, row


def at_a_joint(other_top=-1.0):
    def turned(*bounds):
        return shapely.affinity.rotate(shapely.box(*bounds), 30, origin=(0, 0))

    model = Sketch()
    for name, side, top in (("W", -1, -1.0), ("E", 1, other_top)):
        model.prism("IfcFooting", name, turned(0.05 * side, -1, 2.05 * side, 1), -1.6, top, predefined="PAD_FOOTING")
        model.prism("IfcColumn", f"K{name}", turned(0.1 * side, -0.25, 0.6 * side, 0.25), top, 4)
    return model.size([row("W", 1800), row("E", 1200)], 'checks = ["bearing"]')


@pytest.mark.sweep
def test_two_pads_become_the_halves_of_one_about_their_loads():
    run = at_a_joint()
    (pad,), (proposal,) = Site(run.proposed.project).of_kind("footing"), run.results.sizing.proposals
    # The loads act 0.35 × 600 / 3000 = 0.07 m west of the joint, and need 3000 / (200 − 20 × 1.6) = 17.9 m².
    assert pad.shape.centroid == approx((-0.0606, -0.035), abs=2e-3) and 17.86 <= pad.shape.plan_area < 19
    assert {e.global_id for e in pad.members} == {proposal.global_id, *proposal.members}
    assert proposal.concrete_m3 == approx(pad.shape.volume - 4.8, abs=0.01) and run.proposed.results.status == "pass"


@pytest.mark.sweep
def test_the_higher_of_two_pads_gets_a_pedestal():
    run = at_a_joint(-0.7)
    (pad,), (proposal,) = Site(run.proposed.project).of_kind("footing"), run.results.sizing.proposals
    assert "pedestal" in proposal.message and run.proposed.results.status == "pass" and pad.shape.z_top == approx(-0.7)
    assert 0.1 < pad.shape.volume - pad.shape.plan_area * proposal.changes["thickness_m"][1] < 0.2


@pytest.mark.parametrize(("other_top", "count"), [(-1.0, 1), (0.6, 0)])
def test_a_neighbour_takes_a_side_off_the_combined_pad_and_pads_far_apart_in_level_stay_apart(other_top, count):
    model = Sketch().prism("IfcFooting", "N", (-0.5, 1.1, 0.5, 2.1), -1.6, -1, predefined="PAD_FOOTING")
    for name, side, top in (("W", -1, -1.0), ("E", 1, other_top)):
        model.prism("IfcFooting", name, (0.05 * side, -1, 2.05 * side, 1), top - 0.6, top, predefined="PAD_FOOTING")
        model.column(f"K{name}", 0.35 * side, 0.5, top)
    site = Site(read_project(model.inputs([row("W", 500), row("E", 500)], ""))[0])
    pairs = pairs_at_joints(site, [each.global_id for each in site.elements])
    assert len(pairs) == count
    for pair in pairs:
        _, low, _, high = shapely.union_all([each.shape.outline for each in pair.halves]).bounds
        assert not pair.is_centred and (low, high) == approx((-0.45, 1.05), abs=0.051) and high < 1.051
