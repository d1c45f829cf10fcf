"""A permutation with separators, and the moves on it (sections 3.2 and 3.4).

A move is judged by the change in fitness that it would make, so no child is ever built.
"""

from typing import NamedTuple

from binbench.kernels.jit import inline, kernel
from binbench.model.arrays import Ints, indices, zeros

LENGTH, BINS, FITNESS = range(3)
UNIT = 2.0**36
"""Fitness is a whole number of 1 / UNIT, so that differences add up exactly."""
FORBIDDEN = -(2**62)


class Permutation(NamedTuple):
    capacity: int
    k: int
    state: Ints
    weight: Ints
    """By position, and 0 for a separator."""
    item: Ints
    group: Ints
    """By position. A separator belongs to the group that it ends."""
    before: Ints
    """By position: the load of its group up to there."""
    limit: Ints
    """By position: the heaviest item from a distant group that could take its place."""
    load: Ints
    worth: Ints
    """By group: its term of the fitness."""


def new_permutation(capacity: int, k: int, weights: Ints, order: Ints, bin_of: Ints) -> Permutation:
    """From the items in an order in which `bin_of` ascends. A skipped bin is a spare separator."""
    bins = int(bin_of[-1]) + 1
    length = len(order) + bins - 1
    weight, item, group, before, limit = zeros(5, length + 1)
    positions = indices(len(order)) + bin_of
    weight[positions], item[positions] = weights[order], order
    state = zeros(3)
    state[LENGTH] = length
    parent = Permutation(
        capacity=capacity,
        k=k,
        state=state,
        weight=weight,
        item=item,
        group=group,
        before=before,
        limit=limit,
        load=zeros(bins + 1),
        worth=zeros(bins + 1),
    )
    regroup(parent)
    return parent


@inline
def worth(p: Permutation, load: int) -> int:
    filled, term = load / p.capacity, UNIT
    for _ in range(p.k):
        term *= filled
    return int(term)


@kernel
def regroup(p: Permutation) -> None:
    """Derive all else from `weight`."""
    length = p.state[LENGTH]
    p.weight[length] = group = load = bins = fitness = 0
    for position in range(length + 1):
        p.group[position], p.before[position] = group, load
        load += p.weight[position]
        if p.weight[position] == 0:
            p.load[group], p.worth[group] = load, worth(p, load)
            bins, fitness = bins + (load > 0), fitness + p.worth[group]
            group, load = group + 1, 0
    p.state[BINS], p.state[FITNESS] = bins, fitness
    for position in range(length):
        _set_limit(p, position)


@inline
def _set_limit(p: Permutation, position: int) -> None:
    group, weight = p.group[position], p.weight[position]
    p.limit[position] = p.capacity - p.load[group] + (weight if weight else -p.load[group + 1])


@inline
def cannot_swap(p: Permutation, one: int, other: int) -> bool:
    """Rules out most swaps without a branch."""
    too_heavy = (p.weight[one] > p.limit[other]) | (p.weight[other] > p.limit[one])
    return bool(too_heavy & (abs(p.group[one] - p.group[other]) > 1))


@inline
def _two_become(p: Permutation, a: int, b: int, one: int, other: int) -> int:
    if max(one, other) > p.capacity:
        return FORBIDDEN
    return int(worth(p, one) + worth(p, other) - p.worth[a] - p.worth[b])


@inline
def _separator_moves(p: Permutation, separator: int, cut: int, exchanged: int) -> int:
    """The groups on either side merge, and the one at `cut` splits there.

    In a swap, the item at `cut`, of weight `exchanged`, takes the separator's place.
    """
    left, split = p.group[separator], p.group[cut]
    merged, head = p.load[left] + p.load[left + 1], p.before[cut]
    if split == left or split == left + 1:
        head += p.load[left] + exchanged if split > left else 0
        return _two_become(p, left, left + 1, head, merged - head)
    if merged + exchanged > p.capacity:
        return FORBIDDEN
    parts = worth(p, head) + worth(p, p.load[split] - head - exchanged) - p.worth[split]
    return int(parts + worth(p, merged + exchanged) - p.worth[left] - p.worth[left + 1])


@inline
def swap_gain(p: Permutation, one: int, other: int) -> int:
    shift = p.weight[one] - p.weight[other]
    if shift == 0:
        return FORBIDDEN
    if p.weight[one] == 0 or p.weight[other] == 0:
        separator, cut = (one, other) if shift < 0 else (other, one)
        return _separator_moves(p, separator, cut, abs(shift))
    a, b = p.group[one], p.group[other]
    return FORBIDDEN if a == b else _two_become(p, a, b, p.load[a] - shift, p.load[b] + shift)


@inline
def insertion_gain(p: Permutation, source: int, target: int) -> int:
    """The element at `source` ends up at `target`."""
    cut, weight = target + (target > source), p.weight[source]
    if weight == 0:
        return _separator_moves(p, source, cut, 0)
    a, b = p.group[source], p.group[cut]
    return FORBIDDEN if a == b else _two_become(p, a, b, p.load[a] - weight, p.load[b] + weight)


@inline
def _exchange(p: Permutation, one: int, other: int) -> None:
    p.weight[one], p.weight[other] = p.weight[other], p.weight[one]
    p.item[one], p.item[other] = p.item[other], p.item[one]


@kernel
def swap(p: Permutation, one: int, other: int) -> None:
    if p.weight[one] == 0 or p.weight[other] == 0:
        _exchange(p, one, other)
        regroup(p)
        return
    p.state[FITNESS] += swap_gain(p, one, other)
    _exchange(p, one, other)
    for position in (one, other):
        while p.weight[position]:
            p.before[position + 1] = p.before[position] + p.weight[position]
            position += 1
        group = p.group[position]
        p.load[group], p.worth[group] = p.before[position], worth(p, p.before[position])
        while position >= 0 and p.group[position] == group:
            _set_limit(p, position)
            position -= 1
        _set_limit(p, max(position, 0))


@kernel
def insert(p: Permutation, source: int, target: int) -> None:
    step = 1 if target > source else -1
    for position in range(source, target, step):
        _exchange(p, position, position + step)
    regroup(p)
