"""The last proof: all changes in their types, on the whole site."""

import math
from collections.abc import Iterable

from design.sizing.changes import Steps, Subject, is_saving
from design.sizing.clashes import Neighbours
from design.sizing.families import in_types
from design.sizing.obstacles import Obstacle
from design.sizing.proximity import APART, Proximity, apart
from design.sizing.savings import is_worthwhile
from design.sizing.sizer import Sizer
from design.sizing.trials import WIDE, Standing

ATTEMPTS, RETREATS = 3, 10


def adopt_types(sizer: Sizer, proved: dict[Subject, Steps], reference: Standing) -> None:
    """`reference` is the check with the `proved` changes. Others retreat towards those until nothing is the worse."""
    sizer.unrounded = dict(sizer.chosen)
    retreats = _Retreats(sizer, proved)
    for _ in range(ATTEMPTS):
        if not (harm := _eased(sizer, retreats, reference)):
            return
        movable = Proximity(retreats.movable)
        retreats.step_back({e for each in harm for e in movable.within(each.element, 4 * APART)}, fully=True)
    sizer.check_all()
    if sizer.harmed(reference, to_the_letter=True):
        retreats.step_back(retreats.movable, fully=True)
        sizer.check_all()


def _eased(sizer: Sizer, retreats: "_Retreats", reference: Standing) -> list[Obstacle]:
    """The harm that is left once easing no longer lessens it. A large site needs more rounds than a small one."""
    counts: list[int] = []
    while True:
        sizer.check_all()
        harm = sizer.harmed(reference, to_the_letter=True)
        if not harm or (len(counts) > 1 and len(harm) >= counts[-2]):
            return harm
        counts.append(len(harm))
        _ease(sizer, retreats, harm, reference)


class _Retreats:
    """For each subject, its change and then ever safer ones."""

    def __init__(self, sizer: Sizer, proved: dict[Subject, Steps]) -> None:
        self._sizer, self._options, typed = sizer, dict[Subject, list[Steps]](), in_types(sizer.chosen)
        for each in sizer.chosen | proved:
            types = [steps for steps in typed.get(each, ()) if each.can_take(steps) and is_worthwhile(each, steps)]
            own = [sizer.chosen.get(each, ())] if each in proved else []
            self._options[each] = list(dict.fromkeys([*types, *own, proved.get(each, ())]))
        self.step_back(())

    @property
    def movable(self) -> list[Subject]:
        return [each for each, options in self._options.items() if len(options) > 1]

    def step_back(self, subjects: Iterable[Subject], *, fully: bool = False) -> None:
        for each in subjects:
            self._options[each] = self._options[each][-1 if fully else 1 :]
        self._sizer.chosen = {each: options[0] for each, options in self._options.items() if options[0]}
        if crowded := self._crowded():
            self.step_back(crowded)

    def _crowded(self) -> list[Subject]:
        """A type may be too large for its place, or take the room that another needs to retreat into."""
        sizer = self._sizer
        if all(is_saving(steps) for steps in sizer.chosen.values()):
            return []
        changes, movable = sizer.changes(), dict.fromkeys(self.movable)
        neighbours = Neighbours(sizer.site, changes)
        return [
            each
            for each in movable
            if each in changes and not is_saving(sizer.chosen[each]) and neighbours.clash(each, changes[each])
        ]


def _ease(sizer: Sizer, retreats: _Retreats, harm: list[Obstacle], reference: Standing) -> None:
    """The nearest to each harm steps back; of two neighbours, first the one that has shrunk more.

    Only the clauses that were harmed are checked again, and only round those that moved.
    """
    ids, everyone = {each.check.id for each in harm}, Proximity(sizer.subjects)
    reach = math.inf if sizer.site.project.records or any(each.needs_whole_site for each in harm) else WIDE
    for _ in range(RETREATS):
        movable = Proximity(retreats.movable)
        nearest = dict.fromkeys(subject for each in harm for subject in movable.nearest(each.element))
        moved = apart(sorted(nearest, key=lambda each: each.change(sizer.chosen.get(each, ())).volume))
        moved = retreats.movable if any(each.element.kind == "site" for each in harm) else moved
        retreats.step_back(moved)
        near = [element for each in moved for other in everyone.within(each.lead, APART) for element in other.watched]
        watched = dict.fromkeys([*(each.element for each in harm), *near])
        site = sizer.changed_site(None, {sizer.site.cap_of(each) or each for each in watched}, reach)
        harm = [found for each in watched for found in site.harm(each, ids, reference, to_the_letter=True)]
        if not harm or not moved:
            return
