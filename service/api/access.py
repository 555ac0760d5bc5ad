"""Who may ask: tokens, and for a server without them, only programs on this machine."""

import ipaddress
import re
from typing import Annotated

from fastapi import Depends, Path
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from starlette.datastructures import Headers

from schemas.text import Text
from service.api.context import Context
from service.api.problems import Refusal
from service.store.names import PROJECT_RULE, is_project_name
from service.store.tokens import Token

_ANYONE = Token("", None)
_bearer = HTTPBearer(auto_error=False, description="From `ifcground token add`. Not needed until one has been made.")


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.removeprefix("[").removesuffix("]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def foreign_reason(method: str, headers: Headers, origins: frozenset[str]) -> Text | None:
    """A web page can make a browser send to loopback, directly or under a name that it points there."""
    host = headers.get("host", "")
    if not is_loopback(re.sub(r":\d*\Z", "", host)):
        return Text(
            "Without tokens, this server answers only as localhost or a loopback address.",
            "未设置令牌时，本服务只接受以 localhost 或回环地址发出的访问。",
        )
    if headers.get("origin") in origins:
        return None
    follows_link = method == "GET" and headers.get("sec-fetch-dest") == "document"
    is_other_site = headers.get("sec-fetch-site") in ("cross-site", "same-site") and not follows_link
    if is_other_site or headers.get("origin", f"http://{host}").lower() != f"http://{host}".lower():
        return Text(
            "Without tokens, this server answers no page of another origin, unless --allow-origin names it.",
            "未设置令牌时，本服务不接受其他来源的网页，除非已用 --allow-origin 列出。",
        )
    return None


def _caller(service: Context, given: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]) -> Token:
    if not service.needs_token():
        return _ANYONE
    if given and (token := service.store.tokens.find(given.credentials)):
        return token
    detail = (
        Text("The token is not known, or has been revoked.", "令牌无效或已被吊销。")
        if given
        else Text("Send the header Authorization: Bearer TOKEN.", "请发送请求头 `Authorization: Bearer 令牌`。")
    )
    raise Refusal(401, detail, WWW_Authenticate="Bearer")


Caller = Annotated[Token, Depends(_caller)]


async def _project(
    caller: Caller, project: Annotated[str, Path(description=PROJECT_RULE.en, examples=["tower"])]
) -> str:
    if not is_project_name(project):
        raise Refusal(
            422, Text(f"That is not a project's name. {PROJECT_RULE.en}", f"该名称不能用作项目名称。{PROJECT_RULE.zh}")
        )
    if not caller.opens(project):
        raise Refusal(
            403, Text(f"The token '{caller.name}' does not open this project.", f"令牌“{caller.name}”无权访问该项目。")
        )
    return project


Project = Annotated[str, Depends(_project)]
