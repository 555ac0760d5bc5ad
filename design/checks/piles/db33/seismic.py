"""DB33's own clauses for piles in an earthquake: the waiver (15.4.2), and ground that has liquefied (15.4.4)."""

from dataclasses import replace

import numpy as np

from design.checks.common.foundations import CAPS
from design.checks.common.liquefiable import intensity, liquefiable_layers
from design.checks.piles import gates, head_forces, piles, seismic
from design.checks.piles.db33.capacity import capacity_without
from design.checks.piles.db33.forces import FORCES
from design.checks.piles.ground import Band, class_of
from design.checks.piles.measures import given_seismic_loads, is_heavily_pushed
from design.checks.piles.sections import free_length
from design.clauses.outcomes import Comparison, NotApplicable
from design.engine.registry import analysis, check
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import pile_seismic
from schemas.ground import Soil
from schemas.loads import Combination
from schemas.text import Text

_NOT_SHOWN_LIGHT = Text(
    "The building is not shown to be one whose piles need no seismic check.", "未能判定为可不进行桩基抗震验算的建筑。"
)
_WEAK_FILL = Text("Fill round a cap with no fak is weak.", "承台周围未给出 fak 的填土按软弱填土计。")
_NOT_WAIVED = Text("The seismic check of the piles is not waived.", "不属于可不进行桩基抗震验算的情形。")
_MAINLY_VERTICAL = Text("The piles mainly carry vertical load.", "桩基以承受竖向荷载为主。")
_NO_LIQUEFACTION = Text("No soil liquefies round the piles.", "桩周无液化土层。")


def _is_light(w: Working) -> bool:
    structure, storeys, height = (
        w.optional(f"building.{name}", if_absent=_NOT_SHOWN_LIGHT) for name in ("structure", "storeys", "height")
    )
    is_low = storeys is not None and height is not None and storeys <= 8 and height <= 24
    return (
        structure == "masonry"
        or (structure == "bent" and storeys == 1)
        or (is_low and structure in ("frame", "infilled_frame", "frame_wall", "shear_wall"))
    )


def _is_weak(w: Working, soil: Soil) -> bool:
    if (kind := class_of(soil)) != "fill":
        return kind == "soft"
    return (w.soil_optional(soil, "fak", if_absent=_WEAK_FILL) or 0) <= 100


def _is_exempt_at(w: Working) -> bool:
    weak = any(_is_weak(w, layer.soil) for layer in seismic.layers_round_cap(w))
    return w.run(pile_seismic.is_exempt, True, not free_length(w), bool(liquefiable_layers(w)), weak)


@shared
def is_exempt(w: Working) -> bool:
    """Whether a group that mainly carries vertical load needs no seismic check, by the ground at each of its piles."""
    if intensity(w) > pile_seismic.HIGHEST_WAIVED_INTENSITY or not _is_light(w):
        return False
    if not all(_is_exempt_at(w.on(pile)) for pile in piles.group_of(w).piles):
        return False
    return not (w.optional_load_table("characteristic", if_absent=_MAINLY_VERTICAL) and is_heavily_pushed(w))


@analysis(pile_seismic.is_exempt, *CAPS)
def show_exemption(w: Working) -> None:
    piles.group_of(w.aside())
    if given_seismic_loads(w):
        raise NotApplicable(_NOT_WAIVED)
    if intensity(w) <= 6:
        raise NotApplicable(seismic.LOW_INTENSITY)
    if not is_exempt(w):
        raise NotApplicable(_NOT_WAIVED)


@shared
def _capacity_after(w: Working) -> float:
    top = piles.top_level(w)
    return capacity_without(
        w, [Band(top, top - 2, 0.0), *(band._replace(share=0.0) for band in seismic.liquefied_bands(w))]
    )


_AFTER = replace(FORCES, capacity=_capacity_after)


@check(pile_seismic.aftershock_limit, *CAPS, "pile", over=seismic.seismic_loads, only_if=gates.carries)
def check_after_liquefaction(w: Working, combination: Combination) -> Comparison:
    """The earthquake's part of the forces is what the combination adds to the heaviest lasting one."""
    if not any(w.on(pile).quietly(seismic.liquefied_bands) for pile in piles.group_of(w).piles):
        raise NotApplicable(_NO_LIQUEFACTION)
    given = w.combinations("quasi_permanent", "characteristic")
    lasting = max(given, key=lambda loads: (loads.kind == "quasi_permanent", sum(load.N for load in loads.loads)))
    at_rest, shaken = (head_forces.force_range(w, loads)[1] for loads in (lasting, combination))
    forces = at_rest + 0.1 * (shaken - at_rest)
    index = _AFTER.most_loaded(w, np.maximum(forces / 1.2, forces.mean()))
    capacity = _AFTER.capacity_of(w, index)
    return w.run(pile_seismic.aftershock_limit, float(forces.mean()), float(forces[index]), capacity)
