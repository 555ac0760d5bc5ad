"""A body under water, as a floor turned over: the structure above holds its columns and walls level."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bodies.mesh import Mesh, Standing, modulus_of
from design.checks.bodies.model import bending_of
from design.checks.bodies.strength import Forces, State
from design.checks.common.basements import slabs_of
from design.checks.common.equilibrium import require_equilibrium
from design.checks.common.slabs import NOT_HELD
from design.checks.common.supports import Support
from design.clauses.outcomes import OutOfRange
from design.engine.site import Site
from design.engine.working import Working
from design.mechanics.bedded_plate import BeddedPlate, Supports
from design.mechanics.plate import Indices, Patch, PlateResult, Unsupported
from geometry.bodies import closed
from geometry.plane import enclosing_box, equivalent_sides
from schemas.elements import Element
from schemas.loads import Combination
from schemas.solids import Array, Plan

RIGID = 1e8
"""In kN/m."""
_HAIR, _TOUCHING = 0.002, 0.02
_IN_LINE = 0.2
"""Walls that meet at less than about 20° count as one line."""
_HEAD = 0.35
"""The width over which a pile or anchor pulls."""
_CORNERS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])
_WATER = Combination("", "basic", ())


def _width_of_springs(site: Site, base: Element, column: Support) -> float:
    """Four springs this far apart resist turning as a column with a pinned head does. Only a pad or cap counts on it."""
    if base in slabs_of(site) or column.element is None or column.is_masonry:
        return 0.0
    box = enclosing_box(column.plan)
    inertia = column.plan.area**2 / 12 * box.width / box.length * (column.plan.area / (box.width * box.length)) ** 0.5
    return 4 * math.sqrt(3 * modulus_of(site, column.element) * inertia / max(column.element.shape.height, 3.0) / RIGID)


class _Axis(NamedTuple):
    """The middle of a wall, as a figure a hair wide, and half the wall's thickness."""

    wall: Plan
    figure: Plan
    half: float


def _axes(walls: list[Standing]) -> list[_Axis]:
    """For each part of a wall, the axis of the whole: its parts may lie side by side on two foundations."""
    parts: dict[object, list[Plan]] = {}
    for support, plan in walls:
        parts.setdefault(support.element or plan, []).append(plan)
    found = {}
    for key, own in parts.items():
        whole = closed(own).simplify(_HAIR / 10) if len(own) > 1 else own[0]
        half = equivalent_sides(whole)[0] / 2
        found[key] = _Axis(whole, whole.buffer(_HAIR - half, join_style="mitre"), half)
    return [found[support.element or plan] for support, plan in walls]


def _on_axis(axis: _Axis, points: np.ndarray) -> list[list[float]]:
    """Springs side by side would clamp the slab, wherever a line of the mesh happens to run along a wall."""
    places = shapely.get_coordinates(points)
    if len(places) and not axis.figure.is_empty:
        lines = shapely.shortest_line(points, axis.figure)
        gaps, steps = shapely.length(lines), shapely.get_coordinates(lines)[1::2] - places
        is_near = (gaps > 1e-9) & (gaps <= axis.half)
        # Even the two sides of the figure are far enough apart to restrain the slab.
        places[is_near] += steps[is_near] * (1 + _HAIR / gaps[is_near, None])
    return list(places.tolist())


def _in_line_with(axes: list[_Axis], column: Plan) -> list[float]:
    """Where a column holds the slab: on the axes of the walls that it is cast in, with which it turns.

    Beside an axis, it would clamp the slab by a couple with the wall, of forces that neither has.
    """
    middle, normals, offsets = np.array(column.centroid.coords[0]), [], []
    for axis in axes:
        for ring in shapely.get_rings(shapely.get_parts(axis.figure)):
            for start, end in pairwise(shapely.get_coordinates(ring)):
                length = math.dist(start, end)
                if length > axis.half and column.dwithin(shapely.LineString([start, end]), 1.5 * axis.half + _TOUCHING):
                    normals.append((end - start)[::-1] * (1, -1) / length)
                    offsets.append(normals[-1] @ (start - middle))
    if normals:
        middle += np.linalg.lstsq(np.array(normals), np.array(offsets), rcond=_IN_LINE)[0]
    return list(middle.tolist())


def _held_plate(site: Site, mesh: Mesh) -> tuple[BeddedPlate, list[Plan], Indices]:
    """A rigid spring under each column and in each cell along a wall; their sections; and whose each spring is.

    Masonry on a waterproof slab rises with it.
    """
    standing = [(base, each) for base, own in mesh.standing.items() for each in own]
    walls = [e for base, e in standing if e.support.is_wall and not (e.support.is_masonry and base.is_waterproof)]
    axes, rows, owners, plans = _axes(walls), [], [], [each.plan for each in walls]
    for at, (plan, axis) in enumerate(zip(plans, axes, strict=True)):
        parts = mesh.grid.overlap(plan)[1]
        points = _on_axis(axis, shapely.centroid(parts[shapely.area(parts) > 1e-4])) or list(plan.centroid.coords)
        rows += [(x, y, 0.0, RIGID, RIGID) for x, y in points]
        owners += [at] * len(points)
    axes = list(dict.fromkeys(axes))
    tree = shapely.STRtree([each.wall for each in axes])
    for base, (support, plan) in standing:
        if not support.is_wall:
            x, y = _in_line_with([axes[at] for at in tree.query(plan, "dwithin", _TOUCHING)], plan)
            rows.append((x, y, _width_of_springs(site, base, support), RIGID, RIGID))
            owners.append(len(plans))
            plans.append(plan)
    table = np.array(rows).reshape(-1, 5)
    try:
        plate = BeddedPlate(
            bending_of(site, mesh.body), np.zeros(len(mesh.owner)), Supports(table[:, :2], *table[:, 2:].T)
        )
    except Unsupported:
        raise OutOfRange(NOT_HELD) from None
    return plate, plans, np.array(owners)


def _reactions(plate: BeddedPlate, found: PlateResult, plans: list[Plan], owners: Indices) -> list[Patch]:
    """What each column and wall must press down with."""
    places, widths = plate.supports.places, plate.supports.widths
    middles, totals = shapely.get_coordinates(shapely.centroid(plans)), np.zeros((len(plans), 3))
    for way in _CORNERS:
        points = places + widths[:, None] * way / 4
        forces = -RIGID / 4 * found.deflection_at(points)
        np.add.at(totals, owners, forces[:, None] * np.column_stack([np.ones(len(points)), points - middles[owners]]))
    return [Patch(plan, N, -in_y, in_x) for plan, (N, in_x, in_y) in zip(plans, totals.tolist(), strict=True)]


def held_forces(w: Working, mesh: Mesh, pressures: Sequence[Array], places: Array, pulls: Array) -> list[Forces]:
    """For each upward pressure by cell, with the pulls of piles and anchors. A column's reaction becomes its load."""
    plate, plans, owners = _held_plate(w.site, mesh)
    held, every = np.zeros(len(mesh.grid.nodes)), []
    for way in _CORNERS if len(pulls) else ():
        nodes, shares = mesh.grid.shapes(places + _HEAD / 4 * way)
        np.add.at(held, nodes, shares * pulls[:, None] / 4)
    for upward in pressures:
        found, lifting, own = (
            plate.solve(plate.loading(held - plate.on_nodes(upward))),
            float(upward @ mesh.grid.areas),
            w.aside(),
        )
        require_equilibrium(own, float(pulls.sum()) - lifting, float(found.spring_forces.sum()), lifting + pulls.sum())
        loads = [(1.0, _reactions(plate, found, plans, owners))]
        every.append(
            Forces.of(iter([State(_WATER, replace(found, spring_forces=-pulls), loads, upward, own.entries)]), places)
        )
    return every
