"""Worker processes that stop at once when told to, and never outlive their parent."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, NoReturn

GRACE_SECONDS = 0.3


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Terminated(BaseException):
    """SIGTERM, raised so that `finally` blocks run."""


def raise_on_sigterm() -> None:
    def handle(number: int, frame: object) -> NoReturn:
        raise Terminated

    signal.signal(signal.SIGTERM, handle)


class Worker:
    """A process that runs `serve(connection)`."""

    def __init__(self, serve: Callable[[Connection], None]) -> None:
        # Forking saves each worker the imports, but is safe on Linux only.
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        self.connection, far_end = context.Pipe()
        self.process = context.Process(target=_main, args=(serve, far_end), daemon=True)
        self.process.start()
        far_end.close()

    def cause_of_death(self) -> str:
        self.process.join(GRACE_SECONDS)
        code = self.process.exitcode
        if code is not None and code < 0:
            return f"the worker process was killed by {signal.Signals(-code).name}"
        return f"the worker process ended with exit code {code}"


def stop(workers: Iterable[Worker]) -> None:
    """Let the workers clean up, and kill those that are deep in a kernel or the compiler."""
    processes = [worker.process for worker in workers]
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + GRACE_SECONDS
    for process in processes:
        process.join(max(0, deadline - time.monotonic()))
        process.kill()
        process.join()


def _main(serve: Callable[[Connection], None], connection: Connection) -> None:
    gc.freeze()  # what the parent made is not this process's to collect
    gc.enable()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C does
    sys.unraisablehook = lambda _: None  # SIGTERM can land in one of the compiler's callbacks
    with suppress(Terminated, EOFError, ConnectionError):
        raise_on_sigterm()
        threading.Thread(target=_die_with_parent, daemon=True).start()
        try:
            serve(connection)
        finally:  # from here on nothing would catch `Terminated`
            signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(GRACE_SECONDS)
        os._exit(1)
