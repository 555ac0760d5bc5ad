"""The cheapest steps that a judge finds nothing against.

It goes along each axis, and again from wherever a clause gave way, so that two faults get two remedies.
"""

import heapq
import math
from collections.abc import Callable

from design.sizing.changes import Axis, Change, Steps, Subject, one_step_less, with_step
from design.sizing.obstacles import Obstacle, Shortfalls, shortfalls, worst_first
from design.sizing.trials import Trying

STRIDE = 6
_NOTABLY = 0.97


class Descent:
    """An exact one tries every step down through the layers; otherwise trials are dear, and it strides."""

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
        self.unmoved: list[Obstacle] = []
        """Checks that are the same at every size, as those on a material or on bars."""

    def cheapest(self, origin: Steps) -> Trying[Steps | None]:
        """The starts with the fewest clauses left come first, since any change that passes bounds all the rest."""
        self._origin, bound, best = origin, math.inf, None
        if not (yield from self._try(origin)):
            return origin
        starts, seen = [((0, 0, -math.inf), origin)], {origin}
        while starts and len(self._tried) < (self._budget if best is None else self._budget // 2):
            (*_, cost), start = heapq.heappop(starts)
            for axis in self._subject.axes if cost < bound else ():
                for steps in (yield from self._climb(start, axis, bound)) if self._may_help(start, axis) else ():
                    if not self._tried[steps]:
                        bound, best = self._subject.change(steps).cost, steps
                    elif steps not in seen:
                        seen.add(steps)
                        heapq.heappush(starts, ((*self._remaining(steps), self._subject.change(steps).cost), steps))
            if best is None and start == origin and (yield from self._is_hopeless()):
                break
        return None if best is None else (yield from self._trimmed(best))

    def nearest(self) -> tuple[Steps, Obstacle]:
        trials = [(steps, worst_first(found)[0]) for steps, found in self._tried.items() if found]
        return min(trials, key=lambda each: (*self._remaining(each[0]), each[1].check.utilisation or math.inf))

    def _try(self, steps: Steps) -> Trying[Shortfalls]:
        if steps not in self._tried:
            self._tried[steps] = yield from self._judge(steps)
        return shortfalls(self._tried[steps])

    def _may_help(self, start: Steps, axis: Axis) -> bool:
        if (axis.reserve and not self._is_hemmed_in) or dict(start).keys() & set(axis.excludes):
            return False
        return any(
            (axis.settles or not each.is_coupled)
            and (each.check.utilisation or 0) < self._futile.get((axis.name, each.check.id), math.inf)
            for each in self._tried[start]
        )

    def _remaining(self, steps: Steps) -> tuple[int, int]:
        """How many of the first clauses still stand in the way, and how many in all."""
        left = shortfalls(self._tried[steps]).keys()
        return len(left & shortfalls(self._tried[self._origin]).keys()), len(left)

    def _climb(self, start: Steps, axis: Axis, bound: float) -> Trying[list[Steps]]:
        """The steps at which clauses give way. Where some never do, also the step that eased them most."""
        at_start = standing = last = shortfalls(self._tried[start])
        first = step = dict(start).get(axis.name, 0)
        found, stride, easiest = list[Steps](), 1, (_NOTABLY * _excess(standing), start)
        while standing and len(self._tried) < self._budget and (to := self._next(start, axis, step, stride, bound)):
            now = yield from self._try(with_step(start, axis.name, to))
            while to - 1 > step and standing.keys() - now.keys() and self._usable(with_step(start, axis.name, to - 1)):
                lower = yield from self._try(with_step(start, axis.name, to - 1))
                if not standing.keys() - lower.keys():
                    break
                to, now = to - 1, lower
            if standing.keys() - now.keys():
                found.append(with_step(start, axis.name, to))
            elif step == first and all(now[id] == last[id] for id in standing):
                at_end = yield from self._far_end(start, axis, bound)
                # The ground may be the same in a first and a last layer, and better in one between.
                is_layered = axis.course == "layered" and any(each.is_of_ground for each in self._tried[start])
                if not is_layered and all(at_end.get(id, -1) == ratio for id, ratio in standing.items()):
                    break
            elif axis.course != "layered" and all(_is_worse(now[id], last[id]) for id in standing):
                if axis.course == "smooth" or step > first:
                    break
            standing = {id: now[id] for id in standing if id in now}
            if axis.course == "smooth" and min(needs := _needs(standing, last, to - step), default=0) > axis.most - to:
                if len(needs) == len(standing):
                    break
            easiest = min(easiest, (_excess(standing), with_step(start, axis.name, to)))
            goes_singly = axis.course == "listed" or (axis.course == "layered" and self._is_exact)
            step, last, stride = (
                to,
                now,
                1 if goes_singly else max(min(*_needs(standing, last, to - step) or [STRIDE // 2], STRIDE), 1),
            )
        self._futile |= {(axis.name, id): _NOTABLY * (at_start[id] or 0) for id in standing}
        return found + [easiest[1]] * bool(standing and easiest[1] != start and bound == math.inf)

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
    return max((2.0 if ratio is None else ratio for ratio in standing.values()), default=0.0)


def _is_worse(now: float | None, last: float | None) -> bool:
    return now is not None and last is not None and now > last


def _needs(now: Shortfalls, last: Shortfalls, steps: int) -> list[int]:
    """The steps that each easing clause needs at its present rate of gain, which on a smooth axis only falls."""
    return [
        int((ratio - 1) * steps / (before - ratio))
        for id, ratio in now.items()
        if ratio is not None and (before := last.get(id)) is not None and before > ratio
    ]
