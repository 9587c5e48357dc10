"""The runs of a capacity search: their flags, and what became of them."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import NamedTuple

from . import StudyError
from .database import Point
from .runner import Job, Runner
from .target import Outcome, Target, judge
from .traffic import MOST_UES, Timing, Traffic, seconds

NO_PHONE_TRAFFIC = {"normalUlRate": "0", "normalDlRate": "0"}


class Change(NamedTuple):
    """An experiment: the resource of which it gives more, and the flags that do so."""
    resource: str
    flags: Point


class Trial(NamedTuple):
    devices: int
    seed: int
    timing: Timing | None  # None leaves the times to the scenario
    change: Change | None = None


class Record(NamedTuple):
    stage: str
    trial: Trial
    outcome: Outcome


class Trials:
    def __init__(self, runner: Runner, options: Namespace) -> None:
        self.runner = runner
        self.db = runner.database
        self.target = Target(options.delivered, options.within, options.normal_kbps)
        self.given = dict(flag[2:].partition("=")[::2] for flag in runner.flags)
        self.is_own_program = bool(options.program)
        self.is_listed = not self.is_own_program and any(
            self.given.get(flag) for flag in ["devices", "packets"])
        chosen = ["ceUes", "devices"] if self.is_own_program else ["ceUes", "scaledUes", "maxLate",
                                                                   "deadline"]
        for flag in self.given.keys() & chosen:
            raise StudyError("capacity chooses the devices and when a run ends: leave out "
                             f"--{flag}, and use --start for a first guess")
        self.traffic: Traffic | None = None  # None if the scenario has a course of its own
        self.parameters: dict[str, str] = {}
        self.fixed: Point = {}  # Flags of every run
        self.given_times: dict[str, float] = {}  # The user's warmup and duration, in seconds
        self.idle_late_share = 0.0
        self.records: list[Record] = []
        self.seeds = 0

    @property
    def listed(self) -> int | None:
        return int(self.parameters["ceUes"]) if self.is_listed else None

    def most_devices(self) -> int:
        phones = self.given.get("normalUes", "10")
        most = MOST_UES - (int(phones) if phones.isdigit() else 0)
        return self.traffic.most_devices(most) if self.traffic else most

    def simulated(self, devices: int) -> int:
        return self.traffic.simulated(devices, self.listed or 0) if self.traffic else devices

    def population(self, simulated: int, period_factor: float = 1) -> Point:
        point = {"scaledUes" if self.is_listed else "ceUes": str(simulated), **self.fixed}
        if period_factor != 1:
            period_factor *= float(self.parameters.get("periodFactor", 1))
            point["periodFactor"] = f"{min(max(period_factor, 1e-4), 1e6):.6g}"
        return point

    def times(self, timing: Timing, packets: float) -> Point:
        return {"warmup": f"{timing.warmup_s:g}s", "duration": f"{timing.duration_s:.10g}s",
                "deadline": f"{self.target.within_s:g}s",
                "maxLate": str(max(round(1.2 * self.target.ceiling * packets), 50))}

    def job(self, trial: Trial) -> Job:
        simulated = self.simulated(trial.devices)
        point = self.population(simulated, simulated / trial.devices)
        if trial.timing and self.traffic:
            point |= self.times(trial.timing,
                                trial.devices * self.traffic.rate * trial.timing.window_s)
        return Job(point | (trial.change.flags if trial.change else {}), trial.seed)

    def run_jobs(self, jobs: list[Job], may_fail: bool = False) -> list[int | None]:
        """The run_id of each. It is None for one that fails, if they may."""
        failures = [(job, reason) for job, reason in self.runner.run(self.runner.missing(jobs))
                    if reason]
        if failures and not may_fail:
            # If the first runs fail, the cause is in the user's flags and not in those of the run.
            job, reason = failures[0]
            raise StudyError(f"{' '.join(job.flags())}: {reason}" if self.records else reason)
        return [self.runner.run_of(job) for job in jobs]

    def run_one(self, point: Point) -> int:
        return self.run_jobs([Job(point, 1)])[0] or 0

    def run(self, stage: str, trials: Sequence[Trial]) -> list[Record]:
        """An experiment is left out if the simulator refuses its settings."""
        are_changed = any(trial.change for trial in trials)
        self.runner.prints_warnings = not are_changed  # They would be about flags of ours.
        runs = self.run_jobs([self.job(trial) for trial in trials], may_fail=are_changed)
        records = []
        for trial, run in zip(trials, runs):
            if run is not None:
                until_s = trial.timing.duration_s - trial.timing.tail_s if trial.timing else None
                outcome = judge(self.db, run, trial.devices, self.target, until_s)
                records.append(Record(stage, trial, outcome))
                self.tell(records[-1])
        self.records += records
        return records

    def new_seed(self) -> int:
        self.seeds += 1
        return self.seeds

    def tell(self, record: Record) -> None:
        _, trial, outcome = record
        more = f" and more {trial.change.resource}" if trial.change else ""
        share = (f"{100 - 100 * outcome.late / outcome.offered:.2f}% in time" if outcome.offered
                 else "no packet")
        verdict = (f"collapsed after {outcome.held_s:.0f} s" if outcome.has_collapsed else
                   "queues still growing" if outcome.is_growing else
                   "met" if outcome.score <= self.target.passing_score else "missed")
        print(f"RngRun {trial.seed}, {record.stage}: {trial.devices} devices{more}, {share}, "
              f"{verdict}", file=sys.stderr)

    def survey(self) -> None:
        """Learns the scenario's settings and the rate of its traffic from runs with few packets."""
        if self.is_own_program:
            return
        if "drain" not in self.given:
            self.fixed["drain"] = f"{self.target.within_s:g}s"
        is_burst = self.given.get("traffic", "").lower() == "burst"
        if is_burst or any(self.given.get(flag) for flag in ["packets", "outage"]):
            self.parameters = self.db.parameters(
                self.run_one(self.population(1) | NO_PHONE_TRAFFIC))
            if is_burst and "duration" not in self.given:
                period_s = max(seconds(self.parameters[name]) for name in ["ulPeriod", "dlPeriod"])
                self.fixed["duration"] = f"{max(period_s, 0.001):g}s"
            return
        for exponent in range(-1, 8):
            run = self.run_one(self.population(500) | NO_PHONE_TRAFFIC
                               | {"warmup": "0", "duration": f"{10 ** exponent}s", "drain": "0"})
            if self.db.value("SELECT count(*) FROM packets WHERE run_id = ?", run) >= 100:
                break
        else:
            raise StudyError("the CE UEs have no traffic: use --ulPeriod or --dlPeriod")
        self.parameters = self.db.parameters(run)
        has_phones = int(self.parameters["normalUes"]) > 0 and any(
            self.given.get(flag) != "0" for flag in NO_PHONE_TRAFFIC)
        self.traffic = Traffic.of_run(self.db, run, self.target, has_phones)
        if flags := {name: self.given[name] for name in ["warmup", "duration"]
                     if name in self.given}:
            self.given_times = self.read_times(flags)

    def run_idle(self) -> Outcome | None:
        """Runs many devices that send so rarely that their packets hardly meet.

        Returns the outcome if they miss the target even so.
        """
        traffic = self.traffic
        if not traffic or not traffic.can_change_period():
            return None
        packets = round(traffic.packets_for(20))
        # Devices that stay connected take resources even while they are quiet.
        devices = min(packets, 100 * traffic.cells) if traffic.stays_connected else packets
        if self.listed and self.listed < devices:
            devices -= devices % self.listed
        rate = traffic.cells / (20 * max(traffic.scale_s, 10))
        factor = min(max(devices * traffic.rate / rate, 1), 1e5)
        duration_s = min(packets * factor / (devices * traffic.rate), 3e8)
        run = self.run_one(self.population(devices, factor) | NO_PHONE_TRAFFIC
                           | {"warmup": "0", "duration": f"{duration_s:.0f}s"})
        if self.db.value("SELECT 1 FROM mobility WHERE run_id = ? LIMIT 1", run):
            return None  # Devices with waypoints spend so long a run at their last one.
        outcome = judge(self.db, run, devices, self.target._replace(normal_kbps=[0, 0]), None)
        traffic.delay_s = outcome.delay_p95_s
        self.idle_late_share = outcome.late / max(outcome.offered, 1)
        slow = int((outcome.late - outcome.uncovered) * traffic.share_from_idle())
        return outcome if outcome.exceeds(outcome.uncovered + slow, self.target) else None

    def read_times(self, given: Point) -> dict[str, float]:
        """Lets the simulator read flags of time, as they can be written in many ways."""
        read = self.db.parameters(self.run_one(self.population(1, 1e6) | NO_PHONE_TRAFFIC
                                               | {"duration": "1d"} | given))
        return {name: seconds(read[name]) for name in given}
