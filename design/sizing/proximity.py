"""Which subjects stand near an element, or near each other."""

from collections.abc import Iterable

import shapely

from design.sizing.changes import Subject
from schemas.elements import Element
from schemas.solids import Plan

APART = 8.0
"""Metres between foundations that may change at once where each bears on its neighbours."""


class Proximity:
    def __init__(self, subjects: Iterable[Subject]) -> None:
        pairs = [(subject, each) for subject in subjects for each in subject.watched]
        self._owners = [subject for subject, _ in pairs]
        self._tree = shapely.STRtree([each.shape.outline for _, each in pairs])

    def nearest(self, element: Element) -> list[Subject]:
        """One, unless there is none."""
        return [self._owners[at] for at in sorted(self._tree.query_nearest(element.shape.outline))[:1]]

    def within(self, element: Element, distance: float) -> list[Subject]:
        found = self._tree.query(element.shape.outline, "dwithin", distance)
        return list(dict.fromkeys(self._owners[at] for at in sorted(found)))


def spread_out(outlines: list[Plan], distance: float) -> list[int]:
    """The places of as many as keep this distance from each other, taken in order."""
    tree, found, barred = shapely.STRtree(outlines), [], set()
    for at, outline in enumerate(outlines):
        if at not in barred:
            found.append(at)
            barred.update(tree.query(outline, "dwithin", distance).tolist())
    return found


def apart(subjects: list[Subject]) -> list[Subject]:
    return [subjects[at] for at in spread_out([each.lead.shape.outline for each in subjects], APART)]
