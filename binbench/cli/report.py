from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import click

from binbench.cli.messages import say
from binbench.cli.options import FOLDER, results_option, sets_option
from binbench.model.errors import InputError
from binbench.model.words import counted

if TYPE_CHECKING:
    from binbench.report.selection.results import Results

FORMATS = {".txt": "text", ".csv": "csv", ".md": "md", ".tex": "latex", ".html": "html"}


@click.command("report")
@results_option
@click.option(
    "--table",
    "names",
    multiple=True,
    metavar="NAME",
    help="summary, vsbpp, comparison, or a paper's table from `binbench list`. Repeatable.",
)
@click.option("--algo", "algos", multiple=True, metavar="NAME", help="Only its runs. Repeatable.")
@sets_option("Only the runs on it. Repeatable.")
@click.option(
    "--format",
    "style",
    type=click.Choice(list(FORMATS.values())),
    help="[default: by the ending of --output, or else text]",
)
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), help="Write to a file.")
@click.option("--plots", type=FOLDER, help="Also save the plots in this folder.")
@click.option(
    "--plot-format", type=click.Choice(["pdf", "svg", "png"]), default="pdf", show_default=True
)
def command(
    folders: tuple[Path, ...],
    names: tuple[str, ...],
    algos: tuple[str, ...],
    sets: tuple[str, ...],
    style: str | None,
    output: Path | None,
    plots: Path | None,
    plot_format: str,
) -> None:
    """Summarise stored results, and set them beside the papers' tables."""
    from binbench.report.contents import only_papers, tables
    from binbench.report.renderers.html import as_html
    from binbench.report.renderers.text import RENDERERS
    from binbench.report.selection.choice import chosen_runs
    from binbench.report.selection.results import Results
    from binbench.store.reading import is_stored

    results = folders[0]
    if output and is_stored(output):
        raise InputError(f"{output} holds stored results: choose another --output")
    style = style or FORMATS.get(output.suffix.lower() if output else "", "text")
    runs = chosen_runs(results, algos, sets, say)
    if runs.empty and not only_papers(names):  # a paper's own figures need no runs
        raise InputError(f"{results}: there are no results here. `binbench run` makes some.")
    stored = Results(results, runs, _full_params)
    if not (shown := tables(stored, names, style)):
        raise InputError(f"{results}: there are no runs here for --table {names[0]}")
    if style == "html":
        text = as_html(shown, _pictures(stored, names, "svg"))
    else:
        text = RENDERERS[style](shown)
    if output:
        output.parent.mkdir(parents=True, exist_ok=True)
        output.write_text(text, encoding="utf-8")
        say(f"Wrote {output}.")
    else:
        click.echo(text, nl=False)
    if plots:
        plots.mkdir(parents=True, exist_ok=True)
        for name, data in (pictures := _pictures(stored, names, plot_format)):
            (plots / f"{name}.{plot_format}").write_bytes(data)
        say(f"Wrote {counted(len(pictures), 'plot')} to {plots}.")


def _full_params(algo: str, on_islands: bool, values: Mapping[str, object]) -> str:
    from binbench.experiment.planning.tasks import full_params

    return full_params(algo, on_islands, values)


def _pictures(results: "Results", names: tuple[str, ...], kind: str) -> list[tuple[str, bytes]]:
    from binbench.report.contents import only_papers
    from binbench.report.papers.catalogue import FIGURES
    from binbench.report.plots.canvas import rendered
    from binbench.report.plots.plots import all_plots, paper_figures

    if only_papers(names):
        plots = paper_figures([name for name in names if name in FIGURES], results)
    else:
        plots = all_plots(results)
    return [(name, rendered(figure, kind)) for name, figure in plots]
