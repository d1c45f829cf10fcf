"""Rechecking the JSON file that `solve` wrote, from the instance and the proof that it holds."""

import json
from collections.abc import Mapping
from dataclasses import replace
from itertools import chain
from operator import index
from pathlib import Path
from typing import Any

from binbench.api.packing import Packing
from binbench.api.plan import Plan
from binbench.model.errors import InputError, InvalidSolutionError, Notify
from binbench.model.instance import BinType, Exact, Group, Instance
from binbench.model.precision import finest_scales, true_objective
from binbench.model.solution import Solution, verify
from binbench.store.audit import IMPOSSIBLE, OPTIMAL, Audit
from binbench.store.rows import instance_from_json

DERIVED = (
    "objective",
    "lower_bound",
    "status",
    "bins",
    "types",
    "names",
    "group_of_bin",
    "sizes",
    "capacities",
    "starts",
    "offcuts",
    "waste",
    "kerf",
    "kerf_loss",
    "precision",
)
"""These must be what the instance, the bins and the proved bound give."""

ADVICE = "Give a results folder, or a file from `binbench solve --output NAME.json`."

Answer = Mapping[str, Any]


def audit_answer(path: Path, outcome: Audit, notify: Notify) -> None:
    answer = _read(path)
    if answer["status"] in ("infeasible", "timeout"):
        with outcome.at(str(path)):
            _audit_without_packing(answer, outcome)
    elif "groups" in answer:
        with outcome.at(str(path)):
            _audit_plan(answer, str(path), outcome, notify)
    else:
        _audit_packing(answer, str(path), outcome, notify)


def _read(path: Path) -> Answer:
    try:
        answer = json.loads(path.read_bytes())
    except json.JSONDecodeError as error:
        problem = f"{path}, line {error.lineno}: it is not JSON, or is cut short ({error.msg})"
        raise InputError(f"{problem}. {ADVICE}") from None
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}, line {line}: it is not Unicode text. {ADVICE}") from None
    except (ValueError, RecursionError):
        raise InputError(
            f"{path}: its JSON is nested too deeply, or has a huge number. {ADVICE}"
        ) from None
    if not isinstance(answer, dict) or not {"status", "bins"} <= answer.keys():
        raise InputError(f"{path}: it is no answer of `solve`. {ADVICE}")
    groups = answer.get("groups")
    parts = groups.values() if isinstance(groups, dict) else [answer]
    has_instance = all(isinstance(part, dict) and "instance" in part for part in parts)
    if answer["status"] != "timeout" and not has_instance:
        raise InputError(f"{path}: it holds no instance to check against. Solve it again.")
    return answer


def _audit_without_packing(answer: Answer, outcome: Audit) -> None:
    outcome.without_answer += 1
    outcome.claims[IMPOSSIBLE] += answer["status"] == "infeasible"
    if answer["bins"] or answer.get("objective") or answer.get("lower_bound"):
        raise InvalidSolutionError(f"it is called {answer['status']}, but has a packing or a bound")
    if answer["status"] == "infeasible":
        if not (instance := _instance(answer)).supplies:
            raise InvalidSolutionError("it is called impossible, but its stock has no limit")
        outcome.check_proof(instance, 0, answer.get("proof"), IMPOSSIBLE)


def _audit_plan(answer: Answer, place: str, outcome: Audit, notify: Notify) -> None:
    """A group's bins hold positions in the whole list, and its instance only its own items."""
    packings, everything = {}, []
    for name, part in answer["groups"].items():
        positions = sorted(item for items in part["bins"] for item in items)
        rank = {item: own for own, item in enumerate(positions)}
        local = part | {"bins": [[rank[item] for item in items] for items in part["bins"]]}
        if packing := _audit_packing(local, f"{place}, group {name!r}", outcome, notify):
            instance = replace(packing.instance, group=Group(name, positions))
            packings[name] = replace(packing, instance=instance)
        everything += positions
    if not everything or sorted(everything) != list(range(len(everything))):
        raise InvalidSolutionError("its groups do not hold every item once")
    if len(packings) == len(answer["groups"]):
        _compare(answer, Plan(packings))


def _audit_packing(answer: Answer, place: str, outcome: Audit, notify: Notify) -> Packing | None:
    """None if it has a fault."""
    claim = OPTIMAL if answer["status"] == "optimal" else None
    outcome.checked += 1
    if claim:
        outcome.claims[claim] += 1
    with outcome.at(place):
        instance, bins = _instance(answer), answer["bins"]
        types = answer.get("types", [0] * len(bins))
        verify(instance, Solution.from_bins(bins, types))
        objective, bound = true_objective(instance, bins, types), index(answer["scaled_bound"])
        if objective is None:
            raise InvalidSolutionError("a bin is overfilled by the true sizes")
        if bound > objective:
            raise InvalidSolutionError("its lower bound is above its own packing")
        packing = Packing(instance, bins, types, objective, bound, bool(answer.get("precision")))
        _compare(answer, packing)
        outcome.check_proof(instance, _rounded_bound(instance, bound), answer.get("proof"), claim)
        if packing.precision:
            notify(
                f"{place}: it claims to be optimal only to within {float(packing.precision):.1e}."
            )
        return packing
    return None


def _instance(answer: Answer) -> Instance:
    """Where 64 bits did not hold the true numbers, the proof is for them rounded down."""
    stored = answer["instance"]
    exact = Exact(
        weights=list(map(index, stored["weights"])),
        bin_types=tuple(BinType(index(own[0]), index(own[1])) for own in stored.get("types", [])),
        scale=index(stored["scale"]),
        cost_scale=index(stored["cost_scale"]),
    )
    scale, cost_scale = map(index, stored.get("rounded_scales", [exact.scale, exact.cost_scale]))
    if not (0 < scale <= exact.scale and 0 < cost_scale <= exact.cost_scale):
        raise InvalidSolutionError("its scales are out of range")
    if answer["problem"] == "bpp" and exact.cost_scale != 1:
        raise InvalidSolutionError("its bins must count 1 each")
    if not 0 <= stored["kerf"] <= min(exact.weights, default=stored["kerf"]):
        raise InvalidSolutionError("its kerf is out of range")
    exact = exact._replace(rounded_by_request=(scale, cost_scale) != finest_scales(exact))
    rounded = stored | {
        "scale": scale,
        "weights": [weight * scale // exact.scale for weight in exact.weights],
        "types": [
            [capacity * scale // exact.scale, cost * cost_scale // exact.cost_scale, *supply]
            for capacity, cost, *supply in stored.get("types", [])
        ],
    }
    instance = instance_from_json(answer["problem"], rounded)
    if [list(own) for own in instance.stock] != rounded["types"]:
        raise InvalidSolutionError(f"its bin types are not those of a {instance.problem} instance")
    return replace(
        instance,
        cost_scale=cost_scale,
        kerf=index(stored["kerf"]),
        labels=_names(answer),
        exact=exact if "rounded_scales" in stored else None,
    )


def _names(answer: Answer) -> tuple[str, ...]:
    """By item. They decide which of two equal items is cut first."""
    if "names" not in answer:
        return ()
    name_of = dict(zip(chain(*answer["bins"]), chain(*answer["names"]), strict=True))
    return tuple(name_of[item] for item in sorted(name_of))


def _rounded_bound(instance: Instance, bound: int) -> int:
    """A packing below the bound would be below this one in the rounded numbers."""
    exact = instance.true_numbers
    true_scale = exact.scale if instance.machines else exact.cost_scale
    return (bound - 1) * instance.objective_scale // true_scale + 1


def _compare(answer: Answer, rebuilt: Packing | Plan) -> None:
    expected = json.loads(rebuilt.as_json())
    for key in DERIVED:
        if (stated := answer.get(key)) != (value := expected.get(key)):
            found = (
                "differ" if isinstance(value, list) else f"is {stated!r:.40}, but should be {value}"
            )
            raise InvalidSolutionError(f"its {key} {found}, by its instance, bins and scaled_bound")
