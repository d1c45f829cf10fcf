import pkgutil
from importlib import import_module

import pytest

import benchmarks

NEED_A_PEER = {"run_packingsolver"}
NAMES = {module.name for module in pkgutil.iter_modules(benchmarks.__path__)}


@pytest.mark.parametrize("name", sorted(NAMES - NEED_A_PEER))
def test_a_benchmark_still_finds_what_it_imports(name):
    """Nothing else would notice before someone wants a figure."""
    assert import_module(f"benchmarks.{name}").__doc__
