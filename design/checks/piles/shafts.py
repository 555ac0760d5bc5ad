"""How a check of each pile's shaft is reported: on the cap for the governing pile, and on the piles unless all pass."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass

from design.checks.common.foundations import BASIC_OVER_CHARACTERISTIC
from design.checks.piles import head_forces, piles
from design.checks.piles.forces import design_table, pressing_loads
from design.clauses.outcomes import Cases, Comparison, NotApplicable, NotChecked
from design.engine.sharing import shared
from design.engine.working import FEW_CASES, Working, attempt
from schemas.elements import Element
from schemas.loads import Combination
from schemas.text import Text

_HOLDS_ON_THE_CAP = Text(
    "Every shaft of the group holds. The result for the governing pile stands on the cap.",
    "该承台下各桩桩身强度均满足，控制桩的结果列于承台。",
)
_PASSES, _WAITS, _FAILS = range(3)


@dataclass(frozen=True, eq=False)
class ShaftCheck:
    """A check of the family `pile-axial` on each pile's shaft."""

    function: Callable[[Working, Combination], Comparison]
    section: Callable[[Working], Hashable | None]
    """All that decides the result besides the pile's force; None where the ground enters it too."""

    def cases(self, w: Working) -> Cases[Combination]:
        cap = w.site.cap_of(w.element)
        if cap is None:
            return _worst(w, self)
        if _is_settled(w.aside(cap), self):
            raise NotApplicable(_HOLDS_ON_THE_CAP)
        table = design_table(w.aside(cap))
        return w.governing(table.combinations, table.greatest[:, piles.place_in_group(w)])

    def judge(self, w: Working, combination: Combination) -> Comparison:
        pile = w.element if w.element.kind == "pile" else _governing(w, self, combination)[0]
        return _trial(w.on(pile), self, combination)


@shared
def _trial(w: Working, check: ShaftCheck, combination: Combination) -> Comparison:
    return check.function(w, combination)


@shared
def _are_alike(w: Working, check: ShaftCheck) -> bool:
    """On a cap: whether the pile with the greatest force governs. Where that is not known, each pile is tried."""
    found = set()
    for pile in piles.members(w):
        if (section := attempt(check.section, pile)) is None or isinstance(section, NotChecked) or pile.doubts:
            return False
        found.add((section, piles.shaft(pile).cos_rake, pile.number("building.gamma_0")))
    return len(found) == 1


def _severity(pile: Working, check: ShaftCheck, combination: Combination) -> tuple[int, float]:
    try:
        found = attempt(_trial, pile, check, combination)
    except NotApplicable:
        return _PASSES, -math.inf
    if isinstance(found, NotChecked):
        return _WAITS, math.inf
    return (_FAILS if not found.holds else _WAITS if pile.doubts else _PASSES), found.utilisation or 0.0


@shared
def _governing(w: Working, check: ShaftCheck, combination: Combination) -> tuple[Element, bool]:
    """On a cap: the governing pile, and whether it passes."""
    group = piles.members(w)
    if _are_alike(w, check):
        forces = head_forces.force_range(w.aside(), combination, BASIC_OVER_CHARACTERISTIC)[1]
        group = [group[int(forces.argmax())]]
    severity, pile = max(((_severity(pile, check, combination), pile) for pile in group), key=lambda pair: pair[0])
    return pile.element, severity[0] == _PASSES


@shared
def _worst(w: Working, check: ShaftCheck) -> Cases[Combination]:
    """On a cap, or a pile that has none: the combinations that press some pile hardest."""
    if len(given := pressing_loads(w)) <= FEW_CASES:
        return Cases(given, _HOLDS_ON_THE_CAP)
    table = design_table(w)
    return w.governing(table.combinations, table.greatest.max(axis=1) if _are_alike(w, check) else table.greatest)


@shared
def _is_settled(w: Working, check: ShaftCheck) -> bool:
    """On a cap: whether its result speaks for all its piles."""
    is_reported = w.in_scope("pile-axial") and w.site.standards_of(w.element).count(w.standard) > 0
    return all(is_reported and _governing(w, check, loads)[1] for loads in _worst(w, check))
