"""The clause index, and one clause without a model."""

import json
from functools import cache
from typing import Annotated, Any

from anyio import CapacityLimiter, to_thread
from fastapi import APIRouter, Depends, Path, Request, Response

from design.engine import calc, catalogue
from schemas.text import Text
from service.api import uploads
from service.api.access import Caller
from service.api.context import Context
from service.api.problems import Refusal, described, language_of, not_json
from service.jobs.orders import JobError
from service.reports.json_file import to_json

_INPUT_BYTES = 8 << 20
_AT_ONCE, _MOST_WAITING = 2, 64
_BODY = {
    "required": True,
    "description": "The clause's inputs by symbol. GET on this path gives their schema.",
    "content": {"application/json": {"schema": {"type": "object"}, "example": {"psi_c": 0.2, "f_rk": 12000}}},
}

router = APIRouter(prefix="/v1", tags=["clauses"], responses=described(401, 403, 503))


def calculator_turns() -> CapacityLimiter:
    return CapacityLimiter(_AT_ONCE)


def _known(caller: Caller, id: Annotated[str, Path(examples=["db33:5.1.6"])]) -> str:
    try:
        return calc.known_id(id[:200])
    except calc.UnknownClause as error:
        said = (error.said_in(each).replace("`ifcground clauses`", "GET /v1/clauses") for each in ("en", "zh"))
        raise Refusal(404, Text(*said)) from None


Clause = Annotated[str, Depends(_known)]


@cache
def _index() -> bytes:
    return to_json(catalogue.index())


@router.get("/clauses", response_model=list[catalogue.Entry])
def list_clauses(caller: Caller) -> Response:
    """Every clause, and whether `check` applies it to a model."""
    return Response(_index(), media_type="application/json")


@router.get("/calc/{id}", responses=described(404, 422))
def get_calc_schema(id: Clause) -> dict[str, Any]:
    """The JSON Schema of the clause's input."""
    return calc.input_schema(id)


@router.post(
    "/calc/{id}",
    response_model=calc.Calculation,
    responses=described(400, 404, 413, 422, 429, 500),
    openapi_extra={"requestBody": _BODY},
)
async def calculate(service: Context, id: Clause, request: Request) -> Response:
    """Computes one clause. It runs in a child process under limits, since some are long numerical methods."""
    try:
        inputs = json.loads(b"".join([chunk async for chunk in uploads.limited(request, _INPUT_BYTES)]))
    except (ValueError, RecursionError) as error:
        raise not_json(error, Text('Send an object, such as {"b": 2.5}.', '请发送一个对象，如 {"b": 2.5}。')) from None
    turns, language = request.app.state.calculator_turns, language_of(request.scope)
    if turns.statistics().tasks_waiting >= _MOST_WAITING:
        raise Refusal(
            429,
            Text("Too many calculations are waiting. Try again later.", "等待中的计算过多，请稍后再试。"),
            Retry_After="2",
        )
    try:
        order = {"kind": "calc", "id": id, "inputs": inputs}
        answer = await to_thread.run_sync(service.calculators.ask, order, limiter=turns)
    except JobError as error:
        route = Text("GET on this path", "对本路径的 GET 请求")[language]
        raise Refusal.of_job(error.code, error.message[language].replace(f"`ifcground calc {id}`", route)) from None
    return Response(answer, media_type="application/json")
