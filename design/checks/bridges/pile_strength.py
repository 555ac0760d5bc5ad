"""Strength and cracking of concrete piles, and the strength of their tie beams, by JTG 3362."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from design.checks.bridges import (
    actions,
    bents,
    design_loads,
    frames,
    lateral,
    pile_forces,
    pile_model,
    pile_types,
    substructure,
)
from design.checks.bridges.design_loads import Design, concrete, importance, proved, steel
from design.checks.piles import piles, sections
from design.clauses.clause import Clause
from design.clauses.outcomes import Ask, Cases, Comparison, Fails, Missing, NotApplicable, OutOfRange
from design.engine.inputs import Threshold
from design.engine.registry import Over, check
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3362 import members
from design.standards.jtg3363 import m_method
from geometry.plane import enclosing_box
from schemas.text import Text

_FIXITY = Threshold(
    "depth of fixity", 1.8, "",
    Text("a pile buckles as if it were fixed this many times 1/α below the ground", "桩按在地面以下该倍数的 1/α 处嵌固计算压屈"),
)  # fmt: skip
_OF_STEEL = Text(
    "It is a steel pile, whose section JTG 3362 does not cover.", "该桩为钢管桩，JTG 3362 不含其截面验算。"
)
_PRESTRESSED = Text("The pile is prestressed.", "该桩为预应力桩。")
_REINFORCED = Text("The pile is not prestressed.", "该桩不是预应力桩。")
_NOT_PRESSED = Text("No combination presses on the pile.", "各组合下桩均不受压。")
_NOT_PULLED = Text("Every combination presses on the pile.", "各组合下桩均受压。")
_NO_SHEAR = Text("No combination shears the pile.", "各组合下桩身均无剪力。")
_FULL_CAGE = Text("The cage runs the whole length of the pile.", "钢筋笼通长配置。")
_UNCRACKED = Text("The eccentricity never exceeds 0.55 r.", "偏心距均不大于 0.55 r。")
_NO_FRAME = Text("The beam takes no force from a bent's frame.", "该梁不参与排架受力。")
_TOO_SLENDER = Text("The pile is more slender than table 5.3.1 allows.", "桩的长细比超出表 5.3.1 的范围。")
_NO_ROOM = Text(
    "The cover leaves no room for the bars: check `concrete.cover`.",
    "保护层过厚，无法布置钢筋：请核对 `concrete.cover`。",
)
_FEW_BARS = Text(
    "5.3.8 holds for a ring of at least 8 bars: raise `piles.bars`, or check the section yourself.",
    "第 5.3.8 条适用于纵向钢筋不少于 8 根的截面：请增加 `piles.bars`，或另行验算截面。",
)
_NO_FREQUENT = Text(
    "With no frequent combination, cracks are checked under the characteristic ones.",
    "未给出频遇组合时，按标准组合验算裂缝。",
)
_NEEDS_FREQUENT = Text(
    "The pile cracks too much under the characteristic loads: give the frequent combinations, or load cases.",
    "标准组合下桩身裂缝不满足要求：请给出频遇组合，或按工况给出荷载。",
)
_ALL_LASTING = Text(
    "With no quasi-permanent combination, all the load that cracks a pile is lasting.",
    "未给出准永久组合时，裂缝验算的荷载全部按长期作用计。",
)
_TURNS = np.radians(np.arange(0, 181, 5))


class Forces(NamedTuple):
    """The compression at the head, and the greatest moment and shear in the shaft."""

    N: float
    M: float
    V: float


class Ring(NamedTuple):
    """A square pile bends as the circle inside it, which is safe in any direction."""

    A_s: float
    r: float
    r_s: float
    bore: float


@shared
def _forces(w: Working, case: Design) -> Forces:
    N, shaft = pile_forces.force_in(w, case.loads, case.weight), piles.shaft(w)
    if case.weight == "heavy":
        free = pile_model.free_length(w) * shaft.net_area * w.number("concrete.gamma")
        w.terms(N_i=N, gamma_G=(factor := actions.weight_factor(w, case.loads, "heavy")), G_0=free)
        N += factor * free
    V = float(np.hypot(*lateral.own_response(w, case.loads, case.weight).shaft.shear).max())
    return Forces(N, lateral.greatest_moment(w, case.loads, case.weight), V)


def _factored(w: Working, case: Design, factor: float) -> Forces:
    N, M, V = _forces(w, case)
    if case.weight == "heavy":
        N *= factor
    elif factor > 1:
        N = float(design_loads.least_forces(piles.carrier(w), case, factor)[piles.place_in_group(w)])
    return Forces(w.given("N_d", N, "kN", "derived"), w.given("M_d", factor * M, "kN·m", "derived"), factor * V)


@shared
def _ring(w: Working) -> Ring:
    shaft = piles.shaft(w)
    r = (shaft.d if shaft.is_round else min(shaft.d, shaft.gross_area / shaft.d)) / 2
    if (r_s := r - w.number("concrete.cover") - w.number("piles.bar_diameter") / 2000) <= 0:
        raise OutOfRange(_NO_ROOM)
    if w.number("piles.bars") < members.FEWEST_BARS:
        w.cannot_pass(OutOfRange(_FEW_BARS))
    return Ring(sections.bar_area(w), r, r_s, sections.bore_of(w))


def _area_and_inertia(w: Working) -> tuple[float, float]:
    return sections.concrete_area(w), pile_types.gross_inertia(w) - math.pi * sections.bore_of(w) ** 4 / 64


@shared
def _slenderness(w: Working) -> tuple[float, float]:
    """The effective length and the radius of gyration. One pile or one row sways with its pier, as a cantilever."""
    section, cap = pile_model.lateral(w).section, piles.carrier(w.aside())
    alpha, layout = (
        m_method.deformation_coefficient(section.m, min(section.b_1), section.EI),
        piles.group_of(cap).layout,
    )
    length = section.l_0 + min(w.threshold(_FIXITY) / alpha, section.h)
    is_held = bool(layout.sum_x2 and layout.sum_y2)
    if not is_held:
        length += substructure.top_level(cap) - piles.top_level(w)
    k = w.optional("bridge.length_factor") or (1.0 if is_held else 2.0)
    A, I = _area_and_inertia(w)
    l_0, i = w.run(members.effective_length, float(k), w.measured("l", length)), w.measured("i", math.sqrt(I / A))
    if l_0 / i > members.MOST_SLENDER:
        raise Fails(_TOO_SLENDER)
    return l_0, i


def _require_concrete(w: Working, is_prestressed: bool | None) -> None:
    if (method := pile_types.method(w)) == "steel":
        raise NotApplicable(_OF_STEEL)
    if is_prestressed is not None and is_prestressed != (method == "prestressed"):
        raise NotApplicable(_REINFORCED if is_prestressed else _PRESTRESSED)


def _outermost(w: Working, cases: list[Design]) -> list[Design]:
    """A section's strength is convex, so only the outermost of its many forces can govern."""
    if not cases:
        return []
    table = np.array([np.multiply(w.quietly(_forces, each), importance(w.aside(), each)) for each in cases])
    N, M, V = table.T
    demand = np.outer(N * piles.shaft(w).d / 4, np.cos(_TURNS)) + np.outer(M, np.sin(_TURNS))
    return w.governing(cases, np.column_stack([demand, V]))


@shared
def _designs(w: Working) -> list[Design]:
    piles.group_of(cap := piles.carrier(w))
    cases = design_loads.designs(cap)
    return _outermost(w, [each for each in cases if not each.is_unfactored]) + [e for e in cases if e.is_unfactored]


def _over(is_prestressed: bool | None, acts: Callable[[Forces], bool], otherwise: Text) -> Over:
    def cases(w: Working) -> Cases[Design]:
        _require_concrete(w, is_prestressed)
        return Cases((each for each in _designs(w) if acts(_factored(w.aside(), each, each.factor))), otherwise)

    return cases


def _strength(
    clause: Clause[..., Comparison], over: Over, kind: str = "pile"
) -> Callable[[Callable[[Working, Design, float], Comparison]], Any]:
    """Registers a comparison that takes the factor on the forces."""

    def register(compare: Callable[[Working, Design, float], Comparison]) -> Any:
        @check(clause, kind, over=over, standard="jtg3363")
        def check_section(w: Working, case: Design) -> Comparison:
            return proved(w, case, lambda v, factor: compare(v, case, factor))

        return compare

    return register


@_strength(members.axial_limit, _over(None, lambda each: each.N > 0, _NOT_PRESSED))
def compare_axial(w: Working, case: Design, factor: float) -> Comparison:
    A, f_cd, (N_d, M_d, _) = sections.concrete_area(w), concrete(w).f_cd, _factored(w, case, factor)
    phi = w.run(members.stability_factor, *_slenderness(w))
    if pile_types.method(w) == "prestressed":
        W, gamma_0 = 2 * _area_and_inertia(w)[1] / piles.shaft(w).d, importance(w, case)
        left = w.run(members.strength_left, f_cd, w.number("piles.prestress"), gamma_0, M_d, W)
        return w.run(members.axial_limit, N_d, gamma_0, phi, left, A, 0.0, 0.0)
    A_s = sections.bar_area(w)
    A -= A_s / 1e6 if A_s > 0.03e6 * A else 0.0
    return w.run(members.axial_limit, N_d, importance(w, case), phi, f_cd, A, steel(w).f_sc, A_s)


def _eccentricity(w: Working, forces: Forces, r: float, r_s: float) -> float:
    return w.run(members.magnified_eccentricity, forces.M, forces.N, *_slenderness(w), 2 * r, r + r_s)


@_strength(members.eccentric_limit, _over(False, lambda each: each.N > 1e-6, _NOT_PRESSED))
def compare_eccentric(w: Working, case: Design, factor: float) -> Comparison:
    forces, (A_s, r, r_s, bore) = _factored(w, case, factor), _ring(w)
    e = _eccentricity(w, forces, r, r_s)
    N_ud = w.run(members.eccentric_strength, concrete(w).f_cd, steel(w).f_sc, A_s, r, r_s, e, bore)
    return w.run(members.eccentric_limit, forces.N, importance(w, case), N_ud)


@_strength(members.tension_limit, _over(False, lambda each: each.N <= 1e-6, _NOT_PULLED))
def compare_tension(w: Working, case: Design, factor: float) -> Comparison:
    (N, M, _), ring = _factored(w, case, factor), _ring(w)
    M_ud = w.run(members.round_bending_strength, concrete(w).f_cd, steel(w).f_sc, *ring)
    return w.run(members.tension_limit, -N, M, importance(w, case), steel(w).f_sd, ring.A_s, M_ud)


@_strength(members.prestressed_limit, _over(True, lambda each: each.M > 1e-6 or each.N < 0, _NO_SHEAR))
def compare_prestressed(w: Working, case: Design, factor: float) -> Comparison:
    forces, d = _factored(w, case, factor), piles.shaft(w).d
    M_d = forces.M
    if forces.N > 1e-6:
        M_d += forces.N * (_eccentricity(w, forces, d / 2, 0.4 * d) - max(forces.M / forces.N, 0.02, d / 30))
    M_ud = w.number("piles.lifting_strength")
    return w.run(members.prestressed_limit, M_d, importance(w, case), M_ud, max(-forces.N, 0.0), d)


def _shear(
    w: Working, V_d: float, gamma_0: float, b: float, h_0: float, A_s: Callable[[], float], links: tuple[str, str]
) -> Comparison:
    """Links, whose grade is not given, are of plain bars with two legs. They are read only where they are needed."""
    if (V_u := w.run(members.plain_shear_strength, concrete(w).f_td, b, h_0)) < gamma_0 * V_d:
        A_sv, s_v = math.pi * w.number(links[0]) ** 2 / 2, w.number(links[1])
        V_u = max(V_u, w.run(members.shear_strength, concrete(w).f_cuk, b, h_0, A_s(), A_sv, s_v, 250.0))
    return w.run(members.shear_limit, V_d, gamma_0, V_u)


@_strength(members.shear_limit, _over(None, lambda each: each.V > 1e-6, _NO_SHEAR))
def compare_shear(w: Working, case: Design, factor: float) -> Comparison:
    """A round section is the rectangle 0.88 d × 0.8 d, less any bore."""
    piles.require_bore(w)
    d, V_d = piles.shaft(w).d, _factored(w, case, factor).V
    b, links = 0.88 * (d - sections.bore_of(w)), ("piles.spiral_diameter", "piles.spiral_pitch")
    return _shear(w, V_d, importance(w, case), b, 0.8 * d, lambda: sections.bar_area(w) / 3, links)


def _below_cage(w: Working) -> Cases[Design]:
    _require_concrete(w, False)
    if w.number("piles.cage_length") >= piles.length(w) - 0.01:
        raise NotApplicable(_FULL_CAGE)
    return Cases(_designs(w), _FULL_CAGE)


@_strength(members.plain_limit, _below_cage)
def compare_plain(w: Working, case: Design, factor: float) -> Comparison:
    """The moment dies away over a socket, and the axial force over the whole length in the ground."""
    shaft, section = lateral.own_response(w, case.loads, case.weight).shaft, pile_model.lateral(w).section
    z, end = w.measured("z", w.number("piles.cage_length") - section.l_0), section.h + section.socket
    depths, moments = [*shaft.z, end + 1e-6], [*np.hypot(*shaft.moment), 0.0]
    M = max([np.interp(z, depths, moments), *(M for depth, M in zip(depths, moments, strict=True) if depth > z)])
    (A, I), N_d, found = _area_and_inertia(w), _factored(w, case, factor).N, concrete(w)
    N_z = N_d if N_d < 0 and pile_types.is_on_rock(w) else N_d * min(1 - z / end, 1.0)
    W = 2 * I / piles.shaft(w).d
    return w.run(members.plain_limit, importance(w, case), N_d, N_z, factor * float(M), A, W, found.f_cd, found.f_td)


@shared
def _service(w: Working) -> list[Design]:
    """The frequent combinations, or else the characteristic ones, which are greater."""
    piles.group_of(cap := piles.carrier(w))
    usual = [each for each in actions.as_given(bents.loaded(cap)) if each.kind == "characteristic"]
    frequent = bents.loaded(cap).optional_combinations("frequent", if_absent=_NO_FREQUENT)
    if frequent:  # Those of load cases do not stand for a ready row.
        usual = [each for each in usual if not each.recipe and all(e.recipe for e in frequent)]
    groups = ([Design(each, weight) for each in own for weight in ("light", "heavy")] for own in (frequent, usual))
    return [case for cases in groups for case in _outermost(w, cases)]


def _in_service(w: Working, case: Design, found: Comparison) -> Comparison:
    if not found.holds and case.loads.kind != "frequent":
        raise Missing(_NEEDS_FREQUENT, ask=Ask("loads", "frequent"))
    return found


def _cracking(w: Working) -> Cases[Design]:
    _require_concrete(w, False)
    r = piles.shaft(w).d / 2
    forces = [(each, _forces(w, each)) for each in _service(w)]
    return Cases((each for each, (N, M, _) in forces if members.UNCRACKED * r * N + 1e-6 < M), _UNCRACKED)


def _lasting_factor(w: Working, forces: Forces) -> float:
    """C2, by the moments, or by the pulls where that gives more."""
    lasting = bents.loaded(piles.carrier(w)).optional_combinations("quasi_permanent", if_absent=_ALL_LASTING)
    found = [w.quietly(_forces, Design(each, "light")) for each in lasting] or [forces]
    shares = [each.M / forces.M for each in found if forces.M > 1e-6] + [e.N / forces.N for e in found if forces.N < 0]
    for each in found:
        w.terms(M_l=each.M, M_s=forces.M)
    return w.given("C_2", 1 + 0.5 * min(max([0.0, *shares]), 1.0), "", "derived")


def _allowable_crack(w: Working) -> float:
    if (environment := w.optional("bridge.environment")) is None:
        environment = "III" if w.flag("piles.sea_water") else "VI" if w.flag("piles.corrosive") else "I"
    return min(w.run(members.allowable_crack, environment), w.number("footing.crack_limit"))


@check(members.crack_limit, "pile", over=_cracking, standard="jtg3363")
def check_cracks(w: Working, case: Design) -> Comparison:
    forces, (A_s, r, r_s, _) = _forces(w, case), _ring(w)
    if forces.N > 1e-6:
        e = w.run(members.service_eccentricity, forces.M, forces.N, _slenderness(w)[0], r, r_s)
        sigma, C_3 = w.run(members.round_stress, forces.N, e, A_s, r, r_s), 0.75
    else:
        e, sigma = 0.0, w.run(members.pulled_stress, -forces.N, forces.M, A_s, r, r_s)
        C_3 = 1.1 if -forces.N * r_s / 2 < forces.M else 1.2
    rho_te = w.run(members.effective_ratio, A_s, r, r_s, e)
    if C_3 == 1.2:  # The whole section is stretched.
        rho_te = w.given("rho_te", min(max(sections.steel_ratio(w), 0.01), 0.1), "", "derived")
    C_1, c, d = (
        1.4 if w.setting("steel.grade") == "HPB300" else 1.0,
        w.number("concrete.cover"),
        w.number("piles.bar_diameter"),
    )
    W_cr = w.run(members.crack_width, C_1, _lasting_factor(w, forces), C_3, sigma, steel(w).E_s, 1000 * c, d, rho_te)
    w.value("crack_mm", W_cr)
    return _in_service(w, case, w.run(members.crack_limit, W_cr, _allowable_crack(w)))


def _prestressed_in_service(w: Working) -> Cases[Design]:
    _require_concrete(w, True)
    return Cases(_service(w), _UNCRACKED)


@check(members.uncracked_limit, "pile", over=_prestressed_in_service, standard="jtg3363")
def check_prestressed_cracks(w: Working, case: Design) -> Comparison:
    (N, M, _), (A, I) = _forces(w, case), _area_and_inertia(w)
    sigma = w.given("sigma_st", (M * piles.shaft(w).d / (2 * I) - N / A) / 1000, "MPa", "derived")
    return _in_service(w, case, w.run(members.uncracked_limit, sigma, w.number("piles.prestress"), concrete(w).f_tk))


@shared
def _tie_forces(w: Working, case: Design) -> tuple[float, float, float]:
    bent = frames.frame_of(w)
    assert bent
    return frames.tie_forces(w, bent, case.loads, case.weight)


def _tie_loads(w: Working) -> Cases[Design]:
    if (bent := frames.frame_of(w)) is None:
        raise NotApplicable(_NO_FRAME)
    return Cases((e for e in design_loads.designs(w.on(bent.piles[0])) if max(_tie_forces(w, e)) > 1e-3), _NO_FRAME)


def _tie_section(w: Working) -> tuple[float, float, float]:
    """Its width, its effective depth, and the lesser of its top and bottom steel."""
    shape = w.element.shape
    h_0 = shape.height - w.number("concrete.cover") - w.number("bridge.tie_bar_diameter") / 2000
    A_s = min(w.number("footing.beam_bottom_steel"), w.number("footing.beam_top_steel"))
    return w.measured("b", enclosing_box(shape.outline).width), h_0, A_s


@_strength(members.bending_limit, _tie_loads, "tie_beam")
def compare_tie_bending(w: Working, case: Design, factor: float) -> Comparison:
    (N_t, _, M), (b, h_0, A_s) = _tie_forces(w, case), _tie_section(w)
    M_u = w.run(members.bending_strength, concrete(w).f_cd, steel(w).f_sd, A_s, b, h_0)
    return w.run(members.bending_limit, factor * M, importance(w, case), M_u, factor * N_t, h_0)


@_strength(members.shear_limit, _tie_loads, "tie_beam")
def compare_tie_shear(w: Working, case: Design, factor: float) -> Comparison:
    (b, h_0, A_s), links = _tie_section(w), ("bridge.tie_link_diameter", "bridge.tie_link_spacing")
    return _shear(w, factor * _tie_forces(w, case)[1], importance(w, case), b, h_0, lambda: A_s, links)
