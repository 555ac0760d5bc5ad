"""The ground that a foundation's checks see once it is treated."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import shapely

from design.checks.common import soils
from design.checks.common.foundations import SPREAD, require_on_ground, rests_on_ground
from design.checks.common.treated_parts import TREATED_PIECES, has_treatment, parts_of
from design.checks.improvement import composite, cushions, methods, zones
from design.checks.improvement.columns import is_weaker_than_designed, value_name
from design.checks.improvement.practice import PRACTICE
from design.checks.improvement.tested import require_like_treatment, tested_value
from design.checks.improvement.tested_columns import AS_BUILT
from design.clauses.outcomes import NotApplicable, OutOfRange
from design.engine.inputs import Threshold
from design.engine.profile import Layer, Profile
from design.engine.site import Site
from design.engine.stated import is_own
from design.engine.working import Working, ground_modifier
from design.standards.jgj79 import composite as jgj79
from schemas.elements import Element
from schemas.ground import Soil
from schemas.solids import XY, Plan
from schemas.text import Text

UNDRAWN_MATTRESS = Threshold(
    "widest gap over columns", 0.65, "m",
    Text("a gap up to this between a base and its columns is mattress and blinding", "基底与桩顶之间不大于此值的间隙按褥垫层及混凝土垫层考虑"),
)  # fmt: skip

NOT_TREATED = Text("It does not stand on treated ground.", "该基础不在处理地基上。")
_NOT_CREDITED = Text(
    "It is checked on natural ground, since `treatment.credit` is false.",
    "`treatment.credit` 为 false，按天然地基验算。",
)
_MARKED = Text(
    "A layer marked ′ is treated ground: its bearing value takes no width correction, and a depth factor of 1.0.",
    "带 ′ 的土层为处理后的地基：承载力不作宽度修正，深度修正系数取 1.0。",
)
_IN_PART = Text(
    "The base is not treated alike all over. Each place under it is checked on its own ground, treated or natural.",
    "基底各处的处理情况不同，分别按处理地基或天然地基验算。",
)
_WEAK_COLUMNS = Text(
    "The columns are too weak for the capacity that the composite value counts on.",
    "桩身强度不足，复合地基承载力不能成立。",
)
_NATURAL_MODULUS = Text("that of the soil replaced, for want of `cushion.Es`", "未给出 `cushion.Es`，取被换填土的模量")
_NO_REFERENCE = Text(
    "For want of the bearing value of the soil between them, the columns do not raise its modulus.",
    "缺少桩间土承载力，压缩模量不予提高。",
)
_NO_MODULUS = Text(
    "A layer with no modulus has none once it is treated: a check that needs one asks for it.",
    "无压缩模量的土层处理后仍无模量，需要时另行询问。",
)
_NO_VALUE = Text(
    "A treated layer with no bearing value of its own is credited only at the top of the treatment, where it is tested.",
    "无天然承载力的土层，仅在位于处理范围顶部时采用试验值。",
)
_NO_GAIN = Text(
    "its natural value: give that of the tested layer above, to count the same gain",
    "取天然值：给出上部试验土层的天然承载力后可按相同增量提高",
)
_SAME_GAIN = Text("the same gain as the tested layer above", "按与上部试验土层相同的增量取值")


def is_credited(w: Working) -> bool:
    if not has_treatment(w.site) or w.element.kind not in SPREAD or not rests_on_ground(w):
        return False
    return w.aside().flag("treatment.credit")


def require_credit(w: Working) -> None:
    """Ends a check of treated ground on a foundation that counts on no treatment."""
    require_on_ground(w)
    if not has_treatment(w.site):
        raise NotApplicable(NOT_TREATED)
    if not w.flag("treatment.credit"):
        raise NotApplicable(_NOT_CREDITED)


def _credited_pieces(site: Site, base: Element) -> list[Plan]:
    if not is_credited(Working(site, base)):
        return []
    pieces = [zones.treated_part(site, base), *(each.plan for each in cushions.pieces_under(site, base))]
    return [each for each in pieces if each is not None and not zones.covers(each, base.shape.outline)]


TREATED_PIECES.append(_credited_pieces)


@ground_modifier(only_if=has_treatment)
def treated_ground(w: Working, profile: Profile, at: XY | None) -> Profile:
    """Applies any treatment of the whole area first, then the columns, then a cushion on top.

    A partly treated base's own ground is that of its treated part. Beside that, only what lies under all of it counts.
    """
    if not is_credited(w):
        return profile
    natural, sets = profile, composite.inclusions_under(w)
    under, has_columns = zones.zones_under(w), bool(sets)
    if parts_of(w.site, w.element):
        w.note(_IN_PART)
    if (part := zones.treated_part(w.site, w.element)) is not None:
        if at is not None and not shapely.dwithin(part, shapely.Point(at), 1e-3):
            under = [zone for zone in under if zones.covers(zones.outline_of(w.aside(zone)), w.element.shape.outline)]
            sets = sets if all(composite.is_under_all(w, kind) for each in sets for kind in each.kinds) else ()
    for zone in under:
        if zones.method_of(w.aside(zone)) not in methods.COLUMNS:
            # Under columns, the project's or the foundation's value is theirs and not that of the ground below them.
            if not has_columns or is_own(w.site, zones.holder(w.aside(zone), "treatment.fak").element, "treatment.fak"):
                profile = _with_zone(w, profile, zone, () if has_columns else (w.element,))
    if sets:
        profile = _with_columns(w, profile, sets)
    if cushion := cushions.cushion_at(w, at):
        profile = _with_cushion(w, profile, cushion)
    if profile is not natural:
        w.note(_MARKED)
    return profile


def _treated(w: Working, soil: Soil, value: float | None, **others: float) -> Soil:
    """Returns a layer as treated. With no bearing value, a check that needs one asks for the natural layer's.

    Weight and shear strength stay the natural soil's, since treatment ends a little beyond the base.
    """
    changed = {"eta_b": 0.0, "eta_d": 1.0, "k1": 0.0, "k2": 1.0, **others}
    if value is not None:
        changed[value_name(w)] = value
    changed["was_weak"] = float(PRACTICE[w.standard].base.is_weak_ground(soil))
    ranges = {name: ends for name, ends in soil.ranges.items() if name not in changed}
    return Soil(
        f"{soil.layer.rstrip('′')}′",
        soil.name or soil.layer,
        soil.state,
        {**soil.values, **changed},
        ranges,
        origin="derived",
    )


def _rewritten(profile: Profile, top: float, bottom: float, change: Callable[[Soil], Soil]) -> Profile:
    """Changes the soil between two levels, except rock and cavities."""
    profile.reach(bottom)
    layers = []
    for layer in profile.between(profile.level, profile.end, top, bottom):
        is_treated = bottom < layer.middle < top and soils.soil_type(layer.soil) not in ("rock", "cavity")
        layers.append(Layer(change(layer.soil), layer.top, layer.bottom) if is_treated else layer)
    return replace(profile, layers=tuple(layers))


def _natural_value(w: Working, soil: Soil) -> float | None:
    return w.aside().soil_optional(soil, value_name(w), if_absent=_NO_VALUE)


def _below_the_test(w: Working, tested: float, top: Soil, soil: Soil) -> float | None:
    """Returns a layer's value under a plate test on the top layer. A weaker layer gains no more than that one did."""
    if soil.layer.rstrip("′") == top.layer.rstrip("′"):
        return tested
    if (own := _natural_value(w, soil)) is None:
        return None
    if own >= tested:
        return tested
    if (above := _natural_value(w, top)) is None:
        return w.given(value_name(w), own, "kPa", "derived", soil.label, _NO_GAIN)
    if own >= above:
        return tested
    return w.given(value_name(w), max(tested - above + own, own), "kPa", "derived", soil.label, _SAME_GAIN)


def _with_zone(w: Working, profile: Profile, zone: Element, holders: tuple[Element, ...]) -> Profile:
    on, base = w.on(zone), w.element.shape
    if zones.levels_of(on)[1] >= base.z_bottom:
        return profile
    top, bottom = zones.levels_under(on, w.element)
    holder = zones.holder(on, "treatment.fak", *holders)
    value = holder.number("treatment.fak")  # No formula estimates it.
    require_like_treatment(holder, "treatment.fak")
    holder = zones.holder(on, "treatment.Es", *holders)
    modulus = (
        tested_value(holder, "treatment.Es") if holders or is_own(w.site, holder.element, "treatment.Es") else None
    )
    others = {} if modulus is None else {"Es": modulus}
    if zones.method_of(on) == "compacted_fill" and (depth_factor := PRACTICE[w.standard].fill_depth_factor):
        others["eta_d"] = depth_factor(w, zone)
    top = base.z_bottom if cushions.reaches(w, top, base.z_bottom) else top
    first, is_replaced = profile.at(min(top, base.z_bottom)).soil, zones.method_of(on) in methods.REPLACING

    def changed(soil: Soil) -> Soil:
        return _treated(w, soil, value if is_replaced else _below_the_test(w, value, first, soil), **others)

    return _rewritten(profile, top, bottom, changed)


def _composite_top(w: Working, heads: float) -> float:
    base = w.element.shape.z_bottom
    drawn = cushions.cushions_under(w, "mattress")
    if heads >= base - 1e-6:
        return base
    reach = drawn[-1].shape.z_bottom - 0.05 if drawn else base - w.threshold(UNDRAWN_MATTRESS)
    return base if heads >= reach - 1e-6 else heads


def _with_columns(w: Working, profile: Profile, sets: tuple[composite.Inclusions, ...]) -> Profile:
    f_spk, heads = composite.base_value(w), min(kind.top for each in sets for kind in each.kinds)
    is_tested = composite.tested(w.aside(), "treatment.fak") is not None
    practice = PRACTICE[w.standard]
    if practice.has_strength_criterion:
        bonded = (e for e in composite.bonded_columns(w) if not is_tested or is_weaker_than_designed(w.aside(), e))
        if not all(composite.column_strength(w.aside(), each).holds for each in bonded):
            w.cannot_pass(OutOfRange(_WEAK_COLUMNS))
    top = _composite_top(w, heads)
    for tip in sorted({each.tip for each in sets}, reverse=True)[: 1 if is_tested else None]:
        present = tuple(each for each in sets if each.tip <= tip)
        value = f_spk if present == sets else _of_some(w, present, composite.soil_value(w))
        stiff_to = tip
        if present[0].first.is_granular:
            stiff_to = max(tip, min(top, heads - practice.stiffened_diameters * present[0].first.section.d))
        for high, low, stiffens in ((top, stiff_to, True), (stiff_to, tip, False)):
            if high > low:
                profile = _rewritten(
                    profile, high, low, partial(_composite_soil, w, present, value, is_tested, stiffens)
                )
        top = tip
    return profile


def _of_some(w: Working, sets: tuple[composite.Inclusions, ...], f_sk: float) -> float:
    """Returns f_spk with some of the columns or in other soil. It loses what failed plates take from that at the heads."""
    share = composite.base_value(w.aside()) / composite.value_before_plates(w.aside())
    return share * composite.composite_value(w, sets, f_sk)


def _layer_value(
    w: Working, sets: tuple[composite.Inclusions, ...], f_spk: float, is_tested: bool, soil: Soil
) -> float | None:
    """Returns f_spk of one layer. It is lower in soil weaker than that at the heads, so a crust hides no mud."""
    first = composite.soil_at_heads(w)
    if is_tested:
        return _below_the_test(w, f_spk, first, soil)
    if soil is first:
        return f_spk
    if (own := _natural_value(w, soil)) is None:
        return None
    if own < (at_heads := _natural_value(w, first) or composite.soil_value(w)):
        return _of_some(w, sets, composite.soil_value(w) * own / at_heads)
    return f_spk


def _composite_soil(
    w: Working, sets: tuple[composite.Inclusions, ...], f_spk: float, is_tested: bool, stiffens: bool, soil: Soil
) -> Soil:
    value, natural = _layer_value(w, sets, f_spk, is_tested, soil), w.soil_optional(soil, "Es", if_absent=_NO_MODULUS)
    if (stated := composite.tested(w, "treatment.Es")) is not None and sets == composite.inclusions_under(w):
        if (share := composite.share_kept(w)) < 1:
            stated = w.given("E_sp", stated * share, "MPa", "derived", why=AS_BUILT)
        return _treated(w, soil, value, Es=stated, zeta=stated / (natural or stated))
    if natural is None or not stiffens:
        return _treated(w, soil, value, zeta=1.0)
    # A bearing check on a tested value need not wait for the reference.
    reference = w.or_assume("zeta", _NO_REFERENCE, partial(PRACTICE[w.standard].modulus_reference, w))
    if reference is None:
        return _treated(w, soil, value, zeta=1.0)
    return _treated(
        w, soil, value, Es=w.run(jgj79.composite_modulus, natural, f_spk, reference), zeta=f_spk / reference
    )


def _least_values(replaced: list[Soil]) -> dict[str, float]:
    """Returns the least Es, c and φ of the soils that a cushion replaces, where all of them have one.

    These are only handed on: the check that uses one reads it from the cushion's layer.
    """
    every = [{**soil.values} for soil in replaced]
    names = [name for name in ("Es", "c", "phi") if every and all(name in values for values in every)]
    return {name: min(values[name] for values in every) for name in names}


def _with_cushion(w: Working, profile: Profile, cushion: cushions.Cushion) -> Profile:
    on, top = w.on(cushion.element), min(w.element.shape.z_bottom, profile.level)
    replaced = [layer.soil for layer in profile.between(top, cushion.bottom)]
    values = _least_values(replaced) | {"gamma": on.number("cushion.gamma"), "theta": cushions.spread_angle(w, cushion)}
    if (modulus := on.optional("cushion.Es")) is not None:
        values["Es"] = modulus
    elif printed := PRACTICE[w.standard].cushion_modulus:
        values["Es"] = w.assume("E_cu", printed.value, "MPa", printed.why)
    elif "Es" in values:
        w.assume("Es", values["Es"], "MPa", _NATURAL_MODULUS, cushion.element.placed_label)
    values["was_weak"] = float(any(map(PRACTICE[w.standard].base.is_weak_ground, replaced)))
    soil = _treated(w, Soil(cushion.element.label, "cushion", values=values), cushions.bearing_value(on))
    layers = profile.between(profile.level, top), profile.between(cushion.bottom, profile.end)
    return replace(profile, layers=(*layers[0], Layer(soil, top, cushion.bottom), *layers[1]))
