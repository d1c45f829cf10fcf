from pathlib import Path

import click

from binbench.cli.options import plugin_option


@click.command("list")
@plugin_option
def command(plugins: tuple[Path, ...]) -> None:
    """Show the algorithms with their parameters, the sets and the configs."""
    from binbench.cli.outside import load_outside
    from binbench.experiment.planning.config import shipped_configs

    load_outside(plugins)
    _algorithms()
    _sets()
    click.echo("\nConfigs, for `run --config` and `report --table`\n")
    for name in shipped_configs():
        click.echo(f"  {name}")


def _algorithms() -> None:
    from binbench.solvers.params import describe
    from binbench.solvers.registry import all_solvers

    click.echo("Algorithms\n")
    first_with: dict[type, str] = {}
    for solver in all_solvers():
        click.echo(f"  {solver.name:13} {' '.join(solver.problems):15} {solver.summary}")
        params = describe(solver.params)
        if params and (first := first_with.setdefault(solver.params, solver.name)) != solver.name:
            params = [(f"parameters as for {first}", "")]
        for setting, text in params:
            click.echo(f"      {setting:23}{text}".rstrip())


def _sets() -> None:
    from binbench.datasets.catalogue import GENERATED, catalogue, groups
    from binbench.datasets.locations import data_folder
    from binbench.datasets.sets import on_disk

    click.echo(f"\nSets (data folder: {data_folder()})\n")
    for name, entry in catalogue().items():
        state = "generated" if not entry.files else "on disk" if on_disk(entry) else "not on disk"
        click.echo(f"  {name:18}{entry.problem:6}{entry.count:5}  {state:13}{entry.citation}")
    for name, members in groups().items():
        total = sum(catalogue()[member].count for member in members)
        click.echo(f"  {name:24}{total:5}  {members[0]} to {members[-1]}")
    click.echo(f"\nAdd {GENERATED} to a published set's name for its generated look-alike.")
