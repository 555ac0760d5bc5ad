"""The proposals of a first design, which tell what is to be built and not how the search got there."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from design.engine.site import Site
from design.sizing.first.seeds import Seed
from design.sizing.first.ties import WIDTH, Tie
from design.sizing.proposals import number, utilisation_of
from geometry.plane import enclosing_box
from geometry.runs import run_of
from geometry.shapes import break_levels
from schemas.elements import Element
from schemas.project import Project
from schemas.results import Proposal, Results, Sizing, worst
from schemas.text import Text, some

_FORMS = {
    "cap": Text("cap", "承台"),
    "pad": Text("pad", "独立基础"),
    "combined": Text("combined pad", "联合基础"),
    "strip": Text("strip", "条形基础"),
    "raft": Text("raft", "筏板基础"),
}


def with_new_foundations(
    sizing: Sizing, seeds: list[Seed], ties: Sequence[Tie], built: Project, proof: Results
) -> Sizing:
    """`built` and `proof` are the proposed files, read and checked."""
    site, names = Site(built), {each.name for each in seeds}
    sized = {each.name: each for each in sizing.proposals if each.purpose == "none"}
    bases = {e.name: (e, each) for each in site.of_kind("footing", "raft", "pile_cap") for e in each.modelled}
    results = {each.global_id: each for each in proof.elements}
    types: dict[Hashable, str] = {}
    new = []
    for seed in (each for each in seeds if each.name in bases):
        base, whole = bases[seed.name]
        piles = [each for each in site.piles_of(whole) if base.shape.outline.intersects(each.shape.outline)]
        sizes = _sizes(site, base, piles)
        form = (round(base.shape.plan_area, 2), *(value for name, value in sizes.items() if name != "base_level_m"))
        label = types.setdefault(form, f"F{len(types) + 1}")
        volume = round(sum(each.shape.volume for each in (base, *piles)), 2)
        checks = [
            check for each in (base, *piles) if each.global_id in results for check in results[each.global_id].checks
        ]
        status, blocked = worst(check.status for check in checks) if checks else "not_checked", sized.get(seed.name)
        parts = [*_in_words(seed, base, sizes, volume), Text(f"Type {label}.", f"类型 {label}。")]
        unmet = next((each for each in checks if each.status == status != "pass"), None)
        if blocked and status == "fail":
            parts += [Text(blocked.message, blocked.message_zh), *filter(None, [seed.why_no_piles])]
        elif unmet:
            parts.append(Text(f"{unmet.id} is not met. {unmet.message}", f"{unmet.id} 未满足。{unmet.message_zh}"))
        text, fails = Text.join(parts), status == "fail"
        new.append(
            Proposal(
                base.global_id, base.name, "none" if fails else "fix", text.en, text.zh, status,
                {name: (0, value) for name, value in sizes.items()}, volume, label, utilisation_of(checks),
                (blocked.blocked_by if blocked else unmet.id if unmet else None) if fails else None,
                tuple(each.global_id for each in (*seed.stems.elements, *piles)),
                tuple((round(e.shape.centroid[0], 3), round(e.shape.centroid[1], 3)) for e in piles),
            )
        )  # fmt: skip
    new += _of_ties(ties, built, proof)
    names |= {each.addition.element.name for each in ties}.difference(sized)
    proposals = [*new, *(each for each in sizing.proposals if each.name not in names)]
    return replace(sizing, proposals=tuple(sorted(proposals, key=lambda e: ("none", "fix", "saving").index(e.purpose))))


def _of_ties(ties: Sequence[Tie], built: Project, proof: Results) -> Iterator[Proposal]:
    names = {each.addition.element.name for each in ties}
    if not (beams := [each for each in built.elements if each.name in names]):
        return
    checks = [check for each in proof.elements if each.name in names for check in each.checks]
    volume, count = round(sum(each.shape.volume for each in beams), 2), len(beams)
    depths = ", ".join(map(number, sorted({round(each.shape.height, 3) for each in beams})))
    text = Text(
        f"{count} new tie beam{'s' * (count > 1)} between the caps, {WIDTH:g} m wide and {depths} m deep (+{volume:g} m³).",
        f"承台间新设 {count} 根连系梁，宽 {WIDTH:g} m，高 {depths} m（+{volume:g} m³）。",
    )
    if steel := max(each.steel for each in ties):
        M, T = max(each.moment for each in ties), max(each.pull for each in ties)
        en = f"They take the moments of the caps on one or two piles: up to {M:.0f} kN·m, with at least {steel:g} mm² at each face of the most loaded. Their steel allows for a tenth of the heavier column's load as a pull, up to {T:.0f} kN; the checks use each combination's column shear. Any walls on them are left out."
        zh = f"单桩、两桩承台的弯矩由连系梁承担：弯矩最大 {M:.0f} kN·m，受力最大者上下纵筋各不少于 {steel:g} mm²。配筋按较大柱轴力的 1/10 预估拉力，最大 {T:.0f} kN；验算时拉力取各组合的柱底剪力。未计梁上墙体荷载。"
        text = Text.join([text, Text(en, zh)])
    yield Proposal(
        beams[0].global_id, beams[0].name, "fix", text.en, text.zh,
        worst(check.status for check in checks) if checks else "pass", concrete_m3=volume,
        members=tuple(each.global_id for each in beams[1:]),
    )  # fmt: skip


def _sizes(site: Site, base: Element, piles: list[Element]) -> dict[str, float]:
    """Strips that meet have the length of them all."""
    shape, box = base.shape, enclosing_box(base.shape.outline)
    is_compact = base.kind == "raft" or shape.plan_area > 0.6 * box.length * box.width
    length, width = (box.length, box.width) if is_compact else run_of(shape.outline)
    sizes = {"length_m": length, "width_m": width, "thickness_m": break_levels(shape.solids)[1] - shape.z_bottom}
    sizes["base_level_m"] = shape.z_bottom
    if piles:
        sizes["pile_diameter_m"] = site.shaft(piles[0]).d
        sizes["pile_length_m"] = shape.z_bottom - min(each.shape.z_bottom for each in piles)
    return {name: round(float(value), 3) for name, value in sizes.items()} | (
        {"pile_count": len(piles)} if piles else {}
    )


def _in_words(seed: Seed, base: Element, sizes: dict[str, float], volume: float) -> Iterator[Text]:
    what = _FORMS[seed.form]
    under, level = some(each.label for each in seed.stems.elements), number(sizes["base_level_m"])
    body = " × ".join(number(sizes[name]) for name in ("length_m", "width_m", "thickness_m"))
    if sizes.get("pile_count") == 3:
        what = Text("three-pile cap", "三桩承台")
    on = Text.same("")
    if count := sizes.get("pile_count"):
        d, length = number(sizes["pile_diameter_m"]), number(sizes["pile_length_m"])
        on = Text(
            f", on {count} pile{'s' * (count > 1)} of {d} m, {length} m long",
            f"，{count} 根桩，桩径 {d} m，桩长 {length} m",
        )
    yield Text(
        f"New {what.en} under {under}: {body} m with its base at {level} m{on.en} (+{volume:g} m³).",
        f"在 {under} 下新设{what.zh}：{body} m，基底标高 {level} m{on.zh}（+{volume:g} m³）。",
    )
