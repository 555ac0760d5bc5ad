"""Levels that the basis seems to give on another datum than the model's: absolute for relative, or the reverse.

The heights here are our own figures.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median

from schemas.basis import Basis
from schemas.ground import Borehole
from schemas.results import Notice
from schemas.text import Text

ABOVE_FLOOR = 0.15
"""A ground floor lies above the ground around it, so a level that is this much higher may be absolute."""
_FAR = 1.0
_NEAR_THE_FLOOR = 1.5
_DEEP = 10.0
_HIGH_WATERS = ("water_level", "flotation.level")
_IF_MEANT = Text(
    "If it is the model's level, give it instead in an override for the foundations that it holds for.",
    "若确为模型标高，请改在 override 中对其适用的基础给出。",
)


@dataclass(frozen=True, slots=True)
class Levels:
    """`lift` turns the model's levels into absolute ones, and is 0 where that is not known.

    `is_under_floor` for a building with its foundations under `floor`. `are_confirmed` if the user has said which datum the logs have.
    """

    floor: float
    lift: float
    is_under_floor: bool
    are_confirmed: bool


def about_stated_levels(basis: Basis, levels: Levels, holes: Sequence[Borehole]) -> list[Notice]:
    """For the levels of the whole site. An override's is taken as meant."""
    stated = {**basis.from_model, **basis.settings}
    readings = [hole.water_level for hole in holes if hole.water_level is not None]
    found = median(readings) if readings else None
    doubts = list(_taken_for_relative(stated, levels.floor, found))
    if levels.is_under_floor:
        doubts += _taken_for_absolute(stated, levels, found, max(hole.collar for hole in holes))
    return [Notice.of("level-doubted", text, blocking=bars) for text, bars in doubts]


def _taken_for_absolute(
    stated: dict[str, float], levels: Levels, found: float | None, collar: float
) -> Iterator[tuple[Text, bool]]:
    """Ground that is too high adds depth and weight, and a low water that is too high adds buoyancy."""
    for name in ("ground_level", "low_water_level", *_HIGH_WATERS):
        if name not in stated or (height := stated[name] - levels.floor) <= ABOVE_FLOOR:
            continue
        level, way_out = stated[name], _IF_MEANT
        if name == "ground_level":
            fits = bool(levels.lift) and abs(height - levels.lift) < min(height, _NEAR_THE_FLOOR)
            bars = fits or (height > _FAR and level > collar + _FAR)
            if not bars and height > _FAR and not levels.are_confirmed:
                bars = True
                way_out = Text(
                    "If it is the model's level, confirm the logs' datum with `site.datum`.",
                    "若确为模型标高，请用 `site.datum` 确认钻孔标高的基准。",
                )
        elif name == "low_water_level":
            bars = found is None or level > found + _FAR
        else:
            # With no other figure for it, the low water is taken at `water_level` too.
            bars = name == "water_level" and height > _FAR and found is None and "low_water_level" not in stated
        if not bars and name != "ground_level" and (height <= _FAR or (found is not None and level <= found + _FAR)):
            continue
        if levels.lift:
            mended = Text(f"write {level - levels.lift:.2f}", f"请改为 {level - levels.lift:.2f}")
        else:
            mended = Text(
                "subtract the absolute level of ±0.000, and give that as `site.datum` if the logs are absolute too",
                "请减去 ±0.000 的绝对标高；钻孔亦为绝对标高时，另用 `site.datum` 给出该值",
            )
        text = Text(
            f"`{name}` = {level:g} m lies {height:.2f} m above the ground floor. It is read in the model's levels: if it is an absolute level, {mended.en}.",
            f"`{name}` = {level:g} m，高出首层地面 {height:.2f} m。该值按模型标高取用：若为绝对标高，{mended.zh}。",
        )
        yield Text.join([text, way_out]) if bars else text, bars


def _taken_for_relative(stated: dict[str, float], floor: float, found: float | None) -> Iterator[tuple[Text, bool]]:
    """In a model at absolute levels, a water level that is measured from the floor leaves the ground dry."""
    expected, margin = (floor, _DEEP) if found is None else (found, _FAR)
    for name in _HIGH_WATERS:
        if (level := stated.get(name)) is None or level > ABOVE_FLOOR or level > expected - margin:
            continue
        if abs(level + floor - expected) < expected - level - _FAR:
            text = Text(
                f"`{name}` = {level:g} m lies {floor - level:.2f} m below the ground floor, which the model has at {floor:g} m. It is read in the model's levels: if it is measured from that floor, write {level + floor:.2f}.",
                f"`{name}` = {level:g} m，低于首层地面（模型标高 {floor:g} m）{floor - level:.2f} m。该值按模型标高取用：若为相对于首层地面的标高，请改为 {level + floor:.2f}。",
            )
            yield Text.join([text, _IF_MEANT]), True
