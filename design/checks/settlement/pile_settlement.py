"""Whether a pile group's settlement must be checked, and the figure that is reported for it."""

import numpy as np

from design.checks.piles import piles
from design.checks.piles.gates import ON_THE_CAP
from design.checks.piles.ground import bearing_layer, is_bedrock, is_yielding, tip_level, weak_layers
from design.checks.piles.method import is_eased_as_end_bearing
from design.checks.settlement import places
from design.checks.settlement.carried import is_wide
from design.checks.settlement.irregular import has_complex_shape, has_uneven_loads, is_asked_for
from design.checks.settlement.method import PILE_SETTLEMENT, GroupFacts
from design.checks.settlement.pile_group import (
    has_sparse_piles,
    is_read_by_pile,
    limited_settlement,
    settled,
    towers_of,
)
from design.checks.settlement.pile_stress import pile_rows
from design.clauses.outcomes import NotApplicable
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from schemas.text import Text

FAMILY = "pile-settlement"
KNOWN_BELOW_TIPS = Threshold(
    "ground known below the tips",
    3.0,
    "m",
    Text(
        "boreholes that end less far below the tips, and not in rock, do not rule out a weak layer",
        "钻孔未入岩且进入桩端以下的深度小于此值时，不能排除软弱下卧层",
    ),
)
NO_GRADE = Text("With no design grade given, settlement is checked.", "未给出设计等级时，进行沉降验算。")
NOT_SPARSE = Text("The piles are not settlement-reducing piles.", "不是减沉复合疏桩基础。")
SPARSE = Text("Settlement-reducing piles have a method of their own.", "减沉复合疏桩基础另按专门方法计算。")
_GREATEST = Text("at the pile that settles most", "沉降最大的桩位处")
_LIMITED = Text("that of a tower, or the mean of the piles", "主楼的沉降量或各桩的平均沉降量")
_NO_PILES = Text("The beam does not stand on piles.", "该基础梁下无桩。")
_WAIVED = Text(
    "The standard asks for no settlement check of such piles at this design grade.",
    "按设计等级和桩基条件，标准不要求进行沉降验算。",
)
_NO_WAIVER = Text(
    "Piles are spared the settlement check as end-bearing only where the basis says that they are.",
    "仅当设计依据注明为端承型桩时，才据此免于沉降验算。",
)


def greatest_settlement(w: Working) -> float:
    """At the middle of a cap; or at any pile that settles more, of one that is wide or is cast with others.

    It is never less than the figure that is held against the limit.
    """
    found = w.quietly(settled)
    if not ((is_wide(w.site, w.element) or places.is_tied(w)) and w.quietly(is_read_by_pile)):
        return found.total
    spots = np.array([row[:2] for row in pile_rows(w.aside())])
    field, limited = w.or_doubt(places.settlements_at, w, None, spots), w.or_doubt(limited_settlement, w) or found.total
    if field is None or field[0].max() <= limited + 0.05:
        return w.given("s", limited, "mm", "derived", why=_LIMITED) if limited > found.total else found.total
    at = piles.group_of(w.aside()).piles[int(field[0].argmax())]
    return w.given("s", float(field[0].max()), "mm", "derived", at.placed_label, _GREATEST)


def _may_have_weak_layer(pile: Working) -> bool:
    if weak_layers(pile) or is_yielding(bearing_layer(pile).soil):
        return True
    profile = pile.profile()
    if is_bedrock(bearing_layer(pile).soil) or is_bedrock(profile.layers[-1].soil):
        return False
    return tip_level(pile) - profile.end < pile.threshold(KNOWN_BELOW_TIPS)


def has_weak_layer(w: Working) -> bool:
    """Whether there is, or may be, a weak layer below a group's tips."""
    return any(map(_may_have_weak_layer, piles.members(w)))


def is_irregular(w: Working) -> bool:
    """Whether the building has a complex shape or uneven loads. Unknown loads may be uneven."""
    return has_complex_shape(w) or attempt(has_uneven_loads, w) is not False


def _is_required(w: Working) -> bool:
    if w.is_named_in_scope(FAMILY) or (grade := w.optional("grade", if_absent=NO_GRADE)) in (None, "A"):
        return True
    if is_asked_for(w):
        return True
    group, method = piles.members(w), PILE_SETTLEMENT[w.standard]
    end_bearing = all(is_eased_as_end_bearing(pile, if_absent=_NO_WAIVER) for pile in group)
    facts = GroupFacts(grade, end_bearing, False, has_weak_layer(w))
    # The building's shape and loads are looked at only where they can decide.
    if method.is_required(w.aside(), facts._replace(irregular=True)) != method.is_required(w.aside(), facts):
        facts = facts._replace(irregular=is_irregular(w))
    return method.is_required(w, facts)


@shared
def _why_unchecked(w: Working) -> Text | None:
    if w.site.cap_of(w.element):
        return ON_THE_CAP
    if w.element.kind == "ground_beam" and not w.site.piles_of(w.element):
        return _NO_PILES
    piles.group_of(w.aside())
    return None if _is_required(w) else _WAIVED


def is_checked(w: Working) -> bool:
    return w.in_scope(FAMILY) and _why_unchecked(w.aside()) is None


def require_checked(w: Working) -> None:
    """Ends a check on what is no pile group, or on one that its standard spares."""
    if reason := _why_unchecked(w.aside()):
        _why_unchecked(w)  # The reason is reported with the facts that it read.
        raise NotApplicable(reason)


def show_settlement(w: Working) -> None:
    """For an analysis: why the group is checked, and how far it settles."""
    if reason := _why_unchecked(w):
        raise NotApplicable(reason)
    settled(w)
    towers_of(w)
    w.value("settlement_mm", greatest_settlement(w))


def show_usual_settlement(w: Working) -> None:
    if has_sparse_piles(w.aside()):
        raise NotApplicable(SPARSE)
    show_settlement(w)


def show_sparse_settlement(w: Working) -> None:
    if not has_sparse_piles(w.aside()):
        raise NotApplicable(NOT_SPARSE)
    show_settlement(w)
