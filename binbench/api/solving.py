"""Packing one instance."""

import json
from collections.abc import Iterable, Mapping
from typing import Any, SupportsFloat
from warnings import warn

from binbench.api.arguments import instance_of, room_options
from binbench.api.packing import Packing
from binbench.experiment.execution.single import run_one
from binbench.model.errors import InputError
from binbench.model.instance import Instance
from binbench.plugins.scripts import adopt_script_solvers
from binbench.store.rows import Record


def solve(
    items: Instance | Iterable[SupportsFloat] | Mapping[Any, SupportsFloat],
    capacity: SupportsFloat | None = None,
    *,
    bins: Iterable[tuple[SupportsFloat, SupportsFloat]] | None = None,
    machines: int | None = None,
    algo: str = "auto",
    time_limit: float | None = 10.0,
    seed: int = 0,
    params: Mapping[str, object] | None = None,
) -> Packing:
    """Pack sizes into bins of one `capacity`, into `bins` of (capacity, cost), or onto `machines`.

    >>> packing = solve([4, 4, 3, 3, 3, 3], capacity=10)
    >>> packing.objective, packing.optimal, packing.sizes
    (2, True, [[4, 3, 3], [4, 3, 3]])

    A dict or a pandas Series names its items. A float counts as the decimal that it prints as.

    >>> solve({"tea": 0.56, "rice": 0.34, "salt": 0.10}, capacity=1).bins
    [['tea', 'rice', 'salt']]
    """
    room = room_options(capacity, bins, machines)
    if isinstance(items, Instance) and not room.gives_room:
        instance = items
    elif isinstance(items, Instance) or not room.gives_room:
        raise InputError("give sizes with a capacity, bins or machines, or an Instance without")
    else:
        instance = instance_of(items, room)
    adopt_script_solvers(warn)
    record = run_one(instance, algo, params or {}, time_limit, seed, lambda message: None)
    return packing_of(instance, record)


def packing_of(instance: Instance, record: Record) -> Packing:
    row, stored = record.row, json.loads(record.answer)
    types = stored.get("types", [0] * len(stored["bins"]))
    return Packing(instance, stored["bins"], types, row.objective or 0, row.lower_bound or 0)
