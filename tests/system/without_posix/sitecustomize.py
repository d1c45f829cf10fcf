"""On PYTHONPATH, it takes from every Python the names of POSIX that binbench could reach for.

Other packages keep them, since on Windows those take another path of their own.
"""

import builtins
import os
import signal
import subprocess
import sys
from types import SimpleNamespace

MODULES = {"fcntl", "grp", "pty", "pwd", "resource", "termios"}
NAMES = {
    os: "fork getuid killpg posix_spawnp sched_getaffinity setsid wait4 register_at_fork uname",
    signal: "SIGALRM SIGHUP SIGKILL SIGPIPE SIGQUIT SIGXFSZ alarm pthread_sigmask setitimer",
}
real_import = builtins.__import__


def popen(*arguments, **options):
    assert not {"pass_fds", "preexec_fn", "start_new_session"} & set(options), "POSIX only"
    return subprocess.Popen(*arguments, **options)


def without(module, names):
    return SimpleNamespace(**{k: v for k, v in vars(module).items() if k not in names.split()})


class Sys:
    platform = "win32"

    def __getattr__(self, name):
        return getattr(sys, name)


STAND_INS = {module.__name__: without(module, names) for module, names in NAMES.items()}
STAND_INS["subprocess"] = SimpleNamespace(**vars(subprocess) | {"Popen": popen})
STAND_INS["sys"] = Sys()


def guarded_import(name, globals=None, *rest, **named):
    if (globals or {}).get("__name__", "").startswith("binbench"):
        if name in MODULES:
            raise ModuleNotFoundError(f"No module named {name!r}")
        if name in STAND_INS:
            return STAND_INS[name]
    return real_import(name, globals, *rest, **named)


builtins.__import__ = guarded_import
