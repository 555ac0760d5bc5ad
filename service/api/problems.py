"""Every error is an RFC 9457 problem."""

import json
import logging
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from sqlalchemy.exc import OperationalError
from sqlalchemy.exc import TimeoutError as PoolTimeout
from starlette.datastructures import QueryParams
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.routing import compile_path
from starlette.types import Scope

from design.engine.calc_faults import faults_of
from schemas.errors import InputError
from schemas.text import Text
from service.disk import DISK_FULL, is_disk_full
from service.logs import log
from service.store.history import Unusable
from service.store.jobs import QueueFull
from service.store.submissions import Outdated

MEDIA_TYPE = "application/problem+json"
_JOB_STATUSES = {"input": 422, "time-limit": 422, "memory-limit": 422, "version": 409}
_BY_THE_ROUTER = {404: "没有该路径。全部路径见 /openapi.json。", 405: "该路径不接受此请求方法。"}
_MEANINGS = {
    400: "The request is malformed.",
    401: "A token is needed, or the one given is not valid.",
    403: "The token does not open this project, or the request came from another site.",
    404: "There is no such thing.",
    409: "The revision has no results to give, or `parent` is no longer the latest.",
    413: "The request is over the size limit.",
    415: "The body is of another media type.",
    422: "The input cannot be used.",
    429: "The queue is full. Try again after `Retry-After` seconds.",
    500: "ifcground failed by a fault of its own.",
    503: "The server is stopping, the database is away, or the job has not ended yet. Try again after `Retry-After` seconds.",
    507: "The server's disk is full. Try again after `Retry-After` seconds.",
}


class Problem(BaseModel):
    type: str = "about:blank"
    title: str
    status: int
    detail: str = Field(description="What is wrong, where, and the remedy. In Chinese with `?lang=zh`.")
    code: str | None = Field(None, description="`disk-full`, or where a job failed, as in a revision's `error`.")


class Refusal(Exception):
    def __init__(self, status: int, detail: Text, code: str | None = None, **headers: str) -> None:
        super().__init__(detail.en)
        self.status, self.detail, self.code = status, detail, code
        self.headers = {name.replace("_", "-"): value for name, value in headers.items()}

    @staticmethod
    def of_job(code: str | None, message: str | None) -> "Refusal":
        """A job's message is in the language that the job was asked in."""
        return Refusal(_JOB_STATUSES.get(code or "", 500), Text.same(message or ""), code)

    def response(self, scope: Scope) -> Response:
        status, detail = self.status, self.detail[language_of(scope)]
        content = {"type": "about:blank", "title": HTTPStatus(status).phrase, "status": status, "detail": detail}
        text = json.dumps(content | ({"code": self.code} if self.code else {}), ensure_ascii=False)
        # A lone surrogate from a JSON body becomes the escape that it was sent as.
        return Response(text.encode(errors="backslashreplace"), status, self.headers, MEDIA_TYPE)


def language_of(scope: Scope) -> str:
    """The language of a request's refusal: `lang` in its address, or else in its upload, once that has been read."""
    asked = QueryParams(scope["query_string"]).get("lang") or scope.get("state", {}).get("language")
    return "zh" if asked == "zh" else "en"


def not_json(error: Exception, remedy: Text) -> Refusal:
    place = f"（第 {error.lineno} 行第 {error.colno} 列）" if isinstance(error, json.JSONDecodeError) else ""
    return Refusal(400, Text.join([Text(f"The body is not JSON ({error}).", f"请求体不是 JSON{place}。"), remedy]))


def described(*statuses: int) -> dict[int | str, dict[str, Any]]:
    """For a route's `responses`."""
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": _MEANINGS[status], "content": content} for status in statuses}


def _methods_at(request: Request) -> str:
    """The router names only those of the first route that has the path."""
    paths, asked = request.app.openapi()["paths"], request.scope["path"]
    return ", ".join(method.upper() for path in paths if compile_path(path)[0].match(asked) for method in paths[path])


def _answer(request: Request, error: Exception) -> Response:
    return _refusal(request, error).response(request.scope)


def _refusal(request: Request, error: Exception) -> Refusal:
    match error:
        case Refusal():
            return error
        case InputError():
            return Refusal(422, Text(error.said_in("en"), error.said_in("zh")))
        case Unusable():
            return Refusal(422, error.text)
        case Outdated():
            return Refusal(409, error.text)
        case RequestValidationError():
            return Refusal(422, faults_of([each | {"loc": each["loc"][1:]} for each in error.errors()]))
        case HTTPException(status_code=405) if allowed := _methods_at(request):
            return Refusal(405, Text(f"This path takes {allowed}.", f"该路径只接受 {allowed}。"), Allow=allowed)
        case HTTPException():
            zh = _BY_THE_ROUTER.get(error.status_code, "无法受理该请求。")
            return Refusal(error.status_code, Text(str(error.detail), zh), **(error.headers or {}))
        case QueueFull():
            return Refusal(
                429,
                Text(
                    "The queue is full, and nothing was accepted. Try again later.",
                    "队列已满，本次请求未被受理。请稍后再试。",
                ),
                Retry_After="2",
            )
        case ClientDisconnect():
            return Refusal(400, Text("The upload was broken off. Send it again.", "上传中断，请重新发送。"))
    if is_disk_full(error):
        request.app.state.service.store.room.note_full()
        log("the disk is full", logging.ERROR, path=request.scope["path"])
        remedy = "Delete revisions or projects, or have its operator make room, then try again."
        return Refusal(
            507,
            Text(
                f"The server's disk is full, and nothing was changed. {remedy}",
                "服务器磁盘已满，未作任何更改。请删除版本或项目，或请管理员腾出空间后再试。",
            ),
            DISK_FULL,
            Retry_After="5",
        )
    if isinstance(error, OSError):
        raise error
    return Refusal(
        503, Text("The database cannot be reached. Try again later.", "无法连接数据库，请稍后再试。"), Retry_After="5"
    )


def install(app: FastAPI) -> None:
    kinds = (Refusal, InputError, RequestValidationError, HTTPException, QueueFull, ClientDisconnect)
    for kind in (*kinds, Unusable, Outdated, OSError, OperationalError, PoolTimeout):
        app.add_exception_handler(kind, _answer)
