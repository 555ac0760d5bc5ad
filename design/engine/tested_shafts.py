"""The shaft that a load test loaded: the modelled one that it names, or a trial for which that one only stands."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from design.engine.ledger import SIZES, Placed, Spot, ledger_of
from design.engine.site import Site, site_wide
from design.engine.surveyed import first_name
from schemas.records import LoadTest, Readings, Records

_SINGLE = ("pile", "treatment_column", "retaining_pile", "anchor", "nail", "tie_down")
_OF_A_WHOLE_SHAFT = ("low_strain", "sonic", "core", "high_strain", *SIZES, "position_deviation")


def loaded_by(test: Placed[LoadTest]) -> Spot:
    """Returns one spot for all the tests of one shaft or place. A trial is another shaft than the one that it names."""
    spot = test.spot
    is_named_one = spot.element.kind in _SINGLE and not test.record.trial
    return replace(spot, point="" if is_named_one else first_name(spot.point))


def point_of(placed: Placed[Readings]) -> Spot:
    """Returns the spot for which a record counts. A shaft that is tested at several points of its own is still one."""
    is_of_one = placed.record.quantity in _OF_A_WHOLE_SHAFT and placed.spot.element.kind in _SINGLE
    return Spot(placed.spot.element) if is_of_one else placed.spot


def count_of(tests: Iterable[Placed[LoadTest]]) -> int:
    """Counts what was tested. What was loaded again is still one."""
    return len(set(map(loaded_by, tests)))


def once_each(tests: Sequence[Placed[LoadTest]], results: Sequence[float]) -> list[float]:
    """Returns the least result of each shaft, so that repeats do not weigh in a mean."""
    least: dict[Spot, float] = {}
    for shaft, result in zip(map(loaded_by, tests), results, strict=True):
        least[shaft] = min(result, least.get(shaft, result))
    return list(least.values())


@site_wide
def untested_records(site: Site) -> Records:
    """Returns the records without the load tests, and without the sizes of the trials."""
    ledger = ledger_of(site)
    of_trials = {each.record for spot in ledger.trials for name in SIZES for each in ledger.at.get((spot, name), ())}
    return Records(tuple(each for each in site.project.records.readings if each not in of_trials))


@site_wide
def site_of_test(site: Site, spot: Spot) -> Site:
    """Returns a site on which the element at a trial's spot has the trial's recorded size, in place of its own."""
    ledger, records = ledger_of(site), site.project.records
    if spot not in ledger.trials:
        return site
    others = {each.record for each in ledger.on(spot.element, *SIZES)}
    if not (others or any((spot, name) in ledger.at for name in SIZES)):
        return site
    own = {(each.record.element, each.record.point) for each in ledger.tests[spot.element] if each.spot == spot}
    tests = tuple(replace(each, trial=False) if (each.element, each.point) in own else each for each in records.tests)
    readings = tuple(each for each in records.readings if each not in others)
    return site.without("", replace(records, readings=readings, tests=tests))
