"""DB33's own formulas and printed ranges for drains and preloading (8.8, appendix G)."""

from design.checks.improvement.drains import Drains, flow_of, permeability, smear
from design.checks.improvement.practice import SafeEnd, stated_or
from design.engine.working import Working
from design.standards.db33 import preloading as db33
from schemas.ground import Soil
from schemas.text import Text

_SLOW_END = Text("appendix G, the slow end of the range", "附录 G，取不利值")
_LOW_ETA = SafeEnd(db33.STRENGTH_REDUCTION, Text("8.8.15, the low end of the range", "8.8.15，取低值"))


def drain_resistance(w: Working, drains: Drains, soil: Soil) -> float:
    """Returns F by appendix G."""
    k_h = permeability(w, soil, SafeEnd(db33.PERMEABILITY, _SLOW_END))
    ratio = 1.0 if drains.type == "sand" else db33.SMEAR_RATIO
    contrast = db33.PLASTIC_CONTRAST if soil.values.get("Ip", 0) > db33.HIGH_PLASTICITY else db33.LAMINATED_CONTRAST
    F_s, flow = smear(w, SafeEnd(ratio, _SLOW_END), SafeEnd(contrast, _SLOW_END)), flow_of(w, drains)
    if drains.type == "band":
        F_r = w.run(db33.band_well_factor, drains.length, k_h, flow)
    else:
        F_r = w.run(db33.sand_well_factor, drains.length, k_h, flow, drains.d_w)
    w.terms(d_w=drains.d_w, d_e=drains.n * drains.d_w)
    return w.run(db33.total_factor, w.run(db33.spacing_factor, drains.n), F_s, F_r, w.flag("drain.plain_sum"))


def strength_reduction(w: Working) -> float:
    return stated_or(w, "preload.eta", _LOW_ETA)


def gained_strength(w: Working, tau_f0: float, added: float, degree: float, phi_cu: float) -> float:
    return w.run(db33.gained_strength, strength_reduction(w), tau_f0, added, degree, phi_cu)
