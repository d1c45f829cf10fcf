from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from binbench.cli.messages import say
from binbench.cli.options import plugin_option, run_options
from binbench.model.errors import InputError

if TYPE_CHECKING:
    from binbench.experiment.planning.tasks import Task


@click.command("run")
@click.option(
    "--config",
    "configs",
    multiple=True,
    metavar="FILE_OR_NAME",
    help="A TOML experiment, whose settings the other options override. Repeatable.",
)
@plugin_option
@run_options
def command(
    configs: tuple[str, ...], plugins: tuple[Path, ...], jobs: int | None, out: Path, **options: Any
) -> None:
    """Run algorithms on instances, and store each verified result.

    A rerun skips what is finished. Under mpirun, the runs are spread over the ranks.
    """
    if not configs and not options["algos"]:
        raise click.UsageError("give --algo. `binbench list` shows the algorithms.")
    if not configs and not options["sets"] and not options["files"]:
        raise click.UsageError("give --set or --instance. `binbench list` shows the sets.")

    from binbench.cli.campaign import carry_out
    from binbench.cli.outside import load_outside
    from binbench.experiment.planning.tasks import Experiment, plan

    load_outside(plugins)
    tasks = [task for name in configs for task in _configured(name, options)]
    carry_out(tasks if configs else plan(Experiment(**options), say), jobs, out)


def _configured(name: str, options: dict[str, Any]) -> list["Task"]:
    from binbench.experiment.planning.config import find_config, read_config
    from binbench.experiment.planning.tasks import plan
    from binbench.plugins.executables import load_executable
    from binbench.plugins.python import load_file

    source_of = click.get_current_context().get_parameter_source
    given = {k: v for k, v in options.items() if source_of(k) is ParameterSource.COMMANDLINE}
    if options["reading"] != type(options["reading"])():
        given["reading"] = options["reading"]
    if "sets" in given or "files" in given:
        given |= {"sets": options["sets"], "files": options["files"]}
    config, tasks = read_config(find_config(name)), []
    for path in config.plugins:
        load_file(path)
    try:
        for algo, table in config.executables.items():
            load_executable(algo, table, config.folder)
        for experiment in config.experiments:
            changes = given | {"params": {**experiment.params, **options["params"]}}
            if config.has_parts and "sets" in given:
                changes["sets"] = [name for name in experiment.sets if name in given["sets"]]
            if config.has_parts and "algos" in given:
                changes["algos"] = [algo for algo in experiment.algos if algo in given["algos"]]
            experiment = replace(experiment, **changes)
            if experiment.algos and (experiment.sets or experiment.files):
                tasks += plan(experiment, say)
        if not tasks:
            raise InputError("it gives no runs: they need algos, and sets or instances")
    except InputError as error:
        raise config.located(error) from None
    return tasks
