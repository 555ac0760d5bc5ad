"""Which interval of one borehole continues as which of its neighbours'."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from schemas.ground import Borehole, Stratum, layer_key
from schemas.solids import Array


@dataclass(slots=True)
class _Unit:
    key: str
    seen: dict[int, Stratum]

    @property
    def top(self) -> float:
        return sum([stratum.top for stratum in self.seen.values()]) / len(self.seen)

    @property
    def bottom(self) -> float:
        return sum([stratum.bottom for stratum in self.seen.values()]) / len(self.seen)


@dataclass(frozen=True, slots=True, eq=False)
class Correlation:
    """One sequence of layers for a few boreholes.

    `bottoms[hole, layer]` is a level. A layer that a hole passes without meeting has no thickness there.
    Where `reached` is false the hole ends above that boundary, and `bottoms` holds its end.
    """

    layers: tuple[str, ...]
    bottoms: Array
    reached: np.ndarray


def correlate(holes: Sequence[Borehole]) -> Correlation:
    keys, *others = (tuple([layer_key(stratum.layer) for stratum in hole.strata]) for hole in holes)
    if len(set(keys)) == len(keys) and all(each == keys for each in others):
        bottoms = np.array([[stratum.bottom for stratum in hole.strata] for hole in holes])
    else:
        units: list[_Unit] = []
        for index, hole in enumerate(holes):
            units = _merge(units, _units_of(index, hole))
        keys = tuple(unit.key for unit in units)
        bottoms = np.array([_bottoms(units, index, hole) for index, hole in enumerate(holes)])
    ends = np.array([hole.end for hole in holes])
    return Correlation(keys, bottoms, bottoms > ends[:, None] + 1e-9)


def _units_of(index: int, hole: Borehole) -> list[_Unit]:
    units: list[_Unit] = []
    for stratum in hole.strata:
        key = layer_key(stratum.layer)
        if units and units[-1].key == key:
            stratum = Stratum(stratum.layer, units.pop().top, stratum.bottom)
        units.append(_Unit(key, {index: stratum}))
    return units


def _merge(known: list[_Unit], new: list[_Unit]) -> list[_Unit]:
    """The longest common sequence of layers; among equals, the one that joins intervals at like levels."""
    spans = [(unit.top, unit.bottom) for unit in known]
    score = np.zeros((len(known) + 1, len(new) + 1)).tolist()
    for i in reversed(range(len(known))):
        for j in reversed(range(len(new))):
            score[i][j] = max(score[i + 1][j], score[i][j + 1])
            if known[i].key == new[j].key:
                overlap = min(spans[i][0], new[j].top) - max(spans[i][1], new[j].bottom)
                score[i][j] = max(score[i][j], score[i + 1][j + 1] + 1 + 0.9 * overlap / (abs(overlap) + 5))
    merged: list[_Unit] = []
    i = j = 0
    while i < len(known) and j < len(new):
        skip_known, skip_new = score[i + 1][j] == score[i][j], score[i][j + 1] == score[i][j]
        if skip_known and (not skip_new or sum(spans[i]) >= new[j].top + new[j].bottom):
            merged.append(known[i])
            i += 1
        elif skip_new:
            merged.append(new[j])
            j += 1
        else:
            merged.append(_Unit(known[i].key, known[i].seen | new[j].seen))
            i, j = i + 1, j + 1
    return merged + known[i:] + new[j:]


def _bottoms(units: list[_Unit], index: int, hole: Borehole) -> list[float]:
    """A lens that this hole misses thins out inside its host layer, at the level where the others meet it."""
    own = [position for position, unit in enumerate(units) if index in unit.seen]
    bottoms = [hole.collar] * len(units)
    claimed = -1
    for position, following in zip(own, [*own[1:], len(units)], strict=True):
        stratum = units[position].seen[index]
        hosts = [at for at in range(claimed + 1, following) if units[at].key == units[position].key]
        level = stratum.top
        for upper, lower in zip(hosts, hosts[1:], strict=False):
            lens = units[upper + 1 : lower] or [units[upper]]
            level = min(level, max((lens[0].top + lens[-1].bottom) / 2, stratum.bottom))
            bottoms[upper:lower] = [level] * (lower - upper)
        claimed = hosts[-1]
        bottoms[claimed:] = [stratum.bottom] * (len(units) - claimed)
    return bottoms
