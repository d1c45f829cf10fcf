"""The interval of a success rate."""

from math import sqrt
from statistics import NormalDist

Z = NormalDist().inv_cdf(0.975)


def wilson(rate: float, instances: int) -> tuple[float, float]:
    """Wilson's 95% interval for a mean of the instances' own rates.

    Rates between 0 and 1 vary less than hits and misses do, so with several runs it errs wide.
    """
    centre = rate + Z**2 / (2 * instances)
    reach = Z * sqrt(rate * (1 - rate) / instances + Z**2 / (4 * instances**2))
    scale = 1 + Z**2 / instances
    return max(0.0, (centre - reach) / scale), min(1.0, (centre + reach) / scale)
