"""The LP bound of a whole instance."""

import numpy as np

from binbench.bounds.costs import cost_bound
from binbench.bounds.lp.generation import Relaxation
from binbench.bounds.lp.patterns import new_demands, patterns_of
from binbench.kernels.best_fit import best_fit_packing
from binbench.model.arrays import indices
from binbench.model.bin_types import useful_types
from binbench.model.budget import Budget
from binbench.model.instance import Instance
from binbench.model.sizes import distinct_sizes

MOST_KINDS = 2000


def lp_bound(instance: Instance, budget: Budget) -> int:
    """For `bpp` and `vsbpp`. If time runs out the bound is weaker, and still holds."""
    size, demand = distinct_sizes(instance.weights[instance.weights > 0])
    if not 0 < len(size) <= MOST_KINDS:
        return cost_bound(instance)
    demands = new_demands(size, demand, useful_types(instance))
    kinds = np.repeat(indices(len(size)), demand)
    bin_of = best_fit_packing(size[kinds], instance.capacity)
    relaxation = Relaxation(
        demands, patterns_of(demands, kinds, bin_of), budget, cost_bound(instance)
    )
    relaxation.generate(settle=True)
    return relaxation.bound
