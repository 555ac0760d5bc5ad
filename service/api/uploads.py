"""A multipart request to stored inputs. It is streamed to disk, and stopped at the size limit."""

import base64
import io
import re
from collections.abc import AsyncGenerator
from contextlib import suppress
from typing import IO, Any

from fastapi import Request
from python_multipart.multipart import parse_options_header
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData, UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from ifc_io.files import File
from ifc_io.tables.decoding import decode
from schemas.errors import InputError, suggestion
from schemas.text import Text
from service.api.context import Service
from service.api.problems import Refusal
from service.store.history import ROLES, SINGLE_ROLES, Input
from service.store.names import LATEST, MAIN, MOST_LETTERS, is_line
from service.store.submissions import Submission

_MOST_FILES = 200
_WELL_FORMED = f"每个部分都须以分隔符开始并带有字段名，文件不得多于 {_MOST_FILES} 个，文字字段不得大于 1 MB。"
_UNNAMED = {"model": "model.ifc", "basis": "basis.toml", "decisions": "decisions.toml"}
_MEANINGS = {
    "model": "IFC files. The first one's coordinates are used.",
    "boreholes": "Borehole logs: tables or IFC files.",
    "soils": "Soil parameters by layer.",
    "loads": "Loads or reactions.",
    "records": "Test, as-built or monitoring records.",
    "basis": "The design basis, in TOML.",
    "decisions": "Accepted failures and outside studies, in TOML.",
}
_PLACES = {
    "branch": f"A line of history. By default, `{MAIN}`. A new one starts from the latest of `{MAIN}`, and is pinned to it.",
    "label": "A commit or a version name.",
    "baseline": "The revision to compare with, by id, number, label or branch. The branch stays pinned to it, until "
    "another is named. The branch's own name stands for its previous revision.",
    "parent": "The revision that the sender saw. If it is no longer the latest, the answer is 409.",
}


class _Parser(MultiPartParser):
    def on_part_end(self) -> None:
        """A TOML file may come as text, which is its content and never its place. It keeps its bytes, as a file does."""
        part = self._current_part
        if part.file is None and part.field_name in ("basis", "decisions"):
            part.file = UploadFile(io.BytesIO(part.data), size=len(part.data))
        elif part.file is None:
            with suppress(InputError):  # A Windows program sends a name in the system's code page.
                part.data = bytearray(decode(File("", bytes(part.data))).encode())
        super().on_part_end()


def described(*, inherits: bool) -> dict[str, Any]:
    """For a route's `openapi_extra`. The route reads its body itself, once it knows that the caller may send it."""
    file = {"type": "string", "format": "binary", "contentMediaType": "application/octet-stream"}
    fields: dict[str, Any] = {
        role: (file if role in SINGLE_ROLES else {"type": "array", "items": file}) | {"description": meaning}
        for role, meaning in _MEANINGS.items()
    }
    fields["lang"] = {"type": "string", "enum": ["en", "zh"], "description": "The language of the reports."}
    if inherits:
        roles = {"type": "string", "enum": list(ROLES[1:])}
        fields["clear"] = {
            "type": "array",
            "items": roles,
            "description": "Not to be taken from the previous revision.",
        }
        text = {"type": "string", "minLength": 1, "maxLength": MOST_LETTERS}
        kept = "Names of the previous revision's files, to carry over beside the new ones of their field."
        fields["keep"] = {"type": "array", "items": text, "description": kept}
        strict = "Any growth of a failure, and lost coverage, stop the gate. Later revisions inherit it."
        fields["strict"] = {"type": "string", "enum": ["true", "false"], "description": strict}
        fields |= {name: text | {"description": meaning} for name, meaning in _PLACES.items()}
    schema = {"type": "object", "properties": fields, "additionalProperties": False}
    schema |= {} if inherits else {"required": ["model"]}
    return {"requestBody": {"required": True, "content": {"multipart/form-data": {"schema": schema}}}}


async def limited(request: Request, limit: int) -> AsyncGenerator[bytes, None]:
    refusal = Refusal(
        413,
        Text(
            f"The request is larger than this server's limit of {limit / 2**20:g} MB. Export only what the check needs.",
            f"请求超过本服务 {limit / 2**20:g} MB 的上限。请只导出验算所需的内容。",
        ),
    )
    if int(request.headers.get("content-length", 0)) > limit:
        raise refusal
    size = 0
    async for chunk in request.stream():
        if (size := size + len(chunk)) > limit:
            raise refusal
        yield chunk


async def receive(request: Request, service: Service, project: str, *, inherits: bool) -> Submission:
    await run_in_threadpool(service.store.room.require)
    media_type, options = parse_options_header(request.headers.get("content-type", ""))
    if media_type.lower() != b"multipart/form-data" or not options.get(b"boundary"):
        raise Refusal(
            415,
            Text(
                "Send the files as multipart/form-data, as with `curl -F model=@building.ifc`.",
                "请以 multipart/form-data 发送文件，如 `curl -F model=@building.ifc`。",
            ),
        )

    opening, begun = re.compile(re.escape(b"--" + options[b"boundary"]) + rb"[ \t]*\r?\n(?i:content-)"), 0

    async def whole() -> AsyncGenerator[bytes, None]:
        """The parser takes a body that stops short, and a table cut short may well pass."""
        nonlocal begun
        tail = b""
        async for chunk in limited(request, service.upload_bytes):
            window = tail + chunk
            begun += sum(found.end() > len(tail) for found in opening.finditer(window))
            tail = window[-4096:]
            yield chunk
        if b"--" + options[b"boundary"] + b"--" not in tail:
            raise Refusal(
                400,
                Text(
                    "The multipart body ends before its closing boundary. Send it again.",
                    "multipart 请求体在结束分隔符之前中断。请重新发送。",
                ),
            )

    try:
        form = await _Parser(request.headers, whole(), max_files=_MOST_FILES, max_fields=_MOST_FILES + 20).parse()
    except MultiPartException as error:
        raise Refusal(
            400,
            Text(f"The multipart body cannot be read: {error.message}", f"无法读取 multipart 请求体。{_WELL_FORMED}"),
        ) from None
    request.state.language = form.get("lang")
    try:
        # The parser loses a part beside a misplaced boundary, and the previous revision's file would stand in for it.
        if begun > (read := len(form.multi_items())):
            remedy = "Put CR LF before each boundary, and the closing boundary only at the end."
            raise Refusal(
                400,
                Text(
                    f"Only {read} of the multipart body's {begun} parts can be read. {remedy}",
                    f"multipart 请求体的 {begun} 个部分中只能读取 {read} 个。请在每个分隔符前加 CR LF，且只在末尾使用结束分隔符。",
                ),
            )
        return await run_in_threadpool(_stored, form, service, project, inherits)
    finally:
        await form.close()


def _stored(form: FormData, service: Service, project: str, inherits: bool) -> Submission:
    known = (*ROLES, "lang", *(["clear", "keep", "strict", *_PLACES] if inherits else []))
    if unknown := next((name for name in form if name not in known), None):
        name, names = unknown[:50], ", ".join(known)
        hint = suggestion(name, known, Text(f"The fields are {names}.", f"可用的字段为 {names}。"))
        raise Refusal(422, Text.join([Text(f"There is no field '{name}'.", f"没有字段“{name}”。"), hint]))
    files = [(role, *file) for role, value in form.multi_items() if role in ROLES and (file := _file(role, value))]
    for role in SINGLE_ROLES:
        if sum(each == role for each, _, _ in files) > 1:
            raise Refusal(422, Text(f"The field '{role}' takes one file.", f"字段“{role}”只接受一个文件。"))
    languages, clear = _words(form, "lang", ("en", "zh")), _words(form, "clear", ROLES[1:])
    keep, places = _lines(form, "keep"), {name: _line(form, name) for name in _PLACES}
    strict = _words(form, "strict", ("true", "false"))
    if LATEST in (places["branch"], places["label"]):
        raise Refusal(
            422,
            Text(
                f"'{LATEST}' stands for the newest revision. Choose another name.",
                f"“{LATEST}”表示最新的版本，请换一个名称。",
            ),
        )
    if not files and not clear and not strict and not any(places.values()):
        raise Refusal(
            422,
            Text(
                f"The request holds no file. The fields are {', '.join(ROLES)}.",
                f"请求中没有文件。可用的字段为 {', '.join(ROLES)}。",
            ),
        )
    blobs = service.store.blobs.put([stream for _, _, stream in files])
    inputs = [Input(role, name, blob) for (role, name, _), blob in zip(files, blobs, strict=True)]
    service.store.room.note_written()
    return Submission(
        project, inputs, language=languages[-1] if languages else None, clear=clear, keep=keep,
        branch=places["branch"] or MAIN, label=places["label"], baseline=places["baseline"], parent=places["parent"],
        is_strict=strict[-1] == "true" if strict else None,
    )  # fmt: skip


def _file(role: str, value: UploadFile | str) -> tuple[str, IO[bytes]] | None:
    """None for a browser's file box left empty."""
    if isinstance(value, str):
        raise Refusal(
            422,
            Text(
                f"The field '{role}' holds text, not a file. With curl, write -F {role}=@FILE.",
                f"字段“{role}”的内容是文字而不是文件。使用 curl 时请写 -F {role}=@文件名。",
            ),
        )
    if not value.filename and not value.size:
        return None
    name = "".join(letter for letter in re.split(r"[/\\]", _name_of(value))[-1] if letter.isprintable())
    return name.strip(". ")[-150:] or _UNNAMED.get(role, f"{role}.csv"), value.file


def _name_of(file: UploadFile) -> str:
    """Windows programs send it in the system's code page, and .NET as a MIME encoded word."""
    name = parse_options_header(file.headers.get("content-disposition"))[1].get(b"filename", b"")
    with suppress(ValueError, InputError):
        word = re.fullmatch(rb"=\?utf-8\?B\?(.*)\?=", name, re.IGNORECASE)
        return base64.b64decode(word[1]).decode() if word else decode(File("", name))
    return file.filename or ""


def _words(form: FormData, field: str, choices: tuple[str, ...]) -> list[str]:
    words = [word for word in form.getlist(field) if isinstance(word, str) and word in choices]
    if len(words) < len(form.getlist(field)):
        raise Refusal(
            422,
            Text(
                f"The field '{field}' takes one of {', '.join(choices)}.",
                f"字段“{field}”应为 {', '.join(choices)} 之一。",
            ),
        )
    return words


def _lines(form: FormData, field: str) -> list[str]:
    """An empty one is refused: a pipeline's unset variable must not put a pull request on the main branch."""
    lines = [line for line in form.getlist(field) if isinstance(line, str) and is_line(line)]
    if len(lines) < len(form.getlist(field)):
        rule = f"one line of 1 to {MOST_LETTERS} characters, with no space at its ends"
        raise Refusal(
            422,
            Text(
                f"The field '{field}' takes {rule}. Leave it out if there is none.",
                f"字段“{field}”应为 1 至 {MOST_LETTERS} 个字符的一行文字，首尾不得有空格。没有内容时请省略该字段。",
            ),
        )
    return lines


def _line(form: FormData, field: str) -> str | None:
    if len(lines := _lines(form, field)) > 1:
        raise Refusal(
            422,
            Text(
                f"The field '{field}' is given more than once. Give it once.", f"字段“{field}”重复给出。请只给出一次。"
            ),
        )
    return lines[0] if lines else None
