"""Checking a stored dual vector in integers, with no linear program.

A proof lists descending `sizes` with their `prices`. An item has the price of the largest listed
size that it reaches. For a makespan, it also names the `capacity` that it refutes.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from binbench.bounds.costs import payable
from binbench.bounds.lp.generation import MOST_STEPS
from binbench.bounds.lp.patterns import new_demands
from binbench.bounds.lp.pricing import Pricer
from binbench.model.arrays import Ints, zeros
from binbench.model.bin_types import BinTypes, one_type, useful_types
from binbench.model.instance import Instance

MOST_CELLS, WIDEST = 10**9, 10**7


def proved_bound(instance: Instance, proof: Mapping[str, Any]) -> int:
    size, prices = np.array(proof["sizes"], np.int64), np.array(proof["prices"], np.int64)
    if size.shape != prices.shape or (np.diff(size, append=0) >= 0).any() or (prices < 0).any():
        raise ValueError("malformed proof")
    demand = np.bincount(np.searchsorted(-size, -instance.weights), minlength=len(size) + 1)[:-1]
    dual_objective = sum(map(int.__mul__, prices.tolist(), demand.tolist()))
    if not 0 < dual_objective < 2**61:
        raise ValueError("malformed proof")
    makespan, counted = instance.problem == "pcmax", demand * prices > 0
    types = one_type(int(proof["capacity"])) if makespan else useful_types(instance)
    values = _best_values(size[counted], demand[counted], prices[counted], types)
    rate = max(map(Fraction, values, types.cost.tolist()))
    if makespan:
        return int(proof["capacity"]) + 1 if dual_objective > rate * instance.machines else 0
    return payable(types, dual_objective / rate)


def _best_values(size: Ints, demand: Ints, prices: Ints, types: BinTypes) -> list[int]:
    """By a plain knapsack table that shares nothing with the solver, wherever one fits."""
    largest = int(types.capacity[-1])
    if largest > WIDEST or largest * len(size) > MOST_CELLS:
        pricer = Pricer(new_demands(size, demand, types))
        pricer.steps = int(MOST_STEPS)
        while pricer.knapsack.shift and pricer.try_harder(MOST_STEPS):
            pass
        return pricer.price(prices, [0] * len(types.cost)).ceilings
    best = zeros(largest + 1)
    for weight, count, price in zip(size.tolist(), demand.tolist(), prices.tolist(), strict=True):
        left, copies = min(count, largest // weight), 1
        while left:
            copies = min(copies, left)
            step = copies * weight
            best[step:] = np.maximum(best[step:], best[:-step] + copies * price)
            left, copies = left - copies, 2 * copies
    return list(best[types.capacity].tolist())
