"""Which tests the works must have."""

from design.checks.common.soils import soil_type
from design.checks.measured.as_built import ASTRAY
from design.checks.measured.tested_anchors import anchor_of
from design.checks.records.amounts import cast_volume, is_large_cast, piles_with, piling_complexity, piling_grade
from design.engine.facts import counted, fact
from design.engine.inputs import Threshold
from design.engine.ledger import Placed, ledger_of
from design.engine.lots import building_lot, in_lot, lot_of
from design.engine.registry import measure
from design.engine.tested_shafts import count_of
from design.engine.working import Working
from design.standards.jgj106 import load_tests as jgj106
from schemas.records import Readings
from schemas.text import Text

_HEAVED = Threshold(
    "heave of a pile group", 10.0, "mm",
    Text("piles that rose by more than this count as heaved, and need static tests", "上浮量超过此值时按产生挤土上浮的群桩计，应采用静载试验验收"),
)  # fmt: skip


@measure("built.rock_anchor", "Rock anchors are tested", "进行了岩石锚杆试验", type="flag")
def has_rock_anchors(w: Working) -> bool:
    """Once some are, those in each other layer of rock must be too."""
    if not ledger_of(w.site).all_tests("rock_anchor"):
        return False
    if lot_of(w) is None or counted(w, "points.rock_anchor"):
        return True
    holders = in_lot(w, w.site.of_kind("tie_down", "footing", "raft"))
    layers = anchor_of(w.aside(holders[0])).likeness.layers if holders else {}
    return bool(layers) and soil_type(w.site.soils[max(layers, key=layers.__getitem__)]) == "rock"


@measure(
    "built.needs_more_tests", "Grade A, or cast piles of low reliability", "甲级或成桩可靠性较低的灌注桩", type="flag"
)
def needs_more_tests(w: Working) -> bool:
    if piling_grade(w) == "A":
        return True
    return (bool(piles_with(w, "tests.doubtful")) or piling_complexity(w) == "complex") and cast_volume(w) > 0


@measure("built.loadable", "Number of piles that can be load-tested", "可进行承载力试验的桩数", type="integer")
def loadable(w: Working) -> int:
    """Only large cast piles may have their bearing stratum proved instead."""
    return int(fact(w, "built.pile")) - sum(is_large_cast(w.aside(each)) for each in piles_with(w, "tests.cannot_load"))


@measure(
    "tests.cannot_load", "Large end-bearing piles cannot be load-tested", "端承型大直径桩无法进行静载试验", type="flag"
)
def cannot_load(w: Working) -> bool:
    return bool(piles_with(w, "tests.cannot_load"))


def _was_pushed(w: Working, deviation: Placed[Readings]) -> bool:
    if w.element.kind != "pile" or abs(deviation.record.values[-1]) <= w.threshold(ASTRAY):
        return False
    return w.setting("piles.method") in ("precast", "prestressed", "steel")


def _of_its_piling(w: Working, quantity: str) -> list[Placed[Readings]]:
    """The records of the building that is being counted, and those that name no element."""
    building, every = building_lot(w), ledger_of(w.site).everywhere(quantity)
    return [each for each in every if not building or building.holds(each.spot) or each.spot.element.kind == "site"]


@measure("built.needs_static_tests", "Acceptance needs static tests", "应采用静载试验验收", type="flag")
def needs_static_tests(w: Working) -> bool:
    """JGJ 106 3.3.4. Fewer trials than 3.3.1 asks for excuse none, and driven piles that moved may have been pushed."""
    trials = count_of(e for e in counted(w, "points.trial_compression") if e.spot.element.kind in ("pile", "site"))
    has_trials = trials >= jgj106.tests_needed(len(w.site.of_kind("pile")))
    if any(_was_pushed(w.aside(e.spot.element), e) for e in _of_its_piling(w, "position_deviation")):
        return True
    heaves = [each.record.values.max() for each in _of_its_piling(w, "pile_heave")]
    if heaves and max(heaves) > w.threshold(_HEAVED):
        return True
    if not has_trials or piling_grade(w) == "A" or piles_with(w, "tests.doubtful"):
        return True
    return piling_complexity(w) == "complex"


@measure("tests.lateral", "The design relies on the piles' lateral capacity", "设计对桩有水平承载力要求", type="flag")
def relies_on_lateral_capacity(w: Working) -> bool:
    """The basis says so, or gives a pile a lateral capacity from tests."""
    piles = map(w.aside, in_lot(w, w.site.of_kind("pile")))
    is_stated = bool(piles_with(w, "tests.lateral"))
    return is_stated or any(pile.optional("piles.RHa") or pile.optional("piles.H_test") for pile in piles)
