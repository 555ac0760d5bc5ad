"""Shapes read from IFC, against their closed forms and against the kernel's meshes."""

import math
import random

import pytest
from pytest import approx

from geometry.piles import shaft_of
from geometry.shapes import measure
from ifc_io.files import File
from ifc_io.model import kernel
from ifc_io.model.authoring import ModelWriter
from ifc_io.project import Inputs, read_project


def read(model):
    return {each.name: each for each in read_project(Inputs([File("m.ifc", model.data())]))[0].elements}


def square(side, z):
    return [(-side / 2, -side / 2, z), (side / 2, -side / 2, z), (side / 2, side / 2, z), (-side / 2, side / 2, z)]


def ring(d, z):
    return [(d / 2 * math.cos(math.pi * i / 24), d / 2 * math.sin(math.pi * i / 24), z) for i in range(48)]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
@pytest.mark.parametrize("millimetres", [False, True])
def test_nested_turned_and_mapped_in_every_schema_and_unit(schema, millimetres):
    model = ModelWriter("m", schema, millimetres=millimetres)
    outer = model.placement((0, 5, -1), 90, model.placement((100, 0, 0), 90))
    item = model.mapped([model.extrusion(model.rectangle(1, 1.5), 0.25)], at=(1, 0, 0), scale=2)
    model.element("IfcFooting", "J", [item], (2, 0, -1), within=outer)
    shape = read(model)["J"].shape
    assert (*shape.centroid, shape.z_bottom, shape.z_top, shape.plan_area) == approx((92, 0, -2, -1.5, 6), abs=1e-9)


def test_feet():
    model = ModelWriter("m", "IFC4")
    model.element("IfcFooting", "J", [model.extrusion(model.rectangle(10, 10), 2)], (0, 0, -5))
    metre = model.add("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)")
    factor = model.add(f"IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.3048),{metre})")
    foot = f"IFCCONVERSIONBASEDUNIT({model.add('IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0)')},.LENGTHUNIT.,'FOOT',{factor})"
    model.records[model.records.index("IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)")] = foot
    assert read(model)["J"].shape.plan_area == approx(3.048**2)


def test_direct_reading_agrees_with_the_kernel():
    rng, model = random.Random(6), ModelWriter("m", "IFC4", millimetres=True)
    profiles = [model.rectangle(3, 2), model.polygon([(0, 0), (4, 0), (4, 1), (1, 1), (1, 3), (0, 3)])]
    profiles += [
        model.polygon([(0, 0), (4, 0), (4, 4), (0, 4)], [(1, 1), (2, 1), (2, 2), (1, 2)]),
        model.circle(3, 0.5),
    ]
    for number in range(16):
        spot = tuple(rng.uniform(-9, 0) for _ in range(3))
        along = rng.choice([None, (0, 0, -1), (1, 0, 0), (0.2, 0.1, 1)])
        item = model.extrusion(profiles[number % 4], 1.2, spot, along)
        item = model.mapped([item], spot, 1.5) if number % 3 else item
        sets = {"Geotech_Design": {"kind": "footing"}}
        model.element("IfcFooting", str(number), [item], spot, degrees=rng.uniform(0, 360), sets=sets)
    elements = list(read(model).values())
    meshes = kernel.mesh(model.data().decode(), [each.identity.step_id for each in elements])
    assert len(elements) == 16
    for each in elements:
        ours, theirs = each.shape, measure([meshes[each.identity.step_id]])
        assert (*ours.centroid, ours.z_bottom, ours.z_top) == approx(
            (*theirs.centroid, theirs.z_bottom, theirs.z_top), abs=4e-3
        )
        assert (ours.plan_area, ours.volume) == approx((theirs.plan_area, theirs.volume), rel=5e-3)


@pytest.fixture(scope="module")
def assorted():
    model = ModelWriter("m", "IFC4")
    add, box = model.element, lambda side, depth, z=0: model.extrusion(model.rectangle(side, side), depth, (0, 0, z))
    add("IfcFooting", "tapered", [model.loft(square(3, 0), square(3, 0.3), square(1, 0.9))], (0, 0, -2))
    add("IfcFooting", "undercut", [model.loft(square(2, 0), square(3, 0.5))], (10, 0, -2))
    add("IfcFooting", "stepped", [box(3, 0.4), box(2, 0.6, 0.2)], (20, 0, -2))
    holed = add("IfcFooting", "holed", [box(3, 0.5)], (30, 0, -2))
    opening = add("IfcOpeningElement", "hole", [box(1, 2, -1)], (30, 0, -2), contained=False)
    model.rooted("IfcRelVoidsElement", None, f"$,{holed},{opening}")
    add("IfcPile", "raked", [model.extrusion(model.circle(0.6), 13, along=(5, 0, 12))], (40, 0, -14))
    add("IfcPile", "belled", [model.loft(ring(2, 0), ring(2, 0.3), ring(1, 1.5), ring(1, 15))], (50, 0, -16))
    add("IfcPile", "pointed", [model.loft(square(0.02, 0), square(0.4, 0.5), square(0.4, 12))], (55, 0, -13))
    add("IfcPile", "tube", [model.extrusion(model.circle(0.5, 0.1), 12)], (60, 0, -13))
    legs = [model.extrusion(model.circle(0.5), 10.05, (x, 0, -10)) for x in (-1, 1)]
    add("IfcSlab", "nested", [box(3, 1), *legs], (70, 0, -2), predefined="BASESLAB")
    fused = model.loft(square(0.5, -10), square(0.5, 0), square(2, 0), square(2, 1))
    add("IfcFooting", "fused", [fused], (80, 0, -2))
    add("IfcFooting", "meshed", [model.loft(square(3, 0), square(3, 1)), *legs], (90, 0, -2))
    return read(model)


@pytest.mark.parametrize(
    ("name", "contact", "outline", "volume"),
    [("tapered", 9, 9, 2.7 + 0.2 * 13), ("undercut", 4, 9, 19 / 6), ("stepped", 9, 9, 3.6 + 1.6), ("holed", 8, 8, 4)],
)
def test_the_contact_face_is_the_underside(assorted, name, contact, outline, volume):
    shape = assorted[name].shape
    assert (shape.contact.area, shape.plan_area, shape.volume) == approx((contact, outline, volume), rel=1e-5)


def test_pile_sections(assorted):
    raked, belled, pointed, tube = (shaft_of(assorted[name].shape) for name in ("raked", "belled", "pointed", "tube"))
    assert (*raked.head, *raked.tip, raked.d, raked.length) == approx((45, 0, -2, 40, 0, -14, 0.6, 13), abs=1e-3)
    assert (belled.d, belled.base_d, belled.base_height) == approx((1, 2, 1.5), rel=3e-3)
    assert (pointed.d, pointed.perimeter, pointed.base_area, pointed.is_round) == approx(
        (0.4, 1.6, 0.16, False), rel=1e-4
    )
    assert (tube.gross_area, tube.net_area) == approx((math.pi / 16, math.pi * 0.04))


@pytest.mark.parametrize(("name", "count", "area"), [("nested", 2, 9), ("meshed", 2, 9), ("fused", 1, 4)])
def test_a_cap_and_its_piles_in_one_element(assorted, name, count, area):
    cap, piles = assorted[name], [each for key, each in assorted.items() if key.startswith(f"{name} #")]
    assert (cap.kind, cap.shape.z_bottom, cap.shape.plan_area) == ("pile_cap", approx(-2), approx(area))
    assert [(each.kind, each.shape.z_bottom, shaft_of(each.shape).d) for each in piles] == [
        ("pile", approx(-12), approx(0.5, rel=5e-3))
    ] * count


@pytest.mark.parametrize(
    ("corners", "area"),
    [
        ([(0, 0), (4, 0), (5, 2), (2, 4), (0, 3)], 15),
        ([(0, 0), (2, 0), (4, 0), (4, 3), (0, 3)], 12),
        ([(4, 0), (4, 1), (1, 1), (1, 3), (0, 3), (0, 0)], 6),
        ([(0, 0), (4, 0), (4, 3), (2, 2.99), (0, 3)], 11.98),
    ],
)
def test_a_faceted_prism_keeps_its_outline_whether_convex_or_not(corners, area):
    model = ModelWriter("m", millimetres=True)
    item = model.loft(*([(x, y, z) for x, y in corners] for z in (0.1, 0.7)))
    model.element("IfcFooting", "J", [model.mapped([item], scale=2)], (5e5, 3e6, -2))
    shape = read(model)["J"].shape
    assert (shape.plan_area, shape.z_bottom, shape.z_top) == approx((4 * area, -1.8, -0.6))
