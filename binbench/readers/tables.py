"""Tables with a size column, and perhaps names and quantities."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from binbench.model.errors import InputError, Notify
from binbench.readers.delimited import DELIMITERS, HEADER_WITHIN, Line, rows, with_points
from binbench.readers.items import Items
from binbench.readers.options import ReadOptions
from binbench.readers.text import Source, Word

HEADERS = {
    "size": ("size", "weight", "length", "duration", "time"),
    "quantity": ("quantity", "quantities", "qty", "count", "demand", "copies", "pieces", "pcs"),
    "name": ("name", "item", "label", "part", "job", "product", "description", "sku", "id"),
}
NUMERIC = re.compile(
    r"[+-]?([\d.,]+([ '\u00a0\u202f]\d{3}[\d.,]*)*(e[+-]?\d+)?|nan|inf(inity)?)", re.I
)
TOTALS = ("total", "totals", "sum", "grand total")


class Candidate(NamedTuple):
    """How well a delimiter splits a file into a table. Earlier fields weigh more."""

    has_number_below_header: bool
    known_headers: int
    is_punctuation: bool
    columns: int
    is_semicolon: bool
    delimiter: str


def text_table(source: Source, options: ReadOptions, notify: Notify) -> Items | None:
    """None if no line is a header."""
    head = replace(source, text="\n".join(source.text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN]))
    candidates, fault = [], None
    for delimiter in DELIMITERS + " ":
        try:
            if candidate := _candidate(head, delimiter, options):
                candidates.append(candidate)
        except InputError as error:
            fault = error
    best = max(candidates, default=None)
    if fault and not (best and best.has_number_below_header):
        raise fault
    if best is None:
        return None
    lines = list(rows(source, best.delimiter, strict=True))
    return table(source, lines, best.delimiter, options, notify)


def _candidate(head: Source, delimiter: str, options: ReadOptions) -> Candidate | None:
    lines = list(rows(head, delimiter, strict=True))
    if (start := header_index(lines, options)) is None:
        return None
    header = lines[start].cells
    if delimiter == " " and not (len(header) > 1 and _same_width(lines[start:])):
        return None
    below = lines[start + 1].cells if start + 1 < len(lines) else []
    return Candidate(
        has_number_below_header=any(map(is_numeric, below)),
        known_headers=sum(bool(matching(header, kind)) for kind in HEADERS),
        is_punctuation=delimiter != " ",
        columns=len(header),
        is_semicolon=delimiter == ";",
        delimiter=delimiter,
    )


def _same_width(lines: Sequence[Line]) -> bool:
    plain = not any(mark in cell for cell in lines[0].cells for mark in DELIMITERS)
    return plain and len(lines) > 1 and len(lines[0].cells) == len(lines[1].cells)


def is_numeric(cell: str) -> bool:
    return bool(NUMERIC.fullmatch(cell.strip()))


def matching(header: Sequence[str], kind: str) -> list[int]:
    """The columns that bear one of the usual names, or else that hold one as a word."""
    names = {name + end: rank for rank, name in enumerate(HEADERS[kind]) for end in ("", "s")}
    words = [re.findall(r"[^\W\d_]+", re.sub(r"[(\[].*", "", cell).lower()) for cell in header]
    exact = [k for k, own in enumerate(words) if len(own) == 1 and own[0] in names]
    partly = [k for k, own in enumerate(words) if len(own) < 4 and names.keys() & own]
    return sorted(exact, key=lambda k: names[words[k][0]]) or partly


def _given(header: Sequence[str], option: str) -> list[int]:
    named = [k for k, cell in enumerate(header) if cell.strip().lower() == option.strip().lower()]
    return named or [k for k in range(len(header)) if str(k + 1) == option]


def header_index(lines: Sequence[Line], options: ReadOptions) -> int | None:
    """The row that names a size column, if possible one with a number below it."""
    fallback = None
    for k, line in enumerate(islice(lines, HEADER_WITHIN)):
        cells, below = line.cells, lines[k + 1].cells if k + 1 < len(lines) else []
        columns = (
            _given(cells, options.size_column) if options.size_column else matching(cells, "size")
        )
        if columns and options.size_column and is_numeric(cells[columns[0]]):
            return k  # there is no header
        filled = [cell for cell in cells if cell.strip()]
        if any(map(is_numeric, filled)) and (fallback is not None or not columns):
            if all(map(is_numeric, filled)):
                break
        elif columns:
            if any(c < len(below) and is_numeric(below[c]) for c in columns):
                return k
            fallback = k
    return fallback


def table(
    source: Source, lines: list[Line], delimiter: str, options: ReadOptions, notify: Notify
) -> Items:
    start = header_index(lines, options) or 0
    header, body = lines[start], lines[start + 1 :]
    size = _column(source, header, "size", options.size_column, ())
    if size is not None and is_numeric(header.cells[size]):
        header, body = Line(header.number, [""] * len(header.cells)), lines[start:]
    quantity = _column(source, header, "quantity", options.quantity_column, (size,))
    name = _column(source, header, "name", options.name_column, (size, quantity))
    if size is None:
        raise source.error(header.number, "there is no size column. Name one with --size-column.")
    body = [line for line in body if not _is_comment(line, size)]
    for number, cells in body:
        if "".join(cells[len(header.cells) :]).strip():
            raise source.error(
                number, f"the row has more cells than the {len(header.cells)} above it"
            )
    if body and any(cell.strip(" :").lower() in TOTALS for cell in body[-1].cells):
        notify(f"{source.label}, line {body.pop().number}: passing over the row of totals")
    if start and lines[0].cells[0].strip().lower() not in ("sep=", f"sep={delimiter}"):
        notify(f"{source.label}: passing over what stands above line {header.number}")
    ignored = [
        header.cells[k].strip() or str(k + 1)
        for k in range(len(header.cells))
        if k not in (size, quantity, name) and any(word.text for word in _cells(body, k))
    ]
    if ignored:
        notify(f"{source.label}: ignoring the columns {', '.join(ignored)}")
    numbers = with_points(
        source, _cells(body, size) + _cells(body, quantity), delimiter, options.decimal
    )
    names = [word.text or f"line {word.line}" for word in _cells(body, name)]
    return Items(numbers[: len(body)], numbers[len(body) :], names)


def _is_comment(line: Line, size: int) -> bool:
    """A name may start with `#`, so a row that has a size is no comment."""
    return line.cells[0].startswith("#") and not is_numeric("".join(line.cells[size : size + 1]))


def _cells(body: Sequence[Line], column: int | None) -> list[Word]:
    if column is None:
        return []
    return [
        Word(number, cells[column].strip() if column < len(cells) else "") for number, cells in body
    ]


def _column(
    source: Source, header: Line, kind: str, option: str | None, taken: Sequence[int | None]
) -> int | None:
    if option and option.lower() == "none":
        return None
    found = _given(header.cells, option) if option else matching(header.cells, kind)
    found = [k for k in found if k not in taken]
    if option and not found:
        raise source.error(header.number, f"--{kind}-column {option} names no free column")
    if len(found) > 1 and kind != "name":
        both = " and ".join(repr(header.cells[k].strip()) for k in found)
        raise source.error(
            header.number, f"{both} may each be the {kind}. Pick one with --{kind}-column."
        )
    return found[0] if found else None
