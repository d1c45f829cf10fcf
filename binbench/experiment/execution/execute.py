"""One run: call the solver, verify its answer, and make the record."""

import traceback
from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from operator import index
from pathlib import Path
from typing import Any, Literal

import numpy as np

from binbench.experiment.execution import provenance
from binbench.experiment.execution.referee import stored_bound
from binbench.experiment.execution.warm_up import warm_up
from binbench.experiment.planning.tasks import Task
from binbench.model.arrays import zeros
from binbench.model.budget import Budget
from binbench.model.errors import BinbenchError, InvalidSolutionError, Notify
from binbench.model.instance import Instance
from binbench.model.result import Result
from binbench.model.solution import Solution, measure, verify
from binbench.solvers.registry import get_solver
from binbench.store.rows import FORMAT, Record, Row, compact_json, instance_to_json

Stage = Literal["warm-up", "run", "check"]
Method = Callable[[Instance, Budget], Result]


def execute(
    task: Task,
    notify: Notify,
    announce: Callable[[Stage], None] = lambda stage: None,
    warm: bool = True,
) -> Record:
    """A solver's failure becomes an `error` row. `announce` hears of each stage as it starts."""
    solver = get_solver(task.algo)
    if warm:
        announce("warm-up")
        warm_up(solver, task.instance.problem, notify)

    def method(instance: Instance, budget: Budget) -> Result:
        result = solver.function(instance, task.params, budget, task.seed)
        announce("check")
        return as_result(result)

    try:
        announce("run")
        return run_method(task, method)
    except Exception as error:
        return failure(task, explain(error))


def as_result(answer: object) -> Result:
    if isinstance(answer, list | tuple):
        return Result(Solution.from_bins(answer))
    if not isinstance(answer, Result) or not isinstance(answer.solution, Solution | None):
        raise InvalidSolutionError("the solver must return a list of bins, or a Result")
    return answer


def explain(error: BaseException) -> str:
    if isinstance(error, BinbenchError):
        return str(error)
    frames = traceback.extract_tb(error.__traceback__)
    place = f" ({Path(frames[-1].filename).name}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {error}{place}"


def failure(task: Task, message: str, status: str = "error") -> Record:
    return _record(task, {}, status=status, message=" ".join(message.split())[:1000])


def run_method(task: Task, method: Method) -> Record:
    budget = Budget(task.limits)
    result = _with_positive_weights(task.instance, budget, method)
    seconds = round(budget.seconds, 6)
    solution = result.solution
    claimed, evaluations = index(result.lower_bound), index(result.evaluations)
    objective, overfilled = measure(task.instance, solution) if solution else (0, 0)
    if overfilled and not result.infeasible:
        raise InvalidSolutionError(f"{overfilled} of the bins overfilled")
    valid = objective if solution and not overfilled else None
    bound, details = stored_bound(task, claimed, valid, bool(result.proof)), dict(result.details)
    details |= {"claimed_bound": claimed} if claimed > bound else {}
    details |= {"overfilled": overfilled} if overfilled else {}
    effort = {
        "lower_bound": bound,
        "evaluations": evaluations,
        "seconds": seconds,
        "details": compact_json(details),
    }
    if solution is None:
        return _record(task, {"trace": budget.trace}, status="timeout", **effort)
    if not overfilled:
        budget.offer(objective, evaluations, seconds=seconds)
    best = {} if overfilled else budget.best or {}
    answer: dict[str, object] = {"bins": solution.bins()}
    if task.instance.problem == "vsbpp":
        answer["types"] = solution.types()
    if result.proof and not task.origin:
        answer["proof"] = dict(result.proof)
    return _record(
        task,
        answer | {"trace": budget.trace, "instance": instance_to_json(task.instance)},
        status="infeasible" if overfilled else "optimal" if objective == bound else "feasible",
        objective=objective,
        evaluations_to_best=best.get("evaluations"),
        seconds_to_best=best.get("seconds"),
        **effort,
    )


def _with_positive_weights(instance: Instance, budget: Budget, method: Method) -> Result:
    """Keep items of size zero from the method, and put them beside the first other item."""
    positive = np.flatnonzero(instance.weights)
    if not positive.size:
        costs = [bin_type.cost for bin_type in instance.bin_types] or [0]
        trivial = Solution(zeros(instance.size), np.array([np.argmin(costs)]))
        return Result(trivial, verify(instance, trivial), evaluations=0)
    core = instance if positive.size == instance.size else instance.subset(positive)
    result = method(core, budget)
    if core is instance or result.solution is None:
        return result
    measure(core, result.solution)
    bin_of = np.full(instance.size, result.solution.bin_of[0])
    bin_of[positive] = result.solution.bin_of
    return replace(result, solution=replace(result.solution, bin_of=bin_of))


def _record(task: Task, answer: dict[str, object], **outcome: Any) -> Record:
    row = Row(
        format=FORMAT,
        run_id=task.run_id,
        set=task.set,
        instance=task.instance.name,
        fingerprint=task.instance.fingerprint,
        problem=task.instance.problem,
        algo=task.algo,
        params=task.params_json,
        seed=task.seed,
        islands=task.islands,
        on_islands=task.on_islands,
        best_known=task.known.upper if task.known else None,
        known_bound=task.known.lower if task.known else None,
        time_limit=task.limits.time_limit,
        max_evals=task.limits.max_evals,
        stop_at_known=task.limits.target is not None,
        base_seed=task.base_seed,
        run=task.run,
        items=task.instance.size,
        code=task.code,
        versions=provenance.versions(),
        cpu=provenance.cpu(),
        finished=datetime.now(UTC).isoformat(timespec="seconds"),
        **outcome,
    )
    return Record(row, compact_json({"run_id": task.run_id, "bins": [], "trace": [], **answer}))
