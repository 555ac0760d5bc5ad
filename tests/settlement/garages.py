"""Seeded sites of towers and a garage on one piled floor, in bays of 6 m."""

import random
from dataclasses import dataclass
from itertools import product

import numpy as np
import shapely
from shapely import affinity

from tests.support import borehole, load, pile, prism, run, soil

BAY = 6.0
_ARMS = {"close": (-1.5, 1.5), "sparse": (0.0,), "caps": (-0.9, 0.9), "none": (-2.25, -0.75, 0.75, 2.25)}


def square(x, y, half):
    return shapely.box(x - half, y - half, x + half, y + half)


@dataclass(frozen=True)
class Garage:
    """`towers` are corners in bays, with a pressure. A garage on "caps" has a waterproof slab between them.

    With no `summed` depth, each pile has the standard's. With `psi_e` they settle by the equivalent action. A raft on
    "none" lies on the ground, which `pile_rows` then samples. `is_cut` makes towers and garage separate foundations.
    """

    bays: tuple = (8, 4)
    towers: tuple = ((0, 0, 2, 4, 480), (6, 0, 8, 4, 480))
    pressure: float = 120
    piles: str = "sparse"
    lengths: tuple = (30, 30)
    depth: float = 10
    thickness: float = 1.5
    water: float | None = None
    has_walls: bool = False
    angle: float = 0
    standard: str = "db33"
    Es: float = 16
    summed: float | None = 20.0
    psi_e: float | None = None
    is_cut: bool = False

    @property
    def plans(self):
        return [shapely.box(*(BAY * np.array(tower[:4]))) for tower in self.towers]

    def tower_at(self, x, y):
        return next((p for a, b, c, d, p in self.towers if a < x / BAY < c and b < y / BAY < d), None)

    def thickness_at(self, x, y):
        if self.piles != "caps" or self.tower_at(x, y):
            return self.thickness
        return 1.0 if max(abs(x % BAY - 3), abs(y % BAY - 3)) < 1.5 else 0.4

    @property
    def middles(self):
        return [(BAY * (i + 0.5), BAY * (j + 0.5)) for i, j in product(*map(range, self.bays))]

    @property
    def pile_rows(self):
        """x, y and the depth of the tip below the towers' base."""
        return [
            (x + a, y + b, self.lengths[not self.tower_at(x, y)])
            for x, y in self.middles
            for a, b in product(
                _ARMS["close" if self.tower_at(x, y) and self.piles != "none" else self.piles], repeat=2
            )
        ]

    @property
    def columns(self):
        spots = [at for at in self.middles if not (self.has_walls and self.tower_at(*at))]
        return [(*at, (self.tower_at(*at) or self.pressure) * BAY**2) for at in spots]

    @property
    def walls(self):
        """x, both ends in y, and the load."""
        return [
            (x, b * BAY + 1.5, d * BAY - 1.5, p * 3 * (d - b) * BAY)
            for a, b, c, d, p in (self.towers if self.has_walls else ())
            for x in np.arange(a * BAY + 1.5, c * BAY, 3).tolist()
        ]

    def turned(self, plan):
        return affinity.rotate(plan, self.angle, origin=(0, 0))

    def inputs(self, basis=""):
        top, floor = self.thickness - self.depth, shapely.box(0, 0, *(BAY * np.array(self.bays)))
        rafts = self.plans if self.piles == "caps" or self.is_cut else [floor]
        kind = "raft" if self.piles == "none" else "pile_cap"
        parts = [prism(f"R{at}", kind, self.turned(e), -self.depth, top) for at, e in enumerate(rafts)]
        if self.is_cut:
            parts.append(prism("G", kind, self.turned(floor.difference(shapely.union_all(rafts))), -self.depth, top))
        if self.piles == "caps":
            caps = [square(*at, 1.5) for at in self.middles if not self.tower_at(*at)]
            slabs = shapely.get_parts(floor.difference(shapely.union_all(rafts + caps)))
            parts += [prism(f"CT{at}", "pile_cap", self.turned(e), top - 1, top) for at, e in enumerate(caps)]
            parts += [prism(f"防水板{at}", "raft", self.turned(e), top - 0.4, top) for at, e in enumerate(slabs)]
        for at, (x, y, length) in enumerate(self.pile_rows if self.piles != "none" else ()):
            head, place = top - self.thickness_at(x, y) + 0.05, self.turned(shapely.Point(x, y)).coords[0]
            parts.append(pile(f"P{at}", place, top=head, tip=-self.depth - length))
        above = [("column", square(x, y, 0.3), N) for x, y, N in self.columns]
        above += [("structural_wall", shapely.box(x - 0.1, a, x + 0.1, b), N) for x, a, b, N in self.walls]
        parts += [prism(f"S{at}", kind, self.turned(e), top, top + 3.5) for at, (kind, e, _) in enumerate(above)]
        loads = [load(f"S{at}", N, "quasi_permanent") for at, (*_, N) in enumerate(above)]
        basis += f"""
            standard = "{self.standard}"
            checks = ["{"settlement" if self.piles == "none" else "pile-settlement"}"]
            {f"piles.psi_e = {self.psi_e}" if self.psi_e else ""}
            settlement.psi = 1.0
            {f"settlement_depth = {self.summed}" if self.summed else ""}
            concrete.grade = "C30"
            piles.tip_share = 0.2
            piles.settlement_psi = 1.0
            building.height = 70
            building.structure = "{"shear_wall" if self.has_walls else "frame"}"
        """
        if self.is_cut:
            basis += '[[override]]\nmatch = { name = "G" }\nbuilding = { storeys = 1, height = 4 }'
        return parts, [borehole(("1", 220), water_depth=self.water)], [soil("1", gamma=20, Es=self.Es)], loads, basis

    def checked(self, basis=""):
        return run(*self.inputs(basis))


def drawn(seed):
    """A tower at an end, a corner, a side or the middle; twins; unlike twins; or three."""
    pick = random.Random(seed).choice
    p = pick((320, 480, 600))
    towers = (
        ((0, 0, 2, 4, p),),
        ((0, 0, 3, 2, p),),
        ((3, 0, 5, 3, p),),
        ((2, 1, 5, 3, p),),
        ((0, 0, 2, 3, p), (3, 0, 5, 3, p)),
        ((0, 0, 2, 3, p), (5, 1, 7, 4, 0.7 * p)),
        ((0, 0, 2, 2, p), (3, 2, 5, 4, p), (6, 0, 8, 2, p)),
    )[seed % 7]
    length = pick((22, 30, 40))
    return Garage(
        towers=towers,
        pressure=pick((40, 70, 120)),
        piles=pick(("sparse", "sparse", "close", "caps")),
        lengths=(length, pick((length, length, length / 2))),
        depth=pick((3.2, 4.8, 7, 10, 12)),
        thickness=pick((0.9, 1.5, 2.2)),
        water=pick((None, None, 1.5)),
        has_walls=pick((False, True)),
        angle=pick((0, 27, 115)),
        standard=pick(("db33", "jgj94")),
        Es=pick((8, 16, 25)),
    )
