"""The soft-soil standard's way with piles: JGJ 94's, with slender shafts (7.3.10) and weak soil round caps (7.1.9)."""

from dataclasses import replace
from functools import partial

from design.checks.common.materials import concrete_of
from design.checks.piles import details, head_forces, lateral, piles, sections, seismic
from design.checks.piles.forces import design_loads
from design.checks.piles.jgj94.forces import condition_factor, may_buckle, shaft_force
from design.checks.piles.jgj94.method import JGJ94, Jgj94Clauses, register
from design.checks.piles.method import PILES
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.registry import analysis, check
from design.engine.working import Working
from design.standards.db33.pile_shaft import subgrade_from_test
from design.standards.softsoil import piles as softsoil
from geometry.plane import enclosing_box
from schemas.ground import Soil
from schemas.loads import Combination
from schemas.text import Text

_FIRM_ROUND_CAP = Text("The soil round the cap is neither very weak nor liquefiable.", "承台周围无极软弱土或可液化土。")
_NOT_SHOWN_WEAK = Text(
    "Soil round a cap is proposed for treatment only where its fak or cu shows it to be very weak.",
    "仅在 fak 或 cu 表明承台周围土极软弱时提示加固范围。",
)

PILES["softsoil"] = replace(
    JGJ94,
    condition_factor=partial(condition_factor, in_soft_region=True),
    buckling_test=softsoil.may_buckle,
    seismic_details=(details.has_full_cage,),
)

register(
    Jgj94Clauses(
        capacity=softsoil.characteristic,
        mean_force=softsoil.mean_force_limit,
        greatest_force=softsoil.greatest_force_limit,
        own_force=softsoil.own_force_limit,
        weak_layer=softsoil.weak_layer_limit,
        tension=softsoil.tension_strength,
        crack_width=softsoil.crack_limit,
        crack_stress=softsoil.crack_stress_limit,
        slope=softsoil.slope_limit,
        seismic_mean=softsoil.seismic_mean_limit,
        seismic_greatest=softsoil.seismic_greatest_limit,
        seismic_horizontal=softsoil.seismic_horizontal_limit,
        friction_pile=softsoil.friction_pile_limit,
        end_bearing=softsoil.end_bearing_limit,
        shaft=softsoil.shaft_strength,
        single_uplift=softsoil.single_uplift_limit,
        block_uplift=softsoil.block_uplift_limit,
        horizontal=softsoil.horizontal_limit,
    )
)


def _slender_loads(w: Working) -> Cases[Combination]:
    if not may_buckle(w):
        raise NotApplicable(sections.HELD_BY_THE_GROUND)
    return Cases(filter(partial(head_forces.is_bent, w), design_loads(w)), lateral.NOT_PUSHED)


@check(softsoil.slender_limit, "pile", over=_slender_loads, only_if=sections.buckling, also="pile-strength")
def check_slender(w: Working, combination: Combination) -> Comparison:
    """This standard has no formula for m from a horizontal test, so it borrows that of DB33 M.0.8."""
    held, section = sections.surface_of(w) - sections.unsupported_length(w), piles.shaft(w)
    M = lateral.greatest_moment(w, combination, held, subgrade_from_test)
    N, eta = shaft_force(w, combination), 1.0
    if N > 0:
        M += N * max(0.02, section.d / 30)
        zeta_c = min(0.5 * 1000 * concrete_of(w).f_c * section.net_area / N, 1.0)
        h_0 = section.d - w.number("concrete.cover")
        eta = w.run(softsoil.magnifier, M / N, h_0, sections.buckling_length(w), section.d, zeta_c)
    return w.run(softsoil.slender_limit, M, eta, sections.bending_strength(w, N))


def _is_very_weak(w: Working, soil: Soil) -> bool:
    for name, least in softsoil.VERY_WEAK_BELOW.items():
        if (value := w.soil_optional(soil, name, if_absent=_NOT_SHOWN_WEAK)) is not None and value < least:
            return True
    return False


@analysis(softsoil.treated_width, "pile_cap")
def width_to_treat(w: Working) -> None:
    """Where the soil round the cap is too weak to help in an earthquake, gives how far it may be treated."""
    seismic.seismic_loads(w.aside())
    pile = piles.members(w)[0]
    weak = any(_is_very_weak(pile, layer.soil) for layer in seismic.layers_round_cap(pile))
    if not (weak or any(found.layer.top > piles.top_level(pile) - 1 for found in seismic.liquefiable(pile))):
        raise NotApplicable(_FIRM_ROUND_CAP)
    w.value("treated_width_m", w.run(softsoil.treated_width, enclosing_box(w.element.shape.outline).length))
