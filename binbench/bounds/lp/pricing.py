"""The patterns of most value: a depth-first search in integers, bounded by a knapsack table.

For large capacities the table rounds sizes down, which keeps it an upper bound.
"""

from typing import NamedTuple

import numpy as np

from binbench.bounds.lp.patterns import Counts, Demands, Flags, Patterns
from binbench.kernels.jit import inline, kernel, uncompiled_form_of
from binbench.kernels.vectors import copy, fill, first_at_most
from binbench.model.arrays import Ints, zeros

IMPOSSIBLE = -(2**61)
FIRST_WIDTH, MOST_CELLS = 4096, 1 << 25
FIRST_STEPS = 300_000


class Knapsack(NamedTuple):
    size: Ints
    demand: Ints
    conflicts: Flags
    restricted: Flags
    """Whether a kind has any conflict."""
    waste: int
    shift: int
    table: Ints
    """The most value that the kinds from a row on can put into `column << shift` of room."""
    value: Ints
    used: Ints
    chosen: Ints


class Priced(NamedTuple):
    patterns: Patterns
    ceilings: list[int]
    """For each type, a value that no pattern exceeds."""


class Pricer:
    def __init__(self, demands: Demands) -> None:
        self.demands, self.steps = demands, FIRST_STEPS
        self.largest = int(demands.types.capacity[-1])
        self.knapsack = self._knapsack((self.largest // FIRST_WIDTH).bit_length())

    def _knapsack(self, shift: int) -> Knapsack:
        d, kinds = self.demands, len(self.demands.size)
        depth = min(int(d.demand.sum()), self.largest // int(d.size[-1]))
        table = np.empty((kinds + 1, (self.largest >> shift) + 1), np.int64)
        rules = d.conflicts, np.asarray(d.conflicts.any(axis=1)), d.waste
        value, used = zeros(2, kinds)
        return Knapsack(d.size, d.demand, *rules, shift, table, value, used, zeros(depth + 1))

    def try_harder(self, most_steps: float) -> bool:
        """Refine the table, or else search for longer. False if neither is possible."""
        shift, cells = self.knapsack.shift, self.knapsack.table.size
        finer = min(shift, 2, (int(min(MOST_CELLS, most_steps)) // cells).bit_length() - 1)
        if finer > 0:
            self.knapsack = self._knapsack(shift - finer)
            self.steps = max(self.steps, self.knapsack.table.size // 4)
        elif 4 * self.steps <= most_steps:
            self.steps *= 4
        else:
            return False
        return True

    def price(self, values: Ints, thresholds: list[int]) -> Priced:
        """For each type and each kind as the largest, the best pattern above the threshold."""
        knapsack, kinds = self.knapsack, len(values)
        knapsack.value[:] = values
        _tabulate(knapsack)
        counts = np.zeros((len(thresholds) * kinds, kinds), np.int32)
        found, ceilings = 0, []
        type_of: list[int] = []
        for type_, capacity in enumerate(self.demands.types.capacity.tolist()):
            new, ceiling = _search(
                knapsack, capacity, thresholds[type_], self.steps, counts[found:]
            )
            found, type_of = found + new, type_of + [type_] * new
            ceilings.append(int(ceiling))
        return Priced(Patterns(counts[:found], np.array(type_of, np.int64)), ceilings)


@kernel
def _tabulate(k: Knapsack) -> None:
    kinds, width = len(k.size), k.table.shape[1]
    fill(k.table[kinds], 0)
    if k.shift == 0:
        fill(k.table[kinds][min(k.waste + 1, width) :], IMPOSSIBLE)
    for kind in range(kinds - 1, -1, -1):
        row, below, weight = k.table[kind], k.table[kind + 1], k.size[kind] >> k.shift
        copy(row[:weight], below[:weight])
        _better_of(row[weight:], below[weight:], below[: width - weight], k.value[kind])
        left, copies = min(k.demand[kind], (width << k.shift) // k.size[kind]) - 1, 2
        while left > 0:
            copies = min(copies, left)
            _offer_item(row, copies * weight, copies * k.value[kind])
            left, copies = left - copies, 2 * copies


@inline
def _better_of(target: Ints, without: Ints, before: Ints, gain: int) -> None:
    for room in range(len(target)):
        target[room] = max(without[room], before[room] + gain)


@uncompiled_form_of(_better_of)
def _better_of_at_once(target: Ints, without: Ints, before: Ints, gain: int) -> None:
    np.maximum(without, before + gain, out=target)


@inline
def _offer_item(row: Ints, weight: int, gain: int) -> None:
    for room in range(len(row) - 1, weight - 1, -1):
        row[np.uint64(room)] = max(row[np.uint64(room)], row[np.uint64(room - weight)] + gain)


@uncompiled_form_of(_offer_item)
def _offer_item_at_once(row: Ints, weight: int, gain: int) -> None:
    if weight < len(row):
        np.maximum(row[weight:], row[: len(row) - weight] + gain, out=row[weight:])


@kernel
def _search(k: Knapsack, capacity: int, threshold: int, steps: int, out: Counts) -> tuple[int, int]:
    """Returns the number of patterns written to `out`, and a ceiling on any pattern's value."""
    found, ceiling = 0, max(threshold, 0)
    for first in range(first_at_most(k.size, 0, len(k.size), capacity), len(k.size)):
        hope = _hope(k, first, capacity)
        if hope > threshold:
            share = max(steps // 16, 2 * len(k.size)) if found else max(steps, 2 * len(k.size))
            best, left = _best_with(k, first, capacity, threshold, share, out[found])
            steps -= share - left
            found += best > threshold
            ceiling = max(ceiling, best if left > 0 else hope)
    return found, ceiling


@inline
def _hope(k: Knapsack, kind: int, room: int) -> int:
    """No more than this can be had from one more item of a kind, and smaller ones."""
    row = kind + (k.used[kind] + 1 == k.demand[kind])
    return int(k.value[kind] + k.table[row, (room - k.size[kind]) >> k.shift])


@inline
def _clashes(k: Knapsack, kind: int, depth: int) -> bool:
    if k.restricted[kind]:
        for other in k.chosen[:depth]:
            if k.conflicts[kind, other]:
                return True
    return False


@inline
def _best_with(
    k: Knapsack, first: int, capacity: int, best: int, steps: int, out: Counts
) -> tuple[int, int]:
    """The best value above `best` with `first` as the largest kind, and the steps left."""
    kinds, kind, depth, room, value, recorded = len(k.size), first, 0, capacity, 0, True
    while True:
        steps -= 1
        if depth and (
            kind == kinds or steps <= 0 or value + k.table[kind, room >> k.shift] <= best
        ):
            if not recorded:
                for other in range(kinds):
                    out[other] = k.used[other]
                recorded = True
            depth -= 1
            kind = k.chosen[depth]
            k.used[kind] -= 1
            room, value, kind = room + k.size[kind], value - k.value[kind], kind + 1
            if depth == 0:
                return best, steps
        elif k.size[kind] > room:
            kind = first_at_most(k.size, kind + 1, kinds, room)
        elif (
            k.used[kind] == k.demand[kind]
            or value + _hope(k, kind, room) <= best
            or _clashes(k, kind, depth)
        ):
            kind += 1
        else:
            k.chosen[depth] = kind
            k.used[kind] += 1
            depth, room, value = depth + 1, room - k.size[kind], value + k.value[kind]
            if value > best and room <= k.waste:
                best, recorded = value, False
