"""The listening socket, and the web server on it."""

import socket
import sys

import uvicorn
from fastapi import FastAPI

from schemas.errors import InputError, reason_of
from schemas.text import Text


def listen(host: str, port: int) -> socket.socket:
    """Bound, but not yet listening: a client that can connect is answered at once."""
    host = "127.0.0.1" if host.lower() == "localhost" else host.strip("[]")
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    if sys.platform != "win32":  # where it would let two servers share the port
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except (OSError, TypeError) as error:
        listener.close()
        problem = Text(
            f"this address cannot be used ({reason_of(error).en})",
            f"该地址无法使用（{reason_of(error).zh}）",
        )
        raise InputError(
            f"{host}:{port}", problem, Text("Choose another --host or --port.", "请改用其他 --host 或 --port。")
        ) from None
    return listener


def run(app: FastAPI, listener: socket.socket) -> None:
    """Until SIGINT or SIGTERM."""
    config = uvicorn.Config(
        app, log_config=None, access_log=False, server_header=False, proxy_headers=False, ws="none", lifespan="off",
        timeout_graceful_shutdown=2, timeout_keep_alive=30,
    )  # fmt: skip
    host, port = listener.getsockname()[:2]
    listener.listen(config.backlog)
    print(f"ifcground is serving at http://{f'[{host}]' if ':' in host else host}:{port}", flush=True)
    uvicorn.Server(config).run([listener])
