"""What changed, why, and what counts as a regression."""

from dataclasses import replace

import pytest

from schemas.results import CaseResult, Check, ElementResult, Given, InputFile, Notice, Results, Trace, worst
from service.diff import compare, summary
from service.reports.json_file import read_results
from tests.service.bench import pad_upload
from tests.support import borehole, command, load, pad, pile, run, soil, write_results

BASIS = 'checks = ["bearing"]\n'


def pads(width=3.6, N=1900, fak=200, water=5.0, basis=BASIS, names=("J-1", "J-2"), shift=0.0):
    elements = [pad(names[0], (width, 4.0), at=(shift, 0)), pad(names[1], (3.0, 3.0), at=(8, 0))]
    values = {"gamma": 19, "e": 0.7, "IL": 0.5, "Es": 8} | ({"fak": fak} if fak else {})
    ground = [borehole(("1", 30), water_depth=water)], [soil("1", "粉质黏土", "可塑", **values)]
    return run(elements, *ground, [load(names[0], N), load(names[1], 900)], basis)


def piled(tip=-22.0, N=2000, count=4, spread=1.0):
    spots = [(-spread, -1), (1, 1), (1, -1), (-1, 1)][:count]
    elements = [
        pad("CT", (4, 4), -2.0, 1.0, kind="pile_cap"),
        *(pile(f"P{n}", at, tip=tip) for n, at in enumerate(spots)),
    ]
    soils = [soil("1", "粉质黏土", "可塑", gamma=19, qsa=20, qpa=500)]
    return run(
        elements, [borehole(("1", 40))], soils, [load("CT", N)], 'checks = ["pile-axial"]\npiles.method = "bored"'
    )


def causes(old, new):
    return {change.name: list(change.causes) for change in compare(old, new).changed}


def made_up(*checks, site=False, name="J", at=0.0):
    """An element with checks that the program does not have."""
    geometry = None if site else replace(GEOMETRY, centroid_xy_m=(at, 0.0))
    return ElementResult(
        name, name, "site" if site else "footing", worst(c.status for c in checks), geometry, {}, checks
    )


def check(id, status, demand=1.0, inputs=(), family="bearing", **others):
    return Check(id, status, demand, 2.0, "", demand / 2, None, "", "", family, working=Trace(tuple(inputs)), **others)


def results(*elements, **others):
    return Results(status=worst(each.status for each in elements), elements=elements, **others)


GEOMETRY = pads().elements[0].geometry


def test_equal_inputs_change_nothing_even_through_a_file():
    for made in (pads, piled):
        diff = compare(read_results("old", write_results(made())), made())
        assert (diff.changed, diff.added, diff.removed, diff.gate) == ((), (), (), "pass")


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        ({"width": 3.2}, {"J-1": ["width 3.6 → 3.2 m"]}),
        ({"N": 2300}, {"J-1": ["N 1900 → 2300 kN (K1)"]}),
        ({"N": 1900.2}, {"J-1": ["N 1900 → 1900.2 kN (K1)"]}),
        ({"shift": 0.25}, {"J-1": ["moved 0.25 m"]}),
        ({"fak": 150}, dict.fromkeys(("J-1", "J-2"), ["fak 200 → 150 kPa (1 粉质黏土)"])),
        ({"fak": None}, dict.fromkeys(("J-1", "J-2"), ["fak 200 kPa → not given (1 粉质黏土)"])),
        ({"water": 0.5}, dict.fromkeys(("J-1", "J-2"), ["water level -5 → -0.5 m"])),
        ({"basis": BASIS + "gamma_G = 22"}, dict.fromkeys(("J-1", "J-2"), ["gamma_G 20 → 22 kN/m³"])),
        ({"basis": BASIS + '[[override]]\nmatch.name = "J-2"\ngamma_G = 22'}, {"J-2": ["gamma_G 20 → 22 kN/m³"]}),
    ],
)
def test_each_edit_is_named_on_the_elements_that_it_touches(edit, expected):
    assert causes(pads(), pads(**edit)) == expected


def test_a_cap_and_its_piles_explain_each_other():
    shorter = causes(piled(), piled(tip=-18.0))
    assert shorter["CT"][0] == "piles P0, P1, P2, P3: shaft length 20 → 16 m, tip level -22 → -18 m"
    assert shorter["P0"] == ["shaft length 20 → 16 m", "tip level -22 → -18 m"]
    assert causes(piled(), piled(N=2400))["P2"] == ["cap CT: N 2000 → 2400 kN (K1)"]
    fewer = compare(piled(), piled(count=3))
    assert [each.name for each in fewer.removed] == ["P3"]
    assert {change.causes for change in fewer.changed} == {("pile P3: removed",)}


def test_a_check_unknown_to_the_diff_is_explained_by_its_recorded_inputs():
    def crack(width):
        return results(made_up(check("new:1", "pass", width, [Given("crack", width, "mm", "record", "C4")])))

    assert causes(crack(0.2), crack(0.3)) == {"J": ["crack 0.2 → 0.3 mm (C4)"]}


def test_a_change_with_no_cause_of_its_own_points_to_the_nearest_edit():
    def site(N, settlement):
        loaded, other = pads(N=N).elements
        far = made_up(check("new:1", "pass"), name="far", at=90.0)
        far = replace(far, loads=loaded.loads)
        return results(loaded, replace(other, values={"settlement_mm": settlement}), far)

    change = next(each for each in compare(site(1900, 20.0), site(2300, 23.0)).changed if each.name == "J-2")
    assert change.causes == ("neighbour J-1: N 1900 → 2300 kN (K1)",)
    assert change.effects == ("settlement_mm 20 → 23",)


def test_a_result_that_stays_next_to_nothing_has_not_changed():
    def tilted(tilt):
        return results(replace(made_up(check("a", "pass", tilt)), values={"tilt": tilt}))

    assert [len(compare(tilted(1e-6), tilted(tilt)).changed) for tilt in (9e-6, 0.002)] == [0, 1]


def test_new_ids_are_matched_by_position_but_not_across_the_site():
    diff = compare(pads(), pads(width=3.2, names=("A", "B")))
    assert [(each.global_id, each.previous_global_id) for each in diff.changed] == [("A", "J-1")]
    assert (diff.added, diff.removed, diff.unchanged) == ((), (), 1)
    moved = compare(pads(), pads(names=("A", "J-2"), shift=-9.0))
    assert ([each.name for each in moved.added], [each.name for each in moved.removed]) == (["A"], ["J-1"])


def test_a_repeated_id_is_matched_by_position():
    twins = [made_up(check("a", status), at=at) for status, at in (("pass", 0.0), ("fail", 9.0))]
    assert compare(results(*twins), results(*reversed(twins))).changed == ()


@pytest.mark.parametrize(
    ("before", "after", "change", "gate"),
    [
        (("pass", "pass"), ("fail", "pass"), "newly_failing", "fail"),
        (("fail", "pass"), ("fail", "fail"), "newly_failing", "fail"),
        (("fail", "pass"), ("pass", "fail"), "newly_failing", "fail"),
        (("fail",), ("fail", "fail"), "newly_failing", "fail"),
        (("not_checked",), ("fail",), "newly_failing", "fail"),
        (("pass",), ("not_checked",), "changed", "not_checked"),
        (("fail", "pass"), ("fail", "not_checked"), "changed", "not_checked"),
        (("pass",), (), "changed", "not_checked"),
        (("fail",), ("not_checked",), "changed", "not_checked"),
        (("pass",), ("warning",), "changed", "pass"),
        (("fail", "fail"), ("fail", "pass"), "changed", "pass"),
        (("fail",), ("warning",), "fixed", "pass"),
    ],
)
def test_what_is_a_regression(before, after, change, gate):
    old, new = (results(made_up(*(check(str(n), each) for n, each in enumerate(side)))) for side in (before, after))
    diff = compare(old, new)
    assert (diff.changed[0].change, diff.gate) == (change, gate)


def test_a_known_failure_that_grows_is_a_regression_and_one_that_shrinks_is_not():
    def failing(demand):
        return results(made_up(check("a", "fail", demand)))

    assert [compare(failing(2.2), failing(demand)).gate for demand in (2.1, 2.2, 2.25, 2.6)] == ["pass"] * 3 + ["fail"]


def test_a_failure_taken_out_of_scope_is_not_fixed():
    old = results(made_up(check("db33:1", "fail", family="settlement"), check("db33:2", "pass")))
    scope = replace(old.scope, standards=("db33",), families_left_out=("settlement",))
    assert compare(old, results(made_up(check("db33:2", "pass")), scope=scope)).changed[0].change == "changed"


def test_a_failure_hidden_by_an_override_is_not_fixed_and_is_counted():
    narrowed = BASIS + '[[override]]\nmatch = { name = "J-1" }\nchecks = ["uplift"]'
    diff = compare(pads(width=1.5), pads(width=1.5, basis=narrowed))
    assert (diff.gate, diff.unwatched) == ("pass", 1) and "no longer checked" in summary.verdict(diff).en
    old = results(made_up(check("db33:1", "fail", family="settlement"), check("db33:2", "pass")))
    new = results(made_up(check("db33:2", "pass")))
    hidden = replace(new, basis={"override": [{"match": {"name": ["J"]}, "checks": ["bearing"]}]})
    assert [(each.changed[0].change, each.unwatched) for each in (compare(old, hidden), compare(old, new))] == [
        ("changed", 1),
        ("fixed", 0),
    ]


def test_an_alarm_whose_records_are_withheld_is_not_fixed():
    alarm = check("db42:1", "fail", inputs=[Given("record.settlement", 40.0, "mm", "record")], family="monitoring")
    old = results(made_up(alarm, check("db42:2", "pass")), inputs=(InputFile("records", "r.csv", "0"),))
    diff = compare(old, results(made_up(check("db42:2", "pass"))))
    assert (diff.changed[0].change, diff.unwatched) == ("changed", 1)


def test_a_line_names_its_piles_once_and_shows_what_moved():
    diff = compare(piled(), piled(tip=-20.0))
    assert all(line.count("piles P0") <= 1 for line in summary.lines(diff, "en", 9))
    assert "; " not in "".join(summary.lines(compare(pads(), pads(width=3.0, N=1000)), "zh", 9))
    old, new = (results(replace(made_up(check("a", "pass")), values={"settlement_mm": s})) for s in (40.0, 43.0))
    assert "(settlement_mm 40 → 43)" in "".join(summary.lines(compare(old, new), "en", 9))


def test_added_elements_and_new_gaps_count():
    old = results(made_up(check("a", "pass")))
    for status, gate in (("pass", "pass"), ("fail", "fail"), ("not_checked", "not_checked")):
        assert compare(old, results(*old.elements, made_up(check("a", status), name="K", at=9.0))).gate == gate
    gap = replace(old, notices=(Notice("unreadable", "J-9 has no solid.", "", "J-9", blocking=True),))
    assert (compare(old, gap).gate, compare(gap, gap).gate) == ("not_checked", "pass")


def test_a_new_alarm_or_failure_on_the_site_counts():
    def site(*checks):
        return results(made_up(check("a", "pass")), site=made_up(*checks, site=True, name="site") if checks else None)

    def alarm(*points):
        cases = tuple(CaseResult(point, "warning" if point in points else "pass", None) for point in ("A", "B"))
        return site(check("m", "warning", family="monitoring", cases=cases))

    assert compare(site(), site(check("s", "fail"))).gate == "fail"
    assert compare(site(check("s", "fail", part="A")), site(*(check("s", "fail", part=p) for p in "AB"))).gate == "fail"
    assert [compare(old, alarm("A", "B")).gate for old in (site(), alarm("A"), alarm("A", "B"))] == [
        "fail",
        "fail",
        "pass",
    ]


def test_the_commands(tmp_path):
    def checked(name, *options, without="", **edits):
        arguments = []
        for role, (file, data) in pad_upload(**edits).items():
            (tmp_path / file).write_bytes(data)
            arguments += (
                [] if role == without else [tmp_path / file] if role == "model" else [f"--{role}", tmp_path / file]
            )
        return command("check", *arguments, "--out", tmp_path / name, "--format", "json", *options)

    good, bad = (tmp_path / name / "results.json" for name in ("good", "bad"))
    assert [checked("good").code, checked("bad", width=1.5).code] == [0, 1]
    assert checked("out", "--baseline", bad, width=1.5).code == 0
    assert checked("out", "--baseline", good, without="loads").code == 3
    worse = checked("out", "--baseline", good, width=1.5)
    assert worse.code == 1 and "width 2 → 1.5 m" in worse.out
    (change,) = command("diff", good, bad, "--json").json()["changed"]
    assert (change["before"], change["after"], change["causes"]) == ("pass", "fail", ["width 2 → 1.5 m"])
    assert "宽度 1.5 → 2 m" in command("diff", bad, good, "--lang", "zh").out
    for unusable in (tmp_path / "loads.csv", tmp_path / "absent.json"):
        assert [command("diff", good, unusable).code, checked("none", "--baseline", unusable).code] == [2, 2]
    assert not (tmp_path / "none").exists()
