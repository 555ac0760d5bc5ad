"""Expected factors are those of DB33 3.0.6 with GB 50009's ψ, worked out apart from the code."""

import random

import pytest

from design.loading.assignment import assign_loads
from design.standards.db33 import combinations
from schemas.errors import InputError
from tests.support import borehole, check_of, load, pad, pile, project, run, soil, step_of

CASES = [
    load(N=1000, kind="dead", combination="D"),
    load(N=300, kind="live", combination="L"),
    load(N=50, kind="wind", combination="W", My=100),
]


def assigned(elements, loads, basis="", capped=()):
    found, notices = assign_loads(project(elements, loads=loads, basis=basis), set(capped))
    return {element.name: each for element, each in found.items()}, {notice.code: notice.blocking for notice in notices}


SEPARATE = 'loads.cases = [{name = "L*", separate = true}]'


def by_name(loads, kind, basis=""):
    found, _ = assigned([pad()], loads, basis)
    return {each.combination: round(each.about(0, 0, 0).N, 6) for each in found["J"] if each.kind == kind}


def test_the_printed_formulas():
    assert combinations.characteristic(1000, 300, [0.6], [50]) == 1330
    assert combinations.quasi_permanent(1000, [0.4], [300]) == 1120
    assert combinations.basic(1.2, 1000, 1.4, 300, [1.4], [0.6], [50]) == pytest.approx(1662)
    assert combinations.simplified_basic(1000) == 1350
    assert combinations.with_importance(1.1, 100) == pytest.approx(110)
    assert (
        combinations.combination_for("uplift").live_factor == 0
        and combinations.combination_for("stability").live_factor == 1
    )
    assert not combinations.combination_for("settlement").with_wind_and_earthquake


def test_cases_of_a_building():
    assert by_name(CASES, "characteristic") == {
        "D": 1000, "D + L": 1300, "D + W": 1050, "D − W": 950, "D + L + 0.6 W": 1330, "D + L − 0.6 W": 1270,
        "D + W + 0.7 L": 1260, "D − W + 0.7 L": 1160,
    }  # fmt: skip
    assert by_name(CASES, "quasi_permanent") == {"D": 1000, "D + 0.5 L": 1150}
    basic = by_name(CASES, "basic")
    assert (basic["1.3 D + 1.5 L + 0.9 W"], basic["1.35 D + 1.35 L"], basic["D − 1.5 W"]) == (1795, 1755, 925)
    assert assigned([pad()], CASES)[1] == {"load-combined": False, "load-factors-assumed": False}


def test_the_basis_gives_the_factors():
    toml = 'loads = {gamma_G = 1.2, gamma_Q = 1.4, basic = "factors", reverse = false, cases = [{name = "L", psi_q = 0.8}]}'
    assert max(by_name(CASES, "basic", toml).values()) == 1662 and min(by_name(CASES, "basic", toml).values()) == 1000
    assert by_name(CASES, "quasi_permanent", toml)["D + 0.8 L"] == 1240
    assert max(by_name(CASES, "basic", 'loads.basic = "simplified"').values()) == 1795.5


def test_alternatives_never_act_together():
    winds = [load(N=N, kind="wind", combination=name) for name, N in (("WX+", 50), ("WX-", -40))]
    assert by_name([CASES[0], *winds], "characteristic") == {"D": 1000, "D + WX+": 1050, "D + WX-": 960}
    lives = [load(N=at, kind="live", combination=f"L{at}") for at in range(1, 13)]
    assert len(by_name([CASES[0], *lives], "characteristic", '[[loads.cases]]\nname = "L*"\ngroup = "a"')) == 13
    assert max(by_name([CASES[0], *lives], "characteristic").values()) == pytest.approx(1000 + 78)
    apart = by_name([CASES[0], *lives], "characteristic", SEPARATE)
    assert max(apart.values()) == pytest.approx(1000 + 12 + 0.7 * 66)


def test_earthquake_and_bridges():
    quake = load(N=200, kind="earthquake", combination="E")
    assert by_name([*CASES, quake], "seismic") == {
        "D + E": 1200,
        "D − E": 800,
        "D + 0.5 L + E": 1350,
        "D + 0.5 L − E": 950,
    }
    assert max(by_name([*CASES, quake], "characteristic").values()) == 1330
    bridge = 'standard = "jtg3363"'
    assert by_name(CASES, "characteristic", bridge)["D + L + W"] == 1350
    assert by_name(CASES, "quasi_permanent", bridge) == {"D": 1000, "D + 0.4 L": 1120}
    assert by_name([*CASES, quake], "seismic", bridge) == {"D + E": 1200, "D − E": 800}


@pytest.mark.parametrize("seed", range(20))
def test_the_extremes_are_those_of_choosing_each_action_by_its_sign(seed):
    chance = random.Random(seed)
    effects = [chance.uniform(-300, 300) for _ in range(chance.randint(1, 4))]
    rows = [CASES[0], *(load(N=N, kind="live", combination=f"L{at}") for at, N in enumerate(effects))]
    found, together = (by_name(rows, "characteristic", toml).values() for toml in (SEPARATE, 'standard = "db33"'))
    for extreme, sign in ((max, 1), (min, -1)):
        harmful = [N for N in effects if sign * N > 0]
        assert extreme(found) == pytest.approx(1000 + 0.7 * sum(harmful) + 0.3 * extreme([0, *harmful]))
        assert extreme(together) == pytest.approx(1000 + sum(harmful))


def test_a_check_shows_its_combination_and_the_report_its_assumed_factors():
    results = run(
        [pad()],
        [borehole(("1", 20))],
        [soil("1", "粉质黏土", gamma=19, fak=200, e=0.7, IL=0.5, Es=8)],
        CASES,
        'checks = ["bearing"]',
    )
    check = check_of(results, "J", "db33:5.1.1-1")
    assert check.combination == "D + L + 0.6 W" and step_of(check, "db33:3.0.6-1").result == 1330
    assert check.demand == pytest.approx(1330 / 6 + 20 * 1.5)
    assert ("psi_c", 0.6) in {(each.name, each.value) for each in results.assumed}


def test_several_columns_add_up_about_the_centroid():
    found, notices = assigned([pad(size=(6, 2))], [load("", 400, x=-2, y=0), load("", 600, combination="k1", x=2, y=0)])
    (combination,) = found["J"]
    assert (combination.about(0, 0, 0).N, combination.about(0, 0, 0).My) == (1000, 400) and not notices


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([load(), load("K-9")], {"load-unmatched": True}),
        ([load(), load("", x=50, y=0)], {"load-unmatched": True}),
        ([load(x=1500, y=0)], {"load-outside": True}),
        ([load("KZ1", x=0, y=0)], {"load-by-position": False}),
        ([load(), load()], {"load-repeated": True}),
        ([load(), load(N=20)], {"load-summed": False}),
        ([load(x=-1, y=0), load(x=1, y=0), load(combination="K2", x=1, y=0)], {"load-incomplete": True}),
        ([load("", x=-1, y=0), load("", combination="K2", x=1, y=0)], {"load-incomplete": True}),
        ([load(), load(combination="K2", x=0.3, y=0)], {"load-uneven": False}),
        ([load(kind="live")], {"load-uncombined": True}),
        ([load(), load(kind="", combination="C1")], {"load-kind-unknown": True}),
        ([load(), load(kind="", combination="C1", origin="model")], {"file-wins": False}),
        ([load(x=-1, y=0, enveloped=True), load(x=1, y=0, enveloped=True)], {"load-envelope-shared": False}),
    ],
)
def test_nothing_is_silent(rows, expected):
    assert assigned([pad()], rows)[1] == expected


def test_a_dead_case_must_reach_every_column():
    rows = [load("", kind="dead", combination="D", x=-1, y=0), load("", kind="live", combination="L", x=1, y=0)]
    assert assigned([pad()], rows)[1]["load-incomplete"]


def test_a_table_replaces_the_models_loads_on_its_own_elements_only():
    rows = [load(N=1, origin="model"), load("B", 2, origin="model"), load(N=3, combination="K2")]
    found, notices = assigned([pad(), pad("B", at=(9, 0)), pad("C", at=(19, 0))], rows)
    assert {name: [each.loads[0].N for each in given] for name, given in found.items()} == {"J": [3], "B": [2]}
    assert notices == {"file-wins": False, "foundation-unloaded": False}


def test_a_shared_name_loads_each_unless_a_position_picks_one():
    twins = [pad("Ｊ(1)"), pad("Ｊ(1)", at=(9, 0))]
    assert len(assign_loads(project(twins, loads=[load("j(1)")]), set())[0]) == 2
    assert list(assign_loads(project(twins, loads=[load("j(1)", x=9, y=0)]), set())[0]) == twins[1:]


def test_loads_on_a_column_or_a_capped_pile_reach_the_cap():
    under, column = pile(at=(0.5, 0)), pad("KZ1", (0.4, 0.4), -0.9, 3, (-0.5, 0), "column")
    found, notices = assigned([pad(kind="pile_cap"), under, column], [load("P"), load("KZ1")], capped=[under])
    assert [each.x for each in found["J"][0].loads] == pytest.approx([0.5, -0.5]) and notices == {
        "load-passed-down": False
    }


def test_an_unknown_kind_in_a_model_is_an_error():
    with pytest.raises(InputError, match="m.ifc, #5: 'service' is no kind"):
        assigned([pad()], [load(kind="service", origin="model", place="m.ifc, #5")])
