"""The cracks of a pile that horizontal load bends (3.1.6), under the characteristic combinations as in 5.8.8."""

import math
from collections.abc import Callable
from functools import partial

from design.checks.common.foundations import CAPS
from design.checks.common.materials import concrete_of, steel_of
from design.checks.piles import cracks, gates, head_forces, lateral, piles, sections
from design.checks.piles.forces import CHARACTERISTIC
from design.checks.piles.jgj94.bending import may_govern, sorts_of, worst_of
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.registry import check
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics import concrete as mechanics
from design.standards.db33.pile_shaft import subgrade_from_test
from design.standards.gb50010 import concrete
from design.standards.jgj94 import shaft
from schemas.loads import Combination
from schemas.text import Text

Judge = Callable[[Working, Combination], Comparison]

_OTHER_GRADE = Text(
    "The piles are of steel, or have another grade of crack control.", "桩为钢桩，或属其他裂缝控制等级。"
)
_NOTHING_LASTS = Text(
    "With no quasi-permanent loads, only `piles.lasting_thrust` shows that a pile's bending lasts.",
    "未给出准永久组合时，仅按 `piles.lasting_thrust` 判断桩身弯矩是否长期作用。",
)
_WHOLE = Text("the concrete's tension stays within f_tk, so it does not crack", "混凝土拉应力不超过 f_tk，截面不开裂")


@shared
def _kinds(w: Working, may_crack: bool) -> list[list[int]]:
    group = piles.members(w)
    return [
        places
        for places in sorts_of(w)
        if piles.stated_method(pile := group[places[0]]) != "steel" and (cracks.grade_of(pile) == 3) == may_crack
    ]


def _pushing(may_crack: bool, w: Working) -> Cases[Combination]:
    gates.require_carrier(w)
    given = may_govern(w.aside(), CHARACTERISTIC(w))
    if given and not _kinds(w, may_crack):
        raise NotApplicable(_OTHER_GRADE)
    return Cases(given, lateral.NOT_PUSHED)


def _forces(w: Working, combination: Combination) -> tuple[float, float]:
    piles.layers_along(w)
    held = sections.surface_of(w) - sections.unsupported_length(w)
    M = (
        lateral.greatest_moment(w, combination, held, subgrade_from_test)
        if head_forces.is_bent(w, combination)
        else 0.0
    )
    of = f"{w.element.placed_label}, {combination.combination}"
    N = head_forces.least_force_on(w.aside(), combination)
    return w.given("N", N, "kN", "derived", of), w.given("M", M, "kN·m", "derived", of)


def _tension(w: Working, N: float, M: float) -> float:
    """At the edge of the whole concrete section, in MPa. A square is bent about its diagonal, which is worse."""
    section = piles.shaft(w)
    b = section.d if section.is_round else section.gross_area / section.d
    inertia = (math.pi * b**4 / 64 if section.is_round else section.d * b**3 / 12) - math.pi * sections.bore_of(
        w
    ) ** 4 / 64
    edge = b / 2 if section.is_round else b / math.sqrt(2)
    return (M * edge / inertia - N / sections.concrete_area(w)) / 1000


def _width(w: Working, combination: Combination) -> Comparison:
    """GB 50010 gives no stress for a ring of bars, so it is that of the cracked elastic section."""
    (N, M), section, mix = _forces(w, combination), piles.shaft(w), concrete_of(w)
    if w.given("sigma_ck", _tension(w, N, M), "MPa", "derived") <= mix.f_tk:
        return w.run(shaft.bent_crack_limit, w.given("w_max", 0.0, "mm", "derived", why=_WHOLE), cracks.widest(w))
    cover, bar, A_s, E_s = (
        w.number("concrete.cover"),
        w.number("piles.bar_diameter"),
        sections.bar_area(w),
        steel_of(w).E_s,
    )
    # A square bends as the circle inside it, which is safe in any direction.
    d = section.d if section.is_round else section.gross_area / section.d
    ring = mechanics.circle(d, A_s, min(cover + bar / 2000, d / 4), sections.bore_of(w))
    stress = w.given("sigma_s", mechanics.bar_stress(ring, E_s / mix.E_c, N, M), "MPa", "derived")
    d_eq, alpha_cr = concrete.bond_diameter(bar, w.setting("steel.grade")), 2.4 if N < 0 else 1.9
    width = 0.0
    if stress > 0:
        width = w.run(
            concrete.crack_width, alpha_cr, stress, E_s, mix.f_tk, 1000 * cover, d_eq, sections.steel_ratio(w)
        )
    return w.run(shaft.bent_crack_limit, width, cracks.widest(w))


def _stress(w: Working, combination: Combination) -> Comparison:
    cap, sigma_ck = piles.carrier(w), max(_tension(w, *_forces(w, combination)), 0.0)
    given = cap.optional_combinations("quasi_permanent", if_absent=_NOTHING_LASTS)
    lasting = [max(_tension(w, *_forces(w, each)), 0.0) for each in may_govern(cap.aside(), given)]
    sigma_cq = sigma_ck if cap.flag("piles.lasting_thrust") and not lasting else max(lasting, default=0.0)
    return cracks.within_prestress(w, shaft.bent_stress_limit, cracks.grade_of(w), sigma_ck, sigma_cq)


def _check(judge: Judge, may_crack: bool, w: Working, combination: Combination) -> Comparison:
    """Of each sort of pile, that with the least force is tried."""
    least, group = w.quietly(head_forces.force_range, combination)[0], piles.group_of(w).piles
    tried = [w.aside(group[min(places, key=least.__getitem__)]) for places in _kinds(w, may_crack)]
    return worst_of(w, [(judge(own, combination), own) for own in tried])


for _limit, _judge, _may_crack in ((shaft.bent_crack_limit, _width, True), (shaft.bent_stress_limit, _stress, False)):
    check(_limit, *CAPS, "pile", over=partial(_pushing, _may_crack), only_if=gates.carries, also="pile-strength")(
        partial(_check, _judge, _may_crack)
    )
