"""The lower bounds on a makespan of Dell'Amico and Martello (1995). Weights descend."""

from collections.abc import Callable

from binbench.bounds.cardinality import refuted_for_largest
from binbench.bounds.hochbaum_shmoys import relaxed_packing
from binbench.bounds.martello_toth import ceil_div, l2_of_sorted
from binbench.kernels.jit import kernel
from binbench.kernels.vectors import first_at_most
from binbench.model.arrays import Ints, running_totals
from binbench.model.budget import Budget

MOST_WORK = 2_000_000
"""Beyond this, the counting bound passes over its remaining thresholds."""


def simple_bound(weights: Ints, machines: int) -> int:
    """Their L2: the mean load, the longest job, and two jobs that must share a machine."""
    shared = int(weights[machines - 1 : machines + 1].sum()) if len(weights) > machines else 0
    return max(-(-int(weights.sum()) // machines), int(weights[0]), shared)


def makespan_bound(weights: Ints, machines: int, upper: int, budget: Budget) -> int:
    """The best of L3, L_theta and L_HS, given the makespan of some schedule."""
    lower = counting_bound(weights, machines, upper, budget)
    return first_unrefuted(
        lambda limit: relaxed_packing(weights, limit)[0] > machines, lower, upper, budget
    )


def counting_bound(weights: Ints, machines: int, upper: int, budget: Budget) -> int:
    """The better of L3 and L_theta."""
    totals = running_totals(weights)
    tests: list[Callable[[int], bool]] = [
        lambda limit: l2_of_sorted(weights, limit) > machines,
        lambda limit: bins_by_counting(weights, limit)[0] > machines,
        lambda limit: refuted_for_largest(totals, machines, limit),
    ]
    lower = simple_bound(weights, machines)
    for too_short in tests:
        lower = first_unrefuted(too_short, lower, upper, budget)
    return lower


def first_unrefuted(too_short: Callable[[int], bool], low: int, high: int, budget: Budget) -> int:
    """Bisect, trying `low` first. A refuted makespan refutes all shorter ones."""
    trial = low
    while low < high and not budget.out_of_time:
        if too_short(trial):
            low = trial + 1
        else:
            high = trial
        trial = (low + high) // 2
    return low


@kernel
def bins_by_counting(weights: Ints, capacity: int) -> tuple[int, int]:
    """B_beta: as L2, with every item between a threshold and half a bin cut to the threshold.

    Also returns the best threshold, or 0 if none gives more than the large items do.
    """
    large = first_at_most(weights, 0, len(weights), capacity // 2)
    extra, best_threshold, work = 0, 0, 0
    for last in range(large, len(weights)):
        threshold, count = weights[last], last + 1 - large
        if work < MOST_WORK and ceil_div(count, capacity // threshold) > extra:
            for weight in weights[:large]:
                count -= min(count, (capacity - weight) // threshold)
            if ceil_div(count, capacity // threshold) > extra:
                extra, best_threshold = ceil_div(count, capacity // threshold), threshold
            work += large
    return large + extra, best_threshold
