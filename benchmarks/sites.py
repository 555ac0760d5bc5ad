"""The invented sites that the whole-process benchmarks check."""

import math
import random
from pathlib import Path

from examples.coastal_building.build import SOILS
from ifc_io.model.authoring import ModelWriter
from schemas.ground import Borehole, Stratum

GRID = 8.0
SPOTS = [(-1.05, -1.05), (1.05, -1.05), (1.05, 1.05), (-1.05, 1.05)]
BASIS = """\
grade = "B"
checks = ["pile-axial", "pile-settlement"]
[building]
structure = "frame"
[piles]
method = "bored"
"""


def _round_brep(model: ModelWriter, length: float) -> str:
    ring = [(0.3 * math.cos(math.pi * i / 8), 0.3 * math.sin(math.pi * i / 8)) for i in range(16)]
    return model.loft([(x, y, 0.0) for x, y in ring], [(x, y, length) for x, y in ring])


def _boreholes(model: ModelWriter, side: float, count: int, rng: random.Random) -> None:
    across = max(round(math.sqrt(count)), 2)
    for row in range(across):
        for column in range(across):
            x, y = (-5 + index * (side + 10) / (across - 1) + rng.uniform(-1, 1) for index in (column, row))
            bottoms = [-depth - rng.uniform(0, 0.4) * (1 + depth / 10) for depth in (0.9, 4, 17, 26, 42, 90)]
            strata = tuple(map(Stratum, "123456", [-0.3, *bottoms], bottoms))
            model.borehole(Borehole(f"ZK{row}-{column}", x, y, -0.3, strata, -1.3))


def write_site(folder: Path, caps: int, shapes: str = "extruded", other_walls: int = 0) -> list[str]:
    """Four-pile caps on a slightly irregular grid, with a borehole for every ten. Gives the arguments of `check`.

    `shapes` is extruded, faceted or mapped. `other_walls` are faceted walls of upper storeys.
    """
    rng, model, across = (
        random.Random(caps),
        ModelWriter("Benchmark site", millimetres=True),
        math.ceil(math.sqrt(caps)),
    )
    _boreholes(model, GRID * (across - 1), caps // 10, rng)
    loads = ["element,combination,kind,N,Mx,My,Hx,Hy"]
    templates = {length: _round_brep(model, length + 0.05) for length in range(28, 35)} if shapes == "mapped" else {}
    for number in range(caps):
        x, y = (GRID * index + rng.uniform(-0.4, 0.4) for index in divmod(number, across))
        slab = model.extrusion(model.rectangle(3.3, 3.3), 1.0)
        model.element("IfcFooting", f"CT-{number}", [slab], (x, y, -1.9), predefined="PILE_CAP", material="C30")
        length, N = rng.randint(28, 34), rng.uniform(2200, 3400)
        for index, (dx, dy) in enumerate(SPOTS):
            if shapes == "extruded":
                solid = model.extrusion(model.circle(0.6), length + 0.05)
            else:
                solid = model.mapped([templates[length]]) if templates else _round_brep(model, length + 0.05)
            model.element("IfcPile", f"ZH-{number}-{index}", [solid], (x + dx, y + dy, -1.9 - length), material="C30")
        for name, kind, share, My in (
            ("K1", "characteristic", 1, 90),
            ("Q1", "quasi_permanent", 0.85, 0),
            ("B1", "basic", 1.35, 120),
        ):
            loads.append(f"CT-{number},{name},{kind},{share * N:.0f},0,{My},0,0")
    for number in range(other_walls):
        model.element(
            "IfcWall", f"W-{number}", [_round_brep(model, 3.0)], (number % 97, number % 89, 12 + number % 50 * 3)
        )
    columns = ("gamma", "phi", "Es", "fak", "qsa", "qpa")
    soils = [
        f"{each.layer},{each.name},{each.state}," + ",".join(str(each.values.get(name, "")) for name in columns)
        for each in SOILS
    ]
    texts = {
        "loads.csv": "\n".join(loads),
        "soils.csv": "\n".join([f"layer,name,state,{','.join(columns)}", *soils]),
        "basis.toml": BASIS,
    }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "site.ifc").write_bytes(model.data())
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    return [
        str(folder / "site.ifc"),
        *(word for name in texts for word in (f"--{Path(name).stem}", str(folder / name))),
    ]
