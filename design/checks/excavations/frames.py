"""Each level of struts and walings in a pit as a plane frame, under a unit load from the walls."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from design.checks.excavations.layout import layout_of
from design.checks.excavations.members import modelled_section
from design.checks.excavations.method import formulas_of
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.mechanics.bracing_frame import Bracing, Member
from geometry.bars import Axis
from geometry.pits.parts import DesignSection, Pit, Row
from geometry.pits.sections import RAKER
from schemas.elements import Element
from schemas.text import Text

_LEVEL_BAND = 1.0
"""Steel struts that cross over each other are still one level."""
_REACH = 2.5
_PINNED = 1e-3


class Level(NamedTuple):
    pit: Pit
    struts: tuple[Element, ...]
    rows: tuple[tuple[DesignSection, Row], ...]
    walings: tuple[Element, ...]


class Frame(NamedTuple):
    """The first members are the level's struts, in order."""

    level: Level
    unit: Bracing


@site_wide
def levels_of(site: Site) -> dict[Element, Level]:
    """The level of each horizontal strut."""
    layout = layout_of(site)
    found: dict[Element, Level] = {}
    for pit in layout.pits:
        struts = [
            each
            for each in site.near(pit.outline, 0, "strut")
            if each in layout.axes and layout.axes[each].angle < RAKER
        ]
        struts.sort(key=lambda each: -layout.axes[each].head[2])
        while struts:
            top = layout.axes[struts[0]].head[2]
            own = tuple(each for each in struts if layout.axes[each].head[2] >= top - _LEVEL_BAND)
            struts = struts[len(own) :]
            rows = [
                (s, row)
                for s in layout.sections
                if s.pit is pit
                for row in s.rows
                if any(b.element in own for b in row.bearings)
            ]
            walings = dict.fromkeys(each for section, row in rows for each in walings_at(site, section, row))
            found |= dict.fromkeys(own if rows else (), Level(pit, own, tuple(rows), tuple(walings)))
    return found


def walings_at(site: Site, section: DesignSection, row: Row) -> list[Element]:
    near = [
        each
        for each in site.near(section.line, 1.5, "waling")
        if each.shape.z_bottom - 0.5 <= row.level <= each.shape.z_top + 0.5
    ]
    along = [(section.line & each.shape.outline.buffer(0.6, join_style="mitre")).length for each in near]
    return [each for each, length in zip(near, along, strict=True) if length >= min(2.5, 0.9 * section.line.length)]


def _extended(axis: Axis, ring: shapely.Geometry, others: shapely.Geometry) -> tuple[tuple[float, float], ...]:
    """A strut stops at the face of what it meets; the frame needs the centre lines to meet."""
    ends = []
    for each in (axis, axis.reversed()):
        end, heading = np.array(each.head[:2]), np.array(each.heading)
        probe = shapely.LineString([end - _REACH * heading, end + _REACH / 2 * heading])
        hits = shapely.get_coordinates(probe & ring)
        if not hits.size:
            hits = shapely.get_coordinates(shapely.LineString([end - heading, end + 0.5 * heading]) & others)
        x, y = hits[np.hypot(*(hits - end).T).argmin()] if hits.size else end
        ends.append((float(x), float(y)))
    return tuple(ends)


@shared
def _frame(w: Working, level: Level) -> Frame:
    """The members have their modelled sections, so that one which was built thin sheds no load."""
    layout = layout_of(w.site)
    sides = list(dict.fromkeys(each.side for each in layout.sections if each.pit is level.pit and each.walls))
    ring, members = shapely.union_all([side.line for side in sides]), []
    for strut in level.struts:
        section, axis = modelled_section(w.aside(strut)), layout.axes[strut]
        crossing = [
            layout.axes[each] for each in level.struts if abs(np.dot(layout.axes[each].heading, axis.heading)) < 0.99
        ]
        start, end = _extended(axis, ring, shapely.GeometryCollection([each.line for each in crossing]))
        members.append(
            Member(start, end, section.E * section.A, section.E * section.I_b * (_PINNED if section.is_steel else 1))
        )
    for side in sides:
        spans = [(row.start, row.end) for section, row in level.rows if section.side is side]
        corners = shapely.line_locate_point(side.line, shapely.points(side.line.coords)[1:-1])
        marks = np.unique(np.round([0, side.line.length, *corners, *np.ravel(spans)], 2))
        for low, high in pairwise(marks):
            (x1, y1), (x2, y2), middle = side.point(low), side.point(high), shapely.Point(side.point((low + high) / 2))
            section = modelled_section(
                w.aside(min(level.walings, key=lambda each: each.shape.outline.distance(middle)))
            )
            is_loaded = any(start <= (low + high) / 2 <= end for start, end in spans)
            members.append(Member((x1, y1), (x2, y2), section.E * section.A, section.E * section.I_b, float(is_loaded)))
    w.note(
        Text(
            "The frame is solved for 1 kN/m from the walls, and then scaled.",
            "平面刚架按 1 kN/m 的单位荷载求解后按比例放大。",
        )
    )
    return Frame(level, w.run(formulas_of(w).frame, members))


def frame_of(w: Working, strut: Element) -> Frame | None:
    """None for a raker, and where a loaded side has no waling, so that its struts work singly."""
    level = levels_of(w.site).get(strut)
    if not level or not level.rows or not all(walings_at(w.site, section, row) for section, row in level.rows):
        return None
    return _frame(w.on(level.struts[0]), level)


def frame_stiffness(frame: Frame, section: DesignSection) -> float | None:
    """For a metre of wall: the inverse of the waling's mean movement along the section."""
    x, y, inward = frame.unit.inward.T
    along = shapely.dwithin(shapely.points(x, y), section.line, 0.5)
    return 1 / float(inward[along].mean()) if along.any() and inward[along].mean() > 0 else None
