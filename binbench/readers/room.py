"""The capacities, costs or machines, in the unit of the sizes."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, lcm

from binbench.model.errors import InputError
from binbench.model.precision import Numbers, Room
from binbench.model.words import joined
from binbench.readers.amounts import Sizes, in_context, value_in
from binbench.readers.numerals import Numeral, parse_numeral
from binbench.readers.options import ROOM_OPTIONS, ReadOptions
from binbench.readers.refusals import Fix, ReadError
from binbench.readers.text import Number, exact_number
from binbench.readers.units import UNITS, Unit

USUAL_UNITS = ("m", "cm", "mm", "ft", "in", "h", "min", "s", "ms", "kg", "g", "lb", "gb", "mb", "b")


def room_for(sizes: Sizes, options: ReadOptions) -> Room:
    if not options.gives_room:
        cause = f"it gives sizes but no capacity. Add {ROOM_OPTIONS}, with a figure of your own."
        raise ReadError(cause, [{"capacity": roomy_capacity(sizes)}])
    if sum(map(bool, (options.capacity, options.bins, options.machines))) > 1:
        raise InputError(f"give only one of {ROOM_OPTIONS}")
    if options.machines:
        return Room("pcmax", Numbers([]), Numbers([]), options.machines)
    if options.capacity:
        return Room("bpp", as_numbers([_capacity(options.capacity, sizes, options)]), Numbers([1]))
    capacities = [_capacity(capacity, sizes, options) for capacity, _ in options.bins]
    costs = [
        exact_number(cost.strip(), "the cost") if cost else capacity
        for capacity, (_, cost) in zip(capacities, options.bins, strict=True)
    ]
    return Room("vsbpp", as_numbers(capacities), as_numbers(costs))


def as_numbers(values: Sequence[Number]) -> Numbers:
    denominator = lcm(*(value.denominator for value in values))
    return Numbers([int(value * denominator) for value in values], denominator)


def roomy_capacity(sizes: Sizes) -> str:
    """A round figure that holds the largest item, for a command that works."""
    largest = max(1, ceil(_largest(sizes)))
    step = 10 ** (len(str(largest)) - 1)
    unit = sizes.unit.name if sizes.unit and list(sizes.plain_units) != [sizes.unit] else ""
    return f"{-(-largest // step) * step}{unit}"


def _largest(sizes: Sizes) -> Fraction:
    return Fraction(max(sizes.numbers.values, default=0), sizes.numbers.denominator)


def _capacity(text: str, sizes: Sizes, options: ReadOptions) -> Number:
    if "," in text:
        return exact_number(text.strip(), "the capacity")  # it refuses, and says why
    numeral = parse_numeral(text.strip(), ".", "the capacity")
    clock_unit = UNITS["h"] if sizes.notation.style == "h:mm" else None
    is_time = sizes.unit is not None and sizes.unit.dimension == "time"
    numeral = in_context(numeral, clock_unit, is_time)
    if (own := numeral.parts[0].unit) is None:
        return value_in(numeral, sizes.unit, _plain_unit(text, numeral, sizes, options))
    if sizes.unit is None and sizes.numbers.values:
        cause = f"the capacity {text} has a unit, but the sizes have none. Give theirs with --unit."
        raise ReadError(cause, _units_that_fit(numeral, own, sizes))
    if sizes.unit and own.dimension != sizes.unit.dimension:
        cause = (
            f"the capacity {text} is no {sizes.unit.dimension}, but "
            f"the sizes are in {sizes.unit.name}"
        )
        raise ReadError(cause, [{"capacity": roomy_capacity(sizes), "bins": ()}])
    return value_in(numeral, sizes.unit or own, None)


def _plain_unit(text: str, numeral: Numeral, sizes: Sizes, options: ReadOptions) -> Unit | None:
    """The unit of a capacity that names none."""
    named = UNITS.get((options.unit or "").lower())
    if named and sizes.unit and named.dimension == sizes.unit.dimension:
        return named
    if len(sizes.plain_units) < 2:
        return sizes.plain_units[0] if sizes.plain_units else None
    units = sorted(sizes.plain_units, key=lambda unit: unit.worth)
    fixes: list[Fix] = [
        {"capacity": f"{text}{unit.name}"} if options.capacity else {"unit": unit.name}
        for unit in units
        if value_in(numeral, sizes.unit, unit) >= _largest(sizes)
    ]
    cause = (
        f"its sizes are in {joined(unit.name for unit in units)}, "
        f"so the capacity {text} needs a unit"
    )
    example = f"--capacity {text}{units[0].name}" if options.capacity else f"--unit {units[0].name}"
    raise ReadError(f"{cause}, as in {example}.", fixes or [{"unit": units[0].name}])


def _units_that_fit(capacity: Numeral, own: Unit, sizes: Sizes) -> list[Fix]:
    """Those in which the largest item fits, the largest first and the capacity's own system
    first.
    """
    units = [UNITS[name] for name in USUAL_UNITS if UNITS[name].dimension == own.dimension]
    fitting = [unit for unit in units or [own] if value_in(capacity, unit, None) >= _largest(sizes)]
    return [{"unit": u.name} for u in sorted(fitting, key=lambda u: u.is_metric != own.is_metric)]
