"""The rule that refutes a case by trying every combination of its patterns."""

from typing import NamedTuple

from binbench.kernels.jit import inline, kernel
from binbench.model.arrays import Ints, indices, zeros
from binbench.model.proof import Step
from binbench.proofs.cases import Case
from binbench.proofs.patterns import finer_and_finer
from binbench.proofs.steps import ProofError, require

MOST_ENTRIES, MOST_WORK, SLICE = 5 * 10**6, 10**11, 10**7
NONE = -1


class Search(NamedTuple):
    item: Ints
    copies: Ints
    """With `item`, a row for each pattern, which is padded with zeros."""
    waste: Ints
    left: Ints
    """The items of each type that no chosen pattern holds, and last the waste that is left."""
    possible: Ints
    """Begins with the patterns that can still be chosen."""
    possible_at: Ints
    """How many those are at each depth."""
    chosen: Ints
    options: Ints
    """Workspace: how many possible patterns hold each item type."""


def by_exact_cover(case: Case, step: Step) -> bool:
    """No patterns hold every item once, and together waste no more than the case allows."""
    patterns = _all_patterns(case)
    item, copies = zeros(2, len(patterns), max(map(len, patterns), default=0))
    for row, pattern in enumerate(patterns):
        item[row, : len(pattern)], copies[row, : len(pattern)] = zip(*pattern.items(), strict=True)
    size, left = zeros(2, len(case.items) + 1)
    size[:-1], left[:-1] = zip(*case.sizes_and_demands(), strict=True)
    require(case.waste < 2**62, "it may waste too much for this rule")
    left[-1] = case.waste
    search = Search(
        item=item,
        copies=copies,
        waste=case.capacity - (size[item] * copies).sum(axis=1),
        left=left,
        possible=indices(len(patterns)),
        possible_at=zeros(case.count + 1) + len(patterns),
        chosen=zeros(case.count),
        options=zeros(len(case.items)),
    )
    depth = 0
    for _ in range(MOST_WORK // SLICE):
        depth = _search(search, depth, SLICE)
        if depth < 0 or not left[:-1].any():
            return depth < 0
    raise ProofError("its search takes too long")


def _all_patterns(case: Case) -> list[dict[int, int]]:
    for search in finer_and_finer(case, [0] * len(case.items), cuts=[]):
        found, longest = [], 0
        for _, pattern in search.above_threshold(case.capacity):
            found.append(pattern)
            longest = max(longest, len(pattern))
            require(len(found) * longest <= MOST_ENTRIES, "there are too many patterns to list")
        if search.steps > 0:
            return found
    raise ProofError("listing its patterns takes too long")


@kernel
def _search(search: Search, depth: int, work: int) -> int:
    """Some bin holds the item type with the fewest options. So one of those is chosen, and if that
    fails it is ruled out. Returns the depth, which is -1 once everything has failed.
    """
    while work > 0:
        possible = search.possible[: search.possible_at[depth]]
        work -= len(possible) * search.item.shape[1] + len(search.options)
        item = _scarcest(search, possible)
        if item == NONE:
            break
        if search.options[item]:
            search.chosen[depth] = _option(search, possible, item)
            _add_to_left(search, search.chosen[depth], -1)
            depth += 1
            search.possible_at[depth] = _keep_possible(search, possible, NONE)
        elif depth == 0:
            return -1
        else:
            depth -= 1
            _add_to_left(search, search.chosen[depth], 1)
            possible = search.possible[: search.possible_at[depth]]
            search.possible_at[depth] = _keep_possible(search, possible, search.chosen[depth])
    return depth


@inline
def _scarcest(search: Search, possible: Ints) -> int:
    """NONE if no item is left."""
    options, scarcest = search.options, NONE
    for item in range(len(options)):
        options[item] = 0
    for pattern in possible:
        for entry in range(search.item.shape[1]):
            options[search.item[pattern, entry]] += int(search.copies[pattern, entry] > 0)
    for item in range(len(options)):
        if search.left[item] and (scarcest == NONE or options[item] < options[scarcest]):
            scarcest = item
    return scarcest


@inline
def _option(search: Search, possible: Ints, item: int) -> int:
    """Any pattern with the item would do. This takes one whose items have few options."""
    best, fewest = NONE, 0
    for pattern in possible:
        has_item, options = False, 0
        for entry in range(search.item.shape[1]):
            if search.copies[pattern, entry]:
                has_item |= search.item[pattern, entry] == item
                options += search.options[search.item[pattern, entry]]
        if has_item and (best == NONE or options < fewest):
            best, fewest = pattern, options
    return best


@inline
def _add_to_left(search: Search, pattern: int, sign: int) -> None:
    for entry in range(search.item.shape[1]):
        search.left[search.item[pattern, entry]] += sign * search.copies[pattern, entry]
    search.left[-1] += sign * search.waste[pattern]


@inline
def _keep_possible(search: Search, patterns: Ints, ruled_out: int) -> int:
    """Move those to the front that fit what is left, and return their number."""
    kept = 0
    for position in range(len(patterns)):
        pattern = patterns[position]
        fits = pattern != ruled_out and search.waste[pattern] <= search.left[-1]
        for entry in range(search.item.shape[1]):
            fits &= search.copies[pattern, entry] <= search.left[search.item[pattern, entry]]
        if fits:
            patterns[position], patterns[kept] = patterns[kept], pattern
            kept += 1
    return kept
