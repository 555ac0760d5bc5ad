"""The search along an axis does not give up too soon."""

import math
from dataclasses import replace

import pytest

from design.sizing.changes import THICKNESS, Axis, Change, Subject
from design.sizing.descent import Descent
from design.sizing.obstacles import Obstacle
from service import pipeline
from tests.sizing.sites import Sketch, row


def test_thickness_is_followed_past_a_jump_in_punching():
    """The ratios are those of a combined pad whose two perimeters merge at the third step."""
    ratios = [2.15, 1.59, 1.2, 1.29, 1.05]
    run = pipeline.check(
        Sketch().prism("IfcFooting", "J", (0, 0, 1, 1), -2, -1).inputs([row("J", 900)], 'checks = ["bearing"]')
    )
    failed = next(check for each in run.results.elements for check in each.checks if check.id == "db33:5.1.1-1")
    (pad,) = run.project.elements
    subject = Subject(pad, (), (Axis(THICKNESS, 30),), lambda steps: Change({}, {}, concrete=steps[THICKNESS]))

    def judge(steps):
        yield from ()
        step = dict(steps).get(THICKNESS, 0)
        return [Obstacle(pad, replace(failed, utilisation=ratio)) for ratio in ratios[step : step + 1]]

    with pytest.raises(StopIteration) as end:
        next(Descent(subject, judge, subject.change, 200, True).cheapest((), math.inf))
    assert end.value.value == ((THICKNESS, 5),)


def test_two_faults_get_both_remedies_although_the_budget_runs_out_along_the_axes():
    """Each fault gives way at the fourth step of its own axis."""
    run = pipeline.check(
        Sketch().prism("IfcFooting", "J", (0, 0, 1, 1), -2, -1).inputs([row("J", 900)], 'checks = ["bearing"]')
    )
    (pad,), failed = run.project.elements, run.results.elements[0].checks[0]
    axes = (Axis("plan", 30), Axis(THICKNESS, 30))
    subject = Subject(pad, (), axes, lambda steps: Change({}, {}, concrete=sum(steps.values())))

    def judge(steps):
        yield from ()
        ratios = {axis.name: 1.35 - 0.1 * dict(steps).get(axis.name, 0) for axis in axes}
        return [Obstacle(pad, replace(failed, id=id, utilisation=ratio)) for id, ratio in ratios.items() if ratio > 1]

    with pytest.raises(StopIteration) as end:
        next(Descent(subject, judge, subject.change, 9, False).cheapest((), math.inf))
    assert dict(end.value.value) == {"plan": 4, THICKNESS: 4}
