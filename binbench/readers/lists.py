"""A bare list of sizes."""

import re

from binbench.readers.delimited import GROUPED, with_points
from binbench.readers.items import Items
from binbench.readers.options import ReadOptions
from binbench.readers.text import Source, Word


def bare_list(source: Source, options: ReadOptions) -> Items:
    lines = source.lines()
    decimal = options.decimal or _decimal(source, lines)
    separators = re.compile(r'[\s;"]+' if decimal == "comma" else r'[\s;,"]+')
    parts = [
        [Word(number, text) for text in separators.split(line) if text] for number, line in lines
    ]
    widths = {len(line) for line in parts if line}
    if len(parts) > 1 and widths == {2} and options.format != "list":
        advice = (
            "Give --size-column 1 --quantity-column 2, or --input-format list if all are sizes."
        )
        raise source.error(lines[0].line, f"there are two columns and no header. {advice}")
    found = [word for line in parts for word in line]
    for number, line in lines if decimal == "point" else ():
        if (
            any(GROUPED[","].fullmatch(w.partition(".")[0]) for w in line.split())
            and len(lines) > 1
        ):
            raise source.error(
                number,
                f"write {line[:40]!r} without thousands marks, or with spaces after commas",
            )
    return Items(with_points(source, found, ";" if decimal == "comma" else ",", decimal))


def _decimal(source: Source, lines: list[Word]) -> str:
    """Whether the commas part the numbers or mark their decimals."""
    tokens = [
        Word(n, t)
        for n, line in lines
        if "," in line
        for t in re.split(r"[\s;]+", line)
        if "," in t
    ]
    if not tokens or any("." in line for _, line in lines):
        return "point"
    if any(t.count(",") > 1 or t.strip(",") != t for _, t in tokens):
        return "point"
    if ";" in source.text or any(t.startswith(("0,", '"0,')) for _, t in tokens):
        return "comma"
    line, text = tokens[0]
    advice = "Give --decimal comma or --decimal point."
    raise source.error(line, f"{text[:40]!r} may be one number or two. {advice}")
