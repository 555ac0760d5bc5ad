"""Proposals for piles and their caps, proved by drawing the model again and checking it."""

import math
from dataclasses import replace

import pytest

from tests.sizing.models import Group, Model
from tests.sizing.test_footings import BRIDGE, built
from tests.support import borehole, load, soil

SAND = soil("1", "中砂", "中密", gamma=19, phi=30, qsa=30, qpa=100, qsk=60, qpk=200, fak=250, fa0=370, Es=20)
AXIAL = 'checks = ["pile-axial"]\ngamma_G = 0\npiles.method = "bored"\npiles.sediment = 0.05\n'
CAP = """steel.grade = "HRB400"
concrete.cover = 0.1
footing = { bar_diameter = 25, bar_spacing = 100 }
piles.anchorage = 0.7
piles.bar_diameter = 16
piles.cap_hook = 0.3
"""


def capacity(length, d=0.6):
    return 30 * math.pi * d * length + 100 * math.pi * d * d / 4


def on_sand(N, basis=AXIAL, depth=80, records="", **sizes):
    loads = [load("CT", N), load("CT", 1.35 * N, "basic", "B1")]
    return Model((Group(**sizes),), [borehole(("1", depth))], [SAND], loads, basis, records)


@pytest.mark.parametrize("standard", ["db33", "softsoil", "db64"])
def test_the_least_length_is_the_closed_forms(standard):
    sizing, rebuilt = built(on_sand(4 * capacity(22.8), AXIAL + f'standard = "{standard}"', degrees=25))
    assert (sizing.proposals[0].changes, sizing.status) == ({"pile_length_m": (20, 23)}, "pass")
    assert rebuilt.but(pile=22.5).check().status == "fail" and len(sizing.proposals[0].members) == 4


def test_a_bridges_raked_piles_grow_along_their_axes():
    sizing, rebuilt = built(on_sand(3500, AXIAL + BRIDGE, rake=0.125, spots=((-1, 0), (1, 0))))
    assert list(sizing.proposals[0].changes) == ["pile_length_m"] and sizing.status == "pass"
    assert rebuilt.but(pile=rebuilt.parts[0].pile - 0.5).check().status == "fail"


def test_at_the_boreholes_end_the_piles_thicken_and_the_cap_grows_with_them():
    sizing, _ = built(on_sand(4 * capacity(20, 0.69), depth=22.3))
    # The spacing of 3⅓ d and the edge distance of d are kept.
    assert sizing.proposals[0].changes == {
        "pile_diameter_m": (0.6, 0.7), "pile_spacing_m": (2, 2.35), "width_m": (3.2, 3.8), "length_m": (3.2, 3.8),
    }  # fmt: skip


def test_a_thin_bearing_layer_is_not_stepped_over():
    mud, gravel = (
        soil("0", "黏土", "可塑", gamma=18, qsa=5, qpa=50, fak=300, Es=9),
        replace(SAND, values=SAND.values | {"qpa": 3000}),
    )
    log = borehole(("0", 25.3), ("1", 25.9), ("0", 80))
    model = Model((Group(),), [log], [mud, gravel], [load("CT", 3000)], AXIAL)
    sizing, _ = built(model)
    assert sizing.proposals[0].changes == {"pile_length_m": (20, 23.5)}


@pytest.mark.parametrize("tested", ["piles.Ra = 1100", "piles.Rta = 400"])
def test_tested_piles_change_only_in_number(tested):
    sizing, _ = built(on_sand(5200, AXIAL + tested, degrees=40))
    (proposal,) = sizing.proposals
    assert proposal.changes["pile_count"] == (4, 5) and len(proposal.positions_xy_m) == 5
    assert not {"pile_length_m", "pile_diameter_m"} & proposal.changes.keys() and sizing.status == "pass"
    assert on_sand(1000, AXIAL + tested).size().proposals == ()


def test_a_recorded_test_still_binds_the_new_layout():
    """Two fail at 1,600 kN, so Ra is 800 kN, though the soil table promises 1,159."""
    steps = [(400, 1), (800, 2.5), (1200, 4.5), (1600, 7), (2000, 60)]
    records = "element,test,load (kN),displacement (mm)\n" + "".join(
        f"CT-{n},compression,{Q},{s}\n" for n in (1, 3) for Q, s in steps
    )
    sizing, _ = built(on_sand(4400, records=records))
    assert (sizing.proposals[0].changes["pile_count"], sizing.status) == ((4, 6), "pass")


def test_built_piles_are_left_alone():
    records = "element,quantity,value,unit\nCT-1,offset_x,20,mm\n"
    (proposal,) = on_sand(5200, records=records).size().proposals
    assert proposal.purpose == "none" and "as built" in proposal.message
    assert on_sand(1000, records=records).size().proposals == ()


def test_a_lateral_test_keeps_the_piles_flexible():
    lengths = [
        on_sand(500, AXIAL + more).size().proposals[0].changes["pile_length_m"] for more in ("", "piles.RHa = 60")
    ]
    assert lengths == [(20, 6), (20, 15)]


def test_longer_piles_and_a_thicker_cap_go_together():
    model = on_sand(4 * capacity(22.8), AXIAL.replace('"]', '", "pile-cap"]') + CAP, thickness=0.7)
    sizing, rebuilt = built(model)
    (new,) = rebuilt.parts
    assert sizing.status == "pass" and new.pile == 23 and new.thickness > 0.7
    assert rebuilt.but(thickness=new.thickness - 0.05, base=new.base + 0.05).check().status == "fail"


def test_piles_that_stand_too_close_move_apart():
    spots = ((-0.7, -0.7), (0.7, -0.7), (0.7, 0.7), (-0.7, 0.7))
    model = on_sand(1000, AXIAL.replace("pile-axial", "pile-detailing"), spots=spots, length=2.6, width=2.6)
    sizing, _ = built(model)
    assert sizing.proposals[0].changes == {"pile_spacing_m": (1.4, 1.8), "width_m": (2.6, 3), "length_m": (2.6, 3)}


def test_piles_under_unlike_caps_share_their_lengths():
    needs = (21.2, 21.7, 22.2, 23.7, 24.2, 26.2)
    groups = [Group(f"CT{n}", thickness=1 + n / 10, at=(10 * n, 0)) for n in range(len(needs))]
    loads = [load(each.name, 4 * capacity(need)) for each, need in zip(groups, needs, strict=True)]
    sizing, rebuilt = built(Model(tuple(groups), [borehole(("1", 80), at=(25, 0))], [SAND], loads, AXIAL))
    assert [each.pile for each in rebuilt.parts] == [22.5, 22.5, 22.5, 24.5, 24.5, 26.5]
    assert "rounded up to that type from pile length 20 → 21.5 m" in sizing.proposals[0].message


def test_a_failure_is_not_mended_by_putting_it_beyond_the_borehole():
    """Longer piles would settle less, but then the compressed ground runs past the log's end."""
    soft = replace(SAND, values=SAND.values | {"Es": 1.5})
    groups = (Group("A"), Group("B", at=(6, 0)))
    forces = (("A", 4000), ("B", 300))
    loads = [load(name, N, kind, kind) for name, N in forces for kind in ("characteristic", "quasi_permanent")]
    basis = (
        AXIAL.replace("pile-axial", "pile-settlement")
        + 'grade = "B"\nsettlement_depth = 6\nbuilding.structure = "frame"'
    )
    model = Model(groups, [borehole(("1", 29))], [soft], loads, basis)
    assert model.check().status == "fail"
    sizing, _ = built(model)
    assert (sizing.status, sizing.proposals[0].purpose) == ("fail", "none")
