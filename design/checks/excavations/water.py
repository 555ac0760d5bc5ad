"""Burst by confined water, and piping round the cut-off."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from design.checks.common import soils
from design.checks.excavations.aquifers import PERMEABLE, Aquifer, aquifers_of, is_confined
from design.checks.excavations.cut_offs import cut_off_toe, is_walled_off
from design.checks.excavations.depth import depth_of, floor_of, low_spots, whole_profile
from design.checks.excavations.layout import layout_of
from design.checks.excavations.wells import NO_WELLS, Well, is_pumped, wells_of
from design.clauses.outcomes import Ask, Cases, Comparison, Missing, NotApplicable
from design.engine.inputs import Threshold
from design.engine.profile import Profile
from design.engine.working import Working
from geometry.pits.parts import DesignSection
from schemas.text import Text

_WITH_THE_SIDES = Text(
    "The floor under this face is checked with the pit's sides.", "该坡面以下的坑底随基坑侧壁一并验算。"
)
_OPENED = Text(
    "The floor is dug into confined water, which no wells lower and no cut-off seals.",
    "坑底已挖入承压含水层，且未设降水井，帷幕也未将其隔断。",
)
_NOT_LOWERED = Text(
    "The floor is dug into confined water, and nothing shows that its head falls in the pit: model wells, or a full cut-off.",
    "坑底已挖入承压含水层，坑内水头能否降低未经证实：请建出降水井或落底式帷幕。",
)
_NO_AQUIFER_BELOW = Text("No water under pressure lies within reach below the floor.", "坑底以下影响范围内没有承压水。")
_NO_AQUIFER_CUT = Text("The pit cuts no water-bearing layer below its water level.", "基坑未挖至水位以下的含水层。")
_WELLS_INSTEAD = Text("There is no cut-off, and wells lower the water outside too.", "未设帷幕，坑内外均由井点降水。")
_NO_WATER_LEVEL = Text(
    "No borehole gives a water level, though the pit has wells or permeable soil: give it in the logs or as `water_level`. "
    "For dry ground, give a level below the logs.",
    "基坑设有降水井或存在透水土层，但各钻孔均未给出地下水位：请在钻孔资料或 `water_level` 中给出；确无地下水时取孔底以下的标高。",
)
_BURST_REACH = Threshold(
    "reach of a burst", 3.0, "",
    Text("an aquifer of unknown head counts within this many depths of the pit below its floor", "水头未知的含水层在坑底以下该倍数坑深以内时验算突涌"),
)  # fmt: skip


def cover_weight(w: Working, profile: Profile, top: float, bottom: float) -> float:
    layers = profile.between(top, bottom)
    gammas = [w.soil(each.soil, "gamma") for each in layers]
    w.terms(gamma_i=gammas, h_i=[each.thickness for each in layers])
    return sum(each.thickness * gamma for each, gamma in zip(layers, gammas, strict=True)) / (top - bottom)


def is_sealed(w: Working, section: DesignSection, aquifer: Aquifer) -> bool:
    """Whether the cut-off passes through an aquifer on every side. Water that enters by one side reaches them all."""
    if (toe := cut_off_toe(w, section)) is None or toe >= aquifer.bottom:
        return False
    own, names = w.aside(), {layer.soil.layer for layer in aquifer.layers}
    return all(
        (toe := cut_off_toe(own, side)) is not None and toe < each.bottom
        for side in layout_of(w.site).sides_of(section.pit)
        for each in aquifers_of(own, side)
        if any(layer.soil.layer in names for layer in each.layers) and each.top > aquifer.bottom
    )


def wells_serving(w: Working, section: DesignSection, aquifer: Aquifer) -> list[Well]:
    """Wells outside a cut-off that seals an aquifer do nothing for the pit."""
    wells = wells_of(w)
    outside = {well for well in wells if is_walled_off(w.site, section.pit, well.at)}
    return [well for well in wells if well not in outside] if outside and is_sealed(w, section, aquifer) else wells


def covered_aquifers(w: Working, section: DesignSection) -> list[tuple[Aquifer, float]]:
    """The aquifers under the floor, each with its head while digging. Relief wells lower the first one's only."""
    found = [(each, each.head) for each in aquifers_of(w, section) if each.top < floor_of(w, section) - 1e-6]
    if found and (relieved := w.optional("dewatering.head")) is not None:
        found[0] = found[0][0], min(relieved, found[0][1])
    return found


def doubt_head(w: Working, aquifer: Aquifer) -> None:
    """Water under a cover may rise above the water table, and above the ground."""
    if not aquifer.is_measured:
        soil = aquifer.layers[0].soil
        cause = Text(
            f"Give `head_level` for layer {soil.label} in the soil table: the boreholes' water level is not its confined head.",
            f"请在土层参数表中给出土层 {soil.label} 的 `head_level`：钻孔水位不是其承压水头。",
        )
        w.cannot_pass(Missing(cause, ask=Ask("soils", "head_level", soil.layer)))


def _require_water_level(w: Working, profile: Profile, floor: float, depth: float) -> None:
    """Logs with no water level do not prove that a pit with wells, or in or over permeable soil, is dry."""
    if profile.water_level is not None:
        return
    bottom = max(floor - w.site.threshold(_BURST_REACH) * depth, profile.end)
    headless = [each.soil for each in profile.between(profile.level, bottom) if "head_level" not in each.soil.values]
    has_wells = wells_of(w) or w.optional("dewatering.method") in ("wells", "wellpoints")
    has_head = any("head_level" in layer.soil.values for layer in profile.layers)
    if any(soils.soil_type(soil) in PERMEABLE for soil in headless) or (has_wells and not has_head):
        w.cannot_pass(missing := Missing(_NO_WATER_LEVEL, ask="water_level"))
        if not has_head:
            raise missing


class Burst(NamedTuple):
    """The head over an aquifer's top, and the thickness and unit weight of its cover. A `local` dig is a small one."""

    head: float
    cover: float
    gamma: float
    is_local: bool


def is_relieved(w: Working, section: DesignSection, aquifer: Aquifer, head: float) -> bool:
    """Whether wells reach into an aquifer, and below the level to which its head is to be lowered."""
    return head < aquifer.head and any(well.toe < min(aquifer.top, head) for well in wells_serving(w, section, aquifer))


def _head_reached(w: Working, section: DesignSection, aquifer: Aquifer, relieved: float) -> float:
    if relieved < aquifer.head and not wells_of(w):
        w.cannot_pass(Missing(NO_WELLS, ask="dewatering.wells"))
        return relieved
    return relieved if is_relieved(w, section, aquifer, relieved) else aquifer.head


def opened_aquifers(w: Working, section: DesignSection, floor: float) -> list[Aquifer]:
    """The confined water that a floor is dug into, where no wells lower it and no cut-off seals it."""
    profile, wells = whole_profile(w, section), wells_of(w)
    # Wells that are not yet given are asked for in the check of drawdown.
    is_lowered = is_pumped(w) and (not wells or any(well.toe < floor for well in wells))
    return [
        each
        for each in aquifers_of(w, section)
        if each.holds(floor) and is_confined(profile, each) and not (is_lowered or is_sealed(w, section, each))
    ]


def doubt_lowering(w: Working, section: DesignSection) -> None:
    """A side is analysed with its pit drained, so it cannot pass while confined water runs in unchecked."""
    if section.foot is None and opened_aquifers(w.aside(), section, floor_of(w, section)):
        w.cannot_pass(Missing(_NOT_LOWERED, ask="dewatering.wells"))


def _bursts(w: Working, section: DesignSection, floor: float, is_local: bool) -> Iterator[Burst]:
    profile, depth = whole_profile(w, section), depth_of(w, section)
    for aquifer, head in covered_aquifers(w, section):
        cover = floor - aquifer.top
        if (
            cover > 1e-6
            and aquifer.top < head
            and (aquifer.is_measured or cover < w.site.threshold(_BURST_REACH) * max(depth, head - floor))
        ):
            doubt_head(w, aquifer)
            head = _head_reached(w, section, aquifer, head)
            yield Burst(head - aquifer.top, cover, cover_weight(w, profile, floor, aquifer.top), is_local)
    for aquifer in opened_aquifers(w, section, floor):
        w.note(_OPENED)
        yield Burst(aquifer.head - floor, 0.0, w.soil(aquifer.layers[0].soil, "gamma"), is_local)


def judge_burst(w: Working, section: DesignSection, judge: Callable[[Working, Burst], Comparison]) -> Comparison:
    """The worst aquifer under the floor, and under each lower spot that lies nearest to this side.

    Where there is none, the log must reach one depth of the pit below the floor to show that.
    """
    if not section.is_side:
        raise NotApplicable(_WITH_THE_SIDES)
    profile, floor, depth = whole_profile(w, section), floor_of(w, section), depth_of(w, section)
    _require_water_level(w, profile, floor, depth)
    floors = [(floor, False), *low_spots(w, section)]
    cases = [(level, burst) for level, is_local in floors for burst in _bursts(w, section, level, is_local)]
    if not cases:
        is_wet = profile.water_level is not None and profile.water_level > floor
        ends_in_soil = soils.soil_type(profile.layers[-1].soil) != "rock"
        if is_wet and ends_in_soil and profile.end > floor - depth + 0.01:
            raise profile.too_short(floor - depth)
        raise NotApplicable(_NO_AQUIFER_BELOW)

    def share(case: tuple[float, Burst]) -> float:
        used = judge(w.aside(), case[1]).utilisation
        return 1e9 + case[1].head if used is None else used

    level, burst = max(cases, key=share)
    w.given("floor level", level, "m", "derived")
    return judge(w, burst)


class Seepage(NamedTuple):
    """Heights from the floor: up to the `head` and to the `wet` top of the aquifer, and down to the cut-off's `toe`."""

    head: float
    wet: float
    toe: float
    buoyant_weight: float


def judge_seepage(w: Working, section: DesignSection, judge: Callable[[Working, Seepage], Comparison]) -> Comparison:
    """Piping where water-bearing soil is dug into. Without a cut-off, wells may lower the water outside instead.

    The head of a confined layer is asked for if the check would fail with the water up at the ground.
    """
    profile, floor = whole_profile(w, section), floor_of(w, section)
    cut = Cases(
        (each for each in aquifers_of(w, section) if each.top >= floor - 1e-6 and each.head > max(floor, each.bottom)),
        _NO_AQUIFER_CUT,
    )
    toe = cut_off_toe(w, section)
    if toe is None and w.optional("dewatering.method") in ("wells", "wellpoints"):
        if not (wells := wells_of(w)):
            raise Missing(NO_WELLS, ask="dewatering.wells")
        if min(well.toe for well in wells) <= max(floor, cut[-1].bottom) + 0.1:
            raise NotApplicable(_WELLS_INSTEAD)
    head, toe = max(aquifer.head for aquifer in cut), min(floor if toe is None else toe, floor)
    path = profile.between(min(head, profile.level), toe)
    weight = sum(layer.thickness * w.unit_weight(layer.soil, submerged=True) for layer in path)
    buoyant = weight / sum(layer.thickness for layer in path)
    seepage = Seepage(head - floor, min(head, cut[0].top) - floor, floor - toe, buoyant)
    unknown = [aquifer for aquifer in cut if not aquifer.is_measured and is_confined(profile, aquifer)]
    if unknown and not judge(w.aside(), seepage._replace(head=max(head, profile.level) - floor)).holds:
        doubt_head(w, unknown[0])
    return judge(w, seepage)
