"""Bytes to text, whatever the program that saved them."""

import codecs
import re

from ifc_io.files import File
from schemas.errors import InputError
from schemas.text import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 1 << 16
_RARE = re.compile("[\u0250-\u02af\u0500-\u07ff]+")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")


def decode(file: File, stated: str | None = None) -> str:
    """By the byte-order mark, else as `stated`, else as UTF-16, UTF-8, GBK or Western text, whichever it is."""
    marked = next((name for mark, name in _MARKS if file.data.startswith(mark)), None)
    encoding = marked or stated or _unmarked(file.data)
    try:
        text = file.data.decode(encoding)
    except LookupError:
        raise InputError(
            file.name,
            Text(f"there is no encoding '{stated}'", f"没有“{stated}”这种编码"),
            Text('Name one such as "gbk" or "big5".', '请填写 "gbk"、"big5" 等编码名称。'),
        ) from None
    except UnicodeError as error:
        line = file.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        problem = Text(
            f"it is not text in {marked or stated or 'UTF-8, UTF-16 or GBK'}, or it mixes encodings",
            f"文件不是 {marked or stated or 'UTF-8、UTF-16 或 GBK'} 编码的文本，或混用了多种编码",
        )
        raise InputError(
            file.name, problem, Text("Save it as UTF-8.", "请另存为 UTF-8 编码。"), f"line {line}"
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if _CONTROL.search(text, 0, _SAMPLE):
        raise InputError(
            file.name,
            Text("it is not a text file", "不是文本文件"),
            Text("Save it as text in UTF-8.", "请另存为 UTF-8 编码的文本。"),
        )
    return text


def _unmarked(data: bytes) -> str:
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) > min(len(data), _SAMPLE) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    if data.isascii():
        return "utf-8"
    if (text := _read_as(data, "utf-8")) is not None:
        # A few characters in GBK, such as 桩 or 砂 alone, are also valid as rare ones in UTF-8.
        is_chinese = _RARE.fullmatch(_beyond_ascii(text)) and _read_as(data, "gb2312") is not None
        return "gb18030" if is_chinese else "utf-8"
    lenient = _beyond_ascii(data.decode("utf-8", "replace"))
    if lenient.count("\ufffd") < len(lenient) / 4:
        return "utf-8"  # damaged, and would be misread as anything else
    chinese = _beyond_ascii(_read_as(data, "gb18030") or "")
    # An accented letter and its neighbour also form a GBK character, but a rare one, outside GB 2312.
    usual = sum(len(each.encode("gb18030")) == 4 or bool(each.encode("gb2312", "ignore")) for each in chinese)
    if chinese and 2 * usual >= len(chinese):
        return "gb18030"
    return "gb18030" if re.search(rb"[\x80-\xff]{4}", data) else "cp1252"


def _read_as(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def _beyond_ascii(text: str) -> str:
    return re.sub(r"[\x00-\x7f]+", "", text)[:_SAMPLE]
