"""HiGHS is shared with the user's own code, and can fail."""

import json
import sys

import highspy
import pytest

import binbench as package
from binbench.bounds.lp.master import OPTIONS
from binbench.model.errors import BinbenchError
from tests.support import binbench, stored, write_instance

NEEDS_THE_LP = [34] * 40 + [33] * 25 + [27] * 7
SCRIPT = """
import sys, highspy, binbench

def theirs():
    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 4)
    model.addVar(0, 1)
    model.run()
    print(model.modelStatusToString(model.getModelStatus()))

def ours():
    rows = binbench.run("auto", "b3-gen", sample=1, stop_at_known=False, out=sys.argv[1])
    instance = binbench.load("b3-gen")[0]
    print(rows["status"][0], binbench.solve(instance, time_limit=100).optimal)

for step in sys.argv[1].split("-"):
    globals()[step]()
"""


@pytest.mark.parametrize("order", ["theirs-ours-theirs", "ours-theirs-ours"])
def test_another_thread_count_disturbs_neither_side(order):
    printed = binbench(["-c", SCRIPT, order], program=[sys.executable]).stdout.splitlines()
    assert printed == [{"theirs": "Optimal", "ours": "optimal True"}[s] for s in order.split("-")]


def test_a_refusal_is_no_time_out(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda model: highspy.HighsStatus.kError)
    with pytest.raises(BinbenchError, match=r"HiGHS .* refused a linear program"):
        package.solve(NEEDS_THE_LP, bins=[(100, 10), (70, 8)])


def test_a_program_that_stays_unsolved_is_told_and_stored(monkeypatch, capsys):
    monkeypatch.setitem(OPTIONS, "simplex_iteration_limit", 0)
    write_instance("a.txt", [45] * 30 + [37] * 41 + [28] * 33, 100)
    package.run("auto", files=["a.txt"])
    assert "HiGHS could not solve" in json.loads(stored()[0]["details"])["faults"]
    assert "HiGHS could not solve" in capsys.readouterr().err
