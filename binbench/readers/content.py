"""Which reader a file needs, told by its content."""

import re
from dataclasses import replace

from binbench.model.errors import InputError, Notify
from binbench.model.instance import Instance
from binbench.readers.formats import HeaderError, has_named_instances, parse
from binbench.readers.items import ROOM_OPTIONS, build, in_other_room, option_number
from binbench.readers.json_items import json_items
from binbench.readers.lists import bare_list
from binbench.readers.options import ReadOptions
from binbench.readers.tables import is_numeric, text_table
from binbench.readers.text import Source

FEW = 10
"""Under this many items, a list's first number can equal their count by chance."""


def interpret(source: Source, options: ReadOptions, notify: Notify) -> list[Instance]:
    kind = options.format
    if kind == "json" or (not kind and re.match(r'\s*(\{|\[\s*[-\d\[\]{"NI])', source.text)):
        return [build(source, *json_items(source, options, notify))]
    if kind in (None, "table") and not has_named_instances(source):
        if items := text_table(source, options, notify):
            return [build(source, items, options)]
        if kind or options.size_column:
            raise InputError(
                f"{source.label}: it has no such size column. Name one with --size-column."
            )
    source = _without_title(source, notify)
    may_be_list = not kind and options.gives_room and not has_named_instances(source)
    instances = _benchmark_or_none(source, options, notify) if may_be_list else None
    if kind == "list" or (may_be_list and not instances):
        return [build(source, bare_list(source, options), options)]
    try:
        instances = instances or parse(source, kind)
    except HeaderError as error:
        if kind:
            raise
        raise InputError(f"{error}. If it is a bare list of sizes, add {ROOM_OPTIONS}.") from None
    try:
        return [in_other_room(instance, options) for instance in instances]
    except InputError as error:
        raise InputError(f"{source.label}: {error}") from None


def _without_title(source: Source, notify: Notify) -> Source:
    """One first line of words."""
    head = source.lines(2)
    if (
        not head
        or not head[0].text[0].isalpha()
        or is_numeric(re.split(r"[\s,;]", head[0].text)[0])
    ):
        return source
    if (
        len(head) < 2
        or head[1].text[0].isalpha()
        or re.search(r"[,;\t]", head[0].text.rstrip(",;"))
    ):
        advice = "If this is a table, name its columns with --size-column and --name-column."
        raise source.error(
            head[0].line, f"{head[0].text[:40]!r} is no number and no known header. {advice}"
        )
    notify(f"{source.label}, line {head[0].line}: passing over the title {head[0].text[:40]!r}")
    return replace(source, text="\n" * head[0].line + source.text.split("\n", head[0].line)[-1])


def _benchmark_or_none(
    source: Source, options: ReadOptions, notify: Notify
) -> list[Instance] | None:
    """With a room given, numbers alone are a list unless they look like a header and its items."""
    try:
        (instance,) = parse(source)
    except InputError:
        return None
    if instance.problem == "bpp" and options.capacity:
        same = option_number(options.capacity, "capacity") * instance.scale == instance.capacity
    else:
        same = options.machines == instance.machines
    advice = f"Give --input-format {instance.problem} if it is one, or else --input-format list."
    if same and instance.size >= FEW:
        return [instance]
    if same or instance.size >= FEW:
        raise source.error(
            source.lines(1)[0].line, f"the first numbers may be a header or sizes. {advice}"
        )
    notify(f"{source.label}: every number is read as a size. The first may be a header. {advice}")
    return None
