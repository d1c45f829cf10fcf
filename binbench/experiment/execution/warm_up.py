"""Compiling or loading a solver's kernels before any clock starts."""

from contextlib import ExitStack, suppress

from binbench.kernels.cache import compiling_once
from binbench.model.errors import Notify
from binbench.model.instance import Problem
from binbench.solvers.exercise import exercise
from binbench.solvers.registry import Solver

_warm: set[tuple[Solver, Problem]] = set()


def is_warm(solver: Solver, problem: Problem) -> bool:
    return (solver, problem) in _warm


def warm_up(solver: Solver, problem: Problem, notify: Notify) -> None:
    """Once per process. If it fails, the real run will say why."""
    if is_warm(solver, problem):
        return
    with ExitStack() as stack:
        if not solver.origin:
            notice = f"Compiling the kernels of {solver.name}. This happens once."
            stack.enter_context(compiling_once(solver.code, lambda: notify(notice)))
        with suppress(Exception):
            exercise(solver, problem)
    _warm.add((solver, problem))
