"""A client of the ifcground service, in one file on the standard library alone, for Python 3.8 and later.

Copy it into a CAD tool's plugin, or run it in a pipeline: python client.py --help
"""

from __future__ import annotations

import argparse
import contextlib
import http.client
import io
import json
import os
import secrets
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

FIELDS = ("model", "boreholes", "soils", "loads", "records", "basis", "decisions")
_PLACES = {
    "branch": "a line of history, such as a pull request's",
    "label": "a commit or a version name",
    "baseline": "the revision to compare with: an id, a number, a label or a branch",
    "parent": "the revision that you saw; the upload is refused if it is no longer the latest",
}
EXIT_CODES = {"pass": 0, "warning": 0, "fail": 1, "not_checked": 3}
_BUSY = (429, 502, 503, 504, 507)


class ServiceError(Exception):
    """`status` is the HTTP status, or 0 where there is none; `code` says why a job failed."""

    def __init__(self, message: str, status: int = 0, code: str | None = None) -> None:
        super().__init__(message)
        self.status, self.code = status, code


class Client:
    """While the server is busy or away, a request is repeated for up to `patience` seconds. That is safe for uploads.

    `lang` is "en" or "zh": the language of errors and of the files fetched, and the default of an upload's `lang`.
    """

    def __init__(
        self,
        url: str = "http://127.0.0.1:8000",
        token: str | None = None,
        patience: float = 60.0,
        lang: str | None = None,
    ) -> None:
        self.address, self.token, self.patience = urlsplit(url), (token or "").strip(), patience
        self.lang, self._has_answered = lang, False
        if self.address.scheme not in ("http", "https") or not self.address.hostname:
            raise ServiceError(_said(lang, f"{url} is no http or https URL.", f"{url} 不是 http 或 https 网址。"))
        if not (self.token.isascii() and self.token.isprintable()):
            en = "The token holds a character that no token has. Copy it again."
            raise ServiceError(_said(lang, en, "令牌中含有不应出现的字符，请重新复制。"), code="input")

    def check(self, **fields: Any) -> dict[str, Any]:
        """The results, with `files`. Each of FIELDS is a path, a pair of name and bytes, or a list of those."""
        return json.loads(self.request("POST", "/v1/check", fields))

    def push(self, project: str, **fields: Any) -> dict[str, Any]:
        """The new revision, at once. A field left out is taken from the previous one on its `branch`.

        `label`, `baseline` and `parent` are text, and `keep` and `clear` are lists of names.
        """
        return json.loads(self.request("POST", f"/v1/projects/{quote(project, safe='')}/revisions", fields))

    def wait(
        self,
        revision: dict[str, Any],
        on_progress: Callable[[dict[str, Any]], None] | None = None,
        timeout: float = 3600,
    ) -> dict[str, Any]:
        """The revision once it is done. Raises ServiceError if it ends in an error."""
        deadline = time.monotonic() + timeout
        while revision["state"] in ("queued", "running"):
            if (left := deadline - time.monotonic()) <= 0:
                en = f"The revision is still {revision['state']} after {timeout:g} s."
                raise ServiceError(_said(self.lang, en, f"{timeout:g} s 后该版本仍未验算完毕。"))
            if on_progress:
                on_progress(revision)
            seconds = min(left, 0.5 if on_progress else 30)
            revision = json.loads(self.request("GET", f"{revision['url']}?wait={seconds:.3f}"))
        if revision["error"]:
            raise ServiceError(revision["error"]["message"], code=revision["error"]["code"])
        return revision

    def file(self, revision: dict[str, Any], name: str) -> bytes:
        """One of the `files` of a revision or a check."""
        if name not in revision["files"]:
            names = ", ".join(revision["files"])
            en, zh = f"There is no file {name}. There are {names}.", f"没有文件 {name}。已有的文件为 {names}。"
            raise ServiceError(_said(self.lang, en, zh))
        return self.request("GET", revision["files"][name])

    def input(self, revision: dict[str, Any], name: str) -> bytes:
        """One of the revision's `inputs`, as it was sent."""
        return self.request("GET", f"{revision['url']}/inputs/{quote(name, safe='')}")

    def results(self, revision: dict[str, Any]) -> dict[str, Any]:
        return json.loads(self.file(revision, "results.json"))

    def diff(self, revision: dict[str, Any]) -> dict[str, Any]:
        return json.loads(self.request("GET", f"{revision['url']}/diff"))

    def request(self, method: str, path: str, fields: dict[str, Any] | None = None) -> bytes:
        lang = (fields or {}).get("lang") or self.lang
        if lang in ("en", "zh") and "lang=" not in urlsplit(path).query:
            path += f"{'&' if '?' in path else '?'}lang={lang}"  # A refusal may come before the upload is read.
        parts, pause, waited = _parts({**(fields or {}), "lang": lang}, lang), 0.25, 0.0
        while True:
            try:
                status, body = self._exchange(method, path, parts)
                self._has_answered = True
            except (OSError, http.client.HTTPException) as error:
                url = self.address.geturl()
                zh = f"无法连接 {url}。请核对网址，并确认服务已启动。（系统提示：{error}）"
                status, body = 0, _said(lang, f"{url} cannot be reached: {error}", zh).encode()
            if 200 <= status < 300:
                return body
            # A server that has never answered is most likely a wrong address.
            patience = self.patience if self._has_answered else min(self.patience, 4.0)
            if status not in (0, *_BUSY) or waited + pause > patience:
                with contextlib.suppress(ValueError, KeyError, TypeError):
                    problem = json.loads(body)
                    raise ServiceError(problem["detail"], status, problem.get("code"))
                text = body[:500].decode(errors="replace")
                zh = f"服务或其代理返回 HTTP 状态 {status}。{text}" if status else text
                raise ServiceError(_said(lang, text or f"HTTP status {status}", zh), status)
            time.sleep(pause)
            waited, pause = waited + pause, min(2 * pause, 5.0)

    def _exchange(self, method: str, path: str, parts: list[tuple[str, Path | bytes]]) -> tuple[int, bytes]:
        """No redirect is followed and no proxy is used, so the token goes to this server alone."""
        headers = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        pieces: list[Path | bytes] = []
        if method == "POST":
            boundary = secrets.token_hex(16)
            for disposition, content in parts:
                pieces += [f"--{boundary}\r\nContent-Disposition: {disposition}\r\n\r\n".encode(), content, b"\r\n"]
            pieces.append(f"--{boundary}--\r\n".encode())
            size = sum(piece.stat().st_size if isinstance(piece, Path) else len(piece) for piece in pieces)
            headers.update({"Content-Type": f"multipart/form-data; boundary={boundary}", "Content-Length": str(size)})
        kind = http.client.HTTPSConnection if self.address.scheme == "https" else http.client.HTTPConnection
        with contextlib.closing(kind(self.address.netloc, timeout=20)) as connection:
            connection.connect()
            connection.sock.settimeout(3600)
            with contextlib.suppress(ConnectionError):  # a refusal may have come before the upload's end
                connection.request(
                    method, self.address.path.rstrip("/") + path, _read(pieces) if pieces else None, headers
                )
            response = connection.getresponse()
            return response.status, response.read()


def _said(lang: str | None, en: str, zh: str) -> str:
    return zh if lang == "zh" else en


def _parts(fields: dict[str, Any], lang: str | None) -> list[tuple[str, Path | bytes]]:
    parts: list[tuple[str, Path | bytes]] = []
    for field, given in fields.items():
        for each in given if isinstance(given, list) else [] if given is None else [given]:
            if field not in FIELDS:
                parts.append((f'form-data; name="{field}"', str(each).encode()))
                continue
            name, content = each if isinstance(each, tuple) else (Path(each).name, Path(each))
            if isinstance(content, Path) and not (content.is_file() and os.access(content, os.R_OK)):
                en, zh = f"{content} cannot be read. Check the path.", f"无法读取 {content}。请检查路径。"
                raise ServiceError(_said(lang, en, zh), code="input")
            name = "".join(letter if letter.isprintable() and letter not in '"\\' else "_" for letter in name)
            parts.append((f'form-data; name="{field}"; filename="{name}"', content))
    return parts


def _read(pieces: list[Path | bytes]) -> Iterator[bytes]:
    for piece in pieces:
        with piece.open("rb") if isinstance(piece, Path) else io.BytesIO(piece) as stream:
            while chunk := stream.read(1 << 20):
                yield chunk


def main(arguments: list[str] | None = None) -> int:
    """Exits as `ifcground check` does. The token is read from IFCGROUND_TOKEN."""
    parser = argparse.ArgumentParser(description="Push a revision to an ifcground service, and wait for its verdict.")
    parser.add_argument("url")
    parser.add_argument("project")
    for field in FIELDS:
        parser.add_argument(f"--{field}", action="append", metavar="FILE")
    parser.add_argument("--clear", action="append", choices=FIELDS[1:], help="do not take it from the last revision")
    parser.add_argument("--keep", action="append", metavar="NAME", help="an earlier file to keep beside the new ones")
    for field, meaning in _PLACES.items():
        parser.add_argument(f"--{field}", help=meaning)
    parser.add_argument("--lang", choices=("en", "zh"), help="the language of reports and errors")
    parser.add_argument("--regressions", action="store_true", help="fail only on what is worse than in the baseline")
    parser.add_argument(
        "--strict", action="store_const", const="true", help="count any growth, and lost coverage, as worse"
    )
    parser.add_argument("--save", action="append", default=[], metavar="NAME", help="a file to download, as junit.xml")
    given = parser.parse_args(arguments)
    try:
        client = Client(given.url, os.environ.get("IFCGROUND_TOKEN"), lang=given.lang)
        revision = client.wait(
            client.push(
                given.project,
                **{key: getattr(given, key) for key in (*FIELDS, *_PLACES, "clear", "keep", "lang", "strict")},
            )
        )
        if revision.get("dropped"):
            names = ", ".join(revision["dropped"])
            en = f"note: no longer checked: {names}. --keep NAME keeps one."
            print(_said(given.lang, en, f"注意：{names} 不再参与验算。可用 --keep 文件名 保留。"), file=sys.stderr)
        for name in given.save:
            Path(name).write_bytes(client.file(revision, Path(name).name))
        gate = client.diff(revision)["gate"] if given.regressions else revision.get("undecided") or revision["status"]
        if given.strict and not given.regressions and not EXIT_CODES[gate]:
            gate = client.diff(revision)["gate"]  # A run passes most easily where its coverage is lost.
    except (ServiceError, OSError) as error:
        zh = f"无法读写文件，请检查路径及权限。（系统提示：{error}）" if isinstance(error, OSError) else error
        print(_said(given.lang, f"error: {error}", f"错误：{zh}"), file=sys.stderr)
        is_input = getattr(error, "code", None) == "input" or 400 <= getattr(error, "status", 0) < 429
        return 2 if is_input else 4
    except Exception as error:  # Python would exit with 1, which means that the model fails
        zh = f"错误：无法理解收到的答复（{type(error).__name__}）。{given.url} 是 ifcground 服务吗？"
        print(_said(given.lang, f"error: {error!r}. Is {given.url} an ifcground service?", zh), file=sys.stderr)
        return 4
    print(f"revision {revision['number']}: {revision['status']} {json.dumps(revision['counts'])}; gate: {gate}")
    return EXIT_CODES[gate]


if __name__ == "__main__":
    sys.exit(main())
