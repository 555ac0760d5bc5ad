"""Which checks are tried at low water as well as at high."""

from design.engine.registry import Task
from design.engine.sharing import shared
from design.engine.site import Site, site_wide
from design.engine.working import Working, attempt
from schemas.standards import STANDARDS
from schemas.text import Text

AT_HIGH_WATER = frozenset({"excavation", "groundwater", "settlement", "pile-settlement"})
"""A pit has water cases of its own. In settlement buoyancy comes off both the load and the ground that it replaces."""
SAME_LEVEL = 1e-3
_SCOUR_LINES = ("bridge.general_scour_level", "bridge.local_scour_level")

_LOW = Text("It was checked at high and at low water, and low water governs.", "已按高、低水位分别验算，由低水位控制。")
_HIGH = Text(
    "It was checked at high and at low water, and high water governs.", "已按高、低水位分别验算，由高水位控制。"
)


def has_low_water(task: Task, grounds: list[Working]) -> bool:
    """Whether a task that read the water must be tried again. The standards for pits set their own levels.

    At low water a bridge's bed is not scoured, so more soil lies on its bases.
    """
    if STANDARDS[task.standard].works == "bridges" and task.gives_verdict and task.family == "bearing":
        return any(map(grounds[0].site.is_given_anywhere, _SCOUR_LINES))
    if not task.gives_verdict or task.family in AT_HIGH_WATER or STANDARDS[task.standard].works != "buildings":
        return False
    return _may_differ(grounds[0].site) and any(attempt(levels_differ, ground) is True for ground in grounds)


@site_wide
def _may_differ(site: Site) -> bool:
    return site.is_given("low_water_level", "water_level") or _has_ranges(site)


@site_wide
def _has_ranges(site: Site) -> bool:
    return any(hole.water_fall for hole in site.boreholes)


@shared
def levels_differ(w: Working) -> bool:
    """Whether high and low water differ within the ground that is known at an element."""
    is_stated = any(w.site.optional(name, w.element) is not None for name in ("low_water_level", "water_level"))
    if not (is_stated or _has_ranges(w.site)):
        return False
    profiles = [w.site.profile_of(w.element, w.borehole, level) for level in ("high", "low")]
    high, low = (each.end if each.water is None else max(each.water, each.end) for each in profiles)
    return abs(high - low) > SAME_LEVEL


def governing_level(*, is_low: bool) -> Text:
    return _LOW if is_low else _HIGH
