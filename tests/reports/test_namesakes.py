"""A name that several elements share is never all that a notice, a case or an input says of one of them."""

from dataclasses import replace
from functools import cache

import pytest

from design.engine.ledger import Spot
from ifc_io.model.authoring import ModelWriter
from service import pipeline
from service.diff import summary
from service.diff.changes import compare
from service.reports.book.plain_words import BookWording
from service.reports.digest import Digest
from service.reports.review.titles import TitledWording

HOLES = b"borehole,x,y,collar,water_depth,layer,bottom_depth\nZK1,0,0,0,10,1,30\n"
SOILS = "layer,name,state,gamma,Es,fak,e,IL\n1,粉质黏土,可塑,19,8,180,0.7,0.5\n".encode()
BASIS = b'standard = "gb50007"\ngrade = "B"\nchecks = ["bearing", "settlement"]\nbuilding.structure = "frame"\n'


@cache
def results():
    """Four pads of one name, of which the last has no load and the third a setting that nothing reads."""
    model = ModelWriter("Alike")
    for x in (-6.005, 0, 6, 12):
        sets = {"Geotech_Design": {"piles.bars": 8}} if x == 6 else None
        model.element("IfcFooting", "Pad", [model.extrusion(model.rectangle(2, 2), 0.6)], (x, 0, -1.5), sets=sets)
    for x in (-6.005, 0, 6, 12, 30):
        model.element(
            "IfcColumn", "C", [model.extrusion(model.rectangle(0.4, 0.4), 4)], (x, 0, -1.5 if x == 30 else -0.9)
        )
    loads = "combination,kind,N,x,y\n" + "".join(f"D,dead,{N},{x},0\n" for N, x in ((300, -6.005), (600, 0), (400, 6)))
    file = pipeline.File
    inputs = pipeline.Inputs(
        [file("m.ifc", model.data())], [file("holes.csv", HOLES)], file("soils.csv", SOILS),
        [file("loads.csv", loads.encode())], (), file("basis.toml", BASIS),
    )  # fmt: skip
    return pipeline.check(inputs).results


def wordings(language):
    digest = Digest(results())
    return BookWording(language, digest.names_and_marks, placed=digest.placed_names), TitledWording(language, digest)


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize(
    ("code", "plain", "marked"),
    [
        ("foundation-unloaded", "Pad (12.00, 0.00)", "J4"),
        ("input-unused", "Pad (6.00, 0.00)", "J3"),
        ("left-out-support", "C (30.00, 0.00)", "C (30.00, 0.00)"),
    ],
)
def test_a_notice_gives_the_place_and_reports_the_mark_where_there_is_one(language, code, plain, marked):
    (notice,) = (each for each in results().notices if each.code == code and plain in each.message)
    for wording in wordings(language):
        assert marked in wording.message(notice) and "Pad" not in wording.message(notice)


def test_both_ends_of_a_differential_settlement_are_told():
    check = next(each for each in results().elements[0].checks if each.id.endswith("differential"))
    for wording in wordings("zh"):
        assert [wording.label(each.of) for each in check.working.inputs if each.name == "s"] == ["J1", "J2"]


def test_a_place_that_is_no_elements_or_a_longer_name_keeps_its_words():
    placed = Digest(results()).placed_names
    assert (
        placed("Pad (0.00, 0.00), Pad (0.02, 0.00), X-Pad (6.00, 0.00)") == "J2, Pad (0.02, 0.00), X-Pad (6.00, 0.00)"
    )


def test_the_changes_give_places_and_count_the_site_apart():
    old = results()
    site = replace(old.elements[0], global_id="site", name="Site", kind="site", geometry=None)
    diff = compare(replace(old, site=site), replace(old, scope=replace(old.scope, standards=("db33",)), site=None))
    assert diff.unwatched == 1 and "elements" not in summary.verdict(diff).en and "site" in summary.verdict(diff).en
    assert summary.losses(diff, "zh")[0][1] == "场地"
    (removed,) = compare(old, replace(old, elements=old.elements[:-1])).removed
    assert (removed.name, summary.label_of(removed, "zh")) == ("Pad", "Pad (12.00, 0.00)")


@pytest.mark.parametrize("other", ["class", "file"])
def test_a_name_is_shared_across_classes_and_files_but_not_with_a_column(other):
    models = [ModelWriter("One"), *[ModelWriter("Two")] * (other == "file")]
    pads = ((models[0], "IfcFooting", "Footing", 0), (models[0], "IfcFooting", "J9", 12))
    for model, ifc_class, name, x in (
        *pads,
        (models[-1], "IfcSlab" if other == "class" else "IfcFooting", "Footing", 6),
    ):
        model.element(ifc_class, name, [model.extrusion(model.rectangle(2, 2), 0.6)], (x, 0, -1.5))
    models[0].element("IfcColumn", "J9", [models[0].extrusion(models[0].rectangle(0.4, 0.4), 4)], (12, 0, -0.9))
    files = [pipeline.File(f"{at}.ifc", each.data()) for at, each in enumerate(models)]
    project = pipeline.check(pipeline.Inputs(files, basis=pipeline.File("basis.toml", BASIS))).project
    assert {Spot(each).label for each in project.elements} == {"Footing (0.00, 0.00)", "Footing (6.00, 0.00)", "J9"}
