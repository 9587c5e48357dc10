"""The most CE UEs that meet a target: the steps of the search, from a survey to its answer."""

import math
import statistics
import time
from argparse import Namespace
from collections.abc import Sequence

from . import StudyError
from .answer import COVERAGE, DELAY, NO_LIMIT, Answer, check_tables
from .bottleneck import Bottleneck, find_bottleneck, read_bottleneck
from .resources import Resources
from .runner import Runner
from .search import Search, bracket
from .target import Group, Outcome
from .traffic import Timing
from .trials import Trial, Trials

# Without --start, the first load is this many packets a second in each cell.
FIRST_RATE = 4


class OutOfCoverage(Exception):
    """A run has shown that no number of devices meets the target."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome


def coverage_answer(trials: Trials, outcome: Outcome, is_idle: bool) -> Answer:
    late = outcome.late_by_group or {}
    slow = 100 * (outcome.late - outcome.uncovered) / outcome.offered
    evidence = [f"{100 * outcome.uncovered / outcome.offered:.1f}% of the packets are of devices "
                "out of coverage."]
    if is_idle and slow:
        evidence.append(f"Another {slow:.1f}% are late or lost even in an idle network.")
    if not is_idle:
        late = {group: count for group, count in late.items() if group.ce_level is None} or late
    group = max(late, key=late.__getitem__, default=None)
    is_well_covered = group is not None and group.ce_level == 0
    evidence.append("Fewer devices would not help. " + (
        "Use a longer --within." if is_well_covered else
        "Give them less loss, or use a lower --delivered"
        + (" or a longer --within." if is_idle and slow else ".")))
    if is_idle and slow and trials.traffic and trials.traffic.has_downlink:
        evidence.append("A downlink packet also waits until its device wakes, which Sleep, "
                        "PagingCycle and DrxCycle decide.")
    return Answer(trials, 0, 0, 0,
                  Bottleneck(DELAY if is_well_covered else COVERAGE, group, outcome.run, evidence))


def nothing_carried(trials: Trials, outcome: Outcome) -> Answer:
    """The answer where a single device misses the target."""
    if outcome.starved:
        resource = f"the {outcome.starved} left to normal UEs"
        return Answer(trials, 0, 0, 0, Bottleneck(resource, None, outcome.run, []))
    return coverage_answer(trials, outcome, is_idle=True)


def no_limit_found(trials: Trials, outcome: Outcome, is_precise: bool) -> Answer:
    return Answer(trials, outcome.devices, outcome.devices, None,
                  Bottleneck(NO_LIMIT, None, outcome.run, []), is_precise)


class Capacity:
    def __init__(self, runner: Runner, options: Namespace) -> None:
        self.options = options
        self.trials = Trials(runner, options)
        self.target = self.trials.target
        self.started = time.monotonic()

    def run(self, stage: str, loads: Sequence[int], timing: Timing | None) -> list[Outcome]:
        traffic = self.trials.traffic
        records = self.trials.run(stage, [
            Trial(load, self.trials.new_seed(), timing or self.pilot_timing(load))
            for load in loads])
        for _, _, outcome in records:
            if outcome.exceeds(outcome.uncovered, self.target):
                raise OutOfCoverage(outcome)
        if not traffic and not any(record.outcome.offered for record in self.trials.records):
            raise StudyError("no CE UE offers a packet: use a longer --duration or a larger "
                             "--start")
        return [record.outcome for record in records]

    def first_load(self) -> int:
        traffic = self.trials.traffic
        guess = (FIRST_RATE * traffic.cells / traffic.rate if traffic
                 else self.trials.listed or 1000)
        return int(self.options.start or max(guess, 1))

    def timing(self, devices: float) -> Timing | None:
        """The times that the search would choose, as far as the user has not given them."""
        trials = self.trials
        if not trials.traffic:
            return None
        chosen = trials.traffic.timing(devices)
        given = trials.given_times
        warmup_s = given.get("warmup", min(chosen.warmup_s, given.get("duration", math.inf) / 5))
        duration_s = given.get("duration", chosen.duration_s - chosen.warmup_s + warmup_s)
        return Timing(warmup_s, duration_s, min(chosen.tail_s, (duration_s - warmup_s) / 5))

    def pilot_timing(self, devices: int) -> Timing | None:
        """That of a short run, unless the full runs are no longer."""
        full = self.timing(devices)
        short = self.trials.traffic.pilot_timing(devices) if self.trials.traffic else None
        return short if short and full and short.duration_s < full.duration_s else full

    def has_budget(self) -> bool:
        runs, limit_s = self.options.budget
        return bool(len(self.trials.records) < runs and time.monotonic() - self.started < limit_s)

    def find(self) -> Answer:
        trials = self.trials
        trials.survey()
        if idle := trials.run_idle():
            return coverage_answer(trials, idle, is_idle=True)
        most = trials.most_devices()
        # A first guess of the user's is taken to be a good one.
        met, missed = bracket(lambda loads: self.run("pilot", loads, None), self.first_load(), most,
                              self.target.passing_score, 1.15 if self.options.start else 2)
        guess = math.sqrt(max(met, 1) * (missed or met))
        timing = self.timing(guess)
        search = Search(self.target.passing_score, self.options.precision / 100,
                        self.options.horizon if timing else 0, timing.window_s if timing else 0,
                        most, guess)
        # Pilot runs that were as long as the full ones count towards the estimate.
        if alike := [outcome for _, trial, outcome in trials.records
                     if trial.timing == timing and guess / 1.5 < trial.devices < guess * 1.5]:
            search.add(alike)
        while not search.outcomes or not (search.is_precise() or search.is_at_limit()
                                          or not self.has_budget()):
            search.add(self.run("estimate", search.next_loads(self.options.runs), timing))
        return self.conclude(search, timing)

    def conclude(self, search: Search, timing: Timing | None) -> Answer:
        trials = self.trials
        found = search.estimate() or search.bounds([record.outcome for record in trials.records])
        if math.isinf(found.high):
            return no_limit_found(trials, max(search.outcomes, key=lambda each: each.devices),
                                  search.is_at_limit())
        if found.high <= 1:
            return nothing_carried(trials, max(search.outcomes, key=lambda each: each.late))
        load = found.load if search.is_precise() else search.within_runs(found)
        devices = max(math.floor(load), 1)
        threshold = search.by_scores.load if search.by_scores else found.high
        bottleneck = (find_bottleneck(trials, timing, threshold) if self.options.experiments
                      else read_bottleneck(trials, threshold))
        bottleneck.evidence.extend(self.remarks(search, timing, devices, bottleneck.group))
        return Answer(trials, devices, min(math.floor(found.low), devices),
                      max(math.ceil(found.high), devices), bottleneck, search.is_precise(), timing)

    def remarks(self, search: Search, timing: Timing | None, devices: int,
                group: Group | None) -> list[str]:
        """What else a reader of the answer should know."""
        trials = self.trials
        said = []
        if trials.idle_late_share > self.target.allowed / 2:
            said.append(f"Even in an idle network {trials.idle_late_share:.1%} of the packets are "
                        f"late or lost, of the {self.target.allowed:.1%} that may be. Better "
                        "coverage would raise the capacity and narrow its interval.")
        met = [outcome for outcome in search.outcomes if outcome.score <= search.passing]
        if met and group:
            nearest = min(met, key=lambda outcome: abs(outcome.devices - devices))
            if use := Resources(trials.db, nearest.run, group).use_of_narrowbands():
                said.append(f"With {nearest.devices:,} devices, that cell uses {use[0]:.0%} of its "
                            "narrowbands for CE UEs in the downlink, and "
                            f"{use[1]:.0%} in the uplink.")
        if search.by_scores and search.by_collapses and devices < 0.99 * search.by_scores.load:
            said.append(f"Shorter runs meet the target up to {search.by_scores.load:,.0f} devices, "
                        "but the cell then collapses after a while. At the capacity it is expected "
                        f"to hold for {search.horizon_s / 3600:.3g} h (--horizon).")
        if (simulated := trials.simulated(devices)) < devices:
            said.append(f"Each simulated device stands for about {devices / simulated:.3g} by "
                        "sending that much more often, so the battery lives of these runs do not "
                        "apply.")
        lengths = (f" of {timing.duration_s:g} s, with a warm-up of {timing.warmup_s:g} s"
                   if timing else "")
        said.append(f"The estimate rests on {len(search.outcomes)} runs{lengths}.")
        packets = statistics.median(outcome.offered for outcome in search.outcomes)
        if packets < 100 or 0 < packets * self.target.allowed < 10:
            said.append(f"A run has only about {packets:.0f} packets, which is too few for this "
                        "target. The capacity may be far too high: use a longer --duration.")
        if not self.target.allowed:
            said.append(f"No run can show 100%. At the capacity, about one run of {packets:,.0f} "
                        "packets in four has a late one.")
        if not search.is_precise():
            said.append("The budget ended before enough runs had narrowed the interval to "
                        f"{self.options.precision:g}%. The same command with a larger --budget "
                        "goes on from here.")
        return said


def capacity(runner: Runner, options: Namespace) -> int:
    check_tables(runner.database)
    search = Capacity(runner, options)
    try:
        answer = search.find()
    except OutOfCoverage as found:
        answer = coverage_answer(search.trials, found.outcome, is_idle=False)
    answer.show()
    answer.store()
    return 0
