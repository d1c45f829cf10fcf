"""From what the user asked for to a list of runs."""

import dataclasses
import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from binbench.datasets.known import Known, known_values
from binbench.datasets.sets import InstanceSet, load_path, load_sets
from binbench.experiment.planning.request import Experiment
from binbench.model.budget import Limits
from binbench.model.errors import InputError, Notify, unknown_name
from binbench.model.instance import Instance
from binbench.solvers import params as parameters
from binbench.solvers.gga.islands.master import island_solver
from binbench.solvers.registry import Origin, Solver, get_solver

__all__ = ["Experiment", "Task", "full_params", "plan"]

MOST_RUNS = 10**7


@dataclass(frozen=True, kw_only=True)
class Task:
    """One run."""

    set: str
    instance: Instance
    algo: str
    code: str
    params: Any
    limits: Limits
    known: Known | None
    base_seed: int
    run: int
    islands: int = 1
    on_islands: bool = False
    origin: Origin | None = None

    def __getstate__(self) -> dict[str, Any]:
        """A plugin's parameter class may not exist yet where the task arrives."""
        return self.__dict__ | ({"params": vars(self.params)} if self.origin else {})

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["origin"]:
            state["origin"].load()
            state["params"] = get_solver(state["algo"]).params(**state["params"])
        self.__dict__.update(state)

    @cached_property
    def seed(self) -> int:
        """31 bits, which any other library takes as a seed."""
        return int(_digest(self.base_seed, self.instance.fingerprint, self.run)[:8], 16) >> 1

    @property
    def params_json(self) -> str:
        return _as_json(self.params)

    @cached_property
    def run_id(self) -> str:
        """It starts with a letter, so that no spreadsheet takes it for a number."""
        what = self.set, self.instance.name, self.instance.fingerprint, self.instance.layout
        how = self.algo, self.code, self.params_json, dataclasses.astuple(self.limits)
        return "r" + _digest(what, how, self.islands, self.base_seed, self.run)[:19]


def _as_json(params: Any) -> str:
    return json.dumps(dataclasses.asdict(params), sort_keys=True)


def full_params(algo: str, on_islands: bool, values: Mapping[str, object]) -> str:
    """The `params` that a run with these values is stored with."""
    solver = (island_solver if on_islands else get_solver)(algo)
    return _as_json(parameters.build(solver.params, values))


def _digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def plan(experiment: Experiment, notify: Notify) -> list[Task]:
    solvers = list(map(island_solver if experiment.islands else get_solver, experiment.algos))
    settings = _settings(solvers, experiment.params)
    sets = [load_path(path, experiment.reading, notify) for path in experiment.files]
    sets += load_sets(experiment.sets, experiment.published_only, notify)
    sets = [InstanceSet(name, _chosen(experiment, instances)) for name, instances in sets]
    if len(solvers) * experiment.runs * sum(len(group.instances) for group in sets) > MOST_RUNS:
        raise InputError(f"this makes more than {MOST_RUNS:,} runs, the limit for one campaign")
    known = known_values()
    tasks = (
        task
        for group in sets
        for solver, params in zip(solvers, settings, strict=True)
        for task in _tasks(experiment, group, solver, params, known)
    )
    return list({task.run_id: task for task in tasks}.values())


def _chosen(experiment: Experiment, instances: list[Instance]) -> list[Instance]:
    taken = [instance for instance in instances if experiment.takes(instance.name)]
    count = min(experiment.sample or len(taken), len(taken))
    return [taken[k * len(taken) // count] for k in range(count)]


def _settings(solvers: list[Solver], values: Mapping[str, object]) -> list[Any]:
    offered = [parameters.names(solver.params) for solver in solvers]
    for name in values:
        if not any(name in names for names in offered):
            raise unknown_name("parameter", name, {n for names in offered for n in names})
    return [
        parameters.build(solver.params, {k: v for k, v in values.items() if k in names})
        for solver, names in zip(solvers, offered, strict=True)
    ]


def _tasks(
    experiment: Experiment,
    group: InstanceSet,
    solver: Solver,
    params: Any,
    known: Mapping[str, Known],
) -> list[Task]:
    tasks = []
    for instance in group.instances:
        if instance.problem not in solver.problems:
            raise InputError(
                f"{solver.name} solves {' and '.join(solver.problems)}, "
                f"but {instance.name} of {group.name} is a {instance.problem} instance"
                + (". If it is not, give --input-format." if experiment.files else "")
            )
        values = known.get(instance.fingerprint)
        target = values.lower if values and experiment.stop_at_known else None
        tasks += [
            Task(
                set=group.name,
                instance=instance,
                algo=solver.name,
                code=solver.code,
                params=params,
                limits=Limits(experiment.time_limit, experiment.max_evals, target),
                known=values,
                base_seed=experiment.seed,
                run=run,
                islands=experiment.islands or 1,
                on_islands=bool(experiment.islands),
                origin=solver.origin,
            )
            for run in range(experiment.runs)
        ]
    return tasks
