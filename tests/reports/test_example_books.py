"""Each example's book, searched for numbers that come from nowhere and for English among its Chinese."""

import re

import pytest

from design.clauses import notation
from service.reports.book.arguments import Arguments
from service.reports.book.arguments.numbers import numbers_in
from service.reports.book.arguments.ways import agrees
from service.reports.book.compose import compose
from service.reports.book.derivations import with_derivations
from service.reports.book.document import Heading
from service.reports.book.web import book_body
from service.reports.digest import Digest
from service.reports.layout import Layout
from service.reports.wording import NOISE, Wording
from tests.reports.samples import EXAMPLE_NAMES, example
from tests.reports.test_plain_words import english_in

pytestmark = pytest.mark.sweep
_OF_A_CHECK = 8
"""Workings of one clause on one kind of element, spread over the site."""


@pytest.fixture(scope="module", params=EXAMPLE_NAMES)
def run(request):
    return example(request.param)


def unexplained(layout, element, trace):
    """Lengths count in m and in mm. A method's nested inputs are not shown, and so need no line."""
    steps = with_derivations(layout, element, trace)
    arguments = Arguments(layout, element, trace, steps, Wording("en"))
    shown = [0.0, 1.0, *numbers_in(arguments.numbers.sizes), *numbers_in([each.rows for each in trace.tables])]
    for step in steps:
        shown += numbers_in([each.value for each in arguments.of(step)])
        known = [*shown, *(value for _, value in arguments.numbers.stated_before(step))]
        for name, value in step.inputs.items() if step in trace.steps else ():
            if notation.is_number(value) or (isinstance(value, list) and all(map(notation.is_number, value))):
                for used in (each for each in numbers_in(value) if abs(each) > NOISE):
                    if not any(agrees(abs(each) * unit, abs(used)) for each in known for unit in (1, 1e3, 1e-3)):
                        yield step.clause, name


def test_no_number_in_a_working_comes_from_nowhere(run):
    """A formula's new argument is recorded as an input, or gets a row in `service/reports/book/arguments`."""
    layout, workings = Layout(Digest(run.results), run.project), {}
    for element in layout.results.subjects:
        for each in (*element.checks, *element.analyses):
            workings.setdefault((each.id, element.kind), []).append((element, each.working))
    tried = [each for own in workings.values() for each in own[:: -(-len(own) // _OF_A_CHECK)]]
    assert tried and {found for each in tried for found in unexplained(layout, *each)} == set()


def test_the_whole_book_has_no_english_but_the_users_own(run):
    wording = Wording("zh")
    body = book_body(compose(Digest(run.results), wording, run.project), wording)
    text = re.sub(r"<(sub|mi)\b[^>]*>[^<]*|<[^>]+>|[0-9a-f]{64}|&\w+;", " ", body)
    names = [
        *(each.identity.name for each in run.project.elements),
        *re.findall("'[A-Z][^']*'", str(run.results.basis)),
    ]
    assert english_in(text) - english_in(" ".join(names)) == set()


def test_the_main_text_works_a_walls_bending_and_a_piles_force_however_low_their_ratios(run):
    wording = Wording("en")
    blocks = compose(Digest(run.results), wording, run.project, has_appendices=False).blocks
    headings = " ".join(each.text for each in blocks if isinstance(each, Heading) and each.level == 3)
    checked = {check.id for element in run.results.elements for check in element.checks}
    for clause in checked & {"db42:6.4.5", "jtg3363:3.0.6"}:
        assert wording.title(clause) in headings


def untraced(arguments, step, found):
    """The arguments of a printed formula with no sum, levels or source, and that no input or earlier line gives."""
    numbers = arguments.numbers
    yield from (each.name for each in found if not (each.sum or each.levels or each.source))
    known = [0.0, 1.0, *numbers_in(numbers.sizes), *(value for _, value in numbers.stated_before(step))]
    known += [*(value for _, value in arguments.told), *numbers_in([each.result for each in numbers.before(step)])]
    for name, value in step.inputs.items() if step in numbers.trace.steps else ():
        if notation.is_number(value) or (isinstance(value, list) and all(map(notation.is_number, value))):
            for used in (abs(each) for each in numbers_in(value) if abs(each) > NOISE):
                if not any(agrees(abs(each) * unit, used) for each in known for unit in (1, 1e3, 1e-3)):
                    yield name


def test_every_number_in_the_whole_book_has_a_sum_or_a_source(run, monkeypatch):
    """Words alone do not do. A check keeps the numbers of a sum with `w.terms`, and a row of `arguments` writes it."""
    explain, lacking, printed = Arguments.of, set(), []

    def watched(arguments, step):
        found = explain(arguments, step)
        printed.extend(found)
        lacking.update((step.clause, name) for name in untraced(arguments, step, found))
        return found

    monkeypatch.setattr(Arguments, "of", watched)
    compose(Digest(run.results), Wording("zh"), run.project)
    assert printed and lacking == set()
