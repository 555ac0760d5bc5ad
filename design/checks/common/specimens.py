"""Concrete and cement soil as strong as their specimens and cores show, where that is less than the design's."""

from collections.abc import Hashable
from typing import Any, cast, get_args

from design.clauses.outcomes import Fails
from design.engine import ledger
from design.engine.ledger import Placed, ledger_of
from design.engine.site import Site, site_wide
from design.engine.stated import settings_on
from design.engine.working import Working
from design.standards.gb50010.concrete import ConcreteGrade
from schemas.elements import Element
from schemas.records import Readings
from schemas.text import Text, figure

Specimens = Placed[Readings]

_TO_MPA = {"cube_strength": 1.0, "core_strength": 0.001, "specimen_strength": 0.001}
_OF_SIDES = ("wall", "retaining_pile", "curtain")
"""A side of a pit is checked as one, so the weakest of these holds also for one with good specimens of its own."""
_OF_PITS = ("excavation", "diaphragm")
_ANSWERED_IN = {
    "pile": ("pile-axial", "pile-strength"),
    "pile_cap": ("pile-cap",),
    "caisson": ("caisson",),
    **dict.fromkeys(("footing", "raft", "ground_beam"), ("footing-structure", "pile-cap")),
    **dict.fromkeys((*_OF_SIDES, "strut", "waling", "king_post"), _OF_PITS),
}
"""The families that check an element's strength. Others read a grade only for stiffness, and answer for no weakness."""
_WEAKER = Text(
    "Specimens or cores are weaker than the design asks. The checks take the strength that they reached, also for like elements with no specimens of their own.",
    "试块或芯样强度低于设计要求。验算按其实际达到的强度进行，无试块记录的同类构件亦同。",
)


def strength_of(specimens: Specimens) -> float:
    """The least of a series, in MPa."""
    return _TO_MPA[specimens.record.quantity] * float(specimens.record.values.min())


def _mix(site: Site, element: Element, setting: str) -> Hashable:
    """Elements that agree in this may have been cast from one batch."""
    stated = settings_on(site, element)
    names = (setting, "piles.method") if element.kind == "pile" else (setting,)
    form = (element.identity.type_name, element.identity.material) if element.kind == "wall" else ()
    return element.kind, *(stated[name].value if name in stated else None for name in names), *form


def _is_of_concrete(site: Site, specimens: Specimens) -> bool:
    element, quantity = specimens.spot.element, specimens.record.quantity
    if quantity != "core_strength":
        return quantity == "cube_strength"
    return element.kind != "curtain" and not (element.kind == "wall" and "wall.fcu" in settings_on(site, element))


@site_wide
def _weakest(site: Site, setting: str) -> dict[Any, Specimens]:
    """By element, and by mix."""
    found: dict[Any, Specimens] = {}
    for each in sorted(ledger_of(site).everywhere(*_TO_MPA), key=strength_of):
        element = each.spot.element
        if element.kind in _ANSWERED_IN and _is_of_concrete(site, each) == (setting == "concrete.grade"):
            found.setdefault(element, each)
            found.setdefault(_mix(site, element, setting), each)
    return found


def _shortfall(w: Working, setting: str, designed: float, families: tuple[str, ...] = ()) -> Specimens | None:
    """The weakest specimens that speak for an element, if they fall short of a strength in MPa."""
    if not (w.site.project.records.readings and (weakest := _weakest(w.site, setting))):
        return None
    own = None if w.element.kind in _OF_SIDES else weakest.get(w.element)
    found = own or weakest.get(_mix(w.site, w.element, setting))
    if found is None or strength_of(found) >= designed - 1e-9:
        return None
    if any(map(w.in_scope, families or _ANSWERED_IN[w.element.kind])):
        ledger.use(w, *_answered(w.site, setting, _mix(w.site, w.element, setting), w.element if own else None))
    ledger.given(w, found, found.record.values.min())
    w.site.notify("built-weaker", _WEAKER)
    return found


@site_wide
def _answered(site: Site, setting: str, mix: Hashable, element: Element | None) -> list[Specimens]:
    """The specimens that a check has taken up: the element's own, or those of a side's whole mix."""
    records = ledger_of(site)
    every = records.on(element, *_TO_MPA) if element else records.everywhere(*_TO_MPA)
    return [
        each
        for each in every
        if (element or each.spot.element.kind in _OF_SIDES)
        and _mix(site, each.spot.element, setting) == mix
        and _is_of_concrete(site, each) == (setting == "concrete.grade")
    ]


def grade_as_built(w: Working, designed: ConcreteGrade, *families: str) -> ConcreteGrade:
    """The design's grade, or the highest that weaker specimens reach. `families` check its strength, if not the usual."""
    if (specimens := _shortfall(w, "concrete.grade", int(designed[1:]), families)) is None:
        return designed
    strength, label = strength_of(specimens), specimens.spot.label
    if not (reached := [grade for grade in get_args(ConcreteGrade) if int(grade[1:]) <= strength + 1e-9]):
        en = f"The concrete of {label} reached {figure(strength)} MPa, which is below every grade."
        raise Fails(Text(en, f"{label} 的混凝土强度仅为 {figure(strength)} MPa，低于最低强度等级。"))
    return cast("ConcreteGrade", w.given("grade as built", reached[-1], "", "record", label))


def cement_soil_as_built(w: Working, designed: float) -> float:
    """The strength of a wall's or cut-off's cement soil in kPa: the design's, or that of the weakest core or specimen."""
    specimens = _shortfall(w, "wall.fcu", designed / 1000)
    return designed if specimens is None else 1000 * strength_of(specimens)
