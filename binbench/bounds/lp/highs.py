"""Calling HiGHS so that neither we nor its other users in this process are disturbed.

HiGHS fixes a number of threads when a thread first runs it, and from then on refuses that thread
any other number. So our models run on a thread that nobody else uses.
"""

import os
import threading
from concurrent.futures import ThreadPoolExecutor

import highspy

from binbench.model.errors import BinbenchError

_of_this_thread = threading.local()


def run(model: highspy.Highs) -> highspy.HighsModelStatus:
    """A refusal to run at all is an error, and never looks like a hard model."""
    failed = _own_thread().submit(model.run).result() == highspy.HighsStatus.kError
    status: highspy.HighsModelStatus = model.getModelStatus()
    if failed and status != highspy.HighsModelStatus.kSolveError:
        raise BinbenchError(
            f"HiGHS {model.version()} refused a linear program, with the status "
            f"{model.modelStatusToString(status)!r}"
        )
    return status


def _own_thread() -> ThreadPoolExecutor:
    if getattr(_of_this_thread, "process", None) != os.getpid():  # no thread survives a fork
        _of_this_thread.process = os.getpid()
        _of_this_thread.executor = ThreadPoolExecutor(1, "binbench-highs")
    executor: ThreadPoolExecutor = _of_this_thread.executor
    return executor
