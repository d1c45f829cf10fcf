"""The size reductions that act on the parent (sections 3.8 to 3.10)."""

from binbench.kernels.jit import kernel
from binbench.model.arrays import Ints
from binbench.solvers.es.permutation import BINS, LENGTH, Permutation, regroup


@kernel
def remove_separators(p: Permutation) -> None:
    """Drop each separator that follows another, and those at either end."""
    if p.state[BINS] == p.group[p.state[LENGTH]] + 1:
        return
    kept = 0
    for position in range(p.state[LENGTH]):
        if p.weight[position] or (kept and p.weight[kept - 1]):
            p.weight[kept], p.item[kept] = p.weight[position], p.item[position]
            kept += 1
    p.state[LENGTH] = kept if p.weight[kept - 1] else kept - 1
    regroup(p)


@kernel
def remove_full_bins(p: Permutation, full: int, bin_of: Ints, first_label: int) -> int:
    """Reeves' rule. It labels the removed items in `bin_of`, and returns the bins removed."""
    kept = removed = 0
    for position in range(p.state[LENGTH] + 1):
        if p.load[p.group[position]] < full:
            p.weight[kept], p.item[kept] = p.weight[position], p.item[position]
            kept += 1
        elif p.weight[position]:
            bin_of[p.item[position]] = first_label + removed
        else:
            removed += 1
    if removed:
        p.state[LENGTH] = max(0, kept - 1)
        regroup(p)
    return removed


@kernel
def remove_items(p: Permutation, leaves: Ints) -> None:
    """Take out the items that are marked in `leaves`. The separators stay."""
    kept = 0
    for position in range(p.state[LENGTH]):
        if not (p.weight[position] and leaves[p.item[position]]):
            p.weight[kept], p.item[kept] = p.weight[position], p.item[position]
            kept += 1
    p.state[LENGTH] = kept
    regroup(p)
