"""Column generation.

Any whole-numbered prices give a bound: a packing must collect the price of all items, and no bin
collects more per unit of cost than the best pattern does (Farley, 1990). So rounding errors in the
linear program can weaken a bound, but never make it wrong.
"""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from binbench.bounds.lp.master import Master
from binbench.bounds.lp.patterns import Demands, Patterns
from binbench.bounds.lp.pricing import Pricer
from binbench.model.arrays import Floats, Ints, zeros
from binbench.model.budget import UNLIMITED, Budget

TOLERANCE = 1e-8
SMOOTHING = 0.3
"""Prices stay this close to the best so far (Wentges, 1997)."""
STEPS_PER_SECOND, MOST_STEPS = 2e7, 4e8
MOST_NEW = 150


class Probe(NamedTuple):
    """What one set of prices showed."""

    bound: Fraction
    prices: Ints
    feasible: Floats
    """The duals, scaled down until no pattern is worth more than it costs."""
    patterns: Patterns
    complete: bool


@dataclass
class Relaxation:
    demands: Demands
    start: Patterns
    budget: Budget
    bound: int = 0
    prices: Ints = field(default_factory=lambda: zeros(0))
    """Those that prove `bound`."""
    solved: bool = False
    """Whether the master holds an optimal solution of its columns."""
    converged: bool = False

    def __post_init__(self) -> None:
        self.master, self._pricer = Master(self.demands, self.start), Pricer(self.demands)
        rate = (self.master.costs / self.demands.types.capacity).min()
        self._centre = np.append(rate * self.demands.size, np.zeros(len(self.master.limited)))
        self._best = Fraction(0)

    def generate(self, cutoff: int = UNLIMITED, enough: float = 0, settle: bool = False) -> None:
        """Go on until the bound is `cutoff`, the value is down to `enough`, or nothing improves.

        With `settle`, also stop once more columns could not change the rounded bound.
        """
        master = self.master
        while self.bound < cutoff and not self.converged:
            self.solved = not self.budget.out_of_time and master.solve(self.budget)
            if not self.solved or master.value <= enough + 1e-6:
                return
            found = self._improving(master.duals(), cutoff)
            if not len(found.type_of):
                self.converged = self.bound < cutoff
            elif settle and master.value <= self.bound + 1e-6:
                return
            elif self.bound < cutoff:
                master.add(found)

    def _improving(self, duals: Floats, cutoff: int) -> Patterns:
        smoothing = SMOOTHING
        while True:
            probe = self._probe(smoothing * self._centre + (1 - smoothing) * duals)
            if probe.bound > self._best:
                self._best, self._centre, self.prices = probe.bound, probe.feasible, probe.prices
                self.bound = max(self.bound, self.demands.payable(probe.bound))
            gains = self._gains(probe.patterns, duals)
            best = np.argsort(-gains, kind="stable")[: min(MOST_NEW, (gains > TOLERANCE / 2).sum())]
            if len(best) or self.bound >= cutoff or self.budget.out_of_time:
                return probe.patterns.select(best)
            most_steps = min(MOST_STEPS, self.budget.seconds_left * STEPS_PER_SECOND)
            if not smoothing and (probe.complete or not self._pricer.try_harder(most_steps)):
                return probe.patterns.select(best)
            smoothing = 0

    def _gains(self, patterns: Patterns, duals: Floats) -> Floats:
        kinds = len(self.demands.size)
        net_costs = self.master.costs - self._by_type(duals[kinds:])
        return np.asarray(patterns.counts @ duals[:kinds] - net_costs[patterns.type_of])

    def _by_type(self, of_limits: Floats) -> Floats:
        spread = np.zeros(len(self.master.costs), of_limits.dtype)
        spread[self.master.limited] = of_limits
        return np.cumsum(spread)

    def _probe(self, duals: Floats) -> Probe:
        demands, limited, kinds = self.demands, self.master.limited, len(self.demands.size)
        lowest = np.append(np.zeros(kinds), np.where(demands.most[limited] < UNLIMITED, -np.inf, 0))
        duals = np.maximum(duals, lowest)
        reach = 1 + duals[:kinds] @ demands.demand + np.abs(duals[kinds:]).sum()
        scale = 2.0 ** min(44, 58 - math.ceil(math.log2(reach)))
        whole = (duals * scale).astype(np.int64)
        prices, of_limits = whole[:kinds], whole[kinds:]
        bonus = self._by_type(of_limits).tolist()  # type: ignore[arg-type]
        costs = (self.master.costs + TOLERANCE) * scale
        thresholds = [int(cost) - extra for cost, extra in zip(costs, bonus, strict=True)]
        patterns, ceilings = self._pricer.price(prices, thresholds)
        limits = np.where(of_limits > 0, demands.fewest[limited], demands.most[limited]).tolist()
        owed = int(prices @ demands.demand) + sum(map(int.__mul__, of_limits.tolist(), limits))
        per_type = zip(ceilings, bonus, demands.types.cost.tolist(), strict=True)
        rate = max(Fraction(ceiling + extra, cost) for ceiling, extra, cost in per_type)
        feasible = whole / float(rate * int(demands.types.cost[-1]))
        complete = all(c <= max(t, 0) for c, t in zip(ceilings, thresholds, strict=True))
        return Probe(owed / rate, prices, feasible, patterns, complete)
