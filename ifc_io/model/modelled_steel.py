"""The settings that modelled bars give to the foundations in which they lie. The bars may be in another model."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from geometry.cages import cage_of
from geometry.piles import find_caps, shaft_of
from geometry.plane import enclosing_box, equivalent_sides
from geometry.reinforcement import Bar, Layer, beam_steel, in_axes, layer_of, runs_of
from geometry.shapes import section
from geometry.volumes import main_top
from ifc_io.model.bar_shapes import BAR_CLASSES, read_bars
from ifc_io.model.claims import BASES
from ifc_io.model.neighbours import TOUCHING, PlanIndex, of_kind
from ifc_io.model.reader import Model
from ifc_io.model.standard_sets import plausible
from schemas.elements import Element
from schemas.results import Notice
from schemas.solids import Shape
from schemas.text import Text, some

Settings = dict[str, Any]

_FACE = 0.3
"""Bars within this of a face, and in its half of the concrete, may be that face's layer."""
_STAGGERED_FROM, _MOST_STAGGER = 2.5, 0.6
"""In a pad with a side of the first length, every other bar may stop a tenth of it short."""
_WIDEST_STRIP = 4.0
_ALIKE = 0.75
_BEAM_BARS = "beam_bar_diameter"
"""The thinnest of a beam's main bars. It is no setting, and only tells them from the links."""
_MAIN_SIZES = (_BEAM_BARS, "piles.bar_diameter", *(f"footing.{layer}bar_diameter" for layer in ("", "short_", "top_")))


def with_modelled_steel(elements: list[Element], models: Sequence[Model]) -> tuple[list[Element], list[Notice]]:
    holders = [model for model in models if model.leftovers.document.all(*BAR_CLASSES)]
    if not holders or not (hosts := of_kind(elements, *BASES, "pile")):
        return elements, []
    bars: list[Bar] = []
    unread, top = 0, max(each.shape.z_top for each in hosts)
    for model in holders:
        own, count = read_bars(model.leftovers.candidates, top - (move := model.move).lift)
        if not move.is_none:
            own = [e._replace(points=np.column_stack([move.points(e.points), e.points[:, 2] + move.lift])) for e in own]
        bars, unread = bars + own, unread + count
    inside, bases = _bars_in(hosts, bars), of_kind(elements, *BASES)
    found: dict[Element, Settings] = {}
    shafts = {pile: shaft_of(pile.shape) for pile in of_kind(inside, "pile")}
    for (pile, shaft), cap in zip(shafts.items(), find_caps(list(shafts.values()), bases), strict=True):
        if shaft.is_round or shaft.cos_rake > 0.9999:
            underside = min(cap.shape.z_bottom, shaft.head[2]) if cap else shaft.head[2] - TOUCHING
            found[pile] = _of_pile(inside[pile], pile.shape, underside)
    others, walls = (
        PlanIndex(of_kind(bases, "footing", "raft", "pile_cap")),
        PlanIndex(of_kind(elements, "structural_wall")),
    )
    for base in of_kind(inside, *BASES):
        is_alone = all(other is base for other in others.touching(base.shape, 0.02))
        if base.kind == "ground_beam":
            found[base] = _of_beam(inside[base], base.shape)
        else:
            found[base] = _of_slab(inside[base], base, is_alone, bool(walls.touching(base.shape)))
    read = {each: _merged(each, own, inside[each]) for each, own in found.items() if own}
    return [read.get(each, each) for each in elements], _notices(read, [e for e in inside if e not in read], unread)


def _bars_in(hosts: list[Element], bars: list[Bar]) -> dict[Element, list[Bar]]:
    """A bar that only reaches into an element, as a pile's does into its cap, is not one of its bars."""
    if not bars:
        return {}
    low, high = (np.array([extreme(bar.points, axis=0) for bar in bars]) for extreme in (np.min, np.max))
    tree = shapely.STRtree(shapely.box(*(low[:, :2] - 1e-3).T, *(high[:, :2] + 1e-3).T))
    host, bar = tree.query([each.shape.outline for each in hosts], "intersects")
    bottom, top = np.array([(each.shape.z_bottom, each.shape.z_top) for each in hosts])[host].T
    is_pile = np.array([each.kind == "pile" for each in hosts])[host]
    is_in = np.where(
        is_pile, (low[bar, 2] < top - TOUCHING) & (high[bar, 2] > bottom), (low[bar, 2] > bottom) & (low[bar, 2] < top)
    )
    found = defaultdict(list)
    for one, other in zip(host[is_in].tolist(), bar[is_in].tolist(), strict=True):
        found[hosts[one]].append(bars[other])
    return found


def _of_pile(bars: list[Bar], shape: Shape, underside: float) -> Settings:
    shaft = shaft_of(shape)
    plan = None if shaft.is_round else section(shape.solids, underside - TOUCHING)
    if not (cage := cage_of(bars, shaft, underside, plan)):
        return {}
    found: Settings = {"piles.bars": cage.bars, "piles.bar_diameter": cage.diameter, "piles.cage_length": cage.length}
    # A cage that ends in the pile may be tied to its cap by dowels that are not modelled.
    found |= {"piles.anchorage": cage.anchorage} if cage.anchorage > TOUCHING else {}
    if cage.spiral:
        found |= zip(("piles.spiral_diameter", "piles.spiral_pitch", "piles.close_spiral"), cage.spiral, strict=True)
    return found | {"concrete.cover": cage.cover}


def _of_beam(bars: list[Bar], shape: Shape) -> Settings:
    box, depth = enclosing_box(shape.outline), min(_FACE, shape.height / 2)
    if shape.plan_area < 0.9 * box.width * box.length:
        return {}
    turned, plan = in_axes(bars, shape.outline, box, 0)
    runs = runs_of(turned)
    bottom, top = beam_steel(runs, plan, shape.z_bottom, depth), beam_steel(runs, plan, shape.z_top, -depth)
    if not (bottom and top):
        return {}
    return {
        "footing.beam_bottom_steel": bottom.area, "footing.beam_through_steel": bottom.area,
        "footing.beam_top_steel": top.area, _BEAM_BARS: min(bottom.diameter, top.diameter),
        "concrete.cover": round(bottom.cover, 3) if top.cover <= bottom.cover + 0.01 else None,
    }  # fmt: skip


def _of_slab(bars: list[Bar], base: Element, is_alone: bool, has_wall: bool) -> Settings:
    shape, box, top = base.shape, enclosing_box(base.shape.outline), main_top(base.shape)
    is_rectangle = shape.plan_area >= 0.98 * box.width * box.length
    if not is_rectangle and equivalent_sides(shape.outline)[0] < _WIDEST_STRIP and base.kind == "footing":
        return {}  # Strips that turn a corner have their main bars now one way and now the other.
    lower, upper, depth = [], [], min(_FACE, max(top - shape.z_bottom, shape.height / 2) / 2)
    for quarter, side in enumerate((box.length, box.width)):
        turned, plan = in_axes(bars, shape.outline, box, quarter)
        runs, may_stagger = runs_of(turned), base.kind == "footing" and side >= _STAGGERED_FROM - 1e-6
        stagger = min(side / 10 + TOUCHING, _MOST_STAGGER) if may_stagger else 0.0
        lower.append(layer_of(runs, plan, shape.z_bottom, depth, stagger))
        upper.append(layer_of(runs, plan, top, -depth))
    long, short = lower
    if not (long and short) or (cover := _cover(long, short, shape.z_bottom, 1)) is None:
        return {}
    is_strip = (
        base.kind == "footing" and box.width <= min(_WIDEST_STRIP, box.length / 3) and short.lowest <= long.lowest
    )
    found: Settings = {"concrete.cover": cover}
    # Which way is the long one is certain only where the checks take the element by itself.
    if is_rectangle and box.length > box.width + 0.02 and (is_alone or (is_strip and has_wall)):
        found |= _sizes("bar", long) | (_sizes("short_bar", short) if short[:2] != long[:2] else {})
        found |= _sizes("mesh", long) if is_strip else {}
    elif lighter := _lighter(long, short):
        found |= _sizes("bar", lighter)
    else:
        return {}
    if upper[0] and upper[1] and (lighter := _lighter(upper[0], upper[1])):
        # The checks know one cover, so top bars that lie deeper than it would be given too long a lever.
        if (over := _cover(upper[0], upper[1], top, -1)) is not None and over <= cover + 0.01:
            found |= _sizes("top_bar", lighter)
    if base.kind == "pile_cap" and is_alone and (hook := round(min(long.hook, short.hook), 3)):
        found["piles.cap_hook"] = hook
    return found


def _cover(one: Layer, other: Layer, face: float, inward: int) -> float | None:
    """To the outer of two layers. None unless the inner lies on it, as the checks suppose."""
    spans = [sorted(inward * (z - face) for z in (each.lowest, each.highest)) for each in (one, other)]
    cover = min(near - each.diameter / 2000 for (near, _), each in zip(spans, (one, other), strict=True))
    middle = (spans[0][1] + spans[1][1]) / 2
    return round(cover, 3) if cover > 0 and middle <= cover + max(one.diameter, other.diameter) / 1000 + 0.015 else None


def _lighter(one: Layer, other: Layer) -> Layer | None:
    """What is no more than either, unless that is so much less that it would fail a sound design."""
    least = one._replace(diameter=min(one.diameter, other.diameter), spacing=max(one.spacing, other.spacing))
    return least if least.area >= _ALIKE * max(one.area, other.area) else None


def _sizes(name: str, layer: Layer) -> Settings:
    return {f"footing.{name}_diameter": layer.diameter, f"footing.{name}_spacing": layer.spacing}


def _merged(element: Element, found: Settings, bars: list[Bar]) -> Element:
    """What the element's own sets say of its bars stands. The cover is where the bars are."""
    least = min([found[name] for name in _MAIN_SIZES if name in found], default=0.0)
    grades = {bar.grade for bar in bars if bar.diameter >= least}
    found.pop(_BEAM_BARS, None)
    found = plausible(found | ({"steel.grade": min(grades, key=lambda name: name[3:])} if "" not in grades else {}))
    cover = {name: found[name] for name in found.keys() & {"concrete.cover"}}
    if any(name in element.settings for name in ("footing.bar_diameter", "footing.bar_spacing")):
        found = {name: value for name, value in found.items() if not name.startswith("footing.short_bar")}
    from_bars = frozenset(found.keys() - element.settings.keys() | cover.keys())
    return replace(element, settings=found | dict(element.settings) | cover, from_bars=from_bars)


def _notices(read: dict[Element, Element], passed_over: list[Element], unread: int) -> list[Notice]:
    notices = []
    if names := some((each.label for each in read), 12):
        en = f"The steel and cover of these come from the modelled bars, at their weakest section: {names}. The basis can state others."
        zh = f"以下构件的配筋和保护层取自模型中的钢筋，按最弱截面计：{names}。可在设计依据中另行给出。"
        notices.append(Notice.of("bars-read", Text(en, zh), named=read))
    if names := some((each.label for each in passed_over), 12):
        en = f"The modelled bars in these make no even mesh or cage, and are not counted: {names}. Give their steel in the basis."
        zh = f"以下构件中的钢筋未形成均匀的钢筋网或钢筋笼，未予计入：{names}。请在设计依据中给出其配筋。"
        notices.append(Notice.of("bars-unread", Text(en, zh), named=passed_over))
    if unread:
        en = f"{unread} reinforcing bars have no centre line that can be read, and are not counted. Export bars as swept disks."
        zh = f"{unread} 个钢筋构件没有可读取的中心线，未予计入。请将钢筋导出为扫掠圆盘（swept disk）。"
        notices.append(Notice.of("bars-unread", Text(en, zh)))
    return notices
