"""Special ground that the logs name, and for which the chosen standard has no check: it keeps a run from passing."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

from design.checks.common.foundations import SPREAD, rests_on_ground
from design.checks.piles import piles
from design.checks.piles.drag import is_dragged
from design.checks.piles.ground import collapses_unloaded, is_collapsible, tip_level
from design.clauses.outcomes import NotChecked
from design.engine.by_standard import ByStandard
from design.engine.inputs import Threshold
from design.engine.profile import Layer
from design.engine.registry import review
from design.engine.site import Site
from design.engine.working import Working, attempt
from design.standards.soil_names import soil_type
from schemas.elements import Element
from schemas.ground import Soil
from schemas.text import Text, some

SHALLOW = Threshold(
    "reach of shallow special ground",
    5.0,
    "m",
    Text(
        "expansive, saline or frozen soil, topsoil and refuse matter down to this depth below a base or cap",
        "膨胀土、盐渍土、冻土、耕土及生活垃圾按基底或承台底以下该深度范围计",
    ),
)

ALLOWED_FOR = ByStandard[dict[str, tuple[str, ...]]]("special ground", "特殊性岩土")
"""The kinds of element on which a standard's own checks deal with each kind of special ground."""


class Special(NamedTuple):
    title: Text
    shows: Callable[[Soil], bool]
    is_shallow: bool = False
    concerns_piles: bool = True


def _named(pattern: str) -> Callable[[Soil], bool]:
    """Whether a soil's description has these words, other than to deny them."""
    words = re.compile(f"(?<![非无未])(?<!不具)(?<!未[受见])(?<!未发现)(?<!non-)(?<!non )(?:{pattern})")
    return lambda soil: bool(words.search(f"{soil.name or soil.layer} {soil.state}".casefold()))


def _may_collapse(soil: Soil) -> bool:
    """Loess is cleared only by its coefficient, or by a description that denies collapse."""
    is_untested = soil_type(soil) == "loess" and "delta_s" not in set(soil.values)
    return is_collapsible(soil) or (is_untested and not _denies_collapse(soil))


_denies_collapse = _named("[非无]湿陷|不具湿陷|non[- ]collapsible")
_in_cavity = _named(r"[溶土]洞|cavity|\bcave")
_SPECIAL = {
    "collapsible": Special(Text("soil that may collapse", "可能湿陷的土"), _may_collapse),
    "expansive": Special(Text("expansive ground", "膨胀岩土"), _named("膨胀|expansive|swelling"), is_shallow=True),
    "saline": Special(Text("saline soil", "盐渍土"), _named("盐渍|saline"), is_shallow=True),
    "frozen": Special(Text("frozen ground", "冻土"), _named("冻土|permafrost|frozen"), is_shallow=True),
    "topsoil": Special(
        Text("topsoil or refuse", "耕土或生活垃圾"),
        _named(r"耕植?土|种植土|生活垃圾|top ?soil|\brefuse|landfill"),
        is_shallow=True,
        concerns_piles=False,
    ),
    "contaminated": Special(
        Text("contaminated or corrosive ground", "污染土或腐蚀性土"), _named(r"污染|[中强]等?腐蚀|\bcontaminated")
    ),
    "landslide": Special(Text("a landslide", "滑坡"), _named("滑坡|滑带|滑动带|滑体|landslide|landslip|slip zone")),
    "mined": Special(Text("mine workings", "采空区"), _named("采空|goaf|mined[ -]out|mine working")),
    "filled_cavity": Special(
        Text("a filled or small cavity", "充填洞体或小洞体"),
        lambda soil: _in_cavity(soil) and soil_type(soil) != "cavity",
    ),
}


def _layers_that_matter(w: Working, special: Special) -> list[Layer]:
    is_pile = w.element.kind == "pile"
    if not (special.concerns_piles if is_pile else rests_on_ground(w)):
        return []
    top = piles.top_level(w) if is_pile else w.element.shape.z_bottom
    found = [layer for layer in w.profile().layers if layer.bottom < top - 0.01 and special.shows(layer.soil)]
    if found and special.is_shallow:
        return [layer for layer in found if layer.top > top - w.threshold(SHALLOW)]
    if found and is_pile and special.shows is _may_collapse and is_dragged(w):
        # Loess that drags the shaft is counted already, but not loess under the tip.
        return [layer for layer in found if not collapses_unloaded(layer.soil) or layer.bottom < tip_level(w)]
    return found


def _unanswered(w: Working, name: str) -> Iterator[Layer]:
    standards = w.site.standards_of(w.element)
    if any(w.element.kind in ALLOWED_FOR[each].get(name, ()) for each in standards if each in ALLOWED_FOR):
        return
    layers = attempt(_layers_that_matter, w, _SPECIAL[name])
    # Where the ground is unknown, the element's checks wait for it.
    if not isinstance(layers, NotChecked) and layers and name not in (w.optional("site.studied") or ()):
        yield from layers


@review
def name_special_ground(site: Site) -> None:
    logged = [name for name, special in _SPECIAL.items() if any(map(special.shows, site.soils.values()))]
    found: dict[tuple[str, str], dict[Element, None]] = defaultdict(dict)
    for element in (each for kind in (*SPREAD, "pile", "caisson") if logged for each in site.of_kind(kind)):
        w = Working(site, element, None, site.standards_of(element)[0])
        for name in logged if w.in_scope("special-ground") else ():
            for layer in _unanswered(w, name):
                found[name, layer.soil.label][site.cap_of(element) or element] = None
    for (name, label), elements in found.items():
        title, named = _SPECIAL[name].title, some(each.label for each in elements)
        en = (
            f"The logs show {title.en} under {named} (layer {label}), and no check of the chosen standards allows for it. "
            f'Study it by its own standard, then add "{name}" to `site.studied`.'
        )
        zh = (
            f"钻孔资料表明 {named} 之下存在{title.zh}（土层 {label}），所选标准的各项验算均未计及。"
            f'请按相应专业标准另行研究后，在 `site.studied` 中加入 "{name}"。'
        )
        site.notify("special-ground", Text(en, zh), blocking=True, named=elements)
