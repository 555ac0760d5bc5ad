"""Piles of the type that the basis names, under the pads of a slab that floats. The pads become their caps."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from design.checks.piles.ties import TOLERATED_OFFSET
from design.engine.site import Site
from design.sizing import limits
from design.sizing.first import plans
from design.sizing.first.links import Support, moment_along
from design.sizing.first.pile_types import PileType, capacities, pile_type
from design.sizing.first.seeds import MOST_SLENDER, Seed, piles_of
from design.sizing.first.stems import Stems
from design.sizing.obstacles import Obstacle
from design.sizing.plans import PLAN_STEP
from design.sizing.proposals import number, utilisation_of
from geometry import reshaping
from geometry.plane import enclosing_box
from schemas.elements import Element
from schemas.project import Project
from schemas.rebuilding import Addition, Rebuild
from schemas.results import Proposal, Results, Sizing, worst
from schemas.text import Text

_MOST_MARGIN = 40
"""In steps of the plan: how far a pad may grow to cover its piles."""


class PiledPad(NamedTuple):
    pad: Element
    cap: Element
    piles: tuple[Element, ...]


def piled_pads(site: Site, results: Results) -> list[PiledPad]:
    """They start with the piles that carry their columns, and sizing makes those hold the slab down."""
    checks = {each.global_id: each.checks for each in results.elements}
    floating = (
        slab
        for slab in site.of_kind("raft")
        if slab.is_waterproof
        and any(c.status == "fail" and Obstacle(slab, c).is_afloat for e in slab.modelled for c in checks.get(e.global_id, ()))
    )  # fmt: skip
    pads = dict.fromkeys(each for slab in floating for each in site.body_of(slab) if each.kind == "footing")
    stems = {pad: own for pad in pads if (own := _stems_on(site, pad))}
    if not stems or len(stems) < len(pads) or not (pile := pile_type(next(iter(stems.values())))):
        return []
    if not (carried := capacities(list(stems.values()), [each.shape.z_bottom for each in stems], pile)):
        return []
    taken = {each.identity.name.casefold() for e in site.project.elements for each in e.modelled}
    numbers = (n for n in range(1, len(taken) + len(stems) + 1) if f"zh-n{n}-1" not in taken)
    try:
        return [_piled(pad, own, pile, carried, f"CT-N{next(numbers)}") for pad, own in stems.items()]
    except ValueError:
        return []


def _stems_on(site: Site, pad: Element) -> Stems | None:
    """None for a pad that cannot be changed by itself, or that has no modelled column with loads."""
    every, standing = tuple(site.combinations_of(pad)), limits.standing_on(site, pad)
    existing = site.settings_of(pad).get("building.existing")
    if len(pad.members) > 1 or pad.cut_from or (existing and existing.value) or not (every and standing):
        return None
    given = [each for each in every if each.kind == "characteristic"] or every
    return Stems(site, tuple(standing), (max(given, key=lambda e: sum(load.N for load in e.loads)),), every)


def _piled(pad: Element, stems: Stems, pile: PileType, carried: dict[float, float], name: str) -> PiledPad:
    """One pile serves only a column with no moment. Raises ValueError where the pad cannot cover its piles."""
    stout = max((R_a for each, R_a in carried.items() if each <= MOST_SLENDER * pile.d), default=min(carried.values()))
    is_turned = any(moment_along(stems, angle) > TOLERATED_OFFSET.value * stems.N for angle in (0.0, math.pi / 2))
    count = math.ceil(stems.N / stout)
    count = 1 if count == 1 and not (is_turned or stems.has_walls or len(stems.elements) > 1) else max(count, 4)
    piled = plans.piled_plan(stems, pile, count, Support(count))
    length = min((each for each, R_a in carried.items() if R_a * len(piled.spots) >= stems.N), default=max(carried))
    own = pad.modelled[0]
    margins = (step * PLAN_STEP / 2 for step in range(_MOST_MARGIN))
    margin = min(e for e in margins if own.shape.outline.buffer(e + 1e-3, join_style="mitre").covers(piled.plan))
    cap = replace(own, shape=reshaping.widened(own.shape, lambda ways: np.full(len(ways), margin))) if margin else own
    return PiledPad(own, cap, tuple(piles_of(Seed(stems, piled.plan, piled, pile, length, name), own.shape.z_bottom)))


def rebuild_with_piles(piled: Sequence[PiledPad]) -> Rebuild:
    swaps = {each.pad: (each.cap,) for each in piled if each.cap is not each.pad}
    return Rebuild(swaps, tuple(Addition(pile, each.pad) for each in piled for pile in each.piles))


def whole_cost(built: Project, sizing: Sizing) -> float:
    """Of the concrete, anchors and chosen bars of proposed files."""
    price, parts = built.basis.get, [each for element in built.elements for each in element.modelled]
    concrete = sum(each.shape.volume for each in parts if each.kind in ("footing", "raft", "pile_cap", "pile"))
    anchors = sum(each.shape.height for each in parts if each.kind == "tie_down")
    steel = sizing.steel.mass_t if sizing.steel else 0.0
    return float(concrete * price("cost.concrete") + anchors * price("cost.anchor") + steel * price("cost.steel"))


def with_piled_pads(sizing: Sizing, piled: Sequence[PiledPad], built: Project, proof: Results) -> Sizing:
    """One proposal for each pad, against the user's model. `built` and `proof` are the proposed files, read and checked."""
    ids = {each.pad.global_id for each in piled}
    kept = [each for each in sizing.proposals if each.global_id not in ids or each.purpose == "none"]
    proposals = [*_of_caps(piled, Site(built), proof), *kept]
    return replace(sizing, proposals=tuple(sorted(proposals, key=lambda e: ("none", "fix", "saving").index(e.purpose))))


def _of_caps(piled: Sequence[PiledPad], site: Site, proof: Results) -> Iterator[Proposal]:
    caps = {e.global_id: (e, each) for each in site.of_kind("footing", "raft", "pile_cap") for e in each.modelled}
    results = {each.global_id: each.checks for each in proof.elements}
    for pad in (each.pad for each in piled):
        cap, whole = caps[pad.global_id]
        piles = [each for each in site.piles_of(whole) if cap.shape.outline.intersects(each.shape.outline)]
        was, now = enclosing_box(pad.shape.outline), enclosing_box(cap.shape.outline)
        d, length = site.shaft(piles[0]).d, cap.shape.z_bottom - min(each.shape.z_bottom for each in piles)
        sizes = {
            "pile_diameter_m": (0.0, d),
            "pile_length_m": (0.0, length),
            "length_m": (was.length, now.length),
            "width_m": (was.width, now.width),
            "thickness_m": (pad.shape.height, cap.shape.height),
        }
        volume, count = round(sum(e.shape.volume for e in (cap, *piles)) - pad.shape.volume, 2), len(piles)
        body = " × ".join(map(number, (now.length, now.width, cap.shape.height)))
        text = Text(
            f"To hold the slab down, put {count} pile{'s' * (count > 1)} of {number(d)} m, {number(length)} m long, under "
            f"it. It becomes a cap of {body} m, and the piles carry its column too ({volume:+g} m³).",
            f"为抗浮，在其下设 {count} 根桩，桩径 {number(d)} m，桩长 {number(length)} m。基础改为 {body} m 的承台，"
            f"桩兼作抗压桩（{volume:+g} m³）。",
        )
        checks = [check for each in (cap, *piles) for check in results.get(each.global_id, ())]
        changes = {name: (round(a, 3), round(b, 3)) for name, (a, b) in sizes.items() if abs(a - b) > 1e-3}
        yield Proposal(
            pad.global_id, pad.name, "fix", text.en, text.zh, worst(check.status for check in checks),
            {"pile_count": (0, count), **changes}, volume, utilisation=utilisation_of(checks),
            members=tuple(each.global_id for each in piles),
            positions_xy_m=tuple((round(e.shape.centroid[0], 3), round(e.shape.centroid[1], 3)) for e in piles),
        )  # fmt: skip
