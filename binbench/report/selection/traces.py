"""Stored traces, as far as they can be believed."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from binbench.model.trace import Point, credible, first_at
from binbench.store.answers import find_traces


def credible_traces(runs: pd.DataFrame, folders: Sequence[Path]) -> dict[int, list[Point]]:
    """By the run's index in `runs`, for those with a valid packing."""
    traces, runs = {}, runs[~runs["failed"]]
    for folder in folders:
        own = runs[runs["folder"] == str(folder)]
        stored = find_traces(folder, set(own["run_id"]))
        ends = own[["run_id", "objective", "seconds", "evaluations"]].fillna(0)
        for number, run_id, objective, seconds, evaluations in ends.itertuples():
            traces[number] = credible(stored.get(run_id, []), objective, seconds, evaluations)
    return traces


def with_credible_effort(runs: pd.DataFrame, folders: Sequence[Path]) -> pd.DataFrame:
    """Rows without an `origin` took the effort to their best from a trace that nothing checked."""
    unchecked = (runs["origin"] == "") & ~runs["failed"] & runs["seconds_to_best"].notna()
    suspects, runs = runs[unchecked], runs.copy()
    for folder in folders:
        own = suspects[suspects["folder"] == str(folder)]
        stored = find_traces(folder, set(own["run_id"]))
        ends = own[["run_id", "objective", "seconds", "evaluations"]].fillna(0)
        for number, run_id, objective, seconds, evaluations in ends.itertuples():
            if _claims_more(trace := stored.get(run_id, []), objective):
                best = first_at(credible(trace, objective, seconds, evaluations), objective) or {}
                runs.loc[number, "seconds_to_best"] = best["seconds"]
                runs.loc[number, "evaluations_to_best"] = best["evaluations"]
    return runs


def _claims_more(trace: list[Point], objective: int) -> bool:
    try:
        return first_at(trace, objective - 1) is not None
    except (TypeError, KeyError):
        return True
