"""The measures of Haouari and Serairi, for any `vsbpp` runs."""

import pandas as pd

from binbench.report.selection.results import with_entrants
from binbench.report.tables.table import Table

FORMATS = {"Gap": ".3f", "M_Gap": ".3f", "Opt": ".4g", "Best": ".4g", "Time": ".3f"}


def with_gaps(runs: pd.DataFrame, against: str = "lower_bound") -> pd.DataFrame:
    """With each run's `gap` in percent, and whether it is the `best` of these on its instance."""
    cost = runs["objective"].astype(float).mask(runs["failed"])
    floor = runs.groupby("fingerprint")[against].transform("max").astype(float)
    least = cost.groupby(runs["fingerprint"]).transform("min")
    return runs.assign(gap=100 * (cost - floor) / floor.clip(lower=1), best=cost == least)


def measures(runs: pd.DataFrame) -> dict[str, float]:
    """An instance with several runs counts as their mean."""
    if runs.empty:
        return {}
    means = runs.groupby("fingerprint")[["gap", "reached", "best", "seconds"]].mean()
    return {
        "Gap": means["gap"].mean(),
        "M_Gap": runs["gap"].max(),
        "Opt": means["reached"].sum(),
        "Best": means["best"].sum(),
        "Time": means["seconds"].mean(),
    }


def variable_sized(runs: pd.DataFrame) -> list[Table]:
    if (runs := runs[runs["problem"] == "vsbpp"]).empty:
        return []
    groups = with_gaps(with_entrants(runs)).groupby(["set", "entrant"])
    lines = [{"set": name, "algo": algo, **measures(group)} for (name, algo), group in groups]
    notes = [
        "Gap and M_Gap are the mean and the largest percent above the highest lower bound.",
        "Opt and Best count instances at the reference value, and at the least cost of these runs.",
    ]
    return [Table("Variable-sized bins", pd.DataFrame(lines), FORMATS, notes)]
