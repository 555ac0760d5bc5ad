"""A pile's section: how it is made, its concrete, its bars, and its stiffness in the ground."""

import math
from collections.abc import Callable, Hashable
from typing import NamedTuple

from design.checks.common import soils
from design.checks.common.materials import concrete_of, grade_of, steel_of
from design.checks.common.specimens import grade_as_built
from design.checks.piles import gates, piles
from design.checks.piles.ground import bearing_layer, class_of, is_bedrock, is_collapsible, is_firm, tip_level
from design.clauses.outcomes import Comparison, Missing
from design.engine.inputs import Threshold
from design.engine.registry import Gate
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working
from design.standards.gb50010 import concrete
from design.standards.jgj94 import lateral
from schemas.ground import Soil
from schemas.text import Text

PRECAST = ("precast", "prestressed")
HIGH_CAP = Threshold(
    "gap under a high cap",
    0.5,
    "m",
    Text(
        "a smaller gap between the cap and the ground is a matter of levelling", "承台底高出地面不超过该值时按低承台计"
    ),
)
FIRM_MUD = Threshold(
    "mud that holds a pile",
    40.0,
    "kPa",
    Text(
        "mud with no cu but this fak or more holds a pile against buckling",
        "未给出 cu 的淤泥，fak 不小于该值时不计压屈",
    ),
)

OF_STEEL = Text("The pile is a steel pipe.", "该桩为钢管桩。")
HELD_BY_THE_GROUND = Text(
    "The pile neither stands free nor is slender in very soft soil.", "桩身无外露段，也不是极软土中的细长桩。"
)
_HOLDS_PILES = Text(
    "A layer with no cu holds a pile against buckling, unless it is weak mud round a slender pile.",
    "未给出 cu 的土层按能约束桩身压屈计，细长桩周的极软淤泥除外。",
)
_TABLED_M = Text("m is the low end of JGJ 94's table for the soil.", "m 值按 JGJ 94 表中低值取用。")
_LEAST_GRADE = Text(
    "no grade is given; the least that the standard allows for a pile is enough",
    "未给出强度等级，按标准允许的最低等级即可满足",
)
_DEEP_COVER = Text(
    "A pile's stiffness allows for 70 mm of cover, or 50 mm if it is precast.",
    "计算桩身抗弯刚度时，保护层厚度取 70 mm，预制桩取 50 mm。",
)
_NO_BARS = Text("A pile's stiffness is that of its concrete alone.", "桩身抗弯刚度不计纵向钢筋。")
_WHOLE = Text(
    "For the depth at which a pile is held, its stiffness is that of the whole concrete section.",
    "确定桩的嵌固深度时，桩身抗弯刚度按混凝土全截面计。",
)
_DETAILS = ("concrete.cover", "piles.bars", "piles.bar_diameter")
_LASTING_M = Text(
    "table 5.7.5 of JGJ 94, the low end, times 0.4 for a lasting load", "JGJ 94 表 5.7.5，取低值，长期水平荷载乘以 0.4"
)
_LOW_M = Text("table 5.7.5 of JGJ 94, the low end", "JGJ 94 表 5.7.5，取低值")


of_concrete = Gate(lambda w: w.element.kind != "pile" or piles.stated_method(w) != "steel", OF_STEEL)


def stated_grade(w: Working) -> concrete.ConcreteGrade | None:
    grade: concrete.ConcreteGrade | None = w.optional("concrete.grade", if_absent=piles.NO_GRADE)
    return grade


def concrete_section(w: Working) -> Hashable:
    """All that the strength of a plain concrete shaft depends on, for telling whether piles are alike."""
    built = grade_as_built(w, stated_grade(w) or _least_grade(w))
    return round(concrete_area(w), 9), piles.stated_method(w), w.optional("piles.psi_c"), stated_grade(w), built


def _least_grade(w: Working) -> concrete.ConcreteGrade:
    return "C30" if piles.stated_method(w) in PRECAST else "C25"


def with_concrete(w: Working, strength: Callable[[Working, concrete.Concrete], Comparison]) -> Comparison:
    """Without a grade, only a shaft that holds at the least permitted one passes; any other waits for its grade."""
    if stated_grade(w.aside()) is None:
        grade = grade_as_built(w, _least_grade(w))
        if strength(w.aside(), concrete.concrete_strengths(grade)).holds:
            return strength(w, w.run(concrete.concrete_strengths, w.assume("concrete.grade", grade, "", _LEAST_GRADE)))
    return strength(w, concrete_of(w))


def is_hollow_type(w: Working) -> bool:
    """A round prestressed pile is a pipe, however it is modelled."""
    section = piles.shaft(w)
    return (section.is_round or piles.is_hollow(section)) and piles.stated_method(w) == "prestressed"


def concrete_area(w: Working) -> float:
    piles.require_bore(w)
    return piles.shaft(w).net_area


def head_bars(w: Working) -> tuple[float, float]:
    """Area and diameter of the bars that hold the pile to its cap: dowels if it is hollow."""
    if not is_hollow_type(w):
        return bar_area(w), w.number("piles.bar_diameter")
    diameter = w.number("piles.dowel_diameter")
    return w.number("piles.dowels") * math.pi * diameter**2 / 4, diameter


def bar_area(w: Working) -> float:
    """The area of the main bars at the head, in mm²."""
    return w.number("piles.bars") * math.pi * w.number("piles.bar_diameter") ** 2 / 4


def tendon_strength(w: Working) -> float:
    """The design strength of the main bars, which in a prestressed pile are its tendons."""
    stated = w.optional("piles.tendon_strength") if piles.stated_method(w) == "prestressed" else None
    return float(stated or steel_of(w).f_y)


def steel_ratio(w: Working) -> float:
    return bar_area(w) / concrete_area(w) / 1e6


def bore_of(w: Working) -> float:
    section = piles.shaft(w)
    return math.sqrt(4 * (section.gross_area - section.net_area) / math.pi) if piles.is_hollow(section) else 0.0


def wall_of(w: Working) -> float:
    """The wall of a hollow pile, in millimetres."""
    if not (bore := bore_of(w)):
        raise Missing(piles.NEEDS_WALL, ask="piles.wall")
    return round(500 * (piles.shaft(w).d - bore), 1)


def bending_strength(w: Working, N: float = 0.0) -> float:
    """A square's bars count as a ring inside it, which errs on the safe side."""
    section, grades = piles.shaft(w), (grade_of(w), w.setting("steel.grade"))
    a_s, steel = w.number("concrete.cover") + w.number("piles.bar_diameter") / 2000, bar_area(w)
    if section.is_round or piles.is_hollow(section):
        return w.run(concrete.round_strength, *grades, section.d, steel, a_s, N, bore_of(w))
    depth = section.gross_area / section.d
    return w.run(concrete.rectangle_strength, *grades, section.d, depth, steel / 4, a_s, steel / 4, N)


class Transformed(NamedTuple):
    """A solid section with its bars counted as concrete, bent the weaker way. `d_0` lies inside the cover."""

    W_0: float
    A_n: float
    d_0: float


@shared
def transformed(w: Working) -> Transformed:
    section, is_precast = piles.shaft(w), piles.stated_method(w) in PRECAST
    d = section.d if section.is_round else section.gross_area / section.d
    cover = w.optional("concrete.cover", if_absent=_DEEP_COVER) or (0.05 if is_precast else 0.07)
    has_bars = all(w.optional(name, if_absent=_NO_BARS) for name in ("piles.bars", "piles.bar_diameter"))
    rho_g, d_0 = steel_ratio(w) if has_bars else 0.0, max(d - 2 * cover, d / 2)
    alpha_E = concrete.steel_strengths("HRB400").E_s / concrete_of(w).E_c
    W_0 = w.run(lateral.transformed_modulus, d, d_0, alpha_E, rho_g, section.is_round) * section.d / d
    return Transformed(W_0, section.net_area * (1 + (alpha_E - 1) * rho_g), d_0)


@shared
def bending_stiffness(w: Working, stiff_is_worse: bool = False) -> float:
    """0.85 Ec I of the transformed section, or of the concrete of a hollow one; or Es I of a pipe."""
    piles.require_bore(w)
    section = piles.shaft(w)
    is_solid = piles.stated_method(w) != "steel" and not bore_of(w)
    if is_solid and (not stiff_is_worse or all(w.optional(name, if_absent=_WHOLE) for name in _DETAILS)):
        found = transformed(w)
        return w.run(lateral.bending_stiffness, concrete_of(w).E_c, found.W_0, found.d_0)
    solid = math.pi * section.d**4 / 64 if section.is_round else section.gross_area**3 / section.d**2 / 12
    inertia = solid - math.pi * bore_of(w) ** 4 / 64
    if piles.stated_method(w) == "steel":
        wall_of(w)
        return w.measured("EI", 206e6 * inertia, "kN·m²")
    return w.measured("EI", 0.85 * 1000 * concrete_of(w).E_c * inertia, "kN·m²")


def _firmness(soil: Soil) -> lateral.Firmness | None:
    kind, density = class_of(soil), soils.density(soil)
    if kind == "soft" or is_collapsible(soil):
        return "very_soft"
    if kind in ("gravel", "rock") and density not in ("loose", "slightly_dense"):
        return "very_stiff" if density or kind == "rock" else "firm"
    if kind == "clay" and not is_firm(soil):
        plastic = soil.values["IL"] <= 0.75 if "IL" in soil.values else soils.consistency(soil) == "plastic"
        return "firm" if plastic else "soft"
    if kind == "silt" and "e" in soil.values:
        return "stiff" if soil.values["e"] < 0.75 else "firm" if soil.values["e"] <= 0.9 else "soft"
    if kind in ("unknown", "cavity"):
        return None
    coarse = kind == "clay" or soils.soil_type(soil) in ("medium_sand", "coarse_sand", "gravelly_sand")
    return "stiff" if is_firm(soil) and coarse else "firm" if is_firm(soil) or kind == "gravel" else "soft"


def subgrade_of(w: Working, soil: Soil, lasting: bool) -> float:
    if (given := w.soil_optional(soil, "m", if_absent=_TABLED_M)) is not None:
        return given
    if (row := _firmness(soil)) is None:
        return w.soil(soil, "m")
    cast = piles.stated_method(w) not in (*PRECAST, "steel", None)
    share, why = (lateral.LASTING_SUBGRADE, _LASTING_M) if lasting else (1.0, _LOW_M)
    return w.assume("m", share * w.run(lateral.subgrade, row, cast), "kN/m⁴", why, soil.label)


def surface_of(w: Working) -> float:
    """Where the pile enters the ground."""
    return min(piles.top_level(w), w.profile().level)


def subgrade(w: Working, top: float, lasting: bool = False, bottom: float | None = None) -> float:
    """m over the 2(d + 1) m below a level, or down to `bottom`, each layer weighted by the growth of the reaction in it."""
    if bottom is None:
        bottom = max(top - 2 * (piles.shaft(w).d + 1), tip_level(w))
    layers = w.profile().between(top, bottom)
    weighted = (
        subgrade_of(w, each.soil, lasting) * ((top - each.bottom) ** 2 - (top - each.top) ** 2) for each in layers
    )
    return sum(weighted) / (top - bottom) ** 2


def calculation_width(w: Working) -> float:
    return w.run(lateral.calculation_width, piles.shaft(w).d, piles.shaft(w).is_round)


@shared
def deformation_coefficient(w: Working, top: float, lasting: bool = False, stiff_is_worse: bool = False) -> float:
    piles.layers_along(w)
    m, b_0 = subgrade(w, top, lasting), calculation_width(w)
    return w.run(lateral.deformation_coefficient, m, b_0, bending_stiffness(w, stiff_is_worse))


def free_length(w: Working) -> float:
    """The length that stands in the air under a high cap."""
    gap = piles.top_level(w) - w.profile().level
    return gap if gap > 0 and gap > w.threshold(HIGH_CAP) else 0.0


def is_slender(w: Working) -> bool:
    return piles.length(w) > lateral.SLENDER * piles.shaft(w).d


@site_wide
def _very_soft_soils(site: Site) -> tuple[set[Soil], set[Soil]]:
    """The soils whose cu is too low to hold a pile against buckling, and the muds that may be so and have no cu."""
    w, known, suspected = Working(site, site.whole), set(), set()
    for soil in site.soils.values():
        if class_of(soil) in ("sand", "gravel", "rock", "cavity"):
            continue
        if (c_u := w.soil_optional(soil, "cu", if_absent=_HOLDS_PILES)) is not None:
            if c_u < lateral.NO_SUPPORT_BELOW:
                known.add(soil)
        elif soils.soil_type(soil) in ("mud", "peat"):
            if (w.soil_optional(soil, "fak", if_absent=_HOLDS_PILES) or 0) < w.threshold(FIRM_MUD):
                suspected.add(soil)
    return known, suspected


def unsupported_length(w: Working) -> float:
    """From the ground surface down to the bottom of the lowest soil that gives the pile no support."""
    known, suspected = _very_soft_soils(w.site)
    if not (known or suspected):
        return 0.0
    along = piles.layers_along(w)
    for layer in along:
        if layer.soil in suspected and is_slender(w):
            w.or_doubt(w.soil, layer.soil, "cu")
    layers = [layer for layer in along if layer.soil in known]
    return surface_of(w) - layers[-1].bottom if layers else 0.0


def _may_buckle(site: Site) -> bool:
    """Whether the site has very soft soil, or a pile whose top is above the lowest ground."""
    if not site.boreholes:
        return False
    if any(_very_soft_soils(site)) or site.is_given("ground_level"):
        return True
    return max(site.shaft(pile).head[2] for pile in site.of_kind("pile")) > min(hole.collar for hole in site.boreholes)


buckling = gates.on_ground(_may_buckle, HELD_BY_THE_GROUND)


def _is_held_every_way(w: Working) -> bool:
    """A cap on one pile or one row turns with the heads, unless beams hold it."""
    if not w.flag("piles.fixed_head"):
        return False
    cap = piles.carrier(w)
    layout = piles.group_of(cap).layout
    return cap.element.kind == "pile" or bool(layout.sum_x2 and layout.sum_y2) or cap.flag("piles.tie_beams")


@shared
def buckling_length(w: Working, liquefied: float = 0.0) -> float:
    """The pile stands free down to the bottom of the lowest soil that gives it no support, and over a liquefied length."""
    held = max(surface_of(w) - unsupported_length(w) - liquefied, tip_level(w))
    free, embedded = piles.top_level(w) - held, max(held - tip_level(w), 0.0)
    alpha = deformation_coefficient(w, held, stiff_is_worse=True) if embedded > 0.01 else 1.0
    fixed, socketed = _is_held_every_way(w), is_bedrock(bearing_layer(w).soil) and embedded > 0.01
    return w.run(lateral.buckling_length, free, embedded, alpha, fixed, socketed)


def buckling_factor(w: Working, liquefied: float = 0.0) -> float:
    section = piles.shaft(w)
    width = section.d if section.is_round else section.gross_area / section.d
    return w.run(lateral.buckling_factor, buckling_length(w, liquefied) / width, section.is_round)
