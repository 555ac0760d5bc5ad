"""The settlement of each tower on a piled raft, as a group of its own with the podium as its neighbour."""

from typing import NamedTuple

import numpy as np

from design.checks.settlement.method import PILE_SETTLEMENT, GroupSettlement
from design.checks.settlement.pile_blocks import tower_part
from design.checks.settlement.pile_field import at_centre, stresses_under, summed_under, zone_loads
from design.checks.settlement.pile_stress import AS_NEAR
from design.checks.settlement.pile_zones import zones_on
from design.engine.sharing import shared
from design.engine.working import Working
from schemas.exhibits import Table
from schemas.text import Text

_TITLE = Text("Each tower as a group of its own, beside its podium", "各主楼按独立群桩计算（裙房作为相邻荷载）")
_HEADINGS = (Text("Centre", "中心"), *map(Text.same, ("A (m²)", "n", "P0 (kPa)", "s (mm)")))


class Group(NamedTuple):
    """Piles that settle as one group: by the standard's method, and by Mindlin's stresses."""

    settled: GroupSettlement
    by_mindlin: GroupSettlement
    is_close: bool


class Tower(NamedTuple):
    """`facts` are its centre, area, count of piles and added pressure."""

    group: Group
    facts: tuple[str, float, int, float]

    @property
    def settlement(self) -> float:
        return self.group.settled.total


def _settle(w: Working) -> list[Tower]:
    """Every pile of a tower has the tower's mean load: the raft is not trusted to hand any of it to the podium."""
    loads, zones = zone_loads(w), zones_on(w)
    field = summed_under(w, stresses_under([w], {w.element: loads})[w.element], loads, at_centre(w))
    found, method = [], PILE_SETTLEMENT[w.standard]
    for number, tower in enumerate(zones[:-1]):
        distances = np.linalg.norm(field.places[tower.piles] - tower.centre, axis=1)
        central = tower.piles[distances <= AS_NEAR * distances.min() + 0.01]
        total, depth = (float(each[central].mean()) for each in (field.settlements, field.depths))
        mindlin = GroupSettlement(total, at_centre(w).psi, depth, shortening=0.0)
        part = tower_part(w, number)._replace(by_mindlin=mindlin)
        facts = "({:.1f}, {:.1f})".format(*tower.centre), tower.plan.area, len(tower.piles), part.block.pressure
        found.append(Tower(Group(method.of_group(w, part), mindlin, method.is_close_group(w, tower.spacing)), facts))
    return found


@shared
def towers_on(w: Working) -> list[Tower]:
    if not zones_on(w):
        return []
    found = w.quietly(_settle)
    w.show(Table(_TITLE, _HEADINGS, tuple((*each.facts, each.settlement) for each in found)))
    return found
