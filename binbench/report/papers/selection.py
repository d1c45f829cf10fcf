"""The stored runs that belong to a shipped config."""

import shlex
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from binbench.datasets.catalogue import catalogue
from binbench.datasets.locations import shipped
from binbench.experiment.planning.config import read_config
from binbench.experiment.planning.request import Experiment
from binbench.report.selection.results import Results


@dataclass(frozen=True)
class Selection:
    name: str
    runs: pd.DataFrame
    """With a column for each parameter that the config sets."""
    wanted: int
    missing: int
    folder: Path

    @property
    def notes(self) -> list[str]:
        fill = f"{self.missing} of {self.wanted} runs are missing, so this is a sample."
        command = f"To fill them in: binbench run --config {self.name}"
        if self.folder != Path("results"):
            command += f" --out {shlex.quote(str(self.folder))}"
        return [f"{fill} {command}"] if self.missing else []


def select(name: str, results: Results, instances: int | None = None) -> Selection:
    """`instances` is how many the config's `only` leaves of a set."""
    experiments = read_config(shipped("configs") / f"{name}.toml").experiments
    algos = {algo for experiment in experiments for algo in experiment.algos}
    groups = dict(iter(results.runs[results.runs["algo"].isin(algos)].groupby(["algo", "set"])))
    parts, wanted, missing = [], 0, 0
    for experiment in experiments:
        for key in ((algo, name) for algo in experiment.algos for name in experiment.sets):
            needed = experiment.runs * (instances or catalogue()[key[1]].count)
            wanted, missing = wanted + needed, missing + needed
            if key in groups and len(found := _matching(groups[key], experiment, results)):
                missing -= found["fingerprint"].value_counts().clip(upper=experiment.runs).sum()
                parts.append(found.assign(**experiment.params))  # type: ignore[arg-type]
    runs = pd.concat(parts, ignore_index=True) if parts else results.runs.iloc[:0]
    return Selection(name, runs, wanted, missing, results.folder)


def _matching(runs: pd.DataFrame, experiment: Experiment, results: Results) -> pd.DataFrame:
    """Runs of different code or stopping rules are never pooled: the largest group stands."""
    runs = runs[
        (runs["islands"].fillna(1) == (experiment.islands or 1))
        & (runs["time_limit"].fillna(0) == (experiment.time_limit or 0))
        & runs["max_evals"].isna()
        & runs["instance"].isin(list(filter(experiment.takes, runs["instance"].unique())))
    ]
    if len(runs):
        params = results.full_params(
            runs["algo"].iloc[0], bool(experiment.islands), experiment.params
        )
        runs = runs[runs["params"] == params]
    return max(
        (group for _, group in runs.groupby(["code", "stop_at_known"])),
        key=lambda group: (
            group["stop_at_known"].iloc[0] == experiment.stop_at_known,
            len(group),
            group["finished"].max(),
        ),
        default=runs,
    )
