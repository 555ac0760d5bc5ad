"""Borehole logs as they are gathered, from any format and any number of files, and their check for sense."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ifc_io.tables.headings import squeezed
from schemas.basis import Basis
from schemas.errors import InputError
from schemas.ground import Borehole, FieldTest, Stratum, layer_key
from schemas.results import Notice
from schemas.text import Text, nearest, some

UNLOGGED = "unlogged"
TOLERANCE = 0.011
"""Depths and levels are printed to a centimetre."""
DEEPEST = 1000.0
_LIMITS = {"x": 2e8, "y": 2e8, "collar": 12_000.0}

_CAUSES = {
    "borehole-left-out": ("These boreholes lack a position, a level or layers, and are left out: {}.", "以下钻孔缺少坐标、标高或分层，未予采用：{}。"),
    "borehole-gap": (f"Parts of these logs have no layer, and are called '{UNLOGGED}': {{}}.", f"以下钻孔部分深度未分层，记为“{UNLOGGED}”：{{}}。"),
    "borehole-overlap": ("These logs are used only down to where their layers overlap: {}.", "以下钻孔仅采用至分层重叠处：{}。"),
    "borehole-thin-layer": ("Layers without thickness are left out: {}.", "厚度为零的土层未予采用：{}。"),
    "borehole-water": (
        "These boreholes have several water levels: {}. Standing goes before first struck and unconfined before confined; then the highest is used.",
        "以下钻孔有多个水位：{}。稳定水位优先于初见水位，非承压水优先于承压水，其余取最高者。",
    ),
    "borehole-reading": ("Field tests without a usable depth or value are left out: {}.", "缺少有效深度或数值的原位测试未予采用：{}。"),
    "borehole-layer-field": ("Layers are named by {}; `boreholes.layer_field` can choose another field.", "层号取自 {}；可用 `boreholes.layer_field` 另行指定。"),
    "unit-assumed": ("The cone resistances of {} have no unit; by their size they were read as MPa.", "{} 的静探阻力未注明单位，按数值大小判定为 MPa。"),
    "sheet-unused": ("These sheets hold no borehole table that is known, and are not used: {}.", "以下工作表不是可识别的钻孔表，未使用：{}。"),
}  # fmt: skip


class Where(NamedTuple):
    file: str
    place: str

    def error(self, problem: str, remedy: str) -> InputError:
        return InputError(self.file, problem, remedy, self.place)


@dataclass(frozen=True, slots=True)
class Interval:
    """Its bottom is a depth below the collar, or a level, or follows from its thickness."""

    where: Where
    layer: str
    name: str = ""
    state: str = ""
    depth: float | None = None
    level: float | None = None
    thickness: float | None = None
    top: float | None = None


class Water(NamedTuple):
    value: float
    is_level: bool = False
    is_standing: bool = True
    is_confined: bool = False


@dataclass(slots=True)
class Log:
    """A `lenient` log comes from a whole survey's export, where an unusable hole is no reason to refuse the rest."""

    id: str
    where: Where
    position: dict[str, float] = field(default_factory=dict)
    intervals: list[Interval] = field(default_factory=list)
    waters: list[Water] = field(default_factory=list)
    tests: list[FieldTest] = field(default_factory=list)
    axes_known: bool = False
    lenient: bool = False

    def locate(self, where: Where, **given: float | None) -> None:
        for name, value in given.items():
            if value is not None and abs(value) > _LIMITS[name]:
                raise where.error(f"{name} of {self.id} is {value:g} m", "Check it, and give its unit in the heading.")
            if value is not None and abs(self.position.setdefault(name, value) - value) > TOLERANCE:
                problem = f"{name} of {self.id} is {value:.12g} here and {self.position[name]:.12g} before"
                raise where.error(problem, "Give each borehole one position and a name of its own.")


class Logs:
    def __init__(self, basis: Basis) -> None:
        self.basis, self.notices = basis, list[Notice]()
        self._logs: dict[str, Log] = {}
        self._named: dict[str, dict[str, None]] = defaultdict(dict)

    def of(self, id: str, where: Where) -> Log:
        if (key := _key(id)) not in self._logs:
            self._logs[key] = Log(id, where)
        return self._logs[key]

    def report(self, code: str, name: str) -> None:
        self._named[code][name] = None

    def add_test(self, log: Log, test: FieldTest) -> None:
        if 0 <= test.depth <= DEEPEST and test.value >= 0:
            log.tests.append(test)
        else:
            self.report("borehole-reading", log.id)

    def join_tests(self, holes: list[Borehole]) -> list[Borehole]:
        """Gives a model's holes the field tests that the files hold for them without a log."""
        bare = {key: log for key, log in self._logs.items() if log.tests and not (log.intervals or log.position)}
        known, ignored = {_key(hole.id) for hole in holes}, self.basis.get("boreholes.ignore") or ()
        for key, log in bare.items() if holes else ():
            if key in known:
                del self._logs[key]
            elif not log.lenient and log.id not in ignored:
                guess = nearest(log.id, (hole.id for hole in holes))
                remedy = f"Did you mean '{guess}'?" if guess else "Name a borehole of the model, or give its log."
                raise log.where.error(f"there are field tests of {log.id}, but no such borehole", remedy)
        return [
            replace(hole, tests=_by_depth([*hole.tests, *bare[key].tests])) if (key := _key(hole.id)) in bare else hole
            for hole in holes
        ]

    def finish(self) -> tuple[list[Borehole], list[Notice]]:
        ignored = self.basis.get("boreholes.ignore") or ()
        wanted = [log for log in self._logs.values() if log.id not in ignored]
        holes = _with_common_states([hole for log in wanted if (hole := self._borehole(log))])
        if wanted and not holes:
            problem = "no borehole has both a position (x, y, collar) and layers (layer, bottom_depth)"
            raise InputError(wanted[0].where.file, problem, "Add them, in the same file or in a second one.")
        for code, (en, zh) in _CAUSES.items():
            if names := some(self._named[code]):
                self.notices.append(Notice.of(code, Text(en.format(names), zh.format(names))))
        return holes, self.notices

    def _borehole(self, log: Log) -> Borehole | None:
        absent = [name for name in _LIMITS if name not in log.position]
        if absent and log.intervals and not log.lenient:
            remedy = "Give them in its first row or a table of collars, or name it in `boreholes.ignore`."
            raise log.intervals[0].where.error(f"borehole {log.id} has layers but no {', '.join(absent)}", remedy)
        if absent or not (strata := self._strata(log, log.position["collar"])):
            self.report("borehole-left-out", log.id)
            return None
        x, y, collar = (log.position[name] for name in _LIMITS)
        tests = _by_depth(log.tests)
        return Borehole(log.id, x, y, collar, strata, self._water(log, collar), tests, axes_known=log.axes_known)

    def _water(self, log: Log, collar: float) -> float | None:
        levels = [(w.is_standing, not w.is_confined, w.value if w.is_level else collar - w.value) for w in log.waters]
        if not levels:
            return None
        if any(abs(collar - level) > DEEPEST for *_, level in levels):
            raise log.where.error(
                f"the water of {log.id} is over {DEEPEST:g} m from its collar", "Check it and its unit."
            )
        if any(abs(level - levels[0][2]) > TOLERANCE for *_, level in levels):
            self.report("borehole-water", log.id)
        return round(max(levels)[2], 9)

    def _strata(self, log: Log, collar: float) -> tuple[Stratum, ...]:
        intervals = log.intervals
        if all(each.top is not None for each in intervals):
            intervals = sorted(intervals, key=lambda each: (each.top, each.depth or 0.0))
        _refuse_doubled(log)
        strata, reached = [], 0.0
        for each in intervals:
            top = reached if each.top is None or abs(each.top - reached) <= TOLERANCE else each.top
            bottom = _bottom(each, collar, top)
            if bottom == top:
                self.report("borehole-thin-layer", f"{log.id} {each.layer}")
                continue
            if not reached <= top < bottom:
                if log.lenient:
                    self.report("borehole-overlap", log.id)
                    break
                problem = f"the depths of {log.id} do not increase: layer {each.layer} ends at {bottom:g} m after {reached:g} m"
                raise each.where.error(problem, "List each hole's layers downward, with bottom_depth below the collar.")
            if top > reached:
                self.report("borehole-gap", log.id)
                strata.append(Stratum(UNLOGGED, round(collar - reached, 9), round(collar - top, 9)))
            strata.append(Stratum(each.layer, round(collar - top, 9), round(collar - bottom, 9), each.name, each.state))
            reached = bottom
        return tuple(strata)


def _refuse_doubled(log: Log) -> None:
    """Thicknesses alone add up, so a log that is given twice would reach twice as deep."""
    layers = [(each.layer, each.thickness) for each in log.intervals if each.depth is each.level is each.top is None]
    half = len(layers) // 2
    if half and len(layers) == len(log.intervals) and layers[:half] == layers[half:]:
        raise log.intervals[half].where.error(
            f"the layers of {log.id} are given twice", "Give them once, or add their bottom_depth."
        )


def _key(id: str) -> str:
    """ZK1 and zk 1 are one hole."""
    return "".join(id.casefold().split())


def _by_depth(tests: list[FieldTest]) -> tuple[FieldTest, ...]:
    return tuple(sorted(dict.fromkeys(tests), key=lambda test: test.depth))


def _bottom(interval: Interval, collar: float, top: float) -> float:
    by_level = None if interval.level is None else round(collar - interval.level, 9)
    by_thickness = None if interval.thickness is None else round(top + interval.thickness, 9)
    depths = [depth for depth in (interval.depth, by_level, by_thickness) if depth is not None]
    if not depths:
        raise interval.where.error(f"layer {interval.layer} has no bottom_depth", "Give a number.")
    if max(depths) - min(depths) > 10 * TOLERANCE:
        problem = f"the depth, level and thickness of layer {interval.layer} disagree ({min(depths):g} m, {max(depths):g} m deep)"
        raise interval.where.error(problem, "Correct the one that is wrong, or add the layer missing above it.")
    if depths[0] > DEEPEST:
        raise interval.where.error(f"a layer ends {depths[0]:g} m deep", "Check it, and give its unit in the heading.")
    return depths[0]


def _with_common_states(holes: list[Borehole]) -> list[Borehole]:
    """A layer has one set of parameters, so it takes the states of all its logs, and checks take the weakest."""
    states: dict[str, dict[str, str]] = defaultdict(dict)
    for stratum in (stratum for hole in holes for stratum in hole.strata if stratum.state):
        states[layer_key(stratum.layer)].setdefault(squeezed(stratum.state), stratum.state)
    common = {key: ", ".join(found.values()) for key, found in states.items()}
    return [
        replace(hole, strata=tuple(replace(each, state=common.get(layer_key(each.layer), "")) for each in hole.strata))
        for hole in holes
    ] if common else holes  # fmt: skip
