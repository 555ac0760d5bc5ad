"""Small, varied and ordinary sites from a seed, and the examples as projects.

A new subject is one more function in SUBJECTS. Some sites pass and some fail; each gives all that its checks need.
"""

import json
import random
from functools import cache

import shapely

from ifc_io.project import Inputs, read_project
from tests.omissions.bridges import support
from tests.omissions.pits import pit
from tests.support import EXAMPLES, borehole, load, pad, pile, prism, project, soil

_LAYERS = {
    "fill": ("素填土", "松散", {"gamma": 17.5, "c": 8, "phi": 10, "Es": 3.5, "fak": 70, "e": 0.9, "IL": 0.7, "qsa": 9}),
    "mud": ("淤泥质黏土", "流塑", {"gamma": 17.2, "c": 10, "phi": 8, "Es": 2.4, "fak": 60, "e": 1.3, "IL": 1.3, "qsa": 8, "cu": 20}),
    "crust": ("粉质黏土", "可塑", {"gamma": 18.8, "c": 24, "phi": 16, "Es": 7, "fak": 170, "e": 0.75, "IL": 0.5, "w": 27, "wP": 20, "qsa": 24, "cu": 55}),
    "clay": ("黏土", "硬塑", {"gamma": 19.6, "c": 45, "phi": 18, "Es": 14, "fak": 260, "e": 0.65, "IL": 0.2, "qsa": 38, "cu": 110}),
    "gravel": ("圆砾", "中密", {"gamma": 20.5, "c": 0, "phi": 36, "Es": 35, "fak": 400, "qsa": 60}),
}  # fmt: skip
_PILE_GROUPS = [
    [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    [(-1, -2), (1, -2), (-1, 0), (1, 0), (-1, 2), (1, 2)],
    [(x, y) for x in (-2, 0, 2) for y in (-2, 0, 2)],
]
_BASEMENT = {
    "basement.waterproof": True, "basement.roof": 0.25, "basement.wall_thickness": 0.3,
    "basement.wall_horizontal_diameter": 12, "basement.wall_horizontal_spacing": 150,
    "basement.wall_vertical_diameter": 16, "basement.wall_vertical_spacing": 150,
    "footing.blinding": 0.1, "footing.blinding_margin": 0.1, "footing.blinding_strength": 15,
}  # fmt: skip
_REBOUND = {"rebound.r0": 0.6, "rebound.R0": 0.35, "rebound.r1": 1.2}
_MATERIALS = {"concrete.grade": "C35", "concrete.cover": 0.07, "steel.grade": "HRB400"}


def _ground(rng, *log):
    """Two boreholes through the same layers. `log` is pairs of a layer's type and its usual thickness."""
    soils = []
    for number, (kind, _) in enumerate(log, 1):
        name, state, values = _LAYERS[kind]
        k = rng.uniform(0.85, 1.15)
        values = values | {key: round(k * values[key], 1) for key in ("Es", "fak", "qsa")}
        values |= {"qpa": 6 * values["fak"], "qpk": 12 * values["fak"], "qsk": 2 * values["qsa"], "fa0": values["fak"]}
        values["Ec"] = 4 * values["Es"]
        soils.append(soil(str(number), name, state, **values, m=40 * values["fak"]))
    holes, water = [], rng.choice([1.0, 3.0, 8.0])
    for number, at in enumerate([(-6.0, -5.0), (18.0, 6.0)], 1):
        depths = [thickness * rng.uniform(0.9, 1.1) for _, thickness in log]
        strata = [(str(index + 1), round(sum(depths[: index + 1]), 2)) for index in range(len(log))]
        holes.append(borehole(*strata, id=f"ZK{number}", at=at, water_depth=water))
    return holes, soils


def _loads(rng, name, N, kinds=("characteristic", "quasi_permanent", "basic")):
    moment, push = (round(N * rng.choice([0, 0.02, 0.08]), 1) for _ in range(2))
    factors = {"characteristic": 1.0, "quasi_permanent": 0.85, "basic": 1.35, "seismic": 1.1}
    return [
        load(name, round(k * N), kind, kind[0].upper(), My=k * moment, Mx=0.4 * k * moment, Hx=0.25 * k * push)
        for kind, k in factors.items()
        if kind in kinds
    ]


def _column(name, at, foot):
    return prism(name, "column", shapely.box(at[0] - 0.25, at[1] - 0.25, at[0] + 0.25, at[1] + 0.25), foot, 3.0)


def _building(rng, standard):
    storeys = rng.choice([2, 4, 7])
    return _MATERIALS | {
        "standard": standard, "grade": rng.choice("BC"), "building.structure": "frame", "building.storeys": storeys,
        "building.height": 3.2 * storeys, "seismic.intensity": 6, "seismic.category": "C",
    }  # fmt: skip


def _toml(settings):
    return "\n".join(f"{name} = {json.dumps(value)}" for name, value in settings.items())


def pads(rng):
    """A row of pads under a frame, on firm ground or on a crust over mud."""
    log = rng.choice([[("crust", 6), ("clay", 30)], [("fill", 1), ("crust", 4), ("mud", 5), ("clay", 30)]])
    elements, loads = [], []
    for number in range(rng.choice([2, 3])):
        size, at = (rng.choice([2.0, 2.6]), rng.choice([2.6, 3.2])), (7.0 * number, 0.0)
        height = rng.choice([0.45, 0.7])
        elements += [pad(f"J{number}", size, -1.6, height, at), _column(f"KZ{number}", at, height - 1.6)]
        loads += _loads(rng, f"J{number}", size[0] * size[1] * rng.uniform(90, 210))
    settings = _building(rng, rng.choice(["db33", "db33", "softsoil"])) | {
        "footing.bar_diameter": rng.choice([12, 16]), "footing.bar_spacing": 150, "footing.blinding": 0.1,
        "footing.blinding_margin": 0.1, "footing.blinding_strength": 15,
    }  # fmt: skip
    return project(elements, *_ground(rng, *log), loads, _toml(settings))


def _capped_piles(rng, name, at, d, base, tip):
    step = rng.choice([1.6, 2.1]) * d
    spots = [(step * x, step * y) for x, y in rng.choice(_PILE_GROUPS)]
    size = [2 * max(spot[axis] for spot in spots) + 2.2 * d for axis in (0, 1)]
    piles = [
        pile(f"{name}-{n}", (at[0] + x, at[1] + y), d, base + (0.05 if d < 0.8 else 0.1), tip)
        for n, (x, y) in enumerate(spots)
    ]
    return [pad(name, size, base, 2 * d, at, "pile_cap"), *piles]


def _cage(rng):
    return {
        "piles.method": "bored", "piles.sediment": rng.choice([0.05, 0.2]), "piles.bars": rng.choice([8, 14]),
        "piles.bar_diameter": 18, "piles.cage_length": rng.choice([14, 40]), "piles.anchorage": 0.8,
        "piles.spiral_diameter": 8, "piles.spiral_pitch": 200, "piles.close_spiral": 4.0,
        "footing.bar_diameter": 22, "footing.bar_spacing": 125,
    }  # fmt: skip


def piled(rng):
    """Caps on bored piles under a frame; the wind may pull on them, and the ground may drag."""
    log = rng.choice(
        [[("crust", 3), ("mud", 10), ("clay", 8), ("gravel", 30)], [("fill", 7), ("mud", 9), ("clay", 40)]]
    )
    elements, loads, is_pulled = [], [], rng.random() < 0.4
    for number in range(2):
        name, at = f"CT{number}", (9.0 * number, 0.0)
        group = _capped_piles(rng, name, at, 0.6, -2.0, rng.choice([-24.0, -28.0]))
        elements += [*group, _column(f"KZ{number}", at, -0.8)]
        loads += _loads(rng, name, (len(group) - 1) * rng.uniform(400, 1100))
        if is_pulled:
            pull = (len(group) - 1) * rng.uniform(200, 600)
            loads += [load(name, -pull, "characteristic", "W"), load(name, -1.5 * pull, "basic", "BW")]
    elements.append(pad("LL", (9.0, 0.3), -1.5, 0.7, (4.5, 0.0), "ground_beam"))
    settings = _building(rng, rng.choice(["db33", "db33", "softsoil", "db64"])) | _cage(rng)
    settings |= {"footing.beam_bottom_steel": 1500, "footing.beam_top_steel": 1500}
    if settings["standard"] == "db64":
        settings |= {"piles.method": "enlarged_base", "piles.base": "jetted", "piles.base_diameter": 0.9}
        settings |= {"piles.base_height": 1.0, "piles.H_test": 120}
    settings |= {"piles.RHa": 80, "piles.cap_hook": 0.3, "footing.top_bar_diameter": 18, "footing.top_bar_spacing": 150}
    return project(elements, *_ground(rng, *log), loads, _toml(settings))


def pier(rng):
    """One pier of a small bridge on land, on a footing or on piles."""
    settings = _MATERIALS | {
        "standard": "jtg3363", "bridge.size": "small", "bridge.system": "determinate", "bridge.support": "pier",
        "bridge.permanent_combinations": ["C"],
        "frost.z0": 0.4, "footing.bar_diameter": 20, "footing.bar_spacing": 150,
    }  # fmt: skip
    if rng.random() < 0.5:
        elements, N = [pad("P1", (rng.choice([3.5, 4.5]), 7.0), -3.0, 1.5)], rng.uniform(4000, 9000)
    else:
        elements = _capped_piles(rng, "P1", (0.0, 0.0), 1.0, -2.5, -26.0)
        settings, N = settings | _cage(rng), (len(elements) - 1) * rng.uniform(1200, 3000)
        elements.append(pad("stem", (1.4, 2.4), -0.5, 5.0, kind="pier"))
    ground = _ground(rng, ("crust", 2), ("clay", 16), ("gravel", 40))
    return project(elements, *ground, _loads(rng, "P1", N), _toml(settings))


def _basement(rng, log, elements, forces, more, overrides=""):
    """Its floor is at −4 m. `forces` are the dead load on each column or wall."""
    loads = [
        load(name, round(k * N), kind, kind[0].upper(), Hx=round(0.002 * N) * (kind == "wind"))
        for name, N in forces.items()
        for kind, k in (("dead", 1.0), ("live", 0.15), ("wind", rng.uniform(-0.1, 0.1)))
    ]
    settings = _building(rng, "db33") | more | {
        "building.basements": 1, "flotation.level": rng.choice([-0.2, -0.9]), "flotation.construction_level": -6.0,
        "footing.top_bar_diameter": 22, "footing.top_bar_spacing": 150, "footing.bar_diameter": 25,
        "footing.bar_spacing": 150, "footing.extra_steel": rng.choice([0, 2000]),
    } | _BASEMENT  # fmt: skip
    return project(elements, *_ground(rng, *log), loads, _toml(settings) + overrides)


def raft(rng):
    """A raft under columns and a wall, with a drop under one column, on piles or on the ground."""
    is_piled, bottom = rng.random() < 0.6, rng.choice([-4.6, -5.0])
    kind, drop = "pile_cap" if is_piled else "raft", shapely.box(3.6, 1.2, 6.0, 3.6)
    elements = [
        prism("FB", kind, shapely.box(-1.2, -1.2, 10.8, 6.0), bottom, -4.0),
        prism("ZD", kind, drop, bottom - 0.4, bottom),
    ]
    elements.append(prism("Q", "structural_wall", shapely.box(9.45, 0.0, 9.75, 4.8), -4.0, 0.0))
    spots = {"KZ1": (0.0, 0.0), "KZ2": (0.0, 4.8), "KZ3": (4.8, 2.4)}
    elements += [_column(name, at, -4.0) for name, at in spots.items()]
    for x, y in [(2.4 * i, 2.4 * j) for i in range(5) for j in range(3)] * is_piled:
        head = bottom - 0.4 * drop.intersects(shapely.Point(x, y))
        elements.append(pile(f"ZH-{x:.0f}-{y:.0f}", (x, y), 0.6, head + 0.05, -28.0))
    N = rng.uniform(1200, 2600)
    forces = {"KZ1": N, "KZ2": rng.uniform(0.8, 1.2) * N, "KZ3": 2 * N, "Q": 2 * N}
    log = [("crust", 3), ("mud", 10), ("clay", 8), ("gravel", 30)] if is_piled else [("crust", 7), ("clay", 40)]
    return _basement(rng, log, elements, forces, _cage(rng) | {"piles.RHa": 80} if is_piled else _REBOUND)


def garage(rng):
    """Caps in a waterproof slab, whose piles may hold it down."""
    elements, forces = [prism("防水板", "raft", shapely.box(-2, -2, 9, 8), rng.choice([-4.3, -4.5]), -4.0)], {}
    for number, at in enumerate([(0.0, 0.0), (7.0, 0.0), (0.0, 6.0), (7.0, 6.0)]):
        elements += [pad(f"CT{number}", (3.2, 3.2), -5.0, 1.0, at, "pile_cap"), _column(f"KZ{number}", at, -4.0)]
        elements += [
            pile(f"CT{number}-{n}", (at[0] + x, at[1] + y), 0.6, -4.95, -26.0)
            for n, (x, y) in enumerate(_PILE_GROUPS[0])
        ]
        forces[f"KZ{number}"] = rng.uniform(300, 900)
    log = [("crust", 7), ("mud", 6), ("clay", 8), ("gravel", 30)]
    return _basement(rng, log, elements, forces, _cage(rng) | {"piles.RHa": 80, "piles.cap_hook": 0.3})


SUBJECTS = [pads, piled, pier, raft, garage]

_EXAMPLES = {
    "coastal_building": "building", "hillside_school": "school", "basement_raft": "basement", "loess_hall": "hall",
    "reclaimed_depot": "depot", "river_bridge": "bridge", "city_pit": "pit", "treated_ground": "site",
}  # fmt: skip
EXAMPLE_NAMES = list(_EXAMPLES)


@cache
def site(name):
    """The site of a seed, that of a name such as "pit-3" or "bridge-3", or the example of a name."""
    if isinstance(name, int):
        return SUBJECTS[name % len(SUBJECTS)](random.Random(name))
    if name.startswith("pit-"):
        return pit(int(name[4:])).project()
    if name.startswith("bridge-"):
        return support(int(name[7:])).project()
    folder = EXAMPLES / name

    def files(*names):
        return [folder / each for each in names if (folder / each).exists()]

    tables = files("boreholes.csv", "spt.csv"), next(iter(files("soils.csv")), None), files("loads.csv")
    return read_project(Inputs([folder / f"{_EXAMPLES[name]}.ifc"], *tables, basis=folder / "basis.toml"))[0]
