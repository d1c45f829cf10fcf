"""xlsx workbooks."""

import io
import warnings
from dataclasses import replace
from typing import Any

from binbench.model.errors import InputError, Notify, unknown_name
from binbench.readers.delimited import Line
from binbench.readers.items import Items
from binbench.readers.options import ReadOptions
from binbench.readers.tables import header_index, table
from binbench.readers.text import Source

MOST_ROWS, MOST_COLUMNS = 1 << 20, 64


def workbook(source: Source, data: bytes, options: ReadOptions, notify: Notify) -> Items:
    sheets = _sheets(source, data)
    if options.sheet and options.sheet not in sheets:
        raise unknown_name(f"sheet of {source.label}", options.sheet, sheets)
    if options.sheet:
        sheets = {options.sheet: sheets[options.sheet]}
    if not (filled := [name for name, lines in sheets.items() if lines]):
        raise InputError(f"{source.label}: there is nothing in it")
    usable = [name for name in filled if header_index(sheets[name], options) is not None] or filled[
        :1
    ]
    if len(usable) > 1:
        raise InputError(
            f"{source.label}: the sheets {', '.join(usable)} all hold sizes. Pick one with --sheet."
        )
    if len(filled) > 1:
        notify(f"{source.label}: reading the sheet {usable[0]}")
    lines = sheets[usable[0]]
    if header_index(lines, options) is None and all(len(line.cells) == 1 for line in lines):
        options = replace(options, size_column="1")
    return table(source, lines, ",", options, notify)


def _sheets(source: Source, data: bytes) -> dict[str, list[Line]]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return {sheet.title: _lines(sheet) for sheet in book.worksheets}
    except Exception as error:  # openpyxl lets out whatever its parsers raise
        raise InputError(
            f"{source.label}: the workbook is damaged or unreadable ({error})"
        ) from None


def _lines(sheet: Any) -> list[Line]:
    sheet.reset_dimensions()
    lines = []
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if number > MOST_ROWS:
            raise ValueError(f"it has more than {MOST_ROWS:,} rows")
        cells = [_text(value) for value in values[:MOST_COLUMNS]]
        if "".join(cells).strip() and not cells[0].startswith("# "):
            lines.append(Line(number, cells))
    width = max((k + 1 for line in lines for k, cell in enumerate(line.cells) if cell), default=0)
    return [Line(number, (cells + [""] * width)[:width]) for number, cells in lines]


def _text(value: object) -> str:
    """A number has the 15 digits that a spreadsheet shows."""
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)
