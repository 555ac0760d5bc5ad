"""Small IFC models that can be drawn again from a proposal's figures alone, as its reader would."""

import math
import re
from dataclasses import dataclass, field, replace

from ifc_io.files import File
from ifc_io.model.authoring import ModelWriter
from service import pipeline


def _turned(at, offset, degrees):
    point = complex(*at) + complex(*offset) * complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
    return point.real, point.imag


def _after(proposal, **names):
    return {name: proposal.changes[key][1] for name, key in names.items() if key in proposal.changes}


def _draw_stem(model, base, top):
    if base.stem:
        solid = model.extrusion(model.rectangle(*base.stem), 4 - top)
        model.element("IfcColumn", f"KZ {base.name}", [solid], (*base.at, top), degrees=base.degrees, material="C30")


@dataclass(frozen=True)
class Pad:
    """Its length lies along its own x. `upper` is the length, width and height of a second step, which may slope."""

    name: str = "J"
    length: float = 2.0
    width: float = 2.0
    thickness: float = 0.6
    base: float = -1.5
    at: tuple = (0.0, 0.0)
    degrees: float = 0.0
    stem: tuple | None = (0.5, 0.5)
    upper: tuple | None = None
    is_sloped: bool = False
    is_round: bool = False

    def draw(self, model):
        low = self.thickness - (self.upper[2] if self.upper else 0)
        plan = model.circle(self.width) if self.is_round else model.rectangle(self.length, self.width)
        if self.is_sloped:
            sections = [(self.length, self.width, 0), (self.length, self.width, low), (*self.upper[:2], self.thickness)]
            corners = ((-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5))
            solids = [model.loft(*([(a * x, b * y, z) for x, y in corners] for a, b, z in sections))]
        else:
            solids = [model.extrusion(plan, low)]
            if self.upper:
                solids.append(model.extrusion(model.rectangle(*self.upper[:2]), self.upper[2], (0, 0, low)))
        at = (*self.at, self.base)
        model.element(
            "IfcFooting", self.name, solids, at, degrees=self.degrees, predefined="PAD_FOOTING", material="C30"
        )
        _draw_stem(model, self, self.base + self.thickness)

    def changed(self, proposal):
        sizes = _after(proposal, length="length_m", width="width_m", thickness="thickness_m", base="base_level_m")
        return replace(self, **sizes | _after(proposal, width="diameter_m"))


@dataclass(frozen=True)
class Group:
    """`spots` are the piles' places in the cap's own axes; `rake` leans them outward along x."""

    name: str = "CT"
    length: float = 3.2
    width: float = 3.2
    thickness: float = 1.2
    base: float = -2.0
    at: tuple = (0.0, 0.0)
    degrees: float = 0.0
    stem: tuple | None = (0.6, 0.6)
    spots: tuple = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    d: float = 0.6
    pile: float = 20.0
    rake: float = 0.0

    def draw(self, model):
        slab, at = model.extrusion(model.rectangle(self.length, self.width), self.thickness), (*self.at, self.base)
        model.element("IfcFooting", self.name, [slab], at, degrees=self.degrees, predefined="PILE_CAP", material="C30")
        for number, spot in enumerate(self.spots, 1):
            lean = math.copysign(self.rake, spot[0])
            drop = self.pile / math.hypot(1, lean)
            shaft = model.extrusion(model.circle(self.d), self.pile + 0.1, along=(-lean, 0, 1) if lean else None)
            tip = (*_turned(self.at, (spot[0] + lean * drop, spot[1]), self.degrees), self.base - drop)
            model.element("IfcPile", f"{self.name}-{number}", [shaft], tip, degrees=self.degrees, material="C30")
        _draw_stem(model, self, self.base + self.thickness)

    def changed(self, proposal):
        sizes = _after(proposal, length="length_m", width="width_m", thickness="thickness_m", base="base_level_m")
        sizes |= _after(proposal, d="pile_diameter_m", pile="pile_length_m")
        spots = [_turned((0, 0), (x - self.at[0], y - self.at[1]), -self.degrees) for x, y in proposal.positions_xy_m]
        if runs := re.search(r"length runs (?:along (.)|at ([\d.]+)°)", proposal.message):
            degrees = float(runs[2]) if runs[2] else 90 * (runs[1] == "y")
            if round((degrees - self.degrees) / 90) % 2:
                sizes["length"], sizes["width"] = sizes.get("width", self.width), sizes.get("length", self.length)
        return replace(self, **sizes, spots=tuple(spots) or self.spots)


@dataclass(frozen=True)
class Row:
    """Retaining piles of 0.8 m from `at`, along its own x."""

    name: str = "WHZ"
    count: int = 8
    toe: float = -5.0
    at: tuple = (0.0, 0.4)
    degrees: float = 0.0

    def draw(self, model):
        for number in range(self.count):
            at = (*_turned(self.at, (1.2 * number + 0.6, 0), self.degrees), self.toe)
            shaft = model.extrusion(model.circle(0.8), -self.toe)
            sets = {"Geotech_Design": {"kind": "retaining_pile"}}
            model.element("IfcPile", f"{self.name} {number}", [shaft], at, material="C30", sets=sets)

    def changed(self, proposal):
        return replace(self, **_after(proposal, toe="toe_level_m"))


@dataclass(frozen=True)
class Model:
    parts: tuple
    boreholes: list
    soils: list
    loads: list = field(default_factory=list)
    basis: str = ""
    records: str = ""

    def files(self):
        model = ModelWriter("Sized", millimetres=True)
        for hole in self.boreholes:
            model.borehole(hole, {each.layer: each for each in self.soils})
        for part in self.parts:
            part.draw(model)
        rows = [f"{e.element},{e.combination},{e.kind},{e.N},{e.Mx},{e.My},{e.Hx},{e.Hy}" for e in self.loads]
        loads = "\n".join(["element,combination,kind,N,Mx,My,Hx,Hy", *rows]) if rows else ""
        texts = {"loads.csv": loads, "records.csv": self.records, "basis.toml": self.basis}
        return {"model.ifc": model.data()} | {name: text.encode() for name, text in texts.items() if text}

    def inputs(self):
        found = {name: [File(name, data)] for name, data in self.files().items()}
        loads, records = found.get("loads.csv", ()), found.get("records.csv", ())
        return pipeline.Inputs(found["model.ifc"], (), None, loads, records, found["basis.toml"][0])

    def check(self):
        return pipeline.check(self.inputs()).results

    def size(self):
        return pipeline.size(self.inputs()).results.sizing

    def rebuilt(self, sizing):
        proposals = {each.name.partition(" ")[0]: each for each in sizing.proposals if each.changes}
        parts = [each.changed(proposals[each.name]) if each.name in proposals else each for each in self.parts]
        return replace(self, parts=tuple(parts))

    def but(self, at=0, **sizes):
        return replace(self, parts=tuple(replace(e, **sizes) if n == at else e for n, e in enumerate(self.parts)))
