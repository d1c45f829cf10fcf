"""exon-ga, es and mbs-vns."""

import json
from itertools import groupby, permutations

import numpy as np
import pytest
from hypothesis import given, settings

from binbench.datasets.catalogue import catalogue
from binbench.datasets.generators import generate
from binbench.model.budget import Budget
from binbench.model.solution import verify
from binbench.solvers.es import permutation as es
from binbench.solvers.exon_ga.operators import shuffle_exons
from binbench.solvers.exon_ga.state import ExonGaParams, new_ga
from tests.support import binbench, instances, solve, stored, write_instance


def test_exon_shuffling_replaces_duplicates_by_the_nearest_missing_weight():
    weights = np.array([60, 50, 45, 40, 30, 20, 10])
    ga = new_ga(weights, 100, ExonGaParams(population=2), 0)
    for row, bins in enumerate([[[0, 3], [1, 4, 6], [2, 5]], [[1, 3, 6], [0, 4], [2, 5]]]):
        ga.pool.items[row] = np.concatenate(bins)
        ga.pool.starts[row, 1:4] = np.cumsum([len(items) for items in bins])
    shuffle_exons(
        ga._replace(pool=ga.pool._replace(segments=np.array([3, 3]))), 0, 1, np.array([0, 3, 4])
    )
    # {60, 40} is whole. {50, 40, 10} takes 45 for its 40, and {60, 30} the 20 that is left.
    assert ga.segment_of.tolist() == [0, 1, 1, 0, 2, 2, 1]


def test_an_overfilled_end_is_stored_as_infeasible_unless_repaired():
    write_instance("tight.txt", [34] * 12, 100)
    run = "run --algo exon-ga --instance tight.txt --max-evals 20000 --param mutation_per=segment"
    binbench(f"{run} --out plain")
    binbench(f"{run} --param repair=true --out repaired")
    (plain,), (repaired,) = stored("plain"), stored("repaired")
    assert (plain["status"], repaired["status"]) == ("infeasible", "feasible")
    overfilled = sum(len(items) > 2 for items in plain["bins"])
    assert json.loads(plain["details"]) == {"overfilled": overfilled}
    assert plain["trace"][-1]["overfilled"] == overfilled
    assert plain["trace"][-1]["fitness"] < plain["trace"][0]["fitness"]
    binbench("verify --results plain")


def loads(weights):
    return [sum(group) for is_item, group in groupby(weights, bool) if is_item]


@settings(max_examples=25)
@given(instances(most=6))
def test_every_move_changes_the_fitness_by_its_gain(instance):
    bin_of, capacity = solve("nf", instance).solution.bin_of, instance.capacity
    length = instance.size + bin_of[-1]
    for one, other in permutations(range(length), 2):
        for gain_of, apply in ((es.swap_gain, es.swap), (es.insertion_gain, es.insert)):
            p = es.new_permutation(capacity, 4, instance.weights, np.arange(instance.size), bin_of)
            before, moved, gain = (
                p.state[es.FITNESS],
                p.weight[:length].tolist(),
                gain_of(p, one, other),
            )
            if apply is es.swap:
                moved[one], moved[other] = moved[other], moved[one]
                assert gain == es.FORBIDDEN or not es.cannot_swap(p, one, other)
            else:
                moved.insert(other, moved.pop(one))
            if gain == es.FORBIDDEN:
                same = loads(moved) == loads(p.weight[:length].tolist())
                assert same or max(loads(moved)) > capacity
                continue
            apply(p, one, other)
            assert p.weight[:length].tolist() == moved and max(loads(moved)) <= capacity
            assert before + gain == p.state[es.FITNESS] == sum(es.worth(p, w) for w in loads(moved))
            limits = p.limit[:length].tolist()
            es.regroup(p)
            assert limits == p.limit[:length].tolist()


@pytest.mark.parametrize("reduction", ["separators", "mtrp", "reeves", "none"])
def test_each_reduction_comes_within_a_bin(reduction):
    for name in ("t_60", "u_120"):
        instance, budget = generate(catalogue()[name])[0], Budget()
        result = solve("es", instance, budget=budget, reduction=reduction, evaluations=60_000)
        assert (
            verify(instance, result.solution) == budget.best["objective"] <= result.lower_bound + 1
        )


def test_es_can_trace_its_childrens_fitness():
    budget = Budget()
    solve("es", generate(catalogue()["t_249"])[0], budget=budget, evaluations=1501, sample=10)
    points = [point for point in budget.trace if "mean" in point]
    assert [point["evaluations"] for point in points] == list(range(151, 1502, 150))
    assert all(point["min"] <= point["mean"] <= point["max"] for point in points)


def test_each_phase_of_mbs_vns_saves_bins():
    triplets = generate(catalogue()["t_120"])[0]
    result = solve("mbs-vns", triplets)
    assert (verify(triplets, result.solution), result.details["phase"]) == (40, "perturbation")
    saved = [
        solve("mbs-vns", i, patience=0).details["phase"] for i in generate(catalogue()["u_120"])
    ]
    assert "vns" in saved
