"""`make bench`: the speed targets, as ratios measured in one run. Run nothing beside it."""

import sys
import tempfile
from collections.abc import Iterator
from functools import partial

from benchmarks.measure import BINBENCH, Figure, campaign, fastest, probe, quietly, report, sets
from benchmarks.probes import million_items, pack_list
from binbench.solvers.registry import all_solvers

TABLE_8 = sets("u_120 u_250 u_500 u_1000 set_1 set_2 set_3 hard28")
FALKENAUER_AND_SCHOLL = sets("u_120 u_250 u_500 u_1000 t_60 t_120 t_249 t_501 set_1 set_2 set_3")


def fits() -> Iterator[Figure]:
    import lightbinpack

    for algo in ("ffd", "bfd"):  # first, since a child's peak includes its parent's size
        yield Figure(f"{algo}, 10^6 items: MB", probe("peak_megabytes", algo), at_most=500)
    weights = million_items()
    for algo in ("ffd", "bfd"):
        ours = fastest(partial(pack_list, algo, weights))
        theirs = fastest(partial(getattr(lightbinpack, algo), weights, 150))
        basis = f"{ours:.2f} s against {theirs:.2f} s"
        yield Figure(
            f"{algo}, 10^6 items: time over lightbinpack's", ours / theirs, basis, at_most=1
        )


def speed_up(algo: str, set_name: str, instances: int, max_evals: int) -> Figure:
    arguments = "evaluations_per_second", algo, set_name, str(instances), str(max_evals)
    compiled, plain = probe(*arguments), probe(*arguments, NUMBA_DISABLE_JIT="1")
    basis = f"{compiled:,.0f} against {plain:,.1f} evaluations a second on {set_name}"
    return Figure(f"{algo}: compiled over uncompiled", compiled / plain, basis, at_least=50)


def one_pass(algo: str, arguments: str) -> Figure:
    rows, _, cpu = campaign(f"run --algo {algo} {arguments}")
    basis = "on look-alikes" if rows[0].set.endswith("-gen") else "on the published sets"
    return Figure(f"{algo}, {len(rows)} instances: CPU seconds", cpu, basis, at_most=300)


def gga() -> Iterator[Figure]:
    yield speed_up("exon-mbs-bfd", "set_3", 3, 2080)
    yield one_pass("exon-mbs-bfd", TABLE_8)


def other_papers() -> Iterator[Figure]:
    yield speed_up("exon-ga", "set_3", 2, 2000)
    yield speed_up("es", "t_120", 3, 20_000)
    yield speed_up("mbs-vns", "t_501", 3, 100)
    yield speed_up("hi-bp", "t_249", 3, 1000)
    yield speed_up("hi-pcmax", "pcmax_nonuniform", 12, 1000)
    for algo, name, count in (("exon-ga", "set_3", "10"), ("es", "u_120", "20")):
        rate = probe("evaluations_per_second", algo, name, count, "350000")
        yield Figure(f"{algo} on {name}: thousand evaluations a second", rate / 1000)
    yield one_pass("hi-bp", f"{FALKENAUER_AND_SCHOLL} --no-stop-at-known")


def subset_sums() -> Iterator[Figure]:
    small, large = probe("ssp3_seconds", "2000"), probe("ssp3_seconds", "20000")
    plain = probe("ssp3_seconds", "2000", NUMBA_DISABLE_JIT="1")
    basis = f"{small * 1000:.2f} ms against {plain * 1000:.0f} ms"
    yield Figure("ssp3, 2000 items: compiled over uncompiled", plain / small, basis, at_least=50)
    yield Figure("ssp3: time at 20,000 items over 2000", large / small, at_most=15)


def time_limits() -> Iterator[Figure]:
    for solver in all_solvers():
        for problem in solver.problems:
            overrun = probe("overrun_milliseconds", solver.name, problem)
            yield Figure(f"{solver.name}, {problem}: ms over a 0.3 s limit", overrun, at_most=50)


def start_up() -> Iterator[Figure]:
    ours = fastest(lambda: quietly(BINBENCH, "--help"), 10)
    click = fastest(lambda: quietly(sys.executable, "-c", "import click"), 10)
    basis = f"{ours:.3f} s against {click:.3f} s"
    yield Figure("--help: time over `import click`", ours / click, basis, at_most=5)
    with tempfile.TemporaryDirectory() as cache:
        for state, limit in (("cold", None), ("warm", 5)):
            spent = campaign("run --algo exon-mbs-bfd --set set_3", BINBENCH_CACHE=cache)
            yield Figure(f"the main job, {state} cache: seconds", spent.wall, at_most=limit)


def first_answer() -> Iterator[Figure]:
    call = "import binbench; binbench.solve([20 + k * 37 % 41 for k in range(40)], capacity=120)"
    commands = {
        "`solve`": (BINBENCH, "solve", "examples/shelves.csv", "--capacity", "2400"),
        "`binbench.solve`": (sys.executable, "-c", call),
    }
    quietly(BINBENCH, "compile", "auto")
    for label, command in commands.items():
        warm = fastest(partial(quietly, *command), 3)
        with tempfile.TemporaryDirectory() as cache:
            cold = fastest(partial(quietly, *command, BINBENCH_CACHE=cache), 1)
        basis = f"{cold:.2f} s against {warm:.2f} s"
        yield Figure(f"{label}: a cold cache over a warm one", cold / warm, basis, at_most=3)


if __name__ == "__main__":
    report([fits, gga, other_papers, subset_sums, time_limits, start_up, first_answer])
