"""What rules may ask of a strut, waling, post, anchor or nail."""

import math

from design.checks.common import soils
from design.checks.excavations.anchors import length_in_rock, place_in
from design.checks.excavations.depth import floor_of, profile_of
from design.checks.excavations.layout import layout_of
from design.checks.excavations.members import axis, modelled_section
from design.checks.excavations.pit_measures import governing
from design.checks.excavations.struts import buckling_lengths, forces_in, live_load, sections_propped, spans_of
from design.checks.excavations.ties import bonded_layers, hole_of, known_free_length, wedge_length
from design.checks.excavations.walings_and_posts import others_in_line, post_length, spans_carried
from design.clauses.maths import sin
from design.clauses.outcomes import NotApplicable
from design.engine.registry import measure
from design.engine.working import Working
from geometry.pits.sections import RAKER
from schemas.text import Text

_RAKER = Text("It is a raker, not a horizontal strut.", "为竖向斜撑，不是水平支撑。")
_LEVEL = Text("It is a horizontal strut, not a raker.", "为水平支撑，不是竖向斜撑。")
_NO_STRUT = Text("No strut bears on it.", "其上没有内支撑。")
_NO_FREE_LENGTH = Text("It is a post's pile, which reaches no strut.", "为立柱桩，不直接连接支撑。")
_NO_PILE = Text("No pile of its own is modelled under it.", "其下未单独建出立柱桩。")
_NO_OTHER_POST = Text("No other post or wall stands near it.", "附近没有其他立柱或围护墙。")
_ALONE = Text("It is alone in its row.", "同排没有其他锚杆或土钉。")
_ONE_ROW = Text("Its side has only one row.", "该侧仅有一排。")


@measure("member.b", "Width of a strut, waling or post", "支撑、围檩或立柱的截面宽度", "m")
def width(w: Working) -> float:
    return round(modelled_section(w.aside()).b, 3)


@measure("member.h", "Depth of a strut or waling", "支撑或围檩的截面高度", "m")
def depth(w: Working) -> float:
    return round(modelled_section(w.aside()).h, 3)


@measure("member.angle", "Angle below the horizontal", "倾角", "°")
def angle(w: Working) -> float:
    return round(abs(axis(w).angle), 1)


@measure("member.l", "Length", "长度", "m")
def length(w: Working) -> float:
    return round(axis(w).length, 3)


@measure("strut.span", "Longest span between posts", "支撑的最大立柱间距", "m")
def span(w: Working) -> float:
    return spans_of(w).upright


@measure("strut.slenderness", "Slenderness of a strut", "支撑的长细比")
def slenderness(w: Working) -> float:
    member = modelled_section(w.aside())
    return max(
        free / math.sqrt(inertia / member.A)
        for free, inertia in zip(buckling_lengths(w.aside()), (member.I_h, member.I_b), strict=True)
    )


@measure("strut.is_main", "It bears on a wall", "是否为抵于围护墙的主撑", type="flag")
def is_main(w: Working) -> bool:
    return w.element in layout_of(w.site).of


@measure("strut.in_tension", "The frame puts it in tension", "是否为拉杆", type="flag")
def in_tension(w: Working) -> bool:
    return forces_in(w.aside()).is_pulled


@measure("strut.fall", "Difference in level of a horizontal strut's ends", "水平支撑两端的标高差", "mm")
def fall(w: Working) -> float:
    if axis(w).angle >= RAKER:
        raise NotApplicable(_RAKER)
    return round(1000 * abs(axis(w).head[2] - axis(w).end[2]), 1)


@measure("strut.raker_levels", "Levels of rakers at its side", "竖向斜支撑的层数", type="integer")
def raker_levels(w: Working) -> int:
    if axis(w).angle < RAKER:
        raise NotApplicable(_LEVEL)
    return max(
        sum(row.bearings[0].axis.angle >= RAKER for row in each.rows_of("strut")) for each in sections_propped(w)
    )


@measure("strut.is_first_of_several", "It is in the top one of several levels", "是否位于多层支撑的第一层", type="flag")
def is_first(w: Working) -> bool:
    rows = [each.rows_of("strut") for each in sections_propped(w)]
    return any(len(each) > 1 and abs(each[0].level - axis(w).head[2]) < 0.5 for each in rows)


@measure("strut.live_load", "Working load on a strut", "支撑上的施工活荷载", "kPa")
def working_load(w: Working) -> float:
    return live_load(w)


@measure("waling.span", "Longest span of a waling between struts", "围檩在支撑之间的最大跨度", "m")
def waling_span(w: Working) -> float:
    if not (gaps := [each.row.widest_gap for each in spans_carried(w) if each.row.kind == "strut"]):
        raise NotApplicable(_NO_STRUT)
    return max(gaps)


@measure("post.slenderness", "Free length of a post over its width", "立柱的计算长度与边长之比")
def post_slenderness(w: Working) -> float:
    if (free := post_length(w)) is None:
        raise NotApplicable(_NO_FREE_LENGTH)
    return free / width(w)


@measure("post.insertion", "Depth of a post in its pile", "立柱插入立柱桩的深度", "m")
def insertion(w: Working) -> float:
    shape = w.element.shape
    if not (piles := [each.shape for each in others_in_line(w) if each.shape.z_bottom < shape.z_bottom]):
        raise NotApplicable(_NO_PILE)
    return max(pile.z_top for pile in piles) - shape.z_bottom


@measure("post.spacing", "Distance to the nearest post or wall", "至相邻立柱或围护墙的距离", "m")
def post_spacing(w: Working) -> float:
    own = w.element.shape.outline
    distances = [
        each.shape.outline.distance(own.centroid) for each in w.site.of_kind("king_post", "wall", "retaining_pile")
    ]
    if not (apart := [each for each in distances if each > 1]):
        raise NotApplicable(_NO_OTHER_POST)
    return float(min(apart))


@measure("post.is_tube", "The post is a round tube", "是否为钢管立柱", type="flag")
def is_tube(w: Working) -> bool:
    return w.site.shaft(w.element).is_round


@measure("anchor.d", "Diameter of the grout body", "锚固体直径", "m")
def hole(w: Working) -> float:
    return hole_of(w)


@measure("anchor.bar", "Diameter of one bar with the tendon's area", "杆体的等效直径", "mm")
def bar(w: Working) -> float:
    return round(math.sqrt(4 * w.number("anchor.area") / math.pi), 1)


@measure("anchor.s_h", "Distance to the nearest in its row", "水平间距", "m")
def level_spacing(w: Working) -> float:
    row, own = place_in(w, governing(w))
    if not (gaps := [abs(each.along - own.along) for each in row.bearings if each is not own]):
        raise NotApplicable(_ALONE)
    return round(min(gaps), 3)


@measure("anchor.s_v", "Distance to the nearest other row", "竖向间距", "m")
def upright_spacing(w: Working) -> float:
    own, _ = place_in(w, governing(w))
    if not (gaps := [abs(row.level - own.level) for row in governing(w).rows_of(own.kind) if row is not own]):
        raise NotApplicable(_ONE_ROW)
    return round(min(gaps), 3)


@measure("nail.widest_gap", "Widest gap to the next nail in its row or to the next row", "最大水平或竖向间距", "m")
def widest_gap(w: Working) -> float:
    row, own = place_in(w, governing(w))
    beside = [each.along - own.along for each in row.bearings if each is not own]
    across = [each.level - row.level for each in governing(w).rows_of(row.kind) if each is not row]
    ways = [[sign * gap for gap in gaps if sign * gap > 0] for gaps in (beside, across) for sign in (1, -1)]
    if not any(ways):
        raise NotApplicable(_ALONE)
    return round(max(min(gaps) for gaps in ways if gaps), 3)


@measure("anchor.l_f", "Free length", "自由段长度", "m")
def free(w: Working) -> float:
    governing(w)  # One that holds no side is not asked.
    return known_free_length(w)


@measure("anchor.l_wedge", "Length within the active wedge", "滑裂面以内的长度", "m")
def in_wedge(w: Working) -> float:
    return wedge_length(w.aside(), governing(w))


@measure("anchor.cover", "Soil over the start of the bond", "锚固段的上覆土层厚度", "m")
def cover(w: Working) -> float:
    return profile_of(w.aside(), governing(w)).level - axis(w).head[2] + known_free_length(w) * sin(axis(w).angle)


@measure("anchor.l_soft", "Bond length in mud, peat or loose fill", "位于软土或松散填土中的锚固长度", "m")
def in_soft_soil(w: Working) -> float:
    return sum(
        length
        for layer, length in bonded_layers(w.aside(), governing(w), free(w))
        if soils.is_soft_soil(layer.soil)
        or (soils.soil_type(layer.soil) == "fill" and soils.density(layer.soil) == "loose")
    )


@measure("anchor.l_rock", "Bond length in rock", "嵌入岩层的锚固长度", "m")
def in_rock(w: Working) -> float:
    layers = bonded_layers(w.aside(), governing(w), 0.0)
    has_rock = any(soils.soil_type(layer.soil) == "rock" for layer, _ in layers)
    return w.quietly(length_in_rock, governing(w)) if has_rock else 0.0


@measure(
    "nail.long_share",
    "Share of its side's nails that are 1.5 times the depth or longer",
    "长度不小于 1.5 倍坑深的土钉比例",
    "%",
)
def long_share(w: Working) -> float:
    section = governing(w)
    least = 1.5 * (profile_of(w.aside(), section).level - floor_of(w.aside(), section)) - 0.01
    lengths = [each.axis.length for row in section.rows_of("nail") for each in row.bearings]
    return 100 * sum(length >= least for length in lengths) / len(lengths)


@measure("nail.lowest", "Height of the lowest row above the toe", "最下一层土钉距坡脚的高度", "m")
def lowest(w: Working) -> float:
    return round(governing(w).rows_of("nail")[-1].level - floor_of(w.aside(), governing(w)), 3)
