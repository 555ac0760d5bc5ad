"""Struts: their forces, their spans between posts and crossings, and their strength."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.common.materials import concrete_of, grade_of, steel_of
from design.checks.excavations.frames import Frame, frame_of, levels_of
from design.checks.excavations.grades import load_factor
from design.checks.excavations.layout import layout_of, stray_support
from design.checks.excavations.members import Section, axis, bar_centre, modelled_section, section_of, steel_strength
from design.checks.excavations.method import formulas_of, method_of, stated_or_usual
from design.checks.excavations.register import Criterion
from design.checks.excavations.wall_model import row_force
from design.clauses.maths import cos
from design.clauses.outcomes import Comparison, NotApplicable
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.gb50010 import concrete
from design.standards.gb50010.struts import concrete_buckling_factor, magnified_moment
from design.standards.gb50017 import struts
from geometry.pits.parts import DesignSection
from schemas.elements import Element
from schemas.text import Text

_NO_FRAME = Text(
    "It is a raker, or its level lacks walings, so it works singly and not in a frame.",
    "竖向斜撑或所在层未设围檩，按单根支撑而非平面刚架计算。",
)
_STRUT_COVER = 0.03


class Spans(NamedTuple):
    """Of the whole straight run that a strut is part of: its length, and its longest free spans."""

    length: float
    upright: float
    level: float
    has_posts: bool
    crossings_offset: bool


def sections_propped(w: Working) -> list[DesignSection]:
    """The sections that a strut bears on, else those that its level holds."""
    level = levels_of(w.site).get(w.element)
    found = layout_of(w.site).of.get(w.element) or [section for section, _ in (level.rows if level else ())]
    if not found:
        raise stray_support()
    return found


def posts_under(w: Working, strut: Element) -> list[Element]:
    near = w.site.near(strut.shape.outline, 0.4, "king_post")
    return [each for each in near if each.shape.z_bottom < strut.shape.z_bottom <= each.shape.z_top + 0.3]


@shared
def spans_of(w: Working) -> Spans:
    sections_propped(w)
    own, level, axes = axis(w), levels_of(w.site).get(w.element), layout_of(w.site).axes
    head, along = np.array(own.head[:2]), np.array(own.heading)
    stretch, across = 1 / cos(own.angle), np.array([-along[1], along[0]])
    ends = {
        each: np.array([axes[each].head[:2], axes[each].end[:2]]) - head
        for each in (level.struts if level else (w.element,))
    }
    in_line = {each: np.sort(xy @ along) for each, xy in ends.items() if np.abs(xy @ across).max() < 0.3}
    low, high = in_line[w.element]
    for _ in in_line:
        joined = [span for span in in_line.values() if span[0] < high + 1.5 and span[1] > low - 1.5]
        low, high = min(span[0] for span in joined), max(span[1] for span in joined)
    run = shapely.LineString([head + low * along, head + high * along])
    posts = [float((np.array(post.shape.centroid) - head) @ along) for each in in_line for post in posts_under(w, each)]
    crossing = [each for each in ends if each not in in_line and axes[each].line.dwithin(run, 0.7)]
    meetings = [
        low + run.project(shapely.get_point(shapely.shortest_line(run, axes[each].line), 0)) for each in crossing
    ]

    def longest(places: list[float]) -> float:
        marks = np.unique(np.clip([low, high, *places], low, high))
        mine = (marks[1:] > in_line[w.element][0] + 0.1) & (marks[:-1] < in_line[w.element][1] - 0.1)
        return stretch * float(np.diff(marks)[mine].max())

    is_offset = any(abs(axes[each].head[2] - own.head[2]) > 0.15 for each in crossing)
    return Spans(stretch * float(high - low), longest(posts), longest(meetings), bool(posts), is_offset)


def buckling_lengths(w: Working) -> tuple[float, float]:
    """A strut's buckling lengths, upright and level."""
    spans, steel = spans_of(w), section_of(w).is_steel
    if not (allowances := method_of(w).strut_lengths):
        return w.measured("upright buckling length", spans.upright), w.measured("level buckling length", spans.level)
    upright, level = allowances
    return w.run(upright, spans.upright, steel, spans.has_posts), w.run(
        level, spans.level, steel, spans.crossings_offset
    )


def level_load(w: Working, frame: Frame) -> float:
    """The whole frame takes the greatest force that any section puts on it (DB42 6.9.7)."""
    section, row = max(frame.level.rows, key=lambda each: row_force(w.aside(), *each))
    return row_force(w, section, row)


class Forces(NamedTuple):
    """A strut's characteristic forces. `single` is the line load, share and angle where the strut alone governs."""

    N: float
    tension: float
    M: float
    single: tuple[float, float, float] | None

    @property
    def is_pulled(self) -> bool:
        return self.tension > 1


@shared
def forces_in(w: Working) -> Forces:
    singles = [
        (row_force(w, section, row), each.share, math.degrees(math.acos(min(each.cos * cos(each.axis.angle), 1.0))))
        for section in layout_of(w.site).of.get(w.element, ())
        for row in section.rows
        for each in row.bearings
        if each.element is w.element
    ]
    single = max(singles, key=lambda each: each[0] * each[1] / cos(each[2]), default=None)
    force = single[0] * single[1] / cos(single[2]) if single else 0.0
    level = levels_of(w.site).get(w.element)
    if frame := frame_of(w if level and level.struts[0] is w.element else w.aside(), w.element):
        load, at = level_load(w, frame), frame.level.struts.index(w.element)
        framed = w.given("N in the frame", load * float(frame.unit.compression[at]), "kN", "derived")
        found = Forces(
            max(force, framed),
            load * float(frame.unit.tension[at]),
            load * float(frame.unit.moment[at]),
            single if force > framed else None,
        )
    elif single:
        found = Forces(force, 0.0, 0.0, single)
    else:
        raise stray_support()
    if (preload := w.optional("support.preload") or 0.0) > found.N:
        found = found._replace(N=preload, single=None)
    w.value("Nk_kN", found.N)
    return found


def live_load(w: Working) -> float:
    return stated_or_usual(w, "support.live_load", formulas_of(w).live_load)


def gravity_load(w: Working, gamma: float) -> float:
    """The characteristic weight and working load on a metre of strut. A trestle's own factors are folded in."""
    member = modelled_section(w)
    if plant := w.optional("support.plant_load"):
        return max(
            w.run(formulas_of(w).trestle_load, member.weight, live_load(w) * member.b, plant) / gamma,
            member.weight + plant,
        )
    return member.weight + live_load(w) * member.b


def steel_share(
    w: Working, member: Section, N: float, moments: tuple[float, float], lengths: tuple[float, float]
) -> float:
    """Buckling about the weaker way, with both moments. Pairs are upright, then level."""
    strength, inertias = steel_strength(w), (member.I_h, member.I_b)
    slenderness = max(length / math.sqrt(inertia / member.A) for length, inertia in zip(lengths, inertias, strict=True))
    upright, level = 2 * member.I_h / member.h, 2 * member.I_b / member.b
    for length, inertia, side in zip(lengths, inertias, (member.h, member.b), strict=True):
        w.terms(l_0=length, I=inertia, A=member.A, h=side)
    phi = max(w.run(struts.buckling_factor, slenderness, 1.15 * strength), 0.001)
    moment = moments[0] + moments[1] * upright / level
    stress = w.run(struts.beam_column_stress, N, moment, phi, member.A, upright, slenderness)
    return max(stress, _twisting_stress(w, member, N, moments, lengths) if member.is_open else 0.0) / strength


def _twisting_stress(
    w: Working, member: Section, N: float, moments: tuple[float, float], lengths: tuple[float, float]
) -> float:
    """An open section that is bent about its strong axis may buckle sideways and twist."""
    x, y = (0, 1) if member.I_h >= member.I_b else (1, 0)
    inertias, sides, f_y = (member.I_h, member.I_b), (member.h, member.b), 1.15 * steel_strength(w)
    W_x, W_y = (2 * inertias[way] / sides[way] for way in (x, y))
    lam_y, flange = lengths[y] / math.sqrt(inertias[y] / member.A), 6 * inertias[y] / sides[y] ** 3
    phi_b = w.run(struts.lateral_torsional_factor, lam_y, member.A, sides[x], W_x, flange, f_y)
    phi_y = max(w.run(struts.buckling_factor, lam_y, f_y), 0.001)
    return w.run(struts.out_of_plane_stress, N, moments[x], moments[y], phi_y, phi_b, member.A, W_x, W_y, lam_y)


def concrete_share(
    w: Working, member: Section, N: float, moments: tuple[float, float], lengths: tuple[float, float]
) -> float:
    mix, bars, steel, centre = concrete_of(w), steel_of(w), w.number("support.steel"), bar_centre(w, 25, _STRUT_COVER)
    grades, scale = (grade_of(w), w.setting("steel.grade")), math.sqrt(member.A / (member.b * member.h))
    shares = []
    for moment, length, depth, width in zip(moments, lengths, (member.h, member.b), (member.b, member.h), strict=True):
        depth, width = depth * scale, width * scale
        squash = w.run(
            concrete.compression_strength,
            w.run(concrete_buckling_factor, length, depth),
            mix.f_c,
            member.A,
            bars.f_y_prime,
            2 * steel,
        )
        shares.append(N / squash)
        if moment and squash > N:
            magnified = w.run(magnified_moment, moment, N, length, depth, depth - centre, mix.f_c, member.A)
            # The axial force may be less than its greatest, which in a lightly loaded member weakens it.
            least = min(
                w.run(concrete.rectangle_strength, *grades, width, depth, steel, centre, steel, share * N)
                for share in (1.0, 0.5)
            )
            shares.append(magnified / max(least, 1e-6))
    return max(shares)


def strength_share(
    w: Working, member: Section, N: float, moments: tuple[float, float], lengths: tuple[float, float]
) -> float:
    return (steel_share if member.is_steel else concrete_share)(w, member, N, moments, lengths)


def check_strut(w: Working, clause: Criterion) -> Comparison:
    gamma = load_factor(w, max(sections_propped(w), key=lambda each: load_factor(w.aside(), each)))
    forces, member, spans, lengths = forces_in(w), section_of(w), spans_of(w), buckling_lengths(w)
    formulas = formulas_of(w)
    xi = w.run(formulas.unevenness, spans.length)
    if forces.single:
        N = w.run(formulas.strut_force, gamma, xi, forces.single[1], forces.single[0], forces.single[2])
    else:
        N = w.run(formulas.frame_force, gamma, xi, forces.N)
    sag = gravity_load(w, gamma) * spans.upright**2 / (10 if spans.has_posts else 8)
    w.terms(g=member.weight, q=live_load(w), b=member.b, l=spans.upright)
    upright = w.run(formulas.strut_moment, gamma, forces.N, sag, lengths[0], member.h, member.is_steel)
    level = w.run(formulas.strut_moment, gamma, forces.N, forces.M, lengths[1], member.b, member.is_steel)
    if member.is_steel:
        # The erection error lies in one plane at a time.
        cases = [(upright, gamma * forces.M), (gamma * sag, level)]
        share = max(steel_share(w, member, N, moments, lengths) for moments in cases)
    else:
        share = concrete_share(w, member, N, (upright, level), lengths)
    if forces.is_pulled:
        held = (
            steel_strength(w) * member.A * 1000
            if member.is_steel
            else w.run(concrete.tension_strength, steel_of(w).f_y, 2 * w.number("support.steel"))
        )
        share = max(
            share,
            gamma * xi * forces.tension / max(held, 1e-6)
            + strength_share(w.aside(), member, 0.0, (upright, level), lengths),
        )
    return w.run(clause, share)


def check_balance(w: Working, clause: Criterion) -> Comparison:
    if not (frame := frame_of(w.aside(), w.element)):
        raise NotApplicable(_NO_FRAME)
    load = level_load(w, frame)
    return w.run(clause, load * frame.unit.restraint, load * frame.unit.load)
