"""Statistical comparisons of the algorithms, each on the instances that all ran."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats

from binbench.report.selection.results import comparable_groups, effort_to_reach
from binbench.report.tables.table import Table

STOPPING = {True: "runs that could stop at a known optimum", False: "runs that knew no optimum"}


def comparison(runs: pd.DataFrame) -> list[Table]:
    tables = []
    for name, shared, left_out in comparable_groups(runs):
        count = shared["fingerprint"].nunique()
        scope = f"On the {count} {name} instances that every algorithm ran; {left_out} left out."
        if shared.empty:
            advice = "Narrow the comparison with --algo or --set."
            tables.append(
                Table("Comparison", pd.DataFrame({"instances": [0]}), notes=[scope, advice])
            )
        else:
            tables += [_success(shared, scope), *_times(shared, scope), *_tests(shared, scope)]
    return tables


def _success(runs: pd.DataFrame, scope: str) -> Table:
    lines = []
    for name, own in runs.groupby("entrant"):
        reached = int(own["reached"].sum())
        low, high = stats.binomtest(reached, len(own)).proportion_ci(method="wilson")
        rates = {"success %": 100 * reached / len(own), "from": 100 * low, "to": 100 * high}
        lines.append({"algo": name, "runs": len(own), "failed": own["failed"].sum(), **rates})
    note = "With Wilson's 95% interval, over runs. Failed runs count as misses."
    formats = dict.fromkeys(("success %", "from", "to"), ".1f")
    return Table("Success rates", pd.DataFrame(lines), formats, [scope, note])


def _times(runs: pd.DataFrame, scope: str) -> Iterator[Table]:
    for stops, group in runs.groupby("stop_at_known"):
        spent = group["seconds"].fillna(group["time_limit"])
        spent = effort_to_reach(group, "seconds").where(group["reached"], spent)
        sums = group.assign(spent=spent).groupby("entrant")[["spent", "reached"]].sum()
        expected = (sums["spent"] / sums["reached"]).where(sums["reached"] > 0, np.inf)
        frame = pd.DataFrame(
            {"algo": sums.index, "successes": sums["reached"], "seconds": expected}
        )
        note = "All time spent, by a successful run up to its success, over the successes."
        title = f"Expected running time of {STOPPING[bool(stops)]}"
        yield Table(title, frame.reset_index(drop=True), {"seconds": ".4g"}, [scope, note])


def _tests(runs: pd.DataFrame, scope: str) -> Iterator[Table]:
    worst = 100 + 2 * runs["deviation"].fillna(0).max()
    scored = runs.assign(score=runs["deviation"].fillna(worst))
    scores = scored.pivot_table(index="fingerprint", columns="entrant", values="score").round(12)
    if len(scores.columns) < 2:
        return
    notes = [scope, "By mean deviation per instance. A failed run is worse than any packing."]
    if len(scores.columns) > 2:
        differ = (scores.nunique(axis=1) > 1).any()
        chi, p = stats.friedmanchisquare(*scores.T.to_numpy()) if differ else (0.0, 1.0)
        ranks = scores.rank(axis=1).mean().rename("mean rank").rename_axis("algo").reset_index()
        verdict = f"Friedman's chi-squared is {chi:.4g}, with p = {p:.3g}."
        yield Table("Friedman test", ranks, {"mean rank": ".3f"}, [*notes, verdict])
    lines = []
    for one, other in combinations(scores.columns, 2):
        lead = (scores[other] - scores[one]).round(10)
        p = stats.wilcoxon(lead[lead != 0]).pvalue if lead.any() else 1.0
        counts = {"wins": (lead > 0).sum(), "ties": (lead == 0).sum(), "losses": (lead < 0).sum()}
        lines.append({"algo": one, "against": other, **counts, "p": p})
    pairs = pd.DataFrame(lines)
    pairs["p (Holm)"] = holm(pairs["p"].tolist())
    yield Table("Wilcoxon signed-rank tests", pairs, {"p": ".3g", "p (Holm)": ".3g"}, notes)


def holm(p_values: Sequence[float]) -> list[float]:
    order = np.argsort(p_values)
    stepped = np.maximum.accumulate(np.array(p_values)[order] * np.arange(len(order), 0, -1))
    return list(stepped.clip(max=1)[np.argsort(order)].tolist())
