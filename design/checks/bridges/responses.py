"""The loads on a group of piles, or on a pile with no cap, and how it answers them."""

from design.checks.bridges import bases, bents, earth, frames, pile_model
from design.checks.bridges.actions import Weight
from design.checks.common.foundations import AtBase, record_loads
from design.checks.piles import head_forces, piles
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3363 import pile_groups
from design.standards.jtg3363.pile_groups import GroupResponse
from schemas.loads import Combination
from schemas.solids import Array


def loads_on_head(w: Working, combination: Combination, case: Weight) -> AtBase:
    """What is given on a pile with no cap, with the fill on its column."""
    head = (*w.element.shape.centroid, w.element.shape.z_top)
    return bases.with_earth(w, head_forces.group_forces(w, combination).loads, combination, head, case)


@shared
def _from_frame(w: Working, combination: Combination, case: Weight) -> tuple[float, ...] | None:
    if w.element.kind != "pile" or (bent := frames.frame_of(w)) is None:
        return None
    record_loads(bents.loaded(w), combination)
    if bents.loaded_beam(w):
        return frames.head_forces(w, bent, combination, case)
    return w.or_doubt(frames.head_forces, w, bent, combination, case)


@shared
def loads_on_group(w: Working, combination: Combination, case: Weight = "heavy") -> AtBase:
    """The loads about the group's centroid at the cap's underside, or at the head of a pile with no cap."""
    if w.element.kind != "pile":
        return bases.with_weight(w, combination, piles.group_of(w).layout.centroid, case)
    if (found := _from_frame(w, combination, case)) is None:
        return loads_on_head(w, combination, case)
    H_x, H_y, up, M_x, M_y, _ = found
    return AtBase(-up, 0.0, M_x, M_y, H_x, H_y)


def _load_vector(w: Working, combination: Combination, case: Weight) -> tuple[float, ...]:
    if found := _from_frame(w, combination, case):
        return found
    loads = loads_on_group(w, combination, case)
    torque = round(combination.about(*piles.group_of(w).layout.centroid, 0.0).Mz, 3)
    return loads.Hx, loads.Hy, -loads.N, loads.Mx, loads.My, torque


def axial_forces(w: Working, combination: Combination, case: Weight) -> Array:
    group = pile_model.assembled(w, earth.factor(w.aside(), combination))
    return group.solve(_load_vector(w, combination, case))[1][:, 4]


def response(w: Working, combination: Combination, case: Weight = "heavy") -> GroupResponse:
    return _response(w, combination, case)


@shared
def _response(w: Working, combination: Combination, case: Weight) -> GroupResponse:
    H_x, H_y, up, M_x, M_y, M_z = load = _load_vector(w, combination, case)
    angle, group = pile_model.arrangement(w).angle, pile_model.assembled(w, earth.factor(w.aside(), combination))
    inputs = {"N": -up, "H_x": H_x, "H_y": H_y, "M_x": M_x, "M_y": M_y, "M_z": M_z, "angle": angle}
    return w.ran(pile_groups.spatial_group, inputs, pile_groups.respond(group, load, angle))
