"""The soil springs beside and under a pile or caisson (L.0.2)."""

from typing import NamedTuple

from design.checks.bridges import ground
from design.checks.common import soils
from design.checks.common.materials import concrete_of
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.gb50010 import concrete
from design.standards.jtg3363 import m_method
from design.standards.jtg3363.m_method import Springs
from schemas.ground import Soil
from schemas.text import Text

# The rows of table L.0.2-1.
_BY_TYPE = {
    "silty_sand": 2, "fine_sand": 3, "medium_sand": 3, "coarse_sand": 4, "gravelly_sand": 5, "gravel": 5, "cobble": 5,
    "boulder": 5,
}  # fmt: skip
_BY_STATE: dict[str | None, int] = {
    "flowing": 1, "soft": 1, "plastic": 2, "stiff": 3, "hard": 4, "slightly_dense": 2, "medium_dense": 3, "dense": 4,
}  # fmt: skip
_AS_C25 = Text("Piles and caissons are as stiff as concrete of grade C25.", "桩及沉井的刚度按 C25 混凝土计。")
_LEAST_GRADE = Text("that of C25, the least grade allowed", "取规范允许的最低等级 C25 的值")


class Equivalent(NamedTuple):
    """One m for the whole depth; the layers that it stands for; and whether the standard's table gave any of them."""

    m: float
    m_i: list[float]
    h_i: list[float]
    listed: bool


def _listed(w: Working, soil: Soil) -> float | None:
    kind = ground.type_of(w, soil)
    if kind in ground.COHESIVE:
        row = _BY_STATE.get(ground.consistency_of(w, soil))
    elif kind in soils.SILTS:
        row = _BY_STATE.get(ground.density_of(w, soil))
    elif kind in ("cobble", "boulder") and ground.density_of(w, soil) == "dense":
        row = 6
    else:
        row = _BY_TYPE.get(kind)
    return w.run(m_method.growth, row) if row else None


def _on_level_ground(w: Working, soil: Soil) -> float:
    return ground.given_or_listed(w, soil, "m", "kN/m⁴", lambda: _listed(w, soil), "its name and state", "土名及状态")


def growth(w: Working, soil: Soil) -> float:
    """The horizontal m. Note 2 of the table halves its value beside a slope; a surveyed value stands as given."""
    m = _on_level_ground(w, soil)
    if ground.is_surveyed(w, soil, "m") or not (beta := ground.slope_angle(w)):
        return m
    return w.run(m_method.growth_on_slope, m, beta)


def rock_subgrade(w: Working, soil: Soil) -> float:
    return w.run(m_method.rock_subgrade, 1000 * w.soil(soil, "frk"))


def is_rock(w: Working, soil: Soil) -> bool:
    """Whether a layer takes the springs of rock. Rock under 1 MPa does not, nor does rock with an m and no frk."""
    if not ground.is_bedrock(soil):
        return False
    return soil.values["frk"] >= 1 if "frk" in soil.values else not ground.is_surveyed(w, soil, "m")


def base_subgrade(w: Working, soil: Soil, h: float) -> float:
    """The vertical subgrade reaction C0 at the depth h."""
    if is_rock(w, soil):
        return rock_subgrade(w, soil)
    return w.run(m_method.tip_subgrade, w.soil_optional(soil, "m0") or _on_level_ground(w, soil), h)


def equivalent(w: Working, line: float, h_m: float) -> Equivalent:
    layers = w.profile().between(line, line - h_m)
    m_i: list[float] = []
    h_i: list[float] = []
    for layer in layers:
        if m_i[-1:] == [m := growth(w, layer.soil)]:
            h_i[-1] += layer.thickness
        else:
            m_i, h_i = [*m_i, m], [*h_i, layer.thickness]
    if len(m_i) == 2:
        w.terms(z_u=line, z_l=line - h_i[0])
        m = w.run(m_method.equivalent_growth, m_i[0], m_i[1], h_i[0], h_m)
    elif len(m_i) > 2:
        m = w.run(m_method.merged_growth, m_i, h_i)
    return Equivalent(m, m_i, h_i, any(not ground.is_surveyed(w, layer.soil, "m") for layer in layers))


def layered(w: Working, line: float, bottom: float, cos: float) -> tuple[Springs, ...]:
    """Each layer's own springs, along a shaft whose rake has this cosine."""
    found = []
    for layer in w.profile().between(line, bottom):
        end = (line - layer.bottom) / cos
        if soils.soil_type(layer.soil) == "cavity":
            found.append(Springs(end))
        elif is_rock(w, layer.soil):
            found.append(Springs(end, C=rock_subgrade(w, layer.soil)))
        else:
            found.append(Springs(end, m=growth(w, layer.soil)))
    return tuple(found)


@shared
def concrete_modulus(w: Working) -> float:
    """The modulus of the concrete, in kPa."""
    if w.optional("concrete.grade", if_absent=_AS_C25):
        return 1000 * concrete_of(w).E_c
    return w.assume("E_c", 1000 * concrete.concrete_strengths("C25").E_c, "kPa", _LEAST_GRADE)
