"""Wilcoxon's signed-rank test, its effect size, and Holm's correction."""

from collections.abc import Sequence
from math import erfc, sqrt
from typing import NamedTuple

import numpy as np
import pandas as pd

from binbench.model.arrays import Floats, Ints

EXACT_UP_TO = 500
"""Instances that differ. The exact distribution costs the cube of their number."""


class SignedRanks(NamedTuple):
    p: float
    """Two-sided."""
    method: str
    effect: float
    """The rank-biserial correlation: 1 if every difference is positive, and -1 if none is."""


def wilcoxon(differences: Floats) -> SignedRanks:
    """Zeros are left out, as Wilcoxon did, and equal differences share their mean rank."""
    differences = differences[differences != 0]
    if not len(differences):
        return SignedRanks(1.0, "exact", 0.0)
    ranks = pd.Series(np.abs(differences)).rank().to_numpy()
    positive, negative = ranks[differences > 0].sum(), ranks[differences < 0].sum()
    effect, smaller = (positive - negative) / ranks.sum(), min(positive, negative)
    if len(ranks) <= EXACT_UP_TO:  # doubled, the ranks are whole
        tail = _chance_of_at_most(np.rint(2 * ranks).astype(np.int64), round(2 * smaller))
        return SignedRanks(min(1.0, 2 * tail), "exact", effect)
    z = max(0.0, ranks.sum() / 2 - smaller - 0.5) / sqrt((ranks**2).sum() / 4)
    return SignedRanks(erfc(z / sqrt(2)), "normal", effect)


def _chance_of_at_most(ranks: Ints, bound: int) -> float:
    """That the sum of the ranks, each taken or not by the toss of a coin, is at most the bound."""
    chances = np.zeros(bound + 1)
    chances[0] = 1.0
    for rank in ranks:
        chances[rank:] += chances[: max(0, bound + 1 - rank)].copy()
        chances /= 2
    return float(chances.sum())


def holm(p_values: Sequence[float]) -> list[float]:
    order = np.argsort(p_values)
    stepped = np.maximum.accumulate(np.array(p_values)[order] * np.arange(len(order), 0, -1))
    return list(stepped.clip(max=1)[np.argsort(order)].tolist())
