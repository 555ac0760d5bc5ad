"""The lots in which tests are counted. A rule's `per` names a way of parting the site, and each lot is judged apart."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from design.engine.ledger import Spot
from design.engine.site import Site, site_wide
from design.engine.working import Working
from schemas.elements import Element
from schemas.solids import Plan


@dataclass(frozen=True, eq=False)
class Lot:
    """`names` are those of buildings that a record may bear. `whole` is the lot of its building, if it is a part of one.

    `points` are those that only their coordinates place in it. `shared` are members that lie under another building
    too, so that a record on one counts only by its coordinates. `ground` is the part of the site that is nearest to it.
    The tests of a lot that `begins_alone` are not due because those of another have begun.
    """

    label: str
    members: frozenset[Element]
    names: frozenset[str] = frozenset()
    whole: "Lot | None" = None
    points: frozenset[Spot] = frozenset()
    shared: frozenset[Element] = frozenset()
    ground: Plan | None = None
    begins_alone: bool = False

    def holds(self, spot: Spot) -> bool:
        is_own = spot.element in self.members and spot.element not in self.shared
        return is_own or spot.of in self.names or spot in self.points


class LotCase(NamedTuple):
    """`subject` stands for the site, as far as counts go."""

    subject: Element
    part: str | None


PARTINGS: dict[str, Callable[[Site], list[Lot]]] = {}


@site_wide
def _lots(site: Site) -> dict[Element, Lot]:
    return {}


@site_wide
def lots_by(site: Site, per: str) -> list[LotCase]:
    """A site of one lot is judged as a whole, so that a record which names no element counts."""
    if not per or len(found := PARTINGS[per](site)) < 2:
        return [LotCase(site.whole, None)]
    subjects = {replace(site.whole, part=f"{per} {number}"): lot for number, lot in enumerate(found)}
    _lots(site).update(subjects)
    return [LotCase(subject, lot.label) for subject, lot in subjects.items()]


def lot_of(w: Working) -> Lot | None:
    """The lot that is being counted, unless it is the whole site."""
    return _lots(w.site).get(w.element)


def building_lot(w: Working) -> Lot | None:
    """The building of the lot that is being counted, unless it is the whole site."""
    return lot if (lot := lot_of(w)) is None or lot.begins_alone else lot.whole


def in_lot(w: Working, elements: Iterable[Element]) -> list[Element]:
    lot = lot_of(w)
    return [each for each in elements if lot is None or each in lot.members]
