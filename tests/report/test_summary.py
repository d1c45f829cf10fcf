import csv
import io
from itertools import count

import pytest

from binbench.report.renderers.text import as_csv, as_markdown, as_text
from binbench.report.selection.runs import runs_frame
from binbench.report.tables.summary import summary
from binbench.store.rows import Row

IDS = count()


def row(instance, objective, bound, known=None, **more):
    status = "error" if objective is None else "optimal" if objective == bound else "feasible"
    usual = {"format": 1, "set": "s", "problem": "bpp", "algo": "a", "params": "{}", "seed": 0}
    outcome = {"status": status, "objective": objective, "lower_bound": bound, "best_known": known}
    names = {"run_id": f"r{next(IDS)}", "instance": instance, "fingerprint": instance}
    return Row(**usual | outcome | names | more)


def lines(*rows):
    return list(csv.DictReader(io.StringIO(as_csv([summary(runs_frame(rows))]))))


def test_aggregates_worked_out_by_hand():
    (line,) = lines(
        row("x", 10, 10, 10, evaluations=10, seconds=1.0),
        row("x", 12, 10, 10, evaluations=20, seconds=2.0),
        row("y", 20, 19, 20, evaluations=60, seconds=6.0),
        row("y", None, None, 20),
    )
    counts = ("instances", "runs", "reached", "proved", "failed", "extra")
    assert [line[column] for column in counts] == ["2", "4", "2", "1", "1", "2"]
    means = [float(line[column]) for column in ("deviation", "evaluations", "seconds")]
    assert means == pytest.approx([20 / 3, 30, 3])
    assert line["against"] == "best known"


def test_without_an_optimum_the_gap_is_to_the_bound():
    (line,) = lines(row("x", 11, 10))
    assert (line["reached"], line["deviation"], line["against"]) == ("0", "10.0", "bound")


@pytest.mark.parametrize(
    ("other", "label"),
    [
        ({"params": '{"k": 2}'}, "k=2"),
        ({"time_limit": 1.5}, "time_limit=1.5"),
        ({"max_evals": 9}, "max_evals=9"),
        ({"islands": 40}, "islands=40"),
        ({"stop_at_known": True}, "stop_at_known=true"),
        ({"code": "abc"}, "code=abc"),
    ],
)
def test_different_settings_are_never_pooled(other, label):
    usual = {"params": '{"k": 4}'}
    result = lines(row("x", 1, 1, **usual), row("x", 1, 1, **usual | other))
    assert [line["runs"] for line in result] == ["1", "1"]
    assert label in [line["variant"] for line in result]


def test_names_stay_text():
    tables = [summary(runs_frame([row("x", 1, 1, set="=a|*b*\x1b_")]))]
    assert "=a|*b*\\x1b_" in as_text(tables)
    assert r"=a\|\*b\*\\x1b\_" in as_markdown(tables)
    assert "\n'=a|" in as_csv(tables)


def test_a_campaign_of_failures_still_has_a_summary():
    (line,) = lines(row("x", None, None))
    assert (line["failed"], line["reached"], line["extra"]) == ("1", "0", "")
