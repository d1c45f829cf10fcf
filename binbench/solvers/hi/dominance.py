"""Redistribution by dominance, which the journal version of HI_BP names.

A feasible bin trades two of its items for one of a violated bin that weighs at least as much as
both and still fits. It then dominates what it was, and the violated bin is no heavier.
"""

from binbench.kernels.jit import inline, kernel
from binbench.model.arrays import Ints, zeros
from binbench.model.budget import Budget
from binbench.solvers.hi.bins import END, Bins, divide, gather

VIOLATED, OTHER, TRADED = range(3)


def redistribute_by_dominance(bins: Bins, budget: Budget) -> None:
    items, in_violated = zeros(2, len(bins.weight))
    budget.finish(_sweep, bins, zeros(3), items, in_violated)


@kernel
def _sweep(bins: Bins, state: Ints, items: Ints, in_violated: Ints, work: int) -> bool:
    """Go over all pairs of bins until a whole round makes no trade."""
    count = len(bins.load)
    while work > 0:
        violated, other = state[VIOLATED], state[OTHER]
        work -= 1
        if violated == count:
            if not state[TRADED]:
                return True
            state[VIOLATED] = state[TRADED] = 0
        elif other == count or bins.load[violated] <= bins.capacity:
            state[VIOLATED], state[OTHER] = violated + 1, 0
        else:
            state[OTHER] += 1
            if bins.load[other] <= bins.capacity:
                both = gather(bins, violated, other, items)
                state[TRADED] += _trade(bins, violated, other, items[:both], in_violated)
                work -= both**3
    return False


@inline
def _trade(bins: Bins, violated: int, other: int, items: Ints, in_violated: Ints) -> int:
    """Make the trade that takes most weight out of the violated bin. Returns 1 if there is one."""
    room, best, trade = bins.capacity - bins.load[other], -1, (END, END, END)
    for single in items:
        if bins.bin_of[single] == violated:
            first = bins.first[other]
            while first != END:
                second = bins.following[first]
                while second != END:
                    shift = bins.weight[single] - bins.weight[first] - bins.weight[second]
                    if best < shift <= room:
                        best, trade = shift, (single, first, second)
                    second = bins.following[second]
                first = bins.following[first]
    if best < 0:
        return 0
    for k in range(len(items)):
        in_violated[k] = (bins.bin_of[items[k]] == violated) != (items[k] in trade)
    divide(bins, violated, other, items, in_violated)
    return 1
