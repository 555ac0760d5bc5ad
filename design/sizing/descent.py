"""The cheapest steps that a judge finds nothing against.

It goes along each axis, and again from wherever a clause gave way, so that two faults get two remedies.
"""

import heapq
import math
from collections.abc import Callable
from functools import reduce
from itertools import combinations

from design.sizing.changes import THICKNESS, Axis, Change, Steps, Subject, one_step_less, with_step
from design.sizing.obstacles import Obstacle, Shortfalls, shortfalls, worst_first
from design.sizing.trials import Trying

STRIDE, _PAIRS = 6, 2
_NOTABLY, _JUMP = 0.97, 0.9
_UNMEASURED = 1.5
"""The ratio that stands in for a plain no."""


class Descent:
    """An exact one first tries every step down through the layers; otherwise it strides, and steps back."""

    def __init__(
        self,
        subject: Subject,
        judge: Callable[[Steps], Trying[list[Obstacle]]],
        usable: Callable[[Steps], Change | None],
        budget: int,
        is_exact: bool,
    ) -> None:
        self._subject, self._judge, self._usable, self._budget, self._is_exact = (
            subject,
            judge,
            usable,
            budget,
            is_exact,
        )
        self._origin: Steps = ()
        self._tried: dict[Steps, list[Obstacle]] = {}
        self._futile: dict[tuple[str, str], float] = {}
        """By axis and clause, a ratio from which the axis has not brought the clause to pass."""
        self._is_hemmed_in = False
        self._is_pressed = False
        """Whether half of the budget went by without a pass."""
        self.unmoved: list[Obstacle] = []
        """Checks that are the same at every size, as those on a material or on bars."""

    def cheapest(self, origin: Steps, bound: float) -> Trying[Steps | None]:
        """Of those that cost less than the bound."""
        self._origin, best = origin, None
        if not (yield from self._try(origin)):
            return origin
        starts, seen, cost = [(0.0, origin)], {origin}, self._cost
        while starts and len(self._tried) < self._budget:
            if best is None and not self._is_pressed and 2 * len(self._tried) > self._budget:
                self._is_pressed = True
                starts = sorted((self._guess(steps), steps) for _, steps in starts)
            start = heapq.heappop(starts)[1]
            for axis in self._subject.axes if cost(start) < bound else ():
                for steps in (yield from self._climb(start, axis, bound)):
                    if not self._tried[steps]:
                        bound, best = cost(steps), steps
                    elif steps not in seen:
                        seen.add(steps)
                        heapq.heappush(starts, (self._guess(steps), steps))
            if bound == math.inf and start == origin and (yield from self._is_hopeless()):
                break
            if best is None and start == origin and not self._is_exact:
                for steps in self._paired([steps for _, steps in starts], bound):
                    if not (yield from self._try(steps)):
                        bound, best = cost(steps), steps
                        break
                    seen.add(steps)
                    heapq.heappush(starts, (self._guess(steps), steps))
        return None if best is None else (yield from self._trimmed(best))

    def _paired(self, remedies: list[Steps], bound: float) -> list[Steps]:
        """The cheapest few pairs in which each mends what the other leaves. A small budget might never reach them."""
        origin, left = dict(self._origin), {each: shortfalls(self._tried[each]).keys() for each in remedies}
        excludes, pairs = {axis.name: set(axis.excludes) for axis in self._subject.axes}, {}
        for one, other in combinations(sorted(remedies), 2):
            own, more = ({name: n for name, n in each if origin.get(name, 0) != n} for each in (one, other))
            is_free = all(a != b and a not in excludes[b] and b not in excludes[a] for a in own for b in more)
            if is_free and left[one].isdisjoint(left[other]):
                both = reduce(lambda steps, step: with_step(steps, *step), more.items(), one)
                pairs[both] = self._cost(one) + self._cost(other)
        cheapest = sorted(pairs, key=pairs.__getitem__)[:_PAIRS]
        return [each for each in cheapest if (change := self._usable(each)) and change.cost < bound]

    def _cost(self, steps: Steps) -> float:
        return self._subject.change(steps).cost

    def _guess(self, steps: Steps) -> float:
        """At the whole cost of a pass by these steps. When pressed, cheap steps that gain little wait their turn."""
        return (self._cost(steps) - self._cost(self._origin)) / self._share_done(steps) ** (
            3 if self._is_pressed else 1
        )

    def _share_done(self, steps: Steps) -> float:
        """How much of the way to a pass these steps have gone."""
        now, first = (
            sum((r or _UNMEASURED) - 0.9 for r in shortfalls(self._tried[e]).values()) for e in (steps, self._origin)
        )
        return max(1 - now / first, 0.1) if first > 0 else 1.0

    @property
    def tried(self) -> list[Steps]:
        return list(self._tried)

    def nearest(self) -> tuple[Steps, Obstacle]:
        trials = [(steps, worst_first(found)[0]) for steps, found in self._tried.items() if found]
        return min(trials, key=lambda each: (*self._remaining(each[0]), each[1].check.utilisation or math.inf))

    def _try(self, steps: Steps) -> Trying[Shortfalls]:
        if steps not in self._tried:
            self._tried[steps] = yield from self._judge(steps)
        return shortfalls(self._tried[steps])

    def _open_to(self, start: Steps, axis: Axis) -> Shortfalls:
        """The clauses in the way that an axis may yet bring to pass."""
        if (axis.reserve and not self._is_hemmed_in) or dict(start).keys() & set(axis.excludes):
            return {}
        left = (each for each in self._tried[start] if axis.holds_down or not each.is_afloat)
        found = shortfalls(each for each in left if (axis.settles if each.is_coupled else not axis.only_settles))
        return {id: ratio for id, ratio in found.items() if (ratio or 0) < self._futile.get((axis.name, id), math.inf)}

    def _remaining(self, steps: Steps) -> tuple[int, int]:
        """How many of the first clauses still stand in the way, and how many in all."""
        left = shortfalls(self._tried[steps]).keys()
        return len(left & shortfalls(self._tried[self._origin]).keys()), len(left)

    def _climb(self, start: Steps, axis: Axis, bound: float) -> Trying[list[Steps]]:
        """The step at which the last clause gives way. Where some never do, also the step that eased them most."""
        at_start = standing = self._open_to(start, axis)
        eased: set[str] = set()
        first = step = dict(start).get(axis.name, 0)
        stride = 1
        found, easiest = list[Steps](), (_NOTABLY * _excess(standing), start)
        # A settlement jumps where its depth of calculation does.
        jumpy = {each.check.id for each in self._tried[start] if each.is_coupled}
        while standing and len(self._tried) < self._budget and (to := self._next(start, axis, step, stride, bound)):
            to, now = yield from self._first_to_clear(start, axis, range(step + 1, to + 1), standing)
            last, standing = standing, {id: now[id] for id in standing if id in now}
            needs = _needs(standing, last, to - step)
            eased |= {id for id, ratio in standing.items() if (ratio or 0) < _NOTABLY * (at_start[id] or 0)}
            easiest = min(easiest, (_excess(standing), with_step(start, axis.name, to)))
            if len(standing) < len(last) or (axis.is_coarse and _excess(standing) < _NOTABLY * _excess(last)):
                found.append(with_step(start, axis.name, to))
            elif standing == last:
                if (yield from self._is_inert(start, axis, standing, bound)):
                    break
            elif axis.course == "smooth" and all(
                _is_no_better(ratio, at_start[id]) and to - first > STRIDE if id in jumpy
                else (_is_no_better(ratio, last[id]) and not _has_jumped(axis, ratio, at_start[id]))
                or needs.get(id, 0) > axis.most - to
                for id, ratio in standing.items()
            ):  # fmt: skip
                break
            goes_singly = axis.course == "listed" or (axis.course == "layered" and self._is_exact and not start)
            step, stride = to, 1 if goes_singly else max(min(*needs.values() or [STRIDE // 2], STRIDE), 1)
        self._futile |= {
            (axis.name, id): _NOTABLY * (at_start[id] or 0) * (id in eased or bound < math.inf) for id in standing
        }
        found = found if axis.is_coarse else found[-1:]
        return found + [easiest[1]] * bool(standing and easiest[1] != start and bound == math.inf)

    def _first_to_clear(
        self, start: Steps, axis: Axis, stride: range, standing: Shortfalls
    ) -> Trying[tuple[int, Shortfalls]]:
        """The end of a stride; or, where a clause has given way within it, the first step at which one does."""
        to, now = stride[-1], (yield from self._try(with_step(start, axis.name, stride[-1])))
        while to - 1 in stride and standing.keys() - now.keys() and self._usable(with_step(start, axis.name, to - 1)):
            lower = yield from self._try(with_step(start, axis.name, to - 1))
            if not standing.keys() - lower.keys():
                break
            to, now = to - 1, lower
        return to, now

    def _is_inert(self, start: Steps, axis: Axis, standing: Shortfalls, bound: float) -> Trying[bool]:
        """A yes or no about the ground may be the same in a first and a last layer, and pass in one between."""
        unmeasured = (each for each in self._tried[start] if standing.get(each.check.id, 0) is None)
        if axis.course == "layered" and any(each.is_of_ground for each in unmeasured):
            return False
        at_end = yield from self._far_end(start, axis, bound)
        return all(at_end.get(id, -1) == ratio for id, ratio in standing.items())

    def _next(self, start: Steps, axis: Axis, step: int, stride: int, bound: float) -> int | None:
        ahead = range(step + 1, axis.most + 1)
        for to in ahead if axis.course == "listed" else reversed(ahead[:stride]):
            steps = with_step(start, axis.name, to)
            if not self._subject.can_take(steps):
                self._usable(steps)
            elif (cost := self._subject.change(steps).cost) >= bound:
                if axis.course == "listed" and cost > 2 * bound:
                    break
            elif self._usable(steps):
                return to
            else:
                self._is_hemmed_in = True
        return None

    def _far_end(self, start: Steps, axis: Axis, bound: float) -> Trying[Shortfalls]:
        """At the last step that is of any use. Along a list, a few steps show as much."""
        first = dict(start).get(axis.name, 0)
        last = min(axis.most, first + 3) if axis.course == "listed" else axis.most
        ends = (with_step(start, axis.name, to) for to in range(last, first, -max((last - first) // 6, 1)))
        end = next((each for each in ends if (change := self._usable(each)) and change.cost < 2 * bound), start)
        return (yield from self._try(end))

    def _is_hopeless(self) -> Trying[bool]:
        for axis in (each for each in self._subject.axes if self._is_hemmed_in or not each.reserve):
            if self._the_same_so_far() and not dict(self._origin).keys() & set(axis.excludes):
                yield from self._far_end(self._origin, axis, math.inf)
        same = self._the_same_so_far()
        self.unmoved = same if len(self._tried) > 1 else []
        return bool(same)

    def _the_same_so_far(self) -> list[Obstacle]:
        first, trials = self._tried[self._origin], [shortfalls(each) for each in self._tried.values()]
        same = {id for id, ratio in shortfalls(first).items() if all(each.get(id, -1) == ratio for each in trials)}
        return [each for each in worst_first(first) if each.check.id in same]

    def _trimmed(self, steps: Steps) -> Trying[Steps]:
        """A later remedy may have made part of an earlier one needless."""
        for lower in one_step_less(steps):
            if (change := self._usable(lower)) and change.cost < self._subject.change(steps).cost:
                if not (yield from self._try(lower)):
                    return (yield from self._trimmed(lower))
        return steps


def _excess(standing: Shortfalls) -> float:
    return max((ratio or _UNMEASURED for ratio in standing.values()), default=0.0)


def _is_no_better(now: float | None, last: float | None) -> bool:
    return now is not None and last is not None and now >= last


def _has_jumped(axis: Axis, now: float | None, at_start: float | None) -> bool:
    """Punching eases with thickness, but jumps back where its perimeter meets an edge or another column's."""
    return axis.name == THICKNESS and now is not None and at_start is not None and now < _JUMP * at_start


def _needs(now: Shortfalls, last: Shortfalls, steps: int) -> dict[str, int]:
    """The steps that each easing clause needs at its present rate of gain, which on a smooth axis only falls."""
    return {
        id: int((ratio - 1) * steps / (before - ratio))
        for id, ratio in now.items()
        if ratio is not None and (before := last[id]) is not None and before > ratio
    }
