"""The pull on piles, and the uplift factor of the soil beside them."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from design.checks.bodies.analysis import is_analysed
from design.checks.footings.floating.pulls import Lifting, liftings_of
from design.checks.footings.floating.water import flooded
from design.checks.piles import head_forces, piles
from design.checks.piles.ground import class_of
from design.clauses.clause import Clause
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.engine.sharing import shared
from design.engine.working import Working
from design.loading.combinations import joined
from schemas.elements import Element
from schemas.ground import Soil
from schemas.loads import Combination
from schemas.solids import Array
from schemas.text import Text

PULLING_KINDS = ("characteristic", "seismic", "construction")
"""The combinations that are set against a pile's uplift capacity."""
_ROUNDING = 1e-6

NOT_PULLED = Text("Neither a combination nor flotation pulls on the piles.", "各荷载组合及水浮力作用下桩均不受拉。")
_NO_UNFACTORED_PULL = Text(
    "No characteristic, seismic or construction combination pulls on the piles, nor does flotation.",
    "标准组合、地震组合、施工阶段组合及水浮力作用下桩均不受拉。",
)
_HOLDS_DOWN = Text("Flotation pulls on the pile, so it is an uplift pile.", "该桩承受水浮力产生的拉力，按抗拔桩计。")
BY_FLOTATION = Text(
    "the pile's share of what its zone needs against flotation, or the pull from the body's analysis if that is more",
    "取所在区格抗浮所需拉力中该桩的份额与整体分析结果的较大值",
)
_NO_BLOCK = Text("One pile alone does not fail as a block.", "单桩不存在群桩整体破坏。")
_BASIC_COVERS_PULLS = Text(
    "The basic combinations include any that pulls on the piles.", "使桩受拉的工况均已包含在基本组合中。"
)
_NO_BASIC_PULL = Text(
    "The design pull on a pile is 1.35 times the characteristic one.", "桩的拉力设计值取标准组合的 1.35 倍。"
)
_ANY_GRADE = Text("The design grade may be one that calls for uplift tests.", "按需进行抗拔静载荷试验的设计等级提示。")
_NEEDS_TEST = Text(
    "At grades A and B this estimate must be confirmed by uplift tests.", "甲级、乙级应以抗拔静载荷试验确认该估算值。"
)
_TABLED_FACTOR = Text("The uplift factor is the low end of the standard's table.", "抗拔系数取标准表中低值。")
_LOW_END = Text("the low end of the table's range", "取表中低值")
_UNLISTED = Text("the table has no such soil, so its lowest value is taken", "表中无此土类，取最低值")


class Pulling(NamedTuple):
    """A combination that pulls on piles, or a state of flotation, for which `loads` only stands in."""

    loads: Combination
    lifting: Lifting | None = None

    @property
    def combination(self) -> str:
        return self.loads.combination


def wettest(w: Working, combination: Combination) -> Working:
    """The working under the water that is worst for a pull. The design flood does not come during construction."""
    return w if combination.kind == "construction" else flooded(w)


def under(w: Working, case: Pulling) -> Working:
    """The working of a pile or its cap under the water of a case, in which the piles are weighed too."""
    if case.lifting is None:
        return wettest(w, case.loads)
    return case.lifting.around(w, piles.carrier(w).element)


def on_group(w: Working, case: Pulling) -> Working:
    """As `under`, on a cap, whose working then shows the loads."""
    w = under(w, case)
    if case.lifting is None:
        head_forces.group_forces(w, case.loads)
    return w


def pull_in(w: Working, case: Pulling) -> float:
    """The pull along a pile, whose working is `under` the case."""
    if case.lifting is None:
        return -head_forces.least_force_on(w, case.loads)
    return case.lifting.pulls.get(w.element, 0.0) / piles.shaft(w).cos_rake


def judged(
    w: Working, case: Pulling, pulled: list[Working], judge: Callable[[Working, float], Comparison]
) -> Comparison:
    """Judges the greatest pull on some piles. A pass must also hold under the flotation that the inputs leave open."""
    pull = max(pull_in(pile, case) for pile in pulled)
    if lifting := case.lifting:
        w.given("N_k", pull, "kN", "derived", why=BY_FLOTATION)
        most = max(lifting.most.get(pile.element, 0.0) / piles.shaft(pile).cos_rake for pile in pulled)
        if most > pull and not judge(w.aside(), most).holds:
            w.cannot_pass(lifting.doubt)
    return judge(w, pull)


def least_forces(w: Working, given: Sequence[Combination]) -> Array:
    """On a cap: the least force in each pile, by combination, with the cap's weight unfactored."""
    found = head_forces.force_table(flooded(w), given).least
    if w.every_combination().of(("construction",)):
        is_early = np.array([loads.kind == "construction" for loads in given], dtype=bool)
        found[is_early] = head_forces.force_table(w, [loads for loads in given if loads.kind == "construction"]).least
    return found


@shared
def _unfactored_forces(w: Working) -> tuple[Sequence[Combination], Array]:
    piles.group_of(w)
    w.load_table("characteristic")
    given = w.load_table(*PULLING_KINDS)
    return given, w.quietly(least_forces, given)


def liftings(w: Working) -> list[Lifting]:
    """The states of flotation that pull, or may pull, on this pile or on a pile of this cap."""
    own = [w.element] if w.element.kind == "pile" else w.site.piles_of(w.element)
    return [
        each for each in liftings_of(piles.carrier(w)) if any(pile in each.most or pile in each.pulls for pile in own)
    ]


def pulling_loads(w: Working) -> list[Pulling]:
    """What pulls on this pile, or on a pile of this cap: combinations of `PULLING_KINDS`, and flotation.

    A pile under a cap takes only the worst combination of each kind.
    """
    cap = piles.carrier(w)
    given, forces = _unfactored_forces(cap)
    least = forces.min(axis=1) if cap.element is w.element else forces[:, piles.place_in_group(w)]
    found = np.flatnonzero(least < -_ROUNDING).tolist()
    if found and cap.element is not w.element and (is_analysed(cap) or not w.site.tries_everything):
        found = sorted({given[at].kind: at for at in sorted(found, key=lambda at: (-least[at], -at))}.values())
    floating = [each for each in liftings(w) if _is_proven(w, each) or w.in_scope("uplift")]
    return [Pulling(given[at]) for at in found] + [
        Pulling(Combination(e.name, "characteristic" if e.is_in_service else "construction", ()), e) for e in floating
    ]


def _is_proven(w: Working, lifting: Lifting) -> bool:
    return any(pile in lifting.pulls for pile in w.site.piles_of(w.element) or [w.element])


def pulling_cases(w: Working) -> Cases[Pulling]:
    """`pulling_loads`, for `over=`."""
    return Cases(pulling_loads(w), _NO_UNFACTORED_PULL)


def group_pulling_cases(w: Working) -> Cases[Pulling]:
    """For `over=` on a cap of several piles."""
    if len(piles.group_of(w).piles) == 1:
        raise NotApplicable(_NO_BLOCK)
    return pulling_cases(w)


def unfactored_loads(w: Working) -> Sequence[Combination]:
    """On a cap: its combinations of `PULLING_KINDS`, for the checks that basic loads alone can settle."""
    # This first read lists the assumption also where only seismic or construction loads are given.
    w.optional_load_table("characteristic", if_absent=_BASIC_COVERS_PULLS)
    return w.optional_load_table(*PULLING_KINDS, if_absent=_BASIC_COVERS_PULLS)


@shared
def _least_of_all(w: Working) -> Array:
    """On a cap: the least force in each pile under all combinations given."""
    given = joined(unfactored_loads(w), w.optional_load_table("basic", if_absent=_NO_BASIC_PULL))
    return np.asarray(least_forces(w, given).min(axis=0, initial=np.inf))


@shared
def is_pulled(w: Working) -> bool:
    """Whether the basis calls the pile an uplift pile, or flotation or any combination pulls on it, also a basic one.

    Only characteristic or basic loads, or `piles.uplift = false`, can show that it is not pulled.
    """
    if stated := w.optional("piles.uplift"):
        return True
    floating = w.or_doubt(liftings, w.aside()) or []
    if any(w.element in each.pulls for each in floating):
        w.note(_HOLDS_DOWN)
        return True
    cap = w.aside(w.site.cap_of(w.element))
    own = slice(None) if cap.element is w.element else piles.place_in_group(w)
    if _least_of_all(cap)[own].min() < -_ROUNDING:
        return True
    for doubt in (*cap.doubts, *(each.doubt for each in floating if w.in_scope("uplift"))):
        w.cannot_pass(doubt)
    if stated is None:
        cap.load_table("characteristic", "basic")
    return False


def note_need_of_tests(w: Working) -> None:
    """Notes that an estimated uplift capacity must be confirmed, except at design grade C."""
    if w.aside().optional("grade", if_absent=_ANY_GRADE) != "C":
        w.note(_NEEDS_TEST)


def most_pulled(w: Working, case: Pulling, capacity: Callable[[Working], float]) -> Element:
    """The pile whose pull is greatest against its capacity."""
    most = case.lifting.most if case.lifting else {}
    pulls = [(pile, pull_in(pile, case), most.get(pile.element, 0.0)) for pile in piles.members(w)]
    ratios = {
        pile.element: (pull / (R := max(capacity(pile), 1e-9)), may / R)
        for pile, pull, may in pulls
        if max(pull, may) > 0
    }
    return max(ratios, key=ratios.__getitem__)


def uplift_factor(w: Working, soil: Soil, table: Clause[..., float], rows: tuple[str, ...]) -> float:
    """The soil table's λ; but a short pile takes no more than the low end, which also stands in where none is given."""
    given, kind = w.soil_optional(soil, "lambda_uplift", if_absent=_TABLED_FACTOR), class_of(soil)
    if given is not None and (piles.length(w) >= 20 * piles.shaft(w).d or kind not in rows):
        return given
    row = kind if kind in rows else "clay" if kind in ("soft", "loess") else "sand"
    low = w.run(table, row)
    if given is not None and given <= low:
        return given
    return w.assume("lambda_uplift", low, "", _LOW_END if kind in rows else _UNLISTED, soil.label)
