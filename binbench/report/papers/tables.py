"""How each published row is computed from our runs."""

import json
from functools import partial

import pandas as pd

from binbench.report.papers.beside import PaperTable
from binbench.report.papers.figures import Figures, Line, Total, total, where
from binbench.report.selection.runs import mean_over_instances
from binbench.report.tables.variable import measures, with_gaps

METHODS = {
    **{"MBS": "mbs", "MBS'": "mbs-prime", "FFD": "ffd", "BFD": "bfd", "WFD": "wfd", "B2F": "b2f"},
    **{"Perturbation MBS' & VNS": "mbs-vns", "Exon Shuffling GA": "exon-ga", "HI_BP": "hi-bp"},
    **{"Best Fit Decreasing": "bfd", "First Fit Decreasing": "ffd", "Best-two-fit": "b2f"},
    "Parallel Exon-MBS-BFD": "exon-mbs-bfd",
    **{
        f"{crossover}-{fit}": f"{crossover}-{fit}".lower()
        for crossover in ("Falk", "Exon")
        for fit in ("BFD", "FFD", "MBS-BFD", "MBS-FFD")
    },
}
VARIABLE_METHODS = {"FFD": "vs-ffd", "BFD": "vs-bfd", "SC": "sc", "GEN": "vs-ga", "GA": "vs-ga"}
VARIABLE_METHODS |= {f"SSP {k}": f"ssp{k}" for k in range(1, 5)}
OTHER_MACHINE = "Times are in seconds, on different machines."
WEAKER_BOUND = "Our gaps are to the LP bound. The paper's bound is weaker, which widens its gaps."


def _prefixed(prefix: str, figures: Figures) -> dict[str, float | Total]:
    return {f"{prefix} {name}": value for name, value in figures.items()}


def _rohlfshagen_1(runs: pd.DataFrame, line: Line) -> Figures:
    if (runs := where(runs, instance=line["Instance"].upper())).empty:
        return {}
    effort = runs.loc[runs["reached"], "evaluations_to_best"]
    overfilled = runs["details"].map(lambda details: json.loads(details).get("overfilled", 0))
    return {
        "Opt": runs["reference"].min(),
        "%": 100 * runs["reached"].mean(),
        **{"Avg FE": effort.mean(), "Min FE": effort.min(), "Max FE": effort.max()},
        "Accuracy": runs["objective"].astype(float).mask(runs["late"]).mean(),
        "Avg over": overfilled.mean(),
    }


def _rohlfshagen_1_guest(runs: pd.DataFrame, line: Line) -> Figures:
    figures = _rohlfshagen_1(runs, line)
    return {name: figures[name] for name in ("%", "Avg FE", "Accuracy") if figures}


def _rohlfshagen_2(runs: pd.DataFrame, line: Line) -> Figures:
    solved = runs.groupby("instance")["reached"].any()
    return {"Solved": Total(solved.sum(), len(solved))}


def _stawowy_1(runs: pd.DataFrame, line: Line) -> Figures:
    if (runs := runs if line["Class"] == "All" else where(runs, set=line["Class"])).empty:
        return {}
    figures = {"% opt": 100 * mean_over_instances(runs, "reached")}
    weights = 1 / runs.groupby("fingerprint")["run_id"].transform("size")
    for name, chosen in (("Gen_o", runs["reached"]), ("Gen_b", ~runs["reached"] & ~runs["failed"])):
        effort, own = runs.loc[chosen, "evaluations_to_best"], weights[chosen]
        figures[f"{name} mean"] = (effort * own).sum() / own.sum() if len(own) else float("nan")
        figures[f"{name} SD"] = effort.std()
    return figures


def _stawowy_2(runs: pd.DataFrame, line: Line) -> Figures:
    solved = runs["reached"] & (runs["evaluations_to_best"] <= int(line["Evaluations"]))
    by_set = runs.assign(solved=solved).groupby("set")
    return {str(name): 100 * mean_over_instances(own, "solved") for name, own in by_set}


def _stawowy_figure_2(runs: pd.DataFrame, line: Line) -> Figures:
    if (runs := where(runs, reduction=line["Reduction"], children=int(line["Children"]))).empty:
        return {}
    return {
        "Evaluations to one bin over": mean_over_instances(runs, "near"),
        "% opt": 100 * mean_over_instances(runs, "reached"),
    }


def _alvim_1_method(runs: pd.DataFrame, line: Line) -> Figures:
    if line["Group"] != "Total":
        runs = runs[runs["set"].str.startswith("set_") == (line["Group"] == "Group-II")]
    return {
        "opt": total(runs, "reached"),
        "max dev": runs["extra"].astype(float).max(),
        "time": mean_over_instances(runs, "seconds"),
    }


def _alvim_1(runs: pd.DataFrame, line: Line) -> Figures:
    hi_bp, vns = (_alvim_1_method(where(runs, algo=algo), line) for algo in ("hi-bp", "mbs-vns"))
    return _prefixed("HI_BP", hi_bp) | _prefixed("VNS", vns)


def _alvim_2(runs: pd.DataFrame, line: Line) -> Figures:
    if line["Longest"]:
        longest = 100 * 10 ** (runs["instance"].str[-3:].astype(int) // 130)
        group = "pcmax_" + line["Group"].replace("-", "")
        runs = where(runs[longest == int(line["Longest"])], set=group)
    error = (runs["objective"] - runs["lower_bound"]).astype(float).mask(runs["failed"])
    return {
        "opt": total(runs, "proved"),
        "max error": error.max(),
        "avg error": mean_over_instances(runs, error / runs["lower_bound"].astype(float)),
        "time": mean_over_instances(runs, "seconds"),
    }


def _dokeroglu_grid(parameter: str, runs: pd.DataFrame, line: Line) -> Figures:
    """A guest that lacks the parameter has only the averages."""
    figures: dict[str, float | Total] = {}
    for label, column in (("opt", "reached"), ("ext", "extra")):
        totals = {n: total(where(runs, **{parameter: n}), column) for n in (20, 40, 60, 80, 100)}
        figures |= {f"{n} {label}": value for n, value in totals.items()}
        if any(own.instances for own in totals.values()):
            alike = len({own.instances for own in totals.values()}) == 1
            mean = sum(own.value for own in totals.values()) / len(totals)
            figures[f"Average {label}"] = totals[20]._replace(value=mean if alike else float("nan"))
        else:
            figures[f"Average {label}"] = total(runs, column)
    return figures


def _optima(runs: pd.DataFrame, line: Line) -> Figures:
    if line.get("Set", "Total") != "Total":
        runs = where(runs, set=line["Set"])
    return {"Optimal": total(runs, "reached"), "Extra bins": total(runs, "extra")}


def _dokeroglu_9(runs: pd.DataFrame, line: Line) -> Figures:
    return {
        "Optimal": total(runs, "reached"),
        "Avg dev %": mean_over_instances(runs, "extra"),
        "Time ms": total(runs, "seconds", factor=1000),
    }


def _haouari_1(runs: pd.DataFrame, line: Line) -> Figures:
    if (runs := runs if line["n"] == "AVG" else where(runs, items=int(line["n"]))).empty:
        return {}
    return {**measures(runs), "Opt": total(runs, "reached"), "Best": total(runs, "best")}


def _haouari_2(runs: pd.DataFrame, line: Line) -> Figures:
    figures: dict[str, float | Total] = {}
    for name in ("B1", "B2", "B3"):
        figures |= _prefixed(name, _haouari_1(where(runs, set=name.lower()), line))
    return figures


def _haouari_3_method(runs: pd.DataFrame, line: Line) -> Figures:
    figures = _haouari_2(where(runs, time_limit=float(line["Seconds"])), line)
    return {name: v for name, v in figures.items() if name.split()[1] in ("Gap", "M_Gap", "Best")}


def _haouari_3(runs: pd.DataFrame, line: Line) -> Figures:
    return {
        name.replace(" ", f" {method} "): value
        for method in ("SC", "GA")
        for name, value in _haouari_3_method(
            where(runs, algo=VARIABLE_METHODS[method]), line
        ).items()
    }


FIRST_100 = ["The paper does not name its instances. Ours are the first 100 of set_2."]
TABLES = {
    "rohlfshagen-1": PaperTable(1, _rohlfshagen_1, guest=_rohlfshagen_1_guest),
    "rohlfshagen-2": PaperTable(
        1, _rohlfshagen_2, ["An instance is solved if any run solves it."], METHODS
    ),
    "stawowy-1": PaperTable(
        3, _stawowy_1, ["Gen_o and Gen_b: evaluations to the best, in hits and in misses."]
    ),
    "stawowy-2": PaperTable(1, _stawowy_2),
    "stawowy-figure-2": PaperTable(2, _stawowy_figure_2),
    "alvim-1": PaperTable(2, _alvim_1, [OTHER_MACHINE], guest=_alvim_1_method),
    "alvim-2": PaperTable(
        2,
        _alvim_2,
        [
            "Our instances are generated by the paper's recipe. B&B is published only.",
            f"Ours are measured against each run's own lower bound. {OTHER_MACHINE}",
        ],
    ),
    "dokeroglu-3": PaperTable(
        1, partial(_dokeroglu_grid, "population"), FIRST_100, METHODS, instances=100
    ),
    "dokeroglu-4": PaperTable(
        1, partial(_dokeroglu_grid, "generations"), FIRST_100, METHODS, instances=100
    ),
    "dokeroglu-6": PaperTable(1, _optima, methods=METHODS),
    "dokeroglu-7": PaperTable(1, _optima, methods=METHODS),
    "dokeroglu-8": PaperTable(2, _optima),
    "dokeroglu-9": PaperTable(
        1, _dokeroglu_9, ["Avg dev % is extra bins per instance, as in the paper."], METHODS
    ),
    "haouari-1": PaperTable(
        2,
        _haouari_1,
        [f"Gaps are to the optimum. {OTHER_MACHINE}"],
        VARIABLE_METHODS,
        prepare=partial(with_gaps, against="reference"),
    ),
    "haouari-2": PaperTable(
        2, _haouari_2, [WEAKER_BOUND, OTHER_MACHINE], VARIABLE_METHODS, prepare=with_gaps
    ),
    "haouari-3": PaperTable(
        2,
        _haouari_3,
        [WEAKER_BOUND],
        guest=_haouari_3_method,
        prepare=partial(with_gaps, rivals=("fingerprint", "time_limit")),
    ),
}
