"""Small projects built in memory, and the command line run in this process."""

import contextlib
import io
import json
from pathlib import Path
from types import SimpleNamespace

import pytest
import shapely

from design.engine.run import check_project
from geometry.plane import circle_points
from geometry.shapes import measure
from ifc_io.basis import read_basis
from ifc_io.files import File
from schemas.elements import Element, Identity
from schemas.ground import Borehole, Soil, Stratum
from schemas.loads import Load
from schemas.project import Project
from schemas.solids import Prism
from service import cli
from service.reports.json_file import results_in_pieces

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"


def reference_file(relative):
    """A file of the reference folder beside the checkout, which is not part of the project."""
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        pytest.skip(f"the reference folder ../shared has no {relative}")
    return path


def prism(name, kind, plan, bottom, top, diameter=None, **identity):
    return Element(Identity(name, name, **identity), kind, "test", measure([Prism(plan, bottom, top, diameter)]))


def pad(name="J", size=(2.0, 3.0), bottom=-1.5, height=0.6, at=(0.0, 0.0), kind="footing"):
    (x, y), (half_x, half_y) = at, (size[0] / 2, size[1] / 2)
    return prism(name, kind, shapely.box(x - half_x, y - half_y, x + half_x, y + half_y), bottom, bottom + height)


def pile(name="P", at=(0.0, 0.0), d=0.6, top=-2.0, tip=-22.0, kind="pile"):
    return prism(name, kind, shapely.Polygon(circle_points(d / 2, at)), tip, top, d)


def soil(layer, name="", state="", **values):
    return Soil(layer, name, state, {key: float(value) for key, value in values.items()})


def borehole(*log, id="ZK1", at=(0.0, 0.0), collar=0.0, water_depth=None, tests=()):
    """`log` is pairs of layer and bottom depth."""
    tops = [0.0, *(depth for _, depth in log)]
    strata = tuple(Stratum(layer, collar - top, collar - depth) for top, (layer, depth) in zip(tops, log, strict=False))
    return Borehole(id, *at, collar, strata, None if water_depth is None else collar - water_depth, tuple(tests))


def load(element="J", N=500.0, kind="characteristic", combination="K1", **others):
    return Load(element, combination, kind, float(N), **others)


def project(elements, boreholes=(), soils=(), loads=(), basis="", **others):
    """`basis` is TOML text."""
    parsed = read_basis(File("basis.toml", basis.encode()))
    return Project(tuple(elements), tuple(boreholes), tuple(soils), tuple(loads), parsed, **others)


def run(*args, **kwargs):
    return check_project(project(*args, **kwargs))


def element_of(results, name):
    return next(each for each in results.subjects if each.name == name)


def check_of(results, name, id):
    return next((check for check in element_of(results, name).checks if check.id == id), None)


def step_of(check, clause):
    return next(step for step in check.working.steps if step.clause == clause)


def write_results(results):
    return b"".join(make() for make in results_in_pieces(results))


def command(*arguments):
    """Gives `code`, `out`, `err`, and `json()` of the output."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err), pytest.raises(SystemExit) as ended:
        cli.main([str(argument) for argument in arguments])
    text = out.getvalue()
    return SimpleNamespace(code=ended.value.code or 0, out=text, err=err.getvalue(), json=lambda: json.loads(text))
