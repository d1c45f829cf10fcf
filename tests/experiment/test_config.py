import json
from collections import Counter
from pathlib import Path

import pytest

from binbench.experiment.planning.config import find_config, read_config, shipped_configs
from binbench.experiment.planning.tasks import full_params
from binbench.model.errors import InputError
from binbench.report.papers.catalogue import NAMES
from tests.support import binbench, stored

CONFIG = """
sets = ["t_60-gen", "u_120-gen"]
sample = 1
max_evals = 100

[[experiment]]
algos = ["es"]
grid = { k = [2, 4] }
per_set = { u_120-gen = { children = 8 } }

[[experiment]]
algos = ["exon-bfd"]
islands = [1, 3]
"""


def test_grids_sets_and_islands():
    Path("mine.toml").write_text(CONFIG, encoding="utf-16")
    binbench("run --config mine.toml --runs 2")
    found = Counter(
        (r["algo"], r["set"], r["islands"], p["k"], p.get("children"))
        for r in stored()
        for p in [json.loads(r["params"])]
    )
    sets = {"t_60-gen": 15, "u_120-gen": 8}
    wanted = [("es", name, "1", k, children) for name, children in sets.items() for k in (2, 4)]
    wanted += [("exon-bfd", name, islands, 4, None) for name in sets for islands in "13"]
    assert found == dict.fromkeys(wanted, 2)
    binbench("report --plots plots --plot-format svg")
    assert Path("plots/islands.svg").exists()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('sets = ["t_60"]\nalgoss = ["es"]', "line 2: unknown key 'algoss'. Nearest: algos"),
        ("runs = 2.5", "line 1: 'runs' must be a whole number above 0"),
        ("\ntime_limit = nan", "line 2: 'time_limit' must be a number above 0"),
        ('sets = ["t_61"]', "line 1: unknown set 't_61'. Nearest: t_60"),
        ("runs = ", "not valid TOML"),
        ("a = " + "[" * 5000, "not valid TOML"),
    ],
    ids=range(6),
)
def test_mistakes_are_named(text, message):
    Path("bad.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        read_config(Path("bad.toml"))


def test_a_mistyped_parameter_names_its_line():
    Path("bad.toml").write_text('algos = ["es"]\nsets = ["t_60-gen"]\n[params]\nchilden = 3')
    said = binbench("run --config bad.toml", code=2).stderr
    assert "line 4: unknown parameter 'childen'. Nearest: children" in said


def test_each_published_result_has_a_valid_config_on_published_data():
    assert shipped_configs() == NAMES
    for name in NAMES:
        for experiment in read_config(find_config(name)).experiments:
            assert experiment.published_only
            for algo in experiment.algos:
                stored_params = json.loads(
                    full_params(algo, bool(experiment.islands), experiment.params)
                )
                assert experiment.params.items() <= stored_params.items()
