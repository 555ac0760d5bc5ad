"""`ifcground check` against a process in which IfcOpenShell only opens and saves the same file.

python -m benchmarks.whole_process [site tenfold reading faceted mapped large]
"""

import compileall
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from benchmarks.sites import write_site

PACKAGES = ("design", "geometry", "ifc_io", "schemas", "service")
FLOOR = "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1]).write(sys.argv[2])"
CASES: dict[str, dict[str, Any]] = {
    "site": {"caps": 2500},
    "tenfold": {"caps": 25_000},
    "faceted": {"caps": 500, "shapes": "faceted"},
    "mapped": {"caps": 2500, "shapes": "mapped"},
    "large": {"caps": 50, "other_walls": 68_000},
}


def measured(*arguments: str) -> tuple[float, float]:
    """Seconds, and the peak resident megabytes of the process with its children."""
    start, peak = time.perf_counter(), 0
    child = psutil.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    while child.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(each.memory_info().rss for each in (child, *child.children())))
        time.sleep(0.02)
    if child.returncode not in (0, 1, 3):
        raise SystemExit(f"{arguments} ended with {child.returncode}")
    return time.perf_counter() - start, peak / 2**20


def row(name: str, folder: Path, job: list[str], runs: int) -> None:
    model = str(folder / "site.ifc")
    pairs = [
        (measured("-c", FLOOR, model, str(folder / "copy.ifc")), measured("-m", "service", *job)) for _ in range(runs)
    ]
    floor, ours = (min(side) for side in zip(*pairs, strict=True))
    size = Path(model).stat().st_size / 2**20
    print(
        f"| {name} | {size:.1f} | {floor[0]:.2f} | {ours[0]:.2f} | {ours[0] / floor[0]:.1f} | {ours[1]:.0f} |",
        flush=True,
    )


def main(names: list[str]) -> None:
    for package in PACKAGES:  # As an installation does, and as it has done for IfcOpenShell.
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    print("| Case | Model, MB | Floor, s | ifcground, s | Ratio | Peak, MB |\n|---|---|---|---|---|---|")
    for name in names or [*CASES, "reading"]:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            if name == "reading":
                for caps in (2500, 25_000):
                    row(f"inspect, {caps} caps", folder, ["inspect", write_site(folder, caps)[0], "--json"], 1)
            else:
                job = ["check", *write_site(folder, **CASES[name]), "--out", scratch, "--format", "ifc,xml,json"]
                row(name, folder, job, 3 if name == "site" else 1)


if __name__ == "__main__":
    main(sys.argv[1:])
