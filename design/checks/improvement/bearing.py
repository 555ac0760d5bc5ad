"""A foundation on treated ground: its pressure, the columns' strength, the cushion, and the soil beneath."""

from functools import partial
from typing import NamedTuple

from design.checks.common.foundations import SPREAD, base_of
from design.checks.common.places import face_at, is_strip_at
from design.checks.common.surcharge import overburden_at
from design.checks.footings.base_cases import BaseCase, at_its_place, over_base
from design.checks.footings.treated import treated_bearing_value
from design.checks.improvement import composite, cushions, zones
from design.checks.improvement.columns import Columns
from design.checks.improvement.ground import NOT_TREATED, require_credit
from design.checks.improvement.practice import PRACTICE
from design.clauses.clause import Clause
from design.clauses.maths import tan
from design.clauses.outcomes import Cases, Comparison, NotApplicable
from design.clauses.reprints import as_in
from design.engine.registry import Over, check
from design.engine.working import Working
from design.standards.jgj79 import composite as jgj79
from schemas.loads import Combination
from schemas.text import Text

Criterion = Clause[..., Comparison]

_NATURAL_UNDER_BASE = Text(
    "The soil just under the base is natural: the treatment starts below it.", "基底下为天然土层，处理范围在其下方。"
)
_NO_COLUMNS = Text("No columns stand under it.", "该基础下没有增强体。")
_NOT_BONDED = Text(
    "Its columns are granular, and have no strength of their own.", "其增强体为散体材料桩，没有桩身强度。"
)
_CORRECTED = Text(
    "The bearing value is corrected for depth, so the formula with that correction is checked.",
    "承载力经深度修正，按经深度修正的公式验算。",
)
_NOT_CORRECTED = Text("The base is too shallow for a depth correction.", "基础埋深较浅，承载力不作深度修正。")
_WITHIN_BASE = Text(
    "The cushion lies wholly within the base, and the load is not taken to spread through it.",
    "垫层全部位于基底范围之内，不计其压力扩散。",
)
_NO_CUSHION = Text("No replacement cushion lies under it.", "该基础下没有换填垫层。")


def require_treated(w: Working) -> None:
    require_credit(w)
    if not any(layer.soil.origin == "derived" for layer in w.profile().layers):
        raise NotApplicable(NOT_TREATED)


def loads_on_treated(w: Working) -> Cases[Combination]:
    """For `over=`: the loads of a foundation whose base lies on treated ground."""
    require_treated(w)
    if w.profile().at(w.element.shape.z_bottom).soil.origin != "derived":
        raise NotApplicable(_NATURAL_UNDER_BASE)
    return w.combinations("characteristic")


def register_pressure(criterion: Criterion) -> None:
    """Registers a standard's check of the mean pressure on treated ground, by JGJ 79."""

    @check(criterion, *SPREAD, over=over_base(loads_on_treated), only_if=zones.if_treated)
    @at_its_place
    def check_pressure(w: Working, combination: Combination) -> Comparison:
        return w.run(criterion, PRACTICE[w.standard].base.mean_pressure(w, combination), treated_bearing_value(w))


def layers_beneath(w: Working) -> Cases[BaseCase]:
    """For `over=`: the layers under a treated base that may govern."""
    require_treated(w)
    return PRACTICE[w.standard].base.underlying_cases(w)


def _check_beneath(w: Working, case: BaseCase) -> Comparison:
    return PRACTICE[w.standard].base.check_underlying_layer(w, case)


def register_beneath(standard: str, over: Over = layers_beneath, family: str = "") -> None:
    """Registers a standard's check of the soil beneath treated ground."""
    clause = as_in(standard, jgj79.beneath_limit)
    register = check(clause, *SPREAD, over=over, standard=standard, family=family, only_if=zones.if_treated)
    register(_check_beneath)


class ColumnCase(NamedTuple):
    columns: Columns

    @property
    def detail(self) -> str:
        return self.columns.zone.placed_label


def require_columns(w: Working) -> tuple[composite.Inclusions, ...]:
    require_credit(w)
    if not (sets := composite.inclusions_under(w)):
        raise NotApplicable(_NO_COLUMNS)
    return sets


def bonded_cases(w: Working) -> Cases[ColumnCase]:
    require_columns(w)
    return Cases(map(ColumnCase, composite.bonded_columns(w)), _NOT_BONDED)


def _bonded_by_depth(is_corrected: bool, w: Working) -> Cases[ColumnCase]:
    cases = bonded_cases(w)
    if composite.is_corrected_for_depth(w) != is_corrected:
        raise NotApplicable(_NOT_CORRECTED if is_corrected else _CORRECTED)
    return cases


def _check_column_strength(w: Working, case: ColumnCase) -> Comparison:
    return composite.column_strength(w, case.columns)


def register_column_strength(standard: str) -> None:
    """Registers JGJ 79's two checks of the strength of bonded columns, under a standard's own numbers."""
    for clause, is_corrected in ((jgj79.strength_limit, False), (jgj79.corrected_strength_limit, True)):
        over = partial(_bonded_by_depth, is_corrected)
        register = check(as_in(standard, clause), *SPREAD, over=over, standard=standard, only_if=zones.if_treated)
        register(_check_column_strength)


def replacement_under(w: Working) -> cushions.Cushion:
    """Returns the replacement cushion under a base. With none, the check does not apply."""
    require_credit(w)
    if not (cushion := cushions.cushion_under(w)):
        raise NotApplicable(_NO_CUSHION)
    return cushion


def pressure_beneath(w: Working, cushion: cushions.Cushion, p: float) -> tuple[float, float]:
    """Returns the added pressure at the cushion's underside, and the overburden there with the cushion's own weight."""
    face, theta, spreading = face_at(w), cushions.spread_angle(w, cushion), PRACTICE[w.standard].spreading
    p_c, p_cz = (overburden_at(w, level) for level in (w.element.shape.z_bottom, cushion.bottom))
    if is_strip_at(w):
        return w.run(spreading.strip, face.widest, p, p_c, cushion.z, theta), p_cz
    if face.is_rectangle:
        return w.run(spreading.rectangle, face.width, face.length, p, p_c, cushion.z, theta), p_cz
    widened = face.plan.buffer(cushion.z * tan(theta), join_style="mitre", mitre_limit=1.5)
    return w.run(spreading.outline, face.area, p, p_c, widened.area), p_cz


class CushionCase(NamedTuple):
    cushion: cushions.Cushion
    detail: str


def _passing_the_base(w: Working) -> Cases[CushionCase]:
    replacement_under(w.aside())
    found = [each for each in cushions.every_cushion_under(w) if each.margin is not None]
    return Cases(
        (CushionCase(e, f"{e.element.placed_label}, z = {e.z:g} m" * (len(found) > 1)) for e in found), _WITHIN_BASE
    )


def register_cushion_width(criterion: Criterion, least_ratio: float) -> None:
    """Registers a standard's check of a cushion's width. A thinner cushion takes the angle at z/b = `least_ratio`."""

    @check(criterion, *SPREAD, over=_passing_the_base, only_if=zones.if_treated)
    def check_cushion_width(w: Working, case: CushionCase) -> Comparison:
        cushion, width = case.cushion, base_of(w).widest
        margin = w.measured("margin of the cushion", cushion.margin or 0.0)
        # The side where the cushion passes the base least counts for both.
        angle = cushions.table_angle(w, cushion, least_ratio)
        return w.run(criterion, width + 2 * margin, width, w.measured("z", cushion.z), angle)
