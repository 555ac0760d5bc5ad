"""Totals that are less than the wall or column that brings them weighs, as when kN/m was left out."""

import re
from collections import defaultdict

from design.loading.recipes import Case
from design.loading.targets import Finder, Target
from schemas.elements import Element
from schemas.loads import COMBINATION_KINDS, Load

LIGHTEST_MASONRY = 18.0
"""In kN/m³."""
_LIGHTER = (
    (re.compile(r"(?i)木|轻钢|夹芯|\b(timber|wood|clt|studs?|sandwich|drywall)\b"), 0.5),
    (re.compile(r"(?i)加气|泡沫|轻质|陶粒|\b(aac|alc|aerated|aircrete|lightweight|foam(ed)?)\b"), 5.0),
    (re.compile(r"(?i)空心|多孔|砌块|\b(hollow|perforated|cmu|block(s|work)?|masonry units?)\b"), 8.0),
)
"""The least unit weights, in kN/m³, of walls whose material or type is so named."""
_LEAST_SHARE = {"structural_wall": 1.0, "column": 0.25}
"""A column has no load for each metre to be confused with, so only a slip such as MN for kN is looked for."""


class NamedTotals:
    """What the rows of a table give on each wall, column or base that they name."""

    def __init__(self, finder: Finder) -> None:
        self._finder = finder
        self._totals: dict[Element, dict[Case, float]] = defaultdict(lambda: defaultdict(float))
        self._bases: dict[Element, Element] = {}
        self._settled: set[Element] = set()
        """Those with a stated kN/m, and the bases that have loads by position too."""

    def add(self, load: Load, case: Case, target: Target) -> None:
        if target.source is None or load.per or load.origin != "table":
            self._settled.add(target.source or target.element)
        else:
            self._totals[target.source][case] += load.N
            self._bases[target.source] = target.element

    def report(self) -> None:
        for source, totals in self._totals.items():
            if self._settled.isdisjoint((source, self._bases[source])):
                greatest = _greatest(totals)
                if 0 < greatest < (weight := self._least_on(source, greatest)):
                    self._finder.findings.add(
                        "load-under-weight", f"{source.placed_label} ({greatest:.1f} < {weight:.0f} kN)"
                    )

    def _least_on(self, source: Element, greatest: float) -> float:
        if source.kind in _LEAST_SHARE:
            return _least_from(source)
        plan = source.shape.outline
        stems = self._finder.standing_on(source, plan) if source.kind in ("footing", "pile_cap") else []
        stems = [e for e in stems if e.kind in _LEAST_SHARE and e not in self._totals and e not in self._settled]
        if sum(map(_least_from, stems)) <= greatest:
            return 0.0
        return sum(_least_from(e) * e.shape.outline.intersection(plan).area / e.shape.outline.area for e in stems)


def _least_from(stem: Element) -> float:
    words = f"{stem.identity.material} {stem.identity.type_name}"
    unit_weight = next((least for named, least in _LIGHTER if named.search(words)), LIGHTEST_MASONRY)
    return _LEAST_SHARE[stem.kind] * unit_weight * stem.shape.volume


def _greatest(totals: dict[Case, float]) -> float:
    """The heaviest ready combination, or else the dead load with every other case that presses down."""
    ready = [N for case, N in totals.items() if case.kind in COMBINATION_KINDS]
    if any(case.kind == "dead" for case in totals):
        ready.append(sum(N for case, N in totals.items() if case.kind not in COMBINATION_KINDS and N > 0))
    return max(ready, default=0.0)
