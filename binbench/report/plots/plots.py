"""The plots of a results folder. Each compares algorithms on the instances that all of them ran."""

from collections.abc import Iterator, Sequence
from urllib.parse import quote

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from binbench.report.papers.catalogue import FIGURES, paper_table
from binbench.report.plots.canvas import add_legend, draw_packing, new_plot
from binbench.report.selection.results import (
    Results,
    comparable_groups,
    effort_to_reach,
    on_shared_instances,
)
from binbench.report.selection.runs import SETTINGS
from binbench.report.tables.comparison import STOPPING

Plot = tuple[str, Figure]
TRACED_INSTANCES, POINTS, RESOLUTION = 200, 200, 1e-5


def all_plots(results: Results) -> Iterator[Plot]:
    groups = [
        (stops, *group)
        for stops, own in results.runs.groupby("stop_at_known")
        for group in comparable_groups(own)
    ]
    for stops, name, runs, left_out in groups:
        if runs.empty:
            continue
        count = runs["fingerprint"].nunique()
        scope = f"\n{count} {name} instances ({left_out} left out), {STOPPING[bool(stops)]}"
        suffix = quote(name, safe="") + ("" if stops else "-no-stop")
        yield f"profile-{suffix}", _profile(runs, scope)
        for measure in ("seconds", "evaluations"):
            effort = effort_to_reach(runs, measure).clip(
                lower=RESOLUTION if measure == "seconds" else 1
            )
            title = f"Success against {measure}{scope}"
            yield (
                f"{measure}-{suffix}",
                _distribution(effort, runs["entrant"], title, measure, "runs"),
            )
        yield f"convergence-{suffix}", _convergence(runs, results, scope)
    yield from _islands(results.runs)
    yield from _packing(results)
    yield from paper_figures(FIGURES, results)


def _distribution(
    values: "pd.Series[float]", by: "pd.Series[str]", title: str, x: str, of: str
) -> Figure:
    figure, axes = new_plot(title, x, f"% of {of} at the reference value")
    finite = values[np.isfinite(values)]
    grid = (
        np.geomspace(finite.min(), 1.5 * finite.max(), POINTS) if len(finite) else np.array([1, 10])
    )
    names = []
    for name, own in values.groupby(by):
        axes.step(grid, 100 * np.searchsorted(np.sort(own), grid, "right") / len(own), where="post")
        names.append(str(name))
    axes.set(xscale="log", ylim=(-2, 102))
    return add_legend(figure, axes, names)


def _profile(runs: pd.DataFrame, scope: str) -> Figure:
    """Dolan and Moré's, of the median time in which an instance's runs reach the reference."""
    seconds = effort_to_reach(runs, "seconds").clip(RESOLUTION, 1e300)
    medians = seconds.groupby([runs["fingerprint"], runs["entrant"]]).median()
    ratios = (medians / medians.groupby(level=0).transform("min")).where(medians < 1e200, np.inf)
    names = pd.Series(ratios.index.get_level_values(1), ratios.index)
    return _distribution(
        ratios, names, f"Performance profile{scope}", "time over the fastest", "instances"
    )


def _convergence(runs: pd.DataFrame, results: Results, scope: str) -> Figure:
    """From the moment at which each of an algorithm's traced runs has a packing."""
    some = np.sort(runs["fingerprint"].unique())[:TRACED_INSTANCES]
    runs = (
        runs[runs["fingerprint"].isin(some) & ~runs["failed"]]
        .groupby(["entrant", "fingerprint"])
        .head(1)
    )
    figure, axes = new_plot(
        f"Convergence, on at most {TRACED_INSTANCES} of{scope}", "seconds", "mean deviation in %"
    )
    grid = np.geomspace(RESOLUTION, 1.5 * max([RESOLUTION, *runs["seconds"].dropna()]), POINTS)
    answers, names = results.answers(runs["run_id"]), []
    for name, own in runs.groupby("entrant"):
        curves = np.full((len(own), POINTS), np.nan)
        for curve, run_id, reference in zip(curves, own["run_id"], own["reference"], strict=True):
            for point in answers.get(run_id, {}).get("trace", []):
                if not point.get("overfilled"):
                    curve[grid >= point["seconds"]] = (
                        100 * (point["objective"] - reference) / max(1, reference)
                    )
        axes.step(grid, curves.mean(axis=0), where="post")
        names.append(str(name))
    axes.set(xscale="log")
    return add_legend(figure, axes, names)


def _islands(runs: pd.DataFrame) -> Iterator[Plot]:
    figure, axes = new_plot(
        "Quality against islands, on shared instances",
        "islands",
        "% of runs at the reference value",
    )
    runs, names = runs[runs["on_islands"]], []
    for _, own in runs.groupby([c for c in SETTINGS if c != "islands"], dropna=False):
        shared, _ = on_shared_instances(own.assign(entrant=own["islands"]))
        if len(rates := 100 * shared.groupby("islands")["reached"].mean()) > 1:
            axes.plot(rates.index.astype(int), rates, marker="o")
            names.append(f"{own['algo'].iloc[0]} ({shared['fingerprint'].nunique()} instances)")
    if names:
        yield "islands", add_legend(figure, axes, names)


def _packing(results: Results) -> Iterator[Plot]:
    """The best packing of the smallest instance."""
    runs = (
        results.runs[~results.runs["failed"]]
        .sort_values(["items", "fingerprint", "objective"])
        .head(1)
    )
    for answer in results.answers(runs["run_id"]).values():
        run, stored, bins = runs.iloc[0], answer["instance"], answer["bins"]
        sizes = np.array(stored["weights"]) / stored["scale"]
        rooms = [
            stored["types"][t][0] if "types" in stored else run["objective"]
            for t in answer.get("types", [0] * len(bins))
        ]
        contents = [
            [(f"{size:g}", size) for size in sorted(sizes[items], reverse=True)] for items in bins
        ]
        title, rows = f"{run['instance']} by {run['algo']}", [str(k + 1) for k in range(len(bins))]
        yield "packing", draw_packing(title, contents, [r / stored["scale"] for r in rooms], rows)


def paper_figures(names: Sequence[str], results: Results) -> Iterator[Plot]:
    for name in names:
        if not (table := paper_table(name, results, always=False)):
            continue
        frame, title = table.frame, table.title.partition(": ")[2]
        if name == "stawowy-figure-2":
            frame = frame.assign(children=frame["Children"].astype(int))
            yield (
                name,
                _lines(
                    frame, "Stawowy (2008), Figure 2", "children", table.columns[2], "Reduction"
                ),
            )
        elif name == "stawowy-figure-3":
            frame = frame.melt("evaluations", ["max", "mean", "min"], "children", "fitness")
            yield name, _lines(frame, title, "evaluations", "fitness", "children")
        else:
            for column in ("fitness", "bins", "overfilled"):
                yield f"{name}-{column}", _lines(frame, title, "evaluations", column, "instance")


def _lines(frame: pd.DataFrame, title: str, x: str, y: str, by: str) -> Figure:
    figure, axes = new_plot(f"Our runs for {title}", x, y)
    for _, own in frame.groupby(by):
        axes.plot(own[x], own[y])
    return add_legend(figure, axes, sorted(frame[by].unique()))
