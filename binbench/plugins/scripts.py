"""Solvers that the calling script or notebook defines."""

import inspect
import marshal
from dataclasses import dataclass, replace

from binbench.model.errors import Notify
from binbench.plugins.loading import digest_of
from binbench.plugins.packages import load_packages
from binbench.solvers.registry import all_solvers, replace_solver


@dataclass(frozen=True)
class Running:
    """The program that imported binbench. Forked workers have its solvers already."""

    kind = "script"

    def load(self) -> None: ...


def adopt_script_solvers(notify: Notify) -> None:
    """Load the installed plugins, and treat the solvers of a script or notebook as plugins too."""
    for fault in load_packages():
        notify(fault)
    for solver in all_solvers():
        if not solver.origin and not solver.function.__module__.startswith("binbench."):
            try:
                text = inspect.getsource(solver.function).encode()
            except OSError:
                text = marshal.dumps(solver.function.__code__)
            replace_solver(
                replace(solver, origin=Running(), digest=digest_of(solver.code.encode(), text))
            )
