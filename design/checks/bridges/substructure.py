"""The pier or abutment that stands on a foundation."""

import re

import shapely

from design.clauses.outcomes import Missing
from design.engine.registry import measure
from design.engine.sharing import shared
from design.engine.working import Working
from geometry.plane import polygons_of
from geometry.shapes import merged, section
from schemas.elements import Element
from schemas.solids import Plan
from schemas.text import Text

UNDER_CAP = Text("The pile stands under a cap, on which this is checked.", "该桩位于承台下，本条在承台上验算。")

_STEMS = ("abutment", "pier", "column", "structural_wall")
_GAP = 0.3
_WORDS = {
    "abutment": re.compile(r"abutment|桥台|台身|\d+\s*[号#]台|widerlager|culée|estribo", re.IGNORECASE),
    "pier": re.compile(r"(?<![a-z])pier|墩|pfeiler", re.IGNORECASE),
    "culvert": re.compile(r"culvert|涵", re.IGNORECASE),
}
_BURIED = re.compile(r"埋置|肋板|肋式|桩柱式|柱式|框架式|spill.?through|buried", re.IGNORECASE)
_FILL_ON_ABUTMENTS = Text(
    "Only a support that is known as an abutment has approach fill.", "仅已判定为桥台的基础计有台背填土。"
)
_UNKNOWN = Text(
    "The model does not show whether this carries a pier or an abutment: give `bridge.support`.",
    "模型未表明该基础属于桥墩还是桥台：请给出 `bridge.support`。",
)


@shared
def _lowest_stems(w: Working) -> list[Element]:
    shape = w.element.shape
    near = w.site.near(shape.outline.convex_hull, 0.0, *_STEMS)
    return [each for each in near if each.shape.z_bottom <= shape.z_top + _GAP < each.shape.z_top]


@shared
def stems(w: Working) -> list[Element]:
    """What stands on the foundation, with the lifts, cap beams and back walls above. A pile has only its own column."""
    found, shape = list(_lowest_stems(w)), w.element.shape
    if found and w.element.kind != "pile":  # A back wall may stand on a seat that is not known as one.
        above = w.site.near(shape.outline.convex_hull, 0.0, "abutment")
        found += [each for each in above if each not in found and each.shape.z_bottom > shape.z_top]
    for below in found:
        kinds = (below.kind,) if w.element.kind == "pile" else (*_STEMS, "bent_cap")
        near, top = w.site.near(below.shape.outline, 0.0, *kinds), below.shape.z_top
        found += [
            e
            for e in near
            if e not in found and below.shape.z_bottom < e.shape.z_bottom <= top + _GAP and e.shape.z_top > top
        ]
    return found


@shared
def stem_plan(w: Working) -> Plan:
    """The section of the stems just above the foundation. It is empty if none is modelled."""
    shape = w.element.shape
    cuts = [section(each.shape.solids, max(each.shape.z_bottom, shape.z_top) + 0.01) for each in _lowest_stems(w)]
    return merged(shapely.intersection(cuts, shape.outline.convex_hull)) if cuts else shapely.Polygon()


def top_level(w: Working) -> float:
    bent = w.site.bent_of(w.element)
    return max((each.shape.z_top for each in (*stems(w), *(bent.beams if bent else ()))), default=w.element.shape.z_top)


@shared
def support_type(w: Working) -> str | None:
    """Pier, abutment or culvert: by the basis, by the names of the foundation and its bridge part, or by its stem."""
    if stated := w.optional("bridge.support"):
        return str(stated)
    for element in (w.element, *sorted(_lowest_stems(w), key=lambda each: _STEMS.index(each.kind))):
        identity = element.identity
        for words in (identity.name, identity.type_name, *identity.within, element.kind):
            if found := next((name for name, pattern in _WORDS.items() if pattern.search(words)), None):
                return w.given("support", found, "", "model", element.placed_label)
    return None


@shared
def is_buried(w: Working) -> bool:
    """Whether the fill spills past an abutment: by its names, or because it stands on ribs or columns."""
    for identity in (each.identity for each in (w.element, *stems(w))):
        if any(map(_BURIED.search, (identity.name, identity.type_name, *identity.within))):
            return True
    # A joint between two lengths of wall lets nothing through.
    return len(polygons_of(stem_plan(w).buffer(_GAP))) > 1


def required_support(w: Working) -> str:
    if (found := support_type(w)) is None:
        raise Missing(_UNKNOWN, ask="bridge.support")
    return found


def stated_fill_height(w: Working) -> float | None:
    """The height of the approach fill, if the basis gives it."""
    height = w.optional("bridge.fill_height", if_absent=_FILL_ON_ABUTMENTS)
    return None if height is None else float(height)


@measure("bridge.is_culvert", "The foundation is a culvert's", "涵洞基础", type="flag")
def is_culvert(w: Working) -> bool:
    return support_type(w) == "culvert"
