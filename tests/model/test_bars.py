"""Modelled bars give the steel that was drawn, and never more."""

import json
import math
import random

import numpy as np
import pytest
from pytest import approx

from design.engine.joining import join
from geometry.tubes import centre_lines
from ifc_io.files import File
from ifc_io.project import Inputs, read_project
from schemas.solids import Mesh
from service import pipeline
from tests.model.exporter import Export, ring, square
from tests.support import command


def disk(model, d, *points):
    return model.f.createIfcSweptDiskSolid(
        model.f.createIfcPolyline([model.point(*each) for each in points]), d / 2000 * model.k
    )


def bars(model, *items, d=None, grade="HRB400", **placed):
    return model.add(
        "IfcReinforcingBar", "bar", *items, NominalDiameter=d and d / 1000 * model.k, SteelGrade=grade, **placed
    )


def layer(model, way, d, spacing, z, size=(3.0, 2.0), skip=(), hook=0.0, reach=None):
    """Across the whole of a rectangle, with 50 mm at the ends, and at most half a space at the sides."""
    length, width = size[::-1] if way == "y" else size
    count, items = math.ceil(1000 * width / spacing - 1e-6), []
    for number in (number for number in range(count) if number not in skip):
        start, end = reach(number) if reach else (0.05 - length / 2, length / 2 - 0.05)
        path = [(start, z + hook), (start, z), (end, z), (end, z + hook)] if hook else [(start, z), (end, z)]
        across = (number - (count - 1) / 2) * spacing / 1000
        items.append(
            disk(model, d, *((at, across, level) if way == "x" else (across, at, level) for at, level in path))
        )
    return items


def pad(size=(3.0, 2.0), ifc_class="IfcFooting", name="J", **placed):
    model = Export()
    return model, model.add(ifc_class, name, model.box(*size, -2, -1.4), **placed)


def steel(model, name="J"):
    found = next(each for each in model.read().elements if each.name == name).settings
    return {key.partition(".")[2]: value for key, value in found.items()}


@pytest.mark.parametrize("x", [(1, 0, 0), (3, 4, 0), (-1, 9, 0)])
def test_a_pad_s_two_layers_at_any_angle_beside_starter_bars(x):
    model, host = pad(at=(500, 70, 0), x=x)
    starters = [disk(model, 25, (a + 0.3, b, -1.9), (a, b, -1.9), (a, b, 0)) for a in (-0.2, 0.2) for b in (-0.2, 0.2)]
    bars(model, *layer(model, "x", 16, 125, -1.952), *layer(model, "y", 12, 200, -1.938), *starters, within=host)
    assert steel(model) == {
        "bar_diameter": 16, "bar_spacing": 125, "short_bar_diameter": 12, "short_bar_spacing": 200, "cover": 0.04,
        "grade": "HRB400",
    }  # fmt: skip


@pytest.mark.parametrize(
    ("along", "expected"),
    [
        (lambda m: layer(m, "x", 16, 125, -1.952, skip=[5]), (16, 250)),
        (lambda m: 2 * layer(m, "x", 16, 125, -1.952), (16, 125)),
        (lambda m: layer(m, "x", 16, 125, -1.952, reach=lambda n: (-1.45, 1.15) if n % 2 else (-1.15, 1.45)), (16, 125)),
        (lambda m: layer(m, "x", 16, 125, -1.952, reach=lambda n: (-1.45, 0.5 if n == 7 else 1.45)), (16, 250)),
        (lambda m: [*layer(m, "x", 16, 125, -1.952, skip=[5]), *layer(m, "x", 14, 125, -1.952)], (14, 125)),
        (lambda m: [e for ends in ((-1.45, 0.3), (-0.3, 1.45)) for e in layer(m, "x", 16, 125, -1.952, reach=lambda n: ends)], (16, 125)),  # noqa: B023
        (lambda m: layer(m, "x", 16, 125, -1.952, skip=range(8)), None),
        (lambda m: layer(m, "x", 16, 125, -1.952, reach=lambda n: (-1.15, 1.15)), None),
        (lambda m: layer(m, "x", 16, 125, -1.45), None),
        (lambda m: layer(m, "x", 16, 125, -1.8), None),
        (lambda m: layer(m, "x", 16, 125, -2.05), None),
    ],
    ids=["one lost", "twice", "staggered", "one short", "one thin", "lapped", "half", "short", "on top", "high", "below"],
)  # fmt: skip
def test_a_layer_counts_as_at_its_weakest(along, expected):
    model, _ = pad()
    bars(model, *along(model), *layer(model, "y", 12, 200, -1.938))
    found = steel(model)
    assert (found and (found["bar_diameter"], found["bar_spacing"])) == (expected or {})
    assert ("bars-unread" in [each.code for each in model.read().notices]) == (expected is None)


@pytest.mark.parametrize(("written", "grade"), [("HRB 400", "HRB400"), ("HRBF500E", "HRB500"), ("B500B", None)])
def test_a_grade_as_it_is_written(written, grade):
    model, _ = pad()
    bars(model, *layer(model, "x", 16, 125, -1.952), *layer(model, "y", 12, 200, -1.938), grade=written)
    assert steel(model).get("grade") == grade


def test_no_loss_of_bars_gives_more_steel_than_is_left():
    rng = random.Random(3)
    for _ in range(8):
        model, _ = pad()
        lost = rng.sample(range(20), rng.randrange(1, 6))
        bars(model, *layer(model, "x", 16, 100, -1.952, skip=lost), *layer(model, "y", 12, 200, -1.938))
        assert 2000 / steel(model).get("bar_spacing", math.inf) <= 20 - len(lost)


@pytest.mark.parametrize(("across", "expected"), [((16, 150), (16, 150)), ((10, 200), None)])
def test_a_square_has_no_long_way_so_the_lighter_layer_stands_for_both(across, expected):
    model, _ = pad((2.4, 2.4))
    bars(model, *layer(model, "x", 16, 120, -1.952, (2.4, 2.4)), *layer(model, "y", *across, -1.936, (2.4, 2.4)))
    found = steel(model)
    assert (found and (found["bar_diameter"], found["bar_spacing"])) == (
        expected or {}
    ) and "short_bar_spacing" not in found


def test_a_raft_s_top_and_a_cap_s_hooks():
    model, _ = pad((8, 8), "IfcSlab", "筏板")
    for way, z in (("x", -1.95), ("y", -1.93), ("x", -1.45), ("y", -1.47)):
        bars(
            model,
            *layer(model, way, 20, 200 if z < -1.5 else 250, z, (8, 8)),
            grade="HRB500" if z < -1.5 else "HRB400E",
        )
    assert steel(model, "筏板") == {
        "bar_diameter": 20, "bar_spacing": 200, "top_bar_diameter": 20, "top_bar_spacing": 250, "cover": 0.04,
        "grade": "HRB400",
    }  # fmt: skip
    model, _ = pad(name="承台")
    bars(model, *layer(model, "x", 20, 200, -1.89, hook=0.25), *layer(model, "y", 20, 200, -1.87, hook=0.3), grade=None)
    assert steel(model, "承台") == {"bar_diameter": 20, "bar_spacing": 200, "cover": 0.1, "cap_hook": 0.25}


def test_a_ground_beam():
    model = Export()
    model.add("IfcBeam", "基础梁", model.box(6, 0.4, -2, -1.2))
    bottom = [disk(model, 20, (-2.95, y, -1.95), (2.95 if y else 1.0, y, -1.95)) for y in (-0.15, -0.07, 0, 0.15)]
    bars(model, *bottom, *(disk(model, 16, (-2.95, y, -1.25), (2.95, y, -1.25)) for y in (-0.15, 0.15)))
    link = [(0, -0.165, -1.965), (0, 0.165, -1.965), (0, 0.165, -1.235), (0, -0.165, -1.235), (0, -0.165, -1.965)]
    bars(model, disk(model, 8, *link), grade="HPB300")
    found = steel(model, "基础梁")
    assert found["grade"] == "HRB400"
    assert (found["beam_bottom_steel"], found["beam_top_steel"], found["cover"]) == (942, 402, 0.04)


def test_bars_as_revit_and_tekla_write_them_and_in_a_model_of_their_own():
    (concrete, _), model = pad(), Export("IFC2X3")
    f = model.f
    bend = f.createIfcCircle(model.axes((1.4, 0, 0.05), z=(0, -1, 0), x=(1, 0, 0)), 0.05 * model.k)
    turns = ([f.createIfcParameterValue(each)] for each in (1.5 * math.pi, 2 * math.pi))
    parts = [
        f.createIfcPolyline([model.point(-1.45, 0, 0), model.point(1.4, 0, 0)]),
        f.createIfcTrimmedCurve(bend, *turns, True, "PARAMETER"),
    ]
    curve = f.createIfcCompositeCurve(
        [f.createIfcCompositeCurveSegment("CONTINUOUS", True, each) for each in parts], False
    )
    source = f.createIfcRepresentationMap(
        model.axes(), model.body([f.createIfcSweptDiskSolid(curve, 9.2, None, 0.0, 2.57)])
    )
    targets = (
        f.createIfcCartesianTransformationOperator3D(LocalOrigin=model.point(0, y / 10, -1.952))
        for y in range(-9, 10, 2)
    )
    bars(model, *(f.createIfcMappedItem(source, target) for target in targets), d=16)
    bars(
        model,
        *(model.extrusion(model.circle(0.0133), 1.9, (x / 10, -0.95, -1.938), z=(0, 1, 0)) for x in range(-14, 15, 2)),
    )
    bars(model, model.loft(square(0.02, -1.9), square(0.02, 0)))
    project = read_project(Inputs([concrete.file(), model.file()]))[0]
    found = project.elements[0].settings
    assert [found[f"footing.{name}"] for name in ("bar_diameter", "bar_spacing", "short_bar_diameter")] == [16, 200, 12]
    assert any(each.message.startswith("1 reinforcing bars") for each in project.notices)


def caged(tips, radius=0.242, rake=0.0, spread=math.tau, dowels=False):
    model, placed = Export(), {"z": (rake, 0, 1), "x": (0, 1, 0), "at": (0, 0, -2)}
    model.add("IfcFooting", "CT", model.box(1.6, 1.6, -2, -1))
    model.add("IfcPile", "P", model.cylinder(0.6, -18, 0.05), **placed)
    ring = [
        (radius * math.cos(turn), radius * math.sin(turn)) for turn in np.linspace(0, spread, len(tips), endpoint=False)
    ]
    main = [disk(model, 16, (*at, 0.6), (*at, -tip)) for at, tip in zip(ring, tips, strict=True)]
    main += [disk(model, 20, (0.7 * x, 0.7 * y, 0.8), (0.7 * x, 0.7 * y, -1)) for x, y in ring * dowels]
    depths = np.interp(np.arange(105 * 8 + 1) / 8, (0, 30, 105), (0, 3, 18))
    spiral = [(0.254 * math.cos(n * math.pi / 4), 0.254 * math.sin(n * math.pi / 4), -z) for n, z in enumerate(depths)]
    bars(model, *main, disk(model, 8, *spiral), **placed)
    return steel(model, "P")


@pytest.mark.parametrize("rake", [0.0, 0.1])
def test_a_pile_s_cage(rake):
    found = caged([17.9] * 10, rake=rake)
    assert found.pop("cage_length") >= 18 and found.pop("anchorage") == approx(0.6, abs=1e-3)
    assert found == {
        "bars": 10, "bar_diameter": 16, "spiral_diameter": 8, "spiral_pitch": 200, "close_spiral": approx(2.95, abs=0.06),
        "cover": 0.05, "grade": "HRB400",
    }  # fmt: skip


def test_a_cage_ends_where_its_first_bars_do_and_dowels_are_none_of_them():
    found = caged([12, 17.9] * 5, dowels=True)
    assert (found["bars"], found["bar_diameter"], found["cage_length"]) == (10, 16, 12)
    assert caged([17.9] * 10, spread=math.pi) == caged([17.9] * 10, radius=0.35) == {}


@pytest.mark.parametrize(("spacing", "status"), [(125, "pass"), (200, "fail")])
def test_a_strip_with_modelled_bars_is_not_asked_for_them(tmp_path, spacing, status):
    """The edge of the wall has 250 × 1.1² / 2 = 151 kN·m, which needs 151e6 / (0.9 × 360 × 550) = 848 mm² a metre."""
    model = Export("IFC4X3_ADD2")
    strip, clay = (
        model.add("IfcFooting", "J", model.box(9, 2.4, -2, -1.4)),
        model.add("IfcGeotechnicalStratum", "clay", model.cylinder(0.1, -30, 0)),
    )
    model.add("IfcWall", "W", model.box(9, 0.2, -1.4, 3))
    model.aggregate(model.add("IfcBorehole", "Z"), clay)
    model.properties(clay, "Geotech_Soil", name="粉质黏土", gamma=19.0, fak=250.0, Es=8.0, e=0.7, IL=0.5)
    model.properties(strip, "Geotech_Load", kind="basic", N=5400.0)
    model.properties(strip, "Geotech_Design", **{"concrete.grade": "C30", "column.masonry": "false"})
    bars(model, *layer(model, "y", 12, spacing, -1.954, (9, 2.4)), *layer(model, "x", 8, 240, -1.944, (9, 2.4)))
    model.f.write(str(tmp_path / "m.ifc"))
    command("check", tmp_path / "m.ifc", "--out", tmp_path, "--format", "json")
    results = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))
    checks = {each["id"]: each["status"] for each in results["elements"][0]["checks"]}
    assert not [each["name"] for each in results["questions"] if "bar" in each["name"] or "mesh" in each["name"]]
    assert checks["db33:9.4.10-bar"] == checks["db33:9.4.10-distribution-area"] == "pass"
    assert checks["db33:9.4.7"] == status


@pytest.mark.parametrize(
    ("of_smaller", "expected"),
    [((20, 150), (20, 150)), ((18, 200), (18, 200)), ((25, 125), (20, 150)), ((12, 50), None), (None, None)],
)
def test_a_raft_cast_in_two_pieces_has_the_steel_of_the_weaker(of_smaller, expected):
    """12 mm bars at 150 mm would be no more than either of 20 at 150 and 12 at 50, and far less than both."""
    model = Export()
    for name, size, x, sizes in (("A", (9.0, 8.0), 0, (20, 150)), ("B", (7.0, 8.0), 8, of_smaller)):
        host = model.add("IfcSlab", f"筏板{name}", model.box(*size, -2, -1.4), at=(x, 0, 0))
        for way, above in (("x", 0.5), ("y", 1.5)) if sizes else ():
            bars(model, *layer(model, way, *sizes, -1.96 + above * sizes[0] / 1000, size), within=host)
    (raft,) = join(model.read().elements, lambda each: each.settings).elements
    found = tuple(raft.settings.get(f"footing.bar_{name}") for name in ("diameter", "spacing"))
    assert found == (expected or (None, None)) and raft.settings["concrete.cover"] == 0.04


def test_modelled_bars_are_no_input_that_had_no_effect():
    model, host = pad()
    bars(model, *layer(model, "x", 16, 125, -1.952), *layer(model, "y", 12, 200, -1.938))
    model.properties(host, "Geotech_Design", **{"footing.extra_steel": 100.0})
    run = pipeline.check(pipeline.Inputs([model.file()], basis=File("b.toml", b'checks = ["bearing"]')))
    (said,) = [notice.message for notice in run.results.notices if notice.code == "input-unused"]
    assert "extra_steel" in said and "bar_" not in said


def tube(model, d, path, sides, way):
    """Faces round a path of (along, z) in an upright plane, with mitred bends. `way` places a point of that plane."""
    path, rings = np.array(path), []
    steps = np.diff(path, axis=0)
    normals = steps[:, ::-1] * (-1, 1) / np.linalg.norm(steps, axis=1, keepdims=True)
    for at, before, after in zip(path, [normals[0], *normals], [*normals, normals[-1]], strict=True):
        mitre = (before + after) / (1 + before @ after) * d / 2000
        turns = np.arange(sides) * math.tau / sides
        rings.append([way(*(at + mitre * math.sin(turn)), d / 2000 * math.cos(turn)) for turn in turns])
    return model.loft(*rings)


@pytest.mark.parametrize("sides", [6, 8, 13])
def test_bars_that_are_given_as_faces_with_their_grade_in_their_name(sides):
    model, _ = pad((2.0, 2.0), name="CT")
    model.add("IfcPile", "P", model.cylinder(0.6, -18, -1.95))
    for z, order in ((-1.9, (0, 1, 2)), (-1.884, (1, 0, 2))):
        path, items = [(-0.95, z + 0.3), (-0.95, z + 0.03), (-0.92, z), (0.95, z), (0.95, z + 0.3)], []
        for across in np.linspace(-0.9, 0.9, 10):
            way = lambda at, level, off: np.array([at, across + off, level])[list(order)]  # noqa: B023, E731
            items.append(tube(model, 16, path, sides, way))
        bars(model, *items, grade=None).Name = "钢筋:16 HRB500"
    assert steel(model, "CT") == {
        "bar_diameter": 16, "bar_spacing": 200, "cover": 0.092, "cap_hook": 0.3, "grade": "HRB500",
    }  # fmt: skip


def test_the_bars_of_a_mesh_that_are_drawn_over_their_ribs():
    model, _ = pad()
    drawn = [*layer(model, "x", 18.4, 125, -1.952), *layer(model, "y", 13.8, 200, -1.938)]
    model.add("IfcReinforcingMesh", "M", *drawn, LongitudinalBarNominalDiameter=16.0, TransverseBarNominalDiameter=12.0)
    assert steel(model) == {
        "bar_diameter": 16, "bar_spacing": 125, "short_bar_diameter": 12, "short_bar_spacing": 200, "cover": 0.04,
    }  # fmt: skip


def test_several_tubes_in_one_mesh_and_one_that_tapers():
    def mesh(*radii):
        rings = [
            np.array(ring(2 * radius, z, x, sides=8)) for x, own in enumerate(radii) for z, radius in enumerate(own)
        ]
        faces = [(i, (i + 1) % 8, (i + 1) % 8 + 8) for i in range(8)] + [(i, (i + 1) % 8 + 8, i + 8) for i in range(8)]
        faces += [face for i in range(1, 7) for face in ((0, i + 1, i), (8, i + 8, i + 9))]
        return Mesh(np.vstack(rings), np.vstack([np.array(faces) + 16 * n for n in range(len(radii))]))

    found = centre_lines(mesh((0.008, 0.008), (0.01, 0.01)))
    assert [(line[0, 0], abs(line[1, 2] - line[0, 2]), radius) for line, radius in found] == [
        pytest.approx((0, 1, 0.008)), pytest.approx((1, 1, 0.01)),
    ]  # fmt: skip
    with pytest.raises(ValueError):
        centre_lines(mesh((0.008, 0.012)))
