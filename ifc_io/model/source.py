"""A model's bytes as the user wrote them, and a copy that IfcOpenShell reads without loss."""

import codecs
import io
import re
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass

from ifc_io import limits
from ifc_io.files import File, too_large
from ifc_io.model.raw_text import Reading, reading_of
from ifc_io.model.step import escaped
from schemas.errors import InputError
from schemas.results import Notice
from schemas.text import Text

_LABEL = re.compile(r"(FILE_SCHEMA\s*\(\s*\(\s*')([^']*)", re.IGNORECASE)
_STRING_OR_COMMENT = re.compile(r"'[^']*(?:''[^']*)*'|/\*.*?\*/", re.DOTALL)
_ESCAPE = re.compile(
    r"(\\X2\\(?:[0-9A-Fa-f]{4})*\\X0\\|\\X4\\(?:[0-9A-Fa-f]{8})*\\X0\\|\\X\\[0-9A-Fa-f]{2}|\\S\\[ -~]|\\P[A-I]\\|\\\\)"
)
_DRAFT_STRATUM = re.compile(r"=\s*IFC(SOLID|WATER|VOID)STRATUM\s*\(((?:'[^']*'|[^';])*)\)\s*;")
_TOO_DEEP = re.compile(rb"\(\(\(\({%d}" % (limits.NESTING - 3))
_BYTE = re.compile(rb"\\\\|\\X\\([89A-Fa-f][0-9A-Fa-f])|\\S\\(''|[ -~])")
_TWO_BYTES = re.compile(rb"(?:\\X\\[89A-Fa-f][0-9A-Fa-f]|\\S\\[ -~]){2}")
_EXPORT = Text(
    "Export the model as IFC (STEP text, .ifc or .ifczip).", "请将模型导出为 IFC（STEP 文本，.ifc 或 .ifczip）。"
)


@dataclass(frozen=True, slots=True)
class Source:
    """`original` is what results are appended to; `schema` is the one that `text` is read in."""

    name: str
    original: bytes
    text: str
    schema: str
    notices: tuple[Notice, ...]


def is_model(file: File) -> bool:
    return b"ISO-10303-21" in file.data[:4096] or file.name.lower().endswith((".ifc", ".ifczip", ".ifcxml"))


def normalise(file: File, encoding: str | None = None) -> Source:
    data = _unzipped(file) if file.data.startswith(b"PK\x03\x04") else file.data
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", errors="replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    _require_whole(file.name, data)
    text, notices = _decoded(file.name, data, encoding)
    if not text.isascii() or ("\\" in text and "\\" in _ESCAPE.sub("", text)):
        text = _STRING_OR_COMMENT.sub(_escape_string, text)
    if not (label := _LABEL.search(text, 0, 1 << 20)):
        raise InputError(file.name, Text("its header names no schema", "文件头未注明 IFC 版本"), _EXPORT, "FILE_SCHEMA")
    stated = label[2].strip().upper()
    schema = _schema_for(file.name, stated)
    if schema != label[2]:
        text = text[: label.start(2)] + schema + text[label.end(2) :]
    if schema != stated:
        en, zh = (
            f"{file.name} is labelled {stated} and was read as {schema}.",
            f"{file.name} 标记为 {stated}，按 {schema} 读取。",
        )
        notices.append(Notice.of("schema-relabelled", Text(en, zh)))
    if schema == "IFC4X3_ADD2" and ("IDSTRATUM" in text or "WATERSTRATUM" in text):
        text = _DRAFT_STRATUM.sub(lambda old: f"=IFCGEOTECHNICALSTRATUM({old[2]},.{old[1]}.);", text)
    return Source(file.name, data, text, schema, tuple(notices))


def _unzipped(file: File) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            members = [each for each in archive.infolist() if each.filename.lower().endswith(".ifc")]
            members = [each for each in members if not each.filename.startswith("__MACOSX/")]
            if len(members) != 1:
                count = len(members)
                problem = Text(
                    f"the archive holds {count} .ifc files, not one", f"压缩包内有 {count} 个 .ifc 文件，应只有一个"
                )
                raise InputError(
                    file.name,
                    problem,
                    Text("Give each model as a file of its own.", "请将每个模型作为单独的文件给出。"),
                )
            if members[0].file_size > limits.UNZIPPED_BYTES:
                raise too_large(f"{file.name}/{members[0].filename}", limits.UNZIPPED_BYTES)
            with archive.open(members[0]) as member:
                return member.read(members[0].file_size)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        problem = Text(f"the archive cannot be opened ({error})", "压缩包无法打开：文件已损坏、不完整或设有密码")
        raise InputError(
            file.name, problem, Text("Zip it again, without a password.", "请重新压缩，且不设密码。")
        ) from None


def _require_whole(name: str, data: bytes) -> None:
    start = data[:4096].lstrip()
    if not start:
        raise InputError(name, Text("it is empty", "文件为空"), _EXPORT)
    if start.startswith(b"<"):
        raise InputError(
            name,
            Text("it is XML, which is not read (nor are its entities)", "文件为 XML，不予读取（其实体亦不展开）"),
            _EXPORT,
        )
    if b"ISO-10303-21" not in start:
        problem = Text(
            "it is not an IFC file: it does not begin with ISO-10303-21", "不是 IFC 文件：开头没有 ISO-10303-21"
        )
        raise InputError(name, problem, _EXPORT, "line 1")
    if b"END-ISO-10303-21" not in data[-65536:]:
        place = f"line {data.count(10) + 1}"
        problem = Text("it is cut off: END-ISO-10303-21 is missing", "文件不完整：缺少 END-ISO-10303-21")
        raise InputError(name, problem, Text("Export or copy it again.", "请重新导出或复制。"), place)
    if deep := _TOO_DEEP.search(data):
        place = f"line {data.count(10, 0, deep.start()) + 1}"
        most = limits.NESTING
        problem = Text(f"its lists are nested more than the limit of {most} deep", f"其列表嵌套超过 {most} 层的上限")
        raise InputError(name, problem, _EXPORT, place)


def _decoded(name: str, data: bytes, stated: str | None) -> tuple[str, list[Notice]]:
    """Raw text is not valid IFC, but exporters write it, and the parser would drop it without a word."""
    if data.isascii():
        if not (unescaped := _escaped_code_page(data, stated)):
            return data.decode("ascii"), []
        data = unescaped
    reading = Reading(stated) if stated else reading_of(data)
    try:
        return data.decode(reading.encoding, "strict" if stated else "replace"), [_about_encoding(name, reading)]
    except (UnicodeError, LookupError):
        problem = Text(f"its text is not in the encoding '{stated}'", f"其文字的编码不是“{stated}”")
        remedy = Text(
            "Correct `model.encoding` in the basis, or remove it.", "请改正或删去设计依据中的 `model.encoding`。"
        )
        raise InputError(name, problem, remedy) from None


def _escaped_code_page(data: bytes, stated: str | None) -> bytes | None:
    """Some exporters escape each byte of their code page as if it were a Western letter. Gives those bytes back."""
    if (b"\\X\\" not in data and b"\\S\\" not in data) or b"\\P" in data or not _TWO_BYTES.search(data):
        return None
    raw = _BYTE.sub(lambda e: bytes([int(e[1], 16) if e[1] else e[2][0] + 128]) if e.lastindex else e[0], data)
    reading = reading_of(raw)
    is_plain = not reading.rivals and reading.encoding not in ("cp1252", "cp1250", "latin-1")
    with suppress(UnicodeError, LookupError):
        return raw if (raw.decode(stated) if stated else is_plain) else None
    return None


def _about_encoding(name: str, reading: Reading) -> Notice:
    encoding = reading.encoding
    if not reading.rivals:
        en = f"{name} holds raw text, read as {encoding}; `model.encoding` in the basis can say otherwise."
        zh = f"{name} 含未转义的文字，按 {encoding} 读取；可用 `model.encoding` 另行指定。"
        return Notice.of("raw-text", Text(en, zh))
    taken, *others = (
        f"{each} ('{reading.example.decode(each, 'replace')[:30]}')" for each in (encoding, *reading.rivals)
    )
    en = (
        f"{name} holds raw text whose encoding is in doubt. It is read as {taken}, but may be {' or '.join(others)}. "
        "Elements are recognised by their names too, so give `model.encoding` in the basis."
    )
    zh = f"{name} 含未转义的文字，其编码存疑：现按 {taken} 读取，也可能是 {'、'.join(others)}。构件名称参与识别，请在设计依据中给出 `model.encoding`。"
    return Notice.of("raw-text", Text(en, zh))


def _escape_string(found: re.Match[str]) -> str:
    string = found[0]
    if string[0] == "/":
        return ""
    if string.isascii() and "\\" not in string:
        return string
    # A writer may end a line anywhere, also within an escape, and the break is no part of the text.
    parts = _ESCAPE.split(string.replace("\r", "").replace("\n", ""))
    return "".join(part if index % 2 else escaped(part) for index, part in enumerate(parts))


def _schema_for(name: str, label: str) -> str:
    for pattern, schema in ((r"IFC4X[1-4]", "IFC4X3_ADD2"), (r"IFC4(?!X)|IFC2X4", "IFC4"), (r"IFC2X3", "IFC2X3")):
        if re.match(pattern, label):
            return schema
    problem = Text(f"its schema {label[:40]} is not read", f"不支持其版本 {label[:40]}")
    remedy = Text("Export it as IFC2X3, IFC4 or IFC4X3.", "请导出为 IFC2X3、IFC4 或 IFC4X3。")
    raise InputError(name, problem, remedy, "FILE_SCHEMA")
