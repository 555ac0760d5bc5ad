"""The model's design sections, and how a result found once for a section reaches each of its walls and piles."""

import math
import re
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

import shapely

from design.checks.excavations.corners import with_corners_joined
from design.checks.excavations.method import PITS
from design.clauses.outcomes import Cases, Missing, NotApplicable
from design.engine.entries import Ran, Reported
from design.engine.inputs import Threshold
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.stated import settings_on
from design.engine.working import Working
from geometry.pits.parts import DesignSection, Layout
from geometry.pits.sections import lay_out
from geometry.pits.works import Works, thickness_of
from schemas.elements import Element
from schemas.text import Text

P = ParamSpec("P")
T = TypeVar("T")

WALLS = ("wall", "retaining_pile")
CARRIERS = (*WALLS, "pit", "nail")
BASES = ("footing", "raft", "pile_cap", "ground_beam")

WORDS_FOR_SHEETS = r"板桩|sheet|spundwand"

_TYPES = {
    "facing": r"土钉|喷锚|喷射|喷混|护[坡面]|nail|shotcrete",
    "mixed": r"smw|trd|工法|型钢水泥土",
    "cement_soil": r"水泥土|搅拌|cement|soil[ -]?mix|mix(ed|ing)",
    "sheet": WORDS_FOR_SHEETS,
    "diaphragm": r"地连墙|连续墙|排桩|diaphragm|slurry|secant|contiguous|embedded|d-wall|pile|schlitzwand",
    "gravity": r"重力|gravity",
}
_THICK = Threshold(
    "thickness of a gravity wall", 0.2, "",
    Text("a wall whose name gives no type is a gravity wall if its thickness is this share of its height", "名称未指明类型的墙，厚度达到墙高的该比例时按重力式挡墙"),
)  # fmt: skip
LOW_STEP = Threshold(
    "step in a pit's floor", 1.5, "m",
    Text("a step no higher than this is the usual dig for a cap or a sump, and its face is not checked", "坑底高差不大于此值时视为承台或集水井的局部开挖，不另验算其侧壁"),
)  # fmt: skip
NO_PIT = Text("The model holds no pit.", "模型中没有基坑。")
HOLDS_NO_PIT = Text("It is no part of a pit's support.", "不属于基坑支护结构。")
_CARRIES_NO_SECTION = Text(
    "The results for the pit's sides stand on other elements.", "基坑侧壁的验算结果列于其他构件。"
)
_NO_BEAM = Text("No embedded wall or row of piles holds this side.", "该侧未采用排桩或板墙支护。")
_OTHER_FORM = {
    "diaphragm": Text("No diaphragm wall holds this side.", "该侧未采用地下连续墙。"),
    "mixed": Text("No mixed wall with steel inserts holds this side.", "该侧未采用型钢水泥土搅拌墙。"),
    "cement_soil": Text("No cement-soil gravity wall holds this side.", "该侧未采用水泥土挡墙。"),
    "nails": Text("This side is not nailed.", "该侧未采用土钉支护。"),
    "open": Text("This side is not an open slope.", "该侧不是放坡。"),
}
_STRAY_WALL = Text(
    "A wall or pile stands on no side of a pit: give `pit.outline`, or its `kind` in an override.",
    "围护墙（桩）不在任何基坑边上：请给出 `pit.outline`，或在 override 中指定其 `kind`。",
)
_STRAY_SUPPORT = Text(
    "A support is not one straight member that bears on a pit's side: mend it, or give its `kind` in an override.",
    "支撑（锚杆、土钉）不是抵于基坑侧壁的单根直杆：请修改模型，或在 override 中指定其 `kind`。",
)


def wall_form(site: Site, element: Element) -> str:
    """`piles`, or one of the choices of `wall.type`."""
    if element.kind == "retaining_pile":
        return "piles"
    if given := site.optional("wall.type", element):
        return str(given)
    identity = element.identity
    words = f"{identity.name} {identity.type_name} {identity.material}".casefold()
    form = next((form for form, pattern in _TYPES.items() if re.search(pattern, words)), None)
    if form is None:
        form = "gravity" if thickness_of(element) >= element.shape.height * site.threshold(_THICK) else "diaphragm"
    if form != "gravity":
        return form
    readings = {PITS[standard].gravity_form for standard in site.standards_of(element) if standard in PITS}
    return "cement_soil" if readings - {None} == {"cement_soil"} else form


def _holds_pit(site: Site, wall: Element) -> bool:
    if wall_form(site, wall) == "gravity":
        return False
    if not site.optional("wall.foundation", wall):
        return True
    return any(site.optional(name, wall) is not None for name in ("pit.depth", "pit.formation"))


def is_left_out(site: Site, part: str, element: Element | None = None) -> bool:
    return part in (site.optional("pit.designed_elsewhere", element) or ())


@site_wide
def layout_of(site: Site) -> Layout:
    walls = [each for each in site.of_kind(*WALLS) if _holds_pit(site, each)]
    if not walls and not site.of_kind("pit", "nail"):
        return Layout()
    facings = [each for each in walls if wall_form(site, each) == "facing"]

    def key(wall: Element) -> Hashable:
        return (
            wall_form(site, wall),
            wall.identity.material,
            repr(sorted((name, given.value) for name, given in settings_on(site, wall).items())),
        )

    drawn = site.optional("pit.outline")
    outline = shapely.Polygon(drawn) if drawn and len(drawn) > 2 else None
    if drawn and not (outline and outline.is_valid and outline.area > 1):
        raise Missing(
            Text(
                "Give `pit.outline` as three or more corners that do not cross.",
                "`pit.outline` 应为不自交的三个以上角点。",
            ),
            ask="pit.outline",
        )
    works = Works(
        [each for each in walls if each not in facings], facings, site.of_kind("strut", "anchor", "nail"),
        site.of_kind("pit"), key, [each.shape.centroid for each in site.of_kind("raft")], outline,
        site.optional("pit.section_length"), math.inf if is_left_out(site, "steps") else LOW_STEP.value,
    )  # fmt: skip
    return with_corners_joined(lay_out(works))


def sections_of(w: Working) -> Cases[DesignSection]:
    """The sections whose results stand on this element."""
    found = [each for each in layout_of(w.site).of.get(w.element, ()) if w.element in each.carriers]
    if not found and w.element.kind in WALLS and _holds_pit(w.site, w.element):
        raise Missing(_STRAY_WALL)
    return Cases(found, HOLDS_NO_PIT if w.element.kind in WALLS else _CARRIES_NO_SECTION)


def held_sections(w: Working) -> list[DesignSection]:
    """The sections that this anchor or nail holds."""
    if not (found := layout_of(w.site).of.get(w.element)):
        raise stray_support()
    return found


def stray_support() -> Missing:
    return Missing(_STRAY_SUPPORT)


def form_of(w: Working, section: DesignSection) -> str:
    """The wall's form, else `nails` or `open`."""
    if section.walls:
        return wall_form(w.site, section.walls[0])
    return "nails" if section.rows else "open"


def is_beam(w: Working, section: DesignSection) -> bool:
    return form_of(w, section) in ("piles", "diaphragm", "sheet", "mixed")


def require_beam(w: Working, section: DesignSection) -> None:
    """Ends a check as not applicable unless an embedded wall or a row of piles holds the section."""
    if not is_beam(w, section):
        raise NotApplicable(_NO_BEAM)


def require_form(w: Working, section: DesignSection, form: str) -> None:
    """Ends a check as not applicable unless the section has this form."""
    if form_of(w, section) != form:
        raise NotApplicable(_OTHER_FORM[form])


def per_section(
    function: Callable[Concatenate[Working, DesignSection, P], T],
) -> Callable[Concatenate[Working, DesignSection, P], T]:
    """Computes once for a section, under the settings of its first wall."""
    once = shared(function)

    @wraps(function)
    def on_lead(w: Working, section: DesignSection, /, *args: P.args, **kwargs: P.kwargs) -> T:
        return once(w.on(section.lead), section, *args, **kwargs)

    return on_lead


def on_carriers(function: Callable[[Working, DesignSection], T]) -> Callable[[Working, DesignSection], T]:
    """The first wall or pile of a section shows the whole working; the others show its last step."""
    whole = per_section(function)

    @wraps(function)
    def run(w: Working, section: DesignSection) -> T:
        if w.element is section.lead:
            return whole(w, section)
        aside = w.aside()
        try:
            return whole(aside, section)
        finally:
            _summarise(w, section, aside)

    return run


def _summarise(w: Working, section: DesignSection, whole: Working) -> None:
    if not whole.entries:
        return
    entries = whole.entries.values()
    for last in [each for each in entries if isinstance(each, Ran) and each.clause.kind != "method"][-1:]:
        w.ran(last.clause, last.inputs, last.result)
    w.rests_on(whole)
    for doubt in whole.doubts:
        w.cannot_pass(doubt)
    for each in entries:
        if isinstance(each, Reported) and each.element is section.lead:
            w.value(each.name, each.value)
    name, lead = section.name, section.lead.label
    w.note(Text(f"The working of section {name} stands at {lead}.", f"剖面 {name} 的计算过程见 {lead}。"))
