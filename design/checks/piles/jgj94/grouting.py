"""What grouting after casting adds to a pile's resistances (5.3.10)."""

from design.checks.common import soils
from design.checks.piles import piles
from design.checks.piles.ground import Friction, class_of, is_bedrock, tip_level
from design.checks.piles.method import PILES
from design.engine.profile import Layer
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.jgj94 import resistances
from schemas.ground import Soil
from schemas.text import Text

_CAST = (None, "bored", "hand_dug", "branch_plate")
_SANDS: dict[str, resistances.Grouted] = {
    "medium_sand": "medium_sand", "coarse_sand": "coarse_sand", "gravelly_sand": "coarse_sand",
}  # fmt: skip
_ROWS: dict[str, resistances.Grouted] = {
    "soft": "mud",
    "clay": "clay_or_silt",
    "silt": "clay_or_silt",
    "gravel": "gravel",
}
_LOW_END = Text("table 5.3.10 of JGJ 94, the low end", "JGJ 94 表 5.3.10，取低值")
NEEDS_TESTS = Text(
    "Static tests must fix the capacity of a grouted pile. This estimate holds for grouting by JGJ 94 6.7.",
    "后注浆灌注桩的承载力应通过静载试验确定；该估算值以注浆符合 JGJ 94 第 6.7 节为前提。",
)


def _may_be_grouted(w: Working) -> bool:
    if not w.site.is_given("piles.grouted", "piles.side_grouting"):
        return False
    return piles.stated_method(w) in _CAST and not PILES[w.standard].displacement_piles_only


def is_tip_grouted(w: Working) -> bool:
    return _may_be_grouted(w) and w.flag("piles.grouted")


def _is_dry(w: Working) -> bool:
    return piles.stated_method(w) == "hand_dug" or w.flag("piles.dry_hole")


@shared
def reaches(w: Working) -> tuple[tuple[float, float], ...]:
    """The top and bottom of each length that the grout strengthens. They may overlap."""
    if not _may_be_grouted(w):
        return ()
    tip, top = tip_level(w), piles.top_level(w)
    outlets = [tip] * is_tip_grouted(w) + [tip + height for height in w.optional("piles.side_grouting") or ()]
    up, down = (resistances.GROUTED_IF_DRY,) * 2 if outlets and _is_dry(w) else (resistances.GROUTED_ABOVE, 0.0)
    return tuple((level + up, level - down) for level in outlets if level < top)


def _row(soil: Soil) -> resistances.Grouted | None:
    """None for fill, loess and sound rock, which the table lacks."""
    if (kind := class_of(soil)) == "sand":
        return _SANDS.get(soils.soil_type(soil), "fine_sand")
    return "weathered_rock" if kind == "rock" and not is_bedrock(soil) else _ROWS.get(kind)


def side_gain(w: Working, layer: Layer) -> float:
    """β_si of a layer, if any of it lies within the grout's reach."""
    if not any(layer.bottom < top - 1e-9 and layer.top > bottom + 1e-9 for top, bottom in reaches(w)):
        return 1.0
    if (given := w.soil_optional(layer.soil, "beta_si")) is not None:
        return given
    row = _row(layer.soil)
    return w.assume("beta_si", w.run(resistances.side_gain, row), "", _LOW_END, layer.soil.label) if row else 1.0


def tip_gain(w: Working, soil: Soil) -> float:
    if not is_tip_grouted(w):
        return 1.0
    if (given := w.soil_optional(soil, "beta_p")) is not None:
        return given
    row = _row(soil)
    return w.assume("beta_p", w.run(resistances.tip_gain, row, _is_dry(w)), "", _LOW_END, soil.label) if row else 1.0


def with_gains(w: Working, found: list[Friction]) -> list[tuple[float, Friction]]:
    """The stretches, cut where the grout ends, each with its β_si."""
    ends, cut = {level for reach in reaches(w) for level in reach}, []
    for stretch in found:
        layer, top = stretch.layer, stretch.layer.top
        for bottom in [*sorted((end for end in ends if layer.bottom < end < top), reverse=True), layer.bottom]:
            part = Layer(layer.soil, top, bottom)
            length = stretch.length * part.thickness / layer.thickness
            cut.append((side_gain(w, part) if stretch.q > 0 else 1.0, Friction(part, stretch.q, length)))
            top = bottom
    return cut
