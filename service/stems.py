"""The columns and walls that stand on the foundations, as `inspect` and `init` list them."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from design.loading.findings import Findings
from design.loading.targets import ABOVE, BEARERS, Finder
from geometry.grid_references import grid_references
from geometry.plane import enclosing_box
from geometry.runs import run_of
from schemas.elements import Element
from schemas.project import Project
from schemas.spellings import folded

_LEAST_OVERLAP = 0.02
"""In m²: less only touches a foundation's edge."""


@dataclass(frozen=True, slots=True)
class Stem:
    """A column or wall, at its centroid and its foot. `element` is what a table of loads calls it.

    `angle_deg` turns the x axis onto its length, and `on` names the foundations under it.
    """

    element: str
    global_id: str
    name: str
    kind: str
    grid: str
    x_m: float
    y_m: float
    z_m: float
    length_m: float
    width_m: float
    angle_deg: float
    on: tuple[str, ...]


def table_names(elements: Sequence[Element]) -> dict[Element, str]:
    """For each element, the most readable name that is its alone, or else its GlobalId."""
    taken = Counter(key for each in elements for key in {folded(each.name), folded(each.identity.tag)})
    return {
        each: next((n for n in (each.name, each.identity.tag) if _is_safe(n) and taken[folded(n)] == 1), each.global_id)
        for each in elements
    }


def _is_safe(name: str) -> bool:
    """It survives a spreadsheet, which makes a date of 1-2 and drops the zeros of 007, and is no word for 'no value'."""
    is_plain_number = name.isdigit() and not name.startswith("0") and len(name) < 12
    return name.isprintable() and (
        is_plain_number or (len(name) > 1 and name[0].isalpha() and folded(name) not in ("n/a", "total", "sum"))
    )


def foundations_under(project: Project) -> dict[Element, list[Element]]:
    """For the lowest storey of each column and wall, from west to east and then south to north."""
    if not any(each.kind in ABOVE for each in project.elements):
        return {}
    finder, found = Finder(project, set(), Findings()), defaultdict[Element, list[Element]](list)
    for base in (each for each in project.elements if each.kind in (*BEARERS, "ground_beam")):
        plan, lower = base.shape.outline, list[Element]()
        for stem in sorted(finder.standing_on(base, plan), key=lambda each: each.shape.z_bottom):
            if stem.shape.outline.intersection(plan).area < _LEAST_OVERLAP:
                continue
            stubs = (each for each in lower if each.shape.z_top < stem.shape.z_bottom + 0.5)
            if stem.shape.z_bottom <= base.shape.z_top + 0.1 or not any(
                each.shape.outline.intersects(stem.shape.outline.centroid) for each in stubs
            ):
                lower.append(stem)
                found[stem].append(base)
    for stem, bases in found.items():
        if stem.kind == "column":  # A tie beam or a slab that meets it at its cap does not carry it.
            bases[:] = [min(bases, key=lambda e: (e.kind == "ground_beam", e.is_waterproof, e.shape.z_bottom))]
    return dict(sorted(found.items(), key=lambda pair: [round(value, 1) for value in pair[0].shape.centroid]))


def stems_of(project: Project) -> dict[Element, Stem]:
    if not (under := foundations_under(project)):
        return {}
    names, found = table_names(project.elements), {}
    references = grid_references([each.shape.centroid for each in under], project.grid)
    for (stem, bases), grid in zip(under.items(), references, strict=True):
        shape = stem.shape
        box = enclosing_box(shape.outline)
        length, width = (box.length, box.width) if stem.kind == "column" else run_of(shape.outline)
        x, y, z, length, width = (round(each, 3) + 0.0 for each in (*shape.centroid, shape.z_bottom, length, width))
        angle = round(math.degrees(box.angle), 1) % (180 if length > width else 90)
        on = tuple(each.label for each in bases)
        found[stem] = Stem(names[stem], stem.global_id, stem.name, stem.kind, grid, x, y, z, length, width, angle, on)
    return found
