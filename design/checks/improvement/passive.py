"""Improved soil in front of a pit's wall (DB42 6.13), as a layer on the pit's side."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.improvement import fields, zones
from design.engine.working import Working
from design.mechanics.lateral_pressure import Retained, SoilLayer, mean_over
from design.mechanics.wall_section import Wall
from design.standards.db42 import passive_zone, walls
from geometry.pits.parts import DesignSection
from geometry.shapes import break_levels, section
from schemas.elements import Element
from schemas.solids import Array
from schemas.text import Text

STEP = 0.05
AGAINST_WALL = 0.3
"""Improvement that starts farther than this from the wall, or below the floor, does not bear on it."""
_TOO_NARROW = Text(
    "The improved soil is too narrow for 6.13.3, or does not reach the wall all along it, so it is not counted.",
    "被动区加固宽度不满足 6.13.3，或未沿围护墙通长密贴，计算中不予考虑。",
)


class Improved(NamedTuple):
    """`thickness` is below the floor, at each step away from the wall for as long as there is any."""

    zone: Element
    thickness: Array

    @property
    def width(self) -> float:
        return round(len(self.thickness) * STEP, 3)


def _bottoms(w: Working, floor: float, points: Array) -> Array:
    """How low a zone reaches at each point, without a break from the floor down."""
    shape, bottoms = w.element.shape, np.full(len(points), floor)
    if fields.field_of(w) or shape.height < zones.OUTLINE:
        top, bottom = zones.levels_of(w)
        bands = [(bottom, top, shape.outline)]
    else:
        bands = [
            (low, high, section(shape.solids, (low + high) / 2)) for low, high in pairwise(break_levels(shape.solids))
        ]
    for low, high, plan in reversed(bands):
        reaches = shapely.contains_xy(plan, points[:, 0], points[:, 1]) & (bottoms <= high + AGAINST_WALL)
        bottoms[reaches] = np.minimum(bottoms[reaches], low)
    return bottoms


def improved_at(w: Working, at: DesignSection, floor: float) -> Improved | None:
    """The least found on lines square to the wall, all along the section."""
    if not zones.has_treatment(w.site):
        return None
    near = [each for each in w.site.near(at.line, zones.FAR, fields.ZONE) if zones.is_passive(each)]
    if not (touching := [each for each in near if each.shape.outline.distance(at.line) <= 2 * AGAINST_WALL]):
        return None
    stations = np.linspace(at.start, at.end, 21)[1::2]
    away = np.arange(STEP / 2, zones.FAR, STEP)
    points = np.vstack([at.side.point(along) - np.outer(away, at.side.normal(along)) for along in stations])
    bottoms = np.min([_bottoms(w.aside(each), floor, points) for each in near], axis=0).reshape(len(stations), -1)
    thickness = (floor - bottoms).min(axis=0)
    first = int(np.argmax(thickness > 0))
    kept = thickness[first:] if away[first] <= AGAINST_WALL else thickness[:0]
    return Improved(touching[0], kept[: int(np.argmin(np.append(kept, 0) > 0))])


def embedment_to_cover(w: Working, ground: Retained, wall: Wall) -> tuple[float, float]:
    """The embedment, and 4/α in the natural soil."""
    m = mean_over(ground.layers, ground.depth, wall.toe, lambda layer: layer.m)
    return wall.toe - ground.depth, w.run(walls.elastic_depth, m, wall.width, wall.EI)


def improved_inside(w: Working, at: DesignSection, ground: Retained, wall: Wall, level: float) -> tuple[SoilLayer, ...]:
    """The layers on the pit's side of a wall, from the ground at `level`; empty where they are the natural ones.

    Of a stepped zone, the least thickness within the width that 6.13.3 asks for counts.
    """
    floor = level - ground.depth
    if w.standard != "db42" or wall.toe <= ground.depth or not (found := improved_at(w, at, floor)):
        return ()
    on = w.on(found.zone)
    if not on.flag("treatment.credit"):
        return ()
    if not (wide := passive_zone.width_limit(found.width, *embedment_to_cover(w.aside(), ground, wall))).holds:
        w.note(_TOO_NARROW)
        return ()
    least = float(found.thickness[: max(int(wide.demand / STEP), 1)].min())
    bottom = ground.depth + w.run(passive_zone.layer_thickness, floor, floor - least)
    c, phi, m, ratio = (
        zones.holder(on, f"treatment.{name}").number(f"treatment.{name}") for name in ("c", "phi", "m", "ratio")
    )
    layers, top = [], 0.0
    for layer in ground.layers:
        for end in (*(cut for cut in (ground.depth, bottom) if top + 1e-6 < cut < layer.bottom - 1e-6), layer.bottom):
            part = replace(layer, bottom=end)
            if ground.depth < (top + end) / 2 < bottom:
                mixed = w.run(passive_zone.lattice, ratio, c, phi, m, layer.c, layer.phi, layer.m)
                part = replace(part, c=mixed.c, phi=mixed.phi, m=mixed.m, name=f"{layer.name}′")
            layers.append(part)
            top = end
    return tuple(layers)
