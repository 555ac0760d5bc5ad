import math

import numpy as np
import pytest
from pytest import approx

from design.mechanics.beam_on_springs import Beam, PointForce, Support, Unsupported, nodes


def test_free_headed_pile_matches_an_independent_solver():
    beam = Beam(nodes(20), 2.4e7 * math.pi / 64, lambda z: 10_000 * 1.8 * z)
    response = beam.solve(forces=[PointForce(0, H=100, M=200)])
    assert response.x[0] == approx(3.998e-3, rel=1e-3)
    assert response.greatest_moment()[0] == approx(337.4, rel=1e-3)
    assert (response.shear[0], response.moment[0]) == approx((100, 200))


def test_long_beam_on_even_springs_matches_hetenyi():
    EI, k = 2e5, 3e4
    beta = (k / (4 * EI)) ** 0.25
    expected = np.array([[2 * beta, 2 * beta**2], [2 * beta**2, 4 * beta**3]]) / k
    pushed, turned = (Beam(nodes(40), EI, k).solve(forces=[each]) for each in (PointForce(0, H=1), PointForce(0, M=1)))
    found = [[pushed.x[0], turned.x[0]], [-pushed.rotation[0], -turned.rotation[0]]]
    assert np.array(found) == approx(expected, rel=1e-5)


def test_propped_cantilever_under_even_load():
    supports = [Support(0, math.inf), Support(8, math.inf, math.inf)]
    response = Beam(nodes(8, step=0.7), 1e4, supports=supports).solve(q=10.0)
    assert response.support_forces == approx([30, 50])
    assert response.greatest_moment() == approx((80, 8))


def test_peak_moment_between_nodes_is_found():
    response = Beam(nodes(9, step=3), 1e4, supports=[Support(0, math.inf), Support(9, math.inf)]).solve(q=8.0)
    assert response.greatest_moment() == approx((-81, 4.5))


@pytest.mark.parametrize("k", [5e3, math.inf])
def test_a_support_set_at_an_offset_pulls_the_beam_there(k):
    supports = [Support(0, k, x0=0.01), Support(4, math.inf, math.inf)]
    response = Beam(nodes(4), 1e4, supports=supports).solve()
    assert response.support_forces[0] == approx(-0.01 / (4**3 / 3e4 + 1 / k))


def test_any_beam_is_in_equilibrium():
    random = np.random.default_rng(7)
    z = nodes(15, [2.3, 7.7])
    count = z.size - 1
    q, supports = random.uniform(-5, 30, (count, 2)), [Support(2.3, 4e4)]
    beam = Beam(z, random.uniform(1e5, 5e5, count), random.uniform(0, 2e4, count), supports)
    response = beam.solve(q, [PointForce(7.7, 50, 20)])
    resisted = np.trapezoid(response.reaction, response.z) + response.support_forces.sum()
    assert resisted == approx(50 + q.mean(axis=1) @ np.diff(z), rel=2e-3)
    assert (response.moment[-1], response.shear[-1]) == approx((0, 0), abs=1e-5)


def test_a_beam_that_nothing_holds_is_refused():
    with pytest.raises(Unsupported):
        Beam(nodes(5), 1e4, supports=[Support(0, 1e3)])
