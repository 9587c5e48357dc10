"""Measures what each release and each feature does to capacity, delay and battery life.

It writes the page doc/releases-compared.md and its picture.
"""

import argparse
import math
import os
import sqlite3
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from statistics import median
from typing import NamedTuple

from release_rows import COMMON, FEATURES, LOSSES, RELEASES, Row, Traffic

DOC = Path(__file__).resolve().parents[1] / "doc"
QUIET_PERIOD_S = 5242.88  # About 87 minutes, and a period of PUR
QUIET_DEVICES = 30
QUIET_PERIODS = 10
SHORTEST_PUR_PERIOD_S = 81.92
DELIVERED = 0.95
COLOURS = ["#009e73", "#0072b2", "#d55e00"]

INTRODUCTION = f"""# The releases compared

![What each release and feature does](figures/releases.png)

Each row sets a release or a [feature](releases.md) against its absence, in one cell of 50 PRBs
without phones or fading, whose devices all have the same coupling loss. "a → b" gives the figure
without it and then with it. A dash means that the devices are not served.

- *Delay* is the median and *battery* the median life, of {QUIET_DEVICES} devices with a packet
  every {QUIET_PERIOD_S:,} s for {QUIET_PERIODS} periods.
- *PRBs* is what one of those packets takes of the uplink and of the downlink, in PRBs times
  subframes. It counts data, DCIs and wake-up signals.
- *Capacity* is the highest rate at which {DELIVERED:.0%} of the packets arrive in time: within four
  times the delay without the release or feature, and at least 1 s. It is found by bisection to 4%,
  with one run of 20 such times for each step. Small differences may be chance. The capacity
  with PUR includes the first period, in which each device gets its grant by random access.

`/usr/bin/python3 utils/compare_releases.py build/mtc-sim` writes this page, in about an hour of one
core.
"""
HEADER = ["Traffic", "dB", "Capacity, 1/s", "Delay, s", "Battery, years", "Uplink PRBs",
          "Downlink PRBs"]


class Failure(Exception):
    """A run does not end well."""


class Case(NamedTuple):
    flags: str
    traffic: Traffic
    loss: int


class Quiet(NamedTuple):
    """What a light load shows. All is NaN if most packets do not arrive."""

    delay_s: float
    battery_years: float
    uplink_prbs: float
    downlink_prbs: float


class Run(NamedTuple):
    delays_s: list[float]  # Of each packet after the warm-up; infinite unless it has arrived
    battery_years: list[float]
    counters: dict[str, int]


def simulate(program: Path, case: Case, period_s: float, more: str, warmup_s: float = 0) -> Run:
    kind = "Periodic" if case.traffic.is_periodic else "Poisson"
    words = (f"{COMMON} couplingLoss={case.loss} traffic={kind} {case.traffic.flags} {case.flags} "
             f"{more} warmup={warmup_s:.3f}").format(period=f"{period_s:.2f}").split()
    # A later value of a flag replaces an earlier one.
    flags = [f"--{name}={value}" for name, value in dict(w.split("=") for w in words).items()]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "run.db")
        process = subprocess.run([str(program), *flags, f"--db={path}", "--quiet"],
                                 capture_output=True, encoding="utf-8")
        if process.returncode != 0:
            raise Failure(f"{' '.join(flags)}: {process.stderr.strip()}")
        with closing(sqlite3.connect(path)) as db:
            # Replies are left out.
            direction = "dl" if "dlPeriod={period}" in case.traffic.flags else "ul"
            delays = db.execute("SELECT iif(outcome = 'delivered', finished_s - created_s, 1e999) "
                                "FROM packets WHERE created_s >= ? AND direction = ?",
                                [warmup_s, direction])
            return Run([delay for delay, in delays],
                       [years for years, in db.execute("SELECT battery_years FROM ues") if years],
                       dict(db.execute("SELECT name, value FROM counters")))


def measure_quiet(program: Path, case: Case) -> Quiet:
    # Packets at fixed intervals give every device the same number of them.
    run = simulate(program, case, QUIET_PERIOD_S, f"traffic=Periodic ceUes={QUIET_DEVICES} "
                   f"duration={QUIET_PERIODS * QUIET_PERIOD_S:.2f} drain=1000")
    if math.isinf(median(run.delays_s)):
        return Quiet(math.nan, math.nan, math.nan, math.nan)
    used = run.counters
    downlink = used["pdsch_used"] + used["mpdcch_used"] / 4 + used.get("mwus_used", 0)
    return Quiet(median(run.delays_s), median(run.battery_years),
                 used["pusch_used"] / len(run.delays_s), downlink / len(run.delays_s))


def carries(program: Path, case: Case, rate: float, deadline_s: float) -> bool:
    """Whether the cell delivers enough of that many packets a second in time."""
    period_s = 50 * deadline_s
    warmup_s, duration_s = 4 * deadline_s, 24 * deadline_s
    if case.traffic.is_periodic:
        # Each device gets its grant in the first period.
        doublings = max(math.ceil(math.log2(5 * deadline_s / SHORTEST_PUR_PERIOD_S)), 0)
        warmup_s = period_s = SHORTEST_PUR_PERIOD_S * 2 ** doublings
        duration_s = warmup_s + 20 * deadline_s
    run = simulate(program, case, period_s, f"ceUes={math.ceil(rate * period_s)} "
                   f"duration={duration_s:.3f} drain={deadline_s:.3f}", warmup_s)
    return sum(delay <= deadline_s for delay in run.delays_s) >= DELIVERED * len(run.delays_s)


def measure_capacity(program: Path, case: Case, deadline_s: float) -> float:
    """NaN if the cell does not even carry one packet in two deadlines."""
    met, missed = 0.0, 0.5 / deadline_s
    while carries(program, case, missed, deadline_s):
        met, missed = missed, 2 * missed
    while met and missed > 1.045 * met:
        middle = math.sqrt(met * missed)
        is_met = carries(program, case, middle, deadline_s)
        met, missed = (middle, missed) if is_met else (met, middle)
    return met or math.nan


Figures = tuple[float, float, float, float, float]  # In the order of HEADER
Findings = dict[tuple[Row, int], tuple[Figures, Figures]]


def compare(program: Path, rows: list[Row], losses: list[int]) -> Findings:
    pairs = {(row, loss): (Case(row.common, row.traffic, loss),
                           Case(f"{row.common} {row.flags}", row.traffic, loss))
             for row in rows for loss in losses}
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        cases = list({case for pair in pairs.values() for case in pair})
        quiet = dict(zip(cases, pool.map(lambda case: measure_quiet(program, case), cases)))
        deadlines = {key: max(4 * quiet[without].delay_s, 1) for key, (without, _) in pairs.items()}
        searches = list({(case, deadlines[key]) for key, pair in pairs.items() for case in pair
                         if not math.isnan(quiet[case].delay_s + deadlines[key])})
        capacity = dict(zip(searches, pool.map(lambda search: measure_capacity(program, *search),
                                               searches)))

    def figures(case: Case, deadline_s: float) -> Figures:
        return (capacity.get((case, deadline_s), math.nan), *quiet[case])

    return {key: (figures(without, deadlines[key]), figures(own, deadlines[key]))
            for key, (without, own) in pairs.items()}


def rounded(value: float) -> str:
    """Two digits below 10, and otherwise three."""
    return "–" if math.isnan(value) else f"{float(f'{value:.{3 if value >= 10 else 2}g}'):,g}"


def label(row: Row) -> str:
    return row.flags.replace(" PurPeriod={period}", "").replace("profile=", "")


def table(title: str, findings: Findings, rows: list[Row]) -> list[str]:
    lines = [f"| {title} | {' | '.join(HEADER)} |", "|---|---|" + "--:|" * (len(HEADER) - 1)]
    previous = None
    for (row, loss), (without, own) in findings.items():
        if row in rows:
            names = ["", ""] if row == previous else [f"`{label(row)}`", row.traffic.name]
            cells = [f"{rounded(a)} → {rounded(b)}" for a, b in zip(without, own)]
            lines.append(f"| {' | '.join([*names, str(loss), *cells])} |")
            previous = row
    return lines


def page(findings: Findings) -> str:
    rows = list(dict.fromkeys(row for row, _ in findings))
    kinds = dict.fromkeys(row.traffic for row in rows)
    return "\n".join([
        INTRODUCTION, "| Traffic | A packet is |", "|---|---|",
        *[f"| {traffic.name} | {traffic.meaning} |" for traffic in kinds],
        "", "## Releases", "", "Each profile is set against `Rel13`.", "",
        *table("Profile", findings, RELEASES),
        "", "## Features", "", *table("Feature", findings, FEATURES),
        "", "## What the features cost", "",
        "| Feature | Price | Settings with and without it |", "|---|---|---|",
        *[f"| `{label(row)}` | {row.price} | `{row.common}` |" for row in rows if row in FEATURES],
        ""])


def draw(findings: Findings, path: Path) -> None:
    from matplotlib.figure import Figure  # The measurements work without it.

    rows = list(dict.fromkeys(row for row, _ in findings))
    figure = Figure(figsize=(13, 1.5 + 0.3 * len(rows)), layout="constrained")
    panels = figure.subplots(1, 5, sharey=True)
    titles = ["Capacity", "Delay", "Battery life", "Uplink PRBs", "Downlink PRBs"]
    for column, (axes, title) in enumerate(zip(panels, titles)):
        for shift, (loss, colour) in enumerate(zip(LOSSES, COLOURS)):
            points = [(own[column] / without[column], rows.index(row) + 0.22 * (shift - 1))
                      for (row, at), (without, own) in findings.items() if at == loss]
            axes.plot([ratio for ratio, _ in points], [place for _, place in points], "o",
                      color=colour, markersize=4, label=f"{loss} dB")
        axes.axvline(1, color="0.4", linewidth=0.8)
        axes.set(title=title, xscale="log", xlabel="with / without")
        axes.set_xlim(*[limit(edge, bound) for limit, edge, bound
                        in zip([min, max], axes.get_xlim(), [0.45, 2.2])])
        ticks = [tick for tick in [0.1, 0.2, 0.5, 1, 2, 5, 10, 20]
                 if axes.get_xlim()[0] <= tick <= axes.get_xlim()[1]]
        axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
        axes.minorticks_off()
        axes.grid(color="0.9")
    names = [f"{label(row).split()[0].removesuffix('=true')}, {row.traffic.name}" for row in rows]
    panels[0].set_yticks(range(len(rows)), names)
    panels[0].set_ylim(len(rows) - 0.5, -0.5)
    panels[-1].legend(loc="upper left", bbox_to_anchor=(1, 1))
    figure.savefig(path, dpi=90)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("program", type=Path, metavar="MTC_SIM")
    parser.add_argument("--folder", type=Path, default=DOC, help="the one to write into")
    parser.add_argument("--only", default="", help="only the rows with this in their flags")
    parser.add_argument("--losses", type=int, nargs="+", choices=LOSSES, default=LOSSES)
    options = parser.parse_args()
    rows = [row for row in RELEASES + FEATURES if options.only in row.flags]
    if not rows:
        parser.error(f"no row has {options.only} in its flags")
    try:
        findings = compare(options.program.resolve(), rows, options.losses)
        (options.folder / "figures").mkdir(parents=True, exist_ok=True)
        (options.folder / "releases-compared.md").write_text(page(findings), encoding="utf-8")
        draw(findings, options.folder / "figures" / "releases.png")
    except (Failure, OSError) as error:
        print(f"compare_releases.py: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
