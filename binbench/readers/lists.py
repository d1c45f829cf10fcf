"""A bare list of sizes, and sizes with their counts in two rows."""

import re

from binbench.model.reading import Reading
from binbench.readers.amounts import Cells
from binbench.readers.items import Items
from binbench.readers.numerals import GROUPED, is_amount, is_numeric
from binbench.readers.options import ReadOptions
from binbench.readers.refusals import Fix
from binbench.readers.text import Source, Word
from binbench.readers.units import unit_named

AS_COUNTS = "give --input-format sizes-counts"
FEWEST_SERIAL, SURELY_SERIAL = 3, 10


def bare_list(source: Source, options: ReadOptions) -> Items:
    rows, decimal = _rows(source, options)
    reading, widths = Reading("a list of sizes"), {len(row) for row in rows}
    if options.format != "list" and len(rows) > 1 and len(widths) == 1 and widths != {1}:
        if _is_serial(rows, SURELY_SERIAL) and widths == {2}:
            reading = Reading(
                "a numbered list of sizes", {"size": "column 2"}, left_out=["column 1 (1 to n)"]
            )
            reading.remarks.append(
                "For sizes with counts, give --size-column 1 --quantity-column 2."
            )
            rows = [row[1:] for row in rows]
        elif widths == {2} or _is_serial(rows, FEWEST_SERIAL):
            raise source.error(rows[0][0].line, *_doubt(rows))
        elif len(rows) == 2 and all(word.text.isdigit() for word in rows[1]):
            reading.remarks.append(f"If the second row counts the sizes of the first, {AS_COUNTS}.")
        elif len(rows[0]) <= 4:
            reading.remarks.append(
                "If its columns are not all sizes, give --size-column and --quantity-column."
            )
    return Items(reading, Cells.of([word for row in rows for word in row]), decimal=decimal)


def sizes_with_counts(source: Source, options: ReadOptions) -> Items:
    """In two rows, or else in two columns."""
    rows, decimal = _rows(source, options)
    if len(rows) == 2 and len(rows[0]) == len(rows[1]):
        sizes, counts = rows
        used = {"size": f"line {sizes[0].line}", "quantity": f"line {counts[0].line}"}
    elif all(len(row) == 2 for row in rows):
        sizes, counts = [row[0] for row in rows], [row[1] for row in rows]
        used = {"size": "column 1", "quantity": "column 2"}
    else:
        cause = "sizes with counts need two rows of equal length, or two columns"
        raise source.error(rows[-1][0].line, cause, [{"format": "list"}])
    return Items(
        Reading("sizes with counts", used), Cells.of(sizes), Cells.of(counts), decimal=decimal
    )


def _is_serial(rows: list[list[Word]], fewest: int) -> bool:
    first = [row[0].text for row in rows]
    return len(rows) >= fewest and any(
        first == [str(k + start) for k in range(len(rows))] for start in (0, 1)
    )


def _doubt(rows: list[list[Word]]) -> tuple[str, list[Fix]]:
    columns = f"there are {'two' if len(rows[0]) == 2 else len(rows[0])} columns and no header"
    fixes: list[Fix] = [{"size_column": "1", "quantity_column": "2"}, {"format": "list"}]
    if len(rows) == 2:
        fixes.append({"format": "sizes-counts"})
    if _is_serial(rows, FEWEST_SERIAL):
        quantity = {"quantity_column": "3"} if len(rows[0]) == 3 else {}
        advice = (
            "If the first numbers the rows, give --size-column 2. If all "
            "are sizes, give --input-format list."
        )
        return f"{columns}. {advice}", [{"size_column": "2", **quantity}, *fixes]
    advice = (
        "For a size and a quantity, give --size-column 1 --quantity-column 2. "
        "If all are sizes, give --input-format list."
    )
    return f"{columns}. {advice}", fixes


def _rows(source: Source, options: ReadOptions) -> tuple[list[list[Word]], str]:
    """Each line's numbers, and the decimal mark."""
    lines = source.lines()
    decimal = options.decimal or _decimal(source, lines, options)
    if decimal == "point" and len(lines) > 1 and "," in source.text:
        _refuse_thousands(source, lines, options)
    separators = re.compile(r"[;\t]" if decimal == "comma" else r"[;,\t]")
    rows = []
    for number, line in lines:
        cells = (
            [line]
            if line.isdigit()
            else [own for cell in separators.split(line) for own in _numbers_in(cell)]
        )
        if cells:
            rows.append([Word(number, cell) for cell in cells])
    return rows, decimal


def _numbers_in(cell: str) -> list[str]:
    """Spaces part numbers, but not a number from its fraction or its unit."""
    cell = cell.strip()
    if cell.startswith('"'):
        cell = cell[1:].removesuffix('"').replace('""', '"').replace('" "', " ")
    if not is_numeric(cell) and is_amount(cell):
        return [cell]
    found: list[str] = []
    for word in cell.split():
        continues = (
            bool(found)
            and not is_numeric(word)
            and (unit_named(word) or "/" in word or found[-1].endswith(("'", "ft")))
        )
        if continues and is_amount(f"{found[-1]} {word}"):
            found[-1] += f" {word}"
        else:
            found.append(word)
    return found


def _refuse_thousands(source: Source, lines: list[Word], options: ReadOptions) -> None:
    for number, line in lines if options.format != "sizes-counts" else ():
        if any(GROUPED[","].fullmatch(word.partition(".")[0]) for word in line.split()):
            cause = f"write {line[:40]!r} without thousands marks, or with spaces after commas"
            if not all(line.count(",") == lines[0].text.count(",") == 1 for _, line in lines):
                raise source.error(number, cause)
            raise source.error(
                number,
                f"{cause}. For a size and a quantity, name the columns.",
                [{"size_column": "1", "quantity_column": "2"}],
            )


def _decimal(source: Source, lines: list[Word], options: ReadOptions) -> str:
    """Whether the commas part the numbers or mark their decimals."""
    with_commas = (
        Word(number, text)
        for number, line in lines
        if "," in line
        for text in re.split(r"[\s;]+", line)
    )
    tokens = [word for word in with_commas if "," in word.text]
    if not tokens or any("." in line for _, line in lines):
        return "point"
    if any(text.count(",") > 1 or text.strip(",") != text for _, text in tokens):
        return "point"
    if ";" in source.text or any(text.startswith(("0,", '"0,')) for _, text in tokens):
        return "comma"
    line, text = tokens[0]
    cause = f"{text[:40]!r} may be one number or two."
    fixes: list[Fix] = [
        {"decimal": "comma"},
        {"decimal": "point", "format": options.format or "list"},
    ]
    if len(tokens) == len(lines) and not options.format:
        cause += " For a size and a quantity, give --size-column 1 --quantity-column 2. Or else:"
        fixes.insert(0, {"size_column": "1", "quantity_column": "2"})
    raise source.error(
        line, f"{cause} give --decimal comma or --decimal point.".replace(". give", ". Give"), fixes
    )
