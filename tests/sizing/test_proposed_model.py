"""The proposed model is valid, keeps what did not change, and passes a plain check."""

import re
from dataclasses import replace

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.validate
import pytest
from pytest import approx

from geometry import reshaping
from geometry.frames import Move
from ifc_io import limits
from ifc_io.basis import read_basis
from ifc_io.files import File
from ifc_io.model.authoring import ModelWriter
from ifc_io.model.source import normalise
from ifc_io.project import read_project
from ifc_io.proposed_files import proposed_files
from schemas.basis import Override
from schemas.rebuilding import Rebuild
from service import outputs, pipeline
from tests.sizing.models import Group, Pad
from tests.support import EXAMPLES, command, reference_file

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3_ADD2")
HOLES = File("holes.csv", b"borehole,x,y,collar,layer,bottom_depth\nZK1,0,0,0,1,60\n")
SOILS = File("soils.csv", "layer,name,gamma,fak,eta_b,eta_d,Es,qsa,qpa\n1,黏土,18,200,0,0,8,20,500\n".encode())
BASIS = """standard = "db33"  # As the client asks.
checks = ["bearing", "pile-axial"]
piles.method = "bored"
[[override]]
match = { name = ["CT-1", "CT-2", "CT-3", "CT-4"] }
piles.Ra = 700
"""


def faults(data, *, rules=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.file.from_string(data.decode("latin-1")), log, express_rules=rules)
    return [each["message"] for each in log.statements]


def inputs(schema, degrees=30.0):
    model = ModelWriter("Sized", schema, millimetres=True)
    Pad("J", upper=(1, 1, 0.3), is_sloped=True, at=(10, 0), degrees=degrees).draw(model)
    Pad("right", 2.5, 2.5, at=(20, 0)).draw(model)
    Group(degrees=degrees).draw(model)
    rows = (
        "element,combination,kind,N\nJ,K,characteristic,1000\nright,K,characteristic,1000\nCT,K,characteristic,3400\n"
    )
    basis = File("basis.toml", BASIS.encode())
    return pipeline.Inputs([File("m.ifc", model.data())], [HOLES], SOILS, [File("l.csv", rows.encode())], (), basis)


def proposed(given, files):
    return replace(given, models=[File("p.ifc", files["m.proposed.ifc"])], basis=File("b.toml", files["basis.proposed.toml"]))  # fmt: skip


@pytest.mark.parametrize("schema", SCHEMAS)
def test_the_proposed_files_are_valid_and_pass_a_plain_check(schema):
    run = pipeline.size(given := inputs(schema))
    files = outputs.render(run, ["ifc"])
    after = pipeline.check(proposed(given, files))
    assert (run.results.status, after.results.status, faults(files["m.proposed.ifc"])) == ("fail", "pass", [])
    was, now = ({e.name: e for e in each.project.elements} for each in (run, after))
    assert all(now[name].global_id == each.global_id for name, each in was.items())
    # 2.5² × (200 − 30) ≥ 1000 > 2.4² × 170, and five tested piles hold 3500 kN, which the cap's weight exceeds.
    assert now["J"].shape.plan_area == approx(2.5**2) and now["J"].shape.centroid == approx((10, 0), abs=1e-6)
    piles = [each for each in after.results.elements if each.kind == "pile"]
    assert len({each.global_id for each in piles}) == 6 and {each.values["Ra_kN"] for each in piles} == {700}
    added = sum(e.shape.volume for e in now.values()) - sum(e.shape.volume for e in was.values())
    assert added == approx(sum(each.concrete_m3 for each in run.results.sizing.proposals), abs=0.02)
    assert files["basis.proposed.toml"].startswith(BASIS.encode())
    assert set(given.models[0].data.splitlines()) <= set(files["m.checked.ifc"].splitlines())
    untouched = next(line for line in given.models[0].data.splitlines() if b"IFCFOOTING" in line and b"right" in line)
    assert untouched in files["m.proposed.ifc"].splitlines()


def built(data, change, basis=b"", move=None):
    given = pipeline.Inputs([File("m.ifc", data)], basis=File("b.toml", basis))
    project, models = read_project(given)
    named = {each.name: move.element(each) if move else each for each in project.elements}
    models = [replace(models[0], move=move)] if move else models
    files, text = proposed_files(change(named), models, project.basis, given.basis)
    data = files[0].data if files else data
    return data, {e.name: e for e in read_project(pipeline.Inputs([File("p.ifc", data)]))[0].elements}, text


def moved(element, dx, dz=0.0):
    return replace(element, shape=reshaping.shifted(element.shape, dx, 0, dz))


def furnished(schema):
    """Two pipe piles that share a mapped shape in a turned frame, with quantities, loads and a layer."""
    model = ModelWriter("Furnished", schema, millimetres=True)
    storey = model.records[int(model.storey("B1", -3)[1:]) - 1]
    frame = model.placement((5, 7, -3), 40, re.findall(r"#\d+", storey)[-1])
    model.rooted("IfcBuildingElementProxy", "Frame", f"$,$,{frame},$,$,$")
    for number in (1, 2):
        shape = model.mapped([model.extrusion(model.circle(0.5, 0.1), 12)])
        sets = {"Geotech_Load": {"N": 100.0, "kind": "characteristic"}, "Maker": {"Batch": "it's #7; new"}}
        pile = model.element("IfcPile", f"P{number}", [shape], (3 * number, 0, -12), within=frame, sets=sets, material="C80")  # fmt: skip
        volume = model.add(f"IFCQUANTITYVOLUME('NetVolume',$,$,1.5{'' if schema == 'IFC2X3' else ',$'})")
        quantities = model.rooted("IfcElementQuantity", "Qto", f"$,$,({volume})")
        model.rooted("IfcRelDefinesByProperties", None, f"$,({pile}),{quantities}")
        model.add(f"IFCPRESENTATIONLAYERASSIGNMENT('Piles {number}',$,({shape}),$)")
    return model.data()


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_copy_has_its_originals_place_in_the_model_but_not_its_loads_or_quantities(schema):
    def change(named):
        return Rebuild({named["P1"]: (moved(named["P1"], 0, -1), moved(named["P1"], -2)), named["P2"]: ()})

    before = built(data := furnished(schema), lambda _: Rebuild())[1]["P1"].shape
    after, found, _ = built(data, change)
    assert faults(after) == faults(data) == [] and found.keys() == {"P1", "P1+1"}
    assert (found["P1"].shape.z_bottom, found["P1"].shape.volume) == approx((before.z_bottom - 1, before.volume))
    assert found["P1+1"].shape.centroid == approx((before.centroid[0] - 2, before.centroid[1]))
    file = ifcopenshell.file.from_string(after.decode())
    sets = {each.Name: set(ifcopenshell.util.element.get_psets(each)) for each in file.by_type("IfcPile")}
    assert sets == {"P1": {"Geotech_Load", "Maker"}, "P1+1": {"Maker"}} and found["P1+1"].identity.material == "C80"
    assert all(map(ifcopenshell.util.element.get_container, file.by_type("IfcPile")))
    assert not file.by_type("IfcMappedItem") and not file.by_type("IfcQuantityVolume")


def test_a_further_model_is_changed_in_its_own_coordinates():
    before = built(data := furnished("IFC4"), lambda _: Rebuild())[1]["P1"].shape.centroid
    found = built(data, lambda named: Rebuild({named["P1"]: (moved(named["P1"], 2),)}), move=Move(1j, 100, 4))[1]
    assert found["P1"].shape.centroid == approx((before[0], before[1] - 2)) and found["P1"].shape.z_top == approx(-6)


@pytest.mark.parametrize("basis", [b"", b'grade = "B"\r\n[piles]\r\nRa = 5', b'override = [{match = {name = "x"}, grade = "A"}]\n[piles]\nRa = 5'])  # fmt: skip
def test_the_proposed_overrides_come_last_however_the_basis_is_written(basis):
    new = Override({"name": ('桩 "1"\n',)}, {"wall.toe": -12.5, "column.size": (0.4, 0.6)})
    text = built(furnished("IFC4"), lambda _: Rebuild(overrides=(new,)), basis)[2]
    was, now = read_basis(File("b.toml", basis)), read_basis(text)
    assert now.settings == was.settings and now.overrides[:-1] == was.overrides
    assert now.overrides[-1].settings == new.settings and len(now.overrides[-1].match["name"]) == 1


@pytest.mark.sweep
def test_the_first_example_passes_once_its_proposals_are_built(tmp_path):
    folder, out = EXAMPLES / "coastal_building", tmp_path / "out"
    loads, before = ("--loads", folder / "loads.csv"), (folder / "building_revised.ifc").read_bytes()
    assert command("size", folder / "building_revised.ifc", *loads, "--basis", folder / "basis.toml", "--out", out).code == 1  # fmt: skip
    model, basis = out / "building_revised.proposed.ifc", out / "basis.proposed.toml"
    assert command("check", model, *loads, "--basis", basis, "--out", tmp_path / "proof").code == 0
    assert faults(model.read_bytes()) == [] and (folder / "building_revised.ifc").read_bytes() == before


@pytest.mark.sweep
@pytest.mark.parametrize(
    "name",
    [
        "allplan2014_2x3_footing",
        "revit2021_2x3_pads_as_slabs",
        "revit2022_ifc4_tapered_pads",
        "sketchup2015_4x2_bridge_piles",
    ],
)
def test_the_foundations_of_real_exports_can_be_rebuilt(name):
    project, models = read_project(pipeline.Inputs([reference_file(f"corpus/ifc/{name}.ifc")]))
    found = [each for each in project.elements if each.kind in ("footing", "raft", "pile_cap", "pile")][:12]
    swaps = {each: (moved(each, 0.01),) for each in found}
    if whole := [each for each in found if not each.part][1:]:
        swaps[whole[0]] += (moved(whole[0], 0.0, -0.001),)
        swaps[whole[-1]] = swaps[whole[-1]] if len(whole) < 2 else ()
    (file,) = proposed_files(Rebuild(swaps), models, project.basis, None)[0].values()
    after = {each.global_id: each for each in read_project(pipeline.Inputs([file]))[0].elements}
    for old, new in swaps.items():
        assert (old.global_id in after) == bool(new)
        for was, now in [(new[0].shape, after[old.global_id].shape)] if new else ():
            assert (*now.centroid, now.z_bottom, now.z_top) == approx(
                (*was.centroid, was.z_bottom, was.z_top), abs=1e-3
            )
            assert now.volume == approx(was.volume, rel=2e-3)
    was, now = (len(faults(normalise(each).text.encode())) for each in (File("m", models[0].original), file))
    assert now <= was


def test_proposals_that_cannot_be_built_are_still_given_with_a_notice(monkeypatch):
    monkeypatch.setattr(limits, "BASIS_BYTES", len(BASIS) + 10)
    run = pipeline.size(inputs("IFC4"))
    assert run.proposed is None and len(run.results.sizing.proposals) == 2
    assert "could not be built" in run.results.notices[-1].message


@pytest.mark.parametrize(
    "basis",
    [
        '[[override]]\nmatch = { name = "p2" }\ngrade = "A"\n[[override]]\nmatch.name = ["P2", "P1", "P9"]\npiles.Ra = 5\n',
        'override = [{match = {name = ["*2"]}, grade = "A"}, {match = {name = ["P1", "P9", "P2*"]}, piles.Ra = 5}]\n',
        '[[override]]\npiles.Ra = 5\n[override.match]\nname = [\n  "P1",\n  "P2", # Tested.\n  "P9",\n]\n',
    ],
)
def test_a_match_goes_with_the_pile_that_is_taken_away_but_a_misspelt_one_stays(basis):
    text = built(furnished("IFC4"), lambda named: Rebuild({named["P2"]: ()}), basis.encode())[2]
    assert read_basis(text).overrides == (Override({"name": ("P1", "P9")}, {"piles.Ra": 5}),)
