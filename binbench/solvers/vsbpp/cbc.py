"""Set covering by PuLP and CBC. No other module touches either, and nothing they say is trusted."""

import os
import shutil
import warnings
from collections.abc import Sequence
from pathlib import Path

from binbench.model.budget import Budget
from binbench.model.errors import BinbenchError
from binbench.system.children import run_child, scratch_file


def find_cbc() -> str:
    import pulp

    with warnings.catch_warnings(action="ignore"):
        bundled = pulp.PULP_CBC_CMD.pulp_cbc_path
    named = os.environ.get("BINBENCH_CBC")
    for candidate in [named] if named else [bundled, "cbc"]:
        if path := shutil.which(candidate):
            return path
    raise BinbenchError(
        f"sc needs the CBC solver, and cannot find {named or 'it'}. Install "
        "it (`apt install coinor-cbc` or `conda install coin-or-cbc`), or name it in BINBENCH_CBC."
    )


def cover(
    columns: Sequence[Sequence[int]], costs: Sequence[int], items: int, start: int, budget: Budget
) -> list[int]:
    """The columns that CBC picks in time, if any. The first `start` of them are a cover."""
    import pulp

    model, begun = pulp.LpProblem("cover"), budget.seconds
    rows: list[list[tuple[object, int]]] = [[] for _ in range(items)]
    variables = []
    for number, column in enumerate(columns):
        variables.append(model.add_variable(f"x{number}", cat=pulp.LpBinary))
        for item in column:
            rows[item].append((variables[-1], 1))
        if number % 256 == 0 and budget.seconds_left < 12 * (budget.seconds - begun):
            return []  # the rest of the model, and writing it, cannot be interrupted
    model += pulp.LpAffineExpression(zip(variables, costs, strict=True))
    for row in rows:
        model += pulp.LpAffineExpression(row) >= 1
    with scratch_file() as problem, scratch_file() as first, scratch_file() as answer:
        model.writeMPS(str(problem))
        lines = (f"{k} x{k} {int(k < start)}\n" for k in range(len(columns)))
        first.write_text("Stopped on time - objective value 0\n" + "".join(lines))
        own_limit = f"{max(0.01, 0.9 * budget.seconds_left - 0.1):.2f}"
        options = ["-mips", str(first), "-sec", own_limit, "-timeMode", "elapsed", "-solve"]
        command = [find_cbc(), str(problem), *options, "-solution", str(answer)]
        run_child(command, budget.seconds_left - 0.01)
        return _chosen(answer, len(columns))


def _chosen(answer: Path, columns: int) -> list[int]:
    chosen = []
    for line in answer.read_text(errors="replace").splitlines()[1:]:
        try:
            _, name, value, *_ = line.removeprefix("**").split()
            if float(value) > 0.5 and int(name[1:]) in range(columns):
                chosen.append(int(name[1:]))
        except ValueError:
            continue
    return chosen
