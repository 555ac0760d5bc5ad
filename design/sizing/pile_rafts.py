"""Where the piles under a raft or a wall should stand, and which of them should be longer.

Layouts are compared on the foundation's one analysis. The checks then judge the few that are offered.
"""

from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bodies import analysis
from design.checks.common.buildings import building_standards
from design.checks.common.supports import supports_on
from design.checks.footings.floating.water import flooded
from design.checks.piles import head_forces
from design.checks.piles.method import PILES
from design.checks.settlement.pile_group import at_piles
from design.clauses.outcomes import Outcome
from design.engine.site import Site
from design.engine.working import Working
from design.mechanics.support_choice import Limits, Mask, Supported, stiff_cap, thinned, with_added
from design.sizing import limits
from design.sizing.changes import Unbuildable
from geometry import pile_places
from geometry.levels import levels_at
from geometry.undersides import whole_of
from schemas.elements import Element
from schemas.loads import Combination
from schemas.solids import XY, Array
from schemas.text import Text

MARGINS = (1.0, 0.96, 0.92, 0.86, 0.78, 0.7)
"""The shares of the piles' capacity that the layouts aim at, since the checks ask more than the search knows."""
_AT_THE_EDGE = 1.2
"""The search's guess at how far one pile's force may pass the capacity that the mean is held to."""
_MOST_PLACES, _MOST_CASES = 1200, 16
_OFF_THE_WALLS = 0.1
"""What a pile under no wall or column costs more, in piles."""

_NO_ROOM = Text("There is no room for further piles at the least spacing.", "按最小桩距已无处增设桩。")


class Placed(NamedTuple):
    """A pile of a layout: the old pile that it is or copies, and its place if that is new."""

    source: int
    spot: XY | None


class _Places(NamedTuple):
    """The first are the present piles. `fresh` are layouts that start anew, with as many piles as there is room for."""

    points: Array
    levels: Array
    is_under_support: Mask
    fresh: list[Mask]


class PileRaft:
    def __init__(self, site: Site, cap: Element, piles: list[Element]) -> None:
        self.site, self.cap, self.piles = site, cap, piles
        self.centres = np.array([each.shape.centroid for each in piles])
        self.d = site.shaft(piles[0]).d
        self._layouts: dict[int, list[Placed]] = {}
        self._repeats: set[int] = set()

    @cached_property
    def _w(self) -> Working:
        return Working(self.site, self.cap, None, next(iter(building_standards(self.site, self.cap)), ""))

    @cached_property
    def spacing(self) -> float:
        return limits.least_spacing(self.site, self.piles)

    @cached_property
    def settling_most(self) -> Mask:
        """The piles that settle more than the group's mean. Raises Unbuildable."""
        with suppress(Outcome):
            settlements = at_piles(self._w).settlements
            if np.ptp(settlements) > 0.01:
                return np.asarray(settlements > settlements.mean())
        raise Unbuildable

    def layout(self, step: int) -> list[Placed]:
        """Forward steps aim ever lower to mend the foundation. Backward ones only take piles away, ever more of them."""
        if step not in self._layouts:
            if self._analysed is None:
                raise Unbuildable
            present, capacity = self._analysed
            share = MARGINS[step - 1 if step > 0 else step]
            aim = Limits(*(share * each for each in capacity))
            used = self._mended(present, aim) if step > 0 else thinned(present, aim, present.used, self._reluctance)
            is_repeat = step > 1 and self._layouts.get(step - 1) == self._placed(used)
            self._layouts[step] = [] if (used == present.used).all() else self._placed(used)
            self._repeats |= {step} if is_repeat else set()
        if step in self._repeats:
            raise Unbuildable
        if not self._layouts[step]:
            assert self._analysed
            raise Unbuildable(_NO_ROOM if step > 0 and self._analysed[0].excess(self._analysed[1]) > 1 else None)
        return self._layouts[step]

    @property
    def _reluctance(self) -> Array:
        return np.asarray(0.5 * _OFF_THE_WALLS * self._places.is_under_support)

    def _mended(self, present: Supported, aim: Limits) -> Mask:
        """The present piles with some more, unless a layout that starts anew does with fewer or alone is enough."""
        places, costs = self._places, 1 + _OFF_THE_WALLS * ~self._places.is_under_support
        too_close, found = pile_places.pairs_closer(places.points, self.spacing), []
        if not present.used[too_close].all(axis=1).any():
            more = with_added(present, aim, too_close, costs)
            found.append(more.on(thinned(more, aim, ~present.used, self._reluctance)))
        for used in (
            places.fresh if not found or (found[0].used != present.used).any() or present.excess(aim) > 1 else ()
        ):
            with suppress(np.linalg.LinAlgError):
                full = with_added(present.on(used), aim, too_close, costs)
                found.append(full.on(thinned(full, aim, full.used, self._reluctance)))

        def rank(each: Supported) -> tuple[float, float]:
            upheaval = _OFF_THE_WALLS * (each.used & ~present.used).sum()
            return round(max(each.excess(aim), 1.0), 2), float(costs[each.used].sum() + upheaval)

        return min(found, key=rank, default=present).used

    def _placed(self, used: Mask) -> list[Placed]:
        """A pile that is no longer needed moves to the nearest new place under the same underside."""
        from scipy.optimize import linear_sum_assignment

        points, levels, count = self._places.points, self._places.levels, len(self.piles)
        spare, new = np.flatnonzero(~used[:count]), count + np.flatnonzero(used[count:])
        distances = np.hypot(*(points[new, None] - self.centres).T).T + 1e6 * (levels[new, None] != levels[:count])
        moves = {new[a]: spare[b] for a, b in zip(*linear_sum_assignment(distances[:, spare]), strict=True) if distances[a, spare[b]] < 1e6}  # fmt: skip
        found = [Placed(int(at), None) for at in np.flatnonzero(used[:count])]
        found += [Placed(int(source), (float(points[at, 0]), float(points[at, 1]))) for at, source in moves.items()]
        return found + [
            Placed(int(own.argmin()), (float(points[at, 0]), float(points[at, 1])))
            for at, own in zip(new, distances, strict=True)
            if at not in moves
        ]

    @cached_property
    def _places(self) -> _Places:
        spacing, outline = self.spacing, self.cap.shape.outline
        edge = min(float(shapely.distance(shapely.points(self.centres), outline.boundary).min()), self.d)
        room = outline.buffer(1e-7 - edge, join_style="mitre")
        plans = sorted((each.plan for each in supports_on(self._w)), key=lambda plan: -round(plan.area, 3))
        walls = pile_places.within(room, pile_places.under_supports(plans, spacing))
        fine = max(spacing / 2, (room.area / _MOST_PLACES * 2) ** 0.5)
        groups = [self._open(each) for each in (walls, pile_places.lattices(room, fine)[0], *pile_places.lattices(room, spacing))]  # fmt: skip
        points, starts = np.vstack([self.centres, *groups]), np.cumsum([len(self.centres), *map(len, groups)])
        walls_first = starts[0] + np.array(pile_places.packed(points[starts[0] : starts[2]], spacing), dtype=int)
        layouts = [walls_first, *map(np.arange, starts[2:], starts[3:])]
        # A pile that already stands at a place stays there.
        same, present = shapely.STRtree(shapely.points(self.centres)).query(shapely.points(points), "dwithin", 5e-5)
        index = np.arange(len(points))
        index[same] = present
        fresh = [np.isin(np.arange(len(points)), index[each]) for each in layouts if len(each) >= 3]
        is_under = shapely.dwithin(shapely.union_all(plans), shapely.points(points), self.d / 2)
        return _Places(points, self._underside(points), is_under, fresh)

    def _underside(self, points: Array) -> Array:
        return np.asarray(levels_at(whole_of(self.cap.shape).solids, points).bottom.round(2))

    def _open(self, points: Array) -> Array:
        """Those clear of other foundations' piles, and wholly under a level at which a present pile can be copied."""
        if not len(points):
            return points
        own = set(self.piles)
        others = [
            e.shape.centroid for e in self.site.near(self.cap.shape.outline, self.spacing, "pile") if e not in own
        ]
        levels = self._underside(points)
        is_open = np.isin(levels, self._underside(self.centres))
        for way in ((1, 0), (0, 1), (-1, 0), (0, -1)):
            is_open &= self._underside(points + 0.45 * self.d * np.array(way)) == levels
        if others:
            is_open &= ~shapely.dwithin(shapely.multipoints(others), shapely.points(points), self.spacing - 1e-4)
        return np.asarray(points[is_open])

    @cached_property
    def _analysed(self) -> tuple[Supported, Limits] | None:
        """The present layout among all places, and what its weakest pile may carry. None where that is not known."""
        w, first, count = self._w, self.piles[0], len(self.piles)
        with suppress(Outcome, KeyError):
            method = PILES[w.standard]
            sample = [w.on(each) for each in self.piles[:: count // 12 + 1]]
            R_a, R_t = min(map(method.capacity, sample)), 0.01 * method.capacity(w.on(first))
            with suppress(Outcome):
                R_t = max(min(map(method.uplift_capacity, sample)), R_t)
            given = list(w.combinations("characteristic"))
            cases = [(each, loads) for each in (w.under("low"), flooded(w)) for loads in _extremes(self.cap, given)]
            used = np.arange(len(self._places.points)) < count
            found = self._on_plate(cases, used) if analysis.is_analysed(w) else self._under_stiff_cap(cases, used)
            return found, Limits(R_a, _AT_THE_EDGE * R_a, R_t)
        return None

    def _on_plate(self, cases: list[tuple[Working, Combination]], used: Mask) -> Supported:
        model = analysis.model_of(self._w)
        k = float(model.springs.supports.pushed[model.springs.rows[self.cap]].mean())
        loadings = [analysis.with_weight(w, loads) for w, loads in cases]
        flexibility, sunk = model.plate.response_at(model.mesh.frame.points(self._places.points), self.d, loadings)
        return Supported(flexibility, sunk, k, used)

    def _under_stiff_cap(self, cases: list[tuple[Working, Combination]], used: Mask) -> Supported:
        places = self._places.points - self.centres.mean(axis=0)
        forces = np.column_stack([head_forces.group_forces(w, loads).vertical for w, loads in cases])
        return stiff_cap(places, 1.0, used, np.vstack([np.ones(len(forces)), places[used].T]) @ forces)


def _extremes(cap: Element, given: list[Combination]) -> list[Combination]:
    """Of many combinations, those that press most or least on the middle and on each corner."""
    if len(given) <= _MOST_CASES:
        return given
    totals = np.array([(each.N, each.Mx, each.My) for each in (e.about(*cap.shape.centroid, cap.shape.z_bottom) for e in given)])  # fmt: skip
    arm = 6 / cap.shape.plan_area**0.5
    pressures = totals @ np.array([(1, a * arm, b * arm) for a in (-1, 0, 1) for b in (-1, 0, 1)]).T
    return [given[at] for at in sorted({*pressures.argmax(axis=0), *pressures.argmin(axis=0)})]
