"""A published table, with our figure beside each of its own."""

import csv
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from binbench.datasets.locations import shipped
from binbench.report.papers.selection import Selection
from binbench.report.tables.table import PAPER, Table

Line = Mapping[str, str]
Figures = Mapping[str, float]


@dataclass(frozen=True)
class PaperTable:
    keys: int
    """How many columns, from the first, name the row."""
    ours: Callable[[pd.DataFrame, Line], Figures | None]
    """Our figures for a published row, or None for a method that we lack."""
    notes: Sequence[str] = ()
    instances: int | None = None
    from_traces: bool = False

    def build(self, selection: Selection) -> Table:
        path = shipped("configs") / "published" / f"{selection.name}.csv"
        citation, *text = path.read_text(encoding="utf-8").splitlines()
        published = list(csv.DictReader(text))
        columns = list(published[0])[self.keys :]
        lines = []
        for line in published:
            figures = self.ours(selection.runs, line)
            cells: dict[str, object] = dict(list(line.items())[: self.keys])
            for column in columns:
                cells[column] = float((figures or {}).get(column, "nan"))
                cells[column + PAPER] = line[column] or None
            lines.append(cells | {"note": "published only" if figures is None else ""})
        frame = pd.DataFrame(lines)
        formats = {column: _format(frame[column], frame[column + PAPER]) for column in columns}
        notes = ["Each cell is ours / the paper's.", *self.notes, *selection.notes]
        if failed := int((selection.runs["status"].isin(["error", "timeout"])).sum()):
            notes.append(f"{failed} runs gave no packing, and count as misses.")
        hidden = (
            *(column + PAPER for column in columns),
            *([] if frame["note"].any() else ["note"]),
        )
        return Table(f"{selection.name}: {citation.lstrip('# ')}", frame, formats, notes, hidden)


def _format(ours: "pd.Series[float]", theirs: "pd.Series[str]") -> str:
    """As many decimals as the paper prints, and more where ours would vanish."""
    if 0 < ours.max() < 0.1:
        return ".2g"
    decimals = max((len(text.partition(".")[2]) for text in theirs.dropna()), default=0)
    return (
        f".{decimals}f"
        if decimals or (ours.dropna() % 1 == 0).all() or ours.max() > 9999
        else ".1f"
    )


def total(runs: pd.DataFrame, column: str) -> float:
    """The sum over the instances of each one's mean over its runs."""
    means = runs[column].astype(float).groupby([runs["set"], runs["instance"]]).mean()
    return float(means.sum(min_count=1))


def where(runs: pd.DataFrame, **values: object) -> pd.DataFrame:
    for column, value in values.items():
        runs = runs[runs[column] == value] if len(runs) else runs
    return runs
