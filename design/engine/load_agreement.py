"""Whether the loads agree: each kind of combination with the others, and each foundation with the rest.

Each check takes one kind alone, so rows that are missing from that kind would otherwise go unseen.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from design.engine.inputs import InputAccount, Threshold
from design.engine.site import Site, site_wide
from design.loading.combinations import resultants
from design.loading.own_weight import LIGHTEST_MASONRY
from design.loading.targets import ABOVE
from schemas.elements import Element
from schemas.loads import COMBINATION_KINDS, LOAD_KINDS, Combination
from schemas.text import Text, some

GREATEST_FACTOR = Threshold(
    "greatest load factor",
    2.0,
    "",
    Text(
        "where one kind of combination exceeds another by this factor, rows of the other may be missing",
        "一类组合超过另一类组合的该倍数时，视为后者可能缺行",
    ),
)
LIGHTEST_STEM = Threshold(
    "unit weight of columns and walls",
    LIGHTEST_MASONRY,
    "kN/m³",
    Text("a foundation's load is compared with the columns and walls on it at this weight", "按该重度比较基础荷载与其上柱、墙的自重"),
)  # fmt: skip
_USUAL_CASES = {
    "live": Text("No case of live load is given, so none acts.", "未给出活载工况，按无活载计。"),
    "wind": Text("No case of wind is given, so none acts.", "未给出风载工况，按无风载计。"),
}
_ROUNDING = 1.05
_SLIGHT = 0.05
"""A push, or a moment over a lever of a metre, below this share of the vertical load is not compared."""


class _Extremes(NamedTuple):
    N: float
    H: float
    M: float
    least_N: float


def _extremes(element: Element, combinations: list[Combination]) -> _Extremes:
    totals = [each.about(*element.shape.centroid, element.shape.z_top) for each in combinations]
    return _Extremes(
        max(0.0, *(each.N for each in totals)),
        max(math.hypot(each.Hx, each.Hy) for each in totals),
        max(math.hypot(each.Mx, each.My) for each in totals),
        min(each.N for each in totals),
    )


class _Shortfall(NamedTuple):
    """`kind` has only `less` of a force of which `other` has `more`. It is `certain` if no load factors explain that."""

    kind: str
    other: str
    force: str
    less: float
    more: float
    certain: bool


def _against_basic(service: _Extremes, seismic: _Extremes, basic: _Extremes) -> Iterator[_Shortfall]:
    """Programs list the factored earthquake among the basic combinations."""
    factor = GREATEST_FACTOR.value
    for force, own, shaken, factored in zip("NHM", service, seismic, basic, strict=False):
        least = 0.0 if force == "N" else _SLIGHT * service.N
        if own > max(least, _ROUNDING * factored):
            yield _Shortfall("basic", "characteristic", force, factored, own, force == "N")
        elif factored > max(least, factor * own, factor * shaken):
            yield _Shortfall("characteristic", "basic", force, own, factored, force == "N")
    # The weight is at most the greatest load, and the rest of the way down to the least is what lifts.
    lowest = min(service.least_N, seismic.least_N)
    if basic.least_N < min(0.0, service.N - factor * (service.N - lowest)):
        yield _Shortfall("characteristic", "basic", "−N", -service.least_N, -basic.least_N, -basic.least_N > service.N)


def _shortfalls(site: Site, element: Element) -> Iterator[_Shortfall]:
    given = site.combinations_of(element)
    if not any(each.kind in COMBINATION_KINDS for each in given.given):
        return
    kinds: dict[str, list[Combination]] = defaultdict(list)
    for each in given:
        kinds[each.kind].append(each)
    if "characteristic" not in kinds:
        return
    most = {kind: _extremes(element, own) for kind, own in kinds.items()}
    service = most["characteristic"]
    for kind, own in most.items():
        if kind in ("quasi_permanent", "frequent") and own.N > _ROUNDING * service.N:
            yield _Shortfall("characteristic", kind, "N", service.N, own.N, True)
        if kind in ("quasi_permanent", "seismic") and GREATEST_FACTOR.value * own.N < service.N:
            yield _Shortfall(kind, "characteristic", "N", own.N, service.N, False)
    if "basic" in most:
        yield from _against_basic(service, most.get("seismic", service), most["basic"])


@site_wide
def shortfalls_of(site: Site) -> list[tuple[Element, _Shortfall]]:
    return [(each, found) for each in filter(site.combinations_of, site.elements) for found in _shortfalls(site, each)]


def report_short_kinds(site: Site, read: InputAccount) -> None:
    """At full scope, a vertical load that the checked kind certainly lacks keeps the run from passing."""
    found: dict[tuple[str, str, bool], list[tuple[Element, str]]] = defaultdict(list)
    for element, (short, other, force, less, more, certain) in shortfalls_of(site):
        if (id(element), short) in read.loads:
            site.threshold(GREATEST_FACTOR)
            blocks = certain and site.settings_of(element).find("checks") is None
            found[short, other, blocks].append((element, f"{element.label} ({force}: {less:.0f} / {more:.0f})"))
    for (short, other, blocks), listed in found.items():
        elements, labels = zip(*listed, strict=True)
        en = (
            f"The greatest {short} load is too small to go with the greatest {other} one on {some(labels)}. "
            f"Checks that take {short} combinations miss that load: add their rows, or correct the kinds."
        )
        zh = (
            f"{some(labels)} 的{LOAD_KINDS[short]}荷载最大值过小，与{LOAD_KINDS.get(other, f' `{other}` ')}荷载不相称。"
            f"采用{LOAD_KINDS[short]}荷载的验算未计入该荷载：请补全相应各行，或更正荷载类别。"
        )
        site.notify("load-kinds-disagree", Text(en, zh), blocking=blocks, named=elements)


def report_missing_rows(site: Site) -> None:
    """Names the foundations that have only some of the cases or combinations that most of them have."""
    names = {
        element: frozenset(row.combination for row in given.given)
        for element in site.elements
        if (given := site.combinations_of(element))
    }
    counts = Counter(names.values())
    usual = max(counts, key=lambda own: (counts[own], len(own)), default=frozenset())
    short = [element for element, own in names.items() if own < usual]
    if lacking := [f"{element.label} ({some(sorted(usual - names[element]))})" for element in short]:
        en = f"These lack load cases or combinations that other foundations have, and are checked without them: {some(lacking)}."
        site.notify(
            "load-absent",
            Text(en, f"以下基础缺少其他基础具有的工况或组合，验算中未计入：{some(lacking)}。"),
            named=short,
        )
    carried = {element: site.combinations_of(element) for element in names}
    if kinds := {row.kind for given in carried.values() if given.has_cases for row in given.given}:
        for kind in (each for each in _USUAL_CASES if each not in kinds):
            site.account.assume_absent(f"{kind} loads", _USUAL_CASES[kind])
    dead = [e for e, given in carried.items() if all(each == {"dead"} for each in given.actions.values())]
    if bare := some(each.label for each in dead):
        en = f"Only dead load is given on {bare}, so no live load, snow or wind is checked there."
        site.notify("load-absent", Text(en, f"{bare} 仅给出恒载，验算中未计入活载、雪载和风载。"), named=dead)


def report_crane(site: Site) -> None:
    """The limits on a crane's rails go by `building.crane`, whose absence must not deny the loads."""
    if not any(given.name == "building.crane" and given.is_absent for given in site.account.assumed):
        return
    unstated = (each for each in site.elements if site.settings_of(each).find("building.crane") is None)
    under = [e for e in unstated if any(each.kind == "crane" for each in site.combinations_of(e).given)]
    if loaded := some(each.label for each in under):
        en = f"A crane loads {loaded}, so the limits for buildings with cranes may apply: give `building.crane`, or 0 if it is no overhead crane."
        zh = f"{loaded} 承受吊车荷载，可能须满足有吊车建筑的限值：请给出 `building.crane`（非桥式吊车时填 0）。"
        site.notify("load-crane", Text(en, zh), blocking=True, named=under)


def _volume_on(site: Site, base: Element) -> float:
    """The volume of the modelled columns and walls over a base, as far as they stand within its outline."""
    plan, top = base.shape.outline, base.shape.z_top
    stems = (each.shape for kind in ABOVE for each in site.near(plan, 0.0, kind) if each.shape.z_bottom > top - 0.1)
    return sum(each.volume * each.outline.intersection(plan).area / each.outline.area for each in stems)


def report_light_loads(site: Site) -> None:
    """A load for each metre, or one in MN, is lighter than what is modelled on the foundation."""
    light: dict[Element, str] = {}
    for base in site.of_kind("footing", "pile_cap") if site.has_kind(*ABOVE) else ():
        given = site.combinations_of(base).of(("characteristic",))
        greatest = resultants(given, (*base.shape.centroid, base.shape.z_top))[:, 0].max(initial=0.0)
        if 0 < greatest < (weight := LIGHTEST_STEM.value * _volume_on(site, base)):
            site.threshold(LIGHTEST_STEM)
            light[base] = f"{base.label} ({greatest:.1f} < {weight:.0f} kN)"
    if named := some(light.values()):
        en = f"The load is less than the weight of the columns and walls that are modelled on {named}. N is the total in kN; write kN/m for a load on each metre."
        site.notify(
            "load-light",
            Text(en, f"{named} 的荷载小于模型中其上柱、墙的自重。N 应为总荷载（kN），每延米荷载请注明 kN/m。"),
            named=light,
        )
