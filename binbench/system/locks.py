"""Locks between processes, on file systems with and without `flock`.

Without it a lock is only a file, which a dead node leaves behind. So the holder keeps rewriting a
second file, and those who wait give up once that has stood still. No clocks are compared.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path
from time import monotonic
from uuid import uuid4

from filelock import BaseFileLock, FileLock, Timeout

BEAT_SECONDS, SILENCE_SECONDS = 1.0, 10.0


@contextmanager
def locked(path: Path, on_wait: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Hold the lock if that can be done. It may save work, but cannot guard correctness."""
    heartbeat = path.with_suffix(".alive")
    with ExitStack() as stack:
        with suppress(OSError, NotImplementedError):
            lock = FileLock(path)
            _acquire(lock, heartbeat, on_wait)
            stack.callback(lock.release)
            stack.enter_context(_beating(heartbeat))
        yield


def _acquire(lock: BaseFileLock, heartbeat: Path, on_wait: Callable[[], None]) -> None:
    last_beat, heard_at = "", monotonic()
    for attempt in count():
        with suppress(Timeout):
            lock.acquire(timeout=BEAT_SECONDS / 2)
            return
        if attempt == 0:
            on_wait()
        if (beat := _read(heartbeat)) != last_beat:
            last_beat, heard_at = beat, monotonic()
        elif monotonic() - heard_at > SILENCE_SECONDS:
            Path(lock.lock_file).unlink(missing_ok=True)
            heard_at = monotonic()


def _read(heartbeat: Path) -> str:
    try:
        return heartbeat.read_text()
    except OSError:
        return ""


@contextmanager
def _beating(heartbeat: Path) -> Iterator[None]:
    def beat() -> None:
        while not released.wait(BEAT_SECONDS):
            with suppress(OSError):
                heartbeat.write_text(uuid4().hex)

    released = threading.Event()
    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        released.set()
