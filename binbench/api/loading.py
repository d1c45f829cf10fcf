"""Instances of the standard sets, and of files."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import SupportsFloat
from warnings import warn

from binbench.api.arguments import Place, room_options
from binbench.datasets.catalogue import set_names
from binbench.datasets.sets import load_path, load_sets
from binbench.model.instance import Instance


def load(
    source: Place,
    capacity: SupportsFloat | None = None,
    *,
    bins: Iterable[tuple[SupportsFloat, SupportsFloat]] | None = None,
    machines: int | None = None,
    **reading: str,
) -> list[Instance]:
    """The instances of a standard set, or of a file, folder or archive.

    `reading` takes `format`, `size_column`, `quantity_column`, `name_column`, `decimal`,
    `encoding` and `sheet`.

    >>> instances = load("t_60-gen")
    >>> len(instances), instances[0].size, instances[0].capacity
    (20, 60, 1000)
    """
    if isinstance(source, str) and source in set_names():
        return [i for group in load_sets([source], False, warn) for i in group.instances]
    options = replace(room_options(capacity, bins, machines), **reading)  # type: ignore[arg-type]
    return load_path(Path(source), options, warn).instances
