"""The routes behind a form. None stores an input: what they give is sent as a new revision, like any other file."""

import json
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, Literal, TypeVar

from fastapi import APIRouter, Query, Request, Response
from pydantic import TypeAdapter, ValidationError
from starlette.concurrency import run_in_threadpool

from design.engine.calc_faults import faults_of
from ifc_io import limits
from ifc_io.files import File, too_large
from schemas.errors import InputError
from schemas.text import Text
from service.api import files, models, uploads
from service.api.access import Caller
from service.api.context import Context, Service
from service.api.problems import Refusal, described, not_json
from service.api.projects import Found, Language
from service.forms.answers import Answers, basis_with
from service.forms.decisions import DecisionEdits, Undecided, decisions_with
from service.forms.form import Form
from service.forms.proposals import Proposals
from service.forms.terms import Vocabulary, vocabulary_in
from service.jobs import orders
from service.reports.json_file import to_json
from service.store.revisions import Revision

T = TypeVar("T")

router = APIRouter(prefix="/v1", tags=["forms"], responses=described(401, 403, 422, 503))

_REVISION = "/projects/{project}/revisions/{id}"
_MADE = described(404, 409, 429, 500, 507)
_TOML = "application/toml"


@router.get("/token")
def get_token(caller: Caller) -> models.TokenSummary:
    """Whose token this is, and what it opens."""
    return models.TokenSummary(name=caller.name, projects=None if caller.projects is None else list(caller.projects))


@cache
def _vocabulary(language: str) -> bytes:
    return to_json(vocabulary_in(language))


@router.get("/vocabulary", response_model=Vocabulary)
def get_vocabulary(caller: Caller, lang: Annotated[Literal["en", "zh"], Query()] = "en") -> Response:
    """Every setting, soil parameter and record quantity, with its unit, range and choices."""
    return Response(_vocabulary(lang), media_type="application/json")


@router.get(f"{_REVISION}/form", response_model=Form, responses=_MADE)
async def get_form(service: Context, revision: Found, request: Request) -> Response:
    """What was recognised, asked and answered. A revision that ended in an error has one too."""
    return await files.serve(await files.in_format(revision, orders.FORM, "", service, request), service)


@router.get(f"{_REVISION}/templates/{{file}}", response_class=Response, responses=files.DESCRIBED_INPUT | _MADE)
async def get_template(
    service: Context, revision: Found, file: str, request: Request, lang: Language = None
) -> Response:
    """One of the files that `ifcground init` writes for this model, such as `soils.csv`."""
    language = lang or revision.job.language
    found = await files.in_format(revision, orders.TEMPLATES, language, service, request, file)
    return await files.serve(found, service)


@router.get(f"{_REVISION}/undecided", response_model=Undecided, responses=_MADE)
async def get_undecided(service: Context, revision: Found, request: Request, lang: Language = None) -> Response:
    """The checks that fail or were not made, with what a decision on each must say, and the decisions so far."""
    language = lang or revision.job.language
    return await files.serve(await files.in_format(revision, orders.UNDECIDED, language, service, request), service)


@router.get(f"{_REVISION}/proposals", response_model=Proposals, responses=_MADE)
async def get_proposals(service: Context, revision: Found, request: Request) -> Response:
    """What `ifcground size` proposes for this revision. The first request waits for the search."""
    return await get_proposed_file(service, revision, orders.PROPOSALS_FILE, request)


@router.get(f"{_REVISION}/proposals/{{file}}", response_class=Response, responses=files.DESCRIBED | _MADE)
async def get_proposed_file(service: Context, revision: Found, file: str, request: Request) -> Response:
    """One of the proposals' `files`."""
    return await files.serve(await files.in_format(revision, orders.PROPOSALS, "", service, request, file), service)


def _editing(body: type) -> dict[str, Any]:
    """The route reads its body itself, once it knows that the caller may send it, and under a limit."""
    schema = TypeAdapter(body).json_schema()
    parts = schema.pop("$defs", {})
    for member in schema["properties"].values():
        if "$ref" in member.get("items", ()):
            member["items"] = parts[member["items"]["$ref"].rpartition("/")[2]]
    answer: dict[int | str, dict[str, Any]] = {200: {"content": {_TOML: {"schema": {"type": "string"}}}}}
    return {
        "response_class": Response,
        "responses": answer | described(400, 404, 413),
        "openapi_extra": {"requestBody": {"required": True, "content": {"application/json": {"schema": schema}}}},
    }


@router.post(f"{_REVISION}/basis", **_editing(Answers))
async def write_basis(service: Context, revision: Found, request: Request, lang: Language = None) -> Response:
    """The revision's basis, changed to say just what the body says. Comments are kept, and nothing is stored."""
    answers, language = await _body(request, Answers), lang or revision.job.language
    return await _edited(service, revision, "basis", lambda stored: basis_with(stored, answers, language), language)


@router.post(f"{_REVISION}/decisions", **_editing(DecisionEdits))
async def write_decisions(service: Context, revision: Found, request: Request, lang: Language = None) -> Response:
    """The revision's decisions, with these added and withdrawn. Comments are kept, and nothing is stored."""
    edits, language = await _body(request, DecisionEdits), lang or revision.job.language
    return await _edited(service, revision, "decisions", lambda stored: decisions_with(stored, edits), language)


async def _body(request: Request, kind: type[T]) -> T:
    data = b"".join([chunk async for chunk in uploads.limited(request, limits.BASIS_BYTES)])
    try:
        json.loads(data)
    except (ValueError, RecursionError) as error:
        raise not_json(error, Text("Send one object.", "请发送一个对象。")) from None
    try:
        return TypeAdapter(kind).validate_json(data, strict=True)
    except ValidationError as error:
        raise Refusal(422, faults_of(error.errors())) from None


async def _edited(
    service: Service, revision: Revision, role: str, edit: Callable[[File | None], bytes], language: str
) -> Response:
    def edited() -> bytes:
        if (stored := next((each for each in revision.inputs if each.role == role), None)) is None:
            return edit(None)
        if stored.blob.size > limits.BASIS_BYTES:
            raise too_large(stored.name, limits.BASIS_BYTES)
        with service.store.blobs.open(stored.blob.key) as stream:
            return edit(File(stored.name, stream.read()))

    try:
        return Response(await run_in_threadpool(edited), media_type=_TOML)
    except InputError as error:
        raise Refusal(422, Text.same(error.said_in(language)), "input") from None
    except FileNotFoundError:
        raise files.gone() from None
