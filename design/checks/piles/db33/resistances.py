"""Characteristic resistances, from the survey or appendix L."""

from design.checks.footings.db33 import bearing_values
from design.checks.measured import as_built
from design.checks.measured.tested_tips import within_plates
from design.checks.piles import piles
from design.checks.piles.ground import NO_RESISTANCE, Friction, stretches
from design.clauses.outcomes import Missing, NotChecked
from design.engine.working import Working, attempt
from design.standards.db33 import pile_resistances, pile_types
from schemas.ground import Soil
from schemas.text import Text

_PRECAST = {"qsa": pile_resistances.precast_shaft, "qpa": pile_resistances.precast_tip}
_BORED = {"qsa": pile_resistances.bored_shaft, "qpa": pile_resistances.bored_tip}
_PLATES = {"qsa": pile_resistances.bored_shaft, "qpa": pile_types.plate_bearing}
_TABLES = {
    "precast": _PRECAST,
    "prestressed": _PRECAST,
    "rammed_base": _BORED,
    "bored": _BORED,
    "branch_plate": _PLATES,
}
_ULTIMATE = {"qsa": "qsk", "qpa": "qpk"}
_NEEDS_CHARACTERISTIC = Text(
    "The soil table gives ultimate resistances (qsk, qpk) and DB33 needs characteristic ones: "
    "give qsa and qpa, or set `piles.from_ultimate = true` to halve them.",
    "土层参数表给出的是极限标准值（qsk、qpk），DB33 需要特征值：请给出 qsa、qpa，或设置 `piles.from_ultimate = true` 取其一半。",
)
_SOME_SEDIMENT = Text("Some sediment lies under a tip on rock.", "嵌岩桩桩底按有沉渣计。")
_TWICE = Text("Ultimate friction is taken as twice the characteristic one.", "极限侧阻力取特征值的两倍。")
_HALVED = Text("half of the ultimate value, as the basis allows", "按设计依据取极限标准值的一半")


def resistance(w: Working, soil: Soil, name: str, depth: float) -> float:
    """`qsa` or `qpa`: the survey's; half of its ultimate value if the basis says so; else appendix L's low end."""
    if (value := w.soil_optional(soil, name, if_absent=NO_RESISTANCE)) is not None:
        return value
    if (ultimate := w.soil_optional(soil, _ULTIMATE[name], if_absent=NO_RESISTANCE)) is not None:
        if w.flag("piles.from_ultimate"):
            return w.assume(name, ultimate / 2, "kPa", _HALVED, soil.label)
        raise Missing(_NEEDS_CHARACTERISTIC, ask="piles.from_ultimate")
    tables, row = _TABLES.get(piles.stated_method(w) or ""), pile_resistances.row_of(soil)
    if not (tables and row) or isinstance(cell := attempt(lambda: w.run(tables[name], row, depth)), NotChecked):
        return w.soil(soil, name)
    why = Text(f"table {tables[name].number}, the low end", f"表 {tables[name].number}，取低值")
    return w.assume(name, cell.q_low, "kPa", why, soil.label)


def _bears_as_rock(w: Working, soil: Soil) -> bool:
    """Whether rock with no qpa gives its own bearing value, which 10.2.3 allows only with no sediment under the tip."""
    if "frk" not in soil.values or w.soil_optional(soil, "qpa", if_absent=NO_RESISTANCE) is not None:
        return False
    return w.optional("piles.sediment", if_absent=_SOME_SEDIMENT) == 0 and not as_built.sediment(w, 0.0)


def tip_resistance(w: Working) -> float:
    """A tip that only touches a stronger layer does not count on it."""
    depth = w.profile().level - piles.shaft(w).tip[2]
    under = (layers := piles.tip_layers(w))[0].soil
    value = bearing_values.rock_value(w, under) if _bears_as_rock(w, under) else resistance(w, under, "qpa", depth)
    if len(layers) == 1:
        return within_plates(w, under, "qpa", value)
    above = resistance(w, over := layers[1].soil, "qpa", depth)
    return min(within_plates(w, under, "qpa", value), within_plates(w, over, "qpa", above))


def friction(w: Working, top: float, bottom: float) -> list[Friction]:
    level = w.profile().level
    return stretches(
        w,
        top,
        bottom,
        lambda layer: resistance(w, layer.soil, "qsa", level - layer.middle),
        level - pile_resistances.DEPTH_STEP,
    )


def ultimate_friction(w: Working, top: float, bottom: float) -> list[Friction]:
    w.note(_TWICE)
    return [stretch.scaled(2) for stretch in friction(w, top, bottom)]
