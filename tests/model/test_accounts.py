"""Every solid near a foundation is checked or named, and every load in a model reaches a foundation or blocks the run."""

import math

import numpy as np
import pytest
from pytest import approx

from design.loading.assignment import assign_loads
from geometry.bars import corners_of
from geometry.piles import shaft_of
from geometry.shapes import measure
from ifc_io.files import File
from ifc_io.model import kernel
from ifc_io.model.bounds import Bounds
from ifc_io.model.direct import body_of
from ifc_io.model.document import Document
from ifc_io.model.source import normalise
from ifc_io.project import Inputs, read_project
from service import inspection, pipeline
from tests.model.exporter import Export, ring

PROXY = "IfcBuildingElementProxy"
SPOTS = [(x, y) for x in (-1.2, 1.2) for y in (-1.2, 1.2)]


def site():
    """A model with one footing J, 4 m square, from -1.5 to -0.5 m."""
    model = Export()
    return model, model.add("IfcFooting", "J", model.box(4, 4, -1.5, -0.5))


def file_of(model, name="m.ifc"):
    return File(name, model.f.to_string().encode())


def read(*models, **kinds):
    """`kinds` are overrides, by element name."""
    basis = "".join(f'[[override]]\nmatch.name = "{name}"\nkind = "{kind}"\n' for name, kind in kinds.items())
    files = [file_of(model, f"{number}.ifc") for number, model in enumerate(models)]
    return read_project(Inputs(files, basis=File("basis.toml", basis.encode())))[0]


def kinds_in(project):
    return {element.name: element.kind for element in project.elements}


def said(project, name):
    """The code of each notice that names something in both languages, and whether it blocks."""
    return {n.code: n.blocking for n in project.notices if name in n.message and name in n.message_zh}


def load(model, carrier, N=3000.0, **more):
    return model.properties(carrier, "Geotech_Load", kind="characteristic", N=N, **more)


def carried(project):
    """The loads that arrive on each foundation, as (N, x, y)."""
    found, notices = assign_loads(project, {element for element in project.elements if element.kind == "pile"})
    assert not [notice for notice in (*project.notices, *notices) if notice.blocking]
    return {
        element.name: sorted((point.N, round(point.x, 3), round(point.y, 3)) for point in combinations[0].loads)
        for element, combinations in found.items()
    }


def test_a_loaded_proxy_fails_as_the_footing_that_it_is():
    """By hand: pk = 3000 / 2.5² + 20 × 1.5 = 510 kPa, and fa = 160 + 1.6 × 19 × (1.5 − 0.5) = 190.4 kPa."""
    model = Export()
    load(model, model.add(PROXY, "Generic 2", model.box(2.5, 2.5, -1.5, -0.9)))
    results = pipeline.check(
        Inputs(
            [file_of(model)],
            [File("logs.csv", b"borehole,x,y,collar,water_depth,layer,bottom_depth\nZK1,0,0,0,6,1,40\n")],
            File("soils.csv", "layer,name,gamma,Es,fak,e,IL\n1,粉质黏土,19,7.5,160,0.76,0.55\n".encode()),
            basis=File("basis.toml", b'standard = "db33"\ngrade = "B"\nchecks = ["bearing"]'),
        )
    ).results
    mean = next(check for check in results.elements[0].checks if check.id == "db33:5.1.1-1")
    assert (results.status, mean.demand, mean.capacity) == ("fail", approx(510), approx(190.4))


@pytest.mark.parametrize("ifc_class", [PROXY, "IfcWall", "IfcSlab", "IfcColumn", "IfcFurniture"])
@pytest.mark.parametrize("source", ["occurrence", "type", "reaction"])
def test_a_loaded_block_on_nothing_is_a_footing(ifc_class, source):
    model, _ = site()
    block = model.add(ifc_class, "X", model.box(2, 2, -1.5, -0.9), at=(8, 0, 0))
    if source == "reaction":
        force = model.f.createIfcStructuralLoadSingleForce(None, 0.0, 0.0, 3e6)
        reaction = model.root("IfcStructuralPointReaction", AppliedLoad=force, GlobalOrLocal="GLOBAL_COORDS")
        model.root("IfcRelConnectsStructuralActivity", RelatingElement=block, RelatedStructuralActivity=reaction)
    elif source == "type":
        kind = model.root("IfcBuildingElementProxyType", Name="T", HasPropertySets=[load(model, None)])
        model.root("IfcRelDefinesByType", RelatedObjects=[block], RelatingType=kind)
    else:
        load(model, block)
    project = read(model)
    assert kinds_in(project)["X"] == "footing" and said(project, "X") == {"read-by-position": False}
    assert [(each.N, each.owner) for each in project.loads] == [(3000, (0, block.id()))]


@pytest.mark.parametrize(
    "carrier_of",
    [
        lambda m: m.add(PROXY, "X"),
        lambda m: m.add("IfcSite", "X"),
        lambda m: m.add(PROXY, "X", m.box(2, 2, 20, 21), at=(0, 0, 20)),
        lambda m: m.add("IfcSlab", "X", m.box(2, 2, -1.6, -1.5, (8, 0))),
        lambda m: m.add("IfcSlab", "X 换填", m.box(3, 3, -2.5, -1.5, (8, 0))),
        lambda m: m.add("IfcMember", "X strut", m.box(6, 0.3, 3, 3.3, (8, 0))),
        lambda m: m.add(PROXY, "X footing", m.box(0.3, 0.3, 0, 4, (8, 0))),
        lambda m: m.aggregate(
            m.add("IfcElementAssembly", "X"), *(m.add("IfcFooting", "K", m.box(2, 2, -2, -1, (x, 0))) for x in (8, 14))
        ),
    ],
    ids=["no body", "a site", "upstairs", "thin", "a cushion", "a strut with no pit", "refused", "two footings"],
)
def test_a_load_that_reaches_no_foundation_blocks_the_run(carrier_of):
    model, _ = site()
    load(model, carrier_of(model))
    assert said(read(model), "X")["load-uncarried"]


def test_a_loaded_solid_on_another_unexplained_solid_is_not_guessed_at():
    model, _ = site()
    model.add(PROXY, "lower", model.box(3, 3, -2, -1.5, (8, 0)))
    load(model, model.add(PROXY, "X", model.box(1, 1, -1.5, -0.8, (8, 0))))
    project = read(model)
    assert said(project, "X") == {"load-uncarried": True} and said(project, "lower") == {"left-out-base": False}


def test_loads_come_down_from_what_stands_on_a_foundation_or_belongs_to_it():
    model, pad = site()
    load(model, pad, 500.0)
    load(model, model.add(PROXY, "machine", model.box(1, 1, -0.5, 1, (1, 1))), 100.0)
    load(model, model.add(PROXY, "tank", model.box(1, 1, 0, 1), at=(0, 0, 30)), 200.0, x=-1.0, y=0.0)
    load(model, model.add("IfcColumn", "upstairs", model.box(0.4, 0.4, 0, 3), at=(0, -1, 30)), 300.0)
    load(model, model.aggregate(model.add("IfcElementAssembly", "copy"), pad), 500.0)
    halves = [model.add("IfcBuildingElementPart", "half", model.box(2, 2, -2, -1, (x, 0))) for x in (10, 12)]
    model.aggregate(model.add("IfcFooting", "K"), *halves)
    load(model, halves[0], 400.0)
    assert carried(read(model)) == {"J": [(100, 1, 1), (200, -1, 0), (300, 0, -1), (500, 0, 0)], "K": [(400, 10, 0)]}


def test_a_load_on_piles_in_one_element_goes_to_their_cap():
    model, _ = site()
    load(model, model.add("IfcPile", "P", *(model.cylinder(0.4, -9, -1.5, at) for at in SPOTS)))
    assert carried(read(model)) == {"J": [(3000, 0, 0)]}


def test_only_the_basis_may_ignore_a_load():
    model, pad = site()
    model.properties(pad, "Geotech_Design", kind="ignore")
    assert said(read(model), "J") == {"left-out-by-model": False}
    load(model, pad)
    assert said(read(model), "J") == {"left-out-by-model": False, "load-uncarried": True}
    project = read(model, J="ignore")
    assert said(project, "J") == {"left-out-by-basis": False, "left-out-load": False} and not project.loads
    assert carried(read(model, J="footing")) == {"J": [(3000, 0, 0)]}


def test_ignoring_a_column_does_not_unload_its_footing():
    model, _ = site()
    load(model, model.add("IfcColumn", "KZ", model.box(0.4, 0.4, -0.5, 3)))
    assert carried(read(model, KZ="ignore")) == {"J": [(3000, 0, 0)]}


@pytest.mark.parametrize("kind", ["column", "cushion", "site", "wall"])
def test_a_footing_that_calls_itself_something_unchecked_is_named(kind):
    model, pad = site()
    model.properties(pad, "Geotech_Design", kind=kind)
    assert said(read(model), "J") == {"left-out-by-model": False}


def test_many_ignored_elements_are_counted_and_an_idle_override_is_named():
    model, _ = site()
    for number in range(32):
        model.add("IfcFooting", f"old{number}")
    messages = {notice.code: notice.message for notice in read(model, **{"old*": "ignore", "no": "ignore"}).notices}
    assert "old29, … (+2)" in messages["left-out-by-basis"] and "Override 2" in messages["override-unmatched"]


def mapped(model, item, at):
    source = model.f.createIfcRepresentationMap(model.axes(), model.body([item]))
    target = model.f.createIfcCartesianTransformationOperator3D(None, None, model.point(*at, 0))
    return model.f.createIfcMappedItem(source, target)


@pytest.mark.parametrize(
    ("ifc_class", "name"),
    [
        *((f"Ifc{name}", "ZH") for name in ("Member", "Column", "Beam", "Slab", "Wall", "BuildingElementPart")),
        *((PROXY, name) for name in ("ZH", "Foundation", "Strut", "钢立柱", "基础梁")),
        ("IfcFooting", "PHC-400-AB"),
        ("IfcElementAssembly", "ZH"),
    ],
)
@pytest.mark.parametrize("drawn", ["apart", "together", "mapped"])
def test_shafts_under_a_base_are_piles_whatever_their_class_and_name(ifc_class, name, drawn):
    model, _ = site()
    if drawn == "mapped":
        shafts = [mapped(model, model.loft(ring(0.4, -9, sides=24), ring(0.4, -1.45, sides=24)), at) for at in SPOTS]
    else:
        shafts = [model.cylinder(0.4, -9, -1.45, at) for at in SPOTS]
    for items in [shafts] if drawn == "together" else [[shaft] for shaft in shafts]:
        model.add(ifc_class, name, *items)
    cap, *piles = (project := read(model)).elements
    assert (cap.kind, [pile.kind for pile in piles]) == ("pile_cap", ["pile"] * 4)
    assert [shaft_of(pile.shape).length for pile in piles] == approx([7.55] * 4)
    assert {notice.code for notice in project.notices} <= {"read-by-position"}


def test_unnamed_segments_in_a_second_model_with_its_own_origin_are_one_pile():
    first, _ = site()
    second = Export(unit="m")
    for model, east, height in ((first, 500_000.0, 10.0), (second, 500_100.0, 50.0)):
        metre = model.f.createIfcSIUnit(None, "LENGTHUNIT", None, "METRE")
        system = model.f.createIfcProjectedCRS("EPSG:4549", MapUnit=metre)
        model.f.createIfcMapConversion(model.context, system, east, 3e6, height)
    for bottom, top in ((-50, -41.5), (-58, -50)):
        second.add(PROXY, "ZH", second.cylinder(0.5, bottom, top, (-100, 0)))
    cap, pile = read(first, second).elements
    assert (cap.kind, pile.shape.z_bottom, pile.shape.z_top) == ("pile_cap", approx(-18), approx(-1.5))


def test_an_unnamed_cap_and_its_unnamed_piles_are_found_from_the_column_on_them():
    model, _ = site()
    model.add(PROXY, "A", model.box(2, 2, -1.5, -0.5, (9, 0)))
    model.add(PROXY, "B", model.cylinder(0.5, -12, -1.5, (9, 0)))
    model.add("IfcColumn", "C", model.box(0.4, 0.4, -0.5, 3, (9, 0)))
    assert kinds_in(read(model)) == {"J": "footing", "A": "pile_cap", "B": "pile", "C": "column"}


def test_piles_under_a_cap_on_an_upper_terrace_are_kept():
    model, _ = site()
    model.add("IfcFooting", "CT", model.box(2, 2, 10.5, 11.5, (20, 0)))
    model.add("IfcPile", "P", model.cylinder(0.4, 3, 10.55, (20, 0)))
    assert kinds_in(read(model)) == {"J": "footing", "CT": "pile_cap", "P": "pile"}


@pytest.mark.parametrize(
    ("ifc_class", "name", "d", "bottom", "top", "notices"),
    [
        (PROXY, "X", 0.5, -9, -1.7, {"shaft-unexplained": True}),
        (PROXY, "X", 0.5, -12, -5, {"shaft-unexplained": True}),
        (PROXY, "X", 0.5, -3.5, -1.5, {"shaft-unexplained": True}),
        (PROXY, "X", 0.15, -9, -1.5, {"shaft-unexplained": True}),
        ("IfcColumn", "X", 0.5, -9, 3, {"shaft-unexplained": True}),
        ("IfcPipeSegment", "X", 0.5, -9, -1.5, {"shaft-unexplained": True}),
        (PROXY, "X 预压区", 0.5, -9, -1.5, {"shaft-unexplained": True}),
        ("IfcPipeSegment", "X", 0.3, -9, 1, {"left-out-solid": False}),
        ("IfcMember", "X 锚杆", 0.15, -9, -1.5, {"left-out-solid": False}),
        (PROXY, "X 集水坑", 1.0, -3.8, -1.5, {"left-out-solid": False}),
        (PROXY, "X", 0.03, -4, -1, {"left-out-solid": False}),
        (PROXY, "X anchor bolt", 0.03, -4, -1, {}),
        (PROXY, "X 搅拌桩", 0.5, -9, -1.7, {}),
        (PROXY, "X 抗浮锚杆", 0.2, -9, -1.5, {}),
        (PROXY, "X borehole", 0.3, -30, 0.2, {}),
        ("IfcReinforcingBar", "X", 0.025, -9, -1, {}),
    ],
)
def test_a_shaft_that_may_be_no_pile_is_not_taken_as_one(ifc_class, name, d, bottom, top, notices):
    model, _ = site()
    model.add(ifc_class, name, model.cylinder(d, bottom, top))
    project = read(model)
    assert kinds_in(project)["J"] == "footing" and said(project, "X") == notices
    assert not any(notice.blocking for notice in read(model, **{"X*": "ignore"}).notices)


def test_a_column_that_passes_an_upper_base_down_to_its_own_is_no_pile():
    model, _ = site()
    model.add("IfcFooting", "deep", model.box(2, 2, -7, -6))
    model.add(PROXY, "X", model.box(0.5, 0.5, -6, -1.5))
    project = read(model)
    assert "X" not in kinds_in(project) and not any(notice.blocking for notice in project.notices)


@pytest.mark.parametrize(
    ("ifc_class", "name", "size", "kind", "notices"),
    [
        ("IfcWall", "X 条形基础", (1.2, 8, -1.5, -1), "footing", {"read-by-position": False}),
        ("IfcWall", "X Streifenfundament", (0.8, 8, -1.5, -0.7), "footing", {"read-by-position": False}),
        ("IfcWall", "X 基础梁", (0.3, 8, -1.5, -0.7), "ground_beam", {"read-by-position": False}),
        ("IfcWall", "X", (1.2, 8, -1.5, -1), "structural_wall", {"left-out-base": False}),
        ("IfcBeam", "X", (1.2, 8, -1.5, -1), None, {"left-out-base": False}),
        ("IfcWall", "X foundation wall", (0.3, 8, -1.5, 0), "structural_wall", {"left-out-support": False}),
        ("IfcColumn", "X", (0.4, 0.4, -0.5, 3), "column", {"left-out-support": False}),
        ("IfcWall", "X partition", (0.2, 8, 0, 3), "structural_wall", {}),
        ("IfcSlab", "X floor", (6, 6, -0.3, 0), None, {}),
    ],
)
def test_what_lies_on_nothing_at_foundation_level(ifc_class, name, size, kind, notices):
    model, _ = site()
    model.add(ifc_class, name, model.box(*size, (9, 0)))
    project = read(model)
    assert (kinds_in(project).get(name), said(project, "X")) == (kind, notices)


def test_the_walls_of_a_lift_pit_are_no_piles():
    model, _ = site()
    model.add("IfcWall", "X", model.box(0.6, 0.25, -5, -1.5, (0.3, 0)))
    model.add("IfcWall", "X", model.box(0.25, 2, -5, -1.5, (-0.125, 0)))
    project = read(model)
    assert kinds_in(project)["J"] == "footing" and said(project, "X (-0.12, 0.00), X (0.30, 0.00)") == {
        "left-out-solid": False
    }


def test_a_floor_with_a_post_on_it_is_named_and_is_no_footing():
    model, _ = site()
    model.add("IfcSlab", "floor", model.box(6, 6, -0.8, -0.5, (5, 0)))
    model.add("IfcColumn", "post", model.box(0.2, 0.2, -0.5, 3, (6, 0)))
    project = read(model)
    assert (said(project, "floor"), said(project, "post")) == ({"left-out-solid": False}, {"left-out-support": False})


def test_a_loaded_stem_stands_over_the_cell_of_a_caisson():
    model = Export("IFC4X3_ADD2")
    walls = [model.box(6, 1, -12, -1, (0, y)) for y in (-2.5, 2.5)]
    model.add("IfcCaissonFoundation", "C", *walls, *(model.box(1, 4, -12, -1, (x, 0)) for x in (-2.5, 2.5)))
    load(model, model.add(PROXY, "stem", model.box(2, 2, -1, 6)))
    assert carried(read(model)) == {"C": [(3000, 0, 0)]}


def test_a_low_wall_on_a_footing_stays_a_wall_whatever_its_name():
    model, _ = site()
    model.add("IfcWall", "Foundation 400", model.box(0.4, 4, -0.5, 0))
    project = read(model)
    assert kinds_in(project)["Foundation 400"] == "structural_wall" and not project.notices


def test_buried_solids_are_named_once_by_reason_and_nothing_else_is_meshed(monkeypatch):
    model, _ = site()
    meshed = []
    monkeypatch.setattr(kernel, "mesh", lambda _, step_ids: meshed.extend(step_ids) or {})
    model.add("IfcTank", "tank", model.box(2, 2, -2, 0, (3, 0)))
    path = model.f.createIfcPolyline([model.point(-9, 1, -3), model.point(9, 1, -3)])
    model.add("IfcPipeSegment", "sewer", model.f.createIfcSweptDiskSolid(path, 200.0))
    model.add(PROXY, "tunnel", model.box(40, 5, -15, -10))
    model.add("IfcSlab", "unnamed blinding layer", model.box(4.2, 4.2, -1.6, -1.5))
    model.add("IfcSlab", "C15", model.box(4.2, 4.2, -1.6, -1.5))
    model.add(PROXY, "回填", model.box(9, 9, -1.5, 0))
    model.add("IfcCovering", "sheet", model.box(4, 4, -1.51, -1.5))
    model.add(PROXY, "far", model.box(1, 1, -3, 0, (30, 30)))
    steel = model.f.createIfcIShapeProfileDef("AREA", None, None, 200.0, 400.0, 10.0, 10.0)
    model.add("IfcMember", "post", model.extrusion(steel, 3, (0, 0, -0.5)))
    found = inspection.inspect([file_of(model)])
    assert [(notice.message.partition(". ")[0], notice.blocking) for notice in found.notices] == [
        ("These solids lie under a foundation: tunnel, sewer", False),
        ("These solids lie in or against a foundation: tank", False),
    ]
    assert not meshed and "tunnel" in inspection.as_text(found)


def test_solids_by_a_pit_are_told_from_those_inside_it():
    model = Export("IFC4X3_ADD2")
    model.add("IfcEarthworksCut", "pit", model.box(30, 30, -8, 0))
    model.add("IfcPipeSegment", "gas", model.box(0.5, 40, -2, -1.5, (19, 0)))
    model.add("IfcPipeSegment", "far", model.box(0.5, 40, -2, -1.5, (29, 0)))
    model.add("IfcSlab", "B1", model.box(26, 26, -4, -3.7))
    beside, inside = (notice.message for notice in read(model).notices)
    assert "retaining wall: gas." in beside and "inside a pit: B1." in inside


def test_a_box_holds_its_solid():
    model = Export()
    raked = model.extrusion(model.circle(0.4), 12, (1, 2, -1), z=(0.2, 0, -1), x=(0, 1, 0))
    turned = {"at": (5, 6, 7), "x": (math.cos(1), math.sin(1), 0)}
    items = [raked, mapped(model, model.box(1, 3, 0, 2), (4, 4)), model.side_view(2, (0, 0), (3, 0), (1, 2))]
    for item in items:
        model.add(PROXY, "X", item, **turned)
    document = Document(normalise(file_of(model), None))
    products = document.all(PROXY)
    for product, solids in zip(products, document.solids_of(products).values(), strict=True):
        box, corners = Bounds(document).corners(product, body_of(product)), corners_of(measure(solids))
        spare = np.r_[corners.min(axis=0) - box.min(axis=0), box.max(axis=0) - corners.max(axis=0)]
        assert spare.min() > -0.002 and spare.max() < 0.5


@pytest.mark.parametrize(("top", "thickness", "kind"), [(-5, 0.4, "raft"), (-5, 0.2, None), (-0.5, 0.4, None)])
@pytest.mark.parametrize("cap_class", ["IfcFooting", "IfcSlab"])
def test_a_thick_floor_between_the_caps_of_a_basement_is_its_slab(top, thickness, kind, cap_class):
    model = Export()
    for x in (-4, 4):
        model.add(cap_class, f"Generic {x}", model.box(2, 2, top - 1, top, (x, 0)))
        model.add("IfcColumn", f"KZ{x}", model.box(0.5, 0.5, top, top + 3, (x, 0)))
        model.add("IfcPile", f"P{x}", model.cylinder(0.4, -20, top - 1, (x, 0)))
    model.add("IfcSlab", "Floor", model.box(6, 10, top - thickness, top))
    project = read(model)
    assert kinds_in(project).get("Floor") == kind and said(project, "Floor")


@pytest.mark.parametrize(("sides", "wall_top"), [(4, -5.0), (4, 0.0), (1, -5.0)])
def test_a_floor_and_walls_under_a_slab_are_one_pit(sides, wall_top):
    """A lift's walls may run on upward. One wall alone makes no pit."""
    model = Export()
    model.add("IfcFooting", "Raft", model.box(18, 18, -5, -4.4))
    model.add("IfcSlab", "Floor", model.box(4, 4, -7, -6.6))
    walls = [((4, 0.3), (0, 1.85)), ((4, 0.3), (0, -1.85)), ((0.3, 3.4), (1.85, 0)), ((0.3, 3.4), (-1.85, 0))]
    for number, (size, at) in enumerate(walls[:sides]):
        model.add("IfcWall", f"W{number}", model.box(*size, -6.6, wall_top, at))
    found = {element.name: element for element in read(model).elements}
    if sides == 1:
        assert "Floor" not in found
    else:
        assert found["Floor"].shape.volume == approx(16 * 0.4 + (16 - 3.4**2) * (min(wall_top, -4.4) + 6.6))
        assert ("W0" in found) == (wall_top == 0)


@pytest.mark.parametrize("floor", ["Floor", "Sump raft"])
@pytest.mark.parametrize(("length", "width", "top"), [(4.6, 4.6, -6.6), (4.6, 4, -6.6), (4, 4, -4.9)])
def test_a_sump_hangs_from_the_raft_by_two_walls(floor, length, width, top):
    model = Export()
    round_it = [model.box(18, 6.7, -5, -4.4, (0, y)) for y in (-5.65, 5.65)]
    model.add("IfcFooting", "Raft", *round_it, *(model.box(6.7, 4.6, -5, -4.4, (x, 0)) for x in (-5.65, 5.65)))
    model.add("IfcSlab", floor, model.box(length, width, top - 0.4, top))
    for y in (-2.15, 2.15):
        model.add("IfcWall", f"W{y}", model.box(4.6, 0.3, top - 0.4, -4.4, (0, y)))
    found = {element.name: element for element in read(model).elements}
    assert found.keys() == {"Raft", floor}
    assert found[floor].shape.volume == approx(length * 4 * 0.4 + 2 * 4.6 * 0.3 * (-4.0 - top))
