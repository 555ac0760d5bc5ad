"""Bending of a cap under several columns or walls, as a beam or plate on its piles."""

from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np

from design.checks.bodies import sections as plate
from design.checks.bodies.added_bars import Added, Demand, added_in, show_added, tell, thickness_for_least_steel
from design.checks.bodies.force_plans import plan_of_cells
from design.checks.bodies.sections import Envelope
from design.checks.bodies.slab import Zone, concrete_in, named, slab_of
from design.checks.bodies.strength import Forces, design_forces
from design.checks.common.basements import is_slab
from design.checks.common.forms import frame_of
from design.checks.common.materials import steel_of
from design.checks.piles import piles
from design.checks.piles.caps import reactions, sections
from design.checks.piles.caps.bending import NO_HOGGING, is_slight, steel_across, strength
from design.checks.piles.caps.method import CAP_METHODS
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.gb50007 import pile_caps
from schemas.solids import XY
from schemas.text import Text

_ISOLATED = Text("It bends as a cap under one column, at the column's faces.", "按柱下独立承台在柱边截面验算受弯。")
_A_BEAM = Text("It is a cap beam.", "为条形承台梁。")
_NOT_A_BEAM = Text("It is not a cap beam.", "不是条形承台梁。")


class Layer(NamedTuple):
    """One direction of the bottom or the top bars in one zone, at a cell where they may be most stressed."""

    axis: int
    top: bool
    zone: Zone
    cell: int
    combination: str
    at: XY

    @property
    def part(self) -> str:
        return f"{'top' if self.top else 'bottom'} {'xy'[self.axis]}"


def _is_along(w: Working, axis: int) -> bool:
    return axis == 0 and sections.is_strip(w)


@shared
def _moments(w: Working, axis: int) -> list[Envelope]:
    forces = design_forces(w)
    return moments_under(w, forces, reactions.factors(w, forces, bending=True), axis)


def moments_under(w: Working, forces: Forces, factors: tuple[float, float], axis: int) -> list[Envelope]:
    """For the bottom and the top bars: over the whole width along a strip, else over h0 and half a pile to each side."""
    slab, cap = slab_of(w), sections.cap_of(w)
    reach = 1e3 if _is_along(w, axis) else np.maximum(slab.thickness - cap.a_s, 0.0) + float(cap.sides.max()) / 2
    return plate.moments_along(slab, forces, factors, axis, reach)


@shared
def _added(w: Working, axis: int, top: bool, number: int) -> Added:
    slab = slab_of(w)
    zone = slab.zones[number]
    if sections.is_strip(w):
        return Added(*np.zeros((2, len(zone.cells))))
    return added_in(w, zone, axis, top=top, depths=slab.thickness[zone.cells] - sections.bar_depth(w, zone.under))


def added_to(w: Working, axis: int, top: bool, zone: Zone) -> Added:
    return _added(w, axis, top, next(at for at, each in enumerate(slab_of(w).zones) if each is zone))


def tell_demand(w: Working, layer: Layer, moments: Envelope, *, for_cracks: bool = False) -> None:
    if w.site.is_choosing_bars and (bar := w.on(layer.zone.under).number("footing.bar_diameter")):
        cover = sections.bar_depth(w, layer.zone.under) - bar / 1000
        cells, has_least = layer.zone.cells, not (layer.top or sections.is_strip(w))
        least = 1500 * thickness_for_least_steel(w, False)[cells] if has_least else None
        tell(Demand(w, layer.zone, layer.axis, layer.top, moments.values[cells], cover, for_cracks, least))


def _layers(w: Working, *, of_strip: bool) -> Cases[Layer]:
    piles.group_of(w)
    if sections.is_strip(w) != of_strip:
        raise NotApplicable(_NOT_A_BEAM if of_strip else _A_BEAM)
    if sections.is_isolated(w):
        raise NotApplicable(_ISOLATED)
    return layers_under(w, design_forces(w), _moments)


def layers_under(w: Working, forces: Forces, moments_of: Callable[[Working, int], list[Envelope]]) -> Cases[Layer]:
    """The mesh alone may be the weaker, just beyond the added steel."""
    axes = (0,) if w.element.kind == "ground_beam" and np.ptp(sections.cap_of(w).places[:, 1]) < 0.1 else (0, 1)
    names, slab, found = forces.combinations, slab_of(w), []
    for axis, top, zone in product(axes, (False, True), slab.zones):
        moments, depths = moments_of(w, axis)[top], slab.thickness[zone.cells] - sections.bar_depth(w, zone.under)
        tensions = moments.values[zone.cells] / np.maximum(depths, 0.01)
        for cell in zone.cells[added_to(w, axis, top, zone).worst_cells(tensions)].tolist():
            found.append(Layer(axis, top, zone, cell, names[moments.states[cell]].combination, slab.place(cell)))
    return Cases(found, _ISOLATED)


def hogs(w: Working) -> bool:
    """Whether a cap beam's top needs bars along it for bending, or another cap's either way."""
    slab = slab_of(w)
    for axis, zone in product((0,) if sections.is_strip(w) else (0, 1), slab.zones):
        moments, f_t = _moments(w, axis)[True].values[zone.cells], concrete_in(w, zone).f_t
        depths = np.maximum(slab.thickness[zone.cells] - sections.bar_depth(w, zone.under), 0.01)
        if not is_slight(w, float((moments / depths**2).max()), f_t, 1.0, 1.0):
            return True
    return False


def beam_layers(w: Working) -> Cases[Layer]:
    return _layers(w, of_strip=True)


def raft_layers(w: Working) -> Cases[Layer]:
    return _layers(w, of_strip=False)


def _title(layer: Layer) -> Text:
    en, zh = ("top", "顶部") if layer.top else ("bottom", "底部")
    way, way_zh = ("short", "短") if layer.axis else ("long", "长")
    return Text(f"Moment for the {en} bars along the {way} side (kN·m/m)", f"{zh}{way_zh}向配筋弯矩（kN·m/m）")


def _plate_bending(w: Working, layer: Layer) -> tuple[float, float]:
    """Moment and strength for each metre, or for the whole width along a strip."""
    (axis, top, zone, cell, _, at), slab = layer, slab_of(w)
    moments, own = _moments(w, axis)[top], w.on(zone.over if top else zone.under)
    reactions.factor(w, reactions.analysed(w).state(moments.states[cell]), bending=True)  # Shows the state.
    b = width_of(w, layer)
    M = w.given("M", float(moments.values[cell]) * b, "kN·m", "derived", named(at))
    h_0 = sections.effective_depth(w, float(slab.thickness[cell]), zone.under)
    w.terms(h=slab.thickness[cell], a_s=slab.thickness[cell] - h_0)
    if top and is_slight(w, M, concrete_in(w, zone).f_t, b, h_0):
        raise NotApplicable(NO_HOGGING)
    depths = np.maximum(slab.thickness[zone.cells] - sections.bar_depth(w, zone.under), 0.01)
    tell_demand(w, layer, moments)
    most = b * float((moments.values[zone.cells] / depths).max())
    w.value(f"As_{layer.part.replace(' ', '_')}_mm2", pile_caps.steel_needed(most, steel_of(own).f_y, 1.0))
    if zone is slab.zones[0] and (is_slab(w) or len(slab.mesh.body) == 1):
        w.show(lambda: plan_of_cells(slab, _title(layer), moments.values, cell))
    return M, strength(own, b, h_0, steel_in(w, layer, b))


def width_of(w: Working, layer: Layer) -> float:
    if not _is_along(w, layer.axis):
        return 1.0
    return sections.cut_at(w, 0, float(frame_of(w).points(np.array(layer.at))[0])).b


def steel_in(w: Working, layer: Layer, b: float) -> float:
    axis, top, zone, cell, *_ = layer
    own = w.on(zone.over if top else zone.under)
    steel = steel_across(w, 0, b, top=top) if _is_along(w, axis) else sections.mesh_area(own, axis, top=top)
    show_added(w, added := added_to(w, axis, top, zone), at := int(np.searchsorted(zone.cells, cell)))
    return steel + float(added.areas[at])


def thickest_added(w: Working, layer: Layer) -> float:
    axis, top, zone, cell, *_ = layer
    return float(added_to(w, axis, top, zone).diameters[np.searchsorted(zone.cells, cell)])


def check_beam(w: Working, layer: Layer) -> Comparison:
    return w.run(CAP_METHODS[w.standard].beam_bending, *_plate_bending(w, layer))


def check_raft(w: Working, layer: Layer) -> Comparison:
    return w.run(CAP_METHODS[w.standard].raft_bending, *_plate_bending(w, layer))
