"""Pits that lie apart have their own tests and monitored points."""

import pytest
import shapely

from tests.records.sites import checked, daily, found, site
from tests.support import prism

SIDES = {"S": (-0.8, -0.8, 18.8, 0), "N": (-0.8, 12, 18.8, 12.8), "W": (-0.8, 0, 0, 12), "E": (18, 0, 18.8, 12)}
ITEMS = ("wall_top_displacement", "wall_top_settlement", "wall_displacement", "ground_settlement", "water_change")


def two_pits(standard, checks, basis="", apart=80.0):
    walls = [
        prism(f"地连墙{pit}{side}", "wall", shapely.box(x + x0, y0, x + x1, y1), -16.0, 0.0)
        for pit, x in (("A", 0.0), ("B", apart))
        for side, (x0, y0, x1, y1) in SIDES.items()
    ]
    text = f'standard = "{standard}"\nchecks = ["{checks}"]\nconcrete.grade = "C30"\n{basis}\n'
    return site(walls, text + "pit = { depth = 6, grade = 2, neighbours = [] }")


def statuses(results, id):
    return [each.status for each in found(results, id)]


@pytest.mark.parametrize(
    ("basis", "apart", "expected"),
    [
        ("records.complete = true", 80, ["pass", "warning"]),
        ("", 80, ["pass"]),
        ("records.complete = true", 21, ["pass"]),
    ],
)
def test_panels_of_one_pit_do_not_count_for_another(basis, apart, expected):
    rows = [f"地连墙A{side},,sonic,I,,," for side in SIDES]
    assert statuses(checked(two_pits("db42", "construction", basis, apart), rows), "db42:8.5.13") == expected


def watched(pit, x=None, items=(*ITEMS, "neighbour_crack")):
    rows = [row for item in items for row in daily(f",{pit}{item}", item, [0, 1])]
    return rows + [f",{pit}{item},{name},{at},m,," for item in items for name, at in (("x", x), ("y", -1)) if x]


@pytest.mark.parametrize(
    ("of_b", "expected"),
    [(watched("B", 85), "pass"), (watched("B", 85, ITEMS[:1]), "fail"), (watched("B"), "not_checked"), ([], "fail")],
)
def test_each_pit_needs_the_monitored_items(of_b, expected):
    results = checked(two_pits("softsoil", "monitoring", "records.complete = true"), watched("A", 5) + of_b)
    assert statuses(results, "softsoil:9.2.7") == ["pass", expected]
