"""The sum of compression over the layers under a base, which both a slab's springs and its settlement rest on."""

from dataclasses import dataclass
from typing import Any

from design.checks.common.compressible import Compressible, layers_to, profile_under, rigid_level
from design.checks.common.foundations import base_of
from design.clauses.clause import Clause
from design.engine.by_standard import ByStandard
from design.engine.profile import Profile
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics import summation
from design.mechanics.boussinesq import LoadedArea, StressField, Vertical
from design.standards.gb50007 import settlement
from schemas.ground import Soil
from schemas.solids import XY
from schemas.text import Text

_NOT_COMPOSITE = Text("A layer with no zeta is not composite ground.", "未给出 zeta 的土层不属于复合地基。")
_UPPER_ROW = Text(
    "With no fak for the bearing layer, the factor on settlement is that for p0 ≥ fak.",
    "持力层未给出 fak 时，沉降计算经验系数按 p0 ≥ fak 取值。",
)
_OFF_TABLE = Text(
    "The equivalent modulus lies below the table's 2.5 MPa: confirm the factor locally, and give it as `settlement.psi`.",
    "压缩模量当量值低于表列的 2.5 MPa：请按地区经验核定经验系数，并用 `settlement.psi` 给出。",
)


@dataclass(frozen=True, eq=False)
class SettlementMethod:
    """One standard's clauses for the sum by layers, where GB 50007's are not run under its own numbers."""

    final_settlement: Clause[..., float]
    unfinished_settlement: Clause[..., float]
    """Of under-consolidated soil, under its own weight."""
    rectangle_corner: Clause[..., Any]
    circle_centre: Clause[..., Any]
    least_factor: Clause[..., float] | None = None
    """A lower bound on the empirical factor."""
    composite_factor: Clause[..., float] | None = None
    """The empirical factor on composite ground, where it has a table of its own."""


SETTLEMENT = ByStandard[SettlementMethod]("the settlement of footings", "天然地基沉降")


def over_depth(w: Working, vertical: Vertical, fill: float) -> summation.OverDepth:
    base = w.element.shape.z_bottom
    return lambda z: vertical.integral(base - z) + fill * z


@shared
def centre_of(w: Working) -> XY:
    """The centroid; for a ring or an L whose centroid lies off the base, a point in the middle of the base."""
    face = base_of(w)
    if face.has_four_sides or face.plan.contains(face.plan.centroid):
        return face.centroid
    point = face.plan.point_on_surface()
    return w.measured("x", point.x), w.measured("y", point.y)


def _is_composite(w: Working, soil: Soil) -> bool:
    return w.soil_optional(soil, "zeta", if_absent=_NOT_COMPOSITE) is not None


def empirical_factor(w: Working, modulus: float, p_0: float, ground: Compressible) -> float:
    if (stated := w.optional("settlement.psi")) is not None:
        return float(stated)
    method = SETTLEMENT[w.standard]
    if method.composite_factor and any(_is_composite(w.aside(), layer.soil) for layer in ground.layers):
        return w.run(method.composite_factor, modulus)
    f_ak = w.soil_optional(ground.layers[0].soil, "fak", if_absent=_UPPER_ROW)
    w.terms(p_0=p_0)
    psi = w.run(settlement.empirical_factor, modulus, p_0 / f_ak if f_ak else 1.0)
    if modulus < 2.5:
        w.note(_OFF_TABLE)
    return w.run(method.least_factor, psi) if method.least_factor else float(psi)


@shared
def _depth_without_rock(w: Working) -> float:
    """The calculation depth of the base alone on even ground: by the last slice, and no less than by its width."""
    face = base_of(w)
    own = StressField([LoadedArea(face.plan, w.element.shape.z_bottom, 1.0)]).below(*centre_of(w))
    step = settlement.slice_thickness(face.widest)
    found = summation.last_slice(over_depth(w, own, 0.0), [50 * step + 3 * face.widest], [1.0], step)
    return float(max(found.depth if found else 0.0, settlement.depth_from_width(min(max(face.widest, 1.0), 30.0))))


def layers_under(w: Working, at: XY, depth: float, profile: Profile | None = None) -> Compressible:
    """At a point, down to the centre's depth. Where rock ended that, they go on as far as the rock lies deeper here."""
    profile, base = profile or profile_under(w, at), w.element.shape.z_bottom
    rock, here = rigid_level(w.profile()), rigid_level(profile)
    if here < base - depth <= rock + 1e-3 and depth != w.optional("settlement_depth"):
        depth = max(depth, min(_depth_without_rock(w.aside()), base - max(here, profile.end)))
    return layers_to(w, profile, depth)


def rigid_factor(ground: Compressible, width: float) -> float:
    return settlement.rigid_layer_factor(ground.depth, width) if ground.on_rigid else 1.0


def sum_under(w: Working, at: XY, vertical: Vertical, depth: float, fill: float = 0.0) -> float:
    """The sum over the layers at a point, with the factor for a rigid layer and without the empirical one."""
    if not (ground := layers_under(w, at, depth)).layers:
        return 0.0
    found = summation.sum_layers(over_depth(w, vertical, fill), ground.bottoms, ground.moduli)
    return rigid_factor(ground, base_of(w).widest) * found.total


def compression_at(w: Working, at: XY, vertical: Vertical, depth: float, p_0: float) -> float:
    """`sum_under` with the empirical factor of the ground at that point, for a base that presses with `p_0`."""
    if not (ground := layers_under(w, at, depth)).layers:
        return 0.0
    found = summation.sum_layers(over_depth(w, vertical, 0.0), ground.bottoms, ground.moduli)
    return empirical_factor(w, found.modulus, p_0, ground) * rigid_factor(ground, base_of(w).widest) * found.total
