"""The restricted linear program in HiGHS. Its numbers guide the search, and prove nothing."""

import highspy
import numpy as np

from binbench.bounds.lp import highs
from binbench.bounds.lp.patterns import Demands, Patterns, joined
from binbench.model.arrays import Floats, Ints, indices
from binbench.model.budget import UNLIMITED, Budget

INFINITY, STATUS = highspy.kHighsInf, highspy.HighsModelStatus
BREACH = 1000.0
"""The cost of a bin beyond a limit, in largest bins. It keeps the program feasible."""
OPTIONS = {
    "output_flag": False,
    "presolve": "off",
    "threads": 1,
    "simplex_strategy": 0,
    "simplex_scale_strategy": 0,
    "dual_feasibility_tolerance": 1e-9,
}


class Master:
    """A row per kind, and then one per limited number of bins. Costs are in largest bins."""

    def __init__(self, demands: Demands, patterns: Patterns) -> None:
        self.demands, kinds = demands, len(demands.size)
        self.costs = demands.types.cost / demands.types.cost[-1]
        self.limited = np.flatnonzero((demands.fewest > 0) | (demands.most < UNLIMITED))
        self._highs = highspy.Highs()
        for option, value in OPTIONS.items():
            self._highs.setOptionValue(option, value)
        most = np.where(demands.most < UNLIMITED, demands.most, INFINITY)[self.limited]
        lower = np.concatenate((demands.demand, demands.fewest[self.limited])).astype(float)
        upper = np.concatenate((np.full(kinds, INFINITY), most))
        nothing = np.zeros(0, np.int32)
        self._highs.addRows(len(lower), lower, upper, 0, nothing, nothing, np.zeros(0))
        breaches = indices(len(self.limited))
        self._add(
            np.full(len(breaches), BREACH), breaches, kinds + breaches, -np.ones(len(breaches))
        )
        self._parts = [patterns.select(slice(0))]
        singles = Patterns(np.eye(kinds, dtype=np.int32), demands.types.holding(demands.size))
        empty = Patterns(np.zeros((len(breaches), kinds), np.int32), self.limited)
        self.add(joined(singles, empty, patterns))

    @property
    def patterns(self) -> Patterns:
        self._parts = [joined(*self._parts)]
        return self._parts[0]

    def add(self, patterns: Patterns) -> None:
        matrix = patterns.counts
        if len(self.limited):
            matrix = np.hstack((matrix, patterns.type_of[:, None] >= self.limited))
        columns, rows = np.divmod(np.flatnonzero(matrix != 0), matrix.shape[1])
        starts = np.searchsorted(columns, indices(len(matrix)))
        self._add(self.costs[patterns.type_of], starts, rows, matrix[columns, rows].astype(float))
        self._parts.append(patterns)

    def _add(self, costs: Floats, starts: Ints, rows: Ints, values: Floats) -> None:
        count = len(costs)
        limits = np.zeros(count), np.full(count, INFINITY)
        matrix = len(rows), starts.astype(np.int32), rows.astype(np.int32), values
        self._highs.addCols(count, costs, *limits, *matrix)

    def solve(self, budget: Budget) -> bool:
        """False if time ran out. Numerical trouble that a fresh start does not cure is a fault."""
        for _ in range(2):
            seconds = self._highs.getRunTime() + max(budget.seconds_left, 1e-4)
            self._highs.setOptionValue("time_limit", seconds)
            status = highs.run(self._highs)
            if status in (STATUS.kOptimal, STATUS.kTimeLimit):
                return bool(status == STATUS.kOptimal)
            self._highs.clearSolver()
        name = self._highs.modelStatusToString(status)
        budget.faults.add(f"HiGHS could not solve a linear program ({name})")
        return False

    @property
    def value(self) -> float:
        """In the instance's own costs."""
        return float(self._highs.getObjectiveValue() * self.demands.types.cost[-1])

    def duals(self) -> Floats:
        return np.array(self._highs.getSolution().row_dual)

    def primal(self) -> tuple[Floats, Floats]:
        """Each pattern's use and reduced cost."""
        solution, first = self._highs.getSolution(), len(self.limited)
        return np.array(solution.col_value[first:]), np.array(solution.col_dual[first:])
