"""What a signer must know besides the checks: the conclusion, the gaps, and all that was assumed."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from design.engine import catalogue
from schemas.results import Given, Notice, Results, Status
from schemas.text import some
from service.reports import decisions
from service.reports.book import cells
from service.reports.book.document import Block, Column, Content, Grid, Inline, Paragraph, Verdict
from service.reports.digest import Digest
from service.reports.findings import WAITING, is_missing, overridden_scope, site_verdict
from service.reports.wording import EVIDENCE, SOURCES, SOURCES_EXPLAINED, STATUSES, Wording, ratio

_NOT_COVERED = ("left-out", "not-covered", "not-described", "record-unused", "pit-")
"""How the codes begin of notices that bar no pass, and yet tell of something that was not checked."""
_MOST_OF_A_CODE = 30
_MOST_VALUES = 6
_MOST_PROPOSALS = 300


def counted(counts: Counter[Status], wording: Wording) -> str:
    """As in "2 fail, 60 pass"."""
    present = [status for status in STATUSES if counts[status]]
    return wording(", ", "，").join(
        wording(
            f"{counts[status]:,} {wording.status(status).lower()}", f"{wording.status(status)} {counts[status]:,} 个"
        )
        for status in present
    )


def conclusion(results: Results, wording: Wording) -> tuple[Inline, ...]:
    total, checks = len(results.elements), sum(len(each.checks) for each in results.subjects)
    tally = counted(Counter(element.status for element in results.elements), wording)
    text = wording(f"Elements: {total:,}", f"构件共 {total:,} 个")
    text += wording(f" ({tally})", f"（{tally}）") if tally else ""
    text += wording(f". Checks: {checks:,}.", f"，验算共 {checks:,} 项。")
    if site := site_verdict(results, wording):
        text += wording(" ", "") + site
    if any(notice.blocking for notice in results.notices):
        text += wording(" Some input could not be checked.", "部分输入未能验算。")
    if results.scope.families_left_out:
        scope = wording.comma.join(wording.family(name) for name in results.scope.families)
        text += wording(f" The scope is limited to: {scope.lower()}.", f"验算范围仅限：{scope}。")
    if overridden := overridden_scope(results, wording):
        text += wording(" ", "") + overridden
    if left := decisions.what_is_left(results, wording):
        text += wording(" ", "") + left
    return Verdict(results.status), "\u2002", text


def _is_gap(notice: Notice) -> bool:
    return is_missing(notice) or notice.code.startswith(_NOT_COVERED)


def _listed(notices: list[Notice], wording: Wording) -> Iterator[Block]:
    rows: list[list[Content]] = []
    counts = Counter(notice.code for notice in notices)
    seen: Counter[str] = Counter()
    for notice in notices:
        seen[notice.code] += 1
        if seen[notice.code] <= _MOST_OF_A_CODE or notice.code in WAITING:
            rows.append(
                [
                    str(len(rows) + 1),
                    cells.with_symbols(wording.message(notice))
                    if notice.code in (*WAITING, "load-factors-assumed")
                    else wording.message(notice),
                ]
            )
        elif seen[notice.code] == _MOST_OF_A_CODE + 1:
            more = counts[notice.code] - _MOST_OF_A_CODE
            rows.append(
                ["", wording(f"… and {more:,} like it in results.json.", f"… 另有同类 {more:,} 条，见 results.json。")]
            )
    if rows:
        yield Grid([Column("", "right"), Column("")], rows)


def gaps(results: Results, wording: Wording) -> Iterator[Block]:
    yield from _listed([notice for notice in results.notices if _is_gap(notice)], wording)
    if results.scope.families_left_out:
        names = wording.comma.join(wording.family(name) for name in results.scope.families_left_out)
        yield Paragraph(
            wording(f"Left out by the basis: {names.lower()}.", f"设计依据未列入验算范围：{names}。"), "small"
        )
    if overridden := overridden_scope(results, wording):
        yield Paragraph(overridden, "small")


def notices(results: Results, wording: Wording) -> Iterator[Block]:
    return _listed([notice for notice in results.notices if not _is_gap(notice)], wording)


def _with_owners(results: Results, wording: Wording) -> list[Given]:
    """A derived value that names no owner belongs to each element in whose working it stands. Piles yield to caps."""
    owners: dict[Given, dict[str, None]] = {
        each: {} for each in results.assumed if each.origin == "derived" and not each.of
    }
    names, of_caps = {each.name for each in owners}, set[Given]()
    for element in sorted(results.subjects, key=lambda each: bool(each.cap)) if owners else ():
        for given in (each for trace in element.traces for each in trace.inputs if each.name in names):
            if (own := owners.get(given)) is not None and not (element.cap and given in of_caps):
                of_caps.update([] if element.cap else [given])
                own[wording.marked(element.global_id, wording.element(element))] = None
    return [replace(given, of=of) for given in results.assumed for of in owners.get(given) or [given.of]]


def assumed(results: Results, wording: Wording, *, only_derived: bool = False) -> Iterator[Block]:
    """A value that differs from element to element is given as a range. Derived values are those that analyses gave."""
    alike: dict[tuple[str, str, str], list[Given]] = defaultdict(list)
    for given in _with_owners(results, wording):
        if not given.is_absent and (given.origin == "derived" or not only_derived):
            alike[given.name, given.unit, wording.origin(given)].append(given)
    rows: list[list[Content]] = []
    for (_, unit, origin), listed in alike.items():
        numbers = [each.value for each in listed if not isinstance(each.value, str | bool)]
        owners = list(dict.fromkeys(each.of for each in listed))
        if len(listed) <= _MOST_VALUES or len(owners) == len(listed) <= 5 * _MOST_VALUES:
            rows += [[*cells.given_row(each, wording)[:3], origin] for each in listed]
            continue
        values = some(dict.fromkeys(map(wording.given_value, listed)), _MOST_VALUES)
        if len(numbers) == len(listed):
            values = " … ".join(dict.fromkeys(wording.value(end) for end in (min(numbers), max(numbers))))
        rows.append(
            [
                cells.quantity(wording.given(listed[0])),
                some(map(wording.label, filter(None, owners))),
                cells.with_unit(values, unit),
                origin,
            ]
        )
    if rows:
        headings = wording("Input,Of,Value,Origin", "参数,所属,取值,来源").split(",")
        yield Grid([Column(text) for text in headings], rows)


def doubtful(digest: Digest, wording: Wording) -> Iterator[Block]:
    """The formulas that were not read in the chosen standard's own text, the recalled ones first."""
    used = sorted(map(catalogue.clause, digest.clauses_used), key=lambda each: each.evidence != "recall")
    rows = [
        [wording.reference(each.id), *map(wording.say, (each.title, SOURCES[each.source], EVIDENCE[each.evidence]))]
        for each in used
        if each.source != "printed" or each.evidence == "recall"
    ]
    if rows:
        yield Paragraph(wording.say(SOURCES_EXPLAINED), "lead")
        headings = wording("Clause,Subject,Source,Compared with", "条文,内容,性质,核对依据").split(",")
        yield Grid([Column(text) for text in headings], rows)


def proposals(results: Results, wording: Wording) -> Iterator[Block]:
    """What `ifcground size` suggests. The checks are those of the model as it stands."""
    if not (sizing := results.sizing):
        return
    concrete = sum(each.concrete_m3 for each in sizing.proposals)
    amount = f"{concrete:+.1f} m³".replace("-", "−")
    lead = wording(
        f"The checks are of the model as it stands. With every proposal applied, concrete changes by {amount} and the result is: ",
        f"各项验算均针对现有模型。全部建议采纳后，混凝土用量变化 {amount}，验算结论为：",
    )
    yield Paragraph((lead, Verdict(sizing.status)), "lead")
    rows: list[list[Content]] = [
        [
            wording.element(each),
            wording.message(each),
            f"{each.concrete_m3:+.2f}".replace("-", "−"),
            ratio(each.utilisation),
            Verdict(each.status),
        ]
        for each in sizing.proposals[:_MOST_PROPOSALS]
    ]
    columns = [Column(wording("Element", "构件")), Column(wording("Proposal", "调整建议"))]
    columns += [Column(wording("Concrete m³", "混凝土 m³"), "right")]
    columns += [
        Column(wording("Ratio after", "调整后比值"), "right"),
        Column(wording("Result after", "调整后结论"), "center"),
    ]
    if rows:
        yield Grid(columns, rows)
    if (more := len(sizing.proposals) - _MOST_PROPOSALS) > 0:
        yield Paragraph(
            wording(f"… and {more:,} more in results.xlsx.", f"… 另有 {more:,} 条，见 results.xlsx。"), "small"
        )
