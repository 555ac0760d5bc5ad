"""A caisson while it is sunk and sealed (11.2.1 to 11.2.3, 11.2.9 to 11.2.12)."""

from design.checks.caissons.db33.service import service_loads, vertical
from design.checks.common import caissons, soils
from design.checks.common.caissons import Stage
from design.checks.common.materials import grade_of
from design.clauses.outcomes import Comparison, Fails, NotApplicable
from design.engine.asking import missing_soil_value
from design.engine.registry import analysis, check
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import caissons as clauses
from design.standards.db33.caissons import Founding, Rubbing
from design.standards.gb50010 import concrete
from design.standards.mechanics import caissons as caisson_statics
from schemas.ground import WATER_UNIT_WEIGHT, Soil
from schemas.text import Text

IMPERMEABLE = (*soils.CLAYS, *soils.SOFT)
BAR_CENTRE = 0.02
"""From the cover to the middle of two crossing layers of bars, in metres."""

_RUBBING: dict[str, Rubbing] = {
    **dict.fromkeys((*soils.SANDS, *soils.SILTS), "sand"),
    "gravel": "gravel",
    "cobble": "cobble",
}
_FOUNDING: dict[str, Founding] = {
    "mud": "mud", "muddy": "muddy", "fine_sand": "fine_sand", "medium_sand": "medium_sand", "coarse_sand": "coarse_sand",
    "gravelly_sand": "coarse_sand",
}  # fmt: skip
_LOW_END = Text("table 11.2.2, the low end", "表 11.2.2，取低值")
_FU_FROM_TABLE = Text(
    "Under a caisson's cutting edge, the ultimate bearing is the low end of table 11.2.2.",
    "沉井刃脚下地基土的极限承载力取表 11.2.2 的低值。",
)
_SEALED_DRY = Text("The base is sealed in the dry.", "采用干封底。")
_SEALED_WET = Text("The base is not sealed in the dry.", "未采用干封底。")
_NO_HEAD = Text("No water presses on the clay under the seal.", "封底以下的黏土层不受水压力作用。")
_NO_SLAB = Text("A caisson has a plug and no reinforced base slab.", "沉井按仅有封底、无钢筋混凝土底板计。")
_SINKING_FACTOR = Text("1.05 in mud and muddy soil, otherwise 1.25", "淤泥、淤泥质土中取 1.05，其余取 1.25")
_NO_AQUIFER = Text(
    "The borehole ends in the clay under the caisson; only the known thickness counts.",
    "钻孔终止于沉井下的黏土层，仅计已揭示的厚度。",
)


def _is_stiff(soil: Soil) -> bool | None:
    state = soils.consistency(soil)
    return soil.values["IL"] <= 0.25 if "IL" in soil.values else state and state in ("stiff", "hard")


def _friction(w: Working, soil: Soil, high: bool) -> float:
    """A clay of unknown state takes the row that is worse for the check."""
    kind = soils.soil_type(soil)
    row = _RUBBING.get(kind)
    if kind in soils.SOFT or (
        kind in soils.CLAYS and (soil.values.get("IL", 0) > 1 or soils.consistency(soil) == "flowing")
    ):
        row = "flowing_clay"
    elif kind in soils.CLAYS:
        row = "stiff_clay" if (high if (stiff := _is_stiff(soil)) is None else stiff) else "plastic_clay"
    return caissons.wall_friction(w, soil, clauses.wall_friction, row, high)


def _total_friction(w: Working, stage: Stage, high: bool) -> float:
    layers = caissons.rubbing_layers(w, stage)
    u_i = [caissons.mean_perimeter(w, each.bottom - stage.level, each.top - stage.level) for each in layers]
    return w.run(
        clauses.total_friction,
        u_i,
        [_friction(w, each.soil, high) for each in layers],
        [each.thickness for each in layers],
    )


@check(clauses.sinking, "caisson", over=caissons.stages)
def check_sinking(w: Working, stage: Stage) -> Comparison:
    in_mud = soils.is_soft_soil(w.profile().at(stage.level + 2e-3).soil)
    K = w.optional("caisson.sinking_factor") or w.assume("K", 1.05 if in_mud else 1.25, "", _SINKING_FACTOR)
    G_k1 = caissons.weight_at(w, stage) + (w.optional("caisson.ballast") or 0.0)
    found = w.run(clauses.sinking, G_k1, caissons.buoyancy_at(w, stage), _total_friction(w, stage, high=True), K)
    w.value("sinking_factor", found.capacity)
    w.show(lambda: caissons.sinking_diagram(w.aside(), lambda v, each: _total_friction(v, each, high=True)))
    return found


def _ultimate(w: Working, soil: Soil) -> float:
    if (given := w.soil_optional(soil, "fu", if_absent=_FU_FROM_TABLE)) is not None:
        return given
    kind, row = soils.soil_type(soil), _FOUNDING.get(soils.soil_type(soil))
    if kind in soils.CLAYS and (stiff := _is_stiff(soil)) is not None and not soils.is_soft_soil(soil):
        row = (
            ("stiff_silty_clay" if stiff else "silty_clay")
            if kind == "silty_clay"
            else "stiff_clay"
            if stiff
            else "clay"
        )
    if row is None:
        raise missing_soil_value(soil, "fu")
    return w.assume("fu", w.run(clauses.ultimate_bearing, row), "kPa", _LOW_END, soil.label)


@check(clauses.sinking_stability, "caisson", over=caissons.stages)
def check_sinking_stability(w: Working, stage: Stage) -> Comparison:
    """The whole edge bears, tread and bevel."""
    G_k1, F_w1, T_f = (
        caissons.weight_at(w, stage),
        caissons.buoyancy_at(w, stage),
        _total_friction(w, stage, high=False),
    )
    soil, body = w.profile().at(stage.level).soil, caissons.hollow(w).body
    if not soils.is_soft_soil(soil):
        caissons.require_fast_sinking(w, G_k1 - F_w1, T_f)
    A_b = body.outer.area - body.outer.buffer(-body.wall, join_style="mitre").area + caissons.cross_wall_area(w)
    return w.run(clauses.sinking_stability, G_k1, F_w1, T_f, _ultimate(w, soil), w.measured("A_b", A_b, "m²"))


@check(clauses.flotation, "caisson")
def check_flotation(w: Working) -> Comparison:
    F_w2 = caissons.flood_uplift(w)
    return w.run(clauses.flotation, caissons.sealed_weight(w), F_w2)


@check(clauses.plug_limit, "caisson")
def check_plug(w: Working) -> Comparison:
    """The water is factored, and the plug's own weight is not."""
    if w.flag("caisson.dry_seal"):
        raise NotApplicable(_SEALED_DRY)
    if not (head := caissons.head_under(w)):
        raise NotApplicable(caissons.ABOVE_WATER)
    h = caissons.plug_thickness(w)
    q = w.given(
        "q",
        max(w.number("caisson.load_factor") * WATER_UNIT_WEIGHT * head - w.number("concrete.gamma") * h, 0.0),
        "kPa",
        "derived",
    )
    r = caissons.open_radius(w)
    M_t = w.run(clauses.plug_moment, q, r) if r else w.run(caisson_statics.plate_moment, q, *caissons.largest_well(w))
    f_t = w.run(concrete.concrete_strengths, w.setting("caisson.plug_grade")).f_t
    return w.run(clauses.plug_limit, h, w.run(clauses.plug_thickness, M_t, f_t))


@check(clauses.dry_seal, "caisson")
def check_dry_seal(w: Working) -> Comparison:
    if not w.flag("caisson.dry_seal"):
        raise NotApplicable(_SEALED_WET)
    profile, base, caisson, clay = w.profile(), w.element.shape.z_bottom, caissons.hollow(w), []
    for layer in profile.between(base, profile.end):
        values = layer.soil.values
        if values.get("permeable", "head_level" in values or soils.soil_type(layer.soil) not in IMPERMEABLE):
            break
        clay.append(layer)
    else:
        w.note(_NO_AQUIFER)
    Z, head = sum(each.thickness for each in clay), w.optional("caisson.aquifer_level")
    gamma, c = (
        sum(w.soil(each.soil, name) * each.thickness for each in clay) / Z if clay else 0.0 for name in ("gamma", "c")
    )
    # Just inside the aquifer, whose own head counts.
    H_w = caissons.water_depth(w, base - Z - 1e-6) if head is None else max(head - base + Z, 0.0)
    if not H_w:
        raise NotApplicable(_NO_HEAD)
    u = caisson.foot.buffer(-caissons.edge_of(w).a, join_style="mitre").length
    return w.run(clauses.dry_seal, caisson.foot.area, gamma, Z, c, u, H_w)


def _slab_thickness(w: Working) -> float:
    """The thickness of the base slab, or zero. It is asked for where the slab has bars, or must hold a dry seal."""
    if (thickness := w.optional("caisson.slab")) is not None:
        return float(thickness)
    has_bars = w.optional("caisson.slab_steel", if_absent=_NO_SLAB) is not None
    if has_bars or (w.flag("caisson.dry_seal") and caissons.highest_uplift(w)):
        return w.number("caisson.slab")
    return 0.0


@analysis(clauses.slab_moment, "caisson")
@shared
def slab_moment(w: Working) -> float:
    """The slab's moment under the greatest mean reaction or the flood, with no help from the walls' friction or the plug."""
    if not _slab_thickness(w):
        raise NotApplicable(_NO_SLAB)
    area, water = caissons.shape_of(w).foot.area, caissons.highest_uplift(w)
    whole = max(vertical(w, each) for each in service_loads(w)) + w.number("concrete.gamma") * w.element.shape.volume
    p, fixed = w.number("caisson.load_factor") * max(whole, water) / area, w.flag("caisson.slab_fixed")
    if r := caissons.open_radius(w):
        M = w.run(clauses.slab_moment, p, r, fixed)
    else:
        short, long = caissons.largest_well(w)
        M = max(w.run(caisson_statics.plate_moment, p, short, long, 0.2), p * short**2 / 12 if fixed else 0.0)
    w.value("slab_moment_kNm_m", M)
    return M


@check(clauses.slab_strength, "caisson")
def check_slab(w: Working) -> Comparison:
    M, A_s = slab_moment(w), w.number("caisson.slab_steel")
    grades, a_s = (grade_of(w), w.setting("steel.grade")), w.number("concrete.cover") + BAR_CENTRE
    if (h := w.number("caisson.slab")) <= 2 * a_s:
        raise Fails(concrete.TOO_SHALLOW)
    return w.run(clauses.slab_strength, M, w.run(concrete.rectangle_strength, *grades, 1.0, h, A_s, a_s))
