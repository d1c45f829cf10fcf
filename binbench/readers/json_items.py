"""JSON: a list of sizes or objects, an object of sizes by name, or one with `items`."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from binbench.model.errors import InputError, Notify
from binbench.readers.delimited import Line
from binbench.readers.items import Items
from binbench.readers.options import ReadOptions
from binbench.readers.tables import table
from binbench.readers.text import Source, Word

TOKEN = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"?|[\[\]{}\n]|-?(?:\d[\d.eE+-]*|NaN|Infinity)')
MOST_NESTING = 20
LISTS = ("items", "sizes", "weights", "lengths", "jobs", "times")


class Pairs(list[tuple[str, Any]]):
    """An object, whose keys may repeat."""


def json_items(source: Source, options: ReadOptions, notify: Notify) -> tuple[Items, ReadOptions]:
    """The items, and the options with the file's room if they gave none."""
    content = _parse(source)
    fields = {key.lower(): value for key, value in content} if isinstance(content, Pairs) else {}
    if lists := [key for key in LISTS if isinstance(fields.get(key), list)]:
        if len(lists) > 1 or len(fields) < len(content):
            raise InputError(f"{source.label}: it gives its items, or a key, more than once")
        room_keys = ("capacity", "bin_capacity", "machines", "bins", "bin_types")
        if ignored := [key for key in fields if key not in (lists[0], *room_keys)]:
            if any(
                isinstance(fields[key], list) and len(fields[key]) == len(fields[lists[0]])
                for key in ignored
            ):
                raise InputError(
                    f"{source.label}: put names and quantities into each item, as an object"
                )
            notify(f"{source.label}: ignoring the keys {', '.join(ignored)}")
        content, options = (
            fields[lists[0]],
            options if options.gives_room else _room(source, fields, options),
        )
    elif "capacity" in fields or not isinstance(content, list):
        raise InputError(f"{source.label}: it has no list of `items`")
    if isinstance(content, Pairs):
        return Items([_word(source, v) for _, v in content], names=[k for k, _ in content]), options
    if not content or not all(isinstance(item, Pairs) for item in content):
        return Items([_word(source, item) for item in content]), options
    keys = list(dict.fromkeys(key for item in content for key, _ in item))
    lines = [Line(1, keys), *(_line(source, dict(item), keys) for item in content)]
    return table(source, lines, ",", replace(options, decimal="point"), notify), options


def _parse(source: Source) -> Any:
    lines = iter(list(_lines_of_numbers(source)))

    def number(text: str) -> Word:
        return Word(next(lines, 1), text)

    try:
        return json.loads(
            source.text,
            parse_int=number,
            parse_float=number,
            parse_constant=number,
            object_pairs_hook=Pairs,
        )
    except json.JSONDecodeError as error:
        raise source.error(error.lineno, f"this is not valid JSON: {error.msg}") from None


def _lines_of_numbers(source: Source) -> Iterator[int]:
    line, depth = 1, 0
    for match in TOKEN.finditer(source.text):
        first = match[0][0]
        line, depth = line + (first == "\n"), depth + (first in "[{") - (first in "]}")
        if depth > MOST_NESTING:
            raise source.error(line, f"it is nested more than {MOST_NESTING} deep, the limit")
        if first not in '"[]{}\n':
            yield line


def _word(source: Source, value: Any) -> Word:
    if isinstance(value, Word):
        return value
    text = json.dumps(value, ensure_ascii=False) if not isinstance(value, list) else "["
    line = source.text.count("\n", 0, max(0, source.text.find(text))) + 1
    raise source.error(
        line, f"{text[:40] if text != '[' else 'a list or object'} stands where a number should"
    )


def _line(source: Source, item: dict[str, Any], keys: list[str]) -> Line:
    number = next((value.line for value in item.values() if isinstance(value, Word)), 1)
    values = (item.get(key) for key in keys)
    return Line(
        number, [v.text if isinstance(v, Word) else "" if v is None else str(v) for v in values]
    )


def _room(source: Source, fields: dict[str, Any], options: ReadOptions) -> ReadOptions:
    def text(value: Any) -> str:
        source.number(word := _word(source, value), "the value")
        return word.text

    capacity, machines = fields.get("capacity", fields.get("bin_capacity")), fields.get("machines")
    try:
        types = [
            dict(t) if isinstance(t, Pairs) else dict(zip(("capacity", "cost"), t, strict=True))
            for t in fields.get("bins", fields.get("bin_types", []))
        ]
        bins = [(text(t["capacity"]), text(t["cost"])) for t in types]
    except (TypeError, ValueError, KeyError):
        raise InputError(
            f"{source.label}: `bins` must list each type's capacity and cost"
        ) from None
    count = (
        None
        if machines is None
        else source.count(_word(source, machines), "the number of machines")
    )
    return replace(
        options, capacity=None if capacity is None else text(capacity), bins=bins, machines=count
    )
