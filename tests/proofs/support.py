"""Small cases, and all their packings by brute force."""

from dataclasses import replace
from itertools import combinations, product

import numpy as np

from binbench.model.instance import Instance
from binbench.proofs.cases import first_case
from binbench.proofs.check import SPLITS, check
from binbench.proofs.steps import ProofError


def accepts(instance, bound, proof):
    try:
        check(instance, bound, proof)
    except ProofError:
        return False
    return True


def is_allowed(case, items):
    return not any((a.name, b.name) in case.conflicts for a, b in combinations(items, 2))


def partitions(items, case):
    if not items:
        yield []
        return
    for bins in partitions(items[1:], case):
        yield [[items[0]], *bins]
        for k, joined in enumerate([items[0], *own] for own in bins):
            if sum(item.size for item in joined) <= case.capacity and is_allowed(case, joined):
                yield [*bins[:k], joined, *bins[k + 1 :]]


def packings(case):
    """Each as the sorted pairs of a bin's type and load."""
    items, found = [item for item in case.items for _ in range(item.demand)], set()
    for loads in {
        tuple(sorted(sum(item.size for item in own) for own in bins))
        for bins in partitions(items, case)
    }:
        fitting = ([k for k, t in enumerate(case.types) if t.capacity >= load] for load in loads)
        for types in product(*fitting):
            if case.least_cost <= sum(case.types[k].cost for k in types) <= case.most_cost and all(
                types.count(k) <= own.supply
                and own.fewest <= sum(t >= k for t in types) <= own.most
                for k, own in enumerate(case.types)
            ):
                found.add(tuple(sorted(zip(types, loads, strict=True))))
    return found


def random_split(case, random):
    one, other = random.integers(0, len(case.items), 2).tolist()
    if random.random() < 0.6 and (one != other or case.items[one].demand > 1):
        return {"rule": "pair", "one": one, "other": other}
    if random.random() < 0.3:
        return {"rule": "cost", "bound": int(random.integers(0, 60))}
    bin_type = int(random.integers(0, len(case.types)))
    return {"rule": "count", "type": bin_type, "most": int(random.integers(0, 4))}


def random_case(random, scale=1):
    """Up to six items, with a few splits above it and no limit on its cost."""
    weights = random.choice(random.integers(2, 17, 6) * scale + random.integers(0, scale, 6), 6)
    stock = [(20 * scale, random.choice([1, 9, 12]), random.choice([3, 9, 9]))]
    for _ in range(random.choice([0, 0, 1, 2])):
        stock.append(
            (random.integers(5, 21) * scale, random.choice([0, 4, 6, 7]), random.choice([1, 2, 9]))
        )
    case = first_case(Instance.vsbpp(weights, stock), bound=1000)
    for _ in range(random.integers(0, 4)):
        step = random_split(case, random)
        case = SPLITS[step["rule"]](case, step)[random.integers(0, 2)]
    return case


def tight_cases(count):
    """Cases whose cheapest packing just meets their budget."""
    for seed in range(count):
        case = random_case(random := np.random.default_rng(seed))
        if costs := [sum(case.types[k].cost for k, _ in bins) for bins in packings(case)]:
            yield replace(case, most_cost=min(costs)), random
