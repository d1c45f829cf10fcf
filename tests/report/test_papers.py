"""Aggregates against cases worked out by hand."""

import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser
from itertools import count
from pathlib import Path

import pytest

from binbench.experiment.planning.tasks import full_params
from binbench.report.papers.catalogue import NAMES, paper_table
from binbench.report.renderers.text import RENDERERS
from binbench.report.selection.results import Results
from binbench.report.selection.runs import runs_frame
from binbench.report.tables.comparison import comparison, holm
from binbench.report.tables.summary import summary
from binbench.report.tables.variable import variable_sized
from binbench.store.reading import read_rows
from binbench.store.rows import Record, Row
from binbench.store.writing import Writer
from tests.support import binbench, stored

HOSTILE = "=1+1 <b>&_%$#{}~^\\x|[a]é中\x1b"
serial = count()


def row(algo, set_, instance, objective, best=10, params=None, **more):
    fixed = {"format": 1, "run_id": f"r{next(serial)}", "seed": 0, "problem": "bpp", "seconds": 1.0}
    outcome = {
        "status": "feasible",
        "objective": objective,
        "lower_bound": best - 1,
        "best_known": best,
    }
    what = {"algo": algo, "set": set_, "instance": instance, "fingerprint": instance}
    return Row(**fixed | outcome | what | more, params=params or "{}")


def table(name, rows):
    return paper_table(name, Results(Path("none"), runs_frame(rows), full_params))


def test_rohlfshagen_1():
    defaults = full_params("exon-ga", False, {})
    hit = row("exon-ga", "set_3", "HARD0", 56, 56, defaults, evaluations_to_best=1000)
    rows = [
        hit,
        replace(hit, evaluations_to_best=3000),
        replace(hit, objective=57),
        replace(hit, status="infeasible", details='{"overfilled":2}'),
        replace(hit, set="set_3-gen"),
        replace(hit, params=full_params("exon-ga", False, {"penalty": 3})),
        replace(hit, time_limit=5.0),
    ]
    built = table("rohlfshagen-1", rows)
    ours = [
        "56 / 56",
        "50 / 100",
        "2000.00 / 7177.38",
        "1000 / 2488",
        "3000 / 17186",
        "56.25 / 56",
        "0.50 / 0",
    ]
    assert built.cells()[0] == ["hard0", *ours]
    assert "496 of 500 runs are missing" in built.notes[-1]
    assert built.notes[-1].endswith("binbench run --config rohlfshagen-1 --out none")


def test_dokeroglu_6_averages_runs_and_sums_instances():
    params = full_params("falk-bfd", False, {})
    objectives = [("a", 10), ("a", 13), ("b", 10), ("b", 10)]
    frame = table(
        "dokeroglu-6", [row("falk-bfd", "set_2", i, o, 10, params) for i, o in objectives]
    ).frame
    assert frame.loc[2, ["Algorithm", "Optimal", "Extra bins"]].tolist() == ["Falk-BFD", 1.5, 1.5]


def test_stawowy_2_counts_successes_up_to_each_limit():
    params = full_params("es", False, {"children": 9, "evaluations": 1_500_000})
    runs = [(10, 50_000), (10, 120_000), (11, 10), (10, 1_400_000)]
    rows = [row("es", "t_60", "a", o, 10, params, evaluations_to_best=e) for o, e in runs]
    assert table("stawowy-2", rows).frame["t_60"].iloc[[0, 1, 2, -1]].tolist() == [25, 25, 50, 75]


def test_gaps_and_best_for_variable_sized_bins():
    costs = [("sc", "a", 100), ("sc", "b", 103), ("ssp3", "a", 105), ("ssp3", "b", 103)]
    rows = [row(a, "mine", i, c, 100, problem="vsbpp", lower_bound=100) for a, i, c in costs]
    frame = variable_sized(runs_frame(rows))[0].frame
    assert frame[["Gap", "M_Gap", "Opt", "Best"]].to_numpy().tolist() == [
        [1.5, 3, 1, 2],
        [4, 5, 0, 1],
    ]


def test_statistics():
    rows = [row(a, "s", str(i), 10 + k * (i + 1)) for k, a in enumerate("abc") for i in range(6)]
    rows += [row("a", "s", "alone", 10)]
    rows[-2] = replace(rows[-2], status="error", objective=None)
    success, times, friedman, wilcoxon = comparison(runs_frame(rows))
    assert "6 bpp instances that every algorithm ran; 1 left out" in success.notes[0]
    assert success.cells()[0] == ["a", "6", "0", "100.0", "61.0", "100.0"]  # 6 / (6 + 1.96^2)
    assert times.frame["seconds"].tolist() == [1, float("inf"), float("inf")]
    assert friedman.frame["mean rank"].tolist() == [1, 2, 3]
    assert "is 12, with p = 0.00248" in friedman.notes[-1]  # e^-6
    assert wilcoxon.frame["p"].tolist() == [2 / 2**6] * 3
    assert holm([0.01, 0.04, 0.03]) == pytest.approx([0.03, 0.06, 0.06])


def test_algorithms_with_no_common_instance_are_compared_set_by_set():
    rows = [row(a, s, s, 10) for a, s in (("a", "one"), ("b", "one"), ("b", "two"), ("c", "two"))]
    rates = [t for t in comparison(runs_frame(rows)) if t.title == "Success rates"]
    assert [t.frame["algo"].tolist() for t in rates] == [["a", "b"], ["b", "c"]]


def test_times_with_and_without_a_known_optimum_stay_apart():
    rows = [row("a", "s", "x", 10, stop_at_known=True), row("b", "s", "x", 10)]
    times = [t for t in comparison(runs_frame(rows)) if t.title.startswith("Expected")]
    assert [t.frame["algo"].tolist() for t in times] == [["b"], ["a"]]


def test_names_stay_text():
    tables = [summary(runs_frame([row("a", HOSTILE, "x", 10)]))]
    texts, parser = [], HTMLParser()
    parser.handle_data = texts.append
    parser.feed(RENDERERS["html"](tables))
    assert HOSTILE.replace("\x1b", "\\x1b") in texts
    assert "\n'=1+1" in RENDERERS["csv"](tables)
    assert "\x1b" not in RENDERERS["text"](tables) + RENDERERS["md"](tables)
    assert r"\textless{}b\textgreater{}\&\_\%\$\#\{\}" in RENDERERS["latex"](tables)


def test_names_come_back_from_the_store_unchanged():
    names = [HOSTILE, "'a", " a\r\nb\r", '"', "-1", "#x;y"]
    with Writer(Path("results")) as writer:
        for name in names:
            writer.add(Record(row("a", name, name, 10, fingerprint="0" * 16), "{}"))
    assert [(r.set, r.instance) for r in read_rows(Path("results"), print)] == [
        (n, n) for n in names
    ]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_alone_and_inside_a_document():
    tables = [summary(runs_frame([row("a", HOSTILE, "x", 10)])), table("haouari-2", [])]
    Path("tables.tex").write_text(RENDERERS["latex"](tables))
    paper = (
        r"\documentclass{article}\usepackage{booktabs}\begin{document}\input{tables}\end{document}"
    )
    Path("paper.tex").write_text(paper)
    for name in ("tables", "paper"):
        subprocess.run(["pdflatex", "-halt-on-error", name], check=True, stdin=subprocess.DEVNULL)
        assert Path(f"{name}.pdf").exists()


@pytest.mark.parametrize("name", NAMES)
def test_a_table_without_runs_says_how_to_fill_it(name):
    for render in RENDERERS.values():
        assert render([table(name, [])])
    assert f"--config {name}" in table(name, []).notes[-1]


def test_every_table_renders_from_real_runs(published):
    configs = " ".join(f"--config {name}" for name in NAMES if name != "haouari-3")
    binbench(f"run {configs} --sample 1 --runs 1")
    binbench("run --config haouari-3 --sample 1 --time-limit 1")
    assert all(row["status"] != "error" for row in stored())
    results = Results(Path("results"), runs_frame(read_rows(Path("results"), print)), full_params)
    for name in NAMES:
        built = paper_table(name, results, always=False)
        assert built.frame.select_dtypes("number").notna().any(axis=None), name
        assert all(render([built]) for render in RENDERERS.values())
    plain = binbench("report").stdout
    assert all(f"{name}: " in plain for name in NAMES if "figure" not in name)
    binbench("report --output page.html")
    assert Path("page.html").read_text().count("data:image/svg+xml") > 10
