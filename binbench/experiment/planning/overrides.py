"""Merging a config with what the user gives beside it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from binbench.datasets.catalogue import expand, members
from binbench.experiment.planning.config import Config
from binbench.experiment.planning.request import Experiment
from binbench.model.errors import InputError, Notify


def overridden(config: Config, given: Mapping[str, Any], notify: Notify) -> list[Experiment]:
    """The config's experiments that are left to run, with the `given` fields of `Experiment`.

    Parameters add to the config's. Sets and files replace both its sets and its files. Where the
    config has several parts, algorithms and sets pick among what each part names.
    """
    if "sets" in given or "files" in given:
        given = {"sets": (), "files": (), **given}
    merged = [_merged(experiment, given, config.has_parts) for experiment in config.experiments]
    runnable = [e for e in merged if e.algos and (e.sets or e.files)]
    if config.has_parts and (unused := ", ".join(_unused(runnable, given))):
        if not runnable:
            raise InputError(f"none of its parts has {unused}")
        notify(f"{config.source.label}: passing over {unused}, which none of its parts has.")
    return runnable


def _merged(experiment: Experiment, given: Mapping[str, Any], picking: bool) -> Experiment:
    changes = {**given, "params": {**experiment.params, **given.get("params", {})}}
    if picking and "sets" in given:
        wanted = expand(given["sets"])
        changes["sets"] = [name for name in experiment.sets if name in wanted]
    if picking and "algos" in given:
        changes["algos"] = [algo for algo in experiment.algos if algo in given["algos"]]
    return replace(experiment, **changes)


def _unused(experiments: list[Experiment], given: Mapping[str, Any]) -> list[str]:
    algos = {algo for experiment in experiments for algo in experiment.algos}
    sets = {name for experiment in experiments for name in experiment.sets}
    unused = [algo for algo in given.get("algos", ()) if algo not in algos]
    return unused + [name for name in given.get("sets", ()) if sets.isdisjoint(members(name))]
