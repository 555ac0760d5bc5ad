"""Acceptance tests that stopped at a recorded design value. The checks may count on no more than those tests bore."""

from collections.abc import Mapping
from typing import Any

from design.engine.ledger import Placed, ledger_of
from design.engine.working import Working
from schemas.text import Text, figure

Best = tuple[Placed[Any], float] | None


def best_of(w: Working, proved: Mapping[Placed[Any], float], quantity: str) -> Best:
    """The test that proved most, if a recorded design value let each of them stop where it did."""
    records = ledger_of(w.site)
    if not proved or not all(records.around(test.spot, quantity) for test in proved):
        return None
    return max(proved.items(), key=lambda each: each[1])


def within(w: Working, name: str, unit: str, value: float, best: Best) -> float:
    if best is None or best[1] >= value:
        return value
    label, left = best[0].spot.label, f"{name} = {figure(best[1])} {unit}"
    en = f"The acceptance tests stopped at the recorded design value. The best, {label}, leaves {left}."
    w.note(Text(en, f"验收试验按记录的设计值终止加载，其中 {label} 最高，故取 {left}。"))
    w.value(f"{name}_bounded_by", label)
    return w.given(name, best[1], unit, "record", label)
