"""Settlement of a foundation on settlement-reducing piles (7.3.7), where the soil under the caps carries much of the load."""

import math

import numpy as np
import shapely

from design.checks.common.buildings import building_of
from design.checks.common.site_stress import fill_pressure
from design.checks.piles import piles
from design.checks.piles.cap_effect import net_area
from design.checks.piles.ground import bearing_layer, class_of, tip_level
from design.checks.piles.layout import plan_of, shortest
from design.checks.piles.method import PILES
from design.checks.piles.piles import is_sparse
from design.checks.settlement import pile_blocks
from design.checks.settlement.method import GroupSettlement
from design.checks.settlement.pile_stress import added_load
from design.engine.working import Working
from design.mechanics.boussinesq import LoadedArea, StressField
from design.standards.jgj94 import settlement as jgj94
from design.standards.softsoil import piles as softsoil
from geometry.plane import enclosing_box
from schemas.text import Text

_UPPER_END = Text("the safe end of what the standard gives", "取标准所给的不利值")


def _interaction(w: Working, area: float, count: int) -> float:
    pile = shortest(w)
    section = piles.shaft(pile)
    stretches = PILES[w.standard].ultimate_friction(pile, piles.top_level(pile), tip_level(pile))
    lengths = [stretch.length for stretch in stretches]
    q_su = float(np.average([stretch.q for stretch in stretches], weights=lengths))
    modulus = float(np.average([w.soil(stretch.layer.soil, "Es") for stretch in stretches], weights=lengths))
    d, ratio = (section.d, 1.0) if section.is_round else (1.27 * section.d, 0.886)
    return w.run(softsoil.interaction_settlement, q_su, modulus, d, ratio * math.sqrt(area / count) / section.d)


def on_sparse_piles(w: Working, usual_psi: float = 1.1) -> GroupSettlement:
    """All such caps of the building act as one, on this cap's ground. 7.3.7 gives 1.0 to 1.1 for `usual_psi`."""
    building = building_of(w)
    caps = [w.aside(cap) for cap in (building.foundations if building else [w.element]) if w.site.piles_of(cap)]
    caps = [cap for cap in caps if is_sparse(cap)]
    group = [pile for cap in caps for pile in piles.members(cap)]
    A_c = w.measured("A_c", sum(net_area(cap) * plan_of(cap).count for cap in caps), "m²")
    F, R_a = w.measured("F", sum(map(added_load, caps)), "kN"), sum(map(PILES[w.standard].capacity, group)) / len(group)
    eta_p = {"sand": 1.0, "gravel": 1.0, "silt": 1.15}.get(class_of(bearing_layer(shortest(w)).soil), 1.3)
    p_0 = w.run(softsoil.soil_pressure, eta_p, F, len(group), R_a, A_c)
    box = enclosing_box(shapely.GeometryCollection([cap.element.shape.outline for cap in caps]))
    width, base = w.run(softsoil.equivalent_width, A_c, box.width, box.length), w.element.shape.z_bottom
    plan = shapely.box(-A_c / width / 2, -width / 2, A_c / width / 2, width / 2)
    vertical = StressField([LoadedArea(plan, base, p_0)]).below(0, 0)
    if (below_tips := w.optional("settlement_depth")) is None:
        depth = pile_blocks.depth_by_stress(w, vertical, base, jgj94.SPARSE_DEPTH_RATIO)
    else:
        depth = below_tips + piles.length(shortest(w))
    s_sp = _interaction(w, sum(cap.element.shape.plan_area for cap in caps), len(group))
    psi = w.optional("piles.settlement_psi") or w.assume("psi", usual_psi, "", _UPPER_END)
    s_s = pile_blocks.layer_sum(w, vertical, base, depth, fill_pressure(w)).total
    return GroupSettlement(w.run(jgj94.sparse_settlement, psi, s_s, s_sp), psi, depth)
