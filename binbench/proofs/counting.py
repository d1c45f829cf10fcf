"""The rules that refute a case by counting. They see only bins of the largest capacity."""

from collections.abc import Callable

from binbench.model.proof import Step
from binbench.proofs.cases import Case
from binbench.proofs.steps import number


def by_rounding(case: Case, step: Step) -> bool:
    """Items below `threshold` count nothing, and those that leave less room a whole bin.

    The others count their size (Martello and Toth). With `parts`, a size that is no whole number
    of such parts of a bin is rounded down to one, and a bin has one part fewer (Fekete and
    Schepers).
    """
    capacity, threshold = case.capacity, number(step, "threshold")
    parts = number(step, "parts", least=2) if "parts" in step else None
    whole_bin = parts * (parts - 1) if parts else capacity

    def value(size: int) -> int:
        if size < threshold:
            return 0
        if size > capacity - threshold:
            return whole_bin
        if not parts:
            return size
        whole_parts, rest = divmod(size * parts, capacity)
        return whole_parts * (parts if rest else parts - 1)

    return _is_too_much(case, value, whole_bin)


def by_slots(case: Case, step: Step) -> bool:
    """A bin has so many slots of the size `threshold`. An item of over half a bin takes those that
    no longer fit beside it, and another item takes one if it is that large.
    """
    capacity, threshold = case.capacity, number(step, "threshold", least=1, most=case.capacity // 2)

    def value(size: int) -> int:
        if 2 * size > capacity:
            return capacity // threshold - (capacity - size) // threshold
        return int(size >= threshold)

    return _is_too_much(case, value, capacity // threshold)


def _is_too_much(case: Case, value: Callable[[int], int], whole_bin: int) -> bool:
    """No bin holds more value than `whole_bin`."""
    return sum(value(item.size) * item.demand for item in case.items) > case.most_bins * whole_bin


def by_cardinality(case: Case, step: Step) -> bool:
    """Take only the `largest` items. The `bins` that hold most of them hold at least their share
    of an even deal, and even the smallest so many are too heavy.
    """
    largest = number(step, "largest", least=1, most=case.count)
    bins = min(number(step, "bins", least=1), case.most_bins)
    each, extra = divmod(largest, case.most_bins)
    share = bins * each + min(bins, extra)
    weight = _weight_of_largest(case, largest) - _weight_of_largest(case, largest - share)
    return weight > bins * case.capacity


def _weight_of_largest(case: Case, count: int) -> int:
    weight = 0
    for item in case.items:
        taken = min(item.demand, count)
        weight, count = weight + taken * item.size, count - taken
    return weight
