"""Rows of loads to the combinations on each element. Whatever could leave a load unchecked blocks a pass."""

from collections import Counter, defaultdict
from dataclasses import replace
from typing import Any

from design.loading import recipes
from design.loading.findings import Findings
from design.loading.recipes import Case
from design.loading.targets import BEARERS, Finder, folded
from schemas.elements import Element
from schemas.errors import InputError
from schemas.loads import COMBINATION_KINDS, Combination, Load, PointLoad, Recipe, declared_case, kind_of, kind_remedy
from schemas.project import Project
from schemas.results import NOT_FROM_USER, Notice, Origin
from schemas.solids import XY

Placed = tuple[Load, XY]
Rows = dict[Case, list[Placed]]
_MAIN_KINDS = {"characteristic", "quasi_permanent", "basic"}


def assign_loads(project: Project, capped: set[Element]) -> tuple[dict[Element, list[Combination]], list[Notice]]:
    if not project.loads:
        return {}, []
    assigner = _Assigner(project)
    found = {element: assigner.combinations(element, placed) for element, placed in assigner.place(capped).items()}
    for element in project.elements:
        if element.kind in BEARERS and element not in found:
            assigner.findings.add("foundation-unloaded", element.label)
    return found, assigner.findings.notices()


def _spot(at: XY) -> XY:
    return round(at[0], 2), round(at[1], 2)


class _Assigner:
    def __init__(self, project: Project) -> None:
        self.project, self.basis, self.findings = project, project.basis, Findings()
        self._recipes: dict[Any, list[Recipe]] = {}
        self._cases: dict[tuple[str, str], Case] = {}
        self._spellings: dict[Case, Case] = {}

    def case_of(self, load: Load) -> Case:
        """K1 and k1 are one combination."""
        if (key := (load.combination, load.kind)) not in self._cases:
            declared = declared_case(load.combination, self.basis).get("kind", "")
            kind = declared if declared == "ignore" or not load.kind else kind_of(load.kind)
            if kind is None:
                raise InputError(load.place or "loads", f"'{load.kind}' is no kind of load", kind_remedy(load.kind))
            self._cases[key] = self._spellings.setdefault(
                Case(folded(load.combination), kind), Case(load.combination, kind)
            )
        return self._cases[key]

    def place(self, capped: set[Element]) -> dict[Element, list[Placed]]:
        finder = Finder(self.project.elements, capped, self.findings)
        found: dict[Element, list[Placed]] = defaultdict(list)
        for load in self.project.loads:
            if self.case_of(load).kind == "ignore":
                continue
            targets = finder.targets(load)
            if not targets:
                at = "" if load.x is None or load.y is None else f" ({load.x:.2f}, {load.y:.2f})"
                self.findings.add("load-unmatched", (load.element + at).strip())
            for element, spot in targets:
                found[element].append((load, spot))
        for element, placed in found.items():
            tabled = [each for each in placed if each[0].origin != "model"]
            if 0 < len(tabled) < len(placed):
                self.findings.add("file-wins", element.label)
                found[element] = tabled
        return found

    def combinations(self, element: Element, placed: list[Placed]) -> list[Combination]:
        rows: Rows = defaultdict(list)
        for each in placed:
            if (case := self.case_of(each[0])).kind:
                rows[case].append(each)
            else:
                self.findings.add("load-kind-unknown", case.name)
        given, z = {}, element.shape.z_top
        for case, group in rows.items():
            points = tuple([PointLoad(*at, z, e.N, e.Mx, e.My, e.Hx, e.Hy, e.Mz) for e, at in group])
            given[case] = Combination(*case, points, group[0][0].origin)
            if len(group) > 1:
                self._report_repeats(f"{element.label} {case.name}", group, points)
        if len({at for _, at in placed}) > 1:
            for is_ready in (True, False):
                own = {case: group for case, group in rows.items() if (case.kind in COMBINATION_KINDS) == is_ready}
                self._report_gaps(element, own)
        ready = [each for case, each in given.items() if case.kind in COMBINATION_KINDS]
        cases = {case: each for case, each in given.items() if case.kind not in COMBINATION_KINDS}
        made, kinds = self._combined(element, cases), {each.kind for each in ready}
        if kinds & _MAIN_KINDS and all(case.kind == "dead" for case in cases):
            # The ready combinations hold live loads too, so the dead case cannot stand for a kind that they lack.
            weight = [replace(each, kind="dead") for each in made if each.kind == "characteristic"]
            made = [each for each in made if each.kind in kinds] + ([] if "characteristic" in kinds else weight)
        return ready + made

    def _report_repeats(self, label: str, group: list[Placed], points: tuple[PointLoad, ...]) -> None:
        if any(count > 1 and replace(point, x=0, y=0, z=0) != _NOTHING for point, count in Counter(points).items()):
            self.findings.add("load-repeated", label)
        elif len({_spot(at) for _, at in group}) < len(group):
            self.findings.add("load-summed", label)
        if sum(load.enveloped for load, _ in group) > 1:
            self.findings.add("load-envelope-shared", label.rpartition(" [")[0] or label)

    def _report_gaps(self, element: Element, rows: Rows) -> None:
        """Each combination must load every column of the foundation; so must the dead cases between them.

        One load that names its element and moves between combinations is a resultant, not a set of columns.
        """
        spots = {case: frozenset(_spot(at) for _, at in group) for case, group in rows.items()}
        everywhere = frozenset().union(*spots.values())
        if len(everywhere) < 2:
            return
        dead = frozenset().union(*(own for case, own in spots.items() if case.kind == "dead"))
        names = {load.element for group in rows.values() for load, _ in group}
        are_columns = "" in names or len(names) > 1 or any(len(own) > 1 for own in spots.values())
        for case, own in spots.items():
            if (dead if case.kind == "dead" else own) != everywhere:
                is_gap = are_columns and case.kind in (*COMBINATION_KINDS, "dead")
                self.findings.add("load-incomplete" if is_gap else "load-uneven", f"{element.label} {case.name}")

    def _settings(self, element: Element) -> dict[str, tuple[Any, Origin]]:
        layers: tuple[tuple[Any, Origin], ...] = (
            (self.basis.from_model, "model"), (element.settings, "model"), (self.basis.settings, "basis"),
            (self.basis.overrides_for(element.identity, element.kind), "basis"),
        )  # fmt: skip
        return {name: (given[name], origin) for given, origin in layers for name in recipes.SETTINGS if name in given}

    def _combined(self, element: Element, cases: dict[Case, Combination]) -> list[Combination]:
        if not any(case.kind == "dead" for case in cases):
            for case in cases:
                self.findings.add("load-uncombined", f"{element.label} {case.name}")
            return []
        settings = self._settings(element)
        if (key := (tuple(cases), tuple(settings.items()))) not in self._recipes:
            self._recipes[key] = recipes.recipes_for(list(cases), settings, self.basis)
            self._report_recipes(list(cases), self._recipes[key])
        origin = next(iter(cases.values())).origin
        found = []
        for recipe in self._recipes[key]:
            parts = tuple([cases[Case(action.case, action.kind)] for action in recipe.actions])
            found.append(Combination(recipe.name, recipe.kind, _summed(parts, recipe), origin, recipe, parts))
        return found

    def _report_recipes(self, cases: list[Case], made: list[Recipe]) -> None:
        used = {Case(action.case, action.kind) for recipe in made for action in recipe.actions}
        for case in cases:
            self.findings.add("load-combined" if case in used else "load-uncombined", f"{case.name} ({case.kind})")
        for given in (given for recipe in made for given in recipe.given if given.origin in NOT_FROM_USER):
            self.findings.add(
                "load-factors-assumed", f"{given.name} = {given.value}" + f" ({given.of})" * bool(given.of)
            )


_NOTHING = PointLoad(0, 0, 0, 0)


def _summed(cases: tuple[Combination, ...], recipe: Recipe) -> tuple[PointLoad, ...]:
    """One load at each spot, so that a column's force is whole where punching needs it."""
    totals: dict[XY, tuple[float, ...]] = {}
    for case, k in zip(cases, recipe.factors, strict=True):
        for e in case.loads:
            N, Mx, My, Hx, Hy, Mz = totals.get((e.x, e.y), (0.0,) * 6)
            totals[e.x, e.y] = (N + k * e.N, Mx + k * e.Mx, My + k * e.My, Hx + k * e.Hx, Hy + k * e.Hy, Mz + k * e.Mz)
    z = cases[0].loads[0].z
    return tuple([PointLoad(*at, z, *forces) for at, forces in totals.items()])
