"""From what a reader found to an instance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from binbench.model.errors import InputError
from binbench.model.instance import Instance, ItemError
from binbench.readers.options import ReadOptions
from binbench.readers.text import Number, Source, Word, exact_number, whole_numbers

MAX_ITEMS = 20_000_000
ROOM_OPTIONS = "--capacity, --bin or --machines"


@dataclass(frozen=True)
class Items:
    sizes: Sequence[Word]
    quantities: Sequence[Word] = ()
    names: Sequence[str] = ()


def build(source: Source, items: Items, room: ReadOptions) -> Instance:
    values = [source.number(size, "the size") for size in items.sizes]
    rows: Sequence[int] = range(len(values))
    if items.quantities:
        rows = expanded(source, items.quantities, "the quantity")
    labels = tuple(items.names[row] for row in rows) if items.names else ()
    if not room.gives_room:
        raise InputError(f"{source.label}: it gives sizes but no capacity. Add {ROOM_OPTIONS}.")
    make = with_room([values[row] for row in rows], room)
    try:
        return replace(make(), name=source.name, labels=labels)
    except ItemError as error:
        which = f"item {labels[error.position]!r} {error.cause}" if labels else str(error)
        raise source.error(items.sizes[rows[error.position]].line, which) from None
    except InputError as error:
        raise InputError(f"{source.label}: {error}") from None


def expanded(source: Source, quantities: Sequence[Word], what: str) -> list[int]:
    """Each row's number, as often as its quantity says."""
    counts, total = [source.count(word, what) for word in quantities], 0
    for word, copies in zip(quantities, counts, strict=True):
        if (total := total + copies) > MAX_ITEMS:
            raise source.error(word.line, f"this makes more than {MAX_ITEMS:,} items, the limit")
    return [row for row, copies in enumerate(counts) for _ in range(copies)]


def with_room(sizes: Sequence[Number], room: ReadOptions) -> Callable[[], Instance]:
    """Check the room at once, and the items when the result is called."""
    if sum(map(bool, (room.capacity, room.bins, room.machines))) != 1:
        raise InputError(f"give only one of {ROOM_OPTIONS}")
    capacities = [room.capacity] if room.capacity else [capacity for capacity, _ in room.bins]
    whole, scale = whole_numbers([*(option_number(c, "capacity") for c in capacities), *sizes])
    weights = whole[len(capacities) :]
    costs, cost_scale = whole_numbers([option_number(cost, "cost") for _, cost in room.bins])

    def make() -> Instance:
        if room.machines:
            return Instance.pcmax(weights, room.machines, scale=scale)
        if room.capacity:
            return Instance.bpp(weights, whole[0], scale=scale)
        instance = Instance.vsbpp(weights, zip(whole, costs, strict=False), scale=scale)
        return replace(instance, cost_scale=cost_scale)

    return make


def option_number(text: str, what: str) -> Number:
    return exact_number(text.strip(), f"the {what}")


def in_other_room(instance: Instance, room: ReadOptions) -> Instance:
    """The same items in the bins or machines that the options give, if they give any."""
    if not room.gives_room:
        return instance
    sizes = [
        option_number(str(Decimal(w) / instance.scale), "size") for w in instance.weights.tolist()
    ]
    return replace(with_room(sizes, room)(), name=instance.name, labels=instance.labels)
