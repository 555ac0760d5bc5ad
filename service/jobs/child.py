"""The child process of a worker. It reads requests and writes answers, each one line of JSON."""

import ctypes
import gc
import json
import os
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any

import psutil

from schemas.errors import InputError
from service.collector import collector_paused
from service.disk import DISK_FULL, is_disk_full
from service.jobs.orders import JobError

_PR_SET_PDEATHSIG = 1
_REPORT_SECONDS = 0.2
_ADDRESS_MARGIN = 1 << 30


def _die_with(parent: psutil.Process) -> None:
    def watch() -> None:
        while parent.is_running():
            time.sleep(1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
    if sys.platform == "linux":  # where this works even while native code holds the interpreter
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _cap_memory(limit: int) -> None:
    """The parent watches what is in use. This stops one huge allocation, which would be too quick for it."""
    if sys.platform == "linux":
        import resource

        hard = resource.getrlimit(resource.RLIMIT_DATA)[1]
        wanted = limit + _ADDRESS_MARGIN
        resource.setrlimit(resource.RLIMIT_DATA, (wanted if hard < 0 else min(wanted, hard), hard))


def serve(parent_id: int, memory_bytes: int, load: Callable[[], Callable[..., Any]]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Native libraries print, so the conversation moves to descriptors of its own.
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    _die_with(psutil.Process(parent_id))
    _cap_memory(memory_bytes)
    last = ("", 0.0)

    def send(**message: Any) -> None:
        answers.write(json.dumps(message).encode() + b"\n")
        answers.flush()

    def report(stage: str, done: int, total: int) -> None:
        nonlocal last
        if stage != last[0] or time.monotonic() - last[1] > _REPORT_SECONDS:
            last = stage, time.monotonic()
            send(progress={"stage": stage, "done": done, "total": total})

    try:
        perform = load()
    except Exception as error:
        said = f"The checking process could not start ({error!r}).", "验算进程无法启动，详情见服务日志。"
        send(error=["fault", *said], traceback=traceback.format_exc())
        return
    send(answer="ready")
    for line in requests:
        request = json.loads(line)
        try:
            with collector_paused():  # The job's objects are freed after its answer, while its files are stored.
                send(answer=perform(request, report))
            gc.collect(0)
        except InputError as error:
            send(error=["input", error.said_in("en"), error.said_in("zh")])
        except JobError as error:
            send(error=[error.code, error.message.en, error.message.zh])
        except MemoryError:
            send(error=["memory-limit", "", ""])
        except Exception as error:
            if is_disk_full(error):
                send(error=[DISK_FULL, "", ""])
                continue
            message = (
                f"ifcground failed by a fault of its own ({type(error).__name__}). The service's log has the rest."
            )
            zh = f"ifcground 内部出错（{type(error).__name__}），详情见服务日志。"
            send(error=["fault", message, zh], traceback=traceback.format_exc())


def _load() -> Callable[..., Any]:
    from service.jobs import tasks

    tasks.warm_up()
    return tasks.perform


if __name__ == "__main__":
    serve(int(sys.argv[1]), int(sys.argv[2]), _load)
