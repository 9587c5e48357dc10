"""Means of independent runs."""

import math
import statistics
from collections.abc import Sequence

from scipy.special import stdtrit


def mean_and_margin(values: Sequence[float]) -> tuple[float, float]:
    """The margin is half of Student's 95% interval, and NaN for a single value."""
    count = len(values)
    if count < 2:
        return values[0] if values else math.nan, math.nan
    error = statistics.stdev(values) / math.sqrt(count)
    return statistics.fmean(values), float(stdtrit(count - 1, 0.975)) * error
