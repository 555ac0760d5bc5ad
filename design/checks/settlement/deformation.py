"""The settlement of a foundation and its differences between columns and walls, against their limits.

The checks serve footings and piled foundations, under every standard that has GB 50007's table of limits.
"""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import shapely

from design.checks.bodies import analysis
from design.checks.common.buildings import building_of, is_high_rise, shows_high_rise
from design.checks.common.parts import NEVER_OPEN, are_apart, has_strip_between, may_have_strips
from design.checks.common.site_stress import lasting_combination
from design.checks.common.tower_plans import tower_plans
from design.checks.settlement import pile_group, places
from design.checks.settlement.carried import carried_by, is_wide
from design.checks.settlement.method import allowable_for
from design.checks.settlement.pile_yielding import Way
from design.checks.settlement.settling import depth_under, greatest_settlement, settled, vertical_under
from design.checks.settlement.stated_depth import at_full_depth, left_out
from design.checks.settlement.stations import Pair, Station, adjacent_stations
from design.checks.settlement.stiffness import in_further_way
from design.checks.settlement.tilting_parts import has_podium
from design.clauses.outcomes import Cases, Comparison, NotApplicable, NotChecked
from design.engine.inputs import Threshold
from design.engine.registry import Over, gate
from design.engine.sharing import in_advance, shared
from design.engine.site import Site, site_wide
from design.engine.working import Working, attempt
from design.standards.gb50007 import settlement as gb50007
from design.standards.gb50007.settlement import LOCAL_TILT_BASE, TOWERS, Governing, Limits
from geometry.plane import enclosing_box
from schemas.elements import Element
from schemas.loads import Combination
from schemas.solids import XY
from schemas.text import Text

MOST_PAIRS = 8
"""Of more pairs than this on one foundation, only the steepest of each sort are listed."""
WIDEST_BAY = Threshold(
    "widest bay",
    9.0,
    "m",
    Text("columns farther apart than this face each other across a crane's span", "柱距大于此值的两柱按吊车横向计"),
)
STRICTEST = Text(
    "The type of structure is not given, so the limit is the strictest that any could have.",
    "未给出结构类型，按各类结构中最严的允许值验算。",
)
NO_COLUMNS = Text(
    "Differential settlement is limited only for structures on columns.", "仅框架、排架等柱承重结构由沉降差控制。"
)
_NO_NEIGHBOUR = Text("No other column or wall of the building stands next to it.", "本建筑中没有与之相邻的其他柱或墙。")
_UNLOADED = Text("less what the dig of the basement spares it", "已扣除地下室开挖卸荷的影响")
_FURTHER_WAYS = {
    Way.OWN_DEPTHS: Text(
        "under the net loads, with each pile summed to its own calculation depth",
        "按净荷载计算，各桩位分别取其沉降计算深度",
    ),
    Way.BY_STRESSES: Text("under the net loads, by Mindlin's stresses", "按净荷载和明德林应力计算"),
    Way.AS_BLOCK: Text("under the net loads, as a block at the tips", "按净荷载和桩端平面等效作用面计算"),
}
_NOT_DRAGGED = Text(
    "with the cap summed only to the standard's calculation depth", "独立承台仅计算至标准规定的沉降计算深度"
)
_AFTER_CLOSING = Text("the part that comes after the pour strip is closed", "沉降后浇带封闭后发生的部分")
_NO_SETTLEMENT_LIMIT = Text(
    "The settlement itself is limited only for bents, towers and high-rise buildings.",
    "仅单层排架、高耸结构和高层建筑有沉降量允许值。",
)
_SEVERAL_STOREYS = Text(
    "With no storeys given, the building's overall tilt is limited as for several storeys.",
    "未给出层数时，按多层建筑控制整体倾斜。",
)


def centre_settlement(w: Working, combination: str | None = None) -> float:
    """Of a base on the ground or of a cap, in mm."""
    if w.site.piles_of(w.element):
        return pile_group.settlement_of(w)
    return greatest_settlement(w, lasting_combination(w, combination))


def cases_after(require_checked: Callable[[Working], None], cases: Over) -> Over:
    """For `over=`: the cases of a foundation that `require_checked` lets through."""

    def over(w: Working) -> Cases[Any]:
        require_checked(w)
        return cases(w)

    return over


def _names(w: Working) -> list[str | None]:
    return [None] if w.site.piles_of(w.element) else [each.combination for each in w.combinations("quasi_permanent")]


@site_wide
def _settle_all(site: Site, standard: str) -> None:
    """Finds the settlement of every base in one loop, which is quicker than pair by pair."""
    workings = [
        Working(site, each, None, standard)
        for each in adjacent_stations(site)
        if not site.piles_of(each) and standard in site.standards_of(each)
    ]
    in_advance(workings, *(partial(_when_lasting, stage) for stage in (vertical_under, depth_under, settled)))


def _when_lasting(stage: Callable[[Working, Combination], object], w: Working) -> None:
    stage(w, lasting_combination(w, None))


def _slope(w: Working, pair: Pair) -> float:
    """A pair whose settlements are unknown comes first, so that it gives its reason."""
    ends = attempt(settlements_of, w.aside(), pair)
    return np.inf if isinstance(ends, NotChecked) else abs(ends[0] - ends[1]) / ends[2]


def _steepest(w: Working, pairs: list[Pair]) -> list[Pair]:
    """One for each other foundation and each limit that a pair may have, and the next steepest up to `MOST_PAIRS`."""
    ranked, sorts = sorted(pairs, key=lambda pair: -_slope(w, pair)), dict[object, Pair]()
    for pair in ranked:
        sort = (
            pair.other.element,
            _is_along_edge(w, pair),
            pair.distance > WIDEST_BAY.value,
            _has_strip(w.aside(), pair),
        )
        sorts.setdefault(sort, pair)
    return list(dict.fromkeys([*ranked[:MOST_PAIRS], *sorts.values()]))


def adjacent_pairs(w: Working, counts: Callable[[Station, Station], bool] | None = None) -> Cases[Pair]:
    """Each column and wall of this foundation with each one next to it, under each combination."""
    if not (is_piled := bool(w.site.piles_of(w.element))):
        _settle_all(w.site, w.standard)
    ends = [each for each in adjacent_stations(w.site).get(w.element, ()) if counts is None or counts(*each)]
    pairs = [
        Pair(own, other, name, "columns" if is_piled and other.element is w.element else None)
        for name in (_names(w) if ends else ())
        for own, other in ends
    ]
    return Cases(_steepest(w, pairs) if len(ends) > MOST_PAIRS else pairs, _NO_NEIGHBOUR)


@shared
def _in_brief(w: Working, combination: str | None) -> tuple[tuple[float, float], bool]:
    """The centre's settlement, in full and unloaded, and whether the soil is highly compressible, without the working."""
    found = places.at_centre(w, combination)
    is_soft = (
        not w.site.piles_of(w.element)
        and settled(w.aside(), lasting_combination(w, combination)).is_highly_compressible
    )
    return found, is_soft


def turned_to(w: Working, element: Element) -> Working:
    """The same record, in the other element's own ground."""
    other = Working(w.site, element, None, w.standard)
    other.entries = w.entries
    return other


def _spots(w: Working) -> list[XY]:
    ends = (end for pair in adjacent_stations(w.site)[w.element] for end in pair if end.element is w.element)
    return list(dict.fromkeys(end.at for end in ends))


@shared
def _further(w: Working, combination: str | None) -> tuple[Way, dict[XY, float]] | None:
    found = w.or_doubt(in_further_way, w, combination, np.array(spots := _spots(w)))
    return found and (found[0], dict(zip(spots, found[1][0].tolist(), strict=True)))


def _further_ends(w: Working, pair: Pair) -> tuple[float, float, Text] | None:
    """Of a pair on one piled body, with the way in which they were found."""
    if not (w.site.piles_of(w.element) and pair.other.element in analysis.body_of(w)):
        return None
    other = w if pair.other.element is w.element else turned_to(w, pair.other.element)
    if not ((at_own := _further(w, pair.combination)) and (at_other := _further(other, pair.combination))):
        return None
    return at_own[1][pair.own.at], at_other[1][pair.other.at], _FURTHER_WAYS[at_own[0]]


@shared
def _at_stations(w: Working, combination: str | None, is_within: bool) -> dict[XY, tuple[float, float]]:
    """Differences within a foundation need its stiffness. Towards its neighbours it may do without."""
    found = places.settlements_at(w, combination, np.array(spots := _spots(w)), needs_stiffness=is_within)
    return dict(zip(spots, map(tuple, found.T.tolist()), strict=True))


def _at_station(w: Working, station: Station, pair: Pair, *, as_printed: bool) -> tuple[float, ...]:
    """In full and unloaded; then, if `as_printed`, by the printed formulas alone."""
    own = w if station.element is w.element else turned_to(w, station.element)
    if station.is_centre and not places.is_tied(own):
        found = _in_brief(own, pair.combination)[0]
        return (*found, found[0]) if as_printed else found
    found = _at_stations(own, pair.combination, pair.own.element is pair.other.element)[station.at]
    return (*found, _in_brief(own, pair.combination)[0][0]) if as_printed else found


def settlements_over(
    site: Site, standard: str, elements: Iterable[Element], combination: str | None = None
) -> tuple[list[float], list[NotChecked]]:
    """The settlements at the centres of some foundations, and the doubts about them."""
    workings = [Working(site, element, None, standard) for element in elements]
    values = [centre_settlement(w, combination) for w in workings]
    return values, [doubt for w in workings for doubt in w.doubts][:1]


def _has_strip(w: Working, pair: Pair) -> bool:
    if leaves_tower(w, pair.own, pair.other) and w.optional("building.pour_strip"):
        return True
    if not may_have_strips(w.site):
        return False
    return has_strip_between(w, turned_to(w, pair.other.element), (pair.own.at, pair.other.at))


def _shares_left(w: Working, pair: Pair) -> tuple[float, float] | None:
    """Of each end's settlement when the pour strip between them is closed. None with no strip, or no share for an end."""
    if not _has_strip(w, pair):
        return None
    ends = (w, turned_to(w, pair.other.element))
    one, other = (end.optional("settlement.after_closing", if_absent=NEVER_OPEN) for end in ends)
    return None if one is None or other is None else (one, other)


def _dragged(w: Working, station: Station, towards: Station) -> float:
    """What a wide foundation adds to a separate cap below the standard's depth. It must not hide their difference."""
    site, element = w.site, station.element
    if not site.piles_of(element) or is_wide(site, element) or not is_wide(site, towards.element):
        return 0.0
    own = w.aside(element)
    return 0.0 if places.is_tied(own) else own.quietly(pile_group.settled).dragged


def settlements_of(w: Working, pair: Pair) -> tuple[float, float, float]:
    """The settlements of both ends, and the distance between them.

    They are taken with or without the dig's unloading, or in a further way, whichever makes them differ more.
    """
    r_1, r_2 = (shares := _shares_left(w, pair)) or (1.0, 1.0)
    own, other = pair.own, pair.other
    as_printed = (
        own.is_centre and other.is_centre and not (is_wide(w.site, own.element) or is_wide(w.site, other.element))
    )
    at_own, at_other = (
        _at_station(w, own, pair, as_printed=as_printed),
        _at_station(w, other, pair, as_printed=as_printed),
    )
    s_1, s_2, why = at_own[0], at_other[0], None
    if len({*zip(at_own, at_other, strict=True)}) > 1:
        ways = zip(at_own, at_other, (None, _UNLOADED, None), strict=False)
        s_1, s_2, why = max(ways, key=lambda way: round(abs(r_1 * way[0] - r_2 * way[1]), 9))
    if not as_printed and any(dragged := (_dragged(w, own, other), _dragged(w, other, own))):
        t_1, t_2 = at_own[0] - dragged[0], at_other[0] - dragged[1]
        if abs(r_1 * t_1 - r_2 * t_2) > abs(r_1 * s_1 - r_2 * s_2):
            s_1, s_2, why = t_1, t_2, _NOT_DRAGGED
    ends = None if as_printed else _further_ends(w, pair)
    if ends and abs(r_1 * ends[0] - r_2 * ends[1]) > abs(r_1 * s_1 - r_2 * s_2) + 1e-6:
        s_1, s_2, why = ends
    w.given("s", s_1, "mm", "derived", pair.own.name, why)
    w.given("s", s_2, "mm", "derived", pair.other.name, why)
    if shares:
        s_1 = w.given("s_after", r_1 * s_1, "mm", "derived", pair.own.name, _AFTER_CLOSING)
        s_2 = w.given("s_after", r_2 * s_2, "mm", "derived", pair.other.name, _AFTER_CLOSING)
    return s_1, s_2, pair.distance


def stated_structure(w: Working) -> Any:
    """The type of structure, or None. A check then holds the strictest limit, with `for_any_structure`."""
    return w.optional("building.structure", if_absent=STRICTEST)


@shared
def governing(w: Working) -> Governing:
    """While the structure's type is unknown, every measure that the foundation's shape allows."""
    if (structure := stated_structure(w)) is None:
        is_long = enclosing_box(w.element.shape.outline).length >= LOCAL_TILT_BASE[0]
        return Governing(is_long and not w.site.piles_of(w.element), True, True)
    is_single_storey = w.optional("building.storeys", if_absent=_SEVERAL_STOREYS) in (0, 1)
    return Governing(*w.run(gb50007.governing_measures, structure, is_single_storey))


def for_any_structure(w: Working, found: Comparison) -> Comparison:
    """Within the strictest limit it passes whatever the structure; beyond it, the structure must be known."""
    if stated_structure(w) is None:
        if not found.holds:
            w.setting("building.structure")
        w.note(STRICTEST)
    return found


def is_on_soft_soil(w: Working, combination: str | None) -> bool:
    return _in_brief(w, combination)[1]


@shared
def allowable_ratio(w: Working, structure: Any, is_soft: bool) -> float:
    """The table's ratio, or the project's own if that is stricter."""
    ratio = float(w.run(allowable_for(w).ratio, structure, is_soft))
    return float(min(ratio, w.optional("settlement.allowable_ratio") or ratio))


def _tower_under(w: Working, station: Station) -> int | None:
    """Which of its slab's towers a station stands in, or -1 in their podium. None where the loads show no podium."""
    if station.is_centre or attempt(has_podium, own := w.aside(station.element)) is not True:
        return None
    plans = tower_plans(own)
    return next((at for at, plan in enumerate(plans) if shapely.intersects_xy(plan, *station.at)), -1)


def leaves_tower(w: Working, one: Station, other: Station) -> bool:
    """Whether two stations on one slab stand in a tower and outside it."""
    return one.element is other.element and _tower_under(w, one) != _tower_under(w, other)


def _is_framed(w: Working, station: Station) -> bool:
    """Whether a station is a column of a podium, or one that the model shows."""
    if station.is_wall:
        return False
    if _tower_under(w, station) == -1:
        return True
    place = station.element.shape.outline if station.is_centre else shapely.Point(station.at)
    is_shown = bool(w.site.near(place, 0.0, "column"))
    return is_shown and not (station.is_centre and carried_by(w.site, station.element).walls)


def column_pairs(w: Working) -> Cases[Pair]:
    """Walls that make a building stiff have no such limit among themselves. What is joined to that building has."""
    if governing(w).differential:
        return adjacent_pairs(w)
    site, may_be_framed = w.site, stated_structure(w) == "shear_wall"

    def counts(own: Station, other: Station) -> bool:
        if are_apart(site, own.element, other.element):
            return True
        return may_be_framed and (_is_framed(w, own) or _is_framed(w, other) or leaves_tower(w, own, other))

    if not any(counts(*ends) for ends in adjacent_stations(site).get(w.element, ())):
        raise NotApplicable(NO_COLUMNS)
    return adjacent_pairs(w, counts)


def _is_along_edge(w: Working, pair: Pair) -> bool:
    """Of an infilled frame, only the columns along the edge of a simple plan carry the walls."""
    if stated_structure(w) != "infilled_frame" or not (building := building_of(w)):
        return True
    reach = enclosing_box(w.element.shape.outline).length / 2 if pair.own.is_centre else 2.0
    middle = shapely.Point(np.mean([pair.own.at, pair.other.at], axis=0))
    is_simple = building.hull.area > 0.95 * building.box.width * building.box.length
    return not (is_simple and building.hull.exterior.distance(middle) > reach + 2)


def ask_for_shares(w: Working, pair: Pair, found: Comparison) -> None:
    """A difference that fails across a pour strip needs the share of each side that comes after its closing."""
    if not found.holds and _has_strip(w, pair):
        for end in (w, turned_to(w, pair.other.element)):
            end.setting("settlement.after_closing")


def differential_within(limits: Limits, w: Working, pair: Pair) -> Comparison:
    structure = stated_structure(w) if _is_along_edge(w, pair) else "frame"
    if bool(w.site.piles_of(pair.own.element)) != bool(w.site.piles_of(pair.other.element)):
        w.optional("building.name")  # A joint often parts piled from spread foundations, so a failure asks for it.
    s_1, s_2, distance = settlements_of(w, pair)
    w.value("differential_mm", abs(s_1 - s_2))
    # The frame between two foundations has one limit, so the wider one needs soft soil under both.
    is_soft = is_on_soft_soil(w, pair.combination) and is_on_soft_soil(w.aside(pair.other.element), pair.combination)
    ratio = allowable_ratio(w, structure or "infilled_frame", is_soft)
    found = w.run(limits.differential, s_1, s_2, distance, ratio)
    ask_for_shares(w, pair, found)
    return for_any_structure(w, at_both_depths(w, pair, lambda *ends: limits.differential(*ends, ratio), found))


def at_both_depths(
    w: Working, pair: Pair, limit: Callable[[float, float, float], Comparison], found: Comparison
) -> Comparison:
    """`limit` judges the two settlements and their distance."""

    def deeper() -> float:
        s_1, s_2, distance = settlements_of(scratch := w.aside(), pair)
        e_1, e_2 = (left_out(turned_to(scratch, e.element), np.array([e.at]))[0] for e in (pair.own, pair.other))
        r_1, r_2 = _shares_left(scratch, pair) or (1.0, 1.0)
        return limit(max(s_1 + r_1 * e_1, 0.0), max(s_2 + r_2 * e_2, 0.0), distance).demand

    return at_full_depth(w, found, deeper)


@gate("The building has no crane.", "建筑物内无吊车。")
def has_crane(w: Working) -> bool:
    return bool(w.optional("building.crane"))


def crane_within(limits: Limits, w: Working, pair: Pair) -> Comparison:
    found = w.run(limits.crane, *settlements_of(w, pair), is_across := pair.distance > w.threshold(WIDEST_BAY))
    return at_both_depths(w, pair, lambda *ends: limits.crane(*ends, is_across), found)


def settlement_within(limits: Limits, w: Working, *, any_structure: bool) -> Comparison:
    """The centre's settlement stands for the mean, unless the piles of a wide cap settle more on the whole, or its tower does.

    `any_structure` says that the differences are also checked while the structure is unknown.
    """
    structure = stated_structure(w) if any_structure else w.setting("building.structure")
    if structure == "masonry":
        raise NotApplicable(_NO_SETTLEMENT_LIMIT)
    is_tall = structure in ("bent", None, *TOWERS) or shows_high_rise(w)
    if is_tall is False:
        raise NotApplicable(_NO_SETTLEMENT_LIMIT)
    _in_brief(w, None)  # It brings the doubts about the foundation's settlement.
    s = pile_group.limited_settlement(w) if w.site.piles_of(w.element) else w.quietly(places.greatest_on_ground)
    w.given("s", s, "mm", "derived", w.element.placed_label)
    if structure in ("bent", None):
        allowed = w.run(allowable_for(w).settlement, "bent", 0.0, is_on_soft_soil(w, None))
    elif structure in TOWERS:
        allowed = w.run(allowable_for(w).settlement, structure, w.number("building.height"))
    else:
        allowed = w.run(allowable_for(w).settlement, structure)
    # Within the limit of a high-rise, it does not matter whether the building is one.
    if not (found := w.run(limits.settlement, s, allowed)).holds and not (is_tall or is_high_rise(w)):
        raise NotApplicable(_NO_SETTLEMENT_LIMIT)
    return for_any_structure(w, at_full_depth(w, found, lambda: s + left_out(w)[0]))
