"""`python -m benchmarks.ffd_hard`: the classes of the set `ffd_hard`, for the catalogue.

Schwerin and Wäscher call a class hard where FFD solves under 80% of its instances. These are other
instances than the set's, so that choosing the classes does not choose its instances.
"""

from itertools import product

from binbench.datasets.generators import Dice, uniform
from binbench.model.budget import Budget, Limits
from binbench.solvers.registry import get_solver

CAPACITY, INSTANCES, HARD_BELOW = 1000, 100, 80
LOWS, HIGHS, ITEMS = (1, 50, 150, 250, 350), range(100, 1001, 100), range(20, 201, 20)


def is_hard(items: int, low: int, high: int) -> bool:
    """FFD fails where `auto` finds fewer bins, within a few linear programs."""
    ffd, auto, failures = get_solver("ffd"), get_solver("auto"), 0
    for number in range(INSTANCES):
        dice = Dice(f"pilot {low} {high} {items} {number}")
        instance = uniform(dice, "", items, CAPACITY, low, high)
        bins = len(ffd.function(instance, ffd.params(), Budget(), 0).solution.bins())
        budget = Budget(Limits(max_evals=10, target=bins - 1))
        failures += len(auto.function(instance, auto.params(), budget, 0).solution.bins()) < bins
        if failures > INSTANCES - HARD_BELOW:
            return True
    return False


if __name__ == "__main__":
    for low, high in product(LOWS, HIGHS):
        if hard := [items for items in ITEMS if low < high and is_hard(items, low, high)]:
            print(f"    {{ low = {low}, high = {high}, items = {hard} }},", flush=True)
