"""A slab from -3 m to -2 m, of which only some layers are its concrete."""

from itertools import pairwise

import pytest
from pytest import approx

from tests.model.exporter import Export

RAFT = [("水泥砂浆面层", 0.15), ("防水混凝土 C35", 0.7), ("防水卷材", 0.05), ("混凝土 C15", 0.1)]


def layered(layers, form="usage", schema="IFC4"):
    model = Export(schema)
    f, materials = model.f, [model.f.createIfcMaterial(name) for name, _ in layers]
    levels = pairwise((-2, -2.15, -2.85, -2.9, -3) if form == "solids" else () if form == "parts" else (-2, -3))
    solids = [model.box(12, 10, bottom, top) for top, bottom in levels]
    slab = model.add(
        "IfcSlab", "筏板", *solids, *[model.box(2, 2, -3.5, -3)] * (form == "pit"), PredefinedType="BASESLAB"
    )
    if form == "parts":
        tops = [-2 - sum(depth for _, depth in layers[:at]) for at in range(len(layers) + 1)]
        boxes = [model.box(12, 10, bottom, top) for top, bottom in zip(tops, tops[1:], strict=False)]
        model.aggregate(
            slab, *(model.add("IfcBuildingElementPart", e[0], b) for e, b in zip(layers, boxes, strict=True))
        )
        return model, slab
    pairs = list(zip(materials, (depth for _, depth in layers), strict=True))
    if form in ("solids", "list"):
        own = f.createIfcMaterialList(materials)
    elif form == "widths":
        own = f.createIfcMaterialConstituentSet(
            None, None, [f.createIfcMaterialConstituent(each.Name, None, each) for each in materials]
        )
        widths = [(name, [f.createIfcQuantityLength("Width", None, None, depth * model.k)]) for name, depth in layers]
        quantities = [f.createIfcPhysicalComplexQuantity(name, None, width, "Layer") for name, width in widths]
        given = model.root("IfcElementQuantity", Name="Qto_SlabBaseQuantities", Quantities=quantities)
        model.root("IfcRelDefinesByProperties", RelatedObjects=[slab], RelatingPropertyDefinition=given)
    elif form == "constituents":
        own = f.createIfcMaterialConstituentSet(
            None, None, [f.createIfcMaterialConstituent(None, None, *e) for e in pairs]
        )
    else:
        own = f.createIfcMaterialLayerSet([f.createIfcMaterialLayer(each, depth * model.k) for each, depth in pairs])
        own = f.createIfcMaterialLayerSetUsage(own, "AXIS3", "POSITIVE", 0.0)
    model.root("IfcRelAssociatesMaterial", RelatedObjects=[slab], RelatingMaterial=own)
    return model, slab


@pytest.mark.parametrize(
    ("layers", "form", "schema", "bottom", "top", "grade"),
    [
        (RAFT, "usage", "IFC2X3", -2.85, -2.15, "C35"),
        (RAFT[::-1], "usage", "IFC4", -2.85, -2.15, "C35"),
        (RAFT, "constituents", "IFC4", -2.85, -2.15, "C35"),
        (RAFT, "parts", "IFC4", -2.85, -2.15, "C35"),
        ([("Concrete C30", 0.6), ("Blinding", 0.1), ("Gravel", 0.3)], "usage", "IFC4", -2.6, -2, "C30"),
        ([("Blinding C20", 0.1), ("Concrete", 0.9)], "usage", "IFC4", -2.9, -2, None),
        ([("Sand/Cement Screed", 0.1), ("Concrete", 0.9)], "usage", "IFC4", -3, -2.1, None),
        ([("碎石混凝土 C30", 0.4), ("Concrete C30", 0.6)], "usage", "IFC4", -3, -2, "C30"),
        ([("混凝土 C15", 0.7), ("灰土", 0.3)], "usage", "IFC4", -2.7, -2, "C15"),
        ([("混凝土 C15", 1.0)], "usage", "IFC4", -3, -2, "C15"),
        ([("Blinding C15", 0.1), ("Concrete C30", 0.3)], "usage", "IFC4", -3, -2, "C30"),
        ([("Concrete C30", 0.4), ("Blinding", 0.1), ("Type 1", 0.5)], "usage", "IFC4", -2.4, -2, "C30"),
        ([("Concrete C30", 0.6), ("Sand", 0.39), ("Damp-proofing", 0.01)], "usage", "IFC4", -2.6, -2, "C30"),
        ([("C20素混凝土", 0.6), ("钢筋混凝土 C30", 0.4)], "usage", "IFC4", -2.4, -2, "C30"),
        (
            [("环氧地坪", 0.1), ("轻集料混凝土", 0.2), ("C30", 0.6), ("Concrete C20", 0.1)],
            "usage",
            "IFC4",
            -2.9,
            -2.3,
            "C30",
        ),
        ([("Concrete C35", 0.6), ("Concrete C25", 0.4)], "usage", "IFC4", -3, -2, "C25"),
        ([("Concrete C30", 0.6), ("Concrete GEN1", 0.4)], "usage", "IFC4", -2.6, -2, "C30"),
        (RAFT, "widths", "IFC4", -2.85, -2.15, "C35"),
        (RAFT[::-1], "solids", "IFC4", -2.85, -2.15, "C35"),
    ],
)
def test_only_the_concrete_is_checked(layers, form, schema, bottom, top, grade):
    project = layered(layers, form, schema)[0].read()
    ((raft,), shape) = project.elements, project.elements[0].shape
    assert (shape.z_bottom, shape.z_top, shape.volume) == approx((bottom, top, 120 * (top - bottom)))
    assert raft.settings.get("concrete.grade") == grade
    assert ("blinding" in {each.code for each in project.notices}) == (top - bottom < 1)


@pytest.mark.parametrize(
    ("layers", "form", "basis", "barred"),
    [
        (RAFT, "list", "", ["layers-unmeasured"]),
        (RAFT, "list", '[[override]]\nmatch = { name = "筏板" }\nkind = "raft"', []),
        ([("Concrete C30", 0), ("Steel", 0)], "list", "", []),
        ([("素土回填", 0.4), ("C30", 0.6)], "usage", "", ["finish-unweighed"]),
        ([("素土回填", 0.4), ("C30", 0.6)], "usage", "flotation.ballast = 0", []),
        ([("Screed", 0.1), ("Insulation", 0.3), ("C30", 0.6)], "usage", "", []),
    ],
)
def test_layers_of_unknown_thickness_or_weight_bar_a_pass(layers, form, basis, barred):
    assert [each.code for each in layered(layers, form)[0].read(basis).notices if each.blocking] == barred


def test_a_slab_with_a_pit_loses_its_layers_too():
    (raft,) = layered(RAFT, "pit")[0].read().elements
    assert (raft.shape.height, raft.shape.whole.volume) == approx((0.7, 120 * 0.7 + 4 * 0.5))


def test_walls_and_piles_still_meet_the_concrete():
    model, slab = layered(RAFT)
    model.add("IfcWall", "Q", model.box(8, 0.3, -2, 1))
    for x in (-4, 4):
        model.add("IfcPile", f"P{x}", model.cylinder(0.5, -18, -2.8, (x, 0)))
        pocket = model.add("IfcOpeningElement", "", model.cylinder(0.5, -3, -2.8, (x, 0)))
        model.root("IfcRelVoidsElement", RelatingBuildingElement=slab, RelatedOpeningElement=pocket)
    found = {each.name: each for each in model.read().elements}
    cap = found["筏板"]
    assert (cap.kind, cap.shape.volume, cap.shape.contact.area) == ("pile_cap", approx(84, 1e-3), approx(120, 1e-3))
    assert found["Q"].shape.z_bottom == approx(cap.shape.z_top) == -2.15
