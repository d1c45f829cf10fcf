"""The capacity, bin types or machines that a JSON object gives beside its items."""

from typing import Any, NamedTuple

from binbench.model.reading import Reading
from binbench.model.words import joined
from binbench.readers import headers
from binbench.readers.json_text import Pairs, as_cell, as_word, first_line, is_array
from binbench.readers.options import ROOM_OPTIONS, ReadOptions
from binbench.readers.text import Source, Word

CAPACITY = (
    "capacity",
    "bincapacity",
    "binsize",
    "stocklength",
    "barlength",
    "rollwidth",
    "maxlength",
)
MACHINES = ("machines", "nummachines", "nmachines")
BINS = ("bins", "bintypes", "stock", "stocks", "stocksizes", "stocklengths", "bars", "rolls")
ROOM_KEYS = (*CAPACITY, *MACHINES, *BINS)
SUPPLY = [*headers.QUANTITY, "supply", "available", "amount", "number", "limit", "max"]
UNLIMITED = ("", "-1", "inf", "infinity", "unlimited")


def plain_key(key: str) -> str:
    return "".join(letter for letter in key.lower() if letter.isalnum())


class StockType(NamedTuple):
    capacity: str
    cost: str
    supply: Word | None
    """Where and how the file limits it."""


def json_room(
    source: Source, fields: dict[str, Any], reading: Reading
) -> tuple[ReadOptions, list[str]]:
    """With the key that it used. A list of bins that just numbers them gives no room."""
    keys = [key for key in fields if plain_key(key) in ROOM_KEYS and fields[key] not in (None, [])]
    keys = [key for key in keys if not _is_serial(fields[key])]
    if len(keys) > 1:
        raise source.refusal(
            f"it gives {joined(map(repr, keys))}. Keep one, or give {ROOM_OPTIONS}."
        )
    if not keys:
        return ReadOptions(), []
    key, value = keys[0], fields[keys[0]]
    reading.used["machines" if plain_key(key) in MACHINES else "capacity"] = repr(key)
    if plain_key(key) in MACHINES:
        return ReadOptions(
            machines=source.count(as_word(source, value), "the number of machines")
        ), keys
    if plain_key(key) in (*CAPACITY, "stock") and not isinstance(value, list):
        return ReadOptions(capacity=as_word(source, value).text), keys
    return _bin_types(source, key, value, reading), keys


def _is_serial(value: Any) -> bool:
    return is_array(value) and list(map(as_cell, value)) == [str(k) for k in range(len(value))]


def _bin_types(source: Source, key: str, types: Any, reading: Reading) -> ReadOptions:
    types = [types] if isinstance(types, Pairs) else types
    if not is_array(types) or not types:
        raise source.refusal(
            f'{key!r} must list the bin types, as in [{{"capacity": 10, "cost": 4}}]'
        )
    found = [_bin_type(source, key, own, reading) for own in types]
    bins = [(own.capacity, own.cost) for own in found]
    limits = [own.supply for own in found if own.supply]
    if len({capacity for capacity, cost in bins if not cost}) < sum(not cost for _, cost in bins):
        limits.append(Word(1, "is listed more than once"))
    if limits:
        cause = (
            f"a bin type in {key!r} {limits[0].text}, but binbench "
            "cannot yet limit a supply. To plan "
            "with unlimited stock, give the types with --bin."
        )
        raise source.error(limits[0].line, cause, [{"bins": list(dict.fromkeys(bins))}])
    if len(bins) == 1 and not bins[0][1]:
        return ReadOptions(capacity=bins[0][0])
    return ReadOptions(bins=bins)


def _bin_type(source: Source, key: str, value: Any, reading: Reading) -> StockType:
    if not isinstance(value, Pairs):
        values = value if is_array(value) else [value]
        value = Pairs(zip(("capacity", "cost", "quantity", "more"), values, strict=False))
    fields = dict(value)
    capacity = _first_key(fields, ["capacity"], headers.SIZE, headers.FAINT_SIZE)
    if capacity is None:
        raise source.error(
            first_line(list(fields.values())), f"a bin type in {key!r} has no capacity"
        )
    cost, supply = _first_key(fields, ["cost", "price"]), None
    for name in (name for name in fields if name not in (capacity, cost)):
        if headers.match(name, SUPPLY) and as_cell(fields[name]).lower() not in UNLIMITED:
            supply = Word(first_line([fields[name]]), f"has the {name} {as_cell(fields[name])}")
        elif (mention := f"the bin types' key {name!r}") not in reading.left_out:
            reading.left_out.append(mention)
    price = as_word(source, fields[cost]).text if cost else ""
    return StockType(as_word(source, fields[capacity]).text, price, supply)


def _first_key(fields: dict[str, Any], *vocabularies: list[str]) -> str | None:
    return next((key for own in vocabularies for key in fields if headers.match(key, own)), None)
