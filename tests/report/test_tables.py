"""The tables of sets and instances, and the labels that select entrants."""

import pytest

import binbench
from binbench import InputError
from tests.report.stored_runs import column, flowing, report, run

OBJECTIVES = {
    "a": {"x": [10, 12], "y": [10, 10], "z": [11, 11]},
    "b": {"x": [11, 11], "y": [10, 10], "z": [10, 10]},
}


def two_sets():
    return [
        run(algo, name, objective, set_="two" if name == "z" else "one")
        for algo, own in OBJECTIVES.items()
        for name, objectives in own.items()
        for objective in objectives
    ]


@pytest.mark.parametrize(
    ("measure", "one_two_total"),
    [
        ("optima", [1.5, 0, 1.5]),
        ("optima:best", [2, 0, 2]),
        ("optima:sd", [0.5**0.5, 0, 0.5**0.5]),
        ("deviation", [5, 10, 20 / 3]),
        ("deviation:best", [0, 10, 10 / 3]),
        ("deviation:sd", [200**0.5 / 2, 0, 200**0.5 / 3]),
        ("extra", [1, 1, 2]),
        ("time", [1, 1, 1]),
    ],
)
def test_each_measure_by_hand(measure, one_two_total):
    frame = report(two_sets(), measures=measure).table("sets")
    assert column(frame, "instances", by="set") == {"one": 2, "two": 1, "Total": 3}
    assert frame[f"a {measure}"].tolist() == pytest.approx(one_two_total)


def test_the_best_is_bold_and_the_table_leads():
    latex = report(two_sets(), measures="optima", rename={"b": "Ours"}).render(format="latex")
    first = latex.partition(r"\end{table}")[0]
    assert r"set & instances & a & Ours \\" in first
    assert r"one & 2 & \textbf{1.5} & 1.0 \\" in first
    assert "\\midrule\n" + r"Total & 3 & 1.5 & \textbf{2.0} \\" in first


def test_a_half_finished_entrant_is_compared_on_what_all_ran():
    frame = report([*two_sets(), run("c", "x", 10, set_="one")], measures="optima").table("sets")
    assert column(frame, "instances", by="set") == {"one": 1, "two": 1, "Total (shared)": 1}
    assert frame["a optima"].tolist() == [0.5, 0, 0.5]
    assert frame["c optima"].isna().tolist() == [False, True, False]
    assert "left out: 1 of one" in " ".join(frame.attrs["notes"])


def test_instances_and_those_where_two_differ():
    frame = report(two_sets()).table("instances")
    assert column(frame, "a objective", by="instance") == {"x": 11, "y": 10, "z": 11}
    assert report(two_sets(), differ=["a", "b"]).table("instances")["instance"].tolist() == ["z"]
    same = report([run(algo, "x", 10) for algo in "ab"], differ=["a", "b"])
    assert "a and b differ on 0 of their 1" in same.render()


def test_every_printed_label_selects_its_entrant():
    records = [
        run("es", "x", 10, params={"k": k}, time_limit=limit, code=code)
        for k in (2, 4)
        for limit in (None, 1.5)
        for code in "ab"
    ]
    records += [run("my solver", "x", 10, params={"mode": mode}) for mode in ("a b", "a")]
    runs = report(records).runs
    assert runs["entrant"].nunique() == len(records)
    for label, run_id in zip(runs["entrant"], runs["run_id"], strict=True):
        assert report(records, algos=label).runs["run_id"].tolist() == [run_id]
    assert len(report(records, algos="es k=2").runs) == 4
    assert len(report(records, algos="ES k=2", rename={"es": "ES"}).runs) == 4


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algos": "es k=5"}, "Nearest: es k="),
        ({"baseline": "es"}, "any of 'es k=2' and 'es k=4'"),
        ({"rename": {"es k=2": "X", "es k=4": "X"}}, "gives 2 entrants the name"),
        ({"rename": "es"}, "not LABEL=NAME"),
        ({"measures": "optima:worst"}, "unknown summary of runs"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        report([run("es", "x", 10, params={"k": k}) for k in (2, 4)], **options).render()


def tuned(k=4, **marks):
    chosen = {"x": 8, "y": 9}
    return [
        run("es", n, 10, set_=n, params={"children": c, "k": k}, **marks) for n, c in chosen.items()
    ]


def test_parameters_chosen_per_set_stay_one_entrant():
    made = report([*tuned(), *tuned(k=2)])
    labels = made.tables("comparison")["success"]["algo"].tolist()
    assert labels == ["es children=per-set k=2", "es children=per-set k=4"]
    assert "children=8 on x, 9 on y" in flowing(made.render("sets"))


def test_a_tuned_entrant_stays_apart_from_the_default_one():
    records = [*tuned(per_set="children"), *(run("es", n, 11, set_=n) for n in "xy")]
    rates = column(report(records).tables("comparison")["success"], "success %")
    assert rates == {"es children=per-set": 100, "es children=15": 0}


def test_dir_shows_the_api():
    assert set(binbench.__all__) <= set(dir(binbench))
    assert "import_module" not in dir(binbench)
