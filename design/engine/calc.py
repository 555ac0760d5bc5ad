"""One clause, or a whole problem, without a model."""

from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, create_model

from design.clauses.clause import Clause
from design.clauses.display import lines_of
from design.clauses.outcomes import Comparison, Fails, NotApplicable, NotChecked
from design.clauses.rules import Rule
from design.clauses.steps import exhibits_of, plain, step_of
from design.engine import catalogue
from design.engine.calc_faults import faults_of
from design.engine.conditions import unmet
from design.engine.facts import term_of
from design.engine.problems import SUBJECTS, Problem, family_of, project_of
from design.engine.run import check_project
from schemas.errors import InputError, reason_of
from schemas.exhibits import Diagram, Table
from schemas.results import SEVERITY, Check, ElementResult, Evidence, Results, Source, Status
from schemas.text import Text, nearest
from schemas.vocabulary import Term

Model = TypeVar("Model", bound=BaseModel)

_JSON_TYPES = {"number": "number", "integer": "integer", "flag": "boolean", "text": "string", "choice": "string"}


class UnknownClause(InputError):
    pass


@dataclass(frozen=True, slots=True)
class Calculation:
    """`status` is null for a clause that gives a value and no verdict."""

    id: str
    title: str
    source: Source
    evidence: Evidence
    inputs: dict[str, Any]
    result: Any = None
    unit: str = ""
    status: Status | None = None
    utilisation: float | None = None
    message: str = ""
    working: tuple[str, ...] = ()
    latex: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()
    diagrams: tuple[Diagram, ...] = ()


def find(id: str) -> Clause[..., Any]:
    known = catalogue.clauses()
    if id not in known:
        parts = [other for other in known if other.startswith(f"{id}-")]
        guess = ", ".join(parts) or nearest(id, [*known, *SUBJECTS])
        hints = [Text(f"Did you mean {guess}?", f"是否应为 {guess}？")] if guess else []
        remedy = Text("`ifcground clauses` lists them all.", "`ifcground clauses` 可列出全部条文。")
        raise UnknownClause(id, Text("there is no such clause", "没有该条文"), Text.join([*hints, remedy]))
    return known[id]


def known_id(id: str) -> str:
    """Of a clause or a whole problem."""
    return id if id in SUBJECTS else find(id).id


def input_schema(id: str) -> dict[str, Any]:
    if id in SUBJECTS:
        return Problem.model_json_schema() | {"title": SUBJECTS[id].title}
    clause = find(id)
    if isinstance(clause, Rule):
        properties = {name: _term_schema(term_of(name)) for name in clause.names}
        schema = {"type": "object", "properties": properties, "additionalProperties": False}
    else:
        schema = _model(clause).model_json_schema()
    return schema | {"title": f"{clause.id} {clause.title.en}", "description": clause.description}


def calculate(id: str, given: Any, origin: str = "input") -> Calculation:
    asking = f"`ifcground calc {known_id(id)}`"
    remedy = Text(f"{asking} shows the inputs that it takes.", f"{asking} 可列出所需的输入。")
    if not isinstance(given, dict):
        raise InputError(origin, Text("the input is not a JSON object", "输入不是 JSON 对象"), remedy)
    if id in SUBJECTS:
        return _solved(id, given, origin, remedy)
    clause = find(id)
    header = (clause.id, clause.title.en, clause.source, clause.evidence, given)
    try:
        if isinstance(clause, Rule):
            inputs, result = _judge(clause, given, origin, remedy)
        else:
            inputs = _validated(clause, given, origin, remedy)
            result = clause(**inputs)
    except NotApplicable as excused:
        return Calculation(*header, message=f"The clause does not apply to these inputs. {excused}")
    except NotChecked as reason:
        return Calculation(*header, status="not_checked", message=str(reason))
    except Fails as failure:
        return Calculation(*header, status="fail", message=str(failure))
    lines, exhibits = lines_of(clause, step_of(clause, inputs, result)), exhibits_of(result)
    status: Status | None = None
    if isinstance(result, Comparison) or isinstance(clause, Rule):
        holds = result.holds if isinstance(result, Comparison) else result
        status = "pass" if holds else "fail" if clause.force == "shall" else "warning"
    return Calculation(
        *header, plain(result), clause.unit, status, result.utilisation if isinstance(result, Comparison) else None,
        working=tuple(line.plain for line in lines), latex=tuple(line.latex for line in lines),
        tables=tuple(each for each in exhibits if isinstance(each, Table)),
        diagrams=tuple(each for each in exhibits if isinstance(each, Diagram)),
    )  # fmt: skip


@cache
def _model(clause: Clause[..., Any]) -> type[BaseModel]:
    fields: dict[str, Any] = {name: (clause.hints[name], clause.defaults.get(name, ...)) for name in clause.parameters}
    return create_model("Inputs", __config__=ConfigDict(extra="forbid", allow_inf_nan=False), **fields)


def _parsed(model: type[Model], given: dict[str, Any], origin: str, remedy: Text) -> Model:
    try:
        return model.model_validate(given)
    except ValidationError as error:
        raise InputError(origin, faults_of(error.errors()), remedy) from None


def _solved(id: str, given: dict[str, Any], origin: str, remedy: Text) -> Calculation:
    """The checks of a model, on one that is made from the problem. With no loads it gives values and no verdict."""
    subject, problem = SUBJECTS[id], _parsed(Problem, given, origin, remedy)
    if not (family := family_of(subject, problem)):
        raise InputError(origin, Text(f"`{id}` needs {subject.needs.en}", f"`{id}` 需要{subject.needs.zh}"), remedy)
    results = check_project(project_of(problem, family))
    shown = _foundation_and_worst_pile(results)
    values = {name: value for each in reversed(shown) for name, value in each.values.items()}
    is_judged = bool(problem.loads) or not values.keys() & subject.answers
    checks = [check for each in (*shown, results.site) if each and is_judged for check in each.checks]
    traces = [trace for each in shown for trace in each.traces]
    steps = {repr(step): step for trace in traces for step in trace.steps}.values()
    clauses = [catalogue.clause(each) for each in dict.fromkeys(step.clause for step in steps)]
    lines = [(step.clause, line) for step in steps for line in lines_of(catalogue.clause(step.clause), step)]
    result = {
        "values": values,
        "checks": list(map(_in_brief, checks)),
        "assumed": plain(results.assumed),
        "questions": plain(results.questions if is_judged else ()),
    }
    said = [check.message for check in checks if check.status != "pass"] + [each.message for each in results.notices]
    return Calculation(
        id, subject.title, max((each.source for each in clauses), key=get_args(Source).index, default="printed"),
        max((each.evidence for each in clauses), key=get_args(Evidence).index, default="text"), given, result, "",
        results.status if is_judged else None, max(filter(None, (each.utilisation for each in checks)), default=None),
        " ".join(said), tuple(f"{clause}  {line.plain}" for clause, line in lines), tuple(line.latex for _, line in lines),
        tuple(dict.fromkeys(table for trace in traces for table in trace.tables)),
    )  # fmt: skip


def _foundation_and_worst_pile(results: Results) -> list[ElementResult]:
    piles = [each for each in results.elements if each.kind == "pile"]
    piles.sort(key=lambda each: (SEVERITY[each.status], each.utilisation or 0.0))
    return [*(each for each in results.elements if each.kind != "pile"), *piles[-1:]]


def _in_brief(check: Check) -> dict[str, Any]:
    names = ("id", "status", "demand", "capacity", "unit", "utilisation", "combination", "message", "message_zh")
    return {name: getattr(check, name) for name in names}


def _validated(clause: Clause[..., Any], given: dict[str, Any], origin: str, remedy: Text) -> dict[str, Any]:
    inputs = dict(_parsed(_model(clause), given, origin, remedy))
    for name, value in given.items():
        if _has_flag_for_number(value, plain(inputs[name])):
            problem = Text(
                f"{name}: true or false stands where a number is needed", f"{name}：应为数值，而不是 true 或 false"
            )
            raise InputError(origin, problem, remedy)
    return inputs


def _has_flag_for_number(given: Any, taken: Any) -> bool:
    """pydantic takes true for 1, and its strict mode would refuse a list for a tuple."""
    if isinstance(given, dict) and isinstance(taken, dict):
        return any(_has_flag_for_number(value, taken.get(name)) for name, value in given.items())
    if isinstance(given, list) and isinstance(taken, list | dict):
        return any(map(_has_flag_for_number, given, taken.values() if isinstance(taken, dict) else taken))
    return type(given) is bool and type(taken) in (int, float)


def _term_schema(term: Term) -> dict[str, Any]:
    schema = {"title": term.title.en, "type": _JSON_TYPES.get(term.type, "array"), "unit": term.unit}
    return schema | {"enum": list(term.choices)} if term.type == "choice" else schema


def _judge(rule: Rule, given: dict[str, Any], origin: str, remedy: Text) -> tuple[dict[str, Any], Comparison | bool]:
    renamed = {old: new for new, old in rule.formerly.items()}
    given = rule.calc_defaults | {renamed.get(name, name): value for name, value in given.items()}
    if unknown := ", ".join(sorted(given.keys() - set(rule.names))):
        raise InputError(origin, Text(f"unknown input {unknown}", f"无法识别输入 {unknown}"), remedy)
    used: dict[str, Any] = {}

    def lookup(name: str) -> Any:
        if name not in given:
            raise InputError(origin, Text(f"{name} is missing", f"缺少 {name}"), remedy)
        try:
            used[name] = term_of(name).accept(given[name])
        except ValueError as error:
            raise InputError(origin, reason_of(error), remedy, name) from None
        return used[name]

    for condition in rule.conditions:
        if not condition(lookup):
            raise NotApplicable(unmet(condition))
    return used, rule.judge(lookup)
