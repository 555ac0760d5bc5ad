"""Downdrag on a bridge's piles (6.3.2)."""

from typing import Literal, NamedTuple

from design.checks.bridges import approach_fill, ground, pile_capacity, pile_resistances, pile_types
from design.checks.bridges.pile_forces import force_in, pile_loads, resistance_factor
from design.checks.common import soils
from design.checks.piles import piles
from design.checks.piles.ground import collapses_unloaded, is_unconsolidated
from design.clauses.outcomes import Cases, Comparison, Missing, NotApplicable
from design.engine.asking import missing_boreholes
from design.engine.inputs import Threshold
from design.engine.profile import Layer, WaterLevel
from design.engine.registry import Gate, check
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3363 import pile_capacity as clauses
from design.standards.jtg3363 import pile_tables
from schemas.ground import Soil
from schemas.loads import Combination
from schemas.text import Text

_NO_SETTLING_SOIL = Text(
    "No soft or loose layer shows where the settling soil ends: give `piles.neutral_depth`.",
    "无法由土层判定沉降土层的下限：请给出 `piles.neutral_depth`。",
)
_NO_NEGATIVE_FRICTION = Text(
    "A layer with no shaft resistance in the survey is not marked as one that drags a pile.",
    "勘察未给出侧阻力的土层，不按勘察指明的负摩阻力土层计。",
)
_STATED_FREE = Text("The basis says that the ground does not drag the piles down.", "设计依据指明不产生负摩阻力。")
_NOTHING_SETTLES = Text(
    "The shaft passes no soft soil under fill or a surcharge, and no soil that settles under its own weight.",
    "桩周没有受填土或堆载作用的软土，也没有在自重下沉降的土层。",
)
_RAISED_GROUND = Threshold(
    "raised ground", 0.5, "m",
    Text("finished ground higher than this above the boreholes is a surcharge", "设计地面高出孔口超过此值时按堆载计"),
)  # fmt: skip
_THICK_FILL = Threshold(
    "new fill over soft soil", 3.0, "m",
    Text("so much loose or recent fill in the logs makes soft soil drag a bridge's piles", "松散或新近填土达到此厚度时，软土对桥梁基桩产生负摩阻力"),
)  # fmt: skip


def _negative_friction(w: Working, soil: Soil) -> float:
    """The size of the negative friction that the survey gives a layer; else zero."""
    return max(-(w.aside().soil_optional(soil, "qsk", if_absent=_NO_NEGATIVE_FRICTION) or 0.0), 0.0)


def _settles_unloaded(w: Working, soil: Soil) -> bool:
    """Whether it is loess that collapses under its own weight, or has a negative friction in the survey."""
    return collapses_unloaded(soil) or _negative_friction(w, soil) > 0


def _settles(w: Working, soil: Soil) -> bool:
    is_loose = soils.soil_type(soil) == "fill" or soils.density(soil) == "loose"
    return is_loose or ground.is_soft(w, soil) or _settles_unloaded(w, soil)


def _surcharge(w: Working) -> float:
    cap = piles.carrier(w)
    if (given := w.optional("piles.surcharge")) is not None:
        return float(given)
    finished = w.optional("ground_level")
    is_raised = finished is not None and finished > w.profile().level + w.threshold(_RAISED_GROUND)
    if is_raised or w.optional("surface_loads"):
        return w.number("piles.surcharge")
    height = approach_fill.fill_height(cap)
    return height * cap.number("bridge.fill_gamma") if height else 0.0


def _lies_under_new_fill(w: Working, soft: Layer) -> bool:
    """Whether thick new fill lies on a soft layer. The fill beside and above the cap counts too."""
    above = w.profile().between(ground.local_line(w), soft.top)
    fill = sum(layer.thickness for layer in above if is_unconsolidated(layer.soil))
    return fill > 0 and fill >= w.threshold(_THICK_FILL)


@shared
def _settling_layers(w: Working) -> list[Layer]:
    """The layers along the shaft that settle. Raises NotApplicable where nothing makes them drag the pile."""
    layers = [layer for layer in pile_types.along(w) if _settles(w.aside(), layer.soil)]
    if w.optional("piles.downdrag") or any(_settles_unloaded(w, layer.soil) for layer in layers):
        return layers
    soft = [layer for layer in layers if ground.is_soft(w.aside(), layer.soil)]
    if not (soft and (_lies_under_new_fill(w, soft[-1]) or _surcharge(w) > 0)):
        raise NotApplicable(_NOTHING_SETTLES)
    return layers


def _neutral_level(w: Working, settling: list[Layer]) -> float:
    if (depth := w.optional("piles.neutral_depth")) is not None:
        return max(piles.top_level(w) - float(depth), pile_types.tip_level(w))
    if not settling:
        raise Missing(_NO_SETTLING_SOIL, ask="piles.neutral_depth")
    kind, line = ground.type_of(w, pile_types.tip_soil(w)), pile_types.line(w)
    tip: Literal["fine", "sand", "gravel", "rock"] = (
        "sand" if kind in soils.SANDS else "gravel" if kind in soils.GRAVELS else "rock" if kind == "rock" else "fine"
    )
    in_loess = any(collapses_unloaded(each.soil) for each in settling)
    return line - w.run(pile_tables.neutral_ratio, tip, in_loess) * (line - settling[-1].bottom)


def _drag_coefficient(w: Working, soil: Soil) -> float:
    if (given := w.soil_optional(soil, "xi_n")) is not None:
        return given
    kind = ground.type_of(w, soil)
    row: Literal["soft", "fine", "sand", "loess"] = (
        "sand" if kind in (*ground.COARSE, "fill", "unknown") else "loess" if kind == "loess" else "fine"
    )
    return w.run(
        pile_tables.drag_coefficient,
        "soft" if ground.is_soft(w, soil) else row,
        pile_types.is_driven(w) or kind == "fill",
    )


@shared
def _downdrag(w: Working) -> tuple[float, float]:
    """The downdrag Nn and the capacity below the neutral point. Nn is at most the weight on and in the pile's soil."""
    neutral, surface, p = _neutral_level(w, _settling_layers(w)), ground.local_line(w), _surcharge(w)
    layers = w.profile().between(pile_types.line(w), neutral, w.profile().water_level)
    N_n = w.run(
        clauses.downdrag, piles.shaft(w).perimeter, [_drag_coefficient(w, each.soil) for each in layers], p,
        [ground.mean_weight(w, surface, each.bottom, True, flooded=False) for each in layers], [surface - each.middle for each in layers],
        [pile_resistances.friction(w, each) or _negative_friction(w, each.soil) for each in layers], [each.thickness for each in layers],
    )  # fmt: skip
    if len(piles.group_of(piles.carrier(w.aside())).piles) > 1:
        stress = p + ground.mean_weight(w, surface, neutral, True, flooded=False) * (surface - neutral)
        N_n = min(N_n, w.given("tributary weight", stress * piles.spacing(w) ** 2, "kN", "derived"))
    w.value("Nn_kN", N_n)
    return N_n, pile_capacity.capacity_below(w, neutral)


def _may_drag(w: Working) -> bool:
    if (stated := w.optional("piles.downdrag")) is False:
        raise NotApplicable(_STATED_FREE)
    if not w.site.soils:
        raise missing_boreholes()
    return bool(stated) or any(_settles(w.aside(), soil) for soil in w.site.soils.values())


class Dragged(NamedTuple):
    """Scour takes friction from a pile, but also the soil that drags it, so both states of the bed are tried."""

    loads: Combination
    water: WaterLevel

    @property
    def combination(self) -> str:
        return self.loads.combination


def _is_dragged(w: Working) -> bool:
    try:
        _settling_layers(w)
    except NotApplicable:
        return False
    return True


def _dragged_loads(w: Working) -> Cases[Dragged]:
    states: list[WaterLevel] = ["high"] if ground.stated_line(w) is None else ["high", "low"]
    dragging = Cases((water for water in states if _is_dragged(w.under(water))), _NOTHING_SETTLES)
    return Cases((Dragged(each, water) for water in dragging for each in pile_loads(w)), _NOTHING_SETTLES)


@check(clauses.downdrag_limit, "pile", over=_dragged_loads, only_if=Gate(_may_drag, _NOTHING_SETTLES))
def check_downdrag(w: Working, case: Dragged) -> Comparison:
    N_n, R_a = _downdrag(w.under(case.water))
    if piles.tested(w, "Ra") is not None:
        R_a = min(R_a, pile_capacity.capacity(w))
    N, gamma_R = force_in(w, case.loads), resistance_factor(w, case.loads)
    return w.run(clauses.downdrag_limit, N, pile_types.net_weight(w), N_n, gamma_R, R_a)
