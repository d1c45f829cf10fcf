"""Stored runs as a data frame, with the measures that every table builds on."""

import json
from collections.abc import Sequence
from operator import attrgetter

import pandas as pd

from binbench.store.rows import ANSWERED, COLUMNS, Row

SETTINGS = ["algo", "params", "islands", "time_limit", "max_evals", "stop_at_known", "code"]
"""Runs are pooled only where all of these agree."""
WHOLE = ["islands", "objective", "lower_bound", "best_known", "known_bound", "max_evals"]
MEASURED = ["evaluations", "evaluations_to_best", "seconds", "seconds_to_best", "time_limit"]


def runs_frame(rows: Sequence[Row]) -> pd.DataFrame:
    """The stored columns, and for each run:

    - `reference`: the best known value, or else the highest bound of any run on the instance
    - `reached`, `proved`, `failed`: a run without a valid packing reaches and proves nothing
    - `extra`, `deviation`: the objective above the reference, and that in percent
    """
    runs = pd.DataFrame(map(attrgetter(*COLUMNS), rows), columns=list(COLUMNS), dtype=object)
    runs = runs.astype(dict.fromkeys(WHOLE, "Int64") | dict.fromkeys(MEASURED, "float64"))
    runs["stop_at_known"] = runs["stop_at_known"].astype(bool)
    same = {text: json.dumps(json.loads(text), sort_keys=True) for text in runs["params"].unique()}
    runs["params"] = runs["params"].map(same)
    runs["on_islands"] = pd.Series(map(_ran_on_islands, rows), dtype=bool)
    by_instance = runs.groupby("fingerprint")
    known = by_instance["best_known"].transform("min")
    runs["known"] = known.notna()
    runs["reference"] = known.fillna(by_instance["lower_bound"].transform("max"))
    runs["failed"] = ~runs["status"].isin(ANSWERED)
    runs["proved"] = runs["status"] == "optimal"
    runs["extra"] = (runs["objective"] - runs["reference"]).mask(runs["failed"])
    runs["reached"] = (runs["extra"] <= 0).fillna(False).astype(bool)
    runs["deviation"] = (100 * runs["extra"] / runs["reference"].clip(lower=1)).astype("float64")
    return runs


def _ran_on_islands(row: Row) -> bool:
    """A file may lack the column. A run on one island then shows in the traffic that it counted."""
    if row.on_islands is not None:
        return row.on_islands
    return (row.islands or 1) > 1 or (row.details != "{}" and "hosts" in json.loads(row.details))


def variant_labels(settings: pd.DataFrame) -> list[str]:
    """For each row of `SETTINGS`, what sets it apart from the other rows of its algorithm."""
    described = [
        (row.pop("algo"), json.loads(row.pop("params")) | row)
        for row in settings[SETTINGS].astype(object).fillna("none").to_dict("records")
    ]
    seen: dict[tuple[str, str], set[str]] = {}
    for algo, values in described:
        for key, value in values.items():
            seen.setdefault((algo, key), set()).add(str(value))
    return [
        " ".join(f"{k}={str(v).lower()}" for k, v in values.items() if len(seen[algo, k]) > 1)
        for algo, values in described
    ]
