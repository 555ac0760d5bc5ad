"""Bending of a cap under one column: at the column's faces, or in the bands of three piles."""

import math
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bodies import analysis
from design.checks.bodies.sections import SLIGHT_HOGGING, cut_at
from design.checks.bodies.strength import Forces
from design.checks.bodies.voids import NARROWED, formed, lost_between, lost_within
from design.checks.common.forms import standing
from design.checks.common.materials import concrete_of, grade_of, steel_of
from design.checks.piles.caps import reactions, sections
from design.checks.piles.caps.reactions import Reactions, State
from design.checks.piles.caps.sections import Cut
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.likeness import alike
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.gb50007 import pile_caps
from design.standards.gb50010 import concrete
from schemas.solids import Array
from schemas.text import Text

NO_PILE_BEYOND = Text("No pile stands beyond the face of a column, wall or step.", "柱、墙及台阶边缘之外没有桩。")
NO_HOGGING = Text("Its top is hardly in tension.", "承台顶面基本不受拉。")
_WITH_SLAB = Text(
    "from the analysis, with what the slab round the cap gives it", "取整体分析结果，含周边底板传来的内力"
)
_NOT_ISOLATED = Text("It bends as a beam or plate on its piles.", "按支承于桩上的梁或板验算受弯。")


class Side(NamedTuple):
    """A section square to an axis, and the side of it that is summed."""

    axis: int
    at: float
    side: int

    @property
    def outside(self) -> float:
        """Just clear of a step, where the cap is thinner."""
        return self.at + self.side * 5e-4

    @property
    def name(self) -> str:
        return f"{'xy'[self.axis]} = {self.at:.2f}"

    def arms(self, w: Working) -> Array:
        return np.asarray(self.side * (sections.cap_of(w).places[:, self.axis] - self.at))


class Face(NamedTuple):
    state: State
    side: Side

    @property
    def combination(self) -> str:
        return self.state.loads.combination

    @property
    def detail(self) -> str:
        return self.side.name


@alike
def _every_side(w: Working) -> list[Side]:
    """Each face of a column, wall or step that the cap juts beyond."""
    steps, bounds = [tier.foot for tier in formed(w).tiers[1:] if not tier.is_sloped], sections.cap_of(w).plan.bounds
    boxes = [sections.box_of(plan) for plan in [*(each.plan for each in standing(w)), *steps]]
    every = {
        Side(axis, round(float(box[end, axis]), 4), 2 * end - 1) for box in boxes for axis in (0, 1) for end in (0, 1)
    }
    return [e for e in sorted(every) if e.side * (bounds[e.axis + 1 + e.side] - e.at) > 0.01]


def sides_of(w: Working, *, with_slab: bool = False) -> list[Side]:
    """The faces that have a pile beyond them; all of them, where a slab bends the cap too."""
    return _every_side(w) if with_slab else _with_piles(w)


@alike
def _with_piles(w: Working) -> list[Side]:
    return [side for side in _every_side(w) if (side.arms(w) > 1e-3).any()]


@alike
def cut_of(w: Working, side: Side, top: bool = False) -> Cut:
    """The section at a face, less the worst voids between it and the farthest pile: shear and tie force last to there."""
    cut = sections.cut_at(w, side.axis, side.outside)
    if not (voids := formed(w).voids):
        return cut
    end = side.at + side.side * max(float(side.arms(w).max()), 0.01)
    if not any(lost := lost_between(voids, side.axis, side.outside, end, sections.cap_of(w).a_s)):
        return cut
    w.note(NARROWED)
    b = max(cut.b - (lost.top if top else lost.bottom), 1e-3)
    return Cut(b, max(cut.b_0 - lost.area / cut.h_0, 1e-3), cut.h_0)


def _has_slab(w: Working, forces: Forces | None) -> bool:
    return forces is not None and len(analysis.body_of(w)) > 1


def _sections(w: Working) -> list[tuple[Side, Reactions]]:
    return [(side, found) for found in reactions.every(w) for side in sides_of(w, with_slab=_has_slab(w, found.forces))]


def _moments(w: Working, found: Reactions, side: Side) -> Array:
    """By state. The analysis adds what the slab round the cap gives it."""
    if found.forces and _has_slab(w, found.forces):
        return cut_at(w, found.forces, *side).M
    return np.asarray(found.Q @ np.maximum(side.arms(w), 0))


def faces(w: Working) -> Cases[Face]:
    """Each side in the states that may govern it."""
    sections.design_loads(w)
    cases = []
    if not sections.is_isolated(w):
        raise NotApplicable(_NOT_ISOLATED)
    for side, found in _sections(w):
        M = _moments(w, found, side)
        demands = (np.abs(found.Q).max(axis=1), -found.Q.min(axis=1)) if triangle_of(w) else ()
        cases += [Face(state, side) for state in reactions.governing(w, found, M, -M, *demands, bending=True)]
    return Cases(cases, NO_PILE_BEYOND)


@alike
def triangle_of(w: Working) -> tuple[float, float] | None:
    """The long and the short spacing of three piles that stand as GB 50007's bands need."""
    if len(places := sections.cap_of(w).places) != 3 or not sections.is_isolated(w):
        return None
    short, middle, long = sorted(math.dist(places[at], places[at - 1]) for at in range(3))
    is_central = math.dist(standing(w)[0].centre, places.mean(axis=0)) < 0.1 * short
    return (long, short) if is_central and middle > 0.97 * long and short >= 0.5 * long else None


@alike
def strength(w: Working, b: float, h_0: float, A_s: float) -> float:
    mix, xi_b = concrete_of(w), concrete.balanced_depth(grade_of(w), w.setting("steel.grade"))
    return w.run(concrete.bending_strength, mix.alpha_1, mix.f_c, b, h_0, steel_of(w).f_y, A_s, xi_b)


@alike
def band_width(w: Working, top: bool = False) -> float:
    """That of the narrowest band between two of three piles, less its voids."""
    cap, lost = sections.cap_of(w), 0.0
    width = 2 * float(shapely.distance(sections.formed_plan(w).boundary, shapely.points(cap.places)).min())
    for start, end in combinations(cap.places, 2) if formed(w).voids else ():
        band = shapely.LineString([start, end]).buffer(width / 2, cap_style="flat")
        found = lost_within(formed(w).voids, band, (end - start) / math.dist(start, end), cap.a_s)
        lost = max(lost, found.top if top else found.bottom)
    if lost:
        w.note(NARROWED)
    return max(width - lost, 1e-3)


def _bands(w: Working, state: State, long: float, short: float) -> Comparison:
    factor = reactions.factor(w, state, bending=True)
    forces = factor * reactions.in_piles(w, state)
    reactions.keep_terms(w, state, factor, forces, [int(np.abs(forces).argmax())])
    column = standing(w)[0]
    side = float(np.ptp(sections.box_of(column.plan), axis=0).min())
    h_0 = sections.effective_depth(w, sections.thickness_under(w, *column.centre))
    w.terms(s_1=long, s_2=short)
    M = w.run(pile_caps.band_moment, float(np.abs(forces).max()), long, side, short / long)
    w.value("M_band_kNm", M)
    w.value("As_band_mm2", w.run(pile_caps.steel_needed, M, steel_of(w).f_y, h_0))
    width = band_width(w)
    if forces.min() < 0:
        w.note(Text("A pile pulls, so the top needs the bands too.", "有桩受拉，承台顶面亦需配置板带钢筋。"))
    A_s = min(band_width(w, top) * sections.mesh_area(w, 0, top=top) for top in {False, bool(forces.min() < 0)})
    return w.run(pile_caps.bending_limit, M, steel_of(w).f_y, A_s, h_0, strength(w, width, h_0, A_s))


def is_slight(w: Working, M: float, f_t: float, b: float, h_0: float) -> bool:
    """Whether a hogging moment needs no bars."""
    return w.threshold(SLIGHT_HOGGING) * 1000 * f_t * b * h_0**2 / 6 > M


def hogs_at_a_face(w: Working) -> bool:
    """Whether the top needs bars for bending. The hogging that a slab gives a cap on pressed piles is the slab's."""
    for found in reactions.every(w):
        for side in sides_of(w) if found.Q.min(initial=0.0) < 0 else ():
            M, cut = (
                -float((reactions.scale(w, found, bending=True) * _moments(w, found, side)).min()),
                cut_of(w, side, True),
            )
            if not is_slight(w, M, concrete_of(w).f_t, cut.b_0, cut.h_0):
                return True
    return False


def moment_at(w: Working, face: Face) -> float:
    (state, side), arms = face, face.side.arms(w)
    factor = reactions.factor(w, state, bending=True)
    if _has_slab(w, state.forces):
        M = factor * float(_moments(w, reactions.analysed(w), side)[state.index_in_body])
        return w.given("M", M, "kN·m", "derived", side.name, _WITH_SLAB)
    forces = factor * reactions.in_piles(w, state)
    w.terms(axis=side.axis)
    if (arms > 0).any():
        reactions.keep_terms(w, state, factor, forces, arms > 0)
    return w.run(pile_caps.section_moment, forces[arms > 0].tolist(), arms[arms > 0].tolist())


def check_bending(w: Working, face: Face) -> Comparison:
    (state, side), has_slab = face, _has_slab(w, face.state.forces)
    if not has_slab and (triangle := triangle_of(w)):
        return _bands(w, state, *triangle)
    M = moment_at(w, face)
    cut = cut_of(w, side, M < 0)
    if has_slab and M < 0 and is_slight(w, -M, concrete_of(w).f_t, cut.b_0, cut.h_0):
        raise NotApplicable(NO_HOGGING)
    _report_greatest(w)
    A_s = steel_across(w, side.axis, cut.b, top=M < 0)
    return w.run(pile_caps.bending_limit, abs(M), steel_of(w).f_y, A_s, cut.h_0, strength(w, cut.b_0, cut.h_0, A_s))


@shared
def _report_greatest(w: Working) -> None:
    """The steel that each direction needs, which is reported even where no bars are given."""
    greatest, scratch = [(0.0, 1.0), (0.0, 1.0)], w.aside()
    for side, found in _sections(scratch):
        M = float((reactions.scale(scratch, found, bending=True) * _moments(scratch, found, side)).max())
        pair = M, sections.cut_at(scratch, side.axis, side.outside).h_0
        greatest[side.axis] = max(greatest[side.axis], pair, key=lambda each: each[0] / each[1])
    for name, (M, _) in zip("xy", greatest, strict=True):
        w.value(f"M_along_{name}_kNm", M)
    for name, (M, depth) in zip("xy", greatest, strict=True):
        w.value(f"As_{name}_mm2", pile_caps.steel_needed(M, steel_of(w).f_y, depth))


@alike
def steel_across(w: Working, axis: int, width: float, *, top: bool) -> float:
    """The steel that crosses a section of this width, in mm². A narrow cap's lengthwise bars may be given as a beam's."""
    name = f"footing.beam_{'top' if top else 'bottom'}_steel"
    if axis == 0 and sections.has_beam_bars(w, name):
        return w.number(name)
    return width * sections.mesh_area(w, axis, top=top)
