"""An override whose elements were renamed or exported anew must not leave a pass behind."""

import pytest

from ifc_io.files import File
from ifc_io.idle_overrides import Subject, about_idle_overrides, subjects_of
from schemas.basis import Basis, Override
from schemas.elements import Identity
from service import pipeline
from tests.service.bench import PAD, pad_loads, pad_model
from tests.support import pad

PADS = [Subject(Identity("a", "J-1"), "footing"), Subject(Identity("b", "J-2"), "footing")]
SUBJECTS = [*PADS, Subject(Identity("c", "KZ"), "column")]
PILED = [Subject(Identity("a", "Cap 1"), "pile_cap", {"concrete.grade": "C35"}), Subject(Identity("b", "P1"), "pile")]
BORED, COVER = {"piles.method": "bored"}, {"concrete.cover": 0.07}
THIN, THICK = {"footing.bar_diameter": 12}, {"footing.bar_diameter": 20}


@pytest.mark.parametrize(("name", "status"), [("J-1", "fail"), ("DJ-1", "not_checked")])
def test_a_new_name_does_not_turn_a_failure_into_a_pass(name, status):
    """950 / 6 + 30 = 188 kPa: over 180 kPa at a depth of 0.5 m, and under 210.4 kPa at the model's 1.5 m."""
    basis = PAD["basis"][1] + b'[[override]]\nmatch = { name = "J-1" }\nbearing.depth = 0.5\n'
    inputs = pipeline.Inputs(
        [File(*pad_model(name=name))], [File(*PAD["boreholes"])], File(*PAD["soils"]), [File(*pad_loads(950))],
        basis=File("basis.toml", basis),
    )  # fmt: skip
    assert pipeline.check(inputs).results.status == status


@pytest.mark.parametrize(
    ("overrides", "blocking"),
    [
        ([({"name": ("j-*", "KZ")}, THIN)], []),
        ([({"global_id": ("a", "gone")}, THIN)], [True]),
        ([({"name": ("J-*", "TJ-*")}, THIN)], [False]),
        ([({"name": ("J-1", "TJ-*")}, THIN)], [True]),
        ([({"name": ("old",)}, {"kind": "ignore"})], [True]),
        ([({"name": ("DJ-*",), "kind": ("footing",)}, THIN)], [True]),
        ([({"name": ("DJ-*",)}, THIN), ({"kind": ("footing", "column")}, {"footing.bar_diameter": 16})], [True]),
        ([({"name": ("DJ-*",)}, THICK)], [False]),
        ([({"kind": ("pile",)}, THIN)], [False]),
        ([({"kind": ("pile", "footing")}, THIN)], []),
        ([({"global_id": ("a", "b", "gone")}, THIN)], [False]),
        ([({"global_id": ("a", "gone")}, THIN), ({"global_id": ("b",)}, {"footing.bar_diameter": 16})], [False]),
    ],
)
def test_what_matches_nothing_bars_a_pass_only_if_an_element_may_have_lost_its_values(overrides, blocking):
    basis = Basis(THICK, tuple(Override(*each) for each in overrides))
    assert [notice.blocking for notice in about_idle_overrides(basis, SUBJECTS)] == blocking


def named(*patterns):
    return {"name": patterns}


@pytest.mark.parametrize(
    ("subjects", "overrides", "blocks"),
    [
        (SUBJECTS, [(named("ZH*"), BORED | COVER), (named("CT*"), THIN | COVER), ({"kind": ("pile",)}, BORED)], False),
        (SUBJECTS, [(named("*承台*"), COVER), (named("Pile Cap*"), THIN), ({"class": ("IfcPile",)}, COVER)], False),
        (SUBJECTS, [(named("X*"), BORED), (named("X-1"), BORED)], False),
        (SUBJECTS, [(named("X*"), COVER)], True),
        (SUBJECTS, [(named("CT-1"), COVER)], True),
        (SUBJECTS, [(named("J-9*"), {"bearing.depth": 0.5})], True),
        (SUBJECTS, [(named("X*"), COVER), (named("J*"), {"concrete.cover": 0.04})], False),
        (SUBJECTS, [(named("X*"), COVER), (named("J*"), THICK)], True),
        (SUBJECTS, [(named("X*"), COVER), (named("*"), {"concrete.cover": 0.04})], True),
        (SUBJECTS, [(named("J-A*"), COVER), (named("J*"), {"concrete.cover": 0.04})], True),
        (PADS, [(named("X-1"), COVER), (named("J*"), {"concrete.cover": 0.04})], True),
        (PADS, [(named("X-1"), COVER), (named("J-1", "J-2"), {"concrete.cover": 0.04})], False),
        (PADS, [(named("J-1", "J-2"), {"concrete.cover": 0.04}), (named("J2"), COVER)], True),
        (PADS, [(named("J-1", "J-2"), {"concrete.cover": 0.04}), (named("J-3", "J-4"), COVER)], False),
        (PADS, [({"global_id": ("gone",)}, COVER), (named("J-1", "J-2"), {"concrete.cover": 0.04})], True),
        (SUBJECTS, [(named("J-9"), {"footing.bar_diameter": 25, "concrete.gamma": 25.0})], False),
        (SUBJECTS, [(named("J-9"), {"concrete.grade": "C25"})], False),
        (SUBJECTS, [(named("ZH*"), {"kind": "pile"}), (named("TEMP*"), {"kind": "ignore"})], False),
        (PILED, [(named("TEMP*"), {"kind": "ignore"})], True),
        (PILED, [(named("TEMP*"), {"kind": "ignore"}), (named("P*"), BORED)], False),
        (PILED, [(named("CFG*"), {"kind": "treatment_column"})], True),
        (PILED, [(named("ZH*"), BORED)], True),
        (PILED, [(named("DJ*"), {"piles.Ra": 300})], True),
        (PILED, [(named("*垫层*"), {"kind": "ignore"})], False),
        (PADS, [(named("J*"), {"concrete.cover": 0.04}), (named("*附楼*"), COVER)], True),
        (PADS, [(named("*-1", "*-2"), {"concrete.cover": 0.04}), (named("*-9"), COVER)], False),
        (PILED, [(named("DJ*"), THIN)], False),
        (PILED, [(named("CT*"), {"concrete.grade": "C30"})], True),
        (PILED, [(named("CT*"), {"concrete.grade": "C40"})], False),
    ],
)
def test_a_shared_basis_bars_a_pass_only_where_an_element_could_be_the_lost_one(subjects, overrides, blocks):
    notices = list(about_idle_overrides(Basis(THICK, tuple(Override(*each) for each in overrides)), subjects))
    assert notices and any(each.blocking for each in notices) == blocks
    assert any(subject.identity.name in each.message for each in notices for subject in subjects) == blocks


IGNORE = {"kind": "ignore"}
BED = pad("Slab 200", (2.6, 3.6), -1.7, 0.2)


@pytest.mark.parametrize(
    ("others", "pattern", "settings", "blocks"),
    [
        ([], "FB*", COVER, False),
        ([], "*筏板*", COVER, False),
        ([], "JL*", COVER, False),
        ([], "Foundation Slab*", COVER, True),
        ([pad("Slab", at=(20, 0))], "*筏板*", COVER, True),
        ([pad("Slab", (8, 9), at=(20, 0))], "FB*", COVER, True),
        ([pad("Beam", (0.6, 9), at=(20, 0))], "JL*", COVER, True),
        ([], "*垫层*", IGNORE, False),
        ([BED], "*垫层*", IGNORE, True),
        ([BED], "DC*", IGNORE, True),
        ([pad("Floor", (20, 20), height=0.3, kind="raft")], "TEMP*", IGNORE, True),
        ([pad("筏板", (20, 20), height=0.3, kind="raft")], "TEMP*", IGNORE, False),
    ],
)
def test_a_bases_shape_tells_whether_it_may_be_the_lost_one(others, pattern, settings, blocks):
    basis = Basis({}, (Override(named(pattern), settings),))
    assert [each.blocking for each in about_idle_overrides(basis, subjects_of([pad(), *others], basis))] == [blocks]
