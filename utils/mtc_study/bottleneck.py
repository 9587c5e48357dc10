"""Finds by experiment which resource limits the capacity, and in which cell and CE level."""

import math
import shlex
from collections import Counter
from statistics import fmean
from typing import NamedTuple

from .resources import Resources
from .target import Group, Outcome
from .traffic import Timing
from .trials import Change, Record, Trial, Trials

SEEDS = 2  # For each experiment. All have the same ones, and so the same devices and packets.
STEP = 1.2  # From one load to the next
UNCONFIRMED = "No experiment confirms this bottleneck: it is read from the cell's counters."


class Bottleneck(NamedTuple):
    resource: str
    group: Group | None
    run: int  # One that shows it
    evidence: list[str]


def weakest_group(outcomes: list[Outcome]) -> Group | None:
    """The cell and CE level with the most late packets. Coverage counts only if load does not."""
    late: Counter[Group] = sum((Counter(outcome.late_by_group) for outcome in outcomes), Counter())
    covered = [group for group in late if group.ce_level is not None] or list(late)
    return max(covered, key=late.__getitem__) if covered else None


def late_share(outcomes: list[Outcome]) -> float:
    return fmean(outcome.late / max(outcome.offered, 1) for outcome in outcomes)


def mean_score(outcomes: list[Outcome]) -> float:
    return fmean(outcome.score for outcome in outcomes)


def describe(outcomes: list[Outcome]) -> str:
    if any(outcome.has_collapsed for outcome in outcomes):
        return "the cell collapses"
    if any(outcome.is_growing for outcome in outcomes):
        return "the queues keep growing"
    if starved := max(outcome.starved for outcome in outcomes):
        return f"the normal UEs get too little of the {starved}"
    return f"{100 * late_share(outcomes):.1f}% of the packets are late"


class Experiments:
    def __init__(self, trials: Trials, timing: Timing | None) -> None:
        self.trials, self.timing = trials, timing
        self.seeds = [trials.new_seed() for _ in range(SEEDS)]
        self.passing = trials.target.passing_score

    def run(self, devices: int, changes: list[Change | None]) -> list[Record]:
        return self.trials.run("experiment" if any(changes) else "estimate",
                               [Trial(devices, seed, self.timing, change)
                                for change in changes for seed in self.seeds])

    def overload(self, threshold: float) -> list[Outcome]:
        """Runs at the first load above the capacity at which the target is clearly missed."""
        most = self.trials.most_devices()
        for steps in range(1, 7):
            devices = min(math.ceil(threshold * STEP ** steps), most)
            outcomes = [record.outcome for record in self.run(devices, [None])]
            if mean_score(outcomes) >= min(1.7 * self.passing, 0.9) or devices == most:
                break
        return outcomes

    def prepared(self, change: Change) -> Change:
        """With flags that keep the profile, and that take the place of columns of the sites."""
        given = self.trials.given
        flags = change.flags | {"profile": self.trials.parameters["profile"]}
        if given.get("sites"):
            kept = [column for column in given.get("siteColumns", "").split(",")
                    if column and column.partition("=")[0].partition("_")[0] not in change.flags]
            flags["siteColumns"] = ",".join(kept + [f"{name}=" for name in change.flags])
        return Change(change.resource, flags)

    def try_each(self, devices: int,
                 changes: list[Change]) -> dict[str, tuple[Change, list[Outcome]]]:
        """Tries each resource, by the first of its changes that the simulator accepts."""
        results: dict[str, tuple[Change, list[Outcome]]] = {}
        while changes := [change for change in changes if change.resource not in results]:
            first = {change.resource: change for change in reversed(changes)}
            for record in self.run(devices, [self.prepared(c) for c in reversed(first.values())]):
                resource = record.trial.change.resource if record.trial.change else ""
                results.setdefault(resource, (first[resource], []))[1].append(record.outcome)
            changes = [change for change in changes if change not in first.values()]
        return results

    def compare(self, base: list[Outcome], changes: list[Change]) -> tuple[str | None, list[str]]:
        """The resource that helps most, if any helps, and a sentence on each."""
        devices = base[0].devices
        said: dict[str, str] = {}
        best = None
        # The load rises for as long as several changes meet the target.
        for _ in range(3):
            results = self.try_each(devices, changes)
            for resource, (change, outcomes) in results.items():
                flags = shlex.join(f"--{name}={value}" for name, value in change.flags.items())
                verdict = (f"{devices:,} devices meet the target"
                           if mean_score(outcomes) <= self.passing
                           else f"{describe(outcomes)} at {devices:,}")
                said[resource] = (f"{said[resource]}, and {verdict}" if resource in said
                                  else f"With more {resource} ({flags}), {verdict}")
            ranks = {resource: (mean_score(outcomes), late_share(outcomes))
                     for resource, (_, outcomes) in results.items()}
            leader = min(ranks, key=ranks.__getitem__, default=None)
            if leader and (best or ranks[leader][0] < 0.75 * mean_score(base)):
                best = leader
            changes = [results[resource][0] for resource in results
                       if ranks[resource][0] <= self.passing]
            devices = math.ceil(devices * STEP)
            if len(changes) < 2 or devices > self.trials.most_devices():
                break
        return best, [said[resource] + "." for resource in sorted(said, key=lambda r: r != best)]


def without_experiment(trials: Trials, base: list[Outcome], said: list[str]) -> Bottleneck:
    """The bottleneck of runs that miss the target, as far as they show it by themselves."""
    worst = max(base, key=lambda outcome: outcome.score)
    evidence = [f"With {worst.devices:,} devices, {describe(base)}.", *said]
    if worst.starved:
        return Bottleneck(f"the {worst.starved} left to normal UEs", None, worst.run, evidence)
    group = weakest_group(base)
    resource = Resources(trials.db, worst.run, group or Group(0, None)).most_short()
    return Bottleneck(resource, group, worst.run, [*evidence, UNCONFIRMED])


def read_bottleneck(trials: Trials, threshold: float) -> Bottleneck:
    """From the run that missed the target nearest to `threshold`, without any further run."""
    missed = [outcome for _, _, outcome in trials.records
              if outcome.score > trials.target.passing_score]
    return without_experiment(trials, [min(missed, key=lambda outcome: abs(
        outcome.devices - STEP * threshold))], [])


def find_bottleneck(trials: Trials, timing: Timing | None, threshold: float) -> Bottleneck:
    """`threshold` is the load at which runs begin to miss the target."""
    experiments = Experiments(trials, timing)
    base = experiments.overload(threshold)
    found = without_experiment(trials, base, [])
    if trials.is_own_program or not found.group:
        return found
    resources = Resources(trials.db, found.run, found.group)
    said: list[str] = []
    for changes in [resources.doubled(), resources.wider()]:
        best, sentences = experiments.compare(base, list(changes))
        said = sentences + said
        if best:
            return found._replace(resource=best, evidence=[found.evidence[0], *said])
    return without_experiment(trials, base, said)
