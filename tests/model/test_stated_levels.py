"""A level of the basis on the wrong datum keeps the run from passing, and the notice's remedy ends that."""

import pytest

from ifc_io.files import File
from ifc_io.model.authoring import ModelWriter
from ifc_io.project import Inputs, read_project
from tests.tables.files import text


def doubts(toml, collar, water="", floor=0.0, pier=False):
    model = ModelWriter("m")
    model.storey("1F", floor)
    model.element("IfcFooting", "J", [model.extrusion(model.rectangle(3, 3), 0.6)], (0, 0, floor - 2))
    if pier:
        model.element("IfcColumn", "桥墩", [model.extrusion(model.rectangle(1, 1), 6)], (0, 0, floor - 1.4))
    log = text(f"borehole,x,y,collar,water_depth,layer,bottom_depth\nZK1,0,0,{collar},{water},1,20\n")
    project, _ = read_project(Inputs([File("m.ifc", model.data())], [log], basis=text(toml)))
    return [each for each in project.notices if each.code == "level-doubted"]


@pytest.mark.parametrize(
    ("toml", "collar", "water", "floor", "bars"),
    [
        ("ground_level = -0.3", -0.3, 2, 0, None),
        ("ground_level = 0.3", -0.3, 2, 0, False),
        ("ground_level = 4.5", -0.3, 2, 0, True),
        ("ground_level = 4.5\nsite.datum = 0", 1.2, 2, 0, True),
        ("ground_level = 1.5", 1.5, 2, 0, True),
        ("ground_level = 1.5\nsite.datum = 0", 1.5, 2, 0, False),
        ("ground_level = 4.5\nsite.datum = 4.8", 9.0, 2, 0, True),
        ("ground_level = 0.6\nsite.datum = 0.9", 1.5, 2, 0, True),
        ("ground_level = 3\nsite.datum = 52", 55, 2, 0, False),
        ("[[override]]\nmatch = { name = 'J' }\nground_level = 4.5", -0.3, 2, 0, None),
        ("ground_level = 4.5", 4.5, 2, 4.8, None),
        ("low_water_level = 2.5\nsite.datum = 4.8", 4.5, 2, 0, True),
        ("low_water_level = -2.3\nsite.datum = 4.8", 4.5, 2, 0, None),
        ("water_level = 2.5", -0.3, "", 0, True),
        ("water_level = 2.5", -0.3, 2, 0, False),
        ("flotation.level = 0.5", -0.3, 2, 0, None),
        ("flotation.level = 4", -0.3, 2, 0, False),
        ("flotation.level = -0.5", 4.5, 1, 4.8, True),
        ("water_level = -1", 52, "", 52.3, True),
        ("water_level = -1", 4.5, 5, 4.8, None),
        ("water_level = 2", 4.5, 0.2, 4.8, None),
        ("water_level = -12", -0.3, 1, 0, None),
    ],
)
def test_a_level_on_the_other_datum(toml, collar, water, floor, bars):
    assert [each.blocking for each in doubts(toml, collar, water, floor)] == ([] if bars is None else [bars])


def test_the_notice_gives_the_level_to_write():
    (absolute,), (relative,) = (
        doubts("ground_level = 4.5\nsite.datum = 4.8", 6),
        doubts("water_level = -1", 52, 1, 52.3),
    )
    assert "write -0.30" in absolute.message and "改为 -0.30" in absolute.message_zh
    assert "write 51.30" in relative.message and "改为 51.30" in relative.message_zh


def test_a_river_may_stand_above_the_storey_of_a_bridge():
    toml = "standard = 'jtg3363'\nlow_water_level = 2"
    assert doubts(toml, -0.3) and not doubts(toml, -0.3, pier=True)
