"""What the checks of any standard ask about a caisson: its shape, its stages and its weight."""

from collections.abc import Callable
from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

from design.checks.common.surface_loads import surcharge_beside
from design.clauses.clause import Clause
from design.clauses.maths import atan
from design.clauses.outcomes import Cases, Missing, NotApplicable, OutOfRange
from design.engine.asking import missing_soil_value
from design.engine.inputs import Threshold
from design.engine.profile import Layer
from design.engine.sharing import shared
from design.engine.working import Working
from geometry.caissons import Caisson, caisson_of, wall_lines
from schemas.exhibits import Diagram, Series
from schemas.ground import WATER_UNIT_WEIGHT, Soil
from schemas.text import Text

NOT_FLOATED = Text("A caisson is built in place, and is not floated.", "沉井按就地制作、不浮运计。")
ABOVE_WATER = Text("The caisson's base lies above the water.", "沉井底面位于水位以上。")

_FAST_SINKING = Threshold(
    "large sinking factor", 1.25, "",
    Text("above it a caisson may plunge in any soil", "下沉系数大于此值时，各类土中均验算下沉稳定"),
)  # fmt: skip
_SINKS_SLOWLY = Text(
    "The caisson cannot plunge: its sinking factor is not large, and it meets no soft soil.",
    "下沉系数不大且未遇软弱土层，不会突沉。",
)
_NO_FLOOD = Text("The highest water round a caisson is the design water level.", "沉井的最高水位按设计水位取用。")
_NO_WATER_LEVEL = Text(
    "No borehole gives a water level: give it in the logs or as `water_level`. For dry ground, give a level below the caisson.",
    "各钻孔均未给出地下水位：请在钻孔资料或 `water_level` 中给出；确无地下水时取沉井底面以下的标高。",
)
_UNCONFINED = Text("Round a caisson, a layer's water stands at the water table.", "沉井周围土层的水头取地下水位。")
_NOT_CLOSED = Text("Model the caisson as one closed solid.", "请将沉井建为封闭实体。")
_NO_WELLS = Text(
    "The caisson is modelled solid: model its wells, so that its walls can be measured.",
    "沉井模型为实心：请建出井孔，以便量取井壁。",
)
_NOT_SUNK = Text(
    "The caisson does not reach the ground: check the boreholes' levels and `site.datum`.",
    "沉井未进入土层：请核对钻孔标高及 `site.datum`。",
)
_TOO_SHORT = Text("`caisson.lifts` must add up to the caisson's height.", "`caisson.lifts` 之和应等于沉井高度。")
_HIGH_END = Text("the high end of the standard's table, against sinking", "验算下沉时取规范表列高值")
_LOW_END = Text("the low end of the standard's table", "取规范表列低值")
_WIDE_TREAD = Text("`caisson.tread` must be less than the wall's thickness.", "`caisson.tread` 应小于井壁厚度。")


class Edge(NamedTuple):
    """The cutting edge: its tread, the height of its bevel, its thickness at the root and the bevel's angle."""

    a: float
    h_1: float
    t: float
    alpha: float

    @property
    def bevel(self) -> float:
        return self.t - self.a


class Stage(NamedTuple):
    """The caisson built to `height`, with its tread at `level`."""

    number: int
    height: float
    level: float

    @property
    def detail(self) -> str:
        return f"#{self.number}, {self.level:.2f} m"


@shared
def shape_of(w: Working) -> Caisson:
    try:
        return caisson_of(w.element.shape)
    except ValueError:
        raise Missing(_NOT_CLOSED) from None


def hollow(w: Working) -> Caisson:
    if not (caisson := shape_of(w)).body.wells:
        raise Missing(_NO_WELLS)
    return caisson


@shared
def edge_of(w: Working) -> Edge:
    caisson = hollow(w)
    t = w.measured("t", caisson.body.wall)
    if caisson.edge_height:
        a, h_1 = w.measured("a", round(caisson.shell[0].wall - 4e-4, 3)), w.measured("h_1", caisson.edge_height)
    else:
        a, h_1 = w.number("caisson.tread"), w.number("caisson.edge_height")
    if a >= t:
        raise OutOfRange(_WIDE_TREAD, ask="caisson.tread")
    return Edge(max(a, 0.0), h_1, t, atan(h_1 / (t - a)))


def plug_thickness(w: Working) -> float:
    modelled = shape_of(w).plug
    return w.measured("plug", modelled) if modelled else w.number("caisson.plug")


def depth(w: Working) -> float:
    if (embedded := w.profile().level - w.element.shape.z_bottom) <= 0:
        raise OutOfRange(_NOT_SUNK)
    return embedded


def lifts(w: Working) -> list[float]:
    height = hollow(w).height
    given = list(w.optional("caisson.lifts") or [height])
    if abs(sum(given) - height) > 0.05:
        raise OutOfRange(_TOO_SHORT, Text(f"That is {height:.2f} m.", f"沉井高度为 {height:.2f} m。"), "caisson.lifts")
    return given


@shared
def stages(w: Working) -> Cases[Stage]:
    """The stages of sinking: each lift when it is cast, at each layer's bottom, and when its top reaches the surface."""
    profile, final = w.profile(), w.element.shape.z_bottom
    surface, reached = max(profile.level, profile.water_level or profile.level), final + depth(w)
    heights = list(accumulate(lifts(w)))
    found: list[Stage] = []
    for number, height in enumerate(heights, 1):
        end = final if number == len(heights) else max(surface - height, final)
        if end < reached - 1e-6 or number == len(heights):
            passed = [layer.bottom for layer in profile.layers if end + 1e-3 < layer.bottom < reached - 1e-3]
            start = [reached] if found else []
            found += [Stage(number, height, level) for level in dict.fromkeys((*start, *passed, end))]
            reached = end
    return Cases(found, _NOT_SUNK)


def weight_at(w: Working, stage: Stage) -> float:
    return w.number("concrete.gamma") * w.measured("V", hollow(w).shell_volume(0, stage.height), "m³")


def buoyancy_at(w: Working, stage: Stage) -> float:
    """The buoyancy of the walls under water. There is none where the ground is dewatered from outside."""
    water = w.profile().water_level
    if water is None or water <= stage.level or w.setting("caisson.sinking") == "dewatered":
        return 0.0
    immersed = hollow(w).shell_volume(0, min(water - stage.level, stage.height))
    w.terms(V_w=immersed)
    return WATER_UNIT_WEIGHT * immersed


def sunk_depth(w: Working, stage: Stage) -> float:
    return min(w.profile().level - stage.level, stage.height)


def rubbing_layers(w: Working, stage: Stage) -> list[Layer]:
    return w.profile().between(stage.level + sunk_depth(w, stage), stage.level)


def mean_perimeter(w: Working, low: float, high: float) -> float:
    """The mean perimeter of the outer face between two heights above the tread; each step counts with its lower end."""
    caisson = hollow(w)
    marks = [low, *(x for x in caisson.steps if low < x < high), high]
    starts = [0.0, *caisson.steps]
    lengths = (caisson.at(max(x for x in starts if x <= a + 1e-6)).outer.length * (b - a) for a, b in pairwise(marks))
    return sum(lengths) / (high - low)


def wall_friction(w: Working, soil: Soil, table: Clause[..., float], row: str | None, high: bool) -> float:
    """The friction on the wall: that of a slurry jacket, the survey's, or an end of the standard's range."""
    if w.optional("caisson.slurry"):
        row = "slurry"
    elif (given := w.soil_optional(soil, "q_caisson")) is not None:
        return soil.ranges["q_caisson"][high] if "q_caisson" in soil.ranges else given
    if row is None:
        raise missing_soil_value(soil, "q_caisson")
    return w.assume("q_caisson", w.run(table, row, high), "kPa", _HIGH_END if high else _LOW_END, soil.label)


def require_fast_sinking(w: Working, weight: float, friction: float) -> None:
    """Ends the check against plunging in firm soil, unless the weight is much more than the friction."""
    if weight <= w.threshold(_FAST_SINKING) * friction:
        raise NotApplicable(_SINKS_SLOWLY)


def sinking_diagram(w: Working, friction: Callable[[Working, Stage], float]) -> Diagram:
    found, ballast = stages(w), w.optional("caisson.ballast") or 0.0
    levels = [w.profile().level, *(each.level for each in found)]
    driving = [
        weight_at(w, each) + ballast - buoyancy_at(w, each) for each in (found[0]._replace(level=levels[0]), *found)
    ]
    series = (
        Series.of(Text("Weight less buoyancy", "扣除浮力后的重力"), driving, levels),
        Series.of(Text("Friction", "井壁摩阻力"), [0.0, *(friction(w, each) for each in found)], levels, "limit"),
    )
    return Diagram(
        Text("Sinking, stage by stage", "逐节下沉过程"),
        Text.same("kN"),
        Text("Level of the tread (m)", "刃脚标高 (m)"),
        series,
    )


def wall_levels(w: Working) -> list[float]:
    """The levels at which the pressure on the wall may peak: above the edge's band, and at each layer's bottom."""
    edge, profile = edge_of(w), w.profile()
    lowest = w.element.shape.z_bottom + edge.h_1 + edge.t
    return [lowest, *(each.bottom for each in profile.layers if lowest < each.bottom < w.element.shape.z_top)]


def cross_wall_area(w: Working) -> float:
    """The area of the cross walls, if they are meant to rest on the soil."""
    body = hollow(w).body
    if not w.flag("caisson.cross_walls_bear"):
        return 0.0
    return w.measured("A_1", body.plan.intersection(body.outer.buffer(-body.wall - 1e-3)).area, "m²")


def line_weight(w: Working, stage: Stage) -> float:
    """The weight on a metre of the wall's centre line, less buoyancy when digging under water."""
    body = hollow(w).body
    afloat = buoyancy_at(w, stage) if w.setting("caisson.sinking") == "wet" else 0.0
    weight, length = weight_at(w, stage), body.outer.buffer(-body.wall / 2, join_style="mitre").length
    w.terms(G_k=weight, F_fw=afloat, u_0=length)
    return (weight - afloat) / length


def confined_head(w: Working, soil: Soil) -> float | None:
    return w.soil_optional(soil, "head_level", if_absent=_UNCONFINED)


def water_depth(w: Working, z: float) -> float:
    """The head of water on the wall at a level: the water table's, or that of a confined layer there."""
    profile = w.profile()
    heads = [confined_head(w, layer.soil) for layer in profile.layers if layer.bottom - 1e-3 <= z < layer.top]
    return max([0.0, *(level - z for level in (profile.water_level, *heads) if level is not None)])


def _confined_at_base(w: Working) -> float:
    """The head with which confined water at or below the base lifts it, less the weight of the soil between them."""
    profile, base, found = w.profile(), w.element.shape.z_bottom, 0.0
    for layer in profile.layers:
        if layer.bottom < base and (head := confined_head(w, layer.soil)) is not None and head > base:
            top = min(layer.top, base)
            cover = sum(each.thickness * w.soil(each.soil, "gamma") for each in profile.between(base, top))
            found = max(found, head - top - cover / WATER_UNIT_WEIGHT)
    return found


def head_under(w: Working) -> float:
    """The head of water under the plug."""
    return max(water_depth(w, w.element.shape.z_bottom), _confined_at_base(w))


def stress_beside(w: Working, z: float) -> float:
    """The vertical stress in the soil against the wall, with any surface load no farther away than the level is deep."""
    level = w.profile().level
    return w.overburden(min(z, level)) + surcharge_beside(w, shape_of(w).foot, level - z)


def wall_radius(w: Working) -> float | None:
    """The radius to the middle of the wall of a round caisson."""
    caisson = hollow(w)
    return caisson.diameter and w.measured("r_D", (caisson.diameter - caisson.body.wall) / 2)


def open_radius(w: Working) -> float | None:
    """The wall's radius, if the caisson is round and has no cross walls."""
    return wall_radius(w) if len(hollow(w).body.wells) == 1 else None


def frame(w: Working) -> tuple[list[float], list[float], float, float]:
    """The spans both ways, and the thickness of the outer and the cross walls."""
    body = hollow(w).body
    between = min((float(a.distance(b)) for a, b in combinations(body.wells, 2)), default=body.wall)
    return *spans(w), body.wall, between


def first_lift(w: Working, factor: float) -> tuple[float, float, list[float], list[float]]:
    """The first lift as a beam: its length, its long walls' weight a metre, and its cross walls' places and weights."""
    along, across, t, t_i = frame(w)
    weight = factor * weight_at(w, Stage(1, lifts(w)[0], 0.0))
    places, inner = [0.0, *accumulate(along)], len(along) - 1
    areas = [sum(across) * each for each in (t, *[t_i] * inner, t)]
    lengthwise = sum(along) * (2 * t + (len(across) - 1) * t_i)
    share = weight / (lengthwise + sum(areas))
    for area in (lengthwise, *dict.fromkeys(areas)):
        w.terms(G_k=weight, A_j=area, Sigma_A=lengthwise + sum(areas))
    return sum(along), share * lengthwise / sum(along), places, [share * each for each in areas]


def hanging_tension(w: Working, even: Clause[..., float], stepped: Clause[..., float], factor: float = 1.0) -> float:
    """The greatest pull in a wall that hangs. A stepped wall is tried at each step and at half its height."""
    caisson, G = hollow(w), factor * weight_at(w, stages(w)[-1])
    gamma, u = factor * w.number("concrete.gamma"), caisson.foot.length
    heights = (*caisson.steps, caisson.height / 2) if caisson.steps else ()
    pulls = [w.run(stepped, gamma * caisson.shell_volume(0, x), G, u, caisson.height, x) for x in heights]
    w.value("hanging_tension_kN", N := max(pulls) if pulls else w.run(even, G))
    return N


def largest_well(w: Working) -> tuple[float, float]:
    """The short and the long span between the walls' centre lines."""
    short, long = sorted(max(each) for each in spans(w))
    return w.measured("l_x", short), w.measured("l_y", long)


def flood_level(w: Working) -> float | None:
    level = w.optional("flotation.level", if_absent=_NO_FLOOD)
    return w.profile().water_level if level is None else float(level)


def displaced(w: Working, water: float | None) -> float:
    """The uplift on the sealed caisson."""
    base = w.element.shape.z_bottom
    return 0.0 if water is None or water <= base else WATER_UNIT_WEIGHT * shape_of(w).outer_volume(0, water - base)


def highest_uplift(w: Working) -> float:
    """The uplift on the sealed caisson from the highest water, or from confined water."""
    return max(displaced(w, flood_level(w)), WATER_UNIT_WEIGHT * _confined_at_base(w) * shape_of(w).foot.area)


def flood_uplift(w: Working) -> float:
    """The highest uplift. Where there is none, a known water level must show that."""
    if not (uplift := highest_uplift(w)):
        raise Missing(_NO_WATER_LEVEL, ask="water_level") if flood_level(w) is None else NotApplicable(ABOVE_WATER)
    return uplift


def floated_height(w: Working) -> float | None:
    """The height of the part that is floated, if any. It is asked for where a heeling moment is given."""
    height = w.optional("caisson.float_height")
    if height is None and w.optional("caisson.heeling_moment", if_absent=NOT_FLOATED) is not None:
        return w.number("caisson.float_height")
    return None if height is None else float(height)


def sealed_weight(w: Working) -> float:
    """The weight of the sealed caisson with empty wells. A plug under a slab counts only if it is tied to it."""
    caisson, volume = hollow(w), w.element.shape.volume
    if not caisson.plug:
        plug, slab = plug_thickness(w), w.optional("caisson.slab") or 0.0
        volume += caisson.void_volume(plug if slab and not w.flag("caisson.plug_tied") else 0.0, plug + slab)
    return w.number("concrete.gamma") * w.measured("V", volume, "m³")


def added_weight(w: Working) -> float:
    """The weight of the plug and the filling in service, where they are not modelled."""
    caisson = shape_of(w)
    if not caisson.body.wells:
        return 0.0
    plug = plug_thickness(w)
    closed = plug + (0.0 if caisson.plug else w.optional("caisson.slab") or 0.0)
    concrete = w.number("concrete.gamma") * caisson.void_volume(0, closed)
    return concrete + w.number("caisson.fill_gamma") * caisson.void_volume(closed, caisson.height)


@shared
def spans(w: Working) -> tuple[list[float], list[float]]:
    """The spans between the walls' centre lines, along the length and across it."""
    along, across = wall_lines(hollow(w))
    return [b - a for a, b in pairwise(along)], [b - a for a, b in pairwise(across)]
