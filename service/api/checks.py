"""A check that belongs to no project: the caller waits, and the files are kept for a day."""

import json
from dataclasses import replace
from typing import Any

from fastapi import APIRouter, Request, Response
from starlette.concurrency import run_in_threadpool

from schemas.text import Text
from service.api import files, models, uploads
from service.api.access import Caller
from service.api.context import Context, Service
from service.api.problems import Refusal, described
from service.api.projects import Language, submit
from service.store.tokens import Token

KEEP_SECONDS = 24 * 3600

router = APIRouter(prefix="/v1", tags=["checks"], responses=described(401, 403, 422, 429, 500, 503, 507))


def _own_project(caller: Token) -> str:
    """No project can have this name, and no other token shares it."""
    return f"~{caller.sha256[:16]}"


async def _run_once(kind: str, service: Service, caller: Token, request: Request) -> Response:
    """Runs a job of this kind, and answers with its results and the links to its files."""
    upload = await uploads.receive(request, service, _own_project(caller), inherits=False)
    submission = replace(upload, kind=kind, keep_seconds=KEEP_SECONDS)
    revision = await files.succeeded((await submit(submission, service)).id, service, request)
    members = json.dumps({"id": revision.id, "files": models.links(revision)})[1:-1] + ","
    return await files.serve(revision.output("json"), service, members.encode())


_ROUTE: dict[str, Any] = {
    "response_model": models.CheckAnswer,
    "responses": described(400, 404, 413, 415),
    "openapi_extra": uploads.described(inherits=False),
}


@router.post("/check", **_ROUTE)
async def check(service: Context, caller: Caller, request: Request) -> Response:
    """Checks a model and waits. The answer is 200 whatever the verdict: read `status`."""
    return await _run_once("check", service, caller, request)


@router.post("/size", **_ROUTE)
async def size(service: Context, caller: Caller, request: Request) -> Response:
    """As /v1/check, with proposals in `sizing`. `status` is that of the model as it stands."""
    return await _run_once("size", service, caller, request)


@router.get("/checks/{id}/files/{name}", response_class=Response, responses=files.DESCRIBED | described(404, 409))
async def get_check_file(
    service: Context, caller: Caller, id: str, name: str, request: Request, lang: Language = None
) -> Response:
    """For a day after the check, to the token that asked for it."""
    revision = await run_in_threadpool(service.store.revisions.get, id)
    if revision is None or revision.project != _own_project(caller):
        raise Refusal(
            404, Text("There is no such check. Its files are kept for a day.", "没有该次验算。其文件只保留一天。")
        )
    return await files.serve(await files.named(revision, name, lang, service, request), service)
