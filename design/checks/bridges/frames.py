"""A bent as a frame on the springs of its piles. It gives the forces at each pile's head."""

import math
import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from design.checks.bridges import actions, bents, earth, pile_model, springs
from design.checks.bridges.actions import Weight
from design.clauses.outcomes import Ask, Missing, OutOfRange
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics.space_frame import Bar, SpaceFrame
from geometry.bents import GAP, Bent
from geometry.plane import enclosing_box, face_of
from geometry.shapes import section
from schemas.elements import Element
from schemas.exhibits import Diagram, Series
from schemas.loads import COMBINATION_KINDS, PERMANENT_KINDS, Combination, PointLoad
from schemas.solids import Array
from schemas.text import Text

_STATIONS = 12
_UP = np.array([0.0, 0.0, 1.0])
_SHEAR_MODULUS = 0.4
_UNLIKE_LOADS = Text(
    "The parts of a bent have different combinations: give each loaded part the same ones, with zeros where nothing acts.",
    "排架各构件的荷载组合不一致：请对各受荷构件给出相同的组合，无作用处填 0。",
)
_SEVERAL_BEAMS = Text(
    "Several cap beams join the same piles: model them as one element.", "多根盖梁连接同一组桩：请将其建为一个构件。"
)
_AS_FRAME = Text(
    "The forces at the pile's head come from its bent, as a frame. The strength of the columns and the cap beam is not checked.",
    "桩顶内力按排架整体计算；未验算墩柱及盖梁的承载力。",
)

Key = tuple[str, frozenset[str]]


class Frame(NamedTuple):
    """The first nodes are the piles' heads. `ties` has each tie beam's bars, and `stations` the cap beam's nodes."""

    solver: SpaceFrame
    ties: dict[Element, list[int]]
    stations: list[int]
    weights: Array


def _ready(w: Working) -> set[tuple[str, str]]:
    return {(e.combination.casefold(), e.kind) for e in w.every_combination().given if e.kind in COMBINATION_KINDS}


def _loaded_parts(w: Working, bent: Bent) -> list[Working]:
    return [own for each in (*bent.beams, *bent.piles) if (own := w.aside(each)).every_combination()]


def frame_of(w: Working) -> Bent | None:
    """The bent that a pile or tie beam acts with. Tied piles that are not loaded alike each carry their own loads."""
    if (bent := w.site.bent_of(w.element)) is None:
        return None
    parts = _loaded_parts(w, bent)
    is_alike = all(_ready(each) == _ready(parts[0]) for each in parts)
    if bents.loaded_beam(w):
        if len(bent.beams) > 1:
            raise OutOfRange(_SEVERAL_BEAMS)
        if not is_alike:
            raise Missing(_UNLIKE_LOADS, ask=Ask("loads", "characteristic"))
        return bent
    has_cases = {each.every_combination().has_cases for each in parts}
    is_tied = any(_tie_level(tie, pile) is None for tie, own in bent.ties.items() for pile in own)
    return bent if is_tied and is_alike and len(has_cases) == 1 and len(parts) == len(bent.piles) else None


def _tie_level(tie: Element, pile: Element) -> float | None:
    """Where a tie beam meets the column on a pile; None where it meets the pile's head."""
    return None if tie.shape.z_bottom - GAP <= pile.shape.z_top else (tie.shape.z_bottom + tie.shape.z_top) / 2


def _rigidities(w: Working, part: Element) -> tuple[float, float]:
    """The moduli for stretching and for bending."""
    E_c = springs.concrete_modulus(w.aside(part))
    return E_c, w.number("bridge.stiffness_factor") * E_c


def _beam(w: Working, part: Element, start: int, end: int) -> Bar:
    """A tie beam only stretches and bends in its upright plane, for which it is checked."""
    (E_c, E_b), box = _rigidities(w, part), enclosing_box(part.shape.outline)
    b, h = box.width, part.shape.volume / part.shape.plan_area
    if part.kind == "tie_beam":
        return Bar(start, end, _UP, E_c * b * h, 0.0, (E_b * b * h**3 / 12, 0.0))
    J = (b * h) ** 3 / (3.6 * (b**2 + h**2))
    return Bar(start, end, _UP, E_c * b * h, _SHEAR_MODULUS * E_b * J, (E_b * b * h**3 / 12, E_b * h * b**3 / 12))


def _column(w: Working, part: Element, start: int, end: int) -> Bar:
    E_c, E_b = _rigidities(w, part)
    face = face_of(section(part.shape.solids, (part.shape.z_bottom + part.shape.z_top) / 2))
    side, J = (
        np.array([math.cos(face.angle), math.sin(face.angle), 0.0]),
        face.area**4 / (40 * (face.I_long + face.I_short)),
    )
    return Bar(start, end, side, E_c * face.area, _SHEAR_MODULUS * E_b * J, (E_b * face.I_long, E_b * face.I_short))


def _along(points: list[Array], angle: float) -> list[int]:
    return [int(index) for index in np.argsort([x * math.cos(angle) + y * math.sin(angle) for x, y, _ in points])]


@shared
def _frame(w: Working) -> Frame:
    """On the bent's first pile. Columns and cap beam belong to it only if the beam carries the loads."""
    bent, beam = w.site.bent_of(w.element), bents.loaded_beam(w)
    assert bent
    nodes = [np.array([*w.site.shaft(each).head[:2], each.shape.z_top]) for each in bent.piles]
    bars, weights, gamma = list[Bar](), dict[int, float](), w.number("concrete.gamma") if beam else 0.0
    upright = {pile: {pile.shape.z_top: index} for index, pile in enumerate(bent.piles)}

    def node_on(pile: Element, level: float | None) -> int:
        if level is None:
            return upright[pile][pile.shape.z_top]
        if (near := next((z for z in upright[pile] if abs(z - level) < 0.05), None)) is None:
            nodes.append(np.array([*nodes[node_on(pile, None)][:2], near := level]))
            upright[pile][level] = len(nodes) - 1
        return upright[pile][near]

    def weigh(volume: float, at: list[int]) -> None:
        for node in at:
            weights[node] = weights.get(node, 0.0) + gamma * volume / len(at)

    ties, stations = dict[Element, list[int]](), list[int]()
    for tie, own in bent.ties.items():
        ends = [node_on(pile, level) for pile in own if (level := _tie_level(tie, pile)) is None or beam]
        ends = [ends[at] for at in _along([nodes[each] for each in ends], enclosing_box(tie.shape.outline).angle)]
        ties[tie] = list(range(len(bars), len(bars) + len(ends) - 1))
        bars += [_beam(w, tie, *pair) for pair in pairwise(ends)]
        weigh(tie.shape.volume, ends)
    if beam:
        box, level = enclosing_box(beam.shape.outline), (beam.shape.z_bottom + beam.shape.z_top) / 2
        under = [each for each in bent.piles if each.shape.outline.intersects(beam.shape.outline)]
        on_beam = [node_on(each, level if each in bent.columns else None) for each in under]
        axis = np.array([math.cos(box.angle), math.sin(box.angle), 0.0])
        for share in (np.arange(_STATIONS) + 0.5) / _STATIONS - 0.5:
            spot = np.array([*box.centre, np.mean([nodes[each][2] for each in on_beam])]) + share * box.length * axis
            nearest = min(on_beam, key=lambda each: abs((nodes[each] - spot) @ axis))
            if abs((nodes[nearest] - spot) @ axis) > 0.02:
                nodes.append(spot)
                on_beam.append(nearest := len(nodes) - 1)
            stations.append(nearest)
        order = _along([nodes[each] for each in on_beam], box.angle)
        bars += [_beam(w, beam, on_beam[one], on_beam[other]) for one, other in pairwise(order)]
        weigh(beam.shape.volume, stations)
        for pile, column in bent.columns.items():
            bars += [_column(w, column, a, b) for (_, a), (_, b) in pairwise(sorted(upright[pile].items()))]
            area = column.shape.volume / column.shape.height
            weigh(area * max(beam.shape.z_bottom - pile.shape.z_top, 0.0), [node_on(pile, None)])
    held = {index: w.quietly(_springs_of, each) for index, each in enumerate(bent.piles)}
    return Frame(
        SpaceFrame(np.array(nodes), bars, held),
        ties,
        stations,
        np.array([weights.get(n, 0.0) for n in range(len(nodes))]),
    )


def _springs_of(w: Working, pile: Element) -> Array:
    return pile_model.assembled(w.on(pile)).stiffness


def _key(w: Working, combination: Combination) -> Key:
    """The same for the combinations that act together, whatever each part calls its permanent cases."""
    permanent = [e.combination.casefold() for e in w.every_combination().given if e.kind in PERMANENT_KINDS]
    terms = re.split(r" (?=[+−] )", f"+ {combination.combination.casefold()}")
    return combination.kind, frozenset(
        next((term.removesuffix(name) for name in permanent if term.endswith(f" {name}")), term) for term in terms
    )


@shared
def _own_loads(w: Working) -> dict[Key, Combination]:
    """The combinations of the loads that are given on one part."""
    others = w.optional_combinations("basic", "frequent", "quasi_permanent", if_absent=_UNLIKE_LOADS)
    return {_key(w, each): each for each in (*others, *w.quietly(actions.own_combinations))}


def _on_beam(frame: Frame, beam: Element, loads: tuple[PointLoad, ...]) -> Iterator[tuple[int, PointLoad]]:
    """A load at the beam's middle that has no others beside it is the resultant of bearings all along the beam."""
    nodes = frame.solver.nodes
    if len({(e.x, e.y) for e in loads}) > 1 or any(math.dist((e.x, e.y), beam.shape.centroid) > 0.01 for e in loads):
        near = sorted({*frame.stations, *np.flatnonzero(nodes[:, 2] > beam.shape.z_bottom - GAP).tolist()})
        yield from ((min(near, key=lambda n: math.dist(nodes[n, :2], (e.x, e.y))), e) for e in loads)
        return
    arms = nodes[frame.stations, :2] - nodes[frame.stations, :2].mean(axis=0)
    axis, count = arms[-1] / np.hypot(*arms[-1]), len(arms)
    for e in loads:
        in_plane = e.My * axis[0] - e.Mx * axis[1]
        Mx, My = e.Mx + in_plane * axis[1], e.My - in_plane * axis[0]
        for node, arm in zip(frame.stations, arms, strict=True):
            N = e.N / count + in_plane * (arm @ axis) / ((arms @ axis) ** 2).sum()
            yield node, PointLoad(e.x + arm[0], e.y + arm[1], e.z, N, Mx / count, My / count, e.Hx / count, e.Hy / count, e.Mz / count)  # fmt: skip


@shared
def _solved(w: Working, key: Key, case: Weight) -> tuple[Array, Array]:
    """On the bent's first pile: the movement of each node, and the forces at each head."""
    bent, frame = w.site.bent_of(w.element), _frame(w)
    assert bent
    placed, acting = list[tuple[int, PointLoad]](), list[Combination]()
    for part in _loaded_parts(w, bent):
        if (found := _own_loads(part).get(key)) is None:
            raise Missing(_UNLIKE_LOADS, ask=Ask("loads", key[0]))
        acting.append(found)
        if part.element.kind == "pile":
            placed += [(bent.piles.index(part.element), each) for each in found.loads]
        else:
            placed += _on_beam(frame, part.element, found.loads)
    for index, pile in enumerate(bent.piles):
        placed += [(index, each) for each in w.on(pile).quietly(earth.loads, acting[0], case).loads]
    forces = np.zeros((len(frame.weights), 6))
    forces[:, 2] = -actions.weight_factor(w.aside(), acting[0], case) * frame.weights
    for node, load in placed:
        e = Combination("", "", (load,)).about(*frame.solver.nodes[node].tolist())
        forces[node] += e.Hx, e.Hy, -e.N, e.Mx, e.My, e.Mz
    groups, factor = [pile_model.assembled(w.aside(each)) for each in bent.piles], earth.factor(w.aside(), acting[0])
    from_shafts = factor * np.array([each.from_shafts for each in groups])
    forces[: len(groups)] += from_shafts
    moved = frame.solver.solve(forces)
    return moved, np.array([each.stiffness @ own for each, own in zip(groups, moved, strict=False)]) - from_shafts


def _solution(w: Working, bent: Bent, combination: Combination, case: Weight) -> tuple[Array, Array]:
    return w.on(bent.piles[0]).quietly(_solved, _key(bents.loaded(w), combination), case)


def _drawing(w: Working, bent: Bent, moved: Array) -> Diagram:
    solver = _frame(w.aside(bent.piles[0])).solver
    nodes, count = solver.nodes, len(bent.piles)
    run = max((nodes[:, :2] - nodes[0, :2]).tolist(), key=lambda each: math.hypot(*each))
    axis = np.array(run) / math.hypot(*run)
    u, z, sway = (nodes[:, :2] - nodes[0, :2]) @ axis, nodes[:, 2], moved[:, :2] @ axis
    scale = 10 ** math.floor(math.log10(0.15 * np.ptp(u) / max(np.abs(sway).max(), np.abs(moved[:, 2]).max(), 1e-6)))
    ends, stub = [[bar.start, bar.end] for bar in solver.bars], min(3.0, *(e.shape.height for e in bent.piles))
    bent_label = Text(f"Movement × {scale:g}", f"变形 × {scale:g}")
    series = (
        *(Series.of(None, (u[n], u[n]), (z[n], z[n] - stub), "structure") for n in range(count)),
        *(Series.of(None, u[pair], z[pair], "structure") for pair in ends),
        *(Series.of(bent_label, (u + scale * sway)[pair], (z + scale * moved[:, 2])[pair], "limit") for pair in ends),
    )
    along = Text("Along the bent (m)", "沿排架方向 (m)")
    return Diagram(
        Text("The bent as a frame, on the tops of its piles", "排架计算简图（仅示桩顶段）"),
        along,
        Text.same("z (m)"),
        series,
        to_scale=True,
    )


def head_forces(w: Working, bent: Bent, combination: Combination, case: Weight) -> tuple[float, ...]:
    """Fx, Fy, Fz, Mx, My and Mz on this pile's head."""
    heads = _solution(w, bent, combination, case)[1]
    w.note(_AS_FRAME)
    return tuple(heads[bent.piles.index(w.element)].round(6).tolist())


def show(w: Working, combination: Combination) -> None:
    if (bent := frame_of(own := w.aside())) and len(bent.piles) > 1:
        moved = _solution(own, bent, combination, "heavy")[0]
        w.show(lambda: _drawing(own, bent, moved))


def tie_forces(w: Working, bent: Bent, combination: Combination, case: Weight) -> tuple[float, float, float]:
    """The greatest pull, shear and moment in this tie beam, between the faces of its piles."""
    first = w.on(bent.piles[0])
    frame, moved = first.quietly(_frame), _solution(first, bent, combination, case)[0]
    face, found = min(bent.columns.get(e, e).shape.plan_area for e in bent.ties[w.element]) ** 0.5 / 2, []
    for index in frame.ties[w.element]:
        (N, V, _, _, _, M_1), (*_, M_2) = frame.solver.end_forces(index, moved).tolist()
        found.append((max(-N, 0.0), abs(V), max(abs(M_1 - V * face), abs(M_2 - V * face))))
    N_t, V, M = np.max([(0.0, 0.0, 0.0), *found], axis=0).tolist()
    return N_t, V, M
