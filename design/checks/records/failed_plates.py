"""A plate that showed its limit lowers the bearing value of the layer, cushion or treated ground that it stood on."""

from dataclasses import replace

from design.checks.common.foundations import SPREAD
from design.checks.improvement import composite
from design.checks.improvement.tested_plates import zone_of
from design.checks.measured import accepted
from design.checks.measured.curves import Test, course_of
from design.checks.measured.plates import ON_LAYERS, note_limit
from design.checks.records import tested_ground
from design.checks.records.method import RECORDS
from design.engine.ledger import ledger_of
from design.engine.profile import ON_BOUNDARY, Layer, Profile
from design.engine.site import Site
from design.engine.working import Working, ground_modifier
from design.standards.gb50007.load_tests import SOIL_SAFETY
from schemas.ground import Soil
from schemas.solids import XY
from schemas.text import Text

_NO_VALUE = Text(
    "A failed plate gives no bearing value to a layer that has none.", "未给出承载力的土层不因载荷试验破坏而取值。"
)


def _has_plates(site: Site) -> bool:
    return any(test.kind in ON_LAYERS for test in site.project.records.tests)


def _lowered(w: Working, soil: Soil, test: Test, proved: float) -> Soil:
    name = RECORDS[w.standard].bearing_value
    if proved >= (w.aside().soil_optional(soil, name, if_absent=_NO_VALUE) or 0.0):
        return soil
    note_limit(w, test, name, proved, soil.label)
    return _with(soil, name, proved)


def _with(soil: Soil, name: str, value: float) -> Soil:
    ranges = {key: ends for key, ends in soil.ranges.items() if key != name}
    return replace(soil, values={**soil.values, name: value}, ranges=ranges, origin="derived")


def _as_accepted(w: Working) -> accepted.Best:
    """The best plate on the cushion or treated ground under a base. A natural layer has the survey's value."""
    if not any(ledger_of(w.site).everywhere("design_pressure")) or composite.inclusions_under(w):
        return None
    tests = (test for test in tested_ground.standing_for(w) if zone_of(w, test) and not test.record.trial)
    return accepted.best_of(w, {test: course_of(test).loads[-1] / SOIL_SAFETY for test in tests}, "design_pressure")


@ground_modifier(only_if=_has_plates)
def within_plates(w: Working, profile: Profile, at: XY | None) -> Profile:
    """It follows any treatment. A natural layer is lowered wherever it lies, and treated ground under its own bases.

    A plate that names no ground may have stood under any base.
    """
    if w.element.kind not in SPREAD or RECORDS.get(w.standard) is None:
        return profile
    layers, under = list(profile.layers), w.element.shape.z_bottom - 2 * ON_BOUNDARY
    for test, soil, proved in w.or_doubt(tested_ground.failed_plates, w.site, w.standard) or ():
        is_own = soil is None and not composite.inclusions_under(w.aside())
        is_own = is_own and (tested_ground.names_no_ground(w, test) or test in tested_ground.standing_for(w))
        for number, layer in enumerate(layers):
            if (soil and layer.soil.layer == soil.layer) or (is_own and layer.bottom < under <= layer.top):
                layers[number] = Layer(_lowered(w, layer.soil, test, proved), layer.top, layer.bottom)
    if best := w.or_doubt(_as_accepted, w.aside()):
        name = RECORDS[w.standard].bearing_value
        for number, (soil, top, bottom) in enumerate((each.soil, each.top, each.bottom) for each in layers):
            if (
                bottom < under <= top
                and (used := w.aside().soil_optional(soil, name, if_absent=_NO_VALUE) or 0.0) > best[1]
            ):
                layers[number] = Layer(_with(soil, name, accepted.within(w, name, "kPa", used, best)), top, bottom)
    is_changed = any(new.soil is not old.soil for new, old in zip(layers, profile.layers, strict=True))
    return replace(profile, layers=tuple(layers)) if is_changed else profile
