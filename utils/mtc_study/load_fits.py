"""The load at which a target is just met, with its 95% interval, from runs at loads around it.

Both models are fitted by profile likelihood on a grid, over the logarithm of the load.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit, logit
from scipy.stats import chi2, t as student

CONFIDENCE = 0.95
# How far beyond the loads that were run an interval can reach, as a logarithm.
REACH = 1.0


class Estimate(NamedTuple):
    low: float
    load: float
    high: float

    def margin(self) -> float:
        """The longer side of the interval, as a share of the load."""
        return max(self.load - self.low, self.high - self.load) / self.load


def candidates(x: Any) -> Any:
    """Finely spaced among the loads that were run, and coarsely beyond them."""
    beyond = np.geomspace(0.004, REACH, 60)
    return np.concatenate([x.min() - beyond[::-1], np.linspace(x.min(), x.max(), 160),
                           x.max() + beyond])


def interval(roots: Any, profile: Any, drop: float) -> Estimate:
    """The candidates whose log-likelihood is within `drop` of the best, and the next ones."""
    inside = np.flatnonzero(profile >= profile.max() - drop)
    best = np.flatnonzero(profile >= profile.max() - drop / 100)
    return Estimate(*np.exp([roots[max(inside[0] - 1, 0)], roots[best[[0, -1]]].mean(),
                             roots[min(inside[-1] + 1, len(roots) - 1)]]).tolist())


def fit_scores(loads: Sequence[float], scores: Sequence[float], passing: float) -> Estimate:
    """The load at which the mean score is `passing`. Scores lie between 0 and 1.

    The mean is taken to be a logistic curve above a floor, since some packets are late at any load.
    The scores scatter round it as in a quasi-binomial regression.
    """
    x, y = np.log(loads), np.array(scores)
    roots = candidates(x)
    slopes = np.geomspace(0.2, 300, 24)[:, None, None]
    floors = passing * np.array([0, 0.3, 0.6, 0.85])[:, None]
    at_root = logit((passing - floors) / (1 - floors))
    means = floors + (1 - floors) * expit(at_root + slopes * (x - roots[:, None, None, None]))
    means = np.clip(means, 1e-9, 1 - 1e-9).reshape(len(roots), -1, len(x))
    likelihood = np.log(means) @ y + np.log1p(-means) @ (1 - y)
    fitted = means[np.unravel_index(likelihood.argmax(), likelihood.shape)]

    # A few runs may agree by chance, so the scatter starts from the most that scores can have.
    freedom = max(len(x) - 3, 1)
    prior = 0.04
    scatter = ((prior + ((y - fitted) ** 2).sum() * len(x) / freedom)
               / (prior + (fitted * (1 - fitted)).sum()))
    quantile = student.ppf((1 + CONFIDENCE) / 2, freedom)
    low, load, high = interval(roots, likelihood.max(axis=1), scatter * quantile ** 2 / 2)

    # The score may also jump, anywhere between the nearest runs that met and missed the target.
    met = max((each for each, score in zip(loads, y) if score <= passing and each <= load),
              default=low)
    missed = min((each for each, score in zip(loads, y) if score > passing and each >= load),
                 default=high)
    return Estimate(min(low, met), load, max(high, missed))


def fit_collapses(loads: Sequence[float], held_s: Sequence[float], ended: Sequence[bool],
                  mean_s: float) -> Estimate:
    """The load at which the mean time to a collapse is `mean_s`.

    Each run held for some time, and then `ended` in a collapse or was over. The time to a collapse
    is taken to be exponential, with a rate that is a power of the load.
    """
    x = np.log(loads)
    roots = candidates(x)
    slopes = np.geomspace(2, 400, 120)[:, None]
    log_rates = np.minimum(slopes * (x - roots[:, None, None]) - math.log(mean_s), 50)
    likelihood = (np.array(ended) * log_rates - np.array(held_s) * np.exp(log_rates)).sum(axis=2)
    return interval(roots, likelihood.max(axis=1), chi2.ppf(CONFIDENCE, 1) / 2)
