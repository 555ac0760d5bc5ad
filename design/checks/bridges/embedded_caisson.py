"""A caisson that the soil beside it holds (appendix M), in each of its principal planes."""

import math
from typing import NamedTuple

from design.checks.bridges import ground, springs
from design.checks.common import caissons
from design.checks.common.foundations import AtBase
from design.clauses.outcomes import OutOfRange
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jtg3363 import m_method, rigid
from design.standards.jtg3363.rigid import RigidResponse
from geometry.plane import Face, face_of
from schemas.text import Text

_NOT_RIGID = Text(
    "Appendix M holds only up to αh = 2.5: model the shaft as a pile, or leave out `caisson.side_resistance`.",
    "附录 M 仅适用于 αh ≤ 2.5：请按桩建模，或不设置 `caisson.side_resistance`。",
)
_NOT_BURIED = Text("The caisson does not reach below the scour line.", "沉井未进入冲刷线以下。")
_STEEPEST = 1 / 20


class Plane(NamedTuple):
    """A principal direction, with the base's side d along it."""

    angle: float
    h: float
    b_1: float
    d: float
    W_0: float
    m: float
    C_0: float
    on_rock: bool
    alpha_h: float
    listed: bool

    def loads(self, loads: AtBase) -> tuple[float, float]:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return loads.Hx * cos + loads.Hy * sin, loads.My * cos - loads.Mx * sin


def is_held(w: Working) -> bool:
    return w.element.kind == "caisson" and w.flag("caisson.side_resistance")


@shared
def planes(w: Working, face: Face) -> list[Plane]:
    caisson, line, base = caissons.shape_of(w), ground.local_line(w), w.element.shape.z_bottom
    if (h := min(line, w.element.shape.z_top) - base) < 0.1:
        raise OutOfRange(_NOT_BURIED)
    found, soil = springs.equivalent(w, base + h, h), w.profile().at(base).soil
    inset = (caisson.foot.area - caisson.top.area) / caisson.foot.length
    m = found.m / 2 if inset > _STEEPEST * h else found.m
    C_0, body, k_f = springs.base_subgrade(w, soil, h), face_of(caisson.body.plan), 1.0 if face.is_rectangle else 0.9
    length, width = 2 * face.I_long / face.W_long, 2 * face.I_short / face.W_short
    w.terms(a=body.length, b=body.width)
    result = []
    for angle, d, across, W_0, I in (
        (face.angle, length, width, face.W_long, body.I_long),
        (face.angle + math.pi / 2, width, length, face.W_short, body.I_short),
    ):
        b_1, EI = w.run(m_method.width, 1.0, k_f, across), w.run(m_method.rigidity, springs.concrete_modulus(w), I)
        if (alpha_h := h * w.run(m_method.deformation_coefficient, m, b_1, EI)) > m_method.RIGID:
            raise OutOfRange(_NOT_RIGID, Text(f"αh is {alpha_h:.2f}.", f"αh = {alpha_h:.2f}。"))
        result.append(Plane(angle, h, b_1, d, W_0, m, C_0, springs.is_rock(w, soil), alpha_h, found.listed))
    return result


def response(w: Working, face: Face, plane: Plane, loads: AtBase) -> RigidResponse:
    H, M = plane.loads(loads)
    record = w if abs(H) + abs(M) > 1e-6 else w.aside()
    return record.run(
        rigid.rigid_body, loads.N, H, M, plane.h, plane.b_1, plane.d, face.area, plane.W_0, plane.m, plane.C_0, plane.on_rock
    )  # fmt: skip


def relieved(w: Working, face: Face, loads: AtBase) -> AtBase:
    """The loads that are left for the base, once the soil beside the caisson has taken its part."""
    Mx = My = 0.0
    for plane in planes(w, face):
        M_b = response(w, face, plane, loads).M_b
        Mx, My = Mx - M_b * math.sin(plane.angle), My + M_b * math.cos(plane.angle)
    return AtBase(loads.F, loads.G, Mx, My, 0.0, 0.0)
