"""Which loads a capacity search tries, and when it has tried enough."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from .load_fits import Estimate, fit_collapses, fit_scores
from .target import Outcome

# Runs the given numbers of devices, each with a seed of its own.
RunLoads = Callable[[Sequence[int]], list[Outcome]]
FEWEST_RUNS = 12


def bracket(run: RunLoads, start: int, most: int, passing: float,
            step: float = 2) -> tuple[int, int | None]:
    """A load that meets the target or 0, and a somewhat greater one that misses it or None.

    The first loads after `start` are a factor of `step` apart, and later ones a factor of 2.
    """
    met, missed = 0, None
    loads = [min(start, most)]
    while loads:
        for outcome in sorted(run(loads), key=lambda outcome: outcome.devices):
            if outcome.score > passing:
                missed = outcome.devices
                break
            met = outcome.devices
        if missed is None:
            loads = [min(math.ceil(met * step ** power), most) for power in (1, 2)]
        elif met == 0:
            loads = [max(math.floor(missed / step ** power), 1) for power in (1, 3)]
        else:
            loads = [round(met * (missed / met) ** (third / 3)) for third in (1, 2)
                     if missed > 1.35 * met]
        step = 2
        loads = sorted({load for load in loads if met < load < (missed or math.inf)})
    return met, missed


@dataclass
class Search:
    """Adds runs around the capacity until its interval is narrow enough."""
    passing: float
    precision: float  # The margin that is enough, as a share of the capacity
    horizon_s: float  # A load is carried if it takes this long to collapse the cell, on average
    window_s: float  # What one run measures
    most: int
    guess: float
    outcomes: list[Outcome] = field(default_factory=list)
    by_scores: Estimate | None = None
    by_collapses: Estimate | None = None

    def estimate(self) -> Estimate | None:
        """None until runs have both met and missed the target."""
        if self.by_scores and self.by_collapses:
            return Estimate(*(min(pair) for pair in zip(self.by_scores, self.by_collapses)))
        return self.by_scores

    def bounds(self, others: list[Outcome]) -> Estimate:
        """What is known where all runs met the target or all missed it, with other runs' help."""
        own = [outcome.devices for outcome in self.outcomes]
        low: float
        high: float
        if self.outcomes[0].score <= self.passing:
            low = max(own)
            high = min((each.devices for each in others
                        if each.devices > low and each.score > self.passing), default=math.inf)
        else:
            high = min(own)
            low = max((each.devices for each in others
                       if each.devices < high and each.score <= self.passing), default=0)
        return Estimate(low, low, high)

    def within_runs(self, found: Estimate) -> float:
        """The estimate from too few runs, kept from contradicting them or going beyond them."""
        if self.by_collapses or not self.by_scores:
            return found.load
        missed = min(each.devices for each in self.outcomes if each.score > self.passing)
        met = max((each.devices for each in self.outcomes if each.devices < missed), default=0)
        return min(max(found.load, met), max(each.devices for each in self.outcomes))

    def is_precise(self) -> bool:
        found = self.estimate()
        return (found is not None and len(self.outcomes) >= FEWEST_RUNS
                and (found.margin() <= self.precision or found.high - found.low <= 1.5))

    def is_at_limit(self) -> bool:
        """Whether all runs met the target at the most devices, or all missed it with one."""
        return (self.by_scores is None
                and sum(outcome.devices == (self.most if outcome.score <= self.passing else 1)
                        for outcome in self.outcomes) >= 3)

    def that_held(self) -> list[Outcome]:
        """A run that failed within its warm-up says nothing about how long a cell holds."""
        return [outcome for outcome in self.outcomes if outcome.held_s > self.window_s / 100]

    def collapse_load(self, mean_s: float) -> Estimate:
        held = self.that_held()
        return fit_collapses([outcome.devices for outcome in held],
                             [outcome.held_s for outcome in held],
                             [outcome.score == 1 for outcome in held], mean_s)

    def next_loads(self, count: int) -> list[int]:
        if self.by_collapses and self.by_scores and self.by_collapses.load < self.by_scores.load:
            # The rate of collapses is best learnt from loads at which it differs, and can be seen.
            low, high = (self.collapse_load(self.window_s * times).load for times in (4, 1 / 4))
            high = min(max(high, 1.04 * low), 1.4 * low)
            loads = [high if (len(self.outcomes) + i) % 4 == 1 else low for i in range(count)]
        else:
            # A run with the worst score tells little, so the loads stay below those.
            too_far = [math.log(outcome.devices / self.guess) for outcome in self.outcomes
                       if outcome.score == 1 and outcome.devices > self.guess]
            spread = 0.12
            if self.by_scores:
                spread = max(min(self.by_scores.margin(), *too_far, 0.6) / 2, 0.03)
            steps = [-1, 1, -0.4, 0.4]
            loads = [self.guess * math.exp(spread * steps[(len(self.outcomes) + i) % 4])
                     for i in range(count)]
        # With few devices, rounding must not leave all runs at one load.
        return [min(max((math.floor if load < self.guess else math.ceil)(load), 1), self.most)
                for load in loads]

    def add(self, outcomes: list[Outcome]) -> None:
        self.outcomes += outcomes
        met = [outcome.devices for outcome in self.outcomes if outcome.score <= self.passing]
        missed = [outcome.devices for outcome in self.outcomes if outcome.score > self.passing]
        if not met or not missed:
            self.guess = 1.25 * max(met) if met else min(missed) / 1.25
            return
        # The model holds only near the capacity, so runs far from it are left out.
        reach = max(0.4, 2 * self.by_scores.margin()) if self.by_scores else math.inf
        near = [outcome for outcome in self.outcomes
                if abs(math.log(outcome.devices / self.guess)) <= reach]
        near = near if len(near) >= FEWEST_RUNS else self.outcomes
        self.by_scores = fit_scores([outcome.devices for outcome in near],
                                    [outcome.score for outcome in near], self.passing)
        loads = met + missed
        self.guess = min(max(self.by_scores.load, min(loads) / 1.3), max(loads) * 1.3)
        collapses = sum(outcome.has_collapsed for outcome in self.outcomes)
        failures = sum(outcome.score == 1 for outcome in self.that_held())
        can_collapse = failures >= 2 and 4 * collapses >= failures
        self.by_collapses = (self.collapse_load(self.horizon_s)
                             if can_collapse and self.horizon_s > self.window_s else None)
