"""DB33's way with piles, and its numbers for the checks that all building standards have."""

from design.checks.bodies.springs import PILE_UPLIFT
from design.checks.footings.floating.holders import PILE_TIE
from design.checks.piles import details, lateral
from design.checks.piles.db33 import capacity, forces, resistances, seismic, shaft, uplift
from design.checks.piles.method import PILES, PileMethod
from design.checks.piles.piles import members
from design.checks.piles.registration import PileClauses, register
from design.checks.piles.uplift import tie_strength, uplift_capacity
from design.standards.db33 import pile_capacity, pile_seismic, pile_shaft
from design.standards.db33.pile_shaft import subgrade_from_test

PILES["db33"] = PileMethod(
    estimate=capacity.estimate,
    capacity=capacity.capacity,
    capacity_without=capacity.capacity_without,
    forces=forces.FORCES,
    ultimate_friction=resistances.ultimate_friction,
    downdrag=forces.downdrag,
    single_uplift=uplift.single_capacity,
    block_uplift=uplift.block_capacity,
    uplift_capacity=uplift_capacity,
    horizontal_capacity=lambda w, combination: lateral.tested_capacity(w, members(w)),
    group_horizontal_capacity=lambda w, combination, push: lateral.tested_capacity(w, push.members),
    subgrade_from_test=subgrade_from_test,
    axial_force_holds_sideways=False,
    condition_factor=shaft.condition_factor,
    seismic_cap_effect=False,
    seismic_details=(details.has_close_spiral,),
    seismic_waiver=seismic.is_exempt,
    blows_after_driving=pile_seismic.blows_after_driving,
    least_densifying_spacing=pile_seismic.LEAST_DENSIFYING_SPACING,
)

register(
    PileClauses(
        capacity=pile_capacity.capacity,
        mean_force=pile_capacity.mean_force_limit,
        greatest_force=pile_capacity.greatest_force_limit,
        own_force=pile_capacity.own_force_limit,
        weak_layer=pile_shaft.weak_layer_limit,
        tension=pile_shaft.tension_strength,
        crack_width=pile_shaft.crack_limit,
        crack_stress=pile_shaft.crack_stress_limit,
        slope=pile_shaft.slope_limit,
        seismic_mean=pile_seismic.mean_limit,
        seismic_greatest=pile_seismic.greatest_limit,
        seismic_horizontal=pile_seismic.horizontal_limit,
    )
)
PILE_UPLIFT["db33"] = uplift_capacity
PILE_TIE["db33"] = tie_strength
