"""Solvers that use all that the manual of 4189bca shows. Never edit this file."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

import binbench
from binbench.bounds.martello_toth import l2
from binbench.kernels.jit import kernel
from binbench.model.result import Result
from binbench.model.solution import Solution
from binbench.solvers.registry import solver


@dataclass(frozen=True)
class Params:
    order: Literal["given", "sorted"] = binbench.param("given", "the order of the items")
    tries: int = binbench.param(2, "passes", low=1, high=9)


@kernel
def next_fit(weights, capacity, bin_of):
    bins, room = 0, -1
    for item in range(len(weights)):
        if weights[item] > room:
            bins, room = bins + 1, capacity
        room -= weights[item]
        bin_of[item] = bins - 1
    return bins


@solver("old-next-fit", params=Params)
def old_next_fit(instance, params, budget, seed):
    """Next fit, in a kernel."""
    order = np.arange(instance.size)
    if params.order == "sorted":
        order = np.argsort(-instance.weights, kind="stable")
    bin_of, bound = np.zeros(instance.size, np.int64), l2(instance)
    for made in range(1, budget.evaluations(params.tries) + 1):
        bins = next_fit(instance.weights[order], instance.capacity, bin_of)
        budget.offer(bins, made)
        if budget.out_of_time or budget.seconds_left <= 0 or bins <= budget.goal(bound):
            break
    return Result(Solution.from_order(order, bin_of), bound, made)


@binbench.solver("old-plain", problems=["bpp", "vsbpp", "pcmax"], warm_up=lambda: None)
def old_plain(instance, params, budget, seed):
    """A bin for each item, or the jobs dealt out in turn."""
    items = range(instance.size)
    if instance.problem == "pcmax":
        return [items[k :: instance.machines] for k in range(instance.machines)]
    largest = max(range(len(instance.bin_types)), key=lambda k: instance.bin_types[k].capacity)
    bins = binbench.Solution.from_bins([[item] for item in items], [largest] * instance.size)
    return binbench.Result(bins, 0, 1)


@binbench.solver("old-broken")
def old_broken(instance, params, budget, seed):
    """It always fails."""
    raise RuntimeError("no packing today")
