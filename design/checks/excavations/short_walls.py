"""A side that was built short or thin in part, or overdug, is also checked as designed, since a softer one eases some checks."""

from collections.abc import Callable
from dataclasses import replace

from design.checks.excavations.depth import DUG, overdig_of
from design.checks.excavations.layout import layout_of, per_section
from design.checks.measured import as_built
from design.clauses.outcomes import Comparison, NotChecked
from design.engine.ledger import Placed, ledger_of
from design.engine.site import Site, site_wide
from design.engine.working import Working, attempt
from geometry.pits.parts import DesignSection
from schemas.records import Readings
from schemas.text import Text

_OF_SIZE = ("tip_level", *as_built.ENDS, *as_built.ENDS_OF_INSERTS, *as_built.DIAMETERS, as_built.SECTION)
_WHOLE = Text(
    "Part of this side was built short or thin, or overdug. The rest governs here, at its designed size.",
    "该侧部分支护构件未达设计尺寸或局部超挖；本项由达到设计尺寸的部分控制。",
)


@site_wide
def _at_full_length(site: Site) -> Site:
    records = site.project.records
    return site.without(
        "", replace(records, readings=tuple(e for e in records.readings if e.quantity not in (*_OF_SIZE, *DUG)))
    )


@site_wide
def _measured(site: Site, section: DesignSection) -> list[Placed[Readings]]:
    """The records of the sizes of a section's walls and anchors."""
    members = (*section.walls, *section.rear, *(each.element for row in section.rows for each in row.bearings))
    return [each for member in members for each in ledger_of(site).on(member, *_OF_SIZE)]


@per_section
def _is_partly_short(w: Working, section: DesignSection) -> bool:
    """Whether the records may leave a part of a side as designed. Only whole walls, all equally short, leave none."""
    walls, measured = {*section.walls, *section.rear}, _measured(w.site, section)
    sizes = (*as_built.DIAMETERS, as_built.SECTION)
    if overdig_of(w.aside(), section):
        return True
    if any(e.spot.point or e.spot.element not in walls or e.record.quantity in sizes for e in measured):
        return True
    own = [w.aside(each) for each in walls] if measured else []
    return len({(as_built.shortfall(each), as_built.shortfall(each, as_built.ENDS_OF_INSERTS)) for each in own}) > 1


def _as_designed(w: Working, section: DesignSection) -> tuple[Working, DesignSection]:
    site = _at_full_length(w.site)
    at = next(at for at, each in enumerate(layout_of(w.site).sections) if each is section)
    return Working(site, w.element, w.borehole, w.standard, w.water), layout_of(site).sections[at]


def greater_of_both(w: Working, section: DesignSection, force: Callable[[Working, DesignSection], float]) -> float:
    """A force in the section as built, or as designed if that is more. Weakness elsewhere relieves no member."""
    built = force(w, section)
    if not (w.site.project.records.readings and _is_partly_short(w, section)):
        return built
    whole, designed_section = _as_designed(w, section)
    if isinstance(designed := attempt(force, whole, designed_section), NotChecked) or designed <= built:
        return built
    w.note(_WHOLE)
    return designed


def at_both_lengths(
    w: Working, section: DesignSection, judge: Callable[[Working, DesignSection], Comparison]
) -> Comparison:
    """The worse of a check on the section as short as its shortest wall, and as designed."""
    if not (w.site.project.records.readings and _is_partly_short(w, section)):
        return judge(w, section)
    (whole, designed_section), short = _as_designed(w, section), w.aside()
    designed, built = attempt(judge, whole, designed_section), attempt(judge, short, section)
    if not (isinstance(designed, Comparison) and isinstance(built, Comparison)):
        return judge(w, section)
    if not designed.holds and built.holds or (designed.utilisation or 0.0) > (built.utilisation or float("inf")):
        w.include(whole)
        w.note(_WHOLE)
        for doubt in short.doubts:
            w.cannot_pass(doubt)
        return designed
    w.include(short)
    return built
