"""Materials and sections of walls, struts, walings and posts."""

import re
from typing import NamedTuple

from design.checks.excavations.layout import layout_of, stray_support
from design.checks.measured import as_built
from design.clauses.outcomes import Missing
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.gb50010 import concrete
from design.standards.gb50017.struts import STEEL_MODULUS, STEEL_WEIGHT
from geometry.bars import Axis, CrossSection, axis_of, section_at
from geometry.plane import equivalent_sides
from schemas.text import Text

_CONCRETE = re.compile(r"混凝土|砼|灌注|concrete|beton|(?<![a-z])c[1-8][05]")
_STEEL = re.compile(r"钢(?!筋)|格构|steel|stahl|sheet|larssen|(?<![a-z])([qs][234]\d5|h[wmn]?\d{3})")
_THIN_WALLED = 0.25
_STRENGTHS = {"235": 205.0, "275": 240.0, "345": 295.0, "355": 295.0}
_LOWEST_GRADE = Text(
    "for stiffness only, the lowest grade allowed; give `concrete.grade`",
    "仅用于刚度，取允许的最低等级，可用 `concrete.grade` 给出",
)
_FROM_NAME = Text(
    "GB 50017, for plates up to 40 mm of the grade in its material's name",
    "按材料名称中的牌号，取 GB 50017 厚度 40 mm 以内的值",
)
_STIFFNESS_ONLY = Text("The stiffness of a pit's support is that of C25 concrete.", "支护结构的刚度按 C25 混凝土计算。")
_USUAL_COVER = Text(
    "The cover is 70 mm in a diaphragm wall, 50 mm in a retaining pile, and 30 mm in a strut, waling or post.",
    "保护层厚度：地下连续墙取 70 mm，支护桩取 50 mm，支撑、围檩与立柱取 30 mm。",
)
_COVER = Text("the usual cover; give `concrete.cover`", "常用保护层厚度，可用 `concrete.cover` 给出")


class Section(NamedTuple):
    """`b` is level and `h` upright for a lying member. `I_b` resists bending in the plane of `b`. An H `is_open`."""

    is_steel: bool
    b: float
    h: float
    A: float
    I_b: float
    I_h: float
    E: float
    weight: float
    is_open: bool = False


def is_steel(w: Working) -> bool:
    if given := w.optional("wall.material" if w.element.kind in ("wall", "retaining_pile") else "support.material"):
        return bool(given == "steel")
    identity = w.element.identity
    for words in (identity.material.casefold(), f"{identity.name} {identity.type_name}".casefold()):
        if _CONCRETE.search(words) or _STEEL.search(words):
            return not _CONCRETE.search(words)
    if w.element.kind in ("strut", "waling", "king_post"):
        drawn = drawn_section(w)
        return drawn.area < _THIN_WALLED * drawn.width * drawn.depth
    return False


@shared
def concrete_modulus(w: Working) -> float:
    lowest: concrete.ConcreteGrade = "C25"
    grade = w.optional("concrete.grade", if_absent=_STIFFNESS_ONLY) or w.assume(
        "concrete.grade", lowest, "", _LOWEST_GRADE
    )
    return 1000 * w.run(concrete.concrete_strengths, grade).E_c


def steel_strength(w: Working) -> float:
    if w.optional("support.f") is None and (
        grade := re.search(r"[QS](235|275|345|355)", w.element.identity.material.upper())
    ):
        return w.assume("f", _STRENGTHS[grade[1]], "MPa", _FROM_NAME)
    return w.number("support.f")


def bar_centre(w: Working, diameter: float, usual_cover: float) -> float:
    """The distance from the face to the centre of the bars, in m."""
    return (
        float(
            w.optional("concrete.cover", if_absent=_USUAL_COVER) or w.assume("concrete.cover", usual_cover, "m", _COVER)
        )
        + diameter / 2000
    )


def axis(w: Working) -> Axis:
    """A member's axis. That of an anchor or nail ends where the records say."""
    return as_built.bar(w, _drawn_axis(w)) if w.element.kind in ("anchor", "nail") else _drawn_axis(w)


def _drawn_axis(w: Working) -> Axis:
    found = layout_of(w.site).axes.get(w.element) or axis_of(w.element.shape)
    if found is None:
        raise stray_support()
    return found


def drawn_section(w: Working, share: float = 0.47) -> CrossSection:
    shape = w.element.shape
    if w.element.kind == "waling" and axis_of(shape) is None:
        b, h = equivalent_sides(shape.outline)[0], shape.height
        return CrossSection(b, h, b * h, h * b**3 / 12, b * h**3 / 12)
    try:
        return section_at(shape, _drawn_axis(w), share)
    except ValueError:
        raise Missing(Text("Model each support as one closed solid.", "请将各支撑构件建为封闭实体。")) from None


@shared
def modelled_section(w: Working) -> Section:
    """Steel drawn as a solid bar is a stand-in for its true section, which the basis must then give."""
    drawn = drawn_section(w)
    b, h = w.measured("b", drawn.width), w.measured("h", drawn.depth)
    if not is_steel(w):
        return Section(
            False,
            b,
            h,
            drawn.area,
            drawn.I_width,
            drawn.I_depth,
            concrete_modulus(w),
            w.number("concrete.gamma") * drawn.area,
        )
    if drawn.is_solid or w.optional("support.area"):
        area, least = w.number("support.area"), w.number("support.I")
        return Section(True, b, h, area, least, least, STEEL_MODULUS, STEEL_WEIGHT * area)
    area = w.measured("A", drawn.area, "m²")
    return Section(
        True, b, h, area, drawn.I_width, drawn.I_depth, STEEL_MODULUS, STEEL_WEIGHT * area, not drawn.is_hollow
    )


@shared
def section_of(w: Working) -> Section:
    """The section of a strut, waling or post as built. A record does not say which side is short, so both are.

    A steel section keeps the thickness of its plates, and each keeps its weight.
    """
    modelled = modelled_section(w)
    if not (loss := as_built.section_loss(w, min(modelled.b, modelled.h))):
        return modelled
    b, h = (1 - loss / side for side in (modelled.b, modelled.h))
    area = min(b, h) if modelled.is_steel else b * h
    return modelled._replace(
        b=b * modelled.b,
        h=h * modelled.h,
        A=area * modelled.A,
        I_b=area * b**2 * modelled.I_b,
        I_h=area * h**2 * modelled.I_h,
    )
