"""Plate tests against the bearing values that the design uses."""

from collections import defaultdict
from functools import partial
from typing import Literal, NamedTuple, cast

from design.checks.common import soils
from design.checks.improvement import composite, tested_plates, zones
from design.checks.improvement.tested_plates import zone_of
from design.checks.measured import as_built, curves, plates, tested_tips
from design.checks.measured.curves import Test
from design.checks.measured.plates import ON_LAYERS, PlateClauses, soil_of
from design.checks.records.method import RECORDS
from design.clauses.outcomes import Cases, Comparison, NotChecked, OutOfRange
from design.engine import ledger
from design.engine.ledger import ledger_of
from design.engine.registry import Gate, check
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.tested_shafts import once_each
from design.engine.working import Working, attempt
from schemas.ground import Soil
from schemas.text import Text, figure

Ground = Literal["natural", "soft", "treated", "tamped"]
_SPREAD = ("footing", "raft")
_SMALL_PLATE = Text(
    "The plate is smaller than the ground to one column, so its tests overrate the composite ground: test with a larger one.",
    "承压板小于单桩处理面积，试验结果偏高：请按面积置换率加大承压板后重新试验。",
)
_NO_LAYER = Text(
    "the test names no layer under `element`, and the site may have soft soil",
    "试验未在 `element` 列注明土层，且场地可能有软土",
)
_NO_VALUE = Text(
    "A bearing value that the design does not state is not compared with the plate tests.",
    "设计未给出的承载力值不与载荷试验结果比较。",
)


def standing_for(w: Working) -> list[Test]:
    """The plate tests of what this foundation bears on: its cushion or treated zone, or else its natural layer."""
    treated = [*zones.zones_under(w.aside()), *w.site.near(w.element.shape.outline, 0.0, "cushion")]
    layer = None if zones.zones_under(w.aside()) else w.natural_profile().at(w.element.shape.z_bottom).soil.layer

    def stands(test: Test) -> bool:
        if zone := zone_of(w, test):
            return zone in treated
        return test.spot.element.kind != "pile" and (soil := soil_of(w, test)) is not None and soil.layer == layer

    return list(filter(stands, ledger_of(w.site).all_tests(*ON_LAYERS)))


def ground_of(w: Working, test: Test) -> Ground:
    if zone := zone_of(w, test):
        method = zones.method_of(w.aside(zone)) if zone.kind == "treated_zone" else ""
        return "tamped" if "tamping" in method or method.startswith("dynamic") else "treated"
    if test.record.kind == "composite":
        return "treated"
    if soil := soil_of(w, test):
        return "soft" if soils.is_soft_soil(soil) else "natural"
    may_be_soft = not w.site.soils or any(map(soils.is_soft_soil, w.site.soils.values()))
    return w.assume("ground under the plate", "soft", "", _NO_LAYER) if may_be_soft else "natural"


def _composite_value(w: Working) -> float:
    """What the design counts on. Records that lower it do not ease what a plate must show."""
    value, designed = composite.value_before_plates(w), attempt(composite.base_value, as_built.as_designed(w))
    return value if isinstance(designed, NotChecked) else max(value, designed)


def _used_pressure(w: Working, test: Test) -> float | None:
    """The bearing value that the checks take for the tested ground, if they have one."""
    element = test.spot.element
    if zone := zone_of(w, test):
        is_composite = test.record.kind == "composite" or element.kind in _SPREAD
        bases = [w.aside(base) for base in tested_plates.bases_of(w, test)] if is_composite else []
        if tested_plates.is_between_columns(w, test):
            bases = [w.aside(base) for base in tested_plates.bases_of(w, test)]
            if values := [composite.designed_soil_value(base) for base in bases if composite.inclusions_under(base)]:
                return w.given("f_sk", max(values), "kPa", "derived")
        if values := [_composite_value(base) for base in bases if composite.inclusions_under(base)]:
            return w.given("f_spk", max(values), "kPa", "derived")
        name = "cushion.fak" if zone.kind == "cushion" else "treatment.fak"
        return cast("float | None", w.on(zone).optional(name, if_absent=_NO_VALUE))
    if (soil := soil_of(w, test)) is None:
        return None
    if element.kind == "pile":
        return _tip_value(w.on(element), soil)
    own = w.on(element).soil_optional(soil, RECORDS[w.standard].bearing_value, if_absent=_NO_VALUE)
    return max([own or 0.0, *_tip_values(w, test)]) or None


def _tip_value(w: Working, soil: Soil) -> float | None:
    for name, factor in RECORDS[w.standard].tip_values:
        if (value := w.soil_optional(soil, name, if_absent=_NO_VALUE)) is not None:
            return factor * value
    return None


def _tip_values(w: Working, test: Test) -> list[float]:
    """The tip resistances of the piles for which a plate may speak."""
    piles = map(w.aside, w.site.of_kind("pile") if tested_tips.is_of_tips(test) else ())
    found = ((pile, plates.soil_under(pile)) for pile in piles)
    return [_tip_value(pile, soil) or 0.0 for pile, soil in found if tested_tips.may_speak(pile, soil, test)]


def names_no_ground(w: Working, test: Test) -> bool:
    return test.record.kind in ON_LAYERS and zone_of(w, test) is None and soil_of(w, test) is None


def _greatest_in_use(w: Working, test: Test) -> float:
    """A plate that names no ground may have stood on any layer that a foundation bears on."""
    bases = (w.aside(base) for base in w.site.of_kind(*_SPREAD) if not w.site.piles_of(base))
    layers = {plates.soil_under(base) for base in bases if not zones.zones_under(base)}
    values = (w.soil_optional(soil, RECORDS[w.standard].bearing_value, if_absent=_NO_VALUE) for soil in layers)
    return max([0.0, *filter(None, values), *_tip_values(w, test)])


def design_pressure(w: Working, test: Test) -> float:
    """The bearing value that the records say the design needs; else the one that the checks take."""
    if (value := ledger.optional(w, test.spot, "design_pressure") or _used_pressure(w, test)) is None:
        raise ledger.missing_record("design_pressure", test.spot)
    return float(value)


class Tested(NamedTuple):
    """The tests of one kind on one layer or zone."""

    part: str
    tests: tuple[Test, ...]


def _by_ground(w: Working, kind: str) -> dict[str, list[Test]]:
    found = defaultdict(list)
    for test in ledger_of(w.site).all_tests(kind):
        target = zone_of(w, test) or soil_of(w, test)
        found[target.label if target else ""].append(test)
    return found


def _groups(kind: str, w: Working) -> Cases[Tested]:
    ledger.use(w, *ledger_of(w.site).all_tests(kind))
    found = _by_ground(w, kind)
    return Cases((Tested(name, tuple(tests)) for name, tests in found.items()), curves.not_tested(kind))


@shared
def _value(w: Working, clauses: PlateClauses, test: Test) -> float:
    if clauses.kind == "composite":
        least = w.or_doubt(tested_plates.least_area, w, test)
        if least and (area := tested_plates.plate_area(w, test)) < least:
            w.cannot_pass(OutOfRange(_SMALL_PLATE, Text.same(f"{figure(area)} < {figure(least)} m²")))
        return tested_plates.value_of(w, test)
    return plates.value_of(w, clauses, test)


@site_wide
def failed_plates(site: Site, standard: str) -> list[tuple[Test, Soil | None, float]]:
    """The plates that showed a limit, each with its natural layer, if it stood on one, and what it leaves that ground."""
    w, found = Working(site, site.whole, None, standard), []
    for kind in (kind for kind in ON_LAYERS if ledger_of(site).all_tests(kind)):
        for every in _by_ground(w, kind).values():
            failed = plates.limits_of(w, [test for test in every if test.spot.element.kind != "pile"])
            found += [(test, None if zone_of(w, test) else soil_of(w, test), proved) for test, proved in failed]
    return found


def _check(clauses: PlateClauses, w: Working, case: Tested) -> Comparison:
    for test in case.tests:
        w.show(curves.table(test))
    values = [_value(w, clauses, test) for test in case.tests]
    value = curves.combined(w, values, lambda: w.run(clauses.several, once_each(case.tests, values)))
    w.show(curves.diagram(case.tests, Text("Bearing value", "承载力特征值"), value))
    w.value(f"tested {case.part} {clauses.kind}_kPa".replace("  ", " "), value)
    needed = [design_pressure(w, test) for test in case.tests]
    # Ground that showed its limit contradicts a higher value in the checks, however little the records say is needed.
    for test, own in zip(case.tests, values, strict=True):
        if plates.showed_a_limit(test, own):
            needed.append(_greatest_in_use(w, test) if names_no_ground(w, test) else _used_pressure(w, test) or 0.0)
    return w.run(clauses.criterion, max(needed), value)


def register(standard: str, *own: PlateClauses) -> None:
    """Checks each kind of plate test: by the standard's own clauses where it has them, else by the national ones."""
    plates.CLAUSES[standard] = {**plates.NATIONAL, **{each.kind: each for each in own}}
    for kind, clauses in plates.CLAUSES[standard].items():
        is_tested = Gate(lambda w: w.site.project.records.tests, curves.not_tested(kind))
        check(clauses.criterion, "site", over=partial(_groups, kind), standard=standard, only_if=is_tested)(
            partial(_check, clauses)
        )
