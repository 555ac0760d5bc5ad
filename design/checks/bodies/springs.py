"""What a body rests on: its piles, its anchors and the ground, each as a spring."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from design.checks.bodies.mesh import Mesh, modulus_of
from design.checks.common.forms import frame_of
from design.checks.common.foundations import rests_on_ground
from design.checks.common.slabs import subgrade_modulus
from design.checks.measured import as_built
from design.clauses.outcomes import NotApplicable, NotChecked
from design.engine.by_standard import ByStandard
from design.engine.inputs import Threshold
from design.engine.site import Site
from design.engine.working import Working, attempt
from design.mechanics.bedded_plate import Supports
from schemas.elements import Element
from schemas.solids import XY, Array
from schemas.text import Text

GROUP_RESPONSE = ByStandard[Callable[[Working], Array]]("the settlement of piles", "桩基沉降")
"""Filled by settlement: how far the ground lets each pile of a group sink for a kN, in mm."""
PILE_UPLIFT = ByStandard[Callable[[Working], float]]("piles in uplift", "抗拔桩")
"""Filled by piles: the pull that one pile may hold, with its own weight, in kN."""
ANCHORS = ByStandard[Callable[[Working], list[tuple[XY, float]]]]("uplift anchors", "抗拔锚杆")
"""Filled by footings: where each anchor of a foundation stands, and the pull that it may hold, in kN."""

RISE_AT_CAPACITY = Threshold(
    "rise at uplift capacity", 10.0, "mm",
    Text("a pile or anchor rises by this under its uplift capacity, which gives its stiffness", "桩或锚杆在抗拔承载力特征值下的上拔量，用于确定其抗拔刚度"),
)  # fmt: skip
FIRM_GROUND = Threshold(
    "firm ground", 1e5, "kN/m³",
    Text("ground of unknown stiffness is taken as this firm, which spreads a load the least", "刚度未知的地基按此基床系数计，其荷载扩散最小"),
)  # fmt: skip

_FROM_SETTLEMENT = Text(
    "the mean load on a pile over the group's settlement and the shaft's shortening",
    "单桩平均荷载除以群桩沉降与桩身压缩之和",
)
_FROM_SHAFT = Text(
    "the settlement is not known, so the pile is as stiff as its shaft, which spreads a load the least",
    "沉降未知，桩的刚度按桩身压缩计，其荷载扩散最小",
)


class Springs(NamedTuple):
    """`rows` are each foundation's piles among the supports, and `anchor_rows` its anchors.

    `unknown` says why a stiffness could not be found, and was taken at its upper bound. `left_out` says why some
    anchors have no springs.
    """

    ground: Array
    supports: Supports
    rows: dict[Element, slice]
    anchor_rows: dict[Element, slice]
    unknown: list[NotChecked]
    left_out: list[NotChecked]


def shaft_stiffnesses(site: Site, piles: list[Element]) -> Array:
    """In kN/m, of piles whose friction takes a third off their shortening."""
    shafts = map(site.shaft, piles)
    return 1.5 * np.array([modulus_of(site, e) * s.net_area / s.length for e, s in zip(piles, shafts, strict=True)])


def _pushed(w: Working, piles: list[Element], unknown: list[NotChecked]) -> Array:
    """Like piles under one raft or cap are equally stiff, so that no elastic edge draws load to the outer ones."""
    site, stated = w.site, [w.on(pile).optional("piles.stiffness") for pile in piles]
    if None not in stated:
        return np.array(stated, dtype=float)
    of_shafts = shaft_stiffnesses(site, piles)
    if isinstance(response := attempt(lambda: GROUP_RESPONSE[w.standard](w.aside())), NotChecked):
        unknown.append(response)
        found = of_shafts
        w.assume("k_p", float(found.mean()), "kN/m", _FROM_SHAFT, w.element.placed_label)
    else:
        found = 1 / (response / 1000 + 1 / of_shafts)
        w.given("k_p", float(found.mean()), "kN/m", "derived", w.element.placed_label, _FROM_SETTLEMENT)
    return np.array([k if given is None else given for k, given in zip(found, stated, strict=True)])


def _pulled(w: Working, piles: list[Element], pushed: Array) -> Array:
    """One pile stands for all of its size. Where its uplift capacity is not known, it is as stiff as when pushed."""
    found, of_size = pushed.copy(), dict[object, float | NotChecked]()
    for at, pile in enumerate(map(w.on, piles)):
        if (stated := pile.optional("piles.uplift_stiffness")) is not None:
            found[at] = stated
        elif pile.optional("piles.stiffness") is None:
            shaft = w.site.shaft(pile.element)
            if (size := (round(shaft.d, 3), round(shaft.length, 1), pile.sort)) not in of_size:
                of_size[size] = attempt(lambda own: PILE_UPLIFT[w.standard](own), pile.aside())
            if isinstance(R_t := of_size[size], float) and R_t > 0:
                found[at] = 1000 * R_t / w.threshold(RISE_AT_CAPACITY)
    return found


def _ground(w: Working, points: Array, unknown: list[NotChecked], *, is_even: bool) -> Array:
    """`points` are in the model's axes."""
    if isinstance(k := attempt(subgrade_modulus, w, frame_of(w).points(points), is_even=is_even), NotChecked):
        unknown.append(k)
        return np.full(len(points), w.threshold(FIRM_GROUND))
    return k


def anchor_stiffness(w: Working, R_t: float) -> float:
    """In kN/m, when it is pulled."""
    return max(1000 * R_t / w.threshold(RISE_AT_CAPACITY), 1.0)


def _anchors(w: Working, left_out: list[NotChecked]) -> list[tuple[XY, float]]:
    try:
        found = attempt(anchors_of, w.aside()) if (anchors_of := ANCHORS.get(w.standard)) else []
    except NotApplicable:
        return []
    if isinstance(found, NotChecked):
        left_out.append(found)
        return []
    return found


def bears_on_ground(w: Working) -> bool:
    """Under piles and under a waterproof slab, the ground takes nothing."""
    return not w.site.piles_of(w.element) and w.element.kind != "pile_cap" and rests_on_ground(w)


def springs_of(w: Working, mesh: Mesh, *, is_even: bool) -> Springs:
    """`is_even` leaves out the greater stiffness of elastic ground at the edges of a base."""
    ground, unknown, rows, anchor_rows = np.zeros(len(mesh.owner)), list[NotChecked](), {}, {}
    supports, left_out = list[tuple[float, ...]](), list[NotChecked]()
    for foundation in map(w.on, mesh.body):
        element, start = foundation.element, len(supports)
        if piles := w.site.piles_of(element):
            pushed = _pushed(foundation, piles, unknown)
            places = [as_built.position(foundation, pile, element.shape.z_bottom) for pile in piles]
            sizes = zip(places, piles, pushed, _pulled(foundation, piles, pushed), strict=True)
            supports += [(x, y, w.site.shaft(pile).d, k_c, k_t) for (x, y), pile, k_c, k_t in sizes]
        elif bears_on_ground(foundation) and len(cells := mesh.cells_of(element)):
            ground[cells] = _ground(foundation, mesh.frame.to_model(mesh.inside[cells]), unknown, is_even=is_even)
        rows[element], start = slice(start, len(supports)), len(supports)
        for (x, y), R_t in _anchors(foundation, left_out):
            supports.append((x, y, 0.0, 0.0, anchor_stiffness(w, R_t)))
        anchor_rows[element] = slice(start, len(supports))
    table = np.array(supports, dtype=float).reshape(-1, 5)
    return Springs(
        ground,
        Supports(mesh.frame.points(table[:, :2]), *table[:, 2:].T),
        rows,
        anchor_rows,
        unknown + left_out,
        left_out,
    )
