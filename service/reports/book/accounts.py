"""The questions, the meanings given to absent inputs, and the clauses that do not apply, as blocks of a document."""

import re
from collections.abc import Iterator, Sequence

from design.engine.catalogue import clause_order
from schemas.results import Given, Question, Results
from schemas.text import Text, some
from service.reports import accounts
from service.reports.book import cells
from service.reports.book.document import Block, Break, Column, Content, Folded, Grid, Inline, Paragraph, Styled
from service.reports.wording import Wording

_MOST_FACTS = 4
_NO_RECORD = re.compile(r"No `\w+` is recorded for (?:a load test of )?it\.")


def questions(results: Results, wording: Wording) -> Iterator[Block]:
    rows: list[list[Content]] = [
        [
            accounts.title_of(question, wording),
            Styled(accounts.file_of(question, wording), "faint"),
            Styled(_as_written(question), "code"),
        ]
        for question in results.questions
    ]
    if rows:
        lead = wording(
            "The checks need these inputs. The examples show the form: give this project's own values.",
            "验算需要以下输入。示例仅表示写法，请填写本工程的实际取值。",
        )
        yield Paragraph(lead, "lead")
        yield Grid([Column(text) for text in wording("Input,Where,Example", "输入,所在文件,写法示例").split(",")], rows)


def _as_written(question: Question) -> str:
    example = accounts.example_of(question)
    return example if question.where == "basis" else f"{question.name}: {example}"


def absences(results: Results, wording: Wording, *, with_keys: bool = False) -> Iterator[Block]:
    """What was assumed of each input that was not given. `with_keys` adds the name under which to give it."""
    rows: list[list[Content]] = []
    for given in results.assumed:
        if given.is_absent and given.why:
            name: tuple[Inline, ...] = cells.quantity(wording.given(given))
            name += (Break(), Styled(given.name, "code")) if with_keys and "." in given.name else ()
            layers = wording(f" Layers: {given.of}.", f"土层：{given.of}。") if given.of else ""
            rows.append([name, wording.say(given.why).replace("`", "") + layers])
    if rows:
        yield Grid([Column(wording("Not given", "未给出的输入")), Column(wording("Assumed", "所作假定"))], rows)


def not_applicable(results: Results, wording: Wording) -> Iterator[Block]:
    rows: list[list[Content]] = []
    reasons = accounts.reasons(results)
    unrecorded = [each for each in reasons if _NO_RECORD.fullmatch(each.text.en)]
    for reason in reasons:
        if len(unrecorded) < 2 or not _NO_RECORD.fullmatch(reason.text.en):
            why = wording.sentence(reason.text), *_facts(reason.facts, wording)
            rows.append([why, _cited(reason.clauses, wording), _elements(reason, wording)])
    if rows:
        count = len({entry.id for entry in results.not_applicable})
        summary = wording(
            f"{count:,} clauses do not apply to some or all elements", f"{count:,} 条对部分或全部构件不适用"
        )
        headings = wording("Reason,Clauses,Elements", "理由,条文,构件").split(",")
        yield Folded(summary, Grid([Column(text) for text in headings], rows))
    if len(unrecorded) > 1:
        yield _without_records(unrecorded, wording)


def _elements(reason: accounts.Reason, wording: Wording) -> str:
    names = dict.fromkeys(wording.marked(*pair) for pair in reason.elements)
    return some([wording.kind("site") if name == "Site" else wording.label(name) for name in names], 3)


def _without_records(reasons: list[accounts.Reason], wording: Wording) -> Block:
    """One paragraph for the many rules of construction and testing whose quantity nobody has recorded."""
    names = wording.comma.join(dict.fromkeys(wording.say(Text.same(each.text.en.split()[1])) for each in reasons))
    cited = _cited(sorted({clause for each in reasons for clause in each.clauses}, key=clause_order), wording)
    text = wording(
        f"These do not apply to the elements that have no record of {names}: {cited}.",
        f"下列条文对没有相应记录（{names}）的构件不适用：{cited}。",
    )
    return Paragraph(cells.with_symbols(text), "small")


def _facts(facts: Sequence[Given], wording: Wording) -> list[Inline]:
    found: list[Inline] = []
    for fact in list({(each.name, each.of, each.value): each for each in facts}.values())[-_MOST_FACTS:]:
        named, value = wording.given(fact), cells.with_unit(wording.given_value(fact), fact.unit)
        rest = f" {wording.label(fact.of)}" * bool(fact.of) + wording(": ", "：") + value
        name = Styled(named.title, "faint") if named.title else named.symbol or fact.name
        found += [Styled(wording("; ", "；"), "faint") if found else Break(), name, Styled(rest, "faint")]
    return found


def _cited(clauses: list[str], wording: Wording) -> str:
    """Each standard's name stands once, before its numbers."""
    numbers: dict[str, dict[str, None]] = {}
    for clause in clauses:
        standard = wording.cite(f"{clause.partition(':')[0]}:")
        numbers.setdefault(standard, {})[wording.cite(clause).removeprefix(standard).strip()] = None
    return wording("; ", "；").join(f"{name} {', '.join(filter(None, own))}" for name, own in numbers.items())
