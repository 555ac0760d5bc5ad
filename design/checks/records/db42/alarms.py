"""The alarm values that DB42 prints (10.5.4)."""

from contextlib import suppress

from design.checks.excavations.depth import designed_depth
from design.checks.excavations.grades import grade_of
from design.checks.excavations.neighbours import are_known, neighbours_of
from design.checks.records.alarms import sections_at
from design.clauses.outcomes import NotApplicable
from design.engine import ledger
from design.engine.ledger import Spot
from design.engine.sharing import shared
from design.engine.working import Working
from design.standards.db42 import monitoring as db42
from geometry.pits.parts import DesignSection
from schemas.records import OF_WALLS
from schemas.text import Text

_WATCHED: dict[str, db42.Watched] = {
    "neighbour_settlement": "building", "neighbour_displacement": "building", "water_change": "water",
}  # fmt: skip
_PIPES: dict[str, db42.Watched] = {"gravity": "gravity_pipe", "flexible": "flexible_pipe"}
_ANY_PIPE = Text(
    "A buried service whose kind is not recorded is taken as a pressure pipe, which has the lowest alarm.",
    "未记录类别的管线按报警值最严的压力管线考虑。",
)


@shared
def _wall_alarm(w: Working, section: DesignSection) -> db42.Alarm | None:
    """Where the neighbours are not known, one is taken to stand at the edge."""
    own = w.aside()
    H = designed_depth(own, section)
    around = [neighbour.distance for neighbour in neighbours_of(own, section) if neighbour.importance != "minor"]
    distance = min(around, default=10 * H) if are_known(own, section) else 0.0
    with suppress(NotApplicable):
        return w.run(db42.alarm_values, "wall", grade_of(own, section), distance, H)
    return None


@shared
def printed_alarm(w: Working, spot: Spot, quantity: str) -> db42.Alarm | None:
    """The table's alarm for a quantity; for a wall, that of the strictest section at the point."""
    if quantity in OF_WALLS:
        alarms = {each: alarm for each in sections_at(w, spot) if (alarm := _wall_alarm(w.aside(each.lead), each))}
        strictest = min(alarms, key=lambda each: alarms[each].total, default=None)
        return _wall_alarm(w.on(strictest.lead), strictest) if strictest else None
    if quantity == "pipe_displacement":
        kind = ledger.optional(w, spot, "pipe_type", if_absent=_ANY_PIPE)
        return w.run(db42.alarm_values, _PIPES.get(kind, "pressure_pipe"))
    return w.run(db42.alarm_values, _WATCHED[quantity]) if quantity in _WATCHED else None
