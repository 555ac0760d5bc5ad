"""Overrides that match nothing. A shared basis has many; but a new export may also have changed names or GlobalIds."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fnmatch import fnmatchcase
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

from ifc_io.model.claims import pattern_of, words_of
from ifc_io.model.neighbours import TOUCHING, PlanIndex, of_kind
from schemas import vocabulary
from schemas.basis import MATCH_KEYS, Basis, Override
from schemas.elements import Element, Identity
from schemas.results import Notice
from schemas.text import Text, some

Build = Literal["", "pad", "bed", "floor"]
"""A base may plainly be a pad or cap, and no raft or beam. Or it widens a smaller base, from under it or round it."""


class Subject(NamedTuple):
    """An element, with the settings that its model gives it."""

    identity: Identity
    kind: str
    settings: Mapping[str, Any] = {}
    build: Build = ""


class _Pattern(NamedTuple):
    key: str
    text: str

    @property
    def word(self) -> str:
        return _folded(self.key, self.text)

    @property
    def is_wild(self) -> bool:
        return not set(self.text).isdisjoint("*?[")

    @property
    def names_one(self) -> bool:
        """A class, a material or a wildcard names a sort of element, which a model may simply lack."""
        return self.key not in ("class", "material") and not self.is_wild


_ON_GROUND = {"footing", "raft", "ground_beam"}
_BASES = {*_ON_GROUND, "pile_cap", "tie_beam", "caisson"}
_SHAFTS = {"pile", "retaining_pile", "king_post", "treatment_column"}
_STANDING = {"column", "structural_wall"}
_READ_ON = {
    "footing": {*_BASES, "pit"},
    "bearing": _BASES,
    "piles": {*_SHAFTS, "pile_cap", "ground_beam"},
    "caisson": {"caisson"},
    "tie_down": {*_BASES, "tie_down"},
}
"""The kinds on which each group of settings bears. Any other group may bear on any kind."""
_NEEDS = {"piles": _SHAFTS}
"""A group bears on nothing in a model without one of these kinds."""
_MARKS = {
    r"ct[jpzl]?": {"pile_cap", "ground_beam"},
    r"[gy]?zh[yg]?|phc": _SHAFTS,
    r"j|jc": _BASES,
    r"dj[jpz]?|tj|tjb[jp]?": _ON_GROUND,
    r"fb|[blz]pb|fsb": {"raft"},
    r"[dj]l|j[czl]l|dkl": {"ground_beam"},
    r"k[zq]|gbz|ybz": _STANDING,
}
"""The marks of Chinese drawings, and the kinds that bear them."""
_STRENGTHS = {"concrete.grade": 1, "steel.grade": 1, "footing.bar_diameter": 1, "footing.bar_spacing": -1}
"""With 1 where more is stronger. A check that rests on one of them waits for it, or takes the weakest."""
_WHAT_IT_IS = ("kind", "load_bearing")
_BLINDING = re.compile(r"(?i)blinding|\blean\b|[垫墊][层層]")
_PAD_AREA, _PAD_RATIO = 25.0, 3.0
"""Our own figures: a base within this area in m², and this ratio of its sides, is no raft and no beam."""


def subjects_of(elements: Sequence[Element], basis: Basis) -> list[Subject]:
    bases = of_kind(elements, *_BASES)
    builds: dict[Element, Build] = {each: "pad" for each in bases if _is_a_pad(each)}
    if any(name in each.settings for each in basis.overrides for name in _WHAT_IT_IS):
        for base, others in PlanIndex(bases).touching_each(of_kind(bases, "footing", "raft")).items():
            own = base.shape
            smaller = [e.shape for e in others if e.kind != "ground_beam" and e.shape.plan_area < own.plan_area]
            met = [e for e in smaller if e.z_bottom - TOUCHING <= own.z_top < e.z_top + own.height + TOUCHING]
            if any(each.z_bottom > own.z_top - TOUCHING and own.plan_area < 4 * each.plan_area for each in met):
                builds[base] = "bed"
            elif met and not _kinds_named(_Pattern("name", base.name)):
                builds[base] = "floor"
    return [Subject(each.identity, each.kind, each.settings, builds.get(each, "")) for each in elements]


def _is_a_pad(base: Element) -> bool:
    """By its plan and by its name."""
    area, girth = base.shape.plan_area, base.shape.outline.length
    is_compact = area <= _PAD_AREA and girth**2 * _PAD_RATIO <= 4 * (1 + _PAD_RATIO) ** 2 * area
    return is_compact and _names_a_pad(re.sub(r"\d+", "1", base.identity.name))


@lru_cache(maxsize=256)
def _names_a_pad(name: str) -> bool:
    return not _kinds_named(_Pattern("name", name)).isdisjoint({"footing", "pile_cap"})


def _is_of_large_bases(pattern: _Pattern) -> bool:
    """Whether it names rafts or beams. Pads are often drawn as foundation slabs, so that word does not."""
    return {"raft", "ground_beam"} >= _kinds_named(pattern) != set() and not re.search(
        "(?i)slab|底板|基础板", pattern.text
    )


def about_idle_overrides(basis: Basis, subjects: Sequence[Subject]) -> Iterator[Notice]:
    """The run cannot pass while an element may be a lost one, and is checked with a better value than it should be."""

    @cache
    def known(key: str) -> set[str]:
        return {_folded(key, getattr(each.identity, MATCH_KEYS[key])) for each in subjects}

    def is_found(pattern: _Pattern) -> bool:
        names, word = known(pattern.key), pattern.word
        return word in names or (pattern.is_wild and any(fnmatchcase(name, word) for name in names))

    for number, override in enumerate(basis.overrides, 1):
        patterns = [_Pattern(key, each) for key, own in override.match.items() if key != "kind" for each in own]
        lost = [each for each in patterns if not is_found(each)]
        kinds = {each.kind for each in subjects if override.fits(each.identity, each.kind)}
        if not kinds:
            en, zh = f"Override {number} of the basis matches no element.", f"第 {number} 条 override 未匹配任何构件。"
            lost = lost or patterns
        elif lost := [each for each in lost if each.key != "class"]:
            listed = some(each.text for each in lost)
            en = f"In override {number} of the basis, {listed} matches no element."
            zh = f"第 {number} 条 override 中的 {listed} 未匹配任何构件。"
        else:
            continue
        is_by_id = kinds and "global_id" in override.match and "kind" not in override.settings
        heirs = _heirs(basis, override, lost, subjects, kinds if is_by_id else {each.kind for each in subjects})
        if names := some(dict.fromkeys(each.identity.name or each.identity.global_id for each in heirs)):
            en += f" If it was meant for {names}, renamed or exported anew, its values are now missing there. Correct its `match`, or delete what is no longer in the model."
            zh += f"若该条原用于 {names}（已改名或重新导出），其验算将不再采用该条的取值。请更正其匹配条件，或删去模型中已不存在的构件。"
        yield Notice.of("override-unmatched", Text(en, zh), blocking=bool(names))


def _folded(key: str, word: str) -> str:
    return word if key == "global_id" else word.casefold()


def _heirs(
    basis: Basis, override: Override, lost: list[_Pattern], subjects: Sequence[Subject], kinds: set[str]
) -> Iterator[Subject]:
    """The elements of some kinds that may be the lost ones, and would be worse off with the override's values."""
    present = {each.kind for each in subjects}
    by_kind = Override({key: own for key, own in override.match.items() if key == "kind"}, {})
    # A list may have lost thousands of GlobalIds, which all lead to the same elements.
    for pattern in {(each.key, "" if each.names_one else each.text): each for each in lost}.values():
        siblings = [
            each
            for each in basis.overrides
            if _is_as_narrow(each, pattern) and not _had_exception(basis, each, override, pattern)
        ]
        for name, value in override.settings.items():
            possible = kinds & _kinds_meant(pattern, name, value, present, is_kind_given=bool(by_kind.match))
            givers = [each for each in siblings if name in each.settings or (name == "kind" and not pattern.names_one)]
            widening = _builds_left_out(pattern, name, value)
            is_large = not pattern.names_one and _is_of_large_bases(pattern)
            for subject in (each for each in subjects if each.kind in possible or each.build in widening):
                if (
                    by_kind.fits(subject.identity, subject.kind)
                    and not (is_large and subject.build == "pad")
                    and not any(each.fits(subject.identity, subject.kind) for each in givers)
                    and _may_be_worse(basis, subject, name, value)
                ):
                    yield subject


def _is_as_narrow(sibling: Override, lost: _Pattern) -> bool:
    """Whether an override singles out its elements as closely as the lost pattern did. `J*` does not, beside `J-1`."""
    if "global_id" in sibling.match:
        return True
    own = [_Pattern(lost.key, each) for each in sibling.match.get(lost.key, ())]
    if lost.names_one:
        return bool(own) and all(each.names_one for each in own)
    return bool(own) and all(each == lost or not each.is_wild or _are_apart(each, lost) for each in own)


def _had_exception(basis: Basis, sibling: Override, override: Override, lost: _Pattern) -> bool:
    """Whether the lost name may have been an exception to an earlier and longer list of names."""
    is_longer = len(sibling.match.get(lost.key, ())) > len(override.match[lost.key])
    return lost.names_one and is_longer and basis.overrides.index(sibling) < basis.overrides.index(override)


def _are_apart(one: _Pattern, other: _Pattern) -> bool:
    """Whether two wildcards name different elements, by their first or last letters or by their kinds. `DJ*` and `*附楼*` do not."""
    (a, *_, y), (b, *_, z) = (re.split(r"\[.*?\]|[*?[]", each.word) for each in (one, other))
    if not (a.startswith(b) or b.startswith(a)) or not (y.endswith(z) or z.endswith(y)):
        return True
    kinds, others = _kinds_named(one), _kinds_named(other)
    return bool(kinds and others and kinds.isdisjoint(others))


def _builds_left_out(pattern: _Pattern, name: str, value: Any) -> tuple[Build, ...]:
    """A base that should have been left out is only checked in vain, unless it widens another."""
    if name not in _WHAT_IT_IS or value not in ("ignore", False):
        return ()
    return ("bed",) if _BLINDING.search(pattern.text) else () if _kinds_named(pattern) else ("bed", "floor")


def _kinds_meant(pattern: _Pattern, name: str, value: Any, present: set[str], *, is_kind_given: bool) -> set[str]:
    """Those of the model's kinds that a pattern may have named, and on which one of its settings bears."""
    group = name.partition(".")[0]
    kinds = present & _READ_ON.get(group, present) if present & _NEEDS.get(group, present) else set()
    if pattern.names_one or is_kind_given:
        return kinds
    if name == "kind" and value != "ignore":
        # Without it the element is misread, but only as something of the same build.
        return kinds & (_BASES if value in _BASES else _SHAFTS if value in _SHAFTS else kinds - _BASES - _STANDING)
    if name in _WHAT_IT_IS and _BLINDING.search(pattern.text):
        return set()
    named = _kinds_named(pattern)
    # With a setting of piles, even a pad's mark stood for something on piles.
    if named and (group not in _NEEDS or named & {*_SHAFTS, "pile_cap"}):
        return kinds & (
            named | (_BASES if named <= {"raft", "ground_beam"} else set()) | (_SHAFTS if named & _SHAFTS else set())
        )
    # A pile or an anchor that should have been left out would hold others up.
    return kinds - _STANDING - (_BASES if name in _WHAT_IT_IS and value is not True else set())


def _kinds_named(pattern: _Pattern) -> set[str]:
    """What the pattern's own letters name, as `CT*` and `*承台*` name caps. Empty if they say nothing."""
    stem = re.sub(r"\[.*?\]|[*?]", " ", pattern.text)
    mark, words = stem.casefold().strip(" -_0123456789"), words_of(Identity("", stem))
    found = {kind for marks, kinds in _MARKS.items() if re.fullmatch(marks, mark) for kind in kinds}
    named = {kind.name for kind in vocabulary.kinds().values() if pattern_of(kind).search(words)}
    if "pile_cap" in named:
        named.discard("pile")
    return found | named | (_BASES if "footing" in named else set())


def _may_be_worse(basis: Basis, subject: Subject, name: str, value: Any) -> bool:
    """Whether the lost value differs from the element's present one, and is not plainly the stronger."""
    if name == "kind":
        return bool(value != subject.kind)
    term, now = vocabulary.settings()[name], basis.stated(name, subject.identity, subject.kind, subject.settings)
    if (sign := _STRENGTHS.get(name)) is None:
        return bool(value != (term.default if now is None else now))
    rank = term.choices.index if term.choices else float
    return now is not None and sign * rank(value) < sign * rank(now)
