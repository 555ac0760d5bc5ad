"""The rows of an envelope, whose extremes do not act together, as combinations that bound it."""

import re
from dataclasses import replace
from itertools import product

from ifc_io.tables.load_columns import FORCES
from schemas.errors import InputError
from schemas.loads import COMBINATION_KINDS, KIND_TITLES, Load
from schemas.text import Text

UNSIGNED = "spectrum"
"""The extreme of a response spectrum, whose sizes act with either sign."""

Rows = list[tuple[str, Load]]
"""Each of `max`, `min`, `all` or `UNSIGNED` with its forces. Midas's `all` is the larger in size of the first two."""


_ENVELOPE = re.compile(r"(?i)env(elope?|e)?(?![a-z])|包络")
_SIDE = re.compile(r"(?i)(?:(?<![a-z])|(?<=env)|(?<=envelope))(max|min)(?:imum)?(?:(?![a-z])|(?=env))|(最大|最小)值?")
_MIDAS_PREFIX = re.compile(r"(?i)CB[CSR]?(max|min|all)(?![a-z])[ :]*(.+)")
_A_FORCE = re.compile(r"(?i)(?<![a-z])([nmvfhp][xyz]?k?|axial|moment|shear)(?![a-z])|[轴剪]力|弯矩")


def side_in(name: str) -> tuple[str, str] | None:
    """The envelope and its side, of a name such as `SLS_ENV_Min`. `Nmin` and `ENV N min` are real combinations."""
    if found := _MIDAS_PREFIX.fullmatch(name):
        return found[2], found[1]
    if len(sides := list(_SIDE.finditer(name))) != 1:
        return None
    side = sides[0]
    rest = f"{name[: side.start()].rstrip(' _-:([')} {name[side.end() :].lstrip(' _-:)].')}".strip()
    return (rest, side[1] or side[2]) if _ENVELOPE.search(rest) and not _A_FORCE.search(rest) else None


def is_one_sided(rows: Rows) -> bool:
    extremes = {extreme for extreme, _ in rows}
    return UNSIGNED not in extremes and not {"max", "min"} <= extremes


def corners(rows: Rows) -> list[Load]:
    """The extremes of N, each with those of the tilt about either axis."""
    first = rows[0][1]
    name, extremes = first.combination, {extreme for extreme, _ in rows}
    if first.kind not in (*COMBINATION_KINDS, "wind", "earthquake", "temperature", "braking"):
        raise InputError(
            first.place,
            Text(
                f"the {first.kind} case '{name}' is an envelope",
                f"{KIND_TITLES.get(first.kind, first.kind)}工况“{name}”为包络值",
            ),
            Text(
                'Export the combinations that hold it, and give it kind = "ignore" in [[loads.cases]].',
                '请导出包含它的各组合，并在 [[loads.cases]] 中为其指定 kind = "ignore"。',
            ),
        )
    if len(extremes) != len(rows):
        raise InputError(
            rows[-1][1].place,
            Text(f"'{name}' is given twice for one spot", f"“{name}”在同一位置给出了两次"),
            Text(
                "Remove the repeated rows, or give each joint its own x and y.",
                "请删除重复的行，或分别给出各节点的 x、y。",
            ),
        )
    if {"max", "min"} <= extremes:
        rows = [row for row in rows if row[0] != "all"]
    ends = {}
    for key in FORCES:
        values = [getattr(load, key) for _, load in rows]
        values += [-value for value in values] if UNSIGNED in extremes else []
        ends[key] = (min(values), max(values))
    # Hx above the base adds to My; Hy takes from Mx.
    return [
        replace(
            first, combination=f"{name} [N{'-+'[n]} Mx{'-+'[i]} My{'-+'[j]}]", N=ends["N"][n], Mx=ends["Mx"][i],
            Hy=ends["Hy"][1 - i], My=ends["My"][j], Hx=ends["Hx"][j], Mz=max(ends["Mz"], key=abs), enveloped=True,
        )
        for n, i, j in product((0, 1), repeat=3)
    ]  # fmt: skip
