"""The points of each sweep in a file: their results, and the runs that they lack."""

import json
import math
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

from .database import SEARCH_PREFIX, Database, Point
from .estimates import mean_and_margin
from .markup import counted, filled, listed, note, shown, table
from .quantities import Setting, sort_key
from .results import BATTERY, DELIVERED, MEDIAN, P99, THROUGHPUT, TITLES, Results

# How a sentence names each measure, and its unit.
WORDS = {DELIVERED: ("the share of CE packets delivered", "%"),
         P99: ("the 99th percentile of latency", " s"), MEDIAN: ("the median latency", " s"),
         BATTERY: ("the median battery life", " years"),
         THROUGHPUT: ("the throughput of normal UEs", " Mbit/s")}


@dataclass
class SweepPoint:
    flags: Point
    runs: dict[int, Results] = field(default_factory=dict)
    missing: list[tuple[int, str, str]] = field(default_factory=list)  # RngRun, status, reason

    def estimate(self, title: str) -> tuple[float, float]:
        """The mean and its margin over the runs that have this measure, or NaN."""
        return mean_and_margin([value for run in self.runs.values()
                                if (value := run.measures[title]) is not None])

    def lacks(self) -> Counter[str]:
        return Counter(sorted(status for _, status, _ in self.missing))

    def text(self, without: str = "") -> str:
        return ", ".join(f"{name}={value}" for name, value in self.flags.items() if name != without)


@dataclass
class Sweep:
    study: str
    names: list[str]  # Of the flags that vary
    points: list[SweepPoint]

    def means(self, title: str) -> list[tuple[float, SweepPoint]]:
        return [(mean, point) for point in self.points
                if not math.isnan(mean := point.estimate(title)[0])]

    def span(self, title: str) -> str:
        words, unit = WORDS[title]
        means = self.means(title)
        (low, lowest), (high, highest) = (pick(means, key=lambda m: m[0]) for pick in (min, max))
        if shown(low) == shown(high):
            return f"{words} is {shown(low)}{unit}" + (" throughout" if len(means) > 1 else "")
        return (f"{words} ranges from {shown(low)}{unit} ({lowest.text()}) to {shown(high)}{unit} "
                f"({highest.text()})")

    def sentence(self) -> str:
        """It gives the share delivered, and another measure too if that share does not vary."""
        # A measure that only some of the points have would hide the others.
        titles = sorted(filter(self.means, WORDS), key=lambda title: -len(self.means(title)))
        titles.sort(key=lambda title: title != DELIVERED)
        varies = titles and len({shown(mean) for mean, _ in self.means(titles[0])}) > 1
        spans = [self.span(title) for title in titles[:1 if varies else 2]]
        runs = sum(len(point.runs) + len(point.missing) for point in self.points)
        scope = (f"{counted(len(self.points), 'point')} of {listed(self.names)}" if self.names else
                 counted(runs, "run"))
        lacks = sum((point.lacks() for point in self.points), Counter[str]())
        gaps = listed([f"{count:,} {status if status == 'failed' else 'did not finish'}"
                       for status, count in sorted(lacks.items())])
        return ((f"Over {scope}, {', and '.join(spans)}" if spans else
                 f"The sweep over {scope} has no results")
                + (f"; of {counted(runs, 'run')}, {gaps}." if gaps else "."))

    def row(self, point: SweepPoint) -> list[Any]:
        lacks = ", ".join(f"{count} {status}" for status, count in point.lacks().items())
        return [*(Setting(point.flags[name]) for name in self.names), len(point.runs),
                lacks or "complete",
                *(None if math.isnan(value) else value
                  for title in TITLES for value in point.estimate(title))]

    def tables(self, name: str) -> list[str]:
        titles = [*self.names, "runs", "status",
                  *(each for title in TITLES for each in (title, f"± {title}"))]
        parts = [note("Each figure is the mean over the runs of a point that have it, and ± is "
                      "half of its 95% interval. A latency is that of the slower direction."),
                 table(name, *filled(titles, [self.row(point) for point in self.points]),
                       marked={place for place, point in enumerate(self.points) if point.missing})]
        if missing := [[*(Setting(point.flags[name]) for name in self.names), *run]
                       for point in self.points for run in sorted(point.missing)]:
            parts += ["<h3>Runs without a result</h3>",
                      note("The same command runs them again."),
                      table(f"{name}-missing",
                            *filled([*self.names, "RngRun", "status", "reason"], missing))]
        return parts


def read_sweeps(db: Database, results: dict[int, Results]) -> list[Sweep]:
    """In the order of their first runs."""
    studies: dict[tuple[str, frozenset[str]], dict[frozenset[Any], SweepPoint]] = defaultdict(dict)

    def point_of(study: str, text: str) -> SweepPoint:
        flags = {name: str(value) for name, value in json.loads(text).items()}
        return studies[study, frozenset(flags)].setdefault(frozenset(flags.items()),
                                                           SweepPoint(flags))

    if results and db.has("sweep_runs"):
        for run, study, text in db.rows("SELECT run_id, study, point FROM sweep_runs "
                                        "JOIN runs USING (run_id) ORDER BY run_id"):
            point_of(study, text).runs[run] = results[run]
    if db.has("sweep_missing"):
        for study, text, rng_run, status, reason in db.rows(
                "SELECT study, point, rng_run, status, ifnull(reason, '') FROM sweep_missing"):
            point_of(study, text).missing.append((rng_run, status, reason))
    sweeps = []
    for (study, _), found in studies.items():
        points = list(found.values())
        if not study.startswith(SEARCH_PREFIX):
            names = list(points[0].flags)
            for point in points:
                point.flags = {name: point.flags[name] for name in names}
            points.sort(key=lambda point: [sort_key(value) for value in point.flags.values()])
            sweeps.append(Sweep(study, names, points))
    return sweeps
