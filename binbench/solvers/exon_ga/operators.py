"""The ways to make and change the child (sections 4 and 5)."""

from binbench.kernels.fits import next_fit
from binbench.kernels.jit import inline, kernel
from binbench.kernels.remaining import at_or_after, at_or_before, refill, take
from binbench.kernels.rng import another, below, shuffle, uniform
from binbench.kernels.vectors import sort_by
from binbench.model.arrays import Ints
from binbench.solvers.exon_ga.state import CONTROL, CONTROL_BITS, SEGMENTS, Ga

RESOLUTION = 2**15
"""Noisy costs are sorted in steps of this fraction of the capacity."""


@kernel
def randomise(ga: Ga) -> None:
    """Next fit on a random order."""
    count = len(ga.segment_of)
    order, shuffled_weights, segment_at = ga.order[:count], ga.key[:count], ga.scratch[:count]
    for item in range(count):
        order[item] = item
    shuffle(ga.rng, order)
    for position in range(count):
        shuffled_weights[position] = ga.missing.size[order[position]]
    ga.state[SEGMENTS] = next_fit(shuffled_weights, ga.capacity, segment_at)
    for position in range(count):
        ga.segment_of[order[position]] = segment_at[position]
    ga.state[CONTROL] = below(ga.rng, 1 << CONTROL_BITS)


@kernel
def clone(ga: Ga, parent: int) -> None:
    starts = ga.pool.starts[parent]
    for segment in range(ga.pool.segments[parent]):
        for item in ga.pool.items[parent, starts[segment] : starts[segment + 1]]:
            ga.segment_of[item] = segment
    ga.state[SEGMENTS], ga.state[CONTROL] = ga.pool.segments[parent], ga.pool.control[parent]


@kernel
def crossover(ga: Ga, mother: int, father: int) -> None:
    pool, count = ga.pool, 0
    noise = (ga.settings.least_noise + pool.control[mother]) / 100
    for parent in (mother, father):
        for segment in range(pool.segments[parent]):
            cost = pool.cost[parent, segment] / ga.capacity + noise * uniform(ga.rng)
            ga.order[count], ga.key[count] = count, int(cost * RESOLUTION)
            count += 1
    sort_by(ga.order[:count], ga.key, ga.scratch)
    ga.state[CONTROL] = pool.control[mother]
    shuffle_exons(ga, mother, father, ga.order[:count])


@kernel
def shuffle_exons(ga: Ga, mother: int, father: int, order: Ints) -> None:
    """The two phases, over the mother's and then the father's segments in this order."""
    refill(ga.missing)
    ga.state[SEGMENTS], hers = 0, ga.pool.segments[mother]
    for phase in (1, 2):
        for k in order:
            parent, segment = (mother, k) if k < hers else (father, k - hers)
            starts = ga.pool.starts[parent]
            items = ga.pool.items[parent, starts[segment] : starts[segment + 1]]
            new = 0
            for item in items:
                new += ga.missing.left[item]
            if new == len(items) or (phase == 2 and new > 0):
                _inherit(ga, items)


@inline
def _inherit(ga: Ga, items: Ints) -> None:
    missing, weight, duplicates = ga.missing, ga.missing.size, 0
    for item in items:
        if missing.left[item]:
            _add(ga, item)
        else:
            ga.scratch[duplicates] = item
            duplicates += 1
    for item in ga.scratch[:duplicates]:
        heavier, lighter = at_or_before(missing, item), at_or_after(missing, item)
        if lighter < len(weight) and (
            heavier < 0 or weight[item] - weight[lighter] <= weight[heavier] - weight[item]
        ):
            _add(ga, lighter)
        elif heavier >= 0:
            _add(ga, heavier)
    ga.state[SEGMENTS] += 1


@inline
def _add(ga: Ga, item: int) -> None:
    take(ga.missing, item)
    ga.segment_of[item] = ga.state[SEGMENTS]


@kernel
def mutate(ga: Ga) -> None:
    rng, segment_of, segments = ga.rng, ga.segment_of, ga.state[SEGMENTS]
    for _ in range(segments if ga.settings.per_segment else 1):
        if segments > 1 and below(rng, segments) == 0:
            item = below(rng, len(segment_of))
            if below(rng, 2):
                segment_of[item] = another(rng, segments, segment_of[item])
            else:
                _swap(ga, item)
    for bit in range(CONTROL_BITS):
        if below(rng, CONTROL_BITS) == 0:
            ga.state[CONTROL] ^= 1 << bit


@inline
def _swap(ga: Ga, item: int) -> None:
    segment_of = ga.segment_of
    for _ in range(len(segment_of)):
        other = below(ga.rng, len(segment_of))
        if segment_of[other] != segment_of[item]:
            segment_of[item], segment_of[other] = segment_of[other], segment_of[item]
            return
