"""The options that tell the readers what a file does not say."""

from collections.abc import Callable
from dataclasses import fields
from functools import wraps
from typing import Any, TypeVar, cast

import click

from binbench.readers.options import FORMATS, ReadOptions

F = TypeVar("F", bound=Callable[..., Any])


def _bin_types(
    context: click.Context, option: click.Parameter, values: tuple[str, ...]
) -> tuple[tuple[str, str], ...]:
    if wrong := [text for text in values if text.count(":") != 1]:
        raise click.BadParameter(f"{wrong[0]!r} is not CAPACITY:COST")
    return tuple((text.split(":")[0], text.split(":")[1]) for text in values)


OPTIONS = [
    click.option("--capacity", metavar="C", help="The capacity, for a file that gives none."),
    click.option(
        "--bin",
        "bins",
        multiple=True,
        callback=_bin_types,
        metavar="CAPACITY:COST",
        help="A bin type, in place of a capacity. Repeatable.",
    ),
    click.option("--machines", type=click.IntRange(min=1), help="Minimise the makespan instead."),
    click.option(
        "--input-format", "format", type=click.Choice(FORMATS), help="[default: by content]"
    ),
    click.option("--size-column", metavar="NAME", help="A table's column, by header or from 1."),
    click.option("--quantity-column", metavar="NAME", help="The same, or `none`."),
    click.option("--name-column", metavar="NAME", help="The same, or `none`."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark."),
    click.option("--encoding", metavar="NAME", help="The code page of a file that is not Unicode."),
    click.option("--sheet", metavar="NAME", help="A workbook's sheet."),
]


def reading_options(command: F) -> F:
    """The command gets them as one argument, `reading`."""

    @wraps(command)
    def gathering(**options: Any) -> Any:
        own = {field.name: options.pop(field.name) for field in fields(ReadOptions)}
        return command(reading=ReadOptions(**own), **options)

    for option in reversed(OPTIONS):
        gathering = option(gathering)
    return cast(F, gathering)
