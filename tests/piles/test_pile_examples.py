"""The piled examples, from their IFC files."""

import itertools
import json
import math

import pytest
from pytest import approx

from examples.coastal_building import build as coastal
from examples.loess_hall import build as hall
from examples.reclaimed_depot import build as depot
from tests.settlement.quadrature import from_group, integral
from tests.support import command

# Model-computed from the printed formulas, by a script that uses nothing of this program.
DEPOT = {
    "db33:10.2.2": (677.4, 1296.19),
    "db33:10.2.7-1": (290.1, 560.9),
    "db33:10.2.9-1": (849.59, 1185.23),
    "db33:10.4.1-punching": (3100, 7970.05),
    "db33:10.4.1-shear": (1550, 5279.4),
    "db33:10.4.1-pile-punching": (775, 2438.33),
}


def elements_of(example, model, out):
    folder = example.FOLDER
    inputs = ["--loads", folder / "loads.csv", "--basis", folder / "basis.toml"]
    assert command("check", folder / model, *inputs, "--out", out, "--format", "json").code == 0
    results = json.loads((out / "results.json").read_text("utf-8"))
    assert results["status"] == "pass"
    return {each["name"]: each for each in results["elements"]}


@pytest.mark.parametrize(("example", "model"), [(hall, "hall.ifc"), (depot, "depot.ifc")])
def test_the_files_are_those_that_the_scripts_build(example, model):
    assert (example.FOLDER / model).read_bytes() == example.build().data()
    assert (example.FOLDER / "loads.csv").read_bytes() == example.load_table().encode()


def test_the_hall_loses_the_loess_and_bears_on_the_modelled_bell(tmp_path):
    """At this pile the loess ends near 8.63 m and the clay near 13.03 m."""
    pile = elements_of(hall, "hall.ifc", tmp_path)["JK-A1-1"]
    ultimate = math.pi * 0.5 * (86 * 4.4 + 80 * (14.8 - 13.03)) + 0.8 ** (1 / 3) * 3600 * math.pi / 4
    assert pile["values"]["Ra_kN"] == approx(ultimate / 2 - math.pi * 0.5 * 15 * 6.83, rel=3e-3)


def test_the_depot_is_checked_for_uplift_and_downdrag(tmp_path):
    found = elements_of(depot, "depot.ifc", tmp_path)
    assert {"db33:10.2.7-1", "db33:10.2.9-1", "db33:10.1.5-tension"} <= {
        each["id"] for each in found["PHC-A1-1"]["checks"]
    }
    assert {"db33:10.2.7-2", "db33:10.4.8-top"} <= {each["id"] for each in found["CT-A1"]["checks"]}
    pairs = {
        each["id"]: (each["demand"], each["capacity"])
        for name in ("CT-A1", "PHC-A1-1")
        for each in found[name]["checks"]
        if each["id"] in DEPOT
    }
    assert pairs == {id: approx(pair, rel=1e-4) for id, pair in DEPOT.items()}


def test_the_coastal_building_settles_as_mindlins_point_solution_sums(tmp_path):
    """From all 44 piles on one column of ground, without the annex. The tips take 254 kN of a capacity of 1,292."""
    found = elements_of(coastal, "building.ifc", tmp_path)["CT-B2"]["values"]
    caps = [(x, y, (y != 6) + (x in (0, 21.6))) for x in (0, 7.2, 14.4, 21.6) for y in (0, 6, 12)]

    def stress(z):
        total = 0.0
        for (x, y, edges), (u, v) in itertools.product(caps, coastal.LAYOUTS[4]):
            spots, N = coastal.LAYOUTS[3 if edges == 2 else 4], 0.88 * (3650, 2900, 1950)[edges]
            N += 3.9 * (1.95 * (2 - (x in (0, 21.6))) + 1.35 * (1 + (y == 6)))  # Half of each tie, at 3.9 kN/m.
            total += N / len(spots) * from_group(z, spots, (7.2 + u - x, 6 + v - y), length=30, alpha=0.197) / 4
        return total

    assert found["s_prime_mm"] == approx(integral(stress, 30, 30 + found["zn_m"]) / 24, rel=0.02)
