"""The width of a cap's cracks under its quasi-permanent loads, at the sections that are checked in bending."""

from functools import partial
from typing import NamedTuple

import numpy as np

from design.checks.bodies import analysis
from design.checks.bodies.sections import Envelope, cut_at
from design.checks.bodies.slab import concrete_in, named, slab_of
from design.checks.bodies.strength import service_forces
from design.checks.common.forms import standing
from design.checks.common.materials import concrete_of, steel_of
from design.checks.piles import head_forces, piles
from design.checks.piles.caps import bending, plate_bending, reactions, sections
from design.checks.piles.caps.bending import Side
from design.checks.piles.caps.plate_bending import Layer
from design.clauses.clause import Clause
from design.clauses.outcomes import Ask, Cases, Comparison, Missing, NotApplicable, NotChecked
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from design.standards.gb50007 import pile_caps
from design.standards.gb50010 import concrete
from schemas.solids import Array
from schemas.text import Text

_ALL_LASTING = Text(
    "With no quasi-permanent loads, a cap's cracks are checked under the characteristic ones.",
    "未给出准永久组合时，承台裂缝按标准组合验算。",
)
_NEEDS_LASTING = Text(
    "The cap cracks too widely under the characteristic loads: give the quasi-permanent combinations, or load cases.",
    "标准组合下承台裂缝过宽：请给出准永久组合，或按工况给出荷载。",
)
_NO_STEEL = Text("It has no bars there, so its strength in bending decides.", "该处未配筋，由受弯承载力控制。")
_UNCRACKED = Text(
    "The concrete's tension stays within f_tk under the characteristic loads, so the cap does not crack.",
    "标准组合下混凝土拉应力不超过 f_tk，承台不开裂。",
)


class Face(NamedTuple):
    side: Side
    top: bool
    combination: str
    M: float

    @property
    def detail(self) -> str:
        return self.side.name


def _kind(w: Working) -> str:
    return "quasi_permanent" if w.optional_combinations("quasi_permanent", if_absent=_ALL_LASTING) else "characteristic"


def _has_slab(w: Working) -> bool:
    return not reactions.is_stiff(w) and len(analysis.body_of(w)) > 1


def _is_banded(w: Working) -> bool:
    return not _has_slab(w) and bending.triangle_of(w) is not None


def _at_side(w: Working, Q: Array, side: Side) -> Array:
    """By state, from the forces in the piles."""
    if _has_slab(w) or not (triangle := bending.triangle_of(w)):
        return np.asarray(Q @ np.maximum(side.arms(w), 0))
    (long, short), column = triangle, float(np.ptp(sections.box_of(standing(w)[0].plan), axis=0).min())
    greatest = Q[np.arange(len(Q)), np.abs(Q).argmax(axis=1)]
    return np.asarray(greatest * pile_caps.band_moment(1.0, long, column, short / long))


@shared
def _faces(w: Working, kind: str) -> dict[tuple[Side, bool], Face]:
    """The greatest moment on the bottom and the top of each side. A cap that is analysed is taken both ways."""
    given, found = w.combinations(kind), {}
    Q = head_forces.with_ties(w, given, head_forces.rigid_forces(w, given, 0.0)[0])
    for side in bending.sides_of(w, with_slab=_has_slab(w)):
        names, M = [each.combination for each in given], _at_side(w, Q, side)
        if not reactions.is_stiff(w) and (forces := w.or_doubt(service_forces, w, kind)):
            rows = analysis.model_of(w.aside(), for_strength=True).springs.rows[w.element]
            names += [each.combination for each in forces.combinations]
            M = np.r_[M, cut_at(w, forces, *side).M if _has_slab(w) else _at_side(w, forces.supports[:, rows], side)]
        for top, tension in ((False, M), (True, -M)):
            if tension.max() > 1e-6:
                found[side, top] = Face(side, top, names[int(tension.argmax())], float(tension.max()))
    return found


@shared
def _plate_moments(w: Working, axis: int, kind: str) -> list[Envelope]:
    return plate_bending.moments_under(w, service_forces(w, kind), (1.0, 1.0), axis)


def places(w: Working) -> Cases[Face | Layer]:
    piles.group_of(w)
    if sections.is_isolated(w):
        has_sides = bending.sides_of(w, with_slab=_has_slab(w))
        return Cases(_faces(w, _kind(w)).values() if has_sides else (), bending.NO_PILE_BEYOND)
    layers = plate_bending.layers_under(w, service_forces(w, _kind(w)), partial(_plate_moments, kind=_kind(w)))
    return Cases(layers, _UNCRACKED)


def _outline(w: Working, side: Side, top: bool) -> tuple[float, float, float]:
    """The width at the bars, that of the rectangle with the section's area, and the effective depth."""
    if _is_banded(w):
        thickness = sections.thickness_under(w, *standing(w)[0].centre)
        return bending.band_width(w, top), bending.band_width(w, top), sections.effective_depth(w, thickness)
    return bending.cut_of(w, side, top)


def _is_uncracked(w: Working, place: Face | Layer) -> bool:
    """Whether it meets the stricter grade of crack control. A plate must do so all over the zone."""
    if isinstance(place, Layer):
        cells = place.zone.cells
        M = _plate_moments(w, place.axis, "characteristic")[place.top].values[cells]
        return bool((1000 * concrete_in(w, place.zone).f_tk * slab_of(w).thickness[cells] ** 2 >= 6 * M).all())
    (b, b_0, h_0), face = (
        _outline(w, place.side, place.top),
        _faces(w, "characteristic").get((place.side, place.top), place),
    )
    # The narrow top of a sloped or stepped cap lies far from its axis, and the mean depth allows for that.
    h = h_0 * min(b_0 / b, 1.0) + sections.cap_of(w).a_s
    return 6 * max(face.M, place.M) <= 1000 * concrete_of(w).f_tk * b * h**2


def _bar(w: Working, own: Working, axis: int, top: bool) -> float:
    """`own` is on the piece that has the bars. The piles, and so the form, are those of the whole foundation."""
    if axis == 0 and sections.has_beam_bars(w, f"footing.beam_{'top' if top else 'bottom'}_steel"):
        return sections.largest_bar(w)
    return own.number("footing.top_bar_diameter") if top else sections.bottom_bars(own, "diameter", axis)


def _width(w: Working, place: Face | Layer) -> float:
    if isinstance(place, Face):
        own, axis, (b, _, h_0), mix = w, place.side.axis, _outline(w, place.side, place.top), concrete_of(w)
        M, a_s = w.given("M", place.M, "kN·m", "derived", place.detail), sections.cap_of(w).a_s
        A_s = (
            b * sections.mesh_area(w, 0, top=place.top)
            if _is_banded(w)
            else bending.steel_across(w, axis, b, top=place.top)
        )
    else:
        zone, axis, b = place.zone, place.axis, plate_bending.width_of(w, place)
        own, mix, a_s = (
            w.on(zone.over if place.top else zone.under),
            concrete_in(w, zone),
            sections.bar_depth(w, zone.under),
        )
        M = b * float(_plate_moments(w, axis, _kind(w))[place.top].values[place.cell])
        M, A_s = w.given("M", M, "kN·m", "derived", named(place.at)), plate_bending.steel_in(w, place, b)
        h_0 = sections.effective_depth(w, float(slab_of(w).thickness[place.cell]), zone.under)
    if M <= 0 or A_s <= 0:
        raise NotApplicable(_UNCRACKED if M <= 0 else _NO_STEEL)
    bar, stress = _bar(w, own, axis, place.top), w.run(concrete.bending_stress, M, h_0, A_s)
    thickest = max(bar, plate_bending.thickest_added(w, place)) if isinstance(place, Layer) else bar
    d_eq, ratio = concrete.bond_diameter(thickest, own.setting("steel.grade")), A_s / (5e5 * b * (h_0 + a_s))
    return w.run(concrete.crack_width, 1.9, stress, steel_of(own).E_s, mix.f_tk, max(1000 * a_s - bar, 0), d_eq, ratio)


def check_cracks(limit: Clause[..., Comparison], w: Working, place: Face | Layer) -> Comparison:
    widest, trial = w.number("footing.crack_limit"), attempt(_width, w.aside(), place)
    if (isinstance(trial, NotChecked) or trial > widest) and w.or_doubt(_is_uncracked, w, place):
        if w.doubts:
            raise w.doubts[0]
        raise NotApplicable(_UNCRACKED)
    found = w.run(limit, _width(w, place), widest)
    if not found.holds and isinstance(place, Layer):
        plate_bending.tell_demand(w, place, _plate_moments(w, place.axis, _kind(w))[place.top], for_cracks=True)
    if not found.holds and _kind(w) == "characteristic":
        raise Missing(_NEEDS_LASTING, ask=Ask("loads", "quasi_permanent"))
    return found
