"""From a node's linear program to packings: rounding, and diving."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from binbench.bounds.lp.generation import Relaxation
from binbench.bounds.lp.patterns import Patterns
from binbench.kernels.best_fit import best_fit_packing
from binbench.kernels.rng import uniform
from binbench.model.arrays import Floats, Ints, indices, stable_order, zeros
from binbench.model.bin_types import loads_of
from binbench.solvers.auto.incumbent import Incumbent
from binbench.solvers.auto.nodes import Node
from binbench.solvers.cns.solver import refit

WHOLE = 1e-6
KEPT_PER_KIND = 4
"""Patterns that a node hands down."""
TRIES = 2
NODE_EFFORT = 200_000


@dataclass(frozen=True)
class Solved:
    node: Node
    """With its new bound, and the patterns that its children start from."""
    used: Patterns
    times: Floats
    relaxation: Relaxation

    def bins_from_each_type(self) -> Floats:
        by_type = np.bincount(self.used.type_of, self.times, len(self.node.demands.most))
        return np.cumsum(by_type[::-1], dtype=float)[::-1]


def solve(node: Node, best: Incumbent, root: bool = False) -> Solved:
    """At the root the prices must hold for any packing. Elsewhere only for better ones."""
    demands, patterns, cutoff, enough = node.demands, node.patterns, best.upper - node.fixed_cost, 0
    if len(demands.most) == 1 and not root:
        capacity, cost = int(demands.types.capacity[0]), int(demands.types.cost[0])
        waste = max(0, min(capacity, (cutoff - 1) // cost * capacity - demands.weight))
        demands = replace(demands, waste=waste)
        patterns = patterns.select(patterns.counts @ demands.size >= capacity - waste)
        enough = node.bound - node.fixed_cost
    relaxation = Relaxation(demands, patterns, best.effort.budget, node.bound - node.fixed_cost)
    relaxation.generate(cutoff, enough)
    node = replace(node, bound=relaxation.bound + node.fixed_cost)
    if not relaxation.solved or node.bound >= best.upper:
        return Solved(node, patterns.select(slice(0)), np.zeros(0), relaxation)
    times, reduced_costs = relaxation.master.primal()
    patterns, used = relaxation.master.patterns, np.flatnonzero(times > WHOLE)
    kept = np.argsort(reduced_costs - times, kind="stable")[
        : KEPT_PER_KIND * len(demands.size) + 20
    ]
    node = replace(node, patterns=patterns.select(kept))
    return Solved(node, patterns.select(used), times[used], relaxation)


def round_off(solved: Solved, best: Incumbent, effort: int = NODE_EFFORT) -> None:
    """Keep the whole patterns, and fit the rest into as many bins as the fractions add up to."""
    whole, types = np.floor(solved.times + WHOLE), best.types
    rest = solved.node.fixing(solved.used, whole.astype(np.int64))
    kinds = np.repeat(indices(len(rest.demands.size)), rest.demands.demand)
    weights = rest.demands.size[kinds]
    start = best_fit_packing(weights, int(types.capacity[-1]))
    offer_rest(rest, kinds, start, best)
    from_each = np.ceil(replace(solved, times=solved.times - whole).bins_from_each_type() - 1e-4)
    per_type: Ints = (from_each - np.append(from_each[1:], 0)).astype(np.int64)
    worthwhile = rest.fixed_cost + per_type @ types.cost < best.upper and per_type.any()
    if worthwhile and len(kinds) and best.effort.allows_one():
        capacities = np.repeat(types.capacity, per_type)[::-1].copy()
        found = refit(weights, start, capacities, effort, best.effort.rng, best.effort.budget)
        if found is not None:
            offer_rest(rest, kinds, found, best)


def offer_rest(node: Node, kinds: Ints, bin_of: Ints, best: Incumbent) -> None:
    """Offer the node's fixed bins, with this packing of the rest."""
    if (
        node.fixed_cost + best.types.cost_of(loads_of(node.demands.size[kinds], bin_of))
        >= best.upper
    ):
        return
    members = [node.members[kind] for kind in kinds]
    all_kinds = [np.array([k for group in members for k in group], np.int64)]
    all_bins = [np.repeat(bin_of, np.array([len(group) for group in members], np.int64))]
    bins = int(bin_of.max(initial=-1)) + 1
    for content, times in node.fixed:
        all_kinds.append(np.tile(content, times))
        all_bins.append(np.repeat(bins + indices(times), len(content)))
        bins += times
    best.offer(np.concatenate(all_bins)[stable_order(np.concatenate(all_kinds))], "rounding")


def dive(solved: Solved, best: Incumbent, boldness: float) -> Iterator[None]:
    """Fix patterns until all is packed or no better packing is left. Yields after each program.

    A step keeps each whole pattern with the probability `boldness`, and rounds one fraction up.
    """
    rng = best.effort.rng
    while len(solved.times) and solved.node.bound < best.upper:
        whole = np.floor(solved.times + WHOLE)
        if (solved.times - whole).max() < WHOLE:
            return
        luck = np.random.default_rng(int(uniform(rng) * 2**53)).random((2, len(whole)))
        times = (whole - (luck[0] > boldness)).clip(0).astype(np.int64)
        ranking = np.argsort((whole - solved.times) * (1 + luck[1]))
        for pattern in ranking[:TRIES]:
            one_more = zeros(len(times))
            one_more[pattern] = whole[pattern] + 1
            child = solved.node.fixing(solved.used, np.maximum(times, one_more))
            if not len(child.demands.size):
                offer_rest(child, zeros(0), zeros(0), best)
                return
            if not best.effort.allows_one():
                return
            deeper = solve(child, best)
            if len(deeper.times):
                round_off(deeper, best)
            yield
            if len(deeper.times):
                break
        if deeper.node.fixed_cost == solved.node.fixed_cost:
            return
        solved = deeper
