"""Piles in ground that freezes or swells (3.4.3, 5.4.7, 5.4.8)."""

from collections.abc import Callable
from functools import partial

from design.checks.common.foundations import BASIC_OVER_CHARACTERISTIC
from design.checks.piles import gates, head_forces, piles, sections
from design.checks.piles.ground import class_of
from design.checks.piles.jgj94 import uplift
from design.checks.piles.layout import plan_of
from design.checks.piles.uplift import bars_in_tension
from design.clauses.clause import Clause
from design.clauses.outcomes import Ask, Comparison, Missing, NotApplicable, NotChecked
from design.engine.registry import check, measure
from design.engine.working import Working, attempt
from design.standards.jgj94 import heave
from schemas.ground import Soil
from schemas.text import Text

_FROST, _SWELLING = "frost.z0", "piles.swelling_depth"
_NO_FROST = Text("The ground does not freeze round the pile.", "桩周土不冻结。")
_NO_SWELLING = Text("No soil swells round the pile.", "桩周无膨胀土的大气影响急剧层。")
_STILL = Text("The ground neither freezes nor swells round the pile.", "桩周土不冻结、不膨胀。")
_HELD_BY_WEIGHT = Text("The dead load on the pile outweighs the lift.", "基桩所受恒荷载大于上拔力。")
_STRONGEST = Text("Frozen soil with no heave ratio heaves most strongly.", "未给出冻胀率的土按特强冻胀计。")
_NEEDS_DEAD_LOAD = Missing(
    Text(
        "The pile needs the weight on it against the lift of the ground: give loads of kind dead.",
        "基桩需计入上部自重方可抵抗地基土的上拔力：请给出 dead 工况。",
    ),
    ask=Ask("loads", "dead"),
)
_NO_WEIGHT = Text("the pile holds without the weight on it", "不计上部重量即可满足")


def _level(w: Working, name: str) -> float | None:
    """The bottom of the frost or of the swelling, if it lies below the pile's top."""
    if not (w.site.is_given(name) and (depth := w.optional(name))):
        return None
    level = w.profile().level - float(depth)
    return level if level < piles.top_level(w) else None


def active_level(w: Working) -> float | None:
    """The level above which frost or swelling takes the shaft's friction."""
    return min((level for name in (_FROST, _SWELLING) if (level := _level(w, name)) is not None), default=None)


@measure(
    "pile.below_heave", "Length below the frost or the swelling soil", "桩端进入冻深线或大气影响急剧层以下的深度", "m"
)
def below_heave(w: Working) -> float:
    if (level := active_level(w)) is None:
        raise NotApplicable(_STILL)
    return round(level - piles.shaft(w).tip[2], 3)


@measure(
    "pile.in_heaving_soil",
    "The pile's top is in soil that freezes or swells",
    "桩顶位于冻胀或膨胀深度范围内",
    type="flag",
)
def in_heaving_soil(w: Working) -> bool:
    return active_level(w) is not None


def _stress(w: Working, soil: Soil) -> float:
    if (given := w.soil_optional(soil, "tau_sk")) is not None:
        return given
    ratio = w.soil_optional(soil, "heave_ratio", if_absent=_STRONGEST)
    cast = piles.stated_method(w) not in (*sections.PRECAST, "steel")
    cohesive = class_of(soil) not in ("sand", "gravel", "rock")
    return w.run(heave.heave_stress, heave.STRONGEST_HEAVE if ratio is None else ratio, cohesive, cast)


def _frost_force(w: Working) -> float:
    """The soil that heaves most counts over the whole frost depth."""
    if (level := _level(w, _FROST)) is None:
        raise NotApplicable(_NO_FROST)
    z_0, layers = w.number(_FROST), w.profile().between(w.profile().level, level)
    q_f = max(_stress(w, layer.soil) for layer in layers)
    return w.run(heave.frost_force, w.run(heave.depth_factor, z_0), q_f, piles.shaft(w).perimeter, z_0)


def _swelling_force(w: Working) -> float:
    if (level := _level(w, _SWELLING)) is None:
        raise NotApplicable(_NO_SWELLING)
    layers = w.profile().between(piles.top_level(w), level)
    columns = [w.soil(layer.soil, "q_e") for layer in layers], [layer.thickness for layer in layers]
    return w.run(heave.swelling_force, piles.shaft(w).perimeter, *columns)


def _dead_load(w: Working) -> float:
    cap = piles.carrier(w)
    given = cap.combinations("characteristic", "dead")
    pool = (*given, *(case for loads in given for case in loads.cases))
    if not (dead := [loads for loads in pool if loads.actions == {"dead"}]):
        raise _NEEDS_DEAD_LOAD
    return min(head_forces.least_force_on(w, loads) for loads in dead)


def _with_weight(w: Working, judge: Callable[[Working, float], Comparison]) -> Comparison:
    """A pile that holds with nothing on it does not wait for its dead load."""
    if isinstance(attempt(_dead_load, w.aside()), NotChecked) and judge(w.aside(), 0.0).holds:
        return judge(w, w.assume("N_G", 0.0, "kN", _NO_WEIGHT))
    return judge(w, w.given("N_G", _dead_load(w), "kN", "derived"))


def _check_lift(limit: Clause[..., Comparison], force: Callable[[Working], float], w: Working) -> Comparison:
    F, cap, ways = force(w), piles.carrier(w), [uplift.alone(w)]
    if plan_of(cap).count > 1:
        ways.append(uplift.in_block(cap))
    T_k, G_p = min(ways, key=lambda way: way[0] / 2 + way[1])
    return _with_weight(w, lambda w, N_G: w.run(limit, F, T_k, N_G, G_p))


_freezing, _swelling = gates.given(_FROST, otherwise=_NO_FROST), gates.given(_SWELLING, otherwise=_NO_SWELLING)
check(heave.frost_limit, "pile", only_if=_freezing)(partial(_check_lift, heave.frost_limit, _frost_force))
check(heave.swelling_limit, "pile", only_if=_swelling)(partial(_check_lift, heave.swelling_limit, _swelling_force))


@check(heave.bars_limit, "pile", only_if=gates.given(_FROST, _SWELLING, otherwise=_STILL), also="pile-strength")
def check_bars(w: Working) -> Comparison:
    """Bars that stop short of the tip do not count, since 4.1.1 asks for a full cage."""
    forces = [
        force(w)
        for name, force in ((_FROST, _frost_force), (_SWELLING, _swelling_force))
        if _level(w, name) is not None
    ]
    if not forces:
        raise NotApplicable(_STILL)
    if (method := w.setting("piles.method")) == "steel":
        raise NotApplicable(sections.OF_STEEL)

    def judge(w: Working, N_G: float) -> Comparison:
        if max(forces) <= N_G:
            raise NotApplicable(_HELD_BY_WEIGHT)
        pull = w.number("building.gamma_0") * (BASIC_OVER_CHARACTERISTIC * max(forces) - N_G)
        is_tied = method in sections.PRECAST or w.number("piles.cage_length") >= piles.length(w)
        f_y, A_s = bars_in_tension(w)
        return w.run(heave.bars_limit, pull, f_y, A_s if is_tied else 0.0)

    return _with_weight(w, judge)
