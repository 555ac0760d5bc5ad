"""Borehole logs as they are gathered, from any format and any number of files, and their check for sense."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ifc_io.tables.headings import squeezed
from ifc_io.tables.odd_collars import about_odd_collars
from schemas.basis import Basis
from schemas.errors import InputError, suggestion
from schemas.ground import Borehole, FieldTest, Stratum, layer_key
from schemas.results import Notice
from schemas.text import Text, some

UNLOGGED = "unlogged"
TOLERANCE = 0.011
"""Depths and levels are printed to a centimetre."""
DEEPEST = 1000.0
STANDPIPE = "standpipe"
_OTHER_AQUIFER = 3.0
"""In m: a standpipe whose water stands this far below a strike taps another aquifer."""
_SAME_WATER = 0.3
_FEW = 0.1
"""Faults in up to this share of a survey's holes are those of the holes. More are those of the file."""
_MOST_FAULTS = 10
_UPRIGHT = 5.0
_CHECK_UNIT = Text("Check it and its unit.", "请核对其数值和单位。")
_LIMITS = {"x": 2e8, "y": 2e8, "collar": 12_000.0}
_IN_CHINESE = {"x": "平面坐标(X)", "y": "平面坐标(Y)", "collar": "孔口标高"}

_NO_TABLE = ("confined", "piezometer", "water-unmeasured", "water-remark", "water-boring")

_CAUSES = {
    "borehole-left-out": ("These boreholes lack a position, a level or layers, and are left out: {}.", "以下钻孔缺少坐标、标高或分层，未予采用：{}。"),
    "borehole-gap": (f"Parts of these logs have no layer, and are called '{UNLOGGED}': {{}}.", f"以下钻孔部分深度未分层，记为“{UNLOGGED}”：{{}}。"),
    "borehole-overlap": ("These logs are used only down to where their layers overlap: {}.", "以下钻孔仅采用至分层重叠处：{}。"),
    "borehole-thin-layer": ("Layers without thickness are left out: {}.", "厚度为零的土层未予采用：{}。"),
    "borehole-water": (
        "These boreholes have several water levels: {}. In one aquifer standing goes before first struck; then the highest is used.",
        "以下钻孔有多个水位：{}。同一含水层的稳定水位优先于初见水位，其余取最高者。",
    ),
    "borehole-confined": (
        "A confined head is not the water table, and these are not used: {}. For a pit, give it as the aquifer's `head_level` among the soils.",
        "承压水头不是潜水位，以下各值未予采用：{}。基坑工程请在土层参数中给出含水层的 `head_level`。",
    ),
    "borehole-inclined": (
        "These holes are inclined by the angle shown, and are read as upright, so their layers lie higher than taken: {}. Give true depths, or name them in `boreholes.ignore`.",
        "以下钻孔为斜孔（括号内为所给角度），仍按直孔读取，实际层位高于所取值：{}。请给出垂直深度，或将其列入 `boreholes.ignore`。",
    ),
    "borehole-piezometer": (
        "The readings of head, level or pressure in {} are not used; only depths of water are. Give `water_level` if they show higher water.",
        "{} 的水头、水位标高或压力读数未予采用（仅采用水位埋深）。若其水位更高，请给出 `water_level`。",
    ),
    "borehole-water-remark": (
        "Water levels in remarks are not read: {}. Put them in a column water_depth, or give `water_level`.",
        "备注中的水位未予读取：{}。请将其填入“水位埋深”列，或给出 `water_level`。",
    ),
    "borehole-water-season": ("The high water of every borehole is taken from the note {}.", "各钻孔的高水位按附注 {} 采用。"),
    "borehole-water-low": ("Only the low water of {} is given, and not the high.", "{} 只给出了低水位，未给出高水位。"),
    "borehole-water-boring": ("The water seen during the boring of {} (PTIM) is not used.", "{} 钻进过程中的孔内水位（PTIM）未予采用。"),
    "borehole-water-sheet": (
        "These sheets may give water levels, and are not read: {}. Head their readings water_depth or water_level, or give `water_level`.",
        "以下工作表可能含有水位，但未被读取：{}。请将其表头改为“水位埋深”或“水位标高”，或给出 `water_level`。",
    ),
    "borehole-water-range": ("The water of {} is a range, whose ends are taken as high and low water.", "{} 的水位为范围值，其两端分别按高水位和低水位采用。"),
    "borehole-water-unmeasured": ("A water level was not measured in {}.", "以下钻孔有水位未量测：{}。"),
    "borehole-reading": ("Field tests without a usable depth or value are left out: {}.", "缺少有效深度或数值的原位测试未予采用：{}。"),
    "borehole-layer-field": ("Layers are named by {}; `boreholes.layer_field` can choose another field.", "层号取自 {}；可用 `boreholes.layer_field` 另行指定。"),
    "unit-assumed": ("The cone resistances of {} have no unit; by their size they were read as MPa.", "{} 的静探阻力未注明单位，按数值大小判定为 MPa。"),
    "sheet-unused": ("These sheets hold no borehole table that is known, and are not used: {}.", "以下工作表不是可识别的钻孔表，未使用：{}。"),
}  # fmt: skip


class Where(NamedTuple):
    file: str
    place: str

    def error(self, problem: Text, remedy: Text) -> InputError:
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
    """Of a range, `value` is the high water, and the low lies `fall` below it."""

    value: float
    is_level: bool = False
    is_standing: bool = True
    is_confined: bool = False
    aquifer: str = ""
    fall: float = 0.0
    season: str = ""
    """`high` or `low`, for the water of the wet or the dry season."""

    def level_under(self, collar: float) -> float:
        return round(self.value if self.is_level else collar - self.value, 9)


@dataclass(slots=True)
class Log:
    """A `lenient` log comes from a whole survey's export, where an unusable hole is no reason to refuse the rest.

    `fault` is the first error in its own rows. `unread_levels` are those of instruments that may tap any aquifer.
    """

    id: str
    where: Where
    position: dict[str, float] = field(default_factory=dict)
    intervals: list[Interval] = field(default_factory=list)
    waters: list[Water] = field(default_factory=list)
    tests: list[FieldTest] = field(default_factory=list)
    axes_known: bool = False
    lenient: bool = False
    fault: InputError | None = None
    has_strata: bool = False
    unread_levels: list[float] = field(default_factory=list)

    def locate(self, where: Where, **given: float | None) -> None:
        for name, value in given.items():
            if value is not None and abs(value) > _LIMITS[name]:
                raise where.error(
                    Text(f"{name} of {self.id} is {value:g} m", f"{self.id} 的{_IN_CHINESE[name]}为 {value:g} m"),
                    Text("Check it, and give its unit in the heading.", "请核对，并在表头注明单位。"),
                )
            if value is not None and abs(self.position.setdefault(name, value) - value) > TOLERANCE:
                problem = Text(
                    f"{name} of {self.id} is {value:.12g} here and {self.position[name]:.12g} before",
                    f"{self.id} 的{_IN_CHINESE[name]}在此处为 {value:.12g}，而此前为 {self.position[name]:.12g}",
                )
                raise where.error(
                    problem,
                    Text(
                        "Give each borehole one position and a name of its own.",
                        "每个钻孔应只有一个位置，且孔号不得重复。",
                    ),
                )


class Logs:
    def __init__(self, basis: Basis) -> None:
        self.basis, self.notices = basis, list[Notice]()
        self._logs: dict[str, Log] = {}
        self._ignored = set(basis.get("boreholes.ignore") or ())
        self._named: dict[str, dict[str, None]] = defaultdict(dict)
        self.are_absolute = self.are_relative = False
        """What some table says of its collars' levels."""
        self.has_own_remarks = False
        """Whether a remark in some hole's own row gives a water level."""
        self.high_water: list[Water] = []
        """What notes give for all holes."""
        self.has_unread_high_water = False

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
        known = {_key(hole.id) for hole in holes}
        for key, log in bare.items() if holes else ():
            if key in known and log.fault and log.id not in self._ignored:
                raise log.fault
            if key in known:
                del self._logs[key]
            elif not log.lenient and log.id not in self._ignored:
                otherwise = Text(
                    "Name a borehole of the model, or give its log.", "请填写模型中的钻孔，或给出该孔的分层。"
                )
                raise log.where.error(
                    Text(
                        f"there are field tests of {log.id}, but no such borehole",
                        f"有 {log.id} 的原位测试数据，但没有该钻孔",
                    ),
                    suggestion(log.id, (hole.id for hole in holes), otherwise),
                )
        return [
            replace(hole, tests=_by_depth([*hole.tests, *bare[key].tests])) if (key := _key(hole.id)) in bare else hole
            for hole in holes
        ]

    @contextmanager
    def reading(self, log: Log, *, is_stratum: bool = False) -> Iterator[None]:
        """Keeps an error in one hole's rows with that hole, until it is known how many others are sound."""
        log.has_strata |= is_stratum
        try:
            yield
        except InputError as error:
            log.fault = log.fault or error

    def incline(self, log: Log, degrees: float | None) -> None:
        """Files count from the vertical or from the horizontal, so both 0 and 90 are upright."""
        if degrees is not None and _UPRIGHT < abs(degrees) % 90 < 90 - _UPRIGHT and log.id not in self._ignored:
            self.report("borehole-inclined", f"{log.id} ({degrees:g}°)")

    def finish(self) -> tuple[list[Borehole], list[Notice]]:
        wanted, holes = [log for log in self._logs.values() if log.id not in self._ignored], []
        for log in wanted:
            with self.reading(log, is_stratum=bool(log.intervals)):
                if not log.fault and (hole := self._borehole(log)):
                    holes.append(hole)
        self._report_faults([(log, log.fault) for log in wanted if log.fault], len(holes))
        if wanted and not holes:
            raise InputError(
                wanted[0].where.file,
                Text(
                    "no borehole has both a position (x, y, collar) and layers (layer, bottom_depth)",
                    "没有任何钻孔同时具有位置（X、Y、孔口标高）和分层（层号、层底深度）",
                ),
                Text("Add them, in the same file or in a second one.", "请在同一文件或另一文件中补充。"),
            )
        for code, (en, zh) in _CAUSES.items():
            if names := some(self._named[code]):
                self.notices.append(Notice.of(code, Text(en.format(names), zh.format(names))))
        self.notices += about_odd_collars(holes)
        has_table = "water_level" in {**self.basis.settings, **self.basis.from_model}
        dry = [hole.water_level is None for hole in holes]
        is_open = any(self._named[f"borehole-{each}"] for each in _NO_TABLE)
        is_aside = self.has_own_remarks or bool(self._named["borehole-water-sheet"])
        is_higher = self.has_unread_high_water or self._named["borehole-water-low"] or any(map(self._is_topped, holes))
        if not has_table and ((is_open and all(dry)) or (is_aside and any(dry)) or is_higher):
            en = "The water table is not known: it was not measured, or confined heads, piezometers, remarks or unread sheets may show higher water. Give `water_level` in the basis."
            zh = "潜水位不明：钻孔未量测水位，或承压水头、测压读数、备注及未读取的工作表中可能有更高的水位。请在设计依据中给出 `water_level`。"
            self.notices.append(Notice.of("water-unknown", Text(en, zh), blocking=True))
        return _with_common_states(holes), self.notices

    def _is_topped(self, hole: Borehole) -> bool:
        """Whether a level that is not used stands well above the hole's water."""
        levels = self._logs[_key(hole.id)].unread_levels
        return bool(levels) and (hole.water_level is None or max(levels) > hole.water_level + _SAME_WATER)

    def _report_faults(self, faulty: list[tuple[Log, InputError]], sound: int) -> None:
        """A hole with layers may show the worst ground, so the run cannot pass until it is mended or ignored."""
        strict = [error for log, error in faulty if not log.lenient]
        if faulty and (not sound or len(strict) > _FEW * (sound + len(faulty))):
            raise (strict or [error for _, error in faulty])[0]
        faulty = sorted(faulty, key=lambda each: not each[0].has_strata)
        for log, error in faulty[:_MOST_FAULTS]:
            en = f"Borehole {log.id} is left out. {error.said_in('en')}"
            text = Text(en, f"钻孔 {log.id} 未予采用。{error.said_in('zh')}")
            if blocking := log.has_strata or not log.lenient:
                text = Text.join([text, Text("Or name it in `boreholes.ignore`.", "或将其列入 `boreholes.ignore`。")])
            self.notices.append(Notice.of("borehole-faulty", text, blocking=blocking))
        if names := some((log.id for log, _ in faulty[_MOST_FAULTS:]), 30):
            text = Text(
                f"These boreholes have faults too, and are left out: {names}.", f"以下钻孔同样有误，未予采用：{names}。"
            )
            self.notices.append(Notice.of("borehole-faulty", text))

    def _borehole(self, log: Log) -> Borehole | None:
        absent = ", ".join(name for name in _LIMITS if name not in log.position)
        if absent and log.intervals and not log.lenient:
            zh = "、".join(words for name, words in _IN_CHINESE.items() if name not in log.position)
            raise log.intervals[0].where.error(
                Text(f"borehole {log.id} has layers but no {absent}", f"钻孔 {log.id} 有分层，但缺少{zh}"),
                Text(
                    "Give them under the headings x, y and collar, in its first row or a table of collars, or name it in `boreholes.ignore`.",
                    "请在该孔首行或孔位表的 X、Y、孔口标高各列中给出，或将其列入 `boreholes.ignore`。",
                ),
            )
        if absent or not (strata := self._strata(log, log.position["collar"])):
            self.report("borehole-left-out", log.id)
            return None
        x, y, collar = (log.position[name] for name in _LIMITS)
        tests = _by_depth(log.tests)
        log.waters += self.high_water
        if {each.season for each in log.waters} - {""} == {"low"}:
            self.report("borehole-water-low", log.id)
        water = self._water(log, collar)
        fall = self._fall(log, collar, water)
        return Borehole(log.id, x, y, collar, strata, water, tests, axes_known=log.axes_known, water_fall=fall)

    def _fall(self, log: Log, collar: float, level: float | None) -> float:
        """To the low end of any range that was read like the water table itself, or to the lowest of the seasons."""
        levels = [(each, each.level_under(collar)) for each in log.waters if not each.is_confined]
        alike = {(each.aquifer, each.is_standing) for each, own in levels if own == level}
        by_season = any(each.season for each in log.waters)
        lows = [own - e.fall for e, own in levels if (e.fall or by_season) and (e.aquifer, e.is_standing) in alike]
        if fall := round(level - min(lows), 9) if lows and level is not None else 0.0:
            self.report("borehole-water-range", log.id)
        return fall

    def _water(self, log: Log, collar: float) -> float | None:
        levels = [(water, water.level_under(collar)) for water in log.waters]
        if any(abs(collar - level) + water.fall > DEEPEST for water, level in levels):
            en = f"the water of {log.id} is over {DEEPEST:g} m from its collar"
            raise log.where.error(Text(en, f"{log.id} 的水位距孔口超过 {DEEPEST:g} m"), _CHECK_UNIT)
        if heads := [level for water, level in levels if water.is_confined]:
            self.report("borehole-confined", f"{log.id} ({max(heads):g} m)")
        aquifers: dict[str, list[tuple[bool, float]]] = defaultdict(list)
        for water, level in levels:
            if not water.is_confined:
                aquifers[water.aquifer].append((water.is_standing, level))
        if not (found := [level for own in aquifers.values() for _, level in own]):
            return None
        if max(found) - min(found) > TOLERANCE:
            self.report("borehole-water", log.id)
        tables = {name: max(own)[1] for name, own in aquifers.items()}
        highest = max(tables.values())
        is_piped = tables.get(STANDPIPE, -math.inf) > highest - _OTHER_AQUIFER
        return tables[STANDPIPE] if is_piped and not any(each.season for each in log.waters) else highest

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
                problem = Text(
                    f"the depths of {log.id} do not increase: layer {each.layer} ends at {bottom:g} m after {reached:g} m",
                    f"{log.id} 的深度未递增：第 {each.layer} 层的层底深度为 {bottom:g} m，而上一层已达 {reached:g} m",
                )
                raise each.where.error(
                    problem,
                    Text(
                        "List each hole's layers downward, with bottom_depth below the collar.",
                        "请自上而下列出各孔的土层，层底深度自孔口算起。",
                    ),
                )
            if top > reached:
                self.report("borehole-gap", log.id)
                strata.append(Stratum(UNLOGGED, round(collar - reached, 9), round(collar - top, 9)))
            strata.append(Stratum(each.layer, round(collar - top, 9), round(collar - bottom, 9), each.name, each.state))
            reached = bottom
        return tuple(strata)


def blows_so_far(cell: str) -> str:
    """A test that was stopped, as in >50 or 50/15cm, counts with its blows so far."""
    return re.sub(r"^(\d+)击? ?[/(] ?\d+(\.\d+)? ?[cm]m\)?$", r"\1", cell.lstrip(">≥ "))


def _refuse_doubled(log: Log) -> None:
    """Thicknesses alone add up, so a log that is given twice would reach twice as deep."""
    layers = [(each.layer, each.thickness) for each in log.intervals if each.depth is each.level is each.top is None]
    half = len(layers) // 2
    if half and len(layers) == len(log.intervals) and layers[:half] == layers[half:]:
        raise log.intervals[half].where.error(
            Text(f"the layers of {log.id} are given twice", f"{log.id} 的土层给出了两次"),
            Text("Give them once, or add their bottom_depth.", "请只给出一次，或补充层底深度。"),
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
        raise interval.where.error(
            Text(f"layer {interval.layer} has no bottom_depth", f"第 {interval.layer} 层没有层底深度"),
            Text("Give a number.", "请填写数值。"),
        )
    if max(depths) - min(depths) > 10 * TOLERANCE:
        problem = Text(
            f"the depth, level and thickness of layer {interval.layer} disagree ({min(depths):g} m, {max(depths):g} m deep)",
            f"第 {interval.layer} 层的深度、标高和厚度不一致（层底深度分别为 {min(depths):g} m、{max(depths):g} m）",
        )
        raise interval.where.error(
            problem,
            Text(
                "Correct the one that is wrong, or add the layer missing above it.",
                "请更正有误的一项，或补上其上缺少的土层。",
            ),
        )
    if depths[0] > DEEPEST:
        raise interval.where.error(
            Text(f"a layer ends {depths[0]:g} m deep", f"有一层的层底深度为 {depths[0]:g} m"),
            Text("Check it, and give its unit in the heading.", "请核对，并在表头注明单位。"),
        )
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
