"""Passing over combinations that cannot govern, and sharing work among like elements, change no result."""

import random
from dataclasses import astuple, replace

import numpy as np
import pytest

from design.engine.run import check_project
from design.engine.site import Site
from design.loading import recipes
from design.loading.combinations import joined, resultants
from geometry.frames import Move
from tests.omissions.sites import SUBJECTS, pads, piled, site
from tests.support import load

SEEDS = [seed for seed in range(100) if SUBJECTS[seed % len(SUBJECTS)] in (pads, piled)]
SITES = [*SEEDS[:4], *(pytest.param(seed, marks=pytest.mark.sweep) for seed in SEEDS[4:])]
VARIABLE = {"L": "live", "WX": "wind", "WY": "wind", "E": "earthquake"}


def with_copies(project):
    """Each foundation has its like 12 m away, with its piles and its column."""
    move = Move(1, 12j, 0.0)

    def copy(each):
        identity = replace(each.identity, global_id=f"{each.global_id}'", name=f"{each.name}'")
        return replace(move.element(each), identity=identity)

    loads = (replace(each, element=f"{each.element}'") for each in project.loads)
    return replace(project, elements=(*project.elements, *map(copy, project.elements)), loads=(*project.loads, *loads))


def under_load_cases(seed, variable=VARIABLE):
    """Wind may be strong enough to pull on piles."""
    rng, project = random.Random(seed), with_copies(site(seed))
    weights = {each.element: each.N for each in project.loads if each.kind == "characteristic" and each.N > 0}
    loads = [load(name, 0.8 * N, "dead", "D") for name, N in weights.items()]
    for name, N in weights.items():
        for case, kind in variable.items():
            size = N * (0.03 if kind == "live" else rng.choice([0.05, 0.15, 0.6]))
            Mx, My, Hx, Hy, axial = (size * rng.uniform(-k, k) for k in (1, 1, 0.1, 0.1, 1))
            loads.append(load(name, 0.15 * N if kind == "live" else axial, kind, case, Mx=Mx, My=My, Hx=Hx, Hy=Hy))
    return replace(project, loads=tuple(loads))


def outline(results):
    checks = [(each.name, c.id, c.part, c.status, c.combination) for each in results.subjects for c in each.checks]
    return results.status, checks, results.notices, results.not_applicable, results.questions, set(results.assumed)


def messages(results):
    """With the owners of all inputs, which must be each element's own."""
    return [(c.message, {given.of for given in c.working.inputs}) for each in results.subjects for c in each.checks]


def numbers(results):
    found = [(c.demand, c.capacity, c.utilisation) for each in results.subjects for c in each.checks]
    return [number for row in found for number in row], [each.values for each in results.subjects]


@pytest.mark.parametrize("seed", SITES)
def test_the_short_cuts_give_what_trying_everything_gives(seed, monkeypatch):
    quick = check_project(project := under_load_cases(seed))
    monkeypatch.setattr(Site, "tries_everything", True)
    whole = check_project(project)
    assert outline(quick) == outline(whole)
    assert messages(quick) == messages(whole)
    assert numbers(quick)[0] == pytest.approx(numbers(whole)[0])
    assert numbers(quick)[1] == [pytest.approx(values) for values in numbers(whole)[1]]
    tried = [sum(len(c.cases) for each in e.subjects for c in each.checks) for e in (quick, whole)]
    assert tried[0] <= tried[1]


@pytest.mark.parametrize("seed", [SEEDS[1], *(pytest.param(seed, marks=pytest.mark.sweep) for seed in SEEDS[2:6])])
def test_the_worst_sets_of_load_cases_come_within_half_a_percent_of_all(seed, monkeypatch):
    project = under_load_cases(seed, {"R1": "roof", "R2": "roof", "R3": "roof", **VARIABLE})
    project = replace(
        project, elements=site(seed).elements, loads=tuple(e for e in project.loads if "'" not in e.element)
    )
    whole = check_project(project)
    monkeypatch.setattr(recipes, "MOST_SETS", 4)
    worst = check_project(project)
    was, now = (
        {(e.name, c.id): c.utilisation or 0.0 for e in each.subjects for c in e.checks} for each in (whole, worst)
    )
    assert "load-worst-sets" in {notice.code for notice in worst.notices}
    between = {key for key in was if key[1].endswith(("-differential", "-tilt"))}
    for clause in {clause for _, clause in between if clause.endswith("-differential")}:
        greatest = [max(each[key] for key in between if key[1] == clause) for each in (was, now)]
        assert greatest[1] >= 0.995 * greatest[0]
    assert {key: now[key] for key in now.keys() - between} == pytest.approx(
        {key: was[key] for key in was.keys() - between}, rel=0.005
    )


def test_twelve_live_cases_reach_a_verdict():
    """Those that press act, and lead together: N = 1000 + 10 + 30 + … + 110 = 1360 kN."""
    project = site(SEEDS[1])
    live = [load("CT0", 10.0 * (-1) ** (at + 1) * at, "live", f"L{at}", My=5.0 * at) for at in range(1, 13)]
    results = check_project(
        replace(project, loads=(load("CT0", 1000, "dead", "D"), load("CT1", 1000, "dead", "D"), *live))
    )
    (cap,) = (each for each in results.elements if each.name == "CT0")
    assert max(each.N for each in cap.loads if each.kind == "characteristic") == pytest.approx(1360)
    assert cap.status != "not_checked"


def test_a_table_of_loads_gives_what_its_combinations_give_one_by_one():
    """Ready combinations stand among those of load cases, in every order that joining can give."""
    project = under_load_cases(SEEDS[1])
    ready = (load("CT0", 900, "basic", "B1", Mx=40), load("CT0", 700, "characteristic", "K1", Hy=25))
    placed = Site(replace(project, loads=(*project.loads, *ready)))
    (every,) = (placed.combinations_of(cap) for cap in placed.elements if cap.label == "CT0")
    table = joined(every.of(("seismic",)), [], every.of(("basic",)), every[:2], every.of(("characteristic",)))
    listed = [*(each for kind in ("seismic", "basic") for each in every if each.kind == kind), every[0], every[1]]
    listed += [each for each in every if each.kind == "characteristic"]
    assert len(table) == len(listed) > 50
    assert list(table) == [table[at] for at in range(-len(table), 0)] == listed
    totals = [astuple(each.about(3.0, -2.0, -5.0))[:5] for each in listed]
    for given in (table, listed):
        assert resultants(given, (3.0, -2.0, -5.0)) == pytest.approx(np.array(totals))
