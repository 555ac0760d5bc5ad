"""A preloaded zone: its loads, its layers and its final settlement."""

import math
import re
from typing import NamedTuple

import numpy as np

from design.checks.common import soils
from design.checks.improvement import methods, zones
from design.checks.improvement.drains import drains_of
from design.checks.improvement.practice import PRACTICE, SafeEnd, stated_or
from design.clauses.clause import Clause
from design.clauses.outcomes import OutOfRange
from design.clauses.tables import Curve
from design.engine.profile import Layer, Profile
from design.engine.sharing import shared
from design.engine.stated import origin_of
from design.engine.working import Working
from design.mechanics.boussinesq import stress_coefficient
from design.mechanics.summation import depth_by_stress
from design.standards.jgj79 import preloading as jgj79
from design.standards.jgj79.preloading import LoadStage
from schemas.ground import Soil
from schemas.solids import Array
from schemas.text import Text

THICKEST_SLICE = 2.0
_CURVE = {"e": 0, "e50": 50, "e100": 100, "e200": 200, "e400": 400, "e800": 800}
_HIGH_END = Text("the high end of the standard's range", "取规范所给范围的高值")


def require_preloading(w: Working) -> str:
    return zones.require_method(w, *methods.PRELOADING)


def surcharge_stages(w: Working) -> list[LoadStage]:
    if require_preloading(w) not in methods.SURCHARGE:
        return []
    stages = sorted(LoadStage(row["start"], row["end"], row["load"]) for row in w.setting("preload.stages"))
    jgj79.history(stages)
    origin = origin_of(w, "preload.stages")
    for stage in stages:
        w.given(f"Δp, {stage.start:g}–{stage.end:g} d", stage.load, "kPa", origin)
    return stages


def vacuum_of(w: Working) -> float:
    return w.number("preload.vacuum") if require_preloading(w) in methods.VACUUM else 0.0


def all_stages(w: Working) -> list[LoadStage]:
    vacuum = vacuum_of(w)
    return ([LoadStage(0.0, 0.0, vacuum)] if vacuum else []) + surcharge_stages(w)


def is_rock(soil: Soil) -> bool:
    return soils.soil_type(soil) == "rock" and soils.weathering(soil) != "complete"


def soil_end(profile: Profile) -> tuple[float, bool]:
    """The level of rock or of the borehole's end, and whether it is rock."""
    rock = next((layer.top for layer in profile.layers if is_rock(layer.soil)), None)
    return (profile.end, False) if rock is None else (rock, True)


def drains_freely(soil: Soil) -> bool:
    """Whether a layer is sand, gravel or ordinary fill with no c_v. Hydraulic fill consolidates like mud."""
    is_dredged = re.search(r"[吹冲]填|hydraulic|dredg", soil.name.casefold()) or soils.is_soft_soil(soil)
    is_coarse = soils.soil_type(soil) in (*soils.SANDS, *soils.GRAVELS, "fill")
    return is_coarse and not is_dredged and "cv" not in soil.values


def _shares(w: Working, depths: Array) -> Array:
    shape = w.element.shape
    middle = (
        shape.outline.centroid
        if shape.outline.contains(shape.outline.centroid)
        else shape.outline.representative_point()
    )
    return np.clip(stress_coefficient(shape.outline, (middle.x, middle.y), depths), 0, 1)


def _calculation_depth(w: Working) -> float:
    profile, load = w.natural_profile(), sum(stage.load for stage in all_stages(w))
    end, on_rock = soil_end(profile)
    if (stated := w.optional("preload.depth")) is not None:
        return float(min(stated, profile.level - end) if on_rock else stated)

    def overburden(depths: Array) -> Array:
        return np.array([w.aside().overburden(profile.level - depth, profile) for depth in depths])

    depth = depth_by_stress(
        lambda depths: load * _shares(w, depths), overburden, jgj79.STRESS_RATIO, profile.level - end
    )
    if depth is None and not on_rock:
        raise OutOfRange(
            Text(
                "The preload's stress exceeds a tenth of the overburden at the boreholes' end: give deeper logs, or `preload.depth`.",
                "钻孔底部的附加应力仍大于自重应力的 0.1 倍：请提供更深的钻孔资料，或给出 `preload.depth`。",
            ),
            ask="preload.depth",
        )
    return w.given("z_n", profile.level - end if depth is None else depth, "m", "derived")


@shared
def slices_of(w: Working) -> list[Layer]:
    """Returns slices from the ground to the calculation depth, and at least to the drains' tips."""
    profile, drains = w.natural_profile(), drains_of(w)
    tip = drains.bottom if drains else profile.level
    bottom = min(profile.level - _calculation_depth(w), tip)
    found = []
    for layer in profile.between(profile.level, bottom, tip):
        cuts = np.linspace(layer.top, layer.bottom, math.ceil(layer.thickness / THICKEST_SLICE) + 1).tolist()
        found += [
            Layer(layer.soil, top, low) for top, low in zip(cuts, cuts[1:], strict=False) if not is_rock(layer.soil)
        ]
    if all(drains_freely(each.soil) for each in found):
        raise OutOfRange(Text("No layer under the preload consolidates.", "预压范围内没有需要固结的土层。"))
    return found


def slice_shares(w: Working) -> list[float]:
    return _shares(w, w.natural_profile().level - np.array([each.middle for each in slices_of(w)])).tolist()


def _curve_of(w: Working, soil: Soil) -> Curve | None:
    """Returns a layer's e-p curve. With fewer than two points it has none, and its modulus is asked for."""
    if len(given := _CURVE.keys() & soil.values.keys()) < 2:
        return None
    points = [(p, w.soil(soil, name)) for name, p in _CURVE.items() if name in given]
    pressures, ratios = zip(*points, strict=True)
    if any(later > earlier for earlier, later in zip(ratios, ratios[1:], strict=False)):
        raise OutOfRange(
            Text(
                f"The void ratios of layer {soil.label} rise with pressure.", f"土层 {soil.label} 的孔隙比随压力增大。"
            )
        )
    return Curve(f"e-p ({soil.label})", pressures, ratios)


def _settlement_factor(w: Working) -> float:
    practice = PRACTICE[w.standard]
    printed = practice.vacuum_factor if vacuum_of(w) else practice.surcharge_factor
    return stated_or(w, "preload.xi", None if printed is None else SafeEnd(printed, _HIGH_END))


class _Compression(NamedTuple):
    total: float
    moduli: list[float]


@shared
def compression_of(w: Working) -> _Compression:
    """Returns the final settlement: by the e-p curve where a layer has one, else by its modulus."""
    load, xi, profile = sum(stage.load for stage in all_stages(w)), _settlement_factor(w), w.natural_profile()
    by_curve, by_modulus, moduli = [], [], []
    for each, share in zip(slices_of(w), slice_shares(w), strict=True):
        added = load * share
        if curve := _curve_of(w, each.soil):
            before = w.overburden(each.middle, profile)
            e_0, e_1 = curve(before), curve(before + added)
            by_curve.append((e_0, e_1, each.thickness))
            moduli.append(added * (1 + e_0) / max(e_0 - e_1, 1e-6) / 1000)
        else:
            moduli.append(w.soil(each.soil, "Es"))
            by_modulus.append((added, moduli[-1], each.thickness))
    w.levels(slices_of(w))
    clauses: tuple[Clause[..., float], ...] = (jgj79.final_settlement, jgj79.final_settlement_by_modulus)
    parts = [
        w.run(clause, xi, *map(list, zip(*rows, strict=True)))
        for clause, rows in zip(clauses, (by_curve, by_modulus), strict=True)
        if rows
    ]
    return _Compression(sum(parts), moduli)


def final_settlement(w: Working) -> float:
    require_preloading(w)
    w.value("settlement_final_mm", total := compression_of(w).total)
    return total
