"""Section properties of plan figures."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from schemas.numerous import numerous
from schemas.solids import XY, Array, Plan

CIRCLE_SIDES = 64
STRIP_RATIO = 10.0
SMALL_HOLE = 0.05
"""As a share of the figure."""


def axes_at(angle: float) -> Array:
    """Its rows are the unit vectors along a line at this angle, and across it."""
    return np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])


@cache
def _unit_circle() -> Array:
    angles = np.linspace(0, 2 * math.pi, CIRCLE_SIDES, endpoint=False)
    equal_area = math.sqrt(2 * math.pi / (CIRCLE_SIDES * math.sin(2 * math.pi / CIRCLE_SIDES)))
    return equal_area * np.column_stack([np.cos(angles), np.sin(angles)])


def circle_points(radius: float, centre: XY = (0.0, 0.0)) -> Array:
    """The corners of a polygon with the circle's exact area."""
    return _unit_circle() * radius + centre


def polygons_of(figure: BaseGeometry) -> list[Polygon]:
    if isinstance(figure, Polygon):
        return [] if figure.is_empty else [figure]
    return [polygon for part in getattr(figure, "geoms", ()) for polygon in polygons_of(part)]


def rings_of(plan: Plan) -> list[Array]:
    """Unclosed rings: outlines anticlockwise and holes clockwise, so that integrals over them simply add."""
    return [
        shapely.get_coordinates(ring)[:-1]
        for polygon in polygons_of(shapely.orient_polygons(plan))
        for ring in (polygon.exterior, *polygon.interiors)
    ]


def area_moments(rings: list[Array]) -> Array:
    """The integrals of (1, x, y) times its transpose over the figure, by Green's theorem."""
    total = np.zeros((3, 3))
    for ring in rings:
        if len(ring) < 3:
            continue
        x, y = ring.T
        u, v = np.concatenate([ring[1:], ring[:1]]).T
        cross = x * v - u * y
        sx, sy = cross @ (x + u) / 6, cross @ (y + v) / 6
        xx, yy = cross @ (x * x + x * u + u * u) / 12, cross @ (y * y + y * v + v * v) / 12
        xy = cross @ (2 * x * y + x * v + u * y + 2 * u * v) / 24
        total += [[cross.sum() / 2, sx, sy], [sx, xx, xy], [sy, xy, yy]]
    return total


@numerous
class Box:
    """The smallest enclosing rectangle; `angle` turns the x axis onto its length, in radians."""

    width: float
    length: float
    angle: float
    centre: XY


def enclosing_box(figure: BaseGeometry) -> Box:
    hull = shapely.get_coordinates(figure.convex_hull)
    if len(hull) == 5 and (box := rectangle_of(hull.tolist())):
        return box
    origin = hull[0]
    hull = hull - origin
    edges = np.diff(hull, axis=0) if len(hull) > 1 else np.array([[1.0, 0.0]])
    along = edges / np.hypot(*edges.T)[:, None]
    u, v = hull @ along.T, hull @ (along[:, ::-1] * (-1, 1)).T
    extent_u, extent_v = np.ptp(u, axis=0), np.ptp(v, axis=0)
    best = int(np.argmin(np.round(extent_u * extent_v, 9)))
    cos, sin = along[best]
    mid_u, mid_v = u[:, best].min() + extent_u[best] / 2, v[:, best].min() + extent_v[best] / 2
    centre = (float(origin[0] + mid_u * cos - mid_v * sin), float(origin[1] + mid_u * sin + mid_v * cos))
    angle = math.atan2(sin, cos) + (0 if extent_u[best] >= extent_v[best] else math.pi / 2)
    width, length = sorted((float(extent_u[best]), float(extent_v[best])))
    return Box(width, length, angle % math.pi, centre)


def rectangle_of(corners: list[list[float]]) -> Box | None:
    """If four corners make one. Most outlines do, and for them arrays cost more than they save."""
    a, b, c, d = [complex(x, y) for x, y in corners[:4]]
    short, long = (c - b, b - a) if abs(b - a) > abs(c - b) + 1e-7 else (b - a, c - b)
    if abs(a + c - b - d) > 1e-7 or abs((short * long.conjugate()).real) > 1e-7 * abs(long):
        return None
    return Box(abs(short), abs(long), math.atan2(long.imag, long.real) % math.pi, ((a + c).real / 2, (a + c).imag / 2))


def diameter_if_round(plan: BaseGeometry) -> float | None:
    """If the outline is a circle drawn with ten or more sides: the diameter of equal area, or the one that was meant."""
    if not isinstance(plan, Polygon) or len(plan.exterior.coords) < 11:
        return None
    filled = Polygon(plan.exterior)
    if 4 * math.pi * filled.area / filled.length**2 <= 0.96:
        return None
    equal_area = math.sqrt(4 * filled.area / math.pi)
    # A mesh has its corners on the true circle, and 799 mm must not escape a rule for piles of 800 mm.
    corners = 2 * float(np.hypot(*(shapely.get_coordinates(filled) - filled.centroid.coords[0]).T).max())
    meant = round(corners, 2)
    is_meant = abs(corners - meant) < 2e-5 < abs(equal_area - meant) < 0.007 * meant
    return meant if is_meant else equal_area


def equivalent_sides(plan: Plan) -> tuple[float, float]:
    """Width and length of the rectangle with this area and perimeter: for an L or T of strips, the strips' own."""
    area, half = plan.area, plan.length / 2
    width = (half - math.sqrt(half**2 - 4 * area)) / 2 if half**2 > 4 * area * (1 + 1e-9) else math.sqrt(area)
    return width, area / width


@dataclass(frozen=True, slots=True, eq=False)
class Face:
    """A base in contact with the ground.

    `rings` are measured from the centroid. The first principal axis, at `angle`, is the long one; `W_long` is the
    least section modulus for an eccentricity along it. `width` never overstates the base, `widest` never understates.
    Sleeves and other small holes change neither, and a rectangle that has some still `has_four_sides`.
    """

    plan: Plan
    area: float
    centroid: XY
    rings: list[Array]
    angle: float
    I_long: float
    I_short: float
    W_long: float
    W_short: float
    width: float
    length: float
    widest: float
    is_rectangle: bool
    has_four_sides: bool

    @property
    def is_strip(self) -> bool:
        return self.length >= STRIP_RATIO * self.width * (1 - 1e-6)

    def along_axes(self, x: float, y: float) -> XY:
        """A vector's components along the long and the short principal axis."""
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return x * cos + y * sin, y * cos - x * sin


def without_small_holes(plan: Plan) -> Plan:
    if not any(part.interiors for part in polygons_of(plan)):
        return plan
    return shapely.union_all([
        Polygon(part.exterior, [ring for ring in part.interiors if Polygon(ring).area > SMALL_HOLE * part.area])
        for part in polygons_of(plan)
    ])  # fmt: skip


def face_of(plan: Plan) -> Face:
    centroid = (plan.centroid.x, plan.centroid.y)
    rings = [ring - centroid for ring in rings_of(plan)]
    moments = area_moments(rings)
    area, xx, yy, xy = float(moments[0, 0]), moments[1, 1], moments[2, 2], moments[1, 2]
    box = enclosing_box(plan)
    is_rectangle = area > 0.9999 * box.width * box.length
    solid, gross = plan, area
    # Many small holes are the bays of a grid of strips.
    if len(rings) > 1 and (filled := without_small_holes(plan)).area <= (1 + SMALL_HOLE) * area:
        solid, gross = filled, filled.area
    has_four_sides = gross > 0.9999 * box.width * box.length
    has_no_long_axis = math.hypot(xx - yy, 2 * xy) < 1e-6 * (xx + yy)
    angle = box.angle if is_rectangle or has_no_long_axis else math.atan2(2 * xy, xx - yy) / 2 % math.pi
    axes = axes_at(angle)
    inertia = np.diag(axes @ moments[1:, 1:] @ axes.T)
    moduli = inertia / np.abs(np.vstack(rings) @ axes.T).max(axis=0)
    if has_four_sides:
        width = widest = box.width
    else:
        widest = 2 * shapely.maximum_inscribed_circle(solid, box.width / 2000).length
        width = min(equivalent_sides(solid)[0], widest)
    return Face(
        plan, area, centroid, rings, angle, float(inertia[0]), float(inertia[1]), float(moduli[0]), float(moduli[1]),
        width, gross / width, widest, is_rectangle, has_four_sides,
    )  # fmt: skip


def middle_of(plan: Plan) -> XY:
    """The centroid, or the middle of the widest part where that lies near or beyond the edge, as in an L or a U."""
    centre = plan.centroid
    if plan.area < 0.9 * plan.convex_hull.area:
        solid = without_small_holes(plan)
        radius = shapely.maximum_inscribed_circle(solid, math.sqrt(plan.area) / 2000)
        if not solid.contains(centre) or solid.boundary.distance(centre) < radius.length / 2:
            centre = shapely.get_point(radius, 0)
    return centre.x, centre.y


def own_angle(box: Box) -> float:
    """The direction of a foundation's own x: along its length, or for a square as near to the model's x as may be."""
    return (box.angle + math.pi / 4) % (math.pi / 2) - math.pi / 4 if box.length - box.width < 1e-6 else box.angle
