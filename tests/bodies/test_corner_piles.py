"""Corner piles of caps that are analysed as plates. The values are JGJ 94 5.9.8-1 and 5.9.8-4, model-computed."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import affinity

from design.checks.piles.caps import corners
from tests.bodies.models import CLAY, HOLES
from tests.support import check_of, load, pile, prism, run

BASIS = """standard = "jgj94"
checks = ["pile-cap"]
piles.stiffness = 200000
concrete = { grade = "C30", cover = 0.05 }
footing.bar_diameter = 16
"""
WALL = shapely.box(-2.5, -0.125, 2.5, 0.125)


def punching(plan, places, N, degrees=0, wall=WALL):
    """A cap 1.1 m thick, with h0 = 1.034 m, on piles of 0.6 m."""

    def moved(figure):
        return affinity.translate(affinity.rotate(figure, degrees, (0, 0)), 3, 2)

    heads = [moved(shapely.Point(each)).coords[0] for each in places]
    elements = [
        prism("CT", "pile_cap", moved(plan), -6.1, -5),
        prism("Q", "structural_wall", moved(wall), -5, -1.5),
        *(pile(f"P{n}", at, top=-6.05, tip=-26) for n, at in enumerate(heads)),
    ]
    return check_of(run(elements, HOLES, [CLAY], [load("Q", N, "basic", "B")], BASIS), "CT", "jgj94:5.9.8-1")


@pytest.mark.parametrize(("N", "degrees", "status"), [(2220, 0, "pass"), (2471, 0, "fail"), (2471, 33, "fail")])
def test_the_corner_piles_under_a_long_wall_hold_by_the_corner_formula(N, degrees, status):
    """c1 = c2 = 0.84 m, a1y = 0.535 m and a1x = h0. The interior pile's formula, cut at the edges, gives 2739 kN."""
    places = [(x, y) for x in (-2, 2) for y in (-0.9, 0.9)]
    found = punching(shapely.box(-2.6, -1.5, 2.6, 1.5), places, 4 * N, degrees)
    assert found.status == status and (found.demand, found.capacity) == approx((N, 2273), rel=0.002)


def test_three_piles_under_a_wall_hold_by_the_triangle_formula():
    """The wall stands on two of them, and the third is more than h0 from it."""
    places = [(-1.2, 0), (1.2, 0), (0, 1.2 * math.sqrt(3))]
    plan = shapely.Polygon(places).buffer(0.6, join_style="mitre")
    found = punching(plan, places, 3000, wall=shapely.box(-1.6, -0.125, 1.6, 0.25))
    tan = math.tan(math.pi / 6)
    assert found.capacity == approx(
        0.56 / 1.2 * (2 * (0.6 / tan + 0.24) + 1.034) * tan * 0.975 * 1430 * 1.034, rel=0.002
    )


@pytest.mark.parametrize(
    ("above", "spans"),
    [
        (shapely.box(-5, -0.8, 0.5, -0.5), (1, 0.5)),
        (shapely.box(-5, -0.8, -0.3, -0.5), (0.3, 0.5)),
        (shapely.box(-5, -0.8, -1.1, -0.5), (1, 1)),
        (shapely.box(-5, -1.4, 0.5, -1.1), (1, 1)),
        (shapely.box(-0.6, -0.8, 0.5, -0.5) | shapely.box(-0.6, -0.8, -0.4, 0.5), (0.4, 0.5)),
    ],
)
def test_a_span_ends_at_a_face_within_the_45_degree_line(above, spans):
    found = corners.measured(0, np.zeros(2), np.eye(2), shapely.box(-9, -9, 0.8, 0.9), above, 1.0)
    assert (*found.edges, *found.spans) == approx((0.8, 0.9, *spans))


def test_an_l_shaped_raft_has_five_corner_piles():
    outline = shapely.box(0, 0, 9, 3) | shapely.box(0, 0, 3, 9)
    places = np.array([(x, y) for x in (0.6, 2.4, 5, 8.4) for y in (0.6, 2.4, 5, 8.4) if min(x, y) < 3])
    found = {(*places[at], *ways.sum(axis=0)) for at, ways in corners.corner_piles(outline, places)}
    assert found == {(0.6, 0.6, -1, -1), (8.4, 0.6, 1, -1), (8.4, 2.4, 1, 1), (2.4, 8.4, 1, 1), (0.6, 8.4, -1, 1)}
