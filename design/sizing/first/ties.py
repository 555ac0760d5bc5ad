"""Tie beams between new caps, where a rule asks for them or a cap has only one or two piles."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import shapely

from design.checks.piles.ties import TOUCHING
from design.clauses.rules import Rule
from design.engine import catalogue
from design.sizing.changes import rounded_up
from design.sizing.first.links import Links, design_load, moment_along
from design.sizing.first.seeds import Seed
from design.standards.gb50010 import concrete
from geometry.shapes import measure
from schemas.basis import Override
from schemas.elements import Element, Identity
from schemas.rebuilding import Addition
from schemas.results import Check, Results
from schemas.solids import Prism, Shape

WIDTH, LEAST_DEPTH, SPAN_OVER_DEPTH = 0.25, 0.4, 15
PULL = 0.1
"""The share of the heavier column's load that a tie holds in tension (commentary on JGJ 94 4.2.6)."""
_MOST_RATIO, _TO_BARS = 0.015, 0.07
_STEEL_STEP, _LEAST_STEEL = 200.0, 400.0
_BESIDE = 0.3
"""A beam that is flush with the face of a column lies this far from the line between the columns."""
_TIE_MEASURES = {"cap.tie_directions", "cap.ties_across"}


class Tie(NamedTuple):
    """`moment` and `pull` are what it takes from caps on one or two piles, and `steel` the mm² of each face for that."""

    addition: Addition
    moment: float
    pull: float
    steel: float


def _asks_for_ties(check: Check) -> bool:
    rule = catalogue.clause(check.id)
    return check.status != "pass" and isinstance(rule, Rule) and not _TIE_MEASURES.isdisjoint(rule.names)


def ties_for(seeds: list[Seed], results: Results, modelled: list[Element]) -> list[Tie]:
    """`results` are those of the seeds without ties. A cap that lacks them is tied to the next foundation on each side.

    A pad serves only where a direction has no cap on either side. Where one of the `modelled` elements is a beam that
    joins the two already, it serves.
    """
    untied = {each.name for each in results.elements if any(map(_asks_for_ties, each.checks))}
    links, pairs = Links([each.stems for each in seeds]), dict[tuple[int, int], shapely.LineString]()
    for at, seed in enumerate(seeds):
        for found in links.along_axes(at) if seed.name in untied or seed.leans_on_ties else ():
            for other in [each for each in found if seeds[each].piled] or found[:1]:
                end = links.end_on(other, seed.stems)
                line = shapely.LineString([links.end_on(at, seeds[other].stems), end])
                pairs.setdefault((min(at, other), max(at, other)), line)
    beams = [each.shape for each in modelled if each.kind == "ground_beam"]
    tree = shapely.STRtree([each.outline for each in beams])
    new = [
        (a, b)
        for a, b in sorted(pairs)
        if not _is_joined(
            seeds[a], seeds[b], pairs[a, b], [beams[at] for at in tree.query(pairs[a, b], "dwithin", _BESIDE)]
        )
    ]
    return [_tie(seeds[a], seeds[b], pairs[a, b], f"DL-N{number}") for number, (a, b) in enumerate(new, 1)]


def _is_joined(one: Seed, other: Seed, line: shapely.LineString, beams: list[Shape]) -> bool:
    """Whether beams that are level with both foundations run all the way between them."""
    low, high = sorted((one.top, other.top))
    level = [each.outline for each in beams if each.z_top > high - TOUCHING and each.z_bottom < low + 1.0]
    return bool(level) and (line - shapely.union_all([one.plan, other.plan, *shapely.buffer(level, _BESIDE)])).is_empty


def deep_enough(seeds: list[Seed], ties: list[Tie]) -> list[Seed]:
    """A cap that leans on its ties is as thick as they are deep, so that their bars end in it."""
    shapes = [each.addition.element.shape for each in ties]
    tree = shapely.STRtree([each.outline for each in shapes])

    def depth(seed: Seed) -> float:
        return max((round(shapes[at].height, 3) for at in tree.query(seed.plan, "intersects")), default=0.0)

    return [replace(each, tie_depth=depth(each)) if each.leans_on_ties else each for each in seeds]


def overrides_for(seeds: list[Seed], ties: list[Tie]) -> tuple[Override, ...]:
    """The caps that leave their moments to the ties, and the steel with which those take them."""
    by_steel = defaultdict(list)
    for tie in (each for each in ties if each.steel):
        by_steel[tie.steel].append(tie.addition.element.name)
    caps = tuple(each.name for each in seeds if each.leans_on_ties)
    return (
        *[Override({"name": caps}, {"piles.tie_beams": True})] * bool(caps),
        *(
            Override({"name": tuple(names)}, {f"footing.beam_{face}_steel": steel for face in ("bottom", "top")})
            for steel, names in by_steel.items()
        ),
    )


def _tie(one: Seed, other: Seed, line: shapely.LineString, name: str) -> Tie:
    """Between the faces of the columns, level with the top of the higher foundation."""
    clear = max(shapely.get_parts(line - one.stems.plan.convex_hull - other.stems.plan.convex_hull), key=shapely.length)
    top, stem = max(one.top, other.top), one.stems.elements[0]
    (x0, y0), (x1, y1) = line.coords
    angle, leaning = math.atan2(y1 - y0, x1 - x0), [each for each in (one, other) if each.leans_on_ties]
    moment = max((_moment_from(each, angle) for each in leaning), default=0.0)
    pull = PULL * max(design_load(each.stems) for each in (one, other)) if leaning else 0.0
    f_y = concrete.steel_strengths(one.stems.setting("steel.grade") or "HRB400").f_y
    depth = max(rounded_up(line.length / SPAN_OVER_DEPTH, 0.05), LEAST_DEPTH)
    while (steel := 1000 * (moment / (depth - 2 * _TO_BARS) + pull / 2) / f_y) > 1e6 * _MOST_RATIO * WIDTH * depth:
        depth = round(depth + 0.05, 2)
    shape = measure(
        [Prism((line if clear.is_empty else clear).buffer(WIDTH / 2, cap_style="flat"), round(top - depth, 6), top)]
    )
    grade = one.stems.setting("concrete.grade") or ""
    identity = Identity(f"{stem.global_id} {name}", name, "", "IfcFooting", "FOOTING_BEAM", material=grade)
    given = (one.stems.setting(f"footing.beam_{face}_steel") or 0.0 for face in ("bottom", "top"))
    steel = max(rounded_up(steel, _STEEL_STEP), _LEAST_STEEL, *given) if leaning else 0.0
    return Tie(Addition(Element(identity, "ground_beam", "", shape), stem), moment, pull, steel)


def _moment_from(seed: Seed, angle: float) -> float:
    """Each beam takes all of the moment in its direction, but for what two piles take along their row."""
    assert seed.piled
    first, last = seed.piled.spots[[0, -1]].tolist()
    if first != last and abs(math.cos(math.atan2(last[1] - first[1], last[0] - first[0]) - angle)) > 0.8:
        return 0.0
    skew = angle - seed.stems.angle
    return moment_along(seed.stems, angle) / max(abs(math.cos(skew)), abs(math.sin(skew)))
