"""A group's section of an appendix: the governing workings that the main text lacks, its rules, and every member."""

from collections import Counter
from collections.abc import Iterator

from design.clauses.display import worked
from design.clauses.notation import filled
from design.engine import catalogue
from schemas.results import Analysis, Check, ElementResult
from schemas.text import Text, some
from service.reports.book import cells, findings, ground
from service.reports.book.chapters import is_plain_rule
from service.reports.book.comparison import side_by_side, values_once
from service.reports.book.document import (
    Block,
    Break,
    Column,
    Content,
    Grid,
    Inline,
    Paragraph,
    Styled,
    Verdict,
)
from service.reports.book.groups import Group, size_of
from service.reports.book.workings import Workings
from service.reports.digest import Tally, fullness, gravity, tallies
from service.reports.layout import Layout
from service.reports.wording import MARKS, printed, ratio, standard_of

_MOST_PARTS = 4
_MOST_PART_ROWS = 200
_MOST_FULL_ROWS = 80
_MOST_VALUES = 3
_IN_A_ROW = 4


def _is_pointer(note: Text) -> bool:
    """It names the element that shows the workings, and so belongs to no one check."""
    return note.en.startswith(("It is checked as part of ", "The working of section "))


def _is_worked_on_another(of: Check | Analysis) -> bool:
    """What passes for a whole body is worked on its first member, and its other members need only the note."""
    is_settled = isinstance(of, Analysis) or of.status == "pass"
    return is_settled and not of.working.steps and any(map(_is_pointer, of.working.notes))


class GroupSection:
    def __init__(self, layout: Layout, group: Group, workings: Workings) -> None:
        self.layout, self.group, self.workings = layout, group, workings
        self.results, self.identities = layout.results, layout.digest.identities
        self._noted: set[Text] = set()
        self.outline, self.wording = workings.outline, workings.wording
        parts = {check.part for member in group.members for check in member.checks}
        self.has_many_parts = len(parts - {None}) > _MOST_PARTS
        self.tallies = tallies(group.members, by_part=not self.has_many_parts)

    def blocks(self) -> Iterator[Block]:
        group, outline, wording = self.group, self.outline, self.wording
        yield outline.heading(2, group.title)
        tally = findings.counted(Counter(member.status for member in group.members), wording)
        if len(group.members) > 1:
            text = wording(
                f"{len(group.members):,} elements: {tally}.", f"本组共 {len(group.members):,} 个构件：{tally}。"
            )
            yield Paragraph(text)
        yield from self._governing()
        made = [
            tally for tally in self.tallies if tally.worst.status != "not_checked" or tally.worst.demand is not None
        ]
        made = [tally for tally in made if not _is_worked_on_another(tally.worst)]
        in_full, rules = (
            [each for each in made if not is_plain_rule(each.worst)],
            [each for each in made if is_plain_rule(each.worst)],
        )
        yield from self._calculations(in_full)
        if rules:
            yield outline.heading(3, wording("Detailing and other rules", "构造要求及其他规定"))
            yield self._rules(rules)
        if len(group.members) > 1:
            yield outline.heading(3, wording("Every element", "各构件验算结果"))
            yield from self._members()
        yield from self._parts()
        yield from self._other_notes()

    def _governing(self) -> Iterator[Block]:
        """The governing element's main values and loads."""
        element, wording, results = self.group.governing, self.wording, self.results
        name = wording.element(element)
        values: list[Inline] = []
        for key, value in values_once(element).items():
            if key.endswith("_combination"):
                continue
            named = wording.reported(key)
            text = cells.with_unit(wording.value(value, 4), named.unit)
            if combination := element.values.get(f"{key.rpartition('_')[0]}_combination"):
                text += wording(f" ({combination})", f"（{wording.label(str(combination))}）")
            values += [wording("; ", "； "), *cells.quantity(named), f"\u00a0=\u00a0{text}"]
        if compared := side_by_side(element, wording):
            yield compared
        elif values:
            yield Paragraph((Styled(name + wording(": ", "："), "strong"), *values[1:]))
        cap = self.layout.carrier(element)
        if cap is element and cap.loads and not ground.are_loads_listed(results):
            yield ground.load_table(
                [cap], wording, wording(f"Loads on {wording.element(cap)}", f"{wording.element(cap)} 的荷载")
            )

    def _calculations(self, in_full: list[Tally]) -> Iterator[Block]:
        """Each analysis is shown for the gravest element that has it, and for the parts that govern a check."""
        owners: dict[str, ElementResult] = {}
        fullest: dict[tuple[str, str | None], tuple[ElementResult, Analysis]] = {}
        governing = {tally.worst.part for tally in in_full}
        for member in sorted(self.group.members, key=gravity, reverse=True):
            for analysis in member.analyses:
                key = (analysis.id, analysis.part)
                if key not in fullest:
                    if owners.setdefault(analysis.id, member) is member or (
                        analysis.part and analysis.part in governing
                    ):
                        fullest[key] = member, analysis
                elif analysis.part and fullness(analysis.working) > fullness(fullest[key][1].working):
                    fullest[key] = member, analysis
        shown = [pair for pair in fullest.values() if fullness(pair[1].working) or pair[1].working.notes]
        shown = [pair for pair in shown if not _is_worked_on_another(pair[1])]
        pairs: list[tuple[ElementResult, Check | Analysis]] = [*shown]
        pairs += [(tally.element, tally.worst) for tally in in_full]
        for member, of in pairs:
            self._noted.update(of.working.notes)
            if not self.workings.number_of(of):
                yield from self.workings.working(member, of)

    def _rules(self, rules: list[Tally]) -> Grid:
        wording = self.wording
        rows: list[list[Content]] = []
        for tally in rules:
            check = tally.worst
            layout, values = worked(catalogue.clause(check.id), check.working.steps[0])
            lines: list[Inline] = []
            for form in layout.forms:
                unit = cells.with_unit("", form.unit)
                for part in (form.formula, form.numbers):
                    lines += [filled(part.math, values), Break()] if part.plain else []
                lines += [Styled(wording("Found: ", "实际："), "faint")] if check.demand is None else []
                lines += [filled(form.result.math, values), unit, Break()]
            compared = {name for test in getattr(catalogue.clause(check.id), "tests", ()) for name in test.names}
            terms = [wording.given(given) for given in check.working.inputs if given.name in compared]
            for named in (each for each in terms if each.symbol and each.title):
                lines += [named.symbol or "", Styled(f" {named.title}\u2002", "faint")]
            name = wording.element(tally.element, check.part)
            lines = lines[:-1] if isinstance(lines[-1], Break) else lines
            rows.append([cells.clause_cell(check, wording), tuple(lines), name, Verdict(check.status)])
        headings = wording("Rule,Requirement,Governing,Result", "项目,要求与实际,控制构件,结论").split(",")
        return Grid([Column(text) for text in headings], rows)

    def _members(self) -> Iterator[Block]:
        """A large group gives full rows to its gravest members only, and a name and ratio to the others."""
        wording, members = self.wording, self.group.members
        if len(members) <= _MOST_FULL_ROWS:
            yield self._full_rows(members)
            return
        gravest = sorted(members, key=gravity, reverse=True)[: _MOST_FULL_ROWS // 2]
        yield self._full_rows(gravest, wording(f"The {len(gravest)} gravest", f"最不利的 {len(gravest)} 个构件"))
        shown = {id(member) for member in gravest}
        alike: dict[tuple[str, str, str], list[ElementResult]] = {}
        for member in members:
            if id(member) not in shown:
                under = self.identities.cap(member) or member
                alike.setdefault((self.identities.key(under), wording.element(under), member.status), []).append(member)
        entries: list[tuple[Content, Content]] = []
        for (_, owner, status), listed in alike.items():
            worst = max(listed, key=gravity)
            name = wording.element(worst) if len(listed) == 1 else f"{owner} ×{len(listed)}"
            mark = f"{ratio(worst.utilisation)} {MARKS[worst.status]}"
            entries.append((name, mark if status == "pass" else Styled(mark, "strong")))
        columns = [Column(wording("Element", "构件")), Column(wording("Ratio", "比值"), "right")] * _IN_A_ROW
        padded = [*entries, *[("", "")] * (-len(entries) % _IN_A_ROW)]
        rows = [[cell for entry in batch for cell in entry] for batch in ground.batches(padded, _IN_A_ROW)]
        yield Grid(columns, rows, wording("The others", "其余构件"))
        key = wording("; ", "；").join(f"{mark} {wording.status(status).lower()}" for status, mark in MARKS.items())
        if len(entries) < len(members) - len(gravest):
            key += wording(
                ". CT-1 ×4 stands for four piles under CT-1, with the greatest ratio",
                "。“CT-1 ×4”指 CT-1 下的 4 根桩，比值取最大者",
            )
        yield Paragraph(key + wording(". results.xlsx has every check.", "。各项验算详见 results.xlsx。"), "small")

    def _full_rows(self, members: list[ElementResult], caption: str = "") -> Grid:
        """Members with equal results share a row. The values shown are those that differ, if any do."""
        wording, is_mixed = self.wording, len({size_of(member) for member in members}) > 1
        found: dict[str, set[float]] = {}
        is_compared = len({standard_of(key)[0] for key in members[0].values} - {""}) > 1
        for key, value in (
            pair for member in members for pair in (member.values if is_compared else values_once(member)).items()
        ):
            if type(value) is float and (not is_compared or standard_of(key)[0]):
                found.setdefault(key, set()).add(round(value, 6))
        keys = sorted(found, key=lambda key: len(found[key]) == 1)[: _MOST_VALUES - is_mixed]
        alike: dict[tuple[Content, ...], list[str]] = {}
        for member in members:
            values = [wording.value(member.values[key], 4) if key in member.values else "–" for key in keys]
            check = max(
                (each for each in member.checks if each.id == member.governing_check), key=gravity, default=None
            )
            governing = (
                (printed(check.id).partition(":")[2] or wording.title(check.id), cells.sides(check)) if check else "––"
            )
            row = (
                *[size_of(member)][:is_mixed],
                *values,
                *governing,
                ratio(member.utilisation),
                Verdict(member.status),
            )
            alike.setdefault(row, []).append(wording.element(member))
        columns = [Column(wording("Element", "构件")), *[Column(wording("Plan size", "平面尺寸"))][:is_mixed]]
        columns += [Column(cells.heading(wording.reported(key)), "right") for key in keys]
        columns += [Column(wording("Clause", "控制条文"), "right"), *cells.verdict_columns(wording)]
        return Grid(columns, [(wording.comma.join(names), *row) for row, names in alike.items()], caption)

    def _parts(self) -> Iterator[Block]:
        """Where there were too many sections or rows to work each one."""
        wording, shown = self.wording, {id(tally.worst) for tally in self.tallies}
        by_part = tallies(self.group.members, by_part=True) if self.has_many_parts else []
        rows: list[list[Content]] = [
            [wording.title(check.id), wording.element(element, check.part), cells.outcome(check, wording),
             ratio(check.utilisation), Verdict(check.status)]
            for element, check in ((tally.element, tally.worst) for tally in by_part)
            if check.part and id(check) not in shown
        ]  # fmt: skip
        if rows:
            yield self.outline.heading(3, wording("The other parts", "其他部位的验算结果"))
            columns = [Column(wording("Check", "验算项目")), Column(wording("Element and part", "构件及部位"))]
            yield Grid([*columns, *cells.verdict_columns(wording)], rows[:_MOST_PART_ROWS])
        if (more := len(rows) - _MOST_PART_ROWS) > 0:
            yield Paragraph(
                wording(f"… and {more:,} more in results.xlsx.", f"… 另有 {more:,} 项，见 results.xlsx。"), "small"
            )

    def _other_notes(self) -> Iterator[Block]:
        """A pass may hang on a note, as that a test must confirm it, and most workings are not shown."""
        wording = self.wording
        found: dict[Text, tuple[str, dict[int, str]]] = {}
        for member in self.group.members:
            workings: tuple[Check | Analysis, ...] = (*member.checks, *member.analyses)
            for each in workings:
                for note in each.working.notes:
                    if note not in self._noted:
                        clause = "" if _is_pointer(note) else each.id
                        found.setdefault(note, (clause, {}))[1][id(member)] = wording.element(member)
        rows: list[list[Content]] = [
            [wording.title(clause) if clause else "–", cells.with_symbols(wording.say(note)), some(names.values())]
            for note, (clause, names) in found.items()
        ]
        if rows:
            yield self.outline.heading(3, wording("Other notes", "其他说明"))
            headings = wording("Check,Note,Elements", "验算项目,说明,构件").split(",")
            yield Grid([Column(text) for text in headings], rows[:_MOST_PART_ROWS])
        if (more := len(rows) - _MOST_PART_ROWS) > 0:
            yield Paragraph(
                wording(f"… and {more:,} more in report.html.", f"… 另有 {more:,} 条，见 report.html。"), "small"
            )
