"""Packing one instance."""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, SupportsFloat
from warnings import warn

from binbench.api.arguments import Bins, instance_from, room_options
from binbench.api.checks import check
from binbench.api.notices import tell
from binbench.api.packing import Packing
from binbench.experiment.execution.single import run_one
from binbench.model.errors import InputError
from binbench.model.instance import Instance
from binbench.model.precision import relaxation, true_objective
from binbench.model.solution import collector_paused
from binbench.plugins.scripts import adopt_script_solvers
from binbench.store.rows import Record

Run = Callable[[Instance, float | None], Record]
"""One run of the chosen algorithm, within a time limit."""


def solve(
    items: Instance | Iterable[SupportsFloat] | Mapping[Any, SupportsFloat],
    capacity: SupportsFloat | None = None,
    *,
    bins: Bins | None = None,
    machines: int | None = None,
    algo: str = "auto",
    time_limit: float | None = 10.0,
    seed: int = 0,
    params: Mapping[str, object] | None = None,
    decimals: int | None = None,
) -> Packing:
    """Pack sizes into bins of one `capacity`, into `bins` of (capacity, cost), or onto `machines`.

    >>> packing = solve([4, 4, 3, 3, 3, 3], capacity=10)
    >>> packing.objective, packing.optimal, packing.sizes
    (2, True, [[4, 3, 3], [4, 3, 3]])

    A dict or a pandas Series names its items. A float counts as the decimal that it prints as.

    >>> solve({"tea": 0.56, "rice": 0.34, "salt": 0.10}, capacity=1).bins
    [['tea', 'rice', 'salt']]

    A bin type without a cost costs its capacity. `decimals` rounds the sizes for the search.
    """
    check(algo=algo, time_limit=time_limit, seed=seed, params=params, decimals=decimals)
    room = replace(room_options(capacity, bins, machines), decimals=decimals)
    if isinstance(items, Instance) and not room.gives_room and decimals is None:
        instance = items
    elif isinstance(items, Instance) or not room.gives_room:
        raise InputError("give sizes with a capacity, bins or machines, or an Instance without")
    else:
        instance = instance_from(items, room)
    adopt_script_solvers(warn)
    run = partial(run_one, algo=algo, params=params or {}, seed=int(seed), notify=tell)
    return pack(instance, None if time_limit is None else float(time_limit), run)


def pack(instance: Instance, time_limit: float | None, run: Run) -> Packing:
    """A packing that is valid for the true numbers, with a bound that holds for them.

    Where they were rounded, the bound comes from the sizes rounded down. That run's packing nearly
    always fits too. If it does not, a second run packs the sizes rounded up.
    """
    if not instance.exact:
        return _packing(instance, run(instance, time_limit))
    share = 0.5 if instance.exact.rounded_by_request and not instance.machines else 0.9
    relaxed = _packing(
        instance, record := run(relaxation(instance), time_limit and share * time_limit)
    )
    true_scale = instance.exact.scale if instance.machines else instance.exact.cost_scale
    bound = -(-relaxed.scaled_bound * true_scale // instance.objective_scale)
    packing = relaxed
    if true_objective(instance, relaxed.positions, relaxed.types) is None:
        left = time_limit and max(time_limit - (record.row.seconds or 0), 0.1 * time_limit)
        packing = _packing(instance, run(instance, left))
    objective = true_objective(instance, packing.positions, packing.types)
    assert objective is not None, "sizes that fit when rounded up do fit"
    is_proved = packing.scaled_objective == packing.scaled_bound
    return replace(
        packing, scaled_objective=objective, scaled_bound=bound, optimal_when_rounded=is_proved
    )


def _packing(instance: Instance, record: Record) -> Packing:
    with collector_paused():
        row, stored = record.row, json.loads(record.answer)
    types = stored.get("types", [0] * len(stored["bins"]))
    return Packing(instance, stored["bins"], types, row.objective or 0, row.lower_bound or 0)
