"""A base's plan with its edges moved."""

import math
from dataclasses import dataclass

import numpy as np

from design.sizing.changes import Dimensions
from geometry import reshaping
from geometry.plane import Box, diameter_if_round, enclosing_box
from schemas.solids import Prism, Shape
from schemas.text import Text

PLAN_STEP = 0.1

LOWEST_STEP = Text("Only the lowest step changes.", "仅调整最下一阶。")


@dataclass(frozen=True, slots=True)
class Outline:
    """A rectangle has two sides and a circle a diameter; any other figure grows by one margin all round."""

    shape: Shape
    box: Box
    is_rectangle: bool
    diameter: float | None

    @staticmethod
    def of(shape: Shape) -> "Outline":
        box, first = enclosing_box(shape.outline), shape.solids[0]
        diameter = None if shape.plan_area < 0.7 * box.width * box.length else diameter_if_round(shape.outline)
        if diameter and len(shape.solids) == 1 and isinstance(first, Prism):
            diameter = first.diameter or diameter
        return Outline(shape, box, shape.plan_area > 0.999 * box.width * box.length, diameter)

    @property
    def is_stepped(self) -> bool:
        return self.shape.volume < 0.995 * self.shape.plan_area * self.shape.height

    @property
    def width(self) -> float:
        return self.diameter or self.box.width

    @property
    def length(self) -> float:
        return self.diameter or self.box.length

    def resized(self, width: float, length: float) -> tuple[Shape, Dimensions]:
        shape, across, along = self.shape, (width - self.width) / 2, (length - self.length) / 2
        axis = np.array([math.cos(self.box.angle), math.sin(self.box.angle)])
        if self.is_rectangle:
            dimensions = {"width_m": (self.width, width), "length_m": (self.length, length)}
        elif self.diameter:
            # A circle is drawn as a polygon, whose sides lie a little inside it.
            across = along = (width / self.diameter - 1) * 2 * shape.plan_area / shape.outline.length
            dimensions = {"diameter_m": (self.diameter, width)}
        else:
            along, dimensions = across, {"margin_m": (0.0, across)}
        if max(abs(across), abs(along)) > 1e-6:
            shape = reshaping.widened(shape, lambda normals: np.where(np.abs(normals @ axis) > 0.7, along, across))
        return shape, dimensions


def direction(angle: float) -> Text:
    degrees = round(math.degrees(angle), 1) % 180
    if axis := {0.0: "x", 90.0: "y"}.get(degrees):
        return Text(f"along {axis}", f"沿 {axis} 向")
    return Text(f"at {degrees:g}° to x", f"与 x 轴成 {degrees:g}°")


def length_runs(angle: float) -> Text:
    way = direction(angle)
    return Text(f"The length runs {way.en}.", f"长度方向{way.zh}。")
