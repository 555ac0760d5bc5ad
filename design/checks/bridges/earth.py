"""The pressure of the fill on an abutment, and its weight on the heel (5.2.1, 6.3.1)."""

import math
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely
from shapely import affinity

from design.checks.bridges import actions, approach_fill, bents, ground, substructure
from design.checks.bridges.actions import Weight
from design.clauses.outcomes import Missing, NotChecked
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.standards.jtg3363 import abutments, basic
from geometry.plane import diameter_if_round, enclosing_box, polygons_of
from geometry.shapes import break_levels, section
from schemas.exhibits import Diagram, Series
from schemas.loads import Combination, PointLoad
from schemas.solids import XY, Plan, Prism
from schemas.text import Text

InLoads = Literal["none", "pressure", "all"]

_STRONGEST_FILL = Threshold(
    "strongest fill", 45.0, "°",
    Text("no fill presses less than one with this friction angle", "填土的土压力不小于按此内摩擦角算得的值"),
)  # fmt: skip
_WEAKEST_FILL = Threshold(
    "weakest fill", 25.0, "°",
    Text("a push that a fill with this friction angle would give holds the pressure of any", "不小于按此内摩擦角算得的土压力的水平力，按已含土压力计"),
)  # fmt: skip
_PUSH_UNKNOWN = Text(
    "The loads push the abutment, but may not hold all the pressure of its fill: set `bridge.earth_in_loads`.",
    "荷载中有指向桥跨的水平力，但可能未含全部台背土压力：请设置 `bridge.earth_in_loads`。",
)
_PUSHED = Text(
    "the permanent loads push the abutment towards the span, so they are taken to hold its earth pressure and the fill on its heel",
    "永久荷载中有指向桥跨的水平力，按其已含台背土压力及后襟边上的填土计",
)
_NOT_PUSHED = Text(
    "the permanent loads push the abutment less than its fill does, so the fill's pressure and weight are added",
    "永久荷载中的水平力小于台背土压力，故另行计入填土的压力及重力",
)
_WHOSE_PUSH = Text(
    "The loads push the abutment less than its fill does, and may not hold all its pressure: set `bridge.earth_in_loads`.",
    "荷载中的水平力小于台背土压力，可能未含全部土压力：请设置 `bridge.earth_in_loads`。",
)
_AS_HIGH_AS_STEM = Text("the fill is as high as the modelled abutment", "填土高度取模型中桥台的高度")
_SHAKEN = Text(
    "The fill's pressure in an earthquake is not computed: put the fill's actions in every combination, and set "
    "`bridge.earth_in_loads`.",
    "未计算地震土压力：请在各组合中计入填土的作用，并设置 `bridge.earth_in_loads`。",
)


class Slice(NamedTuple):
    """A course of the abutment: the width that retains, its middle across the span, and the fill behind it on the base."""

    top: float
    bottom: float
    width: float
    middle: float
    heel: Plan


class Back(NamedTuple):
    """Slices are measured from the foundation's centroid, with x along `angle`, which points to the span."""

    angle: float
    top: float
    slices: list[Slice]


def _retains(w: Working) -> bool:
    support, height = substructure.support_type(w), substructure.stated_fill_height(w)
    return height != 0 if support == "abutment" else support is None and bool(height)


def _original_ground(w: Working) -> float:
    return float(w.site.ground.at(*w.element.shape.centroid).level)


def _fill_height(w: Working) -> float:
    if substructure.stated_fill_height(w) is None and substructure.stems(w) and w.element.kind != "pile":
        return w.assume("H_1", max(substructure.top_level(w) - _original_ground(w), 0.0), "m", _AS_HIGH_AS_STEM)
    return w.number("bridge.fill_height")


def _facing(w: Working) -> float:
    """The fill presses square to the abutment, also where the span is skew: along its axis nearest to the span."""
    span, row = approach_fill.span_direction(w), bents.beside(w)
    plan = shapely.multipoints([each.shape.centroid for each in row]) if len(row) > 1 else w.element.shape.outline
    if len(row) == 1 and (w.element.kind == "pile" or diameter_if_round(plan)):
        return span
    return span + (math.degrees(enclosing_box(plan).angle) - span + 45) % 90 - 45


def _retaining(cut: Plan, is_alone: bool) -> XY:
    """The width and its middle. Fill arches onto a column from its own width, at most 1 m, of the gaps beside it."""
    spans = [(each.bounds[1], each.bounds[3]) for each in polygons_of(cut)]
    strips = [shapely.box(0, a - min(b - a, 1) / 2, 1, b + min(b - a, 1) / 2) for a, b in spans]
    found = shapely.union_all(strips)
    found = found if is_alone else found.intersection(shapely.box(0, cut.bounds[1], 1, cut.bounds[3]))
    return found.area, found.centroid.y


def _local(w: Working, angle: float, plan: Plan) -> Plan:
    x, y = w.element.shape.centroid
    return affinity.rotate(affinity.translate(plan, -x, -y), -angle, origin=(0, 0))


@shared
def _back(w: Working) -> Back:
    shape, stems, is_pile = w.element.shape, substructure.stems(w), w.element.kind == "pile"
    angle, level = _facing(w), _original_ground(w)
    top = level + _fill_height(w)
    bottom = shape.z_top if is_pile else min(shape.z_top, level) if w.element.kind == "caisson" else shape.z_bottom
    solids = [solid for each in (w.element, *stems) for solid in each.shape.solids]
    base = _local(w, angle, shape.outline.convex_hull)
    rear, left, front, right = base.bounds
    levels = {top, bottom, level, *break_levels(solids)}
    if not all(type(each) is Prism for each in solids):
        levels.update(np.arange(bottom, top, 0.5).tolist())
    slices, heel, whole = [], shapely.Polygon(), (right - left, (left + right) / 2)
    for low, high in pairwise(sorted(each for each in levels if bottom <= each <= top)):
        if high - low < 1e-4:
            continue
        if (cut := _local(w, angle, section(solids, (low + high) / 2))).is_empty:
            # A beam or a back wall holds the fill above the columns.
            width, middle = (max(whole[0], bents.spacing(w)), 0.0) if is_pile else whole
        else:
            width, middle = _retaining(cut, is_pile)
            whole = (width, middle) if is_pile else (cut.bounds[3] - cut.bounds[1], (cut.bounds[1] + cut.bounds[3]) / 2)
            behind = cut.union(affinity.translate(cut, rear - front)).convex_hull
            heel = heel if is_pile else behind.intersection(base).difference(cut)
        slices.append(Slice(high, low, width, middle, heel))
    return Back(angle, top, slices)


def _least_push(w: Working, angle: float | None) -> float:
    """The push towards the span that the loads always have; where the span is not known, in any direction."""
    given = [
        each
        for each in bents.loaded(w).every_combination()
        if each.kind in ("characteristic", "frequent", "quasi_permanent")
    ]
    lasting = [e for e in given if e.kind == "quasi_permanent" or actions.stage_of(w.aside(), e) == "permanent"]
    pushes = [complex(e.Hx, e.Hy) for e in (each.about(0, 0, 0) for each in lasting or given)]
    if angle is None:
        return min(map(abs, pushes), default=0.0)
    turn = complex(math.cos(math.radians(angle)), -math.sin(math.radians(angle)))
    return min(((each * turn).real for each in pushes), default=0.0)


def _thrust(w: Working, K_a: float, back: Back, slices: list[Slice]) -> float:
    b_i, h_i = [each.width for each in slices], [each.top - each.bottom for each in slices]
    z_i = [back.top - (each.top + each.bottom) / 2 for each in slices]
    return w.run(abutments.thrust, K_a, w.number("bridge.fill_gamma"), b_i, h_i, z_i)


def _least_thrust(w: Working) -> float:
    """What the strongest fill presses above the original ground."""
    back, K_a = _back(w), abutments.active_coefficient(w.threshold(_STRONGEST_FILL))
    return _thrust(w, K_a, back, [each for each in back.slices if each.bottom >= _original_ground(w) - 1e-6])


def _whole_thrust(w: Working, phi: float | None = None) -> float:
    """What the stated fill, or one of this friction angle, presses on the abutment and on the piles that stand in it."""
    K_a, back = w.run(abutments.active_coefficient, phi or w.number("bridge.fill_phi")), _back(w)
    slices, level = list(back.slices), _original_ground(w)
    for pile in [w.element] if w.element.kind == "pile" else w.site.piles_of(w.element):
        if (head := min(pile.shape.z_top, back.top)) > level:
            d = w.site.shaft(pile).d
            slices.append(Slice(head, level, d + min(d, 1.0), 0.0, shapely.Polygon()))
    return _thrust(w, K_a, back, slices)


@shared
def in_loads(w: Working) -> InLoads:
    """How much of the fill's actions the loads hold: as stated, by their cases of kind earth, or by their push."""
    if not _retains(w):
        return "all"
    if stated := w.optional("bridge.earth_in_loads"):
        found: InLoads = stated
        return found
    cases = [each for each in bents.loaded(w).every_combination().given if each.kind == "earth"]
    has_own = any(w.aside(each).optional("bridge.shaft_pressure") for each in (w.element, *w.site.piles_of(w.element)))
    if has_own and not cases:
        return "all"
    angle, least, whole = (attempt(each, w.aside()) for each in (_facing, _least_thrust, _whole_thrust))
    push = _least_push(w, None if isinstance(angle, NotChecked) else angle)
    push /= len(bents.beside(w)) if bents.loaded_beam(w) else 1
    if not cases and (push <= 1e-6 or (not isinstance(least, NotChecked) and push < least)):
        return w.assume("bridge.earth_in_loads", "none", "", _NOT_PUSHED)
    if not has_own and not isinstance(whole, NotChecked) and push < 0.99 * whole:
        w.cannot_pass(Missing(_WHOSE_PUSH, ask="bridge.earth_in_loads"))
    if not has_own and isinstance(whole, NotChecked):
        # A case of kind earth is believed unless no fill presses so little; a bare push only if no fill presses more.
        enough = least if cases else attempt(_whole_thrust, w.aside(), w.threshold(_WEAKEST_FILL))
        if (not cases or push <= 1e-6) if isinstance(enough, NotChecked) else push < enough:
            w.cannot_pass(Missing(_PUSH_UNKNOWN, ask="bridge.earth_in_loads"))
    if cases:
        has_weight = any(load.N > 0 for each in cases for load in each.loads)
        return w.given("bridge.earth_in_loads", "all" if has_weight else "pressure", "", cases[0].origin)
    return w.assume("bridge.earth_in_loads", "all", "", _PUSHED)


@shared
def _coefficient(w: Working) -> float:
    """Without the fill's friction angle nothing passes, but what fails under the strongest fill is a failure."""
    phi = w.or_doubt(w.number, "bridge.fill_phi")
    return w.run(abutments.active_coefficient, w.threshold(_STRONGEST_FILL) if phi is None else phi)


def _placed(w: Working, back: Back, at: XY, z: float, N: float = 0.0, H: float = 0.0) -> PointLoad:
    (x, y), cos, sin = w.element.shape.centroid, math.cos(math.radians(back.angle)), math.sin(math.radians(back.angle))
    return PointLoad(x + at[0] * cos - at[1] * sin, y + at[0] * sin + at[1] * cos, z, N, Hx=H * cos, Hy=H * sin)


def _pushing(w: Working, back: Back, H: float, power: int) -> PointLoad:
    """The resultant of a pressure that grows with this power of the depth."""
    tops, bottoms, widths, middles = np.array([each[:4] for each in back.slices]).T
    force, moment = (widths * ((back.top - bottoms) ** n - (back.top - tops) ** n) / n for n in (power + 1, power + 2))
    level = w.given("level of E", back.top - float(moment.sum() / force.sum()), "m", "derived")
    return _placed(w, back, (0.0, float(force @ middles / force.sum())), level, H=H)


def _heels(w: Working, back: Back) -> list[Slice]:
    """The fill on the base, above the ground whose soil the base's own weight holds."""
    shape, finished = w.element.shape, w.optional("ground_level")
    start = w.profile().level if finished is None else max(w.profile().level, finished)
    if w.element.kind != "pile" and not substructure.stems(w):
        if not (length := w.or_doubt(w.number, "bridge.heel")):
            return []
        plan = _local(w, back.angle, shape.outline)
        rear, left, _, right = plan.bounds
        heel = plan.intersection(shapely.box(rear, left, rear + length, right))
        return [Slice(back.top, max(start, shape.z_top), 0.0, 0.0, heel)] if back.top > max(start, shape.z_top) else []
    return [e._replace(bottom=max(e.bottom, start)) for e in back.slices if e.top > start and e.heel.area > 1e-6]


def _on_heel(w: Working, back: Back, water: float | None) -> list[PointLoad]:
    if not (heels := _heels(w, back)):
        return []
    volumes = np.array([each.heel.area * (each.top - each.bottom) for each in heels])
    wet = 0.0 if water is None else sum(e.heel.area * max(min(e.top, water) - e.bottom, 0.0) for e in heels)
    G_s = w.run(abutments.heel_weight, w.number("bridge.fill_gamma"), float(volumes.sum()), wet)
    u, v = volumes @ np.array([each.heel.centroid.coords[0] for each in heels]) / volumes.sum()
    return [_placed(w, back, (w.measured("e_s", u), float(v)), back.top, N=G_s)]


@shared
def _from_cone(w: Working) -> list[PointLoad]:
    """The cone on the toe and the side ledges. A flood may wash it away, so it never steadies the base."""
    if w.element.kind == "pile" or in_loads(w) == "all":
        return []
    shape, back, level = w.element.shape, _back(w), _original_ground(w)
    plan, stem = (_local(w, back.angle, each) for each in (shape.outline, substructure.stem_plan(w)))
    ledges = plan.difference(shapely.union_all([stem, *(each.heel for each in _heels(w, back)[:1])]))
    rear, left, front, right = plan.bounds
    if (H_2 := approach_fill.cone_height(w, back.top - level, back.angle)) is None:
        if stem.is_empty:
            return []
        # A wall keeps the fill off its toe, but not off the ledges behind its ends.
        ledges, H_2 = ledges.intersection(shapely.box(rear - 1, left, stem.bounds[0], right)), back.top - level
    edges = np.linspace(rear, front, 41)
    strips = shapely.intersection(ledges, shapely.box(edges[:-1], left, edges[1:], right))
    if not (strips := strips[shapely.area(strips) > 1e-6]).size:
        return []
    places = shapely.get_coordinates(shapely.centroid(strips))
    tops = np.minimum(level + H_2 + (front - places[:, 0]) / w.threshold(approach_fill.CONE_SLOPE), back.top)
    volumes = shapely.area(strips) * np.maximum(tops - max(level, shape.z_top), 0.0)
    if (volume := float(volumes.sum())) < 1e-6:
        return []
    u, v = (volumes @ places / volume).tolist()
    G_s = w.run(abutments.heel_weight, w.number("bridge.fill_gamma"), volume, 0.0)
    return [_placed(w, back, (u, v), back.top, N=G_s)]


def _section(w: Working, back: Back, K_a: float) -> Diagram:
    """The pressure is drawn behind the abutment, to the scale of the fill's height."""
    (x, y), parts = w.element.shape.centroid, []
    forward = np.array([math.cos(math.radians(back.angle)), math.sin(math.radians(back.angle))])
    for each in (w.element, *substructure.stems(w)):
        u = (shapely.get_coordinates(each.shape.outline) - (x, y)) @ forward
        low, high = max(each.shape.z_bottom, back.slices[0].bottom - 2), each.shape.z_top
        parts.append(Series.of(None, (u.min(), u.max(), u.max(), u.min()), (low, low, high, high), "structure"))
    rear, front = (pick(point[0] for each in parts for point in each.points) for pick in (min, max))
    bottom, level = back.slices[0].bottom, _original_ground(w)
    far, p = rear - 0.6 * (back.top - bottom), K_a * w.number("bridge.fill_gamma") * (back.top - bottom)
    inner = min((point[0] for each in parts[1:] for point in each.points), default=rear)
    series = (
        Series.of(Text("Fill", "台背填土"), (far, inner, inner, far), (level, level, back.top, back.top), "soil"),
        *parts,
        Series.of(Text("Original ground", "原地面"), (far, front + 2), (level, level), "dashed"),
        Series.of(
            Text(f"Earth pressure, up to {p:.0f} kPa", f"土压力，最大 {p:.0f} kPa"),
            (rear, rear, (far + 2 * rear) / 3, rear), (back.top, bottom, bottom, back.top), "limit",
        ),
    )  # fmt: skip
    title, along = Text("The abutment and its fill", "桥台与台背填土"), Text("Towards the span (m)", "指向桥跨 (m)")
    return Diagram(title, along, Text.same("z (m)"), series, to_scale=True)


@shared
def _lasting(w: Working, is_flooded: bool) -> list[PointLoad]:
    if (held := in_loads(w)) == "all" or not (back := _back(w)).slices:
        return []
    found = _on_heel(w, back, ground.in_flood(w).water_level if is_flooded else None)
    if held == "none":
        K_a = _coefficient(w)
        found.append(_pushing(w, back, _thrust(w, K_a, back, back.slices), 1))
    return found


@shared
def _from_traffic(w: Working, q: float, is_on_heel: bool) -> list[PointLoad]:
    if not (back := _back(w)).slices:
        return []
    b_i, h_i = [each.width for each in back.slices], [each.top - each.bottom for each in back.slices]
    found = [_pushing(w, back, w.run(abutments.traffic_thrust, _coefficient(w), q, b_i, h_i), 0)]
    if is_on_heel and (heels := _heels(w, back)):
        heel = heels[-1].heel
        found.append(_placed(w, back, heel.centroid.coords[0], back.top, N=q * w.measured("A_s", heel.area, "m²")))
    return found


def factor(w: Working, combination: Combination) -> float:
    """The partial factor on the fill's pressure."""
    return w.run(basic.partial_factor, "earth") if combination.kind == "basic" else 1.0


def loads(w: Working, combination: Combination, case: Weight) -> Combination:
    """What the fill adds to a combination. Its traffic stands on the heel too, except where that would steady the base."""
    if not w.quietly(_retains):
        return actions.NO_LOAD
    found = w.or_doubt(_lasting, w, case == "light") or []
    if case == "heavy":
        found = found + (w.or_doubt(_from_cone, w) or [])
    has_traffic = combination.kind != "quasi_permanent" and actions.stage_of(w.aside(), combination) != "permanent"
    if has_traffic and (q := w.optional("bridge.fill_surcharge")):
        found = found + (w.or_doubt(_from_traffic, w, q, case == "heavy") or [])
    if combination.kind == "seismic" and in_loads(w) == "none":
        w.cannot_pass(Missing(_SHAKEN, ask="bridge.earth_in_loads"))
    if combination.kind == "basic":
        gamma_G, gamma_E = actions.weight_factor(w, combination, case), factor(w, combination)
        found = [PointLoad(e.x, e.y, e.z, gamma_G * e.N, Hx=gamma_E * e.Hx, Hy=gamma_E * e.Hy) for e in found]
    return Combination("", "earth", tuple(found), "derived")


def show(w: Working) -> None:
    own = w.aside()
    if _retains(own) and in_loads(own) == "none" and isinstance(back := attempt(_back, own), Back) and back.slices:
        if not isinstance(attempt(_lasting, own, False), NotChecked):
            w.show(lambda: _section(own, back, _coefficient(own)))


def on_shaft(w: Working, d: float, head: float, line: float) -> tuple[float, float, float] | None:
    """The pressure on a metre of a pile that stands in the fill, at its head and at the ground, and its direction."""
    if head - line < 0.01 or w.quietly(in_loads) != "none" or (back := w.or_doubt(_back, w)) is None:
        return None
    if (gamma := w.or_doubt(w.number, "bridge.fill_gamma")) is None:
        return None
    push, q = _coefficient(w) * (d + min(d, 1.0)), w.optional("bridge.fill_surcharge") or 0.0
    q_1, q_2 = (push * (gamma * max(back.top - z, 0.0) + q) for z in (head, line))
    return w.given("q_1", q_1, "kN/m", "derived"), w.given("q_2", q_2, "kN/m", "derived"), back.angle
