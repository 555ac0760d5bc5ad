"""Any analysis's diagram: axes, series and legend."""

import math
from itertools import pairwise
from typing import NamedTuple

import shapely

from schemas.exhibits import Diagram, Series
from schemas.text import Text, figure
from service.reports.drawing.scene import (
    CONCRETE,
    EARTH,
    FAINT,
    GRID,
    INK,
    STATUS_COLOURS,
    WATER,
    Discs,
    Label,
    Point,
    Scene,
    Shape,
    rectangle,
    shortened,
    text_width,
    water_mark,
)
from service.reports.wording import Wording

FULL_WIDTH, HALF_WIDTH = 600.0, 296.0

_LINES = ("1d4f91", "d9730d", "2b7a57", "8a3ffc", "7a5230", "0e8a9c", "c2418c", "616e7c")
_AREAS = ("cfdcee", "f8dfc4", "d3e8dd", "e3d4fb", "e3d8cd", "cde8ec", "f2d5e5", "dde1e5")
_CONTOURS = ("7fb3d9", "4f93c8", "2a6fb0", "5b4fa2", "93378f", "b42358")
_BANDS = ("2166ac", "4393c3", "66b8a8", "b5c94f", "f0b429", "e8702a", "b2182b")
_MOST_KEYS = 30
_MOST_APART = 100
"""Beyond so many series, neighbours that look alike are drawn as one shape."""
_BEHIND = {"soil": 0, "area": 1, "water": 2, "structure": 3}
_LEFT, _RIGHT, _TOP, _BELOW = 46.0, 16.0, 26.0, 38.0


class _Axis(NamedTuple):
    low: float
    high: float
    start: float
    end: float

    @property
    def scale(self) -> float:
        return (self.end - self.start) / (self.high - self.low)

    def at(self, value: float) -> float:
        return self.start + (value - self.low) * self.scale

    def ticks(self, spacing: float) -> list[tuple[float, str]]:
        step = round_step((self.high - self.low) / max(abs(self.end - self.start) / spacing, 1.5))
        digits = max(4, math.ceil(math.log10(max(abs(self.low), abs(self.high), step) / step)) + 1)
        counts = range(math.ceil(self.low / step - 1e-6), math.floor(self.high / step + 1e-6) + 1)
        return [(self.at(count * step), figure(count * step, digits).replace("-", "−")) for count in counts]


def round_step(least: float) -> float:
    """1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(least))
    return power * next(step for step in (1, 2, 5, 10) if step * power >= least * 0.999)


def _span(values: list[float], diagram: Diagram) -> tuple[float, float]:
    """With a margin, except where a curve starts from nought or comes near it."""
    low, high = min(values, default=0.0), max(values, default=1.0)
    if high - low < 1e-9 * max(abs(low), abs(high), 1e-3):
        half = abs(low) * 0.1 or 1.0
        return low - half, high + half
    room = (high - low) * 0.04
    if diagram.to_scale:
        return low - room, high + room
    return 0.0 if 0 <= low < 5 * room else low - room, high + (room if high else 0.0)


def _finite(series: Series) -> list[Point]:
    return [(x, y) for x, y in series.points if x is not None and y is not None and math.isfinite(x + y)]


def _axes(diagram: Diagram, points: list[Point]) -> tuple[float, _Axis, _Axis]:
    """Curves over depth are narrow, so that two stand side by side."""
    (x0, x1), (y0, y1) = _span([x for x, _ in points], diagram), _span([y for _, y in points], diagram)
    is_narrow = not diagram.to_scale and is_over_depth(diagram)
    width, height = (HALF_WIDTH, 280.0) if is_narrow else (FULL_WIDTH, 230.0)
    across = width - _LEFT - _RIGHT
    if diagram.to_scale:
        scale = min(across / (x1 - x0), 340 / (y1 - y0))
        across, height = max(scale * (x1 - x0), HALF_WIDTH - _LEFT - _RIGHT), max(scale * (y1 - y0), 90.0)
        more_x, more_y = (across / scale - (x1 - x0)) / 2, (height / scale - (y1 - y0)) / 2
        x0, x1, y0, y1, width = x0 - more_x, x1 + more_x, y0 - more_y, y1 + more_y, across + _LEFT + _RIGHT
    ends = (_TOP, _TOP + height) if diagram.y_down else (_TOP + height, _TOP)
    return width, _Axis(x0, x1, _LEFT, _LEFT + across), _Axis(y0, y1, *ends)


def is_over_depth(diagram: Diagram) -> bool:
    return diagram.y_label.en.lower().startswith(("depth", "level", "z ", "z,", "elevation"))


def diagram_scene(diagram: Diagram, wording: Wording) -> Scene:
    drawn = [(series, points) for series in diagram.series if (points := _finite(series))]
    width, across, up = _axes(diagram, [point for _, points in drawn for point in points])
    scene = Scene(width, max(up.start, up.end) + _BELOW)
    _draw_frame(scene, across, up, wording.say(diagram.x_label), wording.say(diagram.y_label))
    painter = _Painter(scene, wording, list(diagram.series), diagram.to_scale)
    (x_scale, x_zero), (y_scale, y_zero) = (across.scale, across.at(0)), (up.scale, up.at(0))
    placed = [(series, [(x_zero + x * x_scale, y_zero + y * y_scale) for x, y in points]) for series, points in drawn]
    painter.areas = [points for series, points in placed if series.style == "area"]
    for series, points in sorted(placed, key=lambda pair: _BEHIND.get(pair[0].style, 9)):
        painter.draw(series, points)
    scene.marks += painter.patches
    if painter.clearings:
        scene.marks.append(Shape(painter.clearings, fill="ffffff"))
    painter.draw_legend()
    return scene


def _draw_frame(scene: Scene, across: _Axis, up: _Axis, x_label: str, y_label: str) -> None:
    left, right, top, bottom = across.start, across.end, min(up.start, up.end), max(up.start, up.end)
    columns, rows = across.ticks(52), up.ticks(34)
    lines = [(text, [(x, top), (x, bottom)]) for x, text in columns]
    lines += [(text, [(left, y), (right, y)]) for y, text in rows]
    scene.marks.append(Shape([line for text, line in lines if text != "0"], GRID, weight=0.7))
    frame = [*rectangle(left, top, right, bottom), (left, top)]
    scene.marks.append(Shape([frame, *(line for text, line in lines if text == "0")], "9aa5b1", weight=0.8))
    scene.labels += [Label(x, bottom + 10, text, "middle", FAINT, 10) for x, text in columns]
    scene.labels += [Label(left - 5, y, text, "end", FAINT, 10) for y, text in rows]
    scene.labels.append(Label(scene.width / 2 + 10, bottom + 27, shortened(x_label, scene.width - 20), "middle"))
    scene.labels.append(Label(2, 10, shortened(y_label, scene.width - 4)))


class _Painter:
    def __init__(self, scene: Scene, wording: Wording, series: list[Series], to_scale: bool) -> None:
        self.scene, self.wording = scene, wording
        self.levels = sorted({each.value for each in series if each.value is not None})
        # Structures all look alike, so a legend could not tell several apart.
        structures = [each.label for each in series if each.style == "structure" and each.label]
        self.names_structures = len(set(structures)) == len(structures) and 1 < len(structures) <= _MOST_KEYS
        # In a plan of many lines, such as a pit's sections, the colours come round again.
        lines = {each.label for each in series if each.style == "line" and each.label}
        self.names_lines = to_scale and len(lines) > 3
        self.patches: list[Shape] = []
        """In a layer's colour, under its name, so that no line runs through that."""
        self.areas: list[list[Point]] = []
        self.written: set[str] = set()
        self.is_crowded = len(series) > _MOST_APART
        self.turns: dict[str, dict[Text | None, int]] = {"soil": {}, "curve": {}}
        self.last_labels: dict[str, Text | None] = {}
        self.clearings: list[list[Point]] = []
        self.legend: dict[str, Shape | Discs] = {}

    def draw(self, series: Series, points: list[Point]) -> None:
        mark = self._mark(series, points)
        last = self.scene.marks[-1]
        if (
            self.is_crowded
            and isinstance(mark, Shape)
            and isinstance(last, Shape)
            and last[1:-1] == mark[1:-1]
            and isinstance(last.rings, list)
        ):
            last.rings.append(points)
        else:
            self.scene.marks.append(mark._replace(has_holes=False) if isinstance(mark, Shape) else mark)
        name = self.wording.say(series.label) if series.label else ""
        if series.style == "water":
            (x0, y0), (x1, y1) = points[0], points[min(1, len(points) - 1)]
            self.scene.marks.append(water_mark(x0 + 0.3 * (x1 - x0), y0 + 0.3 * (y1 - y0)))
        if series.style == "contour" and series.value is not None and len(points) > 1:
            share = (1 + self.levels.index(series.value) % 3) / 4
            x, y = shapely.LineString(points).interpolate(share, normalized=True).coords[0]
            label = Label(x, y, figure(series.value, 3), "middle", mark.stroke, 10)
            if self.scene.label_if_clear(label):
                self.clearings.append(rectangle(*label.box))
            name = "" if any(map(str.isdigit, name)) else name  # its value is on the line already
        if series.style == "structure" and self.names_structures:
            left, top = min(x for x, _ in points), min(y for _, y in points)
            if name and self.scene.label_if_clear(label := Label(left, top - 7, name, size=10)):
                self.clearings.append(rectangle(*label.box))
                name = ""
        if series.style == "line" and self.names_lines and name and len(points) > 1:
            (x0, y0), (x1, y1) = max(pairwise(points), key=lambda ends: math.dist(*ends))
            if self.scene.label_if_clear(label := Label((x0 + x1) / 2, (y0 + y1) / 2, name, "middle", mark.stroke, 10)):
                self.clearings.append(rectangle(*label.box))
                name = ""
        if series.style == "soil" and name and name not in self.written and self._write_inside(name, points):
            self.patches.append(Shape([rectangle(*self.scene.labels[-1].box)], fill=mark.fill))
            self.written.add(name)
            self.legend.pop(name, None)
        if name and name not in self.written:
            self.legend.setdefault(name, mark)

    def _turn(self, group: str, series: Series) -> int:
        """Series of one label share a colour. A curve without one goes with the last of its style."""
        label = series.label or self.last_labels.get(series.style)
        if group == "curve":
            self.last_labels[series.style] = label
        turns = self.turns[group]
        return turns.setdefault(label if label or group == "curve" else Text.same(str(len(turns))), len(turns))

    def _mark(self, series: Series, points: list[Point]) -> Shape | Discs:
        match series.style:
            case "soil":
                return Shape([points], "a89f8c", EARTH[self._turn("soil", series) % len(EARTH)], 0.5)
            case "structure":
                return Shape([points], INK, CONCRETE) if len(points) > 2 else Shape([points], INK, weight=2.5)
            case "water":
                return Shape([points], WATER, weight=1.2, is_dashed=True)
            case "limit":
                return Shape([points], STATUS_COLOURS["fail"][0], weight=1.3, is_dashed=True)
            case "contour":
                share = self.levels.index(series.value) / len(self.levels) if series.value is not None else 0.4
                return Shape([points], _CONTOURS[int(share * len(_CONTOURS))], weight=1.1)
        if series.value is not None and series.style in ("points", "area"):
            colour = _BANDS[round(self.levels.index(series.value) / max(len(self.levels) - 1, 1) * (len(_BANDS) - 1))]
            if series.style == "area":
                return Shape([points], "ffffff", colour, 0.5)
            return Discs([(x, y, 3.0 if len(points) < 300 else 1.8) for x, y in points], "ffffff", colour)
        turn = self._turn("curve", series) % len(_LINES)
        if series.style == "points" or len(points) == 1:
            return Discs([(x, y, 2.8 if len(points) < 200 else 1.4) for x, y in points], "ffffff", _LINES[turn])
        if series.style == "area":
            return Shape([points], _LINES[turn], _AREAS[turn])
        return Shape([points], _LINES[turn], weight=1.7, is_dashed=series.style == "dashed")

    def _write_inside(self, name: str, ring: list[Point]) -> bool:
        """At the right end of a layer, if it is thick enough there."""
        right, wide = max(x for x, _ in ring) - 5, text_width(name, 10)
        middle = right - wide / 2
        crossings = sorted(
            y0 + (y1 - y0) * (middle - x0) / (x1 - x0)
            for (x0, y0), (x1, y1) in pairwise([*ring, ring[0]])
            if (x0 < middle) != (x1 < middle)
        )
        if len(crossings) < 2 or crossings[1] - crossings[0] < 11 or right - wide < min(x for x, _ in ring):
            return False
        label = Label(right, (crossings[0] + crossings[1]) / 2, name, "end", "5c5443", 10)
        if any(shapely.box(*label.box).intersects(shapely.multipoints(each).envelope) for each in self.areas):
            return False  # It would hide a load that stands in the layer.
        return self.scene.label_if_clear(label)

    def draw_legend(self) -> None:
        scene, x = self.scene, math.inf
        for name, mark in list(self.legend.items())[:_MOST_KEYS]:
            name = shortened(name, scene.width - 40, 10)
            if x + 26 + text_width(name, 10) > scene.width:
                x, scene.height = 8.0, scene.height + 16
            y = scene.height - 8
            if isinstance(mark, Discs):
                scene.marks.append(mark._replace(circles=[(x + 9, y, 3)]))
            else:
                sample = rectangle(x + 2, y - 4, x + 17, y + 4) if mark.fill else [(x, y), (x + 18, y)]
                scene.marks.append(mark._replace(rings=[sample]))
            scene.labels.append(Label(x + 23, y, name, size=10))
            x += 38 + text_width(name, 10)
