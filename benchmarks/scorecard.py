"""The rule by which a published claim counts as reproduced. docs/reproduction.md states it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from binbench.report.papers.beside import READING
from binbench.report.tables.table import PAPER

POINTS, SHARE, LEAST = 0.05, 0.25, 0.05


class Pair(NamedTuple):
    ours: float
    paper: float

    def __str__(self) -> str:
        return " / ".join(f"{x:.0f}" if abs(x) >= 100 else f"{x:.3g}" for x in self)


class Cells:
    """A table's figures, by the defaults or, where it has a row for one, by the reading."""

    def __init__(self, frame: pd.DataFrame, by_reading: bool) -> None:
        self._frame, self._by_reading = frame, by_reading

    def __call__(self, row: str, column: str) -> Pair:
        return Pair(self.ours(row, column), float(self._line(row)[column + PAPER]))

    def ours(self, row: str, column: str) -> float:
        return float(self._line(row)[column])

    def _line(self, row: str) -> pd.Series:
        """`row` is the row's names, joined by commas."""
        first, *more = row.split(",")
        frame = self._frame
        for position, name in enumerate(more, 1):
            frame = frame[frame.iloc[:, position] == name]
        names = [first, first + READING] if self._by_reading else [first]
        return frame[frame.iloc[:, 0].isin(names)].iloc[-1]


Figures = Callable[[Cells], Sequence[Pair]]


@dataclass(frozen=True)
class Claim:
    table: str
    text: str
    figures: Figures
    out_of: int | None = None
    """The most that a count of optima or a rate can be."""
    trials: int | None = None
    """The random runs or regenerated instances behind each rate."""
    exact: bool = False
    """It says "all" or "never"."""

    def allowance(self, pair: Pair) -> float:
        if self.exact:
            return 1e-9
        if not self.out_of:
            return max(SHARE * abs(pair.paper), LEAST)
        rate = (pair.ours + pair.paper) / (2 * self.out_of)
        error = math.sqrt(2 * rate * (1 - rate) / self.trials) if self.trials else 0
        return self.out_of * max(POINTS, 2 * error)

    def excess(self, pair: Pair) -> float:
        """At most 1 where the two figures are near."""
        return abs(pair.ours - pair.paper) / self.allowance(pair)

    def farthest(self, frame: pd.DataFrame, by_reading: bool) -> Pair | None:
        """None if a figure is missing."""
        pairs = self.figures(Cells(frame, by_reading))
        return None if any(math.isnan(p.ours) for p in pairs) else max(pairs, key=self.excess)


def verdict(claim: Claim, frame: pd.DataFrame) -> tuple[str, str]:
    """With the figures that are farthest apart."""
    default, reading = claim.farthest(frame, False), claim.farthest(frame, True)
    if default is None:
        return "not run", ""
    shown = str(default)
    if claim.excess(default) <= 1:
        return "reproduced", shown
    if reading is None or reading == default:
        return "not reproduced", shown
    shown += f", and {reading} by the reading"
    return "under a reading" if claim.excess(reading) <= 1 else "not reproduced", shown
