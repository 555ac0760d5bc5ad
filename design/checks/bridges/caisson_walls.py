"""Forces in a caisson's walls and cutting edge while it is sunk (7.3, appendices P and Q)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from design.checks.bridges import ground
from design.checks.bridges.caissons import friction_in
from design.checks.common import caissons
from design.checks.common.caissons import Stage
from design.engine.registry import analysis
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db33 import caissons as db33
from design.standards.jtg3363 import caissons as clauses
from design.standards.jtg3363.caissons import RootForces
from design.standards.mechanics import caissons as caisson_statics
from schemas.ground import WATER_UNIT_WEIGHT
from schemas.text import Text

_HALF_HEAD = Text(
    "When a caisson is dug under water, the water inside stands at half the depth outside.",
    "不排水下沉时，井内水压按井外水压的一半计。",
)


class Pressures(NamedTuple):
    earth: float
    water: float

    @property
    def total(self) -> float:
        return self.earth + self.water


@analysis(clauses.first_lift, "caisson")
def analyse_first_lift(w: Working) -> None:
    is_wet = w.setting("caisson.sinking") == "wet"
    if r := caissons.wall_radius(w):
        g = caissons.weight_at(w, Stage(1, caissons.lifts(w)[0], 0.0)) / (2 * math.pi * r)
        w.value("first_lift_moment_kNm", -w.run(caisson_statics.ring_beam, g, r, 2 if is_wet else 4).M_s)
    else:
        found = w.run(
            clauses.first_lift, *caissons.first_lift(w, 1.0), [0.0, 1.0] if is_wet else [w.number("caisson.supports")]
        )
        w.value("first_lift_moment_kNm", max(found.M_hogging, found.M_sagging))


@analysis(clauses.even_hanging, "caisson")
def analyse_hanging(w: Working) -> None:
    caissons.hanging_tension(w, clauses.even_hanging, clauses.stepped_hanging)


def _earth(w: Working, z: float) -> float:
    profile = w.profile()
    if z >= profile.level:
        return 0.0
    w.weights(profile.level, z)
    return w.run(clauses.earth_pressure, caissons.stress_beside(w, z), w.soil(profile.at(z + 2e-3).soil, "phi"))


def _pressures(w: Working, z: float) -> Pressures:
    """The pressures on the wall at a level, net of the water inside. Slurry replaces both where it presses harder."""
    depth, profile = caissons.water_depth(w, z), w.profile()
    if w.setting("caisson.sinking") == "wet":
        inside = depth - min(max(depth / 2, w.optional("caisson.head", if_absent=_HALF_HEAD) or 0.0), depth)
        outside = depth
    else:
        inside, outside = 0.0, depth * (1.0 if ground.is_permeable(w, profile.at(z + 2e-3).soil) else 0.7)
    earth, slurry = _earth(w, z), (w.optional("caisson.slurry") or 0.0) * (profile.level - z)
    w.terms(e=earth, h_w=outside, h_n=inside)
    if slurry > earth + WATER_UNIT_WEIGHT * outside:
        return Pressures(0.0, max(slurry - WATER_UNIT_WEIGHT * inside, 0.0))
    return Pressures(earth, WATER_UNIT_WEIGHT * (outside - inside))


@shared
def _shares(w: Working) -> tuple[float, float]:
    """The load shares of the cantilever and the frame. The cantilever takes all unless cross walls end within 0.5 m of the tread."""
    caisson, h_1 = caissons.hollow(w), caissons.edge_of(w).h_1
    if caisson.diameter:
        return 1.0, 1.0
    spans = [each for way in caissons.spans(w) for each in way]
    is_braced = caisson.cross_walls is not None and caisson.cross_walls <= 0.5 + 1e-3
    return w.run(clauses.cantilever_share, max(spans), h_1) if is_braced else 1.0, w.run(
        clauses.frame_share, min(spans), h_1
    )


def _edge_weight(w: Working) -> float:
    return w.number("concrete.gamma") - (WATER_UNIT_WEIGHT if w.setting("caisson.sinking") == "wet" else 0.0)


@shared
def _at_edge(w: Working) -> tuple[Pressures, Pressures]:
    """The pressures on the root and the tip of the cutting edge, at full depth."""
    base = w.profile().level - caissons.depth(w)
    return _pressures(w, base + caissons.edge_of(w).h_1), _pressures(w, base)


@analysis(clauses.inward, "caisson")
@shared
def inward(w: Working) -> RootForces:
    edge, (root, tip) = caissons.edge_of(w), _at_edge(w)
    q, E = (
        friction_in(w, w.profile().at(w.element.shape.z_bottom + 2e-3).soil, high=False),
        (root.earth + tip.earth) * edge.h_1 / 2,
    )
    w.terms(e_1=root.earth, e_2=tip.earth)
    found = w.run(clauses.inward, root.total, tip.total, E, q, edge.a, edge.t, edge.h_1, _edge_weight(w), _shares(w)[0])
    w.value("edge_inward_kNm_m", found.M)
    return found


def _outward(w: Working, stage: Stage) -> RootForces:
    edge, h, layers = caissons.edge_of(w), caissons.sunk_depth(w, stage), caissons.rubbing_layers(w, stage)
    pressures = [_earth(w.aside(), each.middle) for each in layers]
    E = sum(e * each.thickness for e, each in zip(pressures, layers, strict=True))
    w.terms(e_i=pressures, h_i=[each.thickness for each in layers])
    q = sum(friction_in(w, each.soil, high=False) * each.thickness for each in layers) / h
    ends = (stage.level + edge.h_1, stage.level)
    p_1, p_2 = (0.7 * WATER_UNIT_WEIGHT * caissons.water_depth(w, z) for z in ends)
    p_1, p_2 = (min(limit, _pressures(w, z).total) for limit, z in zip((p_1, p_2), ends, strict=True))
    e_1, e_2 = (_earth(w.aside(), z) for z in ends)
    E_prime = (e_1 + e_2) * edge.h_1 / 2
    w.terms(e_1=e_1, e_2=e_2)
    G = max(caissons.line_weight(w, stage), 0.0)
    return w.run(
        clauses.outward, G, E, h, q, edge.a, edge.t, edge.h_1, p_1, p_2, E_prime, _edge_weight(w), _shares(w)[0]
    )


def _cutting_in(w: Working) -> Iterator[Stage]:
    """The first lift as its edge enters the ground, and every later stage."""
    first, *_ = stages = caissons.stages(w)
    yield first._replace(level=max(w.profile().level - 1.0, first.level))
    yield from stages


@analysis(clauses.outward, "caisson")
def analyse_outward(w: Working) -> None:
    stage = max(_cutting_in(w), key=lambda each: _outward(w.aside(), each).M)
    w.given("stage", stage.detail, "", "derived")
    w.value("edge_outward_kNm_m", _outward(w, stage).M)


def _horizontal_moment(w: Working, q: float) -> float:
    """A round wall takes the uneven pressure of DB33 11.2.7, since this standard gives none."""
    if r := caissons.wall_radius(w):
        return -w.run(db33.ring, q, r).M_A
    return w.run(caisson_statics.horizontal_frame, q, *caissons.frame(w)).M


@analysis(clauses.band_load, "caisson")
def analyse_band(w: Working) -> None:
    edge, root = caissons.edge_of(w), _at_edge(w)[0]
    top = _pressures(w, w.element.shape.z_bottom + edge.h_1 + edge.t)
    q = w.run(clauses.band_load, top.water, root.water, top.earth, root.earth, edge.t, inward(w.aside()).Q)
    w.value("band_moment_kNm", _horizontal_moment(w, q))
    above = max(_pressures(w.aside(), z).total for z in caissons.wall_levels(w))
    w.value("wall_moment_kNm_m", _horizontal_moment(w.aside(), above))


@analysis(clauses.edge_frame_load, "caisson")
def analyse_edge_frame(w: Working) -> None:
    root, tip = _at_edge(w)
    q = w.run(clauses.edge_frame_load, root.total, tip.total, caissons.edge_of(w).h_1, _shares(w)[1])
    w.value("edge_frame_moment_kNm", _horizontal_moment(w, q))
