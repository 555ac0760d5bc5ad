"""A slab's through mesh and its added bars, from the moments that its checks ask them to carry."""

import math
from collections import defaultdict
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
import shapely

from design.checks.bodies.added_bars import ADDED, Demand, added_in, demands_on, lever_share
from design.checks.bodies.slab import concrete_in, slab_of
from design.checks.common.forms import frame_of
from design.mechanics.plate import Indices
from design.sizing.obstacles import ALL_BUT_SETTLEMENT
from design.sizing.steel import bars
from design.sizing.steel.bars import SIZES, Mesh
from design.sizing.steel.bench import Bench
from design.sizing.steel.layers import Layer, Option, given_mesh, mesh_settings
from design.sizing.steel.lots import Address, Addresses, Chosen, Lot, parts_of
from design.sizing.steel.patches import lengthened, patches
from design.standards.gb50010 import concrete
from schemas.elements import Element
from schemas.solids import Array

THINNEST = Mesh(12, 200)
PROBE = mesh_settings(THINNEST, "bar", "short_bar", "top_bar")
MARGINS = (1.005, 1.04, 1.12)
"""On the moments. The first nearly always passes; the checks have the last word."""
_LEAST_RATIO = 0.0015
_WASTE, _SHORTLIST = 1.8, 3
"""Added bars weigh about so many times the steel that is lacking. So many meshes are then laid out in full."""

Rows = list[dict[str, Any]]


class Capacity(NamedTuple):
    """What decides the moment that a metre of slab carries, beside its bars and thickness."""

    concrete: concrete.Concrete
    grade: concrete.SteelGrade
    cover: float
    crack_limit: float | None


@cache
def _moment(of: Capacity, thickness: float, bottom_bar: float, area: float, thickest: float) -> float:
    h_0, steel, mix = thickness - of.cover - bottom_bar / 1000, concrete.steel_strengths(of.grade), of.concrete
    if h_0 <= 0.01:
        return 0.0
    if of.crack_limit is None:
        xi_b = concrete.balanced_depth(f"C{mix.f_cuk:g}", of.grade)  # type: ignore[arg-type]
        return concrete.bending_strength(mix.alpha_1, mix.f_c, 1.0, h_0, steel.f_y, area, xi_b)
    d_eq, ratio, low, high = concrete.bond_diameter(thickest, of.grade), area / (5e5 * thickness), 1.0, 600.0
    for _ in range(12):
        stress = (low + high) / 2
        is_fine = concrete.crack_width(1.9, stress, steel.E_s, mix.f_tk, 1000 * of.cover, d_eq, ratio) <= of.crack_limit
        low, high = (stress, high) if is_fine else (low, stress)
    return low / concrete.bending_stress(1.0, h_0, area)


class Need(NamedTuple):
    """A demand, with all that is read for it. `present` is the steel that the user has added already."""

    demand: Demand
    capacity: Capacity
    thickness: Array
    present: Array
    boxes: Array

    @staticmethod
    def of(demand: Demand) -> "Need":
        w, zone, axis, top = demand[:4]
        slab, own = slab_of(w), w.on(zone.over if top else zone.under)
        limit = w.number("footing.crack_limit") if demand.is_for_cracks else None
        capacity = Capacity(concrete_in(w, zone), own.setting("steel.grade"), round(demand.cover, 4), limit)
        # A sloping slab is taken in classes of thickness, each at its least.
        thickness = np.floor(slab.thickness[zone.cells] / 0.02 + 1e-3) * 0.02
        thickness = slab.thickness[zone.cells].round(4) if len(np.unique(thickness)) < 5 else thickness
        present = np.floor(added_in(w, zone, axis, top=top, depths=thickness - demand.cover).areas / 20) * 20
        corners = shapely.get_coordinates(shapely.envelope(slab.mesh.grid.boxes[slab.cells[zone.cells]]))
        corners = frame_of(w).points(slab.mesh.frame.to_model(corners)).reshape(-1, 5, 2)
        return Need(demand, capacity, thickness, present, np.hstack([corners.min(axis=1), corners.max(axis=1)]))

    def levels(self, mesh: Mesh, added: list[Mesh], bottom_bar: float, margin: float) -> Indices:
        """By cell, the first of the added bars that is enough: 0 for none, and one beyond the last if none is."""
        found, least = np.zeros(len(self.thickness), dtype=np.int64), self.demand.least
        for h, present in np.unique(np.column_stack([self.thickness, self.present]), axis=0).tolist():
            cells, depth = (self.thickness == h) & (self.present == present), h - self.capacity.cover - bottom_bar / 1e3
            shares = [float(lever_share(mesh, e.diameter, 1000 / e.spacing, np.array(depth))) for e in added]
            areas = mesh.area + present + np.array([0.0, *(e.area * k for e, k in zip(added, shares, strict=True))])
            moments = [
                _moment(self.capacity, h, bottom_bar, round(area), max(mesh.diameter, each.diameter))
                for area, each in zip(areas.tolist(), (mesh, *added), strict=True)
            ]
            # Thicker bars may crack more, and a cell must hold with all that are heavier than its own.
            found[cells] = np.searchsorted(_never_falling(moments), margin * self.demand.moments[cells])
            if least is not None:
                found[cells] = np.maximum(found[cells], np.searchsorted(_never_falling(areas), least[cells] - 1e-6))
        return found


def _never_falling(values: Any) -> Array:
    return np.asarray(np.minimum.accumulate(np.asarray(values)[::-1])[::-1])


def _added_to(mesh: Mesh) -> list[Mesh]:
    """One bar between each two of the mesh, and at last a second layer of two."""
    return [*bars.meshes(SIZES[1:], [mesh.spacing]), *bars.meshes(SIZES[-3:], [mesh.spacing / 2])]


class Face:
    """The bottom or the top of one modelled element of a slab."""

    def __init__(self, needs: list[Need], bottom_bars: Callable[[Element], float | None], margin: float) -> None:
        self._needs, self._bottom_bars, self._margin = needs, bottom_bars, margin
        self.top = needs[0].demand.top
        sides = [need.boxes[:, 2:] - need.boxes[:, :2] for need in {id(e.demand.zone): e for e in needs}.values()]
        self._area = float(sum(each.prod(axis=1).sum() for each in sides))

    def least_mesh(self) -> float:
        """The least steel runs through. Where no rule asks for it, it goes by the mean thickness."""
        usual = max(self._needs, key=lambda need: len(need.thickness))
        if (least := usual.demand.least) is not None:
            return float(np.median(least))
        w, zone = usual.demand[:2]
        mean = w.element.shape.volume / w.element.shape.plan_area
        return 1e6 * _LEAST_RATIO * (mean if zone.under is w.element else min(mean, float(np.median(usual.thickness))))

    def _lacking(self, mesh: Mesh) -> dict[tuple[Element, int], tuple[Array, Indices]]:
        """For each foundation and axis, the bounds and the levels of the cells that need added bars."""
        levels: dict[tuple[Element, int, int], tuple[Array, Indices]] = {}
        for need in self._needs:
            w, zone, axis = need.demand[:3]
            bottom_bar = (self.top and self._bottom_bars(zone.under)) or mesh.diameter
            own = need.levels(mesh, _added_to(mesh), bottom_bar, self._margin)
            known = levels.get(key := (w.element, axis, id(zone)))
            levels[key] = need.boxes, np.maximum(own, known[1]) if known else own
        found = defaultdict(list)
        for (element, axis, _), (boxes, own) in levels.items():
            found[element, axis].append((boxes[own > 0], own[own > 0]))
        return {key: (np.vstack([e[0] for e in own]), np.hstack([e[1] for e in own])) for key, own in found.items()}

    def _estimate(self, mesh: Mesh) -> tuple[int, float]:
        """The cells for which no bars are enough, and about the steel in mm² · m."""
        added = _added_to(mesh)
        areas, short, steel = np.array([0.0, *(e.area for e in added), added[-1].area]), 0, 2 * self._area * mesh.area
        for boxes, levels in self._lacking(mesh).values():
            short += int((levels > len(added)).sum())
            steel += _WASTE * float(areas[levels] @ (boxes[:, 2:] - boxes[:, :2]).prod(axis=1))
        return short, steel

    def _laid_out(self, mesh: Mesh) -> tuple[float, Mesh, Rows]:
        added, steel, rows = [mesh, *_added_to(mesh)], 2 * self._area * mesh.area, Rows()
        areas, anchorages = np.array([(e.area, 0.035 * e.diameter) for e in added]).T
        frames = {need.demand.w.element: frame_of(need.demand.w) for need in self._needs}
        for (element, axis), (boxes, levels) in self._lacking(mesh).items():
            frame = frames[element]
            found = patches(boxes, np.minimum(levels, len(added) - 1), areas, anchorages, axis)
            for patch in lengthened(found, axis, 2 * float(np.median(self._needs[0].thickness))):
                x_0, y_0, x_1, y_1 = patch.bounds
                corners = frame.to_model(np.array([[x_0, y_0], [x_1, y_0], [x_1, y_1], [x_0, y_1]])).round(3) + 0.0
                steel += patch.cost
                rows.append({
                    "face": "top" if self.top else "bottom", "corners": tuple(map(tuple, corners.tolist())),
                    "direction": round(math.degrees(frame.angle) + 90 * axis, 2) % 180, **added[patch.level]._asdict(),
                })  # fmt: skip
        return steel, mesh, rows

    def lightest(self, meshes: list[Mesh]) -> tuple[Mesh, Rows]:
        estimates = {mesh: self._estimate(mesh) for mesh in meshes}
        fewest = min(short for short, _ in estimates.values())
        best = sorted((mesh for mesh in meshes if estimates[mesh][0] == fewest), key=estimates.__getitem__)
        return min(map(self._laid_out, best[:_SHORTLIST]), key=lambda each: each[0])[1:]


class SlabBars:
    def __init__(self, bench: Bench, lot: Lot, materials: Chosen) -> None:
        """Checks the slab with the thinnest mesh, and keeps what the checks ask of it."""
        self._bench, self._addresses = bench, Addresses(bench)
        self._parts = [part for each in lot.elements for part in parts_of(each)]
        bench.restate(self._parts, {**materials, **PROBE})
        demands_on(bench).clear()
        for element in lot.elements:
            bench.checks(element, ALL_BUT_SETTLEMENT)
        told = {(id(e.zone), e.axis, e.top, e.is_for_cracks, e.moments.tobytes()): e for e in demands_on(bench)}
        self._needs: dict[tuple[bool, Address], list[Need]] = defaultdict(list)
        for demand in told.values():
            owner = demand.zone.over if demand.top else demand.zone.under
            self._needs[demand.top, self._addresses.of(owner)].append(Need.of(demand))
        self._given = {self._addresses.of(part): bench.given(part) for part in reversed(self._parts)}

    def layer(self) -> Layer | None:
        """First the given mesh with bars added, then any mesh, then only thin bars, whose anchorage is short."""
        ways = [(True, SIZES[-1])] * any(given_mesh(each, "bar") for each in self._given.values())
        ways += [(False, SIZES[-1]), (False, 18)]
        options = [Option(1.0, {}, cache(partial(self._design, *way, margin))) for way in ways for margin in MARGINS]
        return Layer(frozenset({*PROBE, ADDED}), options, is_stepwise=True) if self._needs else None

    def _meshes(self, face: Face, given: Chosen, keeps: bool, thickest: float) -> tuple[list[Mesh], bool]:
        """Those to choose from, and whether that is the given one. Of two given ways, the weaker counts for both."""
        prefixes, least = ("top_bar",) if face.top else ("bar", "short_bar"), face.least_mesh()
        stated = sorted(filter(None, (given_mesh(given, each) for each in prefixes)), key=lambda mesh: mesh.area)
        if keeps and len(stated) == len(prefixes) and stated[0].area >= least:
            return stated[:1], True
        least, sizes = max([least, *(each.area for each in stated)]), [e for e in SIZES[1:] if e <= thickest]
        usual, close = (bars.meshes(sizes, spacings) for spacings in ((200, 150), (125, 100)))
        return [e for e in usual if e.area >= least] or [e for e in close if e.area >= least] or close[-1:], False

    def _design(self, keeps: bool, thickest: float, margin: float) -> dict[Element, Chosen]:
        """The bottoms come first, since their bars set the effective depth."""
        chosen: dict[Address, dict[str, Any]] = {address: {} for address in self._given}

        def bottom_bar(part: Element) -> float | None:
            address = self._addresses.of(part)
            return {**self._given[address], **chosen[address]}.get("footing.bar_diameter")

        for (top, address), needs in sorted(self._needs.items()):
            face, given, own = Face(needs, bottom_bar, margin), self._given[address], chosen[address]
            meshes, is_kept = self._meshes(face, given, keeps, thickest)
            mesh, rows = face.lightest(meshes)
            if not is_kept:
                has_short = any(name.startswith("footing.short_") for name in given)
                own |= mesh_settings(mesh, *(["top_bar"] if top else ["bar", *["short_bar"] * has_short]))
            if rows:
                own[ADDED] = (*own.get(ADDED, given.get(ADDED, ())), *rows)
        self._complete(chosen)
        return {part: chosen[self._addresses.of(part)] for part in self._parts}

    def _complete(self, chosen: dict[Address, dict[str, Any]]) -> None:
        """A face that no moment reaches, or that another element covers, gets the least mesh, which rules ask for."""
        for part in self._parts:
            address, least = self._addresses.of(part), 1e6 * _LEAST_RATIO * part.shape.volume / part.shape.plan_area
            meshes = bars.meshes(SIZES[1:], (200, 150))
            for prefix in ("bar", "top_bar"):
                if not given_mesh({**self._given[address], **chosen[address]}, prefix):
                    chosen[address] |= mesh_settings(next((e for e in meshes if e.area >= least), meshes[-1]), prefix)
