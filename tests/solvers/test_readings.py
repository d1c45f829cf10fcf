"""The parameters that give another reading of a paper."""

import pytest
from hypothesis import given, settings

from binbench.bounds.reduction import mtrp
from binbench.datasets.catalogue import catalogue
from binbench.datasets.generators import generate
from binbench.kernels.rng import new_rng
from binbench.model.arrays import decreasing_order, zeros
from binbench.model.budget import Budget
from binbench.model.instance import Instance
from binbench.model.solution import verify
from binbench.solvers.es import strategy
from binbench.solvers.es.permutation import BINS, FITNESS, LENGTH
from binbench.solvers.hi.bins import new_bins
from binbench.solvers.hi.dominance import redistribute_by_dominance
from tests.support import contents, instances, optimum, solve

READINGS = [
    ("es", {"reset_best": True, "max_c": 3, "spare_separators": 0.5}),
    ("es", {"reduction": "mtrp", "spare_separators": 2.0}),
    ("es", {"reduction": "mtrp", "mtrp_after": "start"}),
    ("es", {"reduction": "reeves", "spare_separators": 0.5}),
    ("mbs", {"fix_pairs": True}),
    ("hi-bp", {"dominance": True}),
    ("vs-bfd", {"cheapest_types": "if-repacked"}),
]


@pytest.mark.parametrize(("algo", "params"), READINGS)
@settings(max_examples=60)
@given(instances(most=8))
def test_a_reading_gives_valid_packings(algo, params, instance):
    result = solve(algo, instance, max_evals=400, **params)
    assert result.lower_bound <= optimum(instance) <= verify(instance, result.solution)


def started(**params):
    weights = generate(catalogue()["u_120"])[0].weights.copy()
    return weights, strategy._start(weights, 150, strategy.EsParams(**params), new_rng(1))


def test_spare_separators_lengthen_the_permutation_and_change_no_bin():
    plain, spare = started()[1].parent, started(spare_separators=0.5)[1].parent
    assert spare.state[LENGTH] == plain.state[LENGTH] + 60
    assert spare.state[[BINS, FITNESS]].tolist() == plain.state[[BINS, FITNESS]].tolist()


@pytest.mark.parametrize("reset_best", [False, True])
def test_a_destabilisation_forgets_the_best_fitness_only_on_request(reset_best):
    _, run = started(reset_best=reset_best, max_c=1)
    run.state[strategy.BEST] = out_of_reach = 2**60
    strategy.evolve(run, 1)
    expected = run.parent.state[FITNESS] if reset_best else out_of_reach
    assert run.state[strategy.BEST] == expected


def test_mtrp_takes_its_bins_out_of_the_parent():
    weights, run = started(reduction="mtrp")
    expected = mtrp(weights[decreasing_order(weights)], 150, Budget())
    assert strategy._reduce_parent(run, weights, Budget())
    assert run.state[strategy.FIXED] == expected.bins > 0
    assert (run.parent.weight[: run.parent.state[LENGTH]] > 0).sum() == len(expected.free_items())


def test_mbs_fixes_a_pair_beside_which_no_two_items_fit():
    instance = Instance.bpp([65, 65, 65, 34, 33, 33], 100)
    assert len(solve("mbs", instance).solution.bins()) == 4
    packed = contents(instance, solve("mbs", instance, fix_pairs=True).solution)
    assert packed == [[65, 34], [65, 33], [65, 33]]


def test_two_items_give_way_to_one_that_dominates_them():
    weights = Instance.bpp([6, 5, 4, 3, 2], 10).weights.copy()
    bin_of = zeros(5)
    bin_of[2:] = 1
    redistribute_by_dominance(bins := new_bins(weights, bin_of, 2, 10), Budget())
    assert bins.load.tolist() == [10, 10]


@pytest.mark.parametrize(("weights", "cost"), [([6, 6, 5, 5], 30), ([6, 6, 2, 5], 25)])
def test_bins_keep_the_largest_type_unless_a_repacking_helped(weights, cost):
    instance = Instance.vsbpp(weights, [(10, 10), (6, 8), (5, 7)])
    result = solve("vs-ffd", instance, cheapest_types="if-repacked")
    assert verify(instance, result.solution) == cost
    assert verify(instance, solve("vs-ffd", instance).solution) == min(cost, 26)


@settings(max_examples=60)
@given(instances(most=30))
def test_ffd_b2f_is_the_better_of_the_two(instance):
    ffd, b2f, both = (
        verify(instance, solve(a, instance).solution) for a in ("ffd", "b2f", "ffd-b2f")
    )
    assert both == min(ffd, b2f)
