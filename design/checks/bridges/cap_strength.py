"""Bending, shear, struts and ties, punching and local bearing of a bridge's cap (JTG 3362 8.5)."""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import Any, NamedTuple, TypeVar

import numpy as np
import shapely

from design.checks.bridges import design_loads, pile_forces
from design.checks.bridges.cap_layout import CapLayout, bottom_steel, direction, layout_of, width_at
from design.checks.bridges.design_loads import Design, concrete, importance, proved, steel
from design.checks.common.foundations import CAPS
from design.checks.piles import piles
from design.clauses.clause import Clause
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.registry import check
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3362 import caps, members
from schemas.solids import Array
from schemas.text import Text

T = TypeVar("T")

_NO_BEAM = Text(
    "No pile stands further from a pier than the cap is deep, and none between piers.",
    "桩中心距墩台身边缘均不大于承台高度，且墩柱之间无桩。",
)
_NO_STRUT = Text(
    "No outer pile stands beside a pier, within the cap's depth of it.",
    "没有位于墩台身以外且距其不大于承台高度的外排桩。",
)
_NO_HOGGING = Text("Nothing stretches the top of the cap.", "承台顶面不受拉。")
_UNDER_PIER = Text("Every pile stands under a pier.", "各桩均位于墩台身之下。")
_NO_SUCH_PILE = Text("No such pile stands outside the cone of a pier.", "墩台冲切锥体以外没有此类桩。")


class Spot(NamedTuple):
    """A design case at one place of the cap."""

    design: Design
    detail: str
    place: Any

    @property
    def combination(self) -> str:
        return self.design.combination


class Side(NamedTuple):
    """The rows of piles beyond the outer face of the piers, the nearest first, with their distances from it."""

    axis: int
    rows: tuple[tuple[int, ...], ...]
    x_i: tuple[float, ...]
    face: float


class Cut(NamedTuple):
    """A section across an axis, between the outer faces of several piers."""

    axis: int
    at: float


class Cone(NamedTuple):
    """Of one pier, or of all where `pier` is None. `inside` are the piles under it."""

    pier: int | None
    inside: tuple[int, ...]
    a_i: tuple[float, ...]
    u_i: tuple[float, ...]


def _in_piles(w: Working, case: Design) -> Array:
    return pile_forces.axial_forces(w, case.loads, case.weight)[0]


def _worst(
    w: Working, places: Callable[[CapLayout], Iterable[tuple[str, T]]], demand: Callable[[Working, Design, T], float], otherwise: Text
) -> Cases[Spot]:  # fmt: skip
    """At each place, the case with the greatest demand: of the factored ones, and of those that stand in for them."""
    piles.group_of(w)
    spots, found = Cases(places(layout_of(w)), otherwise), []
    designs = design_loads.designs(w)
    for (detail, place), unfactored in product(spots, (False, True)):
        own = [each for each in designs if each.is_unfactored == unfactored]
        demands = [importance(w, each) * demand(w, each, place) for each in own]
        if own and max(demands) > 1e-6:
            found.append(Spot(own[int(np.argmax(np.round(demands, 6)))], detail, place))
    return Cases(found, otherwise)


def _strength(
    clause: Clause[..., Comparison], places: Callable[[CapLayout], Iterable[tuple[str, T]]],
    demand: Callable[[Working, Design, T], float], otherwise: Text,
) -> Callable[[Callable[[Working, Design, T, float], Comparison]], Any]:  # fmt: skip
    """Registers a comparison that takes a place and the factor on the forces."""

    def register(compare: Callable[[Working, Design, T, float], Comparison]) -> Any:
        @check(clause, *CAPS, over=lambda w: _worst(w, places, demand, otherwise), standard="jtg3363")
        def check_cap(w: Working, case: Spot) -> Comparison:
            return proved(w, case.design, lambda v, factor: compare(v, case.design, case.place, factor))

        return compare

    return register


def _sides(layout: CapLayout) -> Iterator[tuple[str, Side]]:
    for axis, sign in product((0, 1), (1, -1)):
        face = float((sign * layout.piers[:, :, axis]).max())
        beyond = sign * layout.heads[:, axis] - face
        rows: list[list[int]] = []
        for index in (each for each in np.argsort(beyond).tolist() if beyond[each] > 1e-3):
            if not rows or beyond[index] - beyond[rows[-1][0]] > layout.D / 2:
                rows.append([])
            rows[-1].append(index)
        if rows:
            x_i = tuple(float(beyond[row].max()) for row in rows)
            yield direction(layout, axis, sign), Side(axis, tuple(map(tuple, rows)), x_i, sign * face)


def _short_sides(layout: CapLayout) -> Iterator[tuple[str, Side]]:
    return ((name, side) for name, side in _sides(layout) if side.x_i[-1] <= layout.h + 1e-6)


def _long_sides(layout: CapLayout) -> Iterator[tuple[str, Side]]:
    return ((name, side) for name, side in _sides(layout) if side.x_i[-1] > layout.h + 1e-6)


def _cuts(layout: CapLayout) -> Iterator[tuple[str, Cut]]:
    """Between several piers the cap is a beam, with its greatest moments at their faces and at the piles."""
    for axis in (0, 1):
        low, high = layout.piers[:, 1, axis].min(), layout.piers[:, 0, axis].max()
        places = np.unique(np.concatenate([layout.piers[:, :, axis].ravel(), layout.heads[:, axis]]).round(4))
        for at in places[(places > low - 1e-3) & (places < high + 1e-3)].tolist():
            yield f"{direction(layout, axis, 1)}, {at:z.2f} m", Cut(axis, at)


def _row_forces(w: Working, case: Design, side: Side, factor: float = 1.0) -> list[float]:
    forces = _in_piles(w, case)
    greatest = [max(float(forces[list(row)].max()), 0.0) for row in side.rows]
    w.terms(k=factor, n_i=[len(row) for row in side.rows], N_max=greatest, axis=side.axis)
    return [factor * len(row) * N for row, N in zip(side.rows, greatest, strict=True)]


@shared
def _from_piers(w: Working, case: Design) -> Array:
    """The force in each pier that balances the piles. Loads that stand on the piers keep their shares."""
    layout, forces = layout_of(w), _in_piles(w, case)
    centres, (x, y) = layout.piers.mean(axis=1), piles.group_of(w).layout.centroid
    cos, sin, shares = math.cos(layout.angle), math.sin(layout.angle), np.zeros(len(centres))
    for load in case.loads.loads:
        at = np.array([(load.x - x) * cos + (load.y - y) * sin, (load.y - y) * cos - (load.x - x) * sin])
        shares += load.N * ((layout.piers[:, 0] - 0.05 <= at) & (at <= layout.piers[:, 1] + 0.05)).all(axis=1)
    areas = np.ptp(layout.piers, axis=1).prod(axis=1)
    shares += (forces.sum() - shares.sum()) * areas / areas.sum()
    arms = centres - centres.mean(axis=0)
    left = forces @ layout.heads - shares @ centres
    return (
        np.asarray(shares + arms @ np.linalg.pinv(arms.T @ arms, rcond=1e-3) @ left)
        if np.ptp(arms, axis=0).max() > 0.1
        else shares
    )


def _at_cut(w: Working, case: Design, cut: Cut) -> tuple[float, float]:
    """The sagging moment, and the greater of the shears on either hand. A pile at the cut shears neither."""
    layout, forces = layout_of(w), np.concatenate([_in_piles(w, case), -_from_piers(w, case)])
    arms = np.concatenate([layout.heads[:, cut.axis], layout.piers[:, :, cut.axis].mean(axis=1)]) - cut.at
    return float(forces @ np.maximum(arms, 0.0)), max(
        abs(float(forces[hand].sum())) for hand in (arms > 1e-3, arms < -1e-3)
    )


def _section(w: Working, place: Side | Cut) -> tuple[float, float, float]:
    """The width bs, the effective depth, and the bottom steel within that width."""
    layout = layout_of(w)
    row = list(place.rows[-1]) if isinstance(place, Side) else slice(None)
    across = np.unique(layout.heads[row, 1 - place.axis].round(3))
    places = (place.face, layout.heads[place.rows[-1][0], place.axis]) if isinstance(place, Side) else (place.at,)
    B = w.measured("B", max(min(width_at(layout, place.axis, float(each)) for each in places), layout.D))
    b_s = max(w.run(caps.effective_width, B, layout.D, np.diff(across).tolist()), layout.D)
    return b_s, layout.h_0, w.given("A_s", b_s * bottom_steel(w, layout, place.axis), "mm²", "derived")


def _bent_places(layout: CapLayout) -> Iterator[tuple[str, Side | Cut]]:
    yield from _long_sides(layout)
    yield from _cuts(layout)


def _sagging(w: Working, case: Design, place: Side | Cut, factor: float = 1.0) -> float:
    if isinstance(place, Cut):
        return factor * _at_cut(w, case, place)[0]
    return w.run(caps.face_moment, _row_forces(w, case, place, factor), list(place.x_i))


@_strength(caps.bending_limit, _bent_places, _sagging, _NO_BEAM)
def compare_bending(w: Working, case: Design, place: Side | Cut, factor: float) -> Comparison:
    b_s, h_0, A_s = _section(w, place)
    M_u = w.run(members.bending_strength, concrete(w).f_cd, steel(w).f_sd, A_s, b_s, h_0)
    return w.run(caps.bending_limit, _sagging(w, case, place, factor), importance(w, case), M_u)


def _hogged_places(layout: CapLayout) -> Iterator[tuple[str, Side | Cut]]:
    yield from _sides(layout)
    yield from _cuts(layout)


def _hogging(w: Working, case: Design, place: Side | Cut, factor: float | None = None) -> float:
    """Piles that pull bend an overhang down, as does its own weight."""
    factor = factor or case.factor
    if isinstance(place, Cut):
        return -factor * _at_cut(w, case, place)[0]
    least, layout = design_loads.least_forces(w, case, factor), layout_of(w)
    pulls = [len(row) * max(-float(least[list(row)].min()), 0.0) for row in place.rows]
    if not any(pulls):
        return 0.0
    edges = np.reshape(layout.plan.bounds, (2, 2))[:, place.axis]
    overhang = float(edges[int(layout.heads[place.rows[0][0], place.axis] > place.face)]) - place.face
    weight = w.number("concrete.gamma") * layout.h * width_at(layout, place.axis, place.face)
    return float(np.dot(pulls, place.x_i)) + weight * overhang**2 / 2


@_strength(caps.hogging_limit, _hogged_places, _hogging, _NO_HOGGING)
def compare_hogging(w: Working, case: Design, place: Side | Cut, factor: float) -> Comparison:
    """Top bars are asked for only where plain concrete does not do."""
    M_d, gamma_0, (b_s, h_0, _) = _hogging(w, case, place, factor), importance(w, case), _section(w.aside(), place)
    if (M_u := w.run(caps.plain_strength, concrete(w).f_td, b_s, layout_of(w).h)) < gamma_0 * M_d:
        A_s = b_s * 250 * math.pi * w.number("footing.top_bar_diameter") ** 2 / w.number("footing.top_bar_spacing")
        M_u = max(M_u, w.run(members.bending_strength, concrete(w).f_cd, steel(w).f_sd, A_s, b_s, h_0))
    return w.run(caps.hogging_limit, M_d, gamma_0, M_u)


def _outward(sides: Iterable[tuple[str, Side]]) -> Iterator[tuple[str, Side]]:
    """Each side from each of its rows outward."""
    for name, side in sides:
        for first in range(len(side.rows)):
            yield f"{name}, {side.x_i[first]:.2f} m", side._replace(rows=side.rows[first:], x_i=side.x_i[first:])


def _sheared_places(layout: CapLayout) -> Iterator[tuple[str, Side | Cut]]:
    yield from _outward(_long_sides(layout))
    yield from _cuts(layout)


def _shear(w: Working, case: Design, place: Side | Cut) -> float:
    return _at_cut(w, case, place)[1] if isinstance(place, Cut) else sum(_row_forces(w, case, place))


@_strength(caps.shear_limit, _sheared_places, _shear, _NO_BEAM)
def compare_shear(w: Working, case: Design, place: Side | Cut, factor: float) -> Comparison:
    layout, (b_s, h_0, A_s) = layout_of(w), _section(w, place)
    if isinstance(place, Side):
        a = place.x_i[0] - float(layout.sides[list(place.rows[0])].min()) / 2
    else:
        gaps = np.abs(layout.heads[:, place.axis, None] - layout.piers[:, :, place.axis].ravel()).min(axis=1)
        inner = (layout.heads[:, place.axis] > layout.piers[:, 0, place.axis].min()) & (
            layout.heads[:, place.axis] < layout.piers[:, 1, place.axis].max()
        )
        a = float((gaps - layout.sides / 2)[inner].max(initial=0.0))
    V_d = factor * _shear(w, case, place)
    return w.run(caps.shear_limit, V_d, importance(w, case), concrete(w).f_cuk, A_s, b_s, h_0, max(a, 0.0))


def _tie_force(w: Working, case: Design, side: Side, factor: float = 1.0) -> float:
    return w.run(caps.tie_force, _row_forces(w, case, side, factor), list(side.x_i), layout_of(w).h_0)


@_strength(caps.tie_limit, _short_sides, _tie_force, _NO_STRUT)
def compare_tie(w: Working, case: Design, side: Side, factor: float) -> Comparison:
    T_d, A_s = _tie_force(w, case, side, factor), _section(w, side)[2]
    return w.run(caps.tie_limit, T_d, importance(w, case), steel(w).f_sd, A_s)


@_strength(caps.strut_limit, _short_sides, _tie_force, _NO_STRUT)
def compare_strut(w: Working, case: Design, side: Side, factor: float) -> Comparison:
    layout, (b_s, h_0, A_s), found = layout_of(w), _section(w, side), concrete(w)
    T_d, d = _tie_force(w, case, side, factor), w.number("footing.bar_diameter") / 1000

    def of_row(v: Working, row: int) -> Comparison:
        N_d, x, b = (
            _row_forces(v, case, side, factor)[row],
            side.x_i[row],
            float(layout.sides[list(side.rows[row])].min()),
        )
        f_ce = v.run(caps.strut_strength, found.f_cuk, found.f_cd, T_d, A_s, steel(v).E_s, x, h_0)
        return v.run(caps.strut_limit, N_d, importance(v, case), x, h_0, b, layout.s, d, b_s, f_ce)

    return of_row(w, max(range(len(side.rows)), key=lambda row: of_row(w.aside(), row).utilisation or 0.0))


@check(caps.least_tie, *CAPS, standard="jtg3363")
def check_tie_ratio(w: Working) -> Comparison:
    piles.group_of(w)
    layout = layout_of(w)
    if not (axes := {side.axis for _, side in _short_sides(layout)}):
        raise NotApplicable(_NO_STRUT)
    w.terms(h_0=layout.h_0)
    return w.run(caps.least_tie, min(bottom_steel(w, layout, axis) for axis in axes) / (10000 * layout.h_0))


def _cone(layout: CapLayout, pier: int | None) -> Cone:
    """Each face runs to the nearest pile beyond the pier, or at 45°. One that would leave the cap resists nothing."""
    low, high = (layout.piers[:, 0].min(axis=0), layout.piers[:, 1].max(axis=0)) if pier is None else layout.piers[pier]
    edges, spans, is_whole = np.reshape(layout.plan.bounds, (2, 2)), np.zeros((2, 2)), np.zeros((2, 2), dtype=bool)
    for axis, end in product((0, 1), (0, 1)):
        sign, face = (1, high[axis]) if end else (-1, low[axis])
        beyond, room = sign * (layout.heads[:, axis] - face), max(sign * (edges[end, axis] - face), 0.0)
        clear = np.maximum(beyond - layout.sides / 2, 0.0)[beyond > 1e-3].min(initial=layout.h_0)
        spans[axis, end], is_whole[axis, end] = min(clear, room), clear <= room + 1e-6
    lengths = high - low + spans.mean(axis=1)
    faces = [(float(spans[axis, end]), float(lengths[1 - axis])) for axis, end in np.argwhere(is_whole).tolist()]
    inside = ((layout.heads >= low - 1e-3) & (layout.heads <= high + 1e-3)).all(axis=1)
    return Cone(pier, tuple(np.flatnonzero(inside).tolist()), tuple(a for a, _ in faces), tuple(u for _, u in faces))


def _cones(layout: CapLayout) -> Iterator[tuple[str, Cone]]:
    for pier in (None, *(range(len(layout.piers)) if len(layout.piers) > 1 else ())):
        if len((cone := _cone(layout, pier)).inside) < len(layout.heads) and cone.a_i:
            yield "" if pier is None else "({:z.2f}, {:z.2f})".format(*layout.piers[pier].mean(axis=0)), cone


def _punching(w: Working, case: Design, cone: Cone) -> float:
    forces = _in_piles(w, case)
    whole = forces.sum() if cone.pier is None else _from_piers(w, case)[cone.pier]
    w.terms(N=whole, N_j=forces[list(cone.inside)])
    return float(whole - forces[list(cone.inside)].sum())


@_strength(caps.pier_punching, _cones, _punching, _UNDER_PIER)
def compare_pier_punching(w: Working, case: Design, cone: Cone, factor: float) -> Comparison:
    F_ld, h_0 = factor * _punching(w, case, cone), layout_of(w).h_0
    for (low, high), axis in product(layout_of(w).piers, (0, 1)):
        w.terms(b_c=high[axis] - low[axis])
    return w.run(caps.pier_punching, F_ld, importance(w, case), concrete(w).f_td, h_0, list(cone.a_i), list(cone.u_i))


def _outer_piles(layout: CapLayout, count: int) -> Iterator[tuple[str, int]]:
    """The piles beside the piers that are outermost along so many axes: two at a corner, and one at an edge."""
    for index, head in enumerate(layout.heads):
        is_under = ((layout.piers[:, 0] - 1e-3 <= head) & (head <= layout.piers[:, 1] + 1e-3)).all(axis=1).any()
        if not is_under and len(_outer_axes(layout, index)) == count:
            yield "({:z.2f}, {:z.2f})".format(*head), index


def _outer_axes(layout: CapLayout, index: int) -> list[int]:
    offsets = layout.heads - layout.heads[index]
    in_line = [offsets[np.abs(offsets[:, 1 - axis]) < 1.5 * layout.D, axis] for axis in (0, 1)]
    return [axis for axis, each in enumerate(in_line) if min(each.max(), -each.min()) < layout.D / 2]


def _spans(layout: CapLayout, index: int) -> tuple[Array, Array]:
    """Along each axis: from the pile's edge to the nearest pier, and from its inner edge to the cap's."""
    head, half = layout.heads[index], layout.sides[index] / 2
    gaps = np.maximum(np.maximum(layout.piers[:, 0] - head, head - layout.piers[:, 1]) - half, 0.0)
    edges = np.abs(np.reshape(layout.plan.bounds, (2, 2)) - head)
    return np.minimum(gaps[np.hypot(*gaps.T).argmin()], layout.h_0), edges.min(axis=0) + half


def _keep_edges(w: Working, layout: CapLayout, index: int) -> None:
    for reach in _spans(layout, index)[1]:
        w.terms(s_e=reach - layout.sides[index] / 2, b_p=layout.sides[index])


def _in_pile(w: Working, case: Design, index: int) -> float:
    return float(_in_piles(w, case)[index])


@_strength(caps.corner_punching, lambda layout: _outer_piles(layout, 2), _in_pile, _NO_SUCH_PILE)
def compare_corner(w: Working, case: Design, index: int, factor: float) -> Comparison:
    layout, F_ld = layout_of(w), factor * _in_pile(w, case, index)
    spans = np.ravel(_spans(layout, index)).tolist()
    _keep_edges(w, layout, index)
    return w.run(caps.corner_punching, F_ld, importance(w, case), concrete(w).f_td, layout.h_0, *spans)


def _edge_piles(layout: CapLayout) -> Iterator[tuple[str, int]]:
    """In a cap that is narrower than bp + 2 h0, an edge pile has no cone of its own."""
    for name, index in _outer_piles(layout, 1):
        (axis,) = _outer_axes(layout, index)
        if layout.sides[index] + 2 * layout.h_0 <= width_at(layout, axis, float(layout.heads[index, axis])):
            yield name, index


@_strength(caps.edge_punching, _edge_piles, _in_pile, _NO_SUCH_PILE)
def compare_edge(w: Working, case: Design, index: int, factor: float) -> Comparison:
    layout, F_ld = layout_of(w), factor * _in_pile(w, case, index)
    w.terms(axis=(axis := _outer_axes(layout, index)[0]))
    a_x, b_x = (float(each[axis]) for each in _spans(layout, index))
    b_p = float(layout.sides[index])
    _keep_edges(w, layout, index)
    return w.run(caps.edge_punching, F_ld, importance(w, case), concrete(w).f_td, layout.h_0, a_x, b_x, b_p)


def _pressing(layout: CapLayout) -> Iterator[tuple[str, int]]:
    """The piles, and after them the piers."""
    places = np.vstack([layout.heads, layout.piers.mean(axis=1)])
    return (("({:z.2f}, {:z.2f})".format(*each), index) for index, each in enumerate(places))


def _pressed(w: Working, case: Design, index: int) -> float:
    forces = _in_piles(w, case)
    return float(forces[index] if index < len(forces) else _from_piers(w, case)[index - len(forces)])


@_strength(caps.local_bearing, _pressing, _pressed, _UNDER_PIER)
def compare_local_bearing(w: Working, case: Design, index: int, factor: float) -> Comparison:
    """The base that spreads the pressure is as much wider on every side, and stays within the cap."""
    layout, group, found = layout_of(w), piles.group_of(w).piles, concrete(w)
    if index < len(group):
        shaft = w.site.shaft(group[index])
        margin = min(max(layout.plan.boundary.distance(shapely.Point(layout.heads[index])) - shaft.d / 2, 0.0), shaft.d)
        w.terms(d=shaft.d, c_b=margin)
        A_l, A_b = shaft.gross_area, shaft.gross_area * (1 + 2 * margin / shaft.d) ** 2
    else:
        pier, edges = layout.piers[index - len(group)], np.reshape(layout.plan.bounds, (2, 2))
        sizes = pier[1] - pier[0]
        margins = np.clip(np.minimum(pier[0] - edges[0], edges[1] - pier[1]), 0.0, sizes.min())
        w.terms(h_c=sizes[0], b_c=sizes[1], c_x=margins[0], c_y=margins[1])
        A_l, A_b = float(sizes.prod()), float((sizes + 2 * margins).prod())
    F_ld = factor * _pressed(w, case, index)
    return w.run(caps.local_bearing, F_ld, importance(w, case), found.f_cuk, found.f_cd, A_l, A_b)
