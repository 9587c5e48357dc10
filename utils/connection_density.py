"""Finds the connection density of ITU-R M.2412, and prints the manual's table of it.

Usage: connection_density.py MTC_STUDY DB [--name=value ...]

The flags go to each capacity search. The same command goes on from the runs that DB has.
"""

import math
import sqlite3
import subprocess
import sys
from contextlib import closing
from typing import NamedTuple

CELLS = 57
SCENARIO = [f"--cells={CELLS}", "--normalUes=0", "--profile=Rel14", "--Narrowbands=1",
            "--Fading=Eva2", "--traffic=Poisson", "--ulPeriod=2h", "--ulBytes=32"]
# The method asks for the load at which a run has an outage of 1%, and not for how long that holds.
SEARCH = ["--delivered=99", "--within=10", "--horizon=0", "--budget=9", "--runs=2",
          "--no-experiments"]
RESULT = """SELECT capacity.devices, ce_level,
    max(CASE WHEN steady AND in_time >= 0.99 * offered THEN capacity_runs.devices END),
    min(CASE WHEN NOT (steady AND in_time >= 0.99 * offered) THEN capacity_runs.devices END)
    FROM capacity JOIN capacity_runs USING (capacity_id)
    GROUP BY capacity_id ORDER BY capacity_id DESC"""


class Case(NamedTuple):
    site_distance_m: int
    model: str
    recalled_per_km2: float  # Of the LTE-M evaluations behind TR 37.910
    flags: list[str]  # A first guess, and runs that the busy networks can afford


CASES = [Case(500, "A", 5.7e6, ["--start=20000000", "--warmup=3s", "--duration=18s"]),
         Case(500, "B", 5.7e6, ["--start=20000000", "--warmup=3s", "--duration=18s"]),
         Case(1732, "A", 0.34e6, ["--start=14500000", "--warmup=10s", "--duration=50s"]),
         Case(1732, "B", 0.45e6, ["--start=14500000", "--warmup=10s", "--duration=50s"])]


def area_km2(site_distance_m: float) -> float:
    """That of all cells. Each has a third of its site's hexagon."""
    return CELLS * (site_distance_m / 1000) ** 2 * math.sqrt(3) / 6


def row(case: Case, devices: int, level: int | None, met: int, missed: int) -> str:
    million = 1e6 * area_km2(case.site_distance_m)
    return (f"| {case.site_distance_m:,} m | {case.model} | {devices / CELLS / 7200:.0f} "
            f"| {devices / million:.2f} | {met / million:.2f} | {missed / million:.2f} "
            f"| {case.recalled_per_km2 / 1e6:g} "
            f"| {devices / million * 1e6 / case.recalled_per_km2 - 1:+.0%} | {level} |")


def main(study: str, db: str, flags: list[str]) -> int:
    rows = []
    for case in CASES:
        command = [study, "capacity", f"--db={db}", *SCENARIO, *SEARCH, *case.flags,
                   f"--siteDistance={case.site_distance_m}", f"--deployment=M2412{case.model}"]
        if status := subprocess.call([*command, *flags], stdout=sys.stderr):
            return status
        with closing(sqlite3.connect(db)) as results:
            rows.append(row(case, *results.execute(RESULT).fetchone()))
    print("| Sites apart | Model | Reports a second in a cell | Density | Highest that met "
          "| Lowest that missed | Recalled | Difference | Most late at CE level |",
          "|--:|---|--:|--:|--:|--:|--:|--:|--:|", *rows, sep="\n")
    return 0


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1], sys.argv[2], sys.argv[3:]))
