"""`launcher.py LIFELINE REPORT MEMORY COMMAND...` runs the command, and times it.

The first two are open pipes. The command's process group is killed once the lifeline closes, which
happens even when binbench itself is killed. The report gets the command's own wall seconds, CPU
seconds and exit code, so this script's start is not counted. MEMORY is a limit in bytes, or 0.
"""

import _thread
import os
import resource
import signal
import sys
import time

MOST_OUTPUT = 1 << 28
LEAST_MEMORY = 1 << 25
"""This script must itself fit under the limit while it starts the command."""


def lower_limit(kind: int, value: int) -> None:
    """Never above the limit that the user's shell has set."""
    soft, hard = resource.getrlimit(kind)
    if soft == resource.RLIM_INFINITY or value < soft:
        set_limit(kind, (value, hard))


def set_limit(kind: int, limits: tuple[int, int]) -> None:
    try:  # noqa: SIM105
        resource.setrlimit(kind, limits)
    except (ValueError, OSError):  # macOS takes no limit on the address space
        pass


def kill_group(leader: int) -> None:
    try:  # noqa: SIM105 (importing contextlib would slow every start)
        os.killpg(leader, signal.SIGKILL)
    except OSError:
        pass


def kill_when_closed(lifeline: int, leader: int) -> None:
    os.read(lifeline, 1)
    kill_group(leader)


def main(lifeline: int, report: int, memory: int, command: list[str]) -> None:
    os.set_inheritable(lifeline, False)
    os.set_inheritable(report, False)
    own_memory = resource.getrlimit(resource.RLIMIT_AS)
    if memory:
        lower_limit(resource.RLIMIT_FSIZE, MOST_OUTPUT)
        lower_limit(resource.RLIMIT_AS, max(memory, LEAST_MEMORY))
    defaults = (signal.SIGINT, signal.SIGPIPE, signal.SIGXFSZ)
    start = time.monotonic()
    try:  # a fork would add the 2 ms that it takes to throw a copy of Python away
        program = os.posix_spawnp(command[0], command, os.environ, setpgroup=0, setsigdef=defaults)
    except OSError as error:
        sys.exit(f"cannot start {command[0]}: {error.strerror}")
    set_limit(resource.RLIMIT_AS, own_memory)
    _thread.start_new_thread(kill_when_closed, (lifeline, program))
    _, status, usage = os.wait4(program, 0)
    seconds, cpu_seconds = time.monotonic() - start, usage.ru_utime + usage.ru_stime
    kill_group(program)
    os.write(report, f"{seconds} {cpu_seconds} {os.waitstatus_to_exitcode(status)}".encode())


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]), sys.argv[4:])
