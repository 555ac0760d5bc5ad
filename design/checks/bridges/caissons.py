"""A caisson as a whole while it is floated, sunk and sealed (7.3)."""

from design.checks.bridges import actions, bases, bearing, bearing_values, ground, substructure
from design.checks.common import caissons, soils
from design.checks.common.caissons import Stage
from design.clauses.outcomes import Comparison, Fails, Missing, NotApplicable
from design.engine.registry import check, measure
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import caissons as db33
from design.standards.gb50010 import concrete
from design.standards.jtg3363 import caissons as clauses
from design.standards.jtg3363.caissons import Rubbing
from design.standards.mechanics import caissons as caisson_statics
from geometry.plane import face_of
from schemas.ground import WATER_UNIT_WEIGHT, Soil
from schemas.text import Text

_ROWS: dict[str, Rubbing] = {
    **dict.fromkeys((*soils.CLAYS, *soils.SILTS, "loess"), "clay"), **dict.fromkeys(soils.SANDS, "sand"),
    "gravel": "gravel", "cobble": "cobble",
}  # fmt: skip
_SINKS = Text("The caisson draws more than its height: it does not float.", "沉井吃水深度大于其高度，不能浮运。")
_NEVER_EMPTY = Text("The wells are filled under water, and never pumped out.", "井孔在水下填充，封底后不抽水。")
_NO_STEM = Text(
    "Model the pier on the caisson, so that the ledge can be measured.", "请建出沉井上的墩台身，以便量取襟边宽度。"
)


def friction_in(w: Working, soil: Soil, high: bool) -> float:
    row = "soft" if ground.is_soft(w, soil) else _ROWS.get(ground.type_of(w, soil))
    return caissons.wall_friction(w, soil, clauses.wall_friction, row, high)


def _total_friction(w: Working, stage: Stage, high: bool) -> float:
    layers, u = caissons.rubbing_layers(w, stage), caissons.mean_perimeter(w, 0, caissons.sunk_depth(w, stage))
    w.levels(layers)
    return w.run(
        clauses.total_friction,
        u,
        [friction_in(w, each.soil, high) for each in layers],
        [each.thickness for each in layers],
    )


@shared
def _sinking_forces(w: Working, stage: Stage) -> tuple[float, float, float]:
    G_k = caissons.weight_at(w, stage) + (w.optional("caisson.ballast") or 0.0)
    return G_k, caissons.buoyancy_at(w, stage), _total_friction(w, stage, high=True)


@check(clauses.overcomes_friction, "caisson", over=caissons.stages)
def check_that_it_sinks(w: Working, stage: Stage) -> Comparison:
    return w.run(clauses.overcomes_friction, *_sinking_forces(w, stage))


@check(clauses.sinking, "caisson", over=caissons.stages)
def check_sinking(w: Working, stage: Stage) -> Comparison:
    found = w.run(clauses.sinking, *_sinking_forces(w, stage))
    w.value("sinking_factor", found.capacity)
    w.show(lambda: caissons.sinking_diagram(w.aside(), lambda v, each: _total_friction(v, each, high=True)))
    return found


@check(clauses.sinking_stability, "caisson", over=caissons.stages)
def check_sinking_stability(w: Working, stage: Stage) -> Comparison:
    """The soil inside is dug away, so its value is not corrected for depth."""
    G_k, F_fw, R_f = caissons.weight_at(w, stage), caissons.buoyancy_at(w, stage), _total_friction(w, stage, high=False)
    soil, edge = w.profile().at(stage.level).soil, caissons.edge_of(w)
    if not ground.is_soft(w, soil):
        caissons.require_fast_sinking(w, G_k - F_fw, R_f)
    f_a, U = bearing_values.basic_value(w, soil, stage.level), caissons.hollow(w).foot.length
    R_b = w.run(clauses.support, U, edge.a, edge.bevel, f_a, caissons.cross_wall_area(w))
    return w.run(clauses.sinking_stability, G_k, F_fw, R_f, R_b)


@shared
def _afloat(w: Working) -> tuple[float, float, float]:
    """a, I and V of the floating caisson, with the wells closed at the bottom."""
    if (height := caissons.floated_height(w)) is None:
        raise NotApplicable(caissons.NOT_FLOATED)
    caisson = caissons.hollow(w)
    V = (w.optional("caisson.float_weight") or caissons.weight_at(w, Stage(1, height, 0.0))) / WATER_UNIT_WEIGHT
    if (draught := w.measured("draught", V / caisson.foot.area)) >= min(height, caisson.height):
        raise Fails(_SINKS)
    plane = face_of(caisson.at(draught).outer)
    return w.measured("a", caisson.shell_centre(height) - draught / 2), min(plane.I_short, plane.I_long), V


@check(clauses.metacentre, "caisson")
def check_metacentre(w: Working) -> Comparison:
    return w.run(clauses.metacentre, *_afloat(w))


@check(clauses.heel, "caisson")
def check_heel(w: Working) -> Comparison:
    a, I, V = _afloat(w)
    return w.run(clauses.heel, w.number("caisson.heeling_moment"), V, I / V, a)


@check(clauses.plug_limit, "caisson")
def check_plug(w: Working) -> Comparison:
    """The plug bears the water when the wells are pumped out, and the ground's reaction less the filling."""
    h, caisson = caissons.plug_thickness(w), caissons.hollow(w)
    own, filling = w.number("concrete.gamma") * h, w.number("caisson.fill_gamma") * (caisson.height - h)
    reaction = max(bearing.mean_pressure(w.aside(), each) for each in actions.combinations(w))
    upward = max(WATER_UNIT_WEIGHT * caissons.head_under(w), reaction - filling)
    w.terms(gamma_G=w.number("caisson.load_factor"), p=reaction, g_f=filling, h_w=caissons.head_under(w), h=h)
    q = w.given("q", w.number("caisson.load_factor") * max(upward - own, 0.0), "kPa", "derived")
    r = caissons.open_radius(w)
    M = w.run(db33.plug_moment, q, r) if r else w.run(caisson_statics.plate_moment, q, *caissons.largest_well(w))
    return w.run(clauses.plug_limit, h, M, w.run(concrete.concrete_strengths, w.setting("caisson.plug_grade")).f_t)


@check(clauses.flotation, "caisson")
def check_flotation(w: Working) -> Comparison:
    F_w = caissons.flood_uplift(w)
    if w.flag("caisson.filled_wet") and w.number("caisson.fill_gamma") >= WATER_UNIT_WEIGHT:
        raise NotApplicable(_NEVER_EMPTY)
    return w.run(clauses.flotation, caissons.sealed_weight(w), F_w)


@measure("bridge.ledge", "Width of the ledge round the pier", "沉井顶面襟边宽度", "m")
def ledge(w: Working) -> float:
    if not (stem := substructure.stem_plan(w)).area:
        raise Missing(_NO_STEM)
    top = caissons.shape_of(w).top
    return round(float(top.exterior.distance(stem)), 3) if top.contains(stem) else 0.0


@measure("bridge.on_rock", "The base rests on rock", "基底为岩石", type="flag")
def rests_on_rock(w: Working) -> bool:
    return ground.is_bedrock(bases.bearing_soil(w))
