"""Short marks, such as CT7, for the elements that their names do not tell apart."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from schemas.results import ElementResult, Results
from schemas.solids import XY
from service.reports.identities import Identities

PREFIXES = {
    "footing": "J", "raft": "FB", "ground_beam": "JL", "pile_cap": "CT", "pile": "ZH", "caisson": "CJ",
    "tie_beam": "XL", "wall": "WQ", "retaining_pile": "ZHZ", "king_post": "LZ", "strut": "ZC", "waling": "WL",
    "anchor": "MG", "nail": "TD", "pit": "JK", "tie_down": "KM", "treatment_column": "FZ", "cushion": "DC",
    "treated_zone": "CL", "drain": "PS", "well": "JS", "curtain": "WM",
}  # fmt: skip
"""The initials of the Chinese words, as on drawings."""
_OTHER = "GJ"
_LONGEST_NAME = 20
_PLACE = re.compile(r" \((-?\d+\.\d\d), (-?\d+\.\d\d)\)")
_SLACK = (-0.0051, 0.0051)
"""A place is written to the centimetre."""
_IN_A_NAME = re.compile(r"[A-Za-z0-9_-]")
_MARK = re.compile(r"([A-Z]+)(\d{1,9})")


def _unclear(results: Results) -> list[ElementResult]:
    """The elements whose name is blank, shared, or too long for a plan."""
    names = [element.name.strip() for element in results.elements]
    counts = Counter(names)
    return [
        element
        for element, name in zip(results.elements, names, strict=True)
        if counts[name] > 1 or not 0 < len(name) <= _LONGEST_NAME
    ]


def _order(element: ElementResult) -> tuple[float, float, float, str]:
    """Authoring tools count their tags up, so a new element comes last. Others go in rows, from the bottom left."""
    x, y = element.geometry.centroid_xy_m if element.geometry else (0.0, 0.0)
    is_counted = element.tag.isdecimal() and len(element.tag) < 16
    return int(element.tag) if is_counted else -1, round(y + 0.0137), x, element.global_id


def marks_of(results: Results, earlier: Mapping[str, str] | None = None) -> dict[str, str]:
    """Marks by the elements' keys. Earlier marks stay, also of elements that are gone, so that none is used again."""
    marks = dict(results.marks if earlier is None else earlier)
    if not (unclear := _unclear(results)):
        return marks
    identities, last = Identities(results), defaultdict[str, int](int)
    for mark in filter(None, map(_MARK.fullmatch, marks.values())):
        last[mark[1]] = max(last[mark[1]], int(mark[2]))
    marked = set(map(id, unclear))
    taken = {re.sub(r"[\s_-]", "", each.name).upper() for each in results.elements if id(each) not in marked}
    for element in sorted(unclear, key=_order):
        key, prefix = identities.key(element), PREFIXES.get(element.kind, _OTHER)
        while key not in marks or marks[key] in taken:
            last[prefix] += 1
            marks[key] = f"{prefix}{last[prefix]}"
    return marks


class PlacedNames:
    """Puts marks for the names that `Element.placed_label` gave with their places."""

    def __init__(self, elements: Sequence[ElementResult], marks: Mapping[int, str]) -> None:
        self._near: dict[tuple[str, int, int], list[tuple[XY, str]]] = defaultdict(list)
        for element in elements if marks else ():
            if id(element) in marks and element.geometry and (name := element.name.strip()):
                at = element.geometry.centroid_xy_m
                for cell in {(round(at[0] + dx), round(at[1] + dy)) for dx in _SLACK for dy in _SLACK}:
                    self._near[name, *cell].append((at, marks[id(element)]))
        self._lengths = sorted({len(name) for name, *_ in self._near}, reverse=True)

    def __call__(self, text: str) -> str:
        for found in reversed(list(_PLACE.finditer(text))) if self._near and " (" in text else ():
            x, y, end = float(found[1]), float(found[2]), found.start()
            for start in (end - length for length in self._lengths if length <= end):
                near = self._near.get((text[start:end], round(x), round(y)), ())
                marks = [mark for at, mark in near if max(abs(at[0] - x), abs(at[1] - y)) <= _SLACK[1]]
                if len(marks) == 1 and not _IN_A_NAME.match(text[start - 1 : start]):
                    text = text[:start] + marks[0] + text[found.end() :]
                    break
        return text


def marked(results: Results) -> dict[int, str]:
    """The marks of the elements that need one, by the identity of their results."""
    if not (unclear := _unclear(results)):
        return {}
    marks, identities = marks_of(results), Identities(results)
    return {id(element): marks[identities.key(element)] for element in unclear}
