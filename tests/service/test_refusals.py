"""A refusal is in the language asked for, and has the same status and fields in both."""

import re
import socket

import pytest

from service import client
from service.client import Client, ServiceError
from tests.service.bench import pad_upload, problem

PUSH, LATEST = "/v1/projects/tower/revisions", "/v1/projects/tower/revisions/latest"
MULTIPART = {"content-type": "multipart/form-data; boundary=b"}
MODEL = {"model": ("m.ifc", b"x")}


def is_chinese(said):
    return re.search("[\u4e00-\u9fff]", said) and not re.search("[a-z]{2,} [a-z]{2,}", re.sub("`.*?`", "", said))


@pytest.mark.parametrize(
    ("method", "path", "sent", "status", "words"),
    [
        ("GET", "/v2", {}, 404, "/openapi.json"),
        ("GET", "/v1/projects/none/branches", {}, 404, "没有该项目"),
        ("GET", LATEST, {}, 404, "没有该版本"),
        ("GET", "/v1/calc/db33:5.1.66", {}, 404, "GET /v1/clauses"),
        ("GET", "/v1/checks/1/files/a", {}, 404, "一天"),
        ("PUT", PUSH, {}, 405, "POST"),
        ("GET", "/healthz", {"headers": {"origin": "null"}}, 403, "--allow-origin"),
        ("GET", "/v1/projects/a*b/branches", {}, 422, "项目名称"),
        ("GET", PUSH, {"params": {"limit": "0", "before": "x", "label": " "}}, 422, "limit：不得小于 1；before：应为整数；label：分支"),
        ("POST", PUSH, {"json": {}}, 415, "multipart/form-data"),
        ("POST", PUSH, {"files": {"model": ("m.ifc", b"x" * 3000)}}, 413, "上限"),
        ("POST", PUSH, {"headers": MULTIPART, "content": b"--b\r\n"}, 400, "重新发送"),
        ("POST", PUSH, {"headers": MULTIPART, "content": b"--b\r\nContent-Disposition: form-data\r\n\r\n\r\n--b--"}, 400, "字段名"),
        ("POST", PUSH, {"files": {"modle": ("m.ifc", b"x")}}, 422, "是否应为“model”"),
        ("POST", PUSH, {"files": {"loads": ("l.csv", b"x")}}, 422, "缺少字段“model”"),
        ("POST", PUSH, {"files": MODEL, "data": {"keep": "a.ifc"}}, 422, "没有先前的版本"),
        ("POST", PUSH, {"files": MODEL, "data": {"parent": "3"}}, 409, "请省略 `parent`"),
        ("POST", PUSH, {"files": MODEL, "data": {"branch": ""}}, 422, "省略该字段"),
        ("POST", "/v1/calc/db33:5.1.6", {"content": b"{"}, 400, "第 1 行第 2 列"),
        ("POST", "/v1/calc/db33:5.1.6", {"json": {"psi_c": 0.2}}, 422, "f_rk：缺少该项"),
    ],
)  # fmt: skip
def test_a_refusal_in_both_languages(bench, method, path, sent, status, words):
    bench.service.upload_bytes = 2000
    english = bench.http.request(method, path, **sent)
    chinese = bench.http.request(method, path, **sent | {"params": sent.get("params", {}) | {"lang": "zh"}})
    assert problem(english, status).isascii() and is_chinese(said := problem(chinese, status)) and words in said
    assert english.json() | {"detail": ""} == chinese.json() | {"detail": ""}
    assert english.headers.get("allow") == chinese.headers.get("allow")


def test_an_uploads_own_language_is_that_of_its_refusal(bench):
    assert "是否应为" in problem(bench.post({"modle": ("m.ifc", b"x")}, data={"lang": "zh"}), 422)
    assert "m.ifc" in (error := bench.push(MODEL, data={"lang": "zh"})["error"]["message"]) and is_chinese(error)


def test_half_a_character_in_a_body_comes_back_as_json(bench):
    answer = bench.http.post("/v1/calc/db33:5.1.6?lang=zh", content=b'{"\\ud800": 1}')
    assert is_chinese(problem(answer, 422))


def test_the_client_asks_for_its_language(bench, monkeypatch):
    def exchange(self, method, path, parts):
        answer = bench.http.request(method, path)
        return answer.status_code, answer.content

    monkeypatch.setattr(Client, "_exchange", exchange)
    with pytest.raises(ServiceError, match="没有该版本") as raised:
        Client(lang="zh").wait({"state": "queued", "url": LATEST})
    assert raised.value.status == 404
    with pytest.raises(ServiceError, match="请以 multipart"):
        Client().push("tower", lang="zh", **pad_upload())
    with pytest.raises(ServiceError, match="no such revision"):
        Client().request("GET", LATEST)


def test_the_clients_own_errors_are_in_its_language(tmp_path, capsys):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        own = Client(url, patience=0, lang="zh")
        for action, words in [
            (lambda: Client("tower", lang="zh"), "网址"),
            (lambda: Client(url, "令牌", lang="zh"), "重新复制"),
            (lambda: own.wait({"state": "queued"}, timeout=0), "仍未"),
            (lambda: own.file({"files": {"a": ""}}, "b"), "已有的文件为 a"),
            (lambda: own.request("GET", "/healthz"), "确认服务已启动"),
        ]:
            with pytest.raises(ServiceError, match=words):
                action()
        assert client.main([url, "tower", "--model", str(tmp_path / "absent.ifc"), "--lang", "zh"]) == 2
    assert capsys.readouterr().err.startswith("错误：无法读取")
