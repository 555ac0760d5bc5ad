"""Unit resistances along a pile and under its tip: the survey's, the cone test's, or the standard's (6.3.3 to 6.3.6)."""

from itertools import pairwise
from statistics import fmean
from typing import Literal

from design.checks.bridges import bearing_values, ground, pile_types
from design.checks.common import soils
from design.checks.measured import as_built
from design.checks.measured.tested_tips import within_plates
from design.checks.piles import piles
from design.clauses.outcomes import Missing
from design.engine.inputs import Threshold
from design.engine.profile import Layer
from design.engine.working import Working
from design.standards.gb50007.load_tests import SOIL_SAFETY
from design.standards.jtg3363 import pile_capacity, pile_tables
from design.standards.jtg3363.pile_tables import Coarse, Enhancement
from schemas.ground import Borehole, Soil
from schemas.text import Text

_CONE_GAP = Threshold(
    "gap in a sounding", 1.0, "m",
    Text("a sounding with a longer stretch unread does not describe that layer", "静力触探缺测段超过此长度时不用于该土层"),
)  # fmt: skip
_NO_CONE_VALUE = Text(
    "A layer with no cone value takes that of the soundings, or else the standard's table.",
    "未给出静力触探指标的土层采用触探孔实测值；无实测值时查规范表。",
)

_ROWS: dict[str, Coarse] = {
    "silt": "silt", "sandy_silt": "silt", "clayey_silt": "silt", "silty_sand": "silty_sand", "fine_sand": "fine_sand",
    "sand": "silty_sand", "medium_sand": "medium_sand", "coarse_sand": "coarse_sand", "gravelly_sand": "coarse_sand",
    "gravel": "gravel", "cobble": "cobble", "boulder": "boulder",
}  # fmt: skip
_STATE = ("its name and state", "土名及状态")
_NO_VIBRATION_ROW = Text("table 6.3.5-3 has no row for this soil: that of clay", "表 6.3.5-3 无该土类，按黏土取值")
_NO_ROCK_ROW = Text("the tables have none for rock, so none is counted", "规范未列岩石的摩阻力，未予计入")
_IN_CAVE = Text("A tip or plate stands in a cavity.", "桩端或支盘位于洞穴内。")


def row_of(w: Working, soil: Soil) -> Coarse | None:
    return _ROWS.get(ground.type_of(w, soil))


def _readings(w: Working, hole: Borehole, name: str, top: float, bottom: float) -> list[float]:
    """A sounding's readings between two levels, or none if they leave a gap."""
    found = [(hole.collar - each.depth, each.value) for each in hole.tests if each.kind == name]
    inside = sorted(each for each in found if bottom - 1e-6 <= each[0] <= top + 1e-6)
    levels = [bottom, *(level for level, _ in inside), top]
    is_whole = bool(inside) and all(upper - lower <= w.threshold(_CONE_GAP) + 1e-6 for lower, upper in pairwise(levels))
    return [value for _, value in inside] if is_whole else []


def _cone(w: Working, name: Literal["qc", "fs"], top: float, bottom: float) -> float | None:
    """The mean cone value between two levels: of the layers' values, else of the soundings round the pile that span them."""
    profile = w.profile()
    layers = profile.between(top, max(bottom, profile.end))
    if all(w.aside().soil_optional(layer.soil, name, if_absent=_NO_CONE_VALUE) is not None for layer in layers):
        return ground.layer_mean(w, name, top, bottom)
    means = [
        fmean(found) for hole in profile.boreholes if (found := _readings(w, hole, name, min(top, hole.collar), bottom))
    ]
    return w.given(name, fmean(means), "kPa", "derived", f"{top:.2f} … {bottom:.2f} m") if means else None


def _suits_cone(w: Working, soil: Soil) -> bool:
    """6.3.6 asks for test piles in loess, and excludes short piles in fill."""
    return soils.soil_type(soil) != "loess" and soils.soil_type(pile_types.tip_soil(w)) != "fill"


def _liquidity(w: Working, soil: Soil) -> float | None:
    """Table 6.3.5-1 names the states, and its bands leave out their wet end."""
    I_L = ground.liquidity(w, soil)
    return I_L if I_L is None or "IL" in soil.values else I_L - 0.01


def _listed_friction(w: Working, soil: Soil) -> float | None:
    is_driven = pile_types.is_driven(w)
    if ground.type_of(w, soil) in ground.COHESIVE:
        if is_driven:
            return None if (I_L := _liquidity(w, soil)) is None else w.run(pile_tables.driven_in_clay, I_L)
        return w.run(pile_tables.bored_in_clay, state) if (state := ground.consistency_of(w, soil)) else None
    if not ((row := row_of(w, soil)) and (density := ground.density_of(w, soil))):
        return None
    return w.run(pile_tables.driven_in_coarse if is_driven else pile_tables.bored_in_coarse, row, density)


def friction(w: Working, layer: Layer) -> float:
    """The shaft friction qik. A negative value in the survey, which marks downdrag, gives no resistance."""
    soil = layer.soil
    if soils.soil_type(soil) == "cavity":
        return 0.0
    if not ground.is_surveyed(w, soil, "qsk"):
        if pile_types.is_sound_rock(w, soil):
            return w.assume("qsk", 0.0, "kPa", _NO_ROCK_ROW, soil.label)
        by_cone = pile_types.is_driven(w) and _suits_cone(w, soil)
        if by_cone and (f_s := _cone(w, "fs", layer.top, layer.bottom)) is not None:
            if q_c := _cone(w, "qc", layer.top, layer.bottom):
                return w.run(pile_tables.shaft_from_cone, f_s, q_c)
    return max(ground.given_or_listed(w, soil, "qsk", "kPa", lambda: _listed_friction(w, soil), *_STATE), 0.0)


def vibration(w: Working, soil: Soil) -> float:
    if not pile_types.is_vibrated(w):
        return 1.0
    kind, d = ground.type_of(w, soil), piles.diameter(w)
    if kind == "silty_clay" or kind in (*soils.SILTS, *soils.SANDS):
        return w.run(
            pile_tables.vibration_factor,
            "silty_clay" if kind == "silty_clay" else "silt" if kind in soils.SILTS else "sand",
            d,
        )
    value = w.run(pile_tables.vibration_factor, "clay", d)
    return value if kind == "clay" else w.assume("alpha", value, "", _NO_VIBRATION_ROW, soil.label)


def enhancement(w: Working, soil: Soil) -> Enhancement:
    kind = ground.type_of(w, soil)
    if kind in ("muddy", "clay", "silty_clay", "rock"):
        return w.run(
            pile_tables.enhancement, "muddy" if kind == "muddy" else "weathered_rock" if kind == "rock" else "clay"
        )
    return w.run(pile_tables.enhancement, row) if (row := _ROWS.get(kind)) else Enhancement(1.0, 1.0)


def bored_bearing(w: Working, soil: Soil, level: float) -> float:
    """The resistance qr at a bored pile's tip, or under a branch or plate."""
    if soils.soil_type(soil) == "cavity":
        raise Missing(_IN_CAVE)
    section, line = piles.shaft(w), ground.local_line(w)
    f_a0, k_2 = bearing_values.basic_value(w, soil, level), bearing_values.corrections(w, soil).k_2
    embedded = (pile_types.line(w) - section.tip[2]) / section.cos_rake
    is_doubtful = soils.soil_type(soil) in ("rock", "unknown") and "permeable" not in soil.values
    lam = w.run(pile_tables.slenderness_factor, embedded, section.d, not is_doubtful and ground.is_permeable(w, soil))
    m_0 = w.run(pile_tables.cleaning_factor, as_built.sediment(w, w.number("piles.sediment")), piles.diameter(w))
    gamma_2 = ground.weight_above(w, line, level, soil) if k_2 else 0.0
    ceiling = float(pile_tables.CEILINGS.get(row_of(w, soil) or "", 0))
    return w.run(pile_capacity.tip_resistance, m_0, lam, f_a0, k_2, gamma_2, w.measured("h", line - level), ceiling)


def _listed_tip(w: Working, layer: Layer) -> float | None:
    soil = layer.soil
    if ground.type_of(w, soil) in soils.CLAYS and not ground.is_soft(w, soil):
        return None if (I_L := ground.liquidity(w, soil)) is None else w.run(pile_tables.driven_on_clay, I_L)
    if not ((row := row_of(w, soil)) and (density := ground.density_of(w, soil))):
        return None
    h_c = max(min(layer.top, pile_types.line(w)) - pile_types.tip_level(w), 0.0)
    return w.run(pile_tables.driven_on_coarse, row, density, h_c, piles.diameter(w))


def driven_bearing(w: Working, layer: Layer) -> float:
    """The tip resistance qrk of a driven pile."""
    tip, reach = pile_types.tip_level(w), 4 * piles.shaft(w).d
    if not ground.is_surveyed(w, layer.soil, "qpk") and _suits_cone(w, layer.soil):
        above, below = _cone(w, "qc", tip + reach, tip), _cone(w, "qc", tip, tip - reach)
        near = min(layer.top, tip + reach), max(layer.bottom, tip - reach)
        if above and below and (f_s := _cone(w, "fs", *near)) is not None:
            return w.run(pile_tables.tip_from_cone, f_s, above, below)
    return ground.given_or_listed(w, layer.soil, "qpk", "kPa", lambda: _listed_tip(w, layer), *_STATE)


def tip_bearing(w: Working) -> tuple[float, Soil]:
    """qr or qrk, and the soil that gives it. A tip that only touches a stronger layer does not count on it."""
    level, is_driven = pile_types.tip_level(w), pile_types.is_driven(w)
    found = [
        (driven_bearing(w, layer) if is_driven else bored_bearing(w, layer.soil, level), layer.soil)
        for layer in piles.tip_layers(w)
    ]
    name, factor = ("q_rk", SOIL_SAFETY) if is_driven else ("q_r", 1)
    return min(((within_plates(w, soil, name, q, factor), soil) for q, soil in found), key=lambda each: each[0])


def plug_factor(w: Working) -> float:
    """An open pile up to 1.2 m, for which the standard has none, bears on its wall and what `piles.plug` gives."""
    section = piles.shaft(w)
    if not pile_types.bore(w):
        return 1.0
    if piles.diameter(w) > 1.2 and w.optional("piles.plug") is None:
        return w.assume("lam_p", w.run(pile_tables.plug_factor, section.d), "", ground.LOW_END)
    return piles.tip_area(w) / section.base_area
