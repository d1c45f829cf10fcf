"""The runs that the user asked for."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from binbench.datasets.catalogue import members
from binbench.model.errors import Notify, unknown_name
from binbench.report.selection.runs import runs_frame
from binbench.store.reading import read_rows


def chosen_runs(
    folder: Path, algos: Sequence[str], sets: Sequence[str], notify: Notify
) -> pd.DataFrame:
    """A folder's runs of these algorithms on these sets. An empty list stands for all."""
    runs = runs_frame(read_rows(folder, notify))
    for algo in algos:
        if algo not in set(runs["algo"]):
            raise unknown_name("algo in these results", algo, set(runs["algo"]))
    if algos:
        runs = runs[runs["algo"].isin(algos)]
    for name in sets:
        if members(name) == [name] and name not in set(runs["set"]):
            raise unknown_name("set in these results", name, set(runs["set"]))
    if sets:
        runs = runs[runs["set"].isin([member for name in sets for member in members(name)])]
    return runs
