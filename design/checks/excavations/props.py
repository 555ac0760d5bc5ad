"""A section's struts, anchors and slabs as springs, and the stages that the basis gives for them."""

import math

import numpy as np
import shapely

from design.checks.excavations import frames
from design.checks.excavations.depth import overdig_of, profile_of
from design.checks.excavations.members import axis, concrete_modulus, modelled_section, section_of
from design.checks.excavations.method import formulas_of
from design.checks.excavations.ties import free_length, hole_of
from design.clauses.maths import cos
from design.clauses.outcomes import Fails, Missing
from design.engine.working import Working
from design.mechanics.wall_section import Prop, Stage
from design.standards.jgj120 import excavation as jgj120
from geometry.pits.parts import Bearing, DesignSection, Row
from geometry.pits.sections import RAKER
from schemas.text import Text


def _horizontal_stiffness(w: Working, section: DesignSection, bearing: Bearing) -> float:
    """The stiffness of one strut or anchor, square to the wall."""
    drawn, skew = bearing.axis, bearing.cos**2
    angle = abs(drawn.angle)
    if given := w.optional("support.stiffness"):
        return float(given) * skew * cos(angle) ** 2
    if w.element.kind == "anchor":
        free, length = free_length(w, section), axis(w).length
        if free >= length - 0.01:
            raise Fails(
                Text(
                    f"{w.element.placed_label} has no bond beyond the active wedge.",
                    f"{w.element.placed_label} 在滑裂面以外没有锚固段。",
                )
            )
        tendon = (1000 * w.number("anchor.E"), w.number("anchor.area") / 1e6, 1000 * w.number("anchor.grout_E"))
        w.terms(L=length)
        return skew * w.run(
            formulas_of(w).anchor_stiffness,
            *tendon,
            math.pi * hole_of(w) ** 2 / 4,
            free,
            length - free,
            angle,
            1.0,
            1.0,
        )
    member, is_raker = section_of(w), angle >= RAKER
    head, heading = np.array(drawn.head[:2]), np.array(drawn.heading)
    across = (shapely.LineString([head, head + 2000 * heading]) & section.pit.outline).length
    relaxed = 0.8 if member.is_steel and not w.optional("support.preload") else 1.0
    length = drawn.length if is_raker else max(drawn.length, across)
    return (
        skew
        * cos(angle) ** 2
        * w.run(jgj120.strut_stiffness, relaxed, member.E, member.A, 1.0 if is_raker else 0.5, length)
    )


def prop_of(w: Working, section: DesignSection, row: Row, number: int) -> Prop:
    """A row of supports as one spring. Only the first member's working is shown."""
    width, owners = sum(each.share for each in row.bearings), [w.aside(each.element) for each in row.bearings]
    owners[0] = w.on(row.bearings[0].element)
    stiffness = (
        sum(_horizontal_stiffness(own, section, each) for own, each in zip(owners, row.bearings, strict=True)) / width
    )
    for doubt in dict.fromkeys(doubt for own in owners[1:] for doubt in own.doubts):
        w.cannot_pass(doubt)
    preload = (
        sum(
            (own.optional("support.preload") or 0) * each.cos * cos(each.axis.angle)
            for own, each in zip(owners, row.bearings, strict=True)
        )
        / width
    )
    if row.kind == "strut" and not owners[0].optional("support.stiffness"):
        if frame := frames.frame_of(w.aside(), row.bearings[0].element):
            left = sum(section_of(own).A for own in owners) / sum(modelled_section(own).A for own in owners)
            stiffness = min(stiffness, left * (frames.frame_stiffness(frame, section) or math.inf))
    name = f"{'Z' if row.kind == 'strut' else 'M'}{number}"
    w.given("K", stiffness, "kN/m²", "derived", name)
    end = row.bearings[0].axis.end
    tip = None if row.kind == "strut" else (round(section.side.place(end[:2])[1], 2), round(row.level - end[2], 2))
    return Prop(max(profile_of(w, section).level - row.level, 0.0), stiffness, preload, name, tip)


def stated_props(w: Working, section: DesignSection, name: str, prefix: str) -> list[Prop]:
    props, level = [], profile_of(w, section).level
    for number, row in enumerate(w.optional(name) or (), 1):
        if (stiffness := row.get("stiffness")) is None:
            if "ring_area" not in row or not section.pit.diameter:
                raise Missing(
                    Text(
                        f"Give each of `{name}` a stiffness, or in a round pit a ring_area.",
                        f"请给出 `{name}` 各项的 stiffness，圆形基坑也可给出 ring_area。",
                    ),
                    ask=name,
                )
            stiffness = w.run(
                formulas_of(w).ring_stiffness, concrete_modulus(w), row["ring_area"], section.pit.diameter / 2
            )
        w.given("K", stiffness, "kN/m²", "basis", f"{prefix}{number}")
        props.append(Prop(max(level - row["level"], 0.0), stiffness, row.get("preload", 0.0), f"{prefix}{number}"))
    return props


def stated_stages(w: Working, section: DesignSection, props: tuple[Prop, ...]) -> tuple[Stage, ...]:
    level, stages = profile_of(w, section).level, []
    for row in w.optional("pit.stages") or ():
        found = [
            [at for at, prop in enumerate(props) if abs(max(level - z, 0) - prop.depth) <= 0.5]
            for z in row.get("supports", ())
        ]
        if not all(found):
            raise Missing(
                Text(
                    "A level in `pit.stages` has no support or slab within 0.5 m.",
                    "`pit.stages` 中的某一标高 0.5 m 范围内没有支撑或楼板。",
                ),
                Text.same(section.name),
                "pit.stages",
            )
        stages.append(
            Stage(level - row["dig"] + overdig_of(w, section), tuple(sorted({at for each in found for at in each})))
        )
    return tuple(stages)
