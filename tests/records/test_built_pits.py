"""Pits that were overdug, or whose supports were built thin or short, against the same pits modelled so."""

import pytest

from tests.excavations.pits import bar, frustum, pile_row, tie
from tests.records.sites import CLAY, box_pit, checked, found, notices, site
from tests.records.test_built_thinner import BARS, pit
from tests.support import element_of, pile

CONCRETE = 'concrete.grade = "C30"\nsteel.grade = "HRB400"\nsupport = { steel = 3927, links = 2260 }\n'


def propped(standard="db42", depth=7.0, overdig=0.5, size=(0.6, 0.8), post=0.8, more="", checks='"excavation"'):
    struts = [bar(f"Z{n}", "strut", (3 + 6 * n, 0, -1.5), (3 + 6 * n, 12, -1.5), size) for n in range(3)]
    elements = [*box_pit(), *struts, pile("LZ", (9, 6), post, -1.5, -20, "king_post")]
    basis = f'standard = "{standard}"\nchecks = [{checks}]\n{CONCRETE}{BARS}'
    basis += f"pit.depth = {depth}\npit.grade = 2\npit.overdig = {overdig}\npit.neighbours = []\n{more}"
    return site(elements, basis, soils=[CLAY])


def ratios(results, id):
    assert (own := [each.utilisation for each in found(results, id) if each.utilisation])
    return own


@pytest.mark.parametrize(
    "row",
    ["site,,overdig,800,mm", pytest.param("site,,dig_depth,7.8,m", marks=pytest.mark.sweep)],
)
def test_an_overdig_deepens_the_floor_and_each_stage(row):
    built, deeper = checked(propped(), [f"{row},,"]), checked(propped(depth=7.8, overdig=1.3))
    for id in ("db42:6.2.6", "db42:6.3.5", "db42:6.9.11", "db42:6.9.13"):
        assert ratios(built, id) == pytest.approx(ratios(deeper, id))
    assert not notices(built, "record-adverse")


@pytest.mark.sweep
def test_an_overdig_at_one_wall_deepens_its_side_alone():
    design, built = (checked(propped(), rows) for rows in ([], ["S,,overdig,800,mm,,", "site,,dig_depth,7.1,m,,"]))
    grown = [b > a for a, b in zip(ratios(design, "db42:6.2.6"), ratios(built, "db42:6.2.6"), strict=True)]
    assert sorted(grown) == [False, False, False, True]


@pytest.mark.sweep
def test_an_overdig_deepens_stated_stages():
    def staged(more):
        return f"pit.stages = [{{ dig = {-2.5 - more} }}, {{ dig = {-7 - more}, supports = [-1.5] }}]"

    built = checked(propped(more=staged(0)), ["site,,overdig,500,mm,,"])
    deeper = checked(propped(depth=7.5, more=staged(0.5)))
    assert ratios(built, "db42:6.9.11") == pytest.approx(ratios(deeper, "db42:6.9.11"))


@pytest.mark.sweep
@pytest.mark.parametrize("standard", ["db33", "db42", "softsoil"])
@pytest.mark.parametrize("row", ["site,,overdig,900,mm", "Z1,,section_deviation,-150,mm", "LZ,,diameter,650,mm"])
def test_a_worse_pit_eases_no_check_and_no_alarm(standard, row):
    design = propped(standard, checks='"excavation", "monitoring"')
    moved = ["S,W1,wall_top_displacement,10,mm,2025-03-01,"]
    before, after = (
        {
            (e.name, c.id, c.part): c.utilisation
            for e in checked(design, rows).subjects
            for c in e.checks
            if c.utilisation
        }
        for rows in (moved, [*moved, f"{row},,"])
    )
    assert not [key for key in before.keys() & after.keys() if after[key] < 0.999 * before[key]]
    assert any(after[key] > 1.05 * before[key] for key in before.keys() & after.keys())


@pytest.mark.sweep
def test_a_thin_strut_is_no_stronger_than_one_modelled_so():
    built = checked(propped(), [f"Z{n},,section_deviation,-150,mm,," for n in range(3)])
    own, thin = ratios(built, "db42:6.9.11"), ratios(checked(propped(size=(0.45, 0.65))), "db42:6.9.11")
    assert all(each >= least for each, least in zip(own, thin, strict=True))
    assert own[1] == pytest.approx(thin[1], rel=0.01)
    assert not notices(built, "record-adverse")


@pytest.mark.sweep
def test_a_thin_post_is_no_stronger_than_one_modelled_so():
    """It keeps its designed weight."""
    built, thin = checked(propped(), ["LZ,,diameter,650,mm,,"]), checked(propped(post=0.65))
    assert 1 <= ratios(built, "db42:6.9.13")[0] / ratios(thin, "db42:6.9.13")[0] < 1.2
    assert not notices(built, "record-adverse")


@pytest.mark.sweep
def test_an_overdig_deepens_a_nailed_face():
    def nailed(more):
        heads = [(2 + 3 * n, 12 + 0.3 * (6 - z), -z) for z in (1, 3, 5) for n in range(4)]
        nails = [tie(f"T{n}", "nail", head, 7, 15, 0.12) for n, head in enumerate(heads)]
        basis = f"pit.grade = 3\nanchor = {{ area = 380, f_y = 360 }}\n{more}"
        return pit([frustum("坑", (0, 0, 15, 12), -6, 0, 1.8), *nails], basis, '["excavation", "stability"]')

    built, deeper = checked(nailed(""), ["坑,,overdig,600,mm,,"]), checked(nailed("pit.depth = 6.6\npit.overdig = 1.1"))
    assert ratios(built, "db42:6.12.6") == pytest.approx(ratios(deeper, "db42:6.12.6"))


@pytest.mark.sweep
def test_a_short_anchor_is_as_stiff_as_one_modelled_so():
    def force(length, rows=()):
        anchors = [tie(f"M{n}", "anchor", (1.2 + 2.4 * n, 0, -2), length, 20) for n in range(6)]
        basis = f"pit = {{ depth = 7, grade = 2 }}\n{BARS}anchor = {{ free_length = 7, area = 420, f_y = 1320 }}"
        return element_of(checked(pit([*pile_row(toe=-15.0), *anchors], basis), rows), "M0").values["Nk_kN"]

    assert (
        force(22, [f"M{n},,length_deviation,-10,m,," for n in range(6)])
        == pytest.approx(force(12), rel=1e-4)
        != force(22)
    )
