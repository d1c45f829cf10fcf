"""A published table, with our figure beside each of its own, and rows or columns for guests."""

import csv
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from binbench.datasets.locations import shipped
from binbench.report.papers.figures import Figures, Line, Total, where
from binbench.report.papers.selection import Selection
from binbench.report.selection.results import Results
from binbench.report.selection.terms import terms_of
from binbench.report.tables.measures import failure_notes
from binbench.report.tables.table import PAPER, Cell, Heading, Table

Compute = Callable[[pd.DataFrame, Line], Figures]
SAMPLE = "In a sample, a count is shown as of so many instances run, and a sum as on so many."


@dataclass
class Row:
    line: Line
    """Its names, and the paper's figures if it is a published row."""
    figures: dict[str, float | Total]
    partial: set[str]
    """The columns whose runs lack some of the paper's instances."""
    note: str = ""


@dataclass(frozen=True)
class PaperTable:
    keys: int
    """How many columns, from the first, name the row."""
    ours: Compute
    """The figures of a published row, from our runs."""
    notes: Sequence[str] = ()
    methods: Mapping[str, str] | None = None
    """Where the first column names a method: our algorithms by name. Guests then get rows."""
    guest: Compute | None = None
    """The figures of a guest's columns, where `ours` does not serve."""
    prepare: Callable[[pd.DataFrame], pd.DataFrame] = lambda runs: runs
    instances: int | None = None

    def build(self, selection: Selection, results: Results) -> Table:
        path = shipped("configs") / "published" / f"{selection.name}.csv"
        citation, *text = path.read_text(encoding="utf-8").splitlines()
        published = list(csv.DictReader(text))
        names, columns = list(published[0])[: self.keys], list(published[0])[self.keys :]
        runs = self.prepare(selection.runs)
        rows = [self._row(where(runs, guest=""), line, selection) for line in published]
        headings: dict[str, Heading] = {}
        for label, own in runs[runs["guest"] != ""].groupby("guest"):
            is_partial = own["fingerprint"].nunique() < selection.instances
            if self.methods:
                rows += self._guest_rows(str(label), own, published, is_partial)
            else:
                headings |= self._add_guest_columns(str(label), own, rows, is_partial)
        frame, suffixes = _frame(rows, names, columns, list(headings))
        formats = {column: _format(frame[column], frame[column + PAPER]) for column in columns}
        formats |= {
            column: _format(frame[column], pd.Series([], dtype=object)) for column in headings
        }
        # A paper gives its own methods unequal terms by design, so limits count only with guests.
        terms = terms_of(runs, results.entrants, only_cpus=bool((runs["guest"] == "").all()))
        shown = {*names, *columns, *headings, *(["note"] if frame["note"].any() else [])}
        notes = ["Each cell is ours / the paper's.", *self.notes, *failure_notes(runs)]
        return Table(
            name=selection.name,
            title=f"{selection.name}: {citation.lstrip('# ')}",
            frame=frame,
            formats=formats,
            notes=[*notes, *([SAMPLE] if suffixes else []), *selection.notes],
            terms=terms,
            csv_only=tuple(str(column) for column in frame if column not in shown),
            headings=headings,
            suffixes=suffixes,
        )

    def _row(self, runs: pd.DataFrame, line: Line, selection: Selection) -> Row:
        if self.methods:
            if (method := next(iter(line.values()))) not in self.methods:
                return Row(line, {}, set(), "published only")
            runs = where(runs, algo=self.methods[method])
        figures = dict(self.ours(runs, line)) if len(runs) else {}
        return Row(line, figures, set(figures) if selection.lacks_instances else set())

    def _guest_rows(
        self, label: str, runs: pd.DataFrame, published: Sequence[Line], is_partial: bool
    ) -> list[Row]:
        """One for each row that the paper gives its first method."""
        method, *names = list(published[0])[: self.keys]
        rows = []
        for line in (line for line in published if line[method] == published[0][method]):
            figures = dict(self.ours(runs, line))
            own = {method: label, **{name: line[name] for name in names}}
            rows.append(Row(own, figures, set(figures) if is_partial else set()))
        return rows

    def _add_guest_columns(
        self, label: str, runs: pd.DataFrame, rows: list[Row], is_partial: bool
    ) -> dict[str, Heading]:
        headings = {}
        for row in rows:
            for name, figure in (self.guest or self.ours)(runs, row.line).items():
                headings[column := f"{label} {name}"] = Heading(label, name)
                row.figures[column] = figure
                if is_partial:
                    row.partial.add(column)
        return headings


def _frame(
    rows: list[Row], names: list[str], columns: list[str], guests: list[str]
) -> tuple[pd.DataFrame, dict[Cell, str]]:
    lines, suffixes = [], {}
    for number, row in enumerate(rows):
        cells: dict[str, object] = {name: row.line[name] for name in names}
        for column in (*columns, *guests):
            figure = row.figures.get(column, float("nan"))
            cells[column] = float(figure.value if isinstance(figure, Total) else figure)
            if column in columns:
                cells[column + PAPER] = row.line.get(column) or None
            if isinstance(figure, Total) and figure.instances and column in row.partial:
                cells[f"{column} (instances)"] = figure.instances
                suffixes[number, column] = (
                    f" {'of' if figure.is_count else 'on'} {figure.instances}"
                )
        lines.append(cells)
    return pd.DataFrame(lines).assign(note=[row.note for row in rows]), suffixes


def _format(ours: "pd.Series[float]", theirs: "pd.Series[str]") -> str:
    """As many decimals as the paper prints, and more where ours would vanish."""
    if 0 < ours.max() < 0.1:
        return ".2g"
    if decimals := max((len(text.partition(".")[2]) for text in theirs.dropna()), default=0):
        return f".{decimals}f"
    if (ours.dropna() % 1 == 0).all() or ours.max() > 9999:
        return ".0f"
    return ".2f" if theirs.empty else ".1f"
