"""What DB33's rules ask of a pile as built: how it works (10.6.13), and its rest before a test (K.0.2)."""

from design.checks.piles import head_forces, piles
from design.checks.piles.method import PILES, is_end_bearing
from design.checks.records.built_piles import rest_for
from design.clauses.outcomes import NotChecked
from design.engine.registry import measure
from design.engine.working import Working, attempt
from design.standards.db33.load_tests import REST_DAYS_OF_TEST_PILES

_WET = ("bored", "branch_plate")


@measure("pile.has_design_sediment", "It is bored in a wet hole", "湿作业成孔灌注桩", type="flag")
def has_design_sediment(w: Working) -> bool:
    """The design of every such pile limits its sediment, so the rules then wait for `piles.sediment`."""
    return w.setting("piles.method") in _WET and not w.flag("piles.dry_hole")


@measure("pile.on_its_tip", "It bears mostly on its tip", "端承型桩", type="flag")
def on_its_tip(w: Working) -> bool:
    """The basis may say that it does, but cannot deny what the estimate shows."""
    if w.flag("piles.tip_only") or is_end_bearing(w):
        return True
    estimate = PILES[w.standard].estimate(w.aside())
    return estimate.on_tip > estimate.R_a / 2


@measure("pile.carries_compression", "It carries compression", "承受压力", type="flag")
def carries_compression(w: Working) -> bool:
    """Only loads can show that it does not. Without them it takes the stricter limit of a pile in compression."""

    def is_pressed() -> bool:
        loads = piles.carrier(w.aside()).combinations("characteristic", "basic")
        return any(head_forces.force_on(w.aside(), combination) > 0 for combination in loads)

    return not w.flag("piles.uplift") or isinstance(found := attempt(is_pressed), NotChecked) or found


@measure("pile.rest_by_appendix", "Rest that a test pile needs", "试桩所需的间歇时间", "d")
def rest_by_appendix(w: Working) -> float:
    return rest_for(w, REST_DAYS_OF_TEST_PILES)
