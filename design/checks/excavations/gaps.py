"""The parts of a pit that no section examines. They keep a run from passing."""

from design.checks.excavations.depth import bases_in, depth_of, floor_of
from design.checks.excavations.layout import LOW_STEP, is_left_out, layout_of
from design.clauses.outcomes import NotChecked
from design.engine.sharing import shared
from design.engine.working import Working, attempt
from geometry.pits.gaps import loose_ends
from geometry.pits.parts import DesignSection
from schemas.text import Text, some


def _step(w: Working, sections: list[DesignSection]) -> float:
    """The greatest drop in the floor whose face no section holds. Equal depths follow the ground."""
    layout, pit = layout_of(w.site), sections[0].pit
    depths, floors = [depth_of(w, each) for each in sections], [floor_of(w, each) for each in sections]
    highest = max(floors) if max(depths) - min(depths) > 0.01 else min(floors)
    bases = [each.shape for each in bases_in(w, sections[0])]
    dug = [floor for cut in layout.cuts for floor in cut.floors if floor.plan.intersects(pit.outline)]
    if is_left_out(w.site, "steps"):
        return highest - min([*floors, *(each.z_bottom for each in bases), *(each.level for each in dug)])
    # The faces of the cuts have sections. That leaves sides and foundations that go deeper than the cuts.
    sides = zip(floors, sections, strict=True)
    drops = [(min(each.cut[0][1], highest) if each.cut else highest) - floor for floor, each in sides]
    for base in bases:
        point = base.outline.representative_point()
        drops.append(min([highest, *(each.level for each in dug if each.plan.intersects(point))]) - base.z_bottom)
    return max(drops)


def _report(w: Working, part: str, found: Text, remedy: Text) -> None:
    if is_left_out(w.site, part):
        tail = Text("The basis leaves this to another design.", "设计依据注明该部分另行设计。")
    else:
        tail = Text(
            f'{remedy.en}, or add "{part}" to `pit.designed_elsewhere`.',
            f'{remedy.zh}，或在 `pit.designed_elsewhere` 中加入 "{part}"。',
        )
    w.site.notify(f"pit-{part}", Text.join([found, tail]), blocking=not is_left_out(w.site, part))


@shared
def report_gaps(w: Working) -> None:
    layout = layout_of(w.site)
    sides = [each for each in layout.sections if each.is_side]
    if ends := loose_ends(sides, [each.shape.outline for each in w.site.of_kind("pit")]):
        places = some((f"({x:.1f}, {y:.1f})" for x, y in ends), 3)
        found = Text(
            f"Nothing closes the pit beyond {places}, so that part is not checked.",
            f"基坑在 {places} 以外未封闭，该部分未验算。",
        )
        _report(w, "ends", found, Text("Model its wall or the cut", "请建出该处围护结构或开挖体"))
    for pit in layout.pits:
        if not (sections := layout.sides_of(pit)):
            continue
        # A section without a depth waits for it in its own checks.
        step = attempt(_step, w.aside(), sections)
        if not isinstance(step, NotChecked) and step > 0.01 and step > w.site.threshold(LOW_STEP):
            name = sections[0].name
            found = Text(
                f"The floor of the pit at {name} steps down by {step:.1f} m. The face of the step is not checked.",
                f"剖面 {name} 所在基坑的坑底有 {step:.1f} m 高差，坑中坑侧壁未验算。",
            )
            _report(w, "steps", found, Text("Model the cut of the inner pit", "请建出坑中坑的开挖体"))
