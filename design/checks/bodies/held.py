"""A body under water, as a floor turned over: the structure above holds its columns and walls level."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from design.checks.bodies.mesh import Mesh, modulus_of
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
from geometry.plane import enclosing_box, equivalent_sides
from schemas.elements import Element
from schemas.loads import Combination
from schemas.solids import Array, Plan

RIGID = 1e8
"""In kN/m."""
_HAIR = 0.002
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


def _on_axis(wall: Plan, points: np.ndarray) -> list[list[float]]:
    """Springs side by side would clamp the slab, wherever a line of the mesh happens to run along a wall."""
    half = equivalent_sides(wall)[0] / 2
    places = shapely.get_coordinates(points)
    if len(places) and not (axis := wall.buffer(_HAIR - half, join_style="mitre")).is_empty:
        lines = shapely.shortest_line(points, axis)
        is_near = shapely.length(lines) <= half
        places[is_near] = shapely.get_coordinates(lines)[1::2][is_near]
    return list(places.tolist())


def _held_plate(site: Site, mesh: Mesh) -> tuple[BeddedPlate, list[Plan], Indices]:
    """A rigid spring under each column and in each cell along a wall; their sections; and whose each spring is.

    Masonry on a waterproof slab rises with it.
    """
    rows, owners, plans = [], [], list[Plan]()
    columns = shapely.STRtree([e.plan for own in mesh.standing.values() for e in own if not e.support.is_wall])
    for base, own in mesh.standing.items():
        for support, plan in own:
            if support.is_wall and support.is_masonry and base.is_waterproof:
                continue
            points, width = (
                list(plan.centroid.coords),
                0.0 if support.is_wall else _width_of_springs(site, base, support),
            )
            if support.is_wall:
                parts = mesh.grid.overlap(plan)[1]
                middles = shapely.centroid(parts[shapely.area(parts) > 1e-4])
                # With a column in it, a pinned wall and that column would take the slab's moment as a couple.
                has_column = len(columns.query(plan, "dwithin", _HAIR)) > 0
                points = (
                    shapely.get_coordinates(middles).tolist() if has_column else _on_axis(plan, middles)
                ) or points
            rows += [(x, y, width, RIGID, RIGID) for x, y in points]
            owners += [len(plans)] * len(points)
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
