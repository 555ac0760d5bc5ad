"""`size` against `check` on one site in one run, and its growth with the site.

python -m benchmarks.sizing [caps|settling|pads] [COUNT...]
"""

import math
import random
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from itertools import product
from pathlib import Path

from benchmarks import sites
from examples.coastal_building.build import SOILS
from ifc_io.model.authoring import ModelWriter
from schemas.ground import Borehole, Stratum
from service import pipeline

OVERLOADED = 0.15
"""The share of foundations whose loads are raised until they fail."""
PAD_BASIS = """grade = "C"
checks = ["bearing", "footing-structure"]
steel.grade = "HRB400"
concrete.cover = 0.05
footing = { bar_diameter = 16, bar_spacing = 125, blinding = 0.1, blinding_margin = 0.1, blinding_strength = 15 }
"""


def _inputs(folder: Path) -> pipeline.Inputs:
    soils = folder / "soils.csv"
    return pipeline.Inputs(
        [folder / "site.ifc"], (), soils if soils.exists() else None, [folder / "loads.csv"], (), folder / "basis.toml"
    )


def caps(folder: Path, count: int) -> None:
    """The site of the whole-process benchmark with some caps overloaded, checked for the piles' capacity."""
    sites.write_site(folder, count)
    rng, (heading, *rows) = random.Random(count), (folder / "loads.csv").read_text("utf-8").splitlines()
    factors = {f"CT-{number}": rng.uniform(1.7, 2.1) if rng.random() < OVERLOADED else 1 for number in range(count)}
    cells = [row.split(",") for row in rows]
    rows = [",".join([*each[:3], f"{float(each[3]) * factors[each[0]]:.0f}", *each[4:]]) for each in cells]
    (folder / "loads.csv").write_text("\n".join([heading, *rows]), encoding="utf-8")
    (folder / "basis.toml").write_text(sites.BASIS.replace(', "pile-settlement"', ""), encoding="utf-8")


def settling(folder: Path, count: int) -> None:
    """The same with Mindlin's settlement under a frame, whose differences bind each cap to its neighbours."""
    caps(folder, count)
    basis = sites.BASIS.replace("[building]\n", "[building]\nstoreys = 6\nheight = 20\n")
    (folder / "basis.toml").write_text(basis + "[column]\nsize = [0.6, 0.6]\n", encoding="utf-8")


def pads(folder: Path, count: int) -> None:
    """Like pads with their columns on a 6 m grid."""
    rng, model, across = random.Random(count), ModelWriter("Pads"), math.ceil(math.sqrt(count))
    strata = (Stratum("2", 0.0, -9.0), Stratum("4", -9.0, -40.0))
    for east, north in product(range(0, 6 * across + 30, 30), repeat=2):
        hole = Borehole(f"ZK{east}-{north}", east, north, 0.0, strata, -3.0)
        model.borehole(hole, {each.layer: each for each in SOILS})
    rows = ["element,combination,kind,N,Mx,My,Hx,Hy"]
    for number in range(count):
        x, y = (6.0 * index for index in divmod(number, across))
        slab, stem = model.extrusion(model.rectangle(2.6, 2.6), 0.5), model.extrusion(model.rectangle(0.5, 0.5), 4.0)
        model.element("IfcFooting", f"J-{number}", [slab], (x, y, -1.5), predefined="PAD_FOOTING", material="C30")
        model.element("IfcColumn", f"KZ-{number}", [stem], (x, y, -1.0), material="C30")
        N = rng.uniform(700, 1100) if rng.random() < OVERLOADED else rng.uniform(250, 500)
        rows += [f"J-{number},K1,characteristic,{N:.0f},0,30,0,0", f"J-{number},B1,basic,{1.35 * N:.0f},0,40,0,0"]
    (folder / "site.ifc").write_bytes(model.data())
    (folder / "loads.csv").write_text("\n".join(rows), encoding="utf-8")
    (folder / "basis.toml").write_text(PAD_BASIS, encoding="utf-8")


SITES = {each.__name__: each for each in (caps, settling, pads)}


def _timed(function: Callable[[pipeline.Inputs], pipeline.Run], folder: Path) -> tuple[float, pipeline.Run]:
    start = time.process_time()
    run = function(_inputs(folder))
    return time.process_time() - start, run


def measure(name: str, count: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        SITES[name](Path(folder), count)
        checking = _timed(pipeline.check, Path(folder))[0]
        sizing, run = _timed(pipeline.size, Path(folder))
    assert run.results.sizing
    proposals = run.results.sizing.proposals
    counts, types = Counter(each.purpose for each in proposals), {each.type for each in proposals if each.type}
    return (
        f"{name} {count:,}: check {checking:.1f} s, size {sizing:.1f} s, {sizing / checking:.1f} times; "
        f"{counts['fix']} fixes, {counts['saving']} savings, {counts['none']} blocked, {len(types)} types; "
        f"{run.results.status} → {run.results.sizing.status}"
    )


def main(arguments: list[str]) -> None:
    counts = [int(each) for each in arguments if each.isdigit()] or [200, 800]
    for name in [each for each in arguments if each in SITES] or SITES:
        measure(name, 9)  # loads the clauses
        for count in counts:
            print(measure(name, count), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
