"""The least steel of a raft or cap of several thicknesses, and the depth over its anchors, against closed forms."""

import math
from dataclasses import replace

import pytest
import shapely
from pytest import approx
from shapely import affinity, box

from design.checks.footings.db33.tie_down_strength import _thinnest_at_anchors
from geometry.shapes import measure
from schemas.solids import Prism
from tests.bodies.models import CLAY, HOLES, block, column, piles_at, site_of, working
from tests.support import pile, prism, run

MESH = 250 * math.pi * 16**2 / 200
"""1,005 mm² a metre: 0.168 % of 0.6 m, and 0.084 % of 1.2 m."""
WHOLE, TOWER = box(0, 0, 30, 18), box(0, 0, 12, 12)
RULES = {"db33": "db33:10.4.8-raft-steel", "jgj94": "jgj94:4.2.3-raft-steel"}


def of_solids(name, *solids):
    return replace(block(name, "pile_cap", 0, 0, 1, 1), shape=measure([Prism(*each) for each in solids]))


def worst(elements, columns, clause, basis=""):
    basis = (
        f'standard = "{clause.split(":")[0]}"\nchecks = ["pile-cap"]\nconcrete = {{grade = "C30", cover = 0.05}}\n'
        f"footing.bar_diameter = 16\nfooting.bar_spacing = 200\n{basis}"
    )
    results = run([*elements, *columns], HOLES, [CLAY], [], basis)
    found = [check for each in results.subjects for check in each.checks if check.id == clause and check.capacity]
    return min((check.capacity, check.status) for check in found)


def raft(slabs, standard="db33", basis="", deep=TOWER):
    places = [(x, y) for x in range(3, 30, 6) for y in range(3, 18, 6)]
    heads = [-6.15 if deep.contains(shapely.Point(at)) else -5.55 for at in places]
    piles = [pile(f"P{at}", at, top=head, tip=-26) for at, head in zip(places, heads, strict=True)]
    return worst([*slabs, *piles], [column(f"C{at}", *at) for at in places], RULES[standard], basis)


def stepped(is_cut=False):
    if is_cut:
        return [prism("T", "pile_cap", TOWER, -6.2, -5), prism("R", "pile_cap", WHOLE - TOWER, -5.6, -5)]
    return [of_solids("R", (TOWER, -6.2, -5), (WHOLE - TOWER, -5.6, -5))]


@pytest.mark.parametrize("standard", RULES)
@pytest.mark.parametrize("is_cut", [False, True])
def test_a_thin_garage_does_not_dilute_the_thickness_of_its_tower(standard, is_cut):
    ratio, status = raft(stepped(is_cut), standard)
    assert ratio == approx(MESH / 1.2e4)
    assert status != "pass"


def test_a_thick_part_counts_with_its_own_bars():
    own = '[[override]]\nmatch = { name = "T" }\nfooting.bar_diameter = 22'
    assert raft(stepped(is_cut=True), basis=own) == (approx(MESH * (22 / 16) ** 2 / 1.2e4), "pass")


@pytest.mark.parametrize(("reach", "bars"), [(12.5, 2), (6, 1)])
def test_added_bars_count_where_they_lie(reach, bars):
    corners = [[-1, -1], [reach, -1], [reach, 12.5], [-1, 12.5]]
    added = f'footing.added_bars = [{{face = "bottom", diameter = 16, spacing = 200, corners = {corners}}}]'
    assert raft(stepped(), basis=added)[0] == approx(bars * MESH / 1.2e4)


@pytest.mark.parametrize("angle", [0, 27])
def test_the_rim_of_a_lift_pit_asks_for_no_more_than_its_slab(angle):
    pit, rim = (affinity.rotate(box(12 - e, 6 - e, 12 + e, 6 + e), angle) for e in (1.0, 1.6))
    slab = of_solids("R", (WHOLE - rim, -5.6, -5), (rim - pit, -7.1, -5), (pit, -7.1, -6.5))
    assert raft([slab], deep=pit) == (approx(MESH / 0.6e4), "pass")


def test_a_stepped_cap_counts_with_its_section_under_the_column():
    """The section is 3 m by 0.5 m and 1.5 m by 0.5 m, so 0.75 m deep on average. The whole cap is 0.625 m."""
    cap = of_solids("CT", (box(0, 0, 3, 3), -6, -5.5), (box(0.75, 0.75, 2.25, 2.25), -5.5, -5))
    found = worst([cap, *piles_at((0.6, 2.4), (0.6, 2.4))], [column("C", 1.5, 1.5)], "db33:10.4.8-steel")
    assert found == (approx(MESH / 0.75e4, rel=0.01), "fail")


@pytest.mark.parametrize(("positions", "h"), [([[15, 9]], 0.9), ([[15, 9], [3, 3]], 0.6)])
def test_an_anchors_head_punches_the_concrete_that_is_over_it(positions, h):
    slab = replace(of_solids("R", (WHOLE, -5.6, -5), (box(6, 3, 24, 15), -5, -4.7)), kind="raft")
    site = site_of([slab], basis=f"tie_down = {{positions = {positions}, diameter = 0.15, length = 8}}")
    assert _thinnest_at_anchors(working(site, "R")) == approx(h)
