"""A user's script, written for 4189bca. Never edit this file."""

from decimal import Decimal

import binbench


@binbench.solver("from-script")
def from_script(instance, params, budget, seed):
    return [[item] for item in range(instance.size)]


packing = binbench.solve({"a": 6, "b": 5, "c": 4}, bins=[(10, 4.5), (6, 3)], time_limit=5, seed=1)
assert (packing.status, packing.objective, packing.waste) == ("optimal", Decimal("7.5"), 1)
assert sorted(map(sorted, packing.bins)) == [["a", "c"], ["b"]]
assert binbench.solve([7, 5, 2], machines=2, algo="lpt").lower_bound == 7
assert binbench.solve([4, 4], 10, algo="from-script").positions == [[0], [1]]
assert binbench.solve(binbench.Instance.bpp([4, 4, 3], 10), algo="ffd").sizes == [[4, 4], [3]]
assert binbench.load("t_60-gen")[0].fingerprint == "7f133dbd8d25591a"

rows = binbench.run(["ffd", "from-script"], "t_60-gen", sample=2, runs=2, out="mine", jobs=1)
assert rows.groupby("algo")["objective"].sum().to_dict() == {"ffd": 96, "from-script": 240}
columns = {"reached", "proved", "failed", "extra", "deviation", "reference", "known", "seconds"}
assert columns <= set(binbench.results("mine")) and len(binbench.results("mine")) == 8
try:
    binbench.solve([11], capacity=10)
except ValueError as error:
    assert isinstance(error, binbench.InputError)
else:
    raise AssertionError("an item that fits no bin was taken")
