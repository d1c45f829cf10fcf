"""Running another program so that it ends on time, and leaves nothing behind."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple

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


class Ending(NamedTuple):
    code: int | None
    """None if time ran out."""
    seconds: float
    cpu_seconds: float


def run_child(
    command: Sequence[str],
    seconds: float,
    memory: int = 0,
    stdin: IO[bytes] | None = None,
    stdout: IO[bytes] | None = None,
    stderr: IO[bytes] | None = None,
) -> Ending:
    """Run a program for at most this long. Its whole process group is gone afterwards."""
    lifeline, held = os.pipe()
    report, reported = os.pipe()
    with os.fdopen(held, "w") as keep_alive, os.fdopen(report) as clocks:
        with os.fdopen(lifeline), os.fdopen(reported, "w"):
            arguments = [str(LAUNCHER), str(lifeline), str(reported), str(memory), *command]
            launcher = subprocess.Popen(
                [sys.executable, "-I", "-S", *arguments],
                stdin=stdin or subprocess.DEVNULL,
                stdout=stdout or subprocess.DEVNULL,
                stderr=stderr or subprocess.DEVNULL,
                pass_fds=[lifeline, reported],
                start_new_session=True,
            )
        in_time = False
        try:
            with suppress(subprocess.TimeoutExpired):
                launcher.wait(max(seconds, 0))
                in_time = True
        finally:
            keep_alive.close()
            launcher.wait()
        return _ending(clocks.read().split(), in_time)


def _ending(report: list[str], in_time: bool) -> Ending:
    if not report:  # the program never started
        return Ending(127 if in_time else None, 0.0, 0.0)
    seconds, cpu_seconds, code = report
    return Ending(int(code) if in_time else None, float(seconds), float(cpu_seconds))
