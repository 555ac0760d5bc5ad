"""The bearing value of a base on treated ground by JGJ 79 3.0.4. The treatment itself is the subject `improvement`."""

from design.checks.common.surcharge import mean_weight, surcharge_depth, surcharge_weight
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jgj79 import composite as jgj79


def weight_above(w: Working) -> tuple[float, float]:
    """Returns γm and d for the columns' strength, which a deeper base asks more of. It reads only the natural ground."""
    embedment, stated = w.natural_profile().level - w.element.shape.z_bottom, w.optional("bearing.depth")
    depth = max(embedment if stated is None else min(embedment, stated), 0.0)
    return mean_weight(w, depth), depth


@shared
def treated_bearing_value(w: Working) -> float:
    """Returns f_spa: the treated layer's value, corrected for depth and not for width."""
    depth = surcharge_depth(w)
    value = w.soil(w.profile().at(w.element.shape.z_bottom).soil, "fak")
    w.value("fa_kPa", corrected := w.run(jgj79.corrected_value, value, surcharge_weight(w), depth))
    return corrected
