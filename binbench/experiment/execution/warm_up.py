"""Compiling or loading a solver's kernels before any clock starts."""

from contextlib import suppress

from binbench.kernels.cache import compiling_once
from binbench.model.budget import Budget, Limits
from binbench.model.errors import Notify
from binbench.model.instance import Instance, Problem
from binbench.solvers.registry import Solver

WEIGHTS = (62, 54, 53, 47, 44, 41, 39, 38, 36, 35, 35, 34, 33, 31, 29, 27, 26, 26, 19, 11)

_warm: set[tuple[Solver, Problem]] = set()


def sample(problem: Problem) -> Instance:
    if problem == "pcmax":
        return Instance.pcmax(WEIGHTS, 7)
    if problem == "vsbpp":
        return Instance.vsbpp(WEIGHTS, [(70, 8), (90, 9)])
    return Instance.bpp(WEIGHTS, 90)


def warm_up(solver: Solver, problem: Problem, notify: Notify) -> None:
    """Once per process. If it fails, the real run will say why."""

    def short_run() -> None:
        limits = Limits(1.0 if solver.origin else None, max_evals=100)
        solver.function(sample(problem), solver.params(), Budget(limits), 0)

    if (solver, problem) in _warm:
        return
    if solver.origin:
        _warm.add((solver, problem))
        with suppress(Exception):
            (solver.warm_up or short_run)()
        return
    notice = f"Compiling the kernels of {solver.name}. This happens once."
    with compiling_once(solver.code, lambda: notify(notice)), suppress(Exception):
        (solver.warm_up or short_run)()
    _warm.add((solver, problem))
