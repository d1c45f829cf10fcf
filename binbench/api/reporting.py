"""Stored results."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING
from warnings import warn

from binbench.api.arguments import Place, listed

if TYPE_CHECKING:
    import pandas as pd


def results(
    folder: Place = "results", *, algos: str | Sequence[str] = (), sets: str | Sequence[str] = ()
) -> "pd.DataFrame":
    """The stored runs, with the columns `reached`, `proved`, `failed`, `extra` and `deviation`.

    `algos` and `sets` narrow them, as `--algo` and `--set` narrow a report.
    """
    from binbench.report.selection.choice import chosen_runs

    return chosen_runs(Path(folder), listed(algos), listed(sets), warn)
