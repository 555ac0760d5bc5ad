"""An anchor's or nail's hole, lengths and bond, and a side of the pit with its rows of them."""

from bisect import bisect_left
from dataclasses import replace
from math import hypot
from statistics import mean

from design.checks.common import soils
from design.checks.common.specimens import cement_soil_as_built
from design.checks.excavations.depth import depth_of, profile_of, toe_level, toe_of, wall_top
from design.checks.excavations.faces import cut_back, face_angle, face_of, wall_back, wall_thickness, width_of
from design.checks.excavations.ground import ground_of, keep_layers
from design.checks.excavations.layout import form_of, per_section
from design.checks.excavations.members import axis, drawn_section
from design.checks.excavations.method import Purpose, formulas_of
from design.checks.excavations.obstacles import length_in_soil
from design.checks.measured import as_built, tested_anchors
from design.clauses.maths import atan, cos, pi, sin
from design.engine.asking import missing_soil_value
from design.engine.ledger import ledger_of
from design.engine.profile import Layer
from design.engine.sharing import shared
from design.engine.working import Working
from design.mechanics.ground_ties import GroutedBar, PitSide
from design.mechanics.lateral_pressure import mean_over, zero_pressure_depth
from design.mechanics.slip_section import XY, Zone
from design.standards.jgj120 import excavation as jgj120
from geometry.bars import thin_length
from geometry.pits.parts import DesignSection, Row
from geometry.pits.works import thickness_of
from schemas.ground import Soil
from schemas.text import Text

_TABLE = Text("the low end of DB42 table F.0.1; prove it by test", "取 DB42 表 F.0.1 的低值，应经试验验证")
_WEDGE = Text("none is given or modelled, so it ends at the active wedge", "未给出也未建出自由段，取至滑裂面")
_NO_STRENGTH = Text("A cut-off adds no strength to a slip circle.", "圆弧滑动验算不计帷幕的强度。")
_AS_MODELLED = Text("An anchor's free length is the thin part of its solid.", "锚杆自由段取模型中较细的一段。")
_THINNEST_HOLE = 0.07
_GROUNDS: dict[str, str] = {
    "fill": "fill", "mud": "mud", "peat": "mud", "muddy": "muddy", "sand": "fine_sand", "silty_sand": "fine_sand",
    "fine_sand": "fine_sand", "medium_sand": "medium_sand", "coarse_sand": "coarse_sand",
    **dict.fromkeys(soils.SILTS, "silt"), **dict.fromkeys(soils.CLAYS, "clay"),
    **dict.fromkeys(("gravelly_sand", *soils.GRAVELS), "gravelly_sand"),
}  # fmt: skip
_STATES = {"soft": 0, "plastic": 1, "stiff": 2, "hard": 3, "slightly_dense": 0, "medium_dense": 1, "dense": 2}


def bond_of(w: Working, soil: Soil) -> float:
    if (given := w.soil_optional(soil, "bond")) is not None:
        return given
    ground = _GROUNDS.get(soils.soil_type(soil))
    state = soils.consistency(soil) if ground == "clay" else soils.density(soil)
    is_listed = state not in ("flowing", "loose") and (ground != "gravelly_sand" or state in ("medium_dense", "dense"))
    if ground is None or not (is_listed or ground in ("fill", "mud", "muddy")):
        raise missing_soil_value(soil, "bond")
    return w.assume("bond", formulas_of(w).bond(ground, _STATES.get(state or "", 0)), "kPa", _TABLE, soil.label)


@shared
def hole_of(w: Working) -> float:
    """The diameter of the grout body. A solid that is too thin for one is the bar alone."""
    if w.optional("anchor.hole") is None and (drawn := (4 * drawn_section(w, 0.93).area / pi) ** 0.5) >= _THINNEST_HOLE:
        return as_built.hole(w, w.measured("d", round(drawn, 3)))
    return as_built.hole(w, w.number("anchor.hole"))


def _in_section(w: Working, section: DesignSection) -> tuple[float, float]:
    """A bar as the section sees it: its angle there, and the share of its length. They differ where it is skew in plan."""
    bar = axis(w)
    skew = float(section.side.normal(section.side.place(bar.head[:2])[0]) @ bar.heading)
    if skew > 0.9999:
        return bar.angle, 1.0
    run = max(skew, 0.1) * cos(bar.angle)
    return atan(sin(bar.angle) / run), hypot(sin(bar.angle), run)


def wedge_length(w: Working, section: DesignSection) -> float:
    """The length of the bar within the wall and the active wedge."""
    ground, bar, (angle, share) = ground_of(w.aside(), section), axis(w), _in_section(w, section)
    phi, head = (
        mean_over(ground.layers, 0, ground.depth, lambda layer: layer.phi),
        max(profile_of(w, section).level - bar.head[2], 0.0),
    )
    keep_layers(w, ground, 0, ground.depth)
    w.terms(z_g=bar.head[2] + head, z_h=bar.head[2])
    if not section.walls:
        height = max(ground.depth - head, 0.0)
        return w.run(formulas_of(w).nail_wedge_length, height, face_angle(w, section), phi, angle) / share
    zero = zero_pressure_depth(ground, toe_of(w.aside(), section))
    through = round(max(wall_back(section) - section.side.place(bar.head[:2])[1], 0.0), 2)
    return w.run(jgj120.wedge_length, zero, head, phi, angle, through) / share


@shared
def known_free_length(w: Working) -> float:
    """The free length that the basis gives or the model shows. A nail has none."""
    if w.element.kind == "nail":
        return 0.0
    if thin := thin_length(w.element.shape, axis(w)):
        given = w.optional("anchor.free_length", if_absent=_AS_MODELLED)
        return w.measured("l_f", thin) if given is None else float(given)
    return w.number("anchor.free_length")


@shared
def free_length(w: Working, section: DesignSection) -> float:
    """An unknown free length is taken to the wedge. That gives the longest bond, so it can show a failure but no pass."""
    if (known := w.or_doubt(known_free_length, w)) is not None:
        return known
    return w.assume("l_f", min(wedge_length(w, section), axis(w).length), "m", _WEDGE)


def bonded_layers(w: Working, section: DesignSection, start: float) -> list[tuple[Layer, float]]:
    """Each layer beyond `start` along the bar, with the length in it. The ground is that at the middle of the bond."""
    bar, profile, end = axis(w), profile_of(w, section), length_in_soil(w, section)
    fall = max(bar.head[2] - bar.end[2], 0.01) / bar.length
    if start >= end:
        return []
    if not w.borehole:
        middle = bar.line.interpolate((start + end) / 2 / bar.length, normalized=True)
        there = w.site.profile_at(middle.x, middle.y, section.lead)
        profile = there.filled_to(profile.level)
    return [
        (layer, layer.thickness / fall)
        for layer in profile.between(bar.head[2] - start * fall, bar.head[2] - end * fall)
    ]


def _bar_strength(w: Working) -> float:
    return w.number("anchor.area") * w.number("anchor.f_y") / 1000


def _spacing(row: Row, height: float) -> float:
    """The row's mean spacing, or that of its sparsest stretch as long as the side is high, which can slip alone."""
    found, places = [mean(each.share / each.cos for each in row.bearings)], [each.along for each in row.bearings]
    for first, start in enumerate(places):
        if (last := bisect_left(places, start + max(height, 1.0))) < len(places):
            found.append((places[last] - start) / sum(each.cos for each in row.bearings[first:last]))
    return max(found)


def _least_of(w: Working, row: Row, hole: float, most: float) -> tuple[float, float]:
    """The hole and the ultimate load of a row, with what is recorded of each of its bars."""
    records = ledger_of(w.site)
    for bar in (each.element for each in row.bearings):
        if records.on(bar, *as_built.DIAMETERS, *as_built.ENDS) or bar in records.tests:
            own = w.aside(bar)
            hole = hole_of(w.on(bar)) if hole_of(own) < hole else hole
            most = tested_anchors.within_tests(own, min(most, tested_anchors.ultimate(own, "anchor.ultimate") or most))
            for doubt in own.doubts:
                w.cannot_pass(doubt)
    return hole, most


def _grouted(w: Working, section: DesignSection, row: Row) -> GroutedBar:
    """A row is as weak as its shortest bar, with the thinnest hole and the least load that the records leave any."""
    shortest = min(row.bearings, key=lambda each: length_in_soil(w.aside(each.element), section))
    own, depth = w.on(shortest.element), max(profile_of(w, section).level - row.level, 0.0)
    most = min(own.or_doubt(_bar_strength, own) or 1e9, tested_anchors.ultimate(own, "anchor.ultimate") or 1e9)
    most = tested_anchors.within_tests(own, most)
    hole = hole_of(own)
    if w.site.project.records:
        hole, most = _least_of(w, row, hole, most)
    spacing = _spacing(row, depth_of(w.aside(), section))
    (angle, share), length = _in_section(own, section), max(length_in_soil(own, section), 0.1)
    # A skew bar is shorter in the section and keeps the area of its bond.
    return GroutedBar(depth, share * length, angle, hole / share, spacing, share * free_length(own, section), most)


def _curtains(w: Working, section: DesignSection) -> tuple[Zone, ...]:
    """Cement-soil at the foot of a nailed face, where its strength is given."""
    level = profile_of(w, section).level
    for each in w.site.near(section.line, face_of(w, section)[-1][0] + 1, "curtain"):
        if abs(x := section.side.place(each.shape.centroid)[1] - section.face[0][0]) < 5 and (
            strength := w.on(each).optional("wall.fcu", if_absent=_NO_STRENGTH)
        ):
            formulas, half = formulas_of(w), thickness_of(each) / 2
            strength, toe = cement_soil_as_built(w.on(each), strength), as_built.toe(w.on(each))
            c = w.run(formulas.cut_cement_soil, w.run(formulas.cement_soil, strength).q_j)
            return (Zone(x - half, x + half, each.shape.z_top - level, toe - level, c, 0.0),)
    return ()


def _wall_outlines(w: Working, section: DesignSection) -> tuple[tuple[XY, ...], ...]:
    level, t = profile_of(w, section).level, wall_thickness(section)
    top, rows = wall_top(w, section) - level, [(0.0, -toe_of(w, section))]
    rows += [(section.rear_distance, toe_level(w, section.rear) - level) for _ in section.rear[:1]]
    return tuple(((x, top), (x + t, top), (x + t, toe), (x, toe)) for x, toe in rows)


@per_section
def side_of(w: Working, section: DesignSection, purpose: Purpose = "slip") -> PitSide:
    """A section's side for slip circles. Struts are left out, as a circle under the wall carries them along."""
    ground, profile = ground_of(w, section, purpose), profile_of(w, section)
    bars = tuple(_grouted(w, section, row) for row in section.rows_of("anchor", "nail"))
    if bars:
        deepest = max(bar.depth_at(bar.length) for bar in bars)
        profile.reach(profile.level - deepest)
        first = min(bar.depth_at(bar.free_length) for bar in bars)
        layers = [
            replace(layer, bond=bond_of(w, profile.at(profile.level - top).soil)) if top < deepest and layer.bottom > first else layer
            for top, layer in zip([0, *(layer.bottom for layer in ground.layers)], ground.layers, strict=False)
        ]  # fmt: skip
        ground = replace(ground, layers=tuple(layers))
    setback = w.optional("pit.setback") or 0.0
    if not section.walls:
        return PitSide(ground, face_of(w, section), bars, None, 0.0, setback, _curtains(w, section))
    width = width_of(w, section) if form_of(w, section) == "cement_soil" else section.rear_distance
    toe, top = max(toe_of(w, section), ground.depth), cut_back(w, section)
    face = tuple(dict.fromkeys([(0.0, ground.depth), (0.0, top[0][1]), *top])) if top else ()
    return PitSide(ground, face, bars, toe, width, setback, edge=0.0, walls=_wall_outlines(w, section))
