"""The search over the capacity for `pcmax`."""

from collections.abc import Mapping

from binbench.kernels.best_fit import best_fit_packing
from binbench.model.bin_types import one_type
from binbench.solvers.auto.incumbent import Effort, Incumbent
from binbench.solvers.auto.packing import close_gap
from binbench.solvers.hi.constructions import dwsfd, lpt
from binbench.solvers.hi.core import Core
from binbench.solvers.hi.makespan import Schedules

PATIENCE, FIRST_ALLOWANCE = 300, 50


def shorten(schedules: Schedules, effort: Effort) -> Mapping[str, object] | None:
    """Close the gap between the bounds. Returns the proof of the lower one, if it has one."""
    schedules.offer(schedules.best, "greedy", 1)
    core = Core(schedules.weights, (lpt, dwsfd), PATIENCE, effort.budget, effort.rng)
    schedules.search(core, bisect=True)
    effort.evaluations = core.evaluations
    proof, allowance = None, FIRST_ALLOWANCE
    low = trial = schedules.lower
    while schedules.upper > effort.budget.goal(schedules.lower):
        effort.limit = effort.evaluations + allowance
        if effort.spent:
            break
        outcome = _decide(schedules, trial, effort)
        if outcome.bin_of is not None:
            schedules.offer(outcome.bin_of, outcome.phase, effort.evaluations)
        else:
            low = trial + 1
            if outcome.lower > schedules.machines:
                schedules.lower = low
                proof = outcome.proof and {**outcome.proof, "capacity": trial}
        if low >= schedules.upper:  # what is left was too hard for the allowance
            low, allowance = schedules.lower, 4 * allowance
        trial = (low + schedules.upper) // 2
    return proof


def _decide(schedules: Schedules, capacity: int, effort: Effort) -> Incumbent:
    """Seek a packing into as many bins as there are machines, or show that there is none."""
    machines, weights = schedules.machines, schedules.weights
    best = Incumbent(
        weights, one_type(capacity), effort, machines, machines + 1, 0, lambda *_: None
    )
    best.offer(start := best_fit_packing(weights, capacity), "greedy")
    close_gap(best, start)
    return best
