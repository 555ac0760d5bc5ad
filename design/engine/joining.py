"""The modelled elements that are one foundation, joined so that no verdict depends on how the concrete was cut.

Pieces of one slab are joined, with the pits, drops and upstands in it, and so are strips that cross under columns.
Strips under walls, a tower's raft beside its podium's, and the pads or caps in a waterproof slab stay apart: the printed
formulas take each alone, and the analysis of their body takes them together.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import shapely

from design.engine.joined_steel import weakest_steel
from design.engine.parting import LEAST_SLAB, TOWER_WIDTH, Parted, parted
from design.engine.ribs import panels_among, through_beams
from design.engine.sunk_bases import sunk_under
from geometry.bodies import NARROWEST_JOINT, Contact, closed, contacts, groups_of, joined_shape, with_slab_above
from geometry.plane import enclosing_box
from geometry.shapes import break_levels
from schemas.elements import Element
from schemas.results import Notice
from schemas.solids import Shape
from schemas.text import Text, some

BASES = ("footing", "raft", "pile_cap")
STEMS = ("column", "structural_wall")
WATERPROOF = "footing.waterproof_slab"
OF_ONE_PIECE = ("kind", "concrete.", "steel.", "cap.", "footing.", "column.")
"""These settings describe a piece of concrete, and may differ within one foundation."""

_WATERPROOF_NAME = re.compile(r"防水底?板|抗水板|止水板|抗浮板|water[ -]?(proof|tight|resist)", re.IGNORECASE)
_RAFT_NAME = re.compile(r"筏|\braft\b|\bmat\b", re.IGNORECASE)
_THINNEST_BASE, _THICKEST_WATERPROOF_SLAB = 0.2, 0.5
_WIDEST_STRIP, _LEAST_STRIP_RATIO = 3.0, 3.0
_SAME_LEVEL, _SLIGHT_STEP, _LIKE_THICKNESS = 0.05, 0.3, 1.3
_PEDESTAL_SHARE = 0.2


SettingsOf = Callable[[Element], Mapping[str, Any] | None]


class Joined(NamedTuple):
    elements: tuple[Element, ...]
    notices: list[Notice]


def is_strip_like(base: Element) -> bool:
    box = enclosing_box(base.shape.outline)
    return base.kind != "raft" and box.width <= _WIDEST_STRIP and box.length >= _LEAST_STRIP_RATIO * box.width - 1e-6


def is_floor(base: Element) -> bool:
    """A slab on the ground that is too thin to carry anything between the bases that it touches."""
    is_thin = base.kind == "raft" and base.shape.volume < _THINNEST_BASE * base.shape.plan_area - 1e-6
    return is_thin and not _WATERPROOF_NAME.search(_words(base))


def join(elements: Sequence[Element], settings_of: SettingsOf) -> Joined:
    """`settings_of` gives what is stated of an element, and None for one that is joined only to its steps: a bridge's."""
    elements = _with_whole_slabs(elements, settings_of)
    piles = [each for each in elements if each.kind == "pile"]
    cuts = {each: _parted(each, piles, settings_of) for each in elements}
    joined = _joined([piece for each in elements for piece in cuts[each].pieces], settings_of)
    home = {member: each for each in joined.elements for member in each.members or (each,)}
    if whole := {each for each, cut in cuts.items() if cut.is_trial and not _has_own_bases(cut.pieces, home)}:
        return _joined([e for each in elements for e in ([each] if each in whole else cuts[each].pieces)], settings_of)
    return joined


def _with_whole_slabs(elements: Sequence[Element], settings_of: SettingsOf) -> Sequence[Element]:
    slabs = [e for e in elements if e.kind == "raft" or (e.kind in BASES and e.shape.plan_area >= LEAST_SLAB)]
    panels = panels_among([e for e in elements if e.kind == "footing" and e.shape.plan_area < LEAST_SLAB], elements)
    grown = through_beams(
        [each for each in (*slabs, *panels) if not is_floor(each)], elements, settings_of, _said_to_be_waterproof
    )
    grown |= {each: replace(grown[each], kind="raft") for each in panels if each in grown}
    return [grown.get(each, each) for each in elements] if grown else elements


def _said_to_be_waterproof(base: Element, settings: Mapping[str, Any]) -> bool | None:
    if base.cut_from and base.kind != "raft":  # What is said of the whole element is said of its slab.
        return None
    if (stated := settings.get(WATERPROOF)) is not None:
        return bool(stated)
    return True if _WATERPROOF_NAME.search(_words(base)) else False if _RAFT_NAME.search(_words(base)) else None


def _has_own_bases(pieces: list[Element], home: Mapping[Element, Element]) -> bool:
    """Whether some of a slab stands apart from it: as pads under a waterproof slab, as caps, or as a higher level."""
    slab = home[max(pieces, key=lambda each: each.shape.plan_area)]
    others = [home[each] for each in pieces if home[each] is not slab]
    if any(each.shape.z_bottom > slab.shape.z_bottom + _SLIGHT_STEP for each in others):
        return True
    return slab.kind != "pile_cap" and any(slab.is_waterproof or each.kind == "pile_cap" for each in others)


def _joined(elements: list[Element], settings_of: SettingsOf) -> Joined:
    bases = [each for each in elements if each.kind in BASES and not is_floor(each)]
    stems = [each for each in elements if each.kind in STEMS]
    touching = contacts(bases) + _sunk_under_floors(bases, stems, settings_of)
    settings = {base: settings_of(base) for contact in touching for base in contact[:2]}
    stated = {base: own for base, own in settings.items() if own is not None}
    steps = [e[:2] for e in touching if e.one not in stated and e.other not in stated and _is_step(e)]
    touching = [each for each in touching if each.one in stated and each.other in stated and not _is_copy(each)]
    if not (touching or steps):
        return Joined(tuple(elements), [])
    joiner = _Joiner(elements, stated)
    pieces = groups_of(stated, (e[:2] for e in touching if e.edge + e.overlap and joiner.are_pieces(e)))
    slabs = [joiner.one(group, are_pieces=True) for group in pieces]
    made = joiner.with_their_parts(slabs)
    made += map(joiner.one, groups_of(dict.fromkeys(base for pair in steps for base in pair), steps))
    of_lead = {each.members[0]: each for each in made if each.members}
    absorbed = {member for each in of_lead.values() for member in each.members[1:]}
    return Joined(tuple(of_lead.get(e, e) for e in elements if e not in absorbed), _notices(list(of_lead.values())))


def _sunk_under_floors(bases: list[Element], stems: list[Element], settings_of: SettingsOf) -> list[Contact]:
    """The bases that are sunk below a slab which is said to be waterproof, or may be so as a basement's floor."""

    def may_be_waterproof(slab: Element) -> bool:
        if (settings := settings_of(slab)) is None:
            return False
        said = _said_to_be_waterproof(slab, settings)
        return bool(settings.get("building.basements")) if said is None else said

    found = sunk_under([each for each in bases if each.kind == "raft"], bases, stems)
    slabs = set(filter(may_be_waterproof, dict.fromkeys(each.other for each in found)))
    return [each for each in found if each.other in slabs]


def _parted(element: Element, piles: list[Element], settings_of: SettingsOf) -> Parted:
    cut = parted(element, piles) if element.kind in BASES else Parted([element])
    return cut if len(cut.pieces) == 1 or settings_of(element) is not None else Parted([element])


def _below_pedestal(shape: Shape) -> float:
    """A base's thickness without a pedestal, which covers little of its plan."""
    slab = break_levels(shape.solids)[1] - shape.z_bottom
    above = shape.volume - shape.plan_area * slab
    return slab if 0 < above < _PEDESTAL_SHARE * shape.plan_area * (shape.height - slab) else shape.height


def _is_copy(contact: Contact) -> bool:
    """A base that was modelled twice has a notice of its own."""
    a, b = contact.one.shape, contact.other.shape
    is_level = abs(a.z_bottom - b.z_bottom) + abs(a.z_top - b.z_top) < _SAME_LEVEL
    return is_level and contact.overlap > 0.95 * max(a.plan_area, b.plan_area)


def _is_step(contact: Contact) -> bool:
    """One course stands on a wider one. Blinding, and the seal under a cap, are no courses."""
    lower, upper = sorted(contact[:2], key=lambda each: each.shape.z_bottom)
    a, b = lower.shape, upper.shape
    if a.height <= _SLIGHT_STEP + 1e-6 or (upper.kind == "pile_cap" and lower.kind != "pile_cap"):
        return False
    return b.z_top > a.z_top + _SAME_LEVEL and contact.overlap >= 0.9 * b.plan_area and a.plan_area > b.plan_area - 1e-6


def _words(base: Element) -> str:
    return f"{base.identity.name} {base.identity.type_name}"


class _Joiner:
    def __init__(self, elements: Sequence[Element], stated: dict[Element, Mapping[str, Any]]) -> None:
        self._stated = stated
        self._stems = [each for each in elements if each.kind in STEMS]
        self._columns = [each for each in elements if each.kind == "column"]
        self._column_tree = shapely.STRtree([shapely.Point(each.shape.centroid) for each in self._columns])
        self._walls = shapely.STRtree([each.shape.outline for each in elements if each.kind == "structural_wall"])

    def _of(self, base: Element) -> Mapping[str, Any]:
        return self._stated[base.members[0] if base.members else base]

    def _said_to_be_waterproof(self, base: Element) -> bool | None:
        return _said_to_be_waterproof(base, self._of(base))

    def _differ(self, one: Element, other: Element) -> bool:
        a, b = ({k: v for k, v in self._of(e).items() if not k.startswith(OF_ONE_PIECE)} for e in (one, other))
        return a != b

    def _is_base(self, base: Element) -> bool:
        return base.shape.plan_area >= LEAST_SLAB or self._bears(base)

    def _is_step_above(self, upper: Element, lower: Element) -> bool:
        """Whether a base bears on ground of its own, above and beside another that is not its pit."""
        a, b = upper.shape, lower.shape
        if a.z_bottom - b.z_bottom < max(b.volume / b.plan_area - _SAME_LEVEL, _SLIGHT_STEP + 1e-6):
            return False
        if a.outline.intersection(b.outline).area >= 0.5 * min(a.plan_area, b.plan_area):
            return False
        is_pit = b.plan_area < 0.5 * a.plan_area and not is_strip_like(upper) and _lies_in(lower, upper)
        return not is_pit and self._is_base(upper) and self._is_base(lower)

    def _stands_apart(self, part: Element, host: Element, neighbours: list[Element]) -> bool:
        """A higher level, a tower in its podium's raft, or a cap in a raft whose own columns the ground carries."""
        if self._is_step_above(part, host):
            return True
        if self._differ(part, host) and enclosing_box(part.shape.outline).width >= TOWER_WIDTH:
            return True
        if part.kind != "pile_cap" or host.kind == "pile_cap":
            return False
        on_piles = set[Element]().union(*(self._columns_on(each) for each in neighbours if each.kind == "pile_cap"))
        return not self._columns_on(host) <= on_piles

    def are_pieces(self, contact: Contact) -> bool:
        """Whether two bases side by side are pieces of one slab, pad or strip."""
        one, other = contact.one, contact.other
        a, b = one.shape, other.shape
        if self._differ(one, other) or bool(self._said_to_be_waterproof(one)) != bool(
            self._said_to_be_waterproof(other)
        ):
            return False
        if self._share_a_column(contact):
            return True
        is_mixed = (one.kind == "pile_cap") != (other.kind == "pile_cap")

        def are_flush(h_a: float, h_b: float) -> bool:
            step = max(abs(a.z_bottom - b.z_bottom), abs(a.z_bottom + h_a - b.z_bottom - h_b))
            is_level = step <= (_SAME_LEVEL if is_mixed else _SLIGHT_STEP) + 1e-6
            return is_level and max(h_a, h_b) <= _LIKE_THICKNESS * min(h_a, h_b)

        if not (are_flush(a.height, b.height) or are_flush(_below_pedestal(a), _below_pedestal(b))):
            return False
        if not (strips := [each for each in (one, other) if is_strip_like(each)]):
            return True
        if contact.edge >= 0.9 * min(enclosing_box(each.shape.outline).length for each in strips):
            return True
        both = closed([a.outline, b.outline])
        box = enclosing_box(both)
        return not is_mixed and bool(both.area > 0.99 * box.width * box.length)

    def _share_a_column(self, contact: Contact) -> bool:
        """Whether two strips with no wall meet under a column, whose load only an analysis of both can divide."""
        strips, (a, b) = contact[:2], (each.shape for each in contact[:2])
        if abs(a.z_bottom - b.z_bottom) > _SLIGHT_STEP or any(each.kind != "footing" for each in strips):
            return False
        if not any(map(is_strip_like, strips)) or max(enclosing_box(e.outline).width for e in (a, b)) > _WIDEST_STRIP:
            return False
        if not all(is_strip_like(each) or not self._columns_on(each) for each in strips):
            return False
        walls = self._walls.geometries[self._walls.query(shapely.union(a.outline, b.outline), "intersects")]
        if any(shapely.area(shapely.intersection(walls, e.outline)).sum() > 0.1 * enclosing_box(e.outline).length for e in (a, b)):  # fmt: skip
            return False
        columns = self._columns_on(contact.one) | self._columns_on(contact.other)
        spots = shapely.points([each.shape.centroid for each in columns]) if columns else []
        return bool(
            (shapely.distance(a.outline, spots) + shapely.distance(b.outline, spots) <= _WIDEST_STRIP / 2).any()
        )

    def one(self, parts: Sequence[Element], *, is_waterproof: bool = False, are_pieces: bool = False) -> Element:
        """The foundation that some parts make. It goes by the name and settings of its largest member."""
        if len(parts) == 1 and not is_waterproof:
            return parts[0]
        host = max(parts, key=lambda part: part.shape.plan_area)
        members = [
            member for part in (host, *(e for e in parts if e is not host)) for member in part.members or (part,)
        ]
        kinds = {member.kind for member in members}
        kind = "pile_cap" if "pile_cap" in kinds else "raft" if "raft" in kinds or is_waterproof else "footing"
        shape = joined_shape([member.shape for member in members]) if len(parts) > 1 else host.shape
        settings = weakest_steel(host, [part for part in parts if part is not host], are_pieces=are_pieces)
        from_bars = frozenset(name for name in settings if name in host.from_bars or name not in host.settings)
        joined = replace(members[0], kind=kind, shape=shape, settings=settings, from_bars=from_bars)
        return replace(joined, members=tuple(members), is_waterproof=is_waterproof)

    def _columns_on(self, base: Element) -> set[Element]:
        within = (self._columns[at] for at in self._column_tree.query(base.shape.outline, "intersects"))
        return {e for e in within if e.shape.z_bottom <= base.shape.z_top + 0.5 < e.shape.z_top + 0.4}

    def _is_waterproof(self, slab: Element, neighbours: list[Element]) -> bool:
        """A slab between pads or caps that carries no column itself, and is thin or so named."""
        if slab.kind == "pile_cap":
            return False
        if (said := self._said_to_be_waterproof(slab)) is not None:
            # A setting for the whole site also reaches the pads and the tower's raft, which nothing lies under.
            is_held = any(_reaches_below(each, slab) and not _is_sump(each, slab) for each in neighbours)
            return said and (is_held or (bool(neighbours) and bool(_WATERPROOF_NAME.search(_words(slab)))))
        thickness = slab.shape.volume / slab.shape.plan_area
        bases = [e for e in neighbours if e.shape.z_bottom < slab.shape.z_bottom - 0.1]
        inner = [e for e in bases if _lies_in(e, slab) and (e.kind == "pile_cap" or self._bears(e))]
        if slab.kind != "raft" or thickness > _THICKEST_WATERPROOF_SLAB + 1e-6 or not inner:
            return False
        carried = set[Element]().union(*map(self._columns_on, bases))
        return self._columns_on(slab) <= carried

    def _bears(self, base: Element) -> bool:
        """Whether a column stands over a base, or a wall over a strip. A sump has neither."""
        if len(self._column_tree.query(base.shape.outline, "intersects")):
            return True
        return is_strip_like(base) and bool(len(self._walls.query(base.shape.outline, "intersects")))

    def _is_apron(self, part: Element, host: Element, edge: float, neighbours: list[Element]) -> bool:
        """A narrow slab along one raft's edge that carries no column or wall, as up to a pour strip that is left open."""
        box = enclosing_box(part.shape.outline)
        if part.kind != "raft" or host.kind != "raft" or len(neighbours) > 1 or box.width > _WIDEST_STRIP:
            return False
        is_flush = abs(part.shape.z_top - host.shape.z_top) <= _SAME_LEVEL
        return is_flush and edge >= 0.9 * box.length and not self._bears(part)

    def with_their_parts(self, bases: list[Element]) -> list[Element]:
        """Each base with the smaller ones that lie in, on or under it. A waterproof slab takes only its sumps."""
        touching = [each for each in contacts(bases) if not _is_copy(each)]
        neighbours: dict[Element, list[Element]] = defaultdict(list)
        for one, other, _, _ in (*touching, *_sunk_under_floors(bases, self._stems, self._of)):
            neighbours[one].append(other)
            neighbours[other].append(one)
        waterproof = {base for base in neighbours if self._is_waterproof(base, neighbours[base])}
        links, slab_over = [], {}
        hosts: dict[Element, list[Element]] = defaultdict(list)
        sunk = {e[:2] for e in sunk_under([e for e in bases if e in waterproof], bases, self._stems)}
        for contact in touching:
            part, host = sorted(contact[:2], key=lambda each: each.shape.plan_area)
            if (part, host) in sunk:
                continue
            if host in waterproof and part not in waterproof:
                if contact.overlap > 0.01 and host.shape.z_top > part.shape.z_top + NARROWEST_JOINT:
                    slab_over[part] = host
                is_sump = part.kind != "pile_cap" and not self._bears(part) and _is_sump(part, host)
                links += [(host, part)] * (is_sump and _lies_in(part, host))
            elif (part in waterproof) == (host in waterproof) and (
                _is_part_of(part, host, contact.overlap) or self._is_apron(part, host, contact.edge, neighbours[part])
            ):
                if not self._stands_apart(part, host, neighbours[host]):
                    hosts[part].append(host)
                elif contact.overlap > 0.01 and host.shape.z_top > part.shape.z_top + NARROWEST_JOINT:
                    slab_over[part] = host
        for part, own in hosts.items():
            # A riser touches two levels. It goes to the lower, and does not make them one base.
            links += [(host, part) for host in own if not any(self._is_step_above(host, other) for other in own)]
        made = []
        for group in groups_of(bases, links):
            base = self.one(group, is_waterproof=not waterproof.isdisjoint(group))
            if not base.is_waterproof and (slab := next(filter(None, map(slab_over.get, group)), None)):
                shape = with_slab_above(base.shape, slab.shape) if slab.shape.z_top > base.shape.z_top else base.shape
                base = replace(base, shape=shape, members=base.members or (base,))
            made.append(base)
        return made


def _is_sump(part: Element, slab: Element) -> bool:
    """It is hollow, or its top lies below the slab's underside."""
    shape = part.shape
    is_named = re.search("坑|sump|pit", _words(part), re.IGNORECASE) is not None
    return is_named or shape.volume < 0.8 * shape.plan_area * shape.height and shape.z_top <= slab.shape.z_top + 0.01


def _reaches_below(base: Element, slab: Element) -> bool:
    """Or stands above it from the same level."""
    step = slab.shape.z_bottom - base.shape.z_bottom
    return step > _SAME_LEVEL or (step > -_SAME_LEVEL and base.shape.z_top > slab.shape.z_top + _SAME_LEVEL)


def _lies_in(part: Element, host: Element) -> bool:
    plan = part.shape.outline
    return bool(plan.intersection(host.shape.outline.convex_hull).area >= 0.5 * plan.area - 1e-6)


def _is_part_of(part: Element, host: Element, overlap: float) -> bool:
    """A step, upstand or drop lies over or under its host, and a pit within its outline."""
    if overlap >= 0.9 * part.shape.plan_area:
        return True
    return part.shape.plan_area < 0.5 * host.shape.plan_area and not is_strip_like(host) and _lies_in(part, host)


def _notices(made: list[Element]) -> list[Notice]:
    found = []
    for base in (each for each in made if len(each.modelled) > 1):
        others = some(member.label for member in base.modelled[1:])
        en = f"{others} and {base.label} are cast together, and are checked as one foundation under the name {base.label}."
        zh = f"{others} 与 {base.label} 连为一体，按同一基础验算，计算过程见 {base.label}。"
        found.append(
            Notice.of(
                "joined", Text(en, zh), base.modelled[0].global_id, named=[*base.modelled[1:6], *base.modelled[:1] * 2]
            )
        )
    slabs = [each for each in made if each.is_waterproof]
    if names := some(each.label for each in slabs):
        en = f"{names} is taken as a waterproof slab, which the ground does not carry; `{WATERPROOF} = false` makes it a raft."
        zh = f"{names} 按防水板计，不计地基反力；设置 `{WATERPROOF} = false` 可改按筏板计。"
        found.append(Notice.of("waterproof-slab", Text(en, zh), named=slabs))
    return found
