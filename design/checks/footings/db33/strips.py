"""Reinforced strips: their flanges (9.4.5, 9.4.9), and the beam under columns (9.5.1)."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.bodies.springs import anchor_stiffness
from design.checks.bodies.voids import NARROWED, Lost, lost_within, without_voids
from design.checks.common import slabs
from design.checks.common.buildings import is_masonry
from design.checks.common.crossings import crossed_area
from design.checks.common.equilibrium import require_equilibrium
from design.checks.common.forms import Case, Tier, form_of, frame_of, patches_of, standing
from design.checks.common.foundations import SPREAD, base_of, weight
from design.checks.common.materials import concrete_of
from design.checks.common.supports import is_of_concrete
from design.checks.footings.db33 import bars, torsion
from design.checks.footings.db33.faces import (
    Flange,
    ends_of,
    flanges_by_wall,
    flanges_of,
    net_pressure,
    under_wall,
    width_of,
)
from design.checks.footings.db33.hanging_flanges import Hanging, hanging_from
from design.checks.footings.db33.pads import HANGING, NO_PROJECTION, design_loads, require_form
from design.checks.footings.db33.pulled_pads import top_steel_within
from design.checks.footings.db33.tie_downs import anchors_of, capacities
from design.clauses.clause import Clause
from design.clauses.outcomes import Cases, Comparison, Missing, NotApplicable
from design.engine.registry import analysis, check
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import footings, rafts
from design.standards.gb50010 import concrete
from schemas.loads import Combination
from schemas.solids import Array
from schemas.text import Text

INSIDE_LINKS = 0.03
"""In m: how much deeper than a slab's a beam's bars lie, inside links and often in two rows."""
_BEAM_LOADS = design_loads("column_strip")

STEEL_IS_GIVEN = Text("The steel is given, so its check shows the steel needed.", "已给出配筋，所需配筋见其验算。")
_NOT_PULLED = Text("No design combination pulls on the strip.", "各设计组合下条形基础均不受上拔力。")
_NOT_TWISTED = Text("No column twists the beam.", "各柱对基础梁均无扭矩。")
_NO_TORSION_STEEL = Text(
    "No torque exceeds 0.175 ft Wt, so torsion needs no steel of its own (GB 50010 6.4.12).",
    "扭矩均不大于 0.175 ft Wt，可不按计算配置抗扭钢筋（GB 50010 第 6.4.12 条）。",
)
_MASONRY_WALL = Text(
    "A wall on a strip counts as masonry unless the model shows it to be of concrete.",
    "除模型表明为混凝土墙者外，条形基础上的墙按砌体墙计。",
)
_BEYOND_WALL = Text(
    "The strip runs on beyond its wall, and its lengthwise bars carry that cantilever.",
    "条形基础伸出墙端，该悬挑段由纵向钢筋承担。",
)
_NO_BEAM_BARS = Text(
    "Only its distribution bars run along a strip under walls.", "墙下条形基础的纵向钢筋仅计分布钢筋。"
)
_NEEDS_LINKS = Text(
    "The concrete alone does not carry the beam's shear: give `footing.beam_links`.",
    "基础梁的剪力超过混凝土的受剪承载力：请给出 `footing.beam_links`。",
)


class BeamMoments(NamedTuple):
    """The greatest moments for the bottom and the top steel, the section that takes them, and the bars for torsion.

    `left` has the shares of the bottom and the top bars that voids leave.
    """

    sagging: float
    hogging: float
    b: float
    h: float
    A_stl: float = 0.0
    left: tuple[float, float] = (1.0, 1.0)


class Web(NamedTuple):
    b: float
    h: float
    inertia: float


def _whole_length(w: Working, tiers: list[Tier]) -> list[Tier]:
    length = base_of(w).length
    return [e for e in tiers if e.head.area >= 0.8 * length * (e.head.bounds[3] - e.head.bounds[1])] or tiers[:1]


@shared
def web_of(w: Working) -> Web:
    """The beam's section, from the tiers that run the whole length. A pedestal is no part of it."""
    length, tiers = base_of(w).length, _whole_length(w, without_voids(w).tiers)
    at = (np.arange(20) + 0.5) / 20
    z = np.concatenate([tier.low + at * (tier.high - tier.low) for tier in tiers])
    areas = np.concatenate(
        [((1 - at) * t.foot.area + at * t.head.area) * (t.high - t.low) / (20 * length) for t in tiers]
    )
    b = min(tier.head.area / (tier.head.bounds[2] - tier.head.bounds[0]) for tier in tiers)
    return Web(w.measured("b_w", b), w.measured("h", tiers[-1].high), float(areas @ (z - areas @ z / areas.sum()) ** 2))


@shared
def _voids_in_web(w: Working) -> list[tuple[float, float, Lost]]:
    """Where each starts and ends along the beam, and what the web loses there."""
    tiers, voids = without_voids(w)
    if not voids:
        return []
    web, found = min((tier.head for tier in _whole_length(w, tiers)), key=lambda plan: plan.area), []
    for start, _, end, _ in (each.plan.bounds for each in voids):
        part = shapely.clip_by_rect(web, start, -1e4, end, 1e4)
        if any(lost := lost_within(voids, part, np.array([1.0, 0.0]), bars.bar_depth(w))):
            found.append((start, end, lost))
    return found


@shared
def _subgrade(w: Working) -> list[float]:
    length = base_of(w).length
    return slabs.subgrade_modulus(w, np.column_stack([np.linspace(-length / 2, length / 2, 21), np.zeros(21)])).tolist()


def _anchor_places(w: Working) -> Array:
    return frame_of(w).points(np.reshape([each.at for each in anchors_of(w)], (-1, 2)))


@shared
def beam_forces(w: Working, combination: Combination) -> rafts.StripForces:
    face, gamma_0, loads = base_of(w), w.number("building.gamma_0"), []
    for support, patch in patches_of(w, combination).items():
        low, _, high, _ = support.plan.bounds
        pieces = int((high - low) / 1.5) + 1
        offsets = ((np.arange(pieces) + 0.5) / pieces - 0.5) * (high - low)
        at = (support.centre[0] + face.length / 2 + offsets).tolist()
        loads += [
            rafts.ColumnLoad(x, gamma_0 * patch.N / pieces, gamma_0 * patch.My / pieces, min(high - low, 1.5) / pieces)
            for x in at
        ]
    stiffness = 1000 * concrete_of(w).E_c * web_of(w).inertia
    beam = (face.length, face.width, stiffness, _subgrade(w), loads)
    found = w.run(rafts.strip_forces, *beam)
    if found.p_min < 0 and found.p_min < -(g := gamma_0 * max(weight(w), 0.0) / face.area):
        places = np.clip(_anchor_places(w)[:, 0] + face.length / 2, 0.0, face.length).tolist()
        anchors = [(x, anchor_stiffness(w, R_t)) for x, R_t in zip(places, capacities(w), strict=True)]
        found = w.run(rafts.strip_forces, *beam, (), g, anchors)
    forces = [gamma_0 * load.N for load in combination.brought]
    resisted = found.total_reaction + float(found.response.support_forces.sum())
    require_equilibrium(w, sum(forces), resisted, sum(map(abs, forces)), combination.combination)
    slabs.doubt_loads_beside(w, combination)
    return found


def _torques(w: Working, combination: Combination) -> list[float]:
    """The torque about the beam's axis at each column."""
    gamma_0 = w.number("building.gamma_0")
    return [gamma_0 * (patch.Mx - patch.N * each.centre[1]) for each, patch in patches_of(w, combination).items()]


def _flange_pressures(w: Working, case: Case[Flange]) -> tuple[float, float]:
    """The mean pressure across the strip where it is most loaded, and the rise from there to its edge."""
    face, combination = base_of(w), case.loads
    if case.place.end:
        return sum(_end_pressures(w, case)) / 2, 0.0
    if case.place.zone:
        return under_wall(w, combination, case.place)
    if form_of(w) == "column_strip":
        return beam_forces(w, combination).p_max, abs(sum(_torques(w, combination))) / face.W_short
    if (pressure := net_pressure(w, combination)).most <= 0:
        return 0.0, 0.0
    rise = abs(float(pressure.plane[2])) * face.width / 2 if face.has_four_sides else 0.0
    crowding = pressure.mean * (face.area / (crossed_area(w) or face.area) - 1)
    if len(pressure.pulls):
        return pressure.most + crowding, 0.0
    if pressure.least <= pressure.floor < 0:
        return max(pressure.mean, pressure.greatest - rise) + crowding, min(rise, pressure.greatest - pressure.mean)
    return pressure.greatest - rise + crowding, rise and case.place.rise(pressure.plane[1:] * (0, 1), face.width)


def _flange_cases(w: Working) -> Cases[Case[Flange]]:
    combinations = design_loads("wall_strip", "column_strip")(w)
    flanges = flanges_by_wall(w) if form_of(w) == "wall_strip" else flanges_of(w)
    return Cases((Case(loads, flange, flange.name) for loads in combinations for flange in flanges), NO_PROJECTION)


def _with_ends(w: Working) -> Cases[Case[Flange]]:
    """A beam under columns has its own check along its length."""
    cases = _flange_cases(w)
    if form_of(w) == "wall_strip" and (ends := ends_of(w)):
        cases.extend(Case(loads, end, end.name) for loads in design_loads("wall_strip")(w) for end in ends)
    return cases


def _end_pressures(w: Working, case: Case[Flange]) -> tuple[float, float]:
    """At the strip's last edge, and at the end of its wall."""
    end = case.place
    assert end.end and end.towards
    if end.zone:
        mean = under_wall(w, case.loads, end._replace(towards=None))[0]
        return mean, mean
    pressure, area = net_pressure(w, case.loads), base_of(w).area
    root = end.end[0] - end.projection * end.towards[0], end.end[1] - end.projection * end.towards[1]
    crowding = pressure.mean * (area / (crossed_area(w) or area) - 1)
    return max(pressure.at(end.end) + crowding, 0.0), max(pressure.at(root) + crowding, 0.0)


def _pulls_on_beam(w: Working, combination: Combination) -> Array:
    """The place and force of each anchor that the beam pulls. Those beside its axis take the greatest torque too."""
    if not len(forces := -beam_forces(w, combination).response.support_forces):
        return np.empty((0, 3))
    pulls = np.column_stack([_anchor_places(w), forces])[forces > 1e-6]
    if (inertia := float(pulls[:, 1] @ pulls[:, 1])) > 0.01:
        pulls[:, 2] += max(map(abs, _torques(w, combination))) * np.abs(pulls[:, 1]) / inertia
    return pulls


@shared
def _hanging(w: Working, case: Case[Flange]) -> Hanging | None:
    if case.place.end:
        return None
    if form_of(w) != "column_strip":
        return hanging_from(w, case.loads, case.place)
    if anchors_of(w) and len(pulls := _pulls_on_beam(w, case.loads)):
        return hanging_from(w, case.loads, case.place, (max(-beam_forces(w, case.loads).p_min, 0.0), pulls))
    if anchors_of(w) and (rigid := hanging_from(w, case.loads, case.place)) and rigid.V:
        return rigid
    is_pulled = any(load.N < 0 for load in case.loads.loads)
    return Hanging(-p) if is_pulled and (p := beam_forces(w, case.loads).p_min) < 0 else None


@check(footings.strip_shear_limit, *SPREAD, over=_with_ends)
def check_flange_shear(w: Working, case: Case[Flange]) -> Comparison:
    h = w.measured("h", case.place.h)
    V_s = _flange_pressures(w, case)[0] * w.measured("a_1", case.place.projection)
    if (hanging := _hanging(w, case)) and (V := hanging.p * case.place.projection + hanging.V) > V_s:
        V_s = w.given("V_s", V, "kN/m", "derived", why=HANGING)

    def judge(w: Working, h_0: float) -> Comparison:
        return w.run(footings.strip_shear_limit, V_s, w.run(footings.shear_size_factor, h_0), concrete_of(w).f_t, h_0)

    return bars.at_depth(w, h, judge)


def _may_be_masonry(w: Working) -> bool:
    """Masonry gives the longer cantilever, so a wall counts as masonry until something shows that it is not."""
    if any(support.is_masonry for support in standing(w)):
        return True
    if (stated := w.optional("column.masonry", if_absent=_MASONRY_WALL)) is not None:
        return bool(stated)
    walls = [support for support in standing(w) if support.is_wall]
    return not all(is_of_concrete(w, wall) for wall in walls) if walls else is_masonry(w)


def _cantilever(w: Working, flange: Flange) -> float:
    is_under_masonry = flange.h >= w.element.shape.height and _may_be_masonry(w)
    return flange.projection + (footings.QUARTER_BRICK if is_under_masonry else 0.0)


def _flange_needs(w: Working, case: Case[Flange], h_0: float | None = None) -> tuple[float, float, float]:
    """The moment in a metre of the flange, the steel for it, and the least steel."""
    (mean, rise), flange = _flange_pressures(w, case), case.place
    a_1, h = _cantilever(w, flange), w.measured("h", flange.h)
    h_0 = h_0 or bars.effective_depth(w, h)
    width = width_of(flange.zone) if flange.zone else base_of(w).width
    M = w.run(footings.strip_moment, a_1, max(mean + rise, 0.0), max(mean + rise * (1 - 2 * a_1 / width), 0.0))
    A_s = max(w.run(footings.bending_steel, M, bars.yield_strength(w), h_0), bars.steel_for(w.aside(), M, 1.0, h_0))
    thinnest = min(other.h for other in flanges_of(w))
    return M, A_s, w.run(footings.least_steel, 1.0, bars.effective_depth(w, thinnest))


@analysis(footings.strip_moment, *SPREAD)
def flange_steel_needed(w: Working) -> None:
    worst = max(w.quietly(_flange_cases), key=lambda case: w.quietly(_flange_needs, case)[1])
    M, *areas = _flange_needs(w, worst)
    w.value("M_kNm_per_m", M)
    w.value("As_mm2_per_m", max(areas))


def _end_steel_within(w: Working, case: Case[Flange]) -> Comparison:
    """The distribution bars carry an end. They need the least steel of main bars once the concrete alone would crack."""
    end, h = case.place, w.measured("h", case.place.h)
    provided = 250 * math.pi * w.number("footing.mesh_diameter") ** 2 / w.number("footing.mesh_spacing")
    provided += (w.optional("footing.beam_bottom_steel", if_absent=_NO_BEAM_BARS) or 0.0) / base_of(w).widest
    bars.require_grade(w)
    w.note(_BEYOND_WALL)
    M = w.run(footings.strip_moment, w.measured("a_1", end.projection), *_end_pressures(w, case))
    cracks = 1000 * concrete_of(w).f_t * h**2 / 6 < M

    def judge(w: Working, h_0: float) -> Comparison:
        A_s = max(w.run(footings.bending_steel, M, bars.yield_strength(w), h_0), bars.steel_for(w.aside(), M, 1.0, h_0))
        return w.run(footings.steel_limit, provided, A_s, w.run(footings.least_steel, 1.0, h_0) if cracks else 0.0)

    return bars.at_depth(w, h, judge)


@check(footings.steel_limit, *SPREAD, over=_with_ends)
def check_flange_steel(w: Working, case: Case[Flange]) -> Comparison:
    if case.place.end:
        return _end_steel_within(w, case)
    provided = bars.steel_given(w, "short")
    bars.require_grade(w)
    return bars.at_depth(
        w, case.place.h, lambda w, h_0: w.run(footings.steel_limit, provided, *_flange_needs(w, case, h_0)[1:])
    )


def _pulled_flanges(w: Working) -> Cases[Case[Flange]]:
    return Cases((case for case in _flange_cases(w) if _hanging(w.aside(), case)), _NOT_PULLED)


@check(footings.top_steel_limit, *SPREAD, over=_pulled_flanges)
def check_flange_top_steel(w: Working, case: Case[Flange]) -> Comparison:
    hanging, a_1 = _hanging(w, case), _cantilever(w, case.place)
    assert hanging
    M = w.run(footings.strip_moment, a_1, hanging.p, hanging.p)
    if hanging.V:
        M = w.given("M", M + hanging.M + hanging.V * (a_1 - case.place.projection), "kN·m/m", "derived", why=HANGING)
    return top_steel_within(w, M, 1.0, 1.0, case.place.h)


def beam_shear_within(w: Working, clause: Clause[..., Comparison], V: float, b: float, h: float) -> Comparison:
    """Judges a beam's shear. It waits for links only if the concrete alone does not carry it and some links could."""
    if (links := w.optional("footing.beam_links")) is not None:
        bars.require_grade(w)

    def judge(w: Working, h_0: float) -> Comparison:
        mix, f_y = concrete_of(w), bars.yield_strength(w)
        most, plain = w.run(concrete.shear_section_limit, mix.beta_c, mix.f_c, b, h_0), 700 * mix.f_t * b * h_0
        w.value("Asv_mm2_per_m", 1000 * max(V - plain, 0.0) / (min(f_y, 360) * h_0))
        if links is None and plain < V:
            w.cannot_pass(Missing(_NEEDS_LINKS, ask="footing.beam_links"))
            return w.run(clause, V, most)
        return w.run(clause, V, min(most, w.run(concrete.beam_shear_strength, mix.f_t, b, h_0, f_y, links or 0.0)))

    return bars.at_depth(w, h - INSIDE_LINKS, judge)


def _beam_steel_needed(w: Working, moments: BeamMoments, h_0: float) -> dict[str, float]:
    needed = {}
    for face, M in (("bottom", moments.sagging), ("top", moments.hogging)):
        needed[face] = bars.steel_for(w, M, moments.b, h_0)
        if moments.A_stl:  # Half of the bars for torsion lie in each face, on top of its least steel.
            least = rafts.beam_steel_limit(0.0, 0.0, moments.b, moments.h, concrete_of(w).f_t, bars.yield_strength(w))
            needed[face] = max(needed[face], least.demand) + moments.A_stl / 2
        needed[face] /= moments.left[face == "top"]
        w.value(f"As_beam_{face}_mm2", needed[face])
    return needed


def show_beam_steel_needed(w: Working, moments: BeamMoments) -> None:
    _beam_steel_needed(w, moments, bars.effective_depth(w, moments.h - INSIDE_LINKS))


def beam_steel_within(w: Working, clause: Clause[..., Comparison], moments: BeamMoments) -> Comparison:
    """Judges the worse face of a beam. One face alone can fail, but cannot pass."""
    show_beam_steel_needed(w, moments)
    given = {face: w.or_doubt(w.number, f"footing.beam_{face}_steel") for face in ("bottom", "top")}
    if not (provided := {face: area for face, area in given.items() if area is not None}):
        raise w.doubts[0]
    bars.require_grade(w)

    def judge(w: Working, h_0: float) -> Comparison:
        needed, section = _beam_steel_needed(w.aside(), moments, h_0), (moments.b, moments.h)
        found = [
            w.run(clause, area, needed[face], *section, concrete_of(w).f_t, bars.yield_strength(w))
            for face, area in provided.items()
        ]
        return max(found, key=lambda each: each.demand / max(each.capacity, 1e-9))

    return bars.at_depth(w, moments.h - INSIDE_LINKS, judge)


@check(rafts.beam_shear_limit, *SPREAD, over=_BEAM_LOADS)
def check_beam_shear(w: Working, combination: Combination) -> Comparison:
    """A duct or sump in the web takes its area from the depth, with the shear that acts there."""
    forces, (b, h, _), half = beam_forces(w, combination), web_of(w), base_of(w).length / 2
    found = [beam_shear_within(w, rafts.beam_shear_limit, forces.V_max, b, h)]
    for start, end, lost in _voids_in_web(w):
        V = np.abs(np.interp(np.linspace(start, end, 9) + half, forces.response.z, forces.response.shear)).max()
        w.note(NARROWED)
        left = w.measured("h", max(h - lost.area / b, 0.15))
        found.append(beam_shear_within(w, rafts.beam_shear_limit, min(float(V), forces.V_max), b, left))
    return max(found, key=lambda each: each.demand / each.capacity)


def _torque(w: Working, combination: Combination) -> float:
    """The whole of a column's torque may pass one side of it. More passes where those on one side add up."""
    torques, length = np.array(_torques(w, combination)), base_of(w).length
    places = np.array([each.centre[0] for each in patches_of(w, combination)]) / length + 0.5
    behind = (places <= places[:, None]) @ torques - torques.sum() * places
    return float(np.abs([torques, behind, behind - torques]).max())


@check(rafts.torsion_limit, *SPREAD, over=_BEAM_LOADS)
def check_torsion(w: Working, combination: Combination) -> Comparison:
    if (T := _torque(w, combination)) < 0.5:
        raise NotApplicable(_NOT_TWISTED)
    (b, h, _), mix, V = web_of(w), concrete_of(w), beam_forces(w, combination).V_max
    return bars.at_depth(w, h - INSIDE_LINKS, lambda w, h_0: w.run(rafts.torsion_limit, mix.f_c, V, T, b, h, h_0))


def _twisting(w: Working) -> list[Combination]:
    """The combinations whose torque needs steel of its own."""
    given = [(each, T) for each in _BEAM_LOADS(w) if (T := _torque(w, each)) >= 0.5]
    return [each for each, T in given if rafts.slight_torque(concrete_of(w).f_t, *web_of(w)[:2]) < T]


def _twisted(w: Working, combination: Combination) -> torsion.Twisted:
    return torsion.Twisted(beam_forces(w, combination).V_max, _torque(w, combination), *web_of(w)[:2])


@check(rafts.torsion_links_limit, *SPREAD, over=lambda w: Cases(_twisting(w), _NO_TORSION_STEEL))
def check_torsion_links(w: Working, combination: Combination) -> Comparison:
    beam = _twisted(w, combination)
    return bars.at_depth(w, beam.h - INSIDE_LINKS, partial(torsion.links_within, beam))


def _torsion_bars(w: Working) -> float:
    """The greatest area of longitudinal bars that torsion needs."""
    if not (beams := [w.quietly(_twisted, each) for each in _twisting(w)]):
        return 0.0
    h_0 = bars.effective_depth(w, web_of(w).h - INSIDE_LINKS)
    return torsion.bars_needed(w, max(beams, key=lambda each: torsion.bars_needed(w.aside(), each, h_0)), h_0)


def _strip_moments(w: Working) -> BeamMoments:
    combinations = _BEAM_LOADS(w)
    sagging = max(combinations, key=lambda loads: w.quietly(beam_forces, loads).M_sagging)
    hogging = max(combinations, key=lambda loads: beam_forces(w.aside(), loads).M_hogging)
    moments = BeamMoments(beam_forces(w, sagging).M_sagging, beam_forces(w, hogging).M_hogging, *web_of(w)[:2])
    w.value("M_sagging_kNm", moments.sagging)
    w.value("M_hogging_kNm", moments.hogging)
    if (cut := np.max([(0.0, 0.0), *((e.bottom, e.top) for _, _, e in _voids_in_web(w))], axis=0)).any():
        w.note(NARROWED)
    bottom, top = np.maximum(1 - cut / moments.b, 0.01).tolist()
    return moments._replace(A_stl=_torsion_bars(w), left=(bottom, top))


@analysis(rafts.strip_forces, *SPREAD)
def beam_steel_needed(w: Working) -> None:
    require_form(w, "column_strip")
    if bars.has_beam_steel(w):
        raise NotApplicable(STEEL_IS_GIVEN)
    show_beam_steel_needed(w, _strip_moments(w))


@check(rafts.beam_steel_limit, *SPREAD)
def check_beam_steel(w: Working) -> Comparison:
    return beam_steel_within(w, rafts.beam_steel_limit, _strip_moments(w))
