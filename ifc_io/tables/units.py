"""Units as headings write them: kN·m, tonf-m, KPa, g/cm3, 10-6cm/s."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

GRAVITY = 9.80665
DESIGN_GRAVITY = 10.0
"""Turns a density into a unit weight, in step with water at 10 kN/m³."""

Dimension = tuple[int, ...]
_FORCE, _LENGTH, _TIME, _MASS, _ANGLE = (tuple(int(at == axis) for at in range(5)) for axis in range(5))
_PRESSURE: Dimension = (1, -2, 0, 0, 0)
_NONE: Dimension = (0, 0, 0, 0, 0)
_POUND = 4.4482216152605

_NAMED: dict[Dimension, dict[str, float]] = {
    _FORCE: {"n 牛": 1, "kn 千牛": 1e3, "mn": 1e6, "kgf": GRAVITY, "tf tonf": 1e3 * GRAVITY, "lb lbf lbs": _POUND,
             "kip kips": 1e3 * _POUND},
    _LENGTH: {"m 米 延米 metre metres meter meters": 1, "cm 厘米": 0.01, "mm 毫米": 1e-3, "km": 1e3,
              "in inch": 0.0254, "ft feet": 0.3048},
    _TIME: {"s sec 秒": 1, "min 分钟": 60, "h hr 小时": 3600, "d day days 天": 86400, "yr year 年": 365 * 86400},
    _MASS: {"g": 1e-3, "kg": 1, "t ton tons tonne tonnes 吨": 1e3},
    _ANGLE: {"° 度 deg degree degrees": 1, "rad": 180 / math.pi},
    _PRESSURE: {"pa": 1, "kpa 千帕": 1e3, "mpa 兆帕": 1e6, "gpa": 1e9, "bar": 1e5, "psi": _POUND / 0.0254**2,
                "ksi": 1e3 * _POUND / 0.0254**2, "psf": _POUND / 0.3048**2, "ksf": 1e3 * _POUND / 0.3048**2},
    (1, -3, 0, 0, 0): {"pcf": _POUND / 0.3048**3},
    (1, -1, 0, 0, 0): {"plf": _POUND / 0.3048, "klf": 1e3 * _POUND / 0.3048},
    _NONE: {"%": 0.01, "‰": 1e-3, "击 blows": 1},
}  # fmt: skip
_ATOMS = {
    name: (size, dimension) for dimension, of in _NAMED.items() for names, size in of.items() for name in names.split()
}
_NAMES = "|".join(sorted(_ATOMS, key=len, reverse=True))
_FACTOR = re.compile(rf"([/·.*×\- ]*)({_NAMES})\^?(-?[1-4])?")
BELOW_GROUND = re.compile(r"(?i)\b(m|ft) ?(bg[ls]|below ground( level)?)$")
ABOVE_DATUM = re.compile(r"(?i)\b(m|ft) ?(a?od|pd|ahd|a?msl|asl)$")
"""A length may say whether it is a depth or a level."""
_MULTIPLIER = re.compile(r"[×x*]? ?(?:10\^?|1?e)(-\d{1,2}|(?<=[\^e])\d)|1(?=/)")


class Unit(NamedTuple):
    size: float
    dimension: Dimension


@lru_cache(maxsize=1024)
def parse_unit(written: str) -> Unit | None:
    text = unicodedata.normalize("NFKC", re.sub("[º˚]", "°", written)).casefold().strip()
    text = re.sub("[•∙⋅・]", "·", re.sub("[−–]", "-", re.sub(r"[()]|(?<=击)/30cm|(?<=blows)/30(cm|0mm)", "", text)))
    text = re.sub(r"\b([kmg]) (?=pa)|\b(k) (?=n)", r"\1\2", text)
    text = ABOVE_DATUM.sub(r"\1", BELOW_GROUND.sub(r"\1", text.replace(" per ", "/")))
    size, dimension, at, sign = 1.0, _NONE, 0, 1
    if multiplier := _MULTIPLIER.match(text):
        size, at = 10.0 ** int(multiplier[1] or 0), multiplier.end()
    # Beside feet or inches, a ton is not the metric one.
    if not text[at:] or len(text) > 30 or re.search(r"tons?\b.*(ft|feet|in)", text):
        return None
    for count in range(3):
        if not (found := _FACTOR.match(text, at)) or (count == at == 0 and found[1]):
            return None
        sign = -1 if "/" in found[1] else sign
        (atom, of), power, at = _ATOMS[found[2]], sign * int(found[3] or 1), found.end()
        size, dimension = size * atom**power, tuple(a + power * b for a, b in zip(dimension, of, strict=True))
        if at == len(text):
            return Unit(size, dimension)
    return None


@lru_cache(maxsize=1024)
def factor(written: str, wanted: str) -> float | None:
    """What turns a number in one unit into the other; None if they measure different things. No unit is `wanted`."""
    if not written or written == wanted:
        return 1.0
    source, target = parse_unit(written), parse_unit(wanted) if wanted else Unit(1.0, _NONE)
    if source is None or target is None:
        return None
    force, length, time, mass, angle = source.dimension
    if source.dimension == target.dimension:
        return float(f"{source.size / target.size:.14g}")
    if mass == 1 and (force + 1, length, time, 0, angle) == target.dimension:
        return float(f"{source.size * (DESIGN_GRAVITY if length == -3 else GRAVITY) / target.size:.14g}")
    return None
