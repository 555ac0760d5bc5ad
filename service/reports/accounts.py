"""A run's questions, and its reasons why clauses do not apply, in plain words for any report."""

import json
from collections import defaultdict
from itertools import zip_longest
from typing import Any, NamedTuple

from schemas.results import Given, Inapplicable, Notice, Question, Results
from schemas.text import Text, some
from service.reports.wording import Wording

_FILES = {
    "basis": Text("the basis", "设计依据"),
    "soils": Text("the soil table", "土层参数表"),
    "loads": Text("the load table", "荷载表"),
    "boreholes": Text("the borehole table", "钻孔表"),
    "records": Text("the records", "现场记录"),
}
_MOST_CHOICES, _MOST_LAYERS = 10, 30


class Reason(NamedTuple):
    """The clauses that do not apply for one reason, with some of their elements and the facts that it read."""

    text: Text
    clauses: list[str]
    elements: list[tuple[str, str]]
    """GlobalId, if it is known, and name."""
    facts: list[Given]


def reasons(results: Results) -> list[Reason]:
    """The reason that excuses most clauses comes first."""
    alike: dict[Text, list[Inapplicable]] = defaultdict(list)
    for entry in results.not_applicable:
        alike[Text(entry.reason, entry.reason_zh or entry.reason)].append(entry)
    found = [
        Reason(
            text,
            [entry.id for entry in entries],
            list(dict.fromkeys(pair for e in entries for pair in zip_longest(e.global_ids, e.elements, fillvalue=""))),
            list(dict.fromkeys(fact for entry in entries for fact in entry.facts)),
        )
        for text, entries in alike.items()
    ]
    return sorted(found, key=lambda reason: -len(reason.clauses))


def file_of(question: Question, wording: Wording) -> str:
    return wording.say(_FILES[question.where])


def title_of(question: Question, wording: Wording) -> str:
    """With its unit, its choices and the layers or elements that lack it."""
    choices = question.choices if len(question.choices) <= _MOST_CHOICES else ()
    form = ", ".join(filter(None, (question.unit, *choices)))
    title = wording(question.title, question.title_zh) + (wording(f" ({form})", f"（{form}）") if form else "")
    if not question.required:
        return title + wording("; optional, but it may clear a failure", "；可不填，但可能消除不满足项")
    if question.where == "soils" and (layers := some(question.of, _MOST_LAYERS)):
        return title + wording(f", for the layers {layers}", f"，土层 {layers}")
    if question.where == "loads" and question.of:
        return title + wording(f", first on {some(question.of)}", f"，构件 {some(question.of)} 等")
    return title


def example_of(question: Question) -> str:
    """What to write: a line of the basis, a row of a table, or a cell."""
    return f"{question.name} = {toml(question.example)}" if question.where == "basis" else str(question.example)


def toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {toml(item)}" for key, item in value.items()) + " }"
    return (
        f"[{', '.join(map(toml, value))}]" if isinstance(value, list | tuple) else json.dumps(value, ensure_ascii=False)
    )


def sentence(question: Question, wording: Wording) -> str:
    file, title, example = file_of(question, wording), title_of(question, wording), example_of(question)
    return wording(
        f"Give `{question.name}` in {file}: {title}. Example: {example}",
        f"请在{file}中给出 `{question.name}`：{title}。示例：{example}",
    )


def is_asked(notice: Notice, results: Results) -> bool:
    """Whether a question says all that this notice of a missing input does."""
    names = (question.name for question in results.questions)
    starts = [
        f"Give {form}" for name in names for form in (f"`{name}`", f"{name} (", f"loads of kind {name.split()[0]}")
    ]
    return notice.code == "missing-input" and notice.message.startswith(tuple(starts))
