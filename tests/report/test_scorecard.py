"""The rule of docs/reproduction.md, and the pages that it is written to."""

import re
from pathlib import Path

import pytest

from benchmarks.claims import CLAIMS, cells
from benchmarks.reproduction import MARKED, scorecard
from benchmarks.scorecard import Claim, verdict
from binbench import Report
from binbench.report.papers.catalogue import TABLES
from tests.report.stored_runs import report, run

DOCS = Path(__file__).parents[2] / "docs"


def table_9(plain, fixed):
    """MBS reaches 3 of the 28 optima in the paper."""
    records = [
        run("mbs", str(k), 10 + (k >= optima), set_="hard28", params={"fix_pairs": fix_pairs})
        for fix_pairs, optima in ((False, plain), (True, fixed))
        for k in range(28)
    ]
    return report(records).table("dokeroglu-9")


@pytest.mark.parametrize(
    ("plain", "fixed", "options", "expected"),
    [
        (4, 20, {"out_of": 28}, "reproduced"),
        (5, 3, {"out_of": 28}, "under a reading"),
        (5, 1, {"out_of": 28}, "not reproduced"),
        (5, 1, {"out_of": 28, "trials": 28}, "reproduced"),
        (4, 4, {"exact": True}, "not reproduced"),
        (4, 3, {}, "under a reading"),
    ],
)
def test_the_rule(plain, fixed, options, expected):
    claim = Claim("dokeroglu-9", "", cells("MBS", "Optimal"), **options)
    assert verdict(claim, table_9(plain, fixed))[0] == expected


def test_without_runs_nothing_counts_as_reproduced():
    assert scorecard(Report()).count("| not run |") == len(CLAIMS)


def test_every_table_has_a_claim_and_a_place_in_the_manual():
    pages = "".join(page.read_text() for page in DOCS.glob("reproduction/*.md"))
    assert {found[2] for found in re.finditer(MARKED, pages)} == set(TABLES)
    assert {claim.table for claim in CLAIMS} == set(TABLES)
