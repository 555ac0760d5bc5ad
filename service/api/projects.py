"""Projects and their revisions."""

from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Path, Query, Request, Response
from pydantic import AfterValidator
from starlette.concurrency import run_in_threadpool

from schemas import VERSION
from schemas.errors import Invalid
from schemas.text import Text
from service.api import files, models, uploads
from service.api.access import Caller, Project
from service.api.context import Context, Service
from service.api.problems import Refusal, described
from service.jobs.orders import DIFF, FROM_RESULTS_ALONE
from service.logs import log
from service.store.names import LATEST, MAIN, is_line
from service.store.revisions import Revision, Submission

router = APIRouter(prefix="/v1/projects", tags=["projects"], responses=described(401, 403, 404, 422, 503, 507))

Language = Annotated[Literal["en", "zh"] | None, Query(description="By default, the language that it was sent with.")]


def _usable(text: str) -> str:
    if not is_line(text):
        raise Invalid("no branch or label has such a name", "分支或标签不能使用这样的名称")
    return text


Line = Annotated[str, AfterValidator(_usable)]
Branch = Annotated[Line | None, Query(description="Only on this branch.")]


def _revision(
    service: Context,
    project: Project,
    id: Annotated[str, Path(description="Or its number, its label, or `latest`.", examples=[LATEST])],
    branch: Annotated[Line | None, Query(description=f"Whose `latest` is meant. By default, `{MAIN}`.")] = None,
) -> Revision:
    revisions = service.store.revisions
    if (found := revisions.latest(project, branch) if id == LATEST else revisions.named(project, id)) is None:
        raise files.gone()
    return found


Found = Annotated[Revision, Depends(_revision)]


async def submit(submission: Submission, service: Service) -> Revision:
    revision, is_new = await run_in_threadpool(service.store.revisions.accept, submission, service.admission)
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
            if caller.opens(name) and (latest := revisions.latest(name))
        ]
    )


@router.delete("/{project}", status_code=204)
def delete_project(service: Context, project: Project) -> None:
    """Deletes every revision with its files, and stops those that are running."""
    if not service.store.delete(lambda: service.store.revisions.delete_project(project), project):
        raise Refusal(404, Text("There is no such project.", "没有该项目。"))


@router.get("/{project}/branches")
def list_branches(service: Context, project: Project) -> models.Branches:
    revisions = service.store.revisions
    branches = [
        models.BranchSummary(name=name, revisions=count, latest=models.Revision.of(latest))
        for name, count in revisions.branches(project)
        if (latest := revisions.latest(project, name))
    ]
    if not branches:
        raise Refusal(404, Text("There is no such project.", "没有该项目。"))
    return models.Branches(branches=branches)


@router.delete("/{project}/branches/{name:path}", status_code=204)
def delete_branch(service: Context, project: Project, name: str) -> None:
    """Deletes its revisions, as when its pull request is closed."""
    revisions = service.store.revisions
    if not is_line(name) or not service.store.delete(lambda: revisions.delete_branch(project, name, _showing_changes)):
        raise Refusal(404, Text("There is no such branch.", "没有该分支。"))


@router.post(
    "/{project}/revisions",
    status_code=202,
    responses=described(400, 409, 413, 415, 429),
    openapi_extra=uploads.described(inherits=True),
)
async def push_revision(service: Context, project: Project, request: Request, response: Response) -> models.Revision:
    """A field left out is taken from the branch's previous revision. If nothing differs, that one is the answer."""
    revision = await submit(await uploads.receive(request, service, project, inherits=True), service)
    response.headers["Location"] = revision.url
    return models.Revision.of(revision)


@router.get("/{project}/revisions")
def list_revisions(
    service: Context,
    project: Project,
    limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    before: Annotated[int | None, Query(ge=1, lt=2**31, description="Only those with a lower `number`.")] = None,
    branch: Branch = None,
    label: Annotated[Line | None, Query(description="Only with this label.")] = None,
) -> models.Revisions:
    found = service.store.revisions.of(project, limit, before, branch, label)
    if not found and not service.store.revisions.of(project, 1):
        raise Refusal(404, Text("There is no such project.", "没有该项目。"))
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
    service.store.delete(lambda: service.store.revisions.delete(revision.id, _showing_changes))


@router.get("/{project}/revisions/{id}/inputs/{name}", response_class=Response, responses=files.DESCRIBED_INPUT)
async def get_input(
    service: Context,
    revision: Found,
    name: str,
    position: Annotated[int | None, Query(ge=0, description="In `inputs`, where two have one name.")] = None,
) -> Response:
    """One of the revision's `inputs`, as it was sent."""
    found = [each for at, each in enumerate(revision.inputs) if each.name == name and position in (None, at)]
    if not found:
        raise Refusal(
            404,
            Text(
                "The revision has no such input. Its `inputs` lists those that it has.",
                "该版本没有此输入文件。已有的见其 `inputs`。",
            ),
        )
    if len({each.blob.sha256 for each in found}) > 1:
        raise Refusal(
            422,
            Text(
                "More than one input has this name. Use the `url` of one of the revision's `inputs`.",
                "有多个输入文件同名。请使用该版本 `inputs` 中相应的 `url`。",
            ),
        )
    return await files.serve(found[0], service)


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
    """Against its baseline, or the last before that which did not end in an error. If that one is still running, this waits for it."""
    return await files.serve(await files.in_format(revision, DIFF, "", service, request), service)
