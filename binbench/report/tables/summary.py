"""The summary: one line per set, algorithm and settings."""

import pandas as pd

from binbench.datasets.catalogue import GENERATED, set_names
from binbench.report.selection.runs import SETTINGS, variant_labels
from binbench.report.tables.table import Table

FORMATS = {"deviation": ".3f", "evaluations": ".0f", "seconds": ".4f"}


def summary(runs: pd.DataFrame) -> Table:
    lines = (
        runs.groupby(["set", *SETTINGS], dropna=False)
        .agg(
            instances=("fingerprint", "nunique"),
            runs=("run_id", "size"),
            reached=("reached", "sum"),
            proved=("proved", "sum"),
            failed=("failed", "sum"),
            extra=("extra", "sum"),
            deviation=("deviation", "mean"),
            evaluations=("evaluations", "mean"),
            seconds=("seconds", "mean"),
            against=("known", "mean"),
        )
        .reset_index()
    )
    lines["extra"] = lines["extra"].mask(lines["failed"] == lines["runs"])
    lines["against"] = lines["against"].map({1.0: "best known", 0.0: "bound"}).fillna("both")
    lines.insert(2, "variant", variant_labels(lines))
    rank = {name: position for position, name in enumerate(set_names())}
    lines = lines.sort_values("set", key=lambda s: s.map(rank).fillna(len(rank)), kind="stable")
    unused = [column for column in ("variant", "failed") if not lines[column].astype(bool).any()]
    hidden = [c for c in SETTINGS[1:] if c != "islands" or not (lines[c] > 1).any()]
    return Table("Summary", lines, FORMATS, _notes(lines), (*hidden, *unused))


def _notes(lines: pd.DataFrame) -> list[str]:
    notes = [
        "reached and proved count runs, and extra is the total excess over all runs.",
        "deviation (in percent), evaluations and seconds are means per run.",
    ]
    if (lines["against"] != "best known").any():
        notes.append("Against a bound, extra and deviation are gaps: the optimum may be higher.")
    if lines["failed"].any():
        notes.append("Failed runs have no valid packing, and add nothing to extra or deviation.")
    if lines["set"].str.endswith(GENERATED).any():
        notes.append(f"Sets named *{GENERATED} are generated look-alikes, not the published sets.")
    return notes
