"""The schedule's bars and tonnes, worked out again from the dimensions, and the same in every file.

With C30 and HRB400 a bar is anchored by 0.14 × 360 / 1.43 = 35.2 diameters, and lapped by 1.4 times that.
"""

import io
import json
import re
from dataclasses import replace

import ezdxf
import pytest
import shapely
from pytest import approx

from service import outputs, pipeline
from tests.sizing.sites import Sketch, row

pytestmark = pytest.mark.sweep

KG = {8: 0.395, 14: 1.21, 16: 1.58, 20: 2.47}
"""A metre of bar, as GB/T 1499.2 prints it."""
ANCHORAGE = 0.14 * 360 / 1.43 / 1000
LAP = 1.4 * ANCHORAGE

BASIS = """checks = ["footing-structure", "pile-cap", "pile-detailing"]
steel.grade = "HRB400"
concrete.cover = 0.05
seismic.intensity = 6
footing = { bar_diameter = 16, bar_spacing = 150, blinding = 0.1, blinding_margin = 0.1, blinding_strength = 15 }
[piles]
method = "bored"
sediment = 0.05
tie_beams = true
bars = 10
bar_diameter = 16
anchorage = 0.6
cage_length = 14
spiral_diameter = 8
spiral_pitch = 200
close_spiral = 3.0
cap_hook = 0.2
[[override]]
match.name = "CT*"
footing.bar_spacing = 100
[[override]]
match.name = "DL"
footing = { beam_bottom_steel = 1256, beam_top_steel = 1256, beam_links = 502 }
"""
RAFT = """[[override]]
match.name = "R"
footing = { bar_diameter = 20, bar_spacing = 200, top_bar_diameter = 20, top_bar_spacing = 200, subgrade_modulus = 2e4, added_bars = [{ face = "bottom", corners = CORNERS, direction = 30, diameter = 14, spacing = 200 }] }
"""


def turned(*bounds):
    return shapely.affinity.rotate(shapely.box(*bounds), 30, origin=(0, 0))


@pytest.fixture(scope="module")
def run():
    """Two caps on two piles each with a tie between them, a pad and a raft, all turned by 30°."""
    model, rows = Sketch(), []

    def add(name, form, bounds, bottom, *columns, N, Mx=0):
        model.prism(
            "IfcSlab" if form == "BASESLAB" else "IfcFooting", name, turned(*bounds), bottom, -1, predefined=form
        )
        for number, (x, y) in enumerate(columns):
            model.prism("IfcColumn", f"{name}-{number}", turned(x - 0.3, y - 0.3, x + 0.3, y + 0.3), -1, 4)
            rows.extend(row(f"{name}-{number}", N, kind, Mx) for kind in ("characteristic", "basic"))

    for y in (0, 6):
        add(f"CT{y}", "PILE_CAP", (-1.5, y - 0.6, 1.5, y + 0.6), -2, (0, y), N=900, Mx=60)
    model.piles([turned(x - 1, y - 1, x + 1, y + 1).centroid.coords[0] for x in (-0.9, 0.9) for y in (0, 6)])
    add("DL", "FOOTING_BEAM", (-0.15, 0.3, 0.15, 5.7), -1.6, N=0)
    add("J", "PAD_FOOTING", (8.4, -1.2, 11.6, 1.2), -1.7, (10, 0), N=1000)
    add("R", "BASESLAB", (20, 0, 32, 8), -1.9, *((x, y) for x in (22, 30) for y in (2, 6)), N=1200)
    corners = json.dumps(turned(24, 2, 28, 5).exterior.coords[:-1])
    return pipeline.size(model.inputs(rows, BASIS + RAFT.replace("CORNERS", corners)))


SPIRAL = 3.1416 * 0.508
EXPECTED = {
    # Name: how many there are, and the diameter, number and length of each line.
    "J": (1, [(16, 17, 3.1), (16, 22, 2.3)]),
    "CT0": (2, [(16, 12, 2.9 + 0.4), (16, 30, 1.1 + 0.4)]),
    "DL": (1, [*[(20, 4, 5.4 + 2 * 20 * ANCHORAGE)] * 2, (8, 28, 2 * (0.2 + 0.5) + 2 * 12 * 0.008)]),
    "P1": (4, [(16, 10, 14.6 + 16 * LAP), (8, 1, 30 * abs(SPIRAL + 0.1j)), (8, 1, 55 * abs(SPIRAL + 0.2j))]),
    "R": (1, [*[(20, 41, 11.9 + 20 * LAP), (20, 61, 7.9)] * 2, (14, 16, 4 + 28 * ANCHORAGE)]),
}  # fmt: skip
TONNES = sum(count * KG[d] * n * length for count, lines in EXPECTED.values() for d, n, length in lines) / 1000


@pytest.mark.parametrize("name", EXPECTED)
def test_each_line_follows_from_the_dimensions(run, name):
    (found,), (count, lines) = [e for e in run.results.sizing.steel.types if name in e.names], EXPECTED[name]
    assert len(found.members) == count
    assert [(e.diameter_mm, e.count, e.length_m) for e in found.bars] == [approx(e, abs=0.006) for e in lines]
    assert [e.mass_kg for e in found.bars] == approx([KG[d] * n * length for d, n, length in lines], rel=0.004)


def test_the_book_the_drawing_and_the_results_have_the_same_lines_and_total(run):
    files = outputs.render(replace(run, models=[]), ["book", "dxf", "json"], "en")
    steel = json.loads(files["results.json"])["sizing"]["steel"]
    book = " ".join(re.sub(r"<[^>]+>", " ", files["book.html"].decode()).replace(",", "").split())
    space = ezdxf.read(io.StringIO(files["plans.dxf"].decode())).modelspace()
    drawing = " ".join(each.dxf.text for each in space.query('TEXT[layer=="STEEL-SCHEDULE"]')).replace(",", "")
    assert steel["mass_t"] == approx(TONNES, rel=0.002)
    assert f"{steel['mass_t']:.2f} t" in book and f"{steel['mass_t']:.3f}" in drawing
    for kind in steel["types"]:
        for number, bars in enumerate(kind["bars"], 1):
            wanted = [bars["count"], bars["length_m"], bars["mass_kg"], len(kind["members"]) * bars["mass_kg"] / 1000]
            for text in (book, drawing):
                line = re.search(rf"{kind['name']}-{number} [A-Za-z ]+\d*Φ\S+ (\S+) (\S+) (\S+) (\S+)", text)
                assert list(map(float, line.groups())) == approx(wanted, abs=6e-4)
