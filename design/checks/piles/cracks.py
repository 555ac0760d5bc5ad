"""The cracks of a concrete pile in tension, by the grade of crack control that its type and its ground call for."""

from design.checks.common.materials import concrete_of, steel_of
from design.checks.piles import head_forces, piles, pull
from design.checks.piles.pull import Pulling
from design.checks.piles.sections import bar_area, concrete_area, steel_ratio
from design.checks.piles.uplift import uplift_capacity
from design.clauses.clause import Clause
from design.clauses.outcomes import Ask, Cases, Comparison, Missing, NotApplicable
from design.engine.registry import gate
from design.engine.working import Working
from design.standards.gb50010 import concrete
from design.standards.jgj94 import axial
from schemas.text import Text

_NO_SERVICE_PULL = Text(
    "No characteristic combination pulls on the pile, nor does flotation.", "标准组合及水浮力作用下桩不受拉。"
)
_NEEDS_PULL = Text(
    "The uplift pile cracks too widely at its full capacity: give the characteristic combination that pulls on it.",
    "抗拔桩按其抗拔承载力计算的裂缝过宽：请给出使其受拉的标准组合。",
)
_CORROSIVE = Missing(
    Text(
        "Medium or strong corrosion raises an uplift pile's grade of crack control, which it then does not meet: give `piles.crack_grade`.",
        "水、土为中、强腐蚀性时抗拔桩的裂缝控制等级应提高一级，该桩将不满足：请给出 `piles.crack_grade`。",
    ),
    ask="piles.crack_grade",
)
_NO_PRESTRESS = Text(
    "A pile that holds without its prestress needs none given.", "不计预压应力即满足抗裂要求的桩，无需给出预压应力。"
)
_NO_LASTING = Text("Of all that pulls on a pile, only the water lasts.", "使桩受拉的作用中仅水浮力为长期作用。")


def grade_of(w: Working) -> int:
    if stated := w.optional("piles.crack_grade"):
        return int(stated)
    return (
        w.run(axial.crack_grade, True, w.setting("piles.environment")) if piles.stated_method(w) == "prestressed" else 3
    )


def widest(w: Working) -> float:
    """The stated limit. One above the usual holds only in a mild environment, with the whole pile below the lowest water."""
    if (stated := w.number("footing.crack_limit")) <= axial.USUAL_CRACK:
        return stated
    water = w.under("low").profile().water_level
    is_wet = water is not None and water >= piles.top_level(w)
    return min(stated, w.run(axial.widest_crack, w.setting("piles.environment"), is_wet))


@gate("It is of steel, or may not crack at all.", "该桩为钢桩，或不允许出现裂缝。")
def may_crack(w: Working) -> bool:
    return piles.stated_method(w) != "steel" and grade_of(w) == 3


@gate("It is of steel, or may have cracks of a limited width.", "该桩为钢桩，或允许出现限定宽度的裂缝。")
def may_not_crack(w: Working) -> bool:
    return piles.stated_method(w) != "steel" and grade_of(w) < 3


def service_pulls(w: Working) -> Cases[Pulling | None]:
    """What pulls in service. None stands for the full capacity of an uplift pile that nothing given pulls."""
    if not pull.is_pulled(w):
        raise NotApplicable(pull.NOT_PULLED)
    found: list[Pulling | None] = [case for case in pull.pulling_loads(w) if case.loads.kind == "characteristic"]
    return Cases(found or ([None] if w.flag("piles.uplift") else []), _NO_SERVICE_PULL)


def _lasting_pull(w: Working, case: Pulling | None, N: float) -> float:
    """The water's pull counts in full."""
    if case is None or case.lifting:
        return N
    given = piles.carrier(w).optional_combinations("quasi_permanent", if_absent=_NO_LASTING)
    return max([0.0, *(-head_forces.least_force_on(w.aside(), loads) for loads in given)])


def _stresses(w: Working, limit: Clause[..., Comparison], grade: int, N: float, lasting: float) -> Comparison:
    area = 1000 * concrete_area(w)
    w.terms(N_k=N, N_q=lasting, A=area / 1000)
    return within_prestress(w, limit, grade, N / area, lasting / area)


def within_prestress(
    w: Working, limit: Clause[..., Comparison], grade: int, sigma_ck: float, sigma_cq: float
) -> Comparison:
    f_tk = concrete_of(w).f_tk
    sigma_pc = w.optional("piles.prestress", if_absent=_NO_PRESTRESS) or 0.0
    if piles.stated_method(w) == "prestressed" and not limit(grade, sigma_ck, sigma_cq, sigma_pc, f_tk).holds:
        sigma_pc = w.number("piles.prestress")
    return w.run(limit, grade, sigma_ck, sigma_cq, sigma_pc, f_tk)


def _width(w: Working, limit: Clause[..., Comparison], N: float) -> Comparison:
    stress = 1000 * N / bar_area(w)
    w.terms(N=N)
    bars = concrete.bond_diameter(w.number("piles.bar_diameter"), w.setting("steel.grade"))
    cover, ratio, f_tk = 1000 * w.number("concrete.cover"), steel_ratio(w), concrete_of(w).f_tk
    width = w.run(concrete.crack_width, 2.7, stress, steel_of(w).E_s, f_tk, cover, bars, ratio) if N > 0 else 0.0
    return w.run(limit, width, widest(w))


def check_cracks(
    width: Clause[..., Comparison], stress: Clause[..., Comparison], w: Working, case: Pulling | None
) -> Comparison:
    def judge(w: Working, N: float) -> Comparison:
        grade = grade_of(w)
        found = _width(w, width, N) if grade == 3 else _stresses(w, stress, grade, N, _lasting_pull(w, case, N))
        may_be_stricter = w.optional("piles.crack_grade") is None and w.flag("piles.corrosive")
        if may_be_stricter and not _stresses(w.aside(), stress, grade - 1, N, _lasting_pull(w, case, N)).holds:
            w.cannot_pass(_CORROSIVE)
        return found

    if case is not None:
        w = pull.under(w, case)
        return pull.judged(w, case, [w], judge)
    if not (found := judge(w, uplift_capacity(w))).holds:
        raise Missing(_NEEDS_PULL, ask=Ask("loads", "characteristic"))
    return found
