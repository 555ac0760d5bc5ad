"""Which bearing value of 5.1.4 to 5.1.6 a base has, and the factors that its soil gives."""

from collections.abc import Callable

from design.checks.common import soils
from design.checks.common.places import face_at, is_strip_at
from design.checks.common.surcharge import surcharge_depth, surcharge_weight
from design.checks.footings.method import FOOTINGS
from design.clauses.outcomes import Ask, Comparison, Missing
from design.engine.asking import missing_soil_value
from design.engine.profile import Layer
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import bearing
from schemas.ground import Soil
from schemas.text import Text

_SAFE_ROW = Text(
    "the table of correction factors, the lowest row that fits what is given",
    "承载力修正系数表，按已知指标取不利的一行",
)
_FROM_TABLE = Text("the table of correction factors", "承载力修正系数表")
_UNKNOWN_SOIL = Text(
    "the soil's name fits no row of the table of correction factors, so nothing is added: give its name, or eta_b and eta_d",
    "土名不对应承载力修正系数表的任何一行，不作修正：请给出土名，或 eta_b 与 eta_d",
)
_SOFT_GROUND = Text("soft ground (2.1.4), judged from the layers", "按土层判定为软弱地基（2.1.4）")
_ORDINARY_GROUND = Text("ordinary ground, judged from the layers", "按土层判定为一般地基")
_INDEX_UNKNOWN = Text(
    "Without it, the layer takes the lowest row of the correction factors that fits.",
    "无此指标时，土层按承载力修正系数表中不利的一行取值。",
)
_NO_FACTOR = Text("The correction factor comes from the standard's table.", "修正系数按标准查表取值。")
_NO_REDUCTION = Text(
    "Rock's strength is reduced by the safe end of the standard's range for its integrity.",
    "岩石折减系数按完整程度取标准所列范围的低值。",
)
_NO_ROCK_FAK = Text("Rock with frk and no fak bears by its strength.", "仅给出 frk 的岩石按其强度确定承载力。")
_NO_MODULUS = Text(
    "A fine soil with neither Es nor a12 may be highly compressible, so a pass must also hold on soft ground.",
    "未给出 Es 和 a12 的细粒土可能为高压缩性土，按软弱地基验算亦满足方可通过。",
)


def stressed_depth(w: Working) -> float:
    """The depth that the base stresses, by 4.3.2; one width under a wide raft."""
    width, widths = face_at(w).width, bearing.STRESSED_UNDER_STRIP if is_strip_at(w) else bearing.STRESSED_UNDER_PAD
    return max(bearing.LEAST_STRESSED_DEPTH, widths * min(width, bearing.WIDEST_FOOTING), width)


def is_weak_ground(soil: Soil) -> bool:
    if soil.values.get("was_weak"):
        return True
    return soils.is_soft_soil(soil) or soils.soil_type(soil) == "fill" or soils.is_highly_compressible(soil)


def stressed_layers(w: Working) -> list[Layer]:
    """The stressed zone, as far as the boreholes go."""
    profile, base = w.profile(), w.element.shape.z_bottom
    return profile.between(base, max(base - stressed_depth(w), profile.end))


def _is_soft_ground(soil: Soil, zone: list[Layer], is_weak: Callable[[Soil], bool]) -> bool:
    """Whether this soil, or half of the stressed zone, is weak."""
    weak = sum(layer.thickness for layer in zone if is_weak(layer.soil))
    return is_weak(soil) or 2 * weak >= sum(layer.thickness for layer in zone)


def starting_depth(w: Working, soil: Soil) -> float:
    """d0 of 5.1.4, which is greater on soft ground. The basis cannot call soft ground firm."""
    if stated := w.optional("soft_ground"):
        return bearing.SOFT_STARTING_DEPTH
    if _is_soft_ground(soil, stressed_layers(w), is_weak_ground):
        return w.assume("d_0", bearing.SOFT_STARTING_DEPTH, "m", _SOFT_GROUND)
    return w.assume("d_0", bearing.STARTING_DEPTH, "m", _ORDINARY_GROUND) if stated is None else bearing.STARTING_DEPTH


def depth_start(w: Working, soil: Soil) -> tuple[float, ...]:
    """The last argument of the standard's formulas for a corrected value, if they take one."""
    return (starting_depth(w, soil),) if FOOTINGS[w.standard].starts_deeper_on_soft_ground else ()


def _may_be_compressible(w: Working, soil: Soil) -> bool:
    """Whether a soil is fine, and nothing in the soil table says how much it compresses."""
    if soil.origin == "derived" or soils.soil_type(soil) in (*soils.SANDS, *soils.GRAVELS, "rock", "cavity"):
        return False
    return w.soil_optional(soil, "Es", if_absent=_NO_MODULUS) is None and "a12" not in soil.values


def _row(w: Working, soil: Soil, submerged: bool) -> tuple[bearing.CorrectionRow, Text]:
    """The soil's row of table 5.1.4, and how it was chosen."""

    def index(name: str) -> float | None:
        return w.soil_optional(soil, name, if_absent=_INDEX_UNKNOWN)

    kind = soils.soil_type(soil)
    if kind == "unknown" and "IL" in soil.values:
        kind = "clay"
    if kind == "fill" and (index("compaction") or 0) > 0.95:
        if (index("rho_dmax") or 0) > 2100:
            return "compacted_gravel", _FROM_TABLE
        if (index("clay_content") or 0) >= 10:
            return "compacted_silt", _FROM_TABLE
    if kind in ("fill", *soils.SOFT):
        return "soft", _FROM_TABLE
    if kind == "red_clay":
        water, limit = index("w"), index("wL")
        if water is None or limit is None:
            return "wet_red_clay", _SAFE_ROW
        return "wet_red_clay" if water / limit > 0.8 else "red_clay", _FROM_TABLE
    if kind in (*soils.CLAYS, "loess"):
        indices = [index("e"), index("IL")]
        if any(value is not None and value >= 0.85 for value in indices):
            return "soft", _FROM_TABLE
        return ("soft", _SAFE_ROW) if None in indices else ("clay", _FROM_TABLE)
    if kind in soils.SILTS:
        if (clay := index("clay_content")) is not None:
            return "clayey_silt" if clay >= 10 else "sandy_silt", _FROM_TABLE
        return ("sandy_silt", _FROM_TABLE) if kind == "sandy_silt" else ("clayey_silt", _SAFE_ROW)
    if kind in ("sand", "silty_sand", "fine_sand"):
        state = soils.density(soil)
        wet = submerged or any(word in soil.state for word in ("很湿", "饱和", "saturated", "very moist"))
        excluded = state == "loose" or (wet and state in ("slightly_dense", None))
        return ("soft", _SAFE_ROW) if excluded else ("fine_sand", _FROM_TABLE)
    if kind in (*soils.SANDS, *soils.GRAVELS):
        return "coarse", _FROM_TABLE
    if kind == "rock":
        return ("soft", _SAFE_ROW) if soils.weathering(soil) in ("complete", "strong") else ("rock", _FROM_TABLE)
    return "rock", _UNKNOWN_SOIL


def corrections(w: Working, soil: Soil, level: float) -> bearing.Corrections:
    """The factors for width and depth. The soil table's own come first, as after a deep plate test."""
    eta_b = w.soil_optional(soil, "eta_b", if_absent=_NO_FACTOR)
    eta_d = w.soil_optional(soil, "eta_d", if_absent=_NO_FACTOR)
    if eta_b is None or eta_d is None:
        row, why = _row(w, soil, w.profile().is_submerged(level))
        table = w.run(bearing.correction_factors, row)
        eta_b = w.assume("eta_b", table.eta_b, "", why, soil.label) if eta_b is None else eta_b
        eta_d = w.assume("eta_d", table.eta_d, "", why, soil.label) if eta_d is None else eta_d
    return bearing.Corrections(eta_b, eta_d)


def rock_value(w: Working, soil: Soil) -> float:
    strength = w.soil(soil, "frk")
    if (factor := w.soil_optional(soil, "psi_r", if_absent=_NO_REDUCTION)) is None:
        if (state := soils.integrity(soil) or "") not in bearing.ROCK_REDUCTION:
            raise Missing(
                Text(
                    f"Give layer {soil.label} its integrity as `state` (intact, fairly intact, fairly broken), "
                    "or psi_r; broken rock needs fak from a plate test.",
                    f"请给出岩层 {soil.label} 的完整程度（完整、较完整、较破碎）或 psi_r；破碎岩体应由载荷试验给出 fak。",
                ),
                ask=Ask("soils", "psi_r", soil.layer),
            )
        why = Text("the safe end for this integrity", "按完整程度取低值")
        factor = w.assume("psi_r", bearing.ROCK_REDUCTION[state], "", why, soil.label)
    return w.run(bearing.rock_value, factor, 1000 * strength)


def mean_unit_weight(w: Working, level: float, depth: float) -> float:
    """The mean effective unit weight over a depth above a level."""
    return (w.overburden(level) - w.overburden(level + depth)) / depth if depth > 0 else 0.0


def _gamma_below(w: Working) -> float:
    profile, base = w.profile(), w.element.shape.z_bottom
    at_base = w.unit_weight(profile.at(base).soil, submerged=profile.is_submerged(base))
    if w.aside().setting("bearing.gamma_below") == "base":
        return at_base
    width = min(face_at(w).width, 6.0)
    return min(at_base, mean_unit_weight(w, base - width, width))


def _strength_value(w: Working, soil: Soil) -> float:
    base, width, depth = w.element.shape.z_bottom, face_at(w).width, surcharge_depth(w)
    zone = w.profile().between(base, base - width)
    phi, c = (sum(w.soil(layer.soil, name) * layer.thickness for layer in zone) / width for name in ("phi", "c"))
    M_b, M_d, M_c = w.run(bearing.strength_factors, round(phi, 9))
    gamma_m, sand = surcharge_weight(w), soils.soil_type(soil) in soils.SANDS
    return w.run(bearing.strength_value, M_b, _gamma_below(w), width, M_d, gamma_m, depth, M_c, c, sand)


def uses_rock_strength(w: Working, soil: Soil) -> bool:
    return "frk" in soil.values and w.aside().soil_optional(soil, "fak", if_absent=_NO_ROCK_FAK) is None


def _method(w: Working, soil: Soil) -> str:
    """The strength formula is used only where the basis asks for it, never as a way round a missing fak."""
    return str(w.optional("bearing.method") or ("rock" if uses_rock_strength(w, soil) else "corrected"))


def _corrected_value(w: Working, soil: Soil, *d_0: float) -> float:
    base, depth = w.element.shape.z_bottom, surcharge_depth(w)
    f_ak, (eta_b, eta_d) = w.soil(soil, "fak"), corrections(w, soil, base)
    gamma, gamma_m = _gamma_below(w), surcharge_weight(w)
    return w.run(
        FOOTINGS[w.standard].corrected_value, f_ak, eta_b, gamma, face_at(w).width, eta_d, gamma_m, depth, *d_0
    )


@shared
def bearing_value(w: Working) -> float:
    """f_a of the soil under the base."""
    face_at(w)
    surcharge_depth(w)
    soil = w.profile().at(w.element.shape.z_bottom).soil
    if (method := _method(w, soil)) == "strength":
        value = _strength_value(w, soil)
    elif method == "rock":
        value = rock_value(w, soil)
    else:
        value = _corrected_value(w, soil, *depth_start(w, soil))
    w.value("fa_kPa", value)
    w.value("bearing_layer", soil.label)
    return value


@shared
def _if_soft(w: Working) -> tuple[float, Soil] | None:
    """The share of f_a that is left if the soils of unknown compressibility are soft ground, and the first of them."""
    if not FOOTINGS[w.standard].starts_deeper_on_soft_ground:
        return None
    soil = w.profile().at(w.element.shape.z_bottom).soil
    if _method(w, soil) != "corrected" or w.optional("soft_ground") is not None:
        return None
    zone = stressed_layers(w)
    unknown = [layer.soil for layer in zone if not is_weak_ground(layer.soil) and _may_be_compressible(w, layer.soil)]
    if not unknown or not _is_soft_ground(soil, zone, lambda other: other in unknown or is_weak_ground(other)):
        return None
    return _corrected_value(w, soil, bearing.SOFT_STARTING_DEPTH) / max(bearing_value(w), 1e-9), unknown[0]


def also_if_soft(w: Working, found: Comparison) -> Comparison:
    """Returns a comparison with f_a. A pass waits for Es where highly compressible soil would turn it into a failure."""
    if (soft := _if_soft(w.aside())) and found.holds and not Comparison(found.demand, soft[0] * found.capacity).holds:
        w.cannot_pass(missing_soil_value(soft[1], "Es"))
    return found
