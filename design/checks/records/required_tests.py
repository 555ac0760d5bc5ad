"""Which tests the works must have."""

from design.checks.records.amounts import cast_volume
from design.checks.records.survey import complexity
from design.engine.facts import fact
from design.engine.ledger import ledger_of
from design.engine.registry import measure
from design.engine.working import Working
from design.standards.db64 import site_work as db64


@measure("built.rock_anchor", "Rock anchors are tested", "进行了岩石锚杆试验", type="flag")
def has_rock_anchors(w: Working) -> bool:
    return bool(ledger_of(w.site).all_tests("rock_anchor"))


@measure(
    "built.needs_more_tests", "Grade A, or cast piles of low reliability", "甲级或成桩可靠性较低的灌注桩", type="flag"
)
def needs_more_tests(w: Working) -> bool:
    is_doubtful = w.flag("tests.doubtful") or complexity(w) == "complex"
    return (is_doubtful and cast_volume(w) > 0) or w.setting("grade") == "A"


@measure("built.loadable", "Number of piles that can be load-tested", "可进行承载力试验的桩数", type="integer")
def loadable(w: Working) -> int:
    """Only large cast piles may have their bearing stratum proved instead."""
    return int(fact(w, "built.pile") - (fact(w, "built.large_cast") if w.flag("tests.cannot_load") else 0))


@measure("built.needs_static_tests", "Acceptance needs static tests", "应采用静载试验验收", type="flag")
def needs_static_tests(w: Working) -> bool:
    has_trials = any(each.record.trial for each in ledger_of(w.site).all_tests("compression"))
    return not has_trials or w.flag("tests.doubtful") or complexity(w) == "complex" or w.setting("grade") == "A"


@measure(
    "built.capacity_needs_tests", "The piles' capacity must come from tests", "单桩承载力应由静载试验确定", type="flag"
)
def capacity_needs_tests(w: Working) -> bool:
    return w.run(db64.capacity_source, w.setting("grade"), complexity(w) == "complex") == "static_test"
