"""Parameters and population. Items are numbered by descending weight."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from binbench.kernels.remaining import Remaining, new_remaining
from binbench.kernels.rng import Rng, new_rng
from binbench.kernels.vectors import sort_space
from binbench.model.arrays import Floats, Ints, zeros
from binbench.solvers.params import param

EVALUATIONS, SEGMENTS, CONTROL = range(3)
CONTROL_BITS = 4


@dataclass(frozen=True)
class ExonGaParams:
    population: int = param(150, "individuals", 2, 10**5)
    crossover: float = param(0.8, "the probability of crossover", 0, 1)
    penalty: float = param(10.0, "the cost of a unit of overfill, against a unit of slack", 0, 1e4)
    least_noise: float = param(5.0, "percent of the capacity, to which the control adds", 0, 100)
    mutation_per: Literal["segment", "individual"] = param(
        "individual", "where the rate 1/m applies"
    )
    evaluations: int = param(50_000, "the most evaluations", 1)
    repair: bool = param(False, "move items out of overfilled bins at the end")


class Settings(NamedTuple):
    population: int
    crossover: float
    penalty: float
    least_noise: float
    per_segment: bool


class Pool(NamedTuple):
    """One row per individual, and a last row for the best so far."""

    items: Ints
    """Segment after segment."""
    starts: Ints
    cost: Floats
    """Of each segment."""
    segments: Ints
    control: Ints
    overfilled: Ints
    fitness: Floats


class Ga(NamedTuple):
    settings: Settings
    capacity: int
    pool: Pool
    rng: Rng
    state: Ints
    """The evaluations, and the child's segments and control."""
    segment_of: Ints
    """The child."""
    missing: Remaining
    load: Ints
    order: Ints
    key: Ints
    scratch: Ints


def new_ga(weights: Ints, capacity: int, params: ExonGaParams, seed: int) -> Ga:
    rows, count = params.population + 1, len(weights)
    settings = Settings(
        population=params.population,
        crossover=float(params.crossover),
        penalty=float(params.penalty),
        least_noise=float(params.least_noise),
        per_segment=params.mutation_per == "segment",
    )
    pool = Pool(
        items=zeros(rows, count),
        starts=zeros(rows, count + 1),
        cost=np.zeros((rows, count)),
        segments=zeros(rows),
        control=zeros(rows),
        overfilled=zeros(rows),
        fitness=np.full(rows, np.inf),
    )
    return Ga(
        settings=settings,
        capacity=capacity,
        pool=pool,
        rng=new_rng(seed),
        state=zeros(CONTROL + 1),
        segment_of=zeros(count),
        missing=new_remaining(weights),
        load=zeros(2 * count),
        order=zeros(2 * count),
        key=zeros(2 * count),
        scratch=zeros(sort_space(2 * count)),
    )
