"""A thin plate on piles that act on one another by Mindlin's or Boussinesq's stresses. It uses nothing of the program.

Each pile is relieved of the ground dug out nearest to it. Below the tips, a sublayer yields only under a net compression.
"""

from itertools import product

import numpy as np
import shapely
from scipy import sparse
from scipy.interpolate import interp1d
from scipy.sparse.linalg import splu

from tests.settlement.garages import BAY
from tests.settlement.quadrature import point_load

CELL, D, E = 1.5, 0.6, 30e6
_CUBICS = np.array([[1, 0, -3, 2], [0, CELL, -2 * CELL, CELL], [0, 0, 3, -2], [0, 0, -CELL, CELL]])
_X, _W = np.polynomial.legendre.leggauss(4)


def _hermite(t, order=0):
    return np.polynomial.polynomial.polyval(t, np.polynomial.polynomial.polyder(_CUBICS.T, order, 1 / CELL))


def _products(one, other):
    return _hermite((_X + 1) / 2, one) * _W * CELL / 2 @ _hermite((_X + 1) / 2, other).T


def _in_water(site, depth):
    return 10 * max(depth - site.water, 0) if site.water else 0


class Plate:
    """Of Bogner-Fox-Schmit squares, with walls as beams. `dug` is the ground's weight at each pile."""

    def __init__(self, site, piles):
        self.counts = [round(bays * BAY / CELL) for bays in site.bays]
        self.size = 4 * (self.counts[0] + 1) * (self.counts[1] + 1)
        terms = ((1, 2, 2, 0, 0), (1, 0, 0, 2, 2), (0.2, 2, 0, 0, 2), (0.2, 0, 2, 2, 0), (1.6, 1, 1, 1, 1))
        bending = sum(share * np.kron(_products(a, b), _products(c, d)) for share, a, b, c, d in terms)
        along, edge, columns = _hermite((_X + 1) / 2) @ _W * CELL / 2, _hermite(0.0), np.array(site.columns)
        blocks, self.loads, self.dug = [], self.at(columns[:, :2]).T @ columns[:, 2], np.zeros(len(piles))
        for i, j in product(*map(range, self.counts)):
            middle = (np.array([i, j]) + 0.5) * CELL
            base = site.depth - site.thickness + (t := site.thickness_at(*middle))
            blocks.append((self.dofs(i, j), bending * E * t**3 / 12 / 0.96))
            self.loads[self.dofs(i, j)] += np.kron(along, along) * (25 * t - _in_water(site, base))
            self.dug[np.hypot(*(piles - middle).T).argmin()] += (20 * base - _in_water(site, base)) * CELL**2
        for x, start, end, N in site.walls:
            for j in range(round(start / CELL), round(end / CELL)):
                own = self.dofs(round(x / CELL), j)
                # The plate is the wall's flange.
                blocks.append((own, np.kron(np.outer(edge, edge), _products(2, 2)) * E * 0.2 * 3.5**3 / 4))
                self.loads[own] += np.kron(edge, along) * N / (end - start)
        dofs, values = map(np.array, zip(*blocks, strict=True))
        self.stiffness = sparse.coo_matrix((values.ravel(), (dofs.repeat(16), np.tile(dofs, 16).ravel())))

    def dofs(self, i, j):
        return ((2 * i + np.arange(4))[:, None] * 2 * (self.counts[1] + 1) + 2 * j + np.arange(4)).ravel()

    def at(self, points):
        found = sparse.lil_matrix((len(points), self.size))
        for row, place in enumerate(points / CELL):
            corner = np.minimum(place.astype(int), np.array(self.counts) - 1)
            found[row, self.dofs(*corner)] = np.kron(*map(_hermite, place - corner))
        return found.tocsr()


def _from_pile(r, z, length, is_even):
    u = (np.arange(120) + 0.5) / 120
    c, weights = length * (1 - u**2), 2 * u / len(u)
    shaft = point_load(max(r, D / 2), z[:, None], c, 0.35) @ (weights * (1 if is_even else 2 * c / length))
    disc = point_load(r or D / 2 * u**2, z[:, None], np.full(len(u), length), 0.35) @ (4 * u**3 / len(u))
    return 0.2 * disc + 0.8 * shaft


def _from_square(r, z, side):
    """Boussinesq's point loads over the square that a tower has for each pile, or over a patch of a plain raft."""
    u = side * ((np.arange(40) + 0.5) / 40 - 0.5)
    z, gaps = np.maximum(z, 0)[:, None], np.hypot(u[:, None] - r, u).ravel()
    found = (3 * z**3 / (2 * np.pi * (gaps**2 + z**2) ** 2.5)).mean(axis=1)
    return np.where((z[:, 0] > 0) & (z[:, 0] < side / 15), (r == 0) / side**2, found)


def _shares_summed(site, lengths, cuts, net):
    """Of each sublayer under each pile: down to where the stress is a tenth of the overburden (DB33 10.3.7)."""
    if site.summed:
        return 1.0
    middles, depths = (cuts[1:] + cuts[:-1]) / 2, np.full(len(net), D)
    for at, (length, stress) in enumerate(zip(lengths, net, strict=True)):
        excess = stress - 0.1 * np.array([20 * z - _in_water(site, z) for z in site.depth + length + middles])
        for last in np.flatnonzero(excess > 0)[-1:]:
            depths[at] = max(np.interp(0, -excess[last : last + 2], middles[last : last + 2]), D)
    return np.clip((depths[:, None] - cuts[:-1]) / np.diff(cuts), 0, 1)


def _influences(site, places, lengths, cuts):
    """The stress under each pile, in each sublayer, for a kN on each pile."""
    gaps, middles = np.linalg.norm(places[:, None] - places, axis=2), (cuts[1:] + cuts[:-1]) / 2
    found, radii = np.zeros((*gaps.shape, len(middles))), [0, *np.geomspace(1.5, gaps.max() + 1, 40)]
    for under, source in product(set(lengths), repeat=2):
        if site.psi_e or site.piles == "none":
            factor, side = (site.psi_e, 3.0) if site.psi_e else (1.0, 1.5)
            table = [factor * _from_square(r, under - source + middles, side) for r in radii]
        else:
            table = [_from_pile(r, under + middles, source, site.standard != "db33") for r in radii]
        pairs = np.ix_(lengths == under, lengths == source)
        found[pairs] = interp1d(radii, table, axis=0)(gaps[pairs])
    return found.transpose(0, 2, 1)


def _deflections(site, *, shafts_shorten=False):
    """Under the net loads; and with the whole load on piles far apart, where JGJ 94 5.5.14 asks for that."""
    rows = np.array(site.pile_rows)
    places, lengths, k = rows[:, :2], rows[:, 2], 1e4
    cuts = np.concatenate([[0], np.geomspace(0.06, site.summed or 60, 40)])
    plate, stress = Plate(site, places), _influences(site, places, lengths, cuts)
    # Springs make the plate regular, and their forces are given back to it.
    heads = plate.at(places)
    solve = splu((plate.stiffness + k * heads.T @ heads).tocsc()).solve
    by_load, by_force = solve(plate.loads), solve(heads.T.toarray())
    flexible = heads @ by_force
    given_back, compliances = np.eye(len(rows)) - k * flexible, np.diff(cuts) / (1000 * site.Es)
    shafts = np.interp(lengths / D, (30, 50), (2 / 3, 1 / 2)) * lengths / (E * np.pi * D**2 / 4)
    shafts = (shafts + 1e-9) * (1e-3 if (site.standard == "db33" or site.psi_e) and not shafts_shorten else 1)
    is_close = np.array([site.piles != "sparse" or bool(site.tower_at(*at)) for at in places])
    for dug in [plate.dug, *([plate.dug * is_close] if site.depth > 5 and not is_close.all() else [])]:
        forces, step = k * heads @ by_load, np.inf
        for count in range(80):
            net = stress @ (forces - dug)
            yielding = compliances * (net > 0) * _shares_summed(site, lengths, cuts, net)
            sinking = (net * yielding).sum(axis=1) + shafts * forces
            if np.abs(step).max() < 1:
                break
            tangent = np.einsum("il,ilj->ij", yielding, stress) + np.diag(shafts)
            lack = heads @ by_load - flexible @ forces - given_back @ sinking
            step = np.linalg.solve(given_back @ tangent + flexible, lack)
            forces = forces + step * (1 if count < 15 else 0.5)
        assert np.abs(step).max() < 1
        nodes = by_load + by_force @ (k * sinking - forces)
        yield (lambda points, nodes=nodes: plate.at(points) @ nodes), forces


def _measures(site, sunk):
    places, columns, tilts, means = np.array(site.pile_rows)[:, :2], np.array(site.columns)[:, :2], [], []
    for plan in site.plans:
        rim = shapely.get_coordinates(plan.exterior.segmentize(1.5))[:-1]
        tilts.append(np.hypot(*np.linalg.lstsq(rim - rim.mean(axis=0), sunk(rim), rcond=None)[0]))
        means.append(1000 * sunk(places[shapely.contains_xy(plan, *places.T)]).mean())
    own, gaps = sunk(columns), np.linalg.norm(columns[:, None] - columns, axis=2)
    slopes = list(np.abs(own[:, None] - own)[np.isclose(gaps, BAY)] / BAY)
    for x, start, end, _ in site.walls:
        nearest = np.column_stack([np.full(len(columns), x), columns[:, 1].clip(start, end)])
        spans = np.linalg.norm(nearest - columns, axis=1)
        slopes += list((np.abs(sunk(nearest) - own) / spans)[spans < 0.8 * BAY])
    return max(tilts), max(means), max(slopes)


def coupled(site):
    """The greatest tilt and mean settlement of a tower, and the steepest slope from a column to the next column or wall."""
    return np.max([_measures(site, sunk) for sunk, _ in _deflections(site)], axis=0)


def coupled_forces(site):
    """In each of `pile_rows`, under the net loads. Shafts shorten whether or not the standard counts it as settlement."""
    return next(_deflections(site, shafts_shorten=True))[1]
