"""A section as a beam on springs: the wall, and its analysis stage by stage."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from design.checks.common import soils
from design.checks.excavations.depth import depth_of, overdig_of, profile_of, toe_level, toe_of, wall_top
from design.checks.excavations.ground import ground_of
from design.checks.excavations.layout import form_of, per_section
from design.checks.excavations.members import concrete_modulus, is_steel
from design.checks.excavations.method import formulas_of, method_of, stated_or_usual
from design.checks.excavations.props import prop_of, stated_props, stated_stages
from design.checks.excavations.short_walls import greater_of_both
from design.checks.measured import as_built
from design.clauses.outcomes import Fails, Missing
from design.engine.working import Working
from design.mechanics.lateral_pressure import Retained, SoilLayer, layer_below
from design.mechanics.staged_wall import StagedWall
from design.mechanics.wall_section import RearRow, Wall, WallSection, digging_stages, removal_stages
from design.standards.gb50017.struts import STEEL_MODULUS
from design.standards.jgj120 import excavation as jgj120
from geometry.bars import cross_section
from geometry.pits.parts import DesignSection, Row
from geometry.pits.works import thickness_of
from schemas.elements import Element
from schemas.text import Text

Improvement = Callable[[Working, DesignSection, Retained, Wall, float], tuple[SoilLayer, ...]]
PASSIVE_ZONES: list[Improvement] = []
"""Ground improvement adds its functions here. Each gives the layers in front of a wall, or none if they are natural."""

_NO_EMBEDMENT = Text("The wall ends above the pit's floor.", "围护墙底未进入坑底以下。")


class Body(NamedTuple):
    """One pile or insert, or a metre of wall; `d` is its depth across the wall and `b` its width along it."""

    is_steel: bool
    is_round: bool
    b: float
    d: float
    A: float
    I: float
    E: float
    spacing: float
    built: float = 1.0
    """The share of its designed depth that the records leave it."""

    def thinned(self, d: float) -> "Body":
        """The same body, no deeper across the wall than `d`. A round one is as much narrower."""
        if (share := d / self.d) >= 1:
            return self
        wide = share if self.is_round else 1.0
        return self._replace(b=wide * self.b, d=d, A=wide * share * self.A, I=wide * share**3 * self.I, built=share)


def body_of(w: Working, section: DesignSection, element: Element | None = None) -> Body:
    """Cast piles and panels are as thin as the thinnest that is recorded in their row."""
    body = _drawn_body(w, section, element)
    if body.is_steel or not w.site.project.records.readings:
        return body
    row = [w.on(each) for each in (section.rear if element in section.rear else section.walls)]
    if body.is_round:
        return body.thinned(body.d - min(max(map(as_built.thinning, row)), 0.9 * body.d))
    return body.thinned(min(as_built.thickness(each, body.d) for each in row))


def _drawn_body(w: Working, section: DesignSection, element: Element | None) -> Body:
    w = w.on(element or section.walls[0])
    form = form_of(w, section)
    if form == "piles":
        drawn = cross_section(w.element.shape.outline, section.normal)
        b, d, spacing = drawn.width, drawn.depth, w.optional("wall.spacing") or w.measured("s", section.spacing)
        if drawn.is_round:
            b = d = round(math.sqrt(4 * drawn.area / math.pi), 4)
        steel = is_steel(w)
        inertia = (
            w.number("wall.I")
            if steel and drawn.is_solid
            else w.optional("wall.I") or w.measured("I", drawn.I_depth, "m⁴")
        )
        return Body(
            steel,
            drawn.is_round,
            b,
            w.measured("d", d),
            drawn.area,
            inertia,
            STEEL_MODULUS if steel else concrete_modulus(w),
            spacing,
        )
    t = w.measured("t", round(thickness_of(w.element), 3))
    if form == "diaphragm":
        return Body(False, False, 1.0, t, t, w.optional("wall.I") or t**3 / 12, concrete_modulus(w), 1.0)
    spacing = w.number("wall.spacing") if form == "mixed" else 1.0
    return Body(True, False, spacing, t, t * spacing, w.number("wall.I"), STEEL_MODULUS, spacing)


def ring_radius(w: Working, section: DesignSection) -> float | None:
    """The radius to the centre line of a wall that works as a ring; None for any other wall."""
    if section.pit.diameter and form_of(w, section) == "diaphragm":
        return (section.pit.diameter + thickness_of(section.walls[0])) / 2
    return None


def ledge_depth(w: Working, section: DesignSection) -> float | None:
    """Where piles stop in rock above the floor, the depth of the rock's surface."""
    profile, toe = profile_of(w, section), toe_of(w, section)
    if toe > depth_of(w, section) + 0.01:
        return None
    rock = [
        layer for layer in profile.between(profile.level, profile.level - toe) if soils.soil_type(layer.soil) == "rock"
    ]
    if not rock:
        raise Fails(_NO_EMBEDMENT)
    return profile.level - rock[0].top


def _rear_row(w: Working, section: DesignSection, front: Body) -> RearRow:
    profile, ground = profile_of(w, section), ground_of(w, section, "pressure", True)
    rear, toe = (
        body_of(w, section, section.rear[0]),
        min(profile.level - toe_level(w, section.rear), toe_of(w, section)),
    )
    share, distance = front.spacing / section.rear_spacing, w.measured("s_y", section.rear_distance)
    between = profile.between(profile.level, profile.level - toe)
    modulus = 1000 * toe / sum(layer.thickness / w.soil(layer.soil, "Es") for layer in between)
    under, formulas = profile.at(profile.level - toe).soil, formulas_of(w)
    if (strength := w.soil_optional(under, "frk")) is not None:
        k_v = w.run(formulas.rock_reaction, 1000 * strength)
    else:
        k_v = w.run(formulas.vertical_reaction, layer_below(ground.layers, toe).m, max(toe - ground.depth, 0.0))
    beam = front.E * w.number("wall.tie_width") * w.number("wall.tie_depth") ** 3 / 12 * min(share, 1)
    k_c, k_toe = (
        w.run(formulas.soil_between, modulus, distance, front.d),
        w.run(formulas.vertical_spring, k_v, front.spacing, distance / 2),
    )
    return RearRow(distance, toe, rear.E * rear.I * share, front.E * front.A, beam, k_c * front.spacing, k_toe)


def _wall(w: Working, section: DesignSection) -> Wall:
    body, hoop, formulas = body_of(w, section), 0.0, formulas_of(w)
    width = body.spacing
    if form_of(w, section) == "piles":
        width = w.optional("wall.b0") or w.run(jgj120.bearing_width, body.b, body.spacing, body.is_round)
    if radius := ring_radius(w, section):
        alpha = stated_or_usual(w, "wall.hoop_factor", formulas.hoop_factor)
        hoop = w.run(formulas.hoop_stiffness, alpha, body.E, body.d, radius)
    rigidity = w.run(formulas.insert_rigidity, body.E, body.I) if form_of(w, section) == "mixed" else body.E * body.I
    # A capping beam moves with the piles under it, but a double row's frame closes at their heads.
    head = section.walls[0].shape.z_top if section.rear else wall_top(w, section)
    top = min(max(profile_of(w, section).level - head, 0.0), toe_of(w, section) - 0.1)
    rear = _rear_row(w, section, body) if section.rear else None
    return Wall(
        toe_of(w, section), rigidity, body.spacing, min(width, body.spacing), top, hoop, ledge_depth(w, section), rear
    )


@per_section
def model_of(w: Working, section: DesignSection) -> WallSection:
    """The section as a beam on springs. Its first props are the section's rows, in order."""
    ground, wall = ground_of(w, section, "pressure", True), _wall(w, section)
    for improve in PASSIVE_ZONES if method_of(w).counts_passive_zone else ():
        if inside := improve(w, section, ground, wall, profile_of(w, section).level):
            ground = replace(ground, inside=inside)
    props = (
        *(prop_of(w, section, row, number) for number, row in enumerate(section.rows, 1)),
        *stated_props(w, section, "pit.supports", "H"),
    )
    struts = [at for at, row in enumerate(section.rows) if row.kind == "strut"]
    every = (*props, *(stated_props(w, section, "pit.slabs", "B") if struts or w.flag("pit.permanent") else ()))
    stages = digging_stages(props, ground.depth, w.number("pit.overdig") + overdig_of(w, section))
    if slabs := list(range(len(props), len(every))):
        stages += removal_stages(every, stages[-1], struts, slabs)
    try:
        if any(prop.depth > ground.depth + 0.01 for prop in every):
            raise ValueError("a support lies below the floor")
        return WallSection(ground, wall, every, stated_stages(w, section, every) or stages)
    except ValueError as error:
        cause = Text(
            "The supports and stages do not fit the wall and the pit's depth: check their levels.",
            "支撑或工况与围护墙、坑深不符：请核对标高。",
        )
        raise Missing(cause, Text.same(f"({error})")) from None


@per_section
def analysis_of(w: Working, section: DesignSection) -> StagedWall:
    model = model_of(w, section)
    return w.run(method_of(w).wall_analysis(model.wall), model)


def solved(w: Working, section: DesignSection) -> StagedWall:
    """The analysis, shown with its inputs but without its diagrams, which the report shows once."""
    model_of(w, section)
    return w.quietly(analysis_of, section)


def row_force(w: Working, section: DesignSection, row: Row) -> float:
    """A row's greatest force over the stages, for a metre of wall."""
    at = section.rows.index(row)
    force = greater_of_both(w, section, lambda own, side: own.quietly(analysis_of, side).forces[at])
    return w.given("support force", force, "kN/m", "derived", section.name)
