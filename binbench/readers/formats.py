"""The benchmark formats, told apart by content. docs/instances.md shows each."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from binbench.model.errors import InputError
from binbench.model.instance import Instance, ItemError
from binbench.readers.items import expanded
from binbench.readers.text import NUMBER, Source, Word, whole_numbers, words


class HeaderError(InputError):
    """The first numbers do not describe the rest, so they may be no header at all."""


def has_named_instances(source: Source) -> bool:
    lines = source.lines(3)
    if len(lines) > 2 and lines[0].text.isdigit() and _is_name(lines[1].text):
        return len(lines[2].text.split()) == 3
    return len(lines) > 1 and lines[0].text.startswith("'") and lines[1].text[0].isdigit()


def parse(source: Source, kind: str | None = None) -> list[Instance]:
    """`kind` is a format from `options.FORMATS`, where the user has named one."""
    lines = source.lines()
    if not lines:
        raise InputError(f"{source.label}: the file is empty")
    if lines[0].text.startswith("'"):
        return _quoted_blocks(source, lines)
    if len(lines) > 2 and _is_name(lines[1].text) and len(lines[2].text.split()) == 3:
        return _or_library(source, lines)
    if len(found := words(lines)) < 2:
        raise HeaderError(source.at(found[0].line, "the capacity is missing"))
    if kind == "vsbpp" or (not kind and _has_bin_types(lines, found)):
        return [_variable_sized(source, found)]
    return [_single(source, lines, found, kind)]


def _has_bin_types(lines: list[Word], found: list[Word]) -> bool:
    """Four numbers open the file, unless it is a plain one that is wrapped at four a line."""
    head = lines[0].text.split()
    return len(head) == 4 and len(lines) > 1 and head[0] != str(len(found) - 2)


def _variable_sized(source: Source, found: list[Word]) -> Instance:
    """`n types class index`, then `capacity cost` pairs, then the weights."""
    end = 4 + 2 * source.count(found[1], "the number of bin types")
    if len(found) < end:
        raise HeaderError(source.at(found[1].line, "the header gives more bin types than follow"))
    check_count(source, found[0], len(found) - end, "items")
    values = [source.number(word, "the capacity") for word in found[4:end:2]]
    whole, scale = whole_numbers(values + [source.number(w, "the size") for w in found[end:]])
    costs = [source.count(word, "the cost") for word in found[5:end:2]]
    types, weights = list(zip(whole, costs, strict=False)), whole[len(costs) :]
    header = found[min(4, end - 1)]
    return located(
        source, header, found[end:], lambda: Instance.vsbpp(weights, types, source.name, scale)
    )


def _is_name(text: str) -> bool:
    return any(letter.isalpha() for letter in text) and not NUMBER.fullmatch(text)


def _single(source: Source, lines: list[Word], found: list[Word], kind: str | None) -> Instance:
    """A count and a capacity, then weights or `weight demand` lines. Or machines and jobs."""
    count = source.count(found[0], "the number of items")
    body = [line for line in lines if line.line > found[1].line]
    pairs = len(found) - 2 == 2 * len(body) and all(len(b.text.split()) == 2 for b in body)
    if kind == "cutting-stock" or (kind != "pcmax" and len(found) - 2 != count and pairs and body):
        return _cutting_stock(source, source.name, found)
    if kind != "bpp" and len(lines[0].text.split()) == 2:
        check_count(source, found[0], len(found) - 2, "items")
        numbers = [source.number(word, "the size") for word in found]
        if not kind and numbers[1] == max(numbers):
            advice = "Give --input-format bpp or --input-format pcmax."
            raise source.error(
                found[1].line, f"{found[1].text} may be the capacity or the machines. {advice}"
            )
        return _makespan(source, found[1], found[2:])
    if kind == "pcmax" or (
        not kind and len(found) - 2 != count and _machines_come_first(source, found)
    ):
        check_count(source, found[1], len(found) - 2, "jobs")
        return _makespan(source, found[0], found[2:])
    check_count(source, found[0], len(found) - 2, "items")
    return _bin_packing(source, source.name, found[1], found[2:])


def _machines_come_first(source: Source, found: list[Word]) -> bool:
    """França's layout, unless it may be a miscounted file whose capacity equals its items."""
    first, second, *sizes = (source.number(word, "the size") for word in found)
    return second == len(sizes) and (2 * first <= second or max(sizes, default=0) > second)


def _makespan(source: Source, machines: Word, times: Sequence[Word]) -> Instance:
    count = source.count(machines, "the number of machines")
    weights, scale = whole_numbers([source.number(time, "the time") for time in times])
    return located(
        source, machines, times, lambda: Instance.pcmax(weights, count, source.name, scale)
    )


def _cutting_stock(source: Source, name: str, found: list[Word]) -> Instance:
    if len(found) % 2:
        raise source.error(found[-1].line, "a size has no demand")
    check_count(source, found[0], len(found) // 2 - 1, "sizes")
    for size in found[2::2]:
        source.number(size, "the size")
    sizes = [found[2 + 2 * row] for row in expanded(source, found[3::2], "the demand")]
    return _bin_packing(source, name, found[1], sizes)


def _quoted_blocks(source: Source, lines: list[Word]) -> list[Instance]:
    """hard28, Schwerin and Wäscher: a quoted name, then the cutting stock format."""
    instances = []
    for title, body in _blocks(lines, lambda text: text.startswith("'")):
        if len(found := words(body)) < 2:
            raise source.error(title.line, f"{title.text} lacks its number of sizes or capacity")
        instances.append(_cutting_stock(source, "".join(title.text.strip("'").split()), found))
    return instances


def _or_library(source: Source, lines: list[Word]) -> list[Instance]:
    """The number of instances, then for each a name, `capacity n best`, and the weights."""
    instances = []
    headed = {a.line for a, b in pairwise(lines) if len(b.text.split()) == 3}
    for line in lines[1:]:
        if line.line not in headed and _is_name(line.text):
            source.number(line, "the size")
    for title, body in _blocks(lines[1:], _is_name):
        capacity, count, listed_best, *sizes = words(body)
        source.number(listed_best, "the listed best")
        check_count(source, count, len(sizes), "items")
        instances.append(_bin_packing(source, title.text, capacity, sizes))
    check_count(source, lines[0], len(instances), "instances")
    return instances


def _blocks(lines: list[Word], is_title: Callable[[str], bool]) -> list[tuple[Word, list[Word]]]:
    starts = [k for k, line in enumerate(lines) if is_title(line.text)]
    return [(lines[a], lines[a + 1 : b]) for a, b in pairwise([*starts, len(lines)])]


def check_count(source: Source, header: Word, actual: int, what: str) -> None:
    if (promised := source.count(header, f"the number of {what}")) != actual:
        cause = f"the header gives {promised} {what}, but {actual} follow"
        raise HeaderError(source.at(header.line, cause))


def _bin_packing(source: Source, name: str, capacity: Word, sizes: Sequence[Word]) -> Instance:
    values = [source.number(capacity, "the capacity")]
    values += [source.number(size, "the size") for size in sizes]
    (room, *weights), scale = whole_numbers(values)
    return located(source, capacity, sizes, lambda: Instance.bpp(weights, room, name, scale))


def located(
    source: Source, header: Word, sizes: Sequence[Word], build: Callable[[], Instance]
) -> Instance:
    """Build an instance, naming the line of whatever it refuses."""
    try:
        return build()
    except ItemError as error:
        raise source.error(sizes[error.position].line, str(error)) from None
    except InputError as error:
        raise source.error(header.line, str(error)) from None
