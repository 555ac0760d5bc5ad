"""A load on the ground beside a foundation may fail the soft soil by itself, which no clause checks."""

from design.checks.common import soils
from design.checks.common.foundations import SPREAD
from design.checks.common.surface_loads import surface_loads
from design.clauses.outcomes import NotChecked
from design.engine.inputs import Threshold
from design.engine.registry import review
from design.engine.site import Site
from design.engine.working import Working, attempt
from design.mechanics.boussinesq import LoadedArea
from schemas.text import Text, some

HEAVY = Threshold(
    "stockpile that may fail soft soil",
    2.0,
    "",
    Text(
        "a load on the ground of this multiple of fak nears what soft soil within its width can bear",
        "地面荷载达到其宽度范围内软土 fak 的该倍数时接近极限承载力",
    ),
)
_NO_VALUE = Text("Soft soil with no fak is not compared with a stockpile.", "未给出 fak 的软土不与地面堆载比较。")


def _is_endangered(w: Working, area: LoadedArea) -> bool:
    """Soil fails to about the depth of the load's width, and as far to its side as the soft layer is deep."""
    profile, distance = w.profile(), area.plan.distance(w.element.shape.outline)
    width = 4 * area.plan.area / area.plan.length
    return any(
        area.pressure >= w.threshold(HEAVY) * f_ak
        for layer in profile.layers
        if soils.is_soft_soil(layer.soil) and area.level - layer.top < width
        if distance < min(area.level - layer.bottom, width)
        if (f_ak := w.soil_optional(layer.soil, "fak", if_absent=_NO_VALUE))
    )


@review
def name_heavy_stockpiles(site: Site) -> None:
    bases = [each for kind in (*SPREAD, "pile_cap") for each in site.of_kind(kind)]
    every = (Working(site, each, None, site.standards_of(each)[0]) for each in bases)
    workings = [w for w in every if w.in_scope("stability")]
    if (
        not workings
        or not site.is_given("surface_loads")
        or isinstance(areas := attempt(surface_loads, site), NotChecked)
    ):
        return
    for area in areas:
        endangered = [w.element for w in workings if attempt(_is_endangered, w, area) is True]
        if named := some(each.label for each in endangered):
            en = (
                f"The surface load of {area.pressure:g} kPa beside {named} may fail the soft soil or squeeze it against "
                "the foundations. No check covers that: study its stability."
            )
            zh = f"{named} 附近 {area.pressure:g} kPa 的地面荷载可能使软土失稳或侧向挤压基础，各项验算均未计及：请另行分析其稳定性。"
            site.notify("stockpile-unchecked", Text(en, zh), named=endangered)
