"""Each pit's inflow, the drawdown that its wells give, and the settlement of its neighbours."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.excavations.aquifers import Aquifer, aquifers_of
from design.checks.excavations.depth import floor_of, lowest_floor, whole_profile
from design.checks.excavations.layout import NO_PIT, layout_of, per_section
from design.checks.excavations.method import method_of
from design.checks.excavations.neighbours import Neighbour, near_and_far
from design.checks.excavations.register import Criterion
from design.checks.excavations.water import covered_aquifers, doubt_head, is_sealed, wells_serving
from design.checks.excavations.wells import NO_WELLS, Well, is_pumped, water_margin, wells_of
from design.clauses.outcomes import Cases, Comparison, Fails, Missing, NotApplicable
from design.engine.working import Working
from design.standards.jgj120 import dewatering
from geometry.pits.parts import DesignSection, Pit
from schemas.solids import XY
from schemas.text import Text

_NOT_PUMPED = Text("No wells pump the pit.", "基坑未采用井点降水。")
NOTHING_TO_PUMP = Text(
    "No aquifer at or under the floor needs its water lowered, or a cut-off seals it.",
    "坑底及其下的含水层无需降水，或已被帷幕隔断。",
)
_NO_NEIGHBOURS = Text("Nothing stands near the pit.", "基坑周边没有建（构）筑物与管线。")
_FLOODED = Text("The floor lies under water, and nothing lowers it.", "坑底位于含水层水位以下，且未采取降排水措施。")
_TOO_SHORT = Text(
    "No well reaches into the aquifer below the level needed, and none lowers the water below its own toe.",
    "各井均未进入所需水位以下的含水层，水位不能降至井底以下。",
)
_SEALED = Text(
    "A cut-off seals the aquifer, so only the wells inside it count, and they lower the water as far as their toes.",
    "帷幕已隔断含水层，仅计帷幕内的井，水位最多降至井底。",
)
_NO_YIELD = Text("The number of wells is not worked out.", "不计算所需井数。")


class Dig(NamedTuple):
    """A pit that is drained, or with `relief` one whose confined water is lowered."""

    pit: Pit
    sections: list[DesignSection]
    part: str
    relief: bool


class Flow(NamedTuple):
    """`H` is the head above the aquifer's base, `M` its thickness if confined, and `s` the drawdown needed."""

    aquifer: Aquifer
    k: float
    H: float
    M: float | None
    R: float
    s: float


def digs(w: Working) -> Cases[Dig]:
    layout = layout_of(w.site)
    found = (
        Dig(pit, layout.sides_of(pit), f"P{number}{'-R' * relief}", relief)
        for number, pit in enumerate(layout.pits, 1)
        for relief in (False, True)
    )
    return Cases(found, NO_PIT)


def _permeability(w: Working, aquifer: Aquifer, may_be_typical: bool) -> float:
    total, typical = 0.0, method_of(w).typical_permeability if may_be_typical else None
    for layer in aquifer.layers:
        total += layer.thickness * ((typical and typical(w, layer.soil)) or w.soil(layer.soil, "k"))
    return total / (aquifer.top - aquifer.bottom)


def _lowering(w: Working, section: DesignSection, relief: bool) -> tuple[Aquifer, float]:
    """The aquifer that holds the lowest floor, or for relief the first one under the side's; and the drawdown needed."""
    floors = lowest_floor(w, section), floor_of(w, section)
    dug_into = [(each, floor) for floor in floors for each in aquifers_of(w, section) if each.holds(floor)]
    if not (found := covered_aquifers(w, section) if relief else [(each, z - water_margin(w)) for each, z in dug_into]):
        raise NotApplicable(NOTHING_TO_PUMP)
    aquifer, target = found[0]
    if aquifer.head <= target:
        raise NotApplicable(NOTHING_TO_PUMP)
    return aquifer, aquifer.head - target


@per_section
def _flow(w: Working, section: DesignSection, relief: bool, may_be_typical: bool) -> Flow:
    (aquifer, needed), profile = _lowering(w, section, relief), whole_profile(w, section)
    if is_sealed(w, section, aquifer):
        raise NotApplicable(NOTHING_TO_PUMP)
    if relief:
        doubt_head(w, aquifer)
    if aquifer.bottom <= profile.end + 1e-6:
        w.cannot_pass(profile.too_short(profile.end - 1))
    k, height = _permeability(w, aquifer, may_be_typical), aquifer.head - aquifer.bottom
    thickness = aquifer.top - aquifer.bottom if aquifer.head > aquifer.top else None
    w.terms(z_h=aquifer.head, z_t=aquifer.top, z_b=aquifer.bottom, z_r=aquifer.head - needed)
    radius = w.optional("dewatering.radius") or w.run(
        dewatering.influence_radius, needed, k, height, thickness is not None
    )
    return Flow(aquifer, k, height, thickness, radius, needed)


def flow_to(w: Working, dig: Dig, *, may_be_typical: bool = True) -> Flow:
    """The flow at the section that needs the most drawdown."""
    if not is_pumped(w):
        raise NotApplicable(_NOT_PUMPED)
    needs = {}
    for section in dig.sections:
        with suppress(NotApplicable):
            needs[section] = _flow(w.aside(), section, dig.relief, True).s
    return _flow(w, max(Cases(needs, NOTHING_TO_PUMP), key=needs.__getitem__), dig.relief, may_be_typical)


def inflow(w: Working, dig: Dig) -> float:
    flow, area = flow_to(w, dig), w.measured("A", dig.pit.outline.area, "m²")
    if flow.M is None:
        return w.run(dewatering.unconfined_inflow, flow.k, flow.H, flow.s, flow.R, area)
    return w.run(dewatering.confined_inflow, flow.k, flow.M, flow.H, flow.s, flow.R, area)


def wells_needed(w: Working, dig: Dig) -> float:
    return w.run(dewatering.wells_needed, inflow(w, dig), w.number("dewatering.yield"))


def analyse_inflow(w: Working, dig: Dig) -> None:
    w.value("relief_inflow_m3_d" if dig.relief else "inflow_m3_d", inflow(w, dig))
    if w.optional("dewatering.yield", if_absent=_NO_YIELD):
        w.value("relief_wells_needed" if dig.relief else "wells_needed", wells_needed(w, dig))


def _wells(w: Working) -> list[Well]:
    if not (wells := wells_of(w)):
        raise Missing(NO_WELLS, ask="dewatering.wells")
    return wells


def _drawdown(w: Working, flow: Flow, rates: list[tuple[Well, float]], points: list[XY]) -> dewatering.Drawdown:
    most = max(rate for _, rate in rates)
    shares = [rate / most for _, rate in rates] if min(rate for _, rate in rates) < most else []
    wells = [well.at for well, _ in rates]
    return w.run(dewatering.drawdown, wells, points, most, flow.k, flow.H, flow.R, flow.M, shares)


def _rates(w: Working, flow: Flow) -> list[tuple[Well, float]]:
    """Each well's rate: the design's, or what its screen takes in below the lowered level. A dry well gives none."""
    aquifer, rate, radius = flow.aquifer, w.number("dewatering.yield"), w.number("dewatering.screen") / 2
    top = min(aquifer.top, max(aquifer.head - flow.s, aquifer.bottom + 0.01))
    wetted = [(well, round(top - max(well.toe, aquifer.bottom), 3)) for well in _wells(w)]
    lengths = sorted({length for _, length in wetted if length > 0})
    for toe in {max(well.toe, aquifer.bottom) for well, _ in wetted}:
        w.terms(z_u=top, z_l=toe)
    most = {length: w.run(dewatering.well_capacity, radius, length, flow.k) for length in lengths}
    return [(well, min(rate, most[length])) for well, length in wetted if length > 0]


def _refuse_flooding(w: Working, dig: Dig) -> None:
    if not dig.relief and not is_pumped(w) and w.optional("dewatering.method") == "none":
        for section in dig.sections:
            floor = lowest_floor(w.aside(), section)
            if any(each.holds(floor) and floor < each.head for each in aquifers_of(w.aside(), section)):
                raise Fails(_FLOODED)


def _within_cut_off(w: Working, dig: Dig) -> tuple[float, float] | None:
    """Where a cut-off seals all that is to be lowered: how far the wells inside it reach, and how far they must."""
    cases = []
    for section in dig.sections if is_pumped(w) else ():
        with suppress(NotApplicable):
            aquifer, needed = _lowering(own := w.aside(), section, dig.relief)
            if not is_sealed(own, section, aquifer):
                return None
            toes = [well.toe for well in wells_serving(own, section, aquifer) if well.toe < aquifer.top]
            # What lies below the aquifer holds no water to lower.
            needed = min(needed, aquifer.head - aquifer.bottom)
            cases.append((aquifer.head - max(min([aquifer.head, *toes]), aquifer.bottom), needed))
    return min(cases, key=lambda case: case[0] - case[1], default=None)


def check_drawdown(w: Working, dig: Dig, clause: Criterion) -> Comparison:
    """The least drawdown in the pit, with each well at its rate or its capacity. A hanging cut-off only helps."""
    _refuse_flooding(w, dig)
    if sealed := _within_cut_off(w, dig):
        _wells(w)
        w.note(_SEALED)
        return w.run(clause, *sealed)
    flow, outline = flow_to(w, dig), dig.pit.outline
    if not (rates := _rates(w, flow)):
        w.note(_TOO_SHORT)
        deepest = min(well.toe for well in _wells(w))
        return w.run(clause, max(flow.aquifer.head - deepest - 0.01, 0.0) * (deepest < flow.aquifer.top), flow.s)
    x0, y0, x1, y1 = outline.bounds
    grid = np.array(np.meshgrid(np.linspace(x0, x1, 9), np.linspace(y0, y1, 9))).reshape(2, -1).T
    edge = shapely.get_coordinates(shapely.segmentize(outline.exterior, outline.length / 40))
    points = np.vstack([edge, grid[shapely.contains_xy(outline, *grid.T)]])
    least = _drawdown(w, flow, rates, [(x, y) for x, y in points.tolist()]).least
    return w.run(clause, min(least, flow.aquifer.head - min(well.toe for well, _ in rates)), flow.s)


def nearest_point(section: DesignSection, neighbour: Neighbour) -> XY:
    x, y = (
        shapely.get_coordinates(shapely.shortest_line(neighbour.plan, section.line))[0]
        if neighbour.plan
        else section.middle + neighbour.distance * np.array(section.normal)
    )
    return float(x), float(y)


def settlement_at(w: Working, dig: Dig, places: dict[XY, DesignSection]) -> float:
    """The greatest settlement at some points, with every well at its rate. The drawdown fades upward through the aquitard."""
    # A typical permeability is the high end of its range, which gives too little drawdown here.
    flow, rate = flow_to(w, dig, may_be_typical=False), w.number("dewatering.yield")
    found = _drawdown(w, flow, [(well, rate) for well in _wells(w)], list(places))
    profile, lowered = whole_profile(w, list(places.values())[int(found.at_points.argmax())]), found.greatest
    head = min(flow.aquifer.head, profile.level)
    full = flow.aquifer.top if flow.M else head - lowered
    layers = profile.between(head, max(flow.aquifer.bottom, profile.end), full)
    shares = [min((head - layer.middle) / max(head - full, 1e-6), 1.0) for layer in layers]
    stresses = [10 * lowered * share for share in shares]
    w.terms(s_w=lowered, eta_i=shares)
    w.levels(layers)
    return w.run(
        dewatering.settlement,
        1.0,
        stresses,
        [layer.thickness for layer in layers],
        [w.soil(layer.soil, "Es") for layer in layers],
    )


def check_settlement(w: Working, dig: Dig, clause: Criterion) -> Comparison:
    """The settlement at each neighbour's nearest point."""
    flow_to(w.aside(), dig)  # A pit that is not pumped needs nothing more.
    places = {nearest_point(at, each): at for at in dig.sections for each in near_and_far(w.aside(), at)}
    if not places:
        raise NotApplicable(_NO_NEIGHBOURS)
    w.value("dewatering_settlement_mm", settled := settlement_at(w, dig, places))
    return w.run(clause, settled, w.number("dewatering.settlement_limit"))
