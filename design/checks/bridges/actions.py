"""Which combinations the bridge standard checks, and what each holds."""

from fnmatch import fnmatchcase
from typing import Literal

from design.checks.bridges import bents, substructure
from design.checks.common import soils
from design.checks.common.foundations import NO_LOAD as NO_LOAD
from design.clauses.outcomes import Ask, Cases, Missing
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3363 import basic
from design.standards.jtg3363.basic import Stage
from schemas.loads import PERMANENT_KINDS, Action, Combination, Recipe
from schemas.text import Text

EVERYDAY: tuple[Stage, ...] = ("permanent", "everyday")

Weight = Literal["heavy", "dry", "light"]
"""`heavy` presses on the ground. `light` holds against tipping, after scour and with buoyancy; `dry` is that without it."""

_ALONE = Threshold(
    "action without the bridge", 0.1, "",
    Text("a row with less than this share of the usual vertical load holds one action alone", "竖向力小于通常值的该比例的荷载行，按仅含单项作用计"),
)  # fmt: skip
_PART = Threshold(
    "action with part of the bridge", 0.5, "",
    Text("an impact or earthquake with less than this share of the vertical load is added to the other loads", "竖向力小于该比例的偶然或地震作用，与其他荷载组合"),
)  # fmt: skip
_LIQUEFIES_TO = 20.0

_NO_BRAKING = Text("A support with no case of braking takes none.", "未给出制动力工况的墩台，按不承受制动力计。")
_NO_PERMANENT = Text(
    "Name the combinations of permanent actions in `bridge.permanent_combinations`, or give loads of kind dead.",
    "请在 `bridge.permanent_combinations` 中指明仅含永久作用的组合，或给出 dead 类荷载。",
)
_NO_EVERYDAY = Text(
    "No characteristic combination holds permanent actions with traffic alone: give one, as it has stricter limits "
    "than those in `bridge.full_combinations`.",
    "缺少仅含永久作用与汽车、人群荷载的标准组合：请补充，其限值严于 `bridge.full_combinations` 中的组合。",
)
_REDUCED = Text(
    "A frequent combination usually has reduced traffic, and 3.0.6 needs every factor 1.0 with impact: give it so, "
    "as kind characteristic.",
    "频遇组合通常已折减可变作用，而第 3.0.6 条要求各系数取 1.0 并计入冲击：请按此给出，类型写为标准组合。",
)
_WITHOUT_BRIDGE = Text(
    "A combination has next to no vertical load: give it with the permanent actions, or give all loads as load cases.",
    "某组合几乎没有竖向荷载：请连同永久作用一并给出，或将全部荷载按工况给出。",
)
_NO_SEISMIC = Text("No earthquake is checked.", "未验算地震作用。")
_MAY_LIQUEFY = Text(
    "Wet sand or silt may liquefy in the earthquake: set `bridge.liquefaction_assessed = true` once the survey rules "
    "that out, or the soil values allow for it.",
    "饱和砂土或粉土在地震时可能液化：经勘察判定不液化或土层参数已作折减后，请设置 `bridge.liquefaction_assessed = true`。",
)
_NO_CASE = Text("It carries no load.", "没有荷载。")
_NO_IMPACT = Text("No accidental action, such as a ship's impact, is checked.", "未验算船舶撞击等偶然作用。")
_NO_CONSTRUCTION = Text("The loads of the construction stage are not checked.", "未验算施工阶段的荷载。")
_NO_TRAFFIC = Text("a support that has only dead loads carries no traffic", "仅给出恒载的墩台按无汽车、人群荷载计")
_STRICTEST = Text(
    "it is not named in `bridge.full_combinations`, so it has the limits of permanent actions with traffic",
    "未列入 `bridge.full_combinations`，按永久作用与汽车、人群荷载的组合取限值",
)


def _vertical(combination: Combination) -> float:
    return sum(load.N for load in combination.loads)


def _require_whole(w: Working, usual: list[Combination]) -> None:
    """Doubts a ready combination that pushes or bends a foundation which carries no bridge."""
    ready = [each for each in usual if not each.recipe and stage_of(w.aside(), each) != "permanent"]
    greatest = max(map(_vertical, usual))
    for each in ready:
        is_pushed = any(load.Hx or load.Hy or load.Mx or load.My for load in each.loads)
        if is_pushed and abs(_vertical(each)) < _ALONE.value * greatest:
            w.threshold(_ALONE)
            w.cannot_pass(Missing(_WITHOUT_BRIDGE, Text.same(each.combination), Ask("loads", each.kind)))


def _everyday(w: Working, usual: list[Combination]) -> list[Combination]:
    """Where the combination with traffic alone is missing, it is asked for. The lasting loads, which are less, can fail."""
    stages = [stage_of(w.aside(), each) for each in usual]
    if "everyday" in stages:
        return []
    if not any(stage == "full" and not each.recipe for stage, each in zip(stages, usual, strict=True)):
        w.assume("traffic", "none", "", _NO_TRAFFIC)
        return []
    w.cannot_pass(Missing(_NO_EVERYDAY, ask=Ask("loads", "characteristic")))
    return w.optional_combinations("quasi_permanent", if_absent=_NO_EVERYDAY)


def _with_the_bridge(w: Working, rare: Combination, usual: list[Combination]) -> list[Combination]:
    """An impact that is given alone acts with each usual combination (3.0.6), and an earthquake with the everyday ones."""
    least, own = min(map(_vertical, usual)), abs(_vertical(rare))
    if rare.recipe or own >= _PART.value * least:
        return [rare]
    w.threshold(_PART)
    others = [each for each in usual if rare.kind == "accidental" or stage_of(w.aside(), each) in EVERYDAY] or usual
    joined = [
        Combination(f"{each.combination} + {rare.combination}", rare.kind, each.loads + rare.loads, "derived")
        for each in others
    ]
    return joined + [rare] * (own >= _ALONE.value * least)


def _with_traffic_on_fill(w: Working, usual: list[Combination]) -> list[Combination]:
    """Traffic may stand on an abutment's fill while the span has none."""
    support = w.on(bents.beside(w)[0]) if w.element.kind == "bent_cap" else w
    if substructure.support_type(support) != "abutment" or not support.optional("bridge.fill_surcharge"):
        return []
    found = []
    for each in (each for each in usual if stage_of(w.aside(), each) == "permanent"):
        parts = (Action(each.combination, "dead"), Action("q", "live"))
        recipe = Recipe(f"{each.combination} + q", each.kind, "", parts, (1.0, 1.0))
        cases = (each, Combination("q", "live", (), "derived"))
        found.append(Combination(recipe.name, each.kind, each.loads, each.origin, recipe, cases))
    return found


def _require_firm_ground(w: Working) -> None:
    profile = w.profile()
    layers = profile.between(profile.level, max(profile.level - _LIQUEFIES_TO, profile.end), profile.water_level)
    is_loose = (soils.soil_type(e.soil) in (*soils.SANDS, *soils.SILTS) and profile.is_submerged(e.top) for e in layers)
    if any(is_loose) and not w.flag("bridge.liquefaction_assessed"):
        raise Missing(_MAY_LIQUEFY, ask="bridge.liquefaction_assessed")


def combinations(w: Working) -> Cases[Combination]:
    """The combinations to check: a foundation's own, or those on the cap beam of a pile's bent."""
    return own_combinations(bents.loaded(w))


@shared
def own_combinations(w: Working) -> Cases[Combination]:
    """Those of the loads on an element. A ready frequent row can fail, but stands for no characteristic one."""
    found = as_given(w)
    given = w.combinations("characteristic", "frequent")
    whole = {stage_of(w.aside(), each) for each in given if each.kind == "characteristic"}
    for each in found:
        if each.kind == "frequent" and not each.recipe and stage_of(w.aside(), each) not in (*whole, "permanent"):
            w.cannot_pass(Missing(_REDUCED, Text.same(each.combination), Ask("loads", "characteristic")))
    return found


@shared
def as_given(w: Working) -> Cases[Combination]:
    """The same, with frequent rows taken at their word. With every factor 1.0 (3.0.6), load cases give characteristic ones."""
    given = w.combinations("characteristic", "frequent")
    usual = [each for each in given if each.kind == "characteristic" or not each.recipe]
    _require_whole(w, usual)
    if any(each.recipe for each in usual) and not any("braking" in each.actions for each in usual):
        w.assume("braking loads", "none", "", _NO_BRAKING)
    found = [*usual, *_everyday(w, usual), *_with_traffic_on_fill(w, usual)]
    impacts = w.optional_combinations("accidental", if_absent=_NO_IMPACT)
    if quakes := w.optional_combinations("seismic", if_absent=_NO_SEISMIC):
        w.or_doubt(_require_firm_ground, w)
    found += [each for rare in (*impacts, *quakes) for each in _with_the_bridge(w, rare, usual)]
    return Cases((*found, *w.optional_combinations("construction", if_absent=_NO_CONSTRUCTION)), _NO_CASE)


def weight_factor(w: Working, combination: Combination, case: Weight) -> float:
    """The partial factor on the weights that the loads do not hold."""
    return w.run(basic.partial_factor, "dead") if combination.kind == "basic" and case == "heavy" else 1.0


def seismic_factor(w: Working) -> float:
    """What stands for γR in an earthquake."""
    return w.given("gamma_R", float(w.optional("bridge.seismic_factor") or 1.0), "", "derived")


def is_named(w: Working, combination: Combination, setting: str) -> bool:
    patterns = w.aside().optional(setting) or ()
    return any(name == combination.combination or fnmatchcase(combination.combination, name) for name in patterns)


def stage_of(w: Working, combination: Combination) -> Stage:
    if combination.kind == "construction":
        return "construction_thrust" if is_named(w, combination, "bridge.thrust_combinations") else "construction"
    if combination.kind in ("accidental", "seismic"):
        return "accidental"
    if combination.kind == "quasi_permanent":
        return "everyday"
    if actions := combination.actions:
        variable = actions.difference(PERMANENT_KINDS)
        return "permanent" if not variable else "everyday" if variable == {"live"} else "full"
    if is_named(w, combination, "bridge.permanent_combinations"):
        return "permanent"
    if is_named(w, combination, "bridge.full_combinations"):
        return "full"
    return w.assume("actions", "everyday", "", _STRICTEST, combination.combination)


def no_permanent() -> Missing:
    return Missing(_NO_PERMANENT, ask="bridge.permanent_combinations")


def permanent(w: Working) -> list[Combination]:
    if not (found := [each for each in combinations(w) if stage_of(w.aside(), each) == "permanent"]):
        raise no_permanent()
    return found
