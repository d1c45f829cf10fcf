"""How each published row is computed from our runs."""

import json
from collections.abc import Mapping
from functools import partial

import pandas as pd

from binbench.report.papers.beside import Figures, Line, PaperTable, total, where
from binbench.report.tables.variable import measures, with_gaps

METHODS = {
    **{"MBS": "mbs", "MBS'": "mbs-prime", "FFD": "ffd", "BFD": "bfd", "WFD": "wfd", "B2F": "b2f"},
    **{"Perturbation MBS' & VNS": "mbs-vns", "Exon Shuffling GA": "exon-ga", "HI_BP": "hi-bp"},
    **{"Best Fit Decreasing": "bfd", "First Fit Decreasing": "ffd", "Best-two-fit": "b2f"},
    "Parallel Exon-MBS-BFD": "exon-mbs-bfd",
}
VARIABLE_METHODS = {"FFD": "vs-ffd", "BFD": "vs-bfd", "GEN": "vs-ga", "GA": "vs-ga"}
OTHER_MACHINE = "Times are in seconds, on different machines."
WEAKER_BOUND = "Our gaps are to the LP bound. The paper's bound is weaker, which widens its gaps."


def _rohlfshagen_1(runs: pd.DataFrame, line: Line) -> Figures:
    if (runs := where(runs, instance=line["Instance"].upper())).empty:
        return {}
    effort = runs.loc[runs["reached"], "evaluations_to_best"]
    overfilled = runs["details"].map(lambda details: json.loads(details).get("overfilled", 0))
    return {
        "Opt": runs["reference"].min(),
        "%": 100 * runs["reached"].mean(),
        **{"Avg FE": effort.mean(), "Min FE": effort.min(), "Max FE": effort.max()},
        "Accuracy": runs["objective"].astype(float).mean(),
        "Avg over": overfilled.mean(),
    }


def _rohlfshagen_2(runs: pd.DataFrame, line: Line) -> Figures | None:
    if line["Approach"] not in METHODS:
        return None
    runs = where(runs, algo=METHODS[line["Approach"]])
    return {"Solved": runs.loc[runs["reached"], "instance"].nunique()} if len(runs) else {}


def _stawowy_1(runs: pd.DataFrame, line: Line) -> Figures:
    if (runs := runs if line["Class"] == "All" else where(runs, set=line["Class"])).empty:
        return {}
    hits, misses = (
        runs.loc[runs["reached"] == hit, "evaluations_to_best"] for hit in (True, False)
    )
    return {
        "% opt": 100 * total(runs, "reached") / runs["fingerprint"].nunique(),
        **{"Gen_o mean": hits.mean(), "Gen_o SD": hits.std()},
        **{"Gen_b mean": misses.mean(), "Gen_b SD": misses.std()},
    }


def _stawowy_2(runs: pd.DataFrame, line: Line) -> Figures:
    solved = runs["reached"] & (runs["evaluations_to_best"] <= int(line["Evaluations"]))
    return {str(name): 100 * rate for name, rate in solved.groupby(runs["set"]).mean().items()}


def _stawowy_figure_2(runs: pd.DataFrame, line: Line) -> Figures:
    if (runs := where(runs, reduction=line["Reduction"], children=int(line["Children"]))).empty:
        return {}
    return {
        "Evaluations to one bin over": runs["near"].mean(),
        "% opt": 100 * runs["reached"].mean(),
    }


def _alvim_1(runs: pd.DataFrame, line: Line) -> Figures:
    if line["Group"] != "Total":
        runs = runs[runs["set"].str.startswith("set_") == (line["Group"] == "Group-II")]
    figures = {}
    for label, algo in (("HI_BP", "hi-bp"), ("VNS", "mbs-vns")):
        own = where(runs, algo=algo)
        figures[f"{label} opt"] = total(own, "reached")
        figures[f"{label} max dev"] = own["extra"].astype(float).max()
        figures[f"{label} time"] = own["seconds"].mean()
    return figures


def _alvim_2(runs: pd.DataFrame, line: Line) -> Figures:
    if line["Longest"] and len(runs):
        longest = 100 * 10 ** (runs["instance"].str[-3:].astype(int) // 130)
        group = "pcmax_" + line["Group"].replace("-", "")
        runs = where(runs[longest == int(line["Longest"])], set=group)
    error = (runs["objective"] - runs["lower_bound"]).astype(float)
    return {
        "opt": total(runs, "proved"),
        "max error": error.max(),
        "avg error": (error / runs["lower_bound"].astype(float)).mean(),
        "time": runs["seconds"].mean(),
    }


def _dokeroglu_grid(parameter: str, runs: pd.DataFrame, line: Line) -> Figures:
    runs, figures = where(runs, algo=line["Algorithm"].lower()), dict[str, float]()
    for label, column in (("opt", "reached"), ("ext", "extra")):
        values = {n: total(where(runs, **{parameter: n}), column) for n in (20, 40, 60, 80, 100)}
        figures |= {f"{n} {label}": value for n, value in values.items()}
        figures[f"Average {label}"] = sum(values.values()) / len(values)
    return figures


def _optima(runs: pd.DataFrame, line: Line) -> Figures:
    if "Algorithm" in line:
        runs = where(runs, algo=line["Algorithm"].lower())
    elif line["Set"] != "Total":
        runs = where(runs, set=line["Set"])
    return {"Optimal": total(runs, "reached"), "Extra bins": total(runs, "extra")}


def _dokeroglu_9(runs: pd.DataFrame, line: Line) -> Figures | None:
    if line["Algorithm"] not in METHODS:
        return None
    runs = where(runs, algo=METHODS[line["Algorithm"]])
    extra = total(runs, "extra") / max(1, runs["instance"].nunique())
    return {
        "Optimal": total(runs, "reached"),
        "Avg dev %": extra,
        "Time ms": 1000 * total(runs, "seconds"),
    }


def _measured(runs: pd.DataFrame, method: str, items: str, prefix: str = "") -> Mapping[str, float]:
    runs = where(runs, algo=VARIABLE_METHODS.get(method, method.lower().replace(" ", "")))
    found = measures(runs if items == "AVG" else where(runs, items=int(items)))
    return {prefix + name: value for name, value in found.items()}


def _haouari_1(runs: pd.DataFrame, line: Line) -> Figures:
    return _measured(with_gaps(runs, "reference"), line["Heuristic"], line["n"])


def _haouari_2(runs: pd.DataFrame, line: Line) -> Figures:
    runs, figures = with_gaps(runs), dict[str, float]()
    for name in ("B1", "B2", "B3"):
        figures |= _measured(
            where(runs, set=name.lower()), line["Heuristic"], line["n"], f"{name} "
        )
    return figures


def _haouari_3(runs: pd.DataFrame, line: Line) -> Figures:
    runs, figures = with_gaps(where(runs, time_limit=float(line["Seconds"]))), dict[str, float]()
    for name, method in ((name, method) for name in ("B1", "B2", "B3") for method in ("SC", "GA")):
        figures |= _measured(where(runs, set=name.lower()), method, line["n"], f"{name} {method} ")
    return figures


FIRST_100 = ["The paper does not name its instances. Ours are the first 100 of set_2."]
TABLES = {
    "rohlfshagen-1": PaperTable(1, _rohlfshagen_1),
    "rohlfshagen-2": PaperTable(1, _rohlfshagen_2, ["An instance is solved if any run solves it."]),
    "stawowy-1": PaperTable(
        3, _stawowy_1, ["Gen_o and Gen_b: evaluations to the best, in hits and in misses."]
    ),
    "stawowy-2": PaperTable(1, _stawowy_2),
    "stawowy-figure-2": PaperTable(2, _stawowy_figure_2, from_traces=True),
    "alvim-1": PaperTable(2, _alvim_1, [OTHER_MACHINE]),
    "alvim-2": PaperTable(
        2,
        _alvim_2,
        [
            "Our instances are generated by the paper's recipe. B&B is published only.",
            f"Ours are measured against each run's own lower bound. {OTHER_MACHINE}",
        ],
    ),
    "dokeroglu-3": PaperTable(1, partial(_dokeroglu_grid, "population"), FIRST_100, 100),
    "dokeroglu-4": PaperTable(1, partial(_dokeroglu_grid, "generations"), FIRST_100, 100),
    "dokeroglu-6": PaperTable(1, _optima),
    "dokeroglu-7": PaperTable(1, _optima),
    "dokeroglu-8": PaperTable(2, _optima),
    "dokeroglu-9": PaperTable(
        1, _dokeroglu_9, ["Avg dev % is extra bins per instance, as in the paper."]
    ),
    "haouari-1": PaperTable(2, _haouari_1, [f"Gaps are to the optimum. {OTHER_MACHINE}"]),
    "haouari-2": PaperTable(2, _haouari_2, [WEAKER_BOUND, OTHER_MACHINE]),
    "haouari-3": PaperTable(2, _haouari_3, [WEAKER_BOUND]),
}
