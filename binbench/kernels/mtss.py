"""The approximation scheme MTSS(3) for subset sum (Martello and Toth, 1990).

With no item and then with each one fixed in turn, it runs the greedy rule from every start.
"""

from typing import NamedTuple

from binbench.kernels.jit import inline, kernel
from binbench.kernels.vectors import fill, first_at_most, last_at_most
from binbench.model.arrays import Ints, zeros

MOST_WORK = 500_000
"""Greedy runs per call. Only calls with over 700 items can reach it."""


class SubsetSum(NamedTuple):
    weight: Ints
    """The caller's descending weights."""
    chosen: Ints
    others: Ints
    totals: Ints


def new_subset_sum(items: int) -> SubsetSum:
    weight, chosen, others, totals = zeros(4, items + 1)
    return SubsetSum(weight, chosen, others, totals)


@kernel
def mtss(problem: SubsetSum, count: int, room: int) -> tuple[int, int]:
    """Mark a subset of the first `count` weights in `chosen`. Returns its sum, and the work."""
    weight, ceiling = problem.weight, _ceiling(problem.weight[:count], room)
    best, best_fixed, best_start, work = 0, -1, count, 0
    for fixed in range(-1, count):
        base = weight[fixed] if fixed >= 0 else 0
        if base > room or (fixed > 0 and weight[fixed - 1] == base):
            continue
        others = _leave_out(problem, count, fixed)
        for start in range(first_at_most(problem.others, 0, others, room - base), others + 1):
            if best == ceiling or base + problem.totals[others] - problem.totals[start] <= best:
                break
            total = base + _greedy(problem, start, others, room - base)
            if total > best:
                best, best_fixed, best_start = total, fixed, start
        work += count
        if best == ceiling or work >= MOST_WORK:
            break
    _mark(problem, count, best_fixed, best_start, room)
    return best, 8 * work


@inline
def _ceiling(weights: Ints, room: int) -> int:
    """No subset holds more items than the lightest that fit."""
    lightest = heaviest = 0
    for k in range(len(weights)):
        lightest += weights[len(weights) - 1 - k]
        if lightest > room:
            break
        heaviest += weights[k]
    return min(room, heaviest)


@inline
def _leave_out(problem: SubsetSum, count: int, fixed: int) -> int:
    others = 0
    for item in range(count):
        if item != fixed:
            problem.others[others] = problem.weight[item]
            problem.totals[others + 1] = problem.totals[others] + problem.weight[item]
            others += 1
    return others


@inline
def _greedy(problem: SubsetSum, start: int, end: int, room: int) -> int:
    """Take each item that fits, a whole run of them at a time."""
    totals, left = problem.totals, room
    while start < end:
        stop = last_at_most(totals, start, end + 1, totals[start] + left)
        left -= totals[stop] - totals[start]
        start = first_at_most(problem.others, stop, end, left)
    return room - left


@inline
def _mark(problem: SubsetSum, count: int, fixed: int, start: int, room: int) -> None:
    fill(problem.chosen[:count], 0)
    if fixed >= 0:
        problem.chosen[fixed] = 1
        room -= problem.weight[fixed]
    for item in range(start + (1 if 0 <= fixed <= start else 0), count):
        if item != fixed and problem.weight[item] <= room:
            problem.chosen[item] = 1
            room -= problem.weight[item]
