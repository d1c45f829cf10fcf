"""A refusal, with the options that would get past it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from binbench.model.errors import InputError
from binbench.readers.options import ReadOptions

Fix = Mapping[str, Any]
"""Values for fields of `ReadOptions`."""
MOST_STEPS, MOST_SHOWN = 6, 3


class ReadError(InputError):
    def __init__(self, message: str, fixes: Sequence[Fix] = ()) -> None:
        super().__init__(message)
        self.fixes = list(fixes)
        """Alternatives, the likeliest first."""


def completed(
    fixes: Sequence[Fix], options: ReadOptions, read: Callable[[ReadOptions], object]
) -> list[Fix]:
    """The fixes with which the file is really read, each with all else that it then needs."""
    found = (_completed(fix, options, read) for fix in fixes[: 2 * MOST_SHOWN])
    distinct = {repr(sorted(fix.items())): fix for fix in found if fix}
    return list(distinct.values())[:MOST_SHOWN]


def _completed(fix: Fix, options: ReadOptions, read: Callable[[ReadOptions], object]) -> Fix | None:
    for _ in range(MOST_STEPS):
        try:
            read(fixed(options, fix))
            return fix
        except InputError as error:
            if not isinstance(error, ReadError) or not error.fixes:
                return None
            more = dict(error.fixes[0])
            if "skip_lines" in more:
                more["skip_lines"] = [*fix.get("skip_lines", ()), *more["skip_lines"]]
            fix = {**fix, **more}
    return None


def fixed(options: ReadOptions, fix: Fix) -> ReadOptions:
    """Lines to skip add to those that are skipped already."""
    return replace(
        options, **{**fix, "skip_lines": [*options.skip_lines, *fix.get("skip_lines", ())]}
    )
