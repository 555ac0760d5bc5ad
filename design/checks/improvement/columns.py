"""The columns under one base: their replacement ratio, and the capacity of the weakest."""

from dataclasses import dataclass, replace
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from design.checks.improvement import fields, methods, zones
from design.checks.improvement.practice import PRACTICE, SafeEnd, stated_or
from design.checks.improvement.tested import tested_value
from design.checks.measured import as_built
from design.checks.measured.tested_tips import within_plates
from design.clauses.outcomes import NotChecked, OutOfRange
from design.engine import ledger
from design.engine.ledger import Placed, ledger_of
from design.engine.profile import ON_BOUNDARY, Profile
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.stated import origin_of
from design.engine.working import Working, attempt
from design.standards.jgj79 import composite as jgj79
from design.standards.mechanics.improvement import counted_ratio
from geometry.fields import layout_of, mean_cell_area, sharing_of
from schemas.elements import Element
from schemas.ground import Soil
from schemas.records import Readings
from schemas.solids import Array, Plan, Shaft
from schemas.text import Text

STRENGTHS = {"cube_strength": 1000.0, "specimen_strength": 1.0, "core_strength": 1.0}
"""The records of a column's strength, with what turns each into kPa."""
_FROM_THE_GRADE = Text(
    "The strength of a concrete column is that of its grade in the model.", "混凝土增强体的强度取模型中的强度等级。"
)
_NO_PILE_FRICTION = Text(
    "With no qsa, the shaft resistance on columns is the standard's own.", "无 qsa 时，增强体侧阻力按规范取值。"
)
_NO_GROUND = Text("The columns do not reach the ground: check their levels.", "增强体未进入土层：请核对标高。")
OVERLAP = Text(
    "The columns overlap: remove doubles, or give the block as a zone of method solidification.",
    "增强体相互重叠：请删除重复构件，或将整体加固体建为 solidification 处理区。",
)


@dataclass(frozen=True, eq=False)
class Columns:
    """The columns of one zone. `tip` is the highest. `places` index the zone's field; none if it is not modelled.

    `deeper` is by how much a tested one passes the tip that the field gives it.
    """

    zone: Element
    method: str
    section: Shaft
    top: float
    tip: float
    places: zones.Places
    points: Array
    deeper: float = 0.0

    @property
    def is_granular(self) -> bool:
        return self.method in methods.GRANULAR


def columns_of(w: Working, zone: Element) -> Columns:
    on, base = w.on(zone), w.element.shape.z_bottom
    method, section = zones.method_of(on), zones.section_of(on)
    if field := fields.field_of(on):
        places = zones.members_under(on, w.element)
        top, tip, points = float(field.tops[places].min()), float(field.tips[places].max()), field.points[places]
        if field.short is not None and field.short[places].any():
            as_built.shortfall(w.on(field.members[places[field.short[places].argmax()]]))
    else:
        (top, tip), places, points = zones.levels_under(on, w.element), np.arange(0), np.empty((0, 2))
    return Columns(zone, method, section, min(top, base), tip, places, points)


@shared
def whole_zone(w: Working) -> Columns:
    """All columns of a zone that carries a fill."""
    field, (top, tip) = fields.field_of(w), zones.levels_of(w)
    places, points = (np.arange(len(field.members)), field.points) if field else (np.arange(0), np.empty((0, 2)))
    return Columns(w.element, zones.method_of(w), zones.section_of(w), top, tip, places, points)


def setting_holder(w: Working, columns: Columns, name: str) -> Working:
    """Turns the working to where a setting is read. A foundation's own comes before that of its columns."""
    return zones.holder(w.on(columns.zone), name, w.element)


def factor(w: Working, columns: Columns, name: str, safe_end: SafeEnd | None = None) -> float:
    """Returns the factor `treatment.<name>` of these columns."""
    return stated_or(setting_holder(w, columns, f"treatment.{name}"), f"treatment.{name}", safe_end)


def grid_ratio(w: Working, d: float, pattern: str, along: float, across: float) -> float:
    return w.run(jgj79.grid_ratio, d, w.run(PRACTICE[w.standard].column_cell, pattern, along, across))


def plan_on(w: Working, points: Array) -> Plan:
    """Returns what columns at these points carry: the whole base, or else the treated part of it."""
    plan, part = w.element.shape.outline, zones.treated_part(w.site, w.element)
    return plan if part is None or not len(points) or zones.are_spread_over(w, plan, points) else part


def replacement_ratio(w: Working, points: Array, columns: Columns) -> float:
    """The lower of the columns' share of the base and the grid's ratio; without a grid, gaps count by their size."""
    plan, section = plan_on(w, points), columns.section
    layout = layout_of(points) if len(points) else zones.grid_of(w.on(columns.zone))
    ratios = []
    if layout.is_grid:
        d = float(np.sqrt(4 * section.gross_area / np.pi))
        ratios.append(grid_ratio(w, d, layout.pattern, layout.along, layout.across))
    if len(points):
        count = len(np.unique(points.round(2), axis=0))
        w.terms(n=count, A_p=section.gross_area)
        w.given("n_p", count, "", "model", columns.zone.placed_label)
        w.given("pattern", layout.pattern, "", "model", columns.zone.placed_label)
        ratios.append(w.run(counted_ratio, count * section.gross_area, plan.area))
    if layout.pattern == "irregular":
        tributary = w.measured("base area to a column", sharing_of(plan, points).tributary, "m²")
        ratios.append(w.run(counted_ratio, section.gross_area, tributary))
    if len(points) > 1 and layout.closest < section.d or not len(points) and layout.along < section.d:
        raise OutOfRange(OVERLAP)
    return min(ratios)


def cell_area(w: Working) -> float:
    """Returns the area of ground that one column of a zone serves."""
    layout, field = zones.grid_of(w), fields.field_of(w)
    if layout.is_grid:
        return layout.along * layout.row_spacing
    if not field or (area := mean_cell_area(field.points, layout)) is None:
        raise OutOfRange(Text("The columns stand in one line, not over an area.", "增强体仅有一排，未形成面状布置。"))
    return area


def zone_ratio(w: Working) -> float:
    """Returns m of a whole zone, as under a fill."""
    return w.run(counted_ratio, zones.section_of(w).gross_area, w.measured("A_e", cell_area(w), "m²"))


def process_of(w: Working) -> str | None:
    """Returns the process of a zone of mixed columns, if a setting or a name gives it."""
    field = fields.field_of(w)
    names = (methods.named(methods.PROCESSES, each) for each in (w.element, *(field.members[:1] if field else ())))
    return zones.holder(w, "treatment.process").optional("treatment.process") or next(filter(None, names), None)


def _friction(w: Working, soil: Soil, method: str) -> float:
    if (value := w.soil_optional(soil, "qs_column")) is None:
        value = w.soil_optional(soil, "qsa", if_absent=_NO_PILE_FRICTION)
    if value is None and (tabulated := PRACTICE[w.standard].column_friction):
        value = tabulated(w, soil, method)
    return w.soil(soil, "qs_column") if value is None else value


def value_name(w: Working) -> str:
    """Returns the soil parameter that holds a layer's bearing value under the running standard."""
    return PRACTICE[w.standard].value_name


class _Spot(NamedTuple):
    profile: Profile
    top: float
    tip: float
    designed_tip: float


def _zone_shortfall(w: Working, zone: Element) -> float:
    if not w.site.project.records.readings:
        return 0.0
    return zones.levels_of(w.aside(zone))[1] - zones.levels_of(as_built.as_designed(w).on(zone))[1]


def _spots(w: Working, columns: Columns) -> list[_Spot]:
    """Ground varies linearly between boreholes, so the weakest column is at an edge, a borehole or an odd length."""
    if not (field := fields.field_of(w.on(columns.zone))):
        return [_Spot(w.natural_profile(), columns.top, columns.tip, columns.tip - _zone_shortfall(w, columns.zone))]
    places, (x, y) = columns.places, columns.points.T
    keys = [field.tips[places], field.tops[places]]
    if len(w.site.boreholes) > 1 and not w.borehole:
        low, high = columns.points.min(axis=0), columns.points.max(axis=0)
        keys += [x + y, x - y]
        keys += [
            np.hypot(x - h.x, y - h.y) for h in w.site.boreholes if low[0] < h.x < high[0] and low[1] < h.y < high[1]
        ]
    chosen = places[sorted({int(f(key)) for key in keys for f in (np.argmin, np.argmax)})].tolist()
    base = columns.top if w.element is columns.zone else w.element.shape.z_bottom
    return [
        _Spot(
            w.aside(field.members[at]).profile_in(w.borehole),
            min(float(field.tops[at]), base),
            float(field.tips[at]) - columns.deeper,
            field.members[at].shape.z_bottom,
        )
        for at in chosen
    ]


def _tip_resistance(w: Working, spot: _Spot, name: str) -> float:
    """A column that stopped short in a layer with no value gets at most that of its designed tip, and cannot pass."""

    def at(tip: float) -> float:
        soils = (spot.profile.at(level).soil for level in (tip, tip + 3 * ON_BOUNDARY))
        return min(within_plates(w, soil, name, w.soil(soil, name)) for soil in soils)

    if spot.designed_tip >= spot.tip:
        return at(spot.tip)
    return at(spot.designed_tip) if (own := w.or_doubt(at, spot.tip)) is None else own


def _from_soil(w: Working, columns: Columns, spot: _Spot, alpha: float) -> float:
    section, (profile, top, tip, _) = columns.section, spot
    lowest = tip + (section.base_height + 2 * section.d if section.base_height else 0.0)
    if not (layers := profile.between(top, lowest)):
        raise OutOfRange(_NO_GROUND)
    w.measured("tip level", tip)
    friction = [_friction(w, layer.soil, columns.method) for layer in layers]
    name = "qpa" if columns.method in (*methods.RIGID, "pile_net") else value_name(w)
    q_p = _tip_resistance(w, spot, name)
    lengths = [layer.thickness for layer in layers]
    w.levels(layers)
    return w.run(jgj79.column_capacity, section.perimeter, friction, lengths, alpha, q_p, section.base_area)


def capacity_from_soil(w: Working, columns: Columns, safe_alpha: SafeEnd | None = None) -> float:
    """Returns what the soil gives the weakest of these columns."""
    alpha = factor(w, columns, "alpha", safe_alpha)
    weakest = min(_spots(w, columns), key=lambda spot: _from_soil(w.aside(), columns, spot, alpha))
    return _from_soil(w, columns, weakest, alpha)


def tested_capacity(w: Working, columns: Columns) -> float | None:
    return tested_value(setting_holder(w, columns, "treatment.Ra"), "treatment.Ra")


def on_members(w: Working, columns: Columns) -> Working:
    """Turns the working to a modelled column, or else to the zone."""
    field = fields.field_of(w.on(columns.zone))
    return w.on(field.members[0] if field else columns.zone)


def designed_strength(w: Working, columns: Columns) -> float:
    """Returns f_cu. The grade that the model gives a concrete column stands in for it."""
    holder, members = setting_holder(w, columns, "treatment.fcu"), on_members(w, columns)
    # A grade in the basis is most likely the foundation's.
    is_graded = columns.method in methods.RIGID and origin_of(members, "concrete.grade") == "model"
    if is_graded and holder.optional("treatment.fcu", if_absent=_FROM_THE_GRADE) is None:
        grade = members.aside().setting("concrete.grade")
        return w.given("f_cu", 1000.0 * int(grade[1:]), "kPa", "model", grade)
    return holder.number("treatment.fcu")


@site_wide
def _weakest_specimens(site: Site) -> dict[Element, tuple[float, Placed[Readings]]]:
    """The least strength that is recorded for each zone or its columns, in kPa."""
    found: dict[Element, tuple[float, Placed[Readings]]] = {}
    for quantity, to_kPa in STRENGTHS.items():
        for each in ledger_of(site).everywhere(quantity):
            element, value = each.spot.element, to_kPa * float(each.record.values.min())
            if zone := element if element.kind == fields.ZONE else fields.zone_of(site, element):
                found[zone] = min(found.get(zone, (value, each)), (value, each), key=itemgetter(0))
    return found


def _recorded_strength(w: Working, columns: Columns) -> tuple[float, Placed[Readings]] | None:
    """Returns the weakest specimen of the zone. With none, other zones of its method speak, as shares of their designs."""
    weakest = _weakest_specimens(w.site) if w.site.project.records.readings and not columns.is_granular else {}
    if columns.zone in weakest:
        field = fields.field_of(w.aside(columns.zone))
        for element in (columns.zone, *(field.members if field else ())):
            ledger.use(w, *ledger_of(w.site).on(element, *STRENGTHS))
        return weakest[columns.zone]
    found = []
    for zone, (value, specimen) in weakest.items():
        if zones.known_method(on := w.aside(zone)) == columns.method:
            own, there = (
                attempt(designed_strength, w.aside(), columns),
                attempt(designed_strength, on, replace(columns, zone=zone)),
            )
            if not (isinstance(own, NotChecked) or isinstance(there, NotChecked)):
                found.append((value * own / there, specimen))
    return min(found, key=itemgetter(0), default=None)


def is_weaker_than_designed(w: Working, columns: Columns) -> bool:
    """Whether a specimen falls short of the design's strength, or may do so because that is not given."""
    if (recorded := _recorded_strength(w, columns)) is None:
        return False
    return isinstance(designed := attempt(designed_strength, w, columns), NotChecked) or recorded[0] < designed


def cube_strength(w: Working, columns: Columns) -> float:
    """Returns f_cu: the design's, or that of the weakest specimen if it is less."""
    if (recorded := _recorded_strength(w, columns)) and is_weaker_than_designed(w.aside(), columns):
        return w.given("f_cu", recorded[0], "kPa", "record", recorded[1].spot.label)
    return designed_strength(w, columns)
