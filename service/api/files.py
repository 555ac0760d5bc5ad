"""A revision's files: made at the first request if need be, and served so that they can run nothing against the API."""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import IO, Any
from urllib.parse import quote

from fastapi import Request
from fastapi.responses import StreamingResponse
from starlette.concurrency import run_in_threadpool

from schemas.text import Text
from service.api.context import Service
from service.api.problems import Refusal
from service.disk import DISK_FULL, DiskFull
from service.jobs import orders
from service.store.blobs import CHUNK
from service.store.jobs import Job, Output
from service.store.revisions import Input, Revision

_OFFICE = "application/vnd.openxmlformats-officedocument"
_MEDIA_TYPES = {
    ".json": "application/json",
    ".xml": "application/xml",
    ".html": "text/html",
    ".md": "text/markdown",
    ".ifc": "application/x-step",
    ".dxf": "image/vnd.dxf",
    ".docx": f"{_OFFICE}.wordprocessingml.document",
    ".xlsx": f"{_OFFICE}.spreadsheetml.sheet",
}
_STATES = {"queued": "排队", "running": "运行"}
_OTHER = "application/octet-stream"
# A report holds users' text. The sandbox gives it an origin of its own, and it may load and send nothing.
_SANDBOX = (
    "sandbox allow-scripts allow-modals allow-downloads; default-src 'none'; script-src 'unsafe-inline'; "
    "style-src 'unsafe-inline'; img-src data: blob:; font-src data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'self'"
)


def _described(*kinds: str) -> dict[int | str, dict[str, Any]]:
    """Bytes come first, since a generated client reads every answer as the first type."""
    content: dict[str, Any] = {kind: {"schema": {"type": "string", "format": "binary"}} for kind in (_OTHER, *kinds)}
    if "application/json" in content:
        content["application/json"] = {"schema": {"type": "object"}}
    name = {"description": "With the file's name.", "schema": {"type": "string"}}
    return {200: {"description": "The file.", "content": content, "headers": {"Content-Disposition": name}}}


DESCRIBED, DESCRIBED_INPUT = _described(*_MEDIA_TYPES.values()), _described()


def gone() -> Refusal:
    return Refusal(404, Text("There is no such revision.", "没有该版本。"))


async def ended(job: str, service: Service, request: Request) -> Job | None:
    found = await service.wait(job, service.patience, request)
    if found and not found.has_ended:
        if found.progress and DISK_FULL in found.progress:
            raise DiskFull
        raise Refusal(
            503,
            Text(
                f"The job is still {found.state}. Ask again: it will not run twice.",
                f"任务仍在{_STATES[found.state]}。请再次请求，任务不会重复运行。",
            ),
            Retry_After="10",
        )
    return found


async def succeeded(job: str, service: Service, request: Request) -> Revision:
    """The job's revision, once the job is done."""
    found = await ended(job, service, request)
    if found and found.state == "error":
        raise Refusal.of_job(found.error_code, found.error)
    if not found or not (revision := await run_in_threadpool(service.store.revisions.get, found.revision)):
        raise gone()
    return revision


def _require_results(revision: Revision) -> None:
    if revision.job.state == "error":
        raise Refusal(
            409,
            Text(f"The revision ended in an error: {revision.job.error}", f"该版本因出错而结束：{revision.job.error}"),
            revision.job.error_code,
        )
    if revision.job.state != "done":
        raise Refusal(
            409,
            Text(f"The revision is still {revision.job.state}.", f"该版本仍在{_STATES[revision.job.state]}。"),
            Retry_After="1",
        )


async def named(revision: Revision, name: str, language: str | None, service: Service, request: Request) -> Output:
    _require_results(revision)
    language = language or revision.job.language
    for output in revision.outputs:
        if output.name == name and output.language in ("", language) and output.format not in orders.AIDS:
            return output
    if name not in orders.FORMAT_OF:
        raise Refusal(
            404,
            Text(
                "The revision has no such file. Its `files` lists those that it has.",
                "该版本没有此文件。已有的文件见其 `files`。",
            ),
        )
    return await in_format(revision, orders.FORMAT_OF[name], language, service, request)


async def in_format(
    revision: Revision, format: str, language: str, service: Service, request: Request, name: str | None = None
) -> Output:
    """The format's first file, or the one with this name."""
    if revision.job.state != "error" or format not in orders.WITHOUT_RESULTS:
        _require_results(revision)
    language = "" if format in orders.IN_NO_LANGUAGE else language

    def find(within: Revision) -> Output | None:
        made = (each for each in within.outputs if (each.format, each.language) == (format, language))
        return next((each for each in made if name in (None, each.name)), None)

    if output := find(revision):
        return output
    while format not in orders.WITHOUT_BASELINE:
        previous = await run_in_threadpool(service.store.revisions.previous, revision)
        if previous is None or previous.job.has_ended:
            break
        await ended(previous.id, service, request)
    await run_in_threadpool(service.store.room.require)
    job = await run_in_threadpool(service.store.jobs.render, revision.id, format, language, service.admission)
    if job is None:
        raise gone()
    if output := find(await succeeded(job, service, request)):
        return output
    raise Refusal(404, Text("This format gives no such file for this revision.", "该版本在此格式下没有这个文件。"))


async def serve(output: Output | Input, service: Service, first_members: bytes = b"") -> StreamingResponse:
    """`first_members` go at the front of a JSON object, which is then an answer and no download."""
    try:
        stream = await run_in_threadpool(service.store.blobs.open, output.blob.key)
    except FileNotFoundError:
        raise Refusal(404, Text("The file is no longer in the store.", "该文件已不在存储中。")) from None
    suffix = PurePosixPath(output.name).suffix if isinstance(output, Output) else ""  # An upload is never shown.
    headers = {"Content-Length": str(output.blob.size + len(first_members)), "Content-Security-Policy": _SANDBOX}
    if not first_members:
        disposition = "inline" if suffix in (".html", ".json") else "attachment"
        plain = re.sub(r"[^A-Za-z0-9._-]", "_", output.name)
        headers["Content-Disposition"] = f"{disposition}; filename=\"{plain}\"; filename*=UTF-8''{quote(output.name)}"
    return StreamingResponse(_chunks(stream, first_members), 200, headers, _MEDIA_TYPES.get(suffix, _OTHER))


def _chunks(stream: IO[bytes], first_members: bytes) -> Iterator[bytes]:
    with stream:
        chunk = stream.read(CHUNK)
        yield chunk[:1] + first_members + chunk[1:]
        while chunk := stream.read(CHUNK):
            yield chunk
