"""A stated capacity replaces the estimate on every pile that it reaches, so those that it may not fit are named."""

from collections import defaultdict

from design.checks.piles.method import PILES
from design.clauses.outcomes import NotChecked
from design.engine.inputs import Threshold
from design.engine.registry import review
from design.engine.site import Site
from design.engine.working import Working, attempt
from schemas.elements import Element
from schemas.text import Text, some

UNLIKE = Threshold(
    "stated capacity that is doubted",
    1.3,
    "",
    Text(
        "a stated capacity is remarked on at this multiple of the estimate, or where it serves shafts that differ as much",
        "给定承载力超过估算值的该倍数，或用于桩侧面积相差达该倍数的桩时予以提示",
    ),
)


def _shaft_area(site: Site, pile: Element) -> float:
    return round(site.shaft(pile).perimeter * (pile.shape.z_top - pile.shape.z_bottom), 1)


def _estimate(w: Working) -> float | None:
    found = attempt(lambda: PILES[w.standard].estimate(w))
    return None if isinstance(found, NotChecked) else found.R_a


def _report(site: Site, value: float, reached: list[Working]) -> None:
    """One pile of each size under each cap stands for the rest."""
    samples = {(site.cap_of(w.element) or w.element, _shaft_area(site, w.element)): w for w in reached}
    ratio, largest = site.threshold(UNLIKE), max(area for _, area in samples)
    small = [w.element for (_, area), w in samples.items() if ratio * area < largest]
    if smaller := some(each.label for each in small):
        en = f"`piles.Ra` = {value:g} kN serves piles of different sizes. Unless it was found on the smaller ones, such as {smaller}, give them their own in an override."
        zh = f"`piles.Ra` = {value:g} kN 用于尺寸不同的桩。若该值并非由较小的桩（如 {smaller}）得出，请在 override 中另行给出。"
        site.notify("capacity-stated", Text(en, zh), named=small)
    estimates = ((w.element, _estimate(w)) for w in samples.values())
    weak = {pile: R_a for pile, R_a in estimates if R_a and ratio * R_a < value}
    if weaker := some(f"{pile.label} ({R_a:.0f} kN)" for pile, R_a in weak.items()):
        en = f"`piles.Ra` = {value:g} kN is taken, though the ground gives much less at {weaker}. Confirm that it was tested on like piles in like ground."
        zh = f"验算采用 `piles.Ra` = {value:g} kN，而按土层估算的 {weaker} 远低于该值：请确认其来自同条件桩的试验。"
        site.notify("capacity-stated", Text(en, zh), named=weak)


@review
def name_doubtful_capacities(site: Site) -> None:
    if not site.was_read("piles.Ra"):
        return
    reached: dict[float, list[Working]] = defaultdict(list)
    for pile in site.of_kind("pile"):
        w = Working(site, pile, None, site.standards_of(pile)[0])
        if w.in_scope("pile-axial") and (value := w.optional("piles.Ra")):
            reached[value].append(w)
    for value, piles in reached.items():
        _report(site, value, piles)
