"""`launcher.py LIFELINE MEMORY COMMAND...` becomes the command, within that many bytes if not 0.

A copy stays behind to kill the process group once the lifeline closes, which happens even when
binbench itself is killed.
"""

import os
import resource
import signal
import sys

MOST_OUTPUT = 1 << 28

if __name__ == "__main__":
    lifeline, memory, command = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3:]
    if os.fork() == 0:
        os.read(lifeline, 1)
        os.killpg(0, signal.SIGKILL)
    os.close(lifeline)
    if memory:
        resource.setrlimit(resource.RLIMIT_FSIZE, (MOST_OUTPUT, MOST_OUTPUT))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    for number in (signal.SIGINT, signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    try:
        os.execvp(command[0], command)
    except OSError as error:
        print(f"cannot start {command[0]}: {error.strerror}", file=sys.stderr)
        sys.exit(127)
