"""Best fit in O(n log n), for any capacity.

Open bins sit in a treap with one node per distinct free room, and a stack of bins at each node.
So among equally good bins, the one that changed last is taken.
"""

from typing import NamedTuple

import numpy as np

from binbench.kernels.jit import inline, kernel
from binbench.kernels.rng import mix
from binbench.model.arrays import Ints, zeros

NONE = -1


class OpenBins(NamedTuple):
    """A node is the bin at the bottom of its stack.

    `links[2 * b]` and `links[2 * b + 1]` are the children of node b, and the last link is the root.
    """

    room: Ints
    links: Ints
    stacked: Ints


def new_open_bins(items: int) -> OpenBins:
    return OpenBins(zeros(items), zeros(2 * items + 1), zeros(items))


def best_fit_packing(weights: Ints, capacity: int) -> Ints:
    """Each item's bin, for a caller that packs once and keeps no workspace."""
    bin_of = zeros(len(weights))
    best_fit(weights, capacity, bin_of, new_open_bins(len(weights)))
    return bin_of


@kernel
def best_fit(weights: Ints, capacity: int, bin_of: Ints, bins: OpenBins) -> int:
    """Pack `weights` in their given order, fill `bin_of`, and return the number of bins."""
    close_all(bins)
    smallest = capacity
    for weight in weights:
        smallest = min(smallest, weight)
    count = 0
    for item in range(len(weights)):
        bin_ = take_tightest(bins, weights[item])
        if bin_ == NONE:
            bin_, count = count, count + 1
            bins.room[bin_] = capacity
        bins.room[bin_] -= weights[item]
        bin_of[item] = bin_
        if bins.room[bin_] >= smallest:
            put_back(bins, bin_)
    return count


@inline
def close_all(bins: OpenBins) -> None:
    bins.links[len(bins.links) - 1] = NONE


@inline
def _priority(node: int) -> np.uint64:
    return mix(np.uint64(node + 1))


@inline
def take_tightest(bins: OpenBins, weight: int) -> int:
    """Remove and return the bin with the least room that holds `weight`, or NONE."""
    links = bins.links
    link, found = len(links) - 1, NONE
    while links[link] != NONE:
        if bins.room[links[link]] >= weight:
            found, link = link, 2 * links[link]
        else:
            link = 2 * links[link] + 1
    if found == NONE:
        return NONE
    node = int(links[found])
    top = int(bins.stacked[node])
    if top != NONE:
        bins.stacked[node] = bins.stacked[top]
        return top
    _merge(links, found, links[2 * node], links[2 * node + 1])
    return node


@inline
def put_back(bins: OpenBins, bin_: int) -> None:
    """Add a bin whose `room` is set."""
    links, room = bins.links, bins.room
    node = links[len(links) - 1]
    while node != NONE and room[node] != room[bin_]:
        node = links[2 * node + (1 if room[node] < room[bin_] else 0)]
    if node != NONE:
        bins.stacked[bin_], bins.stacked[node] = bins.stacked[node], bin_
        return
    link = len(links) - 1
    while links[link] != NONE and _priority(links[link]) > _priority(bin_):
        link = 2 * links[link] + (1 if room[links[link]] < room[bin_] else 0)
    _split(bins, links[link], bin_)
    links[link], bins.stacked[bin_] = bin_, NONE


@inline
def _split(bins: OpenBins, node: int, root: int) -> None:
    """Hang the subtree of `node` under `root`."""
    links, smaller, larger = bins.links, 2 * root, 2 * root + 1
    while node != NONE:
        if bins.room[node] < bins.room[root]:
            links[smaller] = node
            smaller = 2 * node + 1
            node = links[smaller]
        else:
            links[larger] = node
            larger = 2 * node
            node = links[larger]
    links[smaller] = links[larger] = NONE


@inline
def _merge(links: Ints, link: int, smaller: int, larger: int) -> None:
    """Join two subtrees at `link`."""
    while smaller != NONE and larger != NONE:
        if _priority(smaller) > _priority(larger):
            links[link] = smaller
            link = 2 * smaller + 1
            smaller = links[link]
        else:
            links[link] = larger
            link = 2 * larger
            larger = links[link]
    links[link] = larger if smaller == NONE else smaller
