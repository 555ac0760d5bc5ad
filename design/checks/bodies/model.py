"""The model of a body: its plate on its springs, factorised once and ready to be loaded."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from design.checks.bodies.extent import body_of
from design.checks.bodies.mesh import Body, Mesh, mesh_of
from design.checks.bodies.springs import Springs, bears_on_ground, springs_of
from design.checks.common.basements import slabs_of
from design.checks.common.slabs import NOT_HELD
from design.clauses.outcomes import OutOfRange
from design.engine.entries import Entries
from design.engine.inputs import Threshold
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.mechanics.bedded_plate import BeddedPlate, Loading
from design.mechanics.plate import Bending, Unsupported
from schemas.text import Text

LIMP_SLAB = Threshold(
    "stiffness of a waterproof slab", 0.001, "",
    Text("in pressures, pile forces and settlement, a waterproof slab between a tower and pads has this share of its stiffness", "计算基底压力、桩顶反力和沉降时，主楼与独立基础之间的防水板刚度按此比例计"),
)  # fmt: skip
_ANALYSED = Text(
    "The foundation is also analysed as a plate on springs, with all that is cast with it and the walls that stand on it.",
    "该基础另与连为一体的基础及其上墙体一并按弹性支承板分析。",
)


@dataclass(frozen=True, slots=True, eq=False)
class Model:
    """A body, ready to be loaded. `shown` is the working of its springs."""

    mesh: Mesh
    springs: Springs
    plate: BeddedPlate
    shown: Entries
    is_limp: bool
    loadings: dict[object, Loading] = field(default_factory=dict)
    lost: dict[object, float] = field(default_factory=dict)
    """The part of each load case that the mesh missed, in kN."""


@site_wide
def bending_of(site: Site, body: Body) -> Bending:
    found = mesh_of(site, body)
    return Bending(found.grid, found.E, found.thickness, found.walls)


@site_wide
def may_hang(site: Site, body: Body) -> bool:
    """Whether a waterproof slab ties a raft or a piled foundation to pads or strips on the ground.

    An elastic slab would hang the one on the others. It cracks instead, so only its own strength is checked for that.
    """
    bearers, slabs = [each for each in body if not each.is_waterproof], slabs_of(site)
    pads = [each for each in bearers if each not in slabs and bears_on_ground(Working(site, each))]
    return 0 < len(pads) < len(bearers) < len(body)


def is_in_waterproof_slab(found: Mesh) -> NDArray[np.bool_]:
    """By cell."""
    return np.array([each.is_waterproof for each in found.body])[found.owner]


def _limp_bending(w: Working, found: Mesh) -> Bending:
    E = found.E * np.where(is_in_waterproof_slab(found), w.threshold(LIMP_SLAB), 1.0)
    return Bending(found.grid, E, found.thickness, found.walls)


@site_wide
def _factorised(_: Site, body: Body, is_limp: bool) -> list[Model]:
    """A factorisation is large, so standards that find the same springs share one."""
    return []


def _are_same(one: Springs, other: Springs) -> bool:
    return all(map(np.array_equal, (one.ground, *one.supports), (other.ground, *other.supports)))


@site_wide
def _model(site: Site, body: Body, standard: str, is_even: bool, is_limp: bool) -> Model:
    w, found = Working(site, body[0], None, standard), mesh_of(site, body)
    w.given("elements", len(found.owner), "", "model")
    springs = springs_of(w, found, is_even=is_even)
    made = _factorised(site, body, is_limp)
    if same := next((each for each in made if _are_same(each.springs, springs)), None):
        return replace(same, springs=springs, shown=w.entries)
    bending = _limp_bending(w, found) if is_limp else bending_of(site, body)
    try:
        made.append(Model(found, springs, BeddedPlate(bending, springs.ground, springs.supports), w.entries, is_limp))
    except Unsupported:
        raise OutOfRange(NOT_HELD) from None
    return made[-1]


@site_wide
def _has_elastic_edge(site: Site, body: Body) -> bool:
    bases = (Working(site, each) for each in body)
    return any(bears_on_ground(w) and w.optional("footing.subgrade_modulus") is None for w in bases)


@site_wide
def _springs_shown(_: Site, model: Model, label: str) -> Entries:
    """Each foundation's working shows its own springs, and not those of all the others."""
    others = {each.placed_label for each in model.mesh.body} - {label}
    return {key: entry for key, entry in model.shown.items() if getattr(entry, "of", "") not in others}


def model_of(w: Working, *, for_strength: bool = False, keeps_slab: bool = False) -> Model:
    """Ground yields at an elastic edge, so capacities are checked without one. Strength needs the real stiffness.

    Nor do capacities count on a slab by which a tower `may_hang`, unless the model `keeps_slab`.
    """
    body = body_of(w)
    is_limp = not (for_strength or keeps_slab) and may_hang(w.site, body)
    model = _model(w.site, body, w.standard, not (for_strength and _has_elastic_edge(w.site, body)), is_limp)
    w.note(_ANALYSED)
    w.entries |= _springs_shown(w.site, model, w.element.placed_label)
    if for_strength and model.springs.left_out:  # Without its anchors, a sound floor would fail.
        raise model.springs.left_out[0]
    for reason in model.springs.unknown:
        if for_strength:
            w.cannot_pass(reason)
        elif reason.ask:
            w.entries[reason.ask] = None
    return model
