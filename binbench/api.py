"""binbench from Python."""

import json
import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsFloat
from warnings import warn

from binbench.datasets.catalogue import set_names
from binbench.datasets.sets import load_path, load_sets
from binbench.experiment.execution.campaign import Campaign, Quiet
from binbench.experiment.execution.executors import run_anywhere
from binbench.experiment.execution.single import run_one
from binbench.experiment.planning.tasks import Experiment, plan
from binbench.model.errors import InputError
from binbench.model.instance import Instance, ItemError
from binbench.plugins.python import adopt_strays
from binbench.readers.items import option_number, with_room
from binbench.readers.options import ReadOptions
from binbench.readers.text import Number
from binbench.report.packing import Packing
from binbench.store.reading import read_rows

if TYPE_CHECKING:
    import pandas as pd

Place = str | PathLike[str]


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
    room = _room(capacity, bins, machines)
    if isinstance(items, Instance) and not room.gives_room:
        instance = items
    elif isinstance(items, Instance) or not room.gives_room:
        raise InputError("give sizes with a capacity, bins or machines, or an Instance without")
    else:
        instance = _instance(items, room)
    adopt_strays(warn)
    row, answer = run_one(instance, algo, params or {}, time_limit, seed, lambda message: None)
    return packing_of(instance, row.objective, row.lower_bound, answer)


def packing_of(
    instance: Instance, objective: int | None, bound: int | None, answer: str
) -> Packing:
    stored = json.loads(answer)
    types = stored.get("types", [0] * len(stored["bins"]))
    return Packing(instance, stored["bins"], types, objective or 0, bound or 0)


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
    options = replace(_room(capacity, bins, machines), **reading)  # type: ignore[arg-type]
    return load_path(Path(source), options, warn).instances


def run(
    algos: str | Sequence[str],
    sets: str | Sequence[str] = (),
    *,
    files: Sequence[Place] = (),
    out: Place = "results",
    jobs: int | None = None,
    **options: Any,
) -> "pd.DataFrame":
    """As `binbench run`, and return the rows of these runs.

    `options` takes `runs`, `seed`, `time_limit`, `max_evals`, `params`, `stop_at_known`,
    `published_only`, `sample` and `islands`.

    >>> rows = run(["ffd", "auto"], "t_60-gen", sample=5, out="example")
    >>> rows.groupby("algo")["reached"].sum().to_dict()
    {'auto': 5, 'ffd': 0}
    """
    adopt_strays(warn)
    algos, sets = ([names] if isinstance(names, str) else names for names in (algos, sets))
    tasks = plan(Experiment(algos=algos, sets=sets, files=list(map(Path, files)), **options), warn)
    Campaign(tasks, Path(out)).run(partial(run_anywhere, jobs=jobs, mpi=False), Quiet())
    rows = results(out)
    return rows[rows["run_id"].isin([task.run_id for task in tasks])].reset_index(drop=True)


def results(folder: Place = "results") -> "pd.DataFrame":
    """Every stored run, with the columns `reached`, `proved`, `failed`, `extra` and `deviation`."""
    from binbench.report.selection.runs import runs_frame

    return runs_frame(read_rows(Path(folder), warn))


def _room(
    capacity: object, bins: Iterable[tuple[object, object]] | None, machines: int | None
) -> ReadOptions:
    if machines is not None and (not isinstance(machines, numbers.Integral) or machines < 1):
        raise InputError("machines must be a whole number above 0")
    pairs = bins.items() if isinstance(bins, Mapping) else () if bins is None else bins
    types = [(_text(room), _text(cost)) for room, cost in pairs]
    return ReadOptions(
        capacity=None if capacity is None else _text(capacity), bins=types, machines=machines
    )


def _text(value: object) -> str:
    if isinstance(value, Fraction):
        with suppress(ValueError):
            if Fraction(exact := Decimal(value.numerator) / value.denominator) == value:
                return str(exact)
    return str(value) if isinstance(value, numbers.Number) else repr(value)


def _instance(items: Any, room: ReadOptions) -> Instance:
    if (
        isinstance(items, str | bytes)
        or getattr(items, "ndim", 1) != 1
        or not isinstance(items, Iterable)
    ):
        raise InputError("the sizes must be a list, a dict, or an array or Series of one dimension")
    pairs = list(items.items() if hasattr(items, "items") else enumerate(items))
    labels: tuple[Hashable, ...] = tuple(key for key, _ in pairs) if hasattr(items, "items") else ()
    sizes: list[Number] = []
    for key, value in pairs:
        try:
            sizes.append(value if type(value) is int else option_number(_text(value), "size"))
        except InputError as error:
            raise InputError(f"item {key!r}: {error}") from None
    try:
        return replace(with_room(sizes, room)(), labels=labels)
    except ItemError as error:
        raise InputError(f"item {pairs[error.position][0]!r} {error.cause}") from None
