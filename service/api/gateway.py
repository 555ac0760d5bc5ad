"""What every request passes through: the origin check, safe headers, the log and the metrics."""

import asyncio
import logging
import time
from contextlib import suppress

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from schemas.text import Text
from service.api import origins
from service.api.access import foreign_reason
from service.api.context import Service
from service.api.metrics import Metrics
from service.api.problems import Refusal
from service.logs import log, log_exception

_DRAIN_SECONDS = 3.0
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
    "frame-src 'self' blob:; frame-ancestors 'self'; base-uri 'none'; object-src 'none'; form-action 'self'",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Gateway:
    def __init__(self, app: ASGIApp, service: Service, metrics: Metrics) -> None:
        self.app, self.service, self.metrics = app, service, metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        headers, started, status = Headers(scope=scope), time.perf_counter(), 0
        has_unread_body = scope["method"] == "POST"
        is_sending = "expect" not in headers
        cross_origin = origins.headers_for(scope["method"], headers, self.service.origins)

        async def listen() -> Message:
            nonlocal has_unread_body, is_sending
            message = await receive()
            has_unread_body, is_sending = message.get("more_body", False), True
            return message

        async def answer(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                for name, value in (_HEADERS | cross_origin).items():
                    MutableHeaders(scope=message).setdefault(name, value)
                # Many clients see a broken pipe, not the refusal, if it comes while they are still sending.
                with suppress(TimeoutError):
                    async with asyncio.timeout(_DRAIN_SECONDS):
                        while has_unread_body and is_sending:
                            await listen()
            await send(message)

        try:
            reason = foreign_reason(scope["method"], headers, self.service.origins)
            if reason and not await run_in_threadpool(self.service.needs_token):
                await Refusal(403, reason).response(scope)(scope, listen, answer)
            elif origins.PREFLIGHT in cross_origin:
                await Response(status_code=204)(scope, listen, answer)
            else:
                await self.app(scope, listen, answer)
        except asyncio.CancelledError:
            if status:
                raise
            # The web server would answer a bare 500, which no client repeats.
            is_sending = False
            await Refusal(
                503, Text("The server is stopping. Ask again.", "服务正在停止，请再次请求。"), Retry_After="5"
            ).response(scope)(scope, listen, answer)
        except Exception:
            log_exception("fault in a request", method=scope["method"], path=scope["path"])
            if not status:
                refusal = Refusal(
                    500,
                    Text(
                        "ifcground failed by a fault of its own. The service's log has the rest.",
                        "ifcground 内部出错，详情见服务日志。",
                    ),
                )
                await refusal.response(scope)(scope, listen, answer)
        finally:
            seconds = time.perf_counter() - started
            self.metrics.count_request(scope, status, seconds)
            level = logging.DEBUG if scope["method"] == "GET" and status < 400 else logging.INFO
            log("request", level, method=scope["method"], path=scope["path"], status=status, seconds=round(seconds, 3))
