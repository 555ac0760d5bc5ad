"""Solids that are not given in one plain piece: cut by piles or openings, in several bodies, on grids, or invalid."""

import math

import pytest
from pytest import approx

from tests.model.exporter import Export, square

CORNERS = [(x, y) for x in (-0.9, 0.9) for y in (-0.9, 0.9)]


def codes(project):
    return {notice.code: notice.blocking for notice in project.notices}


def named(project):
    return {each.name: each for each in project.elements}


def cut(model, element, *items):
    opening = model.add("IfcOpeningElement", "hole", *items)
    model.root("IfcRelVoidsElement", RelatingBuildingElement=element, RelatedOpeningElement=opening)


def holed(model, d, bottom=-1.5, top=-0.6):
    outer = model.polygon(*(corner[:2] for corner in square(3, 0))).OuterCurve
    holes = [
        model.f.createIfcCircle(model.f.createIfcAxis2Placement2D(model.point(*at)), d / 2 * model.k) for at in CORNERS
    ]
    return model.extrusion(
        model.f.createIfcArbitraryProfileDefWithVoids("AREA", None, outer, holes), top - bottom, (0, 0, bottom)
    )


def piled(model, head, ifc_class="IfcPile"):
    for number, at in enumerate(CORNERS):
        model.add(ifc_class, f"P{number}", model.cylinder(0.5, -20, head, at))
    return model.read()


@pytest.mark.parametrize("ifc_class", ["IfcPile", "IfcBuildingElementProxy", "IfcColumn", "IfcFooting"])
@pytest.mark.parametrize("head", [-0.6, -1.4])
def test_a_cap_is_whole_where_its_piles_are_cut_out_of_it(ifc_class, head):
    model = Export()
    model.add("IfcFooting", "CT", holed(model, 0.5, top=head), *[model.box(3, 3, head, -0.6)] * (head < -0.6))
    project = piled(model, head, ifc_class)
    cap, *piles = project.elements
    assert (cap.kind, len(cap.shape.solids), [each.kind for each in piles]) == ("pile_cap", 1, ["pile"] * 4)
    assert (cap.shape.contact.area, cap.shape.volume) == approx((9, 8.1)) and not any(codes(project).values())


@pytest.mark.parametrize(("hole", "head"), [(0.7, -0.6), (0.5, -1.4)], ids=["a sleeve", "open above the pile"])
def test_a_hole_that_its_pile_does_not_fill_stays(hole, head):
    model = Export()
    model.add("IfcFooting", "CT", holed(model, hole))
    project = piled(model, head)
    assert (project.elements[0].kind, project.elements[0].shape.plan_area) == ("footing", approx(9 - math.pi * hole**2))
    assert "pile-in-hole" in codes(project)


@pytest.fixture(scope="module")
def meshed():
    """All that needs the kernel, which is slow to start."""
    model = Export()
    f, add = model.f, model.add
    sloped = add("IfcFooting", "sloped", model.loft(square(3, -2), square(3, -1.6), square(1, -1)))
    cut(model, sloped, model.cylinder(0.5, -3, -1.9))
    add("IfcPile", "under sloped", model.cylinder(0.5, -20, -1.9))
    for name, x, foot in (("column through", 10, -2), ("socket", 20, -1.6)):
        cut(model, add("IfcFooting", name, model.box(3, 3, -2, -1, (x, 0))), model.box(0.5, 0.5, foot, 0, (x, 0)))
        add("IfcColumn", "C", model.box(0.5, 0.5, foot, 3, (x, 0)))
    for name, x in (("parent", 30), ("grandparent", 40)):
        part = add("IfcBuildingElementPart", "part", model.box(3, 3, -2, -1.4, (x, 0)))
        part = part if name == "parent" else model.aggregate(add("IfcElementAssembly", "middle"), part)
        cut(model, model.aggregate(add("IfcFooting", name), part), model.box(2, 2, -3, 0, (x, 0)))
    both = add("IfcFooting", "two bodies", model.box(2, 2, -1.5, -1, (50, 0)))
    both.Representation.Representations += (model.body([model.box(3, 3, -2, -1.5, (50, 0))]),)
    cut(model, both, model.box(1, 1, -3, 0, (50, 0)))
    on_grid = add("IfcFooting", "on a grid", model.box(3, 2, 0, 1))
    opening = add("IfcOpeningElement", "hole", model.box(1, 1, -1, 2), within=on_grid)
    model.root("IfcRelVoidsElement", RelatingBuildingElement=on_grid, RelatedOpeningElement=opening)
    opening.ObjectPlacement.PlacementRelTo = on_grid.ObjectPlacement = crossing(
        model, line(model, (60, 0), (60, 9)), line(model, (0, 4), (70, 4))
    )
    clipped = f.createIfcBooleanResult("DIFFERENCE", model.box(3, 3, -1, -2, (70, 0)), model.box(1, 1, -3, 0, (70, 0)))
    add("IfcFooting", "negative within", clipped)
    cut(model, add("IfcFooting", "negative opening", model.box(3, 3, -2, -1, (80, 0))), model.box(2, 2, 0, -3, (80, 0)))
    return model.read()


@pytest.mark.parametrize(
    ("name", "area", "volume"),
    [
        ("sloped", 9, 9 * 0.4 + 0.2 * 13),
        ("column through", 9, 9),
        ("socket", 9, 9 - 0.25 * 0.6),
        ("parent", 5, 3),
        ("grandparent", 5, 3),
        ("two bodies", 8, 4 + 1.5),
        ("on a grid", 5, 5),
    ],
)
def test_openings(meshed, name, area, volume):
    shape = named(meshed)[name].shape
    assert (shape.contact.area, shape.volume) == approx((area, volume), rel=1e-4)


def test_the_kernel_places_on_a_grid_and_builds_nothing_of_negative_size(meshed):
    assert named(meshed)["on a grid"].shape.outline.bounds == approx((59, 2.5, 61, 5.5))
    refused = [each.message for each in meshed.notices if each.blocking]
    assert len(refused) == 2 and all("negative (#" in each for each in refused)


def test_a_cut_that_the_kernel_drops_leaves_no_whole_base():
    model = Export()
    hole = model.f.createIfcRightCircularCone(model.axes(), 3.0, 0.4)
    model.add(
        "IfcFooting", "J", model.f.createIfcBooleanResult("DIFFERENCE", model.box(2, 2, 0, 0.6), hole), at=(0, 0, -2)
    )
    project = model.read()
    assert codes(project).get("unmeasured") or project.elements[0].shape.contact.area < 3.6


def test_a_whole_with_a_body_of_its_own_does_not_cut_its_parts():
    model = Export()
    cap, beam = (
        model.add("IfcSlab", "floor", model.box(9, 9, 9, 9.2)),
        model.add("IfcFooting", "J", model.box(3, 3, -2, -1)),
    )
    cut(model, model.aggregate(cap, beam), model.box(2, 2, -3, 10))
    assert named(model.read())["J"].shape.plan_area == approx(9)


@pytest.mark.parametrize(
    ("second", "view", "bottom", "volume"),
    [
        (lambda m: m.loft(square(3, -1.5), square(3, -1.1)), "MODEL_VIEW", -1.5, 2 + 3.6),
        (lambda m: m.loft(square(3, -1.5), square(3, -1.1)), "SKETCH_VIEW", -1.1, 2),
        (lambda m: m.loft(square(2, -1.1), square(2, -0.6)), "MODEL_VIEW", -1.1, 2),
        (lambda m: m.loft(square(2, -1.1), square(1, -0.6)), "MODEL_VIEW", -1.1, 0.5 / 3 * 7),
    ],
    ids=["a lower step", "another view", "the same twice", "the true form of a block"],
)
def test_several_bodies(second, view, bottom, volume):
    model = Export()
    pad, body = model.add("IfcFooting", "J", model.box(2, 2, -1.1, -0.6)), model.body([second(model)])
    body.ContextOfItems = model.f.createIfcGeometricRepresentationSubContext(
        ParentContext=model.context, TargetView=view
    )
    pad.Representation.Representations += (body,)
    project = model.read()
    assert (project.elements[0].shape.z_bottom, project.elements[0].shape.volume) == approx((bottom, volume))
    assert ("several-bodies" in codes(project)) == (view == "MODEL_VIEW")


def line(model, *points):
    return model.f.createIfcPolyline([model.point(*each) for each in points])


def crossing(model, first, second, offsets=(0, 0, 0), same_sense=True, towards=None, **grid):
    f = model.f
    axes = [f.createIfcGridAxis("A", first, same_sense), f.createIfcGridAxis("1", second, True)]
    model.add("IfcGrid", "grid", UAxes=axes[:1], VAxes=axes[1:], **{"at": (0, 0, -2)} | grid)
    location = f.createIfcVirtualGridIntersection(axes, model.scaled(offsets))
    return f.createIfcGridPlacement(PlacementLocation=location, PlacementRefDirection=towards)


@pytest.mark.parametrize(
    ("schema", "given", "expected"),
    [
        ("IFC2X3", {}, (7, 4, -2)),
        ("IFC4", {"offsets": (0.5, 0.25, 0.3)}, (6.75, 4.5, -1.7)),
        ("IFC4", {"offsets": (0.5, 0), "same_sense": False}, (5, 3.5, -2)),
        ("IFC4", {"towards": (0, 1)}, (6, 5, -2)),
        ("IFC4X3_ADD2", {"at": (100, 0, -3), "x": (0, 1, 0)}, (96, 7, -3)),
    ],
)
def test_a_placement_on_a_grid(schema, given, expected):
    model = Export(schema)
    pad, towards = model.add("IfcFooting", "J", model.box(2, 2, 0, 0.5, (1, 0))), model.way(given.get("towards"))
    first, second = line(model, (0, 4), (5, 4)), line(model, (6, 0), (6, 9))
    pad.ObjectPlacement = crossing(model, first, second, **given | {"towards": towards})
    shape = model.read().elements[0].shape
    assert (*shape.centroid, shape.z_bottom) == approx(expected)


def test_a_radial_grid_and_one_whose_axes_never_cross():
    model = Export()
    f, (round_one, lost) = model.f, (model.add("IfcFooting", name, model.box(2, 2, 0, 0.5, (1, 0))) for name in "JK")
    circle = f.createIfcCircle(f.createIfcAxis2Placement2D(model.point(0, 0)), 11 * model.k)
    arc = f.createIfcTrimmedCurve(
        circle, [f.createIfcParameterValue(0.0)], [f.createIfcParameterValue(2.0)], True, "PARAMETER"
    )
    round_one.ObjectPlacement = crossing(model, arc, line(model, (0, 0), (12, 16)), (1, 0))
    lost.ObjectPlacement = crossing(model, line(model, (0, 0), (9, 0)), line(model, (0, 1), (9, 1)))
    project = model.read()
    assert project.elements[0].shape.centroid == approx((6 - 0.8, 8 + 0.6), abs=1e-3)
    assert [
        "grid placement" in each.message and "轴网" in each.message_zh for each in project.notices if each.blocking
    ] == [True]


@pytest.mark.parametrize(
    "solid",
    [
        lambda m: m.extrusion(m.rectangle(2, 2), -0.6),
        lambda m: m.extrusion(m.rectangle(2, -2), 0.6),
        lambda m: m.extrusion(m.f.createIfcCircleHollowProfileDef("AREA", None, None, 900.0, -100.0), 0.6),
        lambda m: holed(m, -0.5),
    ],
)
def test_a_negative_size_is_a_fault_of_the_model(solid):
    model = Export()
    model.add("IfcFooting", "J", solid(model), at=(0, 0, -2))
    project = model.read()
    assert not project.elements and codes(project) == {"unmeasured": True} and "负值" in project.notices[0].message_zh
    assert 'mend it, or leave it out with `kind = "ignore"`' in project.notices[0].message
