"""Each published result by name, as a table."""

from dataclasses import replace

import pandas as pd

from binbench.report.papers.selection import Selection, select
from binbench.report.papers.tables import TABLES
from binbench.report.selection.results import Results
from binbench.report.tables.table import Table

COURSES = {
    "rohlfshagen-figure-2": (
        "Rohlfshagen and Bullinaria (2007), Figure 2",
        3,
        "fitness objective overfilled",
    ),
    "stawowy-figure-3": ("Stawowy (2008), Figure 3", 1, "max mean min"),
}
"""The figures that follow single runs: title, instances, and what they trace."""
FIGURES = [*COURSES, "stawowy-figure-2"]
NAMES = sorted([*TABLES, *COURSES])


def paper_table(name: str, results: Results, always: bool = True) -> Table | None:
    """None if the results hold nothing for it, unless `always`."""
    selection = select(
        name, results, COURSES[name][1] if name in COURSES else TABLES[name].instances
    )
    if selection.runs.empty and not always:
        return None
    if name in COURSES:
        return _course(selection, results)
    if TABLES[name].from_traces:
        selection = replace(selection, runs=_with_near(selection.runs, results))
    return TABLES[name].build(selection)


def _with_near(runs: pd.DataFrame, results: Results) -> pd.DataFrame:
    """With the evaluations after which each run was within a bin of the optimum."""
    answers, near = results.answers(runs["run_id"]), []
    for run_id, optimum in zip(runs["run_id"], runs["reference"], strict=True):
        trace = answers.get(run_id, {}).get("trace", [])
        near.append(next((p["evaluations"] for p in trace if p["objective"] <= optimum + 1), None))
    return runs.assign(near=pd.Series(near, runs.index, float))


def _course(selection: Selection, results: Results) -> Table:
    title, _, traced = COURSES[selection.name]
    firsts = selection.runs.sort_values(["instance", "run"]).groupby("instance").head(1)
    answers, columns = results.answers(firsts["run_id"]), ["evaluations", *traced.split()]
    points = [
        [name, *(point[column] for column in columns)]
        for name, run_id in zip(firsts["instance"], firsts["run_id"], strict=True)
        for point in answers.get(run_id, {}).get("trace", [])
        if columns[1] in point
    ]
    frame = pd.DataFrame(points, columns=["instance", *columns]).rename(
        columns={"objective": "bins"}
    )
    notes = ["The first run on each instance. The paper prints curves only.", *selection.notes]
    return Table(f"{selection.name}: {title}", frame, notes=notes)
