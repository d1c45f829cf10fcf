"""What a shell offers after an option. docs/running.md says how to turn it on."""

from collections.abc import Iterable

import click
from click.shell_completion import CompletionItem


def algorithms(context: click.Context, option: click.Parameter, start: str) -> list[str]:
    from binbench.plugins.packages import load_packages
    from binbench.solvers.registry import all_solvers

    load_packages()
    return _starting(start, (solver.name for solver in all_solvers()))


def sets(context: click.Context, option: click.Parameter, start: str) -> list[str]:
    from binbench.datasets.catalogue import set_names

    return _starting(start, set_names())


def configs(context: click.Context, option: click.Parameter, start: str) -> list[CompletionItem]:
    from binbench.experiment.planning.config import shipped_configs

    names = [CompletionItem(name) for name in _starting(start, shipped_configs())]
    return names or [CompletionItem(start, type="file")]


def tables(context: click.Context, option: click.Parameter, start: str) -> list[str]:
    from binbench.experiment.planning.config import shipped_configs
    from binbench.report.request import OWN_TABLES

    return _starting(start, [*OWN_TABLES, *shipped_configs()])


def _starting(start: str, names: Iterable[str]) -> list[str]:
    return [name for name in names if name.startswith(start)]
