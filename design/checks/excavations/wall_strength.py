"""Bending and shear of piles, inserts and diaphragm walls."""

import math
from collections.abc import Callable
from functools import partial

from design.checks.common.materials import concrete_of, grade_of, stated_with_concrete, steel_of
from design.checks.excavations.grades import load_factor
from design.checks.excavations.layout import form_of, require_beam
from design.checks.excavations.members import bar_centre, steel_strength
from design.checks.excavations.method import formulas_of
from design.checks.excavations.register import Criterion
from design.checks.excavations.short_walls import greater_of_both
from design.checks.excavations.wall_model import Body, body_of, solved
from design.checks.excavations.walls import advise, support_levels
from design.clauses.outcomes import (
    Cases,
    Comparison,
    Missing,
    NotApplicable,
    OutOfRange,
)
from design.engine.working import Working
from design.mechanics.staged_wall import StagedWall
from design.standards.gb50010 import concrete
from design.standards.gb50017 import struts
from geometry.pits.parts import DesignSection
from schemas.text import Text

_WALL_COVER, _PILE_COVER = 0.07, 0.05
_SOLID = 0.6
_FEW_BARS = Text(
    "The formula for a round pile spreads its bars into a ring, which needs six or more.",
    "圆形截面均匀配筋公式仅适用于纵向钢筋不少于 6 根的情况。",
)
_NO_STRUTS = Text("No strut bears on this side.", "该侧没有内支撑。")
_STRUTS_STAY = Text("The basis takes no strut out.", "设计依据中没有拆撑工况。")
_NO_SLABS = Text(
    "Give `pit.slabs`: the slabs that prop the wall as the struts come out, or [] if they stay in.",
    "请给出 `pit.slabs`：拆撑时换撑的结构楼板；支撑不拆除时给出 []。",
)


def wall_steel(w: Working) -> tuple[float, float]:
    """The steel on one face of a metre of wall, and the distance of its centre from that face."""
    diameter = w.number("wall.bar_diameter")
    return math.pi * diameter**2 / 4 * 1000 / w.number("wall.bar_spacing"), bar_centre(w, diameter, _WALL_COVER)


def _is_catalogued(w: Working, body: Body, name: str) -> bool:
    """Whether a strength comes from the maker's catalogue, as that of a hollow concrete pile must."""
    is_hollow = not body.is_steel and _SOLID * body.b * body.d > body.A
    return is_hollow or w.optional(name) is not None


def _catalogued(w: Working, body: Body, name: str) -> float:
    return w.number(name) if body.is_steel else stated_with_concrete(w, w.number(name), "f_c")


def _weakest(w: Working, section: DesignSection) -> Body:
    """The front row's section stands for both rows, so it loses as much as a thin pile of the rear row."""
    body = body_of(w, section)
    if section.rear and w.site.project.records.readings:
        if (built := body_of(w, section, section.rear[0]).built) < body.built:
            return body.thinned(body.d * built / body.built)._replace(built=built)
    return body


def bending_capacity(w: Working, section: DesignSection) -> float:
    body, form = _weakest(w, section), form_of(w, section)
    if _is_catalogued(w, body, "wall.Mu"):
        return _catalogued(w, body, "wall.Mu") * body.built**3
    if body.is_steel:
        is_drawn = form == "piles" and w.optional("wall.I") is None
        return w.run(
            struts.bending_strength, steel_strength(w), 2 * body.I / body.d if is_drawn else w.number("wall.W")
        )
    mix, bars, formulas = concrete_of(w), steel_of(w), formulas_of(w)
    if form == "diaphragm":
        area, centre = wall_steel(w)
    else:
        diameter = w.number("wall.bar_diameter")
        area, centre = w.number("wall.bars") * math.pi * diameter**2 / 4, bar_centre(w, diameter, _PILE_COVER)
        if body.is_round and w.flag("wall.one_sided"):
            if support_levels(w, section):
                w.cannot_pass(
                    Missing(
                        Text("A supported pile bends both ways: give it even bars.", "有支点的桩双向受弯，应均匀配筋。")
                    )
                )
            table = formulas.one_sided_bars if body.d > 0.55 else formulas.small_one_sided_bars
            return w.run(table, body.d, area, mix.f_c, bars.f_y, centre)
        if body.is_round:
            if w.number("wall.bars") < 6:
                w.cannot_pass(OutOfRange(_FEW_BARS))
            table = formulas.even_bars if body.d > 0.55 else formulas.small_even_bars
            return w.run(table, body.d, area, mix.f_c, bars.f_y, centre)
        area /= 4
    limit = concrete.balanced_depth(grade_of(w), w.setting("steel.grade"))
    return w.run(concrete.bending_strength, mix.alpha_1, mix.f_c, body.b, body.d - centre, bars.f_y, area, limit)


def _show_steel_needed(w: Working, body: Body, moment: float) -> None:
    """Reports the steel that the moment needs, whether or not the bars are given."""
    mix, strength = concrete_of(w), steel_of(w).f_y
    if body.is_round:
        area = w.run(formulas_of(w).steel_needed, moment, body.d, mix.f_c, strength, bar_centre(w, 25, _PILE_COVER))
    else:
        limit = concrete.balanced_depth(grade_of(w), w.setting("steel.grade"))
        depth = body.d - bar_centre(w, 25, _WALL_COVER)
        area = w.run(concrete.steel_for_moment, moment, mix.alpha_1, mix.f_c, body.b, depth, strength, limit)
    w.value("As_needed_mm2", area)


def _rear_share(section: DesignSection) -> float:
    """Forces are for one front pile's width; a rear pile at wider centres takes more."""
    return max(section.rear_spacing / section.spacing, 1.0) if section.rear else 1.0


def _force(w: Working, section: DesignSection, of: Callable[[StagedWall], float]) -> float:
    """A neck in a pile hardly softens its row, so a thin section also takes the forces of the row as designed."""
    if _weakest(w.aside(), section).built < 1:
        return greater_of_both(w, section, lambda own, side: of(solved(own, side)))
    return of(solved(w, section))


def _bending(w: Working, section: DesignSection, clause: Criterion, moment: float) -> Comparison:
    design = load_factor(w, section) * w.given("M_k", moment * _rear_share(section), "kN·m", "derived")
    body = _weakest(w, section)
    if not body.is_steel and not _is_catalogued(w, body, "wall.Mu"):
        advise(w, partial(_show_steel_needed, w, body, design))
    if section.rear and abs(section.rear[0].shape.plan_area / section.walls[0].shape.plan_area - 1) > 0.02:
        w.cannot_pass(
            Missing(
                Text(
                    "The strength of a double row is checked for piles of one size only.",
                    "双排桩仅在前后排桩径相同时验算承载力。",
                )
            )
        )
    return w.run(clause, design, bending_capacity(w, section))


def check_bending(w: Working, section: DesignSection, clause: Criterion) -> Comparison:
    require_beam(w, section)
    return _bending(w, section, clause, _force(w, section, lambda found: found.moment))


def check_removal(w: Working, section: DesignSection, clause: Criterion) -> Comparison:
    require_beam(w, section)
    if not section.rows_of("strut"):
        raise NotApplicable(_NO_STRUTS)
    if w.optional("pit.slabs") is None and not w.optional("pit.stages"):
        raise Missing(_NO_SLABS, ask="pit.slabs")
    found = solved(w, section)
    sequence = found.section.sequence
    after = [
        result.moment
        for before, stage, result in zip(sequence, sequence[1:], found.stages[1:], strict=False)
        if set(before.props) - set(stage.props)
    ]
    return _bending(w, section, clause, max(Cases(after, _STRUTS_STAY)))


def _shear_capacity(w: Working, section: DesignSection, body: Body, demand: float) -> float:
    if _is_catalogued(w, body, "wall.Vu"):
        return _catalogued(w, body, "wall.Vu") * body.built**2
    if body.is_steel:
        is_drawn = (
            form_of(w, section) == "piles" and w.optional("wall.I") is None and w.optional("wall.web_area") is None
        )
        return w.run(struts.shear_strength, steel_strength(w), body.A / 4 if is_drawn else w.number("wall.web_area"))
    mix = concrete_of(w)
    width, depth = (0.88 * body.d, 0.8 * body.d) if body.is_round else (body.b, body.d - bar_centre(w, 25, _WALL_COVER))
    bare = w.run(concrete.slab_shear_strength, w.run(concrete.shear_size_factor, depth), mix.f_t, width, depth)
    if demand <= bare:
        return bare
    linked = w.run(concrete.beam_shear_strength, mix.f_t, width, depth, 270.0, w.number("wall.links"))
    return min(
        linked if w.number("wall.links") else bare,
        w.run(concrete.shear_section_limit, mix.beta_c, mix.f_c, width, depth),
    )


def check_shear(w: Working, section: DesignSection, clause: Criterion) -> Comparison:
    """Links are asked for only where the concrete alone is not enough. They count as HPB300."""
    require_beam(w, section)
    demand = load_factor(w, section) * _force(w, section, lambda found: found.shear) * _rear_share(section)
    w.terms(gamma=load_factor(w, section), V_k=demand / load_factor(w, section))
    return w.run(clause, demand, _shear_capacity(w, section, _weakest(w, section), demand))
