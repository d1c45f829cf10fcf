"""The rows of CSV and TSV text, as spreadsheets save it in any country."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from binbench.readers.text import Source, Word

DELIMITERS = ",;\t|"
HEADER_WITHIN = 100
GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
SPACED = re.compile(r"[1-9]\d{0,2}([ '\u00a0\u202f]\d{3})+([.,]\d*)?")

csv.field_size_limit(1 << 24)


class Line(NamedTuple):
    number: int
    cells: list[str]


def rows(
    source: Source, delimiter: str, strict: bool = False, spaced: bool = False
) -> Iterator[Line]:
    """Those that are not empty, with their cells as written unless `spaced`.

    `strict` is for hand-made files: it drops comments, and refuses a stray quotation mark.
    """
    if delimiter == " ":
        split = (Line(k, line.split()) for k, line in enumerate(source.text.split("\n"), 1))
        yield from (line for line in split if line.cells)
        return
    text = re.sub(r"(?m)^[ \t]*#(?:[ \t].*)?$", "", source.text) if strict else source.text
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=strict or spaced
    )
    start = 1
    try:
        for cells in reader:
            if (
                strict
                and reader.line_num > start
                and any(delimiter in c and "\n" in c for c in cells)
            ):
                raise source.error(start, "a quotation mark opens here and runs over other rows")
            if "".join(cells).strip():
                yield Line(start, cells)
            start = reader.line_num + 1
    except csv.Error as error:
        raise source.error(reader.line_num, str(error)) from None


def find_header(source: Source, is_header: Callable[[list[str]], bool]) -> tuple[int, str]:
    """The first line that some delimiter makes a header, with that delimiter. Or 0 and a comma."""
    for number, line in enumerate(source.text.split("\n", HEADER_WITHIN)[:HEADER_WITHIN], 1):
        for delimiter in DELIMITERS:
            if is_header([cell.strip().strip('"').lower() for cell in line.split(delimiter)]):
                return number, delimiter
    return 0, ","


def with_points(
    source: Source, numbers: Sequence[Word], delimiter: str, decimal: str | None
) -> list[Word]:
    """The numbers with decimal points, and without separators of thousands."""
    marked = [word for word in numbers if not word.text.isdigit()]
    mark = {"point": ".", "comma": ",", None: None}[decimal] or _decimal_mark(
        source, marked, delimiter
    )
    return [word if word.text.isdigit() else _with_point(source, word, mark) for word in numbers]


def _decimal_mark(source: Source, numbers: Sequence[Word], delimiter: str) -> str:
    unsure = None
    for word in numbers:
        text = word.text
        if marks := re.findall(r"[.,]", text):
            if len(set(marks)) == 2 or not GROUPED[marks[0]].fullmatch(text):
                return str(marks[-1])
            if len(marks) > 1:
                return "." if marks[0] == "," else ","
            unsure = unsure or word
    if unsure is None or ("." in unsure.text and delimiter != ";"):
        return "."
    if "," in unsure.text and delimiter == ";":
        return ","
    cause = (
        f"{unsure.text!r} may be a decimal or thousands. Give --decimal point or --decimal comma."
    )
    raise source.error(unsure.line, cause)


def _with_point(source: Source, word: Word, mark: str) -> Word:
    other = "." if mark == "," else ","
    text = re.sub(r"[^\d.,]", "", word.text) if SPACED.fullmatch(word.text) else word.text
    whole, point, part = text.partition(mark)
    if other in part or (other in whole and not GROUPED[other].fullmatch(whole)):
        raise source.error(
            word.line, f"{word.text[:40]!r} is no number with the decimal mark {mark!r}"
        )
    return Word(word.line, whole.replace(other, "") + (point and ".") + part)
