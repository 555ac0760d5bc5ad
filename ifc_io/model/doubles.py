"""Several elements for one foundation: the segments of a pile, and copies on one spot."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from geometry.piles import shaft_of
from geometry.shapes import measure
from schemas.elements import Element
from schemas.results import Notice
from schemas.solids import Shaft
from schemas.text import Text, some

_JOINT, _SAME = 0.1, 0.02


def _close_pairs(ends: Sequence[Sequence[float]], others: Sequence[Sequence[float]], reach: float) -> list[list[int]]:
    points = shapely.points(np.array(others)[:, :2])
    pairs = (
        shapely.STRtree(points)
        .query(points if ends is others else shapely.points(np.array(ends)[:, :2]), "dwithin", reach)
        .T
    )
    return sorted(pairs[pairs[:, 0] != pairs[:, 1]].tolist())


def join_segments(
    shafts: dict[Element, Shaft], caps: dict[Element, Element | None]
) -> tuple[dict[Element, Element | None], list[Notice]]:
    """A capless pile that begins at another's tip goes on from it. Gives what each segment becomes."""
    piles = list(shafts)
    if len(piles) < 2 or all(caps.values()):
        return {}, []
    next_of: dict[Element, Element] = {}
    for one, other in _close_pairs([each.tip for each in shafts.values()], [s.head for s in shafts.values()], _JOINT):
        upper, lower = piles[one], piles[other]
        if caps[lower] is None and abs(shafts[upper].tip[2] - shafts[lower].head[2]) <= _JOINT:
            if shafts[lower].tip[2] < shafts[upper].tip[2]:
                next_of.setdefault(upper, lower)
    changes: dict[Element, Element | None] = {}
    lower_ones = set(next_of.values())
    for top in (each for each in next_of if each not in lower_ones):
        chain = [top]
        while chain[-1] in next_of:
            chain.append(next_of[chain[-1]])
        shape = measure([solid for each in chain for solid in each.shape.solids])
        whole = replace(top, shape=shape, reason=f"{top.reason}; joined from {len(chain)} segments")
        try:
            shafts[whole], caps[whole] = shaft_of(shape), caps[top]
        except ValueError:
            continue
        changes |= dict.fromkeys(chain[1:]) | {top: whole}
    for each in changes:
        del shafts[each], caps[each]
    if not (names := [each.placed_label for each, whole in changes.items() if whole is None]):
        return {}, []
    en = f"{some(names)} go on from the tips of other piles; each pile is checked whole, under its top segment's name."
    zh = f"{some(names)} 接于其他桩的桩端，按整根桩验算，结果记于最上一节。"
    return changes, [Notice.of("pile-segments", Text(en, zh))]


def doubled_piles(
    shafts: Mapping[Element, Shaft], caps: Mapping[Element, Element | None]
) -> Iterator[tuple[Element, Element, bool]]:
    """Two piles on one spot would share a cap's load. Gives the one to leave out, the one kept, and if they are alike."""
    piles = [each for each in shafts if caps[each]]
    heads = [shafts[each].head for each in piles]
    left_out: set[Element] = set()
    for one, other in _close_pairs(heads, heads, _JOINT) if piles else ():
        kept, copy = piles[one], piles[other]
        a, b = shafts[kept], shafts[copy]
        is_parallel = math.dist(a.xy_at(b.tip[2]), b.tip[:2]) < a.d
        if one < other and caps[kept] is caps[copy] and is_parallel and not {kept, copy} & left_out:
            left_out.add(copy)
            yield copy, kept, abs(a.tip[2] - b.tip[2]) < _SAME and abs(a.d - b.d) < _SAME / 2


def doubled_bases(bases: Sequence[Element]) -> list[Notice]:
    centres = [each.shape.centroid for each in bases]
    pairs = [(bases[one], bases[other]) for one, other in _close_pairs(centres, centres, _SAME)] if bases else []
    doubled = {
        a: None
        for a, b in pairs
        if abs(a.shape.z_bottom - b.shape.z_bottom) < _SAME
        and math.isclose(a.shape.volume, b.shape.volume, rel_tol=0.01)
        and a.shape.outline.intersection(b.shape.outline).area > 0.5 * a.shape.plan_area
    }
    names = some(each.label for each in doubled)
    en = f"{names} stand on the same spot as a foundation like them; each is checked with its own loads only."
    zh = f"{names} 与相同的基础位置重合，各自仅按其自身荷载验算。"
    return [Notice.of("duplicate", Text(en, zh), named=doubled)] if names else []
