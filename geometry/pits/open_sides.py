"""The sides of a pit that have no wall: nailed faces and open cuts."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from geometry.bars import Axis
from geometry.pits.faces import Cut, facing_side, nailed_sides
from geometry.pits.outline import pit_of
from geometry.pits.parts import DesignSection, Pit, Profile, Row, Side
from geometry.pits.rows import bearing_on, pieces, rows_between, rows_on
from geometry.pits.works import Works
from geometry.plane import polygons_of
from schemas.elements import Element


def open_sections(
    works: Works, bars: dict[Element, Axis], cuts: list[Cut], walled: list[DesignSection]
) -> list[DesignSection]:
    """Faces from the cut first, then from facings and nails that lie on none of those."""
    sections: list[DesignSection] = []
    facings = list(works.facings)

    def add(pit: Pit | None, side: Side, start: float, end: float, face: Profile, owners: list[Element]) -> None:
        reach = (1.0 - face[0][0], face[-1][0] + 1.0) if owners else (3.0, 3.0 + 15 * face[-1][0])
        hits = [hit for each, axis in bars.items() if (hit := bearing_on(side, each, axis, *reach))]
        own = [bearing for _, bearing in hits if start - 1 <= bearing.along <= end + 1]
        rows: list[Row] = rows_on(side, own)
        pit = pit or _pit_before(side, walled)
        for low, high in pieces(start, end, rows, works.longest):
            piece = DesignSection("", pit, side, low, high, (), rows=rows_between(rows, low, high), face=face)
            strip = piece.line.buffer(max(reach), cap_style="flat")
            covering = [
                each
                for each in facings
                if (strip & each.shape.outline).area > 0.3 * min(each.shape.plan_area, strip.area / 8)
            ]
            nails = [bearing.element for row in piece.rows for bearing in row.bearings]
            if carriers := tuple(dict.fromkeys([*covering, *owners])) or tuple(nails):
                sections.append(
                    replace(piece, carriers=carriers, cut=face if owners and owners[0].kind == "pit" else ())
                )
        for bearing in own:
            del bars[bearing.element]

    for cut in cuts:
        for outline in polygons_of(cut.element.shape.outline):
            whole = pit_of(outline, closed=True)
            pit = next((each.pit for each in walled if each.pit.outline.intersects(outline)), whole)
            for side in whole.sides:
                for start, end in _unwalled(side, cut, walled):
                    if face := cut.profile(side, start, end):
                        add(pit, side, start, end, face, [cut.element])
    for facing in works.facings:
        if not any(facing in each.carriers for each in sections) and (
            found := facing_side(facing, list(bars.values()))
        ):
            facings = [facing]
            add(None, found[0], 0.0, found[0].line.length, found[1], [facing])
    facings = []
    for side, face in list(nailed_sides([axis for each, axis in bars.items() if each.kind == "nail"])):
        add(None, side, 0.0, side.line.length, face, [])
    return sections


def _pit_before(side: Side, walled: list[DesignSection]) -> Pit:
    """The walled pit that a face looks into, or a strip in front of it."""
    strip = side.line.buffer(10.0, single_sided=True)
    return next((each.pit for each in walled if each.pit.outline.intersects(strip)), Pit(strip, False, (side,)))


def _unwalled(side: Side, cut: Cut, walled: list[DesignSection]) -> Iterator[tuple[float, float]]:
    """A wall may stand some way inside the crest, below a slope; the corners of such a slope are passed over."""
    stations = np.linspace(0, side.line.length, int(side.line.length / 0.5) + 2)
    reach, held, margin = 2 * cut.element.shape.height, np.zeros(len(stations) - 1, bool), 2.0
    for each in walled:
        along, offset, beyond = side.place(each.middle)
        if side.normal(along) @ each.normal > 0.7 and -reach <= offset <= 3 and beyond < 1:
            ends = [side.place(xy)[0] for xy in each.line.coords]
            held |= (stations[1:] > min(ends)) & (stations[:-1] < max(ends))
            margin = max(margin, 2 - offset)
    for first, last in np.flatnonzero(np.diff(~held, prepend=False, append=False)).reshape(-1, 2):
        if stations[last] - stations[first] > margin or not held.any():
            yield float(stations[first]), float(stations[last])
