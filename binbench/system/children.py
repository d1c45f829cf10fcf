"""Running another program so that it ends on time, and leaves nothing behind."""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

LAUNCHER = Path(__file__).with_name("launcher.py")


@contextmanager
def scratch_file() -> Iterator[Path]:
    """On Linux it has no name in any folder, so it vanishes however this process ends."""
    if sys.platform == "linux":
        with tempfile.TemporaryFile() as nameless:
            yield Path(f"/proc/{os.getpid()}/fd/{nameless.fileno()}")
    else:
        with tempfile.NamedTemporaryFile() as named:
            yield Path(named.name)


def run_child(
    command: Sequence[str],
    seconds: float | None,
    memory: int = 0,
    stdin: IO[bytes] | None = None,
    stdout: IO[bytes] | None = None,
    stderr: IO[bytes] | None = None,
) -> int | None:
    """The exit code, or None if time ran out. Its whole process group is gone afterwards."""
    lifeline, held = os.pipe()
    streams = [stream or subprocess.DEVNULL for stream in (stdin, stdout, stderr)]
    with os.fdopen(lifeline), os.fdopen(held, "w"):
        child = subprocess.Popen(
            [sys.executable, "-I", "-S", str(LAUNCHER), str(lifeline), str(memory), *command],
            stdin=streams[0],
            stdout=streams[1],
            stderr=streams[2],
            pass_fds=[lifeline],
            start_new_session=True,
        )
        try:
            return child.wait(None if seconds is None else max(seconds, 0))
        except subprocess.TimeoutExpired:
            return None
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(child.pid, signal.SIGKILL)
            child.wait()
