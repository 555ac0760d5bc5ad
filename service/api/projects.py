"""Projects and their revisions."""

from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Path, Query, Request, Response
from starlette.concurrency import run_in_threadpool

from schemas import VERSION
from service.api import files, models, uploads
from service.api.access import Caller, Project
from service.api.context import Context, Service
from service.api.problems import Refusal, described
from service.jobs.orders import DIFF, FROM_RESULTS_ALONE
from service.logs import log
from service.store.revisions import NoModel, Revision, Submission

router = APIRouter(prefix="/v1/projects", tags=["projects"], responses=described(401, 403, 404, 422, 503))

Language = Annotated[Literal["en", "zh"] | None, Query(description="By default, the language that it was sent with.")]


def _revision(
    service: Context, project: Project, id: Annotated[str, Path(description="Or `latest`.", examples=["latest"])]
) -> Revision:
    revisions = service.store.revisions
    found = next(iter(revisions.of(project, 1)), None) if id == "latest" else revisions.get(id)
    if found is None or found.project != project:
        raise files.gone()
    return found


Found = Annotated[Revision, Depends(_revision)]


async def submit(submission: Submission, service: Service) -> Revision:
    try:
        revision, is_new = await run_in_threadpool(service.store.revisions.accept, submission, service.admission)
    except NoModel:
        raise Refusal(422, "The field 'model' is missing, and there is no earlier revision to take it from.") from None
    if is_new:
        log("accepted", project=revision.project, revision=revision.id)
    return revision


@router.get("")
def list_projects(service: Context, caller: Caller) -> models.Projects:
    """The projects that the token opens."""
    revisions = service.store.revisions
    return models.Projects(
        projects=[
            models.ProjectSummary(name=name, revisions=count, latest=models.Revision.of(latest))
            for name, count in revisions.projects()
            if caller.opens(name)
            for latest in revisions.of(name, 1)
        ]
    )


@router.delete("/{project}", status_code=204)
def delete_project(service: Context, project: Project) -> None:
    """Deletes every revision with its files, and stops those that are running."""
    if not service.store.revisions.delete_project(project):
        raise Refusal(404, "There is no such project.")
    service.store.blobs.collect_garbage()


@router.post(
    "/{project}/revisions",
    status_code=202,
    responses=described(400, 413, 415, 429),
    openapi_extra=uploads.described(inherits=True),
)
async def push_revision(service: Context, project: Project, request: Request, response: Response) -> models.Revision:
    """A field left out is taken from the previous revision. If nothing differs from it, that one is the answer."""
    upload = await uploads.receive(request, service, inherits=True)
    revision = await submit(Submission(project, upload.inputs, language=upload.language, clear=upload.clear), service)
    response.headers["Location"] = revision.url
    return models.Revision.of(revision)


@router.get("/{project}/revisions")
def list_revisions(
    service: Context,
    project: Project,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    before: Annotated[int | None, Query(ge=1, lt=2**31, description="Only those with a lower `number`.")] = None,
) -> models.Revisions:
    found = service.store.revisions.of(project, limit, before)
    if not found and not service.store.revisions.of(project, 1):
        raise Refusal(404, "There is no such project.")
    return models.Revisions(revisions=list(map(models.Revision.of, found)))


@router.get("/{project}/revisions/{id}")
async def get_revision(
    service: Context,
    revision: Found,
    request: Request,
    wait: Annotated[float, Query(ge=0, le=60, description="Seconds to wait for it to end.")] = 0,
) -> models.Revision:
    if not wait or revision.job.has_ended:
        return models.Revision.of(revision)
    await service.wait(revision.id, wait, request)
    return models.Revision.of(await run_in_threadpool(_revision, service, revision.project, revision.id))


def _showing_changes(revision: Revision) -> tuple[str, ...]:
    """Another version's report.html is kept as it is, since it could not be made again."""
    return (*FROM_RESULTS_ALONE, "html") if revision.version == VERSION else FROM_RESULTS_ALONE


@router.delete("/{project}/revisions/{id}", status_code=204)
def delete_revision(service: Context, revision: Found) -> None:
    """Stops it if it is running. Inputs that later revisions took from it are kept."""
    service.store.revisions.delete(revision.id, _showing_changes)
    service.store.blobs.collect_garbage()


@router.get(
    "/{project}/revisions/{id}/files/{name}",
    response_class=Response,
    responses=files.DESCRIBED | described(409, 429, 500),
)
async def get_file(service: Context, revision: Found, name: str, request: Request, lang: Language = None) -> Response:
    """One of the revision's `files`. Those that `check` does not write by default are made at the first request."""
    return await files.serve(await files.named(revision, name, lang, service, request), service)


@router.get("/{project}/revisions/{id}/diff", response_model=models.RevisionDiff, responses=described(409, 429, 500))
async def get_diff(service: Context, revision: Found, request: Request) -> Response:
    """Against the previous revision that did not end in an error. If that one is still running, this waits for it."""
    return await files.serve(await files.in_format(revision, DIFF, "", service, request), service)
