"""A finished table, which any renderer can print."""

from dataclasses import dataclass, field

import pandas as pd

PAPER = " (paper)"
"""Ends the name of a column of published figures, which shares its cells with ours."""


@dataclass(frozen=True)
class Table:
    title: str
    frame: pd.DataFrame
    formats: dict[str, str] = field(default_factory=dict)
    """Format specifications by column. CSV keeps the full precision."""
    notes: list[str] = field(default_factory=list)
    csv_only: tuple[str, ...] = ()

    @property
    def columns(self) -> list[str]:
        return [str(column) for column in self.frame if column not in self.csv_only]

    def is_numeric(self, column: str) -> bool:
        return column in self.formats or pd.api.types.is_numeric_dtype(self.frame[column])

    def cells(self) -> list[list[str]]:
        """The text of the shown columns, row by row."""
        return [list(row) for row in zip(*map(self._column, self.columns), strict=True)]

    def _column(self, column: str) -> list[str]:
        ours = self._texts(column)
        if column + PAPER not in self.frame:
            return ours
        return [f"{a} / {b}" for a, b in zip(ours, self._texts(column + PAPER), strict=True)]

    def _texts(self, column: str) -> list[str]:
        spec = self.formats.get(column, "")
        return ["-" if pd.isna(v) else format(v, spec) for v in self.frame[column].astype(object)]
