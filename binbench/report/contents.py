"""Which tables a report holds."""

from collections.abc import Sequence

from binbench.model.errors import unknown_name
from binbench.report.papers.catalogue import FIGURES, NAMES, paper_table
from binbench.report.selection.results import Results
from binbench.report.tables.summary import summary
from binbench.report.tables.table import Table
from binbench.report.tables.variable import variable_sized

OWN = ("summary", "vsbpp", "comparison")


def only_papers(names: Sequence[str]) -> bool:
    return bool(names) and all(name in NAMES for name in names)


def tables(results: Results, names: Sequence[str], style: str) -> list[Table]:
    """The named ones, or else all for which there are runs. A CSV file holds the summary alone."""
    if names:
        return [table for name in names for table in _named(name, results, always=True)]
    if style == "csv":
        return _named("summary", results, always=True)
    own = OWN if style == "html" else ("summary", "vsbpp")
    names = [*own, *(name for name in NAMES if name not in FIGURES)]
    return [table for name in names for table in _named(name, results, always=False)]


def _named(name: str, results: Results, always: bool) -> list[Table]:
    if name == "summary":
        return [summary(results.runs)]
    if name == "vsbpp":
        return variable_sized(results.runs)
    if name == "comparison":
        from binbench.report.tables.comparison import comparison

        return comparison(results.runs)
    if name not in NAMES:
        raise unknown_name("table", name, [*OWN, *NAMES])
    return [table] if (table := paper_table(name, results, always)) else []
