"""From a Python caller's values to what the readers take."""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import Any

from binbench.model.errors import InputError
from binbench.model.instance import Instance, ItemError
from binbench.readers.items import option_number, with_room
from binbench.readers.options import ReadOptions
from binbench.readers.text import Number

Place = str | PathLike[str]


def listed(names: Any) -> list[Any]:
    """One name or path may stand for a list of them."""
    return [names] if isinstance(names, str | PathLike) else list(names)


def room_options(
    capacity: object, bins: Iterable[tuple[object, object]] | None, machines: int | None
) -> ReadOptions:
    if machines is not None and (not isinstance(machines, numbers.Integral) or machines < 1):
        raise InputError("machines must be a whole number above 0")
    pairs = bins.items() if isinstance(bins, Mapping) else () if bins is None else bins
    types = [(_text(room), _text(cost)) for room, cost in pairs]
    return ReadOptions(
        capacity=None if capacity is None else _text(capacity), bins=types, machines=machines
    )


def _text(value: object) -> str:
    if isinstance(value, Fraction):
        with suppress(ValueError):
            if Fraction(exact := Decimal(value.numerator) / value.denominator) == value:
                return str(exact)
    return str(value) if isinstance(value, numbers.Number) else repr(value)


def instance_of(items: Any, room: ReadOptions) -> Instance:
    if (
        isinstance(items, str | bytes)
        or getattr(items, "ndim", 1) != 1
        or not isinstance(items, Iterable)
    ):
        raise InputError("the sizes must be a list, a dict, or an array or Series of one dimension")
    pairs = list(items.items() if hasattr(items, "items") else enumerate(items))
    labels: tuple[Hashable, ...] = tuple(key for key, _ in pairs) if hasattr(items, "items") else ()
    sizes: list[Number] = []
    for key, value in pairs:
        try:
            sizes.append(value if type(value) is int else option_number(_text(value), "size"))
        except InputError as error:
            raise InputError(f"item {key!r}: {error}") from None
    try:
        return replace(with_room(sizes, room)(), labels=labels)
    except ItemError as error:
        raise InputError(f"item {pairs[error.position][0]!r} {error.cause}") from None
