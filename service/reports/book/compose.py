"""Results to a book: a main text in a reviewer's order and of limited length, and appendices with all the rest."""

from collections.abc import Iterator, Sequence

from schemas.project import Project
from service.reports.book import accounts, assumptions, conclusion, findings, ground, overview, schedules, selection
from service.reports.book.calculations import Calculations
from service.reports.book.chapters import Chapter, chapters_of
from service.reports.book.document import Block, Book, Break, Inline, Outline, Paragraph
from service.reports.book.groups import groups_of
from service.reports.book.load_totals import load_totals
from service.reports.book.members import GroupSection
from service.reports.book.paging import pages
from service.reports.book.plain_words import BookWording
from service.reports.book.steel import reinforcement
from service.reports.book.studies import Studies
from service.reports.book.workings import Workings
from service.reports.digest import Digest
from service.reports.layout import Layout
from service.reports.wording import Wording

_FRONT_PAGES = 2
MOST_DRAWN_IN_FULL = 1000
"""An abridged book of more elements has no columns on its plan, no plan of the piles and no sections."""


def compose(
    digest: Digest,
    wording: Wording,
    project: Project | None = None,
    *,
    has_appendices: bool = True,
    is_abridged: bool = False,
) -> Book:
    """`project` adds what results do not hold: buildings, grids, columns and true shapes.

    An abridged book has no appendices, and nothing that is computed for the book alone.
    """
    results, layout = digest.results, Layout(digest, project)
    wording = BookWording(wording.language, digest.names_and_marks, layout.load_names, digest.placed_names)
    standards: list[Inline] = []
    for name in results.scope.standards:
        standards += [Break(), overview.standard_title(name, wording)]
    program = f"{results.program} {results.version}"
    return Book(
        project=wording.project(results),
        title=wording("Excavation calculations", "基坑支护计算书")
        if layout.is_pit_alone
        else wording("Foundation calculations", "地基基础计算书"),
        facts=[
            (wording("Standards", "依据标准"), tuple(standards[1:])),
            (
                wording("Model", "模型"),
                wording.comma.join(each.name for each in results.inputs if each.role == "model"),
            ),
            (wording("Program", "计算程序"), program),
            (wording("Result", "验算结论"), findings.conclusion(results, wording)),
        ],
        signers=wording("Calculated,Checked,Reviewed,Approved", "计算,校对,审核,审定").split(","),
        seal=wording("Registered engineer's seal", "注册工程师签章"),
        footer=program,
        blocks=_Composer(layout, wording, has_appendices and not is_abridged, is_abridged).blocks(),
    )


class _Composer:
    def __init__(self, layout: Layout, wording: Wording, has_appendices: bool, is_abridged: bool) -> None:
        self.layout, self.wording, self.is_abridged = layout, wording, is_abridged
        self.results, self.outline = layout.results, Outline()
        self.chapters, self.studies = chapters_of(layout, wording), Studies(layout, wording)
        self.workings = Workings(self.outline, wording, layout)
        self.has_appendices = has_appendices

    def blocks(self) -> list[Block]:
        """The chapters are laid out once with no workings, to find the room that is left for those."""
        opening, outline, wording = list(self._opening()), self.outline, self.wording
        calculations = [Calculations(self.layout, chapter, wording) for chapter in self.chapters]
        bare = Workings(Outline(), wording, self.layout)
        for chapter in calculations:
            chapter.work(bare, set())
        closing = list(self._closing(bare.outline))
        fixed = [*opening, *(block for chapter in calculations for block in chapter.blocks(bare)), *closing]
        room = selection.page_limit(self.chapters) - _FRONT_PAGES - pages(fixed, wording)
        chosen = selection.chosen(self.layout, self.chapters, room, wording)
        for chapter in calculations:
            chapter.work(self.workings, chosen)
        closing = list(outline.renumbered(closing))
        appendices = list(self._appendices()) if self.has_appendices else []
        return [
            *opening,
            *(block for each in calculations for block in each.blocks(self.workings)),
            *closing,
            *appendices,
        ]

    def _opening(self) -> Iterator[Block]:
        layout, outline, wording = self.layout, self.outline, self.wording
        is_drawn_in_full = not self.is_abridged or len(self.results.elements) <= MOST_DRAWN_IN_FULL
        yield from overview.works(layout, outline, wording, is_drawn_in_full=is_drawn_in_full)
        yield Paragraph(self._guide(), "small")
        yield from overview.basis(layout.digest, outline, wording)
        yield from ground.ground(layout, outline, wording, with_sections=is_drawn_in_full)
        yield from ground.loads(layout, outline, wording)
        yield from load_totals(self.results, wording)
        if not self.is_abridged:
            yield from self.studies.pile_capacities(self.workings)

    def _guide(self) -> str:
        wording = self.wording
        text = wording(
            "Each chapter lists the worst case of every check, and works the governing ones in full. ",
            "各章列出每项验算的最不利结果，并给出控制性验算的完整计算过程；",
        )
        if self.has_appendices:
            return text + wording(
                "The other governing workings are in the appendices, and those of every element in report.html.",
                "其余控制性计算过程见附录，全部构件的计算过程见 report.html。",
            )
        if self.is_abridged:
            return text + wording(
                "The run is large, so this copy is abridged: report.docx and book.html add the pile capacities by "
                "borehole, the tests required and the appendices.",
                "验算项数较多，此为简本；按钻孔的单桩承载力、检测与监测要求及附录见 report.docx 或 book.html。",
            )
        return text + wording(
            "The appendices are left off: report.docx has them, and report.html every working.",
            "本册不含附录，附录见 report.docx，全部计算过程见 report.html。",
        )

    def _closing(self, outline: Outline) -> Iterator[Block]:
        wording = self.wording
        yield from reinforcement(self.results.sizing.steel if self.results.sizing else None, outline, wording)
        if required := [] if self.is_abridged else list(self.studies.required_tests()):
            yield outline.heading(1, wording("Tests and monitoring required", "检测与监测要求"))
            yield from required
        yield from conclusion.to_confirm(self.layout.digest, outline, wording)
        yield from conclusion.conclusion(self.layout, self.chapters, outline, wording)

    def _appendices(self) -> Iterator[Block]:
        layout, results, outline, wording = self.layout, self.results, self.outline, self.wording
        outline.begin_appendices()
        if self.workings.put_off:
            yield self._heading(wording("Further tables and diagrams of the main text", "正文的其余图表"))
            yield from self.workings.what_was_put_off()
        for chapter in self.chapters:
            yield from self._rest_of(chapter)
        more_capacities = self.studies.all_capacities() if self.studies.has_more_capacities else ()
        yield from self._appendix(
            wording("Elements, ground and loads", "构件、地质与荷载资料"),
            (wording("Schedules", "构件表"), list(schedules.schedules(layout, wording)) if schedules.are_cut_short(layout) else []),
            (wording("List of elements", "构件一览表"), list(schedules.element_list(layout, wording))),
            (wording("Design values", "设计参数"), list(overview.overrides(results, wording))),
            (wording("Boreholes", "钻孔"), list(ground.boreholes(results, wording))),
            (wording("Pile capacity by borehole", "单桩承载力（按钻孔）"), list(more_capacities)),
            (wording("Loads", "荷载"), list(ground.other_loads(results, wording))),
        )  # fmt: skip
        yield from self._appendix(
            wording("Sources", "取值与公式的来源"),
            (wording("Values from analyses", "由分析得出的取值"), list(findings.assumed(results, wording, only_derived=True))),
            (wording("Inputs that were not given", "未给出的输入"), list(accounts.absences(results, wording))),
            (wording("This program's own figures", "本程序自定的界限"), list(assumptions.own_figures(results, wording))),
            (wording("Reconstructed and substituted formulas", "复原及引用的公式"), list(findings.doubtful(layout.digest, wording))),
            (wording("Clauses that do not apply", "不适用的条文"), list(accounts.not_applicable(results, wording))),
        )  # fmt: skip

    def _heading(self, title: str) -> Block:
        """The first appendix starts a page, so that the main text can be bound alone."""
        text = self.wording(f"Appendix: {title}", f"附录　{title}")
        return self.outline.heading(1, text, starts_page=not self.outline.number)

    def _rest_of(self, chapter: Chapter) -> Iterator[Block]:
        yield self._heading(chapter.title)
        for group in groups_of(chapter.members, self.wording):
            yield from GroupSection(self.layout, group, self.workings).blocks()

    def _appendix(self, title: str, *sections: tuple[str, Sequence[Block]]) -> Iterator[Block]:
        if filled := [(name, blocks) for name, blocks in sections if blocks]:
            yield self._heading(title)
        for name, blocks in filled:
            yield from (self.outline.heading(2, name), *blocks)
