"""Any program as a solver. docs/own-algorithm.md gives what it reads and writes."""

import hashlib
import math
import re
import shutil
import signal
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, get_args

from binbench.model.budget import Budget
from binbench.model.errors import BadNameError, InvalidSolutionError, unknown_name
from binbench.model.instance import Instance, Problem
from binbench.model.result import Result
from binbench.model.solution import Solution
from binbench.solvers.params import NoParams
from binbench.solvers.registry import adopt, solver
from binbench.system.children import run_child, scratch_file

PLACEHOLDERS = ("instance", "output", "seed", "time_limit")
DEFAULT_SECONDS, GRACE_SECONDS = 60.0, 0.5


@dataclass(frozen=True)
class Executable:
    name: str
    command: tuple[str, ...]
    problems: tuple[Problem, ...]
    memory_mb: int
    digest: str

    def load(self) -> None:
        _register(self)

    def run(self, instance: Instance, budget: Budget, seed: int) -> Result:
        seconds = budget.seconds_left if math.isfinite(budget.seconds_left) else DEFAULT_SECONDS
        with scratch_file() as given, scratch_file() as answer, scratch_file() as log:
            given.write_text(instance.as_text())
            limit = budget.limits.time_limit or DEFAULT_SECONDS
            values = dict(zip(PLACEHOLDERS, (given, answer, seed, f"{limit:g}"), strict=True))
            command = [re.sub(r"{(\w+)}", lambda m: str(values[m[1]]), w) for w in self.command]
            to_file = any("{output}" in word for word in self.command)
            with given.open("rb") as stdin, answer.open("ab") as stdout, log.open("ab") as stderr:
                streams = stdin, stderr if to_file else stdout, stderr
                code = run_child(
                    command, 1.1 * seconds + GRACE_SECONDS, self.memory_mb << 20, *streams
                )
            if code is None:
                return Result(None, evaluations=0, details={"killed": "at the time limit"})
            if code:
                end = f"signal {signal.strsignal(-code)}" if code < 0 else f"exit code {code}"
                said = log.read_bytes()[-300:].decode(errors="replace").strip().rpartition("\n")[2]
                raise InvalidSolutionError(f"{self.name} ended with {end}. {said}")
            return _parse(answer.read_text(encoding="utf-8-sig", errors="replace"))


def load_executable(name: str, table: Mapping[str, Any], folder: Path) -> None:
    """Words of the command that name files in the config's folder count as the solver's code."""
    words = [
        str((folder / w).absolute()) if _is_file(folder / w) else w
        for w in table.get("command", [])
    ]
    if not words or not (program := shutil.which(words[0])):
        raise BadNameError(f"the command of {name!r} names no program that can be run", name)
    for placeholder in re.findall(r"{(\w+)}", " ".join(words)):
        if placeholder not in PLACEHOLDERS:
            raise unknown_name("placeholder", placeholder, PLACEHOLDERS)
    for problem in (problems := tuple(table.get("problems", ["bpp"]))):
        if problem not in get_args(Problem):
            raise unknown_name("problem", problem, get_args(Problem))
    code = hashlib.sha256(repr(sorted(table.items())).encode())
    for file in filter(_is_file, map(Path, [program, *words[1:]])):
        code.update(file.read_bytes())
    Executable(
        name, tuple(words), problems, table.get("memory_mb", 4096), code.hexdigest()[:16]
    ).load()


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except (OSError, ValueError):
        return False


@cache
def _register(executable: Executable) -> None:
    def function(instance: Instance, params: NoParams, budget: Budget, seed: int) -> Result:
        return executable.run(instance, budget, seed)

    summary = " ".join(executable.command)
    register: Callable[[Any], object] = solver(
        executable.name, problems=executable.problems, summary=summary, warm_up=lambda: None
    )
    adopt(lambda: register(function), executable, lambda: executable.digest)


def _parse(text: str) -> Result:
    bins, types, figures = [], [], {"bound": 0, "evaluations": 1}
    for number, line in enumerate(text.splitlines(), 1):
        bin_type, colon, items = line.partition("#")[0].rpartition(":")
        words = items.split()
        try:
            if words and words[0] in figures:
                figures[words[0]] = int(" ".join(words[1:]))
            elif words:
                bins.append([int(word) for word in words])
                if colon:
                    types.append(int(bin_type))
        except ValueError:
            cause = f"line {number} of its answer is no bin: {line[:60]!r}"
            raise InvalidSolutionError(cause) from None
    solution = Solution.from_bins(bins, types or None)
    return Result(solution, lower_bound=figures["bound"], evaluations=figures["evaluations"])
