"""A preloaded zone's consolidation over time, and the settlement that remains."""

import math
from collections import defaultdict

import numpy as np

from design.checks.improvement.drains import drains_of, radial_rate
from design.checks.improvement.preloading import (
    all_stages,
    compression_of,
    drains_freely,
    require_preloading,
    slice_shares,
    slices_of,
)
from design.clauses.outcomes import Comparison, OutOfRange
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics.consolidation import time_to_reach
from design.standards.jgj79 import preloading as jgj79
from design.standards.mechanics import improvement as mechanics
from design.standards.mechanics.improvement import DAYS, ConsolidatingLayer, Course
from schemas.exhibits import Diagram, Series, Table
from schemas.ground import Soil
from schemas.text import Text

FREE_DRAINING = 1.0
"""A c_v in cm²/s, and a radial rate a day, at which a coarse layer holds no pore pressure worth counting."""
_USUAL_TARGET = Text(
    "The curve of consolidation marks the day on which 90 % is reached.", "固结曲线按固结度 90% 标出所需时间。"
)


@shared
def consolidating_layers(w: Working) -> list[ConsolidatingLayer]:
    drains, layers = drains_of(w), []
    for each, share, modulus in zip(slices_of(w), slice_shares(w), compression_of(w.aside()).moduli, strict=True):
        is_drained, is_free = bool(drains and each.middle > drains.bottom), drains_freely(each.soil)
        rate = 0.0 if not is_drained else FREE_DRAINING if is_free else radial_rate(w, each.soil)
        layers.append(
            ConsolidatingLayer(
                each.thickness, FREE_DRAINING if is_free else w.soil(each.soil, "cv"), modulus, rate, share
            )
        )
    return layers


@shared
def course_of(w: Working) -> Course:
    """Returns the course of consolidation. The layers are shown as a table, since they are too many for a line."""
    layers, stages, day = consolidating_layers(w), all_stages(w), w.number("preload.duration")
    target = w.optional("preload.target", if_absent=_USUAL_TARGET) or 0.9
    drained_base = w.flag("preload.drained_base")
    headings = (Text("Layer", "土层"), *map(Text.same, ("h (m)", "cv (cm²/s)", "Es (MPa)", "βr (1/d)", "Δσ/p")))
    rows = tuple((each.soil.label, *layer) for each, layer in zip(slices_of(w), layers, strict=True))
    w.show(Table(Text("Layers that consolidate", "固结计算分层"), headings, rows))
    shown = {"t": day, "target": target, "drained_base": drained_base}
    return w.ran(mechanics.course, shown, mechanics.course(layers, stages, day, target, drained_base))


def residual_settlement(w: Working) -> float:
    return compression_of(w).total * (1 - course_of(w).U)


def settlement_over_time(w: Working) -> None:
    require_preloading(w)
    course, final = course_of(w), compression_of(w.aside()).total
    w.value("settlement_at_unloading_mm", final * course.U)
    w.value("residual_settlement_mm", final * (1 - course.U))
    if drains_of(w) and course.U_below is not None:
        w.value("consolidation_below_drains", course.U_below)
    series = (
        Series.of(Text("Settlement", "沉降"), course.days, final * course.degrees),
        Series.of(Text("Final settlement", "最终沉降量"), course.days[[0, -1]], [final] * 2, "limit"),
    )
    w.show(Diagram(Text("Settlement over time", "沉降-时间曲线"), DAYS, Text.same("s (mm)"), series, y_down=True))


@shared
def _rates(w: Working) -> list[tuple[float, float]]:
    """Returns the thickness and β of each slow layer that the drains pass. Water flows up through all slow layers."""
    drains, slow = drains_of(w), [each for each in slices_of(w) if not drains_freely(each.soil)]
    total = sum(each.thickness for each in slow)
    c_v = (total / sum(each.thickness / math.sqrt(w.soil(each.soil, "cv")) for each in slow)) ** 2
    soils = list(dict.fromkeys(each.soil for each in slow))
    w.terms(
        h_i=[sum(e.thickness for e in slow if e.soil is soil) for soil in soils], c_vi=[w.soil(e, "cv") for e in soils]
    )
    path = total / 2 if w.flag("preload.drained_base") else total
    beta_z = w.run(jgj79.vertical_rate, c_v, path)
    if not drains:
        return [(total, beta_z)]
    thickness: dict[Soil, float] = defaultdict(float)
    for each in (each for each in slow if each.middle > drains.bottom):
        thickness[each.soil] += each.thickness
    if not thickness:
        raise OutOfRange(Text("The drains end above the soil that is to consolidate.", "排水体未进入需要固结的土层。"))
    return [(h, beta_z + radial_rate(w, soil)) for soil, h in thickness.items()]


def mean_degree(w: Working, day: float) -> float:
    """Returns the mean consolidation under the whole preload, by the one-term formula in each layer."""
    stages, rates = all_stages(w), _rates(w)
    degrees = [w.run(jgj79.staged_degree, 8 / math.pi**2, beta, stages, day).U_total for _, beta in rates]
    weighted = sum(h * U for (h, _), U in zip(rates, degrees, strict=True))
    w.terms(U_i=degrees, h_i=[h for h, _ in rates])
    degree = weighted / sum(h for h, _ in rates)
    # Early on the one term overstates: it gives 19 % at once.
    return degree if degree >= 0.3 else min(degree, float(np.interp(day, course_of(w).days, course_of(w).degrees)))


def check_degree(w: Working) -> Comparison:
    require_preloading(w)
    degree, target = mean_degree(w, w.number("preload.duration")), w.number("preload.target")
    w.value("consolidation", degree)
    if (day := time_to_reach(lambda day: mean_degree(w.aside(), day), target)) is not None:
        w.value("time_to_target_d", day)
    return w.run(jgj79.degree_limit, degree, target)
