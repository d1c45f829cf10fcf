"""A results folder, as the reports see it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from binbench.report.selection.runs import SETTINGS, variant_labels
from binbench.store.reading import find_answers

FullParams = Callable[[str, bool, Mapping[str, object]], str]
"""An algorithm's `params` text, on islands or not, with these values in place of the defaults."""


@dataclass(frozen=True)
class Results:
    folder: Path
    runs: pd.DataFrame
    full_params: FullParams

    def answers(self, run_ids: Iterable[str]) -> dict[str, dict[str, Any]]:
        return find_answers(self.folder, set(run_ids))


def with_entrants(runs: pd.DataFrame) -> pd.DataFrame:
    """With a column `entrant`: the algorithm, and what sets its settings apart from its others."""
    groups = runs.groupby(SETTINGS, dropna=False, sort=False)
    settings = groups.head(1)
    labels = map(" ".join, zip(settings["algo"], variant_labels(settings), strict=True))
    names = dict(enumerate(label.strip() for label in labels))
    return runs.assign(entrant=groups.ngroup().map(names))


def on_shared_instances(runs: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    """The runs on the instances that every entrant ran, and how many instances that leaves out."""
    entrants = runs.groupby("fingerprint")["entrant"].nunique()
    shared = entrants.index[entrants == runs["entrant"].nunique()]
    return runs[runs["fingerprint"].isin(shared)], len(entrants) - len(shared)


def comparable_groups(runs: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, int]]:
    """What can be compared: a name, the runs on shared instances, and the instances left out.

    That is each problem or, where its algorithms have no instance in common, each of its sets.
    """
    for problem, own in runs.groupby("problem"):
        shared, left_out = on_shared_instances(own := with_entrants(own))
        if len(shared):
            yield str(problem), shared, left_out
        else:
            yield from (
                (str(name), *on_shared_instances(part)) for name, part in own.groupby("set")
            )


def effort_to_reach(runs: pd.DataFrame, measure: str) -> "pd.Series[float]":
    """The `seconds` or `evaluations` at which each run reached the reference, or else infinity."""
    return runs[f"{measure}_to_best"].fillna(runs[measure]).where(runs["reached"], float("inf"))
