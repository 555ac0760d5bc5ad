"""Walings between their supports, and the posts and piles that hold the struts up."""

from typing import NamedTuple

import numpy as np
import shapely

from design.checks.common.materials import concrete_of
from design.checks.excavations.depth import depth_of, profile_of
from design.checks.excavations.frames import frame_of, walings_at
from design.checks.excavations.grades import load_factor
from design.checks.excavations.layout import form_of, is_left_out, layout_of, require_beam
from design.checks.excavations.members import bar_centre, modelled_section, section_of, steel_strength
from design.checks.excavations.method import formulas_of, method_of
from design.checks.excavations.register import Criterion
from design.checks.excavations.struts import (
    forces_in,
    gravity_load,
    level_load,
    sections_propped,
    spans_of,
    strength_share,
)
from design.checks.excavations.wall_model import row_force
from design.checks.measured import as_built
from design.clauses.outcomes import Cases, Comparison, Missing, NotApplicable
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.standards.gb50010 import concrete
from design.standards.gb50017 import struts
from design.standards.jgj120 import excavation as jgj120
from geometry.pits.parts import DesignSection, Row
from schemas.elements import Element
from schemas.text import Text

_NO_STRUT = Text(
    "A king post holds up no strut in the model: model the struts, or give its `kind` in an override.",
    "立柱上方没有支撑：请建出支撑，或在 override 中指定其 `kind`。",
)
_NO_SUPPORT = Text("No strut or anchor bears on it.", "其上没有支撑或锚杆。")
_NO_BARE_ROW = Text(
    "No row of supports on this side lacks a waling that it needs; walings are checked by themselves.",
    "该侧没有缺少围檩的支撑（锚杆）；围檩另行验算。",
)
_NO_TIP = Text("The pile of a king post has no resistance at its tip.", "立柱桩不计端阻力。")
_MIDDLE_PIECE = Text(
    "It neither reaches a strut nor ends the pile; the parts above and below it are checked.",
    "该段既不连接支撑也不是桩的最下段；其上、下各段另行验算。",
)
_NO_WALING = Text(
    'A row of supports has no waling, so nothing checks how the wall spans between them: model it, or add "walings" to `pit.designed_elsewhere`.',
    '支撑（锚杆）处未建围檩，支点之间的水平传力未验算：请建出围檩，或在 `pit.designed_elsewhere` 中加入 "walings"。',
)
_WALING_ELSEWHERE = Text(
    "Some supports have no waling in the model. The basis leaves the span between them to another design.",
    "部分支撑（锚杆）处未建围檩，设计依据注明支点之间的传力另行设计。",
)


class Span(NamedTuple):
    section: DesignSection
    row: Row

    @property
    def detail(self) -> str:
        return self.section.name


@site_wide
def _spans(site: Site) -> dict[Element, list[Span]]:
    found: dict[Element, list[Span]] = {}
    for section in (each for each in layout_of(site).sections if each.walls):
        for row in section.rows:
            for waling in walings_at(site, section, row):
                found.setdefault(waling, []).append(Span(section, row))
    return found


def spans_carried(w: Working) -> Cases[Span]:
    return Cases(_spans(w.site).get(w.element, ()), _NO_SUPPORT)


def _shear_share(w: Working, shear: float) -> float:
    member = section_of(w)
    if member.is_steel:
        return shear / w.run(struts.shear_strength, steel_strength(w), member.A / 4)
    mix, depth = concrete_of(w), member.b - bar_centre(w, 25, 0.03)
    capacity = w.run(concrete.beam_shear_strength, mix.f_t, member.h, depth, 270.0, w.number("support.links"))
    return shear / min(capacity, w.run(concrete.shear_section_limit, mix.beta_c, mix.f_c, member.h, depth))


def check_waling(w: Working, span: Span, clause: Criterion) -> Comparison:
    section, row = span
    member, gamma, length = section_of(w), load_factor(w, section), w.measured("l", row.widest_gap)
    is_continuous = not member.is_steel and len(row.bearings) > 1
    moment, shear = w.run(formulas_of(w).waling_forces, row_force(w, section, row), length, is_continuous)
    axial = 0.0
    if row.kind == "strut" and (frame := frame_of(w.aside(), row.bearings[0].element)):
        unit, load = frame.unit, level_load(w, frame)
        lines = shapely.linestrings([[each.start, each.end] for each in unit.members])
        own = (np.arange(len(lines)) >= len(frame.level.struts)) & (
            shapely.length(shapely.intersection(lines, section.line.buffer(0.3))) > 0.5
        )
        axial, framed, sheared = (
            load * float(values[own].max(initial=0)) for values in (unit.compression, unit.moment, unit.shear)
        )
        moment, shear = max(moment, w.given("M in the frame", framed, "kN·m", "derived")), max(shear, sheared)
    w.value("Mk_kNm", moment)
    allowance = method_of(w).waling_length
    free = w.run(allowance, length, member.is_steel) if allowance else length
    # The wall holds a waling up all along.
    shares = [strength_share(w, member, gamma * N, (0.0, gamma * moment), (member.h, free)) for N in {axial, 0.0}]
    return w.run(clause, max(*shares, _shear_share(w, gamma * shear)))


def check_bare_rows(w: Working, section: DesignSection, clause: Criterion) -> Comparison:
    """Without a waling nothing carries the wall to its supports, unless each pile has its own or a slab wall is anchored."""
    require_beam(w, section)
    reason = _NO_BARE_ROW
    for row in section.rows:
        one_each = max(each.share for each in row.bearings) <= 1.1 * section.spacing
        is_direct = one_each or (row.kind == "anchor" and form_of(w, section) == "diaphragm")
        if is_direct or walings_at(w.site, section, row):
            continue
        if not is_left_out(w.site, "walings", w.element):
            raise Missing(_NO_WALING, Text.same(f"{section.name}, {row.level:.2f} m"))
        w.site.notify("pit-walings", reason := _WALING_ELSEWHERE)
    raise NotApplicable(reason)


@shared
def struts_over(w: Working) -> list[Element]:
    """The struts that a post holds up, from the top down."""
    axes = layout_of(w.site).axes
    found = [each for each in w.site.near(w.element.shape.outline, 0.4, "strut") if each in axes]
    if not found:
        raise Missing(_NO_STRUT)
    return sorted(found, key=lambda each: -each.shape.z_top)


def section_near(w: Working) -> DesignSection:
    return sections_propped(w.aside(struts_over(w)[0]))[0]


def floor_level(w: Working) -> float:
    sections = [section for strut in struts_over(w) for section in sections_propped(w.aside(strut))]
    return min(profile_of(w.aside(), each).level - depth_of(w.aside(), each) for each in sections)


def post_length(w: Working) -> float | None:
    """The longest free length, down to five widths below the floor; None for a pile that reaches no strut."""
    shape = w.element.shape
    levels = [each.shape.z_bottom for each in struts_over(w) if each.shape.z_bottom <= shape.z_top + 0.3]
    if not levels:
        return None
    return w.measured("l_0", float(np.abs(np.diff([*levels, floor_level(w) - 5 * modelled_section(w).b])).max()))


def others_in_line(w: Working) -> list[Element]:
    return [
        each
        for each in w.site.near(shapely.Point(w.element.shape.centroid), 0.3, "king_post", "pile")
        if each is not w.element
    ]


def _pile_share(w: Working, compression: float, uplift: float) -> float:
    """The share of its resistance that a post's pile uses below the floor, by the soil table's characteristic values."""
    shaft, floor = w.site.shaft(w.element), floor_level(w)
    profile, tip = w.natural_profile(), as_built.toe(w)
    layers = profile.between(min(floor, w.element.shape.z_top), tip)
    skin = [w.soil(layer.soil, "qsa") for layer in layers]
    end = w.soil_optional(profile.at(tip).soil, "qpa", if_absent=_NO_TIP) or 0.0
    left = section_of(w).b / modelled_section(w).b
    perimeter, area = left * shaft.perimeter, left**2 * shaft.gross_area
    found = w.run(jgj120.post_pile, perimeter, skin, [layer.thickness for layer in layers], area, end)
    return max(compression / max(found.R_a, 1e-6), -uplift / max(found.T_a, 1e-6))


def check_post(w: Working, clause: Criterion) -> Comparison:
    over, shape = struts_over(w), w.element.shape
    gamma, member = load_factor(w, section_near(w)), section_of(w)
    loads = [*(gravity_load(w.aside(each), gamma) for each in over), member.weight]
    lengths = [min(1.1 * spans_of(w.aside(each)).upright, layout_of(w.site).axes[each].length) for each in over]
    lengths.append(max(over[0].shape.z_top - floor_level(w), 0.0))
    weight = sum(g * l for g, l in zip(loads, lengths, strict=True))
    w.terms(g_i=loads, l_i=lengths)
    by_level: dict[int, float] = {}
    for strut in over:
        key = round(strut.shape.z_top / 1.5)
        by_level[key] = max(by_level.get(key, 0.0), w.on(strut).quietly(forces_in).N)
    forces = w.run(formulas_of(w).post_forces, w.given("N_z1", weight, "kN", "derived"), list(by_level.values()))
    w.value("Nk_kN", forces.N_compression)
    shares = []
    if length := post_length(w):
        moment = forces.N_compression * modelled_section(w).b / 10
        if (push := method_of(w).post_push) and w.flag("pit.permanent"):
            moment += w.run(push, max(by_level.values())) * length / 2
        shares.append(strength_share(w, member, gamma * forces.N_compression, (gamma * moment, 0.0), (length, length)))
    if not any(each.shape.z_bottom < shape.z_bottom for each in others_in_line(w)):
        shares.append(_pile_share(w, forces.N_compression, forces.N_uplift))
    return w.run(clause, max(Cases(shares, _MIDDLE_PIECE)))
