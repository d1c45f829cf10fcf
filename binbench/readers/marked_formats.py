"""Formats whose shape gives them away: Akram's, VPSolver's, and lists of `index weight`."""

import re

from binbench.readers.formats import check_count, in_bins, on_machines
from binbench.readers.items import Items
from binbench.readers.text import NUMBER, Source, Word, words

FEWEST_INDICES, SURELY_INDICES = 3, 10


def marked_format(source: Source, kind: str | None) -> Items | None:
    """None if the file has none of these shapes, and `kind` does not ask for one."""
    head = source.lines(5)
    if kind in (None, "pcmax") and re.search(r"(?m)^\s*p\s+p_cmax\b", source.text[:10_000]):
        return _akram(source)
    if kind == "vbp" or (not kind and _looks_like_vbp(source, head)):
        return _vbp(source)
    if kind == "indexed" or (not kind and _starts_with_indices(head)):
        return _indexed(source, is_asked=bool(kind))
    return None


def _akram(source: Source) -> Items:
    """`p p_cmax n machines`, n times, and a closing 0. A line that starts with `c` is a comment."""
    found = words([line for line in source.lines() if line.text.split()[0] != "c"])
    if len(found) < 4 or found[0].text != "p":
        raise source.error(found[0].line, "it must start with `p p_cmax JOBS MACHINES`")
    times = found[4:]
    if (
        times
        and times[-1].text == "0"
        and len(times) != source.count(found[2], "the number of jobs")
    ):
        times.pop()
    elif times and times[-1].text == "0":
        raise source.error(
            found[2].line,
            f"the header gives {len(times)} jobs, but {len(times) - 1} precede the closing 0",
        )
    check_count(source, found[2], len(times), "jobs")
    return on_machines(source, "a p_cmax file", found[3], times)


def _looks_like_vbp(source: Source, head: list[Word]) -> bool:
    """Lines of 1, d and 1 numbers, and then as many of d + 1 as the third says."""
    if len(head) < 4 or not all(re.fullmatch("[0-9]{1,9}", head[k].text) for k in (0, 2)):
        return False
    dimensions = int(head[0].text)
    shape = [len(line.text.split()) for line in head[1:4]]
    is_numeric = all(NUMBER.fullmatch(word.text) for word in words(head))
    return (
        is_numeric
        and shape == [dimensions, 1, dimensions + 1]
        and (dimensions == 1 or len(source.lines()) == 3 + int(head[2].text))
    )


def _vbp(source: Source) -> Items:
    """Dimensions, their capacities, the number of sizes, and each size with its demand."""
    if len(found := words(source.lines())) < 3:
        raise source.refusal("a .vbp file starts with its dimensions, capacity and number of sizes")
    if (dimensions := source.count(found[0], "the number of dimensions")) != 1:
        cause = (
            f"this is vector packing in {dimensions} dimensions (VPSolver's "
            ".vbp), and binbench packs in one"
        )
        raise source.error(found[0].line, cause)
    if len(found) % 2 == 0:
        raise source.error(found[-1].line, "a size has no demand")
    check_count(source, found[2], (len(found) - 3) // 2, "sizes")
    return in_bins(source, "VPSolver's .vbp", found[1], found[3::2], found[4::2])


def _below_header(lines: list[Word]) -> list[Word]:
    """The count and the capacity stand on one line or on two."""
    return lines[1:] if lines and len(lines[0].text.split()) > 1 else lines[2:]


def _starts_with_indices(head: list[Word]) -> bool:
    rows = [line.text.split() for line in _below_header(head)][:FEWEST_INDICES]
    starts = [row[0] for row in rows if len(row) > 1]
    return starts in (["0", "1", "2"], ["1", "2", "3"]) and len(head[0].text.split()) <= 2


def _indexed(source: Source, is_asked: bool) -> Items | None:
    """A count and a capacity, then `index weight` lines.

    More on a line are that item's conflicts.
    """
    lines = source.lines()
    body, head = _below_header(lines), words(lines[:2])
    rows = [words([line]) for line in body]
    start = int(rows[0][0].text == "1") if rows else 0
    is_numbered = all(len(row) > 1 and row[0].text == str(k) for k, row in enumerate(rows, start))
    if not is_asked and not (is_numbered and head[0].text == str(len(rows))):
        return None
    if len(head) < 2 or not all(len(row) > 1 for row in rows):
        raise source.refusal("an indexed list has a count, a capacity, and `index weight` lines")
    check_count(source, head[0], len(rows), "items")
    if conflicts := [row for row in rows if len(row) > 2]:
        cause = (
            "this item has conflicts with others, or more dimensions, "
            "and binbench packs with neither"
        )
        raise source.error(conflicts[0][0].line, cause)
    sizes, capacity = [row[1] for row in rows], source.number(head[1], "the capacity")
    items = in_bins(source, "a count, a capacity, and numbered sizes", head[1], sizes)
    items.reading.left_out.append("the items' numbers")
    if is_asked or start == 0 or len(rows) > capacity:
        return items
    if any(source.number(size, "the size") > capacity for size in sizes):
        return None  # they can only be demands
    if len(rows) >= SURELY_INDICES and len(rows) != capacity:
        items.reading.remarks.append(
            "If they are sizes with demands, give --input-format cutting-stock."
        )
        return items
    cause = (
        f"1 to {len(rows)} may number the items, or be sizes with demands. Give --input-format "
        "indexed or --input-format cutting-stock."
    )
    raise source.error(body[0].line, cause, [{"format": "indexed"}, {"format": "cutting-stock"}])
