"""`make bench-islands`: quality and traffic against islands, and the speed of MPI campaigns."""

import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import linear_regression, mean

from benchmarks.measure import Figure, campaign, report, sets
from benchmarks.speed import TABLE_8
from binbench.datasets.sets import load_sets
from binbench.store.rows import Row

ISLANDS = (1, 2, 5, 10, 20, 40)


def mpirun(ranks: int) -> tuple[str, ...]:
    return str(Path(sys.executable).with_name("mpirun")), "-n", str(ranks)


def excess(row: Row) -> int:
    return row.objective - (row.best_known or row.lower_bound)


def reached(rows: list[Row]) -> int:
    return sum(excess(row) == 0 for row in rows)


def main_job() -> Iterator[Figure]:
    campaign("island --islands 1")  # warms the cache
    rows, wall, _ = campaign("island", mpirun(41))
    yield Figure("mpirun -n 41 binbench island: seconds", wall, at_most=60)
    yield Figure(f"  optima on {rows[0].set}", reached(rows), at_least=8)


def table_8() -> Iterator[Figure]:
    rows, wall, _ = campaign(f"island --islands 40 {TABLE_8}")
    for name in dict.fromkeys(row.set for row in rows):
        own = [row for row in rows if row.set == name]
        yield Figure(f"40 islands, optima on {name}", reached(own), f"of {len(own)}")
    yield Figure("40 islands, all optima", reached(rows), f"in {wall:.0f} s", at_least=1167)
    yield Figure("40 islands, worst excess", max(map(excess, rows)), at_most=1)


def scaling() -> Iterator[Figure]:
    """Section 6.5: the first 100 instances of set_2, with a rank per island."""
    traffic: dict[str, list[float]] = {"messages": [], "bytes": []}
    with tempfile.TemporaryDirectory() as folder:
        for instance in load_sets(["set_2"], False, print)[0].instances[:100]:
            Path(folder, instance.name).write_text(instance.as_text())
        for islands in ISLANDS:
            rows = campaign(f"island --instance {folder}", mpirun(islands + 1)).rows
            for key, means in traffic.items():
                means.append(mean(json.loads(row.details)[key] for row in rows))
            basis = ", ".join(f"{means[-1]:,.0f} {key} a run" for key, means in traffic.items())
            yield Figure(f"{islands} islands: optima of 100", reached(rows), basis)
    for ranks in (200, 1000):
        for key, means in traffic.items():
            slope, intercept = linear_regression(ISLANDS, means)
            estimate = slope * (ranks - 1) + intercept
            yield Figure(f"ESTIMATE for {ranks} ranks: {key} a run", estimate, "by a straight line")


def two_workers() -> Iterator[Figure]:
    command = f"run --algo exon-mbs-bfd {sets('t_501')} --param generations=2000"
    for label, one, two in (
        ("--jobs", campaign(f"{command} --jobs 1"), campaign(f"{command} --jobs 2")),
        ("MPI", campaign(command, mpirun(2)), campaign(command, mpirun(3))),
    ):
        basis = f"{two.wall:.1f} s against {one.wall:.1f} s"
        yield Figure(f"two workers over one, {label}", one.wall / two.wall, basis, at_least=1.7)


if __name__ == "__main__":
    report([main_job, table_8, scaling, two_workers])
