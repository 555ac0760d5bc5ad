"""Sizing a raft that fails on its columns."""

from design.engine.run import check_project, element_checker
from design.engine.site import Site
from design.sizing.fields import treated_fields
from design.sizing.proposals import size_project
from tests.improvement.sites import MIXING, SOFT_LOG, SOFT_SOILS, columns, grid, raft
from tests.support import borehole, load, project


def on_columns(elements, N=0.0):
    return project(elements, [borehole(*SOFT_LOG)], SOFT_SOILS, [load("R", N)], 'checks = ["bearing"]' + MIXING)


def fields(*elements):
    element_checker(site := Site(on_columns(elements)))
    return treated_fields(site)


def closer(*elements):
    (field,) = fields(*elements)
    return [each for new in field.change((("spacing", 4),)).swaps.values() for each in new]


def test_a_raft_that_cannot_grow_off_its_columns_gets_them_closer():
    given = on_columns([raft(), *columns(grid())], 9500)
    sizing = size_project(given, check_project(given))
    (proposal,) = sizing.proposals
    # p = 154.7 kPa needs m = 0.200 of 630 kPa columns in 26 kPa soil, and 9 by 9 columns under the raft.
    assert (proposal.changes, sizing.status) == ({"column_spacing_m": (1.1, 0.95)}, "pass")


def test_new_columns_are_like_those_that_they_replace():
    site = [*columns(grid((4, 8), at=(-2.2, 0)), tip=-20), *columns(grid((4, 8), at=(2.2, 0)), tip=-12)]
    assert {
        (each.shape.centroid[0] > 0, each.shape.z_bottom)
        for each in closer(raft(), *site)
        if abs(each.shape.centroid[0]) > 0.1
    } == {(False, -20), (True, -12)}


def test_the_notch_of_an_l_shaped_field_stays_empty():
    points = [at for at in grid((12, 12)) if min(at) < 0]
    new = closer(raft(), *columns(points))
    assert len(new) > len(points) and max(min(each.shape.centroid) for each in new) < 0.3


def test_rigid_piles_among_mixed_columns_are_not_replaced_by_them():
    rigid = columns(grid((4, 4), 2.2), "刚性桩", 0.4, tip=-25.6)
    assert fields(raft(), *rigid, *columns(grid())) == []
