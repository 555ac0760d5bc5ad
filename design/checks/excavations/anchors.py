"""Anchors and nails: their forces and their resistance to pull-out."""

from typing import NamedTuple

import numpy as np

from design.checks.common import soils
from design.checks.excavations.depth import profile_of
from design.checks.excavations.faces import face_angle
from design.checks.excavations.ground import ground_of, keep_layers
from design.checks.excavations.layout import HOLDS_NO_PIT, held_sections, per_section
from design.checks.excavations.members import axis
from design.checks.excavations.method import formulas_of, method_of
from design.checks.excavations.obstacles import length_in_soil
from design.checks.excavations.register import Criterion
from design.checks.excavations.ties import (
    bond_of,
    bonded_layers,
    free_length,
    hole_of,
    side_of,
    wedge_length,
)
from design.checks.excavations.wall_model import row_force
from design.checks.measured import tested_anchors
from design.clauses.maths import cos
from design.clauses.outcomes import Cases, Comparison
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics.lateral_pressure import active_thrust, mean_over, outer_face
from design.standards.jgj120 import excavation as jgj120
from geometry.pits.parts import Bearing, DesignSection, Row
from schemas.text import Text

_AS_THE_SUPPORT = Text(
    "the support is permanent; give `anchor.permanent` = false for a temporary anchor",
    "支护结构兼作主体结构；临时锚杆请给出 `anchor.permanent` = false",
)


class Held(NamedTuple):
    """One section that a bar holds. The worst governs, so it is no `part`."""

    section: DesignSection

    @property
    def detail(self) -> str:
        return self.section.name


def held(w: Working) -> Cases[Held]:
    return Cases(map(Held, held_sections(w)), HOLDS_NO_PIT)


def place_in(w: Working, section: DesignSection) -> tuple[Row, Bearing]:
    return next((row, each) for row in section.rows for each in row.bearings if each.element is w.element)


@per_section
def _face_loads(w: Working, section: DesignSection) -> tuple[list[float], tuple[float, ...] | None]:
    """Each row's horizontal force for a metre of face; and its length in the circle, if that method is chosen."""
    if (by_circle := method_of(w).slip_nail_loads) and w.setting("pit.nail_method") == "slip_surface":
        side = side_of(w, section)
        found = w.run(by_circle, side)
        return [force * cos(bar.angle) for force, bar in zip(found.forces, side.bars, strict=True)], found.inside
    ground, level = ground_of(w, section), profile_of(w, section).level
    zeta = w.run(
        formulas_of(w).face_factor,
        face_angle(w, section),
        mean_over(ground.layers, 0, ground.depth, lambda layer: layer.phi),
    )
    keep_layers(w, ground, 0, ground.depth)
    w.terms(z_g=level, z_i=[row.level for row in section.rows])
    depths = [max(level - row.level, 0.0) for row in section.rows]
    if by_depth := method_of(w).nail_loads_by_depth:
        pressures = outer_face(ground, np.minimum(depths, ground.depth)).active.tolist()
        return w.run(by_depth, pressures, depths, ground.depth, zeta, w.optional("pit.nail_factor")), None
    return w.run(formulas_of(w).nail_loads, active_thrust(ground, ground.depth).force, ground.depth, depths, zeta), None


@shared
def axial_force(w: Working, section: DesignSection) -> float:
    row, bearing = place_in(w, section)
    line = row_force(w, section, row) if section.walls else _face_loads(w, section)[0][section.rows.index(row)]
    horizontal = line * w.measured("s", bearing.share) / bearing.cos
    force = w.run(jgj120.anchor_force, horizontal, bearing.axis.angle)
    force = max(force, w.optional("support.preload") or 0.0)
    w.value("Nk_kN", force)
    return force


def bond_start(w: Working, section: DesignSection) -> float:
    if not section.walls and (inside := _face_loads(w, section)[1]):
        return max(inside[section.rows.index(place_in(w, section)[0])], free_length(w, section))
    margin = method_of(w).bond_beyond_wedge if w.element.kind == "anchor" else 0.0
    return max(wedge_length(w, section) + margin, free_length(w, section))


@shared
def ultimate_force(w: Working, section: DesignSection) -> float:
    # A test pulls on the whole bond, but only that beyond the wedge holds the side.
    holding = max(length_in_soil(w, section) - bond_start(w, section), 0.0)
    beyond = holding / max(axis(w).length - free_length(w, section), 0.01)
    if (force := tested_anchors.ultimate(w, "anchor.ultimate")) is not None:
        force *= w.given("share of the bond beyond the wedge", beyond, "", "derived")
    else:
        layers = bonded_layers(w, section, bond_start(w, section))
        if layers:
            tops, bottoms = [each.top for each, _ in layers], [each.bottom for each, _ in layers]
            w.terms(z_u=tops, z_l=bottoms, theta=axis(w).angle)
        force = w.run(
            formulas_of(w).ultimate_force,
            hole_of(w),
            [bond_of(w, layer.soil) for layer, _ in layers],
            [length for _, length in layers],
        )
        force = tested_anchors.within_tests(w, force, share=beyond)
    w.value("Nuk_kN", force)
    return float(force)


def check_clear(w: Working, case: Held, clause: Criterion) -> Comparison:
    length = w.measured("l", axis(w).length)
    return w.run(clause, round(length - length_in_soil(w, case.section), 2))


def length_in_rock(w: Working, section: DesignSection) -> float:
    return sum(
        length
        for layer, length in bonded_layers(w, section, bond_start(w, section))
        if soils.soil_type(layer.soil) == "rock"
    )


def is_permanent(w: Working) -> bool:
    """The anchors of a permanent support are permanent, unless the basis says that they are not."""
    if (given := w.optional("anchor.permanent")) is not None:
        return bool(given)
    return w.flag("pit.permanent") and w.assume("anchor.permanent", True, "", _AS_THE_SUPPORT)
